//! An entity's name, color, levels and blank status, and whether they hold for its children.
//!
//! The hierarchy flag of the parent decides that (§2.2.4.4.9.4).

use super::{ImportNoteKind, Importer};
use crate::entities::HierarchyControl;
use crate::error::EntityId;
use crate::record::{Color, Hierarchy};
use crate::shape::Attributes;

/// The form of a property (406) that is a [`HierarchyControl`].
const HIERARCHY_FORM: i32 = 10;

/// Which of a parent's attributes replace those of its physical children.
#[derive(Clone, Copy)]
pub(super) struct Imposed {
    pub color: bool,
    pub level: bool,
    pub blank: bool,
}

impl Imposed {
    const ALL: Self = Self { color: true, level: true, blank: true };
    const NOTHING: Self = Self { color: false, level: false, blank: false };

    /// The color and levels that a parent with these attributes forces on its children.
    pub fn forced_by(self, parent: &Attributes) -> Attributes {
        Attributes {
            color: if self.color { parent.color } else { Color::Unspecified },
            levels: if self.level { parent.levels.clone() } else { Vec::new() },
            ..Attributes::default()
        }
    }

    /// The color and levels that a child with these attributes keeps.
    pub fn kept_by(self, child: Attributes) -> Attributes {
        Attributes {
            color: if self.color { Color::Unspecified } else { child.color },
            levels: if self.level { Vec::new() } else { child.levels },
            ..Attributes::default()
        }
    }
}

impl Importer<'_> {
    /// An entity's own attributes, in a form that can be exported again. Control characters in the
    /// name become spaces, and level 0 and a color that is out of range are dropped.
    pub(super) fn attributes(&self, id: EntityId) -> Attributes {
        let name = self.model.name(id).map(|name| name.replace(char::is_control, " "));

        let color = self.model.color(id);
        let color = if is_valid_color(color) { color } else { Color::default() };

        let mut levels = self.model.levels(id);
        levels.retain(|&level| level != 0);

        Attributes { name, color, levels, source: Some(id) }
    }

    /// What an entity imposes on its children. An invalid hierarchy flag imposes nothing.
    pub(super) fn imposed(&mut self, id: EntityId) -> Imposed {
        self.stated_hierarchy(id).unwrap_or(Imposed::NOTHING)
    }

    /// Returns `None` if the flag is not one of the standard's codes, or if it refers to a property
    /// that is missing or cannot be read.
    fn stated_hierarchy(&mut self, id: EntityId) -> Option<Imposed> {
        match self.model.directory(id)?.hierarchy() {
            Hierarchy::Parent => Some(Imposed::ALL),
            Hierarchy::Children => Some(Imposed::NOTHING),
            Hierarchy::ByProperty => {
                let property = *self.model.properties(id, HIERARCHY_FORM).first()?;
                // In the property, `true` leaves an attribute to the children.
                let control: HierarchyControl = self.get(property).ok()?;
                Some(Imposed {
                    color: !control.color,
                    level: !control.level,
                    blank: !control.blanked,
                })
            }
            Hierarchy::Other(_) => None,
        }
    }

    /// Whether the entity is a container that leaves the blank status to its children. Its own
    /// status then has no effect.
    pub(super) fn defers_blank_status(&mut self, id: EntityId) -> bool {
        // A composite curve, Boolean tree, solid assembly, subfigure, or an instance of a subfigure
        // or of a solid shows nothing but its children.
        let is_container =
            matches!(self.type_and_form(id), Ok((102 | 180 | 184 | 308 | 408 | 430, _)));
        is_container && self.stated_hierarchy(id).is_some_and(|imposed| !imposed.blank)
    }

    /// Returns whether the entity is hidden by its own blank status, and adds a note if it is.
    pub(super) fn note_if_blanked(&mut self, id: EntityId) -> bool {
        let is_blanked = self.model.directory(id).is_some_and(|entry| !entry.is_visible());
        let is_hidden = is_blanked && !self.defers_blank_status(id);
        if is_hidden {
            self.note(id, ImportNoteKind::Blanked, "it is blanked");
        }
        is_hidden
    }
}

/// Whether the color has a red, a green and a blue that are each from 0 to 100 percent.
fn is_valid_color(color: Color) -> bool {
    let Some(rgb) = color.to_rgb() else { return false };
    rgb.percent().iter().all(|percent| (0.0..=100.0).contains(percent))
}
