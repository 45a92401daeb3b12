//! Paths of lines and arcs, chains of loose pieces, and profiles with many holes.

use crate::gallery::example::board;
use crate::support::*;

pub fn gallery_parts() -> Vec<Known> {
    let hole_area = PI * board::HOLE_RADIUS.powi(2);
    let face = 6000.0 - (100.0 - 25.0 * PI) - 32.0 * PI - 200.0 * hole_area;
    let rim = 320.0 - 40.0 - 16.0 + 18.0 * PI + 200.0 * TAU * board::HOLE_RADIUS;
    let area = 2.0 * face + rim * board::THICKNESS;
    vec![known("board", board::board().unwrap(), area, face * board::THICKNESS)]
}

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
        Shape::from(valid(Profile::new(outline).extrude(Z).unwrap())).measure().volume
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

/// The widest gap between the pieces of a closed path.
fn widest_gap(path: &Curve) -> f64 {
    let pieces = path.smooth_pieces();
    let joints = pieces.iter().zip(pieces.iter().cycle().skip(1));
    joints.map(|(before, after)| distance(ends(before)[1], ends(after)[0])).fold(0.0, f64::max)
}

fn enclosed_area(outline: &Curve) -> f64 {
    Shape::from(valid(Profile::new(outline.clone()).extrude(Z).unwrap())).measure().volume
}

fn lines_through(points: &[[f64; 3]]) -> Vec<Curve> {
    points.windows(2).map(|pair| line(pair[0], pair[1])).collect()
}

fn only_path(pieces: impl IntoIterator<Item = Curve>, tolerance: f64) -> Curve {
    let mut paths = Curve::chain(pieces, tolerance).unwrap();
    assert_eq!(paths.len(), 1);
    paths.remove(0)
}

/// A seeded linear congruential generator of numbers from 0 to 1.
fn generator(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// A regular polygon of radius 10, whose sides are lines, arcs and parabolas. They are shifted by
/// 1e-4, reversed and shuffled, and some joints hold a speck. Returns them with their area.
fn heap(seed: u64) -> (Vec<Curve>, f64) {
    let mut random = generator(seed);
    let count = 3 + (random() * 8.0) as u32;
    let half = PI / f64::from(count);
    let at = |angle: f64, radius: f64| [radius * angle.cos(), radius * angle.sin(), 0.0];

    let mut area = 0.0;
    let mut pieces = Vec::new();
    for side in 0..count {
        let middle = 2.0 * half * f64::from(side);
        let [start, end] = [middle - half, middle + half].map(|angle| at(angle, 10.0));
        let triangle = 100.0 * half.sin() * half.cos();
        let (piece, sector) = match (random() * 3.0) as u32 {
            0 => (Curve::line(start, end), triangle),
            1 => (Curve::arc_through(start, at(middle, 10.0), end), 100.0 * half),
            _ => {
                let cap = 2.0 / 3.0 * 10.0 * half.sin() * (11.0 - 10.0 * half.cos());
                (Curve::bezier([start, at(middle, 11.0), end]), triangle + cap)
            }
        };
        let piece = piece.unwrap().transformed(&Placement::translation(at(TAU * random(), 1e-4)));
        pieces.push(if random() < 0.5 { piece.reversed() } else { piece });
        if random() < 0.3 {
            pieces.push(line(end, at(middle + half + 2.4e-5 * random(), 10.0)));
        }
        area += sector;
    }
    for index in 1..pieces.len() {
        pieces.swap(index, (random() * (index + 1) as f64) as usize);
    }
    (pieces, area)
}

#[test]
fn a_shuffled_heap_with_gaps_and_specks_becomes_an_outline() {
    for seed in 0..40 {
        let (pieces, area) = heap(seed);
        let outline = only_path(pieces, 2.5e-4);
        assert!(widest_gap(&outline) < 1e-11, "seed {seed}");
        assert_near(enclosed_area(&outline), area, 1e-4);
    }
}

#[test]
fn paths_follow_their_earliest_pieces() {
    let [a, b, c, d] = flat([[1., 0.], [2., 0.], [2., 1.], [3., 1.]]);
    let ring = circle(O, Z, 1.0);
    let pieces = [line(c, b), ring.clone(), line(c, d), line(Y, Z), line(a, b)];
    let paths = Curve::chain(pieces, 1e-6).unwrap();
    assert_eq!(paths.len(), 3);
    assert_eq!(paths[0].to_polyline(1e-3), [d, c, b, a]);
    assert_eq!(paths[1..], [ring, line(Y, Z)]);
    assert!(Curve::chain([], 1.0).unwrap().is_empty());
}

#[test]
fn arcs_stay_arcs_and_lines_give_way_to_them() {
    let upper = Curve::arc_through(X, Y, [-1., 0., 0.]).unwrap();
    let outline = only_path([upper.clone(), line([1.0001, 0., 0.], [-1., 0.0001, 0.])], 1e-3);
    assert_eq!(outline.smooth_pieces()[0], upper);

    let lower = Curve::arc_through([1.0001, 0., 0.], [0., -1., 0.], [-1., 0.0001, 0.]).unwrap();
    let outline = only_path([upper, lower], 1e-3);
    assert!(widest_gap(&outline) < 1e-12);
    let is_arc = |piece: &Curve| matches!(piece.kind(), CurveKind::Circle { .. });
    assert!(outline.smooth_pieces().iter().all(is_arc));
}

#[test]
fn nearly_closed_pieces_keep_their_shapes() {
    let arc = |angles| Curve::arc(Placement::IDENTITY, 1.0, angles).unwrap();
    assert_eq!(only_path([arc([0.0, TAU - 1e-4])], 1e-3), arc([0.0, TAU]));

    // The arc through the moved ends of the long one would be far from it.
    let tilt = Placement::rotation(Z, 0.02).unwrap().then(&Placement::translation([0., -0.02, 0.]));
    let outline = only_path([arc([0.01, TAU - 0.01]), arc([-0.01, 0.01]).transformed(&tilt)], 1e-3);
    assert!(widest_gap(&outline) < 1e-12);
    assert!(outline.to_polyline(1e-3).iter().all(|&point| (distance(point, O) - 1.0).abs() < 1e-3));

    let overshot = flat([[0., 0.], [4., 0.], [4., 3.], [0., 3.], [0., -1e-4], [0., -3e-4]]);
    let outline = only_path([Curve::polyline(overshot).unwrap()], 1e-3);
    assert_near(enclosed_area(&outline), 12.0, 1e-4);

    let half = |range| Curve::ellipse(Placement::IDENTITY, [2.0, 1.0], range).unwrap();
    let outline = only_path([half([0.0, PI - 1e-4]), half([PI, TAU + 1e-4])], 1e-3);
    assert_near(enclosed_area(&outline), TAU, 1e-4);
}

#[test]
fn a_curve_that_is_divided_more_finely_than_the_tolerance_is_kept() {
    let at = |step: u32| PI * f64::from(step) / 500.0;
    let points: Vec<_> = (0..=500).map(|step| [at(step).cos(), at(step).sin(), 0.0]).collect();
    let mut pieces = lines_through(&points);
    pieces.push(line([-1.0, 0.008, 0.0], [1.0, -0.008, 0.0]));
    assert_near(enclosed_area(&only_path(pieces, 0.01)), FRAC_PI_2, 1e-3);
}

#[test]
fn a_branch_and_a_tolerance_that_loses_the_shape_are_refused() {
    let fork = vec![line(O, X), line(Y, Z), line([2., 0., 0.], X), line([1., 1e-4, 0.], [1.; 3])];
    let star: Vec<_> = (1..=300).map(|ray| line(O, [f64::from(ray), 1.0, 0.0])).collect();
    let dash = |step: u32| line([f64::from(step), 0., 0.], [f64::from(step) + 0.5, 0., 0.]);
    let cases = [
        (fork.clone(), 1e-3, "branches at [1.0, 0.0, 0.0], where pieces 0, 2 and 3 meet"),
        (star, 1e-3, "pieces 0, 1, 2, 3, 4, 5 and 294 more meet"),
        ((0..20).map(dash).collect(), 1.0, "use a smaller tolerance"),
        (fork.clone(), 1e300, "every piece is too short"),
        (fork.clone(), 0.0, "must be positive"),
        (fork, f64::NAN, "must be positive"),
        (vec![line(O, X), line(X, [1e100, 0., 0.])], 1e-3, "piece 1 are too large"),
    ];
    for (pieces, tolerance, expected) in cases {
        let message = fault(Curve::chain(pieces, tolerance));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn one_bad_hole_among_many_is_named() {
    let plate = board::hole_centers()
        .step_by(3)
        .fold(Profile::new(rectangle([0., 0.], [100., 60.])), |plate, center| {
            plate.hole(circle(center, Z, 1.0))
        });
    for (center, radius, expected) in [
        ([25.2, 9.6, 0.0], 1.0, "hole 1 and hole 67 touch"),
        ([50.0, 59.0, 0.0], 1.0, "the outline and hole 67 touch"),
        ([24.0, 8.0, 0.0], 0.5, "hole 67, at"),
        ([50.0, 70.0, 0.0], 1.0, "hole 67, at"),
    ] {
        let message = fault(plate.clone().hole(circle(center, Z, radius)).extrude(Z));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_crossing_is_found_among_many_sides_of_the_same_reach() {
    let comb = |stray: f64| {
        let mut corners: Vec<_> =
            (0..100).map(|step| [f64::from(step % 2) * 9.0, f64::from(step), 0.0]).collect();
        corners[11][1] += stray;
        corners.extend(flat([[-1., 99.], [-1., 0.]]));
        Profile::new(Curve::polygon(corners).unwrap()).extrude(Z)
    };
    assert_eq!(comb(1.9).unwrap().faces().len(), 104);
    assert!(fault(comb(2.1)).contains("crosses itself"));
}

#[test]
fn the_board_is_sound() {
    gallery_parts().iter().for_each(Known::assert_sound);
}

#[test]
#[ignore = "needs the shared folder"]
fn the_judges_accept_chained_outlines() {
    let parts = [1, 2].map(|seed| {
        let (pieces, area) = heap(seed);
        let outline = only_path(pieces, 2.5e-4);
        let surface = 2.0 * area + outline.length();
        known(&format!("heap{seed}"), Profile::new(outline).extrude(Z).unwrap(), surface, area)
    });
    crate::open_cascade::assert_accepted(&parts, 1e-4);
    crate::receivers::assert_received(&parts);
}

#[test]
#[ignore = "needs the shared folder"]
fn the_judges_accept_the_board() {
    let board = gallery_parts();
    crate::open_cascade::assert_accepted(&board, 1e-5);
    crate::receivers::assert_received(&board);
}
