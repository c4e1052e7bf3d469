//! A sheet of an .xlsx workbook, as the text of a table. A line of the text is the row of that number.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};

use crate::error::{Error, Result};
use crate::limits::{DATA_BYTES, memory_shortage};
use crate::wording::{exact, suggest};

/// What stands in the text for a cell that has no number to give.
pub const UNSAVED: &str = "error:unsaved-formula";
pub const DATE: &str = "error:date";
pub const SAVE_FORMULAS: &str = "open it in a spreadsheet and save it, so that its formulas have values";

/// The sheets that have anything in them.
pub struct Workbook(pub Vec<Sheet>);

pub struct Sheet {
    pub name: String,
    /// Its cells, with commas between them.
    pub text: String,
    pub is_hidden: bool,
    /// The first row, from 1, that has nothing but formulas without values. It could pass for a title.
    unsaved_row: Option<u32>,
}

/// By row and column, from zero.
type Cells = BTreeMap<(u32, u32), String>;

/// It is a zip archive.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("this is not an .xlsx workbook, or it is damaged or cut off ({cause})"))
        .remedy("save it again as .xlsx, or as CSV")
}

fn too_large() -> Error {
    Error::new(format!("the workbook would unpack to more than the limit of {} MiB", DATA_BYTES >> 22))
        .remedy("save the table alone, as CSV")
}

/// An archive's own word on its size cannot be trusted, so it is unpacked once without keeping anything.
fn check_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = DATA_BYTES / 4;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = if entry.size() > left {
            entry.size()
        } else {
            std::io::copy(&mut entry.take(left + 1), &mut std::io::sink()).map_err(damaged)?
        };
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    /// Measured for a sheet of numbers.
    const ROOM_PER_BYTE: f64 = 5.0;
    let shortage = memory_shortage("reading it", ROOM_PER_BYTE * (DATA_BYTES / 4 - left) as f64);
    shortage.map_or(Ok(()), |shortage| Err(Error::new(shortage).remedy("save the table alone, as CSV")))
}

fn text_of(value: &DataRef) -> String {
    let quoted = |text: &str| {
        let line = text.trim().replace(['\n', '\r'], " ");
        if line.contains([',', '"', ';', '\t', ' ', '%']) && !line.starts_with('#') {
            format!("\"{}\"", line.replace('"', "\"\""))
        } else {
            line
        }
    };
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => exact(*number),
        // A time is stored in days. It is rounded to a microsecond, so that whole seconds are whole again.
        DataRef::DateTime(days) if days.is_duration() || days.as_f64() < 1.0 => {
            exact((days.as_f64() * 86_400e6).round() / 1e6)
        }
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) => DATE.to_owned(),
        DataRef::String(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(truth) => truth.to_string(),
        // As the sheet shows it, with a # in front, it would pass for a comment.
        DataRef::Error(error) => format!("error:{error}"),
        DataRef::Empty => String::new(),
    }
}

/// Whether some text stands over a number and has a gap beside it, as the name of several merged columns would.
fn may_have_merged_names(cells: &Cells) -> bool {
    cells.iter().any(|(&(row, column), text)| {
        let is_number_at = |column: u32| cells.get(&(row + 1, column)).is_some_and(|own| own.parse::<f64>().is_ok());
        text.parse::<f64>().is_err()
            && !cells.contains_key(&(row, column + 1))
            && is_number_at(column)
            && is_number_at(column + 1)
    })
}

/// A name that is merged across columns of numbers is that of each, so it cannot be taken for the first's alone.
fn spread_merged_names(cells: &mut Cells, merged: &[Dimensions]) {
    for &Dimensions { start: (row, first), end: (_, last) } in merged {
        let Some(name) = cells.get(&(row, first)).filter(|text| text.parse::<f64>().is_err()).cloned() else {
            continue;
        };
        let below = cells.range((row + 1, first)..=(row + 1, last.max(first)));
        let columns: Vec<u32> = below.filter(|(_, own)| own.parse::<f64>().is_ok()).map(|(place, _)| place.1).collect();
        cells.extend(columns.into_iter().map(|column| ((row, column), name.clone())));
    }
}

/// Adds the length of its text to `size`.
fn cells_of(file: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, size: &mut u64) -> Result<Cells> {
    let mut reader = file.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut cells = Vec::new();
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let is_unsaved = cell.formula.is_some() && cell.value == DataRef::Empty;
        let text = if is_unsaved { UNSAVED.to_owned() } else { text_of(&cell.value) };
        *size += text.len() as u64;
        if *size > DATA_BYTES / 4 {
            return Err(too_large());
        }
        // The last row and column are left free, so that every cell has a neighbour.
        let place = (cell.pos.0.min(u32::MAX - 1), cell.pos.1.min(u32::MAX - 1));
        cells.extend((!text.trim().is_empty()).then_some((place, text)));
    }
    drop(reader);
    let mut cells: Cells = cells.into_iter().collect();
    // The merged cells are listed after all the others, so finding them takes a second pass.
    if may_have_merged_names(&cells) {
        spread_merged_names(&mut cells, &file.merge_cells_by_sheet_name(sheet).map_err(damaged)?);
    }
    Ok(cells)
}

impl Workbook {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        check_size(bytes)?;
        let mut file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut sheets, mut size) = (Vec::new(), 0);
        for sheet in file.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let cells = cells_of(&mut file, &sheet.name, &mut size)?;
            let columns = || cells.keys().map(|&(_, column)| column);
            let Some((&(last_row, _), (first, last))) =
                cells.keys().next_back().zip(columns().min().zip(columns().max()))
            else {
                continue;
            };
            size = size.saturating_add((u64::from(last_row) + 1).saturating_mul(u64::from(last - first) + 1));
            if size > DATA_BYTES / 4 {
                return Err(too_large());
            }
            let in_row = |row: u32| cells.range((row, 0)..=(row, last));
            let line = |row: u32| {
                let is_blank = in_row(row).next().is_none();
                let own = (first..=last)
                    .filter(|_| !is_blank)
                    .map(|column| cells.get(&(row, column)).map_or("", String::as_str));
                own.collect::<Vec<_>>().join(",") + "\n"
            };
            let mut unsaved = cells.iter().filter(|(_, text)| *text == UNSAVED).map(|(&(row, _), _)| row);
            sheets.push(Sheet {
                unsaved_row: unsaved.find(|&row| in_row(row).all(|(_, text)| text == UNSAVED)).map(|row| row + 1),
                is_hidden: sheet.visible != SheetVisible::Visible,
                text: (0..=last_row).map(line).collect(),
                name: sheet.name,
            });
        }
        Ok(Self(sheets))
    }

    /// The name may be left out where only one sheet that is not hidden has anything in it.
    pub fn sheet(self, wanted: Option<&str>) -> Result<String> {
        let names = suggest(wanted.unwrap_or_default(), self.0.iter().map(|sheet| &sheet.name));
        let are_all_hidden = self.0.iter().all(|sheet| sheet.is_hidden);
        let is_wanted =
            |sheet: &Sheet| wanted.map_or(are_all_hidden || !sheet.is_hidden, |wanted| sheet.name == wanted);
        let mut matching = self.0.into_iter().filter(is_wanted);
        match (matching.next(), matching.next(), wanted) {
            (Some(Sheet { unsaved_row: Some(row), .. }), None, _) => {
                Err(Error::new(format!("row {row} holds formulas without saved values")).remedy(SAVE_FORMULAS))
            }
            (Some(sheet), None, _) => Ok(sheet.text),
            (Some(_), ..) => {
                Err(Error::new("the workbook has several sheets").remedy(format!("add `sheet:`; {names}")))
            }
            (None, _, Some(wanted)) => {
                Err(Error::new(format!("the workbook has nothing in a sheet named `{wanted}`")).remedy(names))
            }
            (None, ..) => Err(Error::new("the workbook is empty").remedy("name the one that has the table")),
        }
    }
}
