//! The predictor/multicorrector for the two fields: Liou & Tezduyar 1987, (2.39) to (2.46).

use nalgebra::Matrix4;

use super::boundary::Omega;
use super::{Vorticity, velocity};
use crate::engine::classic::predictor::{check_bounded, relative};
use crate::engine::classic::transport::{CellTraits, Partition, Stepping};
use crate::engine::linear::{add_scaled, largest};
use crate::engine::march::{Progress, Stepper};
use crate::engine::plane::element::Geometry;
use crate::engine::solution::{Failure, Interrupt};

/// About what a factorisation costs, in passes.
const REFACTOR_AFTER: usize = 10;

/// Says when new factors would pay for themselves.
pub struct FactorAge {
    /// The passes that fresh factors would have saved, and one for each step.
    wasted_passes: usize,
    /// The fewest that a step has taken with the present factors.
    fewest_passes: usize,
}

impl Default for FactorAge {
    /// There are no factors yet.
    fn default() -> Self {
        Self { wasted_passes: REFACTOR_AFTER, fewest_passes: usize::MAX }
    }
}

impl FactorAge {
    const FRESH: Self = Self { wasted_passes: 0, fewest_passes: usize::MAX };

    fn count_step(&mut self, passes: usize) {
        self.fewest_passes = self.fewest_passes.min(passes);
        self.wasted_passes += 1 + passes - self.fewest_passes;
    }
}

impl Vorticity<'_> {
    /// Forms M* for the present velocity.
    fn prepare(&mut self) -> Result<(), Failure> {
        let transport = &self.scheme.transport;
        let gamma_dt = transport.gamma * self.dt;
        self.factor_age = FactorAge::FRESH;
        if self.scheme.coupled {
            // A fixed number of passes is the papers' iteration, which lags the velocity.
            return self.prepare_coupled(1.0 / gamma_dt, transport.passes.tolerance.is_some());
        }
        let is_split = matches!(transport.stepping, Stepping::Split);
        let space = if is_split { transport.space.galerkin_part() } else { transport.space };
        let element = |(index, &is_implicit): (usize, &bool)| {
            if is_implicit { self.kernel(&space, index).matrices().effective(gamma_dt) } else { Matrix4::zeros() }
        };
        let elements: Vec<Matrix4<f64>> = self.corrector.implicit().iter().enumerate().map(element).collect();
        self.corrector.prepare(|index| elements[index])
    }

    fn predict(&mut self) {
        let gamma = self.scheme.transport.gamma;
        let old = self.omega.value.clone();
        self.omega.predict(gamma, self.dt);
        // The walls' rates are too rough to predict with.
        for (node, &old) in old.iter().enumerate().filter(|(node, _)| self.boundary.omega[*node] != Omega::Free) {
            self.omega.steer(node, old, gamma, self.dt);
        }
    }

    /// One correction, and its size against the field.
    fn correct(&mut self, interrupt: Interrupt) -> Result<f64, Failure> {
        let (gamma, dt) = (self.scheme.transport.gamma, self.dt);
        let change = if self.scheme.coupled {
            self.solve_coupled();
            add_scaled(&mut self.omega.value, 1.0, &self.transport_residual);
            add_scaled(&mut self.omega.rate, 1.0 / (gamma * dt), &self.transport_residual);
            add_scaled(&mut self.psi.value, 1.0, &self.elliptic_residual);
            largest(&self.transport_residual)
        } else {
            self.form_transport_residual();
            self.corrector.solve(&mut self.transport_residual, interrupt)?;
            self.omega.correct(gamma, dt, &self.transport_residual);
            let on_walls = self.solve_elliptic(Some(gamma * dt))?;
            on_walls.max(gamma * dt * largest(&self.transport_residual))
        };
        check_bounded("the vorticity", &self.omega.value, self.scale)?;
        // Without vorticity there is only round-off to correct, so the data give a scale too.
        Ok(relative(change, &self.omega.value).min(change / (1e-6 * self.scale)))
    }

    /// Old factors only slow an iteration that runs to a tolerance. They would change one of fixed length.
    fn needs_factors(&self, pass: usize, has_changed: bool) -> bool {
        if pass > 0 {
            return self.scheme.coupled && pass.is_multiple_of(REFACTOR_AFTER);
        }
        has_changed
            || self.scheme.transport.passes.tolerance.is_none()
            || self.factor_age.wasted_passes >= REFACTOR_AFTER
    }

    fn traits(&self, index: usize, layer: f64, dt: f64) -> CellTraits {
        let Geometry { centre, element, .. } = &self.geometry[index];
        let u = velocity(centre, &self.mesh.cells[index].gather(&self.psi.value)) * self.problem.inertia;
        let diffusion_number = dt * self.problem.viscosity * element.diffusion_rate() / 2.0;
        CellTraits { centre: centre.x, time: self.time, courant: dt * centre.crossing_rate(u), diffusion_number, layer }
    }

    /// The traits of every cell, for a unit step.
    fn unit_traits(&self) -> impl Iterator<Item = CellTraits> {
        (0..self.mesh.cells.len()).map(|index| self.traits(index, 0.0, 1.0))
    }

    /// Returns whether the implicit cells changed.
    fn choose_implicit_cells(&mut self) -> bool {
        let Some(partition) = &self.partition else { return false };
        let cells = partition.select(self.mesh, &self.omega.value, |index, layer| self.traits(index, layer, self.dt));
        self.corrector.make_implicit(cells)
    }
}

impl Stepper for Vorticity<'_> {
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        self.solve_steady(progress)
    }

    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        self.dt = dt;
        self.scale = largest(&self.omega.value);
        self.update_scale();
        if !self.scheme.transport.start_at_rest {
            self.find_initial_rates()?;
        }
        if !self.scheme.coupled {
            self.coupled = None;
        }
        let walls = (0..self.mesh.nodes.len()).filter(|&node| self.boundary.omega[node] == Omega::Wall);
        self.partition = Partition::new(&self.scheme.transport, self.mesh, walls, &self.omega.value);
        self.choose_implicit_cells();
        Ok(())
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        let has_new_step = std::mem::replace(&mut self.dt, dt) != dt;
        let has_new_cells = self.choose_implicit_cells();
        let old_psi = self.psi.value.clone();
        self.time = time;
        self.predict();
        if self.boundary.is_unsteady() || !self.problem.body_force.is_zero() {
            self.impose_data(Some(dt))?;
            self.update_scale();
        }
        self.corrector.begin_step(0.0);
        let passes = self.scheme.transport.passes;
        let (corrections, converged) = passes.run(|pass| {
            if self.needs_factors(pass, has_new_step || has_new_cells) {
                self.prepare()?;
            }
            self.correct(&|| progress(0.0))
        })?;
        self.factor_age.count_step(corrections);
        self.corrections = corrections;
        self.unconverged_steps += usize::from(!converged);
        for (node, old) in old_psi.into_iter().enumerate() {
            self.psi.rate[node] = (self.psi.value[node] - old) / dt;
        }
        if self.check.is_due(converged) { self.check_residual() } else { Ok(()) }
    }

    fn courant_rate(&mut self) -> f64 {
        self.unit_traits().map(|cell| cell.courant).fold(0.0, f64::max)
    }

    fn diffusive_limit(&self) -> f64 {
        if !matches!(self.scheme.transport.stepping, Stepping::Explicit) {
            return f64::INFINITY;
        }
        1.0 / self.unit_traits().map(|cell| cell.diffusion_number).fold(0.0, f64::max)
    }
}
