//! Turns a draft into a run, once everything that reads it has said what it must keep.

use super::*;

impl Loader<'_> {
    pub(super) fn finish(
        &self,
        draft: Draft,
        (measures, measure_order): (Vec<measure::Measure>, Vec<usize>),
        shelf: Shelf,
    ) -> Checked<Run> {
        let setup::Built { mut job, refine, boundary_labels, explanation, earlier, words, .. } = draft.built;
        let mut snapshots = draft.snapshots.into_inner();
        snapshots.sort_by(f64::total_cmp);
        snapshots.dedup();
        let remembered: BTreeSet<usize> = draft.remembered.into_inner().into_iter().collect();
        let of_the_past = if remembered.is_empty() { String::new() } else { format!("{remembered:?}") };
        let kept = format!("{snapshots:?}{of_the_past}");
        let mut trouble = draft.trouble.into_inner();
        if let Job::Simulation(simulation) = &mut job {
            simulation.watch.snapshots = snapshots;
            simulation.watch.remembered.extend(remembered);
            match earlier.map(|earlier| earlier.read_into(simulation, shelf)) {
                Some(Err(fault)) if shelf.returned.is_some() => trouble = Some(self.documents.explain(fault).line()),
                Some(Err(fault)) => return Err(fault),
                _ => {}
            }
        }
        let setup_digest = digest(draft.fingerprinted.as_bytes());
        let former_identity = format!("{setup_digest}{kept}{}", shelf.resources.drain_digests());
        Ok(Run {
            name: draft.name,
            parameters: draft.scope.parameters(),
            identity: digest(format!("{former_identity}{}", draft.bare_declarations).as_bytes()),
            former_identity: digest(former_identity.as_bytes()),
            series: digest(draft.lasting.as_written.as_bytes()),
            sorted_series: digest(draft.lasting.sorted.as_bytes()),
            job,
            refine,
            vectors: words.map(|words| words.vectors.into_values().collect()).unwrap_or_default(),
            boundary_labels,
            explanation,
            setup_digest,
            trouble,
            measures,
            measure_order,
        })
    }
}
