//! The checks that take their runs together: `order` and `converged`.

use super::convergence::{Study, Trend};
use super::levels::{self, Level};
use super::order::{fitted_order, listed, pairwise_orders, unsteadiness};
use crate::manifest::golden::{Estimate, Expected};
use crate::reduce::{Absent, Measured, Reduced};
use crate::wording::{listed_values, rounded};

fn refuse<T>(reason: impl Into<String>) -> Measured<T> {
    Err(Absent::Refused(reason.into()))
}

/// The order to be judged: the fitted one or, if that would agree and the finest pair's would not, the finest pair's.
pub fn order(reduced: &Reduced, levels: &[Level], expected: &Expected, detail: &mut String) -> Measured<f64> {
    let (sizes, errors) = levels::sizes_and_values(levels);
    *detail = format!("the order of {}", listed_values(&errors));
    if levels::has_round_off_error(levels) {
        return refuse("an error that is only round-off has no order");
    }
    let (fitted, pairs) = (fitted_order(&sizes, &errors), pairwise_orders(&sizes, &errors));
    if pairs.len() > 1 {
        *detail += &format!("; pair by pair, {}", listed(&pairs));
    }
    levels::unrefined(reduced, levels).map_or(Ok(()), refuse)?;
    let finest = pairs[pairs.len() - 1];
    if !expected.admits(fitted) {
        return Ok(fitted);
    }
    if !expected.admits(finest) {
        *detail += &format!("; the fit over all levels is {}, but the finest pair decides", listed(&[fitted]));
        return Ok(finest);
    }
    unsteadiness(&pairs, |order| expected.admits(order)).map_or(Ok(fitted), refuse)
}

pub fn estimate(
    (reduced, levels): (&Reduced, &[Level]),
    (estimate, formal_order): (Estimate, Option<f64>),
    expected: &Expected,
    detail: &mut String,
) -> Measured<f64> {
    let (_, values) = levels::sizes_and_values(levels);
    *detail = format!("levels {}", listed_values(&values));
    levels::unrefined(reduced, levels).map_or(Ok(()), refuse)?;
    let study = Study::of(reduced, levels, formal_order);
    *detail = format!("{}; {detail}", study.words());
    let estimates = study.estimates;
    let [low, high] = expected.band();
    match (estimate, study.trend) {
        (Estimate::Extrapolated, Trend::Scattered) if estimates.uncertainty > (high - low) / 2.0 => refuse(format!(
            "the scatter leaves an uncertainty of {}, which is more than the tolerance",
            rounded(estimates.uncertainty, 2)
        )),
        (Estimate::Extrapolated, Trend::Converging | Trend::Converged | Trend::Scattered) => Ok(estimates.extrapolated),
        (Estimate::ObservedOrder, Trend::Converging | Trend::Uncertain) if expected.admits(estimates.order) => {
            unsteadiness(&study.orders, |order| expected.admits(order)).map_or(Ok(estimates.order), refuse)
        }
        (Estimate::ObservedOrder, Trend::Converging | Trend::Uncertain | Trend::Scattered) => Ok(estimates.order),
        (Estimate::Index, Trend::Converging | Trend::Converged | Trend::Uncertain | Trend::Scattered) => {
            Ok(estimates.index)
        }
        _ => refuse("this estimate cannot be trusted"),
    }
}
