//! Gets past a guess at which the tangent is singular, as that of phi^3 or of a power law is at zero.
//!
//! The guess is moved along a smooth slope, just so far that the terms in the unknowns match the data. That distance
//! comes from the equations, so it does not depend on the units.

use super::{Nonlinear, converged};
use crate::engine::element::Position;
use crate::engine::linear::largest;
use crate::engine::solution::{Failure, Interrupt};
use crate::engine::solve::system::Iterate;

const NOTE: &str = "The iteration could not start from its first guess, so it started from one that was moved. \
                    If the equations have several solutions, choose among them with `initial`.";

impl Nonlinear<'_> {
    /// The solution, if it is found from a moved `guess`.
    pub(super) fn restart(&mut self, guess: &Iterate, interrupt: Interrupt) -> Result<Option<Iterate>, Failure> {
        let mut guess = guess.clone();
        let Ok(residual) = self.first_residual(&mut guess) else { return Ok(None) };
        if largest(&residual) == 0.0 && self.residual_is_small(&guess, &residual, self.test()) {
            return Ok(Some(guess));
        }
        for sign in [1.0, -1.0] {
            let mut moved = guess.clone();
            for unknown in self.system.primaries().collect::<Vec<_>>() {
                let slope = self.slope(unknown).scaled(sign);
                moved = moved.moved(self.matching_distance(&guess, &residual, &slope, unknown), &slope);
            }
            let mut iterate = moved.clone();
            self.needs_factors = true;
            let mut is_solved = converged(self.newton(&mut iterate, self.test(), interrupt))?;
            if !is_solved {
                iterate = moved;
                is_solved = converged(self.fixed_point(&mut iterate, interrupt))?;
            }
            if is_solved {
                self.notes.retain(|note| note != NOTE);
                self.notes.push(NOTE.to_owned());
                return Ok(Some(iterate));
            }
        }
        Ok(None)
    }

    /// A change of one unknown that is nowhere zero and nowhere level, as far as the constraints allow.
    fn slope(&self, unknown: usize) -> Iterate {
        let (system, mut slope) = (&self.system, self.system.zero());
        let [low, high] = system.form().spaces.mesh().bounds();
        for field in system.equations.unknowns[unknown].fields.clone() {
            // Each component rises in a direction of its own, which no mesh follows.
            let direction = Position::from_fn(|axis, _| (2.0 + ((axis + field) % 3) as f64).sqrt().fract() + 0.3);
            let nodes = &system.form().spaces.of_field[field].nodes;
            for (value, node) in slope.values[system.offsets[field]..].iter_mut().zip(nodes) {
                *value = 1.0 + direction.dot(&(node - low)) / direction.dot(&(high - low));
            }
        }
        Iterate { values: system.constraints.project(&slope.values), ..slope }
    }

    /// How far along `slope` the equation of `unknown` has changed by as much as its residual. Zero if it has none.
    fn matching_distance(&mut self, guess: &Iterate, residual: &[f64], slope: &Iterate, unknown: usize) -> f64 {
        let rows: Vec<usize> = (0..residual.len())
            .filter(|&row| usize::from(self.system.structure.unknown_of_row[row]) == unknown)
            .collect();
        let wanted: f64 = rows.iter().map(|&row| residual[row].abs()).sum();
        if wanted == 0.0 {
            return 0.0;
        }
        // Bisection on the exponent of ten.
        let [mut low, mut high] = [-60.0, 60.0];
        while high - low > 0.05 {
            let middle = (low + high) / 2.0;
            let moved = self.residual(&guess.moved(libm::exp10(middle), slope));
            let change: f64 = rows.iter().map(|&row| (moved[row] - residual[row]).abs()).sum();
            *(if change < wanted { &mut low } else { &mut high }) = middle;
        }
        libm::exp10(low)
    }
}
