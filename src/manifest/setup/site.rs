//! Reads the keys that refer to a mesh: parts of its boundary, points in it, data given over it.

use std::cell::OnceCell;

use crate::engine::function::{Function, VectorFunction};
use crate::engine::mesh::{Locator, Mesh, Point, Region, Weights};
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Formula, Key, Located, Place};
use crate::wording::{brief, clip, suggest};

pub struct Site<'a> {
    pub mesh: &'a Mesh,
    pub scope: &'a Scope,
    /// The final time of a transient run.
    pub end: Option<f64>,
    locator: OnceCell<Locator<'a>>,
}

impl<'a> Site<'a> {
    pub fn new(mesh: &'a Mesh, scope: &'a Scope, end: Option<f64>) -> Self {
        Self { mesh, scope, end, locator: OnceCell::new() }
    }

    fn dimensions(&self) -> usize {
        if self.mesh.is_line() { 1 } else { 2 }
    }

    pub fn check_components<T>(&self, given: &Located<Vec<T>>) -> Checked {
        let (wanted, count) = (self.dimensions(), given.len());
        let remedy = if count > wanted {
            "write decimals with a point, and put an expression that holds a comma in double quotes"
        } else {
            "write them as [x, y]"
        };
        given.place.require(count == wanted, format!("this mesh needs {wanted} component(s) here, not {count}"), remedy)
    }

    /// The nodes and facets chosen by `at` and `where`.
    pub fn region(
        &self,
        at: Option<&Located<Vec<Located<String>>>>,
        filter: Option<&Formula>,
        place: Place,
    ) -> Checked<Region> {
        place.require(
            at.is_some() || filter.is_some(),
            "this does not say where it applies",
            "add `at:` with a boundary's name, or `where:`",
        )?;
        let group = |name: &Located<String>| {
            let known = self.mesh.groups.keys().map(String::as_str).chain(["all"]);
            let ungrouped =
                "the mesh has no groups (Gmsh's format 2.2 drops them with -save_all), so use `at: all` and `where`";
            let remedy = || if self.mesh.groups.is_empty() { ungrouped.to_owned() } else { suggest(name, known) };
            self.mesh.group(name).ok_or_else(|| name.fault(format!("unknown boundary `{}`", name.value), remedy()))
        };
        let edges = at
            .map(|names| names.iter().map(group).collect::<Checked<Vec<_>>>())
            .transpose()?
            .map(|groups| groups.concat());
        let test = filter.map(|filter| self.scope.formula_of(filter, &["x", "y"])).transpose()?;
        let holds = |point: Point| test.as_ref().map_or(1.0, |test| test.evaluate(&[point.x, point.y]));
        let candidates = self.mesh.region(edges.as_deref(), &|point| holds(point).is_nan());
        let place = filter.map_or(place, |filter| filter.place);
        place.require(candidates.nodes.is_empty(), "the condition is undefined at some nodes", "guard it with `if`")?;
        let region = self.mesh.region(edges.as_deref(), &|point| holds(point) != 0.0);
        let remedy =
            "check the condition against the mesh's coordinates; `==` is exact, so prefer `abs(x - 0.3) < 1e-9`";
        place
            .require(!region.nodes.is_empty() || !region.facets.is_empty(), "this selects no node", remedy)
            .map(|()| region)
    }

    pub fn point(&self, given: &Located<Vec<f64>>) -> Checked<Point> {
        self.check_components(given).map(|()| Point::new(given[0], given.get(1).copied().unwrap_or(0.0)))
    }

    pub fn weights(&self, point: Point, place: Place) -> Checked<Weights> {
        self.locator.get_or_init(|| Locator::new(self.mesh)).weights_up_to_boundary(point).ok_or_else(|| {
            let [low, high] = self.mesh.bounds().map(|corner| self.name(corner));
            place.fault(
                format!("the point {} is outside the mesh", self.name(point)),
                format!("choose one inside; the mesh spans {low} to {high}"),
            )
        })
    }

    pub fn name(&self, point: Point) -> String {
        if self.mesh.is_line() {
            format!("x = {}", brief(point.x))
        } else {
            format!("({}, {})", brief(point.x), brief(point.y))
        }
    }

    pub fn nodes(&self, nodes: impl Iterator<Item = usize>) -> Vec<Point> {
        nodes.map(|node| self.mesh.nodes[node]).collect()
    }

    pub fn facet_middles(&self, region: &Region) -> Vec<Point> {
        region.facets.iter().map(|&facet| self.mesh.middle(self.mesh.boundary[facet].nodes)).collect()
    }

    /// A point inside each cell, for trying coefficients that may be singular on the boundary.
    pub fn inner_points(&self) -> Vec<Point> {
        let inside = |cell: &crate::engine::mesh::Cell| {
            let n = cell.shape.values(cell.shape.point(0, crate::engine::element::GAUSS));
            cell.nodes.iter().zip(n.iter()).map(|(&node, &n)| self.mesh.nodes[node] * n).sum()
        };
        self.mesh.cells.iter().map(inside).collect()
    }

    /// Data that must be finite at `points`, at the start and at the end.
    pub fn function(&self, formula: &Formula, points: &[Point]) -> Checked<Function> {
        let function = self.scope.function(formula)?;
        let text = clip(formula.trim(), 80);
        formula.place.require(
            self.end.is_some() || !function.is_unsteady(),
            format!("`{text}` depends on t in a steady run"),
            "add `time:`, or take t out",
        )?;
        let points = if let Function::Constant(_) = function { &points[..points.len().min(1)] } else { points };
        for time in [Some(0.0), self.end.filter(|_| function.is_unsteady())].into_iter().flatten() {
            if let Some(&point) = points.iter().find(|&&point| !function.at(point, time).is_finite()) {
                let message =
                    format!("`{text}` is {} at {}, t = {}", function.at(point, time), self.name(point), brief(time));
                return Err(formula.fault(message, "make it finite there, with `if` where need be"));
            }
        }
        Ok(function)
    }

    pub fn function_or_zero(&self, key: &Key<String>, points: &[Point]) -> Checked<Function> {
        self.scope.take(key).map_or(Ok(Function::ZERO), |formula| self.function(formula, points))
    }

    pub fn vector(&self, components: &Located<Vec<Formula>>, points: &[Point]) -> Checked<VectorFunction> {
        self.check_components(components)?;
        let component =
            |axis: usize| components.get(axis).map_or(Ok(Function::ZERO), |formula| self.function(formula, points));
        Ok(VectorFunction([component(0)?, component(1)?]))
    }

    pub fn vector_or_zero(&self, key: &Key<Vec<Formula>>, points: &[Point]) -> Checked<VectorFunction> {
        self.scope.take(key).map_or(Ok(VectorFunction::ZERO), |components| self.vector(components, points))
    }
}
