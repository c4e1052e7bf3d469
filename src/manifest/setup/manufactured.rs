//! The `manufactured` section: a solution for each field, and the checks that it can be the exact one.

use super::Site;
use super::form::FormText;
use super::plain::{Plain, is_plain, plain};
use crate::engine::element::Position;
use crate::engine::function::Function;
use crate::engine::mesh::Facet;
use crate::engine::models::manufactured::manufacture;
use crate::engine::solve::Equations;
use crate::expression::{Graph, Id, Symbol};
use crate::manifest::words::Text;
use crate::manifest::yaml::{Checked, Formula, Located, Node, Place};

/// Two values of a manufactured solution are the same if they differ by less than this share of its size.
pub const SAME: f64 = 1e-6;

/// Two points at which a continuous field and its flux must be the same, and the normal between them.
struct Crossing {
    points: [Position; 2],
    normal: Position,
}

impl FormText {
    /// Reads the run's manufactured solution, if it has one. `exact` can be used from then on.
    pub fn read_manufactured(&mut self, site: &Site) -> Checked {
        let Some(section) = site.manufactured else { return Ok(()) };
        section.named("manufactured")?;
        let fields = &self.words.fields[..self.words.setting.tested_fields];
        let names: Vec<&str> = self.words.vectors.keys().chain(fields).map(String::as_str).collect();
        section.check_keys(&names)?;
        let mut texts = Vec::new();
        for (unknown, _) in &self.unknowns {
            let components = &fields[unknown.fields.clone()];
            let is_vector = self.words.vectors.contains_key(&unknown.name);
            if is_vector && let Some(whole) = section.get(&unknown.name) {
                let is_alone = components.iter().all(|name| section.get(name).is_none());
                whole.place.require(
                    is_alone,
                    format!("`{}` and its components are both given", unknown.name),
                    "keep one",
                )?;
                let (text, exact) = self.solution_of(&unknown.name, whole, &[components.len()], site)?;
                texts.extend(components.iter().enumerate().map(|(entry, name)| (name.clone(), (text.clone(), entry))));
                self.exact.extend(exact);
                continue;
            }
            for name in components {
                let missing = || {
                    let remedy = format!("add `{}:`, with an expression in the position and the time", unknown.name);
                    section.place.fault(format!("`manufactured` does not give `{name}`"), remedy)
                };
                let (text, exact) = self.solution_of(name, section.get(name).ok_or_else(missing)?, &[], site)?;
                texts.push((name.clone(), (text, 0)));
                self.exact.extend(exact);
            }
        }
        self.words.manufactured = texts.into_iter().collect();
        self.check_axis(site, section.place)
    }

    fn solution_of(&self, name: &str, node: &Node, shape: &[usize], site: &Site) -> Checked<(Text, Vec<Function>)> {
        let given: Located<Vec<Formula>> = node.read(name, site.scope)?;
        let text = Text::of_vector(&given, given.place);
        let wanted = shape.first().map_or_else(|| "one value".to_owned(), |count| format!("a vector of {count}"));
        let shapes: &[&[usize]] = if shape == [1] { &[&[1], &[]] } else { &[shape] };
        let exact = plain(&text, shapes, &wanted, self, site, &site.space.nodes)?.ok_or_else(|| {
            given.fault("a manufactured solution depends on the position and the time alone", "take the rest out")
        })?;
        Ok((text, exact))
    }

    fn check_axis(&self, site: &Site, place: Place) -> Checked {
        for fields in self.words.vectors.values().filter(|own| own.len() == 2 && site.mesh.symmetry.is_axisymmetric) {
            let radial = &self.exact[fields.start + 1];
            let size = largest_over(&self.exact[fields.clone()], site);
            let on_axis = site.space.nodes.iter().filter(|node| node.y == 0.0);
            let is_level =
                |&node: &Position| site.trial_times().iter().all(|&time| radial.value(node, time).abs() <= SAME * size);
            let message = format!("`{}` is radial, and is not zero on the axis", self.words.fields[fields.start + 1]);
            place.require(on_axis.into_iter().all(is_level), message, "give it a factor y")?;
        }
        Ok(())
    }

    pub fn is_manufactured(&self) -> bool {
        !self.exact.is_empty()
    }

    /// One of our own texts, entry by entry. `None` if it reads more than the position, the time and the normal.
    pub fn functions(&self, text: &str, site: &Site) -> Checked<Plain> {
        let (text, mut reader) = (Text::built_in(text), self.reader(site.scope));
        let entries = reader.text(&text)?.entries;
        Ok(functions_of(&mut reader.graph, &entries))
    }

    /// The text of data that are `wanted` on the manufactured solution. `old` refers to the data as they were written.
    ///
    /// Data that read the solution, such as buoyancy or an exchange, go on doing so.
    pub fn replacing(&self, old: &str, wanted: &str, site: &Site) -> Checked<String> {
        let is_coupled = self.functions(old, site)?.is_none();
        Ok(if is_coupled { format!("({old} - exact({old}) + {wanted})") } else { wanted.to_owned() })
    }

    /// Replaces the data that a word names, as `replacing` does.
    pub fn replace_word(&mut self, word: &str, wanted: &str, site: &Site) -> Checked<Plain> {
        let old = self.words.anonymous(self.words.of_problem[word].clone());
        let text = self.replacing(&old, wanted, site)?;
        self.words.define(word, Text::BuiltIn(text));
        self.functions(word, site)
    }

    /// Refuses a solution that would need a source on a surface. `flux` is an unknown's, along the normal.
    pub fn check_continuity(&self, unknown: usize, flux: &str, site: &Site) -> Checked {
        let (text, mut reader) = (Text::built_in(flux), self.reader(site.scope));
        let fluxes = reader.text(&text)?.entries;
        self.check_crossings(unknown, &mut reader.graph, &fluxes, site)
    }

    fn check_crossings(&self, unknown: usize, graph: &mut Graph, fluxes: &[Id], site: &Site) -> Checked {
        let Some(place) = site.manufactured.map(|section| section.place) else { return Ok(()) };
        let (unknown, _) = &self.unknowns[unknown];
        let (name, values) = (&unknown.name, &self.exact[unknown.fields.clone()]);
        let roots: Vec<Id> = values.iter().map(|value| value.copy_into(graph)).chain(fluxes.iter().copied()).collect();
        let may_jump = graph.may_jump(&roots);
        let fluxes = functions_of(graph, fluxes).unwrap_or_default();
        for (what, functions) in [(format!("`{name}`"), values), (format!("the flux of `{name}`"), &fluxes)] {
            if let Some(point) = first_jump(functions, across_periods(site), site) {
                let message =
                    format!("in the manufactured solution, {what} is not periodic at {}", site.mesh.name(point));
                return Err(place.fault(message, "give the solution and the coefficients the mesh's period"));
            }
            if may_jump && let Some(point) = first_jump(functions, across_cells(site), site) {
                let message = format!("in the manufactured solution, {what} jumps at {}", site.mesh.name(point));
                return Err(
                    place.fault(message, "no source can make that exact: match the slopes to the coefficients there")
                );
            }
        }
        if may_jump {
            let message = format!(
                "the manufactured `{name}` or its flux has a condition in it, and is exact only if neither jumps"
            );
            site.scope.warn(
                place.fault(message, "the sides of the cells were checked; put any jump of a coefficient on them"),
            );
        }
        Ok(())
    }

    /// For `equations`, whose source and natural conditions are known only through the strong form of its terms.
    pub fn manufacture_by_strong_form(&self, equations: &mut Equations, site: &Site) -> Checked {
        let Some(place) = site.manufactured.map(|section| section.place) else { return Ok(()) };
        let form = std::sync::Arc::make_mut(&mut equations.form);
        let made = manufacture(form, &self.exact).map_err(|term| {
            let message = format!(
                "the term `{term}` steps in time by itself, so it has no strong form to manufacture a source for"
            );
            place.fault(
                message,
                "write the time derivative with `rate`, and choose the scheme with `stepping` or `gamma`",
            )
        })?;
        if !made.inconsistent.is_empty() {
            let message = format!(
                "what depends on the cell or the step in {} is no part of the equations, and does not vanish with their residual",
                crate::wording::quoted(&made.inconsistent)
            );
            site.scope.warn(place.fault(message, "it is left as it is, so its error is part of the scheme's"));
        }
        for (index, (unknown, _)) in self.unknowns.iter().enumerate() {
            self.check_crossings(index, &mut form.graph.clone(), &made.normal_fluxes[unknown.fields.clone()], site)?;
        }
        Ok(())
    }
}

fn functions_of(graph: &mut Graph, entries: &[Id]) -> Plain {
    let without_normal = graph.substitute_exactly(entries, |graph, symbol| match symbol {
        Symbol::Normal(_) => Id::ONE,
        other => graph.symbol(other),
    });
    is_plain(graph, &without_normal).then(|| entries.iter().map(|&entry| Function::new(graph, entry)).collect())
}

/// The largest magnitude that they have inside the cells, with a normal along any axis.
pub fn largest_over(functions: &[Function], site: &Site) -> f64 {
    /// So many points are enough for a size.
    const SAMPLES: usize = 997;
    let points = site.inner_points();
    let mut size = 0.0f64;
    for (time, &point) in site
        .trial_times()
        .into_iter()
        .flat_map(|time| points.iter().step_by(points.len().div_ceil(SAMPLES)).map(move |point| (time, point)))
    {
        for normal in (0..site.mesh.dimension()).map(|axis| Position::ith(axis, 1.0)) {
            size = functions.iter().map(|own| own.on_boundary(point, normal, time).abs()).fold(size, f64::max);
        }
    }
    size
}

fn unit_normal(site: &Site, facet: Facet) -> Position {
    site.mesh.facet_area(facet).normalize()
}

fn across_periods(site: &Site) -> Vec<Crossing> {
    let mut crossings = Vec::new();
    for pair in site.mesh.seam_pairs() {
        let normal = unit_normal(site, pair.facets[0]);
        let corners = pair.vertices.iter().map(|own| own.map(|vertex| site.mesh.vertices[vertex]));
        let points = corners.chain([pair.facets.map(|facet| site.mesh.facet_centre(facet))]);
        crossings.extend(points.map(|points| Crossing { points, normal }));
    }
    crossings
}

fn across_cells(site: &Site) -> Vec<Crossing> {
    let crossing = |[facet, _]: [Facet; 2]| {
        let (centre, normal) = (site.mesh.facet_centre(facet), unit_normal(site, facet));
        let reach = 1e-10 * site.mesh.diameter(facet.cell) + 4.0 * f64::EPSILON * centre.amax();
        Crossing { points: [-reach, reach].map(|reach| centre + normal * reach), normal }
    };
    site.mesh.shared_sides(0..site.mesh.cells.len()).into_iter().map(crossing).collect()
}

fn first_jump(functions: &[Function], crossings: Vec<Crossing>, site: &Site) -> Option<Position> {
    if crossings.is_empty() {
        return None;
    }
    let (allowed, times) = (SAME * largest_over(functions, site), site.trial_times());
    let jumps = |Crossing { points: [a, b], normal }: &Crossing| {
        let change =
            |own: &Function, time: f64| own.on_boundary(*a, *normal, time) - own.on_boundary(*b, *normal, time);
        functions.iter().any(|own| times.iter().any(|&time| change(own, time).abs() > allowed))
    };
    crossings.into_iter().find(jumps).map(|crossing| crossing.points[0])
}
