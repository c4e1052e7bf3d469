//! A case as a manifest with a manufactured solution.
//!
//! In the case's own units the domain is 1 by 1/2 by 1/4. The top slips or is open, or each on half of it, and an inner wall
//! rises half way from the middle of the bottom. A curved mesh has a wavy top, and no straight line along it but the bottom.

use std::fmt::Write;

use super::features::{Case, Method, Random, Stepping};
use crate::support::Workspace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solution {
    /// Linear in space and in time, so every scheme holds it exactly.
    Linear,
    /// Smooth in space, on two meshes.
    Smooth,
    /// Linear in space and smooth in time, with two steps.
    Swinging,
}

/// What must not matter, and how fine the meshes are.
#[derive(Clone, Copy)]
pub struct Dress {
    pub scalar: &'static str,
    pub reverses_keys: bool,
    pub numbering: Option<u64>,
    /// Where the seam is, as a share of the period.
    pub shift: f64,
    pub refine: usize,
}

pub const PLAIN: Dress = Dress { scalar: "T", reverses_keys: false, numbering: None, shift: 0.0, refine: 1 };

struct Writer {
    case: Case,
    solution: Solution,
    dress: Dress,
}

pub fn workspace(case: Case, solution: Solution, dress: Dress) -> Workspace {
    let writer = Writer { case, solution, dress };
    let workspace = Workspace::with(&writer.manifest());
    for fineness in [1, 2].into_iter().filter(|_| case.dimension > 1) {
        workspace.write(&format!("experiments/{fineness}.msh"), writer.gmsh(fineness));
    }
    workspace
}

fn only(holds: bool, text: &str) -> &str {
    if holds { text } else { "" }
}

impl Writer {
    fn length(&self) -> f64 {
        if self.case.units { 1e-4 } else { 1.0 }
    }

    fn origin(&self) -> f64 {
        if self.case.offset { 1024.0 * self.length() } else { 0.0 }
    }

    /// Across the domain, for the coarser mesh. There are twice as many along it.
    fn cells(&self) -> usize {
        let fewest = match (self.case.order, self.case.dimension) {
            (1, _) => 4,
            (3 | 4, 3) => 1,
            _ => 2,
        };
        fewest * self.dress.refine
    }

    fn map(&self, entries: Vec<String>) -> String {
        let mut entries: Vec<String> = entries.into_iter().filter(|entry| !entry.is_empty()).collect();
        if self.dress.reverses_keys {
            entries.reverse();
        }
        format!("{{ {} }}", entries.join(", "))
    }

    /// The first so many, as the dimension has.
    fn vector(&self, parts: [&str; 3]) -> String {
        format!("[{}]", parts[..self.case.dimension].join(", "))
    }

    /// Of second order if it is curved.
    fn gmsh(&self, fineness: usize) -> String {
        let (case, step) = (self.case, if self.case.curved { 2 } else { 1 });
        let rows = step * self.cells() * fineness;
        let (columns, mut random) = (2 * rows, Random(self.dress.numbering.unwrap_or(0)));
        let mut tags: Vec<usize> = (1..=(columns + 1) * (rows + 1)).collect();
        for last in (1..tags.len()).filter(|_| self.dress.numbering.is_some()) {
            tags.swap(last, random.below(last + 1));
        }
        let tag = |[i, j]: [usize; 2]| tags[j * (columns + 1) + i];
        let mut nodes = String::new();
        for (i, j) in (0..=rows).flat_map(|j| (0..=columns).map(move |i| (i, j))) {
            let along = i as f64 / columns as f64;
            let wave = if case.curved { 0.1 * (std::f64::consts::TAU * (along + self.dress.shift)).sin() } else { 0.0 };
            let y = self.length() * j as f64 / rows as f64 / 2.0 * (1.0 + wave);
            writeln!(nodes, "{} {:e} {y:e} 0", tag([i, j]), self.origin() + self.length() * along).unwrap();
        }
        let mut elements = Vec::new();
        let mut add = |mut ring: Vec<[usize; 2]>, group: usize| {
            let turn = self.dress.numbering.map_or(0, |_| random.below(ring.len()));
            ring.rotate_left(turn);
            let middle = |a: [usize; 2], b: [usize; 2]| [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
            let sides = if ring.len() == 2 { 1 } else { ring.len() };
            let middles =
                (0..sides).filter(|_| case.curved).map(|side| middle(ring[side], ring[(side + 1) % ring.len()]));
            let listed: Vec<String> = ring.iter().copied().chain(middles).map(|node| tag(node).to_string()).collect();
            let kind = [[1, 8], [2, 9], [3, 16]][ring.len() - 2][step - 1];
            elements.push(format!("{} {kind} 2 {group} {group} {}", elements.len() + 1, listed.join(" ")));
        };
        for (i, j) in (0..rows).step_by(step).flat_map(|j| (0..columns).step_by(step).map(move |i| (i, j))) {
            let [a, b, c, d] = [[i, j], [i + step, j], [i + step, j + step], [i, j + step]];
            let sides = [(i == 0, [d, a]), (i + step == columns, [b, c]), (j == 0, [a, b]), (j + step == rows, [c, d])];
            for (group, (_, ends)) in sides.into_iter().enumerate().filter(|(_, (is_outer, _))| *is_outer) {
                add(ends.to_vec(), group + 1);
            }
            let cells = if case.simplices { vec![vec![a, b, c], vec![a, c, d]] } else { vec![vec![a, b, c, d]] };
            cells.into_iter().for_each(|ring| add(ring, 5));
        }
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n5\n1 1 \"left\"\n1 2 \"right\"\n1 3 \"bottom\"\n1 4 \"top\"\n\
             2 5 \"inside\"\n$EndPhysicalNames\n$Nodes\n{}\n{nodes}$EndNodes\n$Elements\n{}\n{}\n$EndElements\n",
            tags.len(),
            elements.len(),
            elements.join("\n")
        )
    }

    fn mesh(&self, fineness: usize) -> String {
        let (case, cells) = (self.case, self.cells() * fineness);
        let base = match case.dimension {
            1 => format!("line: {{ x: [X0, X0 + L], cells: {} }}", 2 * cells),
            2 => format!("gmsh: {fineness}.msh"),
            _ => format!(
                "gmsh: {fineness}.msh, extrude: {{ z: [0, L / 4], cells: {} }}",
                (cells / 2).max(fineness * self.dress.refine)
            ),
        };
        self.map(vec![base, only(case.period, "periodic: x").into(), only(case.axis, "axisymmetric: true").into()])
    }

    /// The functions `pace`, `bump`, `drift` and `head`: the change in time, a scalar, a solenoidal vector, and a pressure.
    fn functions(&self) -> Vec<String> {
        let case = self.case;
        let (y, z) = (if case.dimension > 1 { "y / L" } else { "0" }, if case.dimension > 2 { "z / L" } else { "0" });
        let pace = match (case.stepping, self.solution) {
            (Stepping::Steady, _) => "1",
            (_, Solution::Swinging) => "1 + sin(30 * t * U / L)",
            _ => "1 + 5 * t * U / L",
        };
        // What is linear in `along` lies in the element space.
        let along = if case.period { "0" } else { "X" };
        let (bump, drift, head);
        if self.solution == Solution::Smooth {
            let wave = if case.period { "sin(2 * pi * X + 1)" } else { "sin(3 * X + 1)" };
            let stream = match case.method {
                _ if case.axis => format!("Y * (1 + {wave} * cos(3 * Y)) / 4"),
                // It neither crosses nor shears a flat top.
                _ if case.is_classic_flow() => format!("Y + {wave} * sin(2 * pi * Y) / 10"),
                _ => format!("Y + {wave} * cos(3 * Y + 1) * exp(Z) / 6"),
            };
            bump = format!("{wave} * cos(3 * Y) * exp(2 * Z)");
            drift = match case.dimension {
                1 => format!("[1 + {wave} / 2]"),
                2 => format!("L * curl({stream})"),
                _ => format!("L * curl([0, 0, {stream}]) + [0, 0, {wave} * cos(2 * pi * Y) / 3]"),
            };
            head = format!("{wave} * cos(3 * Y) * exp(Z)");
        } else {
            bump = format!("0.4 + 0.7 * {along} - 0.9 * Y + 0.6 * Z");
            drift = if case.axis {
                format!("[1 + {along}, {}]", if case.period { "0" } else { "-Y / 2" })
            } else {
                self.vector([
                    &format!("1 + {along} + Y / 2"),
                    &format!("0.3 - Y{}", only(case.period, " * 0")),
                    "Y / 5",
                ])
            };
            // A first-order pressure cannot follow a curved cell.
            let is_flat = case.curved && case.order == 2 && case.method == Method::TaylorHood;
            head = if is_flat { "0.4".to_owned() } else { bump.clone() };
        }
        let level = if case.offset { 300 } else { 0 };
        let mut functions = vec![
            format!("X: (x - X0) / L + {}, Y: {y}, Z: {z}, pace: {pace} + 0 * (X + Y + Z)", self.dress.shift),
            format!("stiffness: 'U * L / 4{}'", only(case.varying, &format!(" * (1 + Y + {along} / 2)"))),
        ];
        let has_scalar = case.is_transport() || case.scalars;
        functions.push(only(has_scalar, &format!("bump: 'A * ({level} + pace * ({bump}))'")).into());
        functions.push(only(!case.is_transport(), &format!("drift: 'U * pace * ({drift})'")).into());
        functions.push(only(case.is_flow(), &format!("head: 'U^2 * ({level} + pace * ({head}))'")).into());
        functions
    }

    /// `given` is an entry's condition, and `slip` that of a slip wall, if the unknown is a vector.
    fn boundary(&self, given: &str, slip: Option<&str>) -> Vec<String> {
        let case = self.case;
        let sides = [
            (!case.period, "left"),
            (!case.period && (case.dimension > 1 || !case.open), "right"),
            (case.dimension > 1 && !case.axis, "bottom"),
            (case.dimension == 3, "back"),
            (case.dimension == 3, "front"),
        ];
        let sides: Vec<&str> = sides.into_iter().filter(|(is_there, _)| *is_there).map(|(_, name)| name).collect();
        let top = slip.filter(|_| case.slip).unwrap_or(given);
        let half = only(case.open, "where: sin(2 * pi * X) > -1e-9, ");
        let entries = [
            (case.dimension > 1, format!("{{ at: top, {half}{top} }}")),
            (!sides.is_empty(), format!("{{ at: [{}], {given} }}", sides.join(", "))),
            (case.inner_wall, format!("{{ where: abs(X - 0.5) < 1e-9 and Y < 0.26, {given} }}")),
        ];
        entries.into_iter().filter(|(is_there, _)| *is_there).map(|(_, entry)| entry).collect()
    }

    /// The keys of a transported scalar. It does not have the inner wall.
    fn scalar_keys(&self) -> Vec<String> {
        let without_wall =
            Self { case: Case { inner_wall: self.case.is_transport() && self.case.inner_wall, ..self.case }, ..*self };
        vec![
            "diffusivity: stiffness".into(),
            format!("boundary: [{}]", without_wall.boundary("value: 0", None).join(", ")),
        ]
    }

    /// The problem, and its manufactured solution.
    fn problem(&self) -> [String; 2] {
        let (case, name, zero) = (self.case, self.dress.scalar, self.vector(["0"; 3]));
        let of_scalar = only(case.scalars, &format!("{name}: bump")).to_owned();
        if case.is_transport() {
            let wind = self.vector([
                if case.varying { "U * (1 + Y)" } else { "U" },
                if case.axis { "0" } else { "U / 2" },
                "-U / 3",
            ]);
            let keys = [self.scalar_keys(), vec![format!("velocity: {wind}")]].concat();
            return [format!("transport: {}", self.map(keys)), "{ phi: bump }".into()];
        }
        if case.method == Method::Equations {
            let (order, components) = (case.order, self.vector(["u", "v", "w"]));
            let unknowns = vec![
                format!("velocity: {{ order: {order}, components: {components} }}"),
                only(case.scalars, &format!("{name}: {{ order: {order} }}")).into(),
            ];
            let terms = vec![
                "inertia: 'dot(rate(velocity) + dot(grad(velocity), velocity) + U / L * velocity, test(velocity))'"
                    .into(),
                "stress: 'stiffness * inner(grad(velocity) + transpose(grad(velocity)), grad(test(velocity)))'".into(),
                only(
                    case.scalars,
                    &format!("carried: '(rate({name}) + dot(velocity, grad({name})) + U / L * {name}) * test({name})'"),
                )
                .into(),
                only(case.scalars, &format!("diffused: 'stiffness * dot(grad({name}), grad(test({name})))'")).into(),
            ];
            let boundary = self.boundary(&format!("velocity: {zero}"), Some("slip: velocity")).join(", ");
            let keys = vec![
                format!("unknowns: {}", self.map(unknowns)),
                format!("terms: {}", self.map(terms)),
                format!("boundary: [{boundary}]"),
            ];
            return [format!("equations: {}", self.map(keys)), self.map(vec!["velocity: drift".into(), of_scalar])];
        }
        // In a periodic pipe whose wall slips, only a drag can hold the fluid.
        let forces = [
            (case.scalars, format!("{name} / A * {}", self.vector(["U", "0", "0"]))),
            (case.axis && case.period, "-velocity".into()),
        ];
        let forces: Vec<String> =
            forces.into_iter().filter(|(is_there, _)| *is_there).map(|(_, force)| force).collect();
        let scalar = [self.scalar_keys(), vec![only(case.inner_wall, "inner-walls: conducting").into()]].concat();
        let keys = vec![
            "viscosity: stiffness".into(),
            only(!forces.is_empty(), &format!("body-force: 'U / L * ({})'", forces.join(" + "))).into(),
            format!("boundary: [{}]", self.boundary(&format!("velocity: {zero}"), Some("slip: true")).join(", ")),
            only(case.scalars, &format!("scalars: {{ {name}: {} }}", self.map(scalar))).into(),
        ];
        [format!("flow: {}", self.map(keys)), self.map(vec!["velocity: drift".into(), "p: head".into(), of_scalar])]
    }

    fn scheme(&self) -> String {
        let case = self.case;
        let method = match case.method {
            Method::Galerkin => "weighting: galerkin",
            Method::Supg => "weighting: supg",
            Method::Equations => "",
            Method::TaylorHood => "method: taylor-hood",
            Method::EqualOrder => "method: equal-order",
            Method::FractionalStep => "method: fractional-step",
            Method::Multicorrector => "method: multicorrector, weighting: galerkin",
            Method::Vorticity => "method: vorticity",
        };
        let stepping = match case.stepping {
            Stepping::OneStep if !case.is_classic_flow() => "gamma: 0.5",
            Stepping::Bdf2 => "stepping: bdf2",
            _ => "",
        };
        let has_order = case.method != Method::Equations && (case.order > 1 || !case.is_classic_flow());
        // The usual rule is not exact for a coefficient that varies in a curved cell.
        let needs_exact_rule = self.solution != Solution::Smooth
            && case.curved
            && !case.is_classic_flow()
            && (case.order > 1 || case.axis);
        self.map(vec![
            method.into(),
            stepping.into(),
            only(has_order, &format!("order: {}", case.order)).into(),
            only(needs_exact_rule, &format!("quadrature: {}", 2 * case.order + 3)).into(),
            only(case.iterative, "linear-solver: iterative").into(),
        ])
    }

    /// Each error is in the case's own units.
    fn measures(&self) -> Vec<String> {
        let (case, name) = (self.case, if self.case.is_transport() { "phi" } else { self.dress.scalar });
        let error = |measure: &str, field: &str, unit: &str| {
            format!(
                "{measure}_square: {{ average: 'norm({field} - exact({field}))^2 / ({unit})^2' }}, {measure}: {{ formula: sqrt({measure}_square) }}"
            )
        };
        let stress = "viscosity * dot(grad(velocity) + transpose(grad(velocity)), normal) - p * normal";
        let force = format!(
            "lift: {{ last: pushing }}, true_lift: {{ integral: '-exact({stress}).{}', at: top }}, area: {{ integral: '1', at: top }}, \
             force_error: {{ formula: abs(lift - true_lift) / (U^2 * area) }}",
            if case.axis { "x" } else { "y" }
        );
        vec![
            only(case.is_transport() || case.scalars, &error("scalar_error", name, "A")).into(),
            only(!case.is_transport(), &error("velocity_error", "velocity", "U")).into(),
            only(case.is_flow(), &error("pressure_error", "p", "U^2")).into(),
            only(case.is_flow() && case.dimension > 1, &force).into(),
        ]
    }

    fn run(&self, fineness: usize) -> String {
        let (in_space, in_time) = if self.solution == Solution::Swinging { (1, fineness) } else { (fineness, 1) };
        // The papers' flow methods split a step, or are explicit, so their steps shrink with the square of the cells.
        let steps = match self.solution {
            _ if self.case.is_classic_flow() => 16 * (fineness * self.dress.refine).pow(2),
            Solution::Swinging => 8 * in_time,
            _ => 3,
        };
        let time = format!("time: {{ end: 0.04 * L / U, steps: {steps} }}");
        self.map(vec![
            format!("mesh: {}", self.mesh(in_space)),
            only(self.case.stepping != Stepping::Steady, &time).into(),
        ])
    }

    fn manifest(&self) -> String {
        let case = self.case;
        let (speed, amplitude) = if case.units { (1e7, 1e-12) } else { (1.0, 1.0) };
        let [problem, manufactured] = self.problem();
        let has_scalar = case.is_transport() || case.scalars;
        let parameters = vec![
            format!("L: {:e}, X0: {:e}, U: {speed:e}", self.length(), self.origin()),
            only(has_scalar, &format!("A: {amplitude:e}")).into(),
        ];
        let runs = format!(
            "coarse: {}{}",
            self.run(1),
            only(self.solution != Solution::Linear, &format!(", fine: {}", self.run(2)))
        );
        let record = format!("record: {{ pushing: {{ force: {}, at: top }} }}", if case.axis { "x" } else { "y" });
        let mut lines = vec![
            "version: 2".to_owned(),
            format!("parameters: {}", self.map(parameters)),
            format!("functions: {}", self.map(self.functions())),
            format!("problem: {{ {problem} }}"),
            format!("manufactured: {manufactured}"),
            format!("scheme: {}", self.scheme()),
            format!("variants: {{ {runs} }}"),
            only(case.is_flow() && case.dimension > 1, &record).into(),
            format!("measures: {}", self.map(self.measures())),
        ];
        if self.dress.reverses_keys {
            lines.reverse();
        }
        lines.join("\n")
    }
}
