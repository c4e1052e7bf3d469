//! Boundary data for the stream function and the vorticity, derived from velocities where they are not given.

use std::collections::VecDeque;

use nalgebra::Vector2;

use crate::engine::element::facet_points;
use crate::engine::flow::{Condition, Kind, Problem, Walls};
use crate::engine::function::Function;
use crate::engine::mesh::{Mesh, Point};

#[derive(Clone, Copy, PartialEq)]
pub enum Psi {
    Free,
    Known,
    /// Known but for a constant that this node, the first of its stretch of boundary, stands for.
    /// A single-valued pressure decides the constant.
    Floating(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Omega {
    Free,
    Known,
    /// Whatever makes the tangential velocity right.
    Wall,
}

pub struct Boundary<'a> {
    mesh: &'a Mesh,
    problem: &'a Problem,
    pub walls: Walls<'a>,
    pub psi: Vec<Psi>,
    pub omega: Vec<Omega>,
    given_psi: Vec<(usize, &'a Function)>,
    pub given_omega: Vec<(usize, &'a Function)>,
    /// The facets along which psi is summed: index, and whether against the facet's direction.
    path: Vec<(usize, bool)>,
}

impl<'a> Boundary<'a> {
    pub fn new(mesh: &'a Mesh, problem: &'a Problem) -> Self {
        let (walls, count) = (Walls::new(mesh, problem), mesh.nodes.len());
        let (mut psi, mut omega) = (vec![Psi::Free; count], vec![Omega::Free; count]);
        let (mut given_psi, mut given_omega, mut closed) = (Vec::new(), Vec::new(), Vec::new());
        for (node, condition) in walls.owners.nodes(&problem.boundary) {
            closed.push(node);
            given_psi.extend(condition.psi.as_ref().map(|psi| (node, psi)));
            let value = condition.omega.as_ref().or(matches!(condition.kind, Kind::Slip).then_some(&Function::ZERO));
            omega[node] = if value.is_some() { Omega::Known } else { Omega::Wall };
            given_omega.extend(value.map(|value| (node, value)));
        }
        let mut leaving: Vec<(usize, usize, bool)> = Vec::new();
        for (index, facet) in
            mesh.boundary.iter().enumerate().filter(|(index, _)| walls.open.binary_search(index).is_err())
        {
            leaving.extend([(facet.nodes[0], index, false), (facet.nodes[1], index, true)]);
        }
        leaving.sort_unstable();
        closed.sort_by(|&a, &b| {
            mesh.nodes[a].y.total_cmp(&mesh.nodes[b].y).then(mesh.nodes[a].x.total_cmp(&mesh.nodes[b].x))
        });
        given_psi.iter().for_each(|&(node, _)| psi[node] = Psi::Known);
        let (mut path, mut queue): (Vec<_>, VecDeque<usize>) =
            (Vec::new(), given_psi.iter().map(|&(node, _)| node).collect());
        let mut is_anchored = !queue.is_empty();
        // With no closed boundary at all, any one node may anchor psi.
        let mut roots = closed.iter().copied().chain(closed.is_empty().then_some(0));
        loop {
            while let Some(node) = queue.pop_front() {
                for &(_, index, is_reversed) in
                    leaving[leaving.partition_point(|arc| arc.0 < node)..].iter().take_while(|arc| arc.0 == node)
                {
                    let next = mesh.boundary[index].nodes[usize::from(!is_reversed)];
                    if psi[next] == Psi::Free && omega[next] != Omega::Free {
                        psi[next] = psi[node];
                        path.push((index, is_reversed));
                        queue.push_back(next);
                    }
                }
            }
            let Some(root) = roots.find(|&node| psi[node] == Psi::Free) else { break };
            psi[root] = if std::mem::replace(&mut is_anchored, true) { Psi::Floating(root) } else { Psi::Known };
            queue.push_back(root);
        }
        Self { mesh, problem, walls, psi, omega, given_psi, given_omega, path }
    }

    pub fn has_floating(&self) -> bool {
        self.psi.iter().any(|psi| matches!(psi, Psi::Floating(_)))
    }

    pub fn is_unsteady(&self) -> bool {
        self.walls.is_unsteady() || self.given_psi.iter().chain(&self.given_omega).any(|(_, data)| data.is_unsteady())
    }

    fn condition(&self, owner: Option<usize>) -> Option<&Condition> {
        owner.map(|entry| &self.problem.boundary[entry].condition)
    }

    /// The velocity that an entry prescribes at a point; zero if it prescribes none.
    pub fn velocity(&self, owner: Option<usize>, point: Point, time: f64) -> Vector2<f64> {
        match self.condition(owner).map(|condition| &condition.kind) {
            Some(Kind::Velocity(velocity)) => velocity.at(point, time),
            _ => Vector2::zeros(),
        }
    }

    /// Sets psi on the boundary. A floating stretch keeps the value of its first node.
    pub fn impose_psi(&self, psi: &mut [f64], time: f64) {
        let mesh = self.mesh;
        self.given_psi.iter().for_each(|&(node, value)| psi[node] = value.at(mesh.nodes[node], time));
        for &(index, is_reversed) in &self.path {
            let (facet, owner) = (&mesh.boundary[index], self.walls.owners.of_facet[index]);
            let [a, b] = facet.nodes;
            let mean: Vector2<f64> = facet_points(mesh.nodes[a], mesh.nodes[b])
                .iter()
                .map(|&(point, ..)| self.velocity(owner, point, time) / 2.0)
                .sum();
            let flux = mean.dot(&mesh.normal(facet));
            if is_reversed { psi[a] = psi[b] - flux } else { psi[b] = psi[a] + flux }
        }
    }

    /// For each node, the integral of its shape function times `along(owner, point)` . tangent, over the facets beside it.
    pub fn circulation(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        along: impl Fn(Option<usize>, Point) -> Vector2<f64>,
        into: &mut [f64],
    ) {
        let (mesh, owners) = (self.mesh, &self.walls.owners);
        for (facet, &owner) in mesh.boundary.iter().zip(&owners.of_facet) {
            let [a, b] = facet.nodes.map(|node| mesh.nodes[node]);
            let has_velocity = matches!(self.condition(owner), Some(Condition { kind: Kind::Velocity(_), .. }));
            for (end, node) in facet.nodes.into_iter().enumerate().filter(|&(_, node)| is_wanted(node)) {
                // Where a wall ends, its own velocity has to stand for that on the next facet.
                let owner = if has_velocity { owner } else { owners.of_node[node] };
                into[node] += facet_points(a, b)
                    .iter()
                    .map(|&(point, n, _)| n[end] * along(owner, point).dot(&(b - a)) / 2.0)
                    .sum::<f64>();
            }
        }
    }
}
