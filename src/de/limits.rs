//! Keeps a small file from making a typed read overflow the stack, run forever or fill the memory.

use super::Decoder;
use crate::error::{EntityId, Error, ErrorKind, Result};
use crate::record::{RecordView, Store};

/// The bounds that `ReadOptions::max_depth` and `ReadOptions::max_expansion` set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// How many entities may be nested in each other, counting the outermost.
    pub depth: usize,
    /// How many times the file's data a read may produce, by copying children that have several
    /// owners.
    pub expansion: usize,
}

impl Limits {
    /// What a record costs apart from its parameters, in parameters. It stands for the directory
    /// entry and the work of entering the record, so that copies of an empty record are not free.
    pub const RECORD_COST: usize = 32;

    /// The least size that a file counts as, in parameters. It lets a small file use one child many
    /// times, where the copies are still too few to matter.
    const MIN_FILE_SIZE: usize = 50_000;

    /// How much data a read of `store` may produce, in parameters.
    #[inline]
    pub fn budget(self, store: &Store) -> usize {
        let size = store.size() + Self::RECORD_COST * store.len();
        size.max(Self::MIN_FILE_SIZE).saturating_mul(self.expansion)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { depth: 256, expansion: 100 }
    }
}

impl Decoder<'_> {
    /// The number of entities that are being read: the current one and its owners.
    #[inline]
    pub(super) fn nesting_depth(&self) -> usize {
        if self.cursor.record.is_some() { self.owners.len() + 1 } else { self.owners.len() }
    }

    /// Checks that the current entity, `owner`, may own `child`, and adds it to the owners.
    pub(super) fn push_owner(&mut self, owner: EntityId, child: RecordView<'_>) -> Result<()> {
        if owner == child.id || self.owners.contains(&child.id) {
            return Err(Error::mismatch(format!(
                "the pointer to {} closes a cycle: that entity would own itself",
                child.id
            )));
        }
        self.reach_depth(self.nesting_depth() + 1)?;
        self.spend(Limits::RECORD_COST + child.params.len())?;

        self.owners.push(owner);
        Ok(())
    }

    /// Notes that the value being read nests `depth` entities, or refuses that as too deep.
    pub(super) fn reach_depth(&mut self, depth: usize) -> Result<()> {
        let limit = self.source.limits.depth;
        if depth > limit {
            let message = format!(
                "entities are nested more than {limit} deep; use `Ref` fields, or raise \
                 `ReadOptions::max_depth`"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }

        self.deepest = self.deepest.max(depth);
        Ok(())
    }

    /// Takes `cost` from the budget, for data that the file holds once but may be copied many
    /// times.
    pub(super) fn spend(&mut self, cost: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(cost);
        if self.spent <= self.source.limits.budget(self.source.store) {
            return Ok(());
        }

        let times = self.source.limits.expansion;
        let message = format!(
            "copying shared entities into owned fields would make more than {times} times the \
             file's data; use `Shared` or `Ref` fields, or raise `ReadOptions::max_expansion`"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }
}
