//! The values of the fields that are not parameters: directory fields, the name and properties.

use std::ptr;

use super::Decoder;
use super::attributes::name_as_number;
use super::context::Content;
use super::value::layout_mismatch;
use crate::claim::definition_name;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, EntityLayout, Field, Layout, Role, Tail};
use crate::record::{Directory, RecordView, Value};

impl<'m> Decoder<'m> {
    /// Makes the value of `field` the next thing to be read. The field has `index` in `layout`, the
    /// current entity's struct, and is not a parameter.
    #[inline]
    pub(super) fn substitute_role(
        &mut self,
        index: usize,
        field: &'static Field,
        layout: &'static EntityLayout,
    ) -> Result<()> {
        let Some(record) = self.cursor.record else { return Ok(()) };
        let directory = record.directory;
        let held_as = field.layout.without_options();

        let value = match field.role {
            Role::Geometry(role) => return self.supply_geometry(role, field.layout),
            Role::Member => return self.supply_members(index),
            Role::Transform if field.is_placement() || self.cursor.has_context => {
                return self.supply_transform(record, field, layout);
            }
            Role::Transform => empty_if_zero(directory.transform.saturating_abs()),
            Role::Color if matches!(held_as, Layout::Array(..)) => {
                self.cursor.set_substitute(empty_if_zero(directory.color));
                return self.supply_color_bytes();
            }
            Role::Structure => empty_if_zero(directory.structure().map_or(0, EntityId::pointer)),
            Role::Form => Value::Integer(directory.form.into()),
            Role::Color => empty_if_zero(directory.color),
            Role::Subscript => empty_if_zero(directory.subscript),
            Role::Level if directory.level < 0 => return Err(several_levels(directory.level)),
            Role::Level if matches!(held_as, Layout::String) => {
                self.supply_layer(directory.level);
                return Ok(());
            }
            Role::Level => empty_if_zero(directory.level),
            Role::Label => label(record),
            Role::Name if matches!(held_as, Layout::Integer) => {
                name_as_number(self.name(record, layout)?)?
            }
            Role::Name => self.name(record, layout)?,
            Role::Property => self.property(record, PropertyFilter { owner: layout, field })?,
            Role::Comment => Value::FileText(record.comment()),
            // A `Directory` is handed over whole, so its substitute only has to be other than
            // empty, or an `Option` of one would be `None`. The other two roles never come here.
            Role::Directory | Role::Parameter | Role::Skip => Value::Integer(0),
        };
        self.cursor.set_substitute(value);
        Ok(())
    }

    /// The current entity's directory entry. Where the matrices have been applied to the struct's
    /// values, the entry has none, so that they do not act twice when it is written again.
    pub(super) fn directory(&self) -> Result<Directory> {
        let mut directory = *self.cursor.record.ok_or_else(layout_mismatch)?.directory;
        if self.cursor.has_context {
            directory.transform = 0;
        }
        Ok(directory)
    }

    /// The Name property's text, or else the label if no other field takes that. A group may also
    /// have the name of its subfigure.
    fn name(&mut self, record: RecordView<'m>, layout: &'static EntityLayout) -> Result<Value<'m>> {
        if let Some(tail) = self.trailing_groups(record, layout, "name")?
            && let Some(property) = tail.name_property(record, self.source.store)
        {
            let name = property.params.get(Catalog::NAME_POSITION);
            if name != Value::Empty {
                return Ok(name);
            }
        }

        let label = if layout.group.has_role(Role::Label) { Value::Empty } else { label(record) };
        if label != Value::Empty {
            return Ok(label);
        }

        // The subfigure of a shared group has that group's name, and not this one's.
        Ok(match self.context().map(|context| &context.content) {
            Some(Content::Members(members)) if !members.plan.places_shared_group => {
                definition_name(record, self.source.store)
            }
            _ => Value::Empty,
        })
    }

    /// The substitute for a `property` field: a pointer to its property, or for a list the number
    /// of its properties.
    fn property(&mut self, record: RecordView<'m>, filter: PropertyFilter) -> Result<Value<'m>> {
        let tail = self.trailing_groups(record, filter.owner, "value")?;
        let group = tail.map(|tail| tail.properties).unwrap_or_default();

        let mut found = Vec::new();
        for (_, id) in Tail::pointers(record.params, group.clone()) {
            if filter.accepts(id, self)? {
                found.push(id);
            }
        }

        match filter.field.layout {
            Layout::Option(_) | Layout::List(_) if found.is_empty() => Ok(Value::Empty),
            Layout::List(_) => {
                self.next_properties = Some(PropertyList { filter, start: group.start });
                Ok(Value::Integer(found.len() as i64))
            }
            _ => Ok(Value::Integer(only_property(&found)?.pointer().into())),
        }
    }

    /// The record's trailing groups, or `None` if it does not fit the standard's layout for its
    /// type. `wanted` is what an error calls the thing that is looked for in them.
    fn trailing_groups(
        &self,
        record: RecordView<'m>,
        layout: &EntityLayout,
        wanted: &str,
    ) -> Result<Option<Tail>> {
        let is_standalone = self.source.standalone.is_some();
        let entity_count = if is_standalone { usize::MAX } else { self.source.store.len() };
        let tail = match self.source.catalog.standard(record.directory.type_and_form()) {
            Some(standard) => Tail::by_layout(standard, record, entity_count).ok(),
            None => Some(self.private_trailing_groups(record, layout, entity_count, wanted)?),
        };

        if is_standalone && tail.as_ref().is_some_and(|tail| !tail.properties.is_empty()) {
            return Err(Error::mismatch(format!(
                "the {wanted} may be in a property, and a lone record has no other entities; read \
                 a `Model`"
            )));
        }
        Ok(tail)
    }

    /// The trailing groups of a type that the standard lacks, where only the user's struct says
    /// where they start.
    ///
    /// A struct with a field too few or too many would miss the properties in silence. So it is an
    /// error if anything but zeros follows the groups, or if a property is in the first group.
    fn private_trailing_groups(
        &self,
        record: RecordView<'m>,
        layout: &EntityLayout,
        entity_count: usize,
        wanted: &str,
    ) -> Result<Tail> {
        let tail = Tail::by_layout(layout, record, entity_count)?;
        let has_surplus = !record.params.skip(tail.end).iter().all(Value::is_padding);
        let is_shifted = Tail::pointers(record.params, tail.associativities.clone())
            .filter_map(|(_, id)| self.source.store.get(id))
            .any(|target| target.directory.entity_type == Catalog::PROPERTY_TYPE);

        if has_surplus || is_shifted {
            return Err(Error::mismatch(format!(
                "the {wanted} may be in a property, but no list of them follows the fields of \
                 `{}`; give it the fields that the entity was written with",
                layout.name
            )));
        }
        Ok(tail)
    }
}

/// A `property` field that is a list, and is about to be read.
pub(super) struct PropertyList {
    pub filter: PropertyFilter,
    /// The position of the first pointer in the entity's group of properties.
    pub start: usize,
}

/// Picks out the properties that belong to one `property` field.
#[derive(Clone, Copy)]
pub(super) struct PropertyFilter {
    owner: &'static EntityLayout,
    field: &'static Field,
}

impl PropertyFilter {
    fn accepts(self, id: EntityId, decoder: &Decoder<'_>) -> Result<bool> {
        let Some(property) = decoder.source.store.get(id) else { return Ok(false) };
        let field = self.owner.property_field(property.directory.type_and_form())?;
        Ok(field.is_some_and(|field| ptr::eq(field, self.field)))
    }

    /// Moves the cursor along the trailing group, to the next pointer that belongs to the field.
    pub fn seek_next(self, decoder: &mut Decoder<'_>) -> Result<()> {
        let params = decoder.cursor.params;
        for (position, id) in Tail::pointers(params, decoder.cursor.position..params.len()) {
            if self.accepts(id, decoder)? {
                decoder.cursor.position = position;
                break;
            }
        }
        Ok(())
    }
}

/// The property for a field that takes just one. The entity may list it more than once.
fn only_property(found: &[EntityId]) -> Result<EntityId> {
    let [first, rest @ ..] = found else {
        return Err(Error::mismatch("the entity has no such property; make the field an `Option`"));
    };
    if let Some(other) = rest.iter().find(|&other| other != first) {
        return Err(Error::mismatch(format!(
            "both {first} and {other} are such a property; make the field a `Vec`"
        )));
    }
    Ok(*first)
}

/// A directory field of 0 states nothing, so an `Option` reads it as `None`.
#[inline]
fn empty_if_zero(number: i32) -> Value<'static> {
    if number == 0 { Value::Empty } else { Value::Integer(number.into()) }
}

/// The label. It is taken as UTF-8 if it is valid as such, and else in the file's encoding.
fn label(record: RecordView<'_>) -> Value<'_> {
    match record.directory.label.bytes() {
        [] => Value::Empty,
        bytes if std::str::from_utf8(bytes).is_ok() => Value::NewText(bytes),
        bytes => Value::FileText(bytes),
    }
}

/// The error for a negative level, which is a negated pointer to a list of levels.
#[cold]
fn several_levels(level: i32) -> Error {
    let list = -i64::from(level);
    Error::mismatch(format!(
        "the entity is on the several levels that D{list} lists; read them through \
         `#[iges(directory)]`"
    ))
}
