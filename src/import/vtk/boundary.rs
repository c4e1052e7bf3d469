//! The outer boundary of an imported mesh, the file's faces that it is made of, and the patches that name them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::{Element, Points};
use super::{Array, Dataset, Field, cells};
use crate::engine::element::Position;
use crate::engine::mesh::{Facet, Mesh, VALUES_PER_FACET};

/// Says where the mesh's facets lie in the file, by ranks: the numbers that all the file's points at one place share.
pub struct Tracer<'a> {
    pub dataset: &'a Dataset,
    pub elements: &'a [Element],
    pub points: &'a Points,
    pub ranks: &'a [usize],
}

/// The cell of a patch that a boundary facet lies in.
pub struct PatchFace {
    pub patch: usize,
    pub cell: usize,
    /// Each corner of the facet, as a combination of the patch's points.
    corners: Vec<Vec<(usize, f64)>>,
}

fn sorted(mut ranks: Vec<usize>) -> Vec<usize> {
    ranks.sort_unstable();
    ranks.dedup();
    ranks
}

impl Tracer<'_> {
    /// Each corner of a facet, as the ranks of the file's points that it lies between, with their shares.
    fn corners(&self, Facet { cell, side }: Facet) -> Vec<Vec<(usize, f64)>> {
        let Element { shape, nodes, .. } = &self.elements[cell];
        let ranked = |&corner: &usize| {
            self.points.sources(nodes[corner]).into_iter().map(|(point, share)| (self.ranks[point], share)).collect()
        };
        shape.sides()[side].iter().map(ranked).collect()
    }

    /// The ranks of all the points that a facet lies between.
    fn span(&self, facet: Facet) -> Vec<usize> {
        sorted(self.corners(facet).into_iter().flatten().map(|(rank, _)| rank).collect())
    }

    /// The ranks of the file's face that a facet is a piece of. `None` for a facet inside a cell that was cut.
    pub fn face(&self, facet: Facet) -> Option<Vec<usize>> {
        let Element { shape, origin, .. } = self.elements[facet.cell];
        let faces = if shape.dimension() == 3 { cells::faces(self.dataset, origin) } else { Vec::new() };
        let span = self.span(facet);
        if faces.is_empty() {
            return Some(span);
        }
        let mut ranked = faces.iter().map(|face| sorted(face.iter().map(|&point| self.ranks[point]).collect()));
        ranked.find(|face| span.iter().all(|rank| face.contains(rank)))
    }

    /// Takes out of the boundary the pieces of every face that two cells have, and gives them in pairs of one from each.
    pub fn drop_shared_faces(&self, mesh: &mut Mesh) -> Vec<[Facet; 2]> {
        let mut by_face: Vec<(Vec<usize>, Facet)> =
            mesh.boundary.iter().filter_map(|&facet| Some((self.face(facet)?, facet))).collect();
        by_face.sort_unstable();
        let (mut outer, mut seams) = (FxHashSet::default(), Vec::new());
        for sharing in by_face.chunk_by(|a, b| a.0 == b.0) {
            let origin = |facet: Facet| self.elements[facet.cell].origin;
            for &(_, facet) in sharing {
                match sharing.iter().find(|(_, other)| origin(*other) != origin(facet)) {
                    Some(&(_, other)) => seams.push([facet, other]),
                    None => drop(outer.insert(facet)),
                }
            }
        }
        mesh.boundary.retain(|facet| outer.contains(facet));
        seams
    }

    /// For each boundary facet, the first cell of a patch that it lies in. Each patch also becomes a group of the mesh.
    /// `rank_of` finds a patch's point among the file's, and `is_edge_on` says whether a patch's cell bounds the mesh.
    pub fn match_patches(
        &self,
        mesh: &mut Mesh,
        rank_of: impl Fn(Position) -> Option<usize>,
        is_edge_on: impl Fn(&Dataset, usize) -> bool,
        notes: &mut Vec<String>,
    ) -> Vec<Option<PatchFace>> {
        let spans: Vec<Vec<usize>> = mesh.boundary.iter().map(|&facet| self.span(facet)).collect();
        let mut found: Vec<Option<PatchFace>> = spans.iter().map(|_| None).collect();
        for (patch, (name, own)) in self.dataset.patches.iter().enumerate() {
            let ranks: Vec<Option<usize>> = own.points.iter().map(|&point| rank_of(point)).collect();
            let point_at =
                |cell: usize, rank: usize| own.cells.of(cell).iter().copied().find(|&at| ranks[at] == Some(rank));
            let mut unmatched: FxHashSet<usize> =
                (0..own.kinds.len()).filter(|&cell| !own.is_ghost(cell) && is_edge_on(own, cell)).collect();
            let count = unmatched.len();
            let mut around: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
            for cell in (0..own.kinds.len()).filter(|cell| unmatched.contains(cell)) {
                for rank in own.cells.of(cell).iter().filter_map(|&point| ranks[point]) {
                    around.entry(rank).or_default().push(cell);
                }
            }
            let mut parts = Vec::new();
            for ((&facet, span), found) in mesh.boundary.iter().zip(&spans).zip(&mut found) {
                let holds = |cell: &&usize| span.iter().all(|&rank| point_at(**cell, rank).is_some());
                let Some(&cell) = around.get(&span[0]).and_then(|near| near.iter().find(holds)) else { continue };
                let in_patch = |shares: Vec<(usize, f64)>| {
                    shares.into_iter().filter_map(|(rank, share)| Some((point_at(cell, rank)?, share))).collect()
                };
                let corners = self.corners(facet).into_iter().map(in_patch).collect();
                found.get_or_insert(PatchFace { patch, cell, corners });
                unmatched.remove(&cell);
                parts.push(mesh.facet_part(facet));
            }
            if !unmatched.is_empty() {
                notes.push(format!(
                    "The patch `{name}` has {} of its {count} faces off the outer boundary, and those are left out.",
                    unmatched.len()
                ));
            }
            if !parts.is_empty() {
                mesh.groups.entry(name.clone()).or_default().extend(parts);
            }
        }
        found
    }
}

impl PatchFace {
    /// What the patch gives a field at the facet's corners, and whether that is the value of the face. A finite volume
    /// code conserves those, so they come before the values at the patch's points.
    pub fn values(
        &self,
        dataset: &Dataset,
        field: &Field,
        component: usize,
    ) -> Option<([f64; VALUES_PER_FACET], bool)> {
        let (_, patch) = dataset.patches.get(self.patch)?;
        let is_alike = |array: &&Array| array.components == field.array.components;
        let item = |array: &Array, item: usize| array.values[item * array.components + component];
        if let Some(array) = patch.cell_data.get(field.name).filter(is_alike) {
            return Some(([item(array, self.cell); VALUES_PER_FACET], true));
        }
        let array = patch.point_data.get(field.name).filter(is_alike)?;
        let mut values = [0.0; VALUES_PER_FACET];
        for (value, shares) in values.iter_mut().zip(&self.corners) {
            *value = shares.iter().map(|&(point, share)| share * item(array, point)).sum();
        }
        Some((values, false))
    }
}
