//! Subtracts a run that has another mesh, by reading its fields at this run's points.

use rayon::prelude::*;

use super::{Absent, Measured, View};
use crate::engine::element::Position;
use crate::engine::form::{Extent, Inputs, Samples, Sites};
use crate::engine::march::Total;
use crate::engine::mesh::Locator;
use crate::engine::solution::Snapshot;
use crate::expression::Expression;
use crate::manifest::query::{Other, Query};

/// So many points are read at a time, since each takes far more room than its values.
const AT_A_TIME: usize = 8192;

impl View<'_> {
    /// Each of the other run's `expressions`, which are parts of `foreign`, at each point.
    pub(super) fn at_points(
        &self,
        other: &Other,
        foreign: &Query,
        expressions: &[&Expression],
        points: &[Position],
    ) -> Measured<Vec<Vec<f64>>> {
        let (snapshot, run) = (self.snapshot(other.run, other.time)?, &self.runs[other.run]);
        let spaces = &run.job.simulation().ok_or(Absent::Skipped)?.watch.spaces;
        let (space, locator) = (&spaces.highest, Locator::new(spaces.mesh()));
        let station = |&point: &Position| {
            let mut spots: Vec<_> = locator.spots(point).collect();
            if spots.is_empty() {
                spots.push(locator.find_up_to_boundary(point, space.order > 1).ok_or_else(|| {
                    Absent::Refused(format!(
                        "the point {} is outside the mesh of `{}`",
                        space.mesh.name(point),
                        run.name
                    ))
                })?);
            }
            Ok(space.station(point, spots))
        };
        let of_part = |points: &[Position]| -> Measured<Vec<Vec<f64>>> {
            let stations = points.iter().map(station).collect::<Measured<_>>()?;
            let sites = Sites::Stations(stations);
            let (frame, _) = self.fields((spaces, snapshot), sites, foreign, expressions.iter().copied())?;
            expressions.iter().map(|expression| self.evaluate(&frame, expression)).collect()
        };
        let parts: Vec<_> = points.par_chunks(AT_A_TIME).map(of_part).collect();
        let parts: Vec<_> = parts.into_iter().collect::<Measured<_>>()?;
        Ok((0..expressions.len())
            .map(|index| parts.iter().flat_map(|part| part[index].iter().copied()).collect())
            .collect())
    }

    /// The integral of the difference or of its square, by this run's quadrature, and the extent that it is over.
    pub(super) fn integrate_difference(
        &self,
        query: &Query,
        (other, foreign): (&Other, &Query),
        (own, total): (&Snapshot, Total),
        over: (&Extent, usize),
    ) -> Measured<[f64; 2]> {
        let samples =
            Samples::new(&query.components.iter().chain(&query.filter).collect::<Vec<_>>(), over, self.spaces()?);
        let named: Vec<f64> = samples.names.iter().map(|name| Ok(self.number(name)?.0)).collect::<Measured<_>>()?;
        let field = |role, field: usize| own.field(role, field);
        let mut samples = samples.evaluate(&Inputs { field: &field, time: own.time, step: own.step, named: &named });
        samples.retain(|(_, _, values)| values.get(query.components.len()) != Some(&0.0));
        let points: Vec<Position> = samples.iter().map(|(point, ..)| *point).collect();
        let theirs = self.at_points(other, foreign, &foreign.components.iter().collect::<Vec<_>>(), &points)?;
        let [mut sum, mut extent] = [0.0; 2];
        for (row, (_, weight, ours)) in samples.iter().enumerate() {
            let differences = theirs.iter().zip(ours).map(|(theirs, ours)| ours - theirs[row]);
            sum += weight * differences.map(|own| if total == Total::Root { own * own } else { own }).sum::<f64>();
            extent += weight;
        }
        Ok([sum, extent])
    }
}
