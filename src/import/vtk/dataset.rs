//! Points, cells and arrays, as a file has them.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::cells::{self, kind};
use super::numbers::Budget;
use super::{check_room, damaged};
use crate::engine::element::Position;
use crate::engine::mesh::Connectivity;
use crate::error::{Error, Result};
use crate::limits::ITEMS;

/// The parts of a symmetric tensor and of a full one, in VTK's order.
const SYMMETRIC: [&str; 6] = ["xx", "yy", "zz", "xy", "yz", "xz"];
const TENSOR: [&str; 9] = ["xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"];
/// The array whose bits mark cells and points that do not count.
pub const GHOST_TYPE: &str = "vtkGhostType";
pub const HIDDEN_POINT: u8 = 2;

#[derive(Clone)]
pub struct Array {
    pub components: usize,
    /// Item after item.
    pub values: Vec<f64>,
    /// What the file calls each component. Empty where it does not say.
    pub labels: Vec<String>,
}

/// Each face of a cell, as a ring of points.
pub type Faces = Vec<Vec<usize>>;

#[derive(Default)]
pub struct Dataset {
    pub points: Vec<Position>,
    /// VTK's number for each cell's type.
    pub kinds: Vec<u8>,
    pub cells: Connectivity,
    /// By cell.
    pub polyhedra: FxHashMap<usize, Faces>,
    pub point_data: IndexMap<String, Array>,
    pub cell_data: IndexMap<String, Array>,
    pub time: Option<f64>,
    /// Named blocks of a lower dimension, such as OpenFOAM's patches.
    pub patches: Vec<(String, Dataset)>,
    /// The cells of each named block of its own dimension.
    pub blocks: Vec<(String, std::ops::Range<usize>)>,
    /// What was done in putting its files together.
    pub notes: Vec<String>,
    /// Arrays that do not hold numbers.
    pub unread: Vec<String>,
}

impl Array {
    pub fn add_to(self, arrays: &mut IndexMap<String, Self>, name: String) -> Result<()> {
        let components = self.components;
        if !(1..=ITEMS).contains(&components) {
            return Err(damaged(format!("`{name}` has {components} components")));
        }
        match arrays.get(&name) {
            Some(other) if other.values != self.values => {
                Err(Error::new(format!("two arrays are named `{name}`")).remedy("give each a name of its own"))
            }
            _ => {
                arrays.insert(name, self);
                Ok(())
            }
        }
    }

    /// One component of each item.
    pub fn column(&self, component: usize) -> impl Iterator<Item = f64> {
        self.values.iter().copied().skip(component).step_by(self.components)
    }

    /// One like it, of so many items that are all NaN.
    pub fn undefined(&self, items: usize) -> Self {
        Self {
            components: self.components,
            values: vec![f64::NAN; items * self.components],
            labels: self.labels.clone(),
        }
    }

    /// What each component is called, where the whole is called `name`.
    /// A tensor's are the file's own if it names them all, since solvers order them differently.
    pub fn part_names(&self, name: &str) -> Vec<String> {
        let labels: indexmap::IndexSet<String> = self.labels.iter().map(|label| label.trim().to_lowercase()).collect();
        let is_label = |label: &String| label.contains(char::is_alphabetic) && !label.contains(['`', '\0']);
        let suffixes: Vec<&str> = match self.components {
            6 | 9 if labels.len() == self.components && labels.iter().all(is_label) => {
                labels.iter().map(String::as_str).collect()
            }
            6 => SYMMETRIC.to_vec(),
            9 => TENSOR.to_vec(),
            _ => return self.positional_names(name),
        };
        suffixes.iter().map(|suffix| format!("{name}.{suffix}")).collect()
    }

    /// As for a vector: x, y and z, and then numbers from 3.
    pub fn positional_names(&self, name: &str) -> Vec<String> {
        let part = |index: usize| {
            format!("{name}.{}", ["x", "y", "z"].get(index).map_or(index.to_string(), |axis| (*axis).to_owned()))
        };
        if self.components == 1 { vec![name.to_owned()] } else { (0..self.components).map(part).collect() }
    }
}

impl Dataset {
    pub fn set_points(&mut self, coordinates: &[f64]) {
        self.points = coordinates.as_chunks::<3>().0.iter().map(|&point| point.into()).collect();
    }

    pub fn add_cell(&mut self, kind: u8, points: impl IntoIterator<Item = usize>) {
        self.kinds.push(kind);
        self.cells.push(points);
    }

    /// From a count of faces, and then each as a count of points and those points.
    pub fn add_faces(&mut self, cell: usize, stream: &[usize]) -> Result<()> {
        let short = || damaged(format!("the faces of cell {cell} are incomplete"));
        let (&count, mut rest) = stream.split_first().ok_or_else(short)?;
        let mut faces = Faces::new();
        for _ in 0..count {
            let (&corners, after) = rest.split_first().ok_or_else(short)?;
            let ring;
            (ring, rest) = after.split_at_checked(corners).ok_or_else(short)?;
            faces.push(ring.to_vec());
        }
        self.polyhedra.insert(cell, faces);
        Ok(())
    }

    /// The cells of a structured grid with so many points each way. Returns the number of points.
    pub fn set_lattice(&mut self, counts: [usize; 3], budget: &mut Budget) -> Result<usize> {
        let cells = counts.iter().map(|&count| count.max(2) as f64 - 1.0).product();
        check_room(cells, cells)?;
        let points = counts.iter().product();
        budget.spend(8 * points)?;
        let strides = [1, counts[0], counts[0] * counts[1]];
        let steps: Vec<usize> = (0..3).filter(|&axis| counts[axis] > 1).map(|axis| strides[axis]).collect();
        let starts_cell = |point: &usize| {
            (0..3).all(|axis| counts[axis] == 1 || point / strides[axis] % counts[axis] + 1 < counts[axis])
        };
        for first in (0..points).filter(starts_cell) {
            let corner = |bits: usize| {
                first + steps.iter().enumerate().map(|(bit, step)| (bits >> bit & 1) * step).sum::<usize>()
            };
            self.add_cell(
                [kind::VERTEX, kind::LINE, kind::PIXEL, kind::VOXEL][steps.len()],
                (0..1 << steps.len()).map(corner),
            );
        }
        Ok(points)
    }

    /// The points of a grid that has these coordinates along each axis.
    pub fn set_axes(&mut self, [xs, ys, zs]: &[Vec<f64>; 3]) {
        let layer = |&z| ys.iter().flat_map(move |&y| xs.iter().map(move |&x| Position::new(x, y, z)));
        self.points = zs.iter().flat_map(layer).collect();
    }

    /// Refuses what the rest of the reading could not rely on.
    pub fn check(&self) -> Result<()> {
        if self.points.iter().flatten().any(|coordinate| coordinate.is_nan() || coordinate.abs() > 1e100) {
            return Err(damaged("a point has a coordinate that is not finite"));
        }
        for (arrays, count) in [(&self.point_data, self.points.len()), (&self.cell_data, self.kinds.len())] {
            if let Some((name, array)) = arrays.iter().find(|(_, array)| array.values.len() != count * array.components)
            {
                return Err(damaged(format!(
                    "`{name}` has {} numbers, not {}",
                    array.values.len(),
                    count * array.components
                )));
            }
        }
        let degrees = self.cell_data.get("HigherOrderDegrees");
        for (cell, &own) in self.kinds.iter().enumerate() {
            let faces = self.polyhedra.get(&cell);
            if self
                .cells
                .of(cell)
                .iter()
                .chain(faces.into_iter().flatten().flatten())
                .any(|&point| point >= self.points.len())
            {
                return Err(damaged(format!("cell {cell} has a point that does not exist")));
            }
            if own == kind::POLYHEDRON
                && faces.is_none_or(|faces| faces.len() < 4 || faces.iter().any(|face| face.len() < 3))
            {
                return Err(damaged(format!("the polyhedron {cell} lacks faces")));
            }
            if faces.is_some_and(|faces| faces.iter().any(|face| face.len() > cells::MOST_CORNERS)) {
                let message = format!("a face of cell {cell} passes the limit of {} corners", cells::MOST_CORNERS);
                return Err(Error::new(message).remedy("have ParaView's Tetrahedralize filter cut it up"));
            }
            let degrees = degrees.map_or(&[][..], |array| &array.values[cell * array.components..][..array.components]);
            cells::check(own, self.cells.of(cell).len(), degrees)
                .map_err(|error| error.about(format!("cell {cell}")))?;
        }
        Ok(())
    }

    /// That of its highest cells.
    pub fn dimension(&self) -> usize {
        self.kinds.iter().map(|&own| cells::dimension(own)).max().unwrap_or(0)
    }

    /// Whether another piece owns this cell, finer cells cover it, or it or one of its points is blanked out.
    pub fn is_ghost(&self, cell: usize) -> bool {
        const COPIED_REFINED_OR_HIDDEN: u8 = 1 | 8 | 32;
        let of_cell = |name: &str| flag(&self.cell_data, name, cell).unwrap_or(0.0);
        let (types, mask) = (self.point_data.get(GHOST_TYPE), self.point_data.get("vtkValidPointMask"));
        // Resampling gives the value 0 to the points that it found no cell for, and marks them in the mask.
        let is_hidden = |&point: &usize| {
            let item = |array: &Array| array.values[point * array.components];
            types.is_some_and(|own| item(own) as u8 & HIDDEN_POINT != 0) || mask.is_some_and(|own| item(own) == 0.0)
        };
        let on_faces = self.polyhedra.get(&cell).into_iter().flatten().flatten();
        of_cell(GHOST_TYPE) as u8 & COPIED_REFINED_OR_HIDDEN != 0
            || of_cell("vtkGhostLevels") > 0.0
            || of_cell("avtGhostZones") > 0.0
            || flag(&self.cell_data, "vtkValidPointMask", cell) == Some(0.0)
            || self.cells.of(cell).iter().chain(on_faces).any(is_hidden)
    }

    /// Whether it is marked as a copy of another piece's. Points past the file's own are not.
    pub fn is_copied_point(&self, point: usize) -> bool {
        const COPIED: u8 = 1;
        flag(&self.point_data, GHOST_TYPE, point).is_some_and(|bits| bits as u8 & COPIED != 0)
    }
}

fn flag(arrays: &IndexMap<String, Array>, name: &str, item: usize) -> Option<f64> {
    arrays.get(name).and_then(|array| array.values.get(item * array.components)).copied()
}
