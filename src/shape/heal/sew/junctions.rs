//! Dividing open edges at their corners, and at T-junctions, where a face across one has a vertex.

use super::budget::Budget;
use super::reach::Round;
use super::stretch::Stretch;
use crate::error::Result;
use crate::shape::numeric::PointTree;

/// An edge that turns by more than this many radians may pass from one neighbor to another there,
/// with no vertex on either side. A polyline that stands for a smooth curve turns by less.
const MIN_CORNER_ANGLE: f64 = 0.1;

/// Divides each stretch at its corners, and where a corner or an end of another lies within the
/// round's radius of it. So the rivals along one path are all cut alike.
///
/// No part is shorter than that radius. Two vertices that are so near may be meant to be
/// one, and the crumb between them would be matched with that of any other edge at the same corner.
///
/// # Errors
/// If very many stretches overlap.
pub(super) fn divide_at_junctions(stretches: Vec<Stretch>, round: Round) -> Result<Vec<Stretch>> {
    let smooth = divide_at_corners(stretches, round.next_tolerance());
    let ends = PointTree::new(smooth.iter().flat_map(|stretch| stretch.ends));
    let mut budget = Budget::for_items(smooth.len());
    let mut parts = Vec::with_capacity(smooth.len());
    for stretch in smooth {
        let radius = round.radius(&stretch);
        let junctions = stretch.curve.points_on(&ends, radius);
        budget.spend(junctions.len(), stretch.inner_point)?;

        let mut cuts: Vec<f64> = junctions.iter().map(|junction| junction.foot.parameter).collect();
        cuts.sort_by(f64::total_cmp);
        let min_length = radius.max(round.next_tolerance());
        push_parts(stretch, &cuts, min_length, &mut parts);
    }
    Ok(parts)
}

/// Divides each stretch at those of its corners that leave no part under `min_length`.
pub(super) fn divide_at_corners(stretches: Vec<Stretch>, min_length: f64) -> Vec<Stretch> {
    let mut parts = Vec::with_capacity(stretches.len());
    for stretch in stretches {
        let corners = stretch.curve.corners(MIN_CORNER_ANGLE);
        push_parts(stretch, &corners, min_length, &mut parts);
    }
    parts
}

/// Divides a stretch at those of the increasing `cuts` that leave no part under `min_length`.
fn push_parts(stretch: Stretch, cuts: &[f64], min_length: f64, parts: &mut Vec<Stretch>) {
    let [mut start, end] = stretch.curve.range();
    let mut start_point = stretch.ends[0];
    for &cut in cuts {
        let point = stretch.curve.at(cut);
        let neighbors = [start_point, stretch.ends[0], stretch.ends[1]];
        if neighbors.iter().all(|neighbor| neighbor.distance(point) > min_length) {
            parts.push(stretch.with_range([start, cut]));
            start = cut;
            start_point = point;
        }
    }

    let is_whole = stretch.curve.range() == [start, end];
    parts.push(if is_whole { stretch } else { stretch.with_range([start, end]) });
}

/// Undoes the divisions between neighbors in the list that are parts of one edge.
pub(super) fn rejoin(stretches: Vec<Stretch>) -> Vec<Stretch> {
    let follows =
        |a: &Stretch, b: &Stretch| a.border == b.border && a.curve.range()[1] == b.curve.range()[0];
    let join_run = |run: &[Stretch]| match run {
        [first, .., last] => first.with_range([first.curve.range()[0], last.curve.range()[1]]),
        _ => run[0].clone(),
    };
    stretches.chunk_by(follows).map(join_run).collect()
}
