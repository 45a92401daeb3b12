//! How error messages name faces, edges and points.

use super::{Adjacency, Body, EdgeId, FaceId};
use crate::error::Error;
use crate::math::Vec3;
use crate::shape::Attributes;

/// A point is shown to this many digits after the first of its largest coordinate, which is about
/// what an `f32` holds.
const DECIMALS: f64 = 6.0;

/// The least magnitude that a point is taken to have, so that the origin has a logarithm.
const MIN_MAGNITUDE: f64 = 1e-300;

/// Starts the message of `error` with the face that it is about.
pub(in crate::shape) fn with_face(error: Error, face: FaceId, attributes: &Attributes) -> Error {
    error.reworded(|message| format!("{}: {message}", describe_face(face, attributes)))
}

fn describe_face(face: FaceId, attributes: &Attributes) -> String {
    match &attributes.name {
        Some(name) => format!("face {} ({name:?})", face.0),
        None => format!("face {}", face.0),
    }
}

/// Formats a point without the noise of rounding, so that `[1.0, 6e-17, 0.0]` reads
/// `[1.0, 0.0, 0.0]`.
pub(in crate::shape) fn describe_point(point: Vec3) -> String {
    let magnitude = point.abs().max_element().max(MIN_MAGNITUDE);
    let last_digit = 10f64.powf(magnitude.log10().floor() - DECIMALS);
    // An `f32` prints without the error of the product, and adding zero turns -0.0 into 0.0.
    let round = |value: f64| ((value / last_digit).round() * last_digit) as f32 + 0.0;
    format!("{:?}", point.to_array().map(round))
}

impl Body {
    /// Names an edge by its number, its first face and its ends. Some face must use it.
    pub(in crate::shape) fn describe_edge(&self, edge: EdgeId, adjacency: &Adjacency) -> String {
        let face = adjacency.users(edge)[0].face;
        let face_name = describe_face(face, &self[face].attributes);
        let [start, end] = self[edge].curve.ends().map(describe_point);
        format!("edge {} of {face_name}, from {start} to {end},", edge.0)
    }
}
