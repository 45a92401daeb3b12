//! Points, derivatives and conversions of curves and surfaces.

use glam::DVec3;

use crate::support::*;

fn wave() -> Curve {
    let points =
        vec![[2.0, 0.0, 0.0], [3.0, 0.0, 1.0], [2.5, 0.0, 2.0], [4.0, 0.0, 3.5], [3.0, 0.0, 5.0]];
    // Unclamped, with uneven spans.
    let knots = vec![-2.0, -1.0, 0.0, 1.0, 1.5, 3.0, 4.0, 6.0];
    Curve::rational(2, knots, points, vec![1.0, 2.0, 0.5, 1.0, 1.5]).unwrap()
}

fn saddle() -> Surface {
    Surface::bezier(vec![
        vec![O, [2.0, 0.0, 1.0], [4.0, 0.0, 0.0]],
        vec![[0.0, 3.0, 1.0], [2.0, 3.0, 0.0], [4.0, 3.0, 2.0]],
    ])
    .unwrap()
}

pub fn curves() -> Vec<Curve> {
    let arc = Curve::arc_through(X, [0.0, 1.0, 1.0], [-1.0, 0.0, 0.5]).unwrap();
    let curves = [
        Curve::line(X, [4.0, 5.0, 6.0]),
        Curve::circle([1.0, 2.0, 3.0], [0.0, 0.0, -1.0], 2.0),
        Curve::arc(Placement::rotation(Z, 1.0).unwrap(), 2.0, [5.0, 8.0]),
        Curve::ellipse(askew(), [300.0, 100.0], [0.5, 4.0]),
        Curve::ellipse(askew(), [1.0, 3.0], [0.0, TAU]),
        Curve::hyperbola(askew(), [3.0, 2.0], [-0.4, 1.1]),
        Curve::parabola(askew(), 0.8, [-1.0, 3.0]),
        Curve::polyline([O, X, [1.0, 2.0, 3.0], Z]),
        Curve::bezier([O, X, [1.0, 2.0, 3.0], Z]),
        Ok(wave()),
        Curve::composite([
            line(X, O),
            arc.clone(),
            Curve::bezier([Z, Y, X, [-1.0, 0.0, 0.5]]).unwrap(),
        ]),
        Curve::bezier([O, X, [2.0, 1.0, 0.0]]).and_then(|base| base.offset(Z, -0.5)),
        Curve::on_surface(&saddle(), &circle([0.5, 0.5, 0.0], Z, 0.3)),
    ];
    curves.map(Result::unwrap).into()
}

pub fn surfaces() -> Vec<Surface> {
    let arc = |z: f64, radius: f64, sweep: f64| {
        Curve::arc(Placement::translation([0.0, 0.0, z]), radius, [0.0, sweep]).unwrap()
    };
    let surfaces = [
        Surface::plane(askew()).and_then(|plane| plane.trimmed([[1.0, 3.0], [-1.0, 2.0]])),
        Surface::cylinder(askew(), 2.0).and_then(|tube| tube.trimmed([[-60.0, 200.0], [1.0, 4.0]])),
        Surface::cone(askew(), 2.0, 0.4).and_then(|cone| cone.trimmed([[0.0, 360.0], [-1.0, 4.0]])),
        Surface::sphere(askew(), 2.0),
        Surface::torus(askew(), 5.0, 2.0)
            .and_then(|torus| torus.trimmed([[20.0, 250.0], [10.0, 130.0]])),
        Ok(Surface::ruled(
            &wave(),
            &Curve::bezier([[0.0, 5.0, 0.0], [1.0, 6.0, 2.0], [0.0, 5.0, 3.0], [0.0, 6.0, 5.0]])
                .unwrap(),
        )),
        Ok(Surface::ruled(&arc(0.0, 2.0, 2.0), &arc(3.0, 1.0, 2.0))),
        Ok(Surface::ruled(&arc(0.0, 2.0, 2.0), &line([2.0, 0.0, 3.0], [-1.0, 2.0, 3.0]))),
        Surface::revolved(&wave(), O, Z, [0.5, 3.0]),
        Surface::extruded(
            &Curve::ellipse(askew(), [3.0, 2.0], [0.0, TAU]).unwrap(),
            [1.0, 1.0, 4.0],
        ),
        Ok(saddle()),
        saddle().offset(0.25),
    ];
    surfaces.map(Result::unwrap).into()
}

fn at([start, end]: [f64; 2], share: f64) -> f64 {
    start + share * (end - start)
}

const SHARES: [f64; 5] = [0.03, 0.23, 0.47, 0.71, 0.98];

fn shear() -> Placement {
    Placement::from_rows([[2.0, 0.5, 0.0, 1.0], [0.0, -1.0, 0.3, 2.0], [0.1, 0.0, 1.5, 3.0]])
}

/// By a search that shares nothing with the crate.
fn distance_to(point: [f64; 3], ranges: [[f64; 2]; 2], f: impl Fn([f64; 2]) -> [f64; 3]) -> f64 {
    let cost = |shares: &[f64; 2]| {
        distance(point, f([0, 1].map(|axis| at(ranges[axis], shares[axis].clamp(0.0, 1.0)))))
    };
    let (mut best, mut step) = ([0.5; 2], 0.0125);
    for reach in [40].into_iter().chain([2; 45]) {
        let grid = (-reach..=reach).flat_map(|i| {
            (-reach..=reach).map(move |j| [best[0] + step * i as f64, best[1] + step * j as f64])
        });
        best = grid
            .map(|shares| (cost(&shares), shares))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap()
            .1;
        step *= 0.65;
    }
    cost(&best)
}

#[test]
fn parameters_are_the_standards() {
    let (frame, third) = (Placement::IDENTITY, PI / 3.0);
    let root = 3f64.sqrt();
    assert_at(
        Curve::hyperbola(frame, [1.0, 2.0], [0.0, 1.2]).unwrap().point(third),
        [2.0, 2.0 * root, 0.0],
    );
    assert_at(Curve::parabola(frame, 0.5, [0.0, 4.0]).unwrap().point(3.0), [3.0, 4.5, 0.0]);
    assert_at(
        Curve::composite([
            line(O, X),
            circle([1.0, 1.0, 0.0], Z, 1.0).transformed(&Placement::translation([-1.0, -1.0, 0.0])),
        ])
        .unwrap()
        .point(1.0 + FRAC_PI_2),
        Y,
    );
    assert_at(line(O, X).offset(Z, 2.0).unwrap().point(0.5), [0.5, 2.0, 0.0]);
    assert_at(
        Surface::cone(frame, 1.0, third).unwrap().point([90.0, 2.0]),
        [0.0, 1.0 + 2.0 * root, 2.0],
    );
    assert_at(Surface::sphere(frame, 2.0).unwrap().point([180.0, 30.0]), [-root, 0.0, 1.0]);
    assert_at(
        Surface::torus(frame, 5.0, 2.0).unwrap().point([30.0, 90.0]),
        [0.0, -5.0 - root, 1.0],
    );
    assert_at(
        Surface::revolved(&line(X, [3.0, 0.0, 4.0]), O, Z, [0.0, 2.0])
            .unwrap()
            .point([0.5, FRAC_PI_2]),
        [0.0, 2.0, 2.0],
    );
    assert_at(
        Surface::extruded(&circle(O, Z, 1.0), [0.0, 0.0, 4.0]).unwrap().point([0.25, 0.5]),
        [0.0, 1.0, 2.0],
    );
    assert_at(saddle().point([1.0, 0.0]), [4.0, 0.0, 0.0]);
    let ball = Surface::sphere(frame, 2.0).unwrap();
    assert_at(ball.offset(1.0).unwrap().point([0.0, 0.0]), [3.0, 0.0, 0.0]);
    assert!(distance(ball.normal([0.0, 90.0]), Z) < 1e-6);
    // By de Boor's rule, on the knots as they were given.
    assert_at(wave().point(1.0), [(2.0 + 2.5 * 0.5 * 2.0 / 3.0) / 1.0, 0.0, 2.0 / 3.0 + 2.0 / 3.0]);
}

#[test]
fn derivatives_agree_with_differences() {
    let assert_slope = |slope: [f64; 3], f: &dyn Fn(f64) -> [f64; 3], at: f64| {
        let difference = (DVec3::from(f(at + 1e-5)) - DVec3::from(f(at - 1e-5))) / 2e-5;
        assert!(
            difference.distance(slope.into()) <= 1e-6 * difference.length(),
            "{slope:?} is not {difference}"
        );
    };
    for (curve, share) in curves().iter().flat_map(|curve| SHARES.map(|share| (curve, share))) {
        let t = at(curve.range(), share);
        assert_slope(curve.derivative(t), &|t| curve.point(t), t);
    }
    for (surface, share) in
        surfaces().iter().flat_map(|surface| SHARES.map(|share| (surface, share)))
    {
        let [u, v] = [at(surface.range()[0], share), at(surface.range()[1], 1.0 - share)];
        assert_slope(surface.derivatives([u, v])[0], &|u| surface.point([u, v]), u);
        assert_slope(surface.derivatives([u, v])[1], &|v| surface.point([u, v]), v);
    }
}

#[test]
fn a_curve_can_be_moved_cut_and_turned_round() {
    for curve in curves() {
        let part = curve.trimmed([0.1, 0.8].map(|share| at(curve.range(), share))).unwrap();
        let back = part.reversed();
        for share in SHARES {
            let t = at(part.range(), share);
            assert_at(back.point(at(back.range(), 1.0 - share)), curve.point(t));
            for placement in [askew(), Placement::scaling(-2.0), shear()] {
                assert_at(part.transformed(&placement).point(t), placement.apply(curve.point(t)));
            }
        }
    }
}

#[test]
fn a_surface_can_be_moved() {
    for (surface, share) in
        surfaces().iter().flat_map(|surface| SHARES.map(|share| (surface, share)))
    {
        for placement in [askew(), Placement::scaling(-2.0), shear()] {
            let point = |surface: &Surface| {
                surface.point([at(surface.range()[0], share), at(surface.range()[1], 0.4)])
            };
            assert_at(point(&surface.transformed(&placement)), placement.apply(point(surface)));
        }
    }
}

#[test]
fn each_curve_becomes_a_nurbs_curve_and_a_polyline() {
    for curve in curves() {
        let nurbs = curve.to_nurbs(1e-6);
        let copy = Curve::rational(
            nurbs.degree(),
            nurbs.knots().into(),
            nurbs.control_points(),
            nurbs.weights(),
        )
        .unwrap();
        assert_near(copy.length(), curve.length(), 1e-6);
        let chords = Curve::polyline(curve.to_polyline(1e-2)).unwrap();
        for point in SHARES.map(|share| curve.point(at(curve.range(), share))) {
            let off =
                |other: &Curve| distance_to(point, [other.range(); 2], |[t, _]| other.point(t));
            assert!(off(&copy) < 1e-6 && off(&chords) < 1e-2, "{curve:?}");
        }
    }
    assert_near(circle(O, Z, 3.0).length(), 6.0 * PI, 1e-12);
    assert_eq!(circle(O, Z, 3.0).to_nurbs(1.0).control_points().len(), 9);
}

#[test]
fn each_surface_becomes_a_nurbs_surface() {
    for surface in surfaces() {
        let nurbs = surface.to_nurbs(1e-5).unwrap();
        let knots = nurbs.knots().map(<[f64]>::to_vec);
        let copy =
            Surface::rational(nurbs.degrees(), knots, nurbs.control_points(), nurbs.weights())
                .unwrap();
        let range = surface.range();
        assert_eq!(copy.range(), range);
        for shares in [[0.0, 1.0], [1.0, 0.0]] {
            let corner = [0, 1].map(|axis| at(range[axis], shares[axis]));
            assert_at(copy.point(corner), surface.point(corner));
        }
        for share in [0.23, 0.71] {
            let point = surface.point([at(range[0], share), at(range[1], 0.9 - share)]);
            assert!(distance_to(point, range, |uv| copy.point(uv)) < 1e-5, "{surface:?}");
        }
    }
    assert!(fault(Surface::plane(askew()).unwrap().to_nurbs(1.0)).contains("trim it first"));
}

#[test]
fn a_nurbs_entity_converts_both_ways_unless_it_is_placed_or_uneven() {
    let mut entity =
        iges::entities::NurbsSurface::try_from(&saddle().to_nurbs(1e-9).unwrap()).unwrap();
    entity.range_u = [0.25, 0.5];
    let surface = Surface::try_from(&entity).unwrap();
    assert_eq!(surface.range(), [[0.25, 0.5], [0.0, 1.0]]);
    assert_at(surface.point([0.3, 0.7]), saddle().point([0.3, 0.7]));
    entity.weights[1].pop();
    assert!(fault(Surface::try_from(&entity)).contains("each control point needs one weight"));

    let mut entity = iges::entities::NurbsCurve::try_from(&wave().to_nurbs(1e-9)).unwrap();
    assert_at(Curve::try_from(&entity).unwrap().point(1.2), wave().point(1.2));
    entity.weights.pop();
    assert!(fault(Curve::try_from(&entity)).contains("each control point needs one weight"));
    entity.transform = "D1".parse().ok();
    assert!(fault(Curve::try_from(&entity)).contains("a matrix places it"));
}

/// A polyline, as a spline, in which one side is crossed in a sliver of the range.
fn with_knots_that_nearly_meet() -> Curve {
    let points = vec![O, X, [1.0, 5e-11, 0.0], [1.0, 1.0, 0.0]];
    Curve::nurbs(1, vec![0.0, 0.0, 0.5, 0.5 + 5e-11, 1.0, 1.0], points).unwrap()
}

#[test]
fn a_composite_with_knots_that_nearly_meet_is_converted() {
    let bend = Curve::bezier([[1.0, 1.0, 0.0], [1.0, 2.0, 0.0], [2.0, 2.0, 0.0]]).unwrap();
    let composite = Curve::composite([with_knots_that_nearly_meet(), bend]).unwrap();
    let nurbs = composite.try_to_nurbs(1e-9).unwrap();
    let entity = iges::entities::NurbsCurve::try_from(&nurbs).unwrap();
    let converted = Curve::try_from(&entity).unwrap();
    assert_at(converted.point(0.25), [0.5, 0.0, 0.0]);
    assert_at(converted.point(0.75), [1.0, 0.5, 0.0]);
    assert_at(converted.point(1.5), [1.25, 1.75, 0.0]);
}

#[test]
fn a_ruled_surface_with_knots_that_nearly_meet_is_converted() {
    let top = vec![Z, [1.0, 0.0, 1.0], [1.0, 1.0, 1.0]];
    let top = Curve::rational(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], top, vec![1.0, 2.0, 1.0]);
    let ruled = Surface::ruled(&with_knots_that_nearly_meet(), &top.unwrap());
    let nurbs = ruled.to_nurbs(1e-4).unwrap();
    let entity = iges::entities::NurbsSurface::try_from(&nurbs).unwrap();
    let converted = Surface::try_from(&entity).unwrap();
    // The rails are at (0.5, 0, 0) and (13/22, 1/22, 1) there.
    assert!(distance(converted.point([0.25, 0.5]), [12.0 / 22.0, 0.5 / 22.0, 0.5]) < 1e-4);
}

#[test]
fn arcs_that_are_joined_with_unlike_weights_stay_round() {
    // Three quarters of a circle, each with its own ends and its own scale of weights.
    let corners = [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.]];
    let points =
        [0, 1, 2, 2, 3, 4, 4, 5, 6].map(|index| [corners[index][0], corners[index][1], 0.0]);
    let weights = [1.0, 5.0, 0.3].map(|scale| [scale, scale * 0.5_f64.sqrt(), scale]);
    let knots = [0.0, 1.0, 2.0, 3.0].map(|knot| [knot; 3]);
    let mut entity =
        iges::entities::NurbsCurve::new(2, (0..12).map(f64::from).collect(), points.into())
            .unwrap();
    entity.knots = knots.concat();
    entity.weights = weights.concat();
    entity.polynomial = false;
    entity.range = [0.0, 3.0];

    let curve = Curve::try_from(&entity).unwrap();
    for step in 0..=30 {
        assert_near(distance(curve.point(0.1 * f64::from(step)), O), 1.0, 1e-12);
    }
}
