//! The language of manifests: arithmetic, tensors, derivatives and terms.
//!
//! Text is parsed to a tree (`syntax`), and lowered to scalars (`lower`) in a shared graph (`graph`). The graph is
//! differentiated (`derivative`), and then evaluated one number at a time (`scalar`) or on blocks of cells (`tape`).

mod cell_words;
mod derivative;
mod exact;
mod graph;
mod lagging;
mod lower;
mod operation;
mod parts;
mod pieces;
mod round_off;
mod scalar;
mod spelling;
mod symbol;
mod syntax;
pub mod tape;
mod tensor;
#[cfg(test)]
pub mod tests;
mod words;

pub use cell_words::{CELL_WORDS, INVARIANT_METRIC, cell_word};
pub use derivative::Poles;
pub use graph::{Graph, Id};
pub use lagging::Dependence;
pub use lower::{Names, Setting, lower};
pub use operation::{Binary, Unary, langevin};
pub use round_off::{LAST_DIGITS, round_off_name, rounded_variable};
pub use scalar::Expression;
pub use spelling::{Meaning, Spelling};
pub use symbol::{Derivative, Role, Source, Symbol, Varying};
pub use syntax::Tree;
pub use tensor::Tensor;
pub use words::is_reserved;

/// What is wrong with an expression.
#[derive(Debug, PartialEq)]
pub struct Mistake {
    /// In bytes from the start of its text.
    pub at: usize,
    pub problem: String,
    pub remedy: String,
}

impl Mistake {
    pub fn new(at: usize, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { at, problem: problem.into(), remedy: remedy.into() }
    }
}
