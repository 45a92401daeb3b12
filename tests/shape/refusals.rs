//! Bad geometry, and what is said about it.

use crate::support::*;

fn flat() -> FaceBuilder {
    FaceBuilder::new(Surface::plane(Placement::IDENTITY).unwrap())
}

fn refusal(face: FaceBuilder) -> String {
    fault(Body::from_face(face, 1e-6))
}

const TETRAHEDRON: [[usize; 3]; 4] = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];

#[test]
fn an_open_loop_names_its_face_its_edges_and_the_gap() {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let points = [O, X, Y, [0.0, 0.002, 0.0]];
    let vertices = points.map(|point| builder.add_vertex(point).unwrap());
    let edges = [0, 1, 2].map(|at| {
        builder.add_edge(line(points[at], points[at + 1]), vertices[at], vertices[at + 1]).unwrap()
    });
    assert_eq!(
        fault(builder.add_face(flat().outer(edges).with_name("lid"))),
        "face 0 (\"lid\"): a loop is open: there is a gap of 2.000e-3 between edge 2 and edge 0, at [0.0, 0.002, 0.0], and the tolerance is 1.0e-6"
    );
    assert_eq!(
        fault(builder.add_edge(line(O, [1.5, 0.0, 0.0]), vertices[0], vertices[1])),
        "edge 3: its curve misses a vertex by 5.000e-1, and the tolerance is 1.0e-6"
    );
    let mut other = BodyBuilder::new(1e-6).unwrap();
    assert_eq!(
        fault(other.add_face(flat().outer(edges))),
        "face 0: edge 0 is from another builder"
    );
    assert_eq!(fault(other.add_polygon(&vertices)), "face 0: vertex 0 is from another builder");
}

#[test]
fn a_trim_must_lie_on_its_surface_and_agree_with_itself() {
    assert_eq!(
        refusal(flat().outer([circle([0.0, 0.0, 0.25], Z, 1.0)])),
        "face 0: trim 0 is off the surface by 2.500e-1, and the tolerance is 1.0e-6"
    );
    let ball = FaceBuilder::new(Surface::sphere(Placement::IDENTITY, 5.0).unwrap());
    assert!(
        refusal(ball.outer([circle([0.0, 0.0, 3.0], Z, 4.5)]))
            .contains("trim 0 is off the surface by 4.083e-1")
    );
    let oval = Curve::ellipse(Placement::IDENTITY, [1.0, 1.1], [0.0, TAU]).unwrap();
    let both = Trim::from(circle(O, Z, 1.0)).with_parameter_curve(oval);
    // The widest of the gaps that are tried, at a tenth of a turn and every fifth from there.
    assert_eq!(
        refusal(flat().outer([both])),
        "face 0: the two curves of trim 0 are 9.085e-2 apart, and the tolerance is 1.0e-6"
    );
}

#[test]
fn a_face_must_make_sense() {
    let square = || flat().outer([rectangle([0.0; 2], [4.0; 2])]);
    let tube = FaceBuilder::new(Surface::cylinder(Placement::IDENTITY, 1.0).unwrap());
    for (face, message) in [
        (flat(), "its surface is infinite"),
        (flat().outer([line(O, X), line(X, O)]), "it is degenerate"),
        (
            flat().outer([Curve::polygon([O, [1.0, 1.0, 0.0], X, Y]).unwrap()]),
            "a loop crosses itself or another at [0.5, 0.5, 0.0]",
        ),
        (square().hole([circle([3.9, 2.0, 0.0], Z, 1.0)]), "a loop crosses itself or another"),
        (square().hole([circle([0.0, 2.0, 0.0], Z, 1.0)]), "is not on the face"),
        (
            square().hole([circle([2.0, 2.0, 0.0], Z, 1.0)]).hole([circle(
                [9.0, 0.0, 0.0],
                Z,
                1.0,
            )]),
            "hole 1, at [",
        ),
        (
            square().hole([circle([2.0, 2.0, 0.0], Z, 0.5)]).hole([circle(
                [2.0, 2.0, 0.0],
                Z,
                1.0,
            )]),
            "hole 0, at [",
        ),
        (tube.outer([circle(O, Z, 1.0)]), "the face has no other side"),
    ] {
        let found = refusal(face);
        assert!(found.starts_with("face 0: ") && found.contains(message), "{found}");
    }
}

#[test]
fn a_shell_must_be_closed_and_manifold() {
    let points = [O, X, Y, Z, [0.0, 0.0, 1.01], [0.0, -1.0, -1.0]];
    assert_eq!(
        fault(Body::from_mesh(&points, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 4]])),
        "the shell is not closed: edge 3 of face 1, from [1.0, 0.0, 0.0] to [0.0, 0.0, 1.0], has no other face; \
         the nearest other open one is edge 7 of face 3, from [0.0, 0.0, 1.01] to [1.0, 0.0, 0.0], with a gap of 1.000e-2"
    );
    assert_eq!(
        fault(Body::from_mesh(&points, [&TETRAHEDRON[..], &[[0, 1, 5]]].concat())),
        "edge 0 of face 0, from [0.0, 0.0, 0.0] to [1.0, 0.0, 0.0], is not manifold: 3 faces meet there, and two may"
    );
    assert_eq!(
        fault(Body::from_mesh(&points, [[0, 1, 2], [2, 1, 0]])),
        "face 0: its shell encloses no volume"
    );
    assert_eq!(
        fault(Body::from_mesh(&points, [[0, 1, 9]])),
        "face 0: it names point 9, and there are 6"
    );
    assert!(
        fault(Body::from_mesh(&points, [[0, 1, 2, 3]]))
            .starts_with("face 0: edge 0 is off the surface by 7.071e-1")
    );
    assert!(fault(Body::from_mesh(&[[f64::NAN; 3]], TETRAHEDRON)).contains("point 0: NaN"));
    for polygon in [&[][..], &[0], &[0, 1], &[0, 3, 4]] {
        assert!(
            fault(Body::from_mesh(&points, [polygon])).contains("it is degenerate"),
            "{polygon:?}"
        );
    }
    // The projective plane.
    let points = [O, X, Y, Z, [1.0, 2.0, 3.0], [3.0, 1.0, 1.5]];
    let faces = [
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 4],
        [0, 4, 5],
        [0, 5, 1],
        [1, 2, 4],
        [2, 3, 5],
        [3, 4, 1],
        [4, 5, 2],
        [5, 1, 3],
    ];
    assert!(fault(Body::from_mesh(&points, faces)).contains("to its own back"));
}

#[test]
fn a_profile_must_be_closed_flat_and_clear_of_its_axis() {
    let square = Profile::new(rectangle([-1.0, 0.0], [2.0, 1.0]));
    for (outcome, message) in [
        (
            Profile::new(Curve::polyline([O, X, Y]).unwrap()).extrude(Z),
            "the profile: a loop is open: there is a gap of 1.000e0",
        ),
        (Profile::new(Curve::polygon([O, X, Y, Z]).unwrap()).extrude(Z), "is off its plane by"),
        (square.extrude(X), "lies in the profile's plane"),
        (square.revolve(O, Y, 1.0), "field axis: the profile crosses it by 1.000e0"),
        (
            square.revolve([5.0, 0.0, 0.5], Y, 1.0),
            "field axis: it is off the profile's plane by 5.000e-1",
        ),
        (square.revolve([5.0, 0.0, 0.0], Y, 360.0), "angles are in radians"),
    ] {
        let found = fault(outcome);
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn constructors_say_what_is_wrong() {
    let corner = Curve::polyline([O, X, Y]).unwrap();
    let deep = (0..4).try_fold(circle(O, Z, 9.0), |curve, _| curve.offset(Z, 1.0));
    for (found, message) in [
        (fault(Curve::circle(O, O, 1.0)), "field normal: [0.0, 0.0, 0.0] has no direction"),
        (
            fault(Curve::arc(Placement::scaling(2.0), 1.0, [0.0, 1.0])),
            "field frame: it must not scale or shear",
        ),
        (fault(Curve::arc_through(O, X, [2.0, 0.0, 0.0])), "in line"),
        (fault(Curve::hyperbola(askew(), [1.0; 2], [0.0, 2.0])), "not inside ±π/2"),
        (fault(Curve::bezier([O])), "the degree must be 1 or more"),
        (fault(Curve::bezier([X; 40])), "a shape's must be from 1 to 31"),
        (
            fault(Curve::composite([line(O, X), line(Y, Z)])),
            "a gap of 1.414e0 between segments 0 and 1",
        ),
        (fault(corner.offset(Z, 0.1)), "has a corner"),
        (fault(line(O, Z).offset(Z, 0.1)), "leaves the plane"),
        (fault(corner.trimmed([1.0, 3.0])), "is not within [0.0, 2.0]"),
        (fault(deep), "nested more than 3 deep"),
        (fault(Surface::sphere(askew(), -1.0)), "field radius: it must be positive, not -1"),
        (fault(Surface::cone(askew(), 1.0, 30.0)), "between 0 and π/2 radians"),
        (fault(Surface::bezier(vec![vec![O, X], vec![Y]])), "row 1 has 1 points"),
    ] {
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn a_fault_in_a_hole_names_the_hole() {
    let profile = Profile::new(circle(O, Z, 9.0)).hole(circle([5.0, 0.0, 0.0], Z, 1.0));
    assert_eq!(
        fault(profile.clone().with_tolerance(1e-6).hole(circle(Z, Z, 1.0)).extrude(Z)),
        "the profile: hole 1: trim 0 is off its plane by 1.000e0, and the tolerance is 1.0e-6"
    );
    assert!(profile.extrude(Z).is_ok());
}

#[test]
fn an_open_shell_gives_the_true_gap() {
    // The stray vertex is off along an edge, so that one edge lies on the other.
    let points = [O, X, Y, Z, [1.00001, 0.0, 0.0]];
    let found = fault(Body::from_mesh(&points, [[0, 1, 2], [0, 4, 3], [0, 2, 3], [1, 2, 3]]));
    assert!(found.ends_with("with a gap of 1.000e-5"), "{found}");
}

#[test]
fn the_loops_of_a_profile_must_not_touch() {
    let plate = || Profile::new(rectangle([1.0, 0.0], [11.0, 10.0]));
    let round = |x: f64, y: f64| circle([x, y, 0.0], Z, 1.0);
    let step = 2f64.sqrt();
    for (profile, loops) in [
        (plate().hole(round(4.0, 5.0)).hole(round(6.0, 5.0)), "hole 0 and hole 1"),
        (
            plate().hole(round(9.0, 2.0)).hole(round(4.0, 5.0)).hole(round(5.2, 6.6)),
            "hole 1 and hole 2",
        ),
        (plate().hole(round(4.0, 4.0)).hole(round(4.0 + step, 4.0 + step)), "hole 0 and hole 1"),
        (
            plate().hole(rectangle([3.0; 2], [5.0; 2])).hole(rectangle([5.0; 2], [7.0; 2])),
            "hole 0 and hole 1",
        ),
        (plate().hole(rectangle([3.0; 2], [5.0; 2])).hole(round(6.0, 4.3)), "hole 0 and hole 1"),
        (plate().hole(round(5.0, 9.0)), "the outline and hole 0"),
    ] {
        for outcome in [profile.extrude(Z), profile.revolve(O, Y, 1.0)] {
            let found = fault(outcome);
            assert!(
                found.starts_with(&format!("the profile: {loops} touch or cross at [")),
                "{found}"
            );
        }
    }
    assert!(plate().hole(round(4.0, 5.0)).hole(round(5.2, 6.6001)).extrude(Z).is_ok());
}

#[test]
fn the_two_circles_of_a_torus_face_must_agree_on_its_side() {
    let torus = || FaceBuilder::new(Surface::torus(Placement::IDENTITY, 5.0, 1.0).unwrap());
    let first = || circle([5.0, 0.0, 0.0], Y, 1.0);
    let second = |normal: [f64; 3]| circle([0.0, 5.0, 0.0], normal, 1.0);
    assert_eq!(
        refusal(torus().outer([first()]).hole([second([-1.0, 0.0, 0.0])])),
        "face 0: its two loops go round the surface the same way, so they disagree on which side is the face; reverse one of them"
    );
    let bend = valid(Body::from_face(torus().outer([first()]).hole([second(X)]), 1e-6).unwrap());
    assert_near(Shape::from(bend).measure().area, 5.0 * PI * PI, 1e-6);
}

#[test]
fn a_fit_that_misses_its_tolerance_gives_the_distance_that_it_reached() {
    let oval = Curve::ellipse(askew(), [3.0, 2.0], [0.0, TAU]).unwrap();
    let beside = oval.offset(askew().apply_to_vector(Z), 0.5).unwrap();
    assert!(beside.try_to_nurbs(1e-8).is_ok());
    assert!(fault(beside.try_to_nurbs(1e-17)).contains("the nearest fit is"));

    // The offset of a crease is torn, so no fit comes near it.
    let rows = [0.0, 1.0].map(|z| vec![[0.0, 0.0, z], [1.0, 0.0, z], [1.0, 1.0, z]]).into();
    let knots = [vec![0.0, 0.0, 1.0, 2.0, 2.0], vec![0.0, 0.0, 1.0, 1.0]];
    let torn = Surface::nurbs([1, 1], knots, rows).unwrap().offset(0.5).unwrap();
    assert!(fault(torn.to_nurbs(1e-3)).contains("away where the tolerance is 1.0e-3"));

    let shape = Shape::from(valid(Body::from_face(FaceBuilder::new(torn), 1e-3).unwrap()));
    let found = fault(ExportOptions::new().export(Header::default(), &shape.with_name("fold")));
    assert!(found.starts_with("a face of \"fold\": it has no exact NURBS form"), "{found}");
}

#[test]
fn an_empty_body_is_an_empty_shape() {
    let empty = Shape::from(Body::default());
    assert!(fault(iges::to_string(&empty)).contains("the shape is empty"));

    let beside_a_line = Shape::group([empty, line(O, X).into()]);
    assert_eq!(count(&export(&beside_a_line, ExportOptions::new()), 110), 1);
}

#[test]
fn a_unit_of_no_length_to_import_into_is_named() {
    let model = export(&line(O, X).into(), ExportOptions::new());
    let outcome = ImportOptions::new().unit(iges::Unit::Other).import(&model);
    assert!(fault(outcome).contains("`Unit::Other` has no length"));
}

#[test]
fn an_edge_whose_ends_are_not_numbers_is_refused() {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let [start, end] = [O, X].map(|point| builder.add_vertex(point).unwrap());
    let lost = line(O, X).transformed(&Placement::translation([f64::NAN; 3]));
    assert!(fault(builder.add_edge(lost, start, end)).contains("misses a vertex"));
}
