//! Tables, workbooks, Gmsh meshes and pictures are understood or refused, and nothing is read that would not fit.

use std::io::Write;

use crate::bad_input::refused;
use crate::support::{Ran, Workspace, files_under, project};
use crate::vtk_text::{assert_gives, importing};

#[test]
fn a_format_that_is_not_read_is_refused_by_its_name() {
    let hdf5: &[u8] = b"\x89HDF\r\n\x1a\n\0\0";
    let archive = |name: &str| zipped(&[(name.to_owned(), String::new())]);
    for (name, bytes, words) in [
        ("a.xdmf", &b"<?xml version='1.0'?>\n<Xdmf Version='3.0'>\n1 2 3\n</Xdmf>"[..], "XDMF is not read; convert it"),
        ("a.foam", b"", "foamToVTK"),
        ("U", b"FoamFile\n{\n class volVectorField;\n}\n1 2", "OpenFOAM's own format"),
        ("a.case", b"FORMAT\ntype: ensight gold", "EnSight"),
        ("a.e", b"CDF\x02\0\0", "Exodus"),
        ("a.cgns", hdf5, "CGNS"),
        ("a.vtkhdf", hdf5, "VTKHDF"),
        ("a.h5", hdf5, "HDF5"),
        ("a0.f00001", b"#std 8 8 8 1\0", "Nek5000"),
        ("a.xls", b"\xd0\xcf\x11\xe0\0\0", "old .xls"),
        ("a.parquet", b"PAR1\0\0PAR1", "Parquet"),
        ("a.vtu", b"\x1f\x8b\x08\0", "gzip"),
        ("a.npz", &archive("u.npy"), ".npz"),
        ("a.ods", &archive("content.xml"), "OpenDocument"),
    ] {
        let workspace = importing(&[(name, "")], "", "measures: { m: { max: f } }");
        workspace.write(&format!("experiments/{name}"), bytes);
        refused(&workspace, &[name, words]);
        workspace.call(&format!("inspect experiments/{name}")).exits(2).says(words);
    }
}

#[test]
fn a_short_profiles_padding_is_dropped_and_a_solvers_nan_is_not() {
    let profiles = "m,m/s,m,m/s\nlow-z,low,long-x,long\n0.0,1.0,0.0,5.0\n1.0,3.0,1.0,6.0\nNaN,NaN,2.0,7.0\n";
    assert_gives(&[("a.csv", profiles)], "columns: { z: low-z, u: low }", &[("max: u", 3.0), ("integral: u", 2.0)]);
    for (text, columns) in
        [("t,x,u\n0,0.5,1\n1,NaN,NaN\n", "{ x: x, u: u }"), ("x,u,v\n0,0.5,1\n1,NaN,NaN\n", "{ u: u, v: v }")]
    {
        let workspace = importing(&[("a.csv", text)], &format!("columns: {columns}"), "measures: { m: { max: u } }");
        workspace.checked("  m: { measure: m, at-most: 9, source: s }").call("run").exits(1).says("not a number");
    }
}

#[test]
fn where_picks_one_line_of_a_table_of_nodes() {
    let nodes = "x,y,u\n0,0,1\n0,0.3,1\n0,1,1\n0.5,0,2\n0.5,0.25,2\n0.5,0.5,2\n0.5,1,2\n1,0,3\n1,0.7,3\n1,1,3\n";
    let expected = [
        ("integral: u, where: x == 0.5", 2.0),
        ("average: u, where: abs(x - 0.5) < 1e-6", 2.0),
        ("crossing: u - 5 * y, where: x == 0.5", 0.4),
    ];
    for sort in [true, false] {
        assert_gives(&[("a.csv", nodes)], &format!("sort: {sort}, columns: {{ y: y, x: x, u: u }}"), &expected);
    }
    for (measure, words) in
        [("integral: u", "several curves"), ("integral: u, where: x < 0.2 or x > 0.7", "lie between")]
    {
        let rest = format!("measures: {{ m: {{ {measure} }} }}");
        let workspace = importing(&[("a.csv", nodes)], "sort: true, columns: { y: y, x: x, u: u }", &rest);
        workspace.checked("  m: { measure: m, at-most: 9, source: s }").call("run").exits(1).says(words);
    }
    // Along one curve, the stretches that a condition leaves out are not bridged.
    let layers = "x,kind,u\n0,1,1.0\n1,1,1\n1,2,1\n2,2,1\n2,1,1\n3,1,1\n";
    assert_gives(&[("a.csv", layers)], "", &[("integral: u, where: kind == 1", 2.0)]);
    let valve = "t,open,u\n0,1,1.0\n1,1,1\n2,0,1\n3,1,1\n4,1,1\n";
    assert_gives(&[("a.csv", valve)], "", &[("integral: u, where: open == 1", 2.0)]);
}

#[test]
fn a_name_may_be_in_another_case_unless_that_could_mean_another_column() {
    let text = "TIME,CD (-),T,cl,CL\n0,1.5,300,1,2\n2,2.5,310,1,2\n";
    assert_gives(&[("a.csv", text)], "columns: { t: Time, drag: Cd, lift: CL }", &[("integral: drag * lift", 8.0)]);
    for (columns, words) in [("{ a: t }", "no column is named `t`"), ("{ a: Cl }", "2 columns are named")] {
        refused(
            &importing(&[("a.csv", text)], &format!("columns: {columns}"), "measures: { m: { max: a } }"),
            &[words],
        );
    }
}

fn zipped(files: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name.as_str(), options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Rows of cells between commas. `=` starts a formula with no value, `@` a time of day and `&` a date, both in days.
fn sheet(rows: &str, merged: &[&str]) -> String {
    let cell = |place: String, text: &str| match text.split_at_checked(1) {
        None => String::new(),
        Some(("=", formula)) => format!("<c r='{place}'><f>{formula}</f><v/></c>"),
        Some(("@", days)) => format!("<c r='{place}' s='1'><v>{days}</v></c>"),
        Some(("&", days)) => format!("<c r='{place}' s='2'><v>{days}</v></c>"),
        _ if text.parse::<f64>().is_ok() => format!("<c r='{place}'><v>{text}</v></c>"),
        _ => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row = |(number, line): (usize, &str)| {
        let cells: String =
            ('A'..).zip(line.split(',')).map(|(letter, text)| cell(format!("{letter}{number}"), text)).collect();
        format!("<row r='{number}'>{cells}</row>")
    };
    let rows: String = (1..).zip(rows.lines()).map(row).collect();
    let merged: String = merged.iter().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>").replace('\'', "\"")
}

/// Every sheet but the first is hidden.
fn with_workbook(sheets: &[String], keys: &str, measure: &str) -> Workspace {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |text: &dyn Fn(usize) -> String| (0..sheets.len()).map(text).collect::<String>();
    let state = |at: usize| if at == 0 { "visible" } else { "hidden" };
    let names = each(&|at| format!("<sheet name='s{at}' sheetId='{}' state='{}' r:id='r{at}'/>", at + 1, state(at)));
    let links =
        each(&|at| format!("<Relationship Id='r{at}' Type='{RELATION}/worksheet' Target='worksheets/s{at}.xml'/>"));
    let styles = "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='21'/><xf numFmtId='14'/></cellXfs></styleSheet>";
    let root = format!(
        "<Relationships><Relationship Id='r' Type='{RELATION}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
    );
    let parts = [
        ("_rels/.rels", root),
        ("xl/workbook.xml", format!("<workbook xmlns:r='{RELATION}'><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", styles.to_owned()),
    ];
    let mut files = parts.map(|(name, text)| (name.to_owned(), text.replace('\'', "\""))).to_vec();
    files.extend(sheets.iter().enumerate().map(|(at, text)| (format!("xl/worksheets/s{at}.xml"), text.clone())));
    let workspace = importing(&[("a.xlsx", "")], keys, &format!("measures: {{ m: {{ {measure} }} }}"));
    workspace.write("experiments/a.xlsx", zipped(&files));
    workspace
}

#[test]
fn a_workbooks_times_names_and_hidden_sheets_are_understood() {
    let grouped = sheet("y,Re 100,,Re 400,\n,u,v,u,v\n0,1,2,3,4\n1,2,3,4,5", &["B1:C1", "D1:E1", "A1:A2"]);
    let (plain, notes) = (sheet("t,u\n0,1\n1,2", &[]), sheet("t,u\n0,7\n1,8", &[]));
    for (sheets, keys, measure, value) in [
        (vec![sheet(&format!("Time,u\n@0,1\n@{},1", 90.0 / 86400.0), &[])], "", "integral: u", 90.0),
        (vec![sheet("day,t,u\n&45000,0,1\n&45001,2,1", &[])], "", "integral: u", 2.0),
        (vec![grouped.clone()], "columns: { y: y, a: Re 400/v }", "max: a", 5.0),
        (vec![grouped.clone()], "", "max: Re 100/v", 3.0),
        (vec![sheet("% chord,cp\n0,1\n10,3", &[])], "columns: { x: '% chord', cp: cp }", "integral: cp", 20.0),
        (vec![plain.clone(), notes.clone()], "", "max: u", 2.0),
        (vec![plain, notes], "sheet: s1", "max: u", 8.0),
    ] {
        with_workbook(&sheets, keys, measure).measures().near("", "m", value, 0.0);
    }
    for (text, keys, words) in [
        (sheet("t,u\n1,10\n2,20\n=A3+1,=A4*10", &[]), "", "row 4 holds formulas without saved values"),
        (sheet("t,u\n1,10\n2,20\n3,=A4*10", &[]), "", "a.xlsx:4:3: column 2 holds a formula without a saved value"),
        (sheet("t,u\n&45000,10\n&45001,20", &[]), "columns: { t: t, u: u }", "holds a date"),
        (grouped, "columns: { u: Re 100 }", "several components"),
        (sheet("y,U,\n0,1,2\n1,2,3", &["B1:C1"]), "columns: { y: y, u: U }", "2 columns are named `U`"),
    ] {
        refused(&with_workbook(&[text], keys, "last: u"), &[words]);
    }
}

fn on_mesh(mesh: &[u8], rest: &str) -> Workspace {
    let workspace = Workspace::with(&format!("version: 2\nmesh: {{ gmsh: a.msh }}\n{rest}"));
    workspace.write("experiments/a.msh", mesh);
    workspace
}

fn format_2(nodes: &[[f64; 3]], elements: &[(u8, Vec<usize>)]) -> String {
    let node = |(tag, [x, y, z]): (usize, &[f64; 3])| format!("{tag} {x} {y} {z}\n");
    let element = |(tag, (kind, own)): (usize, &(u8, Vec<usize>))| {
        format!("{tag} {kind} 2 1 1{}\n", own.iter().map(|node| format!(" {node}")).collect::<String>())
    };
    let (listed, cells): (String, String) =
        ((1..).zip(nodes).map(node).collect(), (1..).zip(elements).map(element).collect());
    let counts = [nodes.len(), elements.len()];
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{listed}$EndNodes\n$Elements\n{}\n{cells}$EndElements\n",
        counts[0], counts[1]
    )
}

#[test]
fn a_transfinite_periodic_surface_is_joined_all_over() {
    // Gmsh wrote these from a unit box with `Transfinite Curve{:} = 4`, periodic in x. Only the first has its sides in a group.
    let rest = "problem: { transport: { diffusivity: 1, reaction: 1, source: sin(2*pi*x + 1) * (1 + y * z) } }
measures: { rim: { integral: '1', at: all }, size: { l2: phi } }";
    let ours = format!(
        "version: 2\nmesh: {{ box: {{ x: [0, 1], y: [0, 1], z: [0, 1], cells: [3, 3, 3] }}, periodic: [x] }}\n{rest}"
    );
    let size = crate::support::solve(&ours).get("", "size");
    for name in ["transfinite-22.msh", "transfinite-41.msh"] {
        let mesh = std::fs::read(project().join("tests/inputs").join(name)).unwrap();
        on_mesh(&mesh, rest).measures().near("", "rim", 4.0, 1e-9).near("", "size", size, 1e-9);
    }
}

#[test]
fn the_face_nodes_of_a_hexahedron_shape_it() {
    // Each node's three digits are its coordinates, in Gmsh's order.
    let digits =
        "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111";
    let place = |word: &str| [0, 1, 2].map(|axis| f64::from(word.as_bytes()[axis] - b'0'));
    let mut nodes: Vec<[f64; 3]> = digits.split(' ').map(place).collect();
    // A bubble of height h on a face of area 4 holds 16 h / 9.
    nodes[25][2] += 0.45;
    nodes[22][0] -= 0.09;
    let rest =
        "sweep: { refine: [1, 2] }\nproblem: { transport: { diffusivity: 1, reaction: 1 } }\nscheme: { order: 2 }
measures: { size: { integral: '1' }, top: { max: z + 0 * phi } }";
    let measures = on_mesh(format_2(&nodes, &[(12, (1..=27).collect())]).as_bytes(), rest).measures();
    measures.near("", "size", 8.96, 1e-9).near("", "top", 2.45, 1e-12);
}

#[test]
fn an_inverted_second_order_cell_is_called_that() {
    // The middle of the lowest side is pushed up through its thin triangle, into the one above.
    let nodes =
        [[0., 0.], [2., 0.], [1.5, 0.1], [0., 2.], [0.8, 0.4], [1.75, 0.05], [0.75, 0.05], [0.75, 1.05], [0., 1.]];
    let mesh = format_2(&nodes.map(|[x, y]| [x, y, 0.0]), &[(9, vec![1, 2, 3, 5, 6, 7]), (9, vec![1, 3, 4, 7, 8, 9])]);
    refused(
        &on_mesh(mesh.as_bytes(), "problem: { transport: { reaction: 1 } }"),
        &["is inverted", "HighOrderOptimize"],
    );
}

#[test]
fn a_picture_in_a_printers_inks_keeps_its_colours() {
    // Its left half is red, and its right half blue.
    let workspace =
        Workspace::with(&format!("{}figures: [{{ curves: phi, original: a.jpg }}]", crate::support::PARABOLA));
    workspace.write("experiments/a.jpg", std::fs::read(project().join("tests/inputs/inks.jpg")).unwrap());
    workspace.call("run --figures png").exits(0);
    let is_png = |path: &std::path::PathBuf| path.ends_with("figure-1-original.png");
    let bytes = std::fs::read(files_under(&workspace.path("reports")).into_iter().find(is_png).unwrap()).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let channels = reader.next_frame(&mut pixels).unwrap().color_type.samples();
    let count = |strong: usize| {
        pixels
            .chunks(channels)
            .filter(|own| (0..3).all(|at| if at == strong { own[at] > 200 } else { own[at] < 60 }))
            .count()
    };
    let [red, blue] = [count(0), count(2)];
    assert!(red > 10_000 && red.abs_diff(blue) < red / 10, "{red} red, {blue} blue");
}

#[test]
fn what_would_not_fit_in_the_memory_is_refused_before_it_is_built() {
    let validate = |workspace: Workspace, gibibytes: &str| {
        Ran::of(workspace.command("validate").env("REPROFLOW_MEMORY", gibibytes)).exits(2)
    };
    let problem = "problem: { transport: { diffusivity: 1, boundary: [{ at: left, value: 0 }] } }";
    for cells in ["cells: [200, 200, 200]", "cells: [115, 115, 115], tetrahedra: true"] {
        let manifest =
            format!("version: 2\nmesh: {{ box: {{ x: [0, 1], y: [0, 1], z: [0, 1], {cells} }} }}\n{problem}");
        validate(Workspace::with(&manifest), "3")
            .says("case.yaml:2")
            .says("building the mesh would take about")
            .says("3.0 GiB");
    }
    let measure = "measures: { m: { max: x } }";
    let image = |extent: &str, data: &str| {
        format!(
            r#"<VTKFile type="ImageData" compressor="vtkZLibDataCompressor"><ImageData><Piece Extent="{extent}">{data}</Piece></ImageData></VTKFile>"#
        )
    };
    validate(importing(&[("a.vti", &image("0 210 0 210 0 210", ""))], "", measure), "3")
        .says("its mesh would take about");
    // The header promises 2000 blocks of a million bytes.
    let packed =
        r#"<PointData><DataArray type="Float64" Name="f" format="binary">0AcAAEBCDwAAAAAA</DataArray></PointData>"#;
    validate(importing(&[("a.vti", &image("0 1 0 1 0 0", packed))], "", measure), "3").says("250000000 numbers, not 4");
    let table = format!("x,u\n{}", "1,2\n".repeat(1_000_000));
    validate(importing(&[("a.csv", &table)], "", measure), "0.15").says("reading it would take about");
}

#[test]
fn windows_can_check_out_every_file() {
    for folder in [".ci", ".github", "docs", "examples", "experiments", "golden", "src", "tests"] {
        for path in files_under(&project().join(folder)) {
            for name in path.strip_prefix(project()).unwrap().iter().map(|part| part.to_str().unwrap().to_lowercase()) {
                let stem = name.split('.').next().unwrap();
                let is_port = ["com", "lpt"].contains(&stem.trim_end_matches(char::is_numeric)) && stem.len() == 4;
                let is_device = is_port || ["con", "prn", "aux", "nul"].contains(&stem);
                assert!(!is_device && !name.contains(['<', '>', ':', '"', '|', '?', '*', '\\']), "{}", path.display());
            }
        }
    }
}
