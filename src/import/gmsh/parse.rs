//! The sections of formats 2.2 and 4.1.

use std::collections::HashMap;

use nalgebra::Matrix4;

use super::cursor::Cursor;
use super::periodic::Link;
use super::{Element, GmshFile, Kind};
use crate::error::{Error, Result};
use crate::import::decode;
use crate::limits::{CELLS, memory_shortage};

const SAVE_AGAIN: &str = "save it from Gmsh in format 4.1, as with `gmsh -2 -format msh41`";

struct Parser<'a> {
    cursor: Cursor<'a>,
    file: GmshFile,
    /// Format 4.1 gives groups to entities, which are known by their dimension and tag.
    entities: HashMap<(i32, i32), usize>,
    /// Format 2.2 gives one group to each element.
    single_groups: HashMap<i32, usize>,
}

pub fn parse(bytes: &[u8]) -> Result<GmshFile> {
    /// A binary tetrahedron takes 40 bytes in the file, and some 600 as an element and then as a cell of the mesh.
    const ROOM_PER_BYTE: f64 = 16.0;
    if let Some(shortage) = memory_shortage("reading it", ROOM_PER_BYTE * bytes.len() as f64) {
        return Err(Error::new(shortage).remedy("use a coarser mesh"));
    }
    // A binary file has zero bytes, so it never decodes.
    let text = decode(bytes).ok();
    let cursor = Cursor::new(text.as_ref().map_or(bytes, |decoded| decoded.text.as_bytes()));
    let file = GmshFile { group_sets: vec![Vec::new()], ..GmshFile::default() };
    Parser { cursor, file, entities: HashMap::new(), single_groups: HashMap::new() }.sections()
}

impl Parser<'_> {
    fn sections(mut self) -> Result<GmshFile> {
        let mut version = None;
        while let Some(line) = self.cursor.next_line() {
            let name = line.strip_prefix(b"$").map(String::from_utf8_lossy).unwrap_or_default();
            if name.is_empty() && version.is_some() {
                continue;
            }
            self.cursor.section = crate::wording::clip(&name, 40);
            let mut is_skipped = false;
            match (&*name, version) {
                ("MeshFormat", None) => version = Some(self.format()?),
                ("Comments", _) => is_skipped = true,
                (_, None) => break,
                ("PhysicalNames", _) => self.names()?,
                ("Nodes", Some(2)) => self.listed_nodes(false)?,
                ("ParametricNodes", Some(2)) => self.listed_nodes(true)?,
                ("Elements", Some(2)) => self.listed_elements()?,
                ("Entities", Some(4)) => self.entities()?,
                ("Nodes", _) => self.node_blocks()?,
                ("Elements", _) => self.element_blocks()?,
                ("Periodic", _) => self.periodic(version == Some(2))?,
                ("PartitionedEntities", _) => {
                    let remedy =
                        "save it whole, or in format 2.2, which keeps a side periodic only if it is in a group";
                    return Err(self.cursor.fault("the mesh is partitioned", remedy));
                }
                _ => is_skipped = true,
            }
            self.cursor.end_section(is_skipped)?;
        }
        match version {
            None => Err(Error::new("this is not a Gmsh mesh: it does not start with $MeshFormat").remedy(SAVE_AGAIN)),
            Some(_) if self.file.elements.is_empty() => {
                Err(Error::new("the file has no elements: it is cut off, or was saved before meshing")
                    .remedy(SAVE_AGAIN))
            }
            Some(_) => Ok(self.file),
        }
    }

    /// The major version.
    fn format(&mut self) -> Result<u8> {
        let version: f64 = self.cursor.word()?;
        if !(2.0..=2.2).contains(&version) && version != 4.1 {
            return Err(self.cursor.fault(format!("Gmsh format {version} is not supported"), SAVE_AGAIN));
        }
        let (is_binary, size) = (self.cursor.word::<u8>()? == 1, self.cursor.count_line()?);
        self.file.format = format!("{version} {}", if is_binary { "binary" } else { "ASCII" });
        if is_binary {
            self.cursor.is_binary = true;
            self.cursor.size_bytes = if version > 4.0 && size == 8 { 8 } else { 4 };
            match self.cursor.int()? {
                1 => {}
                0x0100_0000 => self.cursor.is_big_endian = true,
                _ => return Err(self.cursor.damaged("its byte order cannot be told")),
            }
        }
        Ok(version as u8)
    }

    fn names(&mut self) -> Result<()> {
        for _ in 0..self.cursor.count_line()? {
            let (dimension, tag): (usize, i32) = (self.cursor.word()?, self.cursor.word()?);
            let name = String::from_utf8_lossy(self.cursor.line()?).trim_matches('"').to_owned();
            self.file.names.insert((dimension, tag.unsigned_abs()), name);
        }
        Ok(())
    }

    fn node(&mut self, tag: u64) -> Result<()> {
        let point = [self.cursor.real()?, self.cursor.real()?, self.cursor.real()?];
        if !point.iter().all(|value| value.abs() < 1e100) {
            return Err(self.cursor.damaged(format!("node {tag} is not at a finite place")));
        }
        match self.file.nodes.insert(tag, point) {
            Some(_) => Err(self.cursor.damaged(format!("node {tag} is defined twice"))),
            None => Ok(()),
        }
    }

    fn listed_nodes(&mut self, is_parametric: bool) -> Result<()> {
        for _ in 0..self.cursor.count_line()? {
            let tag = self.cursor.size()?;
            self.node(tag)?;
            if is_parametric {
                let (dimension, _entity) = (self.cursor.size()?, self.cursor.int()?);
                self.cursor.several(dimension % 3, Cursor::real)?;
            }
        }
        Ok(())
    }

    fn node_blocks(&mut self) -> Result<()> {
        for _ in 0..self.cursor.several(4, Cursor::size)?[0] {
            let (head, count) = (self.cursor.several(3, Cursor::int)?, self.cursor.size()?);
            let parameters = if head[2] == 0 { 0 } else { head[0].unsigned_abs().into() };
            let tags = self.cursor.several(count, Cursor::size)?;
            for &tag in &tags {
                self.node(tag)?;
                self.cursor.several(parameters, Cursor::real)?;
            }
            if let dimension @ (1 | 2) = head[0] {
                self.file.inner_nodes.entry((dimension as usize, head[1])).or_default().extend(tags);
            }
        }
        Ok(())
    }

    fn entities(&mut self) -> Result<()> {
        for (dimension, count) in (0..).zip(self.cursor.several(4, Cursor::size)?) {
            for _ in 0..count {
                let tag = self.cursor.int()?;
                self.cursor.several(if dimension == 0 { 3 } else { 6 }, Cursor::real)?;
                let count = self.cursor.size()?;
                // A sign gives only the entity's direction in the group.
                let groups = self.cursor.several(count, |cursor| cursor.int().map(i32::unsigned_abs))?;
                if groups.len() > crate::limits::ITEMS {
                    return Err(self.cursor.damaged("an entity is in over a thousand groups"));
                }
                self.entities.insert((dimension, tag), self.file.group_sets.len());
                self.file.group_sets.push(groups);
                let bounds = if dimension == 0 { 0 } else { self.cursor.size()? };
                self.cursor.several(bounds, Cursor::int)?;
            }
        }
        Ok(())
    }

    fn periodic(&mut self, is_format_2: bool) -> Result<()> {
        // Format 2.2 writes this section as text, even in a binary file.
        let was_binary = self.cursor.is_binary;
        self.cursor.is_binary &= !is_format_2;
        for _ in 0..self.cursor.size()? {
            let head = self.cursor.several(3, Cursor::int)?;
            let (count, entries) = if is_format_2 {
                let word: String = self.cursor.word()?;
                (word.parse().ok(), if word == "Affine" { 16 } else { 0 })
            } else {
                (None, self.cursor.size()?)
            };
            let entries = self.cursor.several(entries, Cursor::real)?;
            let affine = (entries.len() == 16).then(|| Matrix4::from_row_slice(&entries));
            let count = count.map_or_else(|| self.cursor.size(), Ok)?;
            let pairs = self.cursor.several(count, |cursor| Ok([cursor.size()?, cursor.size()?]))?;
            self.file.periodic.push(Link {
                dimension: head[0].unsigned_abs() as usize,
                entity: head[1],
                affine,
                pairs,
            });
        }
        self.cursor.is_binary = was_binary;
        Ok(())
    }

    fn kind(&self, code: i32) -> Result<Kind> {
        Kind::of(code).ok_or_else(|| match code {
            6 | 7 | 13 | 14 | 18 | 19 => self.cursor.fault(
                format!(
                    "this 3-D mesh has {}, which are not supported",
                    if [6, 13, 18].contains(&code) { "prisms" } else { "pyramids" }
                ),
                "mesh it with tetrahedra alone, or with hexahedra alone",
            ),
            _ => self.cursor.fault(
                format!("element type {code} is not supported"),
                "use cells of first or second order, as with `gmsh -2 -order 2`",
            ),
        })
    }

    fn element(&mut self, tag: u64, kind: Kind, group_set: usize, entity: i32) -> Result<()> {
        if self.file.elements.len() >= CELLS {
            return Err(self.cursor.fault(format!("the mesh passes the limit of {CELLS} cells"), "use a coarser one"));
        }
        let nodes = self.cursor.several(kind.nodes as u64, Cursor::size)?;
        self.file.elements.push(Element { tag, kind, group_set, entity, nodes });
        Ok(())
    }

    fn listed_elements(&mut self) -> Result<()> {
        // A binary file gives the type and the number of tags once for a run of elements.
        let (mut left_in_run, mut code, mut tags) = (0, 0, 0);
        for _ in 0..self.cursor.count_line()? {
            while self.cursor.is_binary && left_in_run == 0 {
                (code, left_in_run, tags) = (self.cursor.int()?, self.cursor.size()?, self.cursor.size()?);
            }
            left_in_run = left_in_run.saturating_sub(1);
            let tag = self.cursor.size()?;
            if !self.cursor.is_binary {
                (code, tags) = (self.cursor.int()?, self.cursor.size()?);
            }
            let kind = self.kind(code)?;
            let numbers = self.cursor.several(tags, Cursor::int)?;
            let group = numbers.first().copied().filter(|&group| group != 0);
            let sets = &mut self.file.group_sets;
            let group_set = group.map_or(0, |group| {
                *self.single_groups.entry(group).or_insert_with(|| {
                    sets.push(vec![group.unsigned_abs()]);
                    sets.len() - 1
                })
            });
            self.element(tag, kind, group_set, numbers.get(1).copied().unwrap_or(0))?;
        }
        Ok(())
    }

    fn element_blocks(&mut self) -> Result<()> {
        for _ in 0..self.cursor.several(4, Cursor::size)?[0] {
            let head = self.cursor.several(3, Cursor::int)?;
            let (kind, group_set) = (self.kind(head[2])?, self.entities.get(&(head[0], head[1])).copied().unwrap_or(0));
            for _ in 0..self.cursor.size()? {
                let tag = self.cursor.size()?;
                self.element(tag, kind, group_set, head[1])?;
            }
        }
        Ok(())
    }
}
