//! A model in other serde formats. In JSON it is a document with named fields; see `docs/json.md`.
//!
//! The functions that read or write every kind of entity are `#[inline]`, so that only programs
//! which use them pay to compile them.

mod item;

use item::Item;
use serde::de::Error as _;
use serde::ser::{Error as _, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Model;
use super::graph::marked;
use crate::entities::Entity;
use crate::error::{EntityId, Error, Result};
use crate::layout::{GraphEdge, IgesEntity, Scope};
use crate::record::handoff::{Portable, serde_by_handoff};
use crate::record::{Header, Page, Param, Record, RecordView};
use crate::ser::StandaloneEncoder;

const FORMAT_VERSION: u32 = 1;

/// A model as it is read from a human-readable format.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format_version")]
    _version: Version,
    #[serde(default)]
    header: Header,
    entities: Vec<Item>,
}

/// A version number that this release can read. Any other fails to deserialize.
#[derive(Deserialize)]
#[serde(try_from = "u32")]
struct Version;

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        if version != FORMAT_VERSION {
            return Err(format!(
                "the document has format version {version}, and this release reads version {FORMAT_VERSION}"
            ));
        }
        Ok(Self)
    }
}

/// Serializes a model's entities one at a time, so that they are never all in memory as items.
struct Items<'a>(&'a Model);

impl Serialize for Items<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(model) = self;
        let mut encoder = StandaloneEncoder::new(Entity::iges_kind);
        let items = model.store.iter().map(|record| Item::from_record(model, record, &mut encoder));
        serializer.collect_seq(items)
    }
}

impl Model {
    #[inline]
    fn from_document(document: Document) -> Result<Self> {
        let mut model = Self::new(document.header);
        let mut encoder = StandaloneEncoder::new(Entity::iges_kind);
        let mut page = Page::default();
        for (index, item) in document.entities.iter().enumerate() {
            model
                .push_item(item, &mut encoder, &mut page)
                .map_err(|error| error.in_item(index).in_field("entities"))?;
        }

        let lacks_status: Vec<bool> =
            document.entities.iter().map(|item| item.status.is_none()).collect();
        model
            .work_out_status(&lacks_status)
            .map_err(|error| model.catalog.with_type_name(error))?;
        Ok(model)
    }

    #[inline]
    fn push_item(
        &mut self,
        item: &Item,
        encoder: &mut StandaloneEncoder,
        page: &mut Page,
    ) -> Result<()> {
        let id = EntityId::from_index(self.len());
        if let Some(given) = item.id
            && given != id
        {
            return Err(Error::invalid(format!(
                "`id` is {}, but the entity in this place is {id}; ids run 1, 3, 5 and so on",
                given.number()
            )));
        }

        let encoded = item.entity.as_ref().map(|entity| encoder.record_of(entity));
        let record = item.to_record(&self.catalog, encoded)?;
        self.push_record(&record, page)
    }

    /// Appends a record as it is, and does not follow its pointers. `page` is a buffer to reuse.
    fn push_record(&mut self, record: &Record, page: &mut Page) -> Result<()> {
        record.directory.check_widths()?;
        record.comment.check()?;
        record.fill_page(page)?;

        let comment = record.comment.as_bytes().trim_ascii();
        let entry = self.store.allocate(record.directory, page.params(), comment);
        self.store.push(entry)?;
        Ok(())
    }

    /// Gives the entities that have no `status` key the one that [`Model::add`] would give them.
    ///
    /// Each pointer from or to such an entity is applied to its target. One from it must not
    /// dangle.
    fn work_out_status(&mut self, lacks_status: &[bool]) -> Result<()> {
        for index in marked(lacks_status) {
            let directory = &mut self.store.entries[index].directory;
            if let Some(layout) = self.catalog.standard(directory.type_and_form()) {
                layout.apply_required_status(directory);
            }
        }

        let mut scope = Scope::default();
        let mut edges = Vec::new();
        for source in 0..self.len() {
            // With no bound on the ids, a pointer that dangles in a trailing group is found too.
            self.catalog.edges(self.store.at(source), usize::MAX, &mut scope, &mut edges);
            for edge in edges.drain(..) {
                self.link_if_needed(source, &edge, lacks_status).map_err(|error| {
                    self.store.at(source).with_record(error.in_field(edge.name))
                })?;
            }
        }
        Ok(())
    }

    fn link_if_needed(
        &mut self,
        source: usize,
        edge: &GraphEdge,
        lacks_status: &[bool],
    ) -> Result<()> {
        match self.store.index_of(edge.target) {
            Some(target) if lacks_status[source] || lacks_status[target] => {
                self.encoder().link(EntityId::from_index(source), edge)
            }
            None if lacks_status[source] => {
                Err(Error::invalid(format!("the pointer to {} leads to no entity", edge.target)))
            }
            _ => Ok(()),
        }
    }
}

/// A binary format gets a tuple of the version, the header and the raw records, and no document.
impl Portable for Model {
    const NAME: &'static str = "Model";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            let records: Vec<Record> = self.store.iter().map(RecordView::to_record).collect();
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
            let document = Document::deserialize(deserializer)?;
            return Self::from_document(document).map_err(D::Error::custom);
        }

        let (_, header, records): (Version, Header, Vec<Record>) =
            Deserialize::deserialize(deserializer)?;
        let mut model = Self::new(header);
        let mut page = Page::default();
        for record in &records {
            model.push_record(record, &mut page).map_err(D::Error::custom)?;
        }
        Ok(model)
    }
}

serde_by_handoff!(Model);
