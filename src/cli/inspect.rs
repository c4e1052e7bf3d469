//! `reproflow inspect`

use std::path::Path;

use indexmap::IndexMap;

use super::{Outcome, inspect_field, inspect_table, terminal};
use crate::error::Result;
use crate::import::{Files, gmsh, refuse_unread_format, vtk};
use crate::limits::DATA_BYTES;
use crate::wording::counted;

pub fn inspect(files: &Files, path: &Path) -> Outcome {
    let bytes = files.read(path, DATA_BYTES)?;
    refuse_unread_format(path, &bytes).map_err(|error| error.in_file(path.display()))?;
    let is_mesh = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("msh"))
        || bytes.starts_with(b"$MeshFormat");
    let shown = if is_mesh {
        mesh(&bytes)
    } else if vtk::is_vtk(path, &bytes) {
        inspect_field::show(files, path)
    } else {
        inspect_table::show(&bytes)
    };
    shown.map_err(|error| error.in_file(path.display()))?;
    Ok(true)
}

fn mesh(bytes: &[u8]) -> Result<()> {
    let file = gmsh::parse(bytes)?;
    let mesh = file.mesh(&[])?;
    let [low, high] = mesh.bounds().map(|corner| mesh.name(corner));
    let mut kinds: IndexMap<&str, usize> = IndexMap::new();
    file.elements.iter().for_each(|element| *kinds.entry(element.kind.name).or_default() += 1);
    let counts: Vec<String> = kinds.into_iter().map(|(name, count)| counted(count, name)).collect();
    terminal::say(format!("Gmsh {}, from {low} to {high}", file.format));
    terminal::say(format!("{}, {}", counted(file.nodes.len(), "node"), counts.join(", ")));
    let slits = mesh.check_joined_but_for_slits().unwrap_or(0);
    let with_slits = if slits > 0 { format!(", with slits along {}", counted(slits, "side")) } else { String::new() };
    let periodic = if mesh.is_periodic() { ", periodic" } else { "" };
    terminal::say(format!("{}{with_slits}{periodic}\n", counted(mesh.pieces().count, "connected piece")));
    let row = |group: gmsh::Group| {
        let kind = ["points", "curve", "surface", "volume"][group.dimension].to_owned();
        vec![kind, group.number.to_string(), group.name.cloned().unwrap_or_default(), group.elements.len().to_string()]
    };
    terminal::table(&["group", "number", "name", "elements"], file.groups().into_iter().map(row));
    Ok(())
}
