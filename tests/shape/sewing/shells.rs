//! Shells that sewing leaves open, in files and in pictures.

use iges::Color;
use serde_json::json;

use crate::judges;
use crate::support::*;

const CUP_AREA: f64 = PI * 2.0 * 2.0 + TAU * 2.0 * 5.0;

/// The loose faces of a cup of radius 2 and height 5: its wall, and its red bottom.
fn loose_cup() -> Shape {
    let wall = Surface::extruded(&circle(O, Z, 2.0), [0.0, 0.0, 5.0]).unwrap();
    let wall = Body::from_face(FaceBuilder::new(wall), 1e-6).unwrap();
    let plane = Surface::plane(Placement::IDENTITY).unwrap();
    let bottom = Body::from_face(FaceBuilder::new(plane).outer([circle(O, Z, 2.0)]), 1e-6).unwrap();

    let bottom = Shape::from(bottom).with_name("bottom").with_color(Color::Red);
    Shape::group([Shape::from(wall), bottom]).with_name("cup").with_color(Color::Blue).with_level(7)
}

fn twice(shape: Shape) -> Shape {
    let part = Part::new(shape);
    Shape::group([part.instance(Placement::translation([20.0, 0.0, 0.0])), part.instance(askew())])
}

fn sewn(shape: &Shape) -> Shape {
    SewOptions::new().sew(shape).unwrap().shape
}

/// A sewn cup, alone and as a part, with the number of its instances.
fn cups() -> [(Shape, usize); 2] {
    [(sewn(&loose_cup()), 1), (sewn(&twice(loose_cup())), 2)]
}

#[test]
fn a_sewn_sheet_is_one_open_shell_that_reads_back() {
    for (shape, copies) in cups() {
        known("cup", shape.clone(), copies as f64 * CUP_AREA, 0.0).assert_sound();

        let model = export(&shape, ExportOptions::new());
        assert_eq!([514, 510, 186, 144].map(|number| count(&model, number)), [1, 2, 0, 0]);
        assert!(model.entries().any(|(_, entry)| entry.entity_type() == 514 && entry.form() == 2));

        let back = import(&model).shape;
        assert_near(back.measure().area, copies as f64 * CUP_AREA, 1e-6);
        assert_eq!(back.leaves().count(), copies);
        for leaf in back.leaves() {
            let Content::Body(body) = leaf.content() else { panic!("{leaf:?}") };
            // The rim, the seam, and the circle that both faces share.
            assert_eq!(body.edges().len(), 3);
            assert!(leaf.path().iter().any(|it| it.attributes().name.as_deref() == Some("cup")));

            for face in body.faces() {
                let attributes = leaf.face_attributes(face);
                let is_bottom = attributes.name.as_deref() == Some("bottom");
                assert_eq!(attributes.color, if is_bottom { Color::Red } else { Color::Blue });
                assert_eq!(attributes.levels, [7]);
            }
        }
    }
}

#[test]
fn other_sheets_stay_trimmed_surfaces() {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let [o, x, y, z] = [O, X, Y, Z].map(|point| builder.add_vertex(point).unwrap());
    builder.add_polygon(&[o, x, y]).unwrap();
    builder.add_polygon(&[x, o, z]).unwrap();
    let built = Shape::from(builder.into_sheet().unwrap());

    let plane = Surface::plane(Placement::IDENTITY).unwrap();
    let disc = Body::from_face(FaceBuilder::new(plane).outer([circle(O, Z, 1.0)]), 1e-6).unwrap();

    for (shape, mode, faces) in [
        (built, Mode::BRep, 2),
        (sewn(&disc.into()), Mode::BRep, 1),
        (sewn(&loose_cup()), Mode::Faces, 2),
    ] {
        let model = export(&shape, ExportOptions::new().mode(mode));
        assert_eq!([count(&model, 144), count(&model, 514)], [faces, 0]);
    }
}

#[test]
fn open_edges_are_drawn_in_every_instance_and_listed_once() {
    let picture =
        DrawOptions::new().sew(SewOptions::new()).draw_shape(&twice(loose_cup())).unwrap();
    let (_, rims) = picture.svg.split_once(r#"class="open-edges""#).unwrap();
    assert_eq!(rims.matches('M').count(), 2);
    assert_eq!(picture.open_edges.len(), 1);

    let plain = DrawOptions::new().draw_shape(&loose_cup()).unwrap();
    assert!(!plain.svg.contains("open-edges") && plain.open_edges.is_empty());
}

#[test]
#[ignore = "needs the shared folder"]
fn the_judges_accept_open_shells() {
    for (shape, copies) in cups() {
        for analytic in [false, true] {
            let file = tempfile::Builder::new().suffix(".igs").tempfile().unwrap();
            iges::to_path(&file, &export(&shape, ExportOptions::new().analytic(analytic))).unwrap();
            judges::compare(&[file.path()]).unwrap();

            let report = judges::open_cascade("shapes", file.path());
            assert!(report["valid"] == true && report["solids"] == 0, "{report}");
            assert_eq!(report["fails"], json!({}));
            assert_near(report["area"].as_f64().unwrap(), copies as f64 * CUP_AREA, 1e-5);

            let report = judges::open_cascade("attributes", file.path());
            assert_eq!(report["colors"], json!(["#0000FF", "#FF0000"]), "{report}");
            assert!(report["names"].as_array().unwrap().contains(&json!("cup")), "{report}");
        }
    }
}
