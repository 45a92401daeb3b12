//! serde's own attributes on a type that is written by position.

use iges::{Color, Header, Unit};

use crate::support::*;

#[test]
fn renaming_changes_nothing() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        #[serde(rename = "other", rename_all = "UPPERCASE", deny_unknown_fields)]
        struct Renamed {
            #[serde(rename = "b", alias = "c")] #[iges(count(n = r#type.len()))] a: i32,
            #[serde(rename = "a")] #[iges(len = n)] r#type: Vec<f64>,
        }
    }
    round_trip(&Renamed { a: 7, r#type: vec![2.0] }, &["5001,1,7,2.;"]);
}

#[test]
fn a_field_that_serde_skips_has_no_slot() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Opaque;
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Cached { a: i32, #[serde(skip)] cache: Opaque, b: i32 }
        #[iges(entity = 5002)]
        struct Unnamed(#[serde(skip)] Opaque, i32);
    }
    round_trip(
        &(Cached { a: 1, cache: Opaque, b: 2 }, Unnamed(Opaque, 3)),
        &["5001,1,2;", "5002,3;"],
    );
}

#[test]
fn a_field_that_goes_one_way_keeps_its_slot() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct OneWay {
            #[serde(skip_serializing)] read: [i32; 2],
            #[serde(skip_deserializing)] written: Vec<i32>,
            last: i32,
        }
    }
    assert_eq!(
        records(&write(&OneWay { read: [1, 2], written: vec![3], last: 4 })),
        ["5001,,,1,3,4;"]
    );
    assert_eq!(
        read::<OneWay>(&["5001,1,2,1,3,4;"]),
        OneWay { read: [1, 2], written: vec![], last: 4 }
    );
}

#[test]
fn skip_serializing_if_leaves_the_slot_empty() {
    fn one() -> f64 {
        1.0
    }
    fn is_one(value: &f64) -> bool {
        *value == 1.0
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Sparse {
            #[serde(skip_serializing_if = "Option::is_none")] at: Option<[f64; 2]>,
            #[serde(skip_serializing_if = "Option::is_none")] child: Option<Segment>,
            #[serde(default, skip_serializing_if = "Vec::is_empty")] items: Vec<i32>,
            #[serde(default = "one", skip_serializing_if = "is_one")] scale: f64,
            #[serde(default, skip_serializing_if = "String::is_empty")] #[iges(name)] name: String,
            #[serde(skip_serializing_if = "Option::is_none")] #[iges(color)] color: Option<Color>,
            last: i32,
        }
    }
    let name = String::new();
    let sparse =
        Sparse { at: None, child: None, items: vec![], scale: 1.0, name, color: None, last: 9 };
    round_trip(&sparse, &["5001,,,0,0,,9;"]);
    let full = Sparse { at: Some([1.0, 2.0]), items: vec![7], scale: 0.0, ..sparse };
    round_trip(&full, &["5001,1.,2.,0,1,7,0.,9;"]);
}

#[test]
fn a_structs_default_fills_its_empty_fields() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        #[serde(default)]
        struct Preset { a: i32, b: [f64; 2], c: i32, d: String }
    }
    impl Default for Preset {
        fn default() -> Self {
            Self { a: 1, b: [2.0, 3.0], c: 4, d: "d".into() }
        }
    }
    assert_eq!(read::<Preset>(&["5001,,,,0;"]), Preset { c: 0, ..Preset::default() });
}

#[test]
fn a_default_never_replaces_what_was_written_as_empty() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        #[serde(default)]
        struct Preset {
            gap: Option<f64>,
            #[iges(level)] level: u32,
            #[iges(color)] color: Color,
            #[iges(name)] name: String,
        }
    }
    impl Default for Preset {
        fn default() -> Self {
            Self { gap: Some(1.0), level: 5, color: Color::Red, name: "part".into() }
        }
    }
    let blank = Preset { gap: None, level: 0, color: Color::Unspecified, name: String::new() };
    round_trip(&blank, &["5001,;"]);
}

#[test]
fn with_writes_whatever_the_functions_write() {
    mod degrees {
        use serde::{Deserialize, Deserializer, Serializer};

        pub fn serialize<S: Serializer>(turns: &f64, to: S) -> Result<S::Ok, S::Error> {
            to.serialize_f64(turns * 360.0)
        }

        pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
            Ok(f64::deserialize(from)? / 360.0)
        }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Turn { #[serde(with = "degrees")] angle: f64, last: i32 }
    }
    round_trip(&Turn { angle: 0.25, last: 9 }, &["5001,90.,9;"]);
}

#[test]
fn on_the_fields_of_a_model() {
    derived! { IgesModel:
        #[derive(Default)]
        #[serde(default)]
        struct Job {
            #[serde(skip_serializing_if = "Vec::is_empty")] dots: Vec<Dot>,
            #[serde(skip)] revision: u32,
            #[serde(skip_serializing_if = "Option::is_none")] path: Option<Path>,
            lines: Vec<Segment>,
            header: Option<Header>,
        }
    }
    let header = Some(dated("job", Unit::Inch));
    round_trip(&Job { lines: vec![segment(1.0)], header, ..Job::default() }, &[LINE_1]);
}
