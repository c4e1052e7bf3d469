//! How far round-off in its variables can move an expression: a running error bound, as one more expression.

use super::graph::{Graph, Id, Images, Node};
use super::operation::{Binary, Unary};
use super::scalar::Expression;
use super::symbol::Symbol;

/// The share of a number that is lost in computing it directly, with room for another system's `sin` and `exp`.
pub const LAST_DIGITS: f64 = 1e-14;

/// No manifest can spell a name that starts so.
const PREFIX: &str = "\0round-off of ";

/// The name under which a bound asks for the round-off of `variable`.
pub fn round_off_name(variable: &str) -> String {
    format!("{PREFIX}{variable}")
}

/// The variable whose round-off has this name.
pub fn rounded_variable(name: &str) -> Option<&str> {
    name.strip_prefix(PREFIX)
}

impl Expression {
    /// The bound. It reads this expression's variables, and the round-off of each under its `round_off_name`.
    pub fn round_off(&self) -> Self {
        let mut graph = Graph::default();
        let root = self.copy_into(&mut graph);
        let bound = graph.transform(&[root], |graph, id, bounds| {
            let variable = match graph.as_symbol(id) {
                Some(Symbol::Named(index)) => graph.names[index].clone(),
                Some(symbol) => self.variable_of(symbol),
                None => return graph.bound_of_operation(id, bounds),
            };
            graph.named(&round_off_name(&variable))
        })[0];
        let bound = graph.unary(Unary::Finite, bound);
        self.sibling(&graph, bound)
    }
}

impl Graph {
    /// A jump, such as a comparison, adds nothing: a bound that allowed for it would hide every change.
    fn bound_of_operation(&mut self, id: Id, bounds: &Images) -> Id {
        use Binary::*;
        let inherited = match self.node(id) {
            Node::Select(condition, yes, no) => return self.choose(condition, bounds[yes], bounds[no]),
            Node::Unary(Unary::Negate | Unary::Abs | Unary::Frozen, a) => return bounds[a],
            Node::Binary(operation @ (Min | Max), a, b) => return self.bound_of_choice(operation, [a, b], bounds),
            Node::Constant(_) | Node::Symbol(_) => return Id::ZERO,
            node if node.is_jump() => return Id::ZERO,
            Node::Unary(operation, a) => self.largest_change(id, [a, bounds[a]], |graph, a| graph.unary(operation, a)),
            Node::Binary(Add | Subtract | Hypot, a, b) => self.add(bounds[a], bounds[b]),
            Node::Binary(Multiply, a, b) => {
                let first_order = self.crosswise([a, b], bounds);
                let second_order = self.multiply(bounds[a], bounds[b]);
                self.add(first_order, second_order)
            }
            Node::Binary(Divide, a, b) => {
                let [quotient, divisor] = [id, b].map(|own| self.unary(Unary::Abs, own));
                let numerator = self.sum_of_products([(Id::ONE, bounds[a]), (quotient, bounds[b])]);
                self.divide(numerator, divisor)
            }
            Node::Binary(Atan2, a, b) => {
                let numerator = self.crosswise([a, b], bounds);
                let square = self.sum_of_products([(a, a), (b, b)]);
                self.divide(numerator, square)
            }
            Node::Binary(operation, a, b) => {
                let by_first = self.largest_change(id, [a, bounds[a]], |graph, a| graph.binary(operation, a, b));
                let by_second = self.largest_change(id, [b, bounds[b]], |graph, b| graph.binary(operation, a, b));
                self.add(by_first, by_second)
            }
        };
        let size = self.unary(Unary::Abs, id);
        let own = self.scale(LAST_DIGITS, size);
        self.add(inherited, own)
    }

    /// |a| db + |b| da
    fn crosswise(&mut self, [a, b]: [Id; 2], bounds: &Images) -> Id {
        let [size_a, size_b] = [a, b].map(|own| self.unary(Unary::Abs, own));
        self.sum_of_products([(size_a, bounds[b]), (size_b, bounds[a])])
    }

    /// That of the operand which `min` or `max` takes. Where they tie, it is the greater.
    fn bound_of_choice(&mut self, operation: Binary, [a, b]: [Id; 2], bounds: &Images) -> Id {
        let takes_first = self.binary(if operation == Binary::Min { Binary::Less } else { Binary::Greater }, a, b);
        let of_taken = self.choose(takes_first, bounds[a], bounds[b]);
        let greater = self.binary(Binary::Max, bounds[a], bounds[b]);
        let gap = self.distance(a, b);
        let lead = self.subtract(greater, gap);
        self.binary(Binary::Max, of_taken, lead)
    }

    /// How far `value` moves when its operand moves by `bound` either way. A slope would fail at the root of zero.
    fn largest_change(&mut self, value: Id, [operand, bound]: [Id; 2], apply: impl Fn(&mut Self, Id) -> Id) -> Id {
        if self.is_zero(bound) {
            return Id::ZERO;
        }
        let [above, below] = [Binary::Add, Binary::Subtract].map(|way| {
            let moved = self.binary(way, operand, bound);
            let result = apply(self, moved);
            self.distance(result, value)
        });
        self.binary(Binary::Max, above, below)
    }

    /// |a - b|, or zero where either is undefined.
    fn distance(&mut self, a: Id, b: Id) -> Id {
        let difference = self.binary(Binary::Subtract, a, b);
        let size = self.unary(Unary::Abs, difference);
        self.unary(Unary::Finite, size)
    }
}
