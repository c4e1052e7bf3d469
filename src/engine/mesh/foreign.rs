//! Another solver's mesh, whose cells may have been cut into pieces, and whose neighbours need not share their sides.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Cells, DisjointSets, Facet, Groups, Locator, Mesh, MeshError, Spot, unpacked};
use crate::engine::element::{HIGHEST_DEGREE, Position, Rule};

const SIDES: [[&str; 2]; 3] = [["left", "right"], ["bottom", "top"], ["back", "front"]];

/// A field that patches give values to has, after those at its nodes, so many for each boundary facet: one a corner.
pub const VALUES_PER_FACET: usize = 4;

/// How the cells and facets of a mesh make up those of the file that it was read from.
#[derive(Default)]
pub struct Foreign {
    /// For each cell, the file's cell that it is a piece of. They are numbered from zero, without gaps or steps back.
    pub parents: Vec<usize>,
    /// For each boundary facet, its index in `Mesh::boundary`.
    pub boundary_index: FxHashMap<Facet, usize>,
    /// By that index, a number that the pieces of one of the file's faces share.
    pub faces: Vec<usize>,
    /// The sides of cells that meet at a face but have cut it differently. If it is warped, they leave a sliver open.
    pub seams: Vec<Facet>,
    /// For each node, whether cutting added it, or it is a copy of another. Empty if there is no such node.
    pub is_extra_node: Vec<bool>,
    /// The file holds only a wall. That is the boundary, and the cells are a thin backing which no measure reads.
    pub is_wall: bool,
    pub whole_cells: OnceLock<Vec<WholeCell>>,
}

/// One of the file's cells.
pub struct WholeCell {
    /// In the piece that holds it or, if the cell is so concave that none does, in the nearest.
    pub centroid: Spot,
    pub volume: f64,
    pub diameter: f64,
}

impl Mesh {
    /// Takes the cells as they are. One that is inside out then counts against the others in an integral.
    pub fn unchecked(vertices: Vec<Position>, cells: Cells) -> Result<Self, MeshError> {
        Ok(Self { cells, ..Self::new(vertices, Cells::default(), &Groups::new())? })
    }

    /// Refuses a facet that has more cells on one side than on the other, unless it has just one.
    /// It has two on each where the pieces of two cells happen to be cut along it.
    pub fn find_boundary(&mut self) -> Result<(), MeshError> {
        let mut boundary = Vec::new();
        for sharing in self.sorted_sides(0..self.cells.len()).chunk_by(|a, b| a.0 == b.0) {
            let first = unpacked(sharing[0].1);
            let opposite =
                sharing[1..].iter().filter(|(_, other)| self.face_each_other(first, unpacked(*other))).count();
            if sharing.len() == 1 {
                boundary.push(first);
            } else if 2 * opposite != sharing.len() {
                return Err(MeshError::Overlap(self.name(self.facet_centre(first))));
            }
        }
        self.boundary = boundary;
        Ok(())
    }

    /// The cells of least volume that, if they were inside out, would leave all neighbours facing one another.
    pub fn folded_cells(&self) -> Vec<usize> {
        // Each cell is two items, as it is and turned inside out. A set holds states that agree with one another.
        let mut states = DisjointSets::new(2 * self.cells.len());
        for sharing in self.sorted_sides(0..self.cells.len()).chunk_by(|a, b| a.0 == b.0) {
            let [(_, a), (_, b)] = *sharing else { continue };
            let (a, b) = (unpacked(a), unpacked(b));
            let turn = usize::from(!self.face_each_other(a, b));
            states.join(2 * a.cell, 2 * b.cell + turn);
            states.join(2 * a.cell + 1, 2 * b.cell + 1 - turn);
        }
        let mut volumes = vec![0.0; 2 * self.cells.len()];
        for cell in 0..self.cells.len() {
            volumes[states.root(2 * cell)] += self.volume(cell).abs();
        }
        (0..self.cells.len())
            .filter(|cell| volumes[states.root(2 * cell)] < volumes[states.root(2 * cell + 1)])
            .collect()
    }

    /// Takes out of the boundary the sides that have a piece of another cell beyond them, as at hanging nodes.
    /// `origins` says which cell of the file each piece was cut from.
    pub fn drop_inner_boundary(&mut self, origins: &[usize], seams: &[[Facet; 2]]) -> Result<(), MeshError> {
        /// How far beyond a side to look, against its distance from the cell's centre.
        const REACH: f64 = 2e-3;
        let locator = Locator::new(self);
        let centre = |cell: usize| self.position(cell, self.shape(cell).centre());
        let others_at = |point: Position, cell: usize| {
            locator.spots(point).map(|spot| spot.cell).filter(move |&other| origins[other] != origins[cell])
        };
        // Blocks that lie over one another have a cell of one's rim inside the other.
        let mut blocks = None;
        for &Facet { cell, .. } in &self.boundary {
            for other in others_at(centre(cell), cell) {
                let blocks = blocks.get_or_insert_with(|| self.blocks_of_cells(seams));
                if blocks.root(cell) != blocks.root(other) {
                    return Err(MeshError::Overlap(self.name(centre(cell))));
                }
            }
        }
        let is_outer = |facet: &Facet| {
            let middle = self.facet_centre(*facet);
            others_at(middle + (middle - centre(facet.cell)) * REACH, facet.cell).next().is_none()
        };
        self.boundary = self.boundary.iter().copied().filter(is_outer).collect();
        Ok(())
    }

    /// Cells that share a side, or meet at a seam, are in one block.
    fn blocks_of_cells(&self, seams: &[[Facet; 2]]) -> DisjointSets {
        let mut blocks = DisjointSets::new(self.cells.len());
        for [a, b] in self.shared_sides(0..self.cells.len()).iter().chain(seams) {
            blocks.join(a.cell, b.cell);
        }
        blocks
    }

    /// Gives the facets on each side of the bounding box the name that a `box` has for it, unless that is taken.
    pub fn name_bounding_sides(&mut self) {
        let bounds = self.bounds();
        let slack = 1e-7 * (bounds[1] - bounds[0]).amax();
        for (axis, names) in SIDES.iter().enumerate().take(self.dimension()) {
            for (name, bound) in names.iter().zip(bounds) {
                let is_there = |facet: &&Facet| {
                    self.facet_corners(**facet).all(|vertex| (self.vertices[vertex][axis] - bound[axis]).abs() <= slack)
                };
                let parts: Vec<_> =
                    self.boundary.iter().filter(is_there).map(|&facet| self.facet_part(facet)).collect();
                if !parts.is_empty() {
                    self.groups.entry((*name).to_owned()).or_insert(parts);
                }
            }
        }
    }

    pub fn is_wall(&self) -> bool {
        self.foreign.as_ref().is_some_and(|foreign| foreign.is_wall)
    }

    /// The number of the file's cell that this is a piece of. In a mesh of ours, each cell is its own parent.
    pub fn parent(&self, cell: usize) -> usize {
        self.foreign.as_ref().map_or(cell, |foreign| foreign.parents[cell])
    }

    pub fn parent_count(&self) -> usize {
        self.parent(self.cells.len() - 1) + 1
    }

    /// By parent. `None` for a mesh of ours.
    pub fn whole_cells(&self) -> Option<&[WholeCell]> {
        let Foreign { parents, whole_cells, .. } = self.foreign.as_deref()?;
        // The work may lend this thread to other work, so it must not be done while the cell is locked.
        if whole_cells.get().is_none() {
            let first_piece = |parent: usize| parents.partition_point(|&own| own < parent);
            let whole = |parent: usize| self.whole_cell(first_piece(parent)..first_piece(parent + 1));
            let _ = whole_cells.set((0..self.parent_count()).into_par_iter().map(whole).collect());
        }
        whole_cells.get().map(Vec::as_slice)
    }

    /// The file's cell that this is a piece of.
    pub fn whole(&self, cell: usize) -> Option<&WholeCell> {
        Some(&self.whole_cells()?[self.parent(cell)])
    }

    fn whole_cell(&self, pieces: Range<usize>) -> WholeCell {
        let first = pieces.start;
        let origin = self.vertices[self.corners(first)[0]];
        let order = self.shaped.as_ref().map_or(1, |shaped| shaped.order);
        let (mut volume, mut moment) = (0.0, Position::zeros());
        for cell in pieces.clone() {
            let (shape, mapping) = (self.shape(cell), self.mapping(cell));
            let degree = if shape.is_simplex() && order == 1 { 1 } else { (shape.dimension() + 1) * order - 1 };
            let rule = Rule::of_degree(shape, degree.min(HIGHEST_DEGREE));
            for (&local, weight) in rule.points.iter().zip(&rule.weights) {
                let size = weight * mapping.jacobian(local).determinant();
                volume += size;
                moment += (mapping.position(local) - origin) * size;
            }
        }
        let spots =
            pieces.clone().map(|cell| self.spot_near(cell, origin + moment / volume, self.shape(cell).centre()));
        let excess = |spot: &Spot| self.shape(spot.cell).excess(spot.local);
        let centroid = spots.min_by(|a, b| excess(a).total_cmp(&excess(b)));

        let mut corners: Vec<usize> = pieces.flat_map(|cell| self.corners(cell)).copied().collect();
        corners.sort_unstable();
        corners.dedup();
        let distances = |&a: &usize| corners.iter().map(move |&b| (self.vertices[a] - self.vertices[b]).norm());
        WholeCell {
            centroid: centroid.unwrap_or(Spot { cell: first, local: self.shape(first).centre() }),
            volume,
            diameter: corners.iter().flat_map(distances).fold(0.0, f64::max),
        }
    }

    /// A point in a cell's own coordinates. Where those are `usual` but for round-off, they are exactly that.
    fn spot_near(&self, cell: usize, point: Position, usual: Position) -> Spot {
        let local = self.mapping(cell).local(point).filter(|local| (local - usual).amax() > 1e-10);
        Spot { cell, local: local.unwrap_or(usual) }
    }

    /// For each boundary facet, the number from zero of the file's face that it is a piece of, among these.
    pub fn face_numbers(&self, facets: &[Facet]) -> Vec<usize> {
        let face = |facet: &Facet| self.foreign.as_ref().map(|foreign| foreign.faces[foreign.boundary_index[facet]]);
        let mut seen = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
        facets.iter().map(|facet| seen.insert_full(face(facet).ok_or(*facet)).0).collect()
    }

    /// For each boundary facet, the centroid of its whole face, and its own area.
    pub fn face_centroids(&self, facets: &[Facet]) -> Vec<(Spot, f64)> {
        let faces = self.face_numbers(facets);
        let degree = (3 * self.shaped.as_ref().map_or(1, |shaped| shaped.order)).min(HIGHEST_DEGREE);
        let mut sums = vec![(0.0, Position::zeros()); facets.len()];
        let mut areas = Vec::new();
        for (&facet, &face) in facets.iter().zip(&faces) {
            let points = self.facet_quadrature(facet, degree);
            let area: f64 = points.iter().map(|point| point.area.norm()).sum();
            sums[face].0 += area;
            sums[face].1 += points.iter().map(|point| point.position * point.area.norm()).sum::<Position>();
            areas.push(area);
        }
        let centroid = |(&Facet { cell, side }, &face): (&Facet, &usize)| {
            let (shape, (area, moment)) = (self.shape(cell), sums[face]);
            self.spot_near(cell, moment / area, shape.middle(shape.sides()[side]))
        };
        facets.iter().zip(&faces).map(centroid).zip(areas).collect()
    }
}
