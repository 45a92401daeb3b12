//! Scaling a curve in parameter space along one axis only.

use super::scale::unconvertible;
use crate::entities::{
    CircularArc, ClosedPolyline, Line, NurbsCurve, NurbsCurveForm, Point, Points, Polyline,
    SplineCurve,
};
use crate::error::{EntityId, Result};
use crate::math::{Placement, UnitArc};
use crate::model::Model;
use crate::record::Ref;

impl Model {
    /// Applies a curve's own matrices and then `stretch` to its coordinates, since no legal matrix
    /// can stretch. An arc becomes a NURBS curve, and is a full circle if its ends are within
    /// `resolution` of each other.
    pub(super) fn stretch(
        &mut self,
        id: EntityId,
        stretch: Placement,
        resolution: f64,
    ) -> Result<()> {
        let matrix = self.placement(id)?;
        let map = matrix.then(&stretch);

        match self.record(id)?.directory.type_and_form() {
            // The segments of a composite curve are stretched one by one.
            (102, _) if matrix == Placement::IDENTITY => Ok(()),
            (100, _) => {
                let arc: CircularArc = self.get(Ref::new(id))?;
                // `set` would refuse to change the entity's type.
                self.encoder().replace(id, &map_arc(&arc, &map, resolution)?)
            }
            (106, 11..=13) => self.update(id, |polyline: &mut Polyline| {
                map_points(&mut polyline.points, &map);
                polyline.transform = None;
                Ok(())
            }),
            (106, 63) => self.update(id, |polyline: &mut ClosedPolyline| {
                map_points(&mut polyline.points, &map);
                polyline.transform = None;
                Ok(())
            }),
            (110, 0) => self.update(id, |line: &mut Line| {
                line.start = map.apply(line.start);
                line.end = map.apply(line.end);
                line.transform = None;
                Ok(())
            }),
            (112, _) => self.update(id, |spline: &mut SplineCurve| {
                map_spline(spline, &map);
                spline.transform = None;
                Ok(())
            }),
            (116, _) => self.update(id, |point: &mut Point| {
                point.position = map.apply(point.position);
                point.transform = None;
                Ok(())
            }),
            (126, _) => self.update(id, |curve: &mut NurbsCurve| {
                map_nurbs(curve, &map);
                curve.transform = None;
                Ok(())
            }),
            _ => Err(unconvertible(
                "it would have to be stretched along one parameter of its surface",
            )),
        }
    }
}

/// The image of an arc, as a rational quadratic curve. An affine map of a NURBS curve's control
/// points maps the curve exactly.
fn map_arc(arc: &CircularArc, map: &Placement, resolution: f64) -> Result<NurbsCurve> {
    let UnitArc { knots, points, weights } = UnitArc::new(arc.angles_within(resolution));
    let [center_x, center_y] = arc.center;
    let radius = arc.radius();

    let control_points = points
        .into_iter()
        .map(|[x, y]| map.apply([center_x + radius * x, center_y + radius * y, arc.z]))
        .collect();
    NurbsCurve::rational(2, knots, control_points, weights)
}

fn map_nurbs(curve: &mut NurbsCurve, map: &Placement) {
    for point in &mut curve.control_points {
        *point = map.apply(*point);
    }
    if curve.form == NurbsCurveForm::CircularArc {
        curve.form = NurbsCurveForm::EllipticalArc;
    }
}

/// Maps each cubic `a + b s + c s² + d s³`, in which `a` is a point and the others are vectors.
fn map_spline(spline: &mut SplineCurve, map: &Placement) {
    for cubic in spline.segments.iter_mut().chain([&mut spline.end]) {
        // A cubic has a row for each axis. `Placement` serves only to transpose it.
        let [a, vectors @ ..] = Placement::from_rows(*cubic).columns();
        let [b, c, d] = vectors.map(|vector| map.apply_to_vector(vector));
        *cubic = Placement::from_columns([map.apply(a), b, c, d]).rows();
    }
}

/// Maps the points of a polyline. Planar points keep their z, and vectors stay as they are.
fn map_points(points: &mut Points, map: &Placement) {
    match points {
        Points::Planar { z, points } => {
            for point in points {
                let [x, y, _] = map.apply([point[0], point[1], *z]);
                *point = [x, y];
            }
        }
        Points::Spatial(points) => {
            for point in points {
                *point = map.apply(*point);
            }
        }
        Points::WithVectors(points) => {
            for point in points {
                point.position = map.apply(point.position);
            }
        }
    }
}
