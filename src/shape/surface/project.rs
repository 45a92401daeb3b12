//! From a point in space to its *foot*, the nearest point of a surface.
//!
//! A plane, cylinder, cone, sphere or torus has a formula. On any other surface, Gauss-Newton steps
//! lead from a *seed* to the nearest point of that part of the surface. On a thread or a coil,
//! every turn has such a point, so the seed decides. `project_near` takes a seed that the caller
//! knows to be right, and `project_point` tries each cell of the surface that could hold a nearer
//! point.

use std::cell::OnceCell;

use super::cells::Cells;
use super::{Surface, SurfaceKind};
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::numeric::lerp;

/// The most cells that are tried for one point. A point on the axis of a coil is equally far from
/// all of them, and any will do.
const MAX_SEEDS: usize = 256;

/// [`Projector::project_point`] tries a cell only if it could bring the distance below this
/// fraction of the best so far. That saves most of the work on a point that is far off the surface.
const WORTHWHILE_DISTANCE: f64 = 0.9;

/// The gain must also exceed this fraction of the tolerance, so the search ends as soon as it finds
/// a foot that is well within the tolerance.
const WORTHWHILE_GAIN: f64 = 0.25;

/// A foot rivals the nearest one if it is at most this many times as far, plus `RIVAL_MARGIN` times
/// the tolerance. The curves of real files are seldom exactly on their surfaces, so a foot that is
/// only somewhat farther may be the one that is meant.
const RIVAL_RATIO: f64 = 2.0;
const RIVAL_MARGIN: f64 = 0.5;

/// A foot is put into a period that lies this fraction of the range early. So a point that is on
/// the seam but for rounding goes to the start of the range, and not to its end.
const SEAM_BIAS: f64 = 1e-9;

/// The point of a surface onto which a point in space is projected.
#[derive(Clone, Copy)]
pub(in crate::shape) struct Foot {
    pub uv: Vec2,
    /// The surface's point at `uv`.
    pub point: Vec3,
    /// How far that is from the point that was projected.
    pub distance: f64,
}

/// Projects points and curves onto one surface. It keeps what it learns about the surface, so one
/// projector should serve for all the points of a face.
pub(in crate::shape) struct Projector<'a> {
    pub surface: &'a Surface,
    /// A point that is this near to the surface counts as on it.
    pub(super) tolerance: f64,
    /// The map from the model's coordinates to those of an analytic surface's frame.
    pub(super) into_frame: Option<Placement>,
    /// Filled by the first search of the whole surface.
    cells: OnceCell<Cells>,
    /// Filled by the first test for a pole that needs it.
    pub(super) max_speeds: OnceCell<Vec2>,
}

impl<'a> Projector<'a> {
    pub fn new(surface: &'a Surface, tolerance: f64) -> Self {
        let into_frame = surface.analytic_frame().and_then(Placement::inverse);
        Self { surface, tolerance, into_frame, cells: OnceCell::new(), max_speeds: OnceCell::new() }
    }

    /// The foot of `point` on the whole surface. For a point that is off the surface, it may be a
    /// foot that is about a tenth farther than the nearest.
    ///
    /// The foot is within the surface's range, except that the formula for an analytic surface
    /// takes little notice of how that has been trimmed.
    pub fn project_point(&self, point: Vec3) -> Foot {
        let cutoff = |best: f64| WORTHWHILE_DISTANCE * best - WORTHWHILE_GAIN * self.tolerance;
        self.search(point, cutoff)[0]
    }

    /// The foot that `seed` leads to, in the period that is nearest to `seed`. At a pole, the
    /// parameter that has no effect keeps the value that it has in `seed`.
    pub fn project_near(&self, point: Vec3, seed: Vec2) -> Foot {
        let foot = self.by_formula(point, Some(seed)).unwrap_or_else(|| self.descend(point, seed));
        self.in_period_of(foot, seed)
    }

    /// The nearest foot, and then its rivals. There are some where a surface overlaps itself, as a
    /// wide spiral may.
    pub(super) fn likely_feet(&self, point: Vec3) -> Vec<Foot> {
        self.search(point, |best| self.rival_distance(best))
    }

    /// The greatest distance at which a foot rivals one that is `nearest` away.
    pub(super) fn rival_distance(&self, nearest: f64) -> f64 {
        RIVAL_RATIO * nearest + RIVAL_MARGIN * self.tolerance
    }

    /// The best foot on the whole surface, and then any rivals that were met on the way. The result
    /// is never empty.
    ///
    /// This is branch and bound. The cells are tried in the order of the least distance that each
    /// could give, until that is beyond what `cutoff` returns for the best distance so far.
    fn search(&self, point: Vec3, cutoff: impl Fn(f64) -> f64) -> Vec<Foot> {
        let middle =
            Vec2::from(self.surface.finite_range().map(|range| lerp(range, 0.5 - SEAM_BIAS)));
        if let Some(foot) = self.without_cells(point) {
            return vec![self.in_period_of(foot, middle)];
        }

        let cells = self.cells.get_or_init(|| Cells::of(self.surface));
        let mut best = f64::INFINITY;
        let mut feet = Vec::new();
        for seed in cells.seeds(point, MAX_SEEDS) {
            if seed.min_distance > cutoff(best) {
                break;
            }
            let foot = self.in_period_of(self.descend(point, seed.uv), middle);
            best = best.min(foot.distance);
            feet.push(foot);
        }

        feet.retain(|foot| foot.distance <= self.rival_distance(best));
        if feet.is_empty() {
            // Only numbers that have overflowed leave nothing.
            return vec![self.descend(point, middle)];
        }
        distinct_by_distance(feet, cells)
    }

    /// The foot on an analytic surface, or on the offset of an infinite surface. No cells could
    /// cover the latter, but the foot on its base is a good seed.
    fn without_cells(&self, point: Vec3) -> Option<Foot> {
        if let SurfaceKind::Offset { base, .. } = self.surface.kind()
            && !base.is_bounded()
        {
            let seed = Projector::new(base, self.tolerance).project_point(point).uv;
            return Some(self.descend(point, seed));
        }
        self.by_formula(point, None)
    }

    /// The same foot, with its parameters moved by whole periods to be nearest to `target`.
    pub(super) fn in_period_of(&self, foot: Foot, target: Vec2) -> Foot {
        Foot { uv: self.shift_towards(foot.uv, target), ..foot }
    }

    /// Moves `uv` by whole periods to be nearest to `target`.
    pub fn shift_towards(&self, mut uv: Vec2, target: Vec2) -> Vec2 {
        for axis in [0, 1] {
            if let Some(period) = self.surface.period(axis) {
                uv[axis] -= ((uv[axis] - target[axis]) / period).round() * period;
            }
        }
        uv
    }

    /// The foot on an analytic surface, or `None` for any other kind. A point on the axis has no
    /// angle about it, and gets that of `seed`.
    ///
    /// The formulas work in the surface's frame. If that is sheared, they still find a point that
    /// is on the surface, but the foot of any other point is not quite the nearest.
    fn by_formula(&self, point: Vec3, seed: Option<Vec2>) -> Option<Foot> {
        let local = self.into_frame?.point(point);
        let from_axis = local.xy().length();
        let height = local.z;
        let angle_about_axis = |axis: usize, y: f64| match seed {
            Some(seed) if from_axis <= self.tolerance => seed[axis],
            _ => self.angle_in_range(axis, Vec2::new(local.x, y)),
        };

        let uv = match self.surface.kind() {
            SurfaceKind::Cylinder { .. } => Vec2::new(angle_about_axis(0, local.y), height),
            SurfaceKind::Cone { radius, semi_angle, .. } => {
                let (sin, cos) = semi_angle.sin_cos();
                let along_side = (from_axis - radius) * sin + height * cos;
                let [min_height, _] = self.surface.range()[1];
                Vec2::new(angle_about_axis(0, local.y), (along_side * cos).max(min_height))
            }
            SurfaceKind::Sphere { .. } => {
                let latitude = height.atan2(from_axis).to_degrees();
                Vec2::new(angle_about_axis(0, local.y), latitude)
            }
            SurfaceKind::Torus { major_radius, .. } => {
                let in_tube = Vec2::new(from_axis - major_radius, height);
                // A torus's v runs clockwise.
                Vec2::new(self.angle_in_range(0, in_tube), angle_about_axis(1, -local.y))
            }
            // Only a plane is left, since no other kind has a frame to go into.
            _ => local.xy(),
        };

        let on_surface = self.surface.at(uv);
        Some(Foot { uv, point: on_surface, distance: on_surface.distance(point) })
    }

    /// The angle of `direction` in degrees, within half a turn of the middle of one parameter's
    /// range. A trimmed range may start anywhere.
    fn angle_in_range(&self, axis: usize, direction: Vec2) -> f64 {
        let middle = lerp(self.surface.range()[axis], 0.5);
        let degrees = direction.to_angle().to_degrees();
        middle + (degrees - middle + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// Sorts `feet` by distance, and drops each that is next to a nearer one. Seeds in neighboring
/// cells mostly lead to the same foot.
fn distinct_by_distance(mut feet: Vec<Foot>, cells: &Cells) -> Vec<Foot> {
    feet.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut distinct: Vec<Foot> = Vec::new();
    for foot in feet {
        if !distinct.iter().any(|nearer| cells.are_neighbors(nearer.uv, foot.uv)) {
            distinct.push(foot);
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::Curve;
    use crate::shape::numeric::divide;

    const TOLERANCE: f64 = 1e-7;

    fn frame() -> Placement {
        Placement::frame_or_default(Vec3::new(1.0, 2.0, 3.0), Vec3::ONE, Vec3::X)
    }

    /// A flat strip that winds three times round the z axis, and rises by `rise` in all.
    fn ramp(rise: f64) -> Surface {
        let line = Curve::line_unchecked(Vec3::ZERO, Vec3::new(3.0 * 360.0, rise, 0.0));
        let helix = |radius: f64| {
            let cylinder = Surface::cylinder(Placement::IDENTITY, radius).unwrap();
            Curve::on_surface(&cylinder, &line).unwrap()
        };
        Surface::ruled(&helix(10.0), &helix(12.0))
    }

    #[test]
    fn a_point_along_the_normal_projects_back_to_where_it_started() {
        let surfaces = [
            Surface::plane(frame()),
            Surface::cylinder(frame(), 2.0),
            Surface::cone(frame(), 2.0, 0.4),
            Surface::sphere(frame(), 2.0),
            Surface::torus(frame(), 5.0, 2.0),
            Surface::cylinder(frame(), 2.0).unwrap().offset(1.0),
        ];
        let uv = Vec2::new(250.0, 40.0);
        for surface in surfaces.map(Result::unwrap) {
            let point = surface.at(uv) + surface.normal_at(uv) * 0.25;
            let foot = Projector::new(&surface, TOLERANCE).project_point(point);
            assert!(foot.uv.distance(uv) < 1e-9, "{:?} on {surface:?}", foot.uv);
            assert!((foot.distance - 0.25).abs() < 1e-12);
        }
    }

    #[test]
    fn the_seed_picks_the_period_and_the_angle_at_a_pole() {
        let sphere = Surface::sphere(Placement::IDENTITY, 1.0).unwrap();
        let projector = Projector::new(&sphere, TOLERANCE);
        let seed = Vec2::new(700.0, 10.0);
        assert_eq!(projector.project_near(Vec3::X, seed).uv, Vec2::new(720.0, 0.0));
        assert_eq!(projector.project_near(Vec3::Z, seed).uv, Vec2::new(700.0, 90.0));
    }

    #[test]
    fn a_point_just_before_the_seam_goes_to_the_start_of_the_range() {
        let cylinder = Surface::cylinder(Placement::IDENTITY, 1.0).unwrap();
        let foot = Projector::new(&cylinder, TOLERANCE).project_point(Vec3::new(1.0, -1e-12, 0.0));
        assert!(foot.uv.x.abs() < 1e-9);
    }

    #[test]
    fn the_search_finds_the_right_turn_of_a_tight_ramp() {
        let ramp = ramp(0.03);
        let projector = Projector::new(&ramp, TOLERANCE);
        for u in divide([0.0, 1.0], 17) {
            let uv = Vec2::new(u, 0.3);
            assert!(projector.project_point(ramp.at(uv)).uv.distance(uv) < 1e-9, "at {u}");
        }
    }

    #[test]
    fn a_surface_that_overlaps_itself_has_a_foot_on_each_layer() {
        let feet = |surface: &Surface| {
            Projector::new(surface, TOLERANCE).likely_feet(surface.at(Vec2::new(0.45, 0.3))).len()
        };
        assert_eq!(feet(&ramp(0.0)), 3);
        assert_eq!(feet(&ramp(0.03)), 1);
    }

    #[test]
    fn a_point_that_is_not_a_number_still_gets_a_foot() {
        let ramp = ramp(1.0);
        let foot = Projector::new(&ramp, TOLERANCE).project_point(Vec3::splat(f64::NAN));
        assert!(foot.uv.is_finite() && foot.distance.is_nan());
    }
}
