//! Paths of lines and arcs, chains of loose pieces, and profiles with many holes.

use crate::support::*;

/// Each piece starts where the one before it ends, and in the same direction.
#[track_caller]
fn assert_tangent(path: &Curve) {
    for pair in path.smooth_pieces().windows(2) {
        let [end, start] = [pair[0].range()[1], pair[1].range()[0]];
        assert_at(pair[0].point(end), pair[1].point(start));
        let unit = |vector: [f64; 3]| glam::DVec3::from(vector).normalize().to_array();
        assert_at(unit(pair[0].derivative(end)), unit(pair[1].derivative(start)));
    }
}

fn ends(curve: &Curve) -> [[f64; 3]; 2] {
    curve.range().map(|end| curve.point(end))
}

fn flat<const N: usize>(points: [[f64; 2]; N]) -> [[f64; 3]; N] {
    points.map(|[x, y]| [x, y, 0.0])
}

#[test]
fn bends_are_tangent_in_space() {
    let points = [O, [9.0, 0.0, 0.0], [9.0, 8.0, 0.0], [9.0, 13.0, 5.0]];
    let path = Curve::rounded(points, 2.0).unwrap();
    assert_tangent(&path);
    assert_eq!(ends(&path), [points[0], points[3]]);
    let legs = 17.0 + 50f64.sqrt() - 4.0 - 4.0 * (PI / 8.0).tan();
    assert_near(path.length(), legs + 1.5 * PI, 1e-9);
}

#[test]
fn a_bend_reaches_over_repeated_and_collinear_points_and_may_use_up_its_legs() {
    let points = flat([[0., 0.], [1., 0.], [2., 0.], [2., 0.], [2., 4.], [0., 4.]]);
    let path = Curve::rounded(points.map(|point| askew().apply(point)), 2.0).unwrap();
    assert_tangent(&path);
    assert_eq!(path.smooth_pieces().len(), 2);
    assert_near(path.length(), TAU, 1e-9);
}

#[test]
fn a_closed_path_is_rounded_at_its_start_too() {
    let corners = flat([[8., 0.], [8., 6.], [0., 6.], [0., 0.]]);
    let from = |x: f64| [[x, 0., 0.]].into_iter().chain(corners).chain([[x, 0., 0.]]);
    for (x, start) in [(0.0, [1., 0., 0.]), (3.0, [3., 0., 0.]), (0.5, [8., 1., 0.])] {
        let path = Curve::rounded(from(x), 1.0).unwrap();
        assert_tangent(&path);
        ends(&path).into_iter().for_each(|end| assert_at(end, start));
        assert_near(path.length(), 20.0 + TAU, 1e-9);
    }
}

#[test]
fn a_bad_corner_is_named() {
    let step = flat([[0., 0.], [0., 0.], [9., 0.], [9., 3.], [20., 3.]]);
    let cases: [(&[[f64; 3]], f64, &str); 9] = [
        (&step, 2.0, "corners 2 and 3 are too large"),
        (&step, 2.0, "a radius of 1.500e0"),
        (&step, 1e300, "corner 2 is too large"),
        (&step, 0.0, "must be positive"),
        (&[O, X, [0.5, 0.0, 0.0]], 0.1, "turns back on itself at corner 1"),
        (&[O, X, O], 0.1, "turns back on itself at corner 0"),
        (&[O, X, [f64::NAN; 3]], 0.1, "point 2 is not finite"),
        (&[O, [1e-300; 3]], 0.1, "two different points"),
        (&[], 0.1, "two different points"),
    ];
    for (points, radius, expected) in cases {
        let message = fault(Curve::rounded(points.iter().copied(), radius));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn bulges_enclose_the_areas_of_their_circular_segments() {
    let area = |vertices: &[([f64; 2], f64)]| {
        let outline = Curve::from_bulges(vertices.iter().copied()).unwrap();
        Shape::from(Profile::new(outline).extrude(Z).unwrap()).measure().volume
    };
    let quarter = (PI / 8.0).tan();
    let three_quarters = (3.0 * PI / 8.0).tan();
    assert_near(area(&[([0., 0.], 1.), ([2., 0.], 1.)]), PI, 1e-7);
    assert_near(area(&[([1., 0.], quarter), ([0., 1.], three_quarters)]), PI, 1e-7);
    assert_near(area(&[([1., 0.], -quarter), ([0., 1.], -quarter)]), PI / 2.0 - 1.0, 1e-7);

    // A square with a bite, in which two points are repeated.
    let corners = [[0., 0.], [2., 0.], [2., 0.], [2., 2.], [0., 2.], [0., 0.]];
    let vertices: Vec<_> = corners.into_iter().zip([0., 5., -1., 0., 1e-12, 3.]).collect();
    let bitten = Curve::from_bulges(vertices).unwrap();
    assert_eq!(bitten.smooth_pieces().len(), 4);
    assert_near(bitten.length(), 6.0 + PI, 1e-9);
    assert_at(bitten.point(1.0 + FRAC_PI_2), [1., 1., 0.]);
}

#[test]
fn a_bad_vertex_is_named() {
    for (second, expected) in [
        (([1.0, 0.0], f64::NAN), "bulge of vertex 1"),
        (([1e300, 0.0], 1.0), "vertex 1 is not finite, or is too large"),
        (([0.0, 0.0], 1.0), "two different points"),
        (([1.0, 0.0], -0.5), "enclose no area"),
    ] {
        let message = fault(Curve::from_bulges([([0.0, 0.0], 0.5), second]));
        assert!(message.contains(expected), "{message}");
    }
}
