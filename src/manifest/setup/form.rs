//! A weak form while it is being written: its words and its terms, as text. Compiled, it is what the solver takes.

use std::sync::Arc;

use super::scheme::{LinearSolver, SchemeSpec, SteppingKind};
use crate::engine::element::HIGHEST_DEGREE;
use crate::engine::form::{Form, Spaces, Support, Term};
use crate::engine::function::Function;
use crate::engine::models::forms::Line;
use crate::engine::solve::{Equations, LinearChoice, Stepping, Unknown};
use crate::expression::{CELL_WORDS, Id, Role, Symbol};
use crate::limits::TERMS;
use crate::manifest::language::{Context, Reader};
use crate::manifest::scope::Scope;
use crate::manifest::words::{Let, Text, Words};
use crate::manifest::yaml::{Checked, Entry, Node, Place};

pub struct TermText {
    pub name: String,
    pub text: Text,
    pub support: Support,
}

pub struct FormText {
    pub words: Words,
    /// Each with the place that declares it.
    pub unknowns: Vec<(Unknown, Place)>,
    pub terms: Vec<TermText>,
    /// The manufactured solution of each field. Empty without one.
    pub exact: Vec<Function>,
}

/// The entries of a map of expressions, less those that `null` has removed.
fn entries<'n>(node: Option<&'n Node>, key: &str) -> Checked<impl Iterator<Item = &'n Entry>> {
    let all = node.and_then(|node| node.get(key)).map_or(Ok(&[][..]), |map| map.named(key))?;
    if let Some(extra) = all.get(TERMS) {
        return Err(extra.place.fault(format!("`{key}` passes the limit of {TERMS} entries"), "use fewer"));
    }
    Ok(all.iter().filter(|entry| !entry.node.is_null()))
}

impl FormText {
    pub fn new(words: Words, unknowns: Vec<(Unknown, Place)>) -> Self {
        Self { words, unknowns, terms: Vec::new(), exact: Vec::new() }
    }

    /// A name that is taken gets a number.
    pub fn add_term(&mut self, name: &str, text: Text, support: Support) {
        let is_free = |name: &String| self.terms.iter().all(|term| term.name != *name);
        let name = [name.to_owned()].into_iter().chain((2..).map(|count| format!("{name}-{count}"))).find(is_free);
        self.terms.push(TermText { name: name.unwrap_or_default(), text, support });
    }

    pub fn add_built_in(&mut self, terms: &[Line], fill: impl Fn(&str) -> String) {
        for (name, text) in terms {
            self.add_term(name, Text::BuiltIn(fill(text)), Support::AllCells);
        }
    }

    /// Adds the `let` and `terms` of a section. A `let` may take the place of one that a built-in scheme has.
    pub fn add_written(&mut self, section: Option<&Node>, scope: &Scope) -> Checked {
        for Entry { key: name, place, node } in entries(section, "let")? {
            let Words { fields, vectors, of_problem, .. } = &self.words;
            let is_taken = scope.is_reserved(name)
                || ["z", "dt"].contains(&name.as_str())
                || CELL_WORDS.contains(&name.as_str())
                || fields.contains(name)
                || vectors.contains_key(name)
                || of_problem.contains_key(name);
            place.require(
                !is_taken,
                format!("`{name}` is already a field or a word of the terms"),
                "choose another name",
            )?;
            let formula = node.formula(name, scope)?;
            scope.offer(formula.place, name);
            let is_foreign = !std::ptr::eq(scope.of_place(*place), scope);
            self.words.lets.insert(name.clone(), Let { text: Text::Written(formula), is_foreign });
        }
        for Entry { key: name, node, .. } in entries(section, "terms")? {
            self.add_term(name, Text::Written(node.formula(name, scope)?), Support::AllCells);
        }
        Ok(())
    }

    pub fn reader<'a>(&'a self, scope: &'a Scope) -> Reader<'a> {
        let context = Context {
            dimension: self.words.setting.dimension,
            words: Some(&self.words),
            is_term: true,
            ..Context::default()
        };
        Reader::new(scope, context)
    }

    /// Equations without data: the caller adds the initial and the given values.
    pub fn compile(&self, spaces: Spaces, scheme: &SchemeSpec, usual: Stepping, scope: &Scope) -> Checked<Equations> {
        let mut reader = self.reader(scope);
        let mut terms = Vec::new();
        for term in &self.terms {
            terms.push(Term {
                name: term.name.clone(),
                integrand: integrand(term, &mut reader, &self.words)?,
                support: term.support.clone(),
            });
        }
        let velocity = Text::built_in("velocity");
        let has_velocity = self.words.vectors.contains_key("velocity")
            || self.words.of_problem.contains_key("velocity")
            || self.words.lets.contains_key("velocity");
        let advection = if has_velocity { reader.text(&velocity).ok() } else { None };
        let advection = advection
            .filter(|own| own.shape == [self.words.setting.dimension] && !own.is_tested)
            .map(|own| own.entries);

        let highest =
            spaces.of_field[..self.words.setting.tested_fields].iter().map(|space| space.order).max().unwrap_or(0);
        let degree = scope.bounded(&scheme.quadrature, 1..=HIGHEST_DEGREE)?.unwrap_or(2 * highest + 1);
        let form =
            Form { graph: reader.graph, spaces, unknown_fields: self.words.setting.tested_fields, terms, degree };
        self.check_unknowns(&form)?;
        let is_transient = self.words.setting.is_transient;
        Ok(Equations {
            form: Arc::new(form),
            unknowns: self.unknowns.iter().map(|(unknown, _)| unknown.clone()).collect(),
            initial: Vec::new(),
            given: Vec::new(),
            loads: Vec::new(),
            restrictions: Default::default(),
            advection,
            manufactured: self.exact.clone(),
            flow: None,
            linear_solver: scheme.linear_choice(scope)?,
            stepping: if is_transient { scheme.written_stepping(usual, scope)? } else { usual },
            tolerance: scope.bounded(&scheme.tolerance, 1e-13..=1e-2)?.unwrap_or(if is_transient {
                1e-8
            } else {
                1e-10
            }),
        })
    }

    fn check_unknowns(&self, form: &Form) -> Checked {
        let symbols = form.graph.symbols(&form.integrands());
        for (unknown, place) in &self.unknowns {
            for field in unknown.fields.clone() {
                let name = &self.words.fields[field];
                let is_tested = symbols.iter().any(|symbol| symbol.field() == Some((Role::Test, field)));
                let remedy = format!("add a term with `test({})`, or remove the unknown", unknown.name);
                place.require(is_tested, format!("no equation tests `{name}`"), remedy)?;
                let is_read = symbols
                    .iter()
                    .any(|symbol| symbol.is_unknown() && symbol.field().is_some_and(|(_, own)| own == field));
                place.require(
                    is_read,
                    format!("no term depends on `{name}`, so nothing decides it"),
                    "use it in a term, or remove it",
                )?;
            }
        }
        Ok(())
    }
}

fn integrand<'a>(term: &'a TermText, reader: &mut Reader<'a>, words: &Words) -> Checked<Id> {
    let value = reader.text(&term.text)?;
    let Some(place) = term.text.place() else { return Ok(value.entries[0]) };
    let name = &term.name;
    let remedy = "contract it with `dot` or `inner`, as in `dot(a, test(velocity))`";
    place.require(
        value.rank() == 0,
        format!("the term `{name}` is {}, and must be a number", value.described()),
        remedy,
    )?;
    let remedy = format!("multiply it by one, such as `test({})`", words.fields[0]);
    place.require(
        value.is_tested || value.is_zero(&reader.graph),
        format!("the term `{name}` has no test function"),
        remedy,
    )?;
    let symbols = reader.graph.symbols(&value.entries);
    let has_normal = symbols.iter().any(|symbol| matches!(symbol, Symbol::Normal(_)));
    let remedy = "make it the `term` of a boundary entry, in `problem: equations`";
    place.require(
        !has_normal || term.support != Support::AllCells,
        format!("the term `{name}` is over the cells, which have no `normal`"),
        remedy,
    )?;
    let is_timely = words.setting.is_transient || !symbols.contains(&Symbol::Time);
    place.require(
        is_timely,
        format!("the term `{name}` depends on t in a steady run"),
        "add `time:`, or take t out",
    )?;
    Ok(value.entries[0])
}

impl SchemeSpec {
    fn linear_choice(&self, scope: &Scope) -> Checked<LinearChoice> {
        let Some(given) = scope.take(&self.linear_solver) else { return Ok(LinearChoice::Automatic) };
        match given.value {
            LinearSolver::Direct => Ok(LinearChoice::Direct),
            LinearSolver::Iterative if self.limiter.is_none() => Ok(LinearChoice::Iterative),
            _ => Err(given.fault("this method has no such linear solver", "remove it, or choose `direct`")),
        }
    }

    fn written_stepping(&self, usual: Stepping, scope: &Scope) -> Checked<Stepping> {
        let one_step = || Ok(Stepping::OneStep { gamma: scope.bounded(&self.gamma, 0.0..=1.0)?.unwrap_or(0.5) });
        match scope.take(&self.stepping) {
            None if self.gamma.is_some() => one_step(),
            None => Ok(usual),
            Some(given) => match given.value {
                SteppingKind::Bdf2 => Ok(Stepping::Bdf2),
                SteppingKind::Implicit => one_step(),
                _ => Err(given.fault(
                    "this stepping exists only on the papers' own path, for first-order elements and their own terms",
                    "choose `implicit`, with `gamma: 0` for an explicit step, or `bdf2`",
                )),
            },
        }
    }
}
