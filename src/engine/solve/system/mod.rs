//! The discrete equations at one instant: their residual, the sizes of their terms, and their tangent.
//!
//! A degree of freedom (dof) is one field's value at one node. The constraints leave some of them free, and there is one
//! equation, or row, for each of those.

mod courant;
mod diagnosis;
mod instant;
mod null_space;

use std::sync::Arc;

use super::Equations;
use crate::engine::form::{Assembler, Form, Inputs, Linearisation, TermSizes};
use crate::engine::linear::{Matrix, add_scaled, largest, scrambled};
use crate::engine::solution::Failure;
use crate::engine::space::{Constraints, Restrictions};
use crate::expression::Dependence;
pub use courant::courant_rate;
pub use instant::{Affine, Instant};
pub use null_space::{Constant, Hold, NullSpace};

/// What is solved for.
#[derive(Clone)]
pub struct Iterate {
    /// Every dof, one field after another.
    pub values: Vec<f64>,
    /// For each constant of the `NullSpace`, the uniform source that makes the data balance. Zero unless it is free.
    pub sources: Vec<f64>,
}

pub struct System<'a> {
    pub equations: &'a Equations,
    /// Where each field starts among the dofs.
    pub offsets: Vec<usize>,
    pub constraints: Constraints,
    pub null_space: NullSpace,
    pub instant: Instant,
    /// The tangent that was last assembled.
    pub matrix: Arc<Matrix>,
    pub structure: Structure,
    assembler: Assembler,
    /// Each dof that is tied to a given one, after that one.
    followers: Vec<[usize; 2]>,
}

/// What can be told from the form, without a number.
pub struct Structure {
    pub dependence: Dependence,
    pub has_constant_tangent: bool,
    /// For each unknown, whether its own equation leaves it out, as that of a pressure does.
    pub is_multiplier: Vec<bool>,
    /// For each row, the unknown whose equation it belongs to.
    pub unknown_of_row: Vec<u8>,
}

impl Iterate {
    /// self + factor change
    pub fn moved(&self, factor: f64, change: &Self) -> Self {
        let mut moved = self.clone();
        add_scaled(&mut moved.values, factor, &change.values);
        add_scaled(&mut moved.sources, factor, &change.sources);
        moved
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let scale = |values: &[f64]| values.iter().map(|value| factor * value).collect();
        Self { values: scale(&self.values), sources: scale(&self.sources) }
    }

    /// self + reach (self - earlier)
    pub fn extrapolated(&self, earlier: &Self, reach: f64) -> Self {
        self.moved(reach, &self.moved(-1.0, earlier))
    }
}

impl<'a> System<'a> {
    /// `form` is that of the equations, or what a time scheme has made of it.
    pub fn new(equations: &'a Equations, form: Arc<Form>) -> Result<Self, Failure> {
        Self::restricted(equations, form, &equations.all_restrictions())
    }

    /// With a row for each given value too.
    pub fn with_all_nodes(equations: &'a Equations) -> Result<Self, Failure> {
        Self::restricted(equations, equations.form.clone(), &equations.restrictions)
    }

    fn restricted(equations: &'a Equations, form: Arc<Form>, restrictions: &Restrictions) -> Result<Self, Failure> {
        let offsets = form.offsets();
        let dofs = offsets[form.unknown_fields];
        // Node by node, so that a pressure is eliminated together with the velocities that give it a pivot.
        let fields = &form.spaces.of_field[..form.unknown_fields];
        let most_nodes = fields.iter().map(|space| space.len()).max().unwrap_or(0);
        let at_node = |node| {
            let with_node = fields.iter().zip(&offsets).filter(move |(space, _)| node < space.len());
            with_node.map(move |(_, offset)| offset + node)
        };
        let constraints = Constraints::new(dofs, (0..most_nodes).flat_map(at_node), restrictions);

        let mut assembler = Assembler::new(form.clone());
        let mut is_multiplier = Vec::new();
        for unknown in &equations.unknowns {
            is_multiplier.push(!assembler.couples([unknown.fields.start; 2])?);
        }
        if !is_multiplier.contains(&false) {
            is_multiplier.fill(false);
        }
        let unknown_of =
            |&dof: &usize| equations.unknown_of(offsets.partition_point(|&offset| offset <= dof) - 1) as u8;
        let structure = Structure {
            dependence: form.graph.dependence(&form.integrands()),
            has_constant_tangent: assembler.has_constant_tangent()?,
            is_multiplier,
            unknown_of_row: constraints.owners.iter().map(unknown_of).collect(),
        };
        Ok(Self {
            equations,
            matrix: Arc::new(assembler.pattern(&constraints)),
            null_space: NullSpace::new(form, restrictions, &constraints),
            followers: restrictions.followers(dofs),
            instant: Instant::steady(),
            structure,
            offsets,
            constraints,
            assembler,
        })
    }

    pub fn form(&self) -> &Arc<Form> {
        &self.assembler.form
    }

    pub fn rows(&self) -> usize {
        self.constraints.unknowns()
    }

    pub fn is_linear(&self) -> bool {
        self.structure.dependence <= Dependence::Linear
    }

    /// The unknowns that are no multipliers.
    pub fn primaries(&self) -> impl Iterator<Item = usize> {
        (0..self.equations.unknowns.len()).filter(|&unknown| !self.structure.is_multiplier[unknown])
    }

    pub fn dofs_of(&self, unknown: usize) -> std::ops::Range<usize> {
        let fields = &self.equations.unknowns[unknown].fields;
        self.offsets[fields.start]..self.offsets[fields.end]
    }

    /// The field and the node of a row's first dof.
    pub fn owner(&self, row: usize) -> (usize, usize) {
        let dof = self.constraints.owners[row];
        let field = self.offsets.partition_point(|&offset| offset <= dof) - 1;
        (field, dof - self.offsets[field])
    }

    /// The largest magnitude of each unknown.
    pub fn magnitudes(&self, values: &[f64]) -> Vec<f64> {
        (0..self.equations.unknowns.len()).map(|unknown| largest(&values[self.dofs_of(unknown)])).collect()
    }

    /// For each unknown, the largest of some numbers that belong to the rows.
    pub fn largest_by_equation(&self, of_row: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut tops = vec![0.0f64; self.equations.unknowns.len()];
        for (row, &unknown) in self.structure.unknown_of_row.iter().enumerate() {
            tops[usize::from(unknown)] = tops[usize::from(unknown)].max(of_row(row).abs());
        }
        tops
    }

    pub fn zero(&self) -> Iterate {
        let dofs = self.offsets[self.offsets.len() - 1];
        Iterate { values: vec![0.0; dofs], sources: vec![0.0; self.null_space.constants.len()] }
    }

    /// The initial values, as far as the constraints allow them.
    pub fn initial(&self) -> Iterate {
        let mut iterate = Iterate { values: self.constraints.project(&self.equations.initial_values()), ..self.zero() };
        self.impose_given(&mut iterate.values, |_| 0.0);
        iterate
    }

    /// `time_of` says for each field when its values are taken.
    pub fn impose_given(&self, values: &mut [f64], time_of: impl Fn(usize) -> f64) {
        self.equations.impose_crossing(values, &time_of);
        for given in &self.equations.given {
            let (nodes, time) = (&self.form().spaces.of_field[given.field].nodes, time_of(given.field));
            for &node in &given.nodes {
                values[self.offsets[given.field] + node] = given.value.value(nodes[node], time);
            }
        }
        for &[given, follower] in &self.followers {
            values[follower] = values[given];
        }
    }

    /// `iterate`, with zero for whatever is free.
    pub fn given_part(&self, iterate: &Iterate) -> Iterate {
        let mut values = iterate.values.clone();
        add_scaled(&mut values, -1.0, &self.constraints.project(&iterate.values));
        Iterate { values, ..self.zero() }
    }

    pub fn with_inputs<T>(&self, iterate: &Iterate, work: impl FnOnce(&Inputs) -> T) -> T {
        self.instant.with_inputs(&self.offsets, &iterate.values, work)
    }

    /// Each nodal force, with its dof.
    pub fn loads(&self) -> impl Iterator<Item = (usize, f64)> {
        self.equations.loads.iter().flat_map(move |load| {
            let (nodes, offset) = (&self.form().spaces.of_field[load.field].nodes, self.offsets[load.field]);
            load.nodes.iter().map(move |&node| (offset + node, load.value.value(nodes[node], self.instant.time)))
        })
    }

    /// One value for each row. It may hold NaN.
    pub fn residual(&mut self, iterate: &Iterate) -> Vec<f64> {
        let assembler = &mut self.assembler;
        let mut all = self.instant.with_inputs(&self.offsets, &iterate.values, |inputs| assembler.residual(inputs));
        for (dof, load) in self.loads() {
            all[dof] -= load;
        }
        self.null_space.add_sources(&iterate.sources, &mut all);
        self.constraints.restrict(&all)
    }

    /// For each row. The nodal forces count with the terms in the cells.
    pub fn term_sizes(&mut self, iterate: &Iterate) -> TermSizes {
        let assembler = &mut self.assembler;
        let mut all = self.instant.with_inputs(&self.offsets, &iterate.values, |inputs| assembler.term_sizes(inputs));
        for (dof, load) in self.loads() {
            all.in_cells[dof] += load.abs();
        }
        let [in_cells, on_facets] = [all.in_cells, all.on_facets].map(|sizes| self.constraints.restrict_sizes(&sizes));
        TermSizes { in_cells, on_facets }
    }

    /// The residual at a first guess, which must be finite.
    ///
    /// Many a stabilising term is 0/0 in a fluid at rest or a flat field. So such a guess is stirred, near round-off.
    pub fn first_residual(&mut self, guess: &mut Iterate) -> Result<Vec<f64>, Failure> {
        let mut residual = self.residual(guess);
        if largest(&residual).is_nan() && !self.is_linear() {
            for (value, stirring) in guess.values.iter_mut().zip(self.scrambled()) {
                *value += stirring * (1e-30 + 1e-13 * value.abs());
            }
            residual = self.residual(guess);
        }
        if largest(&residual).is_finite() { Ok(residual) } else { Err(self.not_finite(guess)) }
    }

    /// A change of the dofs that the constraints allow, of no pattern, and from -0.5 to 0.5.
    pub fn scrambled(&self) -> Vec<f64> {
        self.constraints.expand(&(0..self.rows()).map(scrambled).collect::<Vec<_>>())
    }

    /// The residual with nothing but the given values of `iterate`, and no past. Zero where that has no meaning.
    pub fn data_residual(&mut self, iterate: &Iterate) -> Vec<f64> {
        let without_past = self.instant.without_past();
        let present = std::mem::replace(&mut self.instant, without_past);
        let residual = self.first_residual(&mut self.given_part(iterate)).unwrap_or_else(|_| vec![0.0; self.rows()]);
        self.instant = present;
        residual
    }

    pub fn couples(&mut self, fields: [usize; 2]) -> bool {
        self.assembler.couples(fields).unwrap_or(false)
    }

    /// Newton's tangent, without factoring it.
    pub fn tangent(&mut self, iterate: &Iterate) -> Result<Matrix, Failure> {
        self.assemble(iterate, Linearisation::Newton).map(|()| Matrix::clone(&self.matrix))
    }

    /// Fills `matrix`.
    pub fn assemble(&mut self, iterate: &Iterate, linearisation: Linearisation) -> Result<(), Failure> {
        let Self { instant, assembler, constraints, matrix, .. } = self;
        let weights = instant.weights();
        instant.with_inputs(&self.offsets, &iterate.values, |inputs| {
            assembler.tangent(linearisation, (inputs, weights), constraints, Arc::make_mut(matrix))
        })
    }

    /// Finds the constants on which the tangent at `iterate` is singular, or nearly, and holds a dof of each in `matrix`.
    pub fn hold_constants(&mut self, iterate: &Iterate) {
        let Self { instant, null_space, constraints, matrix, .. } = self;
        let weights = instant.weights();
        instant.with_inputs(&self.offsets, &iterate.values, |inputs| {
            null_space.hold((inputs, weights), constraints, Arc::make_mut(matrix));
        });
    }

    /// Gives each free constant its level: a mean of zero, or that of the manufactured solution.
    pub fn level(&self, values: &mut [f64], time_of: impl Fn(usize) -> f64) {
        let wanted = |field: usize, dof: usize| {
            let position = self.form().spaces.of_field[field].nodes[dof - self.offsets[field]];
            self.equations.manufactured.get(field).map_or(0.0, |exact| exact.value(position, time_of(field)))
        };
        self.null_space.level(values, wanted);
    }
}
