//! The `time` section.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::engine::march::{Step, Time};
use crate::limits::{ITEMS, STEPS};
use crate::manifest::scope::{Scope, one_of};
use crate::manifest::yaml::{Checked, Key, Located};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct TimeSpec {
    end: Located<f64>,
    /// The step's length. The last is shortened to land on `end`.
    step: Key<f64>,
    steps: Key<usize>,
    /// Chooses the step that holds this Courant number.
    courant: Key<f64>,
    /// With `courant`: the steps between choices.
    reset_every: Key<usize>,
    /// With `courant`: by default a fiftieth of `end`.
    longest_step: Key<f64>,
    /// Times at which to keep the fields, besides those that measures and figures ask for.
    snapshots: Key<Vec<Located<f64>>>,
    /// Keep stepping after the run has diverged, so that the instability can be drawn.
    past_divergence: Option<bool>,
}

impl Located<TimeSpec> {
    pub fn build(&self, refine: f64, scope: &Scope) -> Checked<Time> {
        let end = self.end.positive()?;
        one_of(
            self.place,
            "`time`",
            &[("step", self.step.is_some()), ("steps", self.steps.is_some()), ("courant", self.courant.is_some())],
        )?;
        let counted = scope.bounded(&self.steps, 1..=STEPS)?.map(|steps| end / steps as f64);
        let step = match scope.positive(&self.step)?.or(counted) {
            Some(dt) => Step::Fixed(dt / refine),
            None => Step::Courant {
                number: scope.bounded(&self.courant, 1e-6..=1e6)?.unwrap_or(1.0),
                every: scope.bounded(&self.reset_every, 1..=STEPS)?.unwrap_or(10),
                longest: scope.positive(&self.longest_step)?.unwrap_or(end / 50.0) / refine,
            },
        };
        let (Step::Fixed(longest) | Step::Courant { longest, .. }) = step;
        let place = self.step.as_ref().map_or(self.place, |step| step.place);
        place.require(
            end / longest <= STEPS as f64,
            format!("this passes the limit of {STEPS} steps"),
            "take a longer step, or end sooner",
        )?;
        Ok(Time { end, step, past_divergence: self.past_divergence.unwrap_or(false) })
    }

    pub fn snapshots(&self, scope: &Scope) -> Checked<Vec<f64>> {
        let Some(times) = scope.take(&self.snapshots) else { return Ok(Vec::new()) };
        times.place.require(
            times.len() <= ITEMS,
            format!("this passes the limit of {ITEMS} snapshots"),
            "ask for fewer",
        )?;
        times.iter().map(|time| time.within(0.0..=self.end.value * (1.0 + 1e-12))).collect()
    }
}
