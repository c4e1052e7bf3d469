//! Gives a closed flow's pressure the mean of a manufactured one, for the methods that always make it zero.

use std::borrow::Cow;
use std::sync::Arc;

use super::Walls;
use super::flow::Problem;
use crate::engine::element::Position;
use crate::engine::form::{Bilinear, Spaces};
use crate::engine::function::Function;
use crate::engine::march::{ForceFrom, Progress, State, Stepper};
use crate::engine::mesh::Pieces;
use crate::engine::solution::{Failure, Solution};
use crate::engine::space::Space;
use crate::engine::space::boundary::Region;

pub struct Levelled<'a> {
    method: Box<dyn Stepper + 'a>,
    exact: &'a Function,
    space: &'a Space,
    pieces: Pieces,
    piece_of_node: Vec<usize>,
    /// Each node's share of its piece's volume. Zero in a piece that is open.
    shares: Vec<f64>,
    time: f64,
}

impl<'a> Levelled<'a> {
    pub fn new(method: Box<dyn Stepper + 'a>, problem: &Problem, exact: &'a Function, space: &'a Arc<Space>) -> Self {
        let pieces = space.mesh.pieces();
        let piece_of_node = space.spread_to_nodes(&pieces.of_cell);
        let volumes = Bilinear::new(space, &Spaces::alike(space, 0), false).volumes();
        let mut totals = vec![0.0; pieces.count];
        for (volume, &piece) in volumes.iter().zip(&piece_of_node) {
            totals[piece] += volume;
        }
        for index in Walls::new(space, problem).open {
            totals[pieces.of_cell[space.mesh.boundary[index].cell]] = f64::INFINITY;
        }
        let shares = volumes.iter().zip(&piece_of_node).map(|(volume, &piece)| volume / totals[piece]).collect();
        Self { method, exact, space, pieces, piece_of_node, shares, time: 0.0 }
    }

    /// For each piece.
    fn levels(&self) -> Vec<f64> {
        let mut levels = vec![0.0; self.pieces.count];
        for ((&node, share), &piece) in self.space.nodes.iter().zip(&self.shares).zip(&self.piece_of_node) {
            levels[piece] += share * self.exact.value(node, self.time);
        }
        levels
    }
}

impl State for Levelled<'_> {
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        let is_pressure = field == self.space.mesh.dimension();
        if !is_pressure {
            return self.method.field(field);
        }
        let levels = self.levels();
        self.method.field(field).iter().zip(&self.piece_of_node).map(|(value, &piece)| value + levels[piece]).collect()
    }

    fn rate(&mut self, field: usize) -> Option<Vec<f64>> {
        self.method.rate(field)
    }

    fn force(&mut self, on: &Region, from: ForceFrom) -> Position {
        let (levels, facets) = (self.levels(), on.boundary_facets(self.space).into_iter());
        let of_level: Position =
            facets.map(|own| self.space.mesh.facet_area(own) * levels[self.pieces.of_cell[own.cell]]).sum();
        self.method.force(on, from) + of_level
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        self.method.diagnose(record);
    }

    fn implicit_cells(&self) -> Vec<bool> {
        self.method.implicit_cells()
    }

    fn conclude(&mut self, solution: &mut Solution) {
        self.method.conclude(solution);
    }
}

impl Stepper for Levelled<'_> {
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        self.method.settle(progress)
    }

    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        self.method.start(dt)
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        self.time = time;
        self.method.advance(time, dt, progress)
    }

    fn courant_rate(&mut self) -> f64 {
        self.method.courant_rate()
    }

    fn diffusive_limit(&self) -> f64 {
        self.method.diffusive_limit()
    }
}
