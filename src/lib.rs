//! Reproduces the figures and tables of finite element CFD papers, and says whether their numbers hold.
#![allow(dead_code, unused_imports)]

mod cli;
mod engine;
mod error;
mod expression;
mod import;
mod limits;
mod manifest;
mod reduce;
mod report;
mod runner;
mod verdict;
mod wording;

/// The `reproflow` executable.
#[doc(hidden)]
pub use cli::main;
