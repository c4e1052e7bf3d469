//! `reproflow inspect`, for another solver's fields: the mesh, the times, and the range of every array.

use std::path::Path;

use indexmap::IndexMap;

use super::terminal;
use crate::error::Result;
use crate::import::Files;
use crate::import::vtk::{Grid, Series, kind_name};
use crate::wording::{clip, counted, quoted, rounded};

pub fn show(files: &Files, path: &Path) -> Result<()> {
    let series = Series::open(files, path, Some(false))?;
    let dataset = series.dataset(series.instants.len() - 1, files, &mut Vec::new())?;
    let times: Vec<String> = series.instants.iter().filter_map(|instant| Some(rounded(instant.time?, 7))).collect();
    if !times.is_empty() {
        terminal::say(format!("{}: {}. This is the last.", counted(times.len(), "time"), clip(&times.join(", "), 300)));
    } else {
        terminal::say(dataset.time.map_or("It does not say what time it is from.".to_owned(), |time| {
            format!("At t = {}.", rounded(time, 7))
        }));
    }
    let mut kinds: IndexMap<&str, usize> = IndexMap::new();
    for &kind in &dataset.kinds {
        *kinds.entry(kind_name(kind)).or_default() += 1;
    }
    let counts: Vec<String> = kinds.into_iter().map(|(name, count)| format!("{count} of type {name}")).collect();
    terminal::say(format!("{}; cells: {}", counted(dataset.points.len(), "point"), counts.join(", ")));

    let grid = Grid::new(&dataset)?;
    let mesh = &grid.space.mesh;
    let [low, high] = mesh.bounds().map(|corner| mesh.name(corner));
    let kind =
        if mesh.is_wall() { "a wall" } else { ["a line", "a plane mesh", "a mesh in space"][mesh.dimension() - 1] };
    terminal::say(format!("Read as {kind} of order {}, from {low} to {high}", grid.space.order));
    terminal::say(format!("Boundaries: {}", quoted(mesh.groups.keys().map(String::as_str).chain(["all"]))));
    for note in &grid.notes {
        terminal::say(note);
    }
    if !dataset.unread.is_empty() {
        terminal::say(format!("Not read, since they are not numbers: {}", quoted(&dataset.unread)));
    }
    terminal::say("");
    let mut rows = Vec::new();
    for (name, field) in dataset.fields() {
        for (component, part) in field.array.part_names(&name).into_iter().enumerate() {
            let values = grid.values(&field, component);
            let (_, is_patched) = grid.boundary_values(&dataset, &field, component, &values);
            let [least, most] =
                [f64::min, f64::max].map(|pick| rounded(values.iter().copied().fold(f64::NAN, pick), 7));
            let missing = values.iter().filter(|value| !value.is_finite()).count();
            let remark = if missing > 0 { format!("{missing} not finite") } else { String::new() };
            let on = format!(
                "{}{}",
                if field.is_cellwise { "cells" } else { "points" },
                if is_patched { ", patches" } else { "" }
            );
            rows.push(vec![part, on, least, most, remark]);
        }
    }
    terminal::table(&["array", "on", "from", "to", ""], rows);
    Ok(())
}
