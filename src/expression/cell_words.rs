//! The words that describe a cell.

use super::derivative::Poles;
use super::graph::{Graph, Id};
use super::lower::Setting;
use super::symbol::{Source, Symbol};
use super::tensor::Tensor;

/// Nothing else may have these names.
pub const CELL_WORDS: [&str; 7] = ["identity", "diameter", "volume", "simplex", "axes", "normal", "metric"];
/// This word gives way to anything that a manifest calls so.
pub const INVARIANT_METRIC: &str = "invariant_metric";

/// `None` for any other name.
pub fn cell_word(name: &str, graph: &mut Graph, setting: Setting) -> Option<Tensor> {
    let dimension = setting.dimension;
    Some(match name {
        "diameter" => Tensor::scalar(graph.symbol(Symbol::Diameter)),
        "volume" => Tensor::scalar(graph.symbol(Symbol::Volume)),
        "simplex" => Tensor::scalar(graph.symbol(Symbol::IsSimplex)),
        "identity" => Tensor::square(dimension, |row, column| graph.constant(f64::from(row == column)))
            .with_hoop(setting.is_axisymmetric.then_some(Id::ONE)),
        "axes" => Tensor::square(dimension, |row, column| graph.symbol(Symbol::Axis { row, column })),
        "normal" => Tensor::vector((0..dimension).map(|axis| graph.symbol(Symbol::Normal(axis))).collect()),
        "metric" => metric_of((0..dimension).map(Source::Local), graph, dimension),
        INVARIANT_METRIC => invariant_metric(graph, dimension),
        _ => return None,
    })
}

/// The sum of the outer products of these coordinates' gradients.
fn metric_of(coordinates: impl Iterator<Item = Source>, graph: &mut Graph, dimension: usize) -> Tensor {
    let coordinates = Tensor::vector(coordinates.map(|source| graph.symbol(Symbol::of(source))).collect());
    let gradient = graph.gradient(&coordinates, dimension, Poles::Zeroed);
    graph.contract(&gradient.transposed(), &gradient, 1)
}

/// On a simplex it is made of all the barycentric coordinates, so no corner is special.
/// Any regular cell of side h then has 4 / h^2 times the identity.
fn invariant_metric(graph: &mut Graph, dimension: usize) -> Tensor {
    let of_simplex = metric_of((0..=dimension).map(Source::Corner), graph, dimension);
    let of_brick = metric_of((0..dimension).map(Source::Local), graph, dimension);
    let is_simplex = graph.symbol(Symbol::IsSimplex);
    of_simplex.zip(&of_brick, |of_simplex, of_brick| {
        let doubled = graph.scale(2.0, of_simplex);
        graph.select(is_simplex, doubled, of_brick)
    })
}
