//! Golden files: what a publication says, and how near counts as agreeing.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::borrowed::Borrowed;
use super::described::measure_words;
use super::draft::{Draft, select};
use super::evidence::{Evidence, Whose};
use super::measure::Measure;
use super::scope::{Scope, one_of};
use super::setup::{DataSpec, Resources};
use super::yaml::{Checked, Entry, Key, Located, Node, Place, Untyped};
use crate::wording::{exact, suggest};

/// One verdict's worth of a check. A check over several runs gives several.
pub struct Check {
    pub name: String,
    pub runs: Vec<usize>,
    /// Empty for a check on divergence.
    pub measure: String,
    /// What the measure is, with its unit.
    pub quantity: String,
    pub test: Test,
    /// For a convergence study: the highest order that its index may trust.
    pub formal_order: Option<f64>,
    pub source: String,
    pub why: Option<String>,
    /// The paper's statement in our words, where the check is our reading of one.
    pub claim: Option<String>,
    pub evidence: Option<Evidence>,
    pub deviates: Option<KnownMiss>,
    pub fitted: bool,
}

pub struct KnownMiss {
    /// What we do get.
    pub range: [f64; 2],
    pub why: String,
    pub whose: Option<Whose>,
}

pub enum Test {
    Number(Statistic, Expected),
    Diverges(bool),
    /// Each run's measure exceeds the one before by more than this factor.
    Ranking(f64),
    Curve {
        points: Vec<TablePoint>,
        tolerance: Tolerance,
        /// How far along the abscissa a point may be from the curve.
        slack: Tolerance,
    },
}

pub enum Statistic {
    Measure,
    /// The slope of log |measure| against the log of these cell or step sizes.
    Order(Vec<f64>),
    /// An estimate from the three finest of these sizes.
    Study(Vec<f64>, Estimate),
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Estimate {
    Extrapolated,
    ObservedOrder,
    /// The grid convergence index of the finest level, as a fraction.
    Index,
}

#[derive(Clone, Copy)]
pub enum Expected {
    Value {
        value: f64,
        tolerance: f64,
    },
    /// An end may be infinite.
    Range([f64; 2]),
    Outside([f64; 2]),
}

pub struct TablePoint {
    pub x: f64,
    pub y: f64,
    /// Why it does not count.
    pub excluded: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Tolerance {
    pub abs: f64,
    pub rel: f64,
}

impl Tolerance {
    /// The wider of the two holds.
    pub fn about(&self, value: f64) -> f64 {
        self.abs.max(self.rel * value.abs())
    }
}

/// A row that the paper prints beside its own, shown in tables and not checked.
#[derive(Clone, Deserialize, Serialize, JsonSchema)]
pub struct Quoted {
    pub label: String,
    pub source: String,
    /// Text for each heading of the table.
    pub values: IndexMap<String, String>,
}

#[derive(Deserialize, JsonSchema)]
pub struct GoldenSpec {
    #[serde(rename = "version")]
    _version: usize,
    #[serde(rename = "checks")]
    #[schemars(with = "IndexMap<String, CheckSpec>")]
    _checks: Untyped,
    pub quoted: Option<Vec<Quoted>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
struct CheckSpec {
    /// May be left out where there is one run.
    #[serde(rename = "run")]
    _run: Option<String>,
    /// Runs, variants, or `all`. Each is checked, unless `order` or `converged` takes them together.
    #[serde(rename = "runs")]
    _runs: Option<Vec<String>>,
    /// Runs or variants, from the smallest measure to the largest.
    #[serde(rename = "ranking")]
    _ranking: Option<Vec<String>>,
    measure: Key<String>,
    /// What the measure is, with its unit, for the report. By default, its definition.
    quantity: Option<String>,
    value: Key<f64>,
    within: Key<ToleranceSpec>,
    range: Key<[f64; 2]>,
    at_least: Key<f64>,
    at_most: Key<f64>,
    /// A range that the measure must miss.
    outside: Key<[f64; 2]>,
    /// With `ranking`: the least factor between neighbours.
    by: Key<f64>,
    diverges: Key<bool>,
    /// Published [abscissa, value] pairs for a `curve` measure, or `file` and `columns` to read them from.
    #[serde(rename = "table")]
    _table: Option<Untyped>,
    exclude: Key<Vec<Exclusion>>,
    /// The cell or step size, in the parameters and `refine`. Checks the order at which the measure falls with it.
    order: Key<String>,
    /// The cell or step size, in the parameters and `refine`. Checks an `estimate` from a convergence study.
    converged: Key<String>,
    estimate: Key<Estimate>,
    /// With `converged`: the method's own order. By default one more than that of our elements, and 2 for another solver.
    formal_order: Key<f64>,
    source: Located<String>,
    /// What the expectation rests on.
    evidence: Option<Evidence>,
    /// Where the tolerance comes from.
    why: Option<String>,
    /// The paper's statement in our words, where the check is our reading of one.
    claim: Option<String>,
    /// A known miss.
    deviates: Key<DeviatesSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct ToleranceSpec {
    abs: Key<f64>,
    rel: Key<f64>,
    /// For a `table`: how far a point may be off along the abscissa.
    #[serde(rename = "x-abs")]
    x_abs: Key<f64>,
    /// The same as a share of the abscissa, which suits a logarithmic axis.
    #[serde(rename = "x-rel")]
    x_rel: Key<f64>,
}

#[derive(Deserialize, JsonSchema)]
struct Exclusion {
    at: Located<f64>,
    why: String,
}

#[derive(Deserialize, JsonSchema)]
struct DeviatesSpec {
    /// What we get: the measure, a curve's largest miss, a ranking's least ratio, or 1 for divergence and 0 for none.
    range: Located<[f64; 2]>,
    why: Located<String>,
    /// Whose miss it is.
    whose: Option<Whose>,
}

pub struct Reader<'a> {
    pub drafts: &'a [Draft],
    pub measures: &'a [&'a [Measure]],
    /// The command line has changed the runs, so a check may name one that is gone.
    pub lenient: bool,
    pub resources: &'a Resources<'a>,
    /// For a golden file that the manifest names, which may be another experiment's.
    pub borrowed: Option<Borrowed>,
}

impl Reader<'_> {
    /// Empty if its runs are gone.
    pub fn read(&self, entry @ Entry { key: name, place, node }: &Entry) -> Checked<Vec<Check>> {
        node.named(name)?;
        node.check_keys(super::yaml::keys_of::<CheckSpec>())?;
        let has_measure = |run: &usize| {
            node.get("measure")
                .and_then(Node::scalar)
                .is_none_or(|name| self.measures[*run].iter().any(|own| own.name == name))
        };
        let is_foreign = |run: &usize| !self.drafts[*run].built.job.is_simulated();
        let groups = match (self.groups(name, *place, node), &self.borrowed) {
            (Ok(groups), Some(_)) if groups.iter().flatten().all(|run| has_measure(run) || !is_foreign(run)) => groups,
            (_, Some(borrowed)) if !self.lenient || (0..self.drafts.len()).any(|run| is_foreign(&run)) => {
                return self.borrow(entry, borrowed);
            }
            (Err(_), _) if self.lenient => Vec::new(),
            (groups, _) => groups?,
        };
        let checks: Checked<Vec<Check>> = groups.into_iter().map(|runs| self.check(name, node, runs)).collect();
        // `--set` and `converge` may change the runs' sizes, so that they no longer form a sequence of refinements.
        let is_sequence = node.get("order").or(node.get("converged")).is_some();
        if self.lenient && is_sequence { Ok(checks.unwrap_or_default()) } else { checks }
    }

    /// A known miss is that of the golden file's own experiment, and excuses no other.
    fn borrow(&self, entry @ Entry { key: name, node, .. }: &Entry, borrowed: &Borrowed) -> Checked<Vec<Check>> {
        let is_sequence = node.get("order").or(node.get("converged")).is_some();
        let checks =
            borrowed.groups(entry, self.drafts, self.measures)?.into_iter().map(|runs| self.check(name, node, runs));
        checks
            .filter(|check| check.is_ok() || !is_sequence)
            .map(|check| Ok(Check { deviates: None, ..check? }))
            .collect()
    }

    /// The runs of each verdict.
    fn groups(&self, name: &str, place: Place, node: &Node) -> Checked<Vec<Vec<usize>>> {
        let keys = ["run", "runs", "ranking"].map(|key| (key, node.get(key).is_some()));
        if keys.iter().all(|(_, present)| !present) {
            let remedy = format!("add `run:` or `runs:`; {}", suggest("", self.drafts.iter().map(|draft| &draft.name)));
            place.require(
                self.drafts.len() == 1,
                format!("the check `{name}` does not say which run it is about"),
                remedy,
            )?;
            return Ok(vec![vec![0]]);
        }
        let key = one_of(place, "the check", &keys)?;
        let list = node.get(key).unwrap_or(node);
        let names: Vec<Located<String>> = list.read(key, &self.drafts[0].scope)?;
        let chosen: Vec<Vec<usize>> = names.iter().map(|name| select(self.drafts, name)).collect::<Checked<_>>()?;
        let flat = chosen.concat();
        let is_distinct = flat.iter().collect::<std::collections::HashSet<_>>().len() == flat.len();
        list.place.require(
            !flat.is_empty() && is_distinct,
            "the list of runs is empty, or has a run twice",
            "name each run once",
        )?;
        match key {
            "run" if flat.len() > 1 => {
                let remedy =
                    format!("write `runs:` to check each, or one full name, such as `{}`", self.drafts[flat[0]].name);
                Err(list.place.fault("this stands for several runs", remedy))
            }
            "ranking" => {
                list.place.require(
                    chosen.len() >= 2,
                    "a ranking needs two runs or more",
                    "list them from the smallest measure up",
                )?;
                list.place.require(
                    chosen.iter().all(|runs| runs.len() == chosen[0].len()),
                    "these have different sweeps",
                    "give full run names",
                )?;
                Ok((0..chosen[0].len()).map(|step| chosen.iter().map(|runs| runs[step]).collect()).collect())
            }
            _ if node.get("order").or(node.get("converged")).is_some() => Ok(vec![flat]),
            _ => Ok(flat.into_iter().map(|run| vec![run]).collect()),
        }
    }

    fn check(&self, name: &str, node: &Node, runs: Vec<usize>) -> Checked<Check> {
        let (scope, place) = (&self.drafts[runs[0]].scope, node.place);
        let spec: CheckSpec = node.read(name, scope)?;
        spec.source.place.require(
            !spec.source.trim().is_empty(),
            "the source is empty",
            "say where the value was published",
        )?;
        let has = |key: &str| node.get(key).is_some();
        let bound = if has("at-least") { "at-least" } else { "at-most" };
        let test = match one_of(
            place,
            &format!("the check `{name}`"),
            &["value", "range", bound, "outside", "ranking", "table", "diverges"].map(|key| (key, has(key))),
        )? {
            "diverges" => Test::Diverges(scope.value(&spec.diverges) == Some(true)),
            "ranking" => Test::Ranking(scope.bounded(&spec.by, 1.0..=f64::MAX)?.unwrap_or(1.0)),
            "table" => spec.curve(self.pairs(node.get("table").unwrap_or(node), scope)?, scope, place)?,
            _ => Test::Number(self.statistic(&spec, &runs, place)?, spec.expected(scope, place)?),
        };
        let (mut measure, mut deviates) = (String::new(), None);
        if !matches!(test, Test::Diverges(_)) {
            let given = scope
                .take(&spec.measure)
                .ok_or_else(|| place.fault(format!("the check `{name}` names no measure"), "add `measure:`"))?;
            runs.iter().try_for_each(|&run| self.check_measure(given, run, matches!(test, Test::Curve { .. })))?;
            measure.clone_from(given);
        }
        if let Some(known) = scope.take(&spec.deviates) {
            known.why.place.require(
                !known.why.trim().is_empty(),
                "the deviation has no reason",
                "give the evidence in `why`",
            )?;
            deviates =
                Some(KnownMiss { range: known.range.interval()?, why: known.why.value.clone(), whose: known.whose });
        }
        let is_study = matches!(test, Test::Number(Statistic::Study(..), _));
        let formal_order = if is_study { scope.bounded(&spec.formal_order, 0.5..=16.0)? } else { None };
        Ok(Check {
            formal_order,
            name: name.to_owned(),
            quantity: spec.quantity.unwrap_or_else(|| measure_words(&self.drafts[runs[0]], &measure)),
            runs,
            measure,
            test,
            source: spec.source.value,
            why: spec.why,
            claim: spec.claim,
            evidence: spec.evidence,
            deviates,
            fitted: false,
        })
    }

    fn pairs(&self, table: &Node, scope: &Scope) -> Checked<Vec<[f64; 2]>> {
        if table.entries().is_empty() {
            table.read("table", scope)
        } else {
            table.read::<DataSpec>("table", scope)?.pairs(table, scope, self.resources)
        }
    }

    fn check_measure(&self, name: &Located<String>, run: usize, wants_curve: bool) -> Checked {
        let Some(measure) = self.measures[run].iter().find(|measure| measure.name == name.value) else {
            let message = format!("unknown measure `{}` in the run `{}`", name.value, self.drafts[run].name);
            return Err(name.fault(message, suggest(name, self.measures[run].iter().map(|measure| &measure.name))));
        };
        let (problem, remedy) = if wants_curve {
            ("is one number", "define it with `curve:`")
        } else {
            ("is a curve", "check it with `table:`")
        };
        name.place.require(measure.is_curve() == wants_curve, format!("the measure `{}` {problem}", name.value), remedy)
    }

    fn statistic(&self, spec: &CheckSpec, runs: &[usize], place: Place) -> Checked<Statistic> {
        let scope = &self.drafts[runs[0]].scope;
        let Some(size) = scope.take(&spec.order).or_else(|| scope.take(&spec.converged)) else {
            return Ok(Statistic::Measure);
        };
        let sizes: Vec<f64> = runs
            .iter()
            .map(|&run| {
                Ok(self.drafts[run].scope.formula_of(size, &["refine"])?.evaluate(&[self.drafts[run].built.refine]))
            })
            .collect::<Checked<_>>()?;
        let least = if spec.order.is_some() { 2 } else { 3 };
        place.require(
            sizes.len() >= least,
            format!("this needs {least} runs or more"),
            "add `runs:` with a sweep over the size",
        )?;
        let mut sorted = sizes.clone();
        sorted.sort_by(f64::total_cmp);
        let is_usable = sorted[0] > 0.0 && sorted[sorted.len() - 1].is_finite() && sorted.is_sorted_by(|a, b| a < b);
        size.place.require(
            is_usable,
            "the size must be positive, and different in each run",
            "write it in the swept parameter, like 1/cells",
        )?;
        Ok(if spec.order.is_some() {
            Statistic::Order(sizes)
        } else {
            Statistic::Study(sizes, scope.value(&spec.estimate).unwrap_or(Estimate::Extrapolated))
        })
    }
}

impl CheckSpec {
    fn tolerance(&self, values: impl IntoIterator<Item = f64>, scope: &Scope, place: Place) -> Checked<Tolerance> {
        let within = scope
            .take(&self.within)
            .ok_or_else(|| place.fault("the check has no tolerance", "add `within: { abs: ... }` or `{ rel: ... }`"))?;
        let (abs, rel) = (scope.bounded(&within.abs, 0.0..=f64::MAX)?, scope.bounded(&within.rel, 0.0..=f64::MAX)?);
        within.place.require(abs.or(rel).is_some(), "the tolerance is empty", "give `abs`, `rel` or both")?;
        let is_void = abs.is_none() && values.into_iter().any(|value| value == 0.0);
        within.place.require(!is_void, "a purely relative tolerance on zero allows nothing", "add `abs:`")?;
        Ok(Tolerance { abs: abs.unwrap_or(0.0), rel: rel.unwrap_or(0.0) })
    }

    fn expected(&self, scope: &Scope, place: Place) -> Checked<Expected> {
        Ok(if let Some(value) = scope.value(&self.value) {
            Expected::Value { value, tolerance: self.tolerance([value], scope, place)?.about(value) }
        } else if let Some(range) = scope.take(&self.outside) {
            Expected::Outside(range.interval()?)
        } else {
            let bounds = [
                scope.value(&self.at_least).unwrap_or(f64::NEG_INFINITY),
                scope.value(&self.at_most).unwrap_or(f64::INFINITY),
            ];
            Expected::Range(scope.take(&self.range).unwrap_or(&Located { value: bounds, place }).interval()?)
        })
    }

    fn curve(&self, pairs: Vec<[f64; 2]>, scope: &Scope, place: Place) -> Checked<Test> {
        let mut points: Vec<TablePoint> = pairs.into_iter().map(|[x, y]| TablePoint { x, y, excluded: None }).collect();
        for Exclusion { at, why } in scope.take(&self.exclude).iter().flat_map(|list| list.iter()) {
            let known: Vec<String> = points.iter().map(|point| exact(point.x)).collect();
            let point = points.iter_mut().find(|point| (point.x - at.value).abs() <= 1e-12 * at.abs());
            point
                .ok_or_else(|| {
                    at.fault(format!("the table has no point at {}", exact(at.value)), suggest(&exact(at.value), known))
                })?
                .excluded = Some(why.clone());
        }
        let counted: Vec<f64> = points.iter().filter(|point| point.excluded.is_none()).map(|point| point.y).collect();
        place.require(
            !counted.is_empty(),
            "the table has no point to check",
            "give pairs like [[0.5, 0.25], [1, 1]]",
        )?;
        let tolerance = self.tolerance(counted, scope, place)?;
        let mut slack = Tolerance { abs: 0.0, rel: 0.0 };
        if let Some(within) = scope.take(&self.within) {
            slack.abs = scope.bounded(&within.x_abs, 0.0..=f64::MAX)?.unwrap_or(0.0);
            slack.rel = scope.bounded(&within.x_rel, 0.0..=f64::MAX)?.unwrap_or(0.0);
        }
        Ok(Test::Curve { points, tolerance, slack })
    }
}
