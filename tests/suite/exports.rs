//! The outputs, as their readers need them. `.ci/check-exports` gives the same report to the readers themselves.

use crate::support::{PARABOLA, Workspace, files_under, project};

fn awkward_report() -> Workspace {
    let workspace = Workspace::empty();
    for kind in ["experiments", "golden"] {
        let text = std::fs::read(project().join(format!(".ci/awkward/{kind}.yaml"))).unwrap();
        workspace.write(&format!("{kind}/con.yaml"), text);
    }
    workspace.call("run --fields --record --out out").exits(1);
    workspace
}

#[test]
fn a_junit_failure_has_a_body_and_the_root_counts_no_skips() {
    let junit = awkward_report().read("out/junit.xml");
    assert!(!junit.lines().find(|line| line.contains("<testsuites")).unwrap().contains("skipped"));
    assert!(junit.contains(">fails: ours -1; published -0.0001234567"), "{junit}");
}

#[test]
fn the_latex_table_is_ascii_with_true_minus_signs() {
    let latex = awkward_report().read("out/checks.tex");
    assert!(latex.is_ascii());
    for wanted in [r"$-0.0001234567$ $\pm$ $1.23\times10^{-12}$", r"$\Delta$$\psi$", r#"Sch\"{a}fer"#, "U+6D41"] {
        assert!(latex.contains(wanted), "no {wanted} in {latex}");
    }
}

#[test]
fn no_file_has_a_name_that_windows_refuses_or_a_character_that_xml_does() {
    let workspace = awkward_report();
    let files = files_under(&workspace.path("out"));
    assert!(files.iter().any(|file| file.ends_with("fields/con_/aux_.vtu")));
    for file in files {
        let stems = file.iter().map(|part| part.to_str().unwrap().split('.').next().unwrap());
        assert!(!stems.into_iter().any(|stem| stem == "con" || stem == "aux"), "{}", file.display());
        if file.extension().is_some_and(|extension| extension == "svg" || extension == "xml") {
            assert!(!std::fs::read_to_string(&file).unwrap().contains(['\u{fffe}', '\u{ffff}']), "{}", file.display());
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_an_error() {
    let workspace = Workspace::with(PARABOLA);
    for arguments in ["schema", "completions bash", "list", "validate", "run", "cache", "--help", "--version"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        crate::support::Ran::of(workspace.command(arguments).stdout(full)).exits(2).says("standard output");
    }
}

#[test]
fn a_run_that_records_nothing_keeps_the_history_pages_without_reading_the_history() {
    let workspace = Workspace::with(PARABOLA);
    workspace.call("run --record").exits(0);
    let page = workspace.read("reports/latest/history/case.html");
    workspace.write("history/broken.json", "{");
    assert!(!workspace.call("run").exits(0).err.contains("broken.json"));
    assert_eq!(workspace.read("reports/latest/history/case.html"), page);
    assert!(workspace.read("reports/latest/index.html").contains("history.html"));
    workspace.call("run --history history").says("broken.json");
}
