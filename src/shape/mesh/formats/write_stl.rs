//! Writing binary STL: a header of 80 bytes, a count, and 50 bytes for each triangle.

use std::io::{BufWriter, Write};

use super::BUFFER_SIZE;
use super::rounding::{Position, RoundedFace, Rounder, WrittenMesh, widen};
use crate::error::{Error, ErrorKind, Result};
use crate::shape::{Content, Mesh};

/// It must not start with "solid", which many readers take for the mark of text STL.
const HEADER: &str = "Binary STL, written by iges";

impl Mesh {
    /// Writes the triangles as binary STL, in the unit of the shape. Most programs assume
    /// millimeters. STL has no place for names, colors, curves or points.
    ///
    /// Positions are rounded to `f32`. A triangle whose corners then coincide is left out, and a
    /// solid stays watertight. The output is buffered.
    ///
    /// ```
    /// use iges::shape::{Curve, MeshOptions, Profile, Shape};
    ///
    /// let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
    /// let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
    ///
    /// let mut stl = Vec::new();
    /// let written = MeshOptions::new().mesh(&rod)?.write_stl(&mut stl)?;
    /// assert_eq!(stl.len(), 84 + 50 * written.triangles);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `writer` fails, or a coordinate is too large for `f32`.
    pub fn write_stl(&self, writer: impl Write) -> Result<WrittenMesh> {
        // The count comes first, and a writer cannot go back, so the faces are rounded twice.
        let written = for_each_face(self, |_| Ok(()))?;
        let count = u32::try_from(written.triangles)
            .map_err(|_| Error::new(ErrorKind::Limit, "there are too many triangles for STL"))?;

        let mut writer = BufWriter::with_capacity(BUFFER_SIZE, writer);
        write!(writer, "{HEADER:80}")?;
        writer.write_all(&count.to_le_bytes())?;

        for_each_face(self, |face| {
            for triangle in &face.triangles {
                writer.write_all(&facet(triangle.map(|corner| face.positions[corner as usize])))?;
            }
            Ok(())
        })?;
        writer.flush()?;
        Ok(written)
    }
}

/// Places and rounds each face of each instance.
fn for_each_face(
    mesh: &Mesh,
    mut visit: impl FnMut(&RoundedFace) -> Result<()>,
) -> Result<WrittenMesh> {
    let mut written = WrittenMesh::default();
    for leaf in mesh.shape().leaves() {
        let Content::Body(body) = leaf.content() else { continue };

        let mut rounder = Rounder::new(leaf.placement());
        for face in &mesh.of_body(body).faces {
            let face = rounder.face(face)?;
            written.triangles += face.triangles.len();
            visit(&face)?;
        }
        written.rounding_error = written.rounding_error.max(rounder.largest_error());
    }
    Ok(written)
}

/// The record of a triangle: its normal, its corners, and two unused bytes.
fn facet(corners: [Position; 3]) -> [u8; 50] {
    let [a, b, c] = corners.map(widen);
    let normal = (b - a).cross(c - a).normalize_or_zero().to_array().map(|part| part as f32);
    let vectors = [normal, corners[0], corners[1], corners[2]];

    let mut record = [0; 50];
    for (field, number) in record.chunks_exact_mut(4).zip(vectors.as_flattened()) {
        field.copy_from_slice(&number.to_le_bytes());
    }
    record
}
