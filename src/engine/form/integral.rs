//! Integrals of a solution, over the cells, a boundary, a line or a slice.

use super::gauge::just_inside;
use super::places::Measure;
use super::rows::is_of_a_cell;
use super::{Inputs, Places, Sampler, Spaces};
use crate::engine::element::{Position, Rule, Shape};
use crate::engine::mesh::Facet;
use crate::engine::space::{Path, Space, Stretch};
use crate::expression::{Binary, Expression, Graph, Id, Role, Source, Symbol};

/// What an integral is over.
#[derive(Clone)]
pub enum Extent {
    Cells,
    Facets(Vec<Facet>),
    /// Between two distances along it.
    Path(Path, [f64; 2]),
    Slice(std::sync::Arc<crate::engine::plane::Slice>),
}

/// The integral of an expression, and the length, area or volume that it is over.
pub struct Integral {
    sampler: Sampler,
    pub components: Vec<Expression>,
    pub filter: Option<Expression>,
    pub extent: Extent,
    /// The measures that it reads, in the order of `Inputs::named`.
    pub names: Vec<String>,
}

/// The usual degree of a measure's quadrature.
pub fn measuring_degree(space: &Space) -> usize {
    (2 * space.order + 3).min(crate::engine::element::HIGHEST_DEGREE)
}

impl Extent {
    /// Adds an expression to a graph. A line or a slice may run between two materials, and each cell then reads its own.
    pub(super) fn read_into(&self, graph: &mut Graph, expression: &Expression, spaces: &Spaces) -> Id {
        let root = expression.copy_into(graph);
        if matches!(self, Self::Facets(_)) || !expression.reads(|symbol| is_of_a_cell(symbol, spaces)) {
            return root;
        }
        let inside = just_inside(graph, spaces);
        graph.with_sides_at(root, inside).map_or(root, |[decided, _]| decided)
    }

    fn places(&self, mesh: &crate::engine::mesh::Mesh, degree: usize) -> Places {
        match self {
            Self::Cells if degree == 1 && mesh.foreign.is_some() => Places::centres(mesh, Measure::Cell),
            Self::Facets(facets) if degree == 1 && mesh.foreign.is_some() => Places::face_centres(mesh, facets),
            Self::Cells => Places::cell_quadrature(mesh, 0..mesh.cells.len(), degree),
            Self::Facets(facets) => Places::facet_quadrature(mesh, facets, degree),
            Self::Slice(slice) => Places::on_slice(mesh, slice, degree),
            Self::Path(path, [from, to]) => {
                let clipped = |own: &Stretch| Stretch { span: own.span.map(|end| end.max(*from).min(*to)), ..*own };
                let stretches: Vec<Stretch> =
                    path.stretches.iter().map(clipped).filter(|own| own.span[0] < own.span[1]).collect();
                // Along a slanting line, a product of coordinates has the sum of their degrees.
                let degree = (degree * mesh.dimension()).min(crate::engine::element::HIGHEST_DEGREE);
                Places::along(mesh, path, &stretches, Rule::of_degree(Shape::Line, degree))
            }
        }
    }
}

/// Some expressions at the points of a quadrature, for an integral that needs more than one mesh's fields.
pub struct Samples {
    sampler: Sampler,
    /// Of each block's rule.
    weights: Vec<Vec<f64>>,
    /// The measures that they read, in the order of `Inputs::named`.
    pub names: Vec<String>,
}

impl Samples {
    pub fn new(expressions: &[&Expression], (extent, degree): (&Extent, usize), spaces: &Spaces) -> Self {
        let mut graph = Graph::default();
        let mut roots = vec![Id::ONE];
        roots.extend((0..spaces.mesh().dimension()).map(|axis| graph.symbol(Symbol::of(Source::Position(axis)))));
        roots.resize(4, Id::ZERO);
        roots.extend(expressions.iter().map(|expression| expression.copy_into(&mut graph)));
        let places = extent.places(spaces.mesh(), degree);
        let weights = places.blocks.iter().map(|block| block.rule.weights.clone()).collect();
        Self {
            sampler: Sampler::new(&graph, &roots, spaces, places),
            weights,
            names: graph.names.into_iter().collect(),
        }
    }

    /// Each point, the length, area or volume that it stands for, and the values there.
    pub fn evaluate(&self, inputs: &Inputs) -> Vec<(Position, f64, Vec<f64>)> {
        let mut samples = Vec::new();
        self.sampler.for_each(inputs, |place, sized| {
            let values = sized[4..].iter().map(|value| value / sized[0]).collect();
            samples.push((
                Position::from_column_slice(&sized[1..4]) / sized[0],
                sized[0] * self.weights[place.block][place.point],
                values,
            ));
        });
        samples
    }
}

impl Integral {
    /// Of the one component or, if `squared`, of the sum of the components' squares, where `filter` holds.
    /// With `subtracts`, each component is taken less its value in the fields' role `Subtracted`.
    pub fn new(
        (components, filter): (&[Expression], Option<&Expression>),
        Shaping { squared, subtracts }: Shaping,
        (extent, degree): (&Extent, usize),
        spaces: &Spaces,
    ) -> Self {
        let mut graph = Graph::default();
        let read = |component: &Expression| {
            let own = match extent {
                // A cell's quadrature points are inside it already.
                Extent::Cells => component.copy_into(&mut graph),
                _ => extent.read_into(&mut graph, component, spaces),
            };
            if subtracts { less_subtracted(&mut graph, own) } else { own }
        };
        let parts: Vec<Id> = components.iter().map(read).collect();
        let integrand = if squared { graph.sum_of_products(parts.iter().map(|&part| (part, part))) } else { parts[0] };
        let holds = filter.map_or(Id::ONE, |filter| filter.copy_into(&mut graph));
        let roots = [integrand, Id::ONE].map(|root| graph.select(holds, root, Id::ZERO));
        let places = extent.places(spaces.mesh(), degree);
        Self {
            sampler: Sampler::new(&graph, &roots, spaces, places),
            components: components.to_vec(),
            filter: filter.cloned(),
            extent: extent.clone(),
            names: graph.names.into_iter().collect(),
        }
    }

    /// The integral, and the extent.
    pub fn evaluate(&self, inputs: &Inputs) -> [f64; 2] {
        let sums = self.sampler.integrate(inputs);
        [sums[0], sums[1]]
    }
}

/// The root, less its value in the fields' role `Subtracted`.
pub(super) fn less_subtracted(graph: &mut Graph, root: Id) -> Id {
    let other = graph.substitute(&[root], |graph, symbol| match symbol {
        Symbol::Time => graph.named(SUBTRACTED_TIME),
        _ => graph.symbol(symbol.in_role(Role::Subtracted)),
    })[0];
    graph.binary(Binary::Subtract, root, other)
}

/// What is done to an expression before it is integrated.
#[derive(Clone, Copy, Default)]
pub struct Shaping {
    pub squared: bool,
    pub subtracts: bool,
}

/// The name under which an integral asks for the time of the state that it subtracts. No measure can have it.
pub const SUBTRACTED_TIME: &str = "t";
