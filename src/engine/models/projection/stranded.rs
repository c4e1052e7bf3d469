//! Nodes whose divergence no free velocity can change, as on the edges of a closed box.
//!
//! What the given velocities leave there is truncation error, which the pressure could balance only by a spike. So it is
//! passed to the nearest nodes that can remove it, and no mass is lost.

use crate::engine::element::Position;
use crate::engine::linear::Matrix;
use crate::engine::space::Constraints;

pub struct Stranded(Vec<Node>);

struct Node {
    index: usize,
    /// Its row of C.
    slopes: Vec<(usize, Position)>,
    /// They take equal shares.
    receivers: Vec<usize>,
}

impl Node {
    fn divergence(&self, velocity: &[f64]) -> f64 {
        let at = |node: usize| Position::from_fn(|axis, _| velocity[axis * velocity.len() / 3 + node]);
        self.slopes.iter().map(|(other, slope)| slope.dot(&at(*other))).sum()
    }
}

impl Stranded {
    /// `constraints` are those of the velocity, whose components follow one another.
    pub fn new(slopes: &[Matrix; 3], constraints: &Constraints) -> Self {
        /// A corner of a box is two steps from its faces. What lies deeper is inside a solid.
        const FARTHEST: usize = 2;
        let count = slopes[0].rows();
        let row = |node: usize| {
            let entry = |at: usize| (slopes[0].indices()[at], Position::from_fn(|axis, _| slopes[axis].data()[at]));
            slopes[0].indptr().outer_inds_sz(node).map(entry)
        };
        let can_move = |(other, slope): (usize, Position)| {
            let links = |axis: usize| constraints.links(axis * count + other).iter();
            (0..3).any(|axis| links(axis).any(|link| (link.weight * slope[axis]).abs() > 1e-9 * slope.norm()))
        };
        let is_stranded: Vec<bool> = (0..count).map(|node| !row(node).any(can_move)).collect();
        let stranded = |index: usize| {
            let mut near = vec![index];
            for _ in 0..FARTHEST {
                near = near.iter().flat_map(|&own| row(own).map(|(other, _)| other)).collect();
                near.sort_unstable();
                near.dedup();
                let receivers: Vec<usize> = near.iter().copied().filter(|&other| !is_stranded[other]).collect();
                if !receivers.is_empty() {
                    return Some(Node { index, slopes: row(index).collect(), receivers });
                }
            }
            None
        };
        Self((0..count).filter(|&node| is_stranded[node]).filter_map(stranded).collect())
    }

    /// The largest difference of velocity, from a node to the next, that makes up the divergence of one of them.
    pub fn largest_jump(&self, velocity: &[f64]) -> f64 {
        let jump = |node: &Node| {
            node.divergence(velocity).abs() / node.slopes.iter().map(|own| own.1.amax()).fold(0.0, f64::max)
        };
        self.0.iter().map(jump).fold(0.0, f64::max)
    }

    /// Moves what `factor` times the divergence of `velocity` has put into their `sums`.
    pub fn pass_on(&self, sums: &mut [f64], factor: f64, velocity: &[f64]) {
        for node @ Node { index, receivers, .. } in &self.0 {
            let divergence = factor * node.divergence(velocity);
            sums[*index] -= divergence;
            for &receiver in receivers {
                sums[receiver] += divergence / receivers.len() as f64;
            }
        }
    }
}
