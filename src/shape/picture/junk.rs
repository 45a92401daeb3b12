//! Junk in the codes that only style annotation.
//!
//! Some writers leave such a code uninitialized. The record then fits no struct, although its text
//! and its geometry are sound. So a picture is made from a copy of the model, in which each such
//! code has its default.

use std::borrow::Cow;

use crate::entities::Arrowhead;
use crate::error::{EntityId, Error};
use crate::layout::{Layout, Scope, Site, Visit, Walker};
use crate::model::Model;
use crate::record::{Cell, RecordView};
use crate::shape::{ImportNote, ImportNoteKind};

/// A model without junk, and a note for each entity that had some.
pub(super) struct Cleaned<'m> {
    pub model: Cow<'m, Model>,
    pub notes: Vec<ImportNote>,
}

impl<'m> Cleaned<'m> {
    /// The model is copied only if it has junk.
    pub fn of(model: &'m Model) -> Self {
        let mut cleaned = Self { model: Cow::Borrowed(model), notes: Vec::new() };

        for (index, record) in model.store().iter().enumerate() {
            let Some(junk) = Junk::find(model, record) else { continue };

            let mut directory = *record.directory;
            directory.form = junk.form;
            if cleaned.model.to_mut().amend(index, directory, &junk.defaults, &[]).is_err() {
                continue;
            }

            let cause = Error::mismatch(junk.effects.join("; "));
            cleaned.notes.push(ImportNote::new(model, record.id, ImportNoteKind::Defaulted, cause));
        }
        cleaned
    }
}

/// The form that stands in for an unknown one, for each type whose form changes no parameter.
fn plain_form(entity_type: i32) -> Option<i32> {
    match entity_type {
        202..=213 | 216 | 220 | 228 | 230 => Some(0),
        214 => Some(Arrowhead::Wedge as i32),
        _ => None,
    }
}

/// The junk in one record.
struct Junk<'a> {
    model: &'a Model,
    record: RecordView<'a>,
    /// The form to read it by.
    form: i32,
    /// The position of each bad code, with the value that takes its place.
    defaults: Vec<(usize, Cell)>,
    /// What was wrong and what is drawn instead, once for each field.
    effects: Vec<String>,
    reported_fields: Vec<&'static str>,
}

impl<'a> Junk<'a> {
    /// `None` if the record has none, or has a worse fault, which the import reports.
    fn find(model: &'a Model, record: RecordView<'a>) -> Option<Self> {
        let (entity_type, form) = record.directory.type_and_form();
        let plain_form = plain_form(entity_type)?;
        let mut junk = Self {
            model,
            record,
            form,
            defaults: Vec::new(),
            effects: Vec::new(),
            reported_fields: Vec::new(),
        };

        if model.catalog().layout((entity_type, form)).is_none() {
            junk.form = plain_form;
            let effect =
                format!("its form is not in the standard, so it is drawn as form {plain_form}");
            junk.effects.push(effect);
        }

        let layout = model.catalog().standard((entity_type, junk.form))?;
        Walker::entity(layout, junk.form, record.params, &mut Scope::default(), &mut junk).ok()?;
        (!junk.effects.is_empty()).then_some(junk)
    }

    /// Whether a number is a font's code, or the negated pointer to its definition.
    fn is_font(&self, code: i64) -> bool {
        let definition = code.checked_neg().and_then(EntityId::from_pointer);
        let entry = definition.and_then(|id| self.model.directory(id));

        // An External Reference (416) may stand for a Text Font Definition (310).
        let is_defined = entry.is_some_and(|entry| matches!(entry.entity_type(), 310 | 416));
        is_defined || (0..=i32::MAX.into()).contains(&code)
    }
}

impl Visit for Junk<'_> {
    fn value(&mut self, site: Site, at: usize, layout: &'static Layout) {
        if !matches!(layout, Layout::Bool | Layout::Integer | Layout::Code(_)) {
            return;
        }

        let value = self.record.params.get(at);
        let is_up_to =
            |last: i64| value.as_integer().is_some_and(|code| (0..=last).contains(&code));
        let is_font = || value.as_integer().is_some_and(|code| self.is_font(code));
        let (default, effect) = match site.name {
            "vertical" if !is_up_to(1) => (0, "the text is drawn horizontal"),
            "mirror" if !is_up_to(2) => (0, "the text is not mirrored"),
            "font" | "typeface" if !is_font() => (1, "the text is drawn in the default font"),
            "variable_pitch" if !is_up_to(1) => (0, "the text is drawn with a fixed pitch"),
            "justification" if !is_up_to(3) => (0, "the text is not justified"),
            "pattern" if !is_up_to(u32::MAX.into()) => (1, "the area is hatched with lines"),
            _ => return,
        };

        self.defaults.push((at, Cell::small(default)));
        if !self.reported_fields.contains(&site.name) {
            self.reported_fields.push(site.name);
            let (name, found) = (site.name, value.describe());
            self.effects.push(format!("`{name}` is {found}, which means nothing, so {effect}"));
        }
    }
}
