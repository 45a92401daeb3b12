//! What is found by sampling a curve.

use std::f64::consts::FRAC_PI_4;

use super::{Curve, CurveKind};
use crate::error::Result;
use crate::math::{Bounds, Vec3};
use crate::shape::Surface;
use crate::shape::numeric::{divide, lerp, nearest_on_segment, subdivide, width, within};
use crate::shape::require::require_finite;

/// How often a span may be halved for a polyline.
const MAX_DEPTH: usize = 12;

/// About the least and the most pieces of a curve on a surface, unless it has more spans itself.
const MIN_PIECES_ON_SURFACE: usize = 16;
const MAX_PIECES_ON_SURFACE: usize = 4096;

/// How far a curve may be from the chord between two stations, as a fraction of that chord. An arc
/// of 60 degrees is within it.
const BULGE: f64 = 0.15;

/// The most stretches that are searched for one point, and the most steps in each.
const MAX_STRETCHES: usize = 256;
const MAX_STEPS: usize = 20;

/// The steps end when one gains less than this fraction of the distance.
const LEAST_GAIN: f64 = 1e-6;

impl Curve {
    /// Points on the curve, from its start to its end, whose polyline stays within `tolerance` of
    /// it. No span of the curve is cut into more than 4,096 lines.
    pub fn to_polyline(&self, tolerance: f64) -> Vec<[f64; 3]> {
        self.flatten(tolerance).into_iter().map(|(_, point)| point.into()).collect()
    }

    /// As [`Curve::to_polyline`], with the parameter of each point.
    pub(in crate::shape) fn flatten(&self, tolerance: f64) -> Vec<(f64, Vec3)> {
        let mut nodes = vec![(self.range[0], self.at(self.range[0]))];
        let is_straight = matches!(*self.kind, CurveKind::Line { .. } | CurveKind::Polyline { .. });
        for &end in &self.breaks()[1..] {
            let mut pending = vec![((end, self.at(end)), 0)];
            while let Some((next, depth)) = pending.pop() {
                let last = nodes[nodes.len() - 1];
                let node = |share: f64| {
                    (lerp([last.0, next.0], share), self.at(lerp([last.0, next.0], share)))
                };
                // The largest deviation may lie between the places that are tried.
                let strays = |share: f64| {
                    let point = node(share).1;
                    point.distance(nearest_on_segment(last.1, next.1, point)) > 0.9 * tolerance
                };
                if !is_straight && depth < MAX_DEPTH && [0.5, 0.25, 0.75].into_iter().any(strays) {
                    pending.extend([(next, depth + 1), (node(0.5), depth + 1)]);
                } else {
                    nodes.push(next);
                }
            }
        }
        nodes
    }

    /// The ends of the range, and parameters between which the curve is smooth and turns little.
    pub(in crate::shape) fn breaks(&self) -> Vec<f64> {
        let range = self.range;
        match &*self.kind {
            CurveKind::Line { .. } => range.into(),
            CurveKind::Circle { .. } | CurveKind::Ellipse { .. } => {
                divide(range, ((width(range) / FRAC_PI_4 - 1e-9).ceil() as usize).clamp(1, 16))
                    .collect()
            }
            CurveKind::Hyperbola { .. } | CurveKind::Parabola { .. } => divide(range, 4).collect(),
            CurveKind::Polyline { points } => within(
                range,
                (range[0] as usize..points.len().min((range[1] as usize).saturating_add(1)))
                    .map(|at| at as f64),
            ),
            CurveKind::Nurbs(nurbs) => within(range, nurbs.0.knots_over(range).iter().copied()),
            CurveKind::Composite { segments, starts } => {
                // A segment's end is the next one's start, which is known without rounding.
                let inner = segments.iter().zip(starts).flat_map(|(segment, &start)| {
                    let (mut breaks, first) = (segment.breaks(), segment.range[0]);
                    breaks.pop();
                    breaks.into_iter().map(move |at| at - first + start)
                });
                within(range, inner)
            }
            CurveKind::Offset { base, .. } => base.part(range).breaks(),
            CurveKind::OnSurface { surface, parameter_curve } => {
                breaks_on_surface(surface, &parameter_curve.part(range))
            }
        }
    }

    /// Enough parameters to show the curve's rough shape.
    pub(in crate::shape) fn stations(&self) -> Vec<f64> {
        let breaks = self.breaks();
        match *self.kind {
            CurveKind::Line { .. } | CurveKind::Polyline { .. } => breaks,
            _ => subdivide(&breaks, 8 / breaks.len() + 2),
        }
    }

    /// The box of its stations, which the curve may leave by a little.
    pub(in crate::shape) fn bounds(&self) -> Bounds {
        match *self.kind {
            CurveKind::Line { .. } => self.ends().into_iter().collect(),
            _ => self.stations().into_iter().map(|at| self.at(at)).collect(),
        }
    }

    /// Refuses a curve whose numbers have overflowed.
    pub(in crate::shape) fn require_finite(&self) -> Result<()> {
        require_finite(self.breaks().into_iter().map(|at| self.at(at)))
    }

    /// For each of `points`, the parameter of the nearest point of the curve and the distance to it.
    ///
    /// The chord that is nearest may belong to another turn of a coil, so each stretch between
    /// stations is searched whose bulge could bring it nearer than the best so far.
    pub(in crate::shape) fn nearest<const N: usize>(&self, points: [Vec3; N]) -> [(f64, f64); N] {
        let nodes: Vec<(f64, Vec3)> =
            self.stations().into_iter().map(|at| (at, self.at(at))).collect();
        points.map(|point| {
            let stretch = |pair: &[(f64, Vec3)]| Stretch::towards(point, pair[0], pair[1]);
            let mut stretches: Vec<Stretch> = nodes.windows(2).map(stretch).collect();
            let reach =
                nodes.iter().map(|node| node.1.distance(point)).fold(f64::INFINITY, f64::min);
            stretches.retain(|stretch| stretch.least_distance <= reach);
            stretches.sort_by(|a, b| a.least_distance.total_cmp(&b.least_distance));

            let mut best = (self.range[0], f64::INFINITY);
            for stretch in stretches.iter().take(MAX_STRETCHES) {
                if stretch.least_distance >= best.1 {
                    break;
                }
                let found = self.descend(point, stretch);
                if found.1 < best.1 {
                    best = found;
                }
            }
            best
        })
    }

    /// Gauss-Newton steps towards `point`. Returns the best parameter, and the distance from there.
    fn descend(&self, point: Vec3, stretch: &Stretch) -> (f64, f64) {
        let mut parameter = stretch.seed;
        let mut best = (parameter, f64::INFINITY);
        for _ in 0..MAX_STEPS {
            let (found, tangent) = self.evaluate(parameter);
            let distance = found.distance(point);
            if distance >= best.1 * (1.0 - LEAST_GAIN) {
                break;
            }
            best = (parameter, distance);

            let step = (point - found).dot(tangent) / tangent.length_squared();
            let step = step.max(-stretch.width).min(stretch.width);
            parameter = (parameter + step).max(self.range[0]).min(self.range[1]);
        }
        best
    }
}

/// The part of a curve between two stations, as seen from a point.
struct Stretch {
    /// The parameter that matches the nearest point of the chord.
    seed: f64,
    width: f64,
    least_distance: f64,
}

impl Stretch {
    fn towards(point: Vec3, (start, from): (f64, Vec3), (end, to): (f64, Vec3)) -> Self {
        let foot = nearest_on_segment(from, to, point);
        let chord = from.distance(to);
        let seed = lerp([start, end], foot.distance(from) / chord.max(f64::MIN_POSITIVE));
        Self { seed, width: end - start, least_distance: foot.distance(point) - BULGE * chord }
    }
}

/// A line in parameter space may go many times round a coil, so each span of `parameter_curve` gets
/// at least as many pieces as it crosses spans of the surface.
fn breaks_on_surface(surface: &Surface, parameter_curve: &Curve) -> Vec<f64> {
    let own = parameter_curve.breaks();
    let places: Vec<Vec3> = own.iter().map(|&at| parameter_curve.at(at)).collect();
    let extent: Bounds = places.iter().copied().collect();
    let lines = [0, 1].map(|axis| surface.breaks(axis, extent.range(axis)));
    let least = MIN_PIECES_ON_SURFACE / own.len() + 1;
    let most = (MAX_PIECES_ON_SURFACE / own.len()).max(least);

    let mut breaks = vec![own[0]];
    for (span, ends) in own.windows(2).zip(places.windows(2)) {
        let crossed = |axis: usize| {
            let passed = |place: Vec3| lines[axis].partition_point(|&line| line < place[axis]);
            passed(ends[0]).abs_diff(passed(ends[1]))
        };
        let pieces = crossed(0).max(crossed(1)).clamp(least, most);
        breaks.extend(divide([span[0], span[1]], pieces).skip(1));
    }
    breaks
}
