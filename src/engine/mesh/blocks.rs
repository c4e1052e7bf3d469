//! Meshes made of four-sided blocks whose sides are straight or circular, by transfinite interpolation.

use std::collections::{BTreeMap, HashMap};

use nalgebra::{Rotation2, Vector2};

use super::{Cells, Groups, Key, Mesh, MeshError, Spacing, coincidence};
use crate::engine::element::Shape;

type Point = Vector2<f64>;

#[derive(Clone, Default)]
pub struct Side {
    pub name: Option<String>,
    /// Makes the side the shorter arc about this point.
    pub centre: Option<Point>,
}

pub struct Block {
    pub corners: [Point; 4],
    /// Side k joins corner k to the next.
    pub sides: [Side; 4],
    /// From the first corner to the second, and from the first to the fourth.
    pub spacing: [Spacing; 2],
}

impl Block {
    fn on_side(&self, side: usize, s: f64) -> Point {
        let (start, end) = (self.corners[side], self.corners[(side + 1) % 4]);
        let Some(centre) = self.sides[side].centre else { return start + (end - start) * s };
        let (from, to) = (start - centre, end - centre);
        centre + Rotation2::new(s * from.perp(&to).atan2(from.dot(&to))) * from
    }

    /// The Coons patch.
    fn at(&self, s: f64, t: f64) -> Point {
        let [a, b, c, d] = self.corners;
        let bilinear = (a * (1.0 - s) + b * s) * (1.0 - t) + (d * (1.0 - s) + c * s) * t;
        self.on_side(0, s) * (1.0 - t)
            + self.on_side(2, 1.0 - s) * t
            + self.on_side(3, 1.0 - t) * (1.0 - s)
            + self.on_side(1, t) * s
            - bilinear
    }
}

/// Gives the nodes that blocks share one number.
struct Welder {
    nodes: Vec<Point>,
    on_sides: HashMap<[i64; 2], usize>,
    tolerance: f64,
}

impl Welder {
    fn node(&mut self, point: Point, on_side: bool) -> usize {
        if on_side {
            let [i, j] = [point.x, point.y].map(|value| (value / self.tolerance).round() as i64);
            let mut near = (-1..=1).flat_map(|di| (-1..=1).map(move |dj| [i.saturating_add(di), j.saturating_add(dj)]));
            if let Some(&known) = near.find_map(|key| self.on_sides.get(&key)) {
                return known;
            }
            self.on_sides.insert([i, j], self.nodes.len());
        }
        self.nodes.push(point);
        self.nodes.len() - 1
    }
}

impl Mesh {
    pub fn blocks(blocks: &[Block]) -> Result<Self, MeshError> {
        let corners = || blocks.iter().flat_map(|block| block.corners).map(|corner| corner.push(0.0));
        let bounds = [corners().reduce(|a, b| a.inf(&b)), corners().reduce(|a, b| a.sup(&b))];
        let tolerance = coincidence(bounds.map(Option::unwrap_or_default));
        let mut welder = Welder { nodes: Vec::new(), on_sides: HashMap::new(), tolerance };
        let mut cells = Cells::default();
        let mut groups = Groups::new();
        let mut curved = BTreeMap::new();
        for block in blocks {
            let [s, t] = block.spacing.map(|spacing| spacing.positions(0.0, 1.0));
            let (ni, nj) = (s.len() - 1, t.len() - 1);
            let numbers: Vec<Vec<usize>> = (0..=nj)
                .map(|j| (0..=ni).map(|i| welder.node(block.at(s[i], t[j]), i % ni == 0 || j % nj == 0)).collect())
                .collect();
            let has_arc = block.sides.iter().any(|side| side.centre.is_some());
            for (i, j) in (0..nj).flat_map(|j| (0..ni).map(move |i| (i, j))) {
                let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
                let is_outer = [j == 0, i + 1 == ni, j + 1 == nj, i == 0];
                for side in 0..4 {
                    let [(i0, j0), (i1, j1)] = [corners[side], corners[(side + 1) % 4]];
                    let edge = Key::new([numbers[j0][i0], numbers[j1][i1]]);
                    if let Some(name) = block.sides[side].name.as_ref().filter(|_| is_outer[side]) {
                        groups.entry(name.clone()).or_default().push(edge);
                    }
                    // Inner edges bend too, or a thin cell on an arc would fold at second order.
                    if has_arc {
                        curved.insert(edge, block.at((s[i0] + s[i1]) / 2.0, (t[j0] + t[j1]) / 2.0).push(0.0));
                    }
                }
                cells.push(Shape::Quadrilateral, corners.map(|(i, j)| numbers[j][i]));
            }
        }
        let mesh = Self::new(welder.nodes.iter().map(|node| node.push(0.0)).collect(), cells, &groups)?;
        mesh.check_joined()?;
        Ok(Self { curved, ..mesh })
    }
}
