//! Makes the marks of an annotation, by its type.
//!
//! An annotation's children, such as the note and leaders of a dimension, are items too. So the
//! marks made here are only those that the annotation adds to theirs.

use super::flag::Flag;
use super::item::Item;
use super::leader::{self, Bend, Turn};
use super::marks::{Budget, Detail, Marks, Role};
use super::scene::SourceModel;
use super::{hatch, lettering};
use crate::entities::{
    AngularDimension, BasicDimension, Dimension, FlagNote, GeneralLabel, GeneralSymbol, Note,
};
use crate::error::{EntityId, Result};
use crate::math::{Placement, Vec3};
use crate::model::Model;
use crate::record::Ref;

const FLAG_NOTE: i32 = 208;
const GENERAL_LABEL: i32 = 210;
const GENERAL_NOTE: i32 = 212;
const NEW_GENERAL_NOTE: i32 = 213;
const LEADER: i32 = 214;
const GENERAL_SYMBOL: i32 = 228;
pub(super) const SECTIONED_AREA: i32 = 230;

/// The form of the Basic Dimension property (406).
const BASIC_DIMENSION_FORM: i32 = 31;

/// Whether a type is a dimension, note, leader, symbol or sectioned area.
pub(super) fn is_annotation(entity_type: i32) -> bool {
    matches!(entity_type, 202..=230)
}

/// Makes the marks of the annotation `id`, in the space of the `item` that it was imported as.
pub(super) fn marks(
    source: SourceModel<'_>,
    id: EntityId,
    item: &Item<'_>,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let model = source.model;
    let to_shape = model.placement(id)?.then(&Placement::scaling(source.scale));

    let marks = match model.record(id)?.directory.entity_type() {
        FLAG_NOTE => {
            let flag: FlagNote = model.get(Ref::new(id))?;
            let outline = Flag::new(model, &flag, item.context.drawing)?.outline;
            outline_in_plane_of(model, flag.note, outline)?
        }
        GENERAL_NOTE | NEW_GENERAL_NOTE => note_marks(model, Ref::new(id), item)?,
        LEADER => {
            let bend = item.context.owner.and_then(|owner| leader_bend(model, owner, id));
            leader::marks(&model.get(Ref::new(id))?, bend)
        }
        SECTIONED_AREA => {
            // Hatching is made from the imported curves, so it is in the shape's space already.
            let area = model.get(Ref::new(id))?;
            return hatch::marks(&area, item.shape, &to_shape, detail, budget);
        }
        // A label or a symbol adds nothing to its children. It is read only to report its errors.
        GENERAL_LABEL => {
            model.get(Ref::<GeneralLabel>::new(id))?;
            Marks::default()
        }
        GENERAL_SYMBOL => {
            model.get(Ref::<GeneralSymbol>::new(id))?;
            Marks::default()
        }
        _ => dimension_marks(model, id)?,
    };
    Ok(marks.placed(&to_shape))
}

/// Makes a note's text. It stands where the note says, unless it is the note of a flag.
fn note_marks(model: &Model, note: Ref<Note>, item: &Item<'_>) -> Result<Marks> {
    let texts = if let Some(owner) = item.context.owner
        && let Ok(flag) = model.get(Ref::<FlagNote>::new(owner))
        && flag.note == note
    {
        Flag::new(model, &flag, item.context.drawing)?.texts
    } else {
        lettering::note_strings(model, note)?.iter().flat_map(lettering::lay_out).collect()
    };
    Ok(Marks { texts, ..Marks::default() })
}

/// Makes the box around the text of a basic dimension. Any other dimension adds nothing to its
/// children.
fn dimension_marks(model: &Model, id: EntityId) -> Result<Marks> {
    // The dimension is read only to report its errors.
    model.get(Ref::<Dimension>::new(id))?;

    let Some(&property) = model.properties(id, BASIC_DIMENSION_FORM).first() else {
        return Ok(Marks::default());
    };
    let corners = model.get(Ref::<BasicDimension>::new(property))?.corners;

    // Every dimension's first parameter is its note. The box has no z, and takes the text's.
    let Some(note) = model.pointers(id).first().map(|pointer| Ref::new(pointer.target)) else {
        return Ok(Marks::default());
    };
    let strings = lettering::note_strings(model, note).unwrap_or_default();
    let z = strings.first().map_or(0.0, |string| string.start[2]);

    let closed = corners.iter().chain(corners.first());
    outline_in_plane_of(model, note, closed.map(|&[x, y]| Vec3::new(x, y, z)).collect())
}

/// Makes the marks of an outline around a note. A file may put the matrix on an annotation or on
/// its children, so the note's matrix must move the outline too.
fn outline_in_plane_of(model: &Model, note: Ref<Note>, outline: Vec<Vec3>) -> Result<Marks> {
    Ok(Marks::polyline(Role::Annotation, outline).placed(&model.placement(note)?))
}

/// Returns how a leader bends, if its owner is an angular dimension (202).
fn leader_bend(model: &Model, owner: EntityId, leader: EntityId) -> Option<Bend> {
    let dimension: AngularDimension = model.get(Ref::new(owner)).ok()?;

    let is_first_leader = dimension.first_leader.id() == leader;
    let first_turn = if is_first_leader { Turn::CounterClockwise } else { Turn::Clockwise };
    Some(Bend { vertex: dimension.vertex.into(), first_turn })
}
