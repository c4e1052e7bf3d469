//! The two-node line on [-1, 1].

use nalgebra::{Matrix2x4, Vector4};

use crate::engine::mesh::Point;

#[inline]
pub fn values(local: Point) -> Vector4<f64> {
    Vector4::new((1.0 - local.x) / 2.0, (1.0 + local.x) / 2.0, 0.0, 0.0)
}

#[inline]
pub fn derivatives() -> Matrix2x4<f64> {
    Matrix2x4::new(-0.5, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
}

#[inline]
pub fn point(corner: usize, spread: f64) -> Point {
    Point::new(if corner == 0 { -spread } else { spread }, 0.0)
}
