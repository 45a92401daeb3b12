//! The counts and field positions that rules refer to, for the groups being read or written.
//!
//! A scope is a stack with one frame for each open group that has [`Group::is_scoped`]. A frame has
//! a [`Slot`] for each field and a value for each count. The values of fields are not copied: a
//! rule reads them from the record, at the position in the slot. All frames share two vectors, so a
//! scope that is reused soon stops allocating.

mod evaluate;

use std::mem;

use super::{Count, Expr, Field, Group, Layout, LayoutRule, Length, ResolvedLength, expected};
use crate::error::{Error, Result};
use crate::record::{Params, Value};

/// Padding is cut to the record's own length plus this many parameters. A record may end inside its
/// padding, but a huge `pad` must not make positions overflow. The encoder writes no more than
/// this.
const MAX_EXCESS_PADDING: usize = 1 << 16;

/// Where one field lies among the parameters.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    /// The position of the value, after the field's counts.
    pub start: usize,
    /// The position after the value, before any padding.
    pub end: usize,
    pub lengths: ResolvedLength,
    /// Whether the field has been reached, so that rules may use it.
    pub is_known: bool,
    /// Whether the field's `when` is false.
    pub is_absent: bool,
}

/// A count in a record that differs from what its formula gives.
pub(crate) struct Miscount {
    pub count: &'static Count,
    /// The position of the count.
    pub position: usize,
    pub found: i64,
    pub wanted: i64,
}

impl Miscount {
    pub fn describe(&self) -> String {
        format!("it is {}, but the rest of the record makes it {}", self.found, self.wanted)
    }
}

/// One open group, and where its entries start in the scope's vectors.
#[derive(Clone, Copy, Debug)]
struct Frame {
    group: &'static Group,
    first_slot: usize,
    first_count: usize,
}

/// An entity that was set aside while one of its children is read or written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suspended {
    frame_count: usize,
    entity_depth: usize,
    form: Option<i32>,
}

/// The stack of open groups. A frame's index in it is called its *depth*.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    frames: Vec<Frame>,
    slots: Vec<Slot>,
    /// Each count's value, once it has been read or worked out.
    counts: Vec<Option<i64>>,
    /// The depth of the current entity's first frame. Its rules cannot see the frames before that,
    /// which belong to its owners.
    entity_depth: usize,
    /// The current entity's form. While writing, it may not be known yet.
    pub form: Option<i32>,
}

impl Scope {
    pub fn clear(&mut self) {
        self.frames.clear();
        self.slots.clear();
        self.counts.clear();
        self.entity_depth = 0;
    }

    /// Sets the current entity aside, and starts on another of this form.
    #[inline]
    pub fn suspend(&mut self, form: Option<i32>) -> Suspended {
        let frame_count = self.frames.len();
        let outer_depth = mem::replace(&mut self.entity_depth, frame_count);
        let outer_form = mem::replace(&mut self.form, form);
        Suspended { frame_count, entity_depth: outer_depth, form: outer_form }
    }

    /// Goes back to an entity that was set aside, and drops any frames that an error left open.
    #[inline]
    pub fn resume(&mut self, Suspended { frame_count, entity_depth, form }: Suspended) {
        while self.frames.len() > frame_count {
            self.leave();
        }
        self.entity_depth = entity_depth;
        self.form = form;
    }

    /// Opens a frame for `group`, with nothing known yet.
    #[inline]
    pub fn enter(&mut self, group: &'static Group) {
        let first_slot = self.slots.len();
        let first_count = self.counts.len();
        self.frames.push(Frame { group, first_slot, first_count });
        self.slots.resize(first_slot + group.fields.len(), Slot::default());
        self.counts.resize(first_count + group.count_total, None);
    }

    /// Closes the innermost frame.
    #[inline]
    pub fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.slots.truncate(frame.first_slot);
            self.counts.truncate(frame.first_count);
        }
    }

    /// The depth of the innermost frame.
    ///
    /// With no frames it wraps to `usize::MAX`. A group without rules may ask for its depth, for
    /// [`Scope::default_value`], but never uses it.
    #[inline]
    pub fn innermost_depth(&self) -> usize {
        self.frames.len().wrapping_sub(1)
    }

    /// The slot of the innermost group's field at `index`.
    #[inline]
    pub fn slot(&mut self, index: usize) -> &mut Slot {
        let first_slot = self.frames[self.innermost_depth()].first_slot;
        &mut self.slots[first_slot + index]
    }

    /// Starts reading the innermost group's field at `index`, and advances `position` past its
    /// counts. Returns the lengths that its rules give, or `None` if the field is absent.
    #[inline(always)]
    pub fn open_field(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        position: &mut usize,
    ) -> Result<Option<ResolvedLength>> {
        if field.when.is_some()
            || !field.counts.is_empty()
            || !matches!(field.length, Length::Counted)
        {
            return self.open_field_with_rules(index, field, params, position);
        }

        *self.slot(index) = Slot::starting_at(*position, ResolvedLength::Counted);
        Ok(Some(ResolvedLength::Counted))
    }

    fn open_field_with_rules(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        position: &mut usize,
    ) -> Result<Option<ResolvedLength>> {
        let frame = self.frames[self.innermost_depth()];

        if let Some(when) = field.when
            && self.evaluate(when, params)? == 0
        {
            // Later rules see an absent field as an empty list, and its counts as 0.
            for count in field.counts {
                self.counts[frame.first_count + count.index] = Some(0);
            }
            self.slots[frame.first_slot + index] =
                Slot { is_absent: true, ..Slot::starting_at(*position, ResolvedLength::Given(0)) };
            return Ok(None);
        }

        for count in field.counts {
            let value = match params.get(*position) {
                Value::Empty => count.default,
                value => value.as_integer().ok_or_else(|| expected("a count", value, *position))?,
            };
            self.counts[frame.first_count + count.index] = Some(value);
            *position += 1;
        }

        let lengths = self.evaluate_lengths(field, params, *position)?;
        self.slots[frame.first_slot + index] = Slot::starting_at(*position, lengths);
        Ok(Some(lengths))
    }

    /// The lengths of a field whose value starts at `position`.
    #[inline]
    fn evaluate_lengths(
        &self,
        field: &Field,
        params: Params<'_>,
        position: usize,
    ) -> Result<ResolvedLength> {
        Ok(match field.length {
            Length::Counted => ResolvedLength::Counted,
            Length::Given(rule) => {
                ResolvedLength::Given(self.evaluate_size(rule, params, position)?)
            }
            Length::Grid(rows, columns) => ResolvedLength::Grid(
                self.evaluate_size(rows, params, position)?,
                self.evaluate_size(columns, params, position)?,
            ),
            Length::Jagged(rows) => {
                ResolvedLength::Jagged(self.evaluate_size(rows, params, position)?)
            }
            Length::Rest => {
                let item_width = field.layout.item().and_then(Layout::width).unwrap_or(1).max(1);
                let remaining = params.len().saturating_sub(position);
                ResolvedLength::Given(remaining.div_ceil(item_width))
            }
        })
    }

    /// Notes that a field which was present ends at `position`, and advances that past its padding.
    #[inline(always)]
    pub fn close_field(
        &mut self,
        index: usize,
        field: &Field,
        params: Params<'_>,
        position: &mut usize,
    ) -> Result<()> {
        self.slot(index).end = *position;
        if let Some(pad) = field.pad {
            let padding = self.evaluate_size(pad, params, *position)?;
            *position += padding.min(params.len() + MAX_EXCESS_PADDING);
        }
        Ok(())
    }

    /// The value of a rule that must not be negative. An error names the parameter at `position`.
    #[inline]
    fn evaluate_size(
        &self,
        rule: &LayoutRule,
        params: Params<'_>,
        position: usize,
    ) -> Result<usize> {
        let value = self.evaluate(rule, params).map_err(|error| error.at_parameter(position))?;
        usize::try_from(value).map_err(|_| {
            let message = format!("the length `{}` is {value}", rule.source);
            Error::mismatch(message).at_parameter(position)
        })
    }

    /// The counts that differ from their formulas. `group` must be the innermost, and fully walked.
    pub fn miscounts<'a>(
        &'a self,
        group: &'static Group,
        params: Params<'a>,
    ) -> impl Iterator<Item = Miscount> + 'a {
        let slots = &self.slots[self.frames[self.innermost_depth()].first_slot..];
        let present = group.parameters().filter(|&(index, _)| !slots[index].is_absent);
        let positioned_counts = present.flat_map(|(index, field)| {
            let first_position = slots[index].start - field.counts.len();
            field.counts.iter().zip(first_position..)
        });

        positioned_counts.filter_map(move |(count, position)| {
            let wanted = self.evaluate(count.formula?, params).ok()?;
            let found = self.count(count.index, params).ok()?;
            (found != wanted).then_some(Miscount { count, position, found, wanted })
        })
    }

    /// For a list of the innermost group whose `len` is just a count, the position of that count.
    pub fn count_position(&self, list: &Field) -> Option<usize> {
        let Length::Given(LayoutRule { expr: Expr::Count(index), .. }) = list.length else {
            return None;
        };
        let frame = self.frames.last()?;

        for (field, slot) in frame.group.fields.iter().zip(&self.slots[frame.first_slot..]) {
            if let Some(offset) = field.counts.iter().position(|count| count.index == *index) {
                return (slot.start + offset).checked_sub(field.counts.len());
            }
        }
        None
    }

    /// Sets the value of the innermost group's count at `index`.
    pub fn bind(&mut self, index: usize, value: i64) {
        let first_count = self.frames[self.innermost_depth()].first_count;
        self.counts[first_count + index] = Some(value);
    }

    /// For the encoder: takes a list's `length` as the value of its `len` rule, if that rule is
    /// just a count with no formula and no value yet.
    pub fn infer(&mut self, rule: &LayoutRule, length: usize) {
        let (depth, index) = match rule.expr {
            Expr::Count(index) => (self.innermost_depth(), index),
            Expr::Outer(name) => match self.find_outer_count(name, self.innermost_depth()) {
                Ok(found) => found,
                Err(_) => return,
            },
            _ => return,
        };

        let frame = self.frames[depth];
        if frame.group.counts().nth(index).is_some_and(|count| count.formula.is_none()) {
            self.counts[frame.first_count + index].get_or_insert(length as i64);
        }
    }
}

impl Slot {
    /// The slot of a field that has been reached, and whose end is not known yet.
    #[inline(always)]
    fn starting_at(position: usize, lengths: ResolvedLength) -> Self {
        Self { start: position, end: position, lengths, is_known: true, is_absent: false }
    }
}
