//! Tolerances, adjacency and validation of bodies.

use crate::records::file;
use crate::support::*;
use crate::{faces, gallery, judges};

fn only_body(shape: &Shape) -> &Body {
    let [body] = bodies_of(shape)[..] else { panic!("{shape:?}") };
    body
}

fn widest(tolerances: Vec<f64>) -> f64 {
    tolerances.into_iter().fold(0.0, f64::max)
}

/// The unit square of the xy plane, whose first side in space is `side`.
fn square_with_side(side: Curve) -> Body {
    let corners = [O, X, [1.0, 1.0, 0.0], Y];
    let straight = |index: usize| line(corners[index], corners[(index + 1) % 4]);
    let first = Trim::from(side).with_parameter_curve(straight(0));
    let trims = [first].into_iter().chain([1, 2, 3].map(|index| straight(index).into()));
    let face = FaceBuilder::new(Surface::plane(Placement::IDENTITY).unwrap()).outer(trims);
    valid(Body::from_face(face, 0.05).unwrap())
}

#[test]
fn exact_parts_have_gaps_within_their_tolerance() {
    for part in gallery::parts().into_iter().chain(faces::parts()) {
        for body in bodies_of(&part.shape) {
            let gap = widest(body.edge_tolerances()).max(widest(body.vertex_tolerances()));
            assert!(gap <= body.tolerance(), "{}: {gap}", part.name);
        }
    }
}

#[test]
fn an_edge_that_bulges_has_the_height_of_its_bulge() {
    // Its height is 0.09 t (1 - t)², which peaks at t = 1/3, between the samples.
    let bulge = Curve::bezier([O, [0.2, 0.0, 0.03], [0.9, 0.0, 0.0], X]).unwrap();
    let body = square_with_side(bulge);
    let tolerances = body.edge_tolerances();
    assert_near(tolerances[0], 0.09 * 4.0 / 27.0, 1e-4);
    assert!(widest(tolerances[1..].to_vec()) < 1e-12);
    assert!(widest(body.vertex_tolerances()) < 1e-12);

    let doubled = body.transformed(&Placement::scaling(2.0));
    assert_near(doubled.edge_tolerances()[0], 0.18 * 4.0 / 27.0, 1e-4);
}

#[test]
fn a_vertex_covers_the_ends_that_miss_it() {
    let body = square_with_side(line([0.0, 0.0, 0.02], X));
    let lifted = body.edges()[0].start.index();
    for (index, tolerance) in body.vertex_tolerances().into_iter().enumerate() {
        assert!((tolerance - if index == lifted { 0.02 } else { 0.0 }).abs() < 1e-12);
    }
    assert_near(body.edge_tolerances()[0], 0.02, 1e-12);
}

#[test]
fn a_measured_gap_is_not_capped_as_the_tolerance_is() {
    // The circle in space floats half a unit above the face that it bounds.
    let model = file(&[
        (0, 0, "108,0.,0.,1.,0.,0,0.,0.,0.,0.;"),
        (0, 0, "100,0.5,0.,0.,9.,0.,9.,0.;"),
        (0, 0, "142,0,1,0,3,2;"),
        (0, 0, "144,1,1,0,5;"),
    ]);
    let options = ImportOptions::new().max_tolerance(0.01).select("faces".parse().unwrap());
    let shape = import_with(options, &model).shape;
    let body = only_body(&shape);
    assert!(body.tolerance() <= 0.01);
    assert_near(widest(body.edge_tolerances()), 0.5, 1e-3);
    assert_near(widest(body.vertex_tolerances()), 0.5, 1e-3);
}

#[test]
fn an_edge_lists_its_faces_and_a_seam_its_face_twice() {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let [top, bottom] = [Z, O].map(|center| circle(center, Z, 1.0));
    let far = [[7.0; 3], [8.0; 3]].map(|point| builder.add_vertex(point).unwrap());
    let unused = builder.add_edge(line([7.0; 3], [8.0; 3]), far[0], far[1]).unwrap();
    let wall = FaceBuilder::new(Surface::cylinder(Placement::IDENTITY, 1.0).unwrap());
    let wall = builder.add_face(wall.outer([bottom.clone()]).hole([top])).unwrap();
    let floor = FaceBuilder::new(Surface::plane(Placement::IDENTITY).unwrap());
    let floor = builder.add_face(floor.outer([bottom])).unwrap();
    let cup = valid(builder.into_sheet().unwrap());

    let mut faces = cup.edge_faces();
    faces.sort();
    assert_eq!(faces, [vec![], vec![wall], vec![wall, wall], vec![wall, floor]]);
    assert_eq!(cup.edge_tolerances()[unused.index()], 0.0);
    assert_eq!(cup.vertex_tolerances()[far[0].index()], 0.0);
}

#[test]
fn a_built_loop_is_closed_in_parameter_space_despite_its_gaps() {
    let arc = Curve::arc(Placement::IDENTITY, 1.0, [0.0, PI]).unwrap();
    let chord = line([-1.0, -4e-4, 0.0], [1.0003, 0.0, 0.0]);
    let face = FaceBuilder::new(Surface::plane(Placement::IDENTITY).unwrap()).outer([arc, chord]);
    let body = valid(Body::from_face(face, 1e-3).unwrap());

    let [arc, chord] = [0, 1].map(|index| &body.faces()[0].loops[0][index].parameter_curve);
    for (before, after) in [(arc, chord), (chord, arc)] {
        assert!(distance(before.point(before.range()[1]), after.point(after.range()[0])) < 1e-15);
    }
    assert_near(Shape::from(body).measure().area, FRAC_PI_2, 1e-9);
}

/// The corpus files whose own topology is at fault, each with a part of its error.
const FAULTY_FILES: [(&str, &str); 1] = [
    // Four loops of one closed shell name the same entry of its edge list.
    (
        "MaitreyaKorekar+Automated-Solar-Panel-Cleaning-System/Solar_Air_cleaning_strcture_v1.iges",
        "is used 4 times in its shell",
    ),
];

/// Validates the ordinary corpus files up to 100 kB, or to `IGES_MAX_BYTES` if that is set.
#[test]
#[ignore = "needs the shared folder"]
fn the_bodies_of_the_corpus_are_valid() {
    let max_bytes = std::env::var("IGES_MAX_BYTES").map_or(100_000, |text| text.parse().unwrap());
    let path_of = |name: &str| judges::shared(&format!("corpus/{name}"));
    let names: Vec<String> = judges::table("corpus/manifest.tsv")
        .into_iter()
        .filter(|row| row["state"] == "ordinary")
        .map(|row| row["file"].clone())
        .filter(|name| path_of(name).metadata().unwrap().len() <= max_bytes)
        .collect();
    assert!(names.len() > 100);

    let faults = judges::faults_of(&names, |name, _| {
        let model: Model = iges::from_path(path_of(name)).unwrap();
        let import = ImportOptions::new().import(&model).map_err(|it| format!("{name}: {it}"))?;
        let fault = bodies_of(&import.shape).into_iter().find_map(|body| body.validate().err());
        let expected = FAULTY_FILES.iter().find(|(faulty, _)| faulty == name);
        match (fault, expected) {
            (None, None) => Ok(()),
            (Some(error), Some((_, part))) if error.to_string().contains(part) => Ok(()),
            (Some(error), _) => Err(format!("{name}: {error}")),
            (None, Some(_)) => Err(format!("{name}: it is listed as faulty, but is valid")),
        }
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
