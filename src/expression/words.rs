//! The functions of the language, by name.

use super::operation::{Binary, Unary};
use super::symbol::Role;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
    If,
    Dot,
    Inner,
    Outer,
    Cross,
    Norm,
    Transpose,
    Trace,
    Grad,
    Div,
    Curl,
    /// An unknown's test function or old value.
    Of(Role),
    Rate,
    /// Its operand, on the manufactured solution.
    Exact,
    Frozen,
    Centre,
    Length,
}

pub const FUNCTIONS: [(&str, Function); 44] = [
    ("abs", Function::Unary(Unary::Abs)),
    ("sign", Function::Unary(Unary::Sign)),
    ("sqrt", Function::Unary(Unary::Sqrt)),
    ("exp", Function::Unary(Unary::Exp)),
    ("ln", Function::Unary(Unary::Ln)),
    ("log10", Function::Unary(Unary::Log10)),
    ("floor", Function::Unary(Unary::Floor)),
    ("sin", Function::Unary(Unary::Sin)),
    ("cos", Function::Unary(Unary::Cos)),
    ("tan", Function::Unary(Unary::Tan)),
    ("asin", Function::Unary(Unary::Asin)),
    ("acos", Function::Unary(Unary::Acos)),
    ("atan", Function::Unary(Unary::Atan)),
    ("sinh", Function::Unary(Unary::Sinh)),
    ("cosh", Function::Unary(Unary::Cosh)),
    ("tanh", Function::Unary(Unary::Tanh)),
    ("coth", Function::Unary(Unary::Coth)),
    ("asinh", Function::Unary(Unary::Asinh)),
    ("acosh", Function::Unary(Unary::Acosh)),
    ("atanh", Function::Unary(Unary::Atanh)),
    ("erf", Function::Unary(Unary::Erf)),
    ("langevin", Function::Unary(Unary::Langevin)),
    ("min", Function::Binary(Binary::Min)),
    ("max", Function::Binary(Binary::Max)),
    ("hypot", Function::Binary(Binary::Hypot)),
    ("atan2", Function::Binary(Binary::Atan2)),
    ("if", Function::If),
    ("dot", Function::Dot),
    ("inner", Function::Inner),
    ("outer", Function::Outer),
    ("cross", Function::Cross),
    ("norm", Function::Norm),
    ("transpose", Function::Transpose),
    ("trace", Function::Trace),
    ("grad", Function::Grad),
    ("div", Function::Div),
    ("curl", Function::Curl),
    ("test", Function::Of(Role::Test)),
    ("rate", Function::Rate),
    ("exact", Function::Exact),
    ("old", Function::Of(Role::Old)),
    ("frozen", Function::Frozen),
    ("centre", Function::Centre),
    ("length", Function::Length),
];

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        FUNCTIONS.iter().find(|(known, _)| *known == name).map(|&(_, function)| function)
    }

    pub fn name(self) -> &'static str {
        FUNCTIONS.iter().find(|(_, function)| *function == self).map_or("", |(name, _)| name)
    }

    pub fn arity(self) -> usize {
        match self {
            Self::If => 3,
            Self::Binary(_) | Self::Dot | Self::Inner | Self::Outer | Self::Cross => 2,
            _ => 1,
        }
    }

    /// Whether further arguments are taken in turn, as in `max(a, b, c)`.
    pub fn takes_more(self) -> bool {
        matches!(self, Self::Binary(Binary::Min | Binary::Max | Binary::Hypot))
    }
}

/// Names that a manifest of any version cannot give to anything of its own.
pub fn is_reserved(name: &str) -> bool {
    ["x", "y", "t", "pi", "and", "or", "not"].contains(&name)
}
