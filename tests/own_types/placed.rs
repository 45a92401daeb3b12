//! Groups with a `transform`, which are instances of subfigures.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use iges::{Color, Placement, Shared};

use serde::Deserialize;

use crate::judges::open_cascade;
use crate::support::*;
use crate::trees::{Storey, storey};

derived! { IgesEntity:
    #[iges(shape = group)]
    #[serde(bound(deserialize = "T: Deserialize<'de> + Send + Sync + 'static"))]
    pub struct Placed<T> {
        #[iges(name)] pub name: String,
        #[iges(transform)] pub at: Placement,
        pub part: Shared<T>,
    }

    #[iges(shape = group)]
    pub struct Floor {
        #[iges(transform)] pub at: Placement,
        #[iges(name)] pub name: String,
        #[iges(color)] pub paint: Color,
        pub layout: Shared<Storey>,
        pub extras: BTreeMap<String, Vec<Beam>>,
    }
}

pub fn raised(z: f64) -> Placement {
    Placement::translation([0.0, 0.0, z])
}

fn placed<T>(part: &Shared<T>, z: f64) -> Placed<T> {
    Placed { name: format!("at {z}"), at: raised(z), part: part.clone() }
}

pub fn floors() -> Vec<Floor> {
    let layout = Shared::new(storey("typical"));
    let floor = |z: f64| Floor {
        at: raised(z),
        name: format!("floor {z}"),
        paint: Color::Blue,
        layout: layout.clone(),
        extras: [("stairs".to_owned(), vec![beam(z)]), ("none".to_owned(), vec![])].into(),
    };
    vec![floor(10.0), floor(20.0)]
}

fn heights(holes: Vec<Hole>) -> Vec<f64> {
    holes.iter().map(|hole| hole.center[2]).collect()
}

#[test]
fn a_shared_group_that_is_placed_several_times_is_one_subfigure() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Bolt { #[iges(name)] name: String, shank: Beam, head: Hole }
    }
    let bolt = Shared::new(Bolt { name: "M8".into(), shank: beam(5.0), head: hole(0.0) });
    let model = round_trip(&vec![placed(&bolt, 0.0), placed(&bolt, 2.0), placed(&bolt, 4.0)]);
    assert_eq!([308, 408, 110, 402].map(|number| count(&model, number)), [1, 3, 1, 0]);
    assert_eq!(outline(&model), "at 0(M8(110 100)) at 2(M8(110 100)) at 4(M8(110 100))");

    let back: Vec<Placed<Bolt>> = iges::from_model(&model).unwrap();
    assert!(Shared::ptr_eq(&back[0].part, &back[2].part));
    assert_eq!(heights(iges::from_model(&model).unwrap()), [0.0, 2.0, 4.0]);

    // A struct with no `transform` gets its members where they are.
    let bolts: Vec<Bolt> = iges::from_model(&model).unwrap();
    assert_eq!(bolts[1].shank, Beam { start: [0.0, 0.0, 2.0], end: [5.0, 0.0, 2.0] });
}

#[test]
fn so_is_any_other_shared_entity() {
    let hole = Shared::new(hole(1.0));
    let unnamed = Placed { name: String::new(), ..placed(&hole, 3.0) };
    let model = round_trip(&vec![placed(&hole, 1.0), placed(&hole, 2.0), unnamed]);
    assert_eq!([308, 408, 100].map(|number| count(&model, number)), [1, 3, 1]);
}

#[test]
fn the_groups_inside_a_placed_group_move_with_it() {
    let model = round_trip(&floors());
    assert_eq!([count(&model, 402), count(&model, 100)], [0, 1]);
    assert_eq!(heights(iges::from_model(&model).unwrap()), [10.0, 20.0]);

    let back: Vec<Floor> = iges::from_model(&model).unwrap();
    assert!(Shared::ptr_eq(&back[0].layout, &back[1].layout));
}

#[test]
fn placements_nest() {
    let turn = Placement::rotation([0.0, 1.0, 0.0], FRAC_PI_2).unwrap();
    let inner = Shared::new(placed(&Shared::new(storey("")), 3.0));
    let model = round_trip(&Placed { name: String::new(), at: turn, part: inner });

    // The hole is at x = 4 and z = 3 before the turn.
    let holes: Vec<Hole> = iges::from_model(&model).unwrap();
    assert_eq!((holes[0].center, holes[0].axis), ([3.0, 0.0, -4.0], [1.0, 0.0, 0.0]));
}

#[test]
fn what_is_used_in_place_and_in_a_subfigure_is_shown_in_both() {
    let part = Shared::new(storey("L1"));
    let model = round_trip(&(part.clone(), placed(&part, 5.0)));
    assert_eq!(heights(iges::from_model(&model).unwrap()), [0.0, 5.0]);
}

#[test]
fn an_enum_tells_a_placed_group_from_one_in_place() {
    derived! { IgesEntity:
        enum Item { InPlace(Storey), Placed(Placed<Storey>) }
        #[iges(shape = group)]
        struct Site { #[iges(transform)] at: Option<Placement>, items: Vec<Item> }
    }
    let part = Shared::new(storey("L2"));
    let items = vec![Item::InPlace(storey("L1")), Item::Placed(placed(&part, 0.0))];
    round_trip(&items);
    round_trip(&Site { at: None, items: items.clone() });
    round_trip(&Site { at: Some(raised(1.0)), items });
}

#[test]
fn a_placement_that_scales_is_refused() {
    let scaled = Placed { at: Placement::scaling(2.0), ..placed(&Shared::new(beam(1.0)), 0.0) };
    let error = refusal(&vec![scaled]);
    assert_eq!(error.field(), Some("[0].at"));
    assert!(error.message().contains("may not scale"), "{error}");
}

#[test]
#[ignore = "needs the shared folder"]
fn open_cascade_finds_the_members_where_they_are_placed() {
    let mirror =
        Placement::from_rows([[-1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 30.0]]);
    let mirrored =
        Placed { name: "mirrored".into(), at: mirror, part: Shared::new(storey("left")) };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("floors.igs");
    iges::to_path(&path, &(floors(), mirrored, storey("ground"))).unwrap();

    // Each of four storeys has lines of 1, 2 and 3, and a circle of diameter 2 about x = 4.
    let report = open_cascade("shapes", &path);
    let length = 4.0 * (6.0 + std::f64::consts::TAU) + 10.0 + 20.0;
    assert!((report["length"].as_f64().unwrap() - length).abs() < 1e-6, "{report}");
    assert_eq!(report["fails"], serde_json::json!({}));
    for (found, wanted) in
        report["bounds"].as_array().unwrap().iter().zip([-5.0, -1.0, 0.0, 20.0, 1.0, 30.0])
    {
        assert!((found.as_f64().unwrap() - wanted).abs() < 1e-4, "{report}");
    }
    crate::judges::compare(&[&path]).unwrap();
}
