//! Solves M* (rate increment) = residual, (4.2.5), for any split into implicit and explicit cells.

use nalgebra::Matrix4;

use super::scheme::{Scheme, Stepping};
use crate::engine::linear::ebe::{ElementByElement, Settings};
use crate::engine::linear::{Matrix, Numbering, Refinement, Skyline, Symmetry, System, assemble, pattern};
use crate::engine::mesh::{Cell, Mesh};
use crate::engine::solution::{Failure, Solution};

enum Solver<'a> {
    Unprepared,
    /// Only the nodes of implicit cells are in the system; the others are divided by their lumped mass.
    Direct {
        system: Box<System>,
        diagonal: Vec<(usize, f64)>,
        divided: Vec<f64>,
    },
    ElementByElement(ElementByElement<'a>),
    /// The matrix is kept in case it has to be factored after all.
    Refined {
        refinement: Box<Refinement>,
        matrix: Matrix,
        packed: Vec<f64>,
    },
}

/// With fewer unknowns the factors stay in the processor's cache, and a direct solve is as fast as any.
const WORTH_ITERATING: usize = 10_000;

pub struct Corrector<'a> {
    mesh: &'a Mesh,
    ebe: Option<Settings>,
    is_free: Vec<bool>,
    free: Numbering,
    pub lumped_mass: Vec<f64>,
    implicit: Vec<bool>,
    solver: Solver<'a>,
    /// The skyline now, and the size of the all-implicit one. Kept only for a mixed scheme.
    skylines: Option<(Skyline, usize)>,
    /// Element-by-element iterations in the first solve of the last step.
    iterations: Option<usize>,
    most_stored: Option<usize>,
    may_iterate: bool,
}

impl<'a> Corrector<'a> {
    /// The history columns that `diagnose` fills.
    pub fn columns(scheme: &Scheme) -> Vec<&'static str> {
        let mixed = matches!(scheme.stepping, Stepping::Mixed(_)).then_some([
            "implicit-cells",
            "bandwidth",
            "renumbered-bandwidth",
        ]);
        mixed.into_iter().flatten().chain(scheme.ebe.map(|_| "iterations")).collect()
    }

    pub fn new(mesh: &'a Mesh, scheme: &Scheme, is_free: Vec<bool>) -> Self {
        let free = Numbering::new(is_free.len(), |node| is_free[node]);
        let implicit = vec![!matches!(scheme.stepping, Stepping::Explicit); mesh.cells.len()];
        let (lumped_mass, solver) = (mesh.lumped_mass(), Solver::Unprepared);
        let mut corrector = Self {
            mesh,
            ebe: scheme.ebe,
            is_free,
            free,
            lumped_mass,
            implicit,
            solver,
            skylines: None,
            iterations: None,
            most_stored: Some(0),
            may_iterate: false,
        };
        if matches!(scheme.stepping, Stepping::Mixed(_)) {
            let whole = corrector.skyline();
            corrector.skylines = Some((whole, whole.as_numbered.max(1)));
        }
        corrector
    }

    /// For a time step, whose matrix the mass may dominate.
    pub fn allow_iteration(&mut self, scheme: &Scheme) {
        self.may_iterate =
            scheme.may_iterate && self.free.len() >= WORTH_ITERATING && self.skylines.is_none() && self.implicit[0];
    }

    /// A corrector for the same nodes with every cell implicit.
    pub fn all_implicit(&self, scheme: &Scheme) -> Self {
        Self::new(self.mesh, &Scheme { stepping: Stepping::Implicit, ..scheme.clone() }, self.is_free.clone())
    }

    fn implicit_cells(&self) -> impl Iterator<Item = (usize, &'a Cell)> + Clone + '_ {
        self.mesh.cells.iter().enumerate().filter(|(index, _)| self.implicit[*index])
    }

    /// The free nodes of the implicit cells.
    fn coupled(&self) -> Numbering {
        let mut touched = vec![false; self.is_free.len()];
        self.implicit_cells().flat_map(|(_, cell)| cell.corners()).for_each(|&node| touched[node] = true);
        Numbering::new(touched.len(), |node| touched[node] && self.is_free[node])
    }

    fn skyline(&self) -> Skyline {
        let coupled = self.coupled();
        let matrix = pattern(coupled.len(), self.implicit_cells().map(|(_, cell)| coupled.of(cell.corners())));
        Skyline::of(&matrix, &self.free.of(&coupled.owner).flatten().collect::<Vec<_>>(), self.free.len())
    }

    /// Returns whether the set changed, in which case `prepare` must follow.
    pub fn make_implicit(&mut self, cells: Vec<bool>) -> bool {
        let changed = cells != self.implicit;
        if changed {
            (self.implicit, self.solver) = (cells, Solver::Unprepared);
            self.skylines = self.skylines.map(|(_, whole)| (self.skyline(), whole));
        }
        changed
    }

    /// `element` gives M* of an implicit cell.
    pub fn prepare(&mut self, element: impl Fn(usize) -> Matrix4<f64>) -> Result<(), Failure> {
        let mesh = self.mesh;
        let lumped = |index: usize| mesh.element(&mesh.cells[index]).lumped_mass();
        let stored = if let Some(settings) = self.ebe {
            let matrix = |index: usize| {
                if self.implicit[index] { element(index) } else { Matrix4::from_diagonal(&lumped(index)) }
            };
            let matrices = (0..mesh.cells.len()).map(matrix).collect();
            let solver = ElementByElement::new(settings, &mesh.cells, matrices, &self.lumped_mass, &self.is_free)?;
            let stored = solver.stored_numbers();
            self.solver = Solver::ElementByElement(solver);
            Some(stored)
        } else if self.may_iterate {
            let matrix = assemble(&self.free, self.implicit_cells(), element);
            let refinement = Box::new(match std::mem::replace(&mut self.solver, Solver::Unprepared) {
                Solver::Refined { refinement, .. } => refinement.refilled(&matrix),
                _ => Refinement::new(&matrix),
            });
            // The incomplete factors, as with the direct solver's.
            let stored = matrix.nnz();
            self.solver = Solver::Refined { refinement, matrix, packed: vec![0.0; self.free.len()] };
            Some(stored)
        } else {
            let coupled = self.coupled();
            // Each implicit cell takes back its share of the lumped mass, which every node is given below.
            let is_mixed = self.implicit.contains(&false);
            let less_lumped = |index: usize| {
                if is_mixed { element(index) - Matrix4::from_diagonal(&lumped(index)) } else { element(index) }
            };
            let mut matrix = assemble(&coupled, self.implicit_cells(), less_lumped);
            for (equation, &node) in coupled.owner.iter().enumerate().filter(|_| is_mixed) {
                matrix[[equation, equation]] += self.lumped_mass[node];
            }
            if let Solver::Direct { system, .. } = &mut self.solver {
                system.factor.refactor(&matrix)?;
            } else {
                let uncoupled = self.free.owner.iter().filter(|&&node| coupled.equation[node].is_none());
                let diagonal = uncoupled.map(|&node| (node, 1.0 / self.lumped_mass[node])).collect();
                let system = Box::new(System::new(coupled, &matrix, Symmetry::General)?);
                self.solver = Solver::Direct { system, diagonal, divided: Vec::new() };
            }
            match &self.solver {
                Solver::Direct { system, diagonal, .. } => {
                    system.factor.stored_numbers().map(|count| count + diagonal.len())
                }
                _ => None,
            }
        };
        self.most_stored = self.most_stored.zip(stored).map(|(before, now)| before.max(now));
        Ok(())
    }

    pub fn implicit(&self) -> &[bool] {
        &self.implicit
    }

    /// `allowed` is the error that an iterated solve may leave in the increment.
    pub fn begin_step(&mut self, allowed: f64) {
        self.iterations = None;
        if let Solver::Refined { refinement, .. } = &mut self.solver {
            refinement.begin_step(allowed);
        }
    }

    /// Replaces the residual by the increment, which is zero at prescribed nodes.
    pub fn solve(&mut self, residual: &mut [f64]) -> Result<(), Failure> {
        match &mut self.solver {
            Solver::Unprepared => residual.fill(f64::NAN),
            Solver::Direct { system, diagonal, divided } => {
                divided.clear();
                divided.extend(diagonal.iter().map(|&(node, inverse)| residual[node] * inverse));
                system.solve(residual);
                diagonal.iter().zip(divided).for_each(|(&(node, _), value)| residual[node] = *value);
            }
            Solver::Refined { refinement, matrix, packed } => {
                packed.iter_mut().zip(&self.free.owner).for_each(|(packed, &node)| *packed = residual[node]);
                let Some(solution) = refinement.solve(packed) else {
                    let system = Box::new(System::new(
                        Numbering::new(residual.len(), |node| self.is_free[node]),
                        matrix,
                        Symmetry::General,
                    )?);
                    self.most_stored = system.factor.stored_numbers();
                    self.solver = Solver::Direct { system, diagonal: Vec::new(), divided: Vec::new() };
                    self.may_iterate = false;
                    return self.solve(residual);
                };
                residual.fill(0.0);
                solution.iter().zip(&self.free.owner).for_each(|(&value, &node)| residual[node] = value);
            }
            Solver::ElementByElement(solver) => self.iterations = self.iterations.or(Some(solver.solve(residual)?)),
        }
        Ok(())
    }

    pub fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        if let Some((skyline, whole)) = self.skylines {
            record("implicit-cells", self.implicit_cells().count() as f64);
            record("bandwidth", skyline.as_numbered as f64 / whole as f64);
            record("renumbered-bandwidth", skyline.renumbered as f64 / whole as f64);
        }
        if self.ebe.is_some() {
            record("iterations", self.iterations.unwrap_or(0) as f64);
        }
    }

    /// Empty unless the scheme is mixed.
    pub fn chosen_cells(&self) -> Vec<bool> {
        self.skylines.map(|_| self.implicit.clone()).unwrap_or_default()
    }

    pub fn conclude(&self, solution: &mut Solution) {
        solution.state("unknowns", self.free.len() as f64);
        solution.state("stored-numbers", self.most_stored.map_or(f64::NAN, |count| count as f64));
    }
}
