//! How two faces meet along a path, and whether they may be joined there.

use super::soup::Soup;
use super::stretch::{Border, Stretch, project};
use crate::math::{Vec2, Vec3};
use crate::shape::body::ParameterMap;
use crate::shape::numeric::lerp;
use crate::shape::surface::Projector;
use crate::shape::{Body, FaceId};

/// Two faces are folded onto each other if they leave their edge within this many radians of one
/// direction. It is well above the error of a fitted surface's normal, and below the angle of a
/// wing's trailing edge.
pub(super) const FOLD_ANGLE: f64 = 0.05;

/// A place is no farther from another than their edges are, if it is within this many of the gap.
const GAP_SLACK: f64 = 2.0;

/// How a face leaves one of its edges, at one point of that.
#[derive(Clone, Copy)]
pub(super) struct Flank {
    pub face: FaceId,
    uv: Vec2,
    /// The unit tangent of the loop.
    pub tangent: Vec3,
    /// The unit vector that leads into the face, square to the edge.
    pub inward: Vec3,
}

impl Flank {
    /// The flank of a stretch at its point that is nearest to `point`.
    pub fn near(body: &Body, stretch: &Stretch, point: Vec3, tolerance: f64) -> Self {
        let Border { edge, face, loop_index, use_index } = stretch.border;
        let surface = &body[face].surface;
        let edge_use = &body[face].loops[loop_index][use_index];

        let seed = lerp(stretch.curve.range(), 0.5);
        let on_edge = project(&stretch.curve, point, seed, tolerance).parameter;
        let on_loop = ParameterMap::new(&body[edge].curve, surface, edge_use).at(on_edge).parameter;
        let uv = edge_use.parameter_curve.at(on_loop).xy();

        let (_, derivative) = stretch.curve.evaluate(on_edge);
        let tangent = if edge_use.forward { derivative } else { -derivative }.normalize_or_zero();
        // A face is on the left of its loops, as seen from the side of the surface's normal.
        let inward = surface.normal_at(uv).cross(tangent).normalize_or_zero();
        Self { face, uv, tangent, inward }
    }

    pub fn is_folded_onto(&self, other: &Self) -> bool {
        self.inward.dot(other.inward) > FOLD_ANGLE.cos()
    }
}

/// Whether two faces may be joined where their edges are `gap` apart.
///
/// They may not if that would collapse something: the two sides of a thin wall, two faces that lie
/// on each other, or the two sides of a sliver or a slit.
pub(super) fn may_join(soup: &Soup, [first, second]: [&Flank; 2], gap: f64) -> bool {
    let noise = soup.origins[first.face.0].tolerance.max(soup.origins[second.face.0].tolerance);
    let reach = GAP_SLACK * gap + noise;
    if first.face == second.face {
        // Between the two sides of a seam lies the whole face.
        let surface = &soup.body[first.face].surface;
        let between = surface.at(first.uv.midpoint(second.uv));
        return between.distance(surface.at(first.uv)) > reach;
    }

    let lie_together = || {
        lies_on(soup, first.face, second.face, reach)
            || lies_on(soup, second.face, first.face, reach)
    };
    !(first.is_folded_onto(second) && lie_together())
}

/// Whether the inside of `face` is within `reach` of the surface of `other`, by one point.
pub(super) fn lies_on(soup: &Soup, face: FaceId, other: FaceId, reach: f64) -> bool {
    let projector = Projector::new(&soup.body[other].surface, reach);
    soup.inner_point(face).is_some_and(|point| projector.project_point(point).distance <= reach)
}
