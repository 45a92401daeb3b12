//! Random profiles, swept and placed at random. Their measures come from Pappus's theorems.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::*;

/// A profile in the xy plane, with the length and area of it, and their moments about the y axis.
struct Outline {
    loops: Vec<Curve>,
    length: [f64; 2],
    area: [f64; 2],
}

/// A star about `(x, 0)`, whose sides are lines, arcs or Bézier curves, with or without a hole.
fn outline(x: f64, sides: &[(f64, u8)], has_hole: bool) -> Outline {
    let polar = |turn: f64, radius: f64| {
        let angle = TAU * turn / sides.len() as f64;
        [x + radius * angle.cos(), radius * angle.sin(), 0.0]
    };
    let side = |(at, &(radius, kind)): (usize, &(f64, u8))| {
        let (start, end) = (
            polar(at as f64, radius),
            polar(((at + 1) % sides.len()) as f64, sides[(at + 1) % sides.len()].0),
        );
        let bulge = [0, 1, 2].map(|axis| {
            (start[axis] + end[axis]) / 2.0
                + 0.1 * [end[1] - start[1], start[0] - end[0], 0.0][axis]
        });
        [
            Curve::line(start, end),
            Curve::arc_through(start, bulge, end),
            Curve::bezier([start, bulge, end]),
        ][kind as usize]
            .clone()
            .unwrap()
    };
    let mut pieces: Vec<Curve> = sides.iter().enumerate().map(side).collect();
    let mut loops = vec![Curve::composite(pieces.clone()).unwrap()];
    if has_hole {
        pieces.push(circle([x, 0.0, 0.0], [0.0, 0.0, -1.0], 1.5));
        loops.push(circle([x, 0.0, 0.0], Z, 1.5));
    }
    let total = |f: &dyn Fn(f64, [f64; 3]) -> f64| {
        pieces
            .iter()
            .map(|piece| simpson(piece.range(), 200, |t| f(piece.point(t)[0], piece.derivative(t))))
            .sum()
    };
    Outline {
        length: [total(&|_, slope| distance(slope, O)), total(&|x, slope| x * distance(slope, O))],
        area: [total(&|x, slope| x * slope[1]), total(&|x, slope| x * x * slope[1] / 2.0)],
        loops,
    }
}

pub fn random(count: usize) -> Vec<Known> {
    let sides = prop::collection::vec((6.0..10.0, 0..3u8), 4..7);
    let place = (prop::array::uniform3(-1.0..1.0), 0.0..TAU, prop::array::uniform3(-100.0..100.0));
    let (cases, mut runner) =
        ((sides, any::<bool>(), 1.0..6.0f64, place), TestRunner::deterministic());
    let case = |at: usize| {
        let (sides, has_hole, amount, (axis, angle, offset)) =
            cases.new_tree(&mut runner).unwrap().current();
        let place = Placement::rotation(axis, angle).unwrap().then(&Placement::translation(offset));
        let Outline { loops, length, area } = outline(15.0, &sides, has_hole);
        let mut loops = loops.iter().map(|curve| curve.transformed(&place));
        let profile = Profile::new(loops.next().unwrap());
        let profile = loops.fold(profile, Profile::hole);
        let revolved =
            |angle: f64| profile.revolve(offset, place.apply_to_vector(Y), angle).unwrap();
        let (body, area, volume) = match at % 4 {
            0 | 1 => {
                let vector = place.apply_to_vector([
                    0.0,
                    0.0,
                    if at.is_multiple_of(4) { amount } else { -amount },
                ]);
                (
                    profile.extrude(vector).unwrap(),
                    2.0 * area[0] + amount * length[0],
                    amount * area[0],
                )
            }
            2 => (revolved(amount), 2.0 * area[0] + amount * length[1], amount * area[1]),
            _ => (revolved(TAU), TAU * length[1], TAU * area[1]),
        };
        known(&format!("sweep {at}"), body, area, volume)
    };
    (0..count).map(case).collect()
}

#[test]
fn random_sweeps_have_their_measures_and_pass_the_check() {
    random(24).iter().for_each(Known::assert_sound);
}

#[test]
fn a_profile_on_its_axis_or_swept_at_a_slant() {
    let square = Profile::new(rectangle([0.0, 0.0], [2.0, 3.0]));
    known("wedge", square.revolve(O, Y, 1.0).unwrap(), 12.0 + 4.0 + 6.0, 6.0).assert_sound();
    known("slant", square.extrude([3.0, 0.0, 4.0]).unwrap(), 12.0 + 30.0 + 16.0, 24.0)
        .assert_sound();
    let washer =
        Profile::new(rectangle([1.0, 0.0], [2.0, 3.0])).revolve(O, [0.0, -1.0, 0.0], TAU).unwrap();
    let kinds = washer
        .faces()
        .iter()
        .map(|face| matches!(face.surface.kind(), SurfaceKind::Cylinder { .. }));
    assert!(kinds.eq([false, true, false, true]));
    known("washer", washer, 24.0 * PI, 9.0 * PI).assert_sound();
    let half = Curve::composite([
        Curve::arc_through(Y, X, [0.0, -1.0, 0.0]).unwrap(),
        line(Y, [0.0, -1.0, 0.0]),
    ]);
    known("segment", Profile::new(half.unwrap()).revolve(O, Y, 4.0).unwrap(), PI + 8.0, 8.0 / 3.0)
        .assert_sound();
}
