//! Where the fractional-step methods are not to be trusted.
//!
//! They split viscosity from the pressure, and convect with a velocity that is predicted explicitly. Both need a step that
//! is not far longer than viscosity takes to cross a cell. Otherwise the pressure takes about as many steps to settle as
//! the viscous number, and the prediction can blow up.

use super::Walls;
use super::flow::Problem;
use crate::engine::march::{Step, Time};
use crate::engine::space::Space;

/// A channel that starts impulsively is sound at 32 in the plane and in space. At 320 it blows up in space.
const MOST_VISCOUS: f64 = 50.0;

pub const STAGES_AND_PROJECTION: &str = "three stages and one projection";

/// What a run says where a step is a fixed sequence of solves.
pub fn exemption(passes: &str) -> String {
    format!("Each step makes {passes} and no more, so the residual of its equations is not tested.")
}

/// The viscous number 4 viscosity dt (1/hx^2 + 1/hy^2 + ...), if it is too large for a fractional step.
///
/// That is so if it is large in a typical cell, or if in the worst cell it is large and the run has too few steps.
pub fn excessive_viscous_number(space: &Space, problem: &Problem, time: &Time) -> Option<f64> {
    let mesh = &space.mesh;
    let of_cell = |cell: usize| {
        // Its reference cell is 2 wide.
        let jacobian = mesh.mapping(cell).jacobian(mesh.shape(cell).centre());
        jacobian.try_inverse().map_or(0.0, |inverse| inverse.rows(0, mesh.dimension()).norm_squared())
    };
    let mut stiffness: Vec<f64> = (0..mesh.cells.len()).map(of_cell).collect();
    let worst = stiffness.iter().copied().fold(0.0, f64::max);
    let typical = *stiffness.select_nth_unstable_by(mesh.cells.len() / 2, f64::total_cmp).1;
    let dt = match time.step {
        Step::Fixed(dt) => dt.min(time.end),
        Step::Courant { number, longest, .. } => {
            let spacing = (4.0 * mesh.dimension() as f64 / typical).sqrt();
            longest.min(number * spacing / (problem.inertia * given_speed(space, problem, time.end)))
        }
    };
    let [worst, typical] = [worst, typical].map(|own| own * problem.viscosity * dt);
    (typical > MOST_VISCOUS || worst > MOST_VISCOUS.max(2.0 * time.end / dt)).then_some(worst)
}

/// The fastest of the initial and the boundary velocities.
fn given_speed(space: &Space, problem: &Problem, end: f64) -> f64 {
    let walls = Walls::new(space, problem);
    let times = (0..=16).map(|sample| end * f64::from(sample) / 16.0);
    let on_walls =
        times.flat_map(|time| walls.given.iter().map(move |(node, own)| own.value(space.nodes[*node], time)));
    let initial = space.nodes.iter().map(|&node| problem.initial.value(node, 0.0));
    on_walls.chain(initial).map(|velocity| velocity.norm()).fold(0.0, f64::max)
}
