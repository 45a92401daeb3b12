//! Values that are not geometry are refused, with the path to the field.

use std::collections::BTreeMap;

use iges::Model;

use super::random::Random;
use super::types::{Bend, Bow, Geometry, Mark, Patch, Ring, Route, Spline, read};
use crate::support::{Beam, Hole, hole};

/// `field` is the start of the path within the value.
#[track_caller]
fn assert_refused<T: Geometry>(value: T, field: &str, words: &str) {
    let error = iges::to_string(&vec![value]).unwrap_err();
    let path = error.field().unwrap_or_default();
    assert!(path.starts_with(&format!("[0].{field}")), "{error}");
    assert!(error.message().contains(words), "{error}");
}

#[test]
fn the_path_leads_through_maps_and_lists() {
    derived! { IgesModel: struct Site { plates: BTreeMap<String, Vec<Hole>> } }
    let holes = vec![hole(0.0), Hole { axis: [0.0; 3], ..hole(1.0) }];
    let error = iges::to_string(&Site { plates: [("north".into(), holes)].into() }).unwrap_err();
    assert_eq!(error.field(), Some(r#"plates["north"][1].axis"#));
}

#[test]
fn circles() {
    assert_refused(Hole { axis: [0.0; 3], ..hole(0.0) }, "axis", "no direction");
    for diameter in [0.0, -2.0] {
        assert_refused(Hole { diameter, ..hole(0.0) }, "diameter", "must be positive");
    }
    for bad in [f64::NAN, f64::INFINITY] {
        assert_refused(Hole { diameter: bad, ..hole(0.0) }, "diameter", "");
        assert_refused(Hole { center: [0.0, bad, 0.0], ..hole(0.0) }, "center", "");
        assert_refused(Hole { axis: [bad; 3], ..hole(0.0) }, "axis", "");
    }
}

#[test]
fn arcs() {
    let bend = Bend { start_angle: 1.0, ..Random(1).bend() };
    for end_angle in [0.5, 1.0, 90.0] {
        assert_refused(Bend { end_angle, ..bend }, "end_angle", "counter-clockwise");
    }
    assert_refused(Bend { end_angle: 1.0 + 1e-13, ..bend }, "end_angle", "so short");
    assert_refused(Bend { x_axis: bend.normal, ..bend }, "x_axis", "parallel");
    assert_refused(Bend { x_axis: [0.0; 3], ..bend }, "x_axis", "no direction");

    for middle in [[0.0; 3], [1.0; 3], [2.0; 3]] {
        assert_refused(Bow { start: [0.0; 3], middle, end: [2.0; 3] }, "middle", "in line");
    }
}

#[test]
fn lines_and_polylines() {
    assert_refused(Beam { start: [1.0; 3], end: [1.0; 3] }, "end", "");
    for count in 0..4 {
        for closed in [false, true] {
            assert_refused(Route { points: vec![[1.0; 3]; count], closed }, "points", "");
        }
    }
    assert_refused(Route { points: vec![[0.0; 3], [1.0; 3]], closed: true }, "points", "3 corners");
    let points = vec![[0.0; 3], [f64::NAN; 3]];
    assert_refused(Route { points, closed: false }, "points[1]", "");
}

#[test]
fn nurbs_curves() {
    derived! { IgesEntity:
        #[iges(shape = nurbs_curve)]
        struct Stroke {
            #[iges(role = degree)] p: i64,
            #[iges(role = knots)] t: Vec<f64>,
            #[iges(role = control_points)] poles: Vec<[f64; 2]>,
            #[iges(role = weights)] w: Vec<f64>,
        }
    }
    let good = || Stroke {
        p: 1,
        t: vec![0.0, 0.0, 1.0, 2.0, 2.0],
        poles: vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]],
        w: vec![1.0; 3],
    };
    iges::to_string(&good()).unwrap();

    for p in [0, -1, i64::MAX] {
        assert_refused(Stroke { p, ..good() }, "p", "");
    }
    let bad_knots: [&[f64]; 5] = [
        &[],
        &[0.0, 0.0, 1.0, 1.0],
        &[0.0, 0.0, 3.0, 2.0, 2.0],
        &[1.0; 5],
        &[0.0, 0.0, 0.0, 1.0, 1.0],
    ];
    for t in bad_knots {
        assert_refused(Stroke { t: t.into(), ..good() }, "t", "");
    }
    for w in [vec![1.0], vec![1.0, 0.0, 1.0], vec![1.0, -1.0, 1.0]] {
        assert_refused(Stroke { w, ..good() }, "w", "");
    }
    assert_refused(Stroke { poles: Vec::new(), w: Vec::new(), ..good() }, "poles", "");
}

#[test]
fn nurbs_surfaces() {
    let good = || Patch {
        degree_u: 2,
        degree_v: 1,
        knots_u: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
        knots_v: vec![0.0, 0.0, 1.0, 1.0],
        control_points: [0.0, 1.0].map(|y| [0.0, 1.0, 2.0].map(|x| [x, y, 0.0]).into()).into(),
        weights: Vec::new(),
    };
    iges::to_string(&good()).unwrap();

    assert_refused(Patch { degree_v: 0, ..good() }, "degree_v", "1 or more");
    assert_refused(Patch { knots_u: vec![1.0; 6], ..good() }, "knots_u", "");
    assert_refused(Patch { knots_v: vec![0.0, 2.0, 1.0, 3.0], ..good() }, "knots_v", "");
    assert_refused(Patch { weights: vec![vec![1.0; 3]], ..good() }, "weights", "");
    assert_refused(Patch { weights: vec![vec![0.0; 3]; 2], ..good() }, "weights", "");

    let grid = |lengths: &[usize]| Patch {
        control_points: lengths.iter().map(|&length| vec![[0.0; 3]; length]).collect(),
        ..good()
    };
    assert_refused(grid(&[2, 2, 2]), "control_points", "exchange u and v");
    for lengths in [&[][..], &[0, 0], &[3, 2], &[3, 0]] {
        assert_refused(grid(lengths), "control_points", "");
    }
}

#[test]
fn a_field_of_the_wrong_type() {
    derived! { IgesEntity:
        #[iges(shape = point)]
        struct Pin { #[iges(role = position)] at: Option<Vec<f64>> }

        #[iges(shape = circle)]
        struct Disc { center: [f64; 2], radius: String }
    }
    assert_refused(Pin { at: None }, "at", "missing");
    for count in [0, 1, 4] {
        assert_refused(Pin { at: Some(vec![1.0; count]) }, "at", "two or three numbers");
    }
    assert_refused(Disc { center: [0.0; 2], radius: "3".into() }, "radius", "one number");
}

#[test]
fn an_error_names_the_role_in_a_tuple_struct() {
    derived! { IgesEntity:
        #[iges(shape = circle)]
        struct Disc(#[iges(role = center)] [f64; 2], #[iges(role = radius)] Option<f64>);
    }
    assert_refused(Disc([0.0; 2], Some(-1.0)), "radius", "must be positive");
    assert_refused(Disc([0.0; 2], None), "radius", "missing");
}

/// The value must be refused by the name of a field, or else give a file that can be read.
#[track_caller]
fn assert_refused_or_readable<T: Geometry>(value: T) {
    match iges::to_string(&vec![value.clone()]) {
        Ok(text) => {
            let model = iges::from_str::<Model>(&text);
            let found = model.and_then(|model| read::<T>(&model));
            assert!(matches!(found.as_deref(), Ok([_])), "{value:?}\n{found:?}\n{text}");
        }
        Err(error) => {
            assert!(
                error.field().is_some_and(|path| path.starts_with("[0].")),
                "{value:?}: {error}"
            );
        }
    }
}

#[test]
fn huge_and_tiny_magnitudes() {
    let magnitudes = [5e-324, 1e-300, 1e-160, 1e-80, 1e-9, 1.0, 1e17, 1e80, 1e160, 1e308, f64::MAX];
    for (far, size) in magnitudes.into_iter().flat_map(|far| magnitudes.map(|size| (far, size))) {
        let corners @ [start, middle, end] =
            [[-size, 0.0, far], [0.0, size, far], [size, 0.0, far]];
        assert_refused_or_readable(Mark { position: start });
        assert_refused_or_readable(Beam { start, end });
        assert_refused_or_readable(Bow { start, middle, end });
        assert_refused_or_readable(Route { points: corners.into(), closed: true });

        for normal in [[0.0, 0.0, 1.0], [0.0, size, far]] {
            let center = [0.0, far, 0.0];
            assert_refused_or_readable(Ring { center, normal, radius: size });
            assert_refused_or_readable(Bend {
                center,
                normal,
                x_axis: [far, 0.0, 0.0],
                radius: size,
                start_angle: 0.0,
                end_angle: 1.5,
            });
        }

        let tilted = [[-size, 0.0, size], [0.0, size, far], [size, -far, 0.0]];
        assert_refused_or_readable(Bow { start: tilted[0], middle: tilted[1], end: tilted[2] });
        assert_refused_or_readable(Spline {
            degree: 1,
            knots: vec![0.0, 0.0, 1.0, 2.0, 2.0],
            control_points: tilted.into(),
            weights: Vec::new(),
        });

        let knots = vec![-far, -far, -far, far, far, far];
        let weights = vec![size, far, 1.0];
        assert_refused_or_readable(Spline {
            degree: 2,
            knots: knots.clone(),
            control_points: corners.into(),
            weights: weights.clone(),
        });
        assert_refused_or_readable(Patch {
            degree_u: 2,
            degree_v: 1,
            knots_u: knots,
            knots_v: vec![0.0, 0.0, size, size],
            control_points: vec![corners.into(), corners.map(|[x, y, z]| [x, y, -z]).into()],
            weights: vec![weights; 2],
        });
    }
}
