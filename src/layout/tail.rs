//! The two groups of pointers that may follow any entity's own parameters.

use std::ops::Range;

use crate::error::EntityId;
use crate::record::{Cell, Params, Value};

/// One of the two groups. Its discriminant is its index in [`Tail::ids`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrailingGroup {
    Associativities,
    Properties,
}

impl TrailingGroup {
    pub const BOTH: [Self; 2] = [Self::Associativities, Self::Properties];

    pub fn name(self) -> &'static str {
        match self {
            Self::Associativities => "associativities",
            Self::Properties => "properties",
        }
    }

    /// Whether the standard lets it hold an entity of this type.
    pub fn takes(self, entity_type: i32) -> bool {
        match self {
            // A note, a text template or an associativity.
            Self::Associativities => matches!(entity_type, 212 | 312 | 402),
            // Units, an attribute table's definition, a property or an attribute table.
            Self::Properties => matches!(entity_type, 316 | 322 | 406 | 422),
        }
    }
}

/// Where the groups lie in a record.
#[derive(Clone, Debug)]
pub(crate) struct Tail {
    /// Where the entity's own parameters end. That may be past the end of the record.
    pub start: usize,
    pub associativities: Range<usize>,
    pub properties: Range<usize>,
    /// Whatever stands from here on is no part of a group.
    pub end: usize,
}

impl Tail {
    /// Reads as much after `start` as makes sense as pointers to `entity_count` entities.
    #[inline]
    pub fn find(params: Params<'_>, start: usize, entity_count: usize) -> Self {
        let group = |at: usize| {
            let count = usize::try_from(
                params.cells.get(at).map(|&cell| params.unpack(cell)).and_then(whole)?,
            )
            .ok()?;
            let pointers = params.cells.get(at + 1..)?.get(..count)?;
            let exists = |pointer: i64| {
                pointer == 0
                    || EntityId::from_pointer(pointer)
                        .and_then(EntityId::index)
                        .is_some_and(|index| index < entity_count)
            };
            pointers
                .iter()
                .all(|&cell| whole(params.unpack(cell)).is_some_and(exists))
                .then_some(at + 1..at + 1 + count)
        };
        let first = group(start);
        let second = first.as_ref().and_then(|first| group(first.end));
        let end = second.as_ref().or(first.as_ref()).map_or(start, |last| last.end);
        Self {
            start,
            associativities: first.unwrap_or(start..start),
            properties: second.unwrap_or(end..end),
            end,
        }
    }

    /// The pointers of one group, with their positions.
    pub fn pointers(
        params: Params<'_>,
        group: Range<usize>,
    ) -> impl Iterator<Item = (usize, EntityId)> {
        group
            .filter_map(move |at| Some((at, EntityId::from_pointer(params.get(at).as_integer()?)?)))
    }

    /// The associativities and the properties.
    pub fn ids(&self, params: Params<'_>) -> [Vec<EntityId>; 2] {
        [&self.associativities, &self.properties]
            .map(|group| Self::pointers(params, group.clone()).map(|(_, id)| id).collect())
    }

    /// The parameters that hold these groups. An empty group is left out if `more` does not follow.
    pub fn cells(groups: &[Vec<EntityId>; 2], more: bool) -> impl Iterator<Item = Cell> {
        let written = if more {
            2
        } else {
            groups.iter().rposition(|group| !group.is_empty()).map_or(0, |last| last + 1)
        };
        groups[..written].iter().flat_map(|group| {
            std::iter::once(group.len() as i32)
                .chain(group.iter().map(|id| id.pointer()))
                .map(Cell::small)
        })
    }
}

/// A real here is more likely an extra value than a count, unless it is zero.
fn whole(value: Value<'_>) -> Option<i64> {
    value.as_integer().filter(|&number| number == 0 || matches!(value, Value::Integer(_)))
}
