//! Checked constructors.

use std::f64::consts::FRAC_PI_2;

use super::{Surface, SurfaceKind};
use crate::entities;
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::require::{self, direction, finite, positive, require, rigid};
use crate::shape::{Curve, NurbsSurface};

const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
const TURN: [f64; 2] = [0.0, 360.0];
const UNIT: [f64; 2] = [0.0, 1.0];

impl Surface {
    /// The xy plane of `frame`.
    ///
    /// # Errors
    /// If the frame is not rigid. Here and in each constructor, also if a value is not finite.
    pub fn plane(frame: Placement) -> Result<Self> {
        rigid(frame).map(Self::plane_in)
    }

    /// The cylinder about the z axis of `frame`.
    ///
    /// # Errors
    /// If the frame is not rigid, or the radius is not positive.
    pub fn cylinder(frame: Placement, radius: f64) -> Result<Self> {
        let kind =
            SurfaceKind::Cylinder { frame: rigid(frame)?, radius: positive(radius, "radius")? };
        Ok(Self::new(kind, [TURN, ANY]))
    }

    /// The cone that has `radius` at the origin of `frame`, and widens along its z axis.
    ///
    /// # Errors
    /// If the frame is not rigid, the radius is negative, or the angle is not between 0 and π/2.
    pub fn cone(frame: Placement, radius: f64, semi_angle: f64) -> Result<Self> {
        require(radius >= 0.0 && radius.is_finite(), "radius", || {
            format!("it must be 0 or more, not {radius}")
        })?;
        require(semi_angle > 0.0 && semi_angle < FRAC_PI_2, "semi_angle", || {
            format!("it must be between 0 and π/2 radians, not {semi_angle}")
        })?;
        let kind = SurfaceKind::Cone { frame: rigid(frame)?, radius, semi_angle };
        Ok(Self::new(kind, [TURN, [0.0 - radius / semi_angle.tan(), f64::INFINITY]]))
    }

    /// The sphere about the origin of `frame`, with its poles on the z axis.
    ///
    /// # Errors
    /// As [`Surface::cylinder`].
    pub fn sphere(frame: Placement, radius: f64) -> Result<Self> {
        let kind =
            SurfaceKind::Sphere { frame: rigid(frame)?, radius: positive(radius, "radius")? };
        Ok(Self::new(kind, [TURN, [-90.0, 90.0]]))
    }

    /// The torus about the z axis of `frame`. If the tube is wider than the ring, only its outer
    /// part makes sense as a face.
    ///
    /// # Errors
    /// As [`Surface::cylinder`].
    pub fn torus(frame: Placement, major_radius: f64, minor_radius: f64) -> Result<Self> {
        let (major_radius, minor_radius) =
            (positive(major_radius, "major_radius")?, positive(minor_radius, "minor_radius")?);
        Ok(Self::new(
            SurfaceKind::Torus { frame: rigid(frame)?, major_radius, minor_radius },
            [TURN; 2],
        ))
    }

    /// The straight lines that join two curves at equal fractions of their ranges.
    pub fn ruled(first: &Curve, second: &Curve) -> Self {
        Self::new(SurfaceKind::Ruled { first: first.clone(), second: second.clone() }, [UNIT; 2])
    }

    /// What `curve` sweeps as it makes a right-handed turn, between two angles, about the axis
    /// through `origin`.
    ///
    /// # Errors
    /// If `axis` is zero, or the angles do not increase by up to a turn.
    pub fn revolved(
        curve: &Curve,
        origin: [f64; 3],
        axis: [f64; 3],
        angles: [f64; 2],
    ) -> Result<Self> {
        let origin = finite(origin, "origin")?;
        let frame =
            Placement::about(origin, direction(axis, "axis")?, curve.at_share(0.43) - origin);
        let (range, curve) =
            (curve.range(), curve.transformed(&frame.inverse().unwrap_or_default()));
        Ok(Self::new(SurfaceKind::Revolved { frame, curve }, [range, require::turn(angles)?]))
    }

    /// What `curve` sweeps as it moves by `vector`.
    ///
    /// # Errors
    /// If `vector` is zero.
    pub fn extruded(curve: &Curve, vector: [f64; 3]) -> Result<Self> {
        direction(vector, "vector")?;
        Ok(Self::new(SurfaceKind::Extruded { curve: curve.clone(), vector }, [UNIT; 2]))
    }

    /// The Bézier surface of these control points, in rows that each run along u.
    ///
    /// # Errors
    /// If the rows differ in length, or either direction has fewer than 2 points or more than 32.
    pub fn bezier(rows: Vec<Vec<[f64; 3]>>) -> Result<Self> {
        let counts = [rows.first().map_or(0, Vec::len), rows.len()];
        let [(degree_u, knots_u), (degree_v, knots_v)] = counts.map(require::bezier_basis);
        Self::nurbs([degree_u, degree_v], [knots_u, knots_v], rows)
    }

    /// The B-spline with these degrees and knots, each for u and then for v. Each of `rows` runs
    /// along u. The knots need not be clamped.
    ///
    /// # Errors
    /// As [`Surface::rational`].
    pub fn nurbs(
        degrees: [u32; 2],
        knots: [Vec<f64>; 2],
        rows: Vec<Vec<[f64; 3]>>,
    ) -> Result<Self> {
        let entity = entities::NurbsSurface::new(degrees, knots, rows)?;
        NurbsSurface::from_entity(&entity).map(Self::from_nurbs)
    }

    /// The same with a weight for each control point, in the same rows.
    ///
    /// # Errors
    /// As [`entities::NurbsSurface::rational`], or if a degree is over 31.
    pub fn rational(
        degrees: [u32; 2],
        knots: [Vec<f64>; 2],
        rows: Vec<Vec<[f64; 3]>>,
        weights: Vec<Vec<f64>>,
    ) -> Result<Self> {
        let entity = entities::NurbsSurface::rational(degrees, knots, rows, weights)?;
        NurbsSurface::from_entity(&entity).map(Self::from_nurbs)
    }

    /// The surface `distance` along this one's normal.
    ///
    /// # Errors
    /// If this is an offset of offsets already.
    pub fn offset(&self, distance: f64) -> Result<Self> {
        require::shallow(self.depth())?;
        let distance = finite([distance; 3], "distance")?.x;
        Ok(Self::new(SurfaceKind::Offset { base: self.clone(), distance }, self.range()))
    }

    pub(in crate::shape) fn plane_in(frame: Placement) -> Self {
        Self::new(SurfaceKind::Plane { frame }, [ANY; 2])
    }

    pub(in crate::shape) fn plane_through(origin: Vec3, normal: Vec3, x_axis: Vec3) -> Self {
        Self::plane_in(Placement::about(origin, normal, x_axis))
    }

    pub(in crate::shape) fn from_nurbs(nurbs: NurbsSurface) -> Self {
        let range = [0, 1].map(|axis| nurbs.basis(axis).range());
        Self::new(SurfaceKind::Nurbs(nurbs), range)
    }
}
