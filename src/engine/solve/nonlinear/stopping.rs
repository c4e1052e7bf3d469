//! The stopping test. An iterate is a solution only if both of these hold:
//!
//! - *The step is small*: the error that the last correction leaves is within the tolerance of each unknown's size.
//!   Alone, this is fooled by a steep tangent, whose corrections are small far from the solution.
//! - *The residual is small*: every row is satisfied, against the size of its equation's terms. Alone, this is fooled by
//!   a weak term, which decides much while it is a small part of its equation.

use rayon::prelude::*;

use super::Nonlinear;
use crate::engine::linear::{largest, scrambled};
use crate::engine::solve::system::{Iterate, System};
use crate::wording::rounded;

/// A rough error has a residual far larger than a smooth one has. So the residual is allowed this many tolerances.
const RESIDUAL_MARGIN: f64 = 100.0;
const LOOSEST_RESIDUAL: f64 = 1e-2;
/// What is within so many times round-off counts as meeting any tolerance.
const NOISE_MARGIN: f64 = 50.0;

#[derive(Clone, Copy)]
pub struct StoppingTest {
    pub step: f64,
    /// Infinite on the way to a solution, where a good guess is all that is wanted.
    pub residual: f64,
}

/// The row that is least well satisfied.
pub struct Misfit {
    pub row: usize,
    /// Its residual, over the size of its equation's terms. NaN if any row is not finite.
    pub share: f64,
    /// For each unknown, the largest terms that its equation has in the cells.
    pub term_sizes: Vec<f64>,
}

impl StoppingTest {
    pub fn of(tolerance: f64) -> Self {
        Self { step: tolerance, residual: (RESIDUAL_MARGIN * tolerance).min(LOOSEST_RESIDUAL) }
    }
}

/// The row whose residual is the largest share of its size, and that share.
fn worst_row(residual: &[f64], sizes: &[f64]) -> (usize, f64) {
    if largest(residual).is_nan() {
        return (0, f64::NAN);
    }
    let mut worst = (0, 0.0);
    for (row, (value, size)) in residual.iter().zip(sizes).enumerate() {
        if value.abs() > worst.1 * size {
            worst = (row, value.abs() / size);
        }
    }
    worst
}

impl Misfit {
    /// Says which equation it is, and where.
    pub fn described(&self, system: &System) -> String {
        format!(
            "the residual of the equation of `{}` is {} of its terms at {}",
            system.name_of_field(system.owner(self.row).0),
            rounded(self.share, 2),
            system.place_of(self.row)
        )
    }
}

impl System<'_> {
    /// `residual` is that of `iterate`. The share is at most `allowed` if the residual is small.
    ///
    /// A row is judged against the largest terms that its equation has in the cells, and its own on the boundary. So a
    /// penalty on the boundary does not excuse the rows inside.
    pub fn misfit(&mut self, iterate: &Iterate, residual: &[f64], allowed: f64) -> Misfit {
        let sizes = self.term_sizes(iterate);
        let in_cells = self.largest_by_equation(|row| sizes.in_cells[row]);
        let rows = sizes.on_facets.iter().zip(&self.structure.unknown_of_row);
        let mut scales: Vec<f64> = rows.map(|(own, &unknown)| own + in_cells[usize::from(unknown)]).collect();
        let mut worst = worst_row(residual, &scales);
        if worst.1 > allowed {
            for (scale, round_off) in scales.iter_mut().zip(self.residual_round_off(iterate, &in_cells)) {
                *scale += NOISE_MARGIN * round_off / allowed;
            }
            worst = worst_row(residual, &scales);
        }
        Misfit { row: worst.0, share: worst.1, term_sizes: in_cells }
    }

    /// The sum of the magnitudes of the tangent's entries in a row, each times its unknown.
    fn size_of_row(&self, row: usize, iterate: &Iterate) -> f64 {
        let Self { matrix, constraints, .. } = self;
        let product = |at: usize| matrix.data()[at] * iterate.values[constraints.owners[matrix.indices()[at]]];
        matrix.indptr().outer_inds_sz(row).map(|at| product(at).abs()).sum()
    }

    /// For each unknown, the value of which its round-off is a share: its own or, if that is larger, what the terms of its
    /// equation could make it if they did not cancel. In a fluid at rest under gravity it is the second.
    pub fn amplitudes(&self, iterate: &Iterate, term_sizes: &[f64]) -> Vec<f64> {
        let diagonals = self.largest_by_equation(|row| self.matrix[[row, row]]);
        let amplitude = |(unknown, own): (usize, f64)| {
            let driven =
                if self.structure.is_multiplier[unknown] { 0.0 } else { term_sizes[unknown] / diagonals[unknown] };
            if driven.is_finite() { own.max(driven.min(own / f64::EPSILON)) } else { own }
        };
        self.magnitudes(&iterate.values).into_iter().enumerate().map(amplitude).collect()
    }

    /// What the round-off of the unknowns leaves in each row.
    ///
    /// It is measured over a change far above round-off, and scaled down. The tangent would not do: where it is steep, it
    /// would excuse any residual.
    fn residual_round_off(&mut self, iterate: &Iterate, term_sizes: &[f64]) -> Vec<f64> {
        const MAGNIFIED: f64 = 1e6;
        let mut change = Iterate { values: self.scrambled(), ..self.zero() };
        for (unknown, amplitude) in self.amplitudes(iterate, term_sizes).into_iter().enumerate() {
            for value in &mut change.values[self.dofs_of(unknown)] {
                *value *= 4.0 * f64::EPSILON * amplitude;
            }
        }
        let [ahead, behind] = [MAGNIFIED, -MAGNIFIED].map(|factor| self.residual(&iterate.moved(factor, &change)));
        // In one row the changes may cancel by chance, so its neighbours in the same equation speak for it too.
        let unknowns = &self.structure.unknown_of_row;
        let of_row = |row: usize| {
            let neighbours = self.matrix.indices()[self.matrix.indptr().outer_inds_sz(row)].iter();
            let alike = neighbours.filter(|&&other| unknowns[other] == unknowns[row]);
            alike.map(|&other| (ahead[other] - behind[other]).abs()).fold(0.0, f64::max) / (2.0 * MAGNIFIED)
        };
        (0..self.rows()).map(of_row).collect()
    }
}

impl Nonlinear<'_> {
    /// Whether the residual at `iterate` passes the test. It is kept in `misfit` either way.
    pub(super) fn residual_is_small(&mut self, iterate: &Iterate, residual: &[f64], test: StoppingTest) -> bool {
        if test.residual.is_infinite() {
            return true;
        }
        self.misfit.insert(self.system.misfit(iterate, residual, test.residual)).share <= test.residual
    }

    /// Solves for round-off in each equation, of the size of that equation's entries, and keeps the result as `noise`.
    pub(super) fn estimate_noise(&mut self, iterate: &Iterate) {
        let system = &self.system;
        let round_off = |row: usize| f64::EPSILON * system.size_of_row(row, iterate) * scrambled(row);
        let right = (0..self.system.rows()).into_par_iter().with_min_len(1024).map(round_off).collect();
        self.noise = self.system.magnitudes(&self.inverse.estimate(&self.system, right).values);
    }

    /// The size of a change against that of the solution, for the unknown where that is largest.
    ///
    /// A multiplier is left out: it enters linearly, so it is right as soon as the others are and the residual is small.
    pub(super) fn relative_size(&self, change: &Iterate, iterate: &Iterate, norm: impl Fn(&[f64]) -> f64) -> f64 {
        let mut worst = 0.0f64;
        for unknown in self.system.primaries() {
            let dofs = self.system.dofs_of(unknown);
            let floor = NOISE_MARGIN * self.noise[unknown] / self.system.equations.tolerance;
            let own = norm(&change.values[dofs.clone()]);
            if own.is_nan() {
                return f64::NAN;
            }
            worst = worst.max(own / (largest(&iterate.values[dofs]) + floor + f64::MIN_POSITIVE));
        }
        worst
    }
}

/// The error that a correction leaves, over its own size, if each is `contraction` times the one before.
pub fn share_left(contraction: f64) -> f64 {
    if contraction < 0.5 { 2.0 * contraction } else { (contraction / (1.0 - contraction).abs()).clamp(1.0, 20.0) }
}

pub fn root_mean_square(values: &[f64]) -> f64 {
    (crate::engine::linear::dot(values, values) / values.len() as f64).sqrt()
}
