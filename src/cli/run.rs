//! `reproflow run`

use super::arguments::Run;
use super::{Outcome, plan, terminal};
use crate::import::Files;
use crate::report::{self, folder::Folder};

pub fn run(files: &Files, arguments: &Run) -> Outcome {
    let request = arguments.selection.request(files, false)?;
    let plan = plan(files, &request)?;
    let folder = Folder::claim(&arguments.out)?;
    let solutions = arguments.solving.solve(&[(&request, &plan)])?;
    let (results, mut outputs) = plan.conclude(&plan.reduce(&solutions), arguments.strict)?;
    outputs.extend(report::summaries(&results, false)?);
    folder.write(&outputs)?;
    terminal::verdicts(&results, arguments.verbose);
    terminal::say(format!("Report: {}", arguments.out.join("index.html").display()));
    Ok(results.passed)
}
