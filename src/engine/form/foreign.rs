//! What an expression reads differently on another solver's mesh: the centroids of cells that were cut, and the values
//! that the file gives to its patches.

use super::evaluator::{Batch, Table};
use super::places::{Block, Measure, Places};
use super::{Inputs, Spaces};
use crate::engine::element::Rule;
use crate::engine::mesh::{Facet, Mesh, Spot, VALUES_PER_FACET};
use crate::engine::space::Space;
use crate::expression::{Source, Varying};
use crate::lanes::Lanes;

impl Places {
    /// One point in each cell. A cell that was cut has one for all its pieces, at its centroid.
    pub fn centres(mesh: &Mesh, measure: Measure) -> Self {
        let Some(wholes) = mesh.whole_cells() else { return Self::nodes(mesh, 0) };
        let holders = wholes.iter().map(|whole| whole.centroid.cell);
        let blocks = Self::in_cells(mesh, holders, |shape| Rule::at(vec![shape.centre()]));
        Self { measure, blocks: blocks.into_iter().map(|block| Block { at_centroids: true, ..block }).collect() }
    }

    /// One block for each boundary facet. Its point is the centroid of the whole face, and its weight its own area.
    pub fn face_centres(mesh: &Mesh, facets: &[Facet]) -> Self {
        let block = |(facet, (Spot { cell, local }, area)): (&Facet, (Spot, f64))| Block {
            shape: mesh.shape(cell),
            side: Some(facet.side),
            rule: Rule { points: vec![local], weights: vec![area] },
            cells: vec![cell],
            at_centroids: false,
        };
        Self { measure: Measure::Given, blocks: facets.iter().zip(mesh.face_centroids(facets)).map(block).collect() }
    }
}

/// Fills `target` with a symbol's values at the block's points. Returns false, and does nothing, where they are the usual.
pub fn load(
    (spaces, block): (&Spaces, &Block),
    (varying, table): (Varying, &Table),
    (cells, inputs): (&Batch, &Inputs),
    target: &mut [Lanes],
) -> bool {
    let mesh = spaces.mesh();
    if mesh.foreign.is_none() {
        return false;
    }
    let (space, values): (&Space, &[f64]) = match varying.source {
        Source::Position(_) => (&spaces.highest, &[]),
        Source::Field(role, field) => (&spaces.of_field[field], (inputs.field)(role, field)),
        Source::Corner(_) | Source::Local(_) => return false,
    };
    let at_node = |&node: &usize| match varying.source {
        Source::Position(axis) => space.nodes[node][axis],
        _ => values[node],
    };
    let is_value = varying.derivative.order() == 0;
    // A field of order 0 is always marked as at the centre, and is the same in all the pieces.
    if space.order > 0 && (block.at_centroids || (varying.at_centre && is_value)) {
        let at_centroid = |cell: usize| {
            let Spot { cell, local } =
                mesh.whole(cell).map_or(Spot { cell, local: block.shape.centre() }, |own| own.centroid);
            let nodal: Vec<f64> = space.nodes_of(cell).iter().map(at_node).collect();
            combine(&nodal, space.element(cell).derivatives(local, varying.derivative), is_value)
        };
        target.fill(Lanes(cells.map(at_centroid)));
        return true;
    }
    let Some(side) = block.side.filter(|_| is_value && values.len() > space.len()) else { return false };
    for (lane, &cell) in cells.iter().enumerate() {
        let mut nodal: Vec<f64> = space.nodes_of(cell).iter().map(at_node).collect();
        take_patch_values(&mut nodal, mesh, Facet { cell, side }, &values[space.len()..]);
        for (target, row) in target.iter_mut().zip(table.rows()) {
            target.0[lane] = combine(&nodal, row.iter().copied(), true);
        }
    }
    true
}

/// By differences from the first node, so that a constant stays exact and has no slope.
fn combine(nodal: &[f64], shares: impl Iterator<Item = f64>, is_value: bool) -> f64 {
    let start = if is_value { nodal[0] } else { 0.0 };
    start + nodal.iter().zip(shares).map(|(value, share)| (value - nodal[0]) * share).sum::<f64>()
}

/// Makes `nodal`, of a cell of order 0 or 1, give on a boundary facet the values that `of_facets` holds for it.
fn take_patch_values(nodal: &mut [f64], mesh: &Mesh, facet: Facet, of_facets: &[f64]) {
    let Some(&index) = mesh.foreign.as_ref().and_then(|foreign| foreign.boundary_index.get(&facet)) else { return };
    let corners = mesh.shape(facet.cell).sides()[facet.side];
    let given = &of_facets[index * VALUES_PER_FACET..][..corners.len()];
    nodal.fill(combine(given, std::iter::repeat(1.0 / corners.len() as f64), true));
    if nodal.len() > 1 {
        for (&corner, &value) in corners.iter().zip(given) {
            nodal[corner] = value;
        }
    }
}
