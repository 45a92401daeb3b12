//! No record panics or stalls a typed read, whether into the standard entities or a user's tree.
#![no_main]
#![expect(dead_code, reason = "the fields are only filled")]

use iges::{Color, Entity, Header, IgesEntity, ReadOptions, Shared};
use serde::Deserialize;

#[derive(Deserialize, IgesEntity)]
enum Node {
    Line(Line),
    Chain(Chain),
    Instance(Instance),
}

#[derive(Deserialize, IgesEntity)]
#[iges(entity = 110)]
struct Line {
    ends: [[f64; 3]; 2],
    #[iges(name)]
    name: String,
    #[iges(color)]
    color: Color,
    #[iges(transform)]
    matrix: Option<Box<Matrix>>,
}

#[derive(Deserialize, IgesEntity)]
#[iges(entity = 124)]
struct Matrix {
    rows: [[f64; 4]; 3],
    #[iges(transform)]
    then: Option<Shared<Matrix>>,
}

#[derive(Deserialize, IgesEntity)]
#[iges(entity = 102)]
struct Chain {
    links: Vec<Node>,
}

#[derive(Deserialize, IgesEntity)]
#[iges(entity = 408)]
struct Instance {
    part: Shared<Part>,
    offset: [f64; 3],
    #[iges(default = 1.0)]
    scale: f32,
}

#[derive(Deserialize, IgesEntity)]
#[iges(entity = 308)]
struct Part {
    depth: u8,
    name: String,
    members: Vec<Node>,
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // The least expansion still allows sharing, and keeps each run short.
    let Some(model) = iges_fuzz::model(input, ReadOptions::new().max_expansion(1)) else { return };
    for error in model.iter::<Entity>().filter_map(Result::err) {
        assert!(error.entity().is_some(), "no entity is named in: {error}");
    }
    for (id, _) in model.entries() {
        std::hint::black_box((model.pointers(id), model.levels(id)));
    }
    for error in model.iter::<Node>().filter_map(Result::err) {
        assert!(error.entity().is_some(), "no entity is named in: {error}");
    }
    std::hint::black_box(iges::from_model::<(Header, Vec<Node>)>(&model).is_ok());
});
