use iges::{Param, Record};

use crate::support::*;

fn in_meters(mut model: Model) -> Model {
    model.convert_unit(Unit::Meter).unwrap();
    model
}

fn reals(model: &Model, number: u32) -> Vec<f64> {
    let record: Record = model.get(Ref::new(id(number))).unwrap();
    let real = |param: Param| if let Param::Real(real) = param { Some(real) } else { None };
    record.params.into_iter().filter_map(real).collect()
}

#[test]
fn lengths_are_scaled_and_nothing_else() {
    let model = in_meters(plain(&[
        "126,1,1,1,0,0,0,0.,0.,7.,7.,2.,3.,100,,0.,0.,300.,0.,0.,7.;",
        "124,0.,-1.,0.,10.,1.,0.,0.,20.,0.,0.,1.,30.;",
        "104,1.,0.,4.,0.,0.,-4.E6,5.,2000.,0.,0.,1000.;",
        "314,10.,20.,30.;",
    ]));
    assert_eq!(reals(&model, 1), [0., 0., 7., 7., 2., 3., 0.1, 0., 0., 0.3, 0., 0., 7.]);
    assert_eq!(reals(&model, 3), [0., -1., 0., 0.01, 1., 0., 0., 0.02, 0., 0., 1., 0.03]);
    assert_eq!(reals(&model, 5), [1., 0., 4., 0., 0., -4., 0.005, 2., 0., 0., 1.]);
    assert_eq!(reals(&model, 7), [10., 20., 30.]);
    let header = model.header();
    assert_eq!(
        (header.unit(), header.resolution(), header.max_line_width()),
        (Unit::Meter, 1e-6 / 1e3, 1e-3)
    );
}

/// The last entity is a 142 on `surface`, whose parameter curve is D1.
fn trimmed(curve: (i32, u32, &str), surface: &[(i32, u32, &str)]) -> Model {
    let on_surface = format!("142,0,{},1,0,1;", 2 * surface.len() + 5);
    let frame = [curve, (0, 0, "116,0.,0.,0.;"), (0, 0, "123,0.,0.,1.;")];
    in_meters(file(&[&frame, surface, &[(0, 0, &on_surface)]].concat()))
}

const CYLINDER: (i32, u32, &str) = (0, 0, "192,3,5,10.;");

#[test]
fn a_parameter_curve_is_scaled_only_along_lengths() {
    let axis = (0, 0, "110,0.,0.,0.,0.,0.,1.;");
    let parabola = (3, 0, "104,1.,0.,0.,0.,-1.,0.,0.,1.,1.,2.,4.;");
    for (surface, expected) in [
        (&[(0, 0, "190,3,5;")][..], [0.09, 0.05]),
        (&[CYLINDER], [90.0, 0.05]),
        (&[(0, 0, "194,3,5,10.,30.;")], [90.0, 0.05]),
        (&[(0, 0, "196,3,10.;")], [90.0, 50.0]),
        (&[CYLINDER, (0, 0, "140,0.,0.,1.,2.,7;")], [90.0, 0.05]),
        (&[axis, (0, 0, "120,7,7,0.,1.;")], [90.0, 50.0]),
        (&[axis, parabola, (0, 0, "120,7,9,0.,1.;")], [0.09, 50.0]),
    ] {
        let model = trimmed((0, 0, "110,0.,0.,0.,90.,50.,0.;"), surface);
        assert_eq!(reals(&model, 1)[3..5], expected, "{surface:?}");
    }
}

#[test]
fn an_arc_that_must_stretch_becomes_a_nurbs_curve_without_its_matrix() {
    let turn = (0, 0, "124,0.,-1.,0.,100.,1.,0.,0.,0.,0.,0.,1.,0.;");
    let model = trimmed((0, 7, "100,0.,0.,0.,10.,0.,0.,10.;"), &[turn, CYLINDER]);
    let curve: NurbsCurve = model.get(Ref::new(id(1))).unwrap();
    let points = curve.control_points.iter().map(|point| point.map(|x| (x * 1e9).round() / 1e9));
    assert!(points.eq([[100.0, 0.01, 0.0], [90.0, 0.01, 0.0], [90.0, 0.0, 0.0]]));
    assert_eq!(curve.transform, None);
}

#[test]
fn a_curve_that_is_used_in_both_spaces_is_copied() {
    let model = in_meters(plain(&[
        "110,0.,0.,0.,1.,0.,0.;",
        "102,1,1;",
        "122,1,0.,1.,0.;",
        "142,0,5,3,3,1;",
    ]));
    let curve: CurveOnSurface = model.get(Ref::new(id(7))).unwrap();
    let end = |path: Option<Ref<Curve>>| {
        let segment = model.get(path.unwrap().cast::<CompositeCurve>()).unwrap().segments[0];
        model.get(segment.cast::<Line>()).unwrap().end[0]
    };
    assert_eq!((end(curve.parameter_curve), end(curve.model_curve), model.len()), (1.0, 0.001, 6));
}

#[test]
fn values_that_are_lengths_only_sometimes() {
    let model = in_meters(file(&[
        (11, 0, "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;"),
        (0, 1, "134,100.,45.,200.,0;"),
        (0, 0, "110,0.,0.,0.,100.,0.,0.;"),
        (0, 0, "130,5,2,0,0,1,1.,0.,2.,100.,0.,0.,1.,0.,1.;"),
        (0, 0, "130,5,2,0,0,2,1.,0.,2.,1.,0.,0.,1.,0.,1.;"),
        (17, 0, "406,2,2,2HMM;"),
    ]));
    assert_eq!(reals(&model, 3), [0.1, 45.0, 0.2]);
    assert_eq!(reals(&model, 7)[..4], [0.001, 0.0, 0.002, 0.1]);
    assert_eq!(reals(&model, 9)[..4], [0.001, 0.0, 0.002, 1.0]);
    assert_eq!(model.get(Ref::<DrawingUnits>::new(id(11))).unwrap().name, "M");
}

#[test]
fn what_cannot_be_converted_is_refused_and_nothing_changes() {
    let mut unnamed = Model::default();
    unnamed.set_header(Header::default().with_unit_name("CUBIT"));
    for (mut model, unit, message) in [
        (plain(&["116,1.,0.,0.;", "5555,2.5;"]), Unit::Meter, "its lengths cannot be told"),
        (plain(&["116,1.E308,0.,0.;"]), Unit::Micrometer, "too large"),
        (file(&[(17, 0, "406,2,1,2HIN;")]), Unit::Meter, "not in the model's unit"),
        (unnamed, Unit::Meter, "\"CUBIT\" is not known"),
    ] {
        let before = model.clone();
        let error = model.convert_unit(unit).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(model, before);
    }
}
