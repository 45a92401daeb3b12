//! Each check of [`Body::validate`], on a body that is spoiled in just that way.

use super::*;
use crate::math::Placement;
use crate::shape::body::fixtures::{flat_face, rectangle, round_hole};
use crate::shape::body::{reversed_loop, shifted};
use crate::shape::{Curve, FaceBuilder};

fn tetrahedron() -> Body {
    let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    Body::from_mesh(&points, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]).unwrap()
}

fn not_a_line() -> Curve {
    Curve::line_unchecked(Vec3::ZERO, Vec3::splat(f64::NAN))
}

/// Checks that `body` is valid, and that it is refused with `expected` once it has been spoiled.
#[track_caller]
fn assert_spoils(mut body: Body, spoil: impl FnOnce(&mut Body), expected: &str) {
    body.validate().unwrap();
    spoil(&mut body);
    let message = body.validate().unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[track_caller]
fn assert_refused(spoil: impl FnOnce(&mut Body), expected: &str) {
    assert_spoils(tetrahedron(), spoil, expected);
}

/// The first edge use of face 0, which runs along edge 0.
fn first_use(body: &mut Body) -> &mut EdgeUse {
    &mut body.faces[0].loops[0][0]
}

#[test]
fn an_id_out_of_range_is_refused() {
    assert_refused(|body| body.edges[2].end = VertexId(4), "edge 2: it names vertex 4");
    assert_refused(|body| first_use(body).vertex = VertexId(9), "loop 0: it names vertex 9");
    assert_refused(|body| first_use(body).edge = Some(EdgeId(6)), "loop 0: it names edge 6");
    assert_refused(|body| body.solids[0].outer.push(FaceId(4)), "solid 0: it names face 4");
}

#[test]
fn a_number_that_is_not_finite_is_refused() {
    assert_refused(|body| body.tolerance = f64::NAN, "tolerance is NaN");
    assert_refused(|body| body.vertices[0][1] = f64::INFINITY, "the first vertex of edge 0");
    assert_refused(|body| body.edges[0].curve = not_a_line(), "the curve of edge 0");
    assert_refused(|body| first_use(body).parameter_curve = not_a_line(), "the parameter curve");

    let nowhere = Surface::plane_through(Vec3::splat(f64::NAN), Vec3::Z, Vec3::X);
    assert_refused(|body| body.faces[1].surface = nowhere, "face 1: loop 0: the surface");
}

#[test]
fn an_empty_list_is_refused() {
    assert_refused(|body| body.faces[3].loops.clear(), "face 3: it has no loop");
    assert_refused(|body| body.faces[3].loops.push(Vec::new()), "face 3: loop 1: it is empty");
    assert_refused(|body| body.solids[0].voids.push(Vec::new()), "a shell has no face");
}

#[test]
fn edges_must_chain_through_their_vertices() {
    assert_refused(|body| first_use(body).forward ^= true, "face 0: loop 0: edge 0 leads from");
    assert_refused(|body| first_use(body).edge = None, "the run along a pole leads from");
}

#[test]
fn a_pole_must_stay_at_its_vertex() {
    let sphere = FaceBuilder::new(Surface::sphere(Placement::IDENTITY, 1.0).unwrap());
    let move_pole = |body: &mut Body| {
        let edge_uses = &mut body.faces[0].loops[0];
        let pole = edge_uses.iter().position(|edge_use| edge_use.edge.is_none()).unwrap();
        edge_uses.rotate_left(pole);
        edge_uses[0].vertex = edge_uses[2].vertex;
    };
    assert_spoils(Body::from_face(sphere, 1e-6).unwrap(), move_pole, "the run along a pole");
}

#[test]
fn a_gap_in_parameter_space_is_refused() {
    let shift = |body: &mut Body| {
        let curve = &mut first_use(body).parameter_curve;
        *curve = shifted(curve, Vec2::new(1e-7, 0.0));
    };
    assert_refused(shift, "open in parameter space, by 1.000e-7 after edge 0");
}

#[test]
fn a_loop_that_runs_the_wrong_way_is_refused() {
    let face = flat_face(vec![rectangle([0.0; 2], [4.0; 2]), round_hole([2.0; 2], 1.0)]);
    let plate = Body { vertices: vec![[0.0; 3]], faces: vec![face], ..Body::default() };
    for (index, expected) in [(0, "loop 0: it is the outer loop"), (1, "loop 1: it is a hole")] {
        let reverse = |body: &mut Body| {
            let edge_uses = &mut body.faces[0].loops[index];
            *edge_uses = reversed_loop(edge_uses);
        };
        assert_spoils(plate.clone(), reverse, expected);
    }
}

#[test]
fn a_shell_must_be_closed_manifold_and_oriented() {
    assert_refused(|body| body.solids[0].outer.truncate(3), "has no other face in its shell");
    assert_refused(|body| body.faces[0].reversed ^= true, "face 0: edge 0 runs the same way");

    let double_face = |body: &mut Body| {
        body.faces.push(body.faces[0].clone());
        body.solids[0].outer.push(FaceId(4));
    };
    assert_refused(double_face, "edge 0 is used 3 times");
}

#[test]
fn a_face_may_be_in_only_one_shell() {
    let double_solid = |body: &mut Body| body.solids.push(body.solids[0].clone());
    assert_refused(double_solid, "solid 1: face 0: it is in two shells");
}
