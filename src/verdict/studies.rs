//! Printed, reproduced and converged values side by side, from runs that sweep `refine`.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::convergence::Study;
use super::levels::{self, Level};
use super::order::pairwise_orders;
use crate::manifest::golden::{Check, Estimate, Expected, Statistic, Test};
use crate::manifest::measure::Kind;
use crate::manifest::{Experiment, Run};
use crate::reduce::Reduced;

pub struct Series {
    /// The run's name without its refinement.
    pub run: String,
    pub measure: String,
    pub printed: Option<Expected>,
    /// Each level's refinement and value, coarsest first.
    pub levels: Vec<(f64, f64)>,
    /// The cells of each of those levels. Empty without a mesh.
    pub cells: Vec<usize>,
    /// For a measure that an `order` check treats as an error, whose limit is zero: the order of each pair of levels.
    pub error_orders: Option<Vec<f64>>,
    /// Or why there is none.
    pub study: Result<Study, String>,
}

fn unrefined(run: &Run) -> String {
    run.name.split('/').filter(|part| !part.starts_with("refine=")).collect::<Vec<_>>().join("/")
}

/// The checks on each unrefined run's measure.
fn checks_by_subject(experiment: &Experiment) -> HashMap<(String, &str), Vec<&Check>> {
    let mut checks: HashMap<_, Vec<&Check>> = HashMap::new();
    for check in &experiment.checks {
        checks.entry((unrefined(&experiment.runs[check.runs[0]]), check.measure.as_str())).or_default().push(check);
    }
    checks
}

/// What a check expects of the measure's own value.
fn printed(check: &Check) -> Option<Expected> {
    match check.test {
        Test::Number(
            Statistic::Measure | Statistic::Study(_, Estimate::Extrapolated),
            expected @ (Expected::Value { .. } | Expected::Range(_)),
        ) => Some(expected),
        _ => None,
    }
}

/// The levels that have a value, and what is wrong with any.
fn read_levels(reduced: &Reduced, group: &[usize], measure: &str) -> (Vec<Level>, Option<String>) {
    let (mut levels, mut gap) = (Vec::new(), None);
    for &run in group {
        let refine = reduced.experiment.runs[run].refine;
        match reduced.view(run).number(measure) {
            Ok((value, floor)) if value.is_finite() => levels.push(Level { run, size: 1.0 / refine, value, floor }),
            Ok(_) => gap = Some(format!("no value at refinement {refine}: it is not finite")),
            Err(why) => gap = Some(format!("no value at refinement {refine}: {why}")),
        }
        if gap.is_none() && reduced.shortfall(run, measure).is_some() {
            gap = Some(format!("refinement {refine} missed its tolerance"));
        }
    }
    let gap = gap.or_else(|| levels::unrefined(reduced, &levels));
    (levels, gap)
}

/// `published` is the experiment whose checks hold the printed values.
pub fn series(reduced: &Reduced, published: &Experiment) -> Vec<Series> {
    let runs = &reduced.experiment.runs;
    let mut groups: IndexMap<String, Vec<usize>> = IndexMap::new();
    (0..runs.len())
        .filter(|&run| reduced.solved[run].is_some())
        .for_each(|run| groups.entry(unrefined(&runs[run])).or_default().push(run));
    let checks = checks_by_subject(published);
    let mut all = Vec::new();
    for (name, mut group) in groups.into_iter().filter(|(_, group)| group.len() >= 3) {
        group.sort_by(|&a, &b| runs[a].refine.total_cmp(&runs[b].refine));
        for measure in runs[group[0]]
            .measures
            .iter()
            .filter(|measure| !measure.is_curve() && !matches!(measure.kind, Kind::Fact(_)))
        {
            let checks = checks.get(&(name.clone(), measure.name.as_str())).map_or(&[][..], Vec::as_slice);
            let (levels, gap) = read_levels(reduced, &group, &measure.name);
            let is_error = checks.iter().any(|check| matches!(check.test, Test::Number(Statistic::Order(_), _)));
            let (sizes, values) = levels::sizes_and_values(&levels);
            let has_orders = is_error && gap.is_none() && !levels::has_round_off_error(&levels);
            let formal_order = checks.iter().find_map(|check| check.formal_order);
            all.push(Series {
                printed: checks.iter().find_map(|check| printed(check)),
                run: name.clone(),
                measure: measure.name.clone(),
                levels: levels.iter().map(|level| (runs[level.run].refine, level.value)).collect(),
                cells: levels.iter().filter_map(|level| levels::cells(reduced, level.run)).collect(),
                error_orders: has_orders.then(|| pairwise_orders(&sizes, &values)),
                study: gap.map_or_else(|| Ok(Study::of(reduced, &levels, formal_order)), Err),
            });
        }
    }
    all
}
