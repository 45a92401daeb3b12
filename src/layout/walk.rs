//! Follows a layout through a record's parameters, without building a Rust value.
//!
//! The walker stays in one record: it reports pointers, and does not follow them. It reads only the
//! parameters that decide where the others lie, such as counts and codes. Whether the rest fit
//! their fields is for the visitor to judge.

use std::ops::Range;

use super::{
    Code, EntityLayout, Field, Group, Layout, Payload, ResolvedLength, Scope, blank_width,
    count_at, list_length, require_item,
};
use crate::error::{EntityId, Error, Result};
use crate::record::{Params, Value};

/// The field that a parameter belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldContext {
    /// The innermost field around the parameter.
    pub field: &'static Field,
    /// The name of the innermost field that has one, for messages.
    pub name: &'static str,
    /// Whether a pointer here is written negated.
    pub is_negated: bool,
}

impl FieldContext {
    /// Where a walk starts, outside any field.
    pub const ROOT: Self = Self { field: &Field::BASE, name: "", is_negated: false };
}

/// What a [`Walker`] calls as it goes. Any position may lie past the end of the record.
pub(crate) trait Visit {
    /// Whether to visit each item of a list whose items have a fixed width. If this is false, the
    /// walker steps over such a list at once.
    const IS_DEEP: bool = true;
    /// Whether to call [`Visit::item`], which makes lists slower to walk.
    const SEES_ITEMS: bool = false;

    /// Called before each value. It is not called for the inside of a `None`, nor for the items of
    /// a list or array of reals.
    fn value(&mut self, _site: FieldContext, _position: usize, _layout: &'static Layout) {}

    /// Called for a real, or once for a whole list or array of them.
    fn reals(&mut self, _site: FieldContext, _positions: Range<usize>) {}

    /// Called for an integer, which may also be a truth value, a count, a code or a pointer.
    fn integer(&mut self, _site: FieldContext, _position: usize) {}

    /// Called for a pointer that is not null. `layout` is an `Owned`, `Shared`, `Ref` or `Color`.
    fn pointer(
        &mut self,
        _site: FieldContext,
        _position: usize,
        _target: EntityId,
        _layout: &'static Layout,
    ) {
    }

    /// Called after each item of a list whose length is the single parameter at `count_position`.
    fn item(&mut self, _count_position: usize, _positions: Range<usize>) {}

    /// Called after all the items of an array or a list. The rows of a grid count as one list.
    fn items(&mut self, _site: FieldContext, _item: &'static Layout, _positions: Range<usize>) {}

    /// Called after a scoped group, while it is still the innermost of `scope`.
    fn group(&mut self, _group: &'static Group, _scope: &mut Scope) {}
}

/// The visitor for a walk that only finds where fields start and end.
pub(crate) struct Locate;

impl Visit for Locate {
    const IS_DEEP: bool = false;
}

/// The error for a parameter that is not `what` it should be.
#[cold]
pub(crate) fn expected(what: &str, found: Value<'_>, position: usize) -> Error {
    Error::mismatch(format!("expected {what}, found {}", found.describe())).at_parameter(position)
}

/// A walk in progress. Each method advances `position` past what it walks.
pub(crate) struct Walker<'a, V> {
    pub params: Params<'a>,
    pub position: usize,
    pub scope: &'a mut Scope,
    pub visitor: &'a mut V,
}

impl<'a, V: Visit> Walker<'a, V> {
    /// Walks an entity's own parameters, and returns the position after them. If the record ends
    /// early, that position is past its end.
    ///
    /// `scope` is left as it was, even after an error.
    #[inline]
    pub fn entity(
        layout: &EntityLayout,
        form: i32,
        params: Params<'a>,
        scope: &'a mut Scope,
        visitor: &'a mut V,
    ) -> Result<usize> {
        let suspended = scope.suspend(Some(form));
        let mut walker = Self { params, position: 0, scope, visitor };
        let outcome = walker.group(layout.group, FieldContext::ROOT);
        walker.scope.resume(suspended);

        outcome.map(|()| walker.position)
    }

    fn group(&mut self, group: &'static Group, outer: FieldContext) -> Result<()> {
        if group.is_scoped {
            self.scope.enter(group);
        }
        self.fields(group, outer)?;
        if group.is_scoped {
            self.visitor.group(group, self.scope);
            self.scope.leave();
        }
        Ok(())
    }

    /// Walks the fields of a group. If the group is scoped, the caller must have entered it.
    #[inline]
    pub fn fields(&mut self, group: &'static Group, outer: FieldContext) -> Result<()> {
        for (index, field) in group.parameters() {
            let name = if field.name.is_empty() { outer.name } else { field.name };
            let context = FieldContext { field, name, is_negated: outer.is_negated };

            let outcome = if group.is_scoped {
                self.scoped_field(index, context)
            } else {
                self.value(field.layout, ResolvedLength::Counted, context)
            };
            outcome.map_err(|error| error.in_field(field.name))?;
        }
        Ok(())
    }

    #[inline]
    fn scoped_field(&mut self, index: usize, context: FieldContext) -> Result<()> {
        let counts_start = self.position;
        let lengths =
            self.scope.open_field(index, context.field, self.params, &mut self.position)?;
        let Some(lengths) = lengths else { return Ok(()) };

        for position in counts_start..self.position {
            self.visitor.integer(context, position);
        }
        self.value(context.field.layout, lengths, context)?;
        self.scope.close_field(index, context.field, self.params, &mut self.position)
    }

    /// Walks one value. Numbers are handled here, so that they cost no call.
    #[inline]
    pub fn value(
        &mut self,
        layout: &'static Layout,
        lengths: ResolvedLength,
        context: FieldContext,
    ) -> Result<()> {
        self.visitor.value(context, self.position, layout);
        match layout {
            Layout::Bool | Layout::Integer => self.visitor.integer(context, self.position),
            Layout::Real => self.visitor.reals(context, self.position..self.position + 1),
            _ => return self.other_value(layout, lengths, context),
        }
        self.position += 1;
        Ok(())
    }

    fn other_value(
        &mut self,
        layout: &'static Layout,
        lengths: ResolvedLength,
        context: FieldContext,
    ) -> Result<()> {
        match layout {
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) | Layout::Color => {
                self.pointer(layout, context);
            }
            Layout::Array(item, count) => self.items(item, *count, context)?,
            Layout::Tuple(items) => {
                for item in *items {
                    self.value(item, ResolvedLength::Counted, context)?;
                }
            }
            Layout::List(item) => self.list(item, lengths, context)?,
            Layout::Option(inner) => self.option(inner, lengths, context)?,
            Layout::Group(group) => self.group(group, context)?,
            Layout::Code(code) => self.code(code, context)?,
            Layout::Plain(plain) => self.position += plain.width().ok_or_else(unknown_width)?,
            _ => self.position += layout.width().unwrap_or(1),
        }
        Ok(())
    }

    /// Walks a pointer, or a color, which is a pointer only where it is negative.
    #[inline]
    fn pointer(&mut self, layout: &'static Layout, context: FieldContext) {
        let position = self.position;
        let mut pointer = self.params.get(position).as_integer();
        if context.is_negated || matches!(layout, Layout::Color) {
            pointer = pointer.and_then(i64::checked_neg);
        }

        if let Some(target) = pointer.and_then(EntityId::from_pointer) {
            self.visitor.pointer(context, position, target, layout);
        }
        self.visitor.integer(context, position);
        self.position += 1;
    }

    #[inline]
    fn option(
        &mut self,
        inner: &'static Layout,
        lengths: ResolvedLength,
        context: FieldContext,
    ) -> Result<()> {
        // A list whose length comes from a rule has no blank: its `None` is just no items.
        if lengths == ResolvedLength::Counted
            && let Some(width) = blank_width(inner, self.params, self.position)
        {
            self.position += width;
            return Ok(());
        }
        self.value(inner, lengths, context)
    }

    #[inline]
    fn code(&mut self, code: &'static Code, context: FieldContext) -> Result<()> {
        let value = self.params.get(self.position);
        let variant = value.as_integer().and_then(|number| code.select(number));
        let payload = variant.map(|index| &code.variants[index].payload);

        if let Some(Payload::Negated(group)) = payload {
            return self.group(group, FieldContext { is_negated: true, ..context });
        }
        // An unknown code stops the walk only if the later positions depend on it.
        if payload.is_none() && code.has_variant_fields() {
            return Err(expected(&code.describe(), value, self.position));
        }

        self.visitor.integer(context, self.position);
        self.position += 1;
        match payload {
            Some(Payload::Fields(_, group)) => self.group(group, context),
            _ => Ok(()),
        }
    }

    fn list(
        &mut self,
        item: &'static Layout,
        lengths: ResolvedLength,
        context: FieldContext,
    ) -> Result<()> {
        let start = self.position;
        let length = list_length(item, lengths, self.params, &mut self.position)?;

        if let ResolvedLength::Grid(_, columns) = lengths
            && let Some(cell) = item.item()
        {
            return self.items(cell, length * columns, context);
        }
        if let ResolvedLength::Jagged(_) = lengths {
            return self.jagged_rows(item, length, context);
        }

        if let ResolvedLength::Counted = lengths {
            self.visitor.integer(context, start);
        }
        if V::SEES_ITEMS {
            let count_position = match lengths {
                ResolvedLength::Counted => Some(start),
                _ => self.scope.count_position(context.field),
            };
            if let Some(count_position) = count_position {
                return self.items_one_by_one(item, length, count_position, context);
            }
        }
        self.items(item, length, context)
    }

    /// Walks `row_count` lengths, and then the rows that have them.
    fn jagged_rows(
        &mut self,
        row: &'static Layout,
        row_count: usize,
        context: FieldContext,
    ) -> Result<()> {
        let length_positions = self.position..self.position + row_count;
        self.position += row_count;

        for position in length_positions {
            let length = count_at(self.params, position)?;
            self.value(row, ResolvedLength::Given(length), context)?;
        }
        Ok(())
    }

    /// Walks a list's items, and calls [`Visit::item`] after each.
    fn items_one_by_one(
        &mut self,
        item: &'static Layout,
        count: usize,
        count_position: usize,
        context: FieldContext,
    ) -> Result<()> {
        for _ in 0..count {
            let start = self.position;
            self.items(item, 1, context)?;
            self.visitor.item(count_position, start..self.position);
        }
        Ok(())
    }

    /// Walks `count` items. Reals, which make up most of a file, are passed in one step.
    #[inline]
    fn items(&mut self, item: &'static Layout, count: usize, context: FieldContext) -> Result<()> {
        let start = self.position;
        let is_reals = item.is_reals();

        if (is_reals || !V::IS_DEEP)
            && let Some(width) = item.width()
        {
            self.position += width * count;
            if is_reals {
                self.visitor.reals(context, start..self.position);
            }
        } else {
            for _ in 0..count {
                require_item(item, self.params, self.position)?;
                self.value(item, ResolvedLength::Counted, context)?;
            }
        }

        self.visitor.items(context, item, start..self.position);
        Ok(())
    }
}

#[cold]
fn unknown_width() -> Error {
    Error::mismatch(
        "the width of this `plain` field is needed here; give its type a `Default` of fixed size",
    )
}
