//! Finer meshes, whose vertices are the nodes of quadratic elements, and so lie on the true curves.

use std::sync::Arc;

use super::Space;
use crate::engine::element::{Lagrange, Shape};
use crate::engine::mesh::{Cells, Groups, Key, Mesh, MeshError};

/// Halves every edge. The new cells have the shape of the old.
pub fn halved(mesh: &Arc<Mesh>) -> Result<Mesh, MeshError> {
    mesh.check_curves()?;
    let space = Space::new(mesh, 2);
    let pieces = Shape::ALL.map(|shape| Lagrange::of(shape, 2).pieces());
    let mut cells = Cells::default();
    let mut curved = std::collections::BTreeMap::new();
    for cell in 0..mesh.cells.len() {
        let (shape, nodes) = (mesh.shape(cell), space.nodes_of(cell));
        for piece in &pieces[shape as usize] {
            cells.push(shape, piece.iter().map(|&node| nodes[node]));
            if mesh.curved.is_empty() {
                continue;
            }
            for edge in shape.edges() {
                let ends = edge.map(|corner| piece[corner]);
                let [from, to] = ends.map(|node| space.element(cell).nodes[node].local);
                curved.insert(Key::new(ends.map(|node| nodes[node])), mesh.position(cell, (from + to) / 2.0));
            }
            for side in shape.sides().iter().filter(|_| mesh.face_middles(cell).next().is_some()) {
                let middle = side.iter().map(|&corner| space.element(cell).nodes[piece[corner]].local / 4.0).sum();
                curved.insert(Key::new(side.iter().map(|&corner| nodes[piece[corner]])), mesh.position(cell, middle));
            }
        }
    }
    let groups = split_groups(&space);
    Ok(Mesh {
        curved,
        detached: mesh.detached.clone(),
        symmetry: mesh.symmetry.clone(),
        ..Mesh::new(space.nodes, cells, &groups)?
    })
}

/// Three straight quadrilaterals for each triangle, and four for each quadrilateral.
pub fn quadrilaterals(mesh: &Arc<Mesh>) -> Result<Mesh, MeshError> {
    let space = Space::new(mesh, 2);
    // A cell's centre is numbered straight after the middles of its sides.
    let mut vertices = mesh.vertices.clone();
    let mut numbers: Vec<Option<usize>> =
        (0..space.len()).map(|node| (node < vertices.len()).then_some(node)).collect();
    let mut cells = Cells::default();
    for cell in 0..mesh.cells.len() {
        let count = mesh.corners(cell).len();
        let mut ring = Vec::new();
        for &node in &space.nodes_of(cell)[..2 * count] {
            ring.push(*numbers[node].get_or_insert_with(|| {
                vertices.push(space.nodes[node]);
                vertices.len() - 1
            }));
        }
        for k in 0..count {
            let behind = ring[count + (k + count - 1) % count];
            cells.push(Shape::Quadrilateral, [ring[k], ring[count + k], vertices.len(), behind]);
        }
        vertices.push(mesh.position(cell, mesh.shape(cell).centre()));
    }
    let mut groups = split_groups(&space);
    for key in groups.values_mut().flatten() {
        *key = Key::new(key.vertices().filter_map(|node| numbers[node]));
    }
    Ok(Mesh {
        detached: mesh.detached.clone(),
        symmetry: mesh.symmetry.clone(),
        ..Mesh::new(vertices, cells, &groups)?
    })
}

/// Each named part as the corners, edges or faces into which the nodes divide it.
fn split_groups(space: &Space) -> Groups {
    let pieces = Shape::ALL.map(|shape| Lagrange::of(shape, space.order).pieces());
    let mut groups = Groups::new();
    for (name, parts) in &space.mesh.groups {
        let mut keys = Vec::new();
        for part in parts {
            let on_part: Vec<usize> = space.element(part.cell).nodes_on(part.corners).collect();
            for piece in &pieces[space.mesh.shape(part.cell) as usize] {
                let own: Vec<usize> = piece.iter().copied().filter(|node| on_part.contains(node)).collect();
                if own.len() == part.corners.count_ones() as usize {
                    keys.push(Key::new(own.into_iter().map(|node| space.nodes_of(part.cell)[node])));
                }
            }
        }
        keys.sort_unstable();
        keys.dedup();
        groups.insert(name.clone(), keys);
    }
    groups
}
