//! Polars frames of a solution, and CSV.

use polars::prelude::*;

use super::{Absent, Measured};
use crate::engine::element::Position;
use crate::engine::form::{Inputs, Rows, Sites, Spaces};
use crate::engine::solution::{Snapshot, Solution};
use crate::error::{Error, Result};
use crate::expression::{Role, Source, Symbol};
use crate::manifest::words::column_of;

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

/// Where each row of a frame of fields is.
pub fn positions(frame: &Frame) -> Vec<Position> {
    let [x, y, z] = ["x", "y", "z"].map(|axis| column(frame, axis).unwrap_or_else(|| vec![0.0; frame.height()]));
    (0..frame.height()).map(|row| Position::new(x[row], y[row], z[row])).collect()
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

/// The position, t, the fields and the `derived` symbols, with a row for each site.
/// For close-set sites it also says whether each row and the next lie on one curve.
pub fn fields(spaces: &Spaces, snapshot: &Snapshot, sites: Sites, derived: &[Symbol]) -> Measured<(Frame, Vec<bool>)> {
    let names: Vec<String> = snapshot.nodal.keys().cloned().collect();
    let position = (0..spaces.mesh().dimension().max(2)).map(|axis| Symbol::of(Source::Position(axis)));
    let values = (0..names.len().min(spaces.of_field.len())).map(|field| Symbol::of(Source::Field(Role::Value, field)));
    let symbols: Vec<Symbol> = position.chain([Symbol::Time]).chain(values).chain(derived.iter().copied()).collect();
    let rows = Rows::new(sites, spaces, symbols.clone());
    let field = |role: Role, field: usize| snapshot.field(role, field);
    let columns = rows.columns(&Inputs { field: &field, time: snapshot.time, step: snapshot.step, named: &[] });
    let named = symbols.into_iter().zip(columns).map(|(symbol, values)| numbers(&column_of(symbol, &names), values));
    Ok((DataFrame::new_infer_height(named.collect())?, rows.joins()))
}
