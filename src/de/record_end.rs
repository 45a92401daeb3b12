//! Checks the end of a record in which a `plain` value may have been read too short or too long.
//!
//! A type that asks what comes next is given one parameter, though it may have written a list, or
//! nothing. A struct that had no round trip may skip a field in one direction only. Either shifts
//! the later fields, so that the entity's fields do not end where its parameters do. A record may
//! normally end early or have values to spare, but one with such a value may not.

use super::Decoder;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Layout, Tail, TrailingGroup};
use crate::record::RecordView;

/// A value whose width is not certain. A record keeps the first that has the most serious cause.
#[derive(Clone, Copy)]
pub(super) struct UncertainWidth {
    position: usize,
    cause: Cause,
    /// The name of the innermost named field around the value. It is empty until that field ends.
    pub field_name: &'static str,
}

/// Why a value's width is not certain, from the least serious.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Cause {
    /// The value is a struct for which no round trip could be made.
    UncheckedStruct,
    /// The type calls `deserialize_any`.
    AsksWhatComesNext,
}

impl Cause {
    fn explanation(self) -> &'static str {
        match self {
            Self::AsksWhatComesNext => {
                "a `plain` type asks what comes next, as `serde_json::Value` and serde's `flatten`, \
                 `tag` and `untagged` do, and IGES does not say; convert it to a type that derives \
                 `IgesParams`"
            }
            Self::UncheckedStruct => {
                "a `plain` struct may read other fields than it writes, as with `skip_serializing` \
                 or `skip_deserializing`; convert it to a type that derives `IgesParams`"
            }
        }
    }
}

impl Decoder<'_> {
    /// Notes that the width of the next value is not certain, unless the record has ended already.
    pub(super) fn mark_width_uncertain(&mut self, cause: Cause) {
        let cursor = &mut self.cursor;
        let is_more_serious = cursor.uncertain_width.is_none_or(|earlier| cause > earlier.cause);
        if is_more_serious && cursor.has_parameter() {
            let position = cursor.position;
            cursor.uncertain_width = Some(UncertainWidth { position, cause, field_name: "" });
        }
    }

    /// Called before a value of `layout` is stepped over without being read.
    ///
    /// A `plain` type whose `Default` is a unit, as that of `serde_json::Value` is, is taken to
    /// have no parameters. Its other values may have some, so its width is not certain.
    pub(super) fn note_skipped_value(&mut self, layout: &Layout) {
        if matches!(layout, Layout::Plain(plain) if plain.width() == Some(0)) {
            self.mark_width_uncertain(Cause::AsksWhatComesNext);
        }
    }

    /// If a type in this record has asked what comes next, adds that to `error` as its likely
    /// cause.
    #[cold]
    pub(super) fn with_likely_cause(&self, error: Error) -> Error {
        match self.cursor.uncertain_width {
            Some(UncertainWidth { cause: cause @ Cause::AsksWhatComesNext, .. }) => {
                error.reworded(|message| format!("{message}; {}", cause.explanation()))
            }
            _ => error,
        }
    }

    /// Called after the last field of `layout`. Refuses a record with a value of uncertain width,
    /// unless the fields took exactly its own parameters.
    #[inline]
    pub(super) fn check_record_end(&mut self, layout: &EntityLayout) -> Result<()> {
        let Some(uncertain) = self.cursor.uncertain_width else { return Ok(()) };
        let Some(record) = self.cursor.record else { return Ok(()) };
        self.cursor.uncertain_width = None;

        if self.may_end_elsewhere(record, layout, uncertain.cause) || self.is_at_end(record) {
            return Ok(());
        }

        let error = Error::mismatch(format!(
            "the fields take {} parameters, but the record has {}; {}",
            self.cursor.position,
            self.cursor.params.len(),
            uncertain.cause.explanation()
        ));
        Err(error.at_parameter(uncertain.position).in_field(uncertain.field_name))
    }

    /// Whether the struct has a good reason not to end where the record does. One of a standard
    /// type may leave out the standard's last fields, and a private property may gain fields later.
    fn may_end_elsewhere(
        &self,
        record: RecordView<'_>,
        layout: &EntityLayout,
        cause: Cause,
    ) -> bool {
        if Catalog::is_private_property(layout) {
            return cause == Cause::UncheckedStruct;
        }
        let standard = self.source.catalog.standard(record.directory.type_and_form());
        standard.is_some_and(|standard| !standard.group.takes_rest)
    }

    /// Whether nothing is left of the record but trailing groups, such as our encoder writes.
    fn is_at_end(&self, record: RecordView<'_>) -> bool {
        let params = self.cursor.params;
        if !self.cursor.has_parameter() {
            return self.cursor.position == params.len();
        }

        // The encoder writes no groups if both are empty, so zeros here are values left unread.
        let tail = Tail::find(params, self.cursor.position, usize::MAX);
        let groups = tail.ids(params);
        if tail.end != params.len() || groups.iter().all(Vec::is_empty) {
            return false;
        }

        let mut listed = TrailingGroup::BOTH.into_iter().zip(&groups);
        listed.all(|(group, ids)| ids.iter().all(|&id| self.may_list(record, group, id)))
    }

    /// Whether `id` makes sense as a pointer in this trailing group of `record`.
    fn may_list(&self, record: RecordView<'_>, group: TrailingGroup, id: EntityId) -> bool {
        let Some(target) = self.source.store.get(id) else {
            // The targets of a standalone record cannot be looked up.
            return self.source.standalone.is_some();
        };
        if id == record.id {
            return false;
        }

        // A private entity may ask for back-pointers too.
        let is_private = self.source.catalog.standard(target.directory.type_and_form()).is_none();
        group.takes(target.directory.entity_type)
            || (is_private && group == TrailingGroup::Associativities)
    }
}
