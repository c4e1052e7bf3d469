//! Figures as the report draws them: panels of plots over runs.

mod read;

use super::query::Query;
use super::yaml::Located;
use crate::expression::Expression;
pub use read::{FigureSpec, read};

/// In a table: the wall-clock time of the run. It is never a measure.
pub const SECONDS: &str = "seconds";

pub struct Figure {
    pub label: Option<Located<String>>,
    pub caption: String,
    pub columns: Option<usize>,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    pub title: String,
    pub plot: Plot,
}

pub enum Plot {
    Map(Box<Map>),
    Curves(Box<Curves>),
    Table { runs: Vec<(usize, Vec<Expression>)>, headings: Vec<String> },
}

/// Something drawn over one run's mesh.
pub struct Map {
    pub run: usize,
    pub time: Option<f64>,
    pub window: [Option<[f64; 2]>; 2],
    pub label: String,
    pub range: Option<[f64; 2]>,
    pub style: Style,
}

pub enum Style {
    Elevation(Query),
    /// One level is a count, and several are the values.
    Contours {
        query: Query,
        levels: Vec<f64>,
        filled: bool,
    },
    Vectors([Query; 2]),
    Traces,
    Mesh {
        implicit: bool,
    },
    Sketch,
}

#[derive(Default)]
pub struct Curves {
    pub series: Vec<Series>,
    pub labels: [String; 2],
    pub logarithmic: [bool; 2],
    pub ranges: [Option<[f64; 2]>; 2],
    /// The checks whose published points are drawn.
    pub published: Vec<Located<String>>,
}

pub struct Series {
    pub label: String,
    pub source: Source,
}

pub enum Source {
    Rows {
        run: usize,
        query: Box<Query>,
        abscissa: Option<Expression>,
        exact: Option<Expression>,
    },
    /// One point for each run: its abscissa and its ordinate, in its measures.
    Runs(Vec<(usize, [Expression; 2])>),
}
