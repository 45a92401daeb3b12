//! Checks the end of a record in which a `plain` value may have been read too short or too long.
//!
//! A type that asks what comes next is given one parameter, though it may have written a list, or
//! nothing. A struct that could not be tried may skip a field in one direction. Either shifts the
//! later fields, so the entity's fields then do not end where its parameters do. Other records may
//! end early or have values to spare; one that is in doubt may not.

use super::Decoder;
use super::trial::{Scrutiny, lookalikes};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Layout, Rival, Tail, TrailingGroup};
use crate::record::{RecordView, Value};

/// The first value in a record whose width is not certain.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    at: usize,
    cause: Cause,
    /// The innermost field around it that has a name, once that has been read.
    pub field: &'static str,
}

/// From the least grave.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Cause {
    UntriedStruct,
    /// The type asked what comes next.
    Guess,
}

impl Cause {
    fn explain(self) -> &'static str {
        match self {
            Self::Guess => {
                "a `plain` type asks what comes next, as `serde_json::Value` and serde's `flatten`, \
                 `tag` and `untagged` do, and IGES does not say; convert it to a type that derives \
                 `IgesParams`"
            }
            Self::UntriedStruct => {
                "a `plain` struct may read other fields than it writes, as with `skip_serializing` \
                 or `skip_deserializing`; convert it to a type that derives `IgesParams`"
            }
        }
    }
}

impl Decoder<'_> {
    /// Puts the record in doubt from the next parameter on, if it has one.
    fn doubt(&mut self, cause: Cause) {
        let cursor = &mut self.cursor;
        let is_graver = cursor.doubt.is_none_or(|earlier| cause > earlier.cause);
        if is_graver && cursor.at < cursor.params.len() {
            cursor.doubt = Some(Doubt { at: cursor.at, cause, field: "" });
        }
    }

    /// Puts the record in doubt if a `plain` value is about to be passed over as nothing, because
    /// its type's `Default` is a unit. Other values of that type may not be.
    pub(super) fn doubt_if_widthless(&mut self, layout: &Layout) {
        if matches!(layout, Layout::Plain(plain) if plain.width() == Some(0)) {
            self.doubt(Cause::Guess);
        }
    }

    /// Prepares for a struct inside a `plain` field.
    #[inline]
    pub(super) fn begin_plain_struct(&mut self, fields: &'static [&'static str]) {
        match &mut self.trial {
            Some(trial) if !fields.is_empty() => trial.requests.structs.push(fields),
            None if self.scrutiny != Scrutiny::Tried => self.doubt(Cause::UntriedStruct),
            _ => {}
        }
    }

    /// Prepares to tell a `plain` type what comes next. A trial may ask for a rival to be given.
    pub(super) fn begin_guess(&mut self) -> Result<Option<Rival>> {
        let at = self.cursor.at;
        if at >= self.cursor.params.len() {
            return Ok(None);
        }
        if let Some(trial) = &mut self.trial {
            trial.requests.guesses.push(at);
            return Ok(trial.rival_at(at).filter(|&rival| rival != Rival::Omitted));
        }

        self.doubt(Cause::Guess);
        // With no trial to rule the other meanings out, any of them may be the right one.
        let value = self.peek();
        let is_ambiguous = value == Value::Empty || !lookalikes(value).is_empty();
        if is_ambiguous && self.scrutiny == Scrutiny::Untried {
            let message = format!("{} has several meanings here", value.describe());
            return Err(Error::mismatch(message).at_parameter(at));
        }
        Ok(None)
    }

    /// Adds the likely cause to an error in a record where a type has asked what comes next.
    #[cold]
    pub(super) fn explain_by_doubt(&self, error: Error) -> Error {
        match self.cursor.doubt {
            Some(Doubt { cause: cause @ Cause::Guess, .. }) => {
                error.reworded(|message| format!("{message}; {}", cause.explain()))
            }
            _ => error,
        }
    }

    /// Refuses a record that is in doubt, unless the fields of `layout` took all its parameters.
    #[inline]
    pub(super) fn settle_doubt(&mut self, layout: &EntityLayout) -> Result<()> {
        let (Some(doubt), Some(record)) = (self.cursor.doubt, self.cursor.record) else {
            return Ok(());
        };
        self.cursor.doubt = None;
        if self.may_end_elsewhere(record, layout, doubt.cause) || self.is_at_end(record) {
            return Ok(());
        }

        let message = format!(
            "the fields take {} parameters, but the record has {}; {}",
            self.cursor.at,
            self.cursor.params.len(),
            doubt.cause.explain()
        );
        Err(Error::mismatch(message).at_parameter(doubt.at).in_field(doubt.field))
    }

    /// A struct may leave out the standard's last fields, and a property may gain fields later.
    fn may_end_elsewhere(&self, record: RecordView<'_>, own: &EntityLayout, cause: Cause) -> bool {
        if Catalog::is_private_property(own) {
            return cause == Cause::UntriedStruct;
        }
        let standard = self.source.catalog.standard(record.directory.type_and_form());
        standard.is_some_and(|standard| !standard.group.takes_rest)
    }

    /// Whether nothing is left but trailing groups, as the writer would have made them.
    fn is_at_end(&self, record: RecordView<'_>) -> bool {
        let params = self.cursor.params;
        if self.cursor.at >= params.len() {
            return self.cursor.at == params.len();
        }

        let tail = Tail::find(params, self.cursor.at, usize::MAX);
        let groups = tail.ids(params);
        let mut listed = TrailingGroup::BOTH.into_iter().zip(&groups);
        tail.end == params.len()
            && groups.iter().any(|ids| !ids.is_empty())
            && listed.all(|(group, ids)| ids.iter().all(|&id| self.may_list(record, group, id)))
    }

    fn may_list(&self, record: RecordView<'_>, group: TrailingGroup, id: EntityId) -> bool {
        let Some(target) = self.source.store.get(id) else {
            return self.source.standalone.is_some();
        };
        // A private entity may ask for back-pointers too.
        let is_private = self.source.catalog.standard(target.directory.type_and_form()).is_none();
        id != record.id
            && (group.takes(target.directory.entity_type)
                || is_private && group == TrailingGroup::Associativities)
    }
}
