//! The residual of linear equations, against the size of their terms.

/// The largest residual, terms and round-off among some rows.
#[derive(Clone, Copy, Default)]
pub struct ResidualTally {
    residual: f64,
    terms: f64,
    round_off: f64,
}

impl ResidualTally {
    /// Adds a row whose `entries`, each with its value, should add up to `right`. `own` is the value of the row's node.
    ///
    /// The terms are measured from `own`, so that an offset does not swell them.
    pub fn add_row(&mut self, entries: impl Iterator<Item = (f64, f64)>, own: f64, right: f64) {
        let [mut sum, mut varying, mut level, mut gross] = [0.0; 4];
        for (entry, value) in entries {
            sum += entry * value;
            varying += (entry * (value - own)).abs();
            level += entry * own;
            gross += (entry * value).abs();
        }
        self.add(right - sum, varying + f64::abs(right - level), gross);
    }

    /// Adds a row by its residual, the magnitudes of its terms, and those of the products that it was summed from.
    pub fn add(&mut self, residual: f64, terms: f64, gross: f64) {
        self.residual = if residual.is_nan() { f64::INFINITY } else { self.residual.max(residual.abs()) };
        self.terms = self.terms.max(terms);
        self.round_off = self.round_off.max(f64::EPSILON * gross);
    }

    /// The residual as a share of the terms. What round-off explains comes to no more than `allowed`.
    pub fn share(self, allowed: f64) -> f64 {
        const MARGIN: f64 = 200.0;
        if self.residual == 0.0 { 0.0 } else { self.residual / (self.terms + MARGIN * self.round_off / allowed) }
    }
}
