//! Open CASCADE judges what is exported.

use serde_json::{Value, json};

use crate::support::*;
use crate::{faces, gallery, geometry, judges, sweeps};

fn judge(question: &str, model: &Model) -> Value {
    let file = tempfile::Builder::new().suffix(".igs").tempfile().unwrap();
    iges::to_path(&file, model).unwrap();
    judges::open_cascade(question, file.path())
}

/// Lists every part that is not valid, or not of its exact area and volume, in some mode.
pub fn assert_accepted(parts: &[Known], precision: f64) {
    let mut faults = Vec::new();
    for (part, (mode, options)) in parts.iter().flat_map(|part| modes().map(|mode| (part, mode))) {
        let model = export(&part.shape, options);
        let report = judge("shapes", &model);
        let has = |key: &str, expected: f64, fraction: f64| {
            is_near(report[key].as_f64().unwrap_or(f64::NAN), expected, fraction)
        };
        // Over a 120, its volume is a few parts in 100,000 off where its area is right to ten digits.
        let is_rough = count(&model, 120) > 0;
        let is_clean =
            report["fails"] == json!({}) && report["unrecognised"] == 0 && report["valid"] == true;
        if !(is_clean
            && has("area", part.area, precision)
            && has(
                "volume",
                if mode == "faces" { 0.0 } else { part.volume },
                if is_rough { 1e-4 } else { precision },
            ))
        {
            faults.push(format!(
                "{}, {mode}: expected {} and {}, found {report}",
                part.name, part.area, part.volume
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the shared folder"]
fn the_gallery_is_valid_and_exact() {
    assert_accepted(&gallery::parts(), 1e-5);
}

#[test]
#[ignore = "needs the shared folder"]
fn the_gallery_keeps_its_names_colors_and_levels() {
    let colors = [
        "0000FF",
        "A0A0B0 FF0000",
        "00FF00",
        "FFFF00",
        "FF0000",
        "FF00FF",
        "00FFFF",
        "0000FF FF8000",
        "0080FF",
    ];
    for (at, (part, colors)) in gallery::parts().iter().zip(colors).enumerate() {
        let (names, levels) = match part.name.as_str() {
            "plate" => ("plate bore".to_owned(), "2 20".to_owned()),
            "assembly" => ("assembly base lintel pair left right block".to_owned(), "8".to_owned()),
            name => (name.to_owned(), (at + 1).to_string()),
        };
        for (mode, options) in modes() {
            let model = export(&part.shape, options);
            let report = judge("attributes", &model);
            let has = |key: &str, wanted: &str| {
                report[key]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|item| item.as_str().unwrap().trim_start_matches('#') == wanted)
            };
            for (key, wanted) in [("colors", colors), ("names", &names), ("levels", &levels)] {
                assert!(
                    wanted.split(' ').all(|wanted| has(key, wanted)),
                    "{}, {mode}: no {wanted} in {report}",
                    part.name
                );
            }
            let file = tempfile::NamedTempFile::new().unwrap();
            iges::to_path(&file, &model).unwrap();
            judges::compare(&[file.path()]).unwrap();
        }
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn random_extrusions_and_revolutions_are_valid_and_exact() {
    assert_accepted(&sweeps::random(16), 1e-5);
}

#[test]
#[ignore = "needs the shared folder"]
fn seams_poles_and_computed_trims_are_valid_and_exact() {
    // Its integrals over rational patches are good to little more than five digits.
    assert_accepted(&faces::parts(), 3e-5);
}

#[test]
#[ignore = "needs the shared folder"]
fn each_kind_of_curve_has_its_length_and_place() {
    for curve in geometry::curves() {
        let shape = Shape::from(curve.clone());
        let report = judge("shapes", &export(&shape, ExportOptions::new()));
        let bounds: Vec<f64> = serde_json::from_value(report["bounds"].clone()).unwrap_or_default();
        // Its box of a hyperbola or parabola holds the ends, but may miss a bulge between them.
        let ends = Shape::group(curve.range().map(|end| Shape::point(curve.point(end))));
        let is_open =
            matches!(curve.kind(), CurveKind::Hyperbola { .. } | CurveKind::Parabola { .. });
        let [ours, least] =
            [&shape, if is_open { &ends } else { &shape }].map(|it| it.bounds().unwrap().concat());
        let has_side = |side: usize| {
            (ours[side].min(least[side]) - 1e-3..ours[side].max(least[side]) + 1e-3)
                .contains(&bounds[side])
        };
        let is_in_place = bounds.len() == 6 && (0..6).all(has_side);
        // Its length of a slim ellipse is half a percent over the true perimeter.
        let has_length = is_near(report["length"].as_f64().unwrap_or(0.0), curve.length(), 1e-2);
        assert!(
            report["fails"] == json!({}) && is_in_place && has_length,
            "{curve:?}: {ours:?}, {report}"
        );
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn a_hole_that_starts_where_it_touches_another_loop_is_valid() {
    let round = |x: f64, radius: f64, start: f64| {
        Curve::arc(Placement::translation([x, 4.0, 0.0]), radius, [start, start + TAU]).unwrap()
    };
    let square = || rectangle([0.0; 2], [8.0; 2]);
    let corners = vec![vec![O, [8.0, 0.0, 0.0]], vec![[0.0, 8.0, 0.0], [8.0, 8.0, 0.0]]];
    let patch = || FaceBuilder::new(Surface::bezier(corners.clone()).unwrap());
    let faces = [
        ("side", patch().outer([square()]).hole([round(7.0, 1.0, 0.0)]), 64.0 - PI),
        ("rim", patch().outer([round(4.0, 4.0, 0.0)]).hole([round(7.0, 1.0, 0.0)]), 15.0 * PI),
        (
            "pair",
            patch().outer([square()]).hole([round(3.0, 1.0, 0.0)]).hole([round(5.0, 1.0, PI)]),
            64.0 - TAU,
        ),
    ];
    let part = |(name, face, area)| known(name, Body::from_face(face, 1e-6).unwrap(), area, 0.0);
    assert_accepted(&faces.map(part), 1e-5);
}
