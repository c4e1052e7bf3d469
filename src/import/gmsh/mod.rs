//! Gmsh meshes.

mod cursor;
mod parse;
mod periodic;

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexMap;

use crate::engine::element::{Position, Shape};
use crate::engine::mesh::{Cells, Groups, Key, Locator, Mesh, MeshError};
use crate::error::{Error, Result};
use crate::wording::suggest;
pub use parse::parse;

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    shape: Shape,
    nodes: usize,
}

pub struct Element {
    tag: u64,
    pub kind: Kind,
    /// An index into `GmshFile::group_sets`.
    group_set: usize,
    /// The point, curve, surface or volume of the geometry that it is on.
    entity: i32,
    nodes: Vec<u64>,
}

/// What a file holds, as it numbers it.
#[derive(Default)]
pub struct GmshFile {
    pub format: String,
    pub nodes: HashMap<u64, [f64; 3]>,
    pub elements: Vec<Element>,
    group_sets: Vec<Vec<u32>>,
    names: HashMap<(usize, u32), String>,
    periodic: Vec<periodic::Link>,
    /// In format 4.1, by the dimension and the number of a curve or a surface: its nodes, less those of its rim.
    inner_nodes: HashMap<(usize, i32), Vec<u64>>,
}

/// A physical group. Each dimension numbers its own.
pub struct Group<'a> {
    pub dimension: usize,
    pub number: u32,
    pub name: Option<&'a String>,
    pub elements: Vec<&'a Element>,
}

impl Kind {
    fn of(code: i32) -> Option<Self> {
        let (name, shape, nodes) = match code {
            15 => ("point", Shape::Point, 1),
            1 => ("line", Shape::Line, 2),
            8 => ("3-node line", Shape::Line, 3),
            2 => ("triangle", Shape::Triangle, 3),
            9 => ("6-node triangle", Shape::Triangle, 6),
            3 => ("quadrilateral", Shape::Quadrilateral, 4),
            16 => ("8-node quadrilateral", Shape::Quadrilateral, 8),
            10 => ("9-node quadrilateral", Shape::Quadrilateral, 9),
            4 => ("tetrahedral cell", Shape::Tetrahedron, 4),
            11 => ("10-node tetrahedral cell", Shape::Tetrahedron, 10),
            5 => ("hexahedral cell", Shape::Hexahedron, 8),
            17 => ("20-node hexahedral cell", Shape::Hexahedron, 20),
            12 => ("27-node hexahedral cell", Shape::Hexahedron, 27),
            _ => return None,
        };
        Some(Self { name, shape, nodes })
    }

    fn dimension(self) -> usize {
        self.shape.dimension()
    }

    /// In the order of their middle nodes.
    fn edges(self) -> &'static [[usize; 2]] {
        match self.shape {
            Shape::Tetrahedron => &[[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
            Shape::Hexahedron => {
                &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]]
            }
            shape => shape.edges(),
        }
    }
}

/// A 27-node hexahedron has these sides' middles after its edges', as their places in `Shape::sides`.
const HEXAHEDRON_FACES: [usize; 6] = [4, 2, 0, 1, 3, 5];

impl Element {
    fn corners(&self) -> &[u64] {
        &self.nodes[..self.kind.shape.corners().len()]
    }
}

impl Group<'_> {
    fn labels(&self) -> impl Iterator<Item = String> {
        self.name.cloned().into_iter().chain([self.number.to_string()])
    }
}

impl GmshFile {
    pub fn groups(&self) -> Vec<Group<'_>> {
        let mut members: BTreeMap<(usize, u32), Vec<&Element>> = BTreeMap::new();
        for element in &self.elements {
            for &number in &self.group_sets[element.group_set] {
                members.entry((element.kind.dimension(), number)).or_default().push(element);
            }
        }
        let group = |((dimension, number), elements)| Group {
            dimension,
            number,
            name: self.names.get(&(dimension, number)),
            elements,
        };
        members.into_iter().map(group).collect()
    }

    fn dimension(&self) -> usize {
        self.elements.iter().map(|element| element.kind.dimension()).fold(2, usize::max)
    }

    /// The cells of these physical surfaces or volumes, or without any of the whole file.
    fn cells<'a>(&'a self, groups: &[Group<'a>], surfaces: &[String]) -> Result<Vec<&'a Element>> {
        let dimension = self.dimension();
        let planes = || groups.iter().filter(|group| group.dimension == dimension);
        let mut cells: Vec<&Element> = self
            .elements
            .iter()
            .filter(|element| surfaces.is_empty() && element.kind.dimension() == dimension)
            .collect();
        for wanted in surfaces {
            let unknown = || {
                Error::new(format!("the mesh has no {} `{wanted}`", if dimension == 2 { "surface" } else { "volume" }))
                    .remedy(suggest(wanted, planes().flat_map(Group::labels)))
            };
            let named = planes().find(|group| group.name == Some(wanted));
            cells.extend(
                &named
                    .or_else(|| planes().find(|group| group.number.to_string() == *wanted))
                    .ok_or_else(unknown)?
                    .elements,
            );
        }
        // Format 2.2 repeats a cell for each group that it is in.
        let mut seen = HashSet::new();
        cells.retain(|cell| {
            let mut corners = cell.corners().to_vec();
            corners.sort_unstable();
            seen.insert(corners)
        });
        if cells.is_empty() {
            return Err(Error::new("the mesh has no triangles or quadrilaterals").remedy(
                "mesh it with `gmsh -2`; Gmsh saves only physical groups once there are any, so add a Physical Surface",
            ));
        }
        Ok(cells)
    }

    fn check_nodes(&self, cells: &[&Element]) -> Result<()> {
        for element in &self.elements {
            if let Some(node) = element.nodes.iter().find(|node| !self.nodes.contains_key(node)) {
                let message = format!("element {} uses node {node}, which the file does not define", element.tag);
                return Err(Error::new(message).remedy("save the mesh again from Gmsh"));
            }
        }
        let points = || cells.iter().flat_map(|cell| &cell.nodes).map(|node| self.nodes[node]);
        let extent = |axis: usize| {
            points().map(|point| point[axis]).fold(f64::MIN, f64::max)
                - points().map(|point| point[axis]).fold(f64::MAX, f64::min)
        };
        if self.dimension() == 2 && extent(2) > 1e-9 * extent(0).max(extent(1)) {
            return Err(Error::new(
                "this is a 3-D surface: it has no volume cells, and does not lie in a plane of constant z",
            )
            .remedy("mesh its volume with `gmsh -3` and a Physical Volume, or draw it in the x-y plane"));
        }
        Ok(())
    }

    /// Only corners become nodes. The middle nodes of second-order cells say how their sides curve.
    pub fn mesh(&self, surfaces: &[String]) -> Result<Mesh> {
        let groups = self.groups();
        let cells = self.cells(&groups, surfaces)?;
        self.check_nodes(&cells)?;
        let mut tags: Vec<u64> = cells.iter().flat_map(|cell| cell.corners()).copied().collect();
        tags.sort_unstable();
        tags.dedup();
        let index = |tag: &u64| tags.binary_search(tag).ok();
        let dimension = self.dimension();
        let point = |tag: &u64| Position::from_fn(|axis, _| if axis < dimension { self.nodes[tag][axis] } else { 0.0 });
        let (mut numbered, mut curved) = (Cells::default(), BTreeMap::new());
        let mut face_middles = Vec::new();
        for cell in &cells {
            let corners: Vec<usize> = cell.corners().iter().filter_map(index).collect();
            for (edge, middle) in cell.kind.edges().iter().zip(&cell.nodes[corners.len()..]) {
                let ends = edge.map(|corner| corners[corner]);
                let [from, to] = ends.map(|vertex| point(&tags[vertex]));
                if (point(middle) - (from + to) / 2.0).norm() > 1e-9 * (to - from).norm() {
                    curved.insert(Key::new(ends), point(middle));
                }
            }
            for (&side, middle) in HEXAHEDRON_FACES.iter().zip(cell.nodes.get(20..).unwrap_or_default()) {
                let key = Key::new(Shape::Hexahedron.sides()[side].iter().map(|&corner| corners[corner]));
                face_middles.push((numbered.len(), key, point(middle)));
            }
            numbered.push(cell.kind.shape, corners);
        }
        let members = members_by_label(&groups, dimension);
        let key = |element: &&Element| Some(Key::new(element.corners().iter().map(index).collect::<Option<Vec<_>>>()?));
        let keys = |(label, elements): (&String, &Vec<&Element>)| {
            (label.clone(), elements.iter().filter_map(key).collect::<Vec<_>>())
        };
        let named: Groups = members.iter().map(keys).filter(|(_, keys)| !keys.is_empty()).collect();
        let explain = |cause: MeshError| match cause {
            MeshError::Tangled { cell, .. } => {
                Error::new(format!("element {}: {cause}", cells[cell].tag)).remedy("mesh that part again")
            }
            MeshError::Overlap(_) => Error::new(cause.to_string()).remedy("mesh that part again"),
            MeshError::Unjoined(_) => Error::new(cause.to_string())
                .remedy("join them in Gmsh with `Coherence;` or `BooleanFragments`, and mesh again"),
        };
        let mut mesh =
            Mesh { curved, ..Mesh::new(tags.iter().map(point).collect(), numbered, &named).map_err(explain)? };
        face_middles.into_iter().for_each(|(cell, key, middle)| mesh.curve_face(cell, key, middle));
        if let Err(contact) = mesh.check_joined_but_for_slits() {
            // A side that curves through its own cell has the next cell beyond it, as if two parts touched there.
            let straight = Mesh { curved: BTreeMap::new(), ..mesh.clone() };
            let (MeshError::Unjoined(near), Ok(_)) = (&contact, straight.check_joined_but_for_slits()) else {
                return Err(explain(contact));
            };
            return Err(Error::new(format!("a second-order cell near {near} is inverted: a curved side crosses it"))
                .remedy("mesh that part more finely, or set Gmsh's `Mesh.HighOrderOptimize`"));
        }

        // A curve that was not embedded in its surface lies across the cells, and would hold a condition at no node.
        let attached: HashSet<Key> = mesh.groups.values().flatten().map(|&part| mesh.part_key(part)).collect();
        let locator = std::cell::LazyCell::new(|| Locator::new(&mesh));
        let middle =
            |element: &&Element| element.corners().iter().map(point).sum::<Position>() / element.corners().len() as f64;
        let detached = members.iter().filter_map(|(label, elements)| {
            let loose = elements.iter().filter(|element| key(element).is_none_or(|key| !attached.contains(&key)));
            Some((label.clone(), loose.map(middle).find(|&place| locator.find(place).is_some())?))
        });
        mesh.detached = detached.collect();
        self.join_periodic_sides(&mut mesh, &tags)?;
        Ok(mesh)
    }
}

/// The points, lines and faces of each group. Where a label could mean several, a name outranks a number, and a curve's
/// number a point's.
fn members_by_label<'a>(groups: &[Group<'a>], dimension: usize) -> IndexMap<String, Vec<&'a Element>> {
    let mut ranked: IndexMap<String, (usize, Vec<&Element>)> = IndexMap::new();
    for group in groups.iter().filter(|group| group.dimension < dimension) {
        for label in group.labels() {
            let rank = if group.name == Some(&label) { 3 } else { group.dimension };
            let (held, members) = ranked.entry(label).or_default();
            if rank > *held {
                (*held, *members) = (rank, Vec::new());
            }
            members.extend(group.elements.iter().filter(|_| rank == *held));
        }
    }
    ranked.into_iter().map(|(label, (_, members))| (label, members)).collect()
}
