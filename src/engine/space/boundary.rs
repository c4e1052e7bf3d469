//! Which of a problem's boundary entries governs each node and facet.

use rustc_hash::FxHashSet;

use super::Space;
use crate::engine::element::Position;
use crate::engine::mesh::{Facet, Part};

/// Where a boundary entry, a force or a measure applies.
#[derive(Clone, Default)]
pub struct Region {
    pub nodes: Vec<usize>,
    /// Indices into `Mesh::boundary`.
    pub facets: Vec<usize>,
    /// The named facets that lie between two cells.
    pub inner: Vec<Facet>,
}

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
#[derive(Clone)]
pub struct Owners {
    pub of_node: Vec<Option<usize>>,
    pub of_facet: Vec<Option<usize>>,
}

impl Space {
    /// What of `parts`, or without them of the whole mesh, passes `keep`. A facet is judged by its centre.
    pub fn region(&self, parts: Option<&[Part]>, keep: &dyn Fn(Position) -> bool) -> Region {
        let mesh = &self.mesh;
        let mut nodes: Vec<usize> = match parts {
            Some(parts) => parts.iter().flat_map(|&part| self.nodes_on(part)).collect(),
            None => (0..self.len()).collect(),
        };
        nodes.sort_unstable();
        nodes.dedup();
        nodes.retain(|&node| keep(self.nodes[node]));
        let mut named: Option<FxHashSet<Facet>> =
            parts.map(|parts| parts.iter().filter_map(|&part| mesh.part_facet(part)).collect());
        let mut facets = Vec::new();
        for (index, (&facet, is_false)) in mesh.boundary.iter().zip(mesh.false_boundary()).enumerate() {
            if named.as_mut().map_or(!is_false, |named| named.remove(&facet)) && keep(mesh.facet_centre(facet)) {
                facets.push(index);
            }
        }
        let mut inner: Vec<Facet> =
            named.into_iter().flatten().filter(|&facet| keep(mesh.facet_centre(facet))).collect();
        inner.sort_unstable();
        Region { nodes, facets, inner }
    }
}

impl Region {
    pub fn boundary_facets(&self, space: &Space) -> Vec<Facet> {
        self.facets.iter().map(|&index| space.mesh.boundary[index]).collect()
    }
}

impl Owners {
    /// Later entries win. A node where a prescribed stretch meets a later flux stays prescribed.
    pub fn new<C: Condition>(space: &Space, entries: &[Entry<C>]) -> Self {
        let boundary = &space.mesh.boundary;
        let mut of_node = vec![None; space.len()];
        let mut of_facet = vec![None; boundary.len()];
        for (index, Entry { region, condition }) in entries.iter().enumerate() {
            for &facet in &region.facets {
                of_facet[facet] = Some(index);
            }
            if condition.is_essential() {
                for &node in &region.nodes {
                    of_node[node] = Some(index);
                }
                continue;
            }
            let before = of_node.clone();
            for node in region.facets.iter().flat_map(|&facet| space.facet_nodes(boundary[facet])) {
                of_node[node] = None;
            }
            for (&facet, &owner) in boundary.iter().zip(&of_facet) {
                if owner.is_some_and(|owner: usize| entries[owner].condition.is_essential()) {
                    for node in space.facet_nodes(facet) {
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

    /// The facets that take a condition and have no entry, if there are any.
    pub fn unnamed(&self, space: &Space) -> Option<Region> {
        let is_false = space.mesh.false_boundary();
        let facets: Vec<usize> =
            (0..is_false.len()).filter(|&own| !is_false[own] && self.of_facet[own].is_none()).collect();
        (!facets.is_empty()).then(|| Region { facets, ..Region::default() })
    }

    /// The facets whose owner passes `is_wanted`.
    pub fn facets_where(&self, space: &Space, is_wanted: impl Fn(Option<usize>) -> bool) -> Vec<Facet> {
        let all = space.mesh.boundary.iter().zip(&self.of_facet);
        all.filter(|(_, owner)| is_wanted(**owner)).map(|(&facet, _)| facet).collect()
    }
}

fn owned<'a, C>(owners: &[Option<usize>], entries: &'a [Entry<C>]) -> impl Iterator<Item = (usize, &'a C)> {
    owners.iter().enumerate().filter_map(|(index, owner)| Some((index, &entries[(*owner)?].condition)))
}
