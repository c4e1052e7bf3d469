//! The names of the columns, from the lines above the rows.

use super::dialect::{COMMA, Separator, components, items, spanning, unquoted, words};
use super::layout::Line;
use super::preamble::is_axes;

const MOST_HEADER_LINES: usize = 8;
/// OpenFOAM nests pressure and viscous vectors in forces, and those in one more bracket.
const MOST_NESTING: usize = 3;
const UNITS: [&str; 22] = [
    "s", "ms", "m", "cm", "mm", "kg", "g", "K", "C", "Pa", "kPa", "N", "J", "kJ", "W", "kW", "mol", "Hz", "rad", "deg",
    "min", "h",
];

/// What a header must fit.
pub struct Shape<'a> {
    separator: Separator,
    width: usize,
    /// Those of the first row, where a vector is one.
    items: Vec<&'a str>,
}

#[derive(Default)]
pub struct Names {
    /// For each column what the file calls it, the best name first.
    pub columns: Vec<Vec<String>>,
    /// Where they were found.
    pub lines: Vec<usize>,
}

fn inside_brackets(text: &str) -> Option<&str> {
    text.trim().strip_prefix('(')?.strip_suffix(')')
}

/// A name for each number in `value`. `U` gives `U.x`, and `forces(pressure viscous)` gives `forces.pressure.x`.
fn component_names(name: &str, value: &str, depth: usize) -> Vec<String> {
    let Some(inner) = inside_brackets(value).filter(|_| components(value).is_some() && depth < MOST_NESTING) else {
        return vec![name.to_owned()];
    };
    let parts = words(inner);
    let (stem, listed) = name.strip_suffix(')').and_then(|name| name.split_once('(')).unwrap_or_default();
    let listed: Vec<&str> = listed.split([' ', ',']).filter(|label| !label.is_empty()).collect();
    let numbered: Vec<String> = (1..=parts.len()).map(|number| number.to_string()).collect();
    let (stem, labels) = match parts.len() {
        1 => return component_names(name, parts[0], depth + 1),
        count if count == listed.len() => (stem, listed),
        2 | 3 => (name, vec!["x", "y", "z"]),
        6 => (name, vec!["xx", "xy", "xz", "yy", "yz", "zz"]),
        9 => (name, vec!["xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"]),
        _ => (name, numbered.iter().map(String::as_str).collect()),
    };
    let named = |(label, part): (&str, &str)| {
        component_names(&if stem.is_empty() { label.to_owned() } else { format!("{stem}.{label}") }, part, depth + 1)
    };
    labels.into_iter().zip(parts).flat_map(named).collect()
}

/// Words, each with the unit in brackets that follows it.
fn words_with_units(line: &str) -> Vec<&str> {
    let words = words(line);
    let names = words.chunk_by(|_, next| next.starts_with(['(', '[']));
    names.map(|name| spanning(line, name[0], name[name.len() - 1])).collect()
}

/// The ways in which a header may part its names, likeliest first.
fn readings(line: &str, separator: Separator) -> Vec<Vec<&str>> {
    let mut readings = Vec::new();
    if separator != Separator::Spaces {
        readings.push(separator.split(line));
    }
    let filled = |cell: &&str| !cell.trim().is_empty();
    readings.extend([
        line.split('\t').filter(filled).collect(),
        words(line),
        COMMA.split(line),
        // COMSOL's names hold single spaces.
        line.split("  ").filter(filled).collect(),
        words_with_units(line),
        // A group of names may stand over numbers that have no brackets.
        words(line).into_iter().flat_map(|word| inside_brackets(word).map_or(vec![word], words)).collect(),
    ]);
    readings
}

fn is_unit(cell: &str) -> bool {
    let mut symbols = cell.split(|c: char| !c.is_alphabetic()).filter(|symbol| !symbol.is_empty());
    cell.starts_with(['(', '[']) || symbols.all(|symbol| UNITS.contains(&symbol))
}

/// A merged cell is saved in its first column alone. `Re 100` over `u` and `v` gives `Re 100/u` and `Re 100/v`.
fn spread_groups(groups: &mut [String], parts: &[String]) {
    let is_units = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).all(|cell| is_unit(cell));
    if is_units(groups) || is_units(parts) {
        return;
    }
    let mut first = 0;
    while first < groups.len() {
        let goes_on = |column: &usize| groups[*column].is_empty() && !parts[*column].is_empty();
        let end = first + 1 + (first + 1..groups.len()).take_while(goes_on).count();
        if end > first + 1 && !groups[first].is_empty() && !parts[first].is_empty() {
            let group = groups[first].clone();
            (first..end).for_each(|column| groups[column] = format!("{group}/{}", parts[column]));
        }
        first = end;
    }
}

/// Fluent lists its names in brackets, below two lines of titles.
fn is_fluents(line: &str) -> bool {
    inside_brackets(line).is_some_and(|inner| inner.starts_with('"'))
}

impl<'a> Shape<'a> {
    pub fn of(first_row: &'a str, separator: Separator, width: usize) -> Self {
        Self { separator, width, items: if separator == Separator::Spaces { items(first_row) } else { Vec::new() } }
    }

    /// A name for each column, if the line has them.
    pub fn fit(&self, line: &str) -> Option<Vec<String>> {
        let line = if is_fluents(line) { inside_brackets(line)? } else { line };
        let is_whole = |cell: &&str| cell.matches('(').count() == cell.matches(')').count();
        let fit = |cells: Vec<&str>| {
            let tidy = |cell: &&str| {
                unquoted(cell.trim().trim_end_matches(',')).lines().map(str::trim).collect::<Vec<_>>().join(" ")
            };
            let mut names: Vec<String> = cells.iter().map(tidy).collect();
            if names.len() == self.items.len() {
                names = names.iter().zip(&self.items).flat_map(|(name, item)| component_names(name, item, 0)).collect();
            } else if !self.items.is_empty() && self.items.len() < self.width && names.len() != self.width {
                return None;
            }
            let fits = names.get(self.width..)?.iter().all(String::is_empty) && cells.iter().all(is_whole);
            names.truncate(self.width);
            fits.then_some(names)
        };
        readings(line, self.separator).into_iter().find_map(fit)
    }

    /// From the comments that end in `# Probe 0 1` and `# Time`, as OpenFOAM's probes do, or else from the last one.
    fn headers_in_comments(&self, comments: &[Line]) -> Vec<(usize, Vec<String>)> {
        let mut worded = comments.iter().rev().filter(|(_, text)| text.contains(char::is_alphanumeric));
        let Some(&(last, text)) = worded.next() else { return Vec::new() };
        let probes = worded.next().and_then(|&(line, above)| Some((line, above.trim().strip_prefix("Probe")?)));
        let lines = match probes {
            Some((line, numbers)) if text.trim() == "Time" => {
                let spelt: String = numbers.split_whitespace().map(|number| format!("\tProbe {number}")).collect();
                vec![(line, format!("Time {numbers}")), (last, format!("Time{spelt}"))]
            }
            _ => vec![(last, text.to_owned())],
        };
        lines.into_iter().filter_map(|(line, text)| Some((line, self.fit(&text)?))).collect()
    }

    /// From the lines above the rows that have a name for each column or, failing those, from the comments there.
    pub fn names(&self, preamble: &[Line], comments: &[Line]) -> Names {
        let mut nearest = &preamble[preamble.len().saturating_sub(MOST_HEADER_LINES)..];
        if let Some(at) = nearest.iter().rposition(|(_, line)| is_fluents(line)) {
            nearest = &nearest[at..];
        }
        let mut headers: Vec<_> = nearest.iter().filter_map(|&(line, text)| Some((line, self.fit(text)?))).collect();
        if headers.is_empty() {
            headers = self.headers_in_comments(comments);
        }
        // WebPlotDigitizer names each curve above its pair of columns.
        if let [.., (_, curves), (_, axes)] = &mut headers[..]
            && is_axes(axes)
        {
            *curves = (0..self.width).map(|column| format!("{}/{}", curves[column & !1], axes[column])).collect();
        }
        // A title that a spreadsheet has padded with separators names nothing.
        headers.retain(|(_, cells)| self.width == 1 || cells[1..].iter().any(|cell| !cell.is_empty()));
        if let [.., (_, groups), (_, parts)] = &mut headers[..] {
            spread_groups(groups, parts);
        }
        // FDS puts its units above its names, and a title may happen to have a word for each column.
        headers.sort_by_key(|(line, cells)| {
            let own: Vec<&str> = cells.iter().map(String::as_str).collect();
            let is_separated = |&(at, text): &Line| at == *line && self.separator.split(text).starts_with(&own);
            let is_units = cells.iter().filter(|cell| is_unit(cell)).count() * 2 > cells.len();
            (is_units, !nearest.iter().any(is_separated))
        });
        let column = |column: usize| {
            let names = headers.iter().map(|(_, cells)| cells[column].clone());
            // `% x` may be a name as it stands, or a comment's mark and a name.
            let unmarked =
                |name: String| [Some(name.clone()), name.strip_prefix(['%', '#']).map(|own| own.trim().to_owned())];
            let names = names.flat_map(unmarked).flatten().filter(|name| !name.is_empty());
            names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
        };
        Names { columns: (0..self.width).map(column).collect(), lines: headers.iter().map(|&(line, _)| line).collect() }
    }
}
