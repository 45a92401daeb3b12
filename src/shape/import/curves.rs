//! Curve entities.

use glam::DVec3;

use super::Importer;
use super::conic::conic;
use crate::entities::{
    self, Boundary, Centerline, CircularArc, ClosedPolyline, CompositeCurve, CurveOnSurface, Line,
    OffsetArgument, OffsetCurve, OffsetKind, Polyline, SectionLines, Sense, SplineCurve,
    WitnessLine,
};
use crate::error::{EntityId, Error, Result};
use crate::math::Placement;
use crate::shape::Curve;
use crate::shape::bridge::stated_range;
use crate::shape::numeric::{Spline, fit_curve, width};
use crate::shape::require::{direction, increasing};

/// A curve that has no exact form is followed to this fraction of its size.
pub(super) const FITTED: f64 = 1e-7;

/// The Bézier points of a cubic in powers of a parameter that runs from 0 to `span`.
pub(super) fn cubic_points([a, b, c, d]: [DVec3; 4], span: f64) -> [DVec3; 4] {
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
            (130, _) => self.get(id).and_then(|offset| self.offset_curve(offset))?,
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
        match self.type_and_form(id)? {
            (100, _) => {
                let arc: CircularArc = self.get(id)?;
                let center = [arc.center[0], arc.center[1], arc.z];
                let (radius, [start, end]) = (arc.radius(), arc.angles());
                // Rounding may put the end of a full circle a hair past its start.
                let end = if end - start < 1e-12 { start + std::f64::consts::TAU } else { end };
                match radius {
                    0.0 => Ok(Curve::straight(center.into(), center.into())),
                    _ => Curve::arc(Placement::translation(center), radius, [start, end]),
                }
            }
            (104, _) => conic(&self.get(id)?),
            (106, 11..=13) => polyline(self.get::<Polyline>(id)?.points.positions()),
            (106, 63) => polyline(self.get::<ClosedPolyline>(id)?.points.positions()),
            (110, 0) => {
                self.get(id).map(|line: Line| Curve::straight(line.start.into(), line.end.into()))
            }
            (112, _) => {
                let spline: SplineCurve = self.get(id)?;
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
            (116, _) => self.get(id).map(|point: entities::Point| {
                Curve::straight(point.position.into(), point.position.into())
            }),
            (126, _) => Curve::from_entity(&self.get(id)?),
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

    fn offset_curve(&mut self, entity: OffsetCurve) -> Result<Curve> {
        let (whole, normal) = (self.curve(entity.base)?, direction(entity.normal, "normal")?);
        let base = whole.part(stated_range(entity.range, whole.range()));
        let function = match (entity.kind, entity.function, entity.function_coordinate) {
            (OffsetKind::Constant, ..) => {
                return base.offset_unchecked(normal, entity.start_distance);
            }
            (OffsetKind::Linear, ..) if entity.start_argument != entity.end_argument => None,
            (OffsetKind::Function, Some(function), axis @ 1..=3) => {
                Some((self.curve(function)?, axis as usize - 1))
            }
            _ => {
                return Err(Error::mismatch(
                    "its distance is not stated in a way that makes sense",
                ));
            }
        };
        let (unit_offset, lengths) = (whole.offset_unchecked(normal, 1.0)?, whole.arc_lengths());
        let sample = |at: f64, _: Option<DVec3>| {
            let ((point, tangent), (beside, beside_tangent)) =
                (whole.evaluate(at), unit_offset.evaluate(at));
            let (argument, rate) = if entity.argument == OffsetArgument::ArcLength {
                (lengths.at(at), tangent.length())
            } else {
                (at, 1.0)
            };
            let (distance, slope) = match &function {
                Some((function, axis)) => {
                    (function.at(argument)[*axis], function.evaluate(argument).1[*axis])
                }
                None => {
                    let slope = (entity.end_distance - entity.start_distance)
                        / (entity.end_argument - entity.start_argument);
                    (entity.start_distance + slope * (argument - entity.start_argument), slope)
                }
            };
            (
                point.lerp(beside, distance),
                tangent.lerp(beside_tangent, distance) + (beside - point) * slope * rate,
            )
        };
        let tolerance = FITTED * base.bounds().diagonal();
        let spline = fit_curve(&base.breaks(), sample, |a, b| a.distance(b) <= tolerance);
        self.spend(4 * spline.points.len())?;
        Ok(Curve::from_spline(spline))
    }
}

fn polyline(points: Vec<[f64; 3]>) -> Result<Curve> {
    match points[..] {
        [first, ..] if points.iter().all(|point| *point == first) => {
            Ok(Curve::straight(first.into(), first.into()))
        }
        _ => Curve::polyline(points),
    }
}

fn chained(segments: Vec<Curve>) -> Result<Curve> {
    if segments.is_empty() { Err(empty()) } else { Ok(Curve::chain(segments)) }
}
