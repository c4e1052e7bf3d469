//! A flow as a weak form: Galerkin's terms, the scalars that it carries, and the stabilisation of equal orders.

use super::Site;
use super::explain::BoundaryLine;
use super::flow::FlowSpec;
use super::form::FormText;
use super::transport::{Carried, Scalar};
use crate::engine::form::Support;
use crate::engine::models::flow::{Kind, PlaneField, Problem};
use crate::engine::models::{Walls, forms};
use crate::engine::solve::Unknown;
use crate::expression::CELL_WORDS;
use crate::limits::FIELDS;
use crate::manifest::words::{Text, Words};
use crate::manifest::yaml::{Checked, Located, Node};

impl Located<FlowSpec> {
    /// The unknowns, and the words `viscosity` and `force`.
    pub(super) fn declare(&self, site: &Site) -> Checked<FormText> {
        let dimension = site.mesh.dimension();
        let mut fields: Vec<String> =
            ["u", "v", "w"][..dimension].iter().chain(&["p"]).map(|&name| name.to_owned()).collect();
        let unknown = |name: &str, fields, place| (Unknown { name: name.to_owned(), fields }, place);
        let mut unknowns =
            vec![unknown("velocity", 0..dimension, self.place), unknown("p", dimension..dimension + 1, self.place)];
        for (name, spec) in self.scalars() {
            let is_word =
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let others = [
                "w",
                "z",
                "dt",
                "velocity",
                "viscosity",
                "force",
                "residual",
                "corrections",
                "at",
                "where",
                "term",
                "free",
                "slip",
            ];
            let is_taken = site.scope.is_reserved(name)
                || [&PlaneField::NAMES[..], &CELL_WORDS, &others].concat().contains(&name.as_str());
            spec.place.require(
                is_word && !is_taken,
                format!("a scalar cannot be named `{name}`"),
                "choose another, of letters, digits and _",
            )?;
            spec.place.require(
                site.scope.definition(name).is_none(),
                format!("`{name}` is both a scalar and a parameter or function"),
                "rename one",
            )?;
            spec.place.require(
                fields.len() < FIELDS,
                format!("this passes the limit of {FIELDS} unknown fields"),
                "carry fewer scalars",
            )?;
            unknowns.push(unknown(name, fields.len()..fields.len() + 1, spec.place));
            fields.push(name.clone());
        }
        let setting = site.mesh.setting(site.end.is_some(), fields.len());
        if dimension == 2 {
            fields.extend(["psi", "omega"].map(str::to_owned));
        }
        let mut words = Words { setting, fields, ..Words::default() };
        words.vectors.insert("velocity".to_owned(), 0..dimension);
        let no_force = || Text::built_in(format!("[{}]", vec!["0"; dimension].join(", ")));
        words.define("viscosity", Text::Data(self.viscosity.clone()));
        words.define(
            "force",
            self.body_force.as_ref().map_or_else(no_force, |given| Text::of_vector(given, given.place)),
        );
        let mut form = FormText::new(words, unknowns);
        form.read_manufactured(site)?;
        Ok(form)
    }

    /// Adds Galerkin's terms, and gives the boundary entries as `equations` would have them.
    pub(super) fn add_galerkin(
        &self,
        form: &mut FormText,
        problem: &Problem,
        walls: &Walls,
        site: &Site,
    ) -> Vec<BoundaryLine> {
        let fill = |text: &str| forms::filled_flow(text, problem);
        form.words.define("residual", Text::BuiltIn(fill(forms::FLOW_RESIDUAL)));
        form.add_built_in(forms::FLOW, fill);
        // The cells use the full stress. This boundary term restores the open condition, viscosity du/dn - p n = 0.
        let converts = problem.has_stress_form() && !problem.full_stress;
        let on_open =
            [(converts, "open", forms::LAPLACIAN_OUTLET), (problem.damps_backflow, "backflow", forms::BACKFLOW)];
        let on_open: Vec<(&str, String)> =
            on_open.into_iter().filter(|own| own.0).map(|(_, name, text)| (name, fill(text))).collect();

        let mut lines = Vec::new();
        // A manufactured solution may have put an entry of its own first, for what no other names.
        let specs: Vec<_> = self.boundary.iter().flatten().map(Some).collect();
        let specs = std::iter::repeat_n(None, problem.boundary.len() - specs.len()).chain(specs);
        for (index, (spec, entry)) in specs.zip(&problem.boundary).enumerate() {
            let mut line =
                spec.map_or_else(BoundaryLine::on_all, |own| BoundaryLine::new(own.at.as_ref(), own.filter.as_ref()));
            let written = spec.and_then(|own| own.velocity.as_ref().or(own.traction.as_ref()));
            let written = written.map(|given| Text::of_vector(given, given.place)).filter(|_| !form.is_manufactured());
            let kind = &entry.condition.kind;
            if let Kind::Velocity(_) = kind {
                line.values.push(("velocity".to_owned(), written.unwrap_or_else(|| Text::built_in("exact(velocity)"))));
            } else if let Kind::Traction(_) = kind {
                let traction =
                    written.map_or_else(|| forms::manufactured_traction(problem), |own| form.words.anonymous(own));
                line.frees = Some("velocity".to_owned());
                line.term = Some(Text::BuiltIn(forms::traction(&traction)));
            } else {
                let shear = form.is_manufactured().then(|| forms::traction(forms::MANUFACTURED_STRESS));
                let terms: Vec<String> =
                    (!problem.has_stress_form()).then(forms::slip).into_iter().chain(shear).collect();
                line.values.push(("slip".to_owned(), Text::built_in("velocity")));
                line.term = (!terms.is_empty()).then(|| Text::BuiltIn(terms.join(" + ")));
            }
            if let Some(term) = &line.term {
                let facets = walls.owners.facets_where(site.space, |owner| owner == Some(index));
                let name = if let Kind::Traction(_) = kind { "traction" } else { "slip" };
                form.add_term(name, term.clone(), Support::Facets(facets));
            } else if converts && !matches!(kind, Kind::Velocity(_)) {
                // `equations` has no name for the open boundary, so there the term is added everywhere and taken back here.
                line.term = Some(Text::BuiltIn(format!("-({})", on_open[0].1)));
            }
            lines.push(line);
        }
        for (name, text) in on_open {
            let facets = walls.open.iter().map(|&index| site.mesh.boundary[index]).collect();
            form.add_term(name, Text::BuiltIn(text.clone()), Support::Facets(facets));
            lines.push(BoundaryLine::everywhere(Text::BuiltIn(text)));
        }
        lines
    }

    pub(super) fn add_scalars(&self, form: &mut FormText, site: &Site) -> Checked<Vec<Carried>> {
        let first = site.mesh.dimension() + 1;
        self.scalars()
            .enumerate()
            .map(|(index, (name, spec))| spec.carried(Scalar::carried(name, first + index), form, site))
            .collect()
    }

    /// Refuses a scalar that has the name of one of the form's own words, which its terms would read in its place.
    pub(super) fn refuse_captured_names(&self, form: &FormText) -> Checked {
        for (name, spec) in self.scalars() {
            let is_word = form.words.lets.contains_key(name) || form.words.of_problem.contains_key(name);
            // Its own `tau_NAME` would take the place of one of these.
            let takes_a_word = ["supg", "pspg"].contains(&name.as_str());
            let message = format!("a scalar cannot be named `{name}` here, since this method's terms use that name");
            spec.place.require(
                !(is_word || takes_a_word && form.words.lets.contains_key("tau")),
                message,
                "rename it",
            )?;
        }
        Ok(())
    }

    /// The built-in terms of `equal-order`, less those that `section` replaces or removes.
    pub(super) fn add_stabilisation(
        &self,
        form: &mut FormText,
        problem: &Problem,
        section: Option<&Node>,
        site: &Site,
    ) {
        let own = section.and_then(|section| section.get("terms")).map_or(&[][..], Node::entries);
        let mut add = |lets: &[forms::Line], terms: &[forms::Line], fill: &dyn Fn(&str) -> String| {
            for (name, text) in lets {
                form.words.add_built_in_let(&fill(name), fill(text));
            }
            for (name, text) in terms.iter().filter(|(name, _)| own.iter().all(|entry| entry.key != fill(name))) {
                form.add_term(&fill(name), Text::BuiltIn(fill(text)), Support::AllCells);
            }
        };
        let thickness = forms::thickness(site.mesh.dimension());
        add(forms::EQUAL_ORDER_LETS, forms::EQUAL_ORDER, &|text| {
            forms::filled_flow(text, problem).replace("THICKNESS", thickness)
        });
        for (name, _) in self.scalars() {
            add(forms::CARRIED_LETS, forms::CARRIED_SUPG, &|text| text.replace("NAME", name));
        }
    }
}
