//! Curves and surfaces through points, near points, and along functions.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::*;

type Point = [f64; 3];

/// `count` values of `strategy`, the same on every run.
fn seeded<S: Strategy>(count: usize, strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn steps([start, end]: [f64; 2], count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |at| start + (end - start) * at as f64 / count as f64)
}

fn nurbs(curve: &Curve) -> &NurbsCurve {
    let CurveKind::Nurbs(nurbs) = curve.kind() else { panic!("{curve:?} is no NURBS") };
    nurbs
}

fn breaks(knots: &[f64]) -> Vec<f64> {
    let mut breaks = knots.to_vec();
    breaks.dedup();
    breaks
}

/// The greatest `error` among many points in each span of `curve`.
fn worst(curve: &Curve, error: impl Fn(Point) -> f64) -> f64 {
    let breaks = breaks(nurbs(curve).knots());
    let parameters = breaks.windows(2).flat_map(|span| steps([span[0], span[1]], 16));
    parameters.map(|t| error(curve.point(t))).max_by(f64::total_cmp).unwrap()
}

fn unit(vector: Point) -> Point {
    glam::DVec3::from(vector).normalize().into()
}

fn on_circle(angle: f64) -> Point {
    [angle.cos(), angle.sin(), 0.0]
}

fn off_circle(point: Point) -> f64 {
    (distance(point, O) - 1.0).abs()
}

/// NACA 0012 with a sharp trailing edge. `root` runs from -1 to 1, and its square is x.
fn naca(root: f64) -> Point {
    let x = root * root;
    let rest = x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x)));
    [x, 0.6 * (0.2969 * root + rest * root.signum()), 0.0]
}

/// The distance from the airfoil, by a ternary search along the side that `point` is on.
fn off_naca([x, y, _]: Point) -> f64 {
    let gap = |root: f64| distance(naca(root), [x, y.abs(), 0.0]);
    let [mut low, mut high] = [0.0, 1.0];
    for _ in 0..60 {
        let third = (high - low) / 3.0;
        if gap(low + third) < gap(high - third) { high -= third } else { low += third }
    }
    gap(low)
}

fn cosine_spaced_naca(count: usize) -> Vec<Point> {
    steps([0.0, PI], count - 1).map(|angle| naca(angle.cos())).collect()
}

#[track_caller]
fn assert_through(curve: &Curve, points: &[Point]) {
    let knots = nurbs(curve).knots();
    assert_eq!(nurbs(curve).degree(), 3);
    assert_eq!(knots.len(), points.len() + 6);
    assert_eq!(breaks(knots).len(), points.len(), "a knot repeats, so it is not C2");
    for (&knot, &point) in knots[3..].iter().zip(points) {
        assert!(distance(curve.point(knot), point) < 1e-9, "{point:?} is missed");
    }
}

#[test]
fn interpolants_pass_through_random_points_of_very_uneven_spacing() {
    let step = (prop::array::uniform3(-1.0..1.0), -6.0..2.0);
    for steps in seeded(200, prop::collection::vec(step, 3..30)) {
        let mut at = glam::DVec3::ZERO;
        let mut points: Vec<Point> = Vec::new();
        for (direction, exponent) in steps {
            at += glam::DVec3::from(direction) * 10.0_f64.powf(exponent);
            points.push(at.into());
        }
        assert_through(&Curve::interpolate(points.clone()).unwrap(), &points);

        let guided =
            Curve::interpolate_with_tangents(points.clone(), Some(X), Some([0.0, 9.0, 0.0]));
        let guided = guided.unwrap();
        assert_through(&guided, &points);
        assert!(distance(unit(guided.derivative(0.0)), X) < 1e-6);
        assert!(distance(unit(guided.derivative(1.0)), Y) < 1e-6);

        let closed = Curve::interpolate_closed(points.clone()).unwrap();
        points.push(points[0]);
        assert_through(&closed, &points);
        assert!(distance(unit(closed.derivative(0.0)), unit(closed.derivative(1.0))) < 1e-6);
    }
}

#[test]
fn an_airfoil_is_accurate_and_keeps_its_sharp_trailing_edge() {
    for (count, limit) in [(21, 2e-3), (41, 3e-4), (81, 2e-5), (161, 1e-6)] {
        let curve = Curve::interpolate(cosine_spaced_naca(count)).unwrap();
        let error = worst(&curve, off_naca);
        assert!(error < limit, "{count} points: {error}");
        assert_eq!(curve.point(0.0), curve.point(1.0));
        assert!(unit(curve.derivative(0.0))[0] < -0.98 && unit(curve.derivative(1.0))[0] > 0.98);
    }
}

#[test]
fn an_unevenly_sampled_circle_stays_round() {
    for gaps in seeded(50, prop::collection::vec(0.01..1.0, 24)) {
        let total: f64 = gaps.iter().sum();
        let angles = (0..24).map(|at| TAU * gaps[..at].iter().sum::<f64>() / total);
        let error = worst(&Curve::interpolate_closed(angles.map(on_circle)).unwrap(), off_circle);
        assert!(error < 2e-3, "{error}");
    }
    let half = Curve::interpolate(steps([0.0, PI], 16).map(on_circle)).unwrap();
    assert!(worst(&half, off_circle) < 5e-5);
}

#[test]
fn a_long_span_beside_a_tight_turn_does_not_swing_wide() {
    let corner = [O, [10.0, 0.0, 0.0], [10.1, 0.1, 0.0], [10.1, 10.0, 0.0]];
    let outside = worst(&Curve::interpolate(corner).unwrap(), |[x, y, _]| (x - 10.1).max(-y));
    assert!(outside < 0.3, "{outside}");

    let step = [[0.0, 0.0], [5.0, 0.0], [10.0, 0.0], [10.1, 0.3], [15.0, 0.3], [20.0, 0.3]];
    let curve = Curve::interpolate(step.map(|[x, y]| [x, y, 0.0])).unwrap();
    let outside = worst(&curve, |[_, y, _]| (y - 0.3).max(-y));
    assert!(outside < 0.25, "{outside}");

    let straight = Curve::interpolate([0.0, 0.001, 5.0, 5.01, 100.0].map(|x| [x, 0.0, 0.0]));
    assert_at(straight.unwrap().point(0.37), [37.0, 0.0, 0.0]);
}

#[test]
fn two_points_give_a_line_or_with_tangents_an_arc() {
    assert_at(Curve::interpolate([O, X]).unwrap().point(0.25), [0.25, 0.0, 0.0]);
    let arc = Curve::interpolate_with_tangents([X, Y], Some(Y), Some([-1.0, 0.0, 0.0])).unwrap();
    assert!(worst(&arc, off_circle) < 3e-4);
}

#[test]
fn repeated_points_are_merged() {
    let nearly_x = [1.0, 1e-16, 0.0];
    assert_eq!(
        Curve::interpolate([O, O, X, nearly_x, Y, Y]).unwrap(),
        Curve::interpolate([O, X, Y]).unwrap()
    );
    assert_eq!(
        Curve::interpolate_closed([X, Y, Z, nearly_x, X]).unwrap(),
        Curve::interpolate_closed([X, Y, Z]).unwrap()
    );
}

#[test]
fn a_hundred_thousand_points_are_interpolated() {
    let points = cosine_spaced_naca(100_001);
    assert_through(&Curve::interpolate(points.clone()).unwrap(), &points);
}

#[test]
fn bad_points_are_refused_by_name() {
    assert!(fault(Curve::interpolate([O, X, [0.0, f64::NAN, 0.0]])).contains("point 2 is"));
    assert!(fault(Curve::interpolate_closed([O, [1e300; 3], X])).contains("point 1 is"));
    for points in [vec![], vec![X], vec![X, X], vec![O, [1e-300; 3]]] {
        assert!(fault(Curve::interpolate(points.clone())).contains("two different points"));
        assert!(fault(Curve::interpolate_closed(points)).contains("three different points"));
    }
    assert!(fault(Curve::interpolate([O, X, O])).contains("three different points"));
    assert!(fault(Curve::interpolate_with_tangents([O, X], None, Some(O))).contains("end"));
}

#[test]
fn a_function_is_followed_within_the_tolerance() {
    type Function = fn(f64) -> Point;
    let cases: [([f64; 2], Function); 6] = [
        ([0.0, 16.0 * TAU], |t| [10.0 * t.cos(), 10.0 * t.sin(), t]),
        ([0.0, 2.0], |t| [t.cos() + t * t.sin(), t.sin() - t * t.cos(), 0.0]),
        ([-1.0, 2.0], |t| [t, t.abs(), 0.0]),
        ([0.0, 1.0], |t| naca(t.sqrt())),
        ([0.0, 1.0], |t| [t, (-(500.0 * (t - 0.31)).powi(2)).exp(), 0.0]),
        ([0.0, TAU], on_circle),
    ];
    for (range, function) in cases {
        for tolerance in [1e-2, 1e-6] {
            let curve = Curve::from_fn(range, tolerance, function).unwrap();
            assert_eq!(curve.range(), range);
            let breaks = breaks(nurbs(&curve).knots());
            for t in breaks.windows(2).flat_map(|span| steps([span[0], span[1]], 11)) {
                assert!(distance(curve.point(t), function(t)) <= tolerance, "{range:?} at {t}");
            }
        }
    }
}

#[test]
fn a_closed_function_is_smooth_at_its_seam_only_if_the_function_is() {
    let round = Curve::from_fn([0.0, TAU], 1e-3, on_circle).unwrap();
    assert_eq!(round.point(0.0), round.point(TAU));
    assert_at(round.derivative(0.0), round.derivative(TAU));

    let airfoil = Curve::from_fn([-1.0, 1.0], 1e-6, naca).unwrap();
    assert!(airfoil.derivative(-1.0)[0] < -1.9 && airfoil.derivative(1.0)[0] > 1.9);
}

#[test]
fn a_function_that_cannot_be_followed_is_refused() {
    let jump = fault(Curve::from_fn([0.0, 1.0], 1e-6, |t| [t, (t - 0.3).signum(), 0.0]));
    assert!(jump.contains("away near t = 0.300000"), "{jump}");
    assert!(fault(Curve::from_fn([-1.0, 1.0], 1e-6, |t| [t.sqrt(); 3])).contains("t = -1.0 is"));
    assert!(fault(Curve::from_fn([0.0, 1.0], 1e-6, |_| X)).contains("one point"));
    assert!(fault(Curve::from_fn([1.0, 0.0], 1e-6, on_circle)).contains("range"));
    assert!(fault(Curve::from_fn([1.0, 1.0 + 1e-15], 1e-6, on_circle)).contains("too narrow"));
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert!(fault(Curve::from_fn([0.0, 1.0], tolerance, on_circle)).contains("tolerance"));
    }
}
