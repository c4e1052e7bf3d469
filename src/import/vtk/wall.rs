//! A wall that a file holds alone: a curved line in the plane, or a curved surface in space.
//!
//! Each of its cells becomes one side of a thin cell behind it. The wall is then the boundary of a mesh, and is measured
//! as any boundary is.

use super::convert::{Converter, Element};
use super::split;
use crate::engine::element::{Lagrange, Node, Position, Shape};

/// Against the width of the wall's cell.
const THICKNESS: f64 = 1e-4;

/// The side of a backing cell that is on the wall.
pub fn wall_side(backing: Shape) -> usize {
    match backing {
        Shape::Tetrahedron => 3,
        Shape::Hexahedron => 4,
        _ => 0,
    }
}

impl Converter<'_> {
    /// The wall's normal points to the right of a line, and to where a polygon is seen anticlockwise.
    pub(super) fn add_wall(&mut self, shape: Shape, order: usize, nodes: &[usize], origin: usize) {
        let corners = self.positions(&nodes[..shape.corners().len()]);
        if shape == Shape::Quadrilateral && order == 1 && !split::is_convex(&corners) {
            return self.add_polygon(nodes, origin);
        }
        let (backing, area) = match shape {
            Shape::Line => (Shape::Quadrilateral, (corners[1] - corners[0]).cross(&Position::z())),
            Shape::Triangle => (Shape::Tetrahedron, split::area_vector(&corners)),
            _ => (Shape::Hexahedron, split::area_vector(&corners)),
        };
        let width = corners.iter().map(|corner| (corner - corners[0]).norm()).fold(0.0, f64::max);
        let Some(normal) = area.try_normalize(1e-12 * width.powi(shape.dimension() as i32)) else { return };
        let node = |&Node { local: own, .. }: &Node| {
            // A solid's lowest side runs clockwise from outside, so its two axes are swapped.
            let (on_wall, depth) = match backing {
                Shape::Quadrilateral => (Position::x() * own.x, (own.y + 1.0) / 2.0),
                Shape::Tetrahedron => (Position::new(own.y + own.z / 3.0, own.x + own.z / 3.0, 0.0), own.z),
                _ => (Position::new(own.y, own.x, 0.0), (own.z + 1.0) / 2.0),
            };
            let shares = nodes.iter().copied().zip(Lagrange::of(shape, order).values(on_wall)).collect();
            let point = self.points.combined(shares);
            if depth > 0.0 { self.points.moved(point, -normal * depth * THICKNESS * width) } else { point }
        };
        let nodes = Lagrange::of(backing, self.order).nodes.iter().map(node).collect();
        self.elements.push(Element { shape: backing, nodes, origin });
    }
}
