//! Refuses velocity data that pump fluid into, or out of, a piece of the mesh that has no open boundary.
//!
//! Discrete data never balance exactly, and each method takes up what is left. But it may take up only what the mesh
//! explains: no more than the difference between the data's flux and that of their values at the facets' corners.

use super::Walls;
use super::flow::{Kind, Problem};
use crate::engine::element::Position;
use crate::engine::mesh::Pieces;
use crate::engine::space::Space;

/// Limits on the net flux, as shares of the total: below the first it may be the rounding of a typed speed, and above
/// the second it is always refused.
const ROUNDING: f64 = 1e-4;
const GROSS: f64 = 0.01;

#[derive(Clone, Default)]
struct Balance {
    is_open: bool,
    /// The net flux of the data themselves, and of their interpolation between the corners.
    exact: f64,
    interpolated: f64,
    /// The sums over the facets of the first one's size, and of the difference between the two.
    total: f64,
    interpolation_error: f64,
}

pub fn check_net_flux(
    space: &Space,
    pieces: &Pieces,
    problem: &Problem,
    walls: &Walls,
    time: f64,
) -> Result<(), String> {
    // A manufactured velocity has no divergence, and may cross a slip wall.
    let is_manufactured = problem.exact_pressure.is_some();
    if is_manufactured || problem.boundary.iter().any(|entry| matches!(entry.condition.kind, Kind::Stream)) {
        return Ok(());
    }
    let mesh = &space.mesh;
    let velocity = |owner: Option<usize>, position: Position| match problem.kind(owner) {
        Some(Kind::Velocity(velocity)) => velocity.value(position, time),
        _ => Position::zeros(),
    };
    let mut balances = vec![Balance::default(); pieces.count];
    for &index in &walls.open {
        balances[pieces.of_cell[mesh.boundary[index].cell]].is_open = true;
    }
    for (&facet, &owner) in mesh.boundary.iter().zip(&walls.owners.of_facet) {
        let balance = &mut balances[pieces.of_cell[facet.cell]];
        if balance.is_open || owner.is_none() {
            continue;
        }
        let (mut exact, mut area) = (0.0, Position::zeros());
        for mut point in mesh.facet_quadrature(facet, 5) {
            point.area *= mesh.girth(point.position);
            let u = velocity(owner, point.position);
            exact += u.dot(&point.area);
            area += point.area;
            // A little of the speed along the wall counts too, so that round-off in a closed box is no flux.
            balance.total += u.dot(&point.area).abs() + 1e-3 * u.norm() * point.area.norm();
        }
        let corners = mesh.facet_corners(facet);
        let sum: Position =
            corners.clone().map(|vertex| velocity(walls.owners.of_node[vertex], mesh.vertices[vertex])).sum();
        let interpolated = sum.dot(&area) / corners.count() as f64;
        balance.exact += exact;
        balance.interpolated += interpolated;
        balance.interpolation_error += (exact - interpolated).abs();
    }
    let is_wrong = |own: &&Balance| {
        let allowed = (2.0 * own.interpolation_error + ROUNDING * own.total).min(GROSS * own.total);
        own.total > 0.0 && own.exact.abs().min(own.interpolated.abs()) > allowed
    };
    let Some(wrong) = balances.iter().find(is_wrong) else { return Ok(()) };
    let way = if wrong.exact > 0.0 { "out of" } else { "into" };
    Err(format!(
        "the boundary velocities carry a net flux of {:.4e} {way} a closed domain at t = {time}",
        wrong.exact.abs()
    ))
}
