//! Text that is the same for the same content, however it was laid out. Digests are taken of it.

use std::fmt::Write;

use super::{Entry, Node, Value};

/// These take names, which may look like numbers.
const NAMING: [&str; 6] = ["sheet", "zone", "at", "surfaces", "volumes", "run"];
/// Here a name with no value declares something.
const DECLARING: &str = "unknowns";
/// Here the order has a meaning: the first is the abscissa.
const ORDERED: &str = "columns";

/// Both texts of one thing. A history goes on while either stays the same.
#[derive(Clone, Default)]
pub struct Canonical {
    /// With the keys in the order written. Stored recordings have digests of this alone, so it never changes.
    pub as_written: String,
    pub sorted: String,
}

impl Canonical {
    pub fn push(&mut self, text: &str) {
        self.as_written += text;
        self.sorted += text;
    }

    pub fn push_node(&mut self, node: &Node) {
        node.canonical(&mut self.as_written);
        node.write_canonical(&mut self.sorted, "", true);
    }
}

impl Node {
    /// With the keys in the order written.
    pub fn canonical(&self, into: &mut String) {
        self.write_canonical(into, "", false);
    }

    /// What `canonical` leaves out, though it decides how the fields are numbered: the order of unknowns that have no keys.
    pub fn bare_declarations(&self) -> String {
        let of_entry = |Entry { key, node, .. }: &Entry| {
            if key == DECLARING && node.entries().iter().any(|unknown| unknown.node.is_null()) {
                format!("{:?}", node.entries().iter().map(|unknown| &unknown.key).collect::<Vec<_>>())
            } else {
                node.bare_declarations()
            }
        };
        self.entries().iter().map(of_entry).collect()
    }

    /// `key` is the one that it stands under.
    fn write_canonical(&self, into: &mut String, key: &str, sorts: bool) {
        match &self.value {
            Value::List(items) => {
                into.push('[');
                for item in items {
                    item.write_canonical(into, key, sorts);
                }
                into.push(']');
            }
            Value::Map(entries) => {
                let mut entries: Vec<&Entry> = entries.iter().collect();
                if sorts && key != ORDERED {
                    entries.sort_by_key(|entry| &entry.key);
                }
                into.push('{');
                for entry in entries.iter().filter(|entry| !entry.node.is_null()) {
                    let _ = write!(into, "{:?}:", entry.key);
                    entry.node.write_canonical(into, &entry.key, sorts);
                }
                into.push('}');
                // In `terms`, a null removes the built-in term of that name.
                let null_counts = key == "terms" || (sorts && key == DECLARING);
                for entry in entries.iter().filter(|entry| null_counts && entry.node.is_null()) {
                    let _ = write!(into, "-{:?}", entry.key);
                }
            }
            _ => drop(write!(into, "{:?},", if NAMING.contains(&key) { self.scalar() } else { self.shortest() })),
        }
    }
}
