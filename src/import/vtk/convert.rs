//! Turns a file's cells into Lagrange elements of ours.

use rustc_hash::FxHashMap;

use super::cells::{Family, family, in_turn, order};
use super::dataset::Faces;
use super::{Dataset, lagrange, split};
use crate::engine::element::{Lagrange, Position, Shape};
use crate::engine::mesh::handedness;

/// A dataset's points, and more that lie between them.
pub struct Points {
    pub positions: Vec<Position>,
    /// Each added point, as a combination of earlier ones.
    pub added: Vec<Vec<(usize, f64)>>,
    known: FxHashMap<Vec<(usize, u64)>, usize>,
}

impl Points {
    pub fn new(positions: Vec<Position>) -> Self {
        Self { positions, added: Vec::new(), known: FxHashMap::default() }
    }

    /// Neighbouring cells that ask for the same combination get the same point.
    pub fn combined(&mut self, mut shares: Vec<(usize, f64)>) -> usize {
        shares.retain(|(_, share)| share.abs() > 1e-12);
        shares.sort_by_key(|&(point, _)| point);
        if let [(point, _)] = shares[..] {
            return point;
        }
        let key = shares.iter().map(|&(point, share)| (point, (share as f32).to_bits().into())).collect();
        *self.known.entry(key).or_insert_with(|| {
            self.positions.push(shares.iter().map(|&(point, share)| self.positions[point] * share).sum());
            self.added.push(shares);
            self.positions.len() - 1
        })
    }

    /// A new point, with the values of one that is there.
    pub fn moved(&mut self, point: usize, by: Position) -> usize {
        self.positions.push(self.positions[point] + by);
        self.added.push(vec![(point, 1.0)]);
        self.positions.len() - 1
    }

    /// A point as a combination of the file's own.
    pub fn sources(&self, point: usize) -> Vec<(usize, f64)> {
        let Some(index) = point.checked_sub(self.positions.len() - self.added.len()) else { return vec![(point, 1.0)] };
        let scaled = |&(earlier, share): &(usize, f64)| {
            self.sources(earlier).into_iter().map(move |(own, part)| (own, share * part))
        };
        self.added[index].iter().flat_map(scaled).collect()
    }

    pub fn mean(&mut self, points: &[usize]) -> usize {
        self.combined(points.iter().map(|&point| (point, 1.0 / points.len() as f64)).collect())
    }
}

/// Its nodes are in the order of `Lagrange`.
pub struct Element {
    pub shape: Shape,
    pub nodes: Vec<usize>,
    /// The file's cell that it is, or is a part of.
    pub origin: usize,
}

/// Turns cells into elements of one order.
pub struct Converter<'a> {
    pub points: &'a mut Points,
    /// For each of the file's points, a number that all points at the same place share.
    pub ranks: &'a [usize],
    pub order: usize,
    pub elements: Vec<Element>,
    /// By shape and order, each of our nodes' place in VTK's list.
    places: FxHashMap<(Shape, usize), Vec<usize>>,
    /// The cells are a wall, and each is to get a backing.
    is_wall: bool,
    /// How many cells have a piece that is inside out.
    pub concave_cells: usize,
}

impl<'a> Converter<'a> {
    pub fn new(points: &'a mut Points, ranks: &'a [usize], order: usize, is_wall: bool) -> Self {
        Self { points, ranks, order, elements: Vec::new(), places: FxHashMap::default(), is_wall, concave_cells: 0 }
    }

    pub(super) fn positions(&self, points: &[usize]) -> Vec<Position> {
        points.iter().map(|&point| self.points.positions[point]).collect()
    }

    pub fn convert(&mut self, dataset: &Dataset, cell: usize) {
        let (kind, points) = (dataset.kinds[cell], dataset.cells.of(cell));
        let own_order = order(kind, points.len()).unwrap_or(1);
        match family(kind) {
            Family::Lagrange(shape) => {
                let nodes = self.reordered(shape, own_order, points);
                self.add(shape, own_order, nodes, cell);
            }
            Family::Serendipity(shape) => {
                let completed = self.completed(shape, points);
                let nodes = self.reordered(shape, 2, &completed);
                self.add(shape, 2, nodes, cell);
            }
            Family::Aligned(shape) => self.add(shape, 1, in_turn(points), cell),
            Family::Solid(sides, edges) => self.add_solid(sides, edges, points, cell),
            Family::Polyhedron => self.add_polyhedron(&dataset.polyhedra[&cell], cell),
            Family::Polygon if points.len() == 4 => self.add(Shape::Quadrilateral, 1, points.to_vec(), cell),
            Family::Polygon => self.add_polygon(points, cell),
            Family::PolyLine => points.windows(2).for_each(|ends| self.add(Shape::Line, 1, ends.to_vec(), cell)),
            Family::Strip => {
                // Every second triangle of a strip is listed the other way round.
                for (at, own) in points.windows(3).enumerate() {
                    self.add(Shape::Triangle, 1, vec![own[at % 2], own[1 - at % 2], own[2]], cell);
                }
            }
            Family::Points => {}
        }
    }

    fn reordered(&mut self, shape: Shape, order: usize, points: &[usize]) -> Vec<usize> {
        let mut points = points.to_vec();
        // Before version 9, VTK had a hexahedron's last two edges the other way round. Their places show which this is.
        if shape == Shape::Hexahedron && order > 1 {
            let [third, fourth] = [10, 11].map(|edge| 8 + edge * (order - 1));
            let distance = |node: usize, corner: usize| {
                (self.points.positions[points[node]] - self.points.positions[points[corner]]).norm()
            };
            if distance(third, 3) + distance(fourth, 2) < distance(third, 2) + distance(fourth, 3) {
                lagrange::swap_last_edges(&mut points, order);
            }
        }
        let places = self.places.entry((shape, order)).or_insert_with(|| {
            let theirs = lagrange::nodes(shape, order);
            Lagrange::of(shape, order)
                .nodes
                .iter()
                .filter_map(|node| theirs.iter().position(|&steps| steps == node.steps))
                .collect()
        });
        places.iter().map(|&place| points[place]).collect()
    }

    /// With the nodes on the faces and inside, at the values that the serendipity functions have there.
    fn completed(&mut self, shape: Shape, points: &[usize]) -> Vec<usize> {
        let all = lagrange::nodes(shape, 2);
        let mut completed = points.to_vec();
        for missing in &all[points.len()..] {
            let is_around = |steps: &&[usize; 3]| (0..3).all(|axis| missing[axis] == 1 || steps[axis] == missing[axis]);
            let free = missing.iter().filter(|&&step| step == 1).count();
            let share = |steps: &[usize; 3]| if steps.contains(&1) { [0.5, 0.25][free - 2] } else { -0.25 };
            let shares = all
                .iter()
                .zip(points)
                .filter(|(steps, _)| is_around(steps))
                .map(|(steps, &point)| (point, share(steps)));
            completed.push(self.points.combined(shares.collect()));
        }
        completed
    }

    /// A cell that is not convex, or has corners that coincide, is cut up. One without any size is left out.
    pub(super) fn add(&mut self, shape: Shape, order: usize, nodes: Vec<usize>, origin: usize) {
        if self.is_wall {
            return self.add_wall(shape, order, &nodes, origin);
        }
        let is_upright = match handedness(shape, |corner| self.points.positions[nodes[corner]]) {
            None if order == 1 && shape == Shape::Quadrilateral => return self.add_polygon(&nodes, origin),
            None if order == 1 && shape == Shape::Hexahedron => {
                let faces: Faces =
                    shape.sides().iter().map(|side| side.iter().map(|&at| nodes[at]).collect()).collect();
                return self.add_polyhedron(&faces, origin);
            }
            None if order == 1 => return,
            known => known.unwrap_or(true),
        };
        self.push(shape, order, nodes, !is_upright, origin);
    }

    /// Raises a cell to the common order, and mirrors it if asked to.
    pub(super) fn push(&mut self, shape: Shape, order: usize, nodes: Vec<usize>, mirrors: bool, origin: usize) {
        if !mirrors && order == self.order {
            return self.elements.push(Element { shape, nodes, origin });
        }
        let own = Lagrange::of(shape, order);
        let node = |target: &crate::engine::element::Node| {
            let local = match target.local {
                local if !mirrors => local,
                local if shape == Shape::Line => -local,
                local => local.yxz(),
            };
            self.points.combined(nodes.iter().copied().zip(own.values(local)).collect())
        };
        let nodes = Lagrange::of(shape, self.order).nodes.iter().map(node).collect();
        self.elements.push(Element { shape, nodes, origin });
    }

    pub(super) fn add_polygon(&mut self, ring: &[usize], origin: usize) {
        let triangles = if self.is_wall {
            self.face_triangles(ring)
        } else {
            split::triangles(&self.positions(ring)).into_iter().map(|own| own.map(|at| ring[at])).collect()
        };
        for triangle in triangles {
            self.add(Shape::Triangle, 1, triangle.to_vec(), origin);
        }
    }
}
