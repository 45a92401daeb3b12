use super::*;
use crate::math::Placement;
use crate::shape::{
    BodyBuilder, Content, Curve, ExportOptions, FaceBuilder, ImportOptions, Profile, Shape, Surface,
};

const Z: [f64; 3] = [0.0, 0.0, 1.0];

fn outline(low: [f64; 3], high: [f64; 3]) -> Profile {
    let corners = [[low[0], low[1]], [high[0], low[1]], [high[0], high[1]], [low[0], high[1]]];
    Profile::new(Curve::polygon(corners.map(|[x, y]| [x, y, low[2]])).unwrap())
}

fn block(low: [f64; 3], high: [f64; 3]) -> Body {
    outline(low, high).extrude([0.0, 0.0, high[2] - low[2]]).unwrap()
}

fn cube(low: f64, high: f64) -> Body {
    block([low; 3], [high; 3])
}

fn pin(base: [f64; 3], radius: f64, height: f64) -> Body {
    Profile::new(Curve::circle(base, Z, radius).unwrap()).extrude([0.0, 0.0, height]).unwrap()
}

/// The cube from 0 to 10, with a hole along z through its middle.
fn drilled(radius: f64) -> Body {
    let hole = Curve::circle([5.0, 5.0, 0.0], Z, radius).unwrap();
    outline([0.0; 3], [10.0; 3]).hole(hole).extrude([0.0, 0.0, 10.0]).unwrap()
}

fn ball(center: [f64; 3], radius: f64) -> Body {
    let frame = Placement::frame(center, [1.0, 2.0, 2.0], Z).unwrap();
    let mut builder = BodyBuilder::new(1e-7).unwrap();
    builder.add_face(FaceBuilder::new(Surface::sphere(frame, radius).unwrap())).unwrap();
    builder.into_solid().unwrap()
}

/// The same solid on the surfaces that files have: NURBS and revolutions.
fn through_a_file(body: &Body) -> Body {
    let shape = Shape::from(body.clone());
    let model = ExportOptions::new().export(crate::Header::default(), &shape).unwrap();
    let shape = ImportOptions::new().import(&model).unwrap().shape;
    let leaf = shape.leaves().next().unwrap();
    let Content::Body(body) = leaf.content() else { panic!("it is not a body") };
    body.transformed(&leaf.placement())
}

fn voids_of(shells: &[Body]) -> Vec<Option<usize>> {
    let volumes: Vec<f64> =
        shells.iter().map(|shell| shell.rough_area_and_volume().volume).collect();
    find_voids(shells, &volumes)
}

/// The answer is the same when the shells are turned, and when they have been through a file.
#[track_caller]
fn assert_voids(shells: &[Body], expected: &[Option<usize>]) {
    assert_eq!(voids_of(shells), expected);

    let turn = Placement::rotation([1.0, 2.0, 3.0], 0.7).unwrap();
    let turned: Vec<Body> = shells.iter().map(|shell| shell.transformed(&turn)).collect();
    assert_eq!(voids_of(&turned), expected, "when turned");

    let read: Vec<Body> = turned.iter().map(through_a_file).collect();
    assert_eq!(voids_of(&read), expected, "from a file");
}

#[test]
fn shells_inside_each_other_are_solids_and_voids_in_turn() {
    let shells = [cube(3.0, 7.0), cube(0.0, 10.0), ball([5.0; 3], 1.0), cube(1.0, 9.0)];
    assert_voids(&shells, &[None, None, Some(0), Some(1)]);
}

#[test]
fn a_thin_wall_is_found_even_if_the_rough_volumes_are_in_the_wrong_order() {
    let shells = [ball([0.0; 3], 4.99), ball([0.003, 0.0, 0.0], 5.0)];
    assert_voids(&shells, &[Some(1), None]);
    assert_eq!(find_voids(&shells, &[540.0, 510.0]), [Some(1), None]);
    assert_voids(&[pin([0.0; 3], 2.0, 9.0), pin([0.0, 0.0, 0.01], 1.99, 8.98)], &[None, Some(0)]);
}

#[test]
fn a_part_in_a_hole_is_no_void_but_one_beside_the_hole_is() {
    for radius in [1.0, 2.0, 2.1] {
        let shells = [drilled(2.0), pin([5.0, 5.0, 0.0], radius, 8.0)];
        assert_voids(&shells, &[None, None]);
    }
    assert_voids(&[drilled(2.0), pin([5.0, 5.0, 1.0], 2.0, 8.0)], &[None, None]);
    assert_voids(&[drilled(2.0), cube(4.5, 5.5), cube(1.0, 3.5)], &[None, None, Some(0)]);
}

#[test]
fn a_shell_that_touches_from_inside_is_no_void() {
    for inner in [block([2.0, 2.0, 5.0], [4.0, 4.0, 10.0]), pin([5.0, 5.0, 7.0], 1.0, 3.0)] {
        assert_voids(&[cube(0.0, 10.0), inner], &[None, None]);
    }
    assert_voids(&[cube(0.0, 10.0), cube(0.0, 10.0)], &[None, None]);
}

#[test]
fn a_shell_whose_vertices_are_all_inside_may_still_interfere() {
    // The hole goes through the inner cube, and meets none of its edges.
    assert_voids(&[drilled(0.05), cube(2.0, 9.0)], &[None, None]);

    for (height, expected) in [(7.98, Some(0)), (8.02, None)] {
        assert_voids(&[cube(0.0, 10.0), ball([5.0, 5.0, height], 2.0)], &[None, expected]);
    }
}

#[test]
fn every_one_of_many_voids_is_found() {
    let small = cube(0.0, 0.5);
    let mut shells = vec![pin([0.0; 3], 8.0, 10.0)];
    for index in 0..200 {
        let corner = [index % 10 - 5, index / 10 % 10 - 5, index / 100 + 1].map(f64::from);
        shells.push(small.transformed(&Placement::translation(corner)));
    }
    assert!(voids_of(&shells)[1..].iter().all(|&owner| owner == Some(0)));
    assert!(voids_of(&shells[1..]).iter().all(Option::is_none));
}
