//! The finite element engine: typed problems in, fields and series out.

pub mod boundary;
pub mod element;
pub mod flow;
pub mod fourier;
pub mod function;
pub mod lanes;
pub mod linear;
pub mod march;
pub mod mesh;
mod particles;
pub mod predictor;
pub mod solution;
pub mod transport;
pub mod vorticity;

use std::sync::Arc;

use march::{Progress, Time, Watch};
use mesh::Mesh;
use solution::{Columns, Field, Solution};

/// Equations and the scheme that solves them.
pub enum Model {
    Transport(transport::Problem, transport::Scheme),
    Flow(flow::Problem, FlowMethod),
}

pub enum FlowMethod {
    Staggered(flow::staggered::Scheme),
    Vorticity(vorticity::Scheme),
    TaylorHood(flow::taylor_hood::Scheme),
}

pub struct Simulation {
    pub mesh: Arc<Mesh>,
    pub model: Model,
    /// Without it, the steady state is sought.
    pub time: Option<Time>,
    pub watch: Watch,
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
        space: transport::Space,
        peclet: f64,
        courant: f64,
    },
    /// Numbers that are already known.
    Table(Arc<Columns>),
}

/// The names that a job's solution will have, known before it is solved.
#[derive(Default)]
pub struct Outputs {
    pub fields: Vec<&'static str>,
    pub columns: Vec<String>,
    pub facts: Vec<&'static str>,
}

/// What a sketch of the problem shows.
pub struct Outline {
    pub owners: boundary::Owners,
    /// The condition on facets that no entry names.
    pub unnamed: &'static str,
    pub velocity: Option<function::VectorFunction>,
    pub initial: Vec<f64>,
    /// Where nodal forces act, and in which direction.
    pub forces: Vec<(mesh::Point, mesh::Point)>,
}

impl Simulation {
    pub fn outline(&self) -> Outline {
        match &self.model {
            Model::Transport(problem, _) => Outline {
                owners: boundary::Owners::new(&self.mesh, &problem.boundary),
                unnamed: "no diffusive flux",
                velocity: match &problem.velocity {
                    transport::Velocity::Given(velocity) if !velocity.is_zero() => Some(velocity.clone()),
                    _ => None,
                },
                initial: self.mesh.nodes.iter().map(|&node| problem.initial.at(node, 0.0)).collect(),
                forces: Vec::new(),
            },
            Model::Flow(problem, _) => {
                let direction = |(node, force): &(usize, function::VectorFunction)| {
                    let times =
                        (0..=1000).map(|step| self.time.map_or(0.0, |time| time.end) * f64::from(step) / 1000.0);
                    Some((
                        self.mesh.nodes[*node],
                        times
                            .map(|time| force.at(self.mesh.nodes[*node], time))
                            .find_map(|force| force.try_normalize(0.0))?,
                    ))
                };
                let forces = problem.nodal_forces.iter().filter_map(direction).collect();
                Outline {
                    owners: flow::Walls::new(&self.mesh, problem).owners,
                    unnamed: "open",
                    velocity: None,
                    initial: Vec::new(),
                    forces,
                }
            }
        }
    }
}

impl Model {
    pub fn fields(&self) -> &'static [Field] {
        match self {
            Self::Transport(..) => &[Field::Phi],
            Self::Flow(..) => &Field::OF_FLOW,
        }
    }

    /// The history columns that exist without being asked for.
    pub fn columns(&self) -> Vec<&'static str> {
        let own = match self {
            Self::Transport(_, scheme)
            | Self::Flow(_, FlowMethod::Vorticity(vorticity::Scheme { transport: scheme, .. })) => {
                transport::columns(scheme)
            }
            Self::Flow(_, FlowMethod::Staggered(scheme)) => scheme.columns(),
            Self::Flow(_, FlowMethod::TaylorHood(_)) => flow::taylor_hood::COLUMNS.to_vec(),
        };
        [vec!["t", "dt"], own].concat()
    }

    fn facts(&self) -> Vec<&'static str> {
        match self {
            Self::Transport(..) => transport::FACTS.to_vec(),
            Self::Flow(_, FlowMethod::Vorticity(_)) => vorticity::FACTS.to_vec(),
            Self::Flow(_, FlowMethod::TaylorHood(_)) => flow::taylor_hood::FACTS.to_vec(),
            Self::Flow(_, FlowMethod::Staggered(_)) => flow::staggered::FACTS.to_vec(),
        }
    }

    /// Rough nanoseconds for each cell and step.
    fn effort(&self) -> f64 {
        match self {
            Self::Flow(_, FlowMethod::Staggered(scheme)) => scheme.effort(),
            Self::Flow(_, FlowMethod::TaylorHood(_)) => 2500.0,
            Self::Flow(_, FlowMethod::Vorticity(scheme)) => {
                if scheme.transport.ebe.is_some() {
                    3000.0
                } else {
                    1500.0
                }
            }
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

    pub fn outputs(&self) -> Outputs {
        let table = |columns: &[&str]| Outputs {
            columns: columns.iter().map(|&name| name.to_owned()).collect(),
            ..Outputs::default()
        };
        match self {
            Self::Simulation(simulation) => {
                let Simulation { model, time, watch, .. } = &**simulation;
                let recorded = watch.probes.iter().map(|(name, _)| name.as_str());
                Outputs {
                    fields: model.fields().iter().map(|field| field.name()).collect(),
                    facts: ["nodes", "cells", "steps"]
                        .into_iter()
                        .chain(time.map(|_| "initial-courant"))
                        .chain(model.facts())
                        .collect(),
                    ..table(&model.columns().into_iter().chain(recorded).collect::<Vec<_>>())
                }
            }
            Self::Fourier { abscissa, .. } => table(&[&[abscissa.0][..], &fourier::COLUMNS].concat()),
            Self::Weight { .. } => table(&fourier::WEIGHT_COLUMNS),
            Self::Table(columns) => table(&columns.keys().map(String::as_str).collect::<Vec<_>>()),
        }
    }

    /// An estimate, in nanoseconds, that depends on the job alone. It orders and balances work.
    pub fn cost(&self) -> f64 {
        const SET_UP_IN_STEPS: f64 = 50.0;
        let Some(Simulation { mesh, model, time, .. }) = self.simulation() else { return 1e5 };
        let cells = mesh.cells.len() as f64;
        let steps = time.map_or(0.0, |time| match time.step {
            march::Step::Fixed(dt) => time.end / dt,
            march::Step::Courant { number, .. } => {
                let stiffest = mesh.cells.iter().map(|cell| mesh.element(cell).diffusion_rate()).fold(0.0, f64::max);
                time.end * stiffest.sqrt() / (4.0 * number)
            }
        });
        model.effort() * cells * (steps + SET_UP_IN_STEPS)
    }

    pub fn solve(&self, progress: Progress) -> Solution {
        match self {
            Self::Simulation(simulation) => {
                let Simulation { mesh, model, time, watch } = &**simulation;
                match model {
                    Model::Flow(problem, FlowMethod::Staggered(scheme)) => match time {
                        Some(time) => flow::staggered::solve(mesh, problem, scheme, time, watch, progress),
                        None => {
                            Solution::failed(solution::Failure::Unsolved("this method only marches in time".into()))
                        }
                    },
                    Model::Flow(problem, FlowMethod::Vorticity(scheme)) => {
                        vorticity::solve(mesh, problem, scheme, time.as_ref(), watch, progress)
                    }
                    Model::Flow(problem, FlowMethod::TaylorHood(scheme)) => {
                        flow::taylor_hood::solve(mesh, problem, scheme, time.as_ref(), watch, progress)
                    }
                    Model::Transport(problem, scheme) => {
                        transport::solve(mesh, problem, scheme, time.as_ref(), watch, progress)
                    }
                }
            }
            Self::Fourier { scheme, abscissa, waves } => fourier::analyse(scheme, (abscissa.0, &abscissa.1), waves),
            Self::Weight { space, peclet, courant } => fourier::weighting_function(space, *peclet, *courant),
            Self::Table(columns) => Solution::of_table(Columns::clone(columns)),
        }
    }
}
