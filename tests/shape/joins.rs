//! The builder joins one path that its two faces cut in different ways.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::*;
use crate::{open_cascade, receivers};

const TOLERANCE: f64 = 1e-6;

fn builder_of(faces: impl IntoIterator<Item = FaceBuilder>) -> BodyBuilder {
    let mut builder = BodyBuilder::new(TOLERANCE).unwrap();
    for face in faces {
        builder.add_face(face).unwrap();
    }
    builder
}

fn at_height(z: f64) -> Placement {
    Placement::translation([0.0, 0.0, z])
}

fn flat(z: f64) -> FaceBuilder {
    FaceBuilder::new(Surface::plane(at_height(z)).unwrap())
}

/// The arcs that go round a circle of radius 2, from each of `angles` to the next.
fn rim(z: f64, angles: &[f64]) -> Vec<Curve> {
    let ends = angles[1..].iter().copied().chain([angles[0] + TAU]);
    let arc = |(&start, end)| Curve::arc(at_height(z), 2.0, [start, end]).unwrap();
    angles.iter().zip(ends).map(arc).collect()
}

fn backwards(curves: Vec<Curve>) -> Vec<Curve> {
    curves.iter().rev().map(Curve::reversed).collect()
}

fn cylinder() -> Surface {
    Surface::cylinder(Placement::IDENTITY, 2.0).unwrap()
}

fn tube(bottom: Vec<Curve>, top: Vec<Curve>) -> FaceBuilder {
    FaceBuilder::new(cylinder()).outer(bottom).hole(top)
}

fn add_polygon(builder: &mut BodyBuilder, corners: &[[f64; 3]]) {
    let vertices: Vec<VertexId> =
        corners.iter().map(|&corner| builder.add_vertex(corner).unwrap()).collect();
    builder.add_polygon(&vertices).unwrap();
}

/// How often each edge is used. It also checks that each use follows its edge from end to end.
#[track_caller]
fn use_counts(body: &Body) -> Vec<usize> {
    let mut counts = vec![0; body.edges().len()];
    for face in body.faces() {
        for edge_use in face.loops.iter().flatten() {
            let Some(id) = edge_use.edge else { continue };
            counts[id.index()] += 1;

            let edge = &body[id];
            let image = Curve::on_surface(&face.surface, &edge_use.parameter_curve).unwrap();
            let image = if edge_use.forward { image } else { image.reversed() };
            assert_eq!(edge_use.vertex, if edge_use.forward { edge.start } else { edge.end });
            for curve in [&edge.curve, &image] {
                let [start, end] = curve.range().map(|parameter| curve.point(parameter));
                assert!(distance(start, body[edge.start]) <= 2.0 * TOLERANCE, "{id:?}");
                assert!(distance(end, body[edge.end]) <= 2.0 * TOLERANCE, "{id:?}");
            }
            assert!((image.length() - edge.curve.length()).abs() < 1e-4, "{id:?}");
        }
    }
    counts
}

/// Finishes a solid that has no handle, and checks it against Euler's formula.
#[track_caller]
fn solid(name: &str, builder: BodyBuilder, area: f64, volume: f64) -> Known {
    let body = builder.into_solid().unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(use_counts(&body).iter().all(|&count| count == 2), "{name}");
    assert_eq!(body.vertices().len() + body.faces().len(), body.edges().len() + 2, "{name}");
    known(name, body, area, volume)
}

/// A can of radius 2 and height 3.
fn can(name: &str, wall: FaceBuilder, floor: Vec<Curve>, lid: Vec<Curve>) -> Known {
    let faces = [wall, flat(0.0).outer(floor), flat(3.0).outer(lid)];
    solid(name, builder_of(faces), 20.0 * PI, 12.0 * PI)
}

fn cans() -> Vec<Known> {
    let plain = || tube(rim(0.0, &[0.0]), rim(3.0, &[0.0]));
    let extruded =
        FaceBuilder::new(Surface::extruded(&circle(O, Z, 2.0), [0.0, 0.0, 3.0]).unwrap());
    vec![
        can("turned", plain(), rim(0.0, &[1.0]), backwards(rim(3.0, &[PI]))),
        can("arcs", plain(), rim(0.0, &[0.0, PI]), backwards(rim(3.0, &[0.5, 2.0, 4.0]))),
        can("extruded", extruded, rim(0.0, &[2.0]), rim(3.0, &[1.0, 5.0])),
    ]
}

fn dome() -> Known {
    let sphere = Surface::sphere(Placement::IDENTITY, 2.0).unwrap();
    let faces =
        [FaceBuilder::new(sphere).outer(rim(0.0, &[0.3])), flat(0.0).outer(rim(0.0, &[1.0, 4.0]))];
    solid("dome", builder_of(faces), 12.0 * PI, 16.0 * PI / 3.0)
}

/// A prism of height 2, whose wall is one face.
fn prism(name: &str, outline: &Curve, perimeter: f64, area: f64) -> Known {
    let wall = FaceBuilder::new(Surface::extruded(outline, [0.0, 0.0, 2.0]).unwrap());
    let lid = flat(2.0).outer([outline.transformed(&at_height(2.0))]);
    let faces = [wall, flat(0.0).outer([outline.clone()]), lid];
    solid(name, builder_of(faces), 2.0 * (perimeter + area), 2.0 * area)
}

fn prisms() -> Vec<Known> {
    let triangle = Curve::polygon([O, [4.0, 0.0, 0.0], [0.0, 3.0, 0.0]]).unwrap();
    let half_disc = [rim(0.0, &[0.0, PI]).remove(0), line([-2.0, 0.0, 0.0], [2.0, 0.0, 0.0])];
    vec![
        prism("wedge", &triangle, 12.0, 6.0),
        prism("half-round", &Curve::composite(half_disc).unwrap(), TAU + 4.0, TAU),
    ]
}

/// A parabolic arch of length 3. Its roof is two patches, and each gable has the parabola whole.
fn arch() -> Known {
    let parabola = |y: f64| vec![[-1.0, y, 0.0], [0.0, y, 1.0], [1.0, y, 0.0]];
    let roof = Surface::bezier(vec![parabola(0.0), parabola(3.0)]).unwrap();
    let patch = |low, high| {
        FaceBuilder::new(roof.clone()).outer([Trim::in_parameters(rectangle(low, high))])
    };
    let gable = |y: f64| {
        let upright = Placement::rotation(X, FRAC_PI_2).unwrap();
        let plane = Surface::plane(upright.then(&Placement::translation([0.0, y, 0.0]))).unwrap();
        let sill = line([1.0, y, 0.0], [-1.0, y, 0.0]);
        FaceBuilder::new(plane).outer([Curve::bezier(parabola(y)).unwrap(), sill])
    };
    let faces = [
        patch([0.0, 0.0], [0.3, 1.0]),
        patch([0.3, 0.0], [1.0, 0.6]),
        patch([0.3, 0.6], [1.0, 1.0]),
        gable(0.0),
        gable(3.0),
        flat(0.0).outer([rectangle([-1.0, 0.0], [1.0, 3.0])]),
    ];
    let arc_length = 2f64.sqrt() + 1f64.asinh();
    solid("arch", builder_of(faces), 3.0 * arc_length + 6.0 + 4.0 / 3.0, 2.0)
}

/// The circle of radius 2 as three rational arcs, starting on the y axis.
fn rational_circle() -> Curve {
    let weights: Vec<f64> = (0..7).map(|at| [1.0, 0.5][at % 2]).collect();
    let point = |at: usize| {
        let (sin, cos) = (FRAC_PI_2 + TAU * (at % 6) as f64 / 6.0).sin_cos();
        [2.0 * cos / weights[at], 2.0 * sin / weights[at], 0.0]
    };
    let knots = vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 3.0];
    Curve::rational(2, knots, (0..7).map(point).collect(), weights).unwrap()
}

/// A can that is cut off by the plane z = 3 + x / 2. The wall's parameter curve is fitted there, so
/// it does not keep pace with the ellipse.
fn slanted_can() -> Known {
    let frame = Placement::rotation(Y, -0.5f64.atan()).unwrap().then(&at_height(3.0));
    let oval = |range| Curve::ellipse(frame, [5f64.sqrt(), 2.0], range).unwrap();
    let lid = FaceBuilder::new(Surface::plane(frame).unwrap());
    let faces = [
        tube(rim(0.0, &[0.0]), vec![oval([0.7, 0.7 + TAU])]),
        flat(0.0).outer([rational_circle()]),
        lid.outer([oval([1.0, 2.5]), oval([2.5, 1.0 + TAU])]),
    ];
    solid("slanted", builder_of(faces), (16.0 + 2.0 * 5f64.sqrt()) * PI, 12.0 * PI)
}

/// A ball of two halves. Their common circle passes through the poles of one of them.
fn ball() -> Known {
    let sphere = |frame| FaceBuilder::new(Surface::sphere(frame, 2.0).unwrap());
    let on_its_side = Placement::rotation(X, FRAC_PI_2).unwrap();
    let faces = [
        sphere(Placement::IDENTITY).outer(rim(0.0, &[0.3, 2.0])),
        sphere(on_its_side).outer(backwards(rim(0.0, &[1.0]))),
    ];
    solid("ball", builder_of(faces), 16.0 * PI, 32.0 * PI / 3.0)
}

/// Up to three fractions that increase, and keep clear of each other and of 0 and 1.
fn cuts() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(0.1..0.9f64, 0..4).prop_map(|offsets| {
        let count = offsets.len() as f64;
        offsets.iter().enumerate().map(|(at, offset)| (at as f64 + offset) / count).collect()
    })
}

fn spans(cuts: &[f64]) -> Vec<[f64; 2]> {
    let ends = [&[0.0], cuts, &[1.0]].concat();
    ends.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn draw<T>(strategy: impl Strategy<Value = T>, runner: &mut TestRunner) -> T {
    strategy.new_tree(runner).unwrap().current()
}

/// A tilted box, each side of which is laid with rows of bricks.
fn random_box(name: &str, runner: &mut TestRunner) -> Known {
    let size @ [a, b, c] = draw([1.0..5.0f64, 1.0..5.0, 1.0..5.0], runner);
    let mut builder = BodyBuilder::new(TOLERANCE).unwrap();
    for side in 0..6 {
        let corner = |[u, v]: [f64; 2]| {
            let mut fractions = [(side / 3) as f64, u, v];
            fractions.rotate_right(side % 3);
            askew().apply([0, 1, 2].map(|axis| fractions[axis] * size[axis]))
        };
        for [bottom, top] in spans(&draw(cuts(), runner)) {
            for [left, right] in spans(&draw(cuts(), runner)) {
                let brick = [[left, bottom], [right, bottom], [right, top], [left, top]];
                add_polygon(&mut builder, &brick.map(corner));
            }
        }
    }
    solid(name, builder, 2.0 * (a * b + b * c + c * a), a * b * c)
}

/// One to four angles that increase by less than a turn in all.
fn random_angles(runner: &mut TestRunner) -> Vec<f64> {
    let start = draw(0.0..TAU, runner);
    spans(&draw(cuts(), runner)).iter().map(|span| start + TAU * span[0]).collect()
}

fn random_rim(z: f64, runner: &mut TestRunner) -> Vec<Curve> {
    let arcs = rim(z, &random_angles(runner));
    if draw(any::<bool>(), runner) { backwards(arcs) } else { arcs }
}

/// A can whose wall is a stack of rings. Each is a tube, or is made of panels.
fn random_can(name: &str, runner: &mut TestRunner) -> Known {
    let mut faces = Vec::from([0.0, 3.0].map(|z| flat(z).outer(random_rim(z, runner))));
    for span in spans(&draw(cuts(), runner)) {
        let [bottom, top] = span.map(|fraction| 3.0 * fraction);
        if draw(any::<bool>(), runner) {
            faces.push(tube(random_rim(bottom, runner), random_rim(top, runner)));
            continue;
        }
        for arc in rim(bottom, &random_angles(runner)) {
            let [left, right] = arc.range().map(f64::to_degrees);
            let panel = Trim::in_parameters(rectangle([left, bottom], [right, top]));
            faces.push(FaceBuilder::new(cylinder()).outer([panel]));
        }
    }
    solid(name, builder_of(faces), 20.0 * PI, 12.0 * PI)
}

fn random_parts(pairs: usize) -> Vec<Known> {
    let mut runner = TestRunner::deterministic();
    let mut parts = Vec::new();
    for at in 0..pairs {
        parts.push(random_box(&format!("box-{at}"), &mut runner));
        parts.push(random_can(&format!("can-{at}"), &mut runner));
    }
    parts
}

#[test]
fn a_circle_joins_one_that_starts_elsewhere_or_is_cut_into_arcs() {
    cans().iter().for_each(Known::assert_sound);
    dome().assert_sound();
}

#[test]
fn paths_are_joined_whatever_their_parameters() {
    slanted_can().assert_sound();
    ball().assert_sound();
}

#[test]
fn two_edges_along_one_circle_become_one() {
    for curve in [circle(O, Z, 2.0), circle(O, Z, 2.0).reversed()] {
        let mut builder = builder_of([tube(rim(0.0, &[0.0]), rim(3.0, &[0.0]))]);
        let vertex = builder.add_vertex([2.0, 0.0, 0.0]).unwrap();
        let edge = builder.add_edge(curve.clone(), vertex, vertex).unwrap();
        builder.add_face(flat(0.0).outer([edge])).unwrap();
        builder.add_face(flat(3.0).outer(rim(3.0, &[0.0]))).unwrap();

        let body = valid(builder.into_solid().unwrap());
        assert_eq!((&body[edge].curve, use_counts(&body)[edge.index()]), (&curve, 2));
        known("can", body, 20.0 * PI, 12.0 * PI).assert_sound();
    }
}

#[test]
fn a_face_joins_itself_along_a_seam() {
    let corners = [[0.0, 0.0], [360.0, 0.0], [360.0, 1.0], [360.0, 3.0], [0.0, 3.0]];
    let border = Curve::polygon(corners.map(|[u, v]| [u, v, 0.0])).unwrap();
    let wall = FaceBuilder::new(cylinder()).outer([Trim::in_parameters(border)]);
    can("seamed", wall, rim(0.0, &[0.0]), rim(3.0, &[1.0])).assert_sound();
}

#[test]
fn an_outline_joins_the_border_of_its_own_extrusion() {
    prisms().iter().for_each(Known::assert_sound);
}

#[test]
fn one_patch_joins_two() {
    arch().assert_sound();
}

#[test]
fn boxes_and_cans_that_are_cut_at_random_are_solids() {
    let parts = random_parts(25);
    for Known { shape, area, volume, .. } in &parts {
        let measures = shape.measure();
        assert_near(measures.area, *area, 1e-6);
        assert_near(measures.volume, *volume, 1e-6);
    }
    parts[..6].iter().for_each(Known::assert_sound);
}

#[test]
fn a_sheet_is_joined_and_oriented_across_a_t_junction() {
    let tile = |low, high| flat(0.0).outer([rectangle(low, high)]);
    let faces = [
        tile([0.0, 0.0], [2.0, 1.0]).reversed(),
        tile([0.0, 1.0], [1.0, 2.0]),
        tile([1.0, 1.0], [3.0, 2.0]),
    ];
    let sheet = valid(builder_of(faces).into_sheet().unwrap());
    let mut counts = use_counts(&sheet);
    counts.sort_unstable();
    assert_eq!(counts, [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2]);
    assert!(sheet.faces().iter().all(|face| !face.reversed));
}

#[test]
fn an_edge_that_is_only_touched_stays_whole() {
    let tip = Curve::polygon([[1.0, 1.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]]).unwrap();
    let faces = [flat(0.0).outer([rectangle([0.0, 0.0], [2.0, 1.0])]), flat(0.0).outer([tip])];
    assert_eq!(use_counts(&valid(builder_of(faces).into_sheet().unwrap())), [1; 7]);
}

#[test]
fn a_small_notch_keeps_two_paths_apart() {
    let path = [O, [0.1, 0.0, 0.0], [0.11, 0.001, 0.0], [0.12, 0.0, 0.0], X];
    let wall = Surface::extruded(&Curve::polyline(path).unwrap(), Z).unwrap();
    let faces = [FaceBuilder::new(wall), flat(0.0).outer([rectangle([0.0, -1.0], [2.0, 0.0])])];
    assert_eq!(use_counts(&valid(builder_of(faces).into_sheet().unwrap())), [1; 8]);
}

#[test]
fn ids_still_name_what_was_added() {
    let mut builder = builder_of([tube(rim(0.0, &[0.0]), rim(3.0, &[0.0]))]);
    let curve = rim(0.0, &[1.0]).remove(0);
    let vertex = builder.add_vertex(curve.point(1.0)).unwrap();
    let edge = builder.add_edge(curve.clone(), vertex, vertex).unwrap();
    let floor = builder.add_face(flat(0.0).outer([edge]).with_name("floor")).unwrap();
    builder.add_face(flat(3.0).outer(rim(3.0, &[2.0]))).unwrap();
    let spare = builder
        .add_edge(
            circle(O, Z, 2.0).transformed(&Placement::rotation(Z, 1.0).unwrap()),
            vertex,
            vertex,
        )
        .unwrap();

    let body = valid(builder.into_solid().unwrap());
    assert_eq!(body[vertex], curve.point(1.0));
    assert_eq!(body[floor].attributes.name.as_deref(), Some("floor"));
    assert_eq!((body[edge].start, body[edge].curve.kind()), (vertex, curve.kind()));
    assert_near(body[edge].curve.length(), 2.0 * (TAU - 1.0), 1e-9);
    assert_eq!(use_counts(&body)[edge.index()], 2);
    assert_near(body[spare].curve.length(), 2.0 * TAU, 1e-9);
}

/// A tetrahedron, one face of which has a fourth corner. That lies `offset` from the x axis.
fn tetrahedron_with_corner(offset: f64) -> Result<Body> {
    let points = [O, X, Y, Z, [0.37, -offset, 0.0]];
    Body::from_mesh(&points, [&[0, 1, 3][..], &[0, 4, 1, 2], &[0, 2, 3], &[1, 2, 3]])
}

#[test]
fn a_vertex_must_be_within_the_tolerance_of_the_edge() {
    // The tolerance is 1.7e-7.
    assert_eq!(tetrahedron_with_corner(1.5e-7).unwrap().edges().len(), 7);
    let found = fault(tetrahedron_with_corner(2e-7));
    assert!(found.ends_with("with a gap of 2.000e-7 at [0.37, -2e-7, 0.0]"), "{found}");
}

#[test]
fn a_real_gap_has_its_true_size_however_its_sides_are_cut() {
    let faces = [
        tube(rim(0.0, &[0.0]), rim(3.0, &[0.0])),
        flat(0.0).outer(rim(0.0, &[1.0])),
        flat(3.002).outer(rim(3.002, &[0.5, 2.0, 4.0])),
    ];
    let found = fault(builder_of(faces).into_solid());
    assert!(found.contains("of face 2") && found.contains("a gap of 2.000e-3 at ["), "{found}");
}

/// Sheets that are hinged on the x axis, each along a longer part of it than the last.
fn book(pages: usize) -> BodyBuilder {
    let mut builder = BodyBuilder::new(TOLERANCE).unwrap();
    for page in 1..=pages {
        let reach = page as f64;
        add_polygon(&mut builder, &[[-reach, 0.0, 0.0], [reach, 0.0, 0.0], [0.0, 9.0, reach]]);
    }
    builder
}

#[test]
fn three_faces_of_a_solid_may_not_share_a_path() {
    assert!(fault(book(3).into_solid()).contains("is not manifold: 3 faces meet there"));
    assert!(fault(book(200).into_solid()).contains("not manifold"));
}

#[test]
fn a_sheet_joins_two_faces_along_a_path_and_leaves_more_unjoined() {
    let edges = |pages| valid(book(pages).into_sheet().unwrap()).edges().len();
    // The shorter spine is the middle third of the longer.
    assert_eq!(edges(2), 7);
    // The two longer spines are cut, and share only the parts on either side of the shortest.
    assert_eq!(edges(3), 9 + 2 + 4 - 2);
    assert_eq!(edges(200), 600);
}

#[test]
fn one_edge_joins_thousands() {
    let count = 2000;
    let corner = |at: usize| {
        let (sin, cos) = (TAU * at as f64 / count as f64).sin_cos();
        let radius = if at.is_multiple_of(2) { 100.0 } else { 101.0 };
        [radius * cos, radius * sin, 0.0]
    };
    let star = Curve::polygon((0..count).map(corner)).unwrap();
    let wall = FaceBuilder::new(Surface::extruded(&star, Z).unwrap());
    let sheet = valid(builder_of([wall, flat(0.0).outer([star])]).into_sheet().unwrap());
    assert_eq!(sheet.edges().len(), count + 2);
}

fn judged_parts() -> Vec<Known> {
    let mut parts = cans();
    parts.extend(prisms());
    parts.extend([dome(), arch(), slanted_can(), ball()]);
    parts.extend(random_parts(1));
    parts
}

#[test]
#[ignore = "needs the shared folder"]
fn joined_solids_are_valid_and_exact() {
    open_cascade::assert_accepted(&judged_parts(), 1e-5);
}

#[test]
#[ignore = "needs the shared folder"]
fn joined_solids_are_meshed() {
    receivers::assert_received(&judged_parts());
}
