//! A table that lists the nodes of a mesh, or several series, one row each. `where` picks one line or series of it.
//!
//! Elsewhere a condition cuts stretches out of one curve. Here the rows that it leaves out are no part of that curve.

use super::frames::column;
use super::selection::Selection;
use super::{Absent, Measured, View};
use crate::expression::Expression;
use crate::import::series::{is_clock, is_coordinate};
use crate::wording::brief;

/// Whether the kept values are one, but for the digits that a file rounds away.
fn is_label(values: &[f64], is_kept: &[bool]) -> bool {
    let range = |values: &mut dyn Iterator<Item = f64>| {
        let [low, high] =
            values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], own| [low.min(own), high.max(own)]);
        high - low
    };
    let mut kept = values.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept).map(|(value, _)| *value);
    range(&mut kept) <= 1e-5 * range(&mut values.iter().copied())
}

impl View<'_> {
    /// Before rows are joined to their neighbours: drops those of other series, or refuses if that cannot be told.
    pub(super) fn keep_one_series(&self, rows: &mut Selection, filter: Option<&Expression>) -> Measured<()> {
        if !rows.is_imported {
            return Ok(());
        }
        let (name, abscissa) = (rows.abscissa_name.clone(), rows.abscissa());
        let Some(filter) = filter else {
            let third = abscissa.windows(3).find(|three| three[0] == three[1] && three[1] == three[2]);
            return third.filter(|_| !is_clock(&name) && abscissa.first() != abscissa.last()).map_or(Ok(()), |three| {
                let place = format!("`{name}` = {}", brief(three[0]));
                Err(Absent::Refused(format!(
                    "there are several curves, with three rows at {place}: choose one with `where`"
                )))
            });
        };
        let others = || filter.variables().iter().filter(|own| **own != name);
        let labels: Vec<Vec<f64>> = others().filter_map(|own| column(&rows.frame, own)).collect();
        // Where the condition is undefined, the measure says so itself.
        let Some(is_kept) = self.condition(&rows.frame, filter).ok().filter(|_| !labels.is_empty()) else {
            return Ok(());
        };

        let steps: Vec<f64> = abscissa.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let goes_back = steps.iter().any(|&step| step < 0.0) && steps.iter().any(|&step| step > 0.0);
        // A solver may write its last row twice.
        let repeats = steps.iter().rev().skip(1).any(|&step| step == 0.0);
        // One curve may have two rows at a place where it jumps, as from one material to the next.
        let changes_at_jumps = (0..steps.len()).all(|row| is_kept[row] == is_kept[row + 1] || steps[row] == 0.0);
        if (goes_back || (repeats && !changes_at_jumps)) && labels.iter().all(|values| is_label(values, &is_kept)) {
            return rows.keep(is_kept.into_iter());
        }
        let picks_a_place = !is_clock(&name) && others().any(|own| is_coordinate(own));
        if picks_a_place && !changes_at_jumps && is_kept.windows(3).any(|three| three == [false, true, false]) {
            return Err(Absent::Refused(format!(
                "rows that `where` leaves out lie between those that it keeps, in order of `{name}`: \
                pick one value of a coordinate, or put this curve in a table of its own"
            )));
        }
        Ok(())
    }
}
