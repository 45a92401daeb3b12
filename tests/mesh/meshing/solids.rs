//! The mesh of a solid is watertight, and has its volume.

use iges::Header;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::support::*;

#[allow(dead_code)]
#[path = "../../../examples/gallery.rs"]
mod example;

fn gallery_solids() -> Vec<(&'static str, Shape)> {
    let mut parts = [example::gallery().unwrap(), example::from_points().unwrap()].concat();
    parts.retain(|(_, shape)| shape.measure().solids > 0);
    parts
}

/// Writes a shape as loose faces, reads those, and sews them.
fn resewn(shape: &Shape) -> Shape {
    let model = ExportOptions::new().mode(Mode::Faces).export(Header::default(), shape).unwrap();
    let faces = ImportOptions::new().import(&model).unwrap().shape;
    SewOptions::new().sew(&faces).unwrap().shape
}

#[test]
fn the_gallery_is_watertight_as_built_and_as_sewn() {
    for (name, shape) in gallery_solids() {
        let measures = shape.measure();
        for mesh in [mesh(shape.clone()), mesh(resewn(&shape))] {
            assert_watertight(name, &mesh);
            assert_facing_normals(name, &mesh, 1.0);
            assert_near(name, area(&mesh), measures.area, 0.015);
            assert_near(name, volume(&mesh), measures.volume, 0.03);
        }
    }
}

#[test]
fn the_gallery_is_closed_however_coarse() {
    for (name, shape) in gallery_solids() {
        let mesh = mesh_with(MeshOptions::new().deflection(1e9).angle(1e9), shape);
        let mut balance = DVec3::ZERO;
        for [a, b, c] in triangles(&mesh) {
            balance += (b - a).cross(c - a);
        }
        assert!(balance.length() <= 1e-9 * area(&mesh), "{name}");
    }
}

#[test]
fn faces_with_gaps_between_them_still_share_their_vertices() {
    let shifted_face = |(index, leaf): (usize, Leaf<'_>)| {
        let Content::Body(body) = leaf.content() else { panic!("a leaf is no face") };
        let shift = [1.0, 2.0, 3.0].map(|rate: f64| 2e-3 * (rate * index as f64).sin());
        body.transformed(&Placement::translation(shift))
    };
    let plate = extruded(Profile::new(rectangle(20.0, 10.0)).hole(circle([5.0, 5.0], 2.0)), 3.0);
    let options = ExportOptions::new().mode(Mode::Faces);
    let model = options.export(Header::default(), &plate.into()).unwrap();
    let faces = ImportOptions::new().import(&model).unwrap().shape;
    let loose = Shape::group(faces.leaves().enumerate().map(shifted_face));

    let mesh = mesh(SewOptions::new().sew(&loose).unwrap().shape);
    assert_watertight("plate", &mesh);
    assert_near("plate", volume(&mesh), 3.0 * (200.0 - 4.0 * PI), 0.005);
}

#[test]
fn a_wall_much_thinner_than_the_deflection_keeps_its_side() {
    // The chords of the outline would cut through the hole, whose vertices fall between theirs.
    let turned = Placement::rotation(Z, 0.07).unwrap();
    let tube =
        Profile::new(circle([0.0; 2], 10.0)).hole(circle([0.0; 2], 9.999).transformed(&turned));
    let mesh = mesh(extruded(tube, 5.0));

    assert_watertight("tube", &mesh);
    assert_facing_normals("tube", &mesh, 0.5);
    assert!(volume(&mesh) > 0.0);
}

#[test]
fn a_thin_solid_keeps_its_volume() {
    let blade = Curve::ellipse(Placement::IDENTITY, [50.0, 2.0], [0.0, TAU]).unwrap();
    let mesh = mesh(extruded(Profile::new(blade), 400.0));
    assert_near("blade", volume(&mesh), PI * 100.0 * 400.0, 0.03);
}

#[test]
fn two_shallow_arcs_do_not_collapse_into_one_chord() {
    let outline = Curve::from_bulges([([0.0, 0.0], 0.001), ([10.0, 0.0], 0.001)]).unwrap();
    let mesh = mesh(extruded(Profile::new(outline), 1000.0));

    assert_watertight("lens", &mesh);
    assert!(mesh.faces().iter().all(|face| !face.triangles.is_empty()));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(18),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The profile may touch the axis, which makes poles, and has corners and arcs.
    #[test]
    fn a_random_revolution_is_watertight(
        radii in prop::collection::vec((2.0..9.0_f64, -0.2..0.2_f64), 2..6),
        bore in prop_oneof![Just(0.0), 0.001..1.0],
        turn in prop_oneof![Just(TAU), 0.1..6.0],
        deflection in 0.01..1.0_f64,
    ) {
        let last = radii.len() - 1;
        let outside = radii.iter().enumerate().map(|(step, &(radius, bulge))| {
            ([radius, 4.0 * step as f64], if step == last { 0.0 } else { bulge })
        });
        let inside = [([bore, 4.0 * last as f64 + 2.0], 0.0), ([bore, -2.0], 0.0)];
        let profile = Profile::new(Curve::from_bulges(outside.chain(inside)).unwrap());
        let shape = Shape::from(profile.revolve([0.0; 3], [0.0, 1.0, 0.0], turn).unwrap());

        let mesh = mesh_with(MeshOptions::new().deflection(deflection), shape.clone());
        assert_watertight("revolution", &mesh);
        assert_near("revolution", volume(&mesh), shape.measure().volume, 0.06);
    }
}
