//! Meshes of lines, or of triangles and quadrilaterals, with named parts.

mod blocks;
mod grid;
mod locate;
mod subdivide;

use std::collections::{BTreeMap, HashSet, VecDeque};

use indexmap::IndexMap;
use nalgebra::{Vector2, Vector4};
use serde::{Deserialize, Serialize};

use super::element::{Element, Shape};
pub use blocks::{Block, Side};
pub use grid::{Diagonal, Grading, Spacing};
pub use locate::{Locator, Weights};

pub type Point = Vector2<f64>;

/// Corners run anticlockwise. Unused places repeat the first corner, so that sums over four places need no branch.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cell {
    pub shape: Shape,
    pub nodes: [usize; 4],
}

/// A piece of the boundary with the domain on its left. In one dimension both nodes are the end point.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Facet {
    pub nodes: [usize; 2],
    pub cell: usize,
}

/// A second-order cell: its corners, then the middles of its sides, then (in a quadrilateral) its centre.
#[derive(Clone, Serialize, Deserialize)]
pub struct Parent {
    pub shape: Shape,
    pub nodes: Vec<usize>,
}

/// Named edges, on the boundary or inside. A named point is an edge from a node to itself.
pub type Groups = IndexMap<String, Vec<[usize; 2]>>;

#[derive(Clone, Default)]
pub struct Region {
    pub nodes: Vec<usize>,
    /// Indices into `Mesh::boundary`.
    pub facets: Vec<usize>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    pub cells: Vec<Cell>,
    pub boundary: Vec<Facet>,
    pub groups: Groups,
    /// The true middle of each curved edge, by `edge_key`.
    pub curved: BTreeMap<[usize; 2], Point>,
    /// Empty, or one second-order cell for every four consecutive `cells`, which then only draw it.
    pub parents: Vec<Parent>,
}

#[derive(Debug, thiserror::Error)]
pub enum MeshError {
    #[error("the cell near ({:.6}, {:.6}) is tangled: it is folded, not convex, or has no area", .near.x, .near.y)]
    Tangled { cell: usize, near: Point },
    #[error("cells overlap along the edge near ({:.6}, {:.6})", .0.x, .0.y)]
    Overlap(Point),
    #[error("blocks meet near ({:.6}, {:.6}) without sharing their nodes", .0.x, .0.y)]
    Unmatched(Point),
}

pub fn edge_key([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

impl Cell {
    /// From two, three or four corners.
    pub fn new(corners: &[usize]) -> Self {
        let shape = match corners.len() {
            2 => Shape::Line,
            3 => Shape::Triangle,
            _ => Shape::Quadrilateral,
        };
        Self { shape, nodes: std::array::from_fn(|place| *corners.get(place).unwrap_or(&corners[0])) }
    }

    #[inline]
    pub fn corners(&self) -> &[usize] {
        &self.nodes[..self.shape.corners()]
    }

    /// The sides of a plane cell, or the two ends of a line.
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let (corners, step) = (self.corners(), usize::from(self.shape != Shape::Line));
        (0..corners.len()).map(move |side| [corners[side], corners[(side + step) % corners.len()]])
    }

    #[inline]
    pub fn gather(&self, values: &[f64]) -> Vector4<f64> {
        let [a, b, c, d] = self.nodes;
        Vector4::new(values[a], values[b], values[c], values[d])
    }

    #[inline]
    pub fn scatter_add(&self, local: &Vector4<f64>, values: &mut [f64]) {
        for (&node, value) in self.nodes.iter().zip(local.iter()) {
            values[node] += value;
        }
    }
}

impl Mesh {
    /// Turns clockwise cells round, refuses tangled ones and finds the boundary.
    pub fn new(nodes: Vec<Point>, mut cells: Vec<Cell>, groups: Groups) -> Result<Self, MeshError> {
        for (index, cell) in cells.iter_mut().enumerate() {
            let count = cell.shape.corners();
            let corner = |place: usize| nodes[cell.nodes[place % count]];
            let turn = |place: usize| {
                let (ahead, behind) = (corner(place + 1) - corner(place), corner(place + count - 1) - corner(place));
                if count == 2 {
                    f64::from(corner(1).x > corner(0).x)
                } else {
                    ahead.perp(&behind) / (ahead.norm() * behind.norm())
                }
            };
            if (0..count).all(|place| turn(place) < -1e-12) {
                cell.nodes[1..count].reverse();
            } else if !(0..count).all(|place| turn(place) > 1e-12) {
                let near = (0..count).map(corner).sum::<Point>() / count as f64;
                return Err(MeshError::Tangled { cell: index, near });
            }
        }
        let mut mesh = Self { nodes, cells, groups, ..Self::default() };
        mesh.boundary = mesh.unshared_sides()?;
        Ok(mesh)
    }

    fn unshared_sides(&self) -> Result<Vec<Facet>, MeshError> {
        let sides =
            self.cells.iter().enumerate().flat_map(|(cell, c)| c.sides().map(move |nodes| Facet { nodes, cell }));
        let mut sides: Vec<Facet> = sides.collect();
        sides.sort_unstable_by_key(|side| edge_key(side.nodes));
        let mut boundary = Vec::new();
        for sharing in sides.chunk_by(|a, b| edge_key(a.nodes) == edge_key(b.nodes)) {
            match sharing {
                [alone] => boundary.push(*alone),
                [a, b] if a.nodes[0] == b.nodes[1] => {}
                _ => return Err(MeshError::Overlap(self.middle(sharing[0].nodes))),
            }
        }
        Ok(boundary)
    }

    pub fn is_line(&self) -> bool {
        self.cells[0].shape == Shape::Line
    }

    pub fn element(&self, cell: &Cell) -> Element {
        Element::new(cell.shape, cell.nodes.map(|node| self.nodes[node]))
    }

    pub fn middle(&self, [a, b]: [usize; 2]) -> Point {
        (self.nodes[a] + self.nodes[b]) / 2.0
    }

    /// The outward normal of a plane facet, as long as the facet.
    pub fn normal(&self, facet: &Facet) -> Vector2<f64> {
        let along = self.nodes[facet.nodes[1]] - self.nodes[facet.nodes[0]];
        Vector2::new(along.y, -along.x)
    }

    pub fn bounds(&self) -> [Point; 2] {
        self.nodes.iter().fold([self.nodes[0]; 2], |[low, high], node| [low.inf(node), high.sup(node)])
    }

    /// Every edge once, in a fixed order.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        let mut edges: Vec<[usize; 2]> = if self.is_line() {
            self.cells.iter().map(|cell| [cell.nodes[0], cell.nodes[1]]).collect()
        } else {
            self.cells.iter().flat_map(Cell::sides).map(edge_key).collect()
        };
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// The integral of each node's shape function: the row-sum lumped mass.
    pub fn lumped_mass(&self) -> Vec<f64> {
        let mut mass = vec![0.0; self.nodes.len()];
        for cell in &self.cells {
            self.element(cell).gauss().for_each(|point| cell.scatter_add(&(point.n * point.weight), &mut mass));
        }
        mass
    }

    /// The edges of a group; `all` is the whole boundary.
    pub fn group(&self, name: &str) -> Option<Vec<[usize; 2]>> {
        let whole = || (name == "all").then(|| self.boundary.iter().map(|facet| facet.nodes).collect());
        self.groups.get(name).cloned().or_else(whole)
    }

    /// The part of `edges`, or without them of the whole mesh, where `keep` holds.
    pub fn region(&self, edges: Option<&[[usize; 2]]>, keep: &dyn Fn(Point) -> bool) -> Region {
        let mut nodes: Vec<usize> = edges.map_or_else(|| (0..self.nodes.len()).collect(), |edges| edges.concat());
        nodes.sort_unstable();
        nodes.dedup();
        nodes.retain(|&node| keep(self.nodes[node]));
        let named: Option<HashSet<[usize; 2]>> = edges.map(|edges| edges.iter().copied().map(edge_key).collect());
        let is_chosen = |&index: &usize| {
            let ends = self.boundary[index].nodes;
            keep(self.middle(ends)) && named.as_ref().is_none_or(|named| named.contains(&edge_key(ends)))
        };
        Region { nodes, facets: (0..self.boundary.len()).filter(is_chosen).collect() }
    }

    /// Edges that reach every node of `edges`, each from a node already reached.
    /// A connected part is entered at its lowest node, or the leftmost of those.
    pub fn spanning_tree(&self, edges: &[[usize; 2]]) -> Vec<[usize; 2]> {
        let mut arcs: Vec<[usize; 2]> = edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        arcs.sort_unstable();
        let mut roots: Vec<usize> = arcs.chunk_by(|a, b| a[0] == b[0]).map(|from| from[0][0]).collect();
        roots.sort_by(|&a, &b| {
            self.nodes[a].y.total_cmp(&self.nodes[b].y).then(self.nodes[a].x.total_cmp(&self.nodes[b].x))
        });
        let (mut tree, mut is_reached) = (Vec::new(), vec![false; self.nodes.len()]);
        for root in roots {
            let mut queue = VecDeque::from_iter((!std::mem::replace(&mut is_reached[root], true)).then_some(root));
            while let Some(node) = queue.pop_front() {
                for &[_, next] in
                    arcs[arcs.partition_point(|arc| arc[0] < node)..].iter().take_while(|arc| arc[0] == node)
                {
                    if !std::mem::replace(&mut is_reached[next], true) {
                        tree.push([node, next]);
                        queue.push_back(next);
                    }
                }
            }
        }
        tree
    }

    /// For each cell, how many cells away from `nodes` it is: 1 if it touches one.
    pub fn layers(&self, nodes: impl Iterator<Item = usize>) -> Vec<f64> {
        let mut around = vec![Vec::new(); self.nodes.len()];
        for (index, cell) in self.cells.iter().enumerate() {
            cell.corners().iter().for_each(|&node| around[node].push(index));
        }
        let mut layers = vec![f64::INFINITY; self.cells.len()];
        let mut queue: VecDeque<(usize, f64)> = nodes.map(|node| (node, 1.0)).collect();
        while let Some((node, layer)) = queue.pop_front() {
            for cell in std::mem::take(&mut around[node]) {
                if layer < layers[cell] {
                    layers[cell] = layer;
                    queue.extend(self.cells[cell].corners().iter().map(|&corner| (corner, layer + 1.0)));
                }
            }
        }
        layers
    }
}
