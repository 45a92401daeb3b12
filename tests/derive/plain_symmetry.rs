//! A `plain` type that does not read what it writes gives an error, never another value.

use std::collections::BTreeMap;
use std::fmt::Debug;

use iges::{IgesEntity, IgesModel, Param};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::support::*;

const ASKS: &str = "asks what comes next";
const SKIPS: &str = "`skip_serializing`";

derived! { IgesEntity:
    /// Its `plain` type cannot be tried.
    #[iges(entity = 5001)]
    struct Generic<T> { #[iges(plain)] value: T, after: i32 }
}

/// Writes a value and reads it. Gives the error, or checks that the value is the same.
#[track_caller]
fn reread<T>(value: &T) -> Result<(), String>
where
    T: IgesModel + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let back: T = iges::from_str(&write(value)).map_err(|error| error.to_string())?;
    assert_eq!(&back, value);
    Ok(())
}

/// [`reread`] with the value in a field of its own type, before fields of several values.
macro_rules! reread_in_field {
    ($type:ty, $value:expr) => {{
        derived! { IgesEntity:
            #[iges(entity = 5001)]
            struct Concrete { #[iges(plain)] value: $type, after: i32 }
        }
        [0, 1, 9].map(|after| reread(&Concrete { value: $value, after }))
    }};
}

#[track_caller]
fn assert_errors(outcomes: impl IntoIterator<Item = Result<(), String>>, cause: &str) {
    for outcome in outcomes {
        let error = outcome.unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

const SAME: [Result<(), String>; 3] = [Ok(()), Ok(()), Ok(())];

#[test]
fn a_json_value_is_read_only_if_it_is_one_certain_parameter() {
    for value in [json!(5), json!(-1), json!(2.5), json!("text")] {
        assert_eq!(reread_in_field!(Value, value.clone()), SAME);
        assert_eq!(reread(&Generic { value, after: 9 }), Ok(()));
    }

    let lists = [json!([5, 6]), json!([5, 0]), json!([1, 1]), json!([0]), json!([]), json!([[]])];
    let others = [json!({ "a": 1, "b": 2 }), json!({}), json!(null), json!(true), json!("")];
    for value in lists.into_iter().chain(others) {
        assert_errors(reread_in_field!(Value, value.clone()), "`plain` type");
        assert_errors(
            [0, 1, 9].map(|after| reread(&Generic { value: value.clone(), after })),
            ASKS,
        );
    }
}

#[test]
fn the_error_gives_the_place_the_cause_and_the_fix() {
    assert_eq!(
        read_error::<Generic<Value>>(&["5001,2,5,6,9;"]),
        "line 6, entity D1 (type 5001), parameter 1 (value): the fields take 2 parameters, but \
         the record has 4; a `plain` type asks what comes next, as `serde_json::Value` and serde's \
         `flatten`, `tag` and `untagged` do, and IGES does not say; convert it to a type that \
         derives `IgesParams`"
    );
}

#[test]
fn containers_around_it_hide_nothing() {
    assert_errors(reread_in_field!(Vec<Value>, vec![json!(7), json!([5, 6])]), ASKS);
    assert_errors(reread_in_field!([Value; 2], [json!(7), json!(false)]), "may stand for `false`");
    assert_errors(reread_in_field!(Option<Value>, Some(json!([]))), ASKS);
    let pairs = vec![(3, None), (3, Some(json!(true)))];
    assert_errors(reread_in_field!(Vec<(i32, Option<Value>)>, pairs.clone()), "may stand for");
    assert_errors(reread_in_field!((i32, Value), (3, json!(true))), "may stand for `true`");
}

#[test]
fn an_untagged_enum_is_read_unless_a_variant_is_not_one_parameter() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Size {
        Automatic,
        Count(i32),
        Named(String),
    }
    for size in [Size::Count(0), Size::Count(1), Size::Named("M8".into())] {
        assert_eq!(reread_in_field!(Size, size.clone()), SAME);
    }
    assert_errors(reread_in_field!(Size, Size::Automatic), ASKS);

    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Last(i32, #[iges(plain)] Size);
    }
    round_trip(&Last(7, Size::Automatic), &["5001,7;"]);
}

#[test]
fn a_name_and_a_back_pointer_may_follow_a_type_that_asks() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 1)]
        struct Set(Vec<Listed>);

        #[iges(entity = 5001)]
        struct Listed(#[iges(plain)] [Param; 2], #[iges(name)] String);
    }
    let set = Set(vec![Listed([Param::Integer(0), Param::Empty], "a".into())]);
    round_trip(&set, &["406,1,1Ha;", "5001,0,,1,5,1,1;", "402,1,3;"]);
}

#[test]
fn a_field_that_goes_one_way_is_an_error() {
    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Unwritten {
        #[serde(skip_serializing, default)]
        cache: i32,
        size: i32,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Unread {
        #[serde(skip_deserializing)]
        cache: i32,
        size: i32,
    }
    let unwritten = Unwritten { cache: 0, size: 5 };
    let unread = Unread { cache: 0, size: 5 };

    assert_errors(reread_in_field!(Unwritten, unwritten.clone()), SKIPS);
    assert_errors(reread_in_field!(Unread, unread.clone()), SKIPS);
    assert_errors(reread_in_field!(Vec<Unread>, vec![unread.clone()]), SKIPS);
    assert_errors([reread(&Generic { value: unwritten, after: 0 })], SKIPS);
    assert_errors([reread(&Generic { value: unread, after: 0 })], SKIPS);
}

#[test]
fn a_field_that_goes_one_way_is_found_in_a_standard_type_and_harmless_at_the_end() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        x: f64,
        y: f64,
        #[serde(skip_deserializing)]
        z: f64,
    }
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Edge(#[iges(plain)] [Flat; 2]);

        #[iges(entity = 123)]
        struct Heading(#[iges(plain)] Flat);
    }
    let flat = Flat { x: 1.0, y: 2.0, z: 0.0 };
    assert_errors(
        [reread(&Edge([flat.clone(), flat.clone()]))],
        "reads 2 parameters here, but writes 3",
    );
    round_trip(&Heading(flat), &["123,1.,2.,0.;"]);
}

#[test]
fn fields_that_go_opposite_ways_are_told_from_renamed_ones() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Crossed {
        #[serde(skip_deserializing)]
        area: i32,
        size: i32,
        #[serde(skip_serializing)]
        secret: i32,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all(serialize = "UPPERCASE"))]
    struct Renamed {
        size: f32,
        tag: String,
    }
    let crossed = Crossed { area: 25, size: 5, secret: 0 };
    assert_errors(reread_in_field!(Crossed, crossed.clone()), "reads other fields than it writes");
    assert_eq!(reread_in_field!(Renamed, Renamed { size: 0.1, tag: "a".into() }), SAME);
}

#[test]
fn a_default_that_was_left_out_is_not_read_as_zero() {
    fn one() -> f64 {
        1.0
    }
    fn is_one(scale: &f64) -> bool {
        *scale == 1.0
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Scaled {
        #[serde(skip_serializing_if = "Option::is_none")]
        count: Option<i32>,
        #[serde(default = "one", skip_serializing_if = "is_one")]
        scale: f64,
    }
    let scaled = |count, scale| Scaled { count, scale };

    assert_eq!(reread_in_field!(Scaled, scaled(None, 2.0)), SAME);
    let list = vec![scaled(Some(1), 2.0), scaled(Some(1), 1.0)];
    assert_errors(reread_in_field!(Vec<Scaled>, list.clone()), "`skip_serializing_if` left out");
}

#[test]
fn a_flattened_or_tagged_type_is_read_or_its_error_names_the_cause() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Flattened<T> {
        id: i32,
        #[serde(flatten)]
        rest: BTreeMap<String, T>,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Internal {
        Round { diameter: f64 },
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind", content = "size")]
    enum Adjacent {
        Round(f64),
        Square,
    }
    fn flattened<T>(value: T) -> Flattened<T> {
        Flattened { id: 3, rest: [("a".to_owned(), value)].into() }
    }

    assert_eq!(reread_in_field!(Flattened<i32>, flattened(0)), SAME);
    assert_eq!(reread_in_field!(Adjacent, Adjacent::Round(2.0)), SAME);
    assert_errors(reread_in_field!(Flattened<[f64; 2]>, flattened([1.0, 2.0])), "`flatten`");
    assert_errors(reread_in_field!(Flattened<bool>, flattened(true)), "`flatten`");
    assert_errors(reread_in_field!(Internal, Internal::Round { diameter: 2.0 }), "`tag`");
    assert_errors(reread_in_field!(Adjacent, Adjacent::Square), "`tag`");
}

#[test]
fn a_value_wider_than_its_default_does_not_shift_indexed_fields() {
    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
    enum Cut {
        #[default]
        Square,
        Mitre(i32),
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Indexed { #[iges(index = 2)] after: i32, #[iges(plain, index = 1)] cut: Cut }
    }
    assert_eq!(reread(&Indexed { after: 9, cut: Cut::Square }), Ok(()));
    assert_errors([reread(&Indexed { after: 9, cut: Cut::Mitre(45) })], "not as wide as");
}

#[test]
fn a_type_that_borrows_or_is_never_read_is_still_written() {
    #[derive(Serialize, Deserialize)]
    struct Borrowed<'a>(&'a str);
    #[derive(Serialize)]
    struct WriteOnly(i32);
    #[derive(Serialize, IgesEntity)]
    #[iges(entity = 5001)]
    struct Both<'a>(#[iges(plain)] Borrowed<'a>, #[iges(plain)] WriteOnly, #[iges(plain)] &'a str);

    assert_eq!(records(&write(&Both(Borrowed("a"), WriteOnly(2), "c"))), ["5001,1Ha,2,1Hc;"]);
}
