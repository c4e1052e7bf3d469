//! Tables of numbers, as people and other solvers keep them. What could be read in two ways is refused.

mod checks;
mod columns;
mod dialect;
mod header;
mod layout;
mod number;
mod preamble;
mod tecplot;

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::limits::memory_shortage;
use crate::wording::suggest;
pub use dialect::Decimal;
use dialect::Separator;
use header::Shape;
use layout::{Layout, Line, Zone};

/// How many lines, from all over the file, decide its dialect.
const SAMPLE: usize = 400;

#[derive(Default)]
pub struct Options {
    /// A title, or a number from one.
    pub zone: Option<String>,
    pub decimal: Option<Decimal>,
    /// Lines to pass over at the top.
    pub skip: usize,
}

pub enum ColumnRef {
    /// From one.
    Position(usize),
    Name(String),
}

/// What a line that is not a row was taken for.
#[derive(Clone, Copy)]
pub enum Role {
    Names,
    Comment,
    /// Tecplot's, Fluent's or Excel's description of what follows.
    Record,
    Text,
    RepeatedHeader,
    /// A time, and `N/A` for everything else, above the first values.
    NoValues,
}

pub struct Row<'a> {
    /// From one.
    pub line: usize,
    pub cells: Vec<&'a str>,
}

pub struct Table<'a> {
    text: &'a str,
    /// For each column, what the file calls it.
    pub names: Vec<Vec<String>>,
    /// Never empty.
    pub rows: Vec<Row<'a>>,
    /// The lines of its zone that are not rows, and a comment that gave the names.
    pub passed_over: Vec<(usize, Role)>,
}

/// A file, whose zones are tables.
pub struct Sheet<'a> {
    text: &'a str,
    layout: Layout<'a>,
}

fn no_rows() -> Error {
    Error::new("there is no row of numbers").remedy("separate them by commas, semicolons, tabs or spaces")
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a str, skip: usize) -> Result<Self> {
        /// Measured, from the text to the measures.
        const BYTES_PER_ROW: f64 = 150.0;
        const BYTES_PER_CELL: f64 = 60.0;
        let rows = text.bytes().filter(|&byte| byte == b'\n').count();
        let is_gap = |byte: u8| matches!(byte, b' ' | b'\t' | b'\n' | b',' | b';');
        let starts_cell = |pair: &&[u8]| is_gap(pair[0]) && (pair[0] != b' ' || !is_gap(pair[1]));
        let cells = text.as_bytes().windows(2).filter(starts_cell).count();
        match memory_shortage("reading it", rows as f64 * BYTES_PER_ROW + cells as f64 * BYTES_PER_CELL) {
            Some(shortage) => Err(Error::new(shortage).remedy("write fewer rows or columns")),
            None => Ok(Self { text, layout: Layout::of(text, skip) }),
        }
    }

    /// A zone without a title has its number.
    pub fn titles(&self) -> Vec<String> {
        let title = |(number, zone): (usize, &Zone)| zone.title.clone().unwrap_or(number.to_string());
        (1..).zip(&self.layout.zones).map(title).collect()
    }

    /// The lines that belong to no zone.
    pub fn passed_over(&self) -> &[(usize, Role)] {
        &self.layout.passed_over
    }

    fn choose(&self, wanted: Option<&String>) -> Result<usize> {
        let zones = &self.layout.zones;
        let Some(wanted) = wanted else {
            return match zones.len() {
                1 => Ok(0),
                count => Err(Error::new(format!("the file has {count} zones"))
                    .remedy(format!("add `zone:` with a number or a title; {}", suggest("", self.titles())))),
            };
        };
        let titled: Vec<usize> = (0..zones.len()).filter(|&zone| zones[zone].title.as_ref() == Some(wanted)).collect();
        let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=zones.len()).contains(number));
        match (&titled[..], numbered) {
            (&[zone], _) => Ok(zone),
            ([], Some(number)) => Ok(number - 1),
            ([], None) => {
                Err(Error::new(format!("the file has no zone `{wanted}`")).remedy(suggest(wanted, self.titles())))
            }
            _ => {
                Err(Error::new(format!("several zones are titled `{wanted}`")).remedy("give the zone's number, from 1"))
            }
        }
    }

    /// `index` is the zone's, from zero.
    pub fn table(&self, index: usize, decimal: Option<Decimal>) -> Result<Table<'a>> {
        let zone = &self.layout.zones[index];
        let mut table = Table { text: self.text, names: Vec::new(), rows: Vec::new(), passed_over: Vec::new() };
        if tecplot::is_stream(zone)? {
            table.rows = tecplot::rows(&self.layout.zones, index, self.text.len())?;
            table.name_by(&zone.variables);
            return if table.rows.is_empty() { Err(no_rows()) } else { Ok(table) };
        }
        let spread = zone.lines.iter().step_by(zone.lines.len().div_ceil(SAMPLE).max(1));
        let sample: Vec<&str> = spread.map(|(_, line)| *line).collect();
        let separator = self.layout.separator.unwrap_or_else(|| Separator::guess(&sample, decimal));
        let first = preamble::first_row(&zone.lines, &sample, separator).ok_or_else(no_rows)?;
        let (preamble, body) = zone.lines.split_at(first);
        let first_text = table.take_rows(preamble, body, separator).ok_or_else(no_rows)?;
        let width = table.square_up()?;
        if let Some(line) = preamble::doubtful_row(preamble, separator, &table.rows[0].cells) {
            let message = "this line may be a header, or a row with a damaged cell".to_owned();
            return Err(table.fault(line, None, message, "correct the cell, or put # before a header"));
        }
        let mut header_lines = Vec::new();
        if zone.variables.is_empty() {
            let shape = Shape::of(first_text, separator, width);
            let comments = &self.layout.comments;
            let [start, end] =
                [body[0].0, body[body.len() - 1].0].map(|row| comments.partition_point(|&(at, _)| at < row));
            let names = shape.names(preamble, &comments[..start]);
            table.names = names.columns;
            header_lines = names.lines;
            table.check_later_headers(&shape, &comments[start..end])?;
            if separator == Separator::Spaces {
                table.check_cut_numbers(preamble.last())?;
            }
        } else if zone.variables.len() == width {
            table.name_by(&zone.variables);
        } else {
            let message = format!("the file names {} variables, but this row has {width} values", zone.variables.len());
            let remedy = "write one point on each line, or give the zone its size `I` and its DATAPACKING";
            return Err(table.fault(body[0].0, None, message, remedy));
        }
        table.passed_over.extend(header_lines.iter().map(|&line| (line, Role::Names)));
        for &(first, text) in preamble {
            let role = if header_lines.contains(&first) { Role::Names } else { Role::Text };
            table.passed_over.extend((first..).zip(text.lines()).map(|(line, _)| (line, role)));
        }
        let promised = zone.record.as_ref().and_then(tecplot::Record::promised);
        if let Some(promised) = promised.filter(|&promised| promised != table.rows.len()) {
            let message = format!("the zone promises {promised} points and has {}", table.rows.len());
            return Err(Error::new(message).remedy("the file may be cut off; copy it again"));
        }
        table.check_decimals(separator, decimal, self.layout.separator.is_some())?;
        Ok(table)
    }
}

impl<'a> Table<'a> {
    pub fn read(text: &'a str, options: &Options) -> Result<Self> {
        let sheet = Sheet::new(text, options.skip)?;
        sheet.table(sheet.choose(options.zone.as_ref())?, options.decimal)
    }

    fn name_by(&mut self, variables: &[String]) {
        self.names = variables.iter().map(|name| vec![name.clone()]).collect();
    }

    /// Gives the text of the first row, if there is one.
    fn take_rows(&mut self, preamble: &[Line], body: &[Line<'a>], separator: Separator) -> Option<&'a str> {
        let header: HashSet<&str> = preamble.iter().map(|(_, text)| text.trim()).collect();
        let mut first = None;
        for &(line, text) in body {
            let cells = separator.split(text);
            if header.contains(text.trim()) {
                self.passed_over.push((line, Role::RepeatedHeader));
            } else if first.is_none() && preamble::is_unstarted(&cells) {
                self.passed_over.push((line, Role::NoValues));
            } else {
                first.get_or_insert(text);
                self.rows.push(Row { line, cells });
            }
        }
        first
    }

    /// Points at the cell, or else at the start of the line.
    fn fault(&self, line: usize, cell: Option<&str>, message: String, remedy: &str) -> Error {
        let error = Error::new(message).remedy(remedy);
        let Some(before) = cell.and_then(|cell| self.text.get(..dialect::offset(self.text, cell)?)) else {
            return error.at(self.text, line, 1);
        };
        let column = before.chars().rev().take_while(|&c| c != '\n').count();
        error.at(self.text, before.matches('\n').count() + 1, column + 1)
    }
}
