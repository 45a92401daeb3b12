//! Curve entities.

use super::Importer;
use super::conic::conic;
use crate::entities::{
    self, Boundary, Centerline, CircularArc, ClosedPolyline, CompositeCurve, CurveOnSurface, Line,
    Polyline, SectionLines, Sense, SplineCurve, WitnessLine,
};
use crate::error::{EntityId, Error, Result};
use crate::math::{Placement, Vec3};
use crate::shape::Curve;
use crate::shape::numeric::{Spline, width};
use crate::shape::require::increasing;

/// A curve that has no exact form is followed to this fraction of its size.
pub(super) const FITTED: f64 = 1e-7;

/// A fit that stays farther away than this fraction gets a note. Six digits are all that many files have.
pub(super) const FIT_NOTED: f64 = 1e-6;

/// The Bézier points of a cubic in powers of a parameter that runs from 0 to `span`.
pub(super) fn cubic_points([a, b, c, d]: [Vec3; 4], span: f64) -> [Vec3; 4] {
    let [b, c, d] = [b * span, c * span * span, d * span * span * span];
    [a, a + b / 3.0, a + (b * 2.0 + c) / 3.0, a + b + c + d]
}

pub(super) fn spans(breakpoints: &[f64]) -> Result<Vec<[f64; 2]>> {
    let spans = breakpoints.windows(2).map(|pair| increasing([pair[0], pair[1]], "breakpoints"));
    spans
        .collect::<Result<Vec<_>>>()
        .and_then(|spans| if spans.is_empty() { Err(empty()) } else { Ok(spans) })
}

fn empty() -> Error {
    Error::mismatch("it has no segment")
}

impl Importer<'_> {
    /// A curve in its parent's space, with the standard's parameter.
    pub(super) fn curve(&mut self, id: impl Into<EntityId>) -> Result<Curve> {
        let id = id.into();
        self.inside(id, |importer| importer.own_curve(id))
    }

    /// As [`Importer::curve`], for the entity that is open already.
    pub(super) fn own_curve(&mut self, id: EntityId) -> Result<Curve> {
        let curve = match self.type_and_form(id)? {
            (102, _) => {
                let composite: CompositeCurve = self.get(id)?;
                let mut segments = Vec::new();
                for segment in composite.segments {
                    if !matches!(self.type_and_form(segment.id())?.0, 0 | 116 | 132) {
                        segments.push(self.curve(segment)?);
                    }
                }
                chained(segments)?
            }
            (130, _) => self.get(id).and_then(|offset| self.offset_curve(id, offset))?,
            (141, _) => self
                .get(id)
                .and_then(|boundary| self.model_segments(&boundary))
                .and_then(chained)?,
            (142, _) => self.get(id).and_then(|curve| self.curve_on_surface(curve))?,
            _ => self.plain_curve(id)?,
        };
        Ok(curve.transformed(&self.placement(id)?))
    }

    #[inline(never)]
    fn plain_curve(&mut self, id: EntityId) -> Result<Curve> {
        let resolution = self.model.header().resolution();
        match self.type_and_form(id)? {
            (100, _) => {
                let arc: CircularArc = self.get(id)?;
                let center = [arc.center[0], arc.center[1], arc.z];
                let radius = arc.radius();
                match radius {
                    0.0 => Ok(point_curve(center)),
                    _ => Curve::arc(
                        Placement::translation(center),
                        radius,
                        arc.angles_within(resolution),
                    ),
                }
            }
            (104, _) => conic(&self.get(id)?, resolution),
            (106, 11..=13) => polyline(self.get::<Polyline>(id)?.points.positions()),
            (106, 63) => polyline(self.get::<ClosedPolyline>(id)?.points.positions()),
            (110, 0) => {
                self.get(id).map(|line: Line| Curve::straight(line.start.into(), line.end.into()))
            }
            (112, _) => {
                let spline: SplineCurve = self.get(id)?;
                if let ([first, .., last], [cubic, ..]) =
                    (&spline.breakpoints[..], &spline.segments[..])
                    && first == last
                {
                    return Ok(point_curve(cubic.map(|[constant, ..]| constant)));
                }
                let piece = |(span, cubic): ([f64; 2], &[[f64; 4]; 3])| {
                    Spline::bezier(
                        span,
                        1,
                        cubic_points(Placement::from_rows(*cubic).axes(), width(span))
                            .map(|point| point.extend(1.0))
                            .into(),
                    )
                };
                Spline::joined(
                    spans(&spline.breakpoints)?.into_iter().zip(&spline.segments).map(piece),
                )
                .map(Curve::from_spline)
                .ok_or_else(empty)
            }
            (116, _) => self.get(id).map(|point: entities::Point| point_curve(point.position)),
            (126, _) => {
                let spline: entities::NurbsCurve = self.get(id)?;
                // A spline that stays at one point is that point, even if its knots leave no range.
                Curve::from_entity(&spline).or_else(|error| {
                    only_point(&spline.control_points).map(point_curve).ok_or(error)
                })
            }
            _ => Err(Error::mismatch("a bounded curve is needed here, and this is none")),
        }
    }

    /// The two ends of each line that a centerline, hatching or witness line draws.
    pub(super) fn stroke_ends(&mut self, id: EntityId) -> Result<Vec<[f64; 3]>> {
        Ok(match self.type_and_form(id)?.1 {
            20 | 21 => self.get::<Centerline>(id)?.points.positions(),
            // Its first segment is the gap.
            40 => self.get::<WitnessLine>(id)?.points.positions().into_iter().skip(1).collect(),
            _ => self.get::<SectionLines>(id)?.points.positions(),
        })
    }

    pub(super) fn model_segments(&mut self, boundary: &Boundary) -> Result<Vec<Curve>> {
        let segment = |segment: &entities::BoundarySegment| {
            self.curve(segment.curve).map(|curve| {
                if segment.sense == Sense::Reversed { curve.reversed() } else { curve }
            })
        };
        boundary.segments.iter().map(segment).collect()
    }

    fn curve_on_surface(&mut self, entity: CurveOnSurface) -> Result<Curve> {
        let is_model = self.options.trims != super::TrimPreference::Parameter;
        match (entity.model_curve, entity.parameter_curve) {
            (Some(curve), other) if is_model || other.is_none() => self.curve(curve),
            (_, Some(curve)) => {
                let mapped = self.surface(entity.surface.id(), true)?;
                Curve::on_surface(&mapped.surface, &self.curve(curve)?.transformed(&mapped.map))
            }
            _ => Err(Error::mismatch("it has neither of its curves")),
        }
    }
}

/// The curve of no length at `point`.
fn point_curve(point: [f64; 3]) -> Curve {
    Curve::straight(point.into(), point.into())
}

/// The point that all of these are, if they are one.
fn only_point(points: &[[f64; 3]]) -> Option<[f64; 3]> {
    points.first().copied().filter(|first| points.iter().all(|point| point == first))
}

fn polyline(points: Vec<[f64; 3]>) -> Result<Curve> {
    only_point(&points).map_or_else(|| Curve::polyline(points), |point| Ok(point_curve(point)))
}

fn chained(segments: Vec<Curve>) -> Result<Curve> {
    if segments.is_empty() { Err(empty()) } else { Ok(Curve::chain(segments)) }
}
