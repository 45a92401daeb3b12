//! Lofted surfaces and solids. Volumes come from closed forms, or from integrals of the formulas
//! that gave the sections.

use glam::DVec3;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::gallery::example::blade;
use crate::support::*;

fn lifted(curve: &Curve, z: f64) -> Curve {
    curve.transformed(&Placement::translation([0.0, 0.0, z]))
}

fn turned(curve: &Curve, angle: f64) -> Curve {
    curve.transformed(&Placement::rotation(Z, angle).unwrap())
}

fn disc(z: f64, radius: f64) -> Curve {
    circle([0.0, 0.0, z], Z, radius)
}

fn square(z: f64, half: f64) -> Curve {
    lifted(&rectangle([-half; 2], [half; 2]), z)
}

fn regular(corners: u32, z: f64, radius: f64) -> Curve {
    let angles = (0..corners).map(|at| TAU * f64::from(at) / f64::from(corners));
    Curve::polygon(angles.map(|angle| [radius * angle.cos(), radius * angle.sin(), z])).unwrap()
}

fn tip(z: f64) -> Curve {
    Curve::from_point([0.0, 0.0, z]).unwrap()
}

fn volume(body: Result<Body>) -> f64 {
    Shape::from(valid(body.unwrap())).measure().volume
}

/// The area of the sheet that `point` gives over [-1, 1] by [0, 1], from central differences.
fn sheet_area(steps: usize, point: impl Fn(f64, f64) -> [f64; 3]) -> f64 {
    let at = |u: f64, v: f64| DVec3::from(point(u, v));
    let element = |u: f64, v: f64| {
        let du = at(u + 1e-6, v) - at(u - 1e-6, v);
        du.cross(at(u, v + 1e-6) - at(u, v - 1e-6)).length() / 4e-12
    };
    simpson([0.0, 1.0], 8, |v| simpson([-1.0, 1.0], steps, |u| element(u, v)))
}

/// The area of the blade's section at a fraction of its span, by the shoelace formula.
fn blade_section_area(fraction: f64) -> f64 {
    let points: Vec<_> =
        (-2000..=2000).map(|at| blade::skin(f64::from(at) / 2000.0, fraction)).collect();
    let twice: f64 = points.windows(2).map(|p| p[0][0] * p[1][1] - p[0][1] * p[1][0]).sum();
    twice.abs() / 2.0
}

fn blade_volume() -> f64 {
    blade::SPAN * simpson([0.0, 1.0], 2, blade_section_area)
}

pub fn gallery_parts() -> Vec<Known> {
    let area = sheet_area(400, blade::skin) + blade_section_area(0.0) + blade_section_area(1.0);
    vec![known("blade", blade::blade().unwrap(), area, blade_volume())]
}

#[track_caller]
fn assert_passes_check(shape: &Shape) {
    for (mode, options) in modes() {
        let report = iges::check(&export(shape, options));
        assert!(report.findings().is_empty(), "{mode}: {}", report.findings()[0]);
    }
}

#[test]
fn the_blade_has_the_measures_of_its_formula_and_a_sharp_edge() {
    let part = &gallery_parts()[0];
    let measures = part.shape.measure();
    assert_near(measures.volume, part.volume, 2e-5);
    assert_near(measures.area, part.area, 1e-5);
    assert_passes_check(&part.shape);

    let body = blade::blade().unwrap();
    assert_eq!((body.faces().len(), body.edges().len()), (3, 3));
    assert!(body.vertices().iter().any(|&at| distance(at, blade::skin(1.0, 1.0)) < 1e-9));
}

/// The blade with a rounded trailing edge. Its sections start elsewhere, and two run backwards.
fn shuffled_wing() -> Result<Body> {
    let section = |(index, mut points): (usize, Vec<[f64; 3]>)| {
        points.pop();
        points.rotate_left(17 * index);
        if index % 2 == 1 {
            points.reverse();
        }
        Curve::interpolate_closed(points).unwrap()
    };
    Body::loft(blade::sections().into_iter().enumerate().map(section))
}

#[test]
fn smooth_airfoils_keep_their_twist_wherever_they_start() {
    let sections = blade::sections().into_iter().map(|at| Curve::interpolate_closed(at).unwrap());
    let wing = volume(Body::loft(sections));
    assert_near(wing, blade_volume(), 1e-4);
    assert_near(volume(shuffled_wing()), wing, 1e-6);
}

fn blunt_section(points: &[[f64; 3]]) -> Curve {
    let skin = Curve::interpolate(points[3..78].to_vec()).unwrap();
    Curve::composite([skin, line(points[77], points[3])]).unwrap()
}

#[test]
fn a_blunt_trailing_edge_is_a_face() {
    let mut sections: Vec<Curve> = blade::sections().iter().map(|at| blunt_section(at)).collect();
    sections[2] = sections[2].reversed();
    let blunt = Body::loft(sections.clone());
    assert_eq!(blunt.as_ref().unwrap().faces().len(), 4);
    assert_near(volume(blunt), blade_volume(), 1e-3);

    sections[4] = Curve::interpolate(blade::sections().remove(4)).unwrap();
    assert_near(volume(Body::loft(sections)), blade_volume(), 2e-3);
}

fn exact_parts() -> Vec<Known> {
    let loft = |sections: &[Curve]| valid(Body::loft(sections.to_vec()).unwrap());
    let frustum = loft(&[disc(0.0, 5.0), turned(&disc(4.0, 2.0), 2.0).reversed()]);
    let cone = loft(&[tip(4.0), disc(2.0, 1.5), disc(0.0, 3.0)]);
    let pyramid = loft(&[square(0.0, 3.0), tip(4.0)]);

    // The radius is 1 - z², for z from -1 to 1.
    let spindle = loft(&[tip(-1.0), disc(0.0, 1.0), tip(1.0)]);
    let spindle_area = simpson([-1.0, 1.0], 400, |z| TAU * (1.0 - z * z) * (2.0 * z).hypot(1.0));
    vec![
        known("frustum", frustum, 64.0 * PI, 52.0 * PI),
        known("cone", cone, 24.0 * PI, 12.0 * PI),
        known("pyramid", pyramid, 96.0, 48.0),
        known("spindle", spindle, spindle_area, 16.0 * PI / 15.0),
    ]
}

#[test]
fn cones_and_pyramids_are_exact() {
    exact_parts().iter().for_each(Known::assert_sound);
}

#[test]
fn a_meant_twist_stays() {
    let oval = Curve::ellipse(Placement::IDENTITY, [3.0, 1.0], [0.0, TAU]).unwrap();
    let restarted = Curve::ellipse(Placement::IDENTITY, [3.0, 1.0], [PI, PI + TAU]).unwrap();
    let plank = rectangle([-3.0, -1.0], [3.0, 1.0]);
    for (bottom, top, area) in [(&oval, &restarted, 3.0 * PI), (&plank, &plank.reversed(), 12.0)] {
        let body = Body::loft([bottom.clone(), lifted(&turned(top, 0.9), 3.0)]);
        assert_near(volume(body), area * (2.0 + 0.9f64.cos()), 1e-6);
    }
}

#[test]
fn unlike_numbers_of_corners_are_joined() {
    let adapter = valid(Body::loft([square(0.0, 1.0), turned(&disc(3.0, 1.0), 0.3)]).unwrap());
    assert_eq!(adapter.faces().len(), 6);
    let half = 0.5f64.sqrt();
    assert!(adapter.vertices().iter().any(|&at| distance(at, [half, half, 3.0]) < 1e-5));
    assert!((3.0 * PI..12.0).contains(&volume(Ok(adapter))));

    // Halfway up, three corners are at the radius 1 and three at 0.75.
    let body = Body::loft([regular(3, 0.0, 1.0), regular(6, 6.0, 1.0)]);
    assert_eq!(body.as_ref().unwrap().faces().len(), 8);
    let hexagon = 1.5 * 3f64.sqrt();
    assert_near(volume(body), hexagon * (0.5 + 4.0 * 0.75 + 1.0), 1e-6);
}

fn duct() -> Body {
    let sections =
        [square(0.0, 2.0), disc(3.0, 1.5), regular(5, 6.0, 2.0), turned(&disc(9.0, 1.0), 1.0)];
    valid(Body::loft(sections).unwrap())
}

/// Circles of radius 1 about a ring of radius 4, at steps of 30°.
fn bend(steps: u32, rise: f64) -> Result<Body> {
    Body::loft((0..=steps).map(|step| {
        let (sin, cos) = (f64::from(step) * PI / 6.0).sin_cos();
        circle([4.0 * cos, 4.0 * sin, rise * f64::from(step)], [-sin, cos, 0.0], 1.0)
    }))
}

#[test]
fn a_loft_may_bend_but_not_run_into_itself() {
    assert_near(volume(bend(9, 0.0)), 6.0 * PI * PI, 2e-3);
    assert_near(volume(bend(14, 0.25)), 28.0 / 3.0 * PI * PI, 2e-3);
    for (steps, rise) in [(12, 0.0), (14, 0.0), (14, 0.1)] {
        assert!(fault(bend(steps, rise)).contains("runs into its own part"));
    }
    assert_passes_check(&duct().into());
}

#[test]
fn bad_sections_are_named() {
    let polygon = |corners: &[[f64; 3]]| Curve::polygon(corners.to_vec()).unwrap();
    let open = disc(1.0, 1.0).trimmed([0.0, 6.0]).unwrap();
    let warped = polygon(&[Z, [1.0, 0.0, 1.0], [1.0, 1.0, 1.1], [0.0, 1.0, 1.0]]);
    let bow_tie = polygon(&[Z, [1.0, 1.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]]);
    let cases = [
        (vec![], "at least two sections, not 1"),
        (vec![open], "section 1: it is not closed"),
        (vec![warped], "section 1: it is not planar"),
        (vec![bow_tie, disc(2.0, 1.0)], "section 1: it crosses or touches itself"),
        (vec![polygon(&[Z, [1.0, 0.0, 1.0]])], "section 1: it encloses no area"),
        (vec![polygon(&[Z, [0.1, 0.3, 1.0], [0.7, 2.1, 1.0]]), tip(2.0)], "section 1: it encloses"),
        (vec![disc(0.0, 1.0)], "sections 0 and 1 cross, touch or coincide"),
        (vec![tip(0.0)], "sections 0 and 1 cross"),
        (vec![circle([0.0, 0.0, 0.2], [1.0, 0.0, 1.0], 1.0)], "sections 0 and 1 cross"),
        (vec![disc(2.0, 1.0), disc(1.0, 1.0)], "section 2: it folds back"),
        (vec![tip(1.0), disc(2.0, 1.0)], "section 1: it is a point"),
        (vec![disc(1e300, 1.0)], "section 1: its coordinates are too large"),
    ];
    for (rest, expected) in cases {
        let message = fault(Body::loft([vec![disc(0.0, 1.0)], rest].concat()));
        assert!(message.contains(expected), "{message}");
    }
    assert!(fault(Body::loft([tip(0.0), tip(1.0)])).contains("both points"));
    assert!(fault(Surface::loft([tip(0.0), tip(1.0)])).contains("is a point"));
    assert!(fault(Surface::loft([line(O, X), line(X, O)])).contains("0 and 1 coincide"));
    assert!(fault(Curve::from_point([f64::NAN; 3])).contains("point"));
}

#[test]
fn a_neck_that_would_close_is_refused() {
    let radii = [9.0, 9.0, 0.1, 0.1, 9.0, 9.0];
    let sections = (0..).zip(radii).map(|(at, radius)| disc(100.0 * f64::from(at), radius));
    assert!(fault(Body::loft(sections)).contains("between sections 2 and 3"));
}

/// The distance from `point` to the curve of `surface` at `v`, by ever finer sampling.
fn miss(surface: &Surface, v: f64, point: [f64; 3]) -> f64 {
    let gap = |u: f64| distance(surface.point([u, v]), point);
    let mut best = 0.5;
    for round in 0..12 {
        let step = 0.02 * 0.1f64.powi(round);
        let tries = (-25..=25).map(|at| (best + step * f64::from(at)).clamp(0.0, 1.0));
        best = tries.map(|u| (gap(u), u)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
    }
    gap(best)
}

#[test]
fn a_surface_passes_through_unlike_curves_without_twist() {
    let wave = |y: f64| -> Vec<[f64; 3]> {
        (0..6).map(|at| [0.8 * f64::from(at), y, f64::from(at % 2) * 0.3]).collect()
    };
    let knots = vec![0.0, 0.0, 0.0, 0.2, 0.5, 0.5 + 1e-5, 1.0, 1.0, 1.0];
    for weight in [2.0, 500.0] {
        let weights = vec![1.0, weight, 1.0, 0.5, 1.0, 3.0];
        let curves = [
            line(O, [4.0, 0.0, 0.0]),
            Curve::arc_through([4.0, 2.0, 0.0], [2.0, 2.0, 1.5], [0.0, 2.0, 0.0]).unwrap(),
            Curve::rational(2, knots.clone(), wave(4.0), weights).unwrap(),
            Curve::bezier(wave(6.0)).unwrap().reversed(),
            Curve::interpolate(wave(8.0)).unwrap(),
        ];
        let surface = Surface::loft(curves.clone()).unwrap();
        let SurfaceKind::Nurbs(nurbs) = surface.kind() else { panic!("it is not a NURBS") };
        assert!(nurbs.weights().concat().iter().all(|&weight| weight > 0.0));

        let mut levels = nurbs.knots()[1].to_vec();
        levels.dedup();
        assert_eq!(levels.len(), curves.len());
        for (curve, v) in curves.iter().zip(levels) {
            assert!(surface.point([0.0, v])[0].abs() < 1e-9);
            let [start, end] = curve.range();
            for fraction in [0.1, 0.35, 0.8] {
                assert!(miss(&surface, v, curve.point(start + fraction * (end - start))) < 1e-9);
            }
        }
    }
}

#[test]
fn a_surface_between_circles_is_a_cylinder_wherever_they_start() {
    let tube = Surface::loft([disc(0.0, 1.0), turned(&disc(2.0, 1.0), 2.5).reversed()]).unwrap();
    for u in [0.0, 0.1, 0.6] {
        let [x, y, z] = tube.point([u, 0.25]);
        assert_at([x.hypot(y), 0.0, z], [1.0, 0.0, 0.5]);
    }
}

#[test]
fn knots_that_all_but_coincide_become_one() {
    let bent = |y: f64, knot: f64| {
        let points = vec![[0.0, y, 0.0], [1.0, y, 1.0], [2.0, y, 0.0]];
        Curve::nurbs(1, vec![0.0, 0.0, knot, 1.0, 1.0], points).unwrap()
    };
    let surface = Surface::loft([bent(0.0, 0.5), bent(1.0, 0.5 + 1e-9)]).unwrap();
    let SurfaceKind::Nurbs(nurbs) = surface.kind() else { panic!("it is not a NURBS") };
    assert_eq!(nurbs.knots()[0], [0.0, 0.0, 0.5, 1.0, 1.0]);
}

/// Copies of one star, polygonal or smooth, whose scale is a parabola in z. Each starts elsewhere
/// and may run backwards. Returns the loft and its volume.
fn random_loft() -> impl Strategy<Value = (Body, f64)> {
    let radii = prop::collection::vec(2.0..4.0f64, 5..9);
    let levels = prop::collection::vec((2.0..4.0f64, 0..9usize, any::<bool>()), 2..5);
    (radii, levels, any::<bool>(), -0.03..0.1f64).prop_map(|(radii, levels, is_smooth, taper)| {
        let star = |start: usize, scale: f64, z: f64| {
            let corners = (start..start + radii.len()).map(|at| {
                let at = at % radii.len();
                let (sin, cos) = (TAU * at as f64 / radii.len() as f64).sin_cos();
                [scale * radii[at] * cos + 0.2 * z, scale * radii[at] * sin, z]
            });
            if is_smooth { Curve::interpolate_closed(corners) } else { Curve::polygon(corners) }
        };
        let bulge = if levels.len() > 2 { 0.004 } else { 0.0 };
        let scale = |z: f64| 1.0 + taper * z + bulge * z * z;

        let mut z = 0.0;
        let mut sections = Vec::new();
        for &(step, start, is_reversed) in &levels {
            z += step;
            let section = star(start, scale(z), z).unwrap().transformed(&askew());
            sections.push(if is_reversed { section.reversed() } else { section });
        }

        let unit = star(0, 1.0, 0.0).unwrap();
        let points = unit.to_polyline(1e-6);
        let area: f64 = points.windows(2).map(|p| p[0][0] * p[1][1] - p[0][1] * p[1][0]).sum();
        let volume = area / 2.0 * simpson([levels[0].0, z], 100, |z| scale(z).powi(2));
        (valid(Body::loft(sections).unwrap()), volume)
    })
}

fn random_lofts(count: usize) -> Vec<(Shape, f64)> {
    let mut runner = TestRunner::deterministic();
    let lofts = (0..count).map(|_| random_loft().new_tree(&mut runner).unwrap().current());
    lofts.map(|(body, volume)| (body.into(), volume)).collect()
}

#[test]
fn random_lofts_have_the_volume_of_their_sections() {
    for (shape, volume) in random_lofts(12) {
        assert_near(shape.measure().volume, volume, 1e-5);
        assert_passes_check(&shape);
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn the_judges_accept_lofts() {
    let mut parts = gallery_parts();
    parts.extend(exact_parts());

    // No closed form gives these areas, so the judges are asked to agree with ours.
    let mut measured = random_lofts(2);
    measured.push((shuffled_wing().unwrap().into(), blade_volume()));
    measured.push((duct().into(), volume(Ok(duct()))));
    for (index, (shape, volume)) in measured.into_iter().enumerate() {
        let area = shape.measure().area;
        parts.push(known(&format!("loft-{index}"), shape, area, volume));
    }
    crate::open_cascade::assert_accepted(&parts, 1e-4);
    crate::receivers::assert_received(&parts);
}
