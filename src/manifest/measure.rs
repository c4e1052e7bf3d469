//! The `measures` section: named reductions of a run's solution.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::Deserialize;

use super::draft::Draft;
use super::part::Part;
use super::query::{Purpose, Query, Rows, Sampling, Selector};
use super::scope::{Variables, one_of};
use super::yaml::{Checked, Entry, Fault, Formula, Key, Untyped};
use crate::expression::Expression;
use crate::limits::ITEMS;
use crate::wording::{quoted, suggest};

/// The row of a diverged run in `measures.csv` and in baselines.
pub const DIVERGED: &str = "diverged";
/// The fractions of a run at which a field must already have had its final value to count as settled.
/// They are unevenly spaced so that a periodic flow cannot pass by coincidence.
pub const SETTLING: [f64; 2] = [0.9, 0.9618];

#[derive(Clone, Copy, PartialEq)]
pub enum Reduction {
    Max,
    Min,
    Largest,
    PeakToPeak,
    Mean,
    Rms,
    Std,
    Sum,
    Integral,
    Average,
    Variation,
    First,
    Last,
    Value,
    Frequency,
    L2,
    Crossing,
}

/// Each kind of measure, by its key.
const TABLE: [(&str, Option<Reduction>); 20] = {
    use Reduction::*;
    [
        ("max", Some(Max)),
        ("min", Some(Min)),
        ("largest", Some(Largest)),
        ("peak-to-peak", Some(PeakToPeak)),
        ("mean", Some(Mean)),
        ("rms", Some(Rms)),
        ("std", Some(Std)),
        ("sum", Some(Sum)),
        ("integral", Some(Integral)),
        ("average", Some(Average)),
        ("l2", Some(L2)),
        ("variation", Some(Variation)),
        ("first", Some(First)),
        ("last", Some(Last)),
        ("value", Some(Value)),
        ("crossing", Some(Crossing)),
        ("frequency", Some(Frequency)),
        ("curve", None),
        ("fact", None),
        ("formula", None),
    ]
};

pub static KINDS: LazyLock<[&str; TABLE.len()]> = LazyLock::new(|| TABLE.map(|(key, _)| key));

pub struct Measure {
    pub name: String,
    pub kind: Kind,
    /// The relative change over the last tenth of the run that still counts as steady.
    pub settled: Option<f64>,
    /// A wider allowance against the baseline: absolute, relative.
    pub drift: [f64; 2],
    /// Text that changes when the measure's meaning does.
    pub definition: String,
}

pub enum Kind {
    Reduced(Box<Reduced>),
    /// Values against an abscissa, for comparing with a published table.
    Curve(Box<Query>),
    Fact(String),
    Formula(Expression),
    /// It reads something that a scheme from the command line, or another solver's result, does not have.
    Unavailable(String),
    /// It can be read only once another solver has run. `other` is the run that it subtracts, or else its own.
    Awaited {
        is_curve: bool,
        other: usize,
    },
}

pub struct Reduced {
    pub reduction: Reduction,
    pub query: Query,
    /// Given at the chosen row, in place of the quantity.
    pub report: Option<Expression>,
    pub between_rows: bool,
    /// The degree of an integral's quadrature. Without one, the rows are weighted.
    pub quadrature: Option<usize>,
    /// Keep the last so many whole cycles of this column.
    pub cycles: Option<(usize, Expression)>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[allow(dead_code, reason = "the kind's expression is read from the node")]
pub struct MeasureSpec {
    max: Option<String>,
    min: Option<String>,
    /// The largest magnitude.
    largest: Option<String>,
    peak_to_peak: Option<String>,
    /// Every row counts alike.
    mean: Option<String>,
    rms: Option<String>,
    std: Option<String>,
    sum: Option<String>,
    /// Over the mesh, a line or a boundary, or over time.
    integral: Option<String>,
    /// The integral over the area, length or duration.
    average: Option<String>,
    /// The root of the integral of the square of a number, a vector or a tensor.
    l2: Option<Untyped>,
    /// Where it first changes sign along a line, a boundary or a history.
    crossing: Option<String>,
    /// The sum of the changes from row to row.
    variation: Option<String>,
    first: Option<String>,
    last: Option<String>,
    /// At `point`.
    value: Option<String>,
    /// Cycles per unit time, over whole saturated cycles.
    frequency: Option<String>,
    /// The values themselves, for a check against a table.
    curve: Option<String>,
    /// A count or diagnostic of the whole run, such as `nodes`.
    fact: Option<String>,
    /// An expression in other measures.
    formula: Option<String>,
    /// With `max`, `min`, `largest`, `first`, `last` or `crossing`: give this at that row instead.
    report: Key<String>,
    /// With `max` or `min` along a line or in a table: take the vertex of a parabola through the extreme row.
    between_rows: Key<bool>,
    /// For an integral on the mesh: `nodal`, or the degree that it is exact to.
    quadrature: Key<Untyped>,
    /// Use only the last so many whole cycles. `frequency` takes three by default.
    cycles: Key<usize>,
    /// The column whose cycles are counted: by default the measured one.
    clock: Key<String>,
    /// Refuse unless the quantity changed by less than this fraction over the last tenth of the run.
    settled: Key<f64>,
    /// Allow more change against the baseline than 1e-6.
    drift: Key<DriftSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct DriftSpec {
    abs: Key<f64>,
    rel: Key<f64>,
    #[allow(dead_code, reason = "required of the author, for the manifest's reader")]
    why: String,
}

impl Reduction {
    pub fn is_integral(self) -> bool {
        matches!(self, Self::Integral | Self::Average | Self::L2)
    }
}

impl Measure {
    pub fn query(&self) -> Option<&Query> {
        match &self.kind {
            Kind::Reduced(reduced) => Some(&reduced.query),
            Kind::Curve(query) => Some(query),
            Kind::Fact(_) | Kind::Formula(_) | Kind::Unavailable(_) | Kind::Awaited { .. } => None,
        }
    }

    pub fn is_curve(&self) -> bool {
        matches!(self.kind, Kind::Curve(_) | Kind::Awaited { is_curve: true, .. })
    }

    /// The run whose values it subtracts.
    pub fn other_run(&self) -> Option<usize> {
        if let Kind::Awaited { other, .. } = self.kind { Some(other) } else { Some(self.query()?.minus.as_ref()?.run) }
    }

    /// Every name that its expressions read: fields, columns and other measures.
    pub fn operands(&self) -> Vec<&str> {
        let mut expressions: Vec<&Expression> =
            self.query().iter().flat_map(|query| [Some(&query.quantity), query.filter.as_ref()]).flatten().collect();
        match &self.kind {
            Kind::Reduced(reduced) => {
                expressions.extend(reduced.report.iter().chain(reduced.cycles.iter().map(|(_, clock)| clock)));
            }
            Kind::Formula(formula) => expressions.push(formula),
            Kind::Curve(_) | Kind::Fact(_) | Kind::Unavailable(_) | Kind::Awaited { .. } => {}
        }
        expressions.into_iter().flat_map(Expression::variables).map(String::as_str).collect()
    }

    /// The other measures that it reads.
    fn needs(&self, draft: &Draft) -> Vec<&str> {
        if let Kind::Formula(_) = self.kind {
            return self.operands();
        }
        let is_table = matches!(self.query(), Some(Query { rows: Rows::Table { .. }, .. }));
        let is_operand = |name: &str| {
            if is_table {
                draft.is_column(name)
            } else {
                name == "t" || draft.is_of_the_mesh(name) || (name == "dt" && self.name == name)
            }
        };
        self.operands().into_iter().filter(|name| !is_operand(name)).collect()
    }
}

/// The run's measures as written, and an order in which each comes after those it reads.
/// With `is_replaced`, the run has another scheme than the one that they were written for.
/// `explain` is given once another solver has run: a measure that does not suit its results then fails this run alone.
pub fn read_all(
    drafts: &[Draft],
    run: usize,
    is_replaced: bool,
    explain: Option<&dyn Fn(Fault) -> String>,
) -> Checked<(Vec<Measure>, Vec<usize>)> {
    let draft = &drafts[run];
    let entries = draft.measures.as_ref().map_or(Ok(&[][..]), |node| node.named("measures"))?;
    if let Some(extra) = entries.get(ITEMS) {
        return Err(extra.place.fault(format!("this passes the limit of {ITEMS} measures"), "use fewer"));
    }
    let read_one = |entry: &Entry| match read(entry, drafts, run) {
        Err(fault) if is_replaced => {
            let kind = Kind::Unavailable(format!("not with this scheme: {}", fault.error.summary()));
            Ok(Measure { name: entry.key.clone(), kind, settled: None, drift: [0.0; 2], definition: String::new() })
        }
        Err(fault) if let Some(explain) = explain => {
            draft.trouble.borrow_mut().get_or_insert(explain(fault));
            let kind = Kind::Awaited { is_curve: entry.node.get("curve").is_some(), other: run };
            Ok(Measure { name: entry.key.clone(), kind, settled: None, drift: [0.0; 2], definition: String::new() })
        }
        outcome => outcome,
    };
    let measures: Vec<Measure> = entries.iter().map(read_one).collect::<Checked<_>>()?;
    let index_of = |name: &&str| measures.iter().position(|measure| measure.name == **name);
    let needs: Vec<Vec<usize>> =
        measures.iter().map(|measure| measure.needs(draft).iter().filter_map(index_of).collect()).collect();
    let (mut order, mut is_placed) = (Vec::new(), vec![false; measures.len()]);
    while let Some(waiting) = is_placed.iter().position(|placed| !placed) {
        let Some(ready) = (waiting..measures.len())
            .find(|&index| !is_placed[index] && needs[index].iter().all(|&need| is_placed[need]))
        else {
            let names =
                quoted((0..measures.len()).filter(|&index| !is_placed[index]).map(|index| &measures[index].name));
            return Err(entries[waiting]
                .place
                .fault(format!("these measures depend on one another in a circle: {names}"), "define one directly"));
        };
        if let Some(&curve) = needs[ready].iter().find(|&&need| measures[need].is_curve()) {
            return Err(entries[ready].place.fault(
                format!("`{}` is a curve, not a number", measures[curve].name),
                "reduce it with `max`, `mean` or the like",
            ));
        }
        is_placed[ready] = true;
        order.push(ready);
    }
    Ok((measures, order))
}

fn read(Entry { key: name, place, node }: &Entry, drafts: &[Draft], run: usize) -> Checked<Measure> {
    let (draft, scope) = (&drafts[run], &drafts[run].scope);
    let is_plain =
        !scope.is_reserved(name) && name != DIVERGED && !name.trim().is_empty() && !name.contains(char::is_control);
    place.require(is_plain, format!("a measure cannot be named `{name}`"), "choose another name")?;
    scope.drain_consulted();
    let (spec, selector): (MeasureSpec, Selector) = node.read_both(name, scope)?;
    let key = one_of(*place, &format!("the measure `{name}`"), &KINDS.map(|key| (key, node.get(key).is_some())))?;
    let formula = node.get(key).unwrap_or(node).formula(key, scope)?;
    let awaited = selector.awaited(&[], drafts, run)?.filter(|_| key != "formula");
    let kind = match (key, TABLE.iter().find(|(own, _)| *own == key).and_then(|(_, reduction)| *reduction)) {
        _ if let Some(other) = awaited => Kind::Awaited { is_curve: key == "curve", other },
        (_, Some(reduction)) => {
            let purpose = match reduction {
                Reduction::L2 => Purpose::Magnitude,
                Reduction::Crossing => Purpose::Crossing,
                _ => Purpose::Values,
            };
            let query = selector.query_for(purpose, &formula, None, drafts, run)?;
            let mut reduced = spec.reduced(reduction, query, &selector, &formula, draft)?;
            if reduction.is_integral() {
                scope.take(&spec.quadrature);
                reduced.quadrature =
                    super::quadrature::degree(&reduced, node.get("quadrature"), &selector, &formula, draft)?;
            }
            Kind::Reduced(Box::new(reduced))
        }
        ("curve", _) => {
            let query = ordered(selector.query(&formula, None, drafts, run)?, &formula, draft)?;
            Kind::Curve(Box::new(Query { sampling: Sampling::Smooth, ..query }))
        }
        ("fact", _) if draft.outputs.facts.contains(&formula.as_str()) => Kind::Fact(formula.value),
        ("fact", _) => {
            return Err(
                formula.fault(format!("unknown fact `{}`", formula.value), suggest(&formula, &draft.outputs.facts))
            );
        }
        _ => Kind::Formula(scope.compile(
            &formula,
            Variables {
                first: &draft.measure_names().into_iter().filter(|other| other != name).collect::<Vec<_>>(),
                last: &[],
            },
        )?),
    };
    let mut measure =
        Measure { name: name.clone(), kind, settled: None, drift: [0.0; 2], definition: scope.drain_consulted() };
    node.filtered(|key| key != "drift" && key != "settled").canonical(&mut measure.definition);
    // Version 2 integrates the same measure by another rule, so its baseline must not continue that of version 1.
    if let Kind::Reduced(reduced) = &measure.kind
        && let Some(degree) = reduced.quadrature
    {
        measure.definition += &format!(" to degree {degree}");
    }
    if let Some(drift) = scope.take(&spec.drift) {
        measure.drift = [scope.positive(&drift.abs)?.unwrap_or(0.0), scope.positive(&drift.rel)?.unwrap_or(0.0)];
    }
    if let Some(rows) = measure.query().map(|query| query.rows.clone()) {
        measure.settled = scope.positive(&spec.settled)?;
        if let (Rows::Field { time, .. }, Some(imported), Some(given)) =
            (&rows, draft.built.job.imported(), &spec.settled)
        {
            let start = time
                .or(draft.end())
                .and_then(|end| imported.instant(SETTLING[0] * end).filter(|&at| imported.times[at] < end));
            let remedy = "name a series that has an earlier time too, such as a .pvd file";
            given.place.require(
                start.is_some(),
                "the fields of one time cannot show that they have settled",
                remedy,
            )?;
        }
        if let (Rows::Field { time, .. }, Some(end), Some(_)) = (rows, draft.end(), measure.settled) {
            SETTLING.iter().try_for_each(|share| draft.keep_about(share * time.unwrap_or(end), *place).map(drop))?;
        }
    }
    Ok(measure)
}

/// Refuses rows that are in no order.
pub fn ordered(query: Query, formula: &Formula, draft: &Draft) -> Checked<Query> {
    let is_ordered = match &query.rows {
        Rows::Table { at } => at.is_none(),
        Rows::Field { part, .. } => part.is_ordered(draft.site(formula.place)?.mesh),
    };
    formula
        .place
        .require(
            is_ordered,
            "this needs rows that run along a line or through time",
            "add `along:`, or use a recorded column",
        )
        .map(|()| query)
}

impl MeasureSpec {
    fn reduced(
        &self,
        reduction: Reduction,
        mut query: Query,
        selector: &Selector,
        formula: &Formula,
        draft: &Draft,
    ) -> Checked<Reduced> {
        use Reduction::*;
        let (scope, place) = (&draft.scope, formula.place);
        let is_point = matches!(query.rows, Rows::Table { at: Some(_) } | Rows::Field { part: Part::Point(..), .. });
        let is_table = matches!(query.rows, Rows::Table { at: None });
        place.require(
            is_point || reduction != Value,
            "`value` needs a point",
            "add `point:`, or use `last` for a column's final value",
        )?;
        place.require(
            !is_point || reduction == Value,
            "a single point cannot be reduced",
            "use `value` with `point`",
        )?;
        place.require(
            is_table || reduction != Frequency,
            "`frequency` needs a column that runs through time",
            "add one under `record:` and name it here",
        )?;
        let between_rows = matches!(reduction, Max | Min) && scope.value(&self.between_rows) == Some(true);
        if between_rows || matches!(reduction, Variation | First | Last) {
            query = ordered(query, formula, draft)?;
        }
        if let (Rows::Field { part, .. }, Some(simulation)) = (&query.rows, draft.built.job.simulation()) {
            let site = draft.site(place)?;
            if reduction == Crossing {
                part.check_crossable(site.mesh, place)?;
                selector.part_keys().demand_facets("`crossing`", &site, place)?;
                query.sampling = Sampling::Fine;
            } else if let Some(words) = draft.built.words.as_ref().filter(|_| !reduction.is_integral()) {
                query.sampling = part.sampling(&query.quantity, words, &simulation.watch.spaces);
            }
        }
        let report = scope.take(if matches!(reduction, Max | Min | Largest | First | Last | Crossing) {
            &self.report
        } else {
            &None
        });
        let report = report.map(|report| selector.companion(report, &mut query, draft)).transpose()?;
        let compile = |formula: &Formula| draft.compile(formula, Some(&query.rows));
        let count = if is_table && reduction != Crossing {
            scope.bounded(&self.cycles, 1..=ITEMS)?.or((reduction == Frequency).then_some(3))
        } else {
            None
        };
        let clock = || {
            if reduction == Frequency { None } else { scope.take(&self.clock) }
                .map_or_else(|| Ok(query.quantity.clone()), compile)
        };
        let cycles = count.map(|count| clock().map(|clock| (count, clock))).transpose()?;
        Ok(Reduced { reduction, query, report, between_rows, quadrature: None, cycles })
    }
}
