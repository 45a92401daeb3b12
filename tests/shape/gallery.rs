//! The gallery's parts, against figures worked out without the crate.

#[allow(dead_code)]
#[path = "../../examples/gallery.rs"]
pub mod example;

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::support::*;

fn wing_area() -> f64 {
    let point = |u: f64, v: f64| {
        let along =
            [(1.0 - u).powi(3), 3.0 * u * (1.0 - u).powi(2), 3.0 * u * u * (1.0 - u), u.powi(3)];
        let mut sum = DVec4::ZERO;
        for (row, across) in
            example::WING.iter().zip([(1.0 - v).powi(2), 2.0 * v * (1.0 - v), v * v])
        {
            for (&[x, y, z, weight], along) in row.iter().zip(along) {
                sum += DVec4::new(x, y, z, 1.0) * weight * along * across;
            }
        }
        sum.xyz() / sum.w
    };
    let density = |u: f64, v: f64| {
        let slope =
            |du: f64, dv: f64| -> DVec3 { (point(u + du, v + dv) - point(u - du, v - dv)) / 2e-5 };
        slope(1e-5, 0.0).cross(slope(0.0, 1e-5)).length()
    };
    let ring = |r: f64| {
        r * simpson([0.0, TAU], 32, |turn| density(0.6 + r * turn.cos(), 0.4 + r * turn.sin()))
    };
    simpson([0.0, 1.0], 160, |u| simpson([0.0, 1.0], 40, |v| density(u, v)))
        - simpson([0.0, 0.15], 16, ring)
}

pub fn parts() -> Vec<Known> {
    let figures = [
        (2200.0, 6000.0),
        (11500.0 - 100.0 * PI, 25000.0 - 500.0 * PI),
        (800.0 * PI, 3000.0 * PI),
        (100.0 * PI + 10.0 * PI * 1000f64.sqrt(), 1000.0 * PI),
        (400.0 * PI, 4000.0 * PI / 3.0),
        (400.0 * PI * PI, 1000.0 * PI * PI),
        (3000.0, 7000.0),
        (6600.0, 18000.0),
        (wing_area(), 0.0),
    ];
    let parts = example::gallery().unwrap().into_iter().zip(figures);
    parts.map(|((name, shape), (area, volume))| known(name, shape, area, volume)).collect()
}

#[test]
fn each_part_has_its_measures_and_passes_the_check() {
    parts().iter().for_each(Known::assert_sound);
}

#[test]
fn bounds_are_tight_on_curved_faces_and_through_instances() {
    let parts = parts();
    for (at, low, high) in [
        (3, [-10.0, -10.0, 0.0], [10.0, 10.0, 30.0]),
        (4, [-10.0; 3], [10.0; 3]),
        (5, [-25.0, -25.0, -5.0], [25.0, 25.0, 5.0]),
        (7, O, [50.0, 60.0, 60.0]),
    ] {
        let [min, max] = parts[at].shape.bounds().unwrap();
        assert_at(min, low);
        assert_at(max, high);
    }
    let [min, max] = Part::new(parts[4].shape.clone()).instance(askew()).bounds().unwrap();
    assert_at(min, [-7.0, -14.0, -5.0]);
    assert_at(max, [13.0, 6.0, 15.0]);
}
