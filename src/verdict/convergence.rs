//! Orders of convergence, Richardson extrapolation and the grid convergence index.
//!
//! The procedure is that of Celik, Ghia, Roache, Freitas, Coleman & Raad (2008), J. Fluids Eng. 130, 078001. An order above
//! the formal one is treated as in Oberkampf & Roy (2010), Verification and Validation in Scientific Computing.

use serde::Serialize;

use super::levels::{self, Level};
use super::order::listed;
use super::scatter::Fit;
use crate::reduce::Reduced;
use crate::wording::{exact, rounded};

const SAFETY_FACTOR: f64 = 1.25;
/// For an order that is too high to be true.
const WIDE_SAFETY_FACTOR: f64 = 3.0;
/// An order within this share of the formal one is that order.
const NEAR_FORMAL: f64 = 0.1;
/// No method here converges outside these orders, so a sequence that seems to is not in its asymptotic range.
const CREDIBLE_ORDERS: std::ops::RangeInclusive<f64> = 0.5..=6.5;
/// With four levels or more, successive orders must agree this closely, unless the last is the formal one.
const STEADY_ORDER: f64 = 0.25;
/// Celik's least ratio of sizes. Between closer levels, other errors swamp the change that refinement makes.
const LEAST_RATIO: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Trend {
    Converging,
    /// The finest levels agree to round-off.
    Converged,
    /// The levels scatter about a power law, which is fitted through them all.
    Scattered,
    /// The order is credible, but the error band is wider than the value.
    Uncertain,
    /// The levels are too alike in size.
    TooClose,
    Oscillating,
    NotAsymptotic,
    Diverging,
}

#[derive(Clone, Copy, Debug)]
pub struct Estimates {
    pub order: f64,
    pub extrapolated: f64,
    /// Of the finest level's value, either way.
    pub uncertainty: f64,
    /// The same as a fraction of that value.
    pub index: f64,
}

pub struct Study {
    pub trend: Trend,
    pub estimates: Estimates,
    /// That of each three levels in a row, coarsest first.
    pub orders: Vec<f64>,
    pub formal_order: f64,
    /// The change over the three finest levels: all that can be said when the estimates cannot be trusted.
    spread: f64,
}

/// The order that an uncertainty may rest on, and its factor of safety.
fn trusted_order(observed: f64, formal: f64) -> (f64, f64) {
    (observed.min(formal), if observed > (1.0 + NEAR_FORMAL) * formal { WIDE_SAFETY_FACTOR } else { SAFETY_FACTOR })
}

/// From (size, value) of three levels, finest first. A negative order means that the differences grow.
fn observed_order(levels: &[(f64, f64)]) -> f64 {
    let (r21, r32) = (levels[1].0 / levels[0].0, levels[2].0 / levels[1].0);
    let (e21, e32) = (levels[1].1 - levels[0].1, levels[2].1 - levels[1].1);
    // Equation (3), solved by bisection since its fixed-point iteration fails for very unequal ratios.
    let sign = (e32 / e21).signum();
    let ratio_at = |p: f64| (r21.powf(p) * (r32.powf(p) - sign) / (r21.powf(p) - sign)).abs();
    let (mut low, mut high) = (-20.1, 20.0);
    for _ in 0..80 {
        let middle = (low + high) / 2.0;
        *(if ratio_at(middle) < (e32 / e21).abs() { &mut low } else { &mut high }) = middle;
    }
    low
}

impl Estimates {
    /// Equations (4) and (7), from the three finest levels.
    fn by_richardson(levels: &[(f64, f64)], formal_order: f64) -> Self {
        let order = observed_order(levels);
        let (finest, change) = (levels[0].1, levels[1].1 - levels[0].1);
        let error_at = |order: f64| change / ((levels[1].0 / levels[0].0).powf(order) - 1.0);
        let (trusted, safety) = trusted_order(order, formal_order);
        let uncertainty = safety * error_at(trusted).abs();
        Self { order, extrapolated: finest - error_at(order), uncertainty, index: uncertainty / finest.abs() }
    }

    /// The uncertainty has three parts: the fit's own error, the scatter, and how far the finest level is from the fit.
    fn by_fit(levels: &[(f64, f64)], fit: &Fit, formal_order: f64) -> Self {
        let (trusted, safety) = trusted_order(fit.order, formal_order);
        let (finest, error) = (levels[0].1, Fit::at_order(levels, trusted).coefficient);
        let uncertainty = safety * error.abs() + fit.deviation + (finest - fit.limit - fit.coefficient).abs();
        Self { order: fit.order, extrapolated: fit.limit, uncertainty, index: uncertainty / finest.abs() }
    }
}

/// From the finest on, each level that is far enough from the last one taken.
fn well_spaced(levels: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut spaced = levels.to_vec();
    spaced.dedup_by(|coarser, finer| coarser.0 / finer.0 < LEAST_RATIO - 1e-9);
    spaced
}

impl Study {
    /// Without a formal order, that of the finest run is taken.
    pub(super) fn of(reduced: &Reduced, levels: &[Level], formal_order: Option<f64>) -> Self {
        let (sizes, values) = levels::sizes_and_values(levels);
        let floor = levels.iter().map(|level| level.floor).fold(0.0, f64::max);
        let usual = levels::formal_order(reduced, levels[levels.len() - 1].run);
        Self::new(&sizes, &values, floor, formal_order.unwrap_or(usual))
    }

    /// At least three levels, in any order. `floor` is the change in a value that round-off could explain.
    fn new(sizes: &[f64], values: &[f64], floor: f64, formal_order: f64) -> Self {
        let mut levels: Vec<(f64, f64)> = sizes.iter().copied().zip(values.iter().copied()).collect();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let spaced = well_spaced(&levels);
        let is_spaced = spaced.len() >= 3;
        if is_spaced {
            levels = spaced;
        }
        let [fine, medium, coarse] = [0, 1, 2].map(|level| levels[level].1);
        let spread = fine.max(medium).max(coarse) - fine.min(medium).min(coarse);
        let noise = floor.max(1e-11 * fine.abs());
        if is_spaced && spread <= noise {
            let index = if fine.abs() > noise { spread / fine.abs() } else { 0.0 };
            let estimates = Estimates { order: f64::NAN, extrapolated: fine, uncertainty: spread, index };
            return Self { trend: Trend::Converged, estimates, orders: Vec::new(), formal_order, spread };
        }
        let estimates = Estimates::by_richardson(&levels, formal_order);
        let orders: Vec<f64> = levels.windows(3).rev().map(observed_order).collect();
        let is_near = |other: f64, share: f64| (other - estimates.order).abs() <= share * estimates.order;
        let is_formal = (estimates.order - formal_order).abs() <= NEAR_FORMAL * formal_order;
        let is_steady = is_formal || orders.iter().rev().nth(1).is_none_or(|&earlier| is_near(earlier, STEADY_ORDER));
        let changes = [medium - fine, coarse - medium];
        let turns = changes[0] * changes[1] < 0.0;
        let trend = if turns && changes.iter().all(|change| change.abs() > noise) {
            Trend::Oscillating
        } else if !is_spaced {
            Trend::TooClose
        } else if estimates.order <= 0.0 {
            Trend::Diverging
        } else if turns || !is_steady || !CREDIBLE_ORDERS.contains(&estimates.order) {
            Trend::NotAsymptotic
        } else if estimates.index <= 1.0 {
            Trend::Converging
        } else {
            Trend::Uncertain
        };
        let study = Self { trend, estimates, orders, formal_order, spread };
        if matches!(trend, Trend::Oscillating | Trend::Diverging | Trend::NotAsymptotic) && is_spaced {
            study.or_fitted(&levels)
        } else {
            study
        }
    }

    /// Where the three finest levels show nothing, all of them together may.
    fn or_fitted(self, levels: &[(f64, f64)]) -> Self {
        let fit = Fit::through_scatter(levels).filter(|fit| CREDIBLE_ORDERS.contains(&fit.order));
        let estimates = fit.map(|fit| Estimates::by_fit(levels, &fit, self.formal_order));
        match estimates.filter(|estimates| estimates.index <= 1.0) {
            Some(estimates) => Self { trend: Trend::Scattered, estimates, ..self },
            None => self,
        }
    }

    pub fn trusted(&self) -> Option<Estimates> {
        matches!(self.trend, Trend::Converging | Trend::Converged | Trend::Scattered).then_some(self.estimates)
    }

    pub fn words(&self) -> String {
        let (order, spread) = (rounded(self.estimates.order, 3), rounded(self.spread, 2));
        let earlier = match &self.orders[..] {
            [earlier @ .., _] if !earlier.is_empty() => format!(", after {}", listed(earlier)),
            _ => String::new(),
        };
        let capped = if trusted_order(self.estimates.order, self.formal_order).1 == WIDE_SAFETY_FACTOR {
            format!("; the index trusts only the formal order, {}", exact(self.formal_order))
        } else {
            String::new()
        };
        match self.trend {
            Trend::Converging => format!("converges at order {order}{earlier}{capped}"),
            Trend::Converged => "converged to round-off".to_owned(),
            Trend::Scattered => format!(
                "scatters about a fit of order {order}, with an uncertainty of {}{capped}",
                rounded(self.estimates.uncertainty, 2)
            ),
            Trend::Uncertain => format!(
                "no limit can be given: at order {order}{earlier}, the index is {}%, which is more than the value",
                rounded(100.0 * self.estimates.index, 2)
            ),
            Trend::TooClose => {
                format!("the levels are too close: each must be {LEAST_RATIO} times finer than the last")
            }
            Trend::Oscillating => format!("the sequence oscillates, over a span of {spread}"),
            Trend::NotAsymptotic if !CREDIBLE_ORDERS.contains(&self.estimates.order) => format!(
                "not yet asymptotic: the apparent order, {order}, is outside {} to {}",
                CREDIBLE_ORDERS.start(),
                CREDIBLE_ORDERS.end()
            ),
            Trend::NotAsymptotic => format!("not yet asymptotic: the apparent order is not steady: {order}{earlier}"),
            Trend::Diverging => "not yet asymptotic: the changes grow with refinement".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first column of Table 1 in Celik et al.: 18,000, 8,000 and 4,500 cells in two dimensions.
    #[test]
    fn reproduces_the_worked_example() {
        let study =
            Study::new(&[18000f64, 8000.0, 4500.0].map(|cells| cells.powf(-0.5)), &[6.063, 5.972, 5.863], 0.0, 2.0);
        let Estimates { order, extrapolated, index, .. } = study.trusted().unwrap();
        assert!(
            (order - 1.53).abs() < 0.005 && (extrapolated - 6.1685).abs() < 5e-5 && (index - 0.022).abs() < 5e-4,
            "{order} {extrapolated} {index}"
        );
    }

    #[test]
    fn names_each_kind_of_sequence() {
        let trend = |values: &[f64]| Study::new(&[8.0, 4.0, 2.0, 1.0][..values.len()], values, 1e-9, 2.0).trend;
        assert_eq!(trend(&[1.64, 1.16, 1.04, 1.01]), Trend::Converging);
        assert_eq!(trend(&[1.0, 1.2, 1.1]), Trend::Oscillating);
        assert_eq!(trend(&[1.0, 1.1, 1.4]), Trend::Diverging);
        assert_eq!(trend(&[1.0, 1.1, 1.19]), Trend::NotAsymptotic);
        assert_eq!(trend(&[1.3, 1.16, 1.04, 1.01]), Trend::Converging);
        assert_eq!(trend(&[1.7, 1.08, 1.04, 1.02]), Trend::NotAsymptotic);
        assert_eq!(trend(&[2.0, 2.0, 2.0]), Trend::Converged);
        assert_eq!(trend(&[1e-17, -3e-17, 2e-16]), Trend::Converged);
        assert_eq!(trend(&[0.3, 0.25, 0.25 + 1e-15]), Trend::NotAsymptotic);
        assert_eq!(trend(&[0.057, 0.024, 0.0018]), Trend::Uncertain);
    }

    #[test]
    fn levels_that_are_too_close_are_passed_over() {
        let study = |sizes: &[f64]| Study::new(sizes, &sizes.iter().map(|h| 9.0 + h * h).collect::<Vec<_>>(), 0.0, 2.0);
        assert_eq!(study(&[1.0, 1.01, 1.02]).trend, Trend::TooClose);
        assert_eq!(study(&[1.0, 2.0, 2.5]).trend, Trend::TooClose);
        assert_eq!(study(&[1.0, 1.3, 1.69]).trend, Trend::Converging);
        assert!((study(&[1.0, 1.2, 1.44, 1.73, 2.07]).trusted().unwrap().extrapolated - 9.0).abs() < 1e-9);
        assert_eq!(Study::new(&[1.0, 1.01, 1.02], &[2.0; 3], 0.0, 2.0).trend, Trend::TooClose);
    }
}
