//! Newton's method, with a line search, that keeps its factors while they serve.
//!
//! A step is judged by the correction that the same factors would make after it, which does not depend on how the
//! equations are scaled (Deuflhard's natural monotonicity test). That correction is the next step, if the factors are kept.

use std::sync::atomic::Ordering;

use super::stopping::{StoppingTest, root_mean_square, share_left};
use super::{Nonlinear, Outcome};
use crate::engine::form::Linearisation;
use crate::engine::linear::largest;
use crate::engine::solution::{Failure, Interrupt};
use crate::engine::solve::system::Iterate;

const MOST_CORRECTIONS: usize = 100;
/// A tangent is kept while each correction is at most this share of the one before.
const GOOD_CONTRACTION: f64 = 0.1;
const SHORTEST_STEP: f64 = 1.0 / 32.0;
/// After so many steps that were shortened or gained little, another method will be quicker.
const MOST_SETBACKS: usize = 5;

impl Nonlinear<'_> {
    pub(super) fn newton(
        &mut self,
        iterate: &mut Iterate,
        test: StoppingTest,
        interrupt: Interrupt,
    ) -> Result<Outcome, Failure> {
        let mut residual = self.first_residual(iterate)?;
        let mut next: Option<Iterate> = None;
        let mut previous: Option<Iterate> = None;
        let mut setbacks = 0;
        let mut size = f64::INFINITY;
        let mut last_misfit = f64::INFINITY;
        for _ in 0..MOST_CORRECTIONS {
            interrupt()?;
            if setbacks > MOST_SETBACKS {
                break;
            }
            let is_fresh = std::mem::take(&mut self.needs_factors) || self.inverse.solver().is_none();
            if is_fresh {
                self.refactor(iterate, Linearisation::Newton)?;
                next = None;
            }
            let change = next.take().unwrap_or_else(|| self.correction(&residual));
            let moved = iterate.moved(1.0, &change);
            self.corrections += 1;
            size = self.relative_size(&change, &moved, largest);
            self.report_progress(size, test);
            let contraction = previous.as_ref().map(|previous| size / self.relative_size(previous, &moved, largest));

            let step_is_small = size * contraction.map_or(1.0, share_left) <= test.step;
            if step_is_small {
                residual = self.residual(&moved);
                if largest(&residual).is_nan() {
                    break;
                }
                *iterate = moved;
                if self.residual_is_small(iterate, &residual, test) {
                    return Ok(Outcome::Converged);
                }
                // A line search cannot judge a step this small, so the residual says whether such steps gain.
                let misfit = self.misfit.as_ref().map_or(0.0, |misfit| misfit.share);
                let gain = misfit / std::mem::replace(&mut last_misfit, misfit);
                self.needs_factors = gain > GOOD_CONTRACTION;
                setbacks += usize::from(is_fresh && gain > 0.5);
                previous = Some(change);
                continue;
            }

            let Some(step) = self.line_search(iterate, &change, is_fresh) else {
                self.needs_factors = true;
                if is_fresh {
                    break;
                }
                previous = None;
                continue;
            };
            setbacks += usize::from(step.length < 1.0 || (is_fresh && contraction.is_some_and(|ratio| ratio > 0.9)));
            self.needs_factors =
                step.length < 1.0 || size > 0.1 || contraction.is_some_and(|ratio| ratio > GOOD_CONTRACTION);
            previous = (step.length == 1.0).then_some(change);
            (*iterate, residual, next) = (step.iterate, step.residual, Some(step.next));
        }
        self.needs_factors = true;
        Ok(Outcome::GaveUp(size))
    }

    /// Each correction gains about as many digits as the last.
    fn report_progress(&self, size: f64, test: StoppingTest) {
        if self.relief.is_none() {
            self.done.store((100.0 * size.ln() / test.step.ln()).clamp(0.0, 99.0) as u8, Ordering::Relaxed);
        }
    }

    /// Halves the step until the next correction is smaller than this one. With old factors, only the full step is
    /// tried.
    fn line_search(&mut self, from: &Iterate, change: &Iterate, may_shorten: bool) -> Option<Step> {
        let mut length = 1.0;
        while length >= if may_shorten { SHORTEST_STEP } else { 1.0 } {
            let iterate = from.moved(length, change);
            let residual = self.residual(&iterate);
            let next = self.correction(&residual);
            let [before, after] = [change, &next].map(|own| self.relative_size(own, &iterate, root_mean_square));
            // An unknown that is still zero has no scale to judge its correction by. So the first full step is
            // accepted.
            let is_first_move = may_shorten && after.is_finite() && self.wakes_an_unknown(change, &next);
            if after <= (1.0 - length / 8.0) * before || (is_first_move && length == 1.0) {
                return Some(Step { length, iterate, residual, next });
            }
            length /= 2.0;
        }
        None
    }

    /// Whether some unknown moves in `next` that `change` left all but alone, being driven only through the others.
    fn wakes_an_unknown(&self, change: &Iterate, next: &Iterate) -> bool {
        let size = |unknown: usize, own: &Iterate| largest(&own.values[self.system.dofs_of(unknown)]);
        self.system.primaries().any(|own| size(own, change) < 1e-8 * size(own, next))
    }
}

struct Step {
    length: f64,
    iterate: Iterate,
    residual: Vec<f64>,
    /// The correction that the same factors make from there.
    next: Iterate,
}
