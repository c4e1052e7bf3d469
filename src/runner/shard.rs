//! Splits the runs among machines, and brings their solutions together again.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Plan, Request, Solutions, Task, sealed, tasks};
use crate::error::{Error, Result};
use crate::import::{Contents, digest};
use crate::limits::RUNS;

const FILE: &str = "shard.bin";
const KIND: &str = "shard";

/// One of `count` parts, from one.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) && count <= RUNS => Ok(Self { index, count }),
            _ => Err(Error::new(format!("this is not I/N with I from 1 to N, and N at most {RUNS}"))
                .remedy("write it like 2/4")),
        }
    }
}

/// Each task, dearest first, goes to the part with the least work so far.
pub fn split<'a>(tasks: &[Task<'a>], count: usize) -> Vec<Vec<Task<'a>>> {
    let mut parts = vec![Vec::new(); count];
    let mut loads: std::collections::BTreeSet<(u64, usize)> = (0..count).map(|part| (0, part)).collect();
    for task in tasks {
        let Some((load, part)) = loads.pop_first() else { break };
        loads.insert((load.saturating_add(task.cost as u64 + 1), part));
        parts[part].push(task.clone());
    }
    parts
}

/// What a shard leaves for `merge`: its solutions, and every file that it read, so that merging needs nothing else.
#[derive(Serialize, Deserialize)]
pub struct Part {
    pub shard: Shard,
    /// `Plan::digest` of the whole plan.
    pub plan: String,
    pub request: Request,
    pub strict: bool,
    pub files: Contents,
    pub solutions: Solutions,
}

impl Plan {
    /// The same for the same work and inputs, wherever the workspace is.
    pub fn digest(&self) -> String {
        let runs: Vec<_> =
            self.selected_runs().map(|(experiment, run)| (&experiment.source.name, &run.name, &run.identity)).collect();
        let inputs: Vec<_> = self.experiments.iter().flat_map(|experiment| experiment.inputs.values()).collect();
        digest(format!("{runs:?}{inputs:?}").as_bytes())
    }

    pub fn narrowed(mut self, shard: Shard) -> Self {
        let own = split(&tasks([&self]), shard.count).swap_remove(shard.index - 1);
        let own: HashSet<String> = own.iter().map(|task| task.run.identity.clone()).collect();
        for (experiment, selected) in self.experiments.iter().zip(&mut self.selected) {
            selected
                .iter_mut()
                .zip(&experiment.runs)
                .for_each(|(selected, run)| *selected &= own.contains(&run.identity));
        }
        let all = self.experiments.into_iter().zip(self.selected.into_iter().zip(self.baselines));
        (self.experiments, (self.selected, self.baselines)) =
            all.filter(|(_, (selected, _))| selected.contains(&true)).unzip();
        self
    }
}

impl Part {
    pub fn output(&self) -> Result<(String, Vec<u8>)> {
        Ok((FILE.to_owned(), sealed::seal(KIND, self)?))
    }

    fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        let bytes = std::fs::read(&path).map_err(|cause| {
            Error::io("read", &path, cause).remedy("give the --out folders of finished `run --shard` commands")
        })?;
        sealed::open(KIND, &bytes).map_err(|error| error.in_file(path.display()))
    }

    /// The first shard, with the solutions of all.
    pub fn merge(folders: &[PathBuf]) -> Result<Self> {
        let mut parts: BTreeMap<usize, (Self, &PathBuf)> = BTreeMap::new();
        for folder in folders {
            let part = Self::read(folder)?;
            let both = |other: &Path| format!("{} and {}", other.display(), folder.display());
            if let Some((_, other)) =
                parts.values().find(|(other, _)| other.plan != part.plan || other.shard.count != part.shard.count)
            {
                return Err(Error::new(format!("{} are shards of different runs", both(other)))
                    .remedy("give every shard the same files, targets, options and N"));
            }
            let Shard { index, count } = part.shard;
            if let Some((_, other)) = parts.insert(index, (part, folder)) {
                return Err(
                    Error::new(format!("{} are both shard {index}/{count}", both(other))).remedy("give each once")
                );
            }
        }
        let count = parts.values().next().map_or(1, |(part, _)| part.shard.count);
        let missing: Vec<String> =
            (1..=count).filter(|index| !parts.contains_key(index)).map(|index| format!("{index}/{count}")).collect();
        let merged = parts.into_values().map(|(part, _)| part).reduce(|mut whole, part| {
            whole.solutions.extend(part.solutions);
            whole.strict |= part.strict;
            whole
        });
        merged.filter(|_| missing.is_empty()).ok_or_else(|| {
            Error::new(format!("missing shards: {}", missing.join(", "))).remedy("run them, and give their folders too")
        })
    }
}
