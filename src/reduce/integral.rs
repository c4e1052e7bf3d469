//! Integrals of the finite element function, by quadrature.

use super::{Absent, Measured, Reading, View};
use crate::engine::form::{Inputs, Integral, SUBTRACTED_TIME, Shaping};
use crate::engine::linear::largest;
use crate::engine::march::Total;
use crate::engine::solution::Snapshot;
use crate::expression::Role;
use crate::manifest::query::{Query, Rows};

impl View<'_> {
    pub(super) fn integrate(&self, query: &Query, total: Total, degree: usize) -> Measured {
        let Rows::Field { time, part } = &query.rows else { return Err(Absent::Failed("a table has no cells".into())) };
        let (spaces, own) = (self.spaces()?, self.snapshot(self.index, *time)?);
        let over = (&part.extent(&spaces.highest, query.window), degree);
        let integrand = (&query.components[..], query.filter.as_ref());
        let [sum, extent] = match query.minus.as_ref().and_then(|other| Some((other, other.foreign.as_deref()?))) {
            Some(foreign) => self.integrate_difference(query, foreign, (own, total), over)?,
            None => {
                let shaping = Shaping { squared: total == Total::Root, subtracts: query.minus.is_some() };
                let integral = Integral::new(integrand, shaping, over, spaces);
                self.with_inputs(query, own, &integral.names, |inputs| integral.evaluate(inputs))?
            }
        };
        if extent == 0.0 {
            return Err(Absent::Refused("nothing is left to integrate over".into()));
        }
        let (floor, divisor) = (self.floor_of_integral(own, integrand, over.0, total)?, self.divisor(query)?);
        Ok(Reading::Number { value: total.of([sum, extent]) / divisor, floor: floor / divisor })
    }

    /// Gives `read` this run's fields, those that the query subtracts on the same mesh, and the measures of these names.
    pub(super) fn with_inputs<T>(
        &self,
        query: &Query,
        own: &Snapshot,
        names: &[String],
        read: impl FnOnce(&Inputs) -> T,
    ) -> Measured<T> {
        let other = query.minus.as_ref().map_or(Ok(own), |other| self.snapshot(other.run, other.time))?;
        let value_of = |name: &String| if name == SUBTRACTED_TIME { Ok(other.time) } else { Ok(self.number(name)?.0) };
        let named: Vec<f64> = names.iter().map(value_of).collect::<Measured<_>>()?;
        let field = |role: Role, field: usize| if role == Role::Subtracted { other } else { own }.field(role, field);
        Ok(read(&Inputs { field: &field, time: own.time, step: own.step, named: &named }))
    }

    /// What a relative difference is divided by, and otherwise one.
    pub(super) fn divisor(&self, query: &Query) -> Measured<f64> {
        match query.minus.as_ref().filter(|other| other.relative) {
            Some(other) => Ok(largest(&self.subtracted(query, other)?.1)),
            None => Ok(1.0),
        }
    }
}
