//! The `flow` problem.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Deserialize;

use super::Site;
use crate::engine::boundary::Entry;
use crate::engine::flow::{Condition, Kind, Problem, Walls, check_net_flux};
use crate::engine::function::VectorFunction;
use crate::manifest::scope::one_of;
use crate::manifest::yaml::{Checked, Formula, Key, Located};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct FlowSpec {
    /// Kinematic; the density is one.
    viscosity: Located<f64>,
    /// A factor on the convective term: 0 for Stokes flow, or the Reynolds number where time is in viscous units.
    inertia: Key<f64>,
    /// The velocity at t = 0 or, for a steady run, the first guess.
    initial: Key<Vec<Formula>>,
    /// For the vorticity method, in place of the curl of `initial`.
    initial_vorticity: Key<String>,
    body_force: Key<Vec<Formula>>,
    nodal_forces: Key<Vec<Located<NodalForceSpec>>>,
    /// Later entries win. What no entry names is open.
    boundary: Option<Vec<Located<EntrySpec>>>,
    /// What vanishes on an open boundary, and what `traction` prescribes.
    open_boundary: Option<OpenBoundary>,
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
struct EntrySpec {
    at: Key<Vec<Located<String>>>,
    #[serde(rename = "where")]
    filter: Key<String>,
    velocity: Key<Vec<Formula>>,
    slip: Key<bool>,
    traction: Key<Vec<Formula>>,
    /// For the vorticity method. Alone, it makes a wall at rest.
    psi: Key<String>,
    /// For the vorticity method.
    omega: Key<String>,
}

/// A force on each chosen node.
#[derive(Deserialize, JsonSchema)]
struct NodalForceSpec {
    #[serde(rename = "where")]
    filter: Key<String>,
    force: Located<Vec<Formula>>,
}

impl Located<FlowSpec> {
    /// The problem, and a label for each boundary entry.
    pub fn build(&self, by_vorticity: bool, site: &Site) -> Checked<(Problem, Vec<String>)> {
        let (scope, nodes) = (site.scope, &site.mesh.nodes);
        let (boundary, labels) =
            self.boundary.iter().flatten().map(|entry| entry.build(by_vorticity, site)).collect::<Checked<_>>()?;
        let mut nodal_forces = Vec::new();
        for spec in scope.take(&self.nodal_forces).iter().flat_map(|list| list.iter()) {
            spec.place.require(
                !by_vorticity,
                "the vorticity method takes no nodal forces",
                "use a `body-force`, or another method",
            )?;
            let chosen = site.region(None, scope.take(&spec.filter), spec.place)?.nodes;
            let force = site.vector(&spec.force, &site.nodes(chosen.iter().copied()))?;
            nodal_forces.extend(chosen.into_iter().map(|node| (node, force.clone())));
        }
        let initial_vorticity = if by_vorticity {
            scope.take(&self.initial_vorticity).map(|formula| site.function(formula, nodes)).transpose()?
        } else {
            None
        };
        let problem = Problem {
            viscosity: if site.end.is_some() && !by_vorticity {
                self.viscosity.within(0.0..=1e100)?
            } else {
                self.viscosity.positive()?
            },
            inertia: scope.bounded(&self.inertia, 0.0..=1e100)?.unwrap_or(1.0),
            initial: if initial_vorticity.is_some() {
                VectorFunction::ZERO
            } else {
                site.vector_or_zero(&self.initial, nodes)?
            },
            initial_vorticity,
            body_force: site.vector_or_zero(&self.body_force, nodes)?,
            nodal_forces,
            boundary,
            full_stress: self.open_boundary == Some(OpenBoundary::Stress),
        };
        let walls = Walls::new(site.mesh, &problem);
        let place = self.boundary.iter().flatten().next().map_or(self.place, |entry| entry.place);
        for share in if walls.is_unsteady() { &[0.0, 0.13, 0.37, 0.71, 1.0][..] } else { &[0.0] } {
            let remedy = "balance the inflow and the outflow, or leave a boundary open";
            check_net_flux(site.mesh, &problem, &walls, share * site.end.unwrap_or(0.0))
                .map_err(|cause| place.fault(cause, remedy))?;
        }
        Ok((problem, labels))
    }
}

impl Located<EntrySpec> {
    fn build(&self, by_vorticity: bool, site: &Site) -> Checked<(Entry<Condition>, String)> {
        let (scope, mesh) = (site.scope, site.mesh);
        let region = site.region(scope.take(&self.at), scope.take(&self.filter), self.place)?;
        let nodes = site.nodes(region.nodes.iter().copied());
        if by_vorticity && (self.psi.is_none() || self.omega.is_none()) {
            let outer: HashSet<usize> = mesh.boundary.iter().flat_map(|facet| facet.nodes).collect();
            let remedy = "keep to the boundary with `at`, or give both `psi` and `omega`";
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
            self.place.require(
                !region.facets.is_empty(),
                "this needs a stretch of the outer boundary",
                "select one with `at`",
            )?;
            let middles = site.facet_middles(&region);
            match scope.take(&self.traction) {
                Some(given) => {
                    let traction = site.vector(given, &middles)?;
                    given.place.require(
                        !by_vorticity || traction.is_zero(),
                        "the vorticity method has no pressure to carry a traction",
                        "give a `velocity`, or use another method",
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
