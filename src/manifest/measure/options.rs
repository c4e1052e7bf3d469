//! The options of a measure that reduces rows to one number.

use super::*;

impl MeasureSpec {
    pub(super) fn reduced(
        &self,
        reduction: Reduction,
        mut query: Query,
        selector: &Selector,
        formula: &Formula,
        draft: &Draft,
    ) -> Checked<Reduced> {
        use Reduction::*;
        let (scope, place) = (&draft.scope, formula.place);
        let is_point = matches!(query.rows, Rows::Table { at: Some(_) } | Rows::Field { part: Part::Point(..), .. });
        let is_table = matches!(query.rows, Rows::Table { at: None });
        place.require(
            is_point || reduction != Value,
            "`value` needs a point",
            "add `point:`, or use `last` for a column's final value",
        )?;
        place.require(
            !is_point || reduction == Value,
            "a single point cannot be reduced",
            "use `value` with `point`",
        )?;
        place.require(
            is_table || reduction != Frequency,
            "`frequency` needs a column that runs through time",
            "add one under `record:` and name it here",
        )?;
        let between_rows = matches!(reduction, Max | Min) && scope.value(&self.between_rows) == Some(true);
        if between_rows || matches!(reduction, Variation | First | Last) {
            query = ordered(query, formula, draft)?;
        }
        if let (Rows::Field { part, .. }, Some(simulation)) = (&query.rows, draft.built.job.simulation()) {
            let site = draft.site(place)?;
            if reduction == Crossing {
                part.check_crossable(site.mesh, place)?;
                selector.part_keys().demand_facets("`crossing`", &site, place)?;
                query.sampling = Sampling::Fine;
            } else if let Some(words) = draft.built.words.as_ref().filter(|_| !reduction.is_integral()) {
                query.sampling = part.sampling(&query.quantity, words, &simulation.watch.spaces);
            }
        }
        let report = scope.take(if matches!(reduction, Max | Min | Largest | First | Last | Crossing) {
            &self.report
        } else {
            &None
        });
        let report = report.map(|report| selector.companion(report, &mut query, draft)).transpose()?;
        let compile = |formula: &Formula| draft.compile(formula, Some(&query.rows));
        let count = if is_table && reduction != Crossing {
            scope.bounded(&self.cycles, 1..=ITEMS)?.or((reduction == Frequency).then_some(3))
        } else {
            None
        };
        let clock = || {
            if reduction == Frequency { None } else { scope.take(&self.clock) }
                .map_or_else(|| Ok(query.quantity.clone()), compile)
        };
        let cycles = count.map(|count| clock().map(|clock| (count, clock))).transpose()?;
        let between_nodes = self.seeks_between_nodes(reduction, &query, selector, draft)?;
        let distinct_nodes = self.counts_nodes_once(reduction, &query, formula, draft)?;
        Ok(Reduced { reduction, query, report, between_rows, between_nodes, distinct_nodes, quadrature: None, cycles })
    }

    fn seeks_between_nodes(
        &self,
        reduction: Reduction,
        query: &Query,
        selector: &Selector,
        draft: &Draft,
    ) -> Checked<bool> {
        use Reduction::*;
        let applies = matches!(reduction, Max | Min | Largest | PeakToPeak) && matches!(query.rows, Rows::Field { .. });
        let given = draft.scope.take(if applies { &self.between_nodes } else { &None });
        let Some(place) = given.filter(|given| given.value).map(|given| given.place) else { return Ok(false) };
        place.require(
            !self.between_rows.as_ref().is_some_and(|given| given.value),
            "`between-nodes` and `between-rows` exclude one another",
            "keep `between-nodes`, which finds the extreme itself and not a parabola's",
        )?;
        selector.part_keys().demand_facets("`between-nodes`", &draft.site(place)?, place)?;
        let reads_the_past = query.quantity.fields().any(|(role, _)| role != Role::Value);
        place.require(
            query.minus.as_ref().is_none_or(|other| other.foreign.is_none() && !reads_the_past),
            "`between-nodes` cannot subtract another mesh's fields, or another state's `rate` or `old`",
            "remove it, or measure the difference with `l2`",
        )?;
        Ok(true)
    }

    fn counts_nodes_once(
        &self,
        reduction: Reduction,
        query: &Query,
        formula: &Formula,
        draft: &Draft,
    ) -> Checked<bool> {
        use Reduction::*;
        let (Mean | Rms | Std | Sum, Rows::Field { part, .. }) = (reduction, &query.rows) else { return Ok(false) };
        let given = draft.scope.value(&self.distinct_nodes);
        let is_over_all_nodes = matches!(part, Part::Everywhere) && query.sampling == Sampling::Nodes;
        if given.is_none() && is_over_all_nodes && draft.site(formula.place)?.mesh.is_periodic() {
            draft.scope.warn(formula.fault(
                "this counts a node of a periodic side twice, once on each side",
                "add `distinct-nodes: true` to count it once, or `false` to keep this",
            ));
        }
        Ok(given == Some(true))
    }
}
