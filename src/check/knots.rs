//! The degree, knots and parameter range of a B-spline, in one direction.

use super::checker::Checker;
use super::tolerance::LARGE_FRACTION;
use super::{Rule, Severity};
use crate::math::{Basis, Placement, Vec4, nurbs};

/// The highest degree that is evaluated. A point costs the square of the degree, so there must be a
/// limit for the work to stay linear. Open CASCADE stops at 25.
const MAX_DEGREE: usize = 64;

/// The names of one direction's fields in the entity's layout.
pub(super) struct KnotFields {
    degree: &'static str,
    knots: &'static str,
    range: &'static str,
}

impl KnotFields {
    pub const CURVE: Self = Self { degree: "degree", knots: "knots", range: "range" };
    pub const U: Self = Self { degree: "degree_u", knots: "knots_u", range: "range_u" };
    pub const V: Self = Self { degree: "degree_v", knots: "knots_v", range: "range_v" };
}

/// One direction of a spline that is safe to evaluate.
#[derive(Clone, Copy)]
pub(super) struct CheckedBasis<'a> {
    pub basis: Basis<'a>,
    /// The part of the entity's range that the knots define. It is not empty.
    pub range: [f64; 2],
    /// Whether the spline runs from its first control point to its last. It does if its knots are
    /// clamped, none is repeated too often, and the range is all of theirs.
    pub ends_at_control_points: bool,
}

impl CheckedBasis<'_> {
    /// The homogeneous points at both ends of the range, for a curve with these control points.
    pub fn ends(&self, control_point: &dyn Fn(usize) -> Vec4) -> [Vec4; 2] {
        if self.ends_at_control_points {
            [control_point(0), control_point(self.basis.len() - 1)]
        } else {
            self.range.map(|parameter| nurbs::curve_point(self.basis, parameter, control_point))
        }
    }
}

/// Checks one direction of the current spline. Returns `None` if it cannot be evaluated.
pub(super) fn check<'a>(
    checker: &mut Checker<'_>,
    degree: u32,
    knots: &'a [f64],
    range: [f64; 2],
    fields: &KnotFields,
) -> Option<CheckedBasis<'a>> {
    let degree = degree as usize;
    let basis = check_basis(checker, degree, knots, fields)?;
    let [first, last] = basis.range();

    let overlong_run = basis.first_overlong_run();
    if let Some(run) = overlong_run {
        let knot = run[0];
        let message = format!(
            "the knot {knot} occurs {} times, so the spline may break there; keep {} of them",
            run.len(),
            basis.max_multiplicity(knot)
        );
        checker.warn(Rule::KnotOrder, fields.knots, message);
    }

    let is_clamped = knots[0] == first && knots[knots.len() - 1] == last;
    if !is_clamped {
        let message = format!(
            "the first and last knots do not each occur {} times; clamp the spline",
            degree + 1
        );
        checker.warn(Rule::UnclampedKnots, fields.knots, message);
    }

    let range = check_range(checker, range, [first, last], fields.range)?;
    if degree > MAX_DEGREE {
        let message = format!("degree {degree} is too high to evaluate; refit with a lower one");
        checker.warn(Rule::NotChecked, fields.degree, message);
        return None;
    }

    let ends_at_control_points = is_clamped && overlong_run.is_none() && range == [first, last];
    Some(CheckedBasis { basis, range, ends_at_control_points })
}

/// Checks all that [`Basis`] needs of its degree and knots.
fn check_basis<'a>(
    checker: &mut Checker<'_>,
    degree: usize,
    knots: &'a [f64],
    fields: &KnotFields,
) -> Option<Basis<'a>> {
    let point_count = knots.len().saturating_sub(degree + 1);
    if degree == 0 || point_count <= degree {
        let message = format!(
            "the degree is {degree}, with {point_count} control points; use a degree of 1 or more, and more points than that"
        );
        checker.error(Rule::SplineDegree, fields.degree, message);
        return None;
    }

    if let Some(index) = knots.windows(2).position(|pair| pair[0] > pair[1]) {
        // The message numbers knots from 1, and names the second of the pair.
        let message = format!(
            "knot {} is {}, after {}; knots may not decrease",
            index + 2,
            knots[index + 1],
            knots[index]
        );
        checker.error(Rule::KnotOrder, fields.knots, message);
        return None;
    }

    let basis = Basis { degree, knots };
    let [first, last] = basis.range();
    if first >= last {
        let message = format!("the knots start and end at {first}; spread them over a range");
        checker.error(Rule::KnotOrder, fields.knots, message);
        return None;
    }
    Some(basis)
}

/// Checks that the entity's range lies within that of its knots, which is `first` to `last`.
/// Returns the part that does, unless that is empty.
fn check_range(
    checker: &mut Checker<'_>,
    [start, end]: [f64; 2],
    [first, last]: [f64; 2],
    field: &'static str,
) -> Option<[f64; 2]> {
    let overlap = [start.max(first), end.min(last)];
    let is_empty = overlap[0] >= overlap[1];
    let overhang = (first - start).max(end - last);
    let width = last - first;

    if is_empty || overhang > Placement::ROUNDING * width {
        let is_large = is_empty || overhang > LARGE_FRACTION * width;
        let severity = if is_large { Severity::Error } else { Severity::Warning };
        let message = format!(
            "the parameter range is {start} to {end}; use an increasing range within the knots, {first} to {last}"
        );
        checker.report(Rule::ParameterRange, severity, field, message);
    }
    if is_empty { None } else { Some(overlap) }
}
