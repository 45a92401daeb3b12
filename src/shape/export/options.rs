//! The options of an export, and its public entry points.

use super::Holder;
use crate::error::{EntityId, Result};
use crate::model::Model;
use crate::record::Header;
use crate::shape::Shape;

/// How solids and [sewn](crate::shape::SewOptions) shells are written. Other faces are always
/// written as in [`Mode::Faces`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// A solid is a group (402) of trimmed surfaces (144), whose boundaries are curves on surfaces
    /// (142). Every receiver reads these, but may have to sew them to get a solid.
    Faces,
    /// A solid is a manifold solid (186), with its topology. This is the only form that arrives as
    /// a solid in every receiver that reads it. Faces that sewing joined but could not close are an
    /// open shell (514, form 2).
    #[default]
    BRep,
}

/// Where the header's resolution comes from. Receivers take their tolerance from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Resolution {
    /// The least of the bodies' [tolerances](crate::shape::Body::tolerance).
    Least,
    /// The average of the bodies' tolerances.
    Average,
    /// The greatest of the bodies' tolerances, so that no gap in any body is wider.
    #[default]
    Greatest,
    /// This value.
    Given(f64),
}

/// How to turn shapes into entities. A shape's numbers are written as they are, in the header's
/// unit.
///
/// ```
/// use iges::shape::{Curve, ExportOptions, Mode, Profile, Shape};
/// use iges::{Header, Unit};
///
/// let disc = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 4.0)?).extrude([0.0, 0.0, 1.0])?;
/// let options = ExportOptions::new().mode(Mode::Faces);
/// let model = options.export(Header::new("disc", Unit::Inch), &Shape::from(disc))?;
/// assert_eq!(iges::to_string(&model)?.matches("\n144,").count(), 3);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct ExportOptions {
    pub(super) mode: Mode,
    pub(super) analytic: bool,
    pub(super) flatten: bool,
    pub(super) resolution: Resolution,
}

impl ExportOptions {
    /// The defaults: solids are manifold solids (186), surfaces are revolutions (120) and NURBS
    /// (128), and parts are subfigures (308).
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how solids are written.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// In [`Mode::BRep`], writes planes, cylinders, cones, spheres and tori as such (190 to 198),
    /// in place of revolutions (120) and NURBS (128), which more programs read.
    pub fn analytic(self, analytic: bool) -> Self {
        Self { analytic, ..self }
    }

    /// Writes each instance as a placed copy of its part, in place of subfigures (308 and 408). An
    /// instance that is mirrored, scaled or sheared is always written as a copy.
    pub fn flatten(self, flatten: bool) -> Self {
        Self { flatten, ..self }
    }

    /// Sets where the header's resolution comes from.
    pub fn resolution(self, resolution: Resolution) -> Self {
        Self { resolution, ..self }
    }

    /// Writes `shape` into a new model.
    ///
    /// # Errors
    /// As [`ExportOptions::add_to`].
    pub fn export(&self, header: Header, shape: &Shape) -> Result<Model> {
        let mut model = Model::new(header);
        self.add_to(&mut model, shape)?;
        Ok(model)
    }

    /// Adds `shape` to `model`, and returns the entity that stands for it.
    ///
    /// The header's resolution and maximum coordinate are set from the shape. If the model had
    /// entities already, those two values only grow, and an unknown maximum stays unknown.
    ///
    /// # Errors
    /// If the shape is empty, nests more than 256 deep, or holds a value that cannot be written,
    /// such as a control character in a name. The model is then unchanged.
    pub fn add_to(&self, model: &mut Model, shape: &Shape) -> Result<EntityId> {
        let was_empty = model.is_empty();
        let (id, requirements) = self.write(model, shape, Holder::Model)?;
        model.set_header(requirements.apply_to(model.header().clone(), was_empty));
        Ok(id)
    }
}
