//! Imports offset curves (130) and offset surfaces (140).

use super::surfaces::{ImportedSurface, SurfaceRange};
use super::{FIT_TARGET, Importer};
use crate::entities::{OffsetArgument, OffsetCurve, OffsetKind, OffsetSurface};
use crate::error::{EntityId, Error, Result};
use crate::math::Vec3;
use crate::math::stated_range;
use crate::shape::numeric::{Fit, Spline, fit_curve, lerp};
use crate::shape::require::direction;
use crate::shape::surface::Projector;
use crate::shape::{Curve, Surface, SurfaceKind};

/// An indicator is opposite to a normal if their cosine is below this, which is within 8 degrees.
const OPPOSITE_COSINE: f64 = -0.99;

/// A face's edge is on an offset surface if it is within this fraction of the offset's distance.
/// The wrong side is at least twice that distance away, unless the surface curls back.
const ON_OFFSET: f64 = 0.1;

/// The fractions of an edge at which it is tested against an offset surface.
const EDGE_SAMPLES: [f64; 2] = [0.3, 0.7];

/// Two pieces of an offset curve meet if they are within this fraction of the base's size. A
/// smaller gap is lost in the six digits that many files have.
const MAX_JOINT_GAP: f64 = 1e-6;

/// A control point counts against the budget as this many parameters: x, y, z and a weight.
const PARAMETERS_PER_POINT: usize = 4;

impl Importer<'_> {
    /// Imports an offset surface, without its matrix.
    pub(super) fn offset_surface(
        &mut self,
        id: EntityId,
        range: SurfaceRange,
    ) -> Result<ImportedSurface> {
        let entity: OffsetSurface = self.get(id)?;
        let stated_base = self.surface(entity.base.id(), SurfaceRange::Stated)?.surface;
        let is_reversed = opposes_normal(entity.indicator.into(), &stated_base);
        let distance = if is_reversed { -entity.distance } else { entity.distance };

        let base = self.surface(entity.base.id(), range)?;
        Ok(ImportedSurface { surface: base.surface.offset(distance)?, ..base })
    }

    /// Imports an offset curve, without its matrix. One with a constant distance is exact. Any
    /// other is fitted, with a note if the fit is poor.
    pub(super) fn offset_curve(&mut self, id: EntityId) -> Result<Curve> {
        let entity: OffsetCurve = self.get(id)?;
        let whole_base = self.curve(entity.base)?;
        let base = whole_base.part(stated_range(entity.range, whole_base.range()));
        let normal = direction(entity.normal, "normal")?;
        if entity.kind == OffsetKind::Constant {
            return constant_offset(&base, normal, entity.start_distance);
        }

        let offset = VaryingOffset {
            law: self.distance_law(&entity)?,
            argument: entity.argument,
            unit_offset: whole_base.offset_unchecked(normal, 1.0)?,
            whole_base,
        };
        let size = base.bounds().diagonal();
        let fit = offset.fit(&base, FIT_TARGET * size);
        self.charge(PARAMETERS_PER_POINT * fit.value.points.len())?;
        Ok(Curve::from_spline(self.accept_fit(id, fit, size)))
    }

    fn distance_law(&mut self, entity: &OffsetCurve) -> Result<DistanceLaw> {
        match (entity.kind, entity.function, entity.function_coordinate) {
            (OffsetKind::Linear, ..) if entity.start_argument != entity.end_argument => {
                let rise = entity.end_distance - entity.start_distance;
                Ok(DistanceLaw::Linear {
                    start_argument: entity.start_argument,
                    start_distance: entity.start_distance,
                    rate: rise / (entity.end_argument - entity.start_argument),
                })
            }
            (OffsetKind::Function, Some(function), coordinate @ 1..=3) => {
                let axis = coordinate as usize - 1;
                Ok(DistanceLaw::Function { curve: self.curve(function)?, axis })
            }
            _ => Err(Error::mismatch(
                "its distance is not constant, linear between two different places, or a coordinate of a curve",
            )),
        }
    }
}

/// How the distance of an offset curve depends on its argument.
enum DistanceLaw {
    Linear {
        start_argument: f64,
        start_distance: f64,
        rate: f64,
    },
    /// The distance is one coordinate of a curve, whose parameter is the argument.
    Function {
        curve: Curve,
        axis: usize,
    },
}

impl DistanceLaw {
    /// The distance, and its derivative by the argument.
    fn evaluate(&self, argument: f64) -> (f64, f64) {
        match self {
            Self::Linear { start_argument, start_distance, rate } => {
                (start_distance + rate * (argument - start_argument), *rate)
            }
            Self::Function { curve, axis } => {
                let (point, derivative) = curve.evaluate(argument);
                (point[*axis], derivative[*axis])
            }
        }
    }
}

/// An offset curve whose distance varies. With `B` for the base, `U` for its offset by 1 and `d`
/// for the distance, it is `B + d (U - B)`.
struct VaryingOffset {
    whole_base: Curve,
    unit_offset: Curve,
    law: DistanceLaw,
    argument: OffsetArgument,
}

impl VaryingOffset {
    /// Fits a cubic spline to the offset of `base`, which is the stated part of the whole base.
    fn fit(&self, base: &Curve, tolerance: f64) -> Fit<Spline> {
        // Arc length counts from the start of the stated range, not of the whole base (§4.25).
        let arc_lengths = base.arc_lengths();

        let sample = |parameter: f64| {
            let (point, tangent) = self.whole_base.evaluate(parameter);
            let (unit_point, unit_tangent) = self.unit_offset.evaluate(parameter);
            let (argument, argument_rate) = match self.argument {
                OffsetArgument::ArcLength => (arc_lengths.length_at(parameter), tangent.length()),
                _ => (parameter, 1.0),
            };
            let (distance, distance_rate) = self.law.evaluate(argument);

            // By the product rule, the derivative is B' + d (U' - B') + d' (U - B).
            let widening = (unit_point - point) * distance_rate * argument_rate;
            (point.lerp(unit_point, distance), tangent.lerp(unit_tangent, distance) + widening)
        };
        fit_curve(&base.breaks(), sample, Vec3::distance, tolerance)
    }
}

/// The offset of `base` by a constant distance.
///
/// The standard allows no corner in the base. Where a file has one, the offset has a gap there
/// that no spline could follow, so each smooth piece gets an offset of its own.
fn constant_offset(base: &Curve, normal: Vec3, distance: f64) -> Result<Curve> {
    let pieces = base.smooth_pieces();
    let max_gap = MAX_JOINT_GAP * base.bounds().diagonal();
    let has_gap = pieces.windows(2).any(|pair| {
        let change_of_tangent =
            pair[0].tangent_at_fraction(1.0).distance(pair[1].tangent_at_fraction(0.0));
        change_of_tangent * distance.abs() > max_gap
    });
    if !has_gap {
        return base.offset_unchecked(normal, distance);
    }

    let offsets = pieces.iter().map(|piece| piece.offset_unchecked(normal, distance));
    Ok(Curve::composite_unchecked(offsets.collect::<Result<_>>()?))
}

/// Whether the indicator of an offset surface says that the offset is against the base's normal.
///
/// The offset runs along the base's normal (§4.30), and the indicator should be that normal in the
/// middle of the base's stated range. Some writers take it at another point, and some use it to
/// choose the side, so only one that is plainly opposite counts.
fn opposes_normal(indicator: Vec3, base: &Surface) -> bool {
    if !base.is_bounded() {
        return false;
    }
    let middle = base.range().map(|range| lerp(range, 0.5));
    base.normal_at(middle.into()).dot(indicator.normalize_or_zero()) < OPPOSITE_COSINE
}

/// Moves an offset surface to the other side of its base, if a face's `edge` is there and not on
/// the surface as it is. An edge is better evidence of the side than the indicator. Any other
/// surface is returned unchanged.
pub(super) fn on_side_of_edge(surface: Surface, edge: Option<&Curve>) -> Surface {
    let SurfaceKind::Offset { base, distance } = surface.kind() else { return surface };
    let Some(edge) = edge else { return surface };

    let tolerance = ON_OFFSET * distance.abs();
    let holds_edge = |candidate: &Surface| {
        let projector = Projector::new(candidate, 0.0);
        EDGE_SAMPLES.iter().all(|&fraction| {
            projector.project_point(edge.at_fraction(fraction)).distance <= tolerance
        })
    };
    if holds_edge(&surface) {
        return surface;
    }

    match base.offset(-distance) {
        Ok(other_side) if holds_edge(&other_side) => other_side,
        _ => surface,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Placement, Vec2};

    /// The unit square of the xy plane, whose normal is z.
    fn square() -> Surface {
        Surface::plane(Placement::IDENTITY).unwrap().trimmed([[0.0, 1.0]; 2]).unwrap()
    }

    #[test]
    fn a_linear_offset_of_a_circle_is_a_spiral_of_archimedes() {
        let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0).unwrap();
        let offset = VaryingOffset {
            unit_offset: circle.offset_unchecked(Vec3::Z, 1.0).unwrap(),
            whole_base: circle.clone(),
            law: DistanceLaw::Linear { start_argument: 0.0, start_distance: 1.0, rate: 0.1 },
            argument: OffsetArgument::ArcLength,
        };
        let spiral = Curve::from_spline(offset.fit(&circle.part([1.0, 4.0]), 1e-7).value);

        // The left of the circle is its inside, and the length counts from the angle 1.
        for angle in [1.0, 1.7, 2.9, 4.0] {
            let distance = 1.0 + 0.1 * 10.0 * (angle - 1.0);
            let expected = Vec2::from_angle(angle).extend(0.0) * (10.0 - distance);
            assert!(spiral.at(angle).distance(expected) < 1e-6, "at {angle}");
        }
    }

    #[test]
    fn each_side_of_a_corner_has_its_own_offset() {
        let base = Curve::polyline([[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 3.0, 0.0]]).unwrap();
        let sides = constant_offset(&base, Vec3::Z, -1.0).unwrap().segments();

        assert_eq!(sides.len(), 2);
        assert!(sides[0].ends()[1].distance(Vec3::new(4.0, -1.0, 0.0)) < 1e-12);
        assert!(sides[1].ends()[0].distance(Vec3::new(5.0, 0.0, 0.0)) < 1e-12);
    }

    #[test]
    fn only_a_plainly_opposite_indicator_reverses_the_offset() {
        assert!(opposes_normal(Vec3::new(0.1, 0.0, -5.0), &square()));
        assert!(!opposes_normal(Vec3::new(1.0, 0.0, -1.0), &square()));
        assert!(!opposes_normal(Vec3::ZERO, &square()));
    }

    #[test]
    fn an_edge_chooses_the_side_only_if_it_lies_there() {
        let height_for_edge_at = |z: f64| {
            let edge = Curve::line([0.0, 0.0, z], [1.0, 0.0, z]).unwrap();
            on_side_of_edge(square().offset(2.0).unwrap(), Some(&edge)).at(Vec2::splat(0.5)).z
        };
        assert_eq!([2.0, -2.0, -1.0].map(height_for_edge_at), [2.0, -2.0, 2.0]);
    }
}
