//! Files that list other files: a series in time (.pvd, .series), blocks (.vtm), and pieces (.pvtu and its like).

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;

use super::numbers::{self, Budget};
use super::{Dataset, contents, damaged, legacy, parse, xml};
use crate::error::{Error, Result};
use crate::import::{Files, normalise, series, shown};
use crate::limits::{DATA_BYTES, LISTED_FILES};
use crate::wording::brief;

/// The files of a result, by rising time.
pub struct Series {
    /// Without a time, there is one.
    pub instants: Vec<Instant>,
}

pub struct Instant {
    pub time: Option<f64>,
    files: Vec<Entry>,
    /// Its place among the times of a file that holds several.
    step: Option<usize>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Entry {
    path: PathBuf,
    name: String,
    /// Which part of the mesh it says that it is.
    part: String,
}

type Listed = Vec<(Option<f64>, Entry)>;

/// What ParaView and OpenFOAM write as `NAME.series`.
#[derive(Deserialize)]
struct JsonSeries {
    files: Vec<JsonEntry>,
}

#[derive(Deserialize)]
struct JsonEntry {
    name: String,
    time: f64,
}

/// What a file lists. `None` if it holds data itself. A listed file is found just as a manifest's own would be.
fn entries(path: &Path, bytes: &[u8]) -> Result<Option<Listed>> {
    let beside = |file: &str| normalise(&path.with_file_name("").join(file.replace('\\', "/")));
    if bytes.trim_ascii_start().starts_with(b"{") {
        let series: JsonSeries = serde_json::from_slice(bytes).map_err(damaged)?;
        let entry = |own: JsonEntry| (Some(own.time), Entry { path: beside(&own.name), ..Entry::default() });
        return Ok(Some(series.files.into_iter().map(entry).collect()));
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).replace('\'', "\"");
    let kinds = [
        "Collection",
        "vtkMulti",
        "vtkPartitioned",
        "PUnstructured",
        "PPolyData",
        "PImageData",
        "PRectilinear",
        "PStructured",
    ];
    if legacy::is_legacy(bytes) || !kinds.iter().any(|kind| start.contains(&format!("<{kind}"))) {
        return Ok(None);
    }
    let text = xml::split(bytes)?.0;
    let document = xml::document(&text)?;
    let mut listed = Vec::new();
    for node in document.descendants() {
        let Some(file) = node.attribute("file").or(node.attribute("Source")).filter(|file| !file.is_empty()) else {
            continue;
        };
        let name = node.ancestors().find_map(|own| own.attribute("name")).unwrap_or_default().to_owned();
        let time = node.attribute("timestep").map(|text| numbers::parse(text.trim())).transpose()?;
        let part = ["group", "part"].map(|key| node.attribute(key).unwrap_or_default()).join("/");
        listed.push((time, Entry { path: beside(file), name, part }));
    }
    Ok(Some(listed))
}

/// A file, and all that it leads to inside `folder`. What cannot be followed is left for reading to report.
pub fn listed_files(files: &Files, path: &Path, folder: &Path) -> Result<()> {
    let (mut waiting, mut seen, mut total) = (vec![path.to_owned()], HashSet::new(), 0);
    while let Some(path) = waiting.pop() {
        if !path.starts_with(folder) || !files.is_file(&path) || !seen.insert(path.clone()) {
            continue;
        }
        let bytes = files.read(&path, DATA_BYTES)?;
        total += bytes.len() as u64;
        if total > DATA_BYTES {
            return Err(Error::new(format!("its results pass the limit of {} MiB", DATA_BYTES >> 20))
                .remedy("write fewer times or arrays"));
        }
        let listed = contents(files, &path).and_then(|text| entries(&path, &text));
        waiting.extend(listed.ok().flatten().into_iter().flatten().map(|(_, entry)| entry.path));
    }
    Ok(())
}

/// Leaves out what a restart has replaced: in each part, the files from the time that it went back to.
/// Without `restarts`, a list that goes back over its own times is refused.
fn without_replaced(timed: Vec<(f64, Entry)>, restarts: Option<bool>) -> Result<Vec<(f64, Entry)>> {
    // After a restart, the same file may be listed twice.
    let mut seen = HashSet::new();
    let mut parts: IndexMap<(String, String), Vec<(f64, Entry)>> = IndexMap::new();
    for (time, entry) in timed.into_iter().filter(|(time, entry)| seen.insert((time.to_bits(), entry.clone()))) {
        parts.entry((entry.name.clone(), entry.part.clone())).or_default().push((time, entry));
    }
    let mut kept = Vec::new();
    for listed in parts.into_values() {
        let times: Vec<f64> = listed.iter().map(|(time, _)| *time).collect();
        if let Some(shared) = series::overlap(&times).filter(|_| restarts.is_none()) {
            let span = format!("the series runs from t = {} to {} twice", brief(shared.start), brief(shared.end));
            return Err(Error::new(format!("{span}, as after a restart")).remedy(
                "add `restarts: true`, so that the later files replace the earlier, or set it to false to keep all",
            ));
        }
        // Going up the list, a file counts if it is before every time that a restart below it went back to.
        let mut restart = f64::INFINITY;
        let mut own = Vec::new();
        for (at, (time, entry)) in listed.into_iter().enumerate().rev() {
            own.extend((time < restart).then_some((time, entry)));
            if restarts == Some(true) && at > 0 && time < times[at - 1] {
                restart = restart.min(time);
            }
        }
        kept.extend(own.into_iter().rev());
    }
    Ok(kept)
}

impl Instant {
    /// Its first file.
    pub fn path(&self) -> &Path {
        &self.files[0].path
    }
}

impl Series {
    pub fn open(files: &Files, path: &Path, restarts: Option<bool>) -> Result<Self> {
        let in_file = |error: Error| error.in_file(shown(path));
        let no_time = || in_file(damaged("a file in it has no time"));
        let bytes = contents(files, path)?;
        let listed = entries(path, &bytes).map_err(in_file)?.unwrap_or_default();
        let mut instants = Vec::new();
        if listed.iter().all(|(time, _)| time.is_none()) {
            let alone =
                |time, step| Instant { time, files: vec![Entry { path: path.to_owned(), ..Entry::default() }], step };
            let times = xml::times(&bytes).map_err(in_file)?;
            instants.extend(times.iter().enumerate().map(|(step, &time)| alone(Some(time), Some(step))));
            if !times.is_sorted_by(|a, b| a < b) || times.iter().any(|time| !time.is_finite()) {
                return Err(in_file(damaged("its `TimeValues` do not rise")));
            }
            instants.extend(times.is_empty().then(|| alone(None, None)));
            return Ok(Self { instants });
        }
        let timed = listed.into_iter().map(|(time, entry)| Some((time.filter(|time| time.is_finite())?, entry)));
        let mut timed =
            without_replaced(timed.collect::<Option<_>>().ok_or_else(no_time)?, restarts).map_err(in_file)?;
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        for same in timed.chunk_by(|a, b| a.0 == b.0) {
            let files = same.iter().map(|(_, entry)| entry.clone()).collect();
            instants.push(Instant { time: Some(same[0].0), files, step: None });
        }
        Ok(Self { instants })
    }

    /// The data of one instant. Adds to `read` each file that they came from.
    pub fn dataset(&self, instant: usize, files: &Files, read: &mut Vec<PathBuf>) -> Result<Dataset> {
        let instant = &self.instants[instant];
        let (mut budget, mut notes) = (Budget::default(), Vec::new());
        let mut by_entry: Vec<(&Entry, Vec<(String, Dataset)>)> = Vec::new();
        for entry in &instant.files {
            let parts = parts_of(entry, instant.step, files, read, &mut budget)?;
            // A restart lists the same part again, at the time that it starts from.
            let is_replaced = |(earlier, own): &(&Entry, Vec<(String, Dataset)>)| {
                let is_alike = |((_, a), (_, b)): (&(String, Dataset), &(String, Dataset))| {
                    a.has_mesh_of(b) && a.fields().keys().all(|name| b.fields().contains_key(name))
                };
                (&earlier.name, &earlier.part) == (&entry.name, &entry.part)
                    && own.len() == parts.len()
                    && own.iter().zip(&parts).all(is_alike)
            };
            if let Some(at) = by_entry.iter().position(is_replaced) {
                let [old, new] =
                    [by_entry.remove(at).0, entry].map(|own| own.path.file_name().unwrap_or_default().display());
                notes.push(format!(
                    "The series lists `{new}` after `{old}` for the same time and mesh, so it replaces that."
                ));
            }
            by_entry.push((entry, parts));
        }
        let parts = by_entry.into_iter().flat_map(|(_, parts)| parts).collect();
        let whole = Dataset::joined(parts).map_err(|error| error.in_file(shown(instant.path())))?;
        Ok(Dataset { time: instant.time.or(whole.time), notes, ..whole })
    }
}

/// The pieces that a file holds or leads to, each with the name of its block.
fn parts_of(
    entry: &Entry,
    step: Option<usize>,
    files: &Files,
    read: &mut Vec<PathBuf>,
    budget: &mut Budget,
) -> Result<Vec<(String, Dataset)>> {
    let mut waiting = vec![(entry.name.clone(), entry.path.clone())];
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    while let Some((name, path)) = waiting.pop() {
        let in_file = |error: Error| error.in_file(shown(&path));
        if !seen.insert(path.clone()) || read.len() >= LISTED_FILES {
            let message =
                format!("this is listed twice or in a circle, or the list passes the limit of {LISTED_FILES} files");
            return Err(in_file(Error::new(message).remedy("list each file once")));
        }
        let bytes = contents(files, &path)?;
        budget.spend(bytes.len() / 64).map_err(in_file)?;
        match entries(&path, &bytes).map_err(in_file)? {
            Some(listed) if listed.iter().any(|(time, _)| time.is_some()) => {
                return Err(in_file(
                    Error::new("this series in time is listed inside another file").remedy("name it directly"),
                ));
            }
            Some(listed) => {
                let named =
                    |(_, own): (_, Entry)| (if own.name.is_empty() { name.clone() } else { own.name }, own.path);
                waiting.extend(listed.into_iter().rev().map(named));
            }
            None => {
                parts.extend(parse(&bytes, step, budget).map_err(in_file)?.into_iter().map(|part| (name.clone(), part)))
            }
        }
        read.push(path);
    }
    Ok(parts)
}
