//! Arguments in, exit status out.

mod arguments;
mod audit;
mod bless;
mod inspect;
mod progress;
mod run;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::error::Error;
use crate::import::Files;
use crate::manifest::workspace;
use crate::runner::{Plan, Request, Solutions, Solver};
use arguments::{Cli, Command, Selection, Solving, Targets};

/// Why a command could not do its work.
enum Stop {
    Refused(Vec<Error>),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(vec![error])
    }
}

/// Whether everything held.
type Outcome<T = bool> = Result<T, Stop>;

pub fn main() -> ExitCode {
    let Cli { command, jobs } = Cli::parse();
    if std::env::var_os("REPROFLOW_PORTABLE").is_some() {
        crate::engine::lanes::stay_portable();
    }
    // Nested definitions and expressions recurse, within limits that a default stack could not quite hold.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, |jobs| jobs.get().min(1024)))
        .stack_size(16 << 20)
        .build();
    let outcome = pool
        .map_err(|cause| Error::new(format!("cannot start threads: {cause}")).into())
        .and_then(|pool| pool.install(|| dispatch(command)));
    match outcome {
        Ok(held) => ExitCode::from(u8::from(!held)),
        Err(Stop::Refused(errors)) => {
            errors.iter().for_each(|error| terminal::complain("error", error));
            ExitCode::from(2)
        }
    }
}

fn dispatch(command: Command) -> Outcome {
    let files = Files::new();
    match command {
        Command::Run(arguments) => run::run(&files, &arguments),
        Command::List { targets, runs } => inspect::list(&files, &targets, runs),
        Command::Validate(selection) => inspect::validate(&files, &selection),
        Command::Audit(arguments) => audit::audit(&files, &arguments),
        Command::Converge(arguments) => audit::converge(&files, &arguments),
        Command::Bless(arguments) => bless::bless(&files, &arguments),
    }
}

impl Targets {
    fn request(&self, files: &Files, with_slow: bool) -> Outcome<Request> {
        Ok(Request { sources: workspace::select(files, &self.targets, &self.tags, with_slow)?, ..Request::default() })
    }
}

impl Selection {
    fn request(&self, files: &Files, with_slow: bool) -> Outcome<Request> {
        Ok(Request {
            only: self.only.clone(),
            overrides: self.overrides.clone(),
            ..self.targets.request(files, with_slow)?
        })
    }
}

fn plan(files: &Files, request: &Request) -> Outcome<Plan> {
    let plan = Plan::new(files, request).map_err(Stop::Refused)?;
    plan.experiments
        .iter()
        .flat_map(|experiment| &experiment.warnings)
        .for_each(|warning| terminal::complain("warning", warning));
    Ok(plan)
}

impl Solving {
    fn solve(&self, plans: &[(&Request, &Plan)]) -> Outcome<Solutions> {
        let tasks = &crate::runner::tasks(plans.iter().map(|(_, plan)| *plan));
        Ok(Solver::default().solve(tasks, &progress::Progress::new(tasks.len())))
    }
}
