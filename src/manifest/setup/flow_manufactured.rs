//! Gives a flow the force, the boundary data and the initial velocity of a manufactured solution.

use super::Site;
use super::flow::FlowSpec;
use super::flow_scheme::Method;
use super::form::FormText;
use super::manufactured::{SAME, largest_over};
use crate::engine::function::{Function, VectorFunction};
use crate::engine::models::Walls;
use crate::engine::models::flow::{Condition, Kind, Problem};
use crate::engine::models::forms;
use crate::engine::space::boundary::{Entry, Owners};
use crate::manifest::yaml::{Checked, Located, Place};

impl Located<FlowSpec> {
    /// Gives a label for each boundary entry. One for the open boundary may have been put first.
    pub(super) fn manufacture(
        &self,
        method: Method,
        problem: &mut Problem,
        form: &mut FormText,
        site: &Site,
    ) -> Checked<Vec<String>> {
        let (dimension, place) = (site.mesh.dimension(), site.manufactured.map_or(self.place, |section| section.place));
        check_solenoidal(form, site, place)?;
        form.check_continuity(0, forms::MANUFACTURED_STRESS, site)?;
        let velocity = VectorFunction::new(form.exact[..dimension].iter().cloned());
        let force = form.replace_word("force", &forms::filled_flow(forms::MANUFACTURED_FORCE, problem), site)?;
        problem.body_force = VectorFunction::new(force.unwrap_or_default());
        problem.nodal_forces.clear();
        (problem.initial, problem.initial_vorticity) = (velocity.clone(), None);
        problem.exact_pressure = Some(form.exact[dimension].clone());

        let traction =
            VectorFunction::new(form.functions(&forms::manufactured_traction(problem), site)?.unwrap_or_default());
        if let Some(region) = Owners::new(site.space, &problem.boundary).unnamed(site.space) {
            let condition = Condition { kind: Kind::Traction(VectorFunction::ZERO), psi: None, omega: None };
            problem.boundary.insert(0, Entry { region, condition });
        }
        let vorticity = if method == Method::Vorticity { form.functions("exact(curl(velocity))", site)? } else { None };
        let mut labels = Vec::new();
        for Condition { kind, psi, omega } in problem.boundary.iter_mut().map(|entry| &mut entry.condition) {
            place.require(
                psi.is_none(),
                "a manufactured solution gives no `psi` to a boundary",
                "give `velocity` there",
            )?;
            *omega = omega.as_ref().and(vorticity.as_ref().map(|own| own[0].clone()));
            labels.push(match kind {
                Kind::Velocity(given) => {
                    *given = velocity.clone();
                    "the manufactured velocity"
                }
                Kind::Traction(given) => {
                    *given = traction.clone();
                    "the manufactured traction"
                }
                Kind::Slip | Kind::Stream => "slip",
            });
        }
        let is_open = !Walls::new(site.space, problem).open.is_empty();
        let message = "the vorticity method has no pressure to carry a manufactured traction on an open boundary";
        place.require(
            method != Method::Vorticity || !is_open,
            message,
            "give a `velocity` there, or use `method: taylor-hood`",
        )?;
        Ok(labels.into_iter().map(str::to_owned).collect())
    }

    /// Whether any manufactured solution neither crosses nor shears the slip walls. Only a written method takes one that does.
    pub(super) fn slips_freely(&self, form: &FormText, site: &Site) -> Checked<bool> {
        let mut slipping = self
            .boundary
            .iter()
            .flatten()
            .filter(|entry| entry.slip.as_ref().is_some_and(|slip| slip.value))
            .peekable();
        if !form.is_manufactured() || slipping.peek().is_none() {
            return Ok(true);
        }
        let strain = "exact(dot(grad(velocity) + transpose(grad(velocity)), normal))";
        let conditions = [
            ("exact(dot(velocity, normal))".to_owned(), "exact(velocity)"),
            (format!("{strain} - dot({strain}, normal) * normal"), "exact(grad(velocity))"),
        ];
        let mut is_slip = vec![false; site.mesh.boundary.len()];
        for entry in self.boundary.iter().flatten() {
            for facet in
                site.region(entry.at.as_ref(), entry.filter.as_ref(), entry.place).map_or(Vec::new(), |own| own.facets)
            {
                is_slip[facet] = entry.slip.as_ref().is_some_and(|slip| slip.value);
            }
        }
        let facets = site.mesh.boundary.iter().zip(is_slip).filter(|(_, is_slip)| *is_slip);
        let points: Vec<_> = facets.flat_map(|(&facet, _)| site.mesh.facet_quadrature(facet, 3)).collect();
        for (condition, scale) in conditions {
            let allowed = SAME * largest_over(&form.functions(scale, site)?.unwrap_or_default(), site);
            let holds = |own: &Function| {
                let at = |time| {
                    points
                        .iter()
                        .all(|point| own.on_boundary(point.position, point.area.normalize(), time).abs() <= allowed)
                };
                site.trial_times().into_iter().all(at)
            };
            if !form.functions(&condition, site)?.iter().flatten().all(holds) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A flow has no source of mass, so none can be manufactured.
fn check_solenoidal(form: &FormText, site: &Site, place: Place) -> Checked {
    let [divergence, gradient] =
        ["exact(div(velocity))", "exact(grad(velocity))"].map(|text| form.functions(text, site));
    let [divergence, gradient] = [divergence?, gradient?].map(|own| largest_over(&own.unwrap_or_default(), site));
    let message =
        format!("the manufactured velocity has a divergence, of up to {}", crate::wording::rounded(divergence, 3));
    place.require(divergence <= SAME * gradient, message, "write it as a `curl`, which has none")
}
