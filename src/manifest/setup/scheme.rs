//! The `scheme` section. One set of keys serves every method; each method reads its own.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::flow_scheme::{Method, Pressure, PressureSolver};
use crate::engine::classic::fourier::{Analysed, explicit_limits};
use crate::engine::classic::predictor::Passes;
use crate::engine::classic::q1p0::fractional_step::JacobiDiagonal;
use crate::engine::classic::transport::{
    CellChoice, CellTraits, Discretisation, Rule, Stepping, Tau, TransportScheme, UpwindFunction, Upwinding, Weighting,
};
use crate::engine::classic::vorticity::WallFormula;
use crate::engine::element::HIGHEST_ORDER;
use crate::engine::linear::ebe;
use crate::engine::plane::element::GAUSS;
use crate::limits::PASSES;
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Key, Place, Untyped};

#[derive(Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct SchemeSpec {
    /// For a flow: by default `fractional-step` with `time`, and `taylor-hood` without.
    pub method: Key<Method>,
    /// Names for parts of the terms, in any order.
    #[serde(rename = "let")]
    pub lets: Key<Untyped>,
    /// Integrands over the cells, added to the problem's Galerkin form. They replace `weighting`, `tau` and their like.
    pub terms: Key<Untyped>,
    /// Of the elements, from 1 to 4. For a flow it is the velocity's.
    pub order: Key<usize>,
    /// The degree that the quadrature of a written scheme is exact to: by default twice the order, plus one.
    pub quadrature: Key<usize>,
    /// Keeps linear transport within its bounds by flux correction, in place of a weighting.
    pub limiter: Key<Limiter>,
    pub weighting: Key<Weighting>,
    /// The upwind parameter: by default `steady` without `time`, and `phase` with it.
    pub tau: Key<Tau>,
    pub upwind_function: Key<UpwindFunction>,
    /// Gauss points in each direction for the advection term: 1 or 2.
    pub advection_points: Key<usize>,
    pub mass: Key<Mass>,
    /// Liou & Tezduyar's r: 0 is lumped, 1/6 consistent, 1/4 one-point.
    pub mass_parameter: Key<f64>,
    pub stepping: Key<SteppingKind>,
    /// 1/2 is the trapezoidal rule and 1 backward Euler.
    pub gamma: Key<f64>,
    /// Corrections in each step; with `tolerance`, the most.
    pub passes: Key<usize>,
    /// Stop correcting when the relative change is below this.
    pub tolerance: Key<f64>,
    pub initial_rate: Key<InitialRate>,
    /// With `adaptive`: a cell is implicit where the field jumps by this fraction of its initial range.
    pub jump: Key<f64>,
    /// A condition in x, y, t, `courant` and `layer` that makes a cell implicit.
    pub implicit_where: Key<String>,
    pub linear_solver: Key<LinearSolver>,
    pub ebe: Key<EbeSpec>,
    /// `multicorrector`: Gauss points in each direction, for every term.
    pub quadrature_points: Key<usize>,
    /// `multicorrector`: lambda, in div u = -p / lambda.
    pub penalty: Key<f64>,
    /// `multicorrector`: B, in div u = -(dp/dt) / B.
    pub bulk_modulus: Key<f64>,
    /// With `bulk-modulus`: by default `gamma`.
    pub pressure_gamma: Key<f64>,
    /// `fractional-step`: the implicit share of diffusion.
    pub beta: Key<f64>,
    /// `fractional-step`: Jacobi sweeps for the momentum equations. Without it they are solved exactly.
    pub sweeps: Key<usize>,
    pub sweep_diagonal: Key<JacobiDiagonal>,
    pub relaxation: Key<f64>,
    /// `fractional-step`: 1 holds only the normal velocity on walls in the projection, and 2 holds all of it.
    pub end_of_step: Key<usize>,
    /// With `end-of-step: 1`: start each step without the slip that the last one left.
    pub discard_slip: Key<bool>,
    pub pressure: Key<Pressure>,
    pub pressure_solver: Key<PressureSolver>,
    pub pressure_tolerance: Key<f64>,
    pub wall_vorticity: Key<WallFormula>,
    /// `vorticity`, implicit and direct: solve for both fields at once, which is the default, or in turn.
    pub coupled: Key<bool>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Mass {
    Consistent,
    Lumped,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SteppingKind {
    Implicit,
    /// The Galerkin terms implicit, the upwind terms explicit.
    Split,
    Explicit,
    /// Implicit where `implicit-where` holds or, without it, where the explicit scheme is unstable.
    ImplicitExplicit,
    /// Implicit where the explicit scheme is unstable or the field jumps.
    Adaptive,
    /// The second-order backward difference.
    Bdf2,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum InitialRate {
    Consistent,
    Zero,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LinearSolver {
    /// Always by factors.
    Direct,
    /// Always by GMRES with multigrid. Without a choice, that is used in three dimensions beyond 30,000 unknowns.
    Iterative,
    /// Element-by-element approximate factorisation.
    Ebe,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct EbeSpec {
    passes: Key<usize>,
    scaling: Option<ebe::Scaling>,
    pseudo_step: Key<f64>,
    line_search: Option<bool>,
    tolerance: Key<f64>,
    most_iterations: Key<usize>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Limiter {
    Zalesak,
}

impl SchemeSpec {
    pub fn order(&self, usual: usize, scope: &Scope) -> Checked<usize> {
        Ok(scope.bounded(&self.order, 1..=HIGHEST_ORDER)?.unwrap_or(usual))
    }

    /// The place of a key that only the general solver can honour.
    fn written_key(&self) -> Option<Place> {
        let order = self.order.as_ref().filter(|order| order.value != 1).map(|order| order.place);
        let quadrature = self.quadrature.as_ref().map(|degree| degree.place);
        self.terms
            .as_ref()
            .or(self.lets.as_ref())
            .map(|own| own.place)
            .or(order)
            .or(quadrature)
            .or(self.limiter.as_ref().map(|own| own.place))
    }

    fn iterates(&self) -> bool {
        self.linear_solver.as_ref().is_some_and(|given| given.value == LinearSolver::Iterative)
    }

    pub fn is_written(&self, is_transient: bool) -> bool {
        let is_bdf2 = self.stepping.as_ref().is_some_and(|given| given.value == SteppingKind::Bdf2);
        self.written_key().is_some() || (is_transient && is_bdf2) || self.iterates()
    }

    /// Whether the general solver would take the same steps as the papers' own path.
    pub fn is_one_step_rule(&self) -> bool {
        let is_implicit = self.stepping.as_ref().is_none_or(|given| given.value == SteppingKind::Implicit);
        is_implicit && self.passes.is_none() && self.refuse_classic_keys().is_ok()
    }

    pub fn refuse_written(&self, what: &str, remedy: &str) -> Checked {
        self.written_key().map_or(Ok(()), |place| {
            Err(place
                .fault(format!("{what} cannot take written terms, a limiter, or another order or quadrature"), remedy))
        })
    }

    /// Refuses what would change the answer, but exists only on the papers' own path.
    pub fn refuse_classic_keys(&self) -> Checked {
        fn place_if<T>(key: &Key<T>, test: impl Fn(&T) -> bool) -> Option<Place> {
            key.as_ref().filter(|given| test(&given.value)).map(|given| given.place)
        }
        let keys = [
            place_if(&self.mass, |mass| *mass == Mass::Lumped),
            place_if(&self.mass_parameter, |r| (r - 1.0 / 6.0).abs() > 1e-12),
            place_if(&self.advection_points, |points| *points == 1),
            place_if(&self.linear_solver, |solver| *solver == LinearSolver::Ebe),
            place_if(&self.initial_rate, |rate| *rate == InitialRate::Zero),
            place_if(&self.weighting, |weighting| self.terms.is_none() && !super::upwind::is_a_term(*weighting)),
        ];
        let message = "this exists only on the papers' own path, which takes first-order elements, their own terms, \
                       and data that do not depend on the solution, without `reaction`, `exchange`, periods or an axis";
        keys.into_iter()
            .flatten()
            .next()
            .map_or(Ok(()), |place| Err(place.fault(message, "remove it, or write it as a term")))
    }

    /// The built-in weighting that the general solver is to add. `None` if terms replace it.
    pub fn written_weighting(&self, is_transient: bool, scope: &Scope) -> Checked<Option<Discretisation>> {
        self.refuse_classic_keys()?;
        scope.take(&self.lets);
        if scope.take(&self.terms).is_some() || self.limiter.is_some() {
            Ok(None)
        } else {
            self.space(is_transient, scope).map(Some)
        }
    }

    pub fn upwinding(&self, is_transient: bool, scope: &Scope) -> Checked<Upwinding> {
        let tau = scope.value(&self.tau).unwrap_or(if is_transient { Tau::Phase } else { Tau::Steady });
        if let Some(given) = self.tau.as_ref().filter(|_| !is_transient && matches!(tau, Tau::Courant | Tau::Blended)) {
            return Err(given.fault("this `tau` needs a time step", "use `steady`, or add `time:`"));
        }
        // Liou & Tezduyar's choices do not depend on the diffusivity.
        let usual = if tau.diffusivity_factor().is_some() { UpwindFunction::Optimal } else { UpwindFunction::Full };
        Ok(Upwinding { tau, function: scope.value(&self.upwind_function).unwrap_or(usual) })
    }

    pub fn is_one_point(&self, scope: &Scope) -> Checked<bool> {
        Ok(scope.bounded(&self.advection_points, 1..=2)? == Some(1))
    }

    pub fn space(&self, is_transient: bool, scope: &Scope) -> Checked<Discretisation> {
        use Weighting::*;
        let weighting = scope.value(&self.weighting).unwrap_or(Supg);
        let plain = |function| Upwinding { tau: Tau::Steady, function };
        let upwinding = match weighting {
            Galerkin | FullUpwind => plain(UpwindFunction::Full),
            QuadratureUpwind | StreamlineQuadrature => {
                plain(scope.value(&self.upwind_function).unwrap_or(UpwindFunction::Optimal))
            }
            ArtificialDiffusion | StreamlineDiffusion | Supg => self.upwinding(is_transient, scope)?,
        };
        let one_point_advection =
            !matches!(weighting, FullUpwind | QuadratureUpwind | StreamlineQuadrature) && self.is_one_point(scope)?;
        if let (Some(_), Some(both)) = (&self.mass, &self.mass_parameter) {
            return Err(both.fault("`mass` and `mass-parameter` exclude one another", "keep one"));
        }
        let mass_abscissa = match (scope.value(&self.mass), scope.bounded(&self.mass_parameter, 0.0..=0.25)?) {
            (_, Some(r)) => (1.0 - 4.0 * r).sqrt(),
            (Some(Mass::Lumped), _) => 1.0,
            _ => GAUSS,
        };
        Ok(Discretisation { weighting, upwinding, one_point_advection, mass_abscissa })
    }

    fn stepping(&self, scope: &Scope) -> Checked<Stepping> {
        let chosen = || -> Checked<Option<CellChoice>> {
            let Some(formula) = scope.take(&self.implicit_where) else { return Ok(None) };
            let test = scope.formula_of(formula, &["x", "y", "t", "courant", "layer"])?;
            Ok(Some(Arc::new(move |cell: &CellTraits| {
                test.evaluate(&[cell.centre.x, cell.centre.y, cell.time, cell.courant, cell.layer]) != 0.0
            })))
        };
        Ok(match scope.value(&self.stepping).unwrap_or(SteppingKind::Implicit) {
            SteppingKind::Implicit => Stepping::Implicit,
            SteppingKind::Bdf2 => {
                let place = self.stepping.as_ref().map(|given| given.place);
                let fault = place.map(|place| {
                    place.fault("this method has no `bdf2`", "choose `implicit`, or `method: taylor-hood`")
                });
                return fault.map_or(Ok(Stepping::Implicit), Err);
            }
            SteppingKind::Split => Stepping::Split,
            SteppingKind::Explicit => Stepping::Explicit,
            SteppingKind::ImplicitExplicit => Stepping::Mixed(Rule { chosen: chosen()?, limits: None, jump: None }),
            SteppingKind::Adaptive => Stepping::Mixed(Rule {
                chosen: chosen()?,
                limits: None,
                jump: scope.bounded(&self.jump, 0.0..=1e6)?.or(Some(1e-3)),
            }),
        })
    }

    fn ebe(&self, is_transient: bool, scope: &Scope) -> Checked<Option<ebe::Settings>> {
        if let Some(given) = self.linear_solver.as_ref().filter(|_| self.iterates()) {
            return Err(given.fault("this method has no such linear solver", "choose `direct` or `ebe`"));
        }
        if scope.value(&self.linear_solver) != Some(LinearSolver::Ebe) {
            return Ok(None);
        }
        let usual = EbeSpec::default();
        let spec = scope.take(&self.ebe).map_or(&usual, |spec| &spec.value);
        Ok(Some(ebe::Settings {
            two_pass: scope.bounded(&spec.passes, 1..=2)? != Some(1),
            scaling: spec.scaling.unwrap_or(if is_transient {
                ebe::Scaling::LumpedMass
            } else {
                ebe::Scaling::Diagonal
            }),
            pseudo_step: scope.positive(&spec.pseudo_step)?.unwrap_or(1.0),
            line_search: spec.line_search.unwrap_or(true),
            tolerance: scope.bounded(&spec.tolerance, 1e-15..=0.9)?.unwrap_or(1e-8),
            most_iterations: scope.bounded(&spec.most_iterations, 1..=1_000_000)?.unwrap_or(10_000),
        }))
    }

    /// `passes` alone fixes the count. Otherwise a nonlinear problem, or one with a `tolerance`, iterates.
    pub fn passes(&self, usual: usize, is_nonlinear: bool, scope: &Scope) -> Checked<Passes> {
        let most = scope.bounded(&self.passes, 1..=PASSES)?;
        let tolerance =
            scope.bounded(&self.tolerance, 1e-15..=0.1)?.or((is_nonlinear && most.is_none()).then_some(1e-6));
        Ok(Passes { most: most.unwrap_or(if tolerance.is_some() { 100 } else { usual }), tolerance })
    }

    /// The keys that a Fourier analysis can see.
    pub fn analysed(&self, scope: &Scope) -> Checked<Analysed> {
        self.refuse_written("a Fourier analysis", "use `weighting` and `tau`")?;
        if let Some(method) = scope.take(&self.method) {
            method.place.require(
                method.value == Method::FractionalStep,
                "this method has no Fourier analysis of its own",
                "remove `method` to analyse the transport scheme that it is built on",
            )?;
            let (lumped, beta) = self.three_step(scope)?;
            let upwinding = Upwinding { tau: Tau::Steady, function: UpwindFunction::Full };
            let space = Discretisation {
                weighting: Weighting::Galerkin,
                upwinding,
                one_point_advection: false,
                mass_abscissa: if lumped { 1.0 } else { GAUSS },
            };
            return Ok(Analysed::ThreeStep { space, beta });
        }
        let stepping = self.stepping(scope)?;
        if let (Stepping::Mixed(_), Some(given)) = (&stepping, &self.stepping) {
            return Err(given.fault(
                "a Fourier analysis needs the same scheme in every cell",
                "choose `implicit`, `split` or `explicit`",
            ));
        }
        let most = scope.bounded(&self.passes, 1..=PASSES)?.unwrap_or(if matches!(stepping, Stepping::Implicit) {
            1
        } else {
            2
        });
        let gamma = scope.bounded(&self.gamma, 0.0..=1.0)?.unwrap_or(0.5);
        let passes = Passes { most, tolerance: None };
        Ok(Analysed::Corrector(TransportScheme {
            space: self.space(true, scope)?,
            stepping,
            gamma,
            passes,
            start_at_rest: false,
            ebe: None,
            may_iterate: false,
        }))
    }

    pub fn transport(&self, is_transient: bool, is_nonlinear: bool, scope: &Scope) -> Checked<TransportScheme> {
        let space = self.space(is_transient, scope)?;
        let stepping = if is_transient { self.stepping(scope)? } else { Stepping::Implicit };
        let ebe = if matches!(stepping, Stepping::Explicit) { None } else { self.ebe(is_transient, scope)? };
        let mut scheme = TransportScheme {
            space,
            stepping,
            gamma: 0.5,
            passes: Passes { most: 1, tolerance: None },
            start_at_rest: false,
            ebe,
            may_iterate: self.linear_solver.is_none(),
        };
        if is_transient {
            scheme.gamma = scope.bounded(&self.gamma, 0.0..=1.0)?.unwrap_or(0.5);
            scheme.passes =
                self.passes(if matches!(scheme.stepping, Stepping::Implicit) { 1 } else { 2 }, is_nonlinear, scope)?;
            scheme.start_at_rest = scope.value(&self.initial_rate) == Some(InitialRate::Zero);
        }
        // Without a rule of the user's, the explicit scheme's stability decides.
        if matches!(&scheme.stepping, Stepping::Mixed(rule) if rule.chosen.is_none() || rule.jump.is_some()) {
            let limits = explicit_limits(&scheme);
            if let Stepping::Mixed(rule) = &mut scheme.stepping {
                rule.limits = Some(limits);
            }
        }
        Ok(scheme)
    }
}
