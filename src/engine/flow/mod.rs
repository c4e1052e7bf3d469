//! Incompressible flow. The problem is stated once, whichever method solves it.

mod recovery;
pub mod staggered;
mod surface;
pub mod taylor_hood;
mod walls;

use super::boundary::{self, Entry};
use super::function::{Function, VectorFunction};
pub use recovery::{Recovery, remove_mean};
pub use surface::Surface;
pub use walls::{Constraint, Walls, check_net_flux};

/// Velocities this many times those that the data could explain mean a blow-up.
pub const RUNAWAY: f64 = 1e3;

#[derive(Clone)]
pub enum Kind {
    Velocity(VectorFunction),
    /// No flow through the boundary, and no stress along it.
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
    pub viscosity: f64,
    /// 1 for Navier-Stokes and 0 for Stokes; the Reynolds number where time is in viscous units.
    pub inertia: f64,
    pub initial: VectorFunction,
    pub initial_vorticity: Option<Function>,
    pub body_force: VectorFunction,
    pub nodal_forces: Vec<(usize, VectorFunction)>,
    pub boundary: Vec<Entry<Condition>>,
    /// Tractions are those of the full stress, instead of viscosity du/dn - p n.
    pub full_stress: bool,
}

/// One vector of nodal values for each component.
pub type Components = [Vec<f64>; 2];

pub fn zeros(count: usize) -> Components {
    [vec![0.0; count], vec![0.0; count]]
}

#[inline]
pub fn vector_at<V: AsRef<[f64]>>(field: &[V; 2], node: usize) -> nalgebra::Vector2<f64> {
    nalgebra::Vector2::new(field[0].as_ref()[node], field[1].as_ref()[node])
}

#[inline]
pub fn set_vector<V: AsMut<[f64]>>(field: &mut [V; 2], node: usize, value: nalgebra::Vector2<f64>) {
    (field[0].as_mut()[node], field[1].as_mut()[node]) = (value.x, value.y);
}

#[inline]
pub fn add_vector(field: &mut Components, node: usize, value: nalgebra::Vector2<f64>) {
    field[0][node] += value.x;
    field[1][node] += value.y;
}

impl Problem {
    /// The stress whose normal part a traction prescribes. `gradient[(i, j)]` is d u_i / d x_j.
    pub fn stress(&self, gradient: &nalgebra::Matrix2<f64>, pressure: f64) -> nalgebra::Matrix2<f64> {
        (if self.full_stress { gradient + gradient.transpose() } else { *gradient }) * self.viscosity
            - nalgebra::Matrix2::identity() * pressure
    }
}
