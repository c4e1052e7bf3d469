//! First-order isoparametric elements. All have four places; those that a shape lacks hold zero.

mod line;
pub mod quadratic;
mod quadrilateral;
mod triangle;

use nalgebra::{Matrix2, Matrix2x4, Vector2, Vector4};
use serde::{Deserialize, Serialize};

use super::mesh::Point;

/// The abscissa of two-point Gauss quadrature, 1/sqrt 3.
pub const GAUSS: f64 = 0.577_350_269_189_625_8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Line,
    Triangle,
    Quadrilateral,
}

impl Shape {
    #[inline]
    pub fn corners(self) -> usize {
        self as usize + 2
    }

    #[inline]
    pub fn values(self, local: Point) -> Vector4<f64> {
        match self {
            Self::Line => line::values(local),
            Self::Triangle => triangle::values(local),
            Self::Quadrilateral => quadrilateral::values(local),
        }
    }

    #[inline]
    fn derivatives(self, local: Point) -> Matrix2x4<f64> {
        match self {
            Self::Line => line::derivatives(),
            Self::Triangle => triangle::derivatives(),
            Self::Quadrilateral => quadrilateral::derivatives(local),
        }
    }

    /// One quadrature point for each corner: at the centre for `spread` 0, Gauss's for `GAUSS`, the corner for 1.
    #[inline]
    pub fn point(self, corner: usize, spread: f64) -> Point {
        match self {
            Self::Line => line::point(corner, spread),
            Self::Triangle => triangle::point(corner, spread),
            Self::Quadrilateral => quadrilateral::point(corner, spread),
        }
    }

    fn size(self) -> f64 {
        match self {
            Self::Line => 2.0,
            Self::Triangle => 0.5,
            Self::Quadrilateral => 4.0,
        }
    }
}

/// An element at one point.
#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub x: Point,
    pub n: Vector4<f64>,
    pub grad: Matrix2x4<f64>,
    /// The length or area that the point stands for.
    pub weight: f64,
}

impl Sample {
    /// u . grad N for each shape function.
    #[inline]
    pub fn along(&self, u: Vector2<f64>) -> Vector4<f64> {
        let g = &self.grad;
        Vector4::from_fn(|a, _| u.x * g[(0, a)] + u.y * g[(1, a)])
    }

    /// |u| over the element's length along u, which is 2 / sum |s . grad N| (Tezduyar & Park 1986).
    #[inline]
    pub fn crossing_rate(&self, u: Vector2<f64>) -> f64 {
        self.along(u).abs().sum() / 2.0
    }
}

#[derive(Clone, Copy)]
pub struct Element {
    pub shape: Shape,
    corners: Matrix2x4<f64>,
}

impl Element {
    pub fn new(shape: Shape, corners: [Point; 4]) -> Self {
        Self { shape, corners: Matrix2x4::from_columns(&corners) }
    }

    /// Columns are the derivatives of position by the local coordinates. A line is given unit width.
    #[inline]
    pub fn jacobian(&self, local: Point) -> Matrix2<f64> {
        let mut jacobian = self.corners * self.shape.derivatives(local).transpose();
        if self.shape == Shape::Line {
            jacobian.m22 = 1.0;
        }
        jacobian
    }

    /// The sample at `local`, weighted as a one-point rule.
    #[inline]
    pub fn at(&self, local: Point) -> Sample {
        let (n, j) = (self.shape.values(local), self.jacobian(local));
        let determinant = j.m11 * j.m22 - j.m12 * j.m21;
        let inverse_transpose = Matrix2::new(j.m22, -j.m21, -j.m12, j.m11) * (1.0 / determinant);
        let grad = inverse_transpose * self.shape.derivatives(local);
        Sample { x: self.corners * n, n, grad, weight: determinant * self.shape.size() }
    }

    pub fn centre(&self) -> Sample {
        self.at(self.shape.point(0, 0.0))
    }

    /// The quadrature rule of `Shape::point`.
    pub fn rule(self, spread: f64) -> impl Iterator<Item = Sample> {
        let count = self.shape.corners();
        (0..count).map(move |corner| {
            let sample = self.at(self.shape.point(corner, spread));
            Sample { weight: sample.weight / count as f64, ..sample }
        })
    }

    pub fn gauss(self) -> impl Iterator<Item = Sample> {
        self.rule(GAUSS)
    }

    /// The integral of each corner's shape function.
    pub fn lumped_mass(&self) -> Vector4<f64> {
        self.gauss().map(|point| point.n * point.weight).sum()
    }

    /// The vectors that join the middles of opposite sides (Brooks & Hughes, Fig. 3.4). A triangle has none.
    pub fn axes(&self) -> Option<[Vector2<f64>; 2]> {
        let jacobian = self.jacobian(Point::zeros()) * 2.0;
        match self.shape {
            Shape::Line => Some([jacobian.column(0).into(), Vector2::zeros()]),
            Shape::Triangle => None,
            Shape::Quadrilateral => Some([jacobian.column(0).into(), jacobian.column(1).into()]),
        }
    }

    /// The fastest decay rate under unit diffusivity with a lumped mass: 4/h^2 for the shortest side h.
    pub fn diffusion_rate(&self) -> f64 {
        let grad = self.centre().grad;
        let g = grad * grad.transpose();
        self.shape.corners() as f64 * (g.trace() / 2.0 + ((g.m11 - g.m22) / 2.0).hypot(g.m12))
    }

    /// The local coordinates of `point`, by Newton's method.
    pub fn local(&self, point: Point) -> Option<Point> {
        let point = if self.shape == Shape::Line { Point::new(point.x, 0.0) } else { point };
        invert(self.shape, point, |local| (self.corners * self.shape.values(local), self.jacobian(local)))
    }
}

fn invert(shape: Shape, point: Point, map: impl Fn(Point) -> (Point, Matrix2<f64>)) -> Option<Point> {
    let mut local = shape.point(0, 0.0);
    for _ in 0..20 {
        let (position, jacobian) = map(local);
        let change = jacobian.try_inverse()? * (point - position);
        local += change;
        if change.amax() < 1e-8 {
            return Some(local);
        }
    }
    None
}

/// The samples that most element integrals need, for reuse.
#[derive(Clone)]
pub struct Geometry {
    pub element: Element,
    pub centre: Sample,
    points: [Sample; 4],
}

impl Geometry {
    pub fn new(element: Element) -> Self {
        let mut points = [Sample::default(); 4];
        points.iter_mut().zip(element.gauss()).for_each(|(place, sample)| *place = sample);
        Self { element, centre: element.centre(), points }
    }

    #[inline]
    pub fn gauss(&self) -> &[Sample] {
        &self.points[..self.element.shape.corners()]
    }
}

/// Two-point Gauss quadrature on a boundary facet: position, the two ends' shape functions, weight.
pub fn facet_points(a: Point, b: Point) -> [(Point, [f64; 2], f64); 2] {
    // The end of a one-dimensional mesh has unit area.
    let length = if a == b { 1.0 } else { (b - a).norm() };
    [(1.0 - GAUSS) / 2.0, (1.0 + GAUSS) / 2.0].map(|s| (a + (b - a) * s, [1.0 - s, s], length / 2.0))
}
