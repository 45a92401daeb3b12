//! Turns shapes into entities.
//!
//! # Design
//!
//! One [`Exporter`] walks the shape depth first, and adds each entity to the model after the
//! entities that it points to. If it fails, the model is cut back to what it held before. Numbers
//! are written as they are, with no change of unit.
//!
//! | File | Writes |
//! |---|---|
//! | `structure` | The tree of shapes, with a group (402) wherever several entities are one shape |
//! | `subfigures` | Each part once, as a subfigure (308), and its instances (408) |
//! | `attributes` | Names, colors, levels and the hierarchy flag |
//! | `solids` | A solid as a manifold solid (186), and a sewn sheet as an open shell (514) |
//! | `faces` | A face as a trimmed surface (144) |
//! | `base_surface` | The surface entity under a face, for both of those |
//! | `curves` | Free curves, edges and parameter curves |
//!
//! ## Modes
//!
//! In [`Mode::BRep`], a solid is a 186 with its shells, faces and loops. An edge is written once,
//! and the two faces that meet there point to it. A sheet of several faces that sewing made is
//! written in the same way, as an open shell with no 186. In [`Mode::Faces`], and for any other
//! sheet, each face is a 144 that stands alone, with its own copy of every edge.
//!
//! Either way each face has a base surface of its own: a surface of revolution (120) if it is
//! round, and otherwise a NURBS surface (128). The `analytic` option prefers 190 to 198, but only
//! in a shell. A part is a subfigure, unless `flatten` is set or the instance is not a rigid,
//! right-handed placement. Then the geometry is transformed, and written in place.
//!
//! ## Parameter curves
//!
//! A face's loops are curves in the parameters of its [`Surface`](super::Surface), and the entity
//! that is written usually has other parameters. So they are carried over in three steps:
//!
//! 1. `domain` chooses the rectangle of parameters that is written.
//! 2. `base_surface` writes the entity, and records the change of parameters. That is an affine
//!    map, followed by a reparameterization of each axis along which a conic has become a NURBS.
//! 3. `parameter_change` applies the change to each curve, exactly if it can and otherwise by a
//!    fit. If the map mirrors, each loop is reversed, so that the face stays on its left.
//!
//! A 144 has no flag for a reversed face. So a 120 or a 128 is always written with its normal
//! towards the face's front, by reversing the generatrix or by exchanging u and v.
//!
//! ## Tolerances
//!
//! What has no exact form is fitted, and a fit that misses the body's tolerance is an error. The
//! tolerances of the bodies then give the header its resolution.

mod attributes;
mod base_surface;
mod curves;
mod domain;
mod faces;
mod options;
mod parameter_change;
mod solids;
mod structure;
mod subfigures;

use std::collections::HashMap;

pub use options::{ExportOptions, Mode, Resolution};
use subfigures::{Definition, PartKey};

use super::Shape;
use super::require::positive;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::math::Placement;
use crate::model::Model;
use crate::record::HeaderRequirements;

/// How deeply groups and instances may nest. The limit keeps the recursion within the stack.
const MAX_DEPTH: usize = 256;

/// The largest [`Shape::size`] for which the header's maximum coordinate is computed. That takes a
/// visit to every instance, and nested instances can be far too many for it in a small file.
const MAX_SIZE_FOR_BOUNDS: usize = 1 << 24;

/// What will list the entity that stands for a shape.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    /// The file, or a group (402).
    Model,
    /// A subfigure (308), which moves only its own members.
    Subfigure,
}

impl ExportOptions {
    /// Adds the entities of `shape` to `model`, and leaves the header alone. Returns the entity
    /// that stands for the shape, and what the header should say about it.
    pub(super) fn write(
        &self,
        model: &mut Model,
        shape: &Shape,
        holder: Holder,
    ) -> Result<(EntityId, HeaderRequirements)> {
        if shape.depth() > MAX_DEPTH {
            let message = format!("groups and instances are nested more than {MAX_DEPTH} deep");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        if let Resolution::Given(resolution) = self.resolution {
            positive(resolution, "resolution")?;
        }

        let old_len = model.len();
        let mut exporter = Exporter::new(model, *self);
        let id =
            exporter.write_root(shape, holder).inspect_err(|_| exporter.model.truncate(old_len))?;

        let requirements = HeaderRequirements {
            resolution: exporter.resolution(),
            is_user_resolution: matches!(self.resolution, Resolution::Given(_)),
            max_coordinate: max_coordinate(shape),
            entity_count: exporter.model.len() - old_len,
        };
        Ok((id, requirements))
    }
}

/// The state of one export.
struct Exporter<'m> {
    model: &'m mut Model,
    options: ExportOptions,
    /// The subfigure of each part that has been written, or `None` if the part is empty.
    parts: HashMap<PartKey, Option<Definition>>,

    /// The tolerance of each body that has been written.
    tolerances: Vec<f64>,
}

impl<'m> Exporter<'m> {
    fn new(model: &'m mut Model, options: ExportOptions) -> Self {
        Self { model, options, parts: HashMap::new(), tolerances: Vec::new() }
    }

    /// The resolution for the header. It is `None` if it depends on bodies, and there were none.
    fn resolution(&self) -> Option<f64> {
        let tolerances = self.tolerances.iter().copied();
        match self.options.resolution {
            Resolution::Least => tolerances.reduce(f64::min),
            Resolution::Average => {
                let sum = tolerances.reduce(|sum, tolerance| sum + tolerance)?;
                Some(sum / self.tolerances.len() as f64)
            }
            Resolution::Greatest => tolerances.reduce(f64::max),
            Resolution::Given(resolution) => Some(resolution),
        }
    }
}

/// The largest absolute coordinate of the shape. If the shape has too many instances to visit, this
/// is 0, which in a header means that the maximum is unknown.
fn max_coordinate(shape: &Shape) -> f64 {
    if shape.size() > MAX_SIZE_FOR_BOUNDS {
        return 0.0;
    }
    let Some(corners) = shape.bounds() else { return 0.0 };
    corners.as_flattened().iter().map(|value| value.abs()).fold(0.0, f64::max)
}

/// Whether a placement only rotates and translates, with no scale, shear or mirror.
fn is_rigid_motion(placement: &Placement) -> bool {
    placement.is_rigid() && placement.determinant() > 0.0
}
