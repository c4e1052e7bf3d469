//! What the engine returns: numbers only.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::plane::{PlaneMesh, Point};
use crate::expression::Role;

pub type Columns = IndexMap<String, Vec<f64>>;

/// A field in each of the roles that a measure can read. What nothing reads is empty.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FieldValues {
    pub value: Vec<f64>,
    /// At the start of the last step.
    pub old: Vec<f64>,
    /// At its end, as the scheme has it. For a field that the scheme gives no rate, the mean over the step.
    pub rate: Vec<f64>,
}

impl FieldValues {
    pub fn in_role(&self, role: Role) -> &[f64] {
        match role {
            Role::Old => &self.old,
            Role::Rate => &self.rate,
            _ => &self.value,
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Snapshot {
    /// The time asked for. `time` is that of the nearest step.
    pub wanted: f64,
    pub time: f64,
    /// The length of the step that ended then.
    pub step: f64,
    pub nodal: Columns,
    /// For each field, what `nodal` does not hold. Only a field of order 0 has values here, one for each cell.
    pub others: Vec<FieldValues>,
    /// Which cells were treated implicitly; empty unless the scheme chooses.
    pub implicit: Vec<bool>,
}

impl Snapshot {
    /// A field's values, as `Inputs` takes them.
    pub fn field(&self, role: Role, field: usize) -> &[f64] {
        match self.others[field].in_role(role) {
            [] => &self.nodal[field],
            own => own,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Failure {
    /// The solution grew without bound: a property of the scheme, which a check may expect.
    #[error("diverged {0}")]
    Diverged(String),
    /// The method could not produce an answer.
    #[error("{0}")]
    Unsolved(String),
    /// Ended from outside, so another attempt might succeed.
    #[error("{0}")]
    Stopped(String),
    /// The machine that it was sent to never gave it back.
    #[error("lost: {0}")]
    Lost(String),
}

/// Called on the way through long work, which it may end.
pub type Interrupt<'a> = &'a dyn Fn() -> Result<(), Failure>;

/// How a run that reached its end missed the accuracy asked of it. Its numbers can be read, but prove nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Shortfall {
    #[error("In {0} of the steps the corrections reached their limit before their tolerance.")]
    UnconvergedSteps(usize),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Solution {
    pub mesh: Option<Arc<PlaneMesh>>,
    pub snapshots: Vec<Snapshot>,
    /// The state at the end, or where the run failed.
    pub last: Snapshot,
    /// One row a step, or a sample of an analysis. The first column is the abscissa.
    pub table: Columns,
    /// Counts and diagnostics of the whole run.
    pub facts: IndexMap<String, f64>,
    /// How the linear equations were solved, where the method had the choice.
    pub linear_solver: Option<String>,
    pub traces: Vec<Vec<Point>>,
    /// What the method did that the reader should know.
    pub notes: Vec<String>,
    pub shortfall: Option<Shortfall>,
    pub failure: Option<Failure>,
}

impl Solution {
    pub fn failed(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }

    pub fn of_table(table: Columns) -> Self {
        Self { table, ..Self::default() }
    }

    /// The snapshot asked for at `time`; without one, the last state.
    pub fn snapshot(&self, time: Option<f64>) -> Option<&Snapshot> {
        match time {
            // An imported mesh may have no fields at all.
            None => Some(&self.last)
                .filter(|last| !last.nodal.is_empty() || (self.mesh.is_some() && self.failure.is_none())),
            Some(time) => self.snapshots.iter().find(|snapshot| same_time(snapshot.wanted, time)),
        }
    }

    pub fn state(&mut self, fact: &str, value: f64) {
        self.facts.insert(fact.to_owned(), value);
    }

    /// Adds what a linear solver has to say, once.
    pub fn note_solver(&mut self, remark: Option<&str>) {
        if let Some(remark) = remark.filter(|remark| !self.notes.iter().any(|note| note == remark)) {
            self.notes.push(remark.to_owned());
        }
    }

    pub fn state_unconverged(&mut self, steps: usize) {
        self.state("unconverged-steps", steps as f64);
        if steps > 0 {
            self.shortfall = Some(Shortfall::UnconvergedSteps(steps));
        }
    }
}

pub fn same_time(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}
