//! One run's parameters and functions, and the record of which keys were read.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::yaml::{Checked, Fault, Formula, Key, Located, Node, Place};
use crate::engine::function::Function;
use crate::engine::solution::Field;
use crate::expression::{Binding, Expression, ExpressionError, is_reserved};
use crate::wording::{clip, exact, quoted, suggest};

pub const SPACE_TIME: [&str; 3] = ["x", "y", "t"];
/// How many definitions may wait on one another.
const CHAIN: usize = 32;

/// Shared by all the runs of an experiment.
#[derive(Default)]
pub struct Usage {
    offered: BTreeMap<Place, String>,
    used: HashSet<Place>,
}

impl Usage {
    /// The keys that were written but that nothing read.
    pub fn idle(&self) -> impl Iterator<Item = (Place, &str)> {
        self.offered.iter().filter(|(place, _)| !self.used.contains(place)).map(|(place, key)| (*place, key.as_str()))
    }
}

struct Definition {
    formula: Formula,
    is_parameter: bool,
}

#[derive(Default)]
pub struct Scope {
    usage: Rc<RefCell<Usage>>,
    definitions: IndexMap<String, Definition>,
    compiled: RefCell<HashMap<String, Expression>>,
    compiling: RefCell<Vec<String>>,
    /// The definitions read since `drain_consulted`.
    consulted: RefCell<BTreeMap<String, String>>,
}

/// The names that an expression may use besides the parameters.
#[derive(Clone, Copy, Default)]
pub struct Variables<'a> {
    /// These hide a parameter of the same name.
    pub first: &'a [&'a str],
    /// These are hidden by one.
    pub last: &'a [&'a str],
}

impl Scope {
    /// `setup` has each parameter in its long form, `{value: ...}`.
    pub fn new(setup: &Node, usage: Rc<RefCell<Usage>>) -> Checked<Self> {
        let mut scope = Self { usage, ..Self::default() };
        for (section, is_parameter) in [("parameters", true), ("functions", false)] {
            for entry in setup.get(section).map_or(Ok(&[][..]), |node| node.named(section))? {
                let name = &entry.key;
                entry.place.require(!is_reserved(name), format!("the name `{name}` is reserved"), "choose another")?;
                entry.place.require(
                    !scope.definitions.contains_key(name),
                    format!("`{name}` is defined twice"),
                    "rename one",
                )?;
                let node = if is_parameter { entry.node.get("value") } else { Some(&entry.node) };
                let node = node.ok_or_else(|| {
                    entry.place.fault(format!("the parameter `{name}` has no value"), "add `value: ...`")
                })?;
                let formula: Formula = node.read(name, &scope)?;
                scope.offer(formula.place, name);
                scope.definitions.insert(name.clone(), Definition { formula, is_parameter });
            }
        }
        scope.definitions.keys().try_for_each(|name| scope.compile_definition(name).map(drop))?;
        scope.drain_consulted();
        Ok(scope)
    }

    pub fn parameters(&self) -> IndexMap<String, f64> {
        let compiled = self.compiled.borrow();
        let parameters = self.definitions.iter().filter(|(_, definition)| definition.is_parameter);
        parameters.filter_map(|(name, _)| Some((name.clone(), compiled.get(name)?.constant()?))).collect()
    }

    pub fn offer(&self, place: Place, key: &str) {
        self.usage.borrow_mut().offered.entry(place).or_insert_with(|| key.to_owned());
    }

    /// Reads an optional key, and records that it was of use.
    pub fn take<'k, T>(&self, key: &'k Key<T>) -> Option<&'k Located<T>> {
        self.usage.borrow_mut().used.extend(key.as_ref().map(|located| located.place));
        key.as_ref()
    }

    pub fn value<T: Clone>(&self, key: &Key<T>) -> Option<T> {
        self.take(key).map(|located| located.value.clone())
    }

    /// A number that must lie in `range`.
    pub fn bounded<T: Copy + PartialOrd + std::fmt::Display>(
        &self,
        key: &Key<T>,
        range: std::ops::RangeInclusive<T>,
    ) -> Checked<Option<T>> {
        self.take(key).map(|given| given.within(range)).transpose()
    }

    pub fn positive(&self, key: &Key<f64>) -> Checked<Option<f64>> {
        self.take(key).map(Located::positive).transpose()
    }

    /// Text that changes whenever a definition read since the last call does.
    pub fn drain_consulted(&self) -> String {
        self.consulted.take().iter().map(|(name, value)| format!("{name:?}={value};")).collect()
    }

    fn compile_definition(&self, name: &str) -> Checked<Expression> {
        if let Some(known) = self.compiled.borrow().get(name) {
            return Ok(known.clone());
        }
        let Definition { formula, is_parameter } = &self.definitions[name];
        let waiting = self.compiling.borrow().clone();
        if waiting.iter().any(|other| other == name) || waiting.len() > CHAIN {
            return Err(formula.fault(
                format!("these are defined in a circle, or too long a chain: {}", quoted(&waiting)),
                "give one a plain value",
            ));
        }
        self.compiling.borrow_mut().push(name.to_owned());
        let fields = [Field::Phi].into_iter().chain(Field::OF_FLOW).map(Field::name);
        let free: Vec<&str> = SPACE_TIME.into_iter().chain(fields).filter(|_| !is_parameter).collect();
        let expression = self.compile(formula, Variables { first: &[], last: &free })?;
        self.compiling.borrow_mut().pop();
        if let Some(value) = expression.constant().filter(|value| !value.is_finite()) {
            return Err(formula.fault(format!("`{name}` is {value}"), "give it a finite value"));
        }
        self.compiled.borrow_mut().insert(name.to_owned(), expression.clone());
        Ok(expression)
    }

    fn consult(&self, name: &str, definition: &Definition) -> Checked<Binding> {
        let expression = self.compile_definition(name)?;
        self.usage.borrow_mut().used.insert(definition.formula.place);
        let constant = expression.constant();
        self.consulted
            .borrow_mut()
            .entry(name.to_owned())
            .or_insert_with(|| constant.map_or_else(|| format!("{expression:?}"), exact));
        Ok(constant.map_or(Binding::Inline(expression), Binding::Constant))
    }

    pub fn compile(&self, formula: &Formula, variables: Variables) -> Checked<Expression> {
        let text = formula.trim();
        let is_variable = |name: &str| variables.first.contains(&name) || variables.last.contains(&name);
        // A lone name needs no backquotes, whatever it holds.
        let quoted_name = (self.definitions.contains_key(text) || is_variable(text)).then(|| format!("`{text}`"));
        let mut inner_fault = None;
        let compiled =
            Expression::compile(quoted_name.as_deref().unwrap_or(text), &mut |name| match self.definitions.get(name) {
                Some(definition) if !variables.first.contains(&name) => {
                    self.consult(name, definition).map_err(|fault| inner_fault = Some(fault)).ok()
                }
                _ => is_variable(name).then_some(Binding::Variable),
            });
        let expression =
            compiled.map_err(|error| inner_fault.take().unwrap_or_else(|| self.explain(error, formula, variables)))?;
        match expression.variables().iter().find(|name| !is_variable(name)) {
            Some(name) => Err(formula.fault(
                format!("`{}` depends on `{name}`, which has no value here", clip(text, 80)),
                "use a function without it",
            )),
            None => Ok(expression),
        }
    }

    fn explain(&self, error: ExpressionError, formula: &Formula, variables: Variables) -> Fault {
        let text = clip(formula.trim(), 80);
        match error {
            ExpressionError::Malformed { problem, remedy } => {
                formula.fault(format!("bad expression `{text}`: {problem}"), remedy)
            }
            ExpressionError::UnknownName(name) => {
                let known = || {
                    self.definitions
                        .keys()
                        .map(String::as_str)
                        .chain(variables.first.iter().chain(variables.last).copied())
                };
                let hyphenated =
                    known().find(|known| known.contains('-') && known.starts_with(&name) && formula.contains(known));
                let remedy = match hyphenated {
                    Some(whole) => format!("write a name with a hyphen in backquotes: `{whole}`"),
                    None if SPACE_TIME.contains(&name.as_str()) => format!("this value cannot depend on {name}"),
                    None => suggest(
                        if formula.contains(['-', '_']) && !formula.contains(' ') { formula } else { &name },
                        known().chain(["pi"]),
                    ),
                };
                formula.fault(
                    if name == text {
                        format!("unknown name `{name}`")
                    } else {
                        format!("unknown name `{name}` in `{text}`")
                    },
                    remedy,
                )
            }
        }
    }

    pub fn number(&self, text: &str, place: Place) -> Checked<f64> {
        Ok(self.compile(&Formula { value: text.to_owned(), place }, Variables::default())?.evaluate(&[]))
    }

    /// A formula in the `arguments`, which it takes in that order.
    pub fn formula_of(&self, formula: &Formula, arguments: &[&str]) -> Checked<Expression> {
        Ok(self.compile(formula, Variables { first: arguments, last: &[] })?.with_arguments(arguments))
    }

    pub fn function(&self, formula: &Formula) -> Checked<Function> {
        let expression = self.compile(formula, Variables { first: &SPACE_TIME, last: &[] })?;
        let (unsteady, ordered) = (expression.uses("t"), expression.with_arguments(&SPACE_TIME));
        Ok(match expression.constant() {
            Some(value) => Function::Constant(value),
            None => Function::Varying {
                rule: Arc::new(move |point, time| ordered.evaluate(&[point.x, point.y, time])),
                unsteady,
            },
        })
    }
}

impl<T: Copy + PartialOrd + std::fmt::Display> Located<T> {
    pub fn within(&self, range: std::ops::RangeInclusive<T>) -> Checked<T> {
        let (low, high) = (range.start(), range.end().to_string());
        // The largest number stands for no limit.
        let remedy = if high.len() > 20 {
            format!("it must be at least {low}")
        } else {
            format!("the limits are {low} and {high}")
        };
        if range.contains(&self.value) {
            Ok(self.value)
        } else {
            Err(self.fault(format!("{} is out of range", self.value), remedy))
        }
    }
}

impl Located<f64> {
    pub fn positive(&self) -> Checked<f64> {
        self.place
            .require(self.value > 0.0, format!("{} is not positive", exact(self.value)), "give a number above zero")
            .map(|()| self.value)
    }
}

impl Located<[f64; 2]> {
    pub fn interval(&self) -> Checked<[f64; 2]> {
        self.place
            .require(self[0] <= self[1], "the range runs backwards", "give the lower end first")
            .map(|()| self.value)
    }
}

/// The one alternative that was given, from keys and whether each is present.
pub fn one_of<'k>(place: Place, what: &str, alternatives: &[(&'k str, bool)]) -> Checked<&'k str> {
    let given: Vec<&str> = alternatives.iter().filter(|(_, present)| *present).map(|(key, _)| *key).collect();
    match given[..] {
        [key] => Ok(key),
        [] => Err(place.fault(
            format!("{what} is incomplete"),
            format!("add one of {}", quoted(alternatives.iter().map(|(key, _)| key))),
        )),
        _ => Err(place.fault(format!("{what} has {}, which exclude one another", quoted(&given)), "keep one")),
    }
}
