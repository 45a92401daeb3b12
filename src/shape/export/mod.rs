//! Shapes to entities.

mod carrier;
mod curves;
mod faces;
mod solids;
mod structure;

use std::collections::{HashMap, HashSet};

use super::Shape;
use super::require::positive;
use crate::entities::Subfigure;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::model::Model;
use crate::record::{Header, HeaderRequirements, Ref};

/// As deep as groups and instances may nest, which keeps the recursion within the stack.
const MAX_DEPTH: usize = 256;

/// How solids are written. Faces that bound no solid are always written as [`Mode::Faces`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Trimmed surfaces (144 and 142) in a group (402). Every receiver reads these, and may have
    /// to sew them.
    Faces,
    /// Manifold solids (186) with their topology. Only these arrive as solids everywhere that
    /// they are read.
    #[default]
    BRep,
}

/// Where the header's resolution comes from. Receivers take their tolerance from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Resolution {
    /// The least of the bodies' [tolerances](super::Body::tolerance).
    Least,
    /// Their average.
    Average,
    /// The greatest, within which everything meets.
    #[default]
    Greatest,
    /// This value.
    Given(f64),
}

/// How to turn shapes into entities. A shape's numbers are written as they are, in the header's unit.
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
    mode: Mode,
    analytic: bool,
    flatten: bool,
    resolution: Resolution,
}

impl ExportOptions {
    /// Solids as 186 on surfaces 120 and 128, and parts as subfigures.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how solids are written.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// In [`Mode::BRep`], writes planes, cylinders, cones, spheres and tori as such (190 to 198),
    /// in place of the more widely read 120 and 128.
    pub fn analytic(self, analytic: bool) -> Self {
        Self { analytic, ..self }
    }

    /// Writes each instance as a copy where it stands, in place of subfigures (308 and 408). An
    /// instance that is mirrored, scaled or sheared always is.
    pub fn flatten(self, flatten: bool) -> Self {
        Self { flatten, ..self }
    }

    /// Sets where the header's resolution comes from.
    pub fn resolution(self, resolution: Resolution) -> Self {
        Self { resolution, ..self }
    }

    /// A new model of `shape`.
    ///
    /// # Errors
    /// As [`ExportOptions::add_to`].
    pub fn export(&self, header: Header, shape: &Shape) -> Result<Model> {
        let mut model = Model::new(header);
        self.add_to(&mut model, shape).map(|_| model)
    }

    /// Adds `shape` to `model`, and returns the entity that stands for it.
    ///
    /// The header's resolution and maximum coordinate are set from the shape. If the model had
    /// entities already they only grow, and an unknown maximum stays unknown.
    ///
    /// # Errors
    /// If the shape is empty, nests more than 256 deep, or holds a value that cannot be written,
    /// such as a control character in a name. The model is then unchanged.
    pub fn add_to(&self, model: &mut Model, shape: &Shape) -> Result<EntityId> {
        let was_empty = model.is_empty();
        let (id, needs) = self.write(model, shape)?;
        model.set_header(needs.stated_in(model.header().clone(), was_empty));
        Ok(id)
    }

    pub(super) fn write(
        &self,
        model: &mut Model,
        shape: &Shape,
    ) -> Result<(EntityId, HeaderRequirements)> {
        if shape.depth() > MAX_DEPTH {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("groups and instances are nested more than {MAX_DEPTH} deep"),
            ));
        }
        if let Resolution::Given(resolution) = self.resolution {
            positive(resolution, "resolution")?;
        }
        let before = model.len();
        let names = model
            .entries()
            .filter(|(_, entry)| entry.entity_type() == 308)
            .filter_map(|(id, _)| model.name(id));
        let names = names.map(Into::into).collect();
        let mut exporter = Exporter {
            model,
            options: *self,
            parts: HashMap::new(),
            names,
            tolerances: Vec::new(),
        };
        let id = exporter.root(shape).inspect_err(|_| exporter.model.truncate(before))?;
        let tolerances = exporter.tolerances.iter().copied();
        let resolution = match self.resolution {
            Resolution::Least => tolerances.reduce(f64::min),
            Resolution::Average => {
                tolerances.reduce(|a, b| a + b).map(|sum| sum / exporter.tolerances.len() as f64)
            }
            Resolution::Greatest => tolerances.reduce(f64::max),
            Resolution::Given(resolution) => Some(resolution),
        };
        let is_given = matches!(self.resolution, Resolution::Given(_));
        Ok((
            id,
            HeaderRequirements {
                resolution,
                is_given,
                max_coordinate: shape.reach(),
                entities: exporter.model.len() - before,
            },
        ))
    }
}

struct Exporter<'m> {
    model: &'m mut Model,
    options: ExportOptions,
    /// By the part's address and the attributes that it inherits: its definition and that one's
    /// depth, unless it is empty.
    parts: HashMap<structure::PartKey, Option<(Ref<Subfigure>, u32)>>,
    /// Those of the subfigures so far.
    names: HashSet<String>,
    tolerances: Vec<f64>,
}

impl Shape {
    /// The largest absolute coordinate, or 0 if there are too many instances to go through.
    fn reach(&self) -> f64 {
        const MOST_VISITED: usize = 1 << 24;
        let bounds = Some(self).filter(|shape| shape.size() <= MOST_VISITED).and_then(Self::bounds);
        bounds.iter().flatten().flatten().map(|value| value.abs()).fold(0.0, f64::max)
    }
}
