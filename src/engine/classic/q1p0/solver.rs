//! Runs either algorithm: starts it, watches it, and reads its fields.

use std::borrow::Cow;

use super::derived::Derived;
use super::fractional_step::FractionalStep;
use super::multicorrector::Multicorrector;
use super::{Advance, Algorithm, FACTS, Flow, Q1P0Scheme, closed_pieces};
use crate::engine::classic::Grid;
use crate::engine::element::Position;
use crate::engine::march::{ForceFrom, Progress, State, Stepper, check_below};
use crate::engine::models::flow::{PlaneField, Problem};
use crate::engine::models::splitting::{STAGES_AND_PROJECTION, exemption};
use crate::engine::solution::{Failure, Solution};
use crate::engine::space::boundary::Region;
use crate::wording::counted;

/// Velocities this many times those that the data could explain mean a blow-up.
const RUNAWAY: f64 = 1e3;
/// The divergence is examined this often, and at the end.
const EXAMINED_EVERY: usize = 64;

pub struct Solver<'a> {
    flow: Flow<'a>,
    algorithm: Box<dyn Advance + 'a>,
    derived: Derived,
    /// Above this the run fails; `None` for the forms that allow some divergence.
    allowed_divergence: Option<f64>,
    worst_divergence: f64,
    diffusive_limit: f64,
    /// What each step makes.
    passes: String,
    steps: usize,
}

impl<'a> Solver<'a> {
    pub fn new(grid: Grid<'a>, problem: &'a Problem, scheme: &'a Q1P0Scheme) -> Result<Self, Failure> {
        let (flow, pressure_matrix) = Flow::new(grid, problem, scheme)?;
        let algorithm: Box<dyn Advance> = match &scheme.algorithm {
            Algorithm::Multicorrector(own) => Box::new(Multicorrector::new(own, pressure_matrix)),
            Algorithm::FractionalStep(own) => Box::new(FractionalStep::new(own, &flow)),
        };
        let explicit_share = match &scheme.algorithm {
            Algorithm::Multicorrector(_) if problem.full_stress => 2.0,
            Algorithm::Multicorrector(_) => 1.0,
            Algorithm::FractionalStep(own) => own.explicit_share(),
        };
        let allowed_divergence = match &scheme.algorithm {
            Algorithm::Multicorrector(own) if !own.is_incompressible() => None,
            _ => Some(scheme.pressure_tolerance.map_or(1e-6, |tolerance| (1e4 * tolerance).max(1e-6))),
        };
        let mesh = grid.mesh;
        let stiffest = mesh.cells.iter().map(|cell| mesh.element(cell).diffusion_rate()).fold(0.0, f64::max);
        Ok(Self {
            derived: Derived::new(mesh),
            allowed_divergence,
            worst_divergence: 0.0,
            diffusive_limit: 2.0 / (explicit_share * problem.viscosity * stiffest),
            passes: match &scheme.algorithm {
                Algorithm::Multicorrector(own) => counted(own.passes, "correction"),
                Algorithm::FractionalStep(_) => STAGES_AND_PROJECTION.to_owned(),
            },
            steps: 0,
            flow,
            algorithm,
        })
    }

    fn examine_divergence(&mut self) -> Result<(), Failure> {
        let divergence = self.flow.divergence(self.derived.areas());
        self.worst_divergence = self.worst_divergence.max(divergence);
        if self.allowed_divergence.is_some_and(|allowed| divergence > allowed) {
            return Err(Failure::Unsolved(format!(
                "a cell leaks {divergence:.1e} of the flow at t = {}: the boundary data cannot be met on this mesh; \
                 open a boundary, or use `taylor-hood`",
                self.flow.time
            )));
        }
        Ok(())
    }
}

impl Stepper for Solver<'_> {
    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        let flow = &mut self.flow;
        flow.update_boundary()?;
        flow.walls.impose(&mut flow.velocity.each_mut().map(|component| &mut component.value), &flow.given);
        // Project an impulsive start to a potential flow now. If the first step did it, the pressure would oscillate
        // for ever.
        flow.project(|component| &mut component.value)?;
        flow.speed_scale = flow.speed_scale.max(flow.speed());
        self.algorithm.start(flow, dt)?;
        self.examine_divergence()
    }

    fn advance(&mut self, time: f64, dt: f64, _: Progress) -> Result<(), Failure> {
        let flow = &mut self.flow;
        flow.time = time;
        if flow.walls.is_unsteady() {
            flow.update_boundary()?;
        }
        self.algorithm.advance(flow, dt)?;
        flow.speed_scale += dt * flow.loads.push;
        check_below("the speed", flow.speed(), RUNAWAY * flow.speed_scale)?;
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
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        match PlaneField::ALL[field] {
            PlaneField::U | PlaneField::V => self.flow.values()[field].into(),
            PlaneField::P => self.derived.smoothed_pressure(&self.flow).into(),
            PlaneField::Psi => self.derived.stream_function(&self.flow).into(),
            PlaneField::Omega => self.derived.vorticity(&self.flow).into(),
        }
    }

    fn rate(&mut self, field: usize) -> Option<Vec<f64>> {
        self.flow.velocity.get(field).map(|component| component.rate.clone())
    }

    fn force(&mut self, on: &Region, from: ForceFrom) -> Position {
        self.derived.force(&self.flow, on, from).push(0.0)
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        if let Some(iterations) = self.flow.poisson.solver.iterations() {
            record("iterations", iterations as f64);
        }
    }

    fn conclude(&mut self, solution: &mut Solution) {
        if solution.failure.is_none() {
            solution.failure = self.examine_divergence().err();
        }
        let Flow { grid, walls, batches, modes, repair, poisson, .. } = &self.flow;
        let unknowns: usize = walls.constraints.iter().map(|constraint| constraint.directions().count()).sum();
        let values = [
            unknowns as f64,
            batches.cells as f64,
            modes.null.len() as f64,
            self.worst_divergence,
            repair.largest_change,
        ];
        for (name, value) in FACTS.into_iter().zip(values) {
            solution.state(name, value);
        }
        solution.notes.push(exemption(&self.passes));
        solution.note_solver(poisson.solver.remark());
        if modes.null.len() > closed_pieces(*grid, walls) {
            let note = "These boundary conditions admit a checkerboard pressure. It was pinned while solving, and is filtered out of p.";
            solution.notes.push(note.into());
        }
        let checkerboard = self.derived.checkerboard_share(&self.flow);
        if checkerboard > 1.0 {
            solution.notes.push(format!(
                "The cells' pressures have a checkerboard that is {} times the smooth pressure. Smoothing leaves some of it \
                 beside the walls, so p and forces there may be wrong. `method: taylor-hood` has no such mode.",
                crate::wording::rounded(checkerboard, 2)
            ));
        }
        if repair.changed_nodes > 0 {
            solution.notes.push(format!(
                "The boundary velocities are incompatible with the discrete constraints (zero net flux, or the checkerboard mode). \
                 They were changed at {} nodes, by at most {:.2}% of the fastest, so that every cell conserves mass.",
                repair.changed_nodes,
                100.0 * repair.largest_change
            ));
        }
    }
}
