//! Curves against their baselines.

use super::baseline::{Curves, RELATIVE, key, series};
use super::{Drift, SeriesDigests, Tracked};
use crate::engine::linear::largest;
use crate::expression::LAST_DIGITS;
use crate::reduce::{Absent, Reading, Reduced, inert, interpolate};
use crate::wording::{brief, rounded};

/// A longer curve is kept at so many evenly chosen points.
const MOST_POINTS: usize = 2000;

/// The points that a baseline keeps. A gap in the curve has none.
fn kept(x: &[f64], y: &[f64]) -> Vec<[f64; 2]> {
    let all: Vec<[f64; 2]> =
        x.iter().zip(y).map(|(&x, &y)| [x, y]).filter(|point| point.iter().all(|own| own.is_finite())).collect();
    if all.len() <= MOST_POINTS {
        all
    } else {
        (0..MOST_POINTS).map(|at| all[at * (all.len() - 1) / (MOST_POINTS - 1)]).collect()
    }
}

fn root_mean_square(points: &[[f64; 2]]) -> f64 {
    (points.iter().map(|[_, y]| y * y).sum::<f64>() / points.len() as f64).sqrt()
}

fn columns(points: &[[f64; 2]]) -> (Vec<f64>, Vec<f64>) {
    points.iter().map(|&[x, y]| (x, y)).unzip()
}

/// As `largest_change`, between two curves of which only the kept points are known.
pub(super) fn largest_stored_change(before: &[[f64; 2]], now: &[[f64; 2]]) -> [f64; 2] {
    let (x, y) = columns(now);
    largest_change(before, now, [&x, &y])
}

pub(super) fn change_in_words([change, at]: [f64; 2]) -> String {
    match change {
        f64::INFINITY => format!("the curve has gained or lost its value at {}", brief(at)),
        _ => format!("the curve moved by {} at {}", rounded(change, 3), brief(at)),
    }
}

/// The largest change, and its abscissa. The change is infinite where only one of the two curves has a value.
fn largest_change(before: &[[f64; 2]], now: &[[f64; 2]], [x, y]: [&[f64]; 2]) -> [f64; 2] {
    let (before_x, before_y) = columns(before);
    // By the curve's length, since an abscissa may be a map coordinate or a date.
    let ends = [before_x.first(), before_x.last()].map(|end| end.copied().unwrap_or(0.0));
    let slack = RELATIVE * (ends[1] - ends[0]).abs() + LAST_DIGITS * largest(&ends);
    let change = |[at, value]: [f64; 2], [x, y]: [&[f64]; 2]| {
        let other =
            [at, at - slack, at + slack].into_iter().find_map(|at| interpolate(x, y, at).filter(|own| own.is_finite()));
        [other.map_or(f64::INFINITY, |other| (other - value).abs()), at]
    };
    let changes: Vec<[f64; 2]> =
        if before.len() == now.len() && before.iter().zip(now).all(|(a, b)| (a[0] - b[0]).abs() <= slack) {
            before.iter().zip(now).map(|(a, b)| [(a[1] - b[1]).abs(), a[0]]).collect()
        } else {
            let ends = now.first().into_iter().chain(now.last()).map(|&end| change(end, [&before_x, &before_y]));
            before.iter().map(|&point| change(point, [x, y])).chain(ends).collect()
        };
    changes.into_iter().max_by(|a, b| a[0].total_cmp(&b[0])).unwrap_or_default()
}

/// Every curve of the runs that were solved, then whatever the baseline has that has vanished.
pub fn track(reduced: &Reduced, baseline: Option<&Curves>) -> Vec<Tracked> {
    let mut left = baseline.cloned().unwrap_or_default();
    let mut tracked = Vec::new();
    let missing = |run: &str, measure: &str, before: Option<&[[f64; 2]]>, note: String| Tracked {
        run: run.to_owned(),
        measure: measure.to_owned(),
        value: None,
        baseline: before.map(root_mean_square),
        allowance: 0.0,
        status: before.map(|_| Drift::Drifted),
        note: Some(note),
        digests: SeriesDigests::default(),
        points: Some(Vec::new()),
    };
    for (index, run) in reduced.experiment.runs.iter().enumerate() {
        if reduced.solved[index].is_none() {
            left.retain(|(own, _), _| *own != inert(&run.name));
            continue;
        }
        for (measure, reading) in
            run.measures.iter().zip(&reduced.readings[index]).filter(|(measure, _)| measure.is_curve())
        {
            let before = left.shift_remove(&key(&run.name, &measure.name));
            let unread = |note: String| Tracked {
                digests: series(run, &measure.definition),
                ..missing(&run.name, &measure.name, before.as_deref(), note)
            };
            let (x, y, floor) = match reading {
                Ok(Reading::Curve { x, y, floor }) if y.iter().any(|value| value.is_finite()) => (x, y, floor),
                Err(Absent::Skipped) => continue,
                other => {
                    tracked.push(unread(other.as_ref().err().map_or("not finite".to_owned(), Absent::to_string)));
                    continue;
                }
            };
            let now = kept(x, y);
            let size = before.as_ref().unwrap_or(&now).iter().map(|[_, y]| y.abs()).fold(0.0, f64::max);
            let allowance = (RELATIVE.max(measure.drift[1]) * size + floor).max(measure.drift[0]);
            let moved = before.as_ref().map(|before| largest_change(before, &now, [x, y]));
            let note = moved.filter(|&[change, _]| change > allowance).map(change_in_words);
            let status = if moved.is_none() {
                Drift::New
            } else if note.is_some() {
                Drift::Drifted
            } else {
                Drift::Unchanged
            };
            let (value, status) = (Some(root_mean_square(&now)), baseline.map(|_| status));
            tracked.push(Tracked { value, allowance, status, note, points: Some(now), ..unread(String::new()) });
        }
    }
    tracked
        .extend(left.iter().map(|((run, measure), before)| missing(run, measure, Some(before), "vanished".to_owned())));
    tracked
}
