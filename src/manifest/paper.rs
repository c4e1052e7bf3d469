//! `paper.yaml`: a publication and the list of its figures and tables.

use std::path::Path;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::check_version;
use super::scope::Scope;
use super::yaml::{Checked, Documents, Located};
use crate::error::Result;
use crate::import::Files;
use crate::wording::suggest;

#[derive(Deserialize, JsonSchema)]
pub struct Paper {
    #[serde(rename = "version")]
    _version: usize,
    /// Authors and year, as the scoreboard shows them.
    pub name: String,
    pub title: String,
    pub citation: String,
    /// Every figure and table, by its label, with a few words on what it shows.
    pub items: IndexMap<String, String>,
    /// The labels of pure drawings, which hold nothing to compute.
    #[serde(default)]
    pub schematic: Vec<Located<String>>,
    /// What the paper's names for its schemes stand for. A figure explains the variants that have these names.
    #[serde(default)]
    pub abbreviations: IndexMap<String, String>,
}

impl Paper {
    pub fn load(files: &Files, path: &Path) -> Result<Self> {
        let mut documents = Documents::default();
        let node = documents.read(files, path)?;
        let read = || {
            check_version(&node)?;
            let paper: Self = node.read("the paper", &Scope::default())?;
            paper.schematic.iter().try_for_each(|label| paper.check_label(label)).map(|()| paper)
        };
        read().map_err(|fault| documents.explain(fault))
    }

    pub fn check_label(&self, label: &Located<String>) -> Checked {
        let is_known = self.items.contains_key(&label.value);
        label.place.require(
            is_known,
            format!("{} has no `{}`", self.name, label.value),
            suggest(label, self.items.keys()),
        )
    }
}
