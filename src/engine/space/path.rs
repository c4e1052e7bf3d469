//! A straight segment through a mesh: the stretches of it that lie in cells, and the points where it passes between them.

use super::{Space, Weights};
use crate::engine::element::{Lagrange, Position, Shape};
use crate::engine::mesh::{Spot, coincidence};

#[derive(Clone)]
pub struct Path {
    pub start: Position,
    /// A unit vector.
    pub direction: Position,
    /// In order along it. Where it runs between cells, each of them has a stretch.
    pub stretches: Vec<Stretch>,
    /// The nodes on it, and where it crosses the lines or faces that join neighbouring nodes.
    pub stations: Vec<Station>,
}

#[derive(Clone, Copy)]
pub struct Stretch {
    pub cell: usize,
    /// Distances from the start.
    pub span: [f64; 2],
}

/// A point of the mesh at which fields are read.
#[derive(Clone)]
pub struct Station {
    pub position: Position,
    pub weights: Weights,
    /// In each of the cells that hold it.
    pub spots: Vec<Spot>,
}

/// One end of a stretch.
struct End {
    distance: f64,
    is_entry: bool,
    cell: usize,
    node: Option<usize>,
}

impl Stretch {
    pub fn holds(&self, distance: f64) -> bool {
        self.span[0] < distance && distance < self.span[1]
    }

    pub fn coincides_with(&self, other: &Self) -> bool {
        other.holds((self.span[0] + self.span[1]) / 2.0)
    }
}

impl Path {
    pub fn new(space: &Space, start: Position, end: Position) -> Self {
        let mesh = &space.mesh;
        let slack = coincidence(mesh.bounds());
        let mut path =
            Self { start, direction: (end - start).normalize(), stretches: Vec::new(), stations: Vec::new() };
        let pieces = Shape::ALL.map(|shape| {
            if shape.dimension() == mesh.dimension() { Lagrange::of(shape, space.order).pieces() } else { Vec::new() }
        });
        let mut ends = Vec::new();
        for cell in (0..mesh.cells.len()).filter(|&cell| path.passes_near(space, cell, slack)).collect::<Vec<_>>() {
            for piece in &pieces[mesh.shape(cell) as usize] {
                let nodes: Vec<usize> = piece.iter().map(|&node| space.nodes_of(cell)[node]).collect();
                let corners: Vec<Position> = nodes.iter().map(|&node| space.nodes[node]).collect();
                let Some(span) = path.clip(mesh.shape(cell), &corners, (end - start).norm(), slack) else { continue };
                if span[1] - span[0] > slack {
                    path.stretches.push(Stretch { cell, span });
                }
                for (distance, is_entry) in span.into_iter().zip([true, false]) {
                    let is_here = |&node: &usize| (space.nodes[node] - path.at(distance)).norm() <= 4.0 * slack;
                    ends.push(End { distance, is_entry, cell, node: nodes.iter().copied().find(is_here) });
                }
            }
        }
        path.stretches.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        if mesh.foreign.is_some() {
            path.tile(mesh, slack);
        }
        ends.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        for together in ends.chunk_by_mut(|a, b| b.distance - a.distance <= 4.0 * slack) {
            together.sort_by_key(|end| end.is_entry);
            path.add_stations(space, together);
        }
        path
    }

    pub fn at(&self, distance: f64) -> Position {
        self.start + self.direction * distance
    }

    /// One stretch for each part of the path.
    pub fn distinct_stretches(&self) -> Vec<Stretch> {
        let mut stretches = self.stretches.clone();
        stretches.dedup_by(|later, earlier| later.coincides_with(earlier));
        stretches
    }

    /// Its stations, and some more inside each stretch.
    pub fn closer_stations(&self, space: &Space) -> Vec<Station> {
        const PARTS: usize = 8;
        let mut stations = self.stations.clone();
        for Stretch { cell, span: [from, to] } in self.distinct_stretches() {
            for position in (1..PARTS).map(|part| self.at(from + (to - from) * part as f64 / PARTS as f64)) {
                let local = space.mesh.mapping(cell).local(position);
                stations.extend(local.map(|local| space.station(position, vec![Spot { cell, local }])));
            }
        }
        stations.sort_by(|a, b| self.distance_to(a.position).total_cmp(&self.distance_to(b.position)));
        stations
    }

    pub fn distance_to(&self, position: Position) -> f64 {
        (position - self.start).dot(&self.direction)
    }

    /// Whether the line comes within a cell's width of its first node.
    fn passes_near(&self, space: &Space, cell: usize, slack: f64) -> bool {
        let nodes = space.nodes_of(cell);
        let first = space.nodes[nodes[0]];
        let width = nodes.iter().map(|&node| (space.nodes[node] - first).norm_squared()).fold(0.0, f64::max).sqrt();
        (first - self.start).cross(&self.direction).norm() <= 1.01 * width + slack
    }

    /// The part of the segment that is on the inner side of every side of a convex cell.
    fn clip(&self, shape: Shape, corners: &[Position], length: f64, slack: f64) -> Option<[f64; 2]> {
        let [mut from, mut to] = [0.0, length];
        for (index, side) in shape.sides().iter().enumerate() {
            let corner = |place: usize| corners[side[place % side.len()]];
            let outward = match side.len() {
                1 => shape.side_normal(index),
                2 => (corner(1) - corner(0)).cross(&Position::z()).normalize(),
                _ => (corner(2) - corner(0)).cross(&(corner(3) - corner(1))).normalize(),
            };
            let middle = (0..side.len()).map(corner).sum::<Position>() / side.len() as f64;
            let (depth, approach) = ((middle - self.start).dot(&outward), self.direction.dot(&outward));
            // A side whose corners are all on the line's own plane does not cut it, whatever round-off says.
            let own_depth = (middle - self.at(self.distance_to(middle))).dot(&outward);
            if approach.abs() * (corner(1) - corner(0)).norm().max(slack * 1e4) <= slack && side.len() > 1 {
                if own_depth < -slack {
                    return None;
                }
            } else if approach > 0.0 {
                to = to.min(depth / approach);
            } else {
                from = from.max(depth / approach);
            }
        }
        (from <= to + slack).then(|| [from, to.max(from)])
    }

    /// One station for ends at one place or, where a slit parts their cells, one for each side of it.
    fn add_stations(&mut self, space: &Space, ends: &[End]) {
        let (mesh, first) = (&space.mesh, self.stations.len());
        for end in ends {
            let position = end.node.map_or_else(|| self.at(ends[0].distance), |node| space.nodes[node]);
            let Some(local) = mesh.mapping(end.cell).local(position) else { continue };
            let spot = Spot { cell: end.cell, local };
            let adjoins = |other: &Spot| {
                space.is_broken || mesh.corners(other.cell).iter().any(|vertex| mesh.corners(end.cell).contains(vertex))
            };
            match self.stations[first..].iter_mut().find(|station| station.spots.iter().any(adjoins)) {
                Some(station) if station.spots.iter().any(|other| other.cell == end.cell) => {}
                Some(station) => station.spots.push(spot),
                None => {
                    let weights = end.node.map_or_else(|| space.weights(spot), |node| Weights(vec![(node, 1.0)]));
                    self.stations.push(Station { position, weights, spots: vec![spot] });
                }
            }
        }
        if let Some(only) = self.stations.get_mut(first).filter(|_| space.is_broken) {
            *only = space.station(only.position, std::mem::take(&mut only.spots));
        }
    }
}
