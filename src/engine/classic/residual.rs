//! Holds the papers' transport equation, M a + C phi = F, to its residual.
//!
//! The steps are all made alike, so steps 1, 2, 4, 8 and so on are checked, and the last. A scheme that makes a fixed
//! number of passes does not set out to solve that equation. It is exempt, and the run says so.

use super::predictor::Evolving;
use super::transport::{ElementMatrices, Stepping, TransportScheme};
use crate::engine::linear::ResidualTally;
use crate::engine::models::splitting::exemption;
use crate::engine::plane::Cell;
use crate::engine::solution::{Failure, Solution};
use crate::wording::{counted, rounded};

pub struct ResidualCheck {
    allowed: f64,
    /// How many passes each step makes, if that is fixed and they do not solve its equations.
    fixed_passes: Option<usize>,
    steps: usize,
    /// The last step is yet to be checked.
    is_pending: bool,
    worst: f64,
}

impl ResidualCheck {
    pub fn new(scheme: &TransportScheme, is_linear: bool) -> Self {
        let tolerance =
            scheme.passes.tolerance.into_iter().chain(scheme.ebe.map(|ebe| ebe.tolerance)).fold(1e-8, f64::max);
        let is_solved =
            scheme.passes.tolerance.is_some() || (is_linear && matches!(scheme.stepping, Stepping::Implicit));
        let fixed_passes = (!is_solved).then_some(scheme.passes.most);
        Self { allowed: 100.0 * tolerance, fixed_passes, steps: 0, is_pending: false, worst: 0.0 }
    }

    /// Counts a step. One whose corrections ran out is reported as that.
    pub fn is_due(&mut self, converged: bool) -> bool {
        self.steps += 1;
        self.is_pending = converged;
        converged && self.steps.is_power_of_two()
    }

    pub fn is_pending(&self) -> bool {
        self.is_pending
    }

    /// `floor` is a value of the field below which it is only round-off.
    pub fn judge<'m>(
        &mut self,
        name: &str,
        elements: impl Iterator<Item = (&'m Cell, ElementMatrices)>,
        (field, floor): (&Evolving, f64),
        load: &[f64],
        is_free: impl Fn(usize) -> bool,
    ) -> Result<(), Failure> {
        // For each node: the residual, the size of its terms, and that of the products that it is summed from.
        let mut rows: Vec<[f64; 3]> = load.iter().map(|&load| [load, load.abs(), 0.0]).collect();
        for (cell, ElementMatrices { mass, stiffness }) in elements {
            let (rate, value) = (cell.gather(&field.rate), cell.gather(&field.value));
            for (corner, &node) in cell.corners().iter().enumerate() {
                let (mass, stiffness) = (mass.row(corner).transpose(), stiffness.row(corner).transpose());
                let differences = value.map(|other| (other - value[corner]).abs() + floor);
                rows[node][0] -= mass.dot(&rate) + stiffness.dot(&value);
                rows[node][1] += mass.abs().dot(&rate.abs()) + stiffness.abs().dot(&differences);
                rows[node][2] += stiffness.abs().dot(&value.abs());
            }
        }
        let mut tally = ResidualTally::default();
        for (_, &[residual, terms, gross]) in rows.iter().enumerate().filter(|(node, _)| is_free(*node)) {
            tally.add(residual, terms, gross);
        }
        let share = tally.share(self.allowed);
        (self.worst, self.is_pending) = (self.worst.max(share), false);
        if share <= self.allowed || (self.fixed_passes.is_some() && self.steps > 0) {
            return Ok(());
        }
        Err(Failure::Unsolved(format!(
            "the equations were not solved: the residual of the equation of `{name}` is {} of its terms; tighten `tolerance`",
            rounded(share, 2)
        )))
    }

    pub fn conclude(&self, fact: &str, solution: &mut Solution) {
        solution.state(fact, self.worst);
        let passes = self.fixed_passes.filter(|_| self.steps > 0);
        solution.notes.extend(passes.map(|passes| exemption(&counted(passes, "correction"))));
    }
}
