//! Figures, pages and exports.

pub mod audit;
pub mod controls;
pub mod convergence;
pub mod coverage;
pub mod fields;
pub mod figure;
pub mod folder;
pub mod history;
pub mod html;
mod junit;
mod latex;
pub mod league;
mod markup;
mod pages;
mod plot;
pub mod run_files;
pub mod tables;

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::reduce::{Reduced, to_csv};
use crate::verdict::{ExperimentResult, PaperResult, Results};
use folder::Outputs;
pub use pages::Style;
pub use plot::export::Format;

/// The tiles of each experiment's figures, by its name.
pub type Gallery = std::collections::HashMap<String, Vec<pages::Tile>>;

/// Draws every figure, and credits the papers with those that are complete.
pub fn experiment_pages(
    reduced: &[Reduced],
    results: &[ExperimentResult],
    papers: &mut [PaperResult],
    style: &Style,
) -> Result<(Outputs, Gallery)> {
    let draw = |reduced: &Reduced| {
        reduced.experiment.figures.par_iter().map(|figure| figure::draw(figure, reduced)).collect::<Result<Vec<_>>>()
    };
    let drawings: Vec<_> = reduced.par_iter().map(draw).collect::<Result<_>>()?;
    for (reduced, drawings) in reduced.iter().zip(&drawings) {
        coverage::credit(papers, reduced.experiment, drawings);
    }
    let page = |((drawings, reduced), result)| {
        let paper = papers.iter().find(|paper| paper.owns(result));
        pages::experiment(reduced, result, drawings, paper, style)
    };
    let pages: Vec<pages::Page> =
        drawings.into_par_iter().zip(reduced).zip(results).map(page).collect::<Result<_>>()?;
    let mut files = Outputs::new();
    let mut gallery = Gallery::new();
    for (page, result) in pages.into_iter().zip(results) {
        files.extend(page.files);
        gallery.insert(result.name.clone(), page.tiles);
    }
    Ok((files, gallery))
}

/// The index, and the results in every format. Where there are history pages, `is_in_history` says whether they have this run.
pub fn summaries(results: &Results, gallery: &Gallery, is_in_history: Option<bool>) -> Result<Outputs> {
    let json = serde_json::to_vec_pretty(results)
        .map_err(|cause| Error::new(format!("cannot write results.json: {cause}")))?;
    let files = [
        ("measures.csv", to_csv(tables::measures(results))?),
        ("checks.csv", to_csv(tables::checks(results))?),
        ("coverage.csv", to_csv(tables::coverage(results))?),
        ("checks.md", markup::checks_markdown(results).into_bytes()),
        ("checks.tex", latex::checks(results).into_bytes()),
        ("summary.md", markup::summary(results).into_bytes()),
        ("junit.xml", junit::write(results)?),
        ("results.json", json),
        ("index.html", pages::index(results, gallery, is_in_history)?),
    ];
    Ok(files.into_iter().map(|(name, bytes)| (name.to_owned(), bytes)).collect())
}
