//! One view of the disk and of the files built into the executable.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::limits::memory_shortage;

/// The workspace that is built in.
pub const BUNDLED: &str = "<bundled>";

static EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

pub type Contents = BTreeMap<PathBuf, Arc<[u8]>>;

/// A file is read once, so one invocation sees one version of it.
pub struct Files {
    known: Mutex<Contents>,
    has_disk: bool,
}

pub fn is_bundled(path: &Path) -> bool {
    path.starts_with(BUNDLED)
}

pub fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Without `.` and, where possible, `..`.
pub fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() && !normal.is_symlink() => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}

/// As the user would type it from the current folder.
pub fn shown(path: &Path) -> String {
    let relative = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    relative.filter(|relative| relative.file_name().is_some()).unwrap_or(path).display().to_string()
}

impl Files {
    pub fn new() -> Self {
        let embedded = EMBEDDED.iter().map(|&(name, bytes)| (Path::new(BUNDLED).join(name), bytes.into()));
        Self { known: Mutex::new(embedded.collect()), has_disk: true }
    }

    /// Sees nothing but what another process read.
    pub fn archived(contents: Contents) -> Self {
        Self { known: Mutex::new(contents), has_disk: false }
    }

    /// Everything read so far.
    pub fn contents(&self) -> Contents {
        self.known().clone()
    }

    fn known(&self) -> std::sync::MutexGuard<'_, Contents> {
        self.known.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn on_disk(&self, path: &Path) -> bool {
        self.has_disk && !is_bundled(path)
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.known().contains_key(path) || (self.on_disk(path) && path.exists() && !path.is_dir())
    }

    pub fn is_dir(&self, path: &Path) -> bool {
        if self.on_disk(path) {
            path.is_dir()
        } else {
            self.known().keys().any(|file| file.starts_with(path) && file != path)
        }
    }

    pub fn read(&self, path: &Path, limit: u64) -> Result<Arc<[u8]>> {
        if let Some(bytes) = self.known().get(path) {
            return Ok(bytes.clone());
        }
        let unreadable = |cause: &dyn std::fmt::Display| Error::io("read", Path::new(&shown(path)), cause);
        if !self.on_disk(path) {
            return Err(unreadable(&"there is no such file"));
        }
        let metadata = fs::metadata(path).map_err(|cause| unreadable(&cause))?;
        if !metadata.is_file() {
            return Err(unreadable(&"it is not an ordinary file"));
        }
        if metadata.len() > limit {
            return Err(unreadable(&format!("it is larger than the limit of {} MiB", limit >> 20)));
        }
        if let Some(shortage) = memory_shortage("that", 2.0 * metadata.len() as f64) {
            return Err(unreadable(&shortage));
        }
        // Some special files report no length and never end.
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        let file = fs::File::open(path).map_err(|cause| unreadable(&cause))?;
        std::io::copy(&mut std::io::Read::take(file, metadata.len()), &mut bytes)
            .map_err(|cause| unreadable(&cause))?;
        Ok(self.known().entry(path.to_owned()).or_insert(bytes.into()).clone())
    }

    /// The files under a folder, sorted, without hidden ones.
    pub fn list(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        self.list_except(folder, |name| name.starts_with('.'))
    }

    /// The same, without the files and folders whose names are to be skipped.
    pub fn list_except(&self, folder: &Path, is_skipped: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>> {
        if !self.on_disk(folder) {
            return Ok(self.known().keys().filter(|file| file.starts_with(folder)).cloned().collect());
        }
        let (mut files, mut folders, mut visited) = (Vec::new(), vec![folder.to_owned()], BTreeSet::new());
        while let Some(folder) = folders.pop() {
            let unreadable = |cause| Error::io("read", &folder, cause);
            // Links may form a cycle.
            if !visited.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
                continue;
            }
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                if !is_skipped(&entry.file_name().to_string_lossy()) {
                    if entry.path().is_dir() { &mut folders } else { &mut files }.push(entry.path());
                }
            }
        }
        files.sort();
        Ok(files)
    }
}
