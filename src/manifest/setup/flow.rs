//! The `flow` problem.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::explain;
use super::flow_scheme::Method;
use super::form::FormText;
use super::inner_walls::{self, Wall};
use super::nodal_forces::NodalForceSpec;
use super::plain::{is_plain, plain};
use super::scheme::SchemeSpec;
use super::transport::TransportSpec;
use super::{Meshes, Posed, Site};
use crate::engine::classic::{Grid, descriptions};
use crate::engine::form::Spaces;
use crate::engine::function::{Function, VectorFunction};
use crate::engine::mesh::Mesh;
use crate::engine::models::flow::{Condition, Kind, Problem};
use crate::engine::models::{Walls, check_net_flux, written_flow};
use crate::engine::solve::Stepping;
use crate::engine::space::boundary::{Entry, Owners};
use crate::engine::{FlowMethod, Model, Sketch};
use crate::manifest::scope::one_of;
use crate::manifest::words::Text;
use crate::manifest::yaml::{Checked, Formula, Key, Located, Node};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct FlowSpec {
    /// Kinematic; the density is one. It may depend on the position, the time, the scalars and the velocity's gradient.
    pub(super) viscosity: Formula,
    /// A factor on the convective term: 0 for Stokes flow, or the Reynolds number where time is in viscous units.
    inertia: Key<f64>,
    /// The velocity at t = 0 or, for a steady run, the first guess.
    initial: Key<Vec<Formula>>,
    /// For the vorticity method, in place of the curl of `initial`.
    initial_vorticity: Key<String>,
    pub(super) body_force: Key<Vec<Formula>>,
    nodal_forces: Key<Vec<Located<NodalForceSpec>>>,
    /// Later entries win. What no entry names is open.
    pub(super) boundary: Option<Vec<Located<EntrySpec>>>,
    /// What vanishes on an open boundary, and what `traction` prescribes.
    open_boundary: Option<OpenBoundary>,
    /// Keeps an open boundary stable where the flow comes back in through it.
    damp_backflow: Option<bool>,
    /// What the flow carries. Each has the keys of `transport`, less `velocity`.
    scalars: Option<IndexMap<String, Located<TransportSpec>>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum OpenBoundary {
    /// viscosity du/dn - p n
    Gradient,
    /// The full stress times the normal.
    Stress,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct EntrySpec {
    pub at: Key<Vec<Located<String>>>,
    #[serde(rename = "where")]
    pub filter: Key<String>,
    pub velocity: Key<Vec<Formula>>,
    pub slip: Key<bool>,
    pub traction: Key<Vec<Formula>>,
    /// For the vorticity method. Alone, it makes a wall at rest.
    pub psi: Key<String>,
    /// For the vorticity method.
    omega: Key<String>,
}

impl Located<FlowSpec> {
    pub(super) fn scalars(&self) -> impl Iterator<Item = (&String, &Located<TransportSpec>)> {
        self.scalars.iter().flatten()
    }

    /// Something in it that only a written method can honour, and not this one.
    pub fn beyond(&self, method: Method, site: &Site) -> Checked<Option<&'static str>> {
        let (mesh, scope, form) = (site.mesh, site.scope, self.declare(site)?);
        let mut reader = form.reader(scope);
        let (viscosity, force) =
            (reader.text(&form.words.of_problem["viscosity"])?, reader.text(&form.words.of_problem["force"])?);
        let projects = method == Method::FractionalStep && mesh.dimension() == 3;
        let features = [
            (mesh.dimension() == 3 && !projects, "a three-dimensional mesh"),
            (projects && mesh.shapes().iter().any(|shape| shape.is_simplex()), "tetrahedra"),
            (
                projects && self.open_boundary == Some(OpenBoundary::Stress),
                "`open-boundary: stress` in three dimensions",
            ),
            (mesh.is_periodic() && !projects, "a periodic mesh"),
            (mesh.symmetry.is_axisymmetric, "an axisymmetric mesh"),
            (self.scalars().next().is_some(), "`scalars`"),
            (!self.slips_freely(&form, site)?, "a manufactured solution that crosses or shears a slip wall"),
            (self.damp_backflow == Some(true) && !projects, "`damp-backflow`"),
            (reader.graph.reads(&viscosity.entries, |_| true), "a viscosity that varies"),
            (!is_plain(&reader.graph, &force.entries), "a force that depends on the solution or the cell"),
        ];
        Ok(features.into_iter().find(|(is_there, _)| *is_there).map(|(_, feature)| feature))
    }

    /// The entries that may put a wall inside the mesh. The vorticity method takes only a named one.
    pub fn walls(&self, method: Method) -> Vec<Wall<'_>> {
        let is_wall = |entry: &&Located<EntrySpec>| match method {
            Method::Vorticity => {
                entry.at.is_some() && entry.traction.is_none() && (entry.psi.is_none() || entry.omega.is_none())
            }
            _ => entry.traction.is_none(),
        };
        self.boundary
            .iter()
            .flatten()
            .filter(is_wall)
            .map(|entry| Wall { at: entry.at.as_ref(), filter: entry.filter.as_ref() })
            .collect()
    }

    /// `section` is the `scheme` as it was written, and `whole` the mesh as it was given.
    pub fn build(
        &self,
        method: Method,
        (scheme, section): (&SchemeSpec, Option<&Node>),
        site: &Site,
        (whole, meshes): (&Arc<Mesh>, &Meshes),
    ) -> Checked<Posed> {
        let (scope, is_transient) = (site.scope, site.end.is_some());
        let mut form = self.declare(site)?;
        let (mut problem, mut labels) = self.problem(method == Method::Vorticity, &form, site, whole)?;
        let place_of = |entry: usize| self.boundary.iter().flatten().nth(entry).map_or(self.place, |entry| entry.place);
        super::symmetry::refuse_conditions_on_seam(site.mesh, &Owners::new(site.space, &problem.boundary), place_of)?;
        if form.is_manufactured() {
            labels = self.manufacture(method, &mut problem, &mut form, site)?;
        }
        let walls = Walls::new(site.space, &problem);
        let pieces = site.mesh.pieces();
        let place = self.boundary.iter().flatten().next().map_or(self.place, |entry| entry.place);
        for time in if walls.is_unsteady() { site.trial_times() } else { vec![0.0] } {
            let remedy = "balance the inflow and the outflow, refine where they are narrower than a cell, or leave a boundary open";
            check_net_flux(site.space, &pieces, &problem, &walls, time).map_err(|cause| place.fault(cause, remedy))?;
        }
        let mut lines = self.add_galerkin(&mut form, &problem, &walls, site);
        let carried = self.add_scalars(&mut form, site)?;
        let mut spaces = Spaces::alike(site.space, form.words.setting.tested_fields);
        let mut initial = vec![self.initial.as_ref().map(|given| Text::of_vector(given, given.place)), None];
        let (solver, explanation) = if method.is_written() {
            if method == Method::TaylorHood {
                spaces.of_field[site.mesh.dimension()] = meshes.space(&site.space.mesh, site.space.order - 1);
            } else {
                self.add_stabilisation(&mut form, &problem, section, site);
            }
            form.words.add_built_in_let("order", site.space.order.to_string());
            self.refuse_captured_names(&form)?;
            scope.take(&scheme.terms);
            scope.take(&scheme.lets);
            form.add_written(section, scope)?;
            let mut equations = form.compile(spaces.clone(), scheme, Stepping::Bdf2, scope)?;
            written_flow::add_data(&mut equations, &problem, &walls);
            for (index, (scalar, (name, spec))) in carried.into_iter().zip(self.scalars()).enumerate() {
                let offset = equations.form.offsets()[site.mesh.dimension() + 1 + index];
                let ties = inner_walls::ties(name, spec, &scalar.is_named, site, (whole, meshes));
                equations.restrictions.tied.extend(ties.into_iter().map(|pair| pair.map(|node| offset + node)));
                equations.initial.push(scalar.initial);
                equations.given.extend(scalar.given);
                initial.push(scalar.initial_text);
                lines.extend(scalar.lines);
            }
            let explanation =
                explain::written(&equations, explain::equations(&form, &spaces, &initial, &lines, scope), is_transient);
            (FlowMethod::Written(equations), explanation)
        } else if site.mesh.dimension() == 3 {
            let own = scheme.projection(site, self.place)?;
            let mut equations = form.compile(spaces.clone(), &SchemeSpec::default(), Stepping::Bdf2, scope)?;
            written_flow::add_data(&mut equations, &problem, &walls);
            (FlowMethod::Projection(equations, own), explain::commented(&descriptions::projection(own)))
        } else {
            let grid = Grid { mesh: &meshes.drawing(site.space), space: site.space, pieces: &pieces };
            let solver = scheme.classic_method(method, &problem, grid, site, self.place)?;
            let description = match &solver {
                FlowMethod::Q1P0(own) => descriptions::q1p0(own, &problem),
                FlowMethod::Vorticity(own) => descriptions::vorticity(own, &problem, is_transient),
                FlowMethod::Written(_) | FlowMethod::Projection(..) => String::new(),
            };
            (solver, explain::commented(&description))
        };
        let outlets = if method == Method::Vorticity { Vec::new() } else { walls.outlets(site.space, &problem) };
        let owners = walls.owners;
        let sketch = Sketch {
            owners: Box::new(move |_| owners.clone()),
            unnamed: super::symmetry::unnamed(site.mesh, "open"),
            velocity: None,
            initial: Function::ZERO,
        };
        Ok(Posed {
            model: Model::Flow(problem, solver),
            words: form.words,
            spaces,
            sketch,
            labels,
            explanation,
            outlets,
            notes: Vec::new(),
        })
    }

    /// The problem, and a label for each boundary entry.
    fn problem(
        &self,
        by_vorticity: bool,
        form: &FormText,
        site: &Site,
        whole: &Mesh,
    ) -> Checked<(Problem, Vec<String>)> {
        let (scope, nodes) = (site.scope, &site.space.nodes);
        let (boundary, labels) =
            self.boundary.iter().flatten().map(|entry| entry.build(by_vorticity, site)).collect::<Checked<_>>()?;
        let mut nodal_forces = Vec::new();
        for spec in scope.take(&self.nodal_forces).iter().flat_map(|list| list.iter()) {
            spec.place.require(
                !by_vorticity,
                "the vorticity method takes no nodal forces",
                "use a `body-force`, or `method: taylor-hood`",
            )?;
            nodal_forces.extend(spec.build(site, whole)?);
        }
        let initial_vorticity = if by_vorticity {
            scope.take(&self.initial_vorticity).map(|formula| site.function(formula, nodes)).transpose()?
        } else {
            None
        };
        let points = site.inner_points();
        let data = |name: &str, shape: &[usize], wanted: &str, points| {
            plain(&form.words.of_problem[name], &[shape], wanted, form, site, points)
        };
        let mut viscosity = f64::NAN;
        for own in data("viscosity", &[], "one value", &points)?.iter().flatten() {
            let least = points.iter().map(|&point| own.value(point, 0.0)).fold(f64::INFINITY, f64::min);
            let least = Located { value: least, place: self.viscosity.place };
            let checked =
                if site.end.is_some() && !by_vorticity { least.within(0.0..=1e100)? } else { least.positive()? };
            if let Function::Constant(_) = own {
                viscosity = checked;
            }
        }
        let mut reader = form.reader(scope);
        let law = reader.text(&form.words.of_problem["viscosity"])?.entries[0];
        if let Some(given) = scope.take(&self.body_force).filter(|given| given.len() != 1) {
            site.check_components(given.len(), given.place)?;
        }
        let force = data("force", &[site.mesh.dimension()], "a vector, like [0, -1]", nodes)?;
        let problem = Problem {
            viscosity,
            viscosity_law: viscosity.is_nan().then(|| reader.expression(law)),
            exact_pressure: None,
            damps_backflow: self.damp_backflow == Some(true),
            inertia: scope.bounded(&self.inertia, 0.0..=1e100)?.unwrap_or(1.0),
            initial: if initial_vorticity.is_some() {
                VectorFunction::ZERO
            } else {
                site.vector_or_zero(&self.initial, nodes)?
            },
            initial_vorticity,
            body_force: force.map_or(VectorFunction::ZERO, VectorFunction::new),
            nodal_forces,
            boundary,
            full_stress: self.open_boundary == Some(OpenBoundary::Stress),
        };
        Ok((problem, labels))
    }
}

impl Located<EntrySpec> {
    fn build(&self, by_vorticity: bool, site: &Site) -> Checked<(Entry<Condition>, String)> {
        let (scope, mesh) = (site.scope, site.mesh);
        let (at, filter) = (scope.take(&self.at), scope.take(&self.filter));
        let region = match (&self.traction, &self.slip) {
            (Some(_), _) => site.facet_region("a traction", at, filter, self.place)?,
            (_, Some(slip)) if slip.value => site.facet_region("`slip`", at, filter, self.place)?,
            _ => site.region(at, filter, self.place)?,
        };
        let nodes = site.nodes(&region);
        if by_vorticity && (self.psi.is_none() || self.omega.is_none()) {
            let outer: HashSet<usize> = mesh.boundary.iter().flat_map(|&facet| mesh.facet_corners(facet)).collect();
            let remedy = "name the wall with `at`, give both `psi` and `omega`, or use `method: taylor-hood`";
            self.place.require(
                region.nodes.iter().all(|node| outer.contains(node)),
                "the vorticity method cannot hold a velocity inside the mesh",
                remedy,
            )?;
        }
        let written =
            |components: &[Formula]| components.iter().map(|formula| formula.as_str()).collect::<Vec<_>>().join(", ");
        let kinds = [
            ("velocity", self.velocity.is_some()),
            ("slip", scope.value(&self.slip) == Some(true)),
            ("traction", self.traction.is_some()),
        ];
        let is_stream = self.psi.is_some() && kinds.iter().all(|(_, present)| !present);
        if !is_stream {
            one_of(self.place, "the boundary entry", &kinds)?;
        }
        let (kind, mut words) = if let Some(velocity) = scope.take(&self.velocity) {
            (Kind::Velocity(site.vector(velocity, &nodes)?), vec![format!("u = ({})", written(velocity))])
        } else if is_stream {
            self.place.require(
                by_vorticity,
                "only the vorticity method can use `psi` alone",
                "give a `velocity` or `slip` as well",
            )?;
            (Kind::Stream, Vec::new())
        } else {
            let middles = site.facet_middles(&region);
            match scope.take(&self.traction) {
                Some(given) => {
                    let traction = site.vector(given, &middles)?;
                    given.place.require(
                        !by_vorticity || traction.is_zero(),
                        "the vorticity method has no pressure to carry a traction",
                        "give a `velocity`, or use `method: taylor-hood`",
                    )?;
                    (Kind::Traction(traction), vec![format!("traction = ({})", written(given))])
                }
                None => (Kind::Slip, vec!["slip".to_owned()]),
            }
        };
        let mut direct = |key: &Key<String>, symbol: &str| {
            let given = if by_vorticity && !matches!(kind, Kind::Traction(_)) { scope.take(key) } else { None };
            words.extend(given.map(|formula| format!("{symbol} = {}", formula.value)));
            given.map(|formula| site.function(formula, &nodes)).transpose()
        };
        let (psi, omega) = (direct(&self.psi, "ψ")?, direct(&self.omega, "ω")?);
        Ok((Entry { region, condition: Condition { kind, psi, omega } }, words.join(", ")))
    }
}
