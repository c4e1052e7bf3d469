//! Sparse assembly and the solvers that every method shares.

mod assembly;
mod conjugate_gradients;
mod diagonals;
mod direct;
pub mod ebe;
mod frontal;
mod skyline;

pub use assembly::{Matrix, Numbering, add_block, assemble, pattern};
pub use conjugate_gradients::ConjugateGradients;
pub use diagonals::Diagonals;
pub use direct::{Factor, Symmetry, System};
pub use skyline::Skyline;

use super::lanes::{Lanes, WIDTH, vectorised};

/// The largest magnitude, or NaN if any value is not finite.
pub fn largest(values: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || {
            let (chunks, rest) = values.as_chunks::<WIDTH>();
            let (mut top, mut poison) = (Lanes::ZERO, Lanes::ZERO);
            for &chunk in chunks {
                top = top.zip(Lanes(chunk), |a, b| if b.abs() > a { b.abs() } else { a });
                poison += Lanes(chunk) * 0.0;
            }
            let poison = poison.sum() + rest.iter().map(|value| value * 0.0).sum::<f64>();
            top.0.iter().chain(rest).fold(0.0, |top: f64, value| top.max(value.abs())) + poison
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
    update(y, x, |y, x| y + factor * x);
}

/// y = combine(y, x), entry by entry.
#[inline]
pub fn update(y: &mut [f64], x: &[f64], combine: impl Fn(f64, f64) -> f64) {
    vectorised(
        #[inline(always)]
        || {
            for (y, &x) in y.iter_mut().zip(x) {
                *y = combine(*y, x);
            }
        },
    );
}

/// A fixed sequence in [-0.5, 0.5) with no pattern that a mesh could share.
pub fn scrambled(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 11) as f64 / (1u64 << 53) as f64 - 0.5
}
