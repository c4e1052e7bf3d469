//! A quantity and the rows it is taken over: what measures reduce and figures draw.

use schemars::JsonSchema;
use serde::Deserialize;

use super::draft::{Draft, select};
use super::scope::{SPACE_TIME, Variables, one_of};
use super::yaml::{Checked, Formula, Key, Located};
use crate::engine::mesh::{Point, Weights};
use crate::expression::Expression;
use crate::wording::{brief, quoted};

#[derive(Clone)]
pub struct Query {
    pub quantity: Expression,
    pub rows: Rows,
    pub filter: Option<Expression>,
    /// Only rows whose abscissa is in this range count.
    pub window: Option<[f64; 2]>,
    pub minus: Option<Other>,
}

#[derive(Clone)]
pub enum Rows {
    /// The fields at a time; without one, at the end.
    Field { time: Option<f64>, part: Part },
    /// The history, or an imported or computed table; with `at`, one row interpolated there.
    Table { at: Option<f64> },
}

#[derive(Clone)]
pub enum Part {
    Everywhere,
    /// The line on which coordinate `axis` equals `value`.
    Along {
        axis: usize,
        value: f64,
    },
    Nodes(Vec<usize>),
    Point(Point, Weights),
}

/// The same quantity in another run or at another time.
#[derive(Clone, Copy)]
pub struct Other {
    pub run: usize,
    pub time: Option<f64>,
    /// Divide the difference by the other's largest magnitude.
    pub relative: bool,
}

/// The keys that choose rows.
#[derive(Deserialize, JsonSchema)]
pub struct Selector {
    /// Where a line crosses the mesh's edges, and the nodes on it.
    along: Key<Line>,
    /// The nodes of these boundaries.
    at: Key<Vec<Located<String>>>,
    /// A point of the mesh, or a value of a table's first column.
    point: Key<Vec<f64>>,
    /// Read the fields at this time instead of at the end.
    time: Key<f64>,
    /// Keep the rows where this holds.
    #[serde(rename = "where")]
    filter: Key<String>,
    /// Keep the rows from this value of the first column, or of the coordinate along a line.
    from: Key<f64>,
    to: Key<f64>,
    /// Subtract the same quantity in another run, or at another time.
    minus: Key<OtherSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct Line {
    x: Key<f64>,
    y: Key<f64>,
}

#[derive(Deserialize, JsonSchema)]
struct OtherSpec {
    run: Key<String>,
    time: Key<f64>,
    /// Divide by the other's largest magnitude.
    relative: Option<bool>,
}

impl Draft {
    /// Compiles a formula for rows of the same kind as `rows`, or for any kind.
    pub fn compile(&self, formula: &Formula, rows: Option<&Rows>) -> Checked<Expression> {
        let (mut first, mut last) = (Vec::new(), Vec::new());
        if !self.outputs.fields.is_empty() && !matches!(rows, Some(Rows::Table { .. })) {
            first.extend(self.outputs.fields.iter().copied().chain(SPACE_TIME));
        }
        if !matches!(rows, Some(Rows::Field { .. })) {
            // A parameter such as `dt` hides the column of that name, except where the column is all that is asked for.
            let (alone, others): (Vec<&str>, Vec<&str>) =
                self.outputs.columns.iter().map(String::as_str).partition(|name| *name == formula.trim());
            first.extend(alone);
            last.extend(others);
        }
        last.extend(self.measure_names());
        self.scope.compile(formula, Variables { first: &first, last: &last })
    }

    pub fn is_column(&self, name: &str) -> bool {
        self.outputs.columns.iter().any(|column| column == name)
    }

    pub fn is_field_or_coordinate(&self, name: &str) -> bool {
        !self.outputs.fields.is_empty() && (self.outputs.fields.contains(&name) || name == "x" || name == "y")
    }
}

impl Selector {
    /// `time` stands in for the selector's own.
    pub fn query(
        &self,
        formula: &Formula,
        time: Option<&Located<f64>>,
        drafts: &[Draft],
        run: usize,
    ) -> Checked<Query> {
        let (draft, scope) = (&drafts[run], &drafts[run].scope);
        let quantity = draft.compile(formula, None)?;
        let using =
            |test: &dyn Fn(&str) -> bool| quantity.variables().iter().filter(|name| test(name)).collect::<Vec<_>>();
        let (fields, columns) =
            (using(&|name| draft.is_field_or_coordinate(name)), using(&|name| name != "t" && draft.is_column(name)));
        let message = format!("this mixes {} of the mesh with {} of the history", quoted(&fields), quoted(&columns));
        formula.place.require(
            fields.is_empty() || columns.is_empty(),
            message,
            "make a measure of each, and combine them in a `formula`",
        )?;
        let time = time.or(self.time.as_ref());
        let asks_for_fields = self.along.is_some() || self.at.is_some() || time.is_some();
        let is_table = draft.outputs.fields.is_empty()
            || !columns.is_empty()
            || (fields.is_empty() && quantity.uses("t") && !asks_for_fields);
        let rows = if is_table {
            let point = scope.take(&self.point);
            if let Some(point) = point.filter(|point| point.len() != 1) {
                return Err(point.fault("a point in a table is one value of its first column", "give one number"));
            }
            Rows::Table { at: point.map(|point| point[0]) }
        } else {
            scope.take(&self.time);
            Rows::Field {
                time: time.map(|time| draft.keep(time.value, time.place)).transpose()?,
                part: self.part(draft, formula)?,
            }
        };
        let is_line = draft.built.job.simulation().is_some_and(|simulation| simulation.mesh.is_line());
        let has_abscissa = match rows {
            Rows::Table { at } => at.is_none(),
            Rows::Field { ref part, .. } => {
                matches!(part, Part::Along { .. }) || (is_line && matches!(part, Part::Everywhere))
            }
        };
        Ok(Query {
            filter: scope.take(&self.filter).map(|filter| draft.compile(filter, Some(&rows))).transpose()?,
            window: if has_abscissa { self.window(draft, is_table)? } else { None },
            minus: scope.take(&self.minus).map(|other| other.build(&rows, formula, drafts, run)).transpose()?,
            quantity,
            rows,
        })
    }

    fn window(&self, draft: &Draft, is_table: bool) -> Checked<Option<[f64; 2]>> {
        let (from, to) = (draft.scope.take(&self.from), draft.scope.take(&self.to));
        let Some(given) = from.or(to) else { return Ok(None) };
        let window = [from.map_or(f64::NEG_INFINITY, |from| from.value), to.map_or(f64::INFINITY, |to| to.value)];
        if let Some(end) = draft.end().filter(|&end| is_table && window[0] > end) {
            return Err(given.fault(
                format!("the run `{}` ends at t = {}, before this", draft.name, brief(end)),
                "start earlier, or run longer",
            ));
        }
        Located { value: window, place: given.place }.interval().map(Some)
    }

    fn part(&self, draft: &Draft, formula: &Formula) -> Checked<Part> {
        let (site, scope) = (draft.site(formula.place)?, &draft.scope);
        let given = [("along", self.along.is_some()), ("at", self.at.is_some()), ("point", self.point.is_some())];
        if given.iter().all(|(_, present)| !present) {
            return Ok(Part::Everywhere);
        }
        one_of(formula.place, "the selection", &given)?;
        if let Some(line) = scope.take(&self.along) {
            line.place.require(
                !site.mesh.is_line(),
                "`along` needs a two-dimensional mesh",
                "use `point`, or leave it out",
            )?;
            let axis =
                usize::from(one_of(line.place, "`along`", &[("x", line.x.is_some()), ("y", line.y.is_some())])? == "y");
            let [low, high] = site.mesh.bounds().map(|corner| corner[axis]);
            let slack = 1e-12 * (high - low);
            let value = scope.value(&line.x).or(scope.value(&line.y)).unwrap_or(low);
            let remedy = format!("choose a value from {} to {}", brief(low), brief(high));
            line.place.require((low - slack..=high + slack).contains(&value), "this line misses the mesh", remedy)?;
            Ok(Part::Along { axis, value })
        } else if let Some(given) = scope.take(&self.point) {
            let point = site.point(given)?;
            Ok(Part::Point(point, site.weights(point, given.place)?))
        } else {
            Ok(Part::Nodes(site.region(scope.take(&self.at), None, formula.place)?.nodes))
        }
    }
}

impl Located<OtherSpec> {
    fn build(&self, rows: &Rows, formula: &Formula, drafts: &[Draft], own: usize) -> Checked<Other> {
        let draft = &drafts[own];
        self.place.require(
            self.run.is_some() || self.time.is_some(),
            "`minus` does not say what to subtract",
            "add `run:` or `time:`",
        )?;
        let mut run = own;
        if let Some(name) = draft.scope.take(&self.run) {
            // In a sweep, a variant's name means its run at the same swept values.
            let candidates = select(drafts, name)?;
            let twin = candidates.iter().find(|&&index| candidates.len() == 1 || drafts[index].swept == draft.swept);
            run = *twin.ok_or_else(|| {
                name.fault(format!("`{}` stands for several runs", name.value), "give one run's full name")
            })?;
        }
        drafts[run].compile(formula, Some(rows))?;
        let mut time = None;
        if let Rows::Field { time: own_time, .. } = *rows {
            let same_mesh = draft.site(self.place)?.mesh.nodes == drafts[run].site(self.place)?.mesh.nodes;
            self.place.require(
                same_mesh,
                "the two runs have different meshes",
                "compare measures of them in a check instead",
            )?;
            time = draft
                .scope
                .value(&self.time)
                .or(own_time)
                .map(|time| drafts[run].keep(time, self.place))
                .transpose()?;
        }
        Ok(Other { run, time, relative: self.relative.unwrap_or(false) })
    }
}
