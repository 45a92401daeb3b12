//! The marks that an annotation has of its own. Its children are items too, and have theirs.

use super::flag::Flag;
use super::hatch::hatch;
use super::leader::{Arc, leader};
use super::lettering::{lettering, strings};
use super::marks::{Budget, Detail, Marks, Role};
use super::scene::{Item, Source};
use crate::entities::{
    AngularDimension, BasicDimension, Dimension, FlagNote, GeneralLabel, GeneralSymbol, Note,
};
use crate::error::{EntityId, Result};
use crate::math::{Placement, Vec3};
use crate::model::Model;
use crate::record::Ref;

/// The form of the Basic Dimension property.
const BASIC_DIMENSION_FORM: i32 = 31;

/// The marks of the annotation `id`, which `item` was imported from.
pub(super) fn trace(
    Source { model, scale }: Source<'_>,
    id: EntityId,
    item: &Item<'_>,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let outward = model.placement(id)?.then(&Placement::scaling(scale));
    let marks = match model.record(id)?.directory.entity_type() {
        208 => {
            let flag: FlagNote = model.get(Ref::new(id))?;
            let outline = Flag::new(model, &flag, item.setting.sheet)?.outline;
            outline_in_plane_of(model, flag.note, outline)?
        }
        212 | 213 => note(model, Ref::new(id), item)?,
        214 => {
            let bend = item.setting.owner.and_then(|owner| arc(model, owner, id));
            leader(&model.get(Ref::new(id))?, bend)
        }
        230 => return hatch(&model.get(Ref::new(id))?, item.shape, &outward, detail, budget),
        // These are all in their children, and are read only to find their faults.
        210 => model.get(Ref::<GeneralLabel>::new(id)).map(|_| Marks::default())?,
        228 => model.get(Ref::<GeneralSymbol>::new(id)).map(|_| Marks::default())?,
        _ => dimension(model, id)?,
    };
    Ok(marks.placed(&outward))
}

/// A note's text. It stands where the note says, unless its owner is a flag.
fn note(model: &Model, note: Ref<Note>, item: &Item<'_>) -> Result<Marks> {
    let flag = item.setting.owner.and_then(|owner| model.get(Ref::<FlagNote>::new(owner)).ok());

    let texts = match flag.filter(|flag| flag.note == note) {
        Some(flag) => Flag::new(model, &flag, item.setting.sheet)?.texts,
        None => strings(model, note)?.iter().flat_map(lettering).collect(),
    };
    Ok(Marks { texts, ..Marks::default() })
}

/// The box of a basic dimension. Any other dimension is all in its children.
fn dimension(model: &Model, id: EntityId) -> Result<Marks> {
    // It is read only to find its faults.
    model.get(Ref::<Dimension>::new(id))?;

    let Some(&property) = model.properties(id, BASIC_DIMENSION_FORM).first() else {
        return Ok(Marks::default());
    };
    let corners = model.get(Ref::<BasicDimension>::new(property))?.corners;

    // Every dimension's first parameter is its note. The box has no z, and takes the text's.
    let Some(note) = model.pointers(id).first().map(|pointer| Ref::new(pointer.target)) else {
        return Ok(Marks::default());
    };
    let strings = strings(model, note).unwrap_or_default();
    let z = strings.first().map_or(0.0, |string| string.start[2]);

    let closed = corners.iter().chain(corners.first());
    outline_in_plane_of(model, note, closed.map(|&[x, y]| Vec3::new(x, y, z)).collect())
}

/// An outline that goes round a note. Either an annotation or its children have the matrix, so the
/// note's must act on the outline too.
fn outline_in_plane_of(model: &Model, note: Ref<Note>, outline: Vec<Vec3>) -> Result<Marks> {
    let mut marks = Marks::default();
    marks.add(Role::Annotation, vec![outline]);
    Ok(marks.placed(&model.placement(note)?))
}

/// How a leader bends, if its owner is an angular dimension.
fn arc(model: &Model, owner: EntityId, leader: EntityId) -> Option<Arc> {
    let dimension: AngularDimension = model.get(Ref::new(owner)).ok()?;
    Some(Arc {
        vertex: dimension.vertex.into(),
        starts_clockwise: dimension.first_leader.id() != leader,
    })
}
