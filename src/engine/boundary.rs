//! Which of a problem's boundary entries governs each node and facet.

use super::mesh::{Mesh, Region};

#[derive(Clone)]
pub struct Entry<C> {
    pub region: Region,
    pub condition: C,
}

pub trait Condition {
    /// Whether it prescribes values at nodes, rather than a flux through facets.
    fn is_essential(&self) -> bool;
}

/// Indices into the entries.
pub struct Owners {
    pub of_node: Vec<Option<usize>>,
    pub of_facet: Vec<Option<usize>>,
}

impl Owners {
    /// Later entries win. A node where a prescribed stretch meets a later flux stays prescribed.
    pub fn new<C: Condition>(mesh: &Mesh, entries: &[Entry<C>]) -> Self {
        let mut of_node = vec![None; mesh.nodes.len()];
        let mut of_facet = vec![None; mesh.boundary.len()];
        for (index, Entry { region, condition }) in entries.iter().enumerate() {
            region.facets.iter().for_each(|&facet| of_facet[facet] = Some(index));
            if condition.is_essential() {
                region.nodes.iter().for_each(|&node| of_node[node] = Some(index));
                continue;
            }
            let before = of_node.clone();
            region.facets.iter().flat_map(|&facet| mesh.boundary[facet].nodes).for_each(|node| of_node[node] = None);
            for (facet, &owner) in mesh.boundary.iter().zip(&of_facet) {
                if owner.is_some_and(|owner: usize| entries[owner].condition.is_essential()) {
                    for node in facet.nodes {
                        of_node[node] = of_node[node].or(before[node].and(owner));
                    }
                }
            }
        }
        Self { of_node, of_facet }
    }

    pub fn nodes<'a, C>(&self, entries: &'a [Entry<C>]) -> impl Iterator<Item = (usize, &'a C)> {
        owned(&self.of_node, entries)
    }

    pub fn facets<'a, C>(&self, entries: &'a [Entry<C>]) -> impl Iterator<Item = (usize, &'a C)> {
        owned(&self.of_facet, entries)
    }
}

fn owned<'a, C>(owners: &[Option<usize>], entries: &'a [Entry<C>]) -> impl Iterator<Item = (usize, &'a C)> {
    owners.iter().enumerate().filter_map(|(index, owner)| Some((index, &entries[(*owner)?].condition)))
}
