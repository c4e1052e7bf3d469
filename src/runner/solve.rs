//! Solves runs side by side. One run's failure does not stop the others.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Once};
use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Cache;
use crate::engine::solution::{Failure, Solution};
use crate::manifest::{Experiment, Run};
use crate::reduce::Solved;

#[derive(Clone)]
pub struct Task<'a> {
    pub label: String,
    pub run: &'a Run,
    pub cost: f64,
}

impl<'a> Task<'a> {
    pub fn new(experiment: &Experiment, run: &'a Run) -> Self {
        let changes: String = experiment.overrides.iter().map(|given| format!(" {given}")).collect();
        Self { label: format!("{} {}{changes}", experiment.source.name, run.name), cost: run.job.cost(), run }
    }
}

/// By the runs' identities.
pub type Solutions = HashMap<String, Solved>;

/// Told how the work is going.
pub trait Monitor: Sync {
    /// Returns what to tell the fraction done. It is dropped when the task ends.
    fn started(&self, _task: &Task) -> Box<dyn Fn(f64) + Sync + '_> {
        Box::new(|_| ())
    }

    fn finished(&self, _task: &Task, _solved: &Solved) {}

    fn remark(&self, _text: &str) {}
}

impl Monitor for () {}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Solver {
    pub cache: Option<Cache>,
    /// Seconds that each run may take.
    pub time_limit: Option<f64>,
}

impl Solver {
    /// Tasks are started in the order given.
    pub fn solve(&self, tasks: &[Task], monitor: &dyn Monitor) -> Solutions {
        let warned = Once::new();
        let solve = |task: &Task| {
            let solved = self.recall(task, monitor).unwrap_or_else(|| {
                let solved = self.solve_one(task, monitor);
                let cache = self.cache.as_ref().filter(|_| !solved.was_stopped());
                if let Some(Err(error)) = cache.map(|cache| cache.put(&task.run.identity, &solved)) {
                    warned.call_once(|| monitor.remark(&format!("warning: results are not being cached: {error}")));
                }
                solved
            });
            monitor.finished(task, &solved);
            (task.run.identity.clone(), solved)
        };
        tasks.iter().par_bridge().map(solve).collect()
    }

    pub fn recall(&self, task: &Task, monitor: &dyn Monitor) -> Option<Solved> {
        let found = self.cache.as_ref()?.get(&task.run.identity);
        found.inspect_err(|error| monitor.remark(&format!("warning: {error}"))).ok()?
    }

    fn solve_one(&self, task: &Task, monitor: &dyn Monitor) -> Solved {
        let (start, report) = (Instant::now(), monitor.started(task));
        let progress = |fraction: f64| {
            report(fraction);
            match self.time_limit.filter(|&limit| start.elapsed().as_secs_f64() > limit) {
                Some(limit) => Err(Failure::Stopped(format!(
                    "it passed the time limit of {limit} s when {:.0}% done",
                    100.0 * fraction
                ))),
                None => Ok(()),
            }
        };
        let broken = |_| {
            Solution::failed(Failure::Stopped(
                "an internal error stopped it; please report this with the manifest".into(),
            ))
        };
        let solution = catch_unwind(AssertUnwindSafe(|| task.run.job.solve(&progress))).unwrap_or_else(broken);
        Solved { solution: Arc::new(solution), seconds: start.elapsed().as_secs_f64(), cached: false }
    }
}
