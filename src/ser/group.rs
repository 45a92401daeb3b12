//! Fields as they are written: counts filled in, lengths checked, and the order put right.

use super::Encoder;
use super::value::misfit;
use crate::error::{Error, Result};
use crate::layout::{
    Field, FieldDefault, FormRule, Group, Layout, Length, Lengths, Role, Rule, Slot, blank_width,
};
use crate::record::{Cell, Directory, Value};

/// More padding than this is a mistake in the rule, not a wish.
const MAX_PAD: i64 = 1 << 16;

impl Encoder {
    /// Prepares for a field's value, and gives its layout unless it is skipped.
    #[inline]
    pub(super) fn begin_field(
        &mut self,
        group: &'static Group,
        index: usize,
    ) -> Result<Option<&'static Layout>> {
        let field = group.fields.get(index).ok_or_else(misfit)?;
        self.field = field;
        if let Some(level) = field.level {
            self.levels.push(level);
        }
        if group.is_scoped && field.role == Role::Parameter {
            let cells = &mut self.page.cells;
            cells.resize(cells.len() + field.counts.len(), Cell::ZERO);
            self.scope.slot(index).start = cells.len();
            (self.uncounted, self.lengths) = match field.length {
                Length::Counted => (0, Lengths::Counted),
                Length::Grid(..) => (2, Lengths::Grid(0, 0)),
                Length::Given(_) | Length::Jagged(_) | Length::Rest => (1, Lengths::Given(0)),
            };
        } else if field.role == Role::Property {
            self.open.last_mut().ok_or_else(misfit)?.property_start = self.page.cells.len();
        }
        Ok((field.role != Role::Skip).then_some(field.layout))
    }

    #[inline]
    pub(super) fn end_field(&mut self, group: &'static Group, index: usize) -> Result<()> {
        let field = &group.fields[index];
        if field.level.is_some() {
            self.levels.pop();
        }
        if field.role != Role::Parameter {
            return self.take_role(field.role);
        }
        if group.is_scoped {
            let lengths =
                if let Length::Counted = field.length { Lengths::Counted } else { self.lengths };
            let slot = self.scope.slot(index);
            *slot = Slot { end: self.page.cells.len(), lengths, is_known: true, ..*slot };
            self.uncounted = 0;
        }
        Ok(())
    }

    /// Writes a field that serde passed over. Its slot stays, empty.
    pub(super) fn omit_field(&mut self, group: &'static Group, index: usize) -> Result<()> {
        match self.begin_field(group, index)? {
            None => return Ok(()),
            Some(Layout::List(_)) if self.uncounted == 0 => {
                self.note_partial();
                self.page.cells.push(Cell::ZERO);
            }
            Some(layout) => self.push_blank(layout)?,
        }
        self.end_field(group, index)
    }

    #[inline]
    pub(super) fn end_group(&mut self, group: &'static Group, is_entity: bool) -> Result<()> {
        if group.is_scoped { self.apply_rules(group, is_entity) } else { Ok(()) }
    }

    fn apply_rules(&mut self, group: &'static Group, is_entity: bool) -> Result<()> {
        if let Some(FormRule::Derived(rule)) =
            self.open.last().filter(|_| is_entity).map(|open| &open.layout.form)
        {
            self.scope.form =
                Some(Directory::field(self.scope.evaluate(rule, self.page.params())?)?);
        }
        let mut moves = group.is_reordered;
        for (index, field) in group.parameters() {
            let lengths = self.scope.slot(index).lengths;
            for (rule, length) in ruled_lengths(field, lengths) {
                self.scope.infer(rule, length);
            }
            moves |= field.pad.is_some() || matches!(field.length, Length::Jagged(_));
        }
        // Counts come first, so that an empty list is blamed before the lists that depend on it.
        for check in [Self::fill_counts, Self::check_lengths] {
            for (index, field) in group.parameters() {
                check(self, index, field).map_err(|error| error.in_field(field.name))?;
                moves |= self.scope.slot(index).is_absent;
            }
        }
        if moves {
            self.rearrange(group)?;
        }
        self.scope.leave();
        Ok(())
    }

    fn fill_counts(&mut self, index: usize, field: &Field) -> Result<()> {
        let slot = *self.scope.slot(index);
        if let Some(when) = field.when
            && self.scope.evaluate(when, self.page.params())? == 0
        {
            self.scope.slot(index).is_absent = true;
            field.counts.iter().for_each(|count| self.scope.bind(count.index, 0));
            return self.check_absent(field, slot, when);
        }
        for (count, at) in field.counts.iter().zip(slot.start - field.counts.len()..) {
            let value = self.scope.count(count.index, self.page.params())?;
            let Ok(number @ 0..) = i32::try_from(value) else {
                let source = count.formula.map_or("", |formula| formula.source);
                return Err(Error::invalid(format!(
                    "the count `{} = {source}` would be {value}; a list may be empty or too short",
                    count.name
                )));
            };
            self.scope.bind(count.index, value);
            self.page.cells[at] = Cell::small(number);
        }
        Ok(())
    }

    /// A field that is left out of the file must hold nothing that would be missed.
    fn check_absent(&self, field: &Field, slot: Slot, when: &Rule) -> Result<()> {
        let params = self.page.params();
        let holds_something = match field.layout {
            _ if slot.start == slot.end => false,
            Layout::Option(inner) => blank_width(inner, params, slot.start).is_none(),
            Layout::List(_) => slot.lengths != Lengths::Counted || slot.end > slot.start + 1,
            layout => layout.target().is_some() || self.differs_from_default(field, slot),
        };
        if holds_something {
            return Err(Error::invalid(format!(
                "the field has a value, but `{}` is false, so it would be lost; leave it `None`, empty or at its default",
                when.source
            )));
        }
        Ok(())
    }

    /// Whether the field holds other values than a reader gives it when it is left out.
    fn differs_from_default(&self, field: &Field, slot: Slot) -> bool {
        let params = self.page.params();
        let written = params.take(slot.end).skip(slot.start);
        let mut given =
            written.iter().enumerate().filter(|(_, value)| *value != Value::Empty).peekable();
        if given.peek().is_none() {
            return false;
        }
        let differs = |a: Value<'_>, b: Value<'_>| match (a.as_real(), b.as_real()) {
            (Some(a), Some(b)) => a != b,
            _ => !a.same_as(b),
        };
        if let FieldDefault::Zero = field.default {
            return (field.written_default)(field.layout).is_some_and(|default| {
                given
                    .any(|(at, value)| default.get(at).is_none_or(|own| differs(value, own.into())))
            });
        }
        let default = |at| self.scope.default_value(self.scope.top(), field, at, params);
        given.any(|(at, value)| differs(value, default(at)))
    }

    fn check_lengths(&mut self, index: usize, field: &Field) -> Result<()> {
        let slot = *self.scope.slot(index);
        for ((rule, length), what) in ruled_lengths(field, slot.lengths)
            .filter(|_| !slot.is_absent)
            .zip(["the list", "each row"])
        {
            let wanted = self.scope.evaluate(rule, self.page.params())?;
            if wanted != length as i64 {
                return Err(Error::invalid(format!(
                    "{what} has {}, but `{}` is {wanted}; make the two agree",
                    items(length),
                    rule.source
                )));
            }
        }
        Ok(())
    }

    /// Rewrites the group's parameters in the order of the file.
    fn rearrange(&mut self, group: &'static Group) -> Result<()> {
        let end = self.page.cells.len();
        let mut start = end;
        for (index, field) in group.parameters() {
            let slot = *self.scope.slot(index);
            let first = slot.start - field.counts.len();
            start = start.min(first);
            if slot.is_absent {
                if let Some(outline) = self.outline() {
                    outline.is_partial = true;
                }
                continue;
            }

            // The rows of a jagged list lose their counts, so its spans would no longer hold.
            let target = self.page.cells.len();
            if !matches!(field.length, Length::Jagged(_))
                && let Some(outline) = self.outline()
            {
                outline.copy(first..slot.end, target);
            }
            self.page.cells.extend_from_within(first..slot.end);
            if let (Length::Jagged(_), Some(item)) =
                (&field.length, field.layout.item().and_then(Layout::item))
            {
                let rows = self.page.cells.len() - (slot.end - slot.start);
                let width = item.width().ok_or_else(|| uneven_items().in_field(field.name))?;
                hoist_counts(&mut self.page.cells[rows..], width);
            }
            if let Some(pad) = field.pad {
                let count @ 0..=MAX_PAD = self.scope.evaluate(pad, self.page.params())? else {
                    return Err(Error::invalid(format!(
                        "the padding `{}` must be from 0 to {MAX_PAD}",
                        pad.source
                    ))
                    .in_field(field.name));
                };
                self.page.cells.extend((0..count).map(|_| Cell::real(0.0)));
            }
        }
        self.page.cells.drain(start..end);
        if let Some(outline) = self.outline() {
            outline.remove(start..end);
        }
        Ok(())
    }
}

/// Each length of a field's list that a rule must agree with.
#[inline]
fn ruled_lengths(
    field: &Field,
    lengths: Lengths,
) -> impl Iterator<Item = (&'static Rule, usize)> + use<> {
    let pairs = match (&field.length, lengths) {
        (Length::Given(rule) | Length::Jagged(rule), Lengths::Given(length)) => {
            [Some((*rule, length)), None]
        }
        (Length::Grid(first, second), Lengths::Grid(rows, columns)) => {
            [Some((*first, rows)), (rows > 0).then_some((*second, columns))]
        }
        _ => [None, None],
    };
    pairs.into_iter().flatten()
}

pub(super) fn items(count: usize) -> String {
    format!("{count} item{}", if count == 1 { "" } else { "s" })
}

#[cold]
fn uneven_items() -> Error {
    Error::invalid(
        "`lengths_first` needs items that all take the same number of parameters; use an array or a struct of scalars",
    )
}

/// Moves each row's count in front of the first row.
fn hoist_counts(cells: &mut [Cell], item_width: usize) {
    let (mut hoisted, mut at) = (0, 0);
    while let Some(count) = cells.get(at).copied().and_then(Cell::as_integer) {
        cells[hoisted..=at].rotate_right(1);
        hoisted += 1;
        at += 1 + count as usize * item_width;
    }
}
