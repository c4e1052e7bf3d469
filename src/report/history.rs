//! The history pages: what moved, then every number of each experiment.

use indexmap::IndexMap;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::folder::{Outputs, slug};
use super::html::render;
use super::plot::trend;
use crate::error::{Error, Result};
use crate::verdict::history::{Course, Number, Recording, courses};
use crate::verdict::onset::{Judged, Onset, onsets};
use crate::verdict::word;
use crate::wording::{counted, rounded};

pub const HEADINGS: [&str; 8] = ["experiment", "run", "measure", "first", "latest", "published", "verdict", "finding"];
pub const FAILURE_HEADINGS: [&str; 8] =
    ["verdict", "experiment", "check", "run", "expected", "before", "latest", "since"];
const MOST_ROWS: usize = 500;

fn value(number: &Number) -> String {
    number.value.map_or("–".to_owned(), |value| rounded(value, 8))
}

/// A row under `FAILURE_HEADINGS`.
pub fn failure_cells(onset: &Onset) -> Vec<String> {
    let Judged { number, check } = onset.latest;
    vec![
        word(check.verdict),
        onset.experiment.to_owned(),
        check.check.clone(),
        number.run.clone(),
        check.published.clone(),
        onset.held.map_or("–".to_owned(), |(_, held)| value(held.number)),
        value(number),
        onset.words(),
    ]
}

/// `first` is the first value of the present series.
pub fn cells(course: &Course) -> [String; 8] {
    let latest = course.latest();
    [
        course.experiment.to_owned(),
        latest.run.clone(),
        latest.measure.clone(),
        value(course.present()[0].1),
        value(latest),
        latest.checks.first().map(|check| check.published.clone()).unwrap_or_default(),
        latest.verdict().map(word).unwrap_or_default(),
        course.finding(),
    ]
}

fn rows(courses: &[&Course]) -> Result<Vec<Value>> {
    let row = |course: &&Course| {
        let series: Vec<Vec<_>> =
            course.series().map(|series| series.iter().map(|(_, number)| number.value).collect()).collect();
        let check = course.latest().checks.iter().find(|check| check.low.or(check.high).is_some());
        let band = check.map(|check| [check.low.unwrap_or(f64::NEG_INFINITY), check.high.unwrap_or(f64::INFINITY)]);
        let picture = trend::draw(&series, band).map_err(Error::new)?;
        Ok(json!({ "cells": cells(course), "picture": picture, "moved": course.first_move().is_some() }))
    };
    courses.iter().take(MOST_ROWS).map(row).collect()
}

/// The name of the first page, in the report of a run.
pub const IN_REPORT: &str = "history.html";

pub fn is_page(name: &str) -> bool {
    name == IN_REPORT || name.starts_with("history/")
}

/// The pages of an earlier report, for a run that did not read the history. The first now says that it lacks this run.
pub fn left_behind(mut pages: Outputs) -> Outputs {
    for (_, page) in pages.iter_mut().filter(|(name, _)| name == IN_REPORT) {
        *page = String::from_utf8_lossy(page).replace("id=\"unrecorded\" hidden", "id=\"unrecorded\"").into_bytes();
    }
    pages
}

/// `index` is the name of the first page. `lacks_run` says that the report's own run is not among the recordings.
pub fn outputs(recordings: &[Recording], index: &str, lacks_run: bool) -> Result<Outputs> {
    let (all, [first, .., last] | [first @ last]) = (courses(recordings), recordings) else {
        return Ok(Outputs::new());
    };
    let span = format!("{}, from {} to {}", counted(recordings.len(), "recording"), first.label(), last.label());
    let mut by_experiment: IndexMap<&str, Vec<&Course>> = IndexMap::new();
    all.iter().for_each(|course| by_experiment.entry(course.experiment).or_default().push(course));
    let failing = onsets(recordings);
    let failures = |name: Option<&str>| {
        let own = failing.iter().filter(|onset| name.is_none_or(|name| name == onset.experiment));
        own.take(MOST_ROWS).map(failure_cells).collect::<Vec<_>>()
    };
    let link = |name: &str| format!("history/{}.html", slug(name));
    let page = |(name, courses): &(&&str, &Vec<&Course>)| {
        let context = json!({ "name": name, "span": span, "up": format!("../{index}"), "rows": rows(courses)?, "total": courses.len(),
            "failures": failures(Some(name)), "lacks_run": lacks_run });
        Ok((link(name), render("history.html", &context)?))
    };
    let mut pages: Outputs = by_experiment.iter().collect::<Vec<_>>().par_iter().map(page).collect::<Result<_>>()?;
    let moved: Vec<&Course> = all.iter().filter(|course| course.first_move().is_some()).collect();
    let experiments: Vec<Value> = by_experiment
        .iter()
        .map(|(name, own)| json!({ "name": name, "link": link(name), "numbers": own.len() }))
        .collect();
    let context = json!({ "span": span, "rows": rows(&moved)?, "total": moved.len(), "numbers": all.len(), "experiments": experiments, "is_in_report": index != "index.html",
        "failures": failures(None), "failing": failing.len(), "lacks_run": lacks_run });
    pages.push((index.to_owned(), render("history.html", &context)?));
    Ok(pages)
}
