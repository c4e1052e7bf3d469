//! Arithmetic written in manifests, compiled once to postfix code.

mod operation;
mod parser;
#[cfg(test)]
mod tests;

use operation::Operation;
pub use operation::is_reserved;

/// What a name stands for.
pub enum Binding {
    Constant(f64),
    /// Another expression, written out in place.
    Inline(Expression),
    /// A value supplied at evaluation.
    Variable,
}

#[derive(Debug, PartialEq)]
pub enum ExpressionError {
    UnknownName(String),
    Malformed { problem: String, remedy: String },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expression {
    code: Vec<Operation>,
    variables: Vec<String>,
    stack_depth: usize,
}

impl Expression {
    pub fn compile(text: &str, lookup: &mut dyn FnMut(&str) -> Option<Binding>) -> Result<Self, ExpressionError> {
        parser::parse(text, lookup).map(Self::finished)
    }

    pub fn variable(name: &str) -> Self {
        Self { code: vec![Operation::Variable(0)], variables: vec![name.to_owned()], stack_depth: 1 }
    }

    /// The free names, in the order in which `evaluate` takes their values.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub fn uses(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| variable == name)
    }

    pub fn constant(&self) -> Option<f64> {
        self.variables.is_empty().then(|| self.evaluate(&[]))
    }

    /// The same expression, taking its values in the order of `arguments`. Any other variable becomes NaN.
    pub fn with_arguments(&self, arguments: &[&str]) -> Self {
        let moved = |operation: &Operation| match *operation {
            Operation::Variable(slot) => (arguments.iter().position(|name| *name == self.variables[slot]))
                .map_or(Operation::Constant(f64::NAN), Operation::Variable),
            other => other,
        };
        let variables = arguments.iter().map(|name| (*name).to_owned()).collect();
        Self { code: self.code.iter().map(moved).collect(), variables, stack_depth: self.stack_depth }
    }

    pub fn evaluate(&self, values: &[f64]) -> f64 {
        const ON_STACK: usize = 16;
        if self.stack_depth <= ON_STACK {
            self.run(values, &mut [0.0; ON_STACK])
        } else {
            self.run(values, &mut vec![0.0; self.stack_depth])
        }
    }

    fn run(&self, values: &[f64], stack: &mut [f64]) -> f64 {
        let mut top = 0;
        for operation in &self.code {
            top -= operation.arity();
            stack[top] = operation.apply(&stack[top..], values);
            top += 1;
        }
        stack[0]
    }

    /// Appends an operation, folding it at once if all its operands are constants.
    fn push(&mut self, operation: Operation) {
        let start = self.code.len() - operation.arity();
        let operands: Option<Vec<f64>> = self.code[start..].iter().map(Operation::as_constant).collect();
        match operands {
            Some(operands) if !operands.is_empty() => {
                self.code.truncate(start);
                self.code.push(Operation::Constant(operation.apply(&operands, &[])));
            }
            _ => self.code.push(operation),
        }
    }

    fn push_variable(&mut self, name: &str) {
        let slot = self.variables.iter().position(|known| known == name).unwrap_or_else(|| {
            self.variables.push(name.to_owned());
            self.variables.len() - 1
        });
        self.code.push(Operation::Variable(slot));
    }

    fn splice(&mut self, other: &Self) {
        for operation in &other.code {
            match *operation {
                Operation::Variable(slot) => self.push_variable(&other.variables[slot]),
                other => self.code.push(other),
            }
        }
    }

    fn finished(mut self) -> Self {
        let mut depth = 0;
        for operation in &self.code {
            depth = depth + 1 - operation.arity();
            self.stack_depth = self.stack_depth.max(depth);
        }
        self
    }
}
