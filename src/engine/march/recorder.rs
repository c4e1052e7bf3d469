//! Builds a run's solution as it proceeds: the history, the snapshots and the particles' traces.

use super::particles::Particles;
use super::{Clock, ForceFrom, Probe, State, Watch};
use crate::engine::element::Position;
use crate::engine::linear::largest;
use crate::engine::solution::{Failure, FieldValues, Snapshot, Solution};
use crate::engine::space::boundary::Region;

pub struct Recorder<'a> {
    pub watch: &'a Watch,
    pub clock: Clock,
    pub solution: Solution,
    /// The times of the snapshots still to be kept, the next one last.
    pending: Vec<f64>,
    /// The fields that any probe reads.
    probed: Vec<usize>,
    /// For each field, its values at the start of the step if they are read, or else nothing.
    old: Vec<Vec<f64>>,
    particles: Option<Particles<'a>>,
}

impl<'a> Recorder<'a> {
    pub fn new(watch: &'a Watch) -> Self {
        let mut solution =
            Solution { mesh: Some(watch.drawing.clone()), notes: watch.notes.clone(), ..Solution::default() };
        let mut pending = watch.snapshots.clone();
        pending.sort_by(|a, b| b.total_cmp(a));
        let particles =
            (!watch.seeds.is_empty()).then(|| Particles::new(&watch.spaces.highest, &watch.seeds, &mut solution));
        let probed = watch.probes.iter().flat_map(|(_, probe)| probe.fields()).copied().collect();
        Self {
            watch,
            clock: Clock::default(),
            solution,
            pending,
            probed,
            old: vec![Vec::new(); watch.fields.len()],
            particles,
        }
    }

    /// Before each step.
    pub fn remember(&mut self, state: &mut dyn State) {
        for &field in &self.watch.remembered {
            self.old[field] = state.field(field).into_owned();
        }
    }

    /// The fields that pass `is_wanted`. The others are left empty.
    fn read_fields(&self, state: &mut dyn State, is_wanted: impl Fn(usize) -> bool) -> Vec<FieldValues> {
        let read = |field: usize| {
            if !is_wanted(field) {
                return FieldValues::default();
            }
            let value = state.field(field).into_owned();
            if !self.watch.remembered.contains(&field) {
                return FieldValues { value, ..FieldValues::default() };
            }
            // Before the first step there is no past.
            let old = if self.clock.steps == 0 { vec![f64::NAN; value.len()] } else { self.old[field].clone() };
            let difference = || value.iter().zip(&old).map(|(new, old)| (new - old) / self.clock.dt).collect();
            let rate = (self.clock.steps > 0).then(|| state.rate(field)).flatten().unwrap_or_else(difference);
            FieldValues { value, old, rate }
        };
        (0..self.watch.fields.len()).map(read).collect()
    }

    pub fn record_row(&mut self, state: &mut dyn State) {
        let Clock { now, dt, .. } = self.clock;
        let fields = self.read_fields(state, |field| self.probed.contains(&field));
        let table = &mut self.solution.table;
        let mut column = 0;
        let mut push = |name: &str, value: f64| {
            if column == table.len() {
                table.insert(name.to_owned(), Vec::new());
            }
            table[column].push(value);
            column += 1;
        };
        push("t", now);
        push("dt", dt);
        state.diagnose(&mut |name, value| push(name, value));
        let field = |role, field: usize| fields[field].in_role(role);
        let inputs = crate::engine::form::Inputs { field: &field, time: now, step: dt, named: &[] };
        // Drag and lift are two components of one force, which is found once.
        let mut last_force: Option<(&Region, ForceFrom, Position)> = None;
        for (name, probe) in &self.watch.probes {
            let Probe::Force { axis, on, from, scale } = probe else {
                push(name, probe.read(&inputs));
                continue;
            };
            let force = match last_force {
                Some((region, method, force)) if region.facets == on.facets && method == *from => force,
                _ => state.force(on, *from),
            };
            last_force = Some((on, *from, force));
            push(name, scale * force[*axis]);
        }
    }

    /// Keeps the present state for every time up to `limit` that is still wanted.
    pub fn keep_snapshots_until(&mut self, state: &mut dyn State, limit: f64) {
        while let Some(wanted) = self.pending.pop_if(|wanted| *wanted <= limit) {
            let snapshot = self.snapshot(state, wanted);
            self.solution.snapshots.push(snapshot);
        }
    }

    fn snapshot(&self, state: &mut dyn State, wanted: f64) -> Snapshot {
        let Watch { fields: names, spaces, .. } = self.watch;
        let mut snapshot = Snapshot { wanted, time: self.clock.now, step: self.clock.dt, ..Snapshot::default() };
        snapshot.implicit = state.implicit_cells();
        snapshot.others = self.read_fields(state, |_| true);
        for ((name, space), own) in names.iter().zip(&spaces.of_field).zip(&mut snapshot.others) {
            let nodal = if space.order == 0 {
                space.values_at(&spaces.highest, &own.value)
            } else {
                std::mem::take(&mut own.value)
            };
            snapshot.nodal.insert(name.clone(), nodal);
        }
        snapshot
    }

    pub fn advance_particles(&mut self, state: &mut dyn State) {
        if let Some(particles) = &mut self.particles
            && self.clock.now > self.watch.release
        {
            particles.advance(state, self.clock.dt, &mut self.solution.traces);
        }
    }

    pub fn drift_particles(&mut self, state: &mut dyn State) {
        if let Some(particles) = &mut self.particles {
            particles.drift(state, self.watch.frozen_for, &mut self.solution.traces);
        }
    }

    pub fn finish(self, state: &mut dyn State) -> Solution {
        let last = self.snapshot(state, self.clock.now);
        let space = &self.watch.spaces.highest;
        let mut solution = Solution { last, ..self.solution };
        solution.state("nodes", space.len() as f64);
        solution.state("cells", space.mesh.cells.len() as f64);
        solution.state("steps", self.clock.steps as f64);
        state.conclude(&mut solution);
        if let Some((name, _)) = solution.last.nodal.iter().find(|(_, values)| largest(values).is_nan()) {
            let remedy = "check that the data are finite everywhere, at all times";
            solution.failure.get_or_insert(Failure::Unsolved(format!("the field `{name}` is not finite: {remedy}")));
        }
        solution
    }
}
