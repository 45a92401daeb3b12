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

#[test]
fn results_are_scaled_where_they_are_motions() {
    let values = "1000.,2000.,3000.,4000.,5000.,6000.";
    let scaled = |form: i32, components: usize| {
        let first = &values[..6 * components - 1];
        let model = in_meters(file(&[
            (0, 0, "212,0;"),
            (0, 0, "134,0.,0.,0.;"),
            (0, 0, "136,31,1,3;"),
            (form, 0, &format!("146,1,0,9.,{components},2,1,3,{first},1,3,{first};")),
            (
                form,
                0,
                &format!(
                    "148,1,0,9.,{components},0,1,1,5,31,1,0,2,1,2,{},{first},{first};",
                    2 * components
                ),
            ),
        ]));

        let nodal = reals(&model, 7);
        assert_eq!(nodal, reals(&model, 9), "form {form}");
        assert_eq!((nodal[0], &nodal[1..=components]), (9.0, &nodal[components + 1..]));
        nodal[1..=components].to_vec()
    };

    for motion in [3, 5, 7] {
        assert_eq!(scaled(motion, 3), [1.0, 2.0, 3.0]);
    }
    assert_eq!(scaled(4, 6), [1.0, 2.0, 3.0, 4000.0, 5000.0, 6000.0]);
    assert_eq!(scaled(1, 1), [1000.0]);
    assert_eq!(scaled(19, 3), [1000.0, 2000.0, 3000.0]);
}

#[test]
fn character_spacing_is_a_length_only_at_a_fixed_pitch() {
    let string = |pitch: u8| format!("{pitch},1.,2.,250.,0.,1,0.,,1,1.,2.,1,,0.,0,0,0.,0.,0.,1HA");
    let area = "4.,2.,0,0.,0.,0.,0.,0.,0.,0.,0.";
    let model = in_meters(plain(&[format!("213,{area},2,{},{};", string(1), string(0))]));

    let note: NewGeneralNote = model.get(Ref::new(id(1))).unwrap();
    let spacings: Vec<f64> = note.strings.iter().map(|string| string.character_spacing).collect();
    assert_eq!(spacings, [250.0, 0.25]);
}

const TOLERANCE: (i32, u32, &str) = (29, 0, "406,8,0,1,2,0.05,0.02,0,0,2;");

/// A linear dimension (D5) with these properties, which start at D7.
fn dimension(properties: &[(i32, u32, &str)]) -> Model {
    let pointers: String = (0..properties.len()).map(|at| format!(",{}", 7 + 2 * at)).collect();
    let linear = format!("216,1,3,3,0,0,0,{}{pointers};", properties.len());
    let parts = [(0, 0, "212,0;"), (1, 0, "214,1,1.,1.,0.,0.,0.,5.,0.;"), (0, 0, &linear)];
    file(&[&parts, properties].concat())
}

/// The codes of the units that D5 states.
fn stated_units(model: &Model) -> Vec<u32> {
    let used = model.graph().uses(id(5)).into_iter();
    let units = used.filter_map(|id| model.get(Ref::<DimensionUnits>::new(id)).ok());
    units.map(|units| units.unit).collect()
}

#[test]
fn a_tolerance_stays_in_the_unit_of_its_text() {
    const MILLIMETERS: u32 = 2;
    const INCHES: u32 = 1;
    let display = (30, 0, "406,14,0,0,1,,0,,0,0,0,0,12.5,0;");

    for (properties, expected) in [
        (&[TOLERANCE, (28, 0, "406,6,0,0,1,,0,2;")][..], &[MILLIMETERS][..]),
        (&[TOLERANCE, (28, 0, "406,6,0,1,1,,0,2;")], &[INCHES]),
        (&[TOLERANCE, (28, 0, "406,6,4,1,1,,0,2;")], &[INCHES, MILLIMETERS]),
        (&[TOLERANCE], &[MILLIMETERS]),
        (&[display], &[MILLIMETERS]),
    ] {
        let before = dimension(properties);
        let after = in_meters(before.clone());
        assert_eq!(stated_units(&after), expected, "{properties:?}");
        assert_eq!(reals(&after, 7), reals(&before, 7));
    }

    assert_eq!(in_meters(dimension(&[])).len(), 3);
}

#[test]
fn a_merged_dimension_states_the_unit_that_it_came_in() {
    let mut merged = Model::new(Header::new("inches", Unit::Inch));
    merged.merge(&dimension(&[TOLERANCE])).unwrap();

    let added: DimensionUnits = merged.get(Ref::new(id(9))).unwrap();
    assert_eq!((stated_units(&merged), added.precision), (vec![2], 2));
    assert_eq!(subordinate(&merged, id(9)), Subordinate::Logical);
}

const IN_INCHES: &str = "316,2,4HMASS,2HLB,1.,6HLENGTH,2HIN,1.;";

#[test]
fn an_entity_with_a_unit_of_its_own_keeps_its_values() {
    let original = plain(&[
        IN_INCHES,
        "316,1,4HMASS,2HLB,1.;",
        "116,500.,0.,0.,0,0,1,1;",
        "116,500.,0.,0.,0,0,1,3;",
        "116,500.,0.,0.;",
    ]);
    let mut merged = Model::new(Header::new("meters", Unit::Meter));
    merged.merge(&original).unwrap();

    for model in [in_meters(original), merged] {
        assert_eq!([5, 7, 9].map(|number| reals(&model, number)[0]), [500.0, 0.5, 0.5]);
    }
}

#[test]
fn a_unit_of_its_own_is_refused_where_its_reach_is_in_doubt() {
    let line = "110,0.,0.,0.,1.,0.,0.;";
    let composite = plain(&[IN_INCHES, line, "102,1,3,0,1,1;"]);
    let trimmed = plain(&[IN_INCHES, line, "108,0.,0.,1.,0.,0,,,,,0,1,1;", "142,0,5,3,0,1;"]);

    for (mut model, message) in [(composite, "for its parts"), (trimmed, "use its parameters")] {
        let error = model.convert_unit(Unit::Meter).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(error.entity(), Some(id(5)));
    }

    let mut half_size = Model::new(Header::default().with_scale(0.5));
    let error = half_size.merge(&plain(&[IN_INCHES, "116,1.,0.,0.,0,0,1,1;"])).unwrap_err();
    assert!(error.message().contains("scale would change"), "{error}");
}

#[test]
fn segments_of_a_parabola_are_refused() {
    let mut model = file(&[
        (3, 0, "104,1.,0.,0.,0.,-1.,0.,0.,1.,1.,2.,4.;"),
        (0, 0, "410,1,1.;"),
        (19, 0, "402,1,3,1.5,0,2,1,1;"),
    ]);
    assert_eq!(reals(&in_meters(model.clone()), 5), [1.5]);

    model.edit_directory(id(1), |entry| entry.set_view(Some(id(5)))).unwrap();
    assert!(model.convert_unit(Unit::Meter).unwrap_err().message().contains("breakpoints"));
}
