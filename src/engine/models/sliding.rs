//! The directions in which the nodes of a wall may slide.
//!
//! On straight sides, a node's normal is weighted as the discrete divergence weights it, so that sliding conserves mass
//! exactly. On curved sides it is the wall's own normal at the node, since a weighted one leans by a share of the cell's
//! turn at odd orders and on triangles. `Equations::remove_wall_reaction` then keeps the equations consistent.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};

use crate::engine::element::{Lagrange, Position, Rule};
use crate::engine::mesh::{CORNER, DisjointSets, Facet, FacetPoint, Mesh};
use crate::engine::space::Space;

/// How a node of a wall may move.
#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    /// In the plane that has this unit normal.
    Across(Position),
    /// Along this unit tangent.
    Along(Position),
    Fixed,
}

/// One facet's normal at a node.
struct Side {
    /// Of unit length.
    direction: Position,
    /// As it counts in the node's normal.
    weighted: Position,
}

/// A sphere or, with an `axis`, a cylinder. In the plane it is a circle.
struct Round {
    centre: Position,
    axis: Position,
}

impl Freedom {
    /// Orthonormal directions in which the node may move.
    pub fn directions(self, dimension: usize) -> Vec<Vec<f64>> {
        let directions = match self {
            Self::Fixed => Vec::new(),
            Self::Along(tangent) => vec![tangent],
            Self::Across(normal) => {
                let first = normal.cross(&Position::ith(normal.iamin(), 1.0)).normalize();
                vec![first, normal.cross(&first)]
            }
        };
        directions.iter().map(|direction| direction.as_slice()[..dimension].to_vec()).collect()
    }
}

/// How each node of these facets could move without passing through them. Nodes that a period joins move alike.
pub fn sliding_freedoms(space: &Space, facets: &[Facet]) -> BTreeMap<usize, Freedom> {
    let representatives = space.periodic_representatives();
    let mut sides: BTreeMap<usize, Vec<Side>> = BTreeMap::new();
    for &facet in facets {
        for (node, side) in sides_of(space, facet) {
            sides.entry(representatives[node]).or_default().push(side);
        }
    }
    let freedom = |sides: &[Side]| match (space.mesh.dimension(), &smooth_normals(sides)[..]) {
        (2, [normal]) => Freedom::Along(Position::z().cross(normal)),
        (3, [normal]) => Freedom::Across(*normal),
        (3, [a, b]) => a.cross(b).try_normalize(1e-6).map_or(Freedom::Fixed, Freedom::Along),
        _ => Freedom::Fixed,
    };
    let freedoms: BTreeMap<usize, Freedom> = sides.iter().map(|(&node, sides)| (node, freedom(sides))).collect();
    representatives
        .iter()
        .enumerate()
        .filter_map(|(node, representative)| Some((node, *freedoms.get(representative)?)))
        .collect()
}

/// A unit normal for each smooth wall at a node: each set of sides that no corner parts, in whatever order they come.
fn smooth_normals(sides: &[Side]) -> Vec<Position> {
    let mut walls = DisjointSets::new(sides.len());
    for (a, b) in (0..sides.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if sides[a].direction.dot(&sides[b].direction) > CORNER {
            walls.join(a, b);
        }
    }
    let mut sums: BTreeMap<usize, Position> = BTreeMap::new();
    for (index, side) in sides.iter().enumerate() {
        *sums.entry(walls.root(index)).or_default() += side.weighted;
    }
    sums.into_values().map(|sum| sum.normalize()).collect()
}

/// Each node of a facet, with the facet's normal there.
fn sides_of(space: &Space, facet: Facet) -> Vec<(usize, Side)> {
    let (mesh, element) = (&space.mesh, space.element(facet.cell));
    let points = mesh.facet_quadrature(facet, 2 * space.order + 1);
    let values: Vec<Vec<f64>> = points.iter().map(|point| element.values(point.local).collect()).collect();
    let areas: Vec<Position> = points.iter().map(|point| point.area * mesh.girth(point.position)).collect();
    let area: f64 = areas.iter().map(Position::norm).sum();
    let round = space.follows_curves().then(|| Round::through(mesh, facet)).flatten();

    let nodes: Vec<usize> = element.nodes_on(mesh.facet_part(facet).corners).collect();
    let at_nodes = mesh.facet_points(facet, &Rule::at(nodes.iter().map(|&node| element.nodes[node].local).collect()));
    let side = |(&node, at_node): (&usize, FacetPoint)| {
        let mapped = at_node.area.normalize();
        let direction = round.as_ref().map_or(mapped, |round| round.normal(at_node.position, mapped));
        let integral: Position = areas.iter().zip(&values).map(|(area, values)| area * values[node]).sum();
        // The corner functions of a triangle of even order have no integral, so any normal conserves mass there.
        let has_integral = integral.norm() > 1e-6 * area;
        let weighted = if has_integral && !space.follows_curves() { integral } else { direction * area };
        (space.nodes_of(facet.cell)[node], Side { direction, weighted })
    };
    nodes.iter().zip(at_nodes).map(side).collect()
}

impl Round {
    /// The circle, cylinder or sphere on which a curved facet's corners and the middles of its edges all lie, if any does.
    ///
    /// Those points are on the true wall, and the parabolas between them are not. So this gives the true normal.
    fn through(mesh: &Mesh, facet: Facet) -> Option<Self> {
        let element = Lagrange::of(mesh.shape(facet.cell), 2);
        let on_edges = element.nodes_on(mesh.facet_part(facet).corners).map(|node| &element.nodes[node]);
        let points: Vec<Position> =
            on_edges.filter(|node| node.shares.len() <= 2).map(|node| mesh.position(facet.cell, node.local)).collect();
        let corners: Vec<Position> = mesh.facet_corners(facet).map(|vertex| mesh.vertices[vertex]).collect();
        let edges = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (b - a).normalize());
        let axes: Vec<Position> = if mesh.dimension() == 2 {
            vec![Position::z()]
        } else {
            [Position::zeros(), Position::x(), Position::y(), Position::z()].into_iter().chain(edges).collect()
        };
        axes.into_iter().find_map(|axis| Self::fitted(&points, axis))
    }

    /// `None` unless the points, seen along `axis`, lie on one sphere or circle to within round-off.
    fn fitted(points: &[Position], axis: Position) -> Option<Self> {
        let size = points.iter().map(|point| (point - points[0]).norm()).fold(0.0, f64::max);
        let arms: Vec<Position> = points.iter().map(|point| across(point - points[0], axis) / size).collect();
        // From the first point, the centre c has 2 arm . c = arm . arm for each arm, and no part along the axis.
        let rows: Vec<Position> = arms.iter().map(|arm| 2.0 * arm).chain([axis]).collect();
        let matrix = DMatrix::from_fn(rows.len(), 3, |row, column| rows[row][column]);
        let right = DVector::from_fn(rows.len(), |row, _| arms.get(row).map_or(0.0, Position::norm_squared));
        let (q, r) = matrix.clone().qr().unpack();
        let centre = r.solve_upper_triangular(&(q.transpose() * &right))?;
        let round_off = 1e-12 + 64.0 * f64::EPSILON * points[0].amax() / size;
        // A facet that is flat, or nearly, has no centre, and its own normal is as good.
        let is_curved = r.diagonal().iter().all(|pivot| pivot.abs() > 1e3 * round_off);
        let fits = (&matrix * &centre - right).amax() <= round_off * (1.0 + centre.norm());
        (is_curved && fits)
            .then(|| Self { centre: points[0] + Position::from_column_slice(centre.as_slice()) * size, axis })
    }

    /// The unit normal at a point, on the side of `outward`.
    fn normal(&self, position: Position, outward: Position) -> Position {
        let radial = across(position - self.centre, self.axis).normalize();
        // A flat facet's corners may lie on a circle in its own plane.
        match radial.dot(&outward) {
            cosine if cosine.abs() > CORNER => radial * cosine.signum(),
            _ => outward,
        }
    }
}

/// The part of a vector at right angles to a unit `axis`. All of it if that is zero.
fn across(vector: Position, axis: Position) -> Position {
    vector - axis * axis.dot(&vector)
}
