//! The element vector and the element matrix of some terms, on one block of cells.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::evaluator::{Evaluator, Scratch, Table, compile};
use super::places::{Block, Measure};
use super::pullback::{Geometry, Pullback};
use super::{Form, Term};
use crate::engine::element::{Lagrange, Shape};
use crate::engine::solution::Failure;
use crate::expression::tape::{Register, Tape};
use crate::expression::{Dependence, Graph, Id, Role, Symbol, Unary, Varying};
use crate::lanes::{Lanes, vectorised};
use crate::limits::TANGENT_NODES;

/// The names of the derivatives of an unknown's value, and of its rate, by what is solved for.
pub const WEIGHTS: [&str; 2] = ["by value", "by rate"];

/// Which derivative of the residual a matrix is.
#[derive(Clone, Copy, PartialEq)]
pub enum Linearisation {
    Newton,
    /// With every coefficient lagged.
    Picard,
}

/// What an element vector adds up.
#[derive(Clone, Copy, PartialEq)]
pub enum Summand {
    /// The terms themselves, which give the residual.
    Terms,
    /// The magnitudes of their parts, which give a size to judge the residual by.
    Magnitudes,
}

/// The coefficients of some terms on one shape: a test function, for a tangent an unknown too, and an output of the tape.
pub struct Coefficients {
    tape: Arc<Tape>,
    symbols: Vec<(Symbol, Option<Symbol>)>,
    summand: Summand,
}

/// A derivative of one field's shape functions.
struct Basis {
    /// Where the field's nodes start in the element vector.
    start: usize,
    table: Table,
}

/// One derivative of one test function, and the sums that multiply it.
struct Row {
    /// It includes the weights of the rule.
    test: Basis,
    factors: Vec<(Register, Option<Basis>)>,
}

pub struct Kernel {
    pub evaluator: Evaluator,
    rows: Vec<Row>,
    /// The length of the element vector.
    pub size: usize,
}

/// For each test symbol, what each term multiplies it by.
fn split_by_tests(pullback: &mut Pullback, integrands: &[Id], measure: Measure) -> BTreeMap<Symbol, Vec<Id>> {
    let rewritten = pullback.rewrite(integrands);
    let size = pullback.measure(measure);
    let graph = &mut pullback.graph;
    let mut factors = BTreeMap::new();
    for test in graph.symbols(&rewritten).into_iter().filter(|symbol| symbol.role() == Some(Role::Test)) {
        let parts = graph.by_symbol(&rewritten, test);
        factors.insert(test, parts.into_iter().map(|part| graph.multiply(part, size)).collect());
    }
    factors
}

impl Coefficients {
    fn of(graph: &mut Graph, mut list: Vec<((Symbol, Option<Symbol>), Id)>) -> Self {
        list.retain(|&(_, coefficient)| !graph.is_zero(coefficient));
        list.sort_unstable();
        let (symbols, roots): (Vec<_>, Vec<Id>) = list.into_iter().unzip();
        Self { tape: compile(graph, &roots), symbols, summand: Summand::Terms }
    }

    pub fn of_vector(
        form: &Form,
        terms: &[Term],
        (shape, measure, geometry): (Shape, Measure, Geometry),
        summand: Summand,
    ) -> Self {
        let mut graph = Graph::default();
        graph.names.clone_from(&form.graph.names);
        let integrands = graph.import(&form.graph, &terms.iter().map(|term| term.integrand).collect::<Vec<_>>());
        let mut pullback = Pullback::new(graph, shape, &form.spaces, geometry);
        let factors = split_by_tests(&mut pullback, &integrands, measure);
        let graph = &mut pullback.graph;
        let mut sums: Vec<Id> = factors.values().map(|parts| graph.sum(parts.iter().copied())).collect();
        if summand == Summand::Magnitudes {
            sums = graph.magnitudes(&sums);
        }
        let list = factors.into_keys().map(|test| (test, None)).zip(sums).collect();
        Self { summand, ..Self::of(graph, list) }
    }

    /// Its two named inputs are `WEIGHTS`.
    pub fn of_tangent(
        form: &Form,
        terms: &[Term],
        (shape, measure, geometry): (Shape, Measure, Geometry),
        linearisation: Linearisation,
    ) -> Result<Self, Failure> {
        let mut graph = Graph::default();
        let weights = WEIGHTS.map(|name| graph.named(name));
        let mut integrands = graph.import(&form.graph, &terms.iter().map(|term| term.integrand).collect::<Vec<_>>());
        if linearisation == Linearisation::Picard {
            integrands = graph.with_lagged_coefficients(&integrands);
        }
        let is_rough: Vec<bool> =
            integrands.iter().map(|&term| graph.dependence(&[term]) == Dependence::General).collect();
        let mut pullback = Pullback::new(graph, shape, &form.spaces, geometry);
        let factors = split_by_tests(&mut pullback, &integrands, measure);
        let graph = &mut pullback.graph;
        let roots: Vec<Id> = factors.values().flatten().copied().collect();
        let is_solved_for =
            |symbol: &Symbol| symbol.is_unknown() && symbol.field().is_some_and(|(_, f)| f < form.unknown_fields);
        let mut trials: Vec<Symbol> =
            graph.symbols(&roots).into_iter().filter(is_solved_for).map(|symbol| symbol.in_role(Role::Value)).collect();
        trials.sort_unstable();
        trials.dedup();

        let mut list = Vec::new();
        for trial in trials {
            let slopes = graph.tangent(&roots, |_, symbol| match symbol {
                _ if symbol == trial => weights[0],
                _ if symbol == trial.in_role(Role::Rate) => weights[1],
                _ if symbol == trial.in_role(Role::New) => Id::ONE,
                _ => Id::ZERO,
            });
            for (&test, parts) in factors.keys().zip(slopes.chunks(terms.len())) {
                // At a kink or a pole a term may have no slope. Leaving it out only slows the iteration.
                let mut sum = Id::ZERO;
                for (&part, &is_rough) in parts.iter().zip(&is_rough) {
                    let usable = if is_rough { graph.unary(Unary::Finite, part) } else { part };
                    sum = graph.add(sum, usable);
                }
                list.push(((test, Some(trial)), sum));
            }
            if graph.len() > TANGENT_NODES {
                let cause = format!("the tangent passes the limit of {TANGENT_NODES} operations");
                return Err(Failure::Unsolved(format!("{cause}: put `frozen` round the larger coefficients")));
            }
        }
        Ok(Self::of(graph, list))
    }

    /// Whether they depend on nothing but the mesh and the step.
    pub fn are_constant(&self) -> bool {
        self.tape.changing.inputs.iter().all(|(symbol, _)| matches!(symbol, Symbol::Named(_)))
    }

    /// Each pair of fields that they couple: that of the test function, then that of the unknown.
    pub fn couplings(&self) -> impl Iterator<Item = [usize; 2]> {
        self.symbols.iter().filter_map(|(test, trial)| Some([test.field()?.1, (*trial)?.field()?.1]))
    }
}

impl Kernel {
    pub fn new(coefficients: &Coefficients, block: &Arc<Block>, form: &Form, geometry: Geometry) -> Self {
        let orders: Vec<usize> = form.spaces.of_field[..form.unknown_fields].iter().map(|space| space.order).collect();
        let start = |field: usize| orders[..field].iter().map(|&order| Lagrange::of(block.shape, order).len()).sum();
        let basis = |symbol: Symbol| {
            let (Symbol::Varying(varying @ Varying { .. }), Some((_, field))) = (symbol, symbol.field()) else {
                unreachable!("test functions and unknowns are fields")
            };
            Basis { start: start(field), table: Table::new(block, orders[field], varying) }
        };
        let outputs: Vec<_> = coefficients.symbols.iter().zip(&coefficients.tape.outputs).collect();
        let mut rows = Vec::new();
        for sharing in outputs.chunk_by(|a, b| a.0.0 == b.0.0) {
            let mut test = basis(sharing[0].0.0);
            for (row, weight) in test.table.values.chunks_mut(test.table.nodes).zip(&block.rule.weights) {
                for value in row.iter_mut() {
                    *value *= weight;
                    if coefficients.summand == Summand::Magnitudes {
                        *value = value.abs();
                    }
                }
            }
            let factors = sharing.iter().map(|&(&(_, trial), &register)| (register, trial.map(basis))).collect();
            rows.push(Row { test, factors });
        }
        let evaluator = Evaluator::new(&coefficients.tape, block, &form.spaces, geometry);
        Self { evaluator, rows, size: start(orders.len()) }
    }

    /// vector[a] += sum over the points of f N_a. The tape has been run.
    pub fn add_vector(&self, scratch: &Scratch, vector: &mut [Lanes]) {
        vectorised(
            #[inline(always)]
            || {
                for Row { test, factors } in &self.rows {
                    for (point, shares) in test.table.rows().enumerate() {
                        let factor = scratch.registers.at(factors[0].0, point);
                        for (entry, &share) in vector[test.start..].iter_mut().zip(shares) {
                            *entry += factor * share;
                        }
                    }
                }
            },
        );
    }

    /// matrix[a, b] += sum over the points of N_a c N_b, by rows. The tape has been run.
    pub fn add_matrix(&self, scratch: &Scratch, products: &mut Vec<Lanes>, matrix: &mut [Lanes]) {
        let points = self.evaluator.block.rule.len();
        let start_of = |factor: &(Register, Option<Basis>)| factor.1.as_ref().map(|trial| trial.start);
        vectorised(
            #[inline(always)]
            || {
                for Row { test, factors } in &self.rows {
                    for of_field in factors.chunk_by(|a, b| start_of(a) == start_of(b)) {
                        let Some(first) = &of_field[0].1 else { continue };
                        let columns = first.table.nodes;
                        products.clear();
                        products.resize(points * columns, Lanes::ZERO);
                        for (register, trial) in of_field {
                            let rows = trial.as_ref().unwrap_or(first).table.rows();
                            for (point, (sums, shares)) in products.chunks_exact_mut(columns).zip(rows).enumerate() {
                                let coefficient = scratch.registers.at(*register, point);
                                for (sum, &share) in sums.iter_mut().zip(shares) {
                                    *sum += coefficient * share;
                                }
                            }
                        }
                        let corner = test.start * self.size + first.start;
                        add_product(&test.table, products, columns, &mut matrix[corner..], self.size);
                    }
                }
            },
        );
    }
}

/// block += transpose(tests) products, a few columns at a time so that the sums stay in registers.
#[inline(always)]
fn add_product(tests: &Table, products: &[Lanes], columns: usize, block: &mut [Lanes], stride: usize) {
    #[inline(always)]
    fn some<const N: usize>(
        tests: &Table,
        row: usize,
        products: &[Lanes],
        columns: usize,
        first: usize,
        into: &mut [Lanes],
    ) {
        let mut sums = [Lanes::ZERO; N];
        for (shares, products) in tests.rows().zip(products.chunks_exact(columns)) {
            let (share, products) = (shares[row], &products[first..first + N]);
            for column in 0..N {
                sums[column] += products[column] * share;
            }
        }
        for (entry, sum) in into[first..first + N].iter_mut().zip(sums) {
            *entry += sum;
        }
    }
    for row in 0..tests.nodes {
        let into = &mut block[row * stride..];
        let mut first = 0;
        while first < columns {
            let count = match columns - first {
                left @ 1..=4 => left,
                5 | 6 | 9 => 3,
                _ => 4,
            };
            match count {
                1 => some::<1>(tests, row, products, columns, first, into),
                2 => some::<2>(tests, row, products, columns, first, into),
                3 => some::<3>(tests, row, products, columns, first, into),
                _ => some::<4>(tests, row, products, columns, first, into),
            }
            first += count;
        }
    }
}
