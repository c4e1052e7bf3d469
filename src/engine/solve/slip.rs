//! What the equations of a vector need where it slides along a wall.

use std::ops::Range;
use std::sync::Arc;

use super::Equations;
use crate::engine::form::{Support, Term};
use crate::engine::mesh::Facet;
use crate::engine::space::Sliding;
use crate::expression::{Derivative, Id, Role, Source, Symbol};

impl Equations {
    /// Takes the normal stress on a curved slip wall out of the equations of the vector that has these fields.
    ///
    /// A node slides along the wall's tangent at that node. Between the nodes its test function then crosses the wall a
    /// little, and would feel the wall's reaction: the normal part of the form's own flux. That would cost the elements
    /// their order, and let a constant pressure drive a flow.
    pub fn remove_wall_reaction(&mut self, fields: Range<usize>, facets: &[Facet]) {
        if facets.is_empty() || !self.form.spaces.of_field[fields.start].follows_curves() {
            return;
        }
        let form = Arc::make_mut(&mut self.form);
        let graph = &mut form.graph;
        let test =
            |axis: usize, derivative| Symbol::derivative_of(Source::Field(Role::Test, fields.start + axis), derivative);
        let normal: Vec<Id> = (0..fields.len()).map(|axis| graph.symbol(Symbol::Normal(axis))).collect();
        let tests: Vec<Id> = (0..fields.len()).map(|axis| graph.symbol(test(axis, Derivative::NONE))).collect();
        let crossing = graph.sum_of_products(normal.iter().copied().zip(tests));
        let on_wall: rustc_hash::FxHashSet<&Facet> = facets.iter().collect();

        let mut added = Vec::new();
        for term in &form.terms {
            // Each test symbol that this term could have, with what it is for a test function along the normal.
            let mut along_normal = Vec::new();
            let shared = if let Support::Facets(own) = &term.support {
                along_normal.extend((0..fields.len()).map(|i| (test(i, Derivative::NONE), normal[i])));
                own.iter().copied().filter(|facet| on_wall.contains(facet)).collect()
            } else {
                for (i, k) in (0..fields.len()).flat_map(|i| (0..fields.len()).map(move |k| (i, k))) {
                    along_normal.push((test(i, Derivative::NONE.along(k)), graph.multiply(normal[i], normal[k])));
                }
                facets.to_vec()
            };
            let seed =
                |symbol| along_normal.iter().find(|(own, _)| *own == symbol).map_or(Id::ZERO, |&(_, value)| value);
            let stress = graph.differentiate(&[term.integrand], |_, symbol| seed(symbol))[0];
            let work = graph.multiply(stress, crossing);
            if !graph.is_zero(work) && !shared.is_empty() {
                added.push(Term {
                    name: term.name.clone(),
                    integrand: graph.negate(work),
                    support: Support::Facets(shared),
                });
            }
        }
        form.terms.extend(added);
    }

    /// Gives each sliding vector the part across its wall that the manufactured solution has, if there is one.
    pub(super) fn impose_crossing(&self, values: &mut [f64], time_of: &dyn Fn(usize) -> f64) {
        let offsets = self.form.offsets();
        for Sliding { components, directions } in
            self.restrictions.sliding.iter().filter(|_| !self.manufactured.is_empty())
        {
            let shortfall = |&dof: &usize| {
                let field = offsets.partition_point(|&offset| offset <= dof) - 1;
                let position = self.form.spaces.of_field[field].nodes[dof - offsets[field]];
                self.manufactured[field].value(position, time_of(field)) - values[dof]
            };
            let mut change: Vec<f64> = components.iter().map(shortfall).collect();
            for direction in directions {
                let along: f64 = direction.iter().zip(&change).map(|(a, b)| a * b).sum();
                crate::engine::linear::add_scaled(&mut change, -along, direction);
            }
            for (&dof, change) in components.iter().zip(change) {
                values[dof] += change;
            }
        }
    }
}
