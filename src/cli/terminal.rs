//! What is printed. A closed pipe ends the printing quietly.

use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

use crate::error::Error;
use crate::verdict::tally::printed_and_rest;
use crate::verdict::{Coverage, ExperimentResult, Results, Tally, Verdict, word};
use crate::wording::{brief, clip, rounded};

/// Up to this many checks or measures are printed one by one.
const FEW: usize = 30;

/// The first failure to write to standard output.
static UNWRITTEN: OnceLock<Error> = OnceLock::new();

pub fn say(text: impl AsRef<str>) {
    watch(writeln!(std::io::stdout(), "{}", text.as_ref()));
}

/// Remembers a failed write, so that the command can finish its other work before it fails.
pub fn watch(written: std::io::Result<()>) {
    if let Err(cause) = written
        && cause.kind() != ErrorKind::BrokenPipe
    {
        UNWRITTEN.get_or_init(|| Error::new(format!("cannot write to standard output: {cause}")));
    }
}

/// Fails if anything that was said did not arrive.
pub fn finish() -> Result<(), Error> {
    watch(std::io::stdout().flush());
    UNWRITTEN.get().cloned().map_or(Ok(()), Err)
}

pub fn complain(level: &str, message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{level}: {message}");
}

/// Left-aligned columns, then a blank line. Nothing is printed without rows.
pub fn table<S: AsRef<str>>(headings: &[S], rows: impl IntoIterator<Item = Vec<String>>) {
    let rows: Vec<Vec<String>> =
        [headings.iter().map(|heading| heading.as_ref().to_owned()).collect()].into_iter().chain(rows).collect();
    let cell = |row: &[String], column: usize| clip(&row[column], if column + 1 == row.len() { 400 } else { 72 });
    let width = |column: usize| rows.iter().map(|row| cell(row, column).chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        widths
            .iter()
            .enumerate()
            .map(|(column, &width)| format!("{:width$}  ", cell(row, column)))
            .collect::<String>()
            .trim_end()
            .to_owned()
            + "\n"
    };
    if rows.len() > 1 {
        say(rows.iter().map(line).collect::<String>());
    }
}

fn name(result: &ExperimentResult) -> String {
    if result.overrides.is_empty() { result.name.clone() } else { format!("{} ({})", result.name, result.flags()) }
}

/// Printed results have a column of their own, where any check is one.
fn experiments_table(experiments: &[ExperimentResult]) {
    let [printed, _] = printed_and_rest(experiments);
    let row = |result: &ExperimentResult| {
        let counts = printed_and_rest([result]).map(|tally| tally.published());
        let counts = if printed.judged() > 0 { &counts[..] } else { &counts[1..] };
        [&[name(result)], counts, &[Tally::of([result]).baseline()]].concat()
    };
    let counts =
        if printed.judged() > 0 { &["printed results", "other checks"][..] } else { &["against the publication"] };
    table(&[&["experiment"], counts, &["against the baseline"]].concat(), experiments.iter().map(row));
}

/// The papers' checks are never added to the others.
fn evidence_tables(results: &Results) {
    for group in results.groups() {
        let rows = group
            .kinds()
            .into_iter()
            .map(|kind| vec![kind.heading().to_owned(), kind.tally.judged().to_string(), kind.tally.published()]);
        table(&[&format!("the {}, by evidence", group.heading), "checks", "verdicts"], rows);
    }
}

pub fn verdicts(results: &Results, verbose: bool) {
    let (experiments, strict) = (&results.experiments, results.strict);
    let tally = Tally::of(experiments);
    let shows_all = verbose || experiments.iter().map(|result| result.checks.len()).sum::<usize>() <= FEW;
    experiments_table(experiments);

    let unchecked = || {
        experiments
            .iter()
            .filter(|result| result.verdict() == Some(Verdict::Unchecked) && result.illustrative.is_none())
    };
    let measures = unchecked().flat_map(|result| &result.measures).filter(|measure| !measure.digests.series.is_empty());
    if verbose || measures.clone().count() <= 2 * FEW {
        let row = |measure: &crate::verdict::Tracked| {
            vec![
                measure.run.clone(),
                measure.measure.clone(),
                measure.note.clone().or(measure.value.map(|value| rounded(value, 7))).unwrap_or_default(),
            ]
        };
        table(&["run", "measure", "value"], measures.map(row));
    }
    let checks = experiments.iter().flat_map(|result| {
        let shown = result.checks.iter().filter(move |check| {
            result.check_is_red(check, strict) || (shows_all && check.verdict != Verdict::Unchecked)
        });
        shown.map(move |check| {
            let owner = if experiments.len() > 1 {
                format!("{} ", result.name.rsplit('/').next().unwrap_or_default())
            } else {
                String::new()
            };
            let computed = check
                .value
                .map(brief)
                .into_iter()
                .chain(Some(check.detail.clone()).filter(|detail| !detail.is_empty()))
                .chain(check.since.clone());
            vec![
                check.verdict_words(),
                owner + &check.check,
                check.run.clone(),
                check.expectation(),
                computed.collect::<Vec<_>>().join(": "),
            ]
        })
    });
    table(&["verdict", "check", "run", "published", "computed"], checks);
    let moved = experiments.iter().flat_map(|result| {
        let red = result.tracked().filter(|measure| measure.is_red(strict));
        red.map(|measure| {
            vec![
                word(measure.status),
                result.name.clone(),
                measure.run.clone(),
                measure.measure.clone(),
                measure.change(),
            ]
        })
    });
    table(
        &["baseline", "experiment", "run", "measure", "change"],
        moved.take(if verbose { usize::MAX } else { 2 * FEW }),
    );

    if results.has_kinds() {
        evidence_tables(results);
    }
    for paper in results.papers.iter().filter(|paper| {
        experiments.len() > 1
            && paper.items.iter().any(|item| matches!(item.status, Coverage::Regenerated | Coverage::Missing))
    }) {
        let count = |status: Coverage| paper.items.iter().filter(|item| item.status == status).count();
        say(format!(
            "{}: {} of {} figures and tables regenerated",
            clip(&paper.name, 80),
            count(Coverage::Regenerated),
            paper.items.len() - count(Coverage::Schematic)
        ));
    }
    for result in experiments {
        for note in result.notes() {
            complain(note.level.word(), format!("{} {}", clip(&name(result), 200), note.sentence()));
        }
    }
    let baseline = Some(tally.baseline())
        .filter(|phrase| !phrase.is_empty())
        .map(|phrase| format!("; baseline: {phrase}"))
        .unwrap_or_default();
    let checks = results.headline();
    say(format!("{}: {checks}{baseline}", results.standing().headline()));
    if results.skipping_is_red() {
        say("Every check needs a run that was left out, and --strict wants one judged.");
    }
    if tally.drifted > 0 || (strict && tally.new > 0) {
        say("If the new numbers are right, accept them with `reproflow bless --reason TEXT`.");
    }
}
