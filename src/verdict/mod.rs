//! The two verdicts on each number: against the publication, and against our own baseline.

pub mod audit;
pub mod baseline;
pub mod controls;
pub mod convergence;
mod curve;
mod curve_baseline;
pub mod diff;
pub mod history;
pub mod league;
mod levels;
pub mod onset;
pub mod order;
mod published;
mod refinement;
pub mod remarks;
mod results;
mod scatter;
pub mod studies;
pub mod tally;

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::engine::solution::Failure;
use crate::error::Error;
use crate::import::shown;
use crate::reduce::Reduced;
use baseline::Baseline;
pub use results::*;
pub use tally::Tally;

/// Everything that is concluded about one experiment. Without a baseline to compare, it was changed by an override.
pub fn assess(reduced: &Reduced, baseline: Option<&Baseline>) -> ExperimentResult {
    let experiment = reduced.experiment;
    let mut checks: Vec<Judgement> =
        experiment.checks.iter().filter_map(|check| published::judge(check, reduced)).collect();
    let skipped = experiment.checks.len() - checks.len() + experiment.orphaned_checks;
    let mut is_checked = vec![false; experiment.runs.len()];
    let judged = experiment.checks.iter().filter(|check| check.runs.iter().all(|&run| reduced.solved[run].is_some()));
    judged.flat_map(|check| &check.runs).for_each(|&run| is_checked[run] = true);
    for (index, run) in experiment.runs.iter().enumerate().filter(|(index, _)| !is_checked[*index]) {
        checks.extend(reduced.failure(index).map(|failure| Judgement {
            check: "completes".to_owned(),
            run: run.name.clone(),
            runs: vec![index],
            verdict: Verdict::Fails,
            detail: format!("the run failed: {failure}"),
            ..Judgement::default()
        }));
    }
    if experiment.checks.is_empty() && experiment.orphaned_checks == 0 {
        let detail =
            experiment.illustrative.clone().unwrap_or_else(|| "no golden file checks this experiment".to_owned());
        checks.push(Judgement { detail, ..Judgement::default() });
    }
    let measures = baseline::track(reduced, baseline);
    let curves = curve_baseline::track(reduced, baseline.map(|baseline| &baseline.curves));
    let statuses: HashMap<_, _> = measures
        .iter()
        .chain(&curves)
        .map(|measure| ((measure.run.as_str(), measure.measure.as_str()), measure.status))
        .collect();
    for check in &mut checks {
        check.baseline = statuses.get(&(check.run.as_str(), check.measure.as_str())).copied().flatten();
    }
    let runs = experiment.runs.iter().zip(&reduced.solved).filter_map(|(run, solved)| {
        let solved = solved.as_ref()?;
        let failure = solved.solution.failure.as_ref();
        let shortfall = solved.solution.shortfall.as_ref().map(ToString::to_string);
        Some(RunResult {
            name: run.name.clone(),
            identity: run.identity.clone(),
            series: Some(run.series.clone()).filter(|series| *series != run.setup_digest),
            sorted_series: Some(run.sorted_series.clone()),
            former_identity: Some(run.former_identity.clone()).filter(|former| *former != run.identity),
            parameters: run.parameters.clone(),
            status: match failure {
                None => RunStatus::Finished,
                Some(Failure::Diverged(_)) => RunStatus::Diverged,
                Some(_) => RunStatus::Failed,
            },
            failure: failure.map(Failure::to_string),
            notes: shortfall.iter().chain(&solved.solution.notes).cloned().collect(),
            shortfall,
            seconds: solved.seconds,
            cached: solved.cached,
        })
    });
    ExperimentResult {
        name: experiment.source.name.clone(),
        title: experiment.title.clone(),
        overrides: experiment.overrides.iter().map(ToString::to_string).collect(),
        illustrative: experiment.illustrative.clone(),
        inputs: experiment.inputs.iter().map(|(path, digest)| (shown(path), digest.clone())).collect(),
        runs: runs.collect(),
        measures,
        curves,
        checks,
        skipped,
        warnings: experiment.warnings.iter().map(Error::line).collect::<IndexSet<_>>().into_iter().collect(),
    }
}
