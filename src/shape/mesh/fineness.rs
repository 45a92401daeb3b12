//! How fine a mesh is to be.

/// A step along a curve or a parameter turns by this fraction of the angle. The diagonal of a cell
/// then turns by a little less than the whole of it.
const TURN_PER_STEP: f64 = 2.0 / 3.0;

/// A step is to sag by this fraction of the deflection. The rest is room for the error of the survey,
/// since a side that sags too far is halved.
const SAG_PER_STEP: f64 = 0.9;

/// The largest angle that has an effect, in radians. It leaves a circle five sides.
const MAX_ANGLE: f64 = 2.0;

/// The angle makes no side shorter than this fraction of the deflection. Without such a floor, a
/// cusp or the noise of rounded control points would take any number of triangles.
const MIN_LENGTH: f64 = 0.02;

/// The limits that one body or curve is meshed to, in its own unit.
#[derive(Clone, Copy)]
pub(super) struct Fineness {
    pub deflection: f64,
    /// The most that the normal turns across one triangle, in radians.
    pub angle: f64,
}

impl Fineness {
    pub fn new(deflection: f64, angle: f64) -> Self {
        Self { deflection, angle: angle.min(MAX_ANGLE) }
    }

    /// The most that one step turns, in radians.
    pub fn max_turn(self) -> f64 {
        TURN_PER_STEP * self.angle
    }

    /// The length of a side that is too short to be divided for anything but the deflection.
    pub fn min_length(self) -> f64 {
        MIN_LENGTH * self.deflection
    }

    /// The steps that an arc needs for none of them to turn too far.
    pub fn steps_by_angle(self, length: f64, turn: f64) -> f64 {
        (turn / self.max_turn()).min(length / self.min_length())
    }

    /// The steps that an arc needs for each to stay within the deflection of its chord. The sag of
    /// an arc is an eighth of its length times its turn, so it falls with the square of the steps.
    pub fn steps_by_sag(self, length: f64, turn: f64) -> f64 {
        (length * turn / (8.0 * SAG_PER_STEP * self.deflection)).sqrt()
    }
}
