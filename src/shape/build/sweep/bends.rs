//! The test that no bend is too tight for the profile.
//!
//! A side folds over where some point of the section stops moving forward through the section's
//! plane. That advance is an affine function of the point, so it is least on the outline, and the
//! holes need no test. A profile that is wide only along a bend's axis passes, as it should.

use super::motion::{Motion, Sweep};
use super::path_error;
use super::section::{Section, difference};
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::lerp;

/// In a bend, each point of the section must advance by this fraction of what the section's middle
/// does. It is over the sag of the outline's polygon, so a profile that touches the axis fails.
const MIN_ADVANCE: f64 = 1e-3;

/// The parts of each step between two stations that are tested. A spline's curvature peaks at its
/// knots, which are stations, and the mean over a whole step would hide that.
const STEP_PARTS: [[f64; 2]; 3] = [[0.0, 0.02], [0.02, 0.98], [0.98, 1.0]];

/// An advance is known to this fraction of the size of the coordinates, which is a few roundings.
const ADVANCE_ROUNDING: f64 = 1e-14;

pub(super) fn require_gentle_bends(sweep: &Sweep, section: &Section) -> Result<()> {
    for motion in &sweep.motions {
        if motion.is_straight() {
            require_room_for_miters(motion, section)?;
        } else {
            require_advance(motion, section)?;
        }
    }
    Ok(())
}

fn require_advance(motion: &Motion, section: &Section) -> Result<()> {
    for pair in motion.leg.stations.windows(2) {
        let step = [pair[0].parameter, pair[1].parameter];
        for part in STEP_PARTS {
            let [from, to] = part.map(|fraction| motion.pose_at(lerp(step, fraction)));
            let normal = from.vector(Vec3::Z) + to.vector(Vec3::Z);
            let advance = Advance::along(normal.normalize(), &from, &to);

            // Where the path all but rests, the advance is only rounding.
            let rounding = ADVANCE_ROUNDING * (pair[0].point.length() + section.reach);
            if advance.is_over(MIN_ADVANCE * advance.at_middle.abs() - rounding, section) {
                continue;
            }

            let point = describe_point(pair[0].point);
            let radius =
                pair[0].point.distance(pair[1].point) / pair[0].tangent.distance(pair[1].tangent);
            return Err(path_error(format!(
                "its bend at {point}, of radius {radius:.3e}, is too tight for the profile, which would fold over on the inside; widen the bend"
            )));
        }
    }
    Ok(())
}

fn require_room_for_miters(motion: &Motion, section: &Section) -> Result<()> {
    let [from, to] = motion.end_poses();
    let advance = Advance::along(motion.leg.start().tangent, &from, &to);
    if advance.is_over(section.tolerance + advance.gradient.length() * section.sag, section) {
        return Ok(());
    }

    let [start, end] = motion.leg.curve.ends().map(describe_point);
    Err(path_error(format!(
        "its line from {start} to {end} is too short for the profile, so the miters leave nothing of it on the inside"
    )))
}

/// How far each point of the section moves in one direction, between two poses.
struct Advance {
    at_middle: f64,
    /// In the section's own coordinates.
    gradient: Vec3,
}

impl Advance {
    fn along(direction: Vec3, from: &Placement, to: &Placement) -> Self {
        let [x, y, _, at_middle] = difference(from, to).map(|change| change.dot(direction));
        Self { at_middle, gradient: Vec3::new(x, y, 0.0) }
    }

    /// Whether it is over `least` at each corner of the polygon. The circle round the section
    /// settles most cases at once.
    fn is_over(&self, least: f64, section: &Section) -> bool {
        let spare = self.at_middle - least;
        spare > self.gradient.length() * section.radius
            || section.polygon.iter().all(|&corner| spare + self.gradient.dot(corner) > 0.0)
    }
}
