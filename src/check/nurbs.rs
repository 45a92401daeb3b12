//! Rational B-spline curves (126) and surfaces (128): their weights and their flags.

use super::checker::{Checker, Location, rounded};
use super::curve_summary::CurveSummary;
use super::fix::Fix;
use super::knots::{self, KnotFields};
use super::summary::{Summary, SummaryCache};
use super::tolerance::{AXIS_TOLERANCE, LARGE_FRACTION};
use super::{Rule, Severity};
use crate::entities::{NurbsCurve, NurbsSurface};
use crate::math::{Basis, Placement, Vec3, Vec4, nurbs};

/// Values that differ by at most this fraction of their size differ only by the rounding of
/// arithmetic. It is a few hundred units in the last place.
const ARITHMETIC_ROUNDING: f64 = 1e-13;

/// A valid surface, which is kept whole so that the boundaries on it can be evaluated.
pub(super) struct SurfaceSummary {
    surface: NurbsSurface,
    placement: Placement,
    /// Whether the surface is closed in u or in v, by its data and not by its flags.
    pub has_seam: bool,
}

impl SurfaceSummary {
    /// The point in space for a point of a parameter curve, whose x and y are u and v.
    ///
    /// A parameter that is slightly outside its range is moved into it. If it is outside by more
    /// than [`LARGE_FRACTION`] of the range, the result is `None`.
    pub fn point(&self, parameters: Vec3) -> Option<Vec3> {
        let surface = &self.surface;
        let u = snap_into_range(parameters.x, surface.range_u)?;
        let v = snap_into_range(parameters.y, surface.range_v)?;

        let bases = [
            Basis { degree: surface.degree_u as usize, knots: &surface.knots_u },
            Basis { degree: surface.degree_v as usize, knots: &surface.knots_v },
        ];
        let value = nurbs::evaluate_surface(bases, [u, v], |row, columns| {
            columns.map(move |column| surface_control_point(surface, row, column))
        });
        Some(self.placement.point(value.point.position()))
    }
}

fn snap_into_range(parameter: f64, [first, last]: [f64; 2]) -> Option<f64> {
    let nearest = parameter.max(first).min(last);
    ((parameter - nearest).abs() <= LARGE_FRACTION * (last - first)).then_some(nearest)
}

fn surface_control_point(surface: &NurbsSurface, row: usize, column: usize) -> Vec4 {
    Vec4::weighted(surface.control_points[row][column].into(), surface.weights[row][column])
}

pub(super) fn check_curve(checker: &mut Checker<'_>, summaries: &SummaryCache) -> Option<Summary> {
    let curve: NurbsCurve = checker.read()?;
    let checked =
        knots::check(checker, curve.degree, &curve.knots, curve.range, &KnotFields::CURVE);
    if !check_weights(checker, curve.weights.iter(), curve.polynomial) {
        return None;
    }
    let checked = checked?;

    let control_point =
        |index: usize| Vec4::weighted(curve.control_points[index].into(), curve.weights[index]);
    let polygon = CurveSummary::through(&curve.control_points)?;
    if polygon.size() == 0.0 {
        checker.warn_of_no_length();
    } else {
        let closure = Closure::measure([checked.ends(&control_point)]);
        check_closed_flag(checker, "closed", curve.closed, &closure, &polygon);
    }
    if curve.planar {
        check_plane(checker, &curve, &polygon);
    }

    // Where the control polygon has the curve's ends, it stands in for the curve, and saves all
    // but one evaluation.
    let point_at =
        |parameter: f64| nurbs::curve_point(checked.basis, parameter, &control_point).position();
    let summary = if checked.ends_at_control_points {
        let [start, end] = checked.range;
        CurveSummary { inner: point_at((start + end) / 2.0), ..polygon }
    } else {
        CurveSummary::sampled(checked.range, point_at)
    };
    summaries.placed(summary, curve.transform).map(Summary::Curve)
}

pub(super) fn check_surface(
    checker: &mut Checker<'_>,
    summaries: &SummaryCache,
) -> Option<Summary> {
    let surface: NurbsSurface = checker.read()?;
    let u =
        knots::check(checker, surface.degree_u, &surface.knots_u, surface.range_u, &KnotFields::U);
    let v =
        knots::check(checker, surface.degree_v, &surface.knots_v, surface.range_v, &KnotFields::V);
    if !check_weights(checker, surface.weights.iter().flatten(), surface.polynomial) {
        return None;
    }
    let u = u?;
    let v = v?;

    // Only the first point and the size of this path through the control net are used.
    let rows = surface.control_points.iter().map(|row| CurveSummary::through(row));
    let net = CurveSummary::chain(rows).whole?;
    if net.size() == 0.0 {
        checker.warn(Rule::Degenerate, Location::Whole, "the surface is one point; remove it");
        return None;
    }

    let row_ends = |row: usize| u.ends(&|column| surface_control_point(&surface, row, column));
    let column_ends = |column: usize| v.ends(&|row| surface_control_point(&surface, row, column));
    let closure_u = Closure::measure((0..v.basis.len()).map(row_ends));
    let closure_v = Closure::measure((0..u.basis.len()).map(column_ends));
    let is_closed_u = check_closed_flag(checker, "closed_u", surface.closed_u, &closure_u, &net);
    let is_closed_v = check_closed_flag(checker, "closed_v", surface.closed_v, &closure_v, &net);

    // The summary is large, so it is kept only if a curve on a surface (142) will need it.
    let placement = summaries.placement(surface.transform)?;
    if !checker.is_used_by(142) {
        return None;
    }
    let has_seam = is_closed_u || is_closed_v;
    Some(Summary::Surface(Box::new(SurfaceSummary { surface, placement, has_seam })))
}

/// Checks the weights, and the polynomial flag against them. Returns whether all are positive.
fn check_weights<'a>(
    checker: &mut Checker<'_>,
    weights: impl Iterator<Item = &'a f64>,
    is_flagged_polynomial: bool,
) -> bool {
    let mut least = f64::INFINITY;
    let mut greatest = f64::NEG_INFINITY;
    for &weight in weights {
        least = least.min(weight);
        greatest = greatest.max(weight);
    }

    if least <= 0.0 {
        let message = format!(
            "a weight is {least}, which makes importers reset all the weights; make each positive"
        );
        checker.error(Rule::Weight, "weights", message);
        return false;
    }

    let spread = greatest - least;
    if is_flagged_polynomial && spread > Placement::ROUNDING * greatest {
        let is_large = spread > LARGE_FRACTION * greatest;
        let severity = if is_large { Severity::Error } else { Severity::Warning };
        let message = "the weights differ, but the polynomial flag lets importers ignore them; make the flag 0";
        checker.report(Rule::SplineFlag, severity, "polynomial", message);
        checker.suggest_integer("polynomial", 0);
    } else if !is_flagged_polynomial && least == greatest {
        let message = "the weights are all equal; make the polynomial flag 1";
        checker.formality(Rule::SplineFlag, "polynomial", message);
        checker.suggest_integer("polynomial", 1);
    }
    true
}

/// How nearly a spline closes in one direction.
struct Closure {
    /// The greatest distance between the two ends of a row.
    widest_gap: f64,
    /// Whether the weights at the two ends have the same ratio in every row. If not, two sides of
    /// a surface are different curves, even where their control points coincide.
    are_weights_proportional: bool,
}

impl Closure {
    /// Measures the homogeneous ends of each row, or column, of control points. A curve has one.
    fn measure(row_ends: impl IntoIterator<Item = [Vec4; 2]>) -> Self {
        let mut closure = Self { widest_gap: 0.0, are_weights_proportional: true };
        let mut first_ratio = None;
        for [start, end] in row_ends {
            closure.widest_gap = closure.widest_gap.max(start.position().distance(end.position()));

            let ratio = start.w / end.w;
            let relative_ratio = ratio / *first_ratio.get_or_insert(ratio);
            closure.are_weights_proportional &= (relative_ratio - 1.0).abs() <= ARITHMETIC_ROUNDING;
        }
        closure
    }
}

/// Checks a closed flag, and returns whether the ends meet within the tolerance. Ends that meet
/// within the tolerance, but not exactly, may have either flag. `polygon` is the control polygon.
fn check_closed_flag(
    checker: &mut Checker<'_>,
    field: &'static str,
    is_flagged: bool,
    closure: &Closure,
    polygon: &CurveSummary,
) -> bool {
    let gap = closure.widest_gap;
    let is_closed = checker.distance_severity(gap, polygon.start, polygon.size()).is_none();
    let is_exactly_closed = is_closed
        && closure.are_weights_proportional
        && gap <= ARITHMETIC_ROUNDING * polygon.size();

    if is_flagged && !is_closed {
        let message = format!("the ends are {} apart; make it 0", rounded(gap));
        checker.warn(Rule::SplineFlag, field, message);
        checker.suggest_integer(field, 0);
    } else if !is_flagged && is_exactly_closed {
        let message = format!("the ends meet; make the `{field}` flag 1");
        checker.formality(Rule::SplineFlag, field, message);
        checker.suggest_integer(field, 1);
    }
    is_closed
}

/// Checks that a curve which is flagged as planar lies in a plane, and gives its unit normal.
fn check_plane(checker: &mut Checker<'_>, curve: &NurbsCurve, polygon: &CurveSummary) {
    let offsets = curve.control_points.iter().map(|&point| Vec3::from(point) - polygon.start);
    let tolerance = checker.tolerance(polygon.start) + AXIS_TOLERANCE * polygon.size();
    let is_normal =
        |unit: &Vec3| offsets.clone().all(|offset| offset.dot(*unit).abs() <= tolerance);

    let stated = Vec3::from(curve.normal);
    let mut normal = stated.robust_normalize().filter(is_normal);
    if normal.is_some() && (stated.robust_length() - 1.0).abs() <= AXIS_TOLERANCE {
        return;
    }
    if normal.is_none() {
        let candidates = candidate_normals(offsets.clone());
        normal = candidates.into_iter().filter_map(Vec3::robust_normalize).find(is_normal);
    }

    if let Some(normal) = normal
        && let Some(position) = checker.position_of("normal")
    {
        let message =
            "the curve is planar, but `normal` is not the unit normal of its plane; correct it";
        checker.formality(Rule::SplineFlag, "normal", message);
        let values = normal.to_array().to_vec();
        checker.suggest_fix(Fix::Reals { position, field: "normal", values });
    } else {
        let message = "the curve does not lie in a plane; make the planar flag 0";
        checker.formality(Rule::SplineFlag, "planar", message);
        checker.suggest_integer("planar", 0);
    }
}

/// Vectors that may be normal to the plane of some points, in order of preference. The points are
/// given as offsets from one of them. A candidate may be zero.
fn candidate_normals(offsets: impl Iterator<Item = Vec3> + Clone) -> [Vec3; 3] {
    let longer = |a: Vec3, b: Vec3| if b.length_squared() > a.length_squared() { b } else { a };

    // The farthest point, and the point farthest from the line to it, make a wide triangle.
    let along = offsets.clone().fold(Vec3::ZERO, longer);
    let of_triangle = offsets.map(|offset| along.cross(offset)).fold(Vec3::ZERO, longer);
    // If the points are in a line, any plane through it will do.
    let of_line = longer(along.cross(Vec3::Y), Vec3::X.cross(along));
    [Vec3::Z, of_triangle, of_line]
}
