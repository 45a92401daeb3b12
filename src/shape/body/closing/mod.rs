//! Closing the gaps that a loop's parameter curves leave between them.
//!
//! At each joint, the two curves are brought to one point. Its u and its v are chosen separately,
//! each from the curve that would suffer more [`Harm`] by a move along that axis. So two lines that
//! run along u and along v meet where they cross, and neither is tilted.
//!
//! A gap that is too wide for that is bridged by a straight piece inside one of the two curves. No
//! edge use is added, so the face still matches its neighbors.

mod reshape;

use reshape::{End, bridged, is_short_beside, with_end_at};

use super::{EdgeId, EdgeUse, Face, loop_area, loop_bounds};
use crate::math::{Bounds, Vec2};
use crate::shape::{Curve, CurveKind, Surface};

/// A gap is only rounding up to this fraction of the loop's extent. It covers parameters that have
/// been snapped, and is far below the tolerance of any model.
const ROUNDING_BY_EXTENT: f64 = 1e-11;

/// It may be wider by this fraction of the largest coordinate, which is a few dozen roundings.
const ROUNDING_BY_COORDINATE: f64 = 1e-14;

/// A line runs along one axis if it drifts along the other by at most this fraction of its length,
/// and lies on a border if it is that near to it. Files are often rounded to six digits.
const MAX_DRIFT: f64 = 1e-6;

/// Moving ends may change a loop's area by this fraction. A loop that changes more is a sliver,
/// which could be turned inside out. It must be well above the error of [`loop_area`].
const MAX_AREA_CHANGE: f64 = 0.1;

/// What it does to a curve to move one of its ends along one axis, from the least harm to the most.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Harm {
    /// A line gets longer or shorter, and keeps its path.
    Slides,
    /// A spline or a slanting line changes a little.
    Bends,
    /// A line no longer runs along an axis.
    Tilts,
    /// A conic or another exact curve has to become a spline.
    ChangesKind,
    /// The curve is too short to take up the gap.
    Distorts,
    /// A line leaves a pole or the border of the surface.
    LeavesBorder,
    /// The two uses of a seam are no longer one period apart.
    PartsSeam,
}

impl Face {
    /// Makes each parameter curve end where the next one starts, to within rounding.
    ///
    /// No point of a curve moves farther than the gap is wide, and a loop that is closed already is
    /// left exactly as it is. The range and the kind of a curve may change. It does not look for
    /// crossings, so curves that overlap by much of their length still do.
    pub(in crate::shape) fn close_loops(&mut self) {
        for edge_uses in &mut self.loops {
            close_loop(&self.surface, edge_uses);
        }
    }
}

/// The widest gap that is only rounding, in a loop that has this box in parameter space.
pub(super) fn gap_of_rounding(bounds: Bounds) -> f64 {
    ROUNDING_BY_EXTENT * bounds.diagonal() + ROUNDING_BY_COORDINATE * bounds.largest_coordinate()
}

/// The jump in parameter space from the end of the use at `index` to the start of the next.
pub(super) fn gap_after(edge_uses: &[EdgeUse], index: usize) -> Vec2 {
    let next = &edge_uses[(index + 1) % edge_uses.len()];
    next.start_uv() - End::Last.of(&edge_uses[index].parameter_curve)
}

fn close_loop(surface: &Surface, edge_uses: &mut [EdgeUse]) {
    let joints = open_joints(edge_uses);
    if joints.is_empty() {
        return;
    }
    let closer = Closer { surface, seams: seams_of(edge_uses) };
    let original = edge_uses.to_vec();

    for &index in &joints {
        if closer.move_ends(edge_uses, index).is_none() {
            closer.bridge(edge_uses, index);
        }
    }

    // The area of an open loop is measured straight across its gaps, so bridges leave it as it was.
    let area = loop_area(&original);
    if (loop_area(edge_uses) - area).abs() > MAX_AREA_CHANGE * area.abs() {
        edge_uses.clone_from_slice(&original);
        for &index in &joints {
            closer.bridge(edge_uses, index);
        }
    }
}

/// The positions of the uses that are followed by a gap which is finite, and more than rounding.
fn open_joints(edge_uses: &[EdgeUse]) -> Vec<usize> {
    let is_wider = |index: usize, limit: f64| {
        let width = gap_after(edge_uses, index).length();
        width > limit && width.is_finite()
    };

    // Most loops close exactly, and need not be sampled for their box.
    let mut joints: Vec<usize> = (0..edge_uses.len()).filter(|&at| is_wider(at, 0.0)).collect();
    if !joints.is_empty() {
        let rounding = gap_of_rounding(loop_bounds(edge_uses));
        joints.retain(|&index| is_wider(index, rounding));
    }
    joints
}

/// The edges that a loop uses more than once, in increasing order.
fn seams_of(edge_uses: &[EdgeUse]) -> Vec<EdgeId> {
    let mut edges: Vec<EdgeId> = edge_uses.iter().filter_map(|edge_use| edge_use.edge).collect();
    edges.sort_unstable();
    edges.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}

/// Closes the joints of one loop. A joint is named by the position of the use before it.
struct Closer<'a> {
    surface: &'a Surface,
    seams: Vec<EdgeId>,
}

impl Closer<'_> {
    /// Brings the two ends at a joint together. If that would distort a curve, it changes nothing
    /// and returns `None`.
    fn move_ends(&self, edge_uses: &mut [EdgeUse], index: usize) -> Option<()> {
        let next = (index + 1) % edge_uses.len();
        let before = &edge_uses[index];
        let after = &edge_uses[next];
        let from = End::Last.of(&before.parameter_curve);
        let to = after.start_uv();
        if next == index {
            edge_uses[index].parameter_curve = with_end_at(&before.parameter_curve, End::Last, to)?;
            return Some(());
        }

        let [harm_before, harm_after] = [before, after].map(|it| self.harm(it, from.distance(to)));
        let meeting =
            Vec2::from([0, 1].map(|axis| {
                if harm_before[axis] <= harm_after[axis] { to[axis] } else { from[axis] }
            }));

        let moved_before = with_end_at(&before.parameter_curve, End::Last, meeting)?;
        let moved_after = with_end_at(&after.parameter_curve, End::First, meeting)?;
        edge_uses[index].parameter_curve = moved_before;
        edge_uses[next].parameter_curve = moved_after;
        Some(())
    }

    /// Adds a straight piece across a joint to the curve that has less to lose by it.
    fn bridge(&self, edge_uses: &mut [EdgeUse], index: usize) {
        let next = (index + 1) % edge_uses.len();
        let worst_harm = |edge_use: &EdgeUse| {
            let [along_u, along_v] = self.harm(edge_use, 0.0);
            if along_u > along_v { along_u } else { along_v }
        };
        let before = &edge_uses[index];
        let after = &edge_uses[next];
        if worst_harm(before) <= worst_harm(after) {
            let target = after.start_uv();
            edge_uses[index].parameter_curve = bridged(&before.parameter_curve, End::Last, target);
        } else {
            let target = End::Last.of(&before.parameter_curve);
            edge_uses[next].parameter_curve = bridged(&after.parameter_curve, End::First, target);
        }
    }

    /// The harm of moving an end of a use across a gap of this width, along u and along v.
    fn harm(&self, edge_use: &EdgeUse, gap: f64) -> [Harm; 2] {
        let curve = &edge_use.parameter_curve;
        let fixed_axis = fixed_axis(curve);
        let is_seam = edge_use.edge.is_some_and(|edge| self.seams.binary_search(&edge).is_ok());
        let is_pole = edge_use.edge.is_none();

        let across = if is_seam {
            Harm::PartsSeam
        } else if fixed_axis.is_some_and(|axis| is_pole || self.is_on_border(curve, axis)) {
            Harm::LeavesBorder
        } else if is_short_beside(curve, gap) {
            Harm::Distorts
        } else if fixed_axis.is_some() {
            Harm::Tilts
        } else if is_spline_like(curve) {
            Harm::Bends
        } else {
            Harm::ChangesKind
        };
        [0, 1].map(|axis| if fixed_axis == Some(1 - axis) { Harm::Slides } else { across })
    }

    /// Whether a line on which the parameter `axis` is fixed lies at an end of that one's range.
    fn is_on_border(&self, line: &Curve, axis: usize) -> bool {
        let [start, end] = line.ends();
        let reach = MAX_DRIFT * start.distance(end);
        self.surface.range()[axis].iter().any(|border| (start[axis] - border).abs() <= reach)
    }
}

/// The parameter that stays the same along a curve, if that is a line along the other one.
fn fixed_axis(curve: &Curve) -> Option<usize> {
    let [start, end] = curve.as_line()?;
    let chord = (end - start).xy();
    (0..2).find(|&axis| chord[axis].abs() < MAX_DRIFT * chord.length())
}

/// Whether a curve is given by points, so that it loses nothing when one of them is moved.
fn is_spline_like(curve: &Curve) -> bool {
    matches!(
        curve.kind(),
        CurveKind::Line { .. } | CurveKind::Polyline { .. } | CurveKind::Nurbs(_)
    )
}

#[cfg(test)]
mod tests;
