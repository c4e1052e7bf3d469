//! The results as Polars frames, which are also the CSV files.

use polars::prelude::Column;

use crate::reduce::words;
use crate::verdict::{Judgement, Results, word};

fn optional(name: &str, values: impl Iterator<Item = Option<f64>>) -> Column {
    Column::new(name.into(), values.collect::<Vec<_>>())
}

pub fn measures(results: &Results) -> Vec<Column> {
    let all = || {
        results
            .experiments
            .iter()
            .flat_map(|experiment| experiment.measures.iter().map(move |measure| (experiment, measure)))
    };
    let rows = || all().filter(|(_, measure)| !measure.digests.series.is_empty());
    vec![
        words("experiment", rows().map(|(experiment, _)| &experiment.name)),
        words("run", rows().map(|(_, measure)| &measure.run)),
        words("measure", rows().map(|(_, measure)| &measure.measure)),
        optional("value", rows().map(|(_, measure)| measure.value)),
    ]
}

pub fn checks(results: &Results) -> Vec<Column> {
    let rows = || {
        results.experiments.iter().flat_map(|experiment| experiment.checks.iter().map(move |check| (experiment, check)))
    };
    let text = |name: &str, of: fn(&Judgement) -> &String| words(name, rows().map(|(_, check)| of(check)));
    let number = |name: &str, of: fn(&Judgement) -> Option<f64>| optional(name, rows().map(|(_, check)| of(check)));
    let baseline = rows().map(|(_, check)| check.baseline.map(word).unwrap_or_default());
    vec![
        words("experiment", rows().map(|(experiment, _)| &experiment.name)),
        text("check", |check| &check.check),
        text("run", |check| &check.run),
        number("value", |check| check.value),
        text("published", |check| &check.published),
        words("verdict", rows().map(|(_, check)| word(check.verdict))),
        Column::new("fitted".into(), rows().map(|(_, check)| check.fitted).collect::<Vec<_>>()),
        text("measure", |check| &check.measure),
        number("low", |check| check.low),
        number("high", |check| check.high),
        number("miss", |check| check.miss),
        words("baseline", baseline),
        words("overrides", rows().map(|(experiment, _)| experiment.overrides.join(" "))),
        text("source", |check| &check.source),
        text("detail", |check| &check.detail),
        words("whose", rows().map(|(_, check)| check.whose.map(word).unwrap_or_default())),
        words("evidence", rows().map(|(_, check)| check.evidence.map(word).unwrap_or_default())),
    ]
}

pub fn coverage(results: &Results) -> Vec<Column> {
    let rows = || results.papers.iter().flat_map(|paper| paper.items.iter().map(move |item| (paper, item)));
    vec![
        words("paper", rows().map(|(paper, _)| &paper.folder)),
        words("item", rows().map(|(_, item)| &item.label)),
        words("status", rows().map(|(_, item)| word(item.status))),
    ]
}
