//! Real processes, killed, starved of disk or run at once.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{Ran, WAVE, Workspace, files_under, replaced};

/// One run that is over at once, and one that takes minutes.
pub fn quick_and_endless() -> Workspace {
    let variants = "  endless: { mesh: { line: { cells: 5000 } }, time: { end: 1e6, step: 0.2 } }";
    Workspace::with(&replaced(WAVE, "  unstable: { scheme: { stepping: explicit } }", variants))
}

/// Starts the command and reads its progress until a line holds `words`.
pub fn start_until(mut command: Command, words: &str) -> (Child, String) {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    let line = lines.find(|line| line.contains(words)).unwrap();
    (child, line)
}

pub fn signal(child: &Child, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success());
}

fn many_runs() -> Workspace {
    let sweep = "sweep: { mesh.line.cells: { from: 20, to: 59, count: 40 } }\nfigures: [{ curves: phi, split: run }]";
    Workspace::with(&(replaced(WAVE, "  unstable: { scheme: { stepping: explicit } }\n", "") + sweep))
}

#[test]
fn the_next_invocation_picks_up_from_the_finished_runs() {
    // A suite started in the background inherits a deafness to Ctrl-C.
    let is_deaf = Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success();
    for name in [if is_deaf { "TERM" } else { "INT" }, "KILL"] {
        let workspace = quick_and_endless();
        let (mut child, _) = start_until(workspace.command("run --jobs 2"), "case stable");
        signal(&child, name);
        assert!(!child.wait().unwrap().success() && !workspace.path("reports/latest/index.html").exists());
        workspace.call("run --only stable").exits(0).says("stable: cached");
    }
}

#[test]
fn a_time_limit_fails_one_run_and_is_not_cached() {
    let workspace = quick_and_endless();
    workspace.call("run --time-limit 0.5").exits(1).says("time limit");
    assert_eq!(files_under(&workspace.path("cache")).len(), 1);
}

#[test]
fn a_kill_at_any_moment_leaves_nothing_half_written() {
    let workspace = many_runs();
    let started = std::time::Instant::now();
    workspace.call("run --out whole --no-cache --record").exits(0);
    let (whole, duration) = (workspace.read("whole/measures.csv"), started.elapsed());
    let count = files_under(&workspace.path("whole")).len();
    for moment in 0..40 {
        let arguments = if moment % 4 == 0 { "bless --reason r" } else { "run --record" };
        let mut child = workspace.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration * moment / 32 + Duration::from_millis(1));
        child.kill().unwrap();
        child.wait().unwrap();
        if workspace.path("reports/latest/index.html").exists() {
            assert_eq!(workspace.read("reports/latest/measures.csv"), whole);
            assert!(files_under(&workspace.path("reports/latest")).len() >= count);
        }
    }
    let ran = workspace.call("run").exits(0);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    assert_eq!(workspace.read("reports/latest/measures.csv"), whole);
}

#[test]
fn a_full_disk_leaves_the_old_baseline_and_no_report() {
    let workspace = many_runs();
    workspace.call("bless --reason first").exits(0);
    let baseline = workspace.read("golden/case.baseline.csv");
    workspace.edit("experiments/case.yaml", "velocity: 1", "velocity: 0.01");
    // A limit on file size fails a write part of the way through, as a full disk does.
    let starved = |arguments: &str| {
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {arguments} --cache cache");
        Ran::of(
            Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_reproflow")]).current_dir(workspace.path("")),
        )
    };
    starved("bless --reason second").exits(2).says("not being cached").says("cannot write");
    starved("run --record").exits(2).says("cannot write");
    assert_eq!(workspace.read("golden/case.baseline.csv"), baseline);
    assert!(
        !workspace.path("reports/latest/index.html").exists() && files_under(&workspace.path("history")).is_empty()
    );
    assert!(!workspace.call("run").exits(1).err.contains("warning"));
}

#[test]
fn invocations_share_a_cache_a_history_and_a_folder() {
    let workspace = many_runs();
    std::thread::scope(|scope| {
        (0..4)
            .for_each(|_| _ = scope.spawn(|| assert!(!workspace.call("run --record").exits(0).err.contains("warning"))))
    });
    workspace.call("history").says("4 recordings: 0 of 40 numbers moved");
    assert_eq!(files_under(&workspace.path("cache")).len(), 40);
    assert_eq!(workspace.csv("reports/latest/measures.csv").len(), 40);
}
