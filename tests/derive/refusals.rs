//! What the writer refuses, in its exact words.

use iges::{Color, Directory, ErrorKind, Model, Ref, Rgb, WriteOptions};

use crate::support::*;

derived! { IgesModel:
    struct Frame { beams: Vec<Beam> }
}

derived! { IgesEntity:
    #[iges(entity = 5001, forms = [0..=2, 9])]
    #[derive(Default)]
    struct Entry {
        #[iges(form)] kind: i32,
        #[iges(label)] tag: String,
        #[iges(level)] layer: i64,
        #[iges(directory)] rest: Directory,
    }
}

#[test]
fn a_real_that_is_not_finite() {
    let mut beams = vec![beam("a", Color::Red); 2];
    beams[1].end[2] = f64::NAN;
    let error = iges::to_string(&Frame { beams }).unwrap_err();
    assert_eq!(
        error.to_string(),
        "entity Beam (110 Line), field beams[1].end[2]: IGES has no way to write NaN; a real must be finite"
    );
    assert_eq!(
        (error.kind(), error.entity_type(), error.field()),
        (ErrorKind::Invalid, Some(110), Some("beams[1].end[2]"))
    );
    assert_eq!(
        refusal(&path(&[f64::NEG_INFINITY])),
        "entity Segment (110 Line), field segments[0].end[0]: IGES has no way to write -inf; a real must be finite"
    );
    assert_eq!(
        refusal(&Holder { value: f32::INFINITY }),
        "entity Holder (type 5001), field value: IGES has no way to write inf; a real must be finite"
    );
}

#[test]
fn a_list_of_the_wrong_length() {
    derived! { IgesEntity:
        #[iges(entity = 5001, title = "Curve")]
        struct Spline {
            #[iges(count(k = points.len() - 1))] degree: u32,
            #[iges(len = k + degree + 2)] knots: Vec<f64>,
            #[iges(len = k + 1)] points: Vec<f64>,
        }
    }
    assert_eq!(
        refusal(&Spline { degree: 1, knots: vec![0.0; 3], points: vec![0.0; 2] }),
        "entity Spline (5001 Curve), field knots: the list has 3 items, but `k + degree + 2` is 4; make the two agree"
    );
    assert_eq!(
        refusal(&Spline { degree: 1, knots: vec![], points: vec![] }),
        "entity Spline (5001 Curve), field degree: the count `k = points.len() - 1` would be -1; a list may be empty or too short"
    );
}

#[test]
fn a_form_that_the_type_does_not_declare() {
    assert_eq!(
        refusal(&Entry { kind: 3, ..Entry::default() }),
        "entity Entry (type 5001), field kind: the form is 3, but the type declares only 0 to 2, 9; use one of those, or add it to `forms`"
    );
}

#[test]
fn a_label_that_does_not_fit() {
    assert_eq!(
        refusal(&Entry { tag: "ninechars".into(), ..Entry::default() }),
        "entity Entry (type 5001), field tag: the label \"ninechars\" has 9 bytes, and 8 fit; use `#[iges(name)]` for longer text"
    );
    assert_eq!(
        refusal(&Entry { tag: "a ".into(), ..Entry::default() }),
        "entity Entry (type 5001), field tag: the label \"a \" would lose its outer blanks; trim it"
    );
}

#[test]
fn a_directory_value_that_does_not_fit() {
    let wide = "100000000 is too wide for a directory field of 8 columns; use a number from -9999999 to 99999999";
    assert_eq!(
        refusal(&Entry { layer: 100_000_000, ..Entry::default() }),
        format!("entity Entry (type 5001), field layer: {wide}")
    );
    let mut entry = Entry::default();
    entry.rest.set_line_weight(100_000_000);
    assert_eq!(
        refusal(&entry),
        format!("entity Entry (type 5001), field rest.line_weight: {wide}")
    );
    assert_eq!(
        refusal(&Entry { layer: -2, ..Entry::default() }),
        "entity Entry (type 5001), field layer: -2 would be read as a pointer in this directory field; use 0 or more"
    );
    assert_eq!(
        column(&write(&Entry { layer: 99_999_999, ..Entry::default() }), LEVEL),
        ["99999999"]
    );
}

#[test]
fn a_control_character() {
    assert_eq!(
        refusal(&Frame { beams: vec![beam("a\nb", Color::Red)] }),
        "entity Beam (110 Line), field beams[0].mark: IGES text cannot hold the control character '\\n'; remove it from \"a\\nb\""
    );
}

#[test]
fn a_ref_that_would_dangle() {
    let holder = |number| Holder::<Ref<Dot>> { value: id(number) };
    assert_eq!(
        refusal(&(Dot([0.0; 3]), holder(1))),
        "entity Holder (type 5001), field [1].value: the pointer to D1 has no model here; add the value to that `Model`, or own the entity instead"
    );
    let mut model: Model = read(&[LINE_1]);
    assert_eq!(
        model.add(&holder(3)).unwrap_err().to_string(),
        "entity Holder (type 5001), field value: the pointer to D3 dangles: this model has no such entity; add the entity first, and use the `Ref` that `add` returns"
    );
    assert_eq!(
        model.add(&holder(1)).unwrap_err().to_string(),
        "entity Holder (type 5001), field value: D1 is of type 110 form 0, but the field needs Dot (type 116 form 0)"
    );
}

#[test]
fn a_pointer_in_a_whole_directory_entry() {
    let mut entry = Entry::default();
    entry.rest.set_view(iges::EntityId::new(7));
    assert_eq!(
        refusal(&entry),
        "entity Entry (type 5001), field rest.view: the pointer to D7 has no model here; add the value to that `Model`, or own the entity instead"
    );
}

#[test]
fn an_integer_or_a_color_out_of_range() {
    assert_eq!(
        refusal(&Holder { value: u64::MAX }),
        "entity Holder (type 5001), field value: 18446744073709551615 does not fit a signed 64-bit integer; write it as a string"
    );
    assert_eq!(
        refusal(&beam("", Color::Rgb(Rgb::from_percent([255.0, 0.0, 0.0])))),
        "entity Beam (110 Line), field paint: a color's components must be from 0 to 100 percent, not [255.0, 0.0, 0.0]"
    );
}

#[test]
fn a_transform_that_is_no_matrix() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Placed { #[iges(transform)] by: Dot }
    }
    assert_eq!(
        refusal(&Placed { by: Dot([0.0; 3]) }),
        "entity Placed (type 5001), field by: a transform must be an entity of type 124, not 116"
    );
}

#[test]
fn text_that_is_not_ascii_when_that_is_asked_for() {
    let error = WriteOptions::new().ascii_only(true).to_string(&beam("é", Color::Red)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "entity D1 (406 Name), parameter 2: \"é\" is not ASCII, and `ascii_only` is on; change the text, or turn that off"
    );
}

#[test]
fn a_refusal_leaves_no_partial_output() {
    let (bad, folder) = (vec![segment(1.0), segment(f64::NAN)], tempfile::tempdir().unwrap());
    let (old, new) = (folder.path().join("old.igs"), folder.path().join("new.igs"));
    std::fs::write(&old, "old").unwrap();
    let mut written = Vec::new();
    for outcome in
        [iges::to_path(&old, &bad), iges::to_path(&new, &bad), iges::to_writer(&mut written, &bad)]
    {
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Invalid);
    }
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "old");
    assert_eq!((written.len(), std::fs::read_dir(folder.path()).unwrap().count()), (0, 1));
}
