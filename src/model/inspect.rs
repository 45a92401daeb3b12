//! What only an entity's layout can show about a record as it is read.

use std::ops::Range;

use crate::entities::Entity;
use crate::error::{EntityId, Error, Report, Result, WarningKind};
use crate::layout::{Catalog, EntityLayout, IgesEntity, Layout, Scope, Site, Tail, Visit, Walker};
use crate::record::{Cell, Params, RecordView, Value};
use crate::text::read::Inspect;

pub(crate) struct Inspector {
    catalog: Catalog,
    scope: Scope,
    /// Files have runs of one type, so the last answer is kept.
    last: ((i32, i32), Option<&'static EntityLayout>),
}

impl Default for Inspector {
    fn default() -> Self {
        Self {
            catalog: Catalog::new(Entity::iges_kind),
            scope: Scope::default(),
            last: ((-1, 0), None),
        }
    }
}

/// Finds numbers of the wrong kind, and pointers to nowhere.
struct Kinds<'a> {
    params: Params<'a>,
    first: Option<usize>,
    reals: usize,
    /// The first real that could be the whole part of a number with a decimal comma.
    halved: Option<usize>,
    entity_count: usize,
    dangling: Option<usize>,
}

#[inline]
fn is_dangling(target: EntityId, entity_count: usize) -> bool {
    target.index().is_none_or(|index| index >= entity_count)
}

impl Visit for Kinds<'_> {
    #[inline]
    fn reals(&mut self, _: Site, at: Range<usize>) {
        let cells = self.params.skip(at.start).take(at.len()).cells;
        self.reals += at.len();
        if !Cell::has_integer(cells) {
            return;
        }
        for at in at.filter(|&at| matches!(self.params.get(at), Value::Integer(_))) {
            self.first.get_or_insert(at);
            let could_be_fraction = match self.params.get(at + 1) {
                Value::Integer(digits) => digits >= 0,
                // As in `1,5E-3`.
                Value::Real(scaled) => scaled >= 0.0,
                // As in `1,`, which was `1.`.
                Value::Empty => at + 1 < self.params.len(),
                _ => false,
            };
            self.halved = self.halved.or(could_be_fraction.then_some(at));
        }
    }

    #[inline]
    fn integer(&mut self, _: Site, at: usize) {
        if self
            .params
            .cells
            .get(at)
            .and_then(|cell| cell.as_real())
            .is_some_and(|real| real.fract() == 0.0)
        {
            self.first.get_or_insert(at);
        }
    }

    #[inline]
    fn pointer(&mut self, _: Site, at: usize, target: EntityId, _: &'static Layout) {
        if is_dangling(target, self.entity_count) {
            self.dangling.get_or_insert(at);
        }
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
        let (type_and_form, params) = (record.directory.type_and_form(), record.params);
        if self.last.0 != type_and_form {
            self.last = (type_and_form, self.catalog.standard(type_and_form));
        }
        let mut pointers = record.directory.pointers();
        if type_and_form.0 != 0 && pointers.any(|(_, target)| is_dangling(target, entity_count)) {
            report.warn(WarningKind::DanglingPointer, record.place(None));
        }
        let mut kinds =
            Kinds { params, first: None, reals: 0, halved: None, entity_count, dangling: None };
        // A record that does not fit its layout fails when it is asked for, not now.
        let Some(Ok(end)) = self.last.1.map(|layout| {
            Walker::entity(layout, type_and_form.1, params, &mut self.scope, &mut kinds)
        }) else {
            return Ok(());
        };
        if let Some(at) = kinds.first {
            report.warn(WarningKind::NumberKind, record.place(Some(at + 1)));
        }
        if let Some(at) = kinds.dangling {
            report.warn(WarningKind::DanglingPointer, record.place(Some(at + 1)));
        }
        if end >= params.len() {
            return Ok(());
        }
        let tail = Tail::find(params, end, entity_count);
        let extra = params.skip(tail.end);
        let surplus = params.len() - end;
        if let Some(at) = kinds.halved.filter(|_| {
            extra.len() > 0 && (!extra.iter().all(Value::is_padding) || surplus >= kinds.reals)
        }) {
            let (whole, fraction) = (params.get(at).describe(), params.get(at + 1));
            let fraction =
                if fraction == Value::Empty { String::new() } else { fraction.describe() };
            let message = format!(
                "the record has {surplus} values too many, and {whole},{fraction} looks like one number with a decimal comma; export the file again with a decimal point"
            );
            return Err(Error::damaged(record.place(Some(at + 1)), message));
        }
        if extra.iter().any(|value| value != Value::Empty) {
            let place = record.place(Some(tail.end + 1));
            report.warn(WarningKind::ExtraValues, place.clone());
            // More than zeros may be left over because a count is too small.
            if !extra.iter().all(Value::is_padding) {
                report.doubt(WarningKind::ExtraValues, place);
            }
        }
        // What a decimal comma leaves over may also make sense as trailing pointers. A writer that
        // has that habit puts a point in no number.
        let has_point = || params.iter().any(|value| matches!(value, Value::Real(_)));
        if let Some(at) = kinds.halved.filter(|_| !has_point()) {
            report.doubt(WarningKind::NumberKind, record.place(Some(at + 1)));
        }
        Ok(())
    }
}
