//! The part of a mesh that a measure, a record or a figure reads: all of it, a slice, a line, a boundary or a point.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::query::Sampling;
use super::scope::one_of;
use super::setup::{Names, Site};
use super::words::{Words, column_of};
use super::yaml::{Checked, Key, Located, Place};
use crate::engine::element::Position;
use crate::engine::form::{Extent, Sites, Spaces};
use crate::engine::mesh::{Facet, Mesh, resolution};
use crate::engine::plane::Slice;
use crate::engine::space::boundary::Region;
use crate::engine::space::{Path, Space, Station};
use crate::expression::{Expression, Graph, Source, Symbol};
use crate::wording::{brief, quoted};

const AXES: [&str; 3] = ["x", "y", "z"];
/// The abscissa of a segment.
const DISTANCE: &str = "distance along the line";

#[derive(Clone)]
pub enum Part {
    Everywhere,
    Along(Arc<Line>),
    Boundary(Arc<Region>),
    Point(Station),
    Slice(Arc<Slice>),
}

pub struct Line {
    pub path: Path,
    /// The axis that it is parallel to, whose coordinate is then its abscissa. A segment has its distance instead.
    pub axis: Option<usize>,
}

/// Either the coordinates that stay fixed, or two ends.
#[derive(Deserialize, JsonSchema)]
pub struct LineSpec {
    x: Key<f64>,
    y: Key<f64>,
    z: Key<f64>,
    from: Key<Vec<f64>>,
    to: Key<Vec<f64>>,
}

/// The one coordinate that stays fixed.
#[derive(Deserialize, JsonSchema)]
pub struct SliceSpec {
    x: Key<f64>,
    y: Key<f64>,
    z: Key<f64>,
}

impl Located<SliceSpec> {
    pub fn build(&self, site: &Site) -> Checked<Arc<Slice>> {
        self.place.require(
            site.mesh.dimension() == 3,
            "only a mesh in space has slices",
            "use `along`, or leave it out",
        )?;
        let values = [&self.x, &self.y, &self.z].map(|key| site.scope.value(key));
        one_of(self.place, "`slice`", &[0, 1, 2].map(|axis| (AXES[axis], values[axis].is_some())))?;
        let axis = values.iter().position(Option::is_some).unwrap_or(0);
        let slice = Slice::new(site.space, axis, values[axis].unwrap_or(0.0));
        let [low, high] = site.mesh.bounds().map(|corner| brief(corner[axis]));
        self.place.require(
            !slice.mesh.cells.is_empty(),
            "this plane misses the mesh",
            format!("choose a value from {low} to {high}"),
        )?;
        Ok(Arc::new(slice))
    }
}

/// The keys that choose a part.
pub struct PartKeys<'a> {
    pub along: &'a Key<LineSpec>,
    pub at: &'a Option<Names>,
    pub point: &'a Key<Vec<f64>>,
    pub slice: &'a Key<SliceSpec>,
}

impl PartKeys<'_> {
    pub fn read(&self, site: &Site, place: Place) -> Checked<Part> {
        let scope = site.scope;
        let given = [
            ("along", self.along.is_some()),
            ("at", self.at.is_some()),
            ("point", self.point.is_some()),
            ("slice", self.slice.is_some()),
        ];
        if given.iter().all(|(_, present)| !present) {
            let wall = || Part::Boundary(Arc::new(site.space.region(site.mesh.group("all").as_deref(), &|_| true)));
            return Ok(if site.mesh.is_wall() { wall() } else { Part::Everywhere });
        }
        place.require(
            !site.mesh.is_wall() || (self.along.is_none() && self.slice.is_none()),
            "the file holds only a wall, which has no lines or slices",
            "choose a part of it with `where`",
        )?;
        one_of(place, "the selection", &given)?;
        Ok(if let Some(line) = scope.take(self.along) {
            Part::Along(Arc::new(line.build(site)?))
        } else if let Some(slice) = scope.take(self.slice) {
            Part::Slice(slice.build(site)?)
        } else if let Some(point) = scope.take(self.point) {
            Part::Point(site.station(site.point(point)?, point.place)?)
        } else {
            Part::Boundary(Arc::new(site.region(scope.take(self.at), None, place)?))
        })
    }

    /// For what acts on a boundary's facets.
    pub fn demand_facets(&self, what: &str, site: &Site, place: Place) -> Checked {
        self.at.as_ref().map_or(Ok(()), |names| site.facet_region(what, Some(names), None, place).map(drop))
    }

    pub fn check_normal(&self, expression: &Expression, site: &Site, place: Place) -> Checked {
        if !expression.reads(|symbol| matches!(symbol, Symbol::Normal(_))) {
            return Ok(());
        }
        let remedy = "add `at:` with a boundary's name, or write the direction as [a, b]";
        let is_boundary = self.at.is_some() || (site.mesh.is_wall() && self.point.is_none());
        place.require(is_boundary, "only a boundary has a `normal`", remedy)?;
        self.demand_facets("`normal`", site, place)
    }
}

impl Located<LineSpec> {
    fn build(&self, site: &Site) -> Checked<Line> {
        let line = if self.from.is_some() || self.to.is_some() { self.segment(site)? } else { self.parallel(site)? };
        let [low, high] = site.mesh.bounds().map(|corner| site.mesh.name(corner));
        let remedy = format!("move it; the mesh spans {low} to {high}");
        self.place.require(!line.path.stations.is_empty(), "this line misses the mesh", remedy)?;
        Ok(line)
    }

    fn segment(&self, site: &Site) -> Checked<Line> {
        let is_alone = self.x.is_none() && self.y.is_none() && self.z.is_none();
        self.place.require(
            is_alone,
            "a line has either two ends or fixed coordinates",
            "keep `from` and `to` alone",
        )?;
        let ends = site.scope.take(&self.from).zip(site.scope.take(&self.to));
        let (from, to) = ends.ok_or_else(|| self.fault("a segment needs two ends", "give both `from` and `to`"))?;
        let (start, end) = (site.point(from)?, site.point(to)?);
        to.place.require(
            (end - start).norm().is_normal(),
            "the segment has no length",
            "use `point`, or move this end",
        )?;
        Ok(Line { path: Path::new(site.space, start, end), axis: None })
    }

    fn parallel(&self, site: &Site) -> Checked<Line> {
        let dimension = site.mesh.dimension();
        self.place.require(dimension > 1, "`along` needs a two-dimensional mesh", "use `point`, or leave it out")?;
        let keys = [&self.x, &self.y, &self.z];
        if let Some(extra) = keys[dimension..].iter().find_map(|key| key.as_ref()) {
            return Err(extra.fault("this mesh has no z", "give `x` or `y`"));
        }
        let free: Vec<usize> = (0..dimension).filter(|&axis| keys[axis].is_none()).collect();
        let count = if dimension == 2 { "one" } else { "two" };
        let remedy = format!("give {count} of {}, or the ends `from` and `to`", quoted(&AXES[..dimension]));
        self.place.require(free.len() == 1, "`along` does not name one line", remedy)?;
        let [low, high] = site.mesh.bounds();
        let mut through = Position::zeros();
        for (axis, value) in keys.iter().enumerate().filter_map(|(axis, key)| Some((axis, site.scope.value(key)?))) {
            let slack = (1e-12 * (high[axis] - low[axis])).max(resolution([low, high]));
            let remedy = format!("choose a value from {} to {}", brief(low[axis]), brief(high[axis]));
            let is_inside = (low[axis] - slack..=high[axis] + slack).contains(&value);
            self.place.require(is_inside, "this line misses the mesh", remedy)?;
            through[axis] = value;
        }
        Ok(Line::parallel(site.space, through, free[0]))
    }
}

impl Line {
    fn parallel(space: &Space, through: Position, axis: usize) -> Self {
        // A curved side may bulge beyond the vertices.
        let coordinates = || space.nodes.iter().map(|node| node[axis]);
        let [mut start, mut end] = [through; 2];
        start[axis] = coordinates().fold(f64::INFINITY, f64::min);
        end[axis] = coordinates().fold(f64::NEG_INFINITY, f64::max);
        Self { path: Path::new(space, start, end), axis: Some(axis) }
    }

    /// How far along the path an abscissa is.
    fn distance(&self, abscissa: f64) -> f64 {
        abscissa - self.axis.map_or(0.0, |axis| self.path.start[axis])
    }

    /// Whether the mesh is there.
    pub fn holds(&self, abscissa: f64) -> bool {
        let (stretches, distance) = (&self.path.stretches, self.distance(abscissa));
        let begun = stretches.partition_point(|stretch| stretch.span[0] < distance);
        stretches[..begun].iter().rev().any(|stretch| stretch.holds(distance))
    }
}

impl Part {
    /// The whole of a one-dimensional mesh is a line too.
    fn line(&self, space: &Space) -> Option<Arc<Line>> {
        match self {
            Self::Along(line) => Some(line.clone()),
            Self::Everywhere if space.mesh.dimension() == 1 => {
                Some(Arc::new(Line::parallel(space, Position::zeros(), 0)))
            }
            _ => None,
        }
    }

    /// Whether its rows follow one another.
    pub fn is_ordered(&self, mesh: &Mesh) -> bool {
        matches!(self, Self::Along(_)) || (matches!(self, Self::Everywhere) && mesh.dimension() == 1)
    }

    /// Its nodes or, along a line, also the points where it crosses edges.
    pub fn sites(&self, space: &Space, symbols: &[Symbol]) -> Sites {
        match self {
            Self::Everywhere if space.mesh.dimension() == 1 => {
                Sites::Nodes { nodes: in_order_of_x(space), facets: Vec::new() }
            }
            Self::Everywhere => Sites::AllNodes,
            Self::Along(line) => Sites::Stations(line.path.stations.clone()),
            Self::Slice(slice) => Sites::Stations(slice.stations.clone()),
            Self::Point(station) => Sites::Stations(vec![station.clone()]),
            Self::Boundary(region) => {
                let has_normal = symbols.iter().any(|symbol| matches!(symbol, Symbol::Normal(_)));
                let facets = if has_normal { region.boundary_facets(space) } else { Vec::new() };
                Sites::Nodes { nodes: region.nodes.clone(), facets }
            }
        }
    }

    /// The rows that `max`, `mean` and their like take of a quantity.
    pub fn sampling(&self, quantity: &Expression, words: &Words, spaces: &Spaces) -> Sampling {
        let foreign = spaces.mesh().foreign.as_ref();
        let is_cellwise = spaces.are_cellwise(quantity);
        let is_patched = quantity.fields().any(|(_, field)| words.patched_fields.contains(&field));
        let has_extra_nodes = foreign.is_some_and(|foreign| !foreign.is_extra_node.is_empty());
        match self {
            Self::Everywhere if is_cellwise => Sampling::Centres,
            Self::Boundary(_) if foreign.is_some() && (is_cellwise || is_patched) => Sampling::Centres,
            Self::Everywhere | Self::Boundary(_) if has_extra_nodes => Sampling::FilePoints,
            _ => Sampling::Nodes,
        }
    }

    /// Those of the cells or, on a boundary, of the faces.
    pub fn centres(&self, space: &Space) -> Sites {
        if let Self::Boundary(region) = self { Sites::Faces(region.boundary_facets(space)) } else { Sites::Centres }
    }

    /// As `sites`, with each of an imported file's points once, and no others.
    pub fn file_points(&self, space: &Space, symbols: &[Symbol]) -> Sites {
        let (mut nodes, facets) = match self.sites(space, symbols) {
            Sites::AllNodes => ((0..space.len()).collect(), Vec::new()),
            Sites::Nodes { nodes, facets } => (nodes, facets),
            other => return other,
        };
        nodes.retain(|&node| space.mesh.foreign.as_ref().is_none_or(|foreign| !foreign.is_extra_node[node]));
        Sites::Nodes { nodes, facets }
    }

    /// Along a line, enough points that straight lines between them follow elements of higher order.
    pub fn smooth_sites(&self, space: &Space, symbols: &[Symbol]) -> Sites {
        match self.line(space).filter(|_| space.order > 1) {
            Some(line) => Sites::Stations(line.path.closer_stations(space)),
            None => self.sites(space, symbols),
        }
    }

    /// Close-set points, among which to seek a change of sign.
    pub fn fine_sites(&self, space: &Space) -> Sites {
        match (self, self.line(space)) {
            (_, Some(line)) => Sites::FinePath(line.path.clone()),
            (Self::Boundary(region), _) => Sites::FineFacets(chained(&space.mesh, &region.boundary_facets(space))),
            _ => self.sites(space, &[]),
        }
    }

    pub fn check_crossable(&self, mesh: &Mesh, place: Place) -> Checked {
        let is_curve = self.is_ordered(mesh) || (matches!(self, Self::Boundary(_)) && mesh.dimension() == 2);
        let remedy = "add `along:`, or `at:` in two dimensions, or use a recorded column";
        place.require(is_curve, "`crossing` needs a line, a boundary or a history", remedy)
    }

    /// The window bounds the abscissa of a line.
    pub fn extent(&self, space: &Space, window: Option<[f64; 2]>) -> Extent {
        match self {
            Self::Boundary(region) => Extent::Facets(region.boundary_facets(space)),
            Self::Slice(slice) => Extent::Slice(slice.clone()),
            Self::Everywhere if window.is_none() => Extent::Cells,
            _ => self.line(space).map_or(Extent::Cells, |line| {
                let window = window.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
                Extent::Path(line.path.clone(), window.map(|end| line.distance(end)))
            }),
        }
    }

    /// The name of the column that says where a row is, and how that follows from its position.
    /// On a boundary it is the coordinate along which the boundary extends furthest.
    pub fn abscissa(&self, space: &Space) -> (&'static str, Expression) {
        let mut graph = Graph::default();
        let coordinates = [0, 1, 2].map(|axis| graph.symbol(Symbol::of(Source::Position(axis))));
        let axis = match self {
            Self::Along(line) => line.axis.ok_or(&line.path),
            Self::Boundary(region) => Ok(longest_axis(space, &region.nodes)),
            _ => Ok(0),
        };
        let (name, root) = match axis {
            Ok(axis) => (AXES[axis], coordinates[axis]),
            Err(Path { start, direction, .. }) => {
                let mut share = |axis: usize| {
                    let origin = graph.constant(start[axis]);
                    let offset = graph.subtract(coordinates[axis], origin);
                    graph.scale(direction[axis], offset)
                };
                let shares: Vec<_> = (0..space.mesh.dimension()).map(&mut share).collect();
                (DISTANCE, graph.sum(shares))
            }
        };
        (name, Expression::new(&graph, root, Vec::new(), |symbol| column_of(symbol, &[])))
    }
}

/// The nodes of a one-dimensional mesh. Where its field jumps, the left cell's node comes first.
fn in_order_of_x(space: &Space) -> Vec<usize> {
    let mut middles = vec![0.0; space.len()];
    for cell in 0..space.mesh.cells.len() {
        let nodes = space.nodes_of(cell);
        for &node in nodes {
            middles[node] = (space.nodes[nodes[0]].x + space.nodes[nodes[1]].x) / 2.0;
        }
    }
    let mut nodes: Vec<usize> = (0..space.len()).collect();
    nodes.sort_by(|&a, &b| space.nodes[a].x.total_cmp(&space.nodes[b].x).then(middles[a].total_cmp(&middles[b])));
    nodes
}

/// Of two that are nearly as long, the earlier.
fn longest_axis(space: &Space, nodes: &[usize]) -> usize {
    let positions = || nodes.iter().map(|&node| space.nodes[node]);
    let high = positions().reduce(|a, b| a.sup(&b)).unwrap_or_default();
    let spans = high - positions().reduce(|a, b| a.inf(&b)).unwrap_or_default();
    (0..3).find(|&axis| spans[axis] >= 0.95 * spans.max()).unwrap_or(0)
}

/// Plane facets, each followed by the one that starts where it ends. A closed curve ends with its first facet again.
fn chained(mesh: &Mesh, facets: &[Facet]) -> Vec<Facet> {
    let end = |facet: Facet, which: usize| mesh.facet_corners(facet).nth(which).unwrap_or(0);
    let mut left: BTreeMap<usize, Vec<Facet>> = BTreeMap::new();
    let mut arrivals: HashMap<usize, usize> = HashMap::new();
    for &facet in facets {
        left.entry(end(facet, 0)).or_default().push(facet);
        *arrivals.entry(end(facet, 1)).or_default() += 1;
    }
    let (open, others): (Vec<usize>, Vec<usize>) =
        facets.iter().map(|&facet| end(facet, 0)).partition(|start| !arrivals.contains_key(start));
    let mut chain = Vec::new();
    for start in open.into_iter().chain(others) {
        let (first, mut vertex) = (chain.len(), start);
        while let Some(facet) = left.get_mut(&vertex).and_then(Vec::pop) {
            chain.push(facet);
            vertex = end(facet, 1);
        }
        if chain.len() > first && vertex == start {
            chain.push(chain[first]);
        }
    }
    chain
}
