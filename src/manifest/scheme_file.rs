//! A file that holds a scheme alone, to take the place of every run's own.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use super::expand::{Assignment, lengthen_parameters};
use super::scope::{Scope, Usage};
use super::yaml::{Checked, Documents, Entry, Node, Place};
use super::{Override, check_version};
use crate::import::Files;

/// The key of the override that names such a file.
pub const SCHEME_FILE: &str = "--scheme";
const KEYS: [&str; 7] = ["version", "title", "description", "needs-time", "parameters", "functions", "scheme"];
/// What a set-up has if it has a scheme.
const SOLVED: [&str; 3] = ["problem", "fourier", "weight-function"];

pub struct SchemeFile {
    root: Node,
    version: usize,
}

impl Override {
    pub fn scheme_file(path: &Path) -> Self {
        Self { key: SCHEME_FILE.to_owned(), value: path.display().to_string() }
    }

    pub fn is_scheme_file(&self) -> bool {
        self.key == SCHEME_FILE
    }
}

impl SchemeFile {
    pub fn read(files: &Files, path: &str, documents: &mut Documents) -> Checked<Self> {
        let mut root = documents.read(files, &super::library::resolve(files, path, path.into())?)?;
        root.check_keys(&KEYS)?;
        let version = check_version(&root)?;
        let scheme = root
            .get("scheme")
            .ok_or_else(|| root.place.fault("this file has no `scheme`", "add one, with its `terms`"))?;
        scheme.named("scheme")?;
        lengthen_parameters(&mut root);
        Ok(Self { root, version })
    }

    pub fn place(&self) -> Place {
        self.root.place
    }

    pub fn check_time(&self, setup: &Node) -> Checked {
        let Some(key) = self.root.get("needs-time") else { return Ok(()) };
        let fits = !key.read::<bool>("needs-time", &Scope::default())? || setup.get("time").is_some();
        key.place.require(fits, "this scheme has a meaning only in time", "choose an experiment that has `time`")
    }

    pub fn applies_to(setup: &Node) -> bool {
        SOLVED.iter().any(|key| setup.get(key).is_some()) && setup.get("data").is_none()
    }

    /// Whether the assignment changes one of the file's own parameters.
    pub fn has_parameter(&self, assignment: &Assignment) -> bool {
        self.root.get("parameters").is_some_and(|parameters| parameters.get(&assignment.key).is_some())
    }

    /// Gives a run this scheme, as the command line changes it, and returns the scope of its expressions.
    /// A parameter that both have is changed only in the manifest.
    pub fn replace(&self, setup: &mut Node, assignments: &[Assignment], usage: Rc<RefCell<Usage>>) -> Checked<Scope> {
        let mut own = self.root.clone();
        for assignment in assignments {
            let is_own = self.has_parameter(assignment) && !assignment.fits(setup);
            if is_own || assignment.key.starts_with("scheme.") {
                assignment.apply(&mut own);
            }
        }
        setup.remove("scheme");
        let scheme = own.entries().iter().filter(|entry| entry.key == "scheme").cloned();
        setup.entries_mut().into_iter().for_each(|entries| entries.extend(scheme.clone()));
        Scope::new(&own, self.version, usage)
    }

    /// Whether this is one of its `let`s, parameters or functions. Its other keys may serve other problems.
    pub fn defines(&self, place: Place) -> bool {
        let lets = self.root.get("scheme").and_then(|scheme| scheme.get("let"));
        let sections = [lets, self.root.get("parameters"), self.root.get("functions")];
        let is_here = |Entry { node, .. }: &Entry| node.get("value").unwrap_or(node).place == place;
        sections.into_iter().flatten().flat_map(Node::entries).any(is_here)
    }
}
