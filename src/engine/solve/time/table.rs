//! Time schemes, as tables of weights.
//!
//! Each stage solves the form once, for a new state X. The form's values and rates are combinations of X with the states
//! before it, newest first: those of this step's earlier stages, that at the step's start, and that of the step before.
//! The last stage's X ends the step. One-step rules, backward differences and Runge-Kutta methods all have this shape.

#[derive(Clone, Copy, PartialEq)]
pub enum Stepping {
    /// The form holds at t + gamma dt, with each unknown at gamma new + (1 - gamma) old, and its rate (new - old) / dt.
    OneStep { gamma: f64 },
    /// The second-order backward difference. Its first step is backward Euler's, whose one local error is of second order.
    Bdf2,
}

#[derive(Clone, PartialEq)]
pub struct Stage {
    /// The form holds at t + `form_at` dt.
    pub form_at: f64,
    /// X is the state at t + `state_at` dt, and has the given values of that time.
    pub state_at: f64,
    pub value: Vec<f64>,
    /// Of the rate times dt.
    pub rate: Vec<f64>,
}

impl Stage {
    pub fn one_step(gamma: f64) -> Self {
        Self { form_at: gamma, state_at: 1.0, value: vec![gamma, 1.0 - gamma], rate: vec![1.0, -1.0] }
    }

    /// For a step that is `ratio` times the one before.
    fn bdf2(ratio: f64) -> Self {
        let rate = vec![(1.0 + 2.0 * ratio) / (1.0 + ratio), -(1.0 + ratio), ratio * ratio / (1.0 + ratio)];
        Self { rate, ..Self::one_step(1.0) }
    }
}

impl Stepping {
    /// The stages of a step that is `ratio` times the one before, if there was one.
    pub fn table(self, ratio: Option<f64>) -> Vec<Stage> {
        match (self, ratio) {
            (Self::OneStep { gamma }, _) => vec![Stage::one_step(gamma)],
            (Self::Bdf2, None) => vec![Stage::one_step(1.0)],
            (Self::Bdf2, Some(ratio)) => vec![Stage::bdf2(ratio)],
        }
    }

    /// How many steps before the end of a step the form last holds.
    pub fn lag(self) -> f64 {
        self.table(None).last().map_or(0.0, |stage| 1.0 - stage.form_at)
    }
}
