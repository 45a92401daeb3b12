//! Edges whose curves miss their vertices, run the wrong way, or go on past them.

use super::HealingBuilder;
use crate::math::Vec3;
use crate::shape::build::gap::EndGaps;
use crate::shape::{Curve, EdgeId};

/// A curve whose ends are within this many tolerances of its vertices is left whole. So small a
/// miss is sloppiness, and no sign that only a part of the curve is meant.
const SMALL_MISS: f64 = 10.0;

/// A curve is trimmed only if that brings its ends this many times nearer to the vertices.
const TRIM_GAIN: f64 = 4.0;

impl HealingBuilder {
    /// Adds the edge along `curve` between two points, with their vertices. The curve is trimmed
    /// and reversed to fit them, and any gap that is left widens the body's tolerance.
    pub fn add_edge(&mut self, curve: &Curve, points: [Vec3; 2]) -> EdgeId {
        let tolerance = self.tolerance();
        let vertices @ [start, end] = points.map(|point| self.inner.find_or_add_vertex(point));
        let curve = trim_to_points(curve, points, tolerance);

        let merged_points = vertices.map(|vertex| Vec3::from(self.body()[vertex]));
        let gaps = EndGaps::between(curve.ends(), merged_points);
        self.widen_tolerance(gaps.least());
        self.inner.push_edge(gaps.orient(curve, tolerance), start, end)
    }
}

/// The part of `curve` between two points, if it goes on past them, and otherwise all of it.
fn trim_to_points(curve: &Curve, points: [Vec3; 2], tolerance: f64) -> Curve {
    let ends = curve.ends();
    let miss = EndGaps::between(ends, points).least();
    if miss <= SMALL_MISS * tolerance {
        return curve.clone();
    }
    let feet = curve.project_points(points);
    if feet[0].distance.max(feet[1].distance) > miss / TRIM_GAIN {
        return curve.clone();
    }
    let [start, end] = feet.map(|foot| foot.parameter);

    let is_closed = ends[0].distance(ends[1]) <= tolerance;
    let ranges = if start < end {
        vec![[start, end]]
    } else if is_closed {
        // The edge passes the point where the curve starts and ends.
        let [first, last] = curve.range();
        vec![[start, last], [first, end]]
    } else {
        vec![[end, start]]
    };

    let nonempty = ranges.into_iter().filter(|[from, to]| from < to);
    let parts: Vec<Curve> = nonempty.map(|range| curve.part(range)).collect();
    match &parts[..] {
        [] => curve.clone(),
        [only] => only.clone(),
        _ => Curve::composite_unchecked(parts),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::body::fixtures::assert_near;

    #[test]
    fn a_circle_is_trimmed_in_its_own_direction() {
        let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap();
        let length = |points: [Vec3; 2]| trim_to_points(&circle, points, 1e-6).length();
        assert_near(length([Vec3::Y, -Vec3::X]), 0.5 * PI, 1e-6);
        assert_near(length([-Vec3::X, Vec3::Y]), 1.5 * PI, 1e-6);
    }

    #[test]
    fn a_curve_that_is_far_from_its_vertices_stays_whole() {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        let points = [Vec3::new(0.2, 1.0, 0.0), Vec3::new(0.8, 1.0, 0.0)];
        assert_eq!(trim_to_points(&line, points, 1e-6), line);
    }
}
