//! Bilinear velocity with constant pressure: what the two time-stepping algorithms share.

mod batches;
mod derived;
pub mod fractional_step;
mod modes;
mod momentum;
pub mod multicorrector;
mod poisson;

use std::borrow::Cow;
use std::sync::Arc;

use nalgebra::Vector2;

use super::{Components, Constraint, Problem, RUNAWAY, Walls, add_vector, check_net_flux, zeros};
use crate::engine::element::facet_points;
use crate::engine::linear::{Matrix, largest};
use crate::engine::march::{ForceFrom, Progress, State, Stepper, Time, Watch, march};
use crate::engine::mesh::{Mesh, Region};
use crate::engine::predictor::{Evolving, check_below};
use crate::engine::solution::{Failure, Field, Solution};
use batches::Batches;
use derived::Derived;
use modes::{Modes, Reconciler};
use poisson::{Mobility, Poisson};

pub const FACTS: [&str; 5] = ["unknowns", "pressure-unknowns", "pressure-modes", "divergence", "boundary-change"];
/// The divergence is examined this often, and at the end.
const EXAMINED_EVERY: usize = 64;

pub enum Algorithm {
    Multicorrector(multicorrector::Scheme),
    FractionalStep(fractional_step::Scheme),
}

pub struct Scheme {
    pub algorithm: Algorithm,
    /// With it, the pressure is found by conjugate gradients.
    pub pressure_tolerance: Option<f64>,
}

trait Advance {
    /// The velocity is already free of divergence.
    fn start(&mut self, flow: &mut Flow, dt: f64) -> Result<(), Failure>;
    /// `flow.time` is already the new time.
    fn advance(&mut self, flow: &mut Flow, dt: f64) -> Result<(), Failure>;
}

struct Flow<'a> {
    mesh: &'a Mesh,
    problem: &'a Problem,
    batches: Batches,
    walls: Walls<'a>,
    lumped_mass: Vec<f64>,
    /// How the nodes answer a pressure.
    mobility: Mobility,
    modes: Modes,
    reconciler: Reconciler,
    poisson: Poisson,
    time: f64,
    velocity: [Evolving; 2],
    pressure: Vec<f64>,
    /// The prescribed velocities at `time`, in the order of `Walls::given`.
    given: Vec<Vector2<f64>>,
    /// Tractions and nodal forces.
    load: Option<Components>,
    /// The body force at the nodes.
    body_force: Option<Components>,
    /// Zero between uses.
    force: Components,
    cell_work: Vec<f64>,
    /// The speed that the data could explain, and how fast the forces could raise it.
    scale: [f64; 2],
}

impl Scheme {
    pub fn columns(&self) -> Vec<&'static str> {
        self.pressure_tolerance.map(|_| "iterations").into_iter().collect()
    }

    /// Rough nanoseconds for each cell and step.
    pub fn effort(&self) -> f64 {
        let solve = if self.pressure_tolerance.is_some() { 300.0 } else { 12.0 };
        match &self.algorithm {
            Algorithm::Multicorrector(own) => own.passes as f64 * (solve + 12.0),
            Algorithm::FractionalStep(own) => solve + 15.0 + if own.lumped && own.beta == 0.0 { 0.0 } else { 25.0 },
        }
    }

    fn projected_constraints(&self, walls: &Walls) -> Vec<Constraint> {
        match &self.algorithm {
            Algorithm::FractionalStep(scheme) if scheme.slips_in_projection => walls.normal_only(),
            _ => walls.constraints.clone(),
        }
    }
}

impl<'a> Flow<'a> {
    fn new(mesh: &'a Mesh, problem: &'a Problem, scheme: &Scheme) -> Result<(Self, Matrix), Failure> {
        let (walls, batches, lumped_mass, count) =
            (Walls::new(mesh, problem), Batches::new(mesh), mesh.lumped_mass(), mesh.nodes.len());
        let constraints = scheme.projected_constraints(&walls);
        let matrix = poisson::matrix(mesh, &lumped_mass, &constraints);
        let modes = Modes::find(&matrix, mesh);
        let flow = Self {
            mesh,
            problem,
            mobility: Mobility::new(&lumped_mass, &constraints),
            reconciler: Reconciler::new(&modes, mesh, &batches, &walls),
            poisson: Poisson::new(matrix.clone(), &modes, scheme.pressure_tolerance)?,
            time: 0.0,
            velocity: problem
                .initial
                .0
                .each_ref()
                .map(|initial| Evolving::at_rest(mesh.nodes.iter().map(|&node| initial.at(node, 0.0)).collect())),
            pressure: batches.cell_vector(),
            given: Vec::new(),
            load: None,
            body_force: None,
            force: zeros(count),
            cell_work: batches.cell_vector(),
            scale: [0.0; 2],
            batches,
            walls,
            lumped_mass,
            modes,
        };
        Ok((flow, matrix))
    }

    fn values(&self) -> [&[f64]; 2] {
        self.velocity.each_ref().map(|component| &component.value[..])
    }

    fn speed(&self) -> f64 {
        let [u, v] = self.values().map(largest);
        if u > v { u } else { v + 0.0 * u }
    }

    fn given_at(&mut self, time: f64) -> Vec<Vector2<f64>> {
        let mut values = self.walls.values(self.mesh, time);
        self.reconciler.apply(&mut values);
        values
    }

    fn given_rates(&mut self, dt: f64) -> Vec<Vector2<f64>> {
        let rate = |&(node, velocity): &(usize, &crate::engine::function::VectorFunction)| {
            Vector2::from(velocity.0.each_ref().map(|component| component.rate(self.mesh.nodes[node], self.time, dt)))
        };
        let mut rates: Vec<Vector2<f64>> = self.walls.given.iter().map(rate).collect();
        self.reconciler.apply(&mut rates);
        rates
    }

    fn update_boundary(&mut self, is_first: bool) -> Result<(), Failure> {
        if is_first || self.walls.is_unsteady() {
            check_net_flux(self.mesh, self.problem, &self.walls, self.time).map_err(Failure::Unsolved)?;
            self.given = self.given_at(self.time);
            self.scale[0] = self.given.iter().map(Vector2::norm).fold(self.scale[0], f64::max);
        }
        Ok(())
    }

    /// Sets `load` and `body_force` for `time`.
    fn update_forces(&mut self, time: f64, is_first: bool) {
        let (mesh, problem) = (self.mesh, self.problem);
        let loads = || {
            self.walls
                .tractions
                .iter()
                .map(|(_, traction)| *traction)
                .chain(problem.nodal_forces.iter().map(|(_, force)| force))
        };
        if loads().any(|load| if is_first { !load.is_zero() } else { load.is_unsteady() }) {
            let mut load = self.load.take().unwrap_or_else(|| zeros(mesh.nodes.len()));
            load.iter_mut().for_each(|component| component.fill(0.0));
            let mut push = 0.0f64;
            let mut add = |node: usize, force: Vector2<f64>| {
                add_vector(&mut load, node, force);
                push = push.max(force.norm() / self.lumped_mass[node]);
            };
            for &(facet, traction) in &self.walls.tractions {
                let ends = mesh.boundary[facet].nodes;
                for (point, n, weight) in facet_points(mesh.nodes[ends[0]], mesh.nodes[ends[1]]) {
                    (0..2).for_each(|end| add(ends[end], traction.at(point, time) * (n[end] * weight)));
                }
            }
            problem.nodal_forces.iter().for_each(|(node, force)| add(*node, force.at(mesh.nodes[*node], time)));
            (self.load, self.scale[1]) = (Some(load), self.scale[1].max(push));
        }
        if if is_first { !problem.body_force.is_zero() } else { problem.body_force.is_unsteady() } {
            let force: Components = problem
                .body_force
                .0
                .each_ref()
                .map(|component| mesh.nodes.iter().map(|&node| component.at(node, time)).collect());
            self.scale[1] = self.scale[1].max(largest(&force[0])).max(largest(&force[1]));
            self.body_force = Some(force);
        }
    }

    /// Removes the divergence of the velocity or of its rate, leaving the potential that did so in `cell_work`.
    fn project(&mut self, part: fn(&mut Evolving) -> &mut [f64]) -> Result<(), Failure> {
        let [u, v] = self.velocity.each_mut().map(part);
        self.batches.divergence([u, v], -1.0, &mut self.cell_work);
        self.poisson.solve(&mut self.cell_work[..self.batches.cells])?;
        self.batches.add_pressure_force(&self.cell_work, &mut self.force);
        self.mobility.drain_into(&mut self.force, 1.0, [u, v]);
        Ok(())
    }

    /// The largest flux out of a cell, over the flux that the fastest speed would carry across it.
    fn divergence(&mut self, areas: &[f64]) -> f64 {
        let mut flux = std::mem::take(&mut self.cell_work);
        self.batches.divergence(self.values(), 1.0 / self.speed().max(self.scale[0]).max(f64::MIN_POSITIVE), &mut flux);
        let worst = flux.iter().zip(areas).map(|(flux, area)| flux.abs() / area.sqrt()).fold(0.0, f64::max);
        self.cell_work = flux;
        worst
    }
}

struct Solver<'a> {
    flow: Flow<'a>,
    algorithm: Box<dyn Advance + 'a>,
    derived: Derived,
    /// Above this the run fails; `None` for the forms that allow some divergence.
    allowed_divergence: Option<f64>,
    worst_divergence: f64,
    diffusive_limit: f64,
    steps: usize,
}

pub fn solve(
    mesh: &Arc<Mesh>,
    problem: &Problem,
    scheme: &Scheme,
    time: &Time,
    watch: &Watch,
    progress: Progress,
) -> Solution {
    let (flow, matrix) = match Flow::new(mesh, problem, scheme) {
        Ok(parts) => parts,
        Err(failure) => return Solution::failed(failure),
    };
    let (algorithm, is_incompressible, explicit_share): (Box<dyn Advance>, _, _) = match &scheme.algorithm {
        Algorithm::Multicorrector(own) => (
            Box::new(multicorrector::Multicorrector::new(own, matrix)),
            own.is_incompressible(),
            if problem.full_stress { 2.0 } else { 1.0 },
        ),
        Algorithm::FractionalStep(own) => {
            (Box::new(fractional_step::FractionalStep::new(own, &flow)), true, own.explicit_share())
        }
    };
    let stiffest = mesh.cells.iter().map(|cell| mesh.element(cell).diffusion_rate()).fold(0.0, f64::max);
    let mut solver = Solver {
        derived: Derived::new(mesh),
        allowed_divergence: is_incompressible
            .then(|| scheme.pressure_tolerance.map_or(1e-6, |tolerance| (1e4 * tolerance).max(1e-6))),
        worst_divergence: 0.0,
        diffusive_limit: 2.0 / (explicit_share * problem.viscosity * stiffest),
        steps: 0,
        flow,
        algorithm,
    };
    march(&mut solver, mesh, time, watch, progress)
}

impl Solver<'_> {
    fn examine_divergence(&mut self) -> Result<(), Failure> {
        let divergence = self.flow.divergence(self.derived.areas());
        self.worst_divergence = self.worst_divergence.max(divergence);
        if self.allowed_divergence.is_some_and(|allowed| divergence > allowed) {
            let cause = format!(
                "a cell leaks {divergence:.1e} of the flow at t = {}: the boundary data cannot be met on this mesh",
                self.flow.time
            );
            return Err(Failure::Unsolved(format!("{cause}; open a boundary, or use `taylor-hood`")));
        }
        Ok(())
    }
}

impl Stepper for Solver<'_> {
    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        let flow = &mut self.flow;
        flow.update_boundary(true)?;
        flow.update_forces(0.0, true);
        flow.walls.impose(&mut flow.velocity.each_mut().map(|component| &mut component.value), &flow.given);
        // An impulsive start becomes a potential flow at once. Left to the first step, it would ring for ever.
        flow.project(|component| &mut component.value)?;
        flow.scale[0] = flow.scale[0].max(flow.speed());
        self.algorithm.start(flow, dt)?;
        self.examine_divergence()
    }

    fn advance(&mut self, time: f64, dt: f64) -> Result<(), Failure> {
        let flow = &mut self.flow;
        flow.time = time;
        flow.update_boundary(false)?;
        self.algorithm.advance(flow, dt)?;
        flow.scale[0] += dt * flow.scale[1];
        check_below("the speed", flow.speed(), RUNAWAY * flow.scale[0])?;
        self.steps += 1;
        if self.steps.is_multiple_of(EXAMINED_EVERY) { self.examine_divergence() } else { Ok(()) }
    }

    fn courant_rate(&mut self) -> f64 {
        self.flow.problem.inertia * self.flow.batches.courant_rate(self.flow.values())
    }

    fn diffusive_limit(&self) -> f64 {
        self.diffusive_limit
    }
}

impl State for Solver<'_> {
    fn fields(&self) -> &'static [Field] {
        &Field::OF_FLOW
    }

    fn field(&mut self, field: Field) -> Cow<'_, [f64]> {
        match field {
            Field::U | Field::Phi => self.flow.values()[0].into(),
            Field::V => self.flow.values()[1].into(),
            Field::P => self.derived.smoothed_pressure(&self.flow).into(),
            Field::Psi => self.derived.stream_function(&self.flow).into(),
            Field::Omega => self.derived.vorticity(&self.flow).into(),
        }
    }

    fn force(&mut self, on: &Region, from: ForceFrom) -> Vector2<f64> {
        self.derived.force(&self.flow, on, from)
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        if let Poisson::Iterative(solver) = &self.flow.poisson {
            record("iterations", solver.iterations as f64);
        }
    }

    fn conclude(&mut self, solution: &mut Solution) {
        if solution.failure.is_none() {
            solution.failure = self.examine_divergence().err();
        }
        let Flow { walls, batches, modes, reconciler, .. } = &self.flow;
        let unknowns: usize = walls.constraints.iter().map(|constraint| constraint.directions().count()).sum();
        let values = [
            unknowns as f64,
            batches.cells as f64,
            modes.null.len() as f64,
            self.worst_divergence,
            reconciler.largest_change,
        ];
        FACTS.into_iter().zip(values).for_each(|(name, value)| solution.state(name, value));
        if modes.null.len() > 1 {
            solution.notes.push("These boundary conditions admit a checkerboard pressure. It was pinned while solving, and is filtered out of p.".into());
        }
        if reconciler.changed_nodes > 0 {
            solution.notes.push(format!(
                "The boundary velocities are incompatible with the discrete constraints (zero net flux, or the checkerboard mode). \
                 They were changed at {} nodes, by at most {:.2}% of the fastest, so that every cell conserves mass.",
                reconciler.changed_nodes,
                100.0 * reconciler.largest_change
            ));
        }
    }
}
