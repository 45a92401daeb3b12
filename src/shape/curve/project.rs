//! The nearest point of a curve to a point in space.
//!
//! The curve is sampled into chords, and Gauss-Newton steps lead from a chord to the curve. The
//! nearest chord may belong to the wrong turn of a coil, so the search is branch and bound: it
//! tries each piece that could bulge nearer to the point than the best result so far.

use super::Curve;
use super::sample::Sample;
use crate::math::Vec3;
use crate::shape::numeric::{lerp, nearest_on_segment};

/// How far a curve is assumed to stray from the chord between two samples, as a fraction of that
/// chord's length. An arc of 60 degrees is within it.
const MAX_BULGE: f64 = 0.15;

/// The most pieces that are tried for one point. A point on the axis of a coil or a circle is about
/// equally far from all of them.
const MAX_PIECES: usize = 256;

/// The most Gauss-Newton steps from one piece. A point on the curve needs only a few.
const MAX_STEPS: usize = 20;

/// A step from a caller's seed is at most this fraction of the range, so that it stays on one side
/// of a closed curve.
const MAX_STEP_FROM_SEED: f64 = 0.25;

/// The steps end when one shortens the distance by less than this fraction. For a point on the
/// curve, that happens only once the distance is down to rounding.
const MIN_GAIN: f64 = 1e-6;

/// A parameter of the curve, and how far its point is from the point that is being projected.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::shape) struct CurveFoot {
    pub parameter: f64,
    pub distance: f64,
}

/// The part of a curve between two samples, as seen from the point that is being projected.
struct Piece {
    /// The parameter that corresponds to the nearest point of the chord.
    seed: f64,
    /// The width of its range.
    width: f64,
    /// No point of the piece is nearer than this, if it keeps to [`MAX_BULGE`].
    min_distance: f64,
}

impl Piece {
    fn new(start: Sample, end: Sample, point: Vec3) -> Self {
        let on_chord = nearest_on_segment(start.point, end.point, point);
        let chord_length = start.point.distance(end.point);
        let fraction = on_chord.distance(start.point) / chord_length.max(f64::MIN_POSITIVE);
        Self {
            seed: lerp([start.parameter, end.parameter], fraction),
            width: end.parameter - start.parameter,
            min_distance: on_chord.distance(point) - MAX_BULGE * chord_length,
        }
    }
}

impl Curve {
    /// For each of `points`, finds the nearest point of the curve. The curve is sampled once for
    /// all of them.
    ///
    /// The parameter is within the range. It is precise for a point on or near the curve. The steps
    /// ignore curvature, so for a point as far off as the radius of curvature it is only rough. A
    /// point that is NaN gives the start of the range, and an infinite distance.
    pub(in crate::shape) fn project_points<const N: usize>(
        &self,
        points: [Vec3; N],
    ) -> [CurveFoot; N] {
        let samples: Vec<Sample> =
            self.sample_parameters().into_iter().map(|parameter| self.sample(parameter)).collect();
        points.map(|point| self.search_pieces(&samples, point))
    }

    /// As [`Curve::project_points`], for one point.
    pub(in crate::shape) fn project_point(&self, point: Vec3) -> CurveFoot {
        let [foot] = self.project_points([point]);
        foot
    }

    /// The foot that the parameter `seed` leads to, which need not be the nearest of all.
    pub(in crate::shape) fn project_near(&self, point: Vec3, seed: f64) -> CurveFoot {
        let width = MAX_STEP_FROM_SEED * (self.range[1] - self.range[0]);
        self.descend(&Piece { seed, width, min_distance: 0.0 }, point)
    }

    /// As [`Curve::project_point`], on the nearly straight part between two samples.
    pub(super) fn project_between(&self, start: Sample, end: Sample, point: Vec3) -> CurveFoot {
        self.part([start.parameter, end.parameter]).descend(&Piece::new(start, end, point), point)
    }

    fn search_pieces(&self, samples: &[Sample], point: Vec3) -> CurveFoot {
        let mut pieces: Vec<Piece> =
            samples.windows(2).map(|pair| Piece::new(pair[0], pair[1], point)).collect();

        // Each sample is on the curve, so no piece that is farther than a sample can be nearest.
        let sample_distances = samples.iter().map(|sample| sample.point.distance(point));
        let upper_bound = sample_distances.fold(f64::INFINITY, f64::min);
        pieces.retain(|piece| piece.min_distance <= upper_bound);
        pieces.sort_by(|a, b| a.min_distance.total_cmp(&b.min_distance));

        let mut best = CurveFoot { parameter: self.range[0], distance: f64::INFINITY };
        for piece in pieces.iter().take(MAX_PIECES) {
            if piece.min_distance >= best.distance {
                break;
            }
            let foot = self.descend(piece, point);
            if foot.distance < best.distance {
                best = foot;
            }
        }
        best
    }

    /// Takes Gauss-Newton steps from the seed of `piece`, for as long as they come nearer to
    /// `point`. No step is longer than the piece is wide, or leaves the curve's range.
    fn descend(&self, piece: &Piece, point: Vec3) -> CurveFoot {
        let mut parameter = piece.seed;
        let mut best = CurveFoot { parameter, distance: f64::INFINITY };
        for _ in 0..MAX_STEPS {
            let (on_curve, derivative) = self.evaluate(parameter);
            let distance = on_curve.distance(point);
            if distance >= best.distance * (1.0 - MIN_GAIN) {
                break;
            }
            best = CurveFoot { parameter, distance };

            // Where the derivative vanishes, the step is NaN. `clamp` would pass that on.
            let step = (point - on_curve).dot(derivative) / derivative.length_squared();
            let step = step.max(-piece.width).min(piece.width);
            parameter = (parameter + step).max(self.range[0]).min(self.range[1]);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Placement, Vec2};
    use crate::shape::Surface;
    use crate::shape::numeric::divide;

    fn arc() -> Curve {
        Curve::arc(Placement::IDENTITY, 2.0, [0.0, 3.0]).unwrap()
    }

    #[test]
    fn a_point_near_an_arc_projects_along_the_radius() {
        for angle in [0.1, 1.234, 2.9] {
            let direction = Vec2::from_angle(angle).extend(0.0);
            let [on, off] = arc().project_points([direction * 2.0, direction * 2.1]);
            assert!((on.parameter - angle).abs() < 1e-14 && on.distance < 1e-14);
            assert!((off.parameter - angle).abs() < 1e-4 && (off.distance - 0.1).abs() < 1e-6);
        }
    }

    #[test]
    fn a_point_beyond_an_end_projects_onto_that_end() {
        assert_eq!(
            arc().project_point(Vec3::new(2.0, -1.0, 0.0)),
            CurveFoot { parameter: 0.0, distance: 1.0 }
        );
    }

    #[test]
    fn the_right_turn_of_a_tight_coil_is_found() {
        // The turns are much closer to one another than the chords are to the curve.
        let cylinder = Surface::cylinder(Placement::IDENTITY, 10.0).unwrap();
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::new(1900.0, 0.05, 0.0));
        let coil = Curve::on_surface(&cylinder, &line).unwrap();
        for parameter in divide([0.0, 1.0], 37) {
            let found = coil.project_point(coil.at(parameter)).parameter;
            assert!((found - parameter).abs() < 1e-12, "{found} for {parameter}");
        }
    }

    #[test]
    fn a_point_that_is_not_a_number_is_infinitely_far() {
        assert_eq!(
            arc().project_point(Vec3::splat(f64::NAN)),
            CurveFoot { parameter: 0.0, distance: f64::INFINITY }
        );
    }
}
