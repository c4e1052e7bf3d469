//! A problem that stands beside `data`. It says what the other solver must solve, so it is validated but not solved.

use std::sync::Arc;

use super::{Built, Resources, Setup, simulation, symmetry};
use crate::engine::march::is_near;
use crate::engine::solution::Columns;
use crate::engine::space::Space;
use crate::import::series::is_time;
use crate::manifest::expand::merge;
use crate::manifest::scope::Scope;
use crate::manifest::words::Words;
use crate::manifest::yaml::{Checked, Located, Node, Place, Value};
use crate::wording::brief;

/// `data` is among them so that `simulation` knows that nothing will be solved.
const STATING_KEYS: [&str; 7] = ["mesh", "refine", "problem", "manufactured", "time", "record", "data"];

pub struct StatedProblem {
    /// First-order elements on the stated mesh.
    space: Arc<Space>,
    mesh_place: Place,
    words: Words,
    pub end: Option<Located<f64>>,
    pub refine: f64,
}

impl StatedProblem {
    /// `None` if the run has no `problem`.
    pub fn read(node: &Node, scope: &Scope, resources: &Resources) -> Checked<Option<Self>> {
        let mut keys = node.filtered(|key| STATING_KEYS.contains(&key));
        if let Some(flow) = node.get("problem").and_then(|problem| problem.get("flow")) {
            // Of the methods that take every flow, this one has the fewest nodes.
            let method = Node { place: flow.place, value: Value::Text("equal-order".to_owned()) };
            merge(&mut keys, &method.under("method", flow.place).under("scheme", flow.place), &[]);
        }
        let setup: Setup = keys.read("the manifest", scope)?;
        let Some(problem) = scope.take(&setup.problem) else { return Ok(None) };
        let Built { job, refine, words, .. } = simulation(&setup, &keys, problem, scope, resources)?;
        let place_of = |key: &str| node.get(key).unwrap_or(node).place;
        Ok(job.simulation().map(|posed| Self {
            space: posed.space().clone(),
            mesh_place: place_of("mesh"),
            words: words.unwrap_or_default(),
            end: posed.time.map(|time| Located { value: time.end, place: place_of("time") }),
            refine,
        }))
    }

    /// Gives the file's mesh the stated axis and boundary names. Unless `any_extent`, both must span the same box.
    pub fn adopt_mesh(&self, space: &mut Arc<Space>, any_extent: bool) -> Checked {
        /// Of the mesh's size. Straight cells fall short of a curved boundary.
        const SLACK: f64 = 0.01;
        let (stated, mesh) = (&*self.space.mesh, Arc::make_mut(&mut Arc::make_mut(space).mesh));
        let (wanted, found) = (stated.bounds(), mesh.bounds());
        let slack = (wanted[1] - wanted[0]) * SLACK;
        let spans_the_same = (0..2).all(|corner| (found[corner] - wanted[corner]).abs() <= slack);
        let [low, high] = found.map(|corner| mesh.name(corner));
        let [stated_low, stated_high] = wanted.map(|corner| stated.name(corner));
        self.mesh_place.require(
            mesh.dimension() == stated.dimension() && (spans_the_same || any_extent),
            format!("the file's mesh spans {low} to {high}, and the problem's {stated_low} to {stated_high}"),
            "solve on the problem's domain or, if the difference does not matter, give the file's as `domain` in `data`",
        )?;
        if stated.symmetry.is_axisymmetric {
            symmetry::revolve(mesh, self.mesh_place)?;
        }
        mesh.name_boundary_after(stated);
        Ok(())
    }

    /// A lone file holds the end of the run. `own` is the time that it gives itself, and `times` are a series'.
    pub fn date_file(&self, own: &mut Option<f64>, times: &mut Vec<f64>) -> Checked {
        let Some(end) = self.end.as_ref().filter(|_| times.is_empty()) else { return Ok(()) };
        let time = *own.get_or_insert(end.value);
        times.push(time);
        end.place.require(
            is_near(time, end.value),
            format!("the file's fields are at t = {}, and the problem ends at t = {}", brief(time), brief(end.value)),
            "have the solver write its fields at the end",
        )
    }

    /// A history must reach the end, and is cut there. Any other table holds the end of the run.
    pub fn date_table(&self, table: &mut Columns) -> Checked {
        let Some((end, (name, abscissa))) = self.end.as_ref().zip(table.first()) else { return Ok(()) };
        if !is_time(name) {
            let rows = abscissa.len();
            table.entry("t".to_owned()).or_insert_with(|| vec![end.value; rows]);
            return Ok(());
        }
        let has_ended = |&time: &f64| time > end.value || is_near(time, end.value);
        let (last, step) = match abscissa[..] {
            [.., before, last] => (last, last - before),
            _ => (abscissa.last().copied().unwrap_or(0.0), 0.0),
        };
        // Steps of one length need not land on the end, so the nearest counts.
        end.place.require(
            has_ended(&(last + step / 2.0)),
            format!("the history stops at t = {}, and the problem ends at t = {}", brief(last), brief(end.value)),
            "run the solver to the end",
        )?;
        let rows = abscissa.iter().position(has_ended).map_or(abscissa.len(), |row| row + 1);
        table.values_mut().for_each(|column| column.truncate(rows));
        Ok(())
    }

    /// The names that measures will have from a solver's results. `None` unless `data` lists every field and column.
    pub fn awaited_names(&self, data: &Node, record: Option<&Node>) -> Checked<Option<Vec<String>>> {
        let (fields, history) = (data.get("fields"), data.get("history"));
        let measured = record.filter(|_| fields.is_some() && history.is_none()).map_or(&[][..], Node::entries);
        if let Some(force) = measured.iter().find_map(|column| column.node.get("force")) {
            let remedy = "have the solver write it in a table, and name that as the `history` of `data`";
            return Err(force.place.fault("a force is not taken from another solver's fields", remedy));
        }
        let table = if fields.is_some() { history } else { Some(data) };
        // A table that names no time of its own may be given the file's clock, under the file's name for it.
        let columns = table.map(|table| table.get("columns").filter(|columns| columns.get("t").is_some()));
        if columns.is_some_and(|columns| columns.is_none()) {
            return Ok(None);
        }
        let listed = fields.into_iter().chain(columns.flatten()).flat_map(Node::entries).chain(measured);
        let of_problem = self.words.of_problem.keys().filter(|name| !name.starts_with('#'));
        let own = listed.map(|entry| &entry.key).chain(of_problem).chain(self.words.lets.keys()).cloned();
        Ok(Some(own.chain(["velocity", "u", "v", "w"].map(str::to_owned)).collect()))
    }

    /// Adds the problem's coefficients to the words of the file's fields.
    pub fn lend_words(&self, words: &mut Words) {
        words.of_problem.clone_from(&self.words.of_problem);
        words.lets.clone_from(&self.words.lets);
        words.manufactured.clone_from(&self.words.manufactured);
        // The others are those of our own scheme.
        words.lets.retain(|_, own| !own.is_foreign);
        if self.end.is_some() && !words.setting.is_transient {
            // It holds a rate, which the fields of one time do not give.
            words.of_problem.shift_remove("residual");
        }
    }
}
