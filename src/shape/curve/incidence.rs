//! Which of many points lie on a curve, and whether two curves take the same path.
//!
//! Projecting each point onto the whole curve would take quadratic time, as when a polygon meets
//! its own corners. So each span of the curve asks a tree for the points near its chord, and is
//! halved until it is nearly straight and has only a few.

use super::sample::Sample;
use super::{Curve, CurveFoot};
use crate::math::Vec3;
use crate::shape::numeric::{PointTree, lerp, nearest_on_segment};

/// The fractions of a span at which it is compared with its chord.
const SAG_PROBES: [f64; 3] = [0.25, 0.5, 0.75];

/// A span is taken to stay within this many times the widest gap that the probes found. A corner
/// between two probes needs 4/3.
const SAG_SAFETY_FACTOR: f64 = 2.0;

/// Points are projected onto a span whose sag is under this fraction of its chord. That is an arc
/// of about 20 degrees, on which the projection has one answer.
const MAX_RELATIVE_SAG: f64 = 0.1;

/// A curved span that has more points than this near its chord is halved, which shakes off those
/// that are not on the curve.
const MAX_CANDIDATES: usize = 4;

/// A sag under this fraction of the largest coordinate is rounding, which halving cannot lessen.
const SAG_ROUNDING: f64 = 1e-13;

/// How often a span may be halved. Only a corner needs many, since it is bent however short it is.
const MAX_HALVINGS: usize = 40;

/// A point that lies on a curve.
#[derive(Clone, Copy, Debug)]
pub(in crate::shape) struct PointOnCurve {
    /// Its position in the list that the tree was made from.
    pub index: usize,
    pub foot: CurveFoot,
}

impl Curve {
    /// Finds the points that are within `reach` of the curve, in the order of their indices. A
    /// point that the curve passes twice is given once, where it is nearer.
    ///
    /// The time is near linear in the spans of the curve and the points that are found. The spans
    /// are judged by samples, so a point on a wiggle that falls between them may be missed.
    pub(in crate::shape) fn points_on(&self, points: &PointTree, reach: f64) -> Vec<PointOnCurve> {
        let mut search = Search { curve: self, points, reach, found: Vec::new() };
        let samples: Vec<Sample> =
            self.sample_parameters().into_iter().map(|parameter| self.sample(parameter)).collect();
        for pair in samples.windows(2) {
            search.visit_span(pair[0], pair[1], 0);
        }

        let mut found = search.found;
        found.sort_by(|a, b| {
            a.index.cmp(&b.index).then(a.foot.distance.total_cmp(&b.foot.distance))
        });
        found.dedup_by_key(|point| point.index);
        found
    }

    /// Whether the samples of each curve are within `reach` of the other, whichever way they run.
    ///
    /// The caller must know that they have the same ends. The samples of a closed curve may all lie
    /// on one that stops a little short.
    pub(in crate::shape) fn coincides_with(&self, other: &Self, reach: f64) -> bool {
        self.lies_on(other, reach) && other.lies_on(self, reach)
    }

    fn lies_on(&self, other: &Self, reach: f64) -> bool {
        let parameters = self.sample_parameters();
        let mut samples = parameters.iter().map(|&parameter| self.at(parameter));
        if let Some([start, end]) = other.as_line() {
            return samples.all(|point| distance_to_chord([start, end], point) <= reach);
        }
        other.points_on(&PointTree::new(samples), reach).len() == parameters.len()
    }
}

struct Search<'a> {
    curve: &'a Curve,
    points: &'a PointTree,
    reach: f64,
    found: Vec<PointOnCurve>,
}

impl Search<'_> {
    fn visit_span(&mut self, start: Sample, end: Sample, halvings: usize) {
        let range = [start.parameter, end.parameter];
        let chord = [start.point, end.point];
        let probes = SAG_PROBES.map(|fraction| self.curve.sample(lerp(range, fraction)));
        let gaps = probes.map(|probe| distance_to_chord(chord, probe.point));
        let sag = SAG_SAFETY_FACTOR * gaps.into_iter().fold(0.0, f64::max);

        let points = self.points;
        let radius = sag + self.reach;
        let count = points.near_segment(chord, radius).take(MAX_CANDIDATES + 1).count();
        if count == 0 {
            return;
        }

        let rounding = SAG_ROUNDING * start.point.abs().max_element();
        let is_straight = sag <= self.reach.max(rounding);
        let is_gentle = sag <= MAX_RELATIVE_SAG * start.point.distance(end.point);
        let can_project = is_straight || (is_gentle && count <= MAX_CANDIDATES);
        if !can_project && halvings < MAX_HALVINGS {
            let [_, middle, _] = probes;
            self.visit_span(start, middle, halvings + 1);
            self.visit_span(middle, end, halvings + 1);
            return;
        }

        for (index, point) in points.near_segment(chord, radius) {
            let foot = self.curve.project_between(start, end, point);
            if foot.distance <= self.reach {
                self.found.push(PointOnCurve { index, foot });
            }
        }
    }
}

fn distance_to_chord([start, end]: [Vec3; 2], point: Vec3) -> f64 {
    nearest_on_segment(start, end, point).distance(point)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;
    use crate::math::Vec2;

    fn circle(radius: f64) -> Curve {
        Curve::circle([0.0; 3], [0.0, 0.0, 1.0], radius).unwrap()
    }

    #[test]
    fn only_the_points_within_reach_are_on_a_circle() {
        let point = |index: usize| {
            let radius = [1.0 + 0.9e-6, 1.0 - 1.1e-6, 0.99][index % 3];
            Vec2::from_angle(index as f64 / 50.0).extend(0.0) * radius
        };
        let found = circle(1.0).points_on(&PointTree::new((0..300).map(point)), 1e-6);
        assert_eq!(found.len(), 100);
        for PointOnCurve { index, foot } in found {
            assert_eq!(index % 3, 0);
            assert!((foot.parameter - index as f64 / 50.0).abs() < 1e-8);
        }
    }

    #[test]
    fn a_curve_coincides_with_its_reverse_but_not_with_another_path() {
        assert!(circle(1.0).coincides_with(&circle(1.0).reversed(), 1e-6));
        let [upper, lower] = [[0.0, PI], [PI, TAU]].map(|range| circle(1.0).part(range));
        assert!(!upper.coincides_with(&lower, 1e-6));
        assert!(!circle(1.0).coincides_with(&circle(1.000002), 1e-6));
    }
}
