//! Follows a layout through a record's parameters, with no Rust value at hand.

use std::ops::Range;

use super::{EntityLayout, Field, Group, Layout, Lengths, Payload, Scope, blank_width};
use crate::error::{EntityId, Error, Result};
use crate::record::{Params, Value};

/// The innermost field that a parameter belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub field: &'static Field,
    /// The nearest field that has a name.
    pub name: &'static str,
    /// The pointer here is written negated.
    pub is_negated: bool,
}

pub(crate) trait Visit {
    /// Whether to look inside values of a fixed width.
    const IS_DEEP: bool = true;
    /// Whether to call [`Visit::item`].
    const SEES_ITEMS: bool = false;

    /// An item that was just walked, of a list whose length is the parameter at `count`.
    fn item(&mut self, _count: usize, _at: Range<usize>) {}

    /// All the items of an array or a list, which were just walked. A grid's rows are one run.
    fn items(&mut self, _site: Site, _item: &'static Layout, _at: Range<usize>) {}

    /// A value that is about to be walked. A missing optional value has no inner one.
    fn value(&mut self, _site: Site, _at: usize, _layout: &'static Layout) {}

    /// A group with rules that was just walked, and is still the innermost of `scope`.
    fn group(&mut self, _group: &'static Group, _scope: &mut Scope) {}

    /// A run of reals. It may reach past the end of the record.
    fn reals(&mut self, _site: Site, _at: Range<usize>) {}

    fn integer(&mut self, _site: Site, _at: usize) {}

    /// A pointer that is not null. `layout` is the `Owned`, `Shared` or `Ref` that holds it.
    fn pointer(&mut self, _site: Site, _at: usize, _target: EntityId, _layout: &'static Layout) {}
}

/// Finds only where things end.
pub(crate) struct Locate;

impl Visit for Locate {
    const IS_DEEP: bool = false;
}

#[cold]
pub(crate) fn expected(what: &str, found: Value<'_>, at: usize) -> Error {
    Error::mismatch(format!("expected {what}, found {}", found.describe())).at_parameter(at)
}

/// The length of the list at `at`, which is passed on to its first item. It is checked against
/// the record, so it is safe to allocate.
#[inline]
pub(crate) fn list_length(
    item: &Layout,
    lengths: Lengths,
    params: Params<'_>,
    at: &mut usize,
) -> Result<usize> {
    let start = *at;
    let (length, per_item) = match lengths {
        Lengths::Counted => {
            *at += 1;
            (count_at(params, start)?, item.width())
        }
        Lengths::Given(length) => (length, item.width()),
        Lengths::Grid(rows, columns) => {
            (rows, Some(item.item().and_then(Layout::width).unwrap_or(1).saturating_mul(columns)))
        }
        Lengths::Jagged(rows) => (rows, Some(1)),
    };
    let left = params.len().saturating_sub(*at);
    let needed = match (length, per_item, item) {
        (0, ..) => 0,
        // The record delimiter may come early within a last item that has fields of its own.
        (_, Some(width @ 1..), Layout::Group(_) | Layout::Tuple(_)) => {
            (length - 1).saturating_mul(width).saturating_add(1)
        }
        (_, Some(width), _) => length.saturating_mul(width),
        (_, None, _) => 0,
    };
    if needed > left || length > params.len() {
        return Err(too_long(length, left).at_parameter(start));
    }
    Ok(length)
}

#[cold]
fn too_long(length: usize, left: usize) -> Error {
    Error::mismatch(format!(
        "the list should have {length} items, but the record ends after {left} more parameters"
    ))
}

#[inline]
pub(crate) fn count_at(params: Params<'_>, at: usize) -> Result<usize> {
    let value = params.get(at);
    value
        .as_integer()
        .and_then(|count| usize::try_from(count).ok())
        .ok_or_else(|| expected("a count", value, at))
}

/// Refuses a list item of varying width that starts after the record has ended.
#[inline]
pub(crate) fn require_item(item: &Layout, params: Params<'_>, at: usize) -> Result<()> {
    if at < params.len() || item.width().is_some() || blank_width(item, params, at) == Some(0) {
        return Ok(());
    }
    Err(Error::mismatch("the record ends before the list does").at_parameter(at))
}

pub(crate) struct Walker<'a, V> {
    pub params: Params<'a>,
    pub at: usize,
    pub scope: &'a mut Scope,
    pub visitor: &'a mut V,
}

impl<'a, V: Visit> Walker<'a, V> {
    /// Walks an entity's own parameters, and returns where they end. That is past the end of a
    /// record whose delimiter came early.
    #[inline]
    pub fn entity(
        layout: &EntityLayout,
        form: i32,
        params: Params<'a>,
        scope: &'a mut Scope,
        visitor: &'a mut V,
    ) -> Result<usize> {
        let suspended = scope.suspend(Some(form));
        let mut walker = Self { params, at: 0, scope, visitor };
        let outcome =
            walker.group(layout.group, Site { field: &Field::BASE, name: "", is_negated: false });
        walker.scope.resume(suspended);
        outcome.map(|()| walker.at)
    }

    fn group(&mut self, group: &'static Group, outer: Site) -> Result<()> {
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

    /// Walks the fields of a group whose scope, if it needs one, is the innermost.
    #[inline]
    pub fn fields(&mut self, group: &'static Group, outer: Site) -> Result<()> {
        for (index, field) in group.parameters() {
            let site = Site {
                field,
                name: if field.name.is_empty() { outer.name } else { field.name },
                ..outer
            };
            let outcome = if group.is_scoped {
                self.scoped_field(index, site)
            } else {
                self.value(field.layout, Lengths::Counted, site)
            };
            outcome.map_err(|error| error.in_field(field.name))?;
        }
        Ok(())
    }

    #[inline]
    fn scoped_field(&mut self, index: usize, site: Site) -> Result<()> {
        let first_count = self.at;
        let Some(lengths) = self.scope.open_field(index, site.field, self.params, &mut self.at)?
        else {
            return Ok(());
        };
        (first_count..self.at).for_each(|at| self.visitor.integer(site, at));
        self.value(site.field.layout, lengths, site)?;
        self.scope.close_field(index, site.field, self.params, &mut self.at)
    }

    #[inline]
    pub fn value(&mut self, layout: &'static Layout, lengths: Lengths, site: Site) -> Result<()> {
        self.visitor.value(site, self.at, layout);
        match layout {
            Layout::Bool | Layout::Integer => self.visitor.integer(site, self.at),
            Layout::Real => self.visitor.reals(site, self.at..self.at + 1),
            _ => return self.compound(layout, lengths, site),
        }
        self.at += 1;
        Ok(())
    }

    fn compound(&mut self, layout: &'static Layout, lengths: Lengths, site: Site) -> Result<()> {
        let at = self.at;
        match layout {
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) | Layout::Color => {
                let sign = if site.is_negated || matches!(layout, Layout::Color) { -1 } else { 1 };
                let pointer =
                    self.params.get(at).as_integer().and_then(|pointer| pointer.checked_mul(sign));
                if let Some(target) = pointer.and_then(EntityId::from_pointer) {
                    self.visitor.pointer(site, at, target, layout);
                }
                self.visitor.integer(site, at);
                self.at += 1;
            }
            Layout::Array(item, count) => self.items(item, *count, site)?,
            Layout::Tuple(items) => {
                items.iter().try_for_each(|item| self.value(item, Lengths::Counted, site))?
            }
            Layout::List(item) => self.list(item, lengths, site)?,
            Layout::Option(inner) => {
                match blank_width(inner, self.params, at).filter(|_| lengths == Lengths::Counted) {
                    Some(width) => self.at += width,
                    None => self.value(inner, lengths, site)?,
                }
            }
            Layout::Group(group) => self.group(group, site)?,
            Layout::Code(code) => {
                let value = self.params.get(at);
                let variant = value.as_integer().and_then(|number| code.select(number));
                match variant.map(|index| &code.variants[index].payload) {
                    Some(Payload::Negated(group)) => {
                        return self.group(group, Site { is_negated: true, ..site });
                    }
                    None if layout.width().is_none() => {
                        return Err(expected(&code.describe(), value, at));
                    }
                    payload => {
                        self.visitor.integer(site, at);
                        self.at += 1;
                        if let Some(Payload::Fields(_, group)) = payload {
                            self.group(group, site)?;
                        }
                    }
                }
            }
            Layout::Plain(_) => {
                if !layout.blank(&mut |_| self.at += 1) {
                    return Err(Error::mismatch(
                        "the width of this `plain` field is needed here; give its type a `Default` of fixed size",
                    ));
                }
            }
            _ => self.at += layout.width().unwrap_or(1),
        }
        Ok(())
    }

    fn list(&mut self, item: &'static Layout, lengths: Lengths, site: Site) -> Result<()> {
        let start = self.at;
        let length = list_length(item, lengths, self.params, &mut self.at)?;
        match (lengths, item.item()) {
            (Lengths::Grid(_, columns), Some(cell)) => self.items(cell, length * columns, site),
            (Lengths::Jagged(_), _) => {
                self.at += length;
                (start..self.at).try_for_each(|at| {
                    self.value(item, Lengths::Given(count_at(self.params, at)?), site)
                })
            }
            _ => {
                (start..self.at).for_each(|at| self.visitor.integer(site, at));
                let count = match lengths {
                    _ if !V::SEES_ITEMS => None,
                    Lengths::Counted => Some(start),
                    _ => self.scope.count_position(site.field),
                };
                let Some(count) = count else { return self.items(item, length, site) };
                (0..length).try_for_each(|_| {
                    let first = self.at;
                    self.items(item, 1, site)?;
                    self.visitor.item(count, first..self.at);
                    Ok(())
                })
            }
        }
    }

    #[inline]
    fn items(&mut self, item: &'static Layout, count: usize, site: Site) -> Result<()> {
        let start = self.at;
        let is_reals = item.is_reals();

        if let Some(width) = item.width().filter(|_| is_reals || !V::IS_DEEP) {
            self.at += width * count;
            if is_reals {
                self.visitor.reals(site, start..self.at);
            }
        } else {
            for _ in 0..count {
                require_item(item, self.params, self.at)?;
                self.value(item, Lengths::Counted, site)?;
            }
        }

        self.visitor.items(site, item, start..self.at);
        Ok(())
    }
}
