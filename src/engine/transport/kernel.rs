//! The element integrals of advection-diffusion, Brooks & Hughes (3.2.17), under each weighting.

use nalgebra::{Matrix2, Matrix2x4, Matrix4, Vector2, Vector4};

use super::scheme::{Space, Weighting};
use super::upwind::{Strength, diffusivity_along};
use crate::engine::element::{GAUSS, Geometry, Sample, Shape};
use crate::engine::mesh::{Cell, Point};

#[derive(Clone, Copy)]
pub struct ElementMatrices {
    pub mass: Matrix4<f64>,
    /// Advection and diffusion.
    pub stiffness: Matrix4<f64>,
}

impl ElementMatrices {
    /// M + gamma dt C, (4.2.9).
    #[inline]
    pub fn effective(&self, gamma_dt: f64) -> Matrix4<f64> {
        self.mass + self.stiffness * gamma_dt
    }
}

/// residual -= M rate + C value, (4.2.6), cell by cell.
pub fn subtract_action(
    cells: &[Cell],
    matrices: &[ElementMatrices],
    rate: &[f64],
    value: &[f64],
    residual: &mut [f64],
) {
    for (cell, element) in cells.iter().zip(matrices) {
        cell.scatter_add(&-(element.mass * cell.gather(rate) + element.stiffness * cell.gather(value)), residual);
    }
}

pub struct Kernel<'a, U, K> {
    space: &'a Space,
    geometry: &'a Geometry,
    velocity: U,
    diffusivity: K,
    strength: Option<Strength>,
    /// Corner velocities for the weight, where it is not to follow the advecting ones.
    wind: Option<&'a Matrix2x4<f64>>,
}

impl<'a, U: Fn(&Sample) -> Vector2<f64>, K: Fn(&Sample) -> Matrix2<f64>> Kernel<'a, U, K> {
    pub fn new(space: &'a Space, geometry: &'a Geometry, velocity: U, diffusivity: K, dt: f64) -> Self {
        let has_tau = matches!(
            space.weighting,
            Weighting::Supg | Weighting::StreamlineDiffusion | Weighting::ArtificialDiffusion
        );
        let centre = &geometry.centre;
        let strength =
            has_tau.then(|| Strength::new(space.upwinding, geometry, velocity(centre), diffusivity(centre), dt));
        Self { space, geometry, velocity, diffusivity, strength, wind: None }
    }

    /// Takes the upwind weight from other velocities, which the weighted residual method leaves free.
    pub fn upwinded_by(mut self, wind: &'a Matrix2x4<f64>, dt: f64) -> Self {
        let centre = &self.geometry.centre;
        self.strength = self.strength.map(|_| {
            Strength::new(self.space.upwinding, self.geometry, wind * centre.n, (self.diffusivity)(centre), dt)
        });
        Self { wind: Some(wind), ..self }
    }

    pub fn matrices(&self) -> ElementMatrices {
        let Space { weighting, one_point_advection, mass_spread, .. } = *self.space;
        let (mut mass, mut stiffness) = (Matrix4::zeros(), self.special_advection().unwrap_or_else(Matrix4::zeros));
        let is_weighted = matches!(
            weighting,
            Weighting::Galerkin | Weighting::ArtificialDiffusion | Weighting::StreamlineDiffusion | Weighting::Supg
        );
        let centre = &self.geometry.centre;
        let mut isotropic = Matrix2::zeros();
        if weighting == Weighting::ArtificialDiffusion {
            let u = (self.velocity)(centre);
            isotropic = Matrix2::identity() * self.tau(centre, u) * u.norm_squared();
        }
        for point in self.geometry.gauss() {
            let (weight, advection) = self.streamline_weight(point);
            stiffness += point.grad.transpose() * (((self.diffusivity)(point) + isotropic) * point.weight * point.grad);
            if is_weighted && !one_point_advection {
                stiffness += (weight * point.weight) * advection.transpose();
            }
            if mass_spread == GAUSS {
                mass +=
                    (if weighting == Weighting::Supg { weight } else { point.n } * point.weight) * point.n.transpose();
            }
        }
        if is_weighted && one_point_advection {
            let (weight, advection) = self.streamline_weight(centre);
            stiffness += (weight * centre.weight) * advection.transpose();
        }
        if mass_spread != GAUSS {
            mass = self
                .geometry
                .element
                .rule(mass_spread)
                .map(|point| self.weight(&point) * point.n.transpose() * point.weight)
                .sum();
        }
        ElementMatrices { mass, stiffness }
    }

    /// M rate + C value, without forming the matrices where the weighting allows.
    #[inline]
    pub fn action(&self, rate: &Vector4<f64>, value: &Vector4<f64>) -> Vector4<f64> {
        let Space { weighting, one_point_advection, mass_spread, .. } = *self.space;
        if !matches!(weighting, Weighting::Galerkin | Weighting::Supg) || one_point_advection || mass_spread != GAUSS {
            let ElementMatrices { mass, stiffness } = self.matrices();
            return mass * rate + stiffness * value;
        }
        let mut action = Vector4::zeros();
        for point in self.geometry.gauss() {
            let (weight, advection) = self.streamline_weight(point);
            let diffusion = point.along((self.diffusivity)(point) * (point.grad * value));
            action += (weight * (point.n.dot(rate) + advection.dot(value)) + diffusion) * point.weight;
        }
        action
    }

    /// The source, weighted and sampled like the time derivative.
    pub fn load(&self, source: impl Fn(Point) -> f64) -> Vector4<f64> {
        let rule = self.geometry.element.rule(self.space.mass_spread);
        rule.map(|point| self.weight(&point) * (source(point.x) * point.weight)).sum()
    }

    /// The weighting functions of the time derivative and the source.
    pub fn weight(&self, point: &Sample) -> Vector4<f64> {
        if self.space.weighting == Weighting::Supg { self.streamline_weight(point).0 } else { point.n }
    }

    #[inline]
    fn tau(&self, point: &Sample, u: Vector2<f64>) -> f64 {
        self.strength.as_ref().map_or(0.0, |strength| strength.tau(point, u))
    }

    /// The weighting functions of the advection term, (3.2.24), and u . grad N.
    #[inline]
    fn streamline_weight(&self, point: &Sample) -> (Vector4<f64>, Vector4<f64>) {
        let u = (self.velocity)(point);
        let advection = point.along(u);
        match self.space.weighting {
            Weighting::Supg | Weighting::StreamlineDiffusion => match self.wind.map(|wind| wind * point.n) {
                None => (point.n + advection * self.tau(point, u), advection),
                Some(wind) => (point.n + point.along(wind) * self.tau(point, wind), advection),
            },
            _ => (point.n, advection),
        }
    }

    /// The advection matrix of the schemes that upwind without a weighting function.
    fn special_advection(&self) -> Option<Matrix4<f64>> {
        let Geometry { element, centre, .. } = self.geometry;
        let function = self.space.upwinding.function;
        let local = match (self.space.weighting, element.shape) {
            (Weighting::FullUpwind, _) => return Some(self.donor_cell()),
            (Weighting::QuadratureUpwind, Shape::Triangle) | (Weighting::StreamlineQuadrature, _) => {
                self.streamline_point()
            }
            (Weighting::QuadratureUpwind, _) => {
                let (u, k) = ((self.velocity)(centre), (self.diffusivity)(centre));
                Point::from(element.axes()?.map(|h| function.along(h, u, &k)))
            }
            _ => return None,
        };
        let point = element.at(local);
        Some(point.n * point.along((self.velocity)(centre)).transpose() * centre.weight)
    }

    /// Pelletier & Camarero's point: from the centre O towards B, where the streamline leaves the element downstream.
    fn streamline_point(&self) -> Point {
        let Geometry { element, centre, .. } = self.geometry;
        let (u, origin) = ((self.velocity)(centre), element.shape.point(0, 0.0));
        let Some(direction) =
            element.jacobian(origin).try_inverse().map(|inverse| inverse * u).filter(|d| d.amax() > 1e-150)
        else {
            return origin;
        };
        let time_to_b = if element.shape == Shape::Triangle {
            -1.0 / (3.0 * centre.along(u).min())
        } else {
            1.0 / direction.amax()
        };
        let share = self
            .space
            .upwinding
            .function
            .of(u.norm_squared() * time_to_b, diffusivity_along(u, &(self.diffusivity)(centre)));
        origin + direction * (time_to_b * share)
    }

    /// Nodal quadrature, plus the least diffusion that leaves no node depending on one downstream.
    /// On lines and rectangles this is the upwind difference stencil, (2.2.1).
    fn donor_cell(&self) -> Matrix4<f64> {
        let term = |point: Sample| point.n * point.along((self.velocity)(&point)).transpose() * point.weight;
        let central: Matrix4<f64> = self.geometry.element.rule(1.0).map(term).sum();
        let diffusion =
            Matrix4::from_fn(|a, b| if a == b { 0.0 } else { central[(a, b)].max(central[(b, a)]).max(0.0) });
        central - diffusion + Matrix4::from_diagonal(&diffusion.column_sum())
    }
}
