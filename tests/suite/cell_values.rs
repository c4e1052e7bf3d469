//! Values where cells meet, between the nodes, across a period, and far from the origin.

use crate::support::{Workspace, solve};

#[test]
fn a_flux_between_two_materials_is_continuous() {
    let flux = 1.0 / (0.5 / 1.0 + 0.5 / 10.0);
    let measures = solve(
        "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
functions: { k: 'if(x < 0.5, 1, 10)' }
problem: { transport: { diffusivity: k, boundary: [{ at: left, value: 0 }, { at: right, value: 1 }] } }
variants:
  quadrilaterals: {}
  triangles: { mesh: { rectangle: { triangles: rising } }, scheme: { order: 2 } }
  signed: { functions: { k: 5.5 + 4.5 * sign(x - 0.5) } }
time: { end: 1e12, steps: 2 }
scheme: { gamma: 1, weighting: galerkin }
record: { recorded: { max: diffusivity * grad(phi).x } }
measures:
  peak: { max: centre(diffusivity * grad(phi).x) }
  probe: { value: centre(diffusivity * grad(phi).x), point: [0.5, 0.5] }
  highest: { max: diffusivity * grad(phi).x }
  lowest: { min: k * grad(phi).x, along: { y: 0.3 } }
  through: { integral: diffusivity * grad(phi).x, along: { x: 0.5 } }
  anywhere: { max: diffusivity * grad(phi).x, between-nodes: true }
  reported: { max: -abs(x - 0.5), report: diffusivity * grad(phi).x }
  in-time: { last: recorded }
  on-the-side: { max: (x >= 1) * diffusivity * grad(phi).x }
  excess: { sum: diffusivity * grad(phi).x > 2 }",
    );
    for name in ["peak", "probe", "highest", "lowest", "through", "anywhere", "reported", "in-time", "on-the-side"] {
        measures.near("", name, flux, 1e-9);
    }
    measures.near("", "excess", 0.0, 0.0);
}

#[test]
fn an_extreme_is_found_between_the_nodes() {
    // The solution lies in the element space, and its top, 1 at (0.37, 0.58), is at no node.
    let measures = solve(
        "version: 2
functions: { hill: 1 - (x - 0.37)^2 - (y - 0.58)^2 - 1.5 * (x - 0.37) * (y - 0.58) }
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [3, 3] } }
problem: { transport: { diffusivity: 1, source: 4, boundary: [{ at: all, value: hill }] } }
scheme: { order: 2 }
variants:
  quadrilaterals: {}
  triangles: { mesh: { rectangle: { triangles: falling } }, scheme: { order: 3 } }
measures:
  at-nodes: { max: phi }
  top: { max: phi, between-nodes: true }
  place: { max: phi, report: x, between-nodes: true }
  bottom: { min: -phi, between-nodes: true }
  size: { largest: -2 * phi, between-nodes: true }
  on-line: { max: phi, along: { y: 0.48 }, between-nodes: true }
  in-window: { max: phi, along: { y: 0.58 }, to: 0.27, between-nodes: true }
  on-side: { max: phi, at: left, between-nodes: true }
  in-part: { max: phi, where: y < 0.48, between-nodes: true }
  swing: { peak-to-peak: phi, along: { y: 0.58 }, between-nodes: true }",
    );
    assert!(measures.each("", "at-nodes").iter().all(|&top| top < 0.9999));
    // Along a line at a distance d from the top, the height is 1 - (1 - 1.5^2 / 4) d^2.
    let beside = |distance: f64| 1.0 - 0.4375 * distance * distance;
    measures.near("", "top", 1.0, 1e-12).near("", "bottom", -1.0, 1e-12).near("", "size", 2.0, 1e-12);
    measures.near("", "place", 0.37, 1e-6).near("", "on-line", beside(0.1), 1e-12).near("", "in-window", 0.99, 1e-12);
    measures.near("", "on-side", beside(0.37), 1e-12).near("", "in-part", beside(0.1), 1e-5);
    measures.near("", "swing", 0.63 * 0.63, 1e-12);
}

#[test]
fn an_extreme_is_found_between_the_nodes_in_space() {
    solve(
        "version: 2
functions: { hill: 1 - (x - 0.37)^2 - (y - 0.58)^2 - (z - 0.2)^2 }
mesh: { box: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [2, 2, 2] } }
problem: { transport: { diffusivity: 1, source: 6, boundary: [{ at: all, value: hill }] } }
scheme: { order: 2 }
variants: { hexahedra: {}, tetrahedra: { mesh: { box: { tetrahedra: true } } } }
measures:
  top: { max: phi, between-nodes: true }
  on-side: { max: phi, at: back, between-nodes: true }
  on-slice: { max: phi, slice: { z: 0.4 }, between-nodes: true }",
    )
    .near("", "top", 1.0, 1e-10)
    .near("", "on-side", 0.96, 1e-10)
    .near("", "on-slice", 0.96, 1e-10);
}

#[test]
fn the_two_sides_of_a_period_are_one() {
    let workspace = Workspace::with(
        "version: 2
mesh: { rectangle: { x: [0, 1], y: [0, 1], cells: [4, 4] }, periodic: [x, y] }
problem: { flow: { viscosity: 0.1, initial: [sin(2 * pi * y + 1), sin(2 * pi * x + 1)] } }
scheme: { method: taylor-hood }
time: { end: 0.01, steps: 1 }
measures:
  left: { value: omega, point: [0, 0.25] }
  right: { value: omega, point: [1, 0.25] }
  by-curl: { value: grad(v).x - grad(u).y, point: [1, 0.25] }
  corner: { value: omega, point: [0, 0] }
  far-corner: { value: grad(v).x - grad(u).y, point: [1, 1] }
  rows: { sum: 1 + 0 * u }
  nodes: { sum: 1 + 0 * u, distinct-nodes: true }
  mean-u: { mean: u, distinct-nodes: true }",
    );
    let measures = workspace.measures();
    let [left, corner] = ["left", "corner"].map(|name| measures.get("", name));
    measures.near("", "right", left, 1e-12).near("", "by-curl", left, 1e-9).near("", "far-corner", corner, 1e-9);
    measures.near("", "rows", 81.0, 0.0).near("", "nodes", 64.0, 0.0).near("", "mean-u", 0.0, 1e-9);
    workspace.call("run").says("counts a node of a periodic side twice");
}

#[test]
fn map_coordinates_change_nothing() {
    solve(
        "version: 2
parameters: { X: 5e5, Y: 5e6 }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: 1 - (x - X) }] } }
scheme: { order: 2 }
measures:
  mean: { average: phi, along: { from: [X, Y + 0.03], to: [X + 1, Y + 0.77] } }
  length: { integral: 0.5, along: { y: Y + 0.3 } }
  on-edge: { value: phi, point: [X + 0.5, Y + 0.1] }
variants:
  triangles: { mesh: { rectangle: { x: [X, X + 1], y: [Y, Y + 1], cells: [50, 50], triangles: rising } } }
  thin-blocks:
    mesh:
      blocks:
        - corners: [[X, Y], [X + 1, Y], [X + 1, Y + 1], [X, Y + 1]]
          cells: [10, 20]
          grading: [null, { first: 1e-4 }]
  arc:
    mesh:
      blocks:
        - corners: [[X + 0.2 * cos(1), Y + 0.2 * sin(1)], [X + 0.2, Y], [X + 1, Y], [X + cos(1), Y + sin(1)]]
          cells: [8, 8]
          arcs: [[X, Y], null, [X, Y], null]
    measures: { mean: { along: { from: [X + 0.3, Y + 0.1], to: [X + 0.7, Y + 0.3] } }, length: null }
  box:
    mesh: { box: { x: [X, X + 1], y: [Y, Y + 1], z: [0, 0.1], cells: [50, 50, 1] } }
    scheme: { order: 1 }
    measures: { mean: { along: null, slice: { z: 0.03 } }, length: { along: { z: 0.05 } }, on-edge: null }",
    )
    .near("", "mean", 0.5, 1e-7)
    .near("", "length", 0.5, 1e-7)
    .near("", "on-edge", 0.5, 1e-7);
}

#[test]
fn a_table_keeps_its_counts_whole_and_says_what_an_unknown_is() {
    let workspace = Workspace::with(
        "version: 2
mesh: { line: { x: [0, 1], cells: 16384 } }
problem: { transport: { diffusivity: 1, boundary: [{ at: all, value: x / 3 }] } }
measures: { cells: { fact: cells }, unknowns: { fact: unknowns }, top: { max: phi } }
figures: [{ table: [cells, unknowns, top] }]",
    );
    workspace.call("run").exits(0);
    let page = workspace.read("reports/latest/pages/case/index.html");
    assert!(
        [">16384<", ">16383<", ">0.3333<", "Given values are not counted"].iter().all(|words| page.contains(words))
    );
    let row = &workspace.csv("reports/latest/pages/case/figure-1.csv")[0];
    assert_eq!((row["cells"].as_str(), row["top"].parse()), ("16384", Ok(1.0 / 3.0)));
}
