//! The pressures that the velocity cannot feel, and what they demand of the boundary data.
//!
//! Each null vector z of the pressure matrix makes sum z_e div_e = 0 a condition on the prescribed velocities alone.
//! For the constant that is conservation of mass; for the checkerboard it has no physical meaning (Sani et al. 1981).

use nalgebra::{DMatrix, DVector, Vector2};

use super::batches::Batches;
use crate::engine::flow::{Walls, vector_at, zeros};
use crate::engine::linear::{Diagonals, Factor, Matrix, Symmetry, add_scaled, dot, scrambled, update};
use crate::engine::mesh::Mesh;

/// Eigenvalues of the pressure matrix over its diagonal.
const SHIFT: f64 = 1e-10;
const NULL: f64 = 1e-12;
/// Over the number of cells: well below the smoothest ordinary mode of a square box.
const WEAK: f64 = 0.2;
const MOST_MODES: usize = 24;

#[derive(Default)]
pub struct Modes {
    pub null: Vec<Vec<f64>>,
    /// In a closed box, a checkerboard that the mesh's distortion has only nearly removed. Data that feed it spoil the flow.
    pub weak: Option<Vec<f64>>,
}

impl Modes {
    /// By inverse iteration, one mode at a time.
    pub fn find(matrix: &Matrix, mesh: &Mesh) -> Self {
        let size = matrix.rows();
        let typical = matrix.diag().data().iter().fold(f64::MIN_POSITIVE.sqrt(), |top, &entry| entry.max(top));
        let diagonal: Vec<f64> = (0..size)
            .map(|row| Some(matrix[[row, row]]).filter(|&entry| entry > 1e-14 * typical).unwrap_or(typical))
            .collect();
        let mut shifted = matrix.clone();
        (0..size).for_each(|row| shifted[[row, row]] += SHIFT * diagonal[row]);
        let (mut factor, product) = (Factor::unchecked(&shifted, Symmetry::Symmetric), Diagonals::new(matrix));
        let times = |z: &[f64]| {
            let mut image = vec![0.0; size];
            product.add_product([&mut image], 1.0, [z]);
            image
        };
        let weighted = |z: &[f64]| -> Vec<f64> { z.iter().zip(&diagonal).map(|(z, d)| z * d).collect() };
        let mut modes = Self::default();
        while modes.null.len() < MOST_MODES.min(size) {
            let normalise = |z: &mut Vec<f64>| {
                for known in &modes.null {
                    let overlap = dot(&weighted(z), known);
                    add_scaled(z, -overlap, known);
                }
                let norm = dot(&weighted(z), z).sqrt();
                z.iter_mut().for_each(|value| *value /= norm);
            };
            let mut z: Vec<f64> = (0..size).map(|row| scrambled(row + size * modes.null.len())).collect();
            let mut eigenvalue = 1.0;
            for _ in 0..8 {
                normalise(&mut z);
                z = weighted(&z);
                factor.solve(&mut z);
                normalise(&mut z);
                // This form has a true null vector as its fixed point, however rough the solves are.
                let mut defect = times(&z);
                eigenvalue = dot(&defect, &z);
                if eigenvalue < 1e3 * NULL {
                    for _ in 0..3 {
                        factor.solve(&mut defect);
                        add_scaled(&mut z, -1.0, &defect);
                        normalise(&mut z);
                        defect = times(&z);
                    }
                    eigenvalue = dot(&defect, &z);
                    break;
                }
            }
            if eigenvalue < NULL {
                modes.null.push(z);
            } else {
                modes.weak =
                    Some(z).filter(|z| modes.null.len() == 1 && eigenvalue < WEAK / size as f64 && alternates(z, mesh));
                break;
            }
        }
        modes
    }

    /// One cell for each null vector, such that fixing their pressures leaves none free.
    pub fn cells_to_pin(&self) -> Vec<usize> {
        let mut rest = self.null.clone();
        let mut cells = Vec::new();
        while let Some(z) = rest.pop() {
            let top = crate::engine::linear::largest(&z);
            // Any sizeable entry will do, and the first does not depend on round-off.
            let cell = z.iter().position(|value| value.abs() > 0.47 * top).unwrap_or(0);
            for other in &mut rest {
                let share = other[cell] / z[cell];
                add_scaled(other, -share, &z);
            }
            cells.push(cell);
        }
        cells
    }

    /// Removes the null vectors from a pressure, by least squares over the cells' areas.
    pub fn filter(&self, pressure: &mut [f64], areas: &[f64]) {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let remove = |from: &mut [f64], z: &[f64]| {
            let mut weighted = z.to_vec();
            update(&mut weighted, areas, |z, area| z * area);
            add_scaled(from, -dot(&weighted, &from[..z.len()]) / dot(&weighted, z), z);
        };
        for z in &self.null {
            let mut z = z.clone();
            basis.iter().for_each(|earlier| remove(&mut z, earlier));
            remove(pressure, &z);
            basis.push(z);
        }
    }
}

/// Whether a pressure mostly cancels round the nodes.
fn alternates(z: &[f64], mesh: &Mesh) -> bool {
    let (mut signed, mut unsigned) = (vec![0.0; mesh.nodes.len()], 0.0);
    for (cell, value) in mesh.cells.iter().zip(z) {
        cell.corners().iter().for_each(|&node| signed[node] += value);
        unsigned += 4.0 * value.abs();
    }
    signed.iter().map(|sum: &f64| sum.abs()).sum::<f64>() < 0.5 * unsigned
}

/// Changes prescribed velocities as little as it can to meet every mode's condition.
pub struct Reconciler {
    /// For each mode, its force on each prescribed node.
    forces: Vec<Vec<Vector2<f64>>>,
    /// Prescribed nodes that share a facet, by their places in `Walls::given`.
    neighbours: Vec<[usize; 2]>,
    /// The largest change so far, over the largest prescribed speed, and the most nodes noticeably changed.
    pub largest_change: f64,
    pub changed_nodes: usize,
}

impl Reconciler {
    pub fn new(modes: &Modes, mesh: &Mesh, batches: &Batches, walls: &Walls) -> Self {
        let force = |z: &Vec<f64>| {
            let (mut padded, mut force) = (batches.cell_vector(), zeros(mesh.nodes.len()));
            padded[..z.len()].copy_from_slice(z);
            batches.add_pressure_force(&padded, &mut force);
            walls.given.iter().map(|&(node, _)| vector_at(&force, node)).collect()
        };
        let place = |node: usize| walls.given.binary_search_by_key(&node, |&(node, _)| node).ok();
        let neighbours =
            mesh.boundary.iter().filter_map(|facet| Some([place(facet.nodes[0])?, place(facet.nodes[1])?])).collect();
        Self {
            forces: modes.null.iter().chain(&modes.weak).map(force).collect(),
            neighbours,
            largest_change: 0.0,
            changed_nodes: 0,
        }
    }

    /// The change goes where the data are moving and rough, so a wall at rest stays at rest. On a plain lid this gives
    /// the usual remedy: half the speed at the node next to each corner.
    pub fn apply(&mut self, values: &mut [Vector2<f64>]) {
        let fastest = values.iter().map(Vector2::norm).fold(0.0, f64::max);
        if self.forces.is_empty() || fastest == 0.0 {
            return;
        }
        let mut weights = vec![1e-6 * fastest * fastest; values.len()];
        for &[a, b] in &self.neighbours {
            let jump = (values[a] - values[b]).norm_squared();
            weights[a] += jump;
            weights[b] += jump;
        }
        weights.iter_mut().zip(&*values).for_each(|(weight, value)| *weight *= value.norm_squared() / fastest.powi(4));
        let count = self.forces.len();
        let product = |a: &[Vector2<f64>], b: &[Vector2<f64>]| {
            a.iter().zip(b).zip(&weights).map(|((a, b), weight)| a.dot(b) * weight).sum::<f64>()
        };
        let gram = DMatrix::from_fn(count, count, |i, j| product(&self.forces[i], &self.forces[j]));
        let defects = DVector::from_fn(count, |i, _| {
            self.forces[i].iter().zip(&*values).map(|(force, value)| force.dot(value)).sum::<f64>()
        });
        let Some(factor) = (&gram + DMatrix::identity(count, count) * 1e-15 * gram.trace()).cholesky() else { return };
        let (multipliers, mut changed) = (factor.solve(&defects), 0);
        for (index, value) in values.iter_mut().enumerate() {
            let change = self
                .forces
                .iter()
                .zip(&multipliers)
                .map(|(force, multiplier)| force[index] * *multiplier)
                .sum::<Vector2<f64>>()
                * weights[index];
            *value -= change;
            self.largest_change = self.largest_change.max(change.norm() / fastest);
            changed += usize::from(change.norm() > 1e-5 * fastest);
        }
        self.changed_nodes = self.changed_nodes.max(changed);
    }
}
