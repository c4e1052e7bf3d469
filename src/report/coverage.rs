//! How much of each paper is regenerated.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::figure::Drawing;
use crate::error::Result;
use crate::import::Files;
use crate::manifest::paper::Paper;
use crate::manifest::{Experiment, workspace};
use crate::reduce::Absent;
use crate::verdict::{Coverage, Item, PaperResult};

/// The papers of the experiments' workspaces, as they stand before anything is run.
pub fn catalogue(files: &Files, experiments: &[Experiment]) -> Result<Vec<PaperResult>> {
    let workspaces: BTreeSet<&PathBuf> =
        experiments.iter().filter_map(|experiment| experiment.source.workspace.as_ref()).collect();
    let mut papers: Vec<PaperResult> = Vec::new();
    for root in workspaces {
        let sources = workspace::manifests(files, root)?;
        for (folder, path) in workspace::papers(files, root)? {
            if papers.iter().any(|paper| paper.folder == folder) {
                continue;
            }
            let Paper { name, title, citation, items, schematic, abbreviations, .. } = Paper::load(files, &path)?;
            let own = sources.iter().filter(|source| source.folder() == Some(&folder));
            let claimed: BTreeSet<String> = own.flat_map(|source| source.summary(files).reproduces).collect();
            let item = |(label, shows): (String, String)| {
                let is_schematic = schematic.iter().any(|other| other.value == label);
                let status = if is_schematic {
                    Coverage::Schematic
                } else if claimed.contains(&label) {
                    Coverage::NotRun
                } else {
                    Coverage::Missing
                };
                Item { label, shows, status, experiment: None }
            };
            papers.push(PaperResult {
                items: items.into_iter().map(item).collect(),
                folder,
                name,
                title,
                citation,
                abbreviations,
            });
        }
    }
    Ok(papers)
}

/// An item counts once all of it is drawn, by an unchanged experiment that has checks or says why it has none.
pub fn credit(papers: &mut [PaperResult], experiment: &Experiment, drawings: &[Drawing]) {
    let own = papers
        .iter_mut()
        .filter(|paper| experiment.source.folder() == Some(&paper.folder))
        .flat_map(|paper| &mut paper.items);
    for item in own.filter(|item| {
        experiment.reproduces.contains(&item.label) && matches!(item.status, Coverage::NotRun | Coverage::Missing)
    }) {
        let figures = experiment.figures.iter().zip(drawings);
        let shown: Vec<&Drawing> = figures
            .filter(|(figure, _)| figure.label.as_ref().is_none_or(|label| label.value == item.label))
            .map(|(_, drawing)| drawing)
            .collect();
        let is_vouched_for = !experiment.checks.is_empty() || experiment.illustrative.is_some();
        item.experiment = Some(experiment.source.name.clone());
        item.status =
            if !experiment.overrides.is_empty() || shown.iter().any(|drawing| drawing.gap == Some(Absent::Skipped)) {
                Coverage::NotRun
            } else if is_vouched_for && !shown.is_empty() && shown.iter().all(|drawing| drawing.gap.is_none()) {
                Coverage::Regenerated
            } else {
                Coverage::Missing
            };
    }
}
