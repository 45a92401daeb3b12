use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

use iges::Placement;
use iges::Ref;
use iges::entities::*;

fn fault<T: std::fmt::Debug>(result: iges::Result<T>) -> String {
    result.unwrap_err().to_string()
}

const TRIANGLE: [[f64; 3]; 3] = [[0.0, 0.0, 5.0], [1.0, 2.0, 5.0], [2.0, 0.0, 5.0]];

#[test]
fn a_curve_works_out_its_flags_and_range() {
    let arch = NurbsCurve::new(2, vec![1.0, 1.0, 1.0, 4.0, 4.0, 4.0], TRIANGLE.into()).unwrap();
    assert_eq!((arch.planar, arch.closed, arch.polynomial), (true, false, true));
    assert_eq!((arch.range, arch.normal), ([1.0, 4.0], [0.0, 0.0, 1.0]));

    let points = vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];
    let knots = vec![0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0];
    let knot =
        NurbsCurve::rational(1, knots, points, vec![1.0, FRAC_1_SQRT_2, 1.0, 1.0, 2.0]).unwrap();
    assert_eq!(
        (knot.planar, knot.closed, knot.polynomial, knot.normal),
        (false, true, false, [0.0; 3])
    );
}

#[test]
fn an_unclamped_curve_is_closed_by_its_ends_not_its_control_points() {
    let [a, b, c] = TRIANGLE;
    let ring = NurbsCurve::new(2, (0..8).map(f64::from).collect(), vec![a, b, c, a, b]).unwrap();
    assert_eq!((ring.closed, ring.range), (true, [2.0, 5.0]));
    assert!(!NurbsCurve::new(2, (0..7).map(f64::from).collect(), vec![a, b, c, a]).unwrap().closed);
}

#[test]
fn a_curve_refuses_bad_knots_and_weights() {
    let curve = |knots: &[f64], weights: &[f64]| {
        fault(NurbsCurve::rational(2, knots.into(), TRIANGLE.into(), weights.into()))
    };
    let (knots, weights) = ([0.0, 0.0, 0.0, 1.0, 1.0, 1.0], [1.0; 3]);
    assert_eq!(
        curve(&knots[1..], &weights),
        "field knots: 3 control points of degree 2 need 6 knots, not 5"
    );
    assert_eq!(
        curve(&[0.0, 0.0, 2.0, 1.0, 3.0, 3.0], &weights),
        "field knots: knots may not decrease, but knot 2 is 2 and the next is 1"
    );
    assert_eq!(
        curve(&[1.0; 6], &weights),
        "field knots: the knots leave no range: it starts and ends at 1"
    );
    assert_eq!(
        curve(&knots, &[1.0, 0.0, 1.0]),
        "field weights: each weight must be positive, not 0"
    );
    assert_eq!(
        curve(&knots, &[1.0]),
        "field weights: 3 control points need as many weights, not 1"
    );
    assert_eq!(
        fault(NurbsCurve::new(1, vec![], vec![])),
        "field control_points: degree 1 needs 2 control points or more, not 0"
    );
    let broken = NurbsCurve::new(1, vec![0.0, 0.0, 1.0, 1.0, 2.0, 2.0], vec![[0.0; 3]; 4]);
    assert_eq!(fault(broken), "field knots: the knot 1 stands 2 times, and degree 1 allows 1");
}

#[test]
fn a_surface_takes_rows_along_u() {
    let row = |z: f64| vec![[0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z], [0.0, 0.0, z]];
    let knots = || [vec![0.0, 0.0, 1.0, 2.0, 3.0, 3.0], vec![5.0, 5.0, 7.0, 7.0]];
    let tube = NurbsSurface::new([1, 1], knots(), vec![row(0.0), row(1.0)]).unwrap();
    assert_eq!((tube.closed_u, tube.closed_v, tube.polynomial), (true, false, true));
    assert_eq!((tube.range_u, tube.range_v), ([0.0, 3.0], [5.0, 7.0]));

    let ragged = NurbsSurface::new([1, 1], knots(), vec![row(0.0), TRIANGLE.into()]);
    assert_eq!(fault(ragged), "field control_points: row 1 has 3 points, but the first has 4");
    let negative = NurbsSurface::rational(
        [1, 1],
        knots(),
        vec![row(0.0), row(1.0)],
        vec![vec![1.0; 4], vec![-1.0; 4]],
    );
    assert_eq!(fault(negative), "field weights: each weight must be positive, not -1");
}

#[test]
fn arcs_run_counter_clockwise_and_circles_close_exactly() {
    let arc = CircularArc::new([1.0, 2.0, 3.0], 5.0, [0.0, FRAC_PI_2]).unwrap();
    assert_eq!(
        (arc.z, arc.center, arc.start, arc.end[1], arc.radius()),
        (3.0, [1.0, 2.0], [6.0, 2.0], 7.0, 5.0)
    );
    let circle = CircularArc::new([0.0; 3], 5.0, [0.3, 0.3 + TAU]).unwrap();
    assert_eq!(circle.start, circle.end);
    assert_eq!(
        fault(CircularArc::circle([0.0; 3], 0.0)),
        "field radius: the radius must be positive, not 0"
    );
    assert!(fault(CircularArc::new([0.0; 3], 1.0, [1.0, 0.0])).contains("counter-clockwise"));
}

#[test]
fn a_matrix_is_rigid_and_knows_if_it_reflects() {
    let turn = Placement::rotation([0.0, 0.0, 2.0], FRAC_PI_2).unwrap();
    let turn = Transform::new(turn.then(&Placement::translation([10.0, 0.0, 0.0]))).unwrap();
    assert_eq!(
        (turn.form, turn.placement().apply([1.0, 0.0, 3.0]).map(f64::round)),
        (TransformForm::Rotation, [10.0, 1.0, 3.0])
    );
    assert_eq!(Placement::translation([1.0, 2.0, 3.0]).apply([1.0; 3]), [2.0, 3.0, 4.0]);
    let scaled = |factor: f64| Transform::new(Placement::scaling(factor));
    assert_eq!(scaled(-1.0).unwrap().form, TransformForm::Reflection);
    assert!(fault(scaled(2.0)).contains("may not scale or shear"));
    assert!(fault(Placement::rotation([0.0; 3], 1.0)).contains("no direction"));
}

#[test]
fn degenerate_and_empty_entities_are_refused() {
    let none: [Ref<Line>; 0] = [];
    let field = |error: iges::Error| error.field().unwrap().to_owned();
    assert_eq!(field(Line::new([1.0; 3], [1.0; 3]).unwrap_err()), "end");
    assert_eq!(field(Line::new([f64::NAN; 3], [1.0; 3]).unwrap_err()), "start");
    assert_eq!(field(Polyline::new(vec![[0.0; 3]]).unwrap_err()), "points");
    assert_eq!(field(CompositeCurve::new(none).unwrap_err()), "segments");
    assert_eq!(field(Group::new(GroupForm::Unordered, none).unwrap_err()), "members");
    assert_eq!(field(Subfigure::new("bolt", 0, none).unwrap_err()), "members");
    assert_eq!(field(ColorDefinition::new([255.0, 0.0, 0.0], "red").unwrap_err()), "percent");
}
