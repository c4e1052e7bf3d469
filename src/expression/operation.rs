//! The operators and functions. Each passes NaN on, so that a missing value cannot vanish.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Constant(f64),
    Variable(usize),
    Negate,
    Not,
    /// An index into `UNARY`.
    Unary(usize),
    Binary(Binary),
    Select,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
    Min,
    Max,
    Hypot,
    Atan2,
}

type Unary = fn(f64) -> f64;

const UNARY: [(&str, Unary); 21] = [
    ("abs", f64::abs),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log10", f64::log10),
    ("floor", f64::floor),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("coth", |x| 1.0 / x.tanh()),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
    ("erf", libm::erf),
];

const OTHERS: [(&str, Operation); 5] = [
    ("min", Operation::Binary(Binary::Min)),
    ("max", Operation::Binary(Binary::Max)),
    ("hypot", Operation::Binary(Binary::Hypot)),
    ("atan2", Operation::Binary(Binary::Atan2)),
    ("if", Operation::Select),
];

pub fn functions() -> impl Iterator<Item = (&'static str, Operation)> {
    UNARY.iter().enumerate().map(|(index, (name, _))| (*name, Operation::Unary(index))).chain(OTHERS)
}

/// Names that a manifest cannot give to anything of its own.
pub fn is_reserved(name: &str) -> bool {
    ["x", "y", "t", "pi", "and", "or", "not"].contains(&name)
}

impl Operation {
    pub fn arity(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Variable(_) => 0,
            Self::Negate | Self::Not | Self::Unary(_) => 1,
            Self::Binary(_) => 2,
            Self::Select => 3,
        }
    }

    pub fn as_constant(&self) -> Option<f64> {
        if let Self::Constant(value) = *self { Some(value) } else { None }
    }

    #[inline]
    pub fn apply(&self, operands: &[f64], variables: &[f64]) -> f64 {
        match *self {
            Self::Constant(value) => value,
            Self::Variable(slot) => variables[slot],
            Self::Negate => -operands[0],
            Self::Not => Binary::Equal.apply(operands[0], 0.0),
            Self::Unary(index) => UNARY[index].1(operands[0]),
            Self::Binary(binary) => binary.apply(operands[0], operands[1]),
            Self::Select if operands[0].is_nan() => f64::NAN,
            Self::Select => operands[if operands[0] != 0.0 { 1 } else { 2 }],
        }
    }
}

impl Binary {
    #[inline]
    fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power if b == 2.0 => a * a,
            Self::Power => a.powf(b),
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Greater => f64::from(a > b),
            Self::AtLeast => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::Unequal => f64::from(a != b),
            Self::And => f64::from(a != 0.0 && b != 0.0),
            Self::Or => f64::from(a != 0.0 || b != 0.0),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Hypot => a.hypot(b),
            Self::Atan2 => a.atan2(b),
        }
    }
}
