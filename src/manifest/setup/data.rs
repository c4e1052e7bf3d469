//! Tables read from files: another solver's output, or a published curve.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Resources;
use crate::engine::Job;
use crate::engine::solution::Columns;
use crate::import::table::{ColumnRef, Decimal, Options, Table};
use crate::import::{decode, shown};
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Located, Node, Untyped, Value};

#[derive(Deserialize, JsonSchema)]
pub struct DataSpec {
    /// Relative to the file that names it.
    file: Located<String>,
    /// Each column by its position from 1, or by the file's own name for it. By default, all that the file names.
    #[serde(rename = "columns")]
    _columns: Option<Untyped>,
    /// A Tecplot zone's title, or its number from 1.
    zone: Option<String>,
    /// Needed only where the file could be read either way.
    decimal: Option<Decimal>,
    /// Lines to pass over at the top.
    skip: Option<usize>,
    /// Puts the rows in order of the first column.
    sort: Option<bool>,
}

fn column_ref(node: &Node, scope: &Scope) -> Checked<ColumnRef> {
    Ok(match &node.value {
        Value::Number(_) => ColumnRef::Position(node.read("a column", scope)?),
        _ => ColumnRef::Name(node.read("a column", scope)?),
    })
}

impl DataSpec {
    /// `choose` names and picks the columns.
    fn read(
        &self,
        resources: &Resources,
        choose: impl FnOnce(&Table) -> Checked<IndexMap<String, ColumnRef>>,
    ) -> Checked<Columns> {
        let (path, bytes) = resources.read(&self.file)?;
        let in_file = |error: crate::error::Error| error.in_file(shown(&path));
        let text = decode(&bytes).map_err(in_file)?.text;
        let options = Options { zone: self.zone.clone(), decimal: self.decimal, skip: self.skip.unwrap_or(0) };
        let table = Table::read(&text, &options).map_err(in_file)?;
        let (names, wanted): (Vec<String>, Vec<ColumnRef>) = choose(&table)?.into_iter().unzip();
        let mut columns: Columns = names.into_iter().zip(table.columns(&wanted).map_err(in_file)?).collect();
        // The first column is the abscissa, and time is meant as one wherever it was listed.
        if let Some(time) = ["t", "time", "Time"].into_iter().find_map(|name| columns.get_index_of(name)) {
            columns.move_index(time, 0);
        }
        if self.sort == Some(true) {
            let mut order: Vec<usize> = (0..columns[0].len()).collect();
            order.sort_by(|&a, &b| columns[0][a].total_cmp(&columns[0][b]));
            columns.values_mut().for_each(|column| *column = order.iter().map(|&row| column[row]).collect());
        }
        Ok(columns)
    }

    /// `node` is the map that this was read from.
    pub fn job(&self, node: &Node, scope: &Scope, resources: &Resources) -> Checked<Job> {
        let choose = |table: &Table| {
            let Some(given) = node.get("columns") else {
                let named = (1..)
                    .zip(&table.names)
                    .filter_map(|(at, names)| Some((names.first()?.clone(), ColumnRef::Position(at))));
                let columns: IndexMap<_, _> = named.collect();
                let is_whole = !columns.is_empty()
                    && columns.len() == table.names.iter().filter(|names| !names.is_empty()).count();
                let remedy = "add `columns:`, like { t: 1, drag: 2 }";
                return node
                    .place
                    .require(is_whole, "the file does not give each column a name of its own", remedy)
                    .map(|()| columns);
            };
            let entries = given.named("columns")?;
            given.place.require(!entries.is_empty(), "no column is chosen", "write them like { t: 1, drag: 2 }")?;
            entries.iter().map(|entry| Ok((entry.key.clone(), column_ref(&entry.node, scope)?))).collect()
        };
        Ok(Job::Table(Arc::new(self.read(resources, choose)?)))
    }

    /// The points of a published curve.
    pub fn pairs(&self, node: &Node, scope: &Scope, resources: &Resources) -> Checked<Vec<[f64; 2]>> {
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
        let columns = self.read(resources, choose)?;
        let is_finite = columns.values().flatten().all(|value| value.is_finite());
        self.file.place.require(is_finite, "the table holds a value that is not finite", "put # before that row")?;
        Ok(columns[0].iter().zip(&columns[1]).map(|(&x, &y)| [x, y]).collect())
    }
}
