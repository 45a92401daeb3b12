//! Types with `into` and `from`, wherever an entity can be.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::Ipv4Addr;
use std::num::NonZeroU32;
use std::sync::Arc;

use iges::entities::{Line, PartNumber, Point};
use iges::{ErrorKind, IgesEntity, Model, Shared};
use serde::{Deserialize, Serialize};

use crate::records::id;
use crate::support::*;

/// serde never sees its length, so only a typed path can carry that.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, IgesEntity)]
#[iges(into = Line, from = Line)]
pub struct Rod {
    #[serde(skip)]
    length: u32,
    grade: NonZeroU32,
}

pub fn rod(length: u32) -> Rod {
    Rod { length, grade: NonZeroU32::new(5).unwrap() }
}

impl TryFrom<&Rod> for Line {
    type Error = iges::Error;

    fn try_from(rod: &Rod) -> iges::Result<Line> {
        Line::new([0.0; 3], [rod.length.into(), 0.0, 0.0])
    }
}

impl TryFrom<Line> for Rod {
    type Error = &'static str;

    fn try_from(line: Line) -> Result<Rod, &'static str> {
        if line.end[0].fract() != 0.0 {
            return Err("a rod has a whole length");
        }
        Ok(rod(line.end[0] as u32))
    }
}

derived! { IgesEntity:
    #[iges(shape = group)]
    struct Rack {
        first: Rod,
        #[serde(default, skip_serializing_if = "is_short")] spare: Option<Rod>,
        by_size: HashMap<u32, Vec<Rod>>,
        shared: Vec<Shared<Rod>>,
    }
}

fn is_short(rod: &Option<Rod>) -> bool {
    rod.as_ref().is_none_or(|rod| rod.length < 5)
}

fn rack() -> Rack {
    let shared = Shared::new(rod(30));
    let by_size = (1..20).map(|size| (size, vec![rod(size), rod(size + 100)])).collect();
    Rack {
        first: rod(1),
        spare: Some(rod(7)),
        by_size,
        shared: vec![shared.clone(), Shared::new(rod(31)), shared],
    }
}

#[test]
fn a_type_is_written_as_its_target_and_keeps_its_json() {
    assert!(iges::to_string(&rod(3)).unwrap().contains("110,0.,0.,0.,3.,0.,0.;"));
    assert_eq!(serde_json::to_string(&rod(3)).unwrap(), r#"{"grade":5}"#);
}

#[test]
fn it_goes_in_every_collection() {
    round_trip(&rod(3));
    round_trip(&vec![rod(1), rod(2)]);
    round_trip(&[Box::new(rod(1)), Box::new(rod(2))]);
    round_trip(&(rod(1), Some(rod(2)), None::<Rod>, vec![vec![rod(3)], vec![rod(4), rod(5)]]));
    round_trip(&Shared::new(rod(3)));
    round_trip(&BTreeMap::from([(1, BTreeMap::from([(2, Some(rod(3))), (4, None)]))]));
    round_trip(&vec![Shared::new(rack()), Shared::new(rack())]);

    let model = round_trip(&rack());
    assert_eq!(count(&model, 110), 1 + 1 + 38 + 2);
    let back: Rack = iges::from_model(&model).unwrap();
    assert!(Shared::ptr_eq(&back.shared[0], &back.shared[2]));
}

#[test]
fn a_field_that_serde_leaves_out_takes_no_other_value() {
    let back: Rack = iges::from_model(&written(&Rack { spare: Some(rod(2)), ..rack() })).unwrap();
    assert_eq!(back, Rack { spare: None, ..rack() });
}

#[test]
fn it_goes_in_a_struct_of_parameters() {
    derived! { IgesParams:
        struct Pair(Rod, f64);
        #[repr(i32)]
        enum Brace { None = 0, One { rod: Rod } = 1, #[iges(negated)] Negated(Rod) }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Frame<T> { pairs: Vec<Pair>, braces: [Brace; 3], both: (Rod, Option<Rod>), rest: Vec<T>, last: f64 }
        #[iges(entity = 5002)]
        struct Wrapper(Rod);
        enum Member { Mark(Point), Rod(Rod), Wrapper(Wrapper) }
    }
    let frame = Frame {
        pairs: vec![Pair(rod(1), 0.5), Pair(rod(2), 1.5)],
        braces: [Brace::One { rod: rod(3) }, Brace::None, Brace::Negated(rod(4))],
        both: (rod(5), Some(rod(6))),
        rest: vec![
            Member::Rod(rod(7)),
            Member::Mark(Point::new([0.0; 3])),
            Member::Wrapper(Wrapper(rod(8))),
        ],
        last: 9.5,
    };
    assert_eq!(iges::from_model(&iges::to_model(&frame).unwrap()).ok(), Some(frame));
}

#[test]
fn it_may_be_a_property() {
    derived! { IgesEntity:
        #[iges(into = PartNumber, from = PartNumber)]
        #[serde(transparent)]
        struct Sku(String);
        #[iges(shape = point)]
        struct Fitting { position: [f64; 3], #[iges(property)] skus: Vec<Sku> }
    }
    impl From<&Sku> for PartNumber {
        fn from(sku: &Sku) -> Self {
            let json = serde_json::json!({ "generic": sku.0, "military": "", "vendor": "", "internal": "" });
            serde_json::from_value(json).unwrap()
        }
    }
    impl From<PartNumber> for Sku {
        fn from(number: PartNumber) -> Self {
            Self(number.generic)
        }
    }
    round_trip(&Fitting { position: [0.0; 3], skus: vec![Sku("a".into()), Sku("b".into())] });
}

#[test]
fn a_target_may_be_a_tree_of_further_conversions() {
    derived! { IgesEntity:
        #[iges(into = Rods, from = Rods)]
        struct Lengths { values: Vec<u32> }
        #[iges(shape = group)]
        struct Rods(Vec<Rod>);
    }
    impl From<&Lengths> for Rods {
        fn from(lengths: &Lengths) -> Self {
            Self(lengths.values.iter().copied().map(rod).collect())
        }
    }
    impl From<Rods> for Lengths {
        fn from(rods: Rods) -> Self {
            Self { values: rods.0.iter().map(|rod| rod.length).collect() }
        }
    }
    round_trip(&(vec![Lengths { values: vec![1, 2] }, Lengths { values: vec![3] }], rod(4)));
}

#[test]
fn the_users_error_has_the_path_to_the_value() {
    let mut rack = rack();
    rack.by_size.get_mut(&12).unwrap()[1] = rod(0);
    let error = refusal(&vec![rack]);
    assert_eq!((error.kind(), error.field()), (ErrorKind::Invalid, Some("[0].by_size[12][1]")));
    assert!(error.message().contains("the line starts and ends at"), "{error}");

    let error = iges::from_model::<Vec<Rod>>(&written(&vec![beam(1.0), beam(1.5)])).unwrap_err();
    assert_eq!((error.entity(), error.message()), (Some(id(3)), "a rod has a whole length"));
}

#[test]
fn a_type_that_is_only_written_may_borrow_and_have_any_serde_attribute() {
    #[derive(Serialize, IgesEntity)]
    #[iges(into = Point)]
    #[serde(tag = "kind")]
    enum Probe<'a, T> {
        At {
            x: T,
            #[serde(skip)]
            calls: &'a Cell<u32>,
        },
    }
    impl<T: Copy + Into<f64>> From<&Probe<'_, T>> for Point {
        fn from(Probe::At { x, calls }: &Probe<'_, T>) -> Self {
            calls.set(calls.get() + 1);
            Point::new([(*x).into(), 0.0, 0.0])
        }
    }

    let calls = Cell::new(0);
    let probe = Shared::new(Probe::At { x: 3_u8, calls: &calls });
    assert_eq!(count(&written(&vec![probe.clone(), probe]), 116), 1);
    assert_eq!(calls.get(), 1);
}

#[test]
fn a_type_that_is_only_read_needs_no_serialize() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Grade {
        Low { code: char },
        High,
    }
    #[derive(Debug, PartialEq, Deserialize, IgesEntity)]
    #[iges(from = Beam)]
    struct Span {
        length: f64,
        grade: Grade,
        tags: BTreeMap<String, Vec<u8>>,
        paint: iges::Color,
    }
    impl From<Beam> for Span {
        fn from(beam: Beam) -> Self {
            Self {
                length: beam.end[0],
                grade: Grade::High,
                tags: BTreeMap::new(),
                paint: iges::Color::Red,
            }
        }
    }
    let spans: Vec<Span> = iges::from_model(&written(&vec![beam(2.0)])).unwrap();
    assert_eq!(spans, [Span::from(beam(2.0))]);
}

#[test]
fn a_type_that_refuses_blank_values_is_read_too() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    enum Chain {
        Link(Box<Chain>),
        End,
    }
    derived! { IgesEntity:
        #[iges(from = Beam)]
        struct Sensor { address: Ipv4Addr }
        #[iges(from = Beam)]
        struct Chained(Chain);
    }
    impl From<Beam> for Sensor {
        fn from(beam: Beam) -> Self {
            Self { address: Ipv4Addr::new(10, 0, 0, beam.end[0] as u8) }
        }
    }
    impl From<Beam> for Chained {
        fn from(_: Beam) -> Self {
            Self(Chain::Link(Box::new(Chain::End)))
        }
    }
    let model = written(&beam(7.0));
    assert_eq!(iges::from_model(&model).ok(), Some(Sensor::from(beam(7.0))));
    assert_eq!(iges::from_model(&model).ok(), Some(Chained::from(beam(7.0))));
    assert!(refusal(&Sensor::from(beam(7.0))).message().contains("add `into = ...`"));
}

#[test]
fn a_placeholder_never_passes_for_a_value() {
    let model = written(&vec![rod(1), rod(2)]);
    let error = iges::from_model::<BTreeSet<Rod>>(&model).unwrap_err();
    assert!(error.message().contains("cannot be read inside a `BTreeSet`"), "{error}");

    let error = Vec::<Rod>::deserialize(iges::Deserializer::new::<Vec<Rod>>(&model)).unwrap_err();
    assert!(error.message().contains("read it with `from_str`"), "{error}");
    let error = Rod::deserialize(iges::Deserializer::new::<Rod>(&written(&rod(1)))).unwrap_err();
    assert!(error.message().contains("read it with `from_str`"), "{error}");

    let error = vec![rod(1)].serialize(&mut iges::Serializer::new::<Vec<Rod>>()).unwrap_err();
    assert!(error.message().contains("write it with `to_string`"), "{error}");
}

#[test]
fn an_iteration_goes_on_after_a_failed_conversion() {
    let model: Model = written(&vec![beam(1.0), beam(1.5), beam(2.0)]);
    let rods: Vec<_> = model.iter::<Rod>().map(|item| item.ok().map(|(_, rod)| rod)).collect();
    assert_eq!(rods, [Some(rod(1)), None, Some(rod(2))]);
}

#[test]
fn models_and_iterators_can_still_cross_threads() {
    fn require<T: Send + Sync>(value: T) -> Arc<T> {
        Arc::new(value)
    }
    let model = require(written(&rod(1)));
    assert_eq!(Arc::into_inner(require(model.iter::<Rod>())).unwrap().count(), 1);
}

#[test]
fn a_function_of_serde_cannot_put_one_value_in_the_place_of_another() {
    fn all_but_first<S: serde::Serializer>(rods: &[Rod], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&rods[1..])
    }
    #[derive(Serialize, iges::IgesModel)]
    struct Stock {
        #[serde(serialize_with = "all_but_first")]
        rods: Vec<Rod>,
        last: Rod,
    }
    let error = refusal(&Stock { rods: vec![rod(1), rod(2)], last: rod(3) });
    assert!(error.message().contains("under serde's `with`"), "{error}");
}
