use super::{Import, Importer};
use crate::error::{Error, Result};
use crate::model::{Model, Selection};
use crate::record::Unit;
use crate::shape::require::positive;

/// Which of a trim's two curves is believed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrimPreference {
    /// Both, where they agree. Otherwise that in model space, if it is closed and on the surface.
    #[default]
    Consistent,
    /// That in model space, wherever there is one.
    Model,
    /// That in parameter space, wherever there is one.
    Parameter,
}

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
    /// Whether annotation and drawings have a place among the shapes, as a picture needs.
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
    /// The visible roots, in millimeters, to the file's own tolerance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the unit of the shapes, and of these options. The model scale is undone too. With
    /// `None`, the file's numbers stay as they are.
    pub fn unit(self, unit: impl Into<Option<Unit>>) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// Imports these entities, blanked or not, wherever their parents and instances put them.
    pub fn select(self, selection: Selection) -> Self {
        Self { selection: Some(selection), ..self }
    }

    /// Sets the distance within which points are one, and to which missing trims are computed. The
    /// default is the header's resolution, held between a millionth and a ten-thousandth of each
    /// body's size, since headers often state nonsense.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the widest gap that is closed without a note, and the most that a body's tolerance may
    /// grow to. The default is a millimeter.
    pub fn max_tolerance(self, max_tolerance: f64) -> Self {
        Self { max_tolerance: Some(max_tolerance), ..self }
    }

    /// Sets which of a trim's two curves is believed.
    pub fn trims(self, trims: TrimPreference) -> Self {
        Self { trims, ..self }
    }

    /// Cuts free curves and the trims of 143 and 144 at their corners, so that each piece is smooth.
    pub fn split_at_corners(self, split: bool) -> Self {
        Self { split, ..self }
    }

    /// The shapes of `model`, and an account of what was left out. A faulty entity costs only itself.
    ///
    /// # Errors
    /// If either unit's length is not known, a tolerance is not positive, or the file is past a
    /// limit of [`ReadOptions`](crate::ReadOptions).
    pub fn import(&self, model: &Model) -> Result<Import> {
        self.with_importer(model, |importer| importer.run(None))
    }

    pub(super) fn with_importer<R>(
        &self,
        model: &Model,
        work: impl FnOnce(Importer<'_>) -> Result<R>,
    ) -> Result<R> {
        self.tolerance.iter().try_for_each(|&value| positive(value, "tolerance").map(drop))?;
        self.max_tolerance
            .iter()
            .try_for_each(|&value| positive(value, "max_tolerance").map(drop))?;
        let header = model.header();
        let known = |millimeters: Option<f64>| {
            let unknown = || {
                format!(
                    "the length of the unit {:?} is not known; declare a known unit first",
                    header.unit_name()
                )
            };
            millimeters.ok_or_else(|| Error::invalid(unknown()))
        };
        let scale = match self.unit {
            Some(unit) => {
                known(header.unit_millimeters())? / header.real_scale() / known(unit.millimeters())?
            }
            None => 1.0,
        };
        work(Importer::new(&model.graph(), self, positive(scale, "scale")?))
    }
}
