//! Reading records as other programs write them.

use std::f64::consts::PI;

use iges::Model;

use super::random::Random;
use super::types::{
    Bend, Bow, Geometry, Mark, Patch, Ring, Route, Spline, assert_close, assert_holds, read,
};
use crate::records::{file, plain};
use crate::support::Beam;

/// Both have a radius of 1, about (2, 0, 0). The arc is the first quarter.
const CIRCLE: &str = "100,0.,2.,0.,3.,0.,3.,0.;";
const ARC: &str = "100,0.,2.,0.,3.,0.,2.,1.;";

const MIRROR_X: &str = "124,-1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;";
const Y_TO_Z: &str = "124,1.,0.,0.,0.,0.,0.,-1.,0.,0.,1.,0.,0.;";
const SHIFT: &str = "124,1.,0.,0.,10.,0.,1.,0.,20.,0.,0.,1.,30.;";

derived! { IgesEntity:
    #[iges(shape = circle)]
    struct Disc { center: [f64; 2], radius: f64 }

    #[iges(shape = arc)]
    struct FlatArc { center: [f64; 2], radius: f64, start_angle: f64, end_angle: f64 }

    #[iges(shape = nurbs_curve)]
    struct Polynomial { degree: u32, knots: Vec<f64>, control_points: Vec<[f64; 3]> }
}

fn placed(matrix: &str, record: &str) -> Model {
    file(&[(i32::from(matrix == MIRROR_X), 0, matrix), (0, 1, record)])
}

fn level_ring(center: [f64; 3], radius: f64) -> Ring {
    Ring { center, normal: [0.0, 0.0, 1.0], radius }
}

#[track_caller]
fn assert_unreadable<T: Geometry>(model: &Model, words: &str) {
    let error = read::<T>(model).unwrap_err();
    assert!(error.message().contains(words) && error.entity().is_some(), "{error}");
}

#[test]
fn a_chain_of_matrices_is_applied_to_every_kind() {
    let model = file(&[
        (0, 0, SHIFT),
        (0, 1, Y_TO_Z),
        (0, 3, "116,1.,2.,3.,0;"),
        (0, 3, "110,0.,0.,0.,1.,2.,3.;"),
        (11, 3, "106,1,2,3.,0.,0.,1.,2.;"),
        (0, 3, CIRCLE),
        (0, 3, ARC),
        (0, 3, "126,1,1,0,0,1,0,0.,0.,1.,1.,1.,1.,0.,0.,0.,1.,2.,3.,0.,1.;"),
        (
            0,
            3,
            "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,\
                0.,0.,0.,1.,0.,0.,0.,2.,0.,1.,2.,3.,0.,1.,0.,1.;",
        ),
    ]);
    let [start, end] = [[10.0, 20.0, 30.0], [11.0, 17.0, 32.0]];
    assert_holds(&model, &[Mark { position: end }]);
    assert_holds(&model, &[Beam { start, end }]);
    assert_holds(&model, &[Route { points: vec![[10.0, 17.0, 30.0], end], closed: false }]);
    assert_holds(
        &model,
        &[Ring { center: [12.0, 20.0, 30.0], normal: [0.0, -1.0, 0.0], radius: 1.0 }],
    );

    let middle = [12.0 + 0.5_f64.sqrt(), 20.0, 30.0 + 0.5_f64.sqrt()];
    assert_holds(&model, &[Bow { start: [13.0, 20.0, 30.0], middle, end: [12.0, 20.0, 31.0] }]);
    assert_eq!(read::<Spline>(&model).unwrap()[0].control_points, [start, end]);
    let rows = [[start, [11.0, 20.0, 30.0]], [[10.0, 20.0, 32.0], end]];
    assert_eq!(read::<Patch>(&model).unwrap()[0].control_points, rows);
}

#[test]
fn a_mirrored_arc_keeps_its_points() {
    let model = placed(MIRROR_X, ARC);
    let bend = &read::<Bend>(&model).unwrap()[0];
    assert_close(
        &[bend.at(0.0), bend.at(1.0)].map(<[f64; 3]>::from),
        &[[-3.0, 0.0, 0.0], [-2.0, 1.0, 0.0]],
    );
    assert_close(&bend.normal, &[0.0, 0.0, -1.0]);

    let flat = FlatArc { center: [-2.0, 0.0], radius: 1.0, start_angle: PI / 2.0, end_angle: PI };
    assert_holds(&model, &[flat]);
    assert_holds(&placed(MIRROR_X, CIRCLE), &[Disc { center: [-2.0, 0.0], radius: 1.0 }]);
}

#[test]
fn a_flat_struct_refuses_a_circle_out_of_its_plane() {
    assert_unreadable::<Disc>(&placed(Y_TO_Z, CIRCLE), "add `normal`");
    assert_unreadable::<Disc>(&placed(SHIFT, CIRCLE), "not in the xy plane");
}

#[test]
fn a_scale_in_the_circles_plane_changes_its_radius() {
    for z_scale in ["3.", "7."] {
        let matrix = format!("124,3.,0.,0.,0.,0.,3.,0.,0.,0.,0.,{z_scale},0.;");
        assert_holds(&placed(&matrix, CIRCLE), &[level_ring([6.0, 0.0, 0.0], 3.0)]);
    }
}

#[test]
fn an_ellipse_is_never_a_circle() {
    let stretch = "124,1.,0.,0.,0.,0.,1.001,0.,0.,0.,0.,1.,0.;";
    let shear = "124,1.,0.6,0.,0.,0.,0.8,0.,0.,0.,0.,1.,0.;";
    let collapse = "124,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.;";
    for matrix in [stretch, shear, collapse] {
        assert_unreadable::<Ring>(&placed(matrix, CIRCLE), "ellipse");
        assert_unreadable::<Bend>(&placed(matrix, ARC), "ellipse");
        assert_unreadable::<Bow>(&placed(matrix, ARC), "ellipse");
    }
}

#[test]
fn circles_are_where_instances_put_them() {
    let model = file(&[
        (0, 0, CIRCLE),
        (0, 0, ARC),
        (0, 0, "308,0,1HA,2,1,3;"),
        (0, 0, "408,5,0.,5.,0.,2.;"),
        (0, 0, "308,1,1HB,1,7;"),
        (0, 0, SHIFT),
        (0, 11, "408,9,1.,0.,0.,1.;"),
        (0, 0, "408,5,0.,0.,-1.,1.;"),
    ]);
    assert_holds(&model, &[level_ring([15.0, 25.0, 30.0], 2.0), level_ring([2.0, 0.0, -1.0], 1.0)]);
}

#[test]
fn circles_are_where_arrays_put_them() {
    let model = plain(&[CIRCLE, "412,1,1.,0.,0.,5.,2,2,10.,20.,0.,0,0;"]);
    let mut centers: Vec<_> =
        read::<Ring>(&model).unwrap().iter().map(|ring| ring.center).collect();
    centers.retain(|center| center[2] == 5.0);
    centers.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(centers, [[2.0, 0.0, 5.0], [2.0, 20.0, 5.0], [12.0, 0.0, 5.0], [12.0, 20.0, 5.0]]);
}

#[test]
fn a_circle_in_a_composite_curve_or_in_groups_is_read_once() {
    let composite = file(&[(0, 0, SHIFT), (0, 0, CIRCLE), (0, 1, "102,1,3;")]);
    assert_holds(&composite, &[level_ring([12.0, 20.0, 30.0], 1.0)]);

    let groups = file(&[(0, 0, CIRCLE), (0, 0, ARC), (7, 0, "402,2,1,3;"), (7, 0, "402,1,1;")]);
    assert_holds(&groups, &[level_ring([2.0, 0.0, 0.0], 1.0)]);
}

#[test]
fn a_polygon_is_closed_with_or_without_its_last_point() {
    let points = vec![[0.0, 0.0, 5.0], [1.0, 0.0, 5.0], [0.0, 1.0, 5.0]];
    for record in ["106,1,3,5.,0.,0.,1.,0.,0.,1.;", "106,1,4,5.,0.,0.,1.,0.,0.,1.,0.,0.;"] {
        assert_holds(&file(&[(63, 0, record)]), &[Route { points: points.clone(), closed: true }]);
    }
}

fn join<'a>(reals: impl IntoIterator<Item = &'a f64>) -> String {
    reals.into_iter().map(|real| format!("{real:.17E}")).collect::<Vec<_>>().join(",")
}

/// A file of `spline`, which states `range`.
fn spline_file(spline: &Spline, range: [f64; 2]) -> Model {
    let Spline { degree, knots, control_points, weights } = spline;
    let reals = knots.iter().chain(weights).chain(control_points.as_flattened()).chain(&range);
    plain(&[format!("126,{},{degree},0,0,0,0,{};", control_points.len() - 1, join(reals))])
}

/// The parameter at a fraction of the knots' range.
fn parameter(degree: usize, knots: &[f64], fraction: f64) -> f64 {
    knots[degree] + fraction * (knots[knots.len() - 1 - degree] - knots[degree])
}

#[test]
fn a_curve_is_cut_to_its_stated_range() {
    let mut random = Random(3);
    for [from, to] in [[0.0, 0.6], [0.3, 1.0], [0.25, 0.5]].repeat(20) {
        let whole = random.spline();
        let range = [from, to].map(|end| parameter(whole.degree, &whole.knots, end));
        let part = &read::<Spline>(&spline_file(&whole, range)).unwrap()[0];

        for fraction in [0.0, 0.2, 0.7, 1.0] {
            let expected = whole.at(from + fraction * (to - from));
            assert!(part.at(fraction).distance(expected) < 1e-11, "{whole:?}\n{part:?}");
        }
        iges::to_string(part).unwrap();
    }
}

#[test]
fn a_surface_is_cut_to_its_stated_range() {
    let mut random = Random(4);
    for _ in 0..20 {
        let whole = random.patch();
        let Patch { degree_u, degree_v, knots_u, knots_v, control_points: rows, weights } = &whole;
        let range_u = [0.25, 0.75].map(|end| parameter(*degree_u, knots_u, end));
        let range_v = [0.0, 0.4].map(|end| parameter(*degree_v, knots_v, end));
        let lists: [&[f64]; 6] =
            [knots_u, knots_v, &weights.concat(), &rows.concat().concat(), &range_u, &range_v];
        let counts = format!("{},{},{degree_u},{degree_v}", rows[0].len() - 1, rows.len() - 1);
        let model = plain(&[format!("128,{counts},0,0,0,0,0,{};", join(&lists.concat()))]);
        let part = &read::<Patch>(&model).unwrap()[0];

        for [u, v] in [[0.0, 0.0], [0.3, 0.8], [1.0, 0.1], [1.0, 1.0]] {
            let expected = whole.at(0.25 + 0.5 * u, 0.4 * v);
            assert!(part.at(u, v).distance(expected) < 1e-11, "{whole:?}\n{part:?}");
        }
    }
}

#[test]
fn repeated_knots_are_cut_correctly_or_refused() {
    let mut random = Random(5);
    let mut read_count = 0;
    for _ in 0..300 {
        let mut whole = random.spline();
        whole.knots.fill_with(|| random.real(0.0, 5.0).floor());
        whole.knots.sort_by(f64::total_cmp);
        let range = [0.25, 0.5].map(|end| parameter(whole.degree, &whole.knots, end));
        let Ok(parts) = read::<Spline>(&spline_file(&whole, range)) else { continue };

        read_count += 1;
        for fraction in [0.01, 0.4, 0.99] {
            let expected = whole.at(0.25 + 0.25 * fraction);
            assert!(parts[0].at(fraction).distance(expected) < 1e-11, "{whole:?}\n{parts:?}");
        }
    }
    assert!(read_count > 100, "{read_count}");
}

#[test]
fn extreme_splines_are_finite_or_refused() {
    let magnitudes = [1e-320, 1e-300, 1.0, 1e300, f64::MAX];
    for (end, weight) in magnitudes.into_iter().flat_map(|a| magnitudes.map(|b| (a, b))) {
        let spline = corner(2, &[-end, -end, -end, end, end, end], [weight, 1.0, weight]);
        for range in [[-end, end], [0.0, end], [-end / 2.0, end / 2.0]] {
            let Ok(parts) = read::<Spline>(&spline_file(&spline, range)) else { continue };
            assert_eq!(parts[0].knots[0], range[0], "{spline:?} in {range:?}");
            assert!(parts[0].control_points.as_flattened().iter().all(|part| part.is_finite()));
        }
    }
}

/// A curve of three control points.
fn corner(degree: usize, knots: &[f64], weights: [f64; 3]) -> Spline {
    let control_points = vec![[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]];
    Spline { degree, knots: knots.into(), control_points, weights: weights.into() }
}

#[test]
fn a_rational_curve_needs_a_field_for_its_weights() {
    let model = |weights| spline_file(&corner(1, &[0.0, 0.0, 0.5, 1.0, 1.0], weights), [0.0, 1.0]);
    assert_unreadable::<Polynomial>(&model([1.0, 2.0, 1.0]), "add `weights`");
    assert_eq!(read::<Polynomial>(&model([2.0; 3])).unwrap().len(), 1);
}

#[test]
fn damaged_splines_are_errors() {
    let damaged = [
        (corner(0, &[0.0, 0.2, 0.5, 1.0], [1.0; 3]), "degree"),
        (corner(3, &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0], [1.0; 3]), "degree"),
        (corner(1, &[0.0, 0.0, 2.0, 1.0, 1.0], [1.0; 3]), "knots"),
        (corner(1, &[1.0; 5], [1.0; 3]), "knots"),
        (corner(1, &[0.0, 0.0, 0.0, 1.0, 1.0], [1.0; 3]), "knot"),
        (corner(1, &[0.0, 0.0, 1.0, 1.0, 1.0], [1.0; 3]), "knot"),
        (corner(1, &[0.0, 0.0, 0.5, 1.0, 1.0], [1.0, -1.0, 1.0]), "weight"),
    ];
    for (spline, words) in damaged {
        for range in [[0.0, 1.0], [0.2, 0.7]] {
            assert_unreadable::<Spline>(&spline_file(&spline, range), words);
        }
    }
    for record in ["126,-1,1,0,0,0,0,0.,1.,0.,1.;", "126,900,1,0,0,0,0,0.;", "126,0,0;"] {
        assert_unreadable::<Spline>(&plain(&[record]), "");
    }
    for counts in ["-1,-1,1,1", "1,-1,1,1", "-1,1,1,1", "0,0,0,0"] {
        let record = format!("128,{counts},0,0,0,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.;");
        assert_unreadable::<Patch>(&plain(&[record]), "");
    }
}

#[test]
fn damaged_polylines_and_circles_are_errors() {
    for (form, record) in [(63, "106,1,0,0.;"), (63, "106,1,1,0.,1.,1.;"), (12, "106,2,0;")] {
        assert_unreadable::<Route>(&file(&[(form, 0, record)]), "2 points or more");
    }
    assert_unreadable::<Route>(&file(&[(12, 0, "106,9,1,0.,0.,0.;")]), "");
    assert_unreadable::<Ring>(&plain(&["100,0.,1.,1.,1.,1.,1.,1.;"]), "no radius");
    assert_unreadable::<Ring>(&plain(&["100,0.,1HA,1.,2.,1.,2.,1.;"]), "");
    assert_unreadable::<Ring>(&file(&[(0, 1, SHIFT), (0, 1, CIRCLE)]), "");

    let huge = "124,1.E300,0.,0.,0.,0.,1.E300,0.,0.,0.,0.,1.E300,0.;";
    assert_unreadable::<Mark>(&placed(huge, "116,1.E300,0.,0.,0;"), "too large");
}
