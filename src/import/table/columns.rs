//! From a table's cells to columns of numbers.

use super::number::number;
use super::{ColumnRef, Row, Table};
use crate::error::{Error, Result};
use crate::import::series::{is_clock, is_coordinate, without_unit};
use crate::import::workbook::{DATE, SAVE_FORMULAS, UNSAVED};
use crate::wording::{clip, counted, suggest};

/// Without its unit. A space sets a unit apart from an argument, as in `max(p)`.
fn bare(name: &str) -> &str {
    if name.contains(" (") || name.contains('[') { without_unit(name) } else { name }
}

impl Table<'_> {
    fn named(&self, name: &str) -> Result<usize> {
        let width = self.names.len();
        let matching = |is_it: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..width).filter(|&column| self.names[column].iter().any(|own| is_it(own))).collect()
        };
        // A single letter's case is its meaning: t is not T.
        let is_in_other_case = |own: &str| name.chars().count() > 1 && own.to_lowercase() == name.to_lowercase();
        let spellings: [&dyn Fn(&str) -> bool; 3] =
            [&|own| own == name, &|own| bare(own) == name, &|own| is_in_other_case(own) || is_in_other_case(bare(own))];
        let found = spellings.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
        let parts: Vec<&String> = self
            .names
            .iter()
            .flatten()
            .filter(|own| own.strip_prefix(name).is_some_and(|rest| rest.starts_with(['.', '/'])))
            .collect();
        match found[..] {
            [column] => Ok(column),
            [] if self.names.iter().all(Vec::is_empty) => {
                Err(Error::new(format!("no column is named `{name}`: no line has a name for each of the {width}"))
                    .remedy("give its position, from 1"))
            }
            [] if !parts.is_empty() => {
                Err(Error::new(format!("`{name}` has several components")).remedy(suggest("", parts)))
            }
            [] => Err(Error::new(format!("no column is named `{name}`")).remedy(suggest(name, self.names.concat()))),
            _ => {
                let choices = suggest("", found.iter().map(|&column| &self.names[column][0]));
                Err(Error::new(format!("{} columns are named `{name}`", found.len()))
                    .remedy(format!("give a position, from 1, or {choices}")))
            }
        }
    }

    /// Its best name or, if another column has that too, the one that says which group it is in.
    pub fn usual_name(&self, column: usize) -> Option<&String> {
        let best = self.names[column].first()?;
        let is_shared = || self.names.iter().filter(|names| names.first() == Some(best)).count() > 1;
        let in_group = self.names[column].iter().find(|own| own.ends_with(&format!("/{best}")));
        in_group.filter(|_| is_shared()).or(Some(best))
    }

    /// From zero.
    pub fn positions(&self, wanted: &[ColumnRef]) -> Result<Vec<usize>> {
        let width = self.names.len();
        let position = |wanted: &ColumnRef| match wanted {
            ColumnRef::Name(name) => self.named(name),
            ColumnRef::Position(position) if (1..=width).contains(position) => Ok(position - 1),
            ColumnRef::Position(position) => Err(Error::new(format!("there is no column {position}")).remedy(format!(
                "the file has {}, counted from 1; put a name that is a number in quotes",
                counted(width, "column")
            ))),
        };
        wanted.iter().map(position).collect()
    }

    /// Whether the column is more than labels, such as the names of patches, or blanks.
    pub fn has_numbers(&self, column: usize) -> bool {
        self.rows.iter().any(|row| super::number::looks_numeric(row.cells[column]))
    }

    /// How many rows there are above the NaN with which FDS pads a profile that is shorter than those beside it.
    /// The NaN of a solver that has diverged is no padding: its abscissa, or the file's clock, goes on.
    fn rows_above_padding(&self, chosen: &[usize]) -> usize {
        let is_named = |column: usize, test: &dyn Fn(&str) -> bool| self.names[column].iter().any(|name| test(name));
        let is_abscissa = |name: &str| is_coordinate(name.rsplit('-').next().unwrap_or(name));
        let has_abscissa = chosen.iter().any(|&column| is_named(column, &is_abscissa));
        let has_clock = (0..self.names.len()).any(|column| is_named(column, &is_clock));
        let is_padding = |row: &&Row| {
            let is_beside_numbers = row.cells.iter().any(|cell| number(cell).is_some_and(f64::is_finite));
            chosen.iter().all(|&column| number(row.cells[column]).is_some_and(f64::is_nan)) && is_beside_numbers
        };
        let padding =
            if has_abscissa && !has_clock { self.rows.iter().rev().take_while(is_padding).count() } else { 0 };
        self.rows.len() - padding
    }

    /// A row is left out only where all its `chosen` cells are empty, or are padding, as below a short curve.
    pub fn numbers(&self, column: usize, chosen: &[usize]) -> Result<Vec<f64>> {
        let mut numbers = Vec::new();
        let rows = &self.rows[..self.rows_above_padding(chosen)];
        for row in rows.iter().filter(|row| chosen.iter().any(|&at| !row.cells[at].is_empty())) {
            let cell = row.cells[column];
            numbers.push(number(cell).ok_or_else(|| {
                let usual = "correct it, or put # before the row";
                let (what, remedy) = match cell {
                    "" => ("is empty".to_owned(), usual),
                    UNSAVED => ("holds a formula without a saved value".to_owned(), SAVE_FORMULAS),
                    DATE => {
                        ("holds a date".to_owned(), "add a column with the time since the start, as a plain number")
                    }
                    _ => {
                        let remedy = if cell.contains(['(', '×']) { "write it like 1.25e-5" } else { usual };
                        (format!("holds `{}`, which is not a number", clip(cell, 40)), remedy)
                    }
                };
                self.fault(row.line, Some(cell), format!("column {} {what}", column + 1), remedy)
            })?);
        }
        Ok(numbers)
    }

    pub fn columns(&self, chosen: &[usize]) -> Result<Vec<Vec<f64>>> {
        let columns: Vec<Vec<f64>> =
            chosen.iter().map(|&column| self.numbers(column, chosen)).collect::<Result<_>>()?;
        if columns.iter().all(Vec::is_empty) {
            return Err(Error::new("the chosen columns are empty").remedy("choose others"));
        }
        Ok(columns)
    }
}
