//! The fractional-step method in three dimensions: Kjellgren's (1997) three stages, and a projection.
//!
//! Velocity and pressure are both of first order, and the mass m is lumped. With the matrices of `operators`:
//!
//! ```text
//! u1 = u + dt/3 (rest - Q(u) / m)
//! u2 = u + dt/2 (rest - Q(u1) / m)
//! (m + beta dt viscosity L) (u3 - u) = dt (F - Q(u2) - viscosity L u + transpose(C) p)
//! L dp = -C . (u3 - kept u) / dt - (L p - transpose(C) . C p / m)
//! new u = u3 + dt transpose(C) dp / m
//! ```
//!
//! `rest` is the last step's acceleration, less its convection. The bracket in the fourth line is Codina's (2001)
//! stabilisation. It vanishes for a linear pressure, and damps a checkerboard. Constant pressures in hexahedra would leave
//! as many undamped modes as there are rows of cells.
//!
//! Its time scale is the step, or the cell's own time tau if that is longer. Then `kept` is 1 - dt / tau, so the divergence
//! that it allows builds up over tau and not over a step. Without that, the pressure would grow as the step shrinks.

mod diagonalisation;
mod diffusion;
mod inverse_mass;
mod matrices;
mod operators;
mod poisson;
mod stranded;
mod vectors;

use std::borrow::Cow;
use std::sync::Arc;

use super::Walls;
use super::flow::Problem;
use super::splitting::{STAGES_AND_PROJECTION, exemption};
use crate::engine::element::Position;
use crate::engine::form::{Assembler, Form, Inputs, Support};
use crate::engine::linear::largest;
use crate::engine::march::{Progress, RUNAWAY, State, Stepper, check_below};
use crate::engine::solution::{Failure, Solution};
use crate::engine::solve::{Equations, Facts, Solving};
use crate::engine::space::{Constraints, Restrictions};
use crate::expression::Role;
use diffusion::Diffusion;
use inverse_mass::InverseMass;
use matrices::Matrices;
use operators::{Operators, Work};
use poisson::Poisson;
use stranded::Stranded;
use vectors::{add_scaled, components, components_mut, copy, update, zeros};

/// For what is solved only once, and is not corrected by later steps.
const EXACT: f64 = 1e-11;
/// The projection is approximate, so the initial velocity and pressure get it so many times.
const INITIAL_PASSES: usize = 3;

pub const UNRESOLVED_EDGE: &str =
    "The mesh does not resolve how the walls' velocity changes beside an edge of the domain.";

#[derive(Clone, Copy)]
pub struct ProjectionScheme {
    /// The implicit share of diffusion.
    pub beta: f64,
    /// On a step's change of pressure. What is left is corrected in the next step.
    pub pressure_tolerance: f64,
}

pub struct Projection<'a> {
    equations: &'a Equations,
    problem: &'a Problem,
    scheme: ProjectionScheme,
    operators: Operators,
    constraints: Constraints,
    /// Each value that is tied to a given one, after that one.
    followers: Vec<[usize; 2]>,
    inverse_mass: InverseMass,
    /// As if there were no walls.
    smoothing: InverseMass,
    /// For the diagonal of the third stage's matrix, with the step that it holds for.
    inverse_diagonal: Option<(f64, InverseMass)>,
    poisson: Poisson,
    stranded: Stranded,
    /// The terms on the boundary, such as tractions.
    surface: Option<Assembler>,
    work: Option<Work>,
    time: f64,
    step: f64,
    velocity: Vec<f64>,
    rate: Vec<f64>,
    rest: Vec<f64>,
    /// At the middle of the last step.
    pressure: Vec<f64>,
    /// Extrapolated to its end.
    final_pressure: Vec<f64>,
    most_iterations: usize,
    /// The largest component of the velocity, and what the data could explain.
    speed: f64,
    scale: f64,
}

impl<'a> Projection<'a> {
    /// About the memory that it takes, most of it while the matrices are formed.
    pub fn bytes(equations: &Equations) -> f64 {
        3500.0 * equations.form.spaces.highest.len() as f64
    }

    pub fn new(equations: &'a Equations, problem: &'a Problem, scheme: ProjectionScheme) -> Result<Self, Failure> {
        let (form, space) = (&equations.form, &equations.form.spaces.highest);
        let (nodes, all) = (space.len(), equations.all_restrictions());
        let of_velocity = all.within(0..3 * nodes);
        let constraints = Constraints::new(3 * nodes, 0..3 * nodes, &of_velocity);
        let only_ties = Restrictions { tied: of_velocity.tied.clone(), ..Restrictions::default() };
        let matrices = Matrices::new(&form.spaces)?;
        let laplacian = matrices.laplacian.clone();
        let stranded = Stranded::new(&matrices.slopes, &constraints);
        let operators = Operators::new(space, matrices, !problem.body_force.is_zero());

        let mut areas = std::collections::BTreeMap::new();
        for index in Walls::new(space, problem).open {
            areas.extend(space.facet_nodes(space.mesh.boundary[index]).map(|node| (node, Position::zeros())));
        }
        for (node, _, area) in &operators.boundary {
            areas.entry(*node).and_modify(|sum| *sum += area);
        }
        let open: Vec<_> = areas
            .into_iter()
            .filter(|(node, _)| (0..3).any(|axis| !constraints.links(axis * nodes + node).is_empty()))
            .collect();
        let of_pressure = Constraints::new(nodes, 0..nodes, &all.within(3 * nodes..4 * nodes));

        let terms: Vec<_> = form.terms.iter().filter(|term| term.support != Support::AllCells).cloned().collect();
        let mut projection = Self {
            poisson: Poisson::new(space, &laplacian, of_pressure, &operators, &open)?,
            surface: (!terms.is_empty()).then(|| Assembler::new(Arc::new(Form { terms, ..Form::clone(form) }))),
            inverse_mass: InverseMass::new(&constraints, &operators.mass),
            smoothing: InverseMass::new(&Constraints::new(3 * nodes, 0..3 * nodes, &only_ties), &operators.mass),
            inverse_diagonal: None,
            stranded,
            followers: of_velocity.followers(3 * nodes),
            work: None,
            time: 0.0,
            step: 0.0,
            velocity: constraints.project(&equations.initial_values()[..3 * nodes]),
            rate: vec![0.0; 3 * nodes],
            rest: Vec::new(),
            pressure: vec![0.0; nodes],
            final_pressure: vec![0.0; nodes],
            most_iterations: 0,
            speed: 0.0,
            scale: 0.0,
            equations,
            problem,
            scheme,
            operators,
            constraints,
        };
        projection.velocity = projection.with_walls(projection.velocity.clone(), 0.0);
        Ok(projection)
    }

    /// Whether the walls' velocity changes so fast beside an edge of the domain, at any of these times, that the pressure
    /// there is not to be trusted. In a cube with a smooth lid, the lid's drag is then over a fifth too large.
    pub fn misses_an_edge(&self, times: &[f64]) -> bool {
        const MOST_JUMP: f64 = 0.12;
        let walls: Vec<Vec<f64>> =
            times.iter().map(|&time| self.with_walls(zeros(self.velocity.len()), time)).collect();
        let fastest = walls.iter().map(|own| largest(own)).fold(0.0, f64::max);
        walls.iter().any(|own| self.stranded.largest_jump(own) > MOST_JUMP * fastest)
    }

    /// A velocity with the given values of this time.
    fn with_walls(&self, mut velocity: Vec<f64>, time: f64) -> Vec<f64> {
        let nodes = &self.equations.form.spaces.highest.nodes;
        for given in self.equations.given.iter().filter(|given| given.field < 3) {
            for &node in &given.nodes {
                velocity[given.field * nodes.len() + node] = given.value.value(nodes[node], time);
            }
        }
        for &[given, follower] in &self.followers {
            velocity[follower] = velocity[given];
        }
        velocity
    }

    /// Takes the body force of this time. The part of its change that is a gradient goes straight into the pressure.
    fn update_body_force(&mut self, time: f64) -> Result<(), Failure> {
        if self.work.is_some() && !self.problem.body_force.is_unsteady() {
            return Ok(());
        }
        let nodes = &self.equations.form.spaces.highest.nodes;
        let Some(work) = self.operators.work(nodes, &self.problem.body_force, time) else { return Ok(()) };
        let mut change = work.source.clone();
        if let Some(last) = &self.work {
            add_scaled(&mut change, -1.0, &last.source);
        }
        add_scaled(&mut self.pressure, 1.0, &self.poisson.solve(&change, EXACT)?);
        self.work = Some(work);
        Ok(())
    }

    /// The body force less the pressure's gradient.
    fn push(&self) -> Vec<f64> {
        let mut push = self.work.as_ref().map_or_else(|| zeros(self.velocity.len()), |work| copy(&work.force));
        self.operators.add_gradient(&mut push, -1.0, &self.pressure);
        push
    }

    /// Every force but convection. The terms on the boundary see the velocity `at`.
    fn forces(&mut self, push: &[f64], at: &[f64], time: f64) -> Vec<f64> {
        let mut forces = copy(push);
        self.operators.add_surface_pressure(&mut forces, &self.pressure);
        self.operators.laplacian.add_product(
            components_mut(&mut forces),
            -self.problem.viscosity,
            components(&self.velocity),
        );
        if let Some(surface) = &mut self.surface {
            let field = |_, field: usize| components(at).get(field).copied().unwrap_or(&self.pressure);
            add_scaled(
                &mut forces,
                -1.0,
                &surface.residual(&Inputs { field: &field, time, step: self.step, named: &[] }),
            );
        }
        let nodes = &self.equations.form.spaces.highest.nodes;
        for load in &self.equations.loads {
            for &node in &load.nodes {
                forces[load.field * nodes.len() + node] += load.value.value(nodes[node], time);
            }
        }
        forces
    }

    /// -Q(u)
    fn convection(&self, velocity: &[f64]) -> Vec<f64> {
        let mut force = zeros(velocity.len());
        if self.problem.inertia != 0.0 {
            self.operators.add_convection(&mut force, -self.problem.inertia, velocity);
        }
        force
    }

    /// The first or the second stage.
    fn stage(&self, convecting: &[f64], reach: f64) -> Vec<f64> {
        let mut stage = self.convection(convecting);
        self.inverse_mass.apply(&mut stage);
        update(&mut stage, &self.rest, move |convected, rest| reach * (convected + rest));
        add_scaled(&mut stage, 1.0, &self.velocity);
        self.with_walls(stage, self.time + reach)
    }

    /// The third stage, from all the forces.
    fn diffused(&mut self, mut forces: Vec<f64>, dt: f64) -> Result<Vec<f64>, Failure> {
        let weight = self.scheme.beta * dt * self.problem.viscosity;
        let moved = self.with_walls(copy(&self.velocity), self.time + dt);
        if weight > 0.0 && self.equations.given.iter().any(|given| given.value.is_unsteady()) {
            let mut by_walls = moved.clone();
            add_scaled(&mut by_walls, -1.0, &self.velocity);
            self.operators.laplacian.add_product(components_mut(&mut forces), -weight / dt, components(&by_walls));
        }
        let diffusion = Diffusion { operators: &self.operators, weight, inverse_diagonal: &self.inverse_mass };
        if let Some(sweeps) = diffusion.sweeps() {
            diffusion.relax(&mut forces, sweeps);
        } else {
            let operators = &self.operators;
            self.inverse_diagonal.take_if(|(step, _)| !(0.5..2.0).contains(&(dt / *step)));
            let (_, inverse_diagonal) = self.inverse_diagonal.get_or_insert_with(|| {
                let mut diagonal = operators.mass.clone();
                add_scaled(&mut diagonal, weight, &operators.diagonal);
                (dt, InverseMass::new(&self.constraints, &diagonal))
            });
            Diffusion { operators, weight, inverse_diagonal }.solve(&mut forces)?;
        }
        update(&mut forces, &moved, move |rate, start| start + dt * rate);
        Ok(forces)
    }

    /// The right-hand side for the change of pressure, where `motion` is a velocity over `dt`.
    fn source(&self, mut push: Vec<f64>, motion: &[f64], dt: f64) -> Vec<f64> {
        let mut source = self.work.as_ref().map_or_else(|| zeros(self.pressure.len()), |work| work.source.clone());
        self.operators.laplacian.add_product([&mut source], -1.0, [&self.pressure]);
        self.smoothing.apply(&mut push);
        // By the divergence theorem, transpose(C) = (the integral over the boundary) - C.
        let mut outflow = zeros(source.len());
        self.operators.add_outflow(&mut outflow, &push);
        add_scaled(&mut source, -1.0, &outflow);
        add_scaled(&mut push, -1.0 / dt, motion);
        self.operators.add_divergence(&mut source, 1.0, &push);
        self.stranded.pass_on(&mut source, -1.0 / dt, motion);
        source
    }

    /// The share of the last step's divergence that a step of `dt` keeps.
    fn kept_divergence(&self, dt: f64) -> f64 {
        // Codina's 1 / tau is 4 viscosity / h^2 + 2 speed / h, here in the smallest cell.
        let per_spacing = (self.operators.stiffest / 12.0).sqrt();
        let per_tau =
            4.0 * self.problem.viscosity * per_spacing.powi(2) + 2.0 * self.problem.inertia * self.speed * per_spacing;
        (1.0 - dt * per_tau).max(0.0)
    }

    /// The acceleration that a change of pressure gives.
    fn response(&self, change: &[f64]) -> Vec<f64> {
        let mut force = zeros(self.velocity.len());
        self.operators.add_gradient(&mut force, -1.0, change);
        self.operators.add_surface_pressure(&mut force, change);
        self.inverse_mass.apply(&mut force);
        force
    }

    /// Adds to the speed that the data could explain what they could have given the fluid in a step.
    fn allow_for_data(&mut self, dt: f64) {
        let (at_rest, no_pressure) = (vec![0.0; self.velocity.len()], vec![0.0; self.pressure.len()]);
        let state = (
            std::mem::replace(&mut self.velocity, at_rest.clone()),
            std::mem::replace(&mut self.pressure, no_pressure),
        );
        let mut acceleration = self.forces(&self.push(), &at_rest, self.time);
        (self.velocity, self.pressure) = state;
        self.inverse_mass.apply(&mut acceleration);
        self.scale = self
            .scale
            .max(largest(&self.with_walls(at_rest, self.time)))
            .max(largest(&acceleration) * self.time.max(dt));
    }
}

impl Stepper for Projection<'_> {
    /// Takes the divergence out of the initial velocity, and finds the pressure that keeps it out.
    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        let tolerance = self.scheme.pressure_tolerance;
        self.speed = largest(&self.velocity);
        self.scale = self.speed;
        for _ in 0..INITIAL_PASSES {
            let mut source = vec![0.0; self.pressure.len()];
            self.operators.add_divergence(&mut source, -1.0, &self.velocity);
            self.stranded.pass_on(&mut source, -1.0, &self.velocity);
            let potential = self.poisson.solve(&source, tolerance)?;
            let change = self.response(&potential);
            add_scaled(&mut self.velocity, 1.0, &change);
        }
        self.update_body_force(0.0)?;
        let velocity = self.velocity.clone();
        let mut convected = self.convection(&velocity);
        self.inverse_mass.apply(&mut convected);
        let mut by_walls = self.with_walls(velocity.clone(), dt);
        update(&mut by_walls, &velocity, move |new, old| (new - old) / dt);
        for pass in 0..=INITIAL_PASSES {
            let push = self.push();
            self.rest = self.forces(&push, &velocity, 0.0);
            self.inverse_mass.apply(&mut self.rest);
            self.rate = self.rest.iter().zip(&convected).zip(&by_walls).map(|((a, b), c)| a + b + c).collect();
            if pass < INITIAL_PASSES {
                let change = self.poisson.solve(&self.source(push, &self.rate, 1.0), tolerance)?;
                add_scaled(&mut self.pressure, 1.0, &change);
            }
        }
        self.final_pressure.clone_from(&self.pressure);
        Ok(())
    }

    fn advance(&mut self, time: f64, dt: f64, _: Progress) -> Result<(), Failure> {
        let middle = time - dt / 2.0;
        self.final_pressure.clone_from(&self.pressure);
        self.update_body_force(middle)?;
        let second = self.stage(&self.stage(&self.velocity, dt / 3.0), dt / 2.0);
        let (push, mut convected) = (self.push(), self.convection(&second));
        let mut forces = self.forces(&push, &second, middle);
        add_scaled(&mut forces, 1.0, &convected);
        let mut velocity = self.diffused(forces, dt)?;

        let source = match self.kept_divergence(dt) {
            0.0 => self.source(push, &velocity, dt),
            kept => {
                let mut motion = copy(&velocity);
                add_scaled(&mut motion, -kept, &self.velocity);
                self.source(push, &motion, dt)
            }
        };
        let change = self.poisson.solve(&source, self.scheme.pressure_tolerance)?;
        add_scaled(&mut velocity, dt, &self.response(&change));
        add_scaled(&mut self.pressure, 1.0, &change);
        let reach = dt / (dt + self.step);
        update(&mut self.final_pressure, &self.pressure, move |old, new| new + reach * (new - old));

        self.rate = std::mem::replace(&mut self.velocity, velocity);
        update(&mut self.rate, &self.velocity, move |old, new| (new - old) * (1.0 / dt));
        self.inverse_mass.apply(&mut convected);
        update(&mut convected, &self.rate, |convected, rate| rate - convected);
        (self.rest, self.time, self.step) = (convected, time, dt);
        self.most_iterations = self.most_iterations.max(self.poisson.iterations);

        self.speed = largest(&self.velocity);
        if self.speed > RUNAWAY * self.scale {
            self.allow_for_data(dt);
        }
        check_below("the velocity", self.speed, RUNAWAY * self.scale)
    }

    fn courant_rate(&mut self) -> f64 {
        self.problem.inertia * matrices::courant_rate(&self.equations.form.spaces.highest, components(&self.velocity))
    }

    fn diffusive_limit(&self) -> f64 {
        2.0 / ((1.0 - 2.0 * self.scheme.beta).max(0.0) * self.problem.viscosity * self.operators.stiffest)
    }
}

impl Solving for Projection<'_> {
    fn own_values(&self, field: usize) -> &[f64] {
        components(&self.velocity).get(field).copied().unwrap_or(&self.final_pressure)
    }

    fn with_inputs(&self, work: &mut dyn FnMut(&Inputs)) {
        let field = |role, field: usize| {
            if role == Role::Rate && field < 3 { components(&self.rate)[field] } else { self.own_values(field) }
        };
        work(&Inputs { field: &field, time: self.time, step: self.step, named: &[] });
    }
}

impl State for Projection<'_> {
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        self.own_values(field).into()
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        record("iterations", self.poisson.iterations as f64);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        let unknowns = self.constraints.unknowns() + self.poisson.unknowns();
        Facts { unknowns, linear_iterations: self.most_iterations, residual: f64::NAN, ..Facts::default() }
            .state(solution, None);
        solution.notes.push(exemption(STAGES_AND_PROJECTION));
        if self.misses_an_edge(&[self.time]) {
            solution.notes.push(format!(
                "{UNRESOLVED_EDGE} The pressure there is rough, and so are the forces on the walls that meet there."
            ));
        }
        solution.linear_solver = Some(self.poisson.name());
    }
}
