//! A problem that is stated beside another solver's data.

use std::f64::consts::PI;

use crate::bad_input::refused;
use crate::support::{Workspace, files_under, replaced};

/// A field on the unit square whose four corners hold x y.
const SQUARE: &str = "# vtk DataFile Version 3.0\nsquare\nASCII\nDATASET STRUCTURED_POINTS
DIMENSIONS 2 2 1\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA 4\nSCALARS phi double\nLOOKUP_TABLE default\n0 0 0 1\n";

const STATED: &str = "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [3, 3] } }
problem: { transport: { velocity: [2, 0], diffusivity: 1 + x, boundary: [{ at: left, value: 0 }] } }
time: { end: 3, steps: 6 }
data: { file: phi.vtk }
measures:
  carried: { integral: \"dot(velocity, grad(phi))\" }
  conducted: { integral: \"diffusivity * dot(grad(phi), normal)\", at: right }
  aged: { max: phi * t }
  rim: { integral: 1 + 0 * phi, at: all }
";

fn with_square(manifest: &str) -> Workspace {
    let workspace = Workspace::with(manifest);
    workspace.write("experiments/phi.vtk", SQUARE);
    workspace
}

#[test]
fn measures_see_the_stated_coefficients_and_end() {
    let measures = with_square(STATED).measures();
    measures.near("", "carried", 1.0, 1e-12).near("", "conducted", 1.0, 1e-12).near("", "aged", 3.0, 1e-12);
}

#[test]
fn measures_see_the_stated_axis_and_period() {
    let revolved = with_square(&replaced(STATED, "[3, 3] }", "[3, 3] }, axisymmetric: true")).measures();
    revolved.near("", "carried", 4.0 * PI / 3.0, 1e-12).near("", "rim", 4.0 * PI, 1e-12);
    with_square(&replaced(STATED, "[3, 3] }", "[3, 3] }, periodic: [y]")).measures().near("", "rim", 2.0, 1e-12);
}

#[test]
fn a_finer_or_coarser_mesh_takes_the_names_of_a_curved_boundary() {
    const RING: &str = "version: 2
mesh:
  blocks:
    - { corners: [[1, 0], [2, 0], [0, 2], [0, 1]], cells: [2, 16], arcs: [null, [0, 0], null, [0, 0]], names: [floor, rim, null, hub] }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: 1 }] } }
measures: { hub: { integral: phi, at: hub }, floor: { integral: phi, at: floor } }
";
    for (refine, chords) in [(0.5, 8.0), (3.0, 48.0)] {
        let workspace = Workspace::with(RING);
        workspace.call(&format!("run --fields --set refine={refine} --out ours")).exits(0);
        let files = files_under(&workspace.path("ours/fields"));
        let field = files.iter().find(|path| path.extension().is_some_and(|own| own == "vtu")).unwrap();
        workspace.write("experiments/case.yaml", format!("{RING}data: {{ file: {field:?} }}"));
        let polygon = 2.0 * chords * (PI / 4.0 / chords).sin();
        workspace.measures().near("", "hub", polygon, 1e-9).near("", "floor", 1.0, 1e-9);
    }
}

#[test]
fn a_result_of_another_place_or_time_is_refused() {
    refused(&with_square(&replaced(STATED, "x: [0, 1]", "x: [0, 2]")), &["case.yaml:2", "the file's mesh spans"]);
    let dated = with_square(STATED);
    dated.edit("experiments/phi.vtk", "DIMENSIONS", "FIELD FieldData 1\nTIME 1 1 double\n1.5\nDIMENSIONS");
    refused(&dated, &["case.yaml:4", "t = 1.5", "ends at t = 3"]);
    let series = with_square(&replaced(STATED, "phi.vtk", "phi.series"));
    series.write("experiments/phi.series", r#"{ "files": [{ "name": "phi.vtk", "time": 2 }] }"#);
    refused(&series, &["case.yaml:4", "no fields at t = 3"]);
}

#[test]
fn a_history_must_reach_the_end_and_is_cut_there() {
    let workspace = Workspace::with(
        "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [2, 2] } }
problem: { flow: { viscosity: 1, boundary: [{ at: bottom, velocity: [0, 0] }] } }
time: { end: 3, steps: 3 }
record: { drag: { force: x, at: bottom } }
data: { file: forces.csv }
measures: { cd: { last: drag } }",
    );
    workspace.write("experiments/forces.csv", "t,drag\n1,10\n2,20\n");
    refused(&workspace, &["case.yaml:4", "stops at t = 2"]);
    workspace.write("experiments/forces.csv", "t,drag\n1,10\n2,20\n3,30\n4,40\n");
    workspace.measures().near("", "cd", 30.0, 0.0);
}

#[test]
fn the_problem_is_validated_before_the_solver_runs_and_shared_with_our_variants() {
    let variants =
        "variants:\n  ours: { scheme: { weighting: galerkin } }\n  theirs: { data: { solver: mine, file: phi.vtk } }";
    let workspace = with_square(&replaced(STATED, "data: { file: phi.vtk }", variants));
    let mut command = workspace.command("run");
    crate::support::Ran::of(command.args(["--solver", "mine=cp experiments/phi.vtk $REPROFLOW_RUN"])).exits(0);
    let rows = workspace.csv("reports/latest/measures.csv");
    let aged: Vec<f64> =
        rows.iter().filter(|row| row["measure"] == "aged").map(|row| row["value"].parse().unwrap()).collect();
    assert_eq!(aged, [0.0, 3.0]);
    workspace.edit("experiments/case.yaml", "  ours: { scheme: { weighting: galerkin } }\n", "");
    workspace.edit("experiments/case.yaml", "at: left", "at: lift");
    workspace.call("validate").exits(2).says("case.yaml:3").says("unknown boundary `lift`");
}
