//! Scaling the lengths among one record's parameters.

use std::ops::Range;

use super::scale::Ratio;
use crate::entities::ResultKind;
use crate::error::{Error, Result};
use crate::layout::{Field, FieldContext, Scope, Visit, Walker};
use crate::model::Model;
use crate::record::{Cell, Page, RecordView, Value};

/// The quantities of an analysis (146, 148) whose first three components are lengths, or lengths
/// over a power of time. The other quantities have a unit that the header does not fix, or none.
const MOTIONS: [ResultKind; 4] = [
    ResultKind::Displacement,
    ResultKind::DisplacementAndRotation,
    ResultKind::Velocity,
    ResultKind::Acceleration,
];

impl Model {
    /// Scales the record's lengths in `page`, which holds a copy of its parameters.
    pub(super) fn scale_record(
        &self,
        record: RecordView<'_>,
        ratio: Ratio,
        page: &mut Page,
    ) -> Result<()> {
        let (entity_type, form) = record.directory.type_and_form();
        let mut scaler = LengthScaler {
            record,
            page,
            ratio,
            run: None,
            is_fixed_pitch: false,
            overflows: false,
        };
        let fits = self.catalog().layout_of(record).is_some_and(|layout| {
            Walker::entity(layout, form, record.params, &mut Scope::default(), &mut scaler).is_ok()
        });

        if scaler.overflows {
            let error = Error::invalid("a length is too large to be written in the new unit");
            return Err(self.with_entity(record.id, error));
        }

        // An attribute table (422) is opaque, but its values are meant to stay as they are.
        let is_table = entity_type == 422;
        let is_known = fits && (is_table || !self.catalog().is_opaque(record));
        let may_be_length = |value| matches!(value, Value::Real(real) if real != 0.0);
        if !is_known && record.params.iter().any(may_be_length) {
            let risk = "its layout is not known, so its lengths cannot be told from other numbers";
            return Err(self.opaque_error(record.id, risk));
        }
        Ok(())
    }
}

/// The reals of one field that have been visited so far. Those of a tuple are visited one by one,
/// and the field's list of powers must carry on from one to the next.
#[derive(Clone, Copy)]
struct Run {
    field: &'static Field,
    count: usize,
    /// The position after the last of them.
    end: usize,
}

/// Follows a record's layout, and writes each scaled length into `page`.
struct LengthScaler<'a> {
    record: RecordView<'a>,
    page: &'a mut Page,
    ratio: Ratio,
    run: Option<Run>,
    /// Whether the string of a New General Note (213) that is being walked has a fixed pitch.
    is_fixed_pitch: bool,
    overflows: bool,
}

impl LengthScaler<'_> {
    /// The power of length in each of a field's reals. The list repeats, and may be empty.
    ///
    /// The layout marks these, unless they depend on the form or on another field.
    fn powers(&self, context: FieldContext) -> &'static [i32] {
        let (entity_type, form) = self.record.directory.type_and_form();
        let is_motion = || MOTIONS.iter().any(|&kind| kind as i32 == form);

        match (entity_type, context.name) {
            (213, "character_spacing") if self.is_fixed_pitch => &[1],
            (146 | 148, "values") if form == ResultKind::DisplacementAndRotation as i32 => {
                &[1, 1, 1, 0, 0, 0]
            }
            (146 | 148, "values") if is_motion() => &[1],
            _ => context.field.length_powers,
        }
    }

    fn scale(&mut self, position: usize, power: i32) {
        let Some(length) = self.record.params.get(position).as_real() else { return };
        // An empty field reads as 0, and must stay empty.
        if power == 0 || length == 0.0 {
            return;
        }

        let scaled = self.ratio.apply(length, power);
        if scaled.is_finite() {
            self.page.cells[position] = Cell::real(scaled);
        } else {
            self.overflows = true;
        }
    }
}

impl Visit for LengthScaler<'_> {
    fn integer(&mut self, context: FieldContext, position: usize) {
        if context.name == "variable_pitch" {
            self.is_fixed_pitch = self.record.params.get(position).as_integer() != Some(1);
        }
    }

    fn reals(&mut self, context: FieldContext, range: Range<usize>) {
        let earlier = match self.run {
            Some(run) if run.end == range.start && std::ptr::eq(run.field, context.field) => {
                run.count
            }
            _ => 0,
        };
        self.run = Some(Run { field: context.field, count: earlier + range.len(), end: range.end });

        let powers = self.powers(context);
        let powers = powers.iter().cycle().skip(earlier % powers.len().max(1));
        let present = range.start..range.end.min(self.record.params.len());
        for (position, &power) in present.zip(powers) {
            self.scale(position, power);
        }
    }
}
