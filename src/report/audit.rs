//! The page and the table of an audit.

use std::collections::HashMap;

use indexmap::IndexMap;
use polars::prelude::Column;
use serde_json::{Value, json};

use super::figure::{Picture, Subject, side_by_side};
use super::folder::Outputs;
use super::html::render;
use super::pages::Budget;
use super::plot::canvas::Layout;
use super::plot::curves::{Chart, Curve, Role};
use super::plot::geometry::extent;
use crate::error::{Error, Result};
use crate::reduce::{Reduced, to_csv, words};
use crate::verdict::audit::{Audit, Mode, Row};
use crate::verdict::{Judgement, word};
use crate::wording::{brief, rounded};

/// A miss of nothing has no place on a logarithmic axis.
const LEAST_DRAWN: f64 = 1e-3;
const MOST_PICTURES: usize = 24;

/// One run under several set-ups.
pub struct Comparison {
    run: String,
    pictures: Vec<Picture>,
}

/// Shows for each set-up the run of the first check that it changes, beside that run as written. `solved` is by label.
pub fn compare(audit: &Audit, solved: &HashMap<String, &Reduced>) -> Result<Vec<Comparison>> {
    let is_ranked = audit.mode == Mode::Variants;
    let mut groups: IndexMap<&str, Vec<Subject>> = IndexMap::new();
    for (rank, row) in audit.rows.iter().enumerate().take(MOST_PICTURES) {
        let Some(&reduced) = solved.get(&row.label) else { continue };
        let mut checked = row.checks.iter().flat_map(|check| &check.runs);
        let Some(&run) = checked.find(|run| is_ranked || row.changed_runs.contains(run)) else { continue };
        let name = reduced.experiment.runs[run].name.as_str();
        let as_written = || {
            let title = audit.rows[0].label.clone();
            let reduced = *solved.get(&title)?;
            Some(Subject { title, reduced, run: reduced.experiment.runs.iter().position(|run| run.name == name)? })
        };
        let first = if is_ranked { None } else { as_written() };
        let title = if is_ranked { short_label(rank, row) } else { row.label.clone() };
        groups.entry(if is_ranked { "" } else { name }).or_insert(first.into_iter().collect()).push(Subject {
            title,
            reduced,
            run,
        });
    }
    groups.values().map(|subjects| Comparison::of(subjects)).collect()
}

impl Comparison {
    pub fn of(subjects: &[Subject]) -> Result<Self> {
        let pictures = subjects.iter().zip(side_by_side(subjects)?);
        Ok(Self {
            run: subjects[0].reduced.experiment.runs[subjects[0].run].name.clone(),
            pictures: pictures
                .map(|(subject, svg)| Picture { title: subject.title.clone(), svg, narrow: None })
                .collect(),
        })
    }
}

/// Adds the pictures to `files`, and gives the context of the `compared` macro.
pub(super) fn mount(comparisons: Vec<Comparison>, stem: &str, budget: &mut Budget, files: &mut Outputs) -> Vec<Value> {
    let mut groups = Vec::new();
    let mut count = 0;
    for Comparison { run, pictures } in comparisons {
        let mut shown = Vec::new();
        for Picture { title, svg, .. } in pictures {
            count += 1;
            let file = format!("{stem}-{count}.svg");
            let document = svg.document().into_bytes();
            let inline = budget.affords(document.len());
            let size = svg.size.map(|side| side as u32);
            shown.push(json!({ "file": file, "source": file, "title": title, "size": size, "inline": inline }));
            files.push((file, document));
        }
        groups.push(json!({ "run": run, "pictures": shown }));
    }
    groups
}

fn short_label(rank: usize, row: &Row) -> String {
    let values: Vec<&str> = row.changes.iter().map(|change| change.value.as_str()).collect();
    format!("{}. {}", rank + 1, values.join(", "))
}

fn cost_chart(audit: &Audit) -> Chart {
    let point = |(rank, row): (usize, &Row)| Curve {
        label: short_label(rank, row),
        points: vec![[row.seconds.max(1e-5), row.worst_miss().max(LEAST_DRAWN)]],
        role: Role::Ours,
    };
    let curves: Vec<Curve> =
        audit.rows.iter().enumerate().filter(|(_, row)| row.worst_miss().is_finite()).map(point).collect();
    // The axis always reaches the tolerance.
    let [least, most] = extent(curves.iter().map(|curve| curve.points[0][1]).chain([0.7, 1.0]));
    Chart {
        curves,
        ranges: [None, Some([least / 1.4, most * 1.4])],
        labels: ["seconds".to_owned(), "worst miss, in tolerances".to_owned()],
        logarithmic: [true; 2],
        shaded: vec![[[1e-100; 2], [1e100, 1.0]]],
        shaded_label: "inside every tolerance".to_owned(),
        shades_agreement: true,
        scattered: true,
    }
}

fn section(audit: &Audit, picture: Option<&String>, compared: Vec<Value>) -> Value {
    let of_assumptions = audit.mode == Mode::Assumptions;
    let cell = |check: &Judgement| json!({ "outcome": check.outcome(), "miss": check.signed_miss(), "value": check.value.map(brief), "detail": check.detail });
    let row = |row: &Row| {
        let cells: Vec<_> = audit.columns.iter().map(|column| row.cell(column).map(cell)).collect();
        json!({ "label": row.label, "cells": cells, "seconds": rounded(row.seconds, 2), "invalid": row.invalid, "note": row.note })
    };
    let column = |column: &Judgement| {
        let survival = of_assumptions.then(|| audit.survival(column));
        json!({ "check": column.check, "run": column.run, "published": column.expectation(), "verdict": column.outcome(), "survival": survival })
    };
    json!({
        "name": audit.name, "title": audit.title, "of_assumptions": of_assumptions, "compared": compared, "unmoved": audit.unmoved, "picture": picture,
        "columns": audit.columns.iter().map(column).collect::<Vec<_>>(), "rows": audit.rows.iter().map(row).collect::<Vec<_>>(),
    })
}

pub(super) fn table(audits: &[Audit]) -> Vec<Column> {
    let rows =
        || audits.iter().flat_map(|audit| audit.rows.iter().enumerate().map(move |(rank, row)| (audit, rank, row)));
    let cells = || {
        rows().flat_map(|(audit, rank, row)| {
            audit.columns.iter().map(move |column| (audit, rank, row, column, row.cell(column)))
        })
    };
    let number = |name: &str, of: fn(&Judgement) -> Option<f64>| {
        Column::new(name.into(), cells().map(|(.., cell)| cell.and_then(of)).collect::<Vec<_>>())
    };
    let absent = |row: &Row| if row.invalid.is_some() { "invalid" } else { "skipped" }.to_owned();
    let response = |audit: &Audit, rank: usize, row: &Row, column: &Judgement| {
        if audit.mode == Mode::Controls && rank > 0 { word(row.response(column)) } else { String::new() }
    };
    vec![
        words("experiment", cells().map(|(audit, ..)| &audit.name)),
        Column::new("rank".into(), cells().map(|(_, rank, ..)| rank as u32 + 1).collect::<Vec<_>>()),
        words("variant", cells().map(|(_, _, row, ..)| &row.label)),
        words("check", cells().map(|(.., column, _)| &column.check)),
        words("run", cells().map(|(.., column, _)| &column.run)),
        number("value", |check| check.value),
        words("published", cells().map(|(.., column, _)| &column.published)),
        number("miss", |check| check.miss),
        words("verdict", cells().map(|(_, _, row, _, cell)| cell.map_or_else(|| absent(row), Judgement::outcome))),
        Column::new("seconds".into(), cells().map(|(_, _, row, ..)| row.seconds).collect::<Vec<_>>()),
        words(
            "detail",
            cells().map(|(_, _, row, _, cell)| {
                cell.map(|check| check.detail.clone()).or(row.invalid.clone()).unwrap_or_default()
            }),
        ),
        words("response", cells().map(|(audit, rank, row, column, _)| response(audit, rank, row, column))),
        words("evidence", cells().map(|(.., column, _)| column.evidence.map(word).unwrap_or_default())),
    ]
}

/// `comparisons` has the pictures of each audit.
pub fn outputs(audits: &[Audit], comparisons: Vec<Vec<Comparison>>) -> Result<Outputs> {
    let (mut files, mut sections) = (Outputs::new(), Vec::new());
    let mut budget = Budget::default();
    for (index, (audit, comparisons)) in audits.iter().zip(comparisons).enumerate() {
        let chart = Some(cost_chart(audit)).filter(|chart| audit.mode == Mode::Variants && !chart.curves.is_empty());
        let name = chart.as_ref().map(|_| format!("cost-{}.svg", index + 1));
        let compared = mount(comparisons, &format!("set-up-{}", index + 1), &mut budget, &mut files);
        sections.push(section(audit, name.as_ref(), compared));
        if let Some((name, chart)) = name.zip(chart) {
            files.push((
                name,
                chart.draw("Error against cost", Layout::of(440.0)).map_err(Error::new)?.document().into_bytes(),
            ));
        }
    }
    files.push(("audit.csv".to_owned(), to_csv(table(audits))?));
    files.push(("index.html".to_owned(), render("audit.html", &json!({ "audits": sections }))?));
    Ok(files)
}
