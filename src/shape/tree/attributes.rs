//! Names, colors and levels, and how they pass from a shape to what it holds.
//!
//! Color and levels pass down in two ways. *Inherited* attributes only fill in what a shape lacks,
//! as a group's do. *Forced* attributes replace what it has, as an instance's do.

use crate::error::EntityId;
use crate::record::Color;

/// The name, color and levels of a shape or a face, and the entity that it came from.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Attributes {
    /// Its name.
    pub name: Option<String>,
    /// Its color.
    pub color: Color,
    /// The levels that it is on. Most things are on one, or on none.
    pub levels: Vec<u32>,
    /// The entity that it was imported from.
    pub source: Option<EntityId>,
}

impl Attributes {
    /// Returns these attributes, with the color and the levels of `outer` where they have none. The
    /// name and the source are never inherited.
    pub(in crate::shape) fn inheriting(&self, outer: &Self) -> Self {
        let color = if self.color == Color::Unspecified { outer.color } else { self.color };
        let levels = if self.levels.is_empty() { &outer.levels } else { &self.levels };
        Self { name: self.name.clone(), color, levels: levels.clone(), source: self.source }
    }

    /// Returns these attributes, with the color and the levels of `forced` where that has any.
    pub(in crate::shape) fn overridden_by(&self, forced: &Self) -> Self {
        Self { name: self.name.clone(), source: self.source, ..forced.inheriting(self) }
    }

    /// Names the face that has these attributes, for a report to a user.
    pub(in crate::shape) fn describe_face(&self) -> String {
        match (self.source, &self.name) {
            (Some(source), _) => format!("the face {source}"),
            (None, Some(name)) => format!("the face {name:?}"),
            (None, None) => "a face".to_owned(),
        }
    }

    pub(in crate::shape) fn has_same_color_and_levels(&self, other: &Self) -> bool {
        self.color == other.color && self.levels == other.levels
    }
}
