//! The page of one experiment.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::figures::{Budget, Mounted, Tile, unshown_miss};
use super::{MOST_ROWS, checks, folder_of, standing};
use crate::error::Result;
use crate::manifest::origin::Assumption;
use crate::manifest::{Experiment, override_flags, selects};
use crate::reduce::Reduced;
use crate::report::convergence;
use crate::report::figure::Drawing;
use crate::report::folder::Outputs;
use crate::report::html::{render, shell_word};
use crate::report::plot::export::Format;
use crate::verdict::tally::Kind;
use crate::verdict::{ExperimentResult, PaperResult, Tracked, studies};
use crate::wording::{brief, clip, rounded};

const MOST_FORMS: usize = 24;
const MANIFEST_CHARACTERS: usize = 40_000;

/// What the command line asks of a report.
pub struct Style {
    pub strict: bool,
    /// Each figure is written in these, besides SVG.
    pub formats: Vec<Format>,
    /// The values of `--only`.
    pub only: Vec<String>,
}

pub struct Page {
    /// The page and its figures' files.
    pub files: Outputs,
    /// In the order of the page.
    pub tiles: Vec<Tile>,
}

fn measures(result: &ExperimentResult, strict: bool) -> Vec<Value> {
    let mut measures: Vec<&Tracked> = result.tracked().collect();
    measures.sort_by_key(|measure| !measure.is_red(strict));
    let show = |value: Option<f64>| value.map(|value| rounded(value, 8));
    let row = |measure: &Tracked| {
        json!({
            "run": measure.run,
            "name": measure.measure,
            "value": show(measure.value),
            "baseline": show(measure.baseline),
            "status": measure.status,
            "note": measure.note,
        })
    };
    measures.into_iter().take(MOST_ROWS).map(row).collect()
}

/// Each is said once, for all the runs that it applies to.
fn notes(result: &ExperimentResult) -> Vec<Value> {
    let mut notes: indexmap::IndexMap<String, Vec<&str>> = indexmap::IndexMap::new();
    for run in &result.runs {
        let failure = run.failure.iter().map(|failure| format!("The run ended early: {failure}."));
        for note in run.notes.iter().cloned().chain(failure) {
            notes.entry(note).or_default().push(&run.name);
        }
    }
    let row = |(note, runs): (&String, &Vec<&str>)| json!({ "text": note, "runs": clip(&runs.join(", "), 200) });
    notes.iter().take(MOST_ROWS).map(row).collect()
}

/// Fitted ones first.
fn assumptions(experiment: &Experiment) -> Vec<Value> {
    let mut assumptions: Vec<&Assumption> = experiment.assumptions.iter().collect();
    assumptions.sort_by_key(|assumption| std::cmp::Reverse(assumption.origin as u8));
    let alternative = |text: &String| text.parse().map_or_else(|_| text.clone(), brief);
    // A part that several experiments include may name the checks of each.
    let is_checked = |name: &&String| experiment.checks.iter().any(|check| check.name == **name);
    let row = |assumption: &Assumption| {
        json!({
            "what": assumption.what,
            "origin": assumption.origin,
            "why": assumption.why,
            "to": assumption.fitted_to.iter().map(|name| &name.value).filter(is_checked).collect::<Vec<_>>(),
            "alternatives": assumption.alternatives.iter().map(alternative).collect::<Vec<_>>(),
        })
    };
    assumptions.into_iter().map(row).collect()
}

/// Those that repeat this page's runs.
fn flags(experiment: &Experiment, result: &ExperimentResult, style: &Style) -> String {
    let solvers = experiment.solvers.iter().map(|name| format!("--solver {name}=COMMAND "));
    let is_here = |selector: &&String| experiment.runs.iter().any(|run| selects(selector, &run.name));
    let only = style.only.iter().filter(is_here).map(|selector| format!("--only {} ", shell_word(selector)));
    let flags: indexmap::IndexSet<String> = solvers.chain(only).collect();
    flags.into_iter().collect::<String>() + &override_flags(&result.overrides, shell_word)
}

pub fn experiment(
    reduced: &Reduced,
    result: &ExperimentResult,
    drawings: Vec<Drawing>,
    paper: Option<&PaperResult>,
    style: &Style,
) -> Result<Page> {
    let experiment = reduced.experiment;
    let unshown = unshown_miss(experiment, result);
    let mount = |(index, drawing)| Mounted::new(index, drawing, experiment, result, unshown, style);
    let mut mounted: Vec<Mounted> = drawings.into_par_iter().enumerate().map(mount).collect::<Result<_>>()?;
    // The paper's order, and then our own figures.
    let item = |tile: &Tile| paper?.items.iter().enumerate().find(|(_, item)| Some(&item.label) == tile.label.as_ref());
    mounted.sort_by_key(|figure| item(&figure.tile).map_or(usize::MAX, |(position, _)| position));
    let mut budget = Budget::default();
    let contents: Vec<Value> = mounted
        .iter()
        .map(|Mounted { tile, .. }| {
            json!({
                "tile": tile,
                "shows": item(tile).map_or(&tile.caption, |(_, item)| &item.shows),
                "link": format!("#{}", tile.stem),
                "picture": tile.thumbnail.as_ref().filter(|_| budget.affords(tile.thumbnail_bytes)),
            })
        })
        .collect();
    let figures: Vec<Value> = mounted.iter_mut().map(|figure| figure.context(&mut budget, experiment, paper)).collect();

    let (study, mut files) = convergence::section(&studies::series(reduced, experiment), "")?;
    let kind =
        |kind: &Kind| json!({ "heading": kind.evidence.map(|_| kind.heading()), "counts": kind.tally.published() });
    let run = |(run, solved): (&crate::verdict::RunResult, &crate::reduce::Solved)| json!({ "run": run, "seconds": rounded(run.seconds, 2), "solver": solved.solution.linear_solver });
    let text =
        |(name, text): &(String, String)| (name.clone(), text.chars().take(MANIFEST_CHARACTERS).collect::<String>());
    let control = |control: &crate::manifest::Control| json!({ "name": control.name, "why": control.why });
    let target = shell_word(&experiment.source.target());
    let context = json!({
        "root": "../../",
        "standing": standing(result, style.strict),
        "paper": paper.map(|paper| &paper.name),
        "kinds": Kind::all([result]).iter().map(kind).collect::<Vec<_>>(),
        "headlines": checks::headlines(result),
        "description": experiment.description,
        "notes": notes(result),
        "contents": contents,
        "figures": figures,
        "formats": style.formats.iter().map(|format| format.extension()).collect::<Vec<_>>(),
        "study": study,
        "checks": checks::table(result),
        "assumptions": assumptions(experiment),
        "controls": experiment.controls.iter().map(control).collect::<Vec<_>>(),
        "measures": measures(result, style.strict),
        "runs": result.runs.iter().zip(reduced.solved.iter().flatten()).take(MOST_ROWS).map(run).collect::<Vec<_>>(),
        "is_cut": result.checks.len().max(result.measures.len()).max(result.runs.len()) > MOST_ROWS,
        "texts": experiment.texts.iter().map(text).collect::<Vec<_>>(),
        "forms": experiment.explanations(|run| reduced.solved[run].is_some()).into_iter().take(MOST_FORMS).collect::<Vec<_>>(),
        "run_files": crate::report::run_files::add(reduced, "", &mut files)?,
        "target": target,
        "command": format!("reproflow run {target} {}", flags(experiment, result, style)).trim_end(),
        "changes": result.flags(),
    });
    files.push(("index.html".to_owned(), render("experiment.html", &context)?));
    let mut tiles = Vec::new();
    for figure in mounted {
        files.extend(figure.files);
        tiles.push(figure.tile);
    }
    let folder = folder_of(&result.name);
    let files = files.into_iter().map(|(name, bytes)| (format!("{folder}/{name}"), bytes)).collect();
    Ok(Page { files, tiles })
}
