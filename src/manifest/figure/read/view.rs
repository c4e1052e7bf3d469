//! Reads a view in perspective.

use super::*;
use crate::engine::element::Position;
use crate::manifest::figure::ViewSpec;

#[derive(Deserialize, JsonSchema)]
pub struct IsosurfaceSpec {
    /// By default, the quantity of the view.
    of: Key<String>,
    value: f64,
}

impl Reader<'_> {
    pub(super) fn view(&self, formula: &Formula, run: usize, time: Option<&Located<f64>>) -> Checked<Map> {
        let (spec, scope, site) = (&self.spec, self.scope, self.drafts[run].site(formula.place)?);
        formula.place.require(
            site.mesh.dimension() == 3,
            "`view` needs a mesh in space",
            "use `contours` or `elevation`",
        )?;
        let mut time_used = None;
        let mut field = |formula: &Formula| {
            let mut query = self.selector.query(formula, time, self.drafts, run)?;
            // A wall is drawn as the boundary of its backing, from the values at all the nodes.
            if let Rows::Field { part, .. } = &mut query.rows
                && site.mesh.is_wall()
                && self.selector.part_keys().at.is_none()
                && self.selector.part_keys().point.is_none()
            {
                *part = Part::Everywhere;
            }
            let (Rows::Field { part: Part::Everywhere, time }, None) = (&query.rows, &query.filter) else {
                return Err(
                    formula.fault("a view shows a field over the whole mesh", "choose its planes with `slices`")
                );
            };
            time_used = *time;
            Ok(query)
        };
        let query = field(formula)?;
        let isosurface = |own: &Located<IsosurfaceSpec>| -> Checked<_> {
            let of = scope.take(&own.of).unwrap_or(formula);
            Ok((of.value.clone(), field(of)?, own.value.value))
        };
        let isosurface = scope.take(&spec.isosurface).map(isosurface).transpose()?;
        let slices = scope
            .take(&spec.slices)
            .iter()
            .flat_map(|list| list.iter())
            .map(|slice| slice.build(&site))
            .collect::<Checked<_>>()?;
        let mut eye = Position::new(0.55, 0.5, 1.0);
        if let Some(given) = scope.take(&spec.eye) {
            eye = site.point(given)?;
            given.place.require(eye.norm().is_normal(), "this is no direction", "write it like [1, 1, 2]")?;
        }
        Ok(Map {
            run,
            slice: None,
            time: time_used,
            window: [None; 2],
            label: scope.value(&spec.y_label).unwrap_or_else(|| self.as_difference(formula.value.clone())),
            range: self.interval(&spec.range)?,
            style: Style::View(Box::new(ViewSpec { query, slices, isosurface, eye })),
        })
    }
}
