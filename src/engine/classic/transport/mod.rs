//! Advection-diffusion of a scalar, steady or transient, and Burgers' equation: Brooks & Hughes 1982, sections 3 and 4.
//!
//! The equation is d phi/dt + u . grad phi - div(k grad phi) = f. Weighted (`kernel`), it is M a + C phi = F, where a is
//! the rate of phi. Each step (`stepper`) then
//!
//! 1. predicts phi from the last rate,
//! 2. forms the residual F - M a - C phi,
//! 3. solves M* for an increment of the rate (`corrector`), and corrects phi and a by it,
//!
//! and repeats the last two for so many passes. M* is M + gamma dt C in an implicit cell, and the lumped mass in an explicit one.

mod corrector;
mod kernel;
mod partition;
mod scheme;
mod stepper;
mod upwind;

use nalgebra::{Matrix2, Vector2};

use crate::engine::function::{Function, VectorFunction};
use crate::engine::models::transport::Condition;
use crate::engine::plane::Point;
use crate::engine::space::boundary::Entry;
pub use corrector::Corrector;
pub use kernel::{ElementMatrices, Kernel, subtract_action};
pub use partition::Partition;
pub use scheme::{CellChoice, CellTraits, Discretisation, Rule, StabilityLimits, Stepping, TransportScheme, Weighting};
pub use stepper::Transport;
pub use upwind::{STAGNANT, Tau, UpwindFunction, Upwinding};

pub const FACTS: [&str; 4] = ["unknowns", "stored-numbers", "unconverged-steps", "residual"];

pub enum Velocity {
    Given(VectorFunction),
    /// Burgers' equation: the field times this direction.
    Own(Vector2<f64>),
}

pub enum Diffusivity {
    Isotropic(Function),
    Tensor(Box<[VectorFunction; 2]>),
}

pub struct Problem {
    pub velocity: Velocity,
    pub diffusivity: Diffusivity,
    pub source: Function,
    pub initial: Function,
    pub boundary: Vec<Entry<Condition>>,
}

impl Diffusivity {
    #[inline]
    pub fn at(&self, point: Point, time: f64) -> Matrix2<f64> {
        match self {
            Self::Isotropic(k) => Matrix2::identity() * k.at(point, time),
            Self::Tensor(rows) => Matrix2::from_rows(&rows.each_ref().map(|row| row.at(point, time).transpose())),
        }
    }

    /// The vector whose product with grad phi is what a varying k adds to div(k grad phi).
    fn divergence(&self) -> VectorFunction {
        VectorFunction::new([0, 1].map(|column| match self {
            Self::Isotropic(k) => Function::sum_of_slopes(&[(1.0, k, column)]),
            Self::Tensor(rows) => Function::sum_of_slopes(&[0, 1].map(|row| (1.0, &rows[row].0[column], row))),
        }))
    }

    fn is_unsteady(&self) -> bool {
        match self {
            Self::Isotropic(k) => k.is_unsteady(),
            Self::Tensor(rows) => rows.iter().any(VectorFunction::is_unsteady),
        }
    }
}

impl TransportScheme {
    /// The method's own history columns.
    pub fn columns(&self) -> Vec<&'static str> {
        [Corrector::columns(self), vec!["corrections"]].concat()
    }
}
