//! The geometry of cutting polygons into triangles, and polyhedra into tetrahedra.

use nalgebra::Matrix3;

use crate::engine::element::Position;

/// Twice the area of a polygon, along its normal.
pub fn area_vector(ring: &[Position]) -> Position {
    (1..ring.len().saturating_sub(1)).map(|at| (ring[at] - ring[0]).cross(&(ring[at + 1] - ring[0]))).sum()
}

fn mean(points: &[Position]) -> Position {
    points.iter().sum::<Position>() / points.len() as f64
}

/// By clipping ears, so that a polygon need not be convex. `ring` holds the corners' positions, and the result places in it.
pub fn triangles(ring: &[Position]) -> Vec<[usize; 3]> {
    let normal = area_vector(ring);
    let turn = |[a, b, c]: [usize; 3]| (ring[b] - ring[a]).cross(&(ring[c] - ring[a])).dot(&normal);
    let flat = 1e-9 * normal.norm_squared();
    let mut left: Vec<usize> = (0..ring.len()).collect();
    let mut triangles = Vec::new();
    while left.len() >= 3 {
        let around = |at: usize| [left.len() - 1, 0, 1].map(|offset| left[(at + offset) % left.len()]);
        let is_ear = |&at: &usize| {
            let [a, b, c] = around(at);
            let is_apart = |other: &&usize| [a, b, c].iter().all(|&own| ring[own] != ring[**other]);
            let is_inside = |&other: &usize| {
                [[a, b, other], [b, c, other], [c, a, other]].into_iter().all(|own| turn(own) >= -flat)
            };
            turn([a, b, c]) > flat && !left.iter().filter(is_apart).any(is_inside)
        };
        // A polygon from which no triangle can be clipped has zero area.
        let Some(at) = (0..left.len()).find(is_ear) else { break };
        triangles.push(around(at));
        left.remove(at);
    }
    triangles
}

/// Whether every corner turns the same way, and none is a hanging node on a straight edge.
pub fn is_convex(ring: &[Position]) -> bool {
    /// The least area that a corner may cut off, against the whole.
    const SLIVER: f64 = 1e-3;
    let normal = area_vector(ring);
    let corner = |at: usize| [0, 1, 2].map(|step| ring[(at + step) % ring.len()]);
    (0..ring.len()).all(|at| area_vector(&corner(at)).dot(&normal) > SLIVER * normal.norm_squared())
}

/// Whether any of its diagonals cut a face into the same surface, without slivers.
pub fn is_flat_and_convex(ring: &[Position]) -> bool {
    /// Against the face's width.
    const WARP: f64 = 1e-6;
    let normal = area_vector(ring);
    let is_in_plane = |corner: &Position| (corner - ring[0]).dot(&normal).abs() <= WARP * normal.norm().powf(1.5);
    is_convex(ring) && ring.iter().all(is_in_plane)
}

/// Each corner's share in the centre of a face: the centroid of the triangles from the mean of its corners, which is
/// where finite volume codes put it. For four corners it is that mean, through which a hexahedron's side passes.
pub fn centre_shares(ring: &[Position]) -> Vec<f64> {
    let (count, middle) = (ring.len(), mean(ring));
    let areas: Vec<f64> =
        (0..count).map(|at| area_vector(&[middle, ring[at], ring[(at + 1) % count]]).norm()).collect();
    let whole: f64 = areas.iter().sum();
    let even = 1.0 / count as f64;
    let share = |at: usize| (even + (areas[at] + areas[(at + count - 1) % count]) / whole) / 3.0;
    (0..count).map(|at| if count > 4 && whole > 0.0 { share(at) } else { even }).collect()
}

/// Whether the triangles from a point to each edge all face the same way.
pub fn can_be_fanned(ring: &[Position], centre: Position) -> bool {
    let normal = area_vector(ring);
    let blade = |at: usize| area_vector(&[centre, ring[at], ring[(at + 1) % ring.len()]]);
    (0..ring.len()).all(|at| blade(at).dot(&normal) > 1e-9 * normal.norm_squared())
}

/// Six times the volume between a triangle and a point, which is positive behind it.
pub fn volume_behind([a, b, c]: [Position; 3], point: Position) -> f64 {
    (b - a).cross(&(c - a)).dot(&(a - point))
}

/// A point that is behind all the outward triangles of a polyhedron or, if there is none, least far in front of any.
/// It is given as each corner's share, which reproduces a linear field. `None` for a polyhedron that is flat.
pub fn apex_shares(corners: &[Position], surface: &[[Position; 3]]) -> Option<Vec<f64>> {
    /// A depth that leaves no sliver, against the spread of the corners.
    const DEEP_ENOUGH: f64 = 0.02;
    const STEPS: i32 = 300;
    let (centre, count) = (mean(corners), corners.len() as f64);
    // Measured against the corners' own spread each way, a thin cell of a boundary layer is as round as any other.
    let spread: Matrix3<f64> = corners.iter().map(|corner| (corner - centre) * (corner - centre).transpose()).sum();
    let rounding = (spread / count).cholesky()?.l().try_inverse()?;
    let rounded = |point: &Position| rounding * (point - centre);
    let plane = |triangle: &[Position; 3]| {
        let own = triangle.each_ref().map(rounded);
        area_vector(&own).try_normalize(0.0).map(|outward| (outward, outward.dot(&own[0])))
    };
    let planes: Vec<(Position, f64)> = surface.iter().filter_map(plane).collect();
    // Walk away from the nearest plane, in ever shorter steps, and keep the deepest point on the way.
    let (mut point, mut best) = (Position::zeros(), (f64::NEG_INFINITY, Position::zeros()));
    for step in 0..STEPS {
        let depths = planes.iter().map(|(outward, offset)| (offset - outward.dot(&point), outward));
        let (depth, outward) = depths.min_by(|a, b| a.0.total_cmp(&b.0))?;
        if depth > best.0 {
            best = (depth, point);
        }
        if depth >= DEEP_ENOUGH {
            break;
        }
        point -= outward * 0.2 * 0.97f64.powi(step);
    }
    Some(corners.iter().map(|corner| (1.0 + rounded(corner).dot(&best.1)) / count).collect())
}
