//! Which cells are implicit (Liou & Tezduyar 1987, chapter 5).

use super::scheme::{Rule, Scheme, Stepping};
use crate::engine::fourier::{self, Analysed};
use crate::engine::mesh::{Mesh, Point};

/// What a rule may ask about a cell.
pub struct CellTraits {
    pub centre: Point,
    pub time: f64,
    /// (2.47)
    pub courant: f64,
    /// (3.24)
    pub diffusion_number: f64,
    /// 1 for a cell that touches a wall, 2 for its neighbours, and so on.
    pub layer: f64,
}

pub struct Partition {
    rule: Rule,
    layers: Vec<f64>,
    /// The explicit scheme's largest stable Courant and diffusion numbers.
    limits: [f64; 2],
    threshold: f64,
}

impl Partition {
    /// `None` unless the scheme mixes implicit and explicit cells.
    pub fn new(scheme: &Scheme, mesh: &Mesh, walls: impl Iterator<Item = usize>, initial: &[f64]) -> Option<Self> {
        let Stepping::Mixed(rule) = &scheme.stepping else { return None };
        let explicit = Analysed::Corrector(Scheme { stepping: Stepping::Explicit, ..scheme.clone() });
        let limit =
            |peclet: f64| if rule.stability { fourier::stability_limit(&explicit, peclet) } else { f64::INFINITY };
        let threshold = rule.jump.map_or(f64::INFINITY, |fraction| fraction * range(initial.iter().copied()));
        Some(Self {
            rule: rule.clone(),
            layers: mesh.layers(walls),
            limits: [limit(f64::INFINITY), limit(0.0)],
            threshold,
        })
    }

    /// `traits` describes a cell, given its index and its layer.
    pub fn select(&self, mesh: &Mesh, field: &[f64], traits: impl Fn(usize, f64) -> CellTraits) -> Vec<bool> {
        let is_implicit = |index: usize| {
            let cell = traits(index, self.layers[index]);
            cell.courant > self.limits[0]
                || cell.diffusion_number > self.limits[1]
                || range(mesh.cells[index].corners().iter().map(|&node| field[node])) > self.threshold
                || self.rule.chosen.as_ref().is_some_and(|chosen| chosen(&cell))
        };
        (0..mesh.cells.len()).map(is_implicit).collect()
    }
}

fn range(values: impl Iterator<Item = f64>) -> f64 {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
    high - low
}
