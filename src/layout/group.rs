//! Structs and enums of parameters.

use super::{Content, Expr, Layout, Rule};
use crate::record::{Param, Usage};

/// The type's `Default` value, if it has one.
pub type Fallback = fn() -> Option<Content>;

/// The fields of a struct or of an enum's variant.
#[derive(Debug)]
pub struct Group {
    /// In the order that serde visits them.
    pub fields: &'static [Field],
    /// The indexes of the parameter fields, in the order of the file.
    pub order: &'static [usize],
    pub width: Option<usize>,
    /// The two orders differ.
    pub is_reordered: bool,
    /// Some rule needs the values or places of the fields.
    pub is_scoped: bool,
    /// The counts of all the fields, together.
    pub count_total: usize,
    /// Its last list takes the rest of the record.
    pub takes_rest: bool,
}

impl Group {
    pub const fn new(fields: &'static [Field], order: &'static [usize], is_scoped: bool) -> Self {
        let (mut width, mut is_reordered, mut count_total, mut at) = (Some(0), false, 0, 0);
        while at < order.len() {
            let field = &fields[order[at]];
            let is_fixed = field.when.is_none() && field.pad.is_none();
            width = match (width, field.layout.width()) {
                (Some(before), Some(own)) if is_fixed => Some(before + field.counts.len() + own),
                _ => None,
            };
            is_reordered |= at > 0 && order[at] < order[at - 1];
            count_total += field.counts.len();
            at += 1;
        }
        Self {
            fields,
            order,
            width,
            is_reordered,
            is_scoped: is_scoped || is_reordered,
            count_total,
            takes_rest: at > 0 && matches!(fields[order[at - 1]].length, Length::Rest),
        }
    }

    /// The parameter fields with their indexes, in the order of the file.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (usize, &'static Field)> + use<> {
        let fields = self.fields;
        self.order.iter().map(move |&index| (index, &fields[index]))
    }

    pub(crate) fn counts(&self) -> impl Iterator<Item = &'static Count> + use<> {
        self.fields.iter().flat_map(|field| field.counts)
    }

    pub(crate) fn holds_entities(&self) -> bool {
        self.parameters().any(|(_, field)| field.layout.holds_entities())
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.fields.iter().any(|field| field.role == role)
    }
}

#[derive(Debug)]
pub struct Field {
    /// Empty for the one field of a newtype.
    pub name: &'static str,
    /// The Rust type, as it was written.
    pub type_name: &'static str,
    pub layout: &'static Layout,
    pub role: Role,
    /// Derived integers that stand just before it.
    pub counts: &'static [Count],
    pub length: Length,
    pub when: Option<&'static Rule>,
    /// Unused reals that stand just after it.
    pub pad: Option<&'static Rule>,
    pub default: FieldDefault,
    /// Its value when the file does not hold it.
    pub fallback: Fallback,
    /// The same value as parameters, which is all that a field left out by `when` may hold.
    pub written_default: fn(&'static Layout) -> Option<Vec<Param>>,
    /// Which way serde visits it, and whether serde has a default for it.
    pub serialized: bool,
    pub deserialized: bool,
    pub serde_default: bool,
    /// serde may leave it out when writing, counting on that default.
    pub is_omissible: bool,
    /// What its pointers do to their targets.
    pub link: Link,
    pub child_usage: Option<Usage>,
    /// Whether, in this form, its targets must point back.
    pub back_pointer: fn(i32) -> bool,
    /// The power of length in each of its reals, repeating. Empty if none is a length.
    pub length_powers: &'static [i32],
    /// For a field of a model, the level of its entities.
    pub level: Option<i32>,
}

impl Field {
    pub const BASE: Self = Self {
        name: "",
        type_name: "",
        layout: &Layout::Unit,
        role: Role::Parameter,
        counts: &[],
        length: Length::Counted,
        when: None,
        pad: None,
        default: FieldDefault::Zero,
        fallback: || None,
        written_default: |_| None,
        serialized: true,
        deserialized: true,
        serde_default: false,
        is_omissible: false,
        link: Link::Physical,
        child_usage: None,
        back_pointer: |_| false,
        length_powers: &[],
        level: None,
    };

    /// What a message calls it. A field of a tuple struct goes by its type.
    pub(crate) fn label(&self) -> &'static str {
        if self.name.is_empty() { self.type_name } else { self.name }
    }

    /// The pointer, inside the `Option` or list of a field that names entities.
    pub(crate) fn pointer(&self) -> &'static Layout {
        match self.layout {
            Layout::Option(inner) | Layout::List(inner) => inner,
            layout => layout,
        }
    }
}

/// Where in the file a field goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Parameter,
    Skip,
    Form,
    Color,
    Level,
    Label,
    Subscript,
    Transform,
    Structure,
    Directory,
    Name,
    Property,
    Comment,
}

#[derive(Debug)]
pub struct Count {
    pub name: &'static str,
    /// Its place among the group's counts, in declared order.
    pub index: usize,
    /// `None` takes the length of the first list that has this count as its `len`.
    pub formula: Option<&'static Rule>,
    pub default: i64,
}

/// Where a list's length comes from.
#[derive(Debug)]
pub enum Length {
    /// It stands before the items.
    Counted,
    Given(&'static Rule),
    /// So many rows, each of so many items.
    Grid(&'static Rule, &'static Rule),
    /// So many rows, whose lengths all stand before the first row.
    Jagged(&'static Rule),
    /// The list takes the rest of the record.
    Rest,
}

/// What an empty field stands for.
#[derive(Debug)]
pub enum FieldDefault {
    Zero,
    /// These values, repeating, and their source text.
    Values(fn() -> &'static [Param], &'static str),
    /// The parameters at these offsets into these earlier fields, and their source text.
    Copied(&'static [(usize, Expr)], &'static str),
}

/// What a pointer makes of its target. The derives' `link` attribute sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Link {
    /// A part of the source, in the source's space.
    Physical,
    /// A member of the source, which stands on its own.
    Logical,
    /// Nothing.
    None,
}

/// An enum that is written as an integer code.
#[derive(Debug)]
pub struct Code {
    pub name: &'static str,
    pub variants: &'static [Variant],
}

#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    pub payload: Payload,
}

#[derive(Debug)]
pub enum Payload {
    /// The code alone.
    Unit(i64),
    /// The code, then these fields.
    Fields(i64, &'static Group),
    /// Any other code, held in the one field.
    Other(&'static Group),
    /// A negated pointer, held in the one field.
    Negated(&'static Group),
}

impl Code {
    pub(super) const fn has_payloads(&self) -> bool {
        let mut at = 0;
        while at < self.variants.len() && !matches!(self.variants[at].payload, Payload::Fields(..))
        {
            at += 1;
        }
        at < self.variants.len()
    }

    /// The index of the variant that `code` stands for.
    pub(crate) fn select(&self, code: i64) -> Option<usize> {
        let find = |fits: &dyn Fn(&Payload) -> bool| {
            self.variants.iter().position(|variant| fits(&variant.payload))
        };
        find(&|payload| matches!(payload, Payload::Unit(own) | Payload::Fields(own, _) if *own == code))
            .or_else(|| find(&|payload| code < 0 && matches!(payload, Payload::Negated(_))))
            .or_else(|| find(&|payload| matches!(payload, Payload::Other(_))))
    }

    /// The codes, as an error message lists them.
    pub(crate) fn describe(&self) -> String {
        let codes = self.variants.iter().filter_map(|variant| match variant.payload {
            Payload::Unit(code) | Payload::Fields(code, _) => {
                Some(format!("{code} {}", variant.name))
            }
            Payload::Negated(_) => Some("a negated pointer".to_owned()),
            Payload::Other(_) => None,
        });
        format!("a code of {} ({})", self.name, codes.collect::<Vec<String>>().join(", "))
    }
}
