//! Meshes in one, two or three dimensions: cells of any shape, straight or curved, with named parts.

mod blocks;
mod contact;
mod cut;
mod extrude;
mod foreign;
mod grid;
mod locate;
mod mapping;
mod naming;
mod pieces;
mod symmetry;

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::element::{CornerSet, Lagrange, Position, Shape, corner_set};
pub use blocks::{Block, Side};
pub use foreign::{Foreign, VALUES_PER_FACET};
pub use grid::{Diagonal, Grading, Spacing};
pub use locate::{Bins, Locator, Spot};
pub use mapping::{FacetPoint, Shaped, coincidence, handedness, resolution};
pub use pieces::{DisjointSets, Pieces};
pub use symmetry::{SEAM, SeamPair, Symmetry, translates};

/// Facets whose unit normals have a smaller product than this, the cosine of 41 degrees, meet in a corner.
pub const CORNER: f64 = 0.75;

/// A list of numbers for each cell.
#[derive(Clone)]
pub struct Connectivity {
    starts: Vec<usize>,
    entries: Vec<usize>,
}

/// One side of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Facet {
    pub cell: usize,
    pub side: usize,
}

/// A corner, an edge or a face, as one of the cells that have it sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Part {
    pub cell: usize,
    pub corners: CornerSet,
}

/// A corner, an edge or a face, by its sorted vertices, so that every cell that has it gives the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key([u32; 4]);

/// The cells of a mesh that is being built.
#[derive(Clone, Default)]
pub struct Cells {
    pub shapes: Vec<Shape>,
    pub corners: Connectivity,
}

/// Corners, edges or faces by name, on the boundary or inside.
pub type Groups = IndexMap<String, Vec<Key>>;

#[derive(Clone)]
pub struct Mesh {
    pub vertices: Vec<Position>,
    pub cells: Cells,
    /// The sides that no other cell shares.
    pub boundary: Vec<Facet>,
    pub groups: IndexMap<String, Vec<Part>>,
    /// The true middle of each curved edge, and of each side of a hexahedron that its edges do not shape alone.
    pub curved: BTreeMap<Key, Position>,
    /// The nodes that shape the cells of another solver's mesh, in place of `curved`.
    pub shaped: Option<Arc<Shaped>>,
    /// For another solver's mesh, how its cells make up the file's.
    pub foreign: Option<Arc<Foreign>>,
    /// The groups that have a part inside the mesh that its cells do not follow, and where that is.
    pub detached: IndexMap<String, Position>,
    pub symmetry: Symmetry,
}

#[derive(Debug, thiserror::Error)]
pub enum MeshError {
    #[error("the cell near {near} is tangled: it is folded, not convex, or has no area")]
    Tangled { cell: usize, near: String },
    #[error("cells overlap near {0}")]
    Overlap(String),
    #[error("parts of the mesh touch or overlap near {0} without sharing their nodes")]
    Unjoined(String),
}

impl Default for Connectivity {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Connectivity {
    pub fn push(&mut self, entries: impl IntoIterator<Item = usize>) {
        self.entries.extend(entries);
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub fn of(&self, cell: usize) -> &[usize] {
        &self.entries[self.starts[cell]..self.starts[cell + 1]]
    }

    pub fn of_mut(&mut self, cell: usize) -> &mut [usize] {
        &mut self.entries[self.starts[cell]..self.starts[cell + 1]]
    }
}

impl Cells {
    pub fn push(&mut self, shape: Shape, corners: impl IntoIterator<Item = usize>) {
        self.shapes.push(shape);
        self.corners.push(corners);
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }
}

impl Key {
    /// Of up to four vertices.
    pub fn new(vertices: impl IntoIterator<Item = usize>) -> Self {
        let mut sorted = [u32::MAX; 4];
        for (place, vertex) in sorted.iter_mut().zip(vertices) {
            *place = vertex as u32;
        }
        sorted.sort_unstable();
        Self(sorted)
    }

    pub fn vertices(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().take_while(|&vertex| vertex != u32::MAX).map(|vertex| vertex as usize)
    }
}

/// A point as a message names it.
pub fn place_name(position: Position, dimension: usize) -> String {
    let coordinates: Vec<String> = position.iter().take(dimension).map(|&value| crate::wording::brief(value)).collect();
    if dimension == 1 { format!("x = {}", coordinates[0]) } else { format!("({})", coordinates.join(", ")) }
}

impl Mesh {
    /// Turns inverted cells round, refuses tangled ones, and finds the boundary and the groups' cells.
    pub fn new(vertices: Vec<Position>, cells: Cells, groups: &Groups) -> Result<Self, MeshError> {
        let mut mesh = Self {
            vertices,
            cells,
            boundary: Vec::new(),
            groups: IndexMap::new(),
            curved: BTreeMap::new(),
            shaped: None,
            foreign: None,
            detached: IndexMap::new(),
            symmetry: Symmetry::default(),
        };
        for cell in 0..mesh.cells.len() {
            mesh.orient(cell)?;
        }
        mesh.boundary = mesh.unshared_sides()?;
        mesh.groups = mesh.parts_of(groups);
        Ok(mesh)
    }

    pub fn dimension(&self) -> usize {
        self.cells.shapes[0].dimension()
    }

    #[inline]
    pub fn shape(&self, cell: usize) -> Shape {
        self.cells.shapes[cell]
    }

    /// The shapes that occur.
    pub fn shapes(&self) -> Vec<Shape> {
        let candidates = Shape::ALL.into_iter().filter(|shape| shape.dimension() == self.dimension());
        candidates.filter(|shape| self.cells.shapes.contains(shape)).collect()
    }

    #[inline]
    pub fn corners(&self, cell: usize) -> &[usize] {
        self.cells.corners.of(cell)
    }

    pub fn facet_corners(&self, Facet { cell, side }: Facet) -> impl Iterator<Item = usize> + Clone {
        self.shape(cell).sides()[side].iter().map(move |&corner| self.corners(cell)[corner])
    }

    pub fn facet_part(&self, Facet { cell, side }: Facet) -> Part {
        Part { cell, corners: corner_set(self.shape(cell).sides()[side]) }
    }

    /// `None` for a part that is not a whole side.
    pub fn part_facet(&self, Part { cell, corners }: Part) -> Option<Facet> {
        self.shape(cell).sides().iter().position(|side| corner_set(side) == corners).map(|side| Facet { cell, side })
    }

    pub fn part_key(&self, Part { cell, corners }: Part) -> Key {
        let all = self.corners(cell).iter().enumerate();
        Key::new(all.filter(|(corner, _)| corners >> corner & 1 == 1).map(|(_, &vertex)| vertex))
    }

    pub fn name(&self, position: Position) -> String {
        place_name(position, self.dimension())
    }

    pub fn bounds(&self) -> [Position; 2] {
        self.vertices.iter().fold([self.vertices[0]; 2], |[low, high], vertex| [low.inf(vertex), high.sup(vertex)])
    }

    /// The parts of a group; `all` is the whole boundary, less periodic sides and the axis.
    pub fn group(&self, name: &str) -> Option<Vec<Part>> {
        let whole = || {
            let sides = self.boundary.iter().zip(self.false_boundary());
            sides.filter(|(_, is_false)| !is_false).map(|(&facet, _)| self.facet_part(facet)).collect()
        };
        self.groups.get(name).cloned().or_else(|| (name == "all").then(whole))
    }

    /// Every side of these cells, sorted so that the sides which cells share are adjacent.
    fn sorted_sides(&self, cells: impl Iterator<Item = usize>) -> Vec<(Key, [u32; 2])> {
        let mut sides = Vec::new();
        for cell in cells {
            for side in 0..self.shape(cell).sides().len() {
                sides.push((Key::new(self.facet_corners(Facet { cell, side })), [cell as u32, side as u32]));
            }
        }
        sides.sort_unstable();
        sides
    }

    /// Each side that two of these cells share, as both see it.
    pub fn shared_sides(&self, cells: impl Iterator<Item = usize>) -> Vec<[Facet; 2]> {
        let sides = self.sorted_sides(cells);
        let pairs = sides.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        pairs.map(|pair| [unpacked(pair[0].1), unpacked(pair[1].1)]).collect()
    }

    fn unshared_sides(&self) -> Result<Vec<Facet>, MeshError> {
        let mut boundary = Vec::new();
        for sharing in self.sorted_sides(0..self.cells.len()).chunk_by(|a, b| a.0 == b.0) {
            match *sharing {
                [(_, alone)] => boundary.push(unpacked(alone)),
                [(_, a), (_, b)] if self.face_each_other(unpacked(a), unpacked(b)) => {}
                _ => return Err(MeshError::Overlap(self.name(self.facet_centre(unpacked(sharing[0].1))))),
            }
        }
        Ok(boundary)
    }

    /// Cells on either side of a facet go round it in opposite directions.
    fn face_each_other(&self, a: Facet, b: Facet) -> bool {
        let ring = |facet: Facet| self.facet_corners(facet).cycle();
        match self.dimension() {
            1 => a.side != b.side,
            2 => ring(a).next() != ring(b).next(),
            _ => ring(a).nth(1) != ring(b).skip_while(|&vertex| Some(vertex) != ring(a).next()).nth(1),
        }
    }

    fn orient(&mut self, cell: usize) -> Result<(), MeshError> {
        let shape = self.shape(cell);
        match handedness(shape, |corner| self.vertices[self.corners(cell)[corner]]) {
            Some(true) => return Ok(()),
            Some(false) => {}
            None => return Err(MeshError::Tangled { cell, near: self.name(self.position(cell, shape.centre())) }),
        }
        let mirrored: Vec<usize> = shape.mirrored().iter().map(|&corner| self.corners(cell)[corner]).collect();
        self.cells.corners.of_mut(cell).copy_from_slice(&mirrored);
        Ok(())
    }

    /// Finds the cells that have each named corner, edge or face. What no cell has is left out.
    fn parts_of(&self, groups: &Groups) -> IndexMap<String, Vec<Part>> {
        let mut found: rustc_hash::FxHashMap<Key, Vec<Part>> =
            groups.values().flatten().map(|&key| (key, Vec::new())).collect();
        let mut is_named = vec![false; self.vertices.len()];
        for vertex in found.keys().flat_map(|key| key.vertices()) {
            is_named[vertex] = true;
        }
        for cell in (0..self.cells.len()).filter(|&cell| self.corners(cell).iter().any(|&vertex| is_named[vertex])) {
            // A quadratic element has one node on each corner and edge; the sides add the triangular faces.
            let shape = self.shape(cell);
            let nodes = Lagrange::of(shape, 2).nodes.iter().filter(|node| node.shares.len() <= 2);
            let faces = shape.sides().iter().filter(|side| side.len() > 2).map(|side| corner_set(side));
            for corners in nodes.map(|node| node.corners).chain(faces) {
                let part = Part { cell, corners };
                if let Some(parts) = found.get_mut(&self.part_key(part)) {
                    parts.push(part);
                }
            }
        }
        let parts = |keys: &Vec<Key>| keys.iter().flat_map(|key| found[key].clone()).collect();
        groups.iter().map(|(name, keys)| (name.clone(), parts(keys))).collect()
    }
}

fn unpacked([cell, side]: [u32; 2]) -> Facet {
    Facet { cell: cell as usize, side: side as usize }
}
