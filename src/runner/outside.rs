//! Other solvers: their commands, which come only from the command line, and one run of each.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::Task;
use super::process::Process;
use crate::engine::march::Progress;
use crate::engine::solution::Failure;
use crate::engine::{Job, Order};
use crate::error::{Error, Result};
use crate::import::{Files, digest, normalise, vtk};
use crate::limits::DATA_BYTES;
use crate::manifest::Override;
use crate::reduce::Outside;
use crate::report::folder::slug;
use crate::wording::{exact, suggest};

/// Of a longer log, so many bytes are kept from its start, and as many from its end.
const LOG_HALF: u64 = 4 << 20;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Programs {
    by_name: IndexMap<String, Program>,
    /// Where the commands run.
    place: PathBuf,
    /// Where the runs' folders stay. Without it they are temporary.
    kept: Option<PathBuf>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Program {
    command: String,
    /// A digest of the files that it depends on. Without any, its runs are never cached.
    inputs: Option<String>,
}

impl Programs {
    /// From the values of `--solver` and `--solver-input`. Refuses a solver that these tasks lack a command for.
    pub fn new(commands: &[Override], inputs: &[Override], kept: Option<&Path>, tasks: &[Task]) -> Result<Self> {
        let place = std::env::current_dir().unwrap_or_default();
        let mut programs = Self { by_name: IndexMap::new(), kept: kept.map(|folder| place.join(folder)), place };
        for Override { key: name, value } in commands {
            if programs.by_name.insert(name.clone(), Program { command: value.clone(), inputs: None }).is_some() {
                return Err(Error::new(format!("--solver gives `{name}` twice")).remedy("keep one"));
            }
        }
        for Override { key: name, value } in inputs {
            let unknown = Error::new(format!("--solver-input: no --solver is named `{name}`"))
                .remedy(suggest(name, programs.by_name.keys()));
            let program = programs.by_name.get_mut(name).ok_or(unknown)?;
            program.inputs.get_or_insert_default().push_str(&contents_digest(Path::new(value))?);
        }
        let solver_of =
            |task: &Task| if let Job::Outside(order) = &task.run.job { Some(order.solver.clone()) } else { None };
        let needed: IndexSet<String> = tasks.iter().filter_map(solver_of).collect();
        match needed.iter().find(|name| !programs.by_name.contains_key(*name)) {
            Some(name) => Err(Error::new(format!("the solver `{name}` has no command"))
                .remedy(format!("add --solver {name}='COMMAND'"))),
            None => Ok(programs),
        }
    }

    /// What decides a run's results besides its order. `None` if that is not known.
    pub fn version(&self, order: &Order) -> Option<String> {
        let Program { command, inputs } = self.by_name.get(&order.solver)?;
        Some(format!("{command:?}{}", inputs.as_ref()?))
    }

    /// What the solver left, and why that is not a result, if it is not.
    pub fn run(&self, order: &Order, label: &str, progress: Progress) -> (Outside, Option<Failure>) {
        let mut outside = Outside { log: String::new(), folder: PathBuf::new(), files: Default::default() };
        let failure =
            self.attempt(order, label, progress, &mut outside).err().map(|error| outside.failure(&error.summary()));
        (outside, failure)
    }

    fn attempt(&self, order: &Order, label: &str, progress: Progress, outside: &mut Outside) -> Result<()> {
        let name = &order.solver;
        let program = self.by_name.get(name).ok_or_else(|| {
            Error::new(format!("the solver `{name}` has no command"))
                .remedy(format!("use `reproflow run` with --solver {name}=COMMAND"))
        })?;
        let parent = self.kept.clone().unwrap_or_else(|| self.place.join(std::env::temp_dir()));
        let unwritable = |cause| Error::io("write to", &parent, cause);
        std::fs::create_dir_all(&parent).map_err(unwritable)?;
        let prefix = format!("reproflow-{}-", slug(label));
        let folder = tempfile::Builder::new()
            .prefix(&prefix)
            .disable_cleanup(self.kept.is_some())
            .tempdir_in(&parent)
            .map_err(unwritable)?;
        outside.folder = normalise(folder.path());
        // Whole numbers have no point, so that a script can use them as counts.
        let entry =
            |(name, &value): (&String, &f64)| format!("  {}: {}", serde_json::Value::from(name.as_str()), exact(value));
        let entries: Vec<String> = order.parameters.iter().map(entry).collect();
        std::fs::write(folder.path().join("parameters.json"), format!("{{\n{}\n}}\n", entries.join(",\n")))
            .map_err(unwritable)?;

        let mut log = tempfile::tempfile_in(&parent).map_err(unwritable)?;
        let cannot_run = |cause| Error::new(format!("cannot run the solver `{name}`: {cause}"));
        let mut process = Process::start(&program.command, &self.place, &outside.folder, &log).map_err(cannot_run)?;
        let status = loop {
            match (process.wait(Duration::from_millis(50)).map_err(cannot_run)?, progress(0.0)) {
                (Some(status), _) => break Ok(status),
                (None, Err(stop)) => break Err(Error::new(stop.to_string())),
                (None, Ok(())) => {}
            }
        };
        drop(process);
        outside.log = read_log(&mut log).unwrap_or_else(|cause| format!("The log could not be read: {cause}"));
        let status = status?;
        if !status.success() {
            return Err(Error::new(format!("the solver `{name}` ended with {}", status.to_string().replace(':', ""))));
        }
        let files = Files::new();
        for file in &order.files {
            let path = normalise(&outside.folder.join(file));
            if !files.is_file(&path) {
                return Err(Error::new(format!("the solver `{name}` did not write `{file}` into $REPROFLOW_RUN")));
            }
            vtk::listed_files(&files, &path, &outside.folder)?;
        }
        outside.files = files.contents().into_iter().filter(|(path, _)| path.starts_with(&outside.folder)).collect();
        Ok(())
    }
}

fn read_log(file: &mut File) -> std::io::Result<String> {
    let (length, mut bytes) = (file.metadata()?.len(), Vec::new());
    file.rewind()?;
    if length > 2 * LOG_HALF {
        file.take(LOG_HALF).read_to_end(&mut bytes)?;
        bytes.extend(format!("\n[{} bytes are left out]\n", length - 2 * LOG_HALF).bytes());
        file.seek(SeekFrom::Start(length - LOG_HALF))?;
    }
    file.take(2 * LOG_HALF).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Of a file, or of the names and contents of all the files under a folder.
fn contents_digest(path: &Path) -> Result<String> {
    // Hidden files count: libtool keeps the real executable in `.libs`. Version control's own records do not, nor do ours.
    let is_record = |name: &str| matches!(name, ".git" | ".hg" | ".svn" | ".jj") || name.starts_with(".reproflow");
    let mut paths = if path.is_dir() { Files::new().list_except(path, is_record)? } else { vec![path.to_owned()] };
    // An editor's lock is a link to nothing.
    paths.retain(|own| own == path || own.is_file());
    let of_file = |own: &PathBuf| Ok(format!("{own:?}{}", digest(&Files::new().read(own, 4 * DATA_BYTES)?)));
    paths.iter().map(of_file).collect::<Result<String>>().map(|all| digest(all.as_bytes()))
}
