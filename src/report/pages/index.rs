//! The index: what needs attention, the counts by evidence, and a gallery for each paper.

use serde_json::{Value, json};

use super::figures::{Budget, Tile};
use super::{MOST_ROWS, checks, folder_of, link, standing};
use crate::error::Result;
use crate::manifest::evidence::Evidence;
use crate::report::Gallery;
use crate::report::html::render;
use crate::verdict::tally::{Group, Kind, printed_and_rest};
use crate::verdict::{Coverage, ExperimentResult, Item, PaperResult, Results, Tally, Verdict, word};
use crate::wording::brief;

/// Failing checks, and then drifted numbers.
fn problems(results: &Results) -> Vec<Value> {
    let mut failing = Vec::new();
    let mut drifted = Vec::new();
    for result in &results.experiments {
        let row = |verdict: String, what: String, detail: String, link: String| json!({ "name": result.name, "link": link, "verdict": verdict, "what": what, "detail": detail });
        for check in result.checks.iter().filter(|check| result.check_is_red(check, results.strict)) {
            let numbers = check.value.map(|value| format!("{} against {}. ", brief(value), check.expectation()));
            let detail = numbers.unwrap_or_default() + &check.detail;
            let what = format!("{} {}", check.check, check.run);
            let mut problem = row(word(check.verdict), what, detail, checks::link_to(result, check));
            problem["since"] = json!(check.since);
            failing.push(problem);
        }
        for measure in result.tracked().filter(|measure| measure.is_red(results.strict)) {
            drifted.push(row(
                word(measure.status),
                format!("{} {}", measure.measure, measure.run),
                measure.change(),
                link(&result.name),
            ));
        }
    }
    [failing, drifted].concat()
}

/// The checks that do not agree, of the printed results or else of the other kinds.
fn misses(experiments: &[&ExperimentResult], are_printed: bool) -> Vec<Value> {
    let all = experiments.iter().flat_map(|&result| result.checks.iter().map(move |check| (result, check)));
    let missed = all.filter(|(_, check)| {
        check.verdict <= Verdict::Deviates && (check.evidence == Some(Evidence::Printed)) == are_printed
    });
    let row = |(result, check): (&ExperimentResult, _)| json!({ "row": checks::row(check), "link": checks::link_to(result, check), "name": result.name, "title": result.title });
    missed.take(MOST_ROWS).map(row).collect()
}

/// Each different command line that changed some of these experiments.
fn changes<'a>(experiments: impl IntoIterator<Item = &'a ExperimentResult>) -> String {
    let flags = experiments.into_iter().map(ExperimentResult::flags).filter(|flags| !flags.is_empty());
    flags.collect::<indexmap::IndexSet<_>>().into_iter().collect::<Vec<_>>().join("; ")
}

struct Lister<'a> {
    results: &'a Results,
    gallery: &'a Gallery,
    budget: Budget,
}

impl Lister<'_> {
    fn tile(&mut self, experiment: &str, tile: &Tile, shows: &str) -> Value {
        let picture = tile.thumbnail.as_ref().filter(|_| self.budget.affords(tile.thumbnail_bytes));
        json!({
            "tile": tile,
            "shows": shows,
            "link": format!("{}#{}", link(experiment), tile.stem),
            "picture": picture.map(|name| format!("{}/{name}", folder_of(experiment))),
        })
    }

    /// Without labels, all of an experiment's figures stand for each item that it reproduces.
    fn item(&mut self, item: &Item) -> Value {
        let tiles = item.experiment.as_ref().and_then(|name| self.gallery.get(name)).map_or(&[][..], Vec::as_slice);
        let labelled = tiles.iter().find(|tile| tile.label.as_ref() == Some(&item.label));
        let Some((experiment, tile)) = item.experiment.as_ref().zip(labelled.or(tiles.first())) else {
            let tile = json!({ "label": item.label, "verdict": item.status });
            return json!({ "tile": tile, "shows": item.shows, "link": item.experiment.as_deref().map(link) });
        };
        let mut tile = Tile { label: Some(item.label.clone()), ..tile.clone() };
        if item.status != Coverage::Regenerated && ["agrees", "unchecked"].contains(&tile.verdict.as_str()) {
            tile.verdict = word(item.status);
        }
        self.tile(experiment, &tile, &item.shows)
    }

    /// Failures first.
    fn experiments(&self, experiments: &[&ExperimentResult]) -> Vec<Value> {
        let mut experiments = experiments.to_vec();
        experiments.sort_by_key(|result| result.passes(self.results.strict));
        experiments.into_iter().map(|result| standing(result, self.results.strict)).collect()
    }

    fn paper(&mut self, paper: &PaperResult) -> Value {
        let own: Vec<&ExperimentResult> = self.results.experiments.iter().filter(|result| paper.owns(result)).collect();
        let count = |status: Coverage| paper.items.iter().filter(|item| item.status == status).count();
        let [printed, rest] = printed_and_rest(own.iter().copied());
        json!({
            "paper": paper,
            "regenerated": count(Coverage::Regenerated),
            "wanted": paper.items.len() - count(Coverage::Schematic),
            "printed": counts(&printed),
            "rest": counts(&rest),
            "changes": changes(own.iter().copied()),
            "printed_misses": misses(&own, true),
            "other_misses": misses(&own, false),
            "tiles": paper.items.iter().map(|item| self.item(item)).collect::<Vec<_>>(),
            "experiments": self.experiments(&own),
        })
    }

    /// The experiments of no paper. A few show all their figures, and many one each.
    fn others(&mut self) -> Value {
        const FEW: usize = 4;
        let (results, gallery) = (self.results, self.gallery);
        let is_other = |result: &&ExperimentResult| !results.papers.iter().any(|paper| paper.owns(result));
        let others: Vec<&ExperimentResult> = results.experiments.iter().filter(is_other).collect();
        let mut tiles = Vec::new();
        for result in others.iter().take(MOST_ROWS) {
            let own = gallery.get(&result.name).map_or(&[][..], Vec::as_slice);
            let shown = if others.len() <= FEW { own } else { &own[own.len().saturating_sub(1)..] };
            for tile in shown.iter().take(MOST_ROWS) {
                let shows = if others.len() == 1 { &tile.caption } else { &result.title };
                tiles.push(self.tile(&result.name, tile, shows));
            }
        }
        json!({ "tiles": tiles, "experiments": self.experiments(&others) })
    }
}

fn counts(tally: &Tally) -> Value {
    json!({ "tally": tally, "judged": tally.judged(), "words": tally.published() })
}

fn group(group: &Group) -> Value {
    let kind = |kind: &Kind| json!({ "heading": kind.heading(), "tally": kind.tally });
    json!({ "heading": group.heading, "kinds": group.kinds().iter().map(kind).collect::<Vec<_>>() })
}

pub fn index(results: &Results, gallery: &Gallery, is_in_history: Option<bool>) -> Result<Vec<u8>> {
    let problems = problems(results);
    let mut lister = Lister { results, gallery, budget: Budget::default() };
    let context = json!({
        "root": "",
        "standing": results.standing(),
        "headline": results.headline(),
        "baseline": Tally::of(&results.experiments).baseline(),
        "changes": changes(&results.experiments),
        "has_history": is_in_history.is_some(),
        "is_in_history": is_in_history,
        "problems": problems[..problems.len().min(MOST_ROWS)],
        "more_problems": problems.len().saturating_sub(MOST_ROWS),
        "groups": results.has_kinds().then(|| results.groups().iter().map(group).collect::<Vec<_>>()),
        "papers": results.papers.iter().map(|paper| lister.paper(paper)).collect::<Vec<_>>(),
        "others": lister.others(),
        "release": results.release,
        "fingerprint": results.fingerprint,
    });
    render("index.html", &context)
}
