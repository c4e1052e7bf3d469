//! From YAML to typed, validated runs. Everything that can be refused is refused here, before any solving.

mod awaited;
mod borrowed;
mod controls;
mod described;
mod draft;
pub mod evidence;
mod expand;
pub mod figure;
pub mod for_solver;
pub mod golden;
mod language;
pub mod league;
pub mod library;
mod load;
pub mod measure;
pub mod origin;
pub mod paper;
pub mod part;
mod quadrature;
pub mod query;
pub mod schema;
mod scheme_file;
mod scope;
mod setup;
pub mod words;
pub mod workspace;
mod yaml;

use indexmap::IndexMap;

use crate::engine::Job;
use crate::error::{Error, Result};
pub use controls::Control;
pub use draft::selects;
pub use load::{load, load_returned};
pub use scheme_file::SCHEME_FILE;
pub use setup::Returned;
use workspace::Source;
pub use yaml::Canonical;
use yaml::{Checked, Node};

/// The newest format of manifests. Golden files and `paper.yaml` mean the same under every version up to it.
pub const VERSION: usize = 2;

pub struct Experiment {
    pub source: Source,
    pub title: String,
    pub description: Option<String>,
    pub reproduces: Vec<String>,
    /// Why it has nothing to check.
    pub illustrative: Option<String>,
    pub runs: Vec<Run>,
    /// What each variant changes, in a few words.
    pub variants: IndexMap<String, String>,
    pub figures: Vec<figure::Figure>,
    pub checks: Vec<golden::Check>,
    /// Checks whose runs the command line has removed.
    pub orphaned_checks: usize,
    pub quoted: Vec<golden::Quoted>,
    pub assumptions: Vec<origin::Assumption>,
    /// Plausible wrong set-ups, for an audit.
    pub controls: Vec<Control>,
    pub league: Option<league::League>,
    /// The manifest and what it includes: file name and text.
    pub texts: Vec<(String, String)>,
    /// Every file that was read, with its digest.
    pub inputs: IndexMap<std::path::PathBuf, String>,
    /// The overrides that changed it.
    pub overrides: Vec<Override>,
    pub warnings: Vec<Error>,
    /// The names of the other solvers that do some of its runs.
    pub solvers: Vec<String>,
    /// Where another solver does some runs: all that was read, to read it again with that solver's results.
    pub archive: Option<crate::import::Contents>,
}

pub struct Run {
    pub name: String,
    pub parameters: IndexMap<String, f64>,
    pub job: Job,
    /// How many times finer than as written its mesh and steps are.
    pub refine: f64,
    /// The fields that are the components of each vector.
    pub vectors: Vec<std::ops::Range<usize>>,
    pub boundary_labels: Vec<String>,
    /// What it solves, in the language of terms.
    pub explanation: std::sync::Arc<str>,
    /// A digest of the resolved set-up and its input files.
    pub setup_digest: String,
    /// The same, without the contents of imported results. A number's history goes on while this stays the same.
    pub series: String,
    /// As `series`, whatever the order of the keys.
    pub sorted_series: String,
    /// Why another solver's results cannot be used.
    pub trouble: Option<String>,
    /// `setup_digest`, with the snapshots that it must keep. Equal identities give equal solutions.
    pub identity: String,
    /// The identity that stored recordings know it by. It is blind to the order of unknowns that have no keys.
    pub former_identity: String,
    pub measures: Vec<measure::Measure>,
    /// Indices into `measures`, each after those that it reads.
    pub measure_order: Vec<usize>,
}

/// `KEY=VALUE` from the command line.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Override {
    pub key: String,
    pub value: String,
}

impl Experiment {
    /// What the wanted runs solve: each different text once, with the names of its runs.
    pub fn explanations(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<(String, &str)> {
        let mut runs_of: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for (_, run) in
            self.runs.iter().enumerate().filter(|(index, run)| is_wanted(*index) && !run.explanation.is_empty())
        {
            runs_of.entry(&run.explanation).or_default().push(&run.name);
        }
        runs_of.into_iter().map(|(text, runs)| (crate::wording::clip(&runs.join(", "), 300), text)).collect()
    }
}

/// The flags that gave these overrides. `word` quotes a value.
pub fn override_flags(overrides: &[String], word: impl Fn(&str) -> String) -> String {
    let flag = |text: &String| match text.strip_prefix(SCHEME_FILE).and_then(|rest| rest.strip_prefix('=')) {
        Some(path) => format!("{SCHEME_FILE} {}", word(path)),
        None => format!("--set {}", word(text)),
    };
    overrides.iter().map(flag).collect::<Vec<_>>().join(" ")
}

impl std::str::FromStr for Override {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('=').filter(|(key, value)| !key.trim().is_empty() && !value.trim().is_empty());
        let (key, value) = parts
            .ok_or_else(|| Error::new("this is not KEY=VALUE").remedy("write it like cells=60 or time.steps=400"))?;
        Ok(Self { key: key.trim().to_owned(), value: value.trim().to_owned() })
    }
}

impl std::fmt::Display for Override {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}={}", self.key, library::name_of(&self.value).unwrap_or(&self.value))
    }
}

fn check_version(node: &Node) -> Checked<usize> {
    node.place.require(
        !node.entries().is_empty(),
        "this is empty, or not a map of keys",
        "start it with `version: 2`",
    )?;
    let given = node
        .get("version")
        .ok_or_else(|| node.place.fault("the key `version` is missing", "start the file with `version: 2`"))?;
    let text = given.scalar().unwrap_or_default();
    (1..=VERSION).find(|&version| text.trim().parse() == Ok(version as f64)).ok_or_else(|| {
        let message = format!("this release reads format versions 1 to {VERSION}, not `{text}`");
        given.place.fault(message, format!("write `version: {VERSION}`, or upgrade reproflow if the file is newer"))
    })
}
