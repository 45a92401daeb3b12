//! Numbers as serde_json passes them when its `arbitrary_precision` feature is on.
//!
//! Any crate in a build can turn that feature on for all the others. A number then goes through
//! serde as a struct with one field, which holds its digits as a string.

use super::Param;

/// The name of that struct, and of its field.
pub(crate) const TOKEN: &str = "$serde_json::private::Number";

/// The parameter that serde_json gives for `digits` when the feature is off.
pub(crate) fn parse(digits: &str) -> Result<Param, String> {
    // No integer can hold the sign of zero.
    if digits == "-0" {
        return Ok(Param::Real(-0.0));
    }
    if let Ok(integer) = digits.parse::<i64>() {
        return Ok(Param::Integer(integer));
    }
    if digits.parse::<u64>().is_ok() {
        return Err(format!("{digits} does not fit a signed 64-bit integer; write it as a real"));
    }

    match digits.parse::<f64>() {
        Ok(real) if real.is_finite() => Ok(Param::Real(real)),
        _ => Err(format!("expected a number in the range of an `f64`, found {digits}")),
    }
}
