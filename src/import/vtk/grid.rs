//! A dataset as a mesh of ours.
//!
//! Points at one place are one vertex of the mesh, but stay separate nodes, so that a field may jump between cells.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::boundary::{PatchFace, Tracer};
use super::convert::{Converter, Element, Points};
use super::flatten::Layout;
use super::wall::wall_side;
use super::{Dataset, cells, check_room};
use crate::engine::element::{Lagrange, Position};
use crate::engine::mesh::{Cells, Connectivity, Facet, Foreign, Mesh, MeshError, Shaped};
use crate::engine::space::Space;
use crate::error::{Error, Result};
use crate::wording::counted;

pub struct Grid {
    pub space: Arc<Space>,
    /// The file's axis for each of the mesh's.
    pub axes: Vec<usize>,
    /// What was done to the file's mesh.
    pub notes: Vec<String>,
    /// Points that the file does not have, as combinations of earlier ones.
    pub(super) added: Vec<Vec<(usize, f64)>>,
    pub(super) point_of_node: Vec<usize>,
    /// The file's cell that each of the mesh's comes from.
    pub(super) origins: Vec<usize>,
    /// For each boundary facet.
    pub(super) patch_faces: Vec<Option<PatchFace>>,
}

/// Numbers places, so that points that differ only by round-off get the same number.
struct Places {
    unit: f64,
    numbers: FxHashMap<[i64; 3], usize>,
}

impl Places {
    fn new(points: &[Position]) -> Self {
        // The odd factor keeps round coordinates away from the edges of the bins.
        let unit = 1.2345e-12 * points.iter().map(|point| point.amax()).fold(f64::MIN_POSITIVE, f64::max);
        Self { unit, numbers: FxHashMap::default() }
    }

    fn emptied(&self) -> Self {
        Self { unit: self.unit, numbers: FxHashMap::default() }
    }

    fn key(&self, position: Position) -> [i64; 3] {
        (position / self.unit).map(|steps| steps.round() as i64).into()
    }

    fn number(&mut self, position: Position) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(self.key(position)).or_insert(next)
    }
}

fn no_cells() -> Error {
    Error::new("the file has no cells that have a length, an area or a volume")
        .remedy("write the mesh with the values, or a table of them")
}

fn folded(cause: MeshError) -> Error {
    Error::new(cause.to_string()).remedy("write the mesh without cells that fold or overlap")
}

fn overlaid(cause: MeshError) -> Error {
    Error::new(format!("blocks lie over one another, and would be counted twice: {cause}"))
        .remedy("write one of them, or mark the cells that are covered in `vtkGhostType`")
}

impl Grid {
    pub fn new(dataset: &Dataset) -> Result<Self> {
        let dimension = dataset.dimension();
        let is_own = |cell: &usize| cells::dimension(dataset.kinds[*cell]) == dimension && !dataset.is_ghost(*cell);
        let mut chosen: Vec<usize> = (0..dataset.kinds.len()).filter(is_own).collect();
        if dimension == 0 || chosen.is_empty() {
            return Err(no_cells());
        }
        let first_pieces = dataset.first_pieces(&chosen);
        chosen.sort_by_key(|&cell| first_pieces[cell]);
        let mut points = Points::new(dataset.points.clone());
        let layout = Layout::of(dataset, &chosen, &mut points)?;
        let mut notes: Vec<String> = dataset.notes.iter().cloned().chain(layout.notes()).collect();
        points.positions.iter_mut().for_each(|point| *point = layout.flattened(*point));

        let source = layout.layer.as_ref().unwrap_or(dataset);
        let orders = chosen.iter().filter_map(|&cell| cells::order(source.kinds[cell], source.cells.of(cell).len()));
        let order = orders.max().unwrap_or(1);
        let pieces: usize = chosen.iter().map(|&cell| cells::piece_count(source, cell)).sum();
        let growth = order.pow(dimension as u32) as f64;
        check_room(chosen.len() as f64 * growth, pieces as f64 * growth)?;
        let mut places = Places::new(&points.positions);
        let ranks: Vec<usize> = points.positions.iter().map(|&position| places.number(position)).collect();
        let mut converter = Converter::new(&mut points, &ranks, order, layout.is_wall);
        chosen.iter().for_each(|&cell| converter.convert(source, cell));
        let Converter { mut elements, concave_cells, .. } = converter;

        let (mut mesh, copies) = mesh_of(&mut elements, &points.positions, places.emptied())?;
        notes.extend(check_copies(dataset, &copies, chosen.len())?);
        let origins: Vec<usize> = elements.iter().map(|element| element.origin).collect();
        let parents = dense_numbers(origins.iter().map(|&cell| first_pieces[cell]));
        let mut folded_cells = 0;
        if layout.is_wall {
            mesh.boundary = (0..elements.len()).map(|cell| Facet { cell, side: wall_side(mesh.shape(cell)) }).collect();
        } else if let Err(overlap) = mesh.find_boundary() {
            folded_cells = unfold(&mut mesh, &mut elements, &parents, order).ok_or_else(|| folded(overlap))?;
        }
        notes.extend(cutting_notes(&parents, concave_cells + folded_cells));

        let (point_of_node, connectivity) = nodes_of(&elements, &points.positions, mesh.dimension());
        let nodes: Vec<Position> = point_of_node.iter().map(|&point| points.positions[point]).collect();
        if order > 1 && is_curved(&mesh, order, &nodes, &connectivity) {
            mesh.shaped = Some(Arc::new(Shaped { order, nodes: nodes.clone(), cells: connectivity.clone() }));
        }
        let tracer = Tracer { dataset, elements: &elements, points: &points, ranks: &ranks };
        let (unshared, mut seams) = (mesh.boundary.len(), Vec::new());
        if layout.is_wall {
            name_blocks(&mut mesh, dataset, &elements);
            notes.extend(orientation_note(&mesh));
        } else {
            seams = tracer.drop_shared_faces(&mut mesh);
            mesh.drop_inner_boundary(&origins, &seams).map_err(overlaid)?;
        }
        let rank_of = |point: Position| places.numbers.get(&places.key(layout.flattened(point))).copied();
        let bounds_mesh = |patch: &Dataset, cell: usize| layout.could_bound(patch, cell, dimension);
        let patch_faces = tracer.match_patches(&mut mesh, rank_of, bounds_mesh, &mut notes);
        if !layout.is_wall {
            mesh.name_bounding_sides();
        }

        let face = |(&facet, on_patch): (&Facet, &Option<PatchFace>)| match on_patch {
            Some(own) => (own.patch + 1, own.cell, None),
            None => (0, parents[facet.cell], tracer.face(facet).filter(|_| !layout.is_wall)),
        };
        let faces = dense_numbers(mesh.boundary.iter().zip(&patch_faces).map(face));
        let mut seen = places.emptied();
        let is_broken =
            mesh.boundary.len() < unshared || nodes.iter().enumerate().any(|(node, &own)| seen.number(own) != node);
        mesh.foreign = Some(Arc::new(Foreign {
            boundary_index: mesh.boundary.iter().copied().zip(0..).collect(),
            seams: seams.iter().map(|&[facet, _]| facet).collect(),
            is_extra_node: if order == 1 || layout.is_wall || elements.len() > chosen.len() {
                extra_nodes(dataset, &point_of_node, &ranks)
            } else {
                Vec::new()
            },
            is_wall: layout.is_wall,
            parents,
            faces,
            ..Foreign::default()
        }));
        Ok(Self {
            space: Arc::new(Space::with_nodes(Arc::new(mesh), order, (nodes, connectivity), is_broken)),
            origins,
            added: points.added,
            axes: layout.axes,
            notes,
            point_of_node,
            patch_faces,
        })
    }
}

/// Equal labels get equal numbers, from zero in the order in which they are met.
fn dense_numbers<T: std::hash::Hash + Eq>(labels: impl Iterator<Item = T>) -> Vec<usize> {
    let mut seen = IndexSet::<T, FxBuildHasher>::default();
    labels.map(|label| seen.insert_full(label).0).collect()
}

/// Pieces of a parallel run may give some cells twice, and the second is dropped.
/// Also returns each such cell of the file, with the one that it repeats.
fn mesh_of(elements: &mut Vec<Element>, positions: &[Position], mut places: Places) -> Result<(Mesh, Vec<[usize; 2]>)> {
    let (mut vertices, mut cells, mut copies) = (Vec::new(), Cells::default(), Vec::new());
    let mut seen: FxHashMap<[u32; 8], usize> = FxHashMap::default();
    elements.retain(|Element { shape, nodes, origin }| {
        let mut corners = [u32::MAX; 8];
        let count = shape.corners().len();
        for (corner, &point) in corners.iter_mut().zip(&nodes[..count]) {
            *corner = places.number(positions[point]) as u32;
            vertices.extend((*corner as usize == vertices.len()).then_some(positions[point]));
        }
        let mut key = corners;
        key.sort_unstable();
        if let Some(&first) = seen.get(&key) {
            copies.push([*origin, first]);
            return false;
        }
        seen.insert(key, *origin);
        cells.push(*shape, corners[..count].iter().map(|&vertex| vertex as usize));
        true
    });
    copies.dedup();
    if cells.len() == 0 {
        return Err(no_cells());
    }
    Ok((Mesh::unchecked(vertices, cells).map_err(folded)?, copies))
}

/// A few cells with other values are the stale rim of a piece. Half of them are a second result on the same mesh.
fn check_copies(dataset: &Dataset, copies: &[[usize; 2]], cells: usize) -> Result<Option<String>> {
    let Some(name) = copies.iter().find_map(|&pair| dataset.array_that_differs(pair)) else { return Ok(None) };
    if 2 * copies.len() >= cells {
        return Err(Error::new(format!("the mesh is there more than once, with different values of `{name}`"))
            .remedy("name one of its files, or give each a `timestep` of its own"));
    }
    Ok(Some(format!("{} of the cells are there twice, with different `{name}`. The first is read.", copies.len())))
}

/// A solver that cuts up its concave cells leaves a few slivers inside out. They are made so again, since only then do
/// the volumes add up. Returns how many cells have such pieces, or `None` if the overlap is more than that.
fn unfold(mesh: &mut Mesh, elements: &mut [Element], parents: &[usize], order: usize) -> Option<usize> {
    /// Of the whole volume.
    const MOST_FOLDED: f64 = 1e-3;
    let folded = mesh.folded_cells();
    let folded_volume: f64 = folded.iter().map(|&cell| mesh.volume(cell).abs()).sum();
    let whole_volume: f64 = (0..mesh.cells.len()).map(|cell| mesh.volume(cell)).sum();
    if order > 1 || folded_volume > MOST_FOLDED * whole_volume {
        return None;
    }
    for &cell in &folded {
        let mirror = |list: &[usize]| elements[cell].shape.mirrored().iter().map(|&at| list[at]).collect::<Vec<_>>();
        let (corners, nodes) = (mirror(mesh.corners(cell)), mirror(&elements[cell].nodes));
        mesh.cells.corners.of_mut(cell).copy_from_slice(&corners);
        elements[cell].nodes = nodes;
    }
    mesh.find_boundary().ok()?;
    Some(folded.chunk_by(|&a, &b| parents[a] == parents[b]).count())
}

fn cutting_notes(parents: &[usize], overhanging: usize) -> Vec<String> {
    let cells = parents.last().map_or(0, |last| last + 1);
    let cut = format!("The file has {}, cut into {} pieces.", counted(cells, "cell"), parents.len());
    let concave = format!(
        "Pieces overhang in {}, as in any that is very concave. Integrals over the mesh and its boundary allow for that, \
        but a point, line or slice there may be read in a neighbour.",
        counted(overhanging, "cell")
    );
    (parents.len() > cells).then_some(cut).into_iter().chain((overhanging > 0).then_some(concave)).collect()
}

/// The named blocks of a wall are its boundaries.
fn name_blocks(mesh: &mut Mesh, dataset: &Dataset, elements: &[Element]) {
    for (name, cells) in &dataset.blocks {
        let own = mesh.boundary.iter().filter(|facet| cells.contains(&elements[facet.cell].origin));
        let parts: Vec<_> = own.map(|&facet| mesh.facet_part(facet)).collect();
        mesh.groups.entry(name.clone()).or_default().extend(parts);
    }
}

/// Neighbours on a wall face the same way if they run along their edge in opposite directions.
fn orientation_note(mesh: &Mesh) -> Option<String> {
    let mut seen = FxHashSet::default();
    let repeats_an_edge = |facet: &&Facet| {
        let ring: Vec<usize> = mesh.facet_corners(**facet).collect();
        match ring[..] {
            [from, to] => !seen.insert([from, usize::MAX]) || !seen.insert([usize::MAX, to]),
            _ => (0..ring.len()).any(|at| !seen.insert([ring[at], ring[(at + 1) % ring.len()]])),
        }
    };
    let place = mesh.name(mesh.facet_centre(*mesh.boundary.iter().find(repeats_an_edge)?));
    Some(format!("The wall's cells do not all run the same way, as near {place}, so its `normal` changes side."))
}

/// The points that are used, in the file's order or, on a line, from left to right. And each element's, by those numbers.
fn nodes_of(elements: &[Element], positions: &[Position], dimension: usize) -> (Vec<usize>, Connectivity) {
    let mut node_of_point = vec![None; positions.len()];
    for &point in elements.iter().flat_map(|element| &element.nodes) {
        node_of_point[point] = Some(0);
    }
    let mut used: Vec<usize> = (0..positions.len()).filter(|&point| node_of_point[point].is_some()).collect();
    if dimension == 1 {
        used.sort_by(|&a, &b| positions[a].x.total_cmp(&positions[b].x));
    }
    for (node, &point) in used.iter().enumerate() {
        node_of_point[point] = Some(node);
    }
    let mut connectivity = Connectivity::default();
    for element in elements {
        connectivity.push(element.nodes.iter().filter_map(|&point| node_of_point[point]));
    }
    (used, connectivity)
}

/// Whether some node is not where its cell's corners would put it.
fn is_curved(mesh: &Mesh, order: usize, nodes: &[Position], cells: &Connectivity) -> bool {
    (0..mesh.cells.len()).any(|cell| {
        let (own, slack) =
            (Lagrange::of(mesh.shape(cell), order).nodes.iter().zip(cells.of(cell)), 1e-9 * mesh.diameter(cell));
        own.skip(mesh.corners(cell).len())
            .any(|(node, &at)| (mesh.position(cell, node.local) - nodes[at]).norm() > slack)
    })
}

/// For each node, whether cutting added it, or it is marked as another piece's copy of a point that is there too.
fn extra_nodes(dataset: &Dataset, point_of_node: &[usize], ranks: &[usize]) -> Vec<bool> {
    let originals = point_of_node.iter().filter(|&&point| point < ranks.len() && !dataset.is_copied_point(point));
    let mut has_original = vec![false; ranks.len()];
    originals.for_each(|&point| has_original[ranks[point]] = true);
    let is_extra =
        |&point: &usize| point >= ranks.len() || (dataset.is_copied_point(point) && has_original[ranks[point]]);
    if point_of_node.iter().any(is_extra) { point_of_node.iter().map(is_extra).collect() } else { Vec::new() }
}
