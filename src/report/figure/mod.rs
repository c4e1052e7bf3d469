//! Turns a manifest's figure and a run's solution into pictures and the data behind them.

mod compare;
mod original;
mod table;
mod view;

use rayon::prelude::*;

use super::plot::canvas::{Layout, Svg};
use super::plot::curves::{Chart, Curve, Role};
use super::plot::geometry::{XY, extent};
use super::plot::plane::{Plane, even_levels};
use super::plot::{elevation, placeholder, sketch};
use crate::engine::linear::largest;
use crate::engine::plane::PlaneMesh;
use crate::engine::space::{NodalMeans, Space};
use crate::error::{Error, Result};
use crate::expression::Expression;
use crate::manifest::figure::{Curves, Figure, Map, Panel, Plot, SECONDS, Source, Style};
use crate::manifest::golden::Test;
use crate::manifest::query::{Query, Rows, Sampling};
use crate::reduce::{Absent, Frame, Measured, Reduced, Selection, View, column, numbers, to_csv, words};
use crate::wording::{brief, exact};
pub use compare::{Subject, side_by_side};
use table::Table;

/// A flatter domain does not set the height of the plots beside it.
const LEAST_SHARED_HEIGHT: f64 = 140.0;
/// The room on a phone, and the widest panel whose labels keep ten pixels there.
const PHONE_WIDTH: f64 = 360.0;
const WIDEST_ON_A_PHONE: f64 = 440.0;

pub struct Picture {
    pub title: String,
    pub svg: Svg,
    /// The same for a phone, where `svg` would shrink until its labels could not be read.
    pub narrow: Option<Svg>,
}

pub struct Drawing {
    pub pictures: Vec<Picture>,
    /// The user's images of the published figure, with our curves over them where their axes are known.
    pub originals: Vec<Svg>,
    pub tables: Vec<Table>,
    pub columns: usize,
    pub csv: Vec<u8>,
    /// Why a part is missing, if one is.
    pub gap: Option<Absent>,
}

/// Rows of the figure's CSV: a series' name, and its x, y and (for a field) value.
type Data = Vec<(String, Vec<XY>, Vec<f64>)>;

#[derive(Default)]
struct Part {
    svg: Option<Svg>,
    narrow: Option<Svg>,
    chart: Option<Chart>,
    table: Option<Table>,
    data: Data,
    gap: Option<Absent>,
}

struct Painter<'a> {
    reduced: &'a Reduced<'a>,
    /// The value axis that the figure's elevations share, so that their heights compare.
    heights: [f64; 2],
}

pub fn draw(figure: &Figure, reduced: &Reduced) -> Result<Drawing> {
    let count = figure.panels.len();
    let columns = figure.columns.unwrap_or(if count.is_multiple_of(3) || count > 8 { 3 } else { 2 }).min(count).max(1);
    let width = match columns {
        1 => 560.0,
        2 => 440.0,
        _ => 370.0,
    };
    let painter = Painter { reduced, heights: shared_heights(figure, reduced) };
    let layouts = painter.layouts(figure, columns, width);
    let parts: Vec<Part> = figure
        .panels
        .par_iter()
        .zip(layouts)
        .map(|(panel, layout)| painter.panel_for_any_screen(panel, layout))
        .collect::<Result<_, String>>()
        .map_err(Error::new)?;
    let charts: Vec<Option<&Chart>> = parts.iter().map(|part| part.chart.as_ref()).collect();
    let originals = figure.originals.iter().map(|image| original::draw(image, &charts, Layout::of(560.0)));
    let originals = originals.collect::<Result<_, String>>().map_err(Error::new)?;
    let csv = data_csv(figure, &parts)?;
    let mut drawing = Drawing { pictures: Vec::new(), originals, tables: Vec::new(), columns, csv, gap: None };
    for (part, panel) in parts.into_iter().zip(&figure.panels) {
        drawing.pictures.extend(part.svg.map(|svg| Picture { title: panel.title.clone(), svg, narrow: part.narrow }));
        drawing.tables.extend(part.table);
        drawing.gap = drawing.gap.or(part.gap);
    }
    Ok(drawing)
}

/// Written row by row: through a frame, the text columns of a large field would cost more than its solve.
fn data_csv(figure: &Figure, parts: &[Part]) -> Result<Vec<u8>> {
    let mut csv = b"panel,series,x,y,value\n".to_vec();
    for (index, (part, panel)) in parts.iter().zip(&figure.panels).enumerate() {
        for (series, points, values) in &part.data {
            let title = if panel.title.is_empty() { (index + 1).to_string() } else { panel.title.clone() };
            let prefix = [title.as_str(), series].map(crate::reduce::csv_cell).join(",");
            for (row, [x, y]) in points.iter().enumerate() {
                let value = values.get(row).map_or(String::new(), |&value| exact(value));
                csv.extend(format!("{prefix},{},{},{value}\n", exact(*x), exact(*y)).bytes());
            }
        }
    }
    match parts.iter().find_map(|part| part.table.as_ref()).filter(|_| parts.len() == 1) {
        Some(table) => {
            let column = |(index, heading): (usize, &String)| {
                words(
                    &format!("{heading}{}", if heading == "row" { " " } else { "" }),
                    table.rows.iter().map(|row| &row.exact[index]),
                )
            };
            to_csv(
                [words("row", table.rows.iter().map(|row| &row.label))]
                    .into_iter()
                    .chain(table.headings.iter().enumerate().map(column))
                    .collect(),
            )
        }
        None => Ok(csv),
    }
}

fn shared_heights(figure: &Figure, reduced: &Reduced) -> [f64; 2] {
    let range = |panel: &Panel| match &panel.plot {
        Plot::Map(map) => match &map.style {
            Style::Elevation(query) if map.range.is_none() => {
                Some(extent(reduced.view(map.run).select(query).ok()?.values()))
            }
            _ => None,
        },
        _ => None,
    };
    common_range(&figure.panels.iter().filter_map(range).collect::<Vec<_>>())
}

fn common_range(ranges: &[[f64; 2]]) -> [f64; 2] {
    let mut spans: Vec<f64> = ranges.iter().map(|[low, high]| high - low).collect();
    spans.sort_by(f64::total_cmp);
    // A panel that has blown up gets its own axis, instead of flattening the others.
    extent(ranges.iter().filter(|[low, high]| high - low <= 4.0 * spans[(spans.len() - 1) / 2]).flatten().copied())
}

fn xy(mesh: &PlaneMesh) -> Vec<XY> {
    mesh.nodes.iter().map(|&node| node.into()).collect()
}

/// The mean of the cells round each node.
fn at_nodes(space: &Space, of_cells: &[f64]) -> Vec<f64> {
    let mut means = NodalMeans::new(space.len());
    for cell in 0..space.mesh.cells.len() {
        for &node in space.nodes_of(cell) {
            means.add(node, of_cells[space.mesh.parent(cell)]);
        }
    }
    means.finish()
}

fn zipped(x: Vec<f64>, y: Vec<f64>) -> Vec<XY> {
    x.into_iter().zip(y).map(|(x, y)| [x, y]).collect()
}

impl Painter<'_> {
    /// Every panel of a figure has one width, so that a page scales them alike. Those of a row have one top and height.
    fn layouts(&self, figure: &Figure, columns: usize, width: f64) -> Vec<Layout> {
        let is_titled = figure.panels.iter().any(|panel| !panel.title.is_empty());
        let all: Vec<&Plot> = figure.panels.iter().map(|panel| &panel.plot).collect();
        let shared = self.layout(&all, width, is_titled);
        let of_row = |row: &[&Plot]| {
            let rects = row.iter().filter_map(|plot| Some(self.plane(plot, shared)?.rect()));
            let lowest = rects.map(|rect| rect.high[1] - rect.low[1]).reduce(f64::min);
            vec![Layout { height: lowest.filter(|&height| height >= LEAST_SHARED_HEIGHT), ..shared }; row.len()]
        };
        all.chunks(columns).flat_map(of_row).collect()
    }

    /// A layout with room for each of the plots.
    fn layout(&self, plots: &[&Plot], width: f64, is_titled: bool) -> Layout {
        let mut layout = Layout::of(width);
        let planes = plots.iter().filter_map(|plot| self.plane(plot, Layout::of(width)));
        layout.width = planes.map(|plane| plane.wanted_width()).fold(width, f64::max).round();
        if plots
            .iter()
            .any(|plot| matches!(plot, Plot::Map(map) if matches!(map.style, Style::Contours { .. } | Style::View(_))))
        {
            layout.beside = Layout::BARRED;
        } else if !is_titled {
            layout.above = Layout::UNTITLED;
        }
        layout
    }

    /// `None` unless the plot is drawn in the plane of its mesh.
    fn plane<'p>(&'p self, plot: &'p Plot, layout: Layout) -> Option<Plane<'p>> {
        let Plot::Map(map) = plot else { return None };
        let mesh = drawn_mesh(map, self.reduced.experiment.runs[map.run].job.simulation()?);
        let is_flat = !mesh.is_line() && !matches!(map.style, Style::Elevation(_) | Style::View(_));
        is_flat.then(|| Plane::new(mesh, map.window, "", layout))
    }

    fn panel_for_any_screen(&self, Panel { plot, title }: &Panel, layout: Layout) -> Result<Part, String> {
        let mut part = self.panel(plot, title, layout)?;
        if part.svg.is_some() && layout.width > WIDEST_ON_A_PHONE {
            part.narrow = self.panel(plot, title, Layout { width: PHONE_WIDTH, height: None, ..layout })?.svg;
        }
        Ok(part)
    }

    fn panel(&self, plot: &Plot, title: &str, layout: Layout) -> Result<Part, String> {
        let mut part = Part::default();
        let drawn = match plot {
            Plot::Map(map) => self.map(map, title, layout, &mut part.data),
            Plot::Curves(curves) => {
                self.curves(curves, &mut part).map(|chart| part.chart.insert(chart).draw(title, layout))
            }
            Plot::Table { runs, headings } => {
                part.table = Some(self.table(runs, headings, &mut part.gap));
                return Ok(part);
            }
        };
        part.svg = match drawn {
            Ok(svg) => Some(svg?),
            Err(gap) => match part.gap.insert(gap) {
                Absent::Skipped => None,
                reason => Some(placeholder(title, &reason.to_string(), layout.width)?),
            },
        };
        Ok(part)
    }

    fn map(&self, map: &Map, title: &str, layout: Layout, data: &mut Data) -> Measured<Result<Svg, String>> {
        let view = self.reduced.view(map.run);
        let solution = view.solution()?;
        let simulation = view.run.job.simulation().ok_or(Absent::Skipped)?;
        let mesh = drawn_mesh(map, simulation);
        let stopped_early = solution.failure.is_some()
            && map.time.is_none()
            && !matches!(map.style, Style::Sketch | Style::Mesh { implicit: false });
        let title = &if stopped_early {
            format!("{title} (stopped at t = {})", brief(solution.last.time))
        } else {
            title.to_owned()
        };
        if let Style::View(spec) = &map.style {
            let values = view.select(&spec.query)?.values();
            if largest(&values).is_nan() {
                return Err(Absent::Failed("the field is not finite".into()));
            }
            for slice in &spec.slices {
                let at_stations = slice.stations.iter().map(|station| station.weights.apply(&values)).collect();
                data.push((
                    format!("{} in {}", map.label, slice.mesh.axis_names().join(" and ")),
                    xy(&slice.mesh),
                    at_stations,
                ));
            }
            let scene = view::scene(spec, simulation.space(), &values, &view)?;
            let inside = scene.slices.iter().chain(&scene.isosurface).flatten().map(|&(_, value)| value);
            let shown = if scene.slices.is_empty() { extent(values.iter().copied()) } else { extent(inside) };
            return Ok(scene.draw(&even_levels(map.range.map_or(shown, extent), 16), &map.label, title, layout));
        }
        let mut field = |name: &str, query: &Query| {
            let mut values = view.select(query)?.values();
            if query.sampling == Sampling::Centres {
                values = at_nodes(simulation.space(), &values);
            }
            data.push((name.to_owned(), xy(mesh), values.clone()));
            if largest(&values) < 1e150 { Ok(values) } else { Err(Absent::Failed("the field is not finite".into())) }
        };
        let plane = Plane::new(mesh, map.window, title, layout);
        Ok(match &map.style {
            Style::Elevation(query) => {
                let values = field(&map.label, query)?;
                let own = extent(values.iter().copied());
                let range = map.range.map_or(
                    if own[0] >= self.heights[0] && own[1] <= self.heights[1] { self.heights } else { own },
                    extent,
                );
                elevation::draw(mesh, &values, map.window, range, title, layout.width)
            }
            Style::Contours { query, levels, filled } => {
                let values = field(&map.label, query)?;
                let is_shown = |node: &XY| {
                    (0..2).all(|axis| map.window[axis].is_none_or(|[low, high]| (low..=high).contains(&node[axis])))
                };
                let range = map.range.map_or_else(
                    || extent(xy(mesh).iter().zip(&values).filter(|(node, _)| is_shown(node)).map(|(_, &value)| value)),
                    extent,
                );
                plane.contours(
                    &values,
                    &if let [count] = levels[..] { even_levels(range, count as usize) } else { levels.clone() },
                    *filled,
                    &map.label,
                )
            }
            Style::Vectors(parts) => {
                plane.vectors(&field("x component", &parts[0])?, &field("y component", &parts[1])?)
            }
            Style::Traces => {
                let named = |(index, trace): (usize, &Vec<_>)| {
                    (
                        format!("particle {}", index + 1),
                        trace.iter().map(|&point| XY::from(point)).collect(),
                        Vec::new(),
                    )
                };
                data.extend(solution.traces.iter().enumerate().map(named));
                plane.traces(&solution.traces)
            }
            Style::Mesh { implicit: true } => {
                let snapshot = solution
                    .snapshot(map.time)
                    .ok_or_else(|| Absent::Failed("the run ended before this time".into()))?;
                let centres = mesh.cells.iter().map(|cell| mesh.element(cell).centre().x.into()).collect();
                data.push((
                    "implicit".to_owned(),
                    centres,
                    snapshot.implicit.iter().map(|&implicit| f64::from(implicit)).collect(),
                ));
                if mesh.is_line() {
                    implicit_stretches(mesh, &snapshot.nodal[0], &snapshot.implicit).draw(title, layout)
                } else {
                    plane.cells(&snapshot.implicit)
                }
            }
            Style::Mesh { .. } | Style::Sketch | Style::View(_) => {
                data.push(("nodes".to_owned(), xy(mesh), Vec::new()));
                let (outline, labels) =
                    (matches!(map.style, Style::Sketch).then(|| simulation.outline()), &view.run.boundary_labels);
                match &outline {
                    _ if mesh.is_line() => sketch::draw_line(mesh, outline.as_ref(), labels, title, layout.width),
                    Some(outline) => sketch::draw(&plane, outline, labels),
                    None => plane.cells(&[]),
                }
            }
        })
    }

    fn in_measures(&self, run: usize, formula: &Expression) -> Measured<f64> {
        let seconds = self.reduced.solved[run].as_ref().ok_or(Absent::Skipped)?.seconds;
        let operand = |name: &String| {
            self.reduced
                .view(run)
                .number(name)
                .map(|(value, _)| value)
                .or_else(|gap| if name == SECONDS { Ok(seconds) } else { Err(gap) })
        };
        Ok(formula.evaluate(&formula.variables().iter().map(operand).collect::<Measured<Vec<f64>>>()?))
    }

    fn curves(&self, spec: &Curves, part: &mut Part) -> Measured<Chart> {
        let mut chart = Chart {
            labels: spec.labels.clone(),
            logarithmic: spec.logarithmic,
            ranges: spec.ranges,
            ..Chart::default()
        };
        let mut overlays: Vec<Curve> = Vec::new();
        for series in &spec.series {
            let points = match &series.source {
                Source::Runs(runs) => {
                    let point = |(run, [x, y]): &(usize, [Expression; 2])| {
                        Ok([self.in_measures(*run, x)?, self.in_measures(*run, y)?])
                    };
                    Ok(runs
                        .iter()
                        .map(point)
                        .filter_map(|point: Measured<XY>| point.map_err(|gap| part.gap = Some(gap)).ok())
                        .collect())
                }
                Source::Rows { run, query, abscissa, exact } => {
                    self.reduced.view(*run).select(query).and_then(|rows| {
                        let view = self.reduced.view(*run);
                        if chart.labels[0].is_empty() {
                            chart.labels[0].clone_from(&rows.abscissa_name);
                        }
                        let x = abscissa
                            .as_ref()
                            .map_or_else(|| Ok(rows.abscissa()), |abscissa| view.evaluate(&rows.frame, abscissa))?;
                        if let Some(exact) = exact {
                            let curve = Curve {
                                label: "exact".to_owned(),
                                points: closed_form(&view, &rows, abscissa.as_ref(), exact)?,
                                role: Role::Exact,
                            };
                            overlays.extend(Some(curve).filter(|curve| !overlays.contains(curve)));
                        }
                        let mut points = zipped(x, rows.values());
                        if matches!(query.rows, Rows::Field { part: crate::manifest::part::Part::Boundary(_), .. }) {
                            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                        }
                        Ok(points)
                    })
                }
            };
            match points {
                Ok(points) => chart.curves.push(Curve { label: series.label.clone(), points, role: Role::Ours }),
                Err(gap) => part.gap = Some(gap),
            }
        }
        if let Some(gap) = part.gap.clone().filter(|_| chart.curves.iter().all(|curve| curve.points.is_empty())) {
            return Err(gap);
        }
        let has_run = |run: usize| {
            spec.series.iter().any(|series| matches!(series.source, Source::Rows { run: own, .. } if own == run))
        };
        for check in self
            .reduced
            .experiment
            .checks
            .iter()
            .filter(|check| spec.published.iter().any(|name| name.value == check.name) && has_run(check.runs[0]))
        {
            if let Test::Curve { points, .. } = &check.test {
                let points =
                    points.iter().filter(|point| point.excluded.is_none()).map(|point| [point.x, point.y]).collect();
                overlays.push(Curve { label: check.source.clone(), points, role: Role::Published });
            }
        }
        if let ([only], false) = (&mut chart.curves[..], overlays.is_empty()) {
            only.label = if only.label.is_empty() { "computed".to_owned() } else { std::mem::take(&mut only.label) };
        }
        chart.curves.extend(overlays);
        part.data = chart.curves.iter().map(|curve| (curve.label.clone(), curve.points.clone(), Vec::new())).collect();
        Ok(chart)
    }
}

fn drawn_mesh<'a>(map: &'a Map, simulation: &'a crate::engine::Simulation) -> &'a PlaneMesh {
    map.slice.as_ref().map_or(&simulation.watch.drawing, |slice| &slice.mesh)
}

/// The closed form on a finer grid than the mesh, between whose nodes every column is interpolated.
fn closed_form(view: &View, rows: &Selection, abscissa: Option<&Expression>, exact: &Expression) -> Measured<Vec<XY>> {
    let pieces = (600 / rows.frame.height()).max(1);
    let refine = |name: &str| {
        let values = column(&rows.frame, name).unwrap_or_default();
        let inner = values.windows(2).flat_map(|pair| {
            (0..pieces).map(move |piece| pair[0] + (pair[1] - pair[0]) * piece as f64 / pieces as f64)
        });
        numbers(name, inner.chain(values.last().copied()).collect())
    };
    let fine = Frame::new_infer_height(rows.frame.columns().iter().map(|column| refine(column.name())).collect())?;
    let x = abscissa.map_or_else(
        || Ok(column(&fine, &rows.abscissa_name).unwrap_or_default()),
        |abscissa| view.evaluate(&fine, abscissa),
    )?;
    Ok(zipped(x, view.evaluate(&fine, exact)?))
}

fn implicit_stretches(mesh: &PlaneMesh, field: &[f64], implicit: &[bool]) -> Chart {
    let x: Vec<f64> = mesh.nodes.iter().map(|node| node.x).collect();
    let cells: Vec<usize> = (0..implicit.len()).filter(|&cell| implicit[cell]).collect();
    let stretch = |cells: &[usize]| [[x[cells[0]], -1e100], [x[cells[cells.len() - 1] + 1], 1e100]];
    Chart {
        shaded: cells.chunk_by(|a, b| a + 1 == *b).map(stretch).collect(),
        shaded_label: format!("{} implicit elements", cells.len()),
        curves: vec![Curve { label: String::new(), points: zipped(x.clone(), field.to_vec()), role: Role::Ours }],
        labels: ["x".to_owned(), "phi".to_owned()],
        ..Chart::default()
    }
}
