//! The lengths of lists, and the checks that keep a false one from exhausting memory or time.

use super::{Layout, blank_width, expected};
use crate::error::{Error, Result};
use crate::record::Params;

/// A [`Length`](super::Length) whose rules have been evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum ResolvedLength {
    /// The length comes just before the items, or the value is no list.
    #[default]
    Counted,
    /// The number of items.
    Given(usize),
    /// The number of rows, and the length of every row.
    Grid(usize, usize),
    /// The number of rows. Their lengths come before the first row.
    Jagged(usize),
}

/// The length of the list at `position`, which is advanced past the list's count if it has one.
///
/// The length is never more than the number of parameters in the record, so it is safe to allocate.
#[inline]
pub(crate) fn list_length(
    item: &Layout,
    lengths: ResolvedLength,
    params: Params<'_>,
    position: &mut usize,
) -> Result<usize> {
    let start = *position;
    let (length, item_width) = match lengths {
        ResolvedLength::Counted => {
            *position += 1;
            (count_at(params, start)?, item.width())
        }
        ResolvedLength::Given(length) => (length, item.width()),
        ResolvedLength::Grid(rows, columns) => {
            let cell_width = item.item().and_then(Layout::width).unwrap_or(1);
            (rows, Some(cell_width.saturating_mul(columns)))
        }
        // Each row takes at least the parameter that holds its length.
        ResolvedLength::Jagged(rows) => (rows, Some(1)),
    };

    let available = params.len().saturating_sub(*position);
    let needed = match (item_width, item) {
        _ if length == 0 => 0,
        // The record may end early inside a last item that has fields of its own.
        (Some(width @ 1..), Layout::Group(_) | Layout::Tuple(_)) => {
            (length - 1).saturating_mul(width).saturating_add(1)
        }
        (Some(width), _) => length.saturating_mul(width),
        // `require_item` checks items of varying width one by one.
        (None, _) => 0,
    };
    if needed > available || length > params.len() {
        return Err(too_long(length, available).at_parameter(start));
    }
    Ok(length)
}

#[cold]
fn too_long(length: usize, available: usize) -> Error {
    Error::mismatch(format!(
        "the list should have {length} items, but the record ends after {available} more parameters"
    ))
}

/// The parameter at `position`, which must be an integer that is not negative.
#[inline]
pub(crate) fn count_at(params: Params<'_>, position: usize) -> Result<usize> {
    let value = params.get(position);
    let count = value.as_integer().and_then(|count| usize::try_from(count).ok());
    count.ok_or_else(|| expected("a count", value, position))
}

/// Refuses a list item of varying width that starts after the record has ended, unless the item can
/// take no parameters at all.
#[inline]
pub(crate) fn require_item(item: &Layout, params: Params<'_>, position: usize) -> Result<()> {
    if position < params.len()
        || item.width().is_some()
        || blank_width(item, params, position) == Some(0)
    {
        return Ok(());
    }
    Err(Error::mismatch("the record ends before the list does").at_parameter(position))
}
