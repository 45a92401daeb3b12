//! Adding to a `Model` and reading from it, and the public `Serializer` and `Deserializer`.

use iges::{Color, Deserializer, Header, Model, Param, Record, Serializer, Shared, Unit};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[test]
fn add_gives_the_id_that_get_takes() {
    let (mut model, value) = (Model::default(), beam("a long name", Color::rgb(1, 2, 3)));
    let added = model.add(&value).unwrap();
    assert_eq!((added, model.len()), (id(5), 3));
    assert_eq!(model.get(added).unwrap(), value);
    assert_eq!(model.get(added.cast::<Segment>()).unwrap(), segment(1.0));
}

#[test]
fn add_reuses_a_color_that_the_file_defines() {
    let mut model: Model = read(&["314,100.,40.,0.;"]);
    model.add(&beam("", Color::rgb(255, 102, 0))).unwrap();
    assert_eq!(column(&write(&model), COLOR), ["0", "-1"]);
}

#[test]
fn a_record_is_any_entity() {
    let mut model: Model = read(&["5001,7,,1Hx;a comment @5=3"]);
    let record: Record = model.get(id(1)).unwrap();
    assert_eq!(record.params, [Param::Integer(7), Param::Empty, Param::Text("x".into())]);
    model.add(&record).unwrap();
    let text = write(&model);
    assert_eq!(records(&text), ["5001,7,,1Hx;a comment"; 2]);
    assert_eq!(column(&text, LEVEL), ["3"; 2]);
}

#[test]
fn iter_gives_owned_entities_too_and_goes_on_after_an_error() {
    let model: Model = read(&[LINE_1, "110,1Hx;", "102,1,1;", LINE_2]);
    let items: Vec<_> =
        model.iter::<Segment>().map(|item| item.map_err(|error| error.entity())).collect();
    assert_eq!(
        items,
        [Ok((id(1), segment(1.0))), Err(Some(id::<Segment>(3).id())), Ok((id(7), segment(2.0)))]
    );
}

#[test]
fn get_names_a_missing_entity_and_a_wrong_type() {
    let model: Model = read(&[LINE_1]);
    assert_eq!(model.get::<Dot>(id(3)).unwrap_err().to_string(), "the model has no entity D3");
    assert_eq!(
        model.get::<Dot>(id(1)).unwrap_err().to_string(),
        "line 6, entity D1 (110 Line): expected Dot (type 116 form 0), but D1 is of type 110 form 0"
    );
}

#[test]
fn a_failed_add_changes_nothing() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 1)]
        struct Set(Vec<iges::Ref<Segment>>);
    }
    let mut model: Model = read(&[LINE_1]);
    let (before, shared) = (write(&model), Shared::new(beam("s", Color::rgb(255, 102, 0))));
    let value = |last| Holder { value: (shared.clone(), Set(vec![id(1)]), last) };
    model.add(&value(f64::NAN)).unwrap_err();
    assert_eq!(write(&model), before);

    let mut fresh: Model = read(&[LINE_1]);
    assert_eq!(model.add(&value(1.0)).unwrap(), fresh.add(&value(1.0)).unwrap());
    assert_eq!(write(&model), write(&fresh));
}

#[test]
fn a_failed_add_leaves_no_layout_behind() {
    derived! { IgesEntity:
        #[iges(entity = 5002)]
        struct Outer(Holder<Segment>, f64);
    }
    let mut model: Model = read(&[LINE_1, "5001,1;"]);
    model.add(&Outer(Holder { value: segment(2.0) }, f64::NAN)).unwrap_err();
    assert_eq!(iges::from_model::<Vec<Segment>>(&model).unwrap(), [segment(1.0)]);
}

#[test]
fn two_structs_may_write_one_private_type() {
    let mut model = Model::default();
    model.add(&Holder { value: 7 }).unwrap();
    model.add(&Holder { value: segment(1.0) }).unwrap();
    assert_eq!(column(&write(&model), STATUS), ["00000000", "00010000", "00000000"]);
}

#[test]
fn the_serializer_and_deserializer_are_serdes() {
    type File = (Header, Vec<Beam>);
    let value: File = (dated("t", Unit::Inch), vec![beam("b", Color::Red)]);
    let mut serializer = Serializer::new::<File>();
    value.serialize(&mut serializer).unwrap();
    let model = serializer.into_model();
    assert_eq!(write(&model), write(&value));
    assert_eq!(model, iges::to_model(&value).unwrap());
    assert_eq!(File::deserialize(Deserializer::new::<File>(&model)).unwrap(), value);
    assert_eq!(iges::from_model::<File>(&model).unwrap(), value);
}

#[test]
fn the_serializer_and_deserializer_take_a_model() {
    let model: Model = read(&["5001,7,,1Hx;a comment", LINE_1]);
    let mut serializer = Serializer::new::<Model>();
    model.serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_model(), model);
    assert_eq!(Model::deserialize(Deserializer::new::<Model>(&model)).unwrap(), model);
    assert_eq!(*iges::from_str::<Box<Model>>(&write(&&model)).unwrap(), model);
}

#[test]
fn a_value_of_another_type_than_was_named_is_an_error() {
    let mut serializer = Serializer::new::<Vec<Segment>>();
    assert_eq!(
        segment(1.0).serialize(&mut serializer).unwrap_err().kind(),
        iges::ErrorKind::Invalid
    );
    assert_eq!(7.serialize(&mut serializer).unwrap_err().kind(), iges::ErrorKind::Invalid);
    let model: Model = read(&[LINE_1]);
    let error = Segment::deserialize(Deserializer::new::<Vec<Segment>>(&model)).unwrap_err();
    assert_eq!(error.kind(), iges::ErrorKind::Mismatch);
}

#[test]
fn a_type_that_asks_what_comes_next_is_an_error() {
    use serde_json::Value;

    let model: Model = read(&[LINE_1]);
    let list = Deserializer::new::<Vec<Segment>>(&model);
    let pair = Deserializer::new::<(Header, Segment)>(&model);
    let errors = [
        Value::deserialize(Deserializer::new::<Model>(&model)).unwrap_err(),
        Value::deserialize(Deserializer::new::<Segment>(&model)).unwrap_err(),
        Value::deserialize(list).unwrap_err(),
        Vec::<Value>::deserialize(list).unwrap_err(),
        <(Value, Segment)>::deserialize(pair).unwrap_err(),
    ];
    for error in errors {
        assert!(error.message().starts_with("IGES does not describe its own structure"), "{error}");
    }

    assert!(Option::<Value>::deserialize(list).is_err());
    assert!(Option::<Value>::deserialize(Deserializer::new::<Model>(&model)).is_err());
    assert!(serde::de::IgnoredAny::deserialize(list).is_ok());
}
