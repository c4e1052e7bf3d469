//! The engine's features in pairs, on manufactured solutions. Each case is either refused by name, or right.

mod features;
mod manifest;

use std::sync::Mutex;

use features::{Case, Method, Stepping, covering};
use manifest::{Dress, PLAIN, Solution, workspace};

const ERRORS: [&str; 4] = ["scalar_error", "velocity_error", "pressure_error", "force_error"];

/// Each error that a case has, on the coarser run and on any finer one.
type Errors = Vec<(&'static str, Vec<f64>)>;

/// A refusal or a failure gives its status and words.
fn errors(case: Case, solution: Solution, dress: Dress) -> Result<Errors, (i32, String)> {
    let workspace = workspace(case, solution, dress);
    // The cases run side by side, so each has one thread.
    let ran = workspace.call("run --no-cache --jobs 1");
    if ran.status != 0 {
        return Err((ran.status, format!("{}{}\n{}", ran.out, ran.err, workspace.read("experiments/case.yaml"))));
    }
    let rows = workspace.csv("reports/latest/measures.csv");
    let of = |name: &str| {
        rows.iter().filter(|row| row["measure"] == name).map(|row| row["value"].parse().unwrap()).collect::<Vec<f64>>()
    };
    // That is a limit of Q1/P0, and the run has said which numbers it spoils.
    let has_warned = format!("{}{}", ran.out, ran.err).contains("p and forces there may be wrong");
    let judged = if has_warned { &ERRORS[..2] } else { &ERRORS[..] };
    Ok(judged.iter().copied().map(|name| (name, of(name))).filter(|(_, values)| !values.is_empty()).collect())
}

/// The order that theory gives an error in space.
fn order_of(error: &str, case: Case) -> f64 {
    let order = case.order as f64;
    match error {
        "pressure_error" | "force_error" => order,
        // Streamline weighting is sure of only half an order more than the gradient's.
        _ if matches!(case.method, Method::Supg | Method::EqualOrder) => order + 0.5,
        // A velocity that is recovered from the stream function loses half an order beside the walls.
        _ if case.method == Method::Vorticity => order + 0.5,
        _ => order + 1.0,
    }
}

/// Says what is wrong, if anything is.
fn judge(case: Case, solution: Solution, refine: usize) -> Result<(), String> {
    /// Two coarse meshes show an order only roughly.
    const SLACK: f64 = 0.4;
    let errors = match errors(case, solution, Dress { refine, ..PLAIN }) {
        Ok(errors) => errors,
        Err((2, words)) if !case.is_offered() && words.contains("case.yaml:") => return Ok(()),
        Err((_, words)) => return Err(words),
    };
    // A step in time is solved to 1e-8, and a pressure feels that over the step's length.
    let round_off = if case.stepping == Stepping::Steady { 1e-8 } else { 2e-6 };
    let of_pressure =
        errors.iter().find(|(name, _)| *name == "pressure_error").map_or(0.0, |(_, own)| own[own.len() - 1]);
    let is_right = |(name, values): &(&str, Vec<f64>)| {
        let [coarse, fine] = values[..] else { return values[0] < round_off };
        let order = if solution == Solution::Swinging { 2.0 } else { order_of(name, case) };
        // A force is one number, whose error may cancel on the coarse mesh. It is then held to the pressure's.
        let is_small = fine < round_off || (*name == "force_error" && fine < of_pressure);
        is_small || ((coarse / fine).log2() > order - SLACK && fine < 0.1)
    };
    if errors.iter().all(is_right) {
        return Ok(());
    }
    // The meshes may have been too coarse to show the order.
    let may_refine = solution == Solution::Smooth && refine < if case.dimension == 3 { 2 } else { 4 };
    if may_refine { judge(case, solution, 2 * refine) } else { Err(format!("{errors:?}")) }
}

fn judge_all(cases: &[Case]) {
    let has_solution = |case: &Case, solution: Solution| match solution {
        Solution::Smooth => true,
        Solution::Linear => case.is_offered() && !case.is_classic_flow(),
        Solution::Swinging => case.is_offered() && !case.is_classic_flow() && case.stepping != Stepping::Steady,
    };
    let solutions = [Solution::Linear, Solution::Smooth, Solution::Swinging];
    let trials = cases.iter().flat_map(|&case| solutions.map(|solution| (case, solution)));
    let (trials, wrong) =
        (Mutex::new(trials.filter(|(case, solution)| has_solution(case, *solution))), Mutex::new(Vec::new()));
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((case, solution)) = { trials.lock().unwrap().next() } {
                    let fault = judge(case, solution, 1).err().map(|fault| format!("{solution:?} {case:?}\n{fault}"));
                    wrong.lock().unwrap().extend(fault);
                }
            });
        }
    });
    let wrong = wrong.into_inner().unwrap();
    assert!(wrong.is_empty(), "{} are wrong:\n{}", wrong.len(), wrong.join("\n\n"));
}

#[test]
fn every_pair_of_features_is_refused_or_right() {
    judge_all(&covering(2, 1982));
}

#[test]
#[ignore = "slow"]
fn every_triple_of_features_is_refused_or_right() {
    judge_all(&covering(3, 1997));
}

#[test]
fn names_keys_numbering_and_the_seam_do_not_matter() {
    let is_quick = |case: &Case| case.is_offered() && case.dimension < 3;
    for case in covering(2, 1987).into_iter().filter(is_quick).step_by(2) {
        let mut dresses =
            vec![Dress { scalar: "salt_2", reverses_keys: true, ..PLAIN }, Dress { numbering: Some(7), ..PLAIN }];
        dresses.extend(case.period.then_some(Dress { shift: 0.25, ..PLAIN }));
        let plain = errors(case, Solution::Smooth, PLAIN).unwrap();
        for (index, dress) in dresses.into_iter().enumerate() {
            let dressed = errors(case, Solution::Smooth, dress).unwrap();
            let pairs = plain.iter().zip(&dressed).flat_map(|((_, plain), (_, dressed))| plain.iter().zip(dressed));
            let agree = pairs.into_iter().all(|(a, b)| (a - b).abs() < 1e-4 * a + 1e-6);
            assert!(agree, "dress {index} of {case:?}:\n{plain:?}\n{dressed:?}");
        }
    }
}
