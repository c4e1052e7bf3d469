//! Sparse assembly and the solvers that every method shares.
//!
//! `direct` factors a matrix: `ordering` and `fronts` plan the elimination, `frontal` does it, and `substitution` solves.
//! `krylov` iterates, with `saddle` for a flow and `multigrid` for the rest. The others serve time steps and the papers.

mod aggregation;
mod assembly;
mod compact;
mod conjugate_gradients;
mod diagonals;
mod direct;
pub mod ebe;
mod frontal;
mod fronts;
mod incomplete;
mod krylov;
mod multigrid;
mod ordering;
mod refinement;
mod saddle;
mod skyline;
mod smoother;
mod solver;
mod substitution;
mod tally;

pub use assembly::{Matrix, Numbering, add_block, assemble, pattern};
pub use compact::Compact;
pub use conjugate_gradients::ConjugateGradients;
pub use diagonals::Diagonals;
pub use direct::{Factor, Symmetry};
pub use krylov::{Krylov, product};
pub use multigrid::{Layout, Multigrid};
pub use refinement::{Refinement, WORTH_ITERATING, iteration_error};
pub use saddle::{Multipliers, Pin, PressureMatrices};
pub use skyline::Skyline;
pub use solver::{LinearSolver, MatrixSolver, System};
pub use tally::ResidualTally;

use crate::lanes::{Lanes, WIDTH, vectorised};

/// The largest magnitude, or NaN if any value is not finite.
pub fn largest(values: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || {
            // Without its sign, a number's bits rank as it does, and infinity and NaN rank above all.
            let top = f64::from_bits(values.iter().fold(0, |top: u64, value| top.max(value.abs().to_bits())));
            if top.is_finite() { top } else { f64::NAN }
        },
    )
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || {
            let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<WIDTH>(), b.as_chunks::<WIDTH>());
            let mut sum = Lanes::ZERO;
            for (&a, &b) in a.iter().zip(b) {
                sum += Lanes(a) * Lanes(b);
            }
            sum.sum() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
        },
    )
}

/// y += factor x
pub fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    update(y, x, move |y, x| y + factor * x);
}

/// y = combine(y, x), entry by entry.
#[inline]
pub fn update(y: &mut [f64], x: &[f64], combine: impl Fn(f64, f64) -> f64 + Copy) {
    // As arguments, the slices and what `combine` holds are known not to overlap, which lets the loop be vectorised.
    #[inline(always)]
    fn each(y: &mut [f64], x: &[f64], combine: impl Fn(f64, f64) -> f64) {
        for (y, &x) in y.iter_mut().zip(x) {
            *y = combine(*y, x);
        }
    }
    vectorised(
        #[inline(always)]
        move || each(y, x, combine),
    );
}

/// A fixed sequence in [-0.5, 0.5) with no pattern that a mesh could share.
pub fn scrambled(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 11) as f64 / (1u64 << 53) as f64 - 0.5
}
