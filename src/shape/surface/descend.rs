//! The local part of projection: damped Gauss-Newton steps from a seed to a foot.
//!
//! Each step goes to the nearest point of the tangent plane, and is shortened until it brings the
//! surface nearer to the point. That needs only first derivatives. It converges quadratically for
//! a point on the surface, and linearly for one off it.

use super::project::Foot;
use super::{Projector, uv_with};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{divide, width};

/// The most steps from one seed. A point on the surface takes about five.
const MAX_STEPS: usize = 40;

/// No step is longer than this fraction of a parameter's range. On a closed surface that is about a
/// quarter turn, beyond which the tangent plane says nothing.
const MAX_STEP_FRACTION: f64 = 0.25;

/// A step that brings the point no nearer is shortened by this factor, until `MAX_STEP_TRIALS`
/// lengths have been tried. The last is a millionth of the first. Across a knot, a file's parameter
/// may run a thousand times as fast as before it.
const SHORTENING: f64 = 0.4;
const MAX_STEP_TRIALS: usize = 16;

/// The steps end when one would move the foot by less than this fraction of the tolerance.
const CONVERGED_TO_TOLERANCE: f64 = 1e-4;

/// They also end when one would move it by less than this fraction of the distance that is left.
/// The distance changes by about the square of that, which is near its rounding.
const CONVERGED_TO_DISTANCE: f64 = 1e-7;

/// A parameter is at a pole where its whole range would move the point by at most this many
/// tolerances.
const POLE_WIDTH: f64 = 8.0;

/// The surface must also be this many times as wide somewhere else. A sliver is narrow all along,
/// and has no pole.
const POLE_NARROWING: f64 = 50.0;

/// Two derivatives are parallel if the square of the sine between them is below this. The
/// determinant of the normal equations then has no more than four good digits.
const PARALLEL_SINE_SQUARED: f64 = 1e-12;

/// A surface's point and derivatives at one pair of parameters.
#[derive(Clone, Copy)]
struct TangentPlane {
    uv: Vec2,
    point: Vec3,
    /// The derivatives with respect to u and to v.
    derivatives: [Vec3; 2],
}

impl TangentPlane {
    /// The change of one parameter alone that comes nearest to a move by `vector`.
    fn solve_along(&self, axis: usize, vector: Vec3) -> Vec2 {
        let derivative = self.derivatives[axis];
        let change = vector.dot(derivative) / derivative.length_squared().max(f64::MIN_POSITIVE);
        uv_with(axis, change, 0.0)
    }
}

impl Projector<'_> {
    /// The foot that Gauss-Newton steps lead to from `seed`.
    ///
    /// It is within the range of each parameter along which the surface is open, and no step moves
    /// away from `point`. It is a local minimum of the distance, or else the best that was reached
    /// when the steps stalled or ran out.
    pub(super) fn descend(&self, point: Vec3, seed: Vec2) -> Foot {
        let mut plane = self.tangent_plane(self.clamp(seed));
        for _ in 0..MAX_STEPS {
            let step = self.step_towards(&plane, point);
            let Some(nearer) = self.backtrack(&plane, step, point) else { break };
            plane = nearer;
        }
        Foot { uv: plane.uv, point: plane.point, distance: plane.point.distance(point) }
    }

    /// How fast the foot of `point` moves in parameter space, when the point moves at `velocity`.
    /// The foot of a point that lies beyond a boundary of the surface only slides along that
    /// boundary.
    pub(super) fn foot_velocity(&self, foot: &Foot, point: Vec3, velocity: Vec3) -> Vec2 {
        let plane = self.tangent_plane(foot.uv);
        let step_to_point = self.solve(&plane, point - foot.point);
        if let Some(blocked) = self.blocked_axis(foot.uv, step_to_point) {
            let overshoot = step_to_point[blocked].abs() * plane.derivatives[blocked].length();
            if overshoot > self.tolerance {
                return plane.solve_along(1 - blocked, velocity);
            }
        }
        self.solve(&plane, velocity)
    }

    #[inline]
    fn tangent_plane(&self, uv: Vec2) -> TangentPlane {
        let [point, du, dv] = self.surface.evaluate(uv);
        TangentPlane { uv, point, derivatives: [du, dv] }
    }

    /// One Gauss-Newton step, of limited length. If a boundary of the surface blocks one parameter,
    /// the other does what it can alone.
    fn step_towards(&self, plane: &TangentPlane, point: Vec3) -> Vec2 {
        let to_point = point - plane.point;
        let mut step = self.solve(plane, to_point);
        if let Some(blocked) = self.blocked_axis(plane.uv, step) {
            step = plane.solve_along(1 - blocked, to_point);
        }

        let max_step = Vec2::from(self.surface.range().map(width)) * MAX_STEP_FRACTION;
        let excess = (step.abs() / max_step).max_element();
        step / excess.max(1.0)
    }

    /// A backtracking line search: shortens `step` until it leads nearer to `point`. Returns `None`
    /// if it becomes too short to matter first, which is how the descent converges.
    fn backtrack(&self, from: &TangentPlane, step: Vec2, point: Vec3) -> Option<TangentPlane> {
        let distance = from.point.distance(point);
        let [du, dv] = from.derivatives;
        let full_move = (du * step.x + dv * step.y).length();
        let min_move =
            (CONVERGED_TO_TOLERANCE * self.tolerance).max(CONVERGED_TO_DISTANCE * distance);

        let mut fraction = 1.0;
        for _ in 0..MAX_STEP_TRIALS {
            // This is false for NaN too.
            let is_significant = fraction * full_move > min_move;
            if !is_significant {
                break;
            }

            let trial = self.tangent_plane(self.clamp(from.uv + step * fraction));
            if trial.point.distance(point) < distance {
                return Some(trial);
            }
            fraction *= SHORTENING;
        }
        None
    }

    /// Holds each parameter within its range, unless the surface is closed along it.
    fn clamp(&self, mut uv: Vec2) -> Vec2 {
        for (axis, [start, end]) in self.surface.range().into_iter().enumerate() {
            if self.surface.period(axis).is_none() {
                uv[axis] = uv[axis].max(start).min(end);
            }
        }
        uv
    }

    /// The parameter that cannot take any of its `step`, because it is at an end of its range. If
    /// neither can, it is v.
    fn blocked_axis(&self, uv: Vec2, step: Vec2) -> Option<usize> {
        let reached = self.clamp(uv + step);
        [1, 0].into_iter().find(|&axis| step[axis] != 0.0 && reached[axis] == uv[axis])
    }

    /// The change of parameters that comes nearest to a move by `vector`. This is linear least
    /// squares, by the normal equations.
    ///
    /// A parameter that is at a pole is left alone. If the derivatives are parallel, each parameter
    /// makes half of the move. A result that is not finite becomes zero.
    fn solve(&self, plane: &TangentPlane, vector: Vec3) -> Vec2 {
        // The matrix is the first fundamental form, whose entries are known as E, F and G.
        let [du, dv] = plane.derivatives;
        let e = du.dot(du);
        let f = du.dot(dv);
        let g = dv.dot(dv);
        let determinant = e * g - f * f;
        let along_u = vector.dot(du);
        let along_v = vector.dot(dv);

        let step = if self.is_at_pole(0, e.sqrt()) {
            Vec2::new(0.0, along_v / g)
        } else if self.is_at_pole(1, g.sqrt()) {
            Vec2::new(along_u / e, 0.0)
        } else if determinant <= PARALLEL_SINE_SQUARED * e * g {
            Vec2::new(along_u / e, along_v / g) / 2.0
        } else {
            Vec2::new(along_u * g - along_v * f, along_v * e - along_u * f) / determinant
        };
        if step.is_finite() { step } else { Vec2::ZERO }
    }

    /// Whether a parameter has next to no effect at a point where its derivative has the length
    /// `speed`.
    fn is_at_pole(&self, axis: usize, speed: f64) -> bool {
        speed * width(self.surface.range()[axis]) <= POLE_WIDTH * self.tolerance
            && speed * POLE_NARROWING <= self.max_speeds.get_or_init(|| self.sample_speeds())[axis]
    }

    /// The greatest length of the derivative by u, and of that by v, on a grid of three by three.
    fn sample_speeds(&self) -> Vec2 {
        let [range_u, range_v] = self.surface.finite_range();
        let mut max_speeds = Vec2::ZERO;
        for u in divide(range_u, 2) {
            for v in divide(range_v, 2) {
                let [_, du, dv] = self.surface.evaluate(Vec2::new(u, v));
                max_speeds = max_speeds.max(Vec2::new(du.length(), dv.length()));
            }
        }
        max_speeds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Placement;
    use crate::shape::{Curve, Surface};

    const TOLERANCE: f64 = 1e-7;

    /// The parallelogram `(u + v, v, 0)`, whose derivatives are not at right angles.
    fn parallelogram() -> Surface {
        Surface::extruded(&Curve::line_unchecked(Vec3::ZERO, Vec3::X), [1.0, 1.0, 0.0]).unwrap()
    }

    #[test]
    fn the_steps_agree_with_the_formula_for_a_torus() {
        let torus = Surface::torus(Placement::IDENTITY, 5.0, 2.0).unwrap();
        let projector = Projector::new(&torus, TOLERANCE);
        for point in [Vec3::new(-4.0, 5.0, 1.0), Vec3::new(3.0, -1.0, -1.0)] {
            let expected = projector.project_point(point);
            let found = projector.descend(point, expected.uv + Vec2::new(35.0, -30.0));
            assert!(found.point.distance(expected.point) < 1e-6);
        }
    }

    #[test]
    fn the_foot_of_a_point_beyond_a_boundary_slides_along_it() {
        let surface = parallelogram();
        let projector = Projector::new(&surface, TOLERANCE);
        let point = Vec3::new(1.25, 3.0, 0.0);
        let foot = projector.descend(point, Vec2::new(0.9, 0.5));
        assert!(foot.uv.distance(Vec2::new(0.25, 1.0)) < 1e-6, "{:?}", foot.uv);
        assert_eq!(projector.foot_velocity(&foot, point, Vec3::ONE), Vec2::X);
        assert_eq!(projector.foot_velocity(&foot, foot.point, Vec3::ONE), Vec2::Y);
    }

    #[test]
    fn the_angle_keeps_its_value_at_a_pole() {
        let sphere = Surface::sphere(Placement::IDENTITY, 1.0).unwrap();
        let seed = Vec2::new(40.0, 90.0 - 1e-7);
        let foot = Projector::new(&sphere, TOLERANCE).descend(Vec3::new(0.0, 1e-9, 1.0), seed);
        assert_eq!(foot.uv.x, 40.0);
        assert!(foot.distance < 1e-9);
    }

    #[test]
    fn parallel_derivatives_share_the_move() {
        let flat = Surface::extruded(&Curve::line_unchecked(Vec3::ZERO, Vec3::X), [1.0, 0.0, 0.0])
            .unwrap();
        let foot = Projector::new(&flat, TOLERANCE).descend(Vec3::new(1.0, 2.0, 0.0), Vec2::ZERO);
        assert_eq!(foot.uv, Vec2::splat(0.5));
    }
}
