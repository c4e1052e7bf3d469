//! Finds a solution that swings from step to step.
//!
//! The midpoint rule does not damp what is much faster than its step. Such a part of the solution changes its sign in every
//! step, and so does the second difference in time, whatever smooth motion lies under it.

use crate::engine::linear::{add_scaled, dot, largest};
use crate::engine::solve::system::System;
use crate::wording::rounded;

/// A resolved motion turns its second difference only now and then, and not so many steps in a row.
const TURNS: usize = 3;
/// A swing below this share of the unknown is not worth a note.
const UNSEEN: f64 = 1e-4;

#[derive(Default)]
pub struct RingingWatch {
    /// The dofs after each of the last steps, oldest first.
    states: std::collections::VecDeque<Vec<f64>>,
}

impl RingingWatch {
    pub fn observe(&mut self, values: &[f64]) {
        if self.states.len() == TURNS + 3 {
            self.states.pop_front();
        }
        self.states.push_back(values.to_vec());
    }

    /// On the first of `unknowns` that still swings.
    pub fn note(&self, system: &System, mut unknowns: impl Iterator<Item = usize>) -> Option<String> {
        let latest = self.states.get(TURNS + 2)?;
        unknowns.find_map(|unknown| {
            let dofs = system.dofs_of(unknown);
            let second_difference = |first: usize| {
                let mut sum = self.states[first][dofs.clone()].to_vec();
                add_scaled(&mut sum, -2.0, &self.states[first + 1][dofs.clone()]);
                add_scaled(&mut sum, 1.0, &self.states[first + 2][dofs.clone()]);
                sum
            };
            let bends: Vec<Vec<f64>> = (0..=TURNS).map(second_difference).collect();
            let share = largest(&bends[TURNS]) / 4.0 / largest(&latest[dofs.clone()]);
            let swings = share > UNSEEN && bends.windows(2).all(|pair| dot(&pair[0], &pair[1]) < 0.0);
            swings.then(|| {
                format!(
                    "`{}` swings from step to step by {}% of its size: with this `gamma`, what is faster than the step is not \
                     damped. Use `stepping: bdf2`, a larger `gamma`, or a start that satisfies the equations.",
                    system.equations.unknowns[unknown].name,
                    rounded(100.0 * share, 2)
                )
            })
        })
    }
}
