//! A curve in brief. Its size is fixed, so a long curve costs its users no more than a short one.

use std::array::from_fn;
use std::collections::HashSet;

use crate::math::{Placement, Vector, cross, difference, dot};

/// The number of chords that stand for a curve which has no control polygon.
const CHORDS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Trace {
    pub start: Vector,
    pub end: Vector,
    /// Some other point of the curve.
    pub inner: Vector,
    /// Roughly the least and the greatest coordinates.
    pub bounds: [Vector; 2],
    /// Roughly twice the area that the curve and its chord enclose, as a normal.
    pub area: Vector,
    /// The number of curves that it is joined from.
    pub pieces: usize,
}

/// The end of one curve and the start of the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    /// The second curve's place in its list, from 0.
    pub before: usize,
    pub ends: [Vector; 2],
    /// The size of all the curves together.
    pub size: f64,
}

impl Gap {
    pub fn width(&self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }
}

pub(super) fn distance(a: Vector, b: Vector) -> f64 {
    let between = difference(a, b);
    dot(between, between).sqrt()
}

/// How many of these ends meet no other, to within about a thousandth of `size`. Curves that are
/// only out of order, or reversed, leave none if they close and two if they do not.
pub(super) fn loose_ends(ends: impl Iterator<Item = Vector>, size: f64) -> usize {
    let mut loose: HashSet<[i64; 3]> = HashSet::new();
    for end in ends {
        let cell = end.map(|value| (value / size * 1e3).round() as i64);
        let near = |code: i64| {
            let steps = [code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1];
            from_fn(|axis| cell[axis].saturating_add(steps[axis]))
        };
        if !loose.remove(&cell) && !(0..27).any(|code| loose.remove(&near(code))) {
            loose.insert(cell);
        }
    }
    loose.len()
}

fn sum(a: Vector, b: Vector) -> Vector {
    from_fn(|axis| a[axis] + b[axis])
}

fn widened([low, high]: [Vector; 2], point: Vector) -> [Vector; 2] {
    [from_fn(|axis| low[axis].min(point[axis])), from_fn(|axis| high[axis].max(point[axis]))]
}

impl Trace {
    pub fn point(at: Vector) -> Self {
        Self { start: at, end: at, inner: at, bounds: [at; 2], area: [0.0; 3], pieces: 0 }
    }

    pub fn through(points: &[Vector]) -> Option<Self> {
        let first = Self { inner: *points.get(points.len() / 2)?, ..Self::point(points[0]) };
        Some(points[1..].iter().fold(Self { pieces: 1, ..first }, Self::line_to))
    }

    pub fn sampled([first, last]: [f64; 2], point: impl Fn(f64) -> Vector) -> Option<Self> {
        let at = |step: usize| point(first + (last - first) * step as f64 / CHORDS as f64);
        Self::through(&from_fn::<_, { CHORDS + 1 }, _>(at))
    }

    fn line_to(self, &end: &Vector) -> Self {
        let triangle = cross(difference(self.end, self.start), difference(end, self.start));
        Self { end, bounds: widened(self.bounds, end), area: sum(self.area, triangle), ..self }
    }

    /// The curves end to end, if all are known, and the widest gap between neighbors.
    pub fn joined(parts: impl Iterator<Item = Option<Self>>) -> (Option<Self>, Option<Gap>) {
        let (mut whole, mut last, mut widest) = (None::<Self>, None::<Vector>, None::<Gap>);
        let mut is_complete = true;
        for (before, part) in parts.enumerate() {
            if let (Some(end), Some(part)) = (last, part) {
                let gap = Gap { before, ends: [end, part.start], size: 0.0 };
                widest = widest.filter(|widest| widest.width() >= gap.width()).or(Some(gap));
            }
            (last, is_complete) = (part.map(|part| part.end), is_complete && part.is_some());
            if let Some(part) = part {
                whole = Some(whole.map_or(part, |whole| whole.then(&part)));
            }
        }
        let size = whole.map_or(0.0, |whole| whole.size());
        (whole.filter(|_| is_complete), widest.map(|gap| Gap { size, ..gap }))
    }

    fn then(self, next: &Self) -> Self {
        let chords = self.line_to(&next.start).line_to(&next.end);
        Self {
            inner: if self.pieces == 1 { next.inner } else { self.inner },
            bounds: next.bounds.into_iter().fold(chords.bounds, widened),
            area: sum(chords.area, next.area),
            pieces: self.pieces.saturating_add(next.pieces),
            ..chords
        }
    }

    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, area: self.area.map(|value| -value), ..self }
    }

    pub fn placed(self, placement: &Placement) -> Self {
        let [start, end, inner] = [self.start, self.end, self.inner].map(|at| placement.apply(at));
        let corner = |bits: usize| placement.apply(from_fn(|it| self.bounds[bits >> it & 1][it]));
        let [x, y, z, _] = placement.columns();
        let normals = Placement::from_columns([cross(y, z), cross(z, x), cross(x, y), [0.0; 3]]);
        let bounds = (0..8).map(corner).fold([start; 2], widened);
        Self { start, end, inner, bounds, area: normals.apply(self.area), ..self }
    }

    pub fn size(&self) -> f64 {
        distance(self.bounds[0], self.bounds[1])
    }

    /// The gap from its end back to its start.
    pub fn opening(&self) -> Gap {
        Gap { before: 0, ends: [self.end, self.start], size: self.size() }
    }

    /// How far `point` is outside the bounds.
    pub fn excess(&self, point: Vector) -> f64 {
        let [low, high] = self.bounds;
        distance(point, from_fn(|axis| point[axis].max(low[axis]).min(high[axis])))
    }
}
