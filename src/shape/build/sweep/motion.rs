//! How the section moves along the whole path.
//!
//! Each leg takes the section as the leg before left it. So the sides meet exactly even where the
//! path has a slight gap or kink, as one from rounded data does.

use super::leg::{Leg, LegKind, cusp_error, tangent_at};
use super::path_error;
use super::section::{Section, difference, inverse_of};
use crate::error::Result;
use crate::math::{Placement, Vec2, Vec3};
use crate::shape::Curve;
use crate::shape::body::describe_point;
use crate::shape::numeric::tolerance::MIN_CORNER_ANGLE;
use crate::shape::numeric::{breaks_within, fraction_of, spans};

/// Two lines are mitered if their directions differ by more than this many radians. With less, a
/// cylinder along one is still recognized along the other.
const MIN_MITER_ANGLE: f64 = 1e-9;

/// A jump of the section is negligible if it is under this fraction of the tolerance. The rest is
/// left for fitting.
const NEGLIGIBLE_JUMP: f64 = 0.1;

/// The motion of the section along a path.
pub(super) struct Sweep {
    /// One for each leg.
    pub motions: Vec<Motion>,
    pub is_closed: bool,
    pub end_pose: Placement,
}

/// The motion of the section along one leg.
pub(super) struct Motion {
    pub leg: Leg,
    /// The section's pose within the leg's frame.
    mount: Placement,
    /// How far it is turned about the path between the leg's ends, in radians.
    twist: f64,
    /// What is added to the axes and the origin of its pose by the leg's end, to close a path.
    correction: Option<[Vec3; 4]>,
    /// The unit normals of the miter planes at the start and at the end. Only a line has any.
    pub miters: [Option<Vec3>; 2],
}

impl Sweep {
    /// # Errors
    /// If the path has a cusp or a corner that cannot be mitered, or cannot be closed.
    pub fn new(pieces: Vec<Curve>, section: &Section) -> Result<Self> {
        let mut motions = Vec::with_capacity(pieces.len());
        for piece in pieces.iter().flat_map(|piece| split_at_kinks(piece, section)) {
            motions.push(Motion {
                leg: Leg::new(piece)?,
                mount: Placement::IDENTITY,
                twist: 0.0,
                correction: None,
                miters: [None; 2],
            });
        }

        let count = motions.len();
        let gap = motions[0].leg.start().point.distance(motions[count - 1].leg.end().point);
        let is_closed = gap <= section.tolerance;
        let joint_count = if is_closed { count } else { count - 1 };
        for before in 0..joint_count {
            let after = (before + 1) % count;
            let miter = miter_between(&motions[before].leg, &motions[after].leg, after)?;
            motions[before].miters[1] = miter;
            motions[after].miters[0] = miter;
        }

        let mut sweep = Self { motions, is_closed, end_pose: section.pose };
        sweep.carry(section);
        if is_closed {
            sweep.close(section)?;
        }
        Ok(sweep)
    }

    /// Mounts the section on each leg in turn, and sets the pose in which it ends.
    fn carry(&mut self, section: &Section) {
        let mut pose = section.pose;
        for motion in &mut self.motions {
            motion.mount = pose.then(&inverse_of(&motion.leg.start().frame()));

            let end = motion.leg.end();
            pose = motion.pose_at(end.parameter);
            if let Some(miter) = motion.miters[1] {
                // Two reflections make the least rotation from one line's direction to the next's.
                pose = mirrored(&mirrored(&pose, end.point, end.tangent), end.point, miter);
            }
        }
        self.end_pose = pose;
    }

    /// Makes the section end as it began.
    fn close(&mut self, section: &Section) -> Result<()> {
        let negligible = NEGLIGIBLE_JUMP * section.tolerance;
        if section.distance(&self.end_pose, &section.pose) <= negligible {
            return Ok(());
        }

        let frame = self.motions[0].leg.start().frame();
        let twist = self.closing_twist(section, &frame);
        let about_path = |angle: f64| inverse_of(&frame).then(&roll(angle)).then(&frame);
        let is_round = section.is_round_about(&frame);
        let can_twist = |motion: &Motion| !is_round || motion.leg.kind == LegKind::Free;

        let mut target = section.pose;
        if !self.motions.iter().any(can_twist) {
            // A round section looks the same however it is turned.
            target = target.then(&about_path(-twist));
        } else if section.distance(&target, &target.then(&about_path(twist))) > negligible {
            self.spread_twist(twist, can_twist);
            self.carry(section);
        }

        // What is left comes from the slight gaps and kinks of the path.
        if section.distance(&self.end_pose, &target) > negligible
            && let Some(last) = self.motions.last_mut()
        {
            last.correction = Some(difference(&self.end_pose, &target));
        }
        self.require_exact_miters(twist)
    }

    /// The angle about the z axis of `frame` that turns the last section onto the first.
    fn closing_twist(&self, section: &Section, frame: &Placement) -> f64 {
        let to_frame = inverse_of(frame);
        let mount = section.pose.then(&to_frame);
        let round_trip = inverse_of(&mount).then(&self.end_pose).then(&to_frame);
        -round_trip.vector(Vec3::X).xy().to_angle()
    }

    /// Shares `twist` among the legs that can take it, in proportion to their lengths.
    fn spread_twist(&mut self, twist: f64, can_twist: impl Fn(&Motion) -> bool) {
        let mut motions: Vec<_> =
            self.motions.iter_mut().filter(|motion| can_twist(motion)).collect();
        let length: f64 = motions.iter().map(|motion| motion.leg.rough_length()).sum();
        for motion in &mut motions {
            motion.twist = twist * motion.leg.rough_length() / length;
        }
    }

    fn require_exact_miters(&self, twist: f64) -> Result<()> {
        for motion in self.motions.iter().filter(|motion| !motion.is_exact()) {
            let corner = match motion.miters {
                [Some(_), _] => motion.leg.start(),
                [None, Some(_)] => motion.leg.end(),
                [None, None] => continue,
            };
            let point = describe_point(corner.point);
            return Err(path_error(format!(
                "it brings the profile back out of place, turned by {:.3e} radians, and that cannot be undone across the corner at {point}; round the corners, as `Curve::rounded` does",
                twist.abs()
            )));
        }
        Ok(())
    }
}

impl Motion {
    /// Whether the section only follows the leg's frame.
    pub fn is_exact(&self) -> bool {
        self.twist == 0.0 && self.correction.is_none()
    }

    /// Whether each point of the section moves along a straight line.
    pub fn is_straight(&self) -> bool {
        self.leg.kind == LegKind::Line && self.is_exact()
    }

    /// The section's pose at a parameter of the leg, as if there were no miters.
    pub fn pose_at(&self, parameter: f64) -> Placement {
        let frame = self.leg.frame_at(parameter);
        if self.is_exact() {
            return self.mount.then(&frame);
        }

        let fraction = fraction_of(self.leg.curve.range(), parameter);
        let axes = self.mount.then(&roll(self.twist * fraction)).then(&frame).axes();
        let correction = self.correction.unwrap_or_default();
        Placement::from_axes(std::array::from_fn(|index| {
            axes[index] + correction[index] * fraction
        }))
    }

    /// The poses at the leg's two ends. At a miter, the section is projected along the leg onto the
    /// miter plane, so that pose is not rigid.
    pub fn end_poses(&self) -> [Placement; 2] {
        let stations = [self.leg.start(), self.leg.end()];
        std::array::from_fn(|end| {
            let station = stations[end];
            let pose = self.pose_at(station.parameter);
            let Some(miter) = self.miters[end] else { return pose };

            let slide = station.tangent / station.tangent.dot(miter);
            let project = |vector: Vec3| vector - slide * vector.dot(miter);
            let [x, y, _, origin] = pose.axes();
            let origin = station.point + project(origin - station.point);
            Placement::from_axes([project(x), project(y), miter, origin])
        })
    }
}

/// Cuts a piece at each kink that is too slight to be a corner, yet would tear a fitted side.
fn split_at_kinks(piece: &Curve, section: &Section) -> Vec<Curve> {
    let is_kink = |&parameter: &f64| {
        let angle = tangent_at(piece, parameter.next_down()).distance(tangent_at(piece, parameter));
        angle * section.reach > NEGLIGIBLE_JUMP * section.tolerance
    };
    let breaks = breaks_within(piece.range(), piece.breaks().into_iter().filter(is_kink));
    spans(&breaks).map(|span| piece.part(span)).collect()
}

/// The unit normal of the plane that halves the corner between two legs, or `None` if they meet
/// smoothly. `index` is the position of `after` in the path.
///
/// A joint that is not between two lines is a corner from [`MIN_CORNER_ANGLE`] on. One that is as
/// near to a half turn is a cusp.
fn miter_between(before: &Leg, after: &Leg, index: usize) -> Result<Option<Vec3>> {
    let arriving = before.end().tangent;
    let leaving = after.start().tangent;
    let point = after.start().point;
    if (arriving + leaving).length() <= MIN_CORNER_ANGLE {
        return Err(cusp_error(point));
    }

    let angle = arriving.angle_to(leaving);
    if before.kind == LegKind::Line && after.kind == LegKind::Line {
        return Ok((angle > MIN_MITER_ANGLE).then(|| (arriving + leaving).normalize()));
    }
    if angle <= MIN_CORNER_ANGLE {
        return Ok(None);
    }
    let point = describe_point(point);
    Err(path_error(format!(
        "it has a corner of {angle:.3e} radians at {point}, where its smooth piece {index} starts, and only a corner between two lines is mitered; make the pieces tangent, as `Curve::rounded` does"
    )))
}

/// The right-handed turn about the z axis.
fn roll(angle: f64) -> Placement {
    let x = Vec2::from_angle(angle);
    Placement::from_axes([x.extend(0.0), x.perp().extend(0.0), Vec3::Z, Vec3::ZERO])
}

/// `pose`, mirrored in the plane through `point` that has this unit normal.
fn mirrored(pose: &Placement, point: Vec3, normal: Vec3) -> Placement {
    let [x, y, z, origin] = pose.axes();
    let [x, y, z, offset] = [x, y, z, origin - point].map(|vector| vector.reflected(normal));
    Placement::from_axes([x, y, z, point + offset])
}
