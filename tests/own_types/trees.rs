//! Groups, maps, nested lists and models in models.

use std::collections::{BTreeMap, HashMap, VecDeque};

use iges::entities::{Line, Point};
use iges::{Color, Date, Header, IgesEntity, IgesModel, Model, Shared, Unit};
use serde::{Deserialize, Serialize};

use crate::support::*;

derived! { IgesEntity:
    #[iges(shape = group)]
    pub struct Storey {
        #[iges(name)]
        pub name: String,
        pub beams: Vec<Beam>,
        pub columns: Vec<Beam>,
        pub holes: Vec<Hole>,
    }
}

derived! { IgesModel:
    struct Site { header: Header, buildings: BTreeMap<String, Vec<Storey>> }
}

pub fn storey(name: &str) -> Storey {
    let beams = vec![beam(1.0), beam(2.0)];
    Storey { name: name.into(), beams, columns: vec![beam(3.0)], holes: vec![hole(4.0)] }
}

fn header() -> Header {
    Header::new("site", Unit::Meter).with_date(Date::new(2024, 2, 29, 12, 34, 56).unwrap())
}

fn site() -> Site {
    let north = ("north".to_owned(), vec![storey("L1"), storey("L2")]);
    let south = ("south".to_owned(), vec![storey("L1")]);
    Site { header: header(), buildings: [north, south].into() }
}

#[test]
fn a_map_is_a_named_group_for_each_key_and_lists_of_one_type_stay_apart() {
    let storey = "(beams(110 110) columns(110) 100)";
    let expected = format!("north(L1{storey} L2{storey}) south(L1{storey})");
    assert_eq!(outline(&round_trip(&site())), expected);
}

#[test]
fn a_tree_keeps_its_own_form_in_json() {
    let json = serde_json::to_value(storey("L1")).unwrap();
    assert_eq!(json["holes"][0]["diameter"], 2.0);
    assert_eq!(json["columns"][0]["end"], serde_json::json!([3.0, 0.0, 0.0]));
}

#[test]
fn an_error_has_the_path_to_the_value() {
    let mut site = site();
    site.buildings.get_mut("north").unwrap()[1].holes[0].axis = [0.0; 3];
    assert_eq!(refusal(&site).field(), Some(r#"buildings["north"][1].holes[0].axis"#));
    assert_eq!(refusal(&BTreeMap::from([(7, [beam(0.0)])])).field(), Some("[7][0].end"));
}

#[test]
fn a_hash_map_gives_the_same_bytes_in_any_order() {
    let entries = || (0..40).map(|key| (key * 7 % 40 - 9, vec![hole(key.into())]));
    let sorted = iges::to_string(&(header(), BTreeMap::from_iter(entries()))).unwrap();
    for _ in 0..4 {
        let map: HashMap<i32, Vec<Hole>> = entries().collect();
        assert_eq!(iges::to_string(&(header(), &map)).unwrap(), sorted);
        round_trip(&map);
    }
}

#[test]
fn a_key_is_a_string_an_integer_or_a_unit_variant() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    enum Floor {
        Ground,
        First,
    }
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    struct Id(u64);

    let floors = BTreeMap::from([(Floor::First, beam(2.0)), (Floor::Ground, beam(1.0))]);
    assert_eq!(outline(&round_trip(&floors)), "Ground(110) First(110)");
    let ids = BTreeMap::from([(Id(u64::MAX), beam(1.0))]);
    assert_eq!(outline(&round_trip(&ids)), "18446744073709551615(110)");
    round_trip(&BTreeMap::from([('x', beam(1.0))]));
    round_trip(&BTreeMap::from([(false, beam(1.0)), (true, beam(2.0))]));
    round_trip(&BTreeMap::from([(" a, b; ".to_owned(), beam(1.0))]));
    written(&HashMap::from([("borrowed", &[beam(1.0)][..])]));

    assert!(refusal(&BTreeMap::from([((1, 2), beam(1.0))])).message().contains("must be a string"));
    assert!(refusal(&BTreeMap::from([("", beam(1.0))])).message().contains("cannot be empty"));
    assert_eq!(refusal(&BTreeMap::from([("a\n", beam(1.0))])).field(), Some(r#"["a\n"]"#));
}

#[test]
fn a_name_that_is_no_key_is_an_error() {
    let model = written(&BTreeMap::from([("07", beam(1.0))]));
    assert!(iges::from_model::<BTreeMap<u32, Beam>>(&model).unwrap_err().message().contains("07"));

    let twins = written(&vec![storey("L1"), storey("L1")]);
    let error = iges::from_model::<BTreeMap<String, Vec<Hole>>>(&twins).unwrap_err();
    assert!(error.message().contains("named \"L1\" too"), "{error}");
}

#[test]
fn what_is_empty_is_kept() {
    let empty = Storey { name: "attic".into(), beams: vec![], columns: vec![], holes: vec![] };
    assert_eq!(outline(&round_trip(&empty)), "attic(406)");
    round_trip(&Storey { columns: vec![beam(1.0)], ..empty.clone() });
    round_trip(&BTreeMap::from([(1, vec![]), (2, vec![empty])]));
    round_trip(&vec![vec![], vec![beam(1.0)], vec![]]);
    round_trip(&vec![None, Some(hole(1.0)), None]);
    assert_eq!(round_trip(&BTreeMap::<String, Beam>::new()).len(), 0);
}

#[test]
fn collections_nest_freely() {
    let rows = vec![vec![beam(1.0), beam(2.0)], vec![beam(3.0)]];
    assert_eq!(outline(&round_trip(&rows)), "_(110 110) _(110)");
    round_trip(&vec![(beam(1.0), beam(2.0), Some(hole(1.0))), (beam(3.0), beam(4.0), None)]);
    round_trip(&[[hole(1.0), hole(2.0)], [hole(3.0), hole(4.0)]]);
    round_trip(&VecDeque::from([Box::new(storey("a"))]));

    let inner = BTreeMap::from([(2, rows), (3, vec![])]);
    let nested = BTreeMap::from([("a".to_owned(), inner.clone()), ("b".to_owned(), inner)]);
    round_trip(&vec![nested.clone(), nested]);
}

#[test]
fn a_model_may_be_inside_a_list_a_map_an_option_or_a_group() {
    derived! { IgesModel:
        struct Floor { #[iges(level = 2)] posts: Vec<Beam>, #[iges(level = 3)] ties: Vec<Beam>, #[iges(skip)] cost: u32 }
        struct Plan { floors: Vec<Floor>, annexes: BTreeMap<u8, Floor>, roof: Option<Floor>, cellar: Option<Floor>, wing: Wing }
    }
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Wing { upper: Floor, lower: Floor }
    }
    let floor =
        |length| Floor { posts: vec![beam(length)], ties: vec![beam(length + 0.5)], cost: 0 };
    let model = round_trip(&Plan {
        floors: vec![floor(1.0), floor(2.0)],
        annexes: [(1, floor(3.0))].into(),
        roof: Some(floor(4.0)),
        cellar: None,
        wing: Wing { upper: floor(5.0), lower: floor(6.0) },
    });

    for (id, line) in model.iter::<Line>().map(Result::unwrap) {
        assert_eq!(model.levels(id), [if line.end[0].fract() == 0.0 { 2 } else { 3 }]);
    }
}

#[test]
fn a_model_keeps_its_own_fields_apart() {
    derived! { IgesModel:
        struct Frame { beams: Vec<Beam>, columns: Vec<Beam>, holes: Vec<Hole>, storeys: Vec<Storey>, marks: Vec<Point> }
    }
    let frame = Frame {
        beams: vec![beam(7.0)],
        columns: vec![beam(8.0)],
        holes: vec![hole(9.0)],
        storeys: vec![storey("beams")],
        marks: vec![Point::new([1.0; 3])],
    };
    let outline = outline(&round_trip(&frame));
    assert!(outline.starts_with("100 116 beams(110) columns(110) storeys(beams("), "{outline}");
}

#[test]
fn fields_on_different_levels_need_no_group() {
    derived! { IgesModel:
        struct Frame { #[iges(level = 1)] beams: Vec<Beam>, #[iges(level = 2)] columns: Vec<Beam> }
    }
    let frame = Frame { beams: vec![beam(1.0)], columns: vec![beam(2.0)] };
    assert_eq!(outline(&round_trip(&frame)), "110 110");
}

#[test]
fn single_and_optional_members_stay_apart() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Truss {
            top: Beam,
            #[iges(color)] paint: Color,
            #[serde(default, skip_serializing_if = "Option::is_none")] brace: Option<Beam>,
            #[serde(skip)] cache: Vec<f64>,
            #[iges(skip)] note: String,
            bottom: Option<Beam>,
        }
    }
    let truss = Truss {
        top: beam(1.0),
        paint: Color::Red,
        brace: None,
        cache: vec![],
        note: String::new(),
        bottom: Some(beam(2.0)),
    };
    assert_eq!(outline(&round_trip(&truss)), "_(top(110) bottom(110))");
    round_trip(&Truss { brace: Some(beam(3.0)), bottom: None, ..truss });
}

#[test]
fn a_group_may_hold_its_own_type_and_be_generic() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Node<T> { #[iges(name)] name: String, leaves: Vec<T>, children: Vec<Node<T>> }
    }
    let node = |name: &str, children| Node { name: name.into(), leaves: vec![beam(1.0)], children };
    let tree = node("a", vec![node("b", vec![node("c", vec![])]), node("leaves", vec![])]);
    assert_eq!(outline(&round_trip(&vec![tree])), "a(110 b(110 c(110)) leaves(110))");

    let deep = (0..300).fold(node("", vec![]), |inner, _| node("", vec![inner]));
    assert_eq!(refusal(&deep).kind(), iges::ErrorKind::Limit);
}

#[test]
fn an_enum_tells_circles_from_arcs_and_groups_by_their_members() {
    derived! { IgesEntity:
        #[iges(shape = arc)]
        struct Bend { center: [f64; 2], radius: f64, start_angle: f64, end_angle: f64 }
        #[iges(shape = group)]
        struct Grid(Vec<Beam>);
        #[iges(shape = group)]
        struct Pattern(Vec<Hole>);
        enum Piece { Bend(Bend), Hole(Hole), Grid(Grid), Pattern(Pattern), Mark(Point) }
    }
    let bend =
        Bend { center: [0.0; 2], radius: 1.0, start_angle: 0.0, end_angle: std::f64::consts::PI };
    round_trip(&vec![
        Piece::Hole(hole(1.0)),
        Piece::Bend(bend.clone()),
        Piece::Pattern(Pattern(vec![hole(2.0)])),
        Piece::Grid(Grid(vec![beam(1.0)])),
        Piece::Mark(Point::new([0.0; 3])),
    ]);

    let full_turn = Piece::Bend(Bend { end_angle: std::f64::consts::TAU, ..bend });
    for ambiguous in [full_turn, Piece::Pattern(Pattern(vec![]))] {
        assert!(refusal(&ambiguous).message().contains("would be read back as"));
    }
}

#[test]
fn a_shared_entity_is_written_once_and_read_into_each_field() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Room(Vec<Shared<Beam>>);
    }
    derived! { IgesModel:
        struct House { rooms: Vec<Room>, all: Vec<Shared<Beam>> }
    }
    let wall = Shared::new(beam(1.0));
    let rooms = vec![Room(vec![wall.clone()]), Room(vec![wall.clone(), Shared::new(beam(2.0))])];
    let model = round_trip(&House { rooms, all: vec![wall] });
    assert_eq!(count(&model, 110), 2);

    let house: House = iges::from_model(&model).unwrap();
    assert!(Shared::ptr_eq(&house.all[0], &house.rooms[1].0[0]));
}

#[test]
fn a_struct_of_parameters_may_hold_these_types() {
    derived! { IgesEntity:
        #[iges(entity = 102)]
        struct Path(Vec<Beam>);
        #[iges(entity = 5001)]
        struct Joint { hole: Hole, storey: Option<Storey>, torque: f64 }
    }
    round_trip(&Path(vec![beam(1.0), Beam { start: [1.0, 0.0, 0.0], end: [1.0; 3] }]));
    let joint = Joint { hole: hole(1.0), storey: Some(storey("L1")), torque: 9.5 };
    let model = iges::to_model(&joint).unwrap();
    assert_eq!(iges::from_model::<Joint>(&model).unwrap(), joint);
}

#[test]
fn the_serializer_and_the_deserializer_take_trees() {
    let buildings = site().buildings;
    let mut serializer = iges::Serializer::new::<BTreeMap<String, Vec<Storey>>>();
    buildings.serialize(&mut serializer).unwrap();
    let model: Model = serializer.into_model();

    let deserializer = iges::Deserializer::new::<BTreeMap<String, Vec<Storey>>>(&model);
    assert_eq!(BTreeMap::deserialize(deserializer).ok(), Some(buildings));
}

#[test]
fn a_tree_with_no_header_is_in_millimeters() {
    let error = iges::from_model::<Vec<Hole>>(&written(&site())).unwrap_err();
    assert!(error.message().contains("read into `(Header, _)`"), "{error}");
    let (header, holes): (Option<Header>, Vec<Hole>) = iges::from_model(&written(&site())).unwrap();
    assert_eq!((header.unwrap().unit(), holes.len()), (Unit::Meter, 3));
}

#[test]
fn a_file_is_read_by_a_struct_that_has_lost_or_gained_a_field() {
    #[derive(Debug, PartialEq, Deserialize, IgesEntity)]
    #[iges(shape = group)]
    struct Older {
        columns: Vec<Beam>,
    }
    #[derive(Debug, Deserialize, IgesModel)]
    struct Newer {
        storeys: Vec<Storey>,
        marks: Vec<Point>,
    }

    let model = written(&vec![storey("L1")]);
    assert_eq!(iges::from_model::<Older>(&model).unwrap(), Older { columns: vec![beam(3.0)] });
    let newer: Newer = iges::from_model(&model).unwrap();
    assert_eq!((newer.storeys, newer.marks), (vec![storey("L1")], vec![]));
}
