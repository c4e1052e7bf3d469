//! Slurm's own commands.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};

fn call(program: &str, arguments: &[String]) -> Result<String> {
    let mut command = Command::new(program);
    // In a group of its own, Ctrl-C cannot end `sbatch` between submitting a job and saying which.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let output = command.args(arguments).stdin(Stdio::null()).output().map_err(|cause| {
        Error::new(format!("cannot start `{program}`: {cause}")).remedy("use --slurm on a machine that can submit jobs")
    })?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(Error::new(format!("`{program}` failed: {}", String::from_utf8_lossy(&output.stderr).trim())))
    }
}

/// The most tasks that one array may have.
pub fn array_limit() -> Result<usize> {
    let config = call("scontrol", &["show".into(), "config".into()])?;
    let setting = |name: &str| {
        let rest = config.split_once(name)?.1.trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    match ["MaxArraySize", "max_array_tasks"].into_iter().filter_map(setting).min() {
        Some(0) => {
            Err(Error::new("this cluster does not allow job arrays").remedy("submit `run --shard I/N` yourself"))
        }
        limit => Ok(limit.unwrap_or(usize::MAX)),
    }
}

pub struct Array {
    pub id: String,
}

impl Array {
    /// Tasks are numbered from 0, and log to `task-N.log` in `folder`.
    pub fn submit(command: &str, tasks: usize, folder: &Path, options: &[String]) -> Result<Self> {
        let own = [
            "--parsable".to_owned(),
            "--job-name=reproflow".to_owned(),
            format!("--array=0-{}", tasks - 1),
            format!("--chdir={}", folder.display()),
            format!("--output={}/task-%a.log", folder.display().to_string().replace('%', "%%")),
            format!("--wrap=exec {command}"),
        ];
        let printed = call("sbatch", &[&own, options].concat())?;
        let id = printed.lines().last().and_then(|line| line.trim().split(';').next());
        let id = id
            .filter(|id| id.parse::<u64>().is_ok())
            .ok_or_else(|| Error::new(format!("`sbatch` gave no job number: {printed}")))?;
        Ok(Self { id: id.to_owned() })
    }

    /// Each task that Slurm still remembers: its index, and its state with the reason for it.
    pub fn states(&self) -> Result<Vec<(usize, String, String)>> {
        let arguments =
            ["--noheader", "--array", "--states=all", "--format=%K %T %r", "--jobs", &self.id].map(str::to_owned);
        let listing = call("squeue", &arguments)
            .or_else(|error| if error.summary().contains("Invalid job id") { Ok(String::new()) } else { Err(error) })?;
        let task = |line: &str| {
            let mut words = line.trim().splitn(3, ' ');
            Some((
                words.next()?.parse().unwrap_or(usize::MAX),
                words.next()?.to_owned(),
                words.next().unwrap_or_default().to_owned(),
            ))
        };
        Ok(listing.lines().filter_map(task).collect())
    }

    pub fn cancel(&self) -> Result<()> {
        call("scancel", std::slice::from_ref(&self.id)).map(drop)
    }
}

pub fn has_ended(state: &str) -> bool {
    const ENDS: [&str; 9] = [
        "COMPLETED",
        "CANCELLED",
        "FAILED",
        "TIMEOUT",
        "OUT_OF_MEMORY",
        "NODE_FAIL",
        "BOOT_FAIL",
        "DEADLINE",
        "PREEMPTED",
    ];
    ENDS.contains(&state)
}
