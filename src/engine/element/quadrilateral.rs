//! The four-node bilinear quadrilateral on [-1, 1]^2.

use nalgebra::{Matrix2x4, Vector4};

use crate::engine::mesh::Point;

const XI: [f64; 4] = [-1.0, 1.0, 1.0, -1.0];
const ETA: [f64; 4] = [-1.0, -1.0, 1.0, 1.0];

#[inline]
pub fn values(local: Point) -> Vector4<f64> {
    Vector4::from_fn(|a, _| (1.0 + XI[a] * local.x) * (1.0 + ETA[a] * local.y) / 4.0)
}

#[inline]
pub fn derivatives(local: Point) -> Matrix2x4<f64> {
    Matrix2x4::from_fn(|axis, a| match axis {
        0 => XI[a] * (1.0 + ETA[a] * local.y) / 4.0,
        _ => ETA[a] * (1.0 + XI[a] * local.x) / 4.0,
    })
}

#[inline]
pub fn point(corner: usize, spread: f64) -> Point {
    Point::new(XI[corner], ETA[corner]) * spread
}
