//! The options of an import, and its public entry point.

use super::{Import, Importer};
use crate::error::{Error, Result};
use crate::model::{Model, Selection};
use crate::record::{Header, Unit};
use crate::shape::TrimPreference;
use crate::shape::require::positive;

/// How to turn entities into shapes.
///
/// ```
/// use iges::entities::Line;
/// use iges::shape::ImportOptions;
/// use iges::{Header, Model, Unit};
///
/// let mut model = Model::new(Header::new("rod", Unit::Inch));
/// model.add(&Line::new([0.0; 3], [2.0, 0.0, 0.0])?)?;
/// let import = ImportOptions::new().import(&model)?;
/// assert!((import.shape.measure().length - 50.8).abs() < 1e-9);
/// assert_eq!(import.losses().count(), 0);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ImportOptions {
    unit: Option<Unit>,
    pub(super) selection: Option<Selection>,
    pub(super) tolerance: Option<f64>,
    pub(super) max_tolerance: Option<f64>,
    pub(super) trims: TrimPreference,
    pub(super) split: bool,
    /// Whether annotation and drawings are imported too, as a picture needs.
    pub(super) annotated: bool,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            unit: Some(Unit::Millimeter),
            selection: None,
            tolerance: None,
            max_tolerance: None,
            trims: TrimPreference::default(),
            split: false,
            annotated: false,
        }
    }
}

impl ImportOptions {
    /// The defaults: the visible roots are imported, in millimeters, to the file's own tolerance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the unit of the shapes, and of the tolerances in these options. Lengths are also
    /// divided by the header's model scale. With `None`, the file's numbers stay as they are.
    pub fn unit(self, unit: impl Into<Option<Unit>>) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// Imports these entities in place of the roots, even if they are blanked. Each appears
    /// wherever its parents and instances put it.
    pub fn select(self, selection: Selection) -> Self {
        Self { selection: Some(selection), ..self }
    }

    /// Sets the distance within which two points are the same, and to which missing trims are
    /// computed. The default is the header's resolution, held between a millionth and a
    /// ten-thousandth of each body's size, since headers often state nonsense.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the widest gap that is closed without a note, and the most that a body's tolerance may
    /// grow to. The default is a millimeter.
    pub fn max_tolerance(self, max_tolerance: f64) -> Self {
        Self { max_tolerance: Some(max_tolerance), ..self }
    }

    /// Sets which curve to use where a trim has one in model space and one in parameter space.
    pub fn trims(self, trims: TrimPreference) -> Self {
        Self { trims, ..self }
    }

    /// Cuts free curves, and the trims of bounded and trimmed surfaces (143 and 144), at their
    /// corners, so that each piece is smooth.
    pub fn split_at_corners(self, split: bool) -> Self {
        Self { split, ..self }
    }

    /// Imports the shapes of `model`. An invalid entity is left out with a note, and the rest of
    /// the file is still imported.
    ///
    /// # Errors
    /// If the length of the file's unit or of the chosen unit is not known, a tolerance is not
    /// positive, or the file exceeds a limit of [`ReadOptions`](crate::ReadOptions).
    pub fn import(&self, model: &Model) -> Result<Import> {
        self.with_importer(model, |importer| importer.run(None))
    }

    /// Checks the options, and calls `work` with a new importer. The importer borrows the model's
    /// graph, which lives only for this call.
    pub(super) fn with_importer<R>(
        &self,
        model: &Model,
        work: impl FnOnce(Importer<'_>) -> Result<R>,
    ) -> Result<R> {
        if let Some(tolerance) = self.tolerance {
            positive(tolerance, "tolerance")?;
        }
        if let Some(max_tolerance) = self.max_tolerance {
            positive(max_tolerance, "max_tolerance")?;
        }
        let scale = self.scale(model.header())?;

        work(Importer::new(&model.graph(), self, scale))
    }

    /// The factor from the file's lengths to those of the shapes.
    fn scale(&self, header: &Header) -> Result<f64> {
        let Some(unit) = self.unit else { return Ok(1.0) };

        let file_millimeters = header.unit_millimeters().ok_or_else(|| {
            Error::invalid(format!(
                "the length of the unit {:?} is not known; declare a known unit first",
                header.unit_name()
            ))
        })?;
        let shape_millimeters = unit.millimeters().ok_or_else(|| {
            Error::invalid("`Unit::Other` has no length; import into a known unit")
        })?;
        positive(file_millimeters / header.effective_scale() / shape_millimeters, "scale")
    }
}
