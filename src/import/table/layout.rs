//! Sorts a file's lines into comments, records, and zones of cells.

use std::rc::Rc;

use super::Role;
use super::dialect::{Separator, spanning};
use super::number::{looks_numeric, number};
use super::tecplot::{self, Record, after};

/// A line's number, from one, and its text.
pub type Line<'a> = (usize, &'a str);

/// A quoted cell may hold this many line breaks.
const MOST_BREAKS: usize = 4;

#[derive(Default)]
pub struct Zone<'a> {
    pub title: Option<String>,
    /// `None` unless a record opens it.
    pub record: Option<Record>,
    /// From Tecplot's `variables=`, or Fluent's `labels`.
    pub variables: Rc<Vec<String>>,
    pub lines: Vec<Line<'a>>,
}

#[derive(Default)]
pub struct Layout<'a> {
    /// From Excel's `sep=` line.
    pub separator: Option<Separator>,
    /// Without their marks.
    pub comments: Vec<Line<'a>>,
    pub zones: Vec<Zone<'a>>,
    /// The lines that are in no zone, comments included.
    pub passed_over: Vec<(usize, Role)>,
}

/// A record that may go on in the next line.
#[derive(Clone, Copy, Default, PartialEq)]
enum Open {
    #[default]
    Nothing,
    Variables,
    /// Its further lines hold `key=value` or quoted text.
    Annotation,
    /// Its further lines hold the coordinates of a drawing.
    Geometry,
}

#[derive(Default)]
struct Sorter<'a> {
    layout: Layout<'a>,
    zone: Zone<'a>,
    open: Open,
}

/// A spreadsheet's failed cells start as comments do.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NV"];

fn comment(line: &str) -> Option<&str> {
    let whole = line.trim_start();
    let line = whole.trim_start_matches('"');
    // A cell too narrow for its number is saved as hashes.
    let is_hidden_number = line
        .strip_prefix("###")
        .is_some_and(|rest| rest.trim_start_matches('#').strip_prefix([',', ';', '\t']).is_some_and(looks_numeric));
    let is_comment = (line.starts_with(['#', '%', '!']) || line.starts_with("//"))
        && !is_hidden_number
        && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error));
    // A mark inside the quotes of a first cell may be part of a name, such as `% chord`, and is kept.
    let is_in_cell =
        whole.starts_with('"') && line.split_once('"').is_some_and(|(_, rest)| rest.contains(char::is_alphanumeric));
    is_comment.then(|| if is_in_cell { whole } else { line.trim_start_matches(['#', '%', '!', '/']) })
}

fn without_remark(line: &str) -> &str {
    let start = line.find(" #").or_else(|| line.find("\t#"));
    start
        .filter(|&at| comment(&line[at..]).is_some() && looks_numeric(line.trim_start()))
        .map_or(line, |at| &line[..at])
}

/// The lines of `text`, where one that ends inside a quoted cell goes on to the cell's end.
fn whole_lines(text: &str, skip: usize) -> impl Iterator<Item = Line<'_>> {
    let is_odd = |line: &str| line.contains('"') && line.matches('"').count() % 2 == 1;
    let is_row = |line: &str| line.split([',', ';', '\t', ' ']).filter(|cell| number(cell).is_some()).count() > 1;
    let mut lines = (1..).zip(text.lines()).skip(skip);
    std::iter::from_fn(move || {
        let (first, line) = lines.next()?;
        let opens_cell = |before: &str| before.is_empty() || before.ends_with([',', ';', '\t', ' ']);
        if !is_odd(line)
            || comment(line).is_some()
            || !line.rsplit_once('"').is_some_and(|(before, _)| opens_cell(before))
        {
            return Some((first, line));
        }
        let mut ahead = lines.clone();
        let mut is_inside = true;
        for (_, later) in ahead.by_ref().take(MOST_BREAKS) {
            if !later.contains('"') && is_row(later) {
                break;
            }
            is_inside ^= is_odd(later);
            if !is_inside {
                lines = ahead;
                return Some((first, spanning(text, line, later)));
            }
        }
        Some((first, line))
    })
}

fn quoted_parts(line: &str) -> impl Iterator<Item = String> {
    line.split('"').skip(1).step_by(2).map(str::to_owned)
}

impl<'a> Sorter<'a> {
    fn start_zone(&mut self) {
        let next = Zone { variables: self.zone.variables.clone(), ..Zone::default() };
        self.layout.zones.push(std::mem::replace(&mut self.zone, next));
    }

    fn name_variables(&mut self, names: Vec<String>) {
        if self.zone.has_rows() {
            self.start_zone();
        }
        self.zone.variables = Rc::new(names);
    }

    /// The role of a line of one of Tecplot's records, if it is one.
    fn tecplot(&mut self, line: &str) -> Option<Role> {
        let was_open = std::mem::take(&mut self.open);
        let is_tecplot = !self.zone.variables.is_empty() || self.zone.record.is_some();
        let is_quoted = line.trim_start().starts_with('"');
        let is_numeric = looks_numeric(line.trim_start());
        let starts = |keyword: &str| after(line, keyword).is_some_and(|rest| is_tecplot || rest.contains('='));
        if let Some(list) = after(line, "variables").and_then(|rest| rest.strip_prefix('=')) {
            self.name_variables(tecplot::names(list));
            self.open = Open::Variables;
            return Some(Role::Names);
        } else if starts("zone") || after(line, "zone") == Some("") {
            self.start_zone();
            self.zone.describe(after(line, "zone")?);
        } else if is_tecplot && starts("geometry") {
            self.open = Open::Geometry;
        } else if tecplot::ANNOTATIONS.into_iter().any(starts) && (line.contains('=') || line.contains('"')) {
            self.open = Open::Annotation;
        } else if was_open == Open::Variables && !is_numeric && (is_quoted || !line.contains('=')) {
            Rc::make_mut(&mut self.zone.variables).extend(tecplot::names(line));
            self.open = was_open;
            return Some(Role::Names);
        } else if was_open == Open::Geometry
            || (was_open == Open::Annotation && is_tecplot && (is_quoted || line.contains('=')))
        {
            self.open = was_open;
        } else if self.zone.record.is_some() && self.zone.lines.is_empty() && line.contains('=') {
            self.zone.describe(line);
        } else {
            return None;
        }
        Some(Role::Record)
    }

    /// The same for Fluent's XY plots, where each curve is a zone.
    fn fluent(&mut self, line: &str) -> Option<Role> {
        let line = line.trim();
        if line.starts_with("(labels ") {
            self.name_variables(quoted_parts(line).collect());
            return Some(Role::Names);
        }
        if line.starts_with("((xy/key/label") {
            self.start_zone();
            self.zone.title = quoted_parts(line).next();
            self.zone.record = Some(Record::default());
            return Some(Role::Record);
        }
        (line.starts_with("(title ") || (line == ")" && self.zone.record.is_some())).then_some(Role::Record)
    }

    fn take(&mut self, (number, line): Line<'a>) {
        let role = if let Some(text) = comment(line) {
            self.layout.comments.push((number, text));
            Some(Role::Comment)
        } else if let Some(mark) = line.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next()) {
            self.layout.separator = Some(Separator::Mark(mark));
            Some(Role::Record)
        } else {
            self.fluent(line).or_else(|| self.tecplot(line))
        };
        match role {
            Some(role) => self.layout.passed_over.push((number, role)),
            None => self.zone.lines.push((number, without_remark(line))),
        }
    }
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str, skip: usize) -> Self {
        let mut sorter = Sorter::default();
        for (number, line) in whole_lines(text, skip) {
            if !line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c)).is_empty() {
                sorter.take((number, line));
            }
        }
        sorter.start_zone();
        let mut layout = sorter.layout;
        let has_several = layout.zones.len() > 1;
        for zone in std::mem::take(&mut layout.zones) {
            match layout.zones.last_mut() {
                _ if zone.record.is_some() || !has_several => layout.zones.push(zone),
                _ if !zone.has_rows() => layout.passed_over.extend(zone.lines.iter().map(|&(at, _)| (at, Role::Text))),
                // A restart has written the same header again.
                Some(last) if last.variables == zone.variables => last.lines.extend(zone.lines),
                _ => layout.zones.push(zone),
            }
        }
        layout
    }
}

impl Zone<'_> {
    fn describe(&mut self, line: &str) {
        self.title = self.title.take().or_else(|| tecplot::title(line));
        self.record.get_or_insert_default().add(line);
    }

    fn has_rows(&self) -> bool {
        self.lines.iter().any(|(_, line)| looks_numeric(line.trim_start()))
    }
}
