//! The points at which something is evaluated, grouped into blocks of cells that share a rule.

use std::collections::BTreeMap;

use crate::engine::element::{Lagrange, Position, Rule, Shape};
use crate::engine::mesh::{Facet, Mesh, Spot};
use crate::engine::plane::Slice;
use crate::engine::space::{Path, Stretch};

/// What the weights of a rule stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Volume,
    Surface,
    /// The whole cell's volume, for its one point.
    Cell,
    /// They are final as they are.
    Given,
}

pub struct Block {
    pub shape: Shape,
    /// The side that the points are on, if the normal is to be known.
    pub side: Option<usize>,
    pub rule: Rule,
    pub cells: Vec<usize>,
    /// The rule's one point stands for the centroid of the file's cell that each is a piece of.
    pub at_centroids: bool,
}

pub struct Places {
    pub measure: Measure,
    pub blocks: Vec<Block>,
}

/// The triangles that make up a slice, each with the cell that it cuts.
pub fn triangles(slice: &Slice) -> impl Iterator<Item = (usize, [Position; 3])> {
    slice.mesh.cells.iter().zip(&slice.cut_cells).flat_map(|(polygon, &cell)| {
        let nodes = polygon.corners();
        let triangle = |side: &[usize]| [nodes[0], side[0], side[1]].map(|node| slice.stations[node].position);
        nodes[1..].windows(2).map(triangle).map(move |corners| (cell, corners))
    })
}

impl Places {
    pub(super) fn in_cells(
        mesh: &Mesh,
        cells: impl Iterator<Item = usize>,
        rule: impl Fn(Shape) -> Rule,
    ) -> Vec<Block> {
        let mut by_shape: BTreeMap<Shape, Vec<usize>> = BTreeMap::new();
        for cell in cells {
            by_shape.entry(mesh.shape(cell)).or_default().push(cell);
        }
        by_shape
            .into_iter()
            .map(|(shape, cells)| Block { shape, side: None, rule: rule(shape), cells, at_centroids: false })
            .collect()
    }

    /// `rule` gives the points on a side of a shape.
    pub fn on_facets(mesh: &Mesh, facets: &[Facet], measure: Measure, rule: impl Fn(Shape, usize) -> Rule) -> Self {
        let mut by_side: BTreeMap<(Shape, usize), Vec<usize>> = BTreeMap::new();
        for facet in facets {
            by_side.entry((mesh.shape(facet.cell), facet.side)).or_default().push(facet.cell);
        }
        let block = |((shape, side), cells)| Block {
            shape,
            side: Some(side),
            rule: rule(shape, side),
            cells,
            at_centroids: false,
        };
        Self { measure, blocks: by_side.into_iter().map(block).collect() }
    }

    pub fn cell_quadrature(mesh: &Mesh, cells: impl Iterator<Item = usize>, degree: usize) -> Self {
        let blocks = Self::in_cells(mesh, cells, |shape| Rule::of_degree(shape, degree).clone());
        Self { measure: Measure::Volume, blocks }
    }

    /// The points of every cell's quadrature rule, for values that are not to be integrated.
    pub fn cell_points(mesh: &Mesh, degree: usize) -> Self {
        Self { measure: Measure::Given, ..Self::cell_quadrature(mesh, 0..mesh.cells.len(), degree) }
    }

    pub fn facet_quadrature(mesh: &Mesh, facets: &[Facet], degree: usize) -> Self {
        // The axis has no area, and a term that divides by the radius has no value there.
        let facets: Vec<Facet> = facets.iter().copied().filter(|&facet| !mesh.is_on_axis(facet)).collect();
        Self::on_facets(mesh, &facets, Measure::Surface, |shape, side| Rule::on_side(shape, side, degree))
    }

    /// Every cell's nodes of this order, in the element's own order.
    pub fn nodes(mesh: &Mesh, order: usize) -> Self {
        let rule = |shape| Rule::at(Lagrange::of(shape, order).nodes.iter().map(|node| node.local).collect());
        Self { measure: Measure::Given, blocks: Self::in_cells(mesh, 0..mesh.cells.len(), rule) }
    }

    /// One block for each.
    pub fn spots(mesh: &Mesh, spots: impl Iterator<Item = Spot>) -> Self {
        let block = |Spot { cell, local }| Block {
            shape: mesh.shape(cell),
            side: None,
            rule: Rule::at(vec![local]),
            cells: vec![cell],
            at_centroids: false,
        };
        Self { measure: Measure::Given, blocks: spots.map(block).collect() }
    }

    /// A rule of this degree on each triangle of a slice, one block for each.
    pub fn on_slice(mesh: &Mesh, slice: &Slice, degree: usize) -> Self {
        let on_triangle = Rule::of_degree(Shape::Triangle, degree);
        let block = |(cell, [origin, second, third]): (usize, [Position; 3])| {
            let (mapping, a, b) = (mesh.mapping(cell), second - origin, third - origin);
            let local = |point: &Position| {
                mapping.local(origin + a * point.x + b * point.y).unwrap_or(Position::repeat(f64::NAN))
            };
            let weights = on_triangle.weights.iter().map(|weight| weight * a.cross(&b).norm()).collect();
            let rule = Rule { points: on_triangle.points.iter().map(local).collect(), weights };
            Block { shape: mesh.shape(cell), side: None, rule, cells: vec![cell], at_centroids: false }
        };
        Self { measure: Measure::Given, blocks: triangles(slice).map(block).collect() }
    }

    /// A rule of the reference line on each stretch, one block for each. Cells that share a stretch share its weight.
    pub fn along(mesh: &Mesh, path: &Path, stretches: &[Stretch], on_line: &Rule) -> Self {
        let mut blocks = Vec::new();
        for sharing in stretches.chunk_by(Stretch::coincides_with) {
            for &Stretch { cell, span: [from, to] } in sharing {
                let (shape, mapping) = (mesh.shape(cell), mesh.mapping(cell));
                let position = |point: &Position| path.at(from + (to - from) * (point.x + 1.0) / 2.0);
                let local = |point: &Position| mapping.local(position(point)).unwrap_or(Position::repeat(f64::NAN));
                let share = (to - from) / 2.0 / sharing.len() as f64;
                let rule = Rule {
                    points: on_line.points.iter().map(local).collect(),
                    weights: on_line
                        .points
                        .iter()
                        .zip(&on_line.weights)
                        .map(|(point, weight)| weight * share * mesh.girth(position(point)))
                        .collect(),
                };
                blocks.push(Block { shape, side: None, rule, cells: vec![cell], at_centroids: false });
            }
        }
        Self { measure: Measure::Given, blocks }
    }
}
