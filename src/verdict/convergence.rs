//! Orders of convergence, Richardson extrapolation and the grid convergence index.
//!
//! The procedure is that of Celik, Ghia, Roache, Freitas, Coleman & Raad (2008), J. Fluids Eng. 130, 078001.

use serde::Serialize;

use crate::wording::rounded;

const SAFETY_FACTOR: f64 = 1.25;
/// No method here converges outside these orders, so a sequence that seems to is not in its asymptotic range.
const CREDIBLE_ORDERS: std::ops::RangeInclusive<f64> = 0.5..=6.5;
/// With four levels or more, successive orders must agree this closely.
const STEADY_ORDER: f64 = 0.25;

/// The least-squares slope of log |error| against log size.
pub fn fitted_order(sizes: &[f64], errors: &[f64]) -> f64 {
    let centred = |values: &[f64]| {
        let logs: Vec<f64> = values.iter().map(|value| value.abs().ln()).collect();
        let mean = logs.iter().sum::<f64>() / logs.len() as f64;
        logs.into_iter().map(move |log| log - mean)
    };
    centred(sizes).zip(centred(errors)).map(|(x, y)| x * y).sum::<f64>() / centred(sizes).map(|x| x * x).sum::<f64>()
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Trend {
    Converging,
    /// The finest levels agree to round-off.
    Converged,
    Oscillating,
    NotAsymptotic,
    Diverging,
}

#[derive(Clone, Copy, Debug)]
pub struct Estimates {
    pub order: f64,
    pub extrapolated: f64,
    /// Of the finest level, as a fraction of its value.
    pub index: f64,
}

pub struct Study {
    pub trend: Trend,
    pub estimates: Estimates,
    /// The change over the three finest levels: all that can be said when the estimates cannot be trusted.
    pub spread: f64,
}

/// From (size, value) of three levels, finest first. A negative order means that the differences grow.
fn estimate(levels: &[(f64, f64)]) -> Estimates {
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
    let gain = r21.powf(low) - 1.0;
    Estimates {
        order: low,
        extrapolated: levels[0].1 - e21 / gain,
        index: SAFETY_FACTOR * (e21 / levels[0].1).abs() / gain,
    } // (4), (7)
}

impl Study {
    /// At least three levels, in any order.
    pub fn new(sizes: &[f64], values: &[f64]) -> Self {
        let mut levels: Vec<(f64, f64)> = sizes.iter().copied().zip(values.iter().copied()).collect();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [fine, medium, coarse] = [0, 1, 2].map(|level| levels[level].1);
        let spread = fine.max(medium).max(coarse) - fine.min(medium).min(coarse);
        let estimates = estimate(&levels);
        let earlier = (levels.len() > 3).then(|| estimate(&levels[1..]).order);
        let trend = if spread <= 1e-11 * fine.abs() {
            return Self {
                trend: Trend::Converged,
                estimates: Estimates { order: f64::NAN, extrapolated: fine, index: 0.0 },
                spread,
            };
        } else if (medium - fine) * (coarse - medium) < 0.0 {
            Trend::Oscillating
        } else if estimates.order <= 0.0 {
            Trend::Diverging
        } else if CREDIBLE_ORDERS.contains(&estimates.order)
            && earlier.is_none_or(|earlier| (earlier / estimates.order - 1.0).abs() <= STEADY_ORDER)
        {
            Trend::Converging
        } else {
            Trend::NotAsymptotic
        };
        Self { trend, estimates, spread }
    }

    pub fn trusted(&self) -> Option<Estimates> {
        matches!(self.trend, Trend::Converging | Trend::Converged).then_some(self.estimates)
    }

    pub fn words(&self) -> String {
        let (order, spread) = (rounded(self.estimates.order, 3), rounded(self.spread, 2));
        match self.trend {
            Trend::Converging => format!("converges at order {order}"),
            Trend::Converged => "converged to round-off".to_owned(),
            Trend::Oscillating => format!("the sequence oscillates, over a span of {spread}"),
            Trend::NotAsymptotic => {
                format!("not yet asymptotic: the apparent order, {order}, is not steady or not credible")
            }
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
        let study = Study::new(&[18000f64, 8000.0, 4500.0].map(|cells| cells.powf(-0.5)), &[6.063, 5.972, 5.863]);
        let Estimates { order, extrapolated, index } = study.trusted().unwrap();
        assert!(
            (order - 1.53).abs() < 0.005 && (extrapolated - 6.1685).abs() < 5e-5 && (index - 0.022).abs() < 5e-4,
            "{order} {extrapolated} {index}"
        );
    }

    #[test]
    fn names_each_kind_of_sequence() {
        let trend = |values: &[f64]| Study::new(&[8.0, 4.0, 2.0, 1.0][..values.len()], values).trend;
        assert_eq!(trend(&[1.64, 1.16, 1.04, 1.01]), Trend::Converging);
        assert_eq!(trend(&[1.0, 1.2, 1.1]), Trend::Oscillating);
        assert_eq!(trend(&[1.0, 1.1, 1.4]), Trend::Diverging);
        assert_eq!(trend(&[1.0, 1.1, 1.19]), Trend::NotAsymptotic);
        assert_eq!(trend(&[1.3, 1.16, 1.04, 1.01]), Trend::NotAsymptotic);
        assert_eq!(trend(&[2.0, 2.0, 2.0]), Trend::Converged);
    }

    #[test]
    fn fits_the_order_of_a_power_law() {
        assert!((fitted_order(&[0.1, 0.05, 0.02], &[3e-2, -7.5e-3, 1.2e-3]) - 2.0).abs() < 1e-12);
    }
}
