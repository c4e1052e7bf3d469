//! Evaluates a query: picks the rows, and adds the quantity as a column.

use polars::prelude::*;

use super::frames::{self, Frame, column, numbers};
use super::{Absent, Measured, ROUND_OFF, Reading, View};
use crate::engine::linear::largest;

use crate::expression::Expression;
use crate::manifest::measure::SETTLING;
use crate::manifest::query::{Part, Query, Rows};
use crate::wording::brief;

/// The names of added columns hold a character that no column of a manifest can.
pub const QUANTITY: &str = "\0quantity";
pub const WEIGHT: &str = "\0weight";

pub struct Selection {
    pub frame: Frame,
    /// The column that the rows are ordered by, where they are.
    pub abscissa_name: String,
    /// The size of the fields that the quantity was made from.
    pub scale: f64,
}

impl Selection {
    pub fn values(&self) -> Vec<f64> {
        column(&self.frame, QUANTITY).unwrap_or_default()
    }

    pub fn abscissa(&self) -> Vec<f64> {
        column(&self.frame, &self.abscissa_name).unwrap_or_default()
    }

    /// An imported table may jump back, as after a restart, and is then no function of its first column.
    pub fn demand_order(&self) -> Measured<()> {
        let x = self.abscissa();
        if x.is_sorted() || x.iter().rev().is_sorted() {
            return Ok(());
        }
        Err(Absent::Refused(format!(
            "the rows are not in order of `{}`: list the abscissa first in `columns`, remove repeated stretches, or add `sort: true`",
            self.abscissa_name
        )))
    }

    pub fn floor(&self) -> f64 {
        ROUND_OFF * self.scale
    }

    pub fn keep(&mut self, mask: impl Iterator<Item = bool>) -> Measured<()> {
        self.frame =
            self.frame.filter_seq(&BooleanChunked::from_slice(PlSmallStr::EMPTY, &mask.collect::<Vec<_>>()))?;
        if self.frame.height() == 0 { Err(Absent::Refused("no row meets the conditions".into())) } else { Ok(()) }
    }

    /// The ends are widened by round-off, so that a row at t = 0.30000000000000004 counts up to 0.3.
    pub fn keep_between(&mut self, [from, to]: [f64; 2]) -> Measured<()> {
        let abscissa = self.abscissa();
        if !largest(&abscissa).is_finite() {
            return Err(Absent::Failed(format!("the column `{}` has a missing value", self.abscissa_name)));
        }
        self.keep(abscissa.into_iter().map(|x| x >= from - 1e-12 * from.abs() && x <= to + 1e-12 * to.abs()))
    }
}

/// The value at `at` of the broken line through the points, whose abscissae run either way.
pub fn interpolate(x: &[f64], y: &[f64], at: f64) -> Option<f64> {
    let slack = 1e-12 * largest(x);
    x.iter().position(|x| (x - at).abs() <= slack).map(|row| y[row]).or_else(|| {
        let row = x.windows(2).position(|pair| (pair[0] - at) * (pair[1] - at) < 0.0)?;
        Some(y[row] + (y[row + 1] - y[row]) * (at - x[row]) / (x[row + 1] - x[row]))
    })
}

impl View<'_> {
    /// Row by row; a name that is not a column is a measure.
    pub fn evaluate(&self, frame: &Frame, expression: &Expression) -> Measured<Vec<f64>> {
        let operand = |name: &String| {
            column(frame, name).map_or_else(|| self.number(name).map(|(value, _)| vec![value; frame.height()]), Ok)
        };
        let operands: Vec<Vec<f64>> = expression.variables().iter().map(operand).collect::<Measured<_>>()?;
        let mut values = vec![0.0; operands.len()];
        let at_row = |row: usize| {
            values.iter_mut().zip(&operands).for_each(|(value, operand)| *value = operand[row]);
            expression.evaluate(&values)
        };
        Ok((0..frame.height()).map(at_row).collect())
    }

    /// The frame, and the size of the whole fields or columns that `quantity` reads.
    fn rows(&self, run: usize, rows: &Rows, quantity: &Expression) -> Measured<(Frame, f64)> {
        let solution = self.solution_of(run)?;
        let (frame, columns) = match rows {
            Rows::Table { .. } => (frames::table(solution)?, &solution.table),
            Rows::Field { time, part } => {
                let ended = || {
                    Absent::Failed(
                        solution
                            .failure
                            .as_ref()
                            .map_or("nothing was kept then".into(), |failure| format!("the run {failure}")),
                    )
                };
                let (mesh, snapshot) = solution.mesh.as_ref().zip(solution.snapshot(*time)).ok_or_else(ended)?;
                (frames::fields(mesh, snapshot, part)?, &snapshot.nodal)
            }
        };
        // A component or a force that symmetry keeps at zero is as noisy as its fellows are large.
        let is_read = |name: &String| {
            quantity.uses(name) || (matches!(name.as_str(), "u" | "v") && (quantity.uses("u") || quantity.uses("v")))
        };
        let sizes = columns
            .iter()
            .filter(|(name, _)| is_read(name))
            .flat_map(|(_, values)| values)
            .filter(|value| value.is_finite());
        Ok((frame, sizes.fold(0.0, |size, value| value.abs().max(size))))
    }

    pub fn select(&self, query: &Query) -> Measured<Selection> {
        self.select_weighted(query, false)
    }

    /// With `weighted`, a column gives the length or area that each row stands for.
    pub fn select_weighted(&self, query: &Query, weighted: bool) -> Measured<Selection> {
        let (mut frame, mut scale) = self.rows(self.index, &query.rows, &query.quantity)?;
        let mut values = self.evaluate(&frame, &query.quantity)?;
        if let Some(other) = query.minus {
            let mut rows = query.rows.clone();
            if let Rows::Field { time, .. } = &mut rows {
                *time = other.time;
            }
            let others = self.evaluate(&self.rows(other.run, &rows, &query.quantity)?.0, &query.quantity)?;
            if others.len() != values.len() {
                return Err(Absent::Failed("the two runs have different numbers of rows".into()));
            }
            let size = if other.relative { largest(&others) } else { 1.0 };
            values.iter_mut().zip(others).for_each(|(value, other)| *value = (*value - other) / size);
            scale /= size;
        }
        let abscissa_name = match &query.rows {
            Rows::Table { .. } => frame.columns()[0].name().to_string(),
            Rows::Field { part: Part::Along { axis: 0, .. }, .. } => "y".to_owned(),
            Rows::Field { .. } => "x".to_owned(),
        };
        frame.with_column(numbers(QUANTITY, values))?;
        let mut selection = Selection { frame, abscissa_name, scale };
        if let Rows::Table { at: Some(at) } = query.rows {
            selection.demand_order()?;
            let outside =
                || Absent::Failed(format!("{} = {} is outside the table", selection.abscissa_name, brief(at)));
            let value = interpolate(&selection.abscissa(), &selection.values(), at).ok_or_else(outside)?;
            selection.frame =
                DataFrame::new(1, vec![numbers(&selection.abscissa_name, vec![at]), numbers(QUANTITY, vec![value])])?;
        }
        if weighted {
            return self.weigh(&mut selection, query).map(|()| selection);
        }
        query.window.map_or(Ok(()), |window| selection.keep_between(window))?;
        if let Some(filter) = &query.filter {
            selection.keep(self.condition(&selection.frame, filter)?.into_iter())?;
        }
        Ok(selection)
    }

    pub(super) fn condition(&self, frame: &Frame, filter: &Expression) -> Measured<Vec<bool>> {
        let undefined = || Absent::Failed("the `where` condition is undefined on some rows".into());
        self.evaluate(frame, filter)?
            .into_iter()
            .map(|value| if value.is_nan() { Err(undefined()) } else { Ok(value != 0.0) })
            .collect()
    }

    /// Where a line leaves the mesh the curve is broken by a NaN, so that nothing is interpolated across the gap.
    pub(super) fn curve(&self, query: &Query) -> Measured {
        let rows = self.select(query)?;
        rows.demand_order()?;
        let (mut x, mut y) = (rows.abscissa(), rows.values());
        for (row, _) in self.joins(&x, &query.rows)?.into_iter().enumerate().rev().filter(|(_, is_joined)| !is_joined) {
            x.insert(row + 1, (x[row] + x[row + 1]) / 2.0);
            y.insert(row + 1, f64::NAN);
        }
        Ok(Reading::Curve { x, y })
    }

    pub fn demand_settled(&self, query: &Query, limit: f64) -> Measured<()> {
        let query = Query { filter: None, minus: None, ..query.clone() };
        let change = match (&query.rows, self.run.job.simulation().and_then(|simulation| simulation.time)) {
            (Rows::Field { .. }, None) => 0.0,
            (Rows::Field { time, part }, Some(whole)) => {
                let at = |time: Option<f64>| {
                    self.select(&Query { rows: Rows::Field { time, part: part.clone() }, ..query.clone() })
                };
                let (now, mut changes) = (at(*time)?, Vec::new());
                for share in SETTLING {
                    changes.extend(
                        at(Some(share * time.unwrap_or(whole.end)))?
                            .values()
                            .iter()
                            .zip(now.values())
                            .map(|(a, b)| a - b),
                    );
                }
                largest(&changes) / now.scale.max(largest(&now.values())).max(f64::MIN_POSITIVE)
            }
            (Rows::Table { .. }, _) => {
                let all = self.select(&Query { rows: Rows::Table { at: None }, ..query.clone() })?;
                let (t, values) = (all.abscissa(), all.values());
                let last = t.len() - 1;
                let first =
                    t.partition_point(|&time| time < t[0] + SETTLING[0] * (t[last] - t[0])).min(last.saturating_sub(1));
                let changes: Vec<f64> = values[first..].iter().map(|value| value - values[last]).collect();
                largest(&changes) / largest(&values[first..]).max(all.floor()).max(f64::MIN_POSITIVE)
            }
        };
        if change > limit {
            let (change, limit) = (brief(100.0 * change), brief(100.0 * limit));
            return Err(Absent::Refused(format!(
                "not steady: it changed by {change}% over the last tenth of the run, and {limit}% is allowed; run longer"
            )));
        }
        if change.is_nan() { Err(Absent::Failed("it is not finite".into())) } else { Ok(()) }
    }
}
