//! VTK's XML files that hold data: .vtu, .vtp, .vti, .vtr and .vts.

use indexmap::IndexMap;
use nalgebra::Matrix3;
use roxmltree::{Document, Node};

use super::arrays::Storage;
use super::cells::kind;
use super::numbers::{self, Budget, as_index, as_indices};
use super::{Array, Dataset, damaged, find};
use crate::engine::element::Position;
use crate::error::{Error, Result};

/// The XML of a file, and whatever is appended to it, with whether that is in base64.
pub fn split(bytes: &[u8]) -> Result<(String, (&[u8], bool))> {
    let Some(start) = find(bytes, b"<AppendedData") else {
        return Ok((String::from_utf8_lossy(bytes).into_owned(), (&[], false)));
    };
    let (head, rest) = bytes.split_at(start);
    let mark = rest.iter().position(|&byte| byte == b'_').ok_or_else(|| damaged("it ends too soon"))?;
    if find(&rest[rest.len().saturating_sub(400)..], b"</VTKFile>").is_none() {
        return Err(damaged("it does not end with </VTKFile>"));
    }
    let is_base64 = find(&rest[..mark], b"base64").is_some();
    Ok((String::from_utf8_lossy(head).into_owned() + "</VTKFile>", (&rest[mark + 1..], is_base64)))
}

pub fn document(text: &str) -> Result<Document<'_>> {
    /// The parser recurses.
    const DEEPEST: usize = 64;
    let text =
        text.trim_start_matches('\u{feff}').trim_matches(|letter: char| letter.is_whitespace() || letter == '\0');
    if !text.contains("<VTKFile") {
        return Err(Error::new("this is not a VTK file").remedy("give a legacy .vtk file, or one of VTK's XML files"));
    }
    let mut depth = 0usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!'])) {
        let is_closed = tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!is_closed) };
        if depth > DEEPEST {
            return Err(damaged("its elements are nested too deeply"));
        }
    }
    Document::parse(text).map_err(damaged)
}

fn children<'a>(parent: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

/// Those inside the children of this name.
fn arrays<'a>(parent: Node<'a, 'a>, section: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    children(parent, section).flat_map(|own| own.children()).filter(|own| own.tag_name().name().ends_with("Array"))
}

fn attribute<const N: usize>(node: Node, name: &str, usual: Option<[f64; N]>) -> Result<[f64; N]> {
    let wrong = || damaged(format!("`{name}` is missing, or is not {}", crate::wording::counted(N, "number")));
    let Some(text) = node.attribute(name) else { return usual.ok_or_else(wrong) };
    text.split_ascii_whitespace().map(numbers::parse).collect::<Result<Vec<f64>>>()?.try_into().map_err(|_| wrong())
}

struct Piece<'a, 'b> {
    node: Node<'a, 'a>,
    storage: &'a Storage<'a>,
    budget: &'b mut Budget,
    /// Of a file that holds several times, the one that is wanted.
    step: Option<usize>,
    dataset: Dataset,
}

/// The times of a file that holds several. Each of its arrays then says by `TimeStep` which it belongs to.
pub fn times(bytes: &[u8]) -> Result<Vec<f64>> {
    if find(&bytes[..bytes.len().min(4096)], b" TimeValues=").is_none() {
        return Ok(Vec::new());
    }
    let text = split(bytes)?.0;
    let document = document(&text)?;
    let listed = document.root_element().children().find_map(|whole| whole.attribute("TimeValues"));
    listed.unwrap_or_default().split_ascii_whitespace().map(numbers::parse).collect()
}

/// One for each piece.
pub fn read(bytes: &[u8], step: Option<usize>, budget: &mut Budget) -> Result<Vec<Dataset>> {
    const KINDS: [&str; 5] = ["UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData"];
    let (text, appended) = split(bytes)?;
    let document = document(&text)?;
    let root = document.root_element();
    let storage = Storage::new(root, appended)?;
    let kind = root.attribute("type").unwrap_or_default();
    let whole = children(root, kind).next().ok_or_else(|| damaged(format!("it has no <{kind}>")))?;
    if !KINDS.contains(&kind) {
        return Err(Error::new(format!("a VTK `{kind}` is not read")).remedy("save it as an unstructured grid, .vtu"));
    }
    if step.is_none() && whole.attribute("TimeValues").is_some_and(|times| times.split_ascii_whitespace().count() > 1) {
        return Err(Error::new("this file of several times is listed inside another").remedy("name it directly"));
    }
    let clock = arrays(whole, "FieldData").find(|array| matches!(array.attribute("Name"), Some("TimeValue" | "TIME")));
    let time = clock
        .map_or(Ok(None), |array| storage.read(array, None, budget))?
        .and_then(|(own, values)| own.as_coordinates(values).pop())
        .filter(|time| time.is_finite());
    let mut datasets = Vec::new();
    for node in children(whole, "Piece") {
        let dataset = Dataset { time, ..Dataset::default() };
        let mut piece = Piece { node, storage: &storage, budget, step, dataset };
        match kind {
            "UnstructuredGrid" => piece.unstructured()?,
            "PolyData" => piece.polygons()?,
            _ => piece.structured(kind, whole)?,
        }
        piece.dataset.point_data = piece.data("PointData", piece.dataset.points.len())?;
        piece.dataset.cell_data = piece.data("CellData", piece.dataset.kinds.len())?;
        datasets.push(piece.dataset);
    }
    Ok(datasets)
}

impl<'a> Piece<'a, '_> {
    /// Those of a section that belong to the time that is wanted.
    fn arrays(&self, section: &'a str) -> Vec<Node<'a, 'a>> {
        let is_wanted = |array: &Node| {
            let steps = array.attribute("TimeStep").zip(self.step);
            steps.is_none_or(|(own, step)| own.split_ascii_whitespace().any(|word| word.parse() == Ok(step)))
        };
        arrays(self.node, section).filter(is_wanted).collect()
    }

    fn count(&self, name: &str) -> Result<usize> {
        as_index(attribute(self.node, name, Some([0.0]))?[0])
    }

    /// Empty if there is no such array.
    fn indices(&mut self, section: &'a str, name: &str) -> Result<Vec<f64>> {
        let array = self.arrays(section).into_iter().find(|array| array.attribute("Name") == Some(name));
        Ok(array
            .map_or(Ok(None), |array| self.storage.read(array, None, self.budget))?
            .map(|(_, values)| values)
            .unwrap_or_default())
    }

    fn coordinates(&mut self, section: &'a str, index: usize, count: usize) -> Result<Vec<f64>> {
        let array = self.arrays(section).get(index).copied();
        let read = array.map_or(Ok(None), |array| self.storage.read(array, Some(count), self.budget))?;
        let values = read.map(|(kind, values)| kind.as_coordinates(values)).unwrap_or_default();
        // A plane grid may leave its third coordinates empty.
        if values.is_empty() && count == 1 {
            return Ok(vec![0.0]);
        }
        if values.len() != count {
            return Err(damaged(format!("<{section}> has {} numbers, not {count}", values.len())));
        }
        Ok(values)
    }

    fn points(&mut self, count: usize) -> Result<()> {
        let coordinates = self.coordinates("Points", 0, 3 * count)?;
        self.dataset.set_points(&coordinates);
        Ok(())
    }

    /// A list of indices for each item, from all of them and where each list ends.
    fn lists(&mut self, section: &'a str, [entries, ends]: [&str; 2]) -> Result<Vec<Vec<usize>>> {
        let (entries, mut start) = (as_indices(&self.indices(section, entries)?)?, 0);
        // A cell that has no faces has -1 for their end.
        let list = |end: f64| {
            let end = if end < 0.0 { start } else { as_index(end)? };
            let own = entries.get(std::mem::replace(&mut start, end)..end);
            own.map(<[usize]>::to_vec)
                .ok_or_else(|| damaged(format!("the offsets of <{section}> do not fit its connectivity")))
        };
        self.indices(section, ends)?.into_iter().map(list).collect()
    }

    fn cells(&mut self, section: &'a str) -> Result<Vec<Vec<usize>>> {
        let count = self.count(&format!("NumberOf{section}"))?;
        let mut cells = self.lists(section, ["connectivity", "offsets"])?;
        if cells.len() == count + 1 && cells[0].is_empty() {
            cells.remove(0);
        }
        if cells.len() != count {
            return Err(damaged(format!("it promises {count} <{section}>, and has {}", cells.len())));
        }
        Ok(cells)
    }

    fn unstructured(&mut self) -> Result<()> {
        self.points(self.count("NumberOfPoints")?)?;
        let (cells, kinds) = (self.cells("Cells")?, as_indices(&self.indices("Cells", "types")?)?);
        if kinds.len() != cells.len() {
            return Err(damaged(format!("it has {} cells, and {} types", cells.len(), kinds.len())));
        }
        for (own, points) in kinds.into_iter().zip(cells) {
            self.dataset.add_cell(own.min(255) as u8, points);
        }
        for (cell, stream) in
            self.lists("Cells", ["faces", "faceoffsets"])?.iter().enumerate().filter(|(_, own)| !own.is_empty())
        {
            self.dataset.add_faces(cell, stream)?;
        }
        // From VTK 9.4 on, the faces are listed once, and each polyhedron names its own.
        let faces = self.lists("Cells", ["face_connectivity", "face_offsets"])?;
        for (cell, own) in self.lists("Cells", ["polyhedron_to_faces", "polyhedron_offsets"])?.iter().enumerate() {
            let own: Option<Vec<_>> = own.iter().map(|&face| faces.get(face).cloned()).collect();
            let own = own.ok_or_else(|| damaged(format!("cell {cell} has a face that does not exist")))?;
            self.budget.spend(own.iter().map(Vec::len).sum())?;
            self.dataset.polyhedra.extend((!own.is_empty()).then_some((cell, own)));
        }
        Ok(())
    }

    fn polygons(&mut self) -> Result<()> {
        self.points(self.count("NumberOfPoints")?)?;
        for (section, own) in [
            ("Verts", kind::POLY_VERTEX),
            ("Lines", kind::POLY_LINE),
            ("Polys", kind::POLYGON),
            ("Strips", kind::STRIP),
        ] {
            for points in self.cells(section)? {
                self.dataset.add_cell(own, points);
            }
        }
        Ok(())
    }

    fn structured(&mut self, kind: &str, whole: Node) -> Result<()> {
        let extent = attribute::<6>(self.node, "Extent", None)?;
        let counts = as_indices(&[0, 2, 4].map(|at| extent[at + 1] - extent[at] + 1.0))?;
        let counts = [counts[0], counts[1], counts[2]];
        let points = self.dataset.set_lattice(counts, self.budget)?;
        if kind == "StructuredGrid" {
            return self.points(points);
        }
        let spacing = attribute(whole, "Spacing", Some([1.0; 3]))?;
        let mut axes = [0, 1, 2]
            .map(|axis| (0..counts[axis]).map(|step| (extent[2 * axis] + step as f64) * spacing[axis]).collect());
        if kind == "RectilinearGrid" {
            for (axis, own) in axes.iter_mut().enumerate() {
                *own = self.coordinates("Coordinates", axis, counts[axis])?;
            }
        }
        self.dataset.set_axes(&axes);
        let origin = Position::from(attribute(whole, "Origin", Some([0.0; 3]))?);
        let turn = Matrix3::from_row_slice(&attribute(
            whole,
            "Direction",
            Some([1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]),
        )?);
        for point in self.dataset.points.iter_mut().filter(|_| kind == "ImageData") {
            *point = origin + turn * *point;
        }
        Ok(())
    }

    fn data(&mut self, section: &'a str, items: usize) -> Result<IndexMap<String, Array>> {
        let mut data = IndexMap::new();
        for array in self.arrays(section) {
            let name = array.attribute("Name").unwrap_or("unnamed").to_owned();
            let components = array.attribute("NumberOfComponents").filter(|text| !text.trim().is_empty());
            let components = components.map_or(Ok(1), |text| as_index(numbers::parse(text.trim())?))?;
            let label = |component: usize| array.attribute(format!("ComponentName{component}").as_str());
            let labels = (0..components).map_while(label).map(str::to_owned).collect();
            match self.storage.read(array, Some(items.saturating_mul(components)), self.budget)? {
                Some((_, values)) => Array { components, values, labels }.add_to(&mut data, name)?,
                None => self.dataset.unread.push(name),
            }
        }
        Ok(data)
    }
}
