pub use iges::entities::*;
pub use iges::{Color, EntityId, ErrorKind, Header, Model, Placement, Ref, Subordinate, Unit};
use iges::{Directory, Param, Record};

pub use crate::records::{file, id, plain};

pub fn line(model: &mut Model, length: f64) -> Ref<Line> {
    model.add(&Line::new([0.0; 3], [length, 0.0, 0.0]).unwrap()).unwrap()
}

pub fn matrix(model: &mut Model, placement: Placement) -> Option<Ref<Transform>> {
    Some(model.add(&Transform::new(placement).unwrap()).unwrap())
}

pub fn quarter_turn() -> Placement {
    Placement::from_rows([[0.0, -1.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]])
}

pub fn group(model: &mut Model, members: &[EntityId]) -> Ref<Group> {
    let members = members.iter().map(|&id| Ref::<Entity>::new(id));
    model.add(&Group::new(GroupForm::Unordered, members).unwrap()).unwrap()
}

pub fn subfigure(model: &mut Model, name: &str, members: &[EntityId]) -> Ref<Subfigure> {
    let members = members.iter().map(|&id| Ref::<Entity>::new(id));
    model.add(&Subfigure::new(name, 0, members).unwrap()).unwrap()
}

pub fn instance(model: &mut Model, of: Ref<Subfigure>, at: [f64; 3]) -> Ref<SubfigureInstance> {
    model.add(&SubfigureInstance { translation: at, ..SubfigureInstance::new(of, None) }).unwrap()
}

/// An entity of a private type, as it is when read from a file.
pub fn unknown(model: &mut Model, params: Vec<Param>) -> EntityId {
    let mut record = Record::default();
    (record.directory, record.params) = (Directory::new(5555, 0), params);
    model.add(&record).unwrap().id()
}

pub fn types(model: &Model) -> Vec<i32> {
    model.entries().map(|(_, entry)| entry.entity_type()).collect()
}

pub fn subordinate(model: &Model, id: impl Into<EntityId>) -> Subordinate {
    model.directory(id).unwrap().subordinate()
}

/// Where each placement of the entity puts `point`.
pub fn places(model: &Model, id: impl Into<EntityId>, point: [f64; 3]) -> Vec<[f64; 3]> {
    let placements = model.graph().placements(id).unwrap();
    placements.iter().map(|place| place.apply(point).map(|x| (x * 1e9).round() / 1e9)).collect()
}
