//! The flags that say how `iges convert` turns shapes into triangles.

use clap::Args;
use iges::ErrorKind;
use iges::shape::{Mesh, MeshOptions, SewOptions, Shape};

use crate::failure::Failure;
use crate::geometry::parse_length;
use crate::input::Source;
use crate::progress::Bar;
use crate::sewing::{self, SewFlags};

/// A file is built in memory, so its size is limited, to this many bytes for each triangle that is
/// allowed. A triangle of OBJ takes about 90.
const MAX_BYTES_PER_TRIANGLE: usize = 130;

/// The default of [`MeshOptions::max_triangles`].
const DEFAULT_MAX_TRIANGLES: usize = 5_000_000;

#[derive(Args)]
#[command(next_help_heading = "Meshes (STL, OBJ and glTF output)")]
pub struct MeshFlags {
    /// How far a triangle may be from the true surface, in millimeters or in --unit. The default is
    /// a thousandth of the model's diagonal.
    #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
    deflection: Option<f64>,
    /// How far the surface may turn across one triangle. It keeps small holes round [default: 0.5].
    #[arg(long, value_name = "RADIANS", value_parser = parse_length)]
    angle: Option<f64>,
    /// Refuse to make more triangles than this [default: 5000000].
    #[arg(long, value_name = "COUNT")]
    max_triangles: Option<usize>,
    /// Mesh loose faces as they are, without joining them first. Cracks may show between them.
    #[arg(long, conflicts_with = "sewing")]
    no_sew: bool,
}

impl MeshFlags {
    /// Sews and meshes `shape`, and names the faces that could not be meshed.
    pub fn mesh(
        &self,
        shape: &Shape,
        sew_flags: &SewFlags,
        source: &Source<'_>,
    ) -> Result<Mesh, Failure> {
        let sewn = match sew_flags.requested() {
            Some(options) => sewing::sew(shape, &options, source)?.shape,
            None if self.no_sew => shape.clone(),
            None => sewing::sew_briefly(shape, &SewOptions::new(), source)?.shape,
        };

        let bar = Bar::new("meshing");
        let options = self.options().strict(source.is_strict()).progress(bar.callback());
        let mesh = options.mesh(&sewn).map_err(|error| match error.kind() {
            ErrorKind::Limit => source.refusal(format!("{error}; --max-triangles sets the limit")),
            _ => source.failure()(error),
        })?;
        drop(bar);

        for face in mesh.skipped_faces() {
            source.note("skipped", face);
        }
        Ok(mesh)
    }

    /// The size of the largest file that may be written. A low `--max-triangles` does not lower it.
    pub fn max_file_bytes(&self) -> usize {
        let triangles = self.max_triangles.unwrap_or(0).max(DEFAULT_MAX_TRIANGLES);
        triangles.saturating_mul(MAX_BYTES_PER_TRIANGLE)
    }

    fn options(&self) -> MeshOptions {
        let mut options = MeshOptions::new();
        if let Some(deflection) = self.deflection {
            options = options.deflection(deflection);
        }
        if let Some(angle) = self.angle {
            options = options.angle(angle);
        }
        if let Some(count) = self.max_triangles {
            options = options.max_triangles(count);
        }
        options
    }
}
