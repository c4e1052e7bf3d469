//! Cuts wedges, pyramids and polyhedra into tetrahedra, so that neighbours agree on the face between them.

use rustc_hash::FxHashMap;

use super::convert::Converter;
use super::dataset::Faces;
use super::split;
use crate::engine::element::{Position, Shape};
use crate::engine::mesh::{DisjointSets, handedness};

type Triangle = [usize; 3];

impl Converter<'_> {
    /// A face from its corner of least rank, towards the lesser neighbour, and whether that reversed it.
    /// So both its cells see one ring. Corners at one place, as in a collapsed hexahedron, count once.
    fn canonical(&self, face: &[usize]) -> (Vec<usize>, bool) {
        let rank = |point: usize| self.ranks[point];
        let is_new = |&at: &usize| rank(face[at]) != rank(face[(at + 1) % face.len()]);
        let mut ring: Vec<usize> = (0..face.len()).filter(is_new).map(|at| face[at]).collect();
        let first = (0..ring.len()).min_by_key(|&at| rank(ring[at])).unwrap_or(0);
        ring.rotate_left(first);
        let is_reversed = ring.len() > 2 && rank(ring[ring.len() - 1]) < rank(ring[1]);
        if is_reversed {
            ring[1..].reverse();
        }
        (ring, is_reversed)
    }

    /// They go round as the face does. A warped face is fanned from its centre, which for four corners encloses the
    /// same volume as a hexahedron's side.
    pub(super) fn face_triangles(&mut self, face: &[usize]) -> Vec<Triangle> {
        let (ring, is_reversed) = self.canonical(face);
        let positions = self.positions(&ring);
        let mut triangles: Vec<Triangle> = if ring.len() < 3 {
            Vec::new()
        } else if ring.len() == 3 || split::is_flat_and_convex(&positions) {
            from_first_corner(&ring).collect()
        } else {
            self.awkward_face_triangles(&ring, &positions)
        };
        if is_reversed {
            triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        triangles
    }

    fn awkward_face_triangles(&mut self, ring: &[usize], positions: &[Position]) -> Vec<Triangle> {
        let shares = split::centre_shares(positions);
        let centre = positions.iter().zip(&shares).map(|(corner, &share)| corner * share).sum();
        let ears = if split::can_be_fanned(positions, centre) { Vec::new() } else { split::triangles(positions) };
        // A face that crosses itself has too few ears. A fan still closes the cell, with a triangle that faces inwards.
        if ears.len() + 2 == ring.len() {
            return ears.into_iter().map(|own| own.map(|at| ring[at])).collect();
        }
        let centre = self.points.combined(ring.iter().copied().zip(shares).collect());
        (0..ring.len()).map(|at| [centre, ring[at], ring[(at + 1) % ring.len()]]).collect()
    }

    /// The triangles of a polyhedron, all anticlockwise from outside. A file may list its faces either way round.
    fn outward_surface(&mut self, faces: &[Vec<usize>], inside: Position) -> Vec<Triangle> {
        let cut: Vec<Vec<Triangle>> = faces.iter().map(|face| self.face_triangles(face)).collect();
        // Each face is two items, as it is and reversed. Faces agree if they run along their edge in opposite ways.
        let mut states = DisjointSets::new(2 * faces.len());
        let mut edges: FxHashMap<[usize; 2], (usize, bool)> = FxHashMap::default();
        for (index, face) in faces.iter().enumerate().filter(|(index, _)| !cut[*index].is_empty()) {
            let ends = |at: usize| [at, (at + 1) % face.len()].map(|own| self.ranks[face[own]]);
            for [from, to] in (0..face.len()).map(ends).filter(|[from, to]| from != to) {
                if let Some((other, rises)) = edges.insert([from.min(to), from.max(to)], (index, from < to)) {
                    let turn = usize::from(rises == (from < to));
                    states.join(2 * index, 2 * other + turn);
                    states.join(2 * index + 1, 2 * other + 1 - turn);
                }
            }
        }
        let mut volumes = vec![0.0; 2 * faces.len()];
        for (index, triangles) in cut.iter().enumerate() {
            let volume: f64 = triangles.iter().map(|&own| split::volume_behind(self.corners_of(own), inside)).sum();
            volumes[states.root(2 * index)] += volume;
            volumes[states.root(2 * index + 1)] -= volume;
        }
        let mut surface = Vec::new();
        for (index, triangles) in cut.into_iter().enumerate() {
            let is_inward = volumes[states.root(2 * index)] < 0.0;
            surface.extend(triangles.into_iter().map(|[a, b, c]| if is_inward { [a, c, b] } else { [a, b, c] }));
        }
        surface
    }

    fn corners_of(&self, triangle: Triangle) -> [Position; 3] {
        triangle.map(|point| self.points.positions[point])
    }

    /// Each face is joined to one point inside. If no point sees them all, some tetrahedra are inside out, and take away
    /// what the others have too much.
    pub(super) fn add_polyhedron(&mut self, faces: &[Vec<usize>], origin: usize) {
        let mut corners = faces.concat();
        corners.sort_unstable_by_key(|&point| self.ranks[point]);
        corners.dedup_by_key(|point| self.ranks[*point]);
        let positions = self.positions(&corners);
        let surface = self.outward_surface(faces, positions.iter().sum::<Position>() / corners.len() as f64);
        let triangles: Vec<[Position; 3]> = surface.iter().map(|&own| self.corners_of(own)).collect();
        let Some(shares) = split::apex_shares(&positions, &triangles) else { return };
        let apex = self.points.combined(corners.into_iter().zip(shares).collect());
        let mut is_concave = false;
        for [a, b, c] in surface {
            let nodes = vec![a, c, b, apex];
            if let Some(is_upright) = handedness(Shape::Tetrahedron, |corner| self.points.positions[nodes[corner]]) {
                is_concave |= !is_upright;
                self.push(Shape::Tetrahedron, 1, nodes, false, origin);
            }
        }
        self.concave_cells += usize::from(is_concave);
    }

    /// A wedge or a pyramid, whose other faces are joined to its corner of least rank, or a prism of more sides.
    pub(super) fn add_solid(&mut self, sides: &[&[usize]], edges: &[[usize; 2]], points: &[usize], origin: usize) {
        let faces: Faces = sides.iter().map(|side| side.iter().map(|&at| points[at]).collect()).collect();
        let corners = 1 + sides.iter().copied().flatten().max().unwrap_or(&0);
        let is_plain = |face: &Vec<usize>| split::is_flat_and_convex(&self.positions(face));
        if points.len() == corners && (edges.is_empty() || !faces.iter().all(is_plain)) {
            return self.add_polyhedron(&faces, origin);
        }
        let apex = points[..corners].iter().copied().min_by_key(|&point| self.ranks[point]).unwrap_or(0);
        // Each edge of a part is either an edge of the original cell, or a diagonal of one of its faces.
        let mut middles: Vec<([usize; 2], usize)> =
            edges.iter().map(|edge| edge.map(|at| points[at])).zip(points[corners..].iter().copied()).collect();
        for (index, face) in faces.iter().enumerate().filter(|(_, face)| face.len() == 4 && points.len() > corners) {
            let on_face = middles[..edges.len()].iter().filter(|(ends, _)| ends.iter().all(|end| face.contains(end)));
            let shares =
                face.iter().map(|&corner| (corner, -0.25)).chain(on_face.map(|&(_, middle)| (middle, 0.5))).collect();
            let centre =
                points.get(corners + edges.len() + index).copied().unwrap_or_else(|| self.points.combined(shares));
            middles.extend([([face[0], face[2]], centre), ([face[1], face[3]], centre)]);
        }
        for face in faces.iter().filter(|face| !face.contains(&apex)) {
            for [a, b, c] in from_first_corner(&self.canonical(face).0) {
                let mut nodes = vec![a, b, c, apex];
                let middle = |edge: &[usize; 2]| {
                    let [from, to] = edge.map(|at| [a, b, c, apex][at]);
                    middles.iter().find(|(ends, _)| *ends == [from, to] || *ends == [to, from]).map(|&(_, own)| own)
                };
                let on_edges: Option<Vec<usize>> = Shape::Tetrahedron.edges().iter().map(middle).collect();
                nodes.extend(on_edges.unwrap_or_default());
                self.add(Shape::Tetrahedron, if nodes.len() > 4 { 2 } else { 1 }, nodes, origin);
            }
        }
    }
}

fn from_first_corner(ring: &[usize]) -> impl Iterator<Item = Triangle> {
    (2..ring.len()).map(|at| [ring[0], ring[at - 1], ring[at]])
}
