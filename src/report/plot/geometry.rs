//! Ranges and clipping in the plane.

pub type XY = [f64; 2];

#[derive(Clone, Copy)]
pub struct Rect {
    pub low: XY,
    pub high: XY,
}

impl Rect {
    pub fn grown(self, by: f64) -> Self {
        Self { low: self.low.map(|v| v - by), high: self.high.map(|v| v + by) }
    }

    pub fn contains(&self, point: XY) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&point[axis]))
    }

    pub fn corners(&self) -> Vec<XY> {
        vec![self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]], self.low]
    }

    /// For each side, how far inside it a point is.
    fn depths(&self, point: XY) -> [f64; 4] {
        [point[0] - self.low[0], self.high[0] - point[0], point[1] - self.low[1], self.high[1] - point[1]]
    }
}

/// The range of the finite values. It is never empty, so it can always be divided by.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = values.into_iter().filter(|value| value.abs() < 1e150);
    let [low, high] =
        finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
    let size = low.abs().max(high.abs());
    if low > high || size < 1e-150 {
        [-1.0, 1.0]
    } else if high - low < 1e-6 * size {
        [low - 0.05 * size, high + 0.05 * size]
    } else {
        [low, high]
    }
}

fn between(a: XY, b: XY, share: f64) -> XY {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

/// The pieces of a line that are inside, by Liang and Barsky's method. A point that is not finite breaks the line.
pub fn clip_line(points: &[XY], within: Rect) -> Vec<Vec<XY>> {
    let (mut pieces, mut is_joined): (Vec<Vec<XY>>, bool) = (Vec::new(), false);
    for pair in points.windows(2) {
        let (mut enter, mut leave) =
            (0.0f64, if pair.as_flattened().iter().all(|v| v.is_finite()) { 1.0f64 } else { -1.0 });
        for (a, b) in within.depths(pair[0]).into_iter().zip(within.depths(pair[1])) {
            match (a < 0.0, b < 0.0) {
                (true, true) => leave = -1.0,
                (true, false) => enter = enter.max(a / (a - b)),
                (false, true) => leave = leave.min(a / (a - b)),
                (false, false) => {}
            }
        }
        if enter <= leave {
            let end = between(pair[0], pair[1], leave);
            match pieces.last_mut().filter(|_| is_joined) {
                Some(piece) => piece.push(end),
                None => pieces.push(vec![between(pair[0], pair[1], enter), end]),
            }
        }
        is_joined = enter <= leave && leave == 1.0;
    }
    pieces
}

/// Sutherland and Hodgman's method, which keeps the winding number of every point inside.
pub fn clip_polygon(ring: &[XY], within: Rect) -> Vec<XY> {
    (0..4).fold(ring.to_vec(), |ring, side| {
        let mut kept = Vec::with_capacity(ring.len());
        for (index, &from) in ring.iter().enumerate() {
            let to = ring[(index + 1) % ring.len()];
            let (a, b) = (within.depths(from)[side], within.depths(to)[side]);
            kept.extend((a >= 0.0).then_some(from));
            kept.extend(((a >= 0.0) != (b >= 0.0)).then(|| between(from, to, a / (a - b))));
        }
        kept
    })
}
