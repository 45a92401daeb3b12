//! Trims that are given only in space, on surfaces that come near themselves.

use glam::DVec3;
use iges::entities::{CurveOnSurface, Loop};

use crate::support::*;

/// The control points and weights of a winding, in quarter turns from 0 to `4 * turns`.
/// `place` gives its radius and height after so many turns.
fn winding(turns: usize, place: impl Fn(f64) -> (f64, f64)) -> (Vec<[f64; 3]>, Vec<f64>) {
    let control = |at: usize| {
        let weight = if at % 2 == 1 { 0.5f64.sqrt() } else { 1.0 };
        let (radius, height) = place(at as f64 / 8.0);
        let (sin, cos) = (at as f64 * PI / 4.0).sin_cos();
        ([radius * cos / weight, radius * sin / weight, height], weight)
    };
    (0..=8 * turns).map(control).unzip()
}

/// A winding ribbon, whose v goes from 0 to 1 across it. `place` is given the turns and v.
fn ribbon(turns: usize, place: impl Fn(f64, f64) -> (f64, f64)) -> Surface {
    let [(inner, weights), (outer, _)] = [0.0, 1.0].map(|v| winding(turns, |turn| place(turn, v)));
    let last = (4 * turns) as f64;
    let joints = (0..=4 * turns).flat_map(|knot| [knot as f64; 2]);
    let knots = [[0.0].into_iter().chain(joints).chain([last]).collect(), vec![0.0, 0.0, 1.0, 1.0]];
    Surface::rational([2, 1], knots, vec![inner, outer], vec![weights; 2]).unwrap()
}

fn ribbons(turns: usize) -> [(&'static str, Surface); 4] {
    [
        ("thread", ribbon(turns, |turn, v| (30.0 + 2.0 * v, 0.5 * turn + 0.2 * v))),
        ("spiral", ribbon(turns, |turn, v| (20.0 + 0.3 * turn, 5.0 * v))),
        ("thin coil", ribbon(turns, |turn, v| (50.0, 0.05 * turn + 0.03 * v))),
        // Its turns lie on one another, so only continuity can tell them apart.
        ("overlapping", ribbon(turns, |turn, v| (10.0, turn + 2.5 * v))),
    ]
}

/// The area between two values of u, and between two lines of v by u.
fn area_between(surface: &Surface, [start, end]: [f64; 2], v: impl Fn(f64) -> [f64; 2]) -> f64 {
    let density = |u: f64, v: f64| {
        let [du, dv] = surface.derivatives([u, v]).map(DVec3::from);
        du.cross(dv).length()
    };
    let over_span = |knot: usize| {
        let span = [(knot as f64).max(start), (knot as f64 + 1.0).min(end).next_down()];
        simpson(span, 16, |u| simpson(v(u), 2, |v| density(u, v)))
    };
    (start as usize..end.ceil() as usize).map(over_span).sum()
}

/// The sides of a polygon in parameter space, as NURBS curves in space that know nothing of it.
fn sides_in_space(surface: &Surface, corners: &[[f64; 2]]) -> Vec<Curve> {
    let side = |(&[u, v], &[next_u, next_v]): (&[f64; 2], &[f64; 2])| {
        let image = Curve::on_surface(surface, &line([u, v, 0.0], [next_u, next_v, 0.0])).unwrap();
        let nurbs = image.try_to_nurbs(1e-5).unwrap();
        let (knots, points) = (nurbs.knots().to_vec(), nurbs.control_points());
        Curve::rational(nurbs.degree(), knots, points, nurbs.weights()).unwrap()
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect()
}

fn without_parameter_curves(shape: &Shape, mode: Mode) -> Model {
    let mut model = export(shape, ExportOptions::new().mode(mode));
    for (id, trim) in model.iter::<CurveOnSurface>().collect::<Result<Vec<_>>>().unwrap() {
        model.set(id, &CurveOnSurface { parameter_curve: None, ..trim }).unwrap();
    }
    for (id, mut edges) in model.iter::<Loop>().collect::<Result<Vec<_>>>().unwrap() {
        edges.uses.iter_mut().for_each(|edge_use| edge_use.parameter_curves.clear());
        model.set(id, &edges).unwrap();
    }
    model
}

/// The measures of the faces and solids, which must come with no note.
#[track_caller]
fn measures_of(model: &Model) -> Measures {
    let options = ImportOptions::new().select("faces or solids".parse().unwrap());
    let import = import_with(options, model);
    assert_eq!(import.notes, []);
    import.shape.measure()
}

#[test]
fn a_trim_along_a_winding_keeps_to_its_turn() {
    for turns in [2, 3, 7, 19, 40] {
        let range = [0.3, 4.0 * turns as f64 - 0.6];
        let corners = [[range[0], 0.1], [range[0], 0.8], [range[1], 0.8], [range[1], 0.1]];
        for (name, surface) in ribbons(turns) {
            let expected = area_between(&surface, range, |_| [0.1, 0.8]);
            let face = FaceBuilder::new(surface.clone()).outer(sides_in_space(&surface, &corners));
            let built = Shape::from(valid(Body::from_face(face, 1e-4).unwrap()));
            let imported = measures_of(&without_parameter_curves(&built, Mode::Faces));
            for area in [built.measure().area, imported.area] {
                assert!(is_near(area, expected, 1e-4), "{name}, {turns}: {area}, not {expected}");
            }
        }
    }
}

#[test]
fn a_trim_that_drifts_across_a_winding_keeps_to_its_turn() {
    for turns in [2, 12] {
        let end = 4.0 * turns as f64 - 1.0;
        let corners = [[1.0, 0.1], [end, 0.1], [end, 0.9]];
        for (name, surface) in ribbons(turns).into_iter().take(3) {
            let expected =
                area_between(&surface, [1.0, end], |u| [0.1, 0.1 + 0.8 * (u - 1.0) / (end - 1.0)]);
            let face = FaceBuilder::new(surface.clone()).outer(sides_in_space(&surface, &corners));
            let area = Shape::from(valid(Body::from_face(face, 1e-4).unwrap())).measure().area;
            assert!(is_near(area, expected, 1e-3), "{name}, {turns}: {area}, not {expected}");
        }
    }
}

#[test]
fn a_small_face_is_found_on_any_turn() {
    for (name, surface) in ribbons(40).into_iter().take(3) {
        for start in [0.5, 61.2, 158.9] {
            let corners = [[start, 0.2], [start + 0.5, 0.2], [start + 0.5, 0.7], [start, 0.7]];
            let face = FaceBuilder::new(surface.clone()).outer(sides_in_space(&surface, &corners));
            let body = valid(Body::from_face(face, 1e-4).unwrap());
            let path = &body.faces()[0].loops[0][0].parameter_curve;
            let [u, ..] = path.point(path.range()[0]);
            assert!((start - 1e-4..start + 0.5001).contains(&u), "{name}: {u}, not {start}");
        }
    }
}

#[test]
fn both_curves_of_a_trim_on_a_thin_coil_are_found_to_agree() {
    let [_, _, (_, coil), _] = ribbons(40);
    let corners = [[0.3, 0.1], [159.4, 0.1], [159.4, 0.8], [0.3, 0.8]];
    let paths = (0..4).map(|at| [at, (at + 1) % 4].map(|at| [corners[at][0], corners[at][1], 0.0]));
    let trims = sides_in_space(&coil, &corners)
        .into_iter()
        .zip(paths)
        .map(|(side, [start, end])| Trim::from(side).with_parameter_curve(line(start, end)));
    let body = valid(Body::from_face(FaceBuilder::new(coil.clone()).outer(trims), 1e-4).unwrap());
    let expected = area_between(&coil, [0.3, 159.4], |_| [0.1, 0.8]);
    assert_near(Shape::from(body).measure().area, expected, 1e-5);
}

#[test]
fn a_curve_may_pass_through_a_pole() {
    let half = Curve::arc_through([0.0, 0.0, -2.0], [2.0, 0.0, 0.0], [0.0, 0.0, 2.0]).unwrap();
    let revolved = Surface::revolved(&half, O, Z, [0.0, TAU]).unwrap();
    for ball in [Surface::sphere(Placement::IDENTITY, 2.0).unwrap(), revolved.clone()] {
        // A great circle through both poles, which starts at neither, bounds half of a ball.
        let rim = Curve::arc(Placement::frame(O, Y, [1.0, 0.0, 0.3]).unwrap(), 2.0, [0.0, TAU]);
        let mut builder = BodyBuilder::new(1e-6).unwrap();
        let rim = rim.unwrap();
        let vertex = builder.add_vertex(rim.point(0.0)).unwrap();
        let edge = builder.add_edge(rim, vertex, vertex).unwrap();
        builder.add_face(FaceBuilder::new(ball).outer([edge])).unwrap();
        let cut = Surface::plane(Placement::frame(O, Y, X).unwrap()).unwrap();
        builder.add_face(FaceBuilder::new(cut).outer([edge])).unwrap();

        let dome = Shape::from(valid(builder.into_solid().unwrap()));
        assert_near(dome.measure().volume, 16.0 * PI / 3.0, 1e-5);
        for mode in [Mode::BRep, Mode::Faces] {
            assert_near(measures_of(&without_parameter_curves(&dome, mode)).area, 12.0 * PI, 1e-5);
        }
    }
}

#[test]
fn a_parameter_may_change_its_pace_at_a_knot() {
    let rows = [0.0, 100.0, 900.0, 1000.0].map(|y| vec![[0.0, y, 0.0], [500.0, y, 0.0]]).into();
    let knots = [vec![0.0, 0.0, 1.0, 1.0], vec![0.0, 0.0, 100.0, 100.5, 200.0, 200.0]];
    let sheet = Surface::nurbs([1, 1], knots, rows).unwrap();
    let outline = Curve::polygon([[10.0, 10.0, 0.0], [490.0, 10.0, 0.0], [250.0, 990.0, 0.0]]);
    let body =
        valid(Body::from_face(FaceBuilder::new(sheet).outer([outline.unwrap()]), 1e-3).unwrap());
    assert_near(Shape::from(body).measure().area, 480.0 * 980.0 / 2.0, 1e-5);
}

#[test]
fn a_sliver_is_no_pole() {
    let strip = Surface::bezier(vec![vec![O, X], vec![[0.0, 0.006, 0.0], [1.0, 0.006, 0.0]]]);
    let outline = rectangle([0.1, 0.0], [0.9, 0.006]);
    let body =
        valid(Body::from_face(FaceBuilder::new(strip.unwrap()).outer([outline]), 1e-3).unwrap());
    assert_near(Shape::from(body).measure().area, 0.8 * 0.006, 1e-6);
}

#[test]
fn a_lens_that_is_thinner_than_the_tolerance_keeps_its_area() {
    let sheet = Surface::bezier(vec![vec![O, X], vec![Y, [1.0, 1.0, 0.0]]]).unwrap();
    let (start, end) = ([0.0, 0.5, 0.0], [1.0, 0.5, 0.0]);
    let bulge = Curve::bezier([end, [0.5, 0.504, 0.0], start]).unwrap();
    let face = FaceBuilder::new(sheet).outer([line(start, end), bulge]);
    let model =
        without_parameter_curves(&valid(Body::from_face(face, 1e-6).unwrap()).into(), Mode::Faces);
    let import = import_with(ImportOptions::new().tolerance(0.01), &model);
    assert_near(import.shape.measure().area, 2.0 / 3.0 * 0.002, 1e-6);
}
