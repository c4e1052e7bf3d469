//! An order is a steady one, and an index trusts no more than it may.

use crate::support::{Ran, Workspace};

/// One run for each `n`, whose measure `q` has the value beside it.
fn sequence(levels: &[(f64, f64)], check: &str) -> Workspace {
    let sizes: Vec<String> = levels.iter().map(|(n, _)| n.to_string()).collect();
    let values: Vec<String> = levels.iter().map(|(n, value)| format!("(n == {n}) * {value:e}")).collect();
    let manifest = format!(
        "version: 2\nparameters: {{ n: 1 }}\nsweep: {{ n: [{}] }}
table: {{ x: [0, 1], points: 2, columns: {{ c: {} }} }}\nmeasures: {{ q: {{ max: c }} }}",
        sizes.join(", "),
        values.join(" + ")
    );
    Workspace::with(&manifest).checked(&format!("  it: {{ runs: all, measure: q, {check}, source: s }}"))
}

/// Errors on grids that halve, with these orders pair by pair.
fn with_orders(orders: &[f64]) -> Vec<(f64, f64)> {
    let mut levels = vec![(1.0, 1.0)];
    for order in orders {
        let (n, error) = levels[levels.len() - 1];
        levels.push((2.0 * n, error / 2f64.powf(*order)));
    }
    levels
}

#[track_caller]
fn judged(levels: &[(f64, f64)], check: &str, verdict: &str) -> (Ran, f64) {
    let workspace = sequence(levels, check);
    let ran = workspace.call("run");
    assert_eq!(workspace.verdicts(), [verdict], "{}", ran.out);
    (ran, workspace.csv("reports/latest/checks.csv")[0]["value"].parse().unwrap_or(f64::NAN))
}

#[test]
fn the_finest_pair_must_be_in_range() {
    let (ran, order) = judged(&with_orders(&[4.0, 4.0, 0.0, -1.0]), "order: 1/n, range: [1.75, 2.2]", "inconclusive");
    assert!(order.is_nan());
    ran.says("pair by pair, 4, 4, 0, -1").says("did not change");
    let (ran, order) = judged(&with_orders(&[4.0, 4.0, 0.1, -1.0]), "order: 1/n, range: [1.8, 2.2]", "fails");
    assert!((order + 1.0).abs() < 1e-9);
    ran.says("pair by pair, 4, 4, 0.1, -1");
}

#[test]
fn an_order_that_is_leaving_the_range_does_not_agree() {
    let check = "order: 1/n, at-least: 1.7";
    judged(&with_orders(&[1.87, 1.73]), check, "inconclusive").0.says("leaving the range");
    judged(&with_orders(&[1.87, 1.73, 1.52]), check, "fails");
    judged(&with_orders(&[4.0, -1.0, 3.0]), check, "inconclusive").0.says("not steady");
    judged(&with_orders(&[1.6, 1.85, 1.96]), check, "agrees");
    judged(&with_orders(&[2.3, 2.1]), check, "agrees");
}

#[test]
fn an_index_does_not_trust_an_order_above_the_formal_one() {
    // The apparent order is 5.98. At order 2, with a factor of safety of 3, a change of 1% gives 3 x 1% / (2^2 - 1).
    let levels = [(1.0, 1.64), (2.0, 1.01), (4.0, 1.0)];
    let (ran, index) = judged(&levels, "converged: 1/n, estimate: index, at-most: 0.001", "fails");
    assert!((index - 0.01).abs() < 1e-9);
    ran.says("formal order, 2");
    let (_, index) = judged(&levels, "converged: 1/n, estimate: index, formal-order: 6, at-most: 0.001", "agrees");
    assert!((index - 1.25 * 0.01 / 62.0).abs() < 1e-9);
    sequence(&levels, "order: 1/n, formal-order: 6, at-least: 1").call("run").exits(2).says("no effect");
}

#[test]
fn scattered_levels_are_fitted_with_an_uncertainty() {
    // 1 + 0.1 / n^2, with noise of up to 0.002.
    let levels = [(1.0, 1.101), (1.4, 1.049), (2.0, 1.0262), (2.8, 1.0115), (4.0, 1.0071), (5.6, 1.0024)];
    let (_, limit) = judged(&levels, "converged: 1/n, value: 1, within: { rel: 0.01 }", "agrees");
    assert!((limit - 1.0).abs() < 0.002);
    let (_, index) = judged(&levels, "converged: 1/n, estimate: index, at-most: 0.05", "agrees");
    assert!((0.0024..0.01).contains(&index), "{index}");
    judged(&levels, "converged: 1/n, value: 1, within: { rel: 0.003 }", "inconclusive")
        .0
        .says("more than the tolerance");
}

#[test]
fn a_trend_is_not_taken_for_scatter() {
    let sizes = [1.0, 2.0, 4.0, 8.0, 16.0];
    let turning = sizes.map(|n: f64| (n, 1.0 + n.powi(-4) + 0.002 * n));
    let creeping = sizes.map(|n: f64| (n, 1.0 + n.powi(-6) - 0.01 * n.ln()));
    let swinging = [(1.0, 1.0), (2.0, 1.1), (4.0, 1.0), (8.0, 1.1), (16.0, 1.0)];
    for levels in [turning, creeping, swinging] {
        judged(&levels, "converged: 1/n, value: 1, within: { rel: 0.5 }", "inconclusive");
    }
}

/// It writes phi = x on `cells` cells, with a slope that is off by `error`. Both are expressions in r, its `refine`.
fn outside(cells: &str, error: &str) -> (Workspace, Ran) {
    let workspace = Workspace::with(
        "version: 2\nsweep: { refine: [1, 2, 4] }\ndata: { solver: mine, file: out.vtk }\nmeasures: { top: { max: phi } }",
    )
    .checked("  it: { runs: all, measure: top, converged: 1/refine, estimate: index, at-most: 0.01, source: s }");
    let solver = format!(
        r##"r=$(sed -n 's/.*"refine": \([^,]*\).*/\1/p' "$REPROFLOW_RUN/parameters.json")
awk -v r="$r" 'BEGIN {{ n = {cells}
  printf "# vtk DataFile Version 3.0\nx\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS %d 2 1\nORIGIN 0 0 0\n", n + 1
  printf "SPACING %.17g 1 1\nPOINT_DATA %d\nSCALARS phi double\nLOOKUP_TABLE default\n", 1 / n, 2 * n + 2
  for (i = 0; i < 2 * n + 2; i++) printf "%.17g\n", i % (n + 1) / n * (1 + {error}) }}' >"$REPROFLOW_RUN/out.vtk""##
    );
    workspace.write("solver.sh", solver);
    let ran = Ran::of(workspace.command("run").args(["--solver", "mine=sh solver.sh"]));
    (workspace, ran)
}

#[test]
fn a_solver_that_does_not_refine_has_not_converged() {
    for (cells, error) in [("64", "0"), ("64", "0.01 / r^2"), ("64 + r", "0.01 / r^2")] {
        let (workspace, ran) = outside(cells, error);
        ran.exits(1).says("the grid did not change");
        assert_eq!(workspace.verdicts(), ["inconclusive"]);
        assert!(!workspace.read("reports/latest/pages/case/index.html").contains("converged to round-off"));
    }
    outside("16 * r", "0").1.exits(0);
    outside("16 * r", "0.01 / r^2").1.exits(0);
    judged(&[(1.0, 3.0), (2.0, 3.0), (4.0, 3.0)], "converged: 1/n, value: 3, within: { abs: 1 }", "inconclusive");
}

#[test]
fn our_own_runs_must_differ_too() {
    let manifest = "version: 2
sweep: { refine: [1, 2, 4] }
mesh: { line: { x: [0, 1], cells: 4 } }
problem: { transport: { diffusivity: 1, source: 2, boundary: [{ at: all, value: 0 }] } }
measures: { peak: { max: phi } }";
    let check =
        "  it: { runs: all, measure: peak, converged: 1/refine, value: 0.25, within: { abs: 1e-9 }, source: s }";
    let workspace = Workspace::with(manifest).checked(check);
    workspace.call("run").exits(0);
    workspace.edit("experiments/case.yaml", "sweep: { refine:", "parameters: { n: 1 }\nsweep: { n:");
    workspace.edit("experiments/case.yaml", "cells: 4", "cells: 'max(n, 4)'");
    workspace.edit("golden/case.yaml", "1/refine", "1/n");
    workspace.call("run").exits(1).says("the same computation");
}

#[test]
fn the_page_credits_a_textbook_order_and_gives_each_levels_size() {
    let workspace = Workspace::with(
        "version: 2
sweep: { refine: [1, 2, 4, 8] }
mesh: { line: { x: [0, 1], cells: 2 } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: 0 }] } }
measures:
  cells: { fact: cells }
  error: { formula: 'if(cells == 2, 0.07, 1 / cells^1.96)' }
  drag: { formula: 1 + error }",
    )
    .checked("  it: { runs: all, measure: error, order: 1/refine, at-least: 1, source: s }");
    workspace.call("run").exits(0);
    let page = workspace.read("reports/latest/pages/case/index.html");
    for words in ["converges at order 1.96", "pair by pair is 0.08, 1.96, 1.96", "Uncertainty", "refine 8, 16 cells"] {
        assert!(page.contains(words), "{words}");
    }
    assert!(!page.contains("not steady"));
}
