//! Finds how the parameters that a user's struct wrote differ from the standard's.

use std::ops::Range;

use super::old::OldRecord;
use crate::error::{EntityId, Error, Result};
use crate::layout::{
    EntityLayout, FieldContext, FieldDefault, GraphEdge, Group, Layout, Origin, Scope, Tail, Visit,
    Walker, expected,
};
use crate::record::{Cell, Params, Store, Value};

/// What a user's struct wrote.
pub(super) struct WrittenRecord<'a> {
    pub layout: &'static EntityLayout,
    pub form: i32,
    pub params: Params<'a>,
    /// False if no parameter can be a string.
    pub has_text: bool,
    /// The parameters that were written from an entity or a `Ref`.
    pub pointers: &'a [GraphEdge],
    pub old: Option<&'a OldRecord>,
}

/// The differences that the caller may yet repair or excuse. Any other is an error at once.
#[derive(Default)]
pub(super) struct Differences {
    /// The position and value of each integer that stands where the standard has a real.
    pub integers_for_reals: Vec<(usize, f64)>,
    /// The defaults of the standard's parameters after the last one written.
    pub left_out: Vec<Value<'static>>,
    /// The error for the first of those that has no default.
    pub missing: Option<Error>,
    /// The error for the first count that the rest of the record contradicts.
    pub miscount: Option<Error>,
}

impl WrittenRecord<'_> {
    pub fn compare(
        &self,
        standard: &EntityLayout,
        store: &Store,
        scope: &mut Scope,
    ) -> Result<Differences> {
        let mut comparison = Comparison::new(self);
        let end = Walker::entity(standard, self.form, self.params, scope, &mut comparison);
        let Comparison { mut standard_targets, wrong_kind, mut differences, .. } = comparison;
        // A parameter of the wrong kind may be why the walk failed, so it is reported first.
        if let Some(error) = wrong_kind {
            return Err(error);
        }

        let tail = Tail::find(self.params, end?, store.len());
        if tail.start < self.params.len() {
            self.check_surplus(standard, &tail, store)?;
        }
        differences.left_out.resize(tail.start.saturating_sub(self.params.len()), Value::Empty);

        // A layout that takes raw parameters is opaque. No edit renumbers the targets of such an
        // entity, so any of its parameters may be a pointer.
        if !standard.group.takes_rest {
            standard_targets.extend(tail.ids(self.params).concat());
            self.refuse_stray_pointers(standard_targets)?;
        }
        Ok(differences)
    }

    /// Refuses parameters after the standard's last, unless they are meant as trailing groups.
    fn check_surplus(&self, standard: &EntityLayout, tail: &Tail, store: &Store) -> Result<()> {
        let length = self.params.len();
        let ends_in_groups = self.layout.ends_in_pointers() && tail.end == length;
        if !ends_in_groups {
            let message = format!("the standard has {} parameters here, not {length}", tail.start);
            return Err(Error::invalid(message));
        }
        self.refuse_misplaced(standard, tail, store)
    }

    /// Refuses a pointer that other programs would read as a plain number.
    fn refuse_stray_pointers(&self, mut standard_targets: Vec<EntityId>) -> Result<()> {
        standard_targets.sort_unstable();
        for edge in self.pointers {
            if standard_targets.binary_search(&edge.target).is_err() {
                return Err(stray_pointer(edge));
            }
        }
        Ok(())
    }
}

#[cold]
fn stray_pointer(edge: &GraphEdge) -> Error {
    let subject = match (edge.name, edge.origin) {
        ("", Origin::Parameter(position)) => format!("parameter {}", position + 1),
        (name, _) => format!("`{name}`"),
    };
    Error::invalid(format!(
        "{subject} is a pointer to another entity, and the standard has none there"
    ))
}

/// Follows the standard's layout through what was written.
struct Comparison<'a> {
    written: &'a WrittenRecord<'a>,
    /// The targets of the pointers that the user's struct wrote, sorted.
    written_targets: Vec<EntityId>,
    /// The targets of the parameters that the standard takes for pointers.
    standard_targets: Vec<EntityId>,
    /// The error for the first parameter that is not of the standard's kind.
    wrong_kind: Option<Error>,
    differences: Differences,
}

impl<'a> Comparison<'a> {
    fn new(written: &'a WrittenRecord<'a>) -> Self {
        let mut written_targets: Vec<_> = written.pointers.iter().map(|edge| edge.target).collect();
        written_targets.sort_unstable();

        Self {
            written,
            written_targets,
            standard_targets: Vec::new(),
            wrong_kind: None,
            differences: Differences::default(),
        }
    }

    /// Notes an error unless the parameter is empty or `fits`. `kind` says what would fit.
    fn expect(
        &mut self,
        kind: &str,
        context: FieldContext,
        position: usize,
        fits: impl Fn(Value) -> bool,
    ) {
        let value = self.written.params.get(position);
        if value != Value::Empty && !fits(value) && self.wrong_kind.is_none() {
            self.wrong_kind = Some(expected(kind, value, position).in_field(context.name));
        }
    }

    /// Notes an error for a plain integer where the standard has a pointer. It would name whichever
    /// entity comes to have that number.
    fn expect_pointer(&mut self, context: FieldContext, position: usize) {
        let old = self.written.old;
        let number = self.written.params.get(position).as_integer();

        let is_accepted = match number.and_then(EntityId::from_pointer) {
            Some(target) => {
                self.written_targets.binary_search(&target).is_ok()
                    || old.is_some_and(|old| old.points_to(target))
            }
            // A value that names no entity may have come from the record that is being replaced.
            None => old.is_some(),
        };
        if !is_accepted && !context.is_negated {
            self.expect("an entity or a `Ref`", context, position, |value| {
                value == Value::Integer(0)
            });
        }
    }

    /// Gives a parameter its default, unless it was written or has one already.
    fn supply_default(&mut self, position: usize, value: Value<'static>) {
        let left_out = &mut self.differences.left_out;
        if let Some(offset) = position.checked_sub(self.written.params.len())
            && offset >= left_out.len()
        {
            left_out.resize(offset, Value::Empty);
            left_out.push(value);
        }
    }

    /// Notes that a parameter with no default was not written.
    fn note_missing(&mut self, context: FieldContext, position: usize) {
        self.differences.missing.get_or_insert_with(|| {
            Error::invalid("the struct ends before it")
                .at_parameter(position)
                .in_field(context.name)
        });
    }

    /// Handles a value that starts after the last parameter. Reals are left to [`Visit::reals`].
    fn visit_left_out(&mut self, context: FieldContext, position: usize, layout: &'static Layout) {
        match layout {
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) => {
                self.note_missing(context, position);
            }
            Layout::Option(inner) => {
                // A null pointer is written as 0. The other parts of a missing value stay empty.
                let mut next = position;
                inner.write_blank(&mut |cell| {
                    if cell == Cell::ZERO {
                        self.supply_default(next, Value::Integer(0));
                    }
                    next += 1;
                });
            }
            _ => {
                if let Some(default) = stated_default(context, 0)
                    && layout.width() == Some(1)
                    && !layout.is_reals()
                {
                    self.supply_default(position, default);
                }
            }
        }
    }
}

/// The default that the standard states for the parameter at `offset` into a field.
fn stated_default(context: FieldContext, offset: usize) -> Option<Value<'static>> {
    let FieldDefault::Values(values, _) = context.field.default else { return None };
    values().iter().cycle().nth(offset).map(Value::from)
}

impl Visit for Comparison<'_> {
    fn value(&mut self, context: FieldContext, position: usize, layout: &'static Layout) {
        if position >= self.written.params.len() {
            self.visit_left_out(context, position, layout);
            return;
        }

        match layout {
            Layout::String | Layout::Text => {
                self.expect("a string", context, position, |value| value.as_bytes().is_some());
            }
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) => {
                self.expect_pointer(context, position);
            }
            _ => {}
        }
    }

    fn reals(&mut self, context: FieldContext, range: Range<usize>) {
        let written = self.written.params.skip(range.start).take(range.len());

        // A long run of reals is the usual case, and this test spares it the loop.
        if self.written.has_text || Cell::has_integer(written.cells) {
            for (position, cell) in range.clone().zip(written.cells) {
                self.expect("a real", context, position, |value| value.as_real().is_some());
                if let Some(integer) = cell.as_integer() {
                    self.differences.integers_for_reals.push((position, integer as f64));
                }
            }
        }

        // Half a point is more likely a mistake than a wish for the other half's default.
        let is_all_left_out = written.cells.is_empty();
        for (offset, position) in range.enumerate().skip(written.len()) {
            match stated_default(context, offset) {
                Some(default) if is_all_left_out => self.supply_default(position, default),
                _ => {
                    self.note_missing(context, position);
                    return;
                }
            }
        }
    }

    fn integer(&mut self, context: FieldContext, position: usize) {
        self.supply_default(position, Value::Integer(0));
        self.expect("an integer", context, position, |value| matches!(value, Value::Integer(_)));
    }

    fn pointer(&mut self, _: FieldContext, _: usize, target: EntityId, _: &'static Layout) {
        self.standard_targets.push(target);
    }

    fn group(&mut self, group: &'static Group, scope: &mut Scope) {
        if self.differences.miscount.is_none()
            && let Some(wrong) = scope.miscounts(group, self.written.params).next()
        {
            let error = Error::invalid(wrong.describe());
            self.differences.miscount =
                Some(error.at_parameter(wrong.position).in_field(wrong.count.name));
        }
    }
}
