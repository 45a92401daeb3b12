//! Draws leaders (214): a line from an arrowhead to a note, or the arc of an angular dimension.

use std::f64::consts::{PI, TAU};

use super::marks::{Marks, Role};
use crate::entities::{Arrowhead, Leader};
use crate::math::Vec2;
use crate::shape::numeric::{divide, lerp};

/// The largest angle between the points of an arc, in radians. Its chords stay within a fifth of a
/// pixel up to a radius of 1300 pixels.
const ARC_STEP: f64 = TAU / 180.0;

/// The angle between the points of a round arrowhead, in radians. Its chords stay within a fifth of
/// a pixel up to a radius of 23 pixels.
const HEAD_STEP: f64 = TAU / 24.0;

/// An arc whose end is less than this many radians behind its start is taken to have no length,
/// rather than to go nearly full circle. It must be well above the error of coordinates that are
/// rounded to six digits, and below any angle that is dimensioned.
const SAME_ANGLE: f64 = 1e-4;

/// The direction of an arc, seen from +Z.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    CounterClockwise,
    Clockwise,
}

impl Turn {
    fn sign(self) -> f64 {
        match self {
            Self::CounterClockwise => 1.0,
            Self::Clockwise => -1.0,
        }
    }

    fn reversed(self) -> Self {
        match self {
            Self::CounterClockwise => Self::Clockwise,
            Self::Clockwise => Self::CounterClockwise,
        }
    }
}

/// How the leader of an angular dimension (202) bends. Its first two segments are arcs about the
/// vertex of the angle, and the second turns the opposite way to the first.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub vertex: Vec2,
    pub first_turn: Turn,
}

/// Makes the line of a leader and its arrowhead, in the leader's definition space.
pub(super) fn marks(leader: &Leader, bend: Option<Bend>) -> Marks {
    let path = path(leader, bend);

    // A head on an arc lies along the chord of its own length, so that the arc leaves through the
    // middle of its base. On a straight leader it lies along the first segment that has a length.
    let chord_length = if bend.is_some() { leader.head_height } else { 0.0 };
    let tip = Vec2::from(leader.head);
    let direction = direction_from_tip(&path, tip, chord_length);

    let size = Vec2::new(leader.head_height, leader.head_width);
    let head =
        head_outline(leader.form).into_iter().map(|point| tip + direction.rotate(point * size));

    let in_plane = |point: Vec2| point.extend(leader.z);
    let mut marks = Marks::polyline(Role::Annotation, path.into_iter().map(in_plane).collect());
    marks.add(head_role(leader.form), vec![head.map(in_plane).collect()]);
    marks
}

/// Returns the points of a leader's line, starting with its tip.
fn path(leader: &Leader, bend: Option<Bend>) -> Vec<Vec2> {
    let mut path = vec![Vec2::from(leader.head)];

    for (index, &end) in leader.points.iter().enumerate() {
        let start = path[path.len() - 1];
        let end = Vec2::from(end);

        match (bend, index) {
            (Some(bend), 0) => path.extend(arc(bend.vertex, start, end, bend.first_turn)),
            (Some(bend), 1) => {
                path.extend(arc(bend.vertex, start, end, bend.first_turn.reversed()))
            }
            _ => path.push(end),
        }
    }
    path
}

/// Returns the points of an arc about `center`, without `start` and with `end`. If the two are at
/// different radii, the radius changes evenly with the angle, as on an Archimedean spiral.
fn arc(center: Vec2, start: Vec2, end: Vec2, turn: Turn) -> impl Iterator<Item = Vec2> {
    let to_start = start - center;
    let to_end = end - center;
    let radii = [to_start.length(), to_end.length()];
    let start_angle = to_start.to_angle();

    // The sweep is reduced to one turn that starts just below zero.
    let difference = turn.sign() * (to_end.to_angle() - start_angle);
    let sweep = (difference + SAME_ANGLE).rem_euclid(TAU) - SAME_ANGLE;
    let steps = ((sweep / ARC_STEP).ceil() as usize).max(1);

    divide([0.0, 1.0], steps).skip(1).map(move |fraction| {
        let angle = start_angle + turn.sign() * sweep * fraction;
        center + Vec2::from_angle(angle) * lerp(radii, fraction)
    })
}

/// Returns the unit vector from `tip` to the first point of `path` that is more than `distance`
/// away, or else to its last point. If that gives no direction, it returns X.
fn direction_from_tip(path: &[Vec2], tip: Vec2, distance: f64) -> Vec2 {
    let far_point = path.iter().find(|point| point.distance(tip) > distance);

    match far_point.or(path.last()) {
        Some(&point) => (point - tip).normalize_or(Vec2::X),
        None => Vec2::X,
    }
}

/// Returns the outline of an arrowhead of unit size. The leader ends at the origin, and runs along
/// +X. A pointed head has its tip there, and any other its center.
fn head_outline(form: Arrowhead) -> Vec<Vec2> {
    let polyline = |points: &[[f64; 2]]| points.iter().copied().map(Vec2::from).collect();

    match form {
        Arrowhead::None => Vec::new(),
        Arrowhead::Wedge | Arrowhead::OpenTriangle => {
            polyline(&[[1.0, 0.5], [0.0, 0.0], [1.0, -0.5]])
        }
        Arrowhead::Triangle | Arrowhead::FilledTriangle => {
            polyline(&[[0.0, 0.0], [1.0, 0.5], [1.0, -0.5], [0.0, 0.0]])
        }
        Arrowhead::Circle | Arrowhead::FilledCircle | Arrowhead::DimensionOrigin => {
            head_arc(Vec2::ZERO, [0.0, TAU]).collect()
        }
        Arrowhead::Rectangle | Arrowhead::FilledRectangle => {
            polyline(&[[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]])
        }
        Arrowhead::Slash => polyline(&[[-0.5, -0.5], [0.5, 0.5]]),
        Arrowhead::IntegralSign => {
            let lower_half = head_arc(Vec2::NEG_X / 2.0, [-PI / 2.0, 0.0]);
            let upper_half = head_arc(Vec2::X / 2.0, [PI, PI / 2.0]);
            lower_half.chain(upper_half).collect()
        }
    }
}

/// Returns the points of an arc of unit diameter, from the first angle to the second.
fn head_arc(center: Vec2, angles: [f64; 2]) -> impl Iterator<Item = Vec2> {
    const RADIUS: f64 = 0.5;

    let steps = ((angles[1] - angles[0]).abs() / HEAD_STEP).round() as usize;
    divide(angles, steps).map(move |angle| center + Vec2::from_angle(angle) * RADIUS)
}

fn head_role(form: Arrowhead) -> Role {
    match form {
        Arrowhead::FilledTriangle | Arrowhead::FilledCircle | Arrowhead::FilledRectangle => {
            Role::Fill
        }
        _ => Role::Annotation,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vec3;

    /// A leader at z = 7, whose head is a filled triangle 2 long and 1 wide.
    fn leader(head: [f64; 2], points: &[[f64; 2]]) -> Leader {
        Leader {
            form: Arrowhead::FilledTriangle,
            head_height: 2.0,
            head_width: 1.0,
            z: 7.0,
            head,
            points: points.to_vec(),
            transform: None,
        }
    }

    fn about_origin(first_turn: Turn) -> Option<Bend> {
        Some(Bend { vertex: Vec2::ZERO, first_turn })
    }

    fn length(path: &[Vec2]) -> f64 {
        path.windows(2).map(|segment| segment[0].distance(segment[1])).sum()
    }

    fn head(leader: &Leader, bend: Option<Bend>) -> Vec<Vec3> {
        marks(leader, bend).figures[1].lines[0].clone()
    }

    #[test]
    fn a_head_lies_along_the_first_segment_that_has_a_length() {
        let upwards = leader([1.0, 1.0], &[[1.0, 1.0], [1.0, 1.5], [9.0, 1.5]]);

        let triangle = [[1.0, 1.0, 7.0], [0.5, 3.0, 7.0], [1.5, 3.0, 7.0], [1.0, 1.0, 7.0]];
        assert_eq!(head(&upwards, None), triangle.map(Vec3::from));
    }

    #[test]
    fn the_head_of_a_leader_without_length_lies_along_x() {
        assert_eq!(head(&leader([0.0, 0.0], &[]), None)[1], Vec3::new(2.0, 0.5, 7.0));
    }

    #[test]
    fn an_arc_goes_the_way_it_is_told_even_if_that_is_longer() {
        let quarter = leader([1.0, 0.0], &[[0.0, 1.0]]);

        for (turn, sweep) in [(Turn::CounterClockwise, 0.5 * PI), (Turn::Clockwise, 1.5 * PI)] {
            let path = path(&quarter, about_origin(turn));

            assert!((length(&path) - sweep).abs() < 1e-3);
            assert!(path.iter().all(|point| (point.length() - 1.0).abs() < 1e-12));
            assert!(path[path.len() - 1].distance(Vec2::Y) < 1e-12);
        }
    }

    #[test]
    fn the_second_segment_turns_back_and_the_third_is_straight() {
        let there_and_back = leader([1.0, 0.0], &[[0.0, 1.0], [1.0, 0.0], [-1.0, 0.0]]);
        let path = path(&there_and_back, about_origin(Turn::CounterClockwise));

        assert!((length(&path) - (PI + 2.0)).abs() < 1e-3);
    }

    #[test]
    fn ends_that_differ_only_by_rounding_make_no_full_circle() {
        let arc_length = |end_y: f64| {
            length(&path(&leader([1.0, 0.0], &[[1.0, end_y]]), about_origin(Turn::Clockwise)))
        };

        assert!(arc_length(1e-6) < 2e-6);
        assert!((arc_length(1e-3) - TAU).abs() < 1e-2);
    }

    #[test]
    fn an_arc_between_two_radii_is_a_spiral() {
        for point in arc(Vec2::ZERO, Vec2::X, Vec2::Y * 3.0, Turn::CounterClockwise) {
            let radius = 1.0 + 2.0 * point.to_angle() / (0.5 * PI);
            assert!((point.length() - radius).abs() < 1e-12);
        }
    }

    #[test]
    fn an_arc_leaves_through_the_middle_of_the_base_of_its_head() {
        let head = head(&leader([4.0, 0.0], &[[-4.0, 0.0]]), about_origin(Turn::Clockwise));
        let base = head[1].midpoint(head[2]).xy();

        // Along the tangent, the base would be at a radius of 4.47.
        assert!((base.length() - 4.0).abs() < 0.05 && base.y < 0.0, "{base:?}");
    }
}
