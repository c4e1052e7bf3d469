//! The storage that an active-column solver would need for a matrix.

use sprs::linalg::reverse_cuthill_mckee;

use super::Matrix;

/// Sums of the column heights, diagonal included.
#[derive(Clone, Copy)]
pub struct Skyline {
    pub as_numbered: usize,
    /// After reverse Cuthill-McKee, or as numbered where that is smaller.
    pub renumbered: usize,
}

impl Skyline {
    /// `position` gives each row's place among `total` equations; the other equations are diagonal.
    pub fn of(matrix: &Matrix, position: &[usize], total: usize) -> Self {
        let above_diagonal = |place: &[usize]| -> usize {
            let rows = matrix.outer_iterator().enumerate();
            rows.map(|(i, row)| row.indices().iter().map(|&j| place[i].saturating_sub(place[j])).max().unwrap_or(0))
                .sum()
        };
        let as_numbered = total + above_diagonal(position);
        if matrix.rows() == 0 {
            return Self { as_numbered, renumbered: total };
        }
        let reordering = reverse_cuthill_mckee(matrix.map(|_| 1u8).view()).perm;
        Self { as_numbered, renumbered: as_numbered.min(total + above_diagonal(&reordering.inv_vec())) }
    }
}
