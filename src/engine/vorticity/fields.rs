//! Velocity, pressure and forces, recovered from the stream function and the vorticity.

use std::borrow::Cow;

use nalgebra::{Matrix2x4, Vector2, Vector4};

use super::elliptic::laplacian;
use super::stepper::{Vorticity, velocity};
use crate::engine::flow::{Components, Recovery, remove_mean, vector_at};
use crate::engine::linear::{Numbering, Symmetry, System, assemble};
use crate::engine::march::{ForceFrom, State};
use crate::engine::mesh::Region;
use crate::engine::solution::{Field, Solution};

pub struct Recovered {
    recovery: Recovery,
    /// `None` if the mesh is in several pieces, whose pressures are unrelated.
    poisson: Option<System>,
}

impl Vorticity<'_> {
    fn with_recovered<T>(&mut self, work: impl FnOnce(&Self, &mut Recovered) -> T) -> T {
        let mut recovered = self.recovered.take().unwrap_or_else(|| {
            let all_but_one = Numbering::new(self.mesh.nodes.len(), |node| node > 0);
            let matrix = assemble(&all_but_one, self.mesh.cells.iter().enumerate(), |index| {
                self.geometry[index].gauss().iter().map(laplacian).sum()
            });
            Recovered {
                recovery: Recovery::new(self.mesh),
                poisson: System::new(all_but_one, &matrix, Symmetry::Symmetric).ok(),
            }
        });
        let result = work(self, &mut recovered);
        self.recovered = Some(recovered);
        result
    }

    fn nodal_velocity(&self, recovery: &Recovery) -> Components {
        let at_centres = self
            .mesh
            .cells
            .iter()
            .zip(&self.geometry)
            .map(|(cell, geometry)| velocity(&geometry.centre, &cell.gather(&self.psi.value)));
        let (u, v): (Vec<f64>, Vec<f64>) = at_centres.map(|u| (u.x, u.y)).unzip();
        let mut nodal = [u, v].map(|component| recovery.to_nodes(self.mesh, &component));
        let walls = &self.boundary.walls;
        walls
            .given
            .iter()
            .zip(walls.values(self.mesh, self.time))
            .for_each(|(&(node, _), value)| crate::engine::flow::set_vector(&mut nodal, node, value));
        nodal
    }

    /// The pressure whose gradient best fits the momentum equation. Its mean is zero on the open boundary or, without one, overall.
    fn pressure(&self, recovered: &mut Recovered) -> Vec<f64> {
        let (mesh, problem, nodal) = (self.mesh, self.problem, self.nodal_velocity(&recovered.recovery));
        let mut pressure = vec![0.0; mesh.nodes.len()];
        for (cell, geometry) in mesh.cells.iter().zip(&self.geometry) {
            let u = Matrix2x4::from_columns(&cell.nodes.map(|node| vector_at(&nodal, node)));
            // The viscous term is minus the curl of the vorticity, so it joins the rate of psi.
            let potential = cell.gather(&self.psi.rate) + cell.gather(&self.omega.value) * problem.viscosity;
            let load = geometry.gauss().iter().map(|point| {
                let gradient = problem.body_force.at(point.x, self.time)
                    - velocity(point, &potential)
                    - u * point.along(u * point.n) * problem.inertia;
                point.along(gradient) * point.weight
            });
            cell.scatter_add(&load.sum::<Vector4<f64>>(), &mut pressure);
        }
        match &mut recovered.poisson {
            Some(poisson) => poisson.solve(&mut pressure),
            None => pressure.fill(f64::NAN),
        }
        let mut weights = if self.boundary.walls.open.is_empty() {
            self.corrector.lumped_mass.clone()
        } else {
            vec![0.0; pressure.len()]
        };
        for facet in self.boundary.walls.open.iter().map(|&index| &mesh.boundary[index]) {
            facet.nodes.iter().for_each(|&node| weights[node] += mesh.normal(facet).norm());
        }
        remove_mean(&mut pressure, &weights);
        pressure
    }
}

impl State for Vorticity<'_> {
    fn fields(&self) -> &'static [Field] {
        &Field::OF_FLOW
    }

    fn field(&mut self, field: Field) -> Cow<'_, [f64]> {
        match field {
            Field::Psi => Cow::Borrowed(&self.psi.value),
            Field::Omega | Field::Phi => Cow::Borrowed(&self.omega.value),
            Field::P => self.with_recovered(Self::pressure).into(),
            Field::U | Field::V => self
                .with_recovered(|this, recovered| {
                    std::mem::take(&mut this.nodal_velocity(&recovered.recovery)[usize::from(field == Field::V)])
                })
                .into(),
        }
    }

    /// Always from the surface stress, in which the shear on a wall at rest is the viscosity times the vorticity.
    fn force(&mut self, on: &Region, _: ForceFrom) -> Vector2<f64> {
        let pressure = self.with_recovered(Self::pressure);
        let on_facet = |&index: &usize| {
            let facet = &self.mesh.boundary[index];
            let (normal, mean) =
                (self.mesh.normal(facet), |values: &[f64]| (values[facet.nodes[0]] + values[facet.nodes[1]]) / 2.0);
            normal * mean(&pressure)
                - Vector2::new(-normal.y, normal.x) * self.problem.viscosity * mean(&self.omega.value)
        };
        on.facets.iter().map(on_facet).sum()
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        self.corrector.diagnose(record);
        record("corrections", self.corrections as f64);
    }

    fn implicit_cells(&self) -> Vec<bool> {
        self.corrector.chosen_cells()
    }

    fn conclude(&mut self, solution: &mut Solution) {
        self.corrector.conclude(solution);
        solution.state_unconverged(self.unconverged_steps);
        solution.state("residual", self.steady_residual());
    }
}
