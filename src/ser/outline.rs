//! Where the points, arrays and groups of a user's struct lie among the parameters that it writes.
//!
//! The outline is taken while serde walks a value, and not from the layout, because only serde
//! sees inside a `plain` type. Once one value has shown a struct's whole outline, and that fits
//! the standard's fields, the encoder takes no more outlines of that struct.

use std::ops::Range;
use std::ptr;

use super::{Encoder, Refs};
use crate::layout::{EntityLayout, Layout, Role};

/// The parameters of one point, array, list or group.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub range: Range<usize>,
    /// The field that holds it.
    pub name: &'static str,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    /// By their positions in the encoder's page.
    pub spans: Vec<Span>,
    /// Another value could show more: this one has an empty list, a missing value or a variant.
    pub is_partial: bool,
}

impl Outline {
    /// Follows a copy of the parameters in `source` to the position `target`.
    pub fn copy(&mut self, source: Range<usize>, target: usize) {
        for index in 0..self.spans.len() {
            let Span { range, name } = self.spans[index].clone();
            if source.start <= range.start && range.end <= source.end {
                let start = target + (range.start - source.start);
                self.spans.push(Span { range: start..start + range.len(), name });
            }
        }
    }

    /// Follows the removal of the parameters in `removed`.
    pub fn remove(&mut self, removed: Range<usize>) {
        self.spans.retain(|span| !removed.contains(&span.range.start));
        for span in self.spans.iter_mut().filter(|span| span.range.start >= removed.end) {
            span.range = span.range.start - removed.len()..span.range.end - removed.len();
        }
    }
}

impl Encoder {
    /// An empty outline for a value of `layout`, unless none is needed.
    #[inline]
    pub(super) fn begin_outline(&mut self, layout: &'static EntityLayout) -> Option<Box<Outline>> {
        if self.aligned.iter().any(|&known| ptr::eq(known, layout)) {
            return None;
        }
        self.begin_first_outline(layout)
    }

    fn begin_first_outline(&mut self, layout: &'static EntityLayout) -> Option<Box<Outline>> {
        let is_users = |standard: Option<&EntityLayout>| {
            standard.is_some_and(|standard| !ptr::eq(standard, layout))
        };
        if self.refs != Refs::Unchecked && self.standards_of(layout).any(is_users) {
            return Some(Box::default());
        }
        self.aligned.push(layout);
        None
    }

    /// Takes no more outlines of `layout`, if this one, which fits `standard`, stands for all.
    pub(super) fn accept_outline(
        &mut self,
        outline: &Outline,
        layout: &'static EntityLayout,
        standard: &'static EntityLayout,
    ) {
        let is_same = |other: Option<&EntityLayout>| other.is_some_and(|it| ptr::eq(it, standard));
        if !outline.is_partial && self.standards_of(layout).all(is_same) {
            self.aligned.push(layout);
        }
    }

    /// The standard's layouts for the forms at both ends of each range that `layout` takes.
    fn standards_of(
        &self,
        layout: &'static EntityLayout,
    ) -> impl Iterator<Item = Option<&'static EntityLayout>> {
        let forms = layout.forms.iter().flat_map(|&(first, last)| [first, last]);
        forms.map(|form| self.catalog.standard((layout.entity_type?, form)))
    }

    /// The outline of the open record, if one is being taken.
    #[inline]
    pub(super) fn outline(&mut self) -> Option<&mut Outline> {
        self.open.last_mut()?.outline.as_deref_mut()
    }

    /// Notes that the parameters from `start` on are one value.
    #[inline]
    pub(super) fn note_span(&mut self, start: usize) {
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
    pub(super) fn note_variant(&mut self, layout: &Layout) {
        if self.is_outlining && layout.width().is_none() {
            self.note_partial();
        }
    }

    /// Notes that another value of the present field could show more of the outline.
    #[inline]
    pub(super) fn note_partial(&mut self) {
        if self.field.role == Role::Parameter
            && let Some(outline) = self.outline()
        {
            outline.is_partial = true;
        }
    }
}
