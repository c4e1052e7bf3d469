//! Carries the names of a boundary over to another mesh of the same domain.

use rustc_hash::FxHashMap;

use super::{Bins, Facet, Mesh, Part, SEAM};
use crate::engine::element::Position;

/// How far apart two facets that stand for one curved boundary may lie, in widths of the wider.
const REACH: f64 = 0.25;

impl Mesh {
    /// Gives each boundary facet the names of the facet of `model` that it lies on, `all` among them.
    pub fn name_boundary_after(&mut self, model: &Self) {
        let mut lying_on: FxHashMap<Part, Vec<Part>> = FxHashMap::default();
        for (own, other) in self.counterparts(model) {
            lying_on.entry(model.facet_part(other)).or_default().push(self.facet_part(own));
        }
        for name in model.groups.keys().map(String::as_str).filter(|name| *name != SEAM).chain(["all"]) {
            let named = model.group(name).unwrap_or_default();
            let parts: Vec<Part> = named.iter().filter_map(|part| lying_on.get(part)).flatten().copied().collect();
            if !parts.is_empty() {
                self.groups.insert(name.to_owned(), parts);
            }
        }
    }

    /// Each boundary facet with the one of `model` that is nearest to its centre, if that is within reach.
    fn counterparts(&self, model: &Self) -> Vec<(Facet, Facet)> {
        let surroundings = |&facet: &Facet| {
            let (centre, width) = (model.facet_centre(facet), model.facet_width(facet));
            [centre.add_scalar(-width), centre.add_scalar(width)]
        };
        let bins = Bins::new(model.boundary.iter().map(surroundings).collect(), model.dimension());
        let nearest = |point: Position, candidates: &mut dyn Iterator<Item = usize>| {
            let distances = candidates.map(|index| model.boundary[index]).filter_map(|facet| {
                let foot = model.nearest_on_facet(facet, point)?;
                Some((facet, (foot - point).norm()))
            });
            distances.min_by(|a, b| a.1.total_cmp(&b.1))
        };
        let [low, high] = model.bounds();
        let round_off = 1e-6 * (high - low).amax();
        let counterpart = |&own: &Facet| {
            let centre = self.facet_centre(own);
            // The chord of a coarser mesh may pass outside the surroundings of every facet.
            let (other, distance) = nearest(centre, &mut bins.holding(centre))
                .or_else(|| nearest(centre, &mut (0..model.boundary.len())))?;
            let reach = REACH * self.facet_width(own).max(model.facet_width(other));
            (distance <= reach.max(round_off)).then_some((own, other))
        };
        self.boundary.iter().filter_map(counterpart).collect()
    }
}
