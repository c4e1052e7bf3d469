//! What a flow's boundary entries mean for each node's velocity.

use std::collections::BTreeMap;

use super::flow::{Kind, Problem};
use super::sliding::{Freedom, sliding_freedoms};
use crate::engine::element::Position;
use crate::engine::function::VectorFunction;
use crate::engine::space::Space;
use crate::engine::space::boundary::Owners;

pub struct Walls<'a> {
    pub owners: Owners,
    pub given: Vec<(usize, &'a VectorFunction)>,
    pub slipping: Vec<usize>,
    /// These three hold indices into `Mesh::boundary`.
    pub slip_facets: Vec<usize>,
    pub tractions: Vec<(usize, &'a VectorFunction)>,
    /// The facets that carry a traction, given or zero.
    pub open: Vec<usize>,
    /// For the nodes of closed facets, the freedom that only stops flow through those.
    impermeable: BTreeMap<usize, Freedom>,
}

impl<'a> Walls<'a> {
    pub fn new(space: &Space, problem: &'a Problem) -> Self {
        let mut walls = Self {
            owners: Owners::new(space, &problem.boundary),
            given: Vec::new(),
            slipping: Vec::new(),
            slip_facets: Vec::new(),
            tractions: Vec::new(),
            open: Vec::new(),
            impermeable: BTreeMap::new(),
        };
        let mut closed = Vec::new();
        for (index, (&facet, is_false)) in space.mesh.boundary.iter().zip(space.mesh.false_boundary()).enumerate() {
            let owner = walls.owners.of_facet[index];
            match problem.kind(owner) {
                None if is_false => {}
                None => walls.open.push(index),
                Some(Kind::Traction(traction)) => {
                    walls.open.push(index);
                    walls.tractions.push((index, traction));
                }
                Some(kind) => {
                    closed.push(facet);
                    if matches!(kind, Kind::Slip) {
                        walls.slip_facets.push(index);
                    }
                    // A slipping node would leak through the wall that it meets.
                    for node in space.facet_nodes(facet) {
                        if let (Kind::Velocity(_), Some(Kind::Slip)) = (kind, problem.kind(walls.owners.of_node[node]))
                        {
                            walls.owners.of_node[node] = owner;
                        }
                    }
                }
            }
        }
        walls.impermeable = sliding_freedoms(space, &closed);
        for (node, condition) in walls.owners.nodes(&problem.boundary) {
            match &condition.kind {
                Kind::Velocity(velocity) => walls.given.push((node, velocity)),
                _ => walls.slipping.push(node),
            }
        }
        walls
    }

    /// How a node of the boundary could move without passing through it.
    pub fn sliding_freedom(&self, node: usize) -> Freedom {
        self.impermeable.get(&node).copied().unwrap_or(Freedom::Fixed)
    }

    pub fn is_open(&self, facet: usize) -> bool {
        self.open.binary_search(&facet).is_ok()
    }

    pub fn is_unsteady(&self) -> bool {
        self.given.iter().any(|(_, velocity)| velocity.is_unsteady())
    }

    /// The free nodes of the open facets that no traction drives, each with its outward normal.
    pub fn outlets(&self, space: &Space, problem: &Problem) -> Vec<(usize, Position)> {
        let mut outlets = Vec::new();
        for &index in &self.open {
            if !matches!(problem.kind(self.owners.of_facet[index]), Some(Kind::Traction(given)) if !given.is_zero()) {
                let facet = space.mesh.boundary[index];
                let normal = space.mesh.facet_area(facet).normalize();
                let free = space.facet_nodes(facet).filter(|&node| self.owners.of_node[node].is_none());
                outlets.extend(free.map(|node| (node, normal)));
            }
        }
        outlets
    }
}
