//! A small picture of one number through time.

use plotters::prelude::*;

pub const SIZE: (u32, u32) = (260, 56);

/// `series` are the stretches between edits; a `None` is a recording without a value. An open end of `band` is infinite.
pub fn draw(series: &[Vec<Option<f64>>], band: Option<[f64; 2]>) -> Result<String, String> {
    const MARGIN: f64 = 5.0;
    let values = || series.iter().flatten().flatten().chain(band.iter().flatten()).filter(|value| value.is_finite());
    let (low, high) = values().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    // Round-off must not look like a move.
    let span = (1.2 * (high - low)).max(1e-4 * high.abs()).max(1e-12);
    let (width, height, count) = (f64::from(SIZE.0), f64::from(SIZE.1), series.iter().map(Vec::len).sum::<usize>());
    let y = |value: f64| {
        (height / 2.0 - (height - 2.0 * MARGIN) * (value - (low + high) / 2.0) / span).clamp(0.0, height) as i32
    };
    let x = |index: f64| (MARGIN + (width - 2.0 * MARGIN) * (index + 0.5) / count as f64) as i32;
    let mut svg = String::new();
    let mut paint = || -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let (ink, mut start) = (RGBColor(34, 40, 49), 0.0);
        area.fill(&RGBColor(245, 246, 248))?;
        if let Some([low, high]) = band {
            area.draw(&Rectangle::new([(0, y(high)), (SIZE.0 as i32, y(low))], RGBColor(169, 208, 236).filled()))?;
        }
        for stretch in series {
            if start > 0.0 {
                area.draw(&PathElement::new(
                    [(x(start - 0.5), 0), (x(start - 0.5), SIZE.1 as i32)],
                    RGBColor(140, 140, 140),
                ))?;
            }
            let points =
                stretch.iter().enumerate().filter_map(|(index, value)| Some((x(start + index as f64), y((*value)?))));
            let mut points: Vec<(i32, i32)> = points.collect();
            points.dedup();
            let dotted = if count <= 30 { &points[..] } else { &points[points.len().saturating_sub(1)..] };
            dotted.iter().try_for_each(|&point| area.draw(&Circle::new(point, 2, ink.filled())))?;
            area.draw(&PathElement::new(points, ink))?;
            start += stretch.len() as f64;
        }
        area.present()
    };
    paint().map_err(|cause| cause.to_string())?;
    Ok(svg)
}
