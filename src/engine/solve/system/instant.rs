//! How the values and the rates in a form follow from what is solved for.

use crate::engine::form::Inputs;
use crate::engine::linear::add_scaled;
use crate::expression::Role;

#[derive(Clone)]
pub struct Instant {
    /// When the form is evaluated.
    pub time: f64,
    pub step: f64,
    pub value: Affine,
    pub rate: Affine,
    /// The dofs at the start of the step.
    pub old: Vec<f64>,
}

/// `weight` times what is solved for, plus `known`. An empty `known` is zero.
#[derive(Clone)]
pub struct Affine {
    pub weight: f64,
    pub known: Vec<f64>,
}

impl Affine {
    fn times(weight: f64) -> Self {
        Self { weight, known: Vec::new() }
    }

    pub fn of(&self, new: &[f64]) -> Vec<f64> {
        let mut sum = if self.known.is_empty() { vec![0.0; new.len()] } else { self.known.clone() };
        add_scaled(&mut sum, self.weight, new);
        sum
    }
}

impl Instant {
    pub fn steady() -> Self {
        Self::of_weights(0.0, f64::INFINITY, [1.0, 0.0], 0)
    }

    /// With a past that is zero, in so many dofs.
    pub fn of_weights(time: f64, step: f64, [value, rate]: [f64; 2], dofs: usize) -> Self {
        Self { time, step, value: Affine::times(value), rate: Affine::times(rate), old: vec![0.0; dofs] }
    }

    pub fn without_past(&self) -> Self {
        Self::of_weights(self.time, self.step, self.weights(), self.old.len())
    }

    /// The derivatives of a value, and of a rate, by what is solved for.
    pub fn weights(&self) -> [f64; 2] {
        [self.value.weight, self.rate.weight]
    }

    /// Has `work` done with what the form's symbols stand for at these new dofs.
    pub fn with_inputs<T>(&self, offsets: &[usize], new: &[f64], work: impl FnOnce(&Inputs) -> T) -> T {
        let rate = self.rate.of(new);
        let is_blended = self.value.weight != 1.0 || !self.value.known.is_empty();
        let blend = is_blended.then(|| self.value.of(new));
        let field = |role: Role, field: usize| {
            let all = match role {
                Role::Rate => &rate,
                Role::Old => &self.old,
                Role::New => new,
                _ => blend.as_deref().unwrap_or(new),
            };
            &all[offsets[field]..offsets[field + 1]]
        };
        work(&Inputs { field: &field, time: self.time, step: self.step, named: &[] })
    }
}
