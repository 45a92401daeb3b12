//! Decides whether the next value is missing, so that it is read as `None` or as serde's default.

use super::supplied::Purpose;
use super::{Decoder, OUTSIDE_RECORD};
use crate::layout::{Field, Layout, ResolvedLength, Role, blank_width};
use crate::record::Value;

impl Decoder<'_> {
    /// Steps over a field with `#[serde(default)]` if the file gives it no value. Returns whether
    /// it did.
    ///
    /// A blank that is how `None`, `""` or level 0 is written counts as a value, since it must read
    /// back as itself. It does not if serde may have skipped the field when writing.
    pub(super) fn skip_if_unstated(&mut self, field: &Field) -> bool {
        let is_blank_a_value = !field.is_omissible
            && (field.role != Role::Parameter
                || (field.layout.has_empty_value() && self.cursor.has_parameter()));

        !is_blank_a_value
            && self.cursor.record.is_some()
            && self.next_lengths == ResolvedLength::Counted
            && self.peek() == Value::Empty
            && self.skip_if_blank(field.layout)
    }

    /// Steps over the next value if it is the blank of `layout`. Returns whether it was.
    pub(super) fn skip_if_blank(&mut self, layout: &Layout) -> bool {
        let Some(width) = self.next_blank_width(layout) else {
            // A flattened `Default` has a marker before the value in a `Some`.
            if self.is_supplied(Purpose::Flattened) {
                self.cursor.position += 1;
            }
            return false;
        };

        if width == 0 {
            self.note_skipped_value(layout);
        }
        self.cursor.position += width;
        true
    }

    /// The width of the next value, if it is the blank of `layout`.
    #[inline]
    fn next_blank_width(&self, layout: &Layout) -> Option<usize> {
        let value = self.peek();
        match layout {
            // Every file has a header.
            Layout::Header => return None,
            // A shape is missing if the count of the entities that are left for it is 0.
            Layout::Shape(_) if self.supplied.is_none() => {
                return (value.as_integer() == Some(0)).then_some(1);
            }
            _ => {}
        }

        // A list whose length comes from a rule is missing if it has no items.
        if let ResolvedLength::Given(length)
        | ResolvedLength::Grid(length, _)
        | ResolvedLength::Jagged(length) = self.next_lengths
        {
            return (length == 0).then_some(0);
        }

        let position = self.cursor.position;
        if position >= OUTSIDE_RECORD {
            return (value == Value::Empty).then_some(1);
        }

        // A blank starts with an empty field or a null pointer. A 0 that a default supplied is
        // neither.
        let params = self.cursor.params;
        let may_be_blank = value == Value::Empty
            || (value.as_integer() == Some(0) && params.get(position) != Value::Empty);
        if may_be_blank { blank_width(layout, params, position) } else { None }
    }
}
