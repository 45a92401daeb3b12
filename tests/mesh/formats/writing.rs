//! Writing STL and OBJ.

use std::f64::consts::PI;

use glam::DVec3;
use iges::shape::{Curve, Mesh, Part, Shape};
use iges::{Color, ErrorKind, Placement, Unit};

use super::support::*;

/// The normal and the corners of each triangle.
fn facets(mesh: &Mesh) -> (Vec<DVec3>, Vec<Triangle>) {
    let mut stl = Vec::new();
    let written = mesh.write_stl(&mut stl).unwrap();
    assert!(!stl.to_ascii_lowercase().starts_with(b"solid"));
    assert_eq!(stl[80..84], (written.triangles as u32).to_le_bytes());
    assert_eq!(stl.len(), 84 + 50 * written.triangles);

    let records = stl[84..].chunks(50).map(|record| vectors(&record[..48]));
    records.map(|record| (record[0], [record[1], record[2], record[3]])).unzip()
}

fn obj(mesh: &Mesh) -> String {
    let mut obj = Vec::new();
    mesh.write_obj(&mut obj).unwrap();
    String::from_utf8(obj).unwrap()
}

/// What follows `keyword` in each of its statements.
fn statements<'a>(text: &'a str, keyword: &str) -> Vec<&'a str> {
    let parts = text.lines().filter_map(|line| line.split_once(' '));
    parts.filter(|(first, _)| *first == keyword).map(|(_, rest)| rest).collect()
}

/// The triangles of positions if `keyword` is `v`, or of normals if it is `vn`.
fn obj_triangles(text: &str, keyword: &str) -> Vec<Triangle> {
    let vector = |text: &str| {
        let parts: Vec<f64> = text.split(' ').map(|part| part.parse().unwrap()).collect();
        DVec3::from_slice(&parts)
    };
    let vectors: Vec<DVec3> = statements(text, keyword).into_iter().map(vector).collect();
    let corner = |word: &str| {
        let (position, normal) = word.split_once("//").unwrap();
        vectors[if keyword == "v" { position } else { normal }.parse::<usize>().unwrap() - 1]
    };
    let triangle = |face: &str| face.split(' ').map(corner).collect::<Vec<_>>().try_into().unwrap();
    statements(text, "f").into_iter().map(triangle).collect()
}

fn mirrored_rods() -> Shape {
    let mirror = [[-1.0, 0.0, 0.0, 50.0], [0.0, -1.0, 0.0, -0.0], [0.0, 0.0, -1.0, -0.0]];
    let part = Part::new(Shape::from(rod()).with_name("rod"));
    Shape::group([Placement::IDENTITY, Placement::from_rows(mirror)].map(|it| part.instance(it)))
}

#[test]
fn stl_is_watertight_and_faces_outward_at_each_instance() {
    let mesh = mesh(mirrored_rods());
    let (normals, triangles) = facets(&mesh);

    assert_eq!(triangles.len(), mesh.triangle_count());
    assert!(is_watertight(&triangles));
    assert_near(volume(&triangles), 2.0 * PI * 3000.0, 0.02);
    for (stored, triangle) in normals.into_iter().zip(triangles) {
        assert!(stored.distance(normal(triangle)) < 1e-6);
    }
}

#[test]
fn triangles_that_collapse_are_left_out_and_leave_no_crack() {
    // Here `f32` has a step of 8, and the rod's sides are about 2 long.
    let mesh = mesh(Part::new(rod()).instance(Placement::translation([1e8, 1e8, 0.0])));
    let (_, triangles) = facets(&mesh);

    assert!(!triangles.is_empty() && triangles.len() < mesh.triangle_count());
    assert!(is_watertight(&triangles));
    assert_eq!(obj_triangles(&obj(&mesh), "v").len(), triangles.len());

    let error = mesh.write_stl(Vec::new()).unwrap().rounding_error;
    assert!(error > 2.0 && error <= 4.0 * 2.0_f64.sqrt(), "{error}");
}

#[test]
fn a_coordinate_beyond_f32_is_refused_by_every_format() {
    let mesh = mesh(block([0.0; 3], [1e45; 3]));
    let results = [
        mesh.write_stl(Vec::new()),
        mesh.write_obj(Vec::new()),
        mesh.write_glb(Vec::new(), Unit::Meter),
    ];
    for result in results {
        assert!(result.unwrap_err().to_string().contains("32-bit"));
    }
}

#[test]
fn a_writer_that_fails_is_an_error() {
    let mesh = mesh(rod());
    let mut small = [0; 100];
    assert_eq!(mesh.write_stl(&mut small[..]).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(mesh.write_obj(&mut small[..]).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(mesh.write_glb(&mut small[..], Unit::Meter).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn an_empty_mesh_is_an_stl_of_no_triangles() {
    assert!(facets(&mesh(Shape::point([1.0; 3]))).1.is_empty());
}

#[test]
fn obj_shares_the_positions_of_a_solid_and_has_its_normals() {
    let text = obj(&mesh(mirrored_rods()));
    let triangles = obj_triangles(&text, "v");

    assert!(is_watertight(&triangles));
    assert_near(volume(&triangles), 2.0 * PI * 3000.0, 0.02);
    // This is Euler's formula for two spheres.
    assert_eq!(statements(&text, "v").len(), triangles.len() / 2 + 4);
    assert_eq!(statements(&text, "g"), ["rod", "rod.2"]);
    assert!(!text.contains("mtl") && !text.contains("-0.0 "));

    for (triangle, normals) in triangles.into_iter().zip(obj_triangles(&text, "vn")) {
        assert!(normals.iter().all(|stored| stored.dot(normal(triangle)) > 0.95));
    }
}

#[test]
fn obj_has_colors_lines_and_points() {
    let mut cube = block([0.0; 3], [1.0; 3]);
    cube.face_attributes_mut().last().unwrap().color = Color::rgb(255, 51, 0);
    let square = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    let shape = Shape::group([
        Shape::from(cube).with_color(Color::Blue),
        Shape::from(Curve::polygon(square).unwrap()),
        Shape::point([7.0, 8.0, 9.0]).with_color(Color::Blue),
    ]);

    let (mut obj, mut mtl) = (Vec::new(), Vec::new());
    mesh(shape).write_obj_with_mtl(&mut obj, &mut mtl, "a b.mtl").unwrap();
    let [obj, mtl] = [obj, mtl].map(|bytes| String::from_utf8(bytes).unwrap());

    assert_eq!(statements(&obj, "mtllib"), ["a b.mtl"]);
    assert_eq!(
        statements(&obj, "usemtl"),
        ["color_0000ff", "color_ff3300", "default", "color_0000ff"]
    );
    assert_eq!(statements(&obj, "l"), ["9 10 11 12 9"]);
    assert_eq!(statements(&obj, "p"), ["13"]);
    assert_eq!(statements(&obj, "v")[12], "7.0 8.0 9.0");
    assert!(mtl.contains("newmtl color_ff3300\nKd 1.0000 0.2000 0.0000\n"));
    assert_eq!(statements(&mtl, "newmtl").len(), 3);
}

#[test]
fn a_name_cannot_add_a_statement_to_obj() {
    let mesh = mesh(Shape::point([0.0; 3]).with_name("é\nv 1\r#\u{2028}\u{85}\0\\"));
    assert_eq!(obj(&mesh), "o é_v_1______\ng é_v_1______\nv 0.0 0.0 0.0\np 1\n");

    for name in ["", "a\ncsh b", "a\\"] {
        assert!(mesh.write_obj_with_mtl(Vec::new(), Vec::new(), name).is_err());
    }
}
