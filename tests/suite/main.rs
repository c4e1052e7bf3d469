//! One test executable, so that the suite links once. Everything here goes through the real binary.

mod architecture;
mod bad_input;
mod baselines;
mod flow;
mod manifests;
mod report;
mod solvers;
mod support;
mod transport;
mod verdicts;
mod vorticity;
