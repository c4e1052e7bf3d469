//! Evaluates expressions without test functions at given places, or integrates them there.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::evaluator::{Evaluator, compile};
use super::pullback::{Geometry, Pullback};
use super::{Inputs, Places, Spaces};
use crate::expression::{Graph, Id};
use crate::lanes::Lanes;

/// An integral is summed in parts of so many batches, whatever the number of threads.
const BATCHES_A_PART: usize = 256;

pub struct Sampler {
    evaluators: Vec<Evaluator>,
    outputs: usize,
}

/// One of the places.
#[derive(Clone, Copy)]
pub struct Place {
    pub block: usize,
    pub cell: usize,
    pub side: Option<usize>,
    /// Its number in the block's rule.
    pub point: usize,
}

impl Sampler {
    /// The values of the graph's names are taken in the graph's own order.
    pub fn new(graph: &Graph, roots: &[Id], spaces: &Spaces, places: Places) -> Self {
        let geometry = Geometry::of(spaces);
        let mut tapes = BTreeMap::new();
        let mut evaluators = Vec::new();
        for block in places.blocks {
            let tape = tapes.entry(block.shape).or_insert_with(|| {
                let mut own = Graph::default();
                own.names.clone_from(&graph.names);
                let roots = own.import(graph, roots);
                let mut pullback = Pullback::new(own, block.shape, spaces, geometry);
                let size = pullback.measure(places.measure);
                let rewritten = pullback.rewrite_exactly(&roots);
                let sized: Vec<Id> = rewritten.into_iter().map(|root| pullback.graph.multiply(root, size)).collect();
                compile(&mut pullback.graph, &sized)
            });
            evaluators.push(Evaluator::new(tape, &Arc::new(block), spaces, geometry));
        }
        Self { evaluators, outputs: roots.len() }
    }

    /// Shows `visit` the values at each place. For a quadrature rule they include the cell's measure.
    pub fn for_each(&self, inputs: &Inputs, mut visit: impl FnMut(Place, &[f64])) {
        let mut values = vec![0.0; self.outputs];
        for (block, evaluator) in self.evaluators.iter().enumerate() {
            let mut scratch = evaluator.scratch();
            for batch in 0..evaluator.batches() {
                evaluator.run(batch, inputs, &mut scratch);
                for (lane, &cell) in evaluator.cells(batch).iter().enumerate() {
                    for point in 0..evaluator.block.rule.len() {
                        for (value, &register) in values.iter_mut().zip(&evaluator.tape.outputs) {
                            *value = scratch.registers.at(register, point).0[lane];
                        }
                        visit(Place { block, cell, side: evaluator.block.side, point }, &values);
                    }
                }
            }
        }
    }

    pub fn integrate(&self, inputs: &Inputs) -> Vec<f64> {
        let mut totals = vec![0.0; self.outputs];
        for evaluator in &self.evaluators {
            let batches: Vec<usize> = (0..evaluator.batches()).collect();
            let parts: Vec<Vec<f64>> =
                batches.par_chunks(BATCHES_A_PART).map(|part| self.integrate_part(evaluator, part, inputs)).collect();
            for part in parts {
                for (total, sum) in totals.iter_mut().zip(part) {
                    *total += sum;
                }
            }
        }
        totals
    }

    fn integrate_part(&self, evaluator: &Evaluator, batches: &[usize], inputs: &Inputs) -> Vec<f64> {
        let mut scratch = evaluator.scratch();
        let mut sums = vec![0.0; self.outputs];
        for &batch in batches {
            evaluator.run(batch, inputs, &mut scratch);
            for (sum, &register) in sums.iter_mut().zip(&evaluator.tape.outputs) {
                let mut by_cell = Lanes::ZERO;
                for (point, &weight) in evaluator.block.rule.weights.iter().enumerate() {
                    by_cell += scratch.registers.at(register, point) * weight;
                }
                *sum += by_cell.0[..evaluator.cells(batch).len()].iter().sum::<f64>();
            }
        }
        sums
    }
}
