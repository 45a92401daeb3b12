//! Holds a user's struct of a standard type to the standard's parameters.
//!
//! Such a struct reads back whatever it wrote, so only another program would find it wrong. Here
//! each of its records is compared with the standard's layout, and then completed or refused.

use std::ptr;

use super::Encoder;
use super::compare::{Differences, WrittenRecord};
use super::open::{OpenRecord, OpenRecords};
use crate::error::{Error, Result};
use crate::layout::{Catalog, EntityLayout};
use crate::record::{Cell, Page, Value};

/// What is known about layouts, so that a run of like entities is not examined one by one.
#[derive(Clone, Debug)]
pub(super) struct LayoutCache {
    /// The type and form that were last looked up, and the standard's layout for them.
    last_type_and_form: (i32, i32),
    last_standard: Option<&'static EntityLayout>,
    last_conforming: Option<Conforming>,
    /// The layouts that are known not to straddle the standard's fields, and so need no outline.
    pub aligned: Vec<&'static EntityLayout>,
}

/// A user's layout whose records all fit a standard one, as long as they hold only reals.
#[derive(Clone, Debug)]
struct Conforming {
    layout: &'static EntityLayout,
    standard: &'static EntityLayout,
    /// The defaults of the standard's last parameters, which the user's struct lacks.
    left_out: Vec<Cell>,
}

impl Default for LayoutCache {
    fn default() -> Self {
        Self {
            // The standard has no negative type, so this is a true entry to start from.
            last_type_and_form: (-1, 0),
            last_standard: None,
            last_conforming: None,
            aligned: Vec::new(),
        }
    }
}

impl LayoutCache {
    /// As [`Catalog::standard`].
    #[inline]
    pub fn standard(
        &mut self,
        catalog: &Catalog,
        type_and_form: (i32, i32),
    ) -> Option<&'static EntityLayout> {
        if self.last_type_and_form != type_and_form {
            self.last_type_and_form = type_and_form;
            self.last_standard = catalog.standard(type_and_form);
        }
        self.last_standard
    }

    fn remember_conforming(
        &mut self,
        layout: &'static EntityLayout,
        standard: &'static EntityLayout,
        left_out: &[Value<'_>],
    ) {
        let mut page = Page::default();
        for &value in left_out {
            page.push(value);
        }
        // The cell of a string refers to its own page, so it could not be copied to another.
        if page.bytes.is_empty() {
            self.last_conforming = Some(Conforming { layout, standard, left_out: page.cells });
        }
    }
}

impl Encoder<'_> {
    /// Completes a record as the standard has it, or refuses it.
    #[inline]
    pub(super) fn conform(
        &mut self,
        record: &OpenRecord,
        standard: &'static EntityLayout,
    ) -> Result<()> {
        if ptr::eq(standard, record.layout) || record.is_raw() {
            return Ok(());
        }

        if let Some(known) = &self.state.layouts.last_conforming
            && ptr::eq(known.layout, record.layout)
            && ptr::eq(known.standard, standard)
            && record.old.is_none()
            && self.state.open.has_only_reals(record)
        {
            for &cell in &known.left_out {
                self.state.open.page.cells.push(cell);
            }
            return Ok(());
        }
        self.compare_and_complete(record, standard).map_err(|error| with_advice(error, standard))
    }

    fn compare_and_complete(
        &mut self,
        record: &OpenRecord,
        standard: &'static EntityLayout,
    ) -> Result<()> {
        let has_only_reals = self.state.open.has_only_reals(record);
        if let Some(old) = record.old_of_same_form() {
            self.state.open.append_params(record, old.unheld.iter().map(Value::from));
        }

        let mut differences = self.compare(record, standard)?;
        let left_out = std::mem::take(&mut differences.left_out);
        if !self.may_stay_short(record) {
            if let Some(error) = differences.missing {
                return Err(error);
            }
            if !left_out.is_empty() {
                self.state.open.append_params(record, left_out.iter().copied());
                differences = self.compare(record, standard)?;
            }
        }
        if let Some(error) = differences.miscount {
            return Err(error);
        }
        self.refuse_straddle(record, standard)?;

        for (position, real) in differences.integers_for_reals {
            self.state.open.page.cells[record.first_cell + position] = Cell::real(real);
        }

        // If neither layout has a list or a rule, every record of reals will compare as this did.
        let has_fixed_width = standard.group.width.is_some() && record.layout.group.width.is_some();
        if has_only_reals && has_fixed_width && record.old.is_none() {
            self.state.layouts.remember_conforming(record.layout, standard, &left_out);
        }
        Ok(())
    }

    /// Whether the record replaces one that was no longer. If the file cut that one short, to
    /// complete it would make an unchanged value change the file.
    fn may_stay_short(&self, record: &OpenRecord) -> bool {
        let old = record.old_of_same_form().and_then(|old| self.store.get(old.id));
        old.is_some_and(|old| old.params.len() <= self.state.open.params_of(record).len())
    }

    fn compare(&mut self, record: &OpenRecord, standard: &EntityLayout) -> Result<Differences> {
        let open = &mut self.state.open;
        let written = WrittenRecord {
            layout: record.layout,
            form: record.directory.form,
            params: open.page.params().skip(record.first_cell),
            has_text: open.page.bytes.len() > record.first_byte,
            pointers: &open.edges[record.first_edge..],
            old: record.old.as_deref(),
        };
        written.compare(standard, self.store, &mut open.scope)
    }
}

impl OpenRecords {
    #[inline(always)]
    fn has_only_reals(&self, record: &OpenRecord) -> bool {
        self.page.cells[record.first_cell..].iter().all(|cell| cell.as_real().is_some())
    }

    fn append_params<'v>(&mut self, record: &OpenRecord, values: impl Iterator<Item = Value<'v>>) {
        let old_length = self.page.cells.len() - record.first_cell;
        for value in values {
            self.page.push(value);
        }

        // A property (406) starts with the number of its values. If that was right, it stays so.
        let (property_type, _) = Catalog::NAME;
        let cells = &mut self.page.cells[record.first_cell..];
        if record.directory.entity_type == property_type
            && old_length > 0
            && cells[0].as_integer() == Some(old_length as i64 - 1)
        {
            cells[0] = Cell::from_i32(cells.len() as i32 - 1);
        }
    }
}

/// Adds advice to an error from the comparison.
///
/// The error's field is the standard's. That moves into the message, since the path of the new
/// error will lead through the user's fields.
#[cold]
fn with_advice(error: Error, standard: &EntityLayout) -> Error {
    let place = match (error.parameter(), error.field()) {
        (Some(number), Some(field)) => {
            format!("parameter {number} is in the standard's `{field}`: ")
        }
        _ => String::new(),
    };

    let advice = if Catalog::is_private_property(standard) {
        "a property of your own holds no entity, and starts with the number of its values, as in `count(values = 2)`".to_owned()
    } else {
        let fields: Vec<&str> = standard.group.parameters().map(|(_, field)| field.name).collect();
        format!(
            "match the parameters of `entities::{}` ({}), and mark other fields `property` or `skip`",
            standard.name,
            fields.join(", ")
        )
    };
    Error::invalid(format!("{place}{}; {advice}", error.message()))
}
