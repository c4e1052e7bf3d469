//! Finds a solution that swings from step to step.
//!
//! The midpoint rule does not damp what is much faster than its step, and an explicit rule amplifies it. Such a part of the
//! solution changes its sign in every step. So does the second difference in time, whatever smooth motion lies under it.

use std::collections::VecDeque;
use std::ops::Range;

use crate::engine::linear::{add_scaled, dot, largest};
use crate::wording::rounded;

/// So many states have three turns of the second difference. A resolved motion never has those in a row.
const STATES: usize = 6;
/// A swing below this share of the unknown is not worth a note.
const UNSEEN: f64 = 1e-4;

pub struct RingingWatch {
    /// The last states, oldest first.
    states: VecDeque<Vec<f64>>,
}

impl RingingWatch {
    pub fn new(initial: &[f64]) -> Self {
        Self { states: VecDeque::from([initial.to_vec()]) }
    }

    pub fn observe(&mut self, values: &[f64]) {
        let oldest = if self.states.len() == STATES { self.states.pop_front() } else { None };
        let mut state = oldest.unwrap_or_default();
        values.clone_into(&mut state);
        self.states.push_back(state);
    }

    /// If the unknown with these dofs still swings. A run of four steps is judged by its two turns.
    pub fn note(&self, name: &str, dofs: Range<usize>) -> Option<String> {
        let states: Vec<&[f64]> = self.states.iter().map(|state| &state[dofs.clone()]).collect();
        let second_difference = |three: &[&[f64]]| {
            let mut sum = three[0].to_vec();
            add_scaled(&mut sum, -2.0, three[1]);
            add_scaled(&mut sum, 1.0, three[2]);
            sum
        };
        let bends: Vec<Vec<f64>> = states.windows(3).map(second_difference).collect();
        let [_, .., _, latest] = &bends[..] else { return None };
        let size = states.iter().map(|state| largest(state)).fold(0.0, f64::max);
        let share = largest(latest) / 4.0 / size;
        let swings = share > UNSEEN && bends.windows(2).all(|pair| dot(&pair[0], &pair[1]) < 0.0);
        swings.then(|| {
            format!(
                "`{name}` swings from step to step by {}% of its size, so a part of it is faster than the step and is not \
                 damped. Shorten the step, or use `stepping: bdf2`.",
                rounded(100.0 * share, 2)
            )
        })
    }
}
