//! The steady state: Picard's iteration, with Newton's once it is close, damped whenever the corrections stop shrinking.

use super::Vorticity;
use super::boundary::Omega;
use crate::engine::classic::predictor::relative;
use crate::engine::linear::{add_scaled, largest};
use crate::engine::march::Progress;
use crate::engine::solution::Failure;

const MOST_ITERATIONS: usize = 400;
const TOLERANCE: f64 = 1e-11;

impl Vorticity<'_> {
    pub(super) fn solve_steady(&mut self, progress: Progress) -> Result<(), Failure> {
        // A flow without vorticity has only round-off for it, so the data give the corrections a scale too.
        let [low, high] = self.mesh.bounds();
        self.update_scale();
        let floor = 0.1 * self.scale + 1e-4 * self.strongest_force() * (high - low).norm() / self.problem.viscosity;
        let mut last = f64::INFINITY;
        let mut damping = 1.0f64;
        let mut newton_below = 1e-2;
        for iteration in 1..=MOST_ITERATIONS {
            progress(iteration as f64 / MOST_ITERATIONS as f64)?;
            let by_newton = last < newton_below;
            self.prepare_coupled(0.0, by_newton)?;
            self.solve_coupled();
            let change =
                largest(&self.transport_residual) / largest(&self.omega.value).max(floor).max(f64::MIN_POSITIVE);
            if change > last && by_newton {
                newton_below /= 4.0;
            }
            damping = if change > last { (damping / 2.0).max(0.2) } else { (damping * 1.2).min(1.0) };
            add_scaled(&mut self.omega.value, damping, &self.transport_residual);
            add_scaled(&mut self.psi.value, damping, &self.elliptic_residual);
            self.corrections = iteration;
            last = change;
            if change < TOLERANCE {
                return self.check_residual();
            }
        }
        let remedy = "add `time:` and march to the steady state, or use `taylor-hood`";
        Err(Failure::Unsolved(format!("the steady iteration did not converge: {remedy}")))
    }

    /// The fastest change of omega that the steady equations still ask for, over its size.
    pub(super) fn steady_residual(&mut self) -> f64 {
        let rate = std::mem::replace(&mut self.omega.rate, vec![0.0; self.mesh.nodes.len()]);
        self.form_transport_residual();
        self.omega.rate = rate;
        let free = (0..self.mesh.nodes.len()).filter(|&node| self.boundary.omega[node] == Omega::Free);
        let rates: Vec<f64> =
            free.map(|node| self.transport_residual[node] / self.corrector.lumped_mass[node]).collect();
        relative(largest(&rates), &self.omega.value)
    }
}
