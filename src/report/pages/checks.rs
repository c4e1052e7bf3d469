//! The checks on an experiment's page: the few to open with, and the table of all.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::{MOST_ROWS, link};
use crate::manifest::evidence::{Evidence, Whose};
use crate::report::folder::slug;
use crate::verdict::{ExperimentResult, Judgement, Tally, Verdict, word};
use crate::wording::{brief, rounded};

const HEADLINES: usize = 6;
/// A longer table folds, and shows all its misses, or at least `LEAST_UNFOLDED` rows.
const MOST_UNFOLDED: usize = 10;
const LEAST_UNFOLDED: usize = 4;

/// Where the marker goes on a gauge that spans three tolerances each way, in per cent.
fn gauge(miss: Option<f64>) -> Option<String> {
    miss.filter(|miss| !miss.is_nan()).map(|miss| format!("{:.1}", 50.0 + miss.clamp(-3.0, 3.0) * 16.0))
}

fn miss_words(miss: f64) -> String {
    let side = if miss < 0.0 { "low" } else { "high" };
    if miss == 0.0 { "no miss".to_owned() } else { format!("{} tolerances {side}", rounded(miss.abs(), 2)) }
}

fn anchor(check: &Judgement) -> String {
    slug(&format!("check/{}/{}", check.check, check.run))
}

/// From the index to the check's row on its page.
pub fn link_to(result: &ExperimentResult, check: &Judgement) -> String {
    format!("{}#{}", link(&result.name), anchor(check))
}

pub fn row(check: &Judgement) -> Value {
    json!({
        "anchor": anchor(check),
        "check": check,
        "verdict": word(check.verdict),
        "words": check.verdict_words(),
        "whose": check.whose.map(Whose::phrase),
        "published": check.expectation(),
        "ours": check.value.map(brief),
        "gauge": gauge(check.miss),
        "miss": check.miss.map(miss_words),
    })
}

/// How much a reader wants to see a check of this kind first.
fn weight(check: &Judgement) -> u8 {
    match check.evidence {
        Some(Evidence::Printed) => 0,
        Some(Evidence::Reference) | None => 1,
        Some(Evidence::Exact) => 2,
        Some(Evidence::Claim) => 3,
        Some(Evidence::SetUp | Evidence::Ours) => 4,
    }
}

/// The numbers with the best evidence. Of more than fit, agreements and misses each keep their share.
pub fn headlines(result: &ExperimentResult) -> Vec<Value> {
    let numbers: Vec<&Judgement> = result.checks.iter().filter(|check| check.value.is_some()).collect();
    let best = numbers.iter().map(|check| weight(check)).min();
    let mut distinct: IndexMap<&str, &Judgement> = IndexMap::new();
    for check in numbers.into_iter().filter(|check| Some(weight(check)) == best) {
        let worst = distinct.entry(&check.check).or_insert(check);
        if check.verdict < worst.verdict {
            *worst = check;
        }
    }
    let (mut agreements, mut misses): (Vec<&Judgement>, Vec<&Judgement>) =
        distinct.values().partition(|check| check.verdict == Verdict::Agrees);
    misses.sort_by_key(|check| check.verdict);
    misses.truncate((HEADLINES * misses.len()).div_ceil(distinct.len().max(1)));
    agreements.truncate(HEADLINES - misses.len());
    let is_kept = |check: &&&Judgement| misses.iter().chain(&agreements).any(|kept| kept.check == check.check);
    distinct.values().filter(is_kept).map(|check| row(check)).collect()
}

/// Misses come first, and stay in view.
pub fn table(result: &ExperimentResult) -> Value {
    let mut checks: Vec<&Judgement> = result.checks.iter().collect();
    checks.sort_by_key(|check| (check.verdict, weight(check)));
    checks.truncate(MOST_ROWS);
    let misses = checks.iter().filter(|check| check.verdict != Verdict::Agrees).count();
    let unfolded = if checks.len() > MOST_UNFOLDED { misses.max(LEAST_UNFOLDED) } else { checks.len() };
    let (shown, folded) = checks.split_at(unfolded);
    json!({
        "shown": shown.iter().map(|check| row(check)).collect::<Vec<_>>(),
        "folded": folded.iter().map(|check| row(check)).collect::<Vec<_>>(),
        "folded_counts": Tally::of_checks(folded.iter().copied()).published(),
    })
}
