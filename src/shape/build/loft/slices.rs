//! The check that the sides of a loft do not pass through themselves between its sections.
//!
//! The sides are sampled in *slices*, which are polygons of constant v. Each slice must be simple,
//! run counter-clockwise, and lie ahead of the one before it. A loft that turns far enough to meet
//! itself is also tested as a coarse mesh. A fault that lies wholly between samples is missed.

use std::f64::consts::FRAC_PI_2;

use super::crossing::find_self_contact;
use super::sections::{Section, Sections};
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::body::describe_point;
use crate::shape::build::polygons::polygon_normal;
use crate::shape::numeric::{BoxTree, divide, lerp, spans, subdivide};
use crate::shape::{Curve, NurbsSurface};

/// A loft has about this many slices, and at least [`MIN_SLICES_PER_SPAN`] from each section to the
/// next.
const SLICES: usize = 24;
const MIN_SLICES_PER_SPAN: usize = 4;

/// A slice has about this many points, or one at each knot if that is more.
const SLICE_POINTS: usize = 128;

/// One more slice lies this fraction of the way from each cap to the next section.
const CAP_STEP: f64 = 0.01;

/// The most points of a slice that the coarse mesh keeps.
const COARSE_POINTS: usize = 32;

/// A segment meets a triangle that it misses by this fraction of either. It covers rounding, so
/// that a loft which ends exactly where it began is found out.
const HIT_MARGIN: f64 = 1e-9;

/// A slice, reduced to what the test of distant parts needs.
struct CoarseSlice {
    /// The index of the section before it.
    section: usize,
    /// How far the sections' normal has turned since the start, in radians.
    turning: f64,
    points: Vec<Vec3>,
}

/// Checks the surfaces `sides`, which go round the loft and pass its sections at `parameters`.
pub(super) fn require_no_self_intersection(
    sides: &[NurbsSurface],
    sections: &Sections,
    parameters: &[f64],
) -> Result<()> {
    let columns: Vec<Vec<f64>> = sides.iter().map(|side| sample_u(side, sides.len())).collect();
    let steps = (SLICES / (parameters.len() - 1)).max(MIN_SLICES_PER_SPAN);
    let mut previous = slice_at(sides, &columns, parameters[0]);
    let mut coarse = vec![CoarseSlice { section: 0, turning: 0.0, points: thinned(&previous) }];
    let mut turning = 0.0;

    for (section, span) in spans(parameters).enumerate() {
        let [start_normal, end_normal] = normals(&sections.list[section..]);
        let bend = start_normal.angle_to(end_normal);

        for (step, fraction) in divide([0.0, 1.0], steps).enumerate().skip(1) {
            let slice = slice_at(sides, &columns, lerp(span, fraction));
            let normal = start_normal.lerp(end_normal, fraction - 0.5 / steps as f64);
            let mut fault = find_fold(&previous, &slice, normal);
            // The last slice of a span is a section, which has had its own checks.
            if fault.is_none() && step < steps {
                fault = find_crossing(&previous, &slice, sections.tolerance);
            }
            if let Some(point) = fault {
                return Err(passes_through_itself(section, point));
            }

            turning += bend / steps as f64;
            coarse.push(CoarseSlice { section, turning, points: thinned(&slice) });
            previous = slice;
        }
    }
    require_clear_caps(sides, &columns, sections, parameters)?;
    require_no_return(&coarse)
}

/// Checks that the sides leave each cap on its inner side. A spline swings most at its ends, and
/// could dip through a cap and be back by the first slice.
fn require_clear_caps(
    sides: &[NurbsSurface],
    columns: &[Vec<f64>],
    sections: &Sections,
    parameters: &[f64],
) -> Result<()> {
    let last = parameters.len() - 1;
    for (cap, neighbor) in [(0, 1), (last, last - 1)] {
        let Some(ring) = sections.list[cap].ring() else { continue };
        let inward = if cap == 0 { ring.normal } else { -ring.normal };
        let border = slice_at(sides, columns, parameters[cap]);
        let v = lerp([parameters[cap], parameters[neighbor]], CAP_STEP);
        if let Some(point) = find_fold(&border, &slice_at(sides, columns, v), inward) {
            return Err(passes_through_itself(cap.min(neighbor), point));
        }
    }
    Ok(())
}

fn passes_through_itself(section: usize, point: Vec3) -> Error {
    let next = section + 1;
    let point = describe_point(point);
    Error::invalid(format!(
        "between sections {section} and {next}, the loft passes through itself near {point}; add a section there, or make the two more alike"
    ))
}

/// The normals of the first two of `sections`. A point takes that of the other.
fn normals(sections: &[Section]) -> [Vec3; 2] {
    let [first, second] = [0, 1].map(|index| sections[index].ring().map(|ring| ring.normal));
    [first.or(second), second.or(first)].map(|normal| normal.unwrap_or(Vec3::Z))
}

/// Where to sample one of `side_count` sides. Its end is left out, as the start of the next.
fn sample_u(side: &NurbsSurface, side_count: usize) -> Vec<f64> {
    let mut breaks = side.knots_u.clone();
    breaks.dedup();
    let least = if breaks.len() == 2 { side.degree_u } else { 1 };
    let per_span = SLICE_POINTS / side_count / (breaks.len() - 1);
    let mut samples = subdivide(&breaks, per_span.max(least));
    samples.pop();
    samples
}

fn slice_at(sides: &[NurbsSurface], columns: &[Vec<f64>], v: f64) -> Vec<Vec3> {
    let mut points = Vec::new();
    for (side, samples) in sides.iter().zip(columns) {
        let curve = Curve::from_spline(side.row_at(v));
        points.extend(samples.iter().map(|&u| curve.at(u)));
    }
    points
}

fn thinned(slice: &[Vec3]) -> Vec<Vec3> {
    slice.iter().copied().step_by(slice.len().div_ceil(COARSE_POINTS)).collect()
}

/// Finds a point of `slice` that is not ahead of its match in `previous`.
fn find_fold(previous: &[Vec3], slice: &[Vec3], normal: Vec3) -> Option<Vec3> {
    let is_ahead = |from: Vec3, to: Vec3| (to - from).dot(normal) > 0.0;
    previous.iter().zip(slice).find(|&(&from, &to)| !is_ahead(from, to)).map(|(_, &to)| to)
}

/// Finds a point where `slice` crosses itself or has turned inside out.
///
/// It is seen along the way that the loft goes. Unlike weights make a slice wavy in that direction,
/// and from any other the waves could seem to cross.
fn find_crossing(previous: &[Vec3], slice: &[Vec3], tolerance: f64) -> Option<Vec3> {
    let travel: Vec3 = previous.iter().zip(slice).map(|(&from, &to)| to - from).sum();
    let view = travel.normalize_or(Vec3::Z);
    if polygon_normal(slice).dot(view) <= 0.0 {
        return Some(slice[0]);
    }

    // A round slice that shrinks through a point comes out counter-clockwise again, half a turn on.
    let [previous_center, center] = [previous, slice].map(mean);
    let radial = |point: Vec3, center: Vec3| (point - center).across(view);
    let agreement = |(&from, &to)| radial(from, previous_center).dot(radial(to, center));
    let has_extent = previous.iter().any(|point| point.distance(previous[0]) > tolerance);
    if has_extent && previous.iter().zip(slice).map(agreement).sum::<f64>() <= 0.0 {
        return Some(center);
    }
    find_self_contact(slice, view, tolerance)
}

fn mean(points: &[Vec3]) -> Vec3 {
    points.iter().copied().sum::<Vec3>() / points.len() as f64
}

/// Refuses a loft that runs into an earlier part of itself. It must turn by over a right angle to
/// do so, and only such pairs of parts are compared.
fn require_no_return(slices: &[CoarseSlice]) -> Result<()> {
    let cells: Vec<&[CoarseSlice]> = slices.windows(2).collect();
    let bounds_of = |cell: &&[CoarseSlice]| -> Bounds {
        let bounds: Bounds = cell.iter().flat_map(|slice| slice.points.iter().copied()).collect();
        bounds.padded(HIT_MARGIN * bounds.diagonal())
    };
    let tree = BoxTree::new(cells.iter().map(bounds_of));

    for cell in &cells {
        let first = cells.partition_point(|other| other[0].turning <= cell[1].turning + FRAC_PI_2);
        if first == cells.len() {
            break;
        }
        for index in tree.overlapping(&bounds_of(cell)) {
            let other = cells[index];
            if index >= first && (pierces(cell, other) || pierces(other, cell)) {
                return Err(Error::invalid(format!(
                    "after section {}, the loft runs into its own part after section {}",
                    other[1].section, cell[1].section
                )));
            }
        }
    }
    Ok(())
}

/// Whether an edge of the mesh between two slices meets a triangle of that between two others.
fn pierces(cell: &[CoarseSlice], other: &[CoarseSlice]) -> bool {
    let targets = triangles(other);
    triangles(cell).iter().any(|&[a, b, c]| {
        targets.iter().any(|&target| meets([a, b], target) || meets([b, c], target))
    })
}

/// The closed mesh between two slices. Each end is a fan about its mean.
fn triangles(cell: &[CoarseSlice]) -> Vec<[Vec3; 3]> {
    let [near, far] = [&cell[0].points, &cell[1].points];
    let [near_center, far_center] = [mean(near), mean(far)];
    let mut triangles = Vec::new();
    for index in 0..near.len() {
        let next = (index + 1) % near.len();
        triangles.push([near[index], near[next], far[next]]);
        triangles.push([far[next], far[index], near[index]]);
        triangles.push([near_center, near[index], near[next]]);
        triangles.push([far_center, far[index], far[next]]);
    }
    triangles
}

/// The Möller-Trumbore test of a segment against a triangle. One in its plane does not meet it.
fn meets([start, end]: [Vec3; 2], [a, b, c]: [Vec3; 3]) -> bool {
    let direction = end - start;
    let normal = (b - a).cross(c - a);
    let determinant = -direction.dot(normal);
    if determinant.abs() <= HIT_MARGIN * direction.length() * normal.length() {
        return false;
    }

    let moment = (start - a).cross(direction);
    let along = (start - a).dot(normal) / determinant;
    let towards_b = (c - a).dot(moment) / determinant;
    let towards_c = -(b - a).dot(moment) / determinant;
    let fractions = [along, 1.0 - along, towards_b, towards_c, 1.0 - towards_b - towards_c];
    fractions.iter().all(|&fraction| fraction >= -HIT_MARGIN)
}
