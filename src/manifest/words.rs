//! What a problem and its scheme add to the language: their fields, their data, and the parts that `let` names.

use std::ops::Range;

use indexmap::IndexMap;

use super::yaml::{Formula, Place};
use crate::expression::{Role, Setting, Source, Symbol, Varying};

/// The text behind a name or a term.
#[derive(Clone)]
pub enum Text {
    /// Ours. It sees the problem's words and the scheme's, and none of the manifest's.
    BuiltIn(String),
    /// A `let` or a term of the user's.
    Written(Formula),
    /// A problem's data. It sees the parameters, the position, the time and the fields.
    Data(Formula),
    /// The same, entry by entry.
    List(Vec<Text>, Place),
}

#[derive(Clone)]
pub struct Let {
    pub text: Text,
    /// The manifest's author did not write it, so in a measure it gives way to any name that they did.
    pub is_foreign: bool,
}

#[derive(Clone, Default)]
pub struct Words {
    pub setting: Setting,
    /// The scalar fields, in the order in which symbols number them.
    pub fields: Vec<String>,
    pub vectors: IndexMap<String, Range<usize>>,
    /// The problem's data and its `residual`. A name that starts with `#` stands for data that have no name of their own.
    pub of_problem: IndexMap<String, Text>,
    pub lets: IndexMap<String, Let>,
    /// For each scalar field, its manufactured solution: a text, and which of its entries. Empty without one.
    pub manufactured: IndexMap<String, (Text, usize)>,
    /// The imported fields to which patches give values of their own.
    pub patched_fields: Vec<usize>,
    /// The fields come from a file that does not say what time they are from.
    pub lacks_time: bool,
}

impl Text {
    pub fn built_in(text: impl Into<String>) -> Self {
        Self::BuiltIn(text.into())
    }

    /// One formula, or a vector of several.
    pub fn of_vector(formulas: &[Formula], place: Place) -> Self {
        match formulas {
            [only] => Self::Data(only.clone()),
            _ => Self::List(formulas.iter().cloned().map(Self::Data).collect(), place),
        }
    }

    pub fn place(&self) -> Option<Place> {
        match self {
            Self::BuiltIn(_) => None,
            Self::Written(formula) | Self::Data(formula) => Some(formula.place),
            Self::List(_, place) => Some(*place),
        }
    }
}

impl Words {
    pub fn define(&mut self, name: &str, text: Text) {
        self.of_problem.insert(name.to_owned(), text);
    }

    /// Adds data without a name, and returns how a built-in text refers to them.
    pub fn anonymous(&mut self, text: Text) -> String {
        let name = format!("#{}", self.of_problem.len());
        self.define(&name, text);
        format!("`{name}`")
    }

    pub fn add_built_in_let(&mut self, name: &str, text: impl Into<String>) {
        self.lets.insert(name.to_owned(), Let { text: Text::built_in(text), is_foreign: true });
    }
}

/// The column that holds a symbol's values. That of a derivative, or the like, has a name that no manifest can use.
pub fn column_of(symbol: Symbol, fields: &[String]) -> String {
    match symbol {
        Symbol::Time => "t".to_owned(),
        Symbol::Step => "dt".to_owned(),
        Symbol::Varying(Varying { source, derivative, at_centre: false }) if derivative.order() == 0 => match source {
            Source::Position(axis) => ["x", "y", "z"][axis].to_owned(),
            Source::Field(Role::Value, field) => fields[field].clone(),
            _ => format!("\0{symbol:?}"),
        },
        _ => format!("\0{symbol:?}"),
    }
}

/// Whether a column is one that only the cells can give.
pub fn is_derived(column: &str) -> bool {
    column.starts_with('\0')
}
