//! The weak forms of the built-in problems and schemes, as a manifest would write them.

use super::flow::Problem;
use crate::wording::exact;

/// A name, and its expression.
pub type Line = (&'static str, &'static str);

/// Advection in advective form, diffusion and reaction. `velocity`, `diffusivity`, `reaction` and `source` are the data.
pub const TRANSPORT: &[Line] = &[
    ("rate", "rate(phi) * test(phi)"),
    ("advection", "dot(velocity, grad(phi)) * test(phi)"),
    ("diffusion", "dot(dot(diffusivity, grad(phi)), grad(test(phi)))"),
    ("reaction", "reaction * phi * test(phi)"),
    ("source", "-source * test(phi)"),
];

pub const TRANSPORT_RESIDUAL: &str =
    "rate(phi) + dot(velocity, grad(phi)) - div(dot(diffusivity, grad(phi))) + reaction * phi - source";

/// What `source` must be, and the diffusive flux into the domain, for a manufactured solution to be exact.
pub const MANUFACTURED_SOURCE: &str =
    "exact(rate(phi) + dot(velocity, grad(phi)) - div(dot(diffusivity, grad(phi))) + reaction * phi)";
pub const MANUFACTURED_FLUX: &str = "exact(dot(normal, dot(diffusivity, grad(phi))))";

/// Navier-Stokes at unit density. `viscosity` and `force` are the data, and `filled_flow` completes the text.
pub const FLOW: &[Line] = &[
    ("inertia", "dot(rate(velocity) + CONVECTION, test(velocity))"),
    ("viscous", "inner(VISCOUS, grad(test(velocity)))"),
    ("pressure", "-p * div(test(velocity))"),
    ("force", "-dot(force, test(velocity))"),
    ("mass", "test(p) * div(velocity)"),
];

pub const FLOW_RESIDUAL: &str = "rate(velocity) + CONVECTION - div(VISCOUS) + grad(p) - force";

/// The traction that vanishes on an open boundary.
pub const NATURAL_TRACTION: &str = "dot(VISCOUS, normal) - p * normal";

/// What `force` must be, and the true traction, for a manufactured solution to be exact.
pub const MANUFACTURED_FORCE: &str = "exact(rate(velocity) + CONVECTION - div(VISCOUS) + grad(p))";
pub const MANUFACTURED_STRESS: &str =
    "exact(viscosity * dot(grad(velocity) + transpose(grad(velocity)), normal) - p * normal)";

/// The `traction` of an open boundary for a manufactured solution.
pub fn manufactured_traction(problem: &Problem) -> String {
    let natural = if problem.full_stress {
        MANUFACTURED_STRESS
    } else {
        "exact(viscosity * dot(grad(velocity), normal) - p * normal)"
    };
    let damping = if problem.damps_backflow { " - exact(min(dot(WIND, normal), 0) / 2 * velocity)" } else { "" };
    filled_flow(&format!("({natural}{damping})"), problem)
}

pub fn filled_flow(text: &str, problem: &Problem) -> String {
    let factor = if problem.inertia == 1.0 { String::new() } else { format!("{} * ", exact(problem.inertia)) };
    let viscous = if problem.has_stress_form() {
        "viscosity * (grad(velocity) + transpose(grad(velocity)))"
    } else {
        "viscosity * grad(velocity)"
    };
    text.replace("CONVECTION", &format!("{factor}dot(grad(velocity), velocity)"))
        .replace("VISCOUS", viscous)
        .replace("WIND", &format!("{factor}velocity"))
}

/// The true traction less that of the Laplacian form. For a solenoidal flow it has only derivatives along the boundary.
pub const MISSING_TRACTION: &str = "viscosity * (dot(normal, grad(velocity)) - div(velocity) * normal)";

/// The term of a traction on the fluid.
pub fn traction(traction: &str) -> String {
    format!("-dot({traction}, test(velocity))")
}

/// The term that frees a curved slip wall of shear stress, where the viscous term is the Laplacian.
pub fn slip() -> String {
    format!("dot({MISSING_TRACTION}, test(velocity))")
}

/// On an open boundary, turns the full stress's natural condition into the Laplacian's.
pub const LAPLACIAN_OUTLET: &str = "-viscosity * dot(dot(normal, grad(velocity)), test(velocity))";

/// The directional do-nothing condition (Braack & Mucha 2014).
pub const BACKFLOW: &str = "-min(dot(WIND, normal), 0) / 2 * dot(velocity, test(velocity))";

/// Shakib's tau, with the cell's length along the flow for advection and its thickness for diffusion.
pub const EQUAL_ORDER_LETS: &[Line] = &[
    ("wind", "WIND"),
    ("h", "length(wind) / order"),
    ("thickness", "THICKNESS / order"),
    ("tau", "((2 / dt)^2 + 4 * dot(wind, wind) / h^2 + 9 * (4 * viscosity / thickness^2)^2)^(-1/2)"),
    ("tau_supg", "tau"),
    ("tau_pspg", "tau"),
    ("bulk", "tau * dot(wind, wind)"),
];

/// Tezduyar's SUPG, PSPG and least squares on incompressibility.
pub const EQUAL_ORDER: &[Line] = &[
    ("supg", "tau_supg * dot(dot(grad(test(velocity)), wind), residual)"),
    ("pspg", "tau_pspg * dot(grad(test(p)), residual)"),
    ("grad-div", "bulk * div(velocity) * div(test(velocity))"),
];

/// For the scalar `NAME` of such a flow.
pub const CARRIED_LETS: &[Line] = &[(
    "tau_NAME",
    "((2 / dt)^2 + 4 * dot(velocity, velocity) / h^2 + reaction_NAME^2 \
     + 9 * (4 * trace(dot(diffusivity_NAME, identity)) / trace(identity) / thickness^2)^2)^(-1/2)",
)];

pub const CARRIED_SUPG: &[Line] = &[("supg_NAME", "tau_NAME * dot(velocity, grad(test(NAME))) * residual_NAME")];

/// A square's or a cube's side, a triangle's least height, and about the short side of a long cell.
pub fn thickness(dimension: usize) -> &'static str {
    if dimension == 2 {
        "if(simplex, 2, sqrt(2)) * volume / diameter"
    } else {
        "if(simplex, 6, 3) * volume / diameter^2"
    }
}

/// The upwind part of the weighting function, Brooks & Hughes (3.2.24).
pub const STREAMLINE_WEIGHT: &str = "tau * dot(velocity, grad(test(phi)))";

/// Brooks & Hughes leave the second derivatives of first-order elements out of the residual.
pub const FIRST_ORDER_RESIDUAL: &str =
    "rate(phi) + dot(velocity - div(transpose(dot(diffusivity, identity))), grad(phi)) + reaction * phi - source";

pub const ARTIFICIAL_DIFFUSION: &str = "centre(tau * dot(velocity, velocity)) * dot(grad(phi), grad(test(phi)))";

/// At order k the nodes are k times closer.
fn per_node(order: usize) -> String {
    if order == 1 { String::new() } else { format!(" / {order}") }
}

/// The `let`s of Brooks & Hughes's tau, (3.3.3) to (3.3.11). `upwind` gives the upwind function of a Peclet number.
///
/// kbar is summed over the cell's axes at its centre. On a simplex the one axis is the cell's length along the flow.
/// kbar / |u|^2 has no bound where the flow stagnates, so |u|^2 is taken as at least a sixteenth of the centre's.
pub fn tau_from_kbar(
    dimension: usize,
    order: usize,
    factor: &str,
    upwind: impl Fn(&str) -> String,
) -> Vec<(String, String)> {
    let mut lets = vec![("wind".to_owned(), "centre(velocity)".to_owned())];
    let mut along = |name: &str, axis: String| {
        let [h, advection, peclet, share] = ["h", "advection", "peclet", "kbar"].map(|word| format!("{word}_{name}"));
        lets.push((h.clone(), format!("{axis}{}", per_node(order))));
        lets.push((advection.clone(), format!("abs(dot(wind, {h}))")));
        lets.push((
            peclet.clone(),
            format!("{advection} * dot({h}, {h}) / abs(2 * dot({h}, dot(centre(diffusivity), {h})))"),
        ));
        lets.push((share.clone(), format!("if({advection} > 0, {advection} * {}, 0)", upwind(&peclet))));
        share
    };
    let by_axes: Vec<String> =
        ["x", "y", "z"][..dimension].iter().map(|axis| along(axis, format!("axes.{axis}"))).collect();
    let by_flow = along("flow", "if(norm(wind) > 0, centre(length(velocity)) * wind / norm(wind), 0)".to_owned());
    lets.push(("kbar".to_owned(), format!("{factor} * if(simplex, {by_flow}, {})", by_axes.join(" + "))));
    let tau = "if(norm(velocity) > 0, kbar / max(dot(velocity, velocity), dot(wind, wind) / 16), 0)";
    lets.push(("tau".to_owned(), tau.to_owned()));
    lets
}

/// The `let`s of Liou & Tezduyar's tau, (3.5) to (3.7). `time` is its size, in the cell's length `h` along the flow.
pub fn tau_along_flow(order: usize, time: &str, upwind: impl Fn(&str) -> String) -> Vec<(String, String)> {
    let lets = [
        ("speed", "norm(velocity)".to_owned()),
        ("h", format!("length(velocity){}", per_node(order))),
        ("peclet", "speed^3 * h / abs(2 * dot(velocity, dot(centre(diffusivity), velocity)))".to_owned()),
        ("tau", format!("if(speed > 0, {time} * {}, 0)", upwind("peclet"))),
    ];
    lets.map(|(name, text)| (name.to_owned(), text)).to_vec()
}
