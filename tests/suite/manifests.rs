//! Variants, sweeps, overrides, selections and measures.

use crate::support::{PARABOLA, WAVE, Workspace, replaced, solve};

fn run_names(workspace: &Workspace) -> Vec<String> {
    workspace.csv("reports/latest/measures.csv").into_iter().map(|row| row["run"].clone()).collect()
}

#[test]
fn runs_are_named_by_variant_then_swept_keys() {
    let workspace = Workspace::with(&format!(
        "{PARABOLA}variants: {{ a: {{}}, ab: {{}} }}\nsweep: {{ cells: [2, 4.0], problem.transport.source: [0.50, 1e-6] }}"
    ));
    workspace.call("run --only a").exits(0);
    let names = [
        "2/problem.transport.source=0.5",
        "2/problem.transport.source=1e-6",
        "4/problem.transport.source=0.5",
        "4/problem.transport.source=1e-6",
    ];
    assert_eq!(run_names(&workspace), names.map(|name| format!("a/cells={name}")));
    workspace.call("run --only b").exits(2).says("unknown run `b`");
}

#[test]
fn variants_merge_replace_and_remove() {
    let measures = solve(&format!(
        "{}
time: {{ end: 1, step: 0.25 }}
variants:
  base: {{}}
  counted: {{ time: {{ steps: 10 }} }}
  steady: {{ time: null, problem: {{ transport: {{ boundary: [{{ at: all, value: 1 }}] }} }} }}
  lowest: {{ measures: {{ peak: {{ min: phi }} }} }}
",
        replaced(PARABOLA, "measures:", "measures:\n  steps: { fact: steps }")
    ));
    assert_eq!(measures.each("", "steps"), [4.0, 10.0, 0.0, 4.0]);
    measures.near("steady", "peak", 1.25, 1e-12).near("lowest", "peak", 0.0, 0.0);
}

#[test]
fn an_included_set_up_is_built_on() {
    let workspace = Workspace::with("version: 1\ninclude: _base.yaml\nproblem: { transport: { source: 8 } }");
    workspace.write("experiments/_base.yaml", PARABOLA);
    workspace.measures().near("", "peak", 1.0, 1e-12);
}

#[test]
fn an_override_is_labelled_and_kept_from_the_baseline() {
    let workspace = Workspace::with(PARABOLA);
    workspace.call("bless --reason first").exits(0);
    workspace.call("run --set cells=3 --set problem.transport.source=9").exits(0).says("--set cells=3");
    let value: f64 = workspace.csv("reports/latest/measures.csv")[0]["value"].parse().unwrap();
    assert!((value - 1.0).abs() < 1e-12);
    workspace.call("run --set cels=3").exits(2).says("did you mean `cells`");
    workspace.call("run --set scheme.passes=3").exits(2).says("no effect");
    workspace.call("run --set cells=many").exits(2).says("--set cells=many");
}

#[test]
fn slow_experiments_run_only_when_asked_for() {
    let workspace = Workspace::with(PARABOLA);
    workspace.write("experiments/group/long.yml", format!("{PARABOLA}tags: [slow]"));
    assert!(!workspace.call("run").exits(0).out.contains("group/long"));
    for arguments in ["run --tag slow", "run group", "run long", "run experiments/group/long.yml", "list"] {
        workspace.call(arguments).exits(0).says("group/long");
    }
    workspace.call("run --tag slwo").exits(2).says("did you mean `slow`");
    workspace.call("run nothing").exits(2);
}

#[test]
fn reductions_of_a_known_field() {
    let measures = solve(
        "
version: 1
mesh: { rectangle: { x: [0, 2], y: [0, 1], cells: [4, 2] } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: x + 10 * y }] } }
measures:
  mean: { mean: phi }
  integral: { integral: phi }
  range: { peak-to-peak: phi }
  between-nodes: { max: phi, along: { x: 0.3 } }
  along: { average: phi, along: { y: 0.25 } }
  on-edge: { value: phi, point: [2, 0.3] }
  side: { min: phi, at: top }
  masked: { max: phi, where: phi < mean + 0.1 }
  place: { max: -(x - 1.1)^2, along: { y: 0 }, between-rows: true, report: x }
  spread: { std: x }
",
    );
    let expected =
        [("mean", 6.0), ("integral", 12.0), ("range", 12.0), ("between-nodes", 10.3), ("along", 3.5), ("on-edge", 5.0)];
    for (name, value) in
        expected.into_iter().chain([("side", 10.0), ("masked", 6.0), ("place", 1.1), ("spread", 0.5f64.sqrt())])
    {
        measures.near("", name, value, 1e-12);
    }
}

#[test]
fn results_are_the_same_bits_whatever_the_jobs_and_instruction_set() {
    let workspace =
        Workspace::with(&format!("{}sweep: {{ refine: [1, 2, 3] }}", replaced(WAVE, "end: 20", "end: 0.4")));
    workspace.call("run --no-cache --jobs 1 --out one").exits(0);
    assert!(
        workspace
            .command("run --no-cache --jobs 4 --out four")
            .env("REPROFLOW_PORTABLE", "1")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(workspace.read("one/measures.csv"), workspace.read("four/measures.csv"));
}

#[test]
fn the_bundled_experiments_are_valid() {
    Workspace::empty().call("validate").exits(0).says("Valid");
}

#[test]
fn an_integral_covers_its_window_and_nothing_that_is_left_out() {
    let measures = crate::support::solve(
        "
version: 1
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: x }] } }
measures:
  window: { integral: phi, along: { y: 0.5 }, from: 0.1, to: 0.8 }
  ends: { integral: phi, along: { y: 0.5 }, where: x <= 0.25 or x >= 0.75 }
  half: { average: phi, where: x <= 0.5 }",
    );
    measures.near("", "window", 0.315, 1e-12).near("", "ends", 0.25, 1e-12).near("", "half", 0.25, 1e-12);
}
