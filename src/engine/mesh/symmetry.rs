//! Sides of a mesh that are no boundary: those that a period joins, and the axis of a body of revolution.

use std::f64::consts::TAU;

use super::{Facet, Mesh, Part};
use crate::engine::element::Position;

/// The group of the periodic facets. No manifest can name it.
pub const SEAM: &str = "\0seam";

#[derive(Clone, Default)]
pub struct Symmetry {
    /// Each moves a side of the mesh onto another.
    pub periods: Vec<Position>,
    /// The mesh is a half plane through the x axis, and y is the radius.
    pub is_axisymmetric: bool,
}

/// Two facets that a period joins.
pub struct SeamPair {
    pub facets: [Facet; 2],
    /// Each vertex of the first, with its image on the second.
    pub vertices: Vec<[usize; 2]>,
}

/// Each point that `shift` moves to within `slack` of another, with the nearest of those.
pub fn translates(points: &[Position], shift: Position, slack: f64) -> Vec<[usize; 2]> {
    // Sort along an oblique direction, so that few points have nearly the same key.
    let height = |point: Position| point.dot(&Position::new(0.53, 0.67, 0.41).map(f64::sqrt)) / 1.61f64.sqrt();
    let mut sorted: Vec<usize> = (0..points.len()).collect();
    sorted.sort_by(|&a, &b| height(points[a]).total_cmp(&height(points[b])));
    let mut pairs = Vec::new();
    for (from, &point) in points.iter().enumerate() {
        let target = point + shift;
        let first = sorted.partition_point(|&other| height(points[other]) < height(target) - slack);
        let near = sorted[first..].iter().take_while(|&&other| height(points[other]) <= height(target) + slack);
        let distances = near.map(|&to| ((points[to] - target).norm(), to)).filter(|&(distance, _)| distance <= slack);
        pairs.extend(distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, to)| [from, to]));
    }
    pairs
}

impl Mesh {
    /// How far apart two points of matching sides may be.
    pub fn seam_slack(&self) -> f64 {
        let [low, high] = self.bounds();
        1e-7 * (high - low).amax() + 16.0 * f64::EPSILON * low.amax().max(high.amax())
    }

    /// `slack`, or less where that would confuse the corners of this cell.
    pub fn slack_in(&self, cell: usize, slack: f64) -> f64 {
        slack.min(self.shortest_edge(cell) / 4.0)
    }

    /// Each of these facets that `shift` moves onto another of them, corner for corner.
    fn matching(&self, facets: &[Facet], shift: Position) -> Vec<SeamPair> {
        let slack = self.seam_slack();
        let centres: Vec<Position> = facets.iter().map(|&facet| self.facet_centre(facet)).collect();
        let matched = |pair: [usize; 2]| {
            let facets @ [from, to] = pair.map(|index| facets[index]);
            let slack = self.slack_in(from.cell, slack);
            let image = |own: usize| {
                let is_near = |&other: &usize| (self.vertices[own] + shift - self.vertices[other]).norm() <= slack;
                Some([own, self.facet_corners(to).find(is_near)?])
            };
            Some(SeamPair { facets, vertices: self.facet_corners(from).map(image).collect::<Option<_>>()? })
        };
        translates(&centres, shift, slack).into_iter().filter_map(matched).collect()
    }

    /// Joins each of these facets to the one that `shift` moves it onto. Fails with the place of one that has none.
    pub fn join(&mut self, facets: &[Facet], shift: Position) -> Result<(), Position> {
        let pairs = self.matching(&self.boundary, shift).into_iter().map(|pair| pair.facets);
        let partners: rustc_hash::FxHashMap<Facet, Facet> = pairs.map(<(Facet, Facet)>::from).collect();
        let mut parts = Vec::new();
        for &facet in facets {
            let partner = partners.get(&facet).ok_or_else(|| self.facet_centre(facet))?;
            parts.extend([facet, *partner].map(|own| self.facet_part(own)));
        }
        self.groups.entry(SEAM.to_owned()).or_default().extend(parts);
        self.symmetry.periods.push(shift);
        Ok(())
    }

    /// The facets that the periods join. Whatever is tied across a period follows from these, and not from its position.
    pub fn seam_pairs(&self) -> Vec<SeamPair> {
        let mut facets: Vec<Facet> = self.seam().iter().filter_map(|&part| self.part_facet(part)).collect();
        facets.sort_unstable();
        facets.dedup();
        self.symmetry.periods.iter().flat_map(|&shift| self.matching(&facets, shift)).collect()
    }

    pub fn seam(&self) -> &[Part] {
        self.groups.get(SEAM).map_or(&[], Vec::as_slice)
    }

    pub fn is_periodic(&self) -> bool {
        !self.symmetry.periods.is_empty()
    }

    pub fn is_on_axis(&self, facet: Facet) -> bool {
        self.symmetry.is_axisymmetric && self.facet_corners(facet).all(|vertex| self.vertices[vertex].y == 0.0)
    }

    /// For each of `boundary`, whether it is periodic or on the axis, and so takes no condition.
    pub fn false_boundary(&self) -> Vec<bool> {
        let seam: rustc_hash::FxHashSet<&Part> = self.seam().iter().collect();
        self.boundary.iter().map(|&facet| self.is_on_axis(facet) || seam.contains(&self.facet_part(facet))).collect()
    }

    /// What a length or an area of the mesh is multiplied by at this point, to give that of the body.
    pub fn girth(&self, position: Position) -> f64 {
        if self.symmetry.is_axisymmetric { TAU * position.y } else { 1.0 }
    }
}
