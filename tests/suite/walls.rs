//! Slip on every shape, periods across thin cells and seams, and loads and inner walls that mean one thing.

use crate::support::{Workspace, replaced, solve};

const QUARTER: &str = "
version: 2
mesh:
  blocks:
    - { corners: [[1, 0], [2, 0], [0, 2], [0, 1]], cells: [2, 4], names: [cut, wall, cut, cut], arcs: [null, [0, 0], null, [0, 0]],
        grading: [null, { expansion: 2 }] }
";

#[test]
fn a_rigid_rotation_slips_round_a_curved_wall_at_every_order() {
    solve(&format!(
        "{QUARTER}problem: {{ flow: {{ viscosity: 1, inertia: 0, boundary: [{{ at: cut, velocity: [-y, x] }}, {{ at: wall, slip: true }}] }} }}
sweep: {{ scheme.order: [2, 3, 4], scheme.method: [taylor-hood, equal-order] }}
measures: {{ error: {{ max: 'norm(velocity - [-y, x])' }}, pressure: {{ largest: p }} }}"
    ))
    .near("", "error", 0.0, 1e-11)
    .near("", "pressure", 0.0, 1e-9);
}

#[test]
fn so_it_does_on_tetrahedra_and_hexahedra() {
    solve(&format!(
        "{QUARTER}  extrude: {{ z: [0, 1], cells: 2 }}
problem:
  flow: {{ viscosity: 1, inertia: 0, boundary: [{{ at: cut, velocity: [-y, x, 0] }}, {{ at: [wall, back, front], slip: true }}] }}
sweep: {{ scheme.order: [2, 3] }}
variants: {{ hexahedra: {{}}, tetrahedra: {{ mesh: {{ extrude: {{ tetrahedra: true }} }} }} }}
measures: {{ error: {{ max: 'norm(velocity - [-y, x, 0])' }} }}"
    ))
    .near("", "error", 0.0, 1e-11);
}

#[test]
fn a_slip_wall_is_whole_across_a_period() {
    let measures = solve(
        "
version: 2
mesh:
  blocks:
    - { corners: [[0, 0], [1, 0], [1, 1], [0, 1]], cells: [6, 4], names: [null, null, roof, null], arcs: [null, null, [0.5, -0.5], null] }
    - { corners: [[1, 0], [2, 0], [2, 1], [1, 1]], cells: [6, 4], names: [null, null, roof, null], arcs: [null, null, [1.5, 2.5], null] }
  periodic: x
  axisymmetric: true
problem: { flow: { viscosity: 1, inertia: 0, body-force: [1, 0], boundary: [{ at: roof, slip: true }] } }
measures: { seam: { value: u, point: [0, 1] }, image: { value: u, point: [1, 1] }, level: { average: p }, flux: { integral: u, along: { x: 0.5 } } }",
    );
    measures.near("", "seam", measures.get("", "image"), 1e-9).near("", "seam", 1.7, 0.01);
    measures.near("", "level", 0.0, 1e-12).near("", "flux", 5.79, 0.02);
}

#[test]
fn a_period_keeps_thin_cells_apart() {
    solve(
        "
version: 2
mesh: { rectangle: { x: [0, 10], y: [0, 1], cells: [4, 40], grading: { y: { first: 1e-3 } } }, periodic: x }
sweep: { mesh.rectangle.grading.y.first: [1e-3, 1e-6, 1e-9] }
problem: { transport: { diffusivity: 1, boundary: [{ at: bottom, value: 1 }, { at: top, value: 0 }] } }
scheme: { order: 2 }
measures: { slope: { average: grad(phi).y, at: bottom } }",
    )
    .near("", "slope", -1.0, 1e-5);
}

#[test]
fn a_force_on_each_vertex_is_the_same_under_every_method() {
    let manifest = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem:
  flow:
    viscosity: 1
    inertia: 0
    nodal-forces: [{ where: abs(y - 0.5) < 0.01 and abs(x - 0.5) < 0.3, each: vertex, force: [1, 0] }]
    boundary: [{ at: all, velocity: [0, 0] }]
variants: { taylor-hood: {}, equal-order: { scheme: { method: equal-order } } }
record: { load: { force: x, at: all } }
measures: { total: { last: load } }";
    solve(manifest).near("", "total", 5.0, 1e-9);
    let released = Workspace::with(&replaced(manifest, "each: vertex, ", ""));
    released.measures().near("taylor-hood", "total", 9.0, 1e-9);
    released.call("run").says("the total depends on the method");
}

#[test]
fn an_inner_wall_conducts_if_asked_and_otherwise_warns() {
    let manifest = "
version: 2
parameters: { half: 0.001 }
sweep: { half: [0.001, 0.13] }
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [8, 8] } }
problem:
  flow:
    viscosity: 0.1
    boundary: [{ at: all, velocity: [0, 0] }, { where: abs(x - 0.5) < half, velocity: [0, 0] }]
    scalars: { T: { diffusivity: 1, inner-walls: conducting, boundary: [{ at: left, value: 1 }, { at: right, value: 0 }] } }
measures: { quarter: { value: T, point: [0.25, 0.5] }, flux: { integral: grad(T).x, at: left } }";
    solve(manifest).near("", "quarter", 0.75, 1e-10).near("", "flux", -1.0, 1e-10);
    let released = Workspace::with(&replaced(manifest, "inner-walls: conducting, ", ""));
    released.measures().near("", "quarter", 1.0, 1e-10);
    released.call("run").says("insulates `T`");
}

#[test]
fn the_invariant_metric_does_not_depend_on_a_triangles_numbering() {
    let measured = |word: &str, corners: &str| {
        let workspace = Workspace::with(&format!(
            "version: 2\nmesh: {{ gmsh: one.msh }}\nproblem: {{ transport: {{ reaction: 1 }} }}\nmeasures: {{ size: {{ average: trace({word}) }} }}"
        ));
        let nodes = format!("$Nodes\n3\n1 0 0 0\n2 2 0 0\n3 0 {} 0\n$EndNodes", 3f64.sqrt());
        let mesh =
            format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{nodes}\n$Elements\n1\n1 2 0 {corners}\n$EndElements\n");
        workspace.write("experiments/one.msh", mesh);
        (workspace.measures().get("", "size"), workspace.call("run").err.contains("lists its corners"))
    };
    for corners in ["1 2 3", "2 3 1", "3 1 2"] {
        let (size, warns) = measured("invariant_metric", corners);
        assert!((size - 7.0 / 3.0).abs() < 1e-12 && !warns, "{size}");
    }
    let [(first, warns), (second, _)] = ["1 2 3", "2 3 1"].map(|corners| measured("metric", corners));
    assert!((first - 7.0 / 12.0).abs() < 1e-12 && (second - first).abs() > 0.1 && warns);
}

const PERIODIC_CHANNEL: &str = "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] }, periodic: x }
problem: { flow: { viscosity: 1, body-force: [1, 0], boundary: [{ at: all, velocity: [0, 0] }] } }
measures: { speed: { largest: u }, imbalance: { fact: imbalance } }";

#[test]
fn round_off_is_no_imbalance() {
    solve(PERIODIC_CHANNEL).near("", "imbalance", 0.0, 0.0).near("", "speed", 0.125, 1e-12);
    let couette = replaced(&replaced(PERIODIC_CHANNEL, "[4, 4]", "[1, 2]"), "velocity: [0, 0]", "velocity: [y, 0]");
    solve(&couette).near("", "imbalance", 0.0, 0.0);
}

#[test]
fn the_later_entry_wins_on_the_seam_too() {
    let lid = |from: f64| {
        let patch = format!("[0, 0] }}, {{ at: top, where: x >= {from} and x <= {from} + 0.5, velocity: [1, 0] }}]");
        solve(&replaced(&replaced(PERIODIC_CHANNEL, "[0, 0] }]", &patch), "largest: u", "integral: u")).get("", "speed")
    };
    assert!((lid(0.0) - lid(0.25)).abs() < 1e-12 && (lid(0.5) - lid(0.25)).abs() < 1e-12);
}

#[test]
fn a_baffle_stops_a_periodic_flow_and_is_refused_on_the_seam() {
    let with_baffle = |at: &str| {
        replaced(PERIODIC_CHANNEL, "[0, 0] }]", &format!("[0, 0] }}, {{ where: x == {at}, velocity: [0, 0] }}]"))
    };
    solve(&with_baffle("0.5")).near("", "speed", 0.0, 1e-12);
    for seam in ["0", "1"] {
        Workspace::with(&with_baffle(seam)).call("run").exits(2).says("a wall on the sides that the period joins");
    }
}

#[test]
fn periodic_walls_take_the_whole_of_a_force_wherever_it_stands() {
    solve(
        "
version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] }, periodic: x }
parameters: { X: 0 }
sweep: { X: [0, 0.25, 0.5] }
problem:
  flow:
    viscosity: 1
    inertia: 0
    boundary: [{ at: all, velocity: [0, 0] }]
    nodal-forces: [{ where: y == 0.25 and x == X, each: vertex, force: [1, 0] }]
record: { drag: { force: x, at: all } }
measures: { drag: { last: drag } }",
    )
    .near("", "drag", 1.0, 1e-10);
}
