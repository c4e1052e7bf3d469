//! The `transport` and `burgers` problems.
//!
//! The problem is first written as a form. Where the papers' own tuned path can solve that very form, it does.

use nalgebra::{DMatrix, Vector2};
use schemars::JsonSchema;
use serde::Deserialize;

use super::explain::{self, BoundaryLine};
use super::form::FormText;
use super::inner_walls::InnerWalls;
use super::plain::{Plain, plain};
use super::scheme::SchemeSpec;
use super::site::Names;
use super::{Posed, Site};
use crate::engine::classic::transport::{Diffusivity, Problem, Velocity};
use crate::engine::element::Position;
use crate::engine::form::{Spaces, Support};
use crate::engine::function::{Function, VectorFunction};
use crate::engine::march::{Step, Time};
use crate::engine::models::forms;
use crate::engine::models::transport::Condition;
use crate::engine::solve::{NodalData, Stepping, Unknown};
use crate::engine::space::boundary::{Entry, Owners};
use crate::engine::{Model, Sketch};
use crate::manifest::scope::one_of;
use crate::manifest::words::{Text, Words};
use crate::manifest::yaml::{Checked, Formula, Key, Located, Node};

#[derive(Deserialize, JsonSchema)]
pub struct TransportSpec {
    /// For `burgers`, the direction that the field multiplies: by default along x.
    velocity: Key<Vec<Formula>>,
    /// A scalar, or a tensor as [[kxx, kxy], [kyx, kyy]].
    diffusivity: Key<Vec<Vec<Formula>>>,
    /// The rate at which phi decays.
    reaction: Key<String>,
    source: Key<String>,
    /// The field at t = 0 or, for a steady nonlinear problem, where the iteration starts.
    initial: Key<String>,
    /// Later entries win. What no entry names has no diffusive flux.
    boundary: Option<Vec<Located<EntrySpec>>>,
    /// For a flow's scalar: what a wall inside the mesh does to it, where no entry says. By default `insulating`.
    #[serde(rename = "inner-walls")]
    pub(super) inner_walls: Key<InnerWalls>,
}

#[derive(Deserialize, JsonSchema)]
struct EntrySpec {
    at: Option<Names>,
    #[serde(rename = "where")]
    filter: Key<String>,
    value: Key<String>,
    /// n . k grad phi: the diffusive flux into the domain.
    flux: Key<String>,
    /// An inward flux of `coefficient` times (`ambient` - phi).
    exchange: Key<ExchangeSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct ExchangeSpec {
    coefficient: Formula,
    ambient: Key<String>,
}

struct Data {
    velocity: Plain,
    diffusivity: Plain,
    reaction: Plain,
    source: Plain,
}

/// What the boundary entries come to.
#[derive(Default)]
struct Boundary {
    entries: Vec<Entry<Condition>>,
    labels: Vec<String>,
    lines: Vec<BoundaryLine>,
    /// For each facet of the boundary, whether an entry of the manifest names it.
    is_named: Vec<bool>,
}

/// The transported field: `phi`, or one of a flow's scalars, whose words then end in its name.
pub struct Scalar<'a> {
    name: &'a str,
    field: usize,
    suffix: String,
}

/// What a scalar adds to a flow's equations, besides its terms.
pub struct Carried {
    pub initial: Function,
    pub initial_text: Option<Text>,
    pub given: Vec<NodalData>,
    pub lines: Vec<BoundaryLine>,
    /// For each facet of the boundary, whether an entry of the manifest names it.
    pub is_named: Vec<bool>,
}

const MANUFACTURED_FLUX_LABEL: &str = "the manufactured flux";
const FLUX_CORRECTION: &str = "With `limiter: zalesak`, that form's matrix A gets the diffusion max(0, A_ij, A_ji) between each two nodes, \
and its mass is lumped.\nAs much of the difference is then given back as creates no new extreme.";

impl<'a> Scalar<'a> {
    pub fn carried(name: &'a str, field: usize) -> Self {
        Self { name, field, suffix: format!("_{name}") }
    }

    fn word(&self, word: &str) -> String {
        format!("{word}{}", self.suffix)
    }

    /// The term of a flux into the domain. `flux` is already about this field.
    fn inward_flux(&self, flux: &str) -> String {
        format!("-{flux} * test({})", self.name)
    }

    /// A text about phi, as it reads for this field.
    fn filled(&self, text: &str) -> String {
        explain::replace_names(text, |name| match name {
            "phi" => Some(self.name.to_owned()),
            "diffusivity" | "reaction" | "source" => Some(self.word(name)),
            _ => None,
        })
    }
}

impl Located<TransportSpec> {
    /// `section` is the `scheme` as it was written.
    pub fn build(&self, is_burgers: bool, scheme: &SchemeSpec, section: Option<&Node>, site: &Site) -> Checked<Posed> {
        let (scope, is_transient) = (site.scope, site.end.is_some());
        self.place.require(!is_burgers || is_transient, "Burgers' equation is solved in time only", "add `time:`")?;
        let words =
            Words { setting: site.mesh.setting(is_transient, 1), fields: vec!["phi".to_owned()], ..Words::default() };
        let mut form = FormText::new(words, vec![(Unknown { name: "phi".to_owned(), fields: 0..1 }, self.place)]);
        form.read_manufactured(site)?;
        let scalar = Scalar { name: "phi", field: 0, suffix: String::new() };
        let velocity = self.velocity(is_burgers, &mut form, site)?;
        let data = Data { velocity, ..self.coefficients(&scalar, &mut form, site)? };
        let has_reaction = data.reaction.as_ref().is_none_or(|own| !own[0].is_zero());
        let boundary = self.add_terms(&scalar, &mut form, site)?;
        form.words.add_built_in_let("order", site.space.order.to_string());
        let is_plane = site.mesh.dimension() < 3 && !site.mesh.is_periodic() && !site.mesh.symmetry.is_axisymmetric;
        let spaces = Spaces::alike(site.space, 1);

        let has_plain_fluxes = !boundary.entries.iter().any(|entry| matches!(entry.condition, Condition::Flux(None)));
        let classic = match data {
            Data {
                velocity: Some(ref velocity), diffusivity: Some(ref diffusivity), source: Some(ref source), ..
            } if !has_reaction && has_plain_fluxes && !scheme.is_written(is_transient) && is_plane => {
                Some((velocity, diffusivity, &source[0]))
            }
            _ => None,
        };
        let is_anchored = boundary.entries.iter().any(|entry| matches!(entry.condition, Condition::Value(_)));
        let needs_level =
            |diffusivity: &[Function]| !is_anchored && scheme.is_one_step_rule() && loses_level(diffusivity, site);
        let classic = classic.filter(|(_, diffusivity, _)| !needs_level(diffusivity));
        let mut initial = Function::ZERO;
        let (model, explanation) = if let Some((velocity, diffusivity, source)) = classic {
            let message = "a steady problem has no unique solution without a prescribed value";
            self.place.require(is_anchored || is_transient, message, "add a boundary entry with `value`")?;
            if is_transient {
                initial = self.initial(0, &form, site)?;
            }
            let problem = Problem {
                velocity: classic_velocity(velocity, is_burgers),
                diffusivity: classic_diffusivity(diffusivity),
                source: source.clone(),
                initial: initial.clone(),
                boundary: boundary.entries.clone(),
            };
            scope.take(&scheme.order);
            let classic = scheme.transport(is_transient, is_burgers, scope)?;
            super::upwind::add_weighting(&mut form, &classic.space, 1);
            let explanation =
                explain::classic_transport(&classic, self.explained(&form, &spaces, &boundary, site), is_transient);
            (Model::Transport(problem, classic), explanation)
        } else {
            if let Some(weighting) = scheme.written_weighting(is_transient, scope)? {
                super::upwind::add_weighting(&mut form, &weighting, site.space.order);
            }
            form.add_written(section, scope)?;
            let mut equations = form.compile(spaces.clone(), scheme, Stepping::OneStep { gamma: 0.5 }, scope)?;
            if is_transient || !equations.is_linear() {
                initial = self.initial(0, &form, site)?;
            }
            equations.initial = vec![initial.clone()];
            equations.given = given_values(0, &boundary.entries, site);
            let explanation =
                explain::written(&equations, self.explained(&form, &spaces, &boundary, site), is_transient);
            match scope.take(&scheme.limiter) {
                Some(limiter) => {
                    let fits = equations.is_linear() && site.space.order == 1 && equations.stepping != Stepping::Bdf2;
                    let message = "the limiter takes a linear problem, first-order elements and the one-step rule";
                    limiter.place.require(fits, message, "remove it, or use discontinuity capturing")?;
                    equations.tolerance =
                        if is_transient { 0.0 } else { scope.value(&scheme.tolerance).unwrap_or(1e-8) };
                    let explanation = explanation + &explain::commented(FLUX_CORRECTION);
                    (Model::FluxCorrected(equations), explanation)
                }
                None => (Model::Written(equations), explanation),
            }
        };
        let Boundary { entries, labels, .. } = boundary;
        let velocity = data.velocity.map(VectorFunction::new).filter(|velocity| !is_burgers && !velocity.is_zero());
        let owners = Box::new(move |space: &_| Owners::new(space, &entries));
        let sketch =
            Sketch { owners, unnamed: super::symmetry::unnamed(site.mesh, "no diffusive flux"), velocity, initial };
        Ok(Posed {
            model,
            words: form.words,
            spaces,
            sketch,
            labels,
            explanation,
            outlets: Vec::new(),
            notes: Vec::new(),
        })
    }

    fn initial(&self, field: usize, form: &FormText, site: &Site) -> Checked<Function> {
        let written = site.function_or_zero(&self.initial, &site.space.nodes)?;
        Ok(form.exact.get(field).cloned().unwrap_or(written))
    }

    fn explained(&self, form: &FormText, spaces: &Spaces, boundary: &Boundary, site: &Site) -> String {
        let initial = [self.initial.clone().map(Text::Data)];
        explain::equations(form, spaces, &initial, &boundary.lines, site.scope)
    }

    /// Adds it to a flow's form.
    pub fn carried(&self, scalar: Scalar, form: &mut FormText, site: &Site) -> Checked<Carried> {
        if let Some(velocity) = &self.velocity {
            return Err(velocity.fault("a scalar is carried by the flow's own velocity", "remove this key"));
        }
        self.coefficients(&scalar, form, site)?;
        let Boundary { entries, lines, is_named, .. } = self.add_terms(&scalar, form, site)?;
        Ok(Carried {
            initial: self.initial(scalar.field, form, site)?,
            initial_text: self.initial.clone().map(Text::Data),
            given: given_values(scalar.field, &entries, site),
            lines,
            is_named,
        })
    }

    /// Defines the word `velocity`.
    fn velocity(&self, is_burgers: bool, form: &mut FormText, site: &Site) -> Checked<Plain> {
        let (scope, dimension) = (site.scope, site.mesh.dimension());

        let usual = ["0", "0", "0"];
        let usual =
            Text::built_in(format!("[{}]", if is_burgers { ["1", "0", "0"] } else { usual }[..dimension].join(", ")));
        let mut velocity = scope.take(&self.velocity).map_or(usual, |given| Text::of_vector(given, given.place));
        if let Some(given) = &self.velocity {
            let value = form.reader(scope).text(&velocity)?;
            site.check_components(value.entries.len(), given.place)?;
            if value.rank() == 0 {
                velocity = Text::List(vec![velocity], given.place);
            }
        }
        let entries = plain(&velocity, &[&[dimension]], "a vector", form, site, &site.inner_points())?;
        if is_burgers {
            let is_constant =
                entries.as_ref().is_some_and(|own| own.iter().all(|entry| matches!(entry, Function::Constant(_))));
            let place = velocity.place().unwrap_or(self.place);
            place.require(is_constant, "the direction in Burgers' equation must be constant", "take x, y and t out")?;
            velocity = Text::built_in(format!("phi * {}", form.words.anonymous(velocity)));
        }
        form.words.define("velocity", velocity);
        Ok(entries)
    }

    /// Defines the scalar's other three words.
    fn coefficients(&self, scalar: &Scalar, form: &mut FormText, site: &Site) -> Checked<Data> {
        let (scope, dimension) = (site.scope, site.mesh.dimension());
        let points = site.inner_points();
        let zero = || Text::built_in("0");
        let diffusivity = scope.take(&self.diffusivity).map_or_else(zero, |rows| match &rows[..] {
            [only] if only.len() == 1 => Text::Data(only[0].clone()),
            _ => Text::List(rows.iter().map(|row| Text::of_vector(row, rows.place)).collect(), rows.place),
        });
        let [reaction, source] =
            [&self.reaction, &self.source].map(|key| scope.take(key).cloned().map_or_else(zero, Text::Data));
        let mut data = Data {
            velocity: None,
            diffusivity: plain(
                &diffusivity,
                &[&[], &[dimension; 2]],
                "one value or, in two dimensions, [[kxx, kxy], [kyx, kyy]]",
                form,
                site,
                &points,
            )?,
            reaction: plain(&reaction, &[&[]], "one value", form, site, &points)?,
            source: plain(&source, &[&[]], "one value", form, site, &points)?,
        };
        if let Some((entries, given)) = data.diffusivity.as_ref().zip(self.diffusivity.as_ref())
            && let Some(point) = negative_point(entries, &points)
        {
            let message = format!("the diffusivity is negative at {}", site.mesh.name(point));
            return Err(given.fault(message, "make it zero or more in every direction"));
        }
        for (name, text) in [("diffusivity", diffusivity), ("reaction", reaction), ("source", source)] {
            form.words.define(&scalar.word(name), text);
        }
        if form.is_manufactured() {
            data.source =
                form.replace_word(&scalar.word("source"), &scalar.filled(forms::MANUFACTURED_SOURCE), site)?;
            let unknown = form.unknowns.partition_point(|(unknown, _)| unknown.fields.end <= scalar.field);
            form.check_continuity(unknown, &scalar.filled(forms::MANUFACTURED_FLUX), site)?;
        }
        Ok(data)
    }

    /// Adds Galerkin's terms, with one for each flux, on the facets that no later entry takes.
    fn add_terms(&self, scalar: &Scalar, form: &mut FormText, site: &Site) -> Checked<Boundary> {
        form.words.define(&scalar.word("residual"), Text::BuiltIn(scalar.filled(forms::TRANSPORT_RESIDUAL)));
        for (name, text) in forms::TRANSPORT {
            form.add_term(&scalar.word(name), Text::BuiltIn(scalar.filled(text)), Support::AllCells);
        }
        let mut boundary = Boundary::default();
        for spec in self.boundary.iter().flatten() {
            spec.build(scalar, form, site, &mut boundary)?;
        }
        let mut owners = Owners::new(site.space, &boundary.entries);
        let place_of = |entry: usize| self.boundary.iter().flatten().nth(entry).map_or(self.place, |entry| entry.place);
        super::symmetry::refuse_conditions_on_seam(site.mesh, &owners, place_of)?;
        boundary.is_named = owners.of_facet.iter().map(Option::is_some).collect();
        if let Some(region) = owners.unnamed(site.space).filter(|_| form.is_manufactured()) {
            // It comes first, so that it takes no node from another entry.
            let flux = scalar.filled(forms::MANUFACTURED_FLUX);
            let condition = Condition::Flux(form.functions(&flux, site)?.map(|own| own[0].clone()));
            boundary.entries.insert(0, Entry { region, condition });
            boundary.labels.insert(0, MANUFACTURED_FLUX_LABEL.to_owned());
            boundary.lines.insert(0, BoundaryLine::everywhere(Text::BuiltIn(scalar.inward_flux(&flux))));
            owners = Owners::new(site.space, &boundary.entries);
        }
        for (index, line) in boundary.lines.iter().enumerate() {
            if let Some(term) = &line.term {
                let facets = owners.facets_where(site.space, |owner| owner == Some(index));
                form.add_term(&scalar.word("flux"), term.clone(), Support::Facets(facets));
            }
        }
        Ok(boundary)
    }
}

fn given_values(field: usize, entries: &[Entry<Condition>], site: &Site) -> Vec<NodalData> {
    let owners = Owners::new(site.space, entries);
    let given = |(index, entry): (usize, &Entry<Condition>)| {
        let Condition::Value(value) = &entry.condition else { return None };
        let nodes: Vec<usize> = (0..site.space.len()).filter(|&node| owners.of_node[node] == Some(index)).collect();
        (!nodes.is_empty()).then(|| NodalData { field, nodes, value: value.clone() })
    };
    entries.iter().enumerate().filter_map(given).collect()
}

/// A point at which a scalar or a tensor is negative in some direction, at t = 0.
fn negative_point(entries: &[Function], points: &[Position]) -> Option<Position> {
    let size = entries.len().isqrt();
    let is_constant = entries.iter().all(|entry| matches!(entry, Function::Constant(_)));
    let is_negative = |&point: &Position| {
        if let [only] = entries {
            return only.value(point, 0.0) < 0.0;
        }
        let tensor = DMatrix::from_fn(size, size, |i, j| entries[i * size + j].value(point, 0.0));
        let eigenvalues = (&tensor + tensor.transpose()).symmetric_eigenvalues();
        eigenvalues.min() < -1e-12 * eigenvalues.amax()
    };
    points[..if is_constant { 1 } else { points.len() }].iter().copied().find(is_negative)
}

/// Whether the mass is lost in the round-off of the diffusion. Only the general solver then finds an insulated body's level.
fn loses_level(diffusivity: &[Function], site: &Site) -> bool {
    const MOST_DIFFUSIVE: f64 = 1e7;
    let Some(Time { step: Step::Fixed(dt) | Step::Courant { longest: dt, .. }, .. }) = site.time else { return false };
    let is_stiff = |(cell, point): (usize, Position)| {
        let most = MOST_DIFFUSIVE * site.mesh.shortest_edge(cell).powi(2);
        diffusivity.iter().any(|entry| entry.value(point, 0.0) * dt > most)
    };
    site.inner_points().into_iter().enumerate().any(is_stiff)
}

fn classic_velocity(entries: &[Function], is_burgers: bool) -> Velocity {
    let velocity = VectorFunction::new(entries.iter().cloned());
    if is_burgers { Velocity::Own(velocity.at(Vector2::zeros(), 0.0)) } else { Velocity::Given(velocity) }
}

fn classic_diffusivity(entries: &[Function]) -> Diffusivity {
    match entries {
        [only] => Diffusivity::Isotropic(only.clone()),
        _ => {
            Diffusivity::Tensor(Box::new([0, 2].map(|row| VectorFunction::new(entries[row..row + 2].iter().cloned()))))
        }
    }
}

impl Located<EntrySpec> {
    fn build(&self, scalar: &Scalar, form: &mut FormText, site: &Site, boundary: &mut Boundary) -> Checked {
        let (scope, spec) = (site.scope, &self.value);
        let kinds =
            [("value", spec.value.is_some()), ("flux", spec.flux.is_some()), ("exchange", spec.exchange.is_some())];
        one_of(self.place, "the boundary entry", &kinds)?;
        let (at, filter) = (scope.take(&spec.at), scope.take(&spec.filter));
        let mut line = BoundaryLine::new(at, filter);
        let (region, condition, label) = if let Some(value) = scope.take(&spec.value) {
            let region = site.region(at, filter, self.place)?;
            self.place.require(!region.nodes.is_empty(), "this selects no node", "widen the condition")?;
            let function = site.function(value, &site.nodes(&region))?;
            let (function, text, label) = match form.exact.get(scalar.field) {
                Some(exact) => {
                    (exact.clone(), Text::BuiltIn(scalar.filled("exact(phi)")), "the manufactured φ".to_owned())
                }
                None => (function, Text::Data(value.clone()), format!("φ = {}", value.value)),
            };
            line.values.push((scalar.name.to_owned(), text));
            (region, Condition::Value(function), label)
        } else {
            let region = site.facet_region("a flux", at, filter, self.place)?;
            let middles = site.facet_middles(&region);
            let mut read = |formula: &Formula| -> Checked<(String, Plain)> {
                let text = Text::Data(formula.clone());
                let entries = plain(&text, &[&[]], "one value", form, site, &middles)?;
                Ok((form.words.anonymous(text), entries))
            };
            let (flux, function, label) = match (scope.take(&spec.flux), scope.take(&spec.exchange)) {
                (Some(given), _) => {
                    read(given).map(|(flux, own)| (flux, own.map(|own| own[0].clone()), given.value.clone()))?
                }
                (_, exchange) => {
                    let exchange =
                        exchange.ok_or_else(|| self.fault("the boundary entry is incomplete", "add `flux`"))?;
                    let zero = Formula { value: "0".to_owned(), place: exchange.place };
                    let ambient = scope.take(&exchange.ambient).unwrap_or(&zero);
                    let flux = format!("{} * ({} - phi)", read(&exchange.coefficient)?.0, read(ambient)?.0);
                    (flux, None, format!("{} ({} − φ)", exchange.coefficient.value, ambient.value))
                }
            };
            let (mut flux, mut function, mut label) = (scalar.filled(&flux), function, format!("flux = {label}"));
            if form.is_manufactured() {
                flux = form.replacing(&flux, &scalar.filled(forms::MANUFACTURED_FLUX), site)?;
                function = form.functions(&flux, site)?.map(|own| own[0].clone());
                label = MANUFACTURED_FLUX_LABEL.to_owned();
            }
            line.frees = Some(scalar.name.to_owned());
            line.term = Some(Text::BuiltIn(scalar.inward_flux(&flux)));
            (region, Condition::Flux(function), label)
        };
        boundary.entries.push(Entry { region, condition });
        boundary.labels.push(label);
        boundary.lines.push(line);
        Ok(())
    }
}
