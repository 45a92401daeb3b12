//! Tight axis-aligned bounding boxes of curves, bodies and shapes.
//!
//! Each box is made of points on the geometry: samples, and the extremes that are found from them.
//! So it is tight, but it is no guaranteed bound. It can miss a peak that the samples do not show.

#[cfg(feature = "mesh")]
mod rough;

use std::collections::HashMap;

use super::body::Region;
use super::numeric::tolerance::PARAMETER_ROUNDING;
use super::numeric::{bisect, nearest_zero_by, subdivide};
use super::{Body, Content, Curve, Face, Leaf, Shape, SurfaceKind};
use crate::math::{Bounds, Placement, Vec2, Vec3};

/// Between two samples, a curve is taken to go at most this many times as far as its tangent at the
/// first one does. A factor of 1 would do for a curve that only slows down towards its peak.
const REACH_FACTOR: f64 = 2.0;

/// How closely polygons follow a face's loops, as a fraction of its extent in each parameter. They
/// only tell whether a peak is on the face, and one that is near an edge is hardly above that edge.
const REGION_TOLERANCE: f64 = 1e-3;

/// The most lines along each parameter in the grid of samples on a face.
const MAX_GRID_LINES: usize = 24;

/// A face is taken to rise above its grid of samples by at most this fraction of the grid's
/// diagonal. A larger value costs more searches, and a smaller one could skip a peak.
const MAX_BULGE: f64 = 0.1;

/// The first and the last step of the search for a peak, as fractions of the face's extent in each
/// parameter. The first is near the spacing of the grid. A peak is flat, so the error in its height
/// is of the order of the square of the last.
const FIRST_STEP: f64 = 1.0 / 16.0;
const LAST_STEP: f64 = 1e-6;

/// The search divides its step by this when no neighbor is higher.
const STEP_DIVISOR: f64 = 3.0;

/// The most rounds of one search. Eleven of them shrink the step, and the rest are for moves.
const MAX_SEARCH_ROUNDS: usize = 80;

impl Shape {
    /// The minimum and maximum corners of the smallest axis-aligned box that holds the shape, or
    /// `None` if the shape is empty.
    pub fn bounds(&self) -> Option<[[f64; 3]; 2]> {
        let total = bounds_of(self.leaves(), body_bounds);
        if total.is_empty() { None } else { Some([total.min.into(), total.max.into()]) }
    }

    /// The box of the faces alone, in a fraction of the time. It may be a few percent too small.
    #[cfg(feature = "mesh")]
    pub(super) fn rough_bounds_of_faces(&self) -> Bounds {
        let bodies = self.leaves().filter(|leaf| matches!(leaf.content(), Content::Body(_)));
        bounds_of(bodies, rough::body_bounds)
    }
}

/// The box of some leaves, given a way to find that of a placed body.
fn bounds_of<'a>(
    leaves: impl Iterator<Item = Leaf<'a>>,
    body_bounds: fn(&Body, &Placement) -> Bounds,
) -> Bounds {
    let mut total = Bounds::default();
    // A translation only moves a box, so instances that differ in nothing else share one.
    let mut body_cache = HashMap::new();

    for leaf in leaves {
        let [x, y, z, translation] = leaf.placement().axes();
        let linear_part = Placement::from_axes([x, y, z, Vec3::ZERO]);
        let Bounds { min, max } = match leaf.content() {
            Content::Point(point) => Bounds::default().with(linear_part.point((*point).into())),
            Content::Curve(curve) => curve.transformed(&linear_part).tight_bounds(),
            Content::Body(body) => {
                let key = (std::ptr::from_ref(body), linear_part.bits());
                *body_cache.entry(key).or_insert_with(|| body_bounds(body, &linear_part))
            }
            _ => continue,
        };
        total = total.union(Bounds { min: min + translation, max: max + translation });
    }
    total
}

struct CurveSample {
    parameter: f64,
    point: Vec3,
    derivative: Vec3,
}

impl Curve {
    /// The box of the curve's samples, and of the extremes between them.
    ///
    /// A coordinate has an extreme where its derivative changes sign, and bisection finds that. Two
    /// changes of sign between the same two samples cancel, and are missed.
    pub(super) fn tight_bounds(&self) -> Bounds {
        if let Some(ends) = self.as_line() {
            return ends.into_iter().collect();
        }

        let sample = |parameter: f64| {
            let (point, derivative) = self.evaluate(parameter);
            CurveSample { parameter, point, derivative }
        };
        let samples: Vec<CurveSample> = self.sample_parameters().into_iter().map(sample).collect();

        let mut bounds: Bounds = samples.iter().map(|sample| sample.point).collect();
        for pair in samples.windows(2) {
            bounds = bounds.union(self.extremes_between(&pair[0], &pair[1], &bounds));
        }
        bounds
    }

    /// The box of the extremes between two samples, except those that cannot lie outside `known`.
    fn extremes_between(&self, start: &CurveSample, end: &CurveSample, known: &Bounds) -> Bounds {
        let step = end.parameter - start.parameter;
        let reach = start.point + start.derivative * (REACH_FACTOR * step);

        let mut extremes = Bounds::default();
        for axis in 0..3 {
            let turns_back = start.derivative[axis] * end.derivative[axis] < 0.0;
            let may_leave = reach[axis] < known.min[axis] || reach[axis] > known.max[axis];
            if turns_back && may_leave {
                let is_before_extreme = |parameter: f64| {
                    let (_, derivative) = self.evaluate(parameter);
                    derivative[axis] * start.derivative[axis] > 0.0
                };
                let parameter = bisect([start.parameter, end.parameter], is_before_extreme);
                extremes = extremes.with(self.at(parameter));
            }
        }
        extremes
    }
}

/// The box of a placed body: that of its poles, its edges, and the peaks inside its faces.
fn body_bounds(body: &Body, placement: &Placement) -> Bounds {
    let edge_uses = body.faces().iter().flat_map(|face| face.loops.iter().flatten());
    let poles = edge_uses.filter(|edge_use| edge_use.edge.is_none());
    let mut bounds: Bounds = poles.map(|pole| placement.point(body[pole.vertex].into())).collect();

    for edge in body.used_edges() {
        bounds = bounds.union(edge.curve.transformed(placement).tight_bounds());
    }
    for face in body.faces() {
        if !is_made_of_lines(face.surface.kind()) {
            bounds = PeakSearch::new(face, placement).widen(bounds);
        }
    }
    bounds
}

/// Whether every point of the surface is on a straight line in it. A face of such a surface reaches
/// farthest at its edges, where those lines end.
pub(super) fn is_made_of_lines(kind: &SurfaceKind) -> bool {
    use SurfaceKind::{Cone, Cylinder, Extruded, Plane, Ruled};
    matches!(kind, Plane { .. } | Cylinder { .. } | Cone { .. } | Extruded { .. } | Ruled { .. })
}

#[derive(Clone, Copy)]
struct FaceSample {
    uv: Vec2,
    point: Vec3,
}

/// The search for the points inside a placed face that reach farthest along each axis.
struct PeakSearch<'a> {
    face: &'a Face,
    placement: &'a Placement,
    region: Region,
}

impl<'a> PeakSearch<'a> {
    fn new(face: &'a Face, placement: &'a Placement) -> Self {
        Self { face, placement, region: Region::of(face, REGION_TOLERANCE) }
    }

    /// Widens `bounds` to hold the face's peak in each of the six directions. Each search starts
    /// from the highest sample of a grid, so of several peaks it finds only the one near that.
    fn widen(&self, mut bounds: Bounds) -> Bounds {
        let grid = self.grid();
        let grid_bounds: Bounds = grid.iter().map(|sample| sample.point).collect();

        for direction in [Vec3::X, Vec3::Y, Vec3::Z].into_iter().flat_map(|axis| [axis, -axis]) {
            let grid_height = height_along(direction, &grid_bounds);
            if grid_height + MAX_BULGE * grid_bounds.diagonal() < height_along(direction, &bounds) {
                continue;
            }
            let highest =
                nearest_zero_by(&grid, |sample| grid_height - direction.dot(sample.point));
            let Some(&highest) = highest else { break };

            // A climb that left the face was heading for its edge, which is counted already.
            let peak = self.climb(highest, direction);
            if self.region.contains(peak.uv) {
                bounds = bounds.with(peak.point);
            }
        }
        bounds
    }

    fn sample(&self, uv: Vec2) -> FaceSample {
        FaceSample { uv, point: self.placement.point(self.face.surface.at(uv)) }
    }

    /// The crossings of the grid's lines that lie on the face.
    fn grid(&self) -> Vec<FaceSample> {
        let [u_values, v_values] = [0, 1].map(|axis| self.grid_lines(axis));
        let mut grid = Vec::new();
        for u in u_values {
            let spans_on_face = self.region.spans(0, u);
            for &v in &v_values {
                if spans_on_face.iter().any(|&[start, end]| (start..=end).contains(&v)) {
                    grid.push(self.sample(Vec2::new(u, v)));
                }
            }
        }
        grid
    }

    /// The values of one parameter at the grid's lines. Each smooth span of the surface is divided
    /// at least in two, and more finely if there are few. Too many lines are then thinned evenly.
    fn grid_lines(&self, axis: usize) -> Vec<f64> {
        let breaks = self.face.surface.breaks(axis, self.region.bounds.range(axis));
        let pieces_per_span = 8 / breaks.len() + 2;
        let lines = subdivide(&breaks, pieces_per_span);
        lines.iter().copied().step_by(lines.len().div_ceil(MAX_GRID_LINES)).collect()
    }

    /// Climbs from `start` to a local maximum along `direction`, by compass search: it moves to the
    /// first of four neighbors that is higher, and shrinks its step when none is.
    ///
    /// It may leave the face, but stays in the face's box of parameters. If it runs out of rounds,
    /// the result is the highest sample so far.
    fn climb(&self, start: FaceSample, direction: Vec3) -> FaceSample {
        let extent = (self.region.bounds.max - self.region.bounds.min).xy();

        let mut best = start;
        let mut step = extent * FIRST_STEP;
        for _ in 0..MAX_SEARCH_ROUNDS {
            let higher = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                .into_iter()
                .map(|side| self.sample(self.keep_in_box(best.uv + side * step)))
                .find(|neighbor| direction.dot(neighbor.point) > direction.dot(best.point));
            match higher {
                Some(neighbor) => best = neighbor,
                None if step.x > LAST_STEP * extent.x => step /= STEP_DIVISOR,
                None => break,
            }
        }
        best
    }

    /// Brings `uv` into the face's box of parameters. Along a parameter in which the face goes
    /// right round its surface, it crosses the seam, so that a peak just beyond is found.
    fn keep_in_box(&self, mut uv: Vec2) -> Vec2 {
        for axis in 0..2 {
            let [min, max] = self.region.bounds.range(axis);
            if let Some(period) = self.face.surface.period(axis)
                && max - min >= period * (1.0 - PARAMETER_ROUNDING)
                && !(min..=max).contains(&uv[axis])
            {
                uv[axis] = min + (uv[axis] - min).rem_euclid(period);
            }
        }
        uv.clamp(self.region.bounds.min.xy(), self.region.bounds.max.xy())
    }
}

/// How far a box reaches in `direction`, which is along an axis.
fn height_along(direction: Vec3, bounds: &Bounds) -> f64 {
    direction.dot(bounds.min).max(direction.dot(bounds.max))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::{FaceBuilder, Part, Surface};

    /// Turns the z axis so that no extreme falls on a sample.
    fn tilt() -> Placement {
        Placement::rotation([1.0, 2.0, 3.0], 2.3).unwrap()
    }

    /// The half widths of the box of a unit circle about the tilted z axis.
    fn tilted_circle_extent() -> Vec3 {
        tilt().vector(Vec3::Z).map(|cosine| (1.0 - cosine * cosine).sqrt())
    }

    fn whole_face(surface: Surface) -> Body {
        Body::from_face(FaceBuilder::new(surface), 1e-6).unwrap()
    }

    fn assert_box(found: Bounds, min: Vec3, max: Vec3) {
        let error = found.min.distance(min).max(found.max.distance(max));
        assert!(error < 1e-8, "{found:?} is not from {min:?} to {max:?}");
    }

    #[test]
    fn a_curve_reaches_its_extremes_between_samples() {
        let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap().transformed(&tilt());
        let extent = tilted_circle_extent();
        assert_box(circle.tight_bounds(), -extent, extent);
    }

    #[test]
    fn a_face_reaches_its_peaks_between_edges() {
        let torus = whole_face(Surface::torus(Placement::IDENTITY, 5.0, 1.0).unwrap());
        let extent = tilted_circle_extent() * 5.0 + Vec3::splat(1.0);
        assert_box(body_bounds(&torus, &tilt()), -extent, extent);
    }

    #[test]
    fn a_peak_is_found_across_a_seam() {
        let torus = whole_face(Surface::torus(Placement::IDENTITY, 5.0, 1.0).unwrap());
        for step in 1..=30 {
            let tilt = Placement::rotation([1.0, 2.0, 3.0], 0.2 * f64::from(step)).unwrap();
            let ring = tilt.vector(Vec3::Z).map(|cosine| 5.0 * (1.0 - cosine * cosine).sqrt());
            let extent = ring + Vec3::splat(1.0);
            let found = body_bounds(&torus, &tilt);
            let error = found.min.distance(-extent).max(found.max.distance(extent));
            assert!(error < 1e-6, "tilt {step} is off by {error}");
        }
    }

    #[test]
    fn a_peak_that_is_trimmed_away_does_not_count() {
        let sphere = Surface::sphere(Placement::IDENTITY, 2.0).unwrap();
        let band = whole_face(sphere.trimmed([[0.0, 360.0], [-30.0, 30.0]]).unwrap());
        let extent = Vec3::new(2.0, 2.0, 1.0);
        assert_box(body_bounds(&band, &Placement::IDENTITY), -extent, extent);
    }

    #[test]
    fn instances_that_share_a_box_each_move_it() {
        let ball = Part::new(whole_face(Surface::sphere(Placement::IDENTITY, 1.0).unwrap()));
        let instances = [0.0, 10.0].map(|x| ball.instance(Placement::translation([x, 0.0, 0.0])));
        let [min, max] = Shape::group(instances).bounds().unwrap().map(Vec3::from);
        assert_box(Bounds { min, max }, Vec3::splat(-1.0), Vec3::new(11.0, 1.0, 1.0));
    }
}
