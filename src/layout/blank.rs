//! Blanks: the parameters that stand for a missing value, such as `None`.
//!
//! Fields are found by position, so a missing value must still take up its place. Its blank is a 0
//! for each pointer, and an empty field for every other parameter.

use super::{Group, Layout, Length};
use crate::record::{Cell, Params, Value};

impl Layout {
    /// Calls `put` with each parameter of this layout's blank.
    ///
    /// Returns false, perhaps after some calls, on reaching a `plain` type of unknown width.
    pub(crate) fn write_blank(&self, put: &mut dyn FnMut(Cell)) -> bool {
        match self {
            Self::Unit | Self::Directory | Self::Header | Self::Model | Self::Shape(_) => {}
            Self::Owned(_) | Self::Shared(_) | Self::Ref(_) => put(Cell::ZERO),
            Self::Option(inner) => return inner.write_blank(put),
            Self::Array(item, count) => return (0..*count).all(|_| item.write_blank(put)),
            Self::Tuple(items) => return items.iter().all(|item| item.write_blank(put)),
            Self::Group(group) => return group.write_blank(put),
            Self::Plain(plain) => {
                let Some(width) = plain.width() else { return false };
                for _ in 0..width {
                    put(Cell::EMPTY);
                }
            }
            // This is a scalar, the code of an enum or the count of a list.
            _ => put(Cell::EMPTY),
        }
        true
    }

    /// Whether the type has a value, such as `None` or `""`, that empty fields stand for.
    pub(crate) fn has_empty_value(&self) -> bool {
        match self {
            Self::Unit | Self::String | Self::Text | Self::Param | Self::Option(_) => true,
            Self::Array(item, _) => item.has_empty_value(),
            Self::Tuple(items) => items.iter().all(|item| item.has_empty_value()),
            Self::Group(group) => {
                group.parameters().all(|(_, field)| field.layout.has_empty_value())
            }
            _ => false,
        }
    }
}

impl Group {
    /// As [`Layout::write_blank`]. No rule is evaluated: a field with `when` is taken to be absent,
    /// and a list with `len` to be empty.
    fn write_blank(&self, put: &mut dyn FnMut(Cell)) -> bool {
        for (_, field) in self.parameters() {
            if field.when.is_some() {
                continue;
            }
            for _ in field.counts {
                put(Cell::EMPTY);
            }
            if matches!(field.length, Length::Counted) && !field.layout.write_blank(put) {
                return false;
            }
        }
        true
    }
}

/// The width of the blank of `layout`, if that is what `params` holds at `position`.
///
/// An empty field is accepted in place of a null pointer.
pub(crate) fn blank_width(layout: &Layout, params: Params<'_>, position: usize) -> Option<usize> {
    let mut width = 0;
    let mut is_blank = true;
    let is_width_known = layout.write_blank(&mut |blank| {
        let value = params.get(position + width);
        let is_pointer = blank == Cell::ZERO;
        is_blank &= value == Value::Empty || (is_pointer && value.as_integer() == Some(0));
        width += 1;
    });

    (is_width_known && is_blank).then_some(width)
}
