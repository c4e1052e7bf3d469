//! Decides what to solve, solves it side by side, and takes it through to a report.

pub mod audit;
mod cache;
mod descendants;
pub mod league;
mod outside;
mod plan;
mod process;
mod returned;
mod sealed;
pub mod shard;
pub mod slurm;
mod solve;
pub mod store;

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::reduce::Reduced;
use crate::report::{self, Gallery, Style, folder::Outputs};
use crate::verdict::{self, ExperimentResult, Results};
pub use cache::Cache;
pub use outside::Programs;
pub use plan::{Plan, Request, tasks};
pub use solve::{Monitor, Solutions, Solver, Task};

/// Runs `work` with so many threads at hand, or for 0 with one for each core.
pub fn with_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> Result<R> {
    // Nested definitions and expressions recurse, within limits that a default stack could not quite hold.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(1024)).stack_size(16 << 20).build();
    Ok(pool.map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?.install(work))
}

impl Plan {
    pub fn reduce<'a>(&'a self, solutions: &Solutions) -> Vec<Reduced<'a>> {
        (0..self.experiments.len())
            .into_par_iter()
            .map(|index| self.reduce_one(index, self.solved(index, solutions)))
            .collect()
    }

    pub fn assess(&self, reduced: &[Reduced]) -> Vec<ExperimentResult> {
        reduced
            .par_iter()
            .zip(&self.baselines)
            .map(|(reduced, baseline)| verdict::assess(reduced, baseline.as_ref()))
            .collect()
    }

    /// The results, and the experiments' pages with their figures' tiles.
    pub fn conclude(
        &self,
        reduced: &[Reduced],
        experiments: Vec<ExperimentResult>,
        style: &Style,
    ) -> Result<(Results, Outputs, Gallery)> {
        let mut papers = self.papers.clone();
        let (pages, gallery) = report::experiment_pages(reduced, &experiments, &mut papers, style)?;
        Ok((Results::new(experiments, papers, style.strict), pages, gallery))
    }
}
