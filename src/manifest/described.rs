//! A measure or a variant in a few words, for a reader who has not seen the manifest.

use indexmap::IndexMap;

use super::draft::Draft;
use super::measure::KINDS;
use super::yaml::{Entry, Node, Notation};
use crate::wording::clip;

const LONGEST: usize = 160;

fn setting(Entry { key, node, .. }: &Entry) -> String {
    format!("{key} = {}", Notation::Equals.one_line(node))
}

/// Such as "min of u, along = { x = 0.5 }". Empty if the run has no such measure.
pub fn measure_words(draft: &Draft, name: &str) -> String {
    let keys = draft.measures.as_ref().and_then(|measures| measures.get(name)).map_or(&[][..], Node::entries);
    let keys = keys.iter().filter(|entry| !entry.node.is_null() && entry.key != "drift");
    let (kinds, others): (Vec<&Entry>, Vec<&Entry>) = keys.partition(|entry| KINDS.contains(&entry.key.as_str()));
    let kind = |entry: &Entry| match (entry.key.as_str(), Notation::Equals.one_line(&entry.node)) {
        ("formula" | "fact", formula) => formula,
        (kind, formula) => format!("{kind} of {formula}"),
    };
    let parts: Vec<String> = kinds.into_iter().map(kind).chain(others.into_iter().map(setting)).collect();
    clip(&parts.join(", "), LONGEST)
}

/// What each variant changes of what is solved.
pub fn variant_words(root: &Node) -> IndexMap<String, String> {
    let words = |variant: &Entry| {
        let is_change =
            |entry: &&Entry| !entry.node.is_null() && !["measures", "record", "sweep"].contains(&&*entry.key);
        let changes: Vec<String> = variant.node.entries().iter().filter(is_change).map(setting).collect();
        let words = if changes.is_empty() { "the manifest's own set-up".to_owned() } else { changes.join(", ") };
        (variant.key.clone(), clip(&words, LONGEST))
    };
    root.get("variants").map_or(&[][..], Node::entries).iter().map(words).collect()
}
