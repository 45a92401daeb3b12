//! Curves and surfaces through points, near points, and along functions.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::gallery::example::{hull, lens};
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

/// The least value of a function that has one minimum in the range, by ternary search.
fn least([mut low, mut high]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let third = (high - low) / 3.0;
        if function(low + third) < function(high - third) { high -= third } else { low += third }
    }
    function(low)
}

fn off_naca([x, y, _]: Point) -> f64 {
    least([0.0, 1.0], |root| distance(naca(root), [x, y.abs(), 0.0]))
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

/// The greatest distance of `points` from `curve`, each sought along its five nearest chords.
fn furthest(curve: &Curve, points: &[Point]) -> f64 {
    let breaks = breaks(nurbs(curve).knots());
    let parameters = breaks.windows(2).flat_map(|span| steps([span[0], span[1]], 8));
    let samples: Vec<(f64, Point)> = parameters.map(|t| (t, curve.point(t))).collect();
    let gap = |&point: &Point| {
        let reach = |pair: &[(f64, Point)]| {
            distance(pair[0].1, point) + distance(pair[1].1, point) - distance(pair[0].1, pair[1].1)
        };
        let mut near: Vec<(f64, [f64; 2])> =
            samples.windows(2).map(|pair| (reach(pair), [pair[0].0, pair[1].0])).collect();
        near.select_nth_unstable_by(5, |a, b| a.0.total_cmp(&b.0));
        let along =
            |&(_, range): &(f64, [f64; 2])| least(range, |t| distance(curve.point(t), point));
        near[..5].iter().map(along).fold(f64::INFINITY, f64::min)
    };
    points.iter().map(gap).fold(0.0, f64::max)
}

fn with_noise(points: impl Iterator<Item = Point>, amplitude: f64) -> Vec<Point> {
    let points: Vec<Point> = points.collect();
    let noise = seeded(points.len(), prop::array::uniform2(-amplitude..amplitude));
    points.iter().zip(noise).map(|([x, y, z], [dx, dy])| [x + dx, y + dy, *z]).collect()
}

#[test]
fn an_approximation_meets_its_tolerance_with_few_control_points() {
    let wave = |x: f64| [x, x.sin(), 0.0];
    let corner = |x: f64| [x, x.abs(), 0.0];
    let mut outlier: Vec<Point> = steps([0.0, 10.0], 200).map(wave).collect();
    outlier[77][1] += 0.1;
    let cases = [
        (with_noise(steps([0.0, 10.0], 300).map(wave), 0.005), 0.015, 13),
        (with_noise(steps([0.0, TAU], 500).map(on_circle), 0.02), 0.06, 8),
        (steps([0.0, TAU], 200).map(on_circle).collect(), 1e-5, 44),
        (cosine_spaced_naca(201), 1e-4, 18),
        (steps([-1.0, 2.0], 150).map(corner).collect(), 1e-3, 14),
        (outlier, 1e-3, 34),
        (with_noise(steps([0.0, 10.0], 40).map(wave), 0.05), 1e-6, 43),
        (vec![O, X], 1e-6, 4),
    ];
    for (index, (points, tolerance, most)) in cases.into_iter().enumerate() {
        let curve = Curve::approximate(points.clone(), tolerance).unwrap();
        let control_points = nurbs(&curve).control_points();
        assert!(control_points.len() <= most, "case {index}: {}", control_points.len());
        assert!(furthest(&curve, &points) <= tolerance, "case {index}");
        assert!(distance(curve.point(0.0), points[0]) < 1e-12);
        assert!(distance(curve.point(1.0), points[points.len() - 1]) < 1e-12);
    }
}

#[test]
fn an_approximation_of_random_points_meets_its_tolerance_and_stays_near_them() {
    let points = prop::collection::vec(prop::array::uniform3(-1.0..1.0), 3..12);
    for (points, exponent) in seeded(40, (points, -4.0..0.0)) {
        let tolerance = 10.0_f64.powf(exponent);
        let curve = Curve::approximate(points.clone(), tolerance).unwrap();
        assert!(furthest(&curve, &points) <= tolerance, "{points:?}, {tolerance}");
        assert!(worst(&curve, |point| distance(point, O)) < 4.0, "{points:?}, {tolerance}");
    }
}

#[test]
fn an_approximation_smooths_noise_that_is_wider_than_the_spacing() {
    let points = with_noise(steps([0.0, PI], 2000).map(on_circle), 0.005);
    let curve = Curve::approximate(points, 0.015).unwrap();
    assert!(nurbs(&curve).control_points().len() <= 8);
    assert_near(curve.length(), PI, 5e-3);
}

#[test]
fn a_stray_point_among_noisy_ones_costs_knots_only_nearby() {
    let mut points = with_noise(steps([0.0, 0.3], 500).map(|x| [x, x.sin(), 0.0]), 0.001);
    points[300][1] += 0.02;
    let curve = Curve::approximate(points.clone(), 0.003).unwrap();
    assert!(nurbs(&curve).control_points().len() < 50);
    assert!(furthest(&curve, &points[280..320]) <= 0.003);
}

#[test]
fn an_approximation_refuses_what_it_cannot_meet() {
    let points = cosine_spaced_naca(21);
    assert!(fault(Curve::approximate(points.clone(), 1e-30)).contains("away from point"));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(fault(Curve::approximate(points.clone(), tolerance)).contains("tolerance"));
    }
    assert!(fault(Curve::approximate([O, [f64::INFINITY; 3]], 1.0)).contains("point 1 is"));
    assert!(fault(Curve::approximate([X, X], 1.0)).contains("two different points"));
}

#[test]
fn surfaces_pass_through_random_grids() {
    let gaps = || prop::collection::vec(0.01..3.0, 2..9);
    for (widths, heights, phase) in seeded(100, (gaps(), gaps(), 0.0..TAU)) {
        let sums = |gaps: &[f64]| -> Vec<f64> {
            (0..gaps.len()).map(|at| gaps[..at].iter().sum()).collect()
        };
        let point = |x: f64, y: f64| [x + 0.3 * y, y, (x + phase).sin() * (y - phase).cos()];
        let row = |&y: &f64| sums(&widths).iter().map(|&x| point(x, y)).collect();
        let rows: Vec<Vec<Point>> = sums(&heights).iter().map(row).collect();

        let surface = Surface::interpolate(rows.clone()).unwrap();
        let nurbs = surface.to_nurbs(1e-9).unwrap();
        let counts = [widths.len(), heights.len()];
        assert_eq!(nurbs.degrees(), counts.map(|count| count.min(4) as u32 - 1));

        // The middle one of three points has no knot, so those grids are checked below.
        if counts.contains(&3) {
            continue;
        }
        let [us, vs] = nurbs.knots().map(breaks);
        assert_eq!([us.len(), vs.len()], counts);
        for (row, &v) in rows.iter().zip(&vs) {
            for (&point, &u) in row.iter().zip(&us) {
                assert!(distance(surface.point([u, v]), point) < 1e-9);
            }
        }
    }
}

#[test]
fn three_rows_give_a_parabola_through_the_middle_one() {
    let row = |y: f64, z: f64| vec![[0.0, y, z], [5.0, y, z]];
    let surface = Surface::interpolate(vec![row(0.0, 0.0), row(1.0, 1.0), row(4.0, 0.0)]).unwrap();
    assert!(least([0.0, 1.0], |v| distance(surface.point([0.2, v]), [1.0; 3])) < 1e-9);
}

#[test]
fn a_grid_may_have_repeated_lines_and_a_collapsed_row() {
    let plain = Surface::interpolate(hull::offsets()).unwrap();
    for u in steps([0.0, 1.0], 7) {
        assert!(distance(plain.point([u, 1.0]), hull::skin(1.0, 0.0)) < 1e-12);
    }

    let mut repeated = hull::offsets();
    repeated.insert(5, repeated[5].clone());
    repeated.push(repeated[21].clone());
    for row in &mut repeated {
        row.insert(0, row[0]);
    }
    assert_eq!(Surface::interpolate(repeated).unwrap(), plain);
}

#[test]
fn a_bad_grid_is_refused_by_place() {
    let refusal = |rows: &[&[Point]]| {
        fault(Surface::interpolate(rows.iter().map(|row| row.to_vec()).collect()))
    };
    assert!(refusal(&[&[O, X], &[Y, Z], &[Z]]).contains("row 2 has 1 points"));
    assert!(refusal(&[&[O, X], &[[f64::NAN; 3], Z]]).contains("point 0 of row 1"));
    assert!(refusal(&[]).contains("two different rows"));
    assert!(refusal(&[&[], &[]]).contains("two different rows"));
    assert!(refusal(&[&[O, X], &[O, X]]).contains("two different rows"));
    assert!(refusal(&[&[O, O], &[X, X]]).contains("two different columns"));
    assert!(refusal(&[&[O, X], &[[2.0, 0.0, 0.0], [3.0, 0.0, 0.0]]]).contains("no area"));
}

/// The area of a surface over the unit square, by differences and Simpson's rule.
fn area_of(point: impl Fn(f64, f64) -> Point, steps: [usize; 2]) -> f64 {
    let at = |u: f64, v: f64| glam::DVec3::from(point(u, v));
    let element = |u: f64, v: f64| {
        let du = (at(u + 1e-6, v) - at(u - 1e-6, v)) / 2e-6;
        let dv = (at(u, v + 1e-6) - at(u, v - 1e-6)) / 2e-6;
        du.cross(dv).length()
    };
    simpson([0.0, 1.0], steps[0], |u| simpson([0.0, 1.0], steps[1], |v| element(u, v)))
}

pub fn gallery_parts() -> Vec<Known> {
    use lens::{RADIUS, THICKNESS, sag};

    let slope = |r: f64| (sag(r + 1e-5) - sag(r - 1e-5)) / 2e-5;
    let face = simpson([0.0, RADIUS], 200, |r| TAU * r * slope(r).hypot(1.0));
    let area = face + PI * RADIUS * RADIUS + TAU * RADIUS * (THICKNESS - sag(RADIUS));
    let volume = simpson([0.0, RADIUS], 200, |r| TAU * r * (THICKNESS - sag(r)));

    // The offsets fix the skin only to a few parts in 100,000, so the area is the interpolant's.
    let skin = Surface::interpolate(hull::offsets()).unwrap();
    let skin_area = area_of(|u, v| skin.point([u, v]), [80, 80]);

    vec![
        known("lens", lens::lens().unwrap(), area, volume),
        known("hull", hull::hull().unwrap(), skin_area, 0.0),
    ]
}

#[test]
fn the_lens_and_the_hull_are_sound_and_match_their_formulas() {
    let parts = gallery_parts();
    parts.iter().for_each(Known::assert_sound);
    assert_near(parts[1].area, area_of(hull::skin, [80, 80]), 1e-4);
}

#[test]
#[ignore = "needs the shared folder"]
fn open_cascade_accepts_the_lens_and_the_hull() {
    crate::open_cascade::assert_accepted(&gallery_parts(), 1e-5);
}

#[test]
#[ignore = "needs the shared folder"]
fn the_receivers_mesh_the_lens_and_the_hull() {
    crate::receivers::assert_received(&gallery_parts());
}
