//! What a run concludes. `results.json` is these types, so a field is only ever added, with a default.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::manifest::evidence::{Evidence, Whose};

pub const RESULTS_VERSION: u32 = 1;
/// A digest of the engine's source, its locked dependencies and its compiler.
pub const FINGERPRINT: &str = env!("REPROFLOW_FINGERPRINT");

/// Worst first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Fails,
    Inconclusive,
    Deviates,
    #[default]
    Unchecked,
    Agrees,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Drift {
    Drifted,
    New,
    Unchanged,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RunStatus {
    Finished,
    Diverged,
    Failed,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Coverage {
    Regenerated,
    Schematic,
    NotRun,
    Missing,
}

/// What the whole invocation comes to.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    Failed,
    /// Nothing failed, but no check was judged.
    NothingJudged,
    Passed,
}

impl Standing {
    pub fn headline(self) -> &'static str {
        match self {
            Self::Failed => "FAILED",
            Self::NothingJudged => "Nothing judged",
            Self::Passed => "Passed",
        }
    }
}

/// The word that stands for one of the enums above, in every output.
pub fn word(value: impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Judgement {
    pub check: String,
    pub run: String,
    pub measure: String,
    /// Ours, where it is one number.
    pub value: Option<f64>,
    /// The published number or, where there is none, the expectation in words.
    pub published: String,
    /// The values that would agree. An open end is `None`.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The signed distance from the middle of that band, in units of its half-width.
    pub miss: Option<f64>,
    pub verdict: Verdict,
    pub fitted: bool,
    /// What was found, or why nothing was.
    pub detail: String,
    pub source: String,
    pub why: Option<String>,
    pub claim: Option<String>,
    /// The golden file's account of a known miss.
    pub deviation: Option<String>,
    /// The other verdict on the same number, where it is one run's measure.
    pub baseline: Option<Drift>,
    #[serde(default)]
    pub evidence: Option<Evidence>,
    /// Whose the known miss is.
    #[serde(default)]
    pub whose: Option<Whose>,
    /// What the number is, with its unit.
    #[serde(default)]
    pub quantity: String,
    /// For a failure that the history can date: since when.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub since: Option<String>,
    /// The places of its runs in the experiment.
    #[serde(skip)]
    pub runs: Vec<usize>,
    /// Whether a run diverged before the check's measure could be taken.
    #[serde(skip)]
    pub blew_up: bool,
}

/// A measure, beside its baseline.
#[derive(Clone, Serialize, Deserialize)]
pub struct Tracked {
    pub run: String,
    pub measure: String,
    pub value: Option<f64>,
    pub baseline: Option<f64>,
    /// The change that does not count as drift.
    pub allowance: f64,
    /// `None` where nothing was compared.
    pub status: Option<Drift>,
    /// Why there is no value.
    pub note: Option<String>,
    #[serde(flatten)]
    pub digests: SeriesDigests,
    /// For a curve, whose `value` is its root mean square: its points. Older results do not have them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<Vec<[f64; 2]>>,
}

/// What a number's history goes by. Each changes when the set-up or the measure's definition is edited.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SeriesDigests {
    /// Empty for a measure that no longer exists.
    pub series: String,
    /// For an imported result, what `series` would be with the file's contents in it, as the first release had it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub former_series: Option<String>,
    /// As `series`, whatever the order of the keys. Older results do not have it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sorted_series: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct RunResult {
    pub name: String,
    pub identity: String,
    /// For an imported result: a digest of the set-up without the file's contents.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub series: Option<String>,
    /// A digest of the set-up without imported results, whatever the order of its keys.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sorted_series: Option<String>,
    /// What older results have for `identity`, where that differs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub former_identity: Option<String>,
    pub parameters: IndexMap<String, f64>,
    pub status: RunStatus,
    pub failure: Option<String>,
    pub notes: Vec<String>,
    /// The note, if any, that says how it missed the accuracy asked of it.
    #[serde(default)]
    pub shortfall: Option<String>,
    pub seconds: f64,
    pub cached: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ExperimentResult {
    pub name: String,
    pub title: String,
    /// The `--set` values that changed it, and `--scheme=FILE`.
    pub overrides: Vec<String>,
    pub illustrative: Option<String>,
    /// SHA-256 of each file that was read.
    pub inputs: IndexMap<String, String>,
    pub runs: Vec<RunResult>,
    pub measures: Vec<Tracked>,
    #[serde(default)]
    pub curves: Vec<Tracked>,
    pub checks: Vec<Judgement>,
    /// Checks whose runs were left out.
    pub skipped: usize,
    /// About the manifest, each with its place.
    #[serde(default)]
    pub warnings: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Item {
    pub label: String,
    pub shows: String,
    pub status: Coverage,
    pub experiment: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PaperResult {
    pub folder: String,
    pub name: String,
    pub title: String,
    pub citation: String,
    pub items: Vec<Item>,
    /// What the paper's names for its schemes stand for.
    #[serde(default)]
    pub abbreviations: IndexMap<String, String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub release: String,
    pub fingerprint: String,
    pub strict: bool,
    /// Whether this is one part of a run, which `merge` will judge as a whole.
    #[serde(default)]
    pub is_shard: bool,
    /// Whether the exit status is 0.
    pub passed: bool,
    pub experiments: Vec<ExperimentResult>,
    pub papers: Vec<PaperResult>,
}

impl SeriesDigests {
    /// From the texts that the three stand for.
    pub fn of([present, former]: [String; 2], sorted: Option<String>) -> Self {
        let short = |text: String| crate::import::digest(text.as_bytes())[..16].to_owned();
        let former_series = (former != present).then(|| short(former));
        Self { series: short(present), former_series, sorted_series: sorted.map(short) }
    }

    pub fn continues(&self, earlier: &Self) -> bool {
        let is_reordered = self.sorted_series.is_some() && self.sorted_series == earlier.sorted_series;
        self.series == earlier.series || self.former_series.as_ref() == Some(&earlier.series) || is_reordered
    }
}

impl Judgement {
    /// The published value with its tolerance, or the expectation in words.
    pub fn expectation(&self) -> String {
        match (self.published.parse::<f64>(), self.high) {
            (Ok(value), Some(high)) => {
                format!("{} ± {}", crate::wording::rounded(value, 7), crate::wording::rounded(high - value, 3))
            }
            _ => self.published.clone(),
        }
    }

    pub fn verdict_words(&self) -> String {
        format!(
            "{}{}",
            word(self.verdict),
            if self.fitted && self.verdict == Verdict::Agrees { " (fitted)" } else { "" }
        )
    }
}

impl ExperimentResult {
    /// What changed it, as on the command line.
    pub fn flags(&self) -> String {
        crate::manifest::override_flags(&self.overrides, str::to_owned)
    }

    /// The measures, and then the curves.
    pub fn tracked(&self) -> impl Iterator<Item = &Tracked> {
        self.measures.iter().chain(&self.curves)
    }

    pub fn check_is_red(&self, check: &Judgement, strict: bool) -> bool {
        check.verdict <= Verdict::Inconclusive
            || (strict && check.verdict == Verdict::Unchecked && self.illustrative.is_none())
    }

    pub fn passes(&self, strict: bool) -> bool {
        !self.checks.iter().any(|check| self.check_is_red(check, strict))
            && !self.tracked().any(|measure| measure.is_red(strict))
    }

    /// The worst verdict; `None` if every check was skipped.
    pub fn verdict(&self) -> Option<Verdict> {
        self.checks.iter().map(|check| check.verdict).min()
    }
}

impl Tracked {
    /// A curve need not have a baseline, since the first baselines had none.
    pub fn is_red(&self, strict: bool) -> bool {
        self.status == Some(Drift::Drifted) || (strict && self.points.is_none() && self.status == Some(Drift::New))
    }

    /// The change from the baseline, in words.
    pub fn change(&self) -> String {
        let show = |value: f64| crate::wording::rounded(value, 9);
        match (self.baseline, self.value) {
            (_, Some(_)) if let (Some(points), None) = (&self.points, &self.note) => {
                format!("a curve of {} points", points.len())
            }
            (_, Some(_)) if let (Some(_), Some(note)) = (&self.points, &self.note) => note.clone(),
            (Some(before), Some(now)) => format!("{} -> {}", show(before), show(now)),
            (Some(before), None) => {
                format!("{} -> nothing ({})", show(before), self.note.as_deref().unwrap_or("vanished"))
            }
            (None, now) => now.map_or_else(|| self.note.clone().unwrap_or_default(), show),
        }
    }
}

impl Results {
    pub fn new(experiments: Vec<ExperimentResult>, papers: Vec<PaperResult>, strict: bool) -> Self {
        let results = Self {
            version: RESULTS_VERSION,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            fingerprint: FINGERPRINT.to_owned(),
            strict,
            is_shard: false,
            passed: false,
            experiments,
            papers,
        };
        results.judged()
    }

    pub fn of_shard(self) -> Self {
        Self { is_shard: true, ..self }.judged()
    }

    fn judged(self) -> Self {
        let all_hold = self.experiments.iter().all(|experiment| experiment.passes(self.strict));
        Self { passed: all_hold && !self.skipping_is_red(), ..self }
    }

    fn has_evidence(&self) -> bool {
        let mut checks = self.experiments.iter().flat_map(|experiment| &experiment.checks);
        checks.any(|check| check.verdict != Verdict::Unchecked)
    }

    /// Whether `--strict` objects that there were checks, and every one was skipped.
    pub fn skipping_is_red(&self) -> bool {
        let has_skipped = self.experiments.iter().any(|experiment| experiment.skipped > 0);
        self.strict && !self.is_shard && has_skipped && !self.has_evidence()
    }

    pub fn standing(&self) -> Standing {
        match (self.passed, self.has_evidence()) {
            (false, _) => Standing::Failed,
            (true, false) => Standing::NothingJudged,
            (true, true) => Standing::Passed,
        }
    }
}

impl PaperResult {
    pub fn owns(&self, experiment: &ExperimentResult) -> bool {
        crate::manifest::selects(&self.folder, &experiment.name)
    }
}
