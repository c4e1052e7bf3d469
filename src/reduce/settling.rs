//! Whether a quantity had stopped changing by the last tenth of its run.

use super::round_off::OF_RANGE;
use super::{Absent, Measured, Reading, View, reduction};
use crate::engine::linear::largest;
use crate::manifest::measure::{Kind, Measure, Reduced, SETTLING};
use crate::manifest::part::Part;
use crate::manifest::query::{Query, Rows};
use crate::wording::brief;

/// The largest change as a share of the largest value. A change within its floor is none.
fn relative_change(changes: impl Iterator<Item = (f64, f64)>, values: &[f64]) -> f64 {
    let changes: Vec<f64> = changes.map(|(change, floor)| if change.abs() <= floor { 0.0 } else { change }).collect();
    let change = largest(&changes);
    if change == 0.0 { 0.0 } else { change / largest(values) }
}

fn demand(change: f64, limit: f64) -> Measured<()> {
    if change > limit {
        return Err(Absent::Refused(format!(
            "not steady: it changed by {}% over the last tenth of the run, and {}% is allowed; run longer",
            brief(100.0 * change),
            brief(100.0 * limit)
        )));
    }
    if change.is_nan() { Err(Absent::Failed("it is not finite".into())) } else { Ok(()) }
}

impl View<'_> {
    pub fn demand_settled(&self, measure: &Measure, limit: f64) -> Measured<()> {
        let Some(query) = measure.query() else { return Ok(()) };
        let query = Query { minus: None, ..query.clone() };
        match (&query.rows, self.run.job.simulation().and_then(|simulation| simulation.time)) {
            (Rows::Field { .. }, None) => Ok(()),
            (Rows::Field { time, part }, Some(whole)) => {
                let earlier = SETTLING.map(|share| at_time(&query, part, share * time.unwrap_or(whole.end)));
                let change = match &measure.kind {
                    Kind::Reduced(reduced) => {
                        let of_rows = self.row_change(&query, &earlier, true)?;
                        let of_number = self.number_change(reduced, &query, &earlier)?;
                        if of_rows.is_nan() || of_rows > of_number { of_rows } else { of_number }
                    }
                    _ => self.row_change(&query, &earlier, false)?,
                };
                demand(change, limit)
            }
            (Rows::Table { .. }, _) => demand(self.column_change(&query)?, limit),
        }
    }

    /// Row by row, among those that meet the query's condition at the end.
    ///
    /// With `backs_a_number` it only has to catch a wave that travels under a steady peak. The rows are then held to the
    /// size of what they are made from, if that is greater: a component to its vector's.
    fn row_change(&self, query: &Query, earlier: &[Query], backs_a_number: bool) -> Measured<f64> {
        let unfiltered = |query: &Query| Query { filter: None, ..query.clone() };
        let now = self.select_with_floors(&unfiltered(query), false)?;
        let holds = query.filter.as_ref().map(|filter| self.condition(&now.frame, filter)).transpose()?;
        // An integral's region may lie between the rows.
        let holds = holds.filter(|holds| holds.contains(&true));
        let kept = |values: Vec<f64>| -> Vec<f64> {
            let rows = values.into_iter().enumerate();
            rows.filter(|(row, _)| holds.as_ref().is_none_or(|holds| holds[*row])).map(|(_, value)| value).collect()
        };
        let (values, floors) = (kept(now.values()), kept(now.floors()));
        let mut changes = Vec::new();
        for query in earlier {
            let before = kept(self.select(&unfiltered(query))?.values());
            changes.extend((0..values.len()).map(|row| (before[row] - values[row], floors[row])));
        }
        let made_from = if backs_a_number { now.floor() / OF_RANGE } else { 0.0 };
        Ok(relative_change(changes.into_iter(), &[largest(&values), made_from]))
    }

    /// That of the number itself, which may be far smaller than its rows: their least, say, or their spread.
    fn number_change(&self, measure: &Reduced, query: &Query, earlier: &[Query]) -> Measured<f64> {
        let read = |query: &Query| match reduction::reduce(
            self,
            &Reduced { query: query.clone(), report: None, ..measure.clone() },
        )? {
            Reading::Number { value, floor } => Ok((value, floor)),
            Reading::Curve { .. } => Err(Absent::Failed("it is a curve".into())),
        };
        let (now, floor) = read(query)?;
        let changes: Vec<_> = earlier.iter().map(|query| Ok((read(query)?.0 - now, floor))).collect::<Measured<_>>()?;
        Ok(relative_change(changes.into_iter(), &[now]))
    }

    fn column_change(&self, query: &Query) -> Measured<f64> {
        let is_imported = !self.run.job.is_simulated();
        // `where` may select one series from a file. It must not remove the quantity's own oscillations.
        let filter = query
            .filter
            .clone()
            .filter(|filter| is_imported && !filter.variables().iter().any(|name| query.quantity.uses(name)));
        let whole = Query { rows: Rows::Table { at: None }, filter, window: None, ..query.clone() };
        let mut rows = self.select_with_floors(&whole, false)?;
        // Use the last tenth of the whole run, even if `from` and `to` keep less.
        if let Some([_, to]) = query.window {
            rows.keep_between([f64::NEG_INFINITY, to])?;
        }
        if is_imported {
            rows.demand_abscissa(&query.quantity)?;
            rows.demand_advance()?;
            if rows.frame.height() < 2 {
                return Err(Absent::Refused("one row cannot show that it has settled".into()));
            }
        }
        let t = rows.abscissa();
        let (values, floors) = (rows.values(), rows.floors());
        let last = t.len() - 1;
        let start = t[0] + SETTLING[0] * (t[last] - t[0]);
        let first = t.partition_point(|&time| time < start).min(last.saturating_sub(1));
        let changes = values[first..].iter().map(|value| (value - values[last], floors[last]));
        Ok(relative_change(changes, &values[first..]))
    }
}

fn at_time(query: &Query, part: &Part, time: f64) -> Query {
    Query { rows: Rows::Field { time: Some(time), part: part.clone() }, ..query.clone() }
}
