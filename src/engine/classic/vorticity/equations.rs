//! The residuals of the two equations, their data, and the solves that every iteration is made of.

use nalgebra::{Matrix2, Matrix4, Vector2};

use super::boundary::{Omega, Psi};
use super::{Vorticity, velocity};
use crate::engine::classic::body_force::Work;
use crate::engine::classic::transport::{Discretisation, Kernel};
use crate::engine::linear::largest;
use crate::engine::plane::Point;
use crate::engine::plane::element::QuadraturePoint;
use crate::engine::solution::Failure;

impl Vorticity<'_> {
    /// Brings the boundary values and the body force to the present time. With `dt`, a known vorticity gets its rate too.
    pub(super) fn impose_data(&mut self, dt: Option<f64>) -> Result<(), Failure> {
        let (mesh, force) = (self.mesh, &self.problem.body_force);
        self.boundary.walls.check_net_flux(self.grid, self.problem, self.time)?;
        self.boundary.impose_psi(&mut self.psi.value, self.time);
        self.elliptic.update_load(mesh, &self.boundary, self.time);
        for &(node, value) in &self.boundary.given_omega {
            self.omega.value[node] = value.at(mesh.nodes[node], self.time);
            self.omega.rate[node] = dt.map_or(0.0, |dt| value.rate(mesh.nodes[node], self.time, dt));
        }
        if force.is_unsteady() || (self.force_curl.is_empty() && !force.is_zero()) {
            let curl = |index: usize| {
                Work::new(mesh, &mesh.cells[index], force, self.time).circulation / self.geometry[index].centre.weight
            };
            self.force_curl = (0..mesh.cells.len()).map(curl).collect();
        }
        if [&self.force_curl, &self.psi.value].iter().any(|values| largest(values).is_nan()) {
            let cause = format!("the body force or the boundary data are not finite at t = {}", self.time);
            return Err(Failure::Unsolved(format!("{cause}: guard them with `if`")));
        }
        Ok(())
    }

    /// Updates psi and the wall vorticity, and returns the latter's largest change.
    pub(super) fn solve_elliptic(&mut self, gamma_dt: Option<f64>) -> Result<f64, Failure> {
        self.elliptic.residual(&self.psi.value, &self.omega.value, &mut self.elliptic_residual);
        self.elliptic.solve(&mut self.elliptic_residual)?;
        let mut change = 0.0f64;
        for (node, &increment) in self.elliptic_residual.iter().enumerate() {
            if self.boundary.omega[node] == Omega::Wall {
                self.omega.value[node] += increment;
                self.omega.rate[node] += gamma_dt.map_or(0.0, |gamma_dt| increment / gamma_dt);
                change = change.max(increment.abs());
            } else {
                self.psi.value[node] += increment;
            }
        }
        Ok(change)
    }

    #[inline]
    pub(super) fn kernel<'k>(
        &'k self,
        space: &'k Discretisation,
        index: usize,
    ) -> Kernel<'k, impl Fn(&QuadraturePoint) -> Vector2<f64>, impl Fn(&QuadraturePoint) -> Matrix2<f64>> {
        let psi = self.mesh.cells[index].gather(&self.psi.value) * self.problem.inertia;
        let diffusivity = Matrix2::identity() * self.problem.viscosity;
        let advection = move |point: &QuadraturePoint| velocity(point, &psi);
        Kernel::new(space, &self.geometry[index], advection, move |_: &QuadraturePoint| diffusivity, self.dt)
    }

    /// (2.41)
    pub(super) fn form_transport_residual(&mut self) {
        let mut residual = std::mem::take(&mut self.transport_residual);
        residual.fill(0.0);
        for (index, cell) in self.mesh.cells.iter().enumerate() {
            let kernel = self.kernel(&self.scheme.transport.space, index);
            let mut local = -kernel.action(&cell.gather(&self.omega.rate), &cell.gather(&self.omega.value));
            if let Some(&curl) = self.force_curl.get(index) {
                local += kernel.load(|_| curl);
            }
            cell.scatter_add(&local, &mut residual);
        }
        if self.coupled.is_some() {
            self.add_wall_momentum(&mut residual);
        }
        self.transport_residual = residual;
    }

    /// That of the vorticity's equation. The equation of psi is linear, and each pass ends by solving it directly.
    pub(super) fn check_residual(&mut self) -> Result<(), Failure> {
        let mut load = vec![0.0; self.mesh.nodes.len()];
        let mut elements = Vec::new();
        for (index, cell) in self.mesh.cells.iter().enumerate() {
            let kernel = self.kernel(&self.scheme.transport.space, index);
            if let Some(&curl) = self.force_curl.get(index) {
                cell.scatter_add(&kernel.load(|_| curl), &mut load);
            }
            elements.push((cell, kernel.matrices()));
        }
        // Without vorticity there is only round-off, so the data give a scale too.
        let field = (&self.omega, 1e-6 * self.scale);
        self.check.judge("omega", elements.into_iter(), field, &load, |node| self.boundary.omega[node] == Omega::Free)
    }

    /// Round a body the pressure returns to its value. So the flux of vorticity, viscosity d omega / dn, balances the
    /// wall's acceleration, the body force, and the vorticity that is carried through the wall.
    fn add_wall_momentum(&self, residual: &mut [f64]) {
        let (mesh, boundary) = (self.mesh, &self.boundary);
        let is_floating = |node: usize| matches!(boundary.psi[node], Psi::Floating(_));
        if boundary.walls.is_unsteady() || !self.problem.body_force.is_zero() {
            let delta = 1e-4 * self.dt.max(f64::MIN_POSITIVE);
            let unbalanced = |owner: Option<usize>, point: Point| {
                let change =
                    boundary.velocity(owner, point, self.time + delta) - boundary.velocity(owner, point, self.time);
                change / delta - self.problem.body_force.at(point, self.time)
            };
            boundary.circulation(is_floating, unbalanced, residual);
        }
        for [a, b] in mesh
            .boundary
            .iter()
            .map(|segment| segment.nodes)
            .filter(|&[a, b]| is_floating(a) && boundary.psi[a] == boundary.psi[b])
        {
            let outflow = self.psi.value[b] - self.psi.value[a];
            residual[a] += self.problem.inertia * outflow * (self.omega.value[a] + self.omega.value[b]) / 2.0;
        }
    }

    /// `per_time` multiplies the mass matrix. With `newton`, the velocity's dependence on psi is included.
    pub(super) fn prepare_coupled(&mut self, per_time: f64, newton: bool) -> Result<(), Failure> {
        let Some(mut coupled) = self.coupled.take() else { return Ok(()) };
        let element = |index: usize| {
            let kernel = self.kernel(&self.scheme.transport.space, index);
            let matrices = kernel.matrices();
            let by_omega = matrices.stiffness + matrices.mass * per_time;
            if !newton {
                return [by_omega, Matrix4::zeros()];
            }
            let omega = self.mesh.cells[index].gather(&self.omega.value) * self.problem.inertia;
            let by_psi = |point: &QuadraturePoint| {
                kernel.weight(point) * point.along(-velocity(point, &omega)).transpose() * point.weight
            };
            [by_omega, self.geometry[index].gauss().iter().map(by_psi).sum()]
        };
        let prepared = coupled.prepare(self.mesh, element);
        self.coupled = Some(coupled);
        prepared
    }

    /// Leaves the increments of omega and of psi in the places of the two residuals.
    pub(super) fn solve_coupled(&mut self) {
        self.form_transport_residual();
        self.elliptic.residual(&self.psi.value, &self.omega.value, &mut self.elliptic_residual);
        if let Some(coupled) = &mut self.coupled {
            coupled.solve(&mut self.transport_residual, &mut self.elliptic_residual);
        }
    }

    pub(super) fn strongest_force(&self) -> f64 {
        if self.problem.body_force.is_zero() {
            return 0.0;
        }
        self.mesh.nodes.iter().map(|&node| self.problem.body_force.at(node, self.time).norm()).fold(0.0, f64::max)
    }

    /// Raises the vorticity that the data could explain: a wall speed across the thinnest cell, or what a force adds.
    pub(super) fn update_scale(&mut self) {
        let thinnest = self.corrector.lumped_mass.iter().copied().fold(f64::INFINITY, f64::min).sqrt();
        let speed = self.boundary.walls.values(self.mesh, self.time).iter().map(Vector2::norm).fold(0.0, f64::max);
        let given = self.boundary.given_omega.iter().map(|&(node, _)| self.omega.value[node].abs()).fold(0.0, f64::max);
        let known_psi = (0..self.mesh.nodes.len()).filter(|&node| self.boundary.psi[node] == Psi::Known);
        let stream = known_psi.map(|node| self.psi.value[node].abs()).fold(0.0, f64::max);
        self.scale = self.scale.max(speed / thinnest).max(given).max(1e-3 * stream / thinnest.powi(2));
        self.scale += self.dt * self.strongest_force() / thinnest;
    }
}
