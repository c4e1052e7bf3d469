//! Tables of numbers, as people and other solvers keep them. What could be read in two ways is refused.

mod dialect;
mod layout;

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::wording::{clip, counted, suggest};
pub use dialect::Decimal;
use dialect::{COMMA, Separator, is_phrase, looks_numeric, may_be_thousands, number};
use layout::{Layout, Line, Zone};

/// How many lines, from all over the file, decide its dialect.
const SAMPLE: usize = 400;
const MOST_HEADER_LINES: usize = 8;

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

pub struct Table<'a> {
    text: &'a str,
    /// For each column, what the file calls it.
    pub names: Vec<Vec<String>>,
    /// Line numbers and cells.
    pub rows: Vec<(usize, Vec<&'a str>)>,
}

/// The titles of a file's zones; one without a title has its number.
pub fn zones(text: &str) -> Vec<String> {
    titles(&Layout::of(text, 0).zones)
}

fn titles(zones: &[Zone]) -> Vec<String> {
    (1..).zip(zones).map(|(number, zone): (usize, _)| zone.title.clone().unwrap_or(number.to_string())).collect()
}

fn choose<'z, 'a>(zones: &'z [Zone<'a>], wanted: Option<&String>) -> Result<&'z Zone<'a>> {
    let titles = titles(zones);
    let Some(wanted) = wanted else {
        let several = Error::new(format!("the file has {} zones", zones.len()));
        let remedy = || format!("add `zone:` with a number or a title; {}", suggest("", &titles));
        return if let [only] = zones { Ok(only) } else { Err(several.remedy(remedy())) };
    };
    let titled: Vec<&Zone> = zones.iter().filter(|zone| zone.title.as_ref() == Some(wanted)).collect();
    match (&titled[..], wanted.parse::<usize>().ok().and_then(|number| zones.get(number.checked_sub(1)?))) {
        (&[zone], _) | ([], Some(zone)) => Ok(zone),
        ([], None) => Err(Error::new(format!("the file has no zone `{wanted}`")).remedy(suggest(wanted, &titles))),
        _ => Err(Error::new(format!("several zones are titled `{wanted}`")).remedy("give the zone's number, from 1")),
    }
}

/// The index of the first row of numbers. It is judged by its look, so that a damaged row is never taken for a title.
fn first_row(lines: &[Line], sample: &[&str], separator: Separator) -> Option<usize> {
    let pattern = |line: &str| separator.split(line).into_iter().map(looks_numeric).collect::<Vec<_>>();
    let mut counts: BTreeMap<Vec<bool>, usize> = BTreeMap::new();
    sample
        .iter()
        .map(|line| pattern(line))
        .filter(|mask| mask.contains(&true))
        .for_each(|mask| *counts.entry(mask).or_default() += 1);
    let numbers = |mask: &[bool]| mask.iter().filter(|&&is_number| is_number).count();
    let usual = counts.into_iter().max_by_key(|(mask, count)| (*count, numbers(mask)))?.0;
    lines.iter().position(|(_, line)| {
        let filled: Vec<&str> = separator.split(line).into_iter().filter(|cell| !cell.is_empty()).collect();
        let mask: Vec<bool> = filled.iter().map(|cell| looks_numeric(cell)).collect();

        pattern(line) == usual
            || (mask.first() == Some(&true) && 2 * numbers(&mask) >= mask.len() && !is_phrase(filled[0]))
    })
}

/// A line between the header and the rows that mixes words and numbers. A lone header like `y,100,400` is not in doubt.
fn doubtful_row(preamble: &[Line], separator: Separator, width: usize) -> Option<usize> {
    const MISSING: [&str; 6] = ["na", "n/a", "null", "none", "missing", "error"];
    let split = preamble.iter().map(|&(number, line)| (number, separator.split(line)));
    let wide: Vec<(usize, Vec<&str>)> =
        split.filter(|(_, cells)| cells.len() >= width && cells[width..].iter().all(|cell| cell.is_empty())).collect();
    let is_name = |cell: &&str| {
        let is_word = cell.starts_with(char::is_alphabetic)
            && !cell.ends_with(char::is_numeric)
            && !MISSING.contains(&&*cell.to_lowercase());
        is_word || cell.bytes().all(|byte| byte.is_ascii_digit())
    };
    let (line, cells) = wide.last()?;
    let is_failed = |cell: &&str| cell.starts_with(['*', '#']) || MISSING.contains(&&*cell.to_lowercase());
    let has_number = cells.iter().any(|cell| number(cell).is_some());
    (cells[..width].iter().all(is_failed) || (has_number && (wide.len() > 1 || !cells.iter().all(is_name))))
        .then_some(*line)
}

impl<'a> Table<'a> {
    pub fn read(text: &'a str, options: &Options) -> Result<Self> {
        let layout = Layout::of(text, options.skip);
        let zone = choose(&layout.zones, options.zone.as_ref())?;
        if !zone.is_by_point() {
            return Err(Error::new("this Tecplot zone is packed by block, or is a finite element zone")
                .remedy("export it as an ordered zone with DATAPACKING=POINT"));
        }
        let spread = zone.lines.iter().step_by(zone.lines.len().div_ceil(SAMPLE).max(1));
        let sample: Vec<&str> = spread.map(|(_, line)| *line).collect();
        let separator = layout.separator.unwrap_or_else(|| Separator::guess(&sample, options.decimal));
        let first = first_row(&zone.lines, &sample, separator).ok_or_else(|| {
            Error::new("there is no row of numbers").remedy("separate them by commas, semicolons, tabs or spaces")
        })?;
        let (preamble, body) = zone.lines.split_at(first);
        let rows = body.iter().map(|&(number, line)| (number, separator.split(line))).collect();
        let mut table = Self { text, names: Vec::new(), rows };
        let width = table.square_up()?;
        if let Some(line) = doubtful_row(preamble, separator, width) {
            let message = "this line may be a header, or a row with a damaged cell".to_owned();
            return Err(table.fault(line, None, message, "correct the cell, or put # before a header"));
        }
        let comment =
            layout.comments.iter().rfind(|(at, text)| *at < body[0].0 && text.contains(char::is_alphanumeric));
        table.names = names(preamble, comment.map(|(_, text)| *text), separator, width);
        let sorted = |mut names: Vec<String>| {
            names.sort();
            names
        };
        for &(line, text) in layout.comments.iter().filter(|(at, _)| (body[0].0..body[body.len() - 1].0).contains(at)) {
            let later = names(&[], Some(text), separator, width);
            if later != table.names && sorted(later.concat()) == sorted(table.names.concat()) {
                return Err(table.fault(
                    line,
                    None,
                    "the columns change their order here".to_owned(),
                    "split the file in two",
                ));
            }
        }
        if !layout.variables.is_empty() {
            if layout.variables.len() != width {
                let message =
                    format!("the file names {} variables, but this row has {width} values", layout.variables.len());
                return Err(table.fault(body[0].0, None, message, "write one point on each line"));
            }
            table.names = layout.variables.iter().map(|name| vec![name.clone()]).collect();
        }
        if let Some(promised) = zone.promised().filter(|&promised| promised != body.len()) {
            let message = format!("the zone promises {promised} points and has {}", body.len());
            return Err(Error::new(message).remedy("the file may be cut off; copy it again"));
        }
        table.check_decimals(separator, options.decimal, layout.separator.is_some()).map(|()| table)
    }

    fn fault(&self, line: usize, cell: Option<&str>, message: String, remedy: &str) -> Error {
        let text = self.text.lines().nth(line - 1).unwrap_or_default();
        let offset = cell.map_or(0, |cell| cell.as_ptr().addr().saturating_sub(text.as_ptr().addr()));
        Error::new(message).remedy(remedy).at(
            self.text,
            line,
            text.get(..offset).map_or(0, |before| before.chars().count()) + 1,
        )
    }

    /// Gives every row the same number of cells, which it returns. Only empty cells at the end may differ.
    fn square_up(&mut self) -> Result<usize> {
        let filled = |cells: &[&str]| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let width = self.rows.iter().map(|(_, cells)| filled(cells)).max().unwrap_or(0);
        let short: Vec<usize> = (0..self.rows.len()).filter(|&row| self.rows[row].1.len() < width).collect();
        if let Some(&first_short) = short.first() {
            let first_full = self.rows.iter().position(|(_, cells)| filled(cells) == width).unwrap_or(0);
            let (odd, usual) =
                if 2 * short.len() > self.rows.len() { (first_full, first_short) } else { (first_short, first_full) };
            let ((line, cells), others) = (&self.rows[odd], self.rows[usual].1.len());
            let message = format!("this row has {} where others have {others}", counted(cells.len(), "cell"));
            let remedy = "complete it, or put # before it; `skip:` passes over lines at the top, and `decimal: comma` reads 1,5 as one number";
            return Err(self.fault(*line, None, message, remedy));
        }
        self.rows.iter_mut().for_each(|(_, cells)| cells.truncate(width));
        Ok(width)
    }

    fn check_decimals(&self, separator: Separator, given: Option<Decimal>, is_declared: bool) -> Result<()> {
        let cells = || self.rows.iter().flat_map(|(line, cells)| cells.iter().map(move |cell| (*line, *cell)));
        let marked = |mark: char| cells().filter(move |(_, cell)| cell.contains(mark) && number(cell).is_some());
        let refuse = |(line, cell): (usize, &str), message: &str, remedy: &str| {
            Err(self.fault(line, Some(cell), format!("`{}` {message}", clip(cell, 40)), remedy))
        };
        let one_mark = "use one decimal mark throughout, and no thousands separator";
        match (marked(',').next(), marked('.').next(), given) {
            (Some(comma), Some(_), None) | (Some(comma), _, Some(Decimal::Point)) => {
                refuse(comma, "has a comma, but the decimal mark here is a point", one_mark)
            }
            (_, Some(point), Some(Decimal::Comma)) => refuse(point, "has a point, but `decimal` says comma", one_mark),
            (Some(comma), None, None)
                if separator != Separator::Mark(';') && marked(',').all(|(_, cell)| may_be_thousands(cell)) =>
            {
                refuse(
                    comma,
                    "may have a decimal comma or a thousands separator",
                    "add `decimal: comma`, or take the separators out",
                )
            }
            (None, None, None)
                if separator == COMMA
                    && !is_declared
                    && self.names.iter().all(Vec::is_empty)
                    && cells().all(|(_, cell)| number(cell).is_some()) =>
            {
                let message = "the commas may separate whole numbers, or be decimal commas".to_owned();
                Err(self.fault(self.rows[0].0, None, message, "add `decimal: point` or `decimal: comma`"))
            }
            _ => Ok(()),
        }
    }

    fn position(&self, wanted: &ColumnRef) -> Result<usize> {
        let width = self.names.len();
        match wanted {
            ColumnRef::Position(position) if (1..=width).contains(position) => Ok(position - 1),
            ColumnRef::Position(position) => Err(Error::new(format!("there is no column {position}")).remedy(format!(
                "the file has {}, counted from 1; put a name that is a number in quotes",
                counted(width, "column")
            ))),
            ColumnRef::Name(name) => {
                match (0..width).filter(|&column| self.names[column].contains(name)).collect::<Vec<_>>()[..] {
                    [column] => Ok(column),
                    [] if self.names.iter().all(Vec::is_empty) => Err(Error::new(format!(
                        "no column is named `{name}`: no line has a name for each of the {width}"
                    ))
                    .remedy("give its position, from 1")),
                    [] => {
                        Err(Error::new(format!("no column is named `{name}`"))
                            .remedy(suggest(name, self.names.concat())))
                    }
                    ref several => {
                        Err(Error::new(format!("{} columns are named `{name}`", several.len())).remedy(format!(
                            "give a position, from 1, or {}",
                            suggest("", several.iter().map(|&column| &self.names[column][0]))
                        )))
                    }
                }
            }
        }
    }

    /// A row is left out only where all the wanted cells are empty, as below a short curve.
    pub fn columns(&self, wanted: &[ColumnRef]) -> Result<Vec<Vec<f64>>> {
        let positions: Vec<usize> = wanted.iter().map(|wanted| self.position(wanted)).collect::<Result<_>>()?;
        let mut columns = vec![Vec::new(); wanted.len()];
        for (line, cells) in self.rows.iter().filter(|(_, cells)| positions.iter().any(|&at| !cells[at].is_empty())) {
            for (&at, column) in positions.iter().zip(&mut columns) {
                column.push(number(cells[at]).ok_or_else(|| {
                    let what = if cells[at].is_empty() {
                        "is empty".to_owned()
                    } else {
                        format!("holds `{}`, which is not a number", clip(cells[at], 40))
                    };
                    self.fault(
                        *line,
                        Some(cells[at]),
                        format!("column {} {what}", at + 1),
                        "correct it, or put # before the row",
                    )
                })?);
            }
        }
        if columns.iter().all(Vec::is_empty) {
            return Err(Error::new("the chosen columns are empty").remedy("choose others"));
        }
        Ok(columns)
    }
}

/// From the lines above the numbers that have a name for each column or, failing those, from the last comment.
fn names(preamble: &[Line], comment: Option<&str>, separator: Separator, width: usize) -> Vec<Vec<String>> {
    let cells_of = |line: &str| {
        let unbracketed = line.replace(['(', ')'], " ");
        let readings = [(separator, line), (Separator::Spaces, line), (COMMA, line), (Separator::Spaces, &unbracketed)];
        let is_whole = |cell: &&str| cell.matches('(').count() == cell.matches(')').count();
        let fits = |cells: &Vec<&str>| {
            cells.len() >= width && cells[width..].iter().all(|cell| cell.is_empty()) && cells.iter().all(is_whole)
        };
        let cells = readings.into_iter().map(|(separator, line)| separator.split(line)).find(fits)?;
        Some(cells[..width].iter().map(|cell| cell.trim_end_matches(',').to_owned()).collect::<Vec<_>>())
    };
    let nearest = &preamble[preamble.len().saturating_sub(MOST_HEADER_LINES)..];
    let mut headers: Vec<Vec<String>> = nearest.iter().filter_map(|(_, line)| cells_of(line)).collect();
    if headers.is_empty() {
        headers.extend(comment.and_then(cells_of));
    }
    // WebPlotDigitizer names each curve above its pair of columns.
    if let [.., curves, axes] = &mut headers[..]
        && axes.chunks(2).all(|pair| pair == ["X", "Y"])
    {
        *curves = (0..width).map(|column| format!("{}/{}", curves[column & !1], axes[column])).collect();
    }
    // A title that a spreadsheet has padded with separators names nothing.
    headers.retain(|cells| width == 1 || cells[1..].iter().any(|cell| !cell.is_empty()));
    (0..width)
        .map(|column| headers.iter().map(|cells| cells[column].clone()).filter(|name| !name.is_empty()).collect())
        .collect()
}
