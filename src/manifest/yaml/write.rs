//! Writes a tree as text again.

use super::{Entry, Node, Value};

/// A map that fits in so many characters stays on one line.
const LINE: usize = 120;

#[derive(Clone, Copy)]
pub enum Notation {
    Yaml,
    /// `key = value`, for a reader. It cannot be taken for keys to copy.
    Equals,
}

fn needs_quotes(text: &str) -> bool {
    let starts_safely = text.starts_with(|c: char| c.is_alphanumeric() || "(-_".contains(c)) && !text.starts_with("- ");
    let is_other_type = text.parse::<f64>().is_ok() || ["null", "true", "false", "-"].contains(&&*text.to_lowercase());
    !starts_safely
        || is_other_type
        || text.ends_with(' ')
        || text.contains([',', ':', '[', ']', '{', '}', '#', '"', '\n'])
}

impl Notation {
    pub fn text(self, text: &str) -> String {
        match self {
            Self::Yaml if needs_quotes(text) => serde_json::Value::from(text).to_string(),
            Self::Yaml => text.to_owned(),
            Self::Equals => text.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    fn pair(self, Entry { key, node, .. }: &Entry) -> String {
        let sign = if let Self::Yaml = self { ":" } else { " =" };
        format!("{}{sign} {}", self.text(key), self.one_line(node))
    }

    pub fn one_line(self, node: &Node) -> String {
        match &node.value {
            Value::List(items) => {
                format!("[{}]", items.iter().map(|item| self.one_line(item)).collect::<Vec<_>>().join(", "))
            }
            Value::Map(_) => format!("{{ {} }}", given(node).map(|own| self.pair(own)).collect::<Vec<_>>().join(", ")),
            Value::Text(text) => self.text(text),
            _ => node.scalar().unwrap_or_else(|| "null".to_owned()),
        }
    }

    /// A key on a line of its own, and below it what it holds.
    pub fn section(self, entry @ Entry { key, node, .. }: &Entry, indent: usize) -> String {
        let margin = " ".repeat(indent);
        let inner = |entry: &Entry| {
            let line = format!("{margin}  {}\n", self.pair(entry));
            if line.len() <= LINE { line } else { self.section(entry, indent + 2) }
        };
        let lines: String = match &node.value {
            Value::Map(_) => given(node).map(inner).collect(),
            Value::List(items) => items.iter().map(|item| format!("{margin}  - {}\n", self.one_line(item))).collect(),
            _ => return format!("{margin}{}\n", self.pair(entry)),
        };
        format!("{margin}{}:\n{lines}", self.text(key))
    }
}

fn given(map: &Node) -> impl Iterator<Item = &Entry> {
    map.entries().iter().filter(|entry| !entry.node.is_null())
}
