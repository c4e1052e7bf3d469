//! Where a set-up's numbers and choices came from.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::scope::Scope;
use super::yaml::{Checked, Entry, Formula, Key, Located};
use crate::wording::exact;

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// Printed in the paper.
    Stated,
    /// Follows from what is printed.
    Deduced,
    /// Our choice, made without looking at the result.
    Assumed,
    /// Chosen to match a printed number.
    Fitted,
}

#[derive(Deserialize, JsonSchema)]
pub struct ParameterSpec {
    value: Formula,
    origin: Option<Origin>,
    /// The checks that it was fitted to.
    to: Key<Vec<Located<String>>>,
    /// What else would have been plausible.
    range: Key<[f64; 2]>,
    why: Option<String>,
}

/// A choice that is not one number.
#[derive(Deserialize, JsonSchema)]
pub struct ChoiceSpec {
    what: String,
    origin: Origin,
    why: Option<String>,
    to: Key<Vec<Located<String>>>,
    /// The dotted path that makes the choice, such as `scheme.tau`.
    key: Key<String>,
    /// Other plausible values for `key`.
    alternatives: Key<Vec<String>>,
}

pub struct Assumption {
    pub what: String,
    pub origin: Origin,
    pub why: Option<String>,
    pub fitted_to: Vec<Located<String>>,
    /// The key that an audit moves, and the values that it tries.
    pub key: Option<Located<String>>,
    pub alternatives: Vec<String>,
}

fn fitted_to(to: &Key<Vec<Located<String>>>, origin: Option<Origin>, scope: &Scope) -> Checked<Vec<Located<String>>> {
    let Some(checks) = scope.take(to) else { return Ok(Vec::new()) };
    checks.place.require(
        origin == Some(Origin::Fitted),
        "`to` names the checks that something was fitted to",
        "add `origin: fitted`",
    )?;
    Ok(checks.value.clone())
}

impl Assumption {
    /// `None` for a parameter that does not give its origin.
    pub fn of_parameter(Entry { key: name, place, node }: &Entry, scope: &Scope) -> Checked<Option<Self>> {
        let spec: ParameterSpec = node.read(name, scope)?;
        let range = scope.take(&spec.range).map(Located::interval).transpose()?;
        let fitted_to = fitted_to(&spec.to, spec.origin, scope)?;
        Ok(spec.origin.map(|origin| Self {
            what: format!("{name} = {}", spec.value.value),
            origin,
            why: spec.why,
            fitted_to,
            key: Some(Located { value: name.clone(), place: *place }),
            alternatives: range.into_iter().flatten().map(exact).collect(),
        }))
    }

    pub fn of_choice(spec: ChoiceSpec, scope: &Scope) -> Checked<Self> {
        let key = scope.take(&spec.key).cloned();
        let alternatives = key.as_ref().and_then(|_| scope.value(&spec.alternatives)).unwrap_or_default();
        Ok(Self {
            fitted_to: fitted_to(&spec.to, Some(spec.origin), scope)?,
            what: spec.what,
            origin: spec.origin,
            why: spec.why,
            key,
            alternatives,
        })
    }

    pub fn is_ours(&self) -> bool {
        matches!(self.origin, Origin::Assumed | Origin::Fitted)
    }
}
