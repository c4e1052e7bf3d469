//! The predictor/multicorrector for the two fields, and the iteration for their steady state.

use nalgebra::{Matrix2, Matrix4, Vector2};

use super::Scheme;
use super::boundary::{Boundary, Omega, Psi};
use super::coupled::Coupled;
use super::elliptic::{Elliptic, laplacian};
use super::fields::Recovered;
use crate::engine::element::{Geometry, Sample};
use crate::engine::flow::{Problem, check_net_flux};
use crate::engine::function::VectorFunction;
use crate::engine::linear::{Factor, Numbering, Symmetry, add_scaled, assemble, largest};
use crate::engine::march::{Progress, Stepper};
use crate::engine::mesh::{Mesh, Point};
use crate::engine::predictor::{Evolving, check_bounded, relative};
use crate::engine::solution::Failure;
use crate::engine::transport::{CellTraits, Corrector, Kernel, Partition, Space, Stepping};

pub struct Vorticity<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) problem: &'a Problem,
    scheme: &'a Scheme,
    pub(super) geometry: Vec<Geometry>,
    pub(super) boundary: Boundary<'a>,
    pub(super) omega: Evolving,
    pub(super) psi: Evolving,
    pub(super) time: f64,
    dt: f64,
    elliptic: Elliptic,
    coupled: Option<Coupled>,
    pub(super) corrector: Corrector<'a>,
    partition: Option<Partition>,
    /// Of the transport and the elliptic equations.
    residuals: [Vec<f64>; 2],
    /// Passes that fresh factors would have saved since the last were formed, and the fewest that a step has taken.
    wasted_passes: [usize; 2],
    scale: f64,
    pub(super) corrections: usize,
    pub(super) unconverged_steps: usize,
    pub(super) recovered: Option<Recovered>,
}

/// About what a factorisation costs, in passes.
const REFACTOR_AFTER: usize = 10;

#[inline]
pub fn velocity(point: &Sample, psi: &nalgebra::Vector4<f64>) -> Vector2<f64> {
    let gradient = point.grad * psi;
    Vector2::new(gradient.y, -gradient.x)
}

/// By central differences over a small part of `length`; one-sided where the data end at the boundary.
fn curl(field: &VectorFunction, at: Point, time: f64, length: f64) -> f64 {
    let slope = |component: usize, direction: Point| {
        let [behind, here, ahead] =
            [-1.0, 0.0, 1.0].map(|side| field.0[component].at(at + direction * (side * 1e-4 * length), time));
        [(ahead - behind) / 2.0, ahead - here, here - behind]
            .into_iter()
            .find(|change| change.is_finite())
            .unwrap_or(f64::NAN)
            / (1e-4 * length)
    };
    slope(1, Point::x()) - slope(0, Point::y())
}

impl<'a> Vorticity<'a> {
    pub fn new(mesh: &'a Mesh, problem: &'a Problem, scheme: &'a Scheme) -> Result<Self, Failure> {
        let (boundary, zeros) = (Boundary::new(mesh, problem), vec![0.0; mesh.nodes.len()]);
        let geometry: Vec<Geometry> = mesh.cells.iter().map(|cell| Geometry::new(mesh.element(cell))).collect();
        let corrector =
            Corrector::new(mesh, &scheme.transport, boundary.omega.iter().map(|&omega| omega == Omega::Free).collect());
        let initial = |(&node, mass): (&Point, &f64)| {
            problem
                .initial_vorticity
                .as_ref()
                .map_or_else(|| curl(&problem.initial, node, 0.0, mass.sqrt()), |omega| omega.at(node, 0.0))
        };
        let elliptic = Elliptic::new(mesh, &geometry, &boundary, scheme.wall)?;
        let mut method = Self {
            omega: Evolving::at_rest(mesh.nodes.iter().zip(&corrector.lumped_mass).map(initial).collect()),
            psi: Evolving::at_rest(zeros.clone()),
            coupled: Some(Coupled::new(mesh, &boundary, &elliptic.matrices)),
            residuals: [zeros.clone(), zeros],
            time: 0.0,
            dt: 0.0,
            partition: None,
            wasted_passes: [REFACTOR_AFTER, usize::MAX],
            scale: 0.0,
            corrections: 0,
            unconverged_steps: 0,
            recovered: None,
            mesh,
            problem,
            scheme,
            geometry,
            boundary,
            elliptic,
            corrector,
        };
        method.impose_boundary(None)?;
        method.place_floating_boundaries()?;
        method.solve_elliptic(None);
        Ok(method)
    }

    /// With `dt`, the rate of a known vorticity follows its value.
    fn impose_boundary(&mut self, dt: Option<f64>) -> Result<(), Failure> {
        check_net_flux(self.mesh, self.problem, &self.boundary.walls, self.time).map_err(Failure::Unsolved)?;
        self.boundary.impose_psi(&mut self.psi.value, self.time);
        self.elliptic.update_load(self.mesh, &self.boundary, self.time);
        for &(node, value) in &self.boundary.given_omega {
            self.omega.value[node] = value.at(self.mesh.nodes[node], self.time);
            self.omega.rate[node] = dt.map_or(0.0, |dt| value.rate(self.mesh.nodes[node], self.time, dt));
        }
        Ok(())
    }

    /// At the start, psi on a body is what gives it the circulation of the initial velocity.
    fn place_floating_boundaries(&mut self) -> Result<(), Failure> {
        if !self.boundary.has_floating() {
            return Ok(());
        }
        let (mesh, kinds) = (self.mesh, &self.boundary.psi);
        let mut tied = Numbering::new(kinds.len(), |node| [Psi::Free, Psi::Floating(node)].contains(&kinds[node]));
        (0..kinds.len()).for_each(|node| {
            if let Psi::Floating(first) = kinds[node] {
                tied.equation[node] = tied.equation[first]
            }
        });
        let stiffness = |index: usize| self.geometry[index].gauss().iter().map(laplacian).sum::<Matrix4<f64>>();
        let mut residual = vec![0.0; kinds.len()];
        self.boundary.circulation(|_| true, |_, point| -self.problem.initial.at(point, 0.0), &mut residual);
        mesh.boundary
            .iter()
            .flat_map(|facet| facet.nodes)
            .filter(|&node| kinds[node] == Psi::Free)
            .for_each(|node| residual[node] = 0.0);
        for (index, cell) in mesh.cells.iter().enumerate() {
            let source: nalgebra::Vector4<f64> = self.geometry[index]
                .gauss()
                .iter()
                .map(|point| point.n * (point.n.dot(&cell.gather(&self.omega.value)) * point.weight))
                .sum();
            cell.scatter_add(&(source - stiffness(index) * cell.gather(&self.psi.value)), &mut residual);
        }
        let mut packed = vec![0.0; tied.len()];
        tied.equation
            .iter()
            .zip(residual)
            .for_each(|(equation, value)| equation.iter().for_each(|&equation| packed[equation] += value));
        Factor::new(&assemble(&tied, mesh.cells.iter().enumerate(), stiffness), Symmetry::Symmetric)?
            .solve(&mut packed);
        self.psi
            .value
            .iter_mut()
            .zip(&tied.equation)
            .for_each(|(psi, equation)| *psi += equation.map_or(0.0, |equation| packed[equation]));
        Ok(())
    }

    /// Updates psi and the wall vorticity, and returns the latter's largest change.
    fn solve_elliptic(&mut self, gamma_dt: Option<f64>) -> f64 {
        let (increment, mut change) = (&mut self.residuals[1], 0.0f64);
        self.elliptic.residual(&self.psi.value, &self.omega.value, increment);
        self.elliptic.solve(increment);
        for (node, &increment) in increment.iter().enumerate() {
            if self.boundary.omega[node] == Omega::Wall {
                self.omega.value[node] += increment;
                self.omega.rate[node] += gamma_dt.map_or(0.0, |gamma_dt| increment / gamma_dt);
                change = change.max(increment.abs());
            } else {
                self.psi.value[node] += increment;
            }
        }
        change
    }

    #[inline]
    fn kernel<'k>(
        &'k self,
        space: &'k Space,
        index: usize,
    ) -> Kernel<'k, impl Fn(&Sample) -> Vector2<f64>, impl Fn(&Sample) -> Matrix2<f64>> {
        let (psi, diffusivity) = (
            self.mesh.cells[index].gather(&self.psi.value) * self.problem.inertia,
            Matrix2::identity() * self.problem.viscosity,
        );
        Kernel::new(
            space,
            &self.geometry[index],
            move |point: &Sample| velocity(point, &psi),
            move |_: &Sample| diffusivity,
            self.dt,
        )
    }

    /// (2.41), in the first of `residuals`.
    fn form_transport_residual(&mut self) {
        let mut residual = std::mem::take(&mut self.residuals[0]);
        residual.fill(0.0);
        let force = &self.problem.body_force;
        for (index, cell) in self.mesh.cells.iter().enumerate() {
            let kernel = self.kernel(&self.scheme.transport.space, index);
            let mut local = -kernel.action(&cell.gather(&self.omega.rate), &cell.gather(&self.omega.value));
            if !force.is_zero() {
                local += kernel.load(|point| curl(force, point, self.time, self.geometry[index].centre.weight.sqrt()));
            }
            cell.scatter_add(&local, &mut residual);
        }
        if self.coupled.is_some() && (self.boundary.walls.is_unsteady() || !force.is_zero()) {
            // Along a wall, viscosity d omega / dn balances the wall's acceleration, the force and the pressure gradient.
            let unbalanced = |owner: Option<usize>, point: Point| {
                let delta = 1e-4 * self.dt.max(f64::MIN_POSITIVE);
                (self.boundary.velocity(owner, point, self.time + delta)
                    - self.boundary.velocity(owner, point, self.time))
                    / delta
                    - force.at(point, self.time)
            };
            self.boundary.circulation(
                |node| matches!(self.boundary.psi[node], Psi::Floating(_)),
                unbalanced,
                &mut residual,
            );
        }
        self.residuals[0] = residual;
    }

    /// `per_time` multiplies the mass matrix. With `newton`, the velocity's dependence on psi is included.
    fn prepare_coupled(&mut self, per_time: f64, newton: bool) -> Result<(), Failure> {
        let Some(mut coupled) = self.coupled.take() else { return Ok(()) };
        let element = |index: usize| {
            let kernel = self.kernel(&self.scheme.transport.space, index);
            let (matrices, omega) =
                (kernel.matrices(), self.mesh.cells[index].gather(&self.omega.value) * self.problem.inertia);
            let by_psi = |point: &Sample| {
                kernel.weight(point) * point.along(-velocity(point, &omega)).transpose() * point.weight
            };
            [
                matrices.stiffness + matrices.mass * per_time,
                if newton { self.geometry[index].gauss().iter().map(by_psi).sum() } else { Matrix4::zeros() },
            ]
        };
        let prepared = coupled.prepare(self.mesh, element);
        self.coupled = Some(coupled);
        prepared
    }

    /// Leaves the increments of omega and psi in `residuals`.
    fn solve_coupled(&mut self) {
        self.form_transport_residual();
        let [transport, elliptic] = &mut self.residuals;
        self.elliptic.residual(&self.psi.value, &self.omega.value, elliptic);
        self.coupled.iter_mut().for_each(|coupled| coupled.solve(transport, elliptic));
    }

    fn prepare(&mut self) -> Result<(), Failure> {
        let transport = &self.scheme.transport;
        let gamma_dt = transport.gamma * self.dt;
        self.wasted_passes[0] = 0;
        if self.scheme.coupled {
            // A fixed number of passes is the papers' iteration, which lags the velocity.
            return self.prepare_coupled(1.0 / gamma_dt, transport.passes.tolerance.is_some());
        }
        let space = if matches!(transport.stepping, Stepping::Split) {
            transport.space.galerkin_part()
        } else {
            transport.space
        };
        let needed = self.corrector.implicit().iter().enumerate();
        let elements: Vec<Matrix4<f64>> =
            needed
                .map(|(index, &implicit)| {
                    if implicit { self.kernel(&space, index).matrices().effective(gamma_dt) } else { Matrix4::zeros() }
                })
                .collect();
        self.corrector.prepare(|index| elements[index])
    }

    /// One correction, and its size against the field.
    fn correct(&mut self) -> Result<f64, Failure> {
        let (gamma, dt) = (self.scheme.transport.gamma, self.dt);
        let change = if self.scheme.coupled {
            self.solve_coupled();
            add_scaled(&mut self.omega.value, 1.0, &self.residuals[0]);
            add_scaled(&mut self.omega.rate, 1.0 / (gamma * dt), &self.residuals[0]);
            add_scaled(&mut self.psi.value, 1.0, &self.residuals[1]);
            largest(&self.residuals[0])
        } else {
            self.form_transport_residual();
            self.corrector.solve(&mut self.residuals[0])?;
            self.omega.correct(gamma, dt, &self.residuals[0]);
            self.solve_elliptic(Some(gamma * dt)).max(gamma * dt * largest(&self.residuals[0]))
        };
        check_bounded("the vorticity", &self.omega.value, self.scale)?;
        Ok(relative(change, &self.omega.value).min(change / (1e-9 * self.scale)))
    }

    fn traits(&self, index: usize, layer: f64, dt: f64) -> CellTraits {
        let Geometry { centre, element, .. } = &self.geometry[index];
        let u = velocity(centre, &self.mesh.cells[index].gather(&self.psi.value)) * self.problem.inertia;
        let diffusion_number = dt * self.problem.viscosity * element.diffusion_rate() / 2.0;
        CellTraits { centre: centre.x, time: self.time, courant: dt * centre.crossing_rate(u), diffusion_number, layer }
    }

    /// Returns whether the implicit cells changed.
    fn choose_implicit_cells(&mut self) -> bool {
        let cells = self.partition.as_ref().map(|partition| {
            partition.select(self.mesh, &self.omega.value, |index, layer| self.traits(index, layer, self.dt))
        });
        cells.is_some_and(|cells| self.corrector.make_implicit(cells))
    }

    /// Raises the vorticity that the data could explain: a wall speed across the thinnest cell, or what a force adds.
    fn update_scale(&mut self) {
        let thinnest = self.corrector.lumped_mass.iter().fold(f64::INFINITY, |least, &mass| least.min(mass)).sqrt();
        let speed = self.boundary.walls.values(self.mesh, self.time).iter().map(Vector2::norm).fold(0.0, f64::max);
        let push = self
            .mesh
            .nodes
            .iter()
            .filter(|_| !self.problem.body_force.is_zero())
            .map(|&node| self.problem.body_force.at(node, self.time).norm())
            .fold(0.0, f64::max);
        let known = self.boundary.given_omega.iter().map(|&(node, _)| self.omega.value[node].abs()).fold(0.0, f64::max);
        let stream = (0..self.mesh.nodes.len())
            .filter(|&node| self.boundary.psi[node] == Psi::Known)
            .map(|node| self.psi.value[node].abs())
            .fold(0.0, f64::max);
        self.scale = self.scale.max(speed / thinnest).max(known).max(1e-3 * stream / thinnest.powi(2))
            + self.dt * push / thinnest;
    }

    /// The fastest change of omega that the steady equations still ask for, over its size.
    pub(super) fn steady_residual(&mut self) -> f64 {
        let rate = std::mem::replace(&mut self.omega.rate, vec![0.0; self.mesh.nodes.len()]);
        self.form_transport_residual();
        self.omega.rate = rate;
        let free = (0..self.mesh.nodes.len()).filter(|&node| self.boundary.omega[node] == Omega::Free);
        relative(
            largest(&free.map(|node| self.residuals[0][node] / self.corrector.lumped_mass[node]).collect::<Vec<_>>()),
            &self.omega.value,
        )
    }

    /// Picard's iteration, with Newton's once it is close, damped whenever the corrections stop shrinking.
    pub fn solve_steady(&mut self, progress: Progress) -> Result<(), Failure> {
        const MOST_ITERATIONS: usize = 400;
        let (mut last, mut damping, mut newton_below) = (f64::INFINITY, 1.0f64, 1e-2);
        for iteration in 1..=MOST_ITERATIONS {
            progress(iteration as f64 / MOST_ITERATIONS as f64)?;
            let newton = last < newton_below;
            self.prepare_coupled(0.0, newton)?;
            self.solve_coupled();
            let change = largest(&self.residuals[0]) / largest(&self.omega.value).max(1e-6);
            if change > last && newton {
                newton_below /= 4.0;
            }
            damping = if change > last { (damping / 2.0).max(0.2) } else { (damping * 1.2).min(1.0) };
            add_scaled(&mut self.omega.value, damping, &self.residuals[0]);
            add_scaled(&mut self.psi.value, damping, &self.residuals[1]);
            (self.corrections, last) = (iteration, change);
            if change < 1e-11 {
                return Ok(());
            }
        }
        Err(Failure::Unsolved(
            "the steady iteration did not converge: add `time:` and march to the steady state, or use `taylor-hood`"
                .into(),
        ))
    }
}

impl Stepper for Vorticity<'_> {
    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        self.dt = dt;
        self.scale = largest(&self.omega.value);
        self.update_scale();
        if !self.scheme.transport.start_at_rest {
            // The rates of (2.38), walls included, are those of a backward step too short to change anything else.
            let (instant, initial) = (1e-6 * dt, (self.omega.value.clone(), self.psi.value.clone()));
            self.time = instant;
            self.impose_boundary(Some(dt))?;
            self.prepare_coupled(1.0 / instant, false)?;
            self.solve_coupled();
            add_scaled(&mut self.omega.rate, 1.0 / instant, &self.residuals[0]);
            add_scaled(&mut self.psi.rate, 1.0 / instant, &self.residuals[1]);
            (self.time, self.omega.value, self.psi.value) = (0.0, initial.0, initial.1);
        }
        self.coupled.take_if(|_| !self.scheme.coupled);
        let walls = (0..self.mesh.nodes.len()).filter(|&node| self.boundary.omega[node] == Omega::Wall);
        self.partition = Partition::new(&self.scheme.transport, self.mesh, walls, &self.omega.value);
        self.choose_implicit_cells();
        Ok(())
    }

    fn advance(&mut self, time: f64, dt: f64) -> Result<(), Failure> {
        let (gamma, passes) = (self.scheme.transport.gamma, self.scheme.transport.passes);
        let is_stale = (std::mem::replace(&mut self.dt, dt) != dt) | self.choose_implicit_cells();
        let (old_omega, old_psi) = (self.omega.value.clone(), self.psi.value.clone());
        self.time = time;
        self.omega.predict(gamma, dt);
        // The walls' rates are too rough to predict with.
        (0..old_omega.len())
            .filter(|&node| self.boundary.omega[node] != Omega::Free)
            .for_each(|node| self.omega.steer(node, old_omega[node], gamma, dt));
        if self.boundary.is_unsteady() || !self.problem.body_force.is_zero() {
            self.impose_boundary(Some(dt))?;
            self.update_scale();
        }
        self.corrector.begin_step(0.0);
        let (corrections, converged) = passes.run(|pass| {
            // Old factors only slow an iteration that runs to a tolerance; they would change one of fixed length.
            let is_due = if pass == 0 {
                is_stale || passes.tolerance.is_none() || self.wasted_passes[0] >= REFACTOR_AFTER
            } else {
                self.scheme.coupled && pass % REFACTOR_AFTER == 0
            };
            if is_due { self.prepare() } else { Ok(()) }.and_then(|()| self.correct())
        })?;
        let fewest = if self.wasted_passes[0] == 0 { corrections } else { self.wasted_passes[1].min(corrections) };
        self.wasted_passes = [self.wasted_passes[0] + 1 + corrections - fewest, fewest];
        self.corrections = corrections;
        self.unconverged_steps += usize::from(!converged);
        self.psi
            .rate
            .iter_mut()
            .zip(&self.psi.value)
            .zip(old_psi)
            .for_each(|((rate, new), old)| *rate = (new - old) / dt);
        Ok(())
    }

    fn courant_rate(&mut self) -> f64 {
        (0..self.mesh.cells.len()).map(|index| self.traits(index, 0.0, 1.0).courant).fold(0.0, f64::max)
    }

    fn diffusive_limit(&self) -> f64 {
        let cells = (0..self.mesh.cells.len()).filter(|_| matches!(self.scheme.transport.stepping, Stepping::Explicit));
        1.0 / cells.map(|index| self.traits(index, 0.0, 1.0).diffusion_number).fold(0.0, f64::max)
    }
}
