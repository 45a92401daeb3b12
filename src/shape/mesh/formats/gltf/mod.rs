//! Writing binary glTF 2.0 (GLB): a chunk of JSON, and a chunk of vertices and indices.
//!
//! | Step | File |
//! |---|---|
//! | Make a node of each group, instance and leaf | [`nodes`] |
//! | Split a placement into translation, rotation and scale | [`transform`] |
//! | Make one mesh for each coloring of a body, a curve or a point | [`meshes`] |
//! | Store its triangles once | [`geometry`], [`buffer`] |
//! | Spell names, numbers and lists | [`json`] |
//!
//! The unit and the up axis are applied to the vertices and to each placement. A root node that
//! scaled and turned the model would be shorter, but every editor would show it.

mod buffer;
mod geometry;
mod json;
mod meshes;
mod nodes;
mod transform;

use std::io::{BufWriter, Write};

use super::{BUFFER_SIZE, WrittenMesh};
use crate::error::{Error, ErrorKind, Result};
use crate::record::Unit;
use crate::shape::Mesh;
use meshes::Meshes;
use nodes::write_nodes;
use transform::Space;

const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

/// The length of a chunk is a multiple of this.
const ALIGNMENT: usize = 4;

impl Mesh {
    /// Writes binary glTF 2.0, in meters and with y up. `unit` is the unit of the shape, whose z
    /// axis is taken to be up.
    ///
    /// Each group and instance is a node, with its name. The triangles of a part are stored once,
    /// whatever colors its instances have. Only shear, which a node cannot hold, takes a copy.
    /// Curves are line strips, and faces that are in no solid are double-sided.
    ///
    /// Positions are rounded as by [`Mesh::write_stl`], but those of a body that is far from the
    /// origin are measured from its center, so it keeps its shape. The output is buffered.
    ///
    /// # Errors
    /// If `writer` fails, the unit is [`Unit::Other`], a coordinate is too large for `f32`, or the
    /// file would pass the format's limit of 4 GiB.
    pub fn write_glb(&self, writer: impl Write, unit: Unit) -> Result<WrittenMesh> {
        let mut meshes = Meshes::new(self, Space::new(unit)?);

        // The length of the JSON comes first. Instances can make its nodes far larger than the
        // mesh, so they are spelled twice rather than kept.
        let mut json_bytes = 0;
        write_json(&mut meshes, |text| {
            json_bytes += text.len();
            length_field(json_bytes).map(drop)
        })?;
        let padded_json_bytes = json_bytes.next_multiple_of(ALIGNMENT);
        let binary_bytes = meshes.buffer.byte_length();

        let mut file_bytes = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + padded_json_bytes;
        if binary_bytes > 0 {
            file_bytes += CHUNK_HEADER_BYTES + binary_bytes;
        }

        let mut out = BufWriter::with_capacity(BUFFER_SIZE, writer);
        out.write_all([*b"glTF", 2_u32.to_le_bytes(), length_field(file_bytes)?].as_flattened())?;

        out.write_all([length_field(padded_json_bytes)?, *b"JSON"].as_flattened())?;
        let written = write_json(&mut meshes, |text| Ok(out.write_all(text.as_bytes())?))?;
        out.write_all(&b" ".repeat(padded_json_bytes - json_bytes))?;

        if binary_bytes > 0 {
            out.write_all([length_field(binary_bytes)?, *b"BIN\0"].as_flattened())?;
            meshes.buffer.write(&mut out)?;
        }
        out.flush()?;
        Ok(written)
    }
}

/// Gives the JSON to `emit`, piece by piece. The first call fills `meshes`, and the next finds all
/// that it needs there, so both give the same text.
fn write_json(
    meshes: &mut Meshes<'_>,
    mut emit: impl FnMut(&str) -> Result<()>,
) -> Result<WrittenMesh> {
    emit(r#"{"asset":{"version":"2.0","generator":"iges"},"nodes":["#)?;
    let (root, written) = write_nodes(meshes, &mut emit)?;
    emit(&format!(r#"],"scene":0,"scenes":[{{"nodes":[{root}]}}]"#))?;

    let buffer = &meshes.buffer;
    let lists: [(&str, &[String]); 5] = [
        ("meshes", &meshes.meshes),
        ("materials", &meshes.materials),
        ("accessors", &buffer.accessors),
        ("bufferViews", &buffer.views()),
        ("buffers", &buffer.buffers()),
    ];
    for (key, items) in lists {
        // glTF forbids an empty list.
        if !items.is_empty() {
            emit(&format!(r#","{key}":{}"#, json::list(items)))?;
        }
    }
    emit("}")?;
    Ok(written)
}

fn length_field(bytes: usize) -> Result<[u8; 4]> {
    let too_large = |_| Error::new(ErrorKind::Limit, "the file would pass glTF's limit of 4 GiB");
    Ok(u32::try_from(bytes).map_err(too_large)?.to_le_bytes())
}
