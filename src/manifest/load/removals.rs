//! Finds a `null` that was meant to remove a term or a `let`, and removes nothing.

use std::sync::Arc;

use super::*;

const TERMS: &[&str] = &["scheme", "terms"];
/// Here a null that removed something is gone. Among `TERMS` it stays, as `Value::Removed`.
const OTHER_SECTIONS: [&[&str]; 3] =
    [&["scheme", "let"], &["problem", "equations", "terms"], &["problem", "equations", "let"]];

/// Each null by its place. One that removes something in any run is of use.
#[derive(Default)]
pub(super) struct Removals {
    idle: IndexMap<Place, Idle>,
    of_use: HashSet<Place>,
}

struct Idle {
    fault: Fault,
    /// Whether it could be meant for the built-in terms of another method than the run's.
    may_suit_another_method: bool,
}

fn section<'n>(setup: &'n Node, path: &[&str]) -> &'n [Entry] {
    path.iter().try_fold(setup, |node, key| node.get(key)).map_or(&[], Node::entries)
}

fn removes_nothing(null: &Entry, remedy: String) -> Fault {
    null.place.fault(format!("`{}: null` removes nothing: there is no such entry to remove", null.key), remedy)
}

/// The same set-up, but for one entry of the scheme's terms.
fn without(setup: &Node, term: &Entry) -> Node {
    let mut setup = setup.clone();
    if let Some(terms) = TERMS.iter().try_fold(&mut setup, |node, key| node.get_mut(key)) {
        terms.remove(&term.key);
    }
    setup
}

impl Removals {
    /// `explanation` lists the run's terms, and `explain` gives that of another set-up. `root` is the whole manifest.
    pub(super) fn examine(
        &mut self,
        (setup, root): (&Node, &Node),
        explanation: &str,
        explain: impl Fn(&Node) -> Option<Arc<str>>,
    ) -> Checked {
        let terms = section(setup, TERMS);
        let is_flow = !section(setup, &["problem", "flow"]).is_empty();
        let is_bare_null = |term: &&Entry| matches!(term.node.value, Value::Null);
        if let Some(null) = terms.first().filter(|_| !is_flow && terms.iter().all(|term| is_bare_null(&term))) {
            let remedy = "remove it, since any `terms` takes the place of the weighting; for no weighting, write \
                          `weighting: galerkin`. Galerkin's terms follow from the problem's data";
            return Err(removes_nothing(null, remedy.to_owned()));
        }
        for null in terms.iter().filter(is_bare_null) {
            if self.of_use.contains(&null.node.place) {
                continue;
            }
            if explain(&without(setup, null)).as_deref() != Some(explanation) {
                self.of_use.insert(null.node.place);
                continue;
            }
            let remedy = "name a term of the scheme, as `reproflow explain` lists them without this line. Galerkin's \
                          own terms follow from the problem's data, and cannot be removed";
            let method = setup.get("scheme").and_then(|scheme| scheme.get("method")?.scalar());
            let may_suit_another_method = is_flow && method.as_deref() != Some("equal-order");
            let fault = removes_nothing(null, remedy.to_owned());
            self.idle.insert(null.node.place, Idle { fault, may_suit_another_method });
        }
        for path in OTHER_SECTIONS {
            let variants = section(root, &["variants"]).iter().map(|variant| &variant.node);
            let entries = variants.chain([root]).flat_map(|own| section(own, path));
            let written: Vec<&String> = entries.filter(|entry| !entry.node.is_null()).map(|entry| &entry.key).collect();
            for null in section(setup, path).iter().filter(|entry| entry.node.is_null()) {
                if !written.contains(&&null.key) {
                    let fault = removes_nothing(null, suggest(&null.key, &written));
                    self.idle.insert(null.node.place, Idle { fault, may_suit_another_method: false });
                }
            }
        }
        Ok(())
    }

    /// `is_shared` says whether a place serves other methods too, as an included file does.
    pub(super) fn refuse_idle(self, is_shared: impl Fn(Place) -> bool) -> Checked {
        let is_mistake = |(place, idle): &(Place, Idle)| {
            let is_excused = idle.may_suit_another_method && is_shared(*place);
            !is_excused && !self.of_use.contains(place)
        };
        self.idle.into_iter().find(is_mistake).map_or(Ok(()), |(_, idle)| Err(idle.fault))
    }
}
