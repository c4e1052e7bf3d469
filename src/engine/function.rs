//! Given data as functions of position and time.

use nalgebra::Vector2;

use super::element::Position;
use crate::expression::{Expression, Graph, Id, Poles, Source, Symbol};

const ARGUMENTS: [&str; 7] = ["x", "y", "z", "t", "normal.x", "normal.y", "normal.z"];

#[derive(Clone)]
pub enum Function {
    Constant(f64),
    Varying { rule: Expression, unsteady: bool },
}

/// The components that the dimension lacks are zero.
#[derive(Clone)]
pub struct VectorFunction(pub [Function; 3]);

impl Function {
    pub const ZERO: Self = Self::Constant(0.0);

    /// `root` reads nothing but the position, the time and, on a boundary, its normal.
    pub fn new(graph: &Graph, root: Id) -> Self {
        let name_of = |symbol: Symbol| {
            let argument = match symbol {
                Symbol::Normal(axis) => 4 + axis,
                _ => (0..3).find(|&axis| symbol == Symbol::of(Source::Position(axis))).unwrap_or(3),
            };
            ARGUMENTS[argument].to_owned()
        };
        let expression = Expression::new(graph, root, Vec::new(), name_of);
        match expression.constant() {
            Some(value) => Self::Constant(value),
            None => Self::Varying { unsteady: expression.uses("t"), rule: expression.with_arguments(&ARGUMENTS) },
        }
    }

    #[inline]
    pub fn value(&self, position: Position, time: f64) -> f64 {
        self.on_boundary(position, Position::repeat(f64::NAN), time)
    }

    /// Where the outward unit normal is `normal`.
    #[inline]
    pub fn on_boundary(&self, position: Position, normal: Position, time: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Varying { rule, .. } => {
                rule.evaluate(&[position.x, position.y, position.z, time, normal.x, normal.y, normal.z])
            }
        }
    }

    /// At a point of the plane.
    #[inline]
    pub fn at(&self, point: Vector2<f64>, time: f64) -> f64 {
        self.value(point.push(0.0), time)
    }

    /// Adds it to a graph.
    pub fn copy_into(&self, graph: &mut Graph) -> Id {
        match self {
            Self::Constant(value) => graph.constant(*value),
            Self::Varying { rule, .. } => rule.copy_into(graph),
        }
    }

    /// The sum of the derivatives of these functions, each along its axis and with its sign.
    pub fn sum_of_slopes(terms: &[(f64, &Self, usize)]) -> Self {
        let mut graph = Graph::default();
        let mut sum = Id::ZERO;
        for &(sign, function, axis) in terms {
            if let Self::Varying { rule, .. } = function {
                let root = rule.copy_into(&mut graph);
                let slope = graph.partial(&[root], axis, Poles::Zeroed)[0];
                let signed = graph.scale(sign, slope);
                sum = graph.add(sum, signed);
            }
        }
        Self::new(&graph, sum)
    }

    pub fn is_unsteady(&self) -> bool {
        matches!(self, Self::Varying { unsteady: true, .. })
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(value) if *value == 0.0)
    }

    /// The time derivative, by a central difference over a small part of the step `dt`.
    pub fn rate(&self, point: Vector2<f64>, time: f64, dt: f64) -> f64 {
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
            // At a jump or a kink, take the smaller of the two one-sided differences.
            if forward.abs() < backward.abs() { forward } else { backward }
        }
    }
}

impl VectorFunction {
    pub const ZERO: Self = Self([Function::ZERO, Function::ZERO, Function::ZERO]);

    pub fn new(components: impl IntoIterator<Item = Function>) -> Self {
        let mut components = components.into_iter();
        Self(std::array::from_fn(|_| components.next().unwrap_or(Function::ZERO)))
    }

    pub fn value(&self, position: Position, time: f64) -> Position {
        Position::from_fn(|axis, _| self.0[axis].value(position, time))
    }

    /// Its two components in the plane.
    pub fn in_plane(&self) -> [&Function; 2] {
        [&self.0[0], &self.0[1]]
    }

    /// At a point of the plane.
    #[inline]
    pub fn at(&self, point: Vector2<f64>, time: f64) -> Vector2<f64> {
        Vector2::new(self.0[0].at(point, time), self.0[1].at(point, time))
    }

    pub fn is_unsteady(&self) -> bool {
        self.0.iter().any(Function::is_unsteady)
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Function::is_zero)
    }
}
