//! Reading a record that has no model around it.

use serde::de::DeserializeOwned;

use crate::de::{Decoder, Limits, Source};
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
        let (store, catalog) = (Store::default(), Catalog::new(Entity::iges_kind));
        let decoded = self.with_view(|record| {
            Decoder::new(Source {
                store: &store,
                catalog: &catalog,
                limits: Limits::default(),
                standalone: Some(record),
            })
            .entity(record.id)
        });
        decoded?.map_err(|mut error| {
            // The id was made up for the occasion.
            let place = error.place_mut();
            (place.entity, place.rust_type) = (None, Some(T::iges_kind().name));
            error
        })
    }

    /// Puts the parameters, and nothing else, in `page`.
    pub(super) fn fill(&self, page: &mut Page) -> Result<()> {
        page.clear();
        self.params.iter().enumerate().try_for_each(|(at, param)| {
            param.check().map_err(|error| error.at_parameter(at))?;
            page.push(param.into());
            Ok(())
        })
    }

    pub(super) fn with_view<R>(&self, read: impl FnOnce(RecordView<'_>) -> R) -> Result<R> {
        let mut page = Page::default();
        self.fill(&mut page)?;
        let entry = Entry::close(self.directory, &mut page, 0, &[], self.comment.as_bytes());
        Ok(read(entry.view(EntityId::from_index(0), &page, Encoding::default())))
    }
}
