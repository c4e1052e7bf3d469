//! Writes the scaffold by which a benchmark judges another solver.
//!
//! Beside a benchmark, `_for-solver/` has a manifest that poses it for a solver of second order, and that our own engine
//! passes. The scaffold is that manifest with `data` in place of its scheme.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};

use super::borrowed::parts;
use super::expand::merge;
use super::query::Rows;
use super::setup::meaning;
use super::workspace::Source;
use super::yaml::{Entry, Node, Notation, Value};
use super::{Experiment, Run, load};
use crate::error::{Error, Result};
use crate::import::Files;
use crate::limits::YAML_BYTES;
use crate::wording::rounded;

/// What the manifest calls the solver.
pub const SOLVER: &str = "mine";
const FOLDER: &str = "_for-solver";
/// What a scaffold keeps of a set-up, in its order there.
const SECTIONS: [&str; 9] =
    ["parameters", "sweep", "refine", "functions", "mesh", "problem", "time", "record", "measures"];

/// What the checks on a run read.
#[derive(Default)]
struct Needs {
    measures: IndexSet<String>,
    fields: IndexSet<String>,
    columns: IndexSet<String>,
    /// Whether fields are read before the end.
    is_series: bool,
}

impl Needs {
    fn add(&mut self, name: &str, run: &Run) {
        let Some(measure) = run.measures.iter().find(|measure| measure.name == name) else { return };
        if !self.measures.insert(name.to_owned()) {
            return;
        }
        let operands = measure.operands();
        let is_read = |name: &String| operands.contains(&name.as_str());
        match (measure.query().map(|query| &query.rows), run.job.simulation()) {
            (Some(Rows::Table { .. }), _) => self.columns.extend(run.job.outputs().columns.into_iter().filter(is_read)),
            (Some(Rows::Field { time, .. }), Some(simulation)) => {
                self.fields.extend(simulation.watch.fields.iter().filter(|name| is_read(name)).cloned());
                self.is_series |= time.is_some();
            }
            _ => {}
        }
        for operand in &operands {
            self.add(operand, run);
        }
    }

    /// The `data` section for a solver of this run.
    fn data(&self, run: &Run) -> String {
        let same = |names: Vec<&str>| names.iter().map(|name| format!("{name}: {name}")).collect::<Vec<_>>().join(", ");
        let recorded = self.columns.iter().map(String::as_str).filter(|name| *name != "t");
        let columns = same(["t"].into_iter().chain(recorded).collect());
        let mut text = format!("data:\n  solver: {SOLVER}\n");
        let Some(simulation) = run.job.simulation().filter(|_| !self.fields.is_empty()) else {
            return text + &format!("  file: history.csv\n  columns: {{ {columns} }}\n");
        };
        let _ = writeln!(text, "  file: result.{}", if self.is_series { "pvd" } else { "vtu" });
        let _ = writeln!(text, "  fields: {{ {} }}", same(self.fields.iter().map(String::as_str).collect()));
        if !self.columns.is_empty() {
            let _ = writeln!(text, "  history: {{ file: history.csv, columns: {{ {columns} }} }}");
        }
        let mesh = &simulation.space().mesh;
        let [low, high] = mesh.bounds().map(|corner| {
            corner.iter().take(mesh.dimension()).map(|&own| rounded(own, 7)).collect::<Vec<_>>().join(", ")
        });
        text + &format!("  domain: [[{low}], [{high}]]\n")
    }
}

fn retain(setup: &mut Node, section: &str, is_kept: impl Fn(&mut Entry) -> bool) {
    if let Some(entries) = setup.get_mut(section).and_then(Node::entries_mut) {
        entries.retain_mut(is_kept);
    }
}

/// Removes the parameters and functions that nothing else in the set-up names.
fn drop_unused_definitions(setup: &mut Node) {
    fn mentions(node: &Node, name: &str) -> bool {
        let has_word = |text: &str, also: &str| {
            text.split(|letter: char| !letter.is_alphanumeric() && !also.contains(letter)).any(|word| word == name)
        };
        match &node.value {
            Value::Text(text) => has_word(text, "_") || has_word(text, "_-"),
            Value::List(items) => items.iter().any(|item| mentions(item, name)),
            _ => node.entries().iter().any(|entry| mentions(&entry.node, name)),
        }
    }
    let count = |setup: &Node| setup.entries().iter().map(|section| section.node.entries().len()).sum::<usize>();
    let before = setup.clone();
    for section in ["parameters", "functions"] {
        retain(setup, section, |definition| mentions(&before, &definition.key));
    }
    if count(setup) < count(&before) {
        drop_unused_definitions(setup);
    }
}

/// The text of each section of one variant. `case` is its number, where there are several.
fn sections(experiment: &Experiment, root: &Node, first: &Run, case: Option<usize>) -> IndexMap<&'static str, String> {
    let variant = parts(&first.name).0;
    let mut needs = Needs::default();
    for check in &experiment.checks {
        if check.runs.iter().any(|&run| parts(&experiment.runs[run].name).0 == variant) {
            needs.add(&check.measure, first);
        }
    }
    let mut whole = root.clone();
    if let Some(changes) = root.get("variants").and_then(|variants| variants.get(variant)) {
        merge(&mut whole, changes, &[]);
    }
    let mut setup = whole.filtered(|key| SECTIONS.contains(&key));
    retain(&mut setup, "record", |column| needs.columns.contains(&column.key));
    retain(&mut setup, "measures", |measure| {
        // Whether a solver's last fields have settled, and how far they may drift, is for that solver to know.
        measure.node = measure.node.filtered(|key| key != "settled" && key != "drift");
        needs.measures.contains(&measure.key)
    });
    retain(&mut setup, "parameters", |parameter| {
        parameter.node = parameter.node.get("value").unwrap_or(&parameter.node).clone();
        true
    });
    drop_unused_definitions(&mut setup);
    if let Some(case) = case {
        let number = Node { place: root.place, value: Value::Number(case as f64, case.to_string()) };
        merge(&mut setup, &number.under("case", root.place).under("parameters", root.place), &[]);
    }
    let written = |key: &'static str| {
        let is_filled = |node: &Node| node.scalar().is_some() || node.entries().iter().any(|own| !own.node.is_null());
        let entry = setup.entries().iter().find(|entry| entry.key == key && is_filled(&entry.node));
        (key, entry.map(|entry| meaning(key, &setup) + &Notation::Yaml.section(entry, 0)).unwrap_or_default())
    };
    [("data", needs.data(first))].into_iter().chain(SECTIONS.map(written)).collect()
}

/// The sections that all variants share, and then what each has of its own.
fn body(experiment: &Experiment, root: &Node) -> String {
    let mut firsts: IndexMap<&str, &Run> = IndexMap::new();
    for run in &experiment.runs {
        firsts.entry(parts(&run.name).0).or_insert(run);
    }
    let has_several = firsts.len() > 1;
    let of_variant = |(case, run): (usize, &&Run)| sections(experiment, root, run, has_several.then_some(case));
    let variants: Vec<_> = (1..).zip(firsts.values()).map(of_variant).collect();
    let is_shared = |key: &str| variants.iter().all(|own| own[key] == variants[0][key]);
    let shared = variants[0].iter().filter(|(key, text)| is_shared(key) && !text.is_empty());
    let mut text = shared.map(|(_, text)| text.as_str()).collect::<Vec<_>>().join("\n");
    if has_several {
        text += "\n# The parameter `case` tells the solver which of these problems it is.\nvariants:\n";
        for (name, own) in firsts.keys().zip(&variants) {
            let _ = writeln!(text, "  {name}:");
            let lines = own.iter().filter(|(key, _)| !is_shared(key)).flat_map(|(_, text)| text.lines());
            text.extend(lines.map(|line| format!("    {line}\n")));
        }
    }
    text
}

/// Each file's path in the new workspace, and its contents.
pub fn scaffold(files: &Files, benchmark: &Source) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let file_name = benchmark.path.file_name().unwrap_or_default();
    let source = Source::of(benchmark.path.with_file_name(FOLDER).join(file_name));
    if !files.is_file(&source.path) {
        let message = format!(
            "`{}` cannot judge another solver: its checks are on particular schemes, and may pass a wrong solver or fail a right one",
            benchmark.name
        );
        return Err(Error::new(message).remedy(
            "choose one of the `benchmarks`, or copy it without --for-solver and give it a variant with `data`",
        ));
    }
    let (experiment, root) = (load(files, &source, &[])?.experiment, load::written(files, &source)?);
    let head = root.filtered(|key| ["description", "golden"].contains(&key));
    let checks: IndexSet<&str> = experiment.checks.iter().map(|check| check.name.as_str()).collect();
    let promise = match experiment.runs[0].job.simulation().map_or(1, |own| own.space().order) {
        1 => "A sound solver of second order passes on the mesh and steps below.".to_owned(),
        degree => format!(
            "Elements of degree {degree} pass on the mesh and steps below.\n# A solver of second order needs at least {degree} times the cells each way."
        ),
    };
    let manifest = format!(
        "# Run it with: reproflow run --solver {SOLVER}='YOUR COMMAND'
# The command reads $REPROFLOW_RUN/parameters.json, solves the problem below, and writes the files of `data` into that folder.
# {promise} Yours may use another mesh of the same domain.
version: 2
title: {title}
{head}# To leave out a check, remove it here with its measure.
checks: [{checks}]

# In `fields` and `columns`, put your solver's own name after each colon, such as U.x.
{body}",
        title = Notation::Yaml.text(&format!("{}, by another solver", experiment.title)),
        head = head.entries().iter().map(|entry| Notation::Yaml.section(entry, 0)).collect::<String>(),
        checks = checks.into_iter().collect::<Vec<_>>().join(", "),
        body = body(&experiment, &root),
    );
    let mut written = vec![(Path::new("experiments").join(file_name), manifest.into_bytes())];
    if let Some(golden) = source.golden_named(files, &source.name)?.filter(|_| root.get("golden").is_none()) {
        written.push((Path::new("golden").join(file_name), files.read(&golden, YAML_BYTES)?.to_vec()));
    }
    Ok(written)
}
