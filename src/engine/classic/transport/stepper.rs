//! Assembles and advances M a + C phi = F, Brooks & Hughes (4.2.1).

use std::borrow::Cow;

use nalgebra::{Matrix2, Matrix4, Vector2};
use rayon::prelude::*;

use super::{
    CellTraits, Corrector, Discretisation, ElementMatrices, Kernel, Partition, Problem, Stepping, TransportScheme,
    Velocity, subtract_action,
};
use crate::engine::classic::Grid;
use crate::engine::classic::predictor::{Evolving, check_bounded, relative};
use crate::engine::classic::residual::ResidualCheck;
use crate::engine::element::Position;
use crate::engine::function::{Function, VectorFunction};
use crate::engine::linear::{Diagonals, Numbering, add_scaled, assemble, iteration_error, largest};
use crate::engine::march::{Progress, State, Stepper};
use crate::engine::mesh::place_name;
use crate::engine::models::transport::Condition;
use crate::engine::plane::element::{Geometry, QuadraturePoint};
use crate::engine::plane::{Cell, PlaneMesh};
use crate::engine::solution::{Failure, Solution};
use crate::engine::space::boundary::Owners;

const PASSES_BEFORE_FREEZING: usize = 5;
const CELLS_WORTH_A_THREAD: usize = 4096;

pub struct Transport<'a> {
    mesh: &'a PlaneMesh,
    problem: &'a Problem,
    scheme: &'a TransportScheme,
    prescribed: Vec<(usize, &'a Function)>,
    /// Each facet that has one, with its unit normal.
    fluxes: Vec<(usize, Position, &'a Function)>,
    diffusivity_divergence: VectorFunction,
    phi: Evolving,
    /// Burgers' weight flips with the sign of phi, and can make the corrections chatter. So it stops following them.
    frozen_wind: Option<Vec<f64>>,
    time: f64,
    dt: f64,
    elements: Vec<ElementMatrices>,
    /// M and C, where they are constant and a global matrix is allowed.
    assembled: Option<[Diagonals; 2]>,
    load: Vec<f64>,
    /// The fastest change that the load alone could cause.
    load_rate: f64,
    residual: Vec<f64>,
    corrector: Corrector<'a>,
    partition: Option<Partition>,
    /// The size of solution that the data could explain.
    scale: f64,
    corrections: usize,
    unconverged_steps: usize,
    check: ResidualCheck,
}

impl<'a> Transport<'a> {
    pub fn new(Grid { mesh, space, .. }: Grid<'a>, problem: &'a Problem, scheme: &'a TransportScheme) -> Self {
        let owners = Owners::new(space, &problem.boundary);
        let (mut prescribed, mut fluxes) = (Vec::new(), Vec::new());
        for (node, condition) in owners.nodes(&problem.boundary) {
            if let Condition::Value(value) = condition {
                prescribed.push((node, value));
            }
        }
        for (facet, condition) in owners.facets(&problem.boundary) {
            if let Condition::Flux(Some(flux)) = condition {
                fluxes.push((facet, space.mesh.facet_area(space.mesh.boundary[facet]).normalize(), flux));
            }
        }
        let mut initial: Vec<f64> = mesh.nodes.iter().map(|&node| problem.initial.at(node, 0.0)).collect();
        for &(node, value) in &prescribed {
            initial[node] = value.at(mesh.nodes[node], 0.0);
        }
        Self {
            mesh,
            problem,
            scheme,
            partition: Partition::new(scheme, mesh, prescribed.iter().map(|&(node, _)| node), &initial),
            prescribed,
            fluxes,
            scale: largest(&initial),
            diffusivity_divergence: problem.diffusivity.divergence(),
            phi: Evolving::at_rest(initial),
            frozen_wind: None,
            time: 0.0,
            dt: 0.0,
            elements: Vec::new(),
            assembled: None,
            load: vec![0.0; mesh.nodes.len()],
            load_rate: 0.0,
            residual: vec![0.0; mesh.nodes.len()],
            corrector: Corrector::new(mesh, scheme, owners.of_node.iter().map(Option::is_none).collect()),
            corrections: 0,
            unconverged_steps: 0,
            check: ResidualCheck::new(scheme, matches!(problem.velocity, Velocity::Given(_))),
        }
    }

    fn is_nonlinear(&self) -> bool {
        matches!(self.problem.velocity, Velocity::Own(_))
    }

    fn has_constant_matrices(&self) -> bool {
        matches!(&self.problem.velocity, Velocity::Given(velocity) if !velocity.is_unsteady())
            && !self.problem.diffusivity.is_unsteady()
    }

    #[inline]
    fn velocity(&self, cell: &Cell, point: &QuadraturePoint) -> Vector2<f64> {
        match &self.problem.velocity {
            Velocity::Given(velocity) => velocity.at(point.x, self.time),
            Velocity::Own(direction) => direction * point.n.dot(&cell.gather(&self.phi.value)),
        }
    }

    fn kernel<'k>(
        &'k self,
        space: &'k Discretisation,
        cell: &'k Cell,
        geometry: &'k Geometry,
    ) -> Kernel<'k, impl Fn(&QuadraturePoint) -> Vector2<f64>, impl Fn(&QuadraturePoint) -> Matrix2<f64>> {
        let diffusivity = |point: &QuadraturePoint| self.problem.diffusivity.at(point.x, self.time);
        Kernel::new(space, geometry, move |point: &QuadraturePoint| self.velocity(cell, point), diffusivity, self.dt)
    }

    fn integrate(&self, space: &Discretisation) -> Vec<ElementMatrices> {
        let element = |cell: &Cell| {
            let geometry = Geometry::new(self.mesh.element(cell));
            let divergence = |point: &QuadraturePoint| self.diffusivity_divergence.at(point.x, self.time);
            let mut kernel = self.kernel(space, cell, &geometry);
            if !self.diffusivity_divergence.is_zero() {
                kernel = kernel.with_varying_diffusivity(&divergence);
            }
            match (&self.problem.velocity, &self.frozen_wind) {
                (Velocity::Own(direction), Some(phi)) => {
                    kernel.upwinded_by(&(direction * cell.gather(phi).transpose()), self.dt).matrices()
                }
                _ => kernel.matrices(),
            }
        };
        self.mesh.cells.par_iter().with_min_len(CELLS_WORTH_A_THREAD).map(element).collect()
    }

    fn form_matrices(&mut self) {
        self.elements = self.integrate(&self.scheme.space);
        if self.has_constant_matrices() && self.scheme.ebe.is_none() && self.dt > 0.0 {
            let all = Numbering::new(self.mesh.nodes.len(), |_| true);
            let global = |part: fn(&ElementMatrices) -> Matrix4<f64>| {
                Diagonals::new(&assemble(&all, self.mesh.cells.iter().enumerate(), |index| part(&self.elements[index])))
            };
            self.assembled =
                Some(rayon::join(|| global(|element| element.mass), || global(|element| element.stiffness)).into());
        }
        self.form_load();
    }

    fn form_load(&mut self) {
        let mut load = vec![0.0; self.mesh.nodes.len()];
        if !self.problem.source.is_zero() {
            for cell in &self.mesh.cells {
                let geometry = Geometry::new(self.mesh.element(cell));
                let kernel = self.kernel(&self.scheme.space, cell, &geometry);
                cell.scatter_add(&kernel.load(|x| self.problem.source.at(x, self.time)), &mut load);
            }
        }
        for &(facet, normal, flux) in &self.fluxes {
            for (node, point, share) in self.mesh.segment_shares(&self.mesh.boundary[facet]) {
                load[node] += flux.on_boundary(point.push(0.0), normal, self.time) * share;
            }
        }
        self.load_rate =
            load.iter().zip(&self.corrector.lumped_mass).map(|(load, mass)| (load / mass).abs()).fold(0.0, f64::max);
        self.load = load;
    }

    /// (4.2.6). `has_rate` is false when the rate is known to be zero everywhere.
    fn form_residual(&mut self, has_rate: bool) {
        self.residual.copy_from_slice(&self.load);
        let Evolving { value, rate } = &self.phi;
        match &self.assembled {
            Some([mass, stiffness]) => {
                stiffness.add_product([&mut self.residual], -1.0, [value]);
                if has_rate {
                    mass.add_product([&mut self.residual], -1.0, [rate]);
                }
            }
            None => subtract_action(&self.mesh.cells, &self.elements, rate, value, &mut self.residual),
        }
    }

    fn prepare_corrector(&mut self) -> Result<(), Failure> {
        let galerkin =
            matches!(self.scheme.stepping, Stepping::Split).then(|| self.integrate(&self.scheme.space.galerkin_part()));
        let (elements, gamma_dt) = (galerkin.as_ref().unwrap_or(&self.elements), self.scheme.gamma * self.dt);
        self.corrector.prepare(|index| elements[index].effective(gamma_dt))
    }

    fn traits(&self, index: usize, layer: f64, dt: f64) -> CellTraits {
        let cell = &self.mesh.cells[index];
        let element = self.mesh.element(cell);
        let centre = element.centre();
        let diffusivity = self.problem.diffusivity.at(centre.x, self.time).abs().column_sum().max();
        let courant = dt * centre.crossing_rate(self.velocity(cell, &centre));
        CellTraits {
            centre: centre.x,
            time: self.time,
            courant,
            diffusion_number: dt * diffusivity * element.diffusion_rate() / 2.0,
            layer,
        }
    }

    /// Returns whether the implicit cells changed.
    fn choose_implicit_cells(&mut self) -> bool {
        let traits = |index: usize, layer: f64| self.traits(index, layer, self.dt);
        let cells = self.partition.as_ref().map(|partition| partition.select(self.mesh, &self.phi.value, traits));
        cells.is_some_and(|cells| self.corrector.make_implicit(cells))
    }

    /// Sets the prescribed nodes after the predictor, and returns whether any of them moves.
    fn impose_boundary(&mut self) -> bool {
        let TransportScheme { gamma, ref stepping, .. } = *self.scheme;
        let mut moves = false;
        for &(node, value) in self.prescribed.iter().filter(|(_, value)| value.is_unsteady()) {
            let (x, time) = (self.mesh.nodes[node], self.time);
            if matches!(stepping, Stepping::Implicit) && gamma >= 0.5 {
                self.phi.steer(node, value.at(x, time), gamma, self.dt);
            } else {
                // After a jump in the boundary value, the rate that the corrector implies oscillates. Only the implicit
                // scheme is unaffected by that, so the others take the data's own rate.
                self.phi.value[node] = value.at(x, time);
                self.phi.rate[node] = value.rate(x, time, self.dt);
            }
            self.scale = self.scale.max(self.phi.value[node].abs());
            moves = true;
        }
        moves
    }

    fn check_residual(&mut self) -> Result<(), Failure> {
        if self.is_nonlinear() {
            self.form_matrices();
        }
        let mut is_free = vec![true; self.load.len()];
        for &(node, _) in &self.prescribed {
            is_free[node] = false;
        }
        let elements = self.mesh.cells.iter().zip(self.elements.iter().copied());
        self.check.judge("phi", elements, (&self.phi, 0.0), &self.load, |node| is_free[node])
    }

    /// Bad data must not pass for a divergence.
    fn check_data(&self) -> Result<(), Failure> {
        let is_given_badly = |&(node, value): &(usize, &Function)| {
            value.is_unsteady() && !value.at(self.mesh.nodes[node], self.time).is_finite()
        };
        let bad_value = self.prescribed.iter().find(|own| is_given_badly(own)).map(|&(node, _)| node);
        let bad_load =
            || if largest(&self.load).is_nan() { self.load.iter().position(|load| !load.is_finite()) } else { None };
        let Some(node) = bad_value.or_else(bad_load) else { return Ok(()) };
        let place = place_name(self.mesh.nodes[node].push(0.0), if self.mesh.is_line() { 1 } else { 2 });
        Err(Failure::Unsolved(format!(
            "the source or the boundary data are not finite near {place} at t = {}: guard them with `if`",
            self.time
        )))
    }
}

impl Stepper for Transport<'_> {
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        self.form_matrices();
        self.check_data()?;
        progress(0.2)?;
        self.corrector.prepare(|index| self.elements[index].stiffness)?;
        // The second solve removes the round-off of the first, which a nearly singular Galerkin matrix magnifies.
        for _ in 0..if self.scheme.ebe.is_some() { 1 } else { 2 } {
            progress(0.9)?;
            self.form_residual(false);
            self.corrector.solve(&mut self.residual, &|| progress(0.9))?;
            add_scaled(&mut self.phi.value, 1.0, &self.residual);
        }
        self.corrections = 1;
        self.check_residual()
    }

    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        self.dt = dt;
        self.corrector.allow_iteration(self.scheme);
        self.form_matrices();
        if !self.scheme.start_at_rest {
            for &(node, value) in &self.prescribed {
                self.phi.rate[node] = value.rate(self.mesh.nodes[node], 0.0, dt);
            }
            let mut mass = self.corrector.all_implicit(self.scheme);
            mass.allow_iteration(self.scheme);
            mass.prepare(|index| self.elements[index].mass).map_err(|failure| {
                Failure::Unsolved(format!(
                    "the initial rate cannot be found ({failure}); `initial-rate: zero` does without it"
                ))
            })?;
            self.form_residual(true);
            mass.solve(&mut self.residual, &|| Ok(()))?;
            add_scaled(&mut self.phi.rate, 1.0, &self.residual);
        }
        self.choose_implicit_cells();
        self.prepare_corrector()
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        let is_stale = std::mem::replace(&mut self.dt, dt) != dt || !self.has_constant_matrices();
        let has_new_cells = self.choose_implicit_cells();
        self.time = time;
        let TransportScheme { gamma, passes, .. } = *self.scheme;
        let last_change = dt * largest(&self.phi.rate);
        self.phi.predict(gamma, dt);
        let boundary_moves = self.impose_boundary();
        self.corrector.begin_step(iteration_error(largest(&self.phi.value), last_change) / (gamma * dt).max(dt / 2.0));
        let (corrections, converged) = passes.run(|pass| {
            let is_first = pass == 0;
            if (is_first && is_stale) || self.is_nonlinear() {
                if self.is_nonlinear() {
                    if is_first || pass == PASSES_BEFORE_FREEZING {
                        self.frozen_wind = (!is_first).then(|| self.phi.value.clone());
                    }
                    check_bounded("phi", &self.phi.value, self.scale + dt * self.load_rate)?;
                }
                self.form_matrices();
                self.prepare_corrector()?;
            } else if is_first {
                if has_new_cells {
                    self.prepare_corrector()?;
                }
                if self.problem.source.is_unsteady() || self.fluxes.iter().any(|(.., flux)| flux.is_unsteady()) {
                    self.form_load();
                }
            }
            self.form_residual(!is_first || boundary_moves);
            self.corrector.solve(&mut self.residual, &|| progress(0.0))?;
            self.phi.correct(gamma, dt, &self.residual);
            Ok(passes.tolerance.map_or(0.0, |_| relative(gamma * dt * largest(&self.residual), &self.phi.value)))
        })?;
        self.corrections = corrections;
        self.unconverged_steps += usize::from(!converged);
        self.scale += dt * self.load_rate;
        self.check_data()?;
        check_bounded("phi", &self.phi.value, self.scale)?;
        if self.check.is_due(converged) { self.check_residual() } else { Ok(()) }
    }

    fn courant_rate(&mut self) -> f64 {
        (0..self.mesh.cells.len()).map(|index| self.traits(index, 0.0, 1.0).courant).fold(0.0, f64::max)
    }

    fn diffusive_limit(&self) -> f64 {
        if !matches!(self.scheme.stepping, Stepping::Explicit) {
            return f64::INFINITY;
        }
        1.0 / (0..self.mesh.cells.len()).map(|index| self.traits(index, 0.0, 1.0).diffusion_number).fold(0.0, f64::max)
    }
}

impl State for Transport<'_> {
    fn field(&mut self, _: usize) -> Cow<'_, [f64]> {
        Cow::Borrowed(&self.phi.value)
    }

    fn rate(&mut self, _: usize) -> Option<Vec<f64>> {
        Some(self.phi.rate.clone())
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        self.corrector.diagnose(record);
        record("corrections", self.corrections as f64);
    }

    fn implicit_cells(&self) -> Vec<bool> {
        self.corrector.chosen_cells()
    }

    fn conclude(&mut self, solution: &mut Solution) {
        if solution.failure.is_none() && self.check.is_pending() {
            solution.failure = self.check_residual().err();
        }
        self.check.conclude("residual", solution);
        self.corrector.conclude(solution);
        solution.state_unconverged(self.unconverged_steps);
    }
}
