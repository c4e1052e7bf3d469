//! The transport engine against exact solutions.

use crate::support::{DISTORTED, solve};

#[test]
fn optimal_schemes_are_nodally_exact_in_one_dimension_on_any_mesh() {
    solve("
version: 1
parameters: { u: 1, k: 1 }
mesh: { line: { x: [0, 1], cells: 9, grading: { expansion: 4 } } }
problem: { transport: { velocity: u, diffusivity: k, boundary: [{ at: left, value: 0 }, { at: right, value: 1 }] } }
sweep: { scheme.weighting: [supg, streamline-diffusion, artificial-diffusion, quadrature-upwind, streamline-quadrature], u: [1, -2], k: [10, 0.1, 0.004] }
measures: { error: { largest: phi - (exp(u*x/k) - 1) / (exp(u/k) - 1) } }
").near("", "error", 0.0, 1e-12);
}

#[test]
fn a_linear_field_is_exact_on_distorted_cells() {
    // With tensor diffusivity, a flux on two sides and a source that balances the advection.
    solve(&format!(
        "
version: 1
{DISTORTED}
problem:
  transport:
    velocity: [1 + y, 2 - x]
    diffusivity: [[0.2, 0.05], [0.05, 0.1]]
    source: 2 * (1 + y) - 3 * (2 - x)
    boundary:
      - {{ at: all, value: 1 + 2*x - 3*y }}
      - {{ at: right, flux: 0.2 * 2 - 0.05 * 3 }}
      - {{ at: top, flux: 0.05 * 2 - 0.1 * 3 }}
sweep: {{ scheme.weighting: [galerkin, supg] }}
measures: {{ error: {{ largest: phi - (1 + 2*x - 3*y) }}, unknowns: {{ fact: unknowns }} }}
"
    ))
    .near("", "error", 0.0, 1e-12)
    .near("", "unknowns", 16.0, 0.0);
}

#[test]
fn steady_schemes_converge_at_their_orders() {
    let manifest = |mesh: &str| {
        format!(
            "
version: 1
{mesh}
functions: {{ exact: sin(2*x) * exp(y) }}
problem:
  transport:
    velocity: [1, x]
    diffusivity: 0.5
    source: 2 * cos(2*x) * exp(y) + (x + 1.5) * exact
    boundary: [{{ at: all, value: exact }}, {{ at: top, flux: exact / 2 }}]
variants:
  galerkin: {{ scheme: {{ weighting: galerkin }} }}
  SU2: {{}}
  SU1: {{ scheme: {{ advection-points: 1 }} }}
  QU: {{ scheme: {{ weighting: quadrature-upwind }} }}
  upwind: {{ scheme: {{ weighting: full-upwind }} }}
sweep: {{ refine: [8, 16] }}
measures: {{ error: {{ rms: phi - exact }} }}
"
        )
    };
    for mesh in [DISTORTED, "mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4], triangles: falling } }"] {
        let measures = solve(&manifest(mesh));
        for run in ["galerkin", "SU2", "SU1", "QU"] {
            measures.converges(run, "error", 2.0, 2e-4);
        }
        measures.converges("upwind", "error", 1.0, 1e-2);
    }
}

#[test]
fn transient_schemes_converge_with_data_that_vary_in_time() {
    let measures = solve(
        "
version: 1
functions: { exact: sin(2*x - t) + y * cos(t) }
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
problem:
  transport:
    velocity: [1 + t, 0.5]
    diffusivity: 0.001 * (1 + t)
    initial: exact
    source: (1 + 2*t) * cos(2*x - t) - y * sin(t) + 0.5 * cos(t) + 0.004 * (1 + t) * sin(2*x - t)
    boundary: [{ at: all, value: exact }]
time: { end: 0.5, steps: 20 }
variants:
  implicit: {}
  backward-euler: { scheme: { gamma: 1 }, time: { steps: 2 } }
  split: { scheme: { stepping: split, passes: 6 } }
  explicit: { scheme: { stepping: explicit, passes: 16 } }   # few passes leave a first-order mass error beside a moving boundary
sweep: { refine: [4, 8] }
measures: { error: { rms: phi - exact } }
",
    );
    for run in ["implicit", "split", "explicit"] {
        measures.converges(run, "error", 2.0, 2e-4);
    }
    measures.converges("backward-euler", "error", 1.0, 1e-2);
}

#[test]
fn every_choice_of_m_star_iterates_to_the_implicit_solution() {
    solve("
version: 1
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem: { transport: { velocity: [1, 0.3], diffusivity: 0.01, initial: sin(pi*x) * sin(pi*y), boundary: [{ at: all, value: 0 }] } }
time: { end: 0.105, step: 0.02 }
variants:
  implicit: {}
  split: { scheme: { stepping: split, passes: 200 } }
  explicit: { scheme: { stepping: explicit, passes: 400 } }
measures: { difference: { largest: phi, minus: { run: implicit } }, steps: { fact: steps }, last-step: { last: dt } }
").near("", "difference", 0.0, 1e-11).near("", "steps", 6.0, 0.0).near("", "last-step", 0.005, 1e-15);
}

#[test]
fn every_scheme_is_finite_at_zero_speed_and_at_zero_diffusivity() {
    solve("
version: 1
parameters: { u: 0, k: 0 }
mesh: { rectangle: { x: [-1, 1], y: [-1, 1], cells: [3, 3] } }
problem: { transport: { velocity: [-u * y, u * x], diffusivity: k, initial: 2 } }
time: { end: 0.1, steps: 2 }
sweep:
  u: [0, 1]
  k: [0, 1]
  scheme.weighting: [galerkin, full-upwind, artificial-diffusion, quadrature-upwind, streamline-quadrature, streamline-diffusion, supg]
  scheme.tau: [steady, phase, unit, courant, blended]
  scheme.upwind-function: [optimal, doubly-asymptotic, critical]
measures: { change: { largest: phi - 2 } }
").near("", "change", 0.0, 1e-12);
}

/// The wave is measured mid-mesh, by its projections on a sine and a cosine, before the ends can reach it.
#[test]
fn fourier_analysis_agrees_with_stepping_a_sine_wave() {
    let sweep = "{ scheme.weighting: [galerkin, supg, full-upwind, streamline-diffusion], scheme.stepping: [implicit, split, explicit], scheme.passes: [1, 2, 3], scheme.mass-parameter: [0, 1/6] }";
    let measures = solve(&format!(
        "
version: 1
scheme: {{ tau: blended, gamma: 0.6 }}
sweep: {sweep}
variants:
  analysed:
    fourier: {{ courant: 0.4, peclet: 5, range: [pi/5, 1], points: 2 }}
    measures: {{ gain: {{ first: amplitude }}, speed: {{ first: frequency-ratio }} }}
  stepped:
    mesh: {{ line: {{ x: [0, 200], cells: 200 }} }}
    problem: {{ transport: {{ velocity: 1, diffusivity: 0.1, initial: sin(pi/5 * x) }} }}
    time: {{ end: 2, step: 0.4 }}
    measures:
      s1: {{ value: phi, point: 100, time: 0.8 }}
      n1: {{ value: phi, point: 101, time: 0.8 }}
      s2: {{ value: phi, point: 100 }}
      n2: {{ value: phi, point: 101 }}
      c1: {{ formula: (n1 - s1 * cos(pi/5)) / sin(pi/5) }}
      c2: {{ formula: (n2 - s2 * cos(pi/5)) / sin(pi/5) }}
      gain: {{ formula: \"(hypot(s2, c2) / hypot(s1, c1))^(1/3)\" }}
      speed: {{ formula: \"(atan2(s1, c1) - atan2(s2, c2)) / (3 * 0.4 * pi/5)\" }}
"
    ));
    for measure in ["gain", "speed"] {
        let (analysed, stepped) = (measures.each("analysed", measure), measures.each("stepped", measure));
        assert_eq!(analysed.len(), 72);
        analysed.iter().zip(stepped).for_each(|(a, b)| assert!((a - b).abs() < 1e-10, "{measure}: {a} != {b}"));
    }
}

#[test]
fn the_cone_and_the_skew_step_match_an_independent_code() {
    // The cone's values are those of the scikit-fem script among the benchmarks.
    solve(
        "
version: 1
mesh: { rectangle: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [30, 30] } }
problem:
  transport:
    velocity: [-y, x]
    initial: (1 + cos(pi * min(1, 6 * hypot(x + 8/30, y)))) / 2
    boundary: [{ at: all, value: 0 }]
time: { end: 2*pi, steps: 200 }
measures: { height: { max: phi }, trough: { min: phi } }
",
    )
    .near("", "height", 0.885827, 1e-6)
    .near("", "trough", -0.026117, 1e-6);
    solve(
        "
version: 1
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [10, 10] } }
problem:
  transport:
    velocity: [cos(pi/8), sin(pi/8)]
    diffusivity: 1e-6
    boundary: [{ at: [left, bottom], value: 0 }, { at: left, where: y > 0.25, value: 1 }]
measures: { highest: { max: phi }, centre: { value: phi, point: [0.5, 0.5] } }
",
    )
    .near("", "highest", 1.046071, 1e-6)
    .near("", "centre", 0.758353, 1e-6);
}
