//! The `record` and `traces` sections.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Names, Site};
use crate::engine::Model;
use crate::engine::element::{HIGHEST_DEGREE, Position};
use crate::engine::form::{Integral, Shaping, measuring_degree};
use crate::engine::march::{Column, ForceFrom, Pick, Probe, Total, Watch};
use crate::expression::{Expression, Role};
use crate::limits::ITEMS;
use crate::manifest::language::{Context, Reader};
use crate::manifest::part::{LineSpec, Part, PartKeys, SliceSpec};
use crate::manifest::query::Sampling;
use crate::manifest::scope::one_of;
use crate::manifest::words::Words;
use crate::manifest::yaml::{Checked, Entry, Formula, Key, Located, Node, Place, Untyped};

pub const PROBE_KINDS: [&str; 9] = ["value", "min", "max", "force", "largest", "integral", "average", "l2", "crossing"];

#[derive(Deserialize, JsonSchema)]
#[allow(dead_code, reason = "the kind's expression is read from the node")]
pub struct ProbeSpec {
    /// An expression in the fields, at `point`.
    value: Option<Untyped>,
    /// Its least value at the nodes.
    min: Option<Untyped>,
    max: Option<Untyped>,
    /// Its largest magnitude.
    largest: Option<Untyped>,
    /// Over the mesh, a line or a boundary.
    integral: Option<Untyped>,
    average: Option<Untyped>,
    /// The root of the integral of its square.
    l2: Option<Untyped>,
    /// Where it first changes sign along a line or a boundary.
    crossing: Option<Untyped>,
    /// A component of the force of the fluid on the boundary `at`, times `scale`.
    force: Key<Axis>,
    point: Key<Vec<f64>>,
    along: Key<LineSpec>,
    slice: Key<SliceSpec>,
    at: Option<Names>,
    /// Read only where this holds.
    #[serde(rename = "where")]
    filter: Key<String>,
    /// The degree that an integral is exact to: by default twice the order, plus three.
    quadrature: Key<usize>,
    scale: Key<f64>,
    using: Key<ForceMethod>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Axis {
    X,
    Y,
    Z,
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
    from: Located<Vec<f64>>,
    to: Located<Vec<f64>>,
    count: Located<usize>,
}

pub fn add_records(watch: &mut Watch, section: &Node, model: &Model, words: &Words, site: &Site) -> Checked {
    for Entry { key: name, node, .. } in section.named("record")?.iter().filter(|entry| !entry.node.is_null()) {
        let place = node.place;
        let is_taken =
            site.scope.is_reserved(name) || model.columns().contains(&name.as_str()) || words.fields.contains(name);
        place.require(
            !is_taken,
            format!("the name `{name}` is already that of a field or column"),
            "choose another",
        )?;
        place.require(
            watch.probes.len() < ITEMS,
            format!("this passes the limit of {ITEMS} recorded columns"),
            "record fewer",
        )?;
        let spec: ProbeSpec = node.read(name, site.scope)?;
        let kind = one_of(place, "the recorded column", &PROBE_KINDS.map(|kind| (kind, node.get(kind).is_some())))?;
        let probe = if let Some(axis) = site.scope.take(&spec.force) {
            place.require(
                matches!(model, Model::Flow(..)),
                "only a flow exerts a force",
                "record an `integral` over the boundary instead",
            )?;
            spec.force(axis, site, place)?
        } else {
            spec.of_fields(kind, &node.get(kind).unwrap_or(node).formula(kind, site.scope)?, words, site, watch)?
        };
        watch.probes.push((name.clone(), probe));
    }
    Ok(())
}

impl ProbeSpec {
    fn force(&self, axis: &Located<Axis>, site: &Site, place: Place) -> Checked<Probe> {
        let scope = site.scope;
        axis.place.require((axis.value as usize) < site.mesh.dimension(), "this mesh has no z", "choose `x` or `y`")?;
        let is_radial = site.mesh.symmetry.is_axisymmetric && axis.value as usize == 1;
        axis.place.require(!is_radial, "on a body of revolution the radial forces cancel", "choose `x`")?;
        place.require(self.at.is_some(), "a force needs a stretch of the boundary", "name one with `at`")?;
        let on = site.facet_region("a force", scope.take(&self.at), scope.take(&self.filter), place)?;
        let from = match scope.value(&self.using) {
            Some(ForceMethod::SurfaceStress) => ForceFrom::SurfaceStress,
            _ => ForceFrom::Reactions,
        };
        Ok(Probe::Force { axis: axis.value as usize, on, from, scale: scope.value(&self.scale).unwrap_or(1.0) })
    }

    fn of_fields(
        &self,
        kind: &str,
        formula: &Formula,
        words: &Words,
        site: &Site,
        watch: &mut Watch,
    ) -> Checked<Probe> {
        let (scope, place) = (site.scope, formula.place);
        let context = Context { dimension: site.mesh.dimension(), words: Some(words), ..Context::default() };
        let components = Reader::new(scope, context).components(formula, kind == "l2")?;
        let filter = scope.take(&self.filter).map(|filter| Reader::new(scope, context).scalar(filter)).transpose()?;
        let keys = PartKeys { along: &self.along, at: &self.at, point: &self.point, slice: &self.slice };
        let part = keys.read(site, place)?;
        let is_point = matches!(part, Part::Point(_));
        place.require(is_point || kind != "value", "`value` needs a point", "add `point: [x, y]`")?;
        place.require(!is_point || kind == "value", "a single point cannot be reduced", "use `value` with `point`")?;
        let mut fields = Vec::new();
        for expression in components.iter().chain(&filter) {
            keys.check_normal(expression, site, place)?;
            super::check_imported(expression, words, &watch.spaces, place)?;
            fields.extend(expression.fields().map(|(_, field)| field));
            watch
                .remembered
                .extend(expression.fields().filter(|(role, _)| *role != Role::Value).map(|(_, field)| field));
        }
        let spaces = &watch.spaces;
        let total = match kind {
            "integral" => Total::Integral,
            "average" => Total::Average,
            "l2" => Total::Root,
            _ => {
                let is_crossing = kind == "crossing";
                if is_crossing {
                    part.check_crossable(site.mesh, place)?;
                    keys.demand_facets("`crossing`", site, place)?;
                }
                let at_centres = part.sampling(&components[0], words, spaces) == Sampling::Centres;
                let column = |expression: Expression| {
                    let symbols: Vec<_> = expression.symbols().map(|(symbol, _)| symbol).collect();
                    let sites = match () {
                        () if is_crossing => part.fine_sites(site.space),
                        () if at_centres => part.centres(site.space),
                        () => part.sites(site.space, &symbols),
                    };
                    Box::new(Column::new(expression, sites, spaces))
                };
                let pick = match kind {
                    "min" => Pick::Lowest,
                    "max" => Pick::Highest,
                    "largest" => Pick::Largest,
                    "crossing" => Pick::Crossing(column(part.abscissa(site.space).1)),
                    _ => Pick::Only,
                };
                let filter = filter.map(column);
                return Ok(Probe::Rows { column: column(components[0].clone()), filter, pick, fields });
            }
        };
        keys.demand_facets("an integral", site, place)?;
        let degree = scope.bounded(&self.quadrature, 1..=HIGHEST_DEGREE)?.unwrap_or(measuring_degree(site.space));
        let shaping = Shaping { squared: total == Total::Root, subtracts: false };
        let integral =
            Integral::new((&components, filter.as_ref()), shaping, (&part.extent(site.space, None), degree), spaces);
        Ok(Probe::Integral { integral, total, fields })
    }
}

pub fn add_traces(watch: &mut Watch, spec: &Key<TracesSpec>, site: &Site) -> Checked {
    let Some(traces) = site.scope.take(spec) else { return Ok(()) };
    watch.release = site.end.map_or(Ok(None), |end| site.scope.bounded(&traces.from, 0.0..=end))?.unwrap_or(0.0);
    watch.frozen_for = site.scope.positive(&traces.frozen_for)?.unwrap_or(0.0);
    let has_duration = site.end.is_some() || watch.frozen_for > 0.0;
    traces.place.require(has_duration, "particles in a steady flow need a duration", "add `frozen-for:`")?;
    for line in &traces.seeds {
        let count = line.count.within(1..=ITEMS - watch.seeds.len())?;
        let (from, to): (Position, Position) = (site.point(&line.from)?, site.point(&line.to)?);
        for index in 0..count {
            let seed = from.lerp(&to, index as f64 / (count - 1).max(1) as f64);
            watch.seeds.push(site.station(seed, line.place)?.position);
        }
    }
    Ok(())
}
