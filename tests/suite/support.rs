//! A scratch workspace, and the binary run inside it.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use polars::prelude::{CsvReadOptions, SerReader};

/// A small steady problem whose nodal solution is x(1 - x), so `peak` is 0.25.
pub const PARABOLA: &str = "\
version: 1
parameters:
  cells: 4
mesh:
  line: { x: [0, 1], cells: cells }
problem:
  transport:
    diffusivity: 1
    source: 2
    boundary:
      - { at: all, value: 0 }
measures:
  peak: { max: phi }
";

/// A transient problem that is unstable with explicit stepping.
pub const WAVE: &str = "\
version: 1
mesh: { line: { x: [0, 1], cells: 20 } }
problem: { transport: { velocity: 1, initial: exp(-100 * (x - 0.3)^2), boundary: [{ at: left, value: 0 }] } }
time: { end: 20, step: 0.2 }
variants:
  stable: {}
  unstable: { scheme: { stepping: explicit } }
measures:
  peak: { max: phi }
";

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Workspace(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Self { status: output.status.code().unwrap_or(-1), out, err }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.out.contains(words) || self.err.contains(words), "no `{words}` in:\n{}\n{}", self.out, self.err);
        self
    }
}

impl Workspace {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With one experiment, named `case`.
    pub fn with(manifest: &str) -> Self {
        let workspace = Self::empty();
        workspace.write("experiments/case.yaml", manifest);
        workspace
    }

    /// `checks` is the body of the golden file's `checks` map.
    pub fn checked(self, checks: &str) -> Self {
        self.write("golden/case.yaml", format!("version: 1\nchecks:\n{checks}\n"));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        self.write(name, replaced(&self.read(name), old, new));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reproflow"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("REPROFLOW_CACHE", self.path("cache"));
        command
    }

    pub fn call(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn csv(&self, name: &str) -> Vec<HashMap<String, String>> {
        let options = CsvReadOptions::default().with_infer_schema_length(Some(0));
        let frame = options.into_reader_with_file_handle(std::io::Cursor::new(self.read(name))).finish().unwrap();
        let cell = |column: &polars::prelude::Column, row| column.str().unwrap().get(row).unwrap_or("").to_owned();
        (0..frame.height())
            .map(|row| frame.columns().iter().map(|column| (column.name().to_string(), cell(column, row))).collect())
            .collect()
    }

    /// The verdict column of the last report's checks.
    pub fn verdicts(&self) -> Vec<String> {
        self.csv("reports/latest/checks.csv").into_iter().map(|row| row["verdict"].clone()).collect()
    }

    /// Runs everything, which must pass, and gives the measures.
    #[track_caller]
    pub fn measures(&self) -> Measures {
        self.call("run --no-cache").exits(0);
        Measures(self.csv("reports/latest/measures.csv"))
    }
}

pub struct Measures(Vec<HashMap<String, String>>);

impl Measures {
    /// The measure in each run whose name starts with `run`.
    #[track_caller]
    pub fn each(&self, run: &str, measure: &str) -> Vec<f64> {
        let is_wanted = |name: &str| run.is_empty() || name == run || name.starts_with(&format!("{run}/"));
        let rows = self.0.iter().filter(|row| is_wanted(&row["run"]) && row["measure"] == measure);
        let values: Vec<f64> = rows.map(|row| row["value"].parse().unwrap_or(f64::NAN)).collect();
        assert!(!values.is_empty(), "no {measure} in {run}");
        values
    }

    #[track_caller]
    pub fn get(&self, run: &str, measure: &str) -> f64 {
        let values = self.each(run, measure);
        assert_eq!(values.len(), 1);
        values[0]
    }

    #[track_caller]
    pub fn near(&self, run: &str, measure: &str, expected: f64, tolerance: f64) -> &Self {
        let values = self.each(run, measure);
        assert!(
            values.iter().all(|value| (value - expected).abs() <= tolerance),
            "{run} {measure}: {values:?}, not {expected} ± {tolerance}"
        );
        self
    }

    /// The errors, over a sweep that halves the size, fall at `order` or better, and the last is below `cap`.
    #[track_caller]
    pub fn converges(&self, run: &str, measure: &str, order: f64, cap: f64) -> &Self {
        let errors = self.each(run, measure);
        let [.., coarse, fine] = errors[..] else { panic!("{run} is not a sweep") };
        let observed = (coarse / fine).log2();
        assert!(observed > order - 0.2 && fine < cap, "{run} {measure}: order {observed:.2} from {errors:?}");
        self
    }
}

#[track_caller]
pub fn solve(manifest: &str) -> Measures {
    Workspace::with(manifest).measures()
}

#[track_caller]
pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}` in:\n{text}");
    text.replacen(old, new, 1)
}

/// The files under a folder, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// A mesh of the unit square in which no cell is a parallelogram. Its whole boundary is `all`.
pub const DISTORTED: &str = "\
mesh:
  blocks:
    - { corners: [[0, 0], [0.4, 0], [0.62, 0.58], [0, 0.45]], cells: [2, 2], names: [bottom, null, null, left] }
    - { corners: [[0.4, 0], [1, 0], [1, 0.4], [0.62, 0.58]], cells: [2, 2], names: [bottom, right, null, null] }
    - { corners: [[0, 0.45], [0.62, 0.58], [0.5, 1], [0, 1]], cells: [2, 2], names: [null, null, top, left] }
    - { corners: [[0.62, 0.58], [0.5, 1], [1, 1], [1, 0.4]], cells: [2, 2], names: [null, top, right, null] }
";
