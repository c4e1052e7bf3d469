//! Reaches a steady state by raising its data from nothing, a share at a time.
//!
//! At the share s the given values are s g, and the equations are R(u) = (1 - s) R(0). For a flow that is continuation in
//! the Reynolds or the Rayleigh number, without the solver knowing either.

use super::{Nonlinear, StoppingTest, converged};
use crate::engine::form::Linearisation;
use crate::engine::linear::largest;
use crate::engine::solution::{Failure, Interrupt};
use crate::engine::solve::system::Iterate;

const MOST_STEPS: usize = 80;
/// A share at which any smooth problem is as good as linear.
const LINEAR_SHARE: f64 = 1e-6;
/// The solutions on the way need only be good guesses.
const ON_THE_WAY: StoppingTest = StoppingTest { step: 1e-3, residual: f64::INFINITY };

/// How far continuation came.
#[derive(Default)]
pub struct Journey {
    pub solved: usize,
    pub backed_off: usize,
    pub reached: f64,
}

/// A solution at some share of the data, divided by that share.
struct Waypoint {
    share: f64,
    per_share: Iterate,
}

impl Nonlinear<'_> {
    /// R(0), which holds the loads. `None` if the equations have no meaning there.
    fn loads(&mut self) -> Option<Vec<f64>> {
        self.system.first_residual(&mut self.system.zero()).ok()
    }

    fn relieve(&mut self, loads: &[f64], share: f64) {
        self.relief = (share < 1.0).then(|| loads.iter().map(|load| (1.0 - share) * load).collect());
    }

    /// The solution of the equations linearised about zero, such as Stokes flow. `given` is zero but for its given values.
    pub(super) fn linearised_solution(&mut self, given: &Iterate) -> Option<Iterate> {
        let loads = self.loads()?;
        self.relieve(&loads, LINEAR_SHARE);
        let mut small = given.scaled(LINEAR_SHARE);
        let residual = self.first_residual(&mut small);
        self.relief = None;
        let residual = residual.ok()?;
        self.refactor(&small, Linearisation::Newton).ok()?;
        let mut guess = given.moved(1.0 / LINEAR_SHARE, &self.correction(&residual));
        self.corrections += 1;
        guess.sources.fill(0.0);
        largest(&self.residual(&guess)).is_finite().then_some(guess)
    }

    /// `guess` has failed at the whole of the data. A step that fails is shortened and tried again.
    pub(super) fn continuation(
        &mut self,
        guess: &Iterate,
        journey: &mut Journey,
        interrupt: Interrupt,
    ) -> Result<Option<Iterate>, Failure> {
        let Some(loads) = self.loads() else { return Ok(None) };
        let mut known = Waypoint { share: 0.0, per_share: guess.clone() };
        let mut earlier: Option<Waypoint> = None;
        let mut share = 0.2f64;
        journey.backed_off += 1;
        for _ in 0..MOST_STEPS {
            let predicted = earlier.as_ref().map_or_else(
                || known.per_share.clone(),
                |earlier| {
                    let reach = (share / known.share).ln() / (known.share / earlier.share).ln();
                    known.per_share.extrapolated(&earlier.per_share, reach.min(1.0))
                },
            );
            let mut iterate = predicted.scaled(share);
            if share == 1.0 {
                self.system.impose_given(&mut iterate.values, |_| 0.0);
            }
            self.relieve(&loads, share);
            self.needs_factors = true;
            let outcome = self.newton(&mut iterate, if share == 1.0 { self.test() } else { ON_THE_WAY }, interrupt);
            self.relief = None;
            if converged(outcome)? {
                journey.solved += 1;
                journey.reached = share;
                if share == 1.0 {
                    return Ok(Some(iterate));
                }
                let growth = if known.share > 0.0 { (share / known.share).powf(1.3).min(2.5) } else { 2.0 };
                let before = std::mem::replace(&mut known, Waypoint { share, per_share: iterate.scaled(1.0 / share) });
                earlier = (before.share > 0.0).then_some(before);
                share = (share * growth).min(1.0);
            } else {
                journey.backed_off += 1;
                share = if known.share > 0.0 { (share * known.share).sqrt() } else { share / 5.0 };
                if share < (1.002 * known.share).max(LINEAR_SHARE) {
                    break;
                }
            }
        }
        Ok(None)
    }
}
