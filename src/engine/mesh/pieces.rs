//! The connected pieces of a mesh.

use super::Mesh;

/// Items that are joined into sets, each known by its least member.
pub struct DisjointSets(Vec<usize>);

pub struct Pieces {
    /// Numbered from zero, in the order of their first cells.
    pub of_cell: Vec<usize>,
    pub count: usize,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn root(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}

impl Pieces {
    /// From a label for each cell.
    fn of(labels: impl Iterator<Item = usize>) -> Self {
        let mut seen = indexmap::IndexSet::<usize, rustc_hash::FxBuildHasher>::default();
        let of_cell = labels.map(|label| seen.insert_full(label).0).collect();
        Self { of_cell, count: seen.len() }
    }
}

impl Mesh {
    /// Cells that share a vertex, or that a period joins, are in one piece, as a continuous field sees them.
    pub fn pieces(&self) -> Pieces {
        self.pieces_joining(self.seam_pairs().into_iter().flat_map(|pair| pair.vertices))
    }

    /// Cells that share a vertex, or have two that are `joined`, are in one piece.
    pub fn pieces_joining(&self, joined: impl IntoIterator<Item = [usize; 2]>) -> Pieces {
        let mut sets = DisjointSets::new(self.vertices.len());
        for cell in 0..self.cells.len() {
            for pair in self.corners(cell).windows(2) {
                sets.join(pair[0], pair[1]);
            }
        }
        for [a, b] in joined {
            sets.join(a, b);
        }
        Pieces::of((0..self.cells.len()).map(|cell| sets.root(self.corners(cell)[0])))
    }

    /// Only cells that share a side are in one piece, as a flux sees them.
    pub fn pieces_by_sides(&self) -> Pieces {
        let mut sets = DisjointSets::new(self.cells.len());
        for [a, b] in self.shared_sides(0..self.cells.len()) {
            sets.join(a.cell, b.cell);
        }
        Pieces::of((0..self.cells.len()).map(|cell| sets.root(cell)))
    }
}
