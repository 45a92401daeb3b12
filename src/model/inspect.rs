//! Checks each record against its layout as it is read, for what the text alone cannot show.
//!
//! That is numbers of the wrong kind, pointers that dangle, extra values, and decimal commas. A
//! program that writes 1.5 as `1,5` produces a valid record of two integers, in which every later
//! parameter is shifted. The signs are an integer where a real belongs, and values left over.

use std::ops::Range;

use crate::entities::Entity;
use crate::error::{EntityId, Error, Report, Result, WarningKind};
use crate::layout::{
    Catalog, EntityLayout, FieldContext, IgesEntity, Layout, Scope, Tail, Visit, Walker,
};
use crate::record::{Cell, Params, RecordView, Value};
use crate::text::read::Inspect;

/// The checks that the text reader, which knows no layouts, runs on each record.
pub(crate) struct Inspector {
    catalog: Catalog,
    scope: Scope,
    /// Files have runs of one type and form, so the last layout is cached.
    last_type_and_form: (i32, i32),
    last_layout: Option<&'static EntityLayout>,
}

impl Default for Inspector {
    fn default() -> Self {
        Self {
            catalog: Catalog::new(Entity::iges_kind),
            scope: Scope::default(),
            // The standard has no negative type, so this is a true entry to start from.
            last_type_and_form: (-1, 0),
            last_layout: None,
        }
    }
}

impl Inspector {
    #[inline]
    fn standard_layout(&mut self, type_and_form: (i32, i32)) -> Option<&'static EntityLayout> {
        if self.last_type_and_form != type_and_form {
            self.last_type_and_form = type_and_form;
            self.last_layout = self.catalog.standard(type_and_form);
        }
        self.last_layout
    }
}

impl Inspect for Inspector {
    #[inline]
    fn inspect(
        &mut self,
        record: RecordView<'_>,
        entity_count: usize,
        report: &mut Report,
    ) -> Result<()> {
        let (entity_type, form) = record.directory.type_and_form();
        // The fields of a Null entity mean nothing.
        if entity_type != 0
            && record.directory.pointers().any(|(_, target)| is_dangling(target, entity_count))
        {
            report.warn(WarningKind::DanglingPointer, record.place(None));
        }

        let Some(layout) = self.standard_layout((entity_type, form)) else { return Ok(()) };
        let mut findings = Findings::new(record.params, entity_count);
        // A record that does not fit its layout fails when it is asked for, not now.
        let Ok(end) = Walker::entity(layout, form, record.params, &mut self.scope, &mut findings)
        else {
            return Ok(());
        };

        if let Some(position) = findings.wrong_kind {
            report.warn(WarningKind::NumberKind, record.place(Some(position + 1)));
        }
        if let Some(position) = findings.dangling {
            report.warn(WarningKind::DanglingPointer, record.place(Some(position + 1)));
        }
        if end < record.params.len() {
            inspect_surplus(record, end, &findings, report)?;
        }
        Ok(())
    }
}

/// Checks the parameters from `end` on, which the entity's layout does not describe.
#[inline]
fn inspect_surplus(
    record: RecordView<'_>,
    end: usize,
    findings: &Findings<'_>,
    report: &mut Report,
) -> Result<()> {
    let params = record.params;
    let surplus = params.len() - end;
    let tail = Tail::find(params, end, findings.entity_count);
    let extra = params.skip(tail.end);
    let is_only_padding = extra.iter().all(Value::is_padding);

    // Some writers pad a record with zeros. Zeros are evidence of decimal commas only if there is
    // a value too many for every real.
    if let Some(position) = findings.possible_comma
        && extra.len() > 0
        && (!is_only_padding || surplus >= findings.real_count)
    {
        return Err(decimal_comma_error(record, position, surplus));
    }

    if extra.iter().any(|value| value != Value::Empty) {
        let place = record.place(Some(tail.end + 1));
        report.warn(WarningKind::ExtraValues, place.clone());
        // Values other than zero may be left over because a count is too small.
        if !is_only_padding {
            report.mark_doubtful(WarningKind::ExtraValues, place);
        }
    }

    // What decimal commas leave over may happen to make sense as trailing pointers. A writer that
    // uses them puts a decimal point in no number.
    if let Some(position) = findings.possible_comma
        && !params.iter().any(|value| matches!(value, Value::Real(_)))
    {
        report.mark_doubtful(WarningKind::NumberKind, record.place(Some(position + 1)));
    }
    Ok(())
}

#[cold]
fn decimal_comma_error(record: RecordView<'_>, position: usize, surplus: usize) -> Error {
    let whole = record.params.get(position).describe();
    let fraction = match record.params.get(position + 1) {
        Value::Empty => String::new(),
        digits => digits.describe(),
    };
    let message = format!(
        "the record has {surplus} values too many, and {whole},{fraction} looks like one number with a decimal comma; export the file again with a decimal point"
    );
    Error::damaged(record.place(Some(position + 1)), message)
}

#[inline]
fn is_dangling(target: EntityId, entity_count: usize) -> bool {
    target.index().is_none_or(|index| index >= entity_count)
}

/// What a walk over one record's parameters finds. Each position is that of the first case.
struct Findings<'a> {
    params: Params<'a>,
    entity_count: usize,

    /// The number of reals that the layout has.
    real_count: usize,
    /// An integer where a real belongs, or a whole-valued real where an integer does.
    wrong_kind: Option<usize>,
    /// An integer where a real belongs, which could be the part before a decimal comma.
    possible_comma: Option<usize>,
    dangling: Option<usize>,
}

impl<'a> Findings<'a> {
    #[inline]
    fn new(params: Params<'a>, entity_count: usize) -> Self {
        Self {
            params,
            entity_count,
            real_count: 0,
            wrong_kind: None,
            possible_comma: None,
            dangling: None,
        }
    }

    /// Whether a parameter could be the part of a number after a decimal comma.
    fn could_be_fraction(&self, position: usize) -> bool {
        match self.params.get(position) {
            Value::Integer(digits) => digits >= 0,
            // As in `1,5E-3`.
            Value::Real(scaled) => scaled >= 0.0,
            // As in `1,`, which was `1.`.
            Value::Empty => position < self.params.len(),
            _ => false,
        }
    }
}

impl Visit for Findings<'_> {
    #[inline]
    fn reals(&mut self, _: FieldContext, range: Range<usize>) {
        self.real_count += range.len();
        if !Cell::has_integer(self.params.skip(range.start).take(range.len()).cells) {
            return;
        }

        for position in range {
            if let Value::Integer(_) = self.params.get(position) {
                self.wrong_kind.get_or_insert(position);
                if self.could_be_fraction(position + 1) {
                    self.possible_comma.get_or_insert(position);
                }
            }
        }
    }

    #[inline]
    fn integer(&mut self, _: FieldContext, position: usize) {
        let real = self.params.cells.get(position).and_then(|cell| cell.as_real());
        if real.is_some_and(|real| real.fract() == 0.0) {
            self.wrong_kind.get_or_insert(position);
        }
    }

    #[inline]
    fn pointer(&mut self, _: FieldContext, position: usize, target: EntityId, _: &'static Layout) {
        if is_dangling(target, self.entity_count) {
            self.dangling.get_or_insert(position);
        }
    }
}
