//! Replaces junk in the codes that only style annotation, such as a font number or a mirror flag.
//!
//! Some writers leave such a code uninitialized. The record then fits no struct, although its text
//! and its geometry are valid. So a picture is made from a copy of the model, in which each such
//! code has its default.

use std::borrow::Cow;

use crate::entities::Arrowhead;
use crate::error::{EntityId, Error};
use crate::layout::{FieldContext, Layout, Scope, Visit, Walker};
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

/// The form to use in place of an unknown one. It is `None` for a type that is not cleaned: one
/// that is not annotation, or whose parameters depend on its form.
fn default_form(entity_type: i32) -> Option<i32> {
    match entity_type {
        // Dimensions, flags, labels, notes, symbols and sectioned areas.
        202..=213 | 216 | 220 | 228 | 230 => Some(0),
        // A leader's form is its arrowhead.
        214 => Some(Arrowhead::Wedge as i32),
        _ => None,
    }
}

/// The junk in one record.
struct Junk<'a> {
    model: &'a Model,
    record: RecordView<'a>,
    /// The form to read the record as.
    form: i32,
    /// The parameter index of each bad code, with the value that takes its place.
    defaults: Vec<(usize, Cell)>,
    /// What was wrong and what is drawn instead, once for each field.
    effects: Vec<String>,
    /// The fields that `effects` covers. A note repeats its fields for each string.
    reported_fields: Vec<&'static str>,
}

impl<'a> Junk<'a> {
    /// Returns `None` if the record has no junk, or has a worse error, which the import reports.
    fn find(model: &'a Model, record: RecordView<'a>) -> Option<Self> {
        let (entity_type, form) = record.directory.type_and_form();
        let default_form = default_form(entity_type)?;
        let mut junk = Self {
            model,
            record,
            form,
            defaults: Vec::new(),
            effects: Vec::new(),
            reported_fields: Vec::new(),
        };

        if model.catalog().layout((entity_type, form)).is_none() {
            junk.form = default_form;
            let effect =
                format!("its form is not in the standard, so it is drawn as form {default_form}");
            junk.effects.push(effect);
        }

        // The walker calls `Visit::value`, below, for each parameter.
        let layout = model.catalog().standard((entity_type, junk.form))?;
        Walker::entity(layout, junk.form, record.params, &mut Scope::default(), &mut junk).ok()?;
        if junk.effects.is_empty() { None } else { Some(junk) }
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
    fn value(&mut self, context: FieldContext, index: usize, layout: &'static Layout) {
        if !matches!(layout, Layout::Bool | Layout::Integer | Layout::Code(_)) {
            return;
        }

        let value = self.record.params.get(index);
        let code = value.as_integer();
        let is_up_to = |last: i64| code.is_some_and(|code| (0..=last).contains(&code));
        let is_font = || code.is_some_and(|code| self.is_font(code));

        // The names are those of the fields in the entities' structs.
        let (default, effect) = match context.name {
            "vertical" if !is_up_to(1) => (0, "the text is drawn horizontal"),
            "mirror" if !is_up_to(2) => (0, "the text is not mirrored"),
            "font" | "typeface" if !is_font() => (1, "the text is drawn in the default font"),
            "variable_pitch" if !is_up_to(1) => (0, "the text is drawn with a fixed pitch"),
            "justification" if !is_up_to(3) => (0, "the text is not justified"),
            "pattern" if !is_up_to(u32::MAX.into()) => (1, "the area is hatched with lines"),
            _ => return,
        };

        self.defaults.push((index, Cell::from_i32(default)));
        if !self.reported_fields.contains(&context.name) {
            self.reported_fields.push(context.name);
            let name = context.name;
            let found = value.describe();
            self.effects.push(format!("`{name}` is {found}, which means nothing, so {effect}"));
        }
    }
}
