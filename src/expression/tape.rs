//! A graph as a list of instructions, run on eight cells and all their points at once.
//!
//! An instruction is decoded once for dozens of values. What is the same all over a cell is computed once for it.
//! What does not depend on the solution or the time comes first, so that its results can be kept.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary, select};
use super::symbol::Symbol;
use crate::lanes::{Lanes, WIDTH, vectorised};

/// How an input, or what is made from it, behaves.
#[derive(Clone, Copy, Default)]
pub struct Behaviour {
    /// It differs between the points of a cell.
    pub varies_in_cell: bool,
    /// It differs from one evaluation on a cell to the next.
    pub changes: bool,
}

/// One value for each cell or, if `is_pointwise`, for each point of each cell.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    index: u32,
    is_pointwise: bool,
}

#[derive(Clone, Copy)]
enum Operation {
    Constant(f64),
    Unary(Unary, Register),
    Binary(Binary, Register, Register),
    Select(Register, Register, Register),
}

/// Inputs to load, then instructions to run.
#[derive(Default)]
pub struct Stage {
    pub inputs: Vec<(Symbol, Register)>,
    instructions: Vec<(Register, Operation)>,
}

pub struct Tape {
    pub fixed: Stage,
    pub changing: Stage,
    /// The results of the fixed stage that anything later reads.
    kept: Vec<Register>,
    pub outputs: Vec<Register>,
    /// How many registers there are for cells, and for points.
    counts: [usize; 2],
}

/// The values of a tape's registers.
pub struct Registers {
    values: Vec<Lanes>,
    for_cells: usize,
    points: usize,
}

/// Hands out registers, and takes back those that are no longer read.
#[derive(Default)]
struct Allocator {
    counts: [usize; 2],
    free: [Vec<u32>; 2],
}

impl Allocator {
    fn take(&mut self, is_pointwise: bool) -> Register {
        let bank = usize::from(is_pointwise);
        let index = self.free[bank].pop().unwrap_or_else(|| {
            self.counts[bank] += 1;
            self.counts[bank] as u32 - 1
        });
        Register { index, is_pointwise }
    }

    fn release(&mut self, register: Register) {
        self.free[usize::from(register.is_pointwise)].push(register.index);
    }
}

impl Tape {
    pub fn new(graph: &Graph, roots: &[Id], behaviour_of: impl Fn(Symbol) -> Behaviour) -> Self {
        let mut order = graph.reachable(roots);
        let mut behaviours: FxHashMap<Id, Behaviour> = FxHashMap::default();
        for &id in &order {
            let mut own = graph.as_symbol(id).map(&behaviour_of).unwrap_or_default();
            for operand in graph.node(id).operands() {
                own.varies_in_cell |= behaviours[&operand].varies_in_cell;
                own.changes |= behaviours[&operand].changes;
            }
            behaviours.insert(id, own);
        }
        order.sort_by_key(|&id| (behaviours[&id].changes, graph.as_symbol(id).is_none()));

        let mut last_reads: FxHashMap<Id, usize> = FxHashMap::default();
        for (position, &id) in order.iter().enumerate() {
            last_reads.extend(graph.node(id).operands().map(|operand| (operand, position)));
        }
        last_reads.extend(roots.iter().map(|&root| (root, usize::MAX)));

        let first_changing = order.partition_point(|id| !behaviours[id].changes);
        let mut allocator = Allocator::default();
        let mut registers: FxHashMap<Id, Register> = FxHashMap::default();
        let (mut fixed, mut changing) = (Stage::default(), Stage::default());
        let mut kept = Vec::new();
        for (position, &id) in order.iter().enumerate() {
            let target = allocator.take(behaviours[&id].varies_in_cell);
            registers.insert(id, target);
            let is_fixed = position < first_changing;
            if is_fixed && last_reads[&id] >= first_changing {
                kept.push(target);
            }
            let stage = if is_fixed { &mut fixed } else { &mut changing };
            let operation = match graph.node(id) {
                Node::Symbol(symbol) => {
                    stage.inputs.push((symbol, target));
                    continue;
                }
                Node::Constant(bits) => Operation::Constant(f64::from_bits(bits)),
                Node::Unary(operation, a) => Operation::Unary(operation, registers[&a]),
                Node::Binary(operation, a, b) => Operation::Binary(operation, registers[&a], registers[&b]),
                Node::Select(test, yes, no) => Operation::Select(registers[&test], registers[&yes], registers[&no]),
            };
            stage.instructions.push((target, operation));
            for operand in graph.node(id).operands() {
                if last_reads.get(&operand) == Some(&position) {
                    last_reads.remove(&operand);
                    allocator.release(registers[&operand]);
                }
            }
        }
        let outputs = roots.iter().map(|root| registers[root]).collect();
        Self { fixed, changing, kept, outputs, counts: allocator.counts }
    }

    pub fn registers(&self, points: usize) -> Registers {
        let [for_cells, for_points] = self.counts;
        Registers { values: vec![Lanes::ZERO; for_cells + for_points * points], for_cells, points }
    }

    /// How many values `keep` stores.
    pub fn kept_length(&self, points: usize) -> usize {
        self.kept.iter().map(|register| if register.is_pointwise { points } else { 1 }).sum()
    }

    /// Stores the results of the fixed stage.
    pub fn keep(&self, registers: &Registers, into: &mut Vec<Lanes>) {
        for &register in &self.kept {
            into.extend_from_slice(registers.get(register));
        }
    }

    /// Takes the place of the fixed stage.
    pub fn recall(&self, registers: &mut Registers, mut kept: &[Lanes]) {
        for &register in &self.kept {
            let target = registers.get_mut(register);
            let (own, rest) = kept.split_at(target.len());
            target.copy_from_slice(own);
            kept = rest;
        }
    }
}

impl Registers {
    /// Where a register starts, and how far apart its values for successive points are.
    #[inline(always)]
    fn place(&self, register: Register) -> (usize, usize) {
        let index = register.index as usize;
        if register.is_pointwise { (self.for_cells + index * self.points, 1) } else { (index, 0) }
    }

    #[inline(always)]
    fn span(&self, register: Register) -> std::ops::Range<usize> {
        let (start, _) = self.place(register);
        start..start + if register.is_pointwise { self.points } else { 1 }
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> &[Lanes] {
        &self.values[self.span(register)]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Register) -> &mut [Lanes] {
        let span = self.span(register);
        &mut self.values[span]
    }

    #[inline(always)]
    pub fn at(&self, register: Register, point: usize) -> Lanes {
        let (start, stride) = self.place(register);
        self.values[start + point * stride]
    }

    #[inline(always)]
    fn combine(&mut self, target: Register, [a, b]: [Register; 2], apply: impl Fn(f64, f64) -> f64 + Copy) {
        let ((a, a_stride), (b, b_stride)) = (self.place(a), self.place(b));
        let span = self.span(target);
        let values = &mut self.values[..];
        for (point, index) in span.enumerate() {
            values[index] = values[a + point * a_stride].zip(values[b + point * b_stride], apply);
        }
    }

    /// The stage's inputs have been loaded.
    pub fn run(&mut self, stage: &Stage) {
        vectorised(
            #[inline(always)]
            || {
                for &(target, operation) in &stage.instructions {
                    self.execute(target, operation);
                }
            },
        );
    }

    #[inline(always)]
    fn execute(&mut self, target: Register, operation: Operation) {
        /// A loop of its own for each cheap operation, so that it is compiled to vector instructions.
        macro_rules! each {
            ($given:ident: $kind:ident, $($name:ident)*, $operands:expr, |$fixed:ident, $a:ident, $b:pat_param| $value:expr) => {
                match $given {
                    $($kind::$name => self.combine(target, $operands, #[inline(always)] |$a, $b| {
                        let $fixed = $kind::$name;
                        $value
                    }),)*
                    $fixed => self.combine(target, $operands, |$a, $b| $value),
                }
            };
        }
        match operation {
            Operation::Constant(value) => self.get_mut(target).fill(Lanes::splat(value)),
            Operation::Unary(given, a) => {
                each!(given: Unary, Negate Abs Sign Sqrt Bounded Finite, [a, a], |fixed, a, _| fixed.apply(a))
            }
            Operation::Binary(given, a, b) => each!(
                given: Binary, Add Subtract Multiply Divide Min Max Less AtMost Greater AtLeast,
                [a, b], |fixed, a, b| fixed.apply(a, b)
            ),
            Operation::Select(condition, yes, no) => {
                for (point, index) in self.span(target).enumerate() {
                    let (condition, yes, mut chosen) =
                        (self.at(condition, point), self.at(yes, point), self.at(no, point));
                    for lane in 0..WIDTH {
                        chosen.0[lane] = select(condition.0[lane], yes.0[lane], chosen.0[lane]);
                    }
                    self.values[index] = chosen;
                }
            }
        }
    }
}

impl Graph {
    /// The same values by cheaper operations: roots and products for small powers.
    pub fn cheapened(&mut self, roots: &[Id]) -> Vec<Id> {
        self.transform(roots, |graph, id, images| match graph.node(id) {
            Node::Unary(Unary::Frozen, a) => images[a],
            Node::Binary(Binary::Power, a, b) => match graph.as_constant(images[b]) {
                Some(exponent) if (2.0 * exponent).fract() == 0.0 && (0.5..=8.0).contains(&exponent.abs()) => {
                    graph.small_power(images[a], exponent)
                }
                _ => graph.binary(Binary::Power, images[a], images[b]),
            },
            node => graph.rebuild_exactly(node, images),
        })
    }

    /// For a whole or half exponent.
    fn small_power(&mut self, base: Id, exponent: f64) -> Id {
        let mut power = if exponent.fract() == 0.0 { Id::ONE } else { self.unary(Unary::Sqrt, base) };
        for _ in 0..exponent.abs() as usize {
            power = self.multiply(power, base);
        }
        if exponent < 0.0 { self.divide(Id::ONE, power) } else { power }
    }
}
