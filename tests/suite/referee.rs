//! Taylor-Hood elements against exact solutions.

use crate::flow::{CAVITY, CHANNEL, TAYLOR_GREEN};
use crate::support::{DISTORTED, replaced, solve};
use crate::vorticity::ANNULUS;

/// Kovasznay's (1948) exact steady flow at Re 20.
pub const KOVASZNAY: &str = "
version: 1
parameters: { rate: 10 - sqrt(100 + 4 * pi^2) }
functions:
  eu: 1 - exp(rate * x) * cos(2*pi * y)
  ev: rate / (2*pi) * exp(rate * x) * sin(2*pi * y)
  ep: ((exp(2 * rate) - 1) / (2 * rate) - exp(2 * rate * x)) / 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
problem: { flow: { viscosity: 1/20, boundary: [{ at: all, velocity: [eu, ev] }] } }
measures:
  error: { rms: \"hypot(u - eu, v - ev)\" }
  pressure-error: { rms: p - ep }
";
pub const SQUARE: &str = "mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }\n";

#[test]
fn third_order_in_velocity_and_second_in_pressure_on_both_shapes() {
    let triangles = replaced(KOVASZNAY, "[4, 4]", "[4, 4], triangles: rising");
    for manifest in [KOVASZNAY, &triangles, &replaced(KOVASZNAY, SQUARE, DISTORTED)] {
        let measures = solve(&format!("{manifest}sweep: {{ refine: [4, 8] }}"));
        measures.converges("", "error", 3.0, 1e-4).converges("", "pressure-error", 2.0, 2e-3);
    }
}

#[test]
fn curved_walls_keep_the_order() {
    solve(&format!("{ANNULUS}sweep: {{ refine: [2, 4] }}")).converges("", "error", 3.0, 1e-4);
}

#[test]
fn second_order_in_time() {
    let variants = "
scheme: { method: taylor-hood }
variants:
  reference: { time: { steps: 1024 } }
  swept: { sweep: { time.steps: [32, 64] }, measures: { change: { largest: u, minus: { run: reference } } } }";
    solve(&format!("{TAYLOR_GREEN}{variants}")).converges("swept", "change", 2.0, 3e-4);
}

#[test]
fn poiseuille_flow_and_its_forces_are_exact() {
    let measures = solve(&replaced(CHANNEL, "time: { end: 6, step: 0.005 }\n", ""));
    measures.near("", "error", 0.0, 1e-10).near("", "drag", 4.0, 1e-9).near("", "lift", -8.0, 1e-9);
}

#[test]
fn continuation_backs_off_and_arrives() {
    let steady = replaced(&replaced(CAVITY, "time: { end: 20, step: 0.01 }\n", ""), "0.01", "1/3200");
    let grading = "[32, 32], grading: { x: &both { expansion: 10, from: both }, y: *both }";
    let workspace = crate::support::Workspace::with(&replaced(&steady, "[32, 32]", grading));
    // Ghia, Ghia & Shin give -0.1204, with an error of their own of about 1%.
    workspace.measures().near("", "psi-min", -0.1204, 0.004);
    assert!(workspace.read("reports/latest/results.json").contains("backed off"));
}
