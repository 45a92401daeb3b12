use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::handoff::{Portable, serde_by_handoff};
use super::{Encoding, Hierarchy, Status, Subordinate, Text, Usage, refuse_controls};
use crate::error::{EntityId, Error, quoted};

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
        negated_pointer(field).map_or(Self::Code(field.unsigned_abs()), Self::Entity)
    }

    fn field(self) -> i32 {
        match self {
            Self::Code(code) => saturated(code),
            Self::Entity(id) => -id.pointer(),
        }
    }
}

fn negated_pointer(field: i32) -> Option<EntityId> {
    EntityId::from_pointer(-i64::from(field))
}

/// Too large a number stays too large, so the writer refuses it.
fn saturated(number: u32) -> i32 {
    i32::try_from(number).unwrap_or(i32::MAX)
}

macro_rules! code_or_entity_fields {
    ($($field:ident $setter:ident $what:literal,)*) => {$(
        #[doc = concat!("The ", $what, ".")]
        pub fn $field(&self) -> CodeOrEntity {
            CodeOrEntity::from_field(self.$field)
        }

        #[doc = concat!("Sets the ", $what, ".")]
        pub fn $setter(&mut self, $field: CodeOrEntity) {
            self.$field = $field.field();
        }
    )*};
}

macro_rules! pointer_fields {
    ($($field:ident $setter:ident $what:literal,)*) => {$(
        #[doc = concat!("The ", $what, ".")]
        pub fn $field(&self) -> Option<EntityId> {
            EntityId::new(self.$field.unsigned_abs())
        }

        #[doc = concat!("Sets the ", $what, ".")]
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
        line_font set_line_font "line font: 1 solid, 2 dashed, 3 phantom, 4 centerline, 5 dotted, or a definition (304)",
        level set_level "level, or the list of levels (406 form 1)",
        color set_color "standard color, from 1 to 8, or the Color Definition (314)",
    }

    pointer_fields! {
        view set_view "view (410) or list of views (402) in which alone it is shown",
        transform set_transform "matrix (124) that places it",
        label_display set_label_display "entity (402 form 5) that says how its label is shown",
    }

    /// The definition that gives an instance its structure: a 302, 306 or 322.
    pub fn structure(&self) -> Option<EntityId> {
        negated_pointer(self.structure)
    }

    /// Sets the definition that gives an instance its structure.
    pub fn set_structure(&mut self, structure: Option<EntityId>) {
        self.structure = -structure.map_or(0, EntityId::pointer);
    }

    /// Whether it is shown, rather than blanked.
    pub fn is_visible(&self) -> bool {
        self.status.blank == 0
    }

    /// Shows or blanks it.
    pub fn set_visible(&mut self, visible: bool) {
        self.status.blank = (!visible).into();
    }

    /// How it depends on other entities. The writer works this out.
    pub fn subordinate(&self) -> Subordinate {
        Subordinate::from_code(self.status.subordinate)
    }

    /// What it is for.
    pub fn usage(&self) -> Usage {
        Usage::from_code(self.status.usage)
    }

    /// Says what it is for, where the standard does not fix that.
    pub fn set_usage(&mut self, usage: Usage) {
        self.status.usage = usage.code();
    }

    /// Whose attributes hold for its children.
    pub fn hierarchy(&self) -> Hierarchy {
        Hierarchy::from_code(self.status.hierarchy)
    }

    /// Chooses whose attributes hold for its children.
    pub fn set_hierarchy(&mut self, hierarchy: Hierarchy) {
        self.status.hierarchy = hierarchy.code();
    }

    /// The line weight, in the header's steps. 0 is the receiver's default.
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

    /// The fields that point to an entity, by name.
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

    /// The same fields, in the same order, to be changed.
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
            Self::field(number.into()).map_err(|error| error.in_field(name))?;
        }
        let Status { blank, subordinate, usage, hierarchy } = self.status;
        match [blank, subordinate, usage, hierarchy].into_iter().find(|&pair| pair > 99) {
            Some(pair) => {
                Err(Error::invalid(format!("{pair} is too wide for a status flag of 2 columns"))
                    .in_field("status"))
            }
            None => Ok(()),
        }
    }

    /// `number`, if it fits a field.
    #[inline]
    pub(crate) fn field(number: i64) -> Result<i32, Error> {
        match number {
            -9_999_999..=99_999_999 => Ok(number as i32),
            _ => Err(Error::invalid(format!(
                "{number} is too wide for a directory field of 8 columns; use a number from -9999999 to 99999999"
            ))),
        }
    }
}

/// A label as its eight columns hold it: right-justified.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub [u8; 8]);

impl Label {
    pub const BLANK: Self = Self([b' '; 8]);

    pub fn new(bytes: &[u8]) -> Result<Self, Error> {
        let mut columns = [b' '; 8];
        let Some(start) = columns.len().checked_sub(bytes.len()) else {
            let (label, length) = (quoted(bytes), bytes.len());
            return Err(Error::invalid(format!(
                "the label {label} has {length} bytes, and 8 fit; use `#[iges(name)]` for longer text"
            )));
        };
        if bytes.starts_with(b" ") || bytes.ends_with(b" ") {
            return Err(Error::invalid(format!(
                "the label {} would lose its outer blanks; trim it",
                quoted(bytes)
            )));
        }
        columns[start..].copy_from_slice(bytes);
        Ok(Self(columns))
    }

    /// The label that goes with a name: the name itself if every form of file can hold it.
    pub fn for_name(name: &str) -> Self {
        let is_plain =
            name.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !b"@;".contains(&byte));
        if is_plain && name.len() <= Self::BLANK.0.len() {
            Self::new(name.as_bytes()).unwrap_or_default()
        } else {
            Self::BLANK
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[self.0.iter().take_while(|&&byte| byte == b' ').count()..]
    }

    /// A label does not record whether it is new, so valid UTF-8 is taken to be UTF-8.
    pub fn decode(&self, encoding: Encoding) -> Cow<'_, str> {
        std::str::from_utf8(self.bytes())
            .map_or_else(|_| encoding.decode(self.bytes()), Cow::Borrowed)
    }
}

impl Default for Label {
    fn default() -> Self {
        Self::BLANK
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decode(Encoding::default()).fmt(f)
    }
}

impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Text::decode(self.bytes(), Encoding::default()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Text::deserialize(deserializer)?;
        text.check().and_then(|()| Self::new(text.as_bytes())).map_err(serde::de::Error::custom)
    }
}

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
