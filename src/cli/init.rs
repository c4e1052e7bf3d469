//! `reproflow init`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Outcome, terminal};
use crate::error::Error;
use crate::import::{BUNDLED, Files};
use crate::limits::DATA_BYTES;
use crate::manifest::{self, for_solver, library, workspace};
use crate::report::html::shell_word;

/// The bundled workspace that drives another solver.
const EXAMPLE: &str = "openfoam";

/// Each bundled file to copy, and its path in the new workspace.
fn contents(files: &Files, from: Option<&str>) -> Outcome<Vec<(PathBuf, PathBuf)>> {
    let Some(name) = from else {
        let starter = |folder: &str| {
            (Path::new(BUNDLED).join(folder).join("_starter.yaml"), Path::new(folder).join("example.yaml"))
        };
        return Ok(["experiments", "golden"].map(starter).to_vec());
    };
    if name == EXAMPLE {
        let example = Path::new(BUNDLED).join("examples").join(name);
        let placed = |path: PathBuf| Some((path.clone(), path.strip_prefix(&example).ok()?.to_owned()));
        return Ok(files.list(&example)?.into_iter().filter_map(placed).collect());
    }
    let schemes: Vec<_> = library::all(files).into_iter().filter(|own| name == "schemes" || own.name == name).collect();
    if !schemes.is_empty() {
        return Ok(schemes.into_iter().map(|own| (own.path, Path::new("schemes").join(own.name + ".yaml"))).collect());
    }
    let mut paths = indexmap::IndexSet::new();
    for source in workspace::named(files, name, [BUNDLED.into()])? {
        paths.extend(manifest::load(files, &source, &[])?.experiment.inputs.into_keys());
        paths.extend(source.paper(files)?.into_iter().chain([source.baseline()]).filter(|path| files.is_file(path)));
    }
    Ok(paths.iter().filter_map(|path| Some((path.clone(), path.strip_prefix(BUNDLED).ok()?.to_owned()))).collect())
}

/// Each file's path in the new workspace, and its contents.
fn texts(files: &Files, from: Option<&str>, for_solver: bool) -> Outcome<Vec<(PathBuf, Arc<[u8]>)>> {
    let Some(name) = from.filter(|_| for_solver) else {
        return contents(files, from)?
            .into_iter()
            .map(|(source, name)| Ok((name, files.read(&source, DATA_BYTES)?)))
            .collect();
    };
    let [source] = &workspace::named(files, name, [BUNDLED.into()])?[..] else {
        return Err(Error::new(format!("`{name}` stands for several experiments"))
            .remedy("name one, such as cavity-ghia")
            .into());
    };
    Ok(for_solver::scaffold(files, source)?.into_iter().map(|(path, bytes)| (path, bytes.into())).collect())
}

pub fn init(files: &Files, folder: &Path, from: Option<&str>, for_solver: bool) -> Outcome {
    let mut missing = Vec::new();
    let contents = texts(files, from, for_solver)?;
    let command = match contents.first() {
        Some((path, _)) if path.starts_with("schemes") => format!("audit benchmarks --scheme {}", path.display()),
        _ if for_solver => format!("run --solver {}='YOUR COMMAND'", for_solver::SOLVER),
        _ if from == Some(EXAMPLE) => "run --solver icofoam='bash solvers/icofoam.sh'".to_owned(),
        _ => "run".to_owned(),
    };
    for (name, bytes) in contents {
        let path = folder.join(name);
        if path.symlink_metadata().is_err() {
            missing.push((path, bytes));
        } else if !std::fs::read(&path).is_ok_and(|present| present == *bytes) {
            let message = format!("{} exists already, so nothing was written", path.display());
            return Err(Error::new(message).remedy("move it, or choose another folder").into());
        }
    }
    for (path, bytes) in &missing {
        let write = || {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            std::fs::File::create_new(path)?.write_all(bytes).inspect_err(|_| drop(std::fs::remove_file(path)))
        };
        write().map_err(|cause| Error::io("write", path, cause))?;
        terminal::say(format!("Wrote {}", path.display()));
    }
    terminal::say(format!("Next: cd {} && reproflow {command}", shell_word(&folder.to_string_lossy())));
    Ok(true)
}
