//! The file formats of meshes.
//!
//! The writers take each body's mesh as it is, and never lay out the arrays of the whole.
//!
//! | Job | File |
//! |---|---|
//! | Round positions to `f32`, and drop the triangles that collapse | [`rounding`] |
//! | Write STL, OBJ and glTF | [`write_stl`], [`write_obj`], [`gltf`] |
//! | Read STL and OBJ into solids | [`read`] |

mod gltf;
mod read;
mod rounding;
mod write_obj;
mod write_stl;

pub use read::{MeshImport, MeshNote, MeshNoteKind};
pub use rounding::WrittenMesh;

use crate::record::Color;

/// The size of the buffer in front of a user's writer, in bytes.
const BUFFER_SIZE: usize = 1 << 16;

/// The sRGB components of a color, from 0 to 1. What has no color is light gray.
fn srgb(color: Color) -> [f64; 3] {
    const LIGHT_GRAY: [f64; 3] = [0.8; 3];

    let fraction = |percent: f64| if percent > 0.0 { percent.min(100.0) / 100.0 } else { 0.0 };
    color.to_rgb().map_or(LIGHT_GRAY, |rgb| rgb.percent().map(fraction))
}
