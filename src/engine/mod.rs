//! The finite element engine: typed problems in, fields and series out.
//!
//! A module uses only those before it in this order: `element`, `mesh`, `space`, `plane`, `function`, `solution`,
//! `linear`, `form`, `march`, `solve`, `models`, `classic`.

pub mod classic;
pub mod element;
pub mod form;
pub mod function;
pub mod linear;
pub mod march;
pub mod mesh;
pub mod models;
pub mod plane;
pub mod solution;
pub mod solve;
pub mod space;

use std::sync::Arc;

use crate::limits::memory;
use crate::wording::gibibytes;
use classic::{fourier, q1p0, transport, vorticity};
use function::VectorFunction;
use march::{Progress, Stepper, Time, Watch};
use models::flow;
use models::projection::{Projection, ProjectionScheme};
use models::written_flow::WrittenFlow;
use plane::Point;
use solution::{Columns, Failure, Solution};
use space::boundary::Owners;

/// Equations and the scheme that solves them.
#[allow(clippy::large_enum_variant, reason = "a run has one, inside a box")]
pub enum Model {
    /// By the classic path.
    Transport(transport::Problem, transport::TransportScheme),
    Flow(flow::Problem, FlowMethod),
    Written(solve::Equations),
    /// Galerkin's form of linear transport, with its fluxes limited.
    FluxCorrected(solve::Equations),
    /// Fields that are already known.
    Imported(march::Imported),
}

pub enum FlowMethod {
    Q1P0(q1p0::Q1P0Scheme),
    Vorticity(vorticity::VorticityScheme),
    Written(solve::Equations),
    /// The fractional-step method in three dimensions. The equations are Galerkin's, of first order.
    Projection(solve::Equations, ProjectionScheme),
}

pub struct Simulation {
    pub model: Model,
    /// Without it, the steady state is sought.
    pub time: Option<Time>,
    pub watch: Watch,
    pub sketch: Sketch,
}

/// One piece of work for the engine.
pub enum Job {
    Simulation(Box<Simulation>),
    Fourier {
        scheme: fourier::Analysed,
        abscissa: (&'static str, Vec<f64>),
        waves: Vec<fourier::Wave>,
    },
    Weight {
        space: transport::Discretisation,
        peclet: f64,
        courant: f64,
    },
    /// Numbers that are already known.
    Table(Arc<Columns>),
    /// Another program is to do it.
    Outside(Order),
}

/// What another solver is asked for.
pub struct Order {
    pub solver: String,
    /// With `refine` last.
    pub parameters: indexmap::IndexMap<String, f64>,
    /// What it is to write, in the run's folder.
    pub files: Vec<String>,
}

/// The names that a job's solution will have, known before it is solved.
#[derive(Default)]
pub struct Outputs {
    pub columns: Vec<String>,
    pub facts: Vec<&'static str>,
}

/// Gives the owners of the nodes, and of the mesh's facets.
pub type Ownership = Box<dyn Fn(&space::Space) -> Owners + Send + Sync>;

/// What a sketch of the problem is made from.
pub struct Sketch {
    pub owners: Ownership,
    /// The condition on facets that no entry names.
    pub unnamed: String,
    pub velocity: Option<VectorFunction>,
    pub initial: function::Function,
}

/// What a sketch of the problem shows, on the mesh as it is drawn.
pub struct Outline {
    pub owners: Owners,
    pub unnamed: String,
    pub velocity: Option<VectorFunction>,
    pub initial: Vec<f64>,
    /// Where nodal forces act, and in which direction.
    pub forces: Vec<(Point, Point)>,
}

impl Simulation {
    pub fn space(&self) -> &Arc<space::Space> {
        &self.watch.spaces.highest
    }

    pub fn outline(&self) -> Outline {
        let (drawing, sketch) = (&self.watch.drawing, &self.sketch);
        let mut owners = (sketch.owners)(self.space());
        let segments = drawing.boundary.len() / owners.of_facet.len();
        owners.of_facet = owners.of_facet.iter().flat_map(|&owner| std::iter::repeat_n(owner, segments)).collect();
        let direction = |(node, force): &(usize, VectorFunction)| {
            let point = drawing.nodes[*node];
            let mut times = (0..=1000).map(|step| self.time.map_or(0.0, |time| time.end) * f64::from(step) / 1000.0);
            Some((point, times.find_map(|time| force.at(point, time).try_normalize(0.0))?))
        };
        let forces = match &self.model {
            Model::Flow(problem, _) => problem.nodal_forces.iter().filter_map(direction).collect(),
            _ => Vec::new(),
        };
        let initial = drawing.nodes.iter().map(|&node| sketch.initial.at(node, 0.0)).collect();
        Outline { owners, unnamed: sketch.unnamed.clone(), velocity: sketch.velocity.clone(), initial, forces }
    }

    fn solve(&self, progress: Progress) -> Result<Solution, Failure> {
        if let Some(excess) = self.model.exceeds(memory()) {
            return Err(Failure::Stopped(format!("{excess}: use fewer cells, or a lower order")));
        }
        let pieces = self.space().mesh.pieces();
        let grid = classic::Grid { mesh: &self.watch.drawing, space: self.space(), pieces: &pieces };
        let mut method: Box<dyn Stepper> = match &self.model {
            Model::Imported(imported) => return Ok(imported.replay(&self.watch)),
            Model::Transport(problem, scheme) => Box::new(transport::Transport::new(grid, problem, scheme)),
            Model::Flow(problem, FlowMethod::Q1P0(scheme)) => Box::new(q1p0::Solver::new(grid, problem, scheme)?),
            Model::Flow(problem, FlowMethod::Vorticity(scheme)) => {
                Box::new(vorticity::Vorticity::new(grid, problem, scheme)?)
            }
            Model::Flow(problem, FlowMethod::Written(equations)) => {
                Box::new(WrittenFlow::new(equations, problem, solve::Solver::new(equations, self.time.is_some())?))
            }
            Model::Flow(problem, FlowMethod::Projection(equations, scheme)) => {
                Box::new(WrittenFlow::new(equations, problem, Projection::new(equations, problem, *scheme)?))
            }
            Model::FluxCorrected(equations) => Box::new(solve::FluxCorrection::new(equations)?),
            Model::Written(equations) => {
                let reads_rates = !self.watch.remembered.is_empty();
                match self.time.map_or(Ok(None), |time| solve::LinearMarch::new(equations, &time, reads_rates))? {
                    Some(march) => Box::new(march),
                    None => Box::new(solve::Solver::new(equations, self.time.is_some())?),
                }
            }
        };
        if let Model::Flow(problem @ flow::Problem { exact_pressure: Some(exact), .. }, own) = &self.model
            && !matches!(own, FlowMethod::Written(_))
        {
            method = Box::new(models::Levelled::new(method, problem, exact, self.space()));
        }
        Ok(march::solve(&mut *method, self.time.as_ref(), &self.watch, progress))
    }
}

impl Model {
    /// The history columns that exist without being asked for.
    pub fn columns(&self) -> Vec<&'static str> {
        let own = match self {
            Self::Imported(_) => Vec::new(),
            Self::Transport(_, scheme) => scheme.columns(),
            Self::Flow(_, FlowMethod::Vorticity(scheme)) => scheme.transport.columns(),
            Self::Flow(_, FlowMethod::Q1P0(scheme)) => scheme.columns(),
            Self::Flow(_, FlowMethod::Projection(..)) => vec!["iterations"],
            Self::Flow(_, FlowMethod::Written(_)) | Self::Written(_) | Self::FluxCorrected(_) => {
                solve::COLUMNS.to_vec()
            }
        };
        [vec!["t", "dt"], own].concat()
    }

    fn facts(&self) -> &'static [&'static str] {
        match self {
            Self::Imported(_) => &[],
            Self::Transport(..) => &transport::FACTS,
            Self::Flow(_, FlowMethod::Vorticity(_)) => &vorticity::FACTS,
            Self::Flow(_, FlowMethod::Q1P0(_)) => &q1p0::FACTS,
            Self::Flow(_, FlowMethod::Written(_) | FlowMethod::Projection(..))
            | Self::Written(_)
            | Self::FluxCorrected(_) => &solve::FACTS,
        }
    }

    /// About the memory that solving takes. The papers' own methods take little.
    pub fn bytes(&self) -> f64 {
        match self {
            Self::Flow(_, FlowMethod::Projection(equations, _)) => Projection::bytes(equations),
            Self::Flow(_, FlowMethod::Written(equations))
            | Self::Written(equations)
            | Self::FluxCorrected(equations) => equations.bytes(),
            _ => 0.0,
        }
    }

    /// Says by how much, if solving would take more than so many bytes.
    pub fn exceeds(&self, limit: f64) -> Option<String> {
        let [needed, allowed] = [self.bytes(), memory()].map(gibibytes);
        (self.bytes() > limit).then(|| format!("solving would take about {needed}, and the memory allows {allowed}"))
    }

    /// Rough nanoseconds for each node and step.
    fn effort(&self) -> f64 {
        match self {
            Self::Flow(_, FlowMethod::Q1P0(scheme)) => scheme.effort(),
            Self::Flow(_, FlowMethod::Projection(..)) => 400.0,
            Self::Imported(_) => 1.0,
            Self::Flow(_, FlowMethod::Written(equations))
            | Self::Written(equations)
            | Self::FluxCorrected(equations) => 300.0 * equations.form.unknown_fields.pow(2) as f64,
            Self::Flow(_, FlowMethod::Vorticity(scheme)) if scheme.transport.ebe.is_some() => 3000.0,
            Self::Flow(_, FlowMethod::Vorticity(_)) => 1500.0,
            Self::Transport(_, scheme) => {
                30.0 * scheme.passes.most.min(5) as f64 * if scheme.ebe.is_some() { 8.0 } else { 1.0 }
            }
        }
    }
}

impl Job {
    pub fn simulation(&self) -> Option<&Simulation> {
        if let Self::Simulation(simulation) = self { Some(simulation) } else { None }
    }

    pub fn imported(&self) -> Option<&march::Imported> {
        if let Model::Imported(imported) = &self.simulation()?.model { Some(imported) } else { None }
    }

    /// Whether its fields and its history are the engine's own work.
    pub fn is_simulated(&self) -> bool {
        self.simulation().is_some() && self.imported().is_none()
    }

    pub fn is_outside(&self) -> bool {
        matches!(self, Self::Outside(_))
    }

    pub fn outputs(&self) -> Outputs {
        let table = |columns: &[&str]| Outputs {
            columns: columns.iter().map(|&name| name.to_owned()).collect(),
            ..Outputs::default()
        };
        match self {
            Self::Simulation(simulation) => {
                let Simulation { model, time, watch, .. } = &**simulation;
                let recorded = watch.probes.iter().map(|(name, _)| name.as_str());
                let of_time = time.filter(|_| self.is_simulated()).map(|_| "initial-courant");
                let given = self.imported().and_then(|own| own.history.as_ref());
                let columns: Vec<&str> = match given {
                    Some(history) => history.keys().map(String::as_str).collect(),
                    None => model.columns().into_iter().chain(recorded).collect(),
                };
                Outputs {
                    facts: [&["nodes", "cells", "steps"], of_time.as_slice(), model.facts()].concat(),
                    ..table(&columns)
                }
            }
            Self::Fourier { abscissa, .. } => table(&[&[abscissa.0][..], &fourier::COLUMNS].concat()),
            Self::Weight { .. } => table(&fourier::WEIGHT_COLUMNS),
            Self::Table(columns) => table(&columns.keys().map(String::as_str).collect::<Vec<_>>()),
            Self::Outside(_) => Outputs::default(),
        }
    }

    /// An estimate, in nanoseconds, that depends on the job alone. It orders and balances work.
    pub fn cost(&self) -> f64 {
        const SET_UP_IN_STEPS: f64 = 50.0;
        if let Self::Outside(order) = self {
            return 1e10 * order.parameters["refine"].powi(3);
        }
        let Some(Simulation { model, time, watch, .. }) = self.simulation() else { return 1e5 };
        let mesh = &watch.drawing;
        let steps = time.map_or(0.0, |time| match time.step {
            march::Step::Fixed(dt) => time.end / dt,
            march::Step::Courant { number, .. } => {
                let stiffest = mesh.cells.iter().map(|cell| mesh.element(cell).diffusion_rate()).fold(0.0, f64::max);
                time.end * stiffest.sqrt() / (4.0 * number)
            }
        });
        model.effort() * watch.spaces.highest.len() as f64 * (steps + SET_UP_IN_STEPS)
    }

    pub fn solve(&self, progress: Progress) -> Solution {
        match self {
            Self::Simulation(simulation) => simulation.solve(progress).unwrap_or_else(Solution::failed),
            Self::Fourier { scheme, abscissa, waves } => fourier::analyse(scheme, (abscissa.0, &abscissa.1), waves),
            Self::Weight { space, peclet, courant } => fourier::weighting_function(space, *peclet, *courant),
            Self::Table(columns) => Solution::of_table(Columns::clone(columns)),
            Self::Outside(order) => {
                Solution::failed(Failure::Stopped(format!("no command is given for the solver `{}`", order.solver)))
            }
        }
    }
}
