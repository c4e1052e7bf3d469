//! The `periodic` and `axisymmetric` keys of a mesh.

use schemars::JsonSchema;
use serde::Deserialize;

use super::site::named_parts;
use crate::engine::element::Position;
use crate::engine::mesh::{Facet, Mesh};
use crate::engine::space::boundary::Owners;
use crate::manifest::yaml::{Checked, Located, Place};

/// Two boundaries, of which the second is the first moved along a straight line.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct JoinSpec {
    from: Located<String>,
    to: Located<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Axis {
    X,
    Y,
    Z,
}

fn join(mesh: &mut Mesh, [from, to]: [Vec<Facet>; 2], shift: Position, place: Place) -> Checked {
    let remedy = "mesh both sides alike, as Gmsh does with `Periodic Curve`";
    place.require(
        !from.is_empty() && !to.is_empty(),
        "the mesh has no two such sides",
        "name them under `join`, with `from` and `to`",
    )?;
    let is_new = mesh
        .symmetry
        .periods
        .iter()
        .all(|known| (known - shift).norm().min((known + shift).norm()) > mesh.seam_slack());
    if let Err(unmatched) = mesh.join(&from, shift) {
        return Err(place.fault(format!("the side at {} matches none opposite", mesh.name(unmatched)), remedy));
    }
    if !is_new {
        mesh.symmetry.periods.pop();
    }
    let message = format!("one side has {} facets, and the one opposite {}", from.len(), to.len());
    place.require(from.len() == to.len(), message, remedy)
}

/// Joins the sides at the least and the greatest value of a coordinate.
pub fn join_along(mesh: &mut Mesh, axis: &Located<Axis>) -> Checked {
    let index = axis.value as usize;
    axis.place.require(index < mesh.dimension(), "the mesh has no such axis", "remove it")?;
    let [low, high] = mesh.bounds().map(|corner| corner[index]);
    let slack = mesh.seam_slack();
    let side = |end: f64| {
        let is_there = |facet: &Facet| {
            let slack = mesh.slack_in(facet.cell, slack);
            mesh.facet_corners(*facet).all(|vertex| (mesh.vertices[vertex][index] - end).abs() <= slack)
        };
        mesh.boundary.iter().copied().filter(is_there).collect()
    };
    let sides = [side(low), side(high)];
    join(mesh, sides, Position::ith(index, high - low), axis.place)
}

pub fn join_named(mesh: &mut Mesh, spec: &Located<JoinSpec>) -> Checked {
    let names = Located { value: vec![spec.from.clone(), spec.to.clone()], place: spec.place };
    let parts = named_parts(mesh, &names)?;
    let sides = [0, 1].map(|side| parts[side].iter().filter_map(|&part| mesh.part_facet(part)).collect::<Vec<_>>());
    let [from, to] = sides
        .each_ref()
        .map(|side| side.iter().map(|&facet| mesh.facet_centre(facet)).sum::<Position>() / side.len() as f64);
    spec.place.require(
        (to - from).norm() > mesh.seam_slack(),
        "these are not two sides that lie apart",
        "name opposite sides",
    )?;
    join(mesh, sides, to - from, spec.place)
}

pub fn revolve(mesh: &mut Mesh, place: Place) -> Checked {
    place.require(mesh.dimension() == 2, "only a plane mesh can be axisymmetric", "remove this key")?;
    let [low, high] = mesh.bounds();
    let slack = 1e-10 * (high.y - low.y);
    place.require(
        low.y >= -slack,
        "y is the radius, and here it is negative",
        "keep the half of the mesh above the x axis",
    )?;
    let is_axial = mesh.symmetry.periods.iter().all(|period| period.y.abs() <= mesh.seam_slack());
    place.require(
        is_axial,
        "a body of revolution can be periodic only along its axis",
        "make it periodic in x alone",
    )?;
    for position in mesh.vertices.iter_mut().chain(mesh.curved.values_mut()).filter(|position| position.y <= slack) {
        position.y = 0.0;
    }
    mesh.symmetry.is_axisymmetric = true;
    Ok(())
}

/// What a sketch says of the sides that no entry names.
pub fn unnamed(mesh: &Mesh, usual: &str) -> String {
    let others = [(mesh.is_periodic(), ", or periodic"), (mesh.symmetry.is_axisymmetric, ", or the axis")];
    others.into_iter().filter(|(is_there, _)| *is_there).fold(usual.to_owned(), |words, (_, more)| words + more)
}

/// Refuses a boundary entry on a periodic side. `place_of` gives each entry's place.
pub fn refuse_conditions_on_seam(mesh: &Mesh, owners: &Owners, place_of: impl Fn(usize) -> Place) -> Checked {
    let sides = mesh.boundary.iter().zip(mesh.false_boundary()).zip(&owners.of_facet);
    for ((&facet, is_false), owner) in sides {
        if let Some(entry) = owner.filter(|_| is_false && !mesh.is_on_axis(facet)) {
            let message =
                format!("the side at {} is periodic, so it takes no condition", mesh.name(mesh.facet_centre(facet)));
            return Err(place_of(entry).fault(message, "leave it out of this entry"));
        }
    }
    Ok(())
}
