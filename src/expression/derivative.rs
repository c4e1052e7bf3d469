//! Derivatives of a graph, as new nodes of the same graph: in space, in time, and by the unknowns.

use super::graph::{Graph, Id, Images, Node};
use super::operation::{Binary, Unary};
use super::symbol::{Role, Source, Symbol, Varying};

/// What a derivative is at a point where it is unbounded, as that of sqrt(x) is at 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Poles {
    /// Not finite. That is the rule for every value that a user can see.
    Kept,
    /// Zero. That suits a tangent, which need not be exact, and a term, to whose integral one point adds nothing.
    Zeroed,
}

impl Graph {
    /// The derivatives of the roots, given those of the symbols. Poles are zeroed.
    pub fn differentiate(&mut self, roots: &[Id], of_symbol: impl FnMut(&mut Self, Symbol) -> Id) -> Vec<Id> {
        self.derivatives(roots, Poles::Zeroed, of_symbol)
    }

    /// The derivatives by one symbol, with all the others held.
    pub fn by_symbol(&mut self, roots: &[Id], varied: Symbol) -> Vec<Id> {
        self.differentiate(roots, |_, symbol| if symbol == varied { Id::ONE } else { Id::ZERO })
    }

    fn derivatives(
        &mut self,
        roots: &[Id],
        poles: Poles,
        mut of_symbol: impl FnMut(&mut Self, Symbol) -> Id,
    ) -> Vec<Id> {
        self.transform(roots, |graph, id, slopes| match graph.node(id) {
            Node::Symbol(symbol) => of_symbol(graph, symbol),
            _ => graph.chain_rule(id, slopes, poles),
        })
    }

    /// The derivatives along an axis of space, within a cell.
    pub fn partial(&mut self, roots: &[Id], axis: usize, poles: Poles) -> Vec<Id> {
        self.derivatives(roots, poles, |graph, symbol| match symbol {
            Symbol::Varying(Varying { at_centre: true, .. }) => Id::ZERO,
            Symbol::Varying(Varying { source: Source::Position(own), .. }) => graph.constant(f64::from(own == axis)),
            Symbol::Varying(Varying { source, derivative, .. }) => {
                graph.symbol(Symbol::derivative_of(source, derivative.along(axis)))
            }
            _ => Id::ZERO,
        })
    }

    /// The derivatives in time. The fields stand still unless `fields_change`.
    pub fn time_derivative(&mut self, roots: &[Id], fields_change: bool, poles: Poles) -> Vec<Id> {
        self.derivatives(roots, poles, |graph, symbol| match symbol {
            Symbol::Time => Id::ONE,
            _ if fields_change && symbol.role() == Some(Role::Value) => graph.symbol(symbol.in_role(Role::Rate)),
            _ => Id::ZERO,
        })
    }

    /// Newton's tangent, in the direction that `seed` gives to each symbol. What is `frozen` is left out.
    pub fn tangent(&mut self, roots: &[Id], mut seed: impl FnMut(&mut Self, Symbol) -> Id) -> Vec<Id> {
        self.transform(roots, |graph, id, slopes| match graph.node(id) {
            Node::Symbol(symbol) => seed(graph, symbol),
            Node::Unary(Unary::Frozen, _) => Id::ZERO,
            _ => graph.chain_rule(id, slopes, Poles::Zeroed),
        })
    }

    fn chain_rule(&mut self, id: Id, slopes: &Images, poles: Poles) -> Id {
        let node = self.node(id);
        if node.operands().all(|operand| self.is_zero(slopes[operand])) {
            return Id::ZERO;
        }
        match node {
            Node::Constant(_) | Node::Symbol(_) => Id::ZERO,
            Node::Unary(Unary::Negate, a) => self.negate(slopes[a]),
            Node::Unary(Unary::Frozen, a) => self.unary(Unary::Frozen, slopes[a]),
            Node::Unary(operation, a) => {
                let outer = self.unary_slope(operation, a, id, poles);
                self.multiply(outer, slopes[a])
            }
            Node::Binary(operation, a, b) => self.binary_slope(operation, [a, b], [slopes[a], slopes[b]], id, poles),
            Node::Select(condition, yes, no) => self.choose(condition, slopes[yes], slopes[no]),
        }
    }

    fn at_poles(&mut self, slope: Id, poles: Poles) -> Id {
        if poles == Poles::Zeroed { self.unary(Unary::Bounded, slope) } else { slope }
    }

    fn ratio(&mut self, numerator: f64, denominator: Id, poles: Poles) -> Id {
        let numerator = self.constant(numerator);
        let ratio = self.divide(numerator, denominator);
        self.at_poles(ratio, poles)
    }

    /// Its root is a norm, which has a kink at zero and no pole. The slope there is 0, the mean of all sides'.
    fn is_sum_of_squares(&self, id: Id) -> bool {
        let mut pending = vec![id];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(part) = pending.pop() {
            match self.node(part) {
                _ if !seen.insert(part) => {}
                Node::Binary(Binary::Add, a, b) => pending.extend([a, b]),
                Node::Binary(Binary::Multiply, a, b) if a == b => {}
                Node::Binary(Binary::Power, _, exponent) if self.as_constant(exponent) == Some(2.0) => {}
                _ => return false,
            }
        }
        true
    }

    /// `constant + sign a^2`
    fn with_square(&mut self, constant: f64, sign: f64, a: Id) -> Id {
        let square = self.multiply(a, a);
        let signed = self.scale(sign, square);
        let constant = self.constant(constant);
        self.add(constant, signed)
    }

    /// `numerator / sqrt(constant + sign a^2)`
    fn over_root(&mut self, numerator: f64, constant: f64, sign: f64, a: Id, poles: Poles) -> Id {
        let radicand = self.with_square(constant, sign, a);
        let root = self.unary(Unary::Sqrt, radicand);
        self.ratio(numerator, root, poles)
    }

    /// The slope of a function at `a`, where it has the value `value`.
    fn unary_slope(&mut self, operation: Unary, a: Id, value: Id, poles: Poles) -> Id {
        use Unary::*;
        match operation {
            // 0 / a is zero everywhere but at the jump.
            Sign if poles == Poles::Kept => self.binary(Binary::Divide, Id::ZERO, a),
            Sign | Floor | Not => Id::ZERO,
            Frozen | Bounded | Finite => Id::ONE,
            Negate => self.constant(-1.0),
            Abs => self.unary(Sign, a),
            Sqrt if self.is_sum_of_squares(a) => self.ratio(0.5, value, Poles::Zeroed),
            Sqrt => self.ratio(0.5, value, poles),
            Exp => value,
            Ln => self.divide(Id::ONE, a),
            Log10 => self.ratio(std::f64::consts::LOG10_E, a, poles),
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.negate(sine)
            }
            Tan => self.with_square(1.0, 1.0, value),
            Asin => self.over_root(1.0, 1.0, -1.0, a, poles),
            Acos => self.over_root(-1.0, 1.0, -1.0, a, poles),
            Asinh => self.over_root(1.0, 1.0, 1.0, a, poles),
            Acosh => self.over_root(1.0, -1.0, 1.0, a, poles),
            Atan | Atanh => {
                let denominator = self.with_square(1.0, if operation == Atan { 1.0 } else { -1.0 }, a);
                self.ratio(1.0, denominator, poles)
            }
            Sinh => self.unary(Cosh, a),
            Cosh => self.unary(Sinh, a),
            Tanh | Coth => self.with_square(1.0, -1.0, value),
            Erf => {
                let exponent = self.with_square(0.0, -1.0, a);
                let bell = self.unary(Exp, exponent);
                self.scale(std::f64::consts::FRAC_2_SQRT_PI, bell)
            }
            Langevin => self.unary(LangevinSlope, a),
            LangevinSlope => self.langevin_curvature(a, value),
        }
    }

    /// L' = 1 - L^2 - 2 L / a, so L'' = -2 L L' - 2 (L' - L / a) / a.
    fn langevin_curvature(&mut self, a: Id, slope: Id) -> Id {
        let value = self.unary(Unary::Langevin, a);
        let inverse = self.ratio(1.0, a, Poles::Zeroed);
        let secant = self.multiply(value, inverse);
        let excess = self.subtract(slope, secant);
        let half = self.sum_of_products([(value, slope), (excess, inverse)]);
        self.scale(-2.0, half)
    }

    fn binary_slope(&mut self, operation: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2], value: Id, poles: Poles) -> Id {
        use Binary::*;
        match operation {
            Less | AtMost | Greater | AtLeast | Equal | Unequal | And | Or => Id::ZERO,
            Add => self.add(da, db),
            Subtract => self.subtract(da, db),
            Multiply => self.sum_of_products([(da, b), (a, db)]),
            Divide => {
                let shrinking = self.multiply(value, db);
                let numerator = self.subtract(da, shrinking);
                self.divide(numerator, b)
            }
            Power => self.power_slope([a, b], [da, db], value, poles),
            Min | Max => {
                let takes_first = self.binary(if operation == Min { AtMost } else { AtLeast }, a, b);
                self.choose(takes_first, da, db)
            }
            Hypot => {
                let inverse = self.ratio(1.0, value, Poles::Zeroed);
                let numerator = self.sum_of_products([(a, da), (b, db)]);
                self.multiply(inverse, numerator)
            }
            Atan2 => {
                let square = self.sum_of_products([(a, a), (b, b)]);
                let inverse = self.ratio(1.0, square, poles);
                let minus_a = self.negate(a);
                let numerator = self.sum_of_products([(b, da), (minus_a, db)]);
                self.multiply(inverse, numerator)
            }
        }
    }

    /// b a^(b - 1) da + a^b ln a db
    fn power_slope(&mut self, [a, b]: [Id; 2], [da, db]: [Id; 2], value: Id, poles: Poles) -> Id {
        let lowered = self.subtract(b, Id::ONE);
        let mut power = self.binary(Binary::Power, a, lowered);
        if self.as_constant(lowered).is_none_or(|exponent| exponent < 0.0) {
            power = self.at_poles(power, poles);
        }
        let by_base = self.multiply(b, power);
        let logarithm = self.unary(Unary::Ln, a);
        let logarithm = self.unary(Unary::Bounded, logarithm);
        let by_exponent = self.multiply(value, logarithm);
        self.sum_of_products([(by_base, da), (by_exponent, db)])
    }
}
