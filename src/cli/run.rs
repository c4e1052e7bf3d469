//! `reproflow run` and `reproflow merge`

use super::arguments::{Merge, Reporting, Run};
use super::{Outcome, plan, terminal};
use crate::import::Files;
use crate::report::{self, folder::Folder};
use crate::runner::shard::Part;
use crate::runner::{Plan, Solutions, store};
use crate::verdict::{Verdict, onset};

pub fn run(files: &Files, arguments: &Run) -> Outcome {
    let (request, reporting) =
        (arguments.scheme.added_to(arguments.selection.request(files, false)?), &arguments.reporting);
    let mut plan = plan(files, &request)?;
    let sharded = arguments.shard.map(|shard| (shard, plan.digest()));
    if let Some(shard) = arguments.shard {
        plan = plan.narrowed(shard);
    }
    let folder = Folder::claim(&reporting.out)?;
    let solutions = arguments.solving.solve_without_notes(files, &[(&request, &plan)])?;
    let part = sharded.map(|(shard, plan)| {
        Part {
            shard,
            plan,
            request: request.clone(),
            strict: reporting.strict,
            files: files.contents(),
            solutions: solutions.clone(),
        }
        .output()
    });
    conclude(&plan, &request.only, &solutions, reporting, &folder, part.transpose()?)
}

pub fn merge(arguments: &Merge) -> Outcome {
    let whole = Part::merge(&arguments.folders)?;
    let plan = plan(&Files::archived(whole.files), &whole.request)?;
    if plan.digest() != whole.plan {
        return Err(crate::error::Error::new("the shards' inputs resolve differently here")
            .remedy("merge in the folder where they ran")
            .into());
    }
    let reporting = Reporting { strict: whole.strict || arguments.reporting.strict, ..arguments.reporting.clone() };
    conclude(&plan, &whole.request.only, &whole.solutions, &reporting, &Folder::claim(&reporting.out)?, None)
}

/// `shard` is the file that `merge` needs, if this is one.
fn conclude(
    plan: &Plan,
    only: &[String],
    solutions: &Solutions,
    reporting: &Reporting,
    folder: &Folder,
    shard: Option<(String, Vec<u8>)>,
) -> Outcome {
    let reduced = plan.reduce(solutions);
    let formats: indexmap::IndexSet<_> = reporting.figures.iter().copied().collect();
    let style = report::Style { strict: reporting.strict, formats: formats.into_iter().collect(), only: only.to_vec() };
    let mut experiments = plan.assess(&reduced);
    // Reading the history costs more with every recording, so a run that adds none reads it only to date a failure.
    let has_failure = experiments.iter().any(|own| own.verdict().is_some_and(|worst| worst <= Verdict::Inconclusive));
    let reads_history = reporting.record || reporting.store.history.is_some() || has_failure;
    let mut recordings = if reads_history { reporting.store.recordings() } else { Vec::new() };
    for result in &mut experiments {
        onset::date_failures(result, &recordings);
    }
    let (mut results, mut outputs, gallery) = plan.conclude(&reduced, experiments, &style)?;
    if let Some(shard) = shard {
        results = results.of_shard();
        outputs.push(shard);
    }
    if reporting.fields {
        outputs.extend(report::fields::outputs(&reduced)?);
    }
    // A history that cannot be written must not cost the report.
    let recorded = reporting.record.then(|| store::record(&reporting.store.folder(), &results)).transpose();
    let is_recorded = matches!(recorded, Ok(Some(Some(_))));
    let recorded = recorded.map(|new| recordings.extend(new.flatten()));
    let is_in_history = is_recorded && results.experiments.iter().all(|own| own.overrides.is_empty());
    let history = if recordings.is_empty() {
        report::history::left_behind(folder.earlier(report::history::is_page))
    } else {
        report::history::outputs(&recordings, report::history::IN_REPORT, !is_in_history)?
    };
    outputs.extend(report::summaries(&results, &gallery, (!history.is_empty()).then_some(is_in_history))?);
    outputs.extend(history);
    folder.write(&outputs)?;
    terminal::verdicts(&results, reporting.verbose);
    terminal::say(format!("Report: {}", reporting.out.join("index.html").display()));
    recorded?;
    if reporting.record && !is_recorded {
        terminal::complain("warning", "nothing was recorded, since --set or --scheme changed every experiment");
    }
    Ok(results.passed)
}
