//! The iterator over a model's entities of one Rust type.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use crate::de::{Decoder, Source};
use crate::error::{EntityId, ErrorKind, Result};
use crate::layout::IgesEntity;
use crate::record::{Entry, Ref};

/// The entities of one Rust type in a model; see [`Model::iter`](crate::Model::iter).
pub struct Iter<'m, T> {
    entries: std::iter::Enumerate<std::slice::Iter<'m, Entry>>,
    /// One decoder reads all the items, so a `Shared` child that two of them have is read once.
    decoder: Decoder<'m>,
    /// Whether the type and form alone say which entities are a `T`.
    is_positional: bool,
    item: PhantomData<fn() -> T>,
}

impl<'m, T: IgesEntity> Iter<'m, T> {
    pub(super) fn new(source: Source<'m>) -> Self {
        Self {
            entries: source.store.entries.iter().enumerate(),
            decoder: Decoder::new(source),
            is_positional: T::iges_kind().is_positional(),
            item: PhantomData,
        }
    }
}

impl<T: IgesEntity + DeserializeOwned> Iterator for Iter<'_, T> {
    type Item = Result<(Ref<T>, T)>;

    fn next(&mut self) -> Option<Self::Item> {
        let (index, _) = self.entries.find(|(index, entry)| {
            T::iges_accepts(entry.directory.entity_type, entry.directory.form)
                && (self.is_positional || self.decoder.is_iterated(T::iges_kind(), *index))
        })?;
        let id = EntityId::from_index(index);
        let item = self.decoder.entity(id).map(|entity| (Ref::new(id), entity));
        // Each later item could take as long to reach the same limit.
        if item.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            self.entries = [].iter().enumerate();
        }
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.entries.len()))
    }
}

impl<T: IgesEntity + DeserializeOwned> FusedIterator for Iter<'_, T> {}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}
