//! The residual and the tangent of a form, as a global vector and matrix.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::evaluator::Scratch;
use super::kernel::{Coefficients, Kernel, Linearisation, Summand};
use super::places::{Block, Measure, Places};
use super::pullback::Geometry;
use super::scatter::{Share, in_waves};
use super::{Form, Inputs, Support, Term};
use crate::engine::linear::{Matrix, add_scaled, pattern};
use crate::engine::solution::Failure;
use crate::engine::space::Constraints;
use crate::lanes::Lanes;

/// What does not change is kept between assemblies, up to this many lanes for a block.
const MOST_KEPT: usize = 1 << 22;

/// The terms that share a support.
struct Group {
    terms: Vec<Term>,
    measure: Measure,
    blocks: Vec<Arc<Block>>,
}

/// Gives the element vectors of one block.
struct VectorKernel {
    kernel: Kernel,
    /// The results of the tape's fixed stage for every batch, and the step that they hold for.
    kept: Option<(f64, Vec<Lanes>)>,
}

struct Tangent {
    linearisation: Linearisation,
    kernels: Vec<Kernel>,
    is_constant: bool,
    couplings: BTreeSet<[usize; 2]>,
}

/// For each test function, the sum of the magnitudes of all that its residual adds up.
pub struct TermSizes {
    pub in_cells: Vec<f64>,
    pub on_facets: Vec<f64>,
}

pub struct Assembler {
    pub form: Arc<Form>,
    offsets: Vec<usize>,
    geometry: Geometry,
    groups: Vec<Group>,
    residuals: Vec<VectorKernel>,
    /// Compiled when they are first asked for.
    magnitudes: Vec<VectorKernel>,
    tangents: Vec<Tangent>,
    assemblies: usize,
}

impl Group {
    /// A kernel for each block, from coefficients that are compiled once for each shape.
    fn kernels<E>(
        &self,
        form: &Form,
        geometry: Geometry,
        mut compile: impl FnMut(&Block) -> Result<Coefficients, E>,
    ) -> Result<Vec<Kernel>, E> {
        let mut kernels = Vec::new();
        for alike in self.blocks.chunk_by(|a, b| a.shape == b.shape) {
            let coefficients = compile(&alike[0])?;
            kernels.extend(alike.iter().map(|block| Kernel::new(&coefficients, block, form, geometry)));
        }
        Ok(kernels)
    }
}

fn vector_kernels(form: &Form, groups: &[Group], geometry: Geometry, summand: Summand) -> Vec<VectorKernel> {
    let mut all = Vec::new();
    for group in groups {
        let Ok(kernels) = group.kernels(form, geometry, |block| {
            let place = (block.shape, group.measure, geometry);
            Ok::<_, std::convert::Infallible>(Coefficients::of_vector(form, &group.terms, place, summand))
        });
        all.extend(kernels.into_iter().map(|kernel| VectorKernel { kernel, kept: None }));
    }
    all
}

impl Assembler {
    pub fn new(form: Arc<Form>) -> Self {
        let (mesh, geometry) = (form.spaces.mesh(), Geometry::of(&form.spaces));
        let mut groups: Vec<Group> = Vec::new();
        for term in &form.terms {
            if let Some(group) = groups.iter_mut().find(|group| group.terms[0].support == term.support) {
                group.terms.push(term.clone());
                continue;
            }
            let Places { measure, blocks } = match &term.support {
                Support::AllCells => Places::cell_quadrature(mesh, 0..mesh.cells.len(), form.degree),
                Support::Cells(cells) => Places::cell_quadrature(mesh, cells.iter().copied(), form.degree),
                Support::Facets(facets) => Places::facet_quadrature(mesh, facets, form.degree),
            };
            groups.push(Group {
                terms: vec![term.clone()],
                measure,
                blocks: blocks.into_iter().map(Arc::new).collect(),
            });
        }
        let residuals = vector_kernels(&form, &groups, geometry, Summand::Terms);
        let (magnitudes, tangents) = (Vec::new(), Vec::new());
        Self { offsets: form.offsets(), form, geometry, groups, residuals, magnitudes, tangents, assemblies: 0 }
    }

    /// Where the entries of a cell's element vector go, in the list of all nodal values.
    fn values_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        let fields = self.form.spaces.of_field.iter().zip(&self.offsets).take(self.form.unknown_fields);
        fields.flat_map(move |(space, offset)| space.nodes_of(cell).iter().map(move |node| offset + node))
    }

    /// A zero matrix that couples all the unknowns of each cell.
    pub fn pattern(&self, constraints: &Constraints) -> Matrix {
        let unknowns_of =
            |cell| self.values_of(cell).flat_map(|value| constraints.links(value)).map(|link| Some(link.unknown));
        pattern(constraints.unknowns(), (0..self.form.spaces.mesh().cells.len()).map(unknowns_of))
    }

    /// The form's value for each test function, whatever the constraints.
    pub fn residual(&mut self, inputs: &Inputs) -> Vec<f64> {
        self.assemblies += 1;
        if self.assemblies > 2 {
            for residual in &mut self.residuals {
                residual.keep_fixed_part(inputs);
            }
        }
        self.sums(self.residuals.iter(), inputs)
    }

    pub fn term_sizes(&mut self, inputs: &Inputs) -> TermSizes {
        if self.magnitudes.is_empty() {
            self.magnitudes = vector_kernels(&self.form, &self.groups, self.geometry, Summand::Magnitudes);
        }
        let sums = |on_facets: bool| {
            let is_wanted = |own: &&VectorKernel| own.kernel.evaluator.block.side.is_some() == on_facets;
            self.sums(self.magnitudes.iter().filter(is_wanted), inputs)
        };
        TermSizes { in_cells: sums(false), on_facets: sums(true) }
    }

    fn sums<'k>(&self, kernels: impl Iterator<Item = &'k VectorKernel>, inputs: &Inputs) -> Vec<f64> {
        let mut sums = vec![0.0; self.offsets[self.form.unknown_fields]];
        Self::for_each_vector(kernels, inputs, |cell, lane, vector| {
            for (value, entry) in self.values_of(cell).zip(vector) {
                sums[value] += entry.0[lane];
            }
        });
        sums
    }

    fn for_each_vector<'k>(
        kernels: impl Iterator<Item = &'k VectorKernel>,
        inputs: &Inputs,
        mut visit: impl FnMut(usize, usize, &[Lanes]),
    ) {
        for VectorKernel { kernel, kept } in kernels {
            let evaluator = &kernel.evaluator;
            let length = evaluator.tape.kept_length(evaluator.block.rule.len());
            let compute = |batch: usize, scratch: &mut Scratch, _: &mut Vec<Lanes>, vector: &mut [Lanes]| {
                match kept {
                    Some((_, kept)) => evaluator.tape.recall(&mut scratch.registers, &kept[batch * length..]),
                    None => evaluator.run_fixed(batch, inputs, scratch),
                }
                evaluator.run_changing(batch, inputs, scratch);
                kernel.add_vector(scratch, vector);
            };
            in_waves(kernel, kernel.size, &compute, &mut |wave| wave.for_each_cell(&mut visit));
        }
    }

    /// The name of a term that is not finite, and a cell where it is not.
    pub fn find_fault(&self, inputs: &Inputs) -> Option<(String, usize)> {
        self.form.terms.iter().find_map(|term| {
            let alone = Self::new(Arc::new(Form { terms: vec![term.clone()], ..Form::clone(&self.form) }));
            let mut found = None;
            Self::for_each_vector(alone.residuals.iter(), inputs, |cell, lane, vector| {
                if found.is_none() && vector.iter().any(|entry| !entry.0[lane].is_finite()) {
                    found = Some((term.name.clone(), cell));
                }
            });
            found
        })
    }

    fn tangent_index(&mut self, linearisation: Linearisation) -> Result<usize, Failure> {
        if let Some(known) = self.tangents.iter().position(|tangent| tangent.linearisation == linearisation) {
            return Ok(known);
        }
        let mut tangent = Tangent { linearisation, kernels: Vec::new(), is_constant: true, couplings: BTreeSet::new() };
        for group in &self.groups {
            let kernels = group.kernels(&self.form, self.geometry, |block| {
                let place = (block.shape, group.measure, self.geometry);
                let coefficients = Coefficients::of_tangent(&self.form, &group.terms, place, linearisation)?;
                tangent.is_constant &= coefficients.are_constant();
                tangent.couplings.extend(coefficients.couplings());
                Ok::<_, Failure>(coefficients)
            })?;
            tangent.kernels.extend(kernels);
        }
        self.tangents.push(tangent);
        Ok(self.tangents.len() - 1)
    }

    /// Whether Newton's tangent depends on nothing but the mesh and the step.
    pub fn has_constant_tangent(&mut self) -> Result<bool, Failure> {
        self.tangent_index(Linearisation::Newton).map(|index| self.tangents[index].is_constant)
    }

    /// Whether the equation of the first field depends on the second.
    pub fn couples(&mut self, fields: [usize; 2]) -> Result<bool, Failure> {
        self.tangent_index(Linearisation::Newton).map(|index| self.tangents[index].couplings.contains(&fields))
    }

    /// Fills `matrix`, which has the pattern of these constraints, with transpose(C) J C.
    ///
    /// `weights` are the derivatives of an unknown's value, and of its rate, by its new nodal value.
    pub fn tangent(
        &mut self,
        linearisation: Linearisation,
        (inputs, weights): (&Inputs, [f64; 2]),
        constraints: &Constraints,
        matrix: &mut Matrix,
    ) -> Result<(), Failure> {
        let index = self.tangent_index(linearisation)?;
        let inputs = Inputs { field: &|role, field| (inputs.field)(role, field), named: &weights, ..*inputs };
        let (starts, columns, mut values) = std::mem::replace(matrix, Matrix::zero((0, 0))).into_raw_storage();
        values.fill(0.0);
        for kernel in &self.tangents[index].kernels {
            let compute = |batch: usize, scratch: &mut Scratch, products: &mut Vec<Lanes>, local: &mut [Lanes]| {
                kernel.evaluator.run(batch, &inputs, scratch);
                kernel.add_matrix(scratch, products, local);
            };
            let mut shares = Share::deal(&starts, &columns, &mut values, kernel.size);
            in_waves(kernel, kernel.size * kernel.size, &compute, &mut |wave| {
                shares.par_iter_mut().for_each(|share| {
                    wave.for_each_cell(|cell, lane, local| share.add(self.values_of(cell), constraints, local, lane));
                });
            });
        }
        *matrix = Matrix::new((starts.len() - 1, starts.len() - 1), starts, columns, values);
        Ok(())
    }
}

impl VectorKernel {
    fn keep_fixed_part(&mut self, inputs: &Inputs) {
        let evaluator = &self.kernel.evaluator;
        let length = evaluator.batches() * evaluator.tape.kept_length(evaluator.block.rule.len());
        let reads_step =
            evaluator.tape.fixed.inputs.iter().any(|(symbol, _)| *symbol == crate::expression::Symbol::Step);
        if length > MOST_KEPT || self.kept.as_ref().is_some_and(|(step, _)| *step == inputs.step || !reads_step) {
            return;
        }
        let mut scratch = evaluator.scratch();
        let mut kept = Vec::with_capacity(length);
        for batch in 0..evaluator.batches() {
            evaluator.run_fixed(batch, inputs, &mut scratch);
            evaluator.tape.keep(&scratch.registers, &mut kept);
        }
        self.kept = Some((inputs.step, kept));
    }
}

impl TermSizes {
    pub fn total(mut self) -> Vec<f64> {
        add_scaled(&mut self.in_cells, 1.0, &self.on_facets);
        self.in_cells
    }
}
