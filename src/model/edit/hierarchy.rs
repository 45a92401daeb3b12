//! Making a container's attribute hold for its children.
//!
//! With the hierarchy flag 01, a reader ignores a container's own line font, view, level, blank
//! status, line weight and color (§2.2.4.4.9). The flag 00 would impose all six, and changing the
//! children would change every other container that shares them. So an edit sets the flag 02, and
//! a Hierarchy property (406 form 10) imposes the one attribute.

use crate::entities::HierarchyControl;
use crate::error::{EntityId, Result};
use crate::layout::Link;
use crate::model::Model;
use crate::record::{Hierarchy, Ref};

/// The form of the Hierarchy property.
const CONTROL_FORM: i32 = 10;

/// What the hierarchy flag 01 means.
const CHILDREN_KEEP_ALL: HierarchyControl = HierarchyControl {
    line_font: true,
    view: true,
    level: true,
    blanked: true,
    line_weight: true,
    color: true,
};

/// An attribute that a child may take from its parent.
#[derive(Clone, Copy)]
pub(in crate::model) enum Inherited {
    Color,
    Level,
    BlankStatus,
}

impl Inherited {
    /// The field that is true if the children keep their own value.
    fn field(self, control: &mut HierarchyControl) -> &mut bool {
        match self {
            Self::Color => &mut control.color,
            Self::Level => &mut control.level,
            Self::BlankStatus => &mut control.blanked,
        }
    }
}

/// Whether entities of this type show only through their children.
fn is_container(entity_type: i32) -> bool {
    // A composite curve, a Boolean tree or a solid assembly.
    let is_compound = matches!(entity_type, 102 | 180 | 184);
    let is_instance = matches!(entity_type, 408 | 412 | 414 | 420 | 430);
    let is_dimension = matches!(entity_type, 202 | 204 | 206 | 216 | 218 | 220 | 222);
    let is_label_or_symbol = matches!(entity_type, 210 | 228);

    is_compound || is_definition(entity_type) || is_instance || is_dimension || is_label_or_symbol
}

/// Whether this is the type of a subfigure or of a network subfigure.
fn is_definition(entity_type: i32) -> bool {
    matches!(entity_type, 308 | 320)
}

impl Model {
    /// Makes a container's `attribute` hold for its children. Their other attributes stay theirs.
    pub(in crate::model) fn impose(&mut self, id: EntityId, attribute: Inherited) -> Result<()> {
        let Some(mut control) = self.control_that_ignores(id, attribute) else { return Ok(()) };
        *attribute.field(&mut control) = false;

        // No reader could find a property after parameters that do not fit their layout.
        if !self.takes_properties(id) {
            return self.edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::Parent));
        }

        self.put_control(id, &control)?;
        self.edit_directory(id, |entry| entry.set_hierarchy(Hierarchy::ByProperty))
    }

    /// Makes the blank status that was just set on a container hold for its children.
    pub(in crate::model) fn impose_blank_status(
        &mut self,
        id: EntityId,
        visible: bool,
    ) -> Result<()> {
        if self.control_that_ignores(id, Inherited::BlankStatus).is_none() {
            return Ok(());
        }
        if !self.is_definition(id) {
            return self.impose_changed_blank_status(id, visible);
        }

        // The standard ignores a definition's blank status whatever its hierarchy flag is.
        for member in self.children(id) {
            self.edit_directory(member, |entry| entry.set_visible(visible))?;
            if !self.is_definition(member) {
                self.impose_changed_blank_status(member, visible)?;
            }
        }
        Ok(())
    }

    /// Leaves the hierarchy alone where a container is shown, and its children are visible already.
    fn impose_changed_blank_status(&mut self, id: EntityId, visible: bool) -> Result<()> {
        if visible && self.children(id).into_iter().all(|child| self.is_visible(child)) {
            return Ok(());
        }
        self.impose(id, Inherited::BlankStatus)
    }

    /// Whether a property can be added to the entity's second trailing group.
    fn takes_properties(&self, id: EntityId) -> bool {
        let Ok(record) = self.record(id) else { return false };
        let Some(tail) = self.catalog().tail(record, self.len()) else { return false };

        let has_groups = tail.end > tail.start;
        has_groups || tail.start >= record.params.len()
    }

    fn is_definition(&self, id: EntityId) -> bool {
        self.directory(id).is_some_and(|entry| is_definition(entry.entity_type()))
    }

    /// The physical children that the model has.
    fn children(&self, id: EntityId) -> Vec<EntityId> {
        let pointers = self.pointers(id).into_iter();
        pointers
            .filter(|pointer| pointer.link == Link::Physical)
            .map(|pointer| pointer.target)
            .filter(|&child| self.directory(child).is_some())
            .collect()
    }

    /// What a container's children keep, if that makes a reader ignore its own `attribute`.
    fn control_that_ignores(&self, id: EntityId, attribute: Inherited) -> Option<HierarchyControl> {
        let entry = self.directory(id).filter(|entry| is_container(entry.entity_type()))?;

        let mut control = match entry.hierarchy() {
            Hierarchy::Parent => return None,
            Hierarchy::ByProperty => {
                let stated = self.control(id).and_then(|property| self.get(property).ok());
                stated.unwrap_or(CHILDREN_KEEP_ALL)
            }
            Hierarchy::Children | Hierarchy::Other(_) => CHILDREN_KEEP_ALL,
        };

        let is_ignored = *attribute.field(&mut control);
        is_ignored.then_some(control)
    }

    /// The entity's first Hierarchy property.
    fn control(&self, id: EntityId) -> Option<Ref<HierarchyControl>> {
        self.properties(id, CONTROL_FORM).first().copied().map(Ref::new)
    }

    /// Gives an entity this Hierarchy property. An old one is rewritten, unless others share it.
    fn put_control(&mut self, id: EntityId, control: &HierarchyControl) -> Result<()> {
        if let Some(old) = self.control(id) {
            if self.encoder().is_used_once(old.id()) {
                return self.set(old, control);
            }
            let index = self.index(id)?;
            self.encoder().atomically(|encoder| encoder.detach_property(index, old.id()))?;
        }

        let new = self.add(control)?;
        self.attach_property(id, new.id())
    }
}
