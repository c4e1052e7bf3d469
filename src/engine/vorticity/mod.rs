//! Flow in vorticity and stream function: Liou & Tezduyar 1987, chapter 2, and Pelletier & Camarero 1982.
//!
//! The vorticity is carried by the scalar transport scheme, so every weighting and solver of that applies.

mod boundary;
mod coupled;
mod elliptic;
mod fields;
mod stepper;

use std::sync::Arc;

use super::flow::Problem;
use super::march::{Progress, Time, Watch, march, settle};
use super::mesh::Mesh;
use super::solution::Solution;
use super::transport;
pub use elliptic::WallFormula;
use stepper::Vorticity;

pub const FACTS: [&str; 4] = ["unknowns", "stored-numbers", "unconverged-steps", "residual"];

pub struct Scheme {
    pub transport: transport::Scheme,
    pub wall: WallFormula,
    /// Solve for both fields at once. Otherwise each pass solves for the vorticity inside, then for psi and the walls.
    pub coupled: bool,
}

/// Whether psi is unknown on some stretch of the boundary, such as a body, which only the coupled solve can decide.
pub fn has_floating_boundary(mesh: &Mesh, problem: &Problem) -> bool {
    boundary::Boundary::new(mesh, problem).has_floating()
}

pub fn solve(
    mesh: &Arc<Mesh>,
    problem: &Problem,
    scheme: &Scheme,
    time: Option<&Time>,
    watch: &Watch,
    progress: Progress,
) -> Solution {
    let solve = |mut method: Vorticity| match time {
        Some(time) => march(&mut method, mesh, time, watch, progress),
        None => method.solve_steady(progress).map_or_else(Solution::failed, |()| settle(&mut method, mesh, watch)),
    };
    Vorticity::new(mesh, problem, scheme).map_or_else(Solution::failed, solve)
}
