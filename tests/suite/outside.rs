//! Other solvers that the harness runs, and the drift of their results.

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::bad_input::refused;
use crate::support::{Ran, Workspace, files_under};

/// It writes phi = k x + 1/refine^2, and counts its runs in the file `calls`.
const SOLVER: &str = r#"
echo called >>calls
value() { sed -n "s/.*\"$1\": \([^,]*\).*/\1/p" "$REPROFLOW_RUN/parameters.json"; }
echo "solving with refine $(value refine)"
awk -v k="$(value k)" -v r="$(value refine)" 'BEGIN { print "x,phi"; for (i = 0; i <= 4; i++) printf "%g,%.17g\n", i / 4, k * i / 4 + 1 / r^2 }' >"$REPROFLOW_RUN/out.csv"
"#;

const MANIFEST: &str = "version: 2
parameters: { k: 3 }
sweep: { refine: [1, 2, 4] }
data: { solver: mine, file: out.csv }
measures:
  end: { last: phi }
  profile: { curve: phi }
";

fn workspace() -> Workspace {
    let workspace = Workspace::with(MANIFEST).checked(
        "  limit: { runs: all, measure: end, converged: 1/refine, value: 3, within: { abs: 1e-9 }, source: exact }",
    );
    workspace.write("solver.sh", SOLVER);
    workspace
}

fn call_with(workspace: &Workspace, arguments: &str, command: &str) -> Ran {
    Ran::of(workspace.command(arguments).args(["--solver", &format!("mine={command}")]))
}

fn call(workspace: &Workspace, arguments: &str) -> Ran {
    call_with(workspace, arguments, "sh solver.sh")
}

pub fn eventually(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_solver_is_swept_judged_and_its_logs_are_linked() {
    let workspace = workspace();
    call(&workspace, "run").exits(0).says("1 agrees");
    let logs = files_under(&workspace.path("reports/latest"));
    let logs: Vec<_> = logs.iter().filter(|path| path.to_str().unwrap().contains("log")).collect();
    assert_eq!(logs.len(), 3);
    assert!(std::fs::read_to_string(logs[2]).unwrap().contains("solving with refine 4"));
    assert!(
        workspace.read("reports/latest/pages/case/index.html").contains(logs[2].file_name().unwrap().to_str().unwrap())
    );
}

#[test]
fn audit_converge_and_shards_take_it_too() {
    let workspace = workspace();
    call(&workspace, "audit case --vary k=3,4").says("agrees").says("fails");
    call(&workspace, "converge case").exits(0).says("order 2");
    call(&workspace, "run --out whole").exits(0);
    call(&workspace, "run --shard 1/2 --out one").exits(0);
    call(&workspace, "run --shard 2/2 --out two").exits(0);
    workspace.call("merge one two --out merged").exits(0).says("1 agrees");
    assert_eq!(workspace.read("merged/measures.csv"), workspace.read("whole/measures.csv"));
}

#[test]
fn a_manifest_cannot_run_anything() {
    let workspace = workspace();
    workspace.edit("experiments/case.yaml", "solver: mine", "solver: touch made");
    refused(&workspace, &["case.yaml:", "a manifest cannot run anything"]);
    workspace.edit("experiments/case.yaml", "touch made, file: ", "mine, file: ../");
    refused(&workspace, &["case.yaml:", "inside the run's folder"]);
    workspace.write("experiments/case.yaml", MANIFEST);
    workspace.call("run").exits(2).says("add --solver mine='COMMAND'");
}

#[test]
fn a_failure_is_that_runs_alone_and_shows_the_end_of_its_log() {
    for (fault, words) in [
        ("exit 7", "exit status 7"),
        ("rm $REPROFLOW_RUN/out.csv", "did not write `out.csv`"),
        ("echo 1 >>$REPROFLOW_RUN/out.csv", "cannot be used"),
    ] {
        let workspace = workspace();
        workspace
            .write("solver.sh", format!("{SOLVER}\nif [ $(value refine) = 2 ]; then echo last words; {fault}; fi"));
        call(&workspace, "run").exits(1).says(words).says("last words");
        let values: Vec<String> =
            workspace.csv("reports/latest/measures.csv").into_iter().map(|row| row["value"].clone()).collect();
        assert_eq!(values, ["4.0", "", "3.0625"], "{fault}");
    }
}

#[test]
fn a_time_limit_and_ctrl_c_end_all_that_the_solver_started() {
    const STUBBORN: &str = "(trap '' TERM; exec sleep 600) & echo $! >pid.new; mv pid.new pid; wait";
    let has_ended = |workspace: &Workspace| {
        let state = std::fs::read_to_string(format!("/proc/{}/stat", workspace.read("pid").trim()));
        !state.is_ok_and(|state| !state.contains(") Z "))
    };
    let limited = workspace();
    call_with(&limited, "run --only default/refine=1 --time-limit 2", STUBBORN).exits(1).says("time limit");
    eventually(|| has_ended(&limited));

    let interrupted = workspace();
    let mut command = interrupted.command("run --only default/refine=1");
    let mut child = command.args(["--solver", &format!("mine={STUBBORN}")]).stderr(Stdio::null()).spawn().unwrap();
    eventually(|| interrupted.path("pid").exists());
    std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    eventually(|| has_ended(&interrupted));
}

#[test]
fn runs_are_cached_only_with_the_files_that_they_depend_on() {
    let workspace = workspace();
    let calls_after = |arguments: &str| {
        call(&workspace, arguments).exits(0);
        workspace.read("calls").lines().count()
    };
    assert_eq!([calls_after("run"), calls_after("run")], [3, 6]);
    let named = "run --solver-input mine=solver.sh";
    assert_eq!([calls_after(named), calls_after(named)], [9, 9]);
    workspace.edit("solver.sh", "solving", "working");
    assert_eq!(calls_after(named), 12);
}

#[test]
fn a_change_in_the_middle_of_a_curve_is_drift() {
    let workspace = workspace();
    call(&workspace, "bless --reason first").exits(0);
    call(&workspace, "run --strict --record").exits(0);
    workspace.edit("solver.sh", "k * i / 4", "k * i / 4 * (i == 2 ? 1.01 : 1)");
    call(&workspace, "run --strict --record").exits(1).says("the curve moved by 0.015 at 0.5");
}

#[test]
fn a_baseline_from_before_curves_had_any_still_passes() {
    let workspace = workspace();
    workspace.edit("experiments/case.yaml", "  profile: { curve: phi }\n", "");
    call(&workspace, "bless --reason first").exits(0);
    workspace.write("experiments/case.yaml", MANIFEST);
    call(&workspace, "run --strict").exits(0);
}

#[test]
fn new_contents_of_an_imported_file_continue_its_series() {
    let workspace = Workspace::with("version: 2\ndata: { file: a.csv }\nmeasures: { cd: { last: drag } }");
    for drag in ["5.58", "5.58", "5.64"] {
        workspace.write("experiments/a.csv", format!("t,drag\n1,{drag}\n"));
        workspace.call("run --record").exits(0);
    }
    workspace.call("history").says("5.58").says("5.64").says("moved");
}

#[test]
fn a_benchmark_judges_a_solver_without_its_run_names() {
    let workspace = Workspace::empty();
    workspace.call("init . --from dfg-2d-1 --for-solver").exits(0);
    for (old, new) in [
        (", recirculation-length", ""),
        ("  recirculation:", "  # recirculation:"),
        ("  domain:", "  # domain:"),
        ("  file: result.vtu\n  fields: { u: u }\n  history: {", "  <<: {"),
    ] {
        workspace.edit("experiments/dfg-2d-1.yaml", old, new);
    }
    let writing = |drag: f64| {
        format!("printf 't,drag,lift,front,back\\n1,{drag},0.010619,0.11752,0\\n' >$REPROFLOW_RUN/history.csv")
    };
    call_with(&workspace, "run", &writing(5.5795)).exits(0).says("3 agree");
    call_with(&workspace, "run", &writing(5.64)).exits(1).says("drag");
}

#[test]
fn every_benchmark_has_a_manifest_for_a_solver() {
    for path in files_under(&crate::support::project().join("experiments/benchmarks")) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let workspace = Workspace::empty();
        if !name.starts_with('_') && path.parent().unwrap().ends_with("benchmarks") {
            workspace.call(&format!("init . --from benchmarks/{name} --for-solver")).exits(0);
            workspace.call("validate").exits(0);
        }
    }
}

#[test]
#[ignore = "needs Slurm"]
fn a_solver_runs_on_the_nodes_of_a_cluster() {
    let workspace = workspace();
    call_with(&workspace, "run --slurm", "test -n \"$SLURM_JOB_ID\" && sh solver.sh")
        .exits(0)
        .says("Submitted 3 runs")
        .says("1 agrees");
}
