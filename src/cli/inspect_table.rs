//! `reproflow inspect`, for a table: its columns, and every line that is not one of its rows.

use std::collections::BTreeMap;

use super::terminal;
use crate::error::Result;
use crate::import::decode;
use crate::import::table::{Decimal, Role, Sheet, Table};
use crate::import::workbook::{Workbook, is_workbook};
use crate::limits::ITEMS;
use crate::wording::{clip, counted};

fn words(role: Role) -> &'static str {
    match role {
        Role::Names => "names",
        Role::Comment => "a comment",
        Role::Record => "a record",
        Role::Text => "a title",
        Role::RepeatedHeader => "the header again",
        Role::NoValues => "a row without values",
    }
}

fn show_columns(table: &Table) {
    let row = |(column, names): (usize, &Vec<String>)| {
        let mut cells = table.rows.iter().map(|row| row.cells[column]).filter(|cell| !cell.is_empty());
        let first = cells.next().unwrap_or_default();
        let last = cells.next_back().unwrap_or(first);
        vec![(column + 1).to_string(), names.join(" | "), first.to_owned(), last.to_owned()]
    };
    terminal::table(&["column", "name", "first", "last"], table.names.iter().enumerate().map(row));
}

pub fn show(bytes: &[u8]) -> Result<()> {
    if !is_workbook(bytes) {
        return show_text(&decode(bytes)?.text, None);
    }
    for sheet in Workbook::read(bytes)?.0 {
        terminal::say(format!("Sheet {}{}", clip(&sheet.name, 80), if sheet.is_hidden { ", hidden" } else { "" }));
        // A sheet of notes is no fault of the workbook.
        if let Err(error) = show_text(&sheet.text, Some(Decimal::Point)) {
            terminal::say(format!("{}\n", error.summary()));
        }
    }
    Ok(())
}

fn show_text(text: &str, decimal: Option<Decimal>) -> Result<()> {
    let sheet = Sheet::new(text, 0)?;
    let titles = sheet.titles();
    let mut roles: BTreeMap<usize, Role> = sheet.passed_over().iter().copied().collect();
    for (index, title) in titles.iter().enumerate().take(ITEMS) {
        let table = sheet.table(index, decimal)?;
        let zone = if titles.len() > 1 { format!("Zone {}, {}: ", index + 1, clip(title, 80)) } else { String::new() };
        terminal::say(format!("{zone}{}\n", counted(table.rows.len(), "row")));
        show_columns(&table);
        roles.extend(table.passed_over);
    }
    if titles.len() > ITEMS {
        terminal::say(format!("The other {} are not shown.\n", counted(titles.len() - ITEMS, "zone")));
    }
    if !roles.is_empty() {
        terminal::say(format!("{} passed over\n", counted(roles.len(), "line")));
    }
    let row = |(number, line): (usize, &str)| {
        Some(vec![number.to_string(), words(*roles.get(&number)?).to_owned(), line.to_owned()])
    };
    terminal::table(&["line", "taken for", "text"], (1..).zip(text.lines()).filter_map(row));
    Ok(())
}
