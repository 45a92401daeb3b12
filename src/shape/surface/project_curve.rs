//! From a curve in space to a curve in a surface's parameter space.
//!
//! The curve's track across the surface gives a reliable seed for any of its points. A line or a
//! cubic spline is then fitted to the feet that those seeds lead to.

use super::project::Foot;
use super::track::Track;
use super::{Projector, SurfaceKind, uv_with};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::numeric::{Fit, fit_curve, lerp, nearest_on_segment, spans};

/// A curve is usually followed to this fraction of the tolerance. The rest is left for its own gap
/// from the surface, and for the error between the points at which the fit is compared.
const FIT_TO_TOLERANCE: f64 = 0.25;

/// A curve is also followed to this fraction of its own size. A large solid may have a sliver
/// between an arc and its chord that is thinner than the tolerance, and it must keep an area.
const FIT_TO_SIZE: f64 = 1e-4;

/// No curve is followed more closely than this fraction of the tolerance, since its points are
/// projected to only a tenth of that.
const FINEST_FIT_TO_TOLERANCE: f64 = 1e-3;

/// Nor is it followed more closely than this fraction of its gap from the surface. Detail that is
/// much finer than the gap is noise, and would only add knots.
const FINEST_FIT_TO_GAP: f64 = 0.125;

/// Two points are joined if the way between them on the surface is at most this many times the way
/// through space. A short way is nearly straight, and one round a turn is many times as long.
const MAX_DETOUR: f64 = 2.0;

/// The result of projecting a curve.
pub(in crate::shape) struct Projection {
    /// The curve in parameter space.
    pub curve: Curve,
    /// The greatest distance that was found from the curve in space to the surface, or the
    /// deviation of the fit if that is more.
    pub gap: f64,
}

impl Projector<'_> {
    /// The curve in parameter space that lies under `curve`, and runs the same way. It has the same
    /// parameter as `curve`, unless it comes out as a line. It may run on across a seam.
    ///
    /// `start` is where the curve before it in a loop ends. That decides between periods, and
    /// between the layers of a surface that overlaps itself. It is ignored if it leads off the
    /// surface.
    ///
    /// Projection never fails, so the caller must judge [`Projection::gap`].
    pub fn project_curve(&self, curve: &Curve, start: Option<Vec2>) -> Projection {
        if let SurfaceKind::Plane { .. } = self.surface.kind()
            && let Some(into_frame) = &self.into_frame
        {
            return project_onto_plane(curve, into_frame);
        }

        let track = self.track(curve, start);
        let breaks: Vec<f64> = track.nodes.iter().map(|node| node.parameter).collect();
        let mut feet: Vec<Foot> = track.nodes.iter().map(|node| node.foot).collect();
        let ends = [feet[0].uv, feet[feet.len() - 1].uv];

        // The nodes may all happen to lie on the surface, or on a line, so a point between each two
        // is checked as well.
        for span in spans(&breaks) {
            let parameter = lerp(span, OFF_CENTER);
            feet.push(self.project_near(curve.at(parameter), track.seed(parameter)));
        }
        let gap = feet.iter().map(|foot| foot.distance).fold(0.0, f64::max);

        let tolerance = self.fit_tolerance(&feet, gap);
        if let Some(line) = self.fit_line(ends, &feet, tolerance) {
            return Projection { curve: line, gap };
        }
        let fit = self.fit_spline(curve, &track, &breaks, tolerance);
        Projection { curve: fit.value, gap: gap.max(fit.deviation) }
    }

    /// Whether two points that are near in space are near in parameter space too, apart from whole
    /// periods and moves along a pole. They are not if they lie on different turns of a thread.
    /// `ordinary_gap` is a distance in space that is too small to tell.
    pub fn are_joined(&self, first: Vec2, second: Vec2, ordinary_gap: f64) -> bool {
        let step = self.shift_towards(second, first) - first;
        let [point, du, dv] = self.surface.evaluate(first);
        let on_surface = (du * step.x + dv * step.y).length();
        let through_space = point.distance(self.surface.at(second));
        on_surface <= MAX_DETOUR * (through_space + ordinary_gap)
    }

    /// How closely to follow the curve through `feet`, which is up to `gap` off the surface.
    fn fit_tolerance(&self, feet: &[Foot], gap: f64) -> f64 {
        let size = feet.iter().map(|foot| foot.point).collect::<Bounds>().diagonal();
        let wanted = (FIT_TO_TOLERANCE * self.tolerance).min(FIT_TO_SIZE * size);
        wanted.max(FINEST_FIT_TO_TOLERANCE * self.tolerance).max(FINEST_FIT_TO_GAP * gap)
    }

    /// The line between `ends`, if all of `feet` are on it. A line along one parameter is the
    /// commonest case and should come out exactly so, so those two are tried first.
    fn fit_line(&self, ends: [Vec2; 2], feet: &[Foot], tolerance: f64) -> Option<Curve> {
        let middle = ends[0].midpoint(ends[1]);
        let along_axis = |axis: usize| ends.map(|end| uv_with(axis, end[axis], middle[1 - axis]));

        for candidate in [along_axis(0), along_axis(1), ends] {
            let [start, end] = candidate.map(|uv| uv.extend(0.0));
            let is_on_line = |foot: &Foot| {
                let uv = foot.uv.extend(0.0);
                self.distance_in_space(uv, nearest_on_segment(start, end, uv)) <= tolerance
            };
            if start != end && feet.iter().all(is_on_line) {
                return Some(Curve::line_unchecked(start, end));
            }
        }
        None
    }

    /// Fits a cubic spline to the parameters of the curve's feet. `tolerance` is a distance in
    /// space.
    fn fit_spline(
        &self,
        curve: &Curve,
        track: &Track,
        breaks: &[f64],
        tolerance: f64,
    ) -> Fit<Curve> {
        let sample = |parameter: f64| {
            let (point, derivative) = curve.evaluate(parameter);
            let foot = self.project_near(point, track.seed(parameter));
            let velocity = self.foot_velocity(&foot, point, derivative);
            (foot.uv.extend(0.0), velocity.extend(0.0))
        };
        let distance = |first: Vec3, second: Vec3| self.distance_in_space(first, second);
        fit_curve(breaks, sample, distance, tolerance).map(Curve::from_spline)
    }

    /// The distance between the surface's points at two pairs of parameters, given as x and y.
    fn distance_in_space(&self, first: Vec3, second: Vec3) -> f64 {
        self.surface.at(first.xy()).distance(self.surface.at(second.xy()))
    }
}

/// A plane's parameters are coordinates in its frame, so the projection is just a placement.
fn project_onto_plane(curve: &Curve, into_frame: &Placement) -> Projection {
    let height = |point: Vec3| into_frame.point(point).z.abs();
    let gap = match curve.as_line() {
        Some([start, end]) => height(start).max(height(end)),
        None => {
            let points = curve.sample_parameters().into_iter().map(|parameter| curve.at(parameter));
            points.map(height).fold(0.0, f64::max)
        }
    };

    let drop_z = Placement::stretch([1.0, 1.0, 0.0]);
    Projection { curve: curve.transformed(&into_frame.then(&drop_z)), gap }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::shape::numeric::divide;
    use crate::shape::{CurveKind, Surface};

    const TOLERANCE: f64 = 1e-6;

    fn cylinder(radius: f64) -> Surface {
        Surface::cylinder(Placement::IDENTITY, radius).unwrap()
    }

    fn project(surface: &Surface, curve: &Curve, start: Option<Vec2>) -> Projection {
        Projector::new(surface, TOLERANCE).project_curve(curve, start)
    }

    #[test]
    fn a_parallel_becomes_a_line_along_u_in_the_period_of_the_start() {
        let circle = Curve::circle([0.0, 0.0, 3.0], [0.0, 0.0, 1.0], 2.5).unwrap();
        let projection = project(&cylinder(2.0), &circle, Some(Vec2::new(720.0, 3.0)));
        let [start, end] = projection.curve.as_line().unwrap();
        assert!(start.distance(Vec3::new(720.0, 3.0, 0.0)) < 1e-10);
        assert!(end.distance(Vec3::new(1080.0, 3.0, 0.0)) < 1e-10);
        assert_eq!(start.y, end.y);
        assert!((projection.gap - 0.5).abs() < 1e-12);
    }

    #[test]
    fn a_helix_of_many_turns_skips_none() {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::new(40.0 * 360.0, 1.0, 0.0));
        let helix = Curve::on_surface(&cylinder(2.0), &line).unwrap();
        let projection = project(&cylinder(2.0), &helix, Some(Vec2::ZERO));
        assert!(projection.curve.as_line().unwrap()[1].distance(line.at(1.0)) < 1e-8);
    }

    #[test]
    fn a_slanted_section_of_a_cylinder_becomes_a_sine_wave() {
        let frame = Placement::frame_or_default(Vec3::ZERO, Vec3::new(0.0, -1.0, 1.0), Vec3::X);
        let ellipse = Curve::ellipse(frame, [1.0, 2.0_f64.sqrt()], [0.0, TAU]).unwrap();
        let projection = project(&cylinder(1.0), &ellipse, Some(Vec2::ZERO));
        assert!(projection.gap < TOLERANCE);
        for angle in divide([0.0, TAU], 31) {
            let expected = Vec3::new(angle.to_degrees(), angle.sin(), 0.0);
            assert!(projection.curve.at(angle).distance(expected) < TOLERANCE);
        }
    }

    #[test]
    fn a_curve_above_a_plane_keeps_its_kind() {
        let plane = Surface::plane(Placement::translation([1.0, 0.0, 0.0])).unwrap();
        let circle = Curve::circle([0.0, 0.0, 3.0], [0.0, 0.0, 1.0], 2.0).unwrap();
        let projection = project(&plane, &circle, None);
        assert!(matches!(projection.curve.kind(), CurveKind::Circle { .. }));
        assert_eq!(projection.curve.at(0.0), Vec3::X);
        assert_eq!(projection.gap, 3.0);
    }
}
