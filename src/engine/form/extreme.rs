//! The highest value of an expression anywhere in the cells, and not only at their nodes.
//!
//! Each cell, facet or stretch is sampled on a lattice. From every peak of a lattice that could still be the highest,
//! a pattern search climbs on ever finer lattices.

use std::collections::BTreeMap;

use super::integral::less_subtracted;
use super::places::Measure;
use super::{Block, Extent, Inputs, Places, Sampler, Spaces};
use crate::engine::element::{Position, Rule, Shape};
use crate::expression::{Expression, Graph, Id};

/// A climb ends at this step, in widths of its cell. The height is then exact to the last digits.
const LAST_STEP: f64 = 1e-9;
/// A climb along a narrow ridge may take many steps of one length.
const MOST_STEPS: usize = 200;
/// So many peaks climb together, the most promising first.
const AT_A_TIME: usize = 256;

pub struct Search<'a> {
    spaces: &'a Spaces,
    graph: Graph,
    /// The height, whether the point counts, and what is reported.
    roots: [Id; 3],
    patches: Vec<Patch>,
    /// The measures that it reads, in the order of `Inputs::named`.
    pub names: Vec<String>,
}

/// A part of a cell: the points `origin` + sum of s_k `arms[k]`, for s in the unit cube or the unit simplex.
struct Patch {
    cell: usize,
    side: Option<usize>,
    origin: Position,
    arms: Vec<Position>,
    is_simplex: bool,
    /// Whether the points are positions in space, and not reference coordinates.
    is_in_space: bool,
}

#[derive(Clone, Copy)]
struct Peak {
    patch: usize,
    at: Position,
    step: f64,
    height: f64,
    reported: f64,
    /// How far the lowest neighbour lies below. A smooth peak between the points is less than that above.
    drop: f64,
}

impl Patch {
    /// `corners` are those of a line, a triangle, a quadrilateral, a tetrahedron or a hexahedron, in their usual order.
    fn new(cell: usize, side: Option<usize>, shape: Shape, corners: &[Position], is_in_space: bool) -> Self {
        let neighbours = if shape.is_simplex() { [1, 2, 3] } else { [1, 3, 4] };
        let arms = neighbours[..shape.dimension()].iter().map(|&corner| corners[corner] - corners[0]).collect();
        Self { cell, side, origin: corners[0], arms, is_simplex: shape.is_simplex(), is_in_space }
    }

    fn holds(&self, at: &Position) -> bool {
        at.min() >= 0.0 && if self.is_simplex { at.sum() <= 1.0 } else { at.max() <= 1.0 }
    }

    /// The points of the patch that are up to `reach` steps from `centre` each way.
    fn lattice(&self, centre: Position, step: f64, reach: i32) -> Vec<Position> {
        let mut points = vec![centre];
        for axis in 0..self.arms.len() {
            let line =
                |&point: &Position| (-reach..=reach).map(move |i| point + Position::ith(axis, step * f64::from(i)));
            points = points.iter().flat_map(line).collect();
        }
        points.retain(|point| self.holds(point));
        points
    }

    fn block(&self, points: &[Position], spaces: &Spaces) -> Block {
        let mapping = self.is_in_space.then(|| spaces.mesh().mapping(self.cell));
        let local = |at: &Position| {
            let point = self.origin + self.arms.iter().zip(at).map(|(arm, share)| arm * *share).sum::<Position>();
            mapping.as_ref().map_or(point, |mapping| mapping.local(point).unwrap_or(Position::repeat(f64::NAN)))
        };
        let rule = Rule::at(points.iter().map(local).collect());
        Block {
            shape: spaces.mesh().shape(self.cell),
            side: self.side,
            rule,
            cells: vec![self.cell],
            at_centroids: false,
        }
    }
}

fn patches(extent: &Extent, spaces: &Spaces) -> Vec<Patch> {
    let mesh = spaces.mesh();
    let of_corners = |cell: usize, side: Option<usize>, shape: Shape, corners: &[usize]| {
        let corners: Vec<Position> = corners.iter().map(|&corner| mesh.shape(cell).corner(corner)).collect();
        Patch::new(cell, side, shape, &corners, false)
    };
    match extent {
        Extent::Cells => {
            let all: Vec<usize> = (0..8).collect();
            let whole = |cell| of_corners(cell, None, mesh.shape(cell), &all[..mesh.shape(cell).corners().len()]);
            (0..mesh.cells.len()).map(whole).collect()
        }
        Extent::Facets(facets) => {
            let sides = facets.iter().map(|facet| (facet.cell, facet.side, mesh.shape(facet.cell)));
            sides
                .map(|(cell, side, shape)| of_corners(cell, Some(side), shape.side_shape(), shape.sides()[side]))
                .collect()
        }
        Extent::Path(path, [from, to]) => {
            let inside = path.stretches.iter().filter(|stretch| stretch.span[1] > *from && stretch.span[0] < *to);
            let ends = |span: [f64; 2]| span.map(|end| path.at(end.clamp(*from, *to)));
            inside.map(|stretch| Patch::new(stretch.cell, None, Shape::Line, &ends(stretch.span), true)).collect()
        }
        Extent::Slice(slice) => {
            let triangle =
                |(cell, corners): (usize, [Position; 3])| Patch::new(cell, None, Shape::Triangle, &corners, true);
            super::places::triangles(slice).map(triangle).collect()
        }
    }
}

impl<'a> Search<'a> {
    /// For the highest value of `sign` times the quantity, where `filter` holds.
    /// With `subtracts`, the quantity is taken less its value in the fields' role `Subtracted`.
    pub fn new(
        (quantity, sign, subtracts): (&Expression, f64, bool),
        [filter, report]: [Option<&Expression>; 2],
        extent: &Extent,
        spaces: &'a Spaces,
    ) -> Self {
        let mut graph = Graph::default();
        let own = extent.read_into(&mut graph, quantity, spaces);
        let value = if subtracts { less_subtracted(&mut graph, own) } else { own };
        let holds = filter.map_or(Id::ONE, |filter| filter.copy_into(&mut graph));
        let reported = report.map_or(value, |report| extent.read_into(&mut graph, report, spaces));
        let roots = [graph.scale(sign, value), holds, reported];
        Self { spaces, roots, patches: patches(extent, spaces), names: graph.names.iter().cloned().collect(), graph }
    }

    /// The height and what is reported there: NaN if the quantity is undefined anywhere. `None` if no point counts.
    pub fn highest(&self, inputs: &Inputs) -> Option<[f64; 2]> {
        let Some(mut peaks) = self.peaks(inputs) else { return Some([f64::NAN; 2]) };
        let mut best = *peaks.iter().max_by(|a, b| a.height.total_cmp(&b.height))?;
        peaks.sort_by(|a, b| (b.height + b.drop).total_cmp(&(a.height + a.drop)));
        for some in peaks.chunks(AT_A_TIME) {
            let mut climbing = some.to_vec();
            for _ in 0..MOST_STEPS {
                // On a plateau every wrinkle of round-off is a peak.
                let to_beat = best.height + 16.0 * f64::EPSILON * best.height.abs();
                climbing.retain(|peak| peak.height + peak.drop > to_beat && peak.step > LAST_STEP);
                if climbing.is_empty() {
                    break;
                }
                if self.climb(&mut climbing, inputs).is_none() {
                    return Some([f64::NAN; 2]);
                }
                best = climbing.iter().fold(best, |best, peak| if peak.height > best.height { *peak } else { best });
            }
        }
        Some([best.height, best.reported])
    }

    /// Shows `visit` each block's number, each of its cells' place in it, and the height and report at each point there.
    /// A point that does not count is infinitely low. `None` if one that counts is not finite.
    fn sample(
        &self,
        blocks: Vec<Block>,
        inputs: &Inputs,
        mut visit: impl FnMut(usize, usize, &[[f64; 2]]),
    ) -> Option<()> {
        let sizes: Vec<usize> = blocks.iter().map(|block| block.rule.len()).collect();
        let mut visited = vec![0; blocks.len()];
        let (mut samples, mut is_defined) = (Vec::new(), true);
        let sampler = Sampler::new(&self.graph, &self.roots, self.spaces, Places { measure: Measure::Given, blocks });
        sampler.for_each(inputs, |place, values| {
            let counts = values[1] != 0.0;
            is_defined &= !counts || (values[0] + values[1]).is_finite();
            samples.push([if counts { values[0] } else { f64::NEG_INFINITY }, values[2]]);
            if samples.len() == sizes[place.block] {
                visit(place.block, visited[place.block], &samples);
                visited[place.block] += 1;
                samples.clear();
            }
        });
        is_defined.then_some(())
    }

    /// The points of the first lattices that are above their neighbours.
    fn peaks(&self, inputs: &Inputs) -> Option<Vec<Peak>> {
        let Some(first) = self.patches.first() else { return Some(Vec::new()) };
        // A power of two, so that the points on a simplex's slanting side are exactly on it.
        let divisions = (self.spaces.highest.order * [0, 8, 4, 2][first.arms.len()]).next_power_of_two().max(4);
        let step = 1.0 / divisions as f64;
        // Patches with the same reference coordinates share a block.
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, patch) in self.patches.iter().enumerate() {
            let key = (self.spaces.mesh().shape(patch.cell), patch.side, patch.is_in_space.then_some(index));
            groups.entry(key).or_default().push(index);
        }
        let groups: Vec<Vec<usize>> = groups.into_values().collect();
        let mut lattices = BTreeMap::new();
        let block = |group: &Vec<usize>| {
            let patch = &self.patches[group[0]];
            let (points, _) = lattices.entry(patch.is_simplex).or_insert_with(|| {
                let points = patch.lattice(Position::zeros(), step, divisions as i32);
                let neighbours = neighbours(&points, step);
                (points, neighbours)
            });
            let cells = group.iter().map(|&index| self.patches[index].cell).collect();
            Block { cells, ..patch.block(points, self.spaces) }
        };
        let blocks = groups.iter().map(block).collect();
        let mut peaks = Vec::new();
        self.sample(blocks, inputs, |block, member, samples| {
            let patch = groups[block][member];
            let (points, neighbours) = &lattices[&self.patches[patch].is_simplex];
            for (point, &[height, reported]) in samples.iter().enumerate().filter(|(_, own)| own[0].is_finite()) {
                let is_below = |&other: &usize| (samples[other][0], other) <= (height, point);
                if neighbours[point].iter().all(is_below) {
                    let drop = height - lowest(neighbours[point].iter().map(|&other| samples[other][0]));
                    peaks.push(Peak { patch, at: points[point], step, height, reported, drop });
                }
            }
        })?;
        Some(peaks)
    }

    /// Moves each peak to the highest point round it. Its step is halved, unless that point is on the rim.
    fn climb(&self, peaks: &mut [Peak], inputs: &Inputs) -> Option<()> {
        let lattices: Vec<Vec<Position>> =
            peaks.iter().map(|peak| self.patches[peak.patch].lattice(peak.at, peak.step / 2.0, 2)).collect();
        let block = |(peak, points): (&Peak, &Vec<Position>)| self.patches[peak.patch].block(points, self.spaces);
        let blocks = peaks.iter().zip(&lattices).map(block).collect();
        self.sample(blocks, inputs, |block, _, samples| {
            let (peak, start) = (peaks[block], peaks[block].at);
            let higher = |best: Peak, (&at, &[height, reported]): (&Position, &[f64; 2])| {
                if height > best.height { Peak { at, height, reported, ..best } } else { best }
            };
            let peak = lattices[block].iter().zip(samples).fold(peak, higher);
            let is_on_rim = (peak.at - start).amax() >= peak.step;
            let step = if is_on_rim { peak.step } else { peak.step / 2.0 };
            peaks[block] = Peak { step, drop: peak.height - lowest(samples.iter().map(|own| own[0])), ..peak };
        })
    }
}

/// For each point of a lattice, itself and those next to it.
fn neighbours(points: &[Position], step: f64) -> Vec<Vec<usize>> {
    let near = |point: &Position| (0..points.len()).filter(|&other| (points[other] - point).amax() <= step).collect();
    points.iter().map(near).collect()
}

/// Of the points that count.
fn lowest(heights: impl Iterator<Item = f64>) -> f64 {
    heights.filter(|height| height.is_finite()).fold(f64::INFINITY, f64::min)
}
