//! Writes a map as its count, and then the name and the value of each entry.
//!
//! `assemble.rs` makes the groups from those.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Encoder, ValueSerializer};
use crate::error::{Error, Result};
use crate::layout::{KeyOrder, Layout, MapKey, Queue, Queued, Target};

impl Encoder<'_> {
    pub(super) fn write_map<K: Serialize, V: Serialize>(
        &mut self,
        entries: impl Iterator<Item = (K, V)>,
        layout: &'static Layout,
        order: KeyOrder,
    ) -> Result<()> {
        let mut named = Vec::new();
        for (key, value) in entries {
            named.push((MapKey::of(&key)?, value));
        }
        if order == KeyOrder::Sorted {
            named.sort_by(|(a, _), (b, _)| a.cmp(b));
        }
        require_distinct(named.iter().map(|(key, _)| key).collect())?;

        let mut queues = self.begin_map(named.len());
        let outer_queue = self.switch_queue(Queue::new());
        for (key, value) in &named {
            let name = key.to_string();
            self.switch_queue(queues.remove(&name).unwrap_or_default());

            let outcome = self
                .push_str(&name)
                .and_then(|()| ValueSerializer { encoder: self.reborrow(), layout }.write(value));
            outcome.map_err(|error| key.locate(error))?;
        }
        self.switch_queue(outer_queue);
        Ok(())
    }

    /// Writes the count, and returns the converted values of each entry.
    fn begin_map(&mut self, count: usize) -> BTreeMap<String, Queue<Target>> {
        self.push_integer(count as i64);
        match self.state.converted.queue.pop_front() {
            Some(Queued::Map(queues)) => queues,
            _ => BTreeMap::new(),
        }
    }
}

/// Keys that differ only in what serde leaves out would have one name.
fn require_distinct(mut keys: Vec<&MapKey>) -> Result<()> {
    keys.sort_unstable();
    match keys.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(pair[0].locate(Error::invalid("two keys are serialized as this name"))),
        None => Ok(()),
    }
}
