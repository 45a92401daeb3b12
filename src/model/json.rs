//! A model in other serde formats. In JSON it is a document with named fields; see `docs/json.md`.
//!
//! The functions that read or write every kind of entity are `#[inline]`, so that only programs
//! which use them pay to compile them.

use serde::de::Error as _;
use serde::ser::{Error as _, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Model;
use crate::entities::Entity;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Role, Scope, Tail};
use crate::record::handoff::{Portable, serde_by_handoff};
use crate::record::{
    Directory, Header, Label, Page, Param, Record, RecordView, Ref, Status, Store, Text, Value,
};
use crate::ser::{Encoder, Refs};

const FORMAT_VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format_version")]
    _version: Version,
    #[serde(default)]
    header: Header,
    entities: Vec<Item>,
}

#[derive(Deserialize)]
#[serde(try_from = "u32")]
struct Version;

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        let unknown = || {
            format!(
                "the document has format version {version}, and this release reads version {FORMAT_VERSION}"
            )
        };
        (version == FORMAT_VERSION).then_some(Self).ok_or_else(unknown)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Declares a struct whose keys may all be left out, and are left out when they are at their default.
macro_rules! sparse {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        struct $name {
            $($(#[$attribute])* #[serde(skip_serializing_if = "is_default")] $field: $type,)*
        }
    };
}

sparse! {
    struct Item {
        id: Option<EntityId>,
        #[serde(rename = "type")]
        entity_type: Option<i32>,
        form: Option<i32>,
        /// `None` leaves the status and the back-pointers to be worked out.
        status: Option<Status>,
        directory: Attributes,
        entity: Option<Entity>,
        associativities: Vec<EntityId>,
        properties: Vec<EntityId>,
        /// The whole record, where the keys above would not give it back exactly.
        params: Option<Vec<Param>>,
        comment: Text,
    }
}

sparse! {
    /// The directory fields that no other key holds.
    struct Attributes {
        structure: i32,
        line_font: i32,
        level: i32,
        view: i32,
        transform: i32,
        label_display: i32,
        line_weight: i32,
        color: i32,
        label: Label,
        subscript: i32,
    }
}

fn scratch_encoder() -> Encoder {
    Encoder::new(Store::default(), Entity::iges_kind, Refs::Unchecked)
}

impl Item {
    #[inline]
    fn describe(model: &Model, record: RecordView<'_>, scratch: &mut Encoder) -> Self {
        let Directory {
            entity_type,
            form,
            structure,
            line_font,
            level,
            view,
            transform,
            label_display,
            status,
            line_weight,
            color,
            label,
            subscript,
        } = *record.directory;
        let mut item = Self {
            id: Some(record.id),
            entity_type: Some(entity_type),
            form: Some(form),
            status: Some(status),
            directory: Attributes {
                structure,
                line_font,
                level,
                view,
                transform,
                label_display,
                line_weight,
                color,
                label,
                subscript,
            },
            comment: Text::decode(record.comment(), record.encoding),
            ..Self::default()
        };
        let layout = model.catalog().standard((entity_type, form));
        item.entity = layout.and_then(|_| model.get(Ref::new(record.id)).ok());
        if let (Some(layout), Some(_)) = (layout, &item.entity) {
            let Attributes { structure, transform, subscript, .. } = &mut item.directory;
            for (role, field) in [
                (Role::Structure, structure),
                (Role::Transform, transform),
                (Role::Subscript, subscript),
            ] {
                if layout.group.has(role) && (*field > 0) != (role == Role::Structure) {
                    *field = 0;
                }
            }
            [item.associativities, item.properties] = model
                .catalog()
                .tail(record, model.len())
                .map(|tail| tail.ids(record.params))
                .unwrap_or_default();
        }
        let is_same = |rebuilt: Record| {
            let values = rebuilt.params.iter().map(Value::from);
            rebuilt.directory == *record.directory
                && values.len() == record.params.len()
                && values.zip(record.params.iter()).all(|(a, b)| a.same_as(b))
        };
        if !item.record(model.catalog(), scratch).is_ok_and(is_same) {
            item.params = Some(record.to_record().params);
        }
        item
    }

    /// The record that the keys stand for. If `entity` or the trailing groups no longer say what
    /// `params` says, they have been edited, and they win.
    #[inline]
    fn record(&self, catalog: &Catalog, scratch: &mut Encoder) -> Result<Record> {
        let Attributes {
            structure,
            line_font,
            level,
            view,
            transform,
            label_display,
            line_weight,
            color,
            label,
            subscript,
        } = self.directory;
        let typed = self.entity.as_ref().map(|entity| scratch.record_of(entity));
        let own = typed
            .as_ref()
            .and_then(|typed| typed.as_ref().ok())
            .map(|typed| typed.directory)
            .unwrap_or_default();
        let either = |given: i32, own: i32| if given == 0 { own } else { given };
        let directory = Directory {
            entity_type: self.entity_type.unwrap_or(own.entity_type),
            form: self.form.unwrap_or(own.form),
            structure: either(structure, own.structure),
            transform: either(transform, own.transform),
            subscript: either(subscript, own.subscript),
            status: self.status.unwrap_or_default(),
            line_font,
            level,
            view,
            label_display,
            line_weight,
            color,
            label,
        };
        directory.check_widths()?;
        self.comment.check()?;
        let groups = [self.associativities.clone(), self.properties.clone()];
        let raw = self.params.clone().map(|params| Record {
            directory,
            params,
            comment: self.comment.clone(),
        });
        match (raw, typed) {
            (Some(raw), None) if self.entity_type.is_some() && groups.iter().all(Vec::is_empty) => {
                Ok(raw)
            }
            (Some(raw), Some(_)) if raw.says(catalog, self.entity.as_ref(), &groups) => Ok(raw),
            (_, Some(typed)) => {
                let mut params = typed?.params;
                if directory.entity_type != own.entity_type {
                    return Err(Error::invalid(format!(
                        "`type` is {}, but `entity` is of type {}",
                        directory.entity_type, own.entity_type
                    )));
                }
                params.extend(
                    Tail::cells(&groups, false)
                        .filter_map(|cell| cell.as_integer())
                        .map(Param::Integer),
                );
                Ok(Record {
                    directory: Directory { form: own.form, ..directory },
                    params,
                    comment: self.comment.clone(),
                })
            }
            (_, None) => Err(Error::invalid(
                "an entity needs `entity`; or else `type` and `params`, which hold any trailing groups",
            )),
        }
    }
}

impl Record {
    #[inline]
    fn says(
        &self,
        catalog: &Catalog,
        entity: Option<&Entity>,
        groups: &[Vec<EntityId>; 2],
    ) -> bool {
        let held = self.with_view(|record| {
            catalog.tail(record, usize::MAX).map(|tail| tail.ids(record.params))
        });
        self.to_entity().ok().as_ref() == entity
            && held.is_ok_and(|held| held.unwrap_or_default() == *groups)
    }
}

struct Items<'a>(&'a Model);

impl Serialize for Items<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut scratch = scratch_encoder();
        serializer.collect_seq(
            self.0.store().iter().map(|record| Item::describe(self.0, record, &mut scratch)),
        )
    }
}

impl Model {
    fn push_record(&mut self, record: &Record, page: &mut Page) -> Result<()> {
        record.directory.check_widths()?;
        record.comment.check()?;
        record.fill(page)?;
        let store = &mut self.encoder.store;
        let entry =
            store.allocate(record.directory, page.params(), record.comment.as_bytes().trim_ascii());
        store.push(entry).map(drop)
    }

    #[inline]
    fn from_document(Document { header, entities, .. }: Document) -> Result<Self> {
        let (mut model, mut scratch, mut page) =
            (Self::new(header), scratch_encoder(), Page::default());
        let named = |index: usize| move |error: Error| error.in_item(index).in_field("entities");
        for (index, item) in entities.iter().enumerate() {
            let id = EntityId::from_index(index);
            if let Some(given) = item.id.filter(|&given| given != id) {
                let message = format!(
                    "`id` is {}, but the entity in this place is {id}; ids run 1, 3, 5 and so on",
                    given.number()
                );
                return Err(named(index)(Error::invalid(message)));
            }
            item.record(model.catalog(), &mut scratch)
                .and_then(|record| model.push_record(&record, &mut page))
                .map_err(named(index))?;
        }
        let is_open: Vec<bool> = entities.iter().map(|item| item.status.is_none()).collect();
        model.work_out_status(&is_open).map_err(|error| model.catalog().titled(error))?;
        Ok(model)
    }

    /// Does the writer's work for the entities that gave no status, and checks their pointers.
    fn work_out_status(&mut self, is_open: &[bool]) -> Result<()> {
        let open = || (0..is_open.len()).filter(|&index| is_open[index]);
        for index in open() {
            let Encoder { store, catalog, .. } = &mut *self.encoder;
            let directory = &mut store.entries[index].directory;
            if let Some(layout) = catalog.standard(directory.type_and_form()) {
                layout.fix_status(directory);
            }
        }
        let (mut scope, mut edges) = (Scope::default(), Vec::new());
        for index in if is_open.contains(&true) { 0..is_open.len() } else { 0..0 } {
            let id = EntityId::from_index(index);
            self.catalog().edges(self.store().at(index), usize::MAX, &mut scope, &mut edges);
            for edge in edges.drain(..) {
                let outcome = match self.store().index_of(edge.target) {
                    Some(target) if is_open[target] || is_open[index] => {
                        self.encoder.link(id, &edge)
                    }
                    None if is_open[index] => Err(Error::invalid(format!(
                        "the pointer to {} leads to no entity",
                        edge.target
                    ))),
                    _ => Ok(()),
                };
                outcome.map_err(|error| self.store().at(index).claim(error.in_field(edge.name)))?;
            }
        }
        Ok(())
    }
}

impl Portable for Model {
    const NAME: &'static str = "Model";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            let records: Vec<Record> = self.store().iter().map(RecordView::to_record).collect();
            return (FORMAT_VERSION, &self.header, records).serialize(serializer);
        }
        self.header.globals.iter().try_for_each(Param::check).map_err(S::Error::custom)?;
        let mut document = serializer.serialize_struct("Document", 3)?;
        document.serialize_field("format_version", &FORMAT_VERSION)?;
        document.serialize_field("header", &self.header)?;
        document.serialize_field("entities", &Items(self))?;
        document.end()
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return Self::from_document(Document::deserialize(deserializer)?)
                .map_err(D::Error::custom);
        }
        let (_, header, records): (Version, Header, Vec<Record>) =
            Deserialize::deserialize(deserializer)?;
        let (mut model, mut page) = (Self::new(header), Page::default());
        records
            .iter()
            .try_for_each(|record| model.push_record(record, &mut page))
            .map_err(D::Error::custom)?;
        Ok(model)
    }
}

serde_by_handoff!(Model);
