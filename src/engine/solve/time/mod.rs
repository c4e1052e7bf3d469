//! The time integrator: it takes a step of any scheme that is a `table`, by solving for each stage in turn.
//!
//! `timing` says which unknowns a scheme may blend, `growth` tells true growth from divergence, `ringing` finds what
//! swings from step to step, and `linear_march` is a short cut for equations whose matrices never change.

mod growth;
mod linear_march;
mod ringing;
mod table;
mod timing;

use std::sync::OnceLock;

use super::Equations;
use super::nonlinear::Nonlinear;
use super::system::{Affine, Instant, Iterate, System};
use crate::engine::linear::add_scaled;
use crate::engine::solution::{Failure, Interrupt};
pub use growth::{GrowthWatch, Marching};
pub use linear_march::LinearMarch;
pub use ringing::RingingWatch;
pub use table::{Stage, Stepping};
pub use timing::Timing;

pub struct Integrator<'a> {
    pub solver: Nonlinear<'a>,
    pub timings: Vec<Timing>,
    pub time: f64,
    pub state: Iterate,
    /// The state one step back, and the length of that step.
    previous: Option<(Iterate, f64)>,
    /// The same for the step before that one.
    earlier: Option<(Iterate, f64)>,
    steps: usize,
    /// Found when it is first asked for.
    at_end: OnceLock<EndOfStep>,
}

/// Every dof and its rate, at the end of a step.
pub struct EndOfStep {
    pub values: Vec<f64>,
    pub rates: Vec<f64>,
}

/// The instant of a stage. `states` are those that its weights multiply after the first.
fn instant(stage: &Stage, states: &[&Iterate], old: &Iterate, time: f64, dt: f64) -> Instant {
    let combination = |weights: &[f64], factor: f64| {
        let mut known = Vec::new();
        for (weight, state) in weights[1..].iter().zip(states).filter(|(weight, _)| **weight != 0.0) {
            known.resize(state.values.len(), 0.0);
            add_scaled(&mut known, factor * weight, &state.values);
        }
        Affine { weight: factor * weights[0], known }
    };
    let (value, rate) = (combination(&stage.value, 1.0), combination(&stage.rate, 1.0 / dt));
    Instant { time: time + stage.form_at * dt, step: dt, value, rate, old: old.values.clone() }
}

impl<'a> Integrator<'a> {
    /// At t = 0, with the initial values.
    pub fn new(equations: &'a Equations, is_transient: bool) -> Result<Self, Failure> {
        let (form, timings) = timing::timed(equations, if is_transient { equations.stepping.lag() } else { 0.0 });
        let system = System::new(equations, form)?;
        let state = system.initial();
        let (previous, earlier, at_end) = (None, None, OnceLock::new());
        Ok(Self { solver: Nonlinear::new(system), timings, time: 0.0, state, previous, earlier, steps: 0, at_end })
    }

    /// Starts afresh from these dofs.
    pub fn restart(&mut self, values: Vec<f64>, time: f64) {
        self.state = Iterate { values, ..self.solver.system.zero() };
        (self.time, self.previous, self.earlier, self.steps, self.at_end) = (time, None, None, 0, OnceLock::new());
    }

    pub fn evolving_unknowns(&self) -> impl Iterator<Item = usize> {
        let unknowns = &self.solver.system.equations.unknowns;
        (0..unknowns.len()).filter(|&unknown| self.timings[unknowns[unknown].fields.start] == Timing::Evolving)
    }

    /// The length of the last step, and the dofs at its start.
    pub fn last_step(&self) -> Option<(f64, &[f64])> {
        self.previous.as_ref().map(|(state, dt)| (*dt, &state.values[..]))
    }

    /// Advances by `dt`, to `end`, with the equations' own scheme.
    pub fn advance(&mut self, end: f64, dt: f64, interrupt: Interrupt) -> Result<(), Failure> {
        let table = self.solver.system.equations.stepping.table(self.last_step().map(|(last, _)| dt / last));
        self.step(&table, end, dt, interrupt)
    }

    pub fn step(&mut self, table: &[Stage], end: f64, dt: f64, interrupt: Interrupt) -> Result<(), Failure> {
        let mut stages: Vec<Iterate> = Vec::new();
        for stage in table {
            let past = [&self.state].into_iter().chain(self.previous.as_ref().map(|(state, _)| state));
            let states: Vec<&Iterate> = stages.iter().rev().chain(past).collect();
            let instant = instant(stage, &states, &self.state, self.time, dt);
            let (form_time, state_time) = (instant.time, end - (1.0 - stage.state_at) * dt);
            let time_of = |field: usize| if self.timings[field] == Timing::AtStage { form_time } else { state_time };
            let with_given = |system: &System, mut iterate: Iterate| {
                system.impose_given(&mut iterate.values, time_of);
                iterate
            };
            let system = &self.solver.system;
            // The initial state may not satisfy the equations, so it is not extrapolated from.
            let guess = match &self.previous {
                Some((earlier, last)) if self.steps > 1 && !system.is_linear() => {
                    self.state.extrapolated(earlier, stage.state_at * dt / last)
                }
                _ => self.state.clone(),
            };
            let mut iterate = with_given(system, guess);
            let at_rest = |system: &System| with_given(system, self.state.clone());
            self.solver.solve_instant(instant, &mut iterate, &at_rest, interrupt)?;
            self.solver.system.level(&mut iterate.values, time_of);
            stages.push(iterate);
        }
        if let Some(new) = stages.pop() {
            self.earlier = self.previous.replace((std::mem::replace(&mut self.state, new), dt));
        }
        (self.time, self.steps, self.at_end) = (end, self.steps + 1, OnceLock::new());
        Ok(())
    }

    /// One field's dofs at the end of the last step.
    pub fn field(&self, field: usize) -> &[f64] {
        let all = if self.timings[field] == Timing::AtStage { &self.at_end().values } else { &self.state.values };
        &all[self.solver.system.offsets[field]..self.solver.system.offsets[field + 1]]
    }

    /// What holds before the step's end is extrapolated to it, through this step and the one before.
    pub fn at_end(&self) -> &EndOfStep {
        self.at_end.get_or_init(|| {
            let system = &self.solver.system;
            let mut end =
                EndOfStep { values: self.state.values.clone(), rates: system.instant.rate.of(&self.state.values) };
            let lag = system.equations.stepping.lag();
            // The first step has to bring the initial state to the equations, so it is not extrapolated from.
            let (Some((previous, dt)), Some((earlier, last)), true) =
                (&self.previous, &self.earlier, self.steps > 2 && lag > 0.0)
            else {
                return end;
            };
            let reach = lag * dt / ((1.0 - lag) * dt + lag * last);
            for (field, timing) in self.timings.iter().enumerate() {
                for dof in system.offsets[field]..system.offsets[field + 1] {
                    let last_rate = (previous.values[dof] - earlier.values[dof]) / last;
                    end.rates[dof] += reach * (end.rates[dof] - last_rate);
                    if *timing == Timing::AtStage {
                        end.values[dof] += reach * (end.values[dof] - previous.values[dof]);
                    }
                }
            }
            end
        })
    }

    /// The rates that satisfy the equations with the present state, as an explicit step would find them.
    ///
    /// `explicit` is an integrator for the same equations, whose factors are kept between calls. `None` if the equations do
    /// not decide the rates, as where their coefficient vanishes.
    pub fn consistent_rates(&self, explicit: &mut Self) -> Option<Vec<f64>> {
        let (dt, _) = self.last_step()?;
        let EndOfStep { values, rates } = self.at_end();
        let now = Iterate { values: values.clone(), sources: self.state.sources.clone() };
        let offsets = &self.solver.system.offsets;
        let evolving = (0..self.timings.len()).filter(|&field| self.timings[field] == Timing::Evolving);
        let evolving = evolving.map(|field| offsets[field]..offsets[field + 1]);
        // What has no past is solved for at the present time, so its given values stay as they are.
        let mut guess = now.clone();
        for dofs in evolving.clone() {
            add_scaled(&mut guess.values[dofs.clone()], dt, &rates[dofs]);
        }
        let instant = instant(&Stage::one_step(0.0), &[&now], &now, self.time, dt);
        let mut solved = guess.clone();
        explicit.solver.solve_instant(instant, &mut solved, &|_| guess.clone(), &|| Ok(())).ok()?;
        let mut consistent = rates.clone();
        let found = explicit.solver.system.instant.rate.of(&solved.values);
        for dofs in evolving {
            consistent[dofs.clone()].copy_from_slice(&found[dofs]);
        }
        Some(consistent)
    }
}

impl Marching for Integrator<'_> {
    fn magnitudes(&self) -> Vec<f64> {
        self.solver.system.magnitudes(&self.state.values)
    }

    fn last_states(&self) -> [Vec<f64>; 2] {
        [self.last_step().map_or(&self.state.values[..], |(_, old)| old).to_vec(), self.state.values.clone()]
    }

    fn driven_magnitudes(&mut self) -> Vec<f64> {
        let data = self.solver.system.data_residual(&self.state);
        let response = self.solver.correction(&data);
        let system = &mut self.solver.system;
        let by_data = system.magnitudes(&system.given_part(&self.state).moved(1.0, &response).values);
        let sizes = system.term_sizes(&self.state).in_cells;
        let amplitudes = system.amplitudes(&self.state, &system.largest_by_equation(|row| sizes[row]));
        // What is far below its amplitude is round-off, whose growth means nothing.
        by_data
            .iter()
            .zip(amplitudes)
            .map(|(by_data, amplitude)| (by_data * self.steps as f64).max(1e-12 * amplitude))
            .collect()
    }
}
