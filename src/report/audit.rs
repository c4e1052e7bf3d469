//! The page and the table of an audit.

use polars::prelude::Column;
use serde_json::{Value, json};

use super::folder::Outputs;
use super::html::render;
use super::plot::curves::{Chart, Curve, Role};
use crate::error::{Error, Result};
use crate::reduce::{to_csv, words};
use crate::verdict::Judgement;
use crate::verdict::audit::{Audit, Row};
use crate::wording::{brief, rounded};

/// A miss of nothing has no place on a logarithmic axis.
const LEAST_DRAWN: f64 = 1e-3;

fn cost_chart(audit: &Audit) -> Chart {
    let point = |(rank, row): (usize, &Row)| Curve {
        label: format!(
            "{}. {}",
            rank + 1,
            row.changes.iter().map(|change| change.value.as_str()).collect::<Vec<_>>().join(", ")
        ),
        points: vec![[row.seconds.max(1e-5), row.worst_miss().max(LEAST_DRAWN)]],
        role: Role::Ours,
    };
    Chart {
        curves: audit.rows.iter().enumerate().filter(|(_, row)| row.worst_miss().is_finite()).map(point).collect(),
        labels: ["seconds".to_owned(), "worst miss, in tolerances".to_owned()],
        logarithmic: [true; 2],
        shaded: vec![[[1e-100; 2], [1e100, 1.0]]],
        shaded_label: "inside every tolerance".to_owned(),
        scattered: true,
        ..Chart::default()
    }
}

fn section(audit: &Audit, picture: Option<&String>) -> Value {
    let cell = |check: &Judgement| json!({ "outcome": check.outcome(), "miss": check.signed_miss(), "value": check.value.map(brief), "detail": check.detail });
    let row = |row: &Row| {
        let cells: Vec<_> = audit.columns.iter().map(|column| row.cell(column).map(cell)).collect();
        json!({ "label": row.label, "cells": cells, "seconds": rounded(row.seconds, 2), "invalid": row.invalid, "note": row.note })
    };
    let column = |column: &Judgement| {
        let survival = audit.of_assumptions.then(|| audit.survival(column));
        json!({ "check": column.check, "run": column.run, "published": column.expectation(), "verdict": column.outcome(), "survival": survival })
    };
    json!({
        "name": audit.name, "title": audit.title, "of_assumptions": audit.of_assumptions, "unmoved": audit.unmoved, "picture": picture,
        "columns": audit.columns.iter().map(column).collect::<Vec<_>>(), "rows": audit.rows.iter().map(row).collect::<Vec<_>>(),
    })
}

fn table(audits: &[Audit]) -> Vec<Column> {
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
    ]
}

pub fn outputs(audits: &[Audit]) -> Result<Outputs> {
    let (mut files, mut sections) = (Outputs::new(), Vec::new());
    for (index, audit) in audits.iter().enumerate() {
        let chart = Some(cost_chart(audit)).filter(|chart| !audit.of_assumptions && !chart.curves.is_empty());
        let name = chart.as_ref().map(|_| format!("cost-{}.svg", index + 1));
        sections.push(section(audit, name.as_ref()));
        if let Some((name, chart)) = name.zip(chart) {
            files.push((name, chart.draw("Error against cost", 620.0).map_err(Error::new)?.document().into_bytes()));
        }
    }
    files.push(("audit.csv".to_owned(), to_csv(table(audits))?));
    files.push(("index.html".to_owned(), render("audit.html", &json!({ "audits": sections }))?));
    Ok(files)
}
