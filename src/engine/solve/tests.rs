use std::sync::Arc;

use super::nonlinear::{Nonlinear, StoppingTest};
use super::system::{Hold, Iterate, System};
use super::time::{Integrator, Stage, Timing};
use super::*;
use crate::engine::form::{Linearisation, Spaces, Support, Term, Vocabulary};
use crate::engine::linear::largest;
use crate::engine::mesh::Mesh;
use crate::engine::solution::Failure;
use crate::engine::space::Space;
use crate::expression::{Graph, Symbol, Tensor};

const DIFFUSION: &str = "dot(grad(a), grad(test(a)))";

/// One term in the first-order unknowns `names`, on eight cells of the unit interval. Nothing is given.
fn equations(names: &[&str], term: &str, initial: f64, stepping: Option<Stepping>) -> Equations {
    let mesh = Arc::new(Mesh::line(&(0..=8).map(|node| f64::from(node) / 8.0).collect::<Vec<_>>()).unwrap());
    let mut words = Vocabulary::new(Graph::default(), mesh.setting(stepping.is_some(), names.len()));
    let time = words.graph.symbol(Symbol::Time);
    words.define("t", Tensor::scalar(time));
    let unknown = |(field, name): (usize, &&str)| {
        words.define_field(name, field..field + 1, false);
        Unknown { name: (*name).to_owned(), fields: field..field + 1 }
    };
    let unknowns = names.iter().enumerate().map(unknown).collect();
    let terms = vec![Term { name: "all".to_owned(), integrand: words.entries(term)[0], support: Support::AllCells }];
    let spaces = Spaces::alike(&Arc::new(Space::new(&mesh, 1)), names.len());
    Equations {
        form: Arc::new(Form { graph: words.graph, spaces, unknown_fields: names.len(), terms, degree: 3 }),
        unknowns,
        initial: vec![Function::Constant(initial); names.len()],
        given: Vec::new(),
        loads: Vec::new(),
        restrictions: Restrictions::default(),
        advection: None,
        manufactured: Vec::new(),
        stepping: stepping.unwrap_or(Stepping::Bdf2),
        tolerance: 1e-12,
        linear_solver: LinearChoice::Direct,
        flow: None,
    }
}

fn system(equations: &Equations) -> System<'_> {
    System::new(equations, equations.form.clone()).unwrap()
}

fn steady(equations: &Equations) -> Result<Vec<f64>, Failure> {
    let mut solver = Nonlinear::new(system(equations));
    let mut iterate = solver.system.initial();
    solver.solve_steady(&mut iterate, &|| Ok(())).map(|()| iterate.values)
}

#[test]
fn the_sizes_of_terms_do_not_cancel_and_ignore_an_offset() {
    for offset in [0.0, 300.0] {
        let equations = equations(&["a"], DIFFUSION, 0.0, None);
        let mut system = system(&equations);
        let ramp = Iterate { values: (0..=8).map(|node| offset + f64::from(node) / 8.0).collect(), ..system.zero() };
        assert!(system.residual(&ramp)[4].abs() < 1e-12);
        assert!((system.term_sizes(&ramp).in_cells[4] - 2.0).abs() < 1e-12);
    }
}

#[test]
fn whether_a_constant_is_free_follows_from_the_form() {
    for (more, expected) in [
        ("0 * a * test(a)", Hold::Free),
        ("grad(a).x * test(a)", Hold::Free),
        ("1e-30 * a * test(a)", Hold::Weak),
        ("a^3 * test(a)", Hold::Weak),
        ("a * test(a)", Hold::None),
        ("a * grad(test(a)).x", Hold::None),
    ] {
        let equations = equations(&["a"], &format!("{DIFFUSION} + {more}"), 0.0, None);
        let mut system = system(&equations);
        let zero = system.zero();
        system.assemble(&zero, Linearisation::Newton).unwrap();
        system.hold_constants(&zero);
        assert!(system.null_space.constants[0].hold == expected, "{more}");
    }
}

#[test]
fn the_residual_is_judged_for_each_unknown_in_its_own_units() {
    let equations = equations(&["a", "b"], "(a - 1e9) * test(a) + (b - 1e-9) * test(b)", 0.0, None);
    let mut system = system(&equations);
    let mut judge = |b: f64| {
        let iterate = Iterate { values: [[1e9; 9], [b; 9]].concat(), ..system.zero() };
        let residual = system.residual(&iterate);
        let misfit = system.misfit(&iterate, &residual, StoppingTest::of(1e-10).residual);
        (misfit.share, misfit.described(&system))
    };
    assert!(judge(1e-9).0 < 1e-15);
    let (share, words) = judge(3e-9);
    assert!((share - 0.5).abs() < 1e-3 && words.contains("equation of `b`"), "{share} {words}");
}

#[test]
fn a_level_is_found_however_weak_its_term() {
    for decay in [1.0, 1e-8, 1e-20] {
        let values = steady(&equations(&["a"], &format!("{DIFFUSION} + {decay:e} * (a - 300) * test(a)"), 0.0, None));
        assert!(values.unwrap().iter().all(|value| (value - 300.0).abs() < 1e-9), "{decay}");
    }
}

#[test]
fn a_singular_first_tangent_is_got_past_in_any_units() {
    for root in [1e-9, -1.0, 1e9] {
        let values = steady(&equations(
            &["a"],
            &format!("{DIFFUSION} + ((a / {root:e})^3 - 1) * {root:e} * test(a)"),
            0.0,
            None,
        ));
        assert!(values.unwrap().iter().all(|value| (value / root - 1.0).abs() < 1e-9), "{root}");
    }
}

#[test]
fn equations_without_a_solution_are_refused() {
    for (more, words) in [("(x - 0.499) * test(a)", "there is no solution"), ("(a^2 + 1) * test(a)", "`a`")] {
        let failure = steady(&equations(&["a"], &format!("{DIFFUSION} + {more}"), 0.0, None)).unwrap_err();
        assert!(failure.to_string().contains(words), "{failure}");
    }
}

#[test]
fn each_table_has_its_order() {
    let stage = |form_at, state_at, value: &[f64], rate: &[f64]| Stage {
        form_at,
        state_at,
        value: value.to_vec(),
        rate: rate.to_vec(),
    };
    // Shu & Osher's explicit method of third order.
    let runge_kutta = vec![
        stage(0.0, 1.0, &[0.0, 1.0], &[1.0, -1.0]),
        stage(1.0, 0.5, &[0.0, 1.0], &[4.0, -1.0, -3.0]),
        stage(0.5, 1.0, &[0.0, 1.0], &[1.5, -1.0, 0.0, -0.5]),
    ];
    let one_step = |gamma| Stepping::OneStep { gamma };
    let schemes = [(one_step(0.0), 1.0), (one_step(0.5), 2.0), (one_step(1.0), 1.0), (Stepping::Bdf2, 2.0)];
    let schemes = schemes.map(|(stepping, order)| (stepping, None, order));
    for (stepping, table, order) in schemes.into_iter().chain([(one_step(1.0), Some(runge_kutta), 3.0)]) {
        // Its solution is 1 / (1 + t^2).
        let equations = equations(&["a"], "(rate(a) + 2 * t * a^2) * test(a)", 1.0, Some(stepping));
        let error = |steps: u32| {
            let mut integrator = Integrator::new(&equations, true).unwrap();
            // The steps are of two lengths in turn.
            for dt in (0..steps).map(|step| f64::from(4 + step % 2) * 2.0 / 4.5 / f64::from(steps)) {
                let end = integrator.time + dt;
                match &table {
                    Some(table) => integrator.step(table, end, dt, &|| Ok(())).unwrap(),
                    None => integrator.advance(end, dt, &|| Ok(())).unwrap(),
                }
            }
            (integrator.field(0)[0] - 0.2).abs()
        };
        let observed = (error(80) / error(160)).log2();
        assert!((observed - order).abs() < 0.15, "{observed}, not {order}");
    }
}

#[test]
fn what_has_no_rate_is_not_averaged() {
    // `b` drives `a`, and `c` only follows it. All three start at 1, where `b` and `c` do not belong.
    let term = "(rate(a) - b) * test(a) + (b - 2 * t) * test(b) + (c - 3 * a^2) * test(c)";
    let equations = equations(&["a", "b", "c"], term, 1.0, Some(Stepping::OneStep { gamma: 0.5 }));
    let mut integrator = Integrator::new(&equations, true).unwrap();
    assert!(integrator.timings == [Timing::Evolving, Timing::AtStage, Timing::AtEnd]);
    for end in [0.25, 0.5, 0.75, 1.0] {
        integrator.advance(end, 0.25, &|| Ok(())).unwrap();
    }
    for (field, exact) in [2.0, 2.0, 12.0].into_iter().enumerate() {
        assert!((largest(integrator.field(field)) - exact).abs() < 1e-11, "{:?}", integrator.field(field));
    }
}
