//! Walls inside a flow's mesh. The mesh is opened along them, so that each side has its own pressure and its own stress.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Deserialize;

use super::site::{Names, condition, named_parts};
use super::transport::TransportSpec;
use super::{Meshes, Site};
use crate::engine::function::Function;
use crate::engine::mesh::{Facet, Mesh};
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Formula, Located, Place};

/// Where a boundary entry puts a wall.
pub struct Wall<'a> {
    pub at: Option<&'a Names>,
    pub filter: Option<&'a Formula>,
}

pub fn open(mesh: &Arc<Mesh>, walls: &[Wall], scope: &Scope, meshes: &Meshes, place: Place) -> Checked<Arc<Mesh>> {
    let outer: FxHashSet<Facet> = mesh.boundary.iter().copied().collect();
    let mut facets = Vec::new();
    for Wall { at, filter } in walls {
        let test = filter.map_or(Ok(Function::Constant(1.0)), |filter| condition(filter, mesh, scope))?;
        let holds = |position| test.value(position, 0.0) != 0.0;
        if let Some(names) = at {
            let named = named_parts(mesh, names)?.concat().into_iter().filter_map(|part| mesh.part_facet(part));
            facets.extend(named.filter(|facet| !outer.contains(facet) && holds(mesh.facet_centre(*facet))));
            continue;
        }
        // With `where` alone, an inner side is a wall if the condition holds all along it. Sides inside a solid region
        // are left uncut.
        let is_chosen: Vec<bool> = mesh.vertices.iter().map(|&vertex| holds(vertex)).collect();
        let touches = |&cell: &usize| mesh.corners(cell).iter().any(|&vertex| is_chosen[vertex]);
        let is_solid = |cell: usize| {
            mesh.corners(cell).iter().all(|&vertex| is_chosen[vertex])
                && holds(mesh.position(cell, mesh.shape(cell).centre()))
        };
        let is_on_wall =
            |side: Facet| mesh.facet_corners(side).all(|vertex| is_chosen[vertex]) && holds(mesh.facet_centre(side));
        let is_wall =
            |&[a, b]: &[Facet; 2]| (is_on_wall(a) || is_on_wall(b)) && !(is_solid(a.cell) && is_solid(b.cell));
        let inner = mesh.shared_sides((0..mesh.cells.len()).filter(touches));
        facets.extend(inner.into_iter().filter(is_wall).map(|[side, _]| side));
        // The period would join the pressures on its two sides, and so let the fluid through.
        if mesh.seam_pairs().iter().any(|pair| is_wall(&pair.facets)) {
            return Err(filter.map_or(place, |filter| filter.place).fault(
                "this puts a wall on the sides that the period joins, where the mesh cannot be opened",
                "move the wall or the mesh along the period, or add `at` if only the outer boundary is meant",
            ));
        }
    }
    if facets.is_empty() { Ok(mesh.clone()) } else { meshes.derived(mesh, &facets, place, || mesh.cut(&facets)) }
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum InnerWalls {
    /// The scalar is continuous through them, and through any solid that they enclose.
    Conducting,
    /// It has no flux through them.
    Insulating,
}

/// The nodes of a scalar that are one, though the mesh has been opened between them. `whole` is the mesh before that.
///
/// `is_named` says for each facet of the boundary whether the scalar has an entry there.
pub fn ties(
    name: &str,
    spec: &Located<TransportSpec>,
    is_named: &[bool],
    site: &Site,
    (whole, meshes): (&Arc<Mesh>, &Meshes),
) -> Vec<[usize; 2]> {
    let outer: FxHashSet<&Facet> = whole.boundary.iter().collect();
    let walls: Vec<(&Facet, &bool)> =
        site.mesh.boundary.iter().zip(is_named).filter(|(own, _)| !outer.contains(own)).collect();
    let choice = site.scope.value(&spec.inner_walls);
    if choice.is_none() && walls.iter().any(|(_, is_named)| !**is_named) {
        let message = format!("a wall inside the mesh insulates `{name}`: none of it passes through the wall");
        site.scope
            .warn(spec.fault(message, "add `inner-walls: conducting` to let it through, or `inner-walls: insulating`"));
    }
    if choice != Some(InnerWalls::Conducting) || walls.is_empty() {
        return Vec::new();
    }
    // Opening keeps each cell and the order of its nodes.
    let joined = meshes.space(whole, site.space.order);
    let mut first_copy = vec![None; joined.len()];
    let mut ties = Vec::new();
    for cell in 0..whole.cells.len() {
        for (&node, &copy) in joined.nodes_of(cell).iter().zip(site.space.nodes_of(cell)) {
            let first = *first_copy[node].get_or_insert(copy);
            ties.extend((first != copy).then_some([first, copy]));
        }
    }
    ties
}
