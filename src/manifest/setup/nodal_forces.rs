//! A flow's `nodal-forces`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Site;
use crate::engine::function::VectorFunction;
use crate::engine::mesh::Mesh;
use crate::manifest::yaml::{Checked, Formula, Key, Located};

/// A force on each chosen node.
#[derive(Deserialize, JsonSchema)]
pub struct NodalForceSpec {
    #[serde(rename = "where")]
    filter: Key<String>,
    force: Located<Vec<Formula>>,
    /// What is loaded: by default each `node`.
    each: Key<Loaded>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Loaded {
    /// Each of the mesh's own, once. That is the same load under every method.
    Vertex,
    /// Every node of the method's elements.
    Node,
}

impl Located<NodalForceSpec> {
    /// `whole` is the mesh as it was given. Every mesh and space that is made from it numbers its vertices first.
    pub fn build(&self, site: &Site, whole: &Mesh) -> Checked<Vec<(usize, VectorFunction)>> {
        let chosen = site.region(None, site.scope.take(&self.filter), self.place)?;
        let force = site.vector(&self.force, &site.nodes(&chosen))?;
        let representatives = site.space.periodic_representatives();
        let own = chosen.nodes.iter().filter(|&&node| node < whole.vertices.len());
        let mut vertices: Vec<usize> = own.map(|&node| representatives[node]).collect();
        vertices.sort_unstable();
        vertices.dedup();

        let each = site.scope.value(&self.each);
        if each.is_none() && vertices.len() != chosen.nodes.len() {
            let message = format!(
                "this loads {} nodes under this method, and the mesh has {} vertices there, so the total depends on the method",
                chosen.nodes.len(),
                vertices.len()
            );
            site.scope
                .warn(self.fault(message, "add `each: vertex` for the same load under every method, or `each: node`"));
        }
        let nodes = if each == Some(Loaded::Vertex) { vertices } else { chosen.nodes };
        self.place.require(!nodes.is_empty(), "this selects no vertex of the mesh", "widen the condition")?;
        Ok(nodes.into_iter().map(|node| (node, force.clone())).collect())
    }
}
