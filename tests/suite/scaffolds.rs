//! Plays every scaffold both ways: our own second-order result must pass it, and each impostor must fail a check.

use std::fs;
use std::path::{Path, PathBuf};

use serde_yaml::Value;

use crate::support::{Ran, Workspace, files_under, project};

/// The stand-in solver. It hands in the folder under $1 all of whose `wanted` lines are among its parameters.
const HAND_IN: &str = r#"
tr -d ', ' <"$REPROFLOW_RUN/parameters.json" >"$REPROFLOW_RUN/given"
for folder in "$1"/*; do
  grep -qvxFf "$REPROFLOW_RUN/given" "$folder/wanted" || exec cp "$folder"/* "$REPROFLOW_RUN"
done
exit 1
"#;

fn yaml(path: &Path) -> Value {
    let mut value: Value = serde_yaml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    value.apply_merge().unwrap();
    value
}

fn keys(map: &Value) -> Vec<&str> {
    map.as_mapping().into_iter().flat_map(|map| map.keys()).filter_map(Value::as_str).collect()
}

/// The manifests that pose the benchmarks for another solver.
fn posed() -> Vec<PathBuf> {
    files_under(&project().join("experiments/benchmarks/_for-solver"))
}

fn numbers(line: &str, separator: char) -> Vec<f64> {
    line.split(separator).map(|word| word.parse().unwrap_or(f64::NAN)).collect()
}

fn joined(values: impl Iterator<Item = f64>, separator: &str) -> String {
    values.map(|value| value.to_string()).collect::<Vec<_>>().join(separator) + "\n"
}

fn scaled_fields(vtu: &str, factor: f64) -> String {
    let (mesh, fields) = vtu.split_once("<PointData>\n").unwrap();
    let scale = |line: &str| {
        if line.starts_with('<') {
            return format!("{line}\n");
        }
        joined(numbers(line, ' ').into_iter().map(|value| factor * value), " ")
    };
    format!("{mesh}<PointData>\n{}", fields.lines().map(scale).collect::<String>())
}

/// The fields at t = 0 among a run's exports.
fn start_in(folder: &Path) -> Option<PathBuf> {
    files_under(folder).into_iter().find(|own| own.to_str().unwrap().ends_with("_0.vtu"))
}

/// Changes every column but the time, given the first row's value and the row's own.
fn changed_history(csv: &str, change: impl Fn(f64, f64) -> f64) -> String {
    let (header, rows) = csv.split_once('\n').unwrap();
    let first = numbers(rows.lines().next().unwrap(), ',');
    let row = |line: &str| {
        let own = numbers(line, ',');
        joined([own[0]].into_iter().chain((1..own.len()).map(|column| change(first[column], own[column]))), ",")
    };
    format!("{header}\n{}", rows.lines().map(row).collect::<String>())
}

struct Game {
    workspace: Workspace,
    posed: PathBuf,
    scaffold: Value,
    /// Each run's name, with the lines by which its `parameters.json` is known.
    runs: Vec<(String, String)>,
}

impl Game {
    fn new(posed: PathBuf) -> Self {
        let (workspace, name) = (Workspace::empty(), posed.file_stem().unwrap().to_str().unwrap());
        workspace.call(&format!("init . --from benchmarks/{name} --for-solver")).exits(0);
        workspace.write("hand-in.sh", HAND_IN);
        let scaffold = yaml(&workspace.path(&format!("experiments/{name}.yaml")));
        let explained = Ran::of(workspace.command("explain").arg(&posed)).exits(0).out;
        let names = explained.lines().filter(|line| line.contains("refine = ") && !line.starts_with("#  "));
        let run = |line: &str| {
            let name = line[2..].split(": ").next().unwrap();
            let mut parts = name.split('/');
            let case = scaffold["variants"][parts.next().unwrap()]["parameters"]["case"].as_u64();
            let swept = parts.map(str::to_owned).chain(case.map(|case| format!("case={case}")));
            (name.to_owned(), swept.map(|pair| format!("\"{}\n", pair.replace('=', "\":"))).collect())
        };
        Self { runs: names.map(run).collect(), workspace, posed, scaffold }
    }

    fn folder(&self, entrant: &str, run: usize) -> PathBuf {
        let folder = self.workspace.path(&format!("{entrant}/{run}"));
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("wanted"), &self.runs[run].1).unwrap();
        folder
    }

    fn solve(&self, entrant: &str, flags: &str) {
        for index in 0..self.runs.len() {
            self.solve_run(entrant, index, flags);
        }
    }

    /// Has our engine solve a run, and keeps its exports under the names that the scaffold asks for.
    fn solve_run(&self, entrant: &str, index: usize, flags: &str) {
        let run = &self.runs[index].0;
        let mut command = self.workspace.command(&format!("run --fields --out ours --only {run} {flags}"));
        let ran = Ran::of(command.arg(&self.posed));
        assert!(ran.status < 2, "{}", ran.err);
        let (folder, exported) = (self.folder(entrant, index), files_under(&self.workspace.path("ours/fields")));
        let last = exported.iter().filter_map(|path| path.file_stem()).min_by_key(|stem| stem.len());
        for path in &exported {
            let (name, kind) = (path.file_name().unwrap(), path.extension().unwrap());
            fs::copy(path, folder.join(name)).unwrap();
            if path.file_stem() == last {
                let asked = if kind == "csv" { "history" } else { "result" };
                fs::copy(path, folder.join(asked).with_extension(kind)).unwrap();
            }
        }
    }

    /// An entrant made from the right one. `source` chooses whose results a run hands in, and `change` alters a file.
    fn forge(&self, entrant: &str, source: impl Fn(usize) -> usize, change: impl Fn(&Path, String) -> String) {
        for run in 0..self.runs.len() {
            let folder = self.folder(entrant, run);
            for path in files_under(&self.folder("right", source(run))).iter().filter(|path| !path.ends_with("wanted"))
            {
                fs::write(folder.join(path.file_name().unwrap()), change(path, fs::read_to_string(path).unwrap()))
                    .unwrap();
            }
        }
    }

    fn forge_scaled(&self, entrant: &str, factor: f64) {
        let change = |path: &Path, text: String| match path.extension().unwrap().to_str().unwrap() {
            "vtu" => scaled_fields(&text, factor),
            "csv" => changed_history(&text, |_, own| factor * own),
            _ => text,
        };
        self.forge(entrant, |run| run, change);
    }

    /// For a steady problem, the initial data are the first guess with the boundary values.
    fn forge_initial_data(&self, entrant: &str) {
        self.forge(entrant, |run| run, |_, text| text);
        for run in 0..self.runs.len() {
            let folder = self.folder(entrant, run);
            if start_in(&folder).is_none() {
                self.solve_run(entrant, run, r#"--set time={"end":1,"steps":1,"snapshots":[0]}"#);
            }
            let start = fs::read(start_in(&folder).unwrap()).unwrap();
            for path in files_under(&folder).iter().filter(|path| path.extension().is_some_and(|own| own == "vtu")) {
                fs::write(path, &start).unwrap();
            }
            let history = fs::read_to_string(folder.join("history.csv")).unwrap();
            fs::write(folder.join("history.csv"), changed_history(&history, |first, _| first)).unwrap();
        }
    }

    fn judge(&self, entrant: &str) -> Ran {
        Ran::of(self.workspace.command("run").args(["--solver", &format!("mine=sh hand-in.sh {entrant}")]))
    }

    /// It must be the checks that reject it, and not a file that could not be read.
    fn rejects(&self, entrant: &str) {
        let ran = self.judge(entrant);
        let is_rejected = ran.status == 1 && !ran.out.contains("the run failed");
        assert!(is_rejected, "{}: the impostor `{entrant}`:\n{}{}", self.posed.display(), ran.out, ran.err);
    }

    fn play(&self) {
        let start = "--set time.snapshots=[0]";
        let is_transient = |setup: &Value| !setup["time"].is_null();
        let variants = self.scaffold["variants"].as_mapping().into_iter().flat_map(|map| map.values());
        self.solve("right", if variants.chain([&self.scaffold]).any(is_transient) { start } else { "" });
        let ran = self.judge("right");
        assert!(ran.status == 0, "{}:\n{}{}", self.posed.display(), ran.out, ran.err);
        let verdicts = self.workspace.verdicts();
        assert!(verdicts.len() >= self.scaffold["checks"].as_sequence().unwrap().len());
        assert!(verdicts.iter().all(|verdict| verdict == "agrees"), "{}", ran.out);

        self.forge_scaled("zero", 0.0);
        self.forge_scaled("flipped", -1.0);
        self.forge_initial_data("initial");
        let mut impostors = vec!["zero", "flipped", "initial"];
        if !self.scaffold["sweep"]["refine"].is_null() {
            let coarsest = |run: usize| {
                let stem = |run: usize| self.runs[run].0.split("refine=").next();
                (0..=run).find(|&other| stem(other) == stem(run)).unwrap()
            };
            self.forge("unrefined", coarsest, |_, text| text);
            impostors.push("unrefined");
        }
        let posed = yaml(&self.posed);
        for control in keys(&posed["controls"]) {
            self.solve(control, &format!("--set controls={control}"));
            impostors.push(control);
        }
        assert!(impostors.contains(&"unrefined") && impostors.len() > 4, "{:?} lacks a control", self.posed);
        for impostor in impostors {
            self.rejects(impostor);
        }
    }
}

/// `SCAFFOLDS` may list the names of those to play.
fn play_all(are_slow: bool) {
    let chosen = std::env::var("SCAFFOLDS").ok();
    let is_chosen = |path: &PathBuf| match &chosen {
        Some(names) => names.split(',').any(|name| path.file_stem().unwrap() == name),
        None => yaml(path)["tags"].is_null() != are_slow,
    };
    let paths: Vec<PathBuf> = posed().into_iter().filter(is_chosen).collect();
    assert!(!paths.is_empty());
    for path in paths {
        Game::new(path).play();
    }
}

#[test]
fn a_scaffold_passes_a_sound_solver_and_no_impostor() {
    play_all(false);
}

#[test]
#[ignore = "slow"]
fn a_costly_scaffold_passes_a_sound_solver_and_no_impostor() {
    play_all(true);
}

#[test]
fn a_scaffolds_published_values_are_its_benchmarks() {
    let mut compared = 0;
    for path in files_under(&project().join("golden/benchmarks/_for-solver")) {
        let (own, benchmark) =
            (yaml(&path), yaml(&project().join("golden/benchmarks").join(path.file_name().unwrap())));
        for name in keys(&own["checks"]) {
            for key in ["value", "table"] {
                let [ours, theirs] = [&own, &benchmark].map(|golden| &golden["checks"][name][key]);
                if !ours.is_null() && !theirs.is_null() {
                    assert_eq!(ours, theirs, "{path:?} {name}");
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn an_experiment_that_cannot_judge_a_solver_says_so() {
    let workspace = Workspace::empty();
    workspace.call("init mine --from fig-3-14-rotating-cone --for-solver").exits(2).says("cannot judge another solver");
    assert!(!workspace.path("mine").exists());
}

#[test]
fn what_a_solver_cannot_give_is_refused_before_it_runs() {
    for (benchmark, old, new, words) in [
        ("dfg-2d-2", "  lift-peaks-at:", "  # lift-peaks-at:", "unknown name `lift-peaks-at`"),
        ("graetz", "T: T, ", "", "unknown name `T`"),
        ("dfg-2d-1", "  history:", "  # history:", "a force is not taken from another solver's fields"),
    ] {
        let workspace = Workspace::empty();
        workspace.call(&format!("init . --from {benchmark} --for-solver")).exits(0);
        workspace.edit(&format!("experiments/{benchmark}.yaml"), old, new);
        workspace.call("validate").exits(2).says(words);
    }
}

#[test]
fn explain_prints_all_that_is_needed_to_solve_a_problem() {
    let workspace = Workspace::empty();
    let says_all = |arguments: &str, parts: &[&str]| {
        parts.iter().fold(workspace.call(arguments).exits(0), |ran, words| ran.says(words));
    };
    let of_the_cylinder =
        ["end = 8", "speed = 1,", "[0.2, 0.2]", "scale = 20 / speed^2", "force of the fluid on the boundary"];
    says_all("explain dfg-2d-2", &of_the_cylinder);
    says_all(
        "explain ethier-steinman --only fractional-step",
        &["decay = -a * exp(", "nu = 0.1", "initial = [ue, ve, we]"],
    );
    says_all("explain graetz", &["axisymmetric = true", "y is the radius"]);
    workspace.call("init . --from dfg-2d-2 --for-solver").exits(0);
    says_all("explain", &of_the_cylinder);
}
