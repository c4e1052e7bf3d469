//! Splitting every cell at the middles of its sides, on the true curve where that is known.

use std::collections::HashMap;

use super::{Cell, Mesh, MeshError, Parent, Point, edge_key};
use crate::engine::element::{Shape, quadratic};

impl Mesh {
    /// Four cells for each, of the same shape.
    pub fn halved(&self) -> Result<Self, MeshError> {
        let mut mesh = self.second_order()?;
        if !self.curved.is_empty() {
            for (parent, children) in mesh.parents.iter().zip(mesh.cells.chunks(4)) {
                let local = |node: usize| {
                    quadratic::position(parent.shape, parent.nodes.iter().position(|&n| n == node).unwrap_or(0))
                };
                for [a, b] in children.iter().flat_map(Cell::sides) {
                    let middle = quadratic::sample(parent, &mesh.nodes, (local(a) + local(b)) / 2.0).x;
                    mesh.curved.insert(edge_key([a, b]), middle);
                }
            }
        }
        mesh.parents.clear();
        Ok(mesh)
    }

    /// The nodes of quadratic elements, with four cells to draw each.
    pub fn second_order(&self) -> Result<Self, MeshError> {
        let (mut mesh, parents) = self.split(false)?;
        for (cell, parent) in parents.iter().enumerate() {
            let rule = quadratic::rule(parent.shape);
            if let Some(point) =
                rule.iter().map(|(at, _)| quadratic::sample(parent, &mesh.nodes, *at)).find(|p| p.jacobian <= 0.0)
            {
                return Err(MeshError::Tangled { cell, near: point.x });
            }
        }
        mesh.parents = parents;
        Ok(mesh)
    }

    /// Three quadrilaterals for each triangle and four for each quadrilateral.
    pub fn quadrilaterals(&self) -> Result<Self, MeshError> {
        Ok(self.split(true)?.0)
    }

    fn split(&self, into_quadrilaterals: bool) -> Result<(Self, Vec<Parent>), MeshError> {
        let mut nodes = self.nodes.clone();
        let mut middles: HashMap<[usize; 2], usize> = HashMap::new();
        let (mut cells, mut parents) = (Vec::new(), Vec::new());
        for cell in &self.cells {
            let (corners, count) = (cell.corners(), cell.corners().len());
            let mut add = |point: Point| {
                nodes.push(point);
                nodes.len() - 1
            };
            let mut middle_of = |edge: [usize; 2]| {
                *middles
                    .entry(edge)
                    .or_insert_with(|| add(self.curved.get(&edge).copied().unwrap_or_else(|| self.middle(edge))))
            };
            let mut inner: Vec<usize> = cell.sides().map(edge_key).map(&mut middle_of).collect();
            let beside = |k: usize| (inner[k], inner[(k + count - 1) % count]);
            if cell.shape == Shape::Triangle && !into_quadrilaterals {
                cells.extend((0..3).map(|k| Cell::new(&[corners[k], beside(k).0, beside(k).1])));
                cells.push(Cell::new(&inner));
            } else {
                let mean = |list: &[usize]| list.iter().map(|&node| nodes[node]).sum::<Point>() / count as f64;
                // The centre of the serendipity cell through these nodes.
                let pull = if count == 4 { 2.0 } else { 4.0 / 3.0 };
                let centre = mean(&inner) * pull - mean(corners) * (pull - 1.0);
                cells.extend((0..count).map(|k| Cell::new(&[corners[k], beside(k).0, nodes.len(), beside(k).1])));
                inner.push(nodes.len());
                nodes.push(centre);
            }
            parents.push(Parent { shape: cell.shape, nodes: [corners, &inner].concat() });
        }
        let halves =
            |&[a, b]: &[usize; 2]| middles.get(&edge_key([a, b])).map_or(vec![[a, b]], |&m| vec![[a, m], [m, b]]);
        let groups =
            self.groups.iter().map(|(name, edges)| (name.clone(), edges.iter().flat_map(halves).collect())).collect();
        Ok((Self::new(nodes, cells, groups)?, parents))
    }
}
