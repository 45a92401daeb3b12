use std::f64::consts::{PI, TAU};

use super::*;
use crate::math::{Placement, Vec3};
use crate::shape::VertexId;
use crate::shape::body::fixtures::{assert_near, face_on, flat_face, round_hole};

fn line([u, v]: [f64; 2], [end_u, end_v]: [f64; 2]) -> Curve {
    Curve::line_unchecked(Vec3::new(u, v, 0.0), Vec3::new(end_u, end_v, 0.0))
}

/// A loop in which each curve has an edge of its own.
fn loop_of(curves: impl IntoIterator<Item = Curve>) -> Vec<EdgeUse> {
    let make_use = |(index, parameter_curve)| EdgeUse {
        edge: Some(EdgeId(index)),
        forward: true,
        vertex: VertexId(0),
        parameter_curve,
    };
    curves.into_iter().enumerate().map(make_use).collect()
}

/// Closes a face, checks that its outer loop has no gap and no new use, and returns its curves.
#[track_caller]
fn closed(mut face: Face) -> Vec<Curve> {
    let count = face.loops[0].len();
    face.close_loops();
    assert_eq!(face.loops[0].len(), count);
    for index in 0..count {
        assert_near(gap_after(&face.loops[0], index).length(), 0.0, 1e-13);
    }
    face.loops[0].iter().map(|edge_use| edge_use.parameter_curve.clone()).collect()
}

#[test]
fn a_gap_of_rounding_is_left_alone() {
    let hole = round_hole([0.0, 0.0], 3.0);
    assert_eq!(closed(flat_face(vec![hole.clone()])), [hole[0].parameter_curve.clone()]);
}

#[test]
fn lines_along_the_axes_meet_where_they_cross() {
    let sides = [
        line([0.0, 0.0], [4.01, 0.0]),
        line([4.0, 0.02], [4.0, 3.0]),
        line([4.0, 3.0], [0.0, 0.0]),
    ];
    let curves = closed(flat_face(vec![loop_of(sides)]));
    assert_eq!(curves[..2], [line([0.0, 0.0], [4.0, 0.0]), line([4.0, 0.0], [4.0, 3.0])]);
}

#[test]
fn a_line_gives_way_to_an_arc() {
    let arc = Curve::arc(Placement::IDENTITY, 1.0, [0.0, PI]).unwrap();
    let curves = closed(flat_face(vec![loop_of([arc.clone(), line([-1.0, 1e-3], [1.001, 0.0])])]));
    assert_eq!(curves[0], arc);
    assert!(curves[1].as_line().is_some());
}

#[test]
fn a_lone_arc_becomes_a_spline_that_strays_no_farther_than_the_gap() {
    let arc = Curve::arc(Placement::IDENTITY, 1.0, [0.0, TAU - 1e-3]).unwrap();
    let curve = &closed(flat_face(vec![loop_of([arc])]))[0];
    for parameter in curve.sample_parameters() {
        assert_near(curve.at(parameter).length(), 1.0, 1e-3);
    }
}

#[test]
fn crowded_control_points_do_not_fold_over() {
    let points = [[0.0, 0.0], [5.0, 2.0], [9.99, 0.0], [9.995, 0.0], [10.0, 0.0]];
    let arch = Curve::polyline(points.map(|[u, v]| [u, v, 0.0])).unwrap();
    let sides = [arch, line([9.95, 0.0], [9.95, -5.0]), line([9.95, -5.0], [0.0, 0.0])];
    let arch = &closed(flat_face(vec![loop_of(sides)]))[0];
    assert!(arch.sample_parameters().is_sorted_by_key(|&parameter| arch.at(parameter).x));
}

#[test]
fn a_seam_stays_one_period_from_itself() {
    let seams = [line([360.0, 0.0], [360.0, 5.0]), line([0.0, 5.0], [0.0, 0.0])];
    let bottom = line([0.01, 0.001], [359.99, -0.001]);
    let top = line([360.01, 5.0], [-0.01, 5.0]);
    let mut edge_uses = loop_of([bottom, seams[0].clone(), top, seams[1].clone()]);
    edge_uses[3].edge = edge_uses[1].edge;

    let curves =
        closed(face_on(Surface::cylinder(Placement::IDENTITY, 1.0).unwrap(), vec![edge_uses]));
    for (index, u) in [(1, 360.0), (3, 0.0)] {
        assert_eq!(curves[index].as_line().unwrap().map(|end| end.x), [u; 2]);
    }
}

#[test]
fn a_wide_gap_is_bridged_inside_a_curve() {
    let sides = [line([0.0, 0.0], [4.0, 1.0]), line([3.0, 3.0], [0.0, 0.0])];
    let curves = closed(flat_face(vec![loop_of(sides.clone())]));
    assert_eq!(curves[0].segments()[0], sides[0]);
    assert_eq!(curves[1], sides[1]);
}

#[test]
fn a_sliver_keeps_its_area() {
    let sides = [line([0.0, 0.0], [10.0, 0.0]), line([10.0, 0.01], [0.0, 0.01])];
    assert_near(loop_area(&loop_of(closed(flat_face(vec![loop_of(sides)])))), 0.1, 1e-12);
}
