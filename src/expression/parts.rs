//! An expression as a sum of parts, once its products are multiplied out.

use rustc_hash::FxHashSet;

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary};
use super::symbol::Symbol;

impl Graph {
    /// The nodes under the roots that read a symbol of some kind.
    fn readers(&self, roots: &[Id], is_meant: impl Fn(Symbol) -> bool) -> FxHashSet<Id> {
        let mut readers = FxHashSet::default();
        for id in self.reachable(roots) {
            let reads_operand = self.node(id).operands().any(|operand| readers.contains(&operand));
            if reads_operand || self.as_symbol(id).is_some_and(&is_meant) {
                readers.insert(id);
            }
        }
        readers
    }

    /// The sum of the magnitudes of the parts, in which nothing cancels. What reads no field is one factor.
    pub fn magnitudes(&mut self, roots: &[Id]) -> Vec<Id> {
        let of_fields = self.readers(roots, |symbol| symbol.field().is_some());
        self.transform(roots, |graph, id, sizes| match graph.node(id) {
            _ if !of_fields.contains(&id) => graph.unary(Unary::Abs, id),
            Node::Unary(Unary::Negate | Unary::Frozen, a) => sizes[a],
            Node::Binary(Binary::Add | Binary::Subtract, a, b) => graph.add(sizes[a], sizes[b]),
            Node::Binary(Binary::Multiply, a, b) => graph.multiply(sizes[a], sizes[b]),
            Node::Binary(Binary::Divide, a, b) => {
                let divisor = graph.unary(Unary::Abs, b);
                graph.divide(sizes[a], divisor)
            }
            Node::Select(condition, yes, no) => graph.choose(condition, sizes[yes], sizes[no]),
            _ => graph.unary(Unary::Abs, id),
        })
    }

    /// The sum of the parts that read no symbol of some kind.
    pub fn parts_without(&mut self, roots: &[Id], is_meant: impl Fn(Symbol) -> bool) -> Vec<Id> {
        let readers = self.readers(roots, is_meant);
        self.transform(roots, |graph, id, parts| match graph.node(id) {
            _ if !readers.contains(&id) => id,
            Node::Unary(Unary::Negate | Unary::Frozen, _)
            | Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply, ..) => graph.rebuild(id, parts),
            Node::Binary(Binary::Divide, _, b) if !readers.contains(&b) => graph.rebuild(id, parts),
            Node::Select(condition, yes, no) if !readers.contains(&condition) => {
                graph.choose(condition, parts[yes], parts[no])
            }
            _ => Id::ZERO,
        })
    }

    /// The roots with zero for the symbols of some kind, and with every product removed that has a zero factor.
    pub fn with_zero_for(&mut self, roots: &[Id], is_meant: impl Fn(Symbol) -> bool) -> Vec<Id> {
        self.substitute(roots, |graph, symbol| if is_meant(symbol) { Id::ZERO } else { graph.symbol(symbol) })
    }

    /// Whether they can jump from one point to the next.
    pub fn may_jump(&self, roots: &[Id]) -> bool {
        use Binary::*;
        let in_space = self.readers(roots, |symbol| matches!(symbol, Symbol::Varying(_)));
        self.reachable(roots).into_iter().any(|id| match self.node(id) {
            Node::Unary(Unary::Sign | Unary::Floor, _) => in_space.contains(&id),
            Node::Binary(Less | AtMost | Greater | AtLeast, ..) => in_space.contains(&id),
            _ => false,
        })
    }
}
