//! The map from a reference cell to its place in the mesh. A curved edge is the parabola through its middle.

use nalgebra::Matrix3;

use super::{Connectivity, Facet, Key, Mesh, MeshError};
use crate::engine::element::{HIGHEST_DEGREE, Lagrange, Position, Rule, Shape};
use crate::expression::Derivative;

/// One cell's map.
pub struct Mapping {
    element: &'static Lagrange,
    points: Vec<Position>,
}

/// The nodes of elements of one order, whose functions map each cell.
pub struct Shaped {
    pub order: usize,
    pub nodes: Vec<Position>,
    pub cells: Connectivity,
}

/// The share of a coordinate that is lost in placing a node or a point.
const POSITION_ROUND_OFF: f64 = 8.0 * f64::EPSILON;

/// The least distance that can be told among these points. In map coordinates it is some nanometres.
pub fn resolution(points: impl IntoIterator<Item = Position>) -> f64 {
    POSITION_ROUND_OFF * points.into_iter().map(|point| point.amax()).fold(0.0, f64::max)
}

/// The distance within which two points in a box with these corners count as one.
pub fn coincidence([low, high]: [Position; 2]) -> f64 {
    (1e-10 * (high - low).amax()).max(resolution([low, high]))
}

/// Whether a cell with these corners is the right way out. `None` if it is flat, folded or not convex.
pub fn handedness(shape: Shape, corner: impl Fn(usize) -> Position) -> Option<bool> {
    /// The sine of the sharpest corner that a cell may have.
    const FLAT: f64 = 1e-12;
    // The determinant of the unit vectors along the cell's axes, at one of its corners.
    let turn = |own: &[usize; 3]| {
        let [a, b, c] = [0, 1, 2].map(|axis| {
            let end = |far: usize| {
                let mut wanted = *own;
                wanted[axis] = far;
                shape.corners().iter().position(|other| *other == wanted).map(&corner)
            };
            end(0).zip(end(1)).map_or(Position::ith(axis, 1.0), |(from, to)| to - from)
        });
        a.cross(&b).dot(&c) / (a.norm() * b.norm() * c.norm())
    };
    let turns = || shape.corners()[..if shape.is_simplex() { 1 } else { shape.corners().len() }].iter().map(turn);
    if turns().all(|turn| turn > FLAT) { Some(true) } else { turns().all(|turn| turn < -FLAT).then_some(false) }
}

/// A quadrature point on a facet.
pub struct FacetPoint {
    /// In the facet's cell.
    pub local: Position,
    pub position: Position,
    /// The outward normal, times the area that the point stands for.
    pub area: Position,
}

impl Mapping {
    pub fn position(&self, local: Position) -> Position {
        self.element.values(local).zip(&self.points).map(|(share, point)| point * share).sum()
    }

    /// The columns are the derivatives of position by the reference coordinates. Missing axes have unit length.
    pub fn jacobian(&self, local: Position) -> Matrix3<f64> {
        let mut jacobian = Matrix3::identity();
        for axis in 0..self.element.shape.dimension() {
            let slopes = self.element.derivatives(local, Derivative::NONE.along(axis));
            let column: Position =
                slopes.zip(&self.points).map(|(slope, point)| (point - self.points[0]) * slope).sum();
            jacobian.set_column(axis, &column);
        }
        jacobian
    }

    /// The reference coordinates of a point, by Newton's method.
    pub fn local(&self, position: Position) -> Option<Position> {
        let mut local = self.element.shape.centre();
        // From the cell's first point, since far from the origin a position has too few digits left for the cell.
        let origin = self.points[0];
        for _ in 0..20 {
            let shares = self.element.values(local).zip(&self.points);
            let reached: Position = shares.map(|(share, point)| (point - origin) * share).sum();
            let change = self.jacobian(local).try_inverse()? * (position - origin - reached);
            local += change;
            if change.amax() < 1e-8 {
                return Some(local);
            }
        }
        None
    }

    /// The corners of a box that holds the cell.
    pub fn bounds(&self) -> [Position; 2] {
        let [low, high] = self.points.iter().fold([self.points[0]; 2], |[low, high], p| [low.inf(p), high.sup(p)]);
        // A parabola overshoots its three points by at most an eighth of their range.
        let margin = (high - low) * if self.element.order > 1 { 0.25 } else { 1e-7 };
        let margin = margin.add_scalar(resolution([low, high]));
        [low - margin, high + margin]
    }

    /// How finely a position there can be told, in reference coordinates.
    pub fn local_resolution(&self, local: Position) -> f64 {
        let gain = self.jacobian(local).try_inverse().unwrap_or_default().abs();
        (gain * self.points[0].abs()).amax() * POSITION_ROUND_OFF
    }
}

impl Mesh {
    /// Each curved edge of a cell, and how far its middle is from that of its chord.
    fn bulges(&self, cell: usize) -> impl Iterator<Item = ([usize; 2], Position)> {
        let edges = if self.curved.is_empty() { &[] } else { self.shape(cell).edges() };
        edges.iter().filter_map(move |&edge| {
            let ends = edge.map(|corner| self.corners(cell)[corner]);
            Some((edge, self.curved.get(&Key::new(ends))? - (self.vertices[ends[0]] + self.vertices[ends[1]]) / 2.0))
        })
    }

    /// The sides of a hexahedron that have a middle of their own, each with that middle.
    pub fn face_middles(&self, cell: usize) -> impl Iterator<Item = (&'static [usize], Position)> {
        let has_any = self.shape(cell) == Shape::Hexahedron && !self.curved.is_empty();
        let sides = if has_any { Shape::Hexahedron.sides() } else { &[] };
        let key = move |side: &[usize]| Key::new(side.iter().map(|&corner| self.corners(cell)[corner]));
        sides.iter().filter_map(move |&side| Some((side, *self.curved.get(&key(side))?)))
    }

    /// Makes a side of a hexahedron pass through `middle`, unless its edges already make it so.
    pub fn curve_face(&mut self, cell: usize, face: Key, middle: Position) {
        let side = (0..6).find(|&side| Key::new(self.facet_corners(Facet { cell, side })) == face);
        if side
            .is_some_and(|side| (self.facet_centre(Facet { cell, side }) - middle).norm() > 1e-9 * self.diameter(cell))
        {
            self.curved.insert(face, middle);
        }
    }

    fn is_straight(&self, cell: usize) -> bool {
        self.bulges(cell).next().is_none() && self.face_middles(cell).next().is_none()
    }

    pub fn is_curved(&self) -> bool {
        !self.curved.is_empty() || self.shaped.is_some()
    }

    pub fn position(&self, cell: usize, local: Position) -> Position {
        if self.shaped.is_some() {
            return self.mapping(cell).position(local);
        }
        let mut shares = [0.0; 8];
        for (share, value) in shares.iter_mut().zip(Lagrange::of(self.shape(cell), 1).values(local)) {
            *share = value;
        }
        self.blend(cell, &shares)
    }

    /// The point at which the corners' first-order functions have these values.
    pub fn blend(&self, cell: usize, shares: &[f64; 8]) -> Position {
        let mut position = self.blend_edges(cell, shares);
        // A bubble on the face, which fades towards the opposite one, carries what the face's middle adds to that.
        for (side, middle) in self.face_middles(cell) {
            let fading: f64 = side.iter().map(|&corner| shares[corner]).sum();
            let bubble = 16.0 * shares[side[0]] * shares[side[2]];
            if bubble != 0.0 {
                let at_middle = std::array::from_fn(|corner| if side.contains(&corner) { 0.25 } else { 0.0 });
                position += (middle - self.blend_edges(cell, &at_middle)) * (bubble / fading);
            }
        }
        position
    }

    /// The same, by the corners and the edges alone.
    fn blend_edges(&self, cell: usize, shares: &[f64; 8]) -> Position {
        let corners = || self.corners(cell).iter().zip(shares).filter(|(_, share)| **share != 0.0);
        let mut position: Position = corners().map(|(&vertex, share)| self.vertices[vertex] * *share).sum();
        // A point on a side of constant x gets exactly that x, so that `where: x == 1` finds it.
        for axis in 0..3 {
            let mut coordinates = corners().map(|(&vertex, _)| self.vertices[vertex][axis]);
            if let Some(first) = coordinates.next()
                && coordinates.all(|other| other == first)
            {
                position[axis] = first;
            }
        }
        // The serendipity function of each edge carries its bulge into the cell.
        for ([a, b], bulge) in self.bulges(cell) {
            let fading = if self.shape(cell).is_simplex() { 1.0 } else { shares[a] + shares[b] };
            if fading != 0.0 {
                position += bulge * (4.0 * shares[a] * shares[b] / fading);
            }
        }
        position
    }

    pub fn mapping(&self, cell: usize) -> Mapping {
        if let Some(Shaped { order, nodes, cells }) = self.shaped.as_deref() {
            let points = cells.of(cell).iter().map(|&node| nodes[node]).collect();
            return Mapping { element: Lagrange::of(self.shape(cell), *order), points };
        }
        if self.is_straight(cell) {
            let points = self.corners(cell).iter().map(|&vertex| self.vertices[vertex]).collect();
            return Mapping { element: Lagrange::of(self.shape(cell), 1), points };
        }
        let element = Lagrange::of(self.shape(cell), 2);
        Mapping { element, points: element.nodes.iter().map(|node| self.position(cell, node.local)).collect() }
    }

    pub fn facet_centre(&self, Facet { cell, side }: Facet) -> Position {
        let shape = self.shape(cell);
        self.position(cell, shape.middle(shape.sides()[side]))
    }

    /// At the points of a rule on that side of the cell.
    pub fn facet_points(&self, Facet { cell, side }: Facet, rule: &Rule) -> Vec<FacetPoint> {
        let (mapping, reference) = (self.mapping(cell), self.shape(cell).side_normal(side));
        let point = |(&local, weight): (&Position, &f64)| {
            // Nanson's formula: the cofactors of the Jacobian carry an area from the reference cell.
            let jacobian = mapping.jacobian(local);
            let cofactor = |axis: usize| jacobian.column((axis + 1) % 3).cross(&jacobian.column((axis + 2) % 3));
            let area: Position = (0..3).map(|axis| cofactor(axis) * reference[axis]).sum();
            FacetPoint { local, position: self.position(cell, local), area: area * *weight }
        };
        rule.points.iter().zip(&rule.weights).map(point).collect()
    }

    pub fn facet_quadrature(&self, facet: Facet, degree: usize) -> Vec<FacetPoint> {
        self.facet_points(facet, &Rule::on_side(self.shape(facet.cell), facet.side, degree))
    }

    /// The outward normal of a facet, times its area.
    pub fn facet_area(&self, facet: Facet) -> Position {
        self.facet_quadrature(facet, 1).iter().map(|point| point.area).sum()
    }

    /// Its length, area or volume.
    pub fn volume(&self, cell: usize) -> f64 {
        let mapping = self.mapping(cell);
        let rule =
            Rule::of_degree(self.shape(cell), (self.dimension() * mapping.element.order - 1).min(HIGHEST_DEGREE));
        rule.points
            .iter()
            .zip(&rule.weights)
            .map(|(&local, weight)| weight * mapping.jacobian(local).determinant())
            .sum()
    }

    /// The longest distance between two corners.
    pub fn diameter(&self, cell: usize) -> f64 {
        let corners = self.corners(cell);
        let mut longest = 0.0f64;
        for (index, &a) in corners.iter().enumerate() {
            for &b in &corners[..index] {
                longest = longest.max((self.vertices[a] - self.vertices[b]).norm_squared());
            }
        }
        longest.sqrt()
    }

    pub fn shortest_edge(&self, cell: usize) -> f64 {
        let corner = |corner: usize| self.vertices[self.corners(cell)[corner]];
        self.shape(cell).edges().iter().map(|&[a, b]| (corner(a) - corner(b)).norm()).fold(f64::INFINITY, f64::min)
    }

    /// Whether every cell is a simplex or a parallelogram with straight edges, so that its map is linear.
    pub fn is_affine(&self) -> bool {
        let is_affine = |cell: usize| {
            let (shape, corners) = (self.shape(cell), self.corners(cell));
            let arm = |corner: usize| self.vertices[corners[corner]] - self.vertices[corners[0]];
            // The corners 1, 3 and 4 are those one step along each axis.
            let expected = |steps: &[usize; 3]| -> Position {
                [1, 3, 4].into_iter().zip(steps).filter(|(_, step)| **step == 1).map(|(corner, _)| arm(corner)).sum()
            };
            shape.is_simplex()
                || (shape.corners().iter().enumerate())
                    .all(|(corner, steps)| (arm(corner) - expected(steps)).amax() <= 1e-14 * arm(1).amax())
        };
        !self.is_curved() && (0..self.cells.len()).all(is_affine)
    }

    /// Refuses a cell that a curved side folds.
    pub fn check_curves(&self) -> Result<(), MeshError> {
        for shape in self.shapes() {
            let rule = Rule::of_degree(shape, 5);
            for cell in (0..self.cells.len()).filter(|&cell| self.shape(cell) == shape) {
                if self.is_straight(cell) {
                    continue;
                }
                let mapping = self.mapping(cell);
                if let Some(&local) = rule.points.iter().find(|&&local| mapping.jacobian(local).determinant() <= 0.0) {
                    return Err(MeshError::Tangled { cell, near: self.name(mapping.position(local)) });
                }
            }
        }
        Ok(())
    }
}
