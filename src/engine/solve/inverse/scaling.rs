//! A scale for each unknown, so that the linear solvers do not depend on the units.
//!
//! Scaling each row by its own norm is not enough where the columns of one unknown dwarf those of another, as a
//! velocity's do a pressure's in the Earth's mantle.

use crate::engine::linear::Matrix;

/// For each pair of unknowns, the typical size of the first one's rows in the second one's columns. Zero if it has none.
fn block_sizes(matrix: &Matrix, unknown_of_row: &[u8], count: usize) -> Vec<Vec<f64>> {
    /// So many rows are enough for a mean.
    const SAMPLES: usize = 1999;
    let mut logarithms = vec![vec![(0.0, 0.0); count]; count];
    let mut tops = vec![0.0f64; count];
    let mut seen = vec![0; count];
    let stride = matrix.rows().div_ceil(SAMPLES).max(1);
    for (row, &unknown) in matrix.outer_iterator().zip(unknown_of_row) {
        seen[usize::from(unknown)] += 1;
        if seen[usize::from(unknown)] % stride != 1 % stride {
            continue;
        }
        tops.fill(0.0);
        for (column, entry) in row.iter() {
            let top = &mut tops[usize::from(unknown_of_row[column])];
            *top = top.max(entry.abs());
        }
        for (sums, top) in logarithms[usize::from(unknown)].iter_mut().zip(&tops).filter(|(_, top)| top.is_normal()) {
            *sums = (sums.0 + libm::log(*top), sums.1 + 1.0);
        }
    }
    let mean = |&(sum, rows): &(f64, f64)| if rows > 0.0 { libm::exp(sum / rows) } else { 0.0 };
    logarithms.iter().map(|blocks| blocks.iter().map(mean).collect()).collect()
}

/// What each unknown's rows and columns are multiplied by. They are powers of two, so scaling rounds nothing.
pub struct Scales {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// The unknown that has the most rows gets a diagonal of one. Each of the others gets one for its diagonal or, if that
/// is larger, for what eliminating the earlier ones would put there. Its two couplings to them become equal.
pub fn scales(matrix: &Matrix, unknown_of_row: &[u8], count: usize) -> Scales {
    if count == 1 {
        return Scales { rows: vec![1.0], columns: vec![1.0] };
    }
    let sizes = block_sizes(matrix, unknown_of_row, count);
    let rows_of = |unknown: usize| unknown_of_row.iter().filter(|&&own| usize::from(own) == unknown).count();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_cached_key(|&unknown| (sizes[unknown][unknown] == 0.0, std::cmp::Reverse(rows_of(unknown))));

    let (mut of_rows, mut of_columns) = (vec![0.0; count], vec![0.0; count]);
    for own in order {
        let column = (0..count).map(|other| of_rows[other] * sizes[other][own]).fold(0.0, f64::max);
        let row = (0..count).map(|other| sizes[own][other] * of_columns[other]).fold(0.0, f64::max);
        let diagonal = Some(sizes[own][own].max(column * row)).filter(|size| size.is_normal()).unwrap_or(1.0);
        of_columns[own] = match (column > 0.0, row > 0.0) {
            (true, true) => (row / column / diagonal).sqrt(),
            (true, false) => 1.0 / column,
            (false, true) => row / diagonal,
            (false, false) => 1.0 / diagonal.sqrt(),
        };
        of_rows[own] = 1.0 / (diagonal * of_columns[own]);
    }
    let power_of_two = |scale: &f64| if scale.is_normal() { libm::exp2(libm::log2(*scale).round()) } else { 1.0 };
    let [rows, columns] = [of_rows, of_columns].map(|scales| scales.iter().map(power_of_two).collect());
    Scales { rows, columns }
}

impl Scales {
    /// The same proportions, with the first so many unknowns left as they are. `None` if all are near enough to that.
    pub fn beside_first(mut self, count: usize) -> Option<Self> {
        const NEAR: f64 = 64.0;
        for scales in [&mut self.rows, &mut self.columns] {
            let first = scales[0];
            scales[..count].fill(first);
            scales.iter_mut().for_each(|scale| *scale /= first);
        }
        self.rows.iter().chain(&self.columns).any(|scale| !(1.0 / NEAR..=NEAR).contains(scale)).then_some(self)
    }

    /// Those that undo them.
    pub fn inverted(&self) -> Self {
        let [rows, columns] =
            [&self.rows, &self.columns].map(|scales| scales.iter().map(|scale| 1.0 / scale).collect());
        Self { rows, columns }
    }

    pub fn apply(&self, matrix: &mut Matrix, unknown_of_row: &[u8]) {
        let of_rows = matrix.outer_iterator_mut().zip(unknown_of_row).filter(|_| self.rows.len() > 1);
        for (mut row, &unknown) in of_rows {
            for (column, entry) in row.iter_mut() {
                *entry *= self.rows[usize::from(unknown)] * self.columns[usize::from(unknown_of_row[column])];
            }
        }
    }
}

/// Multiplies each row's value by its unknown's scale.
pub fn scale(values: &mut [f64], scales: &[f64], unknown_of_row: &[u8]) {
    for (value, &unknown) in values.iter_mut().zip(unknown_of_row) {
        *value *= scales[usize::from(unknown)];
    }
}
