//! Whose color, level and blank status hold: a parent's, or each child's own (§2.2.4.4.9.4).

use super::{ImportNoteKind, Importer};
use crate::entities::HierarchyControl;
use crate::error::EntityId;
use crate::record::{Color, Hierarchy};
use crate::shape::Attributes;

/// The form of the Hierarchy property (406).
const CONTROL_FORM: i32 = 10;

/// Which of a parent's attributes hold for its physical children.
#[derive(Clone, Copy)]
pub(super) struct Imposed {
    pub color: bool,
    pub level: bool,
    pub blank: bool,
}

impl Imposed {
    const ALL: Self = Self { color: true, level: true, blank: true };
    const NOTHING: Self = Self { color: false, level: false, blank: false };

    /// Those of the parent's attributes that hold.
    pub fn of(self, own: &Attributes) -> Attributes {
        Attributes {
            color: if self.color { own.color } else { Color::Unspecified },
            levels: if self.level { own.levels.clone() } else { Vec::new() },
            ..Attributes::default()
        }
    }

    /// Those of a child's attributes that hold.
    pub fn leaves_to(self, child: Attributes) -> Attributes {
        Self { color: !self.color, level: !self.level, blank: !self.blank }.of(&child)
    }
}

impl Importer<'_> {
    pub(super) fn imposed(&mut self, id: EntityId) -> Imposed {
        self.stated_hierarchy(id).unwrap_or(Imposed::NOTHING)
    }

    /// `None` if the flag is no code of the standard's, or names a property that is not there.
    fn stated_hierarchy(&mut self, id: EntityId) -> Option<Imposed> {
        match self.model.directory(id)?.hierarchy() {
            Hierarchy::Parent => Some(Imposed::ALL),
            Hierarchy::Children => Some(Imposed::NOTHING),
            Hierarchy::ByProperty => {
                let property = *self.model.properties(id, CONTROL_FORM).first()?;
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

    /// Whether the entity only holds others, and leaves their blank status to them. Its own then
    /// has no effect.
    pub(super) fn defers_blank_status(&mut self, id: EntityId) -> bool {
        matches!(self.type_and_form(id), Ok((102 | 180 | 184 | 308 | 408 | 430, _)))
            && self.stated_hierarchy(id).is_some_and(|imposed| !imposed.blank)
    }

    /// Whether the entity is hidden by its own blank status. If so, there is a note.
    pub(super) fn note_if_blanked(&mut self, id: EntityId) -> bool {
        let is_blanked = self.model.directory(id).is_some_and(|entry| !entry.is_visible())
            && !self.defers_blank_status(id);
        if is_blanked {
            self.note(id, ImportNoteKind::Blanked, "it is blanked");
        }
        is_blanked
    }
}
