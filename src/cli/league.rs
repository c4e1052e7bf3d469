//! `reproflow audit`, where schemes are ranked against the library's.

use super::arguments::Audit;
use super::{Outcome, terminal};
use crate::error::Error;
use crate::import::Files;
use crate::manifest::Override;
use crate::report::folder::Folder;
use crate::report::league::{HEADINGS, outputs, standing_row};
use crate::runner::league::{Misfit, fixtures};
use crate::runner::{Plan, Request, slurm};
use crate::verdict::league::{Standing, standings};

pub fn league(files: &Files, arguments: &Audit, request: &Request, base: &Plan) -> Outcome {
    let paths: indexmap::IndexSet<_> = arguments.schemes.iter().collect();
    let own: Vec<Override> = paths.into_iter().map(|path| Override::scheme_file(path)).collect();
    let (fixtures, misfits) = fixtures(files, request, &base.experiments, &own);
    let benchmarks = base.experiments.iter().filter(|experiment| experiment.league.is_some()).count();
    if benchmarks == 0 {
        return Err(Error::new("none of these experiments has a `league`")
            .remedy("try `reproflow audit benchmarks --league`")
            .into());
    }
    for scheme in &own {
        let reasons: Vec<&Error> =
            misfits.iter().filter(|misfit| misfit.scheme == scheme.value).map(|misfit| &misfit.reason).collect();
        if reasons.len() == benchmarks {
            // It fits no benchmark, so the file probably has a mistake. Show each distinct reason.
            let mut distinct: Vec<Error> = Vec::new();
            for reason in reasons {
                if distinct.iter().all(|known| known.summary() != reason.summary()) {
                    distinct.push(reason.clone());
                }
            }
            return Err(super::Stop::Refused(distinct));
        }
    }
    let folder = Folder::claim(&arguments.out)?;
    let plans: Vec<_> =
        fixtures.iter().flat_map(|fixture| &fixture.players).map(|player| (&player.request, &player.plan)).collect();
    let solutions = arguments.solving.solve(files, &plans)?;
    let played = fixtures.iter().filter(|fixture| !fixture.players.is_empty());
    let (divisions, fields): (Vec<_>, Vec<_>) =
        played.map(|fixture| fixture.conclude(&solutions)).collect::<Result<_, Error>>()?;
    let standings = standings(&divisions);

    let line = |Misfit { scheme, benchmark, reason }: &Misfit| {
        format!("{scheme} does not fit {benchmark}: {}", reason.summary())
    };
    let mut left_out: Vec<String> = misfits.iter().map(line).collect();
    let unranked: Vec<&str> =
        base.experiments.iter().filter(|own| own.league.is_none()).map(|own| own.source.name.as_str()).collect();
    left_out.extend(
        (!unranked.is_empty()).then(|| format!("These have no `league`, and were not run: {}", unranked.join(", "))),
    );
    let mut pages = outputs(&divisions, &standings, fields, &left_out)?;
    crate::report::html::mark_changed(&mut pages, &request.overrides)?;
    folder.write(&pages)?;

    let marked = |(place, standing): (usize, &Standing)| {
        let mut row = standing_row((place, standing));
        row[0] += if standing.is_own { " *" } else { "" };
        row
    };
    terminal::table(&HEADINGS, standings.iter().enumerate().map(marked));
    let legend = if own.is_empty() { "" } else { " * marks the schemes that you named." };
    terminal::say(format!("From error to smearing these are ranks, and 1 is best. league.csv has the values.{legend}"));
    for line in left_out {
        terminal::say(crate::wording::clip(&line, 400));
    }
    terminal::say(format!("Report: {}", arguments.out.join("index.html").display()));
    Ok(!solutions.values().any(slurm::is_lost))
}
