//! What the linear solvers are told of the unknowns: where each is, and of which field.

use crate::engine::element::Position;
use crate::engine::linear::{Compact, Layout};
use crate::engine::solve::system::System;
use crate::engine::space::{Constraints, Space};

/// Each field that an unknown moves at its node, with the weight. Only an unknown that slides has several.
fn components<'a>(system: &'a System, unknown: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
    let (first, node) = system.owner(unknown);
    let whole = system.equations.unknowns.iter().filter(move |own| own.fields.contains(&first));
    whole.flat_map(|own| own.fields.clone()).filter_map(move |field| {
        let links = system.constraints.links(system.offsets[field] + node);
        Some((field, links.iter().find(|link| link.unknown == unknown)?.weight))
    })
}

pub fn positions(system: &System) -> Vec<Position> {
    let owners = (0..system.constraints.unknowns()).map(|unknown| system.owner(unknown));
    owners.map(|(field, node)| system.equations.form.spaces.of_field[field].nodes[node]).collect()
}

pub fn of(system: &System) -> Layout {
    let (count, spaces) = (system.constraints.unknowns(), &system.equations.form.spaces);
    let strongest = |unknown: usize| {
        let found = components(system, unknown).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        found.map_or((0, 1.0), |(field, weight)| (field as u8, weight.signum()))
    };
    let (fields, signs) = (0..count).map(strongest).unzip();
    let from_vertices = (spaces.highest.order > 1).then(|| {
        let homes: Vec<Homes> = spaces.of_field.iter().map(|space| Homes::new(space)).collect();
        Compact::new([count; 2], &|unknown, row| {
            let node = system.owner(unknown).1;
            for (field, weight) in components(system, unknown) {
                for (vertex, share) in homes[field].vertex_shares(node) {
                    for link in system.constraints.links(system.offsets[field] + vertex) {
                        row.add(link.unknown, weight * share * link.weight);
                    }
                }
            }
        })
    });
    Layout { positions: positions(system), fields, signs, from_vertices }
}

/// For the unknowns of one scalar space.
pub fn of_scalar(space: &Space, constraints: &Constraints) -> Layout {
    let mut layout = Layout::scalar(constraints.owners.iter().map(|&node| space.nodes[node]).collect());
    if space.order > 1 {
        let homes = Homes::new(space);
        layout.from_vertices = Some(Compact::new([constraints.unknowns(); 2], &|unknown, row| {
            for (vertex, share) in homes.vertex_shares(constraints.owners[unknown]) {
                for link in constraints.links(vertex) {
                    row.add(link.unknown, share);
                }
            }
        }));
    }
    layout
}

/// For each node of a space, a cell that has it.
struct Homes<'a> {
    space: &'a Space,
    cells: Vec<usize>,
}

impl<'a> Homes<'a> {
    fn new(space: &'a Space) -> Self {
        Self { space, cells: space.spread_to_nodes(&(0..space.mesh.cells.len()).collect::<Vec<_>>()) }
    }

    /// A first-order function at a node, from its values at the vertices. A cell's constant stands for itself.
    fn vertex_shares(&self, node: usize) -> Vec<(usize, f64)> {
        let (space, cell) = (self.space, self.cells[node]);
        let Some(place) = space.nodes_of(cell).iter().position(|&own| own == node).filter(|_| space.order > 1) else {
            return vec![(node, 1.0)];
        };
        let whole = space.order.pow(3) as f64;
        let shares = space.element(cell).nodes[place].shares.iter();
        shares.map(|&(corner, share)| (space.mesh.corners(cell)[corner], share as f64 / whole)).collect()
    }
}
