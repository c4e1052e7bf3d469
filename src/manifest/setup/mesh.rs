//! The `mesh` section.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::meshes::{Meshes, Need, folded};
use super::{Resources, symmetry};
use crate::engine::mesh::{Block, Diagonal, Grading, Mesh, MeshError, Side, Spacing};
use crate::engine::plane::Point;
use crate::engine::space::refine;
use crate::import::{gmsh, refuse_unread_format, shown};
use crate::manifest::scope::{Scope, one_of};
use crate::manifest::yaml::{Checked, Key, Located, Place};

#[derive(Debug, Deserialize, JsonSchema)]
pub struct MeshSpec {
    line: Key<LineSpec>,
    rectangle: Key<RectangleSpec>,
    #[serde(rename = "box")]
    cuboid: Key<BoxSpec>,
    blocks: Key<Vec<Located<BlockSpec>>>,
    /// A Gmsh file, relative to the file that names it.
    gmsh: Key<String>,
    /// With `gmsh`: the physical surfaces, or in space the volumes, to keep, by name or number. By default all.
    surfaces: Key<Vec<String>>,
    volumes: Key<Vec<String>>,
    /// Draws a plane mesh out along z.
    extrude: Key<ExtrudeSpec>,
    /// Joins the sides at the two ends of each of these axes.
    periodic: Key<Vec<Located<symmetry::Axis>>>,
    /// Pairs of named sides to join, where they are not at the ends of an axis.
    join: Key<Vec<Located<symmetry::JoinSpec>>>,
    /// The mesh is a half plane of a body of revolution about the x axis, and y is the radius.
    axisymmetric: Key<bool>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct LineSpec {
    /// The two ends, with any points between at which the cell size changes.
    x: Located<Vec<f64>>,
    /// One count for each stretch.
    cells: Located<Vec<usize>>,
    grading: Key<GradingSpec>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct RectangleSpec {
    x: Located<Vec<f64>>,
    y: Located<Vec<f64>>,
    cells: [Located<Vec<usize>>; 2],
    grading: Option<RectangleGrading>,
    /// Splits each cell in two along this diagonal.
    triangles: Option<Diagonal>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct RectangleGrading {
    x: Key<GradingSpec>,
    y: Key<GradingSpec>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct BoxSpec {
    x: Located<Vec<f64>>,
    y: Located<Vec<f64>>,
    z: Located<Vec<f64>>,
    cells: [Located<Vec<usize>>; 3],
    grading: Option<BoxGrading>,
    /// Splits each cell in six.
    tetrahedra: Option<bool>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct BoxGrading {
    x: Key<GradingSpec>,
    y: Key<GradingSpec>,
    z: Key<GradingSpec>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct ExtrudeSpec {
    z: Located<Vec<f64>>,
    cells: Located<Vec<usize>>,
    grading: Key<GradingSpec>,
    /// A mesh that has triangles gets tetrahedra in any case.
    tetrahedra: Option<bool>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct BlockSpec {
    /// In order round the block, either way.
    corners: [[f64; 2]; 4],
    /// From the first corner to the second, and from the first to the fourth.
    cells: [Located<usize>; 2],
    grading: Option<[Key<GradingSpec>; 2]>,
    /// Boundary names. Side k joins corner k to the next; `null` leaves one unnamed.
    names: Option<[Option<String>; 4]>,
    /// The centre of each side that is an arc, or `null`.
    arcs: Option<[Key<[f64; 2]>; 4]>,
}

#[derive(Debug, Deserialize, JsonSchema)]
struct GradingSpec {
    /// The first cell's length.
    first: Key<f64>,
    /// The first cell's share of the whole length.
    fraction: Key<f64>,
    /// The last cell's length over the first's.
    expansion: Key<f64>,
    /// Where the first cell is.
    from: Option<GradedFrom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum GradedFrom {
    Start,
    End,
    Both,
}

struct Builder<'a> {
    scope: &'a Scope,
    refine: f64,
    need: Need,
    meshes: &'a Meshes,
}

impl Located<MeshSpec> {
    /// `need` only counts the cells, so that too many are refused before any is built.
    pub fn build(&self, refine: f64, need: Need, scope: &Scope, resources: &Resources) -> Checked<Arc<Mesh>> {
        let file = scope.take(&self.gmsh).map(|name| resources.read(name)).transpose()?;
        let kinds = [
            ("line", self.line.is_some()),
            ("rectangle", self.rectangle.is_some()),
            ("box", self.cuboid.is_some()),
            ("blocks", self.blocks.is_some()),
            ("gmsh", file.is_some()),
        ];
        one_of(self.place, "the mesh", &kinds)?;
        let builder = Builder { scope, refine, need, meshes: &resources.meshes };
        let plain = || {
            if let Some((path, bytes)) = &file {
                let surfaces = scope.value(&self.surfaces).or_else(|| scope.value(&self.volumes)).unwrap_or_default();
                let file = refuse_unread_format(path, bytes).and_then(|()| gmsh::parse(bytes));
                let read = file.and_then(|file| file.mesh(&surfaces));
                return builder.halve(read.map_err(|error| error.in_file(shown(path)))?, self.place);
            }
            let mesh = if let Some(line) = scope.take(&self.line) {
                builder.afford(builder.count(&line.cells), 1, false, line.cells.place)?;
                Mesh::line(&builder.positions(&line.x, &line.cells, &line.grading)?)
            } else if let Some(rectangle) = scope.take(&self.rectangle) {
                builder.rectangle(rectangle)?
            } else if let Some(cuboid) = scope.take(&self.cuboid) {
                builder.cuboid(cuboid)?
            } else {
                builder.blocks(scope.take(&self.blocks).map_or(&[], |blocks| &blocks[..]), self.place)?
            };
            let remedy =
                "check the order of the corners, the arcs, and that neighbours have equal cell counts and grading";
            mesh.map_err(|cause| self.fault(cause.to_string(), remedy))
        };
        resources.meshes.get_or_build(format!("{:?} {refine}", self.value), || {
            let mut mesh = plain()?;
            if let Some(spec) = scope.take(&self.extrude) {
                mesh = builder.extrude(&mesh, spec)?;
            }
            for axis in scope.take(&self.periodic).iter().flat_map(|axes| axes.iter()) {
                symmetry::join_along(&mut mesh, axis)?;
            }
            for pair in scope.take(&self.join).iter().flat_map(|pairs| pairs.iter()) {
                symmetry::join_named(&mut mesh, pair)?;
            }
            if let Some(key) = scope.take(&self.axisymmetric).filter(|key| key.value) {
                symmetry::revolve(&mut mesh, key.place)?;
            }
            Ok(mesh)
        })
    }
}

impl Builder<'_> {
    fn count(&self, cells: &[usize]) -> f64 {
        cells.iter().map(|&count| count as f64 * self.refine).sum()
    }

    fn afford(&self, cells: f64, dimension: usize, has_triangles: bool, place: Place) -> Checked {
        let cells = cells * self.need.growth(dimension, has_triangles);
        self.meshes.afford(cells, place).and_then(|()| Meshes::check_room(cells, dimension, place))
    }

    fn halve(&self, mut mesh: Mesh, place: Place) -> Checked<Mesh> {
        let times = self.refine.log2();
        place.require(
            times >= 0.0 && times.fract() == 0.0,
            format!("a Gmsh mesh cannot be refined by {}", self.refine),
            "choose 1, 2, 4, 8, ...",
        )?;
        let has_triangles = mesh.shapes().iter().any(|shape| shape.is_simplex());
        let cells = mesh.cells.len() as f64 * self.refine.powi(mesh.dimension() as i32);
        self.afford(cells, mesh.dimension(), has_triangles, place)?;
        for _ in 0..times as usize {
            mesh = refine::halved(&Arc::new(mesh)).map_err(|cause| folded(cause, place))?;
        }
        Ok(mesh)
    }

    fn spacing(&self, cells: usize, place: Place, grading: &Key<GradingSpec>, length: f64) -> Checked<Spacing> {
        let refined = cells as f64 * self.refine;
        place.require(refined >= 0.5, "there must be at least one cell", "raise the count")?;
        let is_whole = (refined - refined.round()).abs() < 1e-9;
        place.require(
            is_whole,
            format!("{cells} cells cannot be refined by {}", self.refine),
            "choose a factor that gives a whole number",
        )?;
        let Some(spec) = self.scope.take(grading) else { return Ok(Spacing::uniform(refined.round() as usize)) };
        one_of(
            spec.place,
            "the grading",
            &[
                ("first", spec.first.is_some()),
                ("fraction", spec.fraction.is_some()),
                ("expansion", spec.expansion.is_some()),
            ],
        )?;
        let share =
            self.scope.positive(&spec.first)?.map(|first| first / length).or(self.scope.positive(&spec.fraction)?);
        let rule =
            share.map_or(Grading::Expansion(self.scope.positive(&spec.expansion)?.unwrap_or(1.0)), Grading::First);
        let spacing = Spacing::graded(cells, rule, spec.from == Some(GradedFrom::Both)).ok_or_else(|| {
            spec.fault(format!("{cells} cell(s) cannot be graded like this"), "use more cells, or a milder grading")
        })?;
        Ok(if spec.from == Some(GradedFrom::End) { spacing.reversed() } else { spacing }
            .with_cells(refined.round() as usize))
    }

    fn positions(
        &self,
        breaks: &Located<Vec<f64>>,
        cells: &Located<Vec<usize>>,
        grading: &Key<GradingSpec>,
    ) -> Checked<Vec<f64>> {
        let increases =
            breaks.len() >= 2 && breaks.windows(2).all(|pair| pair[0] < pair[1] && (pair[1] - pair[0]).is_finite());
        breaks.place.require(
            increases,
            "the coordinates must increase",
            "write them like [0, 1], with a point in decimals",
        )?;
        let message = format!("{} stretch(es) but {} cell count(s)", breaks.len() - 1, cells.len());
        breaks.place.require(
            cells.len() == breaks.len() - 1,
            message,
            "give one count for each stretch, and write decimals with a point",
        )?;
        let mut positions = vec![breaks[0]];
        for (ends, &count) in breaks.windows(2).zip(cells.iter()) {
            positions.extend(
                &self.spacing(count, cells.place, grading, ends[1] - ends[0])?.positions(ends[0], ends[1])[1..],
            );
        }
        Ok(positions)
    }

    fn rectangle(&self, spec: &RectangleSpec) -> Checked<Result<Mesh, MeshError>> {
        let [across, up] = spec.cells.each_ref().map(|cells| self.count(cells).max(1.0));
        self.afford(
            across * up * if spec.triangles.is_some() { 2.0 } else { 1.0 },
            2,
            spec.triangles.is_some(),
            spec.cells[0].place,
        )?;
        let x = self.positions(&spec.x, &spec.cells[0], spec.grading.as_ref().map_or(&None, |grading| &grading.x))?;
        let y = self.positions(&spec.y, &spec.cells[1], spec.grading.as_ref().map_or(&None, |grading| &grading.y))?;
        Ok(Mesh::rectangle(&x, &y, spec.triangles))
    }

    fn cuboid(&self, spec: &BoxSpec) -> Checked<Result<Mesh, MeshError>> {
        let tetrahedra = spec.tetrahedra == Some(true);
        let cells: f64 = spec.cells.iter().map(|cells| self.count(cells).max(1.0)).product();
        self.afford(cells * if tetrahedra { 6.0 } else { 1.0 }, 3, false, spec.cells[0].place)?;
        let gradings = spec.grading.as_ref().map_or([&None; 3], |own| [&own.x, &own.y, &own.z]);
        let along = |axis: usize| self.positions([&spec.x, &spec.y, &spec.z][axis], &spec.cells[axis], gradings[axis]);
        let (x, y, z) = (along(0)?, along(1)?, along(2)?);
        Ok(Mesh::rectangle(&x, &y, None).and_then(|base| base.extruded(&z, tetrahedra)))
    }

    fn extrude(&self, base: &Mesh, spec: &Located<ExtrudeSpec>) -> Checked<Mesh> {
        spec.place.require(base.dimension() == 2, "only a plane mesh can be extruded", "remove this key")?;
        if let Some(name) = ["back", "front"].into_iter().find(|name| base.groups.contains_key(*name)) {
            return Err(spec.fault(
                format!("`{name}` names an end of the extruded mesh, and is already a boundary"),
                "rename that boundary",
            ));
        }
        let tetrahedra = spec.tetrahedra == Some(true) || base.shapes().iter().any(|shape| shape.is_simplex());
        self.afford(
            base.cells.len() as f64 * self.count(&spec.cells) * if tetrahedra { 6.0 } else { 1.0 },
            3,
            false,
            spec.cells.place,
        )?;
        base.extruded(&self.positions(&spec.z, &spec.cells, &spec.grading)?, tetrahedra)
            .map_err(|cause| folded(cause, spec.place))
    }

    fn blocks(&self, specs: &[Located<BlockSpec>], place: Place) -> Checked<Result<Mesh, MeshError>> {
        place.require(!specs.is_empty(), "there are no blocks", "list at least one")?;
        self.afford(
            specs.iter().map(|block| block.cells.iter().map(|cells| self.count(&[cells.value])).product::<f64>()).sum(),
            2,
            false,
            place,
        )?;
        Ok(Mesh::blocks(&specs.iter().map(|spec| self.block(spec)).collect::<Checked<Vec<_>>>()?))
    }

    fn block(&self, spec: &BlockSpec) -> Checked<Block> {
        let corners = spec.corners.map(Point::from);
        let mut sides: [Side; 4] = Default::default();
        for (index, side) in sides.iter_mut().enumerate() {
            side.name = spec.names.as_ref().and_then(|names| names[index].clone());
            if let Some(centre) = spec.arcs.as_ref().and_then(|arcs| self.scope.take(&arcs[index])) {
                let [from, to] = [index, (index + 1) % 4].map(|corner| corners[corner] - Point::from(centre.value));
                let message = format!("the arc's ends are {} and {} from its centre", from.norm(), to.norm());
                let remedy = "make them equal; an expression like `r * cos(pi/4)` keeps all the digits";
                let slack = (1e-10 * from.norm()).max(crate::engine::mesh::resolution([corners[index].push(0.0)]));
                centre.place.require((from.norm() - to.norm()).abs() <= slack, message, remedy)?;
                centre.place.require(
                    from.perp(&to).abs() > 1e-9 * from.norm_squared(),
                    "a half circle is ambiguous",
                    "split the block in two",
                )?;
                side.centre = Some(centre.value.into());
            }
        }
        let spacing = |axis: usize, far: usize| {
            let (cells, grading) = (&spec.cells[axis], spec.grading.as_ref().map_or(&None, |grading| &grading[axis]));
            self.spacing(cells.value, cells.place, grading, (corners[far] - corners[0]).norm())
        };
        Ok(Block { corners, sides, spacing: [spacing(0, 1)?, spacing(1, 3)?] })
    }
}
