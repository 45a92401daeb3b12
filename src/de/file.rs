//! Decides which entities of a file go to which field of a type that derives `IgesModel`.
//!
//! This is for a model that holds only structs of parameters, lists of them and one `Shape`. Any
//! other is a tree; see [`crate::claim`].
//!
//! A field *claims* the entities that its type accepts, that are on its level, and that no other
//! entity owns. The result is the parameters of an invented record, with a pointer to each claimed
//! entity and a count before each list. The decoder reads the model from it as it would any struct.

use super::Source;
use super::nested::Nesting;
use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Group, IgesParams, Kind, Layout, Link, Origin, Role, Scope};
use crate::record::{Cell, Header, Record, RecordView, Store, Subordinate, Unit, is_on_level};

/// Shares out the entities of `source` among the fields of `layout`, and returns the parameters for
/// `Decoder::begin_file`.
pub(crate) fn claim_entities(
    layout: &'static Layout,
    header: &Header,
    source: Source<'_>,
) -> Result<Vec<Cell>> {
    let mut model = ModelFields::default();
    model.collect(layout, "", None)?;
    if !model.has_header {
        require_millimeters(header)?;
    }

    let is_owned = find_owned(source.store, source.catalog);
    let mut cells = Vec::new();
    for field in &model.fields {
        let mut ids = Vec::new();
        for (record, &is_owned) in source.store.iter().zip(&is_owned) {
            if !is_owned && model.gives_to(field, record, source.store) {
                ids.push(record.id);
            }
        }
        field.remove_nested(&mut ids, source);
        field.write_pointers(&ids, &mut cells)?;
    }
    Ok(cells)
}

/// Refuses a file whose lengths would be misread by a model that has no header to give their unit.
pub(crate) fn require_millimeters(header: &Header) -> Result<()> {
    let scale = header.scale();
    let is_unscaled = scale == 0.0 || scale == 1.0;
    if header.unit() == Unit::Millimeter && is_unscaled {
        return Ok(());
    }

    let unit = header.unit_name();
    Err(Error::mismatch(format!(
        "the file's unit is {unit:?} at scale {scale}, but a model without a header is in \
         millimeters; read into `(Header, _)`, or into a struct with a `Header` field"
    )))
}

/// The fields of a model, with those of nested structs and tuples in their place.
#[derive(Default)]
struct ModelFields {
    /// The fields that take entities, in the order that they are read.
    fields: Vec<ModelField>,
    has_header: bool,
}

/// A field of a model that takes entities.
struct ModelField {
    /// The field's path from the model, for messages.
    path: String,
    /// The layout of one of its entities.
    item: &'static Layout,
    kind: &'static Kind,
    level: Option<i32>,
    arity: Arity,
}

/// How many entities a field takes.
#[derive(Clone, Copy, PartialEq)]
enum Arity {
    Any,
    Optional,
    Exactly(usize),
    /// All that the other fields leave, which is what a `Shape` takes.
    Rest,
}

impl ModelFields {
    /// Adds the fields in `layout`, which is the part of the model at `path`.
    fn collect(&mut self, layout: &'static Layout, path: &str, level: Option<i32>) -> Result<()> {
        let (item, arity) = match layout {
            Layout::Header | Layout::Option(Layout::Header) => {
                self.has_header = true;
                return Ok(());
            }
            Layout::Group(group) => return self.collect_group(group, path, level),
            Layout::Tuple(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.collect(item, &format!("{path}[{index}]"), level)?;
                }
                return Ok(());
            }
            Layout::Shape(_) | Layout::Option(Layout::Shape(_)) => {
                (Record::IGES_LAYOUT, Arity::Rest)
            }
            Layout::List(item) | Layout::Option(Layout::List(item)) => (*item, Arity::Any),
            Layout::Array(item, count) => (*item, Arity::Exactly(*count)),
            Layout::Option(item) => (*item, Arity::Optional),
            layout => (layout, Arity::Exactly(1)),
        };

        let Some(kind) = item.target() else {
            let message = "only a header, an entity or a list of entities can be read here";
            return Err(Error::mismatch(message).in_field(path));
        };
        self.add(ModelField { path: path.to_owned(), item, kind, level, arity })
    }

    fn collect_group(&mut self, group: &Group, path: &str, level: Option<i32>) -> Result<()> {
        for field in group.fields.iter().filter(|field| field.role == Role::Parameter) {
            let separator = if path.is_empty() || field.name.is_empty() { "" } else { "." };
            let field_path = format!("{path}{separator}{}", field.name);
            self.collect(field.layout, &field_path, field.level.or(level))?;
        }
        Ok(())
    }

    fn add(&mut self, field: ModelField) -> Result<()> {
        if let Some(earlier) = self.fields.iter().find(|earlier| earlier.overlaps(&field)) {
            return Err(Error::mismatch(format!(
                "`{}` and `{}` would claim the same entities; give each a different \
                 `#[iges(level = ...)]`, or merge them",
                earlier.path, field.path
            )));
        }
        self.fields.push(field);
        Ok(())
    }

    /// Whether `field` gets `record`, provided that no entity owns it.
    fn gives_to(&self, field: &ModelField, record: RecordView<'_>, store: &Store) -> bool {
        if !field.accepts(record, store) {
            return false;
        }
        if field.arity != Arity::Rest {
            return true;
        }
        !self.fields.iter().any(|other| other.arity != Arity::Rest && other.accepts(record, store))
    }
}

impl ModelField {
    /// Whether both fields could claim one entity. A `Shape` competes only with another `Shape`.
    fn overlaps(&self, other: &Self) -> bool {
        let may_share_level = match (self.level, other.level) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => true,
        };
        let compete = (self.arity == Arity::Rest) == (other.arity == Arity::Rest);
        if !may_share_level || !compete {
            return false;
        }

        let our_layouts = self.kind.layouts();
        let their_layouts = other.kind.layouts();
        our_layouts.iter().any(|ours| their_layouts.iter().any(|theirs| ours.overlaps(theirs)))
    }

    /// Whether `record` has the type, form and level that this field takes.
    fn accepts(&self, record: RecordView<'_>, store: &Store) -> bool {
        self.kind.resolve(record.directory.type_and_form()).is_some()
            && self.level.is_none_or(|level| is_on_level(record, level, store))
    }

    /// Removes the entities that will be read inside others, unless the field needs them all.
    fn remove_nested(&self, ids: &mut Vec<EntityId>, source: Source<'_>) {
        let enough = match self.arity {
            Arity::Rest => return,
            Arity::Any | Arity::Optional => 1,
            Arity::Exactly(count) => count,
        };
        if ids.len() > enough {
            let is_list = self.arity == Arity::Any;
            Nesting { source, item: self.item, is_list }.keep_outermost(ids);
        }
    }

    /// Appends the parameters that this field is read from. It is an error if `ids` are too many or
    /// too few for it.
    fn write_pointers(&self, ids: &[EntityId], cells: &mut Vec<Cell>) -> Result<()> {
        let found = ids.len();
        match self.arity {
            Arity::Any | Arity::Rest => cells.push(Cell::from_i32(found as i32)),
            Arity::Optional if found == 0 => cells.push(Cell::ZERO),
            Arity::Optional if found > 1 => return Err(self.wrong_count("at most 1", found)),
            Arity::Exactly(count) if found != count => {
                return Err(self.wrong_count(&count.to_string(), found));
            }
            Arity::Optional | Arity::Exactly(_) => {}
        }

        cells.extend(ids.iter().map(|id| Cell::from_i32(id.pointer())));
        Ok(())
    }

    fn wrong_count(&self, wanted: &str, found: usize) -> Error {
        let message = format!(
            "expected {wanted} of {}, but the file has {found}; a `Vec` takes any number",
            self.kind.describe(),
        );
        Error::mismatch(message).in_field(&self.path)
    }
}

/// For each entity, whether another physically owns it.
///
/// Real files get the subordinate switch wrong, so this goes by the pointers. The switch is
/// believed in two cases: for the target of a trailing group, which may or may not be owned, and
/// for every entity if some record may hold pointers that cannot be found.
fn find_owned(store: &Store, catalog: &Catalog) -> Vec<bool> {
    let is_marked_physical = |index: usize| {
        store.entries[index].directory.status.subordinate & Subordinate::Physical.code() != 0
    };
    let mut is_owned = vec![false; store.len()];
    let mut found_all_pointers = true;
    let mut scope = Scope::default();
    let mut edges = Vec::new();

    for record in store.iter() {
        found_all_pointers &= catalog.edges(record, store.len(), &mut scope, &mut edges);
        for edge in edges.drain(..).filter(|edge| edge.target != record.id) {
            let Some(index) = store.index_of(edge.target) else { continue };
            let is_trailing = matches!(edge.origin, Origin::Property(_) | Origin::Associativity(_));
            is_owned[index] |=
                edge.link == Link::Physical || (is_trailing && is_marked_physical(index));
        }
    }

    if !found_all_pointers {
        for (index, is_owned) in is_owned.iter_mut().enumerate() {
            *is_owned |= is_marked_physical(index);
        }
    }
    is_owned
}
