//! Given data as functions of position and time.

use std::sync::Arc;

use nalgebra::Vector2;

use super::mesh::Point;

#[derive(Clone)]
pub enum Function {
    Constant(f64),
    Varying { rule: Arc<dyn Fn(Point, f64) -> f64 + Send + Sync>, unsteady: bool },
}

#[derive(Clone)]
pub struct VectorFunction(pub [Function; 2]);

impl Function {
    pub const ZERO: Self = Self::Constant(0.0);

    #[inline]
    pub fn at(&self, point: Point, time: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Varying { rule, .. } => rule(point, time),
        }
    }

    pub fn is_unsteady(&self) -> bool {
        matches!(self, Self::Varying { unsteady: true, .. })
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(value) if *value == 0.0)
    }

    /// The time derivative, by a central difference over a small part of the step `dt`.
    pub fn rate(&self, point: Point, time: f64, dt: f64) -> f64 {
        if !self.is_unsteady() {
            return 0.0;
        }
        let delta = 1e-4 * dt;
        let [before, now, after] = [time - delta, time, time + delta].map(|t| self.at(point, t));
        let (backward, forward) = ((now - before) / delta, (after - now) / delta);
        if time < delta {
            forward
        } else if (forward - backward).abs() <= 0.1 * forward.abs() {
            (forward + backward) / 2.0
        } else {
            // At a jump or a kink the gentler side is the meaningful one.
            if forward.abs() < backward.abs() { forward } else { backward }
        }
    }
}

impl VectorFunction {
    pub const ZERO: Self = Self([Function::ZERO, Function::ZERO]);

    #[inline]
    pub fn at(&self, point: Point, time: f64) -> Vector2<f64> {
        Vector2::new(self.0[0].at(point, time), self.0[1].at(point, time))
    }

    pub fn is_unsteady(&self) -> bool {
        self.0.iter().any(Function::is_unsteady)
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Function::is_zero)
    }
}
