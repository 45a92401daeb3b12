//! Reading a record that has no model around it.

use serde::de::DeserializeOwned;

use crate::de::{Decoder, Source};
use crate::entities::Entity;
use crate::error::{EntityId, Result};
use crate::layout::{Catalog, IgesEntity};
use crate::record::{Encoding, Entry, Page, Record, RecordView, Store};

impl Record {
    /// Reads this record as a `T`.
    ///
    /// Its pointers can go only into `Ref` fields, because their targets are not at hand.
    ///
    /// # Errors
    /// If it does not fit `T`, or `T` needs another entity: a child, a name or a custom color.
    pub fn to_entity<T: IgesEntity + DeserializeOwned>(&self) -> Result<T> {
        let store = Store::default();
        let catalog = Catalog::new(Entity::iges_kind);
        let decoded = self.with_view(|record| {
            Decoder::new(Source::without_model(&store, &catalog, Some(record))).entity(record.id)
        })?;

        decoded.map_err(|mut error| {
            // The record has no real id, so the error names the Rust type instead.
            let place = error.place_mut();
            place.entity = None;
            place.rust_type = Some(T::iges_kind().name);
            error
        })
    }

    /// Replaces the contents of `page` with the record's parameters, and checks each.
    pub(super) fn fill_page(&self, page: &mut Page) -> Result<()> {
        page.clear();
        for (position, param) in self.params.iter().enumerate() {
            param.check().map_err(|error| error.at_parameter(position))?;
            page.push(param.into());
        }
        Ok(())
    }

    /// Lets `read` see the record as if it were stored, with the id D1.
    pub(super) fn with_view<R>(&self, read: impl FnOnce(RecordView<'_>) -> R) -> Result<R> {
        let mut page = Page::default();
        self.fill_page(&mut page)?;
        let entry = Entry::finish(self.directory, &mut page, 0, &[], self.comment.as_bytes());
        Ok(read(entry.view(EntityId::from_index(0), &page, Encoding::default())))
    }
}
