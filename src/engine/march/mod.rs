//! The time loop that every method shares: step sizes, recording, snapshots.

mod breakdown;
mod particles;
mod probe;
mod recorder;
mod replay;

use std::borrow::Cow;
use std::sync::Arc;

use super::element::Position;
use super::form::Spaces;
use super::plane::PlaneMesh;
use super::solution::{Failure, Solution};
use super::space::boundary::Region;
use crate::limits::STEPS;
use breakdown::Symptoms;
pub use breakdown::{RUNAWAY, check_below};
pub use probe::{Column, ForceFrom, Pick, Probe, Total};
use recorder::Recorder;
pub use replay::{Imported, is_near};

#[derive(Clone, Copy)]
pub enum Step {
    /// The last step is shortened to land on the end.
    Fixed(f64),
    /// Reset every `every` steps to hold this Courant number.
    Courant { number: f64, every: usize, longest: f64 },
}

#[derive(Clone, Copy)]
pub struct Time {
    pub end: f64,
    pub step: Step,
    /// Go on after divergence, while the numbers are finite, so that the instability can be drawn.
    pub past_divergence: bool,
}

/// A run's fields, and what to keep of them while it proceeds.
pub struct Watch {
    pub fields: Vec<String>,
    /// Each field is given at the nodes of the highest order or, if it is of order 0, for each cell.
    pub spaces: Spaces,
    pub drawing: Arc<PlaneMesh>,
    pub snapshots: Vec<f64>,
    /// The fields whose rates, or values at the start of the step, are read.
    pub remembered: Vec<usize>,
    pub probes: Vec<(String, Probe)>,
    pub seeds: Vec<Position>,
    /// When the seeds are released. They are followed to the end, and then for `frozen_for` in the final flow.
    pub release: f64,
    pub frozen_for: f64,
    /// The nodes of a flow's outlets, each with its outward normal.
    pub outlets: Vec<(usize, Position)>,
    /// What the reader should know of how the method was chosen.
    pub notes: Vec<String>,
}

impl Watch {
    /// One that keeps only the last state.
    pub fn new(fields: Vec<String>, spaces: Spaces, drawing: Arc<PlaneMesh>) -> Self {
        Self {
            fields,
            spaces,
            drawing,
            snapshots: Vec::new(),
            remembered: Vec::new(),
            probes: Vec::new(),
            seeds: Vec::new(),
            release: 0.0,
            frozen_for: 0.0,
            outlets: Vec::new(),
            notes: Vec::new(),
        }
    }
}

/// Told the fraction done; may end the run.
pub type Progress<'a> = &'a (dyn Fn(f64) -> Result<(), Failure> + Sync);

/// What can be read from a method at one instant.
pub trait State {
    /// By its place in `Watch::fields`.
    fn field(&mut self, field: usize) -> Cow<'_, [f64]>;

    /// The scheme's own rate of a field at the end of the last step, laid out as the field is. `None` if it has none.
    fn rate(&mut self, _field: usize) -> Option<Vec<f64>> {
        None
    }

    /// The force of the fluid on part of the boundary, by the true stress. Only flows have one.
    fn force(&mut self, _on: &Region, _from: ForceFrom) -> Position {
        Position::repeat(f64::NAN)
    }

    /// The method's own columns of the history, for the last step.
    fn diagnose(&self, _record: &mut dyn FnMut(&'static str, f64)) {}

    fn implicit_cells(&self) -> Vec<bool> {
        Vec::new()
    }

    /// Adds the method's facts and notes.
    fn conclude(&mut self, solution: &mut Solution);
}

pub trait Stepper: State {
    /// Finds the steady state, in place of all that follows.
    fn settle(&mut self, _progress: Progress) -> Result<(), Failure> {
        Err(Failure::Unsolved("this method only marches in time".into()))
    }

    /// Called once, with the first step's length, before the initial state is read.
    fn start(&mut self, dt: f64) -> Result<(), Failure>;
    /// Advances by `dt`, to `time`. A long step calls `progress` on its way, with any number, to see if it must stop.
    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure>;
    /// The largest Courant number of a unit step.
    fn courant_rate(&mut self) -> f64;
    /// The longest step that explicit diffusion allows.
    fn diffusive_limit(&self) -> f64 {
        f64::INFINITY
    }
}

#[derive(Clone, Copy, Default)]
struct Clock {
    now: f64,
    steps: usize,
    /// The length of the last one.
    dt: f64,
}

/// Marches to the end of `time` or, without it, finds the steady state, whose history has one row.
pub fn solve(method: &mut dyn Stepper, time: Option<&Time>, watch: &Watch, progress: Progress) -> Solution {
    let mut recorder = Recorder::new(watch);
    match time {
        Some(time) => {
            if let Err(failure) = march(method, time, &mut recorder, progress) {
                recorder.solution.failure.get_or_insert(failure);
            }
        }
        None => {
            if let Err(failure) = method.settle(progress) {
                return Solution::failed(failure);
            }
            recorder.record_row(method);
            recorder.drift_particles(method);
        }
    }
    recorder.finish(method)
}

fn march(method: &mut dyn Stepper, time: &Time, recorder: &mut Recorder, progress: Progress) -> Result<(), Failure> {
    /// An automatic step is given so many steps to grow, after an impulsive start, before the rest are counted.
    const SETTLED_AFTER: usize = 1000;
    let first = step_length(method, time.step).min(time.end);
    method.start(first)?;
    let mut nominal = step_length(method, time.step);
    let mut symptoms = Symptoms::default();
    loop {
        let Clock { now, steps, .. } = recorder.clock;
        let left = time.end - now;
        if left <= 0.0 {
            recorder.keep_snapshots_until(method, f64::INFINITY);
            recorder.drift_particles(method);
            return Ok(());
        }
        recorder.keep_snapshots_until(method, now + nominal.min(left) / 2.0);
        progress(now / time.end)?;
        let (next, dt) = match time.step {
            // Multiplying keeps round-off from accumulating in the time.
            Step::Fixed(dt) => land(now, (steps + 1) as f64 * dt, dt, time.end),
            Step::Courant { every, .. } => {
                if steps.is_multiple_of(every) {
                    nominal = step_length(method, time.step);
                }
                if steps >= SETTLED_AFTER && steps as f64 + left / nominal > STEPS as f64 {
                    return Err(symptoms.explain_short_step(recorder.clock, nominal));
                }
                // Make the last two steps equal. A very short last step would make the projected pressure inaccurate.
                let dt = if left > nominal && left < 2.0 * nominal { left / 2.0 } else { nominal };
                land(now, now + dt, dt, time.end)
            }
        };
        symptoms.examine(method, recorder, dt);
        recorder.remember(method);
        let outcome = method.advance(next, dt, &|_| progress(now / time.end));
        recorder.clock = Clock { now: next, steps: steps + 1, dt };
        if let Err(failure) = outcome {
            let failure = symptoms.explain(failure, recorder.clock, method.diffusive_limit());
            let can_be_drawn =
                matches!(failure, Failure::Diverged(_)) && method.field(0).iter().all(|value| value.abs() < 1e100);
            if !(time.past_divergence && can_be_drawn) {
                return Err(failure);
            }
            recorder.solution.failure.get_or_insert(failure);
        }
        recorder.record_row(method);
        recorder.advance_particles(method);
    }
}

fn step_length(method: &mut dyn Stepper, step: Step) -> f64 {
    match step {
        Step::Fixed(dt) => dt,
        Step::Courant { number, longest, .. } => {
            (number / method.courant_rate()).min(longest).min(0.9 * method.diffusive_limit())
        }
    }
}

/// The next time and the step to it. A step that ends within round-off of `end` keeps its length, and so its factors.
fn land(now: f64, next: f64, dt: f64, end: f64) -> (f64, f64) {
    if (next - end).abs() <= 1e-7 * dt {
        (end, dt)
    } else if next > end {
        (end, end - now)
    } else {
        (next, dt)
    }
}
