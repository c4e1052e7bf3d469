//! Three explicit steps of convection, weighted diffusion, then a projection: Kjellgren 1997, sections 4 and 5.

use nalgebra::{Matrix4, Vector2};

use super::momentum::Momentum;
pub use super::momentum::{Jacobi, JacobiDiagonal};
use super::poisson::Mobility;
use super::{Advance, Flow};
use crate::engine::element::Sample;
use crate::engine::flow::{Components, add_vector, set_vector, vector_at, zeros};
use crate::engine::linear::{Diagonals, Matrix, Numbering, add_scaled, assemble, update};
use crate::engine::solution::Failure;

/// How far each stage reaches into the step. All start from u^n, as (5.9) to (5.11) have it.
pub const STAGES: [f64; 3] = [1.0 / 3.0, 0.5, 1.0];

#[derive(Clone, Copy)]
pub struct Scheme {
    /// The implicit share of diffusion in (5.11).
    pub beta: f64,
    pub lumped: bool,
    pub one_point_convection: bool,
    /// Without it, the momentum equations are solved exactly.
    pub jacobi: Option<Jacobi>,
    /// Type 1: the projection holds only the normal velocity on a wall.
    pub slips_in_projection: bool,
    /// Start each step with the walls' own velocity, instead of the slip that the projection left.
    pub discards_slip: bool,
    /// Unlike the paper, keep the old pressure and project for its increment (Gresho 1990), and let the first two stages
    /// feel the last step's pressure and diffusion. A steady state then does not depend on the step.
    pub incremental: bool,
}

impl Scheme {
    /// How much of the diffusion limits the step.
    pub fn explicit_share(&self) -> f64 {
        (1.0 - 2.0 * self.beta).max(0.0)
    }
}

pub struct FractionalStep<'a> {
    scheme: &'a Scheme,
    /// M and D on one pattern, and room for their sum.
    matrices: [Matrix; 3],
    diffusion: Diagonals,
    /// With the full constraints, whatever the projection allows.
    mobility: Mobility,
    /// For the first two stages.
    mass: Option<Momentum>,
    /// For the last, with the step that it was formed for.
    last: Option<(f64, Momentum)>,
    stage: Components,
    increment: Components,
    /// What the forces, and an incremental scheme's old pressure, do to the lumped mass.
    pushed: Option<Components>,
    /// For an incremental scheme, the convective force of the last step.
    last_convection: Option<Components>,
}

impl<'a> FractionalStep<'a> {
    pub(super) fn new(scheme: &'a Scheme, flow: &Flow) -> Self {
        let (mesh, count) = (flow.mesh, flow.mesh.nodes.len());
        let all = Numbering::new(count, |_| true);
        let global = |term: &dyn Fn(Sample) -> Matrix4<f64>| {
            assemble(&all, mesh.cells.iter().enumerate(), |index| {
                mesh.element(&mesh.cells[index]).gauss().map(term).sum()
            })
        };
        let diffusion = global(&|point| point.grad.transpose() * point.grad * point.weight);
        let layout = Diagonals::new(&diffusion);
        let matrices = if scheme.lumped && scheme.beta == 0.0 {
            std::array::from_fn(|_| Matrix::zero((0, 0)))
        } else {
            let mass = global(&|point| if scheme.lumped { Matrix4::from_diagonal(&point.n) } else { point.n * point.n.transpose() } * point.weight);
            [mass.clone(), diffusion, mass]
        };
        let mobility = Mobility::new(&flow.lumped_mass, &flow.walls.constraints);
        Self {
            scheme,
            matrices,
            diffusion: layout,
            mobility,
            mass: None,
            last: None,
            stage: zeros(count),
            increment: zeros(count),
            pushed: None,
            last_convection: None,
        }
    }

    fn form_solvers(&mut self, flow: &Flow, dt: f64) -> Result<(), Failure> {
        let (Scheme { beta, lumped, jacobi, .. }, constraints) = (*self.scheme, &flow.walls.constraints);
        let [mass, diffusion, sum] = &mut self.matrices;
        if self.mass.is_none() {
            self.mass = Some(if lumped {
                Momentum::lumped(&flow.lumped_mass, constraints)
            } else {
                Momentum::new(mass, jacobi, &flow.lumped_mass, constraints, None)?
            });
        }
        if beta > 0.0 && self.last.as_ref().is_none_or(|(step, _)| *step != dt) {
            sum.data_mut().copy_from_slice(mass.data());
            add_scaled(sum.data_mut(), beta * dt * flow.problem.viscosity, diffusion.data());
            let jacobi = jacobi.or_else(|| Jacobi::converging(sum, &flow.lumped_mass).filter(|_| lumped));
            let earlier = self.last.take().map(|(_, solver)| solver);
            self.last = Some((dt, Momentum::new(sum, jacobi, &flow.lumped_mass, constraints, earlier)?));
        }
        Ok(())
    }

    /// Forces act through the lumped mass, like the pressure, so that a pressure can balance them exactly.
    fn form_push(&mut self, flow: &mut Flow) {
        let has_traction_term =
            flow.problem.full_stress && !(flow.walls.open.is_empty() && flow.walls.slipping.is_empty());
        if !self.scheme.incremental && flow.load.is_none() && flow.body_force.is_none() && !has_traction_term {
            return;
        }
        let pushed = self.pushed.get_or_insert_with(|| zeros(flow.mesh.nodes.len()));
        for (axis, pushed) in pushed.iter_mut().enumerate() {
            match &flow.body_force {
                Some(force) => {
                    pushed.copy_from_slice(&force[axis]);
                    update(pushed, &flow.lumped_mass, |force, mass| force * mass);
                }
                None => pushed.fill(0.0),
            }
            flow.load.iter().for_each(|load| add_scaled(pushed, 1.0, &load[axis]));
        }
        if self.scheme.incremental {
            flow.batches.add_pressure_force(&flow.pressure, pushed);
        }
        // For a solenoidal flow the full stress differs from the Laplacian only by derivatives along the boundary.
        for facet in flow.mesh.boundary.iter().filter(|_| has_traction_term) {
            let change = vector_at(&flow.values(), facet.nodes[1]) - vector_at(&flow.values(), facet.nodes[0]);
            facet.nodes.iter().for_each(|&node| {
                add_vector(pushed, node, Vector2::new(change.y, -change.x) * (flow.problem.viscosity / 2.0))
            });
        }
        self.mobility.apply(pushed);
    }

    /// Leaves u^n plus the stage's increment in `stage`.
    fn take_stage(&mut self, flow: &mut Flow, index: usize, dt: f64) {
        let (reach, is_last) = (STAGES[index] * dt, index + 1 == STAGES.len());
        let given = (flow.walls.is_unsteady() && !is_last).then(|| flow.given_at(flow.time - dt + reach));
        let Flow { velocity, force, problem, walls, .. } = flow;
        let old = velocity.each_ref().map(|component| &component.value[..]);
        let convecting = if index == 0 { old } else { [&self.stage[0][..], &self.stage[1]] };
        flow.batches.add_convection(self.scheme.one_point_convection, convecting, -reach * problem.inertia, force);
        // An acceleration that is known already, so that only the rest is solved for.
        let mut known = self.pushed.as_ref().map(|pushed| [&pushed[0][..], &pushed[1]]);
        match &mut self.last_convection {
            Some(last) if is_last => last
                .iter_mut()
                .zip(&*force)
                .for_each(|(last, force)| update(last, force, move |_, force| force * (1.0 / dt))),
            // The last step's acceleration, with its convection replaced by the stage's.
            Some(last) => {
                force.iter_mut().zip(last).for_each(|(force, last)| add_scaled(force, -reach, last));
                known = Some(velocity.each_ref().map(|component| &component.rate[..]));
            }
            None => {}
        }
        if is_last {
            self.diffusion.add_product(force.each_mut().map(|force| &mut force[..]), -dt * problem.viscosity, old);
        }
        if let Some(known) = known.filter(|_| is_last && self.scheme.beta > 0.0) {
            self.diffusion.add_product(
                force.each_mut().map(|force| &mut force[..]),
                -dt * dt * self.scheme.beta * problem.viscosity,
                known,
            );
        }
        self.increment.iter_mut().for_each(|increment| increment.fill(0.0));
        for (&(node, _), value) in walls.given.iter().zip(given.as_ref().unwrap_or(&flow.given)) {
            let covered = known.map_or_else(Vector2::zeros, |known| vector_at(&known, node) * reach);
            set_vector(&mut self.increment, node, value - vector_at(&old, node) - covered);
        }
        let implicit = self.last.as_mut().filter(|_| is_last).map(|(_, solver)| solver);
        if let Some(solver) = implicit.or(self.mass.as_mut()) {
            solver.solve(force, &mut self.increment);
        }
        std::mem::swap(&mut self.stage, &mut self.increment);
        for (axis, stage) in self.stage.iter_mut().enumerate() {
            add_scaled(stage, 1.0, old[axis]);
            known.iter().for_each(|known| add_scaled(stage, reach, known[axis]));
        }
    }
}

impl Advance for FractionalStep<'_> {
    /// Finds the pressure that keeps the initial acceleration free of divergence.
    fn start(&mut self, flow: &mut Flow, dt: f64) -> Result<(), Failure> {
        self.form_push(flow);
        let rates = flow.given_rates(dt);
        let Flow { velocity, force, problem, .. } = flow;
        let old = velocity.each_ref().map(|component| &component.value[..]);
        flow.batches.add_convection(self.scheme.one_point_convection, old, -problem.inertia, force);
        self.last_convection = self.scheme.incremental.then(|| force.clone());
        self.diffusion.add_product(force.each_mut().map(|force| &mut force[..]), -problem.viscosity, old);
        let mut rate = velocity.each_mut().map(|component| &mut component.rate[..]);
        self.pushed.iter().flatten().zip(&mut rate).for_each(|(pushed, rate)| rate.copy_from_slice(pushed));
        flow.walls.impose(&mut rate, &rates);
        self.mobility.drain_into(force, 1.0, rate);
        flow.project(|component| &mut component.rate)?;
        flow.pressure.copy_from_slice(&flow.cell_work);
        Ok(())
    }

    fn advance(&mut self, flow: &mut Flow, dt: f64) -> Result<(), Failure> {
        self.form_solvers(flow, dt)?;
        if self.scheme.discards_slip {
            let given = flow.given_at(flow.time - dt);
            flow.walls.impose(&mut flow.velocity.each_mut().map(|component| &mut component.value), &given);
        }
        flow.update_forces(flow.time - dt / 2.0, false);
        self.form_push(flow);
        (0..STAGES.len()).for_each(|index| self.take_stage(flow, index, dt));
        flow.velocity
            .iter_mut()
            .zip(&mut self.stage)
            .for_each(|(component, stage)| std::mem::swap(&mut component.value, stage));
        flow.project(|component| &mut component.value)?; // (4.6) and (4.7)
        let kept = f64::from(self.scheme.incremental);
        update(&mut flow.pressure, &flow.cell_work, move |old, potential| kept * old + potential * (1.0 / dt));
        for (component, old) in flow.velocity.iter_mut().zip(&self.stage) {
            component.rate.copy_from_slice(&component.value);
            update(&mut component.rate, old, move |new, old| (new - old) * (1.0 / dt));
        }
        Ok(())
    }
}
