//! An entity's directory entry (§2.2.4.4).
//!
//! The fields are kept as the numbers in the file, so that any value is written back as it was
//! read. The getters interpret them. In a field that holds a code or a pointer, the pointer is
//! negated.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::handoff::{Portable, serde_by_handoff};
use super::{Encoding, Hierarchy, Label, Status, Subordinate, Usage, refuse_controls};
use crate::error::{EntityId, Error};

/// The numbers that fit the eight columns of a field, with their sign.
const FIELD_RANGE: RangeInclusive<i64> = -9_999_999..=99_999_999;

/// The largest number that fits the two columns of a status flag.
const MAX_STATUS_FLAG: u8 = 99;

/// An entity's directory entry: its type and form, and how it is shown.
///
/// The parameter pointer, line count and sequence numbers are not here, because the writer
/// works them out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Directory {
    pub(crate) entity_type: i32,
    pub(crate) form: i32,
    pub(crate) structure: i32,
    pub(crate) line_font: i32,
    pub(crate) level: i32,
    pub(crate) view: i32,
    pub(crate) transform: i32,
    pub(crate) label_display: i32,
    pub(crate) status: Status,
    pub(crate) line_weight: i32,
    pub(crate) color: i32,
    pub(crate) label: Label,
    pub(crate) subscript: i32,
}

/// A directory field that holds either a number or a pointer to a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CodeOrEntity {
    /// A number. 0 means that none is given.
    Code(u32),
    /// The entity that defines the value.
    Entity(EntityId),
}

impl CodeOrEntity {
    fn from_field(field: i32) -> Self {
        match negated_pointer(field) {
            Some(id) => Self::Entity(id),
            None => Self::Code(field.unsigned_abs()),
        }
    }

    fn to_field(self) -> i32 {
        match self {
            // A code that is too large stays too large, so that the writer refuses it.
            Self::Code(code) => i32::try_from(code).unwrap_or(i32::MAX),
            Self::Entity(id) => -id.pointer(),
        }
    }
}

/// The entity that a negative field points to.
fn negated_pointer(field: i32) -> Option<EntityId> {
    EntityId::from_pointer(-i64::from(field))
}

/// Declares a getter and a setter for each field that holds a code or a negated pointer.
macro_rules! code_or_entity_fields {
    ($($field:ident $setter:ident $description:literal,)*) => {$(
        #[doc = concat!("The ", $description, ".")]
        pub fn $field(&self) -> CodeOrEntity {
            CodeOrEntity::from_field(self.$field)
        }

        #[doc = concat!("Sets the ", $description, ".")]
        pub fn $setter(&mut self, $field: CodeOrEntity) {
            self.$field = $field.to_field();
        }
    )*};
}

/// Declares a getter and a setter for each field that holds a pointer or 0. The getter ignores a
/// sign, since these fields hold no codes.
macro_rules! pointer_fields {
    ($($field:ident $setter:ident $description:literal,)*) => {$(
        #[doc = concat!("The ", $description, ".")]
        pub fn $field(&self) -> Option<EntityId> {
            EntityId::new(self.$field.unsigned_abs())
        }

        #[doc = concat!("Sets the ", $description, ".")]
        pub fn $setter(&mut self, $field: Option<EntityId>) {
            self.$field = $field.map_or(0, EntityId::pointer);
        }
    )*};
}

impl Directory {
    /// An entry of this type and form, with every other field at its default.
    pub fn new(entity_type: i32, form: i32) -> Self {
        Self { entity_type, form, ..Self::default() }
    }

    /// The type number, such as 110 for a line.
    pub fn entity_type(&self) -> i32 {
        self.entity_type
    }

    /// The form number.
    pub fn form(&self) -> i32 {
        self.form
    }

    code_or_entity_fields! {
        line_font set_line_font "line font: 1 solid, 2 dashed, 3 phantom, 4 centerline, 5 dotted, or a Line Font Definition (304)",
        level set_level "level, or the list of levels (406 form 1)",
        color set_color "standard color, from 1 to 8, or the Color Definition (314)",
    }

    pointer_fields! {
        view set_view "view (410) or list of views (402) to which the entity is limited",
        transform set_transform "Transformation Matrix (124) that places the entity",
        label_display set_label_display "Entity Label Display (402 form 5) that says how the label is shown",
    }

    /// The definition that gives an instance its structure: that of an associativity (302), a macro
    /// (306) or an attribute table (322).
    pub fn structure(&self) -> Option<EntityId> {
        negated_pointer(self.structure)
    }

    /// Sets the definition that gives an instance its structure.
    pub fn set_structure(&mut self, structure: Option<EntityId>) {
        self.structure = -structure.map_or(0, EntityId::pointer);
    }

    /// Whether the entity is shown, rather than blanked.
    pub fn is_visible(&self) -> bool {
        self.status.blank == 0
    }

    /// Shows or blanks the entity.
    pub fn set_visible(&mut self, visible: bool) {
        self.status.blank = (!visible).into();
    }

    /// How the entity depends on others. The writer works this out.
    pub fn subordinate(&self) -> Subordinate {
        Subordinate::from_code(self.status.subordinate)
    }

    /// What the entity is for.
    pub fn usage(&self) -> Usage {
        Usage::from_code(self.status.usage)
    }

    /// Sets what the entity is for, where the standard does not fix that for its type.
    pub fn set_usage(&mut self, usage: Usage) {
        self.status.usage = usage.code();
    }

    /// Whether the entity's children are shown with its attributes or with their own.
    pub fn hierarchy(&self) -> Hierarchy {
        Hierarchy::from_code(self.status.hierarchy)
    }

    /// Sets whether the entity's children are shown with its attributes or with their own.
    pub fn set_hierarchy(&mut self, hierarchy: Hierarchy) {
        self.status.hierarchy = hierarchy.code();
    }

    /// The line weight, from 1 to [`Header::line_weights`](crate::Header::line_weights). 0 is the
    /// receiver's default.
    pub fn line_weight(&self) -> i32 {
        self.line_weight
    }

    /// Sets the line weight.
    pub fn set_line_weight(&mut self, line_weight: i32) {
        self.line_weight = line_weight;
    }

    /// The label, of up to 8 bytes.
    pub fn label(&self) -> Cow<'_, str> {
        self.label.decode(Encoding::default())
    }

    /// Sets the label.
    ///
    /// # Errors
    /// If it is over 8 bytes, starts or ends with a blank, or holds a control character.
    pub fn set_label(&mut self, label: &str) -> Result<(), Error> {
        refuse_controls(label.as_bytes())?;
        self.label = Label::new(label.as_bytes())?;
        Ok(())
    }

    /// The number that tells apart entities with one label.
    pub fn subscript(&self) -> i32 {
        self.subscript
    }

    /// Sets the subscript.
    pub fn set_subscript(&mut self, subscript: i32) {
        self.subscript = subscript;
    }

    #[inline]
    pub(crate) fn type_and_form(&self) -> (i32, i32) {
        (self.entity_type, self.form)
    }

    /// The name and the target of each field that points to an entity.
    pub(crate) fn pointers(&self) -> impl Iterator<Item = (&'static str, EntityId)> + use<> {
        let fields = [
            ("structure", self.structure()),
            ("line_font", negated_pointer(self.line_font)),
            ("level", negated_pointer(self.level)),
            ("view", self.view()),
            ("transform", self.transform()),
            ("label_display", self.label_display()),
            ("color", negated_pointer(self.color)),
        ];
        fields.into_iter().filter_map(|(name, target)| Some((name, target?)))
    }

    /// The raw values of the fields that [`Directory::pointers`] gives, in the same order. A caller
    /// that changes one must keep its sign.
    pub(crate) fn pointer_fields(&mut self) -> impl Iterator<Item = &mut i32> {
        let Self { structure, line_font, level, view, transform, label_display, color, .. } = self;
        let negated = [structure, line_font, level].into_iter().filter(|field| **field < 0);
        let plain = [view, transform, label_display].into_iter().filter(|field| **field != 0);
        negated.chain(plain).chain(Some(color).filter(|field| **field < 0))
    }

    /// Refuses a value that is too wide for its columns.
    pub(crate) fn check_widths(&self) -> Result<(), Error> {
        let numbers = [
            ("entity_type", self.entity_type),
            ("form", self.form),
            ("structure", self.structure),
            ("line_font", self.line_font),
            ("level", self.level),
            ("view", self.view),
            ("transform", self.transform),
            ("label_display", self.label_display),
            ("line_weight", self.line_weight),
            ("color", self.color),
            ("subscript", self.subscript),
        ];
        for (name, number) in numbers {
            Self::checked_field(number.into()).map_err(|error| error.in_field(name))?;
        }

        let Status { blank, subordinate, usage, hierarchy } = self.status;
        for flag in [blank, subordinate, usage, hierarchy] {
            if flag > MAX_STATUS_FLAG {
                let message = format!("{flag} is too wide for a status flag of 2 columns");
                return Err(Error::invalid(message).in_field("status"));
            }
        }
        Ok(())
    }

    /// Converts `number` to the value of a field, or fails if it does not fit eight columns.
    #[inline]
    pub(crate) fn checked_field(number: i64) -> Result<i32, Error> {
        if FIELD_RANGE.contains(&number) {
            return Ok(number as i32);
        }
        Err(Error::invalid(format!(
            "{number} is too wide for a directory field of 8 columns; use a number from -9999999 to 99999999"
        )))
    }
}

/// The serde form of a [`Directory`] in other formats.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Directory", default = "Directory::default", deny_unknown_fields)]
struct Fields {
    entity_type: i32,
    form: i32,
    structure: i32,
    line_font: i32,
    level: i32,
    view: i32,
    transform: i32,
    label_display: i32,
    status: Status,
    line_weight: i32,
    color: i32,
    label: Label,
    subscript: i32,
}

impl Portable for Directory {
    const NAME: &'static str = "Directory";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Fields::serialize(self, serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Fields::deserialize(deserializer)
    }
}

serde_by_handoff!(Directory);
