//! Imports surface entities, each with a map from the parameters that the standard gives it.

use std::f64::consts::TAU;

use super::splines::spline_surface;
use super::{FIT_TARGET, Importer};
use crate::entities::{
    ConicalSurface, CylindricalSurface, Direction, Line, Plane, PlaneSurface, Point,
    RevolvedSurface, RuledForm, RuledSurface, SphericalSurface, TabulatedCylinder, ToroidalSurface,
};
use crate::error::{EntityId, Error, Result};
use crate::math::{Placement, Vec3};
use crate::record::Ref;
use crate::shape::require::direction;
use crate::shape::{Curve, NurbsSurface, Surface};

/// A revolution that is short of a full turn by less than this many radians is a full turn. It
/// covers 2π cut off after four decimals, as 6.2831.
const FULL_TURN_SHORTFALL: f64 = 1e-4;

/// An imported surface, in its parent's space, and how the entity's parameters lie on it.
#[derive(Clone)]
pub(super) struct ImportedSurface {
    pub surface: Surface,
    /// The map from the entity's parameters to the surface's. The file's parameter curves must go
    /// through it, since a matrix that scales can change a surface's parameters.
    pub parameter_map: Placement,
    /// Whether the standard gives the entity parameters at all.
    pub is_parametric: bool,
}

/// How much of a NURBS surface to import. Other surfaces are the same either way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SurfaceRange {
    /// The range that the entity states.
    Stated,
    /// The whole range of its knots. This is for a surface that curves will bound, because trims
    /// often stray outside the stated range.
    Whole,
}

/// The arguments of [`Importer::surface`], by which its results are cached.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SurfaceKey {
    id: EntityId,
    range: SurfaceRange,
}

impl Importer<'_> {
    /// Imports a surface, in its parent's space and the file's unit.
    pub(super) fn surface(&mut self, id: EntityId, range: SurfaceRange) -> Result<ImportedSurface> {
        let key = SurfaceKey { id, range };
        if let Some(mapped) = self.surfaces.get(&key) {
            return Ok(mapped.clone());
        }

        let mapped =
            self.with_in_progress(id, |importer| importer.surface_in_progress(id, range))?;
        self.surfaces.insert(key, mapped.clone());
        Ok(mapped)
    }

    /// Like [`Importer::surface`], for an entity that is in progress already. It is not cached.
    pub(super) fn surface_in_progress(
        &mut self,
        id: EntityId,
        range: SurfaceRange,
    ) -> Result<ImportedSurface> {
        let unplaced = match self.type_and_form(id)? {
            (140, _) => self.offset_surface(id, range)?,
            type_and_form => ImportedSurface {
                surface: self.simple_surface(id, range)?,
                parameter_map: Placement::IDENTITY,
                // A plane (108) has no parameters, nor has an analytic surface of form 0.
                is_parametric: !matches!(type_and_form, (108, _) | (190..=198, 0)),
            },
        };

        let placement = self.placement(id)?;
        let (surface, parameter_map) = unplaced.surface.transformed_with_parameters(&placement);
        Ok(ImportedSurface {
            surface,
            parameter_map: unplaced.parameter_map.then(&parameter_map),
            ..unplaced
        })
    }

    /// Imports a surface that is not built from another surface, without its matrix.
    ///
    /// It is kept out of line, so that its locals are not on the stack at every level of nesting.
    #[inline(never)]
    fn simple_surface(&mut self, id: EntityId, range: SurfaceRange) -> Result<Surface> {
        match self.type_and_form(id)?.0 {
            108 => implicit_plane(&self.get(id)?),
            114 => spline_surface(&self.get(id)?),
            118 => self.ruled_surface(id),
            120 => self.revolved_surface(id),
            122 => self.tabulated_cylinder(id),
            128 if range == SurfaceRange::Whole => {
                NurbsSurface::from_entity(&self.get(id)?).map(Surface::from_nurbs)
            }
            128 => Surface::from_entity(&self.get(id)?),
            190 => self.plane_surface(id),
            192 => self.cylindrical_surface(id),
            194 => self.conical_surface(id),
            196 => self.spherical_surface(id),
            198 => self.toroidal_surface(id),
            _ => Err(Error::mismatch("a surface is needed here, but this entity is not one")),
        }
    }

    fn ruled_surface(&mut self, id: EntityId) -> Result<Surface> {
        let entity: RuledSurface = self.get(id)?;
        let mut first = self.curve(entity.first)?;
        let mut second = self.curve(entity.second)?;
        if entity.reversed {
            second = second.reversed();
        }

        // Our rulings join equal fractions of the parameters, so those must become arc lengths.
        if entity.form == RuledForm::ByArcLength {
            first = self.rail_by_arc_length(id, &first);
            second = self.rail_by_arc_length(id, &second);
        }
        Ok(Surface::ruled(&first, &second))
    }

    fn rail_by_arc_length(&mut self, surface: EntityId, rail: &Curve) -> Curve {
        self.accept_fit(surface, rail.with_constant_speed(FIT_TARGET), rail.length())
    }

    fn revolved_surface(&mut self, id: EntityId) -> Result<Surface> {
        let entity: RevolvedSurface = self.get(id)?;
        let [start, end] = self.axis_points(entity.axis)?;
        let generatrix = self.curve(entity.generatrix)?;
        let angles = revolution_angles(entity.start_angle, entity.end_angle);
        Surface::revolved(&generatrix, start.into(), (end - start).into(), angles)
    }

    /// The two points of the line that is an axis of revolution, with its matrix applied.
    fn axis_points(&mut self, axis: Ref<Line>) -> Result<[Vec3; 2]> {
        let line = self.get::<Line>(axis);
        let placement = self.placement(axis.id())?;
        let points = match line {
            Ok(line) => [line.start, line.end],
            // Some writers give a ray for the axis. It has the same parameters as a line.
            Err(error) => self.points_of_any_line(axis.id()).ok_or(error)?,
        };
        Ok(points.map(|point| placement.point(point.into())))
    }

    /// The two points of a line (110) of any form, read straight from its record.
    fn points_of_any_line(&self, id: EntityId) -> Option<[[f64; 3]; 2]> {
        let record = self.model.record(id).ok()?;
        if record.directory.entity_type != 110 {
            return None;
        }
        let real = |index: usize| record.params.get(index).as_real();
        Some([[real(0)?, real(1)?, real(2)?], [real(3)?, real(4)?, real(5)?]])
    }

    fn tabulated_cylinder(&mut self, id: EntityId) -> Result<Surface> {
        let entity: TabulatedCylinder = self.get(id)?;
        let directrix = self.curve(entity.directrix)?;
        let vector = Vec3::from(entity.end) - directrix.at_fraction(0.0);
        Surface::extruded(&directrix, vector.into())
    }

    fn plane_surface(&mut self, id: EntityId) -> Result<Surface> {
        let plane: PlaneSurface = self.get(id)?;
        Surface::plane(self.analytic_frame(plane.location, Some(plane.normal), plane.reference)?)
    }

    fn cylindrical_surface(&mut self, id: EntityId) -> Result<Surface> {
        let entity: CylindricalSurface = self.get(id)?;
        let frame = self.analytic_frame(entity.location, Some(entity.axis), entity.reference)?;
        Surface::cylinder(frame, entity.radius)
    }

    fn conical_surface(&mut self, id: EntityId) -> Result<Surface> {
        let cone: ConicalSurface = self.get(id)?;
        let frame = self.analytic_frame(cone.location, Some(cone.axis), cone.reference)?;
        let angle = cone.semi_angle_degrees.to_radians();

        // A cone with a negative angle narrows along its axis, so its frame is turned over. The
        // file's parameter curves then disagree with its edges, and are computed afresh.
        let flip = Placement::stretch([1.0, angle.signum(), angle.signum()]);
        Surface::cone(flip.then(&frame), cone.radius, angle.abs())
    }

    fn spherical_surface(&mut self, id: EntityId) -> Result<Surface> {
        let sphere: SphericalSurface = self.get(id)?;
        let frame = match sphere.frame {
            Some(axes) => self.analytic_frame(sphere.center, Some(axes.axis), Some(axes.reference)),
            None => self.analytic_frame(sphere.center, None, None),
        };
        Surface::sphere(frame?, sphere.radius)
    }

    fn toroidal_surface(&mut self, id: EntityId) -> Result<Surface> {
        let torus: ToroidalSurface = self.get(id)?;
        let frame = self.analytic_frame(torus.center, Some(torus.axis), torus.reference)?;
        Surface::torus(frame, torus.major_radius, torus.minor_radius)
    }

    /// The frame of an analytic surface. The axis defaults to z, and the reference direction to x.
    fn analytic_frame(
        &mut self,
        location: Ref<Point>,
        axis: Option<Ref<Direction>>,
        reference: Option<Ref<Direction>>,
    ) -> Result<Placement> {
        let placement = self.placement(location.id())?;
        let origin = placement.point(self.get::<Point>(location)?.position.into());
        let z = self.direction_or(axis, Vec3::Z)?;
        let x = self.direction_or(reference, Vec3::X)?;
        Ok(Placement::frame_or_default(origin, z, x))
    }

    fn direction_or(&mut self, id: Option<Ref<Direction>>, default: Vec3) -> Result<Vec3> {
        let Some(id) = id else { return Ok(default) };
        direction(self.get::<Direction>(id)?.vector, "vector")
    }
}

/// The plane (108) of the points `p` with `normal · p = distance`. The normal may have any length.
fn implicit_plane(plane: &Plane) -> Result<Surface> {
    let unit_normal = direction(plane.normal, "normal")?;
    let origin = unit_normal * (plane.distance / Vec3::from(plane.normal).length());
    Surface::plane(Placement::frame_or_default(origin, unit_normal, Vec3::X))
}

/// The increasing range of angles, of at most a full turn, that a surface of revolution means.
///
/// A full turn is often printed a little short or a little over. An end that is below the start is
/// in the next turn, and equal angles are a full turn.
fn revolution_angles(start: f64, end: f64) -> [f64; 2] {
    let stated = end - start;
    let wrapped = if stated > TAU - FULL_TURN_SHORTFALL { TAU } else { stated.rem_euclid(TAU) };
    let sweep = if wrapped > 0.0 { wrapped } else { TAU };
    [start, start + sweep]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_turn_may_be_short_over_or_empty() {
        for end in [TAU - 5e-5, TAU + 5e-5, 7.0, 0.0] {
            assert_eq!(revolution_angles(0.0, end), [0.0, TAU], "to {end}");
        }
    }

    #[test]
    fn a_part_of_a_turn_runs_forward_from_its_start() {
        assert_eq!(revolution_angles(0.0, 6.25), [0.0, 6.25]);

        let [start, end] = revolution_angles(5.0, 1.0);
        assert_eq!(start, 5.0);
        assert!((end - (1.0 + TAU)).abs() < 1e-14);
    }
}
