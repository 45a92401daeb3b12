//! What the header says of the entities stays true through an edit.

use iges::Version;

use crate::support::*;

/// A point (D1) at the corner of the cube that the header's bound gives, and these records.
fn bounded(records: &[&str]) -> Model {
    let mut model = plain(&[&["116,2.,2.,2.;"], records].concat());
    model.set_header(model.header().clone().with_max_coordinate(2.0));
    model
}

#[test]
fn the_bound_on_the_coordinates_grows_with_a_move() {
    let bound_after = |motion: Placement| {
        let mut model = bounded(&[]);
        model.move_by([id(1)], motion).unwrap();
        model.header().max_coordinate()
    };

    assert_eq!(bound_after(Placement::translation([0.0, 500.0, -3.0])), 502.0);
    assert_eq!(bound_after(quarter_turn()), 2.0);

    let eighth_turn = Placement::rotation([0.0, 0.0, 1.0], 45_f64.to_radians()).unwrap();
    assert!((bound_after(eighth_turn) - 8_f64.sqrt()).abs() < 1e-12);
}

#[test]
fn a_bound_that_cannot_be_worked_out_becomes_unknown() {
    let shift = Placement::translation([9.0, 0.0, 0.0]);

    let mut instanced = bounded(&["308,0,1HA,1,1;", "408,3,0.,0.,0.,0.5;"]);
    instanced.move_by([id(1)], shift).unwrap();
    assert_eq!(instanced.header().max_coordinate(), 0.0);

    let mut placed = bounded(&[]);
    placed.set_placement(id(1), Placement::IDENTITY).unwrap();
    assert_eq!(placed.header().max_coordinate(), 2.0);
    placed.set_placement(id(1), shift).unwrap();
    assert_eq!(placed.header().max_coordinate(), 0.0);

    placed.move_by([id(1)], shift).unwrap();
    assert_eq!(placed.header().max_coordinate(), 0.0);
}

/// An empty model whose header has this version flag.
fn of_version(flag: &str) -> Model {
    let global = format!(",,,,,,,,,,,,,2,2HMM,,,,1.E-6,,,,{flag};");
    let terminate = "S      1G      1D      0P      0";
    let text = format!("{:72}S      1\n{global:72}G      1\n{terminate:72}T      1\n", "");
    iges::from_str(&text).unwrap()
}

#[test]
fn a_merge_takes_the_later_version() {
    for (ours, theirs, merged) in [
        ("6", "11", Version::V5_3),
        ("9", "6", Version::V5_1),
        ("", "4", Version::V3_0),
        ("6", "99", Version::V5_3),
    ] {
        let mut model = of_version(ours);
        model.merge(&of_version(theirs)).unwrap();
        assert_eq!(model.header().version(), merged, "{ours} and {theirs}");
    }
}
