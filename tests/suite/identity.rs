//! What makes two runs, or two curves, the same: for the cache, the history and `diff`.

use crate::support::{Workspace, files_under, replaced};

const CASE: &str = "experiments/case.yaml";
const BARE_UNKNOWNS: &str = "version: 2
mesh: { line: { x: [0, 1], cells: 4 } }
problem:
  equations:
    unknowns: { a: , b: }
    terms: { one: (a - 1) * test(a), two: (b - 2) * test(b) }
measures: { a-max: { max: a }, a-integral: { integral: a } }
";

/// Rewrites the recordings as they were before they held these keys.
fn strip_recordings(workspace: &Workspace, keys: &[&str]) {
    for path in files_under(&workspace.path("history")) {
        let mut recording: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for number in recording["experiments"][0]["numbers"].as_array_mut().unwrap() {
            number.as_object_mut().unwrap().retain(|key, _| !keys.contains(&key.as_str()));
        }
        std::fs::write(path, recording.to_string()).unwrap();
    }
}

#[test]
fn the_cache_does_not_swap_two_fields() {
    for (written, swapped) in [("{ a: , b: }", "{ b: , a: }"), ("{ a: , b: {} }", "{ b: {}, a: }")] {
        let workspace = Workspace::with(&replaced(BARE_UNKNOWNS, "{ a: , b: }", written));
        workspace.call("run").exits(0);
        workspace.edit(CASE, written, swapped);
        workspace.call("run").exits(0);
        for row in workspace.csv("reports/latest/measures.csv") {
            assert!((row["value"].parse::<f64>().unwrap() - 1.0).abs() < 1e-9, "{row:?}");
        }
    }
}

#[test]
fn the_order_of_keys_does_not_split_a_history() {
    let workspace = Workspace::with(
        "version: 2
sweep: { refine: [1, 2] }
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, source: 2, boundary: [{ at: all, value: 0 }] } }
measures: { error: { l2: phi - x * (1 - x), to: 0.5 } }",
    )
    .checked("  it: { runs: all, measure: error, order: 1/refine, at-least: 1, source: s }");
    workspace.call("run --record").exits(0);
    strip_recordings(&workspace, &["sorted_series"]);
    workspace.call("run --record").exits(0);
    workspace.edit(CASE, "diffusivity: 1, source: 2", "source: 2, diffusivity: 1");
    workspace.edit(CASE, "l2: phi - x * (1 - x), to: 0.5", "to: 0.5, l2: phi - x * (1 - x)");
    workspace.call("run --record").exits(0);
    assert_eq!(workspace.call("history").out.matches("steady").count(), 3);
    workspace.edit(CASE, "source: 2, diffusivity: 1", "source: 4, diffusivity: 2");
    workspace.call("run --record").exits(0);
    assert_eq!(workspace.call("history").out.matches("the set-up was edited").count(), 3);
}

fn lift(workspace: &Workspace, values: [f64; 3], out: &str) {
    let rows: Vec<String> = values.iter().zip(0..).map(|(value, t)| format!("{t},{value}\n")).collect();
    workspace.write("h.csv", format!("t,cl\n{}", rows.concat()));
    workspace.call(&format!("run --record --out {out}")).exits(0);
}

#[test]
fn curves_are_compared_point_by_point() {
    for other in [[0.0, -1.0, -3.0], [3.0, 1.0, 0.0]] {
        let workspace = Workspace::with("version: 2\ndata: { file: ../h.csv }\nmeasures: { lift: { curve: cl } }");
        lift(&workspace, [0.0, 1.0, 3.0], "old");
        strip_recordings(&workspace, &["points"]);
        lift(&workspace, [0.0, 1.0, 3.0], "main");
        lift(&workspace, [0.0, 1.0, 3.0 + 1e-9], "same");
        workspace.call("diff main same").exits(0);
        workspace.call("history").says("0 of 1 number moved");
        lift(&workspace, other, "branch");
        workspace.call("diff main branch").exits(1).says("the curve moved by");
        workspace.call("history").says("1 of 1 number moved");
    }
}

#[test]
fn a_history_takes_the_allowance_of_today() {
    let workspace = Workspace::with("version: 2\ndata: { file: ../h.csv }\nmeasures: { lift: { last: cl } }");
    lift(&workspace, [0.0, 1.0, 1.0], "first");
    lift(&workspace, [0.0, 1.0, 1.0001], "second");
    workspace.call("history").says("1 of 1 number moved");
    workspace.edit(CASE, "last: cl", "last: cl, drift: { rel: 1e-2, why: noise }");
    lift(&workspace, [0.0, 1.0, 1.0001], "third");
    workspace.call("history").says("0 of 1 number moved");
    workspace.call("diff first third").exits(0);
    lift(&workspace, [0.0, 1.0, 1.1], "fourth");
    workspace.call("history").says("1 of 1 number moved");
}

#[test]
fn a_null_that_removes_no_term_is_refused() {
    let transport = "version: 2
mesh: { line: { x: [0, 1], cells: 10 } }
problem: { transport: { velocity: 1, diffusivity: 0.01, boundary: [{ at: left, value: 0 }, { at: right, value: 1 }] } }
";
    let flow = "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [2, 2] } }
problem: { flow: { viscosity: 1, boundary: [{ at: all, velocity: [y, 0] }] } }
scheme: { method: equal-order }
";
    let validate = |base: &str, variant: &str| {
        Workspace::with(&format!("{base}variants:\n  plain: {{}}\n  other: {variant}")).call("validate")
    };
    for (base, variant, name) in [
        (transport, "{ scheme: { terms: { diffusion: null } } }", "diffusion"),
        (transport, "{ include: supg, scheme: { terms: { supq: null } } }", "supq"),
        (flow, "{ scheme: { terms: { grad_div: null } } }", "grad_div"),
        (flow, "{ scheme: { terms: { inertia: null } } }", "inertia"),
        (flow, "{ scheme: { method: taylor-hood, terms: { grad-div: null } } }", "grad-div"),
        (flow, "{ scheme: { let: { tau: null } } }", "tau"),
        (BARE_UNKNOWNS, "{ problem: { equations: { terms: { three: null } } } }", "three"),
    ] {
        validate(base, variant).exits(2).says(&format!("`{name}: null` removes nothing")).says("case.yaml:");
    }
    validate(flow, "{ scheme: { terms: { grad-div: null } } }").exits(0);
    let written = format!("{transport}scheme: {{ terms: {{ extra: phi * test(phi) }} }}\n");
    validate(&written, "{ scheme: { terms: { extra: null } } }").exits(0);

    let workspace = Workspace::with(flow);
    workspace.call("validate --set scheme.terms.grad_div=null").exits(2).says("removes nothing");
    workspace.write("mine.yaml", "version: 2\nscheme: { method: equal-order, terms: { grad_div: null } }");
    workspace.call("run --scheme mine.yaml").exits(2).says("mine.yaml:2");
}
