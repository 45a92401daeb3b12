//! Splitting an edge in two, in every loop that uses it.

use super::{Adjacency, Body, EdgeId, EdgeUse, VertexId};
use crate::math::Vec3;
use crate::shape::numeric::width;
use crate::shape::{Curve, CurveKind, Surface};

/// Each part of a split curve keeps at least this fraction of the range. It must be well above
/// rounding, so that the range of each part still increases.
const MIN_PART: f64 = 1e-9;

/// An edge that has been cut in two.
pub(in crate::shape) struct EdgeSplit {
    /// The original edge, which now ends at `vertex`.
    pub first: EdgeId,
    /// The new edge, which goes on from `vertex`.
    pub second: EdgeId,
    pub vertex: VertexId,
    /// The point nearest to which the parameter curves are cut.
    pub point: Vec3,
}

impl Body {
    /// Replaces each use of an edge that has been split by uses of its two parts.
    pub(in crate::shape) fn split_edge_uses(
        &mut self,
        split: &EdgeSplit,
        adjacency: &mut Adjacency,
    ) {
        // A loop that uses the edge twice must still be visited only once.
        let mut users = adjacency.users(split.first).to_vec();
        users.dedup_by_key(|user| (user.face, user.loop_index));

        for user in users {
            let face = &mut self.faces[user.face.0];
            let edge_uses = &mut face.loops[user.loop_index];
            for edge_use in std::mem::take(edge_uses) {
                if edge_use.edge == Some(split.first) {
                    edge_uses.extend(split_edge_use(&edge_use, &face.surface, split));
                } else {
                    edge_uses.push(edge_use);
                }
            }
        }
        adjacency.record_split(split.first, split.second);
    }
}

/// The uses of the two parts of an edge, in the order of the loop.
fn split_edge_use(whole: &EdgeUse, surface: &Surface, split: &EdgeSplit) -> [EdgeUse; 2] {
    // The parameter curve does not share the edge's parameter, so its own must be searched for.
    let curve = &whole.parameter_curve;
    let kind = CurveKind::OnSurface { surface: surface.clone(), parameter_curve: curve.clone() };
    let parameter = Curve::new(kind, curve.range()).project_point(split.point).parameter;
    let [before, after] = split_curve(curve, parameter);

    let EdgeSplit { first, second, vertex, .. } = *split;
    let [entered, left] = if whole.forward { [first, second] } else { [second, first] };
    [
        EdgeUse { edge: Some(entered), parameter_curve: before, ..*whole },
        EdgeUse { edge: Some(left), vertex, parameter_curve: after, ..*whole },
    ]
}

/// The parts of a curve before and after `parameter`. Neither is empty, however near that is to an
/// end.
pub(in crate::shape) fn split_curve(curve: &Curve, parameter: f64) -> [Curve; 2] {
    let range @ [start, end] = curve.range();
    let margin = MIN_PART * width(range);
    let parameter = parameter.max(start + margin).min(end - margin);
    [curve.part([start, parameter]), curve.part([parameter, end])]
}
