//! Enums as integer codes, and as choices of entities.

use iges::{Model, Record, Ref};

use crate::support::*;

derived! { IgesParams:
    enum Finish { Painted = 5, #[serde(rename = "raw")] Bare = -1, Plated = 1 + 1 }

    #[repr(i32)]
    enum Profile {
        Flat = 0,
        Round(f64) = 1,
        Angle(f64, f64) = 2,
        Polygon { #[iges(count(n = sides.len()))] closed: bool, #[iges(len = n)] sides: Vec<i32> } = 3,
    }

    #[repr(i32)]
    enum Font { Standard = 1, #[iges(negated)] Defined(Ref<Dot>), #[iges(other)] Other(i32) }
}

derived! { IgesEntity:
    #[iges(entity = 110, form = 1)]
    struct Ray([f64; 6]);
    enum Curve { Ray(Ray), Segment(Segment), Path(Box<Path>) }
    enum Shape { Curve(Curve), Dot(Dot) }
}

#[test]
fn a_code_is_the_discriminant_and_not_the_position() {
    let value = [Finish::Painted, Finish::Bare, Finish::Plated];
    round_trip(&Holder { value }, &["5001,5,-1,2;"]);
    round_trip(&Holder { value: [None, Some(Finish::Plated)] }, &["5001,,2;"]);
}

#[test]
fn a_variants_fields_follow_its_code() {
    let polygon = Profile::Polygon { closed: true, sides: vec![7, 8] };
    let value = vec![Profile::Round(1.5), Profile::Flat, polygon, Profile::Angle(2.0, 3.0)];
    round_trip(&Holder { value }, &["5001,4,1,1.5,0,3,2,1,7,8,2,2.,3.;"]);
}

#[test]
fn other_codes_and_negated_pointers() {
    let mut model = Model::default();
    let dot = model.add(&Dot([0.0; 3])).unwrap();
    let fonts = Holder { value: [Font::Standard, Font::Defined(dot), Font::Other(17)] };
    let id = model.add(&fonts).unwrap();
    assert_eq!(records(&write(&model))[1], "5001,1,-1,17;");
    assert_eq!(model.get(id).unwrap(), fonts);
    assert_eq!(
        model.add(&Holder { value: Font::Other(-3) }).unwrap_err().to_string(),
        "entity Holder (type 5001), field value: the code -3 would be read back as `Font::Defined`; use that"
    );
}

#[test]
fn an_unknown_code_lists_the_known_ones() {
    assert_eq!(
        read_error::<Holder<Finish>>(&["5001,3;"]),
        "line 6, entity D1 (type 5001), parameter 1 (value): expected a code of Finish (5 Painted, -1 Bare, 2 Plated), found 3"
    );
}

#[test]
fn a_choice_goes_by_type_and_form() {
    let shapes = vec![
        Shape::Curve(Curve::Segment(segment(1.0))),
        Shape::Dot(Dot([0.0; 3])),
        Shape::Curve(Curve::Ray(Ray([0.0, 0.0, 0.0, 2.0, 0.0, 0.0]))),
        Shape::Curve(Curve::Path(Box::new(path(&[3.0])))),
    ];
    let text = round_trip(&shapes, &[LINE_1, "116,0.,0.,0.,0;", LINE_2, LINE_3, "102,1,7;"]);
    assert_eq!(column(&text, FORM), ["0", "0", "1", "0", "0"]);
}

#[test]
fn a_choice_is_a_child_or_a_whole_file() {
    let curve = Curve::Segment(segment(1.0));
    round_trip(&curve, &[LINE_1]);
    round_trip(&Holder { value: [None, Some(curve)] }, &[LINE_1, "5001,0,1;"]);
}

#[test]
fn a_record_variant_takes_whatever_is_left() {
    derived! { IgesEntity:
        enum Any { Dot(Dot), Raw(Record) }
    }
    let all: Vec<Any> = read(&["5001,7,1Hx;", "116,1.,2.,3.,0;"]);
    assert!(matches!(all[..], [Any::Raw(_), Any::Dot(_)]), "{all:?}");
    round_trip(&all, &["5001,7,1Hx;", "116,1.,2.,3.,0;"]);
}

#[test]
fn a_variant_that_would_be_read_as_another_is_refused() {
    derived! { IgesEntity:
        enum Member { Brace(Segment), Post(Segment) }
    }
    assert_eq!(
        refusal(&vec![Member::Brace(segment(1.0)), Member::Post(segment(2.0))]),
        "field [1]: this variant of `Member` would be read back as an earlier one, which also takes type 110 form 0; give each its own"
    );
}
