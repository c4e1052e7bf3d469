//! What is recorded in each step.

use crate::engine::form::{Gauge, Inputs, Integral, crossings};
use crate::engine::linear::largest;
use crate::engine::space::boundary::Region;

#[derive(Clone, Copy, PartialEq)]
pub enum ForceFrom {
    Reactions,
    SurfaceStress,
}

/// An expression at some sites.
pub type Column = Gauge;

/// Which number a column gives.
pub enum Pick {
    Only,
    Lowest,
    Highest,
    Largest,
    /// The abscissa at which it first changes sign.
    Crossing(Box<Column>),
}

/// What is made of an integral.
#[derive(Clone, Copy, PartialEq)]
pub enum Total {
    Integral,
    Average,
    Root,
}

pub enum Probe {
    Force {
        axis: usize,
        on: Region,
        from: ForceFrom,
        scale: f64,
    },
    /// `fields` are those that it reads.
    Rows {
        column: Box<Column>,
        filter: Option<Box<Column>>,
        pick: Pick,
        fields: Vec<usize>,
    },
    Integral {
        integral: Integral,
        total: Total,
        fields: Vec<usize>,
    },
}

impl Total {
    pub fn of(self, [integral, extent]: [f64; 2]) -> f64 {
        match self {
            Self::Integral => integral,
            Self::Average => integral / extent,
            Self::Root => integral.sqrt(),
        }
    }
}

impl Probe {
    pub fn fields(&self) -> &[usize] {
        match self {
            Self::Force { .. } => &[],
            Self::Rows { fields, .. } | Self::Integral { fields, .. } => fields,
        }
    }

    /// NaN for a force, which only the method can give, and where there is nothing to read.
    pub fn read(&self, inputs: &Inputs) -> f64 {
        let (column, filter, pick) = match self {
            Self::Force { .. } => return f64::NAN,
            Self::Integral { integral, total, .. } => return total.of(integral.evaluate(inputs)),
            Self::Rows { column, filter, pick, .. } => (column, filter, pick),
        };
        let values = column.values(inputs);
        let holds = filter.as_ref().map_or_else(|| vec![1.0; values.len()], |filter| filter.values(inputs));
        let kept: Vec<f64> =
            values.iter().zip(&holds).filter(|(_, holds)| **holds != 0.0).map(|(value, _)| *value).collect();
        if kept.is_empty() || largest(&kept).is_nan() || largest(&holds).is_nan() {
            return f64::NAN;
        }
        match pick {
            Pick::Only => kept[0],
            Pick::Lowest => kept.into_iter().fold(f64::INFINITY, f64::min),
            Pick::Highest => kept.into_iter().fold(f64::NEG_INFINITY, f64::max),
            Pick::Largest => largest(&kept),
            Pick::Crossing(abscissa) => {
                let joins = column.joins();
                let counts = |row: usize| joins[row] && holds[row] != 0.0 && holds[row + 1] != 0.0;
                let abscissa = abscissa.values(inputs);
                crossings(&values, counts)
                    .into_iter()
                    .map(|crossing| crossing.of(&abscissa))
                    .reduce(f64::min)
                    .unwrap_or(f64::NAN)
            }
        }
    }
}
