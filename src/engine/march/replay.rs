//! Another solver's fields, passed through the same recording as our own.

use std::borrow::Cow;

use super::recorder::Recorder;
use super::{Clock, State, Watch};
use crate::engine::solution::{Columns, Solution};

/// Times that files hold are often rounded to six digits.
pub fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 5e-6 * a.abs().max(b.abs())
}

#[derive(Default)]
pub struct Imported {
    /// Every time that the result has. Empty if it is not a series.
    pub times: Vec<f64>,
    /// Those that are needed, by rising time, each with the values of every field.
    pub states: Vec<(f64, Vec<Vec<f64>>)>,
    /// A table that came with them, in place of a recorded one.
    pub history: Option<Columns>,
    pub notes: Vec<String>,
}

struct Instant<'a>(&'a [Vec<f64>]);

impl State for Instant<'_> {
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        self.0[field].as_slice().into()
    }

    fn conclude(&mut self, _: &mut Solution) {}
}

impl Imported {
    /// The place among `times` of this one or, failing that, of the last before it.
    pub fn instant(&self, time: f64) -> Option<usize> {
        let nearest = (0..self.times.len())
            .min_by(|&a, &b| (self.times[a] - time).abs().total_cmp(&(self.times[b] - time).abs()));
        nearest.filter(|&at| is_near(self.times[at], time)).or_else(|| self.times.iter().rposition(|&own| own < time))
    }

    pub fn replay(&self, watch: &Watch) -> Solution {
        let mut recorder = Recorder::new(watch);
        let mut last = Instant(&[]);
        for (steps, (now, fields)) in self.states.iter().enumerate() {
            if steps > 0 {
                recorder.remember(&mut last);
            }
            recorder.clock = Clock { now: *now, steps, dt: if steps > 0 { now - recorder.clock.now } else { 0.0 } };
            last = Instant(fields);
            recorder.record_row(&mut last);
            let served =
                watch.snapshots.iter().filter(|&&wanted| self.instant(wanted).is_some_and(|at| self.times[at] == *now));
            recorder.keep_snapshots_until(&mut last, served.copied().fold(f64::NEG_INFINITY, f64::max));
        }
        recorder.clock.steps = self.times.len().saturating_sub(1);
        let mut solution = recorder.finish(&mut last);
        let nodes = watch.spaces.highest.len();
        let extra_nodes = watch.spaces.mesh().foreign.iter().flat_map(|own| &own.is_extra_node).filter(|is| **is);
        solution.state("nodes", (nodes - extra_nodes.count()) as f64);
        solution.state("cells", watch.spaces.mesh().parent_count() as f64);
        // The values on the patches follow those at the nodes. Only expressions on the boundary are to see them.
        for snapshot in solution.snapshots.iter_mut().chain([&mut solution.last]) {
            for (nodal, other) in snapshot.nodal.values_mut().zip(&mut snapshot.others) {
                if nodal.len() > nodes {
                    other.value.clone_from(nodal);
                    nodal.truncate(nodes);
                }
            }
        }
        // An array that nothing reads may hold anything. A measure of one that is not finite fails by itself.
        solution.failure = None;
        solution.table = self.history.clone().unwrap_or(solution.table);
        solution.notes.clone_from(&self.notes);
        solution
    }
}
