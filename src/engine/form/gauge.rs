//! What measures, records and figures read from a solution: its values in rows, and its integrals.

use super::places::Measure;
use super::sampler::Place;
use super::{Inputs, Places, Sampler, Spaces};
use crate::engine::element::{Lagrange, Position, Rule, Shape};
use crate::engine::mesh::Facet;
use crate::engine::space::{NodalMeans, Path, Space, Station, Stretch};
use crate::expression::{Binary, Expression, Graph, Id, Role, Source, Symbol, Varying};

/// Where a sign change is sought, each stretch or facet is divided so many times.
const FINE_STEPS: usize = 32;

/// The rows of a table of values.
#[derive(Clone)]
pub enum Sites {
    AllNodes,
    /// The centre of each cell.
    Centres,
    /// The centre of each of a file's faces that these boundary facets make up.
    Faces(Vec<Facet>),
    /// Some nodes, with the facets whose normal they take.
    Nodes {
        nodes: Vec<usize>,
        facets: Vec<Facet>,
    },
    Stations(Vec<Station>),
    /// Close-set points along a path, each in its own cell.
    FinePath(Path),
    /// The same along plane facets, in the order given.
    FineFacets(Vec<Facet>),
}

/// Gives some symbols' values at some sites. Where cells disagree, as on a gradient at a node, it takes their mean.
pub struct Rows {
    sites: Sites,
    spaces: Spaces,
    symbols: Vec<Symbol>,
    /// For the symbols that need the cells, which it gives in their order.
    sampler: Option<Sampler>,
    /// For sites that have blocks of their own, each block's first row.
    first_rows: Vec<usize>,
    count: usize,
}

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
    /// The measures that it reads, in the order of `Inputs::named`.
    pub names: Vec<String>,
}

/// The usual degree of a measure's quadrature.
pub fn measuring_degree(space: &Space) -> usize {
    (2 * space.order + 3).min(crate::engine::element::HIGHEST_DEGREE)
}

fn fine_rule() -> Rule {
    Rule::at((0..=FINE_STEPS).map(|step| Position::x() * (2.0 * step as f64 / FINE_STEPS as f64 - 1.0)).collect())
}

impl Sites {
    /// Whether each row has a node or weights, from which a plain value follows without a cell.
    fn are_nodal(&self) -> bool {
        matches!(self, Self::AllNodes | Self::Nodes { .. } | Self::Stations(_))
    }

    /// The places, and each block's first row where rows are not nodes.
    fn places(&self, spaces: &Spaces) -> (Places, Vec<usize>) {
        let (mesh, order) = (spaces.mesh(), spaces.highest.order);
        let fine_rows = |places: Places| {
            let rows = (0..places.blocks.len()).map(|block| block * (FINE_STEPS + 1)).collect();
            (places, rows)
        };
        match self {
            Self::Nodes { facets, .. } if !facets.is_empty() => {
                let rule = |shape: Shape, side: usize| {
                    let element = Lagrange::of(shape, order);
                    let on_side = element.nodes_on(crate::engine::element::corner_set(shape.sides()[side]));
                    Rule::at(on_side.map(|node| element.nodes[node].local).collect())
                };
                (Places::on_facets(mesh, facets, Measure::Given, rule), Vec::new())
            }
            Self::AllNodes | Self::Nodes { .. } => (Places::nodes(mesh, order), Vec::new()),
            Self::Centres => (Places::centres(mesh, Measure::Given), Vec::new()),
            Self::Faces(facets) => (Places::face_centres(mesh, facets), mesh.face_numbers(facets)),
            Self::Stations(stations) => {
                let rows =
                    stations.iter().enumerate().flat_map(|(row, station)| station.spots.iter().map(move |_| row));
                (Places::spots(mesh, stations.iter().flat_map(|station| station.spots.clone())), rows.collect())
            }
            Self::FinePath(path) => fine_rows(Places::along(mesh, path, &path.distinct_stretches(), &fine_rule())),
            Self::FineFacets(facets) => {
                let block = |&facet: &Facet| {
                    let rule = |shape: Shape, side: usize| {
                        let [from, to] = [0, 1].map(|end| shape.corner(shape.sides()[side][end]));
                        Rule::at(fine_rule().points.iter().map(|point| from.lerp(&to, (point.x + 1.0) / 2.0)).collect())
                    };
                    Places::on_facets(mesh, &[facet], Measure::Given, rule).blocks
                };
                fine_rows(Places { measure: Measure::Given, blocks: facets.iter().flat_map(block).collect() })
            }
        }
    }
}

impl Rows {
    pub fn new(sites: Sites, spaces: &Spaces, symbols: Vec<Symbol>) -> Self {
        let count = match &sites {
            Sites::AllNodes => spaces.highest.len(),
            Sites::Centres => spaces.mesh().parent_count(),
            Sites::Faces(facets) => spaces.mesh().face_numbers(facets).into_iter().max().map_or(0, |last| last + 1),
            Sites::Nodes { nodes, .. } => nodes.len(),
            Sites::Stations(stations) => stations.len(),
            Sites::FinePath(path) => path.distinct_stretches().len() * (FINE_STEPS + 1),
            Sites::FineFacets(facets) => facets.len() * (FINE_STEPS + 1),
        };
        let mut rows = Self { sites, spaces: spaces.clone(), symbols, sampler: None, first_rows: Vec::new(), count };
        let mut graph = Graph::default();
        let roots: Vec<Id> = rows
            .symbols
            .iter()
            .filter(|&&symbol| rows.needs_cells(symbol))
            .map(|&symbol| graph.symbol(symbol))
            .collect();
        if !roots.is_empty() {
            let places;
            (places, rows.first_rows) = rows.sites.places(spaces);
            rows.sampler = Some(Sampler::new(&graph, &roots, spaces, places));
        }
        rows
    }

    fn needs_cells(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Time | Symbol::Step | Symbol::Named(_) => false,
            Symbol::Varying(Varying { source, derivative, at_centre: false }) if derivative.order() == 0 => {
                match source {
                    Source::Position(_) => !self.sites.are_nodal(),
                    Source::Field(_, field) => !self.sites.are_nodal() || self.spaces.of_field[field].order == 0,
                    Source::Local(_) | Source::Corner(_) => true,
                }
            }
            _ => true,
        }
    }

    /// One column for each symbol.
    pub fn columns(&self, inputs: &Inputs) -> Vec<Vec<f64>> {
        let mut sampled = self.sampled_columns(inputs).into_iter();
        let column = |&symbol: &Symbol| match symbol {
            _ if self.needs_cells(symbol) => sampled.next().unwrap_or_default(),
            Symbol::Varying(Varying { source: Source::Field(role, field), .. }) => {
                self.field((inputs.field)(role, field))
            }
            Symbol::Varying(Varying { source: Source::Position(axis), .. }) => self.coordinate(axis),
            Symbol::Step => vec![inputs.step; self.count],
            _ => vec![inputs.time; self.count],
        };
        self.symbols.iter().map(column).collect()
    }

    /// For each row of a fine path or chain but the last, whether it and the next lie on one curve.
    pub fn joins(&self) -> Vec<bool> {
        let mesh = self.spaces.mesh();
        let between_blocks: Vec<bool> = match &self.sites {
            Sites::FinePath(path) => {
                let meet =
                    |pair: &[Stretch]| pair[1].span[0] - pair[0].span[1] <= 1e-6 * (pair[1].span[1] - pair[0].span[0]);
                path.distinct_stretches().windows(2).map(meet).collect()
            }
            Sites::FineFacets(facets) => facets
                .windows(2)
                .map(|pair| mesh.facet_corners(pair[0]).last() == mesh.facet_corners(pair[1]).next())
                .collect(),
            _ => return vec![true; self.count.saturating_sub(1)],
        };
        let is_joined = |row: usize| row % (FINE_STEPS + 1) < FINE_STEPS || between_blocks[row / (FINE_STEPS + 1)];
        (0..self.count.saturating_sub(1)).map(is_joined).collect()
    }

    /// The values of an expression whose symbols these are.
    pub fn values(&self, expression: &Expression, inputs: &Inputs) -> Vec<f64> {
        let columns = self.columns(inputs);
        let mut operands = vec![0.0; expression.variables().len()];
        let slots: Vec<usize> = expression.symbols().map(|(_, slot)| slot).collect();
        let at_row = |row: usize| {
            for (&slot, column) in slots.iter().zip(&columns) {
                operands[slot] = column[row];
            }
            expression.evaluate(&operands)
        };
        (0..self.count).map(at_row).collect()
    }

    fn field(&self, values: &[f64]) -> Vec<f64> {
        match &self.sites {
            Sites::Nodes { nodes, .. } => nodes.iter().map(|&node| values[node]).collect(),
            Sites::Stations(stations) => stations.iter().map(|station| station.weights.apply(values)).collect(),
            _ => values[..self.count].to_vec(),
        }
    }

    fn coordinate(&self, axis: usize) -> Vec<f64> {
        let all = &self.spaces.highest.nodes;
        match &self.sites {
            Sites::Nodes { nodes, .. } => nodes.iter().map(|&node| all[node][axis]).collect(),
            Sites::Stations(stations) => stations.iter().map(|station| station.position[axis]).collect(),
            _ => all.iter().map(|node| node[axis]).collect(),
        }
    }

    fn sampled_columns(&self, inputs: &Inputs) -> Vec<Vec<f64>> {
        let Some(sampler) = &self.sampler else { return Vec::new() };
        let space = &self.spaces.highest;
        let is_by_node = matches!(self.sites, Sites::AllNodes | Sites::Nodes { .. });
        let row_of = |Place { block, cell, side, point }| match side {
            _ if matches!(self.sites, Sites::Centres) => space.mesh.parent(cell),
            _ if !is_by_node => self.first_rows[block] + point,
            Some(side) => space.facet_nodes(Facet { cell, side }).nth(point).unwrap_or(0),
            None => space.nodes_of(cell)[point],
        };
        let mut means: Vec<NodalMeans> = Vec::new();
        sampler.for_each(inputs, |place, values| {
            means.resize_with(values.len(), || NodalMeans::new(if is_by_node { space.len() } else { self.count }));
            for (means, &value) in means.iter_mut().zip(values) {
                means.add(row_of(place), value);
            }
        });
        let columns = means.into_iter().map(NodalMeans::finish);
        if is_by_node { columns.map(|column| self.field(&column)).collect() } else { columns.collect() }
    }
}

impl Extent {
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
        let mut parts: Vec<Id> = components.iter().map(|component| component.copy_into(&mut graph)).collect();
        if subtracts {
            let others = graph.substitute(&parts, |graph, symbol| match symbol {
                Symbol::Time => graph.named(SUBTRACTED_TIME),
                _ => graph.symbol(symbol.in_role(Role::Subtracted)),
            });
            parts = parts.iter().zip(others).map(|(&own, other)| graph.binary(Binary::Subtract, own, other)).collect();
        }
        let integrand = if squared { graph.sum_of_products(parts.iter().map(|&part| (part, part))) } else { parts[0] };
        let holds = filter.map_or(Id::ONE, |filter| filter.copy_into(&mut graph));
        let roots = [integrand, Id::ONE].map(|root| graph.select(holds, root, Id::ZERO));
        let places = extent.places(spaces.mesh(), degree);
        Self { sampler: Sampler::new(&graph, &roots, spaces, places), names: graph.names.into_iter().collect() }
    }

    /// The integral, and the extent.
    pub fn evaluate(&self, inputs: &Inputs) -> [f64; 2] {
        let sums = self.sampler.integrate(inputs);
        [sums[0], sums[1]]
    }
}

/// What is done to an expression before it is integrated.
#[derive(Clone, Copy, Default)]
pub struct Shaping {
    pub squared: bool,
    pub subtracts: bool,
}

/// The name under which an integral asks for the time of the state that it subtracts. No measure can have it.
pub const SUBTRACTED_TIME: &str = "t";
