//! A struct of a standard type must have the standard's parameters, since it reads back whatever it wrote.

use iges::entities::{Line, Point};
use iges::{Color, Model, WriteOptions};

use crate::support::*;

#[test]
fn a_field_that_the_standard_lacks_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Pipe { diameter: f64, start: [f64; 3], end: [f64; 3] }
    }
    // The seventh value is 0, which a reader takes for an empty trailing group.
    let pipe = Pipe { diameter: 50.0, start: [0.0; 3], end: [100.0, 0.0, 0.0] };
    assert_eq!(
        refusal(&[pipe]),
        "entity Pipe (110 Line), field [0]: the standard has 6 parameters here, not 7; match the \
         parameters of `entities::Line` (start, end), and mark other fields `property` or `skip`"
    );
}

#[test]
fn a_list_without_the_standards_counts_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 106, form = 12)]
        struct Route { points: Vec<[f64; 3]> }
    }
    let error = refusal(&Route { points: vec![[0.0; 3], [1.0; 3]] });
    assert!(
        error.contains("parameter 2 is in the standard's `points`: expected an integer, found 0."),
        "{error}"
    );
}

#[test]
fn a_value_of_another_kind_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Tagged { tag: Option<String>, at: [f64; 2] }

        #[iges(entity = 406, form = 15)]
        struct Numbered(u32, u32);
    }
    // The first is sound, and must not vouch for the second.
    let points = [None, Some("A".to_owned())].map(|tag| Tagged { tag, at: [0.0; 2] });
    assert!(refusal(&points).contains("in the standard's `position`: expected a real"));
    assert!(refusal(&Numbered(1, 7)).contains("in the standard's `name`: expected a string"));
}

#[test]
fn an_entity_in_place_of_its_parameters_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Wrapped { line: Line }
    }
    let error = refusal(&Wrapped { line: Line::new([0.0; 3], [1.0; 3]).unwrap() });
    assert!(
        error.contains("`line` is a pointer to another entity, and the standard has none there"),
        "{error}"
    );
}

#[test]
fn trailing_groups_may_be_spelled_out() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Noted { ends: [f64; 6], associativities: Vec<Point> }
    }
    let noted = Noted { ends: [1.0; 6], associativities: vec![Point::new([0.0; 3])] };
    round_trip(&noted, &["116,0.,0.,0.,0;", "110,1.,1.,1.,1.,1.,1.,1,1;"]);
}

#[test]
fn integers_that_could_pass_for_trailing_groups_are_refused() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Counted([f64; 6], u32, u32);
    }
    assert!(refusal(&Counted([1.0; 6], 0, 0)).contains("has 6 parameters here, not 8"));
}

#[test]
fn the_defaults_of_the_last_fields_are_written_out() {
    derived! { IgesEntity:
        #[iges(entity = 150)]
        struct Crate([f64; 3]);

        #[iges(entity = 410)]
        struct Front(u32);

        #[iges(entity = 102)]
        struct Nothing;
    }
    let block = "150,1.,2.,3.,0.,0.,0.,1.,0.,0.,0.,0.,1.;";
    round_trip(&vec![Crate([1.0, 2.0, 3.0]); 2], &[block, block]);
    round_trip(&Front(7), &["410,7,1.,0,0,0,0,0,0;"]);
    round_trip(&Nothing, &["102,0;"]);
}

#[test]
fn a_struct_that_ends_before_a_needed_value_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Flat([f64; 2], [f64; 2]);

        #[iges(entity = 150)]
        struct HalfPlaced([f64; 3], [f64; 2]);

        #[iges(entity = 120)]
        struct AxisOnly(Segment);
    }
    assert_eq!(
        refusal(&Flat([1.0, 2.0], [3.0, 4.0])),
        "entity Flat (110 Line): parameter 5 is in the standard's `end`: the struct ends before it; match \
         the parameters of `entities::Line` (start, end), and mark other fields `property` or `skip`"
    );
    assert!(refusal(&HalfPlaced([1.0; 3], [2.0; 2])).contains("parameter 6 is in the standard's"));
    assert!(refusal(&AxisOnly(segment(1.0))).contains("parameter 2 is in the standard's"));
}

#[test]
fn an_unchanged_record_that_the_file_cut_short_stays_so() {
    let mut model: Model = read(&["116,1.,2.,3.;"]);
    let dot: Dot = model.get(id(1)).unwrap();
    model.set(id(1), &dot).unwrap();
    assert_eq!(records(&write(&model)), ["116,1.,2.,3.;"]);
}

#[test]
fn an_integer_in_place_of_a_real_is_written_as_a_real() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Wall([i32; 3], [i64; 3]);
    }
    let wall = "110,0.,0.,0.,1.,-2.,3.;";
    round_trip(&vec![Wall([0; 3], [1, -2, 3]); 2], &[wall, wall]);
}

#[test]
fn a_number_in_place_of_a_pointer_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Numbered([f64; 3], u32);

        #[iges(entity = 116)]
        struct Painted([f64; 3], Color);
    }
    let points = [0, 42].map(|number| Numbered([0.0; 3], number));
    assert!(refusal(&points).contains("expected an entity or a `Ref`, found 42"));
    assert!(refusal(&Painted([0.0; 3], Color::Green)).contains("or a `Ref`, found 3"));
}

#[test]
fn a_count_that_the_standard_contradicts_is_refused() {
    derived! { IgesEntity:
        #[iges(entity = 406, form = 15)]
        struct Title(#[iges(count(values = 3))] String);
    }
    let error = refusal(&Title("x".into()));
    assert!(error.contains("it is 3, but the rest of the record makes it 1"), "{error}");
}

#[test]
fn a_form_that_the_standard_lacks_is_refused_if_forgotten_and_else_by_the_check() {
    derived! { IgesEntity:
        #[iges(entity = 502)]
        struct Corners(Vec<[f64; 3]>);

        #[iges(entity = 110, form = 7)]
        struct Odd(f64);
    }
    let error = refusal(&Corners(vec![[0.0; 3]]));
    assert!(error.ends_with("no form 0 of this type; add `form =` with one of 1"), "{error}");
    round_trip(&Odd(1.0), &["110,1.;"]);
    let error = WriteOptions::new().check(true).to_string(&Odd(1.0)).unwrap_err().to_string();
    assert!(error.contains("type 110 has no form 7"), "{error}");
}

#[test]
fn a_rest_list_ends_where_the_standards_parameters_do() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Reals(#[iges(rest)] Vec<f64>);
    }
    let named = ["406,1,1HA; @15=15 @9=00010000", "110,1.,2.,3.,4.,5.,6.,0,1,1;"];
    assert_eq!(read::<Reals>(&named), Reals(vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0]));
}
