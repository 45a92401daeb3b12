//! Random values of each kind give sound files, and read back to 1e-12.

use std::f64::consts::{PI, TAU};

use super::random::Random;
use super::types::{
    Bend, Geometry, Ring, Route, assert_close, assert_holds, assert_reads_as, read,
};
use crate::support::written;

const CASES: usize = 200;

#[track_caller]
fn assert_round_trips<T: Geometry>(generate: impl Fn(&mut Random) -> T) {
    let mut random = Random(1);
    let values: Vec<T> = (0..CASES).map(|_| generate(&mut random)).collect();
    let found = read::<T>(&written(&values)).unwrap();

    assert_eq!(found.len(), CASES);
    for (found, expected) in found.iter().zip(&values) {
        assert_close(found, expected);
    }
}

#[test]
fn points() {
    assert_round_trips(Random::mark);
}

#[test]
fn lines() {
    assert_round_trips(Random::beam);
}

#[test]
fn polylines() {
    assert_round_trips(Random::route);
}

#[test]
fn circles() {
    assert_round_trips(Random::ring);
}

#[test]
fn arcs_by_angles() {
    assert_round_trips(Random::bend);
}

#[test]
fn arcs_by_angles_with_no_x_axis() {
    derived! { IgesEntity:
        #[iges(shape = arc)]
        struct Turn {
            center: [f64; 3], normal: [f64; 3], diameter: f64, start_angle: f64, end_angle: f64,
        }
    }
    assert_round_trips(|random| {
        let Bend { center, normal, radius, start_angle, end_angle, .. } = random.bend();
        Turn { center, normal, diameter: 2.0 * radius, start_angle, end_angle }
    });
}

#[test]
fn arcs_by_three_points() {
    assert_round_trips(|random| {
        let bend = random.bend();
        random.bow_on(&bend)
    });
}

#[test]
fn arcs_of_a_full_turn() {
    assert_round_trips(|random| {
        let bend = random.bend();
        Bend { end_angle: bend.start_angle + TAU, ..bend }
    });
}

#[test]
fn nurbs_curves() {
    assert_round_trips(|random| random.spline_with(true));
}

#[test]
fn nurbs_surfaces() {
    assert_round_trips(|random| random.patch_with(true));
}

/// `iges::check` warns of these knots, but they are the user's to choose.
#[test]
fn unclamped_knots_are_kept() {
    let mut random = Random(1);
    for _ in 0..20 {
        let pair = (random.spline_with(false), random.patch_with(false));
        let model = iges::from_str(&iges::to_string(&pair).unwrap()).unwrap();
        assert_holds(&model, &[pair.0]);
        assert_holds(&model, &[pair.1]);
    }
}

#[test]
fn a_start_angle_reads_back_within_the_first_turn() {
    let bend = Bend { start_angle: -PI / 2.0, end_angle: 1.0, ..Random(1).bend() };
    assert_reads_as(&bend, &Bend { start_angle: 1.5 * PI, end_angle: 1.0 + TAU, ..bend });
}

#[test]
fn a_normal_of_any_length_reads_back_as_a_unit_vector() {
    for length in [1e-300, 5.0, 1e300] {
        let ring = Ring { center: [1.0; 3], normal: [0.0, 0.6, 0.8], radius: 2.0 };
        assert_reads_as(&Ring { normal: ring.normal.map(|part| part * length), ..ring }, &ring);
    }
}

#[test]
fn a_small_circle_far_from_the_origin_keeps_its_radius() {
    let ring = Ring { center: [5e8 + 0.1, 4e9 + 0.3, 0.0], normal: [0.0, 0.0, 1.0], radius: 0.3 };
    assert_reads_as(&ring, &ring);
}

#[test]
fn a_polyline_that_returns_to_its_start_reads_back_as_closed() {
    let corners = vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let points = [&corners[..], &corners[..1]].concat();
    for closed in [false, true] {
        let expected = Route { points: corners.clone(), closed: true };
        assert_reads_as(&Route { points: points.clone(), closed }, &expected);
    }
}
