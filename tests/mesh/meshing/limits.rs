//! Bad options, meshes that would be too large, and faces that cannot be meshed.

use super::support::*;

#[path = "../../common/records.rs"]
mod records;

fn refusal(options: MeshOptions, shape: impl Into<Shape>) -> iges::Error {
    options.mesh(&shape.into()).map(|mesh| mesh.triangle_count()).unwrap_err()
}

#[test]
fn the_deflection_and_the_angle_must_be_positive() {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(
            refusal(MeshOptions::new().deflection(bad), ball(1.0)).field(),
            Some("deflection")
        );
        assert_eq!(refusal(MeshOptions::new().angle(bad), ball(1.0)).field(), Some("angle"));
    }
}

#[test]
fn a_mesh_that_would_be_too_fine_is_refused_by_its_estimate() {
    for shape in [ball(1.0).into(), rod(1.0, 1.0).into(), Shape::from(circle([0.0; 2], 1.0))] {
        for deflection in [1e-15, 1e-300, 5e-324] {
            let error = refusal(MeshOptions::new().deflection(deflection), shape.clone());
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(error.message().contains("the limit is 5000000"), "{error}");
        }
    }
    assert_eq!(refusal(MeshOptions::new().angle(1e-9), ball(1.0)).kind(), ErrorKind::Limit);
}

#[test]
fn the_limit_is_never_passed_and_counts_each_instance() {
    let part = Part::new(ball(1.0));
    let pair =
        Shape::group([part.instance(Placement::IDENTITY), part.instance(Placement::IDENTITY)]);
    let count = mesh(pair.clone()).triangle_count();

    assert_eq!(
        refusal(MeshOptions::new().max_triangles(count - 1), pair.clone()).kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        mesh_with(MeshOptions::new().max_triangles(count * 5 / 4), pair).triangle_count(),
        count
    );
}

#[test]
fn instances_that_multiply_without_bound_are_refused() {
    let mut shape = Shape::from(rod(1.0, 1.0));
    for _ in 0..80 {
        let part = Part::new(shape);
        shape =
            Shape::group([0.0, 1.0].map(|x| part.instance(Placement::translation([x, 0.0, 0.0]))));
    }
    assert_eq!(refusal(MeshOptions::new(), shape).kind(), ErrorKind::Limit);
}

/// A flat face, D3, whose outline is this closed polyline.
fn face_with_outline(corners: &[[f64; 2]]) -> Shape {
    let closed = corners.iter().chain(&corners[..1]).map(|[x, y]| format!(",{x:?},{y:?}"));
    let outline = format!("106,1,{},0.{};", corners.len() + 1, closed.collect::<String>());
    let model =
        records::file(&[(63, 0, outline.as_str()), (1, 0, "108,0.,0.,1.,0.,1,0.,0.,0.,0.;")]);
    ImportOptions::new().import(&model).unwrap().shape
}

#[test]
fn a_face_whose_outline_crosses_itself_is_named_and_the_rest_is_meshed() {
    let bow_tie = face_with_outline(&[[0.0, 0.0], [10.0, 0.0], [3.0, 9.0], [8.0, 9.0]]);
    let shape = Shape::group([bow_tie, rod(1.0, 1.0).into()]);

    let mesh = MeshOptions::new().mesh(&shape).unwrap();
    let [skipped] = mesh.skipped_faces() else { panic!("{:?}", mesh.skipped_faces()) };
    assert_eq!(skipped.face.source, Some(records::id(3)));
    assert!(skipped.to_string().starts_with("the face D3 cannot be meshed: its loops cross"));
    assert_watertight("rod", &mesh);

    let error = refusal(MeshOptions::new().strict(true), shape);
    assert_eq!(error.message(), skipped.to_string());
}

#[test]
fn an_outline_that_only_overshoots_a_corner_is_meshed_up_to_its_sides() {
    let corners = [[0.0, 0.0], [10.001, 0.0], [10.0, -0.001], [10.0, 10.0], [0.0, 10.0]];
    let mesh = mesh(face_with_outline(&corners));
    assert_near("square", area(&mesh), 100.0, 1e-3);
}
