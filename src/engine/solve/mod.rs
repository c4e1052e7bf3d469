//! Solves a weak form: for its steady state, or step by step in time.
//!
//! - `system` holds the discrete equations R(u) = 0 of one instant: residual, tangent, constraints and null space.
//! - `inverse` solves with the tangent.
//! - `nonlinear` finds u, and accepts it only if it passes a stopping test on the residual.
//! - `time` turns a step into such instants, by a table of weights.
//! - `solver` joins these into a method that the time loop can drive.

mod flux_correction;
mod inverse;
mod nonlinear;
mod slip;
mod solver;
mod symmetry;
mod system;
#[cfg(test)]
mod tests;
mod time;

use std::ops::Range;
use std::sync::Arc;

use super::form::{Form, Inputs};
use super::function::Function;
use super::linear::{Krylov, LinearSolver};
use super::march::Stepper;
use super::solution::Solution;
use super::space::Restrictions;
use crate::expression::{Dependence, Id};
pub use flux_correction::FluxCorrection;
pub use inverse::Flow;
pub use solver::Solver;
pub use time::{LinearMarch, Stepping};

pub const FACTS: [&str; 7] =
    ["unknowns", "factorisations", "stored-numbers", "unconverged-steps", "linear-iterations", "residual", "imbalance"];
pub const COLUMNS: [&str; 1] = ["corrections"];

/// A scalar, or a vector whose components are consecutive fields.
#[derive(Clone)]
pub struct Unknown {
    pub name: String,
    pub fields: Range<usize>,
}

/// How the linear equations are solved.
#[derive(Clone, Copy, PartialEq)]
pub enum LinearChoice {
    Automatic,
    Direct,
    Iterative,
}

/// Data for one field at some of its nodes.
#[derive(Clone)]
pub struct NodalData {
    pub field: usize,
    pub nodes: Vec<usize>,
    pub value: Function,
}

/// A form, with all else that decides its solution.
pub struct Equations {
    pub form: Arc<Form>,
    pub unknowns: Vec<Unknown>,
    /// For each field, its value at t = 0 or, without time, where the iteration starts.
    pub initial: Vec<Function>,
    pub given: Vec<NodalData>,
    /// Forces at nodes. They are subtracted from the residual.
    pub loads: Vec<NodalData>,
    /// Besides the given values.
    pub restrictions: Restrictions,
    /// The velocity whose Courant number can choose the step.
    pub advection: Option<Vec<Id>>,
    /// For each field, if there is one. It gives a free constant its level, and a sliding vector its part across the wall.
    pub manufactured: Vec<Function>,
    pub stepping: Stepping,
    /// On the error left in each unknown, relative to its size.
    pub tolerance: f64,
    pub linear_solver: LinearChoice,
    pub flow: Option<Flow>,
}

impl Equations {
    /// With the given values.
    pub fn all_restrictions(&self) -> Restrictions {
        let (offsets, mut restrictions) = (self.form.offsets(), self.restrictions.clone());
        for given in &self.given {
            restrictions.given.extend(given.nodes.iter().map(|node| offsets[given.field] + node));
        }
        restrictions
    }

    /// At the nodes, one field after another.
    pub fn initial_values(&self) -> Vec<f64> {
        let fields = self.initial.iter().zip(&self.form.spaces.of_field);
        fields.flat_map(|(initial, space)| space.nodes.iter().map(|&node| initial.value(node, 0.0))).collect()
    }

    /// About the memory that solving them takes, unless their factors are large.
    pub fn bytes(&self) -> f64 {
        let (entries, rows) = (self.form.matrix_entries(), self.form.offsets()[self.form.unknown_fields]);
        16.0 * entries + Krylov::bytes(rows as f64, entries)
    }

    /// The place among `unknowns` of the one that has this field.
    pub fn unknown_of(&self, field: usize) -> usize {
        self.unknowns.partition_point(|unknown| unknown.fields.end <= field)
    }

    /// Whether one solve settles each step, or the steady state.
    pub fn is_linear(&self) -> bool {
        self.form.graph.dependence(&self.form.integrands()) <= Dependence::Linear
    }
}

/// A method that solves `Equations`, from whose fields more can be derived.
pub trait Solving: Stepper + Sync {
    /// A field's values at the nodes of its own space.
    fn own_values(&self, field: usize) -> &[f64];

    /// Has `work` done with the values and rates at the end of the last step.
    fn with_inputs(&self, work: &mut dyn FnMut(&Inputs));
}

/// What a method counts and measures of its own work.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub unknowns: usize,
    pub factorisations: usize,
    /// The most that any one linear solve took.
    pub linear_iterations: usize,
    /// The largest that was accepted, as a share of its equation's terms.
    pub residual: f64,
    /// The largest share of the data that a uniform source made up.
    pub imbalance: f64,
}

impl Facts {
    /// States those of `FACTS`, and the solver's name and remark.
    pub fn state(self, solution: &mut Solution, solver: Option<&dyn LinearSolver>) {
        let stored = solver.and_then(|solver| solver.stored_numbers()).map_or(f64::NAN, |count| count as f64);
        let [unknowns, factorisations, iterations] =
            [self.unknowns, self.factorisations, self.linear_iterations].map(|count| count as f64);
        let values = [unknowns, factorisations, stored, 0.0, iterations, self.residual, self.imbalance];
        for (name, value) in FACTS.into_iter().zip(values) {
            solution.state(name, value);
        }
        solution.linear_solver = solver.map(LinearSolver::name);
        solution.note_solver(solver.and_then(|solver| solver.remark()));
    }
}
