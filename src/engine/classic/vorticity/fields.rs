//! Velocity, pressure and forces, recovered from the stream function and the vorticity.

use std::borrow::Cow;

use nalgebra::{Matrix2x4, Vector2, Vector4};

use super::{Vorticity, velocity};
use crate::engine::classic::body_force::neumann_poisson;
use crate::engine::classic::recovery::Recovery;
use crate::engine::classic::walls::{Components, missing_force, vector_at};
use crate::engine::element::Position;
use crate::engine::linear::{System, largest};
use crate::engine::march::{ForceFrom, State};
use crate::engine::models::flow::PlaneField;
use crate::engine::solution::Solution;
use crate::engine::space::boundary::Region;

pub struct Recovered {
    recovery: Recovery,
    /// `None` if it could not be factored.
    poisson: Option<System>,
}

impl Vorticity<'_> {
    fn with_recovered<T>(&mut self, work: impl FnOnce(&Self, &mut Recovered) -> T) -> T {
        let first = || Recovered { recovery: Recovery::new(self.mesh), poisson: neumann_poisson(self.grid).ok() };
        let mut recovered = self.recovered.take().unwrap_or_else(first);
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
        walls.impose(&mut nodal, &walls.values(self.mesh, self.time));
        nodal
    }

    /// The pressure whose gradient best fits the momentum equation. Its mean is zero on the open boundary or, without one, overall.
    fn pressure(&self, recovered: &mut Recovered) -> Vec<f64> {
        let Self { mesh, problem, .. } = *self;
        let nodal = self.nodal_velocity(&recovered.recovery);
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
        if recovered.poisson.as_mut().is_none_or(|poisson| poisson.solve(&mut pressure).is_err()) {
            pressure.fill(f64::NAN);
        }
        let walls = &self.boundary.walls;
        let is_open = walls.open_pieces(self.grid);
        let closed_mass = |(&mass, piece): (&f64, usize)| if is_open[piece] { 0.0 } else { mass };
        let mut weights: Vec<f64> =
            self.corrector.lumped_mass.iter().zip(self.grid.piece_of_node()).map(closed_mass).collect();
        for segment in walls.open.iter().map(|&index| &mesh.boundary[index]) {
            for node in segment.nodes {
                weights[node] += mesh.normal(segment).norm();
            }
        }
        self.grid.remove_means(&mut pressure, &weights);
        pressure
    }

    /// The method lets fluid leave only at right angles, with no change of vorticity across the opening. That is the
    /// other methods' open boundary only where the flow has settled, and then the pressure is level along it.
    fn note_unsettled_openings(&mut self, solution: &mut Solution) {
        let Some(pressure) = solution.last.nodal.get("p") else { return };
        let on_openings = self.boundary.walls.open.iter().flat_map(|&facet| self.mesh.boundary[facet].nodes);
        let worst = on_openings.map(|node| pressure[node].abs()).fold(0.0, f64::max);
        let range =
            pressure.iter().copied().fold(f64::MIN, f64::max) - pressure.iter().copied().fold(f64::MAX, f64::min);
        let speed = ["u", "v"]
            .iter()
            .filter_map(|name| solution.last.nodal.get(*name))
            .map(|own| largest(own))
            .fold(0.0, f64::max);
        if worst > 0.1 * range && worst > 0.01 * self.problem.inertia * speed * speed && range > 1e-9 * speed {
            solution.notes.push(
                "The flow is not developed at an open boundary, where the vorticity method holds it at right angles. \
                 The other methods free that boundary of traction, and will differ near it."
                    .into(),
            );
        }
    }
}

impl State for Vorticity<'_> {
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        match PlaneField::ALL[field] {
            PlaneField::Psi => Cow::Borrowed(&self.psi.value),
            PlaneField::Omega => Cow::Borrowed(&self.omega.value),
            PlaneField::P => self.with_recovered(Self::pressure).into(),
            PlaneField::U | PlaneField::V => {
                let mut velocity = self.with_recovered(|this, recovered| this.nodal_velocity(&recovered.recovery));
                std::mem::take(&mut velocity[field]).into()
            }
        }
    }

    fn rate(&mut self, field: usize) -> Option<Vec<f64>> {
        (PlaneField::ALL[field] == PlaneField::Omega).then(|| self.omega.rate.clone())
    }

    /// Always from the surface stress. Its viscous part is the vorticity, and what the wall's own motion adds.
    fn force(&mut self, on: &Region, _: ForceFrom) -> Position {
        let pressure = self.with_recovered(Self::pressure);
        let velocity = self.with_recovered(|this, recovered| this.nodal_velocity(&recovered.recovery));
        let on_facet = |&index: &usize| {
            let segment = &self.mesh.boundary[index];
            let normal = self.mesh.normal(segment);
            let mean = |values: &[f64]| (values[segment.nodes[0]] + values[segment.nodes[1]]) / 2.0;
            let viscous =
                missing_force(&velocity, segment) * 2.0 - Vector2::new(-normal.y, normal.x) * mean(&self.omega.value);
            normal * mean(&pressure) + viscous * self.problem.viscosity
        };
        on.facets.iter().map(on_facet).sum::<Vector2<f64>>().push(0.0)
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        self.corrector.diagnose(record);
        record("corrections", self.corrections as f64);
    }

    fn implicit_cells(&self) -> Vec<bool> {
        self.corrector.chosen_cells()
    }

    fn conclude(&mut self, solution: &mut Solution) {
        if solution.failure.is_none() && self.check.is_pending() {
            solution.failure = self.check_residual().err();
        }
        self.check.conclude("equation-residual", solution);
        self.corrector.conclude(solution);
        solution.note_solver(self.coupled.as_ref().and_then(|coupled| coupled.remark()));
        self.note_unsettled_openings(solution);
        solution.state_unconverged(self.unconverged_steps);
        solution.state("residual", self.steady_residual());
    }
}
