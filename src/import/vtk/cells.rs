//! VTK's types of cell.

use super::dataset::Faces;
use super::{Dataset, damaged};
use crate::engine::element::{HIGHEST_READ_ORDER, Shape};
use crate::error::{Error, Result};

pub mod kind {
    pub const VERTEX: u8 = 1;
    pub const POLY_VERTEX: u8 = 2;
    pub const LINE: u8 = 3;
    pub const POLY_LINE: u8 = 4;
    pub const STRIP: u8 = 6;
    pub const POLYGON: u8 = 7;
    pub const PIXEL: u8 = 8;
    pub const VOXEL: u8 = 11;
    pub const POLYHEDRON: u8 = 42;
}

/// Clipping ears takes the cube of this.
pub const MOST_CORNERS: usize = 500;
const LAGRANGE_WEDGE: u8 = 73;
const OTHER_CELLS: &str = "write linear, quadratic or Lagrange cells, or have ParaView's Tessellate filter cut them up";
const FIVE_SIDED_PRISM: [&[usize]; 7] =
    [&[0, 1, 6, 5], &[1, 2, 7, 6], &[2, 3, 8, 7], &[3, 4, 9, 8], &[4, 0, 5, 9], &[0, 1, 2, 3, 4], &[5, 6, 7, 8, 9]];
const SIX_SIDED_PRISM: [&[usize]; 8] = [
    &[0, 1, 7, 6],
    &[1, 2, 8, 7],
    &[2, 3, 9, 8],
    &[3, 4, 10, 9],
    &[4, 5, 11, 10],
    &[5, 0, 6, 11],
    &[0, 1, 2, 3, 4, 5],
    &[6, 7, 8, 9, 10, 11],
];
const WEDGE: [&[usize]; 5] = [&[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5], &[0, 1, 2], &[3, 5, 4]];
const WEDGE_EDGES: [[usize; 2]; 9] = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];
const PYRAMID: [&[usize]; 5] = [&[0, 1, 2, 3], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]];
const PYRAMID_EDGES: [[usize; 2]; 8] = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4]];

#[derive(Clone, Copy)]
pub enum Family {
    /// Of the order that its count of points gives.
    Lagrange(Shape),
    /// Quadratic, with no node on a face or inside.
    Serendipity(Shape),
    /// Of first order, with its corners in the order of a grid.
    Aligned(Shape),
    /// Its faces, with the quadrilaterals first, and the edges that can have a node.
    Solid(&'static [&'static [usize]], &'static [[usize; 2]]),
    Points,
    PolyLine,
    Strip,
    Polygon,
    Polyhedron,
}

/// A type's name, its family, and its number of points where that is fixed.
fn describe(kind: u8) -> Option<(&'static str, Family, Option<usize>)> {
    use {Family::*, Shape::*};
    Some(match kind {
        0..=2 => ("vertex", Points, None),
        3 => ("line", Lagrange(Line), Some(2)),
        4 => ("broken line", PolyLine, None),
        5 => ("triangle", Lagrange(Triangle), Some(3)),
        6 => ("strip", Strip, None),
        7 => ("polygon", Polygon, None),
        8 => ("pixel", Aligned(Quadrilateral), Some(4)),
        9 => ("quadrilateral", Lagrange(Quadrilateral), Some(4)),
        10 => ("tetrahedron", Lagrange(Tetrahedron), Some(4)),
        11 => ("voxel", Aligned(Hexahedron), Some(8)),
        12 => ("hexahedron", Lagrange(Hexahedron), Some(8)),
        13 => ("wedge", Solid(&WEDGE, &WEDGE_EDGES), Some(6)),
        14 => ("pyramid", Solid(&PYRAMID, &PYRAMID_EDGES), Some(5)),
        15 => ("five-sided prism", Solid(&FIVE_SIDED_PRISM, &[]), Some(10)),
        16 => ("six-sided prism", Solid(&SIX_SIDED_PRISM, &[]), Some(12)),
        21 => ("quadratic line", Lagrange(Line), Some(3)),
        22 => ("quadratic triangle", Lagrange(Triangle), Some(6)),
        23 => ("quadratic quadrilateral", Serendipity(Quadrilateral), Some(8)),
        24 => ("quadratic tetrahedron", Lagrange(Tetrahedron), Some(10)),
        25 => ("quadratic hexahedron", Serendipity(Hexahedron), Some(20)),
        26 => ("quadratic wedge", Solid(&WEDGE, &WEDGE_EDGES), Some(15)),
        27 => ("quadratic pyramid", Solid(&PYRAMID, &PYRAMID_EDGES), Some(13)),
        28 => ("biquadratic quadrilateral", Lagrange(Quadrilateral), Some(9)),
        29 => ("triquadratic hexahedron", Lagrange(Hexahedron), Some(27)),
        32 => ("biquadratic wedge", Solid(&WEDGE, &WEDGE_EDGES), Some(18)),
        35 => ("cubic line", Lagrange(Line), Some(4)),
        42 => ("polyhedron", Polyhedron, None),
        68 => ("Lagrange line", Lagrange(Line), None),
        69 => ("Lagrange triangle", Lagrange(Triangle), None),
        70 => ("Lagrange quadrilateral", Lagrange(Quadrilateral), None),
        71 => ("Lagrange tetrahedron", Lagrange(Tetrahedron), None),
        72 => ("Lagrange hexahedron", Lagrange(Hexahedron), None),
        LAGRANGE_WEDGE => ("Lagrange wedge", Solid(&WEDGE, &WEDGE_EDGES), None),
        _ => return None,
    })
}

pub fn family(kind: u8) -> Family {
    describe(kind).map_or(Family::Points, |(_, family, _)| family)
}

pub fn kind_name(kind: u8) -> &'static str {
    describe(kind).map_or("unknown", |(name, ..)| name)
}

pub fn dimension(kind: u8) -> usize {
    match family(kind) {
        Family::Lagrange(shape) | Family::Serendipity(shape) | Family::Aligned(shape) => shape.dimension(),
        Family::Points => 0,
        Family::PolyLine => 1,
        Family::Strip | Family::Polygon => 2,
        Family::Solid(..) | Family::Polyhedron => 3,
    }
}

/// `None` if no order that we read has so many points.
pub fn order(kind: u8, points: usize) -> Option<usize> {
    match family(kind) {
        Family::Lagrange(shape) => (1..=HIGHEST_READ_ORDER).find(|&k| {
            let axes = 1..=shape.dimension();
            points
                == if shape.is_simplex() {
                    axes.fold(1, |count, d| count * (k + d) / d)
                } else {
                    axes.map(|_| k + 1).product()
                }
        }),
        Family::Serendipity(_) => Some(2),
        Family::Solid(..) if kind == LAGRANGE_WEDGE => {
            [6, 18].iter().position(|&known| known == points).map(|index| index + 1)
        }
        Family::Solid(_, edges) => Some(if points > 6 && !edges.is_empty() { 2 } else { 1 }),
        Family::Polygon => (points <= MOST_CORNERS).then_some(1),
        _ => Some(1),
    }
}

/// About how many elements a cell becomes.
pub fn piece_count(dataset: &Dataset, cell: usize) -> usize {
    let points = dataset.cells.of(cell).len();
    match family(dataset.kinds[cell]) {
        Family::Polyhedron => dataset.polyhedra[&cell].iter().map(Vec::len).sum(),
        Family::Solid(sides, []) => 4 * sides.len(),
        Family::Solid(..) => 3,
        Family::Polygon if points == 4 => 1,
        Family::Polygon | Family::Strip | Family::PolyLine => points.saturating_sub(2).max(1),
        _ => 1,
    }
}

fn unread_kind(kind: u8) -> Error {
    let name = match kind {
        30 | 31 | 33 => " (quadratic one way and linear another)",
        34 => " (seven-node triangles)",
        36 => " (quadratic polygons)",
        37 => " (19-node pyramids)",
        41 => " (convex point sets)",
        74 => " (Lagrange pyramids)",
        75..=81 => " (Bézier cells)",
        _ => "",
    };
    Error::new(format!("VTK's cells of type {kind}{name} are not read")).remedy(OTHER_CELLS)
}

/// `degrees` are the cell's `HigherOrderDegrees`, if the file has any.
pub fn check(kind: u8, points: usize, degrees: &[f64]) -> Result<()> {
    let (name, family, count) = describe(kind).ok_or_else(|| unread_kind(kind))?;
    if count.is_some_and(|count| count != points) {
        return Err(damaged(format!("a {name} has {points} points")));
    }
    let refuse = |reason: String| {
        let remedy = "have ParaView's Tessellate filter cut it up";
        Err(Error::new(format!("a {name} of {points} points is not read: {reason}")).remedy(remedy))
    };
    let axes = match family {
        Family::Lagrange(shape) if count.is_none() && !shape.is_simplex() => shape.dimension(),
        Family::Solid(..) if count.is_none() => 3,
        _ => 0,
    };
    let degrees = degrees.get(..axes).unwrap_or_default();
    if degrees.iter().any(|&degree| degree > 0.0 && degree != degrees[0]) {
        return refuse(format!("its order differs by direction, {degrees:?}").replace(".0", ""));
    }
    match family {
        _ if order(kind, points).is_some() => Ok(()),
        Family::Polygon => refuse(format!("the limit is {MOST_CORNERS}")),
        Family::Solid(..) => refuse("only wedges of order 1 and 2 are, with 6 and 18".to_owned()),
        _ => refuse(format!("its order must be the same each way, and at most {HIGHEST_READ_ORDER}")),
    }
}

/// The faces of a solid of first order. Empty for any other cell.
pub fn faces(dataset: &Dataset, cell: usize) -> Faces {
    let points = dataset.cells.of(cell);
    let of = |sides: &[&[usize]], corners: &[usize]| {
        sides.iter().map(|side| side.iter().map(|&at| corners[at]).collect()).collect()
    };
    match family(dataset.kinds[cell]) {
        Family::Polyhedron => dataset.polyhedra[&cell].clone(),
        Family::Solid(sides, _) if order(dataset.kinds[cell], points.len()) == Some(1) => of(sides, points),
        Family::Aligned(Shape::Hexahedron) => of(Shape::Hexahedron.sides(), &in_turn(points)),
        Family::Lagrange(shape) if shape.dimension() == 3 && points.len() == shape.corners().len() => {
            of(shape.sides(), points)
        }
        _ => Faces::new(),
    }
}

/// A pixel's or a voxel's corners, in the order of a quadrilateral's or a hexahedron's.
pub fn in_turn(points: &[usize]) -> Vec<usize> {
    [0, 1, 3, 2, 4, 5, 7, 6][..points.len()].iter().map(|&at| points[at]).collect()
}
