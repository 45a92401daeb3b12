//! Surface entities.

use std::f64::consts::TAU;

use super::Importer;
use super::curves::{FIT_NOTED, FITTED, cubic_points, spans};
use crate::entities::{
    ConicalSurface, CylindricalSurface, Direction, Line, Plane, PlaneSurface, Point,
    RevolvedSurface, RuledForm, RuledSurface, SphericalSurface, SplineSurface, TabulatedCylinder,
    ToroidalSurface,
};
use crate::error::{EntityId, Error, Result};
use crate::math::{Placement, Vec3};
use crate::record::Ref;
use crate::shape::numeric::{Spline, width};
use crate::shape::require::direction;
use crate::shape::{NurbsSurface, Surface};

/// A surface in its parent's space.
#[derive(Clone)]
pub(super) struct Mapped {
    pub surface: Surface,
    /// From the entity's parameters to the surface's.
    pub map: Placement,
    /// Whether the standard gives the entity parameters at all.
    pub is_parametric: bool,
}

impl Importer<'_> {
    /// Trims often stray outside the stated range of a NURBS surface, so it is whole if `is_trimmed`.
    pub(super) fn surface(&mut self, id: EntityId, is_trimmed: bool) -> Result<Mapped> {
        if !self.surfaces.contains_key(&(id, is_trimmed)) {
            let mapped = self.inside(id, |importer| importer.own_surface(id, is_trimmed))?;
            self.surfaces.insert((id, is_trimmed), mapped);
        }
        Ok(self.surfaces[&(id, is_trimmed)].clone())
    }

    /// As [`Importer::surface`], for the entity that is open already.
    pub(super) fn own_surface(&mut self, id: EntityId, is_trimmed: bool) -> Result<Mapped> {
        let local = match self.type_and_form(id)? {
            (140, _) => self.offset_surface(id, is_trimmed)?,
            (number, form) => {
                let is_parametric = !matches!((number, form), (108, _) | (190..=198, 0));
                Mapped {
                    surface: self.plain_surface(id, is_trimmed)?,
                    map: Placement::IDENTITY,
                    is_parametric,
                }
            }
        };
        let (surface, stretch) = local.surface.transformed_with_parameters(&self.placement(id)?);
        Ok(Mapped { surface, map: local.map.then(&stretch), ..local })
    }

    #[inline(never)]
    fn plain_surface(&mut self, id: EntityId, is_trimmed: bool) -> Result<Surface> {
        match self.type_and_form(id)?.0 {
            108 => self.get(id).and_then(|plane: Plane| plane_of(&plane)),
            114 => spline_surface(&self.get(id)?),
            118 => {
                let ruled: RuledSurface = self.get(id)?;
                let (first, second) = (self.curve(ruled.first)?, self.curve(ruled.second)?);
                let rails = [first, if ruled.reversed { second.reversed() } else { second }];
                let [first, second] = rails.map(|rail| match ruled.form {
                    RuledForm::ByArcLength => {
                        let fit = rail.by_arc_length(FITTED);
                        self.or_note_miss(id, fit, FIT_NOTED * rail.length())
                    }
                    _ => rail,
                });
                Ok(Surface::ruled(&first, &second))
            }
            120 => {
                let revolved: RevolvedSurface = self.get(id)?;
                let (line, placement) =
                    (self.get::<Line>(revolved.axis), self.placement(revolved.axis.id())?);
                // Some writers give a ray for the axis. Its parameters are a line's.
                let line =
                    line.or_else(|error| self.axis_of_other_form(revolved.axis.id()).ok_or(error))?;
                let [origin, end] =
                    [line.start, line.end].map(|point| placement.point(point.into()));
                let (start, sweep) =
                    (revolved.start_angle, revolved.end_angle - revolved.start_angle);
                // A full turn is often printed a hair short, or a hair over.
                let sweep = if sweep > TAU - 1e-4 { TAU } else { sweep.rem_euclid(TAU) };
                let angles = [start, start + if sweep > 0.0 { sweep } else { TAU }];
                Surface::revolved(
                    &self.curve(revolved.generatrix)?,
                    origin.into(),
                    (end - origin).into(),
                    angles,
                )
            }
            122 => {
                let tabulated: TabulatedCylinder = self.get(id)?;
                let directrix = self.curve(tabulated.directrix)?;
                Surface::extruded(
                    &directrix,
                    (Vec3::from(tabulated.end) - directrix.at_share(0.0)).into(),
                )
            }
            128 if is_trimmed => NurbsSurface::from_entity(&self.get(id)?).map(Surface::from_nurbs),
            128 => Surface::from_entity(&self.get(id)?),
            190 => self.get(id).and_then(|it: PlaneSurface| {
                Surface::plane(self.frame(it.location, Some(it.normal), it.reference)?)
            }),
            192 => self.get(id).and_then(|it: CylindricalSurface| {
                Surface::cylinder(self.frame(it.location, Some(it.axis), it.reference)?, it.radius)
            }),
            194 => {
                let it: ConicalSurface = self.get(id)?;
                let (frame, angle) = (
                    self.frame(it.location, Some(it.axis), it.reference)?,
                    it.semi_angle_degrees.to_radians(),
                );
                // A negative angle narrows along the axis. Its trims then disagree, and are computed afresh.
                let flip = Placement::stretch([1.0, angle.signum(), angle.signum()]);
                Surface::cone(flip.then(&frame), it.radius, angle.abs())
            }
            196 => {
                let it: SphericalSurface = self.get(id)?;
                let (axis, reference) = it.frame.map(|frame| (frame.axis, frame.reference)).unzip();
                Surface::sphere(self.frame(it.center, axis, reference)?, it.radius)
            }
            198 => {
                let it: ToroidalSurface = self.get(id)?;
                Surface::torus(
                    self.frame(it.center, Some(it.axis), it.reference)?,
                    it.major_radius,
                    it.minor_radius,
                )
            }
            _ => Err(Error::mismatch("a surface is needed here, and this is none")),
        }
    }

    fn axis_of_other_form(&self, id: EntityId) -> Option<Line> {
        let record =
            self.model.record(id).ok().filter(|record| record.directory.entity_type == 110)?;
        let point = |first: usize| {
            Some([
                record.params.get(first).as_real()?,
                record.params.get(first + 1).as_real()?,
                record.params.get(first + 2).as_real()?,
            ])
        };
        Some(Line { start: point(0)?, end: point(3)?, transform: None })
    }

    fn frame(
        &mut self,
        origin: Ref<Point>,
        axis: Option<Ref<Direction>>,
        reference: Option<Ref<Direction>>,
    ) -> Result<Placement> {
        let origin = self.placement(origin.id())?.point(self.get::<Point>(origin)?.position.into());
        let mut vector = |id: Option<Ref<Direction>>, default: Vec3| {
            id.map_or(Ok(default), |id| {
                self.get(id).and_then(|it: Direction| direction(it.vector, "vector"))
            })
        };
        Ok(Placement::about(origin, vector(axis, Vec3::Z)?, vector(reference, Vec3::X)?))
    }
}

fn plane_of(plane: &Plane) -> Result<Surface> {
    let normal = direction(plane.normal, "normal")?;
    Surface::plane(Placement::about(
        normal * (plane.distance / Vec3::from(plane.normal).length()),
        normal,
        Vec3::X,
    ))
}

fn spline_surface(entity: &SplineSurface) -> Result<Surface> {
    let (spans_u, spans_v) = (spans(&entity.breakpoints_u)?, spans(&entity.breakpoints_v)?);
    let patch = |u: [f64; 2], v: [f64; 2], coefficients: &[[f64; 16]; 3]| {
        let power = |at: usize| Vec3::from(coefficients.map(|axis| axis[at]));
        let rows = [0, 4, 8, 12]
            .map(|first| cubic_points([0, 1, 2, 3].map(|at| power(first + at)), width(u)));
        let columns =
            [0, 1, 2, 3].map(|column| cubic_points(rows.map(|row| row[column]), width(v)));
        [0, 1, 2, 3]
            .map(|row| Spline::bezier(u, 1, columns.map(|column| column[row].extend(1.0)).into()))
    };
    let mut rows = Vec::new();
    for (at, &v) in spans_v.iter().enumerate() {
        let patches: Vec<[Spline; 4]> = spans_u
            .iter()
            .zip(&entity.strips)
            .map(|(&u, strip)| patch(u, v, &strip.patches[at]))
            .collect();
        rows.extend(
            (usize::from(at > 0)..4)
                .filter_map(|row| Spline::joined(patches.iter().map(|patch| patch[row].clone()))),
        );
    }
    let knots = Spline::cubic_knots(&entity.breakpoints_v);
    Ok(Surface::from_nurbs(NurbsSurface::from_rows(&rows, 3, knots)))
}
