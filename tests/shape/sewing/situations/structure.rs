//! What sewing keeps: parts, attributes, and whatever is not a loose face.

use iges::Color;

use crate::sewing::support::*;

/// The attributes that each face is shown with, in the order of the faces' names.
fn shown_attributes(shape: &Shape) -> Vec<Attributes> {
    let mut shown = Vec::new();
    for leaf in shape.leaves() {
        if let Content::Body(body) = leaf.content() {
            shown.extend(body.faces().iter().map(|face| leaf.face_attributes(face)));
        }
    }
    shown.sort_by(|a, b| a.name.cmp(&b.name));
    shown
}

/// The faces of a cube of 10, which are named "side 0" to "side 5".
fn named_cube() -> Vec<Body> {
    let faces = cube_faces(O, 10.0).into_iter().enumerate();
    faces.map(|(number, face)| named(face, &format!("side {number}"))).collect()
}

/// Three instances of `part`, 20 apart along x from 100 on.
fn row_of(part: &Part) -> Shape {
    let instance = |(name, x): (&str, f64)| {
        part.instance(Placement::translation([x, 0.0, 0.0])).with_name(name)
    };
    Shape::group([("first", 100.0), ("second", 120.0), ("third", 140.0)].map(instance))
}

#[test]
fn a_part_stays_a_part_and_is_sewn_once() {
    let brick = Part::new(Shape::group(cube_faces(O, 10.0)).with_name("brick"));
    let row = Part::new(row_of(&brick).with_name("row"));
    let shape = Shape::group([row.instance(askew()), brick.instance(Placement::scaling(2.0))]);

    let sewn = sew(&shape).shape;
    assert_eq!(count_solids(&sewn), 4);
    assert_near(sewn.measure().volume, 3000.0 + 8000.0, 1e-9);

    let placements =
        |shape: &Shape| shape.leaves().map(|leaf| leaf.placement()).collect::<Vec<_>>();
    let mut before = placements(&shape);
    before.dedup();
    assert_eq!(placements(&sewn), before);

    let path = sewn.leaves().next().unwrap().path();
    let names: Vec<_> =
        path.iter().filter_map(|shape| shape.attributes().name.as_deref()).collect();
    assert_eq!(names[..3], ["row", "first", "brick"]);

    // Two definitions of parts and four instances share one solid. The scaled one is a copy.
    let model = export(&sewn, ExportOptions::new());
    assert_eq!([186, 308, 408].map(|entity_type| count(&model, entity_type)), [2, 2, 4]);
}

#[test]
fn the_open_edges_of_a_part_are_listed_once_at_its_first_instance() {
    let sewing = sew(&row_of(&Part::new(Shape::group(open_cube()))));

    let rim = Shape::group(sewing.open_edges.iter().map(|edge| edge.curve.clone()));
    assert_near(rim.measure().length, 40.0, 1e-9);
    let [low, high] = rim.bounds().unwrap();
    assert_at(low, [100.0, 0.0, 10.0]);
    assert_at(high, [110.0, 10.0, 10.0]);
    assert!(sewing.open_edges.iter().all(|edge| (99.9..110.1).contains(&edge.point[0])));
}

#[test]
fn faces_keep_their_own_attributes_and_those_of_their_groups() {
    let mut faces = named_cube();
    for attributes in faces[1].face_attributes_mut() {
        attributes.color = Color::Red;
        attributes.levels = vec![7, 8];
    }
    let top = Shape::from(faces.remove(5)).with_color(Color::Yellow);
    let bottom = Shape::from(faces.remove(0)).with_level(2);
    let walls = Shape::group(faces).with_color(Color::Green).with_level(3);
    let shape = Shape::group([bottom, walls, top]).with_color(Color::Blue).with_level(4);

    let sewing = sew(&shape);
    assert_eq!(shown_attributes(&sewing.shape), shown_attributes(&shape));
    assert_solids("cube in groups", &sewing, &[1000.0], 1e-9);
}

#[test]
fn a_face_keeps_the_name_of_the_shape_that_held_it_alone() {
    let names = ["a", "b", "c", "d", "e", "f"];
    let faces = cube_faces(O, 10.0).into_iter().zip(names);
    let shape = Shape::group(faces.map(|(face, name)| Shape::from(face).with_name(name)));

    let shown = shown_attributes(&sew(&shape).shape);
    assert_eq!(shown.iter().map(|face| face.name.as_deref()).collect::<Vec<_>>(), names.map(Some));
}

#[test]
fn faces_from_a_file_keep_their_sources() {
    let cube = Shape::group(named_cube()).with_color(Color::Cyan).with_level(9);
    let model = export(&cube, ExportOptions::new().mode(Mode::Faces));
    let sewing = sew(&import(&model).shape);
    assert_solids("imported cube", &sewing, &[1000.0], 1e-9);

    let sources = model.entries().filter(|(_, entry)| entry.entity_type() == 144);
    let mut expected = shown_attributes(&cube);
    for (attributes, (source, _)) in expected.iter_mut().zip(sources) {
        attributes.source = Some(source);
    }
    assert_eq!(shown_attributes(&sewing.shape), expected);
}

#[test]
fn points_curves_and_solids_pass_through_unchanged() {
    // The solid and the line touch the loose faces.
    let solid = Profile::new(rectangle([10.0, 0.0], [20.0, 10.0])).extrude([0.0, 0.0, 10.0]);
    let others = [
        Shape::point(O).with_name("datum"),
        Shape::from(line(O, [10.0, 0.0, 0.0])).with_color(Color::Red),
        Shape::from(solid.unwrap()).with_level(5),
    ];
    let faces = cube_faces(O, 10.0).into_iter().map(Shape::from);

    let sewing = sew(&Shape::group(faces.chain(others.clone())));
    assert_solids("beside a solid", &sewing, &[1000.0, 1000.0], 1e-9);
    assert_eq!(sewing.shape.leaves().count(), 4);
    for other in &others {
        let is_kept = sewing.shape.leaves().any(|leaf| leaf.path().last() == Some(&other));
        assert!(is_kept, "{:?} has changed", other.attributes());
    }

    let no_loose_faces = Shape::group(others);
    assert!(sew(&no_loose_faces).shape == no_loose_faces);
}

#[test]
fn sewing_twice_changes_nothing() {
    let faces = [open_cube(), cube_faces([20.0, 0.0, 0.0], 10.0)].concat();
    let once = sew(&Shape::group(Random::new(8).disorder(&faces, 1e-3)));
    assert_eq!(count_solids(&once.shape), 1);
    assert_eq!(once.open_edges.len(), 4);

    let twice = sew(&once.shape);
    assert!(twice.shape == once.shape);
    assert_eq!(report(&twice), report(&once));
}
