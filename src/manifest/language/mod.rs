//! Reads a manifest's expressions into one graph, with the `let`s, functions and data that they name.

mod names;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::scope::{Definition, Scope};
use super::words::{Text, Words, column_of};
use super::yaml::{Checked, Fault, Formula, Place};
use crate::engine::form::field_tensor;
use crate::engine::models::flow::PlaneField;
use crate::expression::{
    CELL_WORDS, Expression, Graph, INVARIANT_METRIC, Id, Mistake, Names, Setting, Source, Symbol, Tensor, Tree,
    cell_word, lower,
};
use crate::wording::{clip, nearest, quoted, suggest};

/// How many definitions may wait on one another.
const CHAIN: usize = 32;
const AXES: [&str; 3] = ["x", "y", "z"];

/// Where an expression stands, and so which names it may use besides the parameters and functions.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// Variables that hide a parameter of the same name.
    pub first: &'a [&'a str],
    /// Variables that are hidden by one.
    pub last: &'a [&'a str],
    /// How many dimensions the position has. Zero where there is neither position nor time.
    pub dimension: usize,
    /// With them, the expression is evaluated in the cells of a mesh.
    pub words: Option<&'a Words>,
    /// Whether it is a term, and not a measure.
    pub is_term: bool,
    /// For data without `words`, which say so themselves.
    pub is_axisymmetric: bool,
}

/// Whose text is being read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Author {
    BuiltIn,
    /// A term or a `let`, which sees the other `let`s first.
    Scheme,
    Data,
    Measure,
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    author: Author,
    /// The text is that of a function, which sees the parameters first.
    is_function: bool,
    scope: &'a Scope,
    formula: Option<&'a Formula>,
}

pub struct Reader<'a> {
    root: &'a Scope,
    context: Context<'a>,
    pub graph: Graph,
    /// The variables, coordinates and fields that were named, whether or not they cancel.
    mentioned: IndexSet<String>,
    known: FxHashMap<(String, Author, Option<Place>), Tensor>,
    waiting: Vec<String>,
}

/// A mistake in the text that is being read, or a fault that already has its place.
pub enum Trouble {
    Here(Mistake),
    Placed(Fault),
    /// A function uses a name that means nothing where the function is used.
    Unavailable(String),
}

struct InFrame<'r, 'a> {
    reader: &'r mut Reader<'a>,
    frame: Frame<'a>,
}

impl From<Mistake> for Trouble {
    fn from(mistake: Mistake) -> Self {
        Self::Here(mistake)
    }
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Self {
        Self::Placed(fault)
    }
}

impl Formula {
    /// A fault that points into the text.
    pub fn mistake(&self, Mistake { at, problem, remedy }: Mistake) -> Fault {
        let message = if problem.starts_with("unknown name") && problem.ends_with(&format!("`{}`", self.trim())) {
            problem
        } else if problem.starts_with("unknown name") {
            format!("{problem} in `{}`", clip(self.trim(), 80))
        } else {
            format!("bad expression `{}`: {problem}", clip(self.trim(), 80))
        };
        self.fault(message, remedy).pointing_at(&self.value, at)
    }
}

impl<'a> Reader<'a> {
    pub fn new(scope: &'a Scope, context: Context<'a>) -> Self {
        Self {
            root: scope,
            context,
            graph: Graph::default(),
            mentioned: IndexSet::new(),
            known: FxHashMap::default(),
            waiting: Vec::new(),
        }
    }

    /// A measure's formula, or one that sees no fields.
    pub fn formula(&mut self, formula: &'a Formula) -> Checked<Tensor> {
        self.written(formula, Author::Measure)
    }

    pub fn text(&mut self, text: &'a Text) -> Checked<Tensor> {
        match text {
            Text::Written(formula) => self.written(formula, Author::Scheme),
            Text::Data(formula) => self.written(formula, Author::Data),
            Text::List(parts, place) => {
                let parts: Vec<Tensor> = parts.iter().map(|part| self.text(part)).collect::<Checked<_>>()?;
                let is_regular = parts.first().is_some_and(|first| parts.iter().all(|part| part.shape == first.shape));
                place.require(
                    is_regular,
                    "these entries are missing, or differ in shape",
                    "write [a, b] or [[a, b], [c, d]]",
                )?;
                let shape = [&[parts.len()], &parts[0].shape[..]].concat();
                Ok(Tensor {
                    shape,
                    entries: parts.into_iter().flat_map(|part| part.entries).collect(),
                    is_tested: false,
                })
            }
            Text::BuiltIn(text) => {
                let frame = Frame { author: Author::BuiltIn, is_function: false, scope: self.root, formula: None };
                let lowered = Tree::parse(text)
                    .map_err(Trouble::Here)
                    .and_then(|tree| lower(&tree, &mut InFrame { reader: self, frame }));
                lowered.map_err(|trouble| match trouble {
                    Trouble::Placed(fault) => fault,
                    Trouble::Here(Mistake { problem, remedy, .. }) => {
                        crate::error::Error::new(format!("the problem's data do not suit `{text}`: {problem}"))
                            .remedy(remedy)
                            .into()
                    }
                    Trouble::Unavailable(name) => {
                        crate::error::Error::new(format!("`{name}` has no value in `{text}`")).into()
                    }
                })
            }
        }
    }

    /// The one number that a formula stands for.
    pub fn number(&self, value: &Tensor, place: Place) -> Checked<Id> {
        let remedy = "take its `norm`, or a component such as `.x`";
        place.require(value.rank() == 0, format!("this must be a number, not {}", value.described()), remedy)?;
        Ok(value.entries[0])
    }

    /// A measure's formula that must be one number.
    pub fn scalar(&mut self, formula: &'a Formula) -> Checked<Expression> {
        Ok(self.components(formula, false)?.remove(0))
    }

    /// The entries of a measure's formula, which is one number unless it `may_be_tensor`.
    pub fn components(&mut self, formula: &'a Formula, may_be_tensor: bool) -> Checked<Vec<Expression>> {
        let value = self.formula(formula)?;
        if !may_be_tensor {
            self.number(&value, formula.place)?;
        }
        Ok(value.entries.iter().map(|&entry| self.expression(entry)).collect())
    }

    /// The root of the sum of the squares of its entries.
    pub fn magnitude(&mut self, formula: &'a Formula) -> Checked<Expression> {
        let value = self.formula(formula)?;
        let root = if value.rank() == 0 { value.entries[0] } else { self.graph.norm(&value.entries) };
        Ok(self.expression(root))
    }

    pub fn expression(&self, root: Id) -> Expression {
        let fields = self.context.words.map_or(&[][..], |words| &words.fields);
        Expression::new(&self.graph, root, self.mentioned.iter().cloned().collect(), |symbol| column_of(symbol, fields))
    }

    fn written(&mut self, formula: &'a Formula, author: Author) -> Checked<Tensor> {
        let scope = self.root.of_place(formula.place);
        let text = formula.trim();
        // A lone name needs no backquotes, whatever it holds.
        let is_name = scope.definition(text).is_some()
            || self.context.first.iter().chain(self.context.last).any(|name| *name == text)
            || self
                .context
                .words
                .is_some_and(|words| words.lets.contains_key(text) || words.fields.iter().any(|field| field == text));
        let tree = if is_name {
            Tree::of_name(text)
        } else {
            Tree::parse(formula).map_err(|mistake| formula.mistake(mistake))?
        };
        let frame = Frame { author, is_function: false, scope, formula: Some(formula) };
        lower(&tree, &mut InFrame { reader: self, frame }).map_err(|trouble| match trouble {
            Trouble::Here(mistake) => formula.mistake(mistake),
            Trouble::Placed(fault) => fault,
            Trouble::Unavailable(name) => formula.fault(
                format!("`{}` depends on `{name}`, which has no value here", clip(text, 80)),
                "use a function without it",
            ),
        })
    }

    /// Reads a definition once, and refuses one that waits on itself.
    fn once(
        &mut self,
        key: (String, Author, Option<Place>),
        read: impl FnOnce(&mut Self) -> Result<Tensor, Trouble>,
    ) -> Result<Tensor, Trouble> {
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let label = format!("{}\0{:?}", key.0, key.2);
        let circle = self.waiting.iter().position(|other| *other == label);
        if let Some(place) = key.2
            && (circle.is_some() || self.waiting.len() > 2 * CHAIN)
        {
            let names = quoted(self.waiting[circle.unwrap_or(0)..].iter().filter_map(|label| label.split('\0').next()));
            return Err(place
                .fault(format!("these are defined in a circle, or too long a chain: {names}"), "give one a plain value")
                .into());
        }
        self.waiting.push(label);
        let value = read(self)?;
        self.waiting.pop();
        self.known.insert(key, value.clone());
        Ok(value)
    }
}
