//! Another solver's fields, as a run that measures and figures can read like one of ours.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;

use super::data::{DataSpec, Shelf, refuse_keys};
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
use crate::import::shown;
use crate::import::vtk::{Dataset, Field, Grid, Series};
use crate::limits::UNPACKED_NUMBERS;
use crate::manifest::scope::Scope;
use crate::manifest::words::Words;
use crate::manifest::yaml::{Checked, Entry, Located, Node, Place};
use crate::wording::{brief, suggest};

const VELOCITY: [&str; 3] = ["u", "v", "w"];

/// A component of one of the file's arrays.
#[derive(Clone)]
struct Choice {
    array: String,
    component: usize,
}

/// What is needed to read a series' earlier times, once the measures have said which.
pub struct Earlier {
    series: Series,
    last: Dataset,
    grid: Grid,
    choices: Vec<Choice>,
    place: Place,
}

/// The fields in their order, and the vectors that they make up.
#[derive(Default)]
struct Naming {
    fields: IndexMap<String, Choice>,
    /// Each with its components' names.
    vectors: Vec<(String, Vec<String>)>,
}

impl Naming {
    fn add_array(&mut self, name: &str, array: &str, field: &Field) {
        let is_velocity = name == "velocity" && (2..=3).contains(&field.array.components);
        let is_free = is_velocity && VELOCITY.iter().all(|own| !self.fields.contains_key(*own));
        let parts = if is_free {
            VELOCITY[..field.array.components].iter().map(|&own| own.to_owned()).collect()
        } else {
            field.array.part_names(name)
        };
        for (component, part) in parts.iter().enumerate() {
            self.fields.entry(part.clone()).or_insert(Choice { array: array.to_owned(), component });
        }
        self.vectors.extend((2..=3).contains(&parts.len()).then(|| (name.to_owned(), parts)));
    }

    fn add_listed(
        &mut self,
        Entry { key: name, place, node }: &Entry,
        known: &IndexMap<String, Field>,
        scope: &Scope,
    ) -> Checked {
        place.require(
            !scope.is_reserved(name) && !["z", "dt"].contains(&name.as_str()),
            format!("a field cannot be named `{name}`"),
            "choose another name",
        )?;
        let wanted: Located<String> = node.read(name, scope)?;
        if let Some(field) = known.get(&wanted.value) {
            self.add_array(name, &wanted, field);
            return Ok(());
        }
        let parts = || {
            known.iter().flat_map(|(array, field)| {
                field.array.part_names(array).into_iter().enumerate().map(move |part| (array, part))
            })
        };
        let found = parts()
            .find(|(array, (component, part))| *part == wanted.value || format!("{array}.{component}") == wanted.value);
        let unknown = || {
            wanted.fault(
                format!("the file has no array `{}`", wanted.value),
                suggest(&wanted, parts().map(|(_, (_, part))| part)),
            )
        };
        let (array, (component, _)) = found.ok_or_else(unknown)?;
        self.fields.insert(name.clone(), Choice { array: array.clone(), component });
        Ok(())
    }

    /// Fields named u, v and w make up `velocity`, as in a flow of ours.
    fn gather_velocity(&mut self, dimension: usize) {
        let parts: Vec<String> = VELOCITY[..dimension].iter().map(|&own| own.to_owned()).collect();
        let is_taken = self.fields.contains_key("velocity") || self.vectors.iter().any(|(name, _)| name == "velocity");
        if !is_taken && dimension > 1 && parts.iter().all(|part| self.fields.contains_key(part)) {
            self.fields.sort_by_cached_key(|name, _| parts.iter().position(|part| part == name).unwrap_or(dimension));
            self.vectors.push(("velocity".to_owned(), parts));
        }
    }
}

impl DataSpec {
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
        refuse_keys(node, &["columns", "zone", "decimal", "skip", "sort", "restarts", "sheet"], "a field")?;
        let mut series = Series::open(shelf.files(), path)?;
        let mut imported =
            Imported { times: series.instants.iter().filter_map(|(time, _)| *time).collect(), ..Imported::default() };
        let stated_end = stated.and_then(|stated| stated.end.as_ref()).filter(|_| !imported.times.is_empty());
        if let Some(end) = scope.take(&self.time).or(stated_end) {
            let count = imported.exact_instant(end.value, end.place)? + 1;
            imported.times.truncate(count);
            series.instants.truncate(count);
        }
        let mut read = Vec::new();
        let mut last = series.dataset(series.instants.len() - 1, shelf.files(), &mut read)?;
        shelf.count_in(read)?;
        let mut grid = Grid::new(&last).map_err(|error| error.in_file(shown(path)))?;
        if let Some(stated) = stated {
            stated.date_file(&mut last.time, &mut imported.times)?;
            stated.adopt_mesh(&mut grid.space, self.domain.is_some())?;
        }
        let (space, known) = (grid.space.clone(), last.fields());
        let dimension = space.mesh.dimension();
        self.check_domain(&space.mesh, scope)?;

        let mut naming = Naming::default();
        match node.get("fields") {
            Some(listed) => {
                listed.named("fields")?.iter().try_for_each(|entry| naming.add_listed(entry, &known, scope))?
            }
            None => {
                // A vector named `velocity` comes last, so that its parts give way to any arrays named u, v or w.
                let (velocity, others): (Vec<_>, Vec<_>) = known.iter().partition(|(name, _)| *name == "velocity");
                for (name, field) in others.into_iter().chain(velocity) {
                    naming.add_array(name, name, field);
                }
            }
        }
        naming.gather_velocity(dimension);
        let values: Vec<Vec<f64>> =
            naming.fields.values().map(|own| grid.values(&known[&own.array], own.component)).collect();
        let mut words = Words {
            setting: space.mesh.setting(imported.times.len() > 1, 0),
            fields: naming.fields.keys().cloned().collect(),
            ..Words::default()
        };
        stated.inspect(|stated| stated.lend_words(&mut words));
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
        imported.states.push((last.time.unwrap_or(0.0), values));
        imported.notes.clone_from(&grid.notes);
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
        let earlier =
            Earlier { series, last, grid, choices: naming.fields.into_values().collect(), place: self.file.place };
        Ok((Simulation { model, time, watch, sketch }, words, earlier))
    }
}

impl Imported {
    /// Refuses a time that the result does not have: nothing is interpolated between files.
    pub(in crate::manifest) fn exact_instant(&self, time: f64, place: Place) -> Checked<usize> {
        let remedy = match &self.times[..] {
            [] => "remove this, or name a series such as a .pvd file".to_owned(),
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
        for instant in wanted.into_iter().filter(|&instant| instant < last) {
            let mut read = Vec::new();
            let dataset = self.series.dataset(instant, shelf.files(), &mut read)?;
            shelf.count_in(read)?;
            let in_file = |error: Error| error.in_file(shown(&self.series.instants[instant].1[0]));
            if !dataset.has_mesh_of(&self.last) {
                let remedy = "make a variant for this time, with `time:` in its `data`";
                return Err(in_file(Error::new("this mesh is not that of the series' end").remedy(remedy)).into());
            }
            let (known, at_end) = (dataset.fields(), self.last.fields());
            let values = |Choice { array, component }: &Choice| {
                let is_alike = |own: &&Field| {
                    (own.is_cellwise, own.array.components)
                        == (at_end[array].is_cellwise, at_end[array].array.components)
                };
                // Solvers often leave a derived array out of their first file.
                known.get(array).filter(is_alike).map_or_else(
                    || vec![f64::NAN; self.grid.values(&at_end[array], *component).len()],
                    |field| self.grid.values(field, *component),
                )
            };
            imported.states.insert(
                imported.states.len() - 1,
                (imported.times[instant], self.choices.iter().map(values).collect()),
            );
        }
        Ok(())
    }
}
