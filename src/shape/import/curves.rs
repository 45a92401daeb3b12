//! Imports curve entities, each with the parameter that the standard gives it.
//!
//! A curve of no length, such as an arc of radius 0, becomes a line from a point to itself. Files
//! have those at the poles of faces, so they are not errors.

use super::Importer;
use super::conic::conic;
use super::splines::spline_curve;
use super::surfaces::SurfaceRange;
use crate::entities::{
    self, Boundary, CircularArc, ClosedPolyline, CompositeCurve, CurveOnSurface, Line, Polyline,
    Sense,
};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::shape::{Curve, TrimPreference};

impl Importer<'_> {
    /// Imports a curve, in its parent's space and the file's unit.
    pub(super) fn curve(&mut self, id: impl Into<EntityId>) -> Result<Curve> {
        let id = id.into();
        self.with_in_progress(id, |importer| importer.curve_in_progress(id))
    }

    /// Like [`Importer::curve`], for an entity that is in progress already.
    pub(super) fn curve_in_progress(&mut self, id: EntityId) -> Result<Curve> {
        let curve = match self.type_and_form(id)?.0 {
            102 => self.composite_curve(id)?,
            130 => self.offset_curve(id)?,
            141 => {
                let boundary: Boundary = self.get(id)?;
                chain(self.model_segments(&boundary)?)?
            }
            142 => self.curve_on_surface(id)?,
            _ => self.simple_curve(id)?,
        };
        Ok(curve.transformed(&self.placement(id)?))
    }

    /// Prepares an imported curve to be a shape of its own: scales it to the unit of the shapes,
    /// and cuts it at its corners if the options say so.
    pub(super) fn free_curve(&self, curve: Curve) -> Result<Curve> {
        let mut curve = curve.transformed(&Placement::scaling(self.scale));
        if self.options.split {
            let pieces = curve.smooth_pieces();
            if pieces.len() > 1 {
                curve = Curve::composite_unchecked(pieces);
            }
        }

        curve.require_finite()?;
        Ok(curve)
    }

    /// Imports a curve that is not built from other entities, without its matrix.
    ///
    /// It is kept out of line, so that its locals are not on the stack at every level of nesting.
    #[inline(never)]
    fn simple_curve(&mut self, id: EntityId) -> Result<Curve> {
        let resolution = self.model.header().resolution();
        match self.type_and_form(id)? {
            (100, _) => circular_arc(&self.get(id)?, resolution),
            (104, _) => conic(&self.get(id)?, resolution),
            (106, 11..=13) => polyline(self.get::<Polyline>(id)?.points.positions()),
            (106, 63) => polyline(self.get::<ClosedPolyline>(id)?.points.positions()),
            (110, 0) => {
                let line: Line = self.get(id)?;
                Ok(Curve::line_unchecked(line.start.into(), line.end.into()))
            }
            (112, _) => spline_curve(&self.get(id)?),
            (116, _) => Curve::from_point(self.get::<entities::Point>(id)?.position),
            (126, _) => nurbs_curve(&self.get(id)?),
            _ => Err(Error::mismatch("a bounded curve is needed here, but this entity is not one")),
        }
    }

    /// Imports a composite curve (102) as one curve. Any invalid member is an error.
    fn composite_curve(&mut self, id: EntityId) -> Result<Curve> {
        let composite: CompositeCurve = self.get(id)?;
        let mut segments = Vec::new();
        for member in composite.segments {
            let (entity_type, _) = self.type_and_form(member.id())?;
            if !is_point_or_null(entity_type) {
                segments.push(self.curve(member)?);
            }
        }
        chain(segments)
    }

    /// The curves of a boundary (141) in model space, each in the direction of the boundary.
    pub(super) fn model_segments(&mut self, boundary: &Boundary) -> Result<Vec<Curve>> {
        let mut curves = Vec::new();
        for segment in &boundary.segments {
            let curve = self.curve(segment.curve)?;
            curves.push(if segment.sense == Sense::Reversed { curve.reversed() } else { curve });
        }
        Ok(curves)
    }

    /// Imports a curve on a surface (142) that is not used as a trim. It is the curve in model
    /// space, unless that is missing or the options prefer the one in parameter space.
    fn curve_on_surface(&mut self, id: EntityId) -> Result<Curve> {
        let entity: CurveOnSurface = self.get(id)?;
        let prefers_parameters =
            self.options.trims == TrimPreference::Parameter && entity.parameter_curve.is_some();
        if let Some(model_curve) = entity.model_curve
            && !prefers_parameters
        {
            return self.curve(model_curve);
        }

        let Some(parameter_curve) = entity.parameter_curve else {
            return Err(Error::mismatch("it has no curve, in model space or in parameter space"));
        };
        let base = self.surface(entity.surface.id(), SurfaceRange::Whole)?;
        let parameter_curve = self.curve(parameter_curve)?.transformed(&base.parameter_map);
        Curve::on_surface(&base.surface, &parameter_curve)
    }
}

/// Whether this is the type of a Null entity (0), a point (116) or a connect point (132). A
/// composite curve may list those, and they add nothing to its path.
pub(super) fn is_point_or_null(entity_type: i32) -> bool {
    matches!(entity_type, 0 | 116 | 132)
}

pub(super) fn no_segment() -> Error {
    Error::mismatch("it has no segment")
}

/// `resolution` is the distance within which the arc's two ends are the same point.
fn circular_arc(arc: &CircularArc, resolution: f64) -> Result<Curve> {
    let center = [arc.center[0], arc.center[1], arc.z];
    let radius = arc.radius();
    if radius == 0.0 {
        return Curve::from_point(center);
    }
    Curve::arc(Placement::translation(center), radius, arc.angles_within(resolution))
}

fn polyline(points: Vec<[f64; 3]>) -> Result<Curve> {
    match common_point(&points) {
        Some(point) => Curve::from_point(point),
        None => Curve::polyline(points),
    }
}

fn nurbs_curve(entity: &entities::NurbsCurve) -> Result<Curve> {
    // A spline that stays at one point is that point, even if its knots leave no range.
    Curve::from_entity(entity).or_else(|error| match common_point(&entity.control_points) {
        Some(point) => Curve::from_point(point),
        None => Err(error),
    })
}

/// The first point, if all the others are equal to it.
fn common_point(points: &[[f64; 3]]) -> Option<[f64; 3]> {
    let first = points.first()?;
    points.iter().all(|point| point == first).then_some(*first)
}

fn chain(segments: Vec<Curve>) -> Result<Curve> {
    if segments.is_empty() { Err(no_segment()) } else { Ok(Curve::composite_unchecked(segments)) }
}
