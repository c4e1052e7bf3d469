//! Stream function, vorticity, smoothed pressure and forces.

use nalgebra::{Matrix2, Matrix2x4, Vector2};

use super::Flow;
use crate::engine::element::Geometry;
use crate::engine::flow::{Recovery, Surface, remove_mean, vector_at};
use crate::engine::march::ForceFrom;
use crate::engine::mesh::{Cell, Mesh, Region};

pub struct Derived {
    recovery: Recovery,
    /// A spanning tree of the edges, each from a node already reached.
    tree: Vec<[usize; 2]>,
    surfaces: Vec<(Surface, Vec<Geometry>)>,
}

fn corner_vectors<V: AsRef<[f64]>>(cell: &Cell, field: &[V; 2]) -> Matrix2x4<f64> {
    Matrix2x4::from_columns(&cell.nodes.map(|node| vector_at(field, node)))
}

impl Derived {
    pub fn new(mesh: &Mesh) -> Self {
        Self { recovery: Recovery::new(mesh), tree: Vec::new(), surfaces: Vec::new() }
    }

    pub fn areas(&self) -> &[f64] {
        self.recovery.areas()
    }

    fn cell_pressure<'a>(&self, flow: &'a Flow) -> std::borrow::Cow<'a, [f64]> {
        let mut pressure = std::borrow::Cow::from(&flow.pressure[..]);
        if !flow.modes.null.is_empty() {
            flow.modes.filter(pressure.to_mut(), self.areas());
        }
        pressure
    }

    pub fn smoothed_pressure(&self, flow: &Flow) -> Vec<f64> {
        let mut pressure = self.recovery.to_nodes(flow.mesh, &self.cell_pressure(flow));
        if flow.walls.open.is_empty() {
            remove_mean(&mut pressure, &flow.lumped_mass);
        }
        pressure
    }

    fn centre_gradient(flow: &Flow, cell: &Cell) -> Matrix2<f64> {
        corner_vectors(cell, &flow.values()) * flow.mesh.element(cell).centre().grad.transpose()
    }

    pub fn vorticity(&self, flow: &Flow) -> Vec<f64> {
        let curl = |cell| {
            let gradient = Self::centre_gradient(flow, cell);
            gradient.m21 - gradient.m12
        };
        self.recovery.to_nodes(flow.mesh, &flow.mesh.cells.iter().map(curl).collect::<Vec<_>>())
    }

    /// Every cell conserves mass, so the flux across the edges can be summed along any path.
    pub fn stream_function(&mut self, flow: &Flow) -> Vec<f64> {
        let mesh = flow.mesh;
        if self.tree.is_empty() {
            self.tree = mesh.spanning_tree(&mesh.edges());
        }
        let mut psi = vec![0.0; mesh.nodes.len()];
        for &[from, to] in &self.tree {
            let mean = (vector_at(&flow.values(), from) + vector_at(&flow.values(), to)) / 2.0;
            psi[to] = psi[from] + mean.perp(&(mesh.nodes[to] - mesh.nodes[from]));
        }
        psi
    }

    pub fn force(&mut self, flow: &Flow, on: &Region, from: ForceFrom) -> Vector2<f64> {
        let (mesh, problem, pressure) = (flow.mesh, flow.problem, self.cell_pressure(flow));
        if from == ForceFrom::SurfaceStress {
            let on_facet = |&index: &usize| {
                let facet = &mesh.boundary[index];
                let gradient = Self::centre_gradient(flow, &mesh.cells[facet.cell]);
                (Matrix2::identity() * pressure[facet.cell] - (gradient + gradient.transpose()) * problem.viscosity)
                    * mesh.normal(facet)
            };
            return on.facets.iter().map(on_facet).sum();
        }
        let known = self.surfaces.iter().position(|(surface, _)| surface.facets == on.facets).unwrap_or_else(|| {
            let surface = Surface::new(mesh, on);
            let geometry = surface.cells.iter().map(|&cell| Geometry::new(mesh.element(&mesh.cells[cell]))).collect();
            self.surfaces.push((surface, geometry));
            self.surfaces.len() - 1
        });
        let (surface, geometry) = &self.surfaces[known];
        // The momentum equation, tested with a function that is one on the surface.
        let mut reaction = Vector2::zeros();
        for (&index, geometry) in surface.cells.iter().zip(geometry) {
            let cell = &mesh.cells[index];
            let (test, u) = (cell.gather(&surface.test), corner_vectors(cell, &flow.values()));
            let mut rate = corner_vectors(cell, &flow.velocity.each_ref().map(|component| &component.rate));
            rate -= flow.body_force.as_ref().map_or_else(Matrix2x4::zeros, |force| corner_vectors(cell, force));
            for point in geometry.gauss() {
                let gradient = u * point.grad.transpose();
                let acceleration = rate * point.n + gradient * (u * point.n) * problem.inertia;
                reaction += (acceleration * point.n.dot(&test)
                    + problem.stress(&gradient, pressure[index]) * (point.grad * test))
                    * point.weight;
            }
        }
        for facet in surface.adjoining.iter().map(|&index| &mesh.boundary[index]) {
            let share = (surface.test[facet.nodes[0]] + surface.test[facet.nodes[1]]) / 2.0;
            reaction -= problem.stress(&Self::centre_gradient(flow, &mesh.cells[facet.cell]), pressure[facet.cell])
                * mesh.normal(facet)
                * share;
        }
        -reaction
    }
}
