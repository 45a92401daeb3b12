//! What each entity becomes.

use crate::records::{file, id, plain};
use crate::support::*;
use crate::{faces, gallery, geometry, sweeps};

fn only_curve(model: &Model) -> Curve {
    match import(model).roots().iter().map(Shape::content).collect::<Vec<_>>()[..] {
        [Content::Curve(curve)] => curve.clone(),
        ref roots => panic!("{roots:?}"),
    }
}

#[test]
fn exported_parts_come_back_with_their_exact_measures() {
    for part in [gallery::parts(), faces::parts(), sweeps::random(8)].into_iter().flatten() {
        for (mode, options) in modes() {
            let measures = import(&export(&part.shape, options)).shape.measure();
            let volume = if mode == "faces" { 0.0 } else { part.volume };
            assert!(
                is_near(measures.area, part.area, 1e-6) && is_near(measures.volume, volume, 1e-6),
                "{}, {mode}: {measures:?}",
                part.name
            );
        }
    }
}

#[test]
fn exported_curves_come_back_on_their_paths() {
    for curve in geometry::curves() {
        let back = only_curve(&export(&curve.clone().into(), ExportOptions::new()));
        assert_near(back.length(), curve.length(), 1e-6);
        (0..2).for_each(|end| {
            assert_at(back.point(back.range()[end]), curve.point(curve.range()[end]))
        });
    }
}

#[test]
fn curves_have_the_standards_parameters() {
    let (root, base) = (0.5f64.sqrt(), (0, 0, "110,0.,0.,0.,4.,0.,0.;"));
    let cubic = "112,3,1,2,1,1.,3.,0.,1.,0.,0.,0.,0.,0.,1.,5.,0.,0.,0.,2.,1.,0.,0.,8.,12.,6.,1.,5.,0.,0.,0.;";
    for (records, range, parameter, point) in [
        (&[(0, 0, "100,1.,0.,0.,0.,-2.,0.,2.;")][..], [1.5 * PI, 2.5 * PI], TAU, [2.0, 0.0, 1.0]),
        // An ellipse that is neither centered nor along the axes.
        (
            &[(
                1,
                0,
                "104,5.,-6.,5.,-10.,6.,-3.,0.,2.4142135623730951,1.4142135623730951,2.4142135623730951,1.4142135623730951;",
            )],
            [FRAC_PI_2, 2.5 * PI],
            PI,
            [1.0 - root, root, 0.0],
        ),
        (
            &[(2, 0, "104,-1.,0.,1.,0.,0.,-1.,0.,1.,-1.4142135623730951,0.,-1.;")],
            [-PI / 4.0, 0.0],
            0.0,
            [0.0, -1.0, 0.0],
        ),
        (
            &[(3, 0, "104,0.,0.,1.,2.,0.,0.,0.,-2.,2.,-0.5,-1.;")],
            [-2.0, 1.0],
            -1.0,
            [-0.5, 1.0, 0.0],
        ),
        (&[(11, 0, "106,1,3,7.,0.,0.,2.,0.,2.,4.;")], [0.0, 2.0], 1.5, [2.0, 2.0, 7.0]),
        (&[(0, 0, cubic)], [1.0, 3.0], 2.5, [1.5, 3.375, 5.0]),
        (
            &[(0, 0, "126,1,1,0,0,1,0,0.,0.,4.,4.,1.,1.,0.,0.,0.,8.,0.,0.,1.,3.;")],
            [1.0, 3.0],
            1.0,
            [2.0, 0.0, 0.0],
        ),
        (
            &[
                base,
                (0, 0, "116,4.,0.,0.;"),
                (0, 0, "100,0.,4.,1.,4.,0.,5.,1.;"),
                (0, 0, "102,3,1,3,5;"),
            ],
            [0.0, 1.0 + FRAC_PI_2],
            1.0 + FRAC_PI_2,
            [5.0, 1.0, 0.0],
        ),
        (
            &[base, (0, 0, "130,1,1,0,0,0,2.,0.,0.,0.,0.,0.,1.,0.,0.5;")],
            [0.0, 0.5],
            0.25,
            [1.0, 2.0, 0.0],
        ),
        (
            &[base, (0, 0, "130,1,2,0,0,1,1.,0.,3.,4.,0.,0.,1.,0.,1.;")],
            [0.0, 1.0],
            0.25,
            [1.0, 1.5, 0.0],
        ),
        (
            &[
                base,
                (0, 0, "110,0.,0.,1.,0.,0.,9.;"),
                (0, 0, "130,1,3,3,3,2,0.,0.,0.,0.,0.,0.,1.,0.,1.;"),
            ],
            [0.0, 1.0],
            0.25,
            [1.0, 3.0, 0.0],
        ),
        (
            &[
                base,
                (0, 0, "122,1,0.,0.,3.;"),
                (0, 0, "110,0.,1.,0.,1.,0.,0.;"),
                (0, 0, "142,0,3,5,0,1;"),
            ],
            [0.0, 1.0],
            0.5,
            [2.0, 0.0, 1.5],
        ),
    ] {
        let curve = only_curve(&file(records));
        assert!(
            curve.range().iter().zip(range).all(|(a, b)| (a - b).abs() < 1e-9),
            "{records:?}: {:?}",
            curve.range()
        );
        assert_at(curve.point(parameter), point);
    }
}

#[test]
fn a_ruled_surface_joins_equal_lengths_or_equal_parameters() {
    for (form, x) in [(0, 2.0), (1, 1.0)] {
        let rails =
            [(12, 0, "106,2,3,0.,0.,0.,1.,0.,0.,4.,0.,0.;"), (0, 0, "110,0.,3.,0.,4.,3.,0.;")];
        let import = import(&file(&[rails[0], rails[1], (form, 0, "118,1,3,0,0;")]));
        let Content::Body(body) = import.roots()[0].content() else { panic!() };
        assert_at(body.faces()[0].surface.point([0.5, 0.0]), [x, 0.0, 0.0]);
    }
}

#[test]
fn surfaces_have_their_areas() {
    let (near, far) = ((0, 0, "110,0.,0.,0.,4.,0.,0.;"), (0, 0, "110,4.,3.,0.,0.,3.,0.;"));
    let patch = |x: f64| {
        format!(
            "{x:?},1.,{}0.,0.,0.,0.,1.,{}{}",
            "0.,".repeat(14),
            "0.,".repeat(11),
            "0.,".repeat(16)
        )
    };
    let spline = format!(
        "114,3,1,2,1,0.,2.,5.,0.,3.,{}{}{}{}0.;",
        patch(0.0),
        "0.,".repeat(48),
        patch(2.0),
        "0.,".repeat(143)
    );
    let (square, bore) =
        ((63, 0, "106,1,5,1.,0.,0.,4.,0.,4.,4.,0.,4.,0.,0.;"), (0, 0, "100,1.,2.,2.,3.,2.,3.,2.;"));
    let (center, up) = ((0, 0, "116,0.,0.,0.;"), (0, 0, "123,0.,0.,1.;"));
    for (records, area) in [
        (&[(0, 0, spline.as_str())][..], 15.0),
        (&[near, far, (1, 0, "118,1,3,1,0;")], 12.0),
        (
            &[(0, 0, "100,0.,0.,0.,3.,0.,3.,0.;"), (0, 0, "116,0.,0.,4.;"), (1, 0, "118,1,3,0,0;")],
            15.0 * PI,
        ),
        (&[near, far, (0, 0, "120,1,3,1.,3.;")], 24.0),
        (&[near, far, (0, 0, "120,1,3,0.,6.2832;")], 24.0 * PI),
        (&[bore, (0, 0, "122,1,3.,2.,6.;")], 10.0 * PI),
        (&[bore, (0, 0, "122,1,3.,2.,6.;"), (0, 0, "140,1.,0.,0.,0.5,3;")], 5.0 * PI),
        (&[square, (1, 0, "108,0.,0.,2.,2.,1;")], 16.0),
        (
            &[
                square,
                (1, 0, "108,0.,0.,1.,1.,1;"),
                bore,
                (-1, 0, "108,0.,0.,1.,1.,5;"),
                (9, 0, "402,1,1,3,7;"),
            ],
            16.0 - PI,
        ),
        (&[center, (0, 0, "196,1,2.;")], 16.0 * PI),
        (&[center, up, (0, 0, "198,1,3,5.,1.;")], 20.0 * PI * PI),
        (
            &[
                center,
                up,
                (0, 0, "192,1,3,3.;"),
                (0, 0, "100,0.,0.,0.,3.,0.,3.,0.;"),
                (0, 0, "100,2.,0.,0.,0.,3.,0.,3.;"),
                (0, 0, "141,0,1,5,1,7,1,0;"),
                (0, 0, "141,0,1,5,1,9,2,0;"),
                (0, 0, "143,0,5,2,11,13;"),
            ],
            12.0 * PI,
        ),
    ] {
        let measures = import(&file(records)).shape.measure();
        assert!(
            is_near(measures.area, area, 1e-6) && measures.faces == 1,
            "{records:?}: {measures:?}"
        );
    }
}

#[test]
fn primitives_are_solids_in_their_places() {
    let (side, disc) = ((0, 0, "110,2.,0.,0.,2.,0.,3.;"), (0, 0, "100,0.,5.,0.,6.,0.,6.,0.;"));
    for (records, volume, low, high) in [
        (&[(0, 0, "150,1.,2.,3.,1.,1.,1.,0.,1.,0.,1.,0.,0.;")][..], 6.0, [1.0; 3], [4.0, 2.0, 3.0]),
        (&[(0, 0, "152,4.,2.,3.,0.;")], 12.0, O, [4.0, 2.0, 3.0]),
        (&[(0, 0, "154,3.,1.,0.,0.,0.,0.,1.,0.;")], 3.0 * PI, [-1.0, 0.0, -1.0], [1.0, 3.0, 1.0]),
        (&[(0, 0, "156,3.,2.,1.;")], 7.0 * PI, [-2.0, -2.0, 0.0], [2.0, 2.0, 3.0]),
        (&[(0, 0, "158,3.,3.,3.,3.;")], 36.0 * PI, O, [6.0; 3]),
        (&[(0, 0, "160,5.,1.;")], 10.0 * PI * PI, [-6.0, -6.0, -1.0], [6.0, 6.0, 1.0]),
        (&[side, (0, 0, "162,1,0.25;")], 3.0 * PI, O, [2.0, 2.0, 3.0]),
        (
            &[disc, (1, 0, "162,1,0.5,0.,0.,0.,0.,1.,0.;")],
            5.0 * PI * PI,
            [-6.0, -1.0, -6.0],
            [6.0, 1.0, 0.0],
        ),
        (&[disc, (0, 0, "164,1,2.;")], 2.0 * PI, [4.0, -1.0, 0.0], [6.0, 1.0, 2.0]),
        (&[(0, 0, "168,3.,2.,1.;")], 8.0 * PI, [-3.0, -2.0, -1.0], [3.0, 2.0, 1.0]),
        (
            &[
                (0, 0, "150,1.,1.,1.;"),
                (0, 0, "124,1.,0.,0.,7.,0.,1.,0.,0.,0.,0.,1.,0.;"),
                (0, 3, "430,1;"),
                (0, 0, "184,2,1,5,0,3;"),
            ],
            2.0,
            O,
            [15.0, 1.0, 1.0],
        ),
    ] {
        let shape = import(&file(records)).shape;
        assert_near(shape.measure().volume, volume, 1e-7);
        let [min, max] = shape.bounds().unwrap();
        assert!(distance(min, low) + distance(max, high) < 1e-7, "{records:?}: {min:?} {max:?}");
        assert!(
            iges::check(&export(&shape, ExportOptions::new())).findings().is_empty(),
            "{records:?}"
        );
    }
}

const SQUARE: &str = "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,0.,0.,0.,8.,0.,0.,0.,8.,0.,8.,8.,0.,0.,1.,0.,1.;";

#[test]
fn a_sloppy_loop_is_mended() {
    // Clockwise, out of order, with one side backwards and a small gap.
    let sides = ["110,1.,1.,0.,1.,5.,0.;", "110,4.,1.,0.,1.0001,1.,0.;", "110,4.,1.,0.,1.,5.,0.;"];
    let model = plain(
        &[&[SQUARE], &sides[..], &["102,3,3,5,7;", "142,0,1,0,9,2;", "144,1,1,0,11;"]].concat(),
    );
    let import = import(&model);
    let Content::Body(body) = import.roots()[0].content() else { panic!() };
    assert_eq!((body.edges().len(), import.notes.len()), (3, 0));
    assert_near(body.tolerance(), 1e-4, 1e-6);
    assert_near(import.shape.measure().area, 6.0, 1e-9);

    let strict = import_with(ImportOptions::new().max_tolerance(1e-5), &model);
    assert_eq!(
        (strict.notes[0].entity(), strict.notes[0].kind()),
        (id(13), ImportNoteKind::WideGap)
    );
}

#[test]
fn where_a_trims_curves_disagree_the_option_chooses() {
    let face = |in_space: &str| {
        plain(&[
            SQUARE,
            "100,0.,0.5,0.5,0.75,0.5,0.75,0.5;",
            in_space,
            "142,0,1,3,5,0;",
            "144,1,1,0,7;",
        ])
    };
    let area = |model: &Model, trims| {
        import_with(ImportOptions::new().trims(trims), model).shape.measure().area / PI
    };
    let (smaller, afloat) = (face("100,0.,4.,4.,5.,4.,5.,4.;"), face("100,3.,4.,4.,5.,4.,5.,4.;"));
    assert_near(area(&smaller, TrimPreference::Consistent), 1.0, 1e-5);
    assert_near(area(&smaller, TrimPreference::Parameter), 4.0, 1e-5);
    assert_near(area(&afloat, TrimPreference::Consistent), 4.0, 1e-5);
    // A curve that is far off its surface is followed only roughly.
    assert_near(area(&afloat, TrimPreference::Model), 1.0, 1e-2);
}

#[test]
fn parameters_that_count_from_the_start_of_an_arc_still_say_which_half_is_meant() {
    // The loop in space is a great circle, and runs the wrong way for the half that is meant.
    let import = import(&file(&[
        (0, 0, "110,0.,0.,0.,0.,-1.,0.;"),
        (0, 0, "100,0.,0.,0.,0.,2.,0.,-2.;"),
        (0, 0, "120,1,3,0.,6.283185307;"),
        (
            11,
            0,
            "106,1,5,0.,3.14159265,3.14159265,0.,3.14159265,0.,6.2831853,3.14159265,6.2831853,3.14159265,3.14159265;",
        ),
        (0, 0, "100,0.,0.,0.,0.,-2.,0.,2.;"),
        (0, 0, "102,2,9,3;"),
        (0, 0, "142,0,5,7,11,0;"),
        (0, 0, "144,5,1,0,13;"),
    ]));
    let [low, high] = import.shape.bounds().unwrap();
    assert!(distance(low, [-2.0, -2.0, 0.0]) + distance(high, [2.0; 3]) < 1e-6, "{low:?} {high:?}");
}

#[test]
fn curves_are_cut_at_their_corners_on_request() {
    let shape = Shape::from(valid(Profile::new(rectangle([0.0; 2], [1.0; 2])).extrude(Z).unwrap()));
    let model = export(&shape, ExportOptions::new().mode(Mode::Faces));
    let edges = |split: bool| {
        let shape = import_with(ImportOptions::new().split_at_corners(split), &model).shape;
        shape
            .leaves()
            .map(
                |leaf| {
                    if let Content::Body(body) = leaf.content() { body.edges().len() } else { 0 }
                },
            )
            .sum::<usize>()
    };
    assert_eq!([edges(false), edges(true)], [6, 24]);
}

#[test]
fn a_solid_without_parameter_curves_or_right_flags_is_still_right() {
    use iges::entities::{Loop, Shell};
    for part in
        [gallery::parts(), faces::parts()].into_iter().flatten().filter(|part| part.volume > 0.0)
    {
        let mut model = export(&part.shape, ExportOptions::new());
        for (id, mut steps) in model.iter::<Loop>().collect::<Result<Vec<_>>>().unwrap() {
            steps.uses.iter_mut().for_each(|step| step.parameter_curves.clear());
            model.set(id, &steps).unwrap();
        }
        for (id, mut shell) in model.iter::<Shell>().collect::<Result<Vec<_>>>().unwrap() {
            shell.faces[0].forward ^= true;
            model.set(id, &shell).unwrap();
        }
        let measures = ImportOptions::new()
            .select(iges::Selection::Solids)
            .import(&model)
            .unwrap()
            .shape
            .measure();
        assert!(is_near(measures.volume, part.volume, 1e-5), "{}: {measures:?}", part.name);
    }
}
