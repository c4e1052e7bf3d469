//! The sides that `$Periodic` joins.

use std::collections::HashSet;

use nalgebra::Matrix4;

use super::GmshFile;
use crate::engine::element::Position;
use crate::engine::mesh::{Facet, Mesh, translates};
use crate::error::{Error, Result};

/// A point, curve or surface that is a copy of another.
pub struct Link {
    pub dimension: usize,
    pub entity: i32,
    /// From the original to the copy.
    pub affine: Option<Matrix4<f64>>,
    /// Its nodes, each with the one that it copies. For a transfinite surface Gmsh lists none.
    pub pairs: Vec<[u64; 2]>,
}

impl GmshFile {
    /// What moves the copy onto the original. `None` if the file says nothing of it: Gmsh also lists what it did not save.
    fn shift(&self, link: &Link, slack: f64) -> Result<Option<Position>> {
        let point = |tag: u64| self.nodes.get(&tag).map(|&point| Position::from(point));
        let shifts: Option<Vec<Position>> =
            link.pairs.iter().map(|&[copy, original]| Some(point(original)? - point(copy)?)).collect();
        let (shift, is_translation) = match (shifts.as_deref(), link.affine) {
            (Some([first, others @ ..]), _) => (*first, others.iter().all(|other| (other - first).norm() <= slack)),
            (Some([]), Some(affine)) => (-affine.column(3).xyz(), affine.fixed_view::<3, 3>(0, 0).is_identity(1e-9)),
            _ => return Ok(None),
        };
        if !is_translation {
            let remedy =
                "only sides that a translation joins are supported; mesh the whole, or give those sides conditions";
            return Err(Error::new("a periodic side of this mesh is turned or mirrored").remedy(remedy));
        }
        Ok(Some(shift))
    }

    /// The boundary facets that a side is made of. `rim` has the nodes of every link with the same shift.
    fn facets_of(&self, link: &Link, rim: &HashSet<u64>, mesh: &Mesh, tags: &[u64]) -> Vec<Facet> {
        let own =
            self.elements.iter().filter(|own| (own.kind.dimension(), own.entity) == (link.dimension, link.entity));
        let saved: HashSet<u64> = own.flat_map(|element| element.corners()).copied().collect();
        let inner = self.inner_nodes.get(&(link.dimension, link.entity));
        let inner: HashSet<u64> =
            inner.map_or_else(|| link.pairs.iter().map(|pair| pair[0]).collect(), |own| own.iter().copied().collect());
        // Gmsh saves the elements of a side only if it is in a group. Otherwise its nodes have to tell.
        let is_own = |facet: &Facet| {
            let corners = || mesh.facet_corners(*facet).map(|vertex| tags[vertex]);
            if saved.is_empty() {
                corners().any(|tag| inner.contains(&tag)) || corners().all(|tag| rim.contains(&tag))
            } else {
                corners().all(|tag| saved.contains(&tag))
            }
        };
        mesh.boundary.iter().copied().filter(is_own).collect()
    }

    /// `tags` are those of the mesh's vertices.
    pub(super) fn join_periodic_sides(&self, mesh: &mut Mesh, tags: &[u64]) -> Result<()> {
        let slack = mesh.seam_slack();
        let mut links: Vec<(&Link, Position)> = Vec::new();
        for link in &self.periodic {
            links.extend(self.shift(link, slack)?.map(|shift| (link, shift)));
        }
        let sides: Vec<_> = links.iter().filter(|(link, _)| link.dimension + 1 == mesh.dimension()).collect();
        if sides.is_empty() && links.iter().any(|(link, _)| link.dimension < mesh.dimension()) {
            let kind = if mesh.dimension() == 2 { "Curve" } else { "Surface" };
            return Err(Error::new("only the rims of this mesh's sides are periodic, and not the sides themselves")
                .remedy(format!("add `Periodic {kind}` for them, and mesh again")));
        }
        let centres: Vec<Position> = mesh.boundary.iter().map(|&facet| mesh.facet_centre(facet)).collect();
        let mut periods: Vec<(Position, Vec<Facet>)> = Vec::new();
        for &(link, shift) in sides {
            let is_along = |other: Position| (other - shift).norm() <= slack;
            let moved = |&(other, own): &(&Link, Position)| {
                let end = [own, -own].into_iter().position(is_along);
                other.pairs.iter().filter_map(|pair| Some(pair[end?])).collect::<Vec<u64>>()
            };
            let own: HashSet<Facet> =
                self.facets_of(link, &links.iter().flat_map(moved).collect(), mesh, tags).into_iter().collect();
            // The opposite side may belong to a surface or volume that was not chosen.
            let pairs = translates(&centres, shift, slack).into_iter().map(|pair| pair.map(|at| mesh.boundary[at]));
            let pairs: Vec<[Facet; 2]> = pairs.filter(|[from, _]| own.contains(from)).collect();
            if let Some(&alone) = own.iter().min().filter(|_| pairs.is_empty() && link.pairs.is_empty()) {
                return Err(unmatched(mesh, mesh.facet_centre(alone)));
            }
            let known = periods.iter().position(|(known, _)| is_along(*known) || is_along(-known));
            let index = known.unwrap_or(periods.len());
            periods.extend(known.is_none().then(|| (shift, Vec::new())));
            let end = usize::from(!is_along(periods[index].0));
            periods[index].1.extend(pairs.iter().map(|pair| pair[end]));
        }
        for (shift, facets) in periods.into_iter().filter(|(_, facets)| !facets.is_empty()) {
            let chosen: HashSet<Facet> = facets.into_iter().collect();
            let facets: Vec<Facet> = mesh.boundary.iter().copied().filter(|facet| chosen.contains(facet)).collect();
            mesh.join(&facets, shift).map_err(|place| unmatched(mesh, place))?;
        }
        Ok(())
    }
}

fn unmatched(mesh: &Mesh, place: Position) -> Error {
    Error::new(format!("the periodic side at {} matches none opposite", mesh.name(place))).remedy("mesh it again")
}
