//! What is found by sampling a curve.

use std::f64::consts::FRAC_PI_4;

use glam::DVec3;

use super::{Curve, CurveKind};
use crate::error::Result;
use crate::shape::numeric::{
    Bounds, divide, least_by, lerp, nearest_on_segment, subdivide, width, within,
};
use crate::shape::require::require_finite;

/// How often a span may be halved for a polyline.
const MAX_DEPTH: usize = 12;

impl Curve {
    /// Points on the curve, from its start to its end, whose polyline stays within `tolerance` of
    /// it. No span of the curve is cut into more than 4,096 lines.
    pub fn to_polyline(&self, tolerance: f64) -> Vec<[f64; 3]> {
        self.flatten(tolerance).into_iter().map(|(_, point)| point.into()).collect()
    }

    /// As [`Curve::to_polyline`], with the parameter of each point.
    pub(in crate::shape) fn flatten(&self, tolerance: f64) -> Vec<(f64, DVec3)> {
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
            CurveKind::OnSurface { parameter_curve, .. } => {
                let breaks = parameter_curve.part(range).breaks();
                subdivide(&breaks, 16 / breaks.len() + 1)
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
    pub(in crate::shape) fn nearest<const N: usize>(&self, points: [DVec3; N]) -> [(f64, f64); N] {
        let nodes: Vec<(f64, DVec3)> =
            self.stations().into_iter().map(|at| (at, self.at(at))).collect();
        points.map(|point| {
            let foot = |pair: &[(f64, DVec3)]| nearest_on_segment(pair[0].1, pair[1].1, point);
            let pair = least_by(nodes.windows(2), |pair| foot(pair).distance_squared(point))
                .unwrap_or(&nodes);
            let share = foot(pair).distance(pair[0].1)
                / pair[0].1.distance(pair[1].1).max(f64::MIN_POSITIVE);
            let (mut at, reach) = (lerp([pair[0].0, pair[1].0], share), pair[1].0 - pair[0].0);
            let mut best = (at, f64::INFINITY);
            for _ in 0..20 {
                let (found, tangent) = self.evaluate(at);
                let (distance, step) = (
                    found.distance(point),
                    (point - found).dot(tangent) / tangent.length_squared(),
                );
                if distance >= best.1 * (1.0 - 1e-6) {
                    break;
                }
                best = (at, distance);
                at = (at + step.max(-reach).min(reach)).max(self.range[0]).min(self.range[1]);
            }
            best
        })
    }
}
