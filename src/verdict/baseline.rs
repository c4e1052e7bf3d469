//! Our own earlier numbers: `<name>.baseline.csv`, which only `bless` writes.
//!
//! Version 2 adds the column `at`, which holds the abscissa in each row of a curve. A file without curves stays version 1.

use std::collections::HashSet;
use std::io::Cursor;
use std::path::Path;

use indexmap::IndexMap;
use polars::prelude::{CsvReadOptions, PolarsResult, SerReader};

use super::{Drift, ExperimentResult, SeriesDigests, Tracked};
use crate::engine::solution::Failure;
use crate::error::{Error, Result};
use crate::import::{Files, decode, shown};
use crate::limits::DATA_BYTES;
use crate::manifest::measure::DIVERGED;
use crate::manifest::{Canonical, Run};
use crate::reduce::{Absent, Reading, Reduced, inert, numbers, to_csv, words};
use crate::wording::{clip, exact};

const TITLE: &str = "# reproflow baseline, version";
const COLUMNS: [&str; 4] = ["run", "measure", "value", "at"];
pub(super) const RELATIVE: f64 = 1e-6;

/// Values by run and measure, both as the file spells them.
#[derive(Default)]
pub struct Baseline {
    numbers: IndexMap<(String, String), f64>,
    pub(super) curves: Curves,
}

pub(super) type Curves = IndexMap<(String, String), Vec<[f64; 2]>>;

pub(super) fn series(run: &Run, Canonical { as_written, sorted }: &Canonical) -> SeriesDigests {
    let texts = [&run.series, &run.setup_digest].map(|setup| format!("{setup}{as_written}"));
    SeriesDigests::of(texts, Some(format!("{}{sorted}", run.sorted_series)))
}

pub(super) fn key(run: &str, measure: &str) -> (String, String) {
    (inert(run), inert(measure))
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// The version that a first line declares, whichever separator has split it.
fn version(title: &str) -> Option<u32> {
    let words: Vec<&str> = title.split(|c| is_padding(c) || c == '"').filter(|word| !word.is_empty()).collect();
    match words[..] {
        ["#", "reproflow", "baseline", "version", version] => version.parse().ok(),
        _ => None,
    }
}

/// Each of these columns, from a header and its rows.
fn cells(lines: &[&str], names: &[&str]) -> PolarsResult<Vec<Vec<Option<String>>>> {
    let header = lines.first().copied().unwrap_or_default();
    let separator = header.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let frame = CsvReadOptions::default()
        .with_infer_schema_length(Some(0))
        .map_parse_options(|options| options.with_separator(separator))
        .into_reader_with_file_handle(Cursor::new(lines.join("\n")))
        .finish()?;
    let column = |name: &&str| {
        let spelt = frame
            .columns()
            .iter()
            .map(|column| column.name().as_str())
            .find(|spelt| spelt.trim().eq_ignore_ascii_case(name));
        let texts = frame.column(spelt.unwrap_or(name))?.str()?;
        Ok(texts.iter().map(|cell| cell.map(|text| text.trim().to_owned())).collect())
    };
    names.iter().map(column).collect()
}

impl Baseline {
    /// Empty if there is no such file.
    pub fn load(files: &Files, path: &Path) -> Result<Self> {
        if !files.is_file(path) {
            return Ok(Self::default());
        }
        decode(&files.read(path, DATA_BYTES)?)
            .and_then(|decoded| Self::parse(&decoded.text))
            .map_err(|error| error.in_file(shown(path)))
    }

    fn parse(text: &str) -> Result<Self> {
        let damaged = |line: usize, cause: &str| {
            Error::new(format!("the baseline is damaged: {cause}"))
                .remedy("restore it, or delete it and run `reproflow bless`")
                .at(text, line, 1)
        };
        // A spreadsheet pads short rows with its separator, and may quote a comment.
        let mut lines = (1..)
            .zip(text.lines())
            .map(|(number, line)| (number, line.trim_end_matches(is_padding).trim_start()))
            .filter(|(_, line)| !line.is_empty());
        let (first, title) = lines.next().unwrap_or((1, ""));
        let names = match version(title) {
            Some(1) => &COLUMNS[..3],
            Some(2) => &COLUMNS[..],
            Some(_) => {
                return Err(Error::new("this release does not know this version of the baseline format")
                    .remedy("upgrade reproflow")
                    .at(text, first, 1));
            }
            None => return Err(damaged(first, &format!("it does not start with `{TITLE} 1`"))),
        };
        let is_comment = |line: &str| line.trim_start_matches('"').starts_with('#');
        let (line_numbers, body): (Vec<usize>, Vec<&str>) = lines.skip_while(|(_, line)| is_comment(line)).unzip();
        let header_line = line_numbers.first().copied().unwrap_or(first);
        let columns = cells(&body, names)
            .map_err(|_| damaged(header_line, &format!("it is not a table of {}", names.join(","))))?;
        let mut baseline = Self::default();
        for (row, ((run, measure), value)) in columns[0].iter().zip(&columns[1]).zip(&columns[2]).enumerate() {
            let line = line_numbers.get(row + 1).copied().unwrap_or(header_line);
            let number = |cell: &String| cell.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
            let at = columns.get(3).and_then(|column| column[row].as_ref()).filter(|cell| !cell.is_empty());
            match (run, measure, value.as_ref().map(number), at.map(number)) {
                (None, None, None, None) => {}
                (Some(run), Some(measure), Some(Some(value)), Some(Some(at))) => {
                    baseline.curves.entry((run.clone(), measure.clone())).or_default().push([at, value]);
                }
                (Some(run), Some(measure), Some(Some(value)), None) => {
                    if baseline.numbers.insert((run.clone(), measure.clone()), value).is_some() {
                        return Err(damaged(line, "this measure is listed twice"));
                    }
                }
                _ => return Err(damaged(line, "this row is not a run, a measure and a finite number")),
            }
        }
        Ok(baseline)
    }

    /// Takes in what moved or is new, and drops what vanished. What is unchanged keeps its digits.
    pub fn accept(&mut self, result: &ExperimentResult) {
        let has_changed = |measure: &&Tracked| measure.status.is_some_and(|status| status != Drift::Unchanged);
        for measure in result.measures.iter().filter(has_changed) {
            let key = key(&measure.run, &measure.measure);
            match measure.value.filter(|value| value.is_finite()) {
                Some(value) => self.numbers.insert(key, value),
                None => self.numbers.shift_remove(&key),
            };
        }
        for curve in result.curves.iter().filter(has_changed) {
            let key = key(&curve.run, &curve.measure);
            match curve.points.clone().filter(|points| !points.is_empty()) {
                Some(points) => self.curves.insert(key, points),
                None => self.curves.shift_remove(&key),
            };
        }
    }

    pub fn to_csv(&self, reason: &str) -> Result<Vec<u8>> {
        let of_curves =
            self.curves.iter().flat_map(|(key, points)| points.iter().map(move |&[at, value]| (key, value, Some(at))));
        let rows: Vec<_> = self.numbers.iter().map(|(key, &value)| (key, value, None)).chain(of_curves).collect();
        let mut columns = vec![
            words(COLUMNS[0], rows.iter().map(|((run, _), ..)| run)),
            words(COLUMNS[1], rows.iter().map(|((_, measure), ..)| measure)),
            numbers(COLUMNS[2], rows.iter().map(|&(_, value, _)| value).collect()),
        ];
        if !self.curves.is_empty() {
            columns.push(words(COLUMNS[3], rows.iter().map(|(.., at)| at.map(exact).unwrap_or_default())));
        }
        let head = format!("{TITLE} {}\n# reason: {}\n", columns.len() - 2, clip(reason, 2000));
        Ok([head.into_bytes(), to_csv(columns)?].concat())
    }
}

/// Every scalar measure of the runs that were solved, then whatever the baseline has that has vanished.
pub fn track(reduced: &Reduced, baseline: Option<&Baseline>) -> Vec<Tracked> {
    let (mut tracked, mut accounted) = (Vec::new(), HashSet::new());
    for (index, run) in reduced.experiment.runs.iter().enumerate().filter(|(index, _)| reduced.solved[*index].is_some())
    {
        let mut add =
            |name: &str, definition: &Canonical, drift: [f64; 2], reading: std::result::Result<(f64, f64), &Absent>| {
                accounted.insert(key(&run.name, name));
                if reading == Err(&Absent::Skipped) {
                    return;
                }
                let (value, before) = (
                    reading.ok().map(|(value, _)| value),
                    baseline.and_then(|baseline| baseline.numbers.get(&key(&run.name, name)).copied()),
                );
                let size = before.or(value).filter(|size| size.is_finite()).map_or(0.0, f64::abs);
                let allowance = (RELATIVE.max(drift[1]) * size + reading.map_or(0.0, |(_, floor)| floor)).max(drift[0]);
                let status = match (before, value) {
                    (Some(before), Some(value)) if (value - before).abs() <= allowance => Some(Drift::Unchanged),
                    (Some(_), _) => Some(Drift::Drifted),
                    (None, value) => baseline.and(value).map(|_| Drift::New),
                };
                let note = reading
                    .err()
                    .map(Absent::to_string)
                    .or_else(|| value.filter(|value| !value.is_finite()).map(|_| "not finite".to_owned()));
                tracked.push(Tracked {
                    run: run.name.clone(),
                    measure: name.to_owned(),
                    value,
                    baseline: before,
                    allowance,
                    status,
                    note,
                    digests: series(run, definition),
                    points: None,
                });
            };
        if let Some(Failure::Diverged(_)) = reduced.failure(index) {
            add(DIVERGED, &Canonical::default(), [0.0; 2], Ok((1.0, 0.0)));
            continue;
        }
        for (measure, reading) in
            run.measures.iter().zip(&reduced.readings[index]).filter(|(measure, _)| !measure.is_curve())
        {
            let number = reading.as_ref().map(|reading| {
                if let Reading::Number { value, floor } = *reading { (value, floor) } else { (f64::NAN, 0.0) }
            });
            add(&measure.name, &measure.definition, measure.drift, number);
        }
    }
    let left_out: HashSet<String> = reduced
        .experiment
        .runs
        .iter()
        .zip(&reduced.solved)
        .filter(|(_, solved)| solved.is_none())
        .map(|(run, _)| inert(&run.name))
        .collect();
    let vanished = baseline
        .iter()
        .flat_map(|baseline| &baseline.numbers)
        .filter(|(key, _)| !accounted.contains(*key) && !left_out.contains(&key.0));
    tracked.extend(vanished.map(|((run, measure), &before)| Tracked {
        run: run.clone(),
        measure: measure.clone(),
        value: None,
        baseline: Some(before),
        allowance: 0.0,
        status: Some(Drift::Drifted),
        note: Some("vanished".to_owned()),
        digests: SeriesDigests::default(),
        points: None,
    }));
    tracked
}
