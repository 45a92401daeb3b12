//! Entities, and choices between them.

use super::{Catalog, Field, Group, Layout, Role, Rule};
use crate::error::{Error, Result};
use crate::record::{Directory, Hierarchy, Subordinate, Usage};

pub type KindFn = fn() -> &'static Kind;

/// What a Rust type that derives `IgesEntity` stands for.
#[derive(Debug)]
pub struct Kind {
    pub name: &'static str,
    pub makeup: Makeup,
}

#[derive(Debug)]
pub enum Makeup {
    One(&'static EntityLayout),
    Choice {
        /// The first variant that takes a type and form.
        select: fn(i32, i32) -> Option<usize>,
        variants: &'static [&'static Layout],
    },
}

#[derive(Debug)]
pub struct EntityLayout {
    pub name: &'static str,
    /// The standard's name for it, or empty.
    pub title: &'static str,
    /// `None` takes every entity, and finds its type in the directory field.
    pub entity_type: Option<i32>,
    /// Inclusive ranges.
    pub forms: &'static [(i32, i32)],
    pub form: FormRule,
    pub group: &'static Group,
    /// Directory values that the standard fixes.
    pub subordinate: Option<Subordinate>,
    pub usage: Option<Usage>,
    pub hierarchy: Option<Hierarchy>,
    pub line_font: i32,
    /// A matrix has no bearing on it.
    pub ignores_transform: bool,
}

/// Where the form that is written comes from.
#[derive(Debug)]
pub enum FormRule {
    Fixed(i32),
    Field,
    Derived(&'static Rule),
}

impl EntityLayout {
    pub const BASE: Self = Self {
        name: "",
        title: "",
        entity_type: None,
        forms: &[(i32::MIN, i32::MAX)],
        form: FormRule::Field,
        group: &Group::new(&[], &[], false),
        subordinate: None,
        usage: None,
        hierarchy: None,
        line_font: 0,
        ignores_transform: false,
    };

    #[inline]
    pub(crate) fn has_form(&self, form: i32) -> bool {
        self.forms.iter().any(|&(first, last)| (first..=last).contains(&form))
    }

    pub(crate) fn given_title(&self) -> Option<&'static str> {
        Some(self.title).filter(|title| !title.is_empty())
    }

    /// Gives a new directory entry the values that the standard fixes.
    #[inline]
    pub(crate) fn fix_status(&self, directory: &mut Directory) {
        directory.status.subordinate |= self.subordinate.map_or(0, Subordinate::code);
        directory.set_usage(self.usage.unwrap_or(directory.usage()));
        directory.set_hierarchy(self.hierarchy.unwrap_or(directory.hierarchy()));
        if directory.line_font == 0 {
            directory.line_font = self.line_font;
        }
    }

    /// The `property` field that takes an entity of this type and form.
    pub(crate) fn property_field(
        &self,
        type_and_form: (i32, i32),
    ) -> Result<Option<&'static Field>> {
        if type_and_form == Catalog::NAME && self.group.has(Role::Name) {
            return Ok(None);
        }
        let takes_it = |field: &&Field| {
            field.role == Role::Property
                && field
                    .pointer()
                    .target()
                    .is_some_and(|kind| kind.resolve(type_and_form).is_some())
        };
        let mut fields = self.group.fields.iter().filter(takes_it);
        match (fields.next(), fields.next()) {
            (Some(first), Some(second)) => Err(Error::invalid(format!(
                "the fields `{}` and `{}` both take a property of type {} form {}; give each its own form",
                first.label(),
                second.label(),
                type_and_form.0,
                type_and_form.1
            ))),
            (field, _) => Ok(field),
        }
    }

    /// Whether its last parameters could be a trailing group.
    pub(crate) fn ends_in_pointers(&self) -> bool {
        let last = self.group.parameters().last();
        last.is_some_and(|(_, field)| match field.layout {
            Layout::List(item) => item.target().is_some(),
            _ => false,
        })
    }

    /// Whether some entity fits both.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let same_type = self.entity_type.zip(other.entity_type).is_none_or(|(a, b)| a == b);
        same_type && self.forms.iter().any(|a| other.forms.iter().any(|b| a.0 <= b.1 && b.0 <= a.1))
    }

    /// The forms, as in `0 to 3, 10`.
    pub fn describe_forms(&self) -> String {
        let range = |&(first, last): &(i32, i32)| {
            if first == last { first.to_string() } else { format!("{first} to {last}") }
        };
        self.forms.iter().map(range).collect::<Vec<String>>().join(", ")
    }
}

impl Kind {
    /// The struct that an entity of this type and form is read into.
    #[inline]
    pub(crate) fn resolve(&self, (entity_type, form): (i32, i32)) -> Option<&'static EntityLayout> {
        match self.makeup {
            Makeup::One(layout) => (layout.entity_type.is_none_or(|own| own == entity_type)
                && layout.has_form(form))
            .then_some(layout),
            Makeup::Choice { select, variants } => {
                variants[select(entity_type, form)?].target()?.resolve((entity_type, form))
            }
        }
    }

    pub fn accepts(&self, entity_type: i32, form: i32) -> bool {
        self.resolve((entity_type, form)).is_some()
    }

    /// Every struct that it can be.
    pub fn layouts(&self) -> Vec<&'static EntityLayout> {
        match self.makeup {
            Makeup::One(layout) => vec![layout],
            Makeup::Choice { variants, .. } => variants
                .iter()
                .filter_map(|variant| variant.target())
                .flat_map(Self::layouts)
                .collect(),
        }
    }

    /// Its name and what it takes, as in `Beam (type 110 form 0)`.
    pub(crate) fn describe(&self) -> String {
        match self.makeup {
            Makeup::One(layout @ EntityLayout { entity_type: Some(number), .. }) => {
                format!("{} (type {number} form {})", self.name, layout.describe_forms())
            }
            _ => self.name.to_owned(),
        }
    }
}
