//! Stored results and history. Each recording is a file of its own, so none is ever rewritten.

use std::path::Path;
use std::process::{Command, Stdio};

use rayon::iter::Either;
use rayon::prelude::*;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::import::digest;
use crate::report::folder::write_atomically;
use crate::verdict::history::{HISTORY_VERSION, Recording};
use crate::verdict::{RESULTS_VERSION, Results};

fn read_versioned<T: DeserializeOwned>(path: &Path, version: u32) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, cause))?;
    let in_file = |error: Error| error.in_file(path.display());
    let text = crate::import::decode(&bytes).map_err(in_file)?.text;
    let damaged =
        |cause| in_file(Error::new(format!("this is damaged: {cause}")).remedy("restore it, or move it away"));
    match serde_json::from_str::<Versioned>(&text).map_err(damaged)?.version {
        found if found == version => serde_json::from_str(&text).map_err(damaged),
        found => Err(in_file(
            Error::new(format!("this release reads version {version}, not {found}")).remedy("upgrade reproflow"),
        )),
    }
}

/// From a folder that `run` wrote, or from its `results.json`.
pub fn results(path: &Path) -> Result<Results> {
    read_versioned(&if path.is_file() { path.to_owned() } else { path.join("results.json") }, RESULTS_VERSION)
}

/// The recordings, oldest first, and what is wrong with the files that could not be read.
pub fn recordings(folder: &Path) -> (Vec<Recording>, Vec<Error>) {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect();
    paths.sort();
    let (mut recordings, errors): (Vec<Recording>, Vec<Error>) =
        paths.par_iter().partition_map(|path| match read_versioned::<Recording>(path, HISTORY_VERSION) {
            Ok(recording) => Either::Left(recording),
            Err(error) => Either::Right(error),
        });
    recordings.sort_by(|a, b| a.date.cmp(&b.date));
    (recordings, errors)
}

fn commit() -> Option<String> {
    let arguments = ["describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"];
    let output = Command::new("git").args(arguments).stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// `None` if there was nothing to record.
pub fn record(folder: &Path, results: &Results) -> Result<Option<Recording>> {
    let now = jiff::Timestamp::now();
    let recording = Recording::of(results, format!("{now:.0}"), commit());
    if recording.experiments.is_empty() {
        return Ok(None);
    }
    let bytes = serde_json::to_vec(&recording).map_err(|cause| Error::new(format!("cannot record: {cause}")))?;
    let name = format!("{now:.6}-{}.json", &digest(&bytes)[..8]).replace(':', "");
    write_atomically(&folder.join(name), &bytes).map(|()| Some(recording))
}
