//! Circles and arcs (100).
//!
//! The entity lies parallel to the xy plane and runs counter-clockwise, so any other is written
//! about the origin, with a matrix that is its frame. Without an `x_axis`, angles are measured from
//! the model's x axis as it is projected onto the arc's plane, or from its y axis if the normal is
//! along x.

use std::f64::consts::TAU;

use super::{decode, push_reals};
use crate::entities::{CircularArc, require};
use crate::error::{Error, Result};
use crate::layout::{Codec, Fit, Geometry, GeometryRole, Reading, Written};
use crate::math::{
    ANGLE_ROUNDING, ArcAngles, Placement, Vec3, circumcircle, direction, is_full_turn, sin_cos,
};
use crate::record::{Cell, DEFAULT_RESOLUTION_MM};

pub(super) const CIRCLE: Codec = Codec { write: write_circle, read, fit: circle_fit };
pub(super) const ARC: Codec = Codec { write: write_arc, read, fit: arc_fit };

/// A matrix keeps a circle round if its x and y axes are of one length and at right angles, to
/// within this fraction. It is ten times the rounding of a file that prints six digits.
const ROUNDNESS: f64 = 10.0 * Placement::ROUNDING;

/// Two unit vectors, or a length and 1, are the same if they differ by no more than this. It allows
/// only for the rounding of arithmetic.
const UNIT_ROUNDING: f64 = 1e-14;

/// A struct with no `normal` takes a circle that is tilted by at most this many radians. It is
/// above the rounding of a chain of matrices, and moves no point by a visible amount.
const MAX_TILT: f64 = 1e-9;

/// An arc is written with no matrix only if that rounds its ends by at most this fraction of its
/// radius. It keeps the radius and the angles good to 1e-12.
const MAX_END_ROUNDING: f64 = 1e-13;

/// An arc in space. Its angles are counter-clockwise about the frame's z axis, from its x axis.
struct Arc {
    frame: Placement,
    radius: f64,
    angles: [f64; 2],
}

fn write_circle(circle: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    Arc { frame: frame_of(&circle)?, radius: radius_of(&circle)?, angles: [0.0, TAU] }.write(cells)
}

fn write_arc(geometry: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    if geometry.stated.contains(GeometryRole::Middle) {
        let arc = Arc::through(&geometry)?;
        return arc.write_in_frame(cells).map_err(|error| error.for_field("end"));
    }

    let angles = [geometry.start_angle, geometry.end_angle];
    Arc { frame: frame_of(&geometry)?, radius: radius_of(&geometry)?, angles }.write(cells)
}

fn radius_of(circle: &Geometry) -> Result<f64> {
    let (name, value, radius) = if circle.stated.contains(GeometryRole::Diameter) {
        ("diameter", circle.diameter, circle.diameter / 2.0)
    } else {
        ("radius", circle.radius, circle.radius)
    };
    require(radius > 0.0, name, || format!("the {name} must be positive, not {value}"))?;
    Ok(radius)
}

fn frame_of(circle: &Geometry) -> Result<Placement> {
    let mut normal = Vec3::Z;
    if circle.stated.contains(GeometryRole::Normal) {
        normal = direction(circle.normal.into(), "normal")?.into();
    }

    if circle.stated.contains(GeometryRole::XAxis) {
        return Placement::frame(circle.center.into(), normal.into(), circle.x_axis.into());
    }
    Ok(Placement::frame_or_default(circle.center, normal, Vec3::X))
}

impl Arc {
    /// The arc through three points. Its x axis points to the middle one, which can thus be read
    /// back.
    fn through(&Geometry { start, middle, end, .. }: &Geometry) -> Result<Self> {
        let circle = circumcircle(start, middle, end)?;
        let center = start + circle.to_center;
        let [to_start, to_middle, to_end] =
            [start, middle, end].map(|point| point - start - circle.to_center);
        let frame = Placement::frame_or_default(center, circle.normal, to_middle);

        let [x, y, ..] = frame.axes();
        let angle_of = |offset: Vec3| offset.dot(y).atan2(offset.dot(x)).rem_euclid(TAU);
        let angles = [angle_of(to_start) - TAU, angle_of(to_end)];
        Ok(Self { frame, radius: circle.to_center.length(), angles })
    }

    /// Writes the arc, with no matrix if its frame is only a move that costs no precision.
    fn write(&self, cells: &mut Vec<Cell>) -> Result<Written> {
        let [x, _, z, center] = self.frame.axes();
        if x != Vec3::X || z != Vec3::Z || !self.is_precise_in_place() {
            return self.write_in_frame(cells);
        }

        self.push_about(center, cells)?;
        Ok(Written::default())
    }

    /// Whether the ends survive being added to the center. The record has no radius, so a small
    /// arc that is far from the origin would lose digits of it, and a huge one would overflow.
    fn is_precise_in_place(&self) -> bool {
        let [.., center] = self.frame.axes();
        self.angles.iter().all(|&angle| {
            let (sin, cos) = sin_cos(angle);
            let offset = Vec3::new(cos, sin, 0.0) * self.radius;
            let errors = ((center + offset) - center - offset).to_array();
            errors.iter().all(|error| error.abs() <= MAX_END_ROUNDING * self.radius)
        })
    }

    fn write_in_frame(&self, cells: &mut Vec<Cell>) -> Result<Written> {
        self.push_about(Vec3::ZERO, cells)?;
        Ok(Written { form: 0, frame: Some(self.frame.with_exact_quarter_turns()) })
    }

    fn push_about(&self, center: Vec3, cells: &mut Vec<Cell>) -> Result<()> {
        let arc = CircularArc::new(center.into(), self.radius, self.angles).map_err(|error| {
            if error.field() == Some("angles") { error.for_field("end_angle") } else { error }
        })?;
        let radius = arc.radius();
        require(radius > 0.0 && radius.is_finite(), "radius", || {
            format!("a radius of {:e} is beyond the range of a real", self.radius)
        })?;

        let sweep = self.angles[1] - self.angles[0];
        require(!is_full_turn(sweep, sweep * radius, DEFAULT_RESOLUTION_MM), "end_angle", || {
            "the arc is so short that it would be read as a full circle".to_owned()
        })?;

        push_reals(cells, &[arc.z]);
        push_reals(cells, [arc.center, arc.start, arc.end].as_flattened());
        Ok(())
    }

    /// The record's arc with the placement applied. It is an error if that leaves no circle.
    fn read(reading: &Reading<'_>) -> Result<Self> {
        let arc: CircularArc = decode(reading)?;
        let [x, y, ..] = reading.placement.axes();
        let scale = x.length();

        let errors = [y.length() / scale - 1.0, x.dot(y) / (scale * scale)];
        if !errors.iter().all(|error| error.abs() <= ROUNDNESS) {
            return Err(Error::mismatch(
                "a matrix stretches this circle into an ellipse, or flattens it; read it as a `Shape`",
            ));
        }

        let is_unscaled = (scale - 1.0).abs() <= UNIT_ROUNDING;
        let radius = if is_unscaled { arc.radius() } else { arc.radius() * scale };
        if radius <= 0.0 {
            return Err(Error::mismatch("the arc starts at its center, so it has no radius"));
        }

        // The normal follows from x and y, so that a mirrored arc still runs counter-clockwise.
        let center = reading.placement.point(Vec3::new(arc.center[0], arc.center[1], arc.z));
        let frame = Placement::frame_or_default(center, x.cross(y), x);
        Ok(Self { frame, radius, angles: arc.angles_within(reading.resolution) })
    }

    fn point_at(&self, angle: f64) -> Vec3 {
        let (sin, cos) = sin_cos(angle);
        self.frame.point(Vec3::new(cos, sin, 0.0) * self.radius)
    }

    /// The same arc about the z axis. It is an error if its plane is tilted.
    fn about_z(self) -> Result<Self> {
        let [x, _, normal, center] = self.frame.axes();
        if normal.xy().length() > MAX_TILT {
            return Err(Error::mismatch(format!(
                "the circle's normal is {:?}, and the struct has no field for it; add `normal`",
                normal.to_array()
            )));
        }

        // Seen from above, an arc that faces down runs from its end to its start.
        let [start, end] = self.angles;
        let angles = if normal.z > 0.0 { [start, end] } else { [-end, -start] };
        Ok(Self { frame: Placement::frame_or_default(center, Vec3::Z, x), angles, ..self })
    }

    /// The angles from `x_axis`, which is in the arc's plane. The start is within the first turn.
    fn angles_from(&self, x_axis: Vec3) -> [f64; 2] {
        let [x, _, normal, _] = self.frame.axes();
        let offset = x.dot(normal.cross(x_axis)).atan2(x.dot(x_axis));

        let [start, end] = self.angles;
        let (sin, cos) = sin_cos(start + offset);
        let turned = sin.atan2(cos);
        let turned_start = ArcAngles::between(turned, turned).start;
        [turned_start, turned_start + (end - start)]
    }
}

fn read(reading: &Reading<'_>) -> Result<Geometry> {
    let arc = Arc::read(reading)?;
    let is_circle = is_full(arc.angles);
    let roles = reading.roles;

    if roles.contains(GeometryRole::Middle) {
        if is_circle {
            return Err(Error::mismatch("it is a full circle, which three points cannot state"));
        }
        return Ok(three_points(&arc, reading.has_frame));
    }
    if !is_circle && !roles.contains(GeometryRole::StartAngle) {
        return Err(Error::mismatch("it is an arc, not a full circle; read it with `shape = arc`"));
    }

    let arc = if roles.contains(GeometryRole::Normal) { arc } else { arc.about_z()? };
    let [own_x, _, normal, center] = arc.frame.axes();
    let [default_x, ..] = Placement::frame_or_default(center, normal, Vec3::X).axes();
    let x_axis = if roles.contains(GeometryRole::XAxis) { own_x } else { default_x };
    let [start_angle, end_angle] = arc.angles_from(x_axis);

    let radius = arc.radius;
    let diameter = 2.0 * radius;
    let mut geometry = Geometry {
        center,
        normal,
        x_axis,
        radius,
        diameter,
        start_angle,
        end_angle,
        ..Geometry::default()
    };
    if normal.distance(Vec3::Z) > UNIT_ROUNDING {
        geometry.stated.insert(GeometryRole::Normal);
    }
    if x_axis.distance(default_x) > UNIT_ROUNDING {
        geometry.stated.insert(GeometryRole::XAxis);
    }
    Ok(geometry)
}

/// The middle point is halfway along the arc, unless a frame of ours points to another.
fn three_points(arc: &Arc, has_frame: bool) -> Geometry {
    let [start, end] = arc.angles;
    let crosses_x_axis = [0.0, TAU].iter().any(|&axis| start < axis && axis < end);
    let middle = if has_frame && crosses_x_axis { 0.0 } else { start.midpoint(end) };

    let [start, middle, end] = [start, middle, end].map(|angle| arc.point_at(angle));
    Geometry { start, middle, end, ..Geometry::default() }
}

fn is_full([start, end]: [f64; 2]) -> bool {
    end - start >= TAU - ANGLE_ROUNDING
}

/// Whether the record is a full circle. It is `None` if it cannot be read, and any kind should
/// then take it, so that the error is seen.
fn is_full_record(reading: &Reading<'_>) -> Option<bool> {
    let params = reading.record.params;
    let point =
        |first: usize| Some([params.get(first).as_real()?, params.get(first + 1).as_real()?]);
    let arc = CircularArc {
        z: 0.0,
        center: point(1)?,
        start: point(3)?,
        end: point(5)?,
        transform: None,
    };
    Some(is_full(arc.angles_within(reading.resolution)))
}

fn circle_fit(reading: &Reading<'_>) -> Fit {
    if is_full_record(reading) == Some(false) { Fit::No } else { Fit::Exact }
}

fn arc_fit(reading: &Reading<'_>) -> Fit {
    match is_full_record(reading) {
        Some(true) if reading.roles.contains(GeometryRole::Middle) => Fit::No,
        Some(true) | None => Fit::Loose,
        Some(false) => Fit::Exact,
    }
}
