//! The time loop that every method shares: step sizes, recording, snapshots.

use std::borrow::Cow;
use std::sync::Arc;

use nalgebra::Vector2;

use super::mesh::{Locator, Mesh, Point, Region, Weights};
use super::particles::Particles;
use super::solution::{Failure, Field, Snapshot, Solution};
use crate::limits::STEPS;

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

#[derive(Clone, Copy, PartialEq)]
pub enum ForceFrom {
    Reactions,
    SurfaceStress,
}

#[derive(Clone)]
pub enum Probe {
    Value(Field, Weights),
    Lowest(Field),
    Highest(Field),
    Force { axis: usize, on: Region, from: ForceFrom, scale: f64 },
}

/// What to keep while a run proceeds.
#[derive(Clone, Default)]
pub struct Watch {
    pub snapshots: Vec<f64>,
    pub probes: Vec<(String, Probe)>,
    pub seeds: Vec<Point>,
    /// When the seeds are released. They are followed to the end, and then for `frozen_for` in the final flow.
    pub release: f64,
    pub frozen_for: f64,
}

/// Told the fraction done; may end the run.
pub type Progress<'a> = &'a (dyn Fn(f64) -> Result<(), Failure> + Sync);

/// What can be read from a method at one instant.
pub trait State {
    fn fields(&self) -> &'static [Field];
    fn field(&mut self, field: Field) -> Cow<'_, [f64]>;

    /// The force of the fluid on part of the boundary. Only flows have one.
    fn force(&mut self, _on: &Region, _from: ForceFrom) -> Vector2<f64> {
        Vector2::repeat(f64::NAN)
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
    /// Called once, with the first step's length, before the initial state is read.
    fn start(&mut self, dt: f64) -> Result<(), Failure>;
    /// Advances by `dt`, to `time`.
    fn advance(&mut self, time: f64, dt: f64) -> Result<(), Failure>;
    /// The largest Courant number of a unit step.
    fn courant_rate(&mut self) -> f64;
    /// The longest step that explicit diffusion allows.
    fn diffusive_limit(&self) -> f64 {
        f64::INFINITY
    }
}

pub fn march(method: &mut dyn Stepper, mesh: &Arc<Mesh>, time: &Time, watch: &Watch, progress: Progress) -> Solution {
    let mut solution = Solution { mesh: Some(mesh.clone()), ..Solution::default() };
    let mut clock = Clock { now: 0.0, steps: 0 };
    if let Err(failure) = run(method, mesh, time, watch, progress, &mut clock, &mut solution) {
        solution.failure.get_or_insert(failure);
    }
    finish(method, mesh, clock, solution)
}

/// The solution of a steady problem, whose history has one row.
pub fn settle(state: &mut dyn State, mesh: &Arc<Mesh>, watch: &Watch) -> Solution {
    let mut solution = Solution { mesh: Some(mesh.clone()), ..Solution::default() };
    let clock = Clock { now: 0.0, steps: 0 };
    record(state, watch, clock, 0.0, &mut solution);
    if !watch.seeds.is_empty() {
        Particles::new(Locator::new(mesh), &watch.seeds, &mut solution).drift(
            state,
            watch.frozen_for,
            &mut solution.traces,
        );
    }
    finish(state, mesh, clock, solution)
}

#[derive(Clone, Copy)]
struct Clock {
    now: f64,
    steps: usize,
}

fn run(
    method: &mut dyn Stepper,
    mesh: &Mesh,
    time: &Time,
    watch: &Watch,
    progress: Progress,
    clock: &mut Clock,
    solution: &mut Solution,
) -> Result<(), Failure> {
    let mut pending = watch.snapshots.clone();
    pending.sort_by(|a, b| b.total_cmp(a));
    let locator = (!watch.seeds.is_empty()).then(|| Locator::new(mesh));
    let mut particles = locator.map(|locator| Particles::new(locator, &watch.seeds, solution));
    let first = step_length(method, time.step).min(time.end);
    method.start(first)?;
    let mut nominal = step_length(method, time.step);
    // Two recent samples. A blow-up is explained by the older, since the newer may be part of it.
    let mut courants = [(0, 0.0); 2];
    loop {
        let done = clock.now >= time.end;
        while let Some(wanted) =
            pending.pop_if(|wanted| done || *wanted <= clock.now + nominal.min(time.end - clock.now) / 2.0)
        {
            solution.snapshots.push(snapshot(method, wanted, clock.now));
        }
        if done {
            particles.iter_mut().for_each(|particles| particles.drift(method, watch.frozen_for, &mut solution.traces));
            return Ok(());
        }
        progress(clock.now / time.end)?;
        if clock.steps >= STEPS {
            return Err(Failure::Unsolved(format!("took over {STEPS} steps: the automatic step has collapsed")));
        }
        let (next, dt) = match time.step {
            // Multiplying keeps round-off from accumulating in the time.
            Step::Fixed(dt) => land(clock.now, (clock.steps + 1) as f64 * dt, dt, time.end),
            Step::Courant { every, .. } => {
                if clock.steps.is_multiple_of(every) {
                    nominal = step_length(method, time.step);
                }
                // Two equal last steps, since a sliver would spoil a projected pressure.
                let left = time.end - clock.now;
                let dt = if left > nominal && left < 2.0 * nominal { left / 2.0 } else { nominal };
                land(clock.now, clock.now + dt, dt, time.end)
            }
        };
        if clock.steps.is_power_of_two() || clock.steps.is_multiple_of(256) {
            let sample = (clock.steps + 1, method.courant_rate() * dt);
            courants = [if clock.steps == 0 { sample } else { courants[1] }, sample];
            solution.facts.entry("initial-courant".to_owned()).or_insert(sample.1);
        }
        let outcome = method.advance(next, dt);
        *clock = Clock { now: next, steps: clock.steps + 1 };

        match outcome {
            Err(Failure::Diverged(cause)) => {
                let failure =
                    Failure::Diverged(explain_divergence(&cause, *clock, dt, courants[0], method.diffusive_limit()));
                let field = method.fields()[0];
                if !time.past_divergence || !method.field(field).iter().all(|value| value.abs() < 1e100) {
                    return Err(failure);
                }
                solution.failure.get_or_insert(failure);
            }
            other => other?,
        }
        record(method, watch, *clock, dt, solution);
        if let Some(particles) = particles.as_mut().filter(|_| next > watch.release) {
            particles.advance(method, dt, &mut solution.traces);
        }
    }
}

fn explain_divergence(
    cause: &str,
    clock: Clock,
    dt: f64,
    (sampled, courant): (usize, f64),
    diffusive_limit: f64,
) -> String {
    let remedy = if dt > diffusive_limit {
        format!(
            "explicit diffusion needs a step below about {diffusive_limit:.2e}: shorten it, or treat diffusion implicitly"
        )
    } else {
        "try a shorter step, upwinding, or an implicit scheme".to_owned()
    };
    let Clock { now, steps } = clock;
    format!(
        "in step {steps} (t = {now:.4}, step {dt:.3e}, Courant number {courant:.3} in step {sampled}): {cause}; {remedy}"
    )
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

fn record(state: &mut dyn State, watch: &Watch, clock: Clock, dt: f64, solution: &mut Solution) {
    let mut column = 0;
    let mut push = |name: &str, value: f64| {
        if column == solution.table.len() {
            solution.table.insert(name.to_owned(), Vec::new());
        }
        solution.table[column].push(value);
        column += 1;
    };
    push("t", clock.now);
    push("dt", dt);
    state.diagnose(&mut |name, value| push(name, value));
    let mut last_force: Option<(&Region, ForceFrom, Vector2<f64>)> = None;
    for (name, probe) in &watch.probes {
        let extreme = |values: &[f64], sign: f64| {
            sign * values
                .iter()
                .map(|value| sign * value)
                .fold(f64::NEG_INFINITY, |a, b| if b > a || b.is_nan() { b } else { a })
        };
        let value = match probe {
            Probe::Value(field, weights) => weights.apply(&state.field(*field)),
            Probe::Lowest(field) => extreme(&state.field(*field), -1.0),
            Probe::Highest(field) => extreme(&state.field(*field), 1.0),
            Probe::Force { axis, on, from, scale } => {
                let known = last_force.filter(|(region, method, _)| region.facets == on.facets && method == from);
                scale * last_force.insert(known.unwrap_or_else(|| (on, *from, state.force(on, *from)))).2[*axis]
            }
        };
        push(name, value);
    }
}

fn snapshot(state: &mut dyn State, wanted: f64, time: f64) -> Snapshot {
    let nodal =
        state.fields().iter().map(|&field| (field.name().to_owned(), state.field(field).into_owned())).collect();
    Snapshot { wanted, time, nodal, implicit: state.implicit_cells() }
}

fn finish(state: &mut dyn State, mesh: &Mesh, clock: Clock, mut solution: Solution) -> Solution {
    solution.last = snapshot(state, clock.now, clock.now);
    solution.state("nodes", mesh.nodes.len() as f64);
    solution.state("cells", if mesh.parents.is_empty() { mesh.cells.len() } else { mesh.parents.len() } as f64);
    solution.state("steps", clock.steps as f64);
    state.conclude(&mut solution);
    solution
}
