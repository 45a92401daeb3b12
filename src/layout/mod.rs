//! The static descriptions that the derives emit, and what can be learned from them alone.
//!
//! Generated code names these types, so they are `pub`; they are no part of the public API.
#![allow(missing_docs)]

mod content;
mod edges;
mod entity;
mod expr;
pub mod fields;
mod group;
mod plain;
mod scope;
mod tail;
mod traits;
mod walk;

pub(crate) use content::serialize_by_position;
pub use content::{Content, HasDefault, NoDefault, Probe};
pub(crate) use edges::{Catalog, Edge, Origin};
pub use entity::{EntityLayout, FormRule, Kind, KindFn, Makeup};
pub use expr::{Expr, Operator, Rule};
pub use group::{
    Code, Count, Fallback, Field, FieldDefault, Group, Length, Link, Payload, Role, Variant,
};
pub use plain::{Plain, Reading, Trial};
pub(crate) use plain::{Requests, Rival};
pub(crate) use scope::{Lengths, Scope, Slot, blank_width};
pub(crate) use tail::{Tail, TrailingGroup};
pub use traits::{IgesEntity, IgesModel, IgesParams};
pub(crate) use walk::{Locate, Site, Visit, Walker, count_at, expected, list_length, require_item};

use crate::record::Cell;

/// How a Rust type lies in a record.
#[derive(Debug)]
pub enum Layout {
    /// No parameter at all.
    Unit,
    Bool,
    Integer,
    Real,
    String,
    /// A string with its bytes from the file.
    Text,
    /// One parameter of any kind.
    Param,
    Color,
    Array(&'static Layout, usize),
    Tuple(&'static [&'static Layout]),
    List(&'static Layout),
    Option(&'static Layout),
    Group(&'static Group),
    Code(&'static Code),
    /// A record of its own, and a pointer here. The function lets an entity hold its own kind.
    Owned(KindFn),
    Shared(&'static Layout),
    Ref(KindFn),
    /// Whatever serde visits.
    Plain(Plain),
    Directory,
    Header,
    /// A `Model`, which is records already.
    Model,
    /// Geometry that writes and reads its own records.
    Shape,
}

impl Layout {
    /// The number of parameters, if it is the same for every value.
    #[inline]
    pub const fn width(&self) -> Option<usize> {
        // The recursion cannot be inlined, so the items of the common lists are answered first.
        match self {
            Self::Real | Self::Ref(_) => Some(1),
            Self::Array(Self::Real, count) => Some(*count),
            _ => self.nested_width(),
        }
    }

    const fn nested_width(&self) -> Option<usize> {
        match self {
            Self::Unit | Self::Directory | Self::Header | Self::Model | Self::Shape => Some(0),
            Self::List(_) | Self::Plain(_) => None,
            Self::Option(inner) => inner.width(),
            Self::Group(group) => group.width,
            Self::Code(code) if code.has_payloads() => None,
            Self::Array(item, count) => match item.width() {
                Some(width) => Some(width * *count),
                None => None,
            },
            Self::Tuple(items) => {
                let (mut total, mut at) = (0, 0);
                while at < items.len() {
                    let Some(width) = items[at].width() else { return None };
                    (total, at) = (total + width, at + 1);
                }
                Some(total)
            }
            _ => Some(1),
        }
    }

    /// Whether it is a fixed number of reals and nothing else.
    #[inline]
    pub const fn is_reals(&self) -> bool {
        match self {
            Self::Real => true,
            Self::Array(inner, _) | Self::Option(inner) => inner.is_reals(),
            _ => false,
        }
    }

    /// Whether some value is written as nothing but empty fields.
    pub(crate) fn has_empty_value(&self) -> bool {
        match self {
            Self::Unit | Self::String | Self::Text | Self::Param | Self::Option(_) => true,
            Self::Array(item, _) => item.has_empty_value(),
            Self::Tuple(items) => items.iter().all(|item| item.has_empty_value()),
            Self::Group(group) => {
                group.parameters().all(|(_, field)| field.layout.has_empty_value())
            }
            _ => false,
        }
    }

    /// Whether a value may hold an entity itself, and not only a `Ref` to one.
    pub(crate) fn holds_entities(&self) -> bool {
        match self {
            Self::Owned(_) | Self::Shared(_) => true,
            Self::Array(item, _) | Self::List(item) | Self::Option(item) => item.holds_entities(),
            Self::Tuple(items) => items.iter().any(|item| item.holds_entities()),
            Self::Group(group) => group.holds_entities(),
            Self::Code(code) => code.variants.iter().any(|variant| match variant.payload {
                Payload::Unit(_) => false,
                Payload::Fields(_, group) | Payload::Other(group) | Payload::Negated(group) => {
                    group.holds_entities()
                }
            }),
            _ => false,
        }
    }

    /// The kind of entity, if this is a pointer.
    pub(crate) fn target(&self) -> Option<&'static Kind> {
        match self {
            Self::Owned(kind) | Self::Ref(kind) => Some(kind()),
            Self::Shared(inner) => inner.target(),
            _ => None,
        }
    }

    /// The layout of the items, if this is a list.
    #[inline]
    pub(crate) fn item(&self) -> Option<&'static Self> {
        match self {
            Self::List(item) | Self::Array(item, _) => Some(item),
            Self::Option(inner) => inner.item(),
            _ => None,
        }
    }

    /// Calls `put` with each parameter of a missing value. False if their number is unknown.
    pub(crate) fn blank(&self, put: &mut dyn FnMut(Cell)) -> bool {
        match self {
            Self::Unit | Self::Directory | Self::Header | Self::Model | Self::Shape => {}
            Self::Owned(_) | Self::Shared(_) | Self::Ref(_) => put(Cell::ZERO),
            Self::Option(inner) => return inner.blank(put),
            Self::Array(item, count) => return (0..*count).all(|_| item.blank(put)),
            Self::Tuple(items) => return items.iter().all(|item| item.blank(put)),
            Self::Group(group) => {
                return group.parameters().filter(|(_, field)| field.when.is_none()).all(
                    |(_, field)| {
                        field.counts.iter().for_each(|_| put(Cell::EMPTY));
                        !matches!(field.length, Length::Counted) || field.layout.blank(put)
                    },
                );
            }
            Self::Plain(plain) => {
                let Some(width) = plain.width() else { return false };
                (0..width).for_each(|_| put(Cell::EMPTY));
            }
            _ => put(Cell::EMPTY),
        }
        true
    }
}
