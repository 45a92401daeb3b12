//! The coordinates of glTF, and the placements that its nodes can hold.

use super::json::{self, Object};
use crate::error::{Error, Result};
use crate::math::{Placement, Vec3};
use crate::record::Unit;

/// An axis counts as flattened if less than this fraction of it is square to those before it.
/// Undoing such a placement would lose half the digits of an `f64`.
const FLATTENED: f64 = 1e-8;

/// The map from a shape's coordinates to glTF's, which are in meters with y up.
#[derive(Clone, Copy)]
pub(super) struct Space {
    pub meters_per_unit: f64,
}

impl Space {
    pub fn new(unit: Unit) -> Result<Self> {
        let unknown =
            || Error::invalid("glTF is in meters, so the shape needs a unit of known size");
        Ok(Self { meters_per_unit: unit.millimeters().ok_or_else(unknown)? / 1000.0 })
    }

    pub fn map(self) -> Placement {
        let axes = [Vec3::X, -Vec3::Z, Vec3::Y, Vec3::ZERO];
        Placement::from_axes(axes.map(|axis| axis * self.meters_per_unit))
    }

    /// The placement that does in glTF's coordinates what `placement` does in the shape's.
    pub fn convert(self, placement: &Placement) -> Placement {
        let turn = |vector: Vec3| Vec3::new(vector.x, vector.z, -vector.y);
        let [x, y, z, origin] = placement.axes().map(turn);
        Placement::from_axes([x, z, -y, origin * self.meters_per_unit])
    }
}

/// What a node can do: scale along the axes, then rotate, then translate.
pub(super) struct Transform {
    translation: Vec3,
    /// Where the axes are turned to. They are orthonormal and right-handed.
    rotation: [Vec3; 3],
    /// For a mirror, the last is negative. A reader then reverses the triangles.
    scale: [f64; 3],
}

impl Transform {
    pub fn translation(translation: Vec3) -> Self {
        Self { translation, rotation: [Vec3::X, Vec3::Y, Vec3::Z], scale: [1.0; 3] }
    }

    /// Splits `placement` into a transform and the linear map that must be applied before it.
    ///
    /// This is the QR decomposition, by the Gram-Schmidt process. The map that is left is a shear,
    /// and is the identity for most placements. If `placement` flattens space, the transform is
    /// only its translation.
    pub fn split(placement: &Placement) -> (Self, Placement) {
        let [x, y, z, translation] = placement.axes();
        let unit_x = x.normalize_or_zero();
        let unit_y = y.across(unit_x).normalize_or_zero();
        let rotation = [unit_x, unit_y, unit_x.cross(unit_y)];

        let axes = [x, y, z];
        let scale = [0, 1, 2].map(|index| axes[index].dot(rotation[index]));
        if !(0..3).all(|index| scale[index].abs() > FLATTENED * axes[index].length()) {
            return (Self::translation(translation), Placement::from_axes([x, y, z, Vec3::ZERO]));
        }

        let undo = |axis: Vec3| [0, 1, 2].map(|index| axis.dot(rotation[index]) / scale[index]);
        let shear = Placement::from_columns([x, y, z, Vec3::ZERO].map(undo));
        (Self { translation, rotation, scale }, shear)
    }

    /// Adds its members to a node, but for those that have their default values.
    ///
    /// # Errors
    /// If a number is too large for `f32`, in which readers hold it.
    pub fn add_to(&self, mut node: Object) -> Result<Object> {
        let translation = self.translation.to_array();
        if !translation.iter().chain(&self.scale).all(|&number| (number as f32).is_finite()) {
            return Err(Error::invalid(
                "a position or a scale is beyond the range of the 32-bit numbers in glTF",
            ));
        }

        if self.translation != Vec3::ZERO {
            node = node.with("translation", json::numbers(translation));
        }
        if self.rotation != [Vec3::X, Vec3::Y, Vec3::Z] {
            node = node.with("rotation", json::numbers(quaternion(self.rotation)));
        }
        if self.scale.iter().any(|&factor| factor as f32 != 1.0) {
            node = node.with("scale", json::numbers(self.scale));
        }
        Ok(node)
    }
}

/// The unit quaternion of a rotation, as x, y, z and w.
///
/// This is Shepperd's method. Each row below is a multiple of the quaternion, and the one with the
/// largest diagonal entry is the least harmed by rounding.
fn quaternion([x, y, z]: [Vec3; 3]) -> [f64; 4] {
    let rows = [
        [1.0 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y],
        [x.y + y.x, 1.0 - x.x + y.y - z.z, y.z + z.y, z.x - x.z],
        [x.z + z.x, y.z + z.y, 1.0 - x.x - y.y + z.z, x.y - y.x],
        [y.z - z.y, z.x - x.z, x.y - y.x, 1.0 + x.x + y.y + z.z],
    ];
    let best = (0..4).max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b])).unwrap_or(3);

    let length = rows[best].iter().map(|part| part * part).sum::<f64>().sqrt();
    rows[best].map(|part| part / length)
}
