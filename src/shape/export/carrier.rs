//! The surface entity under a face, and the face's loops in that entity's parameters.

use std::f64::consts::TAU;

use super::Exporter;
use super::curves::is_proper;
use crate::entities::{
    self, ConicalSurface, CylindricalSurface, Direction, Line, NurbsSurfaceForm, PlaneSurface,
    Point, RevolvedSurface, SphereFrame, SphericalSurface, ToroidalSurface,
};
use crate::error::{Error, Result};
use crate::math::{Bounds, Placement, Vec2, Vec3};
use crate::record::Ref;
use crate::shape::body::turned_round;
use crate::shape::numeric::{Reparameterization, fit_curve, lerp, width};
use crate::shape::surface::{Domain, Patch, Revolution, affine};
use crate::shape::{Curve, CurveKind, EdgeUse, Face, NurbsCurve, Surface, SurfaceKind};

/// Exchanging u and v turns a surface over.
const EXCHANGE: Placement = affine([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]);

/// Two parameters are the same if they are within this fraction of their range, which is rounding.
const SAME_PARAMETER: f64 = 1e-12;

type SurfaceRef = Ref<entities::Surface>;

pub(super) struct Carrier {
    pub surface: SurfaceRef,
    /// The face's loops, with the face on their left as seen from the entity's normal.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether that normal is the face's front. Only that of an analytic entity may not be.
    pub agrees: bool,
    /// Readers work out a plane's parameters for themselves, and disagree on a cone's: Open CASCADE
    /// measures v along its side, and the standard along its axis.
    pub needs_parameter_curves: bool,
    /// The outer loop is the edge of the entity, and is better left out.
    pub is_whole: bool,
}

/// The new parameters are the old ones mapped, and then warped.
struct Change {
    map: Placement,
    warps: [Reparameterization; 2],
}

impl Exporter<'_> {
    pub(super) fn carrier(
        &mut self,
        face: &Face,
        is_analytic: bool,
        tolerance: f64,
    ) -> Result<Carrier> {
        let domain = domain(face, tolerance);
        let analytic = is_analytic.then(|| face.surface.analytic(domain)).flatten();
        let needs_parameter_curves = !analytic.as_ref().is_some_and(|(surface, _)| {
            matches!(surface.kind(), SurfaceKind::Plane { .. } | SurfaceKind::Cone { .. })
        });
        let revolution =
            || face.surface.revolution(domain).filter(|revolution| revolution.frame.is_rigid());
        let (surface, change) = match analytic {
            Some((surface, map)) => {
                (self.analytic_surface(&surface)?, Change { map, warps: Default::default() })
            }
            None if matches!(face.surface.kind(), SurfaceKind::Plane { .. }) => {
                self.flat_patch(face, domain)?
            }
            None => match revolution() {
                Some(revolution) => self.revolved_surface(revolution, face.reversed, tolerance)?,
                None => {
                    let patch = face.surface.patch(domain, tolerance / 2.0).within(tolerance)?;
                    self.nurbs_surface(patch, face.reversed)?
                }
            },
        };
        let is_mirrored = change.map.determinant() < 0.0;
        let changed = |steps: &Vec<EdgeUse>| {
            let step = |step: &EdgeUse| {
                let parameter_curve =
                    change.apply(&step.parameter_curve, &face.surface, tolerance)?;
                Ok(EdgeUse { parameter_curve, ..*step })
            };
            let steps: Vec<EdgeUse> = steps.iter().map(step).collect::<Result<_>>()?;
            Ok(if is_mirrored { turned_round(&steps) } else { steps })
        };
        Ok(Carrier {
            surface,
            loops: face.loops.iter().map(changed).collect::<Result<_>>()?,
            agrees: face.reversed == is_mirrored,
            is_whole: is_whole(face, domain),
            needs_parameter_curves,
        })
    }

    /// Meshes are all planes, so these skip the general conversion and its checks.
    fn flat_patch(&mut self, face: &Face, mut domain: Domain) -> Result<(SurfaceRef, Change)> {
        let map = if face.reversed { EXCHANGE } else { Placement::IDENTITY };
        domain.rotate_left(face.reversed.into());
        let [u, v] = domain;
        let corner = |u: f64, v: f64| face.surface.at(map.point(Vec3::new(u, v, 0.0)).xy()).into();
        let patch = entities::NurbsSurface {
            form: NurbsSurfaceForm::Plane,
            degree_u: 1,
            degree_v: 1,
            closed_u: false,
            closed_v: false,
            polynomial: true,
            periodic_u: false,
            periodic_v: false,
            knots_u: vec![u[0], u[0], u[1], u[1]],
            knots_v: vec![v[0], v[0], v[1], v[1]],
            weights: vec![vec![1.0; 2]; 2],
            control_points: v.map(|v| u.map(|u| corner(u, v)).into()).into(),
            range_u: u,
            range_v: v,
            transform: None,
        };
        Ok((self.model.add(&patch)?.cast(), Change { map, warps: Default::default() }))
    }

    fn nurbs_surface(
        &mut self,
        Patch { mut nurbs, mut warps }: Patch,
        is_reversed: bool,
    ) -> Result<(SurfaceRef, Change)> {
        let mut map = Placement::IDENTITY;
        if is_reversed {
            nurbs = nurbs.transposed();
            warps.reverse();
            map = EXCHANGE;
        }
        Ok((
            self.model.add(&entities::NurbsSurface::try_from(&nurbs)?)?.cast(),
            Change { map, warps },
        ))
    }

    fn revolved_surface(
        &mut self,
        revolution: Revolution,
        is_reversed: bool,
        tolerance: f64,
    ) -> Result<(SurfaceRef, Change)> {
        let Revolution { frame, curve, angles, map } = revolution;
        let mut from = curve.range();
        let mut curve =
            curve.transformed(&Placement::rotation([0.0, 0.0, 1.0], angles[0])?.then(&frame));
        if (map.determinant() < 0.0) != is_reversed {
            curve = curve.reversed();
            from.reverse();
        }
        let (generatrix, to, warp) = match *curve.kind() {
            CurveKind::Circle { frame, radius } if is_proper(&frame) => (
                self.arc_from_zero(curve.range(), &frame, radius)?,
                [0.0, width(curve.range())],
                Reparameterization::default(),
            ),
            _ if curve.as_line().is_some() => {
                (self.line_or_nurbs(&curve, tolerance)?, [0.0, 1.0], Reparameterization::default())
            }
            _ => {
                let (spline, warp) = curve.to_spline(tolerance / 2.0).within(tolerance)?;
                let to = [0.0, width(curve.range())];
                (
                    self.model
                        .add(&entities::NurbsCurve::try_from(&NurbsCurve(spline.moved_to(to)))?)?
                        .cast(),
                    to,
                    warp.moved(curve.range(), to),
                )
            }
        };
        // In a mirrored frame, a right-handed turn is about the opposite axis.
        let ([_, _, z, origin], length) = (frame.axes(), curve.bounds().diagonal());
        let axis = self.model.add(&Line::new(
            origin.into(),
            (origin + z * length * frame.determinant().signum()).into(),
        )?)?;
        let surface = RevolvedSurface {
            axis,
            generatrix,
            start_angle: 0.0,
            end_angle: width(angles).min(TAU),
            transform: None,
        };
        let rate = width(to) / width(from);
        let map = map.then(&affine([[rate, 0.0, to[0] - rate * from[0]], [0.0, 1.0, -angles[0]]]));
        Ok((
            self.model.add(&surface)?.cast(),
            Change { map, warps: [warp, Reparameterization::default()] },
        ))
    }

    fn analytic_surface(&mut self, surface: &Surface) -> Result<SurfaceRef> {
        let frame = surface.frame().ok_or_else(|| Error::invalid("the surface is not analytic"))?;
        let [x, _, z, origin] = frame.columns();
        let (location, axis) =
            (self.model.add(&Point::new(origin))?, self.model.add(&Direction { vector: z })?);
        let (x_axis, transform) = (self.model.add(&Direction { vector: x })?, None);
        let (reference, model) = (Some(x_axis), &mut *self.model);
        Ok(match *surface.kind() {
            SurfaceKind::Cylinder { radius, .. } => model
                .add(&CylindricalSurface { location, axis, radius, reference, transform })?
                .cast(),
            SurfaceKind::Cone { radius, semi_angle, .. } => {
                let semi_angle_degrees = semi_angle.to_degrees();
                model
                    .add(&ConicalSurface {
                        location,
                        axis,
                        radius,
                        semi_angle_degrees,
                        reference,
                        transform,
                    })?
                    .cast()
            }
            SurfaceKind::Sphere { radius, .. } => {
                let frame = Some(SphereFrame { axis, reference: x_axis });
                model.add(&SphericalSurface { center: location, radius, frame, transform })?.cast()
            }
            SurfaceKind::Torus { major_radius, minor_radius, .. } => model
                .add(&ToroidalSurface {
                    center: location,
                    axis,
                    major_radius,
                    minor_radius,
                    reference,
                    transform,
                })?
                .cast(),
            _ => model.add(&PlaneSurface { location, normal: axis, reference, transform })?.cast(),
        })
    }
}

/// Whether the outer loop is left out: that of an untrimmed NURBS surface, or one that is all seams.
///
/// Readers lose a loop of seams, such as that of a whole torus. Open CASCADE 8 then gives the face
/// no area, and Gmsh cannot mesh it. Holes are no reason to write such a loop.
fn is_whole(face: &Face, range: Domain) -> bool {
    let goes_round = |axis: usize| {
        let period = face.surface.period(axis);
        period.is_some_and(|period| width(range[axis]) >= period * (1.0 - SAME_PARAMETER))
    };
    let is_all_seams = goes_round(0) && goes_round(1);
    let is_side = |step: &EdgeUse| {
        let is_on = |ends: [Vec3; 2], axis: usize| {
            ends[0][axis] == ends[1][axis]
                && range[axis]
                    .iter()
                    .any(|end| (end - ends[0][axis]).abs() <= SAME_PARAMETER * width(range[axis]))
        };
        step.parameter_curve.as_line().is_some_and(|ends| is_on(ends, 0) || is_on(ends, 1))
    };
    let is_plain_nurbs =
        matches!(face.surface.kind(), SurfaceKind::Nurbs(_)) && face.loops.len() == 1;
    (is_plain_nurbs || is_all_seams) && face.loops[0].iter().all(is_side)
}

/// The part of its surface that is written for a face. A free-form surface is kept whole if it can be.
fn domain(face: &Face, tolerance: f64) -> Domain {
    let (surface, curves) =
        (&face.surface, || face.loops[0].iter().map(|step| &step.parameter_curve));
    let tight = curves().map(Curve::tight_bounds).fold(Bounds::default(), Bounds::union);
    let [_, by_u, by_v] = surface.evaluate(tight.center().xy());
    [0, 1].map(|axis| {
        let (own, used) = (surface.range()[axis], tight.range(axis));
        let slack = (tolerance / [by_u, by_v][axis].length())
            .min(1e-3 * width(used))
            .max(1e-9 * width(used));
        let is_inside = used[0] >= own[0] - slack && used[1] <= own[1] + slack;
        match surface.period(axis) {
            _ if is_inside && surface.frame().is_none() && width(own).is_finite() => own,
            Some(period) if !is_inside => [used[0], used[1].min(used[0] + period)],
            // Beyond its poles a round surface makes no sense. Any other goes on as far as it must.
            _ if surface.frame().is_some()
                && (is_inside || !matches!(surface.kind(), SurfaceKind::Plane { .. }))
                && used[0].max(own[0]) < used[1].min(own[1]) =>
            {
                [used[0].max(own[0]), used[1].min(own[1])]
            }
            _ => used,
        }
    })
}

impl Change {
    fn apply(&self, curve: &Curve, surface: &Surface, tolerance: f64) -> Result<Curve> {
        let mapped = curve.transformed(&self.map);
        let warped = |(uv, slope): (Vec3, Vec3)| {
            let [(u, by_u), (v, by_v)] = [0, 1].map(|axis| self.warps[axis].apply(uv[axis]));
            (Vec3::new(u, v, 0.0), Vec3::new(slope.x * by_u, slope.y * by_v, 0.0))
        };
        let is_even = self.warps.iter().all(Reparameterization::is_identity);
        // Distances in parameter space are measured on the surface. A warp changes them by a tenth at most.
        let fit = |sample: &dyn Fn(f64) -> (Vec3, Vec3)| {
            let back = self.map.inverse().unwrap_or_default();
            let [_, du, dv] = surface.evaluate(curve.at(lerp(curve.range(), 0.5)).xy());
            let speed = Vec2::new(du.length(), dv.length());
            let distance = |a: Vec3, b: Vec3| (back.vector(a - b).xy() * speed).length();
            fit_curve(&mapped.breaks(), sample, distance, tolerance / 8.0).within(tolerance)
        };
        Ok(match mapped.as_line() {
            Some(_) if is_even => mapped,
            Some(ends) if ends[0].x == ends[1].x || ends[0].y == ends[1].y => {
                let [start, end] = ends.map(|end| warped((end, Vec3::ZERO)).0);
                Curve::straight(start, end)
            }
            // Only offsets and curves on surfaces have depth, and no exact form.
            _ if is_even && mapped.depth() == 0 => Curve::from_spline(mapped.to_nurbs(tolerance).0),
            _ => Curve::from_spline(fit(&|at| warped(mapped.evaluate(at)))?),
        })
    }
}
