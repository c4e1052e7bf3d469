//! `reproflow audit` and `reproflow converge`

use super::arguments::{Audit, Converge};
use super::{Outcome, plan, terminal};
use crate::error::Error;
use crate::import::Files;
use crate::manifest::{self, Override};
use crate::report::{self, folder::Folder};
use crate::runner::audit::{self, Trial};
use crate::runner::{Plan, Request, slurm};
use crate::verdict::audit::Mode;
use crate::verdict::controls::{Response, conclusion};
use crate::verdict::{studies, word};
use crate::wording::{clip, exact, rounded};

/// Misses are findings here, so it passes whenever it could be carried out.
pub fn audit(files: &Files, arguments: &Audit) -> Outcome {
    let request = arguments.selection.request(files, false)?;
    let base = plan(files, &request)?;
    let has_league = base.experiments.iter().any(|experiment| experiment.league.is_some());
    if arguments.league || (has_league && !arguments.schemes.is_empty() && arguments.vary.is_empty()) {
        return super::league::league(files, arguments, &request, &base);
    }
    let mode = match (arguments.controls, arguments.assumptions) {
        (true, _) => Mode::Controls,
        (_, true) => Mode::Assumptions,
        _ => Mode::Variants,
    };
    let mut groups = Vec::new();
    let mut uncontrolled = Vec::new();
    for experiment in &base.experiments {
        let changes = match mode {
            Mode::Controls if experiment.controls.is_empty() => {
                uncontrolled.push(experiment.source.name.clone());
                continue;
            }
            // Without checks, every control gets past, which is worth saying.
            Mode::Controls => audit::check_controls(files, experiment).map(|()| audit::controls(experiment))?,
            _ if experiment.checks.is_empty() => continue,
            Mode::Assumptions => audit::moved_assumptions(experiment),
            Mode::Variants => audit::with_schemes(audit::combinations(&arguments.vary)?, &arguments.schemes),
        };
        groups.push((experiment, Trial::all(files, &request, &experiment.source, changes, mode == Mode::Variants)));
    }
    if groups.is_empty() && mode == Mode::Controls {
        let remedy = "add one to a manifest, like `controls: { no-upwinding: { scheme: { weighting: galerkin } } }`";
        return Err(Error::new("there is no control to run").remedy(remedy).into());
    }
    let trials = || groups.iter().flat_map(|(_, trials)| trials);
    if groups.is_empty() {
        return Err(Error::new("there is no published number to audit against")
            .remedy("give the experiment a golden file")
            .into());
    }
    for scheme in arguments.schemes.iter().map(|path| Override::scheme_file(path)) {
        let own = || trials().filter(|trial| trial.changes.contains(&scheme));
        if own().all(|trial| trial.plan.is_err() || trial.idle.contains(&scheme.key)) {
            let error = own().find_map(|trial| trial.plan.as_ref().err()).cloned();
            return Err(error
                .unwrap_or_else(|| Error::new(format!("{} has no effect on any run", scheme.value)))
                .into());
        }
    }
    for axis in &arguments.vary {
        if trials().all(|trial| trial.plan.is_err() || trial.idle.contains(&axis.key)) {
            let first = trials().next().map_or(Vec::new(), |trial| trial.request.overrides.clone());
            plan(files, &Request { overrides: first, ..request })?;
            return Err(Error::new(format!("--vary {axis} has no effect on any run")).into());
        }
    }
    let folder = Folder::claim(&arguments.out)?;
    let plans: Vec<(&Request, &Plan)> =
        trials().filter_map(|trial| Some((&trial.request, trial.plan.as_ref().ok()?))).collect();
    let solutions = arguments.solving.solve(files, &plans)?;
    let concluded = groups.iter().map(|(experiment, trials)| audit::conclude(experiment, trials, &solutions, mode));
    let (audits, pictures): (Vec<_>, Vec<_>) = concluded.collect::<Result<_, Error>>()?;
    let mut outputs = match mode {
        Mode::Controls => report::controls::outputs(&audits, pictures, &uncontrolled)?,
        _ => report::audit::outputs(&audits, pictures)?,
    };
    let with_solvers = plans.iter().filter(|(_, plan)| plan.experiments.iter().any(|own| !own.solvers.is_empty()));
    report::run_files::append(with_solvers.flat_map(|(_, plan)| plan.reduce(&solutions)), &mut outputs)?;
    report::html::mark_changed(&mut outputs, &request.overrides)?;
    folder.write(&outputs)?;
    if mode == Mode::Controls {
        print_controls(&audits, &uncontrolled);
    } else {
        audits.iter().for_each(print);
    }
    terminal::say(format!("Report: {}", arguments.out.join("index.html").display()));
    Ok(!solutions.values().any(slurm::is_lost))
}

fn print_controls(audits: &[crate::verdict::audit::Audit], uncontrolled: &[String]) {
    /// Of more experiments than this, only the page shows each check.
    const FEW: usize = 3;
    if audits.len() <= FEW {
        for audit in audits {
            terminal::say(format!("{}\n", audit.name));
            let row = |column: &crate::verdict::Judgement| {
                let controls = |response| audit.controls_with(column, response).join(", ");
                let evidence = column.evidence.map(word).unwrap_or_default();
                let passing =
                    [Response::Accepts, Response::Prefers].map(|response| audit.controls_with(column, response));
                let [check, run] = [&column.check, &column.run].map(String::clone);
                vec![check, run, evidence, column.outcome(), controls(Response::Rejects), passing.concat().join(", ")]
            };
            terminal::table(
                &["check", "run", "evidence", "as written", "rejects", "accepts"],
                audit.columns.iter().map(row),
            );
        }
    }
    let rows = audits.iter().flat_map(|audit| {
        audit
            .findings()
            .into_iter()
            .map(|finding| vec![audit.name.clone(), finding.control.label.clone(), finding.words()])
    });
    terminal::table(&["experiment", "control", "finding"], rows);
    if !uncontrolled.is_empty() {
        terminal::say(format!("Without controls: {}", clip(&uncontrolled.join(", "), 2000)));
    }
    for audit in audits.iter().filter(|audit| !audit.undetected().is_empty()) {
        let controls = crate::wording::quoted(audit.undetected());
        terminal::say(clip(&format!("{} cannot tell right from wrong: it lets {controls} pass.", audit.name), 2000));
    }
    terminal::say(conclusion(audits));
}

fn print(audit: &crate::verdict::audit::Audit) {
    /// More checks than this are printed one under another.
    const MOST_COLUMNS: usize = 6;
    terminal::say(format!("{}\n", audit.name));
    let shown = if audit.columns.len() <= MOST_COLUMNS { &audit.columns[..] } else { &[] };
    let checks = shown.iter().map(|column| format!("{} ({})", column.check, column.expectation()));
    let headings: Vec<String> = ["", "set-up"]
        .map(str::to_owned)
        .into_iter()
        .chain(checks)
        .chain(["agree", "worst miss", "seconds", ""].map(str::to_owned))
        .collect();
    let rows = audit.rows.iter().enumerate().map(|(rank, row)| {
        let cells = shown.iter().map(|column| match row.cell(column) {
            Some(check) => format!("{} {}", check.outcome(), check.signed_miss().unwrap_or_default()),
            None => if row.invalid.is_some() { "invalid" } else { "" }.to_owned(),
        });
        let worst =
            Some(row.worst_miss()).filter(|miss| miss.is_finite()).map_or("–".to_owned(), |miss| rounded(miss, 3));
        let summary = [
            format!("{}/{}", row.agreements(), audit.columns.len()),
            worst,
            rounded(row.seconds, 2),
            row.invalid.clone().or(row.note.clone()).unwrap_or_default(),
        ];
        [if audit.mode == Mode::Assumptions { String::new() } else { (rank + 1).to_string() }, row.label.clone()]
            .into_iter()
            .chain(cells)
            .chain(summary)
            .collect()
    });
    terminal::table(&headings, rows);
    if audit.mode == Mode::Assumptions {
        let rows = audit
            .columns
            .iter()
            .map(|column| vec![column.check.clone(), column.run.clone(), column.outcome(), audit.survival(column)]);
        terminal::table(&["check", "run", "as written", "under the moves"], rows);
        audit
            .unmoved
            .iter()
            .for_each(|what| terminal::say(format!("Not moved, since it declares no range: {}", clip(what, 200))));
    }
}

/// Fails only if a level could not be solved or measured.
pub fn converge(files: &Files, arguments: &Converge) -> Outcome {
    let request = arguments.scheme.added_to(arguments.selection.request(files, false)?);
    let base = plan(files, &request)?;
    let chosen: Vec<f64> = if arguments.refine.is_empty() {
        (0..arguments.levels).map(|level| arguments.ratio.powi(level.into())).collect()
    } else {
        arguments.refine.clone()
    };
    if chosen.len() < 3 || chosen[0] <= 0.0 || !chosen.is_sorted_by(|a, b| a < b) {
        return Err(Error::new("a study needs three or more levels, each finer than the last")
            .remedy("write --levels 3 --ratio 2, or --refine 1,2,4")
            .into());
    }
    let mut refined = Vec::new();
    for experiment in &base.experiments {
        let mut request = Request { sources: vec![experiment.source.clone()], ..request.clone() };
        // A manifest that declares a study keeps its own levels.
        if !arguments.refine.is_empty() || !experiment.runs.iter().any(|run| run.name.contains("/refine=")) {
            let levels: Vec<String> = chosen.iter().map(|factor| exact(factor * experiment.runs[0].refine)).collect();
            request
                .overrides
                .push(Override { key: "sweep.refine".to_owned(), value: format!("[{}]", levels.join(", ")) });
        }
        let loaded = manifest::load(files, &experiment.source, &request.overrides)?.experiment;
        if loaded.runs.iter().all(|run| !run.job.is_simulated() && !run.job.is_outside()) {
            return Err(Error::new(format!("`{}` has no mesh to refine", experiment.source.name))
                .remedy("name an experiment that solves a problem")
                .into());
        }
        request.only.retain(|name| loaded.runs.iter().any(|run| manifest::selects(name, &run.name)));
        let plan = Plan::of(files, vec![loaded], &request.only)?;
        refined.push((request, plan));
    }
    let folder = Folder::claim(&arguments.out)?;
    let solutions =
        arguments.solving.solve(files, &refined.iter().map(|(request, plan)| (request, plan)).collect::<Vec<_>>())?;
    let reduced: Vec<_> = refined.iter().map(|(_, plan)| plan.reduce(&solutions)).collect();
    let study = |(experiment, reduced): (&manifest::Experiment, &Vec<_>)| {
        let series: Vec<_> = reduced.iter().flat_map(|reduced| studies::series(reduced, experiment)).collect();
        (experiment.source.name.clone(), experiment.title.clone(), series)
    };
    let experiments: Vec<_> = base.experiments.iter().zip(&reduced).map(study).collect();
    let is_whole =
        reduced.iter().flatten().flat_map(|own| &own.solved).flatten().all(|solved| solved.solution.failure.is_none());
    let mut outputs = report::convergence::outputs(&experiments)?;
    report::run_files::append(reduced.into_iter().flatten(), &mut outputs)?;
    report::html::mark_changed(&mut outputs, &request.overrides)?;
    folder.write(&outputs)?;
    for (name, _, series) in &experiments {
        terminal::say(format!("{name}\n"));
        terminal::table(&report::convergence::HEADINGS, series.iter().map(|series| series.cells().to_vec()));
    }
    terminal::say(format!("Report: {}", arguments.out.join("index.html").display()));
    Ok(is_whole)
}
