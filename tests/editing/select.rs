use iges::{CodeOrEntity, Selection};

use crate::support::*;

/// D1 and D3 are lines in the subfigure D5, which D7 shows. D9 is a point in the group D11.
fn sample() -> Model {
    let mut model = Model::default();
    let (first, second) = (line(&mut model, 1.0).id(), line(&mut model, 2.0).id());
    let definition = subfigure(&mut model, "Bolt M8", &[first, second]);
    let shown = instance(&mut model, definition, [0.0; 3]);
    let point = model.add(&Point::new([0.0; 3])).unwrap();
    group(&mut model, &[point.id(), shown.id()]);
    let levels = model.add(&DefinitionLevels { levels: vec![3, 4] }).unwrap();
    model
        .edit_directory(point, |entry| entry.set_level(CodeOrEntity::Entity(levels.id())))
        .unwrap();
    model.edit_directory(second, |entry| entry.set_label("AXIS").unwrap()).unwrap();
    model.set_level(first, 3).unwrap();
    model.set_color(first, Color::Red).unwrap();
    model.set_color(second, Color::rgb(255, 128, 0)).unwrap();
    model.set_visible(point, false).unwrap();
    model
}

#[test]
fn each_word_picks_its_entities() {
    let model = sample();
    for (text, expected) in [
        ("all", &[1, 3, 5, 7, 9, 11, 13, 15][..]),
        ("type=110", &[1, 3]),
        ("TYPE = 116, 402.1", &[9, 11]),
        ("type=402.7", &[]),
        ("form=1", &[11, 13]),
        ("level=3", &[1, 9]),
        ("level=4", &[9]),
        ("color=red", &[1]),
        ("color=#FF0000,#ff8000", &[1, 3]),
        ("curves and color=none", &[]),
        ("name='bolt*'", &[5]),
        ("name=\"*t m?\",axis", &[3, 5]),
        ("name=bolt", &[]),
        ("label=*", &[3]),
        ("D3,d7..D11", &[3, 7, 9, 11]),
        ("roots", &[11]),
        ("blanked", &[9]),
        ("points and visible", &[]),
        ("independent", &[11, 13, 15]),
        ("within(D7)", &[1, 3, 5, 7]),
        ("curves and within(roots)", &[1, 3]),
        ("uses(D3)", &[3, 15]),
        ("users(D1)", &[1, 5, 7, 11]),
        ("points or curves and not D1", &[3, 9]),
        ("not (points or curves) and D1..D9", &[5, 7]),
    ] {
        let picked = model.graph().select(&text.parse().unwrap());
        assert_eq!(picked, expected.iter().map(|&number| id(number)).collect::<Vec<_>>(), "{text}");
    }
}

#[test]
fn surfaces_faces_and_solids_are_told_apart() {
    let model = plain(&["108,0.,0.,1.,0.;", "144,1,0,0,0;", "158,1.;"]);
    let picked = [Selection::Surfaces, Selection::Faces, Selection::Solids]
        .map(|selection| model.graph().select(&selection));
    assert_eq!(picked, [[id(1)], [id(3)], [id(5)]]);
}

#[test]
fn a_fault_in_the_text_is_placed() {
    for (text, message) in [
        ("type=line", "column 6: expected a type, such as 126 or 126.1, found \"line\""),
        ("faces curves", "column 7: expected `and`, `or` or the end, found \"curves\""),
        ("uses(faces", "column 11: expected `and`, `or` or `)`, found the end"),
        ("level 3", "column 7: expected `=`, found \"3\""),
        ("name='ö", "column 6: expected a closing quote, found \"'ö\""),
        ("name=ö and", "column 11: expected an entity such as D41"),
        ("126", "column 1: expected an entity such as D41"),
        (&"(".repeat(100_000), "column 65: expected fewer levels of nesting"),
        (&"not ".repeat(100_000), "column 257: expected fewer levels of nesting"),
    ] {
        let error = text.parse::<Selection>().unwrap_err().to_string();
        assert!(error.starts_with(message) && error.len() < 400, "{error}");
    }
}
