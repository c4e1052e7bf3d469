//! The Galerkin form of Navier-Stokes on one Q2/Q1 or P2/P1 cell.

use nalgebra::{Matrix2, SMatrix, Vector2, Vector4};

use crate::engine::element::quadratic::{self, Gradients, Values};
use crate::engine::flow::Problem;
use crate::engine::mesh::{Parent, Point};

/// Nine values of u, nine of v, then four of p.
pub const SLOTS: usize = 22;
pub const PRESSURE: usize = 18;
pub type Local = SMatrix<f64, SLOTS, 1>;
pub type Tangent = SMatrix<f64, SLOTS, SLOTS>;
/// A vector at each of the nine nodes.
pub type Nodal = SMatrix<f64, 2, 9>;

pub struct QuadraturePoint {
    pub x: Point,
    pub n: Values,
    pub grad: Gradients,
    /// The pressure's shape functions.
    pub q: Vector4<f64>,
    pub weight: f64,
}

pub fn points(parent: &Parent, nodes: &[Point]) -> Vec<QuadraturePoint> {
    let point = |&(local, weight): &(Point, f64)| {
        let sample = quadratic::sample(parent, nodes, local);
        QuadraturePoint {
            x: sample.x,
            n: sample.n,
            grad: sample.grad,
            q: parent.shape.values(local),
            weight: weight * sample.jacobian,
        }
    };
    quadratic::rule(parent.shape).iter().map(point).collect()
}

/// The equations at one instant, with du/dt = `per_time` u + `history`.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub problem: &'a Problem,
    /// Continuation raises it above the problem's.
    pub viscosity: f64,
    pub inertia: f64,
    pub per_time: f64,
    pub time: f64,
    /// The uniform divergence that takes up the boundary data's discrete net flux in a closed box.
    pub expansion: f64,
}

impl Form<'_> {
    #[inline(always)]
    pub fn residual(
        &self,
        points: &[QuadraturePoint],
        u: &Nodal,
        history: &Nodal,
        p: &Vector4<f64>,
    ) -> (Nodal, Vector4<f64>) {
        let (mut momentum, mut continuity, rate) = (Nodal::zeros(), Vector4::zeros(), u * self.per_time + history);
        for point in points {
            let gradient: Matrix2<f64> = (0..9).map(|a| u.column(a) * point.grad.column(a).transpose()).sum();
            let [velocity, rate] =
                [u, &rate].map(|field| (0..9).map(|a| field.column(a) * point.n[a]).sum::<Vector2<f64>>());
            let acceleration = (rate + gradient * velocity * self.inertia
                - self.problem.body_force.at(point.x, self.time))
                * point.weight;
            let strain = if self.problem.full_stress { gradient + gradient.transpose() } else { gradient };
            let stress = (strain * self.viscosity - Matrix2::identity() * point.q.dot(p)) * point.weight;
            for a in 0..9 {
                momentum
                    .set_column(a, &(momentum.column(a) + acceleration * point.n[a] + stress * point.grad.column(a)));
            }
            continuity -= point.q * ((gradient.trace() - self.expansion) * point.weight);
        }
        (momentum, continuity)
    }

    #[inline(always)]
    pub fn tangent(&self, points: &[QuadraturePoint], u: &Nodal, count: usize) -> Tangent {
        let mut tangent = Tangent::zeros();
        let transposed = if self.problem.full_stress { self.viscosity } else { 0.0 };
        for point in points {
            let QuadraturePoint { n, q, weight, .. } = point;
            let grad: [Values; 2] = [0, 1].map(|axis| point.grad.row(axis).transpose());
            let (velocity, gradient) =
                (u * n * self.inertia, Matrix2::from_fn(|i, j| u.row(i).transpose().dot(&grad[j])) * self.inertia);
            for b in 0..count {
                let carried = self.per_time * n[b] + velocity.x * grad[0][b] + velocity.y * grad[1][b];
                let alike = n * carried + (grad[0] * grad[0][b] + grad[1] * grad[1][b]) * self.viscosity;
                for (i, j) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                    let column = n * (gradient[(i, j)] * n[b])
                        + grad[j] * (transposed * grad[i][b])
                        + if i == j { alike } else { Values::zeros() };
                    let mut block = tangent.fixed_view_mut::<9, 1>(9 * i, 9 * j + b);
                    block += column * *weight;
                }
            }
            for (i, c) in (0..2).flat_map(|i| (0..4).map(move |c| (i, c))) {
                let mut block = tangent.fixed_view_mut::<9, 1>(9 * i, PRESSURE + c);
                block -= grad[i] * (q[c] * weight);
            }
        }
        let coupling = tangent.fixed_view::<18, 4>(0, PRESSURE).transpose();
        tangent.fixed_view_mut::<4, 18>(PRESSURE, 0).copy_from(&coupling);
        tangent
    }
}
