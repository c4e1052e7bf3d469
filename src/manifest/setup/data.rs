//! The `data` section, and the tables that it reads: another solver's output, or a published curve.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Resources;
use crate::engine::solution::Columns;
use crate::error::Error;
use crate::import::series::{self, clock_rank, is_clock, is_constant, is_coordinate, is_counter, is_monotone};
use crate::import::table::{ColumnRef, Decimal, Options, Table};
use crate::import::workbook::{Workbook, is_workbook};
use crate::import::{Files, decode, normalise, refuse_unread_format, shown};
use crate::limits::DATA_BYTES;
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Located, Node, Untyped, Value};
use crate::wording::brief;

#[derive(Deserialize, JsonSchema)]
pub struct DataSpec {
    /// A table, or a field in one of VTK's formats. Relative to the file that names it or, with `solver`, to the run's folder.
    pub(super) file: Located<String>,
    /// The name of a program that writes `file` for each run. `--solver NAME=COMMAND` gives its command.
    pub(super) solver: Option<Located<String>>,
    /// Each field by the file's name for it, such as `U.x`. By default, every array.
    #[serde(rename = "fields")]
    _fields: Option<Untyped>,
    /// Of a series of fields, the time that counts as its end: by default the last. Of one file, the time that it is from.
    pub(super) time: Option<Located<f64>>,
    /// The corners of the box that the mesh must span, like [[0, 0], [1, 1]]. Another mesh is refused.
    pub(super) domain: Option<Located<[Vec<f64>; 2]>>,
    /// A table that goes with the fields, such as the forces over time. It has the keys of a table's `data`.
    #[serde(rename = "history")]
    _history: Option<Untyped>,
    /// Of an .xlsx workbook that has several.
    sheet: Option<String>,
    /// Each column by its position from 1, or by the file's own name for it. By default, all that the file names.
    #[serde(rename = "columns")]
    _columns: Option<Untyped>,
    /// A Tecplot zone's title, or its number from 1.
    zone: Option<String>,
    /// Needed only where the file could be read either way.
    decimal: Option<Decimal>,
    /// Lines to pass over at the top.
    skip: Option<usize>,
    /// Puts the rows in order of the abscissa.
    sort: Option<bool>,
    /// Where time repeats or jumps back, the later rows or files replace the earlier.
    pub(super) restarts: Option<bool>,
}

/// Where the files are that `data` names.
#[derive(Clone, Copy)]
pub struct Shelf<'a> {
    pub resources: &'a Resources<'a>,
    /// What a solver left, if they are that solver's.
    pub returned: Option<&'a Returned>,
}

/// The results of one run of another solver.
pub struct Returned {
    pub folder: PathBuf,
    pub files: Files,
}

impl Shelf<'_> {
    pub fn files(&self) -> &Files {
        self.returned.map_or(self.resources.files, |returned| &returned.files)
    }

    pub fn read(&self, name: &Located<String>) -> Checked<(PathBuf, Arc<[u8]>)> {
        let Some(Returned { folder, files }) = self.returned else { return self.resources.read(name) };
        let path = normalise(&folder.join(&name.value));
        Ok((path.clone(), files.read(&path, DATA_BYTES)?))
    }

    /// Makes files that an index led to a part of the run's identity.
    pub fn count_in(&self, paths: Vec<PathBuf>) -> Checked {
        paths
            .into_iter()
            .filter(|_| self.returned.is_none())
            .try_for_each(|path| Ok(self.resources.take_in(path).map(drop)?))
    }
}

/// Refuses the keys of `data` that do not go with this kind of file.
pub(super) fn refuse_keys(node: &Node, keys: &[&str], kind: &str) -> Checked {
    let stray = node.entries().iter().find(|entry| keys.contains(&entry.key.as_str()) && !entry.node.is_null());
    stray
        .map_or(Ok(()), |entry| Err(entry.place.fault(format!("`{}` does not go with {kind}", entry.key), "remove it")))
}

fn column_ref(node: &Node, scope: &Scope) -> Checked<ColumnRef> {
    Ok(match &node.value {
        Value::Number(..) => ColumnRef::Position(node.read("a column", scope)?),
        _ => ColumnRef::Name(node.read("a column", scope)?),
    })
}

/// Columns of a file under the manifest's names.
struct Chosen<'a> {
    table: &'a Table<'a>,
    /// In the file, from zero.
    positions: Vec<usize>,
    columns: Columns,
}

impl Chosen<'_> {
    fn is_named(&self, index: usize, test: fn(&str) -> bool) -> bool {
        let key = self.columns.get_index(index).map(|(key, _)| key);
        key.into_iter().chain(&self.table.names[self.positions[index]]).any(|name| test(name))
    }

    /// The best column that counts time or steps: its position in the file, its name and its values.
    fn clock(&self) -> Option<(usize, String, Vec<f64>)> {
        let keys = self.positions.iter().copied().zip(self.columns.keys());
        let own_names =
            self.table.names.iter().enumerate().flat_map(|(at, names)| names.iter().map(move |name| (at, name)));
        let mut clocks: Vec<(usize, &String)> = keys.chain(own_names).filter(|(_, name)| is_clock(name)).collect();
        clocks.sort_by_key(|(_, name)| clock_rank(name));
        clocks.into_iter().find_map(|(position, name)| {
            let values = self.table.numbers(position, &self.positions).ok()?;
            (!is_constant(&values)).then(|| (position, name.clone(), values))
        })
    }

    /// The columns with the abscissa first. That is the one listed first, unless the file shows a better.
    fn with_abscissa_first(mut self, are_listed: bool) -> Columns {
        let declared = ["t", "time", "Time"].into_iter().find_map(|name| self.columns.get_index_of(name));
        let first = declared.unwrap_or(0);
        let is_flat = self.columns[first].len() > 1 && is_constant(&self.columns[first]);
        let could_serve = self.columns.len() > 1 && is_monotone(&self.columns[first]) && !is_flat;
        let is_settled = if are_listed { declared.is_some() } else { declared.is_some() && !is_flat };
        let clock = if is_settled { None } else { self.clock() };
        let better = clock.filter(|(position, name, _)| {
            let is_chosen = self.positions.contains(position);
            let is_times = is_chosen && series::is_time(name);
            let stands_in = self.is_named(first, is_counter) || (are_listed && self.positions[first] > 0);
            let is_place = self.is_named(first, is_coordinate) && !is_flat && !is_times;
            *position == self.positions[first] || (is_times && stands_in) || !(could_serve || is_place)
        });
        match better {
            Some((position, name, values)) => {
                let index = self.positions.iter().position(|&chosen| chosen == position);
                let is_plain = |index: &usize| self.columns.get_index(*index).is_some_and(|(key, _)| is_clock(key));
                match index.filter(is_plain) {
                    Some(index) => self.columns.move_index(index, 0),
                    // Measures know a history by the name of its abscissa, so the file's own name is added.
                    None if !self.columns.contains_key(&name) => drop(self.columns.shift_insert(0, name, values)),
                    None => self.columns.move_index(index.unwrap_or(first), 0),
                }
            }
            None if is_flat && !is_settled => {
                let varies = |&index: &usize| self.is_named(index, is_coordinate) && !is_constant(&self.columns[index]);
                let along = (0..self.columns.len()).find(varies);
                self.columns.move_index(along.unwrap_or(first), 0);
            }
            None => self.columns.move_index(first, 0),
        }
        self.columns
    }
}

impl DataSpec {
    /// `choose` names and picks the columns, and `arrange` puts the abscissa first.
    fn read(
        &self,
        (node, shelf): (&Node, Shelf),
        choose: impl FnOnce(&Table) -> Checked<IndexMap<String, ColumnRef>>,
        arrange: impl FnOnce(Chosen) -> Columns,
    ) -> Checked<Columns> {
        let (path, bytes) = shelf.read(&self.file)?;
        let in_file = |error: Error| error.in_file(shown(&path));
        refuse_keys(node, &["fields", "time", "domain", "history"], "a table")?;
        refuse_unread_format(&path, &bytes).map_err(in_file)?;
        let (text, decimal) = if is_workbook(&bytes) {
            refuse_keys(node, &["decimal"], "a workbook")?;
            (
                Workbook::read(&bytes).and_then(|book| book.sheet(self.sheet.as_deref())).map_err(in_file)?,
                Some(Decimal::Point),
            )
        } else {
            refuse_keys(node, &["sheet"], "a text file")?;
            (decode(&bytes).map_err(in_file)?.text, self.decimal)
        };
        let options = Options { zone: self.zone.clone(), decimal, skip: self.skip.unwrap_or(0) };
        let table = Table::read(&text, &options).map_err(in_file)?;
        let (names, wanted): (Vec<String>, Vec<ColumnRef>) = choose(&table)?.into_iter().unzip();
        let positions = table.positions(&wanted).map_err(in_file)?;
        let columns = names.into_iter().zip(table.columns(&positions).map_err(in_file)?).collect();
        self.in_order(arrange(Chosen { table: &table, positions, columns }))
    }

    fn in_order(&self, mut columns: Columns) -> Checked<Columns> {
        let Some((name, abscissa)) = columns.first() else { return Ok(columns) };
        let rows = if self.restarts == Some(true) {
            self.file.place.require(
                abscissa.iter().all(|value| value.is_finite()),
                format!("the column `{name}` has a missing value"),
                "put # before that row",
            )?;
            let rows = series::latest_rows(abscissa);
            self.file.place.require(
                rows.len() > 1 || abscissa.len() == 1,
                format!("`restarts` leaves only the last row, since `{name}` does not advance"),
                "name the column of times `t` in `columns`",
            )?;
            rows
        } else if self.sort == Some(true) {
            if let Some(shared) = series::overlap(abscissa)
                && is_clock(name)
                && self.restarts.is_none()
            {
                let span = format!("`{name}` runs from {} to {} twice", brief(shared.start), brief(shared.end));
                return Err(self.file.fault(
                    format!("{span}, as after a restart, and sorting would mix the two runs"),
                    "add `restarts: true`, so that the later rows replace the earlier, or set it to false to mix them",
                ));
            }
            let mut rows: Vec<usize> = (0..abscissa.len()).collect();
            rows.sort_by(|&a, &b| abscissa[a].total_cmp(&abscissa[b]));
            rows
        } else {
            return Ok(columns);
        };
        for column in columns.values_mut() {
            *column = rows.iter().map(|&row| column[row]).collect();
        }
        Ok(columns)
    }

    /// `node` is the map that this was read from.
    pub fn table(&self, node: &Node, scope: &Scope, shelf: Shelf) -> Checked<Columns> {
        let listed = node.get("columns");
        let choose = |table: &Table| {
            let Some(given) = listed else {
                let named: Vec<(String, ColumnRef)> = (0..table.names.len())
                    .filter(|&column| table.has_numbers(column))
                    .filter_map(|column| Some((table.usual_name(column)?.clone(), ColumnRef::Position(column + 1))))
                    .collect();
                let count = named.len();
                let columns: IndexMap<_, _> = named.into_iter().collect();
                node.place.require(
                    count > 0 && columns.len() == count,
                    "the file does not give each column a name of its own",
                    "add `columns:`, like { t: 1, drag: 2 }",
                )?;
                return Ok(columns);
            };
            let entries = given.named("columns")?;
            given.place.require(!entries.is_empty(), "no column is chosen", "write them like { t: 1, drag: 2 }")?;
            entries.iter().map(|entry| Ok((entry.key.clone(), column_ref(&entry.node, scope)?))).collect()
        };
        self.read((node, shelf), choose, |chosen| chosen.with_abscissa_first(listed.is_some()))
    }

    /// The points of a published curve.
    pub fn pairs<'a>(&self, node: &Node, scope: &Scope, resources: &'a Resources<'a>) -> Checked<Vec<[f64; 2]>> {
        let choose = |table: &Table| {
            let [x, y] = match node.get("columns").map(Node::items) {
                Some([x, y]) => [column_ref(x, scope)?, column_ref(y, scope)?],
                None if table.names.len() == 2 => [1, 2].map(ColumnRef::Position),
                _ => {
                    return Err(node
                        .place
                        .fault("a curve needs two columns", "add `columns: [1, 2]`: the abscissa, then the value"));
                }
            };
            Ok(IndexMap::from([("x".to_owned(), x), ("y".to_owned(), y)]))
        };
        refuse_keys(node, &["solver"], "a published table")?;
        let columns = self.read((node, Shelf { resources, returned: None }), choose, |chosen| chosen.columns)?;
        let is_finite = columns.values().flatten().all(|value| value.is_finite());
        self.file.place.require(is_finite, "the table holds a value that is not finite", "put # before that row")?;
        Ok(columns[0].iter().zip(&columns[1]).map(|(&x, &y)| [x, y]).collect())
    }
}
