//! Types and assertions that several of these tests use.

use std::fmt::Debug;

use iges::{EntityId, Graph, IgesEntity, IgesModel, Model};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = circle)]
pub struct Hole {
    pub center: [f64; 3],
    #[iges(role = normal)]
    pub axis: [f64; 3],
    pub diameter: f64,
    #[iges(name)]
    pub tag: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, IgesEntity)]
#[iges(shape = line)]
pub struct Beam {
    pub start: [f64; 3],
    pub end: [f64; 3],
}

/// A hole of diameter 2 about the z axis, at `x`.
pub fn hole(x: f64) -> Hole {
    Hole { center: [x, 0.0, 0.0], axis: [0.0, 0.0, 1.0], diameter: 2.0, tag: format!("H{x}") }
}

/// A beam from the origin along the x axis.
pub fn beam(length: f64) -> Beam {
    Beam { start: [0.0; 3], end: [length, 0.0, 0.0] }
}

/// The model of the text that `value` is written as. `iges::check` must find nothing in it.
#[track_caller]
pub fn written<T: IgesModel + Serialize>(value: &T) -> Model {
    let model: Model = iges::from_str(&iges::to_string(value).unwrap()).unwrap();
    assert_sound(&model);
    model
}

#[track_caller]
pub fn assert_sound(model: &Model) {
    let report = iges::check(model);
    assert!(report.findings().is_empty(), "{:#?}", report.findings());
}

/// As [`written`], and the model must read back as `value`.
#[track_caller]
pub fn round_trip<T>(value: &T) -> Model
where
    T: IgesModel + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let model = written(value);
    assert_eq!(&iges::from_model::<T>(&model).unwrap(), value);
    model
}

/// The number of entities of one type.
pub fn count(model: &Model, entity_type: i32) -> usize {
    model.entries().filter(|(_, entry)| entry.entity_type() == entity_type).count()
}

/// The model's roots and their members, such as `north(L1(110 110))`. An entity with no members is
/// its type number, and a group with no name is `_`.
pub fn outline(model: &Model) -> String {
    fn describe(model: &Model, graph: &Graph<'_>, ids: Vec<EntityId>) -> String {
        let parts = ids.into_iter().map(|id| {
            let members = graph.members(id);
            if members.is_empty() {
                return model.directory(id).unwrap().entity_type().to_string();
            }
            format!("{}({})", model.name(id).unwrap_or("_".into()), describe(model, graph, members))
        });
        parts.collect::<Vec<_>>().join(" ")
    }
    let graph = model.graph();
    describe(model, &graph, graph.roots())
}

/// The error that writing `value` gives.
#[track_caller]
pub fn refusal<T: IgesModel + Serialize>(value: &T) -> iges::Error {
    iges::to_string(value).unwrap_err()
}
