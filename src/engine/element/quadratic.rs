//! The six-node triangle and the nine-node quadrilateral, isoparametric. A triangle's last three places hold zero.

use std::sync::LazyLock;

use nalgebra::{Matrix2, SMatrix, SVector};

use super::{Shape, invert};
use crate::engine::mesh::{Parent, Point};

pub type Values = SVector<f64, 9>;
pub type Gradients = SMatrix<f64, 2, 9>;

pub struct QuadraticSample {
    pub x: Point,
    pub n: Values,
    pub grad: Gradients,
    pub jacobian: f64,
}

/// Three-point Gauss quadrature on [-1, 1].
pub const GAUSS_3: [(f64, f64); 3] =
    [(-0.774_596_669_241_483_4, 5.0 / 9.0), (0.0, 8.0 / 9.0), (0.774_596_669_241_483_4, 5.0 / 9.0)];

/// The local coordinates of a node.
pub fn position(shape: Shape, node: usize) -> Point {
    let count = shape.corners();
    match node / count {
        0 => shape.point(node, 1.0),
        1 => (shape.point(node % count, 1.0) + shape.point((node + 1) % count, 1.0)) / 2.0,
        _ => shape.point(0, 0.0),
    }
}

/// Points and weights that are exact to degree five: 3x3 Gauss, or Radon's seven points.
pub fn rule(shape: Shape) -> &'static [(Point, f64)] {
    static SQUARE: LazyLock<Vec<(Point, f64)>> =
        LazyLock::new(|| GAUSS_3.iter().flat_map(|&(y, v)| GAUSS_3.map(|(x, w)| (Point::new(x, y), v * w))).collect());
    static TRIANGLE: LazyLock<Vec<(Point, f64)>> = LazyLock::new(|| {
        let orbit = |root: f64| {
            let a = (6.0 + root) / 21.0;
            [(a, a), (1.0 - 2.0 * a, a), (a, 1.0 - 2.0 * a)].map(|(x, y)| (Point::new(x, y), (155.0 + root) / 2400.0))
        };
        [&[(Point::repeat(1.0 / 3.0), 9.0 / 80.0)][..], &orbit(15f64.sqrt()), &orbit(-(15f64.sqrt()))].concat()
    });
    if shape == Shape::Triangle { &TRIANGLE } else { &SQUARE }
}

/// The quadratic through -1, 0 and 1 that is one at `node`, and its slope.
pub fn lagrange(node: f64, s: f64) -> (f64, f64) {
    if node == 0.0 { (1.0 - s * s, -2.0 * s) } else { (s * (s + node) / 2.0, s + node / 2.0) }
}

fn basis(shape: Shape, local: Point) -> (Values, Gradients) {
    let (mut n, mut derivatives) = (Values::zeros(), Gradients::zeros());
    if shape == Shape::Triangle {
        let (l, dl) = (shape.values(local), shape.derivatives(local));
        for (a, b) in [(0, 1), (1, 2), (2, 0)] {
            (n[a], n[a + 3]) = (l[a] * (2.0 * l[a] - 1.0), 4.0 * l[a] * l[b]);
            derivatives.set_column(a, &(dl.column(a) * (4.0 * l[a] - 1.0)));
            derivatives.set_column(a + 3, &((dl.column(a) * l[b] + dl.column(b) * l[a]) * 4.0));
        }
    } else {
        for a in 0..9 {
            let node = position(shape, a);
            let ((f, df), (g, dg)) = (lagrange(node.x, local.x), lagrange(node.y, local.y));
            n[a] = f * g;
            derivatives.set_column(a, &Point::new(df * g, f * dg));
        }
    }
    (n, derivatives)
}

fn map(parent: &Parent, nodes: &[Point], n: &Values, derivatives: &Gradients) -> (Point, Matrix2<f64>) {
    parent.nodes.iter().enumerate().fold((Point::zeros(), Matrix2::zeros()), |(x, jacobian), (a, &node)| {
        (x + nodes[node] * n[a], jacobian + nodes[node] * derivatives.column(a).transpose())
    })
}

pub fn sample(parent: &Parent, nodes: &[Point], local: Point) -> QuadraticSample {
    let (n, derivatives) = basis(parent.shape, local);
    let (x, j) = map(parent, nodes, &n, &derivatives);
    let jacobian = j.determinant();
    QuadraticSample { x, n, grad: Matrix2::new(j.m22, -j.m21, -j.m12, j.m11) / jacobian * derivatives, jacobian }
}

/// The shape functions at a point in space.
pub fn values_at(parent: &Parent, nodes: &[Point], point: Point) -> Option<Values> {
    let local = invert(parent.shape, point, |local| {
        let (n, derivatives) = basis(parent.shape, local);
        map(parent, nodes, &n, &derivatives)
    })?;
    Some(basis(parent.shape, local).0)
}
