//! Input that could make sewing hang, overflow its stack, or call a sheet a solid.

use super::support::*;

/// Enough faces that work on every pair of them would be noticed.
const THOUSANDS: u32 = 2000;

/// Tolerances for a model that is about 10 across.
const EXTREME_TOLERANCES: [f64; 6] = [1e-300, 10.0, 20.0, 1e6, 1e300, f64::MAX];

/// The result, or `None` after an error that names a limit or the tolerance.
#[track_caller]
fn sew_or_refuse(options: &SewOptions, shape: &Shape) -> Option<Sewing> {
    match options.sew(shape) {
        Ok(sewing) => Some(sewing),
        Err(error) => {
            let message = error.to_string();
            let causes = ["tolerance", "more than", "too many"];
            assert!(causes.iter().any(|cause| message.contains(cause)), "{message}");
            None
        }
    }
}

/// Unless they are refused, the faces make no solid, and each is kept or is in the report.
#[track_caller]
fn assert_stays_open(options: &SewOptions, faces: &[Body]) {
    let Some(sewing) = sew_or_refuse(options, &Shape::group(faces.to_vec())) else { return };
    assert_eq!(count_solids(&sewing.shape), 0, "{options:?}");
    assert_eq!(count_faces(&sewing.shape) + sewing.removed_faces.len(), faces.len(), "{options:?}");
    assert!(!sewing.open_edges.is_empty(), "{options:?}");
}

/// Thousands of copies of `face`, at equal angles about the z axis.
fn turned_copies(face: &Body) -> Vec<Body> {
    let turn = |step: u32| Placement::rotation(Z, TAU * f64::from(step) / f64::from(THOUSANDS));
    (0..THOUSANDS).map(|step| face.transformed(&turn(step).unwrap())).collect()
}

/// A sphere in thousands of slices, each of which reaches from pole to pole.
fn slices_of_a_sphere() -> Vec<Body> {
    let range = [[0.0, 360.0 / f64::from(THOUSANDS)], [-90.0, 90.0]];
    turned_copies(&untrimmed(Surface::sphere(Placement::IDENTITY, 5.0).unwrap().trimmed(range)))
}

/// `shape`, 2⁶⁰ times over. `pair` makes a shape that shows another twice.
fn doubled_sixty_times(shape: Shape, pair: impl Fn(Shape) -> Shape) -> Shape {
    (0..60).fold(shape, |inner, _| pair(inner))
}

#[test]
fn thousands_of_coincident_faces_make_no_solid() {
    let face = tile([0.0; 2], [10.0; 2], 0.0);
    assert_stays_open(&SewOptions::new(), &vec![face; THOUSANDS as usize]);
}

#[test]
fn thousands_of_nearly_coincident_faces_make_no_solid() {
    let face = tile([0.0; 2], [10.0; 2], 0.0);
    let mut random = Random::new(9);
    let faces: Vec<_> = (0..THOUSANDS).map(|_| random.nudge(&face, 1e-3)).collect();
    assert_stays_open(&SewOptions::new(), &faces);
}

#[test]
fn thousands_of_faces_round_one_line_make_no_solid() {
    let page = polygon([O, [10.0, 0.0, 0.0], [10.0, 0.0, 10.0], [0.0, 0.0, 10.0]]);
    assert_stays_open(&SewOptions::new(), &turned_copies(&page));
}

#[test]
fn thousands_of_faces_between_two_poles_make_one_solid() {
    if let Some(sewing) = sew_or_refuse(&SewOptions::new(), &Shape::group(slices_of_a_sphere())) {
        assert_eq!(count_solids(&sewing.shape), 1);
        assert_eq!(count_faces(&sewing.shape), THOUSANDS as usize);
        assert_eq!(sewing.open_edges.len(), 0);
    }
}

#[test]
fn thousands_of_faces_between_two_poles_stay_open_if_some_are_missing() {
    assert_stays_open(&SewOptions::new(), &slices_of_a_sphere()[100..]);
}

#[test]
fn no_tolerance_makes_a_solid_of_an_open_sheet() {
    let dome = Surface::sphere(Placement::IDENTITY, 5.0).unwrap();
    let sheets = [
        open_cube(),
        open_cube()[1..].to_vec(),
        open_cube()[..2].to_vec(),
        open_cube()[..1].to_vec(),
        vec![untrimmed(dome.trimmed([[0.0, 360.0], [0.0, 90.0]]))],
    ];
    for tolerance in EXTREME_TOLERANCES {
        for faces in &sheets {
            assert_stays_open(&SewOptions::new().tolerance(tolerance), faces);
        }
    }
}

#[test]
fn no_tolerance_collapses_a_cube() {
    let cube = Shape::group(cube_faces(O, 10.0));
    for tolerance in EXTREME_TOLERANCES {
        if let Some(sewing) = sew_or_refuse(&SewOptions::new().tolerance(tolerance), &cube) {
            assert_solids(&format!("tolerance {tolerance:e}"), &sewing, &[1000.0], 1e-9);
        }
    }
}

#[test]
fn a_tolerance_that_is_not_a_positive_number_is_refused() {
    let cube = Shape::group(cube_faces(O, 10.0));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let message = fault(SewOptions::new().tolerance(tolerance).sew(&cube));
        assert!(message.contains("tolerance"), "{message}");
    }
}

#[test]
fn an_empty_shape_stays_empty() {
    let nothing = Shape::group(Vec::<Shape>::new());
    for shape in [Part::new(nothing.clone()).instance(askew()), nothing, Body::default().into()] {
        let sewing = sew(&shape);
        assert_eq!(count_faces(&sewing.shape), 0);
        assert_eq!(report(&sewing), "");
        assert_eq!(sewing.widest_gap, 0.0);
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let in_group = |inner: Shape| Shape::group([inner]);
    let in_part = |inner: Shape| Part::new(inner).instance(Placement::IDENTITY);

    for wrap in [in_group, in_part] {
        for depth in [200, 20_000] {
            let shape = (0..depth).fold(Shape::group(cube_faces(O, 10.0)), |inner, _| wrap(inner));
            let sewing = sew_or_refuse(&SewOptions::new(), &shape);
            let solids = sewing.as_ref().map(|sewing| count_solids(&sewing.shape));

            // Dropping a shape recurses, and that is not what is tested here.
            std::mem::forget((shape, sewing));
            assert!(solids == Some(1) || (solids.is_none() && depth > 256), "{depth}: {solids:?}");
        }
    }
}

#[test]
fn instances_that_multiply_are_not_walked() {
    let faces = [open_cube(), cube_faces([20.0, 0.0, 0.0], 10.0)].concat();
    let shape = doubled_sixty_times(Shape::group(faces), |inner| {
        let part = Part::new(inner);
        Shape::group([part.instance(Placement::IDENTITY), part.instance(askew())])
    });

    if let Some(sewing) = sew_or_refuse(&SewOptions::new(), &shape) {
        let solids: usize = bodies(&sewing.shape).take(2).map(|body| body.solids().len()).sum();
        assert_eq!(solids, 1);
        assert_eq!(sewing.open_edges.len(), 4);
    }
}

#[test]
fn groups_that_multiply_are_not_walked() {
    let shape = doubled_sixty_times(Shape::group(open_cube()), |inner| {
        Shape::group([inner.clone(), inner])
    });

    if let Some(sewing) = sew_or_refuse(&SewOptions::new(), &shape) {
        assert!(bodies(&sewing.shape).take(100).all(|body| body.solids().is_empty()));
        assert!(!sewing.open_edges.is_empty());
    }
}
