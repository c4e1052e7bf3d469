//! Each kind of check can pass, and can fail.

use crate::support::{PARABOLA, WAVE, Workspace, replaced};

#[track_caller]
fn judged(manifest: &str, check: &str, verdict: &str) {
    let workspace = Workspace::with(manifest).checked(&format!("  it: {{ {check}, source: exact }}"));
    workspace.call("run --no-cache").exits(i32::from(matches!(verdict, "fails" | "inconclusive")));
    assert_eq!(workspace.verdicts(), [verdict], "{check}");
    let junit = workspace.read("reports/latest/junit.xml");
    assert_eq!(junit.contains("<failure"), matches!(verdict, "fails" | "inconclusive"), "{junit}");
}

#[test]
fn values_ranges_and_bounds() {
    for (holds, fails) in [
        ("value: 0.26, within: { abs: 0.011 }", "value: 0.26, within: { abs: 0.009 }"),
        ("value: 0.26, within: { rel: 0.04, abs: 1e-9 }", "value: 0.26, within: { rel: 0.03, abs: 1e-9 }"),
        ("range: [0.2, 0.3]", "range: [0.26, 0.3]"),
        ("at-least: 0.2", "at-least: 0.3"),
        ("at-most: 0.3", "at-most: 0.2"),
        ("outside: [0.3, 0.4]", "outside: [0.2, 0.3]"),
    ] {
        judged(PARABOLA, &format!("measure: peak, {holds}"), "agrees");
        judged(PARABOLA, &format!("measure: peak, {fails}"), "fails");
    }
}

#[test]
fn a_known_miss_is_pinned() {
    judged(PARABOLA, "measure: peak, at-least: 1, deviates: { range: [0.24, 0.26], why: known }", "deviates");
    judged(PARABOLA, "measure: peak, at-least: 1, deviates: { range: [0.26, 0.28], why: known }", "fails");
}

#[test]
fn a_curve_against_a_table() {
    let manifest = format!("{PARABOLA}  profile: {{ curve: phi }}");
    let check = |table: &str| format!("measure: profile, within: {{ abs: 0.001 }}, table: [[0.125, 0.094], {table}");
    judged(&manifest, &check("[0.5, 0.25]]"), "agrees");
    judged(&manifest, &check("[0.5, 0.52]]"), "fails");
    judged(&manifest, &check("[1.5, 0]]"), "fails");
    judged(&manifest, &check("[0.5, 0.52]], exclude: [{ at: 0.5, why: misprint }]"), "agrees");
}

#[test]
fn rankings_and_orders() {
    let manifest = format!("{PARABOLA}  error: {{ integral: phi - 1/6 }}\nsweep: {{ cells: [2, 4, 8] }}");
    judged(&manifest, "measure: error, ranking: [default/cells=2, default/cells=8]", "agrees");
    judged(&manifest, "measure: error, ranking: [default/cells=8, default/cells=2]", "fails");
    judged(&manifest, "measure: error, ranking: [default/cells=2, default/cells=4], by: 2", "fails");
    judged(&manifest, "measure: error, runs: all, order: 1/cells, value: 2, within: { abs: 1e-9 }", "agrees");
    judged(&manifest, "measure: error, runs: all, order: 1/cells, at-least: 2.5", "fails");
}

#[test]
fn divergence_expected_or_not() {
    judged(WAVE, "run: unstable, diverges: true", "agrees");
    judged(WAVE, "run: unstable, diverges: false", "fails");
    judged(WAVE, "run: unstable, measure: peak, at-least: 0", "fails");
    judged(&replaced(WAVE, "explicit", "implicit"), "run: unstable, diverges: true", "fails");
}

#[test]
fn a_failed_run_fails_without_a_check_and_stops_no_other() {
    let workspace = Workspace::with(WAVE).checked("  it: { run: stable, measure: peak, at-most: 1, source: s }");
    workspace.call("run").exits(1).says("diverged in step").says("Courant number 4");
    assert_eq!(workspace.verdicts(), ["agrees", "fails"]);
}

#[test]
fn nan_neither_passes_nor_vanishes() {
    for reduction in ["max", "min", "mean", "sum", "last", "largest"] {
        let manifest =
            format!("{PARABOLA}  odd: {{ {reduction}: sqrt(x - 0.1) }}\n  bounded: {{ formula: \"min(odd, 1)\" }}");
        judged(&manifest, "measure: bounded, at-most: 1e300", "fails");
    }
}

#[test]
fn an_unsettled_field_is_inconclusive() {
    let manifest =
        |end| format!("{}time: {{ end: {end}, steps: 50 }}", replaced(PARABOLA, "max: phi", "max: phi, settled: 1e-3"));
    judged(&manifest(0.1), "measure: peak, at-least: 0", "inconclusive");
    judged(&manifest(2.0), "measure: peak, at-least: 0", "agrees");
}

#[test]
fn a_check_on_a_run_left_out_is_skipped() {
    let workspace = Workspace::with(WAVE).checked("  a: { run: stable, measure: peak, at-most: 1, source: s }\n  b: { run: unstable, diverges: false, source: s }");
    workspace.call("run --only stable").exits(0).says("1 skipped");
    assert_eq!(workspace.verdicts(), ["agrees"]);
}

#[test]
fn strict_demands_checks_and_baselines() {
    let workspace = Workspace::with(PARABOLA);
    workspace.call("run").exits(0);
    assert_eq!(workspace.verdicts(), ["unchecked"]);
    workspace.call("bless --reason first").exits(0);
    workspace.call("run --strict").exits(1);
    workspace.write("experiments/case.yaml", format!("{PARABOLA}illustrative: Nothing is printed."));
    workspace.call("run --strict").exits(0);
    std::fs::remove_file(workspace.path("golden/case.baseline.csv")).unwrap();
    workspace.call("run --strict").exits(1).says("new");
}

#[test]
fn a_fitted_agreement_is_counted_apart() {
    let manifest = replaced(PARABOLA, "cells: 4", "cells: { value: 4, origin: fitted, to: tuned }");
    let workspace =
        Workspace::with(&manifest).checked("  tuned: &c { measure: peak, at-most: 1, source: s }\n  free: *c");
    workspace.call("run").exits(0).says("1 agrees, 1 agrees (fitted)");
    assert_eq!(workspace.csv("reports/latest/checks.csv")[0]["fitted"], "true");
}

#[test]
fn a_curve_has_no_value_in_a_hole() {
    let manifest = format!("{}  profile: {{ curve: v, along: {{ y: 0 }} }}", crate::vorticity::ANNULUS);
    for (x, verdict) in [(1.5, "agrees"), (0.3, "fails")] {
        judged(&manifest, &format!("measure: profile, table: [[{x}, 0]], within: {{ abs: 9 }}"), verdict);
    }
}
