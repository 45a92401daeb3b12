//! Shapes to write, and plain readers and measures that share no code with the library.

use std::collections::HashMap;

use glam::DVec3;
use iges::shape::{Body, Curve, Mesh, MeshOptions, Profile, Shape};

pub type Triangle = [DVec3; 3];

pub fn block(min: [f64; 3], max: [f64; 3]) -> Body {
    let outline = [[min[0], min[1]], [max[0], min[1]], [max[0], max[1]], [min[0], max[1]]];
    let base = Curve::polygon(outline.map(|[x, y]| [x, y, min[2]])).unwrap();
    Profile::new(base).extrude([0.0, 0.0, max[2] - min[2]]).unwrap()
}

/// A cylinder of radius 10 and height 30 about the z axis.
pub fn rod() -> Body {
    let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0).unwrap();
    Profile::new(circle).extrude([0.0, 0.0, 30.0]).unwrap()
}

pub fn mesh(shape: impl Into<Shape>) -> Mesh {
    MeshOptions::new().mesh(&shape.into()).unwrap()
}

pub fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).into()).collect()
}

pub fn vectors(bytes: &[u8]) -> Vec<DVec3> {
    floats(bytes).chunks(3).map(DVec3::from_slice).collect()
}

pub fn normal([a, b, c]: Triangle) -> DVec3 {
    (b - a).cross(c - a).normalize()
}

pub fn volume(triangles: &[Triangle]) -> f64 {
    let origin = triangles[0][0];
    triangles.iter().map(|&[a, b, c]| (a - origin).dot((b - a).cross(c - a)) / 6.0).sum()
}

/// Whether each side has one that runs back between corners of the same bits.
pub fn is_watertight(triangles: &[Triangle]) -> bool {
    let mut balances: HashMap<_, i32> = HashMap::new();
    for triangle in triangles {
        let [a, b, c] = triangle.map(|corner| corner.to_array().map(f64::to_bits));
        for (start, end) in [(a, b), (b, c), (c, a)] {
            assert_ne!(start, end, "a triangle has collapsed");
            *balances.entry((start.min(end), start.max(end))).or_default() +=
                if start < end { 1 } else { -1 };
        }
    }
    balances.values().all(|&balance| balance == 0)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, fraction: f64) {
    assert!((found - expected).abs() <= fraction * expected.abs(), "{found} is not {expected}");
}

/// The twelve triangles of a box, facing outward. Opposite faces have the same diagonal.
pub fn box_triangles(min: [f64; 3], max: [f64; 3]) -> Vec<Triangle> {
    const QUADS: [[usize; 4]; 6] =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let corner =
        |bits: usize| DVec3::from([0, 1, 2].map(|axis| [min, max][bits >> axis & 1][axis]));
    let quads = QUADS.map(|quad| quad.map(corner));
    quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect()
}

pub fn binary_stl(title: &str, triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{title:80}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        bytes.extend([0; 12]);
        let numbers = triangle.iter().flat_map(|corner| corner.as_vec3().to_array());
        bytes.extend(numbers.flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

pub fn text_stl(name: &str, triangles: &[Triangle]) -> String {
    let mut text = format!("solid {name}\n");
    for triangle in triangles {
        text += "facet normal 0 0 0\nouter loop\n";
        for corner in triangle.map(|corner| corner.as_vec3()) {
            text += &format!("vertex {:e} {:e} {:e}\n", corner.x, corner.y, corner.z);
        }
        text += "endloop\nendfacet\n";
    }
    text + &format!("endsolid {name}\n")
}
