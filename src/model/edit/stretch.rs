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
    /// Applies the curve's own matrices and then `stretch` to its coordinates, since no legal
    /// matrix can stretch. An arc becomes a NURBS curve; it is whole if its ends are within `resolution`.
    pub(super) fn stretch(
        &mut self,
        id: EntityId,
        stretch: Placement,
        resolution: f64,
    ) -> Result<()> {
        let own = self.placement(id)?;
        let whole = own.then(&stretch);
        let moved = |point: [f64; 3]| whole.apply(point);
        match self.record(id)?.directory.type_and_form() {
            (102, _) if own == Placement::IDENTITY => Ok(()),
            (100, _) => {
                let arc: CircularArc = self.get(Ref::new(id))?;
                let UnitArc { knots, points, weights } =
                    UnitArc::new(arc.angles_within(resolution));
                let ([x, y], radius) = (arc.center, arc.radius());
                let point =
                    |[cos, sin]: [f64; 2]| moved([x + radius * cos, y + radius * sin, arc.z]);
                let curve = NurbsCurve::rational(
                    2,
                    knots,
                    points.into_iter().map(point).collect(),
                    weights,
                )?;
                self.encoder().replace(id, &curve)
            }
            (106, 11..=13) => {
                let old: Polyline = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &Polyline { points: moved_points(old.points, &whole), transform: None },
                )
            }
            (106, 63) => {
                let old: ClosedPolyline = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &ClosedPolyline { points: moved_points(old.points, &whole), transform: None },
                )
            }
            (110, 0) => {
                let Line { start, end, .. } = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &Line { start: moved(start), end: moved(end), transform: None },
                )
            }
            (112, _) => {
                let mut spline: SplineCurve = self.get(Ref::new(id))?;
                for cubic in spline.segments.iter_mut().chain([&mut spline.end]) {
                    let [start, rest @ ..] = Placement::from_rows(*cubic).columns();
                    let [b, c, d] = rest.map(|vector| whole.apply_to_vector(vector));
                    *cubic = Placement::from_columns([moved(start), b, c, d]).rows();
                }
                self.set(Ref::new(id), &SplineCurve { transform: None, ..spline })
            }
            (116, _) => {
                let point: Point = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &Point { position: moved(point.position), transform: None, ..point },
                )
            }
            (126, _) => {
                let mut curve: NurbsCurve = self.get(Ref::new(id))?;
                curve.control_points.iter_mut().for_each(|point| *point = moved(*point));
                if curve.form == NurbsCurveForm::CircularArc {
                    curve.form = NurbsCurveForm::EllipticalArc;
                }
                self.set(Ref::new(id), &NurbsCurve { transform: None, ..curve })
            }
            _ => Err(unconvertible(
                "it would have to be stretched along one parameter of its surface",
            )),
        }
    }
}

fn moved_points(mut points: Points, placement: &Placement) -> Points {
    match &mut points {
        Points::Planar { z, points } => {
            for point in points {
                let [x, y, _] = placement.apply([point[0], point[1], *z]);
                *point = [x, y];
            }
        }
        Points::Spatial(points) => {
            points.iter_mut().for_each(|point| *point = placement.apply(*point))
        }
        Points::WithVectors(points) => {
            points.iter_mut().for_each(|point| point.position = placement.apply(point.position));
        }
    }
    points
}
