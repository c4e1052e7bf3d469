//! YAML as a tree that remembers where each key and value was written, through includes, variants and sweeps.

mod canonical;
mod parse;
mod scan;
mod typed;
mod write;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::import::{Files, decode, shown};
use crate::limits::YAML_BYTES;
use crate::wording::exact;
pub use canonical::Canonical;
pub use typed::{Formula, Key, Located, Untyped, keys_of};
pub use write::Notation;

/// A document, and the ordinal of a key or value in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub document: u32,
    ordinal: u32,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub place: Place,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    /// A null that has removed a written term. It stays, to keep out a built-in one of that name.
    Removed,
    /// With its spelling, which is what counts where text is wanted: Fig. 3.10 is not Fig. 3.1.
    Bool(bool, String),
    Number(f64, String),
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub place: Place,
    pub node: Node,
}

/// An error whose line has not been looked up yet.
#[derive(Debug, thiserror::Error)]
#[error("{error}")]
pub struct Fault {
    pub place: Option<Place>,
    pub error: Error,
    /// For a fault inside a value: how many characters of it, other than spaces, come first.
    within: Option<usize>,
}

pub type Checked<T = ()> = Result<T, Fault>;

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { place: None, error, within: None }
    }
}

impl Fault {
    /// Points at a byte of the value's text.
    pub fn pointing_at(self, text: &str, at: usize) -> Self {
        Self { within: text.get(..at).map(|before| before.chars().filter(|c| !c.is_whitespace()).count()), ..self }
    }

    /// Keeps the more precise place, if it has one.
    pub fn or_at(self, place: Place) -> Self {
        Self { place: self.place.or(Some(place)), ..self }
    }
}

impl Place {
    pub fn fault(self, message: impl Into<String>, remedy: impl Into<String>) -> Fault {
        Fault { place: Some(self), error: Error::new(message).remedy(remedy), within: None }
    }

    pub fn require(self, holds: bool, message: impl Into<String>, remedy: impl Into<String>) -> Checked {
        if holds { Ok(()) } else { Err(self.fault(message, remedy)) }
    }
}

impl Node {
    pub fn map(place: Place, entries: Vec<Entry>) -> Self {
        Self { place, value: Value::Map(entries) }
    }

    /// `{key: self}`
    pub fn under(self, key: &str, place: Place) -> Self {
        Self::map(self.place, vec![Entry { key: key.to_owned(), place, node: self }])
    }

    /// Empty unless it is a map.
    pub fn entries(&self) -> &[Entry] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    pub fn entries_mut(&mut self) -> Option<&mut Vec<Entry>> {
        if let Value::Map(entries) = &mut self.value { Some(entries) } else { None }
    }

    /// The entries of what must be a map of names.
    pub fn named(&self, what: &str) -> Checked<&[Entry]> {
        let is_map = matches!(self.value, Value::Map(_));
        self.place.require(
            is_map,
            format!("`{what}` must be a map of names"),
            "write `name: ...` for each, without dashes",
        )?;
        Ok(self.entries())
    }

    /// A lone value counts as a list of one.
    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null | Value::Removed)
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|entry| entry.key == key).map(|entry| &entry.node).filter(|node| !node.is_null())
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        self.entries_mut()?.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
    }

    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let entries = self.entries_mut()?;
        let index = entries.iter().position(|entry| entry.key == key)?;
        Some(entries.remove(index).node).filter(|node| !node.is_null())
    }

    /// The entries whose keys pass `keep`.
    pub fn filtered(&self, keep: impl Fn(&str) -> bool) -> Self {
        Self::map(self.place, self.entries().iter().filter(|entry| keep(&entry.key)).cloned().collect())
    }

    /// One value, as it was spelt.
    pub fn scalar(&self) -> Option<String> {
        match &self.value {
            Value::Bool(_, text) | Value::Number(_, text) | Value::Text(text) => Some(text.clone()),
            _ => None,
        }
    }

    /// One value, with a number in its shortest form.
    pub fn shortest(&self) -> Option<String> {
        match &self.value {
            Value::Bool(value, _) => Some(value.to_string()),
            Value::Number(value, _) => Some(exact(*value)),
            _ => self.scalar(),
        }
    }
}

pub struct Document {
    /// `None` for a value from the command line.
    pub path: Option<PathBuf>,
    pub name: String,
    pub text: String,
}

/// The documents that one experiment was read from.
#[derive(Default)]
pub struct Documents(pub Vec<Document>);

impl Documents {
    pub fn read(&mut self, files: &Files, path: &Path) -> Result<Node> {
        let decoded = decode(&files.read(path, YAML_BYTES)?).map_err(|error| error.in_file(shown(path)))?;
        if let Some(line) = decoded.guessed_from {
            let error = Error::new("this line is not valid UTF-8, and its code page cannot be known")
                .remedy("save the file as UTF-8");
            return Err(error.at(&decoded.text, line, 1).in_file(shown(path)));
        }
        self.add(Document { path: Some(path.to_owned()), name: shown(path), text: decoded.text })
    }

    pub fn add(&mut self, document: Document) -> Result<Node> {
        let node = parse::parse(&document.text, self.0.len() as u32).map_err(|error| error.in_file(&document.name));
        self.0.push(document);
        node
    }

    /// The file that a path written at `place` refers to: relative to the document it was written in.
    pub fn resolve(&self, path: &str, place: Place) -> PathBuf {
        let folder = self.0[place.document as usize].path.as_deref().and_then(Path::parent);
        let path = path.replace('\\', "/");
        crate::import::normalise(
            &folder.map_or_else(|| std::path::absolute(&path).unwrap_or_default(), |folder| folder.join(&path)),
        )
    }

    pub fn explain(&self, Fault { place, error, within }: Fault) -> Error {
        let Some(document) = self.0.get(place.map_or(0, |place| place.document as usize)).filter(|_| !error.has_file())
        else {
            return error;
        };
        let position =
            place.filter(|_| document.path.is_some()).and_then(|place| parse::locate(&document.text, place.ordinal));
        let position = position
            .map(|start| within.and_then(|count| move_into_value(&document.text, start, count)).unwrap_or(start));
        position.map_or(error.clone(), |(line, column)| error.at(&document.text, line, column)).in_file(&document.name)
    }
}

/// The line and column that lie so many characters, other than spaces, into the value that starts at `start`.
fn move_into_value(text: &str, (line, column): (usize, usize), count: usize) -> Option<(usize, usize)> {
    let lines = (1..).zip(text.lines()).skip(line.checked_sub(1)?);
    let all = lines.flat_map(|(line, text)| (1..).zip(text.chars()).map(move |(column, own)| ((line, column), own)));
    let mut rest = all.skip(column.checked_sub(1)?).peekable();
    match rest.peek()?.1 {
        '"' | '\'' => _ = rest.next(),
        '|' | '>' => while rest.next_if(|((own, _), _)| *own == line).is_some() {},
        '&' | '*' | '!' => return None,
        _ => {}
    }
    rest.filter(|(_, own)| !own.is_whitespace()).nth(count).map(|(position, _)| position)
}
