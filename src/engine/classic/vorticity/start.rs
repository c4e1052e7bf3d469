//! The state at t = 0, or the first guess of a steady run.

use nalgebra::{Matrix4, Vector4};

use super::boundary::{Boundary, Omega, Psi};
use super::coupled::Coupled;
use super::elliptic::Elliptic;
use super::stepper::FactorAge;
use super::{Vorticity, VorticityScheme};
use crate::engine::classic::Grid;
use crate::engine::classic::body_force::Work;
use crate::engine::classic::predictor::Evolving;
use crate::engine::classic::residual::ResidualCheck;
use crate::engine::classic::transport::Corrector;
use crate::engine::function::Function;
use crate::engine::linear::{Factor, Numbering, Symmetry, add_scaled, assemble, largest};
use crate::engine::models::flow::Problem;
use crate::engine::plane::PlaneMesh;
use crate::engine::plane::element::{Geometry, QuadraturePoint};
use crate::engine::solution::Failure;

/// The curl of the initial velocity at the nodes.
///
/// A velocity that jumps has a sheet of vorticity that no point sees. Then the circulation round the cells gives it.
fn initial_vorticity(mesh: &PlaneMesh, problem: &Problem, lumped_mass: &[f64]) -> Vec<f64> {
    let at_nodes =
        |function: &Function| -> Vec<f64> { mesh.nodes.iter().map(|&node| function.at(node, 0.0)).collect() };
    if let Some(given) = &problem.initial_vorticity {
        return at_nodes(given);
    }
    let [u, v] = problem.initial.in_plane();
    let pointwise = at_nodes(&Function::sum_of_slopes(&[(1.0, v, 0), (-1.0, u, 1)]));
    let mut means = vec![0.0; mesh.nodes.len()];
    for cell in &mesh.cells {
        let shares = mesh.element(cell).lumped_mass();
        cell.scatter_add(
            &(shares * Work::new(mesh, cell, &problem.initial, 0.0).circulation / shares.sum()),
            &mut means,
        );
    }
    for (mean, mass) in means.iter_mut().zip(lumped_mass) {
        *mean /= mass;
    }
    // The cells' means cannot much exceed the pointwise values. If they do, the points have missed a thin layer.
    if largest(&means) <= 1.5 * largest(&pointwise) { pointwise } else { means }
}

impl<'a> Vorticity<'a> {
    pub fn new(grid: Grid<'a>, problem: &'a Problem, scheme: &'a VorticityScheme) -> Result<Self, Failure> {
        let mesh = grid.mesh;
        let boundary = Boundary::new(grid, problem);
        let geometry: Vec<Geometry> = mesh.cells.iter().map(|cell| Geometry::new(mesh.element(cell))).collect();
        let is_free = boundary.omega.iter().map(|&omega| omega == Omega::Free).collect();
        let corrector = Corrector::new(mesh, &scheme.transport, is_free);
        let elliptic = Elliptic::new(mesh, &geometry, &boundary, scheme.wall)?;
        let zeros = vec![0.0; mesh.nodes.len()];
        let mut method = Self {
            omega: Evolving::at_rest(initial_vorticity(mesh, problem, &corrector.lumped_mass)),
            psi: Evolving::at_rest(zeros.clone()),
            coupled: Some(Coupled::new(mesh, &boundary, &elliptic.matrices)),
            force_curl: Vec::new(),
            transport_residual: zeros.clone(),
            elliptic_residual: zeros,
            time: 0.0,
            dt: 0.0,
            partition: None,
            factor_age: FactorAge::default(),
            scale: 0.0,
            corrections: 0,
            unconverged_steps: 0,
            check: ResidualCheck::new(&scheme.transport, false),
            recovered: None,
            grid,
            mesh,
            problem,
            scheme,
            geometry,
            boundary,
            elliptic,
            corrector,
        };
        method.impose_data(None)?;
        method.place_floating_boundaries()?;
        method.solve_elliptic(None)?;
        Ok(method)
    }

    /// At the start, psi on a body is what gives it the circulation of the initial velocity.
    fn place_floating_boundaries(&mut self) -> Result<(), Failure> {
        if !self.boundary.has_floating() {
            return Ok(());
        }
        let (mesh, kinds) = (self.mesh, &self.boundary.psi);
        let mut tied = Numbering::new(kinds.len(), |node| [Psi::Free, Psi::Floating(node)].contains(&kinds[node]));
        for (node, kind) in kinds.iter().enumerate() {
            if let Psi::Floating(first) = *kind {
                tied.equation[node] = tied.equation[first];
            }
        }
        let mut residual = vec![0.0; kinds.len()];
        let is_prescribed = |node: usize| kinds[node] != Psi::Free;
        self.boundary.circulation(is_prescribed, |_, point| -self.problem.initial.at(point, 0.0), &mut residual);
        let matrix_of = |index: usize, term: fn(&QuadraturePoint) -> Matrix4<f64>| -> Matrix4<f64> {
            self.geometry[index].gauss().iter().map(term).sum()
        };
        let stiffness = |index: usize| matrix_of(index, QuadraturePoint::laplacian);
        for (index, cell) in mesh.cells.iter().enumerate() {
            let source: Vector4<f64> = matrix_of(index, QuadraturePoint::mass) * cell.gather(&self.omega.value);
            cell.scatter_add(&(source - stiffness(index) * cell.gather(&self.psi.value)), &mut residual);
        }
        let mut packed = vec![0.0; tied.len()];
        for (equation, value) in tied.equation.iter().zip(residual) {
            if let Some(equation) = *equation {
                packed[equation] += value;
            }
        }
        Factor::new(&assemble(&tied, mesh.cells.iter().enumerate(), stiffness), Symmetry::Symmetric)?
            .substitute(&mut packed);
        for (psi, equation) in self.psi.value.iter_mut().zip(&tied.equation) {
            *psi += equation.map_or(0.0, |equation| packed[equation]);
        }
        Ok(())
    }

    /// The rates of (2.38), walls included, are those of a backward step too short to change anything else.
    pub(super) fn find_initial_rates(&mut self) -> Result<(), Failure> {
        let instant = 1e-6 * self.dt;
        let omega = self.omega.value.clone();
        let psi = self.psi.value.clone();
        self.time = instant;
        self.impose_data(Some(self.dt))?;
        self.prepare_coupled(1.0 / instant, false)?;
        self.solve_coupled();
        add_scaled(&mut self.omega.rate, 1.0 / instant, &self.transport_residual);
        add_scaled(&mut self.psi.rate, 1.0 / instant, &self.elliptic_residual);
        self.time = 0.0;
        self.omega.value = omega;
        self.psi.value = psi;
        Ok(())
    }
}
