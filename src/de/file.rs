//! Which entities of a file go to which field of a typed model.

use super::nested::Nesting;
use super::{Decoder, Limits, Source};
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, IgesParams, Kind, Layout, Link, Origin, Role, Scope};
use crate::record::{Cell, Header, Record, RecordView, Store, Subordinate, Unit};

/// A part of the model that takes entities.
struct Claim {
    path: String,
    item: &'static Layout,
    kind: &'static Kind,
    level: Option<i32>,
    arity: Arity,
}

#[derive(Clone, Copy, PartialEq)]
enum Arity {
    Any,
    Optional,
    Exactly(usize),
    /// Whatever the other parts leave.
    Rest,
}

/// What a shape is read from.
#[cfg_attr(not(feature = "shape"), allow(dead_code))]
pub(crate) struct Leftovers {
    pub header: Header,
    pub store: Store,
    pub limits: Limits,
    /// The entities that nothing owns and no other field claims.
    pub ids: Vec<EntityId>,
}

impl Decoder<'_> {
    pub(super) fn next_leftovers(&mut self) -> Result<Leftovers> {
        let count = self.next("a count", |count| count.as_integer())?;
        let ids = (0..count)
            .map(|_| self.next("a pointer", |id| EntityId::from_pointer(id.as_integer()?)))
            .collect::<Result<_>>()?;
        let Source { store, limits, .. } = self.source;
        Ok(Leftovers {
            header: self.header.cloned().unwrap_or_default(),
            store: store.clone(),
            limits,
            ids,
        })
    }
}

#[derive(Default)]
struct Claims {
    parts: Vec<Claim>,
    has_header: bool,
}

impl Claims {
    fn collect(&mut self, layout: &'static Layout, path: &str, level: Option<i32>) -> Result<()> {
        let (item, arity) = match layout {
            Layout::Header | Layout::Option(Layout::Header) => {
                self.has_header = true;
                return Ok(());
            }
            Layout::Group(group) => {
                return group
                    .fields
                    .iter()
                    .filter(|field| field.role == Role::Parameter)
                    .try_for_each(|field| {
                        let joint = if path.is_empty() || field.name.is_empty() { "" } else { "." };
                        self.collect(
                            field.layout,
                            &format!("{path}{joint}{}", field.name),
                            field.level.or(level),
                        )
                    });
            }
            Layout::Tuple(items) => {
                return items.iter().enumerate().try_for_each(|(at, item)| {
                    self.collect(item, &format!("{path}[{at}]"), level)
                });
            }
            Layout::Shape | Layout::Option(Layout::Shape) => (Record::IGES_LAYOUT, Arity::Rest),
            Layout::List(item) | Layout::Option(Layout::List(item)) => (*item, Arity::Any),
            Layout::Array(item, count) => (*item, Arity::Exactly(*count)),
            Layout::Option(item) => (*item, Arity::Optional),
            layout => (layout, Arity::Exactly(1)),
        };
        let kind = item.target().ok_or_else(|| {
            Error::mismatch("only a header, an entity or a list of entities can be read here")
                .in_field(path)
        })?;
        let claim = Claim { path: path.to_owned(), item, kind, level, arity };
        if let Some(earlier) = self.parts.iter().find(|earlier| earlier.overlaps(&claim)) {
            let message = format!(
                "`{}` and `{path}` would claim the same entities; give each a different `#[iges(level = ...)]`, or merge them",
                earlier.path
            );
            return Err(Error::mismatch(message));
        }
        self.parts.push(claim);
        Ok(())
    }
}

impl Claim {
    fn overlaps(&self, other: &Self) -> bool {
        let theirs = other.kind.layouts();
        let shares_level = self.level.zip(other.level).is_none_or(|(a, b)| a == b);
        shares_level
            && (self.arity == Arity::Rest) == (other.arity == Arity::Rest)
            && self
                .kind
                .layouts()
                .iter()
                .any(|ours| theirs.iter().any(|theirs| ours.overlaps(theirs)))
    }

    /// Removes the entities that are read inside others, unless the field needs them all.
    fn drop_nested(&self, ids: &mut Vec<EntityId>, source: Source<'_>) {
        let least = match self.arity {
            Arity::Rest => return,
            Arity::Any | Arity::Optional => 1,
            Arity::Exactly(count) => count,
        };
        if ids.len() > least {
            let is_list = self.arity == Arity::Any;
            Nesting { source, item: self.item, is_list }.keep_outermost(ids);
        }
    }

    fn takes(&self, record: RecordView<'_>, store: &Store) -> bool {
        let is_on = |level: i32| match EntityId::from_pointer(-i64::from(record.directory.level))
            .and_then(|list| store.get(list))
        {
            Some(list) => {
                let count =
                    list.params.get(0).as_integer().and_then(|count| usize::try_from(count).ok());
                list.params
                    .skip(1)
                    .take(count.unwrap_or(0))
                    .iter()
                    .any(|listed| listed.as_integer() == Some(level.into()))
            }
            None => record.directory.level == level,
        };
        self.kind.resolve(record.directory.type_and_form()).is_some()
            && self.level.is_none_or(is_on)
    }
}

/// For each entity, whether another physically owns it. Real files get the subordinate switch
/// wrong, so it is believed only where an entity of unknown layout may be the owner.
fn owned_entities(store: &Store, catalog: &Catalog) -> Vec<bool> {
    let (mut owned, mut scope, mut edges) =
        (vec![false; store.len()], Scope::default(), Vec::new());
    let is_flagged = |index: usize| {
        store.entries[index].directory.status.subordinate & Subordinate::Physical.code() != 0
    };
    let mut has_unknown = false;
    for record in store.iter() {
        has_unknown |= !catalog.edges(record, store.len(), &mut scope, &mut edges);
        for edge in edges.drain(..).filter(|edge| edge.target != record.id) {
            if let Some(index) = store.index_of(edge.target) {
                // A property or note is owned through a trailing group, if it says that it is.
                let is_attached =
                    matches!(edge.origin, Origin::Property(_) | Origin::Associativity(_));
                owned[index] |= edge.link == Link::Physical || is_attached && is_flagged(index);
            }
        }
    }
    if has_unknown {
        owned.iter_mut().enumerate().for_each(|(index, owned)| *owned |= is_flagged(index));
    }
    owned
}

/// The parameters of a record whose fields own the entities that `layout` claims.
pub(crate) fn claim_entities(
    layout: &'static Layout,
    header: &Header,
    source: Source<'_>,
) -> Result<Vec<Cell>> {
    let mut claims = Claims::default();
    claims.collect(layout, "", None)?;
    if !claims.has_header
        && (header.unit() != Unit::Millimeter || ![0.0, 1.0].contains(&header.scale()))
    {
        let (unit, scale) = (header.unit_name(), header.scale());
        return Err(Error::mismatch(format!(
            "the file's unit is {unit:?} at scale {scale}, but a model without a header is in millimeters; \
             read into `(Header, _)`, or into a struct with a `Header` field"
        )));
    }
    let (store, owned) = (source.store, owned_entities(source.store, source.catalog));
    let mut cells = Vec::new();
    for claim in &claims.parts {
        let start = cells.len();
        let is_left = |record: RecordView<'_>| {
            let mut others = claims.parts.iter().filter(|other| other.arity != Arity::Rest);
            claim.arity != Arity::Rest || !others.any(|other| other.takes(record, store))
        };
        let taken = store
            .iter()
            .zip(&owned)
            .filter(|&(record, owned)| !owned && claim.takes(record, store) && is_left(record));
        let mut ids: Vec<EntityId> = taken.map(|(record, _)| record.id).collect();
        claim.drop_nested(&mut ids, source);
        cells.extend(ids.iter().map(|id| Cell::small(id.pointer())));

        let wanted = match (claim.arity, cells.len() - start) {
            (Arity::Any | Arity::Rest, found) => {
                cells.insert(start, Cell::small(found as i32));
                continue;
            }
            (Arity::Optional, 0 | 1) => {
                cells.resize(start + 1, Cell::ZERO);
                continue;
            }
            (Arity::Exactly(count), found) if count == found => continue,
            (Arity::Optional, _) => "at most 1".to_owned(),
            (Arity::Exactly(count), _) => count.to_string(),
        };
        let message = format!(
            "expected {wanted} of {}, but the file has {}; a `Vec` takes any number",
            claim.kind.describe(),
            cells.len() - start
        );
        return Err(Error::mismatch(message).in_field(&claim.path));
    }
    Ok(cells)
}
