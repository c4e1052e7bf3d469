//! The referee: Galerkin's method on Taylor-Hood elements, which need no stabilisation and no splitting.
//!
//! The steady state is found by Newton's method, and time is stepped by the second-order backward difference.

mod element;
mod fields;
mod system;

use std::sync::Arc;

use super::{Components, Problem, check_net_flux, zeros};
use crate::engine::linear::{System as Factored, add_scaled, largest};
use crate::engine::march::{Progress, Stepper, Time, Watch, march, settle};
use crate::engine::mesh::Mesh;
use crate::engine::solution::{Failure, Solution};
use element::Form;
use system::{System, Unknowns, gather};

pub const FACTS: [&str; 2] = ["unknowns", "factorisations"];
pub const COLUMNS: [&str; 1] = ["corrections"];

const MOST_CORRECTIONS: usize = 25;
const MOST_CONTINUATION_STEPS: usize = 80;
/// A Jacobian is kept while each correction is at most this share of the one before.
const GOOD_CONTRACTION: f64 = 0.1;

pub struct Scheme {
    /// On the error left in the velocity, relative to its size.
    pub tolerance: f64,
}

struct TaylorHood<'a> {
    system: System<'a>,
    form: Form<'a>,
    tolerance: f64,
    state: Unknowns,
    /// The state one step back, and the length of that step.
    previous: Option<(Unknowns, f64)>,
    history: Components,
    needs_factors: bool,
    corrections: usize,
    /// The viscosities at which continuation found a solution, and how often it had to back off.
    continuation: [usize; 2],
    stream_solver: Option<Factored>,
}

pub fn solve(
    mesh: &Arc<Mesh>,
    problem: &Problem,
    scheme: &Scheme,
    time: Option<&Time>,
    watch: &Watch,
    progress: Progress,
) -> Solution {
    let velocity =
        problem.initial.0.each_ref().map(|initial| mesh.nodes.iter().map(|&node| initial.at(node, 0.0)).collect());
    let mut method = TaylorHood {
        system: System::new(mesh, problem),
        form: Form {
            problem,
            viscosity: problem.viscosity,
            inertia: problem.inertia,
            per_time: 0.0,
            time: 0.0,
            expansion: 0.0,
        },
        tolerance: scheme.tolerance,
        state: Unknowns { velocity, pressure: vec![0.0; mesh.nodes.len()] },
        history: zeros(mesh.nodes.len()),
        previous: None,
        needs_factors: true,
        corrections: 0,
        continuation: [0; 2],
        stream_solver: None,
    };
    match time {
        Some(time) => march(&mut method, mesh, time, watch, progress),
        None => method.solve_steady(progress).map_or_else(Solution::failed, |()| settle(&mut method, mesh, watch)),
    }
}

impl Unknowns {
    /// self + reach (self - earlier)
    fn extrapolated(&self, earlier: &Self, reach: f64) -> Self {
        let beyond = |now: &Vec<f64>, before: &Vec<f64>| {
            now.iter().zip(before).map(|(now, before)| now + reach * (now - before)).collect()
        };
        Self {
            velocity: [0, 1].map(|axis| beyond(&self.velocity[axis], &earlier.velocity[axis])),
            pressure: beyond(&self.pressure, &earlier.pressure),
        }
    }
}

impl TaylorHood<'_> {
    fn impose_boundary(&mut self) -> Result<(), Failure> {
        let System { mesh, walls, .. } = &self.system;
        check_net_flux(mesh, self.form.problem, walls, self.form.time).map_err(Failure::Unsolved)?;
        walls.impose(&mut self.state.velocity, &walls.values(mesh, self.form.time));
        if walls.is_unsteady() || self.form.time == 0.0 {
            self.form.expansion = self.system.expansion(&self.state);
        }
        Ok(())
    }

    /// Whether it converged. Factors are reused while they serve.
    fn newton(&mut self, tolerance: f64, progress: &dyn Fn() -> Result<(), Failure>) -> Result<bool, Failure> {
        let (mut last, mut setbacks) = (f64::INFINITY, 0);
        for _ in 0..MOST_CORRECTIONS {
            progress()?;
            let is_fresh = std::mem::take(&mut self.needs_factors);
            if is_fresh {
                self.system.refactor(&self.form, &self.state)?;
            }
            let change = self.system.correct(&self.form, &mut self.state, &self.history);
            self.corrections += 1;
            // A fluid at rest has only round-off for a velocity, so the pressure supplies a scale too.
            let scale = largest(&self.state.velocity[0]).max(largest(&self.state.velocity[1]))
                + 1e-3 * largest(&self.state.pressure).sqrt();
            let contraction = change / last;
            if change * if last.is_finite() { (2.0 * contraction).min(1.0) } else { 1.0 } <= tolerance * scale {
                return Ok(true);
            }
            setbacks += usize::from(is_fresh && contraction > 0.9) + usize::from(contraction > 3.0);
            if setbacks > 1 || !change.is_finite() {
                break;
            }
            self.needs_factors = contraction > GOOD_CONTRACTION || change > 0.1 * scale;
            last = change;
        }
        self.needs_factors = true;
        Ok(false)
    }

    /// Continuation in the fluidity, as a share of the problem's. A step that fails is shortened and tried again.
    fn solve_steady(&mut self, progress: Progress) -> Result<(), Failure> {
        self.impose_boundary()?;
        let Problem { viscosity, inertia, ref initial, .. } = *self.form.problem;
        if initial.is_zero() {
            // Stokes flow is a far better first guess than a fluid at rest.
            self.form.inertia = 0.0;
            self.system.refactor(&self.form, &self.state)?;
            self.system.correct(&self.form, &mut self.state, &self.history);
            self.form.inertia = inertia;
        }
        let (mut known, mut earlier): (_, Option<(Unknowns, f64)>) = ((self.state.clone(), 0.0), None);
        let mut share = 1.0f64;
        for _ in 0..MOST_CONTINUATION_STEPS {
            self.form.viscosity = viscosity / share;
            self.state = earlier.as_ref().map_or_else(
                || known.0.clone(),
                |(state, at)| known.0.extrapolated(state, ((share / known.1).ln() / (known.1 / at).ln()).min(1.0)),
            );
            self.needs_factors = true;
            if self.newton(if share == 1.0 { self.tolerance } else { 1e-3 }, &|| progress(known.1))? {
                self.continuation[0] += 1;
                if share == 1.0 {
                    return Ok(());
                }
                let growth = if known.1 > 0.0 { (share / known.1).powf(1.3).min(2.5) } else { 2.0 };
                earlier = Some(std::mem::replace(&mut known, (self.state.clone(), share))).filter(|(_, at)| *at > 0.0);
                share = (share * growth).min(1.0);
            } else {
                self.continuation[1] += 1;
                share = if known.1 > 0.0 { (share * known.1).sqrt() } else { share / 5.0 };
                if share < 1.002 * known.1 {
                    break;
                }
            }
        }
        let reached = if known.1 > 0.0 {
            format!("below a viscosity of {:.3e}", viscosity / known.1)
        } else {
            "at any viscosity".to_owned()
        };
        Err(Failure::Unsolved(format!(
            "Newton's method found no steady flow {reached}: refine the mesh, or add `time:`"
        )))
    }
}

impl Stepper for TaylorHood<'_> {
    fn start(&mut self, _: f64) -> Result<(), Failure> {
        self.impose_boundary()
    }

    /// The first step is backward Euler's, whose one local error is of second order.
    fn advance(&mut self, time: f64, dt: f64) -> Result<(), Failure> {
        let ratio = self.previous.as_ref().map_or(0.0, |(_, before)| dt / before);
        let [new, now, before] = [(1.0 + 2.0 * ratio) / (1.0 + ratio), -(1.0 + ratio), ratio * ratio / (1.0 + ratio)]
            .map(|weight| weight / dt);
        let earlier = self.previous.take().map_or_else(|| self.state.clone(), |(state, _)| state);
        for (axis, history) in self.history.iter_mut().enumerate() {
            history.fill(0.0);
            add_scaled(history, now, &self.state.velocity[axis]);
            add_scaled(history, before, &earlier.velocity[axis]);
        }
        let guess = self.state.extrapolated(&earlier, if self.form.time > 1.5 * dt { ratio } else { 0.0 });
        self.previous = Some((std::mem::replace(&mut self.state, guess), dt));
        self.needs_factors |= (new / self.form.per_time - 1.0).abs() > 0.05;
        (self.form.per_time, self.form.time, self.corrections) = (new, time, 0);
        self.impose_boundary()?;
        if self.newton(self.tolerance, &|| Ok(()))? {
            Ok(())
        } else {
            Err(Failure::Diverged("Newton's method did not converge".into()))
        }
    }

    fn courant_rate(&mut self) -> f64 {
        let cells = self.system.mesh.parents.iter().zip(&self.system.points);
        let rates = cells.flat_map(|(parent, points)| {
            points.iter().map(|point| {
                (point.grad.transpose() * (gather(parent, &self.state.velocity) * point.n)).abs().sum() / 2.0
            })
        });
        self.form.inertia * rates.fold(0.0, f64::max)
    }
}
