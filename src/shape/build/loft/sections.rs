//! The checks of a loft's sections: each alone, and each against the next.

use super::crossing::find_self_contact;
use crate::error::{Error, Result};
use crate::math::{Bounds, Vec3};
use crate::shape::Curve;
use crate::shape::body::describe_point;
use crate::shape::build::polygons::{default_tolerance, polygon_normal};
use crate::shape::surface::loft::Ring;

/// A section may be open, or leave its plane, by this many default tolerances. That is a millionth
/// of the largest section's size, which lets through coordinates of about seven digits.
const MAX_DEFECT: f64 = 10.0;

/// The body's tolerance is at least this many times the largest defect, which is only sampled.
const DEFECT_MARGIN: f64 = 2.0;

const NO_AREA: &str = "it encloses no area";

/// A section that has passed its checks.
pub(super) enum Section {
    Point(Vec3),
    /// It runs counter-clockwise about the way that the loft goes.
    Ring(Ring),
}

pub(super) struct Sections {
    pub list: Vec<Section>,
    /// The tolerance of the body.
    pub tolerance: f64,
}

impl Section {
    pub fn center(&self) -> Vec3 {
        match self {
            Self::Point(point) => *point,
            Self::Ring(ring) => ring.center,
        }
    }

    pub fn ring(&self) -> Option<&Ring> {
        match self {
            Self::Point(_) => None,
            Self::Ring(ring) => Some(ring),
        }
    }

    /// The least distance of the section from the plane of `ring`, on the side of `normal`. It is
    /// negative if the section reaches to the other side.
    fn clearance(&self, ring: &Ring, normal: Vec3) -> f64 {
        let height = |point: Vec3| (point - ring.center).dot(normal);
        match self {
            Self::Point(point) => height(*point),
            Self::Ring(own) => own.points().map(height).fold(f64::INFINITY, f64::min),
        }
    }
}

impl Sections {
    /// Checks two or more finite curves, and makes them all run the same way round.
    pub fn new(curves: &[Curve]) -> Result<Self> {
        let tolerances = curves.iter().map(|curve| default_tolerance(curve.bounds()));
        let least_tolerance = tolerances.fold(0.0, f64::max);
        let mut sections = Self { list: Vec::new(), tolerance: least_tolerance };

        for (index, curve) in curves.iter().enumerate() {
            let section = match Ring::new(curve, least_tolerance) {
                Some(ring) => {
                    let defect = check_ring(&ring, index, least_tolerance)?;
                    sections.tolerance = sections.tolerance.max(DEFECT_MARGIN * defect);
                    Section::Ring(ring)
                }
                None if index == 0 || index == curves.len() - 1 => Section::Point(curve.ends()[0]),
                None => {
                    return Err(section_error(index, "it is a point, as only an end may be"));
                }
            };
            sections.list.push(section);
        }
        if sections.list.iter().all(|section| section.ring().is_none()) {
            return Err(Error::invalid("sections 0 and 1 are both points, and enclose nothing"));
        }

        for (index, curve) in curves.iter().enumerate() {
            if sections.runs_backward(index)
                && let Some(reversed) = Ring::new(&curve.reversed(), least_tolerance)
            {
                sections.list[index] = Section::Ring(reversed);
            }
        }
        for index in 1..curves.len() {
            sections.require_advance(index)?;
        }
        Ok(sections)
    }

    /// Whether a section runs clockwise about the way that the loft arrives there, or else leaves.
    fn runs_backward(&self, index: usize) -> bool {
        let arrival = index.max(1);
        let travel = self.list[arrival].center() - self.list[arrival - 1].center();
        self.list[index].ring().is_some_and(|ring| ring.normal.dot(travel) < 0.0)
    }

    /// Checks that a section is wholly ahead of the plane of the one before it, and that one wholly
    /// behind its own plane.
    fn require_advance(&self, index: usize) -> Result<()> {
        let before = index - 1;
        let [previous, section] = [&self.list[before], &self.list[index]];
        let is_clear = |other: &Section, ring: &Ring, normal: Vec3| {
            other.clearance(ring, normal) > self.tolerance
        };

        if let Some(ring) = previous.ring()
            && is_clear(section, ring, -ring.normal)
        {
            let cause =
                format!("it folds back behind section {before}; give the sections in order");
            return Err(section_error(index, &cause));
        }

        let is_ahead = previous.ring().is_none_or(|ring| is_clear(section, ring, ring.normal));
        let is_behind = section.ring().is_none_or(|ring| is_clear(previous, ring, -ring.normal));
        if is_ahead && is_behind {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "sections {before} and {index} cross, touch or coincide: each must lie wholly to one side of the other's plane"
        )))
    }
}

/// Checks that a ring is closed, planar and simple. Returns how far it is from the first two.
fn check_ring(ring: &Ring, index: usize, tolerance: f64) -> Result<f64> {
    let refuse = |cause: String| Err(section_error(index, &cause));
    let gap = ring.widest_gap();
    if gap > MAX_DEFECT * tolerance {
        return refuse(format!("it is not closed, but has a gap of {gap:.3e}"));
    }

    // The lobes of a figure eight may cancel, and leave the ring's own normal to rounding.
    let points: Vec<Vec3> = ring.points().collect();
    let normal = widest_triangle_normal(&points);
    if normal == Vec3::ZERO {
        return refuse(NO_AREA.to_owned());
    }
    let distance_from = |normal: Vec3| {
        points.iter().map(|&point| (point - ring.center).dot(normal).abs()).fold(0.0, f64::max)
    };
    let warp = distance_from(normal).max(distance_from(ring.normal));
    let not_planar = format!("it is not planar, but leaves its plane by {warp:.3e}");
    if distance_from(normal) > DEFECT_MARGIN * MAX_DEFECT * tolerance {
        return refuse(not_planar);
    }

    if let Some(point) = find_self_contact(&points, normal, MAX_DEFECT * tolerance) {
        return refuse(format!("it crosses or touches itself at {}", describe_point(point)));
    }
    let size = points.iter().copied().collect::<Bounds>().diagonal();
    if polygon_normal(&points).length() <= tolerance * size {
        return refuse(NO_AREA.to_owned());
    }
    if warp > MAX_DEFECT * tolerance {
        return refuse(not_planar);
    }
    Ok(gap.max(warp))
}

/// The unit normal of a large triangle among `points`, or zero if they are in line.
fn widest_triangle_normal(points: &[Vec3]) -> Vec3 {
    let first = points[0];
    let by_distance = |a: &Vec3, b: &Vec3| a.distance(first).total_cmp(&b.distance(first));
    let farthest = points.iter().copied().max_by(by_distance).unwrap_or(first);
    let normals = points.iter().map(|&point| polygon_normal(&[first, farthest, point]));
    let largest = normals.max_by(|a, b| a.length().total_cmp(&b.length()));
    largest.map_or(Vec3::ZERO, Vec3::normalize_or_zero)
}

fn section_error(index: usize, cause: &str) -> Error {
    Error::invalid(format!("section {index}: {cause}"))
}
