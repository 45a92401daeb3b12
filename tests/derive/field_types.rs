//! What each Rust type is written as.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::marker::PhantomData;

use iges::{Color, IgesEntity, Param, Text};
use serde::Serialize;

use crate::support::*;

derived! { IgesParams:
    struct Vec3 { x: f64, y: f64, z: f64 }
    struct Millimeters(f64);
    struct Pair<T>(T, T);
    #[serde(transparent)]
    struct Tag { text: String }
}

fn held<T>(value: T) -> Holder<T> {
    Holder { value }
}

#[test]
fn integers_of_every_width() {
    let value = (-128_i8, 255_u8, -3_i16, 4_u16, i32::MIN, 6_u32, -7_isize, 8_usize);
    round_trip(&held(value), &["5001,-128,255,-3,4,-2147483648,6,-7,8;"]);
}

#[test]
fn an_integer_over_32_bits_raises_the_headers_integer_size() {
    let value = held((i64::MIN, 1_u64 << 40));
    let text = round_trip(&value, &["5001,-9223372036854775808,1099511627776;"]);
    assert!(section(&text, b'G').collect::<String>().contains(",64,38,6,"), "{text}");
}

#[test]
fn reals_have_a_point_and_their_shortest_digits() {
    let reals = [1.0, -0.0, 0.1, 1e-7, 1.5e300, 1e16, 5e-324];
    round_trip(&held(reals), &["5001,1.,-0.,0.1,1.E-7,1.5E300,1.E16,5.E-324;"]);
    round_trip(&held([0.1_f32, f32::MAX]), &["5001,0.1,3.4028235E38;"]);
}

#[test]
fn a_real_is_read_in_any_spelling() {
    let back: Holder<[f64; 5]> = read(&["5001,1,1.5D2,+.5,,-2.e-1;"]);
    assert_eq!(back.value, [1.0, 150.0, 0.5, 0.0, -0.2]);
}

#[test]
fn booleans_characters_and_strings() {
    let value = (true, false, 'x', "a,b;5Hc".to_owned(), String::new(), "é".to_owned());
    round_trip(&held(value), &["5001,1,0,1Hx,7Ha,b;5Hc,,2Hé;"]);
}

#[test]
fn arrays_tuples_and_groups_are_flattened() {
    let value = ([[1, 2], [3, 4]], Vec3 { x: 1.0, y: 2.0, z: 3.0 }, Millimeters(4.0), Pair(5, 6));
    round_trip(&held(value), &["5001,1,2,3,4,1.,2.,3.,4.,5,6;"]);
    round_trip(&held(Tag { text: "ab".into() }), &["5001,2Hab;"]);
}

#[test]
fn units_take_no_parameter() {
    round_trip(&held((1, (), PhantomData::<u8>, 2)), &["5001,1,2;"]);
}

#[test]
fn a_list_is_its_length_and_then_its_items() {
    round_trip(&held((vec![vec![7, 8], vec![], vec![9]], 1.0)), &["5001,3,2,7,8,0,1,9,1.;"]);
    round_trip(&held(vec![Pair(1.0, 2.0)]), &["5001,1,1.,2.;"]);
    round_trip(&held((VecDeque::from([4]), BTreeSet::from([6, 5]))), &["5001,1,4,2,5,6;"]);
}

#[test]
fn a_list_may_end_in_empty_fields() {
    round_trip(&held(vec![Some(1), None, None]), &["5001,3,1,,;"]);
    round_trip(&held(vec![String::new(); 2]), &["5001,2,,;"]);
}

#[test]
fn none_keeps_every_slot_of_its_type() {
    type Slots = (Option<i32>, Option<[f64; 2]>, Option<Vec3>, Option<Vec<i32>>, i32);
    round_trip(&held::<Slots>((None, None, None, None, 9)), &["5001,,,,,,,,9;"]);
    let zeros = (Some(0), Some([0.0; 2]), Some(Vec3 { x: 0.0, y: 0.0, z: 0.0 }), Some(vec![]), 9);
    round_trip(&held::<Slots>(zeros), &["5001,0,0.,0.,0.,0.,0.,0,9;"]);
}

#[test]
fn an_empty_string_is_an_empty_field() {
    let text = write(&held(Some(String::new())));
    assert_eq!(iges::from_str::<Holder<Option<String>>>(&text).unwrap().value, None);
}

#[test]
fn fields_after_an_early_delimiter_are_empty() {
    type Fields = (i32, f64, String, Option<i32>, Vec<i32>);
    let back: Holder<Fields> = read(&["5001,4;"]);
    assert_eq!(back.value, (4, 0.0, String::new(), None, vec![]));
}

#[test]
fn a_param_takes_any_kind() {
    let params = vec![Param::Integer(1), Param::Empty, Param::Real(2.0), Param::Text("x".into())];
    round_trip(&held((params, Text::from("yz"))), &["5001,4,1,,2.,1Hx,2Hyz;"]);
}

#[test]
fn a_color_as_a_parameter_is_a_code_or_a_negated_pointer() {
    let colors = held([Color::Blue, Color::rgb(255, 0, 51)]);
    round_trip(&colors, &["314,100.,0.,20.;", "5001,4,-1;"]);
}

#[test]
fn tuple_and_unit_structs_are_entities() {
    derived! { IgesEntity:
        #[iges(entity = 116)]
        struct Xyz(f64, f64, f64);
        #[iges(entity = 5002)]
        struct Marker;
    }
    round_trip(&(Xyz(1.0, 2.0, 3.0), Marker), &["116,1.,2.,3.,0;", "5002;"]);
}

#[test]
fn borrowed_fields_are_written() {
    #[derive(Serialize, IgesEntity)]
    #[iges(entity = 5001)]
    struct View<'a, T> {
        #[iges(count(n = items.len()))]
        title: &'a str,
        #[iges(len = n)]
        items: &'a [T],
        note: Cow<'a, str>,
        fixed: &'a [u8; 2],
        child: &'a Segment,
        #[iges(name)]
        name: &'a str,
        #[iges(skip)]
        _owner: &'a Path,
    }
    let view = View {
        title: "ab",
        items: &[1.5, 2.5],
        note: "c".into(),
        fixed: &[7, 8],
        child: &segment(1.0),
        name: "v",
        _owner: &path(&[2.0]),
    };
    assert_eq!(
        records(&write(&view)),
        [LINE_1, "406,1,1Hv;", "5001,2,2Hab,1.5,2.5,1Hc,7,8,1,0,1,3;"]
    );
}

#[test]
fn generic_types_take_bounds_and_rules() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Table<K: Clone, V, E = u8> where V: Clone {
            #[iges(count(n = keys.len()), len = n)]
            keys: Vec<K>,
            #[iges(len = n)]
            values: Vec<V>,
            #[iges(skip)]
            extra: E,
        }
    }
    let table: Table<_, _> =
        Table { keys: vec![5, 6], values: vec![segment(1.0), segment(2.0)], extra: 0 };
    round_trip(&table, &[LINE_1, LINE_2, "5001,2,5,6,1,3;"]);
}

#[test]
fn the_derives_ignore_the_names_around_them() {
    #[allow(dead_code)]
    mod shadowed {
        pub struct Option;
        pub struct Vec;
        pub struct Layout;
        pub type Result = ();

        derived! { IgesEntity:
            #[iges(entity = 5001)]
            pub struct Local {
                pub form: u8,
                #[iges(when = form == 7, default = 2)] pub layout: u8,
                #[iges(when = form == 8)] pub n: u8,
            }
        }
    }
    round_trip(&shadowed::Local { form: 7, layout: 3, n: 0 }, &["5001,7,3;"]);
}
