//! One entity of the document.

use serde::{Deserialize, Serialize};

use crate::entities::Entity;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesEntity, Tail};
use crate::model::Model;
use crate::record::{Directory, Label, Param, Record, RecordView, Ref, Status, Text, Value};
use crate::ser::StandaloneEncoder;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Declares a struct whose keys may all be left out, and are left out when they are at their default.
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
        let Directory {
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
            ..
        } = *directory;
        Self {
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
        }
    }
}

/// Whether a pointer dangles is not asked, so that a lone record gives the same answer.
fn trailing_groups(catalog: &Catalog, record: RecordView<'_>) -> [Vec<EntityId>; 2] {
    catalog.tail(record, usize::MAX).map(|tail| tail.ids(record.params)).unwrap_or_default()
}

pub(super) fn scratch_encoder() -> StandaloneEncoder {
    StandaloneEncoder::new(Entity::iges_kind)
}

impl Item {
    #[inline]
    pub fn describe(
        model: &Model,
        record: RecordView<'_>,
        scratch: &mut StandaloneEncoder,
    ) -> Self {
        let (directory, catalog) = (record.directory, model.catalog());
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
        let typed = item.entity.as_ref().map(|entity| scratch.record_of(entity));
        if let Some(Ok(Record { directory: own, .. })) = &typed {
            let Attributes { structure, transform, subscript, .. } = &mut item.directory;
            let held = [
                (structure, own.structure),
                (transform, own.transform),
                (subscript, own.subscript),
            ];
            held.into_iter()
                .filter(|(field, own)| **field == *own)
                .for_each(|(field, _)| *field = 0);
        }
        if typed.is_some() {
            [item.associativities, item.properties] = trailing_groups(catalog, record);
        }
        let is_same = |rebuilt: Record| {
            let mut pairs = rebuilt.params.iter().map(Value::from).zip(record.params.iter());
            rebuilt.directory == *directory
                && rebuilt.params.len() == record.params.len()
                && pairs.all(|(a, b)| a.same_as(b))
        };
        if !item.record(catalog, typed).is_ok_and(is_same) {
            item.params = Some(record.to_record().params);
        }
        item
    }

    /// The record that the keys stand for, given the one that `entity` is written as. If that or
    /// the trailing groups no longer say what `params` says, they have been edited, and they win.
    #[inline]
    pub fn record(&self, catalog: &Catalog, typed: Option<Result<Record>>) -> Result<Record> {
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
        // `entity` has each string as the file's encoding gave it, which the bytes alone do not.
        let mut decoded = self.clone();
        for param in &mut decoded.params {
            if let Param::Text(text) = param
                && !text.as_str().contains(|c: char| c.is_ascii_control())
            {
                *text = text.as_str().into();
            }
        }
        decoded.to_entity().ok().as_ref() == entity
            && self
                .with_view(|record| trailing_groups(catalog, record))
                .is_ok_and(|held| held == *groups)
    }
}
