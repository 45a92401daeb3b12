//! Evaluates rules and defaults against a scope, by recursion over their expression trees.

use super::{Scope, Slot};
use crate::error::{Error, Result};
use crate::layout::{
    Expr, Field, FieldDefault, Layout, LayoutRule, ResolvedLength, blank_width, expected,
};
use crate::record::{Params, Value};

impl Scope {
    /// The value of a rule of the innermost group.
    #[inline]
    pub fn evaluate(&self, rule: &LayoutRule, params: Params<'_>) -> Result<i64> {
        self.evaluate_expr(&rule.expr, self.innermost_depth(), params)
    }

    /// The value of the innermost group's count at `index`.
    pub fn count(&self, index: usize, params: Params<'_>) -> Result<i64> {
        self.count_value(index, self.innermost_depth(), params)
    }

    /// The value of an expression that belongs to the group at `depth`.
    fn evaluate_expr(&self, expr: &Expr, depth: usize, params: Params<'_>) -> Result<i64> {
        match *expr {
            Expr::Constant(value) => Ok(value),
            Expr::Form => self.form.map(i64::from).ok_or_else(|| too_early("form")),
            Expr::Count(index) => self.count_value(index, depth, params),
            Expr::Outer(name) => {
                let (outer_depth, index) = self.find_outer_count(name, depth)?;
                self.count_value(index, outer_depth, params)
            }
            Expr::Value(index) => {
                let (field, slot) = self.known_field(index, depth)?;
                let value = self.field_parameter(depth, index, 0, params);
                value
                    .as_integer()
                    .ok_or_else(|| expected("an integer", value, slot.start).in_field(field.name))
            }
            Expr::Len(index) => {
                let (field, slot) = self.known_field(index, depth)?;
                Ok(length(field.layout, slot, params))
            }
            Expr::RowLen(index) => {
                let (field, slot) = self.known_field(index, depth)?;
                Ok(first_row_length(field.layout, slot, params))
            }
            Expr::Width(index) => {
                let (_, slot) = self.known_field(index, depth)?;
                Ok((slot.end - slot.start) as i64)
            }
            Expr::IsSome(index) => {
                let (field, slot) = self.known_field(index, depth)?;
                let is_some = slot.end > slot.start
                    && blank_width(field.layout, params, slot.start).is_none();
                Ok(is_some.into())
            }
            Expr::Binary(operator, left, right) => {
                let left = self.evaluate_operand(left, depth, params)?;
                let right = self.evaluate_operand(right, depth, params)?;
                operator.apply(left, right).ok_or_else(|| {
                    Error::mismatch("a count is too large to work with, or divides by zero")
                })
            }
        }
    }

    /// As [`Scope::evaluate_expr`]. Most operands are constants and counts, which need no call.
    #[inline(always)]
    fn evaluate_operand(&self, expr: &Expr, depth: usize, params: Params<'_>) -> Result<i64> {
        let known = match *expr {
            Expr::Constant(value) => Some(value),
            Expr::Count(index) => self.counts[self.frames[depth].first_count + index],
            _ => None,
        };
        match known {
            Some(value) => Ok(value),
            None => self.evaluate_expr(expr, depth, params),
        }
    }

    /// The value that a count was read or bound as, or else that of its formula, or else 0.
    #[inline]
    fn count_value(&self, index: usize, depth: usize, params: Params<'_>) -> Result<i64> {
        let frame = &self.frames[depth];
        if let Some(value) = self.counts[frame.first_count + index] {
            return Ok(value);
        }
        match frame.group.counts().nth(index).and_then(|count| count.formula) {
            Some(formula) => self.evaluate_expr(&formula.expr, depth, params),
            None => Ok(0),
        }
    }

    /// Finds the nearest count called `name` in the groups around the one at `depth`, within the
    /// current entity. Returns the depth of its group, and its index there.
    pub(super) fn find_outer_count(&self, name: &str, depth: usize) -> Result<(usize, usize)> {
        for outer_depth in (self.entity_depth..depth).rev() {
            let mut counts = self.frames[outer_depth].group.counts();
            if let Some(index) = counts.position(|count| count.name == name) {
                return Ok((outer_depth, index));
            }
        }
        Err(Error::invalid(format!("no struct around this one has `count({name} ...)`")))
    }

    #[inline]
    fn field_and_slot(&self, index: usize, depth: usize) -> (&'static Field, &Slot) {
        let frame = &self.frames[depth];
        (&frame.group.fields[index], &self.slots[frame.first_slot + index])
    }

    /// A field that a rule names, with its slot. It is an error if it has not been reached yet.
    #[inline]
    fn known_field(&self, index: usize, depth: usize) -> Result<(&'static Field, &Slot)> {
        let (field, slot) = self.field_and_slot(index, depth);
        if slot.is_known { Ok((field, slot)) } else { Err(too_early(field.name)) }
    }

    /// The parameter at `offset` into a field's value, or its default if it is empty or lies beyond
    /// the field. A list's own count is not part of the offset.
    fn field_parameter<'a>(
        &self,
        depth: usize,
        index: usize,
        offset: usize,
        params: Params<'a>,
    ) -> Value<'a> {
        let (field, slot) = self.field_and_slot(index, depth);
        let has_count =
            slot.lengths == ResolvedLength::Counted && matches!(field.layout, Layout::List(_));
        let first_item = if has_count { slot.start + 1 } else { slot.start };
        let position = first_item.saturating_add(offset);

        let value = params.get(position);
        if value != Value::Empty && position < slot.end {
            return value;
        }
        self.default_value(depth, field, offset, params)
    }

    /// What an empty parameter stands for, at `offset` into a field of the group at `depth`.
    pub fn default_value<'a>(
        &self,
        depth: usize,
        field: &Field,
        offset: usize,
        params: Params<'a>,
    ) -> Value<'a> {
        let default = match field.default {
            FieldDefault::Zero => None,
            FieldDefault::Values(values, _) => get_cyclic(values(), offset).map(Value::from),
            FieldDefault::Copied(sources, _) => self.copied_default(depth, sources, offset, params),
        };
        default.unwrap_or(Value::Empty)
    }

    /// The parameter that a `default_from` names for `offset`, if its index can be worked out.
    fn copied_default<'a>(
        &self,
        depth: usize,
        sources: &[(usize, Expr)],
        offset: usize,
        params: Params<'a>,
    ) -> Option<Value<'a>> {
        let (source_field, source_offset) = get_cyclic(sources, offset)?;
        let source_offset = self.evaluate_expr(source_offset, depth, params).ok()?;
        let source_offset = usize::try_from(source_offset).ok()?;
        Some(self.field_parameter(depth, *source_field, source_offset, params))
    }
}

/// The item at `index` when `items` repeat without end. It is `None` only if there are no items.
fn get_cyclic<T>(items: &[T], index: usize) -> Option<&T> {
    items.get(index.checked_rem(items.len())?)
}

#[cold]
fn too_early(name: &str) -> Error {
    Error::invalid(format!(
        "a rule needs `{name}` before it has been written; declare that field earlier"
    ))
}

/// The number of items in the list at `slot`, or of bytes in the string there.
fn length(layout: &Layout, slot: &Slot, params: Params<'_>) -> i64 {
    match slot.lengths {
        ResolvedLength::Given(length)
        | ResolvedLength::Grid(length, _)
        | ResolvedLength::Jagged(length) => length as i64,
        ResolvedLength::Counted => match layout {
            Layout::Option(inner) => length(inner, slot, params),
            Layout::Array(_, count) => *count as i64,
            Layout::List(_) | Layout::Plain(_) => params.get(slot.start).as_integer().unwrap_or(0),
            _ => params.get(slot.start).as_bytes().map_or(0, |bytes| bytes.len() as i64),
        },
    }
}

/// The length of the first row of the list at `slot`. Outside a grid, it is 0 if there are no rows.
fn first_row_length(layout: &Layout, slot: &Slot, params: Params<'_>) -> i64 {
    if let ResolvedLength::Grid(_, columns) = slot.lengths {
        return columns as i64;
    }
    let Some(row) = layout.item() else { return 0 };
    if length(layout, slot, params) <= 0 {
        return 0;
    }

    let has_count = slot.lengths == ResolvedLength::Counted && !matches!(layout, Layout::Array(..));
    let start = if has_count { slot.start + 1 } else { slot.start };
    length(row, &Slot { start, ..Slot::default() }, params)
}
