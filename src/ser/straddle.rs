//! Finds a user's point, array or group that straddles one of the standard's fields.
//!
//! Two spans straddle if they overlap and neither holds the other. So a user's span may cover
//! several whole fields, as `[f64; 6]` does for a line, or lie inside one, as the x and y of a
//! point do. Any other overlap means that the struct's fields are in another order.

use std::ops::Range;

use super::Encoder;
use super::entity::Open;
use super::outline::Span;
use crate::error::{Error, Result};
use crate::layout::{EntityLayout, Layout, Site, Visit, Walker};

impl Encoder {
    /// Refuses the open record if its outline, where one was taken, straddles a standard field.
    pub(super) fn refuse_straddle(
        &mut self,
        open: &Open,
        standard: &'static EntityLayout,
    ) -> Result<()> {
        let Some(outline) = &open.outline else { return Ok(()) };

        if !outline.spans.is_empty() {
            let params = self.page.params().skip(open.cells);
            let mut fields = StandardSpans { around: vec![None; params.len() + 1] };
            Walker::entity(standard, open.directory.form, params, &mut self.scope, &mut fields)?;

            for own in &outline.spans {
                let range = own.range.start - open.cells..own.range.end - open.cells;
                if let Some(field) = fields.straddled_by(&range) {
                    return Err(straddles(&Span { range, name: own.name }, field));
                }
            }
        }

        self.accept_outline(outline, open.layout, standard);
        Ok(())
    }
}

#[cold]
fn straddles(own: &Span, field: &Span) -> Error {
    let describe = |Span { range, name }: &Span| {
        format!("`{name}` (parameters {} to {})", range.start + 1, range.end)
    };
    Error::invalid(format!(
        "{} straddles the standard's {}, so other programs would read other values",
        describe(own),
        describe(field)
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
    /// The spans nest, so if any around an end of `own` stops inside it, the innermost does.
    fn straddled_by(&self, own: &Range<usize>) -> Option<&Span> {
        let around = |gap: usize| self.around.get(gap)?.as_ref();
        let at_start = around(own.start).filter(|field| field.range.end < own.end);
        at_start.or(around(own.end).filter(|field| field.range.start > own.start))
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
    fn items(&mut self, site: Site, item: &'static Layout, at: Range<usize>) {
        if item.is_reals() || matches!(site.field.layout, Layout::Array(..)) {
            self.add(site.name, item, at);
        }
    }
}
