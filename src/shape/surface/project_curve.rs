//! From a curve in space to a curve in a surface's parameter space.
//!
//! The curve's track across the surface gives a seed that is known to be right for any of its
//! points. A line or a spline is then fitted to the places that those seeds lead to.

use super::project::Foot;
use super::track::OFF_CENTER;
use super::{Projector, SurfaceKind, along};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{fit_curve, lerp, nearest_on_segment};

/// A curve is followed to this fraction of its own size at least. A large solid may have a sliver
/// between an arc and its chord that is thinner than the tolerance, and it must keep an area.
const SLIVER: f64 = 1e-4;

/// No curve is followed more closely than this fraction of the tolerance, since its points are
/// projected to only a tenth of that.
const FINEST: f64 = 1e-3;

/// A curve in parameter space, and the farthest that its image is from the curve in space.
pub(in crate::shape) struct Projection {
    pub curve: Curve,
    pub gap: f64,
}

impl Projector<'_> {
    /// The curve in parameter space that lies under `curve`, and runs the same way.
    ///
    /// `start` is where the curve before it in a loop ends. It decides where the curve lies on the
    /// surface twice, and is passed over if it leads off the surface.
    pub fn project_curve(&self, curve: &Curve, start: Option<Vec2>) -> Projection {
        if let (SurfaceKind::Plane { .. }, Some(inverse)) = (self.surface.kind(), self.inverse) {
            return project_onto_plane(curve, &inverse);
        }
        let track = self.track(curve, start);
        let foot_at =
            |parameter: f64| self.project_near(curve.at(parameter), track.seed(parameter));

        let parameters: Vec<f64> = track.nodes.iter().map(|node| node.parameter).collect();
        let mut feet: Vec<Foot> = track.nodes.iter().map(|node| node.foot).collect();
        let ends = [feet[0].uv, feet[feet.len() - 1].uv];
        let between = parameters.windows(2).map(|pair| lerp([pair[0], pair[1]], OFF_CENTER));
        feet.extend(between.map(foot_at));
        let gap = feet.iter().map(|foot| foot.distance).fold(0.0, f64::max);

        let tolerance = self.fit_tolerance(&feet, gap);
        if let Some(line) = self.straight_line(ends, &feet, tolerance) {
            return Projection { curve: line, gap };
        }
        let sample = |parameter: f64| {
            let (point, tangent) = curve.evaluate(parameter);
            let foot = self.project_near(point, track.seed(parameter));
            (foot.uv.extend(0.0), self.foot_velocity(&foot, point, tangent).extend(0.0))
        };
        let fit = fit_curve(&parameters, sample, |a, b| self.distance_between(a, b), tolerance);
        Projection { curve: Curve::from_spline(fit.value), gap: gap.max(fit.deviation) }
    }

    /// How closely the curve through `feet` is to be followed, if it is `gap` off the surface.
    fn fit_tolerance(&self, feet: &[Foot], gap: f64) -> f64 {
        let size = feet.iter().map(|foot| foot.point).collect::<Bounds>().diagonal();
        let usual = self.tolerance / 4.0;
        let wanted = usual.min(SLIVER * size).max(FINEST * self.tolerance);
        // It is no use to follow a curve much more closely than it follows the surface.
        wanted.max(gap / 8.0)
    }

    /// Whether two places that are near in space are so in parameter space too, but for whole
    /// periods and moves along a pole. `slack` is a gap that is ordinary.
    pub fn are_joined(&self, first: Vec2, second: Vec2, slack: f64) -> bool {
        let step = self.shift_towards(second, first) - first;
        let [point, du, dv] = self.surface.evaluate(first);
        let on_surface = (du * step.x + dv * step.y).length();
        on_surface <= 2.0 * (point.distance(self.surface.at(second)) + slack)
    }

    /// The distance in space between two places in parameter space.
    fn distance_between(&self, first: Vec3, second: Vec3) -> f64 {
        self.surface.at(first.xy()).distance(self.surface.at(second.xy()))
    }

    /// The line between `ends`, if all the feet are on it. A line along one parameter is the
    /// commonest case and should come out exactly so, so those are tried first.
    fn straight_line(&self, ends: [Vec2; 2], feet: &[Foot], tolerance: f64) -> Option<Curve> {
        let middle = (ends[0] + ends[1]) / 2.0;
        let along_axis = |axis: usize| ends.map(|end| along(axis, end[axis], middle[1 - axis]));

        for line in [along_axis(0), along_axis(1), ends] {
            let [from, to] = line.map(|end| end.extend(0.0));
            let is_on_line = |foot: &Foot| {
                let uv = foot.uv.extend(0.0);
                self.distance_between(uv, nearest_on_segment(from, to, uv)) <= tolerance
            };
            if from != to && feet.iter().all(is_on_line) {
                return Some(Curve::straight(from, to));
            }
        }
        None
    }
}

/// A plane's parameters are coordinates in its frame, so the curve keeps its kind.
fn project_onto_plane(curve: &Curve, into_frame: &Placement) -> Projection {
    let height = |point: Vec3| into_frame.point(point).z.abs();
    let gap = match curve.as_line() {
        Some([start, end]) => height(start).max(height(end)),
        None => curve.stations().into_iter().map(|at| height(curve.at(at))).fold(0.0, f64::max),
    };
    let flatten = into_frame.then(&Placement::stretch([1.0, 1.0, 0.0]));
    Projection { curve: curve.transformed(&flatten), gap }
}
