//! A figure that is a table of measures, with what the paper prints beside them.

use serde::Serialize;

use super::Painter;
use crate::expression::Expression;
use crate::manifest::evidence::Evidence;
use crate::manifest::golden::{Expected, Statistic, Test};
use crate::manifest::measure::{Kind, Measure};
use crate::reduce::Absent;
use crate::report::plot::canvas::Svg;
use crate::report::plot::grid;
use crate::wording::{exact, rounded};

/// A longer table is left to its CSV file.
const MOST_DRAWN_ROWS: usize = 60;
const UNKNOWNS: &str = "Given values are not counted as unknowns.";

#[derive(Default, Serialize)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<TableRow>,
    /// What a count in it leaves out.
    pub note: Option<&'static str>,
}

#[derive(Serialize)]
pub struct TableRow {
    pub label: String,
    /// Where a quoted row comes from.
    pub source: Option<String>,
    /// The value, and what the paper prints for it.
    pub cells: Vec<(String, Option<String>)>,
    /// The same values with all their digits, for the CSV file.
    #[serde(skip)]
    pub exact: Vec<String>,
}

/// To four digits, but never rounded before the point: 16384 is not 16380.
fn shown(value: f64) -> String {
    match value.abs() {
        _ if value.fract() == 0.0 && value.abs() < 1e15 => exact(value),
        1e3..1e6 => exact(value.round()),
        _ => rounded(value, 4),
    }
}

impl Table {
    pub fn picture(&self) -> Result<Svg, String> {
        let cell = |(value, printed): &(String, Option<String>)| match printed {
            Some(printed) => format!("{value} ({printed})"),
            None => value.clone(),
        };
        let mut rows = vec![[&[String::new()], &self.headings[..]].concat()];
        for row in self.rows.iter().take(MOST_DRAWN_ROWS) {
            rows.push([row.label.clone()].into_iter().chain(row.cells.iter().map(cell)).collect());
        }
        let left_out = self.rows.len().saturating_sub(MOST_DRAWN_ROWS);
        let more = (left_out > 0).then(|| format!("and {left_out} more rows"));
        for remark in more.into_iter().chain(self.note.map(str::to_owned)) {
            rows.push([vec![remark], vec![String::new(); self.headings.len()]].concat());
        }
        grid::draw(&rows)
    }
}

impl Painter<'_> {
    pub(super) fn table(
        &self,
        runs: &[(usize, Vec<Expression>)],
        headings: &[String],
        gap: &mut Option<Absent>,
    ) -> Table {
        let experiment = self.reduced.experiment;
        let mut rows = Vec::new();
        for (run, formulas) in runs {
            let printed = |formula: &Expression| {
                let is_about = |measure: &str, runs: &[usize]| runs == [*run] && formula.is_variable(measure);
                experiment.checks.iter().find_map(|check| match check.test {
                    Test::Number(Statistic::Measure, Expected::Value { value, .. })
                        if is_about(&check.measure, &check.runs) =>
                    {
                        let word = if check.evidence == Some(Evidence::Printed) { "printed" } else { "expected" };
                        Some(format!("{word} {}", exact(value)))
                    }
                    _ => None,
                })
            };
            let value = |formula: &Expression| self.in_measures(*run, formula).map_err(|why| *gap = Some(why)).ok();
            let values: Vec<Option<f64>> = formulas.iter().map(value).collect();
            let texts = |spell: fn(f64) -> String| values.iter().map(move |value| value.map_or("–".to_owned(), spell));
            rows.push(TableRow {
                label: experiment.runs[*run].name.clone(),
                source: None,
                cells: texts(shown).zip(formulas.iter().map(printed)).collect(),
                exact: texts(exact).collect(),
            });
        }
        for quoted in
            experiment.quoted.iter().filter(|quoted| headings.iter().any(|heading| quoted.values.contains_key(heading)))
        {
            let exact: Vec<String> =
                headings.iter().map(|heading| quoted.values.get(heading).cloned().unwrap_or_default()).collect();
            let cells = exact.iter().map(|text| (text.clone(), None)).collect();
            rows.push(TableRow { label: quoted.label.clone(), source: Some(quoted.source.clone()), cells, exact });
        }
        let counts_unknowns = |(run, formulas): &(usize, Vec<Expression>)| {
            let is_shown = |measure: &&Measure| formulas.iter().any(|formula| formula.uses(&measure.name));
            let mut measures = experiment.runs[*run].measures.iter().filter(is_shown);
            measures.any(|measure| matches!(&measure.kind, Kind::Fact(fact) if fact == "unknowns"))
        };
        Table { headings: headings.to_vec(), rows, note: runs.iter().any(counts_unknowns).then_some(UNKNOWNS) }
    }
}
