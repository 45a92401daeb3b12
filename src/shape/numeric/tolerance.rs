//! The tolerances that several algorithms share. One that has a single user stands beside it.
//!
//! None of these is a length, so none depends on the unit or the size of a model.

/// A parameter that is within this fraction of a range from one of its ends is at that end.
///
/// It covers the rounding of a parameter that has been shifted or scaled a few times. It is above
/// [`MIN_SPAN`](crate::math::MIN_SPAN), so an overshoot that is too large to ignore is also large
/// enough to be a span.
pub(crate) const PARAMETER_ROUNDING: f64 = 1e-9;

/// An angle may miss a full turn by this many radians, and still count as one turn.
///
/// It must be well above the rounding of a conversion from degrees, which is about 1e-15, and so
/// small that the overlap or the gap is far below the tolerance of a model.
pub(crate) const TURN_ROUNDING: f64 = 1e-9;

/// The step of a central difference, as a fraction of the parameter's range.
///
/// The formula's own error grows as the square of the step, and rounding adds about 1e-16 divided
/// by the step. This value keeps both near 1e-10 or below, for a function that turns only a few
/// times over its range.
pub(crate) const DIFFERENCE_STEP: f64 = 1e-6;

/// The fraction of a range at which to take one typical point.
///
/// The exact middle is often special: a symmetric curve may meet a pole or an axis there, or cross
/// its own chord. Any value near a half that is not a simple fraction would do.
pub(crate) const OFF_CENTER: f64 = 0.43;

/// Tangents that differ by more than this many radians make a corner. It must be above the kink
/// that rounded control points leave at a smooth joint, and below any corner that a designer means.
pub(crate) const MIN_CORNER_ANGLE: f64 = 1e-4;
