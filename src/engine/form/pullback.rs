//! Rewrites an expression in the coordinates of one reference cell.
//!
//! The position is one more field on that cell. So its Jacobian, the cell's measure, the normal and the curvature's share
//! of a second derivative all follow by differentiating, with no formula of their own. In what comes out, a derivative is
//! by the reference coordinates, and `Symbol::Normal` is the normal of the reference cell.

use rustc_hash::FxHashMap;

use super::Spaces;
use super::places::Measure;
use crate::engine::element::{Lagrange, Shape};
use crate::expression::{Derivative, Graph, Id, Role, Source, Symbol, Varying};

/// How the cells of a mesh are mapped.
#[derive(Clone, Copy, PartialEq)]
pub enum Geometry {
    Affine,
    Multilinear,
    /// By the functions of this order.
    Curved(usize),
}

pub struct Pullback<'a> {
    pub graph: Graph,
    shape: Shape,
    spaces: &'a Spaces,
    geometry: Geometry,
    determinant: Id,
    /// The cofactors of the Jacobian: row k is the gradient of reference coordinate k, times the determinant.
    cofactors: Vec<Vec<Id>>,
    known: FxHashMap<(Source, Derivative), Id>,
}

impl Geometry {
    pub fn of(spaces: &Spaces) -> Self {
        match spaces.mesh() {
            mesh if mesh.is_curved() && spaces.highest.order > 1 => Self::Curved(spaces.highest.order),
            mesh if mesh.is_affine() => Self::Affine,
            _ => Self::Multilinear,
        }
    }

    pub fn order(self) -> usize {
        if let Self::Curved(order) = self { order } else { 1 }
    }
}

impl<'a> Pullback<'a> {
    /// `graph` holds the expressions that are to be rewritten.
    pub fn new(graph: Graph, shape: Shape, spaces: &'a Spaces, geometry: Geometry) -> Self {
        let mut own = Self {
            graph,
            shape,
            spaces,
            geometry,
            determinant: Id::ONE,
            cofactors: Vec::new(),
            known: FxHashMap::default(),
        };
        let dimension = shape.dimension();
        // Missing axes have unit length, so that one formula serves every dimension.
        let jacobian: [[Id; 3]; 3] = std::array::from_fn(|i| {
            std::array::from_fn(|k| {
                if i.max(k) < dimension {
                    own.reference_symbol(Source::Position(i), Derivative::NONE.along(k))
                } else {
                    own.graph.constant(f64::from(i == k))
                }
            })
        });
        let graph = &mut own.graph;
        let mut cofactor = |k: usize, i: usize| {
            let entry = |down: usize, across: usize| jacobian[(i + down) % 3][(k + across) % 3];
            let (falling, rising) =
                (graph.multiply(entry(1, 1), entry(2, 2)), graph.multiply(entry(1, 2), entry(2, 1)));
            graph.subtract(falling, rising)
        };
        own.cofactors = (0..dimension).map(|k| (0..dimension).map(|i| cofactor(k, i)).collect()).collect();
        own.determinant = own.graph.sum_of_products((0..dimension).map(|i| (jacobian[i][0], own.cofactors[0][i])));
        own
    }

    /// For terms, in which a zero factor removes its product.
    pub fn rewrite(&mut self, roots: &[Id]) -> Vec<Id> {
        let images = self.images(roots);
        self.graph.substitute(roots, |_, symbol| images[&symbol])
    }

    /// For values that a user will see, which must be those of the scalar evaluator.
    pub fn rewrite_exactly(&mut self, roots: &[Id]) -> Vec<Id> {
        let images = self.images(roots);
        self.graph.substitute_exactly(roots, |_, symbol| images[&symbol])
    }

    fn images(&mut self, roots: &[Id]) -> FxHashMap<Symbol, Id> {
        self.graph.symbols(roots).into_iter().map(|symbol| (symbol, self.image(symbol))).collect()
    }

    /// What a weight of the reference rule is multiplied by.
    pub fn measure(&mut self, measure: Measure) -> Id {
        let mut size = match measure {
            Measure::Volume => self.determinant,
            Measure::Surface => {
                let area = self.area();
                self.graph.norm(&area)
            }
            Measure::Cell => self.graph.symbol(Symbol::Volume),
            Measure::Given => Id::ONE,
        };
        if self.spaces.mesh().symmetry.is_axisymmetric && measure != Measure::Given {
            let radius = self.graph.symbol(Symbol::of(Source::Position(1)));
            let girth = self.graph.scale(std::f64::consts::TAU, radius);
            size = self.graph.multiply(size, girth);
        }
        self.settle(size, false)
    }

    /// Nanson's formula.
    fn area(&mut self) -> Vec<Id> {
        let dimension = self.shape.dimension();
        let reference: Vec<Id> = (0..dimension).map(|k| self.graph.symbol(Symbol::Normal(k))).collect();
        let component = |i| self.graph.sum_of_products((0..dimension).map(|k| (self.cofactors[k][i], reference[k])));
        (0..dimension).map(component).collect()
    }

    fn image(&mut self, symbol: Symbol) -> Id {
        match symbol {
            Symbol::Varying(Varying { source, derivative, at_centre }) => {
                let image = self.physical(source, derivative);
                self.settle(image, at_centre)
            }
            Symbol::Normal(axis) => {
                let area = self.area();
                let size = self.graph.norm(&area);
                let component = self.graph.divide(area[axis], size);
                self.settle(component, false)
            }
            Symbol::Axis { row, column } => {
                let half = self.reference_symbol(Source::Position(column), Derivative::NONE.along(row));
                let whole = self.graph.scale(if self.shape.is_simplex() { 1.0 } else { 2.0 }, half);
                self.settle(whole, true)
            }
            Symbol::IsSimplex => self.graph.constant(f64::from(self.shape.is_simplex())),
            Symbol::Named(_) | Symbol::Time | Symbol::Step | Symbol::Diameter | Symbol::Volume => {
                self.graph.symbol(symbol)
            }
        }
    }

    /// A derivative in space, by the chain rule.
    fn physical(&mut self, source: Source, derivative: Derivative) -> Id {
        let Some(axis) = derivative.axes().last() else { return self.reference_symbol(source, derivative) };
        if let Some(&known) = self.known.get(&(source, derivative)) {
            return known;
        }
        let mut lower = derivative;
        lower.0[axis] -= 1;
        let inner = self.physical(source, lower);
        let inverse = self.graph.divide(Id::ONE, self.determinant);
        let mut sum = Id::ZERO;
        for k in 0..self.shape.dimension() {
            let slope = self.reference_slope(inner, k);
            let rate = self.graph.multiply(self.cofactors[k][axis], inverse);
            let product = self.graph.multiply(rate, slope);
            sum = self.graph.add(sum, product);
        }
        self.known.insert((source, derivative), sum);
        sum
    }

    fn reference_slope(&mut self, root: Id, axis: usize) -> Id {
        let mut slopes = FxHashMap::default();
        for symbol in self.graph.symbols(&[root]) {
            if let Symbol::Varying(Varying { source, derivative, .. }) = symbol {
                slopes.insert(symbol, self.reference_symbol(source, derivative.along(axis)));
            }
        }
        self.graph.differentiate(&[root], |_, symbol| slopes.get(&symbol).copied().unwrap_or(Id::ZERO))[0]
    }

    fn reference_symbol(&mut self, source: Source, derivative: Derivative) -> Id {
        match source {
            _ if self.vanishes(source, derivative) => Id::ZERO,
            Source::Local(axis) if derivative.order() == 1 => self.graph.constant(derivative.0[axis].into()),
            Source::Corner(corner) if self.is_uniform(source, derivative) => {
                let mut values = Lagrange::of(self.shape, 1).derivatives(self.shape.centre(), derivative);
                self.graph.constant(values.nth(corner).unwrap_or(0.0))
            }
            _ => self.graph.symbol(Symbol::derivative_of(source, derivative)),
        }
    }

    fn vanishes(&self, source: Source, derivative: Derivative) -> bool {
        let exceeds = |order: usize| {
            let highest = derivative.0.into_iter().max().map_or(0, usize::from);
            order < if self.shape.is_simplex() { derivative.order() } else { highest }
        };
        match source {
            Source::Local(_) => derivative.order() > 1,
            Source::Position(_) if self.geometry == Geometry::Affine => derivative.order() > 1,
            Source::Position(_) => exceeds(self.geometry.order()),
            Source::Corner(corner) => corner >= self.shape.corners().len() || exceeds(1),
            Source::Field(_, field) => exceeds(self.spaces.of_field[field].order),
        }
    }

    fn is_uniform(&self, source: Source, derivative: Derivative) -> bool {
        (0..self.shape.dimension()).all(|axis| self.vanishes(source, derivative.along(axis)))
    }

    /// Moves to the centre what is asked for there, and what is the same everywhere in the cell.
    fn settle(&mut self, root: Id, at_centre: bool) -> Id {
        let mut moved = FxHashMap::default();
        for symbol in self.graph.symbols(&[root]) {
            if let Symbol::Varying(varying) = symbol {
                let is_uniform =
                    symbol.role() != Some(Role::Test) && self.is_uniform(varying.source, varying.derivative);
                moved.insert(symbol, Symbol::Varying(Varying { at_centre: at_centre || is_uniform, ..varying }));
            }
        }
        self.graph.substitute(&[root], |graph, symbol| graph.symbol(*moved.get(&symbol).unwrap_or(&symbol)))[0]
    }
}
