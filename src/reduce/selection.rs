//! Evaluates a query: picks the rows, and adds the quantity as a column.

use polars::prelude::*;

use super::frames::{self, Frame, column, numbers};
use super::round_off::typical;
use super::weights::joins;
use super::{Absent, Measured, Reading, View};
use crate::engine::form::{Gauge, Inputs, Sites, Spaces, is_of_a_cell};
use crate::engine::linear::largest;
use crate::engine::mesh::{Mesh, translates};
use crate::engine::solution::Snapshot;
use crate::expression::Expression;
use crate::import::series::is_time;
use crate::manifest::query::{Other, Query, Rows, Sampling};
use crate::wording::brief;

/// The names of added columns hold a character that no column of a manifest can.
pub const QUANTITY: &str = "\0quantity";
const FLOOR: &str = "\0floor";
pub const WEIGHT: &str = "\0weight";
pub const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub struct Selection {
    pub frame: Frame,
    /// The column that the rows are ordered by, where they are.
    pub abscissa_name: String,
    /// Whether the rows are a table that no simulation of ours recorded, and so may be in any order.
    pub is_imported: bool,
    /// For close-set rows on a mesh, as they were first taken, whether each and the next lie on one curve.
    pub joins: Vec<bool>,
}

impl Selection {
    pub fn values(&self) -> Vec<f64> {
        column(&self.frame, QUANTITY).unwrap_or_default()
    }

    pub fn abscissa(&self) -> Vec<f64> {
        column(&self.frame, &self.abscissa_name).unwrap_or_default()
    }

    /// For each row, the change in the quantity that round-off could explain. Only `select_with_floors` gives them.
    pub fn floors(&self) -> Vec<f64> {
        column(&self.frame, FLOOR).unwrap_or_default()
    }

    pub fn floor(&self) -> f64 {
        typical(self.floors())
    }

    pub fn keep(&mut self, mask: impl Iterator<Item = bool>) -> Measured<()> {
        self.frame =
            self.frame.filter_seq(&BooleanChunked::from_slice(PlSmallStr::EMPTY, &mask.collect::<Vec<_>>()))?;
        if self.frame.height() == 0 { Err(Absent::Refused("no row meets the conditions".into())) } else { Ok(()) }
    }

    /// Drops each row that a period moves another row onto.
    pub(super) fn keep_distinct_nodes(&mut self, mesh: &Mesh) -> Measured<()> {
        let points = frames::positions(&self.frame);
        let mut is_kept = vec![true; points.len()];
        for &period in &mesh.symmetry.periods {
            translates(&points, period, mesh.seam_slack()).into_iter().for_each(|[_, image]| is_kept[image] = false);
        }
        self.keep(is_kept.into_iter())
    }

    pub fn keep_between(&mut self, window: [f64; 2]) -> Measured<()> {
        let abscissa = self.abscissa();
        if !largest(&abscissa).is_finite() {
            return Err(Absent::Failed(format!("the column `{}` has a missing value", self.abscissa_name)));
        }
        self.keep(abscissa.into_iter().map(|x| is_within(x, window)))
    }
}

/// The ends are widened by round-off, so that a row at t = 0.30000000000000004 counts up to 0.3.
pub fn is_within(x: f64, [from, to]: [f64; 2]) -> bool {
    x >= from - 1e-12 * from.abs() && x <= to + 1e-12 * to.abs()
}

/// The value at `at` of the broken line through the points, whose abscissae rise or fall.
pub fn interpolate(x: &[f64], y: &[f64], at: f64) -> Option<f64> {
    let (&first, &last) = x.first().zip(x.last())?;
    let slack = 1e-12 * first.abs().max(last.abs());
    let direction = if last < first { -1.0 } else { 1.0 };
    let row = x.partition_point(|x| direction * (at - x) > slack);
    if (x.get(row)? - at).abs() <= slack {
        return Some(y[row]);
    }
    let before = row.checked_sub(1)?;
    Some(y[before] + (y[row] - y[before]) * (at - x[before]) / (x[row] - x[before]))
}

/// The nearest abscissae on either side of `at`, or `at` itself on a side that has none.
fn neighbours(x: &[f64], at: f64) -> [f64; 2] {
    let below = x.iter().copied().filter(|&x| x <= at).reduce(f64::max);
    let above = x.iter().copied().filter(|&x| x >= at).reduce(f64::min);
    [below.unwrap_or(at), above.unwrap_or(at)]
}

/// For each of `own`, the one row of `other` that has the same abscissa, if there is one.
fn twins(own: &[f64], other: &[f64]) -> Vec<Option<usize>> {
    let is_same = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(b.abs());
    if own.len() == other.len() && own.iter().zip(other).all(|(&a, &b)| is_same(a, b)) {
        return (0..own.len()).map(Some).collect();
    }
    let slack = 1e-10 * largest(other);
    let mut sorted: Vec<usize> = (0..other.len()).collect();
    sorted.sort_by(|&a, &b| other[a].total_cmp(&other[b]));
    let twin = |&x: &f64| {
        let start = sorted.partition_point(|&row| other[row] < x - slack);
        let mut near = sorted[start..].iter().take_while(|&&row| other[row] <= x + slack);
        near.next().copied().filter(|_| near.next().is_none())
    };
    own.iter().map(twin).collect()
}

impl View<'_> {
    /// Row by row; a name that is not a column is a measure.
    pub fn evaluate(&self, frame: &Frame, expression: &Expression) -> Measured<Vec<f64>> {
        if let Some(of_the_cells) = column(frame, &expression.listing()) {
            return Ok(of_the_cells);
        }
        let operand = |name: &String| match column(frame, name) {
            Some(values) => Ok(values),
            None => Ok(vec![self.measure_or_its_floor(name)?; frame.height()]),
        };
        let operands: Vec<Vec<f64>> = expression.variables().iter().map(operand).collect::<Measured<_>>()?;
        let mut values = vec![0.0; operands.len()];
        let at_row = |row: usize| {
            values.iter_mut().zip(&operands).for_each(|(value, operand)| *value = operand[row]);
            expression.evaluate(&values)
        };
        Ok((0..frame.height()).map(at_row).collect())
    }

    /// As `frames::fields`. Each of `expressions` on which cells may disagree gets a column too, which `evaluate` finds.
    pub(super) fn fields<'e>(
        &self,
        (spaces, snapshot): (&Spaces, &Snapshot),
        sites: Sites,
        query: &Query,
        expressions: impl IntoIterator<Item = &'e Expression>,
    ) -> Measured<(Frame, Vec<bool>)> {
        let mut columns = Vec::new();
        for expression in expressions {
            let is_one_column = expression.variables().first().is_some_and(|name| expression.is_variable(name));
            if !is_one_column && expression.reads(|symbol| is_of_a_cell(symbol, spaces)) {
                let gauge = Gauge::new(expression.clone(), sites.clone(), spaces);
                let named: Vec<f64> =
                    gauge.names.iter().map(|name| Ok(self.number(name)?.0)).collect::<Measured<_>>()?;
                let field = |role, field: usize| snapshot.field(role, field);
                let inputs = Inputs { field: &field, time: snapshot.time, step: snapshot.step, named: &named };
                columns.push(numbers(&expression.listing(), gauge.values(&inputs)));
            }
        }
        let (mut frame, joins) = frames::fields(spaces, snapshot, sites, &query.derived)?;
        for column in columns {
            frame.with_column(column)?;
        }
        Ok((frame, joins))
    }

    /// All the rows of this run or another, as yet without the quantity.
    fn rows(&self, run: usize, rows: &Rows, query: &Query) -> Measured<Selection> {
        let is_imported = !self.run.job.is_simulated();
        let Rows::Field { time, part } = rows else {
            let solution = self.solution_of(run)?;
            let frame = frames::table(solution)?;
            let abscissa_name = frame.columns()[0].name().to_string();
            return Ok(Selection { frame, abscissa_name, is_imported, joins: Vec::new() });
        };
        let (spaces, snapshot) = (self.spaces()?, self.snapshot(run, *time)?);
        let sites = match query.sampling {
            Sampling::Nodes => part.sites(&spaces.highest, &query.derived),
            Sampling::Smooth => part.smooth_sites(&spaces.highest, &query.derived),
            Sampling::Centres => part.centres(&spaces.highest),
            Sampling::FilePoints => part.file_points(&spaces.highest, &query.derived),
            Sampling::Fine => part.fine_sites(&spaces.highest),
        };
        let (mut frame, joins) = self.fields((spaces, snapshot), sites, query, &query.expressions)?;
        let (name, abscissa) = part.abscissa(&spaces.highest);
        if frame.column(name).is_err() {
            let values = self.evaluate(&frame, &abscissa)?;
            frame.with_column(numbers(name, values))?;
        }
        Ok(Selection { frame, abscissa_name: name.to_owned(), is_imported: false, joins })
    }

    /// The other run's or time's rows, and the quantity in them.
    pub(super) fn subtracted(&self, query: &Query, other: &Other) -> Measured<(Frame, Vec<f64>)> {
        if let Some(foreign) = &other.foreign {
            let frame = self.rows(self.index, &query.rows, query)?.frame;
            let points = frames::positions(&frame);
            return Ok((frame, self.at_points(other, foreign, &[&foreign.quantity], &points)?.remove(0)));
        }
        let mut rows = query.rows.clone();
        if let Rows::Field { time, .. } = &mut rows {
            *time = other.time;
        }
        let frame = self.rows(other.run, &rows, query)?.frame;
        self.evaluate(&frame, &query.quantity).map(|values| (frame, values))
    }

    /// Takes the other run's or time's quantity from that of each row. Rows of tables are paired by their abscissa.
    fn subtract(&self, selection: &mut Selection, query: &Query, other: &Other) -> Measured<()> {
        let (frame, mut others) = self.subtracted(query, other)?;
        let size = if other.relative { largest(&others) } else { 1.0 };
        if let Rows::Table { at } = query.rows
            && !selection.is_own_abscissa(&query.quantity)
        {
            let name = selection.abscissa_name.clone();
            let theirs = column(&frame, &name).or_else(|| {
                let first = frame.columns()[0].name();
                column(&frame, first).filter(|_| is_time(first) && is_time(&name))
            });
            let theirs = theirs.ok_or_else(|| Absent::Refused(format!("the other run has no column `{name}`")))?;
            let x = selection.abscissa();
            let twins = twins(&x, &theirs);
            let window = at.map_or(query.window.unwrap_or(EVERYWHERE), |at| neighbours(&x, at));
            if let Some(row) = (0..x.len()).find(|&row| twins[row].is_none() && is_within(x[row], window)) {
                return Err(Absent::Refused(format!(
                    "the other run has no single row at `{name}` = {}: subtract a table that has every row of this one, or narrow it with `from` and `to`",
                    brief(x[row])
                )));
            }
            selection.keep(twins.iter().map(Option::is_some))?;
            others = twins.into_iter().flatten().map(|row| others[row]).collect();
        }
        if others.len() != selection.frame.height() {
            return Err(Absent::Failed("the two runs have different numbers of rows".into()));
        }
        let differences = selection.values().into_iter().zip(others).map(|(value, other)| (value - other) / size);
        selection.frame.with_column(numbers(QUANTITY, differences.collect()))?;
        if let Some(floors) = column(&selection.frame, FLOOR) {
            selection.frame.with_column(numbers(FLOOR, floors.into_iter().map(|floor| floor / size).collect()))?;
        }
        Ok(())
    }

    pub fn select(&self, query: &Query) -> Measured<Selection> {
        self.choose(self.rows(self.index, &query.rows, query)?, query, false)
    }

    /// With `weighted`, a column gives the length or area that each row stands for.
    pub(super) fn select_with_floors(&self, query: &Query, weighted: bool) -> Measured<Selection> {
        let mut selection = self.rows(self.index, &query.rows, query)?;
        self.add_floors(&mut selection.frame, query)?;
        let floors = self.evaluate(&selection.frame, &query.quantity.round_off())?;
        selection.frame.with_column(numbers(FLOOR, floors))?;
        self.choose(selection, query, weighted)
    }

    /// Adds the quantity to all the rows, and keeps those that the query asks for.
    fn choose(&self, mut selection: Selection, query: &Query, weighted: bool) -> Measured<Selection> {
        let values = self.evaluate(&selection.frame, &query.quantity)?;
        selection.frame.with_column(numbers(QUANTITY, values))?;
        if let Some(other) = &query.minus {
            self.subtract(&mut selection, query, other)?;
        }
        if let Rows::Table { at: Some(at) } = query.rows {
            selection.demand_function(neighbours(&selection.abscissa(), at))?;
            let outside =
                || Absent::Failed(format!("{} = {} is outside the table", selection.abscissa_name, brief(at)));
            let value = interpolate(&selection.abscissa(), &selection.values(), at).ok_or_else(outside)?;
            let mut columns = vec![numbers(&selection.abscissa_name, vec![at]), numbers(QUANTITY, vec![value])];
            let floor = column(&selection.frame, FLOOR).and_then(|own| interpolate(&selection.abscissa(), &own, at));
            columns.extend(floor.map(|floor| numbers(FLOOR, vec![floor])));
            selection.frame = DataFrame::new(1, columns)?;
        }
        if weighted {
            return self.weigh(&mut selection, query).map(|()| selection);
        }
        query.window.map_or(Ok(()), |window| selection.keep_between(window))?;
        if let Some(filter) = &query.filter {
            selection.keep(self.condition(&selection.frame, filter)?.into_iter())?;
        }
        Ok(selection)
    }

    pub(super) fn condition(&self, frame: &Frame, filter: &Expression) -> Measured<Vec<bool>> {
        let undefined = || Absent::Failed("the `where` condition is undefined on some rows".into());
        self.evaluate(frame, filter)?
            .into_iter()
            .map(|value| if value.is_nan() { Err(undefined()) } else { Ok(value != 0.0) })
            .collect()
    }

    /// Where a line leaves the mesh the curve is broken by a NaN, so that nothing is interpolated across the gap.
    pub(super) fn curve(&self, query: &Query) -> Measured {
        let rows = self.select_with_floors(query, false)?;
        rows.demand_function(EVERYWHERE)?;
        let abscissa = rows.abscissa();
        let joins = joins(&abscissa, &query.rows);
        let mut x = Vec::new();
        let mut y = Vec::new();
        for (row, value) in rows.values().into_iter().enumerate() {
            x.push(abscissa[row]);
            y.push(value);
            if joins.get(row) == Some(&false) {
                x.push((abscissa[row] + abscissa[row + 1]) / 2.0);
                y.push(f64::NAN);
            }
        }
        Ok(Reading::Curve { x, y, floor: rows.floor() })
    }
}
