//! A struct of a standard type must have the standard's parameters, since it reads back whatever it wrote.

use iges::entities::{Line, Point};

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
fn the_last_parameters_may_be_left_out_and_trailing_groups_spelled_out() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Flat([i32; 2]);

        #[iges(entity = 110)]
        struct Noted { ends: [f64; 6], associativities: Vec<Point> }
    }
    round_trip(&Flat([1, 2]), &["116,1,2;"]);
    let noted = Noted { ends: [1.0; 6], associativities: vec![Point::new([0.0; 3])] };
    round_trip(&noted, &["116,0.,0.,0.,0;", "110,1.,1.,1.,1.,1.,1.,1,1;"]);
}
