//! Polars frames of a solution, and CSV.

use polars::prelude::*;

use super::{Absent, Measured};
use crate::engine::mesh::{Locator, Mesh, Point, Weights};
use crate::engine::solution::{Snapshot, Solution};
use crate::error::{Error, Result};
use crate::manifest::query::Part;

pub type Frame = DataFrame;

/// A column of text that a spreadsheet will not take for formulas.
pub fn words<S: AsRef<str>>(name: &str, texts: impl IntoIterator<Item = S>) -> Column {
    let texts: Vec<Option<String>> =
        texts.into_iter().map(|text| Some(inert(text.as_ref())).filter(|text| !text.is_empty())).collect();
    Column::new(inert(name).into(), texts)
}

pub fn inert(text: &str) -> String {
    let is_live = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_live && text.parse::<f64>().is_err() { format!("'{text}") } else { text.to_owned() }
}

/// One quoted cell, for a table too long to pass through a frame.
pub fn csv_cell(text: &str) -> String {
    format!("\"{}\"", inert(text).replace('"', "\"\""))
}

pub fn to_csv(mut columns: Vec<Column>) -> Result<Vec<u8>> {
    columns.iter_mut().for_each(|column| column.rename(inert(column.name()).into()));
    let mut bytes = Vec::new();
    let written =
        DataFrame::new_infer_height(columns).and_then(|mut frame| CsvWriter::new(&mut bytes).finish(&mut frame));
    written.map(|()| bytes).map_err(|cause| Error::new(format!("cannot write a table: {cause}")))
}

pub fn column(frame: &Frame, name: &str) -> Option<Vec<f64>> {
    let values = frame.column(name).ok()?.f64().ok()?;
    Some(
        values
            .cont_slice()
            .map_or_else(|_| values.iter().map(|value| value.unwrap_or(f64::NAN)).collect(), <[f64]>::to_vec),
    )
}

pub fn numbers(name: &str, values: Vec<f64>) -> Column {
    Float64Chunked::from_vec(name.into(), values).into_column()
}

/// The history, or an imported or computed table.
pub fn table(solution: &Solution) -> Measured<Frame> {
    if solution.table.is_empty() {
        return Err(Absent::Failed("the run recorded nothing".into()));
    }
    Ok(DataFrame::new_infer_height(
        solution.table.iter().map(|(name, values)| numbers(name, values.clone())).collect(),
    )?)
}

/// Columns x, y, t and the fields, with a row for each point of `part`.
pub fn fields(mesh: &Mesh, snapshot: &Snapshot, part: &Part) -> Measured<Frame> {
    let node = |index: usize| (mesh.nodes[index], Weights(vec![(index, 1.0)]));
    let samples: Option<Vec<(Point, Weights)>> = match part {
        Part::Everywhere => None,
        Part::Along { axis, value } => Some(crossings(mesh, *axis, *value)),
        Part::Nodes(nodes) => Some(nodes.iter().copied().map(node).collect()),
        Part::Point(point, weights) => Some(vec![(*point, weights.clone())]),
    };
    let points = samples
        .as_ref()
        .map_or_else(|| mesh.nodes.clone(), |samples| samples.iter().map(|(point, _)| *point).collect());
    let mut columns = vec![
        numbers("x", points.iter().map(|point| point.x).collect()),
        numbers("y", points.iter().map(|point| point.y).collect()),
        numbers("t", vec![snapshot.time; points.len()]),
    ];
    for (name, values) in &snapshot.nodal {
        let sampled = samples.as_ref().map_or_else(
            || values.clone(),
            |samples| samples.iter().map(|(_, weights)| weights.apply(values)).collect(),
        );
        columns.push(numbers(name, sampled));
    }
    Ok(DataFrame::new(points.len(), columns)?)
}

/// The nodes on a line and the points where it crosses edges, in order along it.
fn crossings(mesh: &Mesh, axis: usize, value: f64) -> Vec<(Point, Weights)> {
    let [low, high] = mesh.bounds();
    let slack = 1e-10 * (high[axis] - low[axis]);
    let offset =
        |node: usize| Some(mesh.nodes[node][axis] - value).filter(|offset| offset.abs() > slack).unwrap_or(0.0);
    let on_line = (0..mesh.nodes.len()).filter(|&node| offset(node) == 0.0);
    let mut samples: Vec<(Point, Weights)> =
        on_line.map(|node| (mesh.nodes[node], Weights(vec![(node, 1.0)]))).collect();
    let mut crossed: Vec<[usize; 2]> =
        mesh.cells.iter().flat_map(|cell| cell.sides()).filter(|&[a, b]| offset(a) * offset(b) < 0.0).collect();
    crossed.iter_mut().for_each(|edge| edge.sort_unstable());
    crossed.sort_unstable();
    crossed.dedup();
    let second_order = (!mesh.parents.is_empty()).then(|| Locator::new(mesh));
    for [a, b] in crossed {
        let share = offset(a) / (offset(a) - offset(b));
        let point = mesh.nodes[a].lerp(&mesh.nodes[b], share);
        let curved = second_order.as_ref().and_then(|locator| locator.weights(point));
        samples.push((point, curved.unwrap_or(Weights(vec![(a, 1.0 - share), (b, share)]))));
    }
    samples.sort_by(|a, b| a.0[1 - axis].total_cmp(&b.0[1 - axis]));
    samples
}
