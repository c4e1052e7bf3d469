//! A run's problem for someone who has to solve it by other means: its keys as written, with what they mean.

use std::fmt::Write;

use super::explain::commented;
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Node, Notation};

/// What a key means, by its path. `*` is any name.
const MEANINGS: [(&[&str], &str); 14] = [
    (
        &["mesh"],
        "`refine` multiplies the cells in each direction. A grading sets the first cell's length, or its share, or the last's\nover the first's.",
    ),
    (&["mesh", "rectangle"], "The sides are left and right along x, and bottom and top along y."),
    (&["mesh", "box"], "The sides are left and right along x, bottom and top along y, and back and front along z."),
    (
        &["mesh", "blocks"],
        "Side k of a block joins its corner k to the next. `names` names the sides, and `arcs` has the centre of each that is\na circular arc.",
    ),
    (&["mesh", "extrude"], "The plane mesh is drawn out along z, from back to front."),
    (
        &["mesh", "axisymmetric"],
        "If axisymmetric, it is a half plane of a body of revolution about the x axis, and y is the radius.",
    ),
    (
        &["problem", "transport"],
        "dphi/dt + velocity . grad phi - div(diffusivity grad phi) + reaction phi = source. What is not given is zero.",
    ),
    (&["problem", "transport"], SCALAR_BOUNDARY),
    (
        &["problem", "burgers"],
        "dphi/dt + phi velocity . grad phi - div(diffusivity grad phi) + reaction phi = source. The velocity is along x\nunless given, and what else is not given is zero.",
    ),
    (&["problem", "burgers"], SCALAR_BOUNDARY),
    (
        &["problem", "flow"],
        "du/dt + inertia (u . grad) u + grad p - div(viscosity (grad u + grad u^T)) = body-force, and div u = 0.\nThe density is 1, and so is `inertia` unless given. What else is not given is zero. On the boundary, later entries win.\nWhat no entry names is open: viscosity du/dn - p n = 0 there, unless `open-boundary` says `stress`.",
    ),
    (
        &["problem", "flow", "scalars"],
        "Each scalar T obeys dT/dt + u . grad T - div(diffusivity grad T) + reaction T = source.",
    ),
    (&["problem", "flow", "scalars"], SCALAR_BOUNDARY),
    (
        &["record", "*", "force"],
        "A `force` is that component of the force of the fluid on the boundary `at`, from pressure and viscous stress,\ntimes `scale`.",
    ),
];
const SCALAR_BOUNDARY: &str = "A boundary's `value` is the field's, and its `flux` is n . diffusivity grad of the field, with n outward. Later\nentries win. What no entry names has no diffusive flux.";

fn has(node: &Node, path: &[&str]) -> bool {
    match path {
        [] => true,
        ["*", rest @ ..] => node.entries().iter().any(|entry| has(&entry.node, rest)),
        [key, rest @ ..] => node.get(key).is_some_and(|inner| has(inner, rest)),
    }
}

/// As comments, what one section of a set-up means.
pub fn meaning(section: &str, setup: &Node) -> String {
    let applying = MEANINGS.iter().filter(|(path, _)| path[0] == section && has(setup, path));
    let usual = match section {
        "problem" if setup.get("time").is_none() => "The steady state is sought.",
        "time" => "From t = 0 to `end`. `refine` multiplies the number of steps.",
        "record" => "The columns of the history, which has one row a step.",
        _ => "",
    };
    commented(usual) + &applying.map(|(_, text)| commented(text)).collect::<String>()
}

/// As comments, all but the values of the parameters, which differ from run to run.
pub fn statement(setup: &Node, scope: &Scope) -> String {
    let mut functions = String::new();
    for name in scope.names() {
        if let Some(function) = scope.definition(name).filter(|definition| !definition.is_parameter) {
            let _ = writeln!(functions, "  {name} = {}", Notation::Equals.text(&function.formula));
        }
    }
    let mut text = if functions.is_empty() { functions } else { commented(&format!("\nfunctions:\n{functions}")) };
    for key in ["mesh", "problem", "time", "record"] {
        if let Some(entry) = setup.entries().iter().find(|entry| entry.key == key && !entry.node.is_null()) {
            text += &commented(&format!("\n{}", Notation::Equals.section(entry, 0)));
            text += &meaning(key, setup);
        }
    }
    text + "#\n"
}
