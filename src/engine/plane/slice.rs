//! Where a plane of constant x, y or z cuts a mesh in space.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Cell, PlaneLocator, PlaneMesh, Point, Segment, edge_key};
use crate::engine::element::{Lagrange, Position, Shape};
use crate::engine::mesh::{Facet, Spot, coincidence};
use crate::engine::space::{Space, Station, Weights};

pub struct Slice {
    /// In the other two coordinates.
    pub mesh: PlaneMesh,
    /// One for each of its nodes.
    pub stations: Vec<Station>,
    /// For each of its cells, the one that it cuts.
    pub cut_cells: Vec<usize>,
}

impl Slice {
    /// Its nodes are those on the plane, and the points where the plane crosses the lines that join neighbouring nodes.
    pub fn new(space: &Space, axis: usize, value: f64) -> Self {
        let mesh = &space.mesh;
        let slack = coincidence(mesh.bounds());
        let offset =
            |node: usize| Some(space.nodes[node][axis] - value).filter(|offset| offset.abs() > slack).unwrap_or(0.0);
        let axes = [[1, 2], [0, 2], [0, 1]][axis];
        let flat = |position: Position| Point::new(position[axes[0]], position[axes[1]]);
        let pieces = Shape::ALL
            .map(|shape| if shape.dimension() == 3 { Lagrange::of(shape, space.order).pieces() } else { Vec::new() });

        // Each point of the slice is keyed by the two nodes that it lies between. For a node on the plane, both are
        // that node.
        let mut stations: IndexMap<[usize; 2], Station> = IndexMap::new();
        let outer: FxHashSet<Facet> = mesh.boundary.iter().copied().take_while(|_| space.is_broken).collect();
        let mut seen = FxHashSet::default();
        let (mut cells, mut cut_cells) = (Vec::new(), Vec::new());
        for cell in 0..mesh.cells.len() {
            let (shape, nodes) = (mesh.shape(cell), space.nodes_of(cell));
            if nodes.iter().all(|&node| offset(node) > 0.0) || nodes.iter().all(|&node| offset(node) < 0.0) {
                continue;
            }
            // Where cells have separate nodes, a face in the plane would be drawn twice. So the cell below adds it only
            // on the outer boundary.
            let is_outer = || {
                let sides = (0..shape.sides().len()).map(|side| Facet { cell, side });
                sides
                    .filter(|facet| outer.contains(facet))
                    .any(|facet| space.facet_nodes(facet).all(|node| offset(node) == 0.0))
            };
            if space.is_broken && nodes.iter().all(|&node| offset(node) <= 0.0) && !is_outer() {
                continue;
            }
            for piece in &pieces[shape as usize] {
                let on_plane = piece.iter().map(|&own| [own; 2]).filter(|[own, _]| offset(nodes[*own]) == 0.0);
                let edges = shape.edges().iter().map(|edge| edge.map(|corner| piece[corner]));
                let ends: Vec<[usize; 2]> =
                    on_plane.chain(edges.filter(|&[a, b]| offset(nodes[a]) * offset(nodes[b]) < 0.0)).collect();
                if ends.len() < 3 {
                    continue;
                }
                let mut ring: Vec<usize> = Vec::new();
                for [a, b] in ends {
                    let share = if a == b { 0.0 } else { offset(nodes[a]) / (offset(nodes[a]) - offset(nodes[b])) };
                    let mut position = space.nodes[nodes[a]].lerp(&space.nodes[nodes[b]], share);
                    position[axis] = value;
                    let between = space.element(cell).nodes[a].local.lerp(&space.element(cell).nodes[b].local, share);
                    let spot = Spot { cell, local: mesh.mapping(cell).local(position).unwrap_or(between) };
                    let entry = stations.entry(edge_key([nodes[a], nodes[b]]));
                    ring.push(entry.index());
                    let weights = || if a == b { Weights(vec![(nodes[a], 1.0)]) } else { space.weights(spot) };
                    let station = entry.or_insert_with(|| Station { position, weights: weights(), spots: Vec::new() });
                    if station.spots.iter().all(|known| known.cell != cell) {
                        station.spots.push(spot);
                    }
                }
                // A face in the plane is met from both sides.
                ring.sort_unstable();
                if !seen.insert(ring.clone()) {
                    continue;
                }
                let point = |own: usize| flat(stations[own].position);
                let middle = ring.iter().map(|&own| point(own)).sum::<Point>() / ring.len() as f64;
                let angle = |own: usize| (point(own).y - middle.y).atan2(point(own).x - middle.x);
                ring.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
                if ring.len() == 4 {
                    cells.push(Cell::new(&ring));
                } else {
                    cells.extend(ring[1..].windows(2).map(|side| Cell::new(&[ring[0], side[0], side[1]])));
                }
                cut_cells.resize(cells.len(), cell);
            }
        }
        let stations: Vec<Station> = stations.into_values().collect();
        let nodes = stations.iter().map(|station| flat(station.position)).collect();
        let mut plane = PlaneMesh { nodes, boundary: outline(&cells), cells, seams: Vec::new(), axes };
        if space.is_broken && !plane.cells.is_empty() {
            let locator = PlaneLocator::new(&plane);
            let has_cell_beyond = |side: &Segment| {
                let along = plane.nodes[side.nodes[1]] - plane.nodes[side.nodes[0]];
                locator.weights(plane.middle(side.nodes) + Point::new(along.y, -along.x) * 1e-3).is_some()
            };
            (plane.seams, plane.boundary) = plane.boundary.iter().copied().partition(has_cell_beyond);
        }
        Self { mesh: plane, stations, cut_cells }
    }
}

/// The sides that only one cell has.
pub fn outline(cells: &[Cell]) -> Vec<Segment> {
    let sides =
        || cells.iter().enumerate().flat_map(|(cell, own)| own.sides().map(move |nodes| Segment { nodes, cell }));
    let all: FxHashSet<[usize; 2]> = sides().map(|side| side.nodes).collect();
    sides().filter(|side| !all.contains(&[side.nodes[1], side.nodes[0]])).collect()
}
