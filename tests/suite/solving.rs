//! A solve is right or it fails: weak terms, steep tangents, missing exits, extreme units, and true growth.

use crate::bad_input::refused;
use crate::support::{Workspace, replaced, solve};

const ROD: &str = "version: 2\nmesh: { line: { x: [0, 1], cells: 200 } }\n";

#[test]
fn a_weak_reaction_or_a_long_step_still_fixes_the_level() {
    solve(&format!(
        "{ROD}parameters: {{ decay: 1 }}\nsweep: {{ decay: [1e-5, 1e-6, 1e-9] }}
problem: {{ transport: {{ diffusivity: 1, reaction: decay, source: cos(pi * x) + 300 * decay }} }}
measures: {{ level: {{ average: phi }} }}"
    ))
    .near("", "level", 300.0, 1e-5);
    solve(
        "
version: 2
mesh: { line: { x: [0, 1e-3], cells: 200 } }
time: { end: 864000, steps: 10 }
sweep: { time.steps: [10, 240] }
functions: { heating: 'cos(1000 * pi * x) * min(t, 1)' }
variants:
  written:
    problem:
      equations:
        unknowns: { phi: { initial: 300 } }
        terms: { heat: '(rate(phi) - heating) * test(phi) + 1e-4 * dot(grad(phi), grad(test(phi)))' }
  built-in: { problem: { transport: { diffusivity: 1e-4, source: heating, initial: 300 } } }
measures: { level: { average: phi } }",
    )
    .near("", "level", 300.0, 1e-6);
}

#[test]
fn a_level_that_only_round_off_decides_is_no_result() {
    let problem = "problem: { transport: { diffusivity: 1, reaction: 1e-18, source: cos(pi * x) } }";
    Workspace::with(&format!("{ROD}{problem}")).call("run").exits(1).says("round-off moves it");
}

#[test]
fn a_steep_tangent_does_not_pass_for_convergence() {
    let manifest = "
version: 2
parameters: { n: 0.2 }
mesh: { line: { x: [-1, 1], cells: 40 } }
problem: { transport: { diffusivity: 'norm(grad(phi))^(n - 1)', source: 1, initial: 1, boundary: [{ at: all, value: 1 }] } }
scheme: { weighting: galerkin }
variants:
  steady: { sweep: { n: [0.2, 0.3, 0.5, 3] } }
  marching: { time: { end: 20, steps: 100 }, scheme: { gamma: 1 }, sweep: { n: [0.3, 0.5] } }
measures: { ratio: { max: (phi - 1) * (1 + 1 / n) }, left: { fact: residual } }";
    solve(manifest).near("", "ratio", 1.0, 0.01).near("", "left", 0.0, 1e-6);
    // The first step's plug is flatter than round-off, so its equations cannot be met.
    let unresolved = replaced(manifest, "[0.3, 0.5] }", "[0.2] }");
    Workspace::with(&unresolved).call("run").exits(1).says("the residual of the equation of `phi`");
}

#[test]
fn a_singular_first_tangent_needs_no_initial() {
    let problem = "problem: { transport: { diffusivity: 1, reaction: phi^2, source: 1 } }";
    solve(&format!("{ROD}{problem}\nmeasures: {{ peak: {{ max: phi }} }}")).near("", "peak", 1.0, 1e-9);
}

#[test]
fn what_has_no_exit_is_refused() {
    let channel = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] }, periodic: x }
problem:
  flow:
    viscosity: 0.1
    body-force: [1, 0]
    boundary: [{ at: all, velocity: [0, 0] }]
    scalars: { T: { diffusivity: 1, boundary: [{ at: bottom, flux: 1 }, { at: top, flux: -1 }] } }
measures: { hottest: { max: T } }";
    solve(channel).near("", "hottest", 0.5, 1e-9);
    for flux in ["flux: 1 }]", "flux: -0.99 }]"] {
        Workspace::with(&replaced(channel, "flux: -1 }]", flux)).call("run").exits(1).says("there is no solution: `T`");
    }
    let unheld = replaced(&replaced(channel, "velocity: [0, 0]", "slip: true"), "    scalars", "    # scalars");
    Workspace::with(&replaced(&unheld, "max: T", "max: u")).call("run").exits(1).says("`velocity`");
}

#[test]
fn data_that_balance_are_solved_on_any_mesh_and_the_run_says_what_it_made_up() {
    let manifest = "
version: 2
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, source: 'if(x < 0.3, 0.7, -0.3)' } }
scheme: { weighting: galerkin, quadrature: 3 }
measures: { drop: { peak-to-peak: phi }, missed: { fact: imbalance } }";
    let workspace = Workspace::with(manifest);
    workspace.call("run").exits(0).says("a uniform source made it up");
    workspace.measures().near("", "drop", 0.105, 0.03).near("", "missed", 0.15, 0.1);
}

#[test]
fn stokes_flow_is_the_same_in_any_units() {
    solve(
        "
version: 2
parameters: { nu: 1 }
sweep: { nu: [1e-18, 1, 1e10, 1e18] }
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem: { flow: { viscosity: nu, inertia: 0, boundary: [{ at: all, velocity: [0, 0] }, { at: top, velocity: [sin(pi*x)^2, 0] }] } }
variants: { taylor-hood: {}, equal-order: { scheme: { method: equal-order, order: 2 } } }
measures: { vortex: { min: psi } }",
    )
    .near("taylor-hood", "vortex", -0.080428, 1e-6)
    .near("equal-order", "vortex", -0.0804, 3e-4);
}

#[test]
fn true_growth_is_no_divergence_and_an_unstable_scheme_is() {
    let growing = "
version: 2
mesh: { line: { x: [0, 1], cells: 8 } }
problem: { transport: { diffusivity: 1, reaction: phi - 1, initial: 1e-13 } }
time: { end: 50, steps: 500 }
measures: { final: { max: phi } }";
    solve(growing).near("", "final", 1.0, 1e-6);
    solve(&replaced(growing, "phi - 1", "-1")).near("", "final", 1e-13 * (1.05f64 / 0.95).powi(500), 1.0);
    let explicit = |change: &str| {
        format!("{}\nscheme: {{ gamma: 0 }}", replaced(growing, "diffusivity: 1, reaction: phi - 1", change))
    };
    for unstable in [explicit("reaction: 70"), explicit("diffusivity: 1, source: 1e-13 * x, reaction: 1")] {
        Workspace::with(&unstable).call("run").exits(1).says("diverged");
    }
    // Forward Euler makes an oscillator grow smoothly, but at half the rate with half the step.
    let oscillator = "
version: 2
mesh: { line: { x: [0, 1], cells: 1 } }
problem: { equations: { unknowns: { a: { initial: 1 }, b: {} }, terms: { both: (rate(a) - b) * test(a) + (rate(b) + a) * test(b) } } }
scheme: { gamma: 0 }
time: { end: 200, step: 0.2 }";
    Workspace::with(oscillator).call("run").exits(1).says("half the step");
}

#[test]
fn a_pair_with_bubbles_is_not_called_unstable() {
    let mini = "
version: 2
functions:
  s: 4 * x - floor(4 * x)
  r: 4 * y - floor(4 * y)
  bubble: 27 * if(s > r, (1 - s) * (s - r) * r, (1 - r) * (r - s) * s)
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4], triangles: rising } }
problem:
  equations:
    unknowns: { w: { components: [a, b] }, e: { order: 0, components: [c, d] }, q: {} }
    let: { whole: w + bubble * e, tested: test(w) + bubble * test(e) }
    terms: { stokes: 'inner(grad(whole), grad(tested)) - q * div(tested) + test(q) * div(whole) - tested.x' }
    boundary: [{ at: all, w: [0, 0] }]
scheme: { quadrature: 6 }
measures: { error: { l2: q - x + 0.5 } }";
    let workspace = Workspace::with(mini);
    assert!(!workspace.call("run").exits(0).err.contains("unstable"));
    workspace.measures().near("", "error", 0.0, 1e-12);
}

#[test]
fn a_fixed_number_of_passes_is_exempt_and_the_page_says_so() {
    let wave = replaced(crate::support::WAVE, "step: 0.2", "step: 0.01").replace("end: 20", "end: 0.2");
    let workspace = Workspace::with(&format!("{wave}  left: {{ fact: residual }}"));
    let measures = workspace.measures();
    assert!(measures.get("stable", "left") < 1e-12 && measures.get("unstable", "left") > 1e-4);
    workspace.call("run").says("unstable: Each step makes 2 corrections and no more");
}

#[test]
fn values_are_alike_under_both_evaluators_and_poles_are_not_zero() {
    let measures = Workspace::with(
        "
version: 2
parameters: { a: 0 }
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: x }] } }
measures:
  nodal: { max: a * ln(phi - 0.4) }
  integrated: { integral: a * ln(phi - 0.4) }
  nodal-quotient: { max: a / (phi - phi) }
  integrated-quotient: { integral: a / (phi - phi) }
  pole: { value: grad(sqrt(x)).x, point: [0] }
  steepest: { max: grad(sqrt(x)).x }
  line: { value: grad(sqrt(x) * sqrt(x)).x, point: [0] }
  laplacian: { value: 'div(grad(norm([x])^2))', point: [0] }
  kink: { value: 'grad(x * hypot(x, x) + sqrt(x^2 + x^2)).x', point: [0] }",
    )
    .measures();
    for name in
        ["nodal", "integrated", "nodal-quotient", "integrated-quotient", "pole", "steepest", "line", "laplacian"]
    {
        assert!(!measures.get("", name).is_finite(), "{name}");
    }
    measures.near("", "kink", 0.0, 0.0);
}

#[test]
fn a_scalar_cannot_take_a_name_that_its_method_uses() {
    let manifest = |name: &str| {
        format!(
            "version: 2\nmesh: {{ rectangle: {{ x: [0, 1], y: [0, 1], cells: [2, 2] }} }}\nscheme: {{ method: equal-order }}
problem: {{ flow: {{ viscosity: 1, scalars: {{ T: {{ diffusivity: 1 }}, {name}: {{ diffusivity: 1 }} }} }} }}"
        )
    };
    for name in ["h", "tau", "bulk", "order", "supg", "source_T", "tau_T"] {
        refused(&Workspace::with(&manifest(name)), &["case.yaml:4:", "rename it"]);
    }
}
