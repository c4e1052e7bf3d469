//! A scale for each unknown, so that the factors do not depend on the units.
//!
//! The rows are scaled by their own norms when they are factored. That is not enough where the columns of one unknown
//! dwarf those of another, as a velocity's do a pressure's in the Earth's mantle.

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

/// What to multiply each column by: a power of two, which is the same for all of an unknown. Empty for a lone unknown.
///
/// The unknown that has the most rows gets a diagonal of one. Each of the others gets one for its diagonal or, if that
/// is larger, for what eliminating the earlier ones would put there. Its two couplings to them become equal.
pub fn column_scales(matrix: &Matrix, unknown_of_row: &[u8], count: usize) -> Vec<f64> {
    if count == 1 {
        return Vec::new();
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
    let of_unknown: Vec<f64> = of_columns.iter().map(power_of_two).collect();
    unknown_of_row.iter().map(|&unknown| of_unknown[usize::from(unknown)]).collect()
}

/// Replaces each entry by `combine` of it and its column's scale.
pub fn apply_to_columns(matrix: &mut Matrix, scales: &[f64], combine: impl Fn(f64, f64) -> f64) {
    for mut row in matrix.outer_iterator_mut().filter(|_| !scales.is_empty()) {
        for (column, entry) in row.iter_mut() {
            *entry = combine(*entry, scales[column]);
        }
    }
}
