//! Solves runs side by side. One run's failure does not stop the others.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Cache, Plan, Programs};
use crate::engine::Job;
use crate::engine::solution::{Failure, Solution};
use crate::limits::memory;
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
    pub programs: Programs,
    /// Once it is raised, every run stops.
    #[serde(skip)]
    pub interrupted: Arc<AtomicBool>,
}

impl Solver {
    /// Tasks are started in the order given.
    pub fn solve(&self, tasks: &[Task], monitor: &dyn Monitor) -> Solutions {
        let warned = Once::new();
        let solve = |task: &Task| {
            let solved = self.recall(task, monitor).unwrap_or_else(|| {
                let solved = self.solve_one(task, monitor);
                let cache = self.cache.as_ref().zip(self.key(task.run)).filter(|_| !solved.was_stopped());
                if let Some(Err(error)) = cache.map(|(cache, key)| cache.put(&key, &solved)) {
                    warned.call_once(|| monitor.remark(&format!("warning: results are not being cached: {error}")));
                }
                solved
            });
            monitor.finished(task, &solved);
            (task.run.identity.clone(), solved)
        };
        // A run that may need more than one thread's share of the memory is solved alone, with all the threads.
        let share = memory() / rayon::current_num_threads() as f64;
        let is_large = |task: &&Task| task.run.job.simulation().is_some_and(|own| own.model.bytes() > share / 4.0);
        let (large, others): (Vec<&Task>, Vec<&Task>) = tasks.iter().partition(is_large);
        let mut solutions: Solutions = large.into_iter().map(solve).collect();
        solutions.par_extend(others.into_iter().par_bridge().map(solve));
        solutions
    }

    /// What the cache knows a run by. `None` for one that it must not keep.
    fn key(&self, run: &Run) -> Option<String> {
        match &run.job {
            Job::Outside(order) => Some(format!("{}{}", run.identity, self.programs.version(order)?)),
            _ => Some(run.identity.clone()),
        }
    }

    /// Takes out of the cache what other solvers left that cannot be used, such as a file cut off by a full disk.
    pub fn forget_unusable(&self, plan: &Plan, solutions: &Solutions) {
        let Some(cache) = &self.cache else { return };
        plan.unusable_runs(solutions).into_iter().filter_map(|run| self.key(run)).for_each(|key| cache.remove(&key));
    }

    pub fn recall(&self, task: &Task, monitor: &dyn Monitor) -> Option<Solved> {
        let found = self.cache.as_ref()?.get(&self.key(task.run)?);
        found.inspect_err(|error| monitor.remark(&format!("warning: {error}"))).ok()?
    }

    fn solve_one(&self, task: &Task, monitor: &dyn Monitor) -> Solved {
        let (start, report) = (Instant::now(), monitor.started(task));
        let progress = |fraction: f64| {
            report(fraction);
            if self.interrupted.load(Ordering::Relaxed) {
                return Err(Failure::Stopped("it was interrupted".into()));
            }
            let Some(limit) = self.time_limit.filter(|&limit| start.elapsed().as_secs_f64() > limit) else {
                return Ok(());
            };
            let share =
                if task.run.job.is_outside() { String::new() } else { format!(" when {:.0}% done", 100.0 * fraction) };
            Err(Failure::Stopped(format!("it passed the time limit of {limit} s{share}")))
        };
        if self.interrupted.load(Ordering::Relaxed) {
            return Solved::new(Solution::failed(Failure::Stopped("it was interrupted".into())), 0.0);
        }
        if let Job::Outside(order) = &task.run.job {
            let (outside, failure) = self.programs.run(order, &task.label, &progress);
            let solved = Solved::new(Solution { failure, ..Solution::default() }, start.elapsed().as_secs_f64());
            return Solved { outside: Some(Arc::new(outside)), ..solved };
        }
        let broken = |_| {
            Solution::failed(Failure::Stopped(
                "an internal error stopped it; please report this with the manifest".into(),
            ))
        };
        let solution = catch_unwind(AssertUnwindSafe(|| task.run.job.solve(&progress))).unwrap_or_else(broken);
        Solved::new(solution, start.elapsed().as_secs_f64())
    }
}
