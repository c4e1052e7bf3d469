//! Writes what a run solves as the keys of a manifest, ready to copy and change.

use std::fmt::Write;

use super::form::FormText;
use super::site::Names;
use super::upwind::is_a_term;
use crate::engine::classic::descriptions;
use crate::engine::classic::transport::{self, TransportScheme};
use crate::engine::form::{Spaces, Support};
use crate::engine::plane::element::GAUSS;
use crate::engine::solve::{Equations, Stepping};
use crate::expression::{CELL_WORDS, Tree};
use crate::manifest::scope::Scope;
use crate::manifest::words::{Text, Words};
use crate::manifest::yaml::Formula;
use crate::wording::exact;

/// A boundary entry, as `equations` would have it.
pub struct BoundaryLine {
    at: Vec<String>,
    filter: Option<Formula>,
    pub values: Vec<(String, Text)>,
    /// The unknown whose earlier values it takes back.
    pub frees: Option<String>,
    pub term: Option<Text>,
}

impl BoundaryLine {
    pub fn new(at: Option<&Names>, filter: Option<&Formula>) -> Self {
        let at = at.iter().flat_map(|names| names.iter().map(|name| name.value.clone())).collect();
        Self { at, filter: filter.cloned(), values: Vec::new(), frees: None, term: None }
    }

    pub fn on_all() -> Self {
        Self { at: vec!["all".to_owned()], ..Self::new(None, None) }
    }

    pub fn everywhere(term: Text) -> Self {
        Self { term: Some(term), ..Self::on_all() }
    }

    /// For a sketch's legend.
    pub fn label(&self, words: &Words, scope: &Scope) -> String {
        let values = self.values.iter().map(|(name, text)| format!("{name} = {}", spelt(text, words, scope)));
        values.chain(self.term.as_ref().map(|_| "a term".to_owned())).collect::<Vec<_>>().join(", ")
    }
}

/// A text as it must be written where every word of the form is a `let`.
///
/// A parameter or function that such a word would hide, or that only a scheme file has, is written out.
fn spelt(text: &Text, words: &Words, scope: &Scope) -> String {
    match text {
        Text::List(parts, _) => {
            format!("[{}]", parts.iter().map(|part| spelt(part, words, scope)).collect::<Vec<_>>().join(", "))
        }
        Text::BuiltIn(text) => replace_names(text, |name| {
            words.of_problem.get(name).filter(|_| name.starts_with('#')).map(|data| enclosed(spelt(data, words, scope)))
        }),
        Text::Written(formula) | Text::Data(formula) => {
            let own = scope.of_place(formula.place);
            let is_let = |name: &str| matches!(text, Text::Written(_)) && words.lets.contains_key(name);
            let is_lone =
                own.definition(formula.trim()).is_some() && Tree::parse(formula).is_ok_and(|tree| tree.0.len() > 1);
            let source = if is_lone {
                format!("`{}`", formula.trim())
            } else {
                formula.split_whitespace().collect::<Vec<_>>().join(" ")
            };
            replace_names(&source, |name| {
                let definition = own.definition(name).filter(|_| !is_let(name))?;
                let is_word = words.of_problem.contains_key(name)
                    || words.lets.contains_key(name)
                    || words.vectors.contains_key(name)
                    || words.fields.iter().any(|field| field == name)
                    || name == "dt"
                    || CELL_WORDS.contains(&name);
                if !is_word && std::ptr::eq(own, scope) {
                    return None;
                }
                let value = if definition.is_parameter { own.parameter(name).ok().map(exact) } else { None };
                Some(enclosed(value.unwrap_or_else(|| spelt(&Text::Data(definition.formula.clone()), words, scope))))
            })
        }
    }
}

fn enclosed(text: String) -> String {
    let is_whole = text.chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
        || (text.starts_with('[') && text.find(']') == Some(text.len() - 1));
    if is_whole { text } else { format!("({text})") }
}

pub fn replace_names(text: &str, replacement: impl Fn(&str) -> Option<String>) -> String {
    /// Functions that are written out inside one another could otherwise grow without bound.
    const LONGEST: usize = 20_000;
    let mut result = String::new();
    let mut copied = 0;
    for (at, name) in Tree::parse(text).iter().flat_map(Tree::placed_names) {
        if let Some(new) = replacement(name).filter(|new| result.len() + new.len() < LONGEST) {
            result += &text[copied..at];
            result += &new;
            copied = at + name.len() + if text[at..].starts_with('`') { 2 } else { 0 };
        }
    }
    result + &text[copied..]
}

/// As a YAML value, quoted where it has to be.
fn value(text: &str, in_braces: bool) -> String {
    let starts_safely =
        text.starts_with(|c: char| c.is_alphanumeric() || c == '(' || c == '-') && !text.starts_with("- ");
    let is_plain =
        starts_safely && !text.contains(['#', ':', '"']) && !(in_braces && text.contains([',', '[', ']', '{', '}']));
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}

/// The `problem` key of a manifest that solves this form. `initial` is for each unknown.
pub fn equations(
    form: &FormText,
    spaces: &Spaces,
    initial: &[Option<Text>],
    boundary: &[BoundaryLine],
    scope: &Scope,
) -> String {
    let words = &form.words;
    let spelt = |text: &Text| spelt(text, words, scope);
    let mut yaml = "problem:\n  equations:\n    unknowns:\n".to_owned();
    for ((unknown, _), initial) in form.unknowns.iter().zip(initial) {
        let mut keys = vec![format!("order: {}", spaces.of_field[unknown.fields.start].order)];
        if words.vectors.contains_key(&unknown.name) {
            keys.push(format!("components: [{}]", words.fields[unknown.fields.clone()].join(", ")));
        }
        keys.extend(initial.as_ref().map(|text| format!("initial: {}", value(&spelt(text), true))));
        let _ = writeln!(yaml, "      {}: {{ {} }}", unknown.name, keys.join(", "));
    }

    let terms: Vec<(&str, String)> = form
        .terms
        .iter()
        .filter(|term| term.support == Support::AllCells)
        .map(|term| (term.name.as_str(), spelt(&term.text)))
        .collect();
    let on_boundary: Vec<Option<String>> = boundary.iter().map(|line| line.term.as_ref().map(spelt)).collect();
    let named = words.of_problem.iter().filter(|(name, _)| !name.starts_with('#'));
    let lets: Vec<(&str, String)> = named
        .chain(words.lets.iter().map(|(name, own)| (name, &own.text)))
        .map(|(name, text)| (name.as_str(), spelt(text)))
        .collect();
    let lets = in_use(lets, terms.iter().map(|(_, text)| text).chain(on_boundary.iter().flatten()));
    for (heading, lines) in [("let", lets), ("terms", terms)].iter().filter(|(_, lines)| !lines.is_empty()) {
        let _ = writeln!(yaml, "    {heading}:");
        for (name, text) in lines {
            let _ = writeln!(yaml, "      {}: {}", value(name, false), value(text, false));
        }
    }

    if !boundary.is_empty() {
        yaml += "    boundary:\n";
    }
    for (index, (line, term)) in boundary.iter().zip(on_boundary).enumerate() {
        let mut keys = Vec::new();
        match &line.at.iter().map(|name| value(name, true)).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => keys.push(format!("at: {only}")),
            names => keys.push(format!("at: [{}]", names.join(", "))),
        }
        keys.extend(line.filter.clone().map(|filter| format!("where: {}", value(&spelt(&Text::Data(filter)), true))));
        keys.extend(line.values.iter().map(|(name, text)| format!("{name}: {}", value(&spelt(text), true))));
        let follows_a_value = boundary[..index].iter().any(|earlier| !earlier.values.is_empty());
        keys.extend(line.frees.as_ref().filter(|_| follows_a_value).map(|name| format!("free: {name}")));
        keys.extend(term.map(|term| format!("term: {}", value(&term, true))));
        let _ = writeln!(yaml, "      - {{ {} }}", keys.join(", "));
    }
    yaml
}

/// The `let`s that these texts need, in their own order. Any other would be refused as unused.
fn in_use<'a, 't>(lets: Vec<(&'a str, String)>, texts: impl Iterator<Item = &'t String>) -> Vec<(&'a str, String)> {
    let mut is_used = vec![false; lets.len()];
    let mut unread: Vec<&str> = texts.map(String::as_str).collect();
    while let Some(text) = unread.pop() {
        for name in Tree::parse(text).iter().flat_map(Tree::names) {
            if let Some(index) = lets.iter().position(|(own, _)| *own == name)
                && !std::mem::replace(&mut is_used[index], true)
            {
                unread.push(&lets[index].1);
            }
        }
    }
    lets.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(line, _)| line.clone()).collect()
}

pub fn commented(text: &str) -> String {
    text.lines().map(|line| format!("# {line}").trim_end().to_owned() + "\n").collect()
}

pub fn written(equations: &Equations, problem: String, is_transient: bool) -> String {
    let mut keys = vec![format!("quadrature: {}", equations.form.degree)];
    match equations.stepping {
        _ if !is_transient => {}
        Stepping::Bdf2 => keys.push("stepping: bdf2".to_owned()),
        Stepping::OneStep { gamma } => keys.push(format!("stepping: implicit, gamma: {}", exact(gamma))),
    }
    if !equations.is_linear() {
        keys.push(format!("tolerance: {}", exact(equations.tolerance)));
    }
    let remark = if equations.loads.is_empty() { "" } else { "# The nodal forces act besides.\n" };
    format!("{problem}scheme: {{ {} }}\n{remark}", keys.join(", "))
}

/// The form, and in comments whatever the papers' own path does otherwise.
pub fn classic_transport(scheme: &TransportScheme, problem: String, is_transient: bool) -> String {
    let space = &scheme.space;
    let mut differences = Vec::new();
    if !is_a_term(space.weighting) {
        differences.push(descriptions::upwind_matrix(space));
    }
    if space.one_point_advection {
        differences.push("The advection term, with its weight, is integrated at the cell's centre alone.".to_owned());
    }
    if space.mass_abscissa != GAUSS {
        differences.push(format!(
            "The rate and the source are integrated at the abscissae ±{}: 1 lumps the mass.",
            crate::wording::brief(space.mass_abscissa)
        ));
    }
    let mut keys = "quadrature: 2".to_owned();
    if is_transient {
        keys += &format!(", stepping: implicit, gamma: {}", exact(scheme.gamma));
        let is_one_step_rule = matches!(scheme.stepping, transport::Stepping::Implicit) && !scheme.start_at_rest;
        differences.push(descriptions::predictor_multicorrector(scheme, is_one_step_rule));
    }
    let heading = "The papers' own tuned path solves this. These keys give the same form to the general solver.";
    format!("{}{problem}scheme: {{ {keys} }}\n{}", commented(heading), commented(&differences.join("\n")))
}
