//! The `scheme` keys of the flow methods.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Site;
use super::meshes::Need;
use super::scheme::{Mass, SchemeSpec};
use crate::engine::FlowMethod;
use crate::engine::classic::Grid;
use crate::engine::classic::q1p0::fractional_step::{self, Jacobi, JacobiDiagonal};
use crate::engine::classic::q1p0::{self, Algorithm, multicorrector};
use crate::engine::classic::transport::{Stepping, Weighting};
use crate::engine::classic::vorticity::{self, WallFormula};
use crate::engine::models::flow::Problem;
use crate::engine::models::projection::ProjectionScheme;
use crate::limits::PASSES;
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Place};

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// Brooks & Hughes 1982, section 5.
    Multicorrector,
    /// Kjellgren 1997. In three dimensions it needs hexahedra.
    FractionalStep,
    /// Vorticity and stream function.
    Vorticity,
    /// Quadratic velocity and linear pressure, without splitting or upwinding.
    TaylorHood,
    /// Velocity and pressure of one order, with SUPG, PSPG and grad-div.
    EqualOrder,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PressureSolver {
    Direct,
    ConjugateGradients,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Pressure {
    /// The stages see no pressure, as in Kjellgren's paper. The steady state then depends on the step.
    Total,
    Incremental,
}

impl Method {
    /// Whether it is a weak form for the general solver.
    pub fn is_written(self) -> bool {
        matches!(self, Self::TaylorHood | Self::EqualOrder)
    }
}

impl SchemeSpec {
    pub fn method(&self, is_transient: bool, scope: &Scope) -> Checked<Method> {
        let marches_classically = is_transient && !self.is_written(true);
        let method = scope.value(&self.method).unwrap_or(if marches_classically {
            Method::FractionalStep
        } else {
            Method::TaylorHood
        });
        if !method.is_written() {
            self.refuse_written("this method", "use `method: taylor-hood` or `equal-order`")?;
        }
        Ok(method)
    }

    /// `feature` is something in the problem that `usual` lacks.
    pub fn method_for(&self, usual: Method, feature: Option<&str>) -> Checked<Method> {
        match (feature.filter(|_| !usual.is_written()), &self.method) {
            (None, _) => Ok(usual),
            (Some(_), None) => Ok(Method::TaylorHood),
            (Some(feature), Some(given)) => {
                Err(given
                    .fault(format!("this method cannot take {feature}"), "use `method: taylor-hood` or `equal-order`"))
            }
        }
    }

    pub fn need(&self, method: Method, scope: &Scope) -> Checked<Need> {
        if method == Method::EqualOrder {
            return self.order(1, scope).map(Need::of_order);
        }
        if method != Method::TaylorHood {
            return Ok(Need { order: 1, quadrilaterals: method != Method::Vorticity });
        }
        if let Some(order) = self.order.as_ref().filter(|order| order.value == 1) {
            return Err(order.fault("Taylor-Hood elements start at order 2", "raise it, or use `method: equal-order`"));
        }
        self.order(2, scope).map(Need::of_order)
    }

    /// The fractional-step method in three dimensions. `place` is that of the problem.
    pub fn projection(&self, site: &Site, place: Place) -> Checked<ProjectionScheme> {
        self.require_time(site, place)?;
        let scope = site.scope;
        let (is_lumped, beta) = self.three_step(scope)?;
        let only_in_the_plane = [
            ("`mass: consistent`", !is_lumped),
            ("`pressure: total`", scope.value(&self.pressure) == Some(Pressure::Total)),
            ("`advection-points: 1`", self.is_one_point(scope)?),
            ("`end-of-step: 1`", scope.value(&self.end_of_step) == Some(1)),
            ("`sweeps`", self.sweeps.is_some()),
        ];
        if let Some((key, _)) = only_in_the_plane.into_iter().find(|(_, is_given)| *is_given) {
            let place = self.method.as_ref().map_or(place, |method| method.place);
            return Err(place.fault(format!("`fractional-step` has {key} only in the plane"), "remove it"));
        }
        Ok(ProjectionScheme {
            beta,
            pressure_tolerance: scope.bounded(&self.pressure_tolerance, 1e-12..=0.2)?.unwrap_or(0.05),
        })
    }

    fn require_time(&self, site: &Site, place: Place) -> Checked {
        let place = self.method.as_ref().map_or(place, |method| method.place);
        let remedy = "add `time:`, or use `method: taylor-hood` for the steady state";
        place.require(site.end.is_some(), "this method only marches in time", remedy)
    }

    /// One of the papers' own methods. `place` is that of the problem.
    pub fn classic_method(
        &self,
        method: Method,
        problem: &Problem,
        grid: Grid,
        site: &Site,
        place: Place,
    ) -> Checked<FlowMethod> {
        let place = self.method.as_ref().map_or(place, |method| method.place);
        if method != Method::Vorticity {
            self.require_time(site, place)?;
            return Ok(FlowMethod::Q1P0(self.q1p0(method, site.scope)?));
        }
        let scheme = self.vorticity(site.end.is_some(), site.scope)?;
        match vorticity::obstacle(grid, problem, &scheme, &site.trial_times(), site.end.is_some()) {
            Some(obstacle) => Err(place.fault(obstacle, "`method: taylor-hood` can solve this")),
            None => Ok(FlowMethod::Vorticity(scheme)),
        }
    }

    fn vorticity(&self, is_transient: bool, scope: &Scope) -> Checked<vorticity::VorticityScheme> {
        let transport = self.transport(is_transient, true, scope)?;
        if is_transient {
            scope.bounded(&self.gamma, 0.5..=1.0)?;
        } else if let Some(solver) = self.linear_solver.as_ref().filter(|_| transport.ebe.is_some()) {
            return Err(solver.fault("a steady vorticity run is solved directly", "remove this, or add `time:`"));
        }
        let may_couple = matches!(transport.stepping, Stepping::Implicit) && transport.ebe.is_none();
        let coupled = may_couple && (!is_transient || scope.value(&self.coupled) != Some(false));
        Ok(vorticity::VorticityScheme {
            transport,
            wall: scope.value(&self.wall_vorticity).unwrap_or(WallFormula::Green),
            coupled,
        })
    }

    fn q1p0(&self, method: Method, scope: &Scope) -> Checked<q1p0::Q1P0Scheme> {
        let algorithm = if method == Method::Multicorrector {
            Algorithm::Multicorrector(self.multicorrector(scope)?)
        } else {
            Algorithm::FractionalStep(self.fractional_step(scope)?)
        };
        // The relaxed forms change their matrix with the step, and are always factored.
        let may_iterate = !matches!(&algorithm, Algorithm::Multicorrector(own) if !own.is_incompressible());
        let iterates = may_iterate && scope.value(&self.pressure_solver) == Some(PressureSolver::ConjugateGradients);
        let pressure_tolerance =
            if iterates { scope.bounded(&self.pressure_tolerance, 1e-14..=1e-2)?.or(Some(1e-10)) } else { None };
        Ok(q1p0::Q1P0Scheme { algorithm, pressure_tolerance })
    }

    fn multicorrector(&self, scope: &Scope) -> Checked<multicorrector::MulticorrectorScheme> {
        let upwinding = match scope.take(&self.weighting) {
            Some(given) if given.value == Weighting::Galerkin => None,
            Some(given) if given.value != Weighting::Supg => {
                return Err(
                    given.fault("the multicorrector method has no such weighting", "choose `supg` or `galerkin`")
                );
            }
            _ => {
                let upwinding = self.upwinding(true, scope)?;
                if let Some(given) = self.tau.as_ref().filter(|tau| tau.diffusivity_factor().is_none()) {
                    return Err(
                        given.fault("the multicorrector method has no such `tau`", "choose `phase` or `steady`")
                    );
                }
                upwinding.tau.diffusivity_factor().map(|factor| (factor, upwinding.function))
            }
        };
        let inverse = |key| scope.positive(key).map(|value| value.map_or(0.0, f64::recip));
        let (gamma, compressibility) =
            (scope.bounded(&self.gamma, 0.5..=1.0)?.unwrap_or(0.5), inverse(&self.bulk_modulus)?);
        let pressure_gamma = if compressibility > 0.0 { scope.bounded(&self.pressure_gamma, 0.5..=1.0)? } else { None };
        Ok(multicorrector::MulticorrectorScheme {
            upwinding,
            one_point: scope.bounded(&self.quadrature_points, 1..=2)? == Some(1),
            passes: scope.bounded(&self.passes, 1..=PASSES)?.unwrap_or(2),
            gamma: [gamma, pressure_gamma.unwrap_or(gamma)],
            inverse_penalty: inverse(&self.penalty)?,
            compressibility,
        })
    }

    /// Whether the mass is lumped, and beta.
    pub fn three_step(&self, scope: &Scope) -> Checked<(bool, f64)> {
        Ok((scope.value(&self.mass) != Some(Mass::Consistent), scope.bounded(&self.beta, 0.0..=1.0)?.unwrap_or(0.5)))
    }

    fn fractional_step(&self, scope: &Scope) -> Checked<fractional_step::FractionalStepScheme> {
        let (lumped, beta) = self.three_step(scope)?;
        let sweeps = if lumped && beta == 0.0 { None } else { scope.bounded(&self.sweeps, 1..=PASSES)? };
        let jacobi = |sweeps| -> Checked<Jacobi> {
            let diagonal = scope.value(&self.sweep_diagonal).unwrap_or(JacobiDiagonal::AbsoluteRowSum);
            Ok(Jacobi { sweeps, diagonal, relaxation: scope.bounded(&self.relaxation, 1e-3..=2.0)?.unwrap_or(1.0) })
        };
        let slips_in_projection = scope.bounded(&self.end_of_step, 1..=2)? == Some(1);
        Ok(fractional_step::FractionalStepScheme {
            beta,
            lumped,
            one_point_convection: self.is_one_point(scope)?,
            jacobi: sweeps.map(jacobi).transpose()?,
            slips_in_projection,
            discards_slip: slips_in_projection && scope.value(&self.discard_slip) == Some(true),
            incremental: scope.value(&self.pressure) != Some(Pressure::Total),
        })
    }
}
