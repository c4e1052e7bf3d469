//! One line turns a manifest into a test with an exact answer.

use crate::bad_input::refused;
use crate::support::{Workspace, replaced, solve};

const PLATE: &str = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
sweep: { refine: [1, 2] }
problem:
  transport:
    velocity: [1 + y, 0.5]
    diffusivity: 0.5 + 0.25 * x
    reaction: 2
    boundary: [{ at: [left, bottom, top], value: 0 }, { at: right, flux: 0 }]
manufactured: { phi: sin(2 * x + 1) * exp(y) }
measures: { error: { l2: phi - exact(phi) } }
";

const SYSTEM: &str = "
version: 2
mesh: { line: { x: [0, 1], cells: 16 } }
sweep: { refine: [1, 2] }
problem:
  equations:
    unknowns: { phi: {} }
    let: { left: grad(phi).x + phi^3 - 7 }
    terms: { galerkin: 'left * test(phi) + 0.1 * grad(phi).x * grad(test(phi)).x', more: 0 }
    boundary: [{ at: left, phi: 5 }, { at: right, term: (phi - 3) * test(phi) }]
manufactured: { phi: sin(2 * x + 1) }
measures: { error: { l2: phi - exact(phi) } }
";

#[test]
fn transport_keeps_the_kind_of_each_boundary() {
    for (old, new) in [
        ("flux: 0", "flux: 0"),
        ("flux: 0", "exchange: { coefficient: 3, ambient: 1 }"),
        ("flux: 0", "flux: -phi^3"),
        ("    reaction: 2\n", ""),
        ("reaction: 2", "source: -phi^3"),
        ("0.5 + 0.25 * x", "[[1 + phi^2, 0.2], [0.1, 1]]"),
        (", { at: right, flux: 0 }", ""),
    ] {
        solve(&replaced(PLATE, old, new)).converges("", "error", 2.0, 4e-3);
    }
    let on_the_right = replaced(PLATE, "l2: phi - exact(phi)", "largest: phi - exact(phi), at: right");
    assert!(solve(&on_the_right).each("", "error")[0] > 1e-4, "the flux became a value");
}

#[test]
fn burgers_equation_has_its_order_under_the_papers_own_scheme() {
    solve(
        "
version: 2
mesh: { line: { x: [0, 1], cells: 16 } }
time: { end: 0.5, steps: 16 }
sweep: { refine: [1, 2] }
problem: { burgers: { diffusivity: 0.1, boundary: [{ at: left, value: 0 }] } }
scheme: { weighting: galerkin, mass: lumped }
manufactured: { phi: 2 + sin(3 * x - 2 * t) }
measures: { error: { l2: phi - exact(phi) } }",
    )
    .converges("", "error", 2.0, 4e-3);
}

#[test]
fn a_consistent_term_of_equations_keeps_the_order_and_another_loses_it() {
    solve(SYSTEM).converges("", "error", 2.0, 1e-3);
    let consistent = Workspace::with(&replaced(
        SYSTEM,
        "more: 0",
        "more: diameter^2 * grad(test(phi)).x * (left - 0.1 * div(grad(phi)))",
    ));
    assert!(!consistent.call("run").err.contains("warning"));
    let inconsistent =
        Workspace::with(&replaced(SYSTEM, "more: 0", "more: diameter * grad(test(phi)).x * grad(phi).x"));
    inconsistent.call("run").says("does not vanish with their residual");
    let errors = inconsistent.measures().each("", "error");
    assert!(errors[0] / errors[1] < 2.5, "{errors:?}");
    let quadratic = replaced(&consistent.read("experiments/case.yaml"), "phi: {}", "phi: { order: 2 }");
    solve(&quadratic).converges("", "error", 2.7, 1e-5);
}

#[test]
fn what_no_source_can_make_exact_is_refused() {
    let cavity = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
problem: { flow: { viscosity: 1, boundary: [{ at: all, velocity: [0, 0] }] } }
manufactured: { velocity: [y, x], p: x }";
    let periodic = replaced(&replaced(PLATE, "[8, 8] }", "[8, 8] }, periodic: y"), "[left, bottom, top]", "left");
    let marching = format!("{SYSTEM}time: {{ end: 1, steps: 2 }}");
    for (manifest, old, new, words) in [
        (cavity, "[y, x]", "[x, y]", "has a divergence"),
        (cavity, ", p: x", "", "does not give `p`"),
        (cavity, "p: x", "p: x, T: 1", "unknown key `T`"),
        (cavity, "p: x", "p: u", "the position and the time alone"),
        (cavity, "[4, 4] }", "[4, 4] }, axisymmetric: true", "not zero on the axis"),
        (PLATE, "exp(y)", "exp(t)", "steady"),
        (PLATE, "0.5 + 0.25 * x", "'if(x < 0.5, 1, 10)'", "the flux of `phi` jumps at (0.5, "),
        (PLATE, "manufactured: { phi: sin(2 * x + 1) * exp(y) }\n", "", "needs a manufactured solution"),
        (&periodic, "exp(y)", "y", "`phi` is not periodic"),
        (&periodic, "exp(y)", "sin(pi * y)", "the flux of `phi` is not periodic"),
        (&marching, "more: 0", "more: (phi - old(phi)) / dt * test(phi)", "steps in time by itself"),
    ] {
        refused(&Workspace::with(&replaced(manifest, old, new)), &["case.yaml:", words]);
    }
}
