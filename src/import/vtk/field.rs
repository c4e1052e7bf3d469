//! A dataset's arrays, as fields on its grid.

use indexmap::IndexMap;

use super::{Array, Dataset, Grid};
use crate::engine::mesh::VALUES_PER_FACET;

/// An array, under a name that no other has.
pub struct Field<'a> {
    /// The file's own.
    pub name: &'a str,
    pub array: &'a Array,
    pub is_cellwise: bool,
}

impl Dataset {
    /// A cell array that shares its name with a point array is `cell_NAME`.
    pub fn fields(&self) -> IndexMap<String, Field<'_>> {
        let mut fields = IndexMap::new();
        for (arrays, is_cellwise) in [(&self.point_data, false), (&self.cell_data, true)] {
            for (own, array) in arrays.iter().filter(|(name, _)| !name.starts_with("vtkGhost")) {
                let mut name = own.replace(char::is_control, "");
                while fields.contains_key(&name) || ["x", "y", "z", "t", "dt", "pi", ""].contains(&name.as_str()) {
                    name.insert_str(0, if is_cellwise { "cell_" } else { "point_" });
                }
                fields.insert(name, Field { name: own, array, is_cellwise });
            }
        }
        fields
    }

    pub fn has_mesh_of(&self, other: &Self) -> bool {
        let has_same_cell =
            |cell: usize| self.cells.of(cell) == other.cells.of(cell) && self.is_ghost(cell) == other.is_ghost(cell);
        let mut patches = self.patches.iter().zip(&other.patches);
        self.points == other.points
            && self.kinds == other.kinds
            && (0..self.kinds.len()).all(has_same_cell)
            && self.patches.len() == other.patches.len()
            && patches.all(|((_, own), (_, theirs))| own.has_mesh_of(theirs))
    }

    /// One that has other values in one of two cells at the same place than in the other.
    pub(super) fn array_that_differs(&self, cells: [usize; 2]) -> Option<&String> {
        let differ = |array: &Array, items: [&[usize]; 2]| {
            (0..array.components).any(|component| {
                let value = |&item: &usize| array.values[item * array.components + component];
                let [a, b] = items.map(|own| own.iter().map(value).sum::<f64>());
                (a - b).abs() > 1e-6 * a.abs().max(b.abs())
            })
        };
        let in_cells = self.cell_data.iter().find(|(_, array)| differ(array, [&cells[..1], &cells[1..]]));
        let at_points =
            || self.point_data.iter().find(|(_, array)| differ(array, cells.map(|cell| self.cells.of(cell))));
        in_cells.or_else(at_points).map(|(name, _)| name)
    }
}

impl Grid {
    /// One component of a field, at each node or in each cell.
    pub fn values(&self, field: &Field, component: usize) -> Vec<f64> {
        let mut values: Vec<f64> = field.array.column(component).collect();
        if field.is_cellwise {
            return self.origins.iter().map(|&cell| values[cell]).collect();
        }
        for shares in &self.added {
            // Sum the differences from the first value, so that a constant field stays exact.
            let first = values[shares[0].0];
            values.push(first + shares.iter().map(|&(point, share)| share * (values[point] - first)).sum::<f64>());
        }
        self.point_of_node.iter().map(|&point| values[point]).collect()
    }

    /// The same at the corners of each boundary facet: what a patch gives, or else what `inside`, its `values`, do.
    /// Also says whether the patches add anything to those.
    pub fn boundary_values(
        &self,
        dataset: &Dataset,
        field: &Field,
        component: usize,
        inside: &[f64],
    ) -> (Vec<f64>, bool) {
        /// Patches and volumes are often written to different numbers of digits.
        const SAME: f64 = 1e-6;
        let (mut values, mut are_their_own) = (Vec::new(), false);
        for (&facet, on_patch) in self.space.mesh.boundary.iter().zip(&self.patch_faces) {
            let corners = self.space.mesh.shape(facet.cell).sides()[facet.side];
            let mut trace = [0.0; VALUES_PER_FACET];
            for (value, &corner) in trace.iter_mut().zip(corners) {
                *value = inside[if field.is_cellwise { facet.cell } else { self.space.nodes_of(facet.cell)[corner] }];
            }
            let (given, is_of_face) =
                on_patch.as_ref().and_then(|own| own.values(dataset, field, component)).unwrap_or((trace, false));
            let is_same = |(a, b): (&f64, f64)| (a - b).abs() <= SAME * a.abs() || (a.is_nan() && b.is_nan());
            are_their_own |= is_of_face || !given.iter().zip(trace).all(is_same);
            values.extend(given);
        }
        (values, are_their_own)
    }
}
