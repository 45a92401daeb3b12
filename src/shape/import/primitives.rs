//! The solid primitives, each as a swept profile.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Importer;
use super::faces::placed;
use crate::entities::{
    Block, Cone, Cylinder, Ellipsoid, ExtrudedSolid, RevolvedSolid, RevolvedSolidForm, Sphere,
    Torus, Wedge,
};
use crate::error::{EntityId, Result};
use crate::math::{Placement, Vec3};
use crate::shape::require::{direction, positive};
use crate::shape::{Body, Curve, Profile};

const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// The plane in which a profile is turned about the z axis, with the radius for x and the height for y.
const MERIDIAN: Placement =
    Placement::from_rows([[1.0, 0.0, 0.0, 0.0], [0.0, 0.0, -1.0, 0.0], [0.0, 1.0, 0.0, 0.0]]);

fn polygon(corners: &[[f64; 2]]) -> Result<Curve> {
    Curve::polygon(corners.iter().map(|&[x, y]| [x, y, 0.0]))
}

fn turned(meridian: Curve) -> Result<Body> {
    Profile::new(meridian.transformed(&MERIDIAN)).revolve([0.0; 3], Z, TAU)
}

fn prism([x, y, z]: [f64; 3], top: f64) -> Result<Body> {
    [x, y, z].into_iter().try_for_each(|size| positive(size, "size").map(drop))?;
    Profile::new(polygon(&[[0.0, 0.0], [x, 0.0], [top, y], [0.0, y]])?).extrude([0.0, 0.0, z])
}

fn frustum(height: f64, base: f64, top: f64) -> Result<Body> {
    turned(polygon(&[
        [0.0, 0.0],
        [positive(base, "radius")?, 0.0],
        [top, positive(height, "height")?],
        [0.0, height],
    ])?)
}

fn ball(radius: f64) -> Result<Body> {
    let half = Curve::arc(Placement::IDENTITY, radius, [-FRAC_PI_2, FRAC_PI_2])?;
    turned(Curve::chain(vec![half, Curve::straight(Vec3::Y * radius, Vec3::Y * -radius)]))
}

fn about(origin: [f64; 3], axis: [f64; 3]) -> Result<Placement> {
    Ok(Placement::about(origin.into(), direction(axis, "axis")?, Vec3::X))
}

/// Where the two axes are not at right angles, x has precedence (§4.37).
fn frame(origin: [f64; 3], x_axis: [f64; 3], z_axis: [f64; 3]) -> Result<Placement> {
    // Both frames have the same y, and this one also refuses axes that are parallel.
    let [_, y, ..] = Placement::frame(origin, z_axis, x_axis)?.axes();
    let x = direction(x_axis, "x_axis")?;
    Ok(Placement::from_axes([x, y, x.cross(y), origin.into()]))
}

impl Importer<'_> {
    pub(super) fn primitive(&mut self, id: EntityId) -> Result<Body> {
        let (body, frame) = match self.type_and_form(id)?.0 {
            150 => self.get(id).map(|it: Block| {
                (prism(it.size, it.size[0]), frame(it.corner, it.x_axis, it.z_axis))
            })?,
            152 => self.get(id).map(|it: Wedge| {
                (prism(it.size, it.top_length), frame(it.corner, it.x_axis, it.z_axis))
            })?,
            154 => self.get(id).map(|it: Cylinder| {
                (frustum(it.height, it.radius, it.radius), about(it.base_center, it.axis))
            })?,
            156 => self.get(id).map(|it: Cone| {
                (frustum(it.height, it.base_radius, it.top_radius), about(it.base_center, it.axis))
            })?,
            158 => self.get(id).map(|it: Sphere| (ball(it.radius), about(it.center, Z)))?,
            160 => {
                let it: Torus = self.get(id)?;
                (
                    Curve::circle([it.major_radius, 0.0, 0.0], Z, it.minor_radius).and_then(turned),
                    about(it.center, it.axis),
                )
            }
            162 => (self.get(id).and_then(|it| self.revolved_solid(it)), Ok(Placement::IDENTITY)),
            164 => {
                let it: ExtrudedSolid = self.get(id)?;
                let (curve, vector) =
                    (self.curve(it.curve)?, direction(it.direction, "direction")? * it.length);
                (self.profile(curve).extrude(vector.into()), Ok(Placement::IDENTITY))
            }
            _ => {
                let it: Ellipsoid = self.get(id)?;
                it.semi_axes
                    .into_iter()
                    .try_for_each(|size| positive(size, "semi_axes").map(drop))?;
                (
                    ball(1.0),
                    frame(it.center, it.x_axis, it.z_axis)
                        .map(|frame| Placement::stretch(it.semi_axes).then(&frame)),
                )
            }
        };
        Ok(placed(body?, &frame?.then(&self.outward(id)?)))
    }

    fn profile(&self, curve: Curve) -> Profile {
        let size = curve.bounds().diagonal();
        let segments = curve.segments();
        let gaps = segments
            .iter()
            .zip(segments.iter().cycle().skip(1))
            .map(|(a, b)| a.ends()[1].distance(b.ends()[0]));
        let (tolerance, max_gap) = self.tolerances(size);
        Profile::new(curve).with_tolerance(
            gaps.fold(0.0, f64::max).min(1e-3 * size).min(max_gap).mul_add(2.0, tolerance),
        )
    }

    fn revolved_solid(&mut self, entity: RevolvedSolid) -> Result<Body> {
        let (curve, axis, origin) = (
            self.curve(entity.curve)?,
            direction(entity.axis, "axis")?,
            Vec3::from(entity.axis_point),
        );
        let ([start, end], foot) =
            (curve.ends(), |point: Vec3| origin + (point - origin).along(axis));
        let way_back = match entity.form {
            RevolvedSolidForm::ClosedToAxis => vec![end, foot(end), foot(start), start],
            RevolvedSolidForm::ClosedCurve => vec![end, start],
        };
        let closing = way_back.windows(2).map(|pair| Curve::straight(pair[0], pair[1]));
        self.profile(Curve::chain([curve].into_iter().chain(closing).collect())).revolve(
            entity.axis_point,
            entity.axis,
            TAU * entity.fraction,
        )
    }
}
