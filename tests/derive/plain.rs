//! `#[iges(plain)]`: any serde type, flattened as it serializes.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, Vec3};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NoDefault {
    x: f64,
    y: f64,
}

#[test]
fn vectors_of_another_crate() {
    derived! { IgesEntity:
        #[iges(entity = 110)]
        struct Edge { #[iges(plain)] start: DVec3, #[iges(plain)] end: Vec3, #[iges(name)] name: String }
    }
    let edge = Edge {
        start: DVec3::new(1.0, 2.0, 3.0),
        end: Vec3::splat(0.1),
        name: "a long name".into(),
    };
    round_trip(&edge, &["406,1,11Ha long name;", "110,1.,2.,3.,0.1,0.1,0.1,0,1,1;"]);
}

#[test]
fn in_lists_arrays_and_options() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Cloud {
            #[iges(plain, count(n = ruled.len()))] counted: Vec<DVec2>,
            #[iges(plain, len = n)] ruled: Vec<DVec2>,
            #[iges(plain)] optional: [Option<DVec2>; 2],
            last: i32,
        }
    }
    let (counted, ruled) = (vec![DVec2::X], vec![DVec2::Y, DVec2::ONE]);
    let cloud = Cloud { counted, ruled, optional: [None, Some(DVec2::ZERO)], last: 9 };
    round_trip(&cloud, &["5001,2,1,1.,0.,0.,1.,1.,1.,,,0.,0.,9;"]);
}

#[test]
fn with_index_and_when() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Moved {
            #[iges(plain, index = 3, when = is_turned)] turn: glam::DQuat,
            #[iges(plain, index = 2)] at: DVec2,
            #[iges(index = 1)] is_turned: bool,
        }
    }
    let moved = Moved { turn: glam::DQuat::IDENTITY, at: DVec2::X, is_turned: false };
    round_trip(&moved, &["5001,0,1.,0.;"]);
    round_trip(&Moved { is_turned: true, ..moved }, &["5001,1,1.,0.,0.,0.,0.,1.;"]);
}

#[test]
fn structs_enums_and_maps() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    enum Cut {
        Square,
        Mitre(f64),
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Mixed { #[iges(plain)] all: (NoDefault, Cut, Cut, BTreeMap<u8, Option<String>>) }
    }
    let map = [(7, None), (8, Some("x".into()))].into();
    let mixed = Mixed { all: (NoDefault { x: 1.0, y: 2.0 }, Cut::Square, Cut::Mitre(45.0), map) };
    round_trip(&mixed, &["5001,1.,2.,6HSquare,5HMitre,45.,2,7,,8,1Hx;"]);
}

#[test]
fn in_a_generic_struct() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Wrap<T> { #[iges(plain)] points: Vec<T> }
    }
    round_trip(&Wrap { points: vec![DVec2::X] }, &["5001,1,1.,0.;"]);
}

#[test]
fn none_needs_a_known_width() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Maybe { #[iges(plain)] at: Option<NoDefault> }
    }
    round_trip(&Maybe { at: Some(NoDefault { x: 1.0, y: 2.0 }) }, &["5001,1.,2.;"]);
    assert_eq!(
        refusal(&Maybe { at: None }),
        "entity Maybe (type 5001), field at: the number of empty fields for this missing `plain` value is unknown; give its type a `Default` of fixed size"
    );
}

#[test]
fn a_name_after_an_unknown_width_is_not_lost_in_silence() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Named { #[iges(plain)] at: NoDefault, #[iges(name)] name: String }
    }
    let text = write(&Named { at: NoDefault { x: 1.0, y: 2.0 }, name: "a long name".into() });
    assert_eq!(records(&text), ["406,1,11Ha long name;", "5001,1.,2.,0,1,1;"]);
    assert_eq!(
        iges::from_str::<Named>(&text).unwrap_err().message(),
        "the width of this `plain` field is needed here; give its type a `Default` of fixed size"
    );
}

#[test]
fn a_default_may_be_of_the_plain_type() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Axis { #[iges(plain, default = DVec3::Z)] direction: DVec3 }
    }
    assert_eq!(read::<Axis>(&["5001,2.;"]).direction, DVec3::new(2.0, 0.0, 1.0));
}
