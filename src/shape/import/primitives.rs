//! Imports the solid primitives (150 to 168), each by extruding or revolving a profile.
//!
//! Most are built at the origin, along the z axis, and then moved into their frame.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Importer;
use super::faces::transformed_unless_identity;
use crate::entities::{
    Block, Cone, Cylinder, Ellipsoid, ExtrudedSolid, RevolvedSolid, RevolvedSolidForm, Sphere,
    Torus, Wedge,
};
use crate::error::{EntityId, Result};
use crate::math::{Placement, Vec3};
use crate::shape::heal::Tolerances;
use crate::shape::require::{direction, positive};
use crate::shape::{Body, Curve, Profile};

const Z_AXIS: [f64; 3] = [0.0, 0.0, 1.0];

/// Stands a meridian up in the xz plane. It is drawn in the xy plane, with the radius for x and the
/// height for y.
const MERIDIAN_PLANE: Placement =
    Placement::from_rows([[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, -1.0, 0.0], [0.0, 1.0, 0.0, 0.0]]);

/// The widest gap in a file's profile that its tolerance grows to cover, as a fraction of its size.
/// It must be above the rounding of a file's numbers, and below the size of a missing segment.
const MAX_PROFILE_GAP: f64 = 1e-3;

impl Importer<'_> {
    /// Imports a primitive, with its matrix applied and in the unit of the shapes.
    pub(super) fn primitive(&mut self, id: EntityId) -> Result<Body> {
        let (body, frame) = match self.type_and_form(id)?.0 {
            150 => {
                let Block { size, corner, x_axis, z_axis, .. } = self.get(id)?;
                (wedge(size, size[0])?, frame_of_axes(corner, x_axis, z_axis)?)
            }
            152 => {
                let Wedge { size, top_length, corner, x_axis, z_axis, .. } = self.get(id)?;
                (wedge(size, top_length)?, frame_of_axes(corner, x_axis, z_axis)?)
            }
            154 => {
                let Cylinder { height, radius, base_center, axis, .. } = self.get(id)?;
                (frustum(height, radius, radius)?, frame_about(base_center, axis)?)
            }
            156 => {
                let cone: Cone = self.get(id)?;
                let body = frustum(cone.height, cone.base_radius, cone.top_radius)?;
                (body, frame_about(cone.base_center, cone.axis)?)
            }
            158 => {
                let Sphere { radius, center, .. } = self.get(id)?;
                (ball(radius)?, frame_about(center, Z_AXIS)?)
            }
            160 => {
                let Torus { major_radius, minor_radius, center, axis, .. } = self.get(id)?;
                (torus(major_radius, minor_radius)?, frame_about(center, axis)?)
            }
            162 => (self.revolved_solid(id)?, Placement::IDENTITY),
            164 => (self.extruded_solid(id)?, Placement::IDENTITY),
            _ => {
                // An ellipsoid (168) is the unit ball, in a frame that stretches it.
                let Ellipsoid { semi_axes, center, x_axis, z_axis, .. } = self.get(id)?;
                require_positive(semi_axes, "semi_axes")?;
                let body = ball(1.0)?;
                (body, Placement::stretch(semi_axes).then(&frame_of_axes(center, x_axis, z_axis)?))
            }
        };
        Ok(transformed_unless_identity(body, &frame.then(&self.final_placement(id)?)))
    }

    fn extruded_solid(&mut self, id: EntityId) -> Result<Body> {
        let entity: ExtrudedSolid = self.get(id)?;
        let curve = self.curve(entity.curve)?;
        let vector = direction(entity.direction, "direction")? * entity.length;
        self.profile(curve).extrude(vector.into())
    }

    /// Imports a solid of revolution (162). By its form, the curve is closed either by its chord,
    /// or by dropping both ends to the axis.
    fn revolved_solid(&mut self, id: EntityId) -> Result<Body> {
        let entity: RevolvedSolid = self.get(id)?;
        let curve = self.curve(entity.curve)?;
        let axis = direction(entity.axis, "axis")?;
        let origin = Vec3::from(entity.axis_point);

        let [start, end] = curve.ends();
        let onto_axis = |point: Vec3| origin + (point - origin).along(axis);
        let way_back = match entity.form {
            RevolvedSolidForm::ClosedToAxis => vec![end, onto_axis(end), onto_axis(start), start],
            RevolvedSolidForm::ClosedCurve => vec![end, start],
        };
        let mut segments = vec![curve];
        segments.extend(way_back.windows(2).map(|pair| Curve::line_unchecked(pair[0], pair[1])));

        let profile = self.profile(Curve::composite_unchecked(segments));
        profile.revolve(entity.axis_point, entity.axis, TAU * entity.fraction)
    }

    /// The profile of a closed curve from the file. A profile repairs no gaps, so its tolerance is
    /// raised by twice the widest gap between the curve's segments, within limits.
    fn profile(&self, curve: Curve) -> Profile {
        let size = curve.bounds().diagonal();
        let Tolerances { tolerance, max_gap } = self.tolerances(size);
        let gap = widest_gap(&curve.segments()).min(MAX_PROFILE_GAP * size).min(max_gap);
        Profile::new(curve).with_tolerance(gap.mul_add(2.0, tolerance))
    }
}

/// The largest distance from the end of a segment to the start of the next, all round a loop.
fn widest_gap(segments: &[Curve]) -> f64 {
    let successors = segments.iter().cycle().skip(1);
    let gap = |(segment, next): (&Curve, &Curve)| segment.ends()[1].distance(next.ends()[0]);
    segments.iter().zip(successors).map(gap).fold(0.0, f64::max)
}

fn require_positive(lengths: [f64; 3], field: &str) -> Result<()> {
    for length in lengths {
        positive(length, field)?;
    }
    Ok(())
}

fn polygon(corners: &[[f64; 2]]) -> Result<Curve> {
    Curve::polygon(corners.iter().map(|&[x, y]| [x, y, 0.0]))
}

/// Revolves a closed meridian fully about the z axis; see [`MERIDIAN_PLANE`].
fn revolve(meridian: Curve) -> Result<Body> {
    Profile::new(meridian.transformed(&MERIDIAN_PLANE)).revolve([0.0; 3], Z_AXIS, TAU)
}

/// A block whose length along x tapers to `top_length` at its greatest y.
fn wedge(size @ [x, y, z]: [f64; 3], top_length: f64) -> Result<Body> {
    require_positive(size, "size")?;
    let outline = polygon(&[[0.0, 0.0], [x, 0.0], [top_length, y], [0.0, y]])?;
    Profile::new(outline).extrude([0.0, 0.0, z])
}

fn frustum(height: f64, base_radius: f64, top_radius: f64) -> Result<Body> {
    positive(base_radius, "radius")?;
    positive(height, "height")?;
    revolve(polygon(&[[0.0, 0.0], [base_radius, 0.0], [top_radius, height], [0.0, height]])?)
}

fn ball(radius: f64) -> Result<Body> {
    let half_circle = Curve::arc(Placement::IDENTITY, radius, [-FRAC_PI_2, FRAC_PI_2])?;
    let diameter = Curve::line_unchecked(Vec3::Y * radius, Vec3::Y * -radius);
    revolve(Curve::composite_unchecked(vec![half_circle, diameter]))
}

fn torus(major_radius: f64, minor_radius: f64) -> Result<Body> {
    revolve(Curve::circle([major_radius, 0.0, 0.0], Z_AXIS, minor_radius)?)
}

/// A frame with `axis` for its z axis, for a primitive that is round.
fn frame_about(origin: [f64; 3], axis: [f64; 3]) -> Result<Placement> {
    Ok(Placement::frame_or_default(origin.into(), direction(axis, "axis")?, Vec3::X))
}

/// The frame of two axes. If they are not at right angles, x is kept and z is adjusted (§4.37).
fn frame_of_axes(origin: [f64; 3], x_axis: [f64; 3], z_axis: [f64; 3]) -> Result<Placement> {
    // `Placement::frame` keeps z instead, but it has the same y, and it refuses parallel axes.
    let [_, y, ..] = Placement::frame(origin, z_axis, x_axis)?.axes();
    let x = direction(x_axis, "x_axis")?;
    Ok(Placement::from_axes([x, y, x.cross(y), origin.into()]))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::shape::Shape;

    #[test]
    fn each_primitive_has_the_volume_of_its_formula() {
        let cases = [
            (wedge([4.0, 3.0, 2.0], 1.0), (4.0 + 1.0) / 2.0 * 3.0 * 2.0),
            (frustum(3.0, 2.0, 1.0), PI * (4.0 + 2.0 + 1.0)),
            (frustum(3.0, 2.0, 0.0), PI * 4.0),
            (ball(3.0), 36.0 * PI),
            (torus(5.0, 1.0), 2.0 * PI * PI * 5.0),
        ];
        for (body, expected) in cases {
            let volume = Shape::from(body.unwrap()).measure().volume;
            assert!((volume - expected).abs() < 1e-8 * expected, "{volume} is not {expected}");
        }
    }

    #[test]
    fn a_skewed_frame_keeps_its_x_axis() {
        let frame = frame_of_axes([0.0; 3], [2.0, 0.0, 0.0], [1.0, 0.0, 1.0]).unwrap();
        for axis in [Vec3::X, Vec3::Y, Vec3::Z] {
            assert!(frame.vector(axis).distance(axis) < 1e-15);
        }
        assert!(frame_of_axes([0.0; 3], [1.0, 0.0, 0.0], [3.0, 0.0, 0.0]).is_err());
    }

    #[test]
    fn the_widest_gap_may_be_the_one_that_closes_the_loop() {
        let out = Curve::line_unchecked(Vec3::ZERO, Vec3::X);
        let back = Curve::line_unchecked(Vec3::new(1.0, 0.125, 0.0), Vec3::new(0.0, 0.5, 0.0));
        assert_eq!(widest_gap(&[out, back]), 0.5);
    }
}
