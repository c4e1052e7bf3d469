//! Finding the cell that holds a point, and interpolating there.

use super::{Mesh, Point};
use crate::engine::element::{Shape, quadratic};

/// A value at a point, as a combination of nodal values.
#[derive(Clone)]
pub struct Weights(pub Vec<(usize, f64)>);

impl Weights {
    pub fn apply(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|&(node, weight)| weight * values[node]).sum()
    }
}

/// A uniform grid of bins over the cells' bounding boxes.
pub struct Locator<'a> {
    pub mesh: &'a Mesh,
    low: Point,
    bin_size: Point,
    counts: [usize; 2],
    bins: Vec<Vec<u32>>,
}

/// How far outside a cell, in its own coordinates, a point may lie and still count as on its edge.
const ON_EDGE: f64 = 1e-7;
/// How far a point on a curved boundary may lie outside the straight edge that stands for it, in lengths of that edge.
const SAGITTA: f64 = 0.05;

impl<'a> Locator<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let [low, high] = mesh.bounds();
        let across = (mesh.cells.len() as f64).sqrt() as usize + 1;
        let counts = if mesh.is_line() { [mesh.cells.len(), 1] } else { [across; 2] };
        let bin_size = Point::new(
            (high.x - low.x) / counts[0] as f64,
            ((high.y - low.y) / counts[1] as f64).max(f64::MIN_POSITIVE),
        );
        let mut locator = Self { mesh, low, bin_size, counts, bins: vec![Vec::new(); counts[0] * counts[1]] };
        for (index, cell) in mesh.cells.iter().enumerate() {
            let corners = cell.nodes.map(|node| mesh.nodes[node]);
            let (low, high) = corners.iter().fold((corners[0], corners[0]), |(low, high), p| (low.inf(p), high.sup(p)));
            let margin = (high - low) * ON_EDGE;
            let ([i0, j0], [i1, j1]) = (locator.bin(low - margin), locator.bin(high + margin));
            for bin in (j0..=j1).flat_map(|j| (i0..=i1).map(move |i| j * counts[0] + i)) {
                locator.bins[bin].push(index as u32);
            }
        }
        locator
    }

    fn bin(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| (((point[axis] - self.low[axis]) / self.bin_size[axis]) as usize).min(self.counts[axis] - 1))
    }

    fn find(&self, point: Point) -> Option<(usize, Point)> {
        let [i, j] = self.bin(point);
        self.bins[j * self.counts[0] + i].iter().find_map(|&index| {
            let cell = &self.mesh.cells[index as usize];
            let local = self.mesh.element(cell).local(point)?;
            cell.shape.values(local).iter().all(|&n| n >= -ON_EDGE).then_some((index as usize, local))
        })
    }

    pub fn contains(&self, point: Point) -> bool {
        self.find(point).is_some()
    }

    /// `None` outside the mesh.
    pub fn weights(&self, point: Point) -> Option<Weights> {
        let (index, local) = self.find(point)?;
        Some(self.within(index, local, point))
    }

    /// As `weights`, but a point on a curved boundary, just outside the mesh's straight edges, is accepted too.
    pub fn weights_up_to_boundary(&self, point: Point) -> Option<Weights> {
        self.weights(point).or_else(|| {
            let nearest = self.mesh.boundary.iter().filter_map(|facet| {
                let [a, b] = facet.nodes.map(|node| self.mesh.nodes[node]);
                let foot = a + (b - a) * ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
                let distance = (point - foot).norm();
                (distance <= SAGITTA * (b - a).norm()).then_some((distance, facet.cell, foot))
            });
            let (_, index, foot) = nearest.min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(self.within(index, self.mesh.element(&self.mesh.cells[index]).local(foot)?, point))
        })
    }

    fn within(&self, index: usize, local: Point, point: Point) -> Weights {
        if let Some(parent) = self.mesh.parents.get(index / 4)
            && let Some(values) = quadratic::values_at(parent, &self.mesh.nodes, point)
        {
            return Weights(parent.nodes.iter().copied().zip(values.iter().copied()).collect());
        }
        let cell = &self.mesh.cells[index];
        Weights(cell.corners().iter().copied().zip(Shape::values(cell.shape, local).iter().copied()).collect())
    }
}
