//! Counts, lengths, areas and volumes.

use std::collections::HashMap;

use super::{Body, Content, Shape};
use crate::math::{Vec2, Vec3};

/// What is asked of the coarse rule. The results are far better than this.
const PRECISION: f64 = 1e-5;

/// What [`Shape::measure`] finds, with every instance counted, in the shape's own unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The number of solids.
    pub solids: usize,
    /// The number of faces, with those of solids.
    pub faces: usize,
    /// The number of curves that bound no face.
    pub curves: usize,
    /// The number of points.
    pub points: usize,
    /// The length of those curves.
    pub length: f64,
    /// The area of the faces.
    pub area: f64,
    /// The volume of the solids.
    pub volume: f64,
}

impl Shape {
    /// Counts and measures it. [`Shape::bounds`] gives its box.
    pub fn measure(&self) -> Measures {
        let (mut total, mut known) = (Measures::default(), HashMap::new());
        for leaf in self.leaves() {
            let (placement, key) = (leaf.placement(), std::ptr::from_ref(leaf.content()));
            let scale = placement.uniform_scale();
            let mut own = |measure: &dyn Fn() -> Vec2| *known.entry(key).or_insert_with(measure);
            match leaf.content() {
                Content::Curve(curve) => {
                    let by_scale =
                        scale.map(|scale| own(&|| Vec2::splat(curve.length())).x * scale);
                    total.length +=
                        by_scale.unwrap_or_else(|| curve.transformed(&placement).length());
                    total.curves += 1;
                }
                Content::Body(body) => {
                    let by_scale = scale.map(|scale| {
                        own(&|| body.area_and_volume()) * scale.powi(2) * Vec2::new(1.0, scale)
                    });
                    let measures =
                        by_scale.unwrap_or_else(|| body.transformed(&placement).area_and_volume());
                    (total.area, total.volume) =
                        (total.area + measures.x, total.volume + measures.y);
                    (total.faces, total.solids) =
                        (total.faces + body.faces().len(), total.solids + body.solids().len());
                }
                _ => total.points += 1,
            }
        }
        total
    }
}

impl Body {
    fn area_and_volume(&self) -> Vec2 {
        // An apex in the middle keeps the gaps of a sloppy shell from counting for much.
        let apex = self.vertices().iter().copied().map(Vec3::from).sum::<Vec3>()
            / self.vertices().len() as f64;
        let sum: Vec2 = self.faces().iter().map(|face| face.area_and_volume(apex, PRECISION)).sum();
        if self.solids().is_empty() { Vec2::new(sum.x, 0.0) } else { sum }
    }
}
