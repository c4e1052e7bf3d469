//! From a column to one number.

use polars::prelude::*;

use super::cycles::{Cycles, check_ringing};
use super::round_off::{OF_RANGE, PURE_ROUND_OFF};
use super::selection::{EVERYWHERE, QUANTITY, Selection, WEIGHT};
use super::{Absent, Measured, Reading, View};
use crate::engine::linear::largest;
use crate::engine::march::{Pick, Probe, Total};
use crate::manifest::measure::{Reduced, Reduction};
use crate::manifest::query::Query;

pub fn reduce(view: &View, measure: &Reduced) -> Measured {
    use Reduction::*;
    let Reduced { reduction, query, report, between_rows, quadrature, cycles, .. } = measure;
    match (reduction, *quadrature) {
        _ if measure.between_nodes => return view.between_nodes(measure),
        (Crossing, _) => return view.crossing(query, report.as_ref()),
        (Integral, Some(degree)) => return view.integrate(query, Total::Integral, degree),
        (Average, Some(degree)) => return view.integrate(query, Total::Average, degree),
        (L2, Some(degree)) => return view.integrate(query, Total::Root, degree),
        _ => {}
    }
    let mut rows = view.select_with_floors(query, reduction.is_integral())?;
    if measure.distinct_nodes {
        rows.keep_distinct_nodes(view.spaces()?.mesh())?;
    }
    // Polars would pass over NaN. But a recorded crossing has no value until there is one.
    let size = match reduction {
        Last if cycles.is_none() && is_recorded_crossing(view, query) => {
            largest(&rows.values()[rows.frame.height() - 1..])
        }
        _ => largest(&rows.values()),
    };
    if !size.is_finite() {
        return Ok(Reading::Number { value: f64::NAN, floor: 0.0 });
    }
    if let Some((count, clock)) = cycles {
        rows.demand_abscissa(clock)?;
        rows.demand_advance()?;
        if *reduction == Frequency {
            rows.demand_time()?;
        }
        let (t, signal) = (rows.abscissa(), view.evaluate(&rows.frame, clock)?);
        let cycles = Cycles::last(&t, &signal, *count)?;
        check_recorded_columns(view, cycles.span())?;
        let total = |values: Vec<f64>| match reduction {
            L2 => cycles.integral(&t, &values.iter().map(|value| value * value).collect::<Vec<_>>()).sqrt(),
            Average => cycles.integral(&t, &values) / (cycles.span()[1] - cycles.span()[0]),
            _ => cycles.integral(&t, &values),
        };
        match reduction {
            Frequency => {
                return Ok(Reading::Number { value: cycles.frequency(), floor: OF_RANGE * cycles.frequency() });
            }
            L2 | Integral | Average => {
                return Ok(Reading::Number { value: total(rows.values()), floor: total(rows.floors()) });
            }
            _ => rows.keep_between(cycles.span())?,
        }
    }
    let series = rows.frame.column(QUANTITY)?.f64()?;
    let values = rows.values();
    let position = |value: Option<f64>| values.iter().position(|&other| Some(other) == value);
    let chosen = match reduction {
        Max => position(series.max()),
        Min => position(series.min()),
        Largest => {
            let magnitude = largest(&values);
            values.iter().position(|value| value.abs() == magnitude)
        }
        First | Value => Some(0),
        Last => Some(values.len() - 1),
        _ => None,
    };
    match (reduction, chosen) {
        (First | Last, Some(row)) => rows.demand_end(row)?,
        (Max | Min | Largest, Some(row)) => rows.demand_current(row)?,
        (PeakToPeak, _) => {
            for row in [series.max(), series.min()].into_iter().filter_map(position) {
                rows.demand_current(row)?;
            }
        }
        (Mean | Rms | Std, _) => rows.demand_each_time_once()?,
        (Sum, _) => rows.demand_no_overlap()?,
        (Variation, _) => rows.demand_sequence()?,
        _ => {}
    }
    if *between_rows {
        rows.demand_function(EVERYWHERE)?;
    }
    if let Some(row) = chosen {
        let shown = report.as_ref().map_or_else(|| Ok(values.clone()), |report| view.evaluate(&rows.frame, report))?;
        let value = if *between_rows { at_vertex(&rows, &shown, row) } else { shown[row] };
        let value = if *reduction == Largest && report.is_none() { value.abs() } else { value };
        let floors = rows.floors();
        let floor = match report {
            Some(report) if *between_rows => {
                view.evaluate(&rows.frame, &report.round_off())?[row] + vertex_floor(&rows, &shown, row)
            }
            Some(report) => view.evaluate(&rows.frame, &report.round_off())?[row],
            None if matches!(reduction, Max | Min | Largest) => floor_of_extreme(&values, &floors, row),
            None => floors[row],
        };
        return Ok(Reading::Number { value, floor });
    }
    let floors = rows.floors();
    let floor_series = Float64Chunked::from_slice(PlSmallStr::EMPTY, &floors);
    let total = |series: &Float64Chunked| -> Measured<Option<f64>> {
        let weights = || rows.frame.column(WEIGHT).and_then(Column::f64);
        Ok(match reduction {
            Mean => series.mean(),
            Rms | Std => (series * series).mean().map(f64::sqrt),
            Integral => (series * weights()?).sum(),
            L2 => (&(series * series) * weights()?).sum().map(f64::sqrt),
            Average => (series * weights()?).sum().zip(weights()?.sum()).map(|(integral, extent)| integral / extent),
            _ => series.sum(),
        })
    };
    let (value, floor) = match reduction {
        PeakToPeak => {
            let ends = [series.max(), series.min()].into_iter().filter_map(position);
            let floor = ends.map(|row| floor_of_extreme(&values, &floors, row)).sum();
            (series.max().zip(series.min()).map(|(high, low)| high - low), Some(floor))
        }
        Std => (series.std(0), total(&floor_series)?),
        Variation => (Some(values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum()), total(&floor_series)?),
        _ => (total(series)?, total(&floor_series)?),
    };
    let (value, floor) = value.zip(floor).ok_or_else(|| Absent::Failed("there are no rows".into()))?;
    Ok(Reading::Number { value, floor })
}

/// The greatest among the rows that round-off alone keeps from being the extreme one.
fn floor_of_extreme(values: &[f64], floors: &[f64], row: usize) -> f64 {
    let is_rival = |(value, floor): &(&f64, &f64)| (*value - values[row]).abs() <= PURE_ROUND_OFF * *floor;
    values.iter().zip(floors).filter(is_rival).map(|(_, &floor)| floor).fold(0.0, f64::max)
}

/// How far round-off in the quantity moves what is shown at the vertex.
fn vertex_floor(rows: &Selection, shown: &[f64], row: usize) -> f64 {
    if row == 0 || row + 1 == shown.len() {
        return 0.0;
    }
    let values = rows.values();
    let bend = (values[row - 1] - 2.0 * values[row] + values[row + 1]).abs();
    (rows.floors()[row] / bend).min(1.0) * (shown[row + 1] - shown[row - 1]).abs()
}

fn is_recorded_crossing(view: &View, query: &Query) -> bool {
    let mut probes = view.run.job.simulation().into_iter().flat_map(|simulation| &simulation.watch.probes);
    probes.any(|(name, probe)| {
        query.quantity.is_variable(name) && matches!(probe, Probe::Rows { pick: Pick::Crossing(_), .. })
    })
}

/// `shown` at the vertex of the parabola through an extreme row and its neighbours.
fn at_vertex(rows: &Selection, shown: &[f64], row: usize) -> f64 {
    if row == 0 || row + 1 == shown.len() {
        return shown[row];
    }
    let x = rows.abscissa();
    let (behind, ahead) = (x[row] - x[row - 1], x[row + 1] - x[row]);
    let parabola = |y: &[f64]| {
        let (left, right) = ((y[row] - y[row - 1]) / behind, (y[row + 1] - y[row]) / ahead);
        let curvature = (right - left) / (behind + ahead);
        (left + curvature * behind, curvature)
    };
    let ((slope, curvature), (shown_slope, shown_curvature)) = (parabola(&rows.values()), parabola(shown));
    let offset = -slope / (2.0 * curvature);
    if offset.is_finite() { shown[row] + offset * (shown_slope + offset * shown_curvature) } else { shown[row] }
}

/// A symmetric ringing shows in the drag while the lift looks sound, so everything that a run recorded is examined.
fn check_recorded_columns(view: &View, [from, to]: [f64; 2]) -> Measured<()> {
    let table = &view.solution()?.table;
    for (name, _) in view.run.job.simulation().iter().flat_map(|simulation| &simulation.watch.probes) {
        let values = &table[name][table[0].partition_point(|&t| t < from)..table[0].partition_point(|&t| t <= to)];
        // A column that is only round-off, like the lift of a symmetric flow, may ring as it likes.
        if largest(values) > view.floor_of_record(name)? {
            check_ringing(&format!("`{name}`"), values, largest(values))?;
        }
    }
    Ok(())
}
