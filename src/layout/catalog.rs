//! Finds the layout that a record follows, and knows the few entities that the format itself uses.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{EntityLayout, Kind, KindFn, Tail};
use crate::error::{EntityId, Error, Place};
use crate::math::Placement;
use crate::record::{Directory, Label, Params, RecordView, Rgb, Store};

/// The type of a Null entity, whose directory entry and parameters mean nothing.
pub(super) const NULL_TYPE: i32 = 0;

/// The type of an External Reference.
const EXTERNAL_REFERENCE_TYPE: i32 = 416;

/// The standard leaves the forms of a property from this one up to the sending system.
const FIRST_PRIVATE_FORM: i32 = 5001;

/// The layouts by which records are understood, whatever Rust type wrote them.
#[derive(Clone, Debug)]
pub(crate) struct Catalog {
    /// The enum of all the standard's entities.
    standard: KindFn,
    /// The user's own layouts, for the types and forms that the standard lacks.
    private: HashMap<(i32, i32), &'static EntityLayout>,
}

// What is known without a layout. This module and its users cannot name the structs in `entities`.
impl Catalog {
    /// The type of a Property.
    pub const PROPERTY_TYPE: i32 = 406;
    /// The type and form of the Name property.
    pub const NAME: (i32, i32) = (Self::PROPERTY_TYPE, 15);
    /// The position of the text in a Name property, after the count of its values.
    pub const NAME_POSITION: usize = 1;
    /// The type and form of a Color Definition.
    pub const COLOR: (i32, i32) = (314, 0);
    /// The type of a Transformation Matrix.
    pub const MATRIX_TYPE: i32 = 124;
    /// The label of a matrix that our writer made up, and that no field of a user's type stands
    /// for: the frame of a circle, or the identity of an instance that only holds a group.
    pub const FRAME_LABEL: Label = Label(*b"   FRAME");
    /// The type and form of a Level Function, which names the level in its own directory entry.
    pub const LAYER: (i32, i32) = (Self::PROPERTY_TYPE, 3);
    /// The position of the name in a Level Function, after the count of its values and a code.
    const LAYER_NAME_POSITION: usize = 2;
    /// The types that a `property` field may hold: a property, and the definition and the instance
    /// of an attribute table.
    pub const PROPERTY_TYPES: [i32; 3] = [Self::PROPERTY_TYPE, 322, 422];

    /// The color that a record defines, if it is a Color Definition that starts with three numbers.
    pub fn color_of(record: RecordView<'_>) -> Option<Rgb> {
        if record.directory.entity_type != Self::COLOR.0 {
            return None;
        }
        let percent = |position: usize| record.params.get(position).as_real();
        Some(Rgb::from_percent([percent(0)?, percent(1)?, percent(2)?]))
    }

    /// The placement in a Transformation Matrix of any form, if the record is twelve numbers and
    /// nothing else but trailing groups.
    pub fn matrix_of(record: RecordView<'_>) -> Option<Placement> {
        if record.directory.entity_type != Self::MATRIX_TYPE {
            return None;
        }

        let mut rows = [[0.0; 4]; 3];
        let values = rows.as_flattened_mut();
        if Tail::find(record.params, values.len(), usize::MAX).end != record.params.len() {
            return None;
        }

        for (position, value) in values.iter_mut().enumerate() {
            *value = record.params.get(position).as_real()?;
        }
        Some(Placement::from_rows(rows))
    }

    /// The name that a record gives its level, if it is a Level Function with a name.
    pub fn layer_name(record: RecordView<'_>) -> Option<Cow<'_, str>> {
        if record.directory.type_and_form() != Self::LAYER || record.directory.level < 0 {
            return None;
        }
        record.text(Self::LAYER_NAME_POSITION).filter(|name| !name.is_empty())
    }

    /// The entity's matrix, if that has the [`Catalog::FRAME_LABEL`].
    pub fn frame_of<'a>(directory: &Directory, store: &'a Store) -> Option<RecordView<'a>> {
        let matrix = store.get(directory.transform()?)?;
        let is_frame =
            matrix.directory.label == Self::FRAME_LABEL && Self::matrix_of(matrix).is_some();
        is_frame.then_some(matrix)
    }

    /// The first of the entity's matrices that is not its frame.
    pub fn matrix_after_frame(directory: &Directory, store: &Store) -> Option<EntityId> {
        Self::frame_of(directory, store).map_or(directory, |frame| frame.directory).transform()
    }

    /// Whether `directory` is that of an External Reference (416), and `kind` is one that may be
    /// kept in another file: a connect point (132) or a definition (302 to 320).
    pub fn is_external_reference_for(directory: &Directory, kind: &Kind) -> bool {
        let may_be_external =
            |layout: &&EntityLayout| matches!(layout.entity_type, Some(132 | 302..=320));
        directory.entity_type == EXTERNAL_REFERENCE_TYPE
            && kind.layouts().iter().any(may_be_external)
    }

    /// Whether `layout` is a property whose values the standard leaves to the sending system.
    #[inline]
    pub fn is_private_property(layout: &EntityLayout) -> bool {
        layout.entity_type == Some(Self::PROPERTY_TYPE)
            && layout.forms.iter().any(|&(_, last)| last >= FIRST_PRIVATE_FORM)
    }
}

impl Catalog {
    pub fn new(standard: KindFn) -> Self {
        Self { standard, private: HashMap::new() }
    }

    /// The standard's layout for a type and form. `Record`, which accepts anything, does not count.
    #[inline]
    pub fn standard(&self, type_and_form: (i32, i32)) -> Option<&'static EntityLayout> {
        (self.standard)().resolve(type_and_form).filter(|layout| layout.entity_type.is_some())
    }

    /// The standard's layout for a type and form, or else the user's.
    #[inline]
    pub fn layout(&self, type_and_form: (i32, i32)) -> Option<&'static EntityLayout> {
        self.standard(type_and_form).or_else(|| self.private.get(&type_and_form).copied())
    }

    /// The layout that a record follows. A matrix of an unknown form follows that of form 0, if it
    /// has just the usual twelve numbers.
    #[inline]
    pub fn layout_of(&self, record: RecordView<'_>) -> Option<&'static EntityLayout> {
        match self.layout(record.directory.type_and_form()) {
            None if Self::matrix_of(record).is_some() => self.standard((Self::MATRIX_TYPE, 0)),
            layout => layout,
        }
    }

    /// The forms that the standard gives a type, as a message lists them.
    pub fn forms_of(&self, entity_type: i32) -> Option<String> {
        let layouts = (self.standard)().layouts();
        let of_type = layouts.into_iter().filter(|layout| layout.entity_type == Some(entity_type));
        let forms: Vec<String> = of_type.map(EntityLayout::describe_forms).collect();
        (!forms.is_empty()).then(|| forms.join(", "))
    }

    /// The parameters of `record` that a user's `layout` may read.
    ///
    /// Two kinds of struct could mistake the trailing groups for fields, so those are cut off for
    /// them: one with a `rest` list, and a private property, which may have gained fields since the
    /// file was written. `Record` keeps the groups, as does a property that may have a field for
    /// them.
    #[inline]
    pub fn params_for<'a>(&self, layout: &EntityLayout, record: RecordView<'a>) -> Params<'a> {
        let may_overrun = (layout.group.takes_rest && layout.entity_type.is_some())
            || (Self::is_private_property(layout) && !layout.ends_in_pointers());
        if may_overrun { self.params_before_groups(record) } else { record.params }
    }

    /// The parameters that the standard's layout covers, or all if it has none that fits.
    #[cold]
    fn params_before_groups<'a>(&self, record: RecordView<'a>) -> Params<'a> {
        // Only the start of the groups is wanted, so the number of entities does not matter.
        if let Some(standard) = self.standard(record.directory.type_and_form())
            && let Ok(tail) = Tail::by_layout(standard, record, 0)
        {
            return record.params.take(tail.start);
        }
        record.params
    }

    /// The record's trailing groups, if its layout is known and can be walked over it.
    pub fn tail(&self, record: RecordView<'_>, entity_count: usize) -> Option<Tail> {
        Tail::by_layout(self.layout_of(record)?, record, entity_count).ok()
    }

    /// Whether the record may hold pointers that cannot be found, because it has no layout or one
    /// that ends in a `rest` list.
    pub fn is_opaque(&self, record: RecordView<'_>) -> bool {
        record.directory.entity_type != NULL_TYPE
            && self.layout_of(record).is_none_or(|layout| layout.group.takes_rest)
    }

    /// Registers a user's `layout` for a type and form that has none. Returns whether it did.
    pub fn register(&mut self, type_and_form: (i32, i32), layout: &'static EntityLayout) -> bool {
        let is_new = layout.entity_type.is_some() && self.layout(type_and_form).is_none();
        if is_new {
            self.private.insert(type_and_form, layout);
        }
        is_new
    }

    /// Registers the user's layouts in `other`, for the types and forms that have none here.
    pub fn register_all(&mut self, other: &Self) {
        for (&type_and_form, layout) in &other.private {
            self.register(type_and_form, layout);
        }
    }

    /// Undoes [`Catalog::register`].
    pub fn unregister(&mut self, type_and_form: (i32, i32)) {
        self.private.remove(&type_and_form);
    }

    /// Adds the name of the entity's type, such as "Circular Arc", to an error.
    #[cold]
    pub fn with_type_name(&self, mut error: Error) -> Error {
        self.set_title(error.place_mut());
        error
    }

    /// Sets the title of `place` to the name of its entity's type, if that is known.
    pub fn set_title(&self, place: &mut Place) {
        let layout = place.type_and_form.and_then(|type_and_form| self.layout(type_and_form));
        if let Some(title) = layout.and_then(EntityLayout::given_title) {
            place.title = Some(title);
        }
    }
}
