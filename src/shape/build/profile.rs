//! Solids that a flat profile sweeps: extrusions and revolutions.

use std::f64::consts::TAU;

use super::contact::{Contact, find_contact};
use super::face::rectangle_sides;
use super::plane::Plane;
use super::polygons::{default_tolerance, polygon_normal};
use super::{BodyBuilder, FaceBuilder, Trim};
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::shape::body::describe_point;
use crate::shape::numeric::tolerance::TURN_ROUNDING;
use crate::shape::numeric::width;
use crate::shape::require::{self, direction, finite, require};
use crate::shape::{Body, Curve, CurveKind, Surface};

/// The outline is tested against an axis as a polyline that follows it to this many tolerances. The
/// polyline's corners are on the outline, so a coarse one can only miss a shallow crossing.
const AXIS_TEST_FLATNESS: f64 = 100.0;

/// A flat region with holes, anywhere in space, to be extruded or revolved into a solid.
///
/// ```
/// use iges::shape::{Curve, Profile};
///
/// let outline = Curve::polygon([[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [9.0, 6.0, 0.0], [0.0, 6.0, 0.0]])?;
/// let bore = Curve::circle([3.0, 3.0, 0.0], [0.0, 0.0, 1.0], 1.0)?;
/// let plate = Profile::new(outline).hole(bore).extrude([0.0, 0.0, 2.0])?;
/// assert_eq!(plate.faces().len(), 7);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Profile {
    /// The outline, and then the holes.
    pub(super) loops: Vec<Curve>,
    tolerance: Option<f64>,
}

impl Profile {
    /// The region inside a closed curve, which may run either way.
    pub fn new(outer: Curve) -> Self {
        Self { loops: vec![outer], tolerance: None }
    }

    /// Adds a hole.
    pub fn hole(mut self, curve: Curve) -> Self {
        self.loops.push(curve);
        self
    }

    /// Sets how closely the curves meet and keep to their plane. The default is a ten-millionth of
    /// the profile's size.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The solid that the profile sweeps as it moves by `vector`. Its faces are the two ends, and
    /// then a side for each smooth piece of each curve.
    ///
    /// # Errors
    /// If the profile is not closed and flat, its curves touch or cross, or `vector` lies in its
    /// plane.
    pub fn extrude(&self, vector: [f64; 3]) -> Result<Body> {
        let mut builder = self.builder()?;
        let tolerance = builder.tolerance;
        self.require_loops_apart(tolerance)?;
        self.add_cap(&mut builder, &Placement::IDENTITY)?;

        let height = finite(vector, "vector")?.dot(self.plane().normal).abs();
        require(height > tolerance, "vector", || {
            format!("{vector:?} lies in the profile's plane, so it sweeps no volume")
        })?;
        self.add_cap(&mut builder, &Placement::translation(vector))?;

        for piece in self.smooth_pieces(tolerance) {
            builder.add_face(simplest_face(Surface::extruded(&piece, vector)?))?;
        }
        builder.into_solid()
    }

    /// The solid that it sweeps in a right-handed turn of `angle` radians about the axis through
    /// `origin`. Its faces are the two ends, unless the turn is full, and then the sides. In a full
    /// turn, a hole becomes a void.
    ///
    /// # Errors
    /// If the profile is not closed and flat, or its curves touch or cross; if the axis is not in
    /// its plane, or passes through it; or if the angle is not over 0 and at most 2π.
    pub fn revolve(&self, origin: [f64; 3], axis: [f64; 3], angle: f64) -> Result<Body> {
        let center = finite(origin, "origin")?;
        let axial = direction(axis, "axis")?;
        let [_, checked_angle] = require::at_most_full_turn([0.0, angle])?;
        let is_full_turn = checked_angle >= TAU - TURN_ROUNDING;

        let mut builder = self.builder()?;
        let tolerance = builder.tolerance;
        self.require_loops_apart(tolerance)?;
        self.add_cap(&mut builder, &Placement::IDENTITY)?;
        let radial = self.radial_direction(center, axial, tolerance)?;
        let turn = Turn { center, axial, radial, is_full: is_full_turn };

        if is_full_turn {
            // A full turn has no caps. The first one served only to check the profile.
            builder = self.builder()?;
        } else {
            let to_far_end = Placement::translation((-center).into())
                .then(&Placement::rotation(axis, angle)?)
                .then(&Placement::translation(origin));
            self.add_cap(&mut builder, &to_far_end)?;
        }

        let angles = [0.0, if is_full_turn { TAU } else { angle }];
        for piece in self.smooth_pieces(tolerance) {
            let piece = turn.with_seam_outside(piece)?;
            let surface = Surface::revolved(&piece, origin, axis, angles)?;
            if let Some(face) = turn.face(&piece, surface, tolerance) {
                builder.add_face(face)?;
            }
        }
        builder.into_solid()
    }

    pub(super) fn builder(&self) -> Result<BodyBuilder> {
        let tolerance = self.tolerance.unwrap_or_else(|| default_tolerance(self.loops[0].bounds()));
        BodyBuilder::new(tolerance)
    }

    pub(super) fn require_loops_apart(&self, tolerance: f64) -> Result<()> {
        let Some(Contact { loops, point }) = find_contact(&self.loops, tolerance) else {
            return Ok(());
        };
        let [first, second] = loops.map(|index| match index {
            0 => "the outline".to_owned(),
            _ => format!("hole {}", index - 1),
        });
        let point = describe_point(point);
        Err(Error::invalid(format!(
            "the profile: {first} and {second} touch or cross at {point}, which leaves no wall between them; move them apart, or make one curve of them"
        )))
    }

    /// The smooth pieces of all its curves, but for those that are only a point.
    pub(super) fn smooth_pieces(&self, tolerance: f64) -> impl Iterator<Item = Curve> {
        let pieces = self.loops.iter().flat_map(Curve::smooth_pieces);
        pieces.filter(move |piece| piece.bounds().diagonal() > tolerance)
    }

    /// The plane of the outline. Its normal is the sum of those of a fan of triangles, as in
    /// Newell's method. An outline that has no area gets the z axis.
    pub(super) fn plane(&self) -> Plane {
        let outline = &self.loops[0];
        let points: Vec<Vec3> = outline
            .sample_parameters()
            .into_iter()
            .map(|parameter| outline.at(parameter))
            .collect();

        let mut sum = Vec3::ZERO;
        for pair in points.windows(2) {
            let normal = polygon_normal(&[points[0], pair[0], pair[1]]);
            // Each is turned to agree with the sum, or the lobes of a figure eight would cancel.
            if sum.dot(normal) < 0.0 {
                sum -= normal;
            } else {
                sum += normal;
            }
        }
        Plane { origin: points[0], normal: sum.normalize_or(Vec3::Z) }
    }

    /// Adds the profile as a flat face, moved by `placement`. This is also what checks that the
    /// profile is closed and flat, so the errors are worded for the profile.
    pub(super) fn add_cap(&self, builder: &mut BodyBuilder, placement: &Placement) -> Result<()> {
        let Plane { origin, normal } = self.plane();
        let surface = Surface::plane_through(origin, normal, Vec3::X).transformed(placement);
        let mut face = FaceBuilder::new(surface).outer([self.loops[0].transformed(placement)]);
        for hole in &self.loops[1..] {
            face = face.hole([hole.transformed(placement)]);
        }

        let reword =
            |message: &str| format!("the profile: {}", message.replace("the surface", "its plane"));
        builder.build_face(face).map_err(|error| error.reworded(reword))?;
        Ok(())
    }

    /// The unit vector from an axis towards the profile. The axis must lie in the profile's plane,
    /// with the whole profile on one side of it.
    fn radial_direction(&self, center: Vec3, axial: Vec3, tolerance: f64) -> Result<Vec3> {
        let axis_error = |message: String| Error::invalid(message).in_field("axis");
        let outline = &self.loops[0];
        let Plane { origin, normal } = self.plane();

        let offset = (center - origin).across(axial).dot(normal).abs();
        let tilt = axial.dot(normal).abs() * outline.bounds().diagonal();
        let distance = offset + tilt;
        if distance > tolerance {
            return Err(axis_error(format!("it is off the profile's plane by {distance:.3e}")));
        }

        let sideways = normal.cross(axial).normalize();
        let mut reach_behind: f64 = 0.0;
        let mut reach_ahead: f64 = 0.0;
        for (_, point) in outline.flatten(tolerance * AXIS_TEST_FLATNESS) {
            let reach = (point - center).dot(sideways);
            reach_behind = reach_behind.max(-reach);
            reach_ahead = reach_ahead.max(reach);
        }
        let overlap = reach_behind.min(reach_ahead);
        if overlap > tolerance {
            return Err(axis_error(format!("the profile crosses it by {overlap:.3e}")));
        }
        Ok(if reach_ahead > reach_behind { sideways } else { -sideways })
    }
}

/// How a profile is revolved.
struct Turn {
    /// A point of the axis.
    center: Vec3,
    /// The unit vector along the axis.
    axial: Vec3,
    /// The unit vector from the axis towards the profile.
    radial: Vec3,
    is_full: bool,
}

impl Turn {
    /// If `piece` sweeps a whole torus, makes it start at its farthest point from the axis, where
    /// a torus has its seam. Any other piece stays as it is.
    fn with_seam_outside(&self, piece: Curve) -> Result<Curve> {
        if let CurveKind::Circle { frame, radius } = piece.kind()
            && self.is_full
            && width(piece.range()) >= TAU
        {
            let [_, _, normal, center] = frame.axes();
            return Curve::arc(
                Placement::frame_or_default(center, normal, self.radial),
                *radius,
                [0.0, TAU],
            );
        }
        Ok(piece)
    }

    /// The face for the surface that `piece` has swept. A line on the axis has none, and one at
    /// right angles to the axis has a flat one.
    fn face(&self, piece: &Curve, swept: Surface, tolerance: f64) -> Option<FaceBuilder> {
        if let Some(ends) = piece.as_line() {
            let radii = ends.map(|end| self.radial.dot(end - self.center));
            if radii[0].max(radii[1]) <= tolerance {
                return None;
            }
            let heights = ends.map(|end| self.axial.dot(end - self.center));
            if (heights[0] - heights[1]).abs() <= tolerance {
                return Some(self.flat_face(&swept, heights[0].midpoint(heights[1]), tolerance));
            }
        }
        Some(simplest_face(swept))
    }

    /// The disc, annulus or sector that a radial line has swept, at `height` along the axis.
    fn flat_face(&self, swept: &Surface, height: f64, tolerance: f64) -> FaceBuilder {
        let origin = self.center + self.axial * height;
        let face = FaceBuilder::new(Surface::plane_through(origin, self.axial, self.radial));
        let sides = rectangle_sides(swept.range()).map(|side| swept.image_of(&side));
        if !self.is_full {
            return face.outer(sides);
        }

        // The other two sides are the line itself, and a plane needs no seam.
        let [_, mut outer, _, mut inner] = sides;
        if inner.bounds().diagonal() > outer.bounds().diagonal() {
            std::mem::swap(&mut inner, &mut outer);
        }
        let face = face.outer([outer]);
        if inner.bounds().diagonal() > tolerance { face.hole([inner]) } else { face }
    }
}

/// The whole of a swept surface as a face: on a plane, cylinder, cone, sphere or torus if it is
/// one.
pub(super) fn simplest_face(swept: Surface) -> FaceBuilder {
    let Some((analytic, parameter_map)) = swept.to_analytic(swept.range()) else {
        return FaceBuilder::new(swept);
    };
    let sides = rectangle_sides(swept.range()).map(|side| side.transformed(&parameter_map));
    FaceBuilder::new(analytic).outer(sides.map(Trim::in_parameters))
}
