//! The nodes of Lagrange elements on a mesh, what boundary entries mean for them, and constraints on their values.

pub mod boundary;
mod constraints;
mod path;
pub mod refine;
mod surfaces;
#[cfg(test)]
pub mod tests;
mod tiling;

use std::sync::Arc;

use super::element::{Lagrange, Position};
use super::mesh::{Connectivity, Facet, Mesh, Part, SeamPair, Spot};
pub use constraints::{Constraints, Restrictions, Sliding};
pub use path::{Path, Station, Stretch};

/// Continuous functions of one order or, for order 0, a constant in each cell.
#[derive(Clone)]
pub struct Space {
    pub mesh: Arc<Mesh>,
    pub order: usize,
    /// In our own spaces the mesh's vertices come first, and then the other nodes as the cells meet them.
    pub nodes: Vec<Position>,
    /// Whether neighbouring cells may have nodes of their own, as in another solver's field, which can then jump.
    pub is_broken: bool,
    /// `None` where the nodes are the cells' corners.
    cells: Option<Connectivity>,
}

/// A value at a point, as a combination of nodal values.
#[derive(Clone)]
pub struct Weights(pub Vec<(usize, f64)>);

impl Weights {
    pub fn apply(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|&(node, weight)| weight * values[node]).sum()
    }
}

impl Space {
    pub fn new(mesh: &Arc<Mesh>, order: usize) -> Self {
        let mut nodes = if order == 0 { Vec::new() } else { mesh.vertices.clone() };
        if order == 1 {
            return Self { mesh: mesh.clone(), order, nodes, cells: None, is_broken: false };
        }
        // A node on an edge or a face is known by its share of each vertex there, whichever way round a cell sees it.
        let mut shared: rustc_hash::FxHashMap<[(u32, u8); 4], usize> = Default::default();
        let mut cells = Connectivity::default();
        for cell in 0..mesh.cells.len() {
            let corners = mesh.corners(cell);
            cells.push(Lagrange::of(mesh.shape(cell), order).nodes.iter().map(|node| {
                let mut add = || {
                    let whole: usize = node.shares.iter().map(|&(_, share)| share).sum();
                    let mut shares = [0.0; 8];
                    for &(corner, share) in &node.shares {
                        shares[corner] = share as f64 / whole as f64;
                    }
                    nodes.push(mesh.blend(cell, &shares));
                    nodes.len() - 1
                };
                match node.shares[..] {
                    [(corner, _)] => corners[corner],
                    _ if node.shares.len() == corners.len() => add(),
                    _ => {
                        let mut key = [(u32::MAX, 0); 4];
                        for (place, &(corner, share)) in key.iter_mut().zip(&node.shares) {
                            *place = (corners[corner] as u32, share as u8);
                        }
                        key.sort_unstable();
                        *shared.entry(key).or_insert_with(add)
                    }
                }
            }));
        }
        Self::with_nodes(mesh.clone(), order, (nodes, cells), false)
    }

    pub fn with_nodes(
        mesh: Arc<Mesh>,
        order: usize,
        (nodes, cells): (Vec<Position>, Connectivity),
        is_broken: bool,
    ) -> Self {
        Self { mesh, order, nodes, cells: Some(cells), is_broken }
    }

    /// The point at which these cells meet. Where a field may jump, it has the mean of their values.
    pub fn station(&self, position: Position, spots: Vec<Spot>) -> Station {
        let counted = &spots[..if self.is_broken { spots.len() } else { 1 }];
        let shares = counted
            .iter()
            .flat_map(|&spot| self.weights(spot).0)
            .map(|(node, weight)| (node, weight / counted.len() as f64));
        Station { position, weights: Weights(shares.collect()), spots }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn element(&self, cell: usize) -> &'static Lagrange {
        Lagrange::of(self.mesh.shape(cell), self.order)
    }

    #[inline]
    pub fn nodes_of(&self, cell: usize) -> &[usize] {
        self.cells.as_ref().unwrap_or(&self.mesh.cells.corners).of(cell)
    }

    pub fn nodes_on(&self, Part { cell, corners }: Part) -> impl Iterator<Item = usize> {
        self.element(cell).nodes_on(corners).map(move |node| self.nodes_of(cell)[node])
    }

    pub fn facet_nodes(&self, facet: Facet) -> impl Iterator<Item = usize> {
        self.nodes_on(self.mesh.facet_part(facet))
    }

    pub fn weights(&self, Spot { cell, local }: Spot) -> Weights {
        Weights(self.nodes_of(cell).iter().copied().zip(self.element(cell).values(local)).collect())
    }

    /// Whether its cells follow the mesh's curved sides.
    pub fn follows_curves(&self) -> bool {
        self.order > 1 && self.mesh.is_curved()
    }

    /// The nodes that a period moves onto one another: those that have the same shares of matching vertices.
    pub fn periodic_pairs(&self) -> Vec<[usize; 2]> {
        let mut pairs = Vec::new();
        for SeamPair { facets: [from, to], vertices } in self.mesh.seam_pairs() {
            let images = self.shares_on(to, |vertex| vertex);
            let image_of = |vertex| vertices.iter().find(|pair| pair[0] == vertex).map_or(vertex, |pair| pair[1]);
            for (node, shares) in self.shares_on(from, image_of) {
                pairs.extend(images.iter().find(|(_, other)| *other == shares).map(|&(image, _)| [node, image]));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// For each node, the least of those that the periods make one with it.
    pub fn periodic_representatives(&self) -> Vec<usize> {
        let mut sets = super::mesh::DisjointSets::new(self.len());
        for [a, b] in self.periodic_pairs() {
            sets.join(a, b);
        }
        (0..self.len()).map(|node| sets.root(node)).collect()
    }

    /// Each node of a facet, with its share of each vertex. `renamed` gives the vertices their numbers.
    fn shares_on(&self, facet: Facet, renamed: impl Fn(usize) -> usize) -> Vec<(usize, Vec<(usize, usize)>)> {
        let (element, corners) = (self.element(facet.cell), self.mesh.corners(facet.cell));
        let with_shares = |node: usize| {
            let mut shares: Vec<_> =
                element.nodes[node].shares.iter().map(|&(corner, share)| (renamed(corners[corner]), share)).collect();
            shares.sort_unstable();
            (self.nodes_of(facet.cell)[node], shares)
        };
        element.nodes_on(self.mesh.facet_part(facet).corners).map(with_shares).collect()
    }

    /// A label of each cell, given to its nodes.
    pub fn spread_to_nodes(&self, of_cell: &[usize]) -> Vec<usize> {
        let mut of_node = vec![0; self.len()];
        for (cell, &label) in of_cell.iter().enumerate() {
            for &node in self.nodes_of(cell) {
                of_node[node] = label;
            }
        }
        of_node
    }

    /// The values of one of its functions at the nodes of another space. Where cells disagree, it is their mean.
    pub fn values_at(&self, other: &Self, values: &[f64]) -> Vec<f64> {
        if other.order == self.order {
            return values.to_vec();
        }
        let mut means = NodalMeans::new(other.len());
        for shape in self.mesh.shapes() {
            let targets = &Lagrange::of(shape, other.order).nodes;
            let own = Lagrange::of(shape, self.order);
            let table: Vec<Vec<f64>> = targets.iter().map(|node| own.values(node.local).collect()).collect();
            for cell in (0..self.mesh.cells.len()).filter(|&cell| self.mesh.shape(cell) == shape) {
                for (&target, shares) in other.nodes_of(cell).iter().zip(&table) {
                    means.add(target, self.nodes_of(cell).iter().zip(shares).map(|(&node, n)| values[node] * n).sum());
                }
            }
        }
        means.finish()
    }
}

/// The mean, at each node, of what the cells round it give.
pub struct NodalMeans {
    means: Vec<f64>,
    counts: Vec<f64>,
}

impl NodalMeans {
    pub fn new(nodes: usize) -> Self {
        Self { means: vec![0.0; nodes], counts: vec![0.0; nodes] }
    }

    /// A running mean, so that equal values keep every bit.
    pub fn add(&mut self, node: usize, value: f64) {
        self.counts[node] += 1.0;
        self.means[node] += (value - self.means[node]) / self.counts[node];
    }

    pub fn finish(self) -> Vec<f64> {
        self.means
    }
}
