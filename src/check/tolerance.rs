//! The tolerances that rules share, and the choice between a warning and an error.

use super::Severity;
use super::checker::Checker;
use super::curve_summary::Gap;
use crate::math::{Placement, Vec3};

/// A deviation of more than this fraction of a shape's size changes the shape, and may be an
/// error. It is a judgment: far above the rounding of files, and about where the eye notices.
pub(super) const LARGE_FRACTION: f64 = 0.01;

/// A distance is surely a fault, and not just careless rounding, above this many tolerances. The
/// margin matters for shapes that are little larger than the tolerance.
pub(super) const TOLERANCE_MARGIN: f64 = 10.0;

/// How far an axis may be from unit length, or from its proper angle in radians. Open CASCADE
/// allows as much.
pub(super) const AXIS_TOLERANCE: f64 = 1e-4;

/// The relative error of a value that is computed from a few numbers of six digits each.
pub(super) const ACCUMULATED_ROUNDING: f64 = 10.0 * Placement::ROUNDING;

impl Checker<'_> {
    /// The severity of a fault that spoils the current entity. It is an error if the entity is or
    /// holds geometry, and otherwise a warning.
    pub fn default_severity(&self) -> Severity {
        match self.type_and_form() {
            // Centerlines, section lines and witness lines are annotation.
            (106, 20..=40) => Severity::Warning,
            // Curves, surfaces, solids and finite elements; and B-rep topology.
            (100..=199 | 502..=514, _) => Severity::Error,
            // Subfigures and their instances; and groups.
            (308 | 320 | 408 | 412 | 414 | 420 | 430, _) | (402, 1 | 7 | 14 | 15) => {
                Severity::Error
            }
            _ => Severity::Warning,
        }
    }

    /// The distance within which two points of the current entity, near `point`, are the same.
    ///
    /// It is the file's resolution, plus the error of coordinates that are rounded to six digits.
    /// The resolution is a length, so it does not apply in a surface's parameter space.
    pub fn tolerance(&self, point: Vec3) -> f64 {
        let resolution = if self.is_parametric[self.current] { 0.0 } else { self.resolution };
        let magnitude = point.x.abs() + point.y.abs() + point.z.abs();
        resolution + Placement::ROUNDING * magnitude
    }

    /// The severity of being `distance` away from `point`, on a shape whose extent is `size`.
    /// It is `None` if the distance is within the tolerance, or if any argument is NaN.
    pub fn distance_severity(&self, distance: f64, point: Vec3, size: f64) -> Option<Severity> {
        let tolerance = self.tolerance(point) + Placement::ROUNDING * size;
        if distance > LARGE_FRACTION * size && distance > TOLERANCE_MARGIN * tolerance {
            Some(self.default_severity())
        } else if distance > tolerance {
            Some(Severity::Warning)
        } else {
            None
        }
    }

    /// The severity of a gap between curves, or `None` if they meet.
    pub fn gap_severity(&self, gap: &Gap) -> Option<Severity> {
        self.distance_severity(gap.width(), gap.from, gap.size)
    }
}
