//! The order at which an error falls, pair of grids by pair, and whether it stays in a range.

use crate::wording::rounded;

/// The least-squares slope of log |error| against log size.
pub fn fitted_order(sizes: &[f64], errors: &[f64]) -> f64 {
    let centred = |values: &[f64]| {
        let logs: Vec<f64> = values.iter().map(|value| value.abs().ln()).collect();
        let mean = logs.iter().sum::<f64>() / logs.len() as f64;
        logs.into_iter().map(move |log| log - mean)
    };
    centred(sizes).zip(centred(errors)).map(|(x, y)| x * y).sum::<f64>() / centred(sizes).map(|x| x * x).sum::<f64>()
}

/// The order between each level and the next.
pub fn pairwise_orders(sizes: &[f64], errors: &[f64]) -> Vec<f64> {
    sizes.windows(2).zip(errors.windows(2)).map(|(sizes, errors)| fitted_order(sizes, errors)).collect()
}

pub fn listed(orders: &[f64]) -> String {
    let hundredths = |order: &f64| rounded((100.0 * order).round() / 100.0, 6);
    orders.iter().map(hundredths).collect::<Vec<_>>().join(", ")
}

/// The order that one more refinement would show. It changes as it last did or, where its last two changes go one way,
/// by their ratio again. That ratio is capped at 2, which is how a term of one order less gains on halving the cells.
fn next_order(orders: &[f64]) -> Option<f64> {
    let [earlier @ .., before, last] = orders else { return None };
    let change = last - before;
    let ratio = earlier.last().map(|earliest| change / (before - earliest)).filter(|&ratio| ratio > 0.0);
    Some(last + change * ratio.map_or(1.0, |ratio| ratio.min(2.0)))
}

/// Why these orders, coarsest first, do not show one that stays where `admits` holds. The last is there.
pub fn unsteadiness(orders: &[f64], admits: impl Fn(f64) -> bool) -> Option<String> {
    let mut once_inside = orders.iter().skip_while(|&&order| !admits(order));
    if let Some(&outside) = once_inside.find(|&&order| !admits(order)) {
        return Some(format!("the order is not steady: it was in the range, and left it for {}", listed(&[outside])));
    }
    let next = next_order(orders).filter(|&next| !admits(next))?;
    Some(format!("the order is leaving the range, towards {}: add a finer level", listed(&[next])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fits_the_order_of_a_power_law() {
        assert!((fitted_order(&[0.1, 0.05, 0.02], &[3e-2, -7.5e-3, 1.2e-3]) - 2.0).abs() < 1e-12);
    }

    #[test]
    fn an_order_may_approach_the_range_but_not_leave_it() {
        let is_steady = |orders: &[f64]| unsteadiness(orders, |order| order >= 1.7).is_none();
        assert!(is_steady(&[1.75]) && is_steady(&[1.2, 1.8, 1.96]) && is_steady(&[2.6, 2.2, 2.05]));
        assert!(is_steady(&[2.3, 1.9, 1.8]));
        assert!(!is_steady(&[1.87, 1.73]) && !is_steady(&[1.96, 1.92, 1.83]) && !is_steady(&[4.0, -1.0, 2.0]));
    }
}
