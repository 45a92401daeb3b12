//! Lists of entities after the standard's parameters, where readers expect the trailing groups.

use iges::entities::Entity;
use iges::{Model, Ref};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 402, form = 7)]
    struct Storey<T> { beams: Vec<Segment>, columns: Vec<T> }

    #[iges(entity = 402, form = 7)]
    struct Bay(Vec<Segment>);

    #[iges(entity = 406, form = 15)]
    struct Title(#[iges(count(values = 1))] String);
}

const MISPLACED: &str = "`columns` comes after the standard's last parameter";

#[test]
fn a_second_list_of_members_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 308)]
        struct Part { depth: u32, name: String, beams: Vec<Segment>, columns: Vec<Segment> }
    }
    let beams = vec![segment(1.0)];
    let columns = vec![segment(2.0)];
    assert_eq!(
        refusal(&Storey { beams: beams.clone(), columns: columns.clone() }),
        "entity Storey (402 Group): `columns` comes after the standard's last parameter, where \
         other programs read the entity's associativities; put all members in one list, of an enum \
         if their types differ, or name the field `associativities` if that is what it holds; \
         match the parameters of `entities::Group` (members), and mark other fields `property` or \
         `skip`"
    );
    assert!(refusal(&Part { depth: 0, name: "p".into(), beams, columns }).contains(MISPLACED));
}

#[test]
fn members_that_could_pass_for_associativities_are_refused() {
    let storey = Storey { beams: vec![], columns: vec![Bay(vec![segment(1.0)])] };
    assert!(refusal(&storey).contains(MISPLACED));
}

#[test]
fn a_list_that_no_trailing_group_may_hold_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Bolted { ends: [f64; 6], groups: Vec<Bay>, columns: Vec<Dot> }
    }
    let error = refusal(&Bolted { ends: [1.0; 6], groups: vec![], columns: vec![Dot([0.0; 3])] });
    assert!(error.contains(MISPLACED) && error.contains("the entity's properties"), "{error}");
}

#[test]
fn the_trailing_groups_may_follow_members() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 7)]
        struct Full { beams: Vec<Segment>, associativities: Vec<Bay>, titles: Vec<Title> }

        #[iges(entity = 102)]
        struct Grouped { segments: Vec<Segment>, groups: Vec<Bay> }
    }
    let full = Full {
        beams: vec![segment(1.0)],
        associativities: vec![Bay(vec![])],
        titles: vec![Title("x".into())],
    };
    assert_eq!(records(&write(&full)), [LINE_1, "402,0;", "406,1,1Hx;", "402,1,1,1,3,1,5;"]);

    let grouped = Grouped { segments: vec![segment(1.0)], groups: vec![Bay(vec![])] };
    round_trip(&grouped, &[LINE_1, "402,0;", "102,1,1,1,3;"]);
}

#[test]
fn what_the_file_has_there_is_still_read_and_kept() {
    let file = [LINE_1, LINE_2, "402,1,1,1,3; @15=7"];
    let storey = Storey { beams: vec![segment(1.0)], columns: vec![segment(2.0)] };
    assert_eq!(read::<Storey<Segment>>(&file), storey);

    let mut model: Model = read(&file);
    let held: Storey<Ref<Entity>> = model.get(id(5)).unwrap();
    model.set(id(5), &held).unwrap();
    assert_eq!(records(&write(&model))[2], "402,1,1,1,3;");
}
