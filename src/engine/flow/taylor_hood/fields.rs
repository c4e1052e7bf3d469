//! Nodal pressure, vorticity, stream function and forces.

use std::borrow::Cow;

use nalgebra::{Matrix2, Vector2};

use super::system::{corner_values, gather};
use super::{FACTS, TaylorHood};
use crate::engine::element::quadratic::{self, Values};
use crate::engine::flow::{Surface, vector_at};
use crate::engine::linear::{Numbering, Symmetry, System, add_block, pattern};
use crate::engine::march::{ForceFrom, State};
use crate::engine::mesh::{Facet, Region};
use crate::engine::solution::{Field, Solution};

/// How much more than the interior a wall counts in the fit of the stream function.
const WALL_WEIGHT: f64 = 1e5;

impl TaylorHood<'_> {
    /// In a closed box, the constant that gives the pressure zero mean.
    fn mean_pressure(&self) -> f64 {
        let (mut integral, mut area) = (0.0, f64::MIN_POSITIVE);
        for (parent, points) in
            self.system.mesh.parents.iter().zip(&self.system.points).filter(|_| self.system.walls.open.is_empty())
        {
            integral += points
                .iter()
                .map(|point| point.q.dot(&corner_values(parent, &self.state.pressure)) * point.weight)
                .sum::<f64>();
            area += points.iter().map(|point| point.weight).sum::<f64>();
        }
        integral / area
    }

    fn pressure(&self) -> Vec<f64> {
        let (mut pressure, mean) = (self.state.pressure.clone(), self.mean_pressure());
        for parent in &self.system.mesh.parents {
            let corners = corner_values(parent, &self.state.pressure);
            parent.nodes.iter().enumerate().for_each(|(a, &node)| {
                pressure[node] = parent.shape.values(quadratic::position(parent.shape, a)).dot(&corners) - mean
            });
        }
        pressure
    }

    /// The velocity gradient at each node: the mean of those of its cells.
    fn gradients(&self) -> Vec<Matrix2<f64>> {
        let mesh = self.system.mesh;
        let mut sums = vec![(Matrix2::zeros(), 0.0); mesh.nodes.len()];
        for parent in &mesh.parents {
            let u = gather(parent, &self.state.velocity);
            for (a, &node) in parent.nodes.iter().enumerate() {
                let sample = quadratic::sample(parent, &mesh.nodes, quadratic::position(parent.shape, a));
                sums[node] = (sums[node].0 + u * sample.grad.transpose(), sums[node].1 + 1.0);
            }
        }
        sums.into_iter().map(|(sum, count)| sum / count).collect()
    }

    /// The least-squares fit to the velocity that is constant along each impermeable wall, and zero at the lowest node.
    fn stream_function(&mut self) -> Vec<f64> {
        let (mesh, points, walls) = (self.system.mesh, &self.system.points, &self.system.walls);
        let is_lower = |&a: &usize, &b: &usize| {
            mesh.nodes[a].y.total_cmp(&mesh.nodes[b].y).then(mesh.nodes[a].x.total_cmp(&mesh.nodes[b].x))
        };
        if walls.is_unsteady() || self.stream_solver.is_none() {
            let anchor = (0..mesh.nodes.len()).min_by(is_lower);
            let numbering = Numbering::new(mesh.nodes.len(), |node| Some(node) != anchor);
            let mut matrix = pattern(numbering.len(), mesh.parents.iter().map(|parent| numbering.of(&parent.nodes)));
            for (parent, points) in mesh.parents.iter().zip(points) {
                let entry = |a: usize, b: usize| {
                    points.iter().map(|point| point.grad.column(a).dot(&point.grad.column(b)) * point.weight).sum()
                };
                add_block(&mut matrix, numbering.of(&parent.nodes), numbering.of(&parent.nodes), entry);
            }
            let is_tight = |facet: &Facet| {
                facet.nodes.iter().all(|&node| vector_at(&self.state.velocity, node).dot(&mesh.normal(facet)) == 0.0)
            };
            for (_, facet) in mesh
                .boundary
                .iter()
                .enumerate()
                .filter(|(index, facet)| walls.open.binary_search(index).is_err() && is_tight(facet))
            {
                add_block(&mut matrix, numbering.of(&facet.nodes), numbering.of(&facet.nodes), |a, b| {
                    if a == b { WALL_WEIGHT } else { -WALL_WEIGHT }
                });
            }
            self.stream_solver = System::new(numbering, &matrix, Symmetry::Symmetric).ok();
        }
        let mut psi = vec![0.0; mesh.nodes.len()];
        for (parent, points) in mesh.parents.iter().zip(points) {
            let velocities = points.iter().map(|point| (point, gather(parent, &self.state.velocity) * point.n));
            let load: Values =
                velocities.map(|(point, u)| point.grad.transpose() * Vector2::new(-u.y, u.x) * point.weight).sum();
            parent.nodes.iter().zip(&load).for_each(|(&node, value)| psi[node] += value);
        }
        match &mut self.stream_solver {
            Some(solver) => solver.solve(&mut psi),
            None => psi.fill(f64::NAN),
        }
        psi
    }

    /// The integral of `weight` times the traction over facets, by Simpson's rule on the sides that they are halves of.
    fn traction(&self, facets: &[usize], weight: impl Fn(usize) -> f64) -> Vector2<f64> {
        if facets.is_empty() {
            return Vector2::zeros();
        }
        let (mesh, gradients, pressure) = (self.system.mesh, self.gradients(), self.pressure());
        let on_facet = |facet: &Facet| {
            let at = |node: usize| self.form.problem.stress(&gradients[node], pressure[node]) * weight(node);
            let [corner, middle] = crate::engine::mesh::edge_key(facet.nodes);
            (at(corner) + at(middle) * 2.0) / 3.0 * mesh.normal(facet)
        };
        facets.iter().map(|&index| on_facet(&mesh.boundary[index])).sum()
    }
}

impl State for TaylorHood<'_> {
    fn fields(&self) -> &'static [Field] {
        &Field::OF_FLOW
    }

    fn field(&mut self, field: Field) -> Cow<'_, [f64]> {
        match field {
            Field::U | Field::Phi => Cow::Borrowed(&self.state.velocity[0]),
            Field::V => Cow::Borrowed(&self.state.velocity[1]),
            Field::P => self.pressure().into(),
            Field::Psi => self.stream_function().into(),
            Field::Omega => self.gradients().iter().map(|gradient| gradient.m21 - gradient.m12).collect(),
        }
    }

    fn force(&mut self, on: &Region, from: ForceFrom) -> Vector2<f64> {
        if from == ForceFrom::SurfaceStress {
            return -self.traction(&on.facets, |_| 1.0);
        }
        let (surface, mean) = (Surface::new(self.system.mesh, on), self.mean_pressure());
        self.state.pressure.iter_mut().for_each(|pressure| *pressure -= mean);
        self.system.unbalance(&self.form, &self.state, &self.history);
        self.state.pressure.iter_mut().for_each(|pressure| *pressure += mean);
        let reaction: Vector2<f64> =
            surface.test.iter().enumerate().map(|(node, test)| vector_at(&self.system.reaction, node) * *test).sum();
        self.traction(&surface.adjoining, |node| surface.test[node]) - reaction
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        record("corrections", self.corrections as f64);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        FACTS
            .into_iter()
            .zip([self.system.numbering.len(), self.system.factorisations])
            .for_each(|(name, count)| solution.state(name, count as f64));
        let [solved, backed_off] = self.continuation;
        if backed_off > 0 {
            solution.notes.push(format!("Newton's method needed continuation: it passed through {solved} viscosities and backed off {backed_off} time(s)."));
        }
    }
}
