//! Where the points, arrays and groups of a user's struct lie among the parameters that it writes.
//!
//! The outline is taken while serde walks a value, and not from the layout, because only serde
//! sees inside a `plain` type. Once one value has shown a struct's whole outline, and that fits
//! the standard's fields, the encoder takes no more outlines of that struct.

use std::ops::Range;
use std::ptr;

use super::open::OpenRecords;
use super::{Encoder, RefPolicy};
use crate::layout::{EntityLayout, Layout, Role};

/// The parameters of one point, array, list or group.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub range: Range<usize>,
    /// The field that holds it.
    pub name: &'static str,
}

/// The spans of one record.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    /// Their ranges are positions in the scratch page, not in the record.
    pub spans: Vec<Span>,
    /// Another value could show more: this one has an empty list, a missing value or a variant.
    pub is_partial: bool,
}

impl Outline {
    /// Copies the spans inside `source`, whose parameters were copied to the position `target`.
    pub fn copy(&mut self, source: Range<usize>, target: usize) {
        for index in 0..self.spans.len() {
            let Span { range, name } = self.spans[index].clone();
            if source.start <= range.start && range.end <= source.end {
                let start = target + (range.start - source.start);
                self.spans.push(Span { range: start..start + range.len(), name });
            }
        }
    }

    /// Drops the spans in `removed`, whose parameters are gone, and moves the later ones back.
    pub fn remove(&mut self, removed: Range<usize>) {
        self.spans.retain(|span| !removed.contains(&span.range.start));
        for span in self.spans.iter_mut().filter(|span| span.range.start >= removed.end) {
            span.range = span.range.start - removed.len()..span.range.end - removed.len();
        }
    }
}

impl Encoder<'_> {
    /// An empty outline for a value of `layout`, unless none is needed.
    #[inline]
    pub(super) fn begin_outline(&mut self, layout: &'static EntityLayout) -> Option<Box<Outline>> {
        if self.state.layouts.aligned.iter().any(|&aligned| ptr::eq(aligned, layout)) {
            return None;
        }
        self.begin_unknown_outline(layout)
    }

    /// Only a user's own struct of parameters, for a standard type, has anything to be compared
    /// with.
    fn begin_unknown_outline(&mut self, layout: &'static EntityLayout) -> Option<Box<Outline>> {
        if self.state.ref_policy != RefPolicy::Unchecked
            && layout.is_positional()
            && self.standard_layouts(layout).flatten().any(|standard| !ptr::eq(standard, layout))
        {
            return Some(Box::default());
        }
        self.state.layouts.aligned.push(layout);
        None
    }

    /// Stops taking outlines of `layout` if `outline`, which fits `standard`, proves that all do.
    /// For that it must be complete, and every form of `layout` must have this one standard layout.
    pub(super) fn accept_outline(
        &mut self,
        outline: &Outline,
        layout: &'static EntityLayout,
        standard: &'static EntityLayout,
    ) {
        let is_same =
            |other: Option<&EntityLayout>| other.is_some_and(|other| ptr::eq(other, standard));
        if !outline.is_partial && self.standard_layouts(layout).all(is_same) {
            self.state.layouts.aligned.push(layout);
        }
    }

    /// The standard's layouts for the forms at both ends of each range that `layout` takes.
    fn standard_layouts(
        &self,
        layout: &'static EntityLayout,
    ) -> impl Iterator<Item = Option<&'static EntityLayout>> {
        let forms = layout.forms.iter().flat_map(|&(first, last)| [first, last]);
        forms.map(|form| self.catalog.standard((layout.entity_type?, form)))
    }
}

impl OpenRecords {
    /// The outline of the innermost record, if one is being taken.
    #[inline]
    pub fn outline(&mut self) -> Option<&mut Outline> {
        self.records.last_mut()?.outline.as_deref_mut()
    }

    /// Notes that the parameters from `start` on are one value.
    #[inline]
    pub fn note_span(&mut self, start: usize) {
        if self.is_outlining {
            self.push_span(start);
        }
    }

    #[cold]
    fn push_span(&mut self, start: usize) {
        let span = Span { range: start..self.page.cells.len(), name: self.field.label() };
        if span.range.len() > 1
            && self.field.role == Role::Parameter
            && let Some(outline) = self.outline()
        {
            outline.spans.push(span);
        }
    }

    /// Notes a variant of an enum, whose other variants may have other fields.
    #[inline]
    pub fn note_variant(&mut self, layout: &Layout) {
        if self.is_outlining && layout.width().is_none() {
            self.note_partial();
        }
    }

    /// Notes that another value of the present field could show more of the outline.
    #[inline]
    pub fn note_partial(&mut self) {
        if self.field.role == Role::Parameter
            && let Some(outline) = self.outline()
        {
            outline.is_partial = true;
        }
    }
}
