//! The `record` and `traces` sections.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Site;
use crate::engine::Model;
use crate::engine::march::{ForceFrom, Probe, Watch};
use crate::engine::mesh::Point;
use crate::engine::solution::Field;
use crate::expression::is_reserved;
use crate::limits::ITEMS;
use crate::manifest::scope::one_of;
use crate::manifest::yaml::{Checked, Key, Located};
use crate::wording::suggest;

pub const PROBE_KINDS: [&str; 4] = ["value", "min", "max", "force"];

#[derive(Deserialize, JsonSchema)]
pub struct ProbeSpec {
    /// A field, at `point`.
    value: Key<String>,
    point: Key<Vec<f64>>,
    /// A field's least nodal value.
    min: Key<String>,
    max: Key<String>,
    /// A component of the force of the fluid on the boundary `at`, times `scale`.
    force: Key<Axis>,
    at: Key<Vec<Located<String>>>,
    scale: Key<f64>,
    using: Key<ForceMethod>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Axis {
    X,
    Y,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum ForceMethod {
    Reactions,
    SurfaceStress,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub struct TracesSpec {
    seeds: Vec<Located<SeedSpec>>,
    /// When the particles are released.
    from: Key<f64>,
    /// How long to follow them after the end, in the final flow.
    frozen_for: Key<f64>,
}

/// Particles spread evenly along a line.
#[derive(Deserialize, JsonSchema)]
struct SeedSpec {
    from: [f64; 2],
    to: [f64; 2],
    count: Located<usize>,
}

type Record = Located<IndexMap<String, Located<ProbeSpec>>>;

pub fn build(record: Option<&Record>, traces: &Key<TracesSpec>, model: &Model, site: &Site) -> Checked<Watch> {
    let mut watch = Watch::default();
    for (name, spec) in record.iter().flat_map(|record| record.iter()) {
        let is_taken = is_reserved(name)
            || model.columns().contains(&name.as_str())
            || model.fields().iter().any(|field| field.name() == name);
        spec.place.require(
            !is_taken,
            format!("the name `{name}` is already that of a field or column"),
            "choose another",
        )?;
        spec.place.require(
            watch.probes.len() < ITEMS,
            format!("this passes the limit of {ITEMS} recorded columns"),
            "record fewer",
        )?;
        watch.probes.push((name.clone(), spec.build(model.fields(), site)?));
    }
    if model.fields().contains(&Field::U)
        && let Some(traces) = site.scope.take(traces)
    {
        watch.release = site.end.map_or(Ok(None), |end| site.scope.bounded(&traces.from, 0.0..=end))?.unwrap_or(0.0);
        watch.frozen_for = site.scope.positive(&traces.frozen_for)?.unwrap_or(0.0);
        traces.place.require(
            site.end.is_some() || watch.frozen_for > 0.0,
            "particles in a steady flow need a duration",
            "add `frozen-for:`",
        )?;
        for line in &traces.seeds {
            let count = line.count.within(1..=ITEMS - watch.seeds.len())?;
            for index in 0..count {
                let seed = Point::from(line.from).lerp(&line.to.into(), index as f64 / (count - 1).max(1) as f64);
                watch.seeds.push(site.weights(seed, line.place).map(|_| seed)?);
            }
        }
    }
    Ok(watch)
}

impl Located<ProbeSpec> {
    fn build(&self, fields: &[Field], site: &Site) -> Checked<Probe> {
        let (scope, spec) = (site.scope, &self.value);
        let given = [spec.value.is_some(), spec.min.is_some(), spec.max.is_some(), spec.force.is_some()];
        one_of(
            self.place,
            "the recorded column",
            &std::array::from_fn::<_, 4, _>(|kind| (PROBE_KINDS[kind], given[kind])),
        )?;
        let field = |name: &Located<String>| {
            let unknown = || {
                name.fault(
                    format!("unknown field `{}`", name.value),
                    suggest(name, fields.iter().map(|field| field.name())),
                )
            };
            fields.iter().copied().find(|field| field.name() == name.value).ok_or_else(unknown)
        };
        if let Some(name) = scope.take(&spec.value) {
            let point =
                scope.take(&spec.point).ok_or_else(|| self.fault("`value` needs a point", "add `point: [x, y]`"))?;
            Ok(Probe::Value(field(name)?, site.weights(site.point(point)?, point.place)?))
        } else if let Some(name) = scope.take(&spec.min) {
            field(name).map(Probe::Lowest)
        } else if let Some(name) = scope.take(&spec.max) {
            field(name).map(Probe::Highest)
        } else {
            self.place.require(
                fields.contains(&Field::P),
                "only a flow exerts a force",
                "record a `value`, `min` or `max` instead",
            )?;
            let on = site.region(scope.take(&spec.at), None, self.place)?;
            self.place.require(
                !on.facets.is_empty(),
                "a force needs a stretch of the boundary",
                "name one with `at`",
            )?;
            let from = if scope.value(&spec.using) == Some(ForceMethod::SurfaceStress) {
                ForceFrom::SurfaceStress
            } else {
                ForceFrom::Reactions
            };
            Ok(Probe::Force {
                axis: scope.value(&spec.force).map_or(0, |axis| axis as usize),
                on,
                from,
                scale: scope.value(&spec.scale).unwrap_or(1.0),
            })
        }
    }
}
