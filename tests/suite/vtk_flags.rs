//! The flags and attributes of VTK's formats: each is understood, or refused for its true reason.

use crate::bad_input::refused;
use crate::support::replaced;
use crate::vtk_text::{Vtu, array, assert_gives, importing, index, rectangle};

const ANY_MEASURE: &str = "measures: { m: { max: x } }";

/// Two unit squares side by side.
fn image(point_data: &str, cell_data: &str) -> String {
    format!(
        r#"<VTKFile type="ImageData"><ImageData><Piece Extent="0 2 0 1 0 0"><PointData>{point_data}</PointData>
<CellData>{cell_data}</CellData></Piece></ImageData></VTKFile>"#
    )
}

fn legacy(body: &str) -> String {
    format!("# vtk DataFile Version 5.1\ntitle\nASCII\n{body}\n")
}

/// The unit square, on which f is this.
fn constant(value: f64) -> String {
    Vtu::default().cell(9, &rectangle([0.0, 0.0], [1.0, 1.0])).at_points("f", |_| value).text()
}

#[test]
fn cells_that_are_hidden_in_any_way_do_not_count() {
    let values = array("f", 1, [1.0, 1.0, -999.0, 1.0, 1.0, 1.0]);
    let on_point = |name: &str, [usual, marked]: [f64; 2]| {
        (array(name, 1, [usual, usual, marked, usual, usual, usual]), String::new())
    };
    let on_cell = |name: &str, marked: f64| (String::new(), array(name, 1, [0.0, marked]));
    for (points, cells) in [
        on_point("vtkGhostType", [0.0, 2.0]),
        on_point("vtkValidPointMask", [1.0, 0.0]),
        on_cell("vtkGhostType", 1.0),
        on_cell("vtkGhostType", 8.0),
        on_cell("vtkGhostType", 32.0),
        on_cell("avtGhostZones", 1.0),
    ] {
        assert_gives(&[("a.vti", &image(&(points + &values), &cells))], "", &[("min: f", 1.0), ("integral: f", 1.0)]);
    }
    let blanked =
        "DATASET STRUCTURED_GRID\nDIMENSIONS 3 1 1\nPOINTS 3 float\n0 0 0 1 0 0 3 0 0\nBLANKING 3 unsigned_char\n1 1 0";
    assert_gives(&[("a.vtk", &legacy(blanked))], "", &[("integral: '1'", 1.0)]);
}

#[test]
fn a_point_that_two_pieces_share_counts_once_where_it_is_marked() {
    let piece = |left: f64| {
        let grid = Vtu::default().cell(9, &rectangle([left, 0.0], [left + 1.0, 1.0]));
        grid.at_points("f", |[x, ..]| x * x)
            .at_points("vtkGhostType", |[x, ..]| f64::from(x == 1.0 && left == 1.0))
            .text()
    };
    let list = index("vtkMultiBlockDataSet", &["file='a.vtu'", "file='b.vtu'"]);
    assert_gives(&[("all.vtm", &list), ("a.vtu", &piece(0.0)), ("b.vtu", &piece(1.0))], "", &[("sum: f", 10.0)]);
}

#[test]
fn legacy_files_are_read_with_all_that_vtk_writes_into_them() {
    let text = legacy(
        "DATASET STRUCTURED_POINTS
FIELD FieldData 2\nQA%20Records 2 1 string\nfirst\n\n\nMETADATA\nCOMPONENT_NAMES\na\nb\n\nNULL_ARRAY
EXTENT 2 3 -1 0 4 4\nSPACING 0.5 2 1\nORIGIN 1 1 0
POINT_DATA 4
SCALARS mask bit\nLOOKUP_TABLE default\n0 1 1 1
PEDIGREE_IDS names string\na\nb\nc\nd
FIELD FieldData 3
U 3 4 double\n1 2 3 1 2 3 1 2 3 1 2 3\nMETADATA\nCOMPONENT_NAMES\nux\n\nuz\nINFORMATION 0\n
TIME 1 1 double\n2.5
after 1 4 double\n5 5 5 5",
    );
    let expected =
        [("min: x", 2.0), ("min: y", -1.0), ("sum: mask", 3.0), ("max: U.z", 3.0), ("integral: after * t", 12.5)];
    assert_gives(&[("a.vtk", &text)], "", &expected);
}

#[test]
fn bits_are_unpacked() {
    let mut bytes =
        legacy("DATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nPOINT_DATA 6\nSCALARS f bit\nLOOKUP_TABLE default");
    bytes = bytes.replace("ASCII", "BINARY") + "\x4c\n";
    // The header says one byte, and that is 01001100.
    let packed = image(r#"<DataArray type="Bit" Name="f" format="binary">AQAAAEw=</DataArray>"#, "");
    for (name, text) in [("a.vtk", bytes), ("a.vti", packed)] {
        assert_gives(&[(name, &text)], "", &[("sum: f", 3.0), ("sum: f * x", 4.0)]);
    }
}

#[test]
fn a_plane_grid_may_leave_its_third_coordinates_empty() {
    let axes = [array("x", 1, [0.0, 2.0]), array("y", 1, [1.0, 4.0]), array("z", 1, [])].concat();
    let text = format!(
        r#"<VTKFile type="RectilinearGrid"><RectilinearGrid><Piece Extent="0 1 0 1 0 0"><Coordinates>{axes}</Coordinates></Piece></RectilinearGrid></VTKFile>"#
    );
    assert_gives(&[("a.vtr", &text)], "", &[("integral: '1'", 6.0)]);
}

#[test]
fn a_tensors_parts_have_their_true_names_and_keep_those_by_position() {
    let values = || (1..=12).map(f64::from);
    let named: String = ["XX", "XY", "XZ", "YY", "YZ", "ZZ"]
        .iter()
        .zip(0..)
        .map(|(own, at)| format!("ComponentName{at}='{own}' "))
        .collect();
    let cells = array("R", 6, values()) + &array("S", 6, values()).replace("Name=", &format!("{named} Name="));
    let text = image("", &cells);
    let expected =
        [("min: R.yy", 2.0), ("min: R.xz", 6.0), ("min: S.yy", 4.0), ("min: R.y", 2.0), ("min: 2 * `R.3`", 8.0)];
    assert_gives(&[("a.vti", &text)], "", &expected);
    assert_gives(&[("a.vti", &text)], "fields: { a: R.xy, b: R.z, c: R.4 }", &[("min: 100*a + 10*b + c", 435.0)]);
}

#[test]
fn what_is_not_read_is_refused_for_its_true_reason() {
    let points = |count: usize| (0..count).map(|at| [at as f64, (at * at) as f64, 0.0]).collect::<Vec<_>>();
    let uneven = Vtu::default().cell(70, &points(16)).in_cells("HigherOrderDegrees", &[1.0, 7.0, 0.0]);
    let levels = r#"<VTKFile type="vtkOverlappingAMR"><vtkOverlappingAMR/></VTKFile>"#;
    for (text, words) in [
        (uneven.text(), "its order differs by direction, [1, 7]"),
        (Vtu::default().cell(73, &points(40)).text(), "only wedges of order 1 and 2"),
        (Vtu::default().cell(77, &points(9)).text(), "Bézier cells"),
        (Vtu::default().cell(7, &points(501)).text(), "the limit is 500"),
        (levels.to_owned(), "`vtkOverlappingAMR` is not read"),
        (legacy("DATASET MULTIBLOCK\nCHILDREN 0"), "`MULTIBLOCK` is not read"),
    ] {
        refused(&importing(&[("a.vtu", &text)], "", ANY_MEASURE), &["a.vtu", words]);
    }
}

#[test]
fn one_file_may_hold_several_times() {
    let at_step =
        |step: usize, value: f64| array("f", 1, [value; 6]).replace("Name=", &format!("TimeStep='{step}' Name="));
    let text =
        image(&(at_step(0, 1.0) + &at_step(1, 2.0)), "").replace("<ImageData>", "<ImageData TimeValues='0.5 3'>");
    assert_gives(&[("a.vti", &text)], "", &[("max: f * t", 6.0), ("max: f, time: 0.5", 1.0)]);
}

#[test]
fn a_restart_replaces_the_files_that_it_repeats() {
    let texts = [1.0, 2.0, 3.0].map(constant);
    let series = |entries: &[(f64, &str)]| {
        let entries: Vec<String> =
            entries.iter().map(|(t, name)| format!("timestep='{t}' part='0' file='{name}.vtu'")).collect();
        index("Collection", &entries.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let with = |list| [("run.pvd", list), ("a.vtu", texts[0].as_str()), ("b.vtu", &texts[1]), ("c.vtu", &texts[2])];
    let again = series(&[(0.0, "c"), (1.0, "a"), (1.0, "b")]);
    assert_gives(&with(again.as_str()), "", &[("average: f", 2.0)]).call("run").says("replaces");

    let shorter = series(&[(0.0, "a"), (1.0, "a"), (2.0, "a"), (3.0, "a"), (1.0, "b"), (2.0, "c")]);
    refused(&importing(&with(&shorter), "", ANY_MEASURE), &["from t = 1 to 2 twice", "restarts: true"]);
    assert_gives(
        &with(&shorter),
        "restarts: true",
        &[("max: f * t", 6.0), ("max: f, time: 1", 2.0), ("max: f, time: 0", 1.0)],
    );

    let untimed = index("Collection", &["file='a.vtu'", "file='b.vtu'"]);
    refused(&importing(&with(&untimed), "", ANY_MEASURE), &["more than once, with different values of `f`"]);
}

#[test]
fn a_file_without_a_time_has_no_t_until_the_manifest_gives_it_one() {
    let text = constant(1.0);
    for rest in [
        "functions: { exact: exp(-t) }\nmeasures: { m: { largest: f - exact } }",
        "measures: { m: { max: f, where: t < 1 } }",
        "measures: { m: { max: f, report: t } }",
        "measures: { m: { last: t } }",
        "record: { error: { l2: f - t } }\nmeasures: { m: { last: error } }",
        "figures: [{ contours: f - t }]",
    ] {
        refused(&importing(&[("a.vtu", &text)], "", rest), &["case.yaml:", "does not say what time", "add `time:`"]);
    }
    assert_gives(&[("a.vtu", &text)], "time: 2", &[("largest: f - exp(-t)", 1.0 - (-2.0f64).exp())]);
    // The table beside the fields has times of its own.
    let files = [("a.vtu", text.as_str()), ("h.csv", "t,drag\n1,4.5\n2,3.5\n")];
    assert_gives(&files, "history: { file: h.csv }", &[("last: drag * t", 7.0), ("max: drag, where: t > 1", 3.5)]);

    let timed = replaced(&text, "<Piece", &format!("<FieldData>{}</FieldData><Piece", array("TimeValue", 1, [0.5])));
    assert_gives(&[("a.vtu", &timed)], "", &[("max: f * t", 0.5)]);
    refused(&importing(&[("a.vtu", &timed)], "time: 2", ANY_MEASURE), &["it is from t = 0.5"]);
}
