//! Checks that the entity in a variant of an enum will be read back as that variant.

use super::Encoder;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Kind, Layout, Makeup};

impl Encoder<'_> {
    /// Refuses the entity that was just written for the variant `index` of `kind`, if it would be
    /// read back as another variant. A variant that holds a raw `Record` may hold any entity.
    pub(super) fn check_choice(&mut self, kind: &Kind, index: usize) -> Result<()> {
        let Makeup::Choice { select, variants } = kind.makeup else { return Ok(()) };
        let Some(record) = self.state.open.last_entity.and_then(|id| self.store.get(id)) else {
            return Ok(());
        };
        let Some(chosen) = variants[index].target() else { return Ok(()) };

        let type_and_form = record.directory.type_and_form();
        let (entity_type, form) = type_and_form;
        let is_read_back = if kind.is_decided_by(type_and_form)
            && chosen.is_decided_by(type_and_form)
        {
            let is_raw =
                || chosen.resolve(type_and_form).is_some_and(|layout| layout.entity_type.is_none());
            select(entity_type, form) == Some(index) || is_raw()
        } else {
            // A `Writer` may have dropped the parameters of a `Shared` entity, and then cannot
            // tell.
            record.params.len() == 0 || self.is_selected(variants, index, record.id)
        };
        if is_read_back {
            return Ok(());
        }

        Err(Error::invalid(format!(
            "this variant of `{}` would be read back as an earlier one, which also takes type {entity_type} form {form}; give each its own",
            kind.name
        )))
    }

    /// Whether reading would select the variant `index` for the entity `id`, or that variant cannot
    /// be read at all.
    fn is_selected(&mut self, variants: &[&Layout], index: usize, id: EntityId) -> bool {
        let conversion = variants[index].target().and_then(Kind::conversion);
        if conversion.is_some_and(|conversion| conversion.from.is_none()) {
            return true;
        }

        self.with_claimer(|claimer| {
            let selected =
                claimer.store.get(id).and_then(|record| claimer.select(variants, record));
            selected.is_none_or(|selected| selected.index == index)
        })
    }
}
