//! A flow that is stated as a weak form: its constraints, and what is derived from its solution.

use std::borrow::Cow;
use std::sync::Arc;

use super::flow::{Kind, Problem};
use super::forms::{MISSING_TRACTION, NATURAL_TRACTION, filled_flow};
use super::stream_function::StreamFunction;
use super::{Freedom, Walls, check_net_flux};
use crate::engine::element::Position;
use crate::engine::form::{Assembler, Form, Inputs, Places, Rows, Sampler, Sites, Support, Term, Vocabulary};
use crate::engine::function::Function;
use crate::engine::march::{ForceFrom, Progress, State, Stepper};
use crate::engine::mesh::{Facet, Pieces};
use crate::engine::solution::{Failure, Solution};
use crate::engine::solve::{Equations, Flow, NodalData, Solving};
use crate::engine::space::boundary::Region;
use crate::expression::{Derivative, Role, Source, Symbol, Tensor};

/// The unknowns are the velocity, the pressure, and then any scalars.
pub struct WrittenFlow<'a> {
    solver: Box<dyn Solving + 'a>,
    form: &'a Form,
    problem: &'a Problem,
    walls: Walls<'a>,
    pieces: Pieces,
    stream_function: Option<StreamFunction>,
    gauges: Vec<ForceGauge>,
}

/// What gives the force on one part of the boundary.
struct ForceGauge {
    facets: Vec<usize>,
    from: ForceFrom,
    /// The integral over it of a traction: the whole, or what the reactions lack of the true one.
    traction: Sampler,
    /// The momentum equation near it, and the nodes at which its residual is their reaction.
    reactions: Option<(Assembler, Vec<usize>)>,
}

/// Gives a flow's equations their initial and given values, their sliding nodes and their nodal forces.
pub fn add_data(equations: &mut Equations, problem: &Problem, walls: &Walls) {
    let Equations { form, initial, given, restrictions, loads, flow, .. } = equations;
    let spaces = &form.spaces;
    let (mesh, velocity) = (spaces.mesh(), &spaces.of_field[0]);
    let axes = || 0..mesh.dimension();
    *initial = axes().map(|axis| problem.initial.0[axis].clone()).chain([Function::ZERO]).collect();
    let is_given = |owner: Option<usize>| matches!(problem.kind(owner), Some(Kind::Velocity(_)));
    *flow = Some(Flow {
        viscosity: (problem.viscosity, problem.viscosity_law.clone()),
        inertia: problem.inertia,
        open: walls.open.iter().map(|&index| mesh.boundary[index]).collect(),
        closed: walls.owners.facets_where(velocity, is_given),
    });
    // In the order of the entries, so that the later one also wins across a period.
    let mut in_order = walls.given.clone();
    in_order.sort_by_key(|&(node, _)| walls.owners.of_node[node]);
    for alike in in_order.chunk_by(|a, b| std::ptr::eq(a.1, b.1)) {
        let nodes: Vec<usize> = alike.iter().map(|&(node, _)| node).collect();
        given.extend(axes().map(|field| NodalData { field, nodes: nodes.clone(), value: alike[0].1.0[field].clone() }));
    }
    let mut at_rest = Vec::new();
    for &node in &walls.slipping {
        match walls.sliding_freedom(node) {
            Freedom::Fixed => at_rest.push(node),
            freedom => {
                let components = axes().map(|axis| axis * velocity.len() + node).collect();
                restrictions.slide(components, freedom.directions(mesh.dimension()));
            }
        }
    }
    given.extend(axes().map(|field| NodalData { field, nodes: at_rest.clone(), value: Function::ZERO }));

    // Inside a solid, where every velocity is given, nothing decides the pressure.
    let pressure = &spaces.of_field[mesh.dimension()];
    let is_free = |node: &usize| walls.given.binary_search_by_key(node, |own| own.0).is_err();
    let mut is_fluid: Vec<bool> =
        (0..mesh.cells.len()).map(|cell| velocity.nodes_of(cell).iter().any(is_free)).collect();
    if pressure.order == velocity.order {
        // With PSPG, a pressure inside a solid follows from its neighbours, unless the whole piece is solid.
        let pieces = mesh.pieces();
        let fluid: rustc_hash::FxHashSet<usize> =
            (0..is_fluid.len()).filter(|&cell| is_fluid[cell]).map(|cell| pieces.of_cell[cell]).collect();
        is_fluid = pieces.of_cell.iter().map(|piece| fluid.contains(piece)).collect();
    }
    let mut is_wetted = vec![false; pressure.len()];
    for &node in (0..is_fluid.len()).filter(|&cell| is_fluid[cell]).flat_map(|cell| pressure.nodes_of(cell)) {
        is_wetted[node] = true;
    }
    let nodes: Vec<usize> = (0..pressure.len()).filter(|&node| !is_wetted[node]).collect();
    given.push(NodalData { field: mesh.dimension(), nodes, value: Function::ZERO });
    given.retain(|own| !own.nodes.is_empty());

    for (node, force) in &problem.nodal_forces {
        loads.extend(axes().map(|field| NodalData { field, nodes: vec![*node], value: force.0[field].clone() }));
    }
    let slip_facets: Vec<Facet> = walls.slip_facets.iter().map(|&index| mesh.boundary[index]).collect();
    let fields = axes();
    equations.remove_wall_reaction(fields, &slip_facets);
}

impl<'a> WrittenFlow<'a> {
    pub fn new(equations: &'a Equations, problem: &'a Problem, solver: impl Solving + 'a) -> Self {
        let form = &*equations.form;
        Self {
            solver: Box::new(solver),
            walls: Walls::new(&form.spaces.highest, problem),
            pieces: form.spaces.mesh().pieces(),
            stream_function: None,
            gauges: Vec::new(),
            form,
            problem,
        }
    }

    fn stream_function(&mut self) -> Vec<f64> {
        let space = &self.form.spaces.highest;
        let fit = self.stream_function.get_or_insert_with(|| StreamFunction::new(space));
        fit.of([0, 1].map(|axis| self.solver.own_values(axis)), &self.walls)
            .unwrap_or_else(|_| vec![f64::NAN; space.len()])
    }

    /// At each node, the mean of its cells' values.
    fn vorticity(&self) -> Vec<f64> {
        let slope =
            |field, axis| Symbol::derivative_of(Source::Field(Role::Value, field), Derivative::NONE.along(axis));
        let field = |_, field: usize| self.solver.own_values(field);
        let rows = Rows::new(Sites::AllNodes, &self.form.spaces, vec![slope(1, 0), slope(0, 1)]);
        let slopes = rows.columns(&Inputs { field: &field, time: 0.0, step: 0.0, named: &[] });
        slopes[0].iter().zip(&slopes[1]).map(|(v_x, u_y)| v_x - u_y).collect()
    }

    fn gauge(&self, on: &Region, from: ForceFrom) -> ForceGauge {
        let Form { spaces, unknown_fields, degree, .. } = self.form;
        let (mesh, dimension) = (spaces.mesh(), spaces.mesh().dimension());
        let mut words = Vocabulary::new(self.form.graph.clone(), mesh.setting(true, *unknown_fields));
        words.define_field("velocity", 0..dimension, true);
        words.define_field("p", dimension..dimension + 1, false);
        let viscosity = Tensor::scalar(match &self.problem.viscosity_law {
            Some(law) => law.copy_into(&mut words.graph),
            None => words.graph.constant(self.problem.viscosity),
        });
        words.define("viscosity", viscosity);
        let natural = filled_flow(NATURAL_TRACTION, self.problem);
        let missing = if self.problem.has_stress_form() { "0 * normal" } else { MISSING_TRACTION };

        let facets = on.boundary_facets(&spaces.highest);
        let traction = match from {
            ForceFrom::SurfaceStress => words.entries(&format!("{natural} + {missing}")),
            ForceFrom::Reactions => words.entries(missing),
        };
        let traction = Sampler::new(&words.graph, &traction, spaces, Places::facet_quadrature(mesh, &facets, *degree));
        let reactions = (from == ForceFrom::Reactions).then(|| {
            let integrand = words.entries(&format!("-dot({natural}, test(velocity))"))[0];
            self.reactions(&facets, words, integrand)
        });
        ForceGauge { facets: on.facets.clone(), from, traction, reactions }
    }

    /// The momentum equation is tested with a function that is one on the facets. That function spills onto the
    /// adjoining facets, whose traction `spilled` takes out again.
    fn reactions(
        &self,
        facets: &[Facet],
        words: Vocabulary,
        spilled: crate::expression::Id,
    ) -> (Assembler, Vec<usize>) {
        let space = &self.form.spaces.highest;
        let representatives = space.periodic_representatives();
        let mut is_on_facets = vec![false; space.len()];
        for node in facets.iter().flat_map(|&facet| space.facet_nodes(facet)) {
            is_on_facets[representatives[node]] = true;
        }
        let is_tested: Vec<bool> = representatives.iter().map(|&node| is_on_facets[node]).collect();
        let touches = |cell: &usize| space.nodes_of(*cell).iter().any(|&node| is_tested[node]);
        let near = Support::Cells((0..space.mesh.cells.len()).filter(touches).collect());
        let inside = self.form.terms.iter().filter(|term| term.support == Support::AllCells);
        let mut terms: Vec<Term> = inside.map(|term| Term { support: near.clone(), ..term.clone() }).collect();
        let own: rustc_hash::FxHashSet<&Facet> = facets.iter().collect();
        let adjoins = |facet: &Facet| !own.contains(facet) && space.facet_nodes(*facet).any(|node| is_tested[node]);
        let true_boundary =
            space.mesh.boundary.iter().zip(space.mesh.false_boundary()).filter(|(_, is_false)| !is_false);
        let adjoining = Support::Facets(true_boundary.map(|(&facet, _)| facet).filter(adjoins).collect());
        terms.push(Term { name: "adjoining".to_owned(), integrand: spilled, support: adjoining });
        let form = Form { graph: words.graph, terms, ..self.form.clone() };
        (Assembler::new(Arc::new(form)), (0..space.len()).filter(|&node| is_tested[node]).collect())
    }
}

impl Stepper for WrittenFlow<'_> {
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        self.solver.settle(progress)
    }

    fn start(&mut self, dt: f64) -> Result<(), Failure> {
        self.solver.start(dt)
    }

    fn advance(&mut self, time: f64, dt: f64, progress: Progress) -> Result<(), Failure> {
        if self.walls.is_unsteady() {
            let space = &self.form.spaces.highest;
            check_net_flux(space, &self.pieces, self.problem, &self.walls, time).map_err(Failure::Unsolved)?;
        }
        self.solver.advance(time, dt, progress)
    }

    fn courant_rate(&mut self) -> f64 {
        self.solver.courant_rate()
    }

    fn diffusive_limit(&self) -> f64 {
        self.solver.diffusive_limit()
    }
}

impl State for WrittenFlow<'_> {
    /// In the plane, the stream function and the vorticity follow the unknowns.
    fn field(&mut self, field: usize) -> Cow<'_, [f64]> {
        match field.checked_sub(self.form.unknown_fields) {
            None => self.solver.field(field),
            Some(0) => self.stream_function().into(),
            Some(_) => self.vorticity().into(),
        }
    }

    fn rate(&mut self, field: usize) -> Option<Vec<f64>> {
        (field < self.form.unknown_fields).then(|| self.solver.rate(field)).flatten()
    }

    fn force(&mut self, on: &Region, from: ForceFrom) -> Position {
        let known = self.gauges.iter().position(|gauge| gauge.facets == on.facets && gauge.from == from);
        let index = known.unwrap_or_else(|| {
            self.gauges.push(self.gauge(on, from));
            self.gauges.len() - 1
        });
        let (gauge, nodes) = (&mut self.gauges[index], self.form.spaces.highest.len());
        let mut on_fluid = Vec::new();
        self.solver.with_inputs(&mut |inputs| {
            on_fluid = gauge.traction.integrate(inputs);
            if let Some((assembler, tested)) = &mut gauge.reactions {
                let residual = assembler.residual(inputs);
                for (axis, component) in on_fluid.iter_mut().enumerate() {
                    *component += tested.iter().map(|node| residual[axis * nodes + node]).sum::<f64>();
                }
            }
        });
        -Position::from_fn(|axis, _| on_fluid.get(axis).copied().unwrap_or(0.0))
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        self.solver.diagnose(record);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        self.solver.conclude(solution);
    }
}
