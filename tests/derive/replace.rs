//! `Model::set`: what the value does not hold stays, and nothing is left stray.

use iges::entities::Transform;
use iges::{Color, Model, Ref, Shared};

use crate::support::*;

const NULL: &str = "0;";

derived! { IgesEntity:
    #[iges(entity = 402, form = 1)]
    struct Set(Vec<Ref<Segment>>);
    #[iges(entity = 102)]
    struct Truss(Vec<Beam>);
}

fn decorated() -> Model {
    read(&[
        "314,100.,40.,0.;",
        "406,1,11Ha long name; @15=15 @9=00010000",
        "406,1,7; @15=5001",
        "110,0.,0.,0.,1.,0.,0.,1,9,2,3,5;note @13=-1 @5=4 @18=L @12=2",
        "402,1,7; @15=1",
    ])
}

#[test]
fn what_the_type_has_no_field_for_stays() {
    let mut model = decorated();
    let before = write(&model);
    model.set(id(7), &segment(2.0)).unwrap();
    assert_eq!(write(&model), before.replace("110,0.,0.,0.,1.", "110,0.,0.,0.,2."));
}

#[test]
fn setting_what_was_got_changes_nothing() {
    let mut model = decorated();
    let beam: Beam = model.get(id(7)).unwrap();
    model.set(id(7), &beam).unwrap();
    assert_eq!(write(&model), write(&decorated()));
}

#[test]
fn a_new_name_replaces_the_old_and_keeps_other_properties() {
    let mut model = decorated();
    model.set(id(7), &beam("another name", Color::Blue)).unwrap();
    let text = write(&model);
    assert_eq!(model.get::<Beam>(id(7)).unwrap(), beam("another name", Color::Blue));
    let expected = [
        NULL,
        "406,1,7;",
        "110,0.,0.,0.,1.,0.,0.,1,9,2,11,5;note",
        "402,1,7;",
        "406,1,12Hanother name;",
    ];
    assert_eq!(records(&text)[1..], expected);
}

#[test]
fn a_name_can_be_removed() {
    for (mut model, number) in
        [(iges::to_model(&beam("B1", Color::Red)).unwrap(), 3), (decorated(), 7)]
    {
        model.set(id(number), &beam("", Color::Red)).unwrap();
        assert_eq!(model.get::<Beam>(id(number)).unwrap().mark, "");
        assert!(!write(&model).contains("406,1,2HB1") && !write(&model).contains("a long name"));
    }
}

#[test]
fn text_that_is_not_utf8_keeps_its_bytes() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Sign { text: String, size: i32, #[iges(name)] name: String, #[iges(label)] label: String }
    }
    let latin = |size: i32| -> Vec<u8> {
        let text = file(&["406,1,3Hn~e; @15=15", &format!("5001,4Hcaf~,{size},0,1,1; @18=l~")]);
        text.bytes().map(|byte| if byte == b'~' { 0xE9 } else { byte }).collect()
    };
    let mut model: Model = iges::from_slice(&latin(1)).unwrap();
    let sign: Sign = model.get(id(3)).unwrap();
    assert_eq!([&sign.text, &sign.name, &sign.label], ["café", "née", "lé"]);
    model.set(id(3), &Sign { size: 2, ..sign }).unwrap();
    let expected: Model = iges::from_slice(&latin(2)).unwrap();
    let bytes = iges::to_vec(&model).unwrap();
    assert_eq!(bytes, iges::to_vec(&expected).unwrap());
    assert_eq!(bytes.iter().filter(|&&byte| byte == 0xE9).count(), 3);
}

#[test]
fn owned_children_are_rewritten_in_place() {
    let mut model = Model::default();
    let parent = model.add(&path(&[1.0, 2.0])).unwrap();
    model.set(parent, &path(&[3.0, 2.0])).unwrap();
    assert_eq!(records(&write(&model)), [LINE_3, LINE_2, "102,2,1,3;"]);
    model.set(parent, &path(&[3.0, 2.0, 1.0])).unwrap();
    assert_eq!(records(&write(&model)), [LINE_3, LINE_2, "102,3,1,3,7;", LINE_1]);
    model.set(parent, &path(&[2.0])).unwrap();
    assert_eq!(records(&write(&model)), [LINE_2, NULL, "102,1,1;", NULL]);
}

#[test]
fn a_dropped_child_takes_its_name_and_children_with_it() {
    let mut model = Model::default();
    let holder = model.add(&Holder { value: Some(Truss(vec![beam("b", Color::Red)])) }).unwrap();
    model.set(holder, &Holder { value: None }).unwrap();
    assert_eq!(records(&write(&model)), [NULL, NULL, NULL, "5001,0;"]);
}

#[test]
fn a_child_that_another_uses_is_copied() {
    let mut model: Model = read(&[&format!("{LINE_1} @9=00010000 @13=3"), "102,1,1;", "102,1,1;"]);
    model.set(id(3), &path(&[1.0])).unwrap();
    assert_eq!(model.len(), 3);
    model.set(id(3), &path(&[2.0])).unwrap();
    let text = write(&model);
    assert_eq!(records(&text), [LINE_1, "102,1,7;", "102,1,1;", LINE_2]);
    assert_eq!(column(&text, COLOR), ["3", "0", "0", "3"]);
}

#[test]
fn a_child_that_is_used_twice_may_part() {
    let mut model: Model = read(&[LINE_1, "102,2,1,1;"]);
    model.set(id(3), &path(&[2.0, 3.0])).unwrap();
    assert_eq!(records(&write(&model)), [NULL, "102,2,5,7;", LINE_2, LINE_3]);
}

#[test]
fn shared_children_stay_shared() {
    type Twice = Holder<(Shared<Segment>, Shared<Segment>, i32)>;
    let mut model: Model = read(&[LINE_1, "5001,1,1,7;"]);
    let mut twice: Twice = model.get(id(3)).unwrap();
    twice.value.2 = 8;
    model.set(id(3), &twice).unwrap();
    assert_eq!(records(&write(&model)), [LINE_1, "5001,1,1,8;"]);
}

#[test]
fn a_shared_value_is_not_confused_with_what_replaced_it() {
    let (mut model, shared) = (Model::default(), Shared::new(segment(1.0)));
    let first = model.add(&shared).unwrap();
    model.set(first.cast(), &segment(2.0)).unwrap();
    model.add(&shared).unwrap();
    assert_eq!(records(&write(&model)), [LINE_2, LINE_1]);
}

#[test]
fn members_follow_their_group() {
    let mut model = Model::default();
    let [one, two] = [1.0, 2.0].map(|x| model.add(&segment(x)).unwrap());
    let set = model.add(&Set(vec![one])).unwrap();
    model.set(set, &Set(vec![two])).unwrap();
    let text = write(&model);
    assert_eq!(records(&text), [LINE_1, "110,0.,0.,0.,2.,0.,0.,1,5;", "402,1,3;"]);
    assert_eq!(column(&text, STATUS)[..2], ["00000000", "00020000"]);
}

#[test]
fn an_owned_matrix_is_rewritten_and_one_without_a_field_is_let_go() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Placed([f64; 3], #[iges(transform)] Option<Transform>);
    }
    let mut model: Model =
        read(&["124,1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0.;", "116,1.,2.,3.; @7=1"]);
    let mut placed: Placed = model.get(id(3)).unwrap();
    placed.1.as_mut().unwrap().rows[0][3] = 6.0;
    model.set(id(3), &placed).unwrap();
    assert_eq!(
        records(&write(&model)),
        ["124,1.,0.,0.,6.,0.,1.,0.,0.,0.,0.,1.,0.;", "116,1.,2.,3.;"]
    );
    model.set(id(3), &Dot([0.0; 3])).unwrap();
    assert_eq!(column(&write(&model), MATRIX), ["0", "0"]);
}

#[test]
fn standard_parameters_that_the_type_leaves_out_stay() {
    let mut model: Model = read(&["308,0,1Hs,0;", "116,1.,2.,3.,1;"]);
    model.set(id(3), &Dot([4.0; 3])).unwrap();
    assert_eq!(records(&write(&model))[1], "116,4.,4.,4.,1;");
}

#[test]
fn a_private_entity_keeps_its_name() {
    let mut model: Model = read(&["406,1,11Ha long name; @15=15", "5001,7,0,1,1;"]);
    model.set(id(3), &Holder { value: 8 }).unwrap();
    assert_eq!(records(&write(&model))[1], "5001,8,0,1,1;");
}

#[test]
fn a_failed_set_changes_nothing() {
    let mut model = Model::default();
    let truss = model.add(&Truss(vec![beam("a", Color::Red), beam("b", Color::Red)])).unwrap();
    let mut untouched = model.clone();
    let changed = beam("c", Color::rgb(1, 2, 3));
    model.set(truss, &Truss(vec![changed.clone(), beam("\n", Color::Red)])).unwrap_err();
    assert_eq!(model, untouched);

    for model in [&mut model, &mut untouched] {
        model.set(truss, &Truss(vec![changed.clone()])).unwrap();
    }
    assert_eq!(model, untouched);
}

#[test]
fn set_names_a_missing_entity_and_a_wrong_type() {
    let (mut model, dot): (Model, _) = (read(&[LINE_1]), Dot([0.0; 3]));
    assert_eq!(model.set(id(3), &dot).unwrap_err().to_string(), "the model has no entity D3");
    assert_eq!(
        model.set(id(1), &dot).unwrap_err().to_string(),
        "line 6, entity D1 (110 Line): this is no Dot (type 116 form 0); to change an entity's type, set it as an `Entity`"
    );
}

#[test]
fn a_shared_child_gets_a_copy_when_only_one_user_changes() {
    let mut model: Model = read(&[LINE_1, "5001,1;", "5001,1;"]);
    model.set(id(3), &Holder { value: Shared::new(segment(2.0)) }).unwrap();
    assert_eq!(records(&write(&model)), [LINE_1, "5001,7;", "5001,1;", LINE_2]);
}

#[test]
fn a_child_may_change_its_type() {
    derived! { IgesEntity:
        enum Shape { Line(Segment), Dot(Dot) }
    }
    let mut model = Model::default();
    let holder = model.add(&Holder { value: Shape::Line(segment(1.0)) }).unwrap();
    model.set(holder, &Holder { value: Shape::Dot(Dot([0.0; 3])) }).unwrap();
    assert_eq!(records(&write(&model)), [NULL, "5001,5;", "116,0.,0.,0.,0;"]);
}
