//! Points (116), lines (110) and polylines (106).

use super::{always_fits, decode, push_integers, push_reals};
use crate::entities::{ClosedPolyline, Line, Point, Polyline};
use crate::error::{Error, Result};
use crate::layout::{Codec, Geometry, GeometryRole, Reading, Written};
use crate::record::Cell;

pub(super) const POINT: Codec = Codec { write: write_point, read: read_point, fit: always_fits };
pub(super) const LINE: Codec = Codec { write: write_line, read: read_line, fit: always_fits };
pub(super) const POLYLINE: Codec =
    Codec { write: write_polyline, read: read_polyline, fit: always_fits };

/// The form of copious data that is a path in space, and the code of its kind of points.
const PATH_FORM: i32 = 12;
const SPATIAL_POINTS: usize = 2;

/// The form of copious data that is a closed, planar polygon.
const POLYGON_FORM: i32 = 63;

/// The fewest corners of a closed polyline.
const MIN_CORNERS: usize = 3;

fn write_point(point: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    push_reals(cells, &point.position.to_array());
    // It has no symbol.
    cells.push(Cell::ZERO);
    Ok(Written::default())
}

fn read_point(reading: &Reading<'_>) -> Result<Geometry> {
    let point: Point = decode(reading)?;
    Ok(Geometry { position: reading.placement.point(point.position.into()), ..Geometry::default() })
}

fn write_line(line: Geometry, cells: &mut Vec<Cell>) -> Result<Written> {
    let line = Line::new(line.start.into(), line.end.into())?;
    push_reals(cells, [line.start, line.end].as_flattened());
    Ok(Written::default())
}

fn read_line(reading: &Reading<'_>) -> Result<Geometry> {
    let line: Line = decode(reading)?;
    let [start, end] = [line.start, line.end].map(|end| reading.placement.point(end.into()));
    Ok(Geometry { start, end, ..Geometry::default() })
}

/// A file closes a polyline by repeating its first point.
fn write_polyline(
    Geometry { mut points, closed, .. }: Geometry,
    cells: &mut Vec<Cell>,
) -> Result<Written> {
    if closed {
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        if points.len() < MIN_CORNERS {
            let message =
                format!("a closed polyline needs 3 corners or more, not {}", points.len());
            return Err(Error::invalid(message).in_field("points"));
        }
        points.push(points[0]);
    }

    let points = Polyline::new(points)?.points.positions();
    if points.iter().all(|point| *point == points[0]) {
        let message = format!("every point is at {:?}, so the polyline has no length", points[0]);
        return Err(Error::invalid(message).in_field("points"));
    }

    push_integers(cells, [SPATIAL_POINTS, points.len()]);
    push_reals(cells, points.as_flattened());
    Ok(Written { form: PATH_FORM, frame: None })
}

fn read_polyline(reading: &Reading<'_>) -> Result<Geometry> {
    let is_polygon = reading.record.directory.form == POLYGON_FORM;
    let mut points = if is_polygon {
        decode::<ClosedPolyline>(reading)?.points.positions()
    } else {
        decode::<Polyline>(reading)?.points.positions()
    };

    if points.len() < 2 {
        let message = format!("a polyline needs 2 points or more, not {}", points.len());
        return Err(Error::mismatch(message));
    }

    // Some writers leave out the last point of a polygon, which is closed all the same.
    if is_polygon && points.first() != points.last() {
        points.push(points[0]);
    }

    let closed = points.len() > MIN_CORNERS && points.first() == points.last();
    let mut polyline = Geometry { closed, ..Geometry::default() };
    if closed && reading.roles.contains(GeometryRole::Closed) {
        points.pop();
        polyline.stated.insert(GeometryRole::Closed);
    }
    polyline.points = points.into_iter().map(|point| reading.placement.apply(point)).collect();
    Ok(polyline)
}
