//! What the boundary entries mean for each node's velocity.

use nalgebra::Vector2;

use super::{Kind, Problem, set_vector, vector_at};
use crate::engine::boundary::Owners;
use crate::engine::element::facet_points;
use crate::engine::function::VectorFunction;
use crate::engine::mesh::{Mesh, Point};

/// Facets whose normals differ by more than this cosine meet in a corner.
const CORNER: f64 = 0.75;
/// A net flux above this share of all the flux is a mistake in the data, not an error of discretisation.
const NET_FLUX: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Constraint {
    Free,
    /// Only along this unit tangent.
    Along(Vector2<f64>),
    Fixed,
}

impl Constraint {
    /// The directions in which the node may move.
    pub fn directions(self) -> impl Iterator<Item = Vector2<f64>> + Clone {
        match self {
            Self::Free => [Some(Vector2::x()), Some(Vector2::y())],
            Self::Along(tangent) => [Some(tangent), None],
            Self::Fixed => [None, None],
        }
        .into_iter()
        .flatten()
    }

    pub fn project(self, vector: Vector2<f64>) -> Vector2<f64> {
        self.directions().map(|direction| direction * direction.dot(&vector)).sum()
    }
}

pub struct Walls<'a> {
    pub owners: Owners,
    pub constraints: Vec<Constraint>,
    pub given: Vec<(usize, &'a VectorFunction)>,
    pub slipping: Vec<usize>,
    pub tractions: Vec<(usize, &'a VectorFunction)>,
    /// The facets that carry a traction, given or zero.
    pub open: Vec<usize>,
    /// For each node, the constraint that only stops flow through the closed facets beside it.
    impermeable: Vec<Constraint>,
}

impl<'a> Walls<'a> {
    pub fn new(mesh: &Mesh, problem: &'a Problem) -> Self {
        let mut owners = Owners::new(mesh, &problem.boundary);
        let kind = |owner: Option<usize>| owner.map(|entry| &problem.boundary[entry].condition.kind);
        let (mut tractions, mut open) = (Vec::new(), Vec::new());
        let mut normals: std::collections::BTreeMap<usize, Vec<Vector2<f64>>> = Default::default();
        for (index, (facet, &owner)) in mesh.boundary.iter().zip(&owners.of_facet).enumerate() {
            match kind(owner) {
                None => open.push(index),
                Some(Kind::Traction(traction)) => {
                    open.push(index);
                    tractions.push((index, traction));
                }
                Some(own) => {
                    for node in facet.nodes {
                        normals.entry(node).or_default().push(mesh.normal(facet));
                        // A slipping node would leak through the wall that it meets.
                        if matches!((own, kind(owners.of_node[node])), (Kind::Velocity(_), Some(Kind::Slip))) {
                            owners.of_node[node] = owner;
                        }
                    }
                }
            }
        }
        let mut impermeable = vec![Constraint::Fixed; mesh.nodes.len()];
        for (node, normals) in normals {
            // Weighted by length, as the discrete divergence weights them, so that sliding conserves mass.
            let normal = normals.iter().sum::<Vector2<f64>>().normalize();
            if normals.iter().all(|other| other.normalize().dot(&normals[0].normalize()) > CORNER) {
                impermeable[node] = Constraint::Along(Vector2::new(-normal.y, normal.x));
            }
        }
        let (mut constraints, mut given, mut slipping) =
            (vec![Constraint::Free; mesh.nodes.len()], Vec::new(), Vec::new());
        for (node, condition) in owners.nodes(&problem.boundary) {
            if let Kind::Velocity(velocity) = &condition.kind {
                constraints[node] = Constraint::Fixed;
                given.push((node, velocity));
            } else {
                constraints[node] = impermeable[node];
                slipping.push(node);
            }
        }
        Self { owners, constraints, given, slipping, tractions, open, impermeable }
    }

    /// The constraints with given velocities held only across the boundary.
    pub fn normal_only(&self) -> Vec<Constraint> {
        self.constraints
            .iter()
            .zip(&self.impermeable)
            .map(|(&own, &sliding)| if own == Constraint::Fixed { sliding } else { own })
            .collect()
    }

    pub fn is_unsteady(&self) -> bool {
        self.given.iter().any(|(_, velocity)| velocity.is_unsteady())
    }

    /// The velocities of `given`, in its order.
    pub fn values(&self, mesh: &Mesh, time: f64) -> Vec<Vector2<f64>> {
        self.given.iter().map(|&(node, velocity)| velocity.at(mesh.nodes[node], time)).collect()
    }

    pub fn impose<V: AsRef<[f64]> + AsMut<[f64]>>(&self, field: &mut [V; 2], values: &[Vector2<f64>]) {
        self.given.iter().zip(values).for_each(|(&(node, _), &value)| set_vector(field, node, value));
        self.slipping
            .iter()
            .for_each(|&node| set_vector(field, node, self.constraints[node].project(vector_at(field, node))));
    }
}

/// Refuses velocity data that pump fluid into, or out of, a domain with no open boundary.
pub fn check_net_flux(mesh: &Mesh, problem: &Problem, walls: &Walls, time: f64) -> Result<(), String> {
    let is_velocity_data = problem.boundary.iter().all(|entry| !matches!(entry.condition.kind, Kind::Stream));
    if !walls.open.is_empty() || !is_velocity_data {
        return Ok(());
    }
    let velocity = |owner: Option<usize>, point: Point| match owner.map(|entry| &problem.boundary[entry].condition.kind)
    {
        Some(Kind::Velocity(velocity)) => velocity.at(point, time),
        _ => Vector2::zeros(),
    };
    let (mut exact, mut nodal, mut total) = (0.0, 0.0, 0.0);
    for (facet, &owner) in mesh.boundary.iter().zip(&walls.owners.of_facet) {
        let ([a, b], half_normal) = (facet.nodes, mesh.normal(facet) / 2.0);
        for (point, ..) in facet_points(mesh.nodes[a], mesh.nodes[b]) {
            let u = velocity(owner, point);
            exact += u.dot(&half_normal);
            total += u.dot(&half_normal).abs() + 1e-3 * u.norm() * half_normal.norm();
        }
        nodal += [a, b]
            .iter()
            .map(|&node| velocity(walls.owners.of_node[node], mesh.nodes[node]).dot(&half_normal))
            .sum::<f64>();
    }
    if exact.abs().min(nodal.abs()) > NET_FLUX * total && total > 0.0 {
        let way = if exact > 0.0 { "out of" } else { "into" };
        return Err(format!(
            "the boundary velocities carry a net flux of {:.4e} {way} a closed domain at t = {time}",
            exact.abs()
        ));
    }
    Ok(())
}
