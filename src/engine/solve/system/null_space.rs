//! The constants that can be added to a field, on a piece of the mesh where none of its values is given.
//!
//! A constant is *free* if the form does not change when it is added, as with the pressure in a closed box. That is read
//! from the form's own derivative along the constant, in which a gradient's terms do not appear. So a term that fixes the
//! level is seen however weak it is.
//!
//! Either way, the tangent J may be singular on the constant, or too nearly so. Then one dof is held, and the column that
//! it loses is replaced by a border b. The equations are J change + b c = -R:
//!
//! - For a free constant, b is a uniform source and c its strength. `nonlinear::balance` judges whether that may stay.
//! - For a weakly fixed one, b is J times the constant, taken from the form without cancellation, and c is the change of level.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::engine::form::{Assembler, Bilinear, Form, Inputs, WEIGHTS};
use crate::engine::linear::{Matrix, Pin, add_scaled, largest};
use crate::engine::mesh::DisjointSets;
use crate::engine::space::{Constraints, Restrictions};
use crate::expression::{Dependence, Graph, Id, Role, Source, Symbol, Varying};

/// Terms that cancel to this share of their size do so by the divergence theorem. An opening leaves about all of it.
const CANCELLED: f64 = 1e-6;
/// Below this share, what is left may be the error of the quadrature, and a finer one decides.
const PERHAPS_CANCELLED: f64 = 1e-2;
const FINE_DEGREE: usize = 17;
/// A level is solved for apart once its terms are this small in the tangent. That changes only the round-off.
const WEAK: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    /// The tangent fixes it well.
    None,
    Weak,
    Free,
}

/// One field on one piece of the mesh.
pub struct Constant {
    pub field: usize,
    pub dofs: Vec<usize>,
    /// The rows that make up a constant of one, each with its value. The first is the one that is held.
    pub rows: Vec<(usize, f64)>,
    pub hold: Hold,
    /// `None` until the form has been asked, or where its answer depends on the time.
    is_free: Option<bool>,
    /// The integral of each dof's shape function, once the constant has been found free.
    volumes: Vec<f64>,
    /// What was added to the diagonal of the held row.
    stiffness: f64,
    border: Vec<f64>,
    /// The solution of the held equations for `border`. Empty until it is found.
    response: Vec<f64>,
}

pub struct NullSpace {
    pub constants: Vec<Constant>,
    form: Arc<Form>,
    /// For each field that has needed it, the tangent along its constant.
    along_constant: FxHashMap<usize, Assembler>,
}

/// The derivative of a symbol when a constant is added to `field`. It reads the instant's weights as named inputs.
///
/// The constant is read as the role `Subtracted`, so that it can be one on one piece and zero on the others.
fn seed(graph: &mut Graph, symbol: Symbol, field: usize) -> Id {
    let weights = WEIGHTS.map(|name| graph.named(name));
    let weight = match symbol {
        Symbol::Varying(Varying { source: Source::Field(role, own), derivative, .. })
            if own == field && derivative.order() == 0 =>
        {
            match role {
                Role::Value => weights[0],
                Role::Rate => weights[1],
                Role::New => Id::ONE,
                _ => Id::ZERO,
            }
        }
        _ => Id::ZERO,
    };
    let constant = graph.symbol(symbol.in_role(Role::Subtracted));
    graph.multiply(weight, constant)
}

/// The dofs of a field, in the sets that cells and ties connect.
fn connected_dofs(form: &Form, field: usize, restrictions: &Restrictions) -> Vec<Vec<usize>> {
    let (offsets, pieces) = (form.offsets(), form.spaces.mesh().pieces());
    let dofs = offsets[field]..offsets[field + 1];
    let piece_of_node = form.spaces.of_field[field].spread_to_nodes(&pieces.of_cell);
    let mut joined = DisjointSets::new(pieces.count);
    for [a, b] in restrictions.tied.iter().filter(|pair| dofs.contains(&pair[0])) {
        joined.join(piece_of_node[a - dofs.start], piece_of_node[b - dofs.start]);
    }
    let mut sets = vec![Vec::new(); pieces.count];
    for (dof, piece) in dofs.zip(piece_of_node) {
        sets[joined.root(piece)].push(dof);
    }
    sets.retain(|set| !set.is_empty());
    sets
}

impl Constant {
    /// `None` unless the constraints allow it: no dof is given, and any that slides does so along this very field.
    fn new(field: usize, dofs: Vec<usize>, constraints: &Constraints) -> Option<Self> {
        let row_of = |&dof: &usize| {
            let link = constraints.links(dof).iter().find(|link| link.weight.abs() > 1.0 - 1e-14)?;
            Some((link.unknown, link.weight.signum()))
        };
        let mut rows: Vec<(usize, f64)> = dofs.iter().map(row_of).collect::<Option<_>>()?;
        rows.sort_by_key(|&(row, _)| row);
        rows.dedup();
        let (volumes, border, response) = (Vec::new(), Vec::new(), Vec::new());
        Some(Self { field, dofs, rows, hold: Hold::None, is_free: None, volumes, stiffness: 0.0, border, response })
    }

    fn held_row(&self) -> usize {
        self.rows[0].0
    }

    pub fn volume(&self) -> f64 {
        self.volumes.iter().sum()
    }

    /// Has `work` done with `inputs`, the instant's weights, and this constant, for a form that `seed` has made.
    fn with_inputs<T>(
        &self,
        form: &Form,
        (inputs, weights): (&Inputs, [f64; 2]),
        work: impl FnOnce(&Inputs) -> T,
    ) -> T {
        let (mut indicator, offset) = (vec![0.0; form.spaces.of_field[self.field].len()], form.offsets()[self.field]);
        for dof in &self.dofs {
            indicator[dof - offset] = 1.0;
        }
        let field = |role, field| if role == Role::Subtracted { &indicator[..] } else { (inputs.field)(role, field) };
        work(&Inputs { field: &field, named: &weights, ..*inputs })
    }

    /// Whether adding it leaves the form as it is, and whether that answer holds at all times.
    fn ask_form(&self, form: &Form, at: (&Inputs, [f64; 2]), constraints: &Constraints) -> (bool, bool) {
        let mut slope = form.rewritten(|graph, integrands| {
            let folded = graph.with_zero_for(integrands, |_| false);
            graph.differentiate(&folded, |graph, symbol| seed(graph, symbol, self.field))
        });
        if slope.terms.is_empty() {
            return (true, true);
        }
        // The level then matters in a way that no one state can show.
        if slope.graph.dependence(&slope.integrands()) > Dependence::None {
            return (false, true);
        }
        let is_lasting =
            !slope.symbols().iter().any(|&symbol| symbol == Symbol::Time || symbol.role() == Some(Role::Old));
        let mut left = self.share_left(&slope, at, constraints);
        if (CANCELLED..PERHAPS_CANCELLED).contains(&left) {
            slope.degree = slope.degree.max(FINE_DEGREE);
            left = self.share_left(&slope, at, constraints);
        }
        (left < CANCELLED, is_lasting)
    }

    /// The largest share of its terms that any row of `slope` keeps.
    ///
    /// Where a row has terms in the test function itself, they alone are the measure. So a weak reaction is not lost
    /// beside a strong advection that cancels.
    fn share_left(&self, slope: &Form, at: (&Inputs, [f64; 2]), constraints: &Constraints) -> f64 {
        let mut whole = Assembler::new(Arc::new(slope.clone()));
        let mut undifferentiated = Assembler::new(Arc::new(slope.tested_by(|test| test.derivative_order() == 0)));
        self.with_inputs(slope, at, |inputs| {
            let net = constraints.restrict(&whole.residual(inputs));
            let [all, own] = [&mut whole, &mut undifferentiated]
                .map(|assembler| constraints.restrict_sizes(&assembler.term_sizes(inputs).total()));
            let share = |row: usize| {
                let beyond_round_off = net[row].abs() - 64.0 * f64::EPSILON * all[row];
                if beyond_round_off <= 0.0 {
                    0.0
                } else {
                    beyond_round_off / if own[row] > 0.0 { own[row] } else { all[row] }
                }
            };
            largest(&(0..net.len()).map(share).collect::<Vec<_>>())
        })
    }

    /// Whether its own equation has it, and the entries of its columns all but cancel in every row.
    fn is_weak(&self, matrix: &Matrix) -> bool {
        let mut mode = vec![0.0; matrix.rows()];
        for &(row, value) in &self.rows {
            mode[row] = value;
        }
        let sums = |row: usize| {
            let span = matrix.indptr().outer_inds_sz(row);
            let products = span.map(|at| matrix.data()[at] * mode[matrix.indices()[at]]);
            products.fold((0.0, 0.0), |(net, gross), product| (net + product, gross + f64::abs(product)))
        };
        let cancels = |(net, gross): (f64, f64)| net.abs() <= WEAK * gross;
        sums(self.held_row()).1 > 0.0 && (0..matrix.rows()).into_par_iter().with_min_len(1024).map(sums).all(cancels)
    }

    /// The rows of a source of unit strength.
    fn uniform_source(&mut self, form: &Form, constraints: &Constraints) -> Vec<f64> {
        let offsets = form.offsets();
        let volumes = Bilinear::new(&form.spaces.of_field[self.field], &form.spaces, false).volumes();
        self.volumes = self.dofs.iter().map(|dof| volumes[dof - offsets[self.field]]).collect();
        let mut source = vec![0.0; offsets[form.unknown_fields]];
        for (&dof, &volume) in self.dofs.iter().zip(&self.volumes) {
            source[dof] = volume;
        }
        constraints.restrict(&source)
    }

    /// Adds to the held row's diagonal about as much as eliminating its neighbours would put there.
    fn stiffen(&mut self, matrix: &mut Matrix) {
        let held = self.held_row();
        if self.response.is_empty() {
            let through = |at: usize| {
                let other = matrix.indices()[at];
                let share = matrix[[other, held]] / matrix[[other, other]];
                if share.is_finite() { (matrix.data()[at] * share).abs() } else { 0.0 }
            };
            let size: f64 = matrix.indptr().outer_inds_sz(held).map(through).sum();
            self.stiffness = if size > 0.0 { size } else { 1.0 };
        }
        matrix[[held, held]] += self.stiffness;
    }
}

impl NullSpace {
    pub fn new(form: Arc<Form>, restrictions: &Restrictions, constraints: &Constraints) -> Self {
        let mut constants = Vec::new();
        for field in 0..form.unknown_fields {
            let sets = connected_dofs(&form, field, restrictions).into_iter();
            constants.extend(sets.filter_map(|dofs| Constant::new(field, dofs, constraints)));
        }
        Self { constants, form, along_constant: FxHashMap::default() }
    }

    /// Those that are held in this way, each with its place.
    pub fn held(&self, hold: Hold) -> impl Iterator<Item = (usize, &Constant)> {
        self.constants.iter().enumerate().filter(move |(_, constant)| constant.hold == hold)
    }

    pub fn holds_any(&self) -> bool {
        self.constants.iter().any(|constant| constant.hold != Hold::None)
    }

    /// Decides how each constant is held, and holds it in `matrix`, which is the tangent for these inputs and weights.
    pub fn hold(&mut self, at: (&Inputs, [f64; 2]), constraints: &Constraints, matrix: &mut Matrix) {
        let Self { constants, form, along_constant } = self;
        for constant in constants {
            let is_free = constant.is_free.unwrap_or_else(|| {
                let (is_free, is_lasting) = constant.ask_form(form, at, constraints);
                constant.is_free = is_lasting.then_some(is_free);
                is_free
            });
            let hold = match () {
                () if is_free => Hold::Free,
                () if constant.is_weak(matrix) => Hold::Weak,
                () => Hold::None,
            };
            if std::mem::replace(&mut constant.hold, hold) != hold || hold == Hold::Weak {
                constant.response.clear();
                constant.border = match hold {
                    Hold::None => Vec::new(),
                    Hold::Free => constant.uniform_source(form, constraints),
                    Hold::Weak => {
                        let assembler = along_constant.entry(constant.field).or_insert_with(|| {
                            let along = |graph: &mut Graph, integrands: &[Id]| {
                                graph.tangent(integrands, |graph, symbol| seed(graph, symbol, constant.field))
                            };
                            Assembler::new(Arc::new(form.rewritten(along)))
                        });
                        constraints.restrict(&constant.with_inputs(form, at, |inputs| assembler.residual(inputs)))
                    }
                };
            }
            if hold != Hold::None {
                constant.stiffen(matrix);
            }
        }
    }

    /// Those of the held constants of these fields.
    pub fn pins(&self, fields: &[usize]) -> Vec<Pin> {
        let pin = |constant: &Constant| Pin {
            unknowns: constant.rows.iter().map(|&(row, _)| row).collect(),
            held: constant.held_row(),
            stiffness: constant.stiffness,
        };
        self.constants.iter().filter(|own| own.hold != Hold::None && fields.contains(&own.field)).map(pin).collect()
    }

    pub fn forget_responses(&mut self) {
        for constant in &mut self.constants {
            constant.response.clear();
        }
    }

    /// Finds the responses that are not known. `solve` solves the held equations in place.
    pub fn respond<E>(&mut self, mut solve: impl FnMut(&mut [f64]) -> Result<(), E>) -> Result<(), E> {
        for constant in self.constants.iter_mut().filter(|own| own.hold != Hold::None && own.response.is_empty()) {
            let mut response = constant.border.clone();
            solve(&mut response)?;
            constant.response = response;
        }
        Ok(())
    }

    /// Whether the borders leave the equations singular: one of them adds up to nothing, so it cannot move its held dof.
    pub fn is_singular(&self) -> bool {
        let is_idle = |constant: &Constant| {
            let own = constant.rows.iter().map(|&(row, _)| constant.response[row].abs()).fold(0.0, f64::max);
            constant.response[constant.held_row()].abs() <= 1e-10 * own
        };
        self.held(Hold::Weak).any(|(_, constant)| is_idle(constant))
    }

    pub fn add_sources(&self, sources: &[f64], residual: &mut [f64]) {
        for (index, constant) in self.held(Hold::Free) {
            for (&dof, volume) in constant.dofs.iter().zip(&constant.volumes) {
                residual[dof] += sources[index] * volume;
            }
        }
    }

    /// Turns a solution of the held equations into that of the bordered ones, and returns the sources.
    pub fn release(&self, change: &mut [f64]) -> Vec<f64> {
        let mut sources = vec![0.0; self.constants.len()];
        let held: Vec<(usize, &Constant)> = self.held(Hold::Free).chain(self.held(Hold::Weak)).collect();
        if held.is_empty() {
            return sources;
        }
        let responses = DMatrix::from_fn(held.len(), held.len(), |i, j| held[j].1.response[held[i].1.held_row()]);
        let moves = DVector::from_fn(held.len(), |i, _| change[held[i].1.held_row()]);
        let strengths = responses.lu().solve(&moves).unwrap_or_else(|| moves * f64::NAN);
        for (&(index, constant), &strength) in held.iter().zip(&strengths) {
            add_scaled(change, -strength, &constant.response);
            if constant.hold == Hold::Free {
                sources[index] = strength;
                continue;
            }
            for &(row, value) in &constant.rows {
                change[row] += strength * value;
            }
        }
        sources
    }

    /// Gives each free constant the mean of `wanted`, which takes a field and a dof.
    pub fn level(&self, values: &mut [f64], wanted: impl Fn(usize, usize) -> f64) {
        for (_, constant) in self.held(Hold::Free) {
            let excess = |(&dof, volume): (&usize, &f64)| (values[dof] - wanted(constant.field, dof)) * volume;
            let mean = constant.dofs.iter().zip(&constant.volumes).map(excess).sum::<f64>() / constant.volume();
            for &dof in &constant.dofs {
                values[dof] -= mean;
            }
        }
    }
}
