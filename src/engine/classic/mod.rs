//! The four papers' own algorithms, as tuned paths on first-order cells in one or two dimensions.

mod body_force;
pub mod descriptions;
pub mod fourier;
pub mod predictor;
pub mod q1p0;
mod recovery;
mod residual;
pub mod transport;
pub mod vorticity;
mod walls;

use super::mesh::Pieces;
use super::plane::PlaneMesh;
use super::space::Space;

/// A first-order mesh, in the form that the tuned loops read and in the general one. They number all alike.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub mesh: &'a PlaneMesh,
    pub space: &'a Space,
    pub pieces: &'a Pieces,
}

impl Grid<'_> {
    /// The piece that each node is in.
    pub fn piece_of_node(&self) -> Vec<usize> {
        self.space.spread_to_nodes(&self.pieces.of_cell)
    }

    /// Whether each node is other than the first of its piece. Holding those first ones fixes a potential.
    pub fn all_but_one_of_each_piece(&self) -> Vec<bool> {
        let mut is_seen = vec![false; self.pieces.count];
        self.piece_of_node().into_iter().map(|piece| std::mem::replace(&mut is_seen[piece], true)).collect()
    }

    /// Subtracts from each piece its mean under `weights`. A piece that has no weight is left as it is.
    pub fn remove_means(&self, values: &mut [f64], weights: &[f64]) {
        let piece_of_node = self.piece_of_node();
        let mut sums = vec![[0.0; 2]; self.pieces.count];
        for ((value, weight), &piece) in values.iter().zip(weights).zip(&piece_of_node) {
            sums[piece][0] += value * weight;
            sums[piece][1] += weight;
        }
        for (value, &piece) in values.iter_mut().zip(&piece_of_node) {
            let [integral, weight] = sums[piece];
            if weight > 0.0 {
                *value -= integral / weight;
            }
        }
    }
}
