//! Single faces, against the equations of their surfaces.

use super::support::*;

#[test]
fn flat_and_ruled_faces_get_the_fewest_triangles() {
    assert_eq!(mesh(extruded(Profile::new(rectangle(3.0, 2.0)), 100.0)).triangle_count(), 12);

    // The default angle gives a circle 19 sides. Each has two triangles on the wall, however long.
    let mesh = mesh(rod(1.0, 1000.0));
    let mut counts: Vec<usize> = mesh.faces().iter().map(|face| face.triangles.len()).collect();
    counts.sort_unstable();
    assert_eq!(counts, [17, 17, 38]);
}

#[test]
fn a_circle_gets_hardly_more_sides_than_the_deflection_needs() {
    for deflection in [1e-2, 1e-3, 1e-5] {
        let mesh = mesh_with(MeshOptions::new().deflection(deflection), rod(10.0, 30.0));
        let sides = (mesh.triangle_count() + 4) as f64 / 4.0;
        let needed = PI / (1.0 - deflection / 10.0).acos();
        assert!((needed..1.1 * needed).contains(&sides), "{sides} sides, for {needed}");
    }
}

#[test]
fn a_sphere_meets_each_deflection_without_waste() {
    for deflection in [0.1, 0.01] {
        let mesh = mesh_with(MeshOptions::new().deflection(deflection).angle(2.0), ball(10.0));
        assert_watertight("ball", &mesh);

        let deviation = deviation(&mesh, |point| point.length() - 10.0);
        assert!((0.5 * deflection..1.2 * deflection).contains(&deviation), "{deviation}");
    }
}

#[test]
fn the_default_deflection_is_a_thousandth_of_the_diagonal_of_the_faces() {
    let far_line = Curve::line([0.0; 3], [1e6, 0.0, 0.0]).unwrap();
    let mesh = mesh(Shape::group([Shape::from(ball(10.0)), far_line.into()]));
    assert_near("ball", mesh.deflection(), 0.02 * 3f64.sqrt(), 0.02);
}

#[test]
fn a_torus_meets_the_angle_and_has_its_true_normals() {
    let torus = whole_face(Surface::torus(Placement::IDENTITY, 5.0, 1.0).unwrap());
    let mesh = mesh_with(MeshOptions::new().deflection(1.0).angle(0.3), torus);
    assert_watertight("torus", &mesh);

    for (&position, &normal) in mesh.positions().iter().zip(mesh.normals()) {
        let position = DVec3::from(position);
        let from_ring = position - 5.0 * position.with_z(0.0).normalize();
        assert!(from_ring.distance(normal.into()) < 1e-5, "{position}: {normal:?}");
    }
    for [a, b, c] in corners(&mesh, mesh.normals()) {
        assert!(a.angle_between(b).max(b.angle_between(c)).max(c.angle_between(a)) <= 0.3);
    }
}

#[test]
fn a_twisted_face_is_divided_although_its_edges_are_straight() {
    let rows = vec![vec![[0.0; 3], [1.0, 0.0, 0.0]], vec![[0.0, 1.0, 0.0], [1.0, 1.0, 0.2]]];
    let saddle = whole_face(Surface::bezier(rows).unwrap());
    let mesh = mesh_with(MeshOptions::new().deflection(1e-3), saddle);
    assert!(deviation(&mesh, |point| point.z - 0.2 * point.x * point.y) <= 1.2e-3);
}

#[test]
fn a_small_bump_in_a_flat_face_is_found() {
    let point = |x: u32, y: u32| [f64::from(x), f64::from(y), f64::from((x, y) == (23, 11))];
    let rows = (0..40).map(|y| (0..40).map(|x| point(x, y)).collect()).collect();
    let knots: Vec<f64> = (0..44).map(|knot| f64::from(knot).clamp(3.0, 40.0)).collect();
    let sheet = whole_face(Surface::nurbs([3, 3], [knots.clone(), knots], rows).unwrap());

    // A uniform cubic reaches two thirds of the way to a control point, along each parameter.
    let mesh = mesh_with(MeshOptions::new().deflection(0.02), sheet);
    let top = mesh.positions().iter().map(|point| point[2]).fold(0.0, f64::max);
    assert!((top - 4.0 / 9.0).abs() <= 0.03, "{top}");
}

#[test]
fn a_crease_has_vertices_along_it_and_a_normal_for_each_side() {
    let zigzag = Curve::polyline((0..6).map(|x| [f64::from(x), f64::from(x % 2), 0.0])).unwrap();
    let mesh = mesh(whole_face(Surface::extruded(&zigzag, Z).unwrap()));

    assert_eq!(mesh.triangle_count(), 10);
    assert_facing_normals("zigzag", &mesh, 1e-6);
}

#[test]
fn holes_in_a_curved_face_are_left_open() {
    let cylinder = Surface::cylinder(Placement::IDENTITY, 10.0).unwrap();
    let panel = cylinder.trimmed([[0.0, 180.0], [0.0, 100.0]]).unwrap();
    let hole = |center: [f64; 2]| [Trim::in_parameters(circle(center, 20.0))];
    let face = FaceBuilder::new(panel).hole(hole([50.0, 40.0])).hole(hole([120.0, 70.0]));
    let mesh = mesh_with(MeshOptions::new().deflection(0.01), Body::from_face(face, 1e-6).unwrap());

    let per_degree = 10.0 * PI / 180.0;
    assert_near("panel", area(&mesh), per_degree * (18_000.0 - 800.0 * PI), 2e-3);
    assert!(deviation(&mesh, |point| point.truncate().length() - 10.0) <= 0.012);
    assert_facing_normals("panel", &mesh, 0.8);
}

#[test]
fn a_band_that_winds_many_times_round_a_cylinder_keeps_to_it() {
    // With 128 turns, the survey's probes of the cylinder all fall at one angle.
    for turns in [3.0, 128.0] {
        let corners =
            [[0.0, 0.0], [360.0 * turns, turns], [360.0 * turns, turns + 0.5], [0.0, 0.5]];
        let outline = Curve::polygon(corners.map(|[u, v]| [u, v, 0.0])).unwrap();
        let cylinder = Surface::cylinder(Placement::IDENTITY, 2.0).unwrap();
        let face = FaceBuilder::new(cylinder).outer([Trim::in_parameters(outline)]);
        let band = Body::from_face(face, 1e-4).unwrap();
        let mesh = mesh_with(MeshOptions::new().deflection(0.05), band);

        assert_near("band", area(&mesh), TAU * turns, 0.02);
        assert!(deviation(&mesh, |point| point.truncate().length() - 2.0) <= 0.06);
        assert!(mesh.triangle_count() as f64 <= 100.0 * turns, "{}", mesh.triangle_count());
    }
}

#[test]
fn the_triangles_of_a_reversed_face_look_the_other_way() {
    let sphere = Surface::sphere(Placement::IDENTITY, 1.0).unwrap();
    let mesh = mesh(Body::from_face(FaceBuilder::new(sphere).reversed(), 1e-7).unwrap());

    assert_near("void", volume(&mesh), -4.0 * PI / 3.0, 0.02);
    assert_facing_normals("void", &mesh, 0.5);
}

#[test]
fn the_unit_and_the_place_do_not_matter() {
    let count = mesh(rod(10.0, 30.0)).triangle_count();
    for placement in
        [Placement::scaling(1e-9), Placement::scaling(1e12), Placement::translation([1e9; 3])]
    {
        let mesh = mesh(rod(10.0, 30.0).transformed(&placement));
        assert_watertight("rod", &mesh);
        assert_eq!(mesh.triangle_count(), count);
    }
}
