//! The forces on a flow: tractions, nodal forces and the body force.

use crate::engine::classic::Grid;
use crate::engine::classic::body_force::{Split, Splitter};
use crate::engine::classic::walls::{Components, PlaneWalls, add_vector, zeros};
use crate::engine::linear::largest;
use crate::engine::models::flow::Problem;
use crate::engine::solution::Failure;

pub struct Loads {
    /// What acts on the nodes: the tractions, the nodal forces, and the body force's potential on open facets.
    pub nodal: Option<Components>,
    pub body: Option<Split>,
    /// The largest acceleration that they have given any node.
    pub push: f64,
    splitter: Option<Splitter>,
    is_unsteady: bool,
}

impl Loads {
    /// As they are at t = 0.
    pub fn new(grid: Grid, problem: &Problem, walls: &PlaneWalls, lumped_mass: &[f64]) -> Result<Self, Failure> {
        let tractions = walls.tractions.iter().map(|(_, traction)| *traction);
        let on_nodes: Vec<_> = tractions.chain(problem.nodal_forces.iter().map(|(_, force)| force)).collect();
        let has_body_force = !problem.body_force.is_zero();
        let has_nodal = on_nodes.iter().any(|force| !force.is_zero()) || (has_body_force && !walls.open.is_empty());
        let mut loads = Self {
            nodal: has_nodal.then(|| zeros(grid.mesh.nodes.len())),
            body: None,
            push: 0.0,
            splitter: has_body_force.then(|| Splitter::new(grid)).transpose()?,
            is_unsteady: true,
        };
        loads.update(grid, problem, walls, lumped_mass, 0.0)?;
        loads.is_unsteady = problem.body_force.is_unsteady() || on_nodes.iter().any(|force| force.is_unsteady());
        Ok(loads)
    }

    pub fn update(
        &mut self,
        grid: Grid,
        problem: &Problem,
        walls: &PlaneWalls,
        lumped_mass: &[f64],
        time: f64,
    ) -> Result<(), Failure> {
        if !self.is_unsteady {
            return Ok(());
        }
        if let Some(splitter) = &mut self.splitter
            && (self.body.is_none() || problem.body_force.is_unsteady())
        {
            self.body = Some(splitter.split(grid, lumped_mass, &problem.body_force, time)?);
        }
        let mut pushes: Vec<f64> =
            self.body.iter().flat_map(|body| &body.rest).map(|component| largest(component)).collect();
        if let Some(load) = &mut self.nodal {
            let mesh = grid.mesh;
            *load = zeros(mesh.nodes.len());
            for &(facet, traction) in &walls.tractions {
                let normal = mesh.normal(&mesh.boundary[facet]).normalize().push(0.0);
                for (node, point, share) in mesh.segment_shares(&mesh.boundary[facet]) {
                    let value =
                        traction.in_plane().map(|component| component.on_boundary(point.push(0.0), normal, time));
                    add_vector(load, node, nalgebra::Vector2::from(value) * share);
                }
            }
            for (node, force) in &problem.nodal_forces {
                add_vector(load, *node, force.at(mesh.nodes[*node], time));
            }
            // The given traction includes the hydrostatic pressure. The solver's pressure leaves that part out, so it
            // is taken off here.
            if let Some(Split { potential, .. }) = &self.body {
                for segment in walls.open.iter().map(|&facet| &mesh.boundary[facet]) {
                    let [a, b] = segment.nodes;
                    add_vector(load, a, mesh.normal(segment) * (2.0 * potential[a] + potential[b]) / 6.0);
                    add_vector(load, b, mesh.normal(segment) * (potential[a] + 2.0 * potential[b]) / 6.0);
                }
            }
            pushes.extend(
                load.iter().flat_map(|component| component.iter().zip(lumped_mass).map(|(load, mass)| load / mass)),
            );
        }
        let push = largest(&pushes);
        if push.is_nan() {
            return Err(Failure::Unsolved(format!(
                "a force or a traction is not finite at t = {time}: guard it with `if`"
            )));
        }
        self.push = self.push.max(push);
        Ok(())
    }
}
