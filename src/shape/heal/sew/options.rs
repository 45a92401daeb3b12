//! The entry point of sewing.

use super::Sewing;
use super::tree::sew_shape;
use crate::error::Result;
use crate::shape::Shape;
use crate::shape::require::positive;

/// Sews loose faces into shells, and closed shells into solids.
///
/// Most CAD programs export a solid as separate trimmed faces, which have no volume until they are
/// sewn. The nearest edges are joined first, and wider gaps are closed only where an edge is still
/// open. So a thin wall stays a wall, and parts that touch stay apart.
///
/// Each [`Part`](crate::shape::Part) is sewn once, and by itself. Faces keep their attributes.
///
/// ```
/// use iges::shape::{Curve, Profile, SewOptions, Shape};
///
/// // By default a solid is written as loose faces.
/// let square = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
/// let block = Profile::new(Curve::polygon(square)?).extrude([0.0, 0.0, 5.0])?;
/// let options = iges::shape::ExportOptions::new().mode(iges::shape::Mode::Faces);
/// let model = options.export(iges::Header::new("block", iges::Unit::Millimeter), &block.into())?;
/// let faces: Shape = iges::shape::ImportOptions::new().import(&model)?.shape;
/// assert_eq!(faces.measure().solids, 0);
///
/// let sewing = SewOptions::new().sew(&faces)?;
/// assert!(sewing.open_edges.is_empty());
/// assert!((sewing.shape.measure().volume - 20.0).abs() < 1e-9);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SewOptions {
    tolerance: Option<f64>,
}

impl SewOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the widest gap that is closed, in the unit of each part.
    ///
    /// The default is a thousandth of the diagonal of a part's loose faces. No gap is closed that
    /// is wider than a twentieth of it, whatever the tolerance.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Sews the faces of `shape` that are in no solid. Faces that do not close are no error: they
    /// become open shells, and [`Sewing::open_edges`] says where those leak.
    ///
    /// # Errors
    /// If the tolerance is not positive. Or, with the kind [`Limit`](crate::ErrorKind::Limit), if
    /// the shape is nested too deeply, or so many edges crowd one place that comparing them would
    /// take very long.
    pub fn sew(&self, shape: &Shape) -> Result<Sewing> {
        if let Some(tolerance) = self.tolerance {
            positive(tolerance, "tolerance")?;
        }
        sew_shape(shape, self.tolerance)
    }
}
