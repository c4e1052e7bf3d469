//! Solves runs side by side. One run's failure does not stop the others.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;

use crate::engine::solution::{Failure, Solution};
use crate::manifest::Run;
use crate::reduce::Solved;

pub struct Task<'a> {
    pub label: String,
    pub run: &'a Run,
    pub cost: f64,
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
}

impl Monitor for () {}

#[derive(Default)]
pub struct Solver {}

impl Solver {
    /// Tasks are started in the order given.
    pub fn solve(&self, tasks: &[Task], monitor: &dyn Monitor) -> Solutions {
        let solve = |task: &Task| {
            let solved = self.solve_one(task, monitor);
            monitor.finished(task, &solved);
            (task.run.identity.clone(), solved)
        };
        tasks.iter().par_bridge().map(solve).collect()
    }

    fn solve_one(&self, task: &Task, monitor: &dyn Monitor) -> Solved {
        let (start, report) = (Instant::now(), monitor.started(task));
        let progress = |fraction: f64| {
            report(fraction);
            Ok(())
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
