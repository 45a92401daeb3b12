//! What the reader says when a file does not fit the type.

use iges::entities::NurbsCurve;
use iges::{ErrorKind, Ref};

use crate::support::*;

#[test]
fn an_error_gives_the_line_entity_parameter_and_field() {
    let text = file(&[LINE_1, "126,1,1,0,0,1,0,0.,0.,\n3H1,5,1.,1.,1.,0.,0.,0.,1.,0.,0.,0.,1.;"]);
    let error = iges::from_str::<Vec<NurbsCurve>>(&text).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 10, entity D3 (126 Rational B-Spline Curve), parameter 9 (knots): expected a real, found the string \"1,5\""
    );
    assert_eq!(
        (error.kind(), error.line(), error.entity_type()),
        (ErrorKind::Mismatch, Some(10), Some(126))
    );
    assert_eq!(error.entity(), Some(id::<NurbsCurve>(3).id()));
    assert_eq!((error.parameter(), error.field()), (Some(9), Some("knots")));
}

#[test]
fn a_value_of_the_wrong_kind_or_size() {
    let at = "line 6, entity D1 (type 5001), parameter 1 (value): expected";
    assert_eq!(read_error::<Holder<i32>>(&["5001,1.5;"]), format!("{at} an integer, found 1.5"));
    assert_eq!(read_error::<Holder<u8>>(&["5001,256;"]), format!("{at} u8, found integer `256`"));
    assert_eq!(read_error::<Holder<u64>>(&["5001,-1;"]), format!("{at} u64, found integer `-1`"));
    assert_eq!(read_error::<Holder<bool>>(&["5001,2;"]), format!("{at} 0 or 1, found 2"));
    assert_eq!(read_error::<Holder<String>>(&["5001,2;"]), format!("{at} a string, found 2"));
    assert_eq!(
        read_error::<Holder<f32>>(&["5001,1.E39;"]),
        format!("{at} a real that fits an f32, found 1e39")
    );
}

#[test]
fn a_field_inside_a_group_has_its_path() {
    derived! { IgesParams:
        struct Hole { depth: f64, size: i32 }
    }
    assert_eq!(
        read_error::<Holder<Vec<Hole>>>(&["5001,2,1.,1,2.,1Hx;"]),
        "line 6, entity D1 (type 5001), parameter 5 (value.size): expected an integer, found the string \"x\""
    );
}

#[test]
fn a_private_type_goes_by_its_title() {
    derived! { IgesEntity:
        #[iges(entity = 5001, title = "Weld")]
        struct Weld { passes: u8 }
    }
    assert_eq!(
        read_error::<Weld>(&["5001,0.5;"]),
        "line 6, entity D1 (5001 Weld), parameter 1 (passes): expected an integer, found 0.5"
    );
}

#[test]
fn a_fault_in_a_child_names_the_child() {
    assert_eq!(
        read_error::<Path>(&["102,1,3;", "110,0.,0.,0.,1Hx,0.,0.;"]),
        "line 9, entity D3 (110 Line), parameter 4 (end): expected a real, found the string \"x\""
    );
}

#[test]
fn a_count_is_checked_before_anything_is_allocated() {
    let at = "line 6, entity D1 (type 5001), parameter 1 (value):";
    assert_eq!(
        read_error::<Holder<Vec<f64>>>(&["5001,999999999999,1.,2.;"]),
        format!(
            "{at} the list should have 999999999999 items, but the record ends after 2 more parameters"
        )
    );
    assert_eq!(
        read_error::<Holder<Vec<f64>>>(&["5001,-1;"]),
        format!("{at} expected a count, found -1")
    );
}

#[test]
fn a_pointer_that_leads_nowhere_or_to_the_wrong_type() {
    let at = "line 8, entity D1 (102 Composite Curve), parameter 2 (segments):";
    let error = |record| read_error::<Path>(&[record, "116,0.,0.,0.;"]);
    assert_eq!(error("102,1,9;"), format!("{at} the pointer to D9 leads to no entity"));
    assert_eq!(error("102,1,0;"), format!("{at} expected a pointer, found 0"));
    assert_eq!(
        error("102,1,3;"),
        format!("{at} expected Segment (type 110 form 0), but D3 is of type 116 form 0")
    );
    assert_eq!(
        read_error::<Holder<Ref<Dot>>>(&["5001,9;"]),
        "line 6, entity D1 (type 5001), parameter 1 (value): the pointer to D9 leads to no entity"
    );
}

#[test]
fn a_cycle_of_owners() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Node { next: Option<Box<Node>> }
    }
    assert_eq!(
        read_error::<Vec<Node>>(&["5001,3;", "5001,1;"]),
        "line 9, entity D3 (type 5001), parameter 1 (next): the pointer to D1 closes a cycle: that entity would own itself"
    );
}

#[test]
fn a_small_file_cannot_expand_without_bound() {
    derived! { IgesEntity:
        #[iges(entity = 102)]
        struct Tree(Vec<Tree>);
    }
    let mut records: Vec<String> =
        (1..60).map(|at| format!("102,2,{0},{0};", 2 * at + 1)).collect();
    records.push("102,0;".into());
    let text = file(&records.iter().map(String::as_str).collect::<Vec<_>>());
    let error = iges::ReadOptions::new().max_expansion(2).from_str::<Tree>(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
}

#[test]
fn a_directory_field_that_does_not_fit() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Layered { #[iges(level)] layer: u8 }
    }
    assert_eq!(
        read_error::<Layered>(&["5001; @5=300"]),
        "line 6, entity D1 (type 5001), field layer: expected u8, found integer `300`"
    );
    assert_eq!(
        read_error::<Layered>(&["5001; @5=-3", "406,2,3,4; @15=1"]),
        "line 8, entity D1 (type 5001), field layer: the entity is on the several levels that D3 lists; read them through `#[iges(directory)]`"
    );
    assert_eq!(
        read_error::<Beam>(&[&format!("{LINE_1} @13=9")]),
        "line 6, entity D1 (110 Line), field paint: expected a color from 0 to 8, or a negated pointer to a Color Definition (314), found 9"
    );
}
