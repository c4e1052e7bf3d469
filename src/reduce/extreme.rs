//! Extremes of the finite element function itself, which may lie between its nodes.

use super::round_off::typical;
use super::{Absent, Measured, Reading, View};
use crate::engine::form::Search;
use crate::engine::linear::largest;
use crate::manifest::measure::{Reduced, Reduction};
use crate::manifest::query::{Query, Rows};

/// A peak is flat, so its place is known to about the root of its height's round-off.
const OF_PLACE: f64 = 1e-6;

impl View<'_> {
    pub(super) fn between_nodes(&self, Reduced { reduction, query, report, .. }: &Reduced) -> Measured {
        let Rows::Field { time, part } = &query.rows else { return Err(Absent::Failed("a table has no cells".into())) };
        let (spaces, own) = (self.spaces()?, self.snapshot(self.index, *time)?);
        let extent = part.extent(&spaces.highest, query.window);
        let highest = |sign: f64| {
            let quantity = (&query.quantity, sign, query.minus.is_some());
            let search = Search::new(quantity, [query.filter.as_ref(), report.as_ref()], &extent, spaces);
            self.with_inputs(query, own, &search.names, |inputs| search.highest(inputs))?
                .ok_or_else(|| Absent::Refused("no point meets the conditions".into()))
        };
        let [height, reported] = match reduction {
            Reduction::Max => highest(1.0)?,
            Reduction::Min => highest(-1.0)?,
            _ => {
                let (top, bottom) = (highest(1.0)?, highest(-1.0)?);
                match reduction {
                    Reduction::PeakToPeak => [top[0] + bottom[0]; 2],
                    _ if bottom[0] > top[0] => bottom,
                    _ => top,
                }
            }
        };
        let at_nodes = self.select_with_floors(&Query { filter: None, window: None, ..query.clone() }, false)?;
        if let Some(report) = report {
            let shown = self.evaluate(&at_nodes.frame, report)?;
            let range = largest(&shown.iter().map(|value| value - reported).collect::<Vec<_>>());
            let own_floor = typical(self.evaluate(&at_nodes.frame, &report.round_off())?);
            return Ok(Reading::Number { value: reported, floor: own_floor.max(OF_PLACE * range) });
        }
        let value = if *reduction == Reduction::Min { reported } else { height };
        Ok(Reading::Number { value: value / self.divisor(query)?, floor: at_nodes.floor() })
    }
}
