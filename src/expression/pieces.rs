//! Takes an expression apart where it jumps, for reading it at a point that several cells share.

use std::fmt::Write;

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary};
use super::scalar::Expression;
use super::symbol::{Source, Symbol};

impl Node {
    /// Whether it is a comparison, or joins or negates some.
    fn is_condition(self) -> bool {
        use Binary::*;
        matches!(
            self,
            Self::Unary(Unary::Not, _)
                | Self::Binary(Less | AtMost | Greater | AtLeast | Equal | Unequal | And | Or, ..)
        )
    }

    pub(super) fn is_jump(self) -> bool {
        self.is_condition() || matches!(self, Self::Unary(Unary::Sign | Unary::Floor, _))
    }

    /// Whether it tells two sides apart. `==` picks out the line between them instead.
    fn has_sides(self) -> bool {
        use Binary::*;
        matches!(self, Self::Unary(Unary::Sign | Unary::Floor, _) | Self::Binary(Less | AtMost | Greater | AtLeast, ..))
    }
}

fn axis_of(symbol: Symbol) -> Option<usize> {
    (0..3).find(|&axis| symbol == Symbol::of(Source::Position(axis)))
}

impl Graph {
    /// Decides at `position` whatever in the root asks which side of a line a point is on, as `x < 0.5` does.
    /// Gives the new root, and a number that differs between positions which get different answers. `None` if nothing asks.
    pub fn with_sides_at(&mut self, root: Id, position: [Id; 3]) -> Option<[Id; 2]> {
        let mut answers = Vec::new();
        let decided = self.transform(&[root], |graph, id, images| {
            if !graph.node(id).has_sides() || !graph.reads(&[id], |symbol| axis_of(symbol).is_some()) {
                return graph.rebuild(id, images);
            }
            let answer = graph.substitute(&[id], |graph, symbol| match axis_of(symbol) {
                Some(axis) => position[axis],
                None => graph.symbol(symbol),
            })[0];
            answers.push(answer);
            answer
        })[0];
        // Powers of one transcendental number have no relation in whole numbers.
        let weighted = (0..).zip(answers).map(|(index, answer)| self.scale((0.01 * f64::from(index)).exp(), answer));
        let weighted: Vec<Id> = weighted.collect();
        (!weighted.is_empty()).then(|| [decided, self.sum(weighted)])
    }

    pub fn is_condition(&self, id: Id) -> bool {
        self.node(id).is_condition()
    }

    /// The largest parts of a condition that are not conditions. Of any other root, that is itself.
    pub fn compared_parts(&self, root: Id) -> Vec<Id> {
        let mut found = indexmap::IndexSet::from([root]);
        let mut next = 0;
        while let Some(&id) = found.get_index(next) {
            found.extend(self.node(id).operands().filter(|_| self.is_condition(id)));
            next += 1;
        }
        found.into_iter().filter(|&id| !self.is_condition(id)).collect()
    }
}

impl Expression {
    /// The variable that holds one of its symbols.
    pub(super) fn variable_of(&self, symbol: Symbol) -> String {
        let slot = self.symbols().find(|(own, _)| *own == symbol).map(|(_, slot)| slot);
        slot.map(|slot| self.variables()[slot].clone()).unwrap_or_default()
    }

    /// Another root of a graph that this was copied into. Their variables have the same names.
    pub(super) fn sibling(&self, graph: &Graph, root: Id) -> Self {
        Self::new(graph, root, Vec::new(), |symbol| self.variable_of(symbol))
    }

    /// Text that two expressions share only if they are the same.
    pub fn listing(&self) -> String {
        let mut graph = Graph::default();
        let root = self.copy_into(&mut graph);
        let mut text = format!("\0{:?}", graph.names);
        for id in graph.reachable(&[root]) {
            let _ = write!(text, "{id:?}{:?}", graph.node(id));
        }
        text
    }
}
