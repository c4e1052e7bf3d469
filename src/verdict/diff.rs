//! What differs between two sets of results.

use indexmap::{IndexMap, IndexSet};

use super::curve_baseline::change_in_words;
use super::history::{Number, Recorded};
use super::{Results, word};
use crate::wording::rounded;

pub const HEADINGS: [&str; 7] = ["experiment", "run", "measure", "before", "after", "change", "finding"];

/// How far a value is from the middle of the published band, or outside a one-sided bound.
fn distance(number: &Number, value: f64) -> Option<f64> {
    number.checks.iter().find_map(|check| match (check.low, check.high) {
        (Some(low), Some(high)) => Some((value - (low + high) / 2.0).abs()),
        (Some(low), None) => Some((low - value).max(0.0)),
        (None, Some(high)) => Some((value - high).max(0.0)),
        (None, None) => None,
    })
}

fn findings(before: &Number, after: &Number) -> Vec<String> {
    let distances = before.value.zip(after.value).and_then(|(a, b)| distance(after, a).zip(distance(after, b)));
    let of_curve = after.curve_change(before).map(change_in_words);
    let direction = match distances.filter(|_| after.differs_from(before)) {
        Some((was, is)) if is < was => "towards the paper",
        Some((was, is)) if is > was => "away from the paper",
        _ if after.differs_from(before) => of_curve.as_deref().unwrap_or("moved"),
        _ => "",
    };
    let verdict = |number: &Number| number.verdict().map_or("unchecked".to_owned(), word);
    let turned = (before.verdict() != after.verdict()).then(|| format!("{} -> {}", verdict(before), verdict(after)));
    let mut found: Vec<String> =
        Some(direction.to_owned()).filter(|words| !words.is_empty()).into_iter().chain(turned).collect();
    if !found.is_empty() && !after.continues(before) {
        found.push("the set-up was edited".to_owned());
    }
    found
}

/// A row under `HEADINGS` for each number that differs, and how many do not.
pub fn compare(before: &Results, after: &Results) -> (Vec<Vec<String>>, usize) {
    // Results of the first release hold no curves, and that is no difference.
    let curves = [before, after].map(|results| {
        let all = results
            .experiments
            .iter()
            .flat_map(|own| own.curves.iter().map(|curve| [&own.name, &curve.run, &curve.measure]));
        all.collect::<IndexSet<_>>()
    });
    let is_comparable =
        |key: &&[&String; 3]| curves.iter().all(|own| !own.is_empty()) || curves.iter().all(|own| !own.contains(*key));
    let recorded = [before, after].map(|results| results.experiments.iter().map(Recorded::of).collect::<Vec<_>>());
    let [before, after]: [IndexMap<[&String; 3], &Number>; 2] = recorded.each_ref().map(|experiments| {
        experiments
            .iter()
            .flat_map(|own| own.numbers.iter().map(|number| ([&own.name, &number.run, &number.measure], number)))
            .collect()
    });
    let keys: IndexSet<&[&String; 3]> = before.keys().chain(after.keys()).filter(is_comparable).collect();
    let row = |key: &&[&String; 3]| {
        let numbers = [&before, &after].map(|side| side.get(*key));
        let finding = match numbers {
            [Some(before), Some(after)] => {
                Some(findings(before, after).join("; ")).filter(|words| !words.is_empty())?
            }
            [Some(_), None] => "only in the first".to_owned(),
            _ => "only in the second".to_owned(),
        };
        let values = numbers.map(|number| number?.value);
        let of_curve = numbers[0].zip(numbers[1]).and_then(|(before, after)| after.curve_change(before));
        let change = match values {
            _ if let Some([change, _]) = of_curve => {
                if change.is_finite() {
                    rounded(change, 3)
                } else {
                    String::new()
                }
            }
            [Some(a), Some(b)] if a != 0.0 => {
                format!("{} ({}%)", rounded(b - a, 3), rounded(100.0 * (b - a) / a.abs(), 3))
            }
            [Some(a), Some(b)] => rounded(b - a, 3),
            _ => String::new(),
        };
        let values = values.map(|value| value.map_or("–".to_owned(), |value| rounded(value, 8)));
        Some(key.map(String::clone).into_iter().chain(values).chain([change, finding]).collect())
    };
    let rows: Vec<Vec<String>> = keys.iter().filter_map(row).collect();
    let same = keys.len() - rows.len();
    (rows, same)
}
