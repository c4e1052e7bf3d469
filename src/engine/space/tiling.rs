//! Makes the stretches of a path through another solver's mesh cover it once.
//!
//! Between a coarse cell and two fine ones, a line has stretches of different lengths side by side. And where a face
//! is warped, the cells on either side of it disagree slightly on where the line passes through.

use rustc_hash::FxHashMap;

use super::{Path, Stretch};
use crate::engine::mesh::{Facet, Mesh};

impl Path {
    /// Afterwards any two stretches are either the same or apart. Lengths below `slack` are round-off.
    pub(super) fn tile(&mut self, mesh: &Mesh, slack: f64) {
        if mesh.dimension() == 3 && !mesh.is_curved() {
            self.close_gaps(mesh, slack);
        }
        let mut ends: Vec<f64> = self.stretches.iter().flat_map(|stretch| stretch.span).collect();
        ends.sort_by(f64::total_cmp);
        ends.dedup_by(|later, earlier| *later - *earlier <= slack);
        let place = |distance: f64| ends.partition_point(|&end| end <= distance) - 1;
        let parts = |&Stretch { cell, span: [from, to] }: &Stretch| {
            ends[place(from)..=place(to)].windows(2).map(move |pair| Stretch { cell, span: [pair[0], pair[1]] })
        };
        self.stretches = self.stretches.iter().flat_map(parts).collect();
        self.stretches.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    }

    /// A gap is real only if the path passes through the boundary at one of its ends.
    fn close_gaps(&mut self, mesh: &Mesh, slack: f64) {
        let mut outer: FxHashMap<usize, Vec<Facet>> = FxHashMap::default();
        for &facet in &mesh.boundary {
            outer.entry(facet.cell).or_default().push(facet);
        }
        let mut furthest = 0;
        for next in 1..self.stretches.len() {
            let (before, after) = (self.stretches[furthest], self.stretches[next]);
            let [from, to] = [before.span[1], after.span[0]];
            let is_on_boundary = |stretch: &Stretch| {
                let mut ends = stretch.span.into_iter().filter(|end| (from - slack..=to + slack).contains(end));
                let holds = |facet: Facet, end: f64| {
                    (self.at(end) - mesh.facet_centre(facet)).dot(&mesh.facet_area(facet).normalize()).abs()
                        <= 4.0 * slack
                };
                let is_crossed = |facet: &&Facet| stretch.span.into_iter().any(|end| !holds(**facet, end));
                ends.any(|end| {
                    outer.get(&stretch.cell).into_iter().flatten().filter(is_crossed).any(|&facet| holds(facet, end))
                })
            };
            let is_narrow = to - from < mesh.diameter(before.cell).min(mesh.diameter(after.cell));
            if to - from > slack && is_narrow && !self.stretches.iter().any(is_on_boundary) {
                self.stretches[furthest].span[1] = to;
            }
            if after.span[1] > from {
                furthest = next;
            }
        }
    }
}
