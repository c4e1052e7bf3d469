//! Damped fixed-point steps with lagged coefficients, for equations too rough for Newton's method.
//!
//! Discontinuity capturing is such a case: its viscosity has a kink wherever the residual changes sign. Each step is
//! mixed with the last few, so as to make the next correction least (Anderson 1965; Walker & Ni 2011).

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVector};

use super::stopping::root_mean_square;
use super::{Nonlinear, Outcome, converged};
use crate::engine::form::Linearisation;
use crate::engine::linear::{dot, largest};
use crate::engine::solution::{Failure, Interrupt};
use crate::engine::solve::system::{Iterate, System};

const MOST_STEPS: usize = 3000;
/// It gives up once so many steps have not halved the correction.
const PATIENCE: usize = 250;
const MOST_WAKINGS: usize = 1;
const REMEMBERED: usize = 10;
/// Newton's method is tried again each time the correction has shrunk by this factor.
const RETRY_AFTER: f64 = 100.0;

/// The differences between successive iterates, and between their corrections.
#[derive(Default)]
struct Mixing {
    last: Option<[Iterate; 2]>,
    differences: VecDeque<[Iterate; 2]>,
}

impl Nonlinear<'_> {
    pub(super) fn fixed_point(&mut self, iterate: &mut Iterate, interrupt: Interrupt) -> Result<Outcome, Failure> {
        let test = self.test();
        let mut residual = self.first_residual(iterate)?;
        let mut mixing = Mixing::default();
        let mut damping = 0.7f64;
        let mut least = f64::INFINITY;
        let mut milestone = (0, f64::INFINITY);
        let mut retry_below = 1e-4;
        let mut wakings = 0;
        for step in 0..MOST_STEPS {
            interrupt()?;
            self.refactor(iterate, Linearisation::Picard)?;
            let change = self.correction(&residual);
            self.corrections += 1;
            let size = self.relative_size(&change, iterate, largest);
            let step_is_small = size <= test.step;
            if step_is_small && self.residual_is_small(iterate, &residual, test) {
                return Ok(Outcome::Converged);
            }
            if size < retry_below {
                retry_below = size / RETRY_AFTER;
                let mut trial = iterate.clone();
                self.needs_factors = true;
                if converged(self.newton(&mut trial, test, interrupt))? {
                    *iterate = trial;
                    return Ok(Outcome::Converged);
                }
            }
            // On a steep tangent the corrections start small and grow. They are judged from their largest.
            let has_woken = !step_is_small && milestone.1 <= test.step && wakings < MOST_WAKINGS;
            wakings += usize::from(has_woken);
            if size < milestone.1 / 2.0 || has_woken {
                milestone = (step, if has_woken { f64::INFINITY } else { size });
            } else if step > milestone.0 + PATIENCE || size.is_nan() {
                break;
            }
            let spread = self.relative_size(&change, iterate, root_mean_square);
            if spread > 4.0 * least {
                // Anderson mixing has made things worse, as it can at a kink in the terms.
                mixing = Mixing::default();
                damping = (damping / 2.0).max(0.1);
                least = spread;
            } else if spread < least {
                damping = (damping * 1.02).min(0.7);
                least = spread;
            }
            let mut next = mixing.next(&self.system, iterate, &change, damping);
            residual = self.residual(&next);
            let mut length = damping;
            while largest(&residual).is_nan() {
                length /= 4.0;
                if length < 1e-4 {
                    return Err(self.system.not_finite(&next));
                }
                mixing = Mixing::default();
                next = iterate.moved(length, &change);
                residual = self.residual(&next);
            }
            *iterate = next;
        }
        Ok(Outcome::GaveUp(milestone.1))
    }
}

impl Mixing {
    fn next(&mut self, system: &System, iterate: &Iterate, change: &Iterate, damping: f64) -> Iterate {
        if let Some([before, its_change]) = self.last.replace([iterate.clone(), change.clone()]) {
            self.differences.push_front([iterate.moved(-1.0, &before), change.moved(-1.0, &its_change)]);
            self.differences.truncate(REMEMBERED);
        }
        // Each unknown counts in proportion to its own size.
        let sizes = system.magnitudes(&iterate.values);
        let product = |a: &Iterate, b: &Iterate| -> f64 {
            let own = |unknown: usize| {
                let dofs = system.dofs_of(unknown);
                dot(&a.values[dofs.clone()], &b.values[dofs]) / sizes[unknown].max(1e-100).powi(2)
            };
            system.primaries().map(own).sum()
        };
        let count = self.differences.len();
        let mut gram = DMatrix::from_fn(count, count, |i, j| product(&self.differences[i][1], &self.differences[j][1]));
        gram.set_diagonal(&(gram.diagonal() * (1.0 + 1e-8)));
        let overlaps = DVector::from_fn(count, |i, _| product(&self.differences[i][1], change));
        let mut next = iterate.moved(damping, change);
        if let Some(shares) = gram.cholesky().map(|factor| factor.solve(&overlaps)) {
            for ([of_iterates, of_changes], share) in self.differences.iter().zip(&shares) {
                next = next.moved(-share, &of_iterates.moved(damping, of_changes));
            }
        }
        next
    }
}
