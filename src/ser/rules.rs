//! Applies the rules of a group once its fields are written: counts, lengths, `when`, and order.

use super::open::OpenRecords;
use crate::error::{Error, Result};
use crate::layout::{
    Field, FieldDefault, FormRule, Group, Layout, LayoutRule, Length, ResolvedLength, Slot,
    blank_width,
};
use crate::record::{Cell, Directory, Value};

/// The most unused reals that a `pad` rule may ask for. More is taken for a mistake in the rule.
const MAX_PADDING: i64 = 1 << 16;

/// Whose fields a group holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GroupOf {
    Entity,
    /// A struct or a variant that is written in place, among an entity's parameters.
    Params,
}

impl OpenRecords {
    /// Finishes a group whose last field was just written.
    #[inline]
    pub fn end_group(&mut self, group: &'static Group, owner: GroupOf) -> Result<()> {
        if group.is_scoped { self.apply_rules(group, owner) } else { Ok(()) }
    }

    fn apply_rules(&mut self, group: &'static Group, owner: GroupOf) -> Result<()> {
        if owner == GroupOf::Entity {
            self.derive_form()?;
        }

        // A count with no formula takes its value from the first list whose length it gives.
        let mut must_rearrange = group.is_reordered;
        for (index, field) in group.parameters() {
            let lengths = self.scope.slot(index).lengths;
            for (rule, length) in ruled_lengths(field, lengths) {
                self.scope.infer(rule, length);
            }
            must_rearrange |= field.pad.is_some() || matches!(field.length, Length::Jagged(_));
        }

        // Counts come first, so that an error names an empty list, and not those that depend on it.
        for (index, field) in group.parameters() {
            self.fill_counts(index, field).map_err(|error| error.in_field(field.name))?;
            must_rearrange |= self.scope.slot(index).is_absent;
        }
        for (index, field) in group.parameters() {
            self.check_lengths(index, field).map_err(|error| error.in_field(field.name))?;
        }

        if must_rearrange {
            self.rearrange(group)?;
        }
        self.scope.leave();
        Ok(())
    }

    /// Works out the innermost record's form, if a rule gives it.
    fn derive_form(&mut self) -> Result<()> {
        if let Some(record) = self.records.last()
            && let FormRule::Derived(rule) = record.layout.form
        {
            let form = self.scope.evaluate(rule, self.page.params())?;
            self.scope.form = Some(Directory::checked_field(form)?);
        }
        Ok(())
    }

    /// Writes the counts that precede a field, or marks the field absent if its `when` is false.
    fn fill_counts(&mut self, index: usize, field: &Field) -> Result<()> {
        let slot = *self.scope.slot(index);
        if let Some(when) = field.when
            && self.scope.evaluate(when, self.page.params())? == 0
        {
            self.scope.slot(index).is_absent = true;
            for count in field.counts {
                self.scope.bind(count.index, 0);
            }
            return self.check_absent(field, slot, when);
        }

        let first_count = slot.start - field.counts.len();
        for (count, position) in field.counts.iter().zip(first_count..) {
            let value = self.scope.count(count.index, self.page.params())?;
            let Ok(number @ 0..) = i32::try_from(value) else {
                let source = count.formula.map_or("", |formula| formula.source);
                return Err(Error::invalid(format!(
                    "the count `{} = {source}` would be {value}; a list may be empty or too short",
                    count.name
                )));
            };
            self.scope.bind(count.index, value);
            self.page.cells[position] = Cell::from_i32(number);
        }
        Ok(())
    }

    /// Refuses a value in a field that is left out of the file, since it would be lost.
    fn check_absent(&self, field: &Field, slot: Slot, when: &LayoutRule) -> Result<()> {
        if slot.start == slot.end {
            return Ok(());
        }

        let has_value = match field.layout {
            Layout::Option(inner) => blank_width(inner, self.page.params(), slot.start).is_none(),
            // An empty list is one parameter if it has a count, and otherwise none.
            Layout::List(_) => slot.lengths != ResolvedLength::Counted || slot.end > slot.start + 1,
            layout => layout.target().is_some() || self.differs_from_default(field, slot),
        };
        if has_value {
            return Err(Error::invalid(format!(
                "the field has a value, but `{}` is false, so it would be lost; leave it `None`, empty or at its default",
                when.source
            )));
        }
        Ok(())
    }

    /// Whether the field holds other values than a reader gives it when it is left out.
    fn differs_from_default(&self, field: &Field, slot: Slot) -> bool {
        let params = self.page.params();
        let written = params.take(slot.end).skip(slot.start);
        let mut given =
            written.iter().enumerate().filter(|(_, value)| *value != Value::Empty).peekable();
        if given.peek().is_none() {
            return false;
        }

        // With no `#[iges(default)]`, a reader falls back on the type's `Default`.
        if let FieldDefault::Zero = field.default {
            let Some(defaults) = (field.written_default)(field.layout) else { return false };
            return given.any(|(offset, value)| {
                defaults.get(offset).is_none_or(|default| values_differ(value, default.into()))
            });
        }
        given.any(|(offset, value)| {
            values_differ(
                value,
                self.scope.default_value(self.scope.innermost_depth(), field, offset, params),
            )
        })
    }

    /// Refuses a list that is not as long as its rule says.
    fn check_lengths(&mut self, index: usize, field: &Field) -> Result<()> {
        let slot = *self.scope.slot(index);
        if slot.is_absent {
            return Ok(());
        }

        let subjects = ["the list", "each row"];
        for ((rule, length), subject) in ruled_lengths(field, slot.lengths).zip(subjects) {
            let wanted = self.scope.evaluate(rule, self.page.params())?;
            if wanted != length as i64 {
                return Err(Error::invalid(format!(
                    "{subject} has {}, but `{}` is {wanted}; make the two agree",
                    describe_items(length),
                    rule.source
                )));
            }
        }
        Ok(())
    }

    /// Puts the group's parameters in the order of the file, with padding and without absent
    /// fields.
    ///
    /// Each field is copied to the end of the page, and then the originals are removed. Until then
    /// the slots stay valid, so rules can still be evaluated.
    fn rearrange(&mut self, group: &'static Group) -> Result<()> {
        let end = self.page.cells.len();
        let mut start = end;

        for (index, field) in group.parameters() {
            let slot = *self.scope.slot(index);
            start = start.min(slot.start - field.counts.len());

            if !slot.is_absent {
                self.append_copy(field, slot)?;
                self.append_padding(field)?;
            } else if let Some(outline) = self.outline() {
                outline.is_partial = true;
            }
        }

        self.page.cells.drain(start..end);
        if let Some(outline) = self.outline() {
            outline.remove(start..end);
        }
        Ok(())
    }

    /// Copies a field, with the counts before it, to the end of the page.
    fn append_copy(&mut self, field: &Field, slot: Slot) -> Result<()> {
        let source = slot.start - field.counts.len()..slot.end;
        let target = self.page.cells.len();
        self.page.cells.extend_from_within(source.clone());

        if let Length::Jagged(_) = field.length {
            // The rows part from their counts, so their spans in the outline are not copied.
            if let Some(item) = field.layout.item().and_then(Layout::item) {
                let width = item.width().ok_or_else(|| uneven_items().in_field(field.name))?;
                hoist_counts(&mut self.page.cells[target + field.counts.len()..], width);
            }
        } else if let Some(outline) = self.outline() {
            outline.copy(source, target);
        }
        Ok(())
    }

    fn append_padding(&mut self, field: &Field) -> Result<()> {
        let Some(rule) = field.pad else { return Ok(()) };

        let count = self.scope.evaluate(rule, self.page.params())?;
        if !(0..=MAX_PADDING).contains(&count) {
            let message = format!("the padding `{}` must be from 0 to {MAX_PADDING}", rule.source);
            return Err(Error::invalid(message).in_field(field.name));
        }
        self.page.cells.extend(std::iter::repeat_n(Cell::real(0.0), count as usize));
        Ok(())
    }
}

/// Each rule for the length of a field's list, with the length that was written. A grid has a
/// second for its rows, unless it has no rows.
#[inline]
fn ruled_lengths(
    field: &Field,
    lengths: ResolvedLength,
) -> impl Iterator<Item = (&'static LayoutRule, usize)> + use<> {
    let pairs = match (&field.length, lengths) {
        (Length::Given(rule) | Length::Jagged(rule), ResolvedLength::Given(length)) => {
            [Some((*rule, length)), None]
        }
        (Length::Grid(row_rule, column_rule), ResolvedLength::Grid(rows, columns)) => {
            [Some((*row_rule, rows)), (rows > 0).then_some((*column_rule, columns))]
        }
        _ => [None, None],
    };
    pairs.into_iter().flatten()
}

/// Numbers are compared by value, so that `1` equals `1.0`.
fn values_differ(a: Value<'_>, b: Value<'_>) -> bool {
    match (a.as_real(), b.as_real()) {
        (Some(a), Some(b)) => a != b,
        _ => !a.same_as(b),
    }
}

/// "1 item" or "2 items", for a message.
pub(super) fn describe_items(count: usize) -> String {
    format!("{count} item{}", if count == 1 { "" } else { "s" })
}

#[cold]
fn uneven_items() -> Error {
    Error::invalid(
        "`lengths_first` needs items that all take the same number of parameters; use an array or a struct of scalars",
    )
}

/// Moves each row's count in front of the first row: `2, a, b, 1, c` becomes `2, 1, a, b, c`.
fn hoist_counts(cells: &mut [Cell], item_width: usize) {
    let mut hoisted = 0;
    let mut position = 0;
    while let Some(count) = cells.get(position).copied().and_then(Cell::as_integer) {
        cells[hoisted..=position].rotate_right(1);
        hoisted += 1;
        position += 1 + count as usize * item_width;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_hoisted_past_integer_items_and_empty_rows() {
        let mut cells = [2, 10, 11, 12, 13, 0, 1, 14, 15].map(Cell::from_i32);
        hoist_counts(&mut cells, 2);
        assert_eq!(cells, [2, 0, 1, 10, 11, 12, 13, 14, 15].map(Cell::from_i32));
    }
}
