//! STL, OBJ and glTF as the output of `iges convert`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use iges::shape::{Content, Leaf, Mesh, Shape, WrittenMesh};
use iges::{Color, Unit};

use crate::destination;
use crate::failure::Failure;
use crate::format::{Format, MeshFormat};
use crate::input::Source;
use crate::progress::Bar;

pub struct MeshOutput<'a> {
    pub path: &'a Path,
    pub format: MeshFormat,
    /// The unit of the mesh.
    pub unit: Unit,
    pub max_bytes: usize,
}

impl MeshOutput<'_> {
    /// Writes `mesh`, which was made of `shape`, and says what the file lacks.
    pub fn write(&self, mesh: &Mesh, shape: &Shape, source: &Source<'_>) -> Result<(), Failure> {
        self.report_wires(mesh, shape, source)?;
        let mtl_path = self.mtl_path(shape, source);

        let mut file = FileBuffer::new(self.max_bytes);
        let mut mtl = Vec::new();
        let written = match (self.format, &mtl_path) {
            (MeshFormat::Stl, _) => mesh.write_stl(&mut file),
            (MeshFormat::Glb, _) => mesh.write_glb(&mut file, self.unit),
            (MeshFormat::Obj, None) => mesh.write_obj(&mut file),
            (MeshFormat::Obj, Some(path)) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                mesh.write_obj_with_mtl(&mut file, &mut mtl, &name)
            }
        };
        let bytes = file.finish();
        // The buffer fails only for its size, which is the fault of the input.
        let written = written.map_err(|error| source.refusal(error))?;
        self.report_rounding(mesh, &written, source)?;

        // The OBJ goes last, so that a failure leaves it untouched.
        if let Some(path) = mtl_path {
            destination::save(&path, &mtl)?;
        }
        destination::save(self.path, &bytes)
    }

    /// Counts the curves and points that STL leaves out, and refuses a file that would be empty.
    fn report_wires(&self, mesh: &Mesh, shape: &Shape, source: &Source<'_>) -> Result<(), Failure> {
        let is_wire = |leaf: &Leaf<'_>| !matches!(leaf.content(), Content::Body(_));
        let wires = shape.leaves().filter(is_wire).count();
        let is_stl = self.format == MeshFormat::Stl;

        match (mesh.triangle_count(), wires) {
            (0, 0) => return Err(source.refusal("there is no geometry to write")),
            (0, _) if is_stl => {
                return Err(source.refusal(
                    "there are no faces to write, and STL holds no curves or points; OBJ and \
                     glTF do",
                ));
            }
            (_, 1..) if is_stl => {
                source.note("note", format!("curves and points, which STL cannot hold: {wires}"));
            }
            _ => {}
        }
        Ok(())
    }

    /// Where the colors of an OBJ go, if it has any. A stream or a device has no file beside it.
    fn mtl_path(&self, shape: &Shape, source: &Source<'_>) -> Option<PathBuf> {
        if self.format != MeshFormat::Obj || !shape.leaves().any(|leaf| has_color(&leaf)) {
            return None;
        }
        if Format::of(self.path) != Format::Obj {
            source
                .note("note", "colors are left out, since only a .obj file gets a .mtl beside it");
            return None;
        }
        Some(self.path.with_extension("mtl"))
    }

    fn report_rounding(
        &self,
        mesh: &Mesh,
        written: &WrittenMesh,
        source: &Source<'_>,
    ) -> Result<(), Failure> {
        if written.triangles == 0 && mesh.triangle_count() > 0 {
            return Err(source.refusal(
                "every triangle collapses in 32-bit numbers, as the model is too small for its \
                 distance from the origin",
            ));
        }
        if written.rounding_error <= mesh.deflection() {
            return Ok(());
        }

        let message = format!(
            "the file's 32-bit numbers move a vertex by {:.1e}, which is more than the deflection \
             of {:.1e}",
            written.rounding_error,
            mesh.deflection()
        );
        if source.is_strict() {
            return Err(source.refusal(format!("{message} (refused in strict mode)")));
        }
        source.note("warning", message);
        Ok(())
    }
}

fn has_color(leaf: &Leaf<'_>) -> bool {
    match leaf.content() {
        Content::Body(body) => {
            body.faces().iter().any(|face| leaf.face_attributes(face).color != Color::Unspecified)
        }
        _ => leaf.attributes().color != Color::Unspecified,
    }
}

/// Holds the file until it is whole, and shows its size as it grows.
struct FileBuffer {
    bytes: Vec<u8>,
    max_bytes: usize,
    bar: Bar,
}

impl FileBuffer {
    fn new(max_bytes: usize) -> Self {
        Self { bytes: Vec::new(), max_bytes, bar: Bar::of_bytes("writing") }
    }

    /// Erases the bar.
    fn finish(self) -> Vec<u8> {
        self.bytes
    }
}

impl Write for FileBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.bytes.len() + bytes.len();
        if length > self.max_bytes {
            let megabytes = self.max_bytes / 1_000_000;
            return Err(io::Error::other(format!(
                "the file would be over {megabytes} MB; a larger --max-triangles allows more"
            )));
        }
        if length > self.bytes.capacity() {
            // Doubling could ask for far more memory than the limit.
            let capacity = (length + length / 4).min(self.max_bytes);
            self.bytes.try_reserve_exact(capacity - self.bytes.len())?;
        }

        self.bytes.extend_from_slice(bytes);
        self.bar.show_count(length as u64);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
