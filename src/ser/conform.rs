//! Holding a user's struct of a standard type to the standard's parameters.
//!
//! Such a struct reads back whatever it wrote, so only another program would find it wrong.

use super::Encoder;
use super::compare::{Differences, Written};
use super::entity::Open;
use crate::error::{Error, Result};
use crate::layout::{Catalog, EntityLayout};
use crate::record::{Cell, Value};

/// A user's layout, the standard one that each of its values fits, and what they all leave out.
#[derive(Clone, Debug)]
pub(super) struct Conforming {
    own: &'static EntityLayout,
    standard: &'static EntityLayout,
    left_out: Vec<Value<'static>>,
}

impl Encoder {
    /// Completes the open record as the standard has it, or refuses it.
    #[inline]
    pub(super) fn conform(&mut self, open: &Open, standard: &'static EntityLayout) -> Result<()> {
        if std::ptr::eq(standard, open.layout) || open.layout.entity_type.is_none() {
            return Ok(());
        }
        match &self.conforming {
            Some(known)
                if std::ptr::eq(known.own, open.layout)
                    && std::ptr::eq(known.standard, standard)
                    && open.old.is_none()
                    && self.has_only_reals(open) =>
            {
                known.left_out.iter().for_each(|&value| self.page.push(value));
                Ok(())
            }
            _ => self.complete(open, standard).map_err(|fault| advised(fault, standard)),
        }
    }

    #[inline]
    fn has_only_reals(&self, open: &Open) -> bool {
        self.page.cells[open.cells..].iter().all(|cell| cell.as_real().is_some())
    }

    fn complete(&mut self, open: &Open, standard: &'static EntityLayout) -> Result<()> {
        let has_only_reals = self.has_only_reals(open);
        let old = open
            .old
            .as_ref()
            .filter(|old| old.directory.type_and_form() == open.directory.type_and_form());
        if let Some(old) = old {
            self.extend_record(open, old.unheld.iter().map(Value::from));
        }
        let length = self.page.cells.len() - open.cells;
        // A record that the file cut short may stay so, or an unchanged value would change it.
        let was_as_short = old
            .and_then(|old| self.store.get(old.id))
            .is_some_and(|old| old.params.len() <= length);
        let mut found = self.differences(open, standard)?;
        let left_out = std::mem::take(&mut found.left_out);
        if !was_as_short {
            found.required.take().map_or(Ok(()), Err)?;
            if !left_out.is_empty() {
                self.extend_record(open, left_out.iter().copied());
                found = self.differences(open, standard)?;
            }
        }
        found.miscount.map_or(Ok(()), Err)?;
        self.refuse_straddle(open, standard)?;
        for (at, real) in found.whole_reals {
            self.page.cells[open.cells + at] = Cell::real(real);
        }
        // With no list or rule, one record of reals stands for all.
        let is_fixed = |layout: &EntityLayout| layout.group.width.is_some();
        if has_only_reals && open.old.is_none() && is_fixed(standard) && is_fixed(open.layout) {
            self.conforming = Some(Conforming { own: open.layout, standard, left_out });
        }
        Ok(())
    }

    fn differences(&mut self, open: &Open, standard: &EntityLayout) -> Result<Differences> {
        let written = Written {
            layout: open.layout,
            form: open.directory.form,
            params: self.page.params().skip(open.cells),
            has_text: self.page.bytes.len() > open.bytes,
            pointers: &self.edges[open.edges..],
            old: open.old.as_deref(),
        };
        written.compare(standard, &self.store, &mut self.scope)
    }

    /// Appends parameters. A property starts with the number of its values, which then grows.
    fn extend_record<'a>(&mut self, open: &Open, values: impl Iterator<Item = Value<'a>>) {
        let before = self.page.cells.len();
        values.for_each(|value| self.page.push(value));
        let cells = &mut self.page.cells[open.cells..];
        let own = before - open.cells;
        if open.directory.entity_type == Catalog::NAME.0
            && own > 0
            && cells[0].as_integer() == Some(own as i64 - 1)
        {
            cells[0] = Cell::small(cells.len() as i32 - 1);
        }
    }
}

/// The fault's own field is the standard's, which a path through the user's fields would hide.
#[cold]
fn advised(fault: Error, standard: &EntityLayout) -> Error {
    let fields: Vec<&str> = standard.group.parameters().map(|(_, field)| field.name).collect();
    let place = fault.parameter().zip(fault.field());
    let place = place.map(|(at, field)| format!("parameter {at} is in the standard's `{field}`: "));
    let advice = if Catalog::is_private_property(standard) {
        "a property of your own holds no entity, and starts with the number of its values, as in `count(values = 2)`".to_owned()
    } else {
        format!(
            "match the parameters of `entities::{}` ({}), and mark other fields `property` or `skip`",
            standard.name,
            fields.join(", ")
        )
    };
    Error::invalid(format!("{}{}; {advice}", place.unwrap_or_default(), fault.message()))
}
