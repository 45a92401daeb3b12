//! Whole files, and which entities each field of a typed model takes.

use iges::{Color, Header, IgesModel, Model, Shared, Unit};
use serde::Serialize;

use crate::support::*;

const MATRIX_RECORD: &str = "124,1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0.;";

#[test]
fn an_entity_a_list_or_a_tuple_is_a_file_in_millimeters() {
    let text = round_trip(&segment(1.0), &[LINE_1]);
    assert_eq!(iges::from_str::<Model>(&text).unwrap().header().unit(), Unit::Millimeter);
    round_trip(&Vec::<Segment>::new(), &[]);
    round_trip(&[segment(1.0), segment(2.0)], &[LINE_1, LINE_2]);
    round_trip(&(Dot([0.0; 3]), vec![segment(1.0)], None::<Path>), &["116,0.,0.,0.,0;", LINE_1]);
    round_trip(&(dated("t", Unit::Foot), Box::new(segment(1.0))), &[LINE_1]);
    assert_eq!(records(&write(&[segment(1.0), segment(2.0)][1..])), [LINE_2]);
}

#[test]
fn a_model_may_borrow_and_be_generic() {
    #[derive(Serialize, IgesModel)]
    struct Export<'a, T> {
        header: &'a Header,
        items: &'a [T],
        more: Vec<&'a T>,
    }
    let (header, line) = (dated("t", Unit::Meter), segment(2.0));
    let export = Export { header: &header, items: &[segment(1.0)], more: vec![&line] };
    let back: (Header, Vec<Segment>) = iges::from_str(&write(&export)).unwrap();
    assert_eq!(back, (header, vec![segment(1.0), line]));
}

#[test]
fn every_source_and_sink_agrees() {
    let value = (dated("t", Unit::Millimeter), vec![beam("b", Color::Red)]);
    let (text, folder) = (write(&value), tempfile::tempdir().unwrap());
    let (path, mut written) = (folder.path().join("t.igs"), Vec::new());
    iges::to_writer(&mut written, &value).unwrap();
    iges::to_path(&path, &value).unwrap();
    for bytes in [written, iges::to_vec(&value).unwrap(), std::fs::read(&path).unwrap()] {
        assert_eq!(bytes, text.as_bytes());
    }
    let bytes = text.as_bytes();
    for back in [iges::from_slice(bytes), iges::from_reader(bytes), iges::from_path(&path)] {
        assert_eq!(Some(&value), back.ok().as_ref());
    }
}

#[test]
fn unclaimed_entities_and_other_forms_are_passed_over() {
    let ray = format!("{LINE_3} @15=1");
    let lines: Vec<Segment> = read(&[LINE_2, "116,0.,0.,0.,0;", &ray, "5001,1Hx;", LINE_1]);
    assert_eq!(lines, [segment(2.0), segment(1.0)]);
}

#[test]
fn an_owned_entity_is_not_claimed() {
    round_trip(&(vec![segment(1.0)], vec![path(&[2.0])]), &[LINE_1, LINE_2, "102,1,3;"]);
    round_trip(&(vec![segment(1.0)], Holder { value: segment(2.0) }), &[LINE_1, LINE_2, "5001,3;"]);
}

#[test]
fn pointers_decide_ownership_when_the_switch_is_wrong() {
    let flagged = format!("{LINE_2} @9=00010000");
    assert_eq!(read::<Vec<Segment>>(&[LINE_1, &flagged, "102,1,1;"]), [segment(2.0)]);
}

#[test]
fn a_models_field_is_written_on_its_level_and_read_from_it() {
    derived! { IgesModel:
        struct Floor {
            #[iges(level = 3)] posts: Vec<Segment>,
            #[iges(level = 4)] braces: Vec<Segment>,
            #[iges(level = 5)] outline: Path,
            dots: Vec<Dot>,
        }
    }
    let (posts, braces) = (vec![segment(1.0)], vec![segment(2.0)]);
    let floor = Floor { posts, braces, outline: path(&[3.0]), dots: vec![Dot([0.0; 3])] };
    let text = round_trip(&floor, &[LINE_1, LINE_2, LINE_3, "102,1,5;", "116,0.,0.,0.,0;"]);
    assert_eq!(column(&text, LEVEL), ["3", "4", "5", "5", "0"]);
}

#[test]
fn a_level_holds_for_a_nested_model() {
    derived! { IgesModel:
        struct Storey { #[iges(level = 9)] dots: Vec<Dot>, lines: Vec<Segment> }
        struct House { #[iges(level = 2)] storey: Storey }
    }
    let house = House { storey: Storey { dots: vec![Dot([0.0; 3])], lines: vec![segment(1.0)] } };
    assert_eq!(column(&round_trip(&house, &["116,0.,0.,0.,0;", LINE_1]), LEVEL), ["9", "2"]);
}

#[test]
fn a_shared_entity_goes_on_its_level_whichever_field_writes_it() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 7)]
        struct Set(Vec<Shared<Segment>>);
    }
    derived! { IgesModel:
        struct Plan { set: Set, #[iges(level = 3)] lines: Vec<Shared<Segment>> }
    }
    let lines = vec![Shared::new(segment(1.0))];
    let text = round_trip(&Plan { set: Set(lines.clone()), lines }, &[LINE_1, "402,1,1;"]);
    assert_eq!(column(&text, LEVEL), ["3", "0"]);
}

#[test]
fn an_entity_on_several_levels_is_on_each() {
    derived! { IgesModel:
        struct Layers { #[iges(level = 4)] on: Vec<Segment>, #[iges(level = 2)] off: Vec<Segment> }
    }
    let layers: Layers = read(&["406,2,3,4; @15=1", &format!("{LINE_1} @5=-1")]);
    assert_eq!(layers, Layers { on: vec![segment(1.0)], off: vec![] });
}

#[test]
fn an_entity_on_another_level_than_its_field_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Layered { #[iges(level)] level: u32 }
    }
    derived! { IgesModel:
        struct Plan { #[iges(level = 3)] items: Vec<Layered> }
    }
    assert_eq!(
        refusal(&Plan { items: vec![Layered { level: 3 }, Layered { level: 4 }] }),
        "entity Layered (type 5001), field items[1]: the entity is on level 4, but the model's field is for level 3; make the two agree"
    );
}

#[test]
fn a_matrix_without_a_field_is_an_error() {
    let placed = format!("{LINE_1} @7=1");
    let message = "entity D3 (110 Line): the matrix D1 places this entity, and `Segment` has no field for it; \
        add `#[iges(transform)] transform: Option<iges::entities::Transform>`";
    assert_eq!(read_error::<Vec<Segment>>(&[MATRIX_RECORD, &placed]), format!("line 9, {message}"));
    assert_eq!(
        read_error::<Path>(&[MATRIX_RECORD, &placed, "102,1,3;"]),
        format!("line 11, {message}")
    );
}

#[test]
fn a_type_may_declare_that_no_matrix_moves_it() {
    derived! { IgesEntity:
        #[iges(entity = 5001, ignore_transform)]
        struct Note(i32);
    }
    assert_eq!(read::<Note>(&[MATRIX_RECORD, "5001,7; @7=1"]), Note(7));
}

#[test]
fn two_fields_may_not_claim_the_same_entities() {
    derived! { IgesModel:
        struct Frame { posts: Vec<Segment>, #[iges(level = 2)] beams: Vec<Beam> }
    }
    assert_eq!(
        read_error::<Frame>(&[LINE_1]),
        "`posts` and `beams` would claim the same entities; give each a different `#[iges(level = ...)]`, or merge them"
    );
}

#[test]
fn a_single_field_needs_exactly_one_entity() {
    derived! { IgesModel:
        struct One { line: Segment, dot: Option<Dot> }
    }
    assert_eq!(
        read_error::<One>(&[LINE_1, LINE_2]),
        "field line: expected 1 of Segment (type 110 form 0), but the file has 2; a `Vec` takes any number"
    );
    assert_eq!(
        read_error::<One>(&[LINE_1, "116,0.,0.,0.,0;", "116,0.,0.,0.,0;"]),
        "field dot: expected at most 1 of Dot (type 116 form 0), but the file has 2; a `Vec` takes any number"
    );
}

#[test]
fn another_unit_or_scale_needs_a_header() {
    let error = |header| {
        iges::from_str::<Vec<Segment>>(&write(&(header, segment(1.0)))).unwrap_err().to_string()
    };
    assert_eq!(
        error(dated("t", Unit::Inch)),
        "the file's unit is \"IN\" at scale 1, but a model without a header is in millimeters; \
         read into `(Header, _)`, or into a struct with a `Header` field"
    );
    assert!(error(dated("t", Unit::Millimeter).with_scale(0.5)).contains("\"MM\" at scale 0.5"));
}

#[test]
fn a_file_has_one_header_and_no_model_inside() {
    assert_eq!(
        refusal(&(Header::default(), Header::default())),
        "field [1]: a file has one header, and this is a second; remove one"
    );
    assert_eq!(
        refusal(&(Model::default(), segment(1.0))),
        "field [0]: a `Model` is a whole file, not a part of one; add the other entities to it with `Model::add`"
    );
}
