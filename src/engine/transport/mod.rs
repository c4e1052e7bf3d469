//! Advection-diffusion of a scalar, steady or transient, and Burgers' equation.

mod corrector;
mod kernel;
mod partition;
mod scheme;
mod stepper;
mod upwind;

use std::sync::Arc;

use nalgebra::{Matrix2, Vector2};

use super::boundary::{self, Entry};
use super::function::{Function, VectorFunction};
use super::march::{Progress, Time, Watch, march, settle};
use super::mesh::{Mesh, Point};
use super::solution::Solution;
pub use corrector::Corrector;
pub use kernel::{ElementMatrices, Kernel, subtract_action};
pub use partition::{CellTraits, Partition};
pub use scheme::{CellChoice, Rule, Scheme, Space, Stepping, Weighting};
use stepper::Transport;
pub use upwind::{STAGNANT, Tau, UpwindFunction, Upwinding};

pub enum Velocity {
    Given(VectorFunction),
    /// Burgers' equation: the field times this direction.
    Own(Vector2<f64>),
}

pub enum Diffusivity {
    Isotropic(Function),
    Tensor([VectorFunction; 2]),
}

#[derive(Clone)]
pub enum Condition {
    Value(Function),
    /// n . k grad phi: the diffusive flux into the domain, (3.2.12).
    Flux(Function),
}

pub struct Problem {
    pub velocity: Velocity,
    pub diffusivity: Diffusivity,
    pub source: Function,
    pub initial: Function,
    pub boundary: Vec<Entry<Condition>>,
}

impl boundary::Condition for Condition {
    fn is_essential(&self) -> bool {
        matches!(self, Self::Value(_))
    }
}

impl Diffusivity {
    #[inline]
    pub fn at(&self, point: Point, time: f64) -> Matrix2<f64> {
        match self {
            Self::Isotropic(k) => Matrix2::identity() * k.at(point, time),
            Self::Tensor(rows) => Matrix2::from_rows(&rows.each_ref().map(|row| row.at(point, time).transpose())),
        }
    }

    fn is_unsteady(&self) -> bool {
        match self {
            Self::Isotropic(k) => k.is_unsteady(),
            Self::Tensor(rows) => rows.iter().any(VectorFunction::is_unsteady),
        }
    }
}

/// The method's own history columns.
pub fn columns(scheme: &Scheme) -> Vec<&'static str> {
    [Corrector::columns(scheme), vec!["corrections"]].concat()
}

pub const FACTS: [&str; 3] = ["unknowns", "stored-numbers", "unconverged-steps"];

pub fn solve(
    mesh: &Arc<Mesh>,
    problem: &Problem,
    scheme: &Scheme,
    time: Option<&Time>,
    watch: &Watch,
    progress: Progress,
) -> Solution {
    let mut transport = Transport::new(mesh, problem, scheme);
    match time {
        Some(time) => march(&mut transport, mesh, time, watch, progress),
        None => transport.solve_steady().map_or_else(Solution::failed, |()| settle(&mut transport, mesh, watch)),
    }
}
