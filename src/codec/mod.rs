//! The kinds of `shape = ...`: how the roles of each become an entity, and come back.
//!
//! Writing goes through the constructors of [`crate::entities`], so it refuses what they refuse.
//! Reading applies the placement, and refuses what the struct has no roles to hold.
//!
//! The derive completes one of the layouts here with a struct's name and fields.
#![allow(missing_docs)]

mod round;
mod spline;
mod straight;

use serde::de::DeserializeOwned;

use crate::de::{Decoder, Source};
use crate::entities::Entity;
use crate::error::Result;
use crate::layout::{Catalog, Codec, EntityLayout, Fit, IgesEntity, Nature, Reading};
use crate::record::{Cell, Store};

pub const POINT: EntityLayout = layout(116, &[(0, 0)], "Point", &straight::POINT);
pub const LINE: EntityLayout = layout(110, &[(0, 0)], "Line", &straight::LINE);
pub const POLYLINE: EntityLayout =
    layout(106, &[(11, 13), (63, 63)], "Copious Data", &straight::POLYLINE);
pub const CIRCLE: EntityLayout = layout(100, &[(0, 0)], "Circular Arc", &round::CIRCLE);
pub const ARC: EntityLayout = layout(100, &[(0, 0)], "Circular Arc", &round::ARC);
pub const NURBS_CURVE: EntityLayout =
    layout(126, &[(0, 5)], "Rational B-Spline Curve", &spline::CURVE);
pub const NURBS_SURFACE: EntityLayout =
    layout(128, &[(0, 9)], "Rational B-Spline Surface", &spline::SURFACE);
pub const GROUP: EntityLayout = EntityLayout {
    entity_type: Some(402),
    forms: &[(1, 1), (7, 7), (14, 15)],
    nature: Nature::Group,
    ..EntityLayout::BASE
};

const fn layout(
    entity_type: i32,
    forms: &'static [(i32, i32)],
    title: &'static str,
    codec: &'static Codec,
) -> EntityLayout {
    let nature = Nature::Geometry(codec);
    EntityLayout { entity_type: Some(entity_type), forms, title, nature, ..EntityLayout::BASE }
}

/// The fit of a kind that takes every record of its type and form.
fn always_fits(_: &Reading<'_>) -> Fit {
    Fit::Exact
}

/// Reads the record as the standard's struct, whose pointers are all `Ref`s.
fn decode<T: IgesEntity + DeserializeOwned>(reading: &Reading<'_>) -> Result<T> {
    let store = Store::default();
    let catalog = Catalog::new(Entity::iges_kind);
    Decoder::new(Source::without_model(&store, &catalog, Some(reading.record)))
        .entity(reading.record.id)
}

/// Appends reals, which must be finite.
fn push_reals(cells: &mut Vec<Cell>, reals: &[f64]) {
    cells.extend(reals.iter().copied().map(Cell::real));
}

/// Appends counts, degrees or flags. A count beyond 32 bits belongs to a record that is too long
/// for a file, which the encoder refuses.
fn push_integers<const N: usize>(cells: &mut Vec<Cell>, integers: [usize; N]) {
    cells.extend(integers.map(|integer| Cell::from_i32(integer.try_into().unwrap_or(i32::MAX))));
}
