//! A model in other serde formats. In JSON it is a document with named fields; see `docs/json.md`.
//!
//! The functions that read or write every kind of entity are `#[inline]`, so that only programs
//! which use them pay to compile them.

mod item;

use item::{Item, scratch_encoder};
use serde::de::Error as _;
use serde::ser::{Error as _, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Model;
use crate::error::{EntityId, Error, Result};
use crate::layout::Scope;
use crate::record::handoff::{Portable, serde_by_handoff};
use crate::record::{Header, Page, Param, Record, RecordView};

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
        let store = &mut self.store;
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
            item.record(
                model.catalog(),
                item.entity.as_ref().map(|entity| scratch.record_of(entity)),
            )
            .and_then(|record| model.push_record(&record, &mut page))
            .map_err(named(index))?;
        }
        let is_open: Vec<bool> = entities.iter().map(|item| item.status.is_none()).collect();
        model.work_out_status(&is_open).map_err(|error| model.catalog().with_type_name(error))?;
        Ok(model)
    }

    /// Does the writer's work for the entities that gave no status, and checks their pointers.
    fn work_out_status(&mut self, is_open: &[bool]) -> Result<()> {
        let open = || (0..is_open.len()).filter(|&index| is_open[index]);
        for index in open() {
            let Self { store, catalog, .. } = self;
            let directory = &mut store.entries[index].directory;
            if let Some(layout) = catalog.standard(directory.type_and_form()) {
                layout.fix_status(directory);
            }
        }
        let (mut scope, mut edges) = (Scope::default(), Vec::new());
        for index in 0..is_open.len() {
            let id = EntityId::from_index(index);
            self.catalog().edges(self.store().at(index), usize::MAX, &mut scope, &mut edges);
            for edge in edges.drain(..) {
                let outcome = match self.store().index_of(edge.target) {
                    Some(target) if is_open[target] || is_open[index] => {
                        self.encoder().link(id, &edge)
                    }
                    None if is_open[index] => Err(Error::invalid(format!(
                        "the pointer to {} leads to no entity",
                        edge.target
                    ))),
                    _ => Ok(()),
                };
                outcome.map_err(|error| {
                    self.store().at(index).with_record(error.in_field(edge.name))
                })?;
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
