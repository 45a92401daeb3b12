//! Finds a user's point, array or group that straddles one of the standard's fields.
//!
//! Two spans straddle if they overlap and neither holds the other. So a user's span may cover
//! several whole fields, as `[f64; 6]` does for a line, or lie inside one, as the x and y of a
//! point do. Any other overlap means that the struct's fields are in another order.

use std::ops::Range;

use super::Encoder;
use super::open::OpenRecord;
use super::outline::Span;
use crate::error::{Error, Result};
use crate::layout::{EntityLayout, FieldContext, Layout, Visit, Walker};

impl Encoder<'_> {
    /// Refuses a record if its outline, where one was taken, straddles a standard field.
    pub(super) fn refuse_straddle(
        &mut self,
        record: &OpenRecord,
        standard: &'static EntityLayout,
    ) -> Result<()> {
        let Some(outline) = &record.outline else { return Ok(()) };

        if !outline.spans.is_empty() {
            let open = &mut self.state.open;
            let params = open.page.params().skip(record.first_cell);
            let mut fields = StandardSpans { around: vec![None; params.len() + 1] };
            Walker::entity(standard, record.directory.form, params, &mut open.scope, &mut fields)?;

            for span in &outline.spans {
                let range =
                    span.range.start - record.first_cell..span.range.end - record.first_cell;
                if let Some(field) = fields.straddled_by(&range) {
                    return Err(straddle_error(&Span { range, name: span.name }, field));
                }
            }
        }

        self.accept_outline(outline, record.layout, standard);
        Ok(())
    }
}

#[cold]
fn straddle_error(written: &Span, standard: &Span) -> Error {
    let describe = |Span { range, name }: &Span| {
        format!("`{name}` (parameters {} to {})", range.start + 1, range.end)
    };
    Error::invalid(format!(
        "{} straddles the standard's {}, so other programs would read other values",
        describe(written),
        describe(standard)
    ))
}

/// The arrays, and the lists of reals, that the standard has in one record.
///
/// Its groups are left out, since they are only this crate's way to name some fields together.
/// So are its other lists, whose items are told apart by their kinds.
struct StandardSpans {
    /// For the gap before each parameter, the innermost span that lies on both sides of it.
    around: Vec<Option<Span>>,
}

impl StandardSpans {
    /// The standard's span that `written` straddles, if any.
    ///
    /// The spans nest, so if any around an end of `written` stops inside it, the innermost does.
    fn straddled_by(&self, written: &Range<usize>) -> Option<&Span> {
        let around = |gap: usize| self.around.get(gap)?.as_ref();
        let at_start = around(written.start).filter(|field| field.range.end < written.end);
        at_start.or(around(written.end).filter(|field| field.range.start > written.start))
    }

    /// Adds a run of items, and each array inside them.
    fn add(&mut self, name: &'static str, item: &Layout, range: Range<usize>) {
        let range = range.start..range.end.min(self.around.len());

        if let (Some(inner), Some(width @ 1..)) = (item.item(), item.width()) {
            for start in range.clone().step_by(width) {
                self.add(name, inner, start..start + width);
            }
        }
        for gap in range.start + 1..range.end {
            self.around[gap].get_or_insert(Span { range: range.clone(), name });
        }
    }
}

impl Visit for StandardSpans {
    fn items(&mut self, context: FieldContext, item: &'static Layout, range: Range<usize>) {
        if item.is_reals() || matches!(context.field.layout, Layout::Array(..)) {
            self.add(context.name, item, range);
        }
    }
}
