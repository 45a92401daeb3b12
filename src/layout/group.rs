//! The fields of a struct or variant, and what their attributes say.

use super::{Expr, FlatValue, GeometryRole, Layout, LayoutRule};
use crate::record::{Param, Usage};

/// Returns a type's `Default` value, or `None` if it has none.
pub type DefaultFn = fn() -> Option<FlatValue>;

/// The fields of a struct or of an enum's variant.
#[derive(Debug)]
pub struct Group {
    /// The fields, in the order that serde visits them.
    pub fields: &'static [Field],
    /// The indexes of the fields that are parameters, in the order of the file.
    pub order: &'static [usize],
    /// The number of parameters, counts included, if it is the same for every value.
    pub width: Option<usize>,
    /// Whether `index` attributes make the two orders differ.
    pub is_reordered: bool,
    /// Whether the group needs a frame in the `Scope`, because it has rules or is
    /// reordered. Other groups are spared that bookkeeping.
    pub is_scoped: bool,
    /// The number of counts in all the fields.
    pub count_total: usize,
    /// Whether the last parameter field is a list that takes the rest of the record.
    pub takes_rest: bool,
}

impl Group {
    /// Works out the other members. This runs at compile time, since a derive cannot see the widths
    /// of the fields' types.
    pub const fn new(fields: &'static [Field], order: &'static [usize], has_rules: bool) -> Self {
        let mut width = Some(0);
        let mut is_reordered = false;
        let mut count_total = 0;
        let mut takes_rest = false;

        let mut rank = 0;
        while rank < order.len() {
            let field = &fields[order[rank]];
            let is_fixed = field.when.is_none() && field.pad.is_none();
            width = match (width, field.layout.width()) {
                (Some(before), Some(value_width)) if is_fixed => {
                    Some(before + field.counts.len() + value_width)
                }
                _ => None,
            };
            is_reordered |= rank > 0 && order[rank] < order[rank - 1];
            count_total += field.counts.len();
            takes_rest = matches!(field.length, Length::Rest);
            rank += 1;
        }

        let is_scoped = has_rules || is_reordered;
        Self { fields, order, width, is_reordered, is_scoped, count_total, takes_rest }
    }

    /// The parameter fields with their indexes, in the order of the file.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (usize, &'static Field)> + use<> {
        let fields = self.fields;
        self.order.iter().map(move |&index| (index, &fields[index]))
    }

    /// The counts of all the fields, in the order of [`Count::index`].
    pub(crate) fn counts(&self) -> impl Iterator<Item = &'static Count> + use<> {
        self.fields.iter().flat_map(|field| field.counts)
    }

    /// Whether a parameter may contain an entity, and not only a `Ref` to one.
    pub(crate) const fn holds_entities(&self) -> bool {
        let mut rank = 0;
        while rank < self.order.len() {
            if self.fields[self.order[rank]].layout.holds_entities() {
                return true;
            }
            rank += 1;
        }
        false
    }

    /// Whether some field has this role.
    pub(crate) fn has_role(&self, role: Role) -> bool {
        self.field_with(role).is_some()
    }

    /// The first field that has this role.
    pub(crate) fn field_with(&self, role: Role) -> Option<&'static Field> {
        self.fields.iter().find(|field| field.role == role)
    }
}

/// One field of a group. In a record, a parameter field is its counts, its value and its padding.
#[derive(Debug)]
pub struct Field {
    /// The field's name, which is empty in a tuple struct or tuple variant.
    pub name: &'static str,
    /// The Rust type, as it was written.
    pub type_name: &'static str,
    pub layout: &'static Layout,
    pub role: Role,

    /// The counts that come just before the value.
    pub counts: &'static [Count],
    pub length: Length,
    /// Where this rule is false, the field is *absent*: the record has no place for it, its counts
    /// or its padding.
    pub when: Option<&'static LayoutRule>,
    /// The number of unused reals that come just after the value.
    pub pad: Option<&'static LayoutRule>,

    pub default: FieldDefault,
    /// The `Default` of the field's type, which a skipped or absent field is read as.
    pub fallback: DefaultFn,
    /// The parameters that this `Default` is written as. The encoder refuses an absent field that
    /// holds anything else, since the value would be lost.
    pub written_default: fn(&'static Layout) -> Option<Vec<Param>>,

    /// False if the field has `#[serde(skip_serializing)]`.
    pub serialized: bool,
    /// False if the field has `#[serde(skip_deserializing)]`.
    pub deserialized: bool,
    /// Whether the field or its struct has `#[serde(default)]`.
    pub serde_default: bool,
    /// Whether serde may leave the field out when writing, by `skip_serializing` or
    /// `skip_serializing_if`.
    pub is_omissible: bool,

    /// How the field's pointers tie their targets to the entity.
    pub link: Link,
    /// The use flag that those targets must have.
    pub child_usage: Option<Usage>,
    /// Says whether, in a given form, the targets must list the entity among their associativities.
    pub back_pointer: fn(i32) -> bool,
    /// The power of length in each of the field's reals, as a pattern that repeats. It is empty if
    /// none is a length.
    pub length_powers: &'static [i32],
    /// For a field of a model or a group, the level of its entities.
    pub level: Option<i32>,
}

impl Field {
    /// A field with no attributes. The derives emit only the members that differ from it.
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

    /// What a message calls the field: its name, or its type if it has none.
    pub(crate) fn label(&self) -> &'static str {
        if self.name.is_empty() { self.type_name } else { self.name }
    }

    /// Whether the field is a `Placement` with the role of the matrix, and not a matrix entity.
    pub(crate) fn is_placement(&self) -> bool {
        self.role == Role::Transform && matches!(self.layout.without_options(), Layout::Array(..))
    }

    /// For a field that points to entities, the layout of one pointer: the field's own layout, less
    /// any `Option` or list around it.
    pub(crate) fn pointer_layout(&self) -> &'static Layout {
        match self.layout {
            Layout::Option(inner) | Layout::List(inner) => inner,
            layout => layout,
        }
    }
}

/// Where in the file a field goes. `Form` to `Structure` are the directory fields of those names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Parameter,
    /// The field is not in the file.
    Skip,
    Form,
    Color,
    Level,
    Label,
    Subscript,
    Transform,
    Structure,
    /// The field is the whole directory entry.
    Directory,
    /// The field is the text of a Name property (406 form 15).
    Name,
    /// The field holds properties that the second trailing group lists.
    Property,
    /// The field is the text after the record delimiter. Only `Record` has one.
    Comment,
    /// The field is a part of the geometry of a struct with `shape = ...`.
    Geometry(GeometryRole),
    /// The field holds members of a struct with `shape = group`.
    Member,
}

/// An integer that is in the record but not in the Rust value. Writing works it out, and reading
/// keeps it for the rules of later fields.
#[derive(Debug)]
pub struct Count {
    pub name: &'static str,
    /// Its index among all the group's counts, in declared order.
    pub index: usize,
    /// The value to write. Without one, it is the length of the first list whose `len` is this
    /// count.
    pub formula: Option<&'static LayoutRule>,
    /// The value of an empty field.
    pub default: i64,
}

/// Where a list's length comes from. `ResolvedLength` holds the evaluated numbers.
#[derive(Debug)]
pub enum Length {
    /// The length comes just before the items. A field that is no list has this too.
    Counted,
    /// A rule gives the length.
    Given(&'static LayoutRule),
    /// Rules give the number of rows, and the length of every row.
    Grid(&'static LayoutRule, &'static LayoutRule),
    /// A rule gives the number of rows, and the lengths of all rows come before the first row.
    Jagged(&'static LayoutRule),
    /// The list takes the rest of the record.
    Rest,
}

/// What an empty parameter in a field stands for. The strings are source text, for the reference.
#[derive(Debug)]
pub enum FieldDefault {
    /// The field states no default, so it reads as zero, `""` or `None`.
    Zero,
    /// `default = ...`: these values, repeated over the field's parameters.
    Values(fn() -> &'static [Param], &'static str),
    /// `default_from = ...`: parameters of earlier fields, repeated likewise. Each is given as the
    /// index of a field and an offset into it.
    Copied(&'static [(usize, Expr)], &'static str),
}

/// How a pointer ties its target to the entity that holds it. The derives' `link` attribute sets
/// it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Link {
    /// The target is a part of that entity, and lies in its definition space.
    Physical,
    /// The target is a member of that entity, as of a group, but stands on its own.
    Logical,
    /// The target is only referred to, and does not depend on that entity.
    None,
}
