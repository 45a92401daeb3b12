//! What an encoder keeps besides the store and the catalog.

use super::color::ColorIndex;
use super::conform::LayoutCache;
use super::layers::LayerIndex;
use super::open::OpenRecords;
use super::pointer::SharedEntities;
use super::replace::Replacement;
use super::subfigure_names::SubfigureNames;
use super::undo::UndoLog;
use super::uses::UseCounts;
use crate::claim::Memo;
use crate::layout::Outgoing;
use crate::record::{Header, HeaderRequirements};

/// What a `Ref` in a value may point to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RefPolicy {
    /// Nothing. The value is a whole file, so there is no model that a `Ref` could come from.
    Refused,
    /// An entity of the right type in the store.
    Checked,
    /// Anything, because the record's model is not at hand. The record is then neither linked to
    /// its targets nor compared with the standard.
    Unchecked,
}

/// What the values that were written say about the file's header.
#[derive(Clone, Debug, Default)]
pub(crate) struct HeaderParts {
    /// The value's `Header` field, if it has one.
    pub header: Option<Header>,
    /// What each of its shapes requires of the header.
    pub requirements: Vec<HeaderRequirements>,
}

impl HeaderParts {
    /// Takes the parts, and applies them to the header of a file of `entity_count` entities.
    ///
    /// If the file holds only the shapes, the first sets the header's resolution and bound, and the
    /// rest widen them. Otherwise the header's values may describe the other entities.
    #[inline]
    pub fn apply_to(&mut self, header: &mut Header, entity_count: usize) {
        if let Some(given) = self.header.take() {
            *header = given;
        }

        let shape_entities: usize = self.requirements.iter().map(|shape| shape.entity_count).sum();
        let has_only_shapes = shape_entities == entity_count;
        for (index, shape) in self.requirements.drain(..).enumerate() {
            *header = shape.apply_to(header.clone(), has_only_shapes && index == 0);
        }
    }
}

/// Finds the records that new ones must reuse or differ from. A shape borrows these to export.
#[derive(Clone, Debug, Default)]
pub(crate) struct StoreIndexes {
    pub(super) colors: ColorIndex,
    pub(super) subfigure_names: SubfigureNames,
}

/// The settings, buffers and caches of an [`Encoder`](super::Encoder), by how long they hold.
#[derive(Clone, Debug)]
pub(crate) struct EncoderState {
    // The owner of the store sets the first, and collects the second.
    pub ref_policy: RefPolicy,
    pub header_parts: HeaderParts,

    // These hold for one change. Only their allocations outlast it.
    pub converted: Outgoing,
    pub(super) open: OpenRecords,
    pub(super) undo: UndoLog,
    pub(super) replacement: Replacement,

    // These are remembered from one change to the next.
    pub indexes: StoreIndexes,
    pub(super) layers: LayerIndex,
    pub(super) claims: Memo,
    pub(super) shared: SharedEntities,
    pub(super) use_counts: UseCounts,
    pub(super) layouts: LayoutCache,
}

impl EncoderState {
    /// A state that remembers nothing, and so suits any store.
    pub fn new(ref_policy: RefPolicy) -> Self {
        Self {
            ref_policy,
            header_parts: HeaderParts::default(),
            open: OpenRecords::default(),
            undo: UndoLog::default(),
            replacement: Replacement::default(),
            converted: Outgoing::default(),
            indexes: StoreIndexes::default(),
            layers: LayerIndex::default(),
            claims: Memo::default(),
            shared: SharedEntities::default(),
            use_counts: UseCounts::default(),
            layouts: LayoutCache::default(),
        }
    }
}
