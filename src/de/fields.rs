//! The fields of a struct or variant, as a visitor asks for them.
//!
//! The generic functions here are compiled once for every type that is read, so they only call
//! the others.

use serde::de::{DeserializeSeed, SeqAccess};

use super::entity::Saved;
use super::value::{UNKNOWN, misfit};
use super::{Decoder, Defaults, ELSEWHERE, ValueDeserializer};
use crate::error::{Error, Result};
use crate::layout::{
    EntityLayout, Field, FieldDefault, Group, Layout, Lengths, Locate, Makeup, Rival, Role, Site,
    Walker, blank_width,
};
use crate::record::Value;

/// In declared order. Inside a `plain` field there is no group.
pub(super) struct Fields<'a, 'm> {
    pub decoder: &'a mut Decoder<'m>,
    group: Option<&'static Group>,
    /// The entity whose fields these are, and the way back to its owner.
    entity: Option<&'static EntityLayout>,
    saved: Option<Saved<'m>>,
    index: usize,
    /// Where the parameters go on after the present field, if that is not where it ends.
    resume: Option<usize>,
    outer_default: Option<Defaults>,
}

impl<'a, 'm> Fields<'a, 'm> {
    /// Starts on a group, or moves into an entity.
    pub fn open(decoder: &'a mut Decoder<'m>, layout: &'static Layout) -> Result<Self> {
        match layout {
            Layout::Group(group) => Self::start(decoder, Some(group), None, None),
            Layout::Owned(kind) => {
                let Makeup::One(entity) = kind().makeup else { return Err(misfit()) };
                let saved = decoder.enter(kind(), entity)?;
                Self::start(decoder, Some(entity.group), Some(entity), Some(saved))
            }
            Layout::Plain(_) => Self::start(decoder, None, None, None),
            _ => Err(misfit()),
        }
    }

    pub fn of_group(decoder: &'a mut Decoder<'m>, group: Option<&'static Group>) -> Result<Self> {
        Self::start(decoder, group, None, None)
    }

    #[inline]
    fn start(
        decoder: &'a mut Decoder<'m>,
        group: Option<&'static Group>,
        entity: Option<&'static EntityLayout>,
        saved: Option<Saved<'m>>,
    ) -> Result<Self> {
        let outer_default = decoder.cursor.default;
        let mut fields =
            Self { decoder, group, entity, saved, index: 0, resume: None, outer_default };
        if let Some(group) = group.filter(|group| group.is_scoped) {
            fields.decoder.scope.enter(group);
            if group.is_reordered
                && let Err(error) = fields.decoder.walk(|walker, site| walker.fields(group, site))
            {
                return Err(fields.abandon(error));
            }
        }
        Ok(fields)
    }

    /// Leaves the cursor after the group, or back in the entity's owner.
    pub fn finish<T>(&mut self, outcome: Result<T>) -> Result<T> {
        match outcome {
            Ok(value) => match self.close() {
                Ok(()) => Ok(value),
                Err(error) => Err(error),
            },
            Err(error) => Err(self.abandon(error)),
        }
    }

    fn close(&mut self) -> Result<()> {
        let Some(group) = self.group else { return Ok(()) };
        if self.index < group.fields.len()
            && let Err(error) = self.pass_undeserialized(group)
        {
            return Err(self.abandon(error));
        }
        if let Some(entity) = self.entity
            && let Err(error) = self.decoder.settle_doubt(entity)
        {
            return Err(self.abandon(error));
        }
        match self.saved.take() {
            Some(saved) => drop(self.decoder.restore(saved)),
            None if group.is_scoped => self.decoder.scope.leave(),
            None => {}
        }
        Ok(())
    }

    #[cold]
    fn abandon(&mut self, mut error: Error) -> Error {
        if self.saved.is_some() && error.entity().is_none() {
            error = self.decoder.explain_by_doubt(error);
        }
        self.decoder.lengths = Lengths::Counted;
        match self.saved.take().and_then(|saved| self.decoder.restore(saved)) {
            Some(record) if error.entity().is_none() => {
                let mut error = record.with_record(error);
                error.place_mut().title = self.entity.and_then(EntityLayout::given_title);
                error
            }
            _ => error,
        }
    }

    /// Steps over the fields that serde never asks for.
    fn pass_undeserialized(&mut self, group: &'static Group) -> Result<()> {
        while let Some(field) = group.fields.get(self.index).filter(|field| !field.deserialized) {
            if field.role == Role::Parameter
                && !group.is_reordered
                && let Some(lengths) = self.locate(group)?
            {
                self.decoder.doubt_if_widthless(field.layout);
                self.decoder.walk(|walker, site| walker.value(field.layout, lengths, site))?;
                self.end()?;
            } else {
                self.index += 1;
            }
        }
        Ok(())
    }

    /// Moves to the present parameter field. `None` if it is absent.
    #[inline]
    fn locate(&mut self, group: &'static Group) -> Result<Option<Lengths>> {
        let Decoder { cursor, scope, .. } = self.decoder;
        if group.is_reordered {
            let slot = *scope.slot(self.index);
            self.resume = (!slot.is_absent).then(|| std::mem::replace(&mut cursor.at, slot.start));
            Ok((!slot.is_absent).then_some(slot.lengths))
        } else if group.is_scoped {
            scope.open_field(self.index, &group.fields[self.index], cursor.params, &mut cursor.at)
        } else {
            Ok(Some(Lengths::Counted))
        }
    }

    /// Moves to the next field, and gives its layout. `None` lets serde fill in its own default.
    pub fn begin(&mut self) -> Result<Option<&'static Layout>> {
        self.supply().map_err(|error| self.name_field(error))
    }

    #[inline]
    fn supply(&mut self) -> Result<Option<&'static Layout>> {
        let Some(group) = self.group else { return Ok(self.supply_plain_part()) };
        let mut field = group.fields.get(self.index).ok_or_else(misfit)?;
        if !field.deserialized {
            self.pass_undeserialized(group)?;
            field = group.fields.get(self.index).ok_or_else(misfit)?;
        }
        match (field.role, self.entity) {
            (Role::Parameter, _) => match self.locate(group)? {
                Some(lengths) => self.decoder.lengths = lengths,
                None => return self.absent(field),
            },
            (Role::Skip, _) | (_, None) => return self.absent(field),
            (_, Some(entity)) => {
                self.resume = Some(self.decoder.cursor.at);
                self.decoder.substitute(field, entity)?;
            }
        }
        let decoder = &mut *self.decoder;
        if !matches!(field.default, FieldDefault::Zero) {
            let is_counted =
                decoder.lengths == Lengths::Counted && matches!(field.layout, Layout::List(_));
            let origin = decoder.cursor.at + usize::from(is_counted);
            decoder.cursor.default = Some(Defaults { field, origin, depth: decoder.scope.top() });
        } else if field.serde_default && decoder.pass_unstated(field) {
            return self.end().map(|()| None);
        }
        decoder.try_plain(field.layout)?;
        Ok(Some(field.layout))
    }

    /// Supplies a field of a struct inside a `plain` field, unless a trial asks to leave it out.
    fn supply_plain_part(&mut self) -> Option<&'static Layout> {
        let Decoder { cursor, trial, .. } = self.decoder;
        if trial.as_ref().and_then(|trial| trial.rival_at(cursor.at)) == Some(Rival::Omitted) {
            cursor.at += 1;
            return None;
        }
        Some(UNKNOWN)
    }

    /// Supplies a field that the file does not hold.
    fn absent(&mut self, field: &'static Field) -> Result<Option<&'static Layout>> {
        if field.serde_default {
            self.index += 1;
            return Ok(None);
        }
        let Decoder { cursor, scope, fallback, .. } = self.decoder;
        self.resume = Some(std::mem::replace(&mut cursor.at, ELSEWHERE));
        *fallback = Some(match (field.layout, &field.default) {
            (Layout::Option(_) | Layout::List(_), _) => Vec::new(),
            (_, FieldDefault::Zero) => (field.fallback)().map(|content| content.params).ok_or_else(|| {
                Error::mismatch("the file does not hold this field, and its type has no `Default`; give it one, or make it an `Option`")
            })?,
            _ => {
                cursor.substitute = Value::Empty;
                cursor.default = Some(Defaults { field, origin: ELSEWHERE, depth: scope.top() });
                return Ok(Some(field.layout));
            }
        });
        Ok(Some(UNKNOWN))
    }

    pub fn end(&mut self) -> Result<()> {
        if let Some(group) = self.group
            && (group.is_reordered || self.decoder.cursor.doubt.is_some())
        {
            self.review_field(group)?;
        }

        let Decoder { cursor, scope, lengths, fallback, .. } = self.decoder;
        (cursor.default, *lengths) = (self.outer_default, Lengths::Counted);
        match (self.resume.take(), self.group) {
            (Some(at), _) => (cursor.at, *fallback) = (at, None),
            (None, Some(group)) if group.is_scoped => scope.close_field(
                self.index,
                &group.fields[self.index],
                cursor.params,
                &mut cursor.at,
            )?,
            _ => {}
        }
        self.index += 1;
        Ok(())
    }

    /// Names the field that was just read in a doubt about it, and refuses it if it overran the
    /// place that `index` found for it.
    fn review_field(&mut self, group: &'static Group) -> Result<()> {
        let Some(field) = group.fields.get(self.index) else { return Ok(()) };
        let Decoder { cursor, scope, .. } = self.decoder;
        if let Some(doubt) = cursor.doubt.as_mut().filter(|doubt| doubt.field.is_empty()) {
            doubt.field = field.name;
        }

        let is_placed =
            group.is_reordered && field.role == Role::Parameter && cursor.at < ELSEWHERE;
        let ends_record = self.entity.is_some() && group.order.last() == Some(&self.index);
        if !is_placed || ends_record || cursor.at == scope.slot(self.index).end {
            return Ok(());
        }
        let error = Error::mismatch(
            "this `plain` value is not as wide as its type's `Default`, by which the later fields \
             were found; declare the fields in the order of the file, with no `index`",
        );
        Err(error.at_parameter(scope.slot(self.index).start).in_field(field.name))
    }

    #[cold]
    fn name_field(&mut self, mut error: Error) -> Error {
        let Some(field) = self.group.and_then(|group| group.fields.get(self.index)) else {
            return error;
        };
        if self.decoder.fallback.take().is_some() {
            error = error.reworded(|cause| format!("this field's `Default` cannot be passed to it ({cause}); add `#[serde(default)]`"));
        }
        error.in_field(field.name)
    }

    /// Moves to the one field of a newtype, which serde takes without a sequence around it.
    pub fn begin_only(&mut self) -> Result<&'static Layout> {
        self.begin()
            .and_then(|layout| layout.ok_or_else(misfit))
            .map_err(|error| self.abandon(error))
    }

    pub fn finish_only<T>(&mut self, outcome: Result<T>) -> Result<T> {
        let ended = if outcome.is_ok() { self.end() } else { Ok(()) };
        self.finish(ended.and(outcome))
    }
}

impl<'de> SeqAccess<'de> for Fields<'_, '_> {
    type Error = Error;

    #[inline(never)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(layout) = self.begin()? else { return Ok(None) };
        match seed.deserialize(ValueDeserializer { decoder: self.decoder, layout }) {
            Ok(value) => match self.end() {
                Ok(()) => Ok(Some(value)),
                Err(error) => Err(error),
            },
            Err(error) => Err(self.name_field(error)),
        }
    }
}

impl Decoder<'_> {
    /// Steps over parameters by their layout alone.
    fn walk(
        &mut self,
        walk: impl FnOnce(&mut Walker<'_, Locate>, Site) -> Result<()>,
    ) -> Result<()> {
        let mut walker = Walker {
            params: self.cursor.params,
            at: self.cursor.at,
            scope: &mut self.scope,
            visitor: &mut Locate,
        };
        walk(&mut walker, Site { field: &Field::BASE, name: "", is_negated: false })?;
        self.cursor.at = walker.at;
        Ok(())
    }

    /// Steps over a field that the file gives no value, and says whether it did. A blank is a
    /// value where it is how `None`, an empty string or level 0 is written.
    fn pass_unstated(&mut self, field: &Field) -> bool {
        let is_value = !field.is_omissible
            && (field.role != Role::Parameter
                || field.layout.has_empty_value() && self.cursor.at < self.cursor.params.len());
        !is_value
            && self.cursor.record.is_some()
            && self.lengths == Lengths::Counted
            && self.peek() == Value::Empty
            && self.pass_blank(field.layout)
    }

    /// Steps over the next value if it is missing, and says whether it was.
    pub(super) fn pass_blank(&mut self, layout: &Layout) -> bool {
        let (value, params, at) = (self.peek(), self.cursor.params, self.cursor.at);
        let is_empty = value == Value::Empty;
        let width = match self.lengths {
            _ if matches!(layout, Layout::Header) => None,
            _ if matches!(layout, Layout::Shape) => (value.as_integer() == Some(0)).then_some(1),
            Lengths::Given(length) | Lengths::Grid(length, _) | Lengths::Jagged(length) => {
                (length == 0).then_some(0)
            }
            _ if at >= ELSEWHERE => is_empty.then_some(1),
            _ if !is_empty && (value.as_integer() != Some(0) || params.get(at) == Value::Empty) => {
                None
            }
            _ => blank_width(layout, params, at),
        };
        if width == Some(0) {
            self.doubt_if_widthless(layout);
        }
        // A fallback marks a `Some` with a parameter of its own.
        self.cursor.at += width.unwrap_or(self.fallback.is_some().into());
        width.is_some()
    }
}
