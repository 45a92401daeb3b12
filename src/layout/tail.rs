//! The trailing groups: two counted lists of pointers that may follow any entity's own parameters.
//!
//! A record is `type, own parameters, count, associativities, count, properties;`, and may end
//! before either count (§2.2.4.5).

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

use super::{Catalog, EntityLayout, Locate, Scope, Walker};
use crate::error::{EntityId, Result};
use crate::record::{Cell, Params, RecordView, Store, Value};

/// One of the two groups. Its discriminant is its index in [`Tail::ids`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrailingGroup {
    Associativities,
    Properties,
}

impl TrailingGroup {
    /// The groups in the order of the file.
    pub const BOTH: [Self; 2] = [Self::Associativities, Self::Properties];

    pub fn name(self) -> &'static str {
        match self {
            Self::Associativities => "associativities",
            Self::Properties => "properties",
        }
    }

    /// Whether the standard lets this group list an entity of this type.
    pub fn takes(self, entity_type: i32) -> bool {
        match self {
            // A note, a text template or an associativity.
            Self::Associativities => matches!(entity_type, 212 | 312 | 402),
            // Units, an attribute table's definition, a property or an attribute table.
            Self::Properties => matches!(entity_type, 316 | 322 | 406 | 422),
        }
    }
}

/// Where a record's trailing groups lie.
#[derive(Clone, Debug)]
pub(crate) struct Tail {
    /// The position after the entity's own parameters. It may be past the end of the record.
    pub start: usize,
    /// The positions of the first group's pointers, without its count.
    pub associativities: Range<usize>,
    /// The positions of the second group's pointers, without its count.
    pub properties: Range<usize>,
    /// The position after the last group, or `start` if there is none. What follows is surplus.
    pub end: usize,
}

impl Tail {
    /// Finds the groups that begin at `start`, in a file of `entity_count` entities. With
    /// `usize::MAX` for that, a pointer need only be odd and positive.
    ///
    /// Parameters that do not make sense as a group are taken for surplus, so this cannot fail.
    #[inline]
    pub fn find(params: Params<'_>, start: usize, entity_count: usize) -> Self {
        let Some(associativities) = find_group(params, start, entity_count) else {
            let none = start..start;
            return Self { start, associativities: none.clone(), properties: none, end: start };
        };

        let middle = associativities.end;
        let properties = find_group(params, middle, entity_count).unwrap_or(middle..middle);
        Self { start, end: properties.end, associativities, properties }
    }

    /// Finds the groups after the parameters that `layout` describes. It is an error if the layout
    /// cannot be walked over the record.
    pub fn by_layout(
        layout: &EntityLayout,
        record: RecordView<'_>,
        entity_count: usize,
    ) -> Result<Self> {
        let form = record.directory.form;
        let start =
            Walker::entity(layout, form, record.params, &mut Scope::default(), &mut Locate)?;
        Ok(Self::find(record.params, start, entity_count))
    }

    /// The pointers of one group that are not null, each after its position.
    pub fn pointers(
        params: Params<'_>,
        group: Range<usize>,
    ) -> impl Iterator<Item = (usize, EntityId)> {
        group.filter_map(move |position| {
            let id = EntityId::from_pointer(params.get(position).as_integer()?)?;
            Some((position, id))
        })
    }

    /// The associativities and the properties.
    pub fn ids(&self, params: Params<'_>) -> [Vec<EntityId>; 2] {
        [&self.associativities, &self.properties]
            .map(|group| Self::pointers(params, group.clone()).map(|(_, id)| id).collect())
    }

    /// The parameters that these groups are written as. Empty groups at the end are left out,
    /// unless surplus parameters follow, which would then be read as a group.
    pub fn cells(groups: &[Vec<EntityId>; 2], has_surplus: bool) -> impl Iterator<Item = Cell> {
        let written = match groups {
            _ if has_surplus => 2,
            [_, properties] if !properties.is_empty() => 2,
            [associativities, _] if !associativities.is_empty() => 1,
            _ => 0,
        };

        groups[..written].iter().flat_map(|group| {
            let pointers = group.iter().map(|id| id.pointer());
            iter::once(group.len() as i32).chain(pointers).map(Cell::from_i32)
        })
    }

    /// The first Name property (406 form 15) among the properties.
    pub fn name_property<'a>(
        &self,
        record: RecordView<'_>,
        store: &'a Store,
    ) -> Option<RecordView<'a>> {
        Self::pointers(record.params, self.properties.clone())
            .filter_map(|(_, id)| store.get(id))
            .find(|property| property.directory.type_and_form() == Catalog::NAME)
    }

    /// The name that the first Name property gives, if it is not empty.
    pub fn name<'a>(&self, record: RecordView<'_>, store: &'a Store) -> Option<Cow<'a, str>> {
        let property = self.name_property(record, store)?;
        property.text(Catalog::NAME_POSITION).filter(|name| !name.is_empty())
    }
}

/// The positions of a group's pointers, if the parameter at `count_position` is a count, and that
/// many pointers follow it, each of them null or to one of `entity_count` entities.
#[inline]
fn find_group(
    params: Params<'_>,
    count_position: usize,
    entity_count: usize,
) -> Option<Range<usize>> {
    let count = strict_integer(params.unpack(*params.cells.get(count_position)?))?;
    let count = usize::try_from(count).ok()?;
    let first = count_position + 1;

    for &cell in params.cells.get(first..)?.get(..count)? {
        let pointer = strict_integer(params.unpack(cell))?;
        if pointer != 0 && EntityId::from_pointer(pointer)?.index()? >= entity_count {
            return None;
        }
    }
    Some(first..first + count)
}

/// An integer, or a zero of any spelling. A real such as `1.` passes for an integer elsewhere, but
/// here it is more likely a surplus value than a count or a pointer.
fn strict_integer(value: Value<'_>) -> Option<i64> {
    value.as_integer().filter(|&number| number == 0 || matches!(value, Value::Integer(_)))
}
