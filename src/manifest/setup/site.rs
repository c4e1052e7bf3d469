//! Reads the keys that refer to a mesh: parts of its boundary, points in it, data given over it.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::engine::element::{Position, Rule};
use crate::engine::function::{Function, VectorFunction};
use crate::engine::march::Time;
use crate::engine::mesh::{Locator, Mesh, Part, SEAM};
use crate::engine::space::boundary::Region;
use crate::engine::space::{Space, Station};
use crate::expression::{Graph, Id};
use crate::manifest::language::{Context, Reader};
use crate::manifest::scope::Scope;
use crate::manifest::words::Text;
use crate::manifest::yaml::{Checked, Formula, Key, Located, Node, Place};
use crate::wording::{brief, clip, suggest};

pub type Names = Located<Vec<Located<String>>>;

pub struct Site<'a> {
    pub space: &'a Arc<Space>,
    pub mesh: &'a Mesh,
    pub scope: &'a Scope,
    /// The final time of a transient run.
    pub end: Option<f64>,
    /// The rest of the run's `time`, and its `manufactured`, while its problem is being posed.
    pub time: Option<Time>,
    pub manufactured: Option<&'a Node>,
    locator: OnceCell<Locator<'a>>,
}

/// The parts that some names stand for.
pub fn named_parts(mesh: &Mesh, names: &Names) -> Checked<Vec<Vec<Part>>> {
    let group = |name: &Located<String>| {
        if let Some(&place) = mesh.detached.get(&name.value) {
            let message = format!(
                "`{}` passes through the cells near {}, and is not made of their sides",
                name.value,
                mesh.name(place)
            );
            return Err(name.fault(message, "embed it in Gmsh with `Curve{...} In Surface{...};`, and mesh again"));
        }
        mesh.group(name).ok_or_else(|| {
            let remedy = if mesh.groups.keys().all(|name| name == SEAM) {
                "the mesh has no groups (Gmsh's format 2.2 drops them with -save_all), so use `at: all` and `where`"
                    .to_owned()
            } else {
                suggest(
                    name,
                    mesh.groups
                        .keys()
                        .map(String::as_str)
                        .filter(|name| *name != "all" && *name != SEAM)
                        .chain(["all"]),
                )
            };
            name.fault(format!("unknown boundary `{}`", name.value), remedy)
        })
    };
    names.iter().map(group).collect()
}

/// A condition on the position alone.
pub fn condition(filter: &Formula, mesh: &Mesh, scope: &Scope) -> Checked<Function> {
    let mut reader = Reader::new(scope, Context { dimension: mesh.dimension(), ..Context::default() });
    let value = reader.formula(filter)?;
    let test = Function::new(&reader.graph, reader.number(&value, filter.place)?);
    filter.place.require(
        !test.is_unsteady(),
        "a place cannot depend on t",
        "put the condition on t into the value, with `if`",
    )?;
    Ok(test)
}

impl<'a> Site<'a> {
    pub fn new(space: &'a Arc<Space>, scope: &'a Scope, end: Option<f64>) -> Self {
        Self { space, mesh: &space.mesh, scope, end, time: None, manufactured: None, locator: OnceCell::new() }
    }

    /// For posing a problem.
    pub fn of_run(space: &'a Arc<Space>, scope: &'a Scope, time: Option<Time>, manufactured: Option<&'a Node>) -> Self {
        Self { time, manufactured, ..Self::new(space, scope, time.map(|time| time.end)) }
    }

    /// The times at which data that vary are tried before solving.
    pub fn trial_times(&self) -> Vec<f64> {
        self.end.map_or(vec![0.0], |end| [0.0, 0.13, 0.37, 0.71, 1.0].map(|share| share * end).to_vec())
    }

    pub fn check_components(&self, count: usize, place: Place) -> Checked {
        let wanted = self.mesh.dimension();
        let remedy = if count > wanted {
            "write decimals with a point, and put an expression that holds a comma in double quotes".to_owned()
        } else {
            format!("write them as [{}]", ["x", "y", "z"][..wanted].join(", "))
        };
        place.require(count == wanted, format!("this mesh needs {wanted} component(s) here, not {count}"), remedy)
    }

    /// The nodes and facets chosen by `at` and `where`.
    pub fn region(&self, at: Option<&Names>, filter: Option<&Formula>, place: Place) -> Checked<Region> {
        let remedy = "add `at:` with a boundary's name, or `where:`";
        place.require(at.is_some() || filter.is_some(), "this does not say where it applies", remedy)?;
        let parts = at.map(|names| named_parts(self.mesh, names)).transpose()?.map(|groups| groups.concat());
        let test = filter.map_or(Ok(Function::Constant(1.0)), |filter| condition(filter, self.mesh, self.scope))?;
        let place = filter.map_or(place, |filter| filter.place);
        let region = self.space.region(parts.as_deref(), &|position| test.value(position, 0.0) != 0.0);
        let is_defined = region.nodes.iter().all(|&node| !test.value(self.space.nodes[node], 0.0).is_nan());
        place.require(is_defined, "the condition is undefined at some nodes", "guard it with `if`")?;
        let remedy =
            "check the condition against the mesh's coordinates; `==` is exact, so prefer `abs(x - 0.3) < 1e-9`";
        place.require(!region.nodes.is_empty() || !region.facets.is_empty(), "this selects no node", remedy)?;
        Ok(region)
    }

    /// As `region`, for what acts on the boundary's facets. Everything that it names must have some, and no others.
    pub fn facet_region(
        &self,
        what: &str,
        at: Option<&Names>,
        filter: Option<&Formula>,
        place: Place,
    ) -> Checked<Region> {
        let region = self.region(at, filter, place)?;
        for name in at.iter().flat_map(|names| names.iter()) {
            let parts = self.mesh.group(name).unwrap_or_default();
            let facets: Vec<_> = parts.iter().filter_map(|&part| self.mesh.part_facet(part)).collect();
            let message =
                format!("{what} needs a stretch of the outer boundary, and `{}` is only points or edges", name.value);
            name.place.require(!facets.is_empty(), message, "leave it out of this entry")?;
            if let Some(&facet) = facets.iter().find(|facet| region.inner.binary_search(facet).is_ok()) {
                let inside = self.mesh.name(self.mesh.facet_centre(facet));
                let message = format!(
                    "{what} needs a stretch of the outer boundary, and `{}` lies inside the mesh at {inside}",
                    name.value
                );
                return Err(
                    name.fault(message, "leave it out of this entry, or open the mesh there with Gmsh's Crack plugin")
                );
            }
        }
        place.require(
            !region.facets.is_empty(),
            format!("{what} needs a stretch of the outer boundary"),
            "select one with `at`",
        )?;
        Ok(region)
    }

    pub fn point(&self, given: &Located<Vec<f64>>) -> Checked<Position> {
        self.check_components(given.len(), given.place)?;
        Ok(Position::from_fn(|axis, _| given.get(axis).copied().unwrap_or(0.0)))
    }

    pub fn station(&self, position: Position, place: Place) -> Checked<Station> {
        let locator = self.locator.get_or_init(|| Locator::new(self.mesh));
        let mut spots: Vec<_> = locator.spots(position).collect();
        if spots.is_empty() {
            spots.extend(locator.find_up_to_boundary(position, self.space.order > 1));
        }
        if spots.is_empty() {
            let [low, high] = self.mesh.bounds().map(|corner| self.mesh.name(corner));
            let message = format!("the point {} is outside the mesh", self.mesh.name(position));
            return Err(place.fault(message, format!("choose one inside; the mesh spans {low} to {high}")));
        }
        Ok(self.space.station(position, spots))
    }

    pub fn nodes(&self, region: &Region) -> Vec<Position> {
        region.nodes.iter().map(|&node| self.space.nodes[node]).collect()
    }

    pub fn facet_middles(&self, region: &Region) -> Vec<Position> {
        region.facets.iter().map(|&facet| self.mesh.facet_centre(self.mesh.boundary[facet])).collect()
    }

    /// A point inside each cell, for trying coefficients that may be singular on the boundary.
    pub fn inner_points(&self) -> Vec<Position> {
        let inside = |cell: usize| self.mesh.position(cell, Rule::of_degree(self.mesh.shape(cell), 2).points[0]);
        (0..self.mesh.cells.len()).map(inside).collect()
    }

    /// One entry of some data, which must be finite at `points`, at the start and at the end.
    pub fn checked_function(
        &self,
        graph: &Graph,
        root: Id,
        formula: &Formula,
        points: &[Position],
    ) -> Checked<Function> {
        let function = Function::new(graph, root);
        let text = clip(formula.trim(), 80);
        let is_timely = self.end.is_some() || !function.is_unsteady();
        formula.place.require(
            is_timely,
            format!("`{text}` depends on t in a steady run"),
            "add `time:`, or take t out",
        )?;
        let points = if let Function::Constant(_) = function { &points[..points.len().min(1)] } else { points };
        let end = if function.is_unsteady() { self.end } else { None };
        for time in [0.0].into_iter().chain(end) {
            if let Some(&point) = points.iter().find(|&&point| !function.value(point, time).is_finite()) {
                let message = format!(
                    "`{text}` is {} at {}, t = {}",
                    function.value(point, time),
                    self.mesh.name(point),
                    brief(time)
                );
                return Err(formula.fault(message, "make it finite there, with `if` where need be"));
            }
        }
        Ok(function)
    }

    fn reader(&self) -> Reader<'a> {
        Reader::new(
            self.scope,
            Context {
                dimension: self.mesh.dimension(),
                is_axisymmetric: self.mesh.symmetry.is_axisymmetric,
                ..Context::default()
            },
        )
    }

    /// Data in the position and the time.
    pub fn function(&self, formula: &Formula, points: &[Position]) -> Checked<Function> {
        let mut reader = self.reader();
        let value = reader.formula(formula)?;
        self.checked_function(&reader.graph, reader.number(&value, formula.place)?, formula, points)
    }

    pub fn function_or_zero(&self, key: &Key<String>, points: &[Position]) -> Checked<Function> {
        self.scope.take(key).map_or(Ok(Function::ZERO), |formula| self.function(formula, points))
    }

    /// A list of components, or one formula for them all.
    pub fn components(&self, given: &Located<Vec<Formula>>, points: &[Position]) -> Checked<Vec<Function>> {
        let text = Text::of_vector(given, given.place);
        let mut reader = self.reader();
        let value = reader.text(&text)?;
        let message = format!("this must be a vector, not {}", value.described());
        given.place.require(value.rank() <= 1, message, "write it as [x, y]")?;
        let formulas = given.iter().cycle();
        value
            .entries
            .iter()
            .zip(formulas)
            .map(|(&entry, formula)| self.checked_function(&reader.graph, entry, formula, points))
            .collect()
    }

    pub fn vector(&self, given: &Located<Vec<Formula>>, points: &[Position]) -> Checked<VectorFunction> {
        if given.len() != 1 {
            self.check_components(given.len(), given.place)?;
        }
        let components = self.components(given, points)?;
        self.check_components(components.len(), given.place)?;
        Ok(VectorFunction::new(components))
    }

    pub fn vector_or_zero(&self, key: &Key<Vec<Formula>>, points: &[Position]) -> Checked<VectorFunction> {
        self.scope.take(key).map_or(Ok(VectorFunction::ZERO), |components| self.vector(components, points))
    }
}
