//! Finds the axes that a dataset really extends along.

use rustc_hash::FxHashMap;

use super::Dataset;
use super::cells::{self, kind};
use super::convert::Points;
use crate::engine::element::Position;
use crate::error::{Error, Result};

/// Coordinates within this share of the mesh's size are the same, as far as single precision can tell.
const SLACK: f64 = 1e-6;

const AXES: [&str; 3] = ["x", "y", "z"];

/// How a file's cells lie in space.
pub struct Layout {
    /// The file's axis for each of the mesh's.
    pub axes: Vec<usize>,
    /// Of a solid that is one cell thick, its cells as polygons.
    pub layer: Option<Dataset>,
    thickness: f64,
    /// The cells have one dimension less than the axes that they extend along.
    pub is_wall: bool,
}

impl Layout {
    /// Adds to `points` those that a layer needs.
    pub fn of(dataset: &Dataset, chosen: &[usize], points: &mut Points) -> Result<Self> {
        let dimension = dataset.dimension();
        let [low, high] = bounds(dataset, chosen);
        let size = high - low;
        if let Some((across, layer)) = (dimension == 3).then(|| as_one_layer(dataset, chosen, points)).flatten() {
            let axes = (0..3).filter(|&axis| axis != across).collect();
            return Ok(Self { axes, layer: Some(layer), thickness: size[across], is_wall: false });
        }
        let mut axes = vec![0, 1, 2];
        axes.sort_by(|&a, &b| size[b].total_cmp(&size[a]));
        axes.truncate(size.iter().filter(|&&own| own > SLACK * size.amax()).count().max(dimension));
        axes.sort_unstable();
        if axes.len() > dimension + 1 {
            return Err(Error::new("the mesh is a line that is not in a plane of constant x, y or z")
                .remedy("write it as a table, or write the whole volume and measure it with `along`"));
        }
        Ok(Self { is_wall: axes.len() > dimension, axes, layer: None, thickness: 0.0 })
    }

    pub fn flattened(&self, point: Position) -> Position {
        Position::from_fn(|axis, _| self.axes.get(axis).map_or(0.0, |&theirs| point[theirs]))
    }

    /// Whether a patch's cell could be a face of the mesh, whose cells the file gives in so many dimensions.
    /// The front and back of a layer are its cells themselves, and no boundary.
    pub fn could_bound(&self, patch: &Dataset, cell: usize, dimension: usize) -> bool {
        let spans_the_layer = || {
            let [low, high] = bounds(patch, &[cell]);
            (0..3).any(|axis| !self.axes.contains(&axis) && (high - low)[axis] > self.thickness / 2.0)
        };
        cells::dimension(patch.kinds[cell]) + 1 == dimension && (self.layer.is_none() || spans_the_layer())
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let names = |axes: &[usize]| axes.iter().map(|&axis| AXES[axis]).collect::<Vec<_>>().join(" and ");
        let [theirs, ours] = [names(&self.axes), names(&[0, 1, 2][..self.axes.len()])];
        let renamed =
            format!("The file's mesh lies along {theirs}, here called {ours}. A vector's parts keep the file's names.");
        let wall = "The file holds only a wall, so measures are over its length or area.".to_owned();
        (theirs != ours).then_some(renamed).into_iter().chain(self.is_wall.then_some(wall))
    }
}

fn bounds(dataset: &Dataset, cells: &[usize]) -> [Position; 2] {
    let used = cells.iter().flat_map(|&cell| {
        dataset.cells.of(cell).iter().chain(dataset.polyhedra.get(&cell).into_iter().flatten().flatten())
    });
    let empty = [Position::repeat(f64::INFINITY), Position::repeat(f64::NEG_INFINITY)];
    used.fold(empty, |[low, high], &point| [low.inf(&dataset.points[point]), high.sup(&dataset.points[point])])
}

/// For a solid that is one cell thick: that axis, and its cells as polygons, whose points are means of the two sides'.
fn as_one_layer(dataset: &Dataset, chosen: &[usize], points: &mut Points) -> Option<(usize, Dataset)> {
    let [low, high] = bounds(dataset, chosen);
    let (axis, rings) = [2, 1, 0].into_iter().find_map(|axis| {
        let rings: Option<Vec<_>> = chosen.iter().map(|&cell| ring(dataset, cell, axis, [low, high])).collect();
        Some((axis, rings?))
    })?;
    let mut rings: FxHashMap<usize, Vec<[usize; 2]>> = chosen.iter().copied().zip(rings).collect();
    let mut layer = Dataset::default();
    for cell in 0..dataset.kinds.len() {
        layer.add_cell(kind::POLYGON, rings.remove(&cell).into_iter().flatten().map(|pair| points.mean(&pair)));
    }
    Some((axis, layer))
}

/// The corners of a prism's lower face, each with the one above it. `None` unless it stands upright between the bounds.
fn ring(dataset: &Dataset, cell: usize, axis: usize, bounds: [Position; 2]) -> Option<Vec<[usize; 2]>> {
    let (faces, size) = (cells::faces(dataset, cell), bounds[1] - bounds[0]);
    let [lower, upper] = bounds.map(|side| {
        let is_there = |&point: &usize| (dataset.points[point][axis] - side[axis]).abs() <= 1e-3 * size[axis];
        faces.iter().find(|face| face.iter().all(is_there))
    });
    let (lower, upper) =
        lower.zip(upper).filter(|(lower, upper)| lower.len() == upper.len() && faces.len() == lower.len() + 2)?;
    let pair = |&below: &usize| {
        let offset = |above: usize| (dataset.points[above] - dataset.points[below]).remove_row(axis).amax();
        let above = upper.iter().copied().min_by(|&a, &b| offset(a).total_cmp(&offset(b)))?;
        (offset(above) <= SLACK * size.amax()).then_some([below, above])
    };
    lower.iter().map(pair).collect()
}
