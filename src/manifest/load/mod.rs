//! Reads a manifest, what it includes and its golden file into an `Experiment`.

mod finish;
mod include;
mod removals;
mod runs;
mod usage;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::borrowed::Borrowed;
use super::controls::Control;
use super::draft::Draft;
use super::expand::{self, Assignment, lengthen_parameters, merge};
use super::figure::{self, Figure, Plot};
use super::golden::{self, Check, GoldenSpec, Test};
use super::league::LeagueSpec;
use super::library;
use super::origin::{Assumption, ChoiceSpec};
use super::paper::Paper;
use super::scheme_file::SchemeFile;
use super::scope::{Scope, Usage};
use super::setup::{self, Resources, Returned, SETUP_KEYS, Shelf};
use super::workspace::{Source, yaml_file};
use super::yaml::{Canonical, Checked, Document, Documents, Entry, Fault, Located, Node, Place, Value, keys_of};
use super::{Experiment, Override, Run, check_version, measure};
use crate::engine::Job;
use crate::error::{Error, Result};
use crate::import::{Files, digest, shown};
use crate::limits::{DATA_BYTES, INCLUDED_FILES};
use crate::wording::{nearest, suggest};

/// The keys that describe the experiment as a whole.
#[derive(Deserialize, JsonSchema)]
pub struct Head {
    #[serde(rename = "version")]
    _version: usize,
    title: Option<String>,
    description: Option<String>,
    /// The labels, from `paper.yaml`, of the figures and tables that it regenerates.
    #[serde(default)]
    reproduces: Vec<Located<String>>,
    /// `slow` keeps it out of a run that names no target.
    #[serde(rename = "tags")]
    _tags: Option<Vec<String>>,
    /// Why there is nothing to check.
    illustrative: Option<String>,
    /// Files whose keys this one builds on, relative to it.
    #[serde(rename = "include")]
    _include: Option<Vec<String>>,
    /// A golden file, or the name of an experiment whose golden file applies.
    #[serde(rename = "golden")]
    _golden: Option<String>,
    /// The golden file's checks that apply: by default all.
    checks: Option<Vec<Located<String>>>,
    /// Choices, other than parameters, that the paper leaves open.
    #[serde(default)]
    assumptions: Vec<ChoiceSpec>,
    /// The run and the measures by which `audit` ranks schemes here.
    league: Option<Located<LeagueSpec>>,
    /// In a scheme file: it has a meaning only in time.
    #[serde(rename = "needs-time")]
    _needs_time: Option<bool>,
}

/// What was loaded, and for each override that had no effect on it, why.
pub struct Loaded {
    pub experiment: Experiment,
    pub idle_overrides: Vec<(Override, Error)>,
}

struct Loader<'a> {
    source: &'a Source,
    files: &'a Files,
    documents: &'a Documents,
    /// How many of the documents are the manifest and its includes.
    manifest_documents: usize,
    root: Node,
    golden: Option<Node>,
    scheme: Option<SchemeFile>,
    /// One for each override but the scheme file.
    assignments: Vec<Assignment>,
    overrides: &'a [Override],
    usage: Rc<RefCell<Usage>>,
    /// By run, what other solvers left. Empty until they have run.
    returned: &'a [Option<Returned>],
}

pub fn load(files: &Files, source: &Source, overrides: &[Override]) -> Result<Loaded> {
    load_returned(files, source, overrides, &[])
}

/// A manifest with all that it includes, as it is written.
pub(super) fn written(files: &Files, source: &Source) -> Result<Node> {
    let mut documents = Documents::default();
    include::read_with_includes(files, &source.path, &mut documents).map_err(|fault| documents.explain(fault))
}

/// As `load`, with the results of the runs that other solvers have done.
pub fn load_returned(
    files: &Files,
    source: &Source,
    overrides: &[Override],
    returned: &[Option<Returned>],
) -> Result<Loaded> {
    if overrides.iter().any(Override::is_scheme_file) {
        // With `--scheme`, a measure that the new scheme cannot give is dropped. A real mistake in the manifest must
        // still be reported.
        load(files, source, &[])?;
    }
    let mut documents = Documents::default();
    let mut read = || -> Checked<_> {
        let root = include::read_with_includes(files, &source.path, &mut documents)?;
        let manifest_documents = documents.0.len();
        let golden =
            golden_path(files, source, &root, &documents)?.map(|path| documents.read(files, &path)).transpose()?;
        let assignment = |Override { key, value }: &Override| {
            let node =
                documents.add(Document { path: None, name: format!("--set {key}={value}"), text: value.clone() })?;
            Ok(Assignment { key: key.clone(), place: node.place, node })
        };
        let assignments =
            overrides.iter().filter(|given| !given.is_scheme_file()).map(assignment).collect::<Result<Vec<_>>>()?;
        let scheme = overrides.iter().rfind(|given| given.is_scheme_file());
        let scheme = scheme.map(|given| SchemeFile::read(files, &given.value, &mut documents)).transpose()?;
        Ok((root, manifest_documents, golden, scheme, assignments))
    };
    let parts = read();
    let finish = |(root, manifest_documents, golden, scheme, assignments)| {
        Loader {
            source,
            files,
            documents: &documents,
            manifest_documents,
            root,
            golden,
            scheme,
            assignments,
            overrides,
            usage: Rc::default(),
            returned,
        }
        .load()
    };
    parts.and_then(finish).map_err(|fault| documents.explain(fault))
}

fn golden_path(files: &Files, source: &Source, root: &Node, documents: &Documents) -> Checked<Option<PathBuf>> {
    let Some(node) = root.get("golden") else {
        return Ok(source.golden_folder().map_or(Ok(None), |folder| yaml_file(files, &folder, &source.name))?);
    };
    let name: String = node.read("golden", &Scope::default())?;
    let path = documents.resolve(&name, node.place);
    let missing = || {
        node.place.fault(
            format!("there is no golden file {}", shown(&path)),
            "give a path relative to this file, or an experiment's name from `reproflow list`",
        )
    };
    if files.is_file(&path) { Ok(Some(path)) } else { source.golden_named(files, &name)?.ok_or_else(missing).map(Some) }
}

impl Loader<'_> {
    fn load(&self) -> Checked<Loaded> {
        let resources = Resources::new(self.files, self.documents);
        let controls = Control::read_all(&self.root)?;
        let (drafts, mut assumptions, fitting) = self.drafts(&resources, &controls)?;
        let scope = &drafts[0].scope;
        let head: Head = self.root.filtered(|key| keys_of::<Head>().contains(&key)).read("the manifest", scope)?;
        for choice in head.assumptions {
            assumptions.push(Assumption::of_choice(choice, scope)?);
        }
        drafts.iter().try_for_each(super::awaited::check_names)?;
        let is_replaced = self.scheme.is_some();
        let has_run = !self.returned.is_empty();
        let explain = |fault| self.documents.explain(fault).line();
        let explain = Some(&explain as &dyn Fn(Fault) -> String).filter(|_| has_run);
        let measures: Vec<_> = (0..drafts.len())
            .map(|run| measure::read_all(&drafts, run, is_replaced, explain))
            .collect::<Checked<_>>()?;
        let lenient = is_replaced || fitting.contains(&true);
        let figures = self
            .root
            .get("figures")
            .map_or(&[][..], Node::items)
            .iter()
            .map(|node| figure::read(node, &drafts, lenient, &resources));
        let mut drawn = Vec::new();
        for figure in figures {
            match figure {
                Ok(figure) => drawn.push(figure),
                Err(_) if is_replaced => {}
                // A figure that cannot be read from the solver's results must not fail the run.
                Err(fault) if has_run => scope.warn(fault),
                Err(fault) => return Err(fault),
            }
        }
        let figures = drawn;
        if !is_replaced && !has_run {
            self.check_labels(&head.reproduces, &figures)?;
        }

        let (mut checks, mut orphaned_checks, mut quoted) = (Vec::new(), 0, Vec::new());
        let reader = golden::Reader {
            drafts: &drafts,
            measures: &measures.iter().map(|(list, _)| &list[..]).collect::<Vec<_>>(),
            lenient,
            resources: &resources,
            borrowed: self
                .root
                .get("golden")
                .map(|_| Borrowed::new(self.all_check_entries().unwrap_or_default(), head.checks.is_some())),
        };
        if let Some(golden) = &self.golden {
            golden.check_keys(keys_of::<GoldenSpec>())?;
            check_version(golden)?;
            quoted = golden.read::<GoldenSpec>("the golden file", scope)?.quoted.unwrap_or_default();
        }
        for entry in self.check_entries(head.checks.as_deref())? {
            let found = reader.read(entry)?;
            orphaned_checks += usize::from(found.is_empty());
            checks.extend(found);
        }
        if let Some(golden) = self.root.get("golden").filter(|_| checks.is_empty() && orphaned_checks > 0 && !lenient) {
            let remedy = "define the measures that it checks, at its values of the parameters; `reproflow init DIR --from NAME --for-solver` writes them";
            return Err(golden.place.fault("no check of this golden file applies to a run here", remedy));
        }
        let mut warnings = self.mark_fitted(&assumptions, &mut checks)?;
        let noted = std::mem::take(&mut self.usage.borrow_mut().warnings);
        warnings.extend(noted.into_values().map(|fault| self.documents.explain(fault)));
        if !lenient && orphaned_checks == 0 {
            check_published(&figures, &checks)?;
        }
        // `--set` may rename the runs, so that the league's `run` is not found. That is an error only for `audit
        // --league`.
        let league = scope
            .take(&head.league)
            .map(|league| league.build(&drafts))
            .filter(|league| league.is_ok() || !lenient)
            .transpose()?;
        self.check_figures_checks(&figures)?;
        self.check_control_is_used(&controls)?;
        let awaits = drafts.iter().any(|draft| draft.built.job.is_outside());
        let mut idle_overrides = self.check_usage(&fitting, awaits || has_run)?;
        idle_overrides.extend(self.check_scheme_file(&drafts)?);

        resources.drain_digests();
        let mut runs = Vec::new();
        for (index, (draft, measures)) in drafts.into_iter().zip(measures).enumerate() {
            runs.push(self.finish(draft, measures, self.shelf(&resources, index))?);
        }
        let scheme_document = self.scheme.as_ref().map(|scheme| &self.documents.0[scheme.place().document as usize]);
        let manifests = self.documents.0[..self.manifest_documents].iter().chain(scheme_document);
        let read_files = self
            .documents
            .0
            .iter()
            .filter_map(|document| document.path.clone())
            .chain(resources.inputs.take().into_keys());
        let file_name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let experiment = Experiment {
            league,
            variants: super::described::variant_words(&self.root),
            source: self.source.clone(),
            title: head.title.unwrap_or_else(|| self.source.name.clone()),
            description: head.description,
            reproduces: head.reproduces.into_iter().map(|label| label.value).collect(),
            illustrative: head.illustrative.filter(|why| !why.trim().is_empty()),
            texts: manifests
                .filter_map(|document| Some((file_name(document.path.as_ref()?), document.text.clone())))
                .collect(),
            inputs: read_files
                .map(|path| self.files.read(&path, DATA_BYTES).map(|bytes| (path, digest(&bytes))))
                .collect::<Result<_>>()?,
            overrides: self
                .overrides
                .iter()
                .filter(|given| !idle_overrides.iter().any(|(idle, _)| idle == *given))
                .cloned()
                .collect(),
            solvers: runs
                .iter()
                .filter_map(|run| if let Job::Outside(order) = &run.job { Some(order.solver.clone()) } else { None })
                .collect(),
            runs,
            archive: awaits.then(|| self.files.contents()),
            figures,
            checks,
            orphaned_checks,
            quoted,
            assumptions,
            controls,
            warnings,
        };
        Ok(Loaded { experiment, idle_overrides })
    }

    fn shelf<'r>(&'r self, resources: &'r Resources<'r>, run: usize) -> Shelf<'r> {
        Shelf { resources, returned: self.returned.get(run).and_then(Option::as_ref) }
    }

    /// The one that the command line chose.
    fn control<'c>(&self, controls: &'c [Control]) -> Checked<Option<&'c Control>> {
        let choice = self.assignments.iter().rfind(|assignment| Control::is_choice(&assignment.key, controls));
        choice.map(|choice| Control::named(&choice.node, controls)).transpose()
    }

    fn check_figures_checks(&self, figures: &[Figure]) -> Checked {
        figures
            .iter()
            .filter_map(|figure| figure.checks.as_deref())
            .try_for_each(|names| self.check_entries(Some(names)).map(drop))
    }

    fn all_check_entries(&self) -> Checked<&[Entry]> {
        self.golden.as_ref().and_then(|golden| golden.get("checks")).map_or(Ok(&[]), |checks| checks.named("checks"))
    }

    fn check_entries(&self, chosen: Option<&[Located<String>]>) -> Checked<Vec<&Entry>> {
        let all = self.all_check_entries()?;
        let named = |name: &Located<String>| {
            let unknown = || {
                name.fault(format!("unknown check `{}`", name.value), suggest(name, all.iter().map(|entry| &entry.key)))
            };
            all.iter().find(|entry| entry.key == name.value).ok_or_else(unknown)
        };
        chosen.map_or_else(|| Ok(all.iter().collect()), |names| names.iter().map(named).collect())
    }

    /// A fit may name a check that another experiment has, which is a warning. A near miss is a slip, and an error.
    fn mark_fitted(&self, assumptions: &[Assumption], checks: &mut [Check]) -> Checked<Vec<Error>> {
        let known: Vec<&String> = self.all_check_entries()?.iter().map(|entry| &entry.key).collect();
        let named: Vec<&Located<String>> = assumptions.iter().flat_map(|assumption| &assumption.fitted_to).collect();
        checks.iter_mut().for_each(|check| check.fitted = named.iter().any(|name| name.value == check.name));
        let mut warnings = Vec::new();
        for name in
            named.iter().filter(|name| name.place.document == 0 && !known.is_empty() && !known.contains(&&name.value))
        {
            let unnamed: Vec<&String> =
                known.iter().copied().filter(|known| !named.iter().any(|name| name.value == **known)).collect();
            let fault =
                name.fault(format!("this was fitted to the unknown check `{}`", name.value), suggest(name, &unnamed));
            if nearest(name, &unnamed).is_some() {
                return Err(fault);
            }
            warnings.push(self.documents.explain(fault));
        }
        Ok(warnings)
    }

    fn check_labels(&self, reproduces: &[Located<String>], figures: &[Figure]) -> Checked {
        let Some(path) = self.source.paper(self.files)? else { return Ok(()) };
        let paper = Paper::load(self.files, &path)?;
        reproduces.iter().try_for_each(|label| paper.check_label(label))?;
        let labels = || figures.iter().filter_map(|figure| figure.label.as_ref());
        for label in labels().filter(|label| paper.items.contains_key(&label.value)) {
            label.place.require(
                reproduces.iter().any(|listed| listed.value == label.value),
                format!("`{}` is not listed in `reproduces`", label.value),
                "add it there",
            )?;
        }
        let undrawn = reproduces
            .iter()
            .find(|listed| labels().next().is_some() && !labels().any(|label| label.value == listed.value));
        undrawn.map_or(Ok(()), |listed| {
            Err(listed.fault(
                format!("no figure has the label `{}`", listed.value),
                "add `label:` to the figure that regenerates it",
            ))
        })
    }
}

fn check_published(figures: &[Figure], checks: &[Check]) -> Checked {
    let tables: Vec<&String> =
        checks.iter().filter(|check| matches!(check.test, Test::Curve { .. })).map(|check| &check.name).collect();
    for panel in figures.iter().flat_map(|figure| &figure.panels) {
        if let Plot::Curves(curves) = &panel.plot
            && let Some(name) = curves.published.iter().find(|name| !tables.contains(&&name.value))
        {
            return Err(name.fault(format!("no check named `{}` has a table", name.value), suggest(name, &tables)));
        }
    }
    Ok(())
}
