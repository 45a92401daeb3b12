//! Leaders and their arrowheads.

use std::f64::consts::{PI, TAU};

use super::marks::{Marks, Role};
use crate::entities::{Arrowhead, Leader};
use crate::math::{Vec2, Vec3};
use crate::shape::numeric::{divide, lerp};

/// The angle between the points of an arc, and of a round head.
const ARC_STEP: f64 = TAU / 180.0;
const HEAD_STEP: f64 = TAU / 24.0;

/// How the leader of an angular dimension bends.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub vertex: Vec2,
    pub starts_clockwise: bool,
}

impl Arc {
    /// The points after `start` of the first or the second segment. The second turns back.
    fn between(self, start: Vec2, end: Vec2, is_second: bool) -> impl Iterator<Item = Vec2> {
        let (from, to) = (start - self.vertex, end - self.vertex);
        let way = if self.starts_clockwise == is_second { 1.0 } else { -1.0 };
        // Ends that are one but for rounding make no full circle.
        let sweep = (way * (to.to_angle() - from.to_angle()) + 1e-4).rem_euclid(TAU) - 1e-4;
        divide([0.0, 1.0], ((sweep / ARC_STEP).ceil() as usize).max(1)).skip(1).map(move |share| {
            let radius = lerp([from.length(), to.length()], share);
            self.vertex + Vec2::from_angle(from.to_angle() + way * sweep * share) * radius
        })
    }
}

pub(super) fn leader(leader: &Leader, arc: Option<Arc>) -> Marks {
    let tip = Vec2::from(leader.head);
    let mut path = vec![tip];
    for (index, &end) in leader.points.iter().enumerate() {
        match arc.filter(|_| index < 2) {
            Some(arc) => path.extend(arc.between(path[path.len() - 1], end.into(), index == 1)),
            None => path.push(end.into()),
        }
    }
    // On an arc, the head lies along the chord of its own length.
    let reach = if arc.is_some() { leader.head_height } else { 0.0 };
    let behind = path.iter().find(|point| point.distance(tip) > reach).or(path.last());
    let back = behind.map_or(Vec2::X, |&point| (point - tip).normalize_or(Vec2::X));
    let size = Vec2::new(leader.head_height, leader.head_width);
    let lift = |point: Vec2| point.extend(leader.z);
    let (role, outline) = head(leader.form);
    let outline: Vec<Vec3> =
        outline.into_iter().map(|point| lift(tip + back.rotate(point * size))).collect();
    let mut marks = Marks::default();
    marks.add(Role::Annotation, vec![path.into_iter().map(lift).collect()]);
    marks.add(role, vec![outline]);
    marks
}

/// A head of unit size whose tip is the origin, and whose line leaves along X.
fn head(form: Arrowhead) -> (Role, Vec<Vec2>) {
    let polyline = |points: &[[f64; 2]]| points.iter().copied().map(Vec2::from).collect();
    let round = |center: Vec2, radius: f64, angles: [f64; 2]| {
        let steps = ((angles[1] - angles[0]).abs() / HEAD_STEP).round() as usize;
        divide(angles, steps).map(move |angle| center + Vec2::from_angle(angle) * radius)
    };
    let outline = match form {
        Arrowhead::None => Vec::new(),
        Arrowhead::Wedge | Arrowhead::OpenTriangle => {
            polyline(&[[1.0, 0.5], [0.0, 0.0], [1.0, -0.5]])
        }
        Arrowhead::Triangle | Arrowhead::FilledTriangle => {
            polyline(&[[0.0, 0.0], [1.0, 0.5], [1.0, -0.5], [0.0, 0.0]])
        }
        Arrowhead::Circle | Arrowhead::FilledCircle | Arrowhead::DimensionOrigin => {
            round(Vec2::ZERO, 0.5, [0.0, TAU]).collect()
        }
        Arrowhead::Rectangle | Arrowhead::FilledRectangle => {
            polyline(&[[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]])
        }
        Arrowhead::Slash => polyline(&[[-0.5, -0.5], [0.5, 0.5]]),
        Arrowhead::IntegralSign => round(Vec2::NEG_X / 2.0, 0.5, [-PI / 2.0, 0.0])
            .chain(round(Vec2::X / 2.0, 0.5, [PI, PI / 2.0]))
            .collect(),
    };
    let is_filled = matches!(
        form,
        Arrowhead::FilledTriangle | Arrowhead::FilledCircle | Arrowhead::FilledRectangle
    );
    (if is_filled { Role::Fill } else { Role::Annotation }, outline)
}
