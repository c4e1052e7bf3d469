//! The parsers and the compiler of terms, for the fuzz target.

use std::sync::Arc;

use crate::engine::space::Space;
use crate::import::table::{ColumnRef, Options, Table};
use crate::import::vtk;
use crate::{error, import, manifest};

/// A small problem that has every kind of unknown and word. `TEXT` stands for an expression.
const AROUND_A_TERM: &str = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [1, 1] } }
problem:
  equations:
    unknowns: { velocity: { order: 2, components: [u, v] }, p: { order: 0 } }
    terms: { own: TEXT, mass: 'dot(rate(velocity), test(velocity)) + p * test(p)' }
time: { end: 1, steps: 1 }
";

fn load(bytes: &[u8]) -> error::Result<manifest::Experiment> {
    let path = std::path::PathBuf::from("/case.yaml");
    let files = import::Files::archived([(path.clone(), bytes.into())].into());
    Ok(manifest::load(&files, &manifest::workspace::Source::of(path), &[])?.experiment)
}

fn read(parser: &str, bytes: &[u8]) -> error::Result<()> {
    match parser {
        // Solving has the term compiled, differentiated and assembled.
        "expression" => {
            let quoted = serde_json::Value::from(&*import::decode(bytes)?.text).to_string();
            for run in load(AROUND_A_TERM.replace("TEXT", &quoted).as_bytes())?.runs {
                run.job.solve(&|_| Ok(()));
            }
        }
        "gmsh" => drop(Space::new(&Arc::new(import::gmsh::parse(bytes)?.mesh(&[])?), 2)),
        "vtk" => {
            let path = std::path::PathBuf::from("/result.vtu");
            let files = import::Files::archived([(path.clone(), bytes.into())].into());
            let dataset = vtk::Series::open(&files, &path, None)?.dataset(0, &files, &mut Vec::new())?;
            let grid = vtk::Grid::new(&dataset)?;
            crate::engine::plane::PlaneMesh::new(&grid.space);
            for field in dataset.fields().values() {
                grid.values(field, 0);
            }
        }
        "workbook" => drop(Table::read(&import::workbook::Workbook::read(bytes)?.sheet(None)?, &Options::default())?),
        "table" => {
            let text = import::decode(bytes)?.text;
            let table = Table::read(&text, &Options { zone: Some("1".to_owned()), ..Options::default() })?;
            for column in [ColumnRef::Position(1), ColumnRef::Name("u".to_owned())] {
                table.columns(&table.positions(&[column])?)?;
            }
        }
        _ => drop(load(bytes)?),
    }
    Ok(())
}

/// Feeds `bytes` to a parser, and words its error as the command would. Neither may panic.
pub fn fuzz(parser: &str, bytes: &[u8]) -> Option<String> {
    read(parser, bytes).err().map(|error| error.in_file("input").to_string())
}
