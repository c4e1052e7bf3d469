//! Runs a tape on a batch of cells: gathers their nodal values, interpolates them to the points, and computes.

use std::sync::Arc;

use super::places::Block;
use super::pullback::Geometry;
use super::{Inputs, Spaces};
use crate::engine::element::Lagrange;
use crate::engine::space::Space;
use crate::expression::tape::{Behaviour, Register, Registers, Stage, Tape};
use crate::expression::{Graph, Id, Source, Symbol, Varying};
use crate::lanes::{Lanes, WIDTH, vectorised};

/// A derivative of an element's functions at the points of a rule: one row for each point.
pub struct Table {
    pub nodes: usize,
    pub values: Vec<f64>,
}

struct Load {
    symbol: Symbol,
    register: Register,
    /// For a symbol that varies over the cell.
    table: Option<Table>,
}

/// A tape, and how to load its inputs at the points of one block.
pub struct Evaluator {
    pub tape: Arc<Tape>,
    pub block: Arc<Block>,
    spaces: Spaces,
    fixed: Vec<Load>,
    changing: Vec<Load>,
}

/// One thread's room to work in.
pub struct Scratch {
    pub registers: Registers,
    nodal: Vec<Lanes>,
}

/// The cells in the lanes. Spare lanes repeat the last.
pub type Batch = [usize; WIDTH];

impl Table {
    /// For a symbol at the centre, every row is the same.
    pub fn new(block: &Block, order: usize, varying: Varying) -> Self {
        let element = Lagrange::of(block.shape, order);
        let point = |&own| if varying.at_centre { block.shape.centre() } else { own };
        let values = block.rule.points.iter().flat_map(|own| element.derivatives(point(own), varying.derivative));
        Self { nodes: element.len(), values: values.collect() }
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.nodes)
    }
}

/// `roots` are in reference coordinates.
pub fn compile(graph: &mut Graph, roots: &[Id]) -> Arc<Tape> {
    let roots = graph.cheapened(roots);
    let behaviour = |symbol: Symbol| Behaviour {
        varies_in_cell: matches!(symbol, Symbol::Varying(Varying { at_centre: false, .. })),
        changes: symbol.field().is_some() || matches!(symbol, Symbol::Time | Symbol::Named(_)),
    };
    Arc::new(Tape::new(graph, &roots, behaviour))
}

impl Evaluator {
    pub fn new(tape: &Arc<Tape>, block: &Arc<Block>, spaces: &Spaces, geometry: Geometry) -> Self {
        let load = |&(symbol, register): &(Symbol, Register)| {
            let Symbol::Varying(varying) = symbol else { return Load { symbol, register, table: None } };
            let order = match varying.source {
                Source::Position(_) => geometry.order(),
                Source::Field(_, field) => spaces.of_field[field].order,
                Source::Corner(_) | Source::Local(_) => 1,
            };
            Load { symbol, register, table: Some(Table::new(block, order, varying)) }
        };
        // Sorted, the derivatives of one field follow one another, and share one gathering of its values.
        let loads = |stage: &Stage| {
            let mut loads: Vec<Load> = stage.inputs.iter().map(load).collect();
            loads.sort_by_key(|load| load.symbol);
            loads
        };
        let (fixed, changing) = (loads(&tape.fixed), loads(&tape.changing));
        Self { tape: tape.clone(), block: block.clone(), spaces: spaces.clone(), fixed, changing }
    }

    pub fn scratch(&self) -> Scratch {
        Scratch { registers: self.tape.registers(self.block.rule.len()), nodal: Vec::new() }
    }

    pub fn batches(&self) -> usize {
        self.block.cells.len().div_ceil(WIDTH)
    }

    /// The cells of a batch, without the spare lanes.
    pub fn cells(&self, batch: usize) -> &[usize] {
        let rest = &self.block.cells[batch * WIDTH..];
        &rest[..rest.len().min(WIDTH)]
    }

    fn lanes(&self, batch: usize) -> Batch {
        let cells = self.cells(batch);
        std::array::from_fn(|lane| cells[lane.min(cells.len() - 1)])
    }

    /// The part that does not depend on the fields or the time.
    pub fn run_fixed(&self, batch: usize, inputs: &Inputs, scratch: &mut Scratch) {
        self.load(&self.fixed, &self.lanes(batch), inputs, scratch);
        scratch.registers.run(&self.tape.fixed);
    }

    pub fn run_changing(&self, batch: usize, inputs: &Inputs, scratch: &mut Scratch) {
        self.load(&self.changing, &self.lanes(batch), inputs, scratch);
        scratch.registers.run(&self.tape.changing);
    }

    pub fn run(&self, batch: usize, inputs: &Inputs, scratch: &mut Scratch) {
        self.run_fixed(batch, inputs, scratch);
        self.run_changing(batch, inputs, scratch);
    }

    fn load(&self, loads: &[Load], cells: &Batch, inputs: &Inputs, scratch: &mut Scratch) {
        let Scratch { registers, nodal } = scratch;
        let mut gathered = None;
        for Load { symbol, register, table } in loads {
            let target = registers.get_mut(*register);
            let (Symbol::Varying(varying), Some(table)) = (symbol, table) else {
                target.fill(self.uniform_value(*symbol, cells, inputs));
                continue;
            };
            if super::foreign::load((&self.spaces, &self.block), (*varying, table), (cells, inputs), target) {
                continue;
            }
            if gathered.replace(varying.source) != Some(varying.source) {
                nodal.resize(table.nodes, Lanes::ZERO);
                self.gather(varying.source, cells, inputs, nodal);
            }
            interpolate(table, nodal, varying.derivative.order() == 0, target);
        }
    }

    fn uniform_value(&self, symbol: Symbol, cells: &Batch, inputs: &Inputs) -> Lanes {
        let mesh = self.spaces.mesh();
        match symbol {
            Symbol::Diameter => {
                Lanes(cells.map(|cell| mesh.whole(cell).map_or_else(|| mesh.diameter(cell), |own| own.diameter)))
            }
            Symbol::Volume => {
                Lanes(cells.map(|cell| mesh.whole(cell).map_or_else(|| mesh.volume(cell), |own| own.volume)))
            }
            Symbol::Time => Lanes::splat(inputs.time),
            Symbol::Step => Lanes::splat(inputs.step),
            Symbol::Named(index) => Lanes::splat(inputs.named[index]),
            Symbol::Normal(axis) => {
                Lanes::splat(self.block.side.map_or(f64::NAN, |side| self.block.shape.side_normal(side)[axis]))
            }
            Symbol::IsSimplex | Symbol::Axis { .. } | Symbol::Varying(_) => Lanes::splat(f64::NAN),
        }
    }

    fn gather(&self, source: Source, cells: &Batch, inputs: &Inputs, nodal: &mut [Lanes]) {
        fn from_nodes(space: &Space, cells: &Batch, nodal: &mut [Lanes], value: impl Fn(usize) -> f64) {
            for (lane, &cell) in cells.iter().enumerate() {
                for (target, &node) in nodal.iter_mut().zip(space.nodes_of(cell)) {
                    target.0[lane] = value(node);
                }
            }
        }
        let highest = &self.spaces.highest;
        match source {
            Source::Position(axis) => from_nodes(highest, cells, nodal, |node| highest.nodes[node][axis]),
            Source::Field(role, field) => {
                let values = (inputs.field)(role, field);
                from_nodes(&self.spaces.of_field[field], cells, nodal, |node| values[node]);
            }
            Source::Corner(own) => {
                for (corner, target) in nodal.iter_mut().enumerate() {
                    *target = Lanes::splat(f64::from(corner == own));
                }
            }
            Source::Local(axis) => {
                for (corner, target) in nodal.iter_mut().enumerate() {
                    *target = Lanes::splat(self.block.shape.corner(corner)[axis]);
                }
            }
        }
    }
}

/// Works with differences from the first node, so that a large offset costs no digits, and a constant has no slope.
fn interpolate(table: &Table, nodal: &[Lanes], is_value: bool, target: &mut [Lanes]) {
    vectorised(
        #[inline(always)]
        || {
            let first = nodal[0];
            for (target, row) in target.iter_mut().zip(table.rows()) {
                let mut sum = if is_value { first } else { Lanes::ZERO };
                for (&value, &share) in nodal[1..].iter().zip(&row[1..]) {
                    sum += (value - first) * share;
                }
                *target = sum;
            }
        },
    );
}
