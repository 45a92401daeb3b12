//! Counts the pointers to each entity, so that an edit knows what is shared and what is unused.

use super::Encoder;
use crate::error::EntityId;
use crate::layout::{GraphEdge, Link, Origin};
use crate::record::Entry;

/// How many pointers of each kind name one entity. Back-pointers are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Uses {
    pub physical: u32,
    pub logical: u32,
    unlinked: u32,
}

impl Uses {
    pub fn total(self) -> u32 {
        self.physical + self.logical + self.unlinked
    }

    fn count_mut(&mut self, link: Link) -> &mut u32 {
        match link {
            Link::Physical => &mut self.physical,
            Link::Logical => &mut self.logical,
            Link::None => &mut self.unlinked,
        }
    }
}

/// The uses of every entity. They are counted only when an edit asks, so adding pays nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct UseCounts {
    by_target: Vec<Uses>,
    /// The counts cover the pointers of the records before this index.
    counted: usize,
}

impl UseCounts {
    /// Makes the next question count every record again.
    pub fn clear(&mut self) {
        self.by_target.clear();
        self.counted = 0;
    }
}

impl Encoder<'_> {
    /// Whether just one pointer, other than a back-pointer, names the entity.
    pub fn is_used_once(&mut self, id: EntityId) -> bool {
        self.uses(id).total() == 1
    }

    /// The uses of an entity, once the records that are new since the last call are counted.
    pub(super) fn uses(&mut self, id: EntityId) -> Uses {
        while self.state.use_counts.counted < self.store.len() {
            let edges = self.edges_at(self.state.use_counts.counted);
            self.adjust_counts(&edges, 1);
            self.state.use_counts.counted += 1;
        }

        match self.store.index_of(id) {
            Some(index) => self.state.use_counts.by_target[index],
            None => Uses::default(),
        }
    }

    /// Replaces a record, keeps the use counts right, and returns its new pointers.
    pub(super) fn put_and_recount(&mut self, index: usize, entry: Entry) -> Vec<GraphEdge> {
        self.uncount_pointers(index);
        self.put(index, entry);
        self.recount_pointers(index)
    }

    /// Takes a record's pointers out of the counts before it is edited, and returns them.
    pub(super) fn uncount_pointers(&mut self, index: usize) -> Vec<GraphEdge> {
        let edges = self.edges_at(index);
        if index < self.state.use_counts.counted {
            self.adjust_counts(&edges, -1);
        }
        edges
    }

    /// Puts a record's pointers back in the counts after it is edited, and returns them.
    pub(super) fn recount_pointers(&mut self, index: usize) -> Vec<GraphEdge> {
        let edges = self.edges_at(index);
        if index < self.state.use_counts.counted {
            self.adjust_counts(&edges, 1);
        }
        edges
    }

    /// Every pointer of the stored record at `index`.
    pub(super) fn edges_at(&mut self, index: usize) -> Vec<GraphEdge> {
        let mut edges = Vec::new();
        let scope = &mut self.state.open.scope;
        self.catalog.edges(self.store.at(index), self.store.len(), scope, &mut edges);
        edges
    }

    fn adjust_counts(&mut self, edges: &[GraphEdge], change: i32) {
        let by_target = &mut self.state.use_counts.by_target;
        by_target.resize(self.store.len(), Uses::default());

        for edge in edges {
            let is_back_pointer = matches!(edge.origin, Origin::Associativity(_));
            if !is_back_pointer && let Some(target) = self.store.index_of(edge.target) {
                let count = by_target[target].count_mut(edge.link);
                *count = count.saturating_add_signed(change);
            }
        }
    }
}
