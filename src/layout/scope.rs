//! The places and values that rules refer to, for the groups that are being read or written.

use super::{Count, Expr, Field, FieldDefault, Group, Layout, Length, Rule, expected};
use crate::error::{Error, Result};
use crate::record::{Cell, Params, Value};

/// Where one field lies among the parameters.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    pub start: usize,
    pub end: usize,
    /// The lengths of a list that has no count of its own.
    pub lengths: Lengths,
    pub is_known: bool,
    /// Its `when` is false.
    pub is_absent: bool,
}

/// A list's length, once its rule has been worked out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Lengths {
    #[default]
    Counted,
    Given(usize),
    Grid(usize, usize),
    Jagged(usize),
}

/// A count that its formula contradicts.
pub(crate) struct Miscount {
    pub count: &'static Count,
    pub at: usize,
    pub found: i64,
    pub wanted: i64,
}

impl Miscount {
    pub fn describe(&self) -> String {
        format!("it is {}, but the rest of the record makes it {}", self.found, self.wanted)
    }
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    group: &'static Group,
    slots: usize,
    counts: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    frames: Vec<Frame>,
    slots: Vec<Slot>,
    counts: Vec<Option<i64>>,
    /// The frames below this one belong to other entities.
    pub floor: usize,
    /// While writing, the form may not be known yet.
    pub form: Option<i32>,
}

impl Scope {
    pub fn clear(&mut self) {
        self.frames.clear();
        self.slots.clear();
        self.counts.clear();
        self.floor = 0;
    }

    /// Starts on another entity, and returns what [`Scope::resume`] needs to go back.
    #[inline]
    pub fn suspend(&mut self, form: Option<i32>) -> (usize, usize, Option<i32>) {
        let depth = self.frames.len();
        (depth, std::mem::replace(&mut self.floor, depth), std::mem::replace(&mut self.form, form))
    }

    #[inline]
    pub fn resume(&mut self, (depth, floor, form): (usize, usize, Option<i32>)) {
        while self.frames.len() > depth {
            self.leave();
        }
        (self.floor, self.form) = (floor, form);
    }

    #[inline]
    pub fn enter(&mut self, group: &'static Group) {
        let (slots, counts) = (self.slots.len(), self.counts.len());
        self.frames.push(Frame { group, slots, counts });
        self.slots.resize(slots + group.fields.len(), Slot::default());
        self.counts.resize(counts + group.count_total, None);
    }

    #[inline]
    pub fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.slots.truncate(frame.slots);
            self.counts.truncate(frame.counts);
        }
    }

    /// The depth of the innermost group.
    #[inline]
    pub fn top(&self) -> usize {
        self.frames.len().wrapping_sub(1)
    }

    #[inline]
    pub fn slot(&mut self, field: usize) -> &mut Slot {
        let base = self.frames[self.top()].slots;
        &mut self.slots[base + field]
    }

    /// Reads what stands before a field of the innermost group. `None` if the field is absent.
    #[inline(always)]
    pub fn open_field(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        at: &mut usize,
    ) -> Result<Option<Lengths>> {
        if field.when.is_some()
            || !field.counts.is_empty()
            || !matches!(field.length, Length::Counted)
        {
            return self.open_ruled_field(index, field, params, at);
        }
        *self.slot(index) = Slot { start: *at, end: *at, is_known: true, ..Slot::default() };
        Ok(Some(Lengths::Counted))
    }

    fn open_ruled_field(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        at: &mut usize,
    ) -> Result<Option<Lengths>> {
        let frame = self.frames[self.top()];
        let is_absent = field.when.map_or(Ok(1), |when| self.evaluate(when, params))? == 0;
        for count in field.counts {
            let value = match params.get(*at) {
                _ if is_absent => 0,
                Value::Empty => count.default,
                value => value.as_integer().ok_or_else(|| expected("a count", value, *at))?,
            };
            self.counts[frame.counts + count.index] = Some(value);
            *at += usize::from(!is_absent);
        }
        let lengths = match field.length {
            _ if is_absent => Lengths::Given(0),
            Length::Counted => Lengths::Counted,
            Length::Given(rule) => Lengths::Given(self.size(rule, params, *at)?),
            Length::Grid(rows, columns) => {
                Lengths::Grid(self.size(rows, params, *at)?, self.size(columns, params, *at)?)
            }
            Length::Jagged(rows) => Lengths::Jagged(self.size(rows, params, *at)?),
            Length::Rest => {
                let width = field.layout.item().and_then(Layout::width).unwrap_or(1).max(1);
                Lengths::Given(params.len().saturating_sub(*at).div_ceil(width))
            }
        };
        self.slots[frame.slots + index] =
            Slot { start: *at, end: *at, lengths, is_known: true, is_absent };
        Ok((!is_absent).then_some(lengths))
    }

    /// Notes where a field that was present ends, and passes its padding.
    #[inline(always)]
    pub fn close_field(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        at: &mut usize,
    ) -> Result<()> {
        self.slot(index).end = *at;
        if let Some(pad) = field.pad {
            // Padding may be cut short by the record delimiter, but it cannot be of any size.
            *at += self.size(pad, params, *at)?.min(params.len() + (1 << 16));
        }
        Ok(())
    }

    #[inline]
    fn size(&self, rule: &Rule, params: Params<'_>, at: usize) -> Result<usize> {
        let value = self.evaluate(rule, params).map_err(|error| error.at_parameter(at))?;
        usize::try_from(value).map_err(|_| {
            Error::mismatch(format!("the length `{}` is {value}", rule.source)).at_parameter(at)
        })
    }

    /// The value of a rule of the innermost group.
    #[inline]
    pub fn evaluate(&self, rule: &Rule, params: Params<'_>) -> Result<i64> {
        self.value(&rule.expr, self.top(), params)
    }

    /// The value of a count of the innermost group.
    pub fn count(&self, index: usize, params: Params<'_>) -> Result<i64> {
        self.value(&Expr::Count(index), self.top(), params)
    }

    /// The wrong counts of the innermost group, which has been walked.
    pub fn miscounts<'a>(
        &'a self,
        group: &'static Group,
        params: Params<'a>,
    ) -> impl Iterator<Item = Miscount> + 'a {
        let slots = &self.slots[self.frames[self.top()].slots..];
        let present = group.parameters().filter(|&(index, _)| !slots[index].is_absent);
        present.flat_map(move |(index, field)| {
            let first = slots[index].start - field.counts.len();
            field.counts.iter().zip(first..).filter_map(move |(count, at)| {
                let wanted = self.evaluate(count.formula?, params).ok()?;
                let found = self.count(count.index, params).ok()?;
                (found != wanted).then_some(Miscount { count, at, found, wanted })
            })
        })
    }

    /// Where the count stands that is the whole `len` of a list in the innermost group.
    pub fn count_position(&self, list: &Field) -> Option<usize> {
        let Length::Given(Rule { expr: Expr::Count(index), .. }) = list.length else { return None };
        let frame = self.frames.last()?;
        frame.group.fields.iter().zip(&self.slots[frame.slots..]).find_map(|(field, slot)| {
            let place = field.counts.iter().position(|count| count.index == *index)?;
            (slot.start + place).checked_sub(field.counts.len())
        })
    }

    pub fn bind(&mut self, index: usize, value: i64) {
        let base = self.frames[self.top()].counts;
        self.counts[base + index] = Some(value);
    }

    /// If `rule` is just a count that has neither a formula nor a value, gives it `length`.
    pub fn infer(&mut self, rule: &Rule, length: usize) {
        let found = match rule.expr {
            Expr::Count(index) => Some((self.top(), index)),
            Expr::Outer(name) => self.outer(name, self.top()).ok(),
            _ => None,
        };
        if let Some((depth, index)) = found {
            let frame = self.frames[depth];
            if frame.group.counts().nth(index).is_some_and(|count| count.formula.is_none()) {
                self.counts[frame.counts + index].get_or_insert(length as i64);
            }
        }
    }

    fn outer(&self, name: &str, depth: usize) -> Result<(usize, usize)> {
        let named = |depth: usize| {
            Some((depth, self.frames[depth].group.counts().position(|count| count.name == name)?))
        };
        (self.floor..depth).rev().find_map(named).ok_or_else(|| {
            Error::invalid(format!("no struct around this one has `count({name} ...)`"))
        })
    }

    /// Most of a rule is constants and counts, which are answered without a call.
    #[inline(always)]
    fn operand(&self, expr: &Expr, depth: usize, params: Params<'_>) -> Result<i64> {
        let known = match *expr {
            Expr::Constant(value) => Some(value),
            Expr::Count(index) => self.counts[self.frames[depth].counts + index],
            _ => None,
        };
        known.map_or_else(|| self.value(expr, depth, params), Ok)
    }

    fn value(&self, expr: &Expr, depth: usize, params: Params<'_>) -> Result<i64> {
        let frame = &self.frames[depth];
        let located = |index: usize| {
            let (field, slot) = (&frame.group.fields[index], &self.slots[frame.slots + index]);
            if slot.is_known { Ok((field, slot)) } else { Err(too_early(field.name)) }
        };
        match *expr {
            Expr::Constant(value) => Ok(value),
            Expr::Form => self.form.map(i64::from).ok_or_else(|| too_early("form")),
            Expr::Count(index) => match self.counts[frame.counts + index] {
                Some(value) => Ok(value),
                None => match frame.group.counts().nth(index).and_then(|count| count.formula) {
                    Some(formula) => self.value(&formula.expr, depth, params),
                    None => Ok(0),
                },
            },
            Expr::Outer(name) => self
                .outer(name, depth)
                .and_then(|(depth, index)| self.value(&Expr::Count(index), depth, params)),
            Expr::Value(index) => {
                let (field, slot) = located(index)?;
                let value = self.parameter(depth, index, 0, params);
                value
                    .as_integer()
                    .ok_or_else(|| expected("an integer", value, slot.start).in_field(field.name))
            }
            Expr::Len(index) => {
                located(index).map(|(field, slot)| length(field.layout, slot, params))
            }
            Expr::RowLen(index) => {
                located(index).map(|(field, slot)| row_length(field.layout, slot, params))
            }
            Expr::Width(index) => located(index).map(|(_, slot)| (slot.end - slot.start) as i64),
            Expr::IsSome(index) => {
                let (field, slot) = located(index)?;
                Ok((slot.end > slot.start
                    && blank_width(field.layout, params, slot.start).is_none())
                .into())
            }
            Expr::Binary(operator, left, right) => operator
                .apply(self.operand(left, depth, params)?, self.operand(right, depth, params)?)
                .ok_or_else(|| {
                    Error::mismatch("a count is too large to work with, or divides by zero")
                }),
        }
    }

    /// The parameter at `offset` into a field, with the field's default applied.
    fn parameter<'a>(
        &self,
        depth: usize,
        index: usize,
        offset: usize,
        params: Params<'a>,
    ) -> Value<'a> {
        let frame = &self.frames[depth];
        let (field, slot) = (&frame.group.fields[index], &self.slots[frame.slots + index]);
        let is_counted =
            slot.lengths == Lengths::Counted && matches!(field.layout, Layout::List(_));
        let at = (slot.start + usize::from(is_counted)).saturating_add(offset);
        match params.get(at) {
            value if value != Value::Empty && at < slot.end => value,
            _ => self.default_value(depth, field, offset, params),
        }
    }

    /// What an empty parameter at `offset` into a field of the group at `depth` stands for.
    pub fn default_value<'a>(
        &self,
        depth: usize,
        field: &Field,
        offset: usize,
        params: Params<'a>,
    ) -> Value<'a> {
        match field.default {
            FieldDefault::Zero => Value::Empty,
            FieldDefault::Values(values, _) => {
                cycled(values(), offset).map_or(Value::Empty, Value::from)
            }
            FieldDefault::Copied(sources, _) => cycled(sources, offset)
                .and_then(|(index, offset)| {
                    Some((*index, usize::try_from(self.value(offset, depth, params).ok()?).ok()?))
                })
                .map_or(Value::Empty, |(index, offset)| {
                    self.parameter(depth, index, offset, params)
                }),
        }
    }
}

fn cycled<T>(items: &[T], at: usize) -> Option<&T> {
    items.get(at.checked_rem(items.len())?)
}

#[cold]
fn too_early(name: &str) -> Error {
    Error::invalid(format!(
        "a rule needs `{name}` before it has been written; declare that field earlier"
    ))
}

fn length(layout: &Layout, slot: &Slot, params: Params<'_>) -> i64 {
    match (slot.lengths, layout) {
        (Lengths::Given(length) | Lengths::Grid(length, _) | Lengths::Jagged(length), _) => {
            length as i64
        }
        (_, Layout::Option(inner)) => length(inner, slot, params),
        (_, Layout::Array(_, count)) => *count as i64,
        (_, Layout::List(_) | Layout::Plain(_)) => params.get(slot.start).as_integer().unwrap_or(0),
        _ => params.get(slot.start).as_bytes().map_or(0, |bytes| bytes.len() as i64),
    }
}

fn row_length(layout: &Layout, slot: &Slot, params: Params<'_>) -> i64 {
    let is_counted = slot.lengths == Lengths::Counted && !matches!(layout, Layout::Array(..));
    let first = Slot { start: slot.start + usize::from(is_counted), ..Slot::default() };
    match (slot.lengths, layout.item()) {
        (Lengths::Grid(_, columns), _) => columns as i64,
        (_, Some(row)) if length(layout, slot, params) > 0 => length(row, &first, params),
        _ => 0,
    }
}

/// The number of parameters at `at`, if they stand for a missing value of `layout`.
pub(crate) fn blank_width(layout: &Layout, params: Params<'_>, at: usize) -> Option<usize> {
    let (mut width, mut is_blank) = (0, true);
    let is_known = layout.blank(&mut |blank| {
        let value = params.get(at + width);
        is_blank &= value == Value::Empty || blank == Cell::ZERO && value.as_integer() == Some(0);
        width += 1;
    });
    (is_known && is_blank).then_some(width)
}
