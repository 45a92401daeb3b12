//! Entities inside entities: owned, shared and referred to.

use iges::{Model, Ref, Shared};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 5002)]
    struct Node { value: i32, next: Option<Box<Node>> }
    #[iges(entity = 102)]
    struct Route { segments: Vec<Shared<Segment>> }
}

#[test]
fn an_owned_child_is_a_record_and_a_pointer() {
    let value = (segment(1.0), Box::new(segment(2.0)), None::<Segment>, vec![segment(3.0)]);
    let text = round_trip(&Holder { value }, &[LINE_1, LINE_2, LINE_3, "5001,1,3,0,1,5;"]);
    assert_eq!(column(&text, STATUS), ["00010000", "00010000", "00010000", "00000000"]);
}

#[test]
fn an_empty_field_is_a_null_pointer_too() {
    assert_eq!(read::<Holder<[Option<Segment>; 2]>>(&["5001,,0;"]).value, [None, None]);
}

#[test]
fn a_group_of_parameters_may_own_children() {
    derived! { IgesParams:
        struct Use { title: String, curve: Segment }
    }
    let value = vec![Some(Use { title: "a".into(), curve: segment(1.0) }), None];
    round_trip(&Holder { value }, &[LINE_1, "5001,2,1Ha,1,,0;"]);
}

#[test]
fn strings_of_a_parent_and_its_child_stay_apart() {
    derived! { IgesEntity:
        #[iges(entity = 5002)]
        struct Outer { #[iges(name)] name: String, before: String, inner: Holder<String>, after: String }
    }
    let [name, before, value, after] = ["name", "one", "second", "3"].map(String::from);
    round_trip(
        &Outer { name, before, inner: Holder { value }, after },
        &["5001,6Hsecond;", "406,1,4Hname;", "5002,3Hone,1,1H3,0,1,3;"],
    );
}

#[test]
fn an_entity_may_own_its_own_kind() {
    let list = Node { value: 7, next: Some(Box::new(Node { value: 8, next: None })) };
    round_trip(&list, &["5002,8,0;", "5002,7,1;"]);
}

#[test]
fn a_generic_entity_may_own_its_own_kind() {
    derived! { IgesEntity:
        #[iges(entity = 5002)]
        struct Tree<T> { #[iges(count(n = parts.len()))] value: T, #[iges(len = n)] parts: Vec<Tree<T>> }
    }
    let leaf = Tree { value: 8, parts: vec![] };
    round_trip(&Tree { value: 7, parts: vec![leaf] }, &["5002,0,8;", "5002,1,7,1;"]);
}

#[test]
fn nesting_is_bounded_both_ways() {
    let chain = |depth| {
        (1..depth).fold(Node { value: 0, next: None }, |next, value| Node {
            value,
            next: Some(next.into()),
        })
    };
    let text = write(&chain(256));
    assert_eq!(iges::from_str::<Node>(&text).unwrap(), chain(256));
    let too_deep = iges::to_string(&chain(257)).unwrap_err();
    assert_eq!(too_deep.kind(), iges::ErrorKind::Limit);
    assert!(too_deep.to_string().len() < 300, "{too_deep}");
    let error = iges::ReadOptions::new().max_depth(8).from_str::<Node>(&text).unwrap_err();
    assert_eq!(
        error.message(),
        "entities are nested more than 8 deep; use `Ref` fields, or raise `ReadOptions::max_depth`"
    );
}

#[test]
fn a_shared_child_is_written_once_and_read_back_shared() {
    let (common, twin) = (Shared::new(segment(1.0)), Shared::new(segment(1.0)));
    let routes =
        vec![Route { segments: vec![common.clone(), twin] }, Route { segments: vec![common] }];
    let text = round_trip(&routes, &[LINE_1, LINE_1, "102,2,1,3;", "102,1,1;"]);
    let back: Vec<Route> = iges::from_str(&text).unwrap();
    assert!(Shared::ptr_eq(&back[0].segments[0], &back[1].segments[0]));
    assert!(!Shared::ptr_eq(&back[0].segments[0], &back[0].segments[1]));
    assert_eq!(records(&write(&back)), records(&text));
}

#[test]
fn a_child_that_the_file_shares_is_copied_into_owned_fields() {
    let paths: Vec<Path> = read(&[LINE_1, "102,2,1,1;"]);
    assert_eq!(paths, [path(&[1.0, 1.0])]);
}

#[test]
fn sharing_lasts_across_additions_to_a_model() {
    let (mut model, common) = (Model::default(), Shared::new(segment(1.0)));
    for _ in 0..2 {
        model.add(&Route { segments: vec![common.clone()] }).unwrap();
    }
    assert_eq!(model.add(&common).unwrap(), id(1));
    assert_eq!(records(&write(&model)), [LINE_1, "102,1,1;", "102,1,1;"]);
    let routes: Vec<Route> = model.iter().map(|item| item.unwrap().1).collect();
    assert!(Shared::ptr_eq(&routes[0].segments[0], &routes[1].segments[0]));
}

#[test]
fn a_ref_points_into_its_model() {
    let mut model = Model::default();
    let line = model.add(&segment(1.0)).unwrap();
    let holder = Holder::<Vec<Option<Ref<Segment>>>> { value: vec![Some(line), None] };
    let id = model.add(&holder).unwrap();
    let text = write(&model);
    assert_eq!(records(&text), [LINE_1, "5001,2,1,0;"]);
    assert_eq!(column(&text, STATUS)[0], "00010000");
    let back: Model = iges::from_str(&text).unwrap();
    assert_eq!(back.get(id).unwrap(), holder);
    assert_eq!(back.get(line).unwrap(), segment(1.0));
}
