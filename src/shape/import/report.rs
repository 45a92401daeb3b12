//! The result of an import: its shapes, and the notes on what was left out or changed.

use std::fmt;

use crate::error::{EntityId, Error, Place};
use crate::model::Model;
use crate::shape::{Content, Shape};

/// What an import made, and what it left out. Each root, which is an entity that no other uses, is
/// either among the [shapes](Import::roots) or has a note.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// A group of the shapes of the roots, in file order.
    pub shape: Shape,
    /// What was skipped, lost or repaired, at any depth.
    pub notes: Vec<ImportNote>,
}

impl Import {
    /// The shapes of the roots. The [source](crate::shape::Attributes::source) of each is its root.
    pub fn roots(&self) -> &[Shape] {
        match self.shape.content() {
            Content::Group(roots) => roots,
            _ => std::slice::from_ref(&self.shape),
        }
    }

    /// The notes about visible geometry that is missing from the shapes.
    pub fn losses(&self) -> impl Iterator<Item = &ImportNote> {
        self.notes.iter().filter(|note| note.kind.is_loss())
    }
}

/// A record of something that an import skipped or changed. It prints as the entity's place in the
/// file, followed by the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportNote {
    entity: EntityId,
    kind: ImportNoteKind,
    place: Place,
    message: String,
}

impl ImportNote {
    /// The entity that was skipped, or the face that was changed.
    pub fn entity(&self) -> EntityId {
        self.entity
    }

    /// What happened to it.
    pub fn kind(&self) -> ImportNoteKind {
        self.kind
    }

    /// The cause in words, without the place. The wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A note with the message of `cause`. Its place is that of `entity`, unless `cause` names
    /// another entity.
    pub(in crate::shape) fn new(
        model: &Model,
        entity: EntityId,
        kind: ImportNoteKind,
        cause: Error,
    ) -> Self {
        let cause = model.with_entity(entity, cause);
        Self { entity, kind, place: cause.place().clone(), message: cause.message().to_owned() }
    }
}

impl fmt::Display for ImportNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.message)
    }
}

/// Why there is an [`ImportNote`]. It prints as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImportNoteKind {
    /// It was skipped because it is a note, a view, a property or the like, or holds
    /// nothing else.
    NotGeometry,
    /// It was skipped because it is blanked.
    Blanked,
    /// It was skipped because it is infinite.
    Unbounded,
    /// It was skipped because no shape can stand for it, as for a Boolean tree or a private type.
    Unsupported,
    /// It was skipped because it, or something that it needs, is invalid.
    Faulty,
    /// The face was imported without one of its loops.
    LostTrim,
    /// It was imported, but may not be as it was meant: it has a gap wider than the maximum
    /// tolerance, or a part of it had to be guessed.
    WideGap,
    /// It was imported, but with a default in place of something that could not be used: a code
    /// that the standard does not define, or a unit of its own from a Units Data entity (316).
    Defaulted,
}

impl ImportNoteKind {
    /// A name that never changes, such as `lost-trim`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NotGeometry => "not-geometry",
            Self::Blanked => "blanked",
            Self::Unbounded => "unbounded",
            Self::Unsupported => "unsupported",
            Self::Faulty => "faulty",
            Self::LostTrim => "lost-trim",
            Self::WideGap => "wide-gap",
            Self::Defaulted => "defaulted",
        }
    }

    /// Whether a note of this kind means that visible geometry is missing.
    pub fn is_loss(self) -> bool {
        matches!(self, Self::Unbounded | Self::Unsupported | Self::Faulty | Self::LostTrim)
    }
}

impl fmt::Display for ImportNoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
