//! Judges the uniform source that a free constant has needed.
//!
//! Where a field is fixed only up to a constant, what its equation puts in must come out. Discrete data never balance
//! exactly, and a uniform source makes up the difference. It may do so only as far as the discretisation explains the
//! difference, and the run then says so. Any more means that the problem has no solution.

use std::sync::Arc;

use crate::engine::element::{Position, Rule};
use crate::engine::form::{Assembler, Form};
use crate::engine::linear::scrambled;
use crate::engine::mesh::{CORNER, Facet, Mesh, Spot};
use crate::engine::solution::Failure;
use crate::engine::solve::system::{Constant, Hold, Iterate, System};
use crate::expression::{Role, Symbol};
use crate::wording::rounded;

/// A source below this share of its equation's terms is round-off.
const ROUND_OFF: f64 = 1e-12;
/// So is one below this share of what cancels inside the terms.
const LAST_DIGITS: f64 = 100.0 * f64::EPSILON;
/// An imbalance below this share of the data is not worth a note.
const UNSEEN: f64 = 1e-8;
/// One below this share may be the rounding of a typed number.
const ROUNDING: f64 = 1e-4;
/// The data are integrated again by rules of these degrees, whose differences show what error is left.
const FINE_DEGREES: [usize; 3] = [17, 15, 11];

#[derive(Default)]
pub struct Balance {
    /// The largest share of the data that was made up, with its field.
    worst: Option<(f64, usize)>,
}

/// One free constant's equation, summed over its piece of the mesh.
struct Budget<'a> {
    system: &'a System<'a>,
    iterate: &'a Iterate,
    constant: &'a Constant,
    /// What the source puts in.
    made_up: f64,
    /// The sum of what the data alone put into each row, and that of its magnitude.
    net_data: f64,
    gross_data: f64,
}

impl Balance {
    pub fn worst_share(&self) -> f64 {
        self.worst.map_or(0.0, |(share, _)| share)
    }

    pub fn note(&self, system: &System) -> Option<String> {
        let (share, field) = self.worst.filter(|(share, _)| *share > UNSEEN)?;
        Some(format!(
            "`{}` is fixed only up to a constant, and on this mesh its data miss their balance by {}%. \
             That is within the error of the discretisation, and a uniform source made it up.",
            system.name_of_field(field),
            rounded(100.0 * share, 2)
        ))
    }

    /// `term_sizes` has the size of each unknown's terms.
    pub fn check(&mut self, system: &mut System, iterate: &Iterate, term_sizes: &[f64]) -> Result<(), Failure> {
        let exceeds = |index: usize, constant: &Constant, share: f64, sizes: &[f64], system: &System| {
            let in_a_row = iterate.sources[index] * constant.volume() / constant.rows.len() as f64;
            in_a_row.abs() > share * sizes[system.equations.unknown_of(constant.field)]
        };
        let free = system.null_space.held(Hold::Free);
        let mut needy: Vec<usize> = free
            .filter(|(index, own)| exceeds(*index, own, ROUND_OFF, term_sizes, system))
            .map(|(index, _)| index)
            .collect();
        if needy.is_empty() {
            return Ok(());
        }
        let uncancelled = uncancelled_term_sizes(system, iterate);
        needy.retain(|&index| exceeds(index, &system.null_space.constants[index], LAST_DIGITS, &uncancelled, system));
        if needy.is_empty() {
            return Ok(());
        }
        let data = system.data_residual(iterate);
        for index in needy {
            let constant = &system.null_space.constants[index];
            let budget = Budget {
                system,
                iterate,
                constant,
                made_up: iterate.sources[index] * constant.volume(),
                net_data: constant.rows.iter().map(|&(row, sign)| sign * data[row]).sum(),
                gross_data: constant.rows.iter().map(|&(row, _)| data[row].abs()).sum(),
            };
            let scale = budget.scale();
            let share = budget.made_up.abs() / scale;
            let is_known = self.worst.is_some_and(|(worst, field)| field == constant.field && share <= worst);
            if share > ROUNDING && !is_known && !is_checked_on_data(system, constant.field) {
                budget.explain().map_err(|explained| no_solution(system, constant.field, share, explained / scale))?;
            }
            if share > self.worst_share() {
                self.worst = Some((share, constant.field));
            }
        }
        Ok(())
    }
}

/// The size of each unknown's terms for rough fields of the same magnitudes.
///
/// The terms themselves may be round-off, as du/dx is in a channel.
fn uncancelled_term_sizes(system: &mut System, iterate: &Iterate) -> Vec<f64> {
    /// The roughness is this small, so that no nonlinear term leaves its range, and the result is scaled up.
    const ROUGHNESS: f64 = 1e-3;
    let mut rough = iterate.clone();
    for (unknown, magnitude) in system.magnitudes(&iterate.values).into_iter().enumerate() {
        for dof in system.dofs_of(unknown) {
            rough.values[dof] += ROUGHNESS * magnitude * scrambled(dof);
        }
    }
    let sizes = system.term_sizes(&rough).in_cells;
    let all = system.largest_by_equation(|row| sizes[row]);
    all.into_iter().map(|size| if size.is_finite() { size / ROUGHNESS } else { 0.0 }).collect()
}

fn no_solution(system: &System, field: usize, share: f64, explained: f64) -> Failure {
    Failure::Unsolved(format!(
        "there is no solution{}: `{}` is fixed only up to a constant, so what its equation puts in must come out, but on this \
         mesh {}% of it does not, and the mesh explains at most {}%; balance the sources and fluxes, refine where they are \
         narrower than a cell, or give it a value on some of the boundary",
        system.when(),
        system.name_of_field(field),
        rounded(100.0 * share, 2),
        rounded(100.0 * explained, 2)
    ))
}

/// The net flux into a closed flow is checked on the boundary data themselves, before the flow is solved.
fn is_checked_on_data(system: &System, field: usize) -> bool {
    let is_pressure = system.equations.unknown_of(field) == 1;
    system.equations.flow.as_ref().is_some_and(|flow| is_pressure && flow.open.is_empty())
}

impl Budget<'_> {
    /// For the terms of the equation that do not vanish when its test function is one.
    fn assembler(&self, degree: usize) -> Assembler {
        let is_summed =
            |test: Symbol| test.derivative_order() == 0 && test.field() == Some((Role::Test, self.constant.field));
        Assembler::new(Arc::new(Form { degree, ..self.system.form().tested_by(is_summed) }))
    }

    /// What those terms put into each of the constant's dofs.
    fn entries(&self, degree: usize, iterate: &Iterate) -> Vec<f64> {
        let all = self.system.with_inputs(iterate, |inputs| self.assembler(degree).residual(inputs));
        self.constant.dofs.iter().map(|&dof| all[dof]).collect()
    }

    /// The integral of their magnitudes.
    fn gross_terms(&self) -> f64 {
        let mut assembler = self.assembler(self.system.form().degree);
        let sizes = self.system.with_inputs(self.iterate, |inputs| assembler.term_sizes(inputs).total());
        self.constant.dofs.iter().map(|&dof| sizes[dof]).sum()
    }

    /// What the source is a share of: the data or, where they are too small to have caused it, all the terms.
    fn scale(&self) -> f64 {
        let made_up = self.made_up.abs();
        made_up.max(if self.gross_data > made_up / 2.0 { self.gross_data } else { self.gross_terms() })
    }

    /// Fails with the largest imbalance that the discretisation explains, if this one is larger.
    fn explain(&self) -> Result<(), f64> {
        let (degree, mesh) = (self.system.form().degree, self.system.form().spaces.mesh());
        let distance = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>();
        let usual = self.entries(degree, self.iterate);

        let [finest, others @ ..] = FINE_DEGREES.map(|degree| self.entries(degree, self.iterate));
        let of_usual_rule = usual.iter().sum::<f64>() - finest.iter().sum::<f64>();
        let of_finest_rule = 3.0 * others.iter().map(|other| distance(&finest, other)).fold(0.0, f64::max);

        let moved = with_interpolation_errors(self.system, self.iterate);
        let of_interpolation = 2.0 * distance(&usual, &self.entries(degree, &moved));

        let of_geometry = geometric_error(mesh) * self.gross_data;

        // Terms in the unknowns, such as advection, add up to something that is itself only approximate.
        let by_unknowns = (self.made_up + self.net_data).abs();
        let of_solution = by_unknowns.min(resolution(mesh) * self.gross_terms());

        let allowed = of_finest_rule + of_interpolation + of_geometry + of_solution + ROUNDING * self.gross_data;
        // The source cancels the sum of the rows, of which the usual rule's error is a known part.
        if (self.made_up + of_usual_rule).abs() <= allowed { Ok(()) } else { Err(allowed + of_usual_rule.abs()) }
    }
}

/// `iterate`, with each given value moved by the most that its data differ from their interpolant on a facet beside it.
fn with_interpolation_errors(system: &System, iterate: &Iterate) -> Iterate {
    let mut moved = iterate.clone();
    for given in &system.equations.given {
        let (space, offset) = (&system.form().spaces.of_field[given.field], system.offsets[given.field]);
        let is_own: rustc_hash::FxHashSet<usize> = given.nodes.iter().copied().collect();
        let is_given = |node: usize| system.constraints.links(offset + node).is_empty();
        let mut errors = vec![0.0f64; space.len()];
        for &facet in space.mesh.boundary.iter().filter(|&&facet| space.facet_nodes(facet).all(is_given)) {
            if !space.facet_nodes(facet).any(|node| is_own.contains(&node)) {
                continue;
            }
            let Facet { cell, side } = facet;
            for &local in &Rule::on_side(space.mesh.shape(cell), side, 9).points {
                let interpolant = space.weights(Spot { cell, local }).apply(&iterate.values[offset..]);
                let error = given.value.value(space.mesh.position(cell, local), system.instant.time) - interpolant;
                for node in space.facet_nodes(facet) {
                    errors[node] = errors[node].max(error.abs());
                }
            }
        }
        for &node in &given.nodes {
            moved.values[offset + node] += errors[node];
        }
    }
    moved
}

/// About the share by which the mesh's areas and volumes may miss those of the smooth body that it stands for.
///
/// It follows from the sharpest kink of the boundary that is no corner: a polygon misses its circle by an eighth of the
/// kink's square, and parabolas miss theirs by less than the kink itself.
fn geometric_error(mesh: &Mesh) -> f64 {
    let mut normals: Vec<Vec<Position>> = vec![Vec::new(); mesh.vertices.len()];
    let mut sharpest = 0.0f64;
    for &facet in &mesh.boundary {
        let shape = mesh.shape(facet.cell);
        let corners = Rule::at(shape.sides()[facet.side].iter().map(|&corner| shape.corner(corner)).collect());
        for (vertex, point) in mesh.facet_corners(facet).zip(mesh.facet_points(facet, &corners)) {
            let normal = point.area.normalize();
            let smooth = normals[vertex].iter().filter(|other| other.dot(&normal) > CORNER);
            sharpest = smooth.map(|other| (other - normal).norm()).fold(sharpest, f64::max);
            normals[vertex].push(normal);
        }
    }
    if mesh.is_curved() { sharpest.min(0.1) / 4.0 } else { sharpest * sharpest / 4.0 }
}

/// The largest cell's share of the mesh. Any scheme that converges errs by less, once the mesh is fine enough.
fn resolution(mesh: &Mesh) -> f64 {
    let [low, high] = mesh.bounds();
    let widest = (0..mesh.cells.len()).map(|cell| mesh.diameter(cell)).fold(0.0, f64::max);
    (widest / (high - low).norm()).min(0.25)
}
