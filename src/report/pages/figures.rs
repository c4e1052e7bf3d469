//! A figure's files, its place on its page, and its tile in a gallery.

use std::collections::HashSet;

use serde::Serialize;
use serde_json::{Value, json};

use super::{MOST_ROWS, Style};
use crate::error::{Error, Result};
use crate::manifest::evidence::Evidence;
use crate::manifest::figure::{Figure, Plot};
use crate::manifest::{Experiment, selects};
use crate::report::figure::Drawing;
use crate::report::folder::Outputs;
use crate::report::plot::canvas::Svg;
use crate::report::plot::export::preview;
use crate::verdict::{ExperimentResult, Judgement, PaperResult, Tally, Verdict, word};

/// Twice as large as it is shown, for dense screens.
const THUMBNAIL: [f64; 2] = [280.0, 180.0];
/// An original that is heavier than this is shown as a smaller copy.
const HEAVY_BYTES: usize = 600_000;
/// So many are explained under one figure.
const MOST_VARIANTS: usize = 12;

/// What a page may still load in pictures. Further ones become links, so that it stays under 3 MB.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(2_500_000)
    }
}

impl Budget {
    /// For a page whose purpose is to set all its pictures side by side.
    pub fn unlimited() -> Self {
        Self(usize::MAX)
    }

    /// Spends the bytes, if there are that many left.
    pub fn affords(&mut self, bytes: usize) -> bool {
        let left = self.0.checked_sub(bytes);
        self.0 = left.unwrap_or(self.0);
        left.is_some()
    }
}

/// A figure in a gallery. Its file names are relative to its experiment's folder.
#[derive(Clone, Serialize)]
pub struct Tile {
    pub label: Option<String>,
    pub caption: String,
    /// The figure's anchor on the page, and the start of its files' names.
    pub stem: String,
    pub thumbnail: Option<String>,
    pub thumbnail_bytes: usize,
    /// The worst verdict of the figure's own checks.
    pub verdict: String,
    /// Whether `verdict` is instead that of a miss which no figure of the experiment shows.
    pub is_by_experiment: bool,
    pub checks: String,
}

/// A picture on a page.
#[derive(Serialize)]
struct Shown {
    /// What a click opens, and what the page loads.
    file: String,
    source: String,
    title: String,
    size: [u32; 2],
    /// The file that a phone loads instead, and its size.
    narrow: Option<(String, [u32; 2])>,
    #[serde(skip)]
    bytes: usize,
    inline: bool,
}

/// A figure that is ready for its page.
pub struct Mounted {
    pub tile: Tile,
    pub files: Outputs,
    /// The figure's place in the manifest.
    index: usize,
    pictures: Vec<Shown>,
    originals: Vec<Shown>,
    drawing: Drawing,
}

/// The checks that speak of a figure.
fn own_checks<'a>(figure: &Figure, result: &'a ExperimentResult) -> Vec<&'a Judgement> {
    let runs = figure.runs();
    let published = figure.panels.iter().flat_map(|panel| match &panel.plot {
        Plot::Curves(curves) => &curves.published[..],
        _ => &[],
    });
    let published: Vec<_> = published.cloned().collect();
    let named = figure.checks.as_ref().or((!published.is_empty()).then_some(&published));
    // A run that failed has a row without an expectation, which counts wherever the run is drawn.
    let is_own = |check: &&Judgement| match named {
        Some(names) if !check.published.is_empty() => names.iter().any(|name| name.value == check.check),
        _ => check.runs.iter().any(|run| runs.contains(run)),
    };
    result.checks.iter().filter(is_own).collect()
}

/// A check of our set-up, or of a statement of ours, says nothing of the paper's figure unless it fails.
fn gives_colour(check: &Judgement) -> bool {
    check.verdict <= Verdict::Inconclusive || !matches!(check.evidence, Some(Evidence::SetUp | Evidence::Ours))
}

/// The worst miss that none of the experiment's figures has among its own checks.
pub fn unshown_miss(experiment: &Experiment, result: &ExperimentResult) -> Option<Verdict> {
    let own = experiment.figures.iter().flat_map(|figure| own_checks(figure, result));
    let shown: HashSet<(&str, &str)> = own.map(|check| (&*check.check, &*check.run)).collect();
    let unshown = result.checks.iter().filter(|check| !shown.contains(&(&*check.check, &*check.run)));
    unshown
        .filter(|check| gives_colour(check))
        .map(|check| check.verdict)
        .min()
        .filter(|worst| *worst <= Verdict::Deviates)
}

/// A tile's verdict, whether that is the `unshown` miss, and the counts of the figure's own checks.
fn standing(
    figure: &Figure,
    experiment: &Experiment,
    result: &ExperimentResult,
    unshown: Option<Verdict>,
    strict: bool,
) -> (String, bool, String) {
    let own = own_checks(figure, result);
    let counts = Tally::of_checks(own.iter().copied()).published();
    let own_worst = own.iter().filter(|check| gives_colour(check)).map(|check| check.verdict).min();
    let worse = unshown.filter(|unshown| own_worst.is_some_and(|own| *unshown < own));
    let worst = worse.or(own_worst).unwrap_or(Verdict::Unchecked);
    let names: HashSet<&str> = figure.runs().iter().map(|&run| experiment.runs[run].name.as_str()).collect();
    let moved = result.tracked().filter(|measure| measure.is_red(strict) && names.contains(measure.run.as_str()));
    match moved.filter_map(|measure| measure.status).next() {
        Some(status) if worst > Verdict::Inconclusive => (word(status), false, counts),
        _ => (word(worst), worse.is_some(), counts),
    }
}

/// What each variant in a figure is: by the paper's account of its name, or else by what it changes.
fn variants<'a>(figure: &Figure, experiment: &'a Experiment, paper: Option<&'a PaperResult>) -> Vec<[&'a String; 2]> {
    let runs = figure.runs();
    let is_drawn = |name: &String| runs.iter().any(|&run| selects(name, &experiment.runs[run].name));
    let drawn = experiment.variants.iter().filter(|(name, _)| experiment.variants.len() > 1 && is_drawn(name));
    let explained =
        |(name, changes)| [name, paper.and_then(|paper| paper.abbreviations.get::<String>(name)).unwrap_or(changes)];
    drawn.take(MOST_VARIANTS).map(explained).collect()
}

fn show(svg: &Svg, name: String, title: &str, files: &mut Outputs) -> Shown {
    let document = svg.document().into_bytes();
    let bytes = document.len();
    files.push((name.clone(), document));
    let size = svg.size.map(|side| side as u32);
    Shown { file: name.clone(), source: name, title: title.to_owned(), size, narrow: None, bytes, inline: false }
}

/// `stem` alone where there is one, and numbered where there are several.
fn numbered(stem: &str, index: usize, count: usize) -> String {
    if count == 1 { stem.to_owned() } else { format!("{stem}-{}", index + 1) }
}

impl Mounted {
    /// `index` is the figure's place in the manifest.
    pub fn new(
        index: usize,
        mut drawing: Drawing,
        experiment: &Experiment,
        result: &ExperimentResult,
        unshown_miss: Option<Verdict>,
        style: &Style,
    ) -> Result<Self> {
        let figure = &experiment.figures[index];
        let stem = format!("figure-{}", index + 1);
        let mut files = vec![(format!("{stem}.csv"), std::mem::take(&mut drawing.csv))];
        let panels: Vec<&Svg> = drawing.pictures.iter().map(|picture| &picture.svg).collect();
        let tables = drawing.tables.iter().map(|table| table.picture()).collect::<Result<Vec<Svg>, String>>();
        let tables = tables.map_err(Error::new)?;
        let tables: Vec<&Svg> = tables.iter().collect();

        // The whole figure, and each of its panels.
        let count = panels.len() + tables.len();
        let mut pictures = Vec::new();
        for (panel, picture) in drawing.pictures.iter().enumerate() {
            let name = numbered(&stem, panel, count);
            let shown = show(&picture.svg, format!("{name}.svg"), &picture.title, &mut files);
            let narrow = picture.narrow.as_ref().map(|svg| show(svg, format!("{name}-narrow.svg"), "", &mut files));
            pictures.push(Shown { narrow: narrow.map(|narrow| (narrow.file, narrow.size)), ..shown });
        }
        let whole = Svg::grid(panels.chunks(drawing.columns).chain(tables.chunks(1)));
        let mut exports = Vec::new();
        if count > 0 {
            exports.push((stem.clone(), whole.clone()));
        }
        if count > 1 || !tables.is_empty() {
            files.push((format!("{stem}.svg"), whole.into_bytes()));
        }

        let mut originals = Vec::new();
        for (number, svg) in drawing.originals.iter().enumerate() {
            let name = numbered(&format!("{stem}-original"), number, drawing.originals.len());
            let mut shown = show(svg, format!("{name}.svg"), "The original", &mut files);
            if shown.bytes > HEAVY_BYTES {
                let copy = preview(&svg.document(), svg.size.map(|side| 1.5 * side))?;
                shown.source = format!("{name}-small.png");
                shown.bytes = copy.len();
                files.push((shown.source.clone(), copy));
            }
            originals.push(shown);
            exports.push((name, svg.document()));
        }
        for format in &style.formats {
            for (name, svg) in &exports {
                files.push((format!("{name}.{}", format.extension()), format.convert(svg)?));
            }
        }

        // The first of several panels is often the start or the exact answer, which says less than the next.
        let sample = panels.get(1).or(panels.first()).map(|svg| svg.wordless());
        let sample = sample.or(tables.first().map(|svg| svg.document()));
        let thumbnail = sample.map(|svg| preview(&svg, THUMBNAIL)).transpose()?;
        let (verdict, is_by_experiment, checks) = standing(figure, experiment, result, unshown_miss, style.strict);
        let tile = Tile {
            label: figure.label.as_ref().map(|label| label.value.clone()),
            caption: figure.caption.clone(),
            thumbnail: thumbnail.as_ref().map(|_| format!("{stem}-small.png")),
            thumbnail_bytes: thumbnail.as_ref().map_or(0, Vec::len),
            stem,
            verdict,
            is_by_experiment,
            checks,
        };
        files.extend(tile.thumbnail.clone().zip(thumbnail));
        Ok(Self { tile, files, index, pictures, originals, drawing })
    }

    /// What the template shows of it.
    pub fn context(&mut self, budget: &mut Budget, experiment: &Experiment, paper: Option<&PaperResult>) -> Value {
        for shown in self.pictures.iter_mut().chain(&mut self.originals) {
            shown.inline = budget.affords(shown.bytes);
        }
        for table in &mut self.drawing.tables {
            table.rows.truncate(MOST_ROWS);
        }
        json!({
            "tile": self.tile,
            "variants": variants(&experiment.figures[self.index], experiment, paper),
            "columns": self.drawing.columns,
            "pictures": self.pictures,
            "originals": self.originals,
            "tables": self.drawing.tables,
            "gap": self.drawing.gap.as_ref().map(ToString::to_string),
        })
    }
}
