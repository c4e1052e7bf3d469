//! What a newcomer does first, and what they take away.

use crate::support::{WAVE, Workspace};

#[test]
fn a_new_workspace_passes_and_nothing_is_overwritten() {
    let workspace = Workspace::empty();
    workspace.call("init .").exits(0);
    workspace.call("run").exits(0);
    assert_eq!(workspace.verdicts(), ["agrees"; 2]);
    workspace.write("experiments/example.yaml", "mine");
    workspace.call("init .").exits(2).says("exists already");
    assert_eq!(workspace.read("experiments/example.yaml"), "mine");
}

#[test]
fn a_bundled_experiment_is_copied_out_whole() {
    let workspace = Workspace::empty();
    workspace.call("init . --from audits/cone-weightings").exits(0);
    workspace.call("run --strict").exits(0);
    workspace.edit("experiments/brooks-hughes-1982/_cone.yaml", "value: 1/6", "value: 1/5");
    workspace.call("run").exits(1);
    workspace.call("init other --from nothing").exits(2);
}

#[test]
fn schemas_and_completions_know_the_real_keys() {
    let workspace = Workspace::empty();
    let schema = |kind: &str| {
        serde_json::from_str::<serde_json::Value>(&workspace.call(&format!("schema {kind}")).exits(0).out).unwrap()
    };
    assert!(schema("")["definitions"]["TransportSpec"]["properties"]["diffusivity"].is_object());
    assert_eq!(schema("golden")["definitions"]["CheckSpec"]["additionalProperties"], false);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        workspace.call(&format!("completions {shell}")).exits(0).says("no-cache");
    }
}

#[test]
fn fields_are_exported_as_a_series() {
    let workspace = Workspace::with(&WAVE.replace("step: 0.2", "step: 0.2, snapshots: [0, 10]"));
    workspace.call("run --only stable --fields --out out").exits(0);
    let series = workspace.read("out/fields/case/stable.pvd");
    assert!(
        series.contains(r#"timestep="10" file="stable_1.vtu""#)
            && series.contains(r#"timestep="20" file="stable.vtu""#)
    );
    let first = workspace.read("out/fields/case/stable_0.vtu");
    let phi: Vec<f64> =
        first.split_once("\"phi\"").unwrap().1.lines().skip(1).map_while(|line| line.parse().ok()).collect();
    assert_eq!((phi.len(), phi[6]), (21, 1.0));
    assert_eq!(workspace.csv("out/fields/case/stable.csv").len(), 100);
}

#[test]
fn the_library_returns_frames_and_errors() {
    let workspace = Workspace::with(WAVE);
    let outcome = reproflow::run(workspace.path("experiments/case.yaml")).unwrap();
    assert!(!outcome.passed() && outcome.runs().eq(["stable", "unstable"]));
    assert_eq!((outcome.table("stable").unwrap().height(), outcome.fields("stable").unwrap().height()), (100, 21));
    assert_eq!(outcome.checks().unwrap().column("verdict").unwrap().str().unwrap().get(0), Some("fails"));
    assert!(outcome.table("stabel").unwrap_err().to_string().contains("did you mean `stable`"));
    assert!(reproflow::run(workspace.path("missing.yaml")).is_err());
}
