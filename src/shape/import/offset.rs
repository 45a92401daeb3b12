//! Offset curves (130) and offset surfaces (140).

use super::Importer;
use super::curves::{FIT_NOTED, FITTED};
use super::surfaces::Mapped;
use crate::entities::{OffsetArgument, OffsetCurve, OffsetKind, OffsetSurface};
use crate::error::{EntityId, Error, Result};
use crate::math::Vec3;
use crate::shape::bridge::stated_range;
use crate::shape::numeric::{fit_curve, lerp};
use crate::shape::require::direction;
use crate::shape::surface::Projector;
use crate::shape::{Curve, Surface, SurfaceKind};

/// An indicator is opposite to a normal if their cosine is below this, which is within 8 degrees.
const OPPOSITE: f64 = -0.99;

/// A face's edge is on an offset surface if it is within this fraction of the offset's distance.
/// The wrong side is at least twice that distance away, unless the surface curls back.
const ON_OFFSET: f64 = 0.1;

/// Two pieces of an offset curve meet if they are within this fraction of the base's size.
const JOINT: f64 = 1e-6;

impl Importer<'_> {
    /// The offset runs along the base's normal (§4.30). The indicator should be that normal in the
    /// middle of the base's stated range. Some writers take it at another point, and some use it to
    /// choose the side, so only one that is plainly opposite reverses the offset.
    pub(super) fn offset_surface(&mut self, id: EntityId, is_trimmed: bool) -> Result<Mapped> {
        let entity: OffsetSurface = self.get(id)?;
        let stated = self.surface(entity.base.id(), false)?.surface;
        let is_reversed = stated.is_bounded() && {
            let normal = stated.normal_at(stated.range().map(|range| lerp(range, 0.5)).into());
            normal.dot(Vec3::from(entity.indicator).normalize_or_zero()) < OPPOSITE
        };

        let base = self.surface(entity.base.id(), is_trimmed)?;
        let distance = if is_reversed { -entity.distance } else { entity.distance };
        Ok(Mapped { surface: base.surface.offset(distance)?, ..base })
    }

    pub(super) fn offset_curve(&mut self, id: EntityId, entity: OffsetCurve) -> Result<Curve> {
        let whole = self.curve(entity.base)?;
        let base = whole.part(stated_range(entity.range, whole.range()));
        let normal = direction(entity.normal, "normal")?;
        let function = match (entity.kind, entity.function, entity.function_coordinate) {
            (OffsetKind::Constant, ..) => {
                return constant_offset(&base, normal, entity.start_distance);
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
        // The distance at an argument, and its derivative by that.
        let law = |argument: f64| match &function {
            Some((function, axis)) => {
                let (value, derivative) = function.evaluate(argument);
                (value[*axis], derivative[*axis])
            }
            None => {
                let slope = (entity.end_distance - entity.start_distance)
                    / (entity.end_argument - entity.start_argument);
                (entity.start_distance + slope * (argument - entity.start_argument), slope)
            }
        };

        // Arc length counts from the start of the stated range, not from that of the base (§4.25).
        let lengths = base.arc_lengths();
        let unit_offset = whole.offset_unchecked(normal, 1.0)?;
        let sample = |parameter: f64| {
            let (point, tangent) = whole.evaluate(parameter);
            let (beside, beside_tangent) = unit_offset.evaluate(parameter);
            let is_by_length = entity.argument == OffsetArgument::ArcLength;
            let argument = if is_by_length { lengths.at(parameter) } else { parameter };
            let argument_rate = if is_by_length { tangent.length() } else { 1.0 };
            let (distance, slope) = law(argument);
            let widening = (beside - point) * slope * argument_rate;
            (point.lerp(beside, distance), tangent.lerp(beside_tangent, distance) + widening)
        };

        let size = base.bounds().diagonal();
        let fit = fit_curve(&base.breaks(), sample, Vec3::distance, FITTED * size);
        self.spend(4 * fit.value.points.len())?;
        Ok(Curve::from_spline(self.or_note_miss(id, fit, FIT_NOTED * size)))
    }
}

/// The standard allows no corner in the base. Where a file has one, the offset is torn there, and
/// no spline could follow it, so each smooth piece gets its own.
fn constant_offset(base: &Curve, normal: Vec3, distance: f64) -> Result<Curve> {
    let pieces = base.smooth_pieces();
    let slack = JOINT * base.bounds().diagonal();
    let is_torn = pieces.windows(2).any(|pair| {
        pair[0].tangent_at(1.0).distance(pair[1].tangent_at(0.0)) * distance.abs() > slack
    });
    if !is_torn {
        return base.offset_unchecked(normal, distance);
    }
    let offsets = pieces.iter().map(|piece| piece.offset_unchecked(normal, distance));
    offsets.collect::<Result<_>>().map(Curve::chain)
}

/// An offset surface on the side where a face's `edge` is. That is better evidence of the side than
/// the indicator. Any other surface stays as it is.
pub(super) fn offset_towards(surface: Surface, edge: Option<&Curve>) -> Surface {
    let (SurfaceKind::Offset { base, distance }, Some(edge)) = (surface.kind(), edge) else {
        return surface;
    };
    let slack = ON_OFFSET * distance.abs();
    let holds_edge = |candidate: &Surface| {
        let projector = Projector::new(candidate, 0.0);
        [0.3, 0.7].iter().all(|&at| projector.project_point(edge.at_share(at)).distance <= slack)
    };
    if holds_edge(&surface) {
        return surface;
    }
    base.offset(-distance).ok().filter(holds_edge).unwrap_or(surface)
}
