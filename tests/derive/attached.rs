//! `property` fields, which carry data that the standard has no parameter for.

use iges::entities::{Entity, Name, NominalSize, Point};
use iges::{Model, Ref, Shared};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 406, form = 5001)]
    struct Bore {
        #[iges(count(values = 2))]
        diameter: f64,
        material: String,
    }

    #[iges(entity = 110)]
    struct Pipe<B> {
        #[iges(property)]
        bore: Option<B>,
        ends: [f64; 6],
        #[iges(name)]
        tag: String,
    }
}

fn bore(diameter: f64) -> Bore {
    Bore { diameter, material: "Cu".into() }
}

fn pipe<B>(bore: Option<B>, tag: &str) -> Pipe<B> {
    Pipe { bore, ends: [0.0, 0.0, 0.0, 1.0, 0.0, 0.0], tag: tag.into() }
}

const LINE: &str = "110,0.,0.,0.,1.,0.,0.";

#[test]
fn a_property_is_a_subordinate_entity_in_the_second_group() {
    let pipes = vec![pipe(Some(bore(15.0)), "P1"), pipe(None, "")];
    let expected =
        ["406,2,15.,2HCu;", "406,1,2HP1;", &format!("{LINE},0,2,3,1;"), &format!("{LINE};")];
    let text = round_trip(&pipes, &expected);
    assert_eq!(column(&text, STATUS), ["00010000", "00010000", "00000000", "00000000"]);
    assert_eq!(iges::check(&iges::from_str(&text).unwrap()).findings(), []);
}

#[test]
fn a_shared_property_is_written_once() {
    let shared = Shared::new(bore(15.0));
    let pipes = vec![pipe(Some(shared.clone()), ""), pipe(Some(shared), "")];
    let line = format!("{LINE},0,1,1;");
    round_trip(&pipes, &["406,2,15.,2HCu;", &line, &line]);
}

#[test]
fn each_field_finds_its_own_property_in_any_order() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Outlet([f64; 3], #[iges(property)] Bore, #[iges(property)] NominalSize);
    }
    let records = ["406,2,0.5,3HNPS; @15=13 @9=00010000", "406,2,15.,2HCu; @15=5001 @9=00010000"];
    let Outlet(_, found, size) = read(&[records[0], records[1], "116,0.,0.,0.,0,0,2,1,3;"]);
    assert_eq!((found, size.name.as_str()), (bore(15.0), "NPS"));
    assert_eq!(
        read_error::<Outlet>(&["116,0.,0.,0.,0;"]),
        "line 6, entity D1 (116 Point): the entity has no such property; make the field an `Option`"
    );
}

#[test]
fn set_rewrites_or_drops_the_property_and_keeps_the_others() {
    let mut model = Model::default();
    let id = model.add(&pipe(Some(bore(15.0)), "P1")).unwrap();
    model.set(id, &pipe(Some(bore(22.0)), "P1")).unwrap();
    assert_eq!(
        records(&write(&model)),
        ["406,2,22.,2HCu;", "406,1,2HP1;", &format!("{LINE},0,2,3,1;")]
    );
    model.set(id.cast(), &segment(1.0)).unwrap();
    assert_eq!(model.get(id).unwrap().bore, Some(bore(22.0)));
    model.set(id, &pipe(None, "P1")).unwrap();
    assert_eq!(records(&write(&model)), ["0;", "406,1,2HP1;", &format!("{LINE},0,1,3;")]);
}

#[test]
fn set_lets_go_of_a_property_that_it_only_pointed_to() {
    let mut model = Model::default();
    let [narrow, wide] = [15.0, 22.0].map(|diameter| model.add(&bore(diameter)).unwrap());
    let id = model.add(&pipe::<Ref<Bore>>(Some(narrow), "")).unwrap();
    model.set(id, &pipe(Some(wide), "")).unwrap();
    assert_eq!(
        records(&write(&model)),
        ["406,2,15.,2HCu;", "406,2,22.,2HCu;", &format!("{LINE},0,1,3;")]
    );
}

#[test]
fn what_could_not_be_read_back_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Reducer { at: [f64; 3], #[iges(property)] inlet: Option<Bore>, #[iges(property)] outlet: Bore }
    }
    let error = refusal(&Reducer { at: [0.0; 3], inlet: None, outlet: bore(15.0) });
    assert!(
        error.contains("`inlet` and `outlet` both take a property of type 406 form 5001"),
        "{error}"
    );
    let error = refusal(&pipe(Some(Point::new([0.0; 3])), ""));
    assert!(error.contains("a property must be an entity of type 406, not 116"), "{error}");
    let error = refusal(&pipe(Some(Name { name: "b".into() }), "a"));
    assert!(error.contains("the `name` field stands for the Name property"), "{error}");
}

derived! { IgesEntity:
    #[iges(entity = 116)]
    struct Manifold<B> {
        #[iges(property)]
        bores: Vec<B>,
        at: [f64; 3],
        #[iges(name)]
        tag: String,
    }
}

fn manifold(diameters: &[f64], tag: &str) -> Manifold<Bore> {
    Manifold { bores: diameters.iter().copied().map(bore).collect(), at: [1.0; 3], tag: tag.into() }
}

#[test]
fn a_list_holds_each_property_of_its_form() {
    let expected = [
        "406,2,15.,2HCu;",
        "406,2,22.,2HCu;",
        "406,1,1HM;",
        "116,1.,1.,1.,0,0,3,5,1,3;",
        "116,1.,1.,1.,0;",
    ];
    let text = round_trip(&vec![manifold(&[15.0, 22.0], "M"), manifold(&[], "")], &expected);
    let any: Vec<Manifold<Entity>> = iges::from_str(&text).unwrap();
    assert_eq!((any[0].bores.len(), any[0].tag.as_str()), (2, "M"));
    let model: Model = iges::from_str(&text).unwrap();
    assert_eq!(model.get::<Manifold<Ref<Bore>>>(id(7)).unwrap().bores, [id(1), id(3)]);
}

#[test]
fn set_rewrites_a_list_of_properties_in_place() {
    let mut model = Model::default();
    let id = model.add(&manifold(&[15.0, 22.0], "")).unwrap();
    model.set(id, &manifold(&[28.0], "")).unwrap();
    assert_eq!(records(&write(&model)), ["406,2,28.,2HCu;", "0;", "116,1.,1.,1.,0,0,1,1;"]);
    model.set(id, &manifold(&[28.0, 35.0], "")).unwrap();
    assert_eq!(model.get(id).unwrap(), manifold(&[28.0, 35.0], ""));
}

#[test]
fn one_field_does_not_choose_between_two_properties() {
    let property = "406,2,15.,2HCu; @15=5001 @9=00010000";
    let error = read_error::<Pipe<Bore>>(&[property, property, &format!("{LINE},0,2,1,3;")]);
    assert!(
        error.ends_with("both D1 and D3 are such a property; make the field a `Vec`"),
        "{error}"
    );
}

#[test]
fn a_private_property_holds_no_pointer_since_edits_would_not_renumber_it() {
    derived! { IgesEntity:
        #[iges(entity = 406, form = 5002)]
        struct Anchor(#[iges(count(values = 1))] Dot);
    }
    assert_eq!(
        refusal(&Anchor(Dot([9.0; 3]))),
        "entity Anchor (406 Property): parameter 2 is a pointer to another entity, and the standard has \
         none there; a property of your own holds no entity, and starts with the number of its values, as \
         in `count(values = 2)`"
    );
}

#[test]
fn a_private_property_may_gain_or_lose_its_last_fields() {
    derived! { IgesEntity:
        #[iges(entity = 406, form = 5001)]
        struct Older(#[iges(count(values = 1))] f64);

        #[iges(entity = 406, form = 5001)]
        struct Newer(#[iges(count(values = 3))] f64, String, Option<u32>, #[iges(name)] String);
    }
    let mut model: Model = read(&["406,2,15.,2HCu,0,1,3; @15=5001", "406,1,1HB; @15=15"]);
    assert_eq!(model.get(id(1)).ok(), Some(Newer(15.0, "Cu".into(), None, "B".into())));
    model.set(id(1), &Older(22.0)).unwrap();
    assert_eq!(records(&write(&model))[0], "406,2,22.,2HCu,0,1,3;");
}

#[test]
fn a_private_entity_with_other_fields_does_not_lose_its_name_in_silence() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Short(f64, #[iges(name)] String);

        #[iges(entity = 5001)]
        struct Long(f64, Option<u32>, #[iges(name)] String);
    }
    let name = || "a long name".to_owned();
    let errors = [
        iges::from_str::<Long>(&write(&Short(1.0, name()))).unwrap_err(),
        iges::from_str::<Short>(&write(&Long(1.0, None, name()))).unwrap_err(),
        iges::from_str::<Short>(&write(&Long(1.0, Some(7), name()))).unwrap_err(),
    ];
    for error in errors {
        assert!(
            error.to_string().contains("the fields that the entity was written with"),
            "{error}"
        );
    }
}
