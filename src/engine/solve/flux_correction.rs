//! Flux-corrected transport, in Kuzmin's algebraic form, for one linear equation on first-order elements.
//!
//! Galerkin's equations are M du/dt + A u = f. The least diffusion D that leaves L = A + D no positive entry off its
//! diagonal, with the lumped mass, makes a scheme that creates no new extremes. What Galerkin's scheme has beyond that is
//! a sum of fluxes between neighbouring nodes. Zalesak's (1979) limiter lets through as much of each as keeps the bounds.

use std::borrow::Cow;

use super::nonlinear::StoppingTest;
use super::system::{Instant, Iterate, System, courant_rate};
use super::{Equations, Facts};
use crate::engine::linear::{Factor, LinearSolver, Matrix, ResidualTally, Symmetry, largest};
use crate::engine::march::{Progress, State, Stepper};
use crate::engine::solution::{Failure, Solution};
use crate::wording::brief;

const MOST_ITERATIONS: usize = 100_000;

/// Two neighbouring unknowns.
struct Edge {
    /// The first is upwind.
    ends: [usize; 2],
    mass: f64,
    diffusion: f64,
    /// Neither end is upwind: a reaction, or an obtuse cell, makes both of their entries positive.
    is_level: bool,
}

/// On all the nodes, whether or not their values are given.
struct Operators {
    mass: Matrix,
    galerkin: Matrix,
    low_order: Matrix,
    lumped: Vec<f64>,
    edges: Vec<Edge>,
}

/// The factors of one step's two schemes.
struct Factors {
    step: f64,
    galerkin: Factor,
    low_order: Factor,
    low_order_matrix: Matrix,
}

pub struct FluxCorrection<'a> {
    /// Its only constraints are the periodic ones.
    system: System<'a>,
    is_given: Vec<bool>,
    values: Vec<f64>,
    time: f64,
    operators: Option<Operators>,
    factors: Option<Factors>,
    iterations: usize,
    factorisations: usize,
    /// The largest that was accepted, as a share of the terms.
    residual: f64,
    /// The longest step that keeps the bounds, if a step was longer.
    exceeded_step: Option<f64>,
}

fn times(matrix: &Matrix, values: &[f64]) -> Vec<f64> {
    matrix.outer_iterator().map(|row| row.iter().map(|(column, entry)| entry * values[column]).sum()).collect()
}

impl Operators {
    fn new(mass: Matrix, galerkin: Matrix) -> Self {
        let mut edges = Vec::new();
        let mut low_order = galerkin.clone();
        for (&forward, (i, j)) in galerkin.iter().filter(|(_, (i, j))| i < j) {
            let backward = galerkin[[j, i]];
            let diffusion = forward.max(backward).max(0.0);
            for (row, column) in [(i, j), (j, i)] {
                low_order[[row, column]] -= diffusion;
                low_order[[row, row]] += diffusion;
            }
            edges.push(Edge {
                ends: if forward >= backward { [i, j] } else { [j, i] },
                mass: mass[[i, j]],
                diffusion,
                is_level: forward.min(backward) > 0.0,
            });
        }
        Self { lumped: times(&mass, &vec![1.0; mass.rows()]), mass, galerkin, low_order, edges }
    }
}

/// For each node, the share of its gains and of its losses that fits in its `room` for each.
fn shares(sums: &[[f64; 2]], room: &[[f64; 2]], is_given: &[bool]) -> Vec<[f64; 2]> {
    let share = |node: usize, sign: usize| {
        if is_given[node] || sums[node][sign] <= room[node][sign] { 1.0 } else { room[node][sign] / sums[node][sign] }
    };
    (0..sums.len()).map(|node| [share(node, 0), share(node, 1)]).collect()
}

/// 0 for a gain, and 1 for a loss.
fn side(flux: f64) -> usize {
    usize::from(flux < 0.0)
}

impl<'a> FluxCorrection<'a> {
    pub fn new(equations: &'a Equations) -> Result<Self, Failure> {
        let system = System::with_all_nodes(equations)?;
        let mut is_given = vec![false; system.constraints.unknowns()];
        for &node in equations.given.iter().flat_map(|given| &given.nodes) {
            is_given[system.constraints.links(node)[0].unknown] = true;
        }
        let nodes = &equations.form.spaces.of_field[0].nodes;
        let initial =
            system.constraints.owners.iter().map(|&node| equations.initial[0].value(nodes[node], 0.0)).collect();
        let mut own = Self {
            system,
            is_given,
            values: Vec::new(),
            time: 0.0,
            operators: None,
            factors: None,
            iterations: 0,
            factorisations: 0,
            residual: 0.0,
            exceeded_step: None,
        };
        own.values = own.with_given(initial, 0.0);
        Ok(own)
    }

    fn with_given(&self, mut values: Vec<f64>, time: f64) -> Vec<f64> {
        let nodes = &self.system.equations.form.spaces.of_field[0].nodes;
        for given in &self.system.equations.given {
            for &node in &given.nodes {
                values[self.system.constraints.links(node)[0].unknown] = given.value.value(nodes[node], time);
            }
        }
        values
    }

    /// Makes the operators those of this time, and returns them with f.
    fn assemble(&mut self, time: f64) -> Result<(Operators, Vec<f64>), Failure> {
        let zero: Iterate = self.system.zero();
        let instant = |value: f64| Instant::of_weights(time, 1.0, [value, 1.0 - value], zero.values.len());
        self.system.instant = instant(1.0);
        let load = self.system.first_residual(&mut zero.clone())?.iter().map(|value| -value).collect();
        if let Some(known) = self.operators.take().filter(|_| self.system.structure.has_constant_tangent) {
            return Ok((known, load));
        }
        let galerkin = self.system.tangent(&zero)?;
        self.system.instant = instant(0.0);
        self.factors = None;
        Ok((Operators::new(self.system.tangent(&zero)?, galerkin), load))
    }

    /// With the rows of the given values replaced by those of the identity.
    fn factor(&mut self, mut matrix: Matrix) -> Result<Factor, Failure> {
        for (index, mut row) in matrix.outer_iterator_mut().enumerate().filter(|(index, _)| self.is_given[*index]) {
            for (column, entry) in row.iter_mut() {
                *entry = f64::from(column == index);
            }
        }
        self.factorisations += 1;
        Factor::new(&matrix, Symmetry::General)
    }

    /// The largest residual of `matrix` `values` = `right` at a free node, over the largest terms.
    fn misfit(&self, matrix: &Matrix, values: &[f64], right: &[f64], test: StoppingTest) -> f64 {
        let mut tally = ResidualTally::default();
        for (node, row) in matrix.outer_iterator().enumerate().filter(|(node, _)| !self.is_given[*node]) {
            tally.add_row(row.iter().map(|(column, &entry)| (entry, values[column])), values[node], right[node]);
        }
        tally.share(test.residual)
    }

    /// Zalesak's limiter. `fluxes` go into each edge's first end, and `low` is the state that they are added to.
    fn limited(&self, operators: &Operators, fluxes: &[f64], low: &[f64]) -> Vec<f64> {
        let mut room = vec![[0.0f64; 2]; low.len()];
        let mut sums = room.clone();
        // A flux down the gradient would only smear.
        let steepening = operators
            .edges
            .iter()
            .zip(fluxes)
            .filter(|(edge, flux)| *flux * (low[edge.ends[0]] - low[edge.ends[1]]) >= 0.0);
        for &Edge { ends: [i, j], .. } in &operators.edges {
            for (node, rise) in [(i, low[j] - low[i]), (j, low[i] - low[j])] {
                room[node][side(rise)] = room[node][side(rise)].max(operators.lumped[node] * rise.abs());
            }
        }
        for (&Edge { ends: [i, j], .. }, &flux) in steepening.clone() {
            sums[i][side(flux)] += flux.abs();
            sums[j][side(-flux)] += flux.abs();
        }
        let shares = shares(&sums, &room, &self.is_given);
        let mut net = vec![0.0; low.len()];
        for (&Edge { ends: [i, j], .. }, &flux) in steepening {
            let allowed = flux * shares[i][side(flux)].min(shares[j][side(-flux)]);
            net[i] += allowed;
            net[j] -= allowed;
        }
        net
    }

    /// Without a step to scale the room, it is the diffusion that a node receives, and the upwind node alone limits a flux
    /// (Kuzmin 2007).
    fn limited_steadily(&self, edges: &[Edge]) -> Vec<f64> {
        let flux = |edge: &Edge| edge.diffusion * (self.values[edge.ends[0]] - self.values[edge.ends[1]]);
        let mut room = vec![[0.0f64; 2]; self.values.len()];
        let mut sums = room.clone();
        for edge in edges {
            let ([i, j], flux) = (edge.ends, flux(edge));
            sums[i][side(flux)] += flux.abs();
            sums[j][side(-flux)] += if edge.is_level { flux.abs() } else { 0.0 };
            room[i][side(-flux)] += flux.abs();
            room[j][side(flux)] += flux.abs();
        }
        let shares = shares(&sums, &room, &self.is_given);
        let mut net = vec![0.0; self.values.len()];
        for edge in edges {
            let ([i, j], flux) = (edge.ends, flux(edge));
            let allowed = flux * shares[i][side(flux)].min(if edge.is_level { shares[j][side(-flux)] } else { 1.0 });
            net[i] += allowed;
            net[j] -= allowed;
        }
        net
    }
}

impl Stepper for FluxCorrection<'_> {
    /// Damped fixed-point steps, all with the low-order matrix.
    fn settle(&mut self, progress: Progress) -> Result<(), Failure> {
        const DAMPING: f64 = 0.7;
        let (operators, load) = self.assemble(0.0)?;
        let mut factor = self.factor(operators.low_order.clone())?;
        let test = StoppingTest::of(self.system.equations.tolerance);
        for iteration in 1..=MOST_ITERATIONS {
            progress(0.0)?;
            let net = self.limited_steadily(&operators.edges);
            let right: Vec<f64> = load.iter().zip(net).map(|(load, net)| load + net).collect();
            let mut next = self.with_given(right.clone(), 0.0);
            factor.solve(&mut next)?;
            let changes: Vec<f64> = next.iter().zip(&self.values).map(|(next, last)| next - last).collect();
            self.iterations = iteration;
            let step_is_small = largest(&changes) <= test.step * largest(&next);
            if step_is_small {
                self.residual = self.misfit(&operators.low_order, &self.values, &right, test);
                if self.residual <= test.residual {
                    self.values = next;
                    return Ok(());
                }
            }
            crate::engine::linear::add_scaled(&mut self.values, DAMPING, &changes);
        }
        Err(Failure::Unsolved(format!(
            "the limited fluxes did not settle in {MOST_ITERATIONS} iterations: loosen `tolerance`"
        )))
    }

    fn start(&mut self, _: f64) -> Result<(), Failure> {
        Ok(())
    }

    /// Where the limiter lets every flux through, the step is exactly Galerkin's.
    fn advance(&mut self, time: f64, dt: f64, _: Progress) -> Result<(), Failure> {
        let gamma = 1.0 - self.system.equations.stepping.lag();
        let (operators, load) = self.assemble(self.time + gamma * dt)?;
        let Operators { mass, galerkin, low_order, lumped, edges } = &operators;
        let nodes = 0..lumped.len();
        let mut factors = match self.factors.take().filter(|known| known.step == dt) {
            Some(known) => known,
            None => {
                let (mut high, mut low) = (mass.clone(), low_order.map(|entry| gamma * dt * entry));
                crate::engine::linear::add_scaled(high.data_mut(), gamma * dt, galerkin.data());
                let mut longest = f64::INFINITY;
                for node in nodes.clone().filter(|&node| !self.is_given[node]) {
                    low[[node, node]] += lumped[node];
                    longest = longest.min(lumped[node] / ((1.0 - gamma) * low_order[[node, node]]).max(0.0));
                }
                self.exceeded_step = self.exceeded_step.or((dt > longest * (1.0 + 1e-9)).then_some(longest));
                Factors {
                    step: dt,
                    galerkin: self.factor(high)?,
                    low_order: self.factor(low.clone())?,
                    low_order_matrix: low,
                }
            }
        };
        let old = &self.values;
        let (inertia, advected, diffused) = (times(mass, old), times(galerkin, old), times(low_order, old));
        let right = nodes.clone().map(|i| inertia[i] + dt * (load[i] - (1.0 - gamma) * advected[i]));
        let mut high = self.with_given(right.collect(), time);
        factors.galerkin.solve(&mut high)?;

        let explicit = nodes.clone().map(|i| old[i] + (1.0 - gamma) * dt * (load[i] - diffused[i]) / lumped[i]);
        let low = self.with_given(explicit.collect(), self.time + (1.0 - gamma) * dt);
        let flux = |&Edge { ends: [i, j], mass, diffusion, .. }: &Edge| {
            let (after, before) = (high[i] - high[j], old[i] - old[j]);
            mass * (after - before) + dt * diffusion * (gamma * after + (1.0 - gamma) * before)
        };
        let net = self.limited(&operators, &edges.iter().map(flux).collect::<Vec<_>>(), &low);
        let mut new =
            self.with_given(nodes.map(|i| lumped[i] * low[i] + gamma * dt * load[i] + net[i]).collect(), time);
        let right = new.clone();
        factors.low_order.solve(&mut new)?;
        let test = StoppingTest::of(1e-8);
        self.residual = self.residual.max(self.misfit(&factors.low_order_matrix, &new, &right, test));
        if self.residual > test.residual {
            let share = brief(self.residual);
            return Err(Failure::Unsolved(format!(
                "the residual of the equation of `phi` is {share} of its terms: shorten the step"
            )));
        }

        self.values = new;
        self.time = time;
        self.iterations = 1;
        self.factors = Some(factors);
        self.operators = Some(operators);
        crate::engine::march::check_below("the solution", largest(&self.values), 1e100)
    }

    fn courant_rate(&mut self) -> f64 {
        let Equations { form, advection: Some(velocity), .. } = self.system.equations else { return 0.0 };
        let values = self.system.constraints.expand(&self.values);
        let inputs = crate::engine::form::Inputs { field: &|_, _| &values, time: self.time, step: 1.0, named: &[] };
        courant_rate(form, velocity, &inputs)
    }
}

impl State for FluxCorrection<'_> {
    fn field(&mut self, _: usize) -> Cow<'_, [f64]> {
        self.system.constraints.expand(&self.values).into()
    }

    fn diagnose(&self, record: &mut dyn FnMut(&'static str, f64)) {
        record("corrections", self.iterations as f64);
    }

    fn conclude(&mut self, solution: &mut Solution) {
        let unknowns = self.is_given.iter().filter(|is_given| !**is_given).count();
        Facts { unknowns, factorisations: self.factorisations, residual: self.residual, ..Facts::default() }
            .state(solution, None);
        if let Some(longest) = self.exceeded_step {
            solution.notes.push(format!(
                "The limiter is sure to keep the bounds only with steps up to {}, or with `gamma: 1`.",
                brief(longest)
            ));
        }
    }
}
