//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::manifest::Override;

const EXAMPLES: &str = "\
Examples:
  reproflow run                                  every experiment here, or the bundled ones
  reproflow run brooks-hughes-1982 --strict      one paper
  reproflow run my-case.yaml --set cells=60      one manifest, with a parameter changed
  reproflow bless --reason \"finer wall cells\"    accept today's numbers as the baseline

Exit status: 0 if nothing failed, 1 if a check failed or a number drifted, 2 for bad input or usage.";

/// Reproduces the figures and tables of CFD papers, and says whether their numbers hold.
#[derive(Parser)]
#[command(name = "reproflow", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How many runs to solve at once [default: one for each core]
    #[arg(long, short, global = true, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve experiments, check them, and write a report
    Run(Run),
    /// Show the experiments, or with --runs their runs too
    List {
        #[command(flatten)]
        targets: Targets,
        /// Show each experiment's runs
        #[arg(long)]
        runs: bool,
    },
    /// Check manifests, golden files and baselines without solving anything
    Validate(Selection),
    /// Accept the present numbers as the baseline. Published values are never touched
    Bless(Bless),
    /// Set scheme variants, or moved assumptions, against the published numbers
    #[command(after_help = "Examples:
  reproflow audit fig-3-14-rotating-cone --vary scheme.tau=steady,phase --vary scheme.gamma=0.5,1
  reproflow audit fig-3-14-rotating-cone --assumptions")]
    Audit(Audit),
    /// Refine mesh and time step together, and estimate the converged values
    #[command(after_help = "Example:\n  reproflow converge fig-3-14-rotating-cone --only SU2 --levels 4")]
    Converge(Converge),
}

#[derive(Args)]
pub struct Targets {
    /// A manifest, a folder, or the name of an experiment or paper [default: all but those tagged `slow`]
    #[arg(value_name = "TARGET")]
    pub targets: Vec<PathBuf>,
    /// Keep the experiments that have this tag
    #[arg(long = "tag", value_name = "T")]
    pub tags: Vec<String>,
}

#[derive(Args)]
pub struct Selection {
    #[command(flatten)]
    pub targets: Targets,
    /// Keep this run, or all the runs of this variant
    #[arg(long, value_name = "RUN")]
    pub only: Vec<String>,
    /// Change a parameter, or a dotted path such as time.steps
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
}

#[derive(Args)]
pub struct Solving {
    /// Neither read nor write the cache
    #[arg(long)]
    pub no_cache: bool,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub solving: Solving,
    /// Where to write the report
    #[arg(long, value_name = "DIR", default_value = "reports/latest")]
    pub out: PathBuf,
    /// Also fail for an experiment without checks, or a number without a baseline
    #[arg(long)]
    pub strict: bool,
    /// Print every check
    #[arg(long, short)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct Bless {
    #[command(flatten)]
    pub targets: Targets,
    #[command(flatten)]
    pub solving: Solving,
    /// Keep this run, or all the runs of this variant
    #[arg(long, value_name = "RUN")]
    pub only: Vec<String>,
    /// Why the numbers moved; kept in the baseline file
    #[arg(long, value_name = "TEXT")]
    pub reason: String,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub struct Audit {
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub solving: Solving,
    /// Try each of these values, in every combination with those of other keys
    #[arg(long, value_name = "KEY=A,B,...", group = "what")]
    pub vary: Vec<Override>,
    /// Move each assumed or fitted choice over its declared range
    #[arg(long, group = "what")]
    pub assumptions: bool,
    /// Where to write the page
    #[arg(long, value_name = "DIR", default_value = "reports/audit")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct Converge {
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub solving: Solving,
    /// How many levels, the manifest's own included
    #[arg(long, value_name = "N", default_value_t = 3)]
    pub levels: u8,
    /// How much finer each level is than the last
    #[arg(long, value_name = "R", default_value_t = 2.0)]
    pub ratio: f64,
    /// The refinement of each level, in place of --levels and --ratio
    #[arg(long, value_name = "1,2,3", value_delimiter = ',', conflicts_with_all = ["levels", "ratio"])]
    pub refine: Vec<f64>,
    /// Where to write the page
    #[arg(long, value_name = "DIR", default_value = "reports/converge")]
    pub out: PathBuf,
}
