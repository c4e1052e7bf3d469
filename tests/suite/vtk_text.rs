//! Writes small VTK files as text, for the tests of the readers.

use crate::support::Workspace;

pub type Point = [f64; 3];

/// An unstructured grid.
#[derive(Clone, Default)]
pub struct Vtu {
    pub points: Vec<Point>,
    /// Each with VTK's type. A polyhedron has its stream of faces in place of its points.
    cells: Vec<(u8, Vec<usize>)>,
    point_data: String,
    cell_data: String,
}

fn words<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}

pub fn array(name: &str, components: usize, values: impl IntoIterator<Item = f64>) -> String {
    format!(
        r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="{components}">{}</DataArray>"#,
        words(values)
    )
}

impl Vtu {
    fn number(&mut self, point: Point) -> usize {
        self.points.iter().position(|&known| known == point).unwrap_or_else(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }

    pub fn cell(mut self, kind: u8, corners: &[Point]) -> Self {
        let points = corners.iter().map(|&corner| self.number(corner)).collect();
        self.cells.push((kind, points));
        self
    }

    pub fn polyhedron(mut self, faces: &[Vec<Point>]) -> Self {
        let mut stream = vec![faces.len()];
        for face in faces {
            stream.push(face.len());
            stream.extend(face.iter().map(|&corner| self.number(corner)).collect::<Vec<_>>());
        }
        self.cells.push((42, stream));
        self
    }

    pub fn at_points(mut self, name: &str, value: impl Fn(Point) -> f64) -> Self {
        self.point_data += &array(name, 1, self.points.iter().map(|&point| value(point)));
        self
    }

    pub fn in_cells(mut self, name: &str, values: &[f64]) -> Self {
        self.cell_data += &array(name, values.len() / self.cells.len(), values.iter().copied());
        self
    }

    pub fn text(&self) -> String {
        let (mut points, mut offsets, mut faces, mut face_offsets) = (vec![], vec![], vec![], vec![]);
        for (kind, own) in &self.cells {
            if *kind == 42 { &mut faces } else { &mut points }.extend(own.iter().map(|&index| index as f64));
            offsets.push(points.len() as f64);
            face_offsets.push(if *kind == 42 { faces.len() as f64 } else { -1.0 });
        }
        let kinds = self.cells.iter().map(|(kind, _)| f64::from(*kind)).collect();
        let lists = [
            ("connectivity", points),
            ("offsets", offsets),
            ("types", kinds),
            ("faces", faces),
            ("faceoffsets", face_offsets),
        ];
        format!(
            r#"<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
<Points>{}</Points><Cells>{}</Cells><PointData>{}</PointData><CellData>{}</CellData></Piece></UnstructuredGrid></VTKFile>"#,
            self.points.len(),
            self.cells.len(),
            array("points", 3, self.points.iter().flatten().copied()),
            lists.map(|(name, values)| array(name, 1, values)).concat(),
            self.point_data,
            self.cell_data
        )
    }
}

/// The corners of a rectangle in the plane z = 0.
pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> [Point; 4] {
    [[x0, y0, 0.0], [x1, y0, 0.0], [x1, y1, 0.0], [x0, y1, 0.0]]
}

/// The corners of `base` at one height, and then at another.
pub fn raised(base: &[Point], heights: [f64; 2]) -> Vec<Point> {
    heights.iter().flat_map(|&z| base.iter().map(move |&[x, y, _]| [x, y, z])).collect()
}

/// The faces between the first half of `corners` and the second. The two ends run the same way, so one faces inwards.
pub fn prism_faces(corners: &[Point]) -> Vec<Vec<Point>> {
    let (lower, upper) = corners.split_at(corners.len() / 2);
    let side = |at: usize| {
        let next = (at + 1) % lower.len();
        vec![lower[at], lower[next], upper[next], upper[at]]
    };
    (0..lower.len()).map(side).chain([lower.to_vec(), upper.to_vec()]).collect()
}

/// A .pvd or .vtm file, with these attributes in its entries.
pub fn index(kind: &str, entries: &[&str]) -> String {
    let entries: String = entries.iter().map(|own| format!("<DataSet {own}/>")).collect();
    format!(r#"<VTKFile type="{kind}"><{kind}>{entries}</{kind}></VTKFile>"#)
}

/// The first of the files is the `data`, with these further keys.
pub fn importing(files: &[(&str, &str)], keys: &str, rest: &str) -> Workspace {
    let workspace = Workspace::with(&format!("version: 2\ndata: {{ file: {}, {keys} }}\n{rest}", files[0].0));
    for (name, text) in files {
        workspace.write(&format!("experiments/{name}"), text);
    }
    workspace
}

/// Each measure, as it is written, must have its value.
#[track_caller]
pub fn assert_gives(files: &[(&str, &str)], keys: &str, expected: &[(&str, f64)]) -> Workspace {
    let lines = expected.iter().enumerate().map(|(at, (measure, _))| format!("  m{at}: {{ {measure} }}\n"));
    let workspace = importing(files, keys, &format!("measures:\n{}", lines.collect::<String>()));
    let measures = workspace.measures();
    for (at, (measure, value)) in expected.iter().enumerate() {
        let found = measures.get("", &format!("m{at}"));
        assert!((found - value).abs() <= 1e-9, "{measure}: {found}, not {value}");
    }
    workspace
}
