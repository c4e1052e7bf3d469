//! Weak forms: compiled for each shape of cell, and then assembled or integrated.
//!
//! A term is carried back to the reference cell (`pullback`), where every cell has the same shape functions. It is
//! linear in its test functions, so it is a sum of coefficients f times derivatives of them. Differentiating by those
//! gives each f, and differentiating again by the unknowns gives the tangent (`kernel`). The coefficients are evaluated on
//! eight cells at once (`evaluator`), and summed in a fixed order (`scatter`, `assemble`).
//!
//! A measure is the same without test functions (`sampler`): in `rows`, by a `gauge`, as an `integral` or an `extreme`.

mod assemble;
mod bilinear;
mod crossing;
mod evaluator;
mod extreme;
mod foreign;
mod gauge;
mod integral;
mod kernel;
mod places;
mod pullback;
mod rows;
mod sampler;
mod scatter;
mod seam;
#[cfg(test)]
pub mod tests;
mod vocabulary;

use std::borrow::Cow;
use std::sync::Arc;

use super::element::{CornerSet, HIGHEST_ORDER, Lagrange, Shape};
use super::mesh::{Facet, Mesh};
use super::space::Space;
use crate::expression::{Expression, Graph, Id, Role, Symbol};
pub use assemble::{Assembler, TermSizes};
pub use bilinear::Bilinear;
pub use crossing::crossings;
pub use extreme::Search;
pub use gauge::Gauge;
pub use integral::{Extent, Integral, SUBTRACTED_TIME, Samples, Shaping, measuring_degree};
pub use kernel::{Linearisation, WEIGHTS};
pub use places::{Block, Places};
pub use rows::{Rows, Sites, is_of_a_cell};
pub use sampler::Sampler;
pub use vocabulary::{Vocabulary, field_tensor};

/// The space of each scalar field, in the order in which symbols number them.
#[derive(Clone)]
pub struct Spaces {
    /// That of the highest order. Its nodes carry a curved mesh's geometry.
    pub highest: Arc<Space>,
    pub of_field: Vec<Arc<Space>>,
}

#[derive(Clone)]
pub struct Term {
    pub name: String,
    pub integrand: Id,
    pub support: Support,
}

/// What a term is integrated over.
#[derive(Clone, PartialEq)]
pub enum Support {
    AllCells,
    Cells(Vec<usize>),
    Facets(Vec<Facet>),
}

/// The integrals of its terms add up to zero, for every test function.
#[derive(Clone)]
pub struct Form {
    pub graph: Graph,
    pub spaces: Spaces,
    /// The first so many fields are unknowns, and have test functions. Any others are data.
    pub unknown_fields: usize,
    pub terms: Vec<Term>,
    /// Of the quadrature.
    pub degree: usize,
}

/// What the symbols of an expression stand for, in one evaluation.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    /// A field's values at the nodes of its own space.
    pub field: &'a (dyn Fn(Role, usize) -> &'a [f64] + Sync),
    pub time: f64,
    pub step: f64,
    /// The values of the graph's names.
    pub named: &'a [f64],
}

impl Inputs<'static> {
    /// For an expression that reads only the mesh.
    pub const NONE: Self = Self { field: &|_, _| &[], time: 0.0, step: 0.0, named: &[] };
}

impl Spaces {
    /// So many fields, all in one space.
    pub fn alike(space: &Arc<Space>, fields: usize) -> Self {
        Self { highest: space.clone(), of_field: vec![space.clone(); fields] }
    }

    /// Whether it reads fields, and only such as are constant in each cell.
    pub fn are_cellwise(&self, expression: &Expression) -> bool {
        expression.fields().map(|(_, field)| self.of_field[field].order).max() == Some(0)
    }

    /// A field as measures see it: at the nodes of the highest order, unless it is constant in each cell.
    pub fn measured<'a>(&self, field: usize, values: &'a [f64]) -> Cow<'a, [f64]> {
        let own = &self.of_field[field];
        if own.order == 0 || own.order == self.highest.order {
            values.into()
        } else {
            own.values_at(&self.highest, values).into()
        }
    }

    pub fn mesh(&self) -> &Mesh {
        &self.highest.mesh
    }
}

impl Form {
    /// Where each unknown field starts in the list of all their nodal values, and then the length of that list.
    pub fn offsets(&self) -> Vec<usize> {
        let mut offsets = vec![0];
        for space in &self.spaces.of_field[..self.unknown_fields] {
            offsets.push(offsets[offsets.len() - 1] + space.len());
        }
        offsets
    }

    /// About how many entries its matrix has.
    pub fn matrix_entries(&self) -> f64 {
        let mesh = self.spaces.mesh();
        let mut fields_of_order = [0.0; HIGHEST_ORDER + 1];
        for space in &self.spaces.of_field[..self.unknown_fields] {
            fields_of_order[space.order] += 1.0;
        }
        let of_shape = |shape: Shape| {
            let in_use = fields_of_order.iter().enumerate().filter(|(_, fields)| **fields > 0.0);
            let nodes: Vec<_> = in_use
                .flat_map(|(order, fields)| Lagrange::of(shape, order).nodes.iter().map(move |node| (node, fields)))
                .collect();
            let pairs = nodes.iter().flat_map(|a| nodes.iter().map(move |b| (a, b)));
            let in_a_cell: f64 =
                pairs.map(|((a, m), (b, n))| *m * *n / cells_sharing(shape, a.corners | b.corners)).sum();
            in_a_cell * mesh.cells.shapes.iter().filter(|&&own| own == shape).count() as f64
        };
        mesh.shapes().into_iter().map(of_shape).sum()
    }

    pub fn integrands(&self) -> Vec<Id> {
        self.terms.iter().map(|term| term.integrand).collect()
    }

    /// The same form with other integrands. A term that becomes zero is dropped.
    pub fn rewritten(&self, rewrite: impl FnOnce(&mut Graph, &[Id]) -> Vec<Id>) -> Self {
        let mut form = self.clone();
        for (term, integrand) in form.terms.iter_mut().zip(rewrite(&mut form.graph, &self.integrands())) {
            term.integrand = integrand;
        }
        form.terms.retain(|term| !form.graph.is_zero(term.integrand));
        form
    }

    /// The part of it that has these test functions.
    pub fn tested_by(&self, is_kept: impl Fn(Symbol) -> bool) -> Self {
        let is_dropped = |symbol: Symbol| symbol.role() == Some(Role::Test) && !is_kept(symbol);
        self.rewritten(|graph, integrands| graph.with_zero_for(integrands, is_dropped))
    }

    /// The equations of these fields.
    pub fn equations_of(&self, fields: &std::ops::Range<usize>) -> Self {
        self.tested_by(|test| test.field().is_some_and(|(_, field)| fields.contains(&field)))
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        self.graph.symbols(&self.integrands())
    }
}

/// How many cells of a regular mesh have all these corners.
fn cells_sharing(shape: Shape, corners: CornerSet) -> f64 {
    let count = corners.count_ones() as usize;
    let places =
        || shape.corners().iter().enumerate().filter(|(corner, _)| corners >> corner & 1 == 1).map(|(_, place)| place);
    let is_flat = |axis: &usize| [0, 1].into_iter().any(|end| places().all(|place| place[*axis] == end));
    match shape {
        Shape::Triangle => [6.0, 2.0, 1.0][count - 1],
        Shape::Tetrahedron => [24.0, 5.0, 2.0, 1.0][count - 1],
        _ => f64::from(1 << (0..shape.dimension()).filter(is_flat).count()),
    }
}
