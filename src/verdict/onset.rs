//! Since when a check fails. A number's series ends at an edit of the set-up, but a check is followed across it by its name.

use std::collections::HashMap;

use super::history::{Checked, Number, Recorded, Recording};
use super::{ExperimentResult, Verdict, word};
use crate::wording::brief;

/// A check's verdict in one recording, and the number that it judged.
#[derive(Clone, Copy)]
pub struct Judged<'a> {
    pub number: &'a Number,
    pub check: &'a Checked,
}

pub struct Onset<'a> {
    pub experiment: &'a str,
    pub latest: Judged<'a>,
    /// The first recording of those in which it has failed ever since. `None` if no recording has the failure yet.
    since: Option<(&'a Recording, Judged<'a>)>,
    /// The last in which it held.
    pub held: Option<(&'a Recording, Judged<'a>)>,
}

impl Judged<'_> {
    fn fails(&self) -> bool {
        self.check.verdict <= Verdict::Inconclusive
    }
}

/// By the check's name, its verdict on each run.
fn by_check(recorded: &Recorded) -> HashMap<&str, HashMap<&str, Judged<'_>>> {
    let mut checks: HashMap<&str, HashMap<&str, Judged>> = HashMap::new();
    for judged in judged(recorded) {
        checks.entry(&judged.check.check).or_default().insert(&judged.number.run, judged);
    }
    checks
}

fn judged(recorded: &Recorded) -> impl Iterator<Item = Judged<'_>> {
    recorded.numbers.iter().flat_map(|number| number.checks.iter().map(move |check| Judged { number, check }))
}

/// Each check that fails in `latest`, followed back through the recordings.
fn trace<'a>(latest: &'a Recorded, recordings: &'a [Recording]) -> Vec<Onset<'a>> {
    let start = |judged| Onset { experiment: &latest.name, latest: judged, since: None, held: None };
    let mut onsets: Vec<Onset> = judged(latest).filter(Judged::fails).map(start).collect();
    let now = by_check(latest);
    for recording in recordings.iter().rev() {
        if onsets.iter().all(|onset| onset.held.is_some()) {
            break;
        }
        let Some(then) = recording.experiments.iter().find(|own| own.name == latest.name).map(by_check) else {
            continue;
        };
        for onset in onsets.iter_mut().filter(|onset| onset.held.is_none()) {
            let name = onset.latest.check.check.as_str();
            let Some(runs) = then.get(name) else { continue };
            // An edit of a sweep renames the runs. A check that has one verdict is still the same check.
            let renamed = || runs.values().next().filter(|_| runs.len() == 1 && now[name].len() == 1);
            match runs.get(onset.latest.number.run.as_str()).or_else(renamed) {
                Some(&earlier) if earlier.fails() => onset.since = Some((recording, earlier)),
                Some(&earlier) => onset.held = Some((recording, earlier)),
                None => {}
            }
        }
    }
    onsets
}

/// The checks that fail in each experiment's latest recording.
pub fn onsets(recordings: &[Recording]) -> Vec<Onset<'_>> {
    let all = recordings.iter().flat_map(|recording| &recording.experiments);
    let latest: indexmap::IndexMap<&str, &Recorded> = all.map(|own| (own.name.as_str(), own)).collect();
    latest.values().flat_map(|recorded| trace(recorded, recordings)).collect()
}

/// Has each failing check of a new result say since when, if its experiment has been recorded before.
pub fn date_failures(result: &mut ExperimentResult, earlier: &[Recording]) {
    let is_recorded = earlier.iter().flat_map(|recording| &recording.experiments).any(|own| own.name == result.name);
    if !is_recorded || !result.overrides.is_empty() {
        return;
    }
    let latest = Recorded::of(result);
    let onsets = trace(&latest, earlier);
    let key = |onset: &Onset| (onset.latest.check.check.clone(), onset.latest.number.run.clone());
    let mut words: HashMap<_, _> = onsets.iter().map(|onset| (key(onset), onset.words())).collect();
    for check in &mut result.checks {
        check.since = words.remove(&(check.check.clone(), check.run.clone()));
    }
}

impl Onset<'_> {
    /// Such as "since this run, after an edit of the set-up; it was “agrees”, with 0.886, at DATE".
    pub fn words(&self) -> String {
        let since = self.since.map_or("this run".to_owned(), |(recording, _)| recording.label());
        let Some((recording, held)) = self.held else { return format!("since {since}, when it was first judged") };
        let first = self.since.map_or(self.latest, |(_, first)| first);
        let edit = if first.check.published != held.check.published {
            ", after an edit of the check"
        } else if !first.number.continues(held.number) {
            ", after an edit of the set-up"
        } else {
            ""
        };
        let value = held.number.value.map(|value| format!(", with {},", brief(value))).unwrap_or_default();
        format!("since {since}{edit}; it was “{}”{value} at {}", word(held.check.verdict), recording.label())
    }
}
