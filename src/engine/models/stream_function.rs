//! The stream function of a plane flow: the least-squares fit to its velocity that is constant along each tight wall.

use std::sync::Arc;

use super::Walls;
use crate::engine::form::{Assembler, Form, Inputs, Linearisation, Spaces, Support, Term, Vocabulary};
use crate::engine::linear::{Factor, LinearSolver, Symmetry, largest};
use crate::engine::solution::Failure;
use crate::engine::space::{Constraints, Restrictions, Space};
use crate::expression::Graph;

/// In a body of revolution it is Stokes's, whose gradient is that of the flux per radian.
const FIT: &str = "dot(grad(psi) - RADIUS * [-velocity.y, velocity.x], grad(test(psi)))";

pub struct StreamFunction {
    assembler: Assembler,
    /// The ties that the factors are for.
    tied: Vec<[usize; 2]>,
    factored: Option<(Constraints, Factor)>,
}

impl StreamFunction {
    /// `space` is that of the velocity.
    pub fn new(space: &Arc<Space>) -> Self {
        let mut words = Vocabulary::new(Graph::default(), space.mesh.setting(false, 1));
        words.define_field("psi", 0..1, false);
        words.define_field("velocity", 1..3, true);
        let fit = FIT.replace("RADIUS", if space.mesh.symmetry.is_axisymmetric { "y" } else { "1" });
        let terms =
            vec![Term { name: "fit".to_owned(), integrand: words.entries(&fit)[0], support: Support::AllCells }];
        let spaces = Spaces::alike(space, 3);
        let form = Form { graph: words.graph, spaces, unknown_fields: 1, terms, degree: 2 * space.order + 1 };
        Self { assembler: Assembler::new(Arc::new(form)), tied: Vec::new(), factored: None }
    }

    /// It is zero at the lowest node of each piece of the mesh, or the leftmost of those.
    pub fn of(&mut self, velocity: [&[f64]; 2], walls: &Walls) -> Result<Vec<f64>, Failure> {
        let space = self.assembler.form.spaces.highest.clone();
        let zeros = vec![0.0; space.len()];
        let field = |_, field: usize| if field == 0 { &zeros[..] } else { velocity[field - 1] };
        let inputs = Inputs { field: &field, time: 0.0, step: 0.0, named: &[] };
        let tied = ties(&space, velocity, walls);
        let (constraints, factor) = match self.factored.take().filter(|_| tied == self.tied) {
            Some(known) => self.factored.insert(known),
            None => {
                let restrictions = Restrictions { given: anchors(&space), tied: tied.clone(), sliding: Vec::new() };
                let constraints = Constraints::new(space.len(), 0..space.len(), &restrictions);
                let mut matrix = self.assembler.pattern(&constraints);
                self.assembler.tangent(Linearisation::Newton, (&inputs, [1.0, 0.0]), &constraints, &mut matrix)?;
                self.tied = tied;
                self.factored.insert((constraints, Factor::new(&matrix, Symmetry::Symmetric)?))
            }
        };
        let mut unknowns: Vec<f64> =
            constraints.restrict(&self.assembler.residual(&inputs)).iter().map(|value| -value).collect();
        factor.solve(&mut unknowns)?;
        Ok(constraints.expand(&unknowns))
    }
}

/// The neighbouring nodes of the facets that nothing flows through.
fn ties(space: &Space, velocity: [&[f64]; 2], walls: &Walls) -> Vec<[usize; 2]> {
    let round_off = 1e-12 * largest(velocity[0]).max(largest(velocity[1]));
    let mut tied = Vec::new();
    let is_false = space.mesh.false_boundary();
    for (index, &facet) in space.mesh.boundary.iter().enumerate().filter(|(index, _)| !walls.is_open(*index)) {
        if is_false[index] && !space.mesh.is_on_axis(facet) {
            continue;
        }
        let nodes: Vec<usize> = space.facet_nodes(facet).collect();
        let normal = space.mesh.facet_area(facet).normalize();
        let is_tight = |&node: &usize| (velocity[0][node] * normal.x + velocity[1][node] * normal.y).abs() <= round_off;
        if walls.slip_facets.binary_search(&index).is_ok() || nodes.iter().all(is_tight) {
            tied.extend(nodes.windows(2).map(|pair| [pair[0], pair[1]]));
        }
    }
    tied
}

fn anchors(space: &Space) -> Vec<usize> {
    // The stream function of a periodic flow need not be periodic, so the seam does not tie it.
    let pieces = space.mesh.pieces_joining([]);
    let mut lowest: Vec<Option<usize>> = vec![None; pieces.count];
    let height = |node: usize| (space.nodes[node].y, space.nodes[node].x);
    for (node, piece) in space.spread_to_nodes(&pieces.of_cell).into_iter().enumerate() {
        if lowest[piece].is_none_or(|known| height(node) < height(known)) {
            lowest[piece] = Some(node);
        }
    }
    lowest.into_iter().flatten().collect()
}
