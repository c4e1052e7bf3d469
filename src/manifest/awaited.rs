//! Refuses, before another solver runs, a measure that its results could not give.

use super::draft::Draft;
use super::measure::KINDS;
use super::yaml::{Checked, Node};
use crate::expression::{CELL_WORDS, Tree};
use crate::wording::suggest;

/// Besides its kind, these keys of a measure are expressions.
const EXPRESSIONS: [&str; 3] = ["where", "report", "clock"];

/// Only the results can tell a name's shape. But where the manifest lists what they hold, a name that nothing defines is a slip.
pub fn check_names(draft: &Draft) -> Checked {
    let Some(listed) = &draft.built.awaited_names else { return Ok(()) };
    let own = listed.iter().map(String::as_str).chain(draft.scope.names()).chain(draft.measure_names());
    let known: Vec<&str> = own.chain(CELL_WORDS).chain(["x", "y", "z", "t", "dt", "pi"]).collect();
    // The parts of an array are NAME.x and so on.
    let is_known =
        |name: &str| known.contains(&name) || name.rsplit_once('.').is_some_and(|(array, _)| known.contains(&array));
    let is_expression = |key: &str| key != "fact" && (KINDS.contains(&key) || EXPRESSIONS.contains(&key));
    let keys = draft.measures.iter().flat_map(Node::entries).flat_map(|measure| measure.node.entries());
    for node in keys.filter(|entry| is_expression(&entry.key)).flat_map(|entry| entry.node.items()) {
        let Some(text) = node.scalar().filter(|text| !is_known(text.trim())) else { continue };
        let formula = node.formula("the measure", &draft.scope)?;
        let tree = Tree::parse(&text).map_err(|mistake| formula.mistake(mistake))?;
        if let Some((at, name)) = tree.placed_names().find(|(_, name)| !is_known(name)) {
            let message =
                format!("unknown name `{name}`: it is no measure, and not among the solver's fields or columns");
            return Err(formula.fault(message, suggest(name, &known)).pointing_at(&text, at));
        }
    }
    Ok(())
}
