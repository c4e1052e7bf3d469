//! The floor of a quantity: how much of it round-off could explain.
//!
//! Each field, column and measure that it reads has a floor, and `Expression::round_off` carries those through it.

use super::frames::{self, Frame, column, numbers};
use super::{Measured, View};
use crate::engine::Model;
use crate::engine::element::Position;
use crate::engine::form::{Extent, Inputs, Integral, Shaping, Spaces};
use crate::engine::march::{Pick, Probe, Total};
use crate::engine::mesh::Mesh;
use crate::engine::solution::Snapshot;
use crate::engine::space::boundary::Region;
use crate::expression::{Expression, LAST_DIGITS, Role, Source, Symbol, Varying, round_off_name, rounded_variable};
use crate::manifest::query::{Query, Rows};

/// The share of a field's range that another processor may change, once a solve has magnified its round-off.
pub const OF_RANGE: f64 = 1e-9;
/// The same for its size. An offset, as of a temperature in kelvin, costs digits but is not solved for.
const OF_SIZE: f64 = 1e-11;
/// A floor has room to spare. What is below this share of it is certainly round-off.
pub const PURE_ROUND_OFF: f64 = 1e-4;

/// The lowest and the highest of the values that are finite.
fn span(values: &[f64]) -> [f64; 2] {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    [finite().reduce(f64::min), finite().reduce(f64::max)].map(|end| end.unwrap_or(0.0))
}

fn size(values: &[f64]) -> f64 {
    let [low, high] = span(values);
    high.max(-low)
}

/// The median of those that are not zero, so that a pole in one row does not blind the others.
pub fn typical(mut floors: Vec<f64>) -> f64 {
    floors.retain(|&floor| floor > 0.0);
    let middle = floors.len() / 2;
    if floors.is_empty() { 0.0 } else { *floors.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

/// The floor of each row of a table. It is that of its neighbourhood, or the spike of an impulsive start would hide the rest.
fn of_column(values: &[f64]) -> Vec<f64> {
    let least = LAST_DIGITS * size(values);
    let of_row = |row: usize| {
        let [low, high] = span(&values[row.saturating_sub(1)..values.len().min(row + 2)]);
        OF_RANGE * (high - low) + OF_SIZE * high.max(-low) + least
    };
    (0..values.len()).map(of_row).collect()
}

/// The mean extent of the cells along each axis.
fn cell_widths(mesh: &Mesh) -> Position {
    let widths = |cell: usize| {
        let corners = || mesh.corners(cell).iter().map(|&vertex| mesh.vertices[vertex]);
        let [low, high] = [corners().reduce(|a, b| a.inf(&b)), corners().reduce(|a, b| a.sup(&b))];
        high.unwrap_or_default() - low.unwrap_or_default()
    };
    (0..mesh.cells.len()).map(widths).sum::<Position>() / mesh.cells.len() as f64
}

fn least(lengths: Position, mesh: &Mesh) -> f64 {
    lengths.rows(0, mesh.dimension()).min()
}

impl View<'_> {
    /// A component that symmetry keeps at zero is as noisy as its vector is long.
    fn floor_of_field(&self, snapshot: &Snapshot, field: usize) -> Measured<f64> {
        let values = |field: usize| snapshot.field(Role::Value, field);
        if let Some(components) = self.run.vectors.iter().find(|components| components.contains(&field)) {
            return Ok(OF_RANGE * components.clone().map(|own| size(values(own))).fold(0.0, f64::max));
        }
        let [low, high] = span(values(field));
        let own = OF_RANGE * (high - low) + OF_SIZE * high.max(-low);
        Ok(own.max(self.floor_from_velocity(snapshot, field)?))
    }

    /// What a flow's pressure, stream function or vorticity inherits, though it be zero everywhere.
    fn floor_from_velocity(&self, snapshot: &Snapshot, field: usize) -> Measured<f64> {
        let Some(Model::Flow(problem, _)) = self.run.job.simulation().map(|own| &own.model) else { return Ok(0.0) };
        let mesh = self.spaces()?.mesh();
        let speed = (0..mesh.dimension()).map(|axis| size(&snapshot.nodal[axis])).fold(0.0, f64::max);
        let [low, high] = mesh.bounds();
        let width = least(high - low, mesh);
        // A flow keeps these names for itself. Its viscosity is NaN if it varies, and is then passed over.
        let factor = match snapshot.nodal.get_index(field).map(|(name, _)| name.as_str()) {
            Some("p") => (problem.inertia * speed).max(problem.viscosity / width),
            Some("psi") => width * if mesh.symmetry.is_axisymmetric { high.y } else { 1.0 },
            Some("omega") => 1.0 / width,
            _ => 0.0,
        };
        Ok(OF_RANGE * speed * factor)
    }

    fn floor_of_symbol(&self, snapshot: &Snapshot, symbol: Symbol) -> Measured<f64> {
        let space = &self.spaces()?.highest;
        Ok(match symbol {
            Symbol::Varying(Varying { source: Source::Field(role, field), derivative, .. }) => {
                let mut floor = self.floor_of_field(snapshot, field)?;
                // A difference quotient magnifies it.
                if derivative.order() > 0 {
                    let spacing = cell_widths(&space.mesh) / space.order as f64;
                    floor /= derivative.axes().map(|axis| spacing[axis]).product::<f64>();
                }
                if role == Role::Rate { floor / snapshot.step } else { floor }
            }
            Symbol::Varying(Varying { source: Source::Position(axis), .. }) => {
                LAST_DIGITS * size(&space.mesh.bounds().map(|corner| corner[axis]))
            }
            Symbol::Time => OF_SIZE * snapshot.time.abs(),
            Symbol::Step => OF_SIZE * snapshot.step.abs(),
            Symbol::Normal(_) => OF_SIZE,
            _ => 0.0,
        })
    }

    /// The floor of each of the mesh's quantities that these expressions read, under its `round_off_name`.
    fn floors_of_symbols(&self, snapshot: &Snapshot, expressions: &[Expression]) -> Measured<Vec<(String, f64)>> {
        let mut floors: Vec<(String, f64)> = Vec::new();
        for expression in expressions {
            for (symbol, slot) in expression.symbols().filter(|(symbol, _)| !matches!(symbol, Symbol::Named(_))) {
                let name = round_off_name(&expression.variables()[slot]);
                if floors.iter().all(|(known, _)| *known != name) {
                    floors.push((name, self.floor_of_symbol(snapshot, symbol)?));
                }
            }
        }
        Ok(floors)
    }

    /// Gives the rows of a query the floor of each column that it reads.
    pub(super) fn add_floors(&self, frame: &mut Frame, query: &Query) -> Measured<()> {
        if let Rows::Field { time, .. } = query.rows {
            for (name, floor) in self.floors_of_symbols(self.snapshot(self.index, time)?, &query.expressions)? {
                frame.with_column(numbers(&name, vec![floor; frame.height()]))?;
            }
        }
        for name in query.expressions.iter().flat_map(Expression::variables) {
            let is_missing = frame.column(&round_off_name(name)).is_err();
            if let Some(values) = column(frame, name).filter(|_| is_missing) {
                let recorded = self.floor_of_record(name)?;
                let floors = of_column(&values).into_iter().map(|floor| floor + recorded);
                frame.with_column(numbers(&round_off_name(name), floors.collect()))?;
            }
        }
        Ok(())
    }

    /// What a column of the history inherits from the fields, as they are at the end.
    pub(super) fn floor_of_record(&self, name: &str) -> Measured<f64> {
        let mut probes = self.run.job.simulation().into_iter().flat_map(|simulation| &simulation.watch.probes);
        let Some((_, probe)) = probes.find(|(own, _)| own == name) else { return Ok(0.0) };
        let (spaces, last) = (self.spaces()?, self.snapshot(self.index, None)?);
        match probe {
            Probe::Force { on, scale, .. } => {
                let pressure = spaces.mesh().dimension();
                Ok(self.floor_of_field(last, pressure)? * area(on, spaces) * scale.abs())
            }
            Probe::Integral { integral: Integral { components, filter, extent, .. }, total, .. } => {
                self.floor_of_integral(last, (components, filter.as_ref()), extent, *total)
            }
            Probe::Rows { pick: Pick::Crossing(_), .. } => Ok(0.0),
            Probe::Rows { column, .. } => {
                let part = crate::manifest::part::Part::Everywhere;
                let query = Query::of(column.expression.clone(), Rows::Field { time: None, part });
                let (mut frame, _) = frames::fields(spaces, last, column.sites().clone(), &query.derived)?;
                self.add_floors(&mut frame, &query)?;
                Ok(typical(self.evaluate(&frame, &query.quantity.round_off())?))
            }
        }
    }

    /// It is the same total of the integrand's floor. A floor need not be accurate, so a rule of low degree serves.
    pub(super) fn floor_of_integral(
        &self,
        snapshot: &Snapshot,
        (components, filter): (&[Expression], Option<&Expression>),
        extent: &Extent,
        total: Total,
    ) -> Measured<f64> {
        let of_symbols = self.floors_of_symbols(snapshot, components)?;
        let value_of = |name: &String| match of_symbols.iter().find(|(own, _)| own == name) {
            Some(&(_, floor)) => Ok(floor),
            None => self.measure_or_its_floor(name),
        };
        let bounds: Vec<Expression> = components.iter().map(Expression::round_off).collect();
        let shaping = Shaping { squared: total == Total::Root, subtracts: false };
        // The region that a filter leaves may lie between the points of the lowest rule.
        for degree in [1, crate::engine::form::measuring_degree(&self.spaces()?.highest)] {
            let integral = Integral::new((&bounds, filter), shaping, (extent, degree), self.spaces()?);
            let named: Vec<f64> = integral.names.iter().map(value_of).collect::<Measured<_>>()?;
            let field = |role: Role, field: usize| snapshot.field(role, field);
            let sums =
                integral.evaluate(&Inputs { field: &field, time: snapshot.time, step: snapshot.step, named: &named });
            if sums[0] > 0.0 {
                return Ok(total.of(sums));
            }
        }
        Ok(0.0)
    }

    /// A measure's value or, under its `round_off_name`, its floor.
    pub(super) fn measure_or_its_floor(&self, name: &str) -> Measured<f64> {
        match rounded_variable(name) {
            Some(measure) => Ok(self.number(measure)?.1),
            None => Ok(self.number(name)?.0),
        }
    }
}

fn area(region: &Region, spaces: &Spaces) -> f64 {
    let mesh = spaces.mesh();
    let facets = region.boundary_facets(&spaces.highest).into_iter();
    facets.map(|facet| mesh.facet_area(facet).norm() * mesh.girth(mesh.facet_centre(facet))).sum()
}
