//! Incompressible flow. The problem is stated once, whichever method solves it.

use crate::engine::function::{Function, VectorFunction};
use crate::engine::space::boundary::{self, Entry};
use crate::expression::Expression;

#[derive(Clone)]
pub enum Kind {
    Velocity(VectorFunction),
    /// No flow through the boundary, and no shear stress along it.
    Slip,
    Traction(VectorFunction),
    /// Only `psi` and `omega` are given.
    Stream,
}

#[derive(Clone)]
pub struct Condition {
    pub kind: Kind,
    /// For the vorticity method, in place of what it would derive.
    pub psi: Option<Function>,
    pub omega: Option<Function>,
}

impl boundary::Condition for Condition {
    fn is_essential(&self) -> bool {
        !matches!(self.kind, Kind::Traction(_))
    }
}

/// du/dt + inertia u . grad u = -grad p + viscosity lap u + f, at unit density.
pub struct Problem {
    /// NaN if it varies.
    pub viscosity: f64,
    /// A viscosity that varies, in the symbols of the flow's form.
    pub viscosity_law: Option<Expression>,
    /// 1 for Navier-Stokes and 0 for Stokes; the Reynolds number where time is in viscous units.
    pub inertia: f64,
    pub initial: VectorFunction,
    pub initial_vorticity: Option<Function>,
    pub body_force: VectorFunction,
    pub nodal_forces: Vec<(usize, VectorFunction)>,
    pub boundary: Vec<Entry<Condition>>,
    /// Tractions are those of the full stress, instead of viscosity du/dn - p n.
    pub full_stress: bool,
    /// An open boundary takes out the kinetic energy of whatever flows in through it.
    pub damps_backflow: bool,
    /// That of a manufactured solution, which gives a closed box its level.
    pub exact_pressure: Option<Function>,
}

impl Problem {
    /// Whether the viscous term is that of the full stress, and not the Laplacian.
    pub fn has_stress_form(&self) -> bool {
        self.full_stress || self.viscosity_law.is_some()
    }

    /// The kind of condition that an entry sets.
    pub fn kind(&self, owner: Option<usize>) -> Option<&Kind> {
        owner.map(|entry| &self.boundary[entry].condition.kind)
    }
}

/// The fields of a flow in the plane, in their order.
#[derive(Clone, Copy, PartialEq)]
pub enum PlaneField {
    U,
    V,
    P,
    Psi,
    Omega,
}

impl PlaneField {
    pub const ALL: [Self; 5] = [Self::U, Self::V, Self::P, Self::Psi, Self::Omega];
    pub const NAMES: [&str; 5] = ["u", "v", "p", "psi", "omega"];
}
