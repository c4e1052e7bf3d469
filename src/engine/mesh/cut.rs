//! Opens a mesh along facets inside it, so that a wall of no thickness has two sides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DisjointSets, Facet, Key, Mesh, MeshError};

impl Mesh {
    /// Gives each side of the facets its own vertices. The cells keep their numbers, and `all` keeps its meaning.
    pub fn cut(&self, facets: &[Facet]) -> Result<Self, MeshError> {
        let keys: FxHashSet<Key> = facets.iter().map(|&facet| Key::new(self.facet_corners(facet))).collect();
        let on_cut: FxHashSet<usize> = keys.iter().flat_map(|key| key.vertices()).collect();
        let touches = |&cell: &usize| self.corners(cell).iter().any(|vertex| on_cut.contains(vertex));
        let cells: Vec<usize> = (0..self.cells.len()).filter(touches).collect();

        // Cells round a vertex that are still connected after the cut share one copy of that vertex.
        let slot = |cell: usize, vertex: usize| {
            let corner = self.corners(cell).iter().position(|&own| own == vertex).unwrap_or(0);
            8 * cells.partition_point(|&other| other < cell) + corner
        };
        let mut copies = DisjointSets::new(8 * cells.len());
        for [a, b] in self.shared_sides(cells.iter().copied()) {
            if !keys.contains(&Key::new(self.facet_corners(a))) {
                for vertex in self.facet_corners(a) {
                    copies.join(slot(a.cell, vertex), slot(b.cell, vertex));
                }
            }
        }

        let mut mesh = self.clone();
        let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
        let mut is_taken: FxHashSet<usize> = FxHashSet::default();
        for &cell in &cells {
            for vertex in mesh.cells.corners.of_mut(cell).iter_mut().filter(|vertex| on_cut.contains(vertex)) {
                let original = *vertex;
                *vertex = *numbers.entry(copies.root(slot(cell, original))).or_insert_with(|| {
                    if is_taken.insert(original) {
                        return original;
                    }
                    mesh.vertices.push(self.vertices[original]);
                    mesh.vertices.len() - 1
                });
            }
            for edge in self.shape(cell).edges() {
                if let Some(&middle) = self.curved.get(&Key::new(edge.map(|corner| self.corners(cell)[corner]))) {
                    mesh.curved.insert(Key::new(edge.map(|corner| mesh.corners(cell)[corner])), middle);
                }
            }
            for (side, middle) in self.face_middles(cell) {
                mesh.curved.insert(Key::new(side.iter().map(|&corner| mesh.corners(cell)[corner])), middle);
            }
        }
        mesh.groups.entry("all".to_owned()).or_insert_with(|| self.group("all").unwrap_or_default());
        mesh.boundary = mesh.unshared_sides()?;
        Ok(mesh)
    }
}
