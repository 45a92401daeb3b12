//! How the parameters that a user's struct wrote differ from the standard's.

use std::ops::Range;

use super::replace::Old;
use crate::error::{EntityId, Error, Result};
use crate::layout::{
    Edge, EntityLayout, FieldDefault, Group, Layout, Origin, Scope, Site, Tail, Visit, Walker,
    expected,
};
use crate::record::{Cell, Params, Store, Value};

pub(super) struct Written<'a> {
    pub layout: &'static EntityLayout,
    pub form: i32,
    pub params: Params<'a>,
    pub has_text: bool,
    /// The parameters that were written from an entity or a `Ref`.
    pub pointers: &'a [Edge],
    pub old: Option<&'a Old>,
}

/// What may yet be put right.
#[derive(Default)]
pub(super) struct Differences {
    /// The integers that stand where the standard has reals.
    pub whole_reals: Vec<(usize, f64)>,
    /// The defaults of the parameters after the last one written.
    pub left_out: Vec<Value<'static>>,
    /// The first of those that has no default.
    pub required: Option<Error>,
    pub miscount: Option<Error>,
}

impl Written<'_> {
    pub fn compare(
        &self,
        standard: &EntityLayout,
        store: &Store,
        scope: &mut Scope,
    ) -> Result<Differences> {
        let params = self.params;
        let mut own: Vec<EntityId> = self.pointers.iter().map(|edge| edge.target).collect();
        own.sort_unstable();
        let mut walk = Comparison {
            written: self,
            own,
            taken: Vec::new(),
            fault: None,
            found: Differences::default(),
        };
        let end = Walker::entity(standard, self.form, params, scope, &mut walk);
        walk.fault.take().map_or(Ok(()), Err)?;
        let tail = Tail::find(params, end?, store.len());
        let holds_groups = self.layout.ends_in_pointers() && tail.end == params.len();
        if tail.start < params.len() && !holds_groups {
            let message =
                format!("the standard has {} parameters here, not {}", tail.start, params.len());
            return Err(Error::invalid(message));
        }
        if tail.start < params.len() {
            self.refuse_misplaced(standard, &tail, store)?;
        }
        walk.found.left_out.resize(tail.start.saturating_sub(params.len()), Value::Empty);
        // No edit renumbers such an entity, so any of its parameters may be a pointer.
        if standard.group.takes_rest {
            return Ok(walk.found);
        }
        walk.taken.extend(tail.ids(params).concat());
        walk.taken.sort_unstable();
        match self.pointers.iter().find(|edge| walk.taken.binary_search(&edge.target).is_err()) {
            Some(edge) => Err(stray(edge)),
            None => Ok(walk.found),
        }
    }
}

#[cold]
fn stray(edge: &Edge) -> Error {
    let subject = match (edge.name, edge.origin) {
        ("", Origin::Parameter(at)) => format!("parameter {}", at + 1),
        (name, _) => format!("`{name}`"),
    };
    Error::invalid(format!(
        "{subject} is a pointer to another entity, and the standard has none there"
    ))
}

/// Follows the standard's layout through what was written.
struct Comparison<'a> {
    written: &'a Written<'a>,
    /// The targets of the user's pointers, sorted, and those of the standard's.
    own: Vec<EntityId>,
    taken: Vec<EntityId>,
    fault: Option<Error>,
    found: Differences,
}

impl Comparison<'_> {
    fn expect(&mut self, what: &str, site: Site, at: usize, fits: impl Fn(Value<'_>) -> bool) {
        let value = self.written.params.get(at);
        if value != Value::Empty && !fits(value) && self.fault.is_none() {
            self.fault = Some(expected(what, value, at).in_field(site.name));
        }
    }

    /// Gives a parameter that was left out its value, unless it has one.
    fn supply(&mut self, at: usize, value: Value<'static>) {
        let left_out = &mut self.found.left_out;
        if let Some(place) =
            at.checked_sub(self.written.params.len()).filter(|&place| place >= left_out.len())
        {
            left_out.resize(place, Value::Empty);
            left_out.push(value);
        }
    }

    fn require(&mut self, site: Site, at: usize) {
        self.found.required.get_or_insert_with(|| {
            Error::invalid("the struct ends before it").at_parameter(at).in_field(site.name)
        });
    }

    fn leave_out(&mut self, site: Site, at: usize, layout: &'static Layout) {
        match (layout, stated_default(site, 0)) {
            (Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_), _) => self.require(site, at),
            (Layout::Option(inner), _) => {
                let mut next = at;
                inner.blank(&mut |cell| {
                    if cell == Cell::ZERO {
                        self.supply(next, Value::Integer(0));
                    }
                    next += 1;
                });
            }
            (_, Some(default)) if layout.width() == Some(1) && !layout.is_reals() => {
                self.supply(at, default);
            }
            _ => {}
        }
    }

    /// An integer of the user's would name whichever entity comes to have that number.
    fn expect_pointer(&mut self, site: Site, at: usize) {
        let target = self.written.params.get(at).as_integer().and_then(EntityId::from_pointer);
        let is_known = target.is_some_and(|id| {
            self.own.binary_search(&id).is_ok()
                || self.written.old.is_some_and(|old| old.points_to(id))
        });
        let is_kept = self.written.old.is_some() && target.is_none();
        if !is_known && !is_kept && !site.is_negated {
            self.expect("an entity or a `Ref`", site, at, |value| value == Value::Integer(0));
        }
    }
}

fn stated_default(site: Site, offset: usize) -> Option<Value<'static>> {
    let FieldDefault::Values(values, _) = site.field.default else { return None };
    values().iter().cycle().nth(offset).map(Value::from)
}

impl Visit for Comparison<'_> {
    fn value(&mut self, site: Site, at: usize, layout: &'static Layout) {
        match layout {
            _ if at >= self.written.params.len() => self.leave_out(site, at, layout),
            Layout::String | Layout::Text => {
                self.expect("a string", site, at, |value| value.as_bytes().is_some())
            }
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) => self.expect_pointer(site, at),
            _ => {}
        }
    }

    fn reals(&mut self, site: Site, range: Range<usize>) {
        let run = self.written.params.skip(range.start).take(range.len());
        if self.written.has_text || Cell::has_integer(run.cells) {
            for (at, cell) in range.clone().zip(run.cells) {
                self.expect("a real", site, at, |value| value.as_real().is_some());
                self.found.whole_reals.extend(cell.as_integer().map(|whole| (at, whole as f64)));
            }
        }
        for (offset, at) in range.enumerate().skip(run.len()) {
            // Half a point is more likely a mistake than a wish for the other half's default.
            match stated_default(site, offset).filter(|_| run.cells.is_empty()) {
                Some(default) => self.supply(at, default),
                None => return self.require(site, at),
            }
        }
    }

    fn integer(&mut self, site: Site, at: usize) {
        self.supply(at, Value::Integer(0));
        self.expect("an integer", site, at, |value| matches!(value, Value::Integer(_)));
    }

    fn pointer(&mut self, _: Site, _: usize, target: EntityId, _: &'static Layout) {
        self.taken.push(target);
    }

    fn group(&mut self, group: &'static Group, scope: &mut Scope) {
        if self.found.miscount.is_none() {
            self.found.miscount = scope.miscounts(group, self.written.params).next().map(|wrong| {
                Error::invalid(wrong.describe()).at_parameter(wrong.at).in_field(wrong.count.name)
            });
        }
    }
}
