//! Builds the job of each run that the variants and sweeps give.

use super::removals::Removals;
use super::*;

impl Loader<'_> {
    /// The runs, their parameters' origins, and whether each override addresses anything in them.
    pub(super) fn drafts<'r>(
        &'r self,
        resources: &'r Resources<'r>,
        controls: &[Control],
    ) -> Checked<(Vec<Draft>, Vec<Assumption>, Vec<bool>)> {
        let base = self.root.filtered(|key| SETUP_KEYS.contains(&key));
        let version = check_version(&self.root)?;
        let scope = |setup: &Node| Scope::new(setup, version, self.usage.clone());
        let variants =
            expand::variants(&base, self.root.get("variants"), self.control(controls)?, &self.assignments, &scope)?;
        let (mut drafts, mut assumptions, mut names) = (Vec::new(), IndexMap::new(), HashSet::new());
        let mut removals = Removals::default();
        for variant in &variants {
            for (swept, mut setup) in variant.runs() {
                let name =
                    swept.iter().fold(variant.name.clone(), |name, (key, value)| format!("{name}/{key}={value}"));
                setup.place.require(
                    names.insert(name.clone()),
                    format!("two runs are named `{name}`"),
                    "rename a variant",
                )?;
                let mut scope = scope(&setup)?;
                if let Some(file) = self.scheme.as_ref().filter(|_| SchemeFile::applies_to(&setup)) {
                    file.check_time(&setup)?;
                    let own = file.replace(&mut setup, &self.assignments, self.usage.clone())?;
                    scope = scope.with_scheme_file(file.place().document, own);
                }
                for entry in setup.get("parameters").map_or(&[][..], Node::entries) {
                    assumptions.entry(entry.key.clone()).or_insert(Assumption::of_parameter(entry, &scope)?);
                }
                scope.drain_consulted();
                let computed = setup::computed_part(&setup);
                setup::check_scheme_keys(&computed)?;
                let mut built = setup::build(&computed, &scope, Shelf { resources, returned: None })?;
                let (consulted, files) = (scope.drain_consulted(), resources.drain_digests());
                let text = |files: &str| {
                    let mut text = Canonical::default();
                    text.push(&format!("{consulted}{files}"));
                    text.push_node(&computed);
                    text
                };
                let fingerprinted = text(&files).as_written;
                let lasting = text(if computed.get("data").is_some() { "" } else { &files });
                removals.examine((&computed, &self.root), &built.explanation, |other| {
                    let built = setup::build(other, &scope, Shelf { resources, returned: None });
                    resources.drain_digests();
                    built.ok().map(|built| built.explanation)
                })?;
                let (shelf, mut trouble) = (self.shelf(resources, drafts.len()), None);
                match shelf.returned.map(|_| setup::build(&computed, &scope, shelf)) {
                    Some(Ok(with_results)) => built = with_results,
                    Some(Err(fault)) => trouble = Some(self.documents.explain(fault).line()),
                    None => {}
                }
                let snapshots = RefCell::new(
                    built.job.simulation().map(|simulation| simulation.watch.snapshots.clone()).unwrap_or_default(),
                );
                let (outputs, measures) = (built.job.outputs(), setup.get("measures").cloned());
                drafts.push(Draft {
                    name,
                    variant: variant.name.clone(),
                    swept,
                    scope,
                    built,
                    outputs,
                    measures,
                    fingerprinted,
                    lasting,
                    bare_declarations: computed.bare_declarations(),
                    trouble: RefCell::new(trouble),
                    snapshots,
                    remembered: RefCell::default(),
                });
            }
        }
        // An included file serves other manifests too, and an override may change the manifest's method.
        let control = self.control(controls)?;
        removals.refuse_idle(|place| match place.document as usize {
            0 => !self.overrides.is_empty() && !control.is_some_and(|control| control.wrote(place)),
            document => document < self.manifest_documents,
        })?;
        let fits = |assignment: &Assignment| {
            Control::is_choice(&assignment.key, controls)
                || variants.iter().any(|variant| variant.fits(assignment))
                || self.scheme.as_ref().is_some_and(|file| file.has_parameter(assignment))
        };
        let fitting = self.assignments.iter().map(fits).collect();
        Ok((drafts, assumptions.into_values().flatten().collect(), fitting))
    }
}
