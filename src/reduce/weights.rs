//! The length, area or time that each row stands for in an integral.
//!
//! Rows are joined into pieces: a plane mesh's cells, or the stretches between neighbours along a line.

use polars::prelude::*;

use super::frames::{column, numbers};
use super::selection::{EVERYWHERE, Selection, WEIGHT};
use super::{Absent, Measured, View};
use crate::engine::plane::Cell;
use crate::manifest::part::Part;
use crate::manifest::query::{Query, Rows};

/// For each row but the last, whether the way to the next stays inside the mesh.
pub fn joins(abscissa: &[f64], rows: &Rows) -> Vec<bool> {
    let is_joined = |pair: &[f64]| match rows {
        Rows::Field { part: Part::Along(line), .. } => line.holds((pair[0] + pair[1]) / 2.0),
        _ => true,
    };
    abscissa.windows(2).map(is_joined).collect()
}

impl View<'_> {
    /// Each piece's rows, and their weights in it. Along a line the pieces are cut at the ends of the window.
    fn pieces(&self, selection: &Selection, query: &Query) -> Measured<Vec<(Cell, [f64; 4])>> {
        let plane = self.solution()?.mesh.as_deref().filter(|mesh| !mesh.is_line());
        if let (Some(mesh), Rows::Field { part: Part::Everywhere, .. }) = (plane, &query.rows) {
            return Ok(mesh.cells.iter().map(|cell| (*cell, mesh.element(cell).lumped_mass().into())).collect());
        }
        let x = selection.abscissa();
        let [from, to] = query.window.unwrap_or(EVERYWHERE);
        // One last row that repeats the time, as a solver writes on exit, spans nothing and so weighs nothing.
        let end = match x[..] {
            [.., earlier, last, again] if earlier < last && last == again => last.next_down(),
            _ => f64::INFINITY,
        };
        selection.demand_abscissa(&query.quantity)?;
        selection.demand_function([from, to.min(end)])?;
        let piece = |(row, is_joined): (usize, bool)| {
            let [start, end] = [x[row], x[row + 1]].map(|x| x.max(from).min(to));
            let (length, share) = ((end - start).abs(), ((start + end) / 2.0 - x[row]) / (x[row + 1] - x[row]));
            (is_joined && length > 0.0)
                .then(|| (Cell::new(&[row, row + 1]), [length * (1.0 - share), length * share, 0.0, 0.0]))
        };
        Ok(joins(&x, &query.rows).into_iter().enumerate().filter_map(piece).collect())
    }

    /// Adds the weights, and keeps the rows that have one. A piece counts where the condition holds at its middle.
    pub(super) fn weigh(&self, selection: &mut Selection, query: &Query) -> Measured<()> {
        self.keep_one_series(selection, query.filter.as_ref())?;
        let mut pieces = self.pieces(selection, query)?;
        if let Some(filter) = &query.filter {
            let at_middles = |name: &PlSmallStr| {
                let values = column(&selection.frame, name).unwrap_or_default();
                let middle = |cell: &Cell| {
                    cell.corners().iter().map(|&row| values[row]).sum::<f64>() / cell.corners().len() as f64
                };
                numbers(name, pieces.iter().map(|(cell, _)| middle(cell)).collect())
            };
            let middles = selection.frame.columns().iter().map(|own| at_middles(own.name())).collect();
            let mut holds = self.condition(&DataFrame::new(pieces.len(), middles)?, filter)?.into_iter();
            pieces.retain(|_| holds.next() == Some(true));
        }
        let mut weights: Vec<Option<f64>> = vec![None; selection.frame.height()];
        for (cell, own) in &pieces {
            cell.corners().iter().zip(own).for_each(|(&row, weight)| *weights[row].get_or_insert(0.0) += weight);
        }
        if pieces.is_empty() {
            return Err(Absent::Refused("nothing is left to integrate over".into()));
        }
        selection.frame.with_column(numbers(WEIGHT, weights.iter().map(|weight| weight.unwrap_or(0.0)).collect()))?;
        selection.keep(weights.iter().map(Option::is_some))
    }
}
