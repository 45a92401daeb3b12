//! The faces that are sewn together, side by side in one body.

use std::cell::OnceCell;

use super::spikes::remove_spikes;
use crate::math::{Bounds, Vec3};
use crate::shape::body::Region;
use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::numeric::{lerp, width};
use crate::shape::{Body, Curve, Face, FaceId};

/// A face's loops are followed to this fraction of its extent, to find a point inside them.
const FLATNESS: f64 = 1e-3;

/// The fractions of a curve whose points give its rough box and length.
const OUTLINE_FRACTIONS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Where a face of a [`Soup`] came from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// The number of the shape that held it.
    pub node: usize,
    /// The number of the group that held that shape. Faces of one group tend to be of one solid.
    pub group: Option<usize>,
    /// The tolerance of its body.
    pub tolerance: f64,
}

/// Faces that share no edge, unless they came from one body.
#[derive(Default)]
pub(super) struct Soup {
    pub body: Body,
    /// One for each face.
    pub origins: Vec<Origin>,
    /// One for each face. Few are ever needed.
    inner_points: Vec<OnceCell<Option<Vec3>>>,
}

impl Soup {
    pub fn add(&mut self, body: &Body, node: usize, group: Option<usize>) {
        self.body.append(body);
        self.body.faces[self.origins.len()..].iter_mut().for_each(remove_spikes);

        let count = self.body.faces.len();
        self.origins.resize(count, Origin { node, group, tolerance: body.tolerance });
        self.inner_points.resize_with(count, OnceCell::new);
    }

    /// A soup of some of the faces, in the given order.
    pub fn subset(&self, faces: &[FaceId]) -> Self {
        Self {
            body: self.body.subset(faces),
            origins: faces.iter().map(|face| self.origins[face.0]).collect(),
            inner_points: faces.iter().map(|face| self.inner_points[face.0].clone()).collect(),
        }
    }

    pub fn face_ids(&self) -> impl Iterator<Item = FaceId> + use<> {
        (0..self.origins.len()).map(FaceId)
    }

    /// The rough box of the edges.
    pub fn bounds(&self) -> Bounds {
        self.body.used_edges().flat_map(|edge| outline(&edge.curve)).collect()
    }

    /// A point of a face that is well away from its edges. A face of no area has none.
    pub fn inner_point(&self, face: FaceId) -> Option<Vec3> {
        *self.inner_points[face.0].get_or_init(|| inner_point(&self.body[face]))
    }

    /// The mean width of a face: the short side of a long strip with its area and its perimeter.
    pub fn width(&self, id: FaceId) -> f64 {
        let face = &self.body[id];
        let perimeter: f64 = face.edge_ids().map(|edge| rough_length(&self.body[edge].curve)).sum();
        2.0 * face.rough_area() / perimeter
    }
}

/// The middle of the longest span of a line across the face.
fn inner_point(face: &Face) -> Option<Vec3> {
    let region = Region::of(face, FLATNESS);
    let u = lerp(region.bounds.range(0), OFF_CENTER);
    let span = region.spans(0, u).into_iter().max_by(|a, b| width(*a).total_cmp(&width(*b)))?;
    Some(face.surface.at([u, lerp(span, 0.5)].into()))
}

/// A few points along a curve, from its start to its end.
pub(super) fn outline(curve: &Curve) -> [Vec3; 5] {
    OUTLINE_FRACTIONS.map(|fraction| curve.at_fraction(fraction))
}

pub(super) fn rough_length(curve: &Curve) -> f64 {
    outline(curve).windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}
