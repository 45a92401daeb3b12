//! Simple shapes, and measures of a mesh that use only its arrays.

use std::collections::HashMap;
pub use std::f64::consts::{PI, TAU};

pub use glam::DVec3;
pub use iges::shape::*;
pub use iges::{Color, ErrorKind, Placement};

pub const Z: [f64; 3] = [0.0, 0.0, 1.0];

pub fn mesh(shape: impl Into<Shape>) -> Mesh {
    mesh_with(MeshOptions::new(), shape)
}

pub fn mesh_with(options: MeshOptions, shape: impl Into<Shape>) -> Mesh {
    options.strict(true).mesh(&shape.into()).unwrap()
}

pub fn circle([x, y]: [f64; 2], radius: f64) -> Curve {
    Curve::circle([x, y, 0.0], Z, radius).unwrap()
}

pub fn rectangle(width: f64, depth: f64) -> Curve {
    let corners = [[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]];
    Curve::polygon(corners.map(|[x, y]| [x, y, 0.0])).unwrap()
}

pub fn extruded(profile: Profile, height: f64) -> Body {
    profile.extrude([0.0, 0.0, height]).unwrap()
}

pub fn rod(radius: f64, height: f64) -> Body {
    extruded(Profile::new(circle([0.0; 2], radius)), height)
}

pub fn whole_face(surface: Surface) -> Body {
    Body::from_face(FaceBuilder::new(surface), 1e-7).unwrap()
}

pub fn ball(radius: f64) -> Body {
    whole_face(Surface::sphere(Placement::IDENTITY, radius).unwrap())
}

pub fn triangles(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    corners(mesh, mesh.positions())
}

/// One of the mesh's arrays, at the corners of each triangle.
pub fn corners(mesh: &Mesh, array: &[[f64; 3]]) -> impl Iterator<Item = [DVec3; 3]> {
    mesh.indices().iter().map(|triangle| triangle.map(|corner| array[corner as usize].into()))
}

pub fn facet_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize()
}

pub fn area(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

pub fn volume(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// The greatest of `distance` over a grid of 28 points on each triangle.
pub fn deviation(mesh: &Mesh, distance: impl Fn(DVec3) -> f64) -> f64 {
    let grid = (0..=6).flat_map(|i| (0..=6 - i).map(move |j| [i, j].map(|n| f64::from(n) / 6.0)));
    let points = triangles(mesh)
        .flat_map(|[a, b, c]| grid.clone().map(move |[s, t]| a + (b - a) * s + (c - a) * t));
    points.map(|point| distance(point).abs()).fold(0.0, f64::max)
}

/// Each side must be used once in each direction, between corners that have the same bits.
#[track_caller]
pub fn assert_watertight(name: &str, mesh: &Mesh) {
    let mut uses = HashMap::new();
    for triangle in triangles(mesh) {
        let [a, b, c] = triangle.map(|corner| corner.to_array().map(f64::to_bits));
        assert!(a != b && b != c && c != a, "{name}: {triangle:?} has collapsed");
        for side in [[a, b], [b, c], [c, a]] {
            *uses.entry(side).or_insert(0) += 1;
        }
    }

    assert!(!uses.is_empty(), "{name}");
    for (&[from, to], &count) in &uses {
        let place = from.map(f64::from_bits);
        assert_eq!(
            [count, uses.get(&[to, from]).copied().unwrap_or(0)],
            [1, 1],
            "{name}: {place:?}"
        );
    }
}

/// No triangle may stand at more than `angle` to the normal at any of its corners.
#[track_caller]
pub fn assert_facing_normals(name: &str, mesh: &Mesh, angle: f64) {
    for (triangle, normals) in triangles(mesh).zip(corners(mesh, mesh.normals())) {
        for normal in normals {
            assert!(normal.is_normalized(), "{name}: {normal}");
            let tilt = facet_normal(triangle).angle_between(normal);
            assert!(tilt <= angle, "{name}: {triangle:?} is tilted by {tilt}");
        }
    }
}

#[track_caller]
pub fn assert_near(name: &str, found: f64, expected: f64, fraction: f64) {
    assert!(
        (found - expected).abs() <= fraction * expected.abs(),
        "{name}: {found}, not {expected}"
    );
}
