//! Recordings of past runs, and each number's course through them.
//!
//! A recording is these types as JSON, so a field is only ever added, with a default.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::curve_baseline::largest_stored_change;
use super::{ExperimentResult, Judgement, Results, RunResult, SeriesDigests, Tracked, Verdict};

pub const HISTORY_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Recording {
    pub version: u32,
    /// UTC, as in RFC 3339.
    pub date: String,
    pub commit: Option<String>,
    pub release: String,
    pub fingerprint: String,
    pub experiments: Vec<Recorded>,
}

#[derive(Serialize, Deserialize)]
pub struct Recorded {
    pub name: String,
    /// How long each run took when it was solved.
    pub seconds: IndexMap<String, f64>,
    pub numbers: Vec<Number>,
}

/// A measure of one run, or a check that is not about one.
#[derive(Serialize, Deserialize)]
pub struct Number {
    pub run: String,
    pub measure: String,
    #[serde(flatten)]
    pub digests: SeriesDigests,
    /// For a curve, its root mean square.
    pub value: Option<f64>,
    /// A curve's points. Older recordings do not have them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<Vec<[f64; 2]>>,
    /// The change that does not count as a move; `None` where only the verdict counts.
    pub allowance: Option<f64>,
    pub checks: Vec<Checked>,
}

#[derive(Serialize, Deserialize)]
pub struct Checked {
    pub check: String,
    pub verdict: Verdict,
    pub published: String,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

/// Finds the runs that a check names without trying every run, which would be quadratic in a sweep.
struct RunNames<'a> {
    positions: HashMap<&'a str, usize>,
    lengths: BTreeSet<usize>,
}

impl<'a> RunNames<'a> {
    fn of(result: &'a ExperimentResult) -> Self {
        let names = || result.runs.iter().map(|run| run.name.as_str());
        Self { positions: names().zip(0..).collect(), lengths: names().map(str::len).collect() }
    }

    fn found_in(&self, text: &str) -> BTreeSet<usize> {
        let parts = (0..text.len())
            .flat_map(|start| self.lengths.iter().filter_map(move |length| text.get(start..start + length)));
        parts.filter_map(|part| self.positions.get(part).copied()).collect()
    }
}

/// For a check that is not about one run's measure.
fn series_of_check(check: &Judgement, runs: &[&RunResult]) -> SeriesDigests {
    let text = |digests: Vec<&String>| format!("{digests:?}{}", check.published);
    let former: Vec<&String> = runs.iter().map(|run| run.former_identity.as_ref().unwrap_or(&run.identity)).collect();
    let present = runs.iter().zip(&former).map(|(run, former)| run.series.as_ref().unwrap_or(former)).collect();
    let sorted: Option<Vec<&String>> = runs.iter().map(|run| run.sorted_series.as_ref()).collect();
    SeriesDigests::of([present, former].map(text), sorted.map(text))
}

impl Recorded {
    pub fn of(result: &ExperimentResult) -> Self {
        let checked = |check: &Judgement| Checked {
            check: check.check.clone(),
            verdict: check.verdict,
            published: check.expectation(),
            low: check.low,
            high: check.high,
        };
        let entry = |measure: &Tracked| {
            let number = Number {
                run: measure.run.clone(),
                measure: measure.measure.clone(),
                digests: measure.digests.clone(),
                points: measure.points.clone().filter(|points| !points.is_empty()),
                value: measure.value.filter(|value| value.is_finite()),
                allowance: Some(measure.allowance).filter(|allowance| allowance.is_finite()),
                checks: Vec::new(),
            };
            (!measure.digests.series.is_empty()).then(|| ((measure.run.clone(), measure.measure.clone()), number))
        };
        let mut numbers: IndexMap<(String, String), Number> = result.measures.iter().filter_map(entry).collect();
        let names = RunNames::of(result);
        for check in result.checks.iter().filter(|check| check.verdict != Verdict::Unchecked) {
            let own = (check.run.clone(), check.measure.clone());
            let key = if numbers.contains_key(&own) { own } else { (own.0, format!("check {}", check.check)) };
            let number = numbers.entry(key.clone()).or_insert_with(|| {
                let named: Vec<&RunResult> =
                    names.found_in(&check.run).into_iter().map(|run| &result.runs[run]).collect();
                let runs = if named.is_empty() { result.runs.iter().collect() } else { named };
                Number {
                    run: check.run.clone(),
                    measure: key.1,
                    digests: series_of_check(check, &runs),
                    points: None,
                    value: check.value.filter(|value| value.is_finite()),
                    allowance: None,
                    checks: Vec::new(),
                }
            });
            number.checks.push(checked(check));
        }
        // A curve's value is its root mean square. Its checks are not about that, so they stand apart.
        numbers.extend(result.curves.iter().filter_map(entry));
        let seconds = result.runs.iter().map(|run| (run.name.clone(), run.seconds)).collect();
        Self { name: result.name.clone(), seconds, numbers: numbers.into_values().collect() }
    }
}

impl Recording {
    /// Experiments that an override changed are left out.
    pub fn of(results: &Results, date: String, commit: Option<String>) -> Self {
        let unchanged = results.experiments.iter().filter(|result| result.overrides.is_empty());
        let (release, fingerprint) = (results.release.clone(), results.fingerprint.clone());
        Self {
            version: HISTORY_VERSION,
            date,
            commit,
            release,
            fingerprint,
            experiments: unchanged.map(Recorded::of).collect(),
        }
    }

    pub fn label(&self) -> String {
        self.commit.as_ref().map_or(self.date.clone(), |commit| format!("{} (commit {commit})", self.date))
    }
}

impl Number {
    pub fn continues(&self, earlier: &Self) -> bool {
        self.digests.continues(&earlier.digests)
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.checks.iter().map(|check| check.verdict).min()
    }

    /// For two curves: the largest change at any point, and its abscissa.
    pub fn curve_change(&self, earlier: &Self) -> Option<[f64; 2]> {
        Some(largest_stored_change(earlier.points.as_ref()?, self.points.as_ref()?))
    }

    /// By its own allowance, which is the one that its run was judged by.
    pub fn differs_from(&self, earlier: &Self) -> bool {
        self.differs_by_over(self.allowance, earlier)
    }

    fn differs_by_over(&self, allowance: Option<f64>, earlier: &Self) -> bool {
        match (allowance, earlier.value.zip(self.value)) {
            (None, _) => self.verdict() != earlier.verdict(),
            (Some(allowance), Some((before, now))) => {
                self.curve_change(earlier).map_or((now - before).abs(), |[change, _]| change) > allowance
            }
            (Some(_), None) => self.value.is_some() != earlier.value.is_some(),
        }
    }
}

/// One number through time.
pub struct Course<'a> {
    pub experiment: &'a str,
    /// Never empty.
    pub points: Vec<(&'a Recording, &'a Number)>,
}

pub fn courses(recordings: &[Recording]) -> Vec<Course<'_>> {
    let mut courses: IndexMap<(&str, &str, &str), Course> = IndexMap::new();
    for recording in recordings {
        for Recorded { name, numbers, .. } in &recording.experiments {
            for number in numbers {
                let course = courses.entry((name, &number.run, &number.measure));
                course.or_insert(Course { experiment: name, points: Vec::new() }).points.push((recording, number));
            }
        }
    }
    courses.into_values().collect()
}

impl<'a> Course<'a> {
    /// The stretches between edits of the set-up.
    pub fn series(&self) -> impl DoubleEndedIterator<Item = &[(&'a Recording, &'a Number)]> {
        self.points.chunk_by(|a, b| b.1.continues(a.1))
    }

    pub fn present(&self) -> &[(&'a Recording, &'a Number)] {
        self.series().next_back().unwrap_or_default()
    }

    pub fn latest(&self) -> &'a Number {
        self.points[self.points.len() - 1].1
    }

    /// Whether a number of the present series is further than `allowance` from its start. The start of a curve may
    /// be known only by its root mean square, so the first recording that has its points counts too.
    fn has_moved(present: &[(&Recording, &Number)], number: &Number, allowance: Option<f64>) -> bool {
        let mut numbers = present.iter().map(|&(_, own)| own);
        let first_with_points = number.points.as_ref().and_then(|_| numbers.find(|own| own.points.is_some()));
        [present[0].1].into_iter().chain(first_with_points).any(|start| number.differs_by_over(allowance, start))
    }

    fn is_still_moved(&self) -> bool {
        Self::has_moved(self.present(), self.latest(), self.latest().allowance)
    }

    /// The first recording that differs from the start of the present series, so that a slow creep counts too.
    pub fn first_move(&self) -> Option<&'a Recording> {
        // A `drift` that was added since excuses earlier moves too. But a value that has run away has a wide allowance.
        let excused = self.latest().allowance.filter(|_| !self.is_still_moved()).unwrap_or(0.0);
        let present = self.present();
        let has_moved =
            |number: &Number| Self::has_moved(present, number, number.allowance.map(|own| own.max(excused)));
        present.iter().find(|(_, number)| has_moved(number)).map(|(recording, _)| *recording)
    }

    pub fn finding(&self) -> String {
        let (start, _) = self.present()[0];
        match self.first_move() {
            Some(recording) if self.is_still_moved() => format!("moved at {}", recording.label()),
            Some(recording) => format!("moved at {}, and has come back", recording.label()),
            None if self.present().len() < self.points.len() => {
                format!("new series since {}: the set-up was edited", start.label())
            }
            None => "steady".to_owned(),
        }
    }
}
