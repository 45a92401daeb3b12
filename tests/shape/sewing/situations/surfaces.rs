//! Untrimmed patches, closed surfaces whole and in halves, and poles.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec3;

use crate::sewing::support::*;

/// How far each face is moved. The solids are about 10 across.
const NOISE: f64 = 1e-3;

const FULL_TURN: [f64; 2] = [0.0, 360.0];
const HALF_TURNS: [[f64; 2]; 2] = [[0.0, 180.0], [180.0, 360.0]];

fn sphere() -> Surface {
    Surface::sphere(Placement::IDENTITY, 5.0).unwrap()
}

fn loose_sphere(name: &'static str, faces: Vec<Body>) -> LooseSolid {
    LooseSolid::new(name, faces, 100.0 * PI, 500.0 * PI / 3.0)
}

fn torus() -> Surface {
    Surface::torus(Placement::IDENTITY, 4.0, 1.0).unwrap()
}

fn loose_torus(name: &'static str, faces: Vec<Body>) -> LooseSolid {
    LooseSolid::new(name, faces, 16.0 * PI * PI, 8.0 * PI * PI)
}

/// A disk of radius 3 about the z axis, whose circle starts at the angle `start`.
fn disk(height: f64, start: f64) -> Body {
    let frame = Placement::translation([0.0, 0.0, height]);
    let rim = Curve::arc(frame, 3.0, [start, start + TAU]).unwrap();
    loose(FaceBuilder::new(Surface::plane(frame).unwrap()).outer([rim]))
}

/// A part of the side of a cylinder of radius 3 and height 10.
fn wall(degrees: [f64; 2]) -> Body {
    untrimmed(Surface::cylinder(Placement::IDENTITY, 3.0).unwrap().trimmed([degrees, [0.0, 10.0]]))
}

/// A flat Bézier patch whose parameter u runs unevenly, so that it matches no neighbor's.
fn uneven_patch([a, b, c, d]: [[f64; 3]; 4]) -> Body {
    let row = |start: [f64; 3], end: [f64; 3]| {
        [0.0, 0.1, 0.4, 1.0].map(|along| DVec3::from(start).lerp(end.into(), along).into()).into()
    };
    untrimmed(Surface::bezier(vec![row(a, b), row(d, c)]))
}

/// A cube of 10, whose top is raised by `36 u (1 - u) v (1 - v)`.
pub fn cushion() -> LooseSolid {
    let mut faces = Vec::from(box_sides(O, [10.0; 3]).map(uneven_patch));
    let row = |y: f64, middle: f64| vec![[0.0, y, 10.0], [5.0, y, middle], [10.0, y, 10.0]];
    faces[5] = untrimmed(Surface::bezier(vec![row(0.0, 10.0), row(5.0, 19.0), row(10.0, 10.0)]));

    let slope = |u: f64, v: f64| 3.6 * (1.0 - 2.0 * u) * v * (1.0 - v);
    let density = |u: f64, v: f64| 100.0 * DVec3::new(slope(u, v), slope(v, u), 1.0).length();
    let top = simpson([0.0, 1.0], 60, |u| simpson([0.0, 1.0], 60, |v| density(u, v)));
    LooseSolid::new("cushion", faces, 500.0 + top, 1100.0)
}

pub fn cylinder_in_halves() -> LooseSolid {
    let [front, back] = HALF_TURNS.map(wall);
    let faces = vec![front, back, disk(0.0, 0.0), disk(10.0, 0.0)];
    LooseSolid::new("cylinder in halves", faces, 78.0 * PI, 90.0 * PI)
}

/// A cylinder whose seam and two circles all start in different places.
pub fn can() -> LooseSolid {
    let faces = vec![wall(FULL_TURN), disk(0.0, 1.0), disk(10.0, PI)];
    LooseSolid::new("can", faces, 78.0 * PI, 90.0 * PI)
}

pub fn torus_in_halves() -> LooseSolid {
    let halves = HALF_TURNS.map(|half| untrimmed(torus().trimmed([FULL_TURN, half])));
    loose_torus("torus in two bends", halves.into())
}

/// Eight rational patches, each with one side collapsed into a pole.
pub fn sphere_in_octants() -> LooseSolid {
    let quarter = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let weights = [1.0, FRAC_1_SQRT_2, 1.0];
    let row = |[radius, z]: [f64; 2]| {
        quarter.map(|[x, y]| [5.0 * radius * x, 5.0 * radius * y, 5.0 * z]).into()
    };
    let knots = vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
    let octant = untrimmed(Surface::rational(
        [2, 2],
        [knots.clone(), knots],
        quarter.map(row).into(),
        weights.map(|across| weights.map(|along| along * across).into()).into(),
    ));

    let mut faces = Vec::new();
    for tilt in [0.0, PI] {
        let tilted = octant.transformed(&Placement::rotation(X, tilt).unwrap());
        for turn in [0.0, FRAC_PI_2, PI, -FRAC_PI_2] {
            faces.push(tilted.transformed(&Placement::rotation(Z, turn).unwrap()));
        }
    }
    loose_sphere("sphere in octants", faces)
}

#[test]
fn untrimmed_patches_close() {
    cushion().assert_closes(NOISE);
}

#[test]
fn a_cylinder_in_halves_closes() {
    cylinder_in_halves().assert_closes(NOISE);
}

#[test]
fn a_sphere_halved_through_its_poles_closes() {
    let halves = HALF_TURNS.map(|half| untrimmed(sphere().trimmed([half, [-90.0, 90.0]])));
    loose_sphere("east and west", halves.into()).assert_closes(NOISE);
}

#[test]
fn a_sphere_halved_at_its_equator_closes() {
    let latitudes = [[-90.0, 0.0], [0.0, 90.0]];
    let halves = latitudes.map(|half| untrimmed(sphere().trimmed([FULL_TURN, half])));
    loose_sphere("north and south", halves.into()).assert_closes(NOISE);
}

#[test]
fn a_torus_halved_across_its_tube_closes() {
    torus_in_halves().assert_closes(NOISE);
}

#[test]
fn a_torus_halved_along_its_tube_closes() {
    let halves = HALF_TURNS.map(|half| untrimmed(torus().trimmed([half, FULL_TURN])));
    loose_torus("torus in two troughs", halves.into()).assert_closes(NOISE);
}

#[test]
fn a_whole_sphere_as_one_face_is_a_solid() {
    loose_sphere("whole sphere", vec![untrimmed(Ok(sphere()))]).assert_closes(NOISE);
}

#[test]
fn a_whole_torus_as_one_face_is_a_solid() {
    loose_torus("whole torus", vec![untrimmed(Ok(torus()))]).assert_closes(NOISE);
}

#[test]
fn circles_that_start_in_different_places_are_joined() {
    can().assert_closes(NOISE);
}

#[test]
fn a_cone_closes_at_its_apex() {
    let slant = line([3.0, 0.0, 0.0], [0.0, 0.0, 4.0]);
    let faces = vec![untrimmed(Surface::revolved(&slant, O, Z, [0.0, TAU])), disk(0.0, 2.0)];
    LooseSolid::new("cone", faces, 24.0 * PI, 12.0 * PI).assert_closes(NOISE);
}

#[test]
fn patches_that_meet_at_poles_close() {
    sphere_in_octants().assert_closes(NOISE);
}

#[test]
fn three_sided_patches_with_a_collapsed_side_close() {
    let base = [[-3.0, -3.0, 0.0], [3.0, -3.0, 0.0], [3.0, 3.0, 0.0], [-3.0, 3.0, 0.0]];
    let apex = [0.0, 0.0, 4.0];

    // The collapsed side is at the apex of two patches, and at a corner of the base of the others.
    let faces = vec![
        uneven_patch(base),
        uneven_patch([base[0], base[1], apex, apex]),
        uneven_patch([base[1], base[2], apex, apex]),
        uneven_patch([apex, base[2], base[3], base[3]]),
        uneven_patch([base[0], apex, base[3], base[3]]),
    ];
    LooseSolid::new("pyramid", faces, 96.0, 48.0).assert_closes(NOISE);
}
