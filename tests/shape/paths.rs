//! Profiles that are swept along paths.
//!
//! If a profile is at right angles to the path and has its centroid on it, the volume is its area
//! times the path's length, by Pappus's theorem. The area of the sides follows in the same way.

use glam::DVec3;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::gallery::example::{elbow, spring};
use crate::open_cascade::assert_accepted;
use crate::receivers::assert_received;
use crate::support::*;

/// A profile whose region and whose border both have their centroids at the origin.
#[derive(Clone, Copy, Debug)]
enum Bar {
    Round(f64),
    Tube(f64, f64),
    /// Half its width, and half its height.
    Flat(f64, f64),
}

impl Bar {
    /// The profile across the start of `path`. Its height is as near to the z axis as can be.
    fn across(self, path: &Curve) -> Profile {
        let [start, _] = path.range();
        let tangent = path.derivative(start);
        let sideways = DVec3::Z.cross(tangent.into());
        let frame = Placement::frame(path.point(start), tangent, sideways.into()).unwrap();
        let ring = |radius: f64| circle(O, Z, radius).transformed(&frame);
        match self {
            Self::Round(radius) => Profile::new(ring(radius)),
            Self::Tube(outer, inner) => Profile::new(ring(outer)).hole(ring(inner)),
            Self::Flat(x, y) => Profile::new(rectangle([-x, -y], [x, y]).transformed(&frame)),
        }
    }

    fn sweep(self, path: &Curve) -> Result<Body> {
        self.across(path).sweep(path)
    }

    /// `body` with the measures of this bar over `length`, with so many caps.
    fn known(self, name: &str, body: Body, length: f64, caps: f64) -> Known {
        let (area, perimeter) = match self {
            Self::Round(radius) => (PI * radius * radius, TAU * radius),
            Self::Tube(outer, inner) => {
                (PI * (outer * outer - inner * inner), TAU * (outer + inner))
            }
            Self::Flat(x, y) => (4.0 * x * y, 4.0 * (x + y)),
        };
        known(name, body, caps * area + perimeter * length, area * length)
    }

    fn along(self, name: &str, path: &Curve) -> Known {
        let [start, end] = path.range().map(|parameter| path.point(parameter));
        let caps = if distance(start, end) < 1e-9 { 0.0 } else { 2.0 };
        let body = self.sweep(path).unwrap_or_else(|error| panic!("{name}: {error}"));
        self.known(name, body, length_of(path), caps)
    }
}

fn length_of(path: &Curve) -> f64 {
    let length = |piece: &Curve| simpson(piece.range(), 600, |t| distance(piece.derivative(t), O));
    path.smooth_pieces().iter().map(length).sum()
}

/// The length of a polyline whose corners are rounded.
fn rounded_length(corners: &[[f64; 3]], radius: f64) -> f64 {
    let legs: Vec<DVec3> =
        corners.windows(2).map(|pair| DVec3::from(pair[1]) - DVec3::from(pair[0])).collect();
    let angles = legs.windows(2).map(|pair| pair[0].angle_between(pair[1]));
    let saved: f64 = angles.map(|angle| radius * (2.0 * (angle / 2.0).tan() - angle)).sum();
    legs.iter().map(|leg| leg.length()).sum::<f64>() - saved
}

fn helix(radius: f64, pitch: f64, turns: f64) -> Curve {
    let cylinder = Surface::cylinder(Placement::IDENTITY, radius).unwrap();
    Curve::on_surface(&cylinder, &line(O, [360.0 * turns, pitch * turns, 0.0])).unwrap()
}

/// A closed path that starts in the middle of a side, and brings a frame back turned.
const SKEW_LOOP: [[f64; 3]; 7] = [
    [10.0, 0.0, 0.0],
    [30.0, 0.0, 0.0],
    [30.0, 25.0, 0.0],
    [20.0, 25.0, 25.0],
    [-10.0, 15.0, 10.0],
    [-10.0, 0.0, 0.0],
    [10.0, 0.0, 0.0],
];

fn count_faces(body: &Body, is_kind: fn(&SurfaceKind) -> bool) -> usize {
    body.faces().iter().filter(|face| is_kind(face.surface.kind())).count()
}

fn is_fitted(kind: &SurfaceKind) -> bool {
    matches!(kind, SurfaceKind::Nurbs(_))
}

pub fn gallery_parts() -> Vec<Known> {
    let tube = Bar::Tube(elbow::OUTER_RADIUS, elbow::INNER_RADIUS);
    let tube_length = rounded_length(&elbow::CORNERS, elbow::BEND_RADIUS);
    let wire_length = spring::TURNS * (TAU * spring::COIL_RADIUS).hypot(spring::PITCH);
    vec![
        tube.known("elbow", elbow::elbow().unwrap(), tube_length, 2.0),
        Bar::Round(spring::WIRE_RADIUS).known(
            "spring",
            spring::spring().unwrap(),
            wire_length,
            2.0,
        ),
    ]
}

/// Bars along rounded polylines, mitered polylines and Bézier curves, in turn.
fn random(count: usize) -> Vec<Known> {
    let offsets = prop::collection::vec(prop::array::uniform2(-8.0..8.0), 4..6);
    let cases = (offsets, 0.8..2.0f64, 0.3..0.7f64);
    let mut runner = TestRunner::deterministic();
    let case = |index: usize| {
        let (offsets, size, ratio) = cases.new_tree(&mut runner).unwrap().current();
        let points = offsets.iter().enumerate().map(|(at, &[y, z])| [20.0 * at as f64, y, z]);
        let path = match index % 3 {
            0 => Curve::rounded(points, 5.0),
            1 => Curve::polyline(points),
            _ => Curve::bezier(points),
        };
        let bars = [Bar::Tube(size, size * ratio), Bar::Flat(size, size * ratio)];
        bars[index % 2].along(&format!("path-{index}"), &path.unwrap().transformed(&askew()))
    };
    (0..count).map(case).collect()
}

fn closed_parts() -> Vec<Known> {
    let frame = rectangle([0.0, 0.0], [20.0, 12.0]);
    let oval = Curve::ellipse(Placement::IDENTITY, [12.0, 9.0], [0.0, TAU]).unwrap();
    let skew = Curve::rounded(SKEW_LOOP, 5.0).unwrap();
    vec![
        Bar::Tube(2.0, 1.0).along("ring", &circle(O, Z, 9.0)),
        Bar::Flat(1.0, 2.0).along("frame", &frame),
        Bar::Round(1.0).along("oval", &oval),
        Bar::Round(1.0).along("skew", &skew),
    ]
}

#[test]
fn the_gallery_parts_have_their_measures() {
    gallery_parts().iter().for_each(Known::assert_sound);
}

#[test]
fn random_sweeps_have_their_measures_and_pass_the_check() {
    random(6).iter().for_each(Known::assert_sound);
}

#[test]
fn closed_paths_have_no_caps() {
    closed_parts().iter().for_each(Known::assert_sound);
    let ring = valid(Bar::Tube(2.0, 1.0).sweep(&circle(O, Z, 9.0)).unwrap());
    assert_eq!(ring.solids()[0].voids.len(), 1);
}

#[test]
fn lines_and_arcs_give_analytic_faces() {
    let elbow = elbow::elbow().unwrap();
    assert_eq!(count_faces(&elbow, |kind| matches!(kind, SurfaceKind::Cylinder { .. })), 40);
    assert_eq!(count_faces(&elbow, |kind| matches!(kind, SurfaceKind::Torus { .. })), 32);
    assert_eq!(elbow.faces().len(), 74);

    let bend = Curve::rounded([O, [9.0, 0.0, 0.0], [9.0, 9.0, 0.0]], 3.0).unwrap();
    let bar = valid(Bar::Flat(1.0, 2.0).sweep(&bend).unwrap());
    assert_eq!(count_faces(&bar, |kind| matches!(kind, SurfaceKind::Plane { .. })), 12);
}

#[test]
fn a_closing_twist_is_spread_unless_the_profile_is_round() {
    let path = Curve::rounded(SKEW_LOOP, 5.0).unwrap();
    assert_eq!(count_faces(&valid(Bar::Round(1.0).sweep(&path).unwrap()), is_fitted), 0);

    let bar = valid(Bar::Flat(1.0, 0.5).sweep(&path).unwrap());
    assert_eq!(count_faces(&bar, is_fitted), bar.faces().len());
    assert_near(Shape::from(bar).measure().volume, 2.0 * rounded_length(&SKEW_LOOP, 5.0), 1e-6);

    let mitered = Curve::polyline(SKEW_LOOP).unwrap();
    assert!(fault(Bar::Flat(1.0, 0.5).sweep(&mitered)).contains("back out of place"));
    Bar::Round(1.0).along("mitered", &mitered).assert_sound();
}

#[test]
fn a_fitted_side_is_within_the_tolerance_and_does_not_twist() {
    // On this helix the frame lags the principal normal by 4/5 of the angle about the axis.
    let path = helix(3.0, 4.0 * TAU, 1.0);
    let corner_at = |angle: f64, [x, y]: [f64; 2]| {
        let (sin, cos) = angle.sin_cos();
        let normal = DVec3::new(-cos, -sin, 0.0);
        let binormal = DVec3::new(0.8 * sin, -0.8 * cos, 0.6);
        let (lag_sin, lag_cos) = (-0.8 * angle).sin_cos();
        DVec3::new(3.0 * cos, 3.0 * sin, 4.0 * angle)
            + normal * (x * lag_cos - y * lag_sin)
            + binormal * (x * lag_sin + y * lag_cos)
    };
    let corners = [[1.0, 0.0], [0.0, 1.0], [-1.0, -0.5]];
    let outline = Curve::polygon(corners.map(|corner| corner_at(0.0, corner).into())).unwrap();
    let body = valid(Profile::new(outline).with_tolerance(1e-6).sweep(&path).unwrap());

    // The first of each three sides starts at the first corner.
    for face in body.faces()[2..].iter().step_by(3) {
        for step in 0..=50 {
            let point = DVec3::from(face.surface.point([0.0, f64::from(step) / 50.0]));
            let mut angle = point.z / 4.0;
            for _ in 0..60 {
                angle += (point.z - corner_at(angle, corners[0]).z) / 4.0;
            }
            assert!(point.distance(corner_at(angle, corners[0])) < 1e-6, "{point}");
        }
        let SurfaceKind::Nurbs(nurbs) = face.surface.kind() else { panic!("it is not fitted") };
        assert!(nurbs.control_points().len() < 70);
    }
}

#[test]
fn a_profile_may_be_off_the_path_and_slanted() {
    let quarter = Curve::arc(Placement::IDENTITY, 10.0, [0.0, FRAC_PI_2]).unwrap();
    let spline = Curve::ellipse(Placement::IDENTITY, [10.0, 10.0], [0.0, FRAC_PI_2]).unwrap();
    let slanted = [[12.0, 0.0, 1.0], [14.0, 0.0, 1.0], [14.0, 2.0, 4.0], [12.0, 2.0, 4.0]];
    let profile = Profile::new(Curve::polygon(slanted).unwrap());
    for path in [quarter, spline] {
        // The flux of the turning motion through the profile, times the angle.
        let volume = Shape::from(valid(profile.sweep(&path).unwrap())).measure().volume;
        assert_near(volume, 6.0 * 13.0 * FRAC_PI_2, 1e-6);
    }
}

#[test]
fn a_mixed_path_may_have_slight_kinks() {
    let curve = [[10.0, 0.0, 0.0], [20.0, 1e-4, 0.0], [20.0, 10.0, 5.0], [20.0, 20.0, 5.0]];
    let path = Curve::composite([
        line(O, curve[0]),
        Curve::bezier(curve).unwrap(),
        Curve::arc_through(curve[3], [15.0, 25.0, 5.0], [10.0, 20.0, 5.0]).unwrap(),
    ]);
    Bar::Round(1.0).along("mixed", &path.unwrap()).assert_sound();
}

#[test]
fn a_closed_path_may_have_slight_kinks() {
    let path = Curve::composite([
        Curve::arc_through([0.0, -5.0, 0.0], [5.0, 0.0, 0.0], [0.0, 5.0, 0.0]).unwrap(),
        Curve::arc_through([0.0, 5.0, 0.0], [-5.0001, 0.0, 0.0], [0.0, -5.0, 0.0]).unwrap(),
    ]);
    let ring = Bar::Flat(1.0, 0.5).along("kinked", &path.unwrap());
    assert_near(ring.shape.measure().volume, ring.volume, 1e-4);
}

#[test]
fn any_profile_is_mitered() {
    let path = Curve::polyline([O, [0.0, 0.0, 9.0], [6.0, 8.0, 9.0]]).unwrap();
    let oval = Curve::ellipse(Placement::IDENTITY, [2.0, 1.0], [0.0, TAU]).unwrap();
    let area = 4.0 * PI + 19.0 * length_of(&oval);
    known("oval", Profile::new(oval).sweep(&path).unwrap(), area, 38.0 * PI).assert_sound();
}

#[test]
fn a_fit_that_misses_gives_its_distance() {
    // The direction of so short a curve, so far out, is lost in rounding.
    let start = [1e5, 1e5, 0.0];
    let path = Curve::bezier([start, [1e5 + 0.01, 1e5, 0.0], [1e5 + 0.02, 1e5 + 1e-8, 1e-8]]);
    let profile = Profile::new(circle(start, X, 1e3)).with_tolerance(1e-8);
    let message = fault(profile.sweep(&path.unwrap()));
    assert!(message.contains("the nearest fit of the sides is"), "{message}");
}

#[test]
fn a_path_may_start_at_rest() {
    let path = Curve::bezier([O, O, [5.0, 0.0, 0.0], [9.0, 0.0, 0.0]]).unwrap();
    let rod = valid(Profile::new(circle(O, X, 1.0)).sweep(&path).unwrap());
    assert_near(Shape::from(rod).measure().volume, 9.0 * PI, 1e-6);
}

#[test]
fn a_bad_path_is_refused_with_its_place() {
    let profile = Profile::new(circle(O, X, 1.0));
    let refuses = |path: Result<Curve>, words: &str| {
        let message = fault(profile.sweep(&path.unwrap()));
        assert!(message.contains(words), "{message}");
    };
    let far = [9.0, 0.0, 0.0];

    refuses(Curve::line(O, Y), "starts along the profile's plane");
    refuses(Curve::line(O, [1e-9, 0.0, 0.0]), "no length");
    refuses(Curve::line(O, [1e60, 0.0, 0.0]), "too far for the profile's tolerance");
    refuses(Curve::polyline([O, far, X]), "cusp at [9.0, 0.0, 0.0]");
    refuses(Curve::bezier([O, far, O]), "cusp at [4.5, 0.0, 0.0]");
    refuses(Curve::bezier([O, far, [-3.0, 0.0, 0.0]]), "cusp at");
    refuses(Curve::rounded([O, far, [9.0, 9.0, 0.0]], 1.0), "bend at [8.0, 0.0, 0.0]");
    refuses(Curve::bezier([O, far, [0.0, 2.0, 0.0]]), "too tight");
    refuses(Curve::polyline([O, far, [9.0, 1.5, 0.0], [0.0, 1.5, 0.0]]), "too short");

    let arc = Curve::arc_through(far, [14.0, 5.0, 0.0], [19.0, 0.0, 0.0]).unwrap();
    refuses(Curve::composite([line(O, far), arc]), "radians at [9.0, 0.0, 0.0]");
}

#[test]
fn a_bend_is_tight_only_for_what_reaches_its_axis() {
    let bend = Curve::rounded([O, [9.0, 0.0, 0.0], [9.0, 9.0, 0.0]], 1.0).unwrap();
    Bar::Flat(0.9, 20.0).along("tall", &bend).assert_sound();
    assert!(fault(Bar::Flat(1.1, 0.1).sweep(&bend)).contains("too tight"));
}

#[test]
fn a_solid_may_pass_near_itself_but_not_through() {
    let runs_into_itself = |bar: Bar, path: &Curve| match bar.sweep(path) {
        Ok(_) => false,
        Err(error) => {
            assert!(error.to_string().contains("back into itself near"), "{error}");
            true
        }
    };
    assert!(runs_into_itself(Bar::Round(1.0), &helix(5.0, 2.0, 1.1)));
    assert!(!runs_into_itself(Bar::Round(1.0), &helix(5.0, 2.04, 1.1)));

    let crossing = |height: f64| {
        let corners =
            [O, [20.0, 0.0, 0.0], [20.0, 9.0, 0.0], [9.0, 9.0, height], [9.0, -9.0, height]];
        Curve::polyline(corners).unwrap()
    };
    assert!(runs_into_itself(Bar::Round(1.0), &crossing(2.0)));
    assert!(!runs_into_itself(Bar::Round(1.0), &crossing(2.01)));
    assert!(runs_into_itself(Bar::Flat(2.0, 0.1), &crossing(0.0)));
    assert!(!runs_into_itself(Bar::Flat(2.0, 0.1), &crossing(1.0)));

    // A tall strip is wound flat, with its turns 1 apart.
    let corners = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [-5.0, 9.0], [-5.0, -1.0], [9.0, -1.0]];
    let spiral = Curve::rounded(corners.map(|[x, y]| [x, y, 0.0]), 2.0).unwrap();
    assert!(runs_into_itself(Bar::Flat(0.5, 6.0), &spiral));
    assert!(!runs_into_itself(Bar::Flat(0.49, 6.0), &spiral));
}

#[test]
#[ignore = "needs the shared folder"]
fn the_judges_accept_sweeps() {
    let mut parts = gallery_parts();
    parts.extend(random(3));
    parts.extend(closed_parts().pop());
    assert_accepted(&parts, 1e-5);
    assert_received(&parts);
}
