//! The layout of one Rust type.

use super::{
    Code, Conversion, EntityLayout, Group, Kind, KindFn, Makeup, Nature, Payload, Plain,
    ShapeImport,
};

/// How a Rust type lies in a record.
#[derive(Debug)]
pub enum Layout {
    /// No parameter at all.
    Unit,
    Bool,
    Integer,
    Real,
    String,
    /// A string that keeps its bytes from the file.
    Text,
    /// One parameter of any kind.
    Param,
    /// A standard color's code, or a negated pointer to a Color Definition (314).
    Color,
    /// A fixed number of items, with no count before them.
    Array(&'static Layout, usize),
    Tuple(&'static [&'static Layout]),
    /// A count and then the items, unless the field's [`Length`](super::Length) says otherwise.
    List(&'static Layout),
    /// A map with values of this layout. Only a model or a group can hold one.
    Map(&'static Layout, KeyOrder),
    /// The inner value, or its blank for `None`.
    Option(&'static Layout),
    /// A struct whose fields are written in place.
    Group(&'static Group),
    /// An enum that is written as an integer.
    Code(&'static Code),
    /// An entity held by value. It has a record of its own, and is one pointer here.
    Owned(KindFn),
    /// A `Shared` around an `Owned`: one record, however many values point to it.
    Shared(&'static Layout),
    /// A `Ref`: a pointer that reading does not follow.
    Ref(KindFn),
    /// Whatever serde visits, in that order.
    Plain(Plain),
    /// A whole directory entry.
    Directory,
    /// The file's Global section.
    Header,
    /// A `Model`, which is records already.
    Model,
    /// A `Shape` as a part of a model or a group, where it may be empty or many entities.
    Shape(KindFn),
}

/// The order in which the entries of a map are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KeyOrder {
    /// The map has an order of its own.
    AsGiven,
    /// The map's order is arbitrary, and the same value must give the same bytes.
    Sorted,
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
            Self::Unit | Self::Directory | Self::Header | Self::Model | Self::Shape(_) => Some(0),
            Self::List(_) | Self::Map(..) | Self::Plain(_) => None,
            Self::Option(inner) => inner.width(),
            Self::Group(group) => group.width,
            Self::Code(code) if code.has_variant_fields() => None,
            Self::Array(item, count) => match item.width() {
                Some(width) => Some(width * *count),
                None => None,
            },
            Self::Tuple(items) => total_width(items),
            _ => Some(1),
        }
    }

    /// Whether this is a fixed number of reals and nothing else.
    #[inline]
    pub const fn is_reals(&self) -> bool {
        match self {
            Self::Real => true,
            Self::Array(inner, _) | Self::Option(inner) => inner.is_reals(),
            _ => false,
        }
    }

    /// Whether a value may contain an entity, and not only a `Ref` to one.
    pub(crate) const fn holds_entities(&self) -> bool {
        // Iterators are not available in a constant function.
        let mut index = 0;
        let mut is_found = false;
        match self {
            Self::Owned(_) | Self::Shared(_) | Self::Map(..) => is_found = true,
            Self::Array(item, _) | Self::List(item) | Self::Option(item) => {
                is_found = item.holds_entities();
            }
            Self::Group(group) => is_found = group.holds_entities(),
            Self::Tuple(items) => {
                while index < items.len() {
                    is_found |= items[index].holds_entities();
                    index += 1;
                }
            }
            Self::Code(code) => {
                while index < code.variants.len() {
                    if let Payload::Fields(_, group)
                    | Payload::Other(group)
                    | Payload::Negated(group) = code.variants[index].payload
                    {
                        is_found |= group.holds_entities();
                    }
                    index += 1;
                }
            }
            _ => {}
        }
        is_found
    }

    /// The kind of entity that is pointed to, if this is a pointer.
    pub(crate) fn target(&self) -> Option<&'static Kind> {
        match self {
            Self::Owned(kind) | Self::Ref(kind) => Some(kind()),
            Self::Shared(inner) => inner.target(),
            _ => None,
        }
    }

    /// The conversions of the type, if it has `into` or `from`.
    #[inline]
    pub(crate) fn conversion(&self) -> Option<&'static Conversion> {
        let Self::Owned(kind) = self else { return None };
        kind().conversion()
    }

    /// How the type is imported, if it is a `Shape`.
    #[inline]
    pub(crate) fn shape_import(&self) -> Option<&'static ShapeImport> {
        let (Self::Owned(kind) | Self::Shape(kind)) = self else { return None };
        match kind().makeup {
            Makeup::One(EntityLayout { nature: Nature::Shape(import), .. }) => Some(import),
            _ => None,
        }
    }

    /// The layout inside any `Option`s.
    pub(crate) fn without_options(&'static self) -> &'static Self {
        match self {
            Self::Option(inner) => inner.without_options(),
            _ => self,
        }
    }

    /// The layout of the items, if this is a list, an array or an `Option` of one.
    #[inline]
    pub(crate) fn item(&self) -> Option<&'static Self> {
        match self {
            Self::List(item) | Self::Array(item, _) => Some(item),
            Self::Option(inner) => inner.item(),
            _ => None,
        }
    }
}

/// The sum of the widths, if each is fixed.
const fn total_width(layouts: &[&Layout]) -> Option<usize> {
    let mut total = 0;
    let mut index = 0;
    while index < layouts.len() {
        let Some(width) = layouts[index].width() else { return None };
        total += width;
        index += 1;
    }
    Some(total)
}
