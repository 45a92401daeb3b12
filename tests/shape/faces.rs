//! Seams, poles, and trims that are given in only one space.

use crate::geometry;
use crate::support::*;

const TOLERANCE: f64 = 1e-6;

fn sheet(face: FaceBuilder) -> Body {
    valid(Body::from_face(face, TOLERANCE).unwrap())
}

fn solid(faces: impl IntoIterator<Item = FaceBuilder>) -> Body {
    let mut builder = BodyBuilder::new(TOLERANCE).unwrap();
    for face in faces {
        builder.add_face(face).unwrap();
    }
    valid(builder.into_solid().unwrap())
}

/// A circle about the z axis that starts at `angle`.
fn ring(z: f64, radius: f64, angle: f64) -> Curve {
    Curve::arc(Placement::translation([0.0, 0.0, z]), radius, [angle, angle + TAU]).unwrap()
}

fn lid(z: f64, rim: &Curve) -> FaceBuilder {
    FaceBuilder::new(Surface::plane(Placement::translation([0.0, 0.0, z])).unwrap())
        .outer([rim.clone()])
}

fn on(surface: Result<Surface>) -> FaceBuilder {
    FaceBuilder::new(surface.unwrap())
}

fn area_of(surface: &Surface, [u, v]: [[f64; 2]; 2]) -> f64 {
    let density = |u: f64, v: f64| {
        let [by_u, by_v] = surface.derivatives([u, v]).map(glam::DVec3::from);
        by_u.cross(by_v).length()
    };
    simpson(u, 600, |u| simpson(v, 40, |v| density(u, v)))
}

pub fn parts() -> Vec<Known> {
    let frame = Placement::IDENTITY;
    let (tube, ball, tyre) = (
        Surface::cylinder(frame, 2.0),
        Surface::sphere(frame, 5.0),
        Surface::torus(frame, 5.0, 2.0),
    );
    let (low, high, rim) = (ring(0.0, 2.0, 1.0), ring(3.0, 2.0, 4.0), ring(3.0, 4.0, 2.0));
    let tilt = Placement::frame([0.0, 0.0, 5.0], [-0.6, 0.0, 0.8], X).unwrap();
    let slant = Curve::ellipse(tilt, [2.5, 2.0], [0.7, 0.7 + TAU]).unwrap();
    let window = Trim::in_parameters(rectangle([40.0, 1.0], [100.0, 2.0]));
    let meridian = |x: f64, y: f64| {
        Curve::arc_through([0.0, 0.0, -5.0], [x, y, 0.0], [0.0, 0.0, 5.0]).unwrap()
    };
    let section = |way: [f64; 3], normal: [f64; 3]| circle(way.map(|x| 5.0 * x), normal, 2.0);
    let closed_nurbs = |surface: &Surface| {
        let nurbs = surface.to_nurbs(TOLERANCE).unwrap();
        Surface::rational(
            nurbs.degrees(),
            nurbs.knots().map(<[f64]>::to_vec),
            nurbs.control_points(),
            nurbs.weights(),
        )
    };
    let long_tube =
        closed_nurbs(&tube.clone().unwrap().trimmed([[0.0, 360.0], [-1.0, 9.0]]).unwrap());
    let mut parts = vec![
        known(
            "can",
            solid([
                lid(0.0, &low),
                lid(3.0, &high),
                on(tube.clone()).outer([low.clone()]).hole([high.clone()]),
            ]),
            20.0 * PI,
            12.0 * PI,
        ),
        known(
            "nurbs can",
            solid([
                on(long_tube).outer([low.clone()]).hole([high.clone()]),
                lid(0.0, &low),
                lid(3.0, &high),
            ]),
            20.0 * PI,
            12.0 * PI,
        ),
        known(
            "slanted can",
            solid([
                lid(0.0, &low),
                on(Surface::plane(tilt)).outer([slant.clone()]),
                on(tube.clone()).outer([slant]).hole([low.clone()]),
            ]),
            29.0 * PI,
            20.0 * PI,
        ),
        known(
            "window",
            sheet(on(tube).outer([low.clone()]).hole([window]).hole([high])),
            12.0 * PI - 2.0 * PI / 3.0,
            0.0,
        ),
        known(
            "cap",
            solid([on(ball.clone()).outer([rim.clone()]), lid(3.0, &rim)]),
            36.0 * PI,
            52.0 * PI / 3.0,
        ),
        known(
            "bowl",
            solid([on(ball.clone()).outer([rim.reversed()]), lid(3.0, &rim)]),
            96.0 * PI,
            448.0 * PI / 3.0,
        ),
        known(
            "nurbs cap",
            sheet(on(closed_nurbs(&ball.clone().unwrap())).outer([rim.clone()])),
            20.0 * PI,
            0.0,
        ),
        known(
            "spot",
            sheet(on(ball.clone()).outer([circle([3.0, 0.0, 0.0], X, 4.0)])),
            20.0 * PI,
            0.0,
        ),
        known(
            "pierced",
            sheet(on(ball.clone()).hole([circle([3.0, 0.0, 0.0], X, 4.0)])),
            80.0 * PI,
            0.0,
        ),
        known(
            "lune",
            sheet(on(ball.clone()).outer([meridian(0.0, 5.0), meridian(5.0, 0.0)])),
            25.0 * PI,
            0.0,
        ),
        known("ball", solid([on(ball)]), 100.0 * PI, 500.0 * PI / 3.0),
        known(
            "spike",
            solid([
                on(Surface::cone(frame, 0.0, (4f64 / 3.0).atan())).outer([rim.reversed()]),
                lid(3.0, &rim),
            ]),
            36.0 * PI,
            16.0 * PI,
        ),
        known("tyre", solid([on(tyre.clone())]), 40.0 * PI * PI, 40.0 * PI * PI),
        known(
            "puncture",
            sheet(
                on(closed_nurbs(&tyre.clone().unwrap()))
                    .hole([Trim::in_parameters(rectangle([-90.0, -90.0], [90.0, 90.0]))]),
            ),
            40.0 * PI * PI - 10.0 * PI * PI - 8.0 * PI,
            0.0,
        ),
        known(
            "elbow",
            sheet(on(tyre).outer([section(Y, X)]).hole([section(X, Y)])),
            10.0 * PI * PI,
            0.0,
        ),
    ];
    for (at, surface) in geometry::surfaces().into_iter().enumerate() {
        // The hole is given only in space, so it has to be found on the surface.
        let range = surface.range();
        let inner =
            range.map(|[start, end]| [0.3, 0.62].map(|share| start + share * (end - start)));
        let outline = rectangle(inner.map(|range| range[0]), inner.map(|range| range[1]));
        let hole = outline
            .smooth_pieces()
            .into_iter()
            .map(|side| Curve::on_surface(&surface, &side).unwrap());
        let area = area_of(&surface, range) - area_of(&surface, inner);
        parts.push(known(
            &format!("surface {at}"),
            sheet(FaceBuilder::new(surface.clone()).hole(hole)),
            area,
            0.0,
        ));
    }
    parts
}

#[test]
fn each_face_has_its_area_and_passes_the_check() {
    parts().iter().for_each(Known::assert_sound);
}

#[test]
fn every_loop_is_closed_and_lies_on_its_edges() {
    for part in parts() {
        let Content::Body(body) = part.shape.content() else { panic!("{}", part.name) };
        for (face, steps) in
            body.faces().iter().flat_map(|face| face.loops.iter().map(move |steps| (face, steps)))
        {
            for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
                let [start, end] =
                    step.parameter_curve.range().map(|t| step.parameter_curve.point(t));
                assert!(
                    distance(end, next.parameter_curve.point(next.parameter_curve.range()[0]))
                        < 1e-4,
                    "{}",
                    part.name
                );
                assert!(
                    distance(face.surface.point([start[0], start[1]]), body[step.vertex])
                        < TOLERANCE,
                    "{}",
                    part.name
                );
                let ends =
                    step.edge.map_or([step.vertex; 2], |edge| [body[edge].start, body[edge].end]);
                assert_eq!(
                    if step.forward { ends } else { [ends[1], ends[0]] },
                    [step.vertex, next.vertex],
                    "{}",
                    part.name
                );
            }
        }
    }
}

#[test]
fn a_seam_of_the_users_own_is_used_both_ways() {
    let mut builder = BodyBuilder::new(TOLERANCE).unwrap();
    let [bottom, top] = [0.0, 3.0].map(|z| builder.add_vertex([2.0, 0.0, z]).unwrap());
    let low = builder.add_edge(ring(0.0, 2.0, 0.0), bottom, bottom).unwrap();
    let high = builder.add_edge(ring(3.0, 2.0, 0.0), top, top).unwrap();
    let seam = builder.add_edge(line([2.0, 0.0, 3.0], [2.0, 0.0, 0.0]), bottom, top).unwrap();
    builder
        .add_face(on(Surface::cylinder(Placement::IDENTITY, 2.0)).outer([low, seam, high, seam]))
        .unwrap();
    for (z, rim) in [(0.0, low), (3.0, high)] {
        builder
            .add_face(on(Surface::plane(Placement::translation([0.0, 0.0, z]))).outer([rim]))
            .unwrap();
    }
    let can = valid(builder.into_solid().unwrap());
    assert_eq!((can.vertices().len(), can.edges().len()), (2, 3));
    assert_eq!(
        can.faces().iter().map(|face| face.reversed).collect::<Vec<_>>(),
        [false, true, false]
    );
    known("can", can, 20.0 * PI, 12.0 * PI).assert_sound();
}

#[test]
fn a_thin_wall_and_a_ball_in_a_ring_are_told_apart() {
    let ball = |radius: f64| on(Surface::sphere(Placement::IDENTITY, radius));
    assert_near(
        Shape::from(solid([ball(9.9), ball(10.0)])).measure().volume,
        29.701 * PI * 4.0 / 3.0,
        1e-6,
    );
    assert_eq!(
        solid([ball(1.0), on(Surface::torus(Placement::IDENTITY, 5.0, 3.9))]).solids().len(),
        2
    );
}

#[test]
fn a_triangle_soup_is_welded_and_sorted_into_solids_and_voids() {
    let mut points = Vec::new();
    // A void with an island in it, and a solid that is inside the first one's box but not inside it.
    for (corner, size) in [(0.0, 40.0), (1.0, 20.0), (2.0, 4.0), (30.0, 2.0)] {
        let corners = [O, X, Y, Z].map(|way| way.map(|x| corner + size * x));
        points.extend(
            [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].concat().into_iter().map(|at| corners[at]),
        );
    }
    points[3][0] += 1e-7;
    let body = valid(
        Body::from_mesh(&points, (0..16).map(|face| [0, 1, 2].map(|at| 3 * face + at))).unwrap(),
    );
    assert_eq!((body.vertices().len(), body.edges().len()), (16, 24));
    assert_eq!(body.solids().iter().map(|solid| solid.voids.len()).collect::<Vec<_>>(), [1, 0, 0]);
    assert_near(Shape::from(body).measure().volume, (64000.0 - 8000.0 + 64.0 + 8.0) / 6.0, 1e-8);
}
