//! From one manifest to the set-up of each run: includes, variants, sweeps and overrides.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Deserialize;

use super::controls::Control;
use super::measure::KINDS;
use super::scope::Scope;
use super::setup::{PROBE_KINDS, SETUP_KEYS};
use super::yaml::{Checked, Entry, Node, Place, Value};
use crate::limits::RUNS;
use crate::wording::{exact, rounded, suggest};

/// Values spread evenly, in place of a list.
#[derive(Deserialize, JsonSchema)]
pub struct Span {
    from: f64,
    to: f64,
    count: usize,
}

/// A key and the value that a sweep or the command line gives it.
#[derive(Clone)]
pub struct Assignment {
    pub key: String,
    pub place: Place,
    pub node: Node,
}

pub struct Variant {
    pub name: String,
    setup: Node,
    sweep: Vec<Vec<Assignment>>,
}

/// Setting one of these drops the others.
fn alternatives(path: &[&str]) -> &'static [&'static str] {
    match path {
        ["time"] => &["step", "steps", "courant"],
        ["mesh"] => &["line", "rectangle", "box", "blocks", "gmsh"],
        ["problem"] => &["transport", "burgers", "flow", "equations"],
        ["scheme"] => &["mass", "mass-parameter"],
        ["measures", _] => &*KINDS,
        ["record", _] => &PROBE_KINDS,
        ["mesh", _, "grading", ..] => &["first", "fraction", "expansion"],
        _ => &[],
    }
}

/// Written terms take the place of a built-in weighting, and the other way round.
fn replaced_by(scheme: &Node) -> &'static [&'static str] {
    if scheme.get("limiter").is_some() {
        &["weighting", "tau", "upwind-function", "advection-points", "initial-rate", "passes", "terms", "let"]
    } else if scheme.get("terms").is_some() {
        &["weighting", "tau", "upwind-function", "advection-points", "initial-rate", "passes"]
    } else if scheme.get("weighting").is_some() {
        &["terms", "let", "limiter"]
    } else {
        &[]
    }
}

/// Maps merge, lists and scalars replace, null removes.
pub fn merge(base: &mut Node, overlay: &Node, path: &[&str]) {
    let (Value::Map(entries), Value::Map(changes)) = (&mut base.value, &overlay.value) else {
        *base = overlay.clone();
        return;
    };
    let exclusive = alternatives(path);
    if exclusive.iter().any(|key| overlay.get(key).is_some()) {
        entries.retain(|entry| {
            !exclusive.contains(&entry.key.as_str()) || changes.iter().any(|change| change.key == entry.key)
        });
    }
    if path == ["scheme"] {
        entries
            .retain(|entry| !replaced_by(overlay).contains(&entry.key.as_str()) || overlay.get(&entry.key).is_some());
    }
    for change in changes {
        match entries.iter().position(|entry| entry.key == change.key) {
            Some(index) if change.node.is_null() && path != ["scheme", "terms"] => drop(entries.remove(index)),
            Some(index) if change.node.is_null() => {
                if !matches!(entries[index].node.value, Value::Null) {
                    entries[index].node.value = Value::Removed;
                }
            }
            Some(index) => merge(&mut entries[index].node, &change.node, &[path, &[&change.key]].concat()),
            None => entries.push(change.clone()),
        }
    }
}

/// Writes `name: 3` as `name: {value: 3}`, so that a new value keeps the parameter's origin.
pub fn lengthen_parameters(setup: &mut Node) {
    for entry in setup.get_mut("parameters").and_then(Node::entries_mut).into_iter().flatten() {
        if !matches!(entry.node.value, Value::Map(_) | Value::Null) {
            entry.node = entry.node.clone().under("value", entry.place);
        }
    }
}

impl Assignment {
    /// The path of keys that it sets, if the set-up has such a parameter or could have such a section.
    fn path<'a>(&'a self, setup: &Node) -> Option<Vec<&'a str>> {
        let defines = |section: &str| setup.get(section).and_then(|node| node.get(&self.key)).is_some();
        let path: Vec<&str> = self.key.split('.').collect();
        match path[..] {
            _ if defines("parameters") => Some(vec!["parameters", &self.key, "value"]),
            _ if defines("functions") => Some(vec!["functions", &self.key]),
            ["sweep", _, ..] => Some(self.key.splitn(2, '.').collect()),
            ["parameters", name] => Some(vec!["parameters", name, "value"]),
            [section, ..] => SETUP_KEYS.contains(&section).then_some(path),
            [] => None,
        }
    }

    /// Whether it addresses something in this set-up. A bare `time.steps` does not make a steady run transient.
    pub fn fits(&self, setup: &Node) -> bool {
        self.path(setup).is_some_and(|path| {
            path.len() == 1 || ["scheme", "sweep"].contains(&path[0]) || setup.get(path[0]).is_some()
        })
    }

    pub fn apply(&self, setup: &mut Node) {
        if let Some(path) = self.path(setup).filter(|_| self.fits(setup)) {
            assign(setup, &path, 0, self);
        }
    }

    /// The value as it appears in a run's name.
    pub fn label(&self) -> String {
        fn label(node: &Node) -> String {
            match &node.value {
                Value::List(items) => items.iter().map(label).collect::<Vec<_>>().join("x"),
                Value::Map(entries) => entries
                    .iter()
                    .map(|entry| format!("{}:{}", entry.key, label(&entry.node)))
                    .collect::<Vec<_>>()
                    .join("+"),
                _ => node.shortest().unwrap_or_else(|| "null".to_owned()),
            }
        }
        label(&self.node)
    }
}

/// Follows the path through what exists, where a number picks from a list, and merges the rest in.
fn assign(node: &mut Node, path: &[&str], depth: usize, assignment: &Assignment) {
    let index = path[depth].parse::<usize>().ok().and_then(|position| position.checked_sub(1));
    let is_last = depth + 1 == path.len();
    match (&mut node.value, index) {
        (Value::List(items), Some(index)) if index < items.len() => {
            if is_last {
                items[index] = assignment.node.clone()
            } else {
                assign(&mut items[index], path, depth + 1, assignment)
            }
        }
        _ => match node.get_mut(path[depth]).filter(|_| !is_last) {
            Some(child) => assign(child, path, depth + 1, assignment),
            None => {
                let overlay = path[depth..]
                    .iter()
                    .rev()
                    .fold(assignment.node.clone(), |inner, key| inner.under(key, assignment.place));
                merge(node, &overlay, &path[..depth]);
            }
        },
    }
}

fn sweep_values(entry: &Entry, scope: impl FnOnce() -> Checked<Scope>) -> Checked<Vec<Assignment>> {
    let mut nodes: Vec<Node> = if let Value::Map(_) = entry.node.value {
        let Span { from, to, count } = entry.node.read(&entry.key, &scope()?)?;
        entry.place.require(
            (2..=RUNS).contains(&count),
            "the sweep's `count` is out of range",
            format!("the limits are 2 and {RUNS}"),
        )?;
        // Rounding keeps run names like 0.30000000000000004 away.
        let at =
            |index: usize| rounded(from + (to - from) * index as f64 / (count - 1) as f64, 13).parse().unwrap_or(from);
        (0..count)
            .map(at)
            .map(|value| Node { place: entry.node.place, value: Value::Number(value, exact(value)) })
            .collect()
    } else {
        entry.node.items().to_vec()
    };
    entry.place.require(
        !nodes.is_empty() && !entry.node.is_null(),
        format!("the sweep over `{}` has no values", entry.key),
        "list them, like [1, 2, 4]",
    )?;
    // Among the values of a term, null stands for the run without it.
    for null in nodes.iter_mut().filter(|node| node.is_null() && entry.key.starts_with("scheme.terms.")) {
        null.value = Value::Removed;
    }
    let values: Vec<Assignment> =
        nodes.into_iter().map(|node| Assignment { key: entry.key.clone(), place: entry.place, node }).collect();
    let mut seen = HashSet::new();
    match values.iter().find(|value| !seen.insert(value.label())) {
        Some(twice) => Err(twice
            .node
            .place
            .fault(format!("the sweep has {} twice", twice.label()), "remove one; write decimals with a point")),
        None => Ok(values),
    }
}

/// `base` holds the set-up keys of the manifest. `scope` evaluates the ends of a span.
pub fn variants(
    base: &Node,
    listed: Option<&Node>,
    control: Option<&Control>,
    overrides: &[Assignment],
    scope: &dyn Fn(&Node) -> Checked<Scope>,
) -> Checked<Vec<Variant>> {
    let default = [Entry { key: "default".to_owned(), place: base.place, node: Node::map(base.place, Vec::new()) }];
    let entries = listed.map_or(Ok(&default[..]), |node| node.named("variants"))?;
    listed.map_or(base.place, |node| node.place).require(
        !entries.is_empty(),
        "`variants` is empty",
        "name one, or remove the key",
    )?;
    let (mut variants, mut runs, mut idle_sweeps, mut swept) = (Vec::new(), 0usize, Vec::new(), HashSet::new());
    for Entry { key: name, place, node } in entries {
        let is_plain = !name.trim().is_empty() && !name.contains(char::is_control);
        place.require(is_plain, "a variant's name is empty or has a control character", "give it a plain name")?;
        let mut setup = base.clone();
        node.named(name)?;
        node.check_keys(&SETUP_KEYS)?;
        let mut overlay = node.clone();
        lengthen_parameters(&mut overlay);
        merge(&mut setup, &overlay, &[]);
        if let Some(control) = control {
            control.lay_over(name, &mut setup);
        }
        overrides.iter().for_each(|assignment| assignment.apply(&mut setup));
        let axes = setup.remove("sweep");
        let mut sweep = Vec::new();
        let swept_keys = axes.as_ref().map_or(Ok(&[][..]), |node| node.named("sweep"))?;
        // No run reads a swept parameter's own value, so it must not be taken for idle here.
        let scope_of_ends = || {
            let scope = scope(&setup)?;
            for swept in swept_keys.iter().filter(|swept| scope.definition(&swept.key).is_some()) {
                scope.consult(&swept.key, false)?;
            }
            Ok(scope)
        };
        for entry in swept_keys {
            let fixed =
                overrides.iter().rfind(|assignment| assignment.key.trim_start_matches("parameters.") == entry.key);
            let values = fixed.map_or_else(
                || sweep_values(entry, scope_of_ends),
                |fixed| Ok(vec![Assignment { key: entry.key.clone(), ..fixed.clone() }]),
            )?;
            if values[0].fits(&setup) {
                swept.insert(entry.place);
            } else {
                let parameters =
                    setup.get("parameters").map_or(&[][..], Node::entries).iter().map(|entry| entry.key.as_str());
                let remedy = format!(
                    "name a parameter, or a dotted path like `time.steps`: {}",
                    suggest(&entry.key, parameters)
                );
                idle_sweeps.push(
                    entry
                        .place
                        .fault(format!("the sweep sets `{}`, which this set-up does not have", entry.key), remedy),
                );
            }
            sweep.push(values);
        }
        runs = runs.saturating_add(sweep.iter().fold(1, |count: usize, values| count.saturating_mul(values.len())));
        let place = axes.map_or(*place, |node| node.place);
        place.require(runs <= RUNS, format!("the sweep passes the limit of {RUNS} runs"), "sweep over fewer values")?;
        variants.push(Variant { name: name.clone(), setup, sweep });
    }
    idle_sweeps
        .into_iter()
        .find(|fault| fault.place.is_some_and(|place| !swept.contains(&place)))
        .map_or(Ok(variants), Err)
}

impl Variant {
    pub fn fits(&self, assignment: &Assignment) -> bool {
        assignment.fits(&self.setup)
    }

    /// Each run's swept values and set-up. The key written last varies fastest.
    pub fn runs(&self) -> impl Iterator<Item = (Vec<(String, String)>, Node)> {
        let count: usize = self.sweep.iter().map(Vec::len).product();
        (0..count).map(move |index| {
            let (mut setup, mut stride) = (self.setup.clone(), count);
            let mut choose = |values: &Vec<Assignment>| {
                stride /= values.len();
                let chosen = &values[index / stride % values.len()];
                chosen.apply(&mut setup);
                (chosen.key.clone(), chosen.label())
            };
            (self.sweep.iter().map(&mut choose).collect(), setup)
        })
    }
}
