//! Solves with the tangent: by factors, or by a Krylov method where factors would be too slow or too large.

pub mod layout;
mod pressure;
mod scaling;

use std::sync::Arc;

use super::LinearChoice;
use super::system::{Iterate, System};
use crate::engine::form::Linearisation;
use crate::engine::linear::{Factor, Krylov, LinearSolver, MatrixSolver, Multipliers, Symmetry, largest};
use crate::engine::solution::Failure;
pub use pressure::Flow;
use pressure::PressureForms;
use scaling::Scales;

/// In three dimensions, factors are the quicker up to about so many unknowns.
const MOST_FACTORED: usize = 30_000;
/// On the residual, where one solve gives the answer.
const FINAL_TOLERANCE: f64 = 1e-11;
/// On the residual, where Newton's method will correct what is left.
const NEWTON_TOLERANCE: f64 = 1e-3;

#[derive(Default)]
pub struct Inverse {
    factor: Option<Factor>,
    /// What the matrix of the present solver was multiplied by, with the unknown of each row.
    scales: Option<(Scales, Vec<u8>)>,
    krylov: Option<Krylov>,
    pressure_forms: Option<PressureForms>,
    /// Why a Krylov method last failed.
    trouble: Option<String>,
    /// Factors have been found not to fit into the memory.
    is_too_large: bool,
    pub factorisations: usize,
    /// The most that any one solve took.
    pub iterations: usize,
}

impl Inverse {
    pub fn solver(&mut self) -> Option<&mut dyn LinearSolver> {
        match (&mut self.krylov, &mut self.factor) {
            (Some(krylov), _) => Some(krylov),
            (_, Some(factor)) => Some(factor),
            _ => None,
        }
    }

    pub fn iterates(&self) -> bool {
        self.krylov.is_some()
    }

    pub fn note(&self) -> Option<String> {
        let trouble = self.trouble.as_ref().filter(|_| self.factor.is_some())?;
        Some(format!("{trouble}, so the equations were factored instead."))
    }

    /// Adds to a failure what the Krylov method may have had to do with it.
    pub fn explain(&self, failure: Failure) -> Failure {
        match (failure, self.trouble.as_ref().filter(|_| self.factor.is_none())) {
            (Failure::Unsolved(_), Some(trouble)) => {
                let remedy = if self.is_too_large {
                    "its factors do not fit into the memory: use fewer cells, more stabilisation, or shorter steps in time"
                } else {
                    "remove `linear-solver: iterative`"
                };
                Failure::Unsolved(format!("the equations were not solved, since {trouble}; {remedy}"))
            }
            (failure, _) => failure,
        }
    }

    pub fn should_iterate(&self, system: &System) -> bool {
        let is_large = system.form().spaces.mesh().dimension() == 3 && system.rows() > MOST_FACTORED;
        match system.equations.linear_solver {
            LinearChoice::Automatic => self.is_too_large || (is_large && self.trouble.is_none()),
            LinearChoice::Direct => false,
            LinearChoice::Iterative => true,
        }
    }

    fn may_factor_instead(&self, system: &System) -> bool {
        system.equations.linear_solver == LinearChoice::Automatic && !self.is_too_large
    }

    /// Assembles the tangent at `iterate`, and prepares to solve with it.
    pub fn update(
        &mut self,
        system: &mut System,
        iterate: &Iterate,
        linearisation: Linearisation,
    ) -> Result<(), Failure> {
        // A Krylov method shares the matrix, which is about to change.
        self.krylov = None;
        system.assemble(iterate, linearisation)?;
        self.factorisations += 1;
        // A stale response makes a small error, which Newton's method corrects. Keeping it saves an iterated solve.
        if system.is_linear() || !self.should_iterate(system) {
            system.null_space.forget_responses();
        }
        system.hold_constants(iterate);
        if !self.should_iterate(system) {
            match self.factor(system) {
                Err(Failure::Stopped(_)) if self.may_factor_instead(system) => self.is_too_large = true,
                outcome => return outcome,
            }
        }
        self.prepare_krylov(system, iterate).or_else(|failure| self.recover(system, failure))
    }

    fn factor(&mut self, system: &mut System) -> Result<(), Failure> {
        self.krylov = None;
        let positions = if self.factor.is_none() { layout::positions(system) } else { Vec::new() };
        let matrix = Arc::make_mut(&mut system.matrix);
        let unknown_of_row = &system.structure.unknown_of_row;
        let scales = scaling::scales(matrix, unknown_of_row, system.equations.unknowns.len());
        scales.apply(matrix, unknown_of_row);
        let factored = match &mut self.factor {
            Some(factor) => factor.update(matrix),
            None => Factor::placed(matrix, Symmetry::General, &positions).map(|factor| self.factor = Some(factor)),
        };
        scales.inverted().apply(matrix, unknown_of_row);
        self.scales = (scales.rows.len() > 1).then(|| (scales, unknown_of_row.clone()));
        let is_regular = match factored {
            Ok(()) => system.null_space.respond(|x| self.apply(x)).is_ok() && !system.null_space.is_singular(),
            Err(stop @ Failure::Stopped(_)) => {
                self.factor = None;
                return Err(stop);
            }
            Err(_) => false,
        };
        if !is_regular {
            self.factor = None;
            return Err(system.singular());
        }
        Ok(())
    }

    fn prepare_krylov(&mut self, system: &mut System, iterate: &Iterate) -> Result<(), Failure> {
        let layout = layout::of(system);
        let mut multipliers = Multipliers { unknowns: Vec::new(), matrices: None, pins: Vec::new() };
        let fields: Vec<usize> = if let Some(flow) = &system.equations.flow {
            let forms = self.pressure_forms.get_or_insert_with(|| PressureForms::new(system, flow));
            multipliers.matrices = Some(forms.matrices(system, iterate)?);
            multipliers.unknowns.clone_from(&forms.unknowns);
            system.equations.unknowns[1].fields.clone().collect()
        } else {
            let unknowns = system.equations.unknowns.iter().zip(&system.structure.is_multiplier);
            let fields: Vec<usize> = unknowns.filter(|(_, is)| **is).flat_map(|(own, _)| own.fields.clone()).collect();
            multipliers.unknowns =
                (0..layout.fields.len()).filter(|&own| fields.contains(&layout.fields[own].into())).collect();
            fields
        };
        multipliers.pins = system.null_space.pins(&fields);
        let tolerance = if system.is_linear() { FINAL_TOLERANCE } else { NEWTON_TOLERANCE };

        // A flow's preconditioner is made for its velocity and pressure as they are. Any scaled matrix is a copy.
        let (mut matrix, unknown_of_row) = (system.matrix.clone(), &system.structure.unknown_of_row);
        let unscaled = if system.equations.flow.is_some() { 2 } else { 1 };
        let scales = scaling::scales(&matrix, unknown_of_row, system.equations.unknowns.len()).beside_first(unscaled);
        if let Some(scales) = &scales {
            scales.apply(Arc::make_mut(&mut matrix), unknown_of_row);
            for pin in &mut multipliers.pins {
                let unknown = usize::from(unknown_of_row[pin.held]);
                pin.stiffness *= scales.rows[unknown] * scales.columns[unknown];
            }
        }
        self.scales = scales.map(|scales| (scales, unknown_of_row.clone()));
        self.krylov = Some(Krylov::new(matrix, &layout, multipliers, tolerance)?);
        system.null_space.respond(|x| self.apply(x))
    }

    /// Turns to factors after a Krylov method has failed, if that is allowed.
    pub fn recover(&mut self, system: &mut System, failure: Failure) -> Result<(), Failure> {
        self.trouble = Some(failure.to_string());
        if self.may_factor_instead(system) {
            match self.factor(system) {
                Err(Failure::Stopped(_)) => self.is_too_large = true,
                outcome => return outcome,
            }
        }
        self.krylov = None;
        Err(failure)
    }

    /// Replaces a right-hand side by the solution of the equations as they are held.
    fn apply(&mut self, x: &mut [f64]) -> Result<(), Failure> {
        self.scaled(x, |solver, x| solver.solve(x))
    }

    /// Has `solve` done in the solver's own scales.
    fn scaled(
        &mut self,
        x: &mut [f64],
        solve: impl FnOnce(&mut dyn LinearSolver, &mut [f64]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if let Some((scales, unknown_of_row)) = &self.scales {
            scaling::scale(x, &scales.rows, unknown_of_row);
        }
        match self.solver() {
            Some(solver) => solve(solver, x)?,
            None => x.fill(f64::NAN),
        }
        if let Some((scales, unknown_of_row)) = &self.scales {
            scaling::scale(x, &scales.columns, unknown_of_row);
        }
        Ok(())
    }

    /// The change that removes `residual`, by the present tangent. It is NaN if there is none.
    pub fn correction(&mut self, system: &mut System, residual: &[f64]) -> Iterate {
        let mut change: Vec<f64> = residual.iter().map(|value| -value).collect();
        // A NaN here comes from a term. The caller finds which, and reports it.
        if self.solver().is_none() || (self.iterates() && largest(residual).is_nan()) {
            return system.zero().scaled(f64::NAN);
        }
        let outcome = self.apply(&mut change);
        self.iterations = self.solver().and_then(|solver| solver.iterations()).unwrap_or(0).max(self.iterations);
        match outcome.map_err(|failure| self.recover(system, failure)) {
            Ok(()) => expanded(system, change),
            Err(_) => self.correction(system, residual),
        }
    }

    /// About the change that a right-hand side would cause, where only its size is wanted.
    pub fn estimate(&mut self, system: &System, mut x: Vec<f64>) -> Iterate {
        let outcome = self.scaled(&mut x, |solver, x| solver.estimate(x));
        if outcome.is_ok() && self.solver().is_some() { expanded(system, x) } else { system.zero().scaled(f64::NAN) }
    }
}

fn expanded(system: &System, mut change: Vec<f64>) -> Iterate {
    let sources = system.null_space.release(&mut change);
    let mut values = system.constraints.expand(&change);
    system.null_space.level(&mut values, |_, _| 0.0);
    Iterate { values, sources }
}
