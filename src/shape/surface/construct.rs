//! The constructors of surfaces. The public ones check their arguments.

use std::f64::consts::FRAC_PI_2;

use super::{Surface, SurfaceKind};
use crate::entities;
use crate::error::Result;
use crate::math::{Placement, Vec3};
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::require::{self, direction, finite, positive, require, rigid};
use crate::shape::{Curve, NurbsSurface};

const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
const FULL_TURN: [f64; 2] = [0.0, 360.0];
const UNIT_RANGE: [f64; 2] = [0.0, 1.0];

impl Surface {
    /// The xy plane of `frame`.
    ///
    /// # Errors
    /// If the frame is not rigid. Like every constructor, it also fails if a value is not finite.
    pub fn plane(frame: Placement) -> Result<Self> {
        rigid(frame).map(Self::plane_unchecked)
    }

    /// The cylinder about the z axis of `frame`.
    ///
    /// # Errors
    /// If the frame is not rigid, or the radius is not positive.
    pub fn cylinder(frame: Placement, radius: f64) -> Result<Self> {
        let frame = rigid(frame)?;
        let radius = positive(radius, "radius")?;
        Ok(Self::new(SurfaceKind::Cylinder { frame, radius }, [FULL_TURN, UNBOUNDED]))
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

        // Subtracting from zero keeps an apex at the origin from being a negative zero.
        let apex_height = 0.0 - radius / semi_angle.tan();
        Ok(Self::new(kind, [FULL_TURN, [apex_height, f64::INFINITY]]))
    }

    /// The sphere about the origin of `frame`, with its poles on the z axis.
    ///
    /// # Errors
    /// As [`Surface::cylinder`].
    pub fn sphere(frame: Placement, radius: f64) -> Result<Self> {
        let frame = rigid(frame)?;
        let radius = positive(radius, "radius")?;
        Ok(Self::new(SurfaceKind::Sphere { frame, radius }, [FULL_TURN, [-90.0, 90.0]]))
    }

    /// The torus about the z axis of `frame`. If the tube is wider than the ring, only its outer
    /// part makes sense as a face.
    ///
    /// # Errors
    /// As [`Surface::cylinder`].
    pub fn torus(frame: Placement, major_radius: f64, minor_radius: f64) -> Result<Self> {
        let major_radius = positive(major_radius, "major_radius")?;
        let minor_radius = positive(minor_radius, "minor_radius")?;
        let frame = rigid(frame)?;
        Ok(Self::new(SurfaceKind::Torus { frame, major_radius, minor_radius }, [FULL_TURN; 2]))
    }

    /// The straight lines that join two curves at equal fractions of their ranges.
    pub fn ruled(first: &Curve, second: &Curve) -> Self {
        let kind = SurfaceKind::Ruled { first: first.clone(), second: second.clone() };
        Self::new(kind, [UNIT_RANGE; 2])
    }

    /// The surface that `curve` sweeps as it makes a right-handed turn, between two angles, about
    /// the axis through `origin`.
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
        let axis = direction(axis, "axis")?;
        let range = [curve.range(), require::at_most_full_turn(angles)?];

        // The x axis points towards the curve, so one that is coplanar with the axis is in the xz
        // plane.
        let frame =
            Placement::frame_or_default(origin, axis, curve.at_fraction(OFF_CENTER) - origin);
        let curve = curve.transformed(&frame.inverse().unwrap_or_default());
        Ok(Self::new(SurfaceKind::Revolved { frame, curve }, range))
    }

    /// The surface that `curve` sweeps as it moves by `vector`.
    ///
    /// # Errors
    /// If `vector` is zero.
    pub fn extruded(curve: &Curve, vector: [f64; 3]) -> Result<Self> {
        direction(vector, "vector")?;
        Ok(Self::new(SurfaceKind::Extruded { curve: curve.clone(), vector }, [UNIT_RANGE; 2]))
    }

    /// The Bézier surface of these control points, in rows that each run along u.
    ///
    /// # Errors
    /// If the rows differ in length, or either direction has fewer than 2 points or more than 32.
    pub fn bezier(rows: Vec<Vec<[f64; 3]>>) -> Result<Self> {
        let (degree_u, knots_u) = require::bezier_basis(rows.first().map_or(0, Vec::len));
        let (degree_v, knots_v) = require::bezier_basis(rows.len());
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

    /// As [`Surface::nurbs`], with a weight for each control point, in the same rows.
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
    /// If offsets and curves on surfaces would be nested more than three deep.
    pub fn offset(&self, distance: f64) -> Result<Self> {
        require::nesting_limit(self.nesting_depth())?;
        finite([distance; 3], "distance")?;
        Ok(Self::new(SurfaceKind::Offset { base: self.clone(), distance }, self.range()))
    }

    /// As [`Surface::plane`], without its check.
    pub(in crate::shape) fn plane_unchecked(frame: Placement) -> Self {
        Self::new(SurfaceKind::Plane { frame }, [UNBOUNDED; 2])
    }

    /// The plane whose frame [`Placement::frame_or_default`] makes of these arguments.
    pub(in crate::shape) fn plane_through(origin: Vec3, normal: Vec3, x_axis: Vec3) -> Self {
        Self::plane_unchecked(Placement::frame_or_default(origin, normal, x_axis))
    }

    /// The surface over the whole ranges of its knots.
    pub(in crate::shape) fn from_nurbs(nurbs: NurbsSurface) -> Self {
        let range = [0, 1].map(|axis| nurbs.basis(axis).range());
        Self::new(SurfaceKind::Nurbs(nurbs), range)
    }
}
