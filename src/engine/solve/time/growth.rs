//! Tells true growth from divergence.
//!
//! An unknown that outgrows its data a millionfold is examined. Its growth is true if the discretisation resolves it:
//! half the step gives about the same growth, and what grows is no wiggle of the mesh.

use super::Integrator;
use crate::engine::form::{Inputs, Places, Sampler, Vocabulary};
use crate::engine::linear::dot;
use crate::engine::march::RUNAWAY;
use crate::engine::solution::{Failure, Interrupt};
use crate::engine::solve::Equations;
use crate::expression::Graph;

/// The steps are repeated from where an unknown passed this many times its scale.
const WINDOW: f64 = 1e3;
/// The share by which the exponent of true growth may differ at half the step. That of an unstable scheme falls by half or more.
const EXPONENT_CHANGE: f64 = 0.3;
/// (wavenumber times node spacing) squared, for a wave of about five nodes.
const WIGGLY: f64 = 2.0;

/// What the watch asks of a method.
pub trait Marching {
    /// The largest magnitude of each unknown.
    fn magnitudes(&self) -> Vec<f64>;
    /// The dofs at the start and at the end of the last step.
    fn last_states(&self) -> [Vec<f64>; 2];
    /// For each unknown, the magnitude that the data alone could have given it by now.
    fn driven_magnitudes(&mut self) -> Vec<f64>;
}

pub struct GrowthWatch<'a> {
    equations: &'a Equations,
    watched: Vec<usize>,
    /// For each unknown, the magnitude that is known to be sound.
    scales: Vec<f64>,
    /// The largest magnitude that each has had. An oscillation is judged by this, which does not depend on its phase.
    peaks: Vec<f64>,
    window: Option<Window>,
}

/// The steps since an unknown began to outgrow its scale.
struct Window {
    time: f64,
    start: Vec<f64>,
    peaks: Vec<f64>,
    steps: Vec<f64>,
}

/// A NaN is kept, so that it is seen.
fn raise(bounds: &mut [f64], sizes: &[f64]) {
    for (bound, &size) in bounds.iter_mut().zip(sizes) {
        if size > *bound || size.is_nan() {
            *bound = size;
        }
    }
}

impl<'a> GrowthWatch<'a> {
    /// `watched` are some of the unknowns, and `scales` the initial magnitudes of all.
    pub fn new(equations: &'a Equations, watched: Vec<usize>, scales: Vec<f64>) -> Self {
        Self { equations, watched, peaks: scales.clone(), scales, window: None }
    }

    /// After a step of `dt` to `time`.
    pub fn check(
        &mut self,
        method: &mut dyn Marching,
        time: f64,
        dt: f64,
        interrupt: Interrupt,
    ) -> Result<(), Failure> {
        let earlier_peaks = self.peaks.clone();
        raise(&mut self.peaks, &method.magnitudes());
        let sizes = self.peaks.clone();
        let beyond = |scales: &[f64], factor: f64| {
            self.watched.iter().copied().find(|&own| sizes[own].is_nan() || sizes[own] > factor * scales[own])
        };
        for (scale, &size) in self.scales.iter_mut().zip(&sizes).filter(|(scale, _)| **scale == 0.0) {
            *scale = size;
        }
        if beyond(&self.scales, if self.window.is_some() { RUNAWAY } else { WINDOW }).is_some() {
            let driven: Vec<f64> = method.driven_magnitudes().into_iter().map(|size| size.max(0.0)).collect();
            raise(&mut self.scales, &driven);
        }
        if beyond(&self.scales, WINDOW).is_none() {
            self.window = None;
            return Ok(());
        }
        let open = || Window {
            time: time - dt,
            start: method.last_states()[0].clone(),
            peaks: earlier_peaks,
            steps: Vec::new(),
        };
        self.window.get_or_insert_with(open).steps.push(dt);
        let Some(unknown) = beyond(&self.scales, RUNAWAY) else { return Ok(()) };
        if let Some(evidence) = self.evidence_of_divergence(unknown, sizes[unknown], method.last_states(), interrupt)? {
            let name = &self.equations.unknowns[unknown].name;
            return Err(Failure::Diverged(format!("`{name}` reached {:.1e}{evidence}", sizes[unknown])));
        }
        raise(&mut self.scales, &sizes);
        self.window = None;
        Ok(())
    }

    fn evidence_of_divergence(
        &self,
        unknown: usize,
        size: f64,
        [before, now]: [Vec<f64>; 2],
        interrupt: Interrupt,
    ) -> Result<Option<&'static str>, Failure> {
        let (fields, offsets) = (&self.equations.unknowns[unknown].fields, self.equations.form.offsets());
        let dofs = offsets[fields.start]..offsets[fields.end];
        let Some(window) = self.window.as_ref().filter(|_| size < 1e150) else { return Ok(Some("")) };
        if dot(&before[dofs.clone()], &now[dofs.clone()]) < 0.0 {
            return Ok(Some(", and changes its sign in every step"));
        }
        let initial = &self.equations.initial_values()[dofs.clone()];
        let own = &now[dofs.clone()];
        let keeps_its_shape = dot(own, initial) > 0.9 * dot(own, own).sqrt() * dot(initial, initial).sqrt();
        if !keeps_its_shape && self.roughness(unknown, &now) > WIGGLY {
            return Ok(Some(", in wiggles that the mesh does not resolve"));
        }
        let mut finer = Integrator::new(self.equations, true)?;
        finer.restart(window.start.clone(), window.time);
        let start = window.peaks[unknown].max(self.scales[unknown]);
        let mut peak = start;
        for half in window.steps.iter().flat_map(|dt| [dt / 2.0; 2]) {
            match finer.advance(finer.time + half, half, interrupt) {
                Err(Failure::Unsolved(_)) => return Ok(Some(", and half the step could not follow it")),
                other => other?,
            }
            peak = peak.max(finer.magnitudes()[unknown]);
        }
        let agrees = (peak / size).ln().abs() <= EXPONENT_CHANGE * (size / start).ln();
        Ok((!agrees).then_some(", and grows at another rate with half the step"))
    }

    /// The mean square of the change from node to node, over that of the value.
    fn roughness(&self, unknown: usize, values: &[f64]) -> f64 {
        let (form, fields) = (&self.equations.form, self.equations.unknowns[unknown].fields.clone());
        let (mesh, offsets, order) = (form.spaces.mesh(), form.offsets(), form.spaces.of_field[fields.start].order);
        let mut words = Vocabulary::new(Graph::default(), mesh.setting(false, 0));
        words.define_field("a", fields, true);
        let squares = words.entries("[norm(dot(grad(a), transpose(axes)))^2, dot(a, a)]");
        let places = Places::cell_quadrature(mesh, 0..mesh.cells.len(), form.degree);
        let field = |_, field: usize| &values[offsets[field]..offsets[field + 1]];
        let inputs = Inputs { field: &field, ..Inputs::NONE };
        let integrals = Sampler::new(&words.graph, &squares, &form.spaces, places).integrate(&inputs);
        integrals[0] / integrals[1] / order.max(1).pow(2) as f64
    }
}
