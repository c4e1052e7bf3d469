//! Pressures, forces and rates converge with the step, and a default method is a safe one.

use crate::support::{Workspace, replaced, solve};

const CUBE: &str = "
version: 2
mesh: { box: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [6, 6, 6] } }
problem:
  flow:
    viscosity: 1/20
    boundary: [{ at: all, velocity: [0, 0, 0] }, { at: top, velocity: [sin(pi*x)^2 * sin(pi*z)^2, 0, 0] }]
time: { end: 4, steps: 40 }
sweep: { time.steps: [40, 400, 4000] }
record: { lid: { force: x, at: top }, walls: { force: x, at: all } }
measures: { drag: { last: lid }, net: { last: walls }, swing: { peak-to-peak: p } }";

#[test]
fn the_default_in_three_dimensions_keeps_its_forces_as_the_step_shrinks() {
    let workspace = Workspace::with(&replaced(CUBE, "[40, 400, 4000]", "[40, 400]"));
    workspace.measures().near("", "drag", -0.104, 1e-3).near("", "net", 0.0, 1e-3).near("", "swing", 0.74, 0.01);
}

#[test]
fn so_does_the_fractional_step_and_it_converges_with_the_mesh() {
    let named = format!("{CUBE}\nscheme: {{ method: fractional-step }}");
    let workspace = Workspace::with(&named);
    workspace.call("run").says("The pressure there is rough");
    let measures = workspace.measures();
    measures.near("", "drag", measures.each("", "drag")[2], 1e-4).near("", "swing", measures.each("", "swing")[2], 0.2);
    solve(&replaced(&named, "time.steps: [40, 400, 4000]", "refine: [4]")).near("", "drag", -0.104, 0.004);
}

#[test]
fn the_default_is_safe_in_a_microchannel_and_a_named_method_warns() {
    let duct = "
version: 2
mesh: { box: { x: [0, 4e-4], y: [0, 1e-4], z: [0, 1e-4], cells: [4, 4, 4] } }
problem:
  flow:
    viscosity: 1e-6
    boundary:
      - { at: [top, bottom, back, front], velocity: [0, 0, 0] }
      - { at: left, velocity: [16e-4 * y * (1e-4 - y) * z * (1e-4 - z) / 1e-16, 0, 0] }
time: { end: 10, courant: 0.5 }
measures: { inlet: { average: p, at: left } }";
    let workspace = Workspace::with(duct);
    workspace.measures().near("", "inlet", 5.03e-5, 1e-6);
    workspace.call("run").says("the default method here is `taylor-hood`");
    Workspace::with(&format!("{duct}\nscheme: {{ method: fractional-step }}")).call("run").says("can blow up");
    solve(
        "
version: 2
mesh: { rectangle: { x: [0, 4e-4], y: [0, 1e-4], cells: [8, 6] } }
problem: { flow: { viscosity: 1e-6, boundary: [{ at: [top, bottom], velocity: [0, 0] }, { at: left, velocity: [4e4 * y * (1e-4 - y), 0] }] } }
time: { end: 10, courant: 0.5 }
measures: { inlet: { average: p, at: left } }",
    )
    .near("", "inlet", 3.2e-5, 1e-12);
}

#[test]
fn equal_orders_say_when_a_short_step_takes_their_stabilisation() {
    let cavity = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem: { flow: { viscosity: 1/20, boundary: [{ at: all, velocity: [0, 0] }, { at: top, velocity: [sin(pi*x)^2, 0] }] } }
scheme: { method: equal-order }
time: { end: 0.24, step: 0.08 }";
    let words = "shrinks with the step";
    assert!(!Workspace::with(cavity).call("run").exits(0).err.contains(words));
    let short = replaced(cavity, "step: 0.08", "step: 0.008");
    Workspace::with(&short).call("run").exits(0).says(words);
    Workspace::with(&replaced(&short, "scheme: { method: equal-order }", "include: multiscale"))
        .call("run")
        .says(words);
    let steady_tau =
        replaced(&short, "equal-order }", "equal-order, let: { tau_pspg: thickness^2 / 12 / viscosity } }");
    assert!(!Workspace::with(&steady_tau).call("run").exits(0).err.contains(words));
}

#[test]
fn a_measures_rate_is_the_schemes_own() {
    let measures = solve(
        "
version: 2
mesh: { line: { x: [0, 1], cells: 32 }, periodic: x }
problem: { transport: { velocity: 1, initial: sin(2*pi*x) } }
scheme: { weighting: galerkin, order: 4 }
time: { end: 0.5, steps: 50 }
variants: { midpoint: {}, bdf2: { scheme: { stepping: bdf2 } } }
sweep: { time.steps: [50, 100] }
measures: { left: { l2: residual }, error: { l2: rate(phi - sin(2*pi*(x - t))) } }",
    );
    measures
        .near("", "left", 0.0, 1e-4)
        .converges("midpoint", "error", 2.0, 2e-3)
        .converges("bdf2", "error", 2.0, 1e-2);
}

#[test]
fn the_midpoint_rule_does_not_average_the_pressure() {
    solve(
        "
version: 2
functions: { decay: exp(-0.02 * t) }
mesh: { rectangle: { x: [0, 2*pi], y: [0, 2*pi], cells: [6, 6] }, periodic: [x, y] }
problem: { flow: { viscosity: 0.01, initial: [-cos(x) * sin(y), sin(x) * cos(y)] } }
scheme: { method: taylor-hood, order: 4, gamma: 0.5 }
time: { end: 0.5, steps: 4 }
sweep: { time.steps: [4, 5] }
measures: { error: { l2: p + (cos(2*x) + cos(2*y)) / 4 * decay^2 }, corner: { value: p, point: [0, 0] } }",
    )
    .near("", "error", 0.0, 0.012)
    .near("", "corner", -0.490, 0.005);
}

#[test]
fn a_stabilised_flow_keeps_its_mass_under_the_midpoint_rule() {
    solve(
        "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
problem: { flow: { viscosity: 1, boundary: [{ at: left, velocity: [1, 0] }, { at: [top, bottom], slip: true }] } }
time: { end: 1, steps: 10 }
scheme: { method: equal-order, stepping: implicit, gamma: 0.5 }
sweep: { time.steps: [10, 11] }
measures: { outflow: { integral: u, at: right } }",
    )
    .near("", "outflow", 1.0, 1e-6);
}

#[test]
fn a_rate_is_right_beside_an_unknown_that_has_none() {
    solve(
        "
version: 2
mesh: { line: { x: [0, 1], cells: 8 } }
problem:
  equations:
    unknowns: { a: {}, q: {} }
    terms: { a: 'rate(a) * test(a) + dot(grad(q), grad(test(a))) + (q - a) * test(q)' }
    boundary: [{ at: all, a: 0, q: 0 }]
manufactured: { a: t * (1 + x), q: t * (1 + x) }
scheme: { stepping: implicit, gamma: 0.5 }
time: { end: 1, steps: 10 }
measures: { error: { largest: rate(a) - 1 - x } }",
    )
    .near("", "error", 0.0, 1e-9);
}

#[test]
fn an_oscillation_that_the_scheme_amplifies_has_diverged() {
    let oscillator = "
version: 2
mesh: { line: { x: [0, 1], cells: 2 } }
problem:
  equations:
    unknowns: { a: { initial: 1 }, b: { initial: 0 } }
    terms: { a: '(rate(a) + 10 * b) * test(a) + (rate(b) - 10 * a) * test(b)' }
scheme: { stepping: implicit, gamma: 0 }
time: { end: 40, steps: 4000 }
measures: { amplitude: { max: 'hypot(a, b)' } }";
    Workspace::with(oscillator).call("run").exits(1).says("grows at another rate");
    let growing = replaced(&replaced(oscillator, "10 * b", "10 * b - a"), "gamma: 0", "gamma: 0.5");
    solve(&growing).near("", "amplitude", 20f64.exp(), 0.1 * 20f64.exp());
}

#[test]
fn a_solution_that_swings_from_step_to_step_is_noted() {
    let half_without_capacity = "
version: 2
mesh: { line: { x: [0, 1], cells: 8 } }
problem:
  equations:
    unknowns: { a: { initial: 0 } }
    terms: { a: 'if(x < 0.5, 1, 0) * rate(a) * test(a) + dot(grad(a), grad(test(a)))' }
    boundary: [{ at: right, term: -test(a) }, { at: left, a: 0 }]
scheme: { stepping: implicit, gamma: 0.5 }
time: { end: 10, steps: 1000 }
measures: { a: { value: a, point: [1] } }";
    Workspace::with(half_without_capacity).call("run").says("`a` swings from step to step");
    solve(&replaced(half_without_capacity, "implicit, gamma: 0.5", "bdf2")).near("", "a", 1.0, 1e-9);
}

#[test]
fn so_is_one_that_an_offset_keeps_from_counting_as_diverged() {
    let unstable = "
version: 2
mesh: { line: { x: [0, 1], cells: 10 } }
problem:
  equations:
    unknowns: { a: { initial: '1000 + if(x < 0.5, 1, 0)' } }
    terms: { a: 'rate(a) * test(a) + dot(grad(old(a)), grad(test(a)))' }
scheme: { stepping: implicit, gamma: 1 }
time: { end: 0.07, steps: 21 }
measures: { a: { largest: a } }";
    Workspace::with(unstable).call("run").says("`a` swings from step to step");
}
