//! The global equations, and Newton's method on them.

use nalgebra::{Vector2, Vector4};

use super::element::{self, Form, Local, Nodal, PRESSURE, QuadraturePoint, SLOTS};
use crate::engine::element::quadratic::{GAUSS_3, lagrange};
use crate::engine::flow::{Components, Constraint, Problem, Walls, add_vector, vector_at, zeros};
use crate::engine::lanes::vectorised;
use crate::engine::linear::{Factor, Matrix, Numbering, Symmetry, largest, pattern};
use crate::engine::mesh::{Mesh, Parent};
use crate::engine::solution::Failure;

#[derive(Clone)]
pub struct Unknowns {
    pub velocity: Components,
    /// Only the values at the cells' corners are used.
    pub pressure: Vec<f64>,
}

pub struct System<'a> {
    pub mesh: &'a Mesh,
    pub walls: Walls<'a>,
    pub points: Vec<Vec<QuadraturePoint>>,
    /// Over three places for each node: its directions of motion, then its pressure.
    pub numbering: Numbering,
    matrix: Matrix,
    /// For each cell, where each entry of its tangent goes.
    places: Vec<Vec<u32>>,
    factor: Option<Factor>,
    /// The momentum residual inside the domain, which at a prescribed node is its reaction.
    pub reaction: Components,
    pub factorisations: usize,
}

pub fn gather(parent: &Parent, field: &Components) -> Nodal {
    Nodal::from_fn(|axis, a| parent.nodes.get(a).map_or(0.0, |&node| field[axis][node]))
}

pub fn corner_values(parent: &Parent, values: &[f64]) -> Vector4<f64> {
    Vector4::from_fn(|c, _| if c < parent.shape.corners() { values[parent.nodes[c]] } else { 0.0 })
}

fn equations(numbering: &Numbering, parent: &Parent) -> [Option<usize>; SLOTS] {
    std::array::from_fn(|slot| {
        let (place, a) = if slot < PRESSURE { (slot / 9, slot % 9) } else { (2, slot - PRESSURE) };
        let count = if place == 2 { parent.shape.corners() } else { parent.nodes.len() };
        parent.nodes[..count].get(a).and_then(|node| numbering.equation[3 * node + place])
    })
}

impl<'a> System<'a> {
    pub fn new(mesh: &'a Mesh, problem: &'a Problem) -> Self {
        let (walls, count) = (Walls::new(mesh, problem), mesh.nodes.len());
        let mut has_pressure = vec![false; count];
        mesh.parents
            .iter()
            .flat_map(|parent| &parent.nodes[..parent.shape.corners()])
            .for_each(|&node| has_pressure[node] = true);
        // In a closed box one pressure is held, to fix the constant.
        has_pressure[mesh.parents[0].nodes[0]] = !walls.open.is_empty();
        let numbering = Numbering::new(3 * count, |index| {
            if index % 3 == 2 {
                has_pressure[index / 3]
            } else {
                index % 3 < walls.constraints[index / 3].directions().count()
            }
        });
        let matrix =
            pattern(numbering.len(), mesh.parents.iter().map(|parent| equations(&numbering, parent).into_iter()));
        let places_of = |parent: &Parent| {
            let slots = equations(&numbering, parent);
            let place = |row: Option<usize>, column: Option<usize>| Some(matrix.nnz_index(row?, column?)?.0 as u32);
            slots.iter().flat_map(|&column| slots.map(|row| place(row, column).unwrap_or(u32::MAX))).collect()
        };
        let (places, points) =
            mesh.parents.iter().map(|parent| (places_of(parent), element::points(parent, &mesh.nodes))).unzip();
        Self { mesh, walls, points, numbering, matrix, places, factor: None, reaction: zeros(count), factorisations: 0 }
    }

    /// The mean divergence that the boundary values force on a closed box.
    pub fn expansion(&self, state: &Unknowns) -> f64 {
        let (mut flux, mut area) = (0.0, f64::MIN_POSITIVE);
        for (parent, points) in self.mesh.parents.iter().zip(&self.points).filter(|_| self.walls.open.is_empty()) {
            let u = gather(parent, &state.velocity);
            flux += points.iter().map(|point| u.dot(&point.grad) * point.weight).sum::<f64>();
            area += points.iter().map(|point| point.weight).sum::<f64>();
        }
        flux / area
    }

    /// Tractions and nodal forces.
    fn load(&self, form: &Form) -> Components {
        let (mesh, mut load) = (self.mesh, zeros(self.mesh.nodes.len()));
        for &(facet, traction) in &self.walls.tractions {
            // A facet is half a side, and each half integrates its own part.
            let (parent, ends) = (&mesh.parents[mesh.boundary[facet].cell / 4], mesh.boundary[facet].nodes);
            let (corners, middle) = (parent.shape.corners(), ends[0].max(ends[1]));
            let side = parent.nodes[corners..].iter().position(|&node| node == middle).unwrap_or(0);
            let nodes = [(parent.nodes[side], -1.0), (middle, 0.0), (parent.nodes[(side + 1) % corners], 1.0)];
            for (s, weight) in
                GAUSS_3.map(|(s, weight)| ((s + if ends[0] == middle { 1.0 } else { -1.0 }) / 2.0, weight / 2.0))
            {
                let position: Vector2<f64> = nodes.iter().map(|&(node, at)| mesh.nodes[node] * lagrange(at, s).0).sum();
                let along: Vector2<f64> = nodes.iter().map(|&(node, at)| mesh.nodes[node] * lagrange(at, s).1).sum();
                nodes.iter().for_each(|&(node, at)| {
                    add_vector(
                        &mut load,
                        node,
                        traction.at(position, form.time) * (lagrange(at, s).0 * along.norm() * weight),
                    )
                });
            }
        }
        form.problem
            .nodal_forces
            .iter()
            .for_each(|(node, force)| add_vector(&mut load, *node, force.at(mesh.nodes[*node], form.time)));
        load
    }

    /// Minus the residual of each equation. It also sets `reaction`.
    pub fn unbalance(&mut self, form: &Form, state: &Unknowns, history: &Components) -> Vec<f64> {
        let (load, mut continuity) = (self.load(form), vec![0.0; self.mesh.nodes.len()]);
        self.reaction.iter_mut().for_each(|component| component.fill(0.0));
        vectorised(
            #[inline(always)]
            || {
                for (parent, points) in self.mesh.parents.iter().zip(&self.points) {
                    let (momentum, divergence) = form.residual(
                        points,
                        &gather(parent, &state.velocity),
                        &gather(parent, history),
                        &corner_values(parent, &state.pressure),
                    );
                    parent
                        .nodes
                        .iter()
                        .zip(momentum.column_iter())
                        .for_each(|(&node, force)| add_vector(&mut self.reaction, node, force.into()));
                    parent.nodes.iter().zip(&divergence).for_each(|(&node, value)| continuity[node] += value);
                }
            },
        );
        let of = |&index: &usize| match self.walls.constraints[index / 3].directions().nth(index % 3) {
            Some(direction) => direction.dot(&(vector_at(&load, index / 3) - vector_at(&self.reaction, index / 3))),
            None => -continuity[index / 3],
        };
        self.numbering.owner.iter().map(of).collect()
    }

    pub fn refactor(&mut self, form: &Form, state: &Unknowns) -> Result<(), Failure> {
        let values = self.matrix.data_mut();
        values.fill(0.0);
        vectorised(
            #[inline(always)]
            || {
                for ((parent, points), places) in self.mesh.parents.iter().zip(&self.points).zip(&self.places) {
                    let mut tangent = form.tangent(points, &gather(parent, &state.velocity), parent.nodes.len());
                    for (a, &node) in parent.nodes.iter().enumerate() {
                        if let Constraint::Along(t) = self.walls.constraints[node] {
                            let column: Local = tangent.column(a) * t.x + tangent.column(9 + a) * t.y;
                            tangent.set_column(a, &column);
                            let row = tangent.row(a) * t.x + tangent.row(9 + a) * t.y;
                            tangent.set_row(a, &row);
                        }
                    }
                    for (&place, entry) in places.iter().zip(tangent.as_slice()) {
                        if let Some(value) = values.get_mut(place as usize) {
                            *value += entry;
                        }
                    }
                }
            },
        );
        self.factorisations += 1;
        match &mut self.factor {
            Some(factor) => factor.refactor(&self.matrix),
            None => Factor::new(&self.matrix, Symmetry::General).map(|factor| self.factor = Some(factor)),
        }
    }

    /// One correction with the present factors. Returns the largest change of velocity.
    pub fn correct(&mut self, form: &Form, state: &mut Unknowns, history: &Components) -> f64 {
        let mut increments = self.unbalance(form, state, history);
        self.factor.iter_mut().for_each(|factor| factor.solve(&mut increments));
        for (&index, increment) in self.numbering.owner.iter().zip(&mut increments) {
            match self.walls.constraints[index / 3].directions().nth(index % 3) {
                Some(direction) => add_vector(&mut state.velocity, index / 3, direction * *increment),
                None => state.pressure[index / 3] += std::mem::take(increment),
            }
        }
        largest(&increments)
    }
}
