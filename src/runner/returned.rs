//! Reads an experiment again once other solvers have run, since only their results say what its measures mean.

use std::sync::Arc;

use super::{Plan, Solutions};
use crate::engine::solution::{Failure, Solution};
use crate::error::{Error, Result};
use crate::import::Files;
use crate::manifest::{self, Experiment, Returned, Run};
use crate::reduce::{Reduced, Solved};

fn with_results(experiment: &Experiment, solved: &[Option<Solved>]) -> Result<Experiment> {
    let returned = |solved: &Option<Solved>| {
        let outside = solved.as_ref().filter(|own| own.solution.failure.is_none())?.outside.as_ref()?;
        Some(Returned { folder: outside.folder.clone(), files: Files::archived(outside.files.clone()) })
    };
    let files = Files::archived(experiment.archive.clone().unwrap_or_default());
    let returned: Vec<_> = solved.iter().map(returned).collect();
    let mut again = manifest::load_returned(&files, &experiment.source, &experiment.overrides, &returned)?.experiment;
    again.solvers.clone_from(&experiment.solvers);
    // An audit may have narrowed the checks.
    again.checks.retain(|check| experiment.checks.iter().any(|own| own.name == check.name));
    for (run, first) in again.runs.iter_mut().zip(&experiment.runs) {
        run.identity.clone_from(&first.identity);
        run.former_identity.clone_from(&first.former_identity);
    }
    Ok(again)
}

impl Plan {
    /// What each run of one of its experiments came to. `None` for one that was left out.
    pub(super) fn solved(&self, index: usize, solutions: &Solutions) -> Vec<Option<Solved>> {
        let runs = self.experiments[index].runs.iter().zip(&self.selected[index]);
        runs.map(|(run, &selected)| solutions.get(&run.identity).filter(|_| selected).cloned()).collect()
    }

    fn read_again(&self, index: usize, solved: &[Option<Solved>]) -> Result<&Experiment, &Error> {
        let first = &self.experiments[index];
        // Loading may lend this thread to other work, so it must not be done while the cell is locked.
        if self.with_results[index].get().is_none() {
            let _ = self.with_results[index].set(with_results(first, solved));
        }
        self.with_results[index].get().map_or(Ok(first), Result::as_ref)
    }

    /// The runs of other solvers whose results the manifest cannot read.
    pub(super) fn unusable_runs(&self, solutions: &Solutions) -> Vec<&Run> {
        let mut unusable = Vec::new();
        for (index, first) in self.experiments.iter().enumerate().filter(|(_, own)| own.archive.is_some()) {
            let solved = self.solved(index, solutions);
            let again = self.read_again(index, &solved);
            let has_trouble = |run: &usize| again.ok().is_none_or(|again| again.runs[*run].trouble.is_some());
            let returned =
                (0..solved.len()).filter(|&run| solved[run].as_ref().is_some_and(|own| own.outside.is_some()));
            unusable.extend(returned.filter(has_trouble).map(|run| &first.runs[run]));
        }
        unusable
    }

    /// One of its experiments, with what each run came to.
    pub(super) fn reduce_one(&self, index: usize, mut solved: Vec<Option<Solved>>) -> Reduced<'_> {
        let first = &self.experiments[index];
        if first.archive.is_none() {
            return Reduced::new(first, solved);
        }
        let again = self.read_again(index, &solved);
        let experiment = again.unwrap_or(first);
        for (run, solved) in experiment.runs.iter().zip(&mut solved) {
            let Some(solved) = solved.as_mut().filter(|own| own.solution.failure.is_none()) else { continue };
            let trouble = run.trouble.clone().or_else(|| again.err().map(|error| error.line()));
            solved.solution = Arc::new(match (&solved.outside, trouble) {
                (Some(outside), Some(trouble)) => {
                    Solution::failed(outside.failure(&format!("its results cannot be used: {trouble}")))
                }
                (None, Some(trouble)) => Solution::failed(Failure::Stopped(trouble)),
                (Some(_), None) => run.job.solve(&|_| Ok(())),
                (None, None) => continue,
            });
        }
        Reduced::new(experiment, solved)
    }
}
