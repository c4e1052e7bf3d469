//! Convergence studies: a section of an experiment's page, or the whole of `converge`'s.

use polars::prelude::Column;
use serde_json::{Value, json};

use super::folder::Outputs;
use super::html::render;
use super::plot::canvas::Layout;
use super::plot::curves::{Chart, Curve, Role};
use crate::error::{Error, Result};
use crate::manifest::golden::Expected;
use crate::reduce::{to_csv, words};
use crate::verdict::convergence::{Estimates, Trend};
use crate::verdict::order::listed;
use crate::verdict::studies::Series;
use crate::verdict::word;
use crate::wording::{counted, exact, rounded};

const MOST_PICTURES: usize = 24;
const MOST_ROWS: usize = 250;

pub const HEADINGS: [&str; 8] = ["run", "measure", "printed", "reproduced", "finest", "converged", "index", "finding"];

impl Series {
    fn estimates(&self) -> Option<Estimates> {
        self.study.as_ref().ok()?.trusted()
    }

    fn finding(&self) -> String {
        match (&self.error_orders, &self.study) {
            (Some(orders), _) => format!("an error, whose order pair by pair is {}", listed(orders)),
            (None, Ok(study)) => study.words(),
            (None, Err(why)) => why.clone(),
        }
    }

    /// The class that colours its finding. An error's orders are for its check to judge.
    fn tone(&self) -> String {
        match &self.study {
            _ if self.error_orders.is_some() => "unchecked".to_owned(),
            Ok(study) if study.trend == Trend::Scattered => word(Trend::Uncertain),
            Ok(study) => word(study.trend),
            Err(_) => "failed".to_owned(),
        }
    }

    fn row(&self) -> Value {
        let [run, measure, printed, _, _, converged, index, finding] = self.cells();
        let level = |(index, &(refine, value)): (usize, &(f64, f64))| {
            let cells = self.cells.get(index).map(|&cells| format!(", {}", counted(cells, "cell")));
            json!({ "size": format!("refine {}{}", rounded(refine, 4), cells.unwrap_or_default()), "value": rounded(value, 6) })
        };
        json!({
            "run": run,
            "measure": measure,
            "printed": self.printed.map(|_| printed),
            "levels": self.levels.iter().enumerate().map(level).collect::<Vec<_>>(),
            "converged": self.estimates().map(|_| converged),
            "uncertainty": self.estimates().map(|estimates| format!("± {} ({index})", rounded(estimates.uncertainty, 2))),
            "finding": finding,
            "tone": self.tone(),
        })
    }

    /// The words under `HEADINGS`.
    pub fn cells(&self) -> [String; 8] {
        let show = |value: Option<f64>| value.map_or("–".to_owned(), |value| rounded(value, 6));
        let [first, last] = [self.levels.first(), self.levels.last()].map(|level| show(level.map(|&(_, value)| value)));
        let index = self
            .estimates()
            .filter(|estimates| estimates.index.is_finite())
            .map_or("–".to_owned(), |estimates| format!("{}%", rounded(100.0 * estimates.index, 2)));
        let printed = self.printed.map_or("–".to_owned(), |printed| printed.words());
        [
            self.run.clone(),
            self.measure.clone(),
            printed,
            first,
            last,
            show(self.estimates().map(|estimates| estimates.extrapolated)),
            index,
            self.finding(),
        ]
    }

    fn chart(&self) -> Chart {
        let coarsest = self.levels.first().map_or(1.0, |&(refine, _)| refine);
        let points: Vec<[f64; 2]> = self.levels.iter().map(|&(refine, value)| [coarsest / refine, value]).collect();
        let mut chart = Chart {
            labels: ["cell size and step, relative".to_owned(), self.measure.clone()],
            shades_agreement: true,
            ranges: [Some([-0.03, 1.05]), None],
            ..Chart::default()
        };
        if let (Some(Estimates { order, extrapolated, .. }), Some(&[size, value])) =
            (self.estimates().filter(|estimates| estimates.order.is_finite()), points.last())
        {
            let fit = (0..=50)
                .map(|step| f64::from(step) / 50.0)
                .map(|h| [h, extrapolated + (value - extrapolated) * (h / size).powf(order)]);
            chart.curves.push(Curve { label: "extrapolation".to_owned(), points: fit.collect(), role: Role::Exact });
        }
        chart.curves.push(Curve { label: "computed".to_owned(), points, role: Role::Ours });
        if let Some(printed) = self.printed {
            let [low, high] = printed.band();
            (chart.shaded, chart.shaded_label) = (vec![[[-1.0, low], [2.0, high]]], "tolerance".to_owned());
            let value = if let Expected::Value { value, .. } = printed { value } else { (low + high) / 2.0 };
            chart.curves.push(Curve { label: "printed".to_owned(), points: vec![[1.0, value]], role: Role::Published });
        }
        chart
    }
}

/// The context of the `studies` macro, and the pictures that it shows. Where some measures were printed, only those are drawn.
pub fn section(all: &[Series], prefix: &str) -> Result<(Value, Outputs)> {
    let has_printed = all.iter().any(|series| series.printed.is_some());
    let draw = |(index, series): (usize, &Series)| {
        let svg = series
            .chart()
            .draw(&format!("{}: {}", series.run, series.measure), Layout::of(370.0))
            .map_err(Error::new)?;
        Ok((format!("{prefix}convergence-{}.svg", index + 1), svg.document().into_bytes()))
    };
    let pictures: Outputs = all
        .iter()
        .filter(|series| series.printed.is_some() == has_printed)
        .take(MOST_PICTURES)
        .enumerate()
        .map(draw)
        .collect::<Result<_>>()?;
    let names: Vec<&String> = pictures.iter().map(|(name, _)| name).collect();
    Ok((
        json!({ "rows": all.iter().take(MOST_ROWS).map(Series::row).collect::<Vec<_>>(), "pictures": names }),
        pictures,
    ))
}

/// Each experiment's name, title and series.
pub fn outputs(experiments: &[(String, String, Vec<Series>)]) -> Result<Outputs> {
    let (mut files, mut sections) = (Outputs::new(), Vec::new());
    for (index, (name, title, series)) in experiments.iter().enumerate() {
        let (study, pictures) = section(series, &format!("{}-", index + 1))?;
        sections.push(json!({ "name": name, "title": title, "study": study }));
        files.extend(pictures);
    }
    let rows = || experiments.iter().flat_map(|(name, _, all)| all.iter().map(move |series| (name, series)));
    let number = |name: &str, of: fn(&Series) -> Option<f64>| {
        Column::new(name.into(), rows().map(|(_, series)| of(series)).collect::<Vec<_>>())
    };
    let levels = |series: &Series| {
        series
            .levels
            .iter()
            .map(|&(refine, value)| format!("{}:{}", exact(refine), exact(value)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let columns = vec![
        words("experiment", rows().map(|(name, _)| name)),
        words("run", rows().map(|(_, series)| &series.run)),
        words("measure", rows().map(|(_, series)| &series.measure)),
        words("printed", rows().map(|(_, series)| series.printed.map(|printed| printed.words()).unwrap_or_default())),
        number("reproduced", |series| Some(series.levels.first()?.1)),
        number("finest", |series| Some(series.levels.last()?.1)),
        number("extrapolated", |series| Some(series.estimates()?.extrapolated)),
        number("order", |series| Some(series.study.as_ref().ok()?.estimates.order)),
        number("gci", |series| Some(series.estimates()?.index)),
        words(
            "trend",
            rows().map(|(_, series)| series.study.as_ref().map_or("incomplete".to_owned(), |study| word(study.trend))),
        ),
        words("levels", rows().map(|(_, series)| levels(series))),
        number("uncertainty", |series| Some(series.estimates()?.uncertainty)),
        number("formal-order", |series| Some(series.study.as_ref().ok()?.formal_order)),
        words(
            "cells",
            rows().map(|(_, series)| series.cells.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")),
        ),
    ];
    files.push(("convergence.csv".to_owned(), to_csv(columns)?));
    files.push(("index.html".to_owned(), render("convergence.html", &json!({ "sections": sections }))?));
    Ok(files)
}
