//! The `transport` and `burgers` problems.

use nalgebra::Vector2;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Site;
use crate::engine::boundary::Entry;
use crate::engine::function::{Function, VectorFunction};
use crate::engine::mesh::Point;
use crate::engine::transport::{Condition, Diffusivity, Problem, Velocity};
use crate::manifest::scope::one_of;
use crate::manifest::yaml::{Checked, Formula, Key, Located};

#[derive(Deserialize, JsonSchema)]
pub struct TransportSpec {
    /// For `burgers`, the direction that the field multiplies: by default along x.
    velocity: Key<Vec<Formula>>,
    /// A scalar, or a tensor as [[kxx, kxy], [kyx, kyy]].
    diffusivity: Key<Vec<Vec<Formula>>>,
    source: Key<String>,
    initial: Key<String>,
    /// Later entries win. What no entry names has no diffusive flux.
    boundary: Option<Vec<Located<EntrySpec>>>,
}

#[derive(Deserialize, JsonSchema)]
struct EntrySpec {
    at: Key<Vec<Located<String>>>,
    #[serde(rename = "where")]
    filter: Key<String>,
    value: Key<String>,
    /// n . k grad phi: the diffusive flux into the domain.
    flux: Key<String>,
}

impl Located<TransportSpec> {
    /// The problem, and a label for each boundary entry.
    pub fn build(&self, is_burgers: bool, site: &Site) -> Checked<(Problem, Vec<String>)> {
        let inside = site.inner_points();
        let given = site.vector_or_zero(&self.velocity, &inside)?;
        let velocity = match (&given.0, &self.velocity) {
            _ if !is_burgers => Velocity::Given(given),
            (_, None) => Velocity::Own(Vector2::x()),
            (&[Function::Constant(x), Function::Constant(y)], _) => Velocity::Own(Vector2::new(x, y)),
            (_, Some(given)) => {
                return Err(given.fault("the direction in Burgers' equation must be constant", "take x, y and t out"));
            }
        };
        self.place.require(
            !is_burgers || site.end.is_some(),
            "Burgers' equation is solved in time only",
            "add `time:`",
        )?;
        let (boundary, labels): (Vec<_>, _) =
            self.boundary.iter().flatten().map(|entry| entry.build(site)).collect::<Checked<_>>()?;
        let is_anchored =
            boundary.iter().any(|entry: &Entry<Condition>| matches!(entry.condition, Condition::Value(_)));
        self.place.require(
            is_anchored || site.end.is_some(),
            "a steady problem has no unique solution without a prescribed value",
            "add a boundary entry with `value`",
        )?;
        let initial =
            if site.end.is_some() { site.function_or_zero(&self.initial, &site.mesh.nodes)? } else { Function::ZERO };
        let problem = Problem {
            velocity,
            diffusivity: self.diffusivity(site, &inside)?,
            source: site.function_or_zero(&self.source, &inside)?,
            initial,
            boundary,
        };
        Ok((problem, labels))
    }

    fn diffusivity(&self, site: &Site, inside: &[Point]) -> Checked<Diffusivity> {
        let Some(rows) = site.scope.take(&self.diffusivity) else { return Ok(Diffusivity::Isotropic(Function::ZERO)) };
        let row = |row: &[Formula]| -> Checked<_> {
            Ok(VectorFunction([site.function(&row[0], inside)?, site.function(&row[1], inside)?]))
        };
        let diffusivity = match &rows[..] {
            [only] if only.len() == 1 => Diffusivity::Isotropic(site.function(&only[0], inside)?),
            [first, second] if first.len() == 2 && second.len() == 2 && !site.mesh.is_line() => {
                Diffusivity::Tensor([row(first)?, row(second)?])
            }
            _ => {
                return Err(rows.fault(
                    "the diffusivity has the wrong shape",
                    "give one value or, in two dimensions, [[kxx, kxy], [kyx, kyy]]",
                ));
            }
        };
        let is_negative = |&&point: &&Point| {
            let k = diffusivity.at(point, 0.0);
            k.m11 < 0.0 || k.m22 < 0.0 || (k.m12 + k.m21).powi(2) > 4.0 * k.m11 * k.m22 * (1.0 + 1e-12)
        };
        match inside.iter().find(is_negative) {
            Some(&point) => Err(rows.fault(
                format!("the diffusivity is negative at {}", site.name(point)),
                "make it zero or more in every direction",
            )),
            None => Ok(diffusivity),
        }
    }
}

impl Located<EntrySpec> {
    fn build(&self, site: &Site) -> Checked<(Entry<Condition>, String)> {
        let scope = site.scope;
        one_of(
            self.place,
            "the boundary entry",
            &[("value", self.value.value.is_some()), ("flux", self.flux.is_some())],
        )?;
        let region = site.region(scope.take(&self.at), scope.take(&self.filter), self.place)?;
        let (condition, label) = if let Some(value) = scope.take(&self.value.value) {
            self.place.require(!region.nodes.is_empty(), "this selects no node", "widen the condition")?;
            (
                Condition::Value(site.function(value, &site.nodes(region.nodes.iter().copied()))?),
                format!("φ = {}", value.value),
            )
        } else {
            self.place.require(
                !region.facets.is_empty(),
                "a flux needs a stretch of the outer boundary",
                "select one with `at`",
            )?;
            let middles = site.facet_middles(&region);
            let label = format!("flux = {}", self.flux.as_ref().map_or("0", |flux| flux));
            (Condition::Flux(site.function_or_zero(&self.flux, &middles)?), label)
        };
        Ok((Entry { region, condition }, label))
    }
}
