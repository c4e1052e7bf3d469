//! What a run concludes. `results.json` is these types, so a field is only ever added, with a default.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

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
    /// A digest of the set-up and the measure's definition; empty for a measure that no longer exists.
    pub series: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct RunResult {
    pub name: String,
    pub identity: String,
    pub parameters: IndexMap<String, f64>,
    pub status: RunStatus,
    pub failure: Option<String>,
    pub notes: Vec<String>,
    pub seconds: f64,
    pub cached: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ExperimentResult {
    pub name: String,
    pub title: String,
    /// The `--set` values that changed it.
    pub overrides: Vec<String>,
    pub illustrative: Option<String>,
    /// SHA-256 of each file that was read.
    pub inputs: IndexMap<String, String>,
    pub runs: Vec<RunResult>,
    pub measures: Vec<Tracked>,
    pub checks: Vec<Judgement>,
    /// Checks whose runs were left out.
    pub skipped: usize,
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
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub release: String,
    pub fingerprint: String,
    pub strict: bool,
    pub passed: bool,
    pub experiments: Vec<ExperimentResult>,
    pub papers: Vec<PaperResult>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub agrees: usize,
    /// Agreements that a parameter was fitted to, which `agrees` leaves out.
    pub fitted: usize,
    pub deviates: usize,
    pub fails: usize,
    pub inconclusive: usize,
    pub unchecked: usize,
    pub skipped: usize,
    pub unchanged: usize,
    pub drifted: usize,
    pub new: usize,
}

impl Tally {
    pub fn of<'a>(experiments: impl IntoIterator<Item = &'a ExperimentResult>) -> Self {
        let mut tally = Self::default();
        for experiment in experiments {
            tally.skipped += experiment.skipped;
            for check in &experiment.checks {
                *match check.verdict {
                    Verdict::Agrees if check.fitted => &mut tally.fitted,
                    Verdict::Agrees => &mut tally.agrees,
                    Verdict::Deviates => &mut tally.deviates,
                    Verdict::Fails => &mut tally.fails,
                    Verdict::Inconclusive => &mut tally.inconclusive,
                    Verdict::Unchecked => &mut tally.unchecked,
                } += 1;
            }
            for status in experiment.measures.iter().filter_map(|measure| measure.status) {
                *match status {
                    Drift::Drifted => &mut tally.drifted,
                    Drift::New => &mut tally.new,
                    Drift::Unchanged => &mut tally.unchanged,
                } += 1;
            }
        }
        tally
    }

    fn phrase(counts: &[(usize, &str)]) -> String {
        counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, word)| format!("{count} {word}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn published(&self) -> String {
        let Self { agrees, fitted, deviates, fails, inconclusive, unchecked, skipped, .. } = *self;
        Self::phrase(&[
            (fails, "fails"),
            (inconclusive, "inconclusive"),
            (agrees, "agrees"),
            (fitted, "agrees (fitted)"),
            (deviates, "deviates"),
            (unchecked, "unchecked"),
            (skipped, "skipped"),
        ])
    }

    pub fn baseline(&self) -> String {
        Self::phrase(&[(self.drifted, "drifted"), (self.new, "new"), (self.unchanged, "unchanged")])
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
    pub fn check_is_red(&self, check: &Judgement, strict: bool) -> bool {
        check.verdict <= Verdict::Inconclusive
            || (strict && check.verdict == Verdict::Unchecked && self.illustrative.is_none())
    }

    pub fn passes(&self, strict: bool) -> bool {
        !self.checks.iter().any(|check| self.check_is_red(check, strict))
            && !self.measures.iter().any(|measure| measure.is_red(strict))
    }

    /// The worst verdict; `None` if every check was skipped.
    pub fn verdict(&self) -> Option<Verdict> {
        self.checks.iter().map(|check| check.verdict).min()
    }
}

impl Tracked {
    pub fn is_red(&self, strict: bool) -> bool {
        self.status == Some(Drift::Drifted) || (strict && self.status == Some(Drift::New))
    }

    /// The change from the baseline, in words.
    pub fn change(&self) -> String {
        let show = |value: f64| crate::wording::rounded(value, 9);
        match (self.baseline, self.value) {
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
        let passed = experiments.iter().all(|experiment| experiment.passes(strict));
        let (release, fingerprint) = (env!("CARGO_PKG_VERSION").to_owned(), FINGERPRINT.to_owned());
        Self { version: RESULTS_VERSION, release, fingerprint, strict, passed, experiments, papers }
    }
}

impl PaperResult {
    pub fn owns(&self, experiment: &ExperimentResult) -> bool {
        crate::manifest::selects(&self.folder, &experiment.name)
    }
}
