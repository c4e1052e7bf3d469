//! Stream function, vorticity, smoothed pressure and forces.

use nalgebra::{Matrix2, Matrix2x4, Vector2};

use super::Flow;
use super::surface::Surface;
use crate::engine::classic::recovery::Recovery;
use crate::engine::classic::walls::{missing_force, stress, vector_at};
use crate::engine::linear::{add_scaled, dot, largest};
use crate::engine::march::ForceFrom;
use crate::engine::plane::element::Geometry;
use crate::engine::plane::{Cell, PlaneMesh, Segment};
use crate::engine::space::boundary::Region;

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
    pub fn new(mesh: &PlaneMesh) -> Self {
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
        let is_open = flow.walls.open_pieces(flow.grid);
        let closed_mass = |(&mass, piece): (&f64, usize)| if is_open[piece] { 0.0 } else { mass };
        let weights: Vec<f64> = flow.lumped_mass.iter().zip(flow.grid.piece_of_node()).map(closed_mass).collect();
        flow.grid.remove_means(&mut pressure, &weights);
        if let Some(body) = &flow.loads.body {
            add_scaled(&mut pressure, 1.0, &body.potential);
        }
        pressure
    }

    /// What the smoothing takes out of the cells' pressures, over what it leaves: each as a root mean square about its mean.
    pub fn checkerboard_share(&self, flow: &Flow) -> f64 {
        let own = self.cell_pressure(flow);
        let at_nodes = self.recovery.to_nodes(flow.mesh, &own);
        let in_cell =
            |cell: &Cell| cell.corners().iter().map(|&node| at_nodes[node]).sum::<f64>() / cell.corners().len() as f64;
        let smooth: Vec<f64> = flow.mesh.cells.iter().map(in_cell).collect();
        let mut rough = own.to_vec();
        add_scaled(&mut rough, -1.0, &smooth);
        let spread = |values: &[f64]| {
            let mean = dot(values, self.areas()) / self.areas().iter().sum::<f64>();
            values.iter().zip(self.areas()).map(|(value, area)| area * (value - mean).powi(2)).sum::<f64>().sqrt()
        };
        // A pressure that is only round-off has no pattern worth the name.
        let speed = flow.values().iter().map(|component| largest(component)).fold(0.0, f64::max);
        let floor = 1e-6 * speed * speed * self.areas().iter().sum::<f64>().sqrt();
        spread(&rough) / (spread(&smooth) + floor + f64::MIN_POSITIVE)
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
        let mesh = flow.mesh;
        let pressure = self.cell_pressure(flow);
        let segments = || on.facets.iter().map(|&facet| &mesh.boundary[facet]);
        let mut force = match from {
            ForceFrom::SurfaceStress => {
                -segments().map(|segment| Self::traction(flow, true, segment, &pressure)).sum::<Vector2<f64>>()
            }
            ForceFrom::Reactions => -self.reaction(flow, on, &pressure),
        };
        for segment in segments() {
            if from == ForceFrom::Reactions && !flow.problem.full_stress {
                force += missing_force(&flow.values(), segment) * flow.problem.viscosity;
            }
            if let Some(body) = &flow.loads.body {
                force +=
                    mesh.normal(segment) * segment.nodes.map(|node| body.potential[node]).iter().sum::<f64>() / 2.0;
            }
        }
        force
    }

    /// On the fluid, from the stress at the centre of the segment's cell.
    fn traction(flow: &Flow, is_full: bool, segment: &Segment, pressure: &[f64]) -> Vector2<f64> {
        let gradient = Self::centre_gradient(flow, &flow.mesh.cells[segment.cell]);
        stress(is_full, flow.problem.viscosity, &gradient, pressure[segment.cell]) * flow.mesh.normal(segment)
    }

    fn reaction(&mut self, flow: &Flow, on: &Region, pressure: &[f64]) -> Vector2<f64> {
        let Flow { mesh, problem, .. } = *flow;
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
            rate -= flow.loads.body.as_ref().map_or_else(Matrix2x4::zeros, |body| corner_vectors(cell, &body.rest));
            for point in geometry.gauss() {
                let gradient = u * point.grad.transpose();
                let acceleration = rate * point.n + gradient * (u * point.n) * problem.inertia;
                reaction += (acceleration * point.n.dot(&test)
                    + stress(problem.full_stress, problem.viscosity, &gradient, pressure[index]) * (point.grad * test))
                    * point.weight;
            }
        }
        for segment in surface.adjoining.iter().map(|&index| &mesh.boundary[index]) {
            let share = (surface.test[segment.nodes[0]] + surface.test[segment.nodes[1]]) / 2.0;
            reaction -= Self::traction(flow, problem.full_stress, segment, pressure) * share;
        }
        reaction
    }
}
