//! The polygons of a file, before anything is known of how they join.

use std::fmt::{self, Display};
use std::rc::Rc;

use crate::error::{Error, Place};
use crate::math::{Bounds, Vec3};
use crate::shape::Shape;

/// Coordinates are rounded to `f32` only if none moves by more than this fraction of the mesh's
/// size. That spares a small part far from the origin, which was written with more digits.
const MAX_ROUNDING: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Soup {
    pub points: Vec<Vec3>,
    pub polygons: Vec<Polygon>,
    /// The lines and points of an OBJ, which need no more work.
    pub wires: Vec<Shape>,
}

#[derive(Clone)]
pub(super) struct Polygon {
    /// Indices into [`Soup::points`].
    pub corners: Vec<usize>,
    pub group: Rc<Group>,
    pub location: Location,
}

/// A `solid` of text STL, or what follows an `o` or `g` statement of OBJ. It may be a whole solid,
/// several, or one face of one, so it is only a hint.
#[derive(Default)]
pub(super) struct Group {
    /// How many groups came before it.
    pub number: usize,
    pub name: Option<Rc<str>>,
    /// The name of the OBJ object that it is in.
    pub object: Option<Rc<str>>,
}

/// A place in a file, counted from 1.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Line(usize),
    Triangle(usize),
}

impl Location {
    pub fn error(self, message: impl Display) -> Error {
        match self {
            Self::Line(line) => Error::invalid(message.to_string()).at(Place::line(line)),
            Self::Triangle(_) => Error::invalid(format!("{self}: {message}")),
        }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Triangle(number) => write!(f, "triangle {number}"),
        }
    }
}

impl Polygon {
    /// The start and the end of each side.
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> {
        let ends = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(ends).map(|(&start, &end)| [start, end])
    }
}

impl Soup {
    pub fn outline(&self, polygon: &Polygon) -> Vec<Vec3> {
        polygon.corners.iter().map(|&corner| self.points[corner]).collect()
    }

    /// The triangles that fan out from the first corner of a polygon. Their signed areas and
    /// volumes add up to the polygon's, even if it is concave.
    pub fn fan(&self, polygon: &Polygon) -> impl Iterator<Item = [Vec3; 3]> {
        let triangle = |pair: &[usize]| [polygon.corners[0], pair[0], pair[1]];
        polygon.corners[1..].windows(2).map(move |pair| triangle(pair).map(|it| self.points[it]))
    }

    /// The normal of a polygon, as long as twice its area.
    pub fn normal(&self, polygon: &Polygon) -> Vec3 {
        self.fan(polygon).map(|[a, b, c]| (b - a).cross(c - a)).sum()
    }

    /// The box of the polygons' corners.
    pub fn bounds<'a>(&self, polygons: impl IntoIterator<Item = &'a Polygon>) -> Bounds {
        polygons.into_iter().flat_map(|it| &it.corners).map(|&it| self.points[it]).collect()
    }

    /// Takes decimal coordinates for the `f32` that they were printed from. Merging recognizes
    /// those, and allows for their rounding, so a tilted plane stays one face.
    pub fn round_to_single_precision(&mut self) {
        let round = |point: Vec3| point.map(|coordinate| f64::from(coordinate as f32));
        let reach = MAX_ROUNDING * self.bounds(&self.polygons).diagonal();
        if self.points.iter().all(|&point| round(point).distance(point) <= reach) {
            self.points.iter_mut().for_each(|point| *point = round(*point));
        }
    }
}

pub(super) fn named(shape: Shape, name: Option<&str>) -> Shape {
    match name {
        Some(name) => shape.with_name(name),
        None => shape,
    }
}
