//! How well a record suits a Rust type.
//!
//! A struct of parameters goes by type and form alone. A circle must also be a full turn, and a
//! group must hold something that the user's struct takes.

use super::contents::Member;
use super::{Claimer, Container, Item, Slot, WRAPPER_LABEL, is_group};
use crate::layout::{
    EntityLayout, Fit, Kind, Layout, Makeup, Nature, Occurrence, Reading, Role, RoleSet,
};
use crate::math::Placement;
use crate::record::{DEFAULT_RESOLUTION_MM, RecordView};

/// How many levels of groups are examined to decide whether the outermost fits. A reader may be
/// deep in its own recursion by then, so this must be well below the limit on that.
const MAX_LOOKAHEAD: usize = 16;

/// The variant of an enum that a record is read as.
pub(crate) struct Selected {
    pub index: usize,
    pub fit: Fit,
}

impl<'m> Claimer<'m, '_> {
    /// How well `member` suits a slot. A blanked entity suits only a struct that could show it.
    pub(super) fn slot_fit(&mut self, slot: &Slot, member: &Member) -> Fit {
        let Some(record) = self.store.get(member.occurrence.id) else { return Fit::No };
        if member.is_hidden && !takes_hidden(slot.item, record) {
            return Fit::No;
        }

        match slot.item {
            Item::Entity(kind) => self.fit(kind, record),
            _ if !is_group(record.directory) => Fit::No,
            Item::Keyed(_) if self.name(record).is_empty() => Fit::No,
            Item::Keyed(value) | Item::Bundle(value) => {
                self.container_fit(Container::Value(value), record)
            }
        }
    }

    pub fn fit(&mut self, kind: &Kind, record: RecordView<'m>) -> Fit {
        match kind.makeup {
            Makeup::One(layout) if kind.resolve(record.directory.type_and_form()).is_some() => {
                self.struct_fit(layout, record)
            }
            Makeup::One(_) => Fit::No,
            Makeup::Choice { variants, .. } => {
                self.select(variants, record).map_or(Fit::No, |selected| selected.fit)
            }
            Makeup::Converted(conversion) => {
                let fit = conversion.kinds().next().map_or(Fit::No, |kind| self.fit(kind, record));
                // Without `from` it takes a record only to say that it cannot be read.
                if conversion.from.is_some() { fit } else { fit.min(Fit::LastResort) }
            }
        }
    }

    /// Whether an iteration over a model's values of `kind` gives `record`. A subfigure and its
    /// instances are one group, so a struct gets the instances if it has a `transform`, and else
    /// the subfigures and the groups (402).
    pub fn is_iterated(&mut self, kind: &Kind, record: RecordView<'m>) -> bool {
        let is_placed = |layout: &EntityLayout| layout.is_placed_group();
        let is_other_side =
            kind.layouts().iter().all(|layout| match record.directory.entity_type {
                308 | 402 => is_placed(layout),
                408 => layout.is_group() && !is_placed(layout),
                _ => false,
            });
        !is_other_side
            && self.see_through_helper(record).id == record.id
            && self.fit(kind, record) != Fit::No
    }

    /// The first of the variants that fit best, if any fits.
    pub fn select(&mut self, variants: &[&Layout], record: RecordView<'m>) -> Option<Selected> {
        let mut best = Selected { index: 0, fit: Fit::No };
        for (index, variant) in variants.iter().enumerate() {
            let fit = variant.target().map_or(Fit::No, |kind| self.fit(kind, record));
            if fit > best.fit {
                best = Selected { index, fit };
            }
            if fit == Fit::Exact {
                break;
            }
        }
        (best.fit != Fit::No).then_some(best)
    }

    /// The fit of a record that has a type and form which `layout` accepts.
    fn struct_fit(&mut self, layout: &'static EntityLayout, record: RecordView<'m>) -> Fit {
        match layout.nature {
            Nature::Parameters if layout.entity_type.is_some() => Fit::Exact,
            Nature::Parameters | Nature::Shape(_) => Fit::LastResort,
            Nature::Geometry(codec) => (codec.fit)(&self.reading(layout, record)),
            Nature::Group => {
                let fit = self.container_fit(Container::Group(layout), record);
                let is_instance = record.directory.entity_type == 408;
                if is_instance == layout.is_placed_group() { fit } else { fit.min(Fit::Loose) }
            }
        }
    }

    /// What a codec needs to read `record` as a struct of `layout`, but for its placement.
    pub fn reading(&self, layout: &EntityLayout, record: RecordView<'m>) -> Reading<'m> {
        let header = self.surroundings.map(|model| model.header());
        Reading {
            record,
            placement: Placement::IDENTITY,
            has_frame: false,
            roles: RoleSet::of(layout.group),
            resolution: header.map_or(DEFAULT_RESOLUTION_MM, |header| header.resolution()),
        }
    }

    /// A group fits exactly if the container takes all its members exactly, and not at all if it
    /// takes none of them. An empty group fits any container, and a wrapper none.
    ///
    /// A group that is damaged, holds itself or lies beyond the lookahead counts as a fit, and
    /// reading it gives any error. Each group is tried once for each container.
    fn container_fit(&mut self, container: Container, record: RecordView<'m>) -> Fit {
        if record.directory.label == WRAPPER_LABEL && self.name(record) != record.directory.label()
        {
            return Fit::No;
        }

        let key = (record.id, container.key());
        if let Some(&fit) = self.memo.fits.get(&key) {
            return fit;
        }
        if self.memo.depth >= MAX_LOOKAHEAD {
            return Fit::Exact;
        }

        self.memo.fits.insert(key, Fit::Exact);
        self.memo.depth += 1;
        let assignment = self.assign(container, Occurrence::in_place(record.id));
        self.memo.depth -= 1;

        let fit = assignment.map_or(Fit::Exact, |assignment| assignment.fit());
        self.memo.fits.insert(key, fit);
        fit
    }
}

/// Whether an item is read even if `record` is blanked. A struct of parameters gives the file's
/// values as they are, and a `directory` field has the blank status.
fn takes_hidden(item: Item, record: RecordView<'_>) -> bool {
    let Item::Entity(kind) = item else { return false };
    let layout = kind.resolve(record.directory.type_and_form());
    layout.is_some_and(|layout| layout.is_positional() || layout.group.has_role(Role::Directory))
}
