//! K psi - M omega = F, Liou & Tezduyar (2.31): the equation for psi inside, and for omega on a wall.

use nalgebra::{Matrix4, Vector2};
use schemars::JsonSchema;
use serde::Deserialize;

use super::boundary::{Boundary, Omega, Psi};
use crate::engine::element::{Geometry, Sample};
use crate::engine::linear::{Diagonals, Matrix, Numbering, Symmetry, System, add_block, assemble, pattern};
use crate::engine::mesh::Mesh;
use crate::engine::solution::Failure;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum WallFormula {
    /// The discrete Green's formula: the weak equation tested at the wall's own nodes.
    Green,
    /// Thom's: a Taylor series to the nearest node inside. Zero in a corner.
    Thom,
}

pub struct Elliptic {
    /// K and M, with the rows of wall nodes as the formula has them.
    pub matrices: [Matrix; 2],
    products: [Diagonals; 2],
    /// For Thom's formula: each wall node, and the step to its neighbour.
    steps: Option<Vec<(usize, Vector2<f64>)>>,
    load: Vec<f64>,
    /// One unknown for each node that has one: psi, or else omega.
    system: System,
}

pub fn laplacian(point: &Sample) -> Matrix4<f64> {
    point.grad.transpose() * point.grad * point.weight
}

fn apply_thom(mesh: &Mesh, boundary: &Boundary, [k, m]: &mut [Matrix; 2]) -> Vec<(usize, Vector2<f64>)> {
    let mut normals = vec![[Vector2::zeros(); 2]; mesh.nodes.len()];
    for facet in &mesh.boundary {
        (normals[facet.nodes[1]][0], normals[facet.nodes[0]][1]) =
            (mesh.normal(facet).normalize(), mesh.normal(facet).normalize());
    }
    let mut steps = Vec::new();
    for node in (0..mesh.nodes.len()).filter(|&node| boundary.omega[node] == Omega::Wall) {
        let ([before, after], neighbours) =
            (normals[node], k.outer_view(node).map(|row| row.indices().to_vec()).unwrap_or_default());
        let (inward, step) = (-(before + after).normalize(), |other: usize| mesh.nodes[other] - mesh.nodes[node]);
        let alignment = |&other: &usize| step(other).normalize().dot(&inward);
        let nearest = neighbours
            .iter()
            .copied()
            .filter(|other| alignment(other) > 0.3)
            .max_by(|a, b| alignment(a).total_cmp(&alignment(b)));
        neighbours.iter().for_each(|&other| (k[[node, other]], m[[node, other]]) = (0.0, 0.0));
        m[[node, node]] = 1.0;
        if let Some(other) = nearest.filter(|_| before.perp(&after) < 0.66) {
            (k[[node, node]], k[[node, other]], m[[node, node]]) = (1.0, -1.0, step(other).dot(&inward).powi(2) / 2.0);
            steps.push((node, step(other)));
        }
    }
    steps
}

impl Elliptic {
    pub fn new(mesh: &Mesh, geometry: &[Geometry], boundary: &Boundary, formula: WallFormula) -> Result<Self, Failure> {
        let count = mesh.nodes.len();
        let all = Numbering::new(count, |_| true);
        let global = |term: fn(&Sample) -> Matrix4<f64>| {
            assemble(&all, mesh.cells.iter().enumerate(), |index| geometry[index].gauss().iter().map(term).sum())
        };
        let mut matrices = [global(laplacian), global(|point| point.n * point.n.transpose() * point.weight)];
        let steps = (formula == WallFormula::Thom).then(|| apply_thom(mesh, boundary, &mut matrices));
        let unknowns =
            Numbering::new(count, |node| boundary.psi[node] == Psi::Free || boundary.omega[node] == Omega::Wall);
        let mut matrix = pattern(unknowns.len(), mesh.cells.iter().map(|cell| unknowns.of(cell.corners())));
        for ((&k, (row, column)), m) in matrices[0].iter().zip(matrices[1].data()) {
            add_block(&mut matrix, unknowns.of(&[row]), unknowns.of(&[column]), |_, _| {
                if boundary.psi[column] == Psi::Free { k } else { -m }
            });
        }
        let system = System::new(unknowns, &matrix, Symmetry::General)?;
        Ok(Self { products: matrices.each_ref().map(Diagonals::new), matrices, steps, load: vec![0.0; count], system })
    }

    pub fn update_load(&mut self, mesh: &Mesh, boundary: &Boundary, time: f64) {
        self.load.fill(0.0);
        match &self.steps {
            // d psi / dn is minus the velocity along the boundary.
            None => boundary.circulation(
                |node| boundary.omega[node] == Omega::Wall,
                |owner, point| -boundary.velocity(owner, point, time),
                &mut self.load,
            ),
            Some(steps) => {
                for &(node, step) in steps {
                    self.load[node] =
                        -boundary.velocity(boundary.walls.owners.of_node[node], mesh.nodes[node], time).perp(&step);
                }
            }
        }
    }

    pub fn residual(&self, psi: &[f64], omega: &[f64], residual: &mut [f64]) {
        residual.copy_from_slice(&self.load);
        self.products[0].add_product([residual], -1.0, [psi]);
        self.products[1].add_product([residual], 1.0, [omega]);
    }

    /// Replaces the residual by the increment of each node's unknown.
    pub fn solve(&mut self, residual: &mut [f64]) {
        self.system.solve(residual);
    }
}
