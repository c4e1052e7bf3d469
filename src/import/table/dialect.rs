//! How a line splits into cells, and how a cell reads as a number.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Mark(char),
    Spaces,
}

pub const COMMA: Separator = Separator::Mark(',');

impl Separator {
    /// Cells without their quotes. Brackets, which OpenFOAM puts round vectors, separate numbers as spaces do.
    pub fn split(self, line: &str) -> Vec<&str> {
        let has_vectors = self == Self::Spaces && !line.contains(|c: char| c.is_alphabetic() && !"eEnaif".contains(c));
        let mut is_quoted = false;
        let separates = |c: char| {
            is_quoted ^= c == '"';
            !is_quoted
                && match self {
                    Self::Mark(mark) => c == mark,
                    Self::Spaces => c.is_whitespace() || (has_vectors && "()".contains(c)),
                }
        };
        let cells = line.split(separates).filter(|cell| self != Self::Spaces || !cell.is_empty());
        cells.map(|cell| cell.trim().trim_matches('"').trim()).collect()
    }

    /// The one that turns most of `lines` into equal rows of numbers.
    pub fn guess(lines: &[&str], decimal: Option<Decimal>) -> Self {
        let score = |separator: Self| {
            let mut by_width: BTreeMap<usize, i64> = BTreeMap::new();
            for cells in lines.iter().map(|line| separator.split(line)) {
                let worth = |cell: &&str| if number(cell).is_some() { 1 } else { -2 * i64::from(looks_numeric(cell)) };
                *by_width.entry(cells.len()).or_default() += cells.iter().map(worth).sum::<i64>();
            }
            by_width.into_values().max().unwrap_or(0)
        };
        // Tabs that only pad the columns leave one of them empty all the way down.
        let tabbed: Vec<Vec<&str>> = lines.iter().map(|line| Self::Mark('\t').split(line)).collect();
        let is_blank = |column: usize| tabbed.iter().all(|cells| cells.get(column).is_none_or(|cell| cell.is_empty()));
        let tabs_pad = (0..tabbed.last().map_or(0, |cells| cells.len() - 1)).any(is_blank);
        let is_possible = |separator: &Self| match *separator {
            Self::Spaces => true,
            Self::Mark('\t') if tabs_pad => false,
            COMMA if decimal == Some(Decimal::Comma) => {
                lines.iter().any(|line| line.contains(",\"") || line.contains("\","))
            }
            Self::Mark(mark) => lines.iter().any(|line| line.contains(mark)),
        };
        // The last of equals wins.
        [Self::Spaces, COMMA, Self::Mark('\t'), Self::Mark(';')]
            .into_iter()
            .filter(is_possible)
            .max_by_key(|&separator| score(separator))
            .unwrap_or(Self::Spaces)
    }
}

/// Whether it begins as a number does, so that a damaged one is not taken for a word.
pub fn looks_numeric(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '−', '.', '(']).starts_with(|c: char| c.is_ascii_digit())
        || number(cell).is_some()
}

/// Like `2024 results`, which begins as a number does.
pub fn is_phrase(cell: &str) -> bool {
    cell.split(' ').skip(1).any(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 3)
}

/// With either decimal mark, and with Fortran's exponents: `1.5D-3`, and `1.5-300`, where the letter is dropped.
pub fn number(cell: &str) -> Option<f64> {
    if let Ok(value) = cell.parse() {
        return Some(value);
    }
    if cell.ends_with(',') || cell.len() > 400 {
        return None;
    }
    let mut text = cell.replace(',', ".").replace('−', "-").replace(['d', 'D'], "e");
    if let [.., b'0'..=b'9', b'+' | b'-', b'1'..=b'3', b'0'..=b'9', b'0'..=b'9'] = text.as_bytes()
        && text.contains('.')
    {
        text.insert(text.len() - 4, 'e');
    }
    text.parse().ok()
}

/// Like `1,234`, which is a thousand and more to some and a little over one to others.
pub fn may_be_thousands(cell: &str) -> bool {
    matches!(cell.trim_start_matches(['+', '-']).split_once(','), Some((whole, rest))
        if (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && rest.bytes().all(|byte| byte.is_ascii_digit()))
}
