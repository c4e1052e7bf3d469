//! A solution's fields and their derivatives, in rows: at nodes, at points, or along a line.

use rustc_hash::FxHashMap;

use super::gauge::just_inside;
use super::places::Measure;
use super::sampler::Place;
use super::seam::{across_the_seam, nodes_across_the_seam};
use super::{Inputs, Places, Sampler, Spaces};
use crate::engine::element::{Lagrange, Position, Rule, Shape};
use crate::engine::mesh::Facet;
use crate::engine::space::{NodalMeans, Path, Station, Stretch};
use crate::expression::{Graph, Id, Source, Symbol, Varying};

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
    pub(super) sites: Sites,
    spaces: Spaces,
    symbols: Vec<Symbol>,
    /// For the symbols that need the cells, which it gives in their order.
    sampler: Option<Sampler>,
    /// For sites that have blocks of their own, each block's first row.
    first_rows: Vec<usize>,
    /// For some nodes, the row of each.
    rows_of_nodes: FxHashMap<usize, usize>,
    /// For each node of a periodic side, all the nodes that are the same point.
    across_the_seam: FxHashMap<usize, Vec<usize>>,
    pub(super) count: usize,
}

/// Whether the cells that meet at a point may disagree on it.
pub fn is_of_a_cell(symbol: Symbol, spaces: &Spaces) -> bool {
    match symbol {
        Symbol::Time | Symbol::Step | Symbol::Named(_) => false,
        Symbol::Varying(Varying { source, derivative, at_centre: false }) if derivative.order() == 0 => match source {
            Source::Position(_) => false,
            Source::Field(_, field) => spaces.of_field[field].order == 0,
            _ => true,
        },
        _ => true,
    }
}

fn fine_rule() -> Rule {
    Rule::at((0..=FINE_STEPS).map(|step| Position::x() * (2.0 * step as f64 / FINE_STEPS as f64 - 1.0)).collect())
}

impl Sites {
    /// A plain value follows without a cell where each row has a node or weights.
    pub(super) fn need_cells(&self, symbol: Symbol, spaces: &Spaces) -> bool {
        let are_nodal = matches!(self, Self::AllNodes | Self::Nodes { .. } | Self::Stations(_));
        is_of_a_cell(symbol, spaces) || (matches!(symbol, Symbol::Varying(_)) && !are_nodal)
    }

    /// The two sides of a period have opposite normals, so facets that lie on one are read apart.
    fn joins_nodes_of_the_seam(&self, spaces: &Spaces) -> bool {
        let mesh = spaces.mesh();
        match self {
            Self::AllNodes => true,
            Self::Nodes { facets, .. } => !facets.iter().any(|&facet| mesh.seam().contains(&mesh.facet_part(facet))),
            _ => false,
        }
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
                let spots = across_the_seam(mesh, stations);
                let rows = spots.iter().enumerate().flat_map(|(row, spots)| spots.iter().map(move |_| row)).collect();
                (Places::spots(mesh, spots.into_iter().flatten()), rows)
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
        Self::looking_inside(sites, spaces, symbols, false)
    }

    /// With `looks_inside`, each cell also gives the three coordinates of a point just inside it.
    pub(super) fn looking_inside(sites: Sites, spaces: &Spaces, symbols: Vec<Symbol>, looks_inside: bool) -> Self {
        let count = match &sites {
            Sites::AllNodes => spaces.highest.len(),
            Sites::Centres => spaces.mesh().parent_count(),
            Sites::Faces(facets) => spaces.mesh().face_numbers(facets).into_iter().max().map_or(0, |last| last + 1),
            Sites::Nodes { nodes, .. } => nodes.len(),
            Sites::Stations(stations) => stations.len(),
            Sites::FinePath(path) => path.distinct_stretches().len() * (FINE_STEPS + 1),
            Sites::FineFacets(facets) => facets.len() * (FINE_STEPS + 1),
        };
        let mut rows = Self {
            sites,
            spaces: spaces.clone(),
            symbols,
            sampler: None,
            first_rows: Vec::new(),
            rows_of_nodes: FxHashMap::default(),
            across_the_seam: FxHashMap::default(),
            count,
        };
        let mut graph = Graph::default();
        let sampled = rows.symbols.iter().filter(|&&symbol| rows.needs_cells(symbol));
        let mut roots: Vec<Id> = sampled.map(|&symbol| graph.symbol(symbol)).collect();
        if roots.is_empty() {
            return rows;
        }
        if looks_inside {
            roots.extend(just_inside(&mut graph, spaces));
        }
        let places;
        (places, rows.first_rows) = rows.sites.places(spaces);
        rows.sampler = Some(Sampler::new(&graph, &roots, spaces, places));
        if let Sites::Nodes { nodes, .. } = &rows.sites {
            rows.rows_of_nodes = nodes.iter().copied().zip(0..).collect();
        }
        if rows.sites.joins_nodes_of_the_seam(spaces) {
            rows.across_the_seam = nodes_across_the_seam(&spaces.highest);
        }
        rows
    }

    fn needs_cells(&self, symbol: Symbol) -> bool {
        self.sites.need_cells(symbol, &self.spaces)
    }

    /// One column for each symbol.
    pub fn columns(&self, inputs: &Inputs) -> Vec<Vec<f64>> {
        let mut sampled = self.sampled_columns(inputs).into_iter();
        let column = |&symbol: &Symbol| {
            if self.needs_cells(symbol) {
                sampled.next().unwrap_or_default()
            } else {
                self.plain_column(symbol, inputs)
            }
        };
        self.symbols.iter().map(column).collect()
    }

    /// That of a symbol which does not need the cells.
    pub(super) fn plain_column(&self, symbol: Symbol, inputs: &Inputs) -> Vec<f64> {
        match symbol {
            Symbol::Varying(Varying { source: Source::Field(role, field), .. }) => {
                self.field((inputs.field)(role, field))
            }
            Symbol::Varying(Varying { source: Source::Position(axis), .. }) => self.coordinate(axis),
            Symbol::Step => vec![inputs.step; self.count],
            _ => vec![inputs.time; self.count],
        }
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

    /// Shows `visit` each row with what each of its cells gives: the symbols that need the cells, in their order.
    pub(super) fn for_each_cell(&self, inputs: &Inputs, mut visit: impl FnMut(usize, &[f64])) {
        let Some(sampler) = &self.sampler else { return };
        let space = &self.spaces.highest;
        sampler.for_each(inputs, |Place { block, cell, side, point }, values| match &self.sites {
            Sites::Centres => visit(self.spaces.mesh().parent(cell), values),
            Sites::AllNodes | Sites::Nodes { .. } => {
                let node = match side {
                    Some(side) => space.facet_nodes(Facet { cell, side }).nth(point).unwrap_or(0),
                    None => space.nodes_of(cell)[point],
                };
                let alike = self.across_the_seam.get(&node).map_or(std::slice::from_ref(&node), Vec::as_slice);
                alike.iter().filter_map(|&node| self.row_of_node(node)).for_each(|row| visit(row, values));
            }
            _ => visit(self.first_rows[block] + point, values),
        });
    }

    fn row_of_node(&self, node: usize) -> Option<usize> {
        if matches!(self.sites, Sites::AllNodes) { Some(node) } else { self.rows_of_nodes.get(&node).copied() }
    }

    fn sampled_columns(&self, inputs: &Inputs) -> Vec<Vec<f64>> {
        let sampled = self.symbols.iter().filter(|&&symbol| self.needs_cells(symbol));
        let mut means: Vec<NodalMeans> = sampled.map(|_| NodalMeans::new(self.count)).collect();
        self.for_each_cell(inputs, |row, values| {
            for (means, &value) in means.iter_mut().zip(values) {
                means.add(row, value);
            }
        });
        means.into_iter().map(NodalMeans::finish).collect()
    }
}
