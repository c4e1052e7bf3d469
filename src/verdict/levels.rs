//! One measure over runs that are meant to be ever finer, and whether they are.

use crate::engine::Job;
use crate::engine::solution::Solution;
use crate::reduce::{Measured, PURE_ROUND_OFF, Reduced};
use crate::wording::{counted, exact};

/// What is taken for another solver's formal order, unless a check gives it.
const USUAL_ORDER: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Level {
    pub run: usize,
    /// Of the cells or the step.
    pub size: f64,
    pub value: f64,
    /// The change in the value that round-off could explain.
    pub floor: f64,
}

/// Coarsest first.
pub fn read(reduced: &Reduced, measure: &str, runs: &[usize], sizes: &[f64]) -> Measured<Vec<Level>> {
    let level = |(&run, &size): (&usize, &f64)| {
        reduced.view(run).number(measure).map(|(value, floor)| Level { run, size, value, floor })
    };
    let mut levels: Vec<Level> = runs.iter().zip(sizes).map(level).collect::<Measured<_>>()?;
    levels.sort_by(|a, b| b.size.total_cmp(&a.size));
    Ok(levels)
}

pub fn sizes_and_values(levels: &[Level]) -> (Vec<f64>, Vec<f64>) {
    levels.iter().map(|level| (level.size, level.value)).unzip()
}

/// One more than the order of our own elements.
pub fn formal_order(reduced: &Reduced, run: usize) -> f64 {
    let job = &reduced.experiment.runs[run].job;
    job.simulation().filter(|_| job.is_simulated()).map_or(USUAL_ORDER, |own| own.space().order as f64 + 1.0)
}

/// Whether an error is certainly round-off, or is small enough to be and has stopped falling.
pub fn has_round_off_error(levels: &[Level]) -> bool {
    let has_stalled = |pair: &[Level]| (pair[0].value.abs()..=pair[1].floor).contains(&pair[1].value.abs());
    levels.iter().any(|level| level.value.abs() <= PURE_ROUND_OFF * level.floor) || levels.windows(2).any(has_stalled)
}

/// The cells of a run's mesh, if it has one.
pub fn cells(reduced: &Reduced, run: usize) -> Option<usize> {
    reduced.experiment.runs[run].job.simulation().map(|simulation| simulation.space().mesh.cells.len())
}

/// Why a level is no finer than the one before it, if any is not.
pub fn unrefined(reduced: &Reduced, levels: &[Level]) -> Option<String> {
    levels.windows(2).find_map(|pair| {
        let why = ignores_refine(reduced, pair[0].run, pair[1].run).or_else(|| repeats(reduced, pair[0], pair[1]))?;
        let [coarse, fine] = [0, 1].map(|level| &reduced.experiment.runs[pair[level].run].name);
        Some(format!("the grid did not change as asked from `{coarse}` to `{fine}`: {why}"))
    })
}

/// Another solver's mesh must grow with `refine`. The root leaves room for rounding, where it is refined one way only.
fn ignores_refine(reduced: &Reduced, coarse: usize, fine: usize) -> Option<String> {
    let runs = [coarse, fine].map(|run| &reduced.experiment.runs[run]);
    let [before, after] = [cells(reduced, coarse)?, cells(reduced, fine)?];
    let asked = runs[1].refine / runs[0].refine;
    let is_ignored = !runs[1].job.is_simulated() && asked > 1.0 && (after as f64) < asked.sqrt() * before as f64;
    is_ignored.then(|| {
        format!(
            "`refine` is {} times greater, but the solver wrote {} and then {after}. Have it multiply its cells by `refine`",
            exact(asked),
            counted(before, "cell"),
        )
    })
}

/// Equal values show convergence only if something else shows that the two runs differed.
fn repeats(reduced: &Reduced, coarse: Level, fine: Level) -> Option<String> {
    let solution = |level: Level| reduced.solved[level.run].as_ref().map(|solved| &*solved.solution);
    let (a, b) = (solution(coarse)?, solution(fine)?);
    if (fine.value - coarse.value).abs() > coarse.floor.max(fine.floor) {
        return None;
    }
    let job = &reduced.experiment.runs[fine.run].job;
    if job.is_simulated() || matches!(job, Job::Fourier { .. } | Job::Weight { .. }) {
        let is_same = a.last.nodal == b.last.nodal && a.table == b.table && coarse.value == fine.value;
        return is_same.then(|| "they are the same computation. Sweep what sets the mesh or the step".to_owned());
    }
    let rows =
        |solution: &Solution| [&solution.last.nodal, &solution.table].map(|own| own.values().next().map(Vec::len));
    (rows(a) == rows(b) && a.facts.get("steps") == b.facts.get("steps"))
        .then(|| "they have the same value, and as many nodes and rows. Check that the solver refines".to_owned())
}
