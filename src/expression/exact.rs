//! Puts a known solution in the place of the fields.

use super::derivative::Poles;
use super::graph::{Graph, Id};
use super::symbol::{Role, Source, Symbol, Varying};

impl Graph {
    /// The roots where each field is `solution[field]`, a function of the position and the time. Test functions stay.
    pub fn on_solution(&mut self, roots: &[Id], solution: &[Id], poles: Poles) -> Vec<Id> {
        self.substitute(roots, |graph, symbol| {
            let Symbol::Varying(Varying { source: Source::Field(role, field), derivative, at_centre }) = symbol else {
                return graph.symbol(symbol);
            };
            let mut value = match role {
                Role::Test => return graph.symbol(symbol),
                Role::Rate => graph.time_derivative(&[solution[field]], false, poles),
                Role::Old => graph.shifted_in_time(&[solution[field]], -1.0),
                Role::Value | Role::New | Role::Subtracted => vec![solution[field]],
            };
            for axis in derivative.axes() {
                value = graph.partial(&value, axis, poles);
            }
            if at_centre { graph.at_centre(&value)[0] } else { value[0] }
        })
    }

    /// The roots with t + `steps` dt for t.
    pub fn shifted_in_time(&mut self, roots: &[Id], steps: f64) -> Vec<Id> {
        self.substitute_exactly(roots, |graph, symbol| {
            let own = graph.symbol(symbol);
            if symbol != Symbol::Time {
                return own;
            }
            let step = graph.symbol(Symbol::Step);
            let shift = graph.scale(steps, step);
            graph.add(own, shift)
        })
    }

    /// The roots at the centre of the cell.
    pub fn at_centre(&mut self, roots: &[Id]) -> Vec<Id> {
        self.substitute_exactly(roots, |graph, symbol| match symbol {
            Symbol::Varying(varying) => graph.symbol(Symbol::Varying(Varying { at_centre: true, ..varying })),
            other => graph.symbol(other),
        })
    }
}
