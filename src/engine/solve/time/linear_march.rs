//! Steps linear equations whose matrices and data never change, without assembling anything again.
//!
//! With K the derivative of the residual by the values and M that by the rates, a step's change solves
//!
//! ```text
//! (value[0] K + rate[0] / dt M) change = -(R(given) + K u) + rate[2] / dt M last_change
//! ```
//!
//! where `value` and `rate` are the weights of the scheme's one stage. Every step uses the same factors, so the residual is
//! checked in steps 1, 2, 4, 8 and so on, and in the last.

use std::borrow::Cow;

use super::{GrowthWatch, Marching, RingingWatch, Stage, instant};
use crate::engine::form::Linearisation;
use crate::engine::linear::{
    Diagonals, Factor, LinearSolver, Refinement, Symmetry, WORTH_ITERATING, add_scaled, iteration_error, largest,
};
use crate::engine::march::{Progress, State, Step, Stepper, Time};
use crate::engine::solution::{Failure, Solution};
use crate::engine::solve::inverse::{Inverse, layout};
use crate::engine::solve::nonlinear::StoppingTest;
use crate::engine::solve::system::{Instant, Iterate, System};
use crate::engine::solve::{Equations, Facts, LinearChoice};
use crate::expression::{Role, Symbol};

pub struct LinearMarch<'a> {
    march: March<'a>,
    growth: GrowthWatch<'a>,
    ringing: RingingWatch,
    facts: Facts,
}

struct March<'a> {
    system: System<'a>,
    /// Zero but for the given values.
    given: Iterate,
    /// The free dofs, and their changes in the last step and in the one before.
    free: Vec<f64>,
    changes: [Vec<f64>; 2],
    time: f64,
    steps: usize,
    operators: Option<Operators>,
    /// The sum over the steps of the largest change that the load makes in one.
    driven: f64,
}

/// For one length of step.
struct Operators {
    step: f64,
    stage: Stage,
    stiffness: Diagonals,
    /// Only a scheme that remembers an earlier step needs it.
    mass: Option<Diagonals>,
    /// -R(given)
    load: Vec<f64>,
    /// The largest change that the load makes in a step.
    push: f64,
    solver: Box<dyn LinearSolver>,
}

impl<'a> LinearMarch<'a> {
    /// `None` unless the equations are of this kind. `reads_rates` says whether a measure will ask for them.
    pub fn new(equations: &'a Equations, time: &Time, reads_rates: bool) -> Result<Option<Self>, Failure> {
        let symbols = equations.form.symbols();
        let is_plain = equations.is_linear()
            && equations.form.unknown_fields == 1
            && equations.stepping.table(Some(1.0)).len() == 1
            && symbols.iter().any(|symbol| symbol.role() == Some(Role::Rate))
            && !symbols.iter().any(|symbol| *symbol == Symbol::Time || symbol.role() == Some(Role::Old))
            && !equations.given.iter().chain(&equations.loads).any(|data| data.value.is_unsteady());
        if !is_plain || reads_rates {
            return Ok(None);
        }
        let mut system = System::new(equations, equations.form.clone())?;
        if !system.structure.has_constant_tangent || Inverse::default().should_iterate(&system) || system.rows() == 0 {
            return Ok(None);
        }
        let initial = system.initial();
        if !system.null_space.constants.is_empty() {
            let (Step::Fixed(longest) | Step::Courant { longest, .. }) = time.step;
            system.instant = Instant::of_weights(0.0, longest, [1.0, 1.0 / longest], initial.values.len());
            system.assemble(&initial, Linearisation::Newton)?;
            system.hold_constants(&initial);
            if system.null_space.holds_any() {
                return Ok(None);
            }
        }
        let free: Vec<f64> = system.constraints.owners.iter().map(|&dof| initial.values[dof]).collect();
        let (given, changes) = (system.given_part(&initial), [(); 2].map(|()| vec![0.0; free.len()]));
        Ok(Some(Self {
            growth: GrowthWatch::new(equations, vec![0], system.magnitudes(&initial.values)),
            ringing: RingingWatch::new(&free),
            facts: Facts { unknowns: free.len(), ..Facts::default() },
            march: March { system, given, free, changes, time: 0.0, steps: 0, operators: None, driven: 0.0 },
        }))
    }

    /// That of the last step, by the form itself.
    fn check_residual(&mut self) -> Result<(), Failure> {
        let march = &mut self.march;
        let Some(Operators { step, stage, .. }) = &march.operators else { return Ok(()) };
        let [new, old, older] = [0, 1, 2].map(|back| march.state(back));
        march.system.instant = instant(stage, &[&old, &older], &old, march.time - step, *step);
        let (residual, test) = (march.system.residual(&new), StoppingTest::of(march.system.equations.tolerance));
        let misfit = march.system.misfit(&new, &residual, test.residual);
        self.facts.residual = self.facts.residual.max(misfit.share);
        if misfit.share <= test.residual {
            return Ok(());
        }
        let (when, cause) = (march.system.when(), misfit.described(&march.system));
        Err(Failure::Unsolved(format!(
            "the equations of the step{when} were not solved: {cause}; try `linear-solver: direct`"
        )))
    }
}

impl March<'_> {
    fn operators(&mut self, step: f64, stage: Stage) -> Result<Operators, Failure> {
        let system = &mut self.system;
        system.instant = Instant::of_weights(0.0, step, [1.0, 0.0], self.given.values.len());
        let load: Vec<f64> = system.first_residual(&mut self.given)?.iter().map(|residual| -residual).collect();
        let mut assemble = |weights: [f64; 2]| {
            [system.instant.value.weight, system.instant.rate.weight] = weights;
            system.assemble(&self.given, Linearisation::Newton).map(|()| system.matrix.clone())
        };
        let stiffness = Diagonals::new(&*assemble([1.0, 0.0])?);
        let mass = if stage.rate.len() > 2 { Some(Diagonals::new(&*assemble([0.0, 1.0])?)) } else { None };
        assemble([stage.value[0], stage.rate[0] / step])?;
        let may_iterate = system.equations.linear_solver == LinearChoice::Automatic && load.len() >= WORTH_ITERATING;
        let mut solver: Box<dyn LinearSolver> = if may_iterate {
            Box::new(Refinement::new((*system.matrix).clone()))
        } else {
            match Factor::placed(&system.matrix, Symmetry::General, &layout::positions(system)) {
                Ok(factor) => Box::new(factor),
                Err(stop @ Failure::Stopped(_)) => return Err(stop),
                Err(_) => return Err(system.singular()),
            }
        };
        let mut response = load.clone();
        solver.solve(&mut response)?;
        Ok(Operators { step, stage, stiffness, mass, push: largest(&response), load, solver })
    }

    /// The state up to two steps back.
    fn state(&self, back: usize) -> Iterate {
        let mut free = self.free.clone();
        for change in &self.changes[..back] {
            add_scaled(&mut free, -1.0, change);
        }
        self.given.moved(1.0, &Iterate { values: self.system.constraints.expand(&free), sources: Vec::new() })
    }
}

impl Marching for March<'_> {
    fn magnitudes(&self) -> Vec<f64> {
        vec![largest(&self.free)]
    }

    fn last_states(&self) -> [Vec<f64>; 2] {
        [1, 0].map(|back| self.state(back).values)
    }

    fn driven_magnitudes(&mut self) -> Vec<f64> {
        vec![self.driven]
    }
}

impl Stepper for LinearMarch<'_> {
    fn start(&mut self, _: f64) -> Result<(), Failure> {
        Ok(())
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        let march = &mut self.march;
        let stage =
            march.system.equations.stepping.table(march.operators.as_ref().map(|last| dt / last.step)).remove(0);
        let operators = match march.operators.take().filter(|own| own.step == dt && own.stage == stage) {
            Some(known) => known,
            None => {
                self.facts.factorisations += 1;
                march.operators(dt, stage)?
            }
        };
        let Operators { stage, stiffness, mass, load, push, solver, .. } = march.operators.insert(operators);
        march.changes.swap(0, 1);
        let [change, last_change] = &mut march.changes;
        change.copy_from_slice(load);
        stiffness.add_product([change], -1.0, [&march.free]);
        if let Some(mass) = mass {
            mass.add_product([change], stage.rate[2] / dt, [last_change]);
        }
        solver.begin_step(iteration_error(largest(&march.free), largest(last_change)));
        solver.solve(change)?;
        add_scaled(&mut march.free, 1.0, change);
        (march.time, march.steps, march.driven) = (time, march.steps + 1, march.driven + *push);
        self.ringing.observe(&march.free);
        self.growth.check(march, time, dt, &|| progress(0.0))?;
        if self.march.steps.is_power_of_two() { self.check_residual() } else { Ok(()) }
    }

    fn courant_rate(&mut self) -> f64 {
        self.march.system.courant_rate(&self.march.state(0).values, 0.0)
    }
}

impl State for LinearMarch<'_> {
    fn field(&mut self, _: usize) -> Cow<'_, [f64]> {
        self.march.state(0).values.into()
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        record("corrections", 1.0);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        if solution.failure.is_none() {
            solution.failure = self.check_residual().err();
            let March { system, free, .. } = &self.march;
            solution.notes.extend(self.ringing.note(&system.equations.unknowns[0].name, 0..free.len()));
        }
        self.facts.state(solution, self.march.operators.as_ref().map(|operators| &*operators.solver));
    }
}
