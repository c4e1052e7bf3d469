//! A power law fitted through levels that scatter about it, after Eça & Hoekstra (2014), J. Comput. Phys. 262, 104.

/// Three numbers are fitted, and it takes two more levels to tell scatter from a poor fit.
const LEAST_LEVELS: usize = 5;
/// The orders that are tried, in thousandths. They reach beyond those that are credible, so that a poor fit shows.
const TRIED: std::ops::RangeInclusive<u32> = 100..=8000;
/// On halving the cells, a change at the lowest credible order shrinks to this share of the one before.
const KEPT_PACE: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// value = limit + coefficient (size / the finest size)^order
pub struct Fit {
    pub order: f64,
    pub limit: f64,
    pub coefficient: f64,
    /// The standard deviation of the levels about it.
    pub deviation: f64,
}

impl Fit {
    /// By least squares, from (size, value) of each level, finest first.
    pub fn at_order(levels: &[(f64, f64)], order: f64) -> Self {
        let count = levels.len() as f64;
        let points: Vec<(f64, f64)> =
            levels.iter().map(|(size, value)| ((size / levels[0].0).powf(order), *value)).collect();
        let mean_x = points.iter().map(|(x, _)| x).sum::<f64>() / count;
        let mean_y = points.iter().map(|(_, y)| y).sum::<f64>() / count;
        let covariance: f64 = points.iter().map(|(x, y)| (x - mean_x) * (y - mean_y)).sum();
        let coefficient = covariance / points.iter().map(|(x, _)| (x - mean_x).powi(2)).sum::<f64>();
        let limit = mean_y - coefficient * mean_x;
        let squares: f64 = points.iter().map(|(x, y)| (y - limit - coefficient * x).powi(2)).sum();
        Self { order, limit, coefficient, deviation: (squares / (count - 3.0)).sqrt() }
    }

    /// The best over all orders. `None` unless what it leaves unexplained can pass for scatter.
    pub fn through_scatter(levels: &[(f64, f64)]) -> Option<Self> {
        if levels.len() < LEAST_LEVELS {
            return None;
        }
        let fits = TRIED.map(|thousandths| Self::at_order(levels, f64::from(thousandths) / 1000.0));
        let fit = fits.min_by(|a, b| a.deviation.total_cmp(&b.deviation))?;
        let values = || levels.iter().map(|&(_, value)| value);
        let mean_change = (values().reduce(f64::max)? - values().reduce(f64::min)?) / (levels.len() - 1) as f64;
        (fit.deviation < mean_change && !fit.is_left_by(levels)).then_some(fit)
    }

    /// Whether the finest levels have a trend of their own: they turn away from the limit, or outrun the fit without slowing.
    fn is_left_by(&self, levels: &[(f64, f64)]) -> bool {
        let fitted = |level: usize| self.coefficient.abs() * (levels[level].0 / levels[0].0).powf(self.order);
        let [last, before] = [0, 1].map(|fine| (levels[fine + 1].1 - levels[fine].1) * self.coefficient.signum());
        let has_turned = last <= 0.0 && before <= 0.0;
        let outruns = last > fitted(1) - fitted(0) && before > fitted(2) - fitted(1);
        has_turned || (outruns && last >= KEPT_PACE * before)
    }
}
