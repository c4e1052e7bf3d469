//! Where the runs are solved: here, or on a cluster.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::arguments::{Cluster, OtherSolvers, Solving};
use super::progress::Progress;
use super::{Outcome, Stop, terminal};
use crate::error::Error;
use crate::import::Files;
use crate::runner::slurm::{Options, Submission};
use crate::runner::{Cache, Plan, Programs, Request, Solutions, Solver, Task, tasks};
use crate::verdict::remarks::{self, Level};

/// While jobs or other solvers are out, Ctrl-C and SIGTERM raise `interrupted` so that they can be cancelled. At any other time they
/// end the process. A hang-up is left as we found it: `nohup` ignores it, and otherwise the jobs outlive us.
struct Signals {
    interrupted: Arc<AtomicBool>,
    is_idle: Arc<AtomicBool>,
}

impl Signals {
    fn watch() -> Outcome<Self> {
        let signals = Self { interrupted: Arc::default(), is_idle: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_shutdown(signal, super::INTERRUPTED.into(), signals.is_idle.clone())
                .and_then(|_| flag::register(signal, signals.interrupted.clone()))
                .map_err(|cause| Error::new(format!("cannot watch for Ctrl-C: {cause}")))?;
        }
        Ok(signals)
    }

    /// Ends the watch.
    fn outcome(&self, solutions: Option<Solutions>) -> Outcome<Solutions> {
        self.is_idle.store(true, Ordering::SeqCst);
        solutions.filter(|_| !self.interrupted.load(Ordering::SeqCst)).ok_or(Stop::Interrupted)
    }
}

impl Cluster {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.set("partition", self.partition.as_ref());
        options.set("time", self.time.as_ref());
        options.set("account", self.account.as_ref());
        options.set("cpus-per-task", self.cpus_per_task);
        options.add(&self.sbatch);
        options
    }
}

impl Solving {
    /// Solves the plans, and prints what the methods have to say about their runs.
    pub fn solve(&self, files: &Files, plans: &[(&Request, &Plan)]) -> Outcome<Solutions> {
        let solutions = self.solve_without_notes(files, plans)?;
        let tasks = tasks(plans.iter().map(|(_, plan)| *plan));
        let mut notes = Vec::new();
        for task in &tasks {
            let Some(solved) = solutions.get(&task.run.identity) else { continue };
            let run = task.label.as_str();
            notes
                .extend(solved.solution.shortfall.iter().map(|shortfall| (Level::Warning, shortfall.to_string(), run)));
            notes.extend(solved.solution.notes.iter().map(|note| (Level::Note, note.clone(), run)));
        }
        for remark in remarks::grouped(notes.iter().map(|(level, text, run)| (*level, text.as_str(), *run))) {
            terminal::complain(remark.level.word(), remark.sentence());
        }
        Ok(solutions)
    }

    /// For a command that prints the notes beside its verdicts.
    pub fn solve_without_notes(&self, files: &Files, plans: &[(&Request, &Plan)]) -> Outcome<Solutions> {
        let tasks = tasks(plans.iter().map(|(_, plan)| *plan));
        let OtherSolvers { commands, inputs, keep_runs } = &self.others;
        let named: Vec<&String> =
            plans.iter().flat_map(|(_, plan)| &plan.experiments).flat_map(|own| &own.solvers).collect();
        for given in commands.iter().filter(|given| !named.contains(&&given.key)) {
            terminal::complain("warning", format!("none of these runs has a solver named `{}`", given.key));
        }
        let mut solver = Solver {
            cache: Cache::at(self.cache.clone()).filter(|_| !self.no_cache),
            time_limit: self.time_limit,
            programs: Programs::new(commands, inputs, keep_runs.as_deref(), &tasks)?,
            interrupted: Arc::default(),
        };
        let solutions = if self.cluster.slurm {
            self.submit(&solver, files, plans.iter().map(|(request, _)| (*request).clone()).collect(), &tasks)?
        } else if named.is_empty() {
            solver.solve(&tasks, &Progress::new(tasks.len()))
        } else {
            let signals = Signals::watch()?;
            solver.interrupted = signals.interrupted.clone();
            signals.outcome(Some(solver.solve(&tasks, &Progress::new(tasks.len()))))?
        };
        plans.iter().for_each(|(_, plan)| solver.forget_unusable(plan, &solutions));
        let grown = solver.cache.filter(|_| solutions.values().any(|solved| !solved.cached));
        if let Some(Err(error)) = grown.map(|cache| cache.trim(self.cache_size)) {
            terminal::complain("warning", error);
        }
        Ok(solutions)
    }

    fn submit(&self, solver: &Solver, files: &Files, requests: Vec<Request>, tasks: &[Task]) -> Outcome<Solutions> {
        let signals = Signals::watch()?;
        let submission = Submission {
            solver,
            scratch: &std::env::current_dir().unwrap_or_default(),
            most_tasks: self.cluster.shards.get(),
            options: self.cluster.options(),
            interrupted: &signals.interrupted,
        };
        signals.outcome(submission.solve(files, requests, tasks, &Progress::new(tasks.len()))?)
    }
}
