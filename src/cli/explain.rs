//! `reproflow explain`

use indexmap::IndexSet;

use super::arguments::Explain;
use super::{Outcome, plan, terminal};
use crate::engine::mesh::Mesh;
use crate::error::Error;
use crate::import::Files;
use crate::manifest::Run;
use crate::wording::exact;

fn domain(mesh: &Mesh) -> String {
    let [low, high] = mesh.bounds().map(|corner| mesh.name(corner));
    format!("# The mesh spans {low} to {high}.\n")
}

/// The values that the problem's expressions have in this run.
fn parameters(run: &Run) -> String {
    let values = run.parameters.iter().map(|(name, &value)| format!("{name} = {}, ", exact(value)));
    format!("# {}: {}refine = {}\n", run.name, values.collect::<String>(), exact(run.refine))
}

pub fn explain(files: &Files, arguments: &Explain) -> Outcome {
    let plan = plan(files, &arguments.scheme.added_to(arguments.selection.request(files, true)?))?;
    let mut documents = Vec::new();
    for (experiment, selected) in plan.experiments.iter().zip(&plan.selected) {
        for (runs, text) in experiment.explanations(|run| selected[run]) {
            let own =
                experiment.runs.iter().zip(selected).filter(|(run, selected)| **selected && *run.explanation == *text);
            let values: String = own.clone().map(|(run, _)| parameters(run)).collect();
            let domains: IndexSet<String> =
                own.filter_map(|(run, _)| Some(domain(&run.job.simulation()?.space().mesh))).collect();
            documents.push(format!(
                "# {}: {runs}\n{values}{}{text}",
                experiment.source.name,
                String::from_iter(domains)
            ));
        }
    }
    if documents.is_empty() {
        let remedy = "choose an experiment that has a `problem`";
        return Err(Error::new("these runs solve no equations on a mesh").remedy(remedy).into());
    }
    terminal::say(documents.join("---\n").trim_end());
    Ok(true)
}
