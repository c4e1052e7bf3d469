//! First-order isoparametric elements in closed form. All have four places; those that a shape lacks hold zero.

use nalgebra::{Matrix2, Matrix2x4, Matrix4, Vector2, Vector4};
use serde::{Deserialize, Serialize};

use super::Point;

/// The abscissa of two-point Gauss quadrature, 1/sqrt 3.
pub const GAUSS: f64 = 0.577_350_269_189_625_8;
/// The corners of the reference square.
const XI: [f64; 4] = [-1.0, 1.0, 1.0, -1.0];
const ETA: [f64; 4] = [-1.0, -1.0, 1.0, 1.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PlaneShape {
    Line,
    Triangle,
    Quadrilateral,
}

impl PlaneShape {
    #[inline]
    pub fn corners(self) -> usize {
        self as usize + 2
    }

    #[inline]
    pub fn values(self, local: Point) -> Vector4<f64> {
        match self {
            Self::Line => Vector4::new((1.0 - local.x) / 2.0, (1.0 + local.x) / 2.0, 0.0, 0.0),
            Self::Triangle => Vector4::new(1.0 - local.x - local.y, local.x, local.y, 0.0),
            Self::Quadrilateral => Vector4::from_fn(|a, _| (1.0 + XI[a] * local.x) * (1.0 + ETA[a] * local.y) / 4.0),
        }
    }

    #[inline]
    fn derivatives(self, local: Point) -> Matrix2x4<f64> {
        match self {
            Self::Line => Matrix2x4::new(-0.5, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
            Self::Triangle => Matrix2x4::new(-1.0, 1.0, 0.0, 0.0, -1.0, 0.0, 1.0, 0.0),
            Self::Quadrilateral => Matrix2x4::from_fn(|axis, a| match axis {
                0 => XI[a] * (1.0 + ETA[a] * local.y) / 4.0,
                _ => ETA[a] * (1.0 + XI[a] * local.x) / 4.0,
            }),
        }
    }

    /// One quadrature point for each corner: at the centre for `abscissa` 0, Gauss's for `GAUSS`, the corner for 1.
    #[inline]
    pub fn point(self, corner: usize, abscissa: f64) -> Point {
        match self {
            Self::Line => Point::new(XI[corner] * abscissa, 0.0),
            Self::Quadrilateral => Point::new(XI[corner], ETA[corner]) * abscissa,
            Self::Triangle => {
                // The rule that is exact for quadratics has its points half-way to the corners.
                let reach = if abscissa <= GAUSS {
                    abscissa / GAUSS / 2.0
                } else {
                    1.0 - (1.0 - abscissa) / (1.0 - GAUSS) / 2.0
                };
                Point::repeat((1.0 - reach) / 3.0) + Point::new(f64::from(corner == 1), f64::from(corner == 2)) * reach
            }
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
pub struct QuadraturePoint {
    pub x: Point,
    pub n: Vector4<f64>,
    pub grad: Matrix2x4<f64>,
    /// The length or area that the point stands for.
    pub weight: f64,
}

impl QuadraturePoint {
    /// u . grad N for each shape function.
    #[inline]
    pub fn along(&self, u: Vector2<f64>) -> Vector4<f64> {
        let g = &self.grad;
        Vector4::from_fn(|a, _| u.x * g[(0, a)] + u.y * g[(1, a)])
    }

    /// The point's share of the integral of grad N_a . grad N_b.
    pub fn laplacian(&self) -> Matrix4<f64> {
        self.grad.transpose() * self.grad * self.weight
    }

    /// The point's share of the integral of N_a N_b.
    pub fn mass(&self) -> Matrix4<f64> {
        self.n * self.n.transpose() * self.weight
    }

    /// |u| over the element's length along u, which is 2 / sum |s . grad N| (Tezduyar & Park 1986).
    #[inline]
    pub fn crossing_rate(&self, u: Vector2<f64>) -> f64 {
        self.along(u).abs().sum() / 2.0
    }
}

#[derive(Clone, Copy)]
pub struct Element {
    pub shape: PlaneShape,
    corners: Matrix2x4<f64>,
}

impl Element {
    pub fn new(shape: PlaneShape, corners: [Point; 4]) -> Self {
        Self { shape, corners: Matrix2x4::from_columns(&corners) }
    }

    /// Columns are the derivatives of position by the local coordinates. A line is given unit width.
    #[inline]
    pub fn jacobian(&self, local: Point) -> Matrix2<f64> {
        let mut jacobian = self.corners * self.shape.derivatives(local).transpose();
        if self.shape == PlaneShape::Line {
            jacobian.m22 = 1.0;
        }
        jacobian
    }

    /// The point at `local`, weighted as a one-point rule.
    #[inline]
    pub fn at(&self, local: Point) -> QuadraturePoint {
        let (n, j) = (self.shape.values(local), self.jacobian(local));
        let determinant = j.m11 * j.m22 - j.m12 * j.m21;
        let inverse_transpose = Matrix2::new(j.m22, -j.m21, -j.m12, j.m11) * (1.0 / determinant);
        let grad = inverse_transpose * self.shape.derivatives(local);
        QuadraturePoint { x: self.corners * n, n, grad, weight: determinant * self.shape.size() }
    }

    pub fn centre(&self) -> QuadraturePoint {
        self.at(self.shape.point(0, 0.0))
    }

    /// The quadrature rule of `PlaneShape::point`.
    pub fn rule(self, abscissa: f64) -> impl Iterator<Item = QuadraturePoint> {
        let count = self.shape.corners();
        (0..count).map(move |corner| {
            let sample = self.at(self.shape.point(corner, abscissa));
            QuadraturePoint { weight: sample.weight / count as f64, ..sample }
        })
    }

    pub fn gauss(self) -> impl Iterator<Item = QuadraturePoint> {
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
            PlaneShape::Line => Some([jacobian.column(0).into(), Vector2::zeros()]),
            PlaneShape::Triangle => None,
            PlaneShape::Quadrilateral => Some([jacobian.column(0).into(), jacobian.column(1).into()]),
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
        let point = if self.shape == PlaneShape::Line { Point::new(point.x, 0.0) } else { point };
        let mut local = self.shape.point(0, 0.0);
        // From the first corner, since far from the origin a position has too few digits left for the cell.
        let origin = self.corners.column(0).into_owned();
        let arms = self.corners.map_with_location(|axis, _, coordinate| coordinate - origin[axis]);
        for _ in 0..20 {
            let change = self.jacobian(local).try_inverse()? * (point - origin - arms * self.shape.values(local));
            local += change;
            if change.amax() < 1e-8 {
                return Some(local);
            }
        }
        None
    }
}

/// The points that most element integrals need, for reuse.
#[derive(Clone)]
pub struct Geometry {
    pub element: Element,
    pub centre: QuadraturePoint,
    points: [QuadraturePoint; 4],
}

impl Geometry {
    pub fn new(element: Element) -> Self {
        let mut points = [QuadraturePoint::default(); 4];
        for (place, sample) in points.iter_mut().zip(element.gauss()) {
            *place = sample;
        }
        Self { element, centre: element.centre(), points }
    }

    #[inline]
    pub fn gauss(&self) -> &[QuadraturePoint] {
        &self.points[..self.element.shape.corners()]
    }
}
