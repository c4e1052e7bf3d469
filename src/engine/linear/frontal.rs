//! Multifrontal block elimination (Duff & Reid 1983), stored for many fast solves.
//!
//! faer orders the unknowns, groups them into fronts and does the dense algebra. A front [A B; C D] keeps
//! inv(A), C inv(A) and inv(A) B, so that a solve is only dense products. Pivoting stays inside A, so the result must
//! be checked: see `direct`.

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::DenseSolveCore;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::{Accum, Mat, MatRef, Par, Side};

use super::{Matrix, Symmetry};
use crate::engine::lanes::{Lanes, WIDTH, vectorised};

/// Fronts of up to so many pivots are merged while at most this share of their entries is zero.
const MERGING: [(usize, f64); 3] = [(8, 0.8), (16, 0.3), (usize::MAX, 0.05)];

struct Front {
    /// Its pivots are `first..first + pivots` in elimination order.
    first: usize,
    pivots: usize,
    /// How many later unknowns it touches, and where their groups start in `Fronts::later`.
    border: usize,
    border_start: usize,
}

/// The part of the factorisation that depends on the pattern alone.
pub struct Fronts {
    /// The unknown that is eliminated k-th.
    order: Vec<usize>,
    fronts: Vec<Front>,
    /// The borders' unknowns. Spare lanes point past the last unknown.
    later: Vec<[u32; WIDTH]>,
    /// For each front, the matrix entries first met there: index of the value, row, column.
    entries: Vec<Vec<[u32; 3]>>,
    /// For each front, the front that takes its Schur complement.
    parents: Vec<Option<usize>>,
}

pub struct Panels {
    /// For each front inv(A), then -C inv(A): in groups of eight rows, column by column.
    forward: Vec<Lanes>,
    /// The transpose of -inv(A) B in the same layout; empty where symmetry makes it a copy.
    backward: Vec<Lanes>,
    work: Vec<f64>,
    pivots: Vec<f64>,
    border: Vec<Lanes>,
}

impl Fronts {
    pub fn new(matrix: &Matrix) -> Option<Self> {
        let size = matrix.rows();
        let starts = matrix.indptr();
        let pattern = SymbolicSparseColMatRef::new_checked(size, size, starts.raw_storage(), None, matrix.indices());
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&MERGING) },
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Lower, SymmetricOrdering::Amd, parameters).ok()?;
        let SymbolicCholeskyRaw::Supernodal(supernodes) = symbolic.raw() else { return None };
        let (order, rank) = symbolic.perm()?.arrays();
        let (mut fronts, mut later, mut front_of) = (Vec::new(), Vec::new(), Vec::with_capacity(size));
        for index in 0..supernodes.n_supernodes() {
            let (first, border) = (supernodes.supernode_begin()[index], supernodes.supernode(index).pattern());
            let pivots = supernodes.supernode_end()[index] - first;
            fronts.push(Front { first, pivots, border: border.len(), border_start: later.len() });
            later.extend(
                border
                    .chunks(WIDTH)
                    .map(|group| std::array::from_fn(|lane| *group.get(lane).unwrap_or(&(size + lane)) as u32)),
            );
            front_of.resize(first + pivots, index);
        }
        let mut entries = vec![Vec::new(); fronts.len()];
        for (index, (_, (row, column))) in matrix.iter().enumerate() {
            let (row, column) = (rank[row], rank[column]);
            entries[front_of[row.min(column)]].push([index as u32, row as u32, column as u32]);
        }
        let parent = |index: usize| supernodes.supernode(index).pattern().iter().min().map(|&next| front_of[next]);
        Some(Self { order: order.to_vec(), parents: (0..fronts.len()).map(parent).collect(), fronts, later, entries })
    }

    #[inline(always)]
    fn border(&self, front: &Front) -> &[[u32; WIDTH]] {
        &self.later[front.border_start..front.border_start + front.border.div_ceil(WIDTH)]
    }

    fn border_unknowns(&self, front: &Front) -> &[u32] {
        &self.border(front).as_flattened()[..front.border]
    }

    /// `values` are those of a matrix with the pattern that `new` was given.
    pub fn eliminate(&self, values: &[f64], symmetry: Symmetry) -> Panels {
        let lanes =
            |rows: fn(&Front) -> usize| self.fronts.iter().map(|f| rows(f).div_ceil(WIDTH) * f.pivots).sum::<usize>();
        let widest = self.fronts.iter().map(|front| front.pivots.max(front.border)).max().unwrap_or(0);
        let mut panels = Panels {
            forward: Vec::with_capacity(lanes(|f| f.pivots) + lanes(|f| f.border)),
            backward: Vec::with_capacity(if symmetry == Symmetry::General { lanes(|f| f.border) } else { 0 }),
            work: vec![0.0; self.order.len() + 2 * WIDTH],
            pivots: vec![0.0; widest],
            border: vec![Lanes::ZERO; widest.div_ceil(WIDTH)],
        };
        let mut place = vec![0; self.order.len()];
        let mut waiting: Vec<Vec<(usize, Mat<f64>)>> = vec![Vec::new(); self.fronts.len()];
        for (index, front) in self.fronts.iter().enumerate() {
            let (n, size) = (front.pivots, front.pivots + front.border);
            let unknowns =
                (front.first..front.first + n).chain(self.border_unknowns(front).iter().map(|&k| k as usize));
            unknowns.enumerate().for_each(|(local, unknown)| place[unknown] = local);
            let mut dense = Mat::<f64>::zeros(size, size);
            for &[value, row, column] in &self.entries[index] {
                dense[(place[row as usize], place[column as usize])] = values[value as usize];
            }
            for (child, complement) in std::mem::take(&mut waiting[index]) {
                let skipped = self.fronts[child].pivots;
                let places: Vec<usize> =
                    self.border_unknowns(&self.fronts[child]).iter().map(|&k| place[k as usize]).collect();
                for (j, &column) in places.iter().enumerate() {
                    let target = dense.col_as_slice_mut(column);
                    places
                        .iter()
                        .zip(&complement.col_as_slice(skipped + j)[skipped..])
                        .for_each(|(&row, value)| target[row] += value);
                }
            }
            let (a, b, c, d) = dense.as_mut().split_at_mut(n, n);
            let inverse = a.partial_piv_lu().inverse();
            let lower = negated_product(c.as_ref(), inverse.as_ref());
            matmul(d, Accum::Add, &lower, &b, 1.0, Par::Seq);
            pack(inverse.as_ref(), &mut panels.forward);
            pack(lower.as_ref(), &mut panels.forward);
            if symmetry == Symmetry::General {
                pack(negated_product(b.as_ref().transpose(), inverse.transpose()).as_ref(), &mut panels.backward);
            }
            if let Some(parent) = self.parents[index] {
                waiting[parent].push((index, dense));
            }
        }
        panels
    }

    /// Replaces the right-hand side by the solution.
    pub fn solve(&self, panels: &mut Panels, x: &mut [f64]) {
        let Panels { forward, backward, work, pivots, border } = panels;
        work.iter_mut().zip(&self.order).for_each(|(work, &unknown)| *work = x[unknown]);
        work[self.order.len()..].fill(0.0);
        vectorised(
            #[inline(always)]
            || {
                let mut rest = &forward[..];
                for front in &self.fronts {
                    let (first, n) = (front.first, front.pivots);
                    let b = &mut pivots[..n];
                    b.copy_from_slice(&work[first..first + n]);
                    for row in (0..n).step_by(WIDTH) {
                        let (sum, count) = (combine(&rest[..n], b), n - row);
                        let mut lanes = Lanes::load(work, first + row);
                        for lane in 0..WIDTH {
                            lanes.0[lane] = if lane < count { sum.0[lane] } else { lanes.0[lane] };
                        }
                        lanes.store(work, first + row);
                        rest = &rest[n..];
                    }
                    for unknowns in self.border(front) {
                        combine(&rest[..n], b).scatter_add(work, unknowns);
                        rest = &rest[n..];
                    }
                }
                let is_symmetric = backward.is_empty();
                let mut rest = if is_symmetric { &forward[..] } else { &backward[..] };
                for front in self.fronts.iter().rev() {
                    let (n, groups) = (front.pivots, self.border(front));
                    let (before, panel) = rest.split_at(rest.len() - groups.len() * n);
                    rest = &before[..before.len() - if is_symmetric { n.div_ceil(WIDTH) * n } else { 0 }];
                    for (known, unknowns) in border.iter_mut().zip(groups) {
                        *known = Lanes::gather(work, unknowns);
                    }
                    for (j, value) in work[front.first..front.first + n].iter_mut().enumerate() {
                        let mut sum = Lanes::ZERO;
                        for (group, &known) in border[..groups.len()].iter().enumerate() {
                            sum += panel[group * n + j] * known;
                        }
                        *value += sum.sum();
                    }
                }
            },
        );
        work.iter().zip(&self.order).for_each(|(&work, &unknown)| x[unknown] = work);
    }
}

impl Panels {
    pub fn numbers(&self) -> usize {
        (self.forward.len() + self.backward.len()) * WIDTH
    }
}

#[inline(always)]
fn combine(columns: &[Lanes], factors: &[f64]) -> Lanes {
    let mut sum = Lanes::ZERO;
    for (&column, &factor) in columns.iter().zip(factors) {
        sum += column * factor;
    }
    sum
}

fn negated_product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut product = Mat::zeros(left.nrows(), right.ncols());
    matmul(&mut product, Accum::Replace, left, right, -1.0, Par::Seq);
    product
}

fn pack(matrix: MatRef<f64>, into: &mut Vec<Lanes>) {
    for first in (0..matrix.nrows()).step_by(WIDTH) {
        let entry = |row: usize, column: usize| if row < matrix.nrows() { matrix[(row, column)] } else { 0.0 };
        into.extend((0..matrix.ncols()).map(|column| Lanes(std::array::from_fn(|lane| entry(first + lane, column)))));
    }
}
