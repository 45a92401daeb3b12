//! The rough box of a body, from a few points of each edge and face.

use super::{PeakSearch, is_made_of_lines};
use crate::math::{Bounds, Placement, Vec3};
use crate::shape::numeric::divide;
use crate::shape::{Body, EdgeUse, Face};

/// A curved edge is sampled in this many pieces. A full circle then loses at most 3.4% of its width.
const EDGE_PIECES: usize = 12;

/// A face is searched for its peaks if a probe is this fraction of the diagonal outside the box.
const MIN_BULGE: f64 = 0.05;

/// The fractions of a face's extent in each parameter at which it is probed.
const FACE_PROBES: [f64; 2] = [0.25, 0.75];

/// The box of samples of a placed body's edges, and of the peaks of those faces that plainly bulge
/// out of that.
pub(super) fn body_bounds(body: &Body, placement: &Placement) -> Bounds {
    let mut bounds = Bounds::default();
    for edge_use in body.faces().iter().flat_map(|face| face.loops.iter().flatten()) {
        bounds = bounds.with(placement.point(body[edge_use.vertex].into()));
    }
    for curve in body.used_edges().map(|edge| &edge.curve).filter(|it| it.as_line().is_none()) {
        let inner = divide(curve.range(), EDGE_PIECES).take(EDGE_PIECES).skip(1);
        bounds = inner.map(|at| placement.point(curve.at(at))).fold(bounds, Bounds::with);
    }

    for face in body.faces().iter().filter(|face| !is_made_of_lines(face.surface.kind())) {
        let reach = MIN_BULGE * bounds.diagonal();
        if probes(face).any(|point| bounds.distance(placement.point(point)) > reach) {
            bounds = PeakSearch::new(face, placement).widen(bounds);
        }
    }
    bounds
}

/// A few points of the surface near a face. They may be off the face.
fn probes(face: &Face) -> impl Iterator<Item = Vec3> {
    let start_and_middle =
        |edge_use: &EdgeUse| [0.0, 0.5].map(|at| edge_use.parameter_curve.at_fraction(at));
    let Bounds { min, max } = face.loops[0].iter().flat_map(start_and_middle).collect();

    let fractions = FACE_PROBES.into_iter().flat_map(|u| FACE_PROBES.map(|v| Vec3::new(u, v, 0.0)));
    fractions.map(move |fractions| face.surface.at((min + (max - min) * fractions).xy()))
}
