//! Finding the cell that holds a point.

use super::{Facet, Mesh};
use crate::engine::element::Position;

/// A point of a mesh.
#[derive(Clone, Copy)]
pub struct Spot {
    pub cell: usize,
    pub local: Position,
}

/// A uniform grid of bins over a set of boxes.
pub struct Bins {
    boxes: Vec<[Position; 2]>,
    low: Position,
    bin_size: Position,
    counts: [usize; 3],
    bins: Vec<Vec<u32>>,
}

pub struct Locator<'a> {
    pub mesh: &'a Mesh,
    bins: Bins,
}

/// How far outside a cell, in its own coordinates, a point may lie and still count as on its edge.
const ON_EDGE: f64 = 1e-7;
/// How far a point on a curved boundary may lie outside the flat facet that stands for it, in widths of that facet.
const SAGITTA: f64 = 0.05;

impl Bins {
    pub fn new(boxes: Vec<[Position; 2]>, dimension: usize) -> Self {
        let [low, high] = boxes.iter().fold(boxes[0], |[low, high], [from, to]| [low.inf(from), high.sup(to)]);
        let across = (boxes.len() as f64).powf(1.0 / dimension as f64) as usize + 1;
        let counts: [usize; 3] = std::array::from_fn(|axis| if axis < dimension { across } else { 1 });
        let bin_size = Position::from_fn(|axis, _| ((high - low)[axis] / counts[axis] as f64).max(f64::MIN_POSITIVE));
        let mut grid =
            Self { boxes: Vec::new(), low, bin_size, counts, bins: vec![Vec::new(); counts.iter().product()] };
        for (index, corners) in boxes.iter().enumerate() {
            let [from, to] = corners.map(|corner| grid.bin(corner));
            for k in from[2]..=to[2] {
                for j in from[1]..=to[1] {
                    for i in from[0]..=to[0] {
                        grid.bins[(k * counts[1] + j) * counts[0] + i].push(index as u32);
                    }
                }
            }
        }
        Self { boxes, ..grid }
    }

    fn bin(&self, point: Position) -> [usize; 3] {
        [0, 1, 2]
            .map(|axis| (((point[axis] - self.low[axis]) / self.bin_size[axis]) as usize).min(self.counts[axis] - 1))
    }

    /// The boxes that hold a point.
    pub fn holding(&self, point: Position) -> impl Iterator<Item = usize> {
        let [i, j, k] = self.bin(point);
        let near = self.bins[(k * self.counts[1] + j) * self.counts[0] + i].iter().map(|&index| index as usize);
        near.filter(move |&index| self.boxes[index][0] <= point && point <= self.boxes[index][1])
    }
}

impl<'a> Locator<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let boxes = (0..mesh.cells.len()).map(|cell| mesh.mapping(cell).bounds()).collect();
        Self { mesh, bins: Bins::new(boxes, mesh.dimension()) }
    }

    /// Every cell that holds a point: several, if it is on an edge.
    pub fn spots(&self, point: Position) -> impl Iterator<Item = Spot> {
        self.bins.holding(point).filter_map(move |cell| {
            let mapping = self.mesh.mapping(cell);
            let local = mapping.local(point)?;
            let excess = self.mesh.shape(cell).excess(local);
            (excess <= ON_EDGE || excess <= mapping.local_resolution(local)).then_some(Spot { cell, local })
        })
    }

    /// `None` outside the mesh.
    pub fn find(&self, point: Position) -> Option<Spot> {
        self.spots(point).next()
    }

    /// As `find`, but a point on a curved boundary, just outside the facets that stand for it, is accepted too.
    /// It is moved onto the nearest facet, unless the elements are of an order to `extrapolate` to it.
    pub fn find_up_to_boundary(&self, point: Position, extrapolate: bool) -> Option<Spot> {
        self.find(point).or_else(|| {
            let seams = self.mesh.foreign.iter().flat_map(|foreign| &foreign.seams);
            let feet = self
                .mesh
                .boundary
                .iter()
                .chain(seams)
                .filter_map(|&facet| Some((facet.cell, self.foot(facet, point)?)));
            let (cell, foot) = feet.min_by(|a, b| (a.1 - point).norm().total_cmp(&(b.1 - point).norm()))?;
            let local = self.mesh.mapping(cell).local(if extrapolate { point } else { foot })?;
            Some(Spot { cell, local })
        })
    }

    /// The nearest point of a facet, taken as flat, if it is near enough.
    fn foot(&self, facet: Facet, point: Position) -> Option<Position> {
        let foot = self.mesh.nearest_on_facet(facet, point)?;
        ((point - foot).norm() <= SAGITTA * self.mesh.facet_width(facet)).then_some(foot)
    }
}

impl Mesh {
    fn facet_edges(&self, facet: Facet) -> impl Iterator<Item = (Position, Position)> {
        let corners = self.facet_corners(facet).map(|vertex| self.vertices[vertex]);
        corners.clone().zip(corners.cycle().skip(1))
    }

    /// Its longest edge.
    pub(super) fn facet_width(&self, facet: Facet) -> f64 {
        self.facet_edges(facet).map(|(a, b)| (b - a).norm()).fold(0.0, f64::max)
    }

    /// The facet is taken as flat.
    pub(super) fn nearest_on_facet(&self, facet: Facet, point: Position) -> Option<Position> {
        let corners: Vec<Position> = self.facet_corners(facet).map(|vertex| self.vertices[vertex]).collect();
        match corners[..] {
            [only] => return Some(only),
            [a, b, .., c] => {
                let normal = (b - a).cross(&(c - a)).normalize();
                if self.facet_edges(facet).all(|(from, to)| (to - from).cross(&(point - from)).dot(&normal) >= 0.0) {
                    return Some(point - normal * normal.dot(&(point - a)));
                }
            }
            _ => {}
        }
        let on_edge = |(a, b): (Position, Position)| {
            a + (b - a) * ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0)
        };
        self.facet_edges(facet).map(on_edge).min_by(|a, b| (a - point).norm().total_cmp(&(b - point).norm()))
    }
}
