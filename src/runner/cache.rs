//! Finished runs, stored under a digest of everything that could move their numbers.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::sealed;
use crate::error::{Error, Result};
use crate::import::digest;
use crate::reduce::Solved;
use crate::report::folder::{PARTIAL, replace};
use crate::verdict::FINGERPRINT;

const KIND: &str = "cache-entry";
const EXTENSION: &str = ".run";
/// A partial file that is older than this was left by a killed process.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone, Serialize, Deserialize)]
pub struct Cache {
    pub folder: PathBuf,
}

pub struct Entry {
    path: PathBuf,
    pub bytes: u64,
    used: SystemTime,
}

impl Cache {
    /// `folder`, or else `REPROFLOW_CACHE`, or else the user's cache folder.
    pub fn at(folder: Option<PathBuf>) -> Option<Self> {
        let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let users = || {
            // The XDG specification says to ignore a relative path.
            variable("XDG_CACHE_HOME")
                .filter(|folder| folder.is_absolute())
                .or_else(|| variable("LOCALAPPDATA"))
                .or_else(|| Some(std::env::home_dir()?.join(".cache")))
        };
        let folder = folder.or_else(|| variable("REPROFLOW_CACHE")).or_else(|| Some(users()?.join("reproflow")))?;
        Some(Self { folder: std::path::absolute(folder).ok()? })
    }

    fn path(&self, identity: &str) -> PathBuf {
        self.folder.join(digest(format!("{FINGERPRINT}{identity}").as_bytes()) + EXTENSION)
    }

    /// For an entry that another machine is writing: one that is not yet whole is left alone.
    pub fn peek(&self, identity: &str) -> Option<Solved> {
        let (stored, solved): (String, Solved) = sealed::open(KIND, &fs::read(self.path(identity)).ok()?).ok()?;
        (stored == identity).then_some(solved)
    }

    /// Fails if the entry is damaged, and removes it.
    pub fn get(&self, identity: &str) -> Result<Option<Solved>> {
        let path = self.path(identity);
        let Ok(bytes) = fs::read(&path) else { return Ok(None) };
        match sealed::open::<(String, Solved)>(KIND, &bytes) {
            Ok((stored, solved)) if stored == identity => {
                // Windows sets the time only of a file that is open for writing.
                let _ = File::options().write(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
                Ok(Some(Solved { cached: true, ..solved }))
            }
            _ => {
                let _ = fs::remove_file(&path);
                Err(Error::new(format!("the cache entry {} is damaged, so its run is solved again", path.display())))
            }
        }
    }

    /// It is not flushed to the disk: after a power cut the checksum finds what was lost.
    pub fn put(&self, identity: &str, solved: &Solved) -> Result<()> {
        replace(&self.path(identity), &sealed::seal(KIND, &(identity, solved))?, false)
    }

    pub fn remove(&self, identity: &str) {
        let _ = fs::remove_file(self.path(identity));
    }

    /// Our files alone, the least recently used first.
    pub fn entries(&self) -> Vec<Entry> {
        let entry = |found: fs::DirEntry| {
            let (name, metadata) = (found.file_name().into_string().ok()?, found.metadata().ok()?);
            let used = metadata.modified().ok()?;
            let is_digest = |stem: &str| stem.len() == 64 && stem.bytes().all(|byte| byte.is_ascii_hexdigit());
            let is_abandoned = name.starts_with(PARTIAL) && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER);
            (name.strip_suffix(EXTENSION).is_some_and(is_digest) || is_abandoned).then(|| Entry {
                path: found.path(),
                bytes: metadata.len(),
                used,
            })
        };
        let mut entries: Vec<Entry> =
            fs::read_dir(&self.folder).into_iter().flatten().flatten().filter_map(entry).collect();
        entries.sort_by_key(|entry| entry.used);
        entries
    }

    /// Removes the least recently used entries until the rest fit in `limit` bytes.
    pub fn trim(&self, limit: u64) -> Result<()> {
        let entries = self.entries();
        let mut total: u64 = entries.iter().map(|entry| entry.bytes).sum();
        for entry in &entries {
            if total <= limit && limit > 0 {
                break;
            }
            match fs::remove_file(&entry.path) {
                Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
                    return Err(Error::io("remove", &entry.path, cause));
                }
                _ => total -= entry.bytes,
            }
        }
        Ok(())
    }
}
