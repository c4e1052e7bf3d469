//! The three-node triangle with corners (0, 0), (1, 0) and (0, 1).

use nalgebra::{Matrix2x4, Vector4};

use super::GAUSS;
use crate::engine::mesh::Point;

#[inline]
pub fn values(local: Point) -> Vector4<f64> {
    Vector4::new(1.0 - local.x - local.y, local.x, local.y, 0.0)
}

#[inline]
pub fn derivatives() -> Matrix2x4<f64> {
    Matrix2x4::new(-1.0, 1.0, 0.0, 0.0, -1.0, 0.0, 1.0, 0.0)
}

#[inline]
pub fn point(corner: usize, spread: f64) -> Point {
    // The rule that is exact for quadratics has its points half-way to the corners.
    let reach = if spread <= GAUSS { spread / GAUSS / 2.0 } else { 1.0 - (1.0 - spread) / (1.0 - GAUSS) / 2.0 };
    Point::repeat((1.0 - reach) / 3.0) + Point::new(f64::from(corner == 1), f64::from(corner == 2)) * reach
}
