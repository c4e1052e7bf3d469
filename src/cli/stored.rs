//! `reproflow history`, `reproflow diff` and `reproflow cache`

use std::path::{Path, PathBuf};

use super::arguments::{History, Store};
use super::{Outcome, terminal};
use crate::error::Error;
use crate::manifest::{selects, workspace};
use crate::report::{self, folder::Folder};
use crate::runner::{Cache, store};
use crate::verdict::diff;
use crate::verdict::history::{Recording, courses};
use crate::verdict::onset::onsets;
use crate::wording::{counted, suggest};

impl Store {
    pub fn folder(&self) -> PathBuf {
        self.history.clone().unwrap_or_else(|| workspace::current().unwrap_or_default().join("history"))
    }

    pub fn recordings(&self) -> Vec<Recording> {
        let (recordings, errors) = store::recordings(&self.folder());
        errors.iter().for_each(|error| terminal::complain("warning", format!("left out of the history: {error}")));
        recordings
    }
}

pub fn history(arguments: &History) -> Outcome {
    let mut recordings = arguments.store.recordings();
    if recordings.is_empty() {
        let message = format!("there is no recording in {}", arguments.store.folder().display());
        return Err(Error::new(message).remedy("make one with `reproflow run --record`").into());
    }
    let is_named = |wanted: &str, name: &str| selects(wanted, name) || name.ends_with(&format!("/{wanted}"));
    let known: indexmap::IndexSet<String> =
        recordings.iter().flat_map(|recording| &recording.experiments).map(|own| own.name.clone()).collect();
    if let Some(unknown) = arguments.names.iter().find(|wanted| !known.iter().any(|name| is_named(wanted, name))) {
        return Err(Error::new(format!("`{unknown}` has not been recorded")).remedy(suggest(unknown, known)).into());
    }
    for recording in recordings.iter_mut().filter(|_| !arguments.names.is_empty()) {
        recording.experiments.retain(|own| arguments.names.iter().any(|wanted| is_named(wanted, &own.name)));
    }
    let mut all = courses(&recordings);
    // What moved comes last, where it stays on the screen.
    all.sort_by_key(|course| course.first_move().is_some());
    terminal::table(&report::history::HEADINGS, all.iter().map(|course| report::history::cells(course).to_vec()));
    let moved = all.iter().filter(|course| course.first_move().is_some()).count();
    terminal::say(format!(
        "{}: {moved} of {} moved.",
        counted(recordings.len(), "recording"),
        counted(all.len(), "number")
    ));
    terminal::table(&report::history::FAILURE_HEADINGS, onsets(&recordings).iter().map(report::history::failure_cells));
    if let Some(out) = &arguments.out {
        Folder::claim(out)?.write(&report::history::outputs(&recordings, "index.html", false)?)?;
        terminal::say(format!("Report: {}", out.join("index.html").display()));
    }
    Ok(true)
}

/// Passes if nothing differs, as `diff` does.
pub fn diff(before: &Path, after: &Path) -> Outcome {
    let (before, after) = (store::results(before)?, store::results(after)?);
    let (rows, same) = diff::compare(&before, &after);
    let differing = rows.len();
    terminal::table(&diff::HEADINGS, rows);
    if before.fingerprint != after.fingerprint {
        terminal::say(format!("The engines differ: {} and {}.", before.fingerprint, after.fingerprint));
    }
    terminal::say(format!("{differing} changed, {same} unchanged."));
    Ok(differing == 0)
}

pub fn cache(folder: Option<PathBuf>, limit: Option<u64>) -> Outcome {
    let cache =
        Cache::at(folder).ok_or_else(|| Error::new("there is no cache folder").remedy("name one with --cache"))?;
    limit.map_or(Ok(()), |limit| cache.trim(limit))?;
    let entries = cache.entries();
    let megabytes = entries.iter().map(|entry| entry.bytes).sum::<u64>() as f64 / 1e6;
    terminal::say(format!("{}: {}, {megabytes:.1} MB", cache.folder.display(), counted(entries.len(), "run")));
    Ok(true)
}
