//! What is kept of another solver's run, and what is left of its processes.

use std::process::Stdio;

use crate::outside::eventually;
use crate::support::{Ran, Workspace};

const MANIFEST: &str = "version: 2\ndata: { solver: mine, file: out.csv }\nmeasures: { end: { last: phi } }";

fn run(workspace: &Workspace, arguments: &str, solver: &str) -> Ran {
    Ran::of(workspace.command(arguments).args(["--solver", &format!("mine={solver}")]))
}

#[test]
fn a_hidden_file_is_an_input_and_version_controls_records_are_not() {
    let workspace =
        Workspace::with(MANIFEST).checked("  end: { measure: end, value: 1.5, within: { abs: 0.1 }, source: s }");
    let call = || {
        run(&workspace, "run --solver-input mine=build", "echo >>calls; cp build/.libs/solver $REPROFLOW_RUN/out.csv")
    };
    workspace.write("build/.libs/solver", "x,phi\n0,1.5\n");
    call().exits(0);
    workspace.write("build/.git/index", "changed");
    call().exits(0);
    assert_eq!(workspace.read("calls").len(), 1);
    workspace.write("build/.libs/solver", "x,phi\n0,2.5\n");
    call().exits(1);
}

#[test]
fn a_result_that_was_cut_off_is_not_kept() {
    let workspace = Workspace::with(MANIFEST);
    let call = || run(&workspace, "run --solver-input mine=experiments", "cp result $REPROFLOW_RUN/out.csv");
    workspace.write("result", "x,phi\n0,1.5\n0.5,2.5\n1");
    call().exits(1).says("cannot be used");
    workspace.write("result", "x,phi\n0,1.5\n0.5,2.5\n1,3.5\n");
    call().exits(0);
    // This one is kept.
    workspace.write("result", "");
    call().exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_that_leaves_its_process_group_is_ended_too() {
    for launcher in ["timeout 60", "setsid -w"] {
        let solver =
            format!("{launcher} sh -c 'trap \"\" TERM; echo $$ >pid.new; mv pid.new pid; exec sleep 60'; true");
        let has_ended = |workspace: &Workspace| {
            let status = std::fs::read_to_string(format!("/proc/{}/stat", workspace.read("pid").trim()));
            status.ok().is_none_or(|status| status.contains(") Z "))
        };
        let limited = Workspace::with(MANIFEST);
        run(&limited, "run --time-limit 2", &solver).exits(1).says("time limit");
        eventually(|| has_ended(&limited));

        let interrupted = Workspace::with(MANIFEST);
        let mut command = interrupted.command("run");
        let mut child = command.arg("--solver").arg(format!("mine={solver}")).stderr(Stdio::null()).spawn().unwrap();
        eventually(|| interrupted.path("pid").exists());
        std::process::Command::new("kill").arg("-INT").arg(child.id().to_string()).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        eventually(|| has_ended(&interrupted));
    }
}
