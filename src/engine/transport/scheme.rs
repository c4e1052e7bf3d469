//! The choices that make a transport scheme.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::partition::CellTraits;
use super::upwind::Upwinding;
use crate::engine::linear::ebe;
use crate::engine::predictor::Passes;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Weighting {
    Galerkin,
    /// Classical upwind differences.
    FullUpwind,
    /// Galerkin with the upwind parameter added to the diffusivity in every direction.
    ArtificialDiffusion,
    /// Advection from one displaced quadrature point (Hughes 1978).
    QuadratureUpwind,
    /// The same, with the point on the streamline through the centre (Pelletier & Camarero 1982, section 7).
    StreamlineQuadrature,
    /// The streamline weight on the advection term alone (Brooks & Hughes 1982, section 3.1).
    StreamlineDiffusion,
    /// The streamline weight on every term (Brooks & Hughes 1982, section 3.2).
    Supg,
}

/// The discretisation in space.
#[derive(Clone, Copy)]
pub struct Space {
    pub weighting: Weighting,
    pub upwinding: Upwinding,
    pub one_point_advection: bool,
    /// Where the time derivative and the source are sampled: see `Shape::point`.
    pub mass_spread: f64,
}

/// The choice of M*.
#[derive(Clone)]
pub enum Stepping {
    /// (4.2.9)
    Implicit,
    /// (4.2.10): the Galerkin terms implicit, the upwind terms explicit.
    Split,
    /// (4.2.11)
    Explicit,
    /// Liou & Tezduyar (5.10): implicit in some cells only.
    Mixed(Rule),
}

pub type CellChoice = Arc<dyn Fn(&CellTraits) -> bool + Send + Sync>;

/// A cell is implicit if any of these says so.
#[derive(Clone)]
pub struct Rule {
    pub chosen: Option<CellChoice>,
    /// Whether the explicit scheme's stability limits are a criterion.
    pub stability: bool,
    /// The jump across a cell, Liou & Tezduyar (5.12), as a fraction of the initial field's range.
    pub jump: Option<f64>,
}

#[derive(Clone)]
pub struct Scheme {
    pub space: Space,
    pub stepping: Stepping,
    pub gamma: f64,
    pub passes: Passes,
    /// Start with a zero rate, instead of the one that satisfies the equations.
    pub start_at_rest: bool,
    /// Without it, the solver is direct.
    pub ebe: Option<ebe::Settings>,
    /// A large implicit step may be solved by iterating, where that is faster than factoring.
    pub may_iterate: bool,
}

impl Space {
    pub fn galerkin_part(&self) -> Self {
        Self { weighting: Weighting::Galerkin, ..*self }
    }
}
