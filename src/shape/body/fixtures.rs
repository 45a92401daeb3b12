//! Loops and faces for unit tests, made without a builder. They have parameter curves but no edges.

use super::{EdgeUse, Face, VertexId};
use crate::math::{Placement, Vec2};
use crate::shape::{Attributes, Curve, Surface};

fn edge_use(parameter_curve: Curve) -> EdgeUse {
    EdgeUse { edge: None, forward: true, vertex: VertexId(0), parameter_curve }
}

pub fn polygon(corners: &[[f64; 2]]) -> Vec<EdgeUse> {
    let corner = |index: usize| Vec2::from(corners[index % corners.len()]).extend(0.0);
    let side = |index: usize| edge_use(Curve::line_unchecked(corner(index), corner(index + 1)));
    (0..corners.len()).map(side).collect()
}

/// A rectangle that runs counter-clockwise.
pub fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Vec<EdgeUse> {
    polygon(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

/// A circle that runs clockwise, from its point of greatest u.
pub fn round_hole([u, v]: [f64; 2], radius: f64) -> Vec<EdgeUse> {
    let circle = Curve::circle([u, v, 0.0], [0.0, 0.0, 1.0], radius).unwrap();
    vec![edge_use(circle.reversed())]
}

pub fn face_on(surface: Surface, loops: Vec<Vec<EdgeUse>>) -> Face {
    Face { surface, loops, reversed: false, attributes: Attributes::default() }
}

/// A face in the xy plane, where u is x and v is y.
pub fn flat_face(loops: Vec<Vec<EdgeUse>>) -> Face {
    face_on(Surface::plane(Placement::IDENTITY).unwrap(), loops)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
