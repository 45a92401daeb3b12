//! Rational B-spline curves and surfaces.

use super::checker::{Checker, LARGE, Spot, rounded};
use super::curves::{AXIS_SLACK, no_length};
use super::facts::{Fact, Facts};
use super::fix::Remedy;
use super::trace::{Trace, distance};
use super::{Rule, Severity};
use crate::entities::{NurbsCurve, NurbsSurface};
use crate::math::{Basis, Placement, Vector, cross, difference, dot, length, unit};

/// A point costs the square of the degree, so splines beyond this one are not evaluated.
const MOST_DEGREE: usize = 64;
/// Values this close, as a share of their size, differ only by the rounding of arithmetic.
const EXACT: f64 = 1e-13;

/// One direction of a spline whose knots and range are sound.
#[derive(Clone, Copy)]
struct Span<'a> {
    basis: Basis<'a>,
    range: [f64; 2],
    /// The range runs from the first control point to the last.
    is_whole: bool,
}

/// A sound surface, for the boundaries that lie on it.
pub(super) struct Patch {
    pub surface: NurbsSurface,
    placement: Placement,
    /// Whether it has a seam across u, and across v.
    pub is_closed: [bool; 2],
}

impl Patch {
    /// The point at (u, v), unless that is well outside the ranges.
    pub fn point(&self, [u, v, _]: Vector) -> Option<Vector> {
        let it = &self.surface;
        let inside = |value: f64, [first, last]: [f64; 2]| {
            let nearest = value.max(first).min(last);
            ((value - nearest).abs() <= LARGE * (last - first)).then_some(nearest)
        };
        let (u, v) = (inside(u, it.range_u)?, inside(v, it.range_v)?);
        let basis = Basis { degree: it.degree_u as usize, knots: &it.knots_u };
        let (mut values, mut slopes) = ([0.0; MOST_DEGREE + 1], [0.0; MOST_DEGREE + 1]);
        let first = basis.evaluate(u, &mut values, &mut slopes);
        let along_row = |row: usize| {
            (first..).zip(&values[..=basis.degree]).fold([0.0; 4], |sum, (column, value)| {
                let point = weighted(it.control_points[row][column], it.weights[row][column]);
                std::array::from_fn(|axis| sum[axis] + value * point[axis])
            })
        };
        let blend = Basis { degree: it.degree_v as usize, knots: &it.knots_v }.blend(v, along_row);
        Some(self.placement.apply(projected(blend)))
    }
}

fn weighted([x, y, z]: Vector, weight: f64) -> [f64; 4] {
    [x * weight, y * weight, z * weight, weight]
}

fn projected([x, y, z, weight]: [f64; 4]) -> Vector {
    [x / weight, y / weight, z / weight]
}

pub(super) fn curve(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let it: NurbsCurve = checker.read()?;
    let span = span(checker, it.degree, &it.knots, it.range, ["degree", "knots", "range"]);
    let are_weights_sound = weights(checker, it.weights.iter(), it.polynomial);
    let span = span.filter(|_| are_weights_sound)?;
    let control = |at: usize| weighted(it.control_points[at], it.weights[at]);
    let point = |parameter: f64| projected(span.basis.blend(parameter, control));
    let hull = Trace::through(&it.control_points)?;
    let trace = match span.is_whole {
        true => Trace { inner: point((span.range[0] + span.range[1]) / 2.0), ..hull },
        false => Trace::sampled(span.range, point)?,
    };
    if hull.size() == 0.0 {
        no_length(checker);
    } else {
        closure(checker, "closed", it.closed, &hull, [span.ends(control)].into_iter());
    }
    if it.planar {
        plane(checker, &it, &hull);
    }
    facts.placed(trace, it.transform).map(Fact::Curve)
}

pub(super) fn surface(checker: &mut Checker<'_>, facts: &Facts) -> Option<Fact> {
    let it: NurbsSurface = checker.read()?;
    let u = span(checker, it.degree_u, &it.knots_u, it.range_u, ["degree_u", "knots_u", "range_u"]);
    let v = span(checker, it.degree_v, &it.knots_v, it.range_v, ["degree_v", "knots_v", "range_v"]);
    let are_weights_sound = weights(checker, it.weights.iter().flatten(), it.polynomial);
    let (u, v) = u.zip(v).filter(|_| are_weights_sound)?;
    let hull = Trace::joined(it.control_points.iter().map(|row| Trace::through(row))).0?;
    if hull.size() == 0.0 {
        checker.warn(Rule::Degenerate, Spot::Whole, "the surface is one point; remove it");
        return None;
    }
    let control = |row: usize, at: usize| weighted(it.control_points[row][at], it.weights[row][at]);
    let rows = (0..v.basis.len()).map(|row| u.ends(|column| control(row, column)));
    let columns = (0..u.basis.len()).map(|column| v.ends(|row| control(row, column)));
    let is_closed = [
        closure(checker, "closed_u", it.closed_u, &hull, rows),
        closure(checker, "closed_v", it.closed_v, &hull, columns),
    ];
    let placement = facts.placement(it.transform)?;
    let mut users = checker.graph.inward(checker.index);
    let is_trimmed = users.any(|(user, _)| checker.graph.type_and_form(user).0 == 142);
    is_trimmed.then(|| Fact::Patch(Box::new(Patch { surface: it, placement, is_closed })))
}

impl Span<'_> {
    fn ends(&self, control: impl Fn(usize) -> [f64; 4]) -> [[f64; 4]; 2] {
        match self.is_whole {
            true => [control(0), control(self.basis.len() - 1)],
            false => self.range.map(|parameter| self.basis.blend(parameter, &control)),
        }
    }
}

fn span<'a>(
    checker: &mut Checker<'_>,
    degree: u32,
    knots: &'a [f64],
    range: [f64; 2],
    [degree_field, knots_field, range_field]: [&'static str; 3],
) -> Option<Span<'a>> {
    let degree = degree as usize;
    let points = knots.len().saturating_sub(degree + 1);
    if degree == 0 || points <= degree {
        let message = format!(
            "the degree is {degree}, with {points} control points; use a degree of 1 or more, and more points than that"
        );
        checker.error(Rule::SplineDegree, degree_field, message);
        return None;
    }
    if let Some(at) = knots.windows(2).position(|pair| pair[0] > pair[1]) {
        let (number, knot, last) = (at + 2, knots[at + 1], knots[at]);
        let message = format!("knot {number} is {knot}, after {last}; knots may not decrease");
        checker.error(Rule::KnotOrder, knots_field, message);
        return None;
    }
    let basis = Basis { degree, knots };
    let [first, last] = basis.range();
    if first >= last {
        let message = format!("the knots start and end at {first}; spread them over a range");
        checker.error(Rule::KnotOrder, knots_field, message);
        return None;
    }
    let most = |knot: f64| degree + usize::from(knot <= first || knot >= last);
    let crowded = knots.chunk_by(|a, b| a == b).find(|run| run.len() > most(run[0]));
    if let Some(run) = crowded {
        let (knot, count) = (run[0], run.len());
        let message = format!(
            "the knot {knot} stands {count} times, so the spline may break there; keep {}",
            most(knot)
        );
        checker.warn(Rule::KnotOrder, knots_field, message);
    }
    let is_clamped = knots[0] == first && knots[knots.len() - 1] == last;
    if !is_clamped {
        let message = format!("the end knots do not stand {} times; clamp the spline", degree + 1);
        checker.warn(Rule::UnclampedKnots, knots_field, message);
    }
    let range = within(checker, range, [first, last], range_field)?;
    if degree > MOST_DEGREE {
        let message = format!("degree {degree} is too high to evaluate; refit with a lower one");
        checker.warn(Rule::NotChecked, degree_field, message);
        return None;
    }
    Some(Span { basis, range, is_whole: is_clamped && crowded.is_none() && range == [first, last] })
}

/// The part of `range` that the knots define.
fn within(
    checker: &mut Checker<'_>,
    [start, end]: [f64; 2],
    [first, last]: [f64; 2],
    field: &'static str,
) -> Option<[f64; 2]> {
    let (part, width) = ([start.max(first), end.min(last)], last - first);
    let excess = (first - start).max(end - last);
    let is_empty = part[0] >= part[1];
    if is_empty || excess > Placement::ROUNDING * width {
        let is_large = is_empty || excess > LARGE * width;
        let severity = if is_large { Severity::Error } else { Severity::Warning };
        let message =
            format!("it is {start} to {end}; use a rising range within {first} to {last}");
        checker.flag(Rule::ParameterRange, severity, field.into(), message);
    }
    (!is_empty).then_some(part)
}

/// Whether the weights are sound.
fn weights<'a>(
    checker: &mut Checker<'_>,
    weights: impl Iterator<Item = &'a f64>,
    is_polynomial: bool,
) -> bool {
    let extremes = |(least, most): (f64, f64), &weight: &f64| (least.min(weight), most.max(weight));
    let (least, most) = weights.fold((f64::INFINITY, f64::NEG_INFINITY), extremes);
    if least <= 0.0 {
        let message =
            format!("a weight is {least}, and importers then reset them all; make each positive");
        checker.error(Rule::Weight, "weights", message);
        return false;
    }
    if is_polynomial && most - least > Placement::ROUNDING * most {
        let is_large = most - least > LARGE * most;
        let severity = if is_large { Severity::Error } else { Severity::Warning };
        let message = "the weights differ, and this flag lets importers ignore them; make it 0";
        checker.flag(Rule::SplineFlag, severity, "polynomial".into(), message.to_owned());
        checker.offer_integer("polynomial", 0);
    } else if !is_polynomial && least == most {
        checker.formality(Rule::SplineFlag, "polynomial", "the weights are all equal; make it 1");
        checker.offer_integer("polynomial", 1);
    }
    true
}

/// Holds a closed flag to the weighted ends of each row, and says whether they meet. Ends that
/// meet within the tolerance, but not exactly, may have either flag.
fn closure(
    checker: &mut Checker<'_>,
    field: &'static str,
    is_flagged: bool,
    hull: &Trace,
    rows: impl Iterator<Item = [[f64; 4]; 2]>,
) -> bool {
    let (mut width, mut ratio, mut is_proportional) = (0.0_f64, None, true);
    for [first, last] in rows {
        width = width.max(distance(projected(first), projected(last)));
        let own = first[3] / last[3];
        is_proportional &= (own / *ratio.get_or_insert(own) - 1.0).abs() <= EXACT;
    }
    let is_closed = checker.grade(width, hull.start, hull.size()).is_none();
    if is_flagged && !is_closed {
        let message = format!("the ends are {} apart; make it 0", rounded(width));
        checker.warn(Rule::SplineFlag, field, message);
        checker.offer_integer(field, 0);
    } else if !is_flagged && is_proportional && width <= EXACT * hull.size() && is_closed {
        checker.formality(Rule::SplineFlag, field, "the ends meet; make it 1");
        checker.offer_integer(field, 1);
    }
    is_closed
}

fn plane(checker: &mut Checker<'_>, curve: &NurbsCurve, hull: &Trace) {
    let offsets = || curve.control_points.iter().map(|&point| difference(point, hull.start));
    let tolerance = checker.tolerance(hull.start) + AXIS_SLACK * hull.size();
    let fits = |normal: &Vector| offsets().all(|offset| dot(offset, *normal).abs() <= tolerance);
    let given = unit(curve.normal).filter(fits);
    if given.is_some() && (length(curve.normal) - 1.0).abs() <= AXIS_SLACK {
        return;
    }
    let longest = |a: Vector, b: Vector| if dot(b, b) > dot(a, a) { b } else { a };
    let found = given.or_else(|| {
        let along = offsets().fold([0.0; 3], longest);
        let across = offsets().map(|offset| cross(along, offset)).fold([0.0; 3], longest);
        // Any plane through a straight line will do.
        let any = longest(cross(along, [0.0, 1.0, 0.0]), cross([1.0, 0.0, 0.0], along));
        [[0.0, 0.0, 1.0], across, any].into_iter().filter_map(unit).find(fits)
    });
    match found.zip(checker.position("normal")) {
        Some((normal, at)) => {
            let message = "the curve is planar, but this is not its unit normal; give that";
            checker.formality(Rule::SplineFlag, "normal", message);
            checker.offer(Remedy::normal(at, normal));
        }
        None => {
            checker.formality(Rule::SplineFlag, "planar", "the curve is in no plane; make it 0");
            checker.offer_integer("planar", 0);
        }
    }
}
