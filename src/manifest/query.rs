//! A quantity and the rows it is taken over: what measures reduce and figures draw.

use schemars::JsonSchema;
use serde::Deserialize;

use super::draft::{Draft, select};
use super::language::{Context, Reader};
use super::part::{LineSpec, Part, PartKeys, SliceSpec};
use super::setup::{Names, check_imported};
use super::words::is_derived;
use super::yaml::{Checked, Formula, Key, Located, Place};
use crate::expression::{Expression, Role, Symbol};
use crate::wording::{brief, quoted};

#[derive(Clone)]
pub struct Query {
    /// Of a vector or a tensor, its magnitude.
    pub quantity: Expression,
    pub components: Vec<Expression>,
    pub rows: Rows,
    pub sampling: Sampling,
    /// What its rows need besides the position, the time and the fields.
    pub derived: Vec<Symbol>,
    /// All that is evaluated on its rows: the quantity, the filter, and what a measure reports or a figure draws beside it.
    pub expressions: Vec<Expression>,
    pub filter: Option<Expression>,
    /// Only rows whose abscissa is in this range count.
    pub window: Option<[f64; 2]>,
    pub minus: Option<Other>,
}

/// Where in a part of the mesh the rows are.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Nodes,
    /// Of the cells or, on the boundary of an imported mesh, of the faces.
    Centres,
    /// The nodes that an imported file has, without those that cutting its cells added.
    FilePoints,
    /// Between the nodes too, for a curve that will be interpolated.
    Smooth,
    /// Close together, to find a change of sign.
    Fine,
}

/// What a query is for, where that changes what it accepts.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Values,
    Magnitude,
    Crossing,
}

#[derive(Clone)]
pub enum Rows {
    /// The fields at a time; without one, at the end.
    Field { time: Option<f64>, part: Part },
    /// The history, or an imported or computed table; with `at`, one row interpolated there.
    Table { at: Option<f64> },
}

/// The same quantity in another run or at another time.
#[derive(Clone)]
pub struct Other {
    pub run: usize,
    pub time: Option<f64>,
    /// Divide the difference by the other's largest magnitude.
    pub relative: bool,
    /// Where its mesh or its fields differ: the quantity in its own terms, to be read at this run's points.
    pub foreign: Option<Box<Query>>,
}

/// The keys that choose rows.
#[derive(Deserialize, JsonSchema)]
pub struct Selector {
    /// Where a line crosses the mesh's edges, and the nodes on it.
    along: Key<LineSpec>,
    /// Where a plane of constant x, y or z cuts a mesh in space.
    pub slice: Key<SliceSpec>,
    /// These boundaries.
    at: Option<Names>,
    /// A point of the mesh, or a value of a table's first column.
    point: Key<Vec<f64>>,
    /// Read the fields at this time instead of at the end.
    time: Key<f64>,
    /// Keep the rows where this holds.
    #[serde(rename = "where")]
    filter: Key<String>,
    /// Keep the rows from this value of the first column, or of the abscissa along a line.
    from: Key<f64>,
    to: Key<f64>,
    /// Subtract the same quantity in another run, or at another time.
    minus: Key<OtherSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct OtherSpec {
    run: Key<String>,
    time: Key<f64>,
    /// Divide by the other's largest magnitude.
    relative: Option<bool>,
}

impl Query {
    /// Over all the rows.
    pub fn of(quantity: Expression, rows: Rows) -> Self {
        let components = vec![quantity.clone()];
        let mut query = Self {
            quantity,
            components,
            rows,
            sampling: Sampling::Nodes,
            derived: Vec::new(),
            expressions: Vec::new(),
            filter: None,
            window: None,
            minus: None,
        };
        query.also_reads(&query.quantity.clone());
        query
    }

    /// Gives its rows what this expression needs.
    pub fn also_reads(&mut self, expression: &Expression) {
        self.expressions.push(expression.clone());
        for (symbol, slot) in expression.symbols() {
            if (symbol == Symbol::Step || is_derived(&expression.variables()[slot])) && !self.derived.contains(&symbol)
            {
                self.derived.push(symbol);
            }
        }
    }
}

impl Draft {
    /// Reads a formula for rows of the same kind as `rows`, or for any kind.
    fn read<T>(
        &self,
        formula: &Formula,
        rows: Option<&Rows>,
        with: impl for<'a> FnOnce(&mut Reader<'a>, &'a Formula) -> Checked<T>,
    ) -> Checked<T> {
        let (mut first, mut last) = (Vec::new(), Vec::new());
        if !matches!(rows, Some(Rows::Field { .. })) {
            // A parameter such as `dt` hides the column of that name, except where the column is all that is asked for.
            (first, last) = self.outputs.columns.iter().map(String::as_str).partition(|name| *name == formula.trim());
        }
        last.extend(self.other_measures(formula.place));
        let words = self.built.words.as_ref().filter(|_| !matches!(rows, Some(Rows::Table { .. })));
        let dimension = words.map_or(0, |words| words.setting.dimension);
        with(
            &mut Reader::new(
                &self.scope,
                Context { first: &first, last: &last, dimension, words, ..Context::default() },
            ),
            formula,
        )
    }

    /// One number.
    pub fn compile(&self, formula: &Formula, rows: Option<&Rows>) -> Checked<Expression> {
        let expression = self.read(formula, rows, |reader, formula| reader.scalar(formula))?;
        self.remember(&expression);
        Ok(expression)
    }

    /// Refuses what imported fields cannot give.
    fn check_known(&self, expression: &Expression, rows: &Rows, place: Place) -> Checked {
        let Some((simulation, words)) = self.built.job.simulation().zip(self.built.words.as_ref()) else {
            return Ok(());
        };
        match self.built.job.imported() {
            Some(imported) if imported.history.is_none() || matches!(rows, Rows::Field { .. }) => {
                check_imported(expression, words, &simulation.watch.spaces, place)
            }
            _ => Ok(()),
        }
    }

    fn remember(&self, expression: &Expression) {
        let of_the_past = expression.fields().filter(|(role, _)| *role != Role::Value);
        self.remembered.borrow_mut().extend(of_the_past.map(|(_, field)| field));
    }

    pub fn is_column(&self, name: &str) -> bool {
        self.outputs.columns.iter().any(|column| column == name)
    }

    /// Whether it names a field, a coordinate, or something that only the cells can give.
    pub fn is_of_the_mesh(&self, name: &str) -> bool {
        let Some(words) = &self.built.words else { return false };
        let is_coordinate = ["x", "y", "z"][..words.setting.dimension.max(2)].contains(&name);
        is_coordinate || is_derived(name) || words.fields.iter().any(|field| field == name)
    }
}

impl Selector {
    pub fn subtracts(&self) -> bool {
        self.minus.is_some()
    }

    pub fn part_keys(&self) -> PartKeys<'_> {
        PartKeys { along: &self.along, at: &self.at, point: &self.point, slice: &self.slice }
    }

    /// If this run's results, or those that it subtracts, are still to come from another solver: the run that it subtracts.
    /// Our own runs are then told to keep the `times` that will be read.
    pub fn awaited(&self, times: &[Located<f64>], drafts: &[Draft], run: usize) -> Checked<Option<usize>> {
        let other = self.minus.as_ref().map_or(Ok(run), |other| other.run(drafts, run))?;
        if !drafts[run].built.job.is_outside() && !drafts[other].built.job.is_outside() {
            return Ok(None);
        }
        let others_time = self.minus.as_ref().and_then(|other| other.time.as_ref());
        for time in times.iter().chain(&self.time).chain(others_time) {
            for draft in [&drafts[run], &drafts[other]].into_iter().filter(|draft| draft.built.job.is_simulated()) {
                // A bad time is reported later, when the measure is read again with the solver's results.
                let _ = draft.keep(time.value, time.place);
            }
        }
        Ok(Some(other))
    }

    /// `time` stands in for the selector's own.
    pub fn query(
        &self,
        formula: &Formula,
        time: Option<&Located<f64>>,
        drafts: &[Draft],
        run: usize,
    ) -> Checked<Query> {
        self.query_for(Purpose::Values, formula, time, drafts, run)
    }

    pub fn query_for(
        &self,
        purpose: Purpose,
        formula: &Formula,
        time: Option<&Located<f64>>,
        drafts: &[Draft],
        run: usize,
    ) -> Checked<Query> {
        let (draft, scope) = (&drafts[run], &drafts[run].scope);
        let mut quantity = draft.read(formula, None, |reader, formula| reader.magnitude(formula))?;
        let rows = self.rows(&quantity, formula.place, time.or(self.time.as_ref()), draft)?;
        let is_table = matches!(rows, Rows::Table { .. });
        // On the mesh, `dt` is the step and not the history's column.
        let kind = Some(&rows).filter(|_| !is_table && quantity.uses("dt"));
        if kind.is_some() {
            quantity = draft.read(formula, kind, |reader, formula| reader.magnitude(formula))?;
        }
        let components =
            draft.read(formula, kind, |reader, formula| reader.components(formula, purpose == Purpose::Magnitude))?;
        draft.remember(&quantity);
        let has_abscissa = match &rows {
            Rows::Table { at } => at.is_none(),
            Rows::Field { part, .. } => {
                purpose == Purpose::Crossing || part.is_ordered(draft.site(formula.place)?.mesh)
            }
        };
        let mut query = Query { components, ..Query::of(quantity, rows) };
        draft.check_known(&query.quantity, &query.rows, formula.place)?;
        self.check_normal(&query.quantity, &query.rows, draft, formula.place)?;
        query.filter = scope.take(&self.filter).map(|filter| self.companion(filter, &mut query, draft)).transpose()?;
        query.window = if has_abscissa { self.window(draft, is_table)? } else { None };
        query.minus = scope.take(&self.minus).map(|other| other.build(&query, formula, drafts, run)).transpose()?;
        Ok(query)
    }

    /// Another formula on the same rows.
    pub fn companion(&self, formula: &Formula, query: &mut Query, draft: &Draft) -> Checked<Expression> {
        let expression = draft.compile(formula, Some(&query.rows))?;
        draft.check_known(&expression, &query.rows, formula.place)?;
        self.check_normal(&expression, &query.rows, draft, formula.place)?;
        query.also_reads(&expression);
        Ok(expression)
    }

    fn check_normal(&self, expression: &Expression, rows: &Rows, draft: &Draft, place: Place) -> Checked {
        match rows {
            Rows::Field { .. } => self.part_keys().check_normal(expression, &draft.site(place)?, place),
            Rows::Table { .. } => Ok(()),
        }
    }

    /// Those of the history if the quantity is in its columns, and else those of the mesh.
    fn rows(&self, quantity: &Expression, place: Place, time: Option<&Located<f64>>, draft: &Draft) -> Checked<Rows> {
        let scope = &draft.scope;
        let using =
            |test: &dyn Fn(&str) -> bool| quantity.variables().iter().filter(|name| test(name)).collect::<Vec<_>>();
        let fields = using(&|name| draft.is_of_the_mesh(name));
        let columns = using(&|name| name != "t" && name != "dt" && draft.is_column(name));
        let named: Vec<_> = fields.iter().filter(|name| !is_derived(name)).collect();
        let of_the_mesh = if named.is_empty() { "a quantity".to_owned() } else { quoted(named) };
        let message = format!("this mixes {of_the_mesh} of the mesh with {} of the history", quoted(&columns));
        let remedy = "make a measure of each, and combine them in a `formula`";
        place.require(fields.is_empty() || columns.is_empty(), message, remedy)?;
        let asks_for_fields = self.along.is_some() || self.slice.is_some() || self.at.is_some() || time.is_some();
        let is_of_time = fields.is_empty() && (quantity.uses("t") || quantity.uses("dt")) && !asks_for_fields;
        if draft.built.words.is_some() && columns.is_empty() && !is_of_time {
            scope.take(&self.time);
            let time = time.map(|time| draft.keep(time.value, time.place)).transpose()?;
            return Ok(Rows::Field { time, part: self.part_keys().read(&draft.site(place)?, place)? });
        }
        let point = scope.take(&self.point);
        if let Some(point) = point.filter(|point| point.len() != 1) {
            return Err(point.fault("a point in a table is one value of its first column", "give one number"));
        }
        Ok(Rows::Table { at: point.map(|point| point[0]) })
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
}

impl Located<OtherSpec> {
    fn run(&self, drafts: &[Draft], own: usize) -> Checked<usize> {
        let Some(name) = drafts[own].scope.take(&self.run) else { return Ok(own) };
        // In a sweep, a variant's name means its run at the same values of whatever it sweeps.
        let candidates = select(drafts, name)?;
        let is_twin = |index: &&usize| {
            candidates.len() == 1 || drafts[**index].swept.iter().all(|value| drafts[own].swept.contains(value))
        };
        let twin = candidates.iter().find(is_twin).copied();
        twin.ok_or_else(|| name.fault(format!("`{}` stands for several runs", name.value), "give one run's full name"))
    }

    fn build(&self, query: &Query, formula: &Formula, drafts: &[Draft], own: usize) -> Checked<Other> {
        self.place.require(
            self.run.is_some() || self.time.is_some(),
            "`minus` does not say what to subtract",
            "add `run:` or `time:`",
        )?;
        let run = self.run(drafts, own)?;
        let (draft, other, rows) = (&drafts[own], &drafts[run], Some(&query.rows));
        let quantity = other.read(formula, rows, |reader, formula| reader.magnitude(formula))?;
        other.remember(&quantity);
        other.check_known(&quantity, &query.rows, formula.place)?;
        let mut built = Other { run, time: None, relative: self.relative.unwrap_or(false), foreign: None };
        let Rows::Field { time: own_time, .. } = query.rows else { return Ok(built) };
        let time = draft.scope.value(&self.time).or(own_time.filter(|_| other.end().is_some()));
        built.time = time.map(|time| other.keep(time, self.place)).transpose()?;

        let [ours, theirs] = [draft.site(self.place)?.space, other.site(self.place)?.space];
        let layout = |draft: &Draft, field: usize| {
            let watch = &draft.built.job.simulation()?.watch;
            Some((watch.fields.get(field)?.clone(), watch.spaces.of_field[field].order == 0))
        };
        let has_same_cells = || (0..ours.mesh.cells.len()).all(|cell| ours.nodes_of(cell) == theirs.nodes_of(cell));
        let is_alike = ours.nodes == theirs.nodes
            && ours.mesh.cells.len() == theirs.mesh.cells.len()
            && has_same_cells()
            && query.quantity.fields().all(|(_, field)| layout(draft, field) == layout(other, field));
        if !is_alike {
            let remedy = "compare measures of them in a check instead";
            self.place.require(
                ours.mesh.dimension() == theirs.mesh.dimension(),
                "the two runs' meshes differ in dimension",
                remedy,
            )?;
            let has_normal = quantity.reads(|symbol| matches!(symbol, Symbol::Normal(_)));
            self.place.require(!has_normal, "another mesh has no `normal` at this one's points", remedy)?;
            let components = other.read(formula, rows, |reader, formula| reader.components(formula, true))?;
            self.place.require(
                components.len() == query.components.len(),
                "this has other components in the other run",
                "measure each component",
            )?;
            let everywhere = Rows::Field { time: built.time, part: Part::Everywhere };
            built.foreign = Some(Box::new(Query { components, ..Query::of(quantity, everywhere) }));
        }
        Ok(built)
    }
}
