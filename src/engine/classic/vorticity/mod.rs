//! Flow in vorticity and stream function: Liou & Tezduyar 1987, chapter 2, and Pelletier & Camarero 1982.
//!
//! ```text
//! d omega/dt + u . grad omega = viscosity lap omega + curl f,    -lap psi = omega,    u = curl psi
//! ```
//!
//! The vorticity is carried by the scalar transport scheme, so every weighting and solver of that applies. A wall gives
//! psi and its normal derivative, and so the second equation decides the vorticity there (`elliptic`). The two equations
//! are solved together (`coupled`) or in turn, in each pass of a step (`stepper`) or of the steady iteration (`steady`).

mod boundary;
mod coupled;
mod elliptic;
mod equations;
mod fields;
mod limits;
mod start;
mod steady;
mod stepper;

use nalgebra::{Vector2, Vector4};

use super::Grid;
use super::predictor::Evolving;
use super::residual::ResidualCheck;
use super::transport::{Corrector, Partition, TransportScheme};
use crate::engine::models::flow::Problem;
use crate::engine::plane::PlaneMesh;
use crate::engine::plane::element::{Geometry, QuadraturePoint};
use boundary::Boundary;
use coupled::Coupled;
use elliptic::Elliptic;
pub use elliptic::WallFormula;
use fields::Recovered;
pub use limits::obstacle;
use stepper::FactorAge;

pub const FACTS: [&str; 5] = ["unknowns", "stored-numbers", "unconverged-steps", "residual", "equation-residual"];

pub struct VorticityScheme {
    pub transport: TransportScheme,
    pub wall: WallFormula,
    /// Solve for both fields at once. Otherwise each pass solves for the vorticity inside, then for psi and the walls.
    pub coupled: bool,
}

pub struct Vorticity<'a> {
    grid: Grid<'a>,
    mesh: &'a PlaneMesh,
    problem: &'a Problem,
    scheme: &'a VorticityScheme,
    geometry: Vec<Geometry>,
    boundary: Boundary<'a>,
    omega: Evolving,
    psi: Evolving,
    time: f64,
    dt: f64,
    elliptic: Elliptic,
    coupled: Option<Coupled>,
    corrector: Corrector<'a>,
    partition: Option<Partition>,
    /// In each cell, the mean curl of the body force. Empty without one.
    force_curl: Vec<f64>,
    /// The residual of each equation, which a solve replaces by an increment.
    transport_residual: Vec<f64>,
    elliptic_residual: Vec<f64>,
    factor_age: FactorAge,
    /// The vorticity that the data could explain.
    scale: f64,
    corrections: usize,
    unconverged_steps: usize,
    check: ResidualCheck,
    recovered: Option<Recovered>,
}

/// The curl of a stream function with these corner values.
#[inline]
fn velocity(point: &QuadraturePoint, psi: &Vector4<f64>) -> Vector2<f64> {
    let gradient = point.grad * psi;
    Vector2::new(gradient.y, -gradient.x)
}
