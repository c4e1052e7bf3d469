//! Another solver's fields, as a run that measures and figures can read like one of ours.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::data::{DataSpec, Shelf, refuse_keys};
use super::naming::{Choice, Naming};
use super::{Site, StatedProblem, watch};
use crate::engine::element::Position;
use crate::engine::form::Spaces;
use crate::engine::function::Function;
use crate::engine::march::{Imported, Step, Time, Watch, is_near};
use crate::engine::mesh::Mesh;
use crate::engine::plane::PlaneMesh;
use crate::engine::space::Space;
use crate::engine::space::boundary::Owners;
use crate::engine::{Model, Simulation, Sketch};
use crate::error::Error;
use crate::expression::{Expression, Source, Symbol, Varying};
use crate::import::shown;
use crate::import::vtk::{Dataset, Field, Grid, Series};
use crate::limits::{UNPACKED_NUMBERS, memory_shortage};
use crate::manifest::scope::Scope;
use crate::manifest::words::{Text, Words};
use crate::manifest::yaml::{Checked, Node, Place};
use crate::wording::brief;

/// What is needed to read a series' earlier times, once the measures have said which.
pub struct Earlier {
    series: Series,
    last: Dataset,
    grid: Grid,
    choices: Vec<Choice>,
    patched_fields: Vec<usize>,
    place: Place,
}

/// Refuses an expression that asks another solver's fields for what they do not hold. Zero would be a wrong answer.
pub fn check_imported(expression: &Expression, words: &Words, spaces: &Spaces, place: Place) -> Checked {
    if spaces.mesh().foreign.is_none() {
        return Ok(());
    }
    place.require(
        !(words.lacks_time && (expression.uses("t") || expression.reads(|symbol| symbol == Symbol::Time))),
        "this depends on `t`, and the file does not say what time it is from",
        "add `time:` to `data`, or have the solver write a `TimeValue` or a series",
    )?;
    let differentiates = |symbol: Symbol, test: &dyn Fn(usize) -> bool| {
        let is_derivative = matches!(symbol, Symbol::Varying(Varying { derivative, .. }) if derivative.order() > 0);
        is_derivative
            && matches!(symbol, Symbol::Varying(Varying { source: Source::Field(_, field), .. }) if test(field))
    };
    place.require(
        !spaces.mesh().is_wall()
            || !expression.reads(|symbol| symbol == Symbol::Volume || differentiates(symbol, &|_| true)),
        "the file holds only a wall, so it has no gradients or volumes",
        "have the solver write the gradient on the wall, or write the whole mesh",
    )?;
    place.require(
        !expression.reads(|symbol| differentiates(symbol, &|field| spaces.of_field[field].order == 0)),
        "this field is constant in each cell, so it has no gradient",
        "have the solver write the gradient, or the field at the points too",
    )
}

/// Refuses so many more values of fields if they would not fit. A run keeps a second copy of each.
fn check_room(numbers: usize, place: Place) -> Checked {
    let shortage = memory_shortage("keeping its fields", 24.0 * numbers as f64);
    shortage.map_or(Ok(()), |shortage| Err(place.fault(shortage, "choose fewer arrays with `fields`")))
}

impl DataSpec {
    /// The series up to `time`. A single file is said by that key to be from then, which it must not contradict.
    fn open(
        &self,
        path: &Path,
        stated: Option<&StatedProblem>,
        scope: &Scope,
        shelf: Shelf,
    ) -> Checked<(Series, Dataset, Imported)> {
        let mut series = Series::open(shelf.files(), path, self.restarts)?;
        let times = series.instants.iter().filter_map(|instant| instant.time).collect();
        let mut imported = Imported { times, ..Imported::default() };
        let end = scope.take(&self.time);
        let stated_end = stated.and_then(|stated| stated.end.as_ref());
        if let Some(end) = end.or(stated_end).filter(|_| !imported.times.is_empty()) {
            let count = imported.exact_instant(end.value, end.place)? + 1;
            imported.times.truncate(count);
            series.instants.truncate(count);
        }
        let mut read = Vec::new();
        let mut last = series.dataset(series.instants.len() - 1, shelf.files(), &mut read)?;
        shelf.count_in(read)?;
        if let Some(end) = end.filter(|_| imported.times.is_empty()) {
            let own = *last.time.get_or_insert(end.value);
            end.place.require(
                is_near(own, end.value),
                format!("the result has no fields at t = {}: it is from t = {}", brief(end.value), brief(own)),
                "have the solver write them at this time",
            )?;
            imported.times.push(own);
        }
        Ok((series, last, imported))
    }

    /// A field on part of the domain could pass checks that were meant for the whole.
    fn check_domain(&self, mesh: &Mesh, scope: &Scope) -> Checked {
        /// Of the mesh's size. Straight cells fall short of a curved boundary.
        const SLACK: f64 = 0.01;
        let Some(domain) = scope.take(&self.domain) else { return Ok(()) };
        let bounds = mesh.bounds();
        let size = bounds[1] - bounds[0];
        let is_near = |(given, own): (&Vec<f64>, &Position)| {
            given.len() == mesh.dimension()
                && (0..given.len()).all(|axis| (given[axis] - own[axis]).abs() <= SLACK * size[axis])
        };
        let [low, high] = bounds.map(|corner| mesh.name(corner));
        let remedy = "solve on this domain or, if the difference does not matter to the checks, remove `domain`";
        domain.place.require(
            domain.iter().zip(&bounds).all(is_near),
            format!("the file's mesh spans {low} to {high}"),
            remedy,
        )
    }

    /// `node` is the map that this was read from, and `record` the run's section of that name.
    pub(super) fn fields(
        &self,
        (node, record): (&Node, Option<&Node>),
        path: &Path,
        stated: Option<&StatedProblem>,
        scope: &Scope,
        shelf: Shelf,
    ) -> Checked<(Simulation, Words, Earlier)> {
        refuse_keys(node, &["columns", "zone", "decimal", "skip", "sort", "sheet"], "a field")?;
        let (series, mut last, mut imported) = self.open(path, stated, scope, shelf)?;
        if series.instants[0].time.is_none() {
            refuse_keys(node, &["restarts"], "a field of one time")?;
        }
        let mut grid = Grid::new(&last).map_err(|error| error.in_file(shown(path)))?;
        if let Some(stated) = stated {
            stated.date_file(&mut last.time, &mut imported.times)?;
            stated.adopt_mesh(&mut grid.space, self.domain.is_some())?;
        }
        let (space, known) = (grid.space.clone(), last.fields());
        let dimension = space.mesh.dimension();
        self.check_domain(&space.mesh, scope)?;

        let naming = Naming::new(node.get("fields"), &known, dimension, scope)?;
        check_room(naming.fields.len() * space.len().max(space.mesh.cells.len()), self.file.place)?;
        let mut values: Vec<Vec<f64>> =
            naming.fields.values().map(|own| grid.values(&known[&own.array], own.component)).collect();
        let mut words = Words {
            setting: space.mesh.setting(imported.times.len() > 1, 0),
            fields: naming.fields.keys().cloned().collect(),
            lacks_time: last.time.is_none(),
            ..Words::default()
        };
        stated.inspect(|stated| stated.lend_words(&mut words));
        imported.notes.clone_from(&grid.notes);
        for (index, (name, Choice { array, component })) in naming.fields.iter().enumerate() {
            let (on_boundary, is_patched) = grid.boundary_values(&last, &known[array], *component, &values[index]);
            if is_patched && (space.order == 1 || known[array].is_cellwise) {
                values[index].extend(on_boundary);
                words.patched_fields.push(index);
            } else if is_patched {
                imported
                    .notes
                    .push(format!("The patches' own values of `{name}` are not read, since it is above order 1."));
            }
        }
        for (alias, name) in naming.aliases.iter().filter(|(alias, _)| !naming.fields.contains_key(alias)) {
            words.define(alias, Text::built_in(format!("`{name}`")));
            words.add_built_in_let(alias, format!("`{name}`"));
        }
        for (name, parts) in &naming.vectors {
            let places: Vec<usize> = parts.iter().filter_map(|part| naming.fields.get_index_of(part)).collect();
            // A plane case's vectors have a third part, which is dropped if there is nothing in it.
            let size = |own: &[usize]| {
                own.iter().flat_map(|&field| &values[field]).fold(0.0, |size: f64, value| size.max(value.abs()))
            };
            let is_plane = grid.axes == [0, 1] && size(&places[2..]) <= 1e-9 * size(&places[..2]);
            if places.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
                words.vectors.insert(name.clone(), places[0]..places[0] + if is_plane { 2 } else { places.len() });
            }
        }

        let is_cellwise = |choice: &Choice| known[&choice.array].is_cellwise;
        let constants = naming.fields.values().any(is_cellwise).then(|| Arc::new(Space::new(&space.mesh, 0)));
        let space_of = |choice| constants.as_ref().filter(|_| is_cellwise(choice)).unwrap_or(&space).clone();
        let spaces = Spaces { highest: space.clone(), of_field: naming.fields.values().map(space_of).collect() };
        let mut watch = Watch::new(words.fields.clone(), spaces, Arc::new(PlaneMesh::new(&space)));
        let time =
            imported.times.last().map(|&end| Time { end, step: Step::Fixed(f64::INFINITY), past_divergence: false });
        // Nothing may read the time of a file that has none.
        imported.states.push((last.time.unwrap_or(0.0), values));
        if let Some(history) = node.get("history") {
            refuse_keys(history, &["solver"], "a `history`, which is the same solver's")?;
            history.place.require(record.is_none(), "`history` and `record` exclude one another", "keep one")?;
            imported.history = Some(history.read::<Self>("history", scope)?.table(history, scope, shelf)?);
            stated.zip(imported.history.as_mut()).map_or(Ok(()), |(stated, table)| stated.date_table(table))?;
        }
        let model = Model::Imported(imported);
        if let Some(record) = record {
            watch::add_records(
                &mut watch,
                record,
                &model,
                &words,
                &Site::new(&space, scope, time.map(|time| time.end)),
            )?;
        }
        let sketch = Sketch {
            owners: Box::new(|space| Owners {
                of_node: vec![None; space.len()],
                of_facet: vec![None; space.mesh.boundary.len()],
            }),
            unnamed: "boundary".to_owned(),
            velocity: None,
            initial: Function::ZERO,
        };
        drop(known);
        let (choices, patched_fields) = (naming.fields.into_values().collect(), words.patched_fields.clone());
        let earlier = Earlier { series, last, grid, choices, patched_fields, place: self.file.place };
        Ok((Simulation { model, time, watch, sketch }, words, earlier))
    }
}

impl Imported {
    /// Refuses a time that the result does not have: nothing is interpolated between files.
    pub(in crate::manifest) fn exact_instant(&self, time: f64, place: Place) -> Checked<usize> {
        let remedy = match &self.times[..] {
            [] => "remove this, give the file its `time` in `data`, or name a series such as a .pvd file".to_owned(),
            times => {
                let first = times.partition_point(|&own| own < time).saturating_sub(3);
                format!(
                    "the nearest that it has are {}",
                    times[first..]
                        .iter()
                        .take(6)
                        .map(|&own| crate::wording::rounded(own, 7))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        };
        let found = self.instant(time).filter(|&at| is_near(self.times[at], time));
        found.ok_or_else(|| place.fault(format!("the result has no fields at t = {}", brief(time)), remedy))
    }
}

impl Earlier {
    /// Reads the times that the simulation's measures, figures and records ask for.
    pub fn read_into(&self, simulation: &mut Simulation, shelf: Shelf) -> Checked {
        let Simulation { model: Model::Imported(imported), watch, .. } = simulation else { return Ok(()) };
        let Some(last) = imported.times.len().checked_sub(1) else { return Ok(()) };
        let mut wanted: BTreeSet<usize> =
            watch.snapshots.iter().filter_map(|&time| imported.instant(time)).chain([last]).collect();
        if !watch.probes.is_empty() {
            wanted.extend(0..last);
        } else if !watch.remembered.is_empty() {
            wanted.extend(wanted.clone().into_iter().map(|instant| instant.saturating_sub(1)));
        }
        let numbers = wanted.len() * imported.states[0].1.iter().map(Vec::len).sum::<usize>();
        let message =
            format!("the {} times that are asked for pass the limit of {UNPACKED_NUMBERS} numbers", wanted.len());
        self.place.require(numbers <= UNPACKED_NUMBERS, message, "choose fewer arrays with `fields`")?;
        check_room(numbers, self.place)?;
        for instant in wanted.into_iter().filter(|&instant| instant < last) {
            let mut read = Vec::new();
            let dataset = self.series.dataset(instant, shelf.files(), &mut read)?;
            shelf.count_in(read)?;
            let in_file = |error: Error| error.in_file(shown(self.series.instants[instant].path()));
            if !dataset.has_mesh_of(&self.last) {
                let remedy = "make a variant for this time, with `time:` in its `data`";
                return Err(in_file(Error::new("this mesh is not that of the series' end").remedy(remedy)).into());
            }
            let (known, at_end) = (dataset.fields(), self.last.fields());
            let values = |(index, Choice { array, component }): (usize, &Choice)| {
                let is_alike = |own: &&Field| {
                    (own.is_cellwise, own.array.components)
                        == (at_end[array].is_cellwise, at_end[array].array.components)
                };
                // Solvers often leave a derived array out of their first file.
                let Some(field) = known.get(array).filter(is_alike) else {
                    return vec![f64::NAN; imported.states[0].1[index].len()];
                };
                let mut values = self.grid.values(field, *component);
                if self.patched_fields.contains(&index) {
                    values.extend(self.grid.boundary_values(&dataset, field, *component, &values).0);
                }
                values
            };
            let state = (imported.times[instant], self.choices.iter().enumerate().map(values).collect());
            imported.states.insert(imported.states.len() - 1, state);
            imported.notes.extend(dataset.notes.iter().cloned());
        }
        Ok(())
    }
}
