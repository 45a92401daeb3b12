//! The layouts of entities, and of enums that choose between them.

use std::any::Any;

use super::{Catalog, Conversion, Field, Group, Incoming, Layout, LayoutRule, Nature, Role};
use crate::error::{Error, Result};
use crate::record::{Directory, Hierarchy, Subordinate, Usage};

/// Returns a kind. A constant cannot refer to itself, so layouts name an entity through this
/// function, which lets an entity hold others of its own type.
pub type KindFn = fn() -> &'static Kind;

/// The entities that a Rust type with `IgesEntity` accepts.
#[derive(Debug)]
pub struct Kind {
    /// The name of the Rust type.
    pub name: &'static str,
    pub makeup: Makeup,
    /// Runs `iges_fill` on a value of the type. It is `None` if there is nothing to fill in, or the
    /// type is generic.
    pub fill: Option<fn(&mut dyn Any, &mut Incoming)>,
}

/// Whether a [`Kind`] is a struct, an enum, or another kind by conversion.
#[derive(Debug)]
pub enum Makeup {
    /// A struct, which is one entity.
    One(&'static EntityLayout),
    /// An enum with an entity in each variant.
    Choice {
        /// Returns the index of the first variant that accepts a type and form.
        select: fn(i32, i32) -> Option<usize>,
        /// The layout of the field in each variant.
        variants: &'static [&'static Layout],
    },
    /// A type with `into` or `from`.
    Converted(&'static Conversion),
}

/// A struct that is written as one entity.
#[derive(Debug)]
pub struct EntityLayout {
    /// The name of the struct.
    pub name: &'static str,
    /// The entity's name in messages, such as "Circular Arc". It may be empty.
    pub title: &'static str,
    /// The type number. It is `None` for `Record`, which accepts every type.
    pub entity_type: Option<i32>,
    /// The forms that the struct accepts, as inclusive ranges.
    pub forms: &'static [(i32, i32)],
    pub form: FormRule,
    pub group: &'static Group,
    pub nature: Nature,

    // These four are the directory values that every entity of this type must have, if any.
    pub subordinate: Option<Subordinate>,
    pub usage: Option<Usage>,
    pub hierarchy: Option<Hierarchy>,
    pub line_font: i32,

    /// Whether a matrix has no effect on the entity, so that the struct needs no field for one.
    pub ignores_transform: bool,
}

/// Where the form that is written comes from.
#[derive(Debug)]
pub enum FormRule {
    Fixed(i32),
    /// A field holds the form.
    Field,
    /// A rule works the form out from the fields.
    Derived(&'static LayoutRule),
}

impl EntityLayout {
    /// A layout with no fields that accepts everything, to fill in the members that others omit.
    pub const BASE: Self = Self {
        name: "",
        title: "",
        entity_type: None,
        forms: &[(i32::MIN, i32::MAX)],
        form: FormRule::Field,
        group: &Group::new(&[], &[], false),
        nature: Nature::Parameters,
        subordinate: None,
        usage: None,
        hierarchy: None,
        line_font: 0,
        ignores_transform: false,
    };

    #[inline]
    fn has_type(&self, entity_type: i32) -> bool {
        self.entity_type.is_none_or(|stated| stated == entity_type)
    }

    #[inline]
    pub(crate) fn has_form(&self, form: i32) -> bool {
        self.forms.iter().any(|&(first, last)| (first..=last).contains(&form))
    }

    /// Whether the struct's fields are the entity's parameters.
    #[inline]
    pub(crate) fn is_positional(&self) -> bool {
        matches!(self.nature, Nature::Parameters)
    }

    /// Whether the struct has `shape = group`.
    #[inline]
    pub(crate) fn is_group(&self) -> bool {
        matches!(self.nature, Nature::Group)
    }

    /// Whether the struct is a group with a `transform`, and so an instance of a subfigure.
    pub(crate) fn is_placed_group(&self) -> bool {
        self.is_group() && self.group.has_role(Role::Transform)
    }

    /// The title, unless it is empty.
    pub(crate) fn given_title(&self) -> Option<&'static str> {
        if self.title.is_empty() { None } else { Some(self.title) }
    }

    /// Gives a new directory entry the values that this type must have. A line font that the entry
    /// has already is kept.
    #[inline]
    pub(crate) fn apply_required_status(&self, directory: &mut Directory) {
        directory.status.subordinate |= self.subordinate.map_or(0, Subordinate::code);
        directory.set_usage(self.usage.unwrap_or(directory.usage()));
        directory.set_hierarchy(self.hierarchy.unwrap_or(directory.hierarchy()));
        if directory.line_font == 0 {
            directory.line_font = self.line_font;
        }
    }

    /// The `property` field that accepts an entity of this type and form. It is an error if two do.
    ///
    /// A Name property goes to the `name` field instead, if the struct has one.
    pub(crate) fn property_field(
        &self,
        type_and_form: (i32, i32),
    ) -> Result<Option<&'static Field>> {
        if type_and_form == Catalog::NAME && self.group.has_role(Role::Name) {
            return Ok(None);
        }

        let (entity_type, form) = type_and_form;
        let mut accepting = self.group.fields.iter().filter(|field| {
            field.role == Role::Property
                && field
                    .pointer_layout()
                    .target()
                    .is_some_and(|kind| kind.accepts(entity_type, form))
        });
        let Some(first) = accepting.next() else { return Ok(None) };
        let Some(second) = accepting.next() else { return Ok(Some(first)) };

        Err(Error::invalid(format!(
            "the fields `{}` and `{}` both take a property of type {entity_type} form {form}; \
             give each its own form",
            first.label(),
            second.label(),
        )))
    }

    /// Whether the last parameter field is a list of pointers, which may be a trailing group.
    pub(crate) fn ends_in_pointers(&self) -> bool {
        let Some((_, last)) = self.group.parameters().last() else { return false };
        matches!(last.layout, Layout::List(item) if item.target().is_some())
    }

    /// Whether both layouts accept some type and form.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let shares_type = other.entity_type.is_none_or(|entity_type| self.has_type(entity_type));
        let meets_other = |&(first, last): &(i32, i32)| {
            other.forms.iter().any(|&(start, end)| first <= end && start <= last)
        };
        shares_type && self.forms.iter().any(meets_other)
    }

    /// The forms, as in `0 to 3, 10`.
    pub fn describe_forms(&self) -> String {
        let describe_range = |&(first, last): &(i32, i32)| {
            if first == last { first.to_string() } else { format!("{first} to {last}") }
        };
        self.forms.iter().map(describe_range).collect::<Vec<String>>().join(", ")
    }
}

impl Kind {
    /// The struct that an entity of this type and form is read into.
    #[inline]
    pub(crate) fn resolve(&self, (entity_type, form): (i32, i32)) -> Option<&'static EntityLayout> {
        match self.makeup {
            Makeup::One(layout) => {
                let is_stated = layout.has_type(entity_type) && layout.has_form(form);
                (is_stated || layout.nature.also_accepts((entity_type, form))).then_some(layout)
            }
            Makeup::Choice { select, variants } => {
                let variant = variants[select(entity_type, form)?];
                variant.target()?.resolve((entity_type, form))
            }
            Makeup::Converted(conversion) => {
                conversion.kinds().find_map(|kind| kind.resolve((entity_type, form)))
            }
        }
    }

    /// Whether the type and form alone decide how an entity is read, because the first variant that
    /// takes them is a struct of parameters. Any other must look into the record.
    #[inline]
    pub(crate) fn is_decided_by(&self, (entity_type, form): (i32, i32)) -> bool {
        match self.makeup {
            Makeup::One(layout) => layout.is_positional(),
            Makeup::Choice { select, variants } => select(entity_type, form)
                .and_then(|index| variants[index].target())
                .is_none_or(|kind| kind.is_decided_by((entity_type, form))),
            Makeup::Converted(_) => false,
        }
    }

    /// The conversions of the type, if it has `into` or `from`.
    #[inline]
    pub(crate) fn conversion(&self) -> Option<&'static Conversion> {
        if let Makeup::Converted(conversion) = self.makeup { Some(conversion) } else { None }
    }

    /// Whether every type that this kind can be is a struct of parameters.
    pub(crate) fn is_positional(&self) -> bool {
        match self.makeup {
            Makeup::One(layout) => layout.is_positional(),
            Makeup::Choice { variants, .. } => {
                variants.iter().filter_map(|variant| variant.target()).all(Self::is_positional)
            }
            Makeup::Converted(_) => false,
        }
    }

    pub fn accepts(&self, entity_type: i32, form: i32) -> bool {
        self.resolve((entity_type, form)).is_some()
    }

    /// Every struct that this kind can be, through any nested enums and conversions.
    pub fn layouts(&self) -> Vec<&'static EntityLayout> {
        match self.makeup {
            Makeup::One(layout) => vec![layout],
            Makeup::Choice { variants, .. } => variants
                .iter()
                .filter_map(|variant| variant.target())
                .flat_map(Self::layouts)
                .collect(),
            Makeup::Converted(conversion) => conversion.kinds().flat_map(Self::layouts).collect(),
        }
    }

    /// The name, and for a struct what it accepts, as in `Beam (type 110 form 0)`.
    pub(crate) fn describe(&self) -> String {
        match self.makeup {
            Makeup::One(layout @ EntityLayout { entity_type: Some(number), .. }) => {
                format!("{} (type {number} form {})", self.name, layout.describe_forms())
            }
            _ => self.name.to_owned(),
        }
    }
}
