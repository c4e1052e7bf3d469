//! Keeps what has no rate out of a scheme's averages.
//!
//! Under a rule such as the midpoint's, the form holds before the step's end, on a blend of new and old values. Only an
//! unknown that has a past can be blended. Any other, such as a pressure, is solved for directly, or it would swing from
//! step to step for ever.
//!
//! Likewise a constraint holds for the new state, and not for the blend. So does every equation without a rate, unless the
//! other equations need its unknown at their own time.

use std::sync::Arc;

use crate::engine::form::{Form, Term};
use crate::engine::solve::Equations;
use crate::expression::{Graph, Id, Role, Symbol};

/// When in a step a field's solved values hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// It has a rate or an old value, and the scheme carries it to the step's end.
    Evolving,
    /// It has no past, and is solved for where the form holds.
    AtStage,
    /// It has no past, and its equation holds at the step's end.
    AtEnd,
}

/// The form as a step solves it, and each field's timing. `lag` is that of the scheme.
pub fn timed(equations: &Equations, lag: f64) -> (Arc<Form>, Vec<Timing>) {
    let Equations { form, unknowns, .. } = equations;
    let parts: Vec<Form> = unknowns.iter().map(|unknown| form.equations_of(&unknown.fields)).collect();
    // For each equation, the unknowns that it reads, and whether it reads their past.
    let reads: Vec<Vec<(usize, bool)>> = parts.iter().map(|part| unknowns_read(equations, part)).collect();
    let has_past = |unknown: usize| reads.iter().flatten().any(|&read| read == (unknown, true));
    let reads_value = |equation: usize, unknown: usize| reads[equation].contains(&(unknown, false));

    let all = 0..unknowns.len();
    let mut at_stage: Vec<bool> = reads.iter().map(|reads| reads.iter().any(|&(_, is_past)| is_past)).collect();
    let is_staged = |at_stage: &[bool], unknown: usize| {
        !has_past(unknown) && all.clone().any(|equation| at_stage[equation] && reads_value(equation, unknown))
    };
    while let Some(equation) = all.clone().find(|&equation| {
        !at_stage[equation]
            && all.clone().any(|unknown| reads_value(equation, unknown) && is_staged(&at_stage, unknown))
    }) {
        at_stage[equation] = true;
    }

    let timing_of = |field: usize| match equations.unknown_of(field) {
        unknown if has_past(unknown) => Timing::Evolving,
        unknown if lag > 0.0 && is_staged(&at_stage, unknown) => Timing::AtStage,
        _ => Timing::AtEnd,
    };
    let timings: Vec<Timing> = (0..form.unknown_fields).map(timing_of).collect();
    if lag == 0.0 || (!at_stage.contains(&false) && timings.iter().all(|&timing| timing == Timing::Evolving)) {
        return (form.clone(), timings);
    }
    let is_stabilised_flow = equations.flow.is_some() && at_stage[1];
    let form = &if is_stabilised_flow { with_mass_at_end(equations, lag) } else { Form::clone(form) };
    let is_at_stage = |test: Symbol| test.field().is_some_and(|(_, field)| at_stage[equations.unknown_of(field)]);
    let mut whole = form
        .tested_by(is_at_stage)
        .rewritten(|graph, integrands| unblended(graph, integrands, |field| timings[field] != Timing::Evolving));
    let at_end = form.tested_by(|test| !is_at_stage(test)).rewritten(|graph, integrands| {
        let later = graph.shifted_in_time(integrands, lag);
        unblended(graph, &later, |_| true)
    });
    let integrands = whole.graph.import(&at_end.graph, &at_end.integrands());
    whole.terms.extend(at_end.terms.into_iter().zip(integrands).map(|(term, integrand)| Term { integrand, ..term }));
    (Arc::new(whole), timings)
}

/// A pressure stabilisation reads the rate, so it holds where the momentum does. The divergence beside it is still a constraint.
fn with_mass_at_end(equations: &Equations, lag: f64) -> Form {
    let mut form = Form::clone(&equations.form);
    for term in form.terms.iter_mut().filter(|term| term.name == "mass") {
        let alone = Form { terms: vec![term.clone()], ..Form::clone(&equations.form) };
        if unknowns_read(equations, &alone).iter().all(|&read| read == (0, false)) {
            let later = form.graph.shifted_in_time(&[term.integrand], lag);
            term.integrand = unblended(&mut form.graph, &later, |_| true)[0];
        }
    }
    form
}

fn unknowns_read(equations: &Equations, part: &Form) -> Vec<(usize, bool)> {
    let fields = part.symbols().into_iter().filter_map(Symbol::field).filter(|&(role, _)| role != Role::Test);
    fields.map(|(role, field)| (equations.unknown_of(field), role != Role::Value)).collect()
}

/// The integrands, reading what is solved for in place of the blended values of some fields.
fn unblended(graph: &mut Graph, integrands: &[Id], is_meant: impl Fn(usize) -> bool) -> Vec<Id> {
    graph.substitute(integrands, |graph, symbol| match symbol.field() {
        Some((Role::Value, field)) if is_meant(field) => graph.symbol(symbol.in_role(Role::New)),
        _ => graph.symbol(symbol),
    })
}
