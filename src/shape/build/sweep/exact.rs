//! The exact sides along a line or an arc.

use std::f64::consts::TAU;

use super::motion::Motion;
use super::section::Section;
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::build::face::rectangle_sides;
use crate::shape::build::profile::simplest_face;
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind, FaceBuilder, Surface, Trim};

/// A line sweeps a flat face if its ends are level along the axis to this fraction of the
/// tolerance. The rest is left for the faces beside it.
const LEVEL_FRACTION: f64 = 0.1;

/// The extrusion of each piece of the section.
pub(super) fn along_line(motion: &Motion, section: &Section) -> Result<Vec<FaceBuilder>> {
    let pose = motion.pose_at(motion.leg.start().parameter);
    let vector = motion.leg.end().point - motion.leg.start().point;
    let end_poses = motion.end_poses();

    let mut faces = Vec::with_capacity(section.pieces.len());
    for piece in &section.pieces {
        let extrusion = Surface::extruded(&piece.transformed(&pose), vector.into())?;
        faces.push(match motion.miters {
            [None, None] => simplest_face(extrusion),
            _ => mitered_face(&extrusion, end_poses.map(|pose| piece.transformed(&pose))),
        });
    }
    Ok(faces)
}

/// The face between two curves that lie on `extrusion`, or on its continuation.
fn mitered_face(extrusion: &Surface, [first, last]: [Curve; 2]) -> FaceBuilder {
    let Some((analytic, _)) = extrusion.to_analytic(extrusion.range()) else {
        return FaceBuilder::new(Surface::ruled(&first, &last));
    };
    let [first_start, first_end] = first.ends();
    let [last_start, last_end] = last.ends();
    FaceBuilder::new(analytic).outer([
        first,
        Curve::line_unchecked(first_end, last_end),
        last.reversed(),
        Curve::line_unchecked(last_start, first_start),
    ])
}

/// The revolution of each piece of the section about the unit vector `axis` through `center`.
pub(super) fn along_arc(
    motion: &Motion,
    section: &Section,
    center: Vec3,
    axis: Vec3,
) -> Result<Vec<FaceBuilder>> {
    let pose = motion.pose_at(motion.leg.start().parameter);
    let bend = Bend { center, axis, angle: width(motion.leg.curve.range()) };

    let mut faces = Vec::with_capacity(section.pieces.len());
    for piece in &section.pieces {
        let piece = piece.transformed(&pose);
        let revolution = bend.revolve(&piece)?;
        let face = bend
            .flat_face(&piece, &revolution, section.tolerance)
            .or_else(|| bend.torus_face(&piece))
            .unwrap_or_else(|| simplest_face(revolution));
        faces.push(face);
    }
    Ok(faces)
}

struct Bend {
    center: Vec3,
    axis: Vec3,
    angle: f64,
}

impl Bend {
    fn revolve(&self, piece: &Curve) -> Result<Surface> {
        Surface::revolved(piece, self.center.into(), self.axis.into(), [0.0, self.angle])
    }

    /// The face on a plane, if `piece` is a line at right angles to the axis.
    fn flat_face(&self, piece: &Curve, swept: &Surface, tolerance: f64) -> Option<FaceBuilder> {
        let [start, end] = piece.as_line()?;
        if (end - start).dot(self.axis).abs() > LEVEL_FRACTION * tolerance {
            return None;
        }
        let sides = rectangle_sides(swept.range()).map(|side| swept.image_of(&side));
        Some(FaceBuilder::new(Surface::plane_through(start, self.axis, end - start)).outer(sides))
    }

    /// The face on a torus, if `piece` is an arc in a plane through the axis.
    ///
    /// A torus has its seam on its outer equator, and [`simplest_face`] does not find one if the
    /// face crosses that. A tube that bends in several planes nearly always has a face that does.
    /// So the torus is found from a circle that starts on the equator, and the face is a shifted
    /// rectangle on it.
    fn torus_face(&self, piece: &Curve) -> Option<FaceBuilder> {
        let CurveKind::Circle { frame, radius } = piece.kind() else { return None };
        let [x, y, _, center] = frame.axes();
        let outward = (center - self.center).across(self.axis);
        let from_equator = Placement::frame_or_default(center, x.cross(y), outward);

        let whole = self.revolve(&Curve::arc(from_equator, *radius, [0.0, TAU]).ok()?).ok()?;
        let (torus, parameter_map) = whole.to_analytic(whole.range())?;

        let [equator_x, equator_y, ..] = from_equator.axes();
        let phase = x.dot(equator_y).atan2(x.dot(equator_x));
        let domain = [piece.range().map(|angle| angle + phase), [0.0, self.angle]];
        let sides = rectangle_sides(domain).map(|side| side.transformed(&parameter_map));
        Some(FaceBuilder::new(torus).outer(sides.map(Trim::in_parameters)))
    }
}
