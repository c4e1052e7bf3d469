//! From a run's keys to a job for the engine.

mod analysis;
mod data;
mod default_method;
mod equations;
mod explain;
mod flow;
mod flow_form;
mod flow_manufactured;
mod flow_scheme;
mod form;
mod imported;
mod inner_walls;
mod manufactured;
mod mesh;
mod meshes;
mod naming;
mod nodal_forces;
mod offered;
mod outside;
mod plain;
mod scheme;
mod site;
mod stated;
mod statement;
mod symmetry;
mod time;
mod transport;
mod upwind;
mod watch;

use std::cell::RefCell;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::scope::{Scope, one_of};
use super::words::Words;
use super::yaml::{Checked, Documents, Key, Located, Node};
use crate::engine::element::Position;
use crate::engine::form::Spaces;
use crate::engine::march::{Step, Watch};
use crate::engine::{FlowMethod, Job, Model, Simulation, Sketch};
use crate::import::vtk::is_vtk;
use crate::import::{Files, digest, normalise};
use crate::limits::{DATA_BYTES, USUAL_MEMORY, memory};
pub use data::{DataSpec, Returned, Shelf};
pub use imported::{Earlier, check_imported};
use meshes::{Meshes, Need};
pub use offered::check_scheme_keys;
pub use site::{Names, Site};
use stated::StatedProblem;
pub use statement::meaning;
pub use watch::{PROBE_KINDS, ProbeSpec};

/// The keys of a set-up that are not part of what is solved.
const AROUND_THE_JOB: [&str; 4] = ["parameters", "functions", "sweep", "measures"];

/// What a variant may set.
pub const SETUP_KEYS: [&str; 16] = [
    "parameters",
    "functions",
    "sweep",
    "measures",
    "mesh",
    "refine",
    "problem",
    "manufactured",
    "scheme",
    "time",
    "record",
    "traces",
    "fourier",
    "weight-function",
    "table",
    "data",
];

/// The keys that decide what is computed.
#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct Setup {
    mesh: Key<mesh::MeshSpec>,
    /// Multiplies the cells in each direction, and the number of time steps.
    refine: Key<f64>,
    problem: Key<ProblemSpec>,
    /// An expression for each field. The problem's source, boundary data and initial field become those that make it exact.
    manufactured: Key<super::yaml::Untyped>,
    #[serde(default)]
    #[schemars(with = "Option<scheme::SchemeSpec>")]
    scheme: scheme::SchemeSpec,
    /// Without it, the steady state is solved for.
    time: Key<time::TimeSpec>,
    /// Columns of the history table, which has one row a step.
    record: Key<super::yaml::Untyped>,
    traces: Key<watch::TracesSpec>,
    fourier: Key<analysis::FourierSpec>,
    weight_function: Key<analysis::WeightSpec>,
    table: Key<analysis::TableSpec>,
    /// Another solver's output. A mesh, a problem and a time beside it state what that solver must solve.
    data: Key<DataSpec>,
}

#[derive(Deserialize, JsonSchema)]
struct ProblemSpec {
    transport: Key<transport::TransportSpec>,
    burgers: Key<transport::TransportSpec>,
    flow: Key<flow::FlowSpec>,
    equations: Key<equations::EquationsSpec>,
}

/// What the runs of one experiment share.
pub struct Resources<'a> {
    pub files: &'a Files,
    pub documents: &'a Documents,
    meshes: Meshes,
    explanations: RefCell<HashSet<Arc<str>>>,
    /// The meshes and tables that have been read, with their digests.
    pub inputs: RefCell<IndexMap<PathBuf, String>>,
    digests: RefCell<String>,
}

/// A job, and what measures and pages need to know of it.
pub struct Built {
    pub job: Job,
    pub refine: f64,
    pub boundary_labels: Vec<String>,
    /// For a job that has a mesh.
    pub words: Option<Words>,
    pub explanation: Arc<str>,
    /// For imported fields.
    pub earlier: Option<Earlier>,
    /// Until another solver has run: all the names that its results will give, if the manifest says.
    pub awaited_names: Option<Vec<String>>,
}

impl Built {
    fn of(job: Job) -> Self {
        Self {
            job,
            refine: 1.0,
            boundary_labels: Vec::new(),
            words: None,
            explanation: Arc::default(),
            earlier: None,
            awaited_names: None,
        }
    }
}

/// A problem with its scheme, on its mesh.
pub struct Posed {
    model: Model,
    words: Words,
    /// Those of the unknowns.
    spaces: Spaces,
    sketch: Sketch,
    labels: Vec<String>,
    explanation: String,
    outlets: Vec<(usize, Position)>,
    notes: Vec<String>,
}

impl<'a> Resources<'a> {
    pub fn new(files: &'a Files, documents: &'a Documents) -> Self {
        Self {
            files,
            documents,
            meshes: Meshes::default(),
            explanations: RefCell::default(),
            inputs: RefCell::default(),
            digests: RefCell::default(),
        }
    }

    /// A mesh or a table. Its contents become part of the run's identity.
    pub fn read(&self, name: &Located<String>) -> Checked<(PathBuf, Arc<[u8]>)> {
        let path = self.documents.resolve(name, name.place);
        let unreadable = |error: crate::error::Error| name.fault(error.summary(), "give a path relative to this file");
        self.take_in(path.clone()).map(|bytes| (path, bytes)).map_err(unreadable)
    }

    fn take_in(&self, path: PathBuf) -> crate::error::Result<Arc<[u8]>> {
        let bytes = self.files.read(&path, DATA_BYTES)?;
        self.digests.borrow_mut().push_str(self.inputs.borrow_mut().entry(path).or_insert_with(|| digest(&bytes)));
        Ok(bytes)
    }

    /// The runs of a sweep mostly have the same, and then share it.
    fn shared(&self, explanation: &str) -> Arc<str> {
        let mut known = self.explanations.borrow_mut();
        let shared = known.get(explanation).cloned().unwrap_or_else(|| explanation.into());
        known.insert(shared.clone());
        shared
    }

    /// The digests of the files read since the last call.
    pub fn drain_digests(&self) -> String {
        self.digests.take()
    }
}

/// The part of a run's keys that `build` reads.
pub fn computed_part(setup: &Node) -> Node {
    setup.filtered(|key| !AROUND_THE_JOB.contains(&key))
}

/// For another solver's run, `shelf` has its results once there are any.
pub fn build(node: &Node, scope: &Scope, shelf: Shelf) -> Checked<Built> {
    let setup: Setup = node.read("the manifest", scope)?;
    let is_kind = |key: &str| node.get(key).is_some() && (key != "problem" || setup.data.is_none());
    let kinds = ["problem", "fourier", "weight-function", "table", "data"].map(|key| (key, is_kind(key)));
    one_of(node.place, "the set-up", &kinds)?;
    let job = if let Some(problem) = scope.take(&setup.problem).filter(|_| setup.data.is_none()) {
        return simulation(&setup, node, problem, scope, shelf.resources);
    } else if let Some(fourier) = scope.take(&setup.fourier) {
        fourier.build(&setup.scheme, scope)?
    } else if let Some(weight) = scope.take(&setup.weight_function) {
        weight.build(&setup.scheme, scope)?
    } else if let Some(table) = scope.take(&setup.table) {
        table.build(scope)?
    } else if let Some((data, own)) = scope.take(&setup.data).zip(node.get("data")) {
        let stated = StatedProblem::read(node, scope, shelf.resources)?;
        let built = from_files(&setup, (data, own), node.get("record"), stated.as_ref(), scope, shelf)?;
        let statement = stated.map(|_| statement::statement(node, scope)).unwrap_or_default();
        return Ok(Built { explanation: shelf.resources.shared(&statement), ..built });
    } else {
        return Err(node.place.fault("the set-up is incomplete", "add `problem`"));
    };
    Ok(Built::of(job))
}

fn from_files(
    setup: &Setup,
    (data, node): (&DataSpec, &Node),
    record: Option<&Node>,
    stated: Option<&StatedProblem>,
    scope: &Scope,
    shelf: Shelf,
) -> Checked<Built> {
    let mut refine = stated.map_or(1.0, |stated| stated.refine);
    if let Some(solver) = &data.solver {
        refine = scope.bounded(&setup.refine, 1e-3..=1e4)?.unwrap_or(1.0);
        let order = data.order(node, solver, refine, scope)?;
        if shelf.returned.is_none() {
            let awaited_names = stated.map(|stated| stated.awaited_names(node, record)).transpose()?.flatten();
            return Ok(Built { refine, awaited_names, ..Built::of(Job::Outside(order)) });
        }
    }
    // Reading a file adds it to the run's cache key. A table is read later, so here its kind is only sniffed.
    let path = shelf.returned.map_or_else(
        || shelf.resources.documents.resolve(&data.file, data.file.place),
        |own| own.folder.join(&data.file.value),
    );
    if !shelf.files().read(&normalise(&path), DATA_BYTES).is_ok_and(|bytes| is_vtk(&path, &bytes)) {
        let mut table = data.table(node, scope, shelf)?;
        stated.map_or(Ok(()), |stated| stated.date_table(&mut table))?;
        return Ok(Built { refine, ..Built::of(Job::Table(Arc::new(table))) });
    }
    let (path, _) = shelf.read(&data.file)?;
    // Beside a stated problem, `record` says what the columns of the solver's own history mean.
    let is_given = stated.is_some() && node.get("history").is_some();
    let record = record.filter(|_| scope.take(&setup.record).is_some() && !is_given);
    let (simulation, words, earlier) = data.fields((node, record), &path, stated, scope, shelf)?;
    Ok(Built { refine, words: Some(words), earlier: Some(earlier), ..Built::of(Job::Simulation(Box::new(simulation))) })
}

fn simulation(
    setup: &Setup,
    node: &Node,
    problem: &Located<ProblemSpec>,
    scope: &Scope,
    resources: &Resources,
) -> Checked<Built> {
    let refine = scope.bounded(&setup.refine, 1e-3..=1e4)?.unwrap_or(1.0);
    let timing = scope.take(&setup.time);
    let time = timing.map(|time| time.build(refine, scope)).transpose()?;
    let end = time.map(|time| time.end);
    let mesh = scope
        .take(&setup.mesh)
        .ok_or_else(|| problem.fault("the problem has no mesh", "add `mesh:`, such as a `rectangle`"))?;
    let kinds = [
        ("transport", problem.transport.is_some()),
        ("burgers", problem.burgers.is_some()),
        ("flow", problem.flow.is_some()),
        ("equations", problem.equations.is_some()),
    ];
    let kind = one_of(problem.place, "the problem", &kinds)?;
    let (scheme, section, meshes) = (&setup.scheme, node.get("scheme"), &resources.meshes);
    let nodes_for = |need: Need| meshes.fitted(&mesh.build(refine, need, scope, resources)?, need, mesh.place);

    if let Some(limiter) = scheme.limiter.as_ref().filter(|_| kind == "flow" || kind == "equations") {
        return Err(limiter.fault("only `transport` takes a limiter", "remove it"));
    }
    if let Some(method) =
        scheme.method.as_ref().filter(|method| kind != "flow" && !std::ptr::eq(scope.of_place(method.place), scope))
    {
        return Err(method.fault("this is a scheme for a flow", "choose an experiment whose problem is `flow`"));
    }
    let manufactured = scope.take(&setup.manufactured).and(node.get("manufactured"));
    let posed = if let Some(spec) = scope.take(&problem.flow) {
        let usual = scheme.method(time.is_some(), scope)?;
        let whole = mesh.build(refine, scheme.need(usual, scope)?, scope, resources)?;
        let first_order = meshes.space(&whole, 1);
        let method =
            scheme.method_for(usual, spec.beyond(usual, &Site::of_run(&first_order, scope, time, manufactured))?)?;
        mesh.place.require(whole.dimension() > 1, "a flow needs a two-dimensional mesh", "use a `rectangle`")?;
        let pose = |method| {
            let opened = inner_walls::open(&whole, &spec.walls(method), scope, meshes, mesh.place)?;
            let space = meshes.fitted(&opened, scheme.need(method, scope)?, mesh.place)?;
            spec.build(method, (scheme, section), &Site::of_run(&space, scope, time, manufactured), (&whole, meshes))
        };
        default_method::safely(method, section, time, pose)?
    } else if let Some(spec) = scope.take(&problem.equations) {
        if let Some(own) = ["terms", "let", "order"].into_iter().find_map(|key| section?.get(key)) {
            return Err(own
                .place
                .fault("`equations` has its own terms and orders", "move this into `problem.equations`"));
        }
        let space = nodes_for(Need::of_order(spec.highest_order(scope)?))?;
        let own = node.get("problem").and_then(|problem| problem.get(kind)).unwrap_or(node);
        spec.build(own, scheme, &Site::of_run(&space, scope, time, manufactured), meshes)?
    } else {
        let spec = scope.take(&problem.transport).or(scope.take(&problem.burgers));
        let spec = spec.ok_or_else(|| problem.fault("the problem is incomplete", "add `transport`"))?;
        let space = nodes_for(Need::of_order(scheme.order(1, scope)?))?;
        spec.build(kind == "burgers", scheme, section, &Site::of_run(&space, scope, time, manufactured))?
    };

    let Posed { mut model, words, spaces, sketch, labels, explanation, outlets, notes } = posed;
    if let Model::Written(equations)
    | Model::FluxCorrected(equations)
    | Model::Flow(_, FlowMethod::Written(equations) | FlowMethod::Projection(equations, _)) = &mut model
    {
        equations.complete();
    }
    // Refuse here only what no usual machine could hold. A small one may still list the run, or submit it to Slurm.
    if let Some(excess) = model.exceeds(memory().max(USUAL_MEMORY)).filter(|_| setup.data.is_none()) {
        return Err(mesh.fault(excess, "use fewer cells, or a lower order; REPROFLOW_MEMORY sets the limit in GiB"));
    }
    if let (Model::Written(equations), Some(timing)) = (&model, timing) {
        let is_automatic = time.is_some_and(|time| matches!(time.step, Step::Courant { .. }));
        let message = "`courant` needs an unknown or a `let` named `velocity`";
        timing.place.require(!is_automatic || equations.advection.is_some(), message, "give `step` or `steps`")?;
    }
    // Measures see every field at the nodes of the highest order, but for one that is constant in each cell.
    let highest = spaces.highest;
    let measured =
        |field: usize| spaces.of_field.get(field).filter(|space| space.order == 0).unwrap_or(&highest).clone();
    let spaces = Spaces { of_field: (0..words.fields.len()).map(measured).collect(), highest: highest.clone() };
    let mut watch = Watch {
        snapshots: timing.map_or(Ok(Vec::new()), |time| time.snapshots(scope))?,
        outlets,
        notes,
        ..Watch::new(words.fields.clone(), spaces, meshes.drawing(&highest))
    };
    let site = Site::new(&highest, scope, end);
    if scope.take(&setup.record).is_some() {
        watch::add_records(&mut watch, node.get("record").unwrap_or(node), &model, &words, &site)?;
    }
    if matches!(model, Model::Flow(..)) {
        watch::add_traces(&mut watch, &setup.traces, &site)?;
    }
    let job = Job::Simulation(Box::new(Simulation { model, time, watch, sketch }));
    Ok(Built {
        refine,
        boundary_labels: labels,
        words: Some(words),
        explanation: resources.shared(&(statement::statement(node, scope) + &explanation)),
        ..Built::of(job)
    })
}
