//! The general solver, as a method that the time loop can drive.

use std::borrow::Cow;
use std::sync::atomic::Ordering;

use super::time::{EndOfStep, GrowthWatch, Integrator, Marching, RingingWatch, Timing};
use super::{Equations, Solving};
use crate::engine::form::Inputs;
use crate::engine::march::{Progress, State, Stepper};
use crate::engine::solution::{Failure, Solution};
use crate::expression::Role;

pub struct Solver<'a> {
    integrator: Integrator<'a>,
    growth: GrowthWatch<'a>,
    ringing: RingingWatch,
    /// It solves for the rates at a step's end, where the scheme's own hold earlier and a measure asks for them.
    explicit: Option<Integrator<'a>>,
}

impl<'a> Solver<'a> {
    pub fn new(equations: &'a Equations, is_transient: bool) -> Result<Self, Failure> {
        let integrator = Integrator::new(equations, is_transient)?;
        let growth = GrowthWatch::new(equations, integrator.evolving_unknowns().collect(), integrator.magnitudes());
        let ringing = RingingWatch::new(&integrator.state.values);
        Ok(Self { integrator, growth, ringing, explicit: None })
    }
}

impl Stepper for Solver<'_> {
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        let Integrator { solver, state, .. } = &mut self.integrator;
        let done = solver.done.clone();
        solver.solve_steady(state, &|| progress(f64::from(done.load(Ordering::Relaxed)) / 100.0))?;
        solver.system.level(&mut state.values, |_| 0.0);
        Ok(())
    }

    fn start(&mut self, _: f64) -> Result<(), Failure> {
        Ok(())
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        self.integrator.advance(time, dt, &|| progress(0.0))?;
        self.ringing.observe(&self.integrator.state.values);
        self.growth.check(&mut self.integrator, time, dt, &|| progress(0.0))
    }

    fn courant_rate(&mut self) -> f64 {
        self.integrator.solver.system.courant_rate(&self.integrator.state.values, self.integrator.time)
    }
}

impl Solving for Solver<'_> {
    fn own_values(&self, field: usize) -> &[f64] {
        self.integrator.field(field)
    }

    fn with_inputs(&self, work: &mut dyn FnMut(&Inputs)) {
        let (system, EndOfStep { values, rates }) = (&self.integrator.solver.system, self.integrator.at_end());
        let (step, old) = self.integrator.last_step().unwrap_or((system.instant.step, values));
        let field = |role: Role, field: usize| {
            let all = match role {
                Role::Rate => rates,
                Role::Old => old,
                _ => values,
            };
            &all[system.offsets[field]..system.offsets[field + 1]]
        };
        work(&Inputs { field: &field, time: self.integrator.time, step, named: &[] });
    }
}

impl State for Solver<'_> {
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        self.integrator.solver.system.form().spaces.measured(field, self.own_values(field))
    }

    fn rate(&mut self, field: usize) -> Option<Vec<f64>> {
        let system = &self.integrator.solver.system;
        if self.integrator.timings[field] != Timing::Evolving {
            return None;
        }
        if system.equations.stepping.lag() > 0.0 && self.explicit.is_none() {
            self.explicit = Integrator::new(system.equations, true).ok();
        }
        let consistent = self.explicit.as_mut().and_then(|explicit| self.integrator.consistent_rates(explicit));
        let rates = consistent.as_ref().unwrap_or(&self.integrator.at_end().rates);
        Some(
            system.form().spaces.measured(field, &rates[system.offsets[field]..system.offsets[field + 1]]).into_owned(),
        )
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        record("corrections", self.integrator.solver.corrections as f64);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        self.integrator.solver.conclude(solution);
        let system = &self.integrator.solver.system;
        let swing =
            |unknown: usize| self.ringing.note(&system.equations.unknowns[unknown].name, system.dofs_of(unknown));
        solution
            .notes
            .extend(self.integrator.evolving_unknowns().find_map(swing).filter(|_| solution.failure.is_none()));
        if self.integrator.last_step().is_some() {
            let system = &mut self.integrator.solver.system;
            let (instant, offsets) = (system.instant.clone(), system.offsets.clone());
            let note = instant
                .with_inputs(&offsets, &self.integrator.state.values, |inputs| system.lost_stabilisation(inputs));
            solution.notes.extend(note);
        }
    }
}
