//! The pieces and blocks of a result, as one dataset.

use super::dataset::Faces;
use super::numbers::Budget;
use super::{Array, Dataset, check_room, damaged};
use crate::engine::march::is_near;
use crate::error::Result;

impl Dataset {
    /// The pieces of the highest dimension as one, with the other named ones as its patches.
    pub fn joined(parts: Vec<(String, Self)>) -> Result<Self> {
        let dimension = parts.iter().map(|(_, part)| part.dimension()).max().unwrap_or(0);
        let (mut whole, mut times) = (Self::default(), Vec::new());
        for (name, part) in parts.into_iter().filter(|(_, part)| !part.kinds.is_empty()) {
            if part.dimension() == dimension {
                let cells = whole.kinds.len()..whole.kinds.len() + part.kinds.len();
                whole.blocks.extend((!name.is_empty()).then_some((name, cells)));
                times.extend(part.time);
                whole.append(part)?;
            } else if !name.is_empty() {
                whole.patches.push((name, part));
            }
        }
        // Pieces from different times leave the time of the whole unknown.
        whole.time = times.first().copied().filter(|&first| times.iter().all(|&own| is_near(own, first)));
        whole.add_arrays_of_patches()?;
        Ok(whole)
    }

    /// For each cell, the first of those that its writer cut from the same polyhedron, as foamToVTK may.
    /// Such pieces have one `cellID`, the same values, and the polyhedron's centre as a corner.
    pub(super) fn first_pieces(&self, chosen: &[usize]) -> Vec<usize> {
        let mut firsts: Vec<usize> = (0..self.kinds.len()).collect();
        let Some(ids) = self.cell_data.get("cellID").filter(|ids| ids.components == 1) else { return firsts };
        let mut by_id = chosen.to_vec();
        by_id.sort_by(|&a, &b| ids.values[a].total_cmp(&ids.values[b]));
        for pieces in by_id.chunk_by(|&a, &b| ids.values[a] == ids.values[b]) {
            let is_centre = |point: &usize| pieces.iter().all(|&cell| self.cells.of(cell).contains(point));
            let is_constant = |array: &Array| {
                let bits = |cell: usize| {
                    array.values[cell * array.components..][..array.components].iter().map(|own| own.to_bits())
                };
                pieces.iter().all(|&cell| bits(cell).eq(bits(pieces[0])))
            };
            if self.cells.of(pieces[0]).iter().any(is_centre) && self.cell_data.values().all(is_constant) {
                pieces.iter().for_each(|&cell| firsts[cell] = pieces[0]);
            }
        }
        firsts
    }

    /// An array that only patches have, such as a wall's shear stress, is NaN in the cells.
    fn add_arrays_of_patches(&mut self) -> Result<()> {
        let mut budget = Budget::default();
        for (name, array) in self.patches.iter().flat_map(|(_, own)| own.cell_data.iter().chain(&own.point_data)) {
            if !self.point_data.contains_key(name) && !self.cell_data.contains_key(name) {
                budget.spend(self.kinds.len() * array.components)?;
                self.cell_data.insert(name.clone(), array.undefined(self.kinds.len()));
            }
        }
        Ok(())
    }

    /// An array that only one of the two has is NaN in the other.
    fn append(&mut self, other: Self) -> Result<()> {
        let (points, cells) = (self.points.len(), self.kinds.len());
        let total = (cells + other.kinds.len()) as f64;
        check_room(total, total)?;
        for (cell, &own) in other.kinds.iter().enumerate() {
            self.add_cell(own, other.cells.of(cell).iter().map(|point| points + point));
        }
        let moved = |faces: Faces| faces.iter().map(|face| face.iter().map(|point| points + point).collect()).collect();
        self.polyhedra.extend(other.polyhedra.into_iter().map(|(cell, faces)| (cells + cell, moved(faces))));
        self.points.extend(other.points);
        let mut budget = Budget::default();
        let sides = [
            (&mut self.point_data, other.point_data, [points, self.points.len()]),
            (&mut self.cell_data, other.cell_data, [cells, self.kinds.len()]),
        ];
        for (arrays, added, [before, after]) in sides {
            for (name, array) in added {
                budget.spend(if arrays.contains_key(&name) { 0 } else { before * array.components })?;
                let own: &mut Array = arrays.entry(name.clone()).or_insert_with(|| array.undefined(before));
                if own.components != array.components {
                    return Err(damaged(format!("the pieces disagree on the components of `{name}`")));
                }
                own.values.extend(array.values);
            }
            for array in arrays.values_mut() {
                budget.spend(after * array.components)?;
                array.values.resize(after * array.components, f64::NAN);
            }
        }
        self.unread.extend(other.unread);
        Ok(())
    }
}
