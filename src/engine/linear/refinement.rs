//! Iterative refinement with incomplete factors, from a guess extrapolated through the last steps' solutions.
//!
//! Where the mass dominates, one or two iterations do the work of a direct solve, in far less time and memory.

use super::incomplete::Incomplete;
use super::{Diagonals, Factor, LinearSolver, Matrix, MatrixSolver, Symmetry, add_scaled, largest};
use crate::engine::solution::Failure;
use crate::lanes::{WIDTH, vectorised};

/// With fewer unknowns the factors stay in the processor's cache, and a direct solve is as fast as any.
pub const WORTH_ITERATING: usize = 10_000;
/// On the error, relative to the solution, where the step allows no more.
const TOLERANCE: f64 = 1e-10;
/// For so many solves a measured contraction is trusted to say what one iteration leaves.
const TRUSTED_FOR: usize = 32;
/// An iteration that leaves more of the error than this is slower than a factorisation.
const WORST_CONTRACTION: f64 = 0.4;
const MOST_ITERATIONS: usize = 25;
/// The weights of the last solutions, newest first, in a polynomial extrapolation through all of them.
const EXTRAPOLATION: [[f64; 5]; 6] = [
    [0.0; 5],
    [1.0, 0.0, 0.0, 0.0, 0.0],
    [2.0, -1.0, 0.0, 0.0, 0.0],
    [3.0, -3.0, 1.0, 0.0, 0.0],
    [4.0, -6.0, 4.0, -1.0, 0.0],
    [5.0, -10.0, 10.0, -5.0, 1.0],
];

/// The error that an iterated solve may leave in one step, from the sizes of the field and of its last change.
///
/// It is a share of the field, but of no more than so many steps' changes, so that an offset allows no more error.
pub fn iteration_error(field: f64, change: f64) -> f64 {
    2e-10 * field.min(500.0 * change)
}

/// It turns to full factors for good, once an iteration has been too slow.
pub enum Refinement {
    /// The matrix is kept in case it has to be factored after all.
    Iterating(Box<Iteration>, Matrix),
    Factored(Box<Factor>),
}

pub struct Iteration {
    matrix: Diagonals,
    factors: Incomplete,
    /// The first solution of each recent step, and how many of them exist.
    earlier: [Vec<f64>; 5],
    known: usize,
    is_first_of_step: bool,
    /// The error that this step's solutions may keep.
    allowed: f64,
    /// The last one measured, and for how many more solves it is trusted.
    contraction: (f64, usize),
    solution: Vec<f64>,
    correction: Vec<f64>,
}

impl Refinement {
    pub fn new(matrix: Matrix) -> Self {
        Self::Iterating(Box::new(Iteration::new(&matrix)), matrix)
    }
}

impl LinearSolver for Refinement {
    fn solve(&mut self, x: &mut [f64]) -> Result<(), Failure> {
        match self {
            Self::Factored(factor) => factor.solve(x),
            Self::Iterating(iteration, matrix) => match iteration.solve(x) {
                Some(solution) => {
                    x.copy_from_slice(solution);
                    Ok(())
                }
                None => {
                    *self = Self::Factored(Box::new(Factor::new(matrix, Symmetry::General)?));
                    self.solve(x)
                }
            },
        }
    }

    /// The incomplete factors, as with the direct solver's.
    fn stored_numbers(&self) -> Option<usize> {
        match self {
            Self::Iterating(_, matrix) => Some(matrix.nnz()),
            Self::Factored(factor) => factor.stored_numbers(),
        }
    }

    fn name(&self) -> String {
        match self {
            Self::Iterating(..) => "iteration with incomplete factors".to_owned(),
            Self::Factored(factor) => factor.name(),
        }
    }

    fn begin_step(&mut self, allowed: f64) {
        if let Self::Iterating(iteration, _) = self {
            iteration.is_first_of_step = true;
            iteration.allowed = allowed;
        }
    }

    fn remark(&self) -> Option<&'static str> {
        if let Self::Factored(factor) = self { factor.remark() } else { None }
    }
}

impl MatrixSolver for Refinement {
    /// It keeps the past solutions.
    fn update(&mut self, matrix: &Matrix) -> Result<(), Failure> {
        match self {
            Self::Factored(factor) => factor.update(matrix),
            Self::Iterating(iteration, kept) => {
                iteration.matrix = Diagonals::new(matrix);
                iteration.factors = Incomplete::new(matrix);
                iteration.contraction = (1.0, 0);
                kept.data_mut().copy_from_slice(matrix.data());
                Ok(())
            }
        }
    }
}

impl Iteration {
    fn new(matrix: &Matrix) -> Self {
        let zeros = || vec![0.0; matrix.rows()];
        Self {
            matrix: Diagonals::new(matrix),
            factors: Incomplete::new(matrix),
            earlier: std::array::from_fn(|_| zeros()),
            known: 0,
            is_first_of_step: true,
            allowed: 0.0,
            contraction: (1.0, 0),
            solution: zeros(),
            correction: vec![0.0; matrix.rows().next_multiple_of(WIDTH)],
        }
    }

    /// `None` if it converges too slowly.
    fn solve(&mut self, b: &[f64]) -> Option<&[f64]> {
        let ([w0, w1, w2, w3, w4], size) = (EXTRAPOLATION[if self.is_first_of_step { self.known } else { 0 }], b.len());
        vectorised(
            #[inline(always)]
            || {
                let [x0, x1, x2, x3, x4] = self.earlier.each_ref().map(|x| &x[..size]);
                for (i, guess) in self.solution[..size].iter_mut().enumerate() {
                    *guess = w0 * x0[i] + w1 * x1[i] + w2 * x2[i] + w3 * x3[i] + w4 * x4[i];
                }
            },
        );
        let mut last = 0.0;
        for iteration in 0..MOST_ITERATIONS {
            self.correction[..size].copy_from_slice(b);
            self.matrix.add_product([&mut self.correction], -1.0, [&self.solution]);
            self.factors.solve(&mut self.correction);
            add_scaled(&mut self.solution, 1.0, &self.correction);
            let change = largest(&self.correction);
            self.contraction = match self.contraction {
                _ if iteration > 0 => (change / last, TRUSTED_FOR),
                (_, 0) => (1.0, 0),
                (known, left) => (known, left - 1),
            };
            let contraction = self.contraction.0;
            // Estimate the remaining error as the next correction. The factor of 4 allows for modes that decay more
            // slowly.
            let left = change * (4.0 * contraction).min(1.0);
            if left <= self.allowed || left <= TOLERANCE * largest(&self.solution) {
                if !std::mem::take(&mut self.is_first_of_step) {
                    return Some(&self.solution);
                }
                self.earlier.rotate_right(1);
                std::mem::swap(&mut self.earlier[0], &mut self.solution);
                self.known = (self.known + 1).min(self.earlier.len());
                return Some(&self.earlier[0]);
            }
            if change.is_nan() || (iteration > 0 && contraction > WORST_CONTRACTION) {
                break;
            }
            last = change;
        }
        None
    }
}
