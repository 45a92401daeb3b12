//! The meshes and the materials. A glTF mesh binds geometry to materials, so a part has one for
//! each way in which its instances color it, and they share its accessors.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::buffer::Buffer;
use super::geometry::Geometry;
use super::json::{self, Object};
use super::transform::{Space, Transform};
use crate::error::Result;
use crate::math::Placement;
use crate::record::Color;
use crate::shape::mesh::formats::srgb;
use crate::shape::mesh::result::Address;
use crate::shape::{Content, Leaf, Mesh, WrittenMesh};

/// The entries of a shear are rounded to multiples of this. Files round their rotations to about
/// six digits, and instances that differ only by that must share their geometry. A vertex moves by
/// about this fraction of its part's size at most.
const SHEAR_STEP: f64 = 1.0 / 65536.0;

/// That of a satin plastic. With glTF's defaults a part would be rough metal, which renders dark.
const ROUGHNESS: f64 = 0.6;

/// A leaf's content, and the bits of the shear that its vertices have been given.
type GeometryKey = (Address, [[u64; 4]; 3]);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Material {
    color: Color,
    is_double_sided: bool,
}

pub(super) struct Meshes<'a> {
    pub mesh: &'a Mesh,
    pub space: Space,
    pub buffer: Buffer,
    /// The JSON of each mesh.
    pub meshes: Vec<String>,
    /// The JSON of each material.
    pub materials: Vec<String>,
    geometries: HashMap<GeometryKey, Geometry>,
    mesh_indices: HashMap<(GeometryKey, Vec<usize>), usize>,
    material_indices: HashMap<Material, usize>,
}

impl<'a> Meshes<'a> {
    pub fn new(mesh: &'a Mesh, space: Space) -> Self {
        Self {
            mesh,
            space,
            buffer: Buffer::default(),
            meshes: Vec::new(),
            materials: Vec::new(),
            geometries: HashMap::new(),
            mesh_indices: HashMap::new(),
            material_indices: HashMap::new(),
        }
    }

    /// Gives the node of `leaf` its mesh, and counts that in `written`.
    pub fn add_to(
        &mut self,
        node: Object,
        leaf: &Leaf<'_>,
        shear: &Placement,
        written: &mut WrittenMesh,
    ) -> Result<Object> {
        let key = self.store_geometry(leaf.content(), shear)?;
        let geometry = &self.geometries[&key];
        if geometry.primitives.is_empty() {
            return Ok(node);
        }

        let magnification = leaf.placement().largest_scale();
        let rounding_error = geometry.rounding_error * magnification / self.space.meters_per_unit;
        written.rounding_error = written.rounding_error.max(rounding_error);
        written.triangles += geometry.triangle_count;

        let origin = shear.point(self.space.map().point(geometry.origin));
        let node = Transform::translation(origin).add_to(node)?;
        Ok(node.with("mesh", self.mesh_index(key, leaf)))
    }

    fn store_geometry(&mut self, content: &Content, shear: &Placement) -> Result<GeometryKey> {
        let round = |entry: f64| (entry / SHEAR_STEP).round() * SHEAR_STEP + 0.0;
        let shear = Placement::from_rows(shear.rows().map(|row| row.map(round)));

        let key = (Address::of(content), shear.bits());
        if let Entry::Vacant(entry) = self.geometries.entry(key) {
            let linear_map = self.space.map().then(&shear);
            entry.insert(Geometry::store(self.mesh, content, &linear_map, &mut self.buffer)?);
        }
        Ok(key)
    }

    fn mesh_index(&mut self, key: GeometryKey, leaf: &Leaf<'_>) -> usize {
        let primitives = &self.geometries[&key].primitives;

        let mut materials = Vec::with_capacity(primitives.len());
        for primitive in primitives {
            let material = match (leaf.content(), primitive.first_face) {
                (Content::Body(body), Some(face)) => Material {
                    color: leaf.face_attributes(&body[face]).color,
                    is_double_sided: body.solids().is_empty(),
                },
                _ => Material { color: leaf.attributes().color, is_double_sided: false },
            };
            materials.push(*self.material_indices.entry(material).or_insert_with(|| {
                self.materials.push(material.to_json());
                self.materials.len() - 1
            }));
        }

        *self.mesh_indices.entry((key, materials)).or_insert_with_key(|(_, materials)| {
            let primitives = primitives.iter().zip(materials).map(|(it, &index)| it.to_json(index));
            let mesh = Object::default()
                .with_some("name", leaf.attributes().name.as_deref().map(json::string))
                .with("primitives", json::list(primitives));
            self.meshes.push(mesh.finish());
            self.meshes.len() - 1
        })
    }
}

impl Material {
    fn to_json(self) -> String {
        let [red, green, blue] = srgb(self.color).map(linear_from_srgb);
        let surface = Object::default()
            .with("baseColorFactor", json::numbers([red, green, blue, 1.0]))
            .with("metallicFactor", 0)
            .with("roughnessFactor", ROUGHNESS);

        Object::default()
            .with("name", json::string(&self.color.to_string()))
            .with("pbrMetallicRoughness", surface.finish())
            .with("doubleSided", self.is_double_sided)
            .finish()
    }
}

/// The sRGB transfer function, from an encoded component to its intensity.
fn linear_from_srgb(encoded: f64) -> f64 {
    if encoded <= 0.04045 {
        encoded / 12.92
    } else {
        ((encoded + 0.055) / 1.055).powf(2.4).min(1.0)
    }
}
