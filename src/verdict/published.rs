//! Judges a check. Every comparison asks whether a value is inside, so that NaN never passes.

use super::curve::least_miss;
use super::{Judgement, Verdict, levels, refinement};
use crate::engine::solution::Failure;
use crate::manifest::golden::{Check, Expected, KnownMiss, Statistic, TablePoint, Test, Tolerance};
use crate::reduce::{Absent, Measured, Reading, Reduced};
use crate::wording::{brief, exact, listed_values, rounded};

/// Whether the check holds, and the number that a `deviates` range pins.
struct Finding {
    holds: bool,
    pinned: f64,
}

fn is_inside(value: f64, [low, high]: [f64; 2]) -> bool {
    value.is_finite() && low <= value && value <= high
}

impl Expected {
    pub fn band(&self) -> [f64; 2] {
        match *self {
            Self::Value { value, tolerance } => [value - tolerance, value + tolerance],
            Self::Range(range) | Self::Outside(range) => range,
        }
    }

    pub(super) fn admits(&self, found: f64) -> bool {
        match *self {
            // 0.89 is within 0.01 of 0.88, although the nearest doubles are not.
            Self::Value { value, tolerance } => {
                (found - value).abs()
                    <= tolerance + if tolerance > 0.0 { 2.0 * f64::EPSILON * value.abs() } else { 0.0 }
            }
            Self::Range(range) => is_inside(found, range),
            Self::Outside(range) => found.is_finite() && !is_inside(found, range),
        }
    }

    pub fn words(&self) -> String {
        let show = |value: f64| rounded(value, 7);
        match *self {
            Self::Value { value, .. } => exact(value),
            Self::Range([f64::NEG_INFINITY, high]) => format!("at most {}", show(high)),
            Self::Range([low, f64::INFINITY]) => format!("at least {}", show(low)),
            Self::Range([low, high]) => format!("from {} to {}", show(low), show(high)),
            Self::Outside([low, high]) => format!("outside {} to {}", show(low), show(high)),
        }
    }
}

impl Tolerance {
    fn words(&self) -> String {
        let relative = format!("{}%", brief(100.0 * self.rel));
        match (self.abs > 0.0, self.rel > 0.0) {
            (true, true) => format!("{} or {relative}", exact(self.abs)),
            (false, true) => relative,
            (_, false) => exact(self.abs),
        }
    }
}

/// `None` if a run that it needs was left out.
pub fn judge(check: &Check, reduced: &Reduced) -> Option<Judgement> {
    let names: Vec<&str> = check.runs.iter().map(|&run| reduced.experiment.runs[run].name.as_str()).collect();
    let has_diverged = |&run: &usize| matches!(reduced.failure(run), Some(Failure::Diverged(_)));
    let mut row = Judgement {
        check: check.name.clone(),
        run: names.join(if matches!(check.test, Test::Ranking(_)) { " < " } else { "; " }),
        measure: check.measure.clone(),
        quantity: check.quantity.clone(),
        fitted: check.fitted,
        source: check.source.clone(),
        why: check.why.clone(),
        claim: check.claim.clone(),
        evidence: check.evidence,
        runs: check.runs.clone(),
        blew_up: !matches!(check.test, Test::Diverges(_)) && check.runs.iter().any(has_diverged),
        ..Judgement::default()
    };
    if check.runs.iter().any(|&run| reduced.solved[run].is_none()) {
        return None;
    }
    let values = || check.runs.iter().map(|&run| Ok(reduced.view(run).number(&check.measure)?.0)).collect();
    let finding = match &check.test {
        Test::Number(statistic, expected) => number((check, reduced), statistic, expected, &mut row),
        Test::Diverges(expected) => divergence(*expected, reduced.failure(check.runs[0]), &mut row),
        Test::Ranking(factor) => ranking(*factor, values(), &mut row),
        Test::Curve { points, tolerance, slack } => {
            curve(points, tolerance, slack, reduced.view(check.runs[0]).reading(&check.measure), &mut row)
        }
    };
    let shortfall = check.runs.iter().find_map(|&run| reduced.shortfall(run, &check.measure));
    let finding = finding.and_then(|finding| match shortfall {
        Some((run, shortfall)) => Err(Absent::Refused(format!("`{run}` missed its tolerance. {shortfall}"))),
        None => Ok(finding),
    });
    let (verdict, remark) = match (finding, &check.deviates) {
        (Err(Absent::Skipped), _) => return None,
        (Err(Absent::Refused(reason)), _) => (Verdict::Inconclusive, reason),
        (Err(Absent::Failed(reason)), _) => (Verdict::Fails, reason),
        (Ok(Finding { holds: true, .. }), None) => (Verdict::Agrees, String::new()),
        (Ok(Finding { holds: true, .. }), Some(_)) => {
            (Verdict::Agrees, "the golden file's `deviates` no longer applies".to_owned())
        }
        (Ok(Finding { pinned, .. }), Some(KnownMiss { range, why, whose })) if is_inside(pinned, *range) => {
            row.deviation = Some(why.clone());
            row.whose = *whose;
            (Verdict::Deviates, String::new())
        }
        (Ok(Finding { pinned, .. }), Some(KnownMiss { range: [low, high], .. })) => (
            Verdict::Fails,
            format!("{} is also outside the known miss, {} to {}", brief(pinned), exact(*low), exact(*high)),
        ),
        (Ok(Finding { pinned, .. }), None) => {
            (Verdict::Fails, if pinned.is_nan() { "the value is not a number".to_owned() } else { String::new() })
        }
    };
    row.detail = [row.detail, remark].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
    Some(Judgement { verdict, ..row })
}

fn number(
    (check, reduced): (&Check, &Reduced),
    statistic: &Statistic,
    expected: &Expected,
    row: &mut Judgement,
) -> Measured<Finding> {
    row.published = expected.words();
    let [low, high] = expected.band();
    if !matches!(expected, Expected::Outside(_)) {
        [row.low, row.high] = [low, high].map(|end| Some(end).filter(|end| end.is_finite()));
    }
    let value = match statistic {
        Statistic::Measure => reduced.view(check.runs[0]).number(&check.measure)?.0,
        Statistic::Order(sizes) | Statistic::Study(sizes, _) => {
            let levels = levels::read(reduced, &check.measure, &check.runs, sizes)?;
            match *statistic {
                _ if levels.iter().any(|level| !level.value.is_finite()) => f64::NAN,
                Statistic::Study(_, estimate) => {
                    refinement::estimate((reduced, &levels), (estimate, check.formal_order), expected, &mut row.detail)?
                }
                _ => refinement::order(reduced, &levels, expected, &mut row.detail)?,
            }
        }
    };
    row.value = Some(value);
    row.miss = row
        .low
        .and(row.high)
        .map(|_| (value - (low + high) / 2.0) / ((high - low) / 2.0))
        .map(|miss| if value == low && low == high { 0.0 } else { miss });
    Ok(Finding { holds: expected.admits(value), pinned: value })
}

fn divergence(expected: bool, failure: Option<&Failure>, row: &mut Judgement) -> Measured<Finding> {
    row.published = if expected { "diverges" } else { "stays bounded" }.to_owned();
    row.detail = match failure {
        None => "it stayed bounded".to_owned(),
        Some(failure @ Failure::Diverged(_)) => format!("it {failure}"),
        Some(other) => return Err(Absent::Failed(format!("the run failed: {other}"))),
    };
    Ok(Finding { holds: failure.is_some() == expected, pinned: f64::from(failure.is_some()) })
}

fn ranking(factor: f64, values: Measured<Vec<f64>>, row: &mut Judgement) -> Measured<Finding> {
    row.published =
        if factor > 1.0 { format!("each over {} times the last", exact(factor)) } else { "increasing".to_owned() };
    let values = values?;
    row.detail = listed_values(&values);
    // For positive values this is the ratio of neighbours.
    let ratio = |pair: &[f64]| if pair[0] == pair[1] { 1.0 } else { 1.0 + (pair[1] - pair[0]) / pair[0].abs() };
    let least = if values.iter().all(|value| value.is_finite()) {
        values.windows(2).map(ratio).fold(f64::INFINITY, f64::min)
    } else {
        f64::NAN
    };
    Ok(Finding { holds: least > factor, pinned: least })
}

fn curve(
    points: &[TablePoint],
    tolerance: &Tolerance,
    slack: &Tolerance,
    reading: Measured<&Reading>,
    row: &mut Judgement,
) -> Measured<Finding> {
    let counted: Vec<&TablePoint> = points.iter().filter(|point| point.excluded.is_none()).collect();
    row.published = format!("{} within {}", crate::wording::counted(counted.len(), "point"), tolerance.words());
    if slack.about(1.0) > 0.0 {
        row.published += &format!(", and {} along the abscissa", slack.words());
    }
    let Reading::Curve { x, y, .. } = reading? else { return Err(Absent::Failed("the measure is not a curve".into())) };
    let (mut holds, mut largest, mut worst) = (true, 0.0f64, (-1.0, 0.0, 0.0));
    for point in counted {
        let miss = least_miss(x, y, [point.x, point.y], slack.about(point.x));
        let miss =
            miss.ok_or_else(|| Absent::Failed(format!("our curve has no finite value at {}", exact(point.x))))?;
        let allowed = tolerance.about(point.y);
        holds &= Expected::Value { value: point.y, tolerance: allowed }.admits(point.y + miss);
        largest = largest.max(miss.abs());
        if miss.abs() / allowed > worst.0 {
            worst = (miss.abs() / allowed, miss, point.x);
        }
    }
    row.miss = Some(worst.0.max(0.0).copysign(worst.1));
    row.detail = format!("the worst point is off by {} at {}", rounded(worst.1, 3), exact(worst.2));
    for point in points {
        row.detail
            .extend(point.excluded.iter().map(|why| format!("; the point at {} is excluded: {why}", exact(point.x))));
    }
    Ok(Finding { holds, pinned: largest })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn the_printed_ends_of_a_tolerance_are_inside() {
        let expected = Expected::Value { value: 0.88, tolerance: 0.01 };
        assert!(expected.admits(0.89) && expected.admits(0.87) && !expected.admits(0.890_000_000_001));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1982), failure_persistence: None, ..Default::default() })]

        #[test]
        fn what_is_not_finite_never_passes(value in -1e6..1e6, width in 0.0..1e6) {
            let ranges = [[value, value + width], [f64::NEG_INFINITY, value], [value, f64::INFINITY]].map(Expected::Range);
            for expected in ranges.into_iter().chain([Expected::Value { value, tolerance: width }, Expected::Outside([value, value + width])]) {
                prop_assert!(![f64::NAN, f64::INFINITY, f64::NEG_INFINITY].into_iter().any(|found| expected.admits(found)));
            }
        }

        #[test]
        fn the_wider_tolerance_holds_on_both_sides(value in -1e3..1e3_f64, abs in 1e-6..1.0_f64, rel in 0.0..0.5, side in prop_oneof![Just(1.0), Just(-1.0)]) {
            let expected = Expected::Value { value, tolerance: Tolerance { abs, rel }.about(value) };
            let wider = abs.max(rel * value.abs());
            prop_assert!(expected.admits(value + side * 0.999 * wider));
            prop_assert!(!expected.admits(value + side * 1.001 * wider));
        }

        #[test]
        fn outside_is_the_opposite_of_a_range(low in -10.0..10.0, width in 0.0..5.0, found in -20.0..20.0) {
            prop_assert_ne!(Expected::Range([low, low + width]).admits(found), Expected::Outside([low, low + width]).admits(found));
        }
    }
}
