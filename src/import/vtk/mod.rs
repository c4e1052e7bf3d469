//! Fields in VTK's formats, as other solvers write them.
//!
//! `index` follows the files that list other files. `xml` and `legacy` read one file into a `Dataset`, as it is written.
//! `flatten` and `convert` turn that into our own elements, `grid` into a mesh, and `field` puts the values on it.

mod arrays;
mod boundary;
mod cells;
mod convert;
mod dataset;
mod field;
mod flatten;
mod grid;
mod index;
mod join;
pub mod lagrange;
mod legacy;
mod numbers;
mod solids;
mod split;
mod wall;
mod xml;

use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::import::{Files, decode, refuse_unread_format, shown};
use crate::limits::{CELLS, DATA_BYTES, memory_shortage};
pub use cells::kind_name;
pub use dataset::{Array, Dataset};
pub use field::Field;
pub use grid::Grid;
pub use index::{Series, listed_files};
use numbers::Budget;

const EXTENSIONS: [&str; 14] =
    ["vtk", "vtu", "vtp", "vti", "vtr", "vts", "pvtu", "pvtp", "pvti", "pvtr", "pvts", "vtm", "pvd", "series"];

/// By its name or, failing that, by how it starts.
pub fn is_vtk(path: &Path, bytes: &[u8]) -> bool {
    let has_extension =
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)));
    has_extension || legacy::is_legacy(bytes) || find(&bytes[..bytes.len().min(400)], b"<VTKFile").is_some()
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the file is damaged or cut off: {cause}"))
        .remedy("have the solver write it again, or copy it again")
}

/// Refuses so many first-order cells, before they are built, if they would not fit once they are cut into `pieces`.
fn check_room(cells: f64, pieces: f64) -> Result<()> {
    /// Measured at the peak of reading a mesh of hexahedra, which take the most.
    const BYTES_PER_CELL: f64 = 1000.0;
    let too_many = || (cells > CELLS as f64).then(|| format!("the mesh passes the limit of {CELLS} cells"));
    let excess = too_many().or_else(|| memory_shortage("reading its mesh", pieces * BYTES_PER_CELL));
    excess.map_or(Ok(()), |excess| Err(Error::new(excess).remedy("write a part of it")))
}

/// One file that holds its own data. `step` chooses among its times, if it has several.
fn parse(bytes: &[u8], step: Option<usize>, budget: &mut Budget) -> Result<Vec<Dataset>> {
    let pieces =
        if legacy::is_legacy(bytes) { vec![legacy::read(bytes, budget)?] } else { xml::read(bytes, step, budget)? };
    pieces.iter().try_for_each(Dataset::check).map(|()| pieces)
}

/// A file's bytes. An ASCII file that Windows has saved as UTF-16 is turned back.
fn contents(files: &Files, path: &Path) -> Result<Arc<[u8]>> {
    let bytes = files.read(path, DATA_BYTES)?;
    refuse_unread_format(path, &bytes).map_err(|error| error.in_file(shown(path)))?;
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        return Ok(decode(&bytes).map_err(|error| error.in_file(shown(path)))?.text.into_bytes().into());
    }
    Ok(bytes)
}
