//! The marks that an annotation has of its own. Its children are items too, and have theirs.

use glam::{DVec2, DVec3};

use super::hatch::hatch;
use super::leader::{Arc, leader};
use super::lettering::lettering;
use super::marks::{Budget, Detail, Marks, Role};
use super::scene::Source;
use crate::entities::{
    AngularDimension, Dimension, FlagNote, GeneralLabel, GeneralSymbol, Note, NoteString,
};
use crate::error::{EntityId, Result};
use crate::math::Placement;
use crate::model::Model;
use crate::record::Ref;
use crate::shape::Shape;

/// Half of the angle at the tip of a flag, in degrees.
const FLAG_TIP: f64 = 35.0;

/// `shape` is what the entity was imported as, and `owner` the annotation that it is a part of.
pub(super) fn trace(
    Source { model, scale }: Source<'_>,
    id: EntityId,
    shape: &Shape,
    owner: Option<EntityId>,
    detail: Detail,
    budget: &mut Budget,
) -> Result<Marks> {
    let outward = model.placement(id)?.then(&Placement::scaling(scale));
    let marks = match model.record(id)?.directory.entity_type() {
        208 => flag(model, &model.get(Ref::new(id))?)?,
        212 | 213 => {
            let texts = strings(model, Ref::new(id))?.iter().flat_map(lettering).collect();
            Marks { texts, ..Marks::default() }
        }
        214 => leader(&model.get(Ref::new(id))?, owner.and_then(|it| arc(model, it, id))),
        230 => return hatch(&model.get(Ref::new(id))?, shape, &outward, detail, budget),
        // These are all in their children, and are read only to find their faults.
        210 => model.get(Ref::<GeneralLabel>::new(id)).map(|_| Marks::default())?,
        228 => model.get(Ref::<GeneralSymbol>::new(id)).map(|_| Marks::default())?,
        _ => model.get(Ref::<Dimension>::new(id)).map(|_| Marks::default())?,
    };
    Ok(marks.placed(&outward))
}

/// How a leader bends, if its owner is an angular dimension.
fn arc(model: &Model, owner: EntityId, leader: EntityId) -> Option<Arc> {
    let dimension: AngularDimension = model.get(Ref::new(owner)).ok()?;
    Some(Arc {
        vertex: dimension.vertex.into(),
        starts_clockwise: dimension.first_leader.id() != leader,
    })
}

fn strings(model: &Model, note: Ref<Note>) -> Result<Vec<NoteString>> {
    Ok(match model.get(note)? {
        Note::GeneralNote(note) => note.strings,
        Note::NewGeneralNote(note) => note.strings.into_iter().map(|it| it.string).collect(),
    })
}

/// The outline of a flag, whose size follows from its text.
fn flag(model: &Model, flag: &FlagNote) -> Result<Marks> {
    let strings = strings(model, flag.note)?;
    let half = strings.iter().map(|string| string.height).fold(0.0, f64::max);
    let length = strings.iter().map(|string| string.width).sum::<f64>() + 0.4 * half;
    let tip = length + half / FLAG_TIP.to_radians().tan();
    let outline =
        [[0.0, 0.0], [length, 0.0], [tip, half], [length, 2.0 * half], [0.0, 2.0 * half], [0.0; 2]];
    let turn = DVec2::from_angle(flag.rotation);
    let place = |point: [f64; 2]| DVec3::from(flag.corner) + turn.rotate(point.into()).extend(0.0);
    let mut marks = Marks::default();
    marks.add(Role::Annotation, vec![outline.map(place).into()]);
    // Either the flag or its children have the matrix.
    Ok(marks.placed(&model.placement(flag.note)?))
}
