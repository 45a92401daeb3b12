//! One entity of the JSON document, and its conversion to and from a record.

use serde::{Deserialize, Serialize};

use crate::entities::Entity;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Tail};
use crate::model::Model;
use crate::record::{Cell, Directory, Label, Param, Record, RecordView, Ref, Status, Text, Value};
use crate::ser::StandaloneEncoder;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Declares a struct whose keys may all be left out, and are left out when they are at their
/// default.
macro_rules! sparse {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(super) struct $name {
            $($(#[$attribute])* #[serde(skip_serializing_if = "is_default")] pub $field: $type,)*
        }
    };
}

sparse! {
    /// The keys of one entity; see `docs/json.md`.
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

impl Attributes {
    fn of(directory: &Directory) -> Self {
        Self {
            structure: directory.structure,
            line_font: directory.line_font,
            level: directory.level,
            view: directory.view,
            transform: directory.transform,
            label_display: directory.label_display,
            line_weight: directory.line_weight,
            color: directory.color,
            label: directory.label,
            subscript: directory.subscript,
        }
    }

    /// Clears the fields that the `entity` key states already. `encoded` is the entry it gives.
    fn omit_repeated(&mut self, encoded: &Directory) {
        if self.structure == encoded.structure {
            self.structure = 0;
        }
        if self.transform == encoded.transform {
            self.transform = 0;
        }
        if self.subscript == encoded.subscript {
            self.subscript = 0;
        }
    }
}

impl Item {
    /// The item for a record of `model`. It has `params` only if the other keys lose something.
    #[inline]
    pub fn from_record(
        model: &Model,
        record: RecordView<'_>,
        encoder: &mut StandaloneEncoder,
    ) -> Self {
        let directory = record.directory;
        let catalog = model.catalog();
        let mut item = Self {
            id: Some(record.id),
            entity_type: Some(directory.entity_type),
            form: Some(directory.form),
            status: Some(directory.status),
            directory: Attributes::of(directory),
            comment: Text::decode(record.comment(), record.encoding),
            ..Self::default()
        };

        if catalog.standard(directory.type_and_form()).is_some() {
            item.entity = model.get(Ref::new(record.id)).ok();
        }
        if item.entity.is_some() {
            [item.associativities, item.properties] = trailing_groups(catalog, record);
        }
        let encoded = item.entity.as_ref().map(|entity| encoder.record_of(entity));
        if let Some(Ok(encoded)) = &encoded {
            item.directory.omit_repeated(&encoded.directory);
        }

        let rebuilt = item.to_record(catalog, encoded);
        if !rebuilt.is_ok_and(|rebuilt| is_same_record(&rebuilt, record)) {
            item.params = Some(record.to_record().params);
        }
        item
    }

    /// The record that the item stands for. `encoded` is what its `entity`, if any, is written as.
    ///
    /// `params` is the exact record, so it is preferred. But if `entity` or the trailing groups
    /// disagree with it, then they have been edited, and they win.
    #[inline]
    pub fn to_record(&self, catalog: &Catalog, encoded: Option<Result<Record>>) -> Result<Record> {
        let directory = match &encoded {
            Some(Ok(encoded)) => self.to_directory(&encoded.directory),
            _ => self.to_directory(&Directory::default()),
        };
        directory.check_widths()?;
        self.comment.check()?;
        let groups = [self.associativities.clone(), self.properties.clone()];

        if let Some(params) = &self.params {
            let raw = Record { directory, params: params.clone(), comment: self.comment.clone() };
            let is_usable = match &self.entity {
                Some(entity) => reads_as(&raw, entity) && has_groups(&raw, &groups, catalog),
                None => self.entity_type.is_some() && groups.iter().all(Vec::is_empty),
            };
            if is_usable {
                return Ok(raw);
            }
        }

        let Some(encoded) = encoded else {
            return Err(Error::invalid(
                "an entity needs `entity`; or else `type` and `params`, which hold any trailing groups",
            ));
        };
        self.complete_encoded(encoded?, directory, &groups)
    }

    /// The directory entry that the keys give. What they leave out comes from `encoded`.
    fn to_directory(&self, encoded: &Directory) -> Directory {
        let given = &self.directory;
        let given_or = |given: i32, encoded: i32| if given == 0 { encoded } else { given };

        Directory {
            entity_type: self.entity_type.unwrap_or(encoded.entity_type),
            form: self.form.unwrap_or(encoded.form),
            status: self.status.unwrap_or_default(),
            structure: given_or(given.structure, encoded.structure),
            transform: given_or(given.transform, encoded.transform),
            subscript: given_or(given.subscript, encoded.subscript),
            line_font: given.line_font,
            level: given.level,
            view: given.view,
            label_display: given.label_display,
            line_weight: given.line_weight,
            color: given.color,
            label: given.label,
        }
    }

    /// Adds the other keys to the record that `entity` is written as. That keeps its own form.
    fn complete_encoded(
        &self,
        encoded: Record,
        directory: Directory,
        groups: &[Vec<EntityId>; 2],
    ) -> Result<Record> {
        let (entity_type, form) = encoded.directory.type_and_form();
        if directory.entity_type != entity_type {
            return Err(Error::invalid(format!(
                "`type` is {}, but `entity` is of type {entity_type}",
                directory.entity_type
            )));
        }

        let mut params = encoded.params;
        params.extend(Tail::cells(groups, false).filter_map(Cell::as_integer).map(Param::Integer));
        Ok(Record {
            directory: Directory { form, ..directory },
            params,
            comment: self.comment.clone(),
        })
    }
}

fn is_same_record(rebuilt: &Record, stored: RecordView<'_>) -> bool {
    let mut pairs = rebuilt.params.iter().map(Value::from).zip(stored.params.iter());
    rebuilt.directory == *stored.directory
        && rebuilt.params.len() == stored.params.len()
        && pairs.all(|(a, b)| a.same_as(b))
}

#[inline]
fn reads_as(raw: &Record, entity: &Entity) -> bool {
    // `entity` has each string as the file's encoding gave it, which the bytes alone do not.
    let mut decoded = raw.clone();
    for param in &mut decoded.params {
        if let Param::Text(text) = param
            && !text.as_str().contains(|c: char| c.is_ascii_control())
        {
            *text = text.as_str().into();
        }
    }
    decoded.to_entity::<Entity>().is_ok_and(|read| read == *entity)
}

fn has_groups(raw: &Record, groups: &[Vec<EntityId>; 2], catalog: &Catalog) -> bool {
    raw.with_view(|record| trailing_groups(catalog, record)).is_ok_and(|found| found == *groups)
}

/// The associativities and the properties of a record. Pointers that dangle are included, so that a
/// record gives the same answer with or without its model.
fn trailing_groups(catalog: &Catalog, record: RecordView<'_>) -> [Vec<EntityId>; 2] {
    catalog.tail(record, usize::MAX).map(|tail| tail.ids(record.params)).unwrap_or_default()
}
