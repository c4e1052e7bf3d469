//! The meshes of finite volume codes: polyhedra, warped faces, hanging nodes, patches, and walls written alone.

use nalgebra::Vector3;

use crate::bad_input::refused;
use crate::vtk_text::{Point, Vtu, assert_gives, importing, index, prism_faces, raised, rectangle};

const BLOCKS: &str = "vtkMultiBlockDataSet";

fn linear([x, y, z]: Point) -> f64 {
    1.0 + x + 2.0 * y + 3.0 * z
}

fn flat(corners: &[[f64; 2]]) -> Vec<Point> {
    corners.iter().map(|&[x, y]| [x, y, 0.0]).collect()
}

#[test]
fn a_cell_has_one_centre_however_it_is_written() {
    // A trapezium of area 3, whose centroid is (7/9, 8/9), in two layers.
    let four = flat(&[[0.0, 0.0], [2.0, 0.0], [1.0, 2.0], [0.0, 2.0]]);
    let five = flat(&[[0.0, 0.0], [0.5, 0.0], [2.0, 0.0], [1.0, 2.0], [0.0, 2.0]]);
    let layers = |add: &dyn Fn(Vtu, [f64; 2]) -> Vtu| add(add(Vtu::default(), [0.0, 1.0]), [1.0, 4.0]);
    for grid in [
        layers(&|grid, heights| grid.cell(12, &raised(&four, heights))),
        layers(&|grid, heights| grid.cell(15, &raised(&five, heights))),
        layers(&|grid, heights| grid.polyhedron(&prism_faces(&raised(&four, heights)))),
        layers(&|grid, heights| grid.polyhedron(&prism_faces(&raised(&five, heights)))),
    ] {
        let exact = [0.5, 2.5].map(|z| linear([7.0 / 9.0, 8.0 / 9.0, z]));
        let text = grid.in_cells("f", &exact).in_cells("n", &[1.0, 3.0]).text();
        let expected = [
            ("l2: f - (1 + x + 2*y + 3*z), quadrature: 1", 0.0),
            ("largest: f - (1 + x + 2*y + 3*z)", 0.0),
            ("l2: f - centre(1 + x + 2*y + 3*z)", 0.0),
            ("integral: n, quadrature: 1", 30.0),
            ("sum: n * volume", 30.0),
            ("mean: n", 2.0),
            ("max: n, report: z", 2.5),
            ("fact: cells", 2.0),
            ("sum: n, at: front", 3.0),
            ("l2: n * (x - 7/9), at: front, quadrature: 1", 0.0),
        ];
        assert_gives(&[("a.vtu", &text)], "", &expected);
    }
}

#[test]
fn wedges_and_polygons_are_compared_at_their_own_centres() {
    let triangle = flat(&[[0.0, 0.0], [3.0, 0.0], [0.0, 3.0]]);
    let wedges = Vtu::default().cell(13, &raised(&triangle, [0.0, 1.0])).cell(13, &raised(&triangle, [1.0, 2.0]));
    let expected = [("l2: f - x - z, quadrature: 1", 0.0), ("sum: f", 4.0)];
    assert_gives(&[("a.vtu", &wedges.in_cells("f", &[1.5, 2.5]).text())], "", &expected);
    // Its centroid is outside it.
    let hook = flat(&[[0.0, 0.0], [5.0, 0.0], [5.0, 1.0], [1.0, 1.0], [1.0, 5.0], [0.0, 5.0]]);
    let text = Vtu::default().cell(7, &hook).in_cells("f", &[14.5 / 9.0]).text();
    let rest = "measures: { error: { l2: f - x, quadrature: 1 } }\nfigures: [{ contours: f - x }]";
    importing(&[("a.vtu", &text)], "", rest).measures().near("", "error", 0.0, 1e-12);
}

#[test]
fn the_pieces_that_a_writer_cut_are_one_cell_by_their_id() {
    let cube = |heights| raised(&rectangle([0.0, 0.0], [1.0, 1.0]), heights);
    let pyramid = |grid: Vtu, face: &Vec<Point>| grid.cell(14, &[&face[..], &[[0.4, 0.5, 0.3]]].concat());
    let faces = prism_faces(&cube([0.0, 1.0]));
    // The first piece takes the cell's place, and the others come last.
    let grid = faces[1..].iter().fold(pyramid(Vtu::default(), &faces[0]).cell(12, &cube([1.0, 2.0])), pyramid);
    let text = grid
        .in_cells("cellID", &[0., 1., 0., 0., 0., 0., 0.])
        .in_cells("f", &[0.5, 1.5, 0.5, 0.5, 0.5, 0.5, 0.5])
        .text();
    let expected =
        [("fact: cells", 2.0), ("sum: f", 2.0), ("l2: f - z, quadrature: 1", 0.0), ("integral: '1', at: all", 10.0)];
    assert_gives(&[("a.vtu", &text)], "", &expected);
}

/// A box of 2 by 1 by 1, of a hexahedron and a polyhedron, with a warped face between them and a hanging node on an edge.
fn snapped() -> Vtu {
    let between = [[1.2, 0.0, 0.0], [0.9, 1.0, 0.0], [1.1, 1.0, 1.0], [0.8, 0.0, 1.0]];
    let end = |x: f64| between.map(|[_, y, z]| [x, y, z]);
    let mut faces = prism_faces(&[between, end(2.0)].concat());
    faces[0].insert(3, [2.0, 0.5, 0.0]);
    faces[5].insert(1, [2.0, 0.5, 0.0]);
    Vtu::default().cell(12, &[end(0.0), between].concat()).polyhedron(&faces)
}

#[test]
fn a_warped_face_between_a_hexahedron_and_a_polyhedron_leaves_no_gap() {
    let text = snapped().at_points("f", linear).at_points("p", |[x, ..]| x * x).text();
    let squares = 2.0 * (1.2f64.powi(2) + 0.9f64.powi(2) + 1.1f64.powi(2) + 0.8f64.powi(2)) / 2.0 + 5.0 * 4.0;
    let mut expected = vec![
        ("integral: '1'", 2.0),
        ("integral: '1', at: all", 10.0),
        ("l2: grad(f - x - 2*y - 3*z)", 0.0),
        ("mean: p", squares / 13.0),
        ("fact: nodes", 13.0),
    ];
    let lines: Vec<String> = [[0.2, 0.3], [0.8, 0.3], [0.7, 0.9], [0.1, 0.6]]
        .iter()
        .map(|[y, z]| format!("integral: f - 2*y - 3*z, along: {{ y: {y}, z: {z} }}"))
        .collect();
    expected.extend(lines.iter().map(|line| (line.as_str(), 4.0)));
    assert_gives(&[("a.vtu", &text)], "", &expected);
    let points: String = (0..200)
        .map(|at| format!("  m{at}: {{ value: f - x, point: [{}, 0.25, 0.5] }}\n", 0.9 + 0.001 * at as f64))
        .collect();
    let measures = importing(&[("a.vtu", &text)], "", &format!("measures:\n{points}")).measures();
    for at in 0..200 {
        measures.near("", &format!("m{at}"), 3.0, 1e-9);
    }
}

#[test]
fn a_cell_whose_edges_were_snapped_out_of_line_is_read() {
    // The middle of each upper edge is moved, so that no face is flat and no corner sees all the others.
    let cube = raised(&rectangle([0.0, 0.0], [1.0, 1.0]), [0.0, 1.0]);
    let middles = [[0.5, 0.04, 0.95], [1.03, 0.5, 1.05], [0.5, 0.96, 0.95], [-0.03, 0.5, 1.05]];
    let mut faces = prism_faces(&cube);
    for (at, middle) in middles.into_iter().enumerate() {
        faces[at].insert(3, middle);
        faces[5].insert(2 * at + 1, middle);
    }
    // OpenFOAM's volume: a third of each face's area vector, dotted with the way from the middle to its centroid.
    let fan = |face: &Vec<Point>| {
        let arms: Vec<Vector3<f64>> = face.iter().map(|&corner| Vector3::from(corner).add_scalar(-0.5)).collect();
        let mean = arms.iter().sum::<Vector3<f64>>() / arms.len() as f64;
        let (mut vector, mut area, mut moment) = (Vector3::zeros(), 0.0, Vector3::zeros());
        for (from, to) in arms.iter().zip(arms.iter().cycle().skip(1)) {
            let own = (from - mean).cross(&(to - mean)) / 2.0;
            vector += own;
            area += own.norm();
            moment += (mean + from + to) / 3.0 * own.norm();
        }
        vector.dot(&(moment / area)).abs() / 3.0
    };
    let text = Vtu::default().polyhedron(&faces).text();
    assert_gives(&[("a.vtu", &text)], "", &[("integral: '1'", faces.iter().map(fan).sum())]);
}

#[test]
fn concave_polyhedra_fill_their_own_volume() {
    let hook = [[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]];
    let cup = [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0], [2.0, 3.0], [2.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]];
    for (outline, filling, area) in [(&hook[..], [3.0, 3.0], 5.0), (&cup[..], [2.0, 3.0], 7.0)] {
        let mut grid = Vtu::default();
        for heights in [[0.0, 1.0], [1.0, 2.0]] {
            grid = grid.polyhedron(&prism_faces(&raised(&flat(outline), heights)));
            grid = grid.cell(12, &raised(&rectangle([1.0, 1.0], filling), heights));
        }
        let text = grid.in_cells("is_concave", &[1.0, 0.0, 1.0, 0.0]).text();
        let mut expected =
            vec![("integral: is_concave", 2.0 * area), ("integral: x", 27.0), ("integral: '1', at: all", 42.0)];
        // One point sees all the faces of the hook, and none those of the cup.
        let is_hook = outline.len() == 6;
        expected.extend(is_hook.then_some(("value: is_concave, point: [1.1, 1.2, 0.5]", 0.0)));
        let ran = assert_gives(&[("a.vtu", &text)], "", &expected).call("inspect experiments/a.vtu");
        assert_eq!(ran.out.contains("overhang"), !is_hook);
    }
}

#[test]
fn a_sliver_that_is_inside_out_is_allowed_for_and_a_fold_is_refused() {
    let fan = |middle: Point| {
        let rim = rectangle([0.0, 0.0], [1.0, 1.0]);
        (0..4).fold(Vtu::default(), |grid, at| grid.cell(5, &[rim[at], rim[(at + 1) % 4], middle])).text()
    };
    assert_gives(&[("a.vtu", &fan([0.5, -1e-4, 0.0]))], "", &[("integral: '1'", 1.0)]);
    refused(&importing(&[("a.vtu", &fan([0.5, -0.3, 0.0]))], "", "measures: { m: { max: x } }"), &["overlap"]);
}

#[test]
fn a_line_between_coarse_and_fine_cells_counts_once() {
    let cells =
        [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([1.0, 0.0], [2.0, 0.25]), rectangle([1.0, 0.25], [2.0, 1.0])];
    let plane = cells.iter().fold(Vtu::default(), |grid, cell| grid.cell(9, cell));
    let text = plane.at_points("u", |[_, y, _]| y).in_cells("n", &[1.0, 3.0, 5.0]).text();
    let expected = [("integral: u, along: { x: 1 }", 0.5), ("integral: n, along: { x: 1 }", 2.75)];
    assert_gives(&[("a.vtu", &text)], "", &expected);
    let layer = |grid, heights| cells.iter().fold(grid, |grid: Vtu, cell| grid.cell(12, &raised(cell, heights)));
    let text = layer(layer(Vtu::default(), [0.0, 1.0]), [1.0, 2.0]).at_points("u", |[_, y, _]| y).text();
    let expected = [("integral: u, along: { x: 1, z: 1 }", 0.5), ("integral: u, along: { x: 1, z: 0.3 }", 0.5)];
    assert_gives(&[("a.vtu", &text)], "", &expected);
}

#[test]
fn blocks_that_lie_over_one_another_are_refused_and_those_that_touch_are_not() {
    let square =
        |from: [f64; 2], to: [f64; 2]| Vtu::default().cell(9, &rectangle(from, to)).in_cells("rho", &[1.0]).text();
    let (list, coarse) = (index(BLOCKS, &["file='a.vtu'", "file='b.vtu'"]), square([0.0, 0.0], [1.0, 1.0]));
    for fine in [square([0.0, 0.0], [0.5, 0.5]), square([0.2, 0.3], [0.6, 0.7]), square([0.2, 0.2], [1.3, 1.2])] {
        let files = [("all.vtm", list.as_str()), ("a.vtu", &coarse), ("b.vtu", &fine)];
        refused(&importing(&files, "", "measures: { m: { integral: rho } }"), &["all.vtm", "counted twice"]);
    }
    let beside = square([1.0, 0.0], [1.5, 0.5]);
    assert_gives(&[("all.vtm", &list), ("a.vtu", &coarse), ("b.vtu", &beside)], "", &[("integral: rho", 1.25)]);
}

#[test]
fn a_patch_gives_its_own_values() {
    let list = index(BLOCKS, &["file='in.vtu'", "name='inlet' file='inlet.vtu'", "name='wall' file='wall.vtu'"]);
    let side = |[from, to]: [[f64; 2]; 2], [low, high]: [f64; 2]| {
        [[from[0], from[1], low], [to[0], to[1], low], [to[0], to[1], high], [from[0], from[1], high]]
    };
    // With one layer the mesh is read as a plane one.
    for (layers, is_cut) in [(1, false), (2, false), (2, true)] {
        let (mut inside, mut inlet, mut wall) = (Vtu::default(), Vtu::default(), Vtu::default());
        for heights in (0..layers).map(|layer| [layer, layer + 1].map(|own| own as f64 / layers as f64)) {
            for [x, y] in [[0.0, 0.0], [1.5, 0.0], [0.0, 1.0], [1.5, 1.0]] {
                let corners = raised(&rectangle([x, y], [x + 1.5, y + 1.0]), heights);
                inside = if is_cut { inside.polyhedron(&prism_faces(&corners)) } else { inside.cell(12, &corners) };
            }
            for half in [0.0, 1.0] {
                inlet = inlet.cell(7, &side([[0.0, half], [0.0, half + 1.0]], heights));
                wall = wall.cell(7, &side([[1.5 * half, 0.0], [1.5 * half + 1.5, 0.0]], heights));
            }
        }
        let inside = inside.at_points("U", |[x, y, _]| 0.5 + x + y).in_cells("U", &vec![0.9; 4 * layers]).text();
        let inlet = inlet.in_cells("U", &vec![1.0; 2 * layers]).text();
        let wall = wall.in_cells("U", &vec![0.0; 2 * layers]).at_points("shear", |[x, ..]| x).text();
        let files = [("case.vtm", list.as_str()), ("in.vtu", &inside), ("inlet.vtu", &inlet), ("wall.vtu", &wall)];
        let expected = [
            ("integral: U, at: inlet", 2.0),
            ("integral: cell_U, at: inlet", 2.0),
            ("integral: U * normal.x, at: [inlet, wall], quadrature: 1", -2.0),
            ("max: U, at: wall", 0.0),
            ("max: cell_U, at: wall", 0.0),
            ("sum: U, at: inlet", 2.0 * layers as f64),
            ("integral: shear, at: wall", 4.5),
            // No patch covers the right side, and gradients and the cells are the volume's own.
            ("integral: U, at: right", 9.0),
            ("integral: cell_U, at: right", 1.8),
            ("average: grad(U).y, at: wall", 1.0),
            ("min: U", 0.5),
            ("min: cell_U", 0.9),
        ];
        assert_gives(&files, "", &expected);
    }
}

#[test]
fn a_patchs_values_are_recorded_through_a_series() {
    let inside = Vtu::default().cell(9, &rectangle([0.0, 0.0], [1.0, 1.0])).at_points("U", |_| 7.0).text();
    let inlet = |value: f64| Vtu::default().cell(3, &flat(&[[0.0, 0.0], [0.0, 1.0]])).in_cells("U", &[value]).text();
    let entries = [0, 2]
        .map(|t| [format!("timestep='{t}' file='in.vtu'"), format!("timestep='{t}' name='inlet' file='{t}.vtu'")]);
    let list = index("Collection", &entries.iter().flatten().map(String::as_str).collect::<Vec<_>>());
    let rest = "record: { flux: { integral: U, at: inlet }, peak: { max: U, at: inlet } }
measures: { total: { integral: flux }, start: { first: peak }, change: { integral: rate(U), at: inlet } }";
    let files = [("run.pvd", list.as_str()), ("in.vtu", &inside), ("0.vtu", &inlet(1.0)), ("2.vtu", &inlet(4.0))];
    let measures = importing(&files, "", rest).measures();
    measures.near("", "total", 5.0, 1e-12).near("", "start", 1.0, 0.0).near("", "change", 1.5, 1e-12);
}

#[test]
fn a_wall_that_is_a_curved_line_is_measured_along_its_length() {
    let ring = flat(&[[4.0, 0.0], [0.0, 3.0], [-4.0, 0.0], [0.0, -3.0], [4.0, 0.0]]);
    let lines = ring.windows(2).fold(Vtu::default(), |grid, ends| grid.cell(3, ends));
    for grid in [lines, Vtu::default().cell(4, &ring)] {
        let text = grid.at_points("Cp", |[x, y, _]| x - y).text();
        let expected = [
            ("min: Cp", -4.0),
            ("max: Cp, report: x", 4.0),
            ("mean: Cp^2", 12.5),
            ("integral: '1'", 20.0),
            ("integral: Cp * normal.x", 24.0),
            ("integral: '1', where: y > 0", 10.0),
            ("value: Cp, point: [2, 1.5]", 0.5),
            ("crossing: Cp, where: y > 0", 12.0 / 7.0),
        ];
        assert_gives(&[("a.vtu", &text)], "", &expected);
        for (measure, words) in [("l2: grad(Cp)", "no gradients"), ("max: Cp, along: { y: 0 }", "only a wall")] {
            refused(&importing(&[("a.vtu", &text)], "", &format!("measures: {{ m: {{ {measure} }} }}")), &[words]);
        }
    }
    // A parabola of height 1 over a base of 2 has the area 4/3 under it.
    let arch = Vtu::default().cell(21, &flat(&[[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0]])).text();
    assert_gives(&[("a.vtu", &arch)], "", &[("integral: y * normal.y", 4.0 / 3.0)]);
}

#[test]
fn a_wall_that_is_a_surface_in_space_is_measured_over_its_area() {
    let mut faces = prism_faces(&raised(&flat(&[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]), [0.0, 2.0]));
    faces[3].reverse();
    faces[0].insert(1, [1.0, 0.0, 0.0]);
    faces[3].insert(2, [1.0, 0.0, 0.0]);
    let grid = faces.iter().fold(Vtu::default(), |grid, face| grid.cell(7, face));
    let text = grid.at_points("p", linear).in_cells("n", &[1.0, 2.0, 3.0, 4.0, 5.0]).text();
    let expected = [
        ("integral: '1'", 36.0),
        ("integral: p * normal.z", 36.0),
        ("integral: p * normal.y, quadrature: 1", 24.0),
        ("max: p", 13.0),
        ("mean: n", 3.0),
        ("min: n, report: x", 2.0),
        ("fact: cells", 5.0),
    ];
    assert_gives(&[("a.vtu", &text)], "", &expected);
    let list = index(BLOCKS, &["name='body' file='a.vtu'"]);
    let rest = "measures: { m: { integral: n, at: body } }\nfigures: [{ view: p }]";
    importing(&[("all.vtm", &list), ("a.vtu", &text)], "", rest).measures().near("", "m", 100.0, 1e-9);
}
