//! A solution's tables as Polars frames, and the measures on them.

mod crossing;
mod cycles;
mod extreme;
mod foreign;
mod frames;
mod integral;
mod long_table;
mod order;
mod reduction;
mod round_off;
mod selection;
mod settling;
mod weights;

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use crate::engine::form::Spaces;
use crate::engine::solution::{Failure, Shortfall, Snapshot, Solution};
use crate::expression::Expression;
use crate::manifest::measure::{Kind, Measure};
use crate::manifest::{Experiment, Run};
pub use frames::{Frame, column, csv_cell, fields, inert, numbers, table, to_csv, words};
pub use round_off::PURE_ROUND_OFF;
pub use selection::{Selection, interpolate};

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Solved {
    pub solution: Arc<Solution>,
    /// How long the solve took, when it was done.
    pub seconds: f64,
    pub cached: bool,
    /// For a run that another solver did.
    pub outside: Option<Arc<Outside>>,
}

/// What another solver left.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Outside {
    /// What it printed.
    pub log: String,
    pub folder: std::path::PathBuf,
    /// The files in that folder that the manifest leads to.
    pub files: crate::import::Contents,
}

impl Outside {
    /// Says what went wrong, and how the log ends.
    pub fn failure(&self, cause: &str) -> Failure {
        const LINES: usize = 5;
        let mut last: Vec<String> = self
            .log
            .lines()
            .rev()
            .filter(|line| !line.trim().is_empty())
            .take(LINES)
            .map(|line| crate::wording::clip(line.trim(), 160))
            .collect();
        last.reverse();
        Failure::Stopped(if last.is_empty() {
            format!("{cause}; its log is empty")
        } else {
            format!("{cause}; its log ends: {}", last.join(" | "))
        })
    }
}

impl Solved {
    pub fn new(solution: Solution, seconds: f64) -> Self {
        Self { solution: Arc::new(solution), seconds, cached: false, outside: None }
    }

    pub fn was_stopped(&self) -> bool {
        matches!(self.solution.failure, Some(Failure::Stopped(_)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// `floor` is the change that round-off could explain.
    Number {
        value: f64,
        floor: f64,
    },
    Curve {
        x: Vec<f64>,
        y: Vec<f64>,
        floor: f64,
    },
}

/// Why there is no reading.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Absent {
    /// A run that it needs was left out.
    #[error("not run")]
    Skipped,
    /// The solution exists, but does not support this measure.
    #[error("{0}")]
    Refused(String),
    #[error("{0}")]
    Failed(String),
}

impl From<polars::error::PolarsError> for Absent {
    fn from(cause: polars::error::PolarsError) -> Self {
        Self::Failed(cause.to_string())
    }
}

pub type Measured<T = Reading> = Result<T, Absent>;

/// An experiment with its solutions and the readings of its measures.
pub struct Reduced<'a> {
    pub experiment: &'a Experiment,
    /// `None` for a run that was left out.
    pub solved: Vec<Option<Solved>>,
    /// By run, then by measure.
    pub readings: Vec<Vec<Measured>>,
}

/// One run, with the readings made so far.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub run: &'a Run,
    index: usize,
    runs: &'a [Run],
    all: &'a [Option<Solved>],
    readings: &'a [Measured],
    /// Figures show a run up to where it failed; measures do not.
    accepts_failed: bool,
}

impl<'a> Reduced<'a> {
    pub fn new(experiment: &'a Experiment, solved: Vec<Option<Solved>>) -> Self {
        let read_run = |(index, run): (usize, &Run)| {
            let mut readings = vec![Err(Absent::Skipped); run.measures.len()];
            for &next in &run.measure_order {
                readings[next] = View {
                    run,
                    index,
                    runs: &experiment.runs,
                    all: &solved,
                    readings: &readings,
                    accepts_failed: false,
                }
                .read(&run.measures[next]);
            }
            readings
        };
        let readings = experiment.runs.par_iter().enumerate().map(read_run).collect();
        Self { experiment, solved, readings }
    }

    pub fn view(&self, index: usize) -> View<'_> {
        View {
            run: &self.experiment.runs[index],
            index,
            runs: &self.experiment.runs,
            all: &self.solved,
            readings: &self.readings[index],
            accepts_failed: true,
        }
    }

    pub fn failure(&self, run: usize) -> Option<&Failure> {
        self.solved[run].as_ref()?.solution.failure.as_ref()
    }

    /// The shortfall of this run, or of one that `measure` compares it with, and the name of the run that has it.
    pub fn shortfall(&self, run: usize, measure: &str) -> Option<(&str, &Shortfall)> {
        let own = &self.experiment.runs[run];
        let mut runs = vec![run];
        let mut needed = HashSet::from([measure]);
        for measure in own.measure_order.iter().rev().map(|&index| &own.measures[index]) {
            if needed.contains(measure.name.as_str()) {
                needed.extend(measure.operands());
                runs.extend(measure.other_run());
            }
        }
        runs.into_iter().find_map(|run| {
            let shortfall = self.solved[run].as_ref()?.solution.shortfall.as_ref()?;
            Some((self.experiment.runs[run].name.as_str(), shortfall))
        })
    }
}

impl<'a> View<'a> {
    pub fn solution(&self) -> Measured<&'a Solution> {
        self.solution_of(self.index)
    }

    fn solution_of(&self, index: usize) -> Measured<&'a Solution> {
        let solution = &self.all[index].as_ref().ok_or(Absent::Skipped)?.solution;
        match &solution.failure {
            Some(failure) if !self.accepts_failed || solution.mesh.is_none() => {
                Err(Absent::Failed(format!("the run failed: {failure}")))
            }
            _ => Ok(solution),
        }
    }

    fn spaces(&self) -> Measured<&'a Spaces> {
        let simulation = self.run.job.simulation().ok_or_else(|| Absent::Failed("the run has no mesh".into()))?;
        Ok(&simulation.watch.spaces)
    }

    fn snapshot(&self, run: usize, time: Option<f64>) -> Measured<&'a Snapshot> {
        let solution = self.solution_of(run)?;
        let reason =
            || solution.failure.as_ref().map_or("nothing was kept then".into(), |failure| format!("the run {failure}"));
        solution.snapshot(time).ok_or_else(|| Absent::Failed(reason()))
    }

    pub fn reading(&self, name: &str) -> Measured<&'a Reading> {
        let index = self.run.measures.iter().position(|measure| measure.name == name);
        self.readings[index.ok_or_else(|| Absent::Failed(format!("there is no `{name}` here")))?]
            .as_ref()
            .map_err(Absent::clone)
    }

    /// A measure's value and floor.
    pub fn number(&self, name: &str) -> Measured<(f64, f64)> {
        match *self.reading(name)? {
            Reading::Number { value, floor } => Ok((value, floor)),
            Reading::Curve { .. } => Err(Absent::Failed(format!("`{name}` is a curve"))),
        }
    }

    fn read(&self, measure: &Measure) -> Measured {
        let solution = self.solution()?;
        if let Some(limit) = measure.settled {
            self.demand_settled(measure, limit)?;
        }
        match &measure.kind {
            Kind::Reduced(reduced) => reduction::reduce(self, reduced),
            Kind::Curve(query) => self.curve(query),
            // Facts are counts, or residuals whose digits are round-off.
            Kind::Fact(name) => {
                Ok(Reading::Number { value: solution.facts.get(name).copied().unwrap_or(f64::NAN), floor: 1e-7 })
            }
            Kind::Formula(formula) => self.formula(formula),
            Kind::Unavailable(reason) => Err(Absent::Refused(reason.clone())),
            Kind::Awaited { other, .. } => self.solution_of(*other).and(Err(Absent::Skipped)),
        }
    }

    fn formula(&self, formula: &Expression) -> Measured {
        let evaluate = |expression: &Expression| {
            let operands = expression.variables().iter().map(|name| self.measure_or_its_floor(name));
            operands.collect::<Measured<Vec<f64>>>().map(|operands| expression.evaluate(&operands))
        };
        Ok(Reading::Number { value: evaluate(formula)?, floor: evaluate(&formula.round_off())? })
    }
}
