//! Massless particles carried by a computed flow.

use nalgebra::Vector2;

use super::flow::Components;
use super::linear::largest;
use super::march::State;
use super::mesh::{Locator, Point};
use super::solution::{Field, Solution};

pub struct Particles<'a> {
    locator: Locator<'a>,
    /// `None` once a particle has left the mesh.
    positions: Vec<Option<Point>>,
    /// The velocity of the previous step.
    before: Option<Components>,
    /// A trace gains a point each time its particle has moved this far.
    resolution: f64,
}

impl<'a> Particles<'a> {
    pub fn new(locator: Locator<'a>, seeds: &[Point], solution: &mut Solution) -> Self {
        solution.traces = seeds.iter().map(|&seed| vec![seed]).collect();
        let [low, high] = locator.mesh.bounds();
        let positions = seeds.iter().copied().map(Some).collect();
        Self { locator, positions, before: None, resolution: (high - low).norm() / 400.0 }
    }

    pub fn advance(&mut self, state: &mut dyn State, dt: f64, traces: &mut [Vec<Point>]) {
        let now = velocity(state);
        let before = self.before.take();
        self.step(before.as_ref().unwrap_or(&now), &now, dt, traces);
        self.before = Some(now);
    }

    /// Follows the particles for a further `duration`, with the flow held as it is.
    pub fn drift(&mut self, state: &mut dyn State, duration: f64, traces: &mut [Vec<Point>]) {
        const MOST_STEPS: f64 = 1e5;
        let now = velocity(state);
        let steps = (duration * largest(&now[0]).hypot(largest(&now[1])) / self.resolution).ceil().min(MOST_STEPS);
        (0..steps as usize).for_each(|_| self.step(&now, &now, duration / steps, traces));
    }

    /// Heun's method.
    fn step(&mut self, before: &Components, now: &Components, dt: f64, traces: &mut [Vec<Point>]) {
        let velocity = |field: &Components, at: Point| {
            self.locator.weights(at).map(|weights| Vector2::new(weights.apply(&field[0]), weights.apply(&field[1])))
        };
        for (position, trace) in self.positions.iter_mut().zip(traces) {
            *position = position.and_then(|at| {
                let first = velocity(before, at)?;
                Some(at + (first + velocity(now, at + first * dt)?) * (dt / 2.0))
            });
            trace.extend(position.filter(|at| trace.last().is_some_and(|last| (at - last).norm() > self.resolution)));
        }
    }
}

fn velocity(state: &mut dyn State) -> Components {
    [Field::U, Field::V].map(|field| state.field(field).into_owned())
}
