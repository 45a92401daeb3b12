//! What the fields of an entity's struct stand for, and how well a record suits such a struct.

use std::any::Any;

use super::Codec;
use crate::error::{EntityId, Result};
use crate::math::Placement;

/// What the fields of a struct are to its entity.
#[derive(Debug)]
pub enum Nature {
    /// They are its parameters, as with `entity = 110`.
    Parameters,
    /// They play the roles of a kind of geometry, as with `shape = line`.
    Geometry(&'static Codec),
    /// They hold its members, as with `shape = group`.
    Group,
    /// It is a `Shape`, which exports and imports itself.
    Shape(&'static ShapeImport),
}

/// How a `Shape` is read. The function is given here, so that `de` need not know about geometry.
#[derive(Debug)]
pub struct ShapeImport {
    pub(crate) import: ImportFn,
}

/// Imports entities of a `Model` as one shape.
type ImportFn = fn(&dyn Any, &[Occurrence], &mut ImportCache) -> Result<Box<dyn Any>>;

/// What one import of a model keeps for the next.
pub(crate) type ImportCache = Option<Box<dyn Any + Send + Sync>>;

/// An entity at one of the places where it is shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    pub id: EntityId,
    /// What its ancestors do to it, after its own matrices.
    pub placement: Placement,
}

impl Occurrence {
    /// An entity that no ancestor moves.
    pub fn in_place(id: EntityId) -> Self {
        Self { id, placement: Placement::IDENTITY }
    }
}

/// How well a record suits a Rust type. Of the types that could take a record, the best gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    No,
    /// The type takes whatever no other wants, as a `Shape` does.
    LastResort,
    /// The type can hold the record, but is meant for others, as an arc can hold a full circle.
    Loose,
    Exact,
}

impl Nature {
    /// Whether a struct takes entities of this type and form, besides those that its layout states.
    pub(super) fn also_accepts(&self, (entity_type, form): (i32, i32)) -> bool {
        match self {
            Self::Parameters | Self::Geometry(_) => false,
            // A subfigure, or an instance of one.
            Self::Group => matches!((entity_type, form), (308 | 408, 0)),
            Self::Shape(_) => match entity_type {
                // A direction or a matrix.
                123 | 124 => false,
                // The other forms of copious data are annotation.
                106 => !(20..=40).contains(&form),
                402 => matches!(form, 1 | 7 | 9 | 14 | 15),
                // Geometry, a face or a shell, and what defines, shows or refers to a part.
                100..=199 | 510 | 514 | 308 | 320 | 408 | 412..=416 | 420 | 430 => true,
                _ => false,
            },
        }
    }
}
