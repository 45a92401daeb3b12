//! Measuring the gap beside an open edge, for the error that refuses a shell.

use super::{Adjacency, Body, EdgeId, describe_point};
use crate::math::Vec3;
use crate::shape::Curve;
use crate::shape::numeric::nearest_zero_by;

/// The fractions of an open edge at which the gap is measured. The ends are left out, since the
/// next open edge meets it there.
const GAP_SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// An open edge has no one partner if the likeliest is this many times farther from it than the gap
/// is wide. The samples miss the ends, and the gap may be widest there, so it must be over 1.
const PARTNER_RATIO: f64 = 4.0;

/// The distance from a point of one open edge to another.
#[derive(Clone, Copy)]
struct Opening {
    other: EdgeId,
    width: f64,
    point: Vec3,
}

impl Body {
    /// Names the open edge that was probably meant to be joined to `edge`, with the gap between
    /// them. Returns `None` if there is no other open edge.
    pub(super) fn describe_leak(&self, edge: EdgeId, adjacency: &Adjacency) -> Option<String> {
        let others: Vec<EdgeId> = adjacency.open_edges().filter(|&other| other != edge).collect();
        let distance_to = |other: EdgeId| distance_between(&self[edge].curve, &self[other].curve);
        let partner = nearest_zero_by(others.iter().copied(), |&other| distance_to(other))?;
        let distance = distance_to(partner);

        let Opening { other, width, point } = self.widest_opening(edge, &others)?;
        if distance <= PARTNER_RATIO * width {
            let name = self.describe_edge(partner, adjacency);
            return Some(format!("{name} with a gap of {distance:.3e}"));
        }

        // The far side is cut in other places, so whole edges cannot be compared.
        let name = self.describe_edge(other, adjacency);
        Some(format!("{name} with a gap of {width:.3e} at {}", describe_point(point)))
    }

    /// The place where `edge` is farthest from all of `others`, as far as samples show.
    fn widest_opening(&self, edge: EdgeId, others: &[EdgeId]) -> Option<Opening> {
        let curve = &self[edge].curve;
        let nearest_to = |point: Vec3| {
            let openings = others.iter().map(|&other| self.opening(other, point));
            nearest_zero_by(openings, |opening| opening.width)
        };
        let by_width = |a: &Opening, b: &Opening| a.width.total_cmp(&b.width);
        let samples = GAP_SAMPLES.map(|fraction| curve.at_fraction(fraction));
        let sampled = samples.into_iter().filter_map(nearest_to).max_by(by_width)?;

        // A vertex that is out of place makes the gap widest at that vertex.
        let other = sampled.other;
        let at_ends = ends_beside(curve, &self[other].curve)
            .chain(ends_beside(&self[other].curve, curve))
            .map(|(point, width)| Opening { other, width, point });
        at_ends.chain([sampled]).max_by(by_width)
    }

    fn opening(&self, other: EdgeId, point: Vec3) -> Opening {
        Opening { other, width: self[other].curve.project_point(point).distance, point }
    }
}

/// The ends of `curve` that lie beside `other` and not past it, each with its distance.
fn ends_beside(curve: &Curve, other: &Curve) -> impl Iterator<Item = (Vec3, f64)> {
    let [start, end] = other.range();
    let ends = curve.ends();
    let feet = ends.into_iter().zip(other.project_points(ends));
    feet.filter(move |(_, foot)| start < foot.parameter && foot.parameter < end)
        .map(|(point, foot)| (point, foot.distance))
}

/// Estimates the Hausdorff distance between two curves from their ends and middles. One curve may
/// lie on the other and still stop short of its end, so both directions are measured.
fn distance_between(first: &Curve, second: &Curve) -> f64 {
    farthest_sample(first, second).max(farthest_sample(second, first))
}

/// The greatest distance from the ends and the middle of `curve` to `other`.
fn farthest_sample(curve: &Curve, other: &Curve) -> f64 {
    let samples = [0.0, 0.5, 1.0].map(|fraction| curve.at_fraction(fraction));
    other.project_points(samples).iter().fold(0.0, |farthest, foot| foot.distance.max(farthest))
}
