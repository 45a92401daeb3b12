//! Writing glTF. The tests read it back with serde_json, and place its nodes with glam.

use glam::{DMat4, DQuat, DVec3};
use iges::shape::{BodyBuilder, Curve, Mesh, Part, Shape};
use iges::{Color, Placement, Unit};
use serde_json::{Value, json};

use super::support::*;

struct Glb {
    json: Value,
    binary: Vec<u8>,
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn numbers<const N: usize>(value: &Value, default: [f64; N]) -> [f64; N] {
    std::array::from_fn(|position| value[position].as_f64().unwrap_or(default[position]))
}

impl Glb {
    fn of(mesh: &Mesh, unit: Unit) -> Self {
        let mut bytes = Vec::new();
        mesh.write_glb(&mut bytes, unit).unwrap();
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
        assert_eq!((&bytes[..4], word(4), word(8)), (&b"glTF"[..], 2, bytes.len()));
        assert_eq!(word(12) % 4, 0);

        let (json, rest) = bytes[20..].split_at(word(12));
        Self {
            json: serde_json::from_slice(json).unwrap(),
            binary: rest.get(8..).unwrap_or(&[]).into(),
        }
    }

    fn bytes(&self, accessor: &Value, item_size: usize) -> &[u8] {
        let accessor = &self.json["accessors"][index(accessor)];
        let view = &self.json["bufferViews"][index(&accessor["bufferView"])];
        let start =
            view["byteOffset"].as_u64().unwrap_or(0) as usize + index(&accessor["byteOffset"]);
        &self.binary[start..][..item_size * index(&accessor["count"])]
    }

    /// Each primitive that the scene shows, with its matrix, in the order of the tree.
    fn primitives(&self) -> Vec<(&Value, DMat4)> {
        let mut primitives = Vec::new();
        let mut pending = vec![(&self.json["scenes"][0]["nodes"][0], DMat4::IDENTITY)];
        while let Some((node, outer)) = pending.pop() {
            let node = &self.json["nodes"][index(node)];
            let matrix = outer
                * DMat4::from_scale_rotation_translation(
                    numbers(&node["scale"], [1.0; 3]).into(),
                    DQuat::from_array(numbers(&node["rotation"], [0.0, 0.0, 0.0, 1.0])),
                    numbers(&node["translation"], [0.0; 3]).into(),
                );
            if let Some(mesh) = node.get("mesh") {
                let own = items(&self.json["meshes"][index(mesh)]["primitives"]);
                primitives.extend(own.iter().map(|primitive| (primitive, matrix)));
            }
            pending.extend(items(&node["children"]).iter().rev().map(|child| (child, matrix)));
        }
        primitives
    }

    fn positions(&self, primitive: &Value, matrix: DMat4) -> Vec<DVec3> {
        let stored = vectors(self.bytes(&primitive["attributes"]["POSITION"], 12));
        stored.into_iter().map(|point| matrix.transform_point3(point)).collect()
    }

    fn triangles(&self) -> Vec<Triangle> {
        let mut triangles = Vec::new();
        for (primitive, matrix) in self.primitives() {
            let positions = self.positions(primitive, matrix);
            let indices = self.bytes(&primitive["indices"], 4).as_chunks().0;
            for corners in indices.as_chunks::<3>().0 {
                let [a, b, c] = corners.map(|it| positions[u32::from_le_bytes(it) as usize]);
                triangles.push(if matrix.determinant() < 0.0 { [a, c, b] } else { [a, b, c] });
            }
        }
        triangles
    }

    fn material(&self, primitive: &Value) -> &Value {
        &self.json["materials"][index(&primitive["material"])]
    }
}

/// The file must be within so many `meters` of the mesh's arrays, which are in millimeters with z
/// up.
#[track_caller]
fn assert_shows(glb: &Glb, mesh: &Mesh, meters: f64) {
    let triangles = glb.triangles();
    assert_eq!(triangles.len(), mesh.indices().len());
    for (found, corners) in triangles.iter().zip(mesh.indices()) {
        for (found, &corner) in found.iter().zip(corners) {
            let [x, y, z] = mesh.positions()[corner as usize];
            let expected = DVec3::new(x, z, -y) / 1000.0;
            assert!(found.distance(expected) <= meters, "{found} is not {expected}");
        }
    }
}

fn stretch([x, y, z]: [f64; 3]) -> Placement {
    Placement::from_rows([[x, 0.0, 0.0, 5.0], [0.0, y, 0.0, 6.0], [0.0, 0.0, z, 7.0]])
}

#[test]
fn instances_are_in_their_places_and_share_one_mesh() {
    let mut placements = vec![stretch([2.0, 3.0, 0.5]), stretch([-1.0, 1.0, 1.0])];
    for axis in [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, -2.0, 3.0]] {
        for angle in [0.3, 2.5, std::f64::consts::PI] {
            let turn = Placement::rotation(axis, angle).unwrap();
            placements.extend([turn, stretch([1.0, -2.0, 1.0]).then(&turn)]);
        }
    }
    let part = Part::new(block([0.0; 3], [1.0, 2.0, 3.0]));
    let inner = Part::new(Shape::group(placements.iter().map(|&it| part.instance(it))));
    let mesh = mesh(inner.instance(Placement::rotation([3.0, 1.0, 2.0], 1.0).unwrap()));

    let glb = Glb::of(&mesh, Unit::Millimeter);
    assert_shows(&glb, &mesh, 1e-8);
    assert_eq!(items(&glb.json["meshes"]).len(), 1);
    assert_eq!(items(&glb.json["accessors"]).len(), 3);
}

#[test]
fn shear_goes_into_the_vertices() {
    let shear = [[1.0, 0.7, 0.1, 1.0], [0.0, 1.0, -0.4, 2.0], [0.3, 0.0, -2.0, 3.0]];
    let turn = Placement::rotation([1.0, 1.0, 0.0], 0.7).unwrap();
    let far = Shape::from(block([100.0; 3], [101.0; 3]));
    let inner = Part::new(Shape::group([Part::new(block([0.0; 3], [1.0; 3])).instance(turn), far]));
    let mesh = mesh(inner.instance(Placement::from_rows(shear)));

    assert_shows(&Glb::of(&mesh, Unit::Millimeter), &mesh, 1e-7);
}

#[test]
fn a_small_part_far_from_the_origin_keeps_its_shape() {
    let mesh = mesh(block([1e8; 3], [1e8 + 1.0; 3]));
    assert_shows(&Glb::of(&mesh, Unit::Millimeter), &mesh, 1e-9);
    assert!(mesh.write_glb(Vec::new(), Unit::Millimeter).unwrap().rounding_error < 1e-6);
}

#[test]
fn the_unit_is_converted_to_meters() {
    let mesh = mesh(block([0.0; 3], [1.0; 3]));
    assert_near(volume(&Glb::of(&mesh, Unit::Inch).triangles()), 0.0254_f64.powi(3), 1e-6);
    assert!(mesh.write_glb(Vec::new(), Unit::Other).is_err());
}

#[test]
fn an_instance_recolors_its_part_without_a_copy_of_the_triangles() {
    let mut cube = block([0.0; 3], [1.0; 3]);
    cube.face_attributes_mut().last().unwrap().color = Color::rgb(128, 0, 255);
    let part = Part::new(cube);
    let instance = || part.instance(Placement::IDENTITY);
    let shape =
        Shape::group([instance(), instance().with_color(Color::Green)]).with_color(Color::Red);

    let glb = Glb::of(&mesh(shape), Unit::Meter);
    let color = |(primitive, _): &(&Value, DMat4)| {
        let factor = &glb.material(primitive)["pbrMetallicRoughness"]["baseColorFactor"];
        numbers(factor, [f64::NAN; 3]).map(|part| (part * 1e3).round() / 1e3)
    };
    let colors: Vec<[f64; 3]> = glb.primitives().iter().map(color).collect();
    assert_eq!(colors, [[1.0, 0.0, 0.0], [0.216, 0.0, 1.0], [0.0, 1.0, 0.0], [0.0, 1.0, 0.0]]);
    assert_eq!(items(&glb.json["accessors"]).len(), 6);
}

#[test]
fn sheets_are_double_sided_and_curves_and_points_are_kept() {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let vertices = corners.map(|corner| builder.add_vertex(corner).unwrap());
    builder.add_polygon(&vertices).unwrap();
    let shape = Shape::group([
        block([0.0; 3], [1.0; 3]).into(),
        builder.into_sheet().unwrap().into(),
        Curve::polyline([[0.0; 3], [1.0, 1.0, 0.0]]).unwrap().into(),
        Shape::point([1.0, 2.0, 3.0]),
    ]);

    let glb = Glb::of(&mesh(shape), Unit::Meter);
    let primitives = glb.primitives();
    let kind = |(it, _): &(&Value, DMat4)| json!([it["mode"], glb.material(it)["doubleSided"]]);
    let kinds: Value = primitives.iter().map(kind).collect();
    assert_eq!(kinds, json!([[4, false], [4, true], [3, false], [0, false]]));

    let positions = |position: usize| glb.positions(primitives[position].0, primitives[position].1);
    assert_eq!(positions(2), [DVec3::ZERO, DVec3::new(1.0, 0.0, -1.0)]);
    assert_eq!(positions(3), [DVec3::new(1.0, 3.0, -2.0)]);
}

#[test]
fn names_stay_text() {
    let name = "\",\"mesh\":7}\\\n\0\u{1f}é😀";
    let part = Part::new(Shape::point([0.0; 3]).with_name(name));
    let shape =
        Shape::group([part.instance(Placement::IDENTITY).with_name("first")]).with_name("all");

    let glb = Glb::of(&mesh(shape), Unit::Meter);
    let nodes = json!([
        {"name": name, "mesh": 0},
        {"name": "first", "children": [0]},
        {"name": "all", "children": [1]},
    ]);
    assert_eq!(glb.json["nodes"], nodes);
}

#[test]
fn an_empty_shape_has_no_empty_list_and_no_buffer() {
    let glb = Glb::of(&mesh(Shape::group(Vec::<Shape>::new())), Unit::Meter);
    let keys: Vec<&String> = glb.json.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["asset", "nodes", "scene", "scenes"]);
    assert_eq!(glb.json["nodes"], json!([{}]));
    assert!(glb.binary.is_empty());
}
