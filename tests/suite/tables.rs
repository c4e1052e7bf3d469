//! Data files give the clean file's numbers, or a message that names the cause.

use crate::bad_input::refused;
use crate::support::{PARABOLA, Workspace, replaced};

const MEASURES: &str = "measures: { total: { sum: u }, area: { integral: u }, end: { last: t } }";

fn with_data(keys: &str, file: impl AsRef<[u8]>) -> Workspace {
    let workspace = Workspace::with(&format!("version: 1\ndata: {{ file: data.txt, {keys} }}\n{MEASURES}"));
    workspace.write("experiments/data.txt", file);
    workspace
}

const BY_NAME: &str = "columns: { u: u, t: t }";
const BY_POSITION: &str = "columns: { t: 1, u: 2 }";

#[test]
fn every_way_of_keeping_a_table_reads_alike() {
    let clean = "t,u\n0,1.5\n0.5,-0.25\n2,3\n";
    let utf16: Vec<u8> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&str, &[u8]); 21] = [
        (BY_NAME, clean.as_bytes()),
        ("skip: 0", clean.as_bytes()),
        (BY_NAME, &utf16),
        (BY_NAME, b"\xef\xbb\xbft,u\r\n0,1.5\r\n\r\n,\r\n0.5,-0.25\r\n2,3"),
        (BY_NAME, b"t;u\n0;1,5\n0,5;-0,25\n2;3\n"),
        (BY_NAME, b"t\tu\n0\t1,5\n0,5\t-0,25\n2\t3\n"),
        (BY_NAME, b"sep=;\nt;u;\n0;1.5;\n0.5;-0.25;\n2;3;\n"),
        (BY_NAME, b"\"t\",\"u\"\n\"0\",\"1,5\"\n\"0,5\",\"-0,25\"\n\"2\",\"3\"\n"),
        (BY_NAME, b"2024 results, second try\nt,u\ns,m/s\n0,1.5\n# restart\n0.5,-0.25\n2,3\n"),
        (BY_NAME, b"case,t,u\na,0,1.5\nb,0.5,-0.25\nc,2,3\n"),
        (BY_NAME, b"# forces\n# t  \tu\n0 \t1.5 # first\n0.5\t\t-0.25\n2  3\n"),
        ("columns: { t: t, u: \u{b5} }", b"t;\xb5\n0;1,5\n0,5;-0,25\n2;3\n"),
        ("columns: { t: y, u: \"400\" }", b"y,100,400\n0,7,1.5\n0.5,7,-0.25\n2,7,3\n"),
        (BY_POSITION, b" 0.0D+00  0.15D+01\n 5.0d-01 -2.5D-01\n 2.0D+00 0.3D+001\n 2.0D+00 0.1-300\n"),
        (BY_POSITION, b"0 1,5\n0,5 -0,25\n2 3\n"),
        ("columns: { t: 1, u: 3 }", b"# Time forces(pressure viscous)\n0\t((9 1.5) (9 9))\n0.5\t((9 -0.25) (9 9))\n2\t((9 3e+00) (9 9))\n"),
        ("columns: { t: Time, u: b }", b"# Time (a b)\n0 (9 1.5)\n0.5 (9 -0.25)\n2 (9 3)\n"),
        ("zone: x = 2", b"TITLE = \"a\"\nVARIABLES = \"t\"\n\"u\"\nZONE T=\"x = 1\"\n1 1\nZONE T=\"x = 2\"\n I=3, F=POINT\n0 1.5\n0.5 -0.25\n2 3\n"),
        ("zone: 2", b"variables=t,u\nzone,t=\"a\"\n1 1\nzone,t=\"b\"\n0 1.5\n0.5 -0.25\n2 3\n"),
        ("columns: { t: b/X, u: b/Y }", b"a,,b,\nX,Y,X,Y\n1,1,0,1.5\n2,2,0.5,-0.25\n3,3,2,3\n4,4,,\n"),
        ("sort: true", b"t,u\n2,3\n0,1.5\n0.5,-0.25\n"),
    ];
    for (keys, file) in cases {
        println!("{}", String::from_utf8_lossy(file));
        with_data(keys, file)
            .measures()
            .near("", "total", 4.25, 1e-12)
            .near("", "area", 2.375, 1e-12)
            .near("", "end", 2.0, 0.0);
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for (keys, file, words) in [
        (BY_POSITION, "0,5\n1,25\n", "decimal: comma"),
        (BY_NAME, "t,u\n0,5,1,25\n1,5,2,25\n", "decimal commas"),
        (BY_NAME, "t\tu\n1\t1,250\n2\t2,500\n", "thousands"),
        (BY_NAME, "t;u\n1.5;1,25\n", "one decimal mark"),
        (BY_NAME, "t,u\n0,1.5\n1,\n2,3\n", "data.txt:3:3: column 2 is empty"),
        (BY_NAME, "t,u\n0,1.5\n#N/A,2\n2,3\n", "`#N/A`"),
        (BY_NAME, "t,u\nabout,1\n1,2\n2,3\n", "data.txt:2:1: this line may be a header"),
        (BY_POSITION, "n/a,1\n1,2.5\n2,3.5\n", "damaged cell"),
        (BY_NAME, "t u\n*** ***\n1 2\n2 3\n", "damaged cell"),
        (BY_NAME, "# t u\n0 1\n# u t\n2 3\n", "change their order"),
        (BY_POSITION, "0.O,1.5\n1,2.5\n2,3.5\n", "`0.O`"),
        (BY_POSITION, "0 1.5\n1 2.5\n2\n", "data.txt:3:1: this row has 1 cell"),
        (BY_NAME, "t,u,u\n0,1.5,2\n", "2 columns are named `u`"),
        (BY_NAME, "t,v\n0,1.5\n", "no column is named `u`"),
        (BY_POSITION, "zone t=a\n0 1\nzone t=b\n0 2\n", "add `zone:`"),
        (BY_POSITION, "zone i=2, datapacking = block\n0 1\n2 3\n", "packed by block"),
        (BY_POSITION, "zone i=3\n0 1\n2 3\n", "promises 3"),
        (BY_POSITION, "", "no row of numbers"),
    ] {
        refused(&with_data(keys, file), &["data.txt", words]);
    }
}

#[test]
fn rows_that_jump_back_in_time_are_not_integrated() {
    let workspace =
        with_data(BY_NAME, "t,u\n0,1\n2,1\n1,1\n3,1\n").checked("  it: { measure: area, at-least: 0, source: s }");
    workspace.call("run").exits(1).says("not in order of `t`");
}

#[test]
fn a_published_curve_is_read_from_a_file() {
    let check =
        "  it: { measure: profile, table: { file: curve.csv, columns: [x, phi] }, within: { abs: 1e-9 }, source: s }";
    let workspace = Workspace::with(&format!("{PARABOLA}  profile: {{ curve: phi }}")).checked(check);
    workspace.write("golden/curve.csv", "phi;x\n0,1875;0,25\n0,25;0,5\n");
    workspace.call("run").exits(0);
    workspace.edit("golden/curve.csv", "0,1875", "0,19");
    workspace.call("run").exits(1);
}

#[test]
fn another_solver_is_judged_by_a_bundled_benchmark() {
    let manifest =
        "version: 1\ngolden: benchmarks/dfg-2d-1\nchecks: drag\ndata: { file: f.dat }\nmeasures: { cd: { last: Cd } }";
    let workspace = Workspace::with(manifest);
    let forces = "# Time Cd\n1 9.0\n2 5.58\n";
    workspace.write("experiments/f.dat", forces);
    workspace.call("run").exits(0);
    workspace.write("experiments/f.dat", replaced(forces, "5.58", "5.6"));
    workspace.call("run").exits(1);
}
