//! Where a quantity first changes sign.

use super::selection::{EVERYWHERE, is_within};
use super::{Absent, Measured, PURE_ROUND_OFF, Reading, View};
use crate::engine::form::crossings;
use crate::expression::{Expression, LAST_DIGITS};
use crate::manifest::query::{Query, Rows};

impl View<'_> {
    /// In a table the first is the earliest row's, and on a mesh the one with the least abscissa.
    pub(super) fn crossing(&self, query: &Query, report: Option<&Expression>) -> Measured {
        let mut rows = self.select_with_floors(&Query { filter: None, window: None, ..query.clone() }, false)?;
        self.keep_one_series(&mut rows, query.filter.as_ref())?;
        let window = query.window.unwrap_or(EVERYWHERE);
        let is_table = matches!(query.rows, Rows::Table { .. });
        if is_table {
            rows.demand_abscissa(&query.quantity)?;
            rows.demand_function(window)?;
        }
        let (floors, abscissa) = (rows.floors(), rows.abscissa());
        let signed = |(value, floor): (f64, &f64)| if value.abs() <= PURE_ROUND_OFF * floor { 0.0 } else { value };
        let values: Vec<f64> = rows.values().into_iter().zip(&floors).map(signed).collect();
        let holds =
            query.filter.as_ref().map_or(Ok(vec![true; values.len()]), |filter| self.condition(&rows.frame, filter))?;
        let joins = |row: usize| rows.joins.get(row) != Some(&false) && holds[row] && holds[row + 1];
        let found = crossings(&values, joins).into_iter().filter(|crossing| is_within(crossing.of(&abscissa), window));
        let first = if is_table {
            found.into_iter().next()
        } else {
            found.min_by(|a, b| a.of(&abscissa).total_cmp(&b.of(&abscissa)))
        };
        let Some(first) = first else {
            let is_undefined =
                (0..values.len()).any(|row| values[row].is_nan() && holds[row] && is_within(abscissa[row], window));
            let reason =
                if is_undefined { "it does not change sign where it is defined" } else { "it does not change sign" };
            return Err(Absent::Refused(reason.into()));
        };
        let shown = report.map_or(Ok(abscissa), |report| self.evaluate(&rows.frame, report))?;
        let own_floor = match report {
            Some(report) => first.of(&self.evaluate(&rows.frame, &report.round_off())?),
            None => LAST_DIGITS * first.of(&shown).abs(),
        };
        // Noise in the values moves the crossing by that much over their slope.
        let (before, after) = (first.row, first.row + 1);
        let shift = first.of(&floors) / (values[after] - values[before]).abs() * (shown[after] - shown[before]).abs();
        Ok(Reading::Number { value: first.of(&shown), floor: shift + own_floor })
    }
}
