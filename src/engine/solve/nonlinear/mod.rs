//! Finds the solution of one instant's equations, or says why it cannot.
//!
//! Linear equations are solved, and corrected by their residual. Others get `newton`; then `continuation` and
//! `fixed_point`; then a `restart` from another guess. Whatever the way, an answer must pass the test of `stopping`, and
//! any source that a free constant needed must pass that of `balance`.

mod balance;
mod continuation;
mod fixed_point;
mod newton;
mod restart;
mod stopping;

use std::sync::Arc;
use std::sync::atomic::AtomicU8;

use super::Facts;
use super::inverse::Inverse;
use super::system::{Hold, Instant, Iterate, System};
use crate::engine::form::Linearisation;
use crate::engine::linear::{add_scaled, largest};
use crate::engine::solution::{Failure, Interrupt, Solution};
use crate::expression::Dependence;
use crate::wording::{counted, rounded};
use balance::Balance;
use continuation::Journey;
use stopping::Misfit;
pub use stopping::StoppingTest;

pub struct Nonlinear<'a> {
    pub system: System<'a>,
    pub inverse: Inverse,
    /// Those made since the instant began.
    pub corrections: usize,
    /// How many per cent of the way to a steady state it has gone, as far as can be told.
    pub done: Arc<AtomicU8>,
    /// The present factors are known to be stale.
    needs_factors: bool,
    /// Newton's method has failed in an earlier step, where fixed-point steps did not.
    prefers_fixed_point: bool,
    /// Continuation subtracts this from the residual.
    relief: Option<Vec<f64>>,
    /// For each unknown, the correction that round-off alone could cause.
    noise: Vec<f64>,
    /// What the residual was last found to be, in this instant.
    misfit: Option<Misfit>,
    worst_residual: f64,
    balance: Balance,
    notes: Vec<String>,
}

/// How an iteration ended.
enum Outcome {
    Converged,
    /// With the relative size of the last correction.
    GaveUp(f64),
}

/// A singular tangent or a NaN on the way is a failed attempt like any other. Only a stop from outside ends the search.
fn converged(outcome: Result<Outcome, Failure>) -> Result<bool, Failure> {
    match outcome {
        Ok(Outcome::Converged) => Ok(true),
        Ok(Outcome::GaveUp(_)) | Err(Failure::Unsolved(_)) => Ok(false),
        Err(stop) => Err(stop),
    }
}

impl<'a> Nonlinear<'a> {
    pub fn new(system: System<'a>) -> Self {
        Self {
            noise: vec![0.0; system.equations.unknowns.len()],
            system,
            inverse: Inverse::default(),
            corrections: 0,
            done: Arc::default(),
            needs_factors: true,
            prefers_fixed_point: false,
            relief: None,
            misfit: None,
            worst_residual: 0.0,
            balance: Balance::default(),
            notes: Vec::new(),
        }
    }

    fn test(&self) -> StoppingTest {
        StoppingTest::of(self.system.equations.tolerance)
    }

    fn relieved(&self, mut residual: Vec<f64>) -> Vec<f64> {
        if let Some(relief) = &self.relief {
            add_scaled(&mut residual, -1.0, relief);
        }
        residual
    }

    fn residual(&mut self, iterate: &Iterate) -> Vec<f64> {
        let residual = self.system.residual(iterate);
        self.relieved(residual)
    }

    fn first_residual(&mut self, guess: &mut Iterate) -> Result<Vec<f64>, Failure> {
        self.system.first_residual(guess).map(|residual| self.relieved(residual))
    }

    fn refactor(&mut self, iterate: &Iterate, linearisation: Linearisation) -> Result<(), Failure> {
        self.inverse.update(&mut self.system, iterate, linearisation)?;
        if !self.system.is_linear() {
            self.estimate_noise(iterate);
        }
        Ok(())
    }

    /// The change that removes `residual`, by the present tangent.
    pub fn correction(&mut self, residual: &[f64]) -> Iterate {
        self.inverse.correction(&mut self.system, residual)
    }

    /// From the initial values.
    pub fn solve_steady(&mut self, iterate: &mut Iterate, interrupt: Interrupt) -> Result<(), Failure> {
        interrupt()?;
        let outcome = if self.system.is_linear() {
            self.solve_linear(iterate, interrupt)
        } else {
            self.search(iterate, interrupt)
        };
        outcome.and_then(|()| self.accept(iterate)).map_err(|failure| self.inverse.explain(failure))
    }

    /// Solves for one instant of a step, from `iterate` or, failing that, from `fallback`.
    pub fn solve_instant(
        &mut self,
        instant: Instant,
        iterate: &mut Iterate,
        fallback: &dyn Fn(&System) -> Iterate,
        interrupt: Interrupt,
    ) -> Result<(), Failure> {
        let last = std::mem::replace(&mut self.system.instant, instant);
        let now = &self.system.instant;
        // Old factors only slow a nonlinear iteration. Linear equations are solved just once, so they need current ones.
        self.needs_factors |= if self.system.is_linear() {
            now.weights() != last.weights() || now.step != last.step
        } else {
            (now.rate.weight / last.rate.weight - 1.0).abs() > 0.05
        };
        (self.corrections, self.misfit) = (0, None);
        let outcome = if self.system.is_linear() {
            self.solve_linear(iterate, interrupt)
        } else {
            self.search_near(iterate, fallback, interrupt)
        };
        outcome.and_then(|()| self.accept(iterate)).map_err(|failure| self.inverse.explain(failure))
    }

    fn solve_linear(&mut self, iterate: &mut Iterate, interrupt: Interrupt) -> Result<(), Failure> {
        const MOST_SOLVES: usize = 6;
        let mut residual = self.first_residual(iterate)?;
        if std::mem::take(&mut self.needs_factors) || !self.system.structure.has_constant_tangent {
            self.refactor(iterate, Linearisation::Newton)?;
        }
        self.corrections += 1;
        // A second solve removes the round-off of the first, which a nearly singular steady matrix magnifies.
        let is_refined = self.system.instant.step.is_infinite() && !self.inverse.iterates();
        for solves in 1..=MOST_SOLVES {
            interrupt()?;
            *iterate = iterate.moved(1.0, &self.correction(&residual));
            residual = self.residual(iterate);
            if largest(&residual).is_nan() {
                return Err(self.system.not_finite(iterate));
            }
            if (solves > 1 || !is_refined) && self.residual_is_small(iterate, &residual, self.test()) {
                return Ok(());
            }
        }
        let cause = self.shortfall(f64::INFINITY).unwrap_or_default();
        Err(Failure::Unsolved(format!(
            "the equations{} were not solved: {cause}; they are too close to singular, so look for a missing condition",
            self.system.when()
        )))
    }

    /// For a steady state, which may be far from any guess.
    fn search(&mut self, iterate: &mut Iterate, interrupt: Interrupt) -> Result<(), Failure> {
        let equations = self.system.equations;
        if equations.initial.iter().all(|initial| initial.is_zero()) {
            *iterate = self.linearised_solution(iterate).unwrap_or_else(|| iterate.clone());
        }
        self.first_residual(iterate)?;
        let guess = iterate.clone();
        self.needs_factors = true;
        let first_failure = match self.newton(iterate, self.test(), interrupt) {
            Ok(Outcome::Converged) => return Ok(()),
            Ok(Outcome::GaveUp(_)) => None,
            Err(failure @ Failure::Unsolved(_)) => Some(failure),
            Err(stop) => return Err(stop),
        };
        // Scaling the data does not smooth a kink, so a rough scalar equation takes fixed-point steps first.
        let is_rough = equations.unknowns.len() == 1 && self.system.structure.dependence == Dependence::General;
        let mut journey = Journey::default();
        let mut closest = f64::INFINITY;
        for by_fixed_point in [is_rough, !is_rough] {
            if by_fixed_point {
                *iterate = guess.clone();
                match self.fixed_point(iterate, interrupt) {
                    Ok(Outcome::GaveUp(size)) => closest = size,
                    Ok(Outcome::Converged) => return Ok(()),
                    Err(Failure::Unsolved(_)) => {}
                    Err(stop) => return Err(stop),
                }
            } else if let Some(solution) = self.continuation(&guess, &mut journey, interrupt)? {
                *iterate = solution;
                self.notes.push(format!(
                    "Newton's method needed continuation: it raised the data in {} and backed off {}.",
                    counted(journey.solved, "stage"),
                    counted(journey.backed_off, "time")
                ));
                return Ok(());
            }
        }
        let mut tried = vec![format!("continuation reached {}% of the data", rounded(100.0 * journey.reached, 3))];
        tried.extend(self.shortfall(closest));
        if journey.solved == 0
            && let Some(solution) = self.restart(&self.system.initial(), interrupt)?
        {
            *iterate = solution;
            return Ok(());
        }
        Err(first_failure.filter(|_| journey.solved == 0).unwrap_or_else(|| {
            Failure::Unsolved(format!(
                "Newton's method found no steady state ({}): refine the mesh, give `initial`, loosen `tolerance`, or add `time:`",
                tried.join(", and ")
            ))
        }))
    }

    /// For a step, which starts near its solution.
    fn search_near(
        &mut self,
        iterate: &mut Iterate,
        fallback: &dyn Fn(&System) -> Iterate,
        interrupt: Interrupt,
    ) -> Result<(), Failure> {
        if !self.prefers_fixed_point && converged(self.newton(iterate, self.test(), interrupt))? {
            return Ok(());
        }
        *iterate = fallback(&self.system);
        self.needs_factors = true;
        let failure = match self.fixed_point(iterate, interrupt) {
            Ok(Outcome::Converged) => {
                self.prefers_fixed_point = self.system.equations.unknowns.len() == 1;
                return Ok(());
            }
            Ok(Outcome::GaveUp(size)) => Failure::Unsolved(format!(
                "the equations of the step{} were not solved: {}; shorten the step, or loosen `tolerance`",
                self.system.when(),
                self.shortfall(size).unwrap_or_else(|| "the corrections are not finite".to_owned())
            )),
            Err(failure @ Failure::Unsolved(_)) => failure,
            Err(stop) => return Err(stop),
        };
        // Another root of a step's equations is no solution, so only a state whose own tangent is singular is left.
        let start = fallback(&self.system);
        if self.refactor(&start, Linearisation::Newton).is_ok() {
            return Err(failure);
        }
        *iterate = self.restart(&start, interrupt)?.ok_or(failure)?;
        Ok(())
    }

    /// Which part of the stopping test was missed. `closest` is the least that the corrections came to.
    fn shortfall(&self, closest: f64) -> Option<String> {
        let of_residual = self.misfit.as_ref().filter(|misfit| misfit.share > self.test().residual);
        let of_step = || format!("the corrections stayed above {} of the solution", rounded(closest, 2));
        of_residual.map(|misfit| misfit.described(&self.system)).or_else(|| closest.is_finite().then(of_step))
    }

    /// The last checks on an iterate that has passed the stopping test.
    fn accept(&mut self, iterate: &Iterate) -> Result<(), Failure> {
        self.check_weak_levels(iterate)?;
        let Some(misfit) = &self.misfit else { return Ok(()) };
        self.worst_residual = self.worst_residual.max(misfit.share);
        self.balance.check(&mut self.system, iterate, &misfit.term_sizes)
    }

    /// Refuses a level whose terms are so weak that the round-off of the others decides it.
    fn check_weak_levels(&mut self, iterate: &Iterate) -> Result<(), Failure> {
        const MOST_UNCERTAIN: f64 = 1e-3;
        let weak: Vec<usize> = self.system.null_space.held(Hold::Weak).map(|(_, constant)| constant.field).collect();
        if weak.is_empty() {
            return Ok(());
        }
        // Errors of either sign add up as the root of their number.
        let share = f64::EPSILON / (self.system.rows() as f64).sqrt();
        let round_off = self.system.term_sizes(iterate).total().iter().map(|size| share * size).collect();
        let noise = self.system.magnitudes(&self.inverse.estimate(&self.system, round_off).values);
        let sizes = self.system.magnitudes(&iterate.values);
        for field in weak {
            let unknown = self.system.equations.unknown_of(field);
            let is_certain = noise[unknown] <= MOST_UNCERTAIN * sizes[unknown];
            if !is_certain {
                return Err(Failure::Unsolved(format!(
                    "the terms that fix the level of `{}`{} are so weak that round-off moves it by about {}: \
                     give it a value on some of the boundary, or take those terms out",
                    self.system.name_of_field(field),
                    self.system.when(),
                    rounded(noise[unknown], 1)
                )));
            }
        }
        Ok(())
    }

    /// Adds its facts and notes.
    pub fn conclude(&mut self, solution: &mut Solution) {
        let facts = Facts {
            unknowns: self.system.rows(),
            factorisations: self.inverse.factorisations,
            linear_iterations: self.inverse.iterations,
            residual: self.worst_residual,
            imbalance: self.balance.worst_share(),
        };
        solution.notes.extend(self.inverse.note());
        facts.state(solution, self.inverse.solver().map(|solver| &*solver));
        solution.notes.append(&mut self.notes);
        solution.notes.extend(self.system.unstable_pair().map(|warning| format!("The {warning}.")));
        solution.notes.extend(self.balance.note(&self.system));
    }
}
