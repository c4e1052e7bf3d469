//! Runs a shell command so that nothing it starts outlives it, or us.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Result, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::descendants;

/// The time that a solver gets to end by itself, as an MPI launcher needs to.
const GRACE: Duration = Duration::from_secs(2);
/// It leads the command's process group, and is told in a line each which other groups there are. At an empty line it asks
/// them all to end, and at the next it kills them. If we die, however that happens, its input closes and it does both.
const GUARD: &str = "trap '' TERM INT HUP; groups=0; while read -r line && [ -n \"$line\" ]; do groups=$line; done; \
    kill -s TERM -- $groups; read -r line || sleep 2; kill -s KILL -- $groups";
/// How often a running solver is looked at for new process groups.
const SURVEY_EVERY: Duration = Duration::from_millis(500);

pub struct Process {
    child: Child,
    guard: Option<Child>,
    /// The guard's own, and those that the command's descendants have moved to.
    groups: BTreeSet<u32>,
    surveyed: Instant,
}

impl Process {
    /// In `place`, with `folder` as its `REPROFLOW_RUN`, and all that it prints going to `log`.
    pub fn start(command: &str, place: &Path, folder: &Path, log: &File) -> Result<Self> {
        let mut solver = shell(command);
        solver.current_dir(place).env("REPROFLOW_RUN", folder);
        solver.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let guard = guarded(&mut solver)?;
        let groups = guard.iter().map(Child::id).collect();
        Ok(Self { child: solver.spawn()?, guard, groups, surveyed: Instant::now() })
    }

    /// `None` if it is still running after so long.
    pub fn wait(&mut self, patience: Duration) -> Result<Option<ExitStatus>> {
        if self.surveyed.elapsed() >= SURVEY_EVERY {
            self.survey();
        }
        let start = Instant::now();
        loop {
            let status = self.child.try_wait()?;
            if status.is_some() || start.elapsed() >= patience {
                return Ok(status);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn survey(&mut self) {
        let Some(guard) = self.guard.as_ref().map(Child::id) else { return };
        self.groups = descendants::groups(&self.groups);
        // The guard's own group comes last, since killing that ends the guard.
        let others: String =
            self.groups.iter().filter(|&&group| group != guard).map(|group| format!("-{group} ")).collect();
        self.tell_guard(&format!("{others}0"));
        self.surveyed = Instant::now();
    }

    fn tell_guard(&mut self, line: &str) {
        let input = self.guard.as_mut().and_then(|guard| guard.stdin.as_mut());
        let _ = input.map(|input| input.write_all(format!("{line}\n").as_bytes()));
    }
}

#[cfg(not(windows))]
fn shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]);
    shell
}

/// cmd does not undo the escapes that an ordinary argument gets. With /S it takes off the outer quotes, and no others.
#[cfg(windows)]
fn shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{command}\""));
    shell
}

#[cfg(unix)]
fn guarded(solver: &mut Command) -> Result<Option<Child>> {
    use std::os::unix::process::CommandExt;
    let mut guard = Command::new("sh");
    let guard = guard
        .args(["-c", GUARD])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .process_group(0)
        .spawn()?;
    solver.process_group(guard.id() as i32);
    Ok(Some(guard))
}

#[cfg(not(unix))]
fn guarded(_: &mut Command) -> Result<Option<Child>> {
    Ok(None)
}

impl Drop for Process {
    fn drop(&mut self) {
        self.survey();
        self.tell_guard("");
        let _ = self.wait(GRACE);
        self.tell_guard("");
        let _ = self.guard.as_mut().map(Child::wait);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
