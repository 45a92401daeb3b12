//! `#[iges(skip)]`: not in the file, and `Default` on reading.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::path::PathBuf;
use std::time::Duration;

use iges::{Color, Header, Ref, Shared};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 5001)]
    struct Around<T> { before: i32, #[iges(skip)] skipped: T, after: i32 }
}

#[track_caller]
fn is_skipped<T: Default + Serialize + DeserializeOwned + PartialEq + Debug>(skipped: T) {
    let text = write(&Around { before: 1, skipped, after: 2 });
    assert_eq!(records(&text), ["5001,1,2;"]);
    let expected = Around { before: 1, skipped: T::default(), after: 2 };
    assert_eq!(iges::from_str::<Around<T>>(&text).unwrap(), expected);
}

#[test]
fn standard_types() {
    is_skipped(("a\nb".to_owned(), f64::NAN, true, 'x', Some(4), vec![1]));
    is_skipped(HashMap::from([("a".to_owned(), 1)]));
    is_skipped((Duration::from_secs(3), PathBuf::from("a"), ()));
    is_skipped(glam::DQuat::from_rotation_x(1.0));
    is_skipped(serde_json::json!({ "a": [1] }));
}

#[test]
fn this_crates_types() {
    is_skipped((Color::Red, Some(segment(1.0)), Some::<Ref<Dot>>(id(99)), Shared::new(4)));
    is_skipped((dated("x", iges::Unit::Inch), iges::Directory::new(110, 0)));
}

#[test]
fn a_default_that_is_not_zero() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Grade {
        Plain,
        Alloy { parts: Vec<(String, f32)> },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Stock {
        grades: [Grade; 2],
        prices: BTreeMap<String, Option<f64>>,
        options: (Option<Option<u8>>, Option<String>, Option<[i8; 2]>),
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        notes: Vec<String>,
        count: u8,
    }
    impl Default for Stock {
        fn default() -> Self {
            Self {
                grades: [Grade::Alloy { parts: vec![("Cr".into(), 0.1)] }, Grade::Plain],
                prices: [("a".into(), None), ("b".into(), Some(2.5))].into(),
                options: (Some(None), Some(String::new()), Some([0, -1])),
                notes: Vec::new(),
                count: 9,
            }
        }
    }
    is_skipped(Stock { count: 1, ..Stock::default() });
}

#[test]
fn a_default_that_no_file_could_hold() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Extent(f32, f64, usize);
    impl Default for Extent {
        fn default() -> Self {
            Self(f32::INFINITY, f64::NEG_INFINITY, usize::MAX)
        }
    }
    is_skipped(Extent(0.0, 0.0, 0));
}

#[test]
fn serdes_default_comes_first() {
    fn seven() -> i32 {
        7
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Chosen { #[iges(skip)] #[serde(default = "seven")] skipped: i32, after: i32 }
    }
    assert_eq!(read::<Chosen>(&["5001,2;"]), Chosen { skipped: 7, after: 2 });
}

#[test]
fn in_a_group_and_in_a_model() {
    derived! { IgesParams:
        struct Item { #[iges(skip)] cached: Option<f64>, value: i32 }
    }
    derived! { IgesModel:
        struct Job { #[iges(skip)] client: String, #[iges(skip)] header: Header, items: Holder<Vec<Item>> }
    }
    let items = Holder { value: vec![Item { cached: None, value: 7 }; 2] };
    round_trip(&Job { client: String::new(), header: Header::default(), items }, &["5001,2,7,7;"]);
}

#[test]
fn a_type_without_a_default_is_written_but_not_read() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct OneWay { value: i32, #[iges(skip)] source: Segment }
    }
    assert_eq!(records(&write(&OneWay { value: 1, source: segment(1.0) })), ["5001,1;"]);
    assert_eq!(
        read_error::<OneWay>(&["5001,1;"]),
        "line 6, entity D1 (type 5001), field source: the file does not hold this field, and its type has no `Default`; give it one, or make it an `Option`"
    );
}
