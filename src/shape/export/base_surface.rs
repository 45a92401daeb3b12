//! Writes the surface entity under a face, and gives the face's loops in that entity's parameters.

use std::f64::consts::TAU;

use super::curves::CurveRef;
use super::domain::{omits_outer_loop, written_domain};
use super::parameter_change::ParameterChange;
use super::{Exporter, is_rigid_motion};
use crate::entities::{
    self, ConicalSurface, CylindricalSurface, Direction, Line, NurbsSurfaceForm, PlaneSurface,
    Point, RevolvedSurface, SphereFrame, SphericalSurface, ToroidalSurface,
};
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::record::Ref;
use crate::shape::numeric::{Reparameterization, width};
use crate::shape::surface::{Domain, Patch, Revolution, affine};
use crate::shape::{Curve, CurveKind, EdgeUse, Face, Surface, SurfaceKind};

/// The map that exchanges u and v, which reverses a surface's normal.
const EXCHANGE_UV: Placement = affine([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]);

pub(super) type SurfaceRef = Ref<entities::Surface>;

/// Which entities a base surface may be written as.
#[derive(Clone, Copy)]
pub(super) enum SurfaceChoice {
    /// A surface of revolution (120) or a NURBS surface (128).
    General,
    /// A plane, cylinder, cone, sphere or torus (190 to 198) if one fits, and else a general one.
    Analytic,
}

/// The surface entity that was written for a face, and how the face lies on it.
pub(super) struct BaseSurface {
    pub entity: SurfaceRef,
    /// The face's loops in the entity's parameters, the outer one first. Each has the face on its
    /// left, as seen from the side of the entity's normal.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether the entity's normal points to the face's front. Only an analytic entity's may not.
    pub normal_is_front: bool,
    /// This is false for an analytic plane or cone. Readers work out a plane's parameters for
    /// themselves, and disagree on a cone's: Open CASCADE measures v along its side, and the
    /// standard along its axis.
    pub needs_parameter_curves: bool,
    /// Whether a trimmed surface should leave out the outer loop, which is the entity's own border.
    pub omits_outer_loop: bool,
}

/// A surface entity, and the change from the face's parameters to the entity's.
struct WrittenSurface {
    entity: SurfaceRef,
    change: ParameterChange,
}

/// The curve entity of a surface of revolution.
struct Generatrix {
    entity: CurveRef,
    /// The range of the entity's parameter, which starts at 0.
    range: [f64; 2],
    /// How the parameter changes inside that range.
    reparameterization: Reparameterization,
}

impl Exporter<'_> {
    pub(super) fn write_base_surface(
        &mut self,
        face: &Face,
        choice: SurfaceChoice,
        tolerance: f64,
    ) -> Result<BaseSurface> {
        let domain = written_domain(face, tolerance);
        let analytic = match choice {
            SurfaceChoice::Analytic => face.surface.to_analytic(domain),
            SurfaceChoice::General => None,
        };
        let is_plane_or_cone = analytic.as_ref().is_some_and(|(surface, _)| {
            matches!(surface.kind(), SurfaceKind::Plane { .. } | SurfaceKind::Cone { .. })
        });

        let WrittenSurface { entity, change } = match analytic {
            Some((surface, map)) => WrittenSurface {
                entity: self.write_analytic_surface(&surface)?,
                change: ParameterChange::affine(map),
            },
            None => self.write_general_surface(face, domain, tolerance)?,
        };

        let mut loops = Vec::new();
        for edge_uses in &face.loops {
            loops.push(change.apply_to_loop(edge_uses, &face.surface, tolerance)?);
        }
        Ok(BaseSurface {
            entity,
            loops,
            normal_is_front: face.reversed == change.is_mirror(),
            needs_parameter_curves: !is_plane_or_cone,
            omits_outer_loop: omits_outer_loop(face, domain),
        })
    }

    /// Writes a surface of revolution or a NURBS surface, with its normal to the face's front.
    fn write_general_surface(
        &mut self,
        face: &Face,
        domain: Domain,
        tolerance: f64,
    ) -> Result<WrittenSurface> {
        if let SurfaceKind::Plane { .. } = face.surface.kind() {
            return self.write_bilinear_patch(face, domain);
        }
        if let Some(revolution) = face.surface.to_revolution(domain)
            && revolution.frame.is_rigid()
        {
            return self.write_revolution(face, revolution, tolerance);
        }

        // A fit aims at half the tolerance, which leaves the rest for the edges.
        let patch = face.surface.to_patch(domain, tolerance / 2.0).require_within(tolerance)?;
        self.write_nurbs_surface(face, patch)
    }

    /// Writes a planar face's surface as a NURBS surface through the four corners of `domain`.
    /// A mesh has many planes, so they skip the general conversion and its checks.
    fn write_bilinear_patch(&mut self, face: &Face, mut domain: Domain) -> Result<WrittenSurface> {
        let mut map = Placement::IDENTITY;
        if face.reversed {
            map = EXCHANGE_UV;
            domain.reverse();
        }

        // The map is its own inverse, so it also leads from the entity's parameters to the face's.
        let corner = |u: f64, v: f64| face.surface.at(map.point(Vec3::new(u, v, 0.0)).xy()).into();
        let [u, v] = domain;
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
            control_points: vec![
                vec![corner(u[0], v[0]), corner(u[1], v[0])],
                vec![corner(u[0], v[1]), corner(u[1], v[1])],
            ],
            range_u: u,
            range_v: v,
            transform: None,
        };
        let entity = self.model.add(&patch)?.cast();
        Ok(WrittenSurface { entity, change: ParameterChange::affine(map) })
    }

    fn write_nurbs_surface(&mut self, face: &Face, patch: Patch) -> Result<WrittenSurface> {
        let Patch { mut nurbs, mut reparameterizations } = patch;
        let mut map = Placement::IDENTITY;
        if face.reversed {
            nurbs = nurbs.transposed();
            reparameterizations.reverse();
            map = EXCHANGE_UV;
        }

        let entity = self.model.add(&entities::NurbsSurface::try_from(&nurbs)?)?.cast();
        Ok(WrittenSurface { entity, change: ParameterChange { map, reparameterizations } })
    }

    /// Writes a surface of revolution (120). Its u is the parameter of the generatrix, and its v is
    /// the angle. The generatrix is turned to the first angle, so that v starts at 0.
    fn write_revolution(
        &mut self,
        face: &Face,
        revolution: Revolution,
        tolerance: f64,
    ) -> Result<WrittenSurface> {
        let Revolution { frame, generatrix: curve, angles, parameter_map } = revolution;
        let mut old_range = curve.range();
        let to_first_angle = Placement::rotation([0.0, 0.0, 1.0], angles[0])?;
        let mut curve = curve.transformed(&to_first_angle.then(&frame));

        // Reversing the generatrix reverses the normal.
        let is_mirror = parameter_map.determinant() < 0.0;
        if is_mirror != face.reversed {
            curve = curve.reversed();
            old_range.reverse();
        }

        let generatrix = self.write_generatrix(&curve, tolerance)?;
        let surface = RevolvedSurface {
            axis: self.write_axis(&frame, curve.bounds().diagonal())?,
            generatrix: generatrix.entity,
            start_angle: 0.0,
            end_angle: width(angles).min(TAU),
            transform: None,
        };
        let entity = self.model.add(&surface)?.cast();

        let u_scale = width(generatrix.range) / width(old_range);
        let u_shift = generatrix.range[0] - u_scale * old_range[0];
        let change = ParameterChange {
            map: parameter_map.then(&affine([[u_scale, 0.0, u_shift], [0.0, 1.0, -angles[0]]])),
            reparameterizations: [generatrix.reparameterization, Reparameterization::default()],
        };
        Ok(WrittenSurface { entity, change })
    }

    /// Writes an arc, a line or a NURBS curve, whose parameter starts at 0.
    fn write_generatrix(&mut self, curve: &Curve, tolerance: f64) -> Result<Generatrix> {
        let range = [0.0, width(curve.range())];
        let unchanged = Reparameterization::default();

        if let CurveKind::Circle { frame, radius } = *curve.kind()
            && is_rigid_motion(&frame)
        {
            let entity = self.write_arc_from_zero(curve.range(), &frame, radius)?;
            return Ok(Generatrix { entity, range, reparameterization: unchanged });
        }
        if curve.as_line().is_some() {
            let entity = self.write_line_or_nurbs(curve, tolerance)?;
            return Ok(Generatrix { entity, range: [0.0, 1.0], reparameterization: unchanged });
        }

        let (spline, reparameterization) =
            curve.to_spline(tolerance / 2.0).require_within(tolerance)?;
        Ok(Generatrix {
            entity: self.write_nurbs_curve(spline.with_range(range))?,
            range,
            reparameterization: reparameterization.with_range_mapped(curve.range(), range),
        })
    }

    /// Writes the axis of a revolution about the z axis of `frame`, as a line of this length.
    fn write_axis(&mut self, frame: &Placement, length: f64) -> Result<Ref<Line>> {
        let [_, _, z, origin] = frame.axes();
        // In a mirrored frame, a right-handed turn is about the opposite axis.
        let end = origin + z * length * frame.determinant().signum();
        self.model.add(&Line::new(origin.into(), end.into())?)
    }

    /// Writes a plane, cylinder, cone, sphere or torus (190 to 198) in its parameterized form.
    fn write_analytic_surface(&mut self, surface: &Surface) -> Result<SurfaceRef> {
        let frame = surface
            .analytic_frame()
            .ok_or_else(|| Error::invalid("the surface is not analytic"))?;
        let [x, _, z, origin] = frame.columns();

        let model = &mut *self.model;
        let location = model.add(&Point::new(origin))?;
        let axis = model.add(&Direction { vector: z })?;
        let x_axis = model.add(&Direction { vector: x })?;
        let reference = Some(x_axis);
        let transform = None;

        Ok(match *surface.kind() {
            SurfaceKind::Cylinder { radius, .. } => {
                let cylinder = CylindricalSurface { location, axis, radius, reference, transform };
                model.add(&cylinder)?.cast()
            }
            SurfaceKind::Cone { radius, semi_angle, .. } => {
                let cone = ConicalSurface {
                    location,
                    axis,
                    radius,
                    semi_angle_degrees: semi_angle.to_degrees(),
                    reference,
                    transform,
                };
                model.add(&cone)?.cast()
            }
            SurfaceKind::Sphere { radius, .. } => {
                let frame = Some(SphereFrame { axis, reference: x_axis });
                model.add(&SphericalSurface { center: location, radius, frame, transform })?.cast()
            }
            SurfaceKind::Torus { major_radius, minor_radius, .. } => {
                let torus = ToroidalSurface {
                    center: location,
                    axis,
                    major_radius,
                    minor_radius,
                    reference,
                    transform,
                };
                model.add(&torus)?.cast()
            }
            _ => model.add(&PlaneSurface { location, normal: axis, reference, transform })?.cast(),
        })
    }
}
