//! Files that a release wrote must open whole in every later one, so those in `tests/released`
//! never change. A release that writes a new form adds a pair of its own.
//!
//! Each pair is one model as IGES and as JSON: every type and form of the standard, a full header,
//! a private entity, odd text, and a named and colored entity of a user's type.

use std::collections::BTreeSet;

use iges::entities::NurbsCurve;
use iges::{Color, Entity, IgesEntity, Model, Param, Record, Unit};
use serde::Deserialize;

const IGES: &[u8] = include_bytes!("../released/0.1.0.igs");
const JSON: &[u8] = include_bytes!("../released/0.1.0.json");

#[derive(Debug, PartialEq, Deserialize, IgesEntity)]
#[iges(entity = 5001)]
struct Weld {
    at: [f64; 3],
    passes: Vec<i64>,
    #[iges(name)]
    mark: String,
    #[iges(color)]
    paint: Color,
    #[iges(level)]
    level: u32,
}

fn assert_whole(model: &Model) {
    assert!(iges::to_vec(model).unwrap() == IGES, "a value was lost or changed");
    let header = model.header();
    assert_eq!((header.product(), header.unit(), header.scale()), ("release", Unit::Inch, 0.5));
    assert_eq!(header.date().unwrap().to_string(), "2026-12-21 12:30:45");

    let mut typed = BTreeSet::new();
    for item in model.iter::<Entity>() {
        let (id, entity) = item.unwrap();
        let entry = model.directory(id).unwrap();
        if !matches!(entity, Entity::Raw(_)) && entry.form() < 5001 {
            typed.insert((entry.entity_type(), entry.form()));
        }
    }
    assert_eq!(typed.len(), 310);
    let (_, curve) = model.iter::<NurbsCurve>().next().unwrap().unwrap();
    assert_eq!((curve.weights[2], curve.control_points[2]), (3.5, [106.25, 107.25, 108.25]));

    let weld = Weld {
        at: [0.1, -1e-300, 1e22],
        passes: vec![1, i64::MAX],
        mark: "Träger 左, 1;".into(),
        paint: Color::rgb(255, 128, 0),
        level: 7,
    };
    assert_eq!(model.iter::<Weld>().next().unwrap().unwrap().1, weld);
    let (_, last) = model.iter::<Record>().last().unwrap().unwrap();
    let [Param::Empty, Param::Text(latin)] = &last.params[..] else { panic!("{last:?}") };
    assert_eq!((latin.as_bytes(), last.comment.as_str()), (&b"Geh\xe4use"[..], "a comment"));
}

#[test]
fn the_iges_file_of_0_1_0_opens_whole() {
    assert_whole(&iges::from_slice(IGES).unwrap());
}

#[test]
fn the_json_file_of_0_1_0_opens_whole() {
    assert_whole(&serde_json::from_slice(JSON).unwrap());
}
