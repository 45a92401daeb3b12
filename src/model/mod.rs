//! A whole file in memory: parsed, but not bound to any Rust type.

mod attributes;
mod deserializer;
mod edit;
mod graph;
mod inspect;
mod iter;
mod json;
mod placement;
mod pointers;
mod select;
mod serializer;
mod standalone;
mod surroundings;
mod targets;
mod trees;

use std::any::Any;
use std::fmt;

pub use deserializer::{Deserializer, from_model};
pub use graph::Graph;
pub(crate) use graph::mark_reachable;
pub(crate) use inspect::Inspector;
pub use iter::Iter;
pub use pointers::{Pointer, PointerPlace};
pub use select::Selection;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use serializer::{Serializer, to_model};
pub(crate) use targets::has_type;
#[cfg(feature = "shape")]
pub(crate) use {graph::Links, surroundings::AncestorPlacements};

use crate::de::{Decoder, Limits, Source};
use crate::entities::Entity;
use crate::error::{EntityId, Error, Report, Result, Warning};
use crate::layout::{Catalog, IgesEntity, IgesModel, Layout};
use crate::record::{Cell, Directory, Header, Record, RecordView, Ref, Store};
#[cfg(feature = "shape")]
use crate::ser::StoreIndexes;
use crate::ser::{Encoder, EncoderState, RefPolicy};
use crate::text::read::Parsed;

/// A header and every record of a file, as `serde_json::Value` is to JSON.
///
/// Nothing is lost on the way through, and one malformed entity cannot fail a load. A record that
/// is not touched is written back with the same values, empty fields, status and DE number.
///
/// ```
/// use iges::entities::Line;
/// use iges::{Header, Model, Unit};
///
/// let mut model = Model::new(Header::new("demo", Unit::Millimeter));
/// let id = model.add(&Line::new([0.0; 3], [10.0, 0.0, 0.0])?)?;
///
/// let mut line = model.get(id)?;
/// line.end[0] = 20.0;
/// model.set(id, &line)?;
///
/// let back: Model = iges::from_str(&iges::to_string(&model)?)?;
/// assert_eq!(back.get(id)?.end, [20.0, 0.0, 0.0]);
/// # Ok::<(), iges::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    header: Header,
    store: Store,
    /// The layouts by which the records are understood: the standard's, and the user's own.
    catalog: Catalog,
    /// The buffers and caches for adding to `store`. They must be replaced whenever it is.
    encoder_state: Box<EncoderState>,
    /// The warnings and losses of the read that made the model.
    report: Report,
    limits: Limits,
}

impl Model {
    /// A model with no entities.
    pub fn new(header: Header) -> Self {
        Self::from_store(header, Store::default(), Limits::default())
    }

    /// A model of these records, which knows only the standard's layouts.
    pub(crate) fn from_store(header: Header, store: Store, limits: Limits) -> Self {
        Self {
            header,
            store,
            catalog: Catalog::new(Entity::iges_kind),
            encoder_state: Box::new(EncoderState::new(RefPolicy::Checked)),
            report: Report::default(),
            limits,
        }
    }

    /// The model of a file that was just read.
    pub(crate) fn from_parsed(parsed: Parsed, limits: Limits) -> Self {
        let Parsed { header, store, mut report } = parsed;
        let model = Self::from_store(header, store, limits);

        // The text layer knows only type numbers, so their names are added here.
        report.for_each_place(|place| model.catalog.set_title(place));
        Self { report, ..model }
    }

    /// A model of other records, with the layouts, the report and the limits of this one.
    fn with_records(&self, header: Header, store: Store) -> Self {
        Self {
            catalog: self.catalog.clone(),
            report: self.report.clone(),
            ..Self::from_store(header, store, self.limits)
        }
    }

    /// The Start and Global sections.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Replaces the header. No length is scaled if the unit changes.
    pub fn set_header(&mut self, header: Header) {
        self.header = header;
    }

    /// The number of entities.
    pub fn len(&self) -> usize {
        self.store().len()
    }

    /// Whether there are no entities.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rules that the file broke without hiding its meaning, in the order of its lines.
    pub fn warnings(&self) -> &[Warning] {
        &self.report.warnings
    }

    /// What a read with [`ReadOptions::recover`](crate::ReadOptions::recover) had to pass over.
    ///
    /// An entity that was lost is a Null entity in the model, so the others keep their numbers.
    pub fn losses(&self) -> &[Error] {
        &self.report.losses
    }

    /// The id and directory entry of every entity, in file order.
    pub fn entries(
        &self,
    ) -> impl ExactSizeIterator<Item = (EntityId, &Directory)> + DoubleEndedIterator {
        self.store()
            .entries
            .iter()
            .enumerate()
            .map(|(index, entry)| (EntityId::from_index(index), &entry.directory))
    }

    /// An entity's directory entry, if the model has that entity.
    pub fn directory(&self, id: impl Into<EntityId>) -> Option<&Directory> {
        self.store().get(id.into()).map(|record| record.directory)
    }

    /// Reads one entity as a `T`: a standard entity, a type of your own,
    /// [`Entity`] for any of the first, or [`Record`] for the raw parameters.
    ///
    /// # Errors
    /// If there is no such entity, or it does not fit `T`.
    #[inline]
    pub fn get<T: IgesEntity + DeserializeOwned>(&self, id: Ref<T>) -> Result<T> {
        Decoder::new(self.source()).entity(id.id())
    }

    /// Reads each entity of `T`'s type and form, in file order, whether or not another owns it.
    ///
    /// A type with a `shape` passes over what is not of its kind, as a circle does an arc.
    /// Otherwise an entity that does not fit `T` gives an error, and the iteration goes on. It ends
    /// early only after an error of kind [`Limit`](crate::ErrorKind::Limit).
    pub fn iter<T: IgesEntity + DeserializeOwned>(&self) -> Iter<'_, T> {
        Iter::new(self.source())
    }

    /// Adds an entity, with its owned children, its name and its color.
    ///
    /// # Errors
    /// If the value cannot be written as valid IGES. The model is then unchanged.
    pub fn add<T: IgesEntity + Serialize>(&mut self, entity: &T) -> Result<Ref<T>> {
        let id = self.encoder().add(entity)?;
        self.update_header();
        Ok(Ref::new(id))
    }

    /// Writes `entity` over the one at `id`.
    ///
    /// What `T` has no field for stays: the color, level, name, other properties, comment and
    /// the standard's last parameters. The matrix is the exception. `set` removes it unless `T` has
    /// an `#[iges(transform)]` field, so that the entity lies at the coordinates that you give.
    ///
    /// Owned children are matched by their position in each field, and rewritten in the same way. A
    /// child that something else uses is copied instead. A child that is dropped and has no other
    /// user becomes a Null entity, so no DE number changes.
    ///
    /// # Errors
    /// If there is no such entity, it is not of `T`'s type, or the value cannot be written as
    /// valid IGES. The model is then unchanged.
    pub fn set<T: IgesEntity + Serialize>(&mut self, id: Ref<T>, entity: &T) -> Result<()> {
        let record = self.record(id.id())?;
        if !T::iges_accepts(record.directory.entity_type, record.directory.form) {
            let message = format!(
                "this is no {}; to change an entity's type, set it as an `Entity`",
                T::iges_kind().describe()
            );
            return Err(self.with_entity(id.id(), Error::invalid(message)));
        }
        self.encoder().replace(id.id(), entity)?;
        self.update_header();
        Ok(())
    }

    /// Gives the header what the shapes that were just written require of it.
    #[inline]
    fn update_header(&mut self) {
        self.encoder_state.header_parts.apply_to(&mut self.header, self.store.len());
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    pub(crate) fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// The position of an entity in the store, or an error that says it is missing.
    pub(crate) fn index(&self, id: EntityId) -> Result<usize> {
        let index = self.store().index_of(id);
        index.ok_or_else(|| Error::mismatch(format!("the model has no entity {id}")))
    }

    pub(crate) fn record(&self, id: EntityId) -> Result<RecordView<'_>> {
        self.index(id).map(|index| self.store().at(index))
    }

    /// Adds a property to an entity's second trailing group.
    pub(crate) fn attach_property(&mut self, id: EntityId, property: EntityId) -> Result<()> {
        let index = self.index(id)?;
        self.encoder().atomically(|encoder| encoder.attach_property(index, property))
    }

    /// Gives the record at `index` another directory entry, other numbers at some positions, and
    /// back-pointers to `new_groups`. None of `cells` may be a pointer.
    ///
    /// It fails, and changes nothing, if the record cannot take a back-pointer.
    pub(crate) fn amend(
        &mut self,
        index: usize,
        directory: Directory,
        cells: &[(usize, Cell)],
        new_groups: &[EntityId],
    ) -> Result<()> {
        self.encoder().atomically(|encoder| {
            encoder.amend(index, directory, cells);
            if !new_groups.is_empty() {
                encoder
                    .edit_groups(index, |[back_pointers, _]| back_pointers.extend(new_groups))?;
            }
            Ok(())
        })
    }

    /// Names an entity in an error, unless another is named already.
    pub(crate) fn with_entity(&self, id: EntityId, error: Error) -> Error {
        match self.store().get(id) {
            Some(record) => self.catalog().with_type_name(record.with_record(error)),
            None => error,
        }
    }

    /// What adds and edits records.
    #[inline]
    fn encoder(&mut self) -> Encoder<'_> {
        Encoder::new(&mut self.store, &mut self.catalog, &mut self.encoder_state)
    }

    /// What a decoder reads records from.
    #[inline]
    fn source(&self) -> Source<'_> {
        Source {
            store: self.store(),
            catalog: self.catalog(),
            limits: self.limits,
            standalone: None,
            model: Some(self),
        }
    }
}

/// What only shapes need.
#[cfg(feature = "shape")]
impl Model {
    /// Lets `work` add to a store that another encoder is writing, as a model.
    pub(crate) fn borrow_store<R>(
        store: &mut Store,
        indexes: &mut StoreIndexes,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let mut model =
            Self::from_store(Header::default(), std::mem::take(store), Limits::default());
        model.encoder_state.indexes = std::mem::take(indexes);

        let outcome = work(&mut model);
        *store = model.store;
        *indexes = model.encoder_state.indexes;
        outcome
    }

    /// `wanted`, with a number after it if a subfigure (308) has that name.
    pub(crate) fn unused_subfigure_name(&mut self, wanted: &str) -> String {
        self.encoder().unused_subfigure_name(wanted, None)
    }

    /// Drops the entities from `len` on, to which no earlier one may point.
    pub(crate) fn truncate(&mut self, len: usize) {
        // The model is rebuilt so that the encoder forgets the entities too.
        let mut store = std::mem::take(&mut self.store);
        store.entries.truncate(len);
        *self = self.with_records(self.header.clone(), store);
    }
}

/// An empty model in millimeters.
impl Default for Model {
    fn default() -> Self {
        Self::new(Header::default())
    }
}

/// Two models are equal if their headers are, and their records hold the same values.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (RecordView<'_>, RecordView<'_>)| {
            a.directory == b.directory && a.params.same_as(b.params) && a.comment() == b.comment()
        };
        self.header == other.header
            && self.len() == other.len()
            && self.store().iter().zip(other.store().iter()).all(is_same)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let records: Vec<(EntityId, Record)> =
            self.store().iter().map(|record| (record.id, record.to_record())).collect();
        f.debug_struct("Model")
            .field("header", &self.header)
            .field("records", &records)
            .finish_non_exhaustive()
    }
}

impl IgesModel for Model {
    const IGES_FILE: &'static Layout = &Layout::Model;

    fn iges_as_records(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn iges_from_records(records: &mut dyn Any) -> Option<Self> {
        records.downcast_mut::<Option<Self>>()?.take()
    }
}
