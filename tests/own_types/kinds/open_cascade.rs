//! Open CASCADE finds the lengths, areas and bounds that the structs' definitions give.

use std::f64::consts::TAU;

use glam::DVec3;

use super::random::Random;
use super::types::{Bend, Geometry};
use crate::judges;

/// The files for each kind. Each costs a run of the probe.
const CASES: usize = 3;

/// The steps in which a curve is sampled, and each side of a surface.
const CURVE_STEPS: usize = 4000;
const SURFACE_STEPS: usize = 100;

/// What the probe should report.
struct Expected {
    /// The key of the measure: `length`, `area` or `free_points`.
    key: &'static str,
    measure: f64,
    /// Points of the geometry, close enough together to give its bounds.
    samples: Vec<DVec3>,
    /// The error of sampling, as a fraction of the measure or of the diagonal.
    precision: f64,
}

fn path(samples: Vec<DVec3>) -> Expected {
    let measure = samples.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    Expected { key: "length", measure, samples, precision: 1e-7 }
}

fn curve(at: impl Fn(f64) -> DVec3, precision: f64) -> Expected {
    let samples = (0..=CURVE_STEPS).map(|step| at(step as f64 / CURVE_STEPS as f64));
    Expected { precision, ..path(samples.collect()) }
}

fn arc(bend: &Bend) -> Expected {
    let measure = bend.radius * (bend.end_angle - bend.start_angle);
    Expected { measure, ..curve(|fraction| bend.at(fraction), 1e-6) }
}

fn surface(at: impl Fn(f64, f64) -> DVec3) -> Expected {
    let fractions = || (0..=SURFACE_STEPS).map(|step| step as f64 / SURFACE_STEPS as f64);
    let grid: Vec<Vec<_>> = fractions().map(|v| fractions().map(|u| at(u, v)).collect()).collect();

    let mut measure = 0.0;
    for rows in grid.windows(2) {
        for (near, far) in rows[0].windows(2).zip(rows[1].windows(2)) {
            measure += (far[1] - near[0]).cross(far[0] - near[1]).length() / 2.0;
        }
    }
    Expected { key: "area", measure, samples: grid.concat(), precision: 2e-3 }
}

#[track_caller]
fn assert_measured<T: Geometry>(generate: impl Fn(&mut Random) -> (T, Expected)) {
    let mut random = Random(2);
    for _ in 0..CASES {
        let (value, Expected { key, measure, samples, precision }) = generate(&mut random);
        let file = tempfile::Builder::new().suffix(".igs").tempfile().unwrap();
        std::fs::write(&file, iges::to_string(&vec![value.clone()]).unwrap()).unwrap();
        let report = judges::open_cascade("shapes", file.path());

        let context = format!("{value:?}\n{report}");
        assert_eq!(report["fails"], serde_json::json!({}), "{context}");
        assert_eq!(report["valid"], true, "{context}");
        let error = report[key].as_f64().unwrap() - measure;
        assert!(error.abs() <= precision * measure, "the {key} is {measure}: {context}");

        let low = samples.iter().copied().reduce(DVec3::min).unwrap();
        let high = samples.iter().copied().reduce(DVec3::max).unwrap();
        let bounds: Vec<f64> = serde_json::from_value(report["bounds"].clone()).unwrap();
        let tolerance = precision * low.distance(high).max(1.0);
        assert!(
            low.abs_diff_eq(DVec3::from_slice(&bounds), tolerance)
                && high.abs_diff_eq(DVec3::from_slice(&bounds[3..]), tolerance),
            "the bounds are {low} to {high}: {context}"
        );
    }
}

#[test]
#[ignore = "needs the judges"]
fn points() {
    assert_measured(|random| {
        let mark = random.mark();
        let expected =
            Expected { key: "free_points", measure: 1.0, ..path(vec![mark.position.into()]) };
        (mark, expected)
    });
}

#[test]
#[ignore = "needs the judges"]
fn lines() {
    assert_measured(|random| {
        let beam = random.beam();
        let expected = path(vec![beam.start.into(), beam.end.into()]);
        (beam, expected)
    });
}

#[test]
#[ignore = "needs the judges"]
fn polylines() {
    assert_measured(|random| {
        let route = random.route();
        let mut corners: Vec<_> = route.points.iter().copied().map(DVec3::from).collect();
        if route.closed {
            corners.push(corners[0]);
        }
        (route, path(corners))
    });
}

#[test]
#[ignore = "needs the judges"]
fn circles() {
    assert_measured(|random| {
        let ring = random.ring();
        let expected = arc(&Bend {
            center: ring.center,
            normal: ring.normal,
            x_axis: DVec3::from(ring.normal).any_orthonormal_vector().into(),
            radius: ring.radius,
            start_angle: 0.0,
            end_angle: TAU,
        });
        (ring, expected)
    });
}

#[test]
#[ignore = "needs the judges"]
fn arcs_by_angles() {
    assert_measured(|random| {
        let bend = random.bend();
        let expected = arc(&bend);
        (bend, expected)
    });
}

#[test]
#[ignore = "needs the judges"]
fn arcs_by_three_points() {
    assert_measured(|random| {
        let bend = random.bend();
        (random.bow_on(&bend), arc(&bend))
    });
}

#[test]
#[ignore = "needs the judges"]
fn nurbs_curves() {
    assert_measured(|random| {
        let spline = random.spline();
        let expected = curve(|fraction| spline.at(fraction), 1e-3);
        (spline, expected)
    });
}

#[test]
#[ignore = "needs the judges"]
fn nurbs_surfaces() {
    assert_measured(|random| {
        let patch = random.patch();
        let expected = surface(|u, v| patch.at(u, v));
        (patch, expected)
    });
}
