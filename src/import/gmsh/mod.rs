//! Gmsh meshes.

mod cursor;
mod parse;

use std::collections::{BTreeMap, HashMap, HashSet};

use indexmap::IndexMap;

use crate::engine::mesh::{Cell, Groups, Mesh, MeshError, Point, edge_key};
use crate::error::{Error, Result};
use crate::wording::{brief, suggest};
pub use parse::parse;

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    corners: usize,
    nodes: usize,
}

pub struct Element {
    tag: u64,
    pub kind: Kind,
    /// An index into `GmshFile::group_sets`.
    group_set: usize,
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
        let (name, corners, nodes) = match code {
            15 => ("point", 1, 1),
            1 => ("line", 2, 2),
            8 => ("3-node line", 2, 3),
            2 => ("triangle", 3, 3),
            9 => ("6-node triangle", 3, 6),
            3 => ("quadrilateral", 4, 4),
            16 => ("8-node quadrilateral", 4, 8),
            10 => ("9-node quadrilateral", 4, 9),
            _ => return None,
        };
        Some(Self { name, corners, nodes })
    }

    fn dimension(self) -> usize {
        (self.corners - 1).min(2)
    }
}

impl Element {
    fn corners(&self) -> &[u64] {
        &self.nodes[..self.kind.corners]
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

    /// The cells of these physical surfaces, or without any of the whole file.
    fn cells<'a>(&'a self, groups: &[Group<'a>], surfaces: &[String]) -> Result<Vec<&'a Element>> {
        let planes = || groups.iter().filter(|group| group.dimension == 2);
        let mut cells: Vec<&Element> =
            self.elements.iter().filter(|element| surfaces.is_empty() && element.kind.dimension() == 2).collect();
        for wanted in surfaces {
            let unknown = || {
                Error::new(format!("the mesh has no surface `{wanted}`"))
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
        if extent(2) > 1e-9 * extent(0).max(extent(1)) {
            return Err(Error::new("this is a 3-D mesh: its cells do not lie in one plane of constant z")
                .remedy("the engine is two-dimensional; draw the domain in the x-y plane"));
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
        let point = |tag: &u64| Point::new(self.nodes[tag][0], self.nodes[tag][1]);
        let numbered: Vec<Cell> =
            cells.iter().map(|cell| Cell::new(&cell.corners().iter().filter_map(index).collect::<Vec<_>>())).collect();
        let mut curved = BTreeMap::new();
        for (cell, numbered) in cells.iter().zip(&numbered) {
            for (side, middle) in numbered.sides().zip(&cell.nodes[cell.kind.corners..]) {
                let [from, to] = side.map(|node| point(&tags[node]));
                if (point(middle) - (from + to) / 2.0).norm() > 1e-9 * (to - from).norm() {
                    curved.insert(edge_key(side), point(middle));
                }
            }
        }
        let edge = |element: &&Element| Some([index(element.corners().first()?)?, index(element.corners().last()?)?]);
        // Where a label could mean several groups, a name outranks a number, and a curve's number a point's.
        let mut named: IndexMap<String, (usize, Vec<[usize; 2]>)> = IndexMap::new();
        for group in groups.iter().filter(|group| group.dimension < 2) {
            let edges: Vec<[usize; 2]> = group.elements.iter().filter_map(edge).collect();
            for label in group.labels().filter(|_| !edges.is_empty()) {
                let rank = if group.name == Some(&label) { 2 } else { group.dimension };
                let (held, members) = named.entry(label).or_default();
                if rank > *held {
                    (*held, *members) = (rank, Vec::new());
                }
                members.extend(edges.iter().filter(|_| rank == *held));
            }
        }
        let named: Groups = named.into_iter().map(|(label, (_, edges))| (label, edges)).collect();
        let explain = |cause: MeshError| {
            let message = match cause {
                MeshError::Tangled { cell, .. } => format!("element {}: {cause}", cells[cell].tag),
                _ => cause.to_string(),
            };
            Error::new(message).remedy("mesh that part again")
        };
        let mesh = Mesh { curved, ..Mesh::new(tags.iter().map(point).collect(), numbered, named).map_err(explain)? };
        match unjoined_contact(&mesh) {
            Some(at) => Err(Error::new(format!(
                "surfaces touch at ({}, {}) without sharing their nodes",
                brief(at.x),
                brief(at.y)
            ))
            .remedy("join them in Gmsh with `Coherence;` or `BooleanFragments`, and mesh again")),
            None => Ok(mesh),
        }
    }
}

/// A place where separate pieces of the mesh each have a node. A slit within one piece is meant, and is allowed.
fn unjoined_contact(mesh: &Mesh) -> Option<Point> {
    let mut pieces: Vec<usize> = (0..mesh.nodes.len()).collect();
    mesh.spanning_tree(&mesh.edges()).into_iter().for_each(|[from, to]| pieces[to] = pieces[from]);
    let [low, high] = mesh.bounds();
    let mut owners = HashMap::new();
    let is_contested = |&node: &usize| {
        let place = (mesh.nodes[node] - low).map(|offset| (1e9 * offset / (high - low).amax()).round() as i64);
        *owners.entry((place.x, place.y)).or_insert(pieces[node]) != pieces[node]
    };
    mesh.boundary.iter().map(|facet| facet.nodes[0]).find(is_contested).map(|node| mesh.nodes[node])
}
