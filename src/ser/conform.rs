//! Holding a user's struct of a standard type to the standard's parameters.
//!
//! Such a struct reads back whatever it wrote, so only another program would find it wrong.

use std::ops::Range;

use super::Encoder;
use super::entity::Open;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Edge, EntityLayout, Layout, Site, Tail, Visit, Walker, expected};
use crate::record::{Cell, Params, Value};

impl Encoder {
    #[inline]
    pub(super) fn conform(&mut self, open: &Open, standard: &'static EntityLayout) -> Result<()> {
        let is_known = |layout: &EntityLayout| std::ptr::eq(layout, open.layout);
        if is_known(standard)
            || open.layout.entity_type.is_none()
            || self
                .conforming
                .is_some_and(|[own, other]| is_known(own) && std::ptr::eq(other, standard))
        {
            return Ok(());
        }
        self.compare(open, standard).map_err(|fault| advised(fault, standard))?;
        // With no list, rule or empty field, one record of a type stands for all.
        let is_fixed = |layout: &EntityLayout| layout.group.width.is_some();
        if is_fixed(standard)
            && is_fixed(open.layout)
            && !self.page.cells[open.cells..].contains(&Cell::EMPTY)
        {
            self.conforming = Some([open.layout, standard]);
        }
        Ok(())
    }

    fn compare(&mut self, open: &Open, standard: &EntityLayout) -> Result<()> {
        let (params, own_pointers) =
            (self.page.params().skip(open.cells), &self.edges[open.edges..]);
        let mut kinds = Kinds {
            params,
            has_text: self.page.bytes.len() > open.bytes,
            takes_anything: false,
            pointers: Vec::new(),
            fault: None,
        };
        let end =
            Walker::entity(standard, open.directory.form, params, &mut self.scope, &mut kinds);
        kinds.fault.take().map_or(Ok(()), Err)?;
        let tail = Tail::find(params, end?, self.store.len());
        let is_integer = |value: Value<'_>| matches!(value, Value::Integer(_));
        if tail.end < params.len() || !params.skip(tail.start).iter().all(is_integer) {
            let message =
                format!("the standard has {} parameters here, not {}", tail.start, params.len());
            return Err(Error::invalid(message));
        }
        if own_pointers.is_empty() || kinds.takes_anything {
            return Ok(());
        }
        kinds.pointers.extend(tail.ids(params).concat());
        kinds.pointers.sort_unstable();
        let is_stray = |edge: &&Edge| kinds.pointers.binary_search(&edge.target).is_err();
        own_pointers.iter().find(is_stray).map_or(Ok(()), |edge| {
            let message = format!(
                "`{}` is a pointer to another entity, and the standard has none there",
                edge.name
            );
            Err(Error::invalid(message))
        })
    }
}

/// The fault's own field is the standard's, which a path through the user's fields would hide.
#[cold]
fn advised(fault: Error, standard: &EntityLayout) -> Error {
    let fields: Vec<&str> = standard.group.parameters().map(|(_, field)| field.name).collect();
    let place = fault.parameter().zip(fault.field());
    let place = place.map(|(at, field)| format!("parameter {at} is in the standard's `{field}`: "));
    Error::invalid(format!(
        "{}{}; match the parameters of `entities::{}` ({}), and mark other fields `property` or `skip`",
        place.unwrap_or_default(),
        fault.message(),
        standard.name,
        fields.join(", ")
    ))
}

/// Finds the first value that is not of the kind that the standard has in its place.
struct Kinds<'a> {
    params: Params<'a>,
    has_text: bool,
    /// The standard leaves the kinds of some parameters open.
    takes_anything: bool,
    pointers: Vec<EntityId>,
    fault: Option<Error>,
}

impl Kinds<'_> {
    fn expect(&mut self, what: &str, site: Site, at: usize, fits: impl Fn(Value<'_>) -> bool) {
        let value = self.params.get(at);
        if value != Value::Empty && !fits(value) && self.fault.is_none() {
            self.fault = Some(expected(what, value, at).in_field(site.name));
        }
    }
}

impl Visit for Kinds<'_> {
    fn value(&mut self, site: Site, at: usize, layout: &'static Layout) {
        match layout {
            Layout::String | Layout::Text => {
                self.expect("a string", site, at, |value| value.as_bytes().is_some())
            }
            Layout::Param => self.takes_anything = true,
            _ => {}
        }
    }

    fn reals(&mut self, site: Site, range: Range<usize>) {
        if self.has_text {
            range.for_each(|at| self.expect("a real", site, at, |value| value.as_real().is_some()));
        }
    }

    fn integer(&mut self, site: Site, at: usize) {
        self.expect("an integer", site, at, |value| matches!(value, Value::Integer(_)));
    }

    fn pointer(&mut self, _: Site, _: usize, target: EntityId, _: &'static Layout) {
        self.pointers.push(target);
    }
}
