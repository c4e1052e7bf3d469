//! A run whose job is built, while its measures, figures and checks are being read.

use std::cell::RefCell;

use super::scope::Scope;
use super::setup::{Built, Site};
use super::yaml::{Canonical, Checked, Entry, Located, Node, Place};
use crate::engine::Outputs;
use crate::engine::solution::same_time;
use crate::limits::ITEMS;
use crate::wording::{brief, suggest};

pub struct Draft {
    pub name: String,
    pub variant: String,
    pub swept: Vec<(String, String)>,
    pub scope: Scope,
    pub built: Built,
    pub outputs: Outputs,
    /// The run's `measures` section.
    pub measures: Option<Node>,
    /// Everything that decides the solution, as text.
    pub fingerprinted: String,
    /// The same without the contents of imported results, which are the very thing that a history watches.
    pub lasting: Canonical,
    /// What `fingerprinted` leaves out, so as to stay the text that stored recordings know.
    pub bare_declarations: String,
    /// For another solver's run: why its results cannot be used.
    pub trouble: RefCell<Option<String>>,
    /// The times at which measures and figures read the fields.
    pub snapshots: RefCell<Vec<f64>>,
    /// The fields whose rates or old values they read.
    pub remembered: RefCell<Vec<usize>>,
}

/// Whether `selector` is the run's name, or the part of it before a `/`.
pub fn selects(selector: &str, run: &str) -> bool {
    run.strip_prefix(selector).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The runs that a name stands for; `all` is every run.
pub fn select(drafts: &[Draft], selector: &Located<String>) -> Checked<Vec<usize>> {
    let matching: Vec<usize> = (0..drafts.len()).filter(|&index| selects(selector, &drafts[index].name)).collect();
    match matching.iter().find(|&&index| drafts[index].name == selector.value) {
        Some(&exact) => Ok(vec![exact]),
        None if !matching.is_empty() => Ok(matching),
        None if selector.value == "all" => Ok((0..drafts.len()).collect()),
        None => {
            let names =
                drafts.iter().flat_map(|draft| [&draft.variant, &draft.name]).collect::<indexmap::IndexSet<_>>();
            Err(selector.fault(format!("unknown run `{}`", selector.value), suggest(selector, names)))
        }
    }
}

impl Draft {
    pub fn end(&self) -> Option<f64> {
        Some(self.built.job.simulation()?.time?.end)
    }

    pub fn site(&self, place: Place) -> Checked<Site<'_>> {
        let no_mesh = || {
            place.fault(
                format!("the run `{}` has a table but no mesh", self.name),
                "use `from`, `to` or `point` on its columns",
            )
        };
        Ok(Site::new(self.built.job.simulation().ok_or_else(no_mesh)?.space(), &self.scope, self.end()))
    }

    pub fn measure_names(&self) -> Vec<&str> {
        self.measures.iter().flat_map(Node::entries).map(|entry| entry.key.as_str()).collect()
    }

    /// Those that a formula can read: all but the measure that it defines.
    pub fn other_measures(&self, formula: Place) -> Vec<&str> {
        let is_other = |entry: &&Entry| entry.node.entries().iter().all(|key| key.node.place != formula);
        self.measures.iter().flat_map(Node::entries).filter(is_other).map(|entry| entry.key.as_str()).collect()
    }

    /// Has the run keep its fields at `time`.
    pub fn keep(&self, time: f64, place: Place) -> Checked<f64> {
        self.built.job.imported().map(|imported| imported.exact_instant(time, place)).transpose()?;
        self.keep_about(time, place)
    }

    /// As `keep`, but an imported series gives the last fields that it has by then.
    pub fn keep_about(&self, time: f64, place: Place) -> Checked<f64> {
        let end = self.end().ok_or_else(|| {
            place.fault(format!("the run `{}` has no time", self.name), "remove this key, or add `time:`")
        })?;
        let message = format!("t = {} is outside the run `{}`", brief(time), self.name);
        place.require(
            self.built
                .job
                .imported()
                .map_or(time >= 0.0 && (time <= end || same_time(time, end)), |own| own.instant(time).is_some()),
            message,
            format!("choose a time from 0 to {}", brief(end)),
        )?;
        let mut kept = self.snapshots.borrow_mut();
        if !kept.iter().any(|&other| same_time(other, time)) {
            kept.push(time);
        }
        place
            .require(kept.len() <= ITEMS, format!("this passes the limit of {ITEMS} snapshots"), "ask for fewer")
            .map(|()| time)
    }
}
