//! Keeps the default method of a transient flow a safe one.

use super::Posed;
use super::flow_scheme::Method;
use crate::engine::march::Time;
use crate::engine::models::projection::{Projection, UNRESOLVED_EDGE};
use crate::engine::models::splitting::excessive_viscous_number;
use crate::engine::{FlowMethod, Model};
use crate::manifest::yaml::{Checked, Node};
use crate::wording::rounded;

/// Up to so many hexahedra, Taylor-Hood elements can still be factored in every step.
const FEW_HEXAHEDRA: usize = 1000;

/// Poses a flow by `method`, unless that is the default fractional step and the run meets one of its weaknesses.
///
/// `section` is the `scheme` as it was written. Any key in it is one of the fractional step's, and so chooses that method.
pub fn safely(
    method: Method,
    section: Option<&Node>,
    time: Option<Time>,
    pose: impl Fn(Method) -> Checked<Posed>,
) -> Checked<Posed> {
    let mut posed = pose(method)?;
    let (Model::Flow(problem, own), Some(time), Method::FractionalStep) = (&posed.model, time, method) else {
        return Ok(posed);
    };
    let is_default = section.is_none_or(|section| section.entries().iter().all(|entry| entry.node.is_null()));
    let space = &posed.spaces.highest;
    let too_viscous = excessive_viscous_number(space, problem, &time).map(|number| {
        format!("The step is {} times as long as viscosity takes to damp the mesh's shortest wave.", rounded(number, 2))
    });
    let misses_an_edge = || match own {
        FlowMethod::Projection(equations, scheme) if space.mesh.cells.len() <= FEW_HEXAHEDRA => {
            let times = [0.0, 0.37, 0.71, 1.0].map(|share| share * time.end);
            Projection::new(equations, problem, *scheme).is_ok_and(|method| method.misses_an_edge(&times))
        }
        _ => false,
    };
    if !is_default {
        let warning = "The pressure of `fractional-step` then settles slowly, and the method can blow up. \
                       Shorten the step, or use `method: taylor-hood`.";
        posed.notes.extend(too_viscous.map(|cause| format!("{cause} {warning}")));
    } else if let Some(cause) = too_viscous.or_else(|| misses_an_edge().then(|| UNRESOLVED_EDGE.to_owned())) {
        posed = pose(Method::TaylorHood)?;
        posed
            .notes
            .push(format!("{cause} That would spoil `fractional-step`, so the default method here is `taylor-hood`."));
    }
    Ok(posed)
}
