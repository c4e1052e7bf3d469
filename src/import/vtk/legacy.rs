//! VTK's legacy .vtk files, as text or binary, up to version 5.1.

use super::cells::kind;
use super::dataset::{GHOST_TYPE, HIDDEN_POINT};
use super::numbers::{self, Budget, Kind, as_index, as_indices};
use super::{Array, Dataset, damaged};
use crate::error::{Error, Result};
use crate::limits::ITEMS;
use crate::wording::clip;

pub fn is_legacy(bytes: &[u8]) -> bool {
    let start = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    start.get(..14).is_some_and(|start| start.eq_ignore_ascii_case(b"# vtk DataFile"))
}

struct Reader<'a> {
    rest: &'a [u8],
    is_binary: bool,
    budget: &'a mut Budget,
    dataset: Dataset,
    /// Whether the arrays that follow are the cells', and how many items each has.
    section: Option<(bool, usize)>,
    /// A structured grid's points each way.
    counts: [usize; 3],
}

pub fn read(bytes: &[u8], budget: &mut Budget) -> Result<Dataset> {
    let mut reader = Reader {
        rest: bytes.trim_ascii_start(),
        is_binary: false,
        budget,
        dataset: Dataset::default(),
        section: None,
        counts: [0; 3],
    };
    reader.line();
    reader.line();
    reader.is_binary = match reader.keyword().as_str() {
        "BINARY" => true,
        "ASCII" => false,
        _ => return Err(damaged("its third line is neither ASCII nor BINARY")),
    };
    let outcome = reader.sections();
    let line = 1 + bytes[..bytes.len() - reader.rest.len()].iter().filter(|&&byte| byte == b'\n').count();
    outcome.map_err(|error| if reader.is_binary { error } else { error.about(format!("line {line}")) })?;
    Ok(reader.dataset)
}

/// A name's spaces, and its other awkward letters, are written like %20.
fn unescaped(name: &str) -> String {
    let mut parts = name.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.split_at_checked(2).and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            None => bytes.extend([b'%'].into_iter().chain(part.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl<'a> Reader<'a> {
    fn line(&mut self) -> &'a [u8] {
        let end = self.rest.iter().position(|&byte| byte == b'\n').map_or(self.rest.len(), |at| at + 1);
        self.rest.split_off(..end).unwrap_or_default().trim_ascii()
    }

    /// Empty at the end.
    fn word(&mut self) -> std::borrow::Cow<'a, str> {
        self.rest = self.rest.trim_ascii_start();
        let end = self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
        String::from_utf8_lossy(self.rest.split_off(..end).unwrap_or_default())
    }

    fn keyword(&mut self) -> String {
        self.word().to_ascii_uppercase()
    }

    /// Takes the next word if it is this one.
    fn accept(&mut self, keyword: &str) -> bool {
        let start = self.rest.trim_ascii_start().get(..keyword.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes())) && !self.word().is_empty()
    }

    fn number(&mut self) -> Result<f64> {
        Some(self.word())
            .filter(|word| !word.is_empty())
            .map_or_else(|| Err(damaged("it ends too soon")), |word| numbers::parse(&word))
    }

    fn count(&mut self) -> Result<usize> {
        as_index(self.number()?)
    }

    fn triple(&mut self) -> Result<[f64; 3]> {
        Ok([self.number()?, self.number()?, self.number()?])
    }

    fn kind(&mut self) -> Result<Kind> {
        let name = self.word();
        Kind::named(&name).ok_or_else(|| damaged(format!("`{}` is not a kind of number", clip(&name, 30))))
    }

    /// Binary numbers start on the next line.
    fn array(&mut self, kind: Kind, items: usize, components: usize) -> Result<Array> {
        let count = items.saturating_mul(components);
        let least_bytes = if self.is_binary { kind.bytes(count) } else { count };
        if least_bytes > self.rest.len() {
            return Err(damaged("it ends too soon"));
        }
        self.budget.spend(count)?;
        let mut values = if self.is_binary {
            self.line();
            kind.decode(self.rest.split_off(..least_bytes).ok_or_else(|| damaged("it ends too soon"))?, true)
        } else {
            (0..count).map(|_| self.number()).collect::<Result<_>>()?
        };
        values.truncate(count);
        Ok(Array { components, values, labels: self.metadata(components) })
    }

    fn values(&mut self, kind: Kind, count: usize) -> Result<Vec<f64>> {
        Ok(self.array(kind, count, 1)?.values)
    }

    /// Passes over what may follow an array, and gives the names of its components.
    /// A blank line ends it, but not among those names, where it stands for a component that has none.
    fn metadata(&mut self, components: usize) -> Vec<String> {
        let mut labels = Vec::new();
        if self.accept("METADATA") {
            self.line();
            while let line @ [_, ..] = self.line() {
                if line.eq_ignore_ascii_case(b"COMPONENT_NAMES") {
                    labels =
                        (0..components.min(ITEMS)).map(|_| unescaped(&String::from_utf8_lossy(self.line()))).collect();
                }
            }
        }
        labels
    }

    fn coordinates(&mut self, per_item: usize) -> Result<Vec<f64>> {
        let (count, kind) = (self.count()?, self.kind()?);
        self.array(kind, count, per_item).map(|array| kind.as_coordinates(array.values))
    }

    /// Gives the index of the first point each way.
    fn extent(&mut self) -> Result<[f64; 3]> {
        let mut first = [0.0; 3];
        for (axis, own) in first.iter_mut().enumerate() {
            *own = self.number()?;
            self.counts[axis] = as_index(self.number()? - *own + 1.0)?;
        }
        Ok(first)
    }

    /// An old structured grid gives 0 for each point that it hides.
    fn blanking(&mut self) -> Result<()> {
        let mut flags = self.coordinates(1)?;
        flags.iter_mut().for_each(|flag| *flag = if *flag == 0.0 { HIDDEN_POINT.into() } else { 0.0 });
        Array { components: 1, values: flags, labels: Vec::new() }
            .add_to(&mut self.dataset.point_data, GHOST_TYPE.into())
    }

    /// The points of each cell.
    fn cells(&mut self) -> Result<Vec<Vec<usize>>> {
        let (count, size) = (self.count()?, self.count()?);
        let misfit = || damaged("the cells do not fit their stated size");
        if self.accept("OFFSETS") {
            let kind = self.kind()?;
            let offsets = as_indices(&self.values(kind, count)?)?;
            self.accept("CONNECTIVITY");
            let kind = self.kind()?;
            let points = as_indices(&self.values(kind, size)?)?;
            return offsets
                .windows(2)
                .map(|span| points.get(span[0]..span[1]).map(<[usize]>::to_vec).ok_or_else(misfit))
                .collect();
        }
        let stream = as_indices(&self.values(Kind::Signed(4), size)?)?;
        let mut rest = &stream[..];
        let cell = |_| {
            let length = *rest.split_off_first().ok_or_else(misfit)?;
            rest.split_off(..length).map(<[usize]>::to_vec).ok_or_else(misfit)
        };
        (0..count).map(cell).collect()
    }

    fn sections(&mut self) -> Result<()> {
        let (mut origin, mut spacing, mut first) = ([0.0; 3], [1.0; 3], [0.0; 3]);
        let mut axes: [Vec<f64>; 3] = Default::default();
        let mut lists: [Vec<Vec<usize>>; 5] = Default::default();
        let (mut shape, mut kinds) = (String::new(), Vec::new());
        loop {
            let keyword = self.keyword();
            let position = |known: &[&str]| known.iter().position(|own| *own == keyword);
            if let Some(list) = position(&["VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS", "CELLS"]) {
                lists[list] = self.cells()?;
                continue;
            }
            if let Some(axis) = position(&["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"]) {
                axes[axis] = self.coordinates(1)?;
                continue;
            }
            match keyword.as_str() {
                "" => break,
                "DATASET" => shape = self.shape()?,
                "EXTENT" => first = self.extent()?,
                "BLANKING" => self.blanking()?,
                "POINTS" => self.coordinates(3).map(|coordinates| self.dataset.set_points(&coordinates))?,
                "DIMENSIONS" => self.counts = [self.count()?, self.count()?, self.count()?],
                "ORIGIN" => origin = self.triple()?,
                "SPACING" | "ASPECT_RATIO" => spacing = self.triple()?,
                "CELL_TYPES" => kinds = self.count().and_then(|count| self.values(Kind::Signed(4), count))?,
                "POINT_DATA" | "CELL_DATA" => self.section = Some((keyword == "CELL_DATA", self.count()?)),
                "FIELD" => self.field()?,
                _ => self.attribute(&keyword)?,
            }
        }
        let [vertices, lines, polygons, strips, cells] = lists;
        match shape.as_str() {
            "UNSTRUCTURED_GRID" => self.unstructured(cells, &kinds)?,
            "POLYDATA" => {
                for (own, list) in [
                    (kind::POLY_VERTEX, vertices),
                    (kind::POLY_LINE, lines),
                    (kind::POLYGON, polygons),
                    (kind::STRIP, strips),
                ] {
                    for points in list {
                        self.dataset.add_cell(own, points);
                    }
                }
            }
            "STRUCTURED_GRID" | "RECTILINEAR_GRID" | "STRUCTURED_POINTS" => {
                let points = self.dataset.set_lattice(self.counts, self.budget)?;
                if shape == "STRUCTURED_POINTS" {
                    axes = [0, 1, 2].map(|axis| {
                        (0..self.counts[axis])
                            .map(|step| origin[axis] + (first[axis] + step as f64) * spacing[axis])
                            .collect()
                    });
                }
                // A plane grid may leave its third coordinates out.
                for axis in (0..3).filter(|&axis| self.counts[axis] == 1) {
                    axes[axis].resize(axes[axis].len().max(1), 0.0);
                }
                if shape != "STRUCTURED_GRID" && axes.each_ref().map(Vec::len) == self.counts {
                    self.dataset.set_axes(&axes);
                }
                if self.dataset.points.len() != points {
                    return Err(damaged("its points do not fit its DIMENSIONS"));
                }
            }
            _ => return Err(damaged("it names no DATASET that has a mesh")),
        }
        Ok(())
    }

    fn shape(&mut self) -> Result<String> {
        const READ: [&str; 5] =
            ["UNSTRUCTURED_GRID", "POLYDATA", "STRUCTURED_GRID", "RECTILINEAR_GRID", "STRUCTURED_POINTS"];
        let shape = self.keyword();
        if !READ.contains(&shape.as_str()) {
            return Err(Error::new(format!("a legacy DATASET of the kind `{}` is not read", clip(&shape, 30)))
                .remedy("save it as an unstructured grid, .vtu, or as blocks, .vtm"));
        }
        Ok(shape)
    }

    fn unstructured(&mut self, cells: Vec<Vec<usize>>, kinds: &[f64]) -> Result<()> {
        if kinds.len() != cells.len() {
            return Err(damaged(format!("it has {} cells, and {} types", cells.len(), kinds.len())));
        }
        for (cell, (points, &own)) in cells.into_iter().zip(kinds).enumerate() {
            if own as u8 == kind::POLYHEDRON {
                self.dataset.add_faces(cell, &points)?;
                self.dataset.add_cell(kind::POLYHEDRON, []);
            } else {
                self.dataset.add_cell(own as u8, points);
            }
        }
        Ok(())
    }

    fn keep(&mut self, name: String, array: Array) -> Result<()> {
        match self.section {
            Some((true, _)) => array.add_to(&mut self.dataset.cell_data, name),
            Some((false, _)) => array.add_to(&mut self.dataset.point_data, name),
            None => Ok(()),
        }
    }

    fn field(&mut self) -> Result<()> {
        self.word();
        for _ in 0..self.count()? {
            let name = unescaped(&self.word());
            if name == "NULL_ARRAY" {
                continue;
            }
            let (components, items) = (self.count()?, self.count()?);
            if self.skip_if_text(&name, items, components)? {
                continue;
            }
            let kind = self.kind()?;
            let array =
                self.array(kind, items, components).map_err(|error| error.about(format!("the array `{name}`")))?;
            // One item among the points' or the cells' arrays belongs to the whole, as it would before them.
            if self.section.is_some_and(|(_, count)| items != 1 || count == 1) {
                self.keep(name, array)?;
            } else if name == "TimeValue" || name == "TIME" {
                self.dataset.time = kind.as_coordinates(array.values).first().copied().filter(|time| time.is_finite());
            }
        }
        Ok(())
    }

    /// Passes over an array if the next word says that it holds text.
    fn skip_if_text(&mut self, name: &str, items: usize, components: usize) -> Result<bool> {
        let is_variant = self.accept("variant");
        if !is_variant && !self.accept("string") && !self.accept("utf8_string") {
            return Ok(false);
        }
        self.skip_texts(items.saturating_mul(components), self.is_binary && !is_variant)?;
        self.metadata(components);
        self.dataset.unread.push(name.to_owned());
        Ok(true)
    }

    /// In binary, the top two bits of each say how many bytes give its length.
    fn skip_texts(&mut self, count: usize, is_binary: bool) -> Result<()> {
        let short = || damaged("it ends too soon");
        self.line();
        for _ in 0..count {
            let first = *self.rest.first().ok_or_else(short)?;
            if is_binary {
                let header = self.rest.split_off(..8 >> (first >> 6)).ok_or_else(short)?;
                let length =
                    header[1..].iter().fold(usize::from(first & 63), |length, &byte| length << 8 | usize::from(byte));
                self.rest.split_off(..length).ok_or_else(short)?;
            } else {
                self.line();
            }
        }
        Ok(())
    }

    /// An array that a keyword gives its role.
    fn attribute(&mut self, keyword: &str) -> Result<()> {
        let unknown = || {
            Error::new(format!("`{}` is not a keyword here", clip(keyword, 30)))
                .remedy("check the count of the numbers before it")
        };
        let (_, items) = self.section.ok_or_else(unknown)?;
        let name = unescaped(&self.word());
        if keyword == "PEDIGREE_IDS" && self.skip_if_text(&name, items, 1)? {
            return Ok(());
        }
        let (kind, components) = match keyword {
            "SCALARS" => {
                let kind = self.kind()?;
                let header = self.rest;
                let given = String::from_utf8_lossy(self.line()).into_owned();
                if !self.accept("LOOKUP_TABLE") || self.word().is_empty() {
                    // Binary numbers are looked for after the end of this line.
                    self.rest = if self.is_binary || given.contains(' ') { header } else { self.rest };
                }
                (kind, given.parse().unwrap_or(1))
            }
            "VECTORS" | "NORMALS" => (self.kind()?, 3),
            "TENSORS" => (self.kind()?, 9),
            "TENSORS6" => (self.kind()?, 6),
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => (self.kind()?, 1),
            "TEXTURE_COORDINATES" => self.count().and_then(|components| Ok((self.kind()?, components)))?,
            "COLOR_SCALARS" => (Kind::Unsigned(1), self.count()?),
            "LOOKUP_TABLE" => {
                return self.count().and_then(|colours| self.values(Kind::Unsigned(1), 4 * colours)).map(drop);
            }
            _ => return Err(unknown()),
        };
        let mut array =
            self.array(kind, items, components).map_err(|error| error.about(format!("the array `{name}`")))?;
        for value in array.values.iter_mut().filter(|_| keyword == "COLOR_SCALARS" && self.is_binary) {
            *value /= 255.0;
        }
        self.keep(name, array)
    }
}
