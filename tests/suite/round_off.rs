//! Round-off belongs to the quantity: whatever its units, its offset or its field's name.

use crate::support::{Workspace, replaced};

const SOLUTE: &str = "version: 2
illustrative: Only the baseline matters here.
parameters: { D: 1e-9, wall: 1, offset: 0 }
mesh: { line: { x: [0, 1], cells: 8 } }
problem:
  transport: { diffusivity: D, reaction: 25 * D, source: 25 * D * offset, boundary: [{ at: left, value: offset + wall }] }
measures:
  flux: { value: -D * grad(phi).x, point: [0] }
  uptake: { integral: 25 * D * (phi - offset) }
  size: { l2: 1e-12 * (phi - offset) }
  spread: { std: D * phi }
  profile: { curve: D * (phi - offset) }
  doubled: { formula: 2 * flux }
";

/// Blesses the manifest, edits it, and gives the number of measures that have then drifted.
#[track_caller]
fn drifted(workspace: &Workspace, file: &str, old: &str, new: &str) -> usize {
    workspace.call("bless --reason first").exits(0);
    workspace.edit(file, old, new);
    workspace.call("run");
    let results: serde_json::Value = serde_json::from_str(&workspace.read("reports/latest/results.json")).unwrap();
    let tracked = ["measures", "curves"].iter().flat_map(|key| results["experiments"][0][key].as_array().unwrap());
    tracked.filter(|measure| measure["status"] == "drifted").count()
}

const CASE: &str = "experiments/case.yaml";

#[test]
fn a_small_quantity_drifts_whatever_the_offset() {
    for offset in ["offset: 0", "offset: 300", "offset: 1e6"] {
        let workspace = Workspace::with(&replaced(SOLUTE, "offset: 0", offset));
        assert_eq!(drifted(&workspace, CASE, "wall: 1", "wall: 1.001"), 6, "{offset}");
    }
}

#[test]
fn a_small_quantity_moves_in_the_history_and_has_not_converged() {
    let workspace = Workspace::with(SOLUTE);
    workspace.call("converge").exits(0);
    assert!(workspace.csv("reports/converge/convergence.csv").iter().all(|row| row["trend"] != "converged"));
    let workspace =
        Workspace::with("version: 2\ndata: { file: ../h.csv }\nmeasures: { flux: { last: 1e-12 * slope } }");
    for slope in ["1", "-1"] {
        workspace.write("h.csv", format!("t,slope\n0,0\n1,{slope}\n"));
        workspace.call("run --record").exits(0);
    }
    workspace.call("history").says("1 of 1 number moved");
}

#[test]
fn magnified_round_off_is_not_drift() {
    // The solution is x / 3 whatever the diffusivity, so another one changes only its round-off.
    let manifest = "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [7, 7] } }
problem: { transport: { diffusivity: 1, initial: x / 3, boundary: [{ at: all, value: x / 3 }] } }
time: { end: 1, steps: 3 }
record: { recorded: { l2: phi - x / 3 }, highest: { largest: phi - x / 3 } }
measures:
  error: { largest: 1e12 * (phi - x / 3) }
  root: { max: sqrt(abs(phi - x / 3)) }
  slope: { l2: 1e12 * grad(phi).y }
  norm: { last: 1e12 * recorded }
  peak: { max: highest }
";
    let workspace = Workspace::with(manifest);
    let before = workspace.measures().get("", "slope");
    assert_eq!(drifted(&workspace, CASE, "diffusivity: 1", "diffusivity: 0.37"), 0);
    assert!((workspace.measures().get("", "slope") / before - 1.0).abs() > 1e-3);
}

#[test]
fn a_fields_name_does_not_matter_but_its_vector_does() {
    let manifest = "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [2, 2] } }
problem:
  equations:
    unknowns: { u: {}, v: {}, p: {}, wind: { components: [east, north] } }
    terms:
      all: (u - 1) * test(u) + (v - tiny) * test(v) + (p - tiny) * test(p) + dot(wind - [1, tiny], test(wind))
parameters: { tiny: 1e-14 }
measures: { v-max: { max: v }, p-max: { max: p }, north-max: { max: north } }
";
    assert_eq!(drifted(&Workspace::with(manifest), CASE, "1e-14", "2e-14"), 2);
}

#[test]
fn the_spike_of_an_impulsive_start_hides_nothing() {
    let workspace = Workspace::with("version: 2\ndata: { file: ../h.csv }\nmeasures: { drag: { last: cd } }");
    workspace.write("h.csv", "t,cd\n0,1e8\n1,1.4\n2,1.31\n3,1.3\n");
    assert_eq!(drifted(&workspace, "h.csv", "3,1.3", "3,1.301"), 1);
}

#[test]
fn a_pole_in_one_row_hides_nothing() {
    let manifest = "version: 2
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, boundary: [{ at: left, value: 1e-12 }, { at: right, value: 1 }] } }
measures: { least: { min: 1 / phi }, step: { max: 'if(x < 0.5, 0, phi)' } }
";
    assert_eq!(drifted(&Workspace::with(manifest), CASE, "value: 1 }", "value: 1.001 }"), 2);
}

#[test]
fn settled_is_relative_to_the_quantity() {
    // sin(pi x) decays by a factor exp(0.025 pi^2) = 1.28 in the last tenth of the run.
    let decay = |measure: &str| {
        Workspace::with(&format!(
            "version: 2
mesh: {{ line: {{ x: [0, 1], cells: 20 }} }}
problem: {{ transport: {{ diffusivity: 1, initial: 300 + sin(pi * x), boundary: [{{ at: all, value: 300 }}] }} }}
time: {{ end: 0.25, steps: 100 }}
measures: {{ it: {{ {measure}, settled: 1e-3 }} }}"
        ))
        .checked("  it: { measure: it, at-least: -1e9, source: s }")
    };
    for measure in ["max: grad(phi).x", "max: 1e-3 * grad(phi).x", "max: phi - 300", "peak-to-peak: phi", "std: phi"] {
        decay(measure).call("run").exits(1).says("it changed by 28.");
    }
    decay("max: phi").call("run").exits(0);
    decay("max: phi - 300, where: x == 0").call("run").exits(0);
    decay("value: grad(phi).x, point: [0.5]").call("run").exits(0);
}

#[test]
fn a_wave_under_a_steady_peak_has_not_settled() {
    Workspace::with(
        "version: 2
mesh: { line: { x: [0, 1], cells: 40 }, periodic: x }
problem: { transport: { velocity: 1, initial: sin(2 * pi * x) } }
scheme: { weighting: galerkin }
time: { end: 1, steps: 100 }
measures: { size: { l2: 1e-9 * phi, settled: 1e-2 } }",
    )
    .call("run")
    .says("not steady");
}

#[test]
fn an_error_in_small_units_has_an_order_and_magnified_round_off_has_none() {
    let study = |source: &str, exact: &str, factor: &str| {
        Workspace::with(&format!(
            "version: 2
sweep: {{ refine: [1, 2, 4] }}
mesh: {{ line: {{ x: [0, 1], cells: 7 }} }}
problem: {{ transport: {{ diffusivity: 1, source: {source}, boundary: [{{ at: all, value: {exact} }}] }} }}
measures: {{ error: {{ l2: {factor} * (phi - ({exact})) }} }}"
        ))
        .checked("  it: { runs: all, measure: error, order: 1/refine, range: [1.9, 2.1], source: s }")
    };
    study("2", "x * (1 - x)", "1e-15").call("run").exits(0);
    study("0", "300 + x / 3", "1e15").call("run").exits(1).says("only round-off");
}
